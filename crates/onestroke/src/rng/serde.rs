//! The generator's stored form. Integers are decimal strings, since JSON readers round numbers.

use alloc::string::{String, ToString};
use alloc::vec::Vec;

use serde::de::Error as _;
use serde::{Deserialize, Deserializer, Serialize, Serializer};

use crate::{OneStroke, OneStrokeRng, Polynomial};

const VERSION: u32 = 1;

#[derive(Serialize, Deserialize)]
#[serde(rename = "OneStrokeRng", deny_unknown_fields)]
struct Stored {
    /// First, so that an unknown version is named before its fields can confuse us.
    #[serde(deserialize_with = "known_version")]
    version: u32,
    state: String,
    /// A custom polynomial's coefficients, constant first; empty for the standard one.
    polynomial: Vec<String>,
}

fn known_version<'de, D: Deserializer<'de>>(deserializer: D) -> Result<u32, D::Error> {
    match u32::deserialize(deserializer)? {
        VERSION => Ok(VERSION),
        other => Err(D::Error::custom(format_args!(
            "this generator was stored in format version {other}, and this release reads {VERSION}"
        ))),
    }
}

impl Serialize for OneStrokeRng {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let coefficients = self.custom.iter().flat_map(|f| f.coefficients());
        let polynomial = coefficients.map(u128::to_string).collect();
        Stored { version: VERSION, state: self.state.to_string(), polynomial }.serialize(serializer)
    }
}

impl<'de> Deserialize<'de> for OneStrokeRng {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let stored = Stored::deserialize(deserializer)?;
        let integer = |text: &String| {
            text.parse::<u128>().map_err(|error| {
                D::Error::custom(format_args!("{text:?} is no 128-bit integer: {error}"))
            })
        };
        let rng = Self::from_state(integer(&stored.state)?);
        if stored.polynomial.is_empty() {
            return Ok(rng);
        }
        let coefficients = stored.polynomial.iter().map(integer).collect::<Result<Vec<_>, _>>()?;
        let f = Polynomial::new(128, &coefficients).and_then(OneStroke::try_from);
        f.and_then(|f| rng.with_polynomial(f)).map_err(D::Error::custom)
    }
}
