//! The run-time-width front: signed and huge arguments, automatic tables, sequences and columns.

use std::cell::Cell;
use std::collections::BTreeSet;
use std::ops::ControlFlow;

use onestroke::front::{Column, DynPolynomial, Observations, Watch};
use onestroke::num_bigint::{BigInt, BigUint};
use onestroke::{Error, Preset};
use rand::{Rng, RngExt};
use rand_pcg::Pcg64;

use crate::any_polynomial::check_small_maps;
use crate::slow::{Graph, check, horner, random_big, seeded, skewed_at, two_to, words};

const SILENT: Watch<'static> = Watch::SILENT;

fn parse(text: &str, width: u32) -> DynPolynomial {
    DynPolynomial::parse(text, Some(width), SILENT).unwrap()
}

/// Tests skewed polynomials, and then a one-stroke one of each small width.
fn check_maps(count: u64, test: impl Fn(DynPolynomial, Graph, &mut Pcg64)) {
    check_small_maps::<u64>(count, |f, graph, rng| {
        test(parse(&f.to_string(), f.width()), graph, rng)
    });
    for width in 1..=12 {
        let f = DynPolynomial::random_one_stroke(width, 3, &mut seeded(1), SILENT).unwrap();
        let graph = Graph::new(&words(&f.coefficients()), width);
        test(f, graph, &mut seeded(2));
    }
}

/// A permutation's steps back, as steps forward.
fn forward(graph: &Graph, n: i128) -> u128 {
    if n < 0 { n.rem_euclid(graph.0.len() as i128) as u128 } else { n as u128 }
}

#[test]
fn counts_may_be_negative_or_larger_than_the_word() {
    check_maps(400, |f, graph, _| {
        for n in [1 << 64, (1 << 64) + 1, (1 << 100) + 2, -1, -(1 << 64), -12_345] {
            let (jump, power) = (f.jump(&1.into(), &n.into(), SILENT), f.power(&n.into(), SILENT));
            if n < 0 && !graph.is_permutation() {
                assert!(matches!(
                    (jump, power),
                    (Err(Error::NotPermutation(_)), Err(Error::NotPermutation(_)))
                ));
                continue;
            }
            let expected = Ok(graph.jump(1, forward(&graph, n)).into());
            assert_eq!(
                (&jump, &power.unwrap().eval(&1.into())),
                (&expected, &expected),
                "{f:?} by {n}"
            );
        }
    });
}

#[test]
fn a_state_fits_signed_or_unsigned() {
    for width in [1, 2, 63, 64, 65, 128, 129, 16_384] {
        let (identity, size) = (parse("x", width), BigInt::from(two_to(width)));
        let (lowest, highest): (BigInt, BigInt) = (-(&size / 2u8), &size - 1u8);
        assert_eq!(identity.eval(&lowest), Ok(two_to(width - 1)));
        assert_eq!(identity.eval(&(-1).into()), identity.eval(&highest));
        for stray in [lowest - 1u8, highest + 1u8, -size] {
            assert!(identity.eval(&stray).unwrap_err().to_string().contains("width"));
        }
    }
}

#[test]
fn sequences_agree_with_brute_force() {
    check_maps(300, |f, graph, rng| {
        let back = if graph.is_permutation() { -3 } else { 3 };
        for (stride, count) in
            [(1, 20_000), (1, 9), (0, 2), (2, 40), (back, 500), (48, 300), (1 << 64, 5)]
        {
            let (from, skip) = (rng.random_range(0..graph.0.len() as u64), rng.random_range(0..3));
            let (path, tail) = graph.walk(from);
            let state = |n: u128| match n.checked_sub(tail as u128) {
                None => path[n as usize],
                Some(n) => path[tail + (n % (path.len() - tail) as u128) as usize],
            };
            let expected: Vec<u64> =
                (0..count).map(|i| state(forward(&graph, skip + i * stride))).collect();

            let mut run = f
                .sequence(&from.into(), &skip.into(), &stride.into(), count as u128, SILENT)
                .unwrap();
            let distinct = expected.iter().collect::<BTreeSet<_>>().len();
            assert_eq!(
                run.repeats_after(),
                (distinct < expected.len()).then_some(distinct as u128),
                "{f:?} {stride}"
            );
            let mut states = vec![0; expected.len() + 1];
            states[0] = run.next_state(SILENT).unwrap().unwrap().try_into().unwrap();
            assert_eq!(run.fill(&mut states[1..], SILENT), Ok(expected.len() - 1));
            assert_eq!(
                (&states[..expected.len()], run.next_state(SILENT)),
                (&expected[..], Ok(None)),
                "{f:?}"
            );
        }
    });
}

#[test]
fn answers_stay_the_same_once_tables_are_built() {
    let mut rng = seeded(5);
    for (text, width) in [
        ("4x^3+x+1", 64),
        ("4x^3+x+1", 100),
        ("2x^2+3x+1", 200),
        ("2x^2+x", 200),
        ("x^2+x", 200),
        ("5x+1", 300),
    ] {
        let (reused, stride) = (parse(text, width), BigInt::from(random_big(&mut rng, width)));
        let mut run = reused.sequence(&3.into(), &0.into(), &stride, 400, SILENT).unwrap();
        let mut x: BigInt = run.next_state(SILENT).unwrap().unwrap().into();
        while let Some(y) = run.next_state(SILENT).unwrap() {
            let fresh = parse(text, width);
            assert_eq!(
                [&fresh, &reused].map(|f| f.jump(&x, &stride, SILENT).unwrap()),
                [y.clone(), y.clone()]
            );
            let y = y.into();
            assert_eq!(reused.distance(&x, &y, SILENT), fresh.distance(&x, &y, SILENT));
            x = y;
        }
    }
}

#[test]
fn every_word_size_agrees_with_num_bigint() {
    let mut rng = seeded(6);
    for width in
        (6..=14).flat_map(|k| [(1 << k) - 1, 1 << k, (1 << k) + 1]).filter(|&w| w <= 16_384)
    {
        let f = DynPolynomial::random_one_stroke(width, 3, &mut rng, SILENT).unwrap();
        let x = random_big(&mut rng, width);
        let y: BigInt = (0..5).fold(x.clone(), |x, _| horner(&f.coefficients(), &x, width)).into();
        assert_eq!(f.jump(&y, &(-5).into(), SILENT), Ok(x.clone()), "{width}");
        assert_eq!(f.distance(&x.into(), &y, SILENT), Ok(5u8.into()), "{width}");
    }
}

#[test]
fn columns_agree_with_single_calls() {
    let mut rng = seeded(7);
    for (text, width, rows) in
        [("4x^3+x+1", 64, 1500), ("4x^3+x+1", 20, 7), ("2x^2+x", 33, 600), ("x^2+x", 64, 600)]
    {
        let (f, single) =
            (parse(text, width), |question: &dyn Fn(&DynPolynomial) -> Result<BigUint, Error>| {
                question(&parse(text, width)).map(|answer| u64::try_from(answer).unwrap())
            });
        let x: Vec<i64> = (0..rows).map(|_| rng.random::<i64>() >> (64 - width)).collect();
        let n: Vec<u64> = (0..rows).map(|_| rng.next_u64()).collect();
        let [mut y, mut steps, mut next] = [(); 3].map(|()| vec![0; rows]);
        f.jump_all(Column::Signed(&x), Column::Unsigned(&n), &mut y, SILENT).unwrap();
        f.distance_all(Column::Signed(&x), Column::Unsigned(&y), &mut steps, SILENT).unwrap();
        f.eval_all(Column::Signed(&x), &mut next, SILENT).unwrap();
        for i in (0..rows).step_by(3) {
            assert_eq!(single(&|f| f.jump(&x[i].into(), &n[i].into(), SILENT)), Ok(y[i]));
            assert_eq!(single(&|f| f.distance(&x[i].into(), &y[i].into(), SILENT)), Ok(steps[i]));
            assert_eq!(single(&|f| f.eval(&x[i].into())), Ok(next[i]));
        }
        let back =
            f.jump_all(Column::Unsigned(&next), Column::Signed(&vec![-1; rows]), &mut y, SILENT);
        let inverted = f.invert_all(Column::Unsigned(&next), &mut steps, SILENT);
        assert_eq!([back.is_ok(), inverted.is_ok(), y == steps], [f.is_permutation(); 3]);
    }
    let mut out = [0; 1];
    for stray in [
        Column::Unsigned(&[256]),
        Column::Signed(&[-129]),
        Column::Signed(&[256]),
        Column::Signed(&[]),
    ] {
        assert!(parse("x", 8).eval_all(stray, &mut out, SILENT).is_err());
    }
    assert!(parse("x", 65).eval_all(Column::Unsigned(&[0]), &mut out, SILENT).is_err());
}

#[test]
fn tables_serve_every_cycle_of_every_map() {
    check_maps(250, |f, graph, rng| {
        let (size, rows) = (graph.0.len() as u64, 2500);
        let state = |(path, tail): &(Vec<u64>, usize), n: u64| match n.checked_sub(*tail as u64) {
            None => path[n as usize],
            Some(n) => path[tail + (n % (path.len() - tail) as u64) as usize],
        };
        // More starts than there are kept tables.
        let starts: Vec<u64> = (0..6).map(|_| rng.random_range(0..size)).collect();
        let walks: Vec<_> = starts.iter().map(|&x| graph.walk(x)).collect();
        let n: Vec<u64> = (0..rows).map(|_| rng.next_u64() >> rng.random_range(0..64)).collect();
        let [mut y, mut steps] = [(); 2].map(|()| vec![0; rows]);
        for only in (0..6).map(Some).chain([None]) {
            let walk = |row: usize| &walks[only.unwrap_or(row % 6)];
            let x: Vec<u64> = (0..rows).map(|row| walk(row).0[0]).collect();
            f.jump_all(Column::Unsigned(&x), Column::Unsigned(&n), &mut y, SILENT).unwrap();
            f.distance_all(Column::Unsigned(&x), Column::Unsigned(&y), &mut steps, SILENT).unwrap();
            for row in 0..rows {
                assert_eq!(
                    [state(walk(row), n[row]), walk(row).0[steps[row] as usize]],
                    [y[row]; 2],
                    "{f:?}"
                );
            }
            y[7] = rng.random_range(0..size);
            let found =
                f.distance_all(Column::Unsigned(&x), Column::Unsigned(&y), &mut steps, SILENT);
            assert_eq!(found.is_ok(), walk(7).0.contains(&y[7]), "{f:?} to {}", y[7]);
        }
    });
}

#[test]
fn tables_of_wide_cycles_agree_with_answers_without() {
    let widths = proptest::sample::select(vec![64u32, 65, 128, 130, 256, 300, 520]);
    check(24, skewed_at(widths), |(width, coefficients), rng| {
        let terms: Vec<BigInt> = coefficients.into_iter().take(4).map(Into::into).collect();
        let fresh = || DynPolynomial::from_coefficients(width, &terms, SILENT).unwrap();
        let (reused, x) = (fresh(), BigInt::from(random_big(rng, width)));
        for case in 0..if terms.len() == 2 { 1100 } else { 300 } {
            let n = random_big(rng, width).into();
            let y = reused.jump(&x, &n, SILENT).unwrap();
            let near = BigInt::from(&y ^ two_to(rng.random_range(0..width)));
            let steps = reused.distance(&x, &near, SILENT);
            if case % 50 == 49 {
                assert_eq!(
                    (fresh().jump(&x, &n, SILENT), fresh().distance(&x, &near, SILENT)),
                    (Ok(y), steps)
                );
            }
        }
    });
}

#[test]
fn threads_change_no_result_and_name_the_first_fault() {
    let (f, rows) = (parse("randu", 31), 400_000);
    let n: Vec<u64> = (0..rows).map(|i| i * 1001).collect();
    let (one, mut y) = (1.into(), vec![0; n.len()]);
    f.jump_all(Column::Constant(&one), Column::Unsigned(&n), &mut y, SILENT).unwrap();
    let hop =
        f.power(&1001.into(), SILENT).unwrap().coefficients()[1].iter_u64_digits().sum::<u64>();
    assert!(y.windows(2).all(|pair| pair[0] * hop % (1 << 31) == pair[1]));
    (y[150_000], y[390_000]) = (5, 7);
    let error =
        f.distance_all(Column::Constant(&one), Column::Unsigned(&y), &mut vec![0; n.len()], SILENT);
    assert!(error.unwrap_err().to_string().ends_with("visits 5"));

    let mut run = f.sequence(&one, &0.into(), &one, 3_000_000, SILENT).unwrap();
    let mut states = vec![0; 3_000_000];
    run.fill(&mut states, SILENT).unwrap();
    assert!(
        states[0] == 1 && states.windows(2).all(|pair| pair[0] * 65_539 % (1 << 31) == pair[1])
    );
}

#[test]
fn a_verdict_suggests_a_close_one_stroke_polynomial() {
    assert!(parse("0", 1).verdict(SILENT).unwrap().suggestion.unwrap().is_one_stroke());
    check_maps(1000, |f, graph, _| {
        let verdict = f.verdict(SILENT).unwrap();
        assert_eq!(verdict.permutation, graph.is_permutation());
        assert_eq!(
            [verdict.suggestion.is_none(), verdict.instead.is_none()],
            [verdict.one_stroke; 2]
        );
        let Some(suggestion) = verdict.suggestion else { return };
        assert!(suggestion.is_one_stroke(), "{f:?}");
        for (j, (a, b)) in f.coefficients().into_iter().zip(suggestion.coefficients()).enumerate() {
            assert!(a == b || j < 4 && a >> 2 == b >> 2, "{f:?} and {suggestion}");
        }
    });
    let instead = |text, width| parse(text, width).verdict(SILENT).unwrap().instead.unwrap();
    assert_eq!(instead("6x^3+2x^2+x+1", 3), "it has 2 cycles, of length 4");
    assert_eq!(instead("x^2", 64), "0 and 2^63 have the same image; it has 2 cycles, of length 1");
    assert!(instead("x^2+x", 32).starts_with("it maps two states onto each even state; "));
    assert_eq!(instead("x+2", 16_384), "0 lies on a cycle of length 2^16383");
}

#[test]
fn long_work_reports_and_stops() {
    let (f, several, far) =
        (parse("4x^3+x+1", 1024), parse("2x^2+x", 1024), BigInt::from(3).pow(600));
    let mut observed = Observations::new(1024).unwrap();
    (0..99).for_each(|x| observed.push(&x.into()).unwrap());
    type Job<'a> = &'a dyn Fn(Watch<'_>) -> Option<Error>;
    let jobs: [Job<'_>; 12] = [
        &|watch| DynPolynomial::parse("x^65537", Some(1024), watch).err(),
        &|watch| DynPolynomial::parse("(x+3)^1000", Some(1024), watch).err(),
        &|watch| DynPolynomial::from_coefficients(1024, &vec![1.into(); 2000], watch).err(),
        &|watch| DynPolynomial::random_one_stroke(1024, 2000, &mut seeded(1), watch).err(),
        &|watch| parse("x^600", 512).verdict(watch).err(),
        &|watch| f.jump(&0.into(), &far, watch).err(),
        &|watch| f.distance(&0.into(), &far, watch).err(),
        &|watch| f.inverse(watch).err(),
        &|watch| f.power(&far, watch).err(),
        &|watch| several.power(&far, watch).err(),
        &|watch| several.cycles(watch).err(),
        &|watch| observed.fit(watch).err(),
    ];
    for job in jobs {
        let calls = Cell::new(0);
        let report = |share: f64| {
            assert!((0.0..=1.0).contains(&share));
            calls.set(calls.get() + 1);
            if calls.get() < 20 { ControlFlow::Continue(()) } else { ControlFlow::Break(()) }
        };
        assert_eq!((job(Watch::new(&report)), calls.get()), (Some(Error::Interrupted), 20));
    }
}

#[test]
fn algebra_beyond_its_limit_is_refused_and_degree_1_is_not() {
    let (cubic, linear, far) =
        (parse("4x^3+x", 2049), parse("5x+2", 16_384), BigInt::from(10).pow(99));
    for result in [
        cubic.inverse(SILENT),
        cubic.power(&far, SILENT),
        parse("x^33", 2049).compose(&parse("x^32", 2049), SILENT),
    ] {
        assert!(result.unwrap_err().to_string().contains("2048 bits"));
    }
    assert!(parse("2x^6+x", 2049).cycles(SILENT).is_err() && cubic.cycles(SILENT).is_ok());
    let back = linear.inverse(SILENT).unwrap().power(&far, SILENT).unwrap();
    assert_eq!(back, linear.power(&-far, SILENT).unwrap());
}

#[test]
fn presets_are_what_they_claim() {
    for preset in Preset::all() {
        let f = DynPolynomial::parse(preset.name, None, SILENT).unwrap();
        let fails =
            ["several cycles", "not a permutation"].map(|claim| preset.note.contains(claim));
        assert_eq!(
            (f.is_one_stroke(), f.is_permutation()),
            (fails == [false; 2], !fails[1]),
            "{}",
            preset.name
        );
    }
    // States of real programs: OpenJDK 17, glibc and GSL 2.7, and MCNP's known answer.
    for (name, from, steps, to) in [
        ("java", 24_912_141_729_319u64, 118_034_063u64, 257_250_869_891_100u64),
        ("drand48", 214_983_738_736_176, 1_066_172, 109_292_797_913_388),
        ("glibc-type0", 652_231_581, 68_085_012, 151_302_409),
        ("randu", 510_346_987, 184_520_586, 1_907_754_275),
        ("coveyou", 610_239_002, 102_717_324, 1_457_858_954),
        ("mcnp", 1, 123_456, 260_251_000_190_209),
    ] {
        let f = DynPolynomial::parse(name, None, SILENT).unwrap();
        assert_eq!(f.jump(&from.into(), &steps.into(), SILENT), Ok(to.into()));
        assert_eq!(f.distance(&from.into(), &to.into(), SILENT), Ok(steps.into()));
    }
}
