//! The library as a user sees it, checked against slow and independent methods.
//!
//! Every random case is seeded. Set `ONESTROKE_TEST_SCALE` to multiply their number.

mod algebra;
mod any_polynomial;
mod criteria;
mod fit;
#[cfg(feature = "front")]
mod front;
mod one_stroke;
mod rng;
mod shuffle;
mod slow;
#[cfg(feature = "serde")]
mod stored;
#[cfg(feature = "front")]
mod text;
