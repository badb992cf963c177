//! Emitted functions, compiled with warnings as errors and run.

use std::fs;
use std::path::Path;
use std::process::Command;

use onestroke::num_bigint::BigUint;

use crate::run::answer;

fn output_of(command: &mut Command) -> String {
    let output = command.output().unwrap();
    assert!(output.status.success(), "{command:?}: {}", String::from_utf8_lossy(&output.stderr));
    String::from_utf8(output.stdout).unwrap()
}

/// `harness` gives the code that prints f(x) in hexadecimal, and `execute` runs a source file.
fn check(language: &str, harness: fn(u32, &BigUint) -> String, execute: fn(&Path) -> String) {
    let folder = tempfile::tempdir().unwrap();
    let maps = [
        ("inverse rc6", 31),
        ("inverse 4x^3+x+1", 64),
        ("reduce 7", 8),
        ("inverse rc6", 65),
        ("power java -9", 128),
        ("inverse rc6", 200),
    ];
    for (operation, width) in maps {
        let x = BigUint::from(3u8).pow(200) % (BigUint::from(1u8) << width);
        let polynomial = answer(&format!("poly {operation} -w {width}")).trim().replace(' ', "");
        let expected = answer(&format!("eval {polynomial} -w {width} {x}"));
        let source = folder.path().join(format!("main.{language}"));
        let function = answer(&format!("poly {operation} -w {width} --emit {language}"));
        fs::write(&source, function + &harness(width, &x)).unwrap();
        let printed = BigUint::parse_bytes(execute(&source).trim().as_bytes(), 16).unwrap();
        assert_eq!(printed.to_string(), expected.trim(), "{operation} at {width} bits");
    }
}

fn compile_and_run(compiler: &str, flags: &[&str], source: &Path) -> String {
    let program = source.with_extension("exe");
    output_of(Command::new(compiler).args(flags).arg(source).arg("-o").arg(&program));
    output_of(&mut Command::new(program))
}

#[test]
fn c() {
    let harness = |width: u32, x: &BigUint| {
        let (n, limbs) =
            (width.div_ceil(32), format!("{:?}", x.to_u32_digits()).replace(['[', ']'], ""));
        let body = match width {
            ..=64 => format!("printf(\"%llx\", (unsigned long long)f({x}u));"),
            _ => format!(
                "uint32_t x[{n}] = {{{limbs}}}; f(x); for (int i = {n}; i--;) printf(\"%08lx\", (unsigned long)x[i]);"
            ),
        };
        format!("#include <stdio.h>\nint main(void) {{ {body} }}\n")
    };
    check("c", harness, |source| {
        compile_and_run("cc", &["-std=c99", "-pedantic", "-Wall", "-Wextra", "-Werror"], source)
    });
}

#[test]
fn rust() {
    let harness = |width: u32, x: &BigUint| match width {
        ..=128 => format!("fn main() {{ print!(\"{{:x}}\", f({x})); }}"),
        _ => format!(
            "fn main() {{ for limb in f({:?}).iter().rev() {{ print!(\"{{limb:016x}}\"); }} }}",
            x.to_u64_digits()
        ),
    };
    check("rust", harness, |source| {
        compile_and_run("rustc", &["--edition=2024", "-Dwarnings"], source)
    });
}

#[test]
fn python() {
    check(
        "python",
        |_, x| format!("print('%x' % f({x}))"),
        |source| output_of(Command::new("python3").arg(source)),
    );
}
