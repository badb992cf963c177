//! Which lanes of a block have passed the checks so far, as one bit each.

use alloc::vec::Vec;

use fearless_simd::prelude::*;

use super::code::{Check, Span};
use super::lane::{BLOCK, GROUP, Lane};
use crate::word::Arithmetic;

/// A range is checked on a window of 32 bits, which holds the span's top bits, this many, and 20 above
/// them. So the range is widened by at most a 2^10-th, and about one other lane in 2^20 passes.
const SPAN_BITS: u32 = 12;

/// The lanes of a word of flags are listed so many at a time, whether or not so many have passed.
const LISTED_AT_ONCE: usize = 4;

static OWN_PLACES: [u16; BLOCK] = {
    let mut places = [0; BLOCK];
    let mut lane = 0;
    while lane < BLOCK {
        places[lane] = lane as u16;
        lane += 1;
    }
    places
};

/// One bit for each lane of a vector.
type Flags = u8;
const IN_A_VECTOR: usize = Flags::BITS as usize;
/// The lanes whose flags are read as one word.
const IN_A_WORD: usize = u64::BITS as usize;

pub(super) struct Passing {
    /// The lanes in use, and for each the place in the block of its start.
    len: usize,
    places: [u16; BLOCK],
    /// Until the first gathering, each lane is its own place.
    has_moved: bool,
    /// None is set for a lane that is not in use.
    flags: [Flags; BLOCK / IN_A_VECTOR],
    /// Room for the numbers of the lanes that have passed.
    listed: [u16; BLOCK + IN_A_WORD],
}

/// A check on a window w of 32 bits: (w − `low`)·`times`, turned right by `turn`, must be at most `most`.
struct Test {
    /// The window's lowest bit in a lane.
    lowest: u32,
    low: u32,
    times: u32,
    turn: u32,
    most: u32,
}

impl Test {
    #[inline(always)]
    fn of_range<L: Lane>(Span { low, span }: Span) -> Self {
        let [low, span]: [u64; 2] = [L::of(low).as_(), L::of(span).as_()];
        let highest_window = 8 * size_of::<L>() as u32 - u32::BITS;
        let lowest =
            (u64::BITS - span.leading_zeros()).saturating_sub(SPAN_BITS).min(highest_window);
        let most = span.saturating_add(low % (1 << lowest)) >> lowest;
        Self {
            lowest,
            low: (low >> lowest) as u32,
            times: 1,
            turn: 0,
            most: most.try_into().unwrap_or(u32::MAX),
        }
    }

    /// A number divides v just if v over its odd part, turned right by its twos, is small.
    #[inline(always)]
    fn of_remainder(lowest: u32, remainder: u32, divisor: u32) -> Self {
        let turn = divisor.trailing_zeros();
        let times = u64::from(divisor >> turn).odd_inverse(u32::BITS) as u32;
        Self { lowest, low: remainder, times, turn, most: (u32::MAX - remainder) / divisor }
    }

    /// Clears the flags of the lanes that fail. A range needs neither the product nor the turn.
    #[inline(always)]
    fn clear_failing<const IS_RANGE: bool, L: Lane, S: Simd>(
        &self,
        simd: S,
        flags: &mut [Flags],
        values: &[L; BLOCK],
    ) {
        for (flags, lanes) in flags.iter_mut().zip(values.as_chunks().0) {
            let mut measure = L::narrowed(simd, lanes, self.lowest) - self.low;
            if !IS_RANGE {
                measure *= self.times;
                measure = measure >> self.turn | measure << (self.turn.wrapping_neg() % u32::BITS);
            }
            *flags &= measure.simd_le(self.most).to_bitmask() as Flags;
        }
    }
}

impl Passing {
    pub(super) fn new() -> Self {
        Self { len: 0, places: OWN_PLACES, has_moved: false, flags: [0; _], listed: [0; _] }
    }

    /// Starts a block of `count` lanes, which all pass.
    #[inline(always)]
    pub(super) fn restart(&mut self, count: usize) {
        self.has_moved = false;
        self.pass_first(count);
    }

    #[inline(always)]
    fn pass_first(&mut self, count: usize) {
        self.len = count;
        for (flags, first) in self.flags.as_chunks_mut().0.iter_mut().zip((0..).step_by(IN_A_WORD))
        {
            let in_use = count.saturating_sub(first) as u32;
            *flags = (!u64::MAX.unbounded_shl(in_use)).to_le_bytes();
        }
    }

    #[inline(always)]
    pub(super) fn is_empty(&self) -> bool {
        self.len == 0
    }

    /// The places of the lanes in use, in whole groups.
    #[inline(always)]
    pub(super) fn places(&self) -> &[u16] {
        &self.all_places()[..self.len.next_multiple_of(GROUP)]
    }

    #[inline(always)]
    fn all_places(&self) -> &[u16; BLOCK] {
        if self.has_moved { &self.places } else { &OWN_PLACES }
    }

    /// Rules out nearly all the lanes that fail, and none that pass.
    #[inline(always)]
    pub(super) fn keep<L: Lane, S: Simd>(&mut self, simd: S, check: Check, values: &[L; BLOCK]) {
        let flags = &mut self.flags[..self.len.div_ceil(IN_A_VECTOR)];
        match check {
            Check::Range(span) => {
                Test::of_range::<L>(span).clear_failing::<true, L, S>(simd, flags, values)
            }
            Check::Remainder { lowest, remainder, divisor } => {
                Test::of_remainder(lowest, remainder, divisor)
                    .clear_failing::<false, L, S>(simd, flags, values)
            }
        }
    }

    /// Rules out just the lanes that are outside a span, and hands on their places.
    #[inline(always)]
    pub(super) fn set_aside<L: Lane>(
        &mut self,
        Span { low, span }: Span,
        values: &[L; BLOCK],
        aside: &mut Vec<u16>,
    ) {
        let fails = |value: &L| value.wrapping_sub(&L::of(low)) > L::of(span);
        // If neither a lane's distance from the low end nor that to the high end has its top bit
        // set, their sum has not wrapped. So the lane is inside.
        let doubt = |value: &L| {
            let from_low = value.wrapping_sub(&L::of(low));
            from_low | L::of(span).wrapping_sub(&from_low)
        };
        let in_use = || values[..self.places().len()].iter();
        let is_clear = match L::of(span).leading_zeros() {
            0 => in_use().fold(L::zero(), |any, value| any | L::of(fails(value).into())).is_zero(),
            _ => in_use().fold(L::zero(), |any, value| any | doubt(value)).leading_zeros() > 0,
        };
        if is_clear {
            return;
        }
        for lane in (0..self.len).filter(|&lane| fails(&values[lane])) {
            let place = self.all_places()[lane];
            let (flags, flag) = (&mut self.flags[lane / IN_A_VECTOR], 1 << (lane % IN_A_VECTOR));
            aside.extend((*flags & flag != 0).then_some(place));
            *flags &= !flag;
        }
    }

    /// Lists the lanes that have passed, and counts them.
    ///
    /// Every word of flags takes as many turns as nearly any needs, so that few branches are mispredicted.
    #[inline(always)]
    fn list(&mut self) -> usize {
        let words = self.flags.as_chunks().0[..self.len.div_ceil(IN_A_WORD)].iter();
        let words = words.map(|&bytes| u64::from_le_bytes(bytes));
        let passed: u32 = words.clone().map(u64::count_ones).sum();
        let usual = 3 * passed as usize / (2 * words.len().max(1)) + 2;
        let mut count = 0;
        for (mut flags, first) in words.zip((0..).step_by(IN_A_WORD)) {
            let own = flags.count_ones() as usize;
            let room =
                self.listed[count % BLOCK..][..IN_A_WORD].as_chunks_mut::<LISTED_AT_ONCE>().0;
            for lanes in room.iter_mut().take(own.max(usual).div_ceil(LISTED_AT_ONCE)) {
                for lane in lanes {
                    *lane = first + flags.trailing_zeros() as u16;
                    flags &= flags.wrapping_sub(1);
                }
            }
            count += own;
        }
        count
    }

    /// Moves the lanes that have passed to the front, with their values.
    #[inline(always)]
    pub(super) fn gather<L: Lane>(&mut self, from: &[L; BLOCK], to: &mut [L; BLOCK]) {
        let count = self.list();
        let listed = &self.listed[..count.min(BLOCK)];
        for (kept, &lane) in to.iter_mut().zip(listed) {
            *kept = from[usize::from(lane) % BLOCK];
        }
        if core::mem::replace(&mut self.has_moved, true) {
            for (kept, &lane) in listed.iter().enumerate() {
                self.places[kept] = self.places[usize::from(lane) % BLOCK];
            }
        } else {
            self.places[..listed.len()].copy_from_slice(listed);
        }
        self.pass_first(count);
    }

    /// The places of the lanes that have passed.
    #[inline(always)]
    pub(super) fn passed(&mut self) -> impl Iterator<Item = u16> {
        let count = self.list();
        self.listed[..count].iter().map(|&lane| self.all_places()[usize::from(lane)])
    }
}

#[cfg(test)]
mod tests {
    use alloc::vec::Vec;

    use fearless_simd::dispatch;
    use proptest::prelude::*;

    use super::super::code::{Code, LaneOp};
    use super::super::lane::{BLOCK, Lane};
    use super::super::lanes::{LaneBlock, WordMap};
    use crate::testing::config;

    /// The starts that survive, the same on every back end. They are gathered after the checks.
    fn survivors<L: Lane>(mut code: Code, starts: &[u64]) -> Vec<u64> {
        let gathered = code.unary(LaneOp::Gather, 0);
        code.keep_range(gathered, 0, u64::MAX);
        let code = code.finish();
        let on_level = |level| {
            let mut block = LaneBlock::<L>::new(&code);
            block.starts().iter_mut().zip(starts).for_each(|(lane, &start)| *lane = L::of(start));
            block.restart(starts.len());
            dispatch!(level, simd => block.keep_fitting(simd, &WordMap::Wide, &code.instructions));
            block.survivors.iter().map(|&place| starts[usize::from(place)]).collect()
        };
        let mut all: Vec<Vec<u64>> = crate::simd::all_levels().into_iter().map(on_level).collect();
        all.dedup();
        assert_eq!(all.len(), 1);
        all.remove(0)
    }

    /// Starts that do not fit may pass if they are `near`, but few of the `random` ones.
    fn assert_sifts<L: Lane>(code: Code, near: &[u64], random: &[u64], fits: impl Fn(u64) -> bool) {
        let starts = [near, random].concat();
        let (right, wrong): (Vec<_>, Vec<_>) =
            survivors::<L>(code, &starts).into_iter().partition(|&x| fits(x));
        assert_eq!(right, Vec::from_iter(starts.into_iter().filter(|&x| fits(x))));
        assert!(wrong.iter().filter(|x| !near.contains(x)).count() <= 2);
    }

    fn of_any_size() -> impl Strategy<Value = u64> {
        (any::<u64>(), 0..64).prop_map(|(word, shift)| word >> shift)
    }

    fn around(centres: [u64; 2]) -> Vec<u64> {
        centres.iter().flat_map(|x| (-2..=2).map(|step| x.wrapping_add_signed(step))).collect()
    }

    proptest! {
        #![proptest_config(config(200))]

        #[test]
        fn a_range_keeps_all_its_numbers_and_few_others(
            low: u64,
            span in of_any_size(),
            random in proptest::collection::vec(any::<u64>(), 0..BLOCK - 9),
        ) {
            let mut code = Code::new(64);
            code.keep_range(0, low, span);
            let near = around([low, low.wrapping_add(span)]);
            assert_sifts::<u64>(code.clone(), &near, &random, |x| x.wrapping_sub(low) <= span);
            assert_sifts::<u32>(code, &near, &random, |x| x.wrapping_sub(low) as u32 <= span as u32);
        }

        #[test]
        fn a_remainder_keeps_all_its_numbers_and_few_others(
            example: u64,
            shift in 0..48u32,
            divisor in of_any_size().prop_map(|divisor| divisor.max(1)),
            random in proptest::collection::vec(any::<u64>(), 0..BLOCK - 9),
        ) {
            let remainder = (example >> shift) % divisor;
            let mut code = Code::new(64);
            let dividend = code.shifted(0, shift);
            code.keep_remainder(dividend, (64 - shift).into(), remainder, divisor);
            let near = around([example, remainder << shift]);
            assert_sifts::<u64>(code, &near, &random, |x| (x >> shift) % divisor == remainder);
        }
    }
}
