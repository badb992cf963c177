//! The engine at a width chosen at run time: text and big integers in, big integers out.
//!
//! The command line and the Python package are built on this module. It picks the word type,
//! checks every argument against the stated limits, and builds tables when they repay.
//!
//! ```
//! use onestroke::front::{DynPolynomial, Watch, parse_integer};
//!
//! let f = DynPolynomial::parse("2x² + 3x + 1 mod 2^512", None, Watch::SILENT)?;
//! let (zero, steps) = (0.into(), parse_integer("10^150")?);
//! let far = f.jump(&zero, &steps, Watch::SILENT)?.into();
//! assert_eq!(&f.distance(&zero, &far, Watch::SILENT)?, steps.magnitude());
//! # Ok::<(), onestroke::Error>(())
//! ```

mod columns;
mod construct;
mod limits;
mod observations;
mod pictures;
mod polynomial;
mod preimages;
mod sequence;
mod verdict;

pub use crate::render::Language;
pub use crate::text::parse_integer;
pub use crate::watch::Watch;
pub use columns::Column;
pub use observations::Observations;
pub use polynomial::DynPolynomial;
pub use preimages::Preimages;
pub use sequence::Sequence;
pub use verdict::Verdict;
