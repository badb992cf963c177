//! Recovery and search against trying every state, with each method forced in turn.

use alloc::string::{String, ToString};
use alloc::vec::Vec;
use alloc::{format, vec};

use num_bigint::BigUint;
use proptest::collection::vec as list;
use proptest::prelude::*;
use proptest::sample::select;

use super::find::{Way, find};
use super::outcome::Limits;
use super::program::Program;
use super::recover::Search;
use super::recover::plan::Policy;
use super::script::{Event, Reading, Script, Texts};
use super::style::Style;
use crate::call::Stepper;
use crate::map::Modulus;
use crate::presets::model::PLAIN;
use crate::testing::config;
use crate::watch::Watch;

/// A call's kind, and three numbers to build it from.
type Shape = (u8, u32, u64, u64);

/// The call as text, and its integer for a state. The second shares no code with the engine.
fn call((kind, shift, n, k): Shape, size: u64) -> (String, impl Fn(u64) -> i64) {
    let width = (size - 1).ilog2() + 1;
    let (s, top) = (shift % width, width - 1 - shift % width.min(6));
    let mask = (1 << (1 + k % 9)) - 1;
    let text = match kind {
        0 => format!("x >> {top}"),
        1 => format!("(x >> {s}) & {mask}"),
        2 => format!("(x >> {s}) % {n}"),
        3 => format!("((x >> {s}) & {}) % {n} + 1", mask * 8 + 7),
        4 => format!("x * {n} >> {width}"),
        5 => format!("(x >> {s}) * {n} >> {}", width - s),
        6 => format!("(x * {k} + {n} & {}) >> {s}", (1u64 << width) - 1),
        7 => format!("x & {k}"),
        8 => format!("(x - {k}) % {n}"),
        9 => format!("(x >> {s}) * {k} % {n}"),
        10 => format!("x // {k} % {n} % 3"),
        11 => format!("floor(x / {size} * {n})"),
        _ => format!("x / {size}"),
    };
    let (n, k, mask) = (n as i64, k as i64, mask as i64);
    let integer = move |x: u64| {
        let x = x as i64;
        match kind {
            0 => x >> top,
            1 => (x >> s) & mask,
            2 => (x >> s) % n,
            3 => ((x >> s) & (mask * 8 + 7)) % n + 1,
            4 => (x * n) >> width,
            5 => ((x >> s) * n) >> (width - s),
            6 => ((x * k + n) % (1 << width)) >> s,
            7 => x & k,
            8 => (x - k) % n,
            9 => (x >> s) * k % n,
            10 => x / k % n % 3,
            11 => (x as f64 / size as f64 * n as f64) as i64,
            _ => x,
        }
    };
    (text, integer)
}

#[derive(Clone, Debug)]
struct Case {
    size: u64,
    terms: Vec<u64>,
    start: u64,
    calls: Vec<Shape>,
    /// For each value, how it is shown, and a number for that.
    shown: Vec<(u8, u8)>,
}

fn cases(most_bits: u32) -> impl Strategy<Value = Case> {
    let size = prop_oneof![6 => (1..=most_bits.min(13)).prop_map(|bits| 1u64 << bits), 1 => (1..=most_bits).prop_map(|bits| 1u64 << bits), 2 => 3..6000u64];
    let terms = prop_oneof![list(0..1u64 << 20, 2), list(0..1u64 << 20, 1..5)];
    let calls = list((0..13u8, 0..20u32, 2..40u64, 1..600u64), 1..3);
    (size, terms, any::<bool>(), 0..1u64 << 20, calls, list((0..14u8, any::<u8>()), 1..14))
        .prop_map(|(size, mut terms, permutes, start, calls, shown)| {
            for (j, term) in terms.iter_mut().enumerate().skip(1).filter(|_| permutes) {
                *term = *term & !1 | u64::from(j == 1);
            }
            Case { size, terms, start: start % size, calls, shown }
        })
}

impl Case {
    fn next(&self, x: u64) -> u64 {
        self.terms.iter().rfold(0, |sum, a| (sum * x + a) % self.size)
    }

    /// The map, the events, and every state that fits them. `None` if the values are not valid.
    fn build(&self) -> Option<(Stepper, Vec<Event>, Vec<bool>)> {
        let modulus = Modulus::of(self.size.into());
        let terms: Vec<_> = self.terms.iter().map(|&a| a.into()).collect();
        let f = crate::modular::new(&modulus, &terms, Watch::SILENT).unwrap();
        let mut states: Vec<Option<u64>> = (0..self.size).map(Some).collect();
        let (mut texts, mut x, mut turn) = (Vec::new(), self.start, 0);
        for &(how, number) in &self.shown {
            if how == 13 {
                let steps = u32::from(number % 4) * u32::from(number / 8);
                let far = |x| (0..steps).fold(x, |x, _| self.next(x));
                states.iter_mut().flatten().chain([&mut x]).for_each(|x| *x = far(*x));
                texts.push(format!("skip:{steps}"));
                continue;
            }
            let shape = self.calls[if how == 9 { 0 } else { turn % self.calls.len() }];
            let (name, integer) = call(shape, self.size);
            turn += usize::from(how != 9);
            x = self.next(x);
            // One value in a while is wrong, so that some lists have no state.
            let (value, spread) =
                (integer(x) + i64::from(how == 10 && number < 60), i64::from(number % 4));
            let size = self.size as i64;
            let (text, low, high) = match how {
                12 => ("_".into(), i64::MIN, i64::MAX),
                _ if shape.0 == 12 => {
                    let places = (200 * value + size) / (2 * size);
                    // A tie is left to the tests of decimals.
                    if [-1, 1].iter().any(|half| (2 * places + half) * size % 200 == 0)
                        && size.count_ones() > 1
                    {
                        return None;
                    }
                    let low = ((2 * places - 1) * size + 199).div_euclid(200);
                    (
                        format!("{}.{:02}", places / 100, places % 100),
                        low,
                        (2 * places + 1) * size / 200,
                    )
                }
                11 => (format!("{}..{}", value - spread, value + 1), value - spread, value + 1),
                _ => (value.to_string(), value, value),
            };
            texts.push(if how == 9 { format!("{name}={text}") } else { text });
            for state in &mut states {
                *state =
                    state.map(|x| self.next(x)).filter(|&x| (low..=high).contains(&integer(x)));
            }
        }
        let calls = self.calls.iter().map(|&shape| call(shape, self.size).0).collect();
        let program =
            Program::bare(f, &PLAIN, Default::default()).with(calls, Style::default()).unwrap();
        let texts = Texts { len: texts.len(), at: &|index| &texts[index] };
        let events = Script::read(&program, texts, Reading::AsWritten).ok()?.events;
        events
            .iter()
            .any(|event| event.seen().is_some())
            .then(|| (program.stepper, events, states.iter().map(Option::is_some).collect()))
    }
}

proptest! {
    #![proptest_config(config(1200))]

    #[test]
    fn every_method_recovers_exactly_the_states_that_fit(case in cases(20), guessed in 0..8u32, rows in select(vec![0, 3, 12])) {
        let Some((stepper, events, fits)) = case.build() else { return Ok(()) };
        let expected: Vec<BigUint> = (0..case.size).filter(|&x| fits[x as usize]).map(Into::into).collect();
        let lattice = Policy { scan: false, least_rows: rows, least_guessed: guessed, ..Policy::PLANNED };
        let scan = Policy { quotients: false, pairs: false, ..Policy::PLANNED };
        let sweep = Policy { sweep: true, scan: false, ..scan };
        for policy in [Policy::ANY, sweep, scan, Policy { pairs: false, ..lattice }, Policy { quotients: false, ..lattice }] {
            let search = Search::with(&stepper, &events, &[], policy, Watch::SILENT).unwrap();
            // Forced on a nonlinear map with too few results, a lattice is hopeless, as planned.
            if !policy.sweep && search.cost() > if policy.scan { f64::MAX } else { 5e7 } {
                continue;
            }
            let found = search.run(Limits::of(1 << 20), Watch::SILENT).unwrap();
            prop_assert_eq!(&stepper.map.modulus().states_in(&found.classes, 1 << 20).unwrap(), &expected, "{:?}", policy);
        }
    }

    #[test]
    fn every_way_finds_the_least_steps(case in cases(17), from in 0..1u64 << 20, count in 1..9usize) {
        let Some((stepper, events, fits)) = case.build() else { return Ok(()) };
        let from = from % case.size;
        let orbit = core::iter::successors(Some(from), |&x| Some(case.next(x))).take(9 * case.size as usize);
        let expected: Vec<BigUint> = orbit.enumerate().filter(|&(_, x)| fits[x as usize]).map(|(n, _)| n.into()).take(count).collect();
        for way in [Way::Cheapest, Way::Scan, Way::Recover] {
            let found = find(&stepper, &from.into(), &events, count, way, Watch::SILENT);
            prop_assert_eq!(&found.unwrap(), &expected, "{:?}", way);
        }
    }
}
