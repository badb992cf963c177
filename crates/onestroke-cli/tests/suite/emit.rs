//! Emitted functions, compiled with warnings as errors and run.

use std::fs;
use std::path::Path;
use std::process::Command;

use onestroke::front::parse_integer;
use onestroke::num_bigint::BigUint;

use crate::run::{answer, feed};

fn output_of(command: &mut Command) -> String {
    let output = command.output().unwrap();
    assert!(output.status.success(), "{command:?}: {}", String::from_utf8_lossy(&output.stderr));
    String::from_utf8(output.stdout).unwrap()
}

/// `harness` gives the code that prints f(x) in hexadecimal, and `execute` runs a source file.
fn check(language: &str, harness: fn(u32, &BigUint) -> String, execute: fn(&Path) -> String) {
    let folder = tempfile::tempdir().unwrap();
    let maps = [
        ("inverse rc6", "2^31"),
        ("inverse 4x^3+x+1", "2^64"),
        ("reduce 7", "2^8"),
        ("inverse rc6", "2^65"),
        ("power java -9", "2^128"),
        ("inverse rc6", "2^200"),
        ("inverse 480x^2+263x", "6144"),
        ("reduce -x^3-2x-3", "2^32-5"),
        ("reduce -x^3-2x-3", "2^64-59"),
        ("reduce -x^2-1", "2^128-159"),
        ("inverse 3x^2+x", "3^50"),
        ("reduce -x^2-1", "2^192-237"),
    ];
    for (operation, modulus) in maps {
        let size = parse_integer(modulus).unwrap().into_parts().1;
        let (width, x) = (
            (&size - 1u8).bits() as u32,
            &size - BigUint::from(3u8).pow(200) % (&size / 16u8) - 1u8,
        );
        let expected =
            feed(&format!("eval - {x}"), answer(&format!("poly {operation} -m {modulus} --json")))
                .stdout;
        let source = folder.path().join(format!("main.{language}"));
        let function = answer(&format!("poly {operation} -m {modulus} --emit {language}"));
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
