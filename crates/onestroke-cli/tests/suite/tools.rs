//! The compilers and interpreters that emitted code is run by, with warnings as errors.

use std::fs;
use std::process::{Command, Stdio};

pub struct Tool {
    /// As `--emit` names it.
    pub language: &'static str,
    extension: &'static str,
    /// The program and its flags. A compiler's output is then run.
    command: &'static str,
    compiles: bool,
}

const fn compiler(language: &'static str, extension: &'static str, command: &'static str) -> Tool {
    Tool { language, extension, command, compiles: true }
}

const fn interpreter(
    language: &'static str,
    extension: &'static str,
    command: &'static str,
) -> Tool {
    Tool { language, extension, command, compiles: false }
}

pub const C: Tool = compiler(
    "c",
    "c",
    "cc -std=c99 -pedantic -Wall -Wextra -Werror -fsanitize=undefined -fno-sanitize-recover=all",
);
pub const CPP: Tool =
    compiler("c", "cpp", "c++ -std=c++11 -pedantic -Wall -Wextra -Wconversion -Wshadow -Werror");
pub const RUST: Tool = compiler("rust", "rs", "rustc --edition=2024 -Dwarnings");
pub const CLIPPY: Tool = compiler("rust", "rs", "clippy-driver --edition=2021 -Dwarnings");
pub const FORTRAN: Tool = compiler(
    "fortran",
    "f90",
    "gfortran -std=f2008 -pedantic -Wall -Wextra -Werror -ftrapv -fcheck=all",
);
pub const JAVA: Tool = interpreter("java", "java", "java --source 8");
pub const CSHARP: Tool = compiler("csharp", "cs", "mcs -checked+ -warnaserror+ -r:System.Numerics");
pub const CLANG: Tool = compiler("c", "c", "clang");
pub const OPENCL: Tool = interpreter("c", "cl", "clinfo");
pub const PYTHON: Tool = interpreter("python", "py", "python3 -Werror");
pub const JS: Tool = interpreter("js", "js", "node --use-strict");
pub const LUA_5_1: Tool = interpreter("lua", "lua", "lua5.1");
pub const LUA_5_4: Tool = interpreter("lua", "lua", "lua5.4");
pub const LUACHECK: Tool = interpreter("lua", "lua", "luacheck --no-cache --no-color");

pub fn output_of(command: &mut Command) -> String {
    let output = command.output().unwrap();
    let [printed, complaints] =
        [output.stdout, output.stderr].map(|bytes| String::from_utf8(bytes).unwrap());
    assert!(output.status.success(), "{command:?}: {printed}{complaints}");
    printed
}

impl Tool {
    fn program(&self) -> Command {
        Command::new(self.command.split(' ').next().unwrap())
    }

    /// `scripts/test` names those that are missing. Under `.ci/run` none may be.
    pub fn is_installed(&self) -> bool {
        let is_installed = self.program().arg("--version").stdin(Stdio::null()).output().is_ok();
        let is_required = std::env::var_os("ONESTROKE_TEST_ALL_TOOLS").is_some();
        assert!(is_installed || !is_required, "this cannot be run: {}", self.command);
        is_installed
    }

    /// What a whole program prints.
    pub fn run(&self, text: &str) -> String {
        let folder = tempfile::tempdir().unwrap();
        let (source, built) = (
            folder.path().join("main").with_extension(self.extension),
            folder.path().join("main.exe"),
        );
        fs::write(&source, text).unwrap();
        let mut command = self.program();
        command.args(self.command.split(' ').skip(1)).arg(source).current_dir(folder.path());
        if !self.compiles {
            return output_of(&mut command);
        }
        if self.language == CSHARP.language {
            output_of(&mut command);
            return output_of(Command::new("mono").arg(built));
        }
        output_of(command.arg("-o").arg(&built));
        output_of(&mut Command::new(built))
    }
}
