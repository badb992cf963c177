//! Emitted functions, compiled with warnings as errors and run.

use onestroke::front::parse_integer;
use onestroke::num_bigint::BigUint;

use crate::run::{answer, feed};
use crate::tools::{self, Tool};

/// `harness` gives the code that prints f(x) in hexadecimal.
fn check(tool: &Tool, harness: fn(u32, &BigUint) -> String) {
    if !tool.is_installed() {
        return;
    }
    let language = tool.language;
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
        ("reduce -x^2-1", "2^190-11"),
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
        let function = answer(&format!("poly {operation} -m {modulus} --emit {language}"));
        // Java runs the first class of a file.
        let mut parts = [function, harness(width, &x)];
        parts.rotate_left(usize::from(language == "java"));
        let output = tool.run(&parts.concat());
        let printed = BigUint::parse_bytes(output.trim().as_bytes(), 16).unwrap();
        assert_eq!(printed.to_string(), expected.trim(), "{operation} at {width} bits");
    }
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
    check(&tools::C, harness);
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
    check(&tools::RUST, harness);
}

#[test]
fn python() {
    check(&tools::PYTHON, |_, x| format!("print('%x' % f({x}))"));
}

#[test]
fn javascript() {
    check(&tools::JS, |width, x| {
        format!("console.log(f({x}{}).toString(16));", if width > 32 { "n" } else { "" })
    });
}

/// The limbs of 24 bits that hold any modulus of this width, lowest first.
fn limbs(width: u32, x: &BigUint) -> Vec<String> {
    (0..=width / 24).map(|index| ((x >> (24 * index)) % (1u32 << 24)).to_string()).collect()
}

#[test]
fn lua() {
    let harness = |width, x: &BigUint| match width {
        ..=48 => format!("print(string.format('%x', f({x})))"),
        _ => format!(
            "local y = f({{{}}}) for i = #y, 1, -1 do io.write(string.format('%06x', y[i])) end",
            limbs(width, x).join(", ")
        ),
    };
    check(&tools::LUA_5_1, harness);
    check(&tools::LUA_5_4, harness);
}

#[test]
fn java() {
    check(&tools::JAVA, |width, x| {
        let hex = match width {
            ..=64 => format!("Long.toHexString(F.f({x:#x}L))"),
            _ => format!("F.f(new java.math.BigInteger(\"{x}\")).toString(16)"),
        };
        format!(
            "class Main {{ public static void main(String[] arguments) {{ System.out.print({hex}); }} }}\n"
        )
    });
}

#[test]
fn csharp() {
    check(&tools::CSHARP, |width, x| {
        let x = if width <= 64 {
            format!("{x}UL")
        } else {
            format!("System.Numerics.BigInteger.Parse(\"{x}\")")
        };
        format!(
            "class Program {{ static void Main() {{ System.Console.Write(F.Apply({x}).ToString(\"x\")); }} }}\n"
        )
    });
}

#[test]
fn fortran() {
    check(&tools::FORTRAN, |width, x| {
        let body = match u64::try_from(x) {
            Ok(word) if width <= 64 => format!("print '(z0)', f({}_i8)", word.cast_signed()),
            _ => format!(
                "associate (y => f([integer(i8) :: &\n{}]))\nprint '(*(z6.6))', y(size(y):1:-1)\nend associate",
                limbs(width, x).join(", ")
            ),
        };
        format!(
            "program main\nuse f_mod\nuse iso_fortran_env, only: i8 => int64\n{body}\nend program\n"
        )
    });
}
