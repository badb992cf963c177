//! The calls that the presets' programs offer, by name.

use alloc::format;
use alloc::string::{String, ToString};
use alloc::vec;
use alloc::vec::Vec;

use num_bigint::BigInt;

use super::call::{Call, Form, Op, Source, two_to};
use super::presets::Calls;
use crate::map::Modulus;

/// The names of a program's calls, the default first; `n` stands for a bound.
pub(crate) fn names(calls: Calls, modulus: &Modulus) -> Vec<String> {
    let names = match calls {
        Calls::State => &["x"][..],
        Calls::Top(shift) => return vec![format!("x >> {shift}")],
        Calls::Fraction => return vec![format!("x / {modulus}")],
        Calls::Rand(..) => &["rand()"],
        Calls::Java => &[
            "nextInt()",
            "nextInt(n)",
            "nextLong()",
            "nextFloat()",
            "nextDouble()",
            "nextBoolean()",
        ],
        Calls::Rand48 => &["drand48()", "lrand48()", "mrand48()"],
        Calls::Delphi => &["Random()", "Random(n)"],
        Calls::Pcg32 => &["pcg32()"],
        Calls::OpenMc => &["prn()"],
        Calls::Zx81 => &["(x - 1) / 65536"],
    };
    names.iter().map(ToString::to_string).collect()
}

/// The call with one of those names, and a bound from 1 to 2^31 − 1 if the name has an `n`.
pub(crate) fn call(calls: Calls, modulus: &Modulus, name: &str, bound: u32) -> Call {
    let from = |source| Call::new(source, modulus);
    let (x, n) = (from(Source::State), BigInt::from(bound));
    let fraction =
        |call: Call, bits: u32, is_single| call.over(two_to(bits).into_parts().1, is_single);
    let call = match (calls, name) {
        (Calls::Top(shift), _) => x.shifted(shift),
        (Calls::Fraction, _) | (_, "drand48()" | "Random()") => x.over(modulus.value(), false),
        (Calls::Rand(shift, bits), _) => x.shifted(shift).then(Op::Mod(two_to(bits))),
        (Calls::Pcg32, _) => from(Source::Pcg32),
        (Calls::OpenMc, _) => fraction(from(Source::OpenMc), 64, false),
        (Calls::Zx81, _) => fraction(x.then(Op::Plus((-1).into())), 16, false),
        (_, "nextInt()" | "mrand48()") => x.shifted(16).signed(32),
        (_, "nextInt(n)") if bound.is_power_of_two() => x.shifted(48 - bound.ilog2()),
        (_, "nextInt(n)") => {
            // Java draws again in the last stretch of n values, which is cut short.
            let whole = u64::from((1 << 31) / bound * bound);
            from(Source::Below(whole << 17)).shifted(17).then(Op::Mod(n))
        }
        (_, "nextLong()") => from(Source::Long),
        (_, "nextFloat()") => fraction(x.shifted(24), 24, true),
        (_, "nextDouble()") => fraction(from(Source::Double), 53, false),
        (_, "nextBoolean()") => Call { form: Form::Boolean, ..x.shifted(47) },
        (_, "lrand48()") => x.shifted(17),
        (_, "Random(n)") => x.then(Op::Times(n)).shifted(32),
        _ => x,
    };
    Call { text: name.replace("(n)", &format!("({bound})")), ..call }
}

pub(crate) fn default(calls: Calls, modulus: &Modulus) -> Call {
    call(calls, modulus, &names(calls, modulus)[0], 1)
}
