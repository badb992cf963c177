//! Recovering a polynomial from its states.

use std::collections::BTreeSet;

use onestroke::crypto_bigint::U512;
use onestroke::{Error, OneStroke, Polynomial};
use proptest::collection::vec;
use proptest::prelude::{Just, Strategy, prop_oneof};
use rand::RngExt;

use crate::any_polynomial::check_small_maps;
use crate::slow::{Graph, TestWord, check, seeded};

fn states<W: TestWord>(f: &Polynomial<W>, from: W, count: usize) -> Vec<W> {
    std::iter::successors(Some(from), |&x| Some(f.eval(x))).take(count).collect()
}

/// Every polynomial function mod 16 once: the reduced forms, by degree, then by coefficients from
/// the highest down.
fn all_functions() -> Vec<(Vec<u64>, Graph)> {
    let function = |mut code: u64| {
        let digit = |base| {
            let digit = code % base;
            code /= base;
            digit
        };
        let mut coefficients = [16, 16, 8, 8, 2, 2].map(digit).to_vec();
        while coefficients.pop_if(|a| *a == 0).is_some() {}
        let graph = Graph::new(&coefficients, 4);
        (coefficients, graph)
    };
    (0..1 << 16).map(function).collect()
}

#[test]
fn a_fit_agrees_with_trying_every_function() {
    let functions = all_functions();
    let noises = vec(prop_oneof![7 => Just(0), 1 => (0..4u32).prop_map(|bit| 1u64 << bit)], 1..12);
    check(600, (0..1usize << 16, 0..9u32, 0..16u64, noises), |(index, shift, start, noises), _| {
        let source = &functions[index >> shift].1;
        let mut list = vec![start];
        for noise in noises {
            list.push(source.next(list[list.len() - 1]) ^ noise);
        }
        let explained =
            |graph: &Graph| list.windows(2).take_while(|p| graph.next(p[0]) == p[1]).count();
        let reach: Vec<usize> = functions.iter().map(|(_, graph)| explained(graph)).collect();
        let Some(best) = reach.iter().position(|&n| n == list.len() - 1) else {
            let first_bad = reach.iter().max().unwrap() + 1;
            let fit = Polynomial::fit(4, &list);
            assert!(
                matches!(fit, Err(Error::NoFit { index, .. }) if index == first_bad),
                "{list:?}"
            );
            return;
        };
        let fit = Polynomial::fit(4, &list).unwrap();
        assert_eq!(fit.polynomial.coefficients(), functions[best].0, "{list:?}");

        let rivals = functions
            .iter()
            .zip(&reach)
            .filter(|((a, _), _)| a.len() <= functions[best].0.len().max(1));
        let reaches: Vec<usize> = rivals.map(|(_, &n)| n).collect();
        assert_eq!(
            fit.unique,
            reaches.iter().filter(|&&n| n == list.len() - 1).count() == 1,
            "{list:?}"
        );
        // A transition is needed if it rules out a rival.
        let needed = (0..list.len() - 1).filter(|n| reaches.contains(n)).count();
        let distinct: BTreeSet<_> = list[..list.len() - 1].iter().collect();
        assert_eq!(fit.confirmations, distinct.len() - needed, "{list:?}");
    });
}

#[test]
fn a_fit_explains_the_states_of_any_map() {
    check_small_maps::<u64>(1500, |f, graph, rng| {
        let list = states(&f, rng.random_range(0..graph.0.len() as u64), rng.random_range(2..80));
        let fit = Polynomial::fit(f.width(), &list).unwrap();
        assert_eq!(states(&fit.polynomial, list[0], list.len()), list, "{f}");
        assert!(fit.polynomial.degree() <= f.reduce().degree(), "{f}");
        assert_eq!(fit.polynomial.coefficients(), fit.polynomial.reduce().coefficients());
    });
}

fn recovers<W: TestWord>(width: u32, degree: usize) {
    let mut rng = seeded(4);
    let f = OneStroke::<W>::random(width, degree, &mut rng).unwrap().reduce();
    let list = states(&f, W::random(&mut rng, width), f.degree() + 7);
    let fit = Polynomial::fit(width, &list).unwrap();
    assert_eq!(
        (fit.polynomial.coefficients(), fit.confirmations, fit.unique),
        (f.coefficients(), 5, true)
    );
}

#[test]
fn a_one_stroke_map_is_recovered_exactly() {
    for degree in [1, 2, 3, 4, 5, 17, 60] {
        recovers::<u64>(64, degree);
        recovers::<u128>(127, degree);
        recovers::<U512>(512, degree);
    }
}

#[test]
fn a_late_fault_is_found() {
    let f = OneStroke::<u64>::random(64, 3, &mut seeded(5)).unwrap();
    let mut list = states(&f, 0, 3000);
    list[2500] ^= 1 << 63;
    assert!(matches!(Polynomial::fit(64, &list), Err(Error::NoFit { index: 2500, .. })));
    // A flipped top bit of a wide state contradicts no few lines, only very many together.
    let wide = OneStroke::<U512>::random(288, 3, &mut seeded(5)).unwrap();
    for bit in [0, 287] {
        let mut list = states(&wide, U512::ZERO, 306);
        list[296] ^= U512::ONE << bit;
        assert!(matches!(Polynomial::fit(288, &list), Err(Error::NoFit { index: 296, .. })));
    }
    assert!(matches!(Polynomial::fit(64, &list[..1]), Err(Error::OutOfRange(_))));
}
