//! Results of a bit or two, from which Fourier's method must find a planted state.

use onestroke::Error;
use onestroke::front::Watch;
use onestroke::num_bigint::BigUint;

use crate::recovery::{prng, results, within};
use crate::slow::{big, check};

const SILENT: Watch<'static> = Watch::SILENT;

#[test]
fn a_planted_state_is_found_and_others_are_not_denied() {
    for (name, calls, count) in [
        ("java", &["nextBoolean()"][..], 200),
        ("java", &["nextInt(3)"], 200),
        ("java", &["nextInt(5)"], 100),
        ("java", &["nextDouble() < 0.3"], 300),
        ("java", &["nextBoolean()", "nextInt(3) + 1"], 300),
        ("musl", &["rand() % 7"], 1000),
        ("mcnp2", &["x >> 62"], 2000),
    ] {
        let generator = prng(name, calls);
        check(2, big(generator.polynomial().width()), |start, _| {
            let recovery =
                generator.recover(&results(&generator, &start, count), 10, SILENT).unwrap();
            assert_eq!(recovery.states().states(10), Some(vec![start]), "{name} {calls:?}");
            assert!(
                recovery.notes().iter().any(|note| note.contains("not ruled out")),
                "{name} {calls:?}"
            );
        });
    }
}

#[test]
fn gaps_and_unseen_calls_are_crossed() {
    let (coin, start) = (prng("java", &["nextBoolean()"]), BigUint::from(123_456_789_012u64));
    let flips = results(&coin, &start, 4000);
    let mut with_holes = flips[..300].to_vec();
    with_holes.iter_mut().step_by(9).for_each(|flip| *flip = "_".into());
    let (mut uneven, mut taken) = (Vec::new(), 0);
    for gap in (0..300).map(|index| index * index % 17) {
        uneven.extend([format!("skip:{gap}"), flips[taken + gap].clone()]);
        taken += gap + 1;
    }
    for values in [with_holes, uneven] {
        assert_eq!(
            coin.recover(&values, 10, SILENT).unwrap().states().states(10),
            Some(vec![start.clone()])
        );
    }
}

#[test]
fn finding_none_is_not_a_no_and_too_few_are_counted() {
    let coin = prng("java", &["nextBoolean()"]);
    let mut flips = results(&coin, &99u8.into(), 600);
    let advice = coin.recover(&flips[..40], 10, SILENT).unwrap_err().to_string();
    let more: usize =
        advice.split("; about ").nth(1).expect(&advice).split(' ').next().unwrap().parse().unwrap();
    assert!((28..50).contains(&more), "{advice}");
    assert_eq!(
        within(5, |watch| coin.recover(&flips[..40 + more], 10, watch)).unwrap_err(),
        Error::Interrupted
    );

    flips.reverse();
    let error = coin.recover(&flips, 10, SILENT).unwrap_err();
    assert!(!error.is_no() && error.to_string().contains("none can be ruled out"), "{error}");
}
