//! Clues as tests on the tops of states, which pass wherever the results may come.

use alloc::vec::Vec;

use fearless_simd::{mask32x8, prelude::*, u32x8};
use num_bigint::BigUint;
use num_traits::One;

use crate::call::{Call, Op};
use crate::map::ring::{Small, low_word};
use crate::prng::seen::{Clue, Event, Evidence, Remainder};
use crate::word::Arithmetic;

/// The places in a block, and those that are ruled out together.
pub(super) const BLOCK: usize = 1024;
pub(super) const GROUP: usize = 64;
/// Clues further on than this are left to the replay.
const SPAN: usize = 256;
const MOST_TESTS: usize = 16;
/// The share of the groups that the eager tests may let through.
const EAGER_SHARE: f64 = 0.04;
const TOPS: f64 = (1u64 << 32) as f64;

/// Passes where ((top >> shift)·multiplier + offset) mod 2^32 ≤ last, for the top `step` places on.
struct TopTest {
    step: usize,
    shift: u32,
    multiplier: u32,
    offset: u32,
    last: u32,
}

pub(super) struct Filter {
    /// The strongest first.
    tests: Vec<TopTest>,
    /// So many of them rule out nearly every group, which keeps the branch after them predictable.
    eager: usize,
    /// The tops that a block's tests need beyond its end, in whole vectors.
    pub(super) span: usize,
    /// A top this large may be drawn again, which moves the clues.
    redrawn: Option<u32>,
}

impl TopTest {
    /// A test that passes wherever the clue does, on states of this width.
    fn new(clue: &Clue, evidence: &Evidence) -> Option<Self> {
        let (modulus, level) = (evidence.map.modulus(), evidence.summary.level(clue));
        let step = usize::try_from(&clue.step).ok().filter(|&step| step <= SPAN)?;
        let is_whole = modulus.is_binary() || clue.outer == evidence.modulus;
        if !clue.multiplier.is_one() || !is_whole {
            return None;
        }
        // A top is the state times 2^(32 − width), rounded down.
        let top = |value: &BigUint| low_word(&((value << 32u8) >> modulus.width())) as u32;
        let unused = modulus.width() - level;
        let Some(Remainder { offset, modulus: inner }) = &clue.remainder else {
            let start = (&clue.outer - &clue.offset) % &clue.outer;
            let end = (&start + &clue.len - 1u8) % &clue.outer;
            let [first, last] = [&start, &end].map(|x| top(x).unbounded_shl(unused));
            // A window that goes round may end in the very top that it starts in.
            let is_sound = unused < 32 && (start <= end || first != last);
            let multiplier = 1u32.unbounded_shl(unused);
            let offset = first.wrapping_neg();
            return is_sound.then_some(Self {
                step,
                shift: 0,
                multiplier,
                offset,
                last: last.wrapping_sub(first),
            });
        };
        // (x >> s) % n for an odd n: n divides v − r exactly if (v − r)/n mod 2^32 is small.
        let s = inner.trailing_zeros()? as u32;
        let n = u32::try_from(inner >> s).ok()?;
        let first = (inner - offset) % inner;
        let shift = (s + 32).checked_sub(modulus.width()).filter(|&shift| shift < 32)?;
        let is_one_value = &first >> s == (&first + &clue.len - 1u8) >> s;
        if !is_one_value || clue.offset.bits() > 0 || unused > 0 {
            return None;
        }
        let multiplier = u64::from(n).odd_inverse(32) as u32;
        let offset = (low_word(&(first >> s)) as u32).wrapping_mul(multiplier).wrapping_neg();
        Some(Self { step, shift, multiplier, offset, last: u32::MAX / n })
    }

    fn share(&self) -> f64 {
        (f64::from(self.last) + 1.0) / TOPS
    }

    /// Marks the places of a group that fail.
    #[inline(always)]
    fn apply<S: Simd>(&self, simd: S, tops: &[u32], fails: &mut [mask32x8<S>; GROUP / 8]) {
        let rows = fails.iter_mut().zip(tops[self.step..][..GROUP].as_chunks().0);
        // Vectors compare only with a sign, and turning both sides halfway round makes that right.
        let (offset, last) = (self.offset ^ 1 << 31, (self.last ^ 1 << 31).cast_signed());
        if (self.shift, self.multiplier) == (0, 1) {
            for (fails, top) in rows {
                *fails |= (u32x8::load_array_ref(simd, top) + offset).cast_signed().simd_gt(last);
            }
        } else {
            for (fails, top) in rows {
                let value = (u32x8::load_array_ref(simd, top) >> self.shift) * self.multiplier;
                *fails |= (value + offset).cast_signed().simd_gt(last);
            }
        }
    }
}

/// The least top that makes a call draw again, for each of its draws that may. Where it is not the
/// high states that do so, any may.
fn redrawn_tops(call: &Call) -> impl Iterator<Item = u32> {
    let of_draws = call.nodes.iter().filter_map(|node| match node.op {
        Op::Draw { kept: Some(kept), .. } if kept.first == 0 => {
            Some(((u128::from(kept.count) << 32) >> kept.width) as u32)
        }
        Op::Draw { kept: Some(_), .. } => Some(0),
        _ => None,
    });
    of_draws.chain((!call.accepted.is_empty()).then_some(0))
}

impl Filter {
    pub(super) fn new(evidence: &Evidence, events: &[Event]) -> Self {
        let calls = events.iter().take(SPAN).filter_map(Event::call);
        let redrawn = calls.flat_map(redrawn_tops).min();
        let clues = evidence
            .sure_clues()
            .filter(|clue| clue.event < SPAN && Small::fits(&evidence.modulus));
        let mut tests: Vec<TopTest> =
            clues.filter_map(|clue| TopTest::new(clue, evidence)).collect();
        tests.sort_by_key(|test| test.last.checked_ilog2());
        tests.truncate(MOST_TESTS);
        let is_enough = |&count: &usize| {
            tests[..count].iter().map(TopTest::share).product::<f64>() * GROUP as f64 <= EAGER_SHARE
        };
        Self {
            eager: (0..tests.len()).find(is_enough).unwrap_or(tests.len()),
            span: tests.iter().map(|test| test.step).max().unwrap_or(0).next_multiple_of(8),
            redrawn,
            tests,
        }
    }

    /// About what share of the places pass.
    pub(super) fn share(&self) -> f64 {
        let moved = self.redrawn.map_or(0.0, |top| f64::from(!top) / TOPS * BLOCK as f64);
        (self.tests.iter().map(TopTest::share).product::<f64>() + moved).min(1.0)
    }

    /// A bit for each place of a block that passes.
    #[inline(always)]
    pub(super) fn passing<S: Simd>(&self, simd: S, tops: &[u32]) -> [u64; BLOCK / GROUP] {
        if let Some(redrawn) = self.redrawn {
            let mut highest = u32x8::splat(simd, 0);
            for top in tops.as_chunks().0 {
                highest = highest.max(u32x8::load_array_ref(simd, top));
            }
            if highest.reduce_max() >= redrawn {
                return [u64::MAX; _];
            }
        }
        let (eager, rest) = self.tests.split_at(self.eager);
        let mut groups = [0; _];
        for (index, group) in groups.iter_mut().enumerate() {
            let tops = &tops[index * GROUP..];
            let mut fails = [mask32x8::splat(simd, false); _];
            for test in eager {
                test.apply(simd, tops, &mut fails);
            }
            let mut all = fails[0];
            for &fails in &fails[1..] {
                all &= fails;
            }
            if all.all_true() {
                continue;
            }
            for test in rest {
                test.apply(simd, tops, &mut fails);
            }
            for (vector, &fails) in fails.iter().enumerate() {
                *group |= (!fails).to_bitmask() << (8 * vector);
            }
        }
        groups
    }
}
