//! A scan along an orbit for the places where some results come.
//!
//! On a word, the top 32 bits of a block of states are made on vectors. A few clues are tested on
//! them, also on vectors, and only the places that pass are replayed.

use alloc::vec;
use alloc::vec::Vec;
use core::ops::Range;

use fearless_simd::dispatch;
use num_bigint::{BigInt, BigUint};

use super::clue::Clue;
use super::recover::evidence::Evidence;
use super::script::{Event, replay};
use crate::map::ring::{Small, low_word};
use crate::map::{Plan, Shared};
use crate::watch::Watch;
use crate::word::Arithmetic;
use crate::{Error, simd, threads};

/// The places in a block, and those that one test rules out together.
const BLOCK: usize = 1024;
const GROUP: usize = 64;
/// Clues further on than this are left to the replay.
const SPAN: usize = 256;
const TOPS: f64 = (1u64 << 32) as f64;

/// Passes where ((top >> shift)·multiplier + offset) mod 2^32 ≤ last, for the top `step` places on.
#[derive(Clone, Copy)]
struct Test {
    step: usize,
    shift: u32,
    multiplier: u32,
    offset: u32,
    last: u32,
}

pub(super) struct Scanner<'a> {
    f: &'a Shared,
    /// The map on the bits that matter.
    map: &'a Shared,
    events: &'a [Event],
    /// The strongest first.
    tests: Vec<Test>,
    /// The furthest step that a test looks at.
    span: usize,
    /// A top this large may be drawn again, which moves the clues.
    redrawn: Option<u32>,
    /// At degree 1 mod 2^w: each number of steps within a block as x → ax + c.
    powers: Option<Powers>,
}

/// With a state in the top bits of a word, and each multiplier in two halves.
struct Powers {
    high: Vec<u32>,
    low: Vec<u32>,
    constants: Vec<u64>,
}

impl Test {
    /// A test that passes wherever the clue does, on states of this width.
    fn new(clue: &Clue, evidence: &Evidence) -> Option<Self> {
        let (modulus, level) = (evidence.map.modulus(), evidence.level(clue));
        let step = usize::try_from(&clue.step).ok().filter(|&step| step <= SPAN)?;
        let is_whole = modulus.is_binary() || clue.outer == evidence.modulus;
        if clue.multiplier.bits() != 1 || !is_whole {
            return None;
        }
        // A top is the state times 2^(32 − width), rounded down.
        let top = |value: &BigUint| low_word(&((value << 32u8) >> modulus.width())) as u32;
        let unused = modulus.width() - level;
        let Some([offset, inner]) = &clue.inner else {
            let start = (&clue.outer - &clue.offset) % &clue.outer;
            let end = (&start + &clue.len - 1u8) % &clue.outer;
            let [first, last] = [&start, &end].map(|x| top(x).unbounded_shl(unused));
            // A window that goes round may end in the very top that it starts in.
            let is_sound = unused < 32 && (start <= end || first != last);
            let (multiplier, offset) = (1u32.unbounded_shl(unused), first.wrapping_neg());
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

    fn is_plain(&self) -> bool {
        (self.shift, self.multiplier) == (0, 1)
    }

    #[inline(always)]
    fn passes<const PLAIN: bool>(&self, top: u32) -> bool {
        let value = if PLAIN { top } else { (top >> self.shift).wrapping_mul(self.multiplier) };
        // Vectors compare only with a sign, and turning both sides halfway round makes that right.
        value.wrapping_add(self.offset ^ 1 << 31) as i32 <= (self.last ^ 1 << 31) as i32
    }
}

impl Powers {
    fn new(map: &Shared, count: usize) -> Option<Self> {
        let (terms, width) = (map.terms(), map.modulus().width());
        if terms.len() != 2 || width > 64 || !map.modulus().is_binary() {
            return None;
        }
        let (c, a) = (low_word(&terms[0]) << (64 - width), low_word(&terms[1]));
        let next =
            |&(power, constant): &(u64, u64)| Some((power.times(a), constant.times(a).plus(c)));
        let (powers, constants): (Vec<u64>, _) =
            core::iter::successors(Some((1, 0)), next).take(count).unzip();
        let half = |shift: u32| powers.iter().map(|power| (power >> shift) as u32).collect();
        Some(Self { high: half(32), low: half(0), constants })
    }

    fn at(&self, steps: usize, x: u64) -> u64 {
        (u64::from(self.high[steps]) << 32 | u64::from(self.low[steps]))
            .times(x)
            .plus(self.constants[steps])
    }

    #[inline(always)]
    fn tops(&self, x: u64, out: &mut [u32]) {
        let (x_high, x_low) = ((x >> 32) as u32, x as u32);
        for (((out, &high), &low), &constant) in
            out.iter_mut().zip(&self.high).zip(&self.low).zip(&self.constants)
        {
            let carried = ((u64::from(low) * u64::from(x_low)).wrapping_add(constant) >> 32) as u32;
            *out = high
                .wrapping_mul(x_low)
                .wrapping_add(low.wrapping_mul(x_high))
                .wrapping_add(carried);
        }
    }
}

/// For each group of places, whether any passes all the tests.
#[inline(always)]
fn sift<const PLAIN: bool, const N: usize>(
    tests: [Test; N],
    tops: &[u32],
) -> [bool; BLOCK / GROUP] {
    let mut groups = [false; BLOCK / GROUP];
    for (index, group) in groups.iter_mut().enumerate() {
        let mut rows = [&[0; GROUP]; N];
        for (row, test) in rows.iter_mut().zip(&tests) {
            *row =
                tops[index * GROUP + test.step..].first_chunk().expect("the tops span the tests");
        }
        let mut any = 0;
        for place in 0..GROUP {
            let mut all = u32::MAX;
            for (row, test) in rows.iter().zip(&tests) {
                all &= u32::from(test.passes::<PLAIN>(row[place])).wrapping_neg();
            }
            any |= all;
        }
        *group = any != 0;
    }
    groups
}

impl<'a> Scanner<'a> {
    pub(super) fn new(f: &'a Shared, evidence: &'a Evidence, events: &'a [Event]) -> Self {
        let map = &evidence.map;
        let clues = evidence.clues.iter().filter(|_| Small::fits(&evidence.modulus));
        let mut tests: Vec<Test> = clues.filter_map(|clue| Test::new(clue, evidence)).collect();
        tests.sort_by_key(|test| test.last.checked_ilog2());
        tests.truncate(16);
        let span = tests.iter().map(|test| test.step).max().unwrap_or(0);
        let redrawn = events.iter().filter_map(|event| match event {
            Event::Call(call, _) => call.redrawn_from().map(|end| (end >> 16) as u32),
            Event::Skip(_) => None,
        });
        let powers = Powers::new(map, BLOCK + span + 1);
        Self { f, map, events, tests, span, redrawn: redrawn.min(), powers }
    }

    /// The estimated nanoseconds for one place.
    pub(super) fn step_cost(&self) -> f64 {
        let passing: f64 =
            self.tests.iter().map(|test| (f64::from(test.last) + 1.0) / TOPS).product();
        let moved = self.redrawn.map_or(0.0, |top| f64::from(!top) / TOPS * BLOCK as f64);
        let step = match self.map.modulus() {
            _ if self.powers.is_some() => 0.3,
            modulus if modulus.width() > 64 => {
                2.0 * f64::from(modulus.width()) * self.map.degree().max(1) as f64
            }
            modulus if modulus.is_binary() => 0.7,
            _ => 4.0 * (self.map.degree() * self.map.degree() * 8).saturating_sub(7).max(1) as f64,
        };
        step + 150.0 * (passing + moved).min(1.0)
    }

    /// Adds the places in a range to `found`, ascending, and may stop once that holds `count`.
    pub(super) fn scan(
        &self,
        from: &BigUint,
        Range { start, end }: Range<u64>,
        count: usize,
        found: &mut Vec<BigUint>,
        watch: Watch<'_>,
    ) -> Result<(), Error> {
        // Without jumps, a stretch cannot start until the one before it has ended.
        let can_jump = self.map.degree() <= 1 || self.map.modulus().is_binary();
        let mut state = BigInt::from(self.map.jump(&from.clone().into(), &start.into(), watch)?);
        let (mut done, mut stretch) = (start, BLOCK as u64);
        let longest = (2e7 / self.step_cost()) as u64;
        while done < end && found.len() < count {
            watch.tick((done >> 20) as usize, (end >> 20) as usize + 1)?;
            let threads =
                if can_jump { threads::for_work(stretch as f64 * self.step_cost()) } else { 1 };
            let (wanted, round) = (count - found.len(), (stretch * threads as u64).min(end - done));
            let task = |index: usize, _: Watch<'_>| {
                let [first, last] = [index, index + 1].map(|i| round * i as u64 / threads as u64);
                let start = self.map.jump(&state, &first.into(), Watch::SILENT)?;
                let places = self.stretch(start, last - first, wanted)?.into_iter();
                Ok(places.map(move |place| BigUint::from(done + first + place)))
            };
            found.extend(
                threads::map(0..threads, threads, Watch::SILENT, task)?.into_iter().flatten(),
            );
            state = self.map.jump(&state, &round.into(), watch)?.into();
            done += round;
            stretch = (2 * stretch).min(longest.max(1));
        }
        Ok(())
    }

    /// The first `wanted` places among the `len` from a state on.
    fn stretch(&self, start: BigUint, len: u64, wanted: usize) -> Result<Vec<u64>, Error> {
        let (mut found, width) = (Vec::new(), self.map.modulus().width());
        let fits = |state: &BigUint| Ok::<_, Error>(replay(&**self.f, self.events, state)?.is_ok());
        if width > 64 {
            let mut state = start;
            for place in 0..len {
                found.extend(fits(&state)?.then_some(place));
                state = self.map.eval(&state.into())?;
            }
            return Ok(found);
        }

        // States are kept in the top bits of a word.
        let (mut x, lift) = (low_word(&start) << (64 - width), 64 - width);
        let (mut states, mut tops) = (vec![0; BLOCK + self.span], vec![0; BLOCK + self.span]);
        let plan =
            Plan { from: &start.into(), skip: &BigInt::ZERO, stride: &1.into(), count: len.into() };
        let mut run = self
            .powers
            .is_none()
            .then(|| self.map.clone().run(&plan, Watch::SILENT))
            .transpose()?;
        if let Some((run, _)) = &mut run {
            run.fill(&mut states[BLOCK..], Watch::SILENT)?;
        }
        let level = simd::level();
        for first in (0..len).step_by(BLOCK) {
            if let Some((run, _)) = &mut run {
                states.copy_within(BLOCK.., 0);
                run.fill(&mut states[self.span..], Watch::SILENT)?;
            }
            let groups = dispatch!(level, _ => self.groups(x, &states, lift, &mut tops));
            for group in
                (0..BLOCK / GROUP).filter(|&group| groups.is_none_or(|groups| groups[group]))
            {
                let passing = match groups {
                    Some(_) => dispatch!(level, _ => self.passing(&tops[group * GROUP..])),
                    None => u64::MAX,
                };
                let bits =
                    core::iter::successors(Some(passing), |bits| Some(bits & bits.wrapping_sub(1)));
                for place in bits
                    .take_while(|&bits| bits != 0)
                    .map(|bits| group * GROUP + bits.trailing_zeros() as usize)
                {
                    let state = self
                        .powers
                        .as_ref()
                        .map_or(states[place], |powers| powers.at(place, x) >> lift);
                    if first + (place as u64) < len && fits(&state.into())? {
                        found.push(first + place as u64);
                    }
                }
            }
            if found.len() >= wanted {
                break;
            }
            x = self.powers.as_ref().map_or(0, |powers| powers.at(BLOCK, x));
        }
        Ok(found)
    }

    /// Makes the tops of a block, and tells which groups may hold a place; `None` if any place may.
    #[inline(always)]
    fn groups(
        &self,
        x: u64,
        states: &[u64],
        lift: u32,
        tops: &mut [u32],
    ) -> Option<[bool; BLOCK / GROUP]> {
        match &self.powers {
            Some(powers) => powers.tops(x, tops),
            None => {
                for (top, state) in tops.iter_mut().zip(states) {
                    *top = (state << lift >> 32) as u32;
                }
            }
        }
        if let Some(redrawn) = self.redrawn {
            let mut highest = 0;
            for &top in &*tops {
                highest = highest.max(top);
            }
            if highest >= redrawn {
                return None;
            }
        }
        let test = |index: usize| self.tests[index % self.tests.len()];
        Some(match self.tests.iter().take(4).all(Test::is_plain) {
            _ if self.tests.is_empty() => return None,
            true if test(0).last >> 22 == 0 => sift::<true, 1>([test(0)], tops),
            true if test(2).last >> 28 == 0 => sift::<true, 3>([0, 1, 2].map(test), tops),
            true => sift::<true, 4>([0, 1, 2, 3].map(test), tops),
            false => sift::<false, 4>([0, 1, 2, 3].map(test), tops),
        })
    }

    /// A bit for each place of a group that passes every test.
    #[inline(always)]
    fn passing(&self, tops: &[u32]) -> u64 {
        let mut passes = [1u8; GROUP];
        for test in &self.tests {
            for (pass, &top) in passes.iter_mut().zip(&tops[test.step..][..GROUP]) {
                *pass &= u8::from(test.passes::<false>(top));
            }
        }
        // The product gathers the low bit of each byte into the top one.
        let gather =
            |bytes: &[u8; 8]| u64::from_le_bytes(*bytes).wrapping_mul(0x0102_0408_1020_4080) >> 56;
        passes.as_chunks().0.iter().rfold(0, |bits, bytes| bits << 8 | gather(bytes))
    }
}
