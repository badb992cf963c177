//! Maps mod numbers that are no power of two, against walking every state.

use std::collections::BTreeMap;

use onestroke::Error;
use onestroke::front::{Column, DynPolynomial, Observations, Watch, parse_integer};
use onestroke::num_bigint::{BigInt, BigUint};
use proptest::collection::vec;
use proptest::prelude::{Strategy, prop_oneof};
use proptest::sample::select;
use rand::{Rng, RngExt};
use rand_pcg::Pcg64;

use crate::slow::{Graph, TestWord, check, random_big, seeded, words};

const SILENT: Watch<'static> = Watch::SILENT;

fn parse(text: &str) -> DynPolynomial {
    DynPolynomial::parse(text, None, SILENT).unwrap()
}

fn radical(size: u64) -> u64 {
    (2..=size).filter(|&p| size.is_multiple_of(p) && (2..p).all(|d| !p.is_multiple_of(d))).product()
}

/// High prime powers, and coefficients that share the modulus's factors, often around ±x.
fn check_maps(count: u64, test: impl Fn(DynPolynomial, Graph, &mut Pcg64)) {
    let powers = select(vec![
        9, 27, 81, 243, 729, 2187, 25, 125, 625, 3125, 49, 343, 2401, 121, 1331, 169, 2197, 289,
        4913, 4489,
    ]);
    let mixed =
        select(vec![6, 12, 36, 100, 360, 675, 1000, 1296, 2000, 3375, 3969, 4500, 4608, 5000]);
    let sizes = prop_oneof![3 => powers, 2 => mixed, 2 => (3..5000u64).prop_map(|size| size + u64::from(size.is_power_of_two()))];
    let terms = prop_oneof![vec((0..5000u64, 0..4u32), 2), vec((0..5000u64, 0..4u32), 1..7)];
    check(count, (sizes, terms, 0..4u64), |(size, terms, linear), rng| {
        let root = radical(size);
        let mut terms: Vec<u64> =
            terms.iter().map(|&(a, power)| a * root.pow(power) % size).collect();
        if let Some(a) = terms.get_mut(1) {
            *a += [0, 1, size - 1, rng.random_range(0..size)][linear as usize];
        }
        let big: Vec<BigInt> = terms.iter().map(|&a| a.into()).collect();
        test(
            DynPolynomial::from_coefficients_mod(&size.into(), &big, SILENT).unwrap(),
            Graph::modulo(&terms, size),
            rng,
        );
    });
}

#[test]
fn orbits_agree_with_brute_force() {
    check_maps(4000, |f, graph, rng| {
        let size = graph.0.len() as u64;
        let x = rng.random_range(0..size);
        let (path, tail) = graph.walk(x);
        let period = f.period(&x.into(), SILENT).unwrap();
        assert_eq!(
            (period.length, period.tail),
            ((path.len() - tail).into(), tail),
            "{f} from {x}"
        );
        for n in [0, 65, rng.random_range(0..500), rng.next_u64().into(), u128::MAX] {
            let y = graph.jump(x, n);
            assert_eq!(f.jump(&x.into(), &n.into(), SILENT), Ok(y.into()), "{f} from {x} by {n}");
            let back = f.jump(&y.into(), &-BigInt::from(n + u128::from(n == 0)), SILENT);
            assert!(
                n == 0 || back.ok() == graph.is_permutation().then(|| x.into()),
                "{f} back to {x} by {n}"
            );
        }
        let on_path = path[rng.random_range(0..path.len())];
        let nearby = (on_path + size / radical(size) * rng.random_range(1..4)) % size;
        for y in [
            on_path,
            nearby,
            (on_path + radical(size)) % size,
            path[path.len() - 1],
            rng.random_range(0..size),
        ] {
            let steps = path.iter().position(|&state| state == y).map(BigUint::from);
            let found = f.distance(&x.into(), &y.into(), SILENT);
            assert_eq!(found.map_err(|error| error.is_no()), steps.ok_or(true), "{f}: {x} to {y}");
        }
    });
}

#[test]
fn verdicts_cycles_and_preimages_agree_with_brute_force() {
    check_maps(4000, |f, graph, rng| {
        let (size, cycles) = (graph.0.len() as u64, graph.cycles());
        let found =
            f.cycles(SILENT).unwrap().into_iter().map(|c| (u64::of(&c.length), u64::of(&c.count)));
        assert_eq!(found.collect::<BTreeMap<_, _>>(), cycles, "{f}");
        let (verdict, expected) =
            (f.verdict(SILENT).unwrap(), (graph.is_permutation(), cycles.contains_key(&size)));
        assert_eq!(
            [(verdict.permutation, verdict.one_stroke), (f.is_permutation(), f.is_one_stroke())],
            [expected; 2],
            "{f}"
        );
        if let Some(nearby) = verdict.suggestion {
            assert!(
                Graph::modulo(&words(&nearby.coefficients()), size).cycles().contains_key(&size),
                "{f}"
            );
        }
        for y in [graph.next(rng.random_range(0..size)), rng.random_range(0..size)] {
            let states: Vec<BigUint> =
                (0..size).filter(|&x| graph.next(x) == y).map(Into::into).collect();
            assert_eq!(f.solve(&y.into(), SILENT).unwrap().states(5000), Some(states), "{f} = {y}");
        }
    });
}

#[test]
fn the_criterion_is_right_for_every_cubic_mod_9_and_sampled_ones_mod_81() {
    let mut full = 0;
    for (size, base) in [(9, 9), (81, 27), (25, 10)] {
        for code in (0..u64::pow(base, 4)).step_by(if size == 81 { 23 } else { 1 }) {
            let terms = [0, 1, 2, 3].map(|j| code / base.pow(j) % base);
            let f =
                DynPolynomial::from_coefficients_mod(&size.into(), &terms.map(Into::into), SILENT)
                    .unwrap();
            let (path, tail) = Graph::modulo(&terms, size).walk(0);
            assert_eq!(f.is_one_stroke(), (path.len() as u64, tail) == (size, 0), "{f}");
            full += u32::from(f.is_one_stroke());
        }
    }
    assert!(full > 300);
}

/// Its images, once it is seen to be in reduced form.
fn images(f: &DynPolynomial) -> Vec<u64> {
    let (size, mut factorial) = (u64::of(&f.modulus()), 1);
    for (j, a) in (0..).zip(words::<u64>(&f.coefficients())) {
        factorial = factorial * u64::max(j, 1) % size;
        assert!((1..=a).all(|bound| factorial * bound % size != 0), "x^{j} in {f}");
    }
    Graph::modulo(&words(&f.coefficients()), size).0
}

#[test]
fn algebra_agrees_with_brute_force() {
    check_maps(500, |f, graph, rng| {
        let size = graph.0.len() as u64;
        let reduced = f.reduce(SILENT).unwrap();
        assert_eq!(
            (images(&reduced), &reduced, parse(&f.to_string())),
            (graph.0.clone(), &f, f.clone())
        );
        let twice: Vec<u64> = graph.0.iter().map(|&y| graph.next(y)).collect();
        assert_eq!(images(&f.compose(&f, SILENT).unwrap()), twice, "{f}");
        if f.degree() > 1 && radical(size) > 100 {
            return;
        }
        let n = rng.next_u64() >> rng.random_range(0..64);
        let power = images(&f.power(&n.into(), SILENT).unwrap());
        for x in (0..size).step_by(size as usize / 20 + 1) {
            assert_eq!(power[x as usize], graph.jump(x, n.into()), "{f} to the {n}");
        }
        match f.inverse(SILENT) {
            Ok(inverse) => {
                assert!((0..).zip(images(&inverse)).all(|(y, x)| graph.next(x) == y), "{f}")
            }
            Err(error) => assert!(error.is_no() && !graph.is_permutation()),
        }
    });
}

#[test]
fn sequences_columns_and_fits_agree_with_brute_force() {
    check_maps(500, |f, graph, rng| {
        let size = graph.0.len() as u64;
        let (x, stride) = (rng.random_range(0..size), rng.random_range(1..4u64));
        let mut states = [0; 70];
        f.sequence(&x.into(), &0.into(), &stride.into(), 70, SILENT)
            .unwrap()
            .fill(&mut states, SILENT)
            .unwrap();
        assert!((0..70).map(|i| graph.jump(x, (i * stride).into())).eq(states), "{f}");

        let steps: Vec<i64> =
            (0..70).map(|_| rng.random::<i64>() >> rng.random_range(0..64)).collect();
        let forwards: Vec<u64> = steps.iter().map(|n| n.unsigned_abs()).collect();
        let [mut y, mut back] = [[0; 70]; 2];
        f.jump_all(Column::Unsigned(&states), Column::Unsigned(&forwards), &mut y, SILENT).unwrap();
        f.distance_all(Column::Unsigned(&states), Column::Unsigned(&y), &mut back, SILENT).unwrap();
        for i in (0..70).step_by(9) {
            assert_eq!(
                [
                    graph.jump(states[i], forwards[i].into()),
                    graph.walk(states[i]).0[back[i] as usize]
                ],
                [y[i]; 2],
                "{f}"
            );
        }
        if graph.is_permutation() {
            f.jump_all(Column::Unsigned(&states), Column::Signed(&steps), &mut y, SILENT).unwrap();
            assert_eq!(f.jump(&states[5].into(), &steps[5].into(), SILENT), Ok(y[5].into()));
            f.jump_back_all(Column::Unsigned(&y), Column::Signed(&steps), &mut back, SILENT)
                .unwrap();
            assert_eq!(back, states, "{f}");
        }

        let mut observed = Observations::with_modulus(Some(&size.into())).unwrap();
        let list: Vec<u64> = (0..rng.random_range(2..20)).map(|n| graph.jump(x, n)).collect();
        list.iter().for_each(|&state| observed.push(&state.into()).unwrap());
        let fit = observed.fit(SILENT).unwrap();
        let fitted = images(&fit.polynomial);
        assert!(list.windows(2).all(|pair| fitted[pair[0] as usize] == pair[1]), "{f}");
        let own = f.reduce(SILENT).unwrap();
        assert!(fit.polynomial.degree() <= own.degree(), "{f}");
        assert!(
            !fit.unique || fit.polynomial.degree() < own.degree() || fit.polynomial == f,
            "{f}"
        );
        let multiplier =
            (0..size).find(|a| list.windows(2).all(|pair| a * pair[0] % size == pair[1]));
        assert_eq!(observed.multiplier(SILENT), Ok(multiplier.map(Into::into)), "{f}");
    });
}

#[test]
fn laws_hold_at_large_moduli() {
    let mut rng = seeded(1);
    for (modulus, degree) in [
        ("3^40", 3),
        ("10^18", 3),
        ("3^200", 2),
        ("1021^9 * 6^5", 3),
        ("7^30", 5),
        ("(2^61-1)^3", 1),
        ("30^105", 1),
    ] {
        let modulus = parse_integer(modulus).unwrap().into_parts().1;
        for draw in [DynPolynomial::random_one_stroke_mod, DynPolynomial::random_permutation_mod] {
            let f = draw(&modulus, degree, &mut rng, SILENT).unwrap();
            let [x, m, n] = [(); 3].map(|()| BigInt::from(random_big(&mut rng, 600) % &modulus));
            let y = BigInt::from(f.jump(&x, &m, SILENT).unwrap());
            assert_eq!(f.jump(&x, &(&m + 1), SILENT), f.eval(&y), "{f}");
            assert_eq!(f.jump(&y, &-&n, SILENT), f.jump(&x, &(&m - n), SILENT), "{f}");
            let period = f.period(&x, SILENT).unwrap().length;
            assert_eq!((f.is_permutation(), f.is_one_stroke()), (true, period == modulus), "{f}");
            assert_eq!(f.distance(&x, &y, SILENT), Ok(m.magnitude() % period), "{f}");
        }
    }
}

#[test]
fn a_modulus_is_found_from_states() {
    for text in [
        "minstd",
        "(x * 9301 + 49297) % 233280",
        "msvc",
        "randu",
        "123456789012345x + 7 mod 2^127-1",
    ] {
        let (f, mut observed) = (parse(text), Observations::with_modulus(None).unwrap());
        (0..14).for_each(|n| {
            observed.push(&f.jump(&12_345.into(), &n.into(), SILENT).unwrap().into()).unwrap()
        });
        let fit = observed.fit(SILENT).unwrap();
        assert_eq!(fit.polynomial.modulus(), f.modulus(), "{text}");
        assert!(fit.confirmations > 3 && (fit.polynomial == f || !fit.unique), "{text}");
    }
}

#[test]
fn what_has_no_short_cut_is_refused_with_its_prime() {
    let refusal = |result: Result<BigUint, Error>| result.unwrap_err().to_string();
    let (two, far, huge) = (2.into(), BigInt::from(10).pow(30), parse("x^2 + 1 mod 2^127-1"));
    assert!(
        refusal(huge.jump(&two, &far, SILENT))
            .contains("prime 170141183460469231731687303715884105727")
    );
    assert_eq!(
        huge.jump(&two, &1000.into(), SILENT).unwrap().to_string(),
        "98030568990584392919618390385305640222"
    );
    // 2^64 − 1469 is a safe prime.
    let safe = parse("4x mod 2^64-1469");
    let target = safe.jump(&two, &far, SILENT).unwrap().into();
    assert!(
        refusal(safe.distance(&two, &target, SILENT)).contains("prime factor 9223372036854775073")
    );
    let hard = parse("3x mod (2^89-1)*(2^107-1)");
    assert_eq!(
        hard.jump(&hard.jump(&two, &far, SILENT).unwrap().into(), &-far, SILENT),
        Ok(2u8.into())
    );
    assert!(hard.period(&two, SILENT).unwrap_err().to_string().contains("factoring"));
}

#[test]
fn the_spectral_test_gives_knuths_figures() {
    for (text, figures) in [
        ("23x mod 10^8+1", [530u64, 530, 530, 530, 447]),
        ("randu", [536_936_458, 118, 116, 116, 116]),
        ("vax", [4_243_209_856, 2_072_544, 52_804, 6990, 242]),
        ("minstd0", [282_475_250, 408_197, 21_682, 4439, 895]),
        ("5x + 1 mod 2^900", [26; 5]),
    ] {
        let spectrum = parse(text).spectral(6, SILENT).unwrap();
        assert!(
            spectrum.figures.iter().map(|figure| u64::of(&figure.nu_squared)).eq(figures),
            "{text}"
        );
    }
    let wide = DynPolynomial::random_one_stroke(512, 1, &mut seeded(1), SILENT).unwrap();
    assert!(
        wide.spectral(24, SILENT)
            .unwrap()
            .figures
            .iter()
            .all(|figure| (0.1..1.0).contains(&figure.score))
    );
}
