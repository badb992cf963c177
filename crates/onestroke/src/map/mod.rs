//! One interface to a map at any modulus, on big integers, and its form for the moduli 2^w.
//!
//! The rooms below this one are written once against [`Map`], and not once for each word type.

pub(crate) mod binary;
pub(crate) mod convert;
mod interface;
pub(crate) mod limits;
mod modulus;

pub(crate) use interface::{Findings, Map, Plan, Run, Shared};
pub(crate) use modulus::Modulus;
