//! Recovery from results of a bit or two, from text to answer, beside a plain loop of Java's steps.

use std::hint::black_box;
use std::time::Instant;

use onestroke::num_bigint::BigUint;

use crate::harness::{duration, words, work};
use crate::recovery::{SILENT, prng};

/// The nanoseconds of one step of a plain loop.
pub fn java_step() -> f64 {
    const STEPS: usize = 1 << 16;
    let step =
        |x: u64, _| x.wrapping_mul(black_box(0x5_DEEC_E66D)).wrapping_add(11) & ((1 << 48) - 1);
    work(STEPS, || (0..STEPS).fold(black_box(1), step)).time()
}

/// A row for some planted states: how many were found, and in what time.
fn plant(text: &str, call: &str, count: usize, states: usize) {
    let width = prng(text, call).polynomial().width();
    let (mut times, mut found) = (Vec::new(), 0);
    for state in words::<u64>(width, states).into_iter().map(BigUint::from) {
        let outputs = prng(text, call).outputs(&state.clone().into(), &0.into(), SILENT).unwrap();
        let values: Vec<String> = outputs.take(count).map(|value| value.to_string()).collect();
        let start = Instant::now();
        let recovery = prng(text, call).recover(&values, 1000, SILENT);
        times.push(start.elapsed().as_secs_f64() * 1e9);
        found += usize::from(
            recovery.is_ok_and(|recovery| recovery.states().states(1000).unwrap().contains(&state)),
        );
    }
    let (mean, longest) =
        (times.iter().sum::<f64>() / states as f64, times.into_iter().fold(0.0, f64::max));
    let steps = (mean / java_step()).log2();
    println!(
        "| {text}, {count} × `{call}` | {} | 2^{steps:.1} | {} | {found} of {states} |",
        duration(mean),
        duration(longest)
    );
}

fn heading() {
    println!("| Work | Mean time | In Java's steps | Longest | Found |\n|---|---|---|---|---|");
}

pub fn run() {
    heading();
    for (text, call, count) in [
        ("java", "nextBoolean()", 200),
        ("java", "nextInt(3)", 200),
        ("java", "nextInt(5)", 100),
        ("java", "nextBoolean()", 128),
        ("musl", "rand() % 7", 4000),
        ("mmix", "x >> 63", 4000),
    ] {
        plant(text, call, count, 100);
    }
}

/// With the fewest results that are taken.
pub fn growth() {
    heading();
    for (text, call, count, states) in [
        ("java", "nextBoolean()", 79, 50),
        ("java", "nextInt(3)", 68, 50),
        ("musl", "rand() % 7", 60, 10),
        ("mmix", "x >> 63", 250, 10),
    ] {
        plant(text, call, count, states);
    }
}
