//! What must hold of every search, whichever method takes it.

use std::cell::Cell;
use std::ops::{ControlFlow, RangeInclusive};

use onestroke::Error;
use onestroke::front::{CallOptions, Lang, Prng, RecoverOptions, Recovery, Watch, identify};
use onestroke::num_bigint::{BigInt, BigUint};
use proptest::sample::select;

use crate::recovery::{prng, results, within};
use crate::slow::{big, check};

const SILENT: Watch<'static> = Watch::SILENT;

/// Generators, each with a call and a number of results that decides its state.
const PROGRAMS: [(&str, &str, usize); 12] = [
    ("java", "nextInt(16)", 15),
    ("java", "nextInt(1337)", 8),
    ("java", "abs(nextInt()) % 100", 12),
    ("drand48", "floor(x / 2^16) % 52", 14),
    ("musl", "rand() % 1000", 10),
    ("msvc", "rand() % 6 + 1", 20),
    ("minstd", "x % 100", 9),
    ("delphi", "Random(52)", 9),
    ("ranecu", "x", 4),
    ("pcg32", "x >> 40", 6),
    ("4x^3+x+1 mod 2^24", "x >> 18", 9),
    ("x^2+1 mod 100003", "x % 50", 8),
];

fn in_seeds(seeds: RangeInclusive<u64>, most_steps: u32) -> RecoverOptions {
    let mut options = RecoverOptions::default();
    options.seeds = Some((*seeds.start()).into()..=(*seeds.end()).into());
    options.skip = 0u8.into()..=most_steps.into();
    options
}

fn holds(recovery: &Recovery, state: &BigUint) -> bool {
    recovery.states().classes().any(|class| state % class.step == *class.residue)
}

/// A search reports its progress at a steady rate, so the reports measure its work without a clock.
fn with_reports<T>(work: impl FnOnce(Watch<'_>) -> T) -> (T, u64) {
    let reports = Cell::new(0);
    let report = |_| {
        reports.set(reports.get() + 1);
        ControlFlow::Continue(())
    };
    (work(Watch::new(&report)), reports.get())
}

#[test]
fn more_true_values_never_lose_an_answer() {
    check(
        36,
        (select(&PROGRAMS), big(64), 1..200usize),
        |((name, call, count), start, more), _| {
            let prng = prng(name, &[call]);
            let start = start % prng.polynomial().modulus();
            let all = results(&prng, &start, count + 1000 + more);
            let after_a_gap =
                [&all[..count], &vec!["_".into(); 1000], &all[count + 1000..]].concat();
            let search =
                |values: &[String]| with_reports(|watch| prng.recover(values, 1000, watch));
            let (fewest, its_reports) = search(&all[..count]);
            assert!(holds(&fewest.unwrap(), &start), "{name}");
            for values in [&all[..count + more], &after_a_gap] {
                let (recovery, reports) = search(values);
                assert!(holds(&recovery.unwrap(), &start), "{name} with {} values", values.len());
                assert!(reports <= 10 * its_reports + 5000, "{name}: {reports} for {its_reports}");
            }
        },
    );
}

#[test]
fn a_narrower_range_never_loses_a_seed() {
    let programs = select(&PROGRAMS[..8]);
    check(24, (programs, 1000..1u64 << 30, 0..20u32), |((name, call, count), seed, steps), _| {
        let prng = prng(name, &[call]);
        let state = prng.state(&seed.into()).unwrap().into();
        let start = prng.polynomial().jump(&state, &steps.into(), SILENT).unwrap();
        let values = results(&prng, &start, count + 4);
        for seeds in [1..=(1 << 31) - 2, 1..=1 << 30, seed - 999..=seed + 999, seed..=seed] {
            let recovery =
                prng.recover_with(&values, &in_seeds(seeds.clone(), 20), SILENT).unwrap();
            let mut found = recovery.seeds().iter();
            assert!(found.any(|found| found.seed == seed.into()), "{name} in {seeds:?}");
        }
    });
}

#[test]
fn equal_spellings_give_the_same_answer() {
    let spellings: [(&str, usize, &[&str]); 4] = [
        (
            "drand48",
            12,
            &["(x >> 16) % 52", "floor(x / 2^16) % 52", "fmod(floor(x / 65536.0), 52)"],
        ),
        ("musl", 10, &["rand() % 1000", "(x >> 33) - 1000 * floor((x >> 33) / 1000)"]),
        ("mmix", 12, &["x >> 56", "floor(x / 2^56)", "(x * 256) >> 64", "(x >> 56) & 255"]),
        ("java", 9, &["(x >> 16) & 0xff", "(x >> 16) % 256", "floor(x / 65536) % 256"]),
    ];
    check(12, (select(spellings.to_vec()), big(48)), |((name, count, calls), start), _| {
        let values = results(&prng(name, &calls[..1]), &start, count);
        let answer = |call| prng(name, &[call]).recover(&values, 1000, SILENT).unwrap();
        let first = answer(calls[0]);
        assert!(holds(&first, &start));
        for call in &calls[1..] {
            assert_eq!(answer(call).states(), first.states(), "{call}");
        }
    });
}

#[test]
fn naming_the_language_costs_little() {
    let mut options = CallOptions::default();
    options.lang = Some(Lang::Java);
    let plain = prng("java", &["abs(nextInt()) % 100"]);
    let in_java = plain.with_options(&["Math.abs(nextInt()) % 100"], &options).unwrap();
    check(4, big(48), |start, _| {
        let values = results(&plain, &start, 14);
        let (_, plain_reports) = with_reports(|watch| plain.recover(&values, 1000, watch));
        let (recovery, reports) = with_reports(|watch| in_java.recover(&values, 1000, watch));
        assert!(holds(&recovery.unwrap(), &start));
        assert!(reports <= 10 * plain_reports + 100, "{reports} for {plain_reports}");
    });
}

#[test]
fn what_trying_every_start_can_do_is_answered() {
    let maps =
        ["x^2+1 mod 2^61-1", "x^3+5 mod 10^30+57", "6x^2+x+1 mod 2^200", "pcg32", "lehmer64"];
    let calls = ["x % 1000", "x * x % 997", "(x % 65537) * (x % 257) % 640"];
    let cases = (select(maps.to_vec()), select(calls.to_vec()), 0..=10u64, 0..=100u32);
    check(20, cases, |(name, call, seed, steps), _| {
        let prng = prng(name, &[call]);
        let values_from = |seed: u64, steps: u32| -> Vec<String> {
            let state = prng.state(&seed.into()).unwrap().into();
            let outputs = prng.outputs(&state, &steps.into(), SILENT).unwrap();
            outputs.take(3).map(|value| value.to_string()).collect()
        };
        let values = values_from(seed, steps);
        let every = (0..=10).flat_map(|seed| (0..=100).map(move |steps| (seed, steps)));
        let fitting = every.filter(|&(seed, steps)| values_from(seed, steps) == values);
        let expected: Vec<(BigInt, BigUint)> =
            fitting.map(|(seed, steps)| (seed.into(), steps.into())).collect();
        let mut options = in_seeds(0..=10, 100);
        options.max = 2000;
        let recovery = prng.recover_with(&values, &options, SILENT).unwrap();
        let found = recovery.seeds().iter().map(|found| (found.seed.clone(), found.steps.clone()));
        assert_eq!(found.collect::<Vec<_>>(), expected, "{name} {call}");
    });
}

/// Stopped at any report, the work must say so. One that is never reached changes nothing.
fn says_when_interrupted(work: &dyn Fn(Watch<'_>) -> Result<(), Error>) {
    let (outcome, reports) = with_reports(work);
    assert_ne!(outcome, Err(Error::Interrupted));
    // A report from another thread's work comes when time has passed, so only the first half is sure.
    for stop in [1, 2, 3, reports / 16, reports / 4, reports / 2] {
        if stop == 1 || (1..=reports / 2).contains(&stop) {
            assert_eq!(
                within(stop as u32, work),
                Err(Error::Interrupted),
                "at {stop} of {reports}"
            );
        }
    }
}

#[test]
fn an_interrupted_search_says_so() {
    onestroke::set_threads(1);
    let dice = prng("java", &["nextInt(16)"]);
    let values = results(&dice, &dice.state(&42.into()).unwrap(), 20);
    let with_a_slip = [&values[..9], &values[10..]].concat();
    for values in [&values, &with_a_slip] {
        says_when_interrupted(&|watch| dice.recover(values, 1000, watch).map(drop));
        says_when_interrupted(&|watch| dice.find(&0.into(), values, 1, watch).map(drop));
        says_when_interrupted(&|watch| identify(values, watch).map(drop));
        for seeds in [0..=100, 0..=1 << 40] {
            let options = in_seeds(seeds, 3);
            says_when_interrupted(&|watch| dice.recover_with(values, &options, watch).map(drop));
        }
    }
}

fn accepting(name: &str, call: &str, set: &str) -> Prng {
    let mut options = CallOptions::default();
    options.accept = Some(set.into());
    prng(name, &[]).with_options(&[call], &options).unwrap()
}

#[test]
fn the_classes_of_an_answer_never_overlap() {
    let programs = [
        ("5x+1 mod 2^12", "x % 16", "3..9"),
        ("6x+1 mod 2^10", "x >> 6", "0..11"),
        ("6x+1 mod 3125", "x % 25", "0..9"),
        ("x^2+x+3 mod 2^10", "x % 32", "0..20"),
    ];
    check(
        24,
        (select(programs.to_vec()), 0..1024u32, 1..4usize),
        |((name, call, set), start, count), _| {
            let prng = accepting(name, call, set);
            let first_results = |state: u32| {
                let mut outputs = prng.outputs(&state.into(), &0.into(), SILENT).unwrap();
                (0..count)
                    .map(|_| Some(outputs.try_next().ok()?.to_string()))
                    .collect::<Option<Vec<_>>>()
            };
            let Some(values) = first_results(start) else { return };
            let recovery = prng.recover(&values, 1 << 20, SILENT).unwrap();
            for state in 0..u32::try_from(prng.polynomial().modulus()).unwrap() {
                let classes = recovery.states().classes();
                let holding = classes.filter(|class| state % class.step == *class.residue).count();
                let fits = first_results(state).as_ref() == Some(&values);
                assert_eq!(holding, usize::from(fits), "{name}: {state}");
            }
        },
    );
}
