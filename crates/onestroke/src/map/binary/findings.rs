//! The criteria mod 2^w as an explanation: what the map does instead, and how to mend it.

use alloc::format;
use alloc::string::{String, ToString};
use alloc::vec::Vec;

use num_bigint::BigUint;

use super::share;
use crate::dynamics::fate::Fate;
use crate::map::{Findings, Reason, describe_cycles};
use crate::watch::{Watch, Watched};
use crate::{Polynomial, Word};

/// Up to this width, counting cycles takes milliseconds, so a verdict includes it.
const CYCLES_WIDTH: u32 = 256;

pub(super) fn judge<W: Word>(f: &Polynomial<W>, watch: Watch<'_>) -> Watched<Findings> {
    let one_stroke = f.is_one_stroke();
    let mut instead = None;
    let mut suggestion = None;
    if !one_stroke {
        let facts: Vec<String> =
            collision(f).into_iter().chain(cycles(f, watch.part(0, 2))?).collect();
        instead = Some(facts.join("; "));
        suggestion = Some(share(f.nearest_one_stroke(watch.part(1, 2))?));
    }
    Ok(Findings {
        one_stroke,
        permutation: f.is_permutation(),
        reasons: f
            .conditions()
            .iter()
            .map(|c| Reason { text: c.to_string(), holds: c.holds() })
            .collect(),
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
    Ok(describe_cycles(&f.cycles_watched(watch)?, short))
}

/// A number in decimal, or as a power of two if it is a large one.
fn short(number: &BigUint) -> String {
    if number.count_ones() == 1 && number.bits() > 11 {
        format!("2^{}", number.bits() - 1)
    } else {
        number.to_string()
    }
}
