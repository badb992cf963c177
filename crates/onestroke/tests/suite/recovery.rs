//! Recovery, search and identification at full width, where a planted state must be found.

use std::cell::Cell;
use std::ops::ControlFlow;

use onestroke::front::{DynPolynomial, Prng, Watch, identify};
use onestroke::num_bigint::{BigInt, BigUint};
use onestroke::{Error, Preset};

use crate::slow::{big, check, seeded};

const SILENT: Watch<'static> = Watch::SILENT;

pub fn prng(text: &str, calls: &[&str]) -> Prng {
    Prng::new(DynPolynomial::parse(text, None, SILENT).unwrap()).with_calls(calls).unwrap()
}

pub fn results(prng: &Prng, start: &BigUint, count: usize) -> Vec<String> {
    let outputs = prng.outputs(&start.clone().into(), &0.into(), SILENT).unwrap();
    outputs.take(count).map(|value| value.to_string()).collect()
}

fn finds_planted(prng: &Prng, count: usize, cases: u64) {
    let (f, modulus) = (prng.polynomial(), prng.polynomial().modulus());
    check(cases, big(f.width()), |start, _| {
        let start = start % &modulus;
        let values = results(prng, &start, count);
        let states = prng.recover(&values, 1000, SILENT).unwrap().states().states(1000).unwrap();
        assert!(states.contains(&start), "{prng:?}");
        // A fraction also stands for the others that round to it.
        let agree = |(ours, given): (&String, &String)| {
            let places = given.split_once('.').map(|(_, places)| places.len() as i32);
            let gap = || (ours.parse::<f64>().unwrap() - given.parse::<f64>().unwrap()).abs();
            ours == given || places.is_some_and(|places| gap() <= 0.6 * 10f64.powi(-places) + 6e-8)
        };
        assert!(
            states.iter().all(|state| results(prng, state, count).iter().zip(&values).all(agree))
        );
    });
}

#[test]
fn a_planted_state_of_a_preset_is_always_found() {
    for (name, calls, count, cases) in [
        ("java", &["nextInt()"][..], 2, 200),
        ("java", &["nextLong()"], 1, 200),
        ("java", &["nextDouble()"], 1, 200),
        // A float that prints short, such as 0.34506, shows fewer bits than it has.
        ("java", &["nextFloat()"], 3, 200),
        ("java", &["nextInt(16)"], 11, 50),
        ("java", &["nextInt(4)"], 32, 3),
        ("java", &["nextInt(10)"], 20, 10),
        ("java", &["nextInt(1337)"], 6, 30),
        ("java", &["nextInt(7)"], 26, 1),
        ("java", &["nextInt(1073741825)"], 3, 10),
        ("java", &["nextInt(1000000007)", "nextBoolean()"], 6, 10),
        ("java", &["nextInt() % 1000"], 7, 20),
        ("java", &["(int)(nextDouble() * 100)"], 9, 20),
        ("drand48", &["drand48()", "mrand48()"], 2, 50),
        ("musl", &["rand() % 1000"], 9, 10),
        ("newlib", &["rand() / (RAND_MAX + 1.0)"], 3, 50),
        ("msvc", &["rand() % 6 + 1"], 16, 10),
        ("delphi", &["Random(52)"], 7, 50),
        ("mcnp2", &[], 2, 50),
        ("minstd", &["x % 100"], 6, 50),
        ("minstd0", &["(x >> 8) % 50"], 7, 20),
        ("zx81", &[], 1, 50),
        ("pcg32", &[], 4, 10),
        ("openmc", &[], 2, 10),
        ("wichmann-hill", &[], 2, 20),
        ("wichmann-hill", &["floor(runif() * 100)"], 9, 10),
        ("ranecu", &[], 3, 20),
        ("opencv", &[], 3, 20),
        ("vb6", &[], 2, 20),
        ("lehmer64", &[], 3, 20),
        ("nist-qcg2", &[], 1, 5),
        ("n64", &["x >> 22"], 8, 5),
    ] {
        finds_planted(&prng(name, calls), count, cases);
    }
}

#[test]
fn a_planted_state_is_found_at_any_width_and_degree() {
    for (width, degree, call, count, cases) in [
        (64, 1, "x >> 56", 10, 50),
        (128, 1, "x >> 120", 20, 10),
        (128, 1, "(x >> 64) % 1000003", 8, 10),
        (256, 1, "x >> 192", 5, 20),
        (512, 1, "x >> 480", 18, 3),
        (512, 1, "x >> 40", 2, 20),
        (1000, 1, "x >> 700", 4, 5),
        (64, 3, "x >> 32", 12, 5),
        (64, 9, "x >> 48", 26, 1),
        (128, 3, "x >> 64", 24, 1),
    ] {
        let f = DynPolynomial::random_one_stroke(width, degree, &mut seeded(1), SILENT).unwrap();
        finds_planted(&Prng::new(f).with_calls(&[call]).unwrap(), count, cases);
    }
    finds_planted(&prng("3^300 * x + 1 mod 2^521-1", &["x >> 400"]), 6, 5);
    finds_planted(
        &prng("x*(x*6364136223846793005 + 1442695040888963407) + 1", &["x >> 32"]),
        16,
        3,
    );
    // Under a small multiplier each result shows only a few new bits.
    finds_planted(&prng("69069x + 1 mod 2^128", &["x >> 64"]), 8, 10);
    finds_planted(&prng("5x + 1 mod 2^64", &["x >> 56"]), 40, 10);
}

#[test]
fn gaps_of_any_length_are_crossed() {
    for (text, call) in [
        ("java", "nextInt(4096)"),
        ("minstd", "x >> 20"),
        ("4x^3 + 7x^2*2^9 + 77777777777x + 1 mod 2^40", "x >> 20"),
    ] {
        let (prng, mut state, mut values) =
            (prng(text, &[call]), BigInt::from(123_456_789), Vec::new());
        for gap in [
            BigInt::from(10).pow(30),
            0.into(),
            977.into(),
            BigInt::from(3).pow(40),
            5.into(),
            1.into(),
        ] {
            let mut outputs = prng.outputs(&state, &gap, SILENT).unwrap();
            values.extend([format!("skip:{gap}"), outputs.next().unwrap().to_string()]);
            state = outputs.state().clone().into();
        }
        let recovery = prng.recover(&values, 10, SILENT).unwrap();
        assert_eq!(recovery.states().states(10), Some(vec![123_456_789u32.into()]), "{text}");
        assert_eq!(
            BigInt::from(recovery.after(&123_456_789u32.into()).unwrap().state().clone()),
            state
        );
    }
}

#[test]
fn a_decimal_stands_for_what_rounds_to_it_ties_included() {
    let eighths = prng("x mod 8", &["x / 8"]);
    let fitting = |value: &str| {
        eighths.recover(&[value], 10, SILENT).map_or(vec![], |r| r.states().states(8).unwrap())
    };
    for (value, states) in [
        ("0.2", &[2u8][..]),
        ("0.3", &[2]),
        ("0.12", &[1]),
        ("0.13", &[1]),
        ("0.124", &[]),
        ("0", &[0]),
        ("0.1..0.5", &[1, 2, 3, 4]),
        ("3.75e-1", &[3]),
    ] {
        assert!(
            fitting(value).into_iter().eq(states.iter().map(|&state| BigUint::from(state))),
            "{value}"
        );
    }
}

#[test]
fn a_refusal_says_what_would_help() {
    let start = BigUint::from(25_214_903_879u64);
    let refusal = |name, call, count| {
        let prng = prng(name, &[call]);
        prng.recover(&results(&prng, &start, count), 1000, SILENT).unwrap_err().to_string()
    };
    assert!(refusal("java", "nextInt(16)", 3).contains("about 10 more such results"));
    assert!(refusal("pcg32", "pcg32() % 6", 60).contains("--seeds"));
    // More results are advised only where they would help.
    assert!(refusal("2^30x + x + 1 mod 2^35", "x >> 27", 1000).contains("repeat each other"));

    let dice = prng("java", &["nextInt(100)"]);
    let values = results(&dice, &start, 300);
    let slip = |change: &dyn Fn(&mut Vec<String>)| {
        let mut values = values.clone();
        change(&mut values);
        let error = dice.recover(&values, 10, SILENT).unwrap_err();
        assert!(error.is_no());
        error.to_string()
    };
    for at in [2, 200] {
        let place = at + 1;
        assert!(
            slip(&|values| drop(values.remove(at)))
                .contains(&format!("missed before value {place}"))
        );
        assert!(
            slip(&|values| values[at] = "99".into()).contains(&format!("value {place} is wrong"))
        );
        assert!(
            slip(&|values| values.insert(at, "99".into()))
                .contains(&format!("without value {place}"))
        );
    }
}

/// Does some work, and stops it at this many reports of progress.
pub fn within<T>(reports: u32, work: impl FnOnce(Watch<'_>) -> T) -> T {
    let count = Cell::new(0);
    let report = |_| {
        count.set(count.get() + 1);
        if count.get() < reports { ControlFlow::Continue(()) } else { ControlFlow::Break(()) }
    };
    work(Watch::new(&report))
}

#[test]
fn the_way_back_from_a_candidate_is_not_forgotten() {
    let squares = prng("x^2+1 mod 1000003", &["x >> 13"]);
    let next = |x: u64| (x * x + 1) % 1_000_003;
    let fits = |&start: &u64| {
        let sixth = (0..6).fold(start, |x, _| next(x));
        (sixth >> 13, next(sixth) >> 13) == (5, 7)
    };
    let expected: Vec<BigUint> = (0..1_000_003).filter(fits).map(Into::into).collect();
    let recovery = within(1000, |watch| squares.recover(&["skip:5", "5", "7"], 1000, watch));
    assert_eq!(recovery.unwrap().states().states(1000), Some(expected));
}

#[test]
fn a_search_that_far_outruns_its_estimate_ends() {
    let doubling = prng("2x+1 mod 2^64+13", &["(x >> 47) & 31"]);
    let error = doubling.recover(&["31"; 25], 1000, SILENT).unwrap_err();
    assert!(!error.is_no() && !error.to_string().contains("more such result"), "{error}");
}

#[test]
fn more_true_values_never_lose_the_answer() {
    // Java draws again at nearly every other call with this bound.
    let (often, start) = (prng("java", &["nextInt(1073741825)"]), BigUint::from(77_777_777_777u64));
    for count in [3, 4, 8, 30, 300] {
        let recovery = often.recover(&results(&often, &start, count), 1000, SILENT).unwrap();
        assert!(recovery.states().states(1000).unwrap().contains(&start), "{count}");
    }
}

#[test]
fn values_are_tried_as_people_hold_them() {
    for (call, values, reading) in [
        ("nextInt()", &["3124862261", "0x0DFE8AF7"][..], "unsigned"),
        ("nextDouble() * 1000", &["728", "683", "309", "277", "666", "903", "369"], "rounded"),
        ("nextDouble()", &["0.7275636", "0.6832234", "0.3087194"], "cut off"),
        ("nextDouble()", &["0.72756400", "0.68322300", "0.30871900", "0.27707800"], "padded"),
        (
            "nextDouble()",
            &["0.7275636792182922", "0.683223485946655", "0.30871945619583"],
            "single",
        ),
    ] {
        let recovery = prng("java", &[call]).recover(values, 10, SILENT).unwrap();
        assert_eq!(recovery.states().states(10), Some(vec![25_214_903_879u64.into()]), "{call}");
        assert!(recovery.notes()[0].contains(reading), "{:?}", recovery.notes());
    }
    let found = identify(&["3124862261", "234785527", "2934422497"], SILENT).unwrap();
    assert!(found[0].preset.name == "java" && found[0].notes[0].contains("unsigned"));
}

#[test]
fn a_doubtful_value_is_refused_with_the_cause() {
    for (call, value, cause) in [
        ("nextInt()", "(1170105035)", "parentheses"),
        ("nextInt()", "5..3", "lower end"),
        ("nextFloat()", "0.5..0.25", "lower end"),
    ] {
        let error = prng("java", &[call]).recover(&[value], 10, SILENT).unwrap_err();
        assert!(!error.is_no() && error.to_string().contains(cause), "{value}: {error}");
    }
}

#[test]
fn a_long_search_reports_and_stops() {
    let dice = prng("java", &["nextInt(5)"]);
    let values = results(&dice, &1u8.into(), 28);
    assert_eq!(
        within(30, |watch| dice.recover(&values, 10, watch)).unwrap_err(),
        Error::Interrupted
    );
}

#[test]
fn a_scan_and_a_recovery_find_what_stepping_does() {
    for (name, call, len) in [
        ("java", "nextInt(16)", 4),
        ("java", "nextInt(10)", 5),
        ("java", "nextInt(1500000001)", 1),
        ("java", "nextDouble()", 1),
        ("java", "nextInt(-5, 2000000000)", 1),
        ("0x1deece66d*x + 0x1fffffffb mod 2^33", "x >> 29", 2),
        ("0xf5deece66d*x + 0xfffffffffb mod 2^40", "(x >> 8) % 11", 2),
        ("0x75deece66d*x + 0xfffb mod 2^41", "(x >> 13) % 12", 2),
        ("0xffffdeecffff*x + 0xffffffffffff mod 2^48", "x >> 43", 2),
        ("mcnp", "x", 1),
        ("msvc", "rand() % 6", 6),
        ("minstd", "x % 7", 5),
        ("n64", "x >> 26", 4),
        ("pcg32", "pcg32() & 255", 2),
        ("nist-qcg2", "x >> 508", 2),
    ] {
        let prng = prng(name, &[call]);
        let state = |steps: u64| prng.polynomial().jump(&7.into(), &steps.into(), SILENT).unwrap();
        let (values, mut x) = (results(&prng, &state(40_000), len), state(0));
        let fits = |_: &u64| {
            let next = prng.polynomial().eval(&x.clone().into()).unwrap();
            let mut outputs =
                prng.outputs(&std::mem::replace(&mut x, next).into(), &0.into(), SILENT).unwrap();
            values.iter().all(|value| outputs.next().unwrap().to_string() == *value)
        };
        let expected: Vec<BigUint> = (0..=40_000).filter(fits).map(Into::into).collect();
        assert_eq!(
            prng.find(&7.into(), &values, expected.len(), SILENT),
            Ok(expected),
            "{name} {call}"
        );
    }
    let (java, far) = (prng("java", &[]), BigUint::from(121_841_575_208_301u64));
    let values = ["357323719", "2854553", "-1229137786"];
    assert_eq!(
        java.find(&25_214_903_879u64.into(), &values, 2, SILENT),
        Ok(vec![far.clone(), far + (1u64 << 48)])
    );
    assert!(prng("vax", &["x & 1"]).find(&0.into(), &["1", "1"], 1, SILENT).unwrap_err().is_no());
}

#[test]
fn each_preset_mod_a_power_of_two_is_identified_and_its_seed_is_found() {
    assert_identified(Preset::all());
}

#[test]
fn each_other_preset_is_identified_and_its_seed_is_found() {
    assert_identified(Preset::other_moduli());
}

fn assert_identified(presets: &'static [Preset]) {
    for preset in presets {
        let generator = prng(preset.name, &[]);
        let Ok(start) = generator.state(&12_345.into()) else { continue };
        assert_eq!(generator.state(&generator.seed(&start).unwrap().into()), Ok(start.clone()));
        // A variant's results are its preset's, from another seed or rounded otherwise.
        if ["borland32", "mcnp2-v6", "perl"].contains(&preset.name) {
            continue;
        }
        let matches = identify(&results(&generator, &start, 6), SILENT).unwrap();
        assert!(
            matches.iter().any(|found| (found.preset, &found.state) == (preset, &start)),
            "{}",
            preset.name
        );
        assert!(
            matches.iter().all(|found| found.preset.coefficients == preset.coefficients),
            "{}",
            preset.name
        );
    }
}

#[test]
fn noise_is_no_presets_results() {
    assert!(
        identify(&["314", "159", "265", "358", "979", "323", "846", "264"], SILENT)
            .unwrap_err()
            .is_no()
    );
    assert!(identify(&["3"], SILENT).unwrap_err().to_string().contains("more"));
}

#[test]
fn the_released_lists_of_presets_hold_only_powers_of_two() {
    assert!(
        Preset::all().iter().all(|preset| preset.modulus.is_none())
            && Preset::find("minstd").is_none()
    );
    assert!(DynPolynomial::parse("minstd", Some(31), SILENT).is_err());
}
