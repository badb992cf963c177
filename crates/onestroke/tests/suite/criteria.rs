//! The two criteria, and random polynomials that meet them.

use std::collections::BTreeMap;

use onestroke::crypto_bigint::U256;
use onestroke::{Error, OneStroke, OneStrokeRng, Permutation, Polynomial};
use rand::SeedableRng;

use crate::slow::{Graph, chi_square_deviate, seeded};

fn digits(mut code: u64, base: u64, count: usize) -> Vec<u64> {
    let digit = |_| {
        let digit = code % base;
        code /= base;
        digit
    };
    (0..count).map(digit).collect()
}

fn is_one_cycle(graph: &Graph) -> bool {
    let (path, tail) = graph.walk(0);
    (path.len(), tail) == (graph.0.len(), 0)
}

#[test]
fn both_agree_with_brute_force_up_to_degree_5() {
    for coefficients in (0..8u64.pow(6)).map(|code| digits(code, 8, 6)) {
        for width in 1..=5 {
            let (f, graph) =
                (Polynomial::new(width, &coefficients).unwrap(), Graph::new(&coefficients, width));
            let expected = (graph.is_permutation(), is_one_cycle(&graph));
            assert_eq!((f.is_permutation(), f.is_one_stroke()), expected, "{f} mod 2^{width}");
            let converts =
                (Permutation::try_from(f.clone()).is_ok(), OneStroke::try_from(f).is_ok());
            assert_eq!(converts, expected);
        }
    }
}

#[test]
fn a_failure_names_the_condition_and_its_value() {
    let refusal = |coefficients: &[u64]| {
        OneStroke::try_from(Polynomial::new(64, coefficients).unwrap()).unwrap_err().to_string()
    };
    assert_eq!(refusal(&[1, 2]), "not a permutation: a1 is 0 mod 2, and must be 1");
    assert_eq!(
        refusal(&[1, 1, 1]),
        "not a permutation: a2 + a4 + a6 + ... is 1 mod 2, and must be 0"
    );
    assert_eq!(refusal(&[1, 3]), "not one-stroke: a1 + a2 + a3 + ... is 3 mod 4, and must be 1");
}

#[test]
fn a_width_must_fit_the_word() {
    for width in [0, 65, u32::MAX] {
        assert!(matches!(Polynomial::<u64>::new(width, &[1]), Err(Error::OutOfRange(_))));
        assert!(OneStroke::<u64>::random(width, 1, &mut seeded(0)).is_err());
    }
    for degree in [0, 4097, usize::MAX] {
        assert!(Permutation::<u64>::random(64, degree, &mut seeded(0)).is_err());
    }
}

#[test]
fn random_polynomials_are_uniform_over_exactly_the_right_ones() {
    let mut rng = seeded(1);
    for (width, degree) in [(1, 3), (1, 5), (2, 1), (2, 2), (2, 5), (3, 1), (3, 3), (3, 4), (4, 2)]
    {
        for one_stroke in [false, true] {
            let all = (0..1 << (width * (degree as u32 + 1)))
                .map(|code| digits(code, 1 << width, degree + 1));
            let passes = if one_stroke { is_one_cycle } else { Graph::is_permutation };
            let good = all.filter(|a| a[degree] != 0 && passes(&Graph::new(a, width)));
            let mut counts: BTreeMap<Vec<u64>, u64> = good.map(|a| (a, 0)).collect();
            for _ in 0..30 * counts.len() {
                let f: Polynomial<u64> = match one_stroke {
                    true => OneStroke::random(width, degree, &mut rng).unwrap().into(),
                    false => Permutation::random(width, degree, &mut rng).unwrap().into(),
                };
                *counts.get_mut(f.coefficients()).expect("a polynomial that passes") += 1;
            }
            let counts: Vec<u64> = counts.into_values().collect();
            assert!(
                counts.iter().all(|&n| n > 0) && chi_square_deviate(&counts) < 4.0,
                "{width} {degree}"
            );
        }
    }
}

#[test]
fn a_seed_gives_the_same_polynomial_in_every_word_and_release() {
    let rng = || OneStrokeRng::seed_from_u64(1);
    let narrow = OneStroke::<u64>::random(20, 3, &mut rng()).unwrap().to_string();
    assert_eq!(narrow, OneStroke::<U256>::random(20, 3, &mut rng()).unwrap().to_string());
    assert_eq!(narrow, "548772*x^3 + 509132*x^2 + 903965*x + 289105");
    assert_eq!(
        Permutation::<u128>::random(70, 1, &mut rng()).unwrap().to_string(),
        "727843620724435043533*x + 520553231851431684432"
    );
}
