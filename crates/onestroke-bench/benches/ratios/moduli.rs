//! Other moduli. `scripts/bench_moduli.py` puts the first table beside Boost and PARI.

use std::hint::black_box;

use onestroke::front::{Column, DynPolynomial, Watch};
use onestroke::num_bigint::{BigInt, BigUint};
use rand::SeedableRng;

use crate::harness::{INPUTS, duration, words, work};

const SILENT: Watch<'static> = Watch::SILENT;

pub fn run() {
    let parse = |text| DynPolynomial::parse(text, None, SILENT).unwrap();
    let (minstd, mmix, one) = (parse("minstd"), parse("mmix"), BigInt::from(1));
    let counts = words::<u64>(31, INPUTS);
    let states: Vec<u64> = counts.iter().map(|x| x % 2_147_483_646 + 1).collect();
    let (big_counts, mut out) =
        (counts.iter().map(|&n| BigInt::from(n)).collect::<Vec<_>>(), vec![0; INPUTS]);
    let row = |name: &str, nanoseconds: f64| println!("| {name} | {nanoseconds:.1} |");

    println!("| Work | Nanoseconds |\n|---|---|");
    let (x, n) = (Column::Unsigned(&states), Column::Unsigned(&counts));
    row("jumps", work(INPUTS, || minstd.jump_all(x, n, black_box(&mut out), SILENT)).time());
    let chained =
        || big_counts.iter().fold(one.clone(), |x, n| minstd.jump(&x, n, SILENT).unwrap().into());
    row("jump", work(INPUTS, chained).time());
    row(
        "distances",
        work(INPUTS, || {
            minstd.distance_all(Column::Constant(&one), x, black_box(&mut out), SILENT)
        })
        .time(),
    );
    row("spectral", work(1, || mmix.spectral(8, SILENT)).time());
}

pub fn growth() {
    println!("| Modulus | Jump | Distance |\n|---|---|---|");
    for exponent in [20, 40, 80, 160, 320] {
        let modulus = BigUint::from(3u8).pow(exponent);
        let f = DynPolynomial::random_one_stroke_mod(
            &modulus,
            3,
            &mut rand_pcg::Pcg64::seed_from_u64(1),
            SILENT,
        )
        .unwrap();
        let [x, n] = [5u8, 7].map(|part| BigInt::from(&modulus / part));
        let (jump, distance) =
            (work(1, || f.jump(&x, &n, SILENT)), work(1, || f.distance(&x, &n, SILENT)));
        println!("| 3^{exponent} | {} | {} |", duration(jump.time()), duration(distance.time()));
    }
}
