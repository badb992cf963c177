//! Seeds, tokens and shuffles, from text to answer, beside plain loops and rand_pcg's jumps.

use std::hint::black_box;

use onestroke::front::{CallOptions, Direction, Lang, Prng, RecoverOptions};

use crate::harness::{INPUTS, advance_64, compare, heading, row, words, work};
use crate::recovery::{SILENT, prng};

const SEED: u64 = 87_654_321;
/// A plain loop is timed on so many seeds, and costs the same for each.
const LOOPED: u64 = 1 << 22;

fn shown(generator: &Prng, count: usize) -> Vec<String> {
    let start = generator.state(&SEED.into()).unwrap().into();
    let results = generator
        .orders(count, &start, &0.into(), SILENT)
        .or_else(|_| generator.outputs(&start, &0.into(), SILENT));
    results.unwrap().take(count).map(|value| value.to_string()).collect()
}

fn in_c(text: &str, call: &str) -> Prng {
    let mut options = CallOptions::default();
    options.lang = Some(Lang::C);
    prng(text, "x").with_options(&[call], &options).unwrap()
}

/// `seeded` gives a seed's state, and `draw` a result. The loop leaves a seed at its first wrong one.
fn beside_a_loop(
    text: &str,
    call: &str,
    count: usize,
    seeds: u64,
    seeded: impl Fn(u64) -> u64,
    draw: impl Fn(&mut u64) -> u64,
) {
    let values = shown(&in_c(text, call), count);
    let wanted: Vec<u64> = values.iter().map(|value| value.parse().unwrap()).collect();
    let mut options = RecoverOptions::default();
    options.seeds = Some(0.into()..=(seeds - 1).into());
    let ours = || in_c(text, call).recover_with(&values, &options, SILENT).unwrap();
    let fits = |seed: &u64| {
        let mut state = seeded(*seed);
        wanted.iter().all(|&value| draw(&mut state) == value)
    };
    assert!(fits(&SEED) && ours().seeds().iter().any(|found| found.seed == SEED.into()));
    assert!(ours().seeds().iter().all(|found| fits(&u64::try_from(&found.seed).unwrap())));
    let looped = work(LOOPED as usize, || (0..black_box(LOOPED)).filter(fits).count());
    let name = format!("{text}, {count} × `{call}`, {seeds} seeds, each");
    row(&name, work(seeds as usize, ours).time(), "plain loop", looped.time());
}

fn step(state: &mut u64, multiplier: u64, increment: u64, width: u32) -> u64 {
    *state = state.wrapping_mul(multiplier).wrapping_add(increment) & u64::MAX >> (64 - width);
    *state
}

fn ranges_of_seeds() {
    const JAVA: u64 = 0x5_DEEC_E66D;
    const PCG: [u64; 2] = [6_364_136_223_846_793_005, 1_442_695_040_888_963_407];
    beside_a_loop(
        "java",
        "nextInt(27)",
        6,
        1 << 32,
        |seed| seed ^ JAVA,
        |x| (step(x, JAVA, 11, 48) >> 17) % 27,
    );
    beside_a_loop(
        "vax",
        "((x >> 9) ^ (x >> 20)) % 6",
        16,
        100_000_000,
        |seed| seed,
        |x| {
            let x = step(x, 69_069, 1, 32) as u32;
            ((x >> 9 ^ x >> 20) % 6).into()
        },
    );
    beside_a_loop(
        "vax",
        "(x >> 31) ^ (x >> 20 & 1)",
        40,
        100_000_000,
        |seed| seed,
        |x| {
            let x = step(x, 69_069, 1, 32);
            x >> 31 ^ x >> 20 & 1
        },
    );
    beside_a_loop(
        "java",
        "(x >> 47) ^ (x >> 40 & 1)",
        40,
        100_000_000,
        |seed| seed ^ JAVA,
        |x| {
            let x = step(x, JAVA, 11, 48);
            x >> 47 ^ x >> 40 & 1
        },
    );
    let pcg_seeded = |seed: u64| step(&mut seed.wrapping_add(PCG[1]), PCG[0], PCG[1], 64);
    beside_a_loop("pcg32", "pcg32() % 6", 16, 100_000_000, pcg_seeded, |x| {
        let result = (((*x >> 18 ^ *x) >> 27) as u32).rotate_right((*x >> 59) as u32);
        step(x, PCG[0], PCG[1], 64);
        (result % 6).into()
    });
}

pub fn run() {
    heading();
    ranges_of_seeds();
    let options = |alphabet: Option<&str>, accept: Option<&str>, shuffle| {
        let mut options = CallOptions::default();
        (options.alphabet, options.accept, options.shuffle) =
            (alphabet.map(Into::into), accept.map(Into::into), shuffle);
        options
    };
    let counts = words::<u64>(64, INPUTS);
    for (name, text, call, options, count, power) in [
        (
            "A 52-card Java shuffle",
            "java",
            "nextInt(n)",
            options(None, None, Some(Direction::Down)),
            52,
            5,
        ),
        (
            "16 characters of 62",
            "java",
            "nextInt(n)",
            options(Some("a-zA-Z0-9"), None, None),
            16,
            5,
        ),
        ("4 results of pcg32", "pcg32", "pcg32()", options(None, None, None), 4, 5),
        (
            "32 characters, drawn from 91 until one of 62",
            "java",
            "nextInt(n)",
            options(Some(" -z"), Some("a-zA-Z0-9"), None),
            32,
            7,
        ),
    ] {
        let generator = || prng(text, "x").with_options(&[call], &options).unwrap();
        let values = shown(&generator(), count);
        let ours = work(1, || generator().recover(&values, 1000, SILENT).unwrap());
        compare(
            name,
            ours,
            &format!("10^{power} advances"),
            advance_64(&counts).times(10u32.pow(power)),
        );
    }
}
