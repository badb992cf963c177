//! Reading polynomials and integers.

use onestroke::Error;
use onestroke::front::{DynPolynomial, Watch, parse_integer};
use onestroke::num_bigint::{BigInt, BigUint};
use rand::RngExt;
use rand::seq::IndexedRandom;

use crate::slow::{cases, random_big, seeded, skewed, two_to};

fn read(text: &str) -> String {
    format!(
        "{:?}",
        DynPolynomial::parse(text, None, Watch::SILENT).unwrap_or_else(|e| panic!("{text}: {e}"))
    )
}

#[test]
fn every_spelling_of_one_polynomial() {
    for text in [
        "4x³+x+1",
        "4*x**3+x+1",
        " 4 X^3\u{a0}+ X + 1 ",
        "F(X)=4X^{3}+X+1",
        "$x_{n+1} = 4 \\cdot x_n^{3} + x_n + 1$",
        "xₙ₊₁ = 4xₙ³ + xₙ + 1",
        "x \\mapsto x\\left(4x^2+1\\right)+1",
        "x -> 4*x*x*x + x + 1",
        "n => 4·n^3 − −n + 1",
        "lambda t: 4*t**3 + t + 1",
        "return ((x * x * x) << 2) - ~x; // x = next",
        "rng->state = 4ULL * rng->state * rng->state * rng->state + rng->state + 1u;",
        "*seed = 4 * (*seed) * *seed * *seed + *seed + 1; /* step */",
        "s[0] += 4 * s[0]^3 + 1",
        "0x4x^3+0x^2+x+0b1",
        "8/2x^3+1.0x+1e0",
        "(2x)^2x+(x+1)^2-x^2-x",
    ] {
        assert_eq!(read(text), "4*x^3 + x + 1 mod 2^64", "{text}");
    }
}

#[test]
fn every_spelling_of_a_width() {
    for text in [
        "5x+1 mod 2^32",
        "5x+1 (mod 4294967296)",
        "x_{n+1} \\equiv 5x_n+1 \\pmod{2^{32}}",
        "5x+1 \\bmod 2³²",
        "(5*x+1) % 2**32",
        "(5*x+1) % (1 << 32)",
        "5*x+1 & 0xFFFF_FFFF",
        "0xffffffffUL & (5*x+1)",
        "(x*5L+1L) & ((1L << 32) - 1)",
        "uint32_t next = seed * 5 + 1;",
        "unsigned int next = seed * 5 + 1;",
        "let next: u32 = 5_u32 * seed + 1;",
        "uint64_t s = (s * 5 + 1) & 0xffffffff;",
        "(uint32_t)((unsigned long long)s * 5 + (int)1)",
    ] {
        assert_eq!(read(text), "5*x + 1 mod 2^32", "{text}");
    }
    assert_eq!(read("21 mod 16"), "5 mod 2^4");
    assert_eq!(read("seed *= 3 + 2"), "5*x mod 2^64");
    assert_eq!(read("-x^2 mod 256"), "255*x^2 mod 2^8");
    assert_eq!(read("x + (int)0xFFFFFFFF mod 2^40"), "x + 1099511627775 mod 2^40");
    assert_eq!(
        DynPolynomial::parse("JAVA", Some(8), Watch::SILENT).unwrap().to_string(),
        "109*x + 11"
    );
}

#[test]
fn a_fault_is_named_and_located() {
    for (text, spot, reason) in [
        ("", "", "empty"),
        ("x+", "", "ends too soon"),
        ("x + y", "y", "one variable"),
        ("1.5x", "1.5", "not an integer"),
        ("1.000x", "1.000", "thousands"),
        ("1,000x", ",", "comma"),
        ("1 000x", "000", "operator is missing"),
        ("x^2/2", "/2", "division"),
        ("x // 2", "/", "expected a number"),
        ("x^-1", "x^-1", "negative"),
        ("x^(x+3)", "(x+3)", "XOR"),
        ("x^(x>>3)", ">", "right shift"),
        ("2ⁿ", "ⁿ", "unexpected"),
        ("(x+1", "(", "never closed"),
        ("(x+1}", "}", "expected ')'"),
        ("x+1)", ")", "closes nothing"),
        ("jaav", "jaav", "did you mean java?"),
        ("nist-qcg3", "nist-qcg3", "did you mean nist-qcg2?"),
        ("java + 1", "java", "stand alone"),
        ("5x+1 mod 2^31-1", "mod 2^31-1", "power of two"),
        ("x & 0xF0", "& 0xF0", "power of two"),
        ("x mod 1", "mod 1", "width"),
        ("x mod 2^16385", "mod 2^16385", "width"),
        ("5*x + 17 % 16", "%", "brackets"),
        ("x % 16 + 1", "+", "out of place"),
        ("(x & 255) * 5", "& 255", "cuts a part"),
        ("4u^3+u+1", "4u", "C suffix"),
        ("010*x", "010", "octal"),
        ("4x3+1", "x3", "a power?"),
        ("x.wrapping_add(1)", "x.wrapping_add", "function call"),
        ("x^2 + 1 = 0", "x^2 + 1 =", "left side"),
        ("x ^= 5", "x ^=", "left side"),
        ("x = 5*x; x = x + 1", " x = x + 1", "one statement"),
        ("9^9^9^9", "9^9^9", "too large"),
        ("1e99999", "1e99999", "too large"),
    ] {
        let Err(Error::Syntax { message, span, .. }) =
            DynPolynomial::parse(text, None, Watch::SILENT)
        else {
            panic!("{text:?} was not refused as bad syntax");
        };
        assert!(
            message.contains(reason) && &text[span.clone()] == spot,
            "{text}: {message} at {span:?}"
        );
    }
}

#[test]
fn integers_as_people_type_them() {
    for (text, value) in [
        ("1e18", 10i128.pow(18)),
        ("2.5e3", 2500),
        ("2^64-1", u64::MAX.into()),
        ("-0x10", -16),
        ("−2**3", -8),
        ("0XFFull", 255),
        ("0o17", 15),
        ("007", 7),
        ("1'000_000", 1_000_000),
        ("3*(1<<40)", 3 << 40),
        ("(-1)^(10^100+1)", -1),
    ] {
        assert_eq!(parse_integer(text), Ok(value.into()), "{text}");
    }
    for text in ["deadbeef", "12ab", "1f"] {
        assert!(parse_integer(text).unwrap_err().to_string().contains("0x"), "{text}");
    }
    for text in ["", "x", "2.5", "1e-1", "0x", "1__0", "1/0", "2^65536", "0b12"] {
        assert!(parse_integer(text).is_err(), "{text}");
    }
}

#[test]
fn high_powers_agree_with_modular_exponentiation() {
    for width in [1, 5, 64, 65, 300] {
        let f =
            DynPolynomial::parse("x^65537 + (x+1)^1000 - 3x^(2^70+1)", Some(width), Watch::SILENT)
                .unwrap();
        let (x, modulus) = (random_big(&mut seeded(1), width) | two_to(0), two_to(width));
        let power = |base: &BigUint, n: BigUint| base.modpow(&n, &modulus);
        let sum = power(&x, 65537u32.into()) + power(&(&x + 1u8), 1000u32.into());
        let expected = (sum + 3u8 * (&modulus - power(&x, two_to(70) + 1u8))) % &modulus;
        assert_eq!(f.eval(&x.into()).unwrap(), expected, "{width}");
    }
}

#[test]
fn limits_are_stated_and_kept() {
    let refusal = |text: &str, width| {
        DynPolynomial::parse(text, Some(width), Watch::SILENT).unwrap_err().to_string()
    };
    let nested = |depth| "(".repeat(depth) + "x" + &")".repeat(depth);
    assert_eq!(read(&nested(256)), "x mod 2^64");
    let deep = [
        nested(257),
        "-".repeat(9999) + "x",
        "1^".repeat(9999) + "1",
        "x".to_owned() + &"&1".repeat(9999),
    ];
    for text in deep {
        assert!(refusal(&text, 64).contains("256"), "{}", &text[..9]);
    }
    assert!(refusal(&"9".repeat(1 << 20), 64).contains("65536 bits"));
    assert!(refusal(&" ".repeat(17 << 20), 64).contains("16 MiB"));
    assert!(refusal(&"x+".repeat(1 << 20), 64).contains("parts"));
    assert!(refusal("x^1025", 2049).contains("1024"));
    assert!(refusal("(x+3)^(2^60000)", 2048).contains("2^30"));
    assert!(refusal("x", 0).contains("width") && refusal("x", 16385).contains("width"));
    assert_eq!(
        DynPolynomial::parse("(x+1)^1000", Some(16384), Watch::SILENT).unwrap().degree(),
        1000
    );
}

#[test]
fn what_is_printed_reads_back() {
    let mut rng = seeded(2);
    for _ in 0..cases(400) {
        let width = *[1, 2, 7, 63, 64, 65, 128, 129, 1000, 3000].choose(&mut rng).unwrap();
        let coefficients: Vec<BigInt> =
            skewed(&mut rng, width).into_iter().map(Into::into).collect();
        let f = DynPolynomial::from_coefficients(width, &coefficients, Watch::SILENT).unwrap();
        for (text, given) in [
            (f.to_string(), Some(width)),
            (format!("{f:x}"), Some(width)),
            (format!("{f:?}"), None),
        ] {
            let back = DynPolynomial::parse(&text, given, Watch::SILENT).unwrap();
            assert_eq!((back.coefficients(), back.width()), (f.coefficients(), width), "{text}");
        }
    }
}

#[test]
fn the_parser_never_panics() {
    let pieces: Vec<&str> = "x x x y 0 1 2 16 255 0x 0b e E . _ ' u L + + - − * * ** ^ ^ / % & ~ << >> ( ( ) ) { } [ ] \
        = => -> ; // /* */ # : ² ⁰ ₙ é \u{feff} \u{0} $ \\ \\pmod \\left \\; mod int uint8_t (long) return lambda java"
        .split(' ')
        .chain([" ", " "])
        .collect();
    let (mut rng, mut accepted) = (seeded(3), 0);
    for _ in 0..cases(200_000) {
        let text: String =
            (0..rng.random_range(1..9)).map(|_| *pieces.choose(&mut rng).unwrap()).collect();
        let polynomial = DynPolynomial::parse(&text, None, Watch::SILENT).map(drop);
        accepted += u32::from(polynomial.is_ok());
        for result in [polynomial, parse_integer(&text).map(drop)] {
            if let Err(Error::Syntax { span, .. }) = result {
                assert!(text.get(span.clone()).is_some(), "{text:?} at {span:?}");
            }
        }
    }
    assert!(accepted > 1000);
}
