//! The least numbers of steps after which some results come.

use num_bigint::BigUint;

use super::readings::{Fitted, Inquiry};
use super::search::Starts;
use super::seen::Texts;
use super::seen::program::Program;
use crate::Error;
use crate::error::out_of_range;
use crate::watch::Watch;

const MOST_ANSWERS: usize = 1 << 22;

/// The first `count` answers, or all if there are fewer.
pub(crate) fn find(
    program: &Program,
    from: &BigUint,
    texts: Texts<'_>,
    count: usize,
    watch: Watch<'_>,
) -> Result<Fitted, Error> {
    if count > MOST_ANSWERS {
        return Err(out_of_range!("at most {MOST_ANSWERS} answers can be asked for"));
    }
    let inquiry = Inquiry { starts: Starts::State(from), most: count, takes_least: false, watch };
    match inquiry.first_fitting(program, texts)? {
        fitted if fitted.found.is_empty() && count > 0 => {
            Err(Error::No("these results never come after that state".into()))
        }
        fitted => Ok(fitted),
    }
}
