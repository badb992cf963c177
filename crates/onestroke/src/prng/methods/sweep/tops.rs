//! The first checks of a walk on states of 33 to 48 bits, made on their top 32 bits alone.
//!
//! Twice as many tops as states fit a vector. With x = high·2^s + low for s ≤ 16, and t and p split
//! likewise, the top of t·x + p is
//!
//! ```text
//! t·high + t_high·low + p_high + ((t_low·low + p_low) >> s)   mod 2^32
//! ```
//!
//! Only the starts that pass are then worked out whole.

use alloc::vec::Vec;

use fearless_simd::Simd;

use super::code::{Check, Code, Congruence, LaneOp, Span};
use super::lane::{BLOCK, Lane};
use super::lanes::{LaneBlock, LaneFile, divide};
use crate::map::ring::Small;

/// The product of two low parts must fit 32 bits.
const MOST_LOW_BITS: u32 = 16;

pub(super) struct Tops<L> {
    low_bits: u32,
    /// The parts of the first block's states.
    highs: LaneFile<u32>,
    lows: LaneFile<u32>,
    /// What the code does with the starts before it first gathers them, as it is done with their tops.
    checks: Vec<TopCheck>,
    /// The register to which it gathers them.
    out: usize,
    /// Room for the tops of a block, and for the first block's states at the places that pass.
    tops: LaneFile<u32>,
    passed: LaneFile<L>,
}

/// The operations of lanes that can be done on tops.
#[derive(Clone, Copy)]
enum TopCheck {
    Keep(Check),
    SetAside(Span),
}

/// Turns a check of a state, which is at most `mask`, into one of its top. The new check may let more
/// states through, but never fewer.
fn on_top(op: LaneOp, mask: u64, low_bits: u32) -> Option<TopCheck> {
    let last = |Span { low, span }| low.checked_add(span).filter(|&last| last <= mask);
    let between = |low: u64, last: u64| Some(Span { low, span: last.checked_sub(low)? });
    Some(match op {
        LaneOp::Keep(Check::Range(kept)) => {
            TopCheck::Keep(Check::Range(between(kept.low >> low_bits, last(kept)? >> low_bits)?))
        }
        LaneOp::Keep(Check::Remainder { lowest, remainder, divisor }) => {
            let lowest = lowest.checked_sub(low_bits).filter(|&lowest| lowest < u32::BITS)?;
            TopCheck::Keep(Check::Remainder { lowest, remainder, divisor })
        }
        // A top that some states outside the span have is left to the replay too.
        LaneOp::SetAside(inside) => {
            let last = ((last(inside)? + 1) >> low_bits).checked_sub(1)?;
            TopCheck::SetAside(between(inside.low.div_ceil(1 << low_bits), last)?)
        }
        _ => return None,
    })
}

impl<L: Lane> Tops<L> {
    /// `None` unless the code starts by checking its starts themselves, and then gathers them.
    pub(super) fn new(code: &Code, ring: Small, first: &[L; BLOCK]) -> Option<Self> {
        let Small::Mask(mask) = ring else { return None };
        let low_bits = mask.count_ones().checked_sub(u32::BITS);
        let low_bits = low_bits.filter(|bits| (1..=MOST_LOW_BITS).contains(bits))?;
        let gathering =
            code.instructions.iter().position(|own| matches!(own.op, LaneOp::Gather))?;
        // As none of these has a value, they can only be of the starts.
        let checks =
            code.instructions[1..gathering].iter().map(|own| on_top(own.op, mask, low_bits));
        let part = |part: &dyn Fn(u64) -> u64| LaneFile(first.map(|x| part(x.as_()) as u32));
        Some(Self {
            checks: checks.collect::<Option<_>>()?,
            highs: part(&|x| x >> low_bits),
            lows: part(&|x| x % (1 << low_bits)),
            out: code.instructions[gathering].out,
            tops: LaneFile([0; BLOCK]),
            passed: LaneFile([L::zero(); BLOCK]),
            low_bits,
        })
    }

    /// Runs the code up to its first gathering on the block that `onward` makes of the `first`, and
    /// counts those instructions.
    #[inline(always)]
    pub(super) fn start<S: Simd>(
        &mut self,
        simd: S,
        block: &mut LaneBlock<L>,
        first: &[L; BLOCK],
        onward: Congruence,
    ) -> usize {
        self.work_out(onward);
        let LaneBlock { passing, survivors, registers, .. } = block;
        for &op in &self.checks {
            match op {
                TopCheck::Keep(check) => passing.keep(simd, check, &self.tops.0),
                TopCheck::SetAside(span) => passing.set_aside(span, &self.tops.0, survivors),
            }
        }
        passing.gather(first, &mut self.passed.0);
        let in_use = &self.passed.0[..passing.places().len()];
        divide(onward, false, &mut registers[self.out].0, in_use);
        // The start and the gathering are instructions too.
        self.checks.len() + 2
    }

    #[inline(always)]
    fn work_out(&mut self, Congruence { times, plus, .. }: Congruence) {
        let shift = self.low_bits;
        let split = |term: u64| [term >> shift, term % (1 << shift)].map(|part| part as u32);
        let ([times_high, times_low], [plus_high, plus_low]) = (split(times), split(plus));
        for ((top, high), low) in self.tops.0.iter_mut().zip(&self.highs.0).zip(&self.lows.0) {
            let carried = low.wrapping_mul(times_low).wrapping_add(plus_low) >> shift;
            let crossed =
                high.wrapping_mul(times as u32).wrapping_add(low.wrapping_mul(times_high));
            *top = crossed.wrapping_add(plus_high).wrapping_add(carried);
        }
    }
}

#[cfg(test)]
mod tests {
    use fearless_simd::dispatch;
    use proptest::prelude::*;

    use super::super::lanes::WordMap;
    use super::*;
    use crate::testing::config;

    proptest! {
        #![proptest_config(config(200))]

        /// The starts lie around the ends of both spans, where a top stands for states on each side.
        #[test]
        fn no_start_is_lost_that_fits_or_draws_again(
            width in 33..=48u32,
            words in any::<[u64; 6]>(),
            nudges in proptest::collection::vec(-70_000..70_000i64, BLOCK),
        ) {
            let mask = u64::MAX >> (u64::BITS - width);
            let [times, plus, mut ends @ ..] = words.map(|word| word & mask);
            ends.sort_unstable();
            let [inside, kept] = [(ends[0], ends[3]), (ends[1], ends[2])]
                .map(|(low, last)| Span { low, span: last - low });
            let onward = Congruence { times: times | 1, plus, ring: Small::Mask(mask), is_narrow: false };
            let back = crate::word::Arithmetic::odd_inverse(onward.times, width);
            let start = |lane: usize| ends[lane % 4].wrapping_add_signed(nudges[lane] >> (lane % 17)) & mask;
            let first = core::array::from_fn(|lane| start(lane).wrapping_sub(plus).wrapping_mul(back) & mask);

            let mut code = Code::new(width.into());
            code.unary(LaneOp::SetAside(inside), 0);
            code.keep_range(0, kept.low, kept.span);
            let gathered = code.unary(LaneOp::Gather, 0);
            // What is gathered must be the whole states.
            code.keep_remainder(gathered, 32, 0, 3);
            let code = code.finish();
            let has = |span: Span, x: u64| x.wrapping_sub(span.low) <= span.span;
            let fits = |x: u64| !has(inside, x) || has(kept, x) && (x as u32).is_multiple_of(3);
            for level in crate::simd::all_levels() {
                let mut tops = Tops::<u64>::new(&code, onward.ring, &first).unwrap();
                let mut block = LaneBlock::new(&code);
                block.restart(BLOCK);
                dispatch!(level, simd => {
                    let done = tops.start(simd, &mut block, &first, onward);
                    block.keep_fitting(simd, &WordMap::Wide, &code.instructions[done..])
                });
                let survives = |lane: usize| block.survivors.contains(&(lane as u16));
                prop_assert!((0..BLOCK).all(|lane| !fits(start(lane)) || survives(lane)));
                prop_assert!(block.survivors.len() < BLOCK);
            }
        }
    }
}
