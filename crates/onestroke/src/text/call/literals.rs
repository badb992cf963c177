//! The types of literals, and the constants that languages name.

use alloc::string::ToString;

use num_bigint::{BigInt, BigUint};
use num_traits::FromPrimitive;

use super::typer::{Made, Rules, Ty, Typed, Typer};
use crate::call::Precision;
use crate::presets::model::Lang;
use crate::text::number::{FloatLiteral, Literal};
use crate::text::types::{self, Type};

const TOO_WIDE: &str = "no type of the language holds this number";

/// The ends of the integer types, by the names that C and Java give them.
const LIMITS: [(&[&str], Type, i128); 9] = [
    (&["SHRT_MAX", "INT16_MAX", "Short.MAX_VALUE"], Type::INT, i16::MAX as i128),
    (&["USHRT_MAX", "UINT16_MAX"], Type::INT, u16::MAX as i128),
    (&["UCHAR_MAX", "UINT8_MAX"], Type::INT, u8::MAX as i128),
    (&["INT_MAX", "INT32_MAX", "Integer.MAX_VALUE"], Type::INT, i32::MAX as i128),
    (&["INT_MIN", "INT32_MIN", "Integer.MIN_VALUE"], Type::INT, i32::MIN as i128),
    (&["UINT_MAX", "UINT32_MAX"], Type::named(32, false), u32::MAX as i128),
    (
        &["LONG_MAX", "LLONG_MAX", "INT64_MAX", "Long.MAX_VALUE"],
        Type::named(64, true),
        i64::MAX as i128,
    ),
    (
        &["LONG_MIN", "LLONG_MIN", "INT64_MIN", "Long.MIN_VALUE"],
        Type::named(64, true),
        i64::MIN as i128,
    ),
    (&["ULONG_MAX", "ULLONG_MAX", "UINT64_MAX"], Type::named(64, false), u64::MAX as i128),
];

impl Typer<'_> {
    pub(super) fn typed_integer(&mut self, value: impl Into<BigInt>, ty: Ty) -> Typed {
        Typed { id: self.builder.integer(value), ty }
    }

    /// A number that was worked out, in the narrowest of `int` and `long` that holds it.
    pub(super) fn plain_integer(&mut self, value: BigInt) -> Made {
        let ty = match () {
            () if self.is_mathematics() => Ty::Unbounded,
            () if i32::try_from(&value).is_ok() => Ty::INT,
            () if i64::try_from(&value).is_ok() => Ty::LONG,
            () => return Err(TOO_WIDE),
        };
        Ok(self.typed_integer(value, ty))
    }

    pub(super) fn integer_literal(&mut self, literal: &Literal<'_>) -> Made {
        let Rules::Of(lang) = self.rules else {
            if literal.looks_octal {
                return Err("a leading 0 means octal in C; drop it");
            }
            return self.plain_integer(literal.value.clone().into());
        };
        let mut literal = literal.clone();
        if literal.looks_octal {
            let octal = BigUint::parse_bytes(literal.value.to_string().as_bytes(), 8);
            literal.value = octal.ok_or("a leading 0 means octal, which has no digit 8 or 9")?;
            literal.is_decimal = false;
        }
        let by_language =
            || if lang == Lang::Java { java_type(&literal) } else { Type::of_c_literal(&literal) };
        let ty = types::named([literal.suffix].into_iter()).or_else(by_language).ok_or(TOO_WIDE)?;
        Ok(self.typed_integer(ty.wrap(&literal.value.into()), Ty::Integer(ty)))
    }

    pub(super) fn float_literal(
        &mut self,
        FloatLiteral { value, is_single }: FloatLiteral,
    ) -> Made {
        if self.rules == Rules::WholeLiterals && value == libm::floor(value) {
            return self.plain_integer(BigInt::from_f64(value).ok_or("this number is too large")?);
        }
        let precision = if is_single { Precision::Single } else { Precision::Double };
        Ok(Typed { id: self.builder.real(value)?, ty: Ty::Real(precision) })
    }

    pub(super) fn language_constant(&mut self, name: &str) -> Option<Made> {
        if let Some(&(_, ty, value)) = LIMITS.iter().find(|(names, ..)| names.contains(&name)) {
            return Some(Ok(self.typed_integer(value, Ty::Integer(ty))));
        }
        Some(match name {
            "true" | "false" => Ok(self.typed_integer(name == "true", self.truth_type())),
            "M_PI" | "Math.PI" => {
                self.float_literal(FloatLiteral { value: core::f64::consts::PI, is_single: false })
            }
            _ => return None,
        })
    }
}

/// In Java a literal that is not decimal may fill its type, sign and all. A decimal one that lacks
/// a needed `L` would not compile, and can only mean a `long`.
fn java_type(literal: &Literal<'_>) -> Option<Type> {
    let bits = literal.value.bits() + u64::from(literal.is_decimal);
    let is_long = literal.suffix.contains(['l', 'L']) || bits > 32;
    (literal.value.bits() <= 64).then(|| Type::named(if is_long { 64 } else { 32 }, true))
}
