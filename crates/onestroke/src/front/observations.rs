//! Consecutive states, gathered for a fit.

use alloc::boxed::Box;
use alloc::vec::Vec;
use core::fmt;

use num_bigint::BigInt;

use super::limits::{ANY_FIT_WIDTH, MAX_FIT_BYTES, WIDE_FIT_DEGREE};
use super::polynomial::DynPolynomial;
use crate::error::out_of_range;
use crate::map::binary::{share, with_word};
use crate::map::convert;
use crate::watch::Watch;
use crate::{Error, Fit, Polynomial, Word};

/// Consecutive states of an unknown map, from which [`Polynomial::fit`] recovers it.
///
/// The states may fill 256 MiB, and above 512 bits the degree may be 256 at most.
///
/// ```
/// use onestroke::front::{Observations, Watch};
///
/// let mut observed = Observations::new(300)?;
/// for state in [0, 1, 6, 31] {
///     observed.push(&state.into())?;
/// }
/// assert_eq!(observed.fit(Watch::SILENT)?.polynomial.to_string(), "5*x + 1");
/// # Ok::<(), onestroke::Error>(())
/// ```
pub struct Observations {
    width: u32,
    states: Box<dyn Store>,
}

impl Observations {
    /// No states yet, of this width.
    pub fn new(width: u32) -> Result<Self, Error> {
        let states: Box<dyn Store> = with_word!(width, W => Box::new(Vec::<W>::new()));
        Ok(Self { width, states })
    }

    /// Adds the state that follows those so far.
    pub fn push(&mut self, state: &BigInt) -> Result<(), Error> {
        self.states.add(state, self.width)
    }

    /// The polynomial of lowest degree that maps each state to the next.
    pub fn fit(&self, watch: Watch<'_>) -> Result<Fit<DynPolynomial>, Error> {
        self.states.fit(self.width, watch)
    }
}

impl fmt::Debug for Observations {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Observations").field("width", &self.width).finish_non_exhaustive()
    }
}

trait Store: Send + Sync {
    fn add(&mut self, state: &BigInt, width: u32) -> Result<(), Error>;
    fn fit(&self, width: u32, watch: Watch<'_>) -> Result<Fit<DynPolynomial>, Error>;
}

impl<W: Word> Store for Vec<W> {
    fn add(&mut self, state: &BigInt, width: u32) -> Result<(), Error> {
        let most = MAX_FIT_BYTES / size_of::<W>();
        if self.len() == most {
            return Err(out_of_range!("at {width} bits a fit takes {most} states at most"));
        }
        self.push(convert::state(state, width)?);
        Ok(())
    }

    fn fit(&self, width: u32, watch: Watch<'_>) -> Result<Fit<DynPolynomial>, Error> {
        let degree_limit = if width <= ANY_FIT_WIDTH { usize::MAX } else { WIDE_FIT_DEGREE };
        let Fit { polynomial, confirmations, unique } =
            Polynomial::fit_watched(width, self, degree_limit, watch)?;
        Ok(Fit { polynomial: DynPolynomial::new(share(polynomial)), confirmations, unique })
    }
}
