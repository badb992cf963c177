//! Reduced forms, equality, compositions, inverses and powers.

use std::hash::{BuildHasher, RandomState};

use onestroke::crypto_bigint::{U256, U1024};
use onestroke::num_bigint::BigUint;
use onestroke::{OneStroke, Permutation, Polynomial};
use proptest::prelude::{Just, Strategy, any};
use rand::{Rng, RngExt};

use crate::any_polynomial::with_graph;
use crate::slow::{Graph, TestWord, big, check, skewed, two_to, words};

/// The coefficient of x^j lies below 2^w / gcd(2^w, j!).
fn assert_reduced<W: TestWord>(f: &Polynomial<W>) {
    let mut factorial = BigUint::from(1u8);
    for (j, a) in f.coefficients().iter().enumerate() {
        factorial *= j.max(1);
        let bits = f.width().saturating_sub(factorial.trailing_zeros().unwrap() as u32);
        assert!(a.big() < two_to(bits), "x^{j} in {f}");
    }
}

fn images(f: &Polynomial<u64>) -> Vec<u64> {
    assert_reduced(f);
    Graph::new(f.coefficients(), f.width()).0
}

#[test]
fn every_operation_agrees_with_brute_force() {
    let hasher = RandomState::new();
    let pairs = (1..=14u32).prop_flat_map(|width| (Just(width), skewed(width), skewed(width)));
    check(700, pairs, |(width, f, g), rng| {
        let ((f, f_graph), (g, g_graph)) = (with_graph::<u64>(width, &f), with_graph(width, &g));
        assert_eq!(images(&f.reduce()), f_graph.0, "{f}");
        assert_eq!((f == g, f.reduce() == f), (f_graph.0 == g_graph.0, true), "{f} and {g}");
        assert_eq!(hasher.hash_one(&f), hasher.hash_one(f.reduce()));
        let composed: Vec<u64> = g_graph.0.iter().map(|&y| f_graph.next(y)).collect();
        assert_eq!(images(&f.compose(&g).unwrap()), composed, "{f} after {g}");

        for n in [0, rng.random_range(1..6), rng.random_range(0..100), rng.next_u64()] {
            // Square and multiply, on whole graphs.
            let mut power: Vec<u64> = (0..f_graph.0.len() as u64).collect();
            for bit in (0..64 - n.leading_zeros()).rev() {
                let twice = power.iter().map(|&x| power[x as usize]);
                power =
                    twice.map(|x| if n >> bit & 1 == 1 { f_graph.next(x) } else { x }).collect();
            }
            assert_eq!(images(&f.power(n)), power, "{f} to the {n}");
        }
        if let Ok(f) = Permutation::try_from(f) {
            let back = images(&f.inverse());
            assert!(
                (0..).zip(&f_graph.0).all(|(x, &y)| back[y as usize] == x && f.invert(y) == x),
                "{f}"
            );
        }
    });
}

fn laws_hold<W: TestWord>(width: u32, count: u64) {
    let counts = (big(width - 1), big(width - 1));
    check(
        count,
        (2..5usize, any::<bool>(), skewed(width), counts),
        |(degree, has_one_cycle, coefficients, (m, n)), rng| {
            let permutation = match has_one_cycle || width > 256 {
                true => OneStroke::<W>::random(width, degree, rng).unwrap().into(),
                false => Permutation::<W>::random(width, degree, rng).unwrap(),
            };
            let inverse = permutation.inverse();
            assert_reduced(&inverse);
            assert_eq!(permutation.compose(&inverse).unwrap().to_string(), "x");
            assert_eq!(
                permutation.power(W::of(&(two_to(width) - 1u8))).coefficients(),
                inverse.coefficients()
            );

            let any = Polynomial::<W>::new(width, &words(&coefficients)).unwrap();
            for f in [permutation.into(), any].iter().take(if width > 256 { 1 } else { 2 }) {
                let (first, second) = (f.power(W::of(&m)), f.power(W::of(&n)));
                assert_eq!(
                    first.compose(&second).unwrap().coefficients(),
                    f.power(W::of(&(&m + &n))).coefficients()
                );
                let x = W::random(rng, width);
                assert_eq!(first.eval(x), f.jump(x, W::of(&m)), "{f}");
            }
        },
    );
}

#[test]
fn laws_hold_at_large_widths() {
    laws_hold::<u64>(64, 40);
    laws_hold::<u128>(65, 10);
    laws_hold::<u128>(128, 10);
    laws_hold::<U256>(200, 2);
    laws_hold::<U1024>(1024, 1);
}

#[test]
fn widths_must_match() {
    let at = |width| Polynomial::<u64>::new(width, &[1, 1]).unwrap();
    assert!(at(8).compose(&at(9)).is_err());
    assert_ne!(at(8), at(9));
}
