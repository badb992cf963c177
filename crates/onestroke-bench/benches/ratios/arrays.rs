//! Arrays through the front: every kind of cycle, and all the cores.

use std::hint::black_box;

use onestroke::Shuffle;
use onestroke::front::{Column, DynPolynomial, Watch};
use onestroke::num_bigint::BigInt;

use crate::harness::{INPUTS, Work, compare, heading, polynomial, words, work};

const SILENT: Watch<'static> = Watch::SILENT;

fn parse(text: &str) -> DynPolynomial {
    DynPolynomial::parse(text, None, SILENT).unwrap()
}

fn jumps(text: &str, rows: usize) -> Work<'static> {
    let (f, one, counts, mut out) =
        (parse(text), BigInt::from(1), words::<u64>(64, rows), vec![0; rows]);
    work(rows, move || {
        f.jump_all(Column::Constant(&one), Column::Unsigned(&counts), black_box(&mut out), SILENT)
            .unwrap()
    })
}

fn distances(text: &str) -> Work<'static> {
    let (f, one, mut states, mut out) =
        (parse(text), BigInt::from(1), vec![0; INPUTS], vec![0; INPUTS]);
    f.jump_all(Column::Constant(&one), Column::Unsigned(&words(64, INPUTS)), &mut states, SILENT)
        .unwrap();
    work(INPUTS, move || {
        f.distance_all(
            Column::Constant(&one),
            Column::Unsigned(&states),
            black_box(&mut out),
            SILENT,
        )
        .unwrap()
    })
}

fn run_of(text: &str) -> Work<'static> {
    let (f, one, mut out) = (parse(text), BigInt::from(1), vec![0; 1 << 14]);
    let mut run = f.sequence(&one, &one, &one, u128::MAX, SILENT).unwrap();
    work(out.len(), move || run.fill(black_box(&mut out), SILENT).unwrap())
}

pub fn run() {
    let cubic = polynomial::<u64>(64, 3).to_string();
    heading();
    for text in ["mcnp", "rc6", "4x^3+3x+1"] {
        compare(
            &format!("Jumps from one start on `{text}`"),
            jumps(text, INPUTS),
            "one-stroke cubic",
            jumps(&cubic, INPUTS),
        );
        compare("Distances, the same", distances(text), "one-stroke cubic", distances(&cubic));
    }
    compare("A sequence on `mcnp`, a state", run_of("mcnp"), "one-stroke cubic", run_of(&cubic));

    let rows = 1 << 20;
    let shuffled = || {
        let (shuffle, mut out) = (Shuffle::new(1 << 40, 1), vec![0; rows]);
        work(rows, move || shuffle.iter().fill(black_box(&mut out)))
    };
    compare(
        "2^20 jumps, all cores",
        jumps(&cubic, rows).on_all_cores(),
        "one core",
        jumps(&cubic, rows),
    );
    compare("2^20 of a `Shuffle`, all cores", shuffled().on_all_cores(), "one core", shuffled());
}
