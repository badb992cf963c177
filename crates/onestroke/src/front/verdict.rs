//! The criteria as an explanation: what holds, what the map does instead, and how to mend it.

use alloc::format;
use alloc::string::{String, ToString};
use alloc::vec::Vec;
use core::fmt;

use num_bigint::BigUint;

use super::DynPolynomial;
use crate::dynamics::fate::Fate;
use crate::watch::{Watch, Watched};
use crate::{Condition, Polynomial, Word};

/// Up to this width, counting cycles takes milliseconds, so a verdict includes it.
const CYCLES_WIDTH: u32 = 256;

/// Whether a polynomial is one-stroke, and why. It prints as a short report.
///
/// ```
/// use onestroke::front::{DynPolynomial, Watch};
///
/// let verdict = DynPolynomial::parse("5x + 2", None, Watch::SILENT)?.verdict(Watch::SILENT)?;
/// assert!(verdict.permutation && !verdict.one_stroke);
/// assert_eq!(verdict.suggestion.unwrap().to_string(), "5*x + 1");
/// # Ok::<(), onestroke::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Verdict {
    /// The width that was judged.
    pub width: u32,
    /// Whether one cycle visits all states.
    pub one_stroke: bool,
    /// Whether no two states have the same image.
    pub permutation: bool,
    /// Each condition that applies at this width, with its value.
    pub conditions: Vec<Condition>,
    /// What the map does, in words, if it is not one-stroke.
    pub instead: Option<String>,
    /// A one-stroke polynomial that differs in the low bits of a0 … a3, if this one is not.
    pub suggestion: Option<DynPolynomial>,
}

pub(super) fn judge<W: Word>(f: &Polynomial<W>, watch: Watch<'_>) -> Watched<Verdict> {
    let one_stroke = f.is_one_stroke();
    let (mut instead, mut suggestion) = (None, None);
    if !one_stroke {
        let facts: Vec<String> =
            collision(f).into_iter().chain(cycles(f, watch.part(0, 2))?).collect();
        instead = Some(facts.join("; "));
        suggestion = Some(DynPolynomial::new(f.nearest_one_stroke(watch.part(1, 2))?));
    }
    Ok(Verdict {
        width: f.width(),
        one_stroke,
        permutation: f.is_permutation(),
        conditions: f.conditions(),
        instead,
        suggestion,
    })
}

fn collision<W: Word>(f: &Polynomial<W>) -> Option<String> {
    // Where the slope is even, the top bit of a state is lost.
    if let Some(x) = f.odd_slopes.iter().position(|odd| !odd) {
        let top = short(&(BigUint::from(1u8) << (f.width() - 1)));
        return Some(format!("{x} and {top}{} have the same image", ["", " + 1"][x]));
    }
    let parity = ["even", "odd"][usize::from(f.parities[0])];
    (!f.is_permutation()).then(|| format!("it maps two states onto each {parity} state"))
}

fn cycles<W: Word>(f: &Polynomial<W>, watch: Watch<'_>) -> Watched<Option<String>> {
    if f.width() > CYCLES_WIDTH && f.cycles_need_algebra() {
        let x = u64::from(f.fate(W::NIL) != Fate::Circles);
        let length = short(&f.period_watched(W::small(x), watch)?.length);
        return Ok(Some(format!("{x} lies on a cycle of length {length}")));
    }
    let cycles = f.cycles_watched(watch)?;
    let total: BigUint = cycles.iter().map(|cycles| &cycles.count).sum();
    let noun = if total.bits() == 1 { "cycle" } else { "cycles" };
    let lengths = match &cycles[..] {
        [only] => format!("length {}", short(&only.length)),
        [first, .., last] => format!("lengths {} to {}", short(&first.length), short(&last.length)),
        [] => return Ok(None),
    };
    Ok(Some(format!("it has {} {noun}, of {lengths}", short(&total))))
}

/// A number in decimal, or as a power of two if it is a large one.
fn short(number: &BigUint) -> String {
    if number.count_ones() == 1 && number.bits() > 11 {
        format!("2^{}", number.bits() - 1)
    } else {
        number.to_string()
    }
}

impl Verdict {
    fn write(&self, f: &mut fmt::Formatter<'_>, hex: bool) -> fmt::Result {
        let width = self.width;
        match (self.one_stroke, self.permutation) {
            (true, _) => write!(f, "one-stroke: one cycle visits all 2^{width} states")?,
            (_, true) => {
                write!(f, "not one-stroke: a permutation mod 2^{width}, in several cycles")?
            }
            _ => write!(f, "not one-stroke: not even a permutation mod 2^{width}")?,
        }
        for condition in &self.conditions {
            write!(f, "\n{}  {condition}", if condition.holds() { "holds" } else { "FAILS" })?;
        }
        if let Some(instead) = &self.instead {
            write!(f, "\ninstead: {instead}")?;
        }
        if let Some(suggestion) = &self.suggestion {
            f.write_str("\nnearby and one-stroke: ")?;
            suggestion.0.write(f, hex)?;
        }
        Ok(())
    }
}

impl fmt::Display for Verdict {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.write(f, false)
    }
}

/// The same report, with the suggestion's coefficients in hexadecimal.
impl fmt::LowerHex for Verdict {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.write(f, true)
    }
}
