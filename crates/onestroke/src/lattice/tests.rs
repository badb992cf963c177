//! Searches against trying every multiple of the generators.

use alloc::collections::BTreeSet;
use alloc::vec::Vec;

use num_bigint::{BigInt, BigUint};
use proptest::collection::vec;
use proptest::prelude::*;

use super::{Basis, Lattice};
use crate::testing::config;
use crate::watch::Watch;

fn basis(generator: &[u64], modulus: u64) -> Basis {
    let moduli = alloc::vec![BigUint::from(modulus); generator.len()];
    Basis::new(alloc::vec![generator.iter().map(|&g| g.into()).collect()], &moduli)
}

proptest! {
    #![proptest_config(config(600))]

    #[test]
    fn the_points_in_a_box_are_all_found(
        modulus in 2..3000u64,
        columns in vec((0..3000u64, 0..3000u64, 0..3000u64), 1..9),
        deep: bool,
        parts in 1..4u32,
    ) {
        let generator: Vec<u64> = columns.iter().map(|column| column.0 % modulus).collect();
        let sides: Vec<u64> = columns.iter().map(|column| column.1 % modulus + 1).collect();
        let shift: Vec<u64> = columns.iter().map(|column| column.2).collect();
        let is_inside = |point: &Vec<BigInt>| point.iter().zip(&sides).all(|(x, &side)| *x >= BigInt::ZERO && *x < side.into());
        let point = |y: u64| generator.iter().zip(&shift).map(|(g, s)| ((g * y + s) % modulus).into()).collect();
        let expected: BTreeSet<Vec<BigInt>> = (0..modulus).map(point).filter(is_inside).collect();

        let big_sides: Vec<BigUint> = sides.iter().map(|&side| side.into()).collect();
        let lattice = Lattice::new(basis(&generator, modulus), &big_sides, deep, Watch::SILENT).unwrap();
        let mut found = Vec::new();
        for part in 0..parts {
            let mut walk = lattice.walk(Watch::SILENT);
            walk.share = [part, parts];
            let floats: Vec<f64> = shift.iter().map(|&s| s as f64).collect();
            walk.points(&floats, &mut |multiples| {
                found.push((0..shift.len()).map(|j| lattice.entry(multiples, j) + shift[j]).collect());
                Ok(())
            }).unwrap();
        }
        found.retain(is_inside);
        found.sort();
        prop_assert_eq!(found, Vec::from_iter(expected));
    }

    #[test]
    fn the_shortest_vector_is_exact(modulus in 2..20_000u64, generator in vec(0..20_000u64, 1..13)) {
        let square = |y: u64| generator.iter().map(|g| (g * y % modulus).min(modulus - g * y % modulus).pow(2)).sum();
        let least: u64 = (1..modulus).map(square).filter(|&s| s > 0).fold(modulus * modulus, Ord::min);
        prop_assert_eq!(Lattice::shortest(basis(&generator, modulus), Watch::SILENT).unwrap(), least.into());
    }
}
