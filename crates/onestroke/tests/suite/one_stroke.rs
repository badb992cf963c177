//! The fast engine, the paper's algorithms and plain stepping, against each other.

use onestroke::crypto_bigint::{U64, U128, U192, U256, U512, U1024, U2048, U4096, U16384};
use onestroke::num_bigint::BigUint;
use onestroke::{OneStroke, Orbit, Polynomial, paper};
use proptest::prelude::{Strategy, prop_oneof};

use crate::slow::{Graph, TestWord, big, check, horner, random_big, seeded, two_to};

#[test]
fn the_papers_figures() {
    let walk = |coefficients: &[u64], width, from| {
        let f = Polynomial::new(width, coefficients).unwrap();
        let length = u64::try_from(f.period(from).length).unwrap();
        (0..length).map(|n| f.jump(from, n)).collect::<Vec<_>>()
    };
    let (f, g) = ([1, 1, 0, 4], [1, 1, 2, 6]);
    assert_eq!(walk(&f, 2, 0), [0, 1, 2, 3]);
    assert_eq!(walk(&f, 3, 0), [0, 1, 6, 7, 4, 5, 2, 3]);
    assert_eq!(walk(&f, 4, 0), [0, 1, 6, 7, 4, 5, 10, 11, 8, 9, 14, 15, 12, 13, 2, 3]);
    assert_eq!(walk(&g, 2, 0), [0, 1, 2, 3]);
    assert_eq!((walk(&g, 3, 0), walk(&g, 3, 4)), (vec![0, 1, 2, 3], vec![4, 5, 6, 7]));
}

fn every_position_agrees<W: TestWord>() {
    check(60, (1..=12u32, 1..20usize), |(width, degree), rng| {
        let small = OneStroke::<u64>::random(width, degree, rng).unwrap();
        let coefficients: Vec<W> = small.coefficients().iter().map(|&a| W::from_int(a)).collect();
        let f = OneStroke::try_from(Polynomial::new(width, &coefficients).unwrap()).unwrap();
        let (orbit, list, zero) = (f.orbit(), paper::List::new(&f), W::from_int(0));
        for (n, x) in (0..).zip(Graph::new(small.coefficients(), width).walk(0).0) {
            let (n, x) = (W::from_int(n), W::from_int(x));
            assert_eq!([f.jump(zero, n), orbit.at(n), list.jump(zero, n)], [x; 3], "{f} {width}");
            assert_eq!([f.distance(zero, x), orbit.position(x), list.distance(zero, x)], [n; 3]);
            assert_eq!([f.invert(f.eval(x)), paper::invert(&f, f.eval(x))], [x; 2]);
        }
    });
}

#[test]
fn every_position_agrees_at_small_widths() {
    every_position_agrees::<u64>();
    every_position_agrees::<U192>();
    every_position_agrees::<U64>();
}

/// Plain steps in num-bigint, past the 2w that the engine would take itself.
fn agrees_with_stepping<W: TestWord>(f: &OneStroke<W>, orbit: Option<&Orbit<W>>, start: W) {
    let coefficients: Vec<BigUint> = f.coefficients().iter().map(|a| a.big()).collect();
    let steps = 2 * u64::from(f.width()) + 77;
    let end = W::of(&(0..steps).fold(start.big(), |x, _| horner(&coefficients, &x, f.width())));
    let n = W::from_int(steps);
    assert_eq!(
        (f.jump(start, n), f.jump_back(end, n), f.distance(start, end)),
        (end, start, n),
        "{f}"
    );
    if let Some(orbit) = orbit {
        assert_eq!(orbit.iter_from(orbit.position(start)).nth(steps as usize), Some(end));
    }
}

fn agrees_with_the_paper<W: TestWord>(widths: &[u32], degrees: &[usize]) {
    let mut rng = seeded(2);
    for (&width, &degree) in widths.iter().flat_map(|w| degrees.iter().map(move |d| (w, d))) {
        let f = OneStroke::<W>::random(width, degree, &mut rng).unwrap();
        let (orbit, list) = (f.orbit(), paper::List::new(&f));
        agrees_with_stepping(&f, Some(&orbit), W::random(&mut rng, width));
        // Counts near a power of two, either side, give the weights many factors of two.
        let near = (0..=width, 0..256u32).prop_map(|(bit, offset)| {
            (two_to(bit) + two_to(width.max(8)) + offset - 128u8) % two_to(width)
        });
        check(24, (big(width), prop_oneof![near, big(width)]), |(x, n), _| {
            let (x, n) = (W::of(&x), W::of(&n));
            let y = list.jump(x, n);
            assert_eq!([f.jump(x, n), orbit.jump(x, n)], [y; 2], "{f} mod 2^{width}");
            assert_eq!([f.jump_back(y, n), orbit.jump_back(y, n)], [x; 2], "{f} mod 2^{width}");
            assert_eq!([f.distance(x, y), orbit.distance(x, y), list.distance(x, y)], [n; 3]);
            assert_eq!(f.invert(y), paper::invert(&f, y), "{f} mod 2^{width}");
        });
    }
}

#[test]
fn native_words_agree_with_the_paper() {
    agrees_with_the_paper::<u64>(&[9, 16, 17, 31, 32, 33, 48, 63, 64], &[1, 2, 3, 4, 7, 65, 200]);
    agrees_with_the_paper::<u128>(&[9, 64, 65, 100, 127, 128], &[1, 2, 3, 9]);
}

#[test]
fn wide_words_agree_with_the_paper() {
    agrees_with_the_paper::<U128>(&[65, 128], &[1, 3]);
    agrees_with_the_paper::<U256>(&[129, 191, 192, 193, 255, 256], &[1, 2, 5]);
    agrees_with_the_paper::<U512>(&[257, 512], &[1, 2]);
    agrees_with_the_paper::<U1024>(&[63, 129, 513], &[1, 2]);
}

/// Where the paper's list is out of reach: jumps add, and a distance undoes a jump.
fn obeys_the_laws<W: TestWord>(width: u32, coefficients: &[u64], with_tables: bool) {
    let mut rng = seeded(3);
    let coefficients: Vec<W> = coefficients.iter().map(|&a| W::from_int(a)).collect();
    let f = OneStroke::try_from(Polynomial::new(width, &coefficients).unwrap()).unwrap();
    let (x, n) = (W::random(&mut rng, width), random_big(&mut rng, width - 1));
    let y = f.jump(x, W::of(&n));
    assert_eq!(f.jump(x, W::of(&(&n + 1u8))), f.eval(y));
    assert_eq!(f.distance(x, y).big(), n);
    assert_eq!(f.eval(f.invert(x)), x);
    if with_tables {
        let orbit = f.orbit();
        assert_eq!((orbit.jump(x, W::of(&n)), orbit.distance(x, y).big()), (y, n));
        agrees_with_stepping(&f, Some(&orbit), x);
    }
}

#[test]
fn the_widest_words_obey_the_laws() {
    obeys_the_laws::<U1024>(1024, &[1, 1, 0, 4], true);
    obeys_the_laws::<U2048>(1025, &[1, 3, 2], true);
    obeys_the_laws::<U4096>(4095, &[1, 3, 2], false);
    obeys_the_laws::<U16384>(16384, &[7, 6364136223846793005], false);
}

fn fills_like_stepping<W: TestWord>(width: u32, degree: usize, lengths: &[usize]) {
    let mut rng = seeded(4);
    let f = OneStroke::<W>::random(width, degree, &mut rng).unwrap();
    let (orbit, start) = (f.orbit(), W::of(&(two_to(width) - 5u8)));
    let (mut states, mut x) = (orbit.iter_from(start), orbit.at(start));
    for (offset, &length) in lengths.iter().enumerate() {
        let mut out = vec![x; offset + length];
        states.fill(&mut out[offset..]);
        out.extend(states.next());
        for &state in &out[offset..] {
            assert_eq!(state, x, "{f} mod 2^{width}");
            x = f.eval(x);
        }
    }
}

#[test]
fn fill_resumes_at_any_length_and_alignment() {
    let lengths = [0, 1, 255, 256, 257, 319, 2048, 2049, 5000, 300, 16_384];
    for (width, degree) in [(64, 3), (64, 1), (48, 30), (3, 2)] {
        fills_like_stepping::<u64>(width, degree, &lengths);
        fills_like_stepping::<u128>(width + 64, degree, &lengths[..6]);
        fills_like_stepping::<U256>(width + 128, degree, &lengths[..4]);
    }
}

#[test]
fn high_bits_of_arguments_are_ignored() {
    let f = OneStroke::<u64>::random(20, 3, &mut seeded(5)).unwrap();
    let (orbit, junk) = (f.orbit(), u64::MAX << 20);
    let y = f.jump(5, 777_777);
    assert_eq!([f.jump(junk + 5, junk + 777_777), orbit.jump(junk + 5, junk + 777_777)], [y; 2]);
    assert_eq!([f.distance(junk + 5, junk + y), orbit.distance(junk + 5, junk + y)], [777_777; 2]);
    assert_eq!((f.jump(junk + 5, 0), f.invert(junk + f.eval(5))), (5, 5));
}

#[test]
fn an_orbit_is_shared_between_threads() {
    let orbit = OneStroke::<u64>::random(64, 3, &mut seeded(6)).unwrap().orbit();
    let state = std::thread::scope(|scope| scope.spawn(|| orbit.at(99)).join().unwrap());
    assert_eq!(orbit.position(state), 99);
}

fn slices_agree<W: TestWord>(width: u32, degree: usize, rows: usize) {
    let mut rng = seeded(7);
    let orbit = OneStroke::<W>::random(width, degree, &mut rng).unwrap().orbit();
    let [x, n] =
        [(); 2].map(|()| (0..rows).map(|_| W::random(&mut rng, width)).collect::<Vec<W>>());
    let [mut at, mut position, mut y, mut steps] = [(); 4].map(|()| x.clone());
    orbit.at_all(&n, &mut at);
    orbit.position_all(&at, &mut position);
    orbit.jump_all(&x, &n, &mut y);
    orbit.distance_all(&x, &y, &mut steps);
    assert!(position == n && steps == n);
    assert!((0..rows).all(|i| (at[i], y[i]) == (orbit.at(n[i]), orbit.jump(x[i], n[i]))));
}

#[test]
fn slices_agree_with_single_calls() {
    for degree in [1, 3] {
        slices_agree::<u64>(61, degree, 200_000);
        slices_agree::<u128>(128, degree, 1000);
        slices_agree::<U512>(500, degree, 600);
        slices_agree::<U1024>(600, degree, 20);
    }
}
