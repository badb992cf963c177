//! The shuffle: that it permutes, that it is fixed, and that it is evenly spread over seeds.

use onestroke::Shuffle;
use rand::RngExt;

use crate::slow::{cases, chi_square_deviate, seeded};

/// A normal deviate that a sound shuffle passes by chance once in 150,000 tries.
const LIMIT: f64 = 4.5;

/// The values come from the Python specification in docs/random.md.
#[test]
fn orders_never_change() {
    let first = |len| Shuffle::new(len, 1).iter().take(4).collect::<Vec<_>>();
    assert_eq!(first(10), [5, 7, 9, 2]);
    assert_eq!(first(64), [5, 31, 9, 48]);
    assert_eq!(first(65), [54, 24, 18, 7]);
    assert_eq!(first(1_000_000), [414621, 426593, 346622, 747380]);
    assert_eq!(first((1 << 40) + 1), [957212885987, 125203979978, 664274254580, 52114361535]);
    assert_eq!(
        first(u64::MAX),
        [9413996060671017162, 2294644563749116603, 3262616000891172303, 15055245814946076686]
    );
}

#[test]
fn every_way_of_reading_gives_one_permutation() {
    for len in (0..=300).chain([1023, 1024, 1025, 4097, 70_000]) {
        let shuffle = Shuffle::new(len, len ^ 5);
        let order: Vec<u64> = shuffle.iter().collect();
        assert_eq!(order.len() as u64, len);
        assert!((0..).zip(&order).all(|(i, &value)| shuffle.index_of(value) == Some(i)), "{len}");
        assert_eq!(
            (shuffle.get(len), shuffle.index_of(len), shuffle.get(u64::MAX)),
            (None, None, None)
        );

        let mut bulk = vec![0; order.len() + 3];
        assert_eq!(shuffle.iter().fill(&mut bulk), order.len());
        assert_eq!(bulk[..order.len()], order);
        assert!(shuffle.iter().rev().eq(order.iter().rev().copied()));
        assert!(shuffle.iter_from(len / 3).eq(order[order.len() / 3..].iter().copied()));
        assert_eq!(
            (shuffle.iter().nth(7), shuffle.iter_from(len + 9).next()),
            (order.get(7).copied(), None)
        );
        for count in [1, 3, 7] {
            let shards = (0..count).flat_map(|k| shuffle.shard(k, count).unwrap());
            assert!(shards.eq(order.iter().copied()));
        }
    }
}

#[test]
fn nothing_overflows_at_the_longest_lengths() {
    let mut rng = seeded(1);
    let edges = (7..64).flat_map(|k| [(1 << k) - 1, 1 << k, (1 << k) + 1]);
    for len in edges.chain([u64::MAX - 1, u64::MAX]) {
        let shuffle = Shuffle::new(len, u64::MAX);
        for index in (0..50).map(|_| rng.random_range(0..len)).chain([0, len - 1]) {
            assert_eq!(shuffle.index_of(shuffle.get(index).unwrap()), Some(index), "{len}");
        }
        let mut last = [0; 5];
        assert_eq!(shuffle.iter_from(len - 2).fill(&mut last), 2);
        assert_eq!(Some(last[1]), shuffle.get(len - 1));
        assert_eq!(shuffle.shard(u64::MAX - 1, u64::MAX).unwrap().indices(), len - 1..len);
        assert!(shuffle.shard(4, 4).is_err() && shuffle.shard(0, 0).is_err());
    }
}

fn assert_even(counts: &[u64], what: &str) {
    let deviate = chi_square_deviate(counts);
    println!("{deviate:+.2} {what}, {} samples", counts.iter().sum::<u64>());
    assert!(deviate.abs() < LIMIT, "{what}: {deviate}");
}

#[test]
fn whole_orders_are_even_over_consecutive_seeds() {
    for len in 2..=8 {
        let mut counts = vec![0; (1..=len).product()];
        for seed in 0..cases(400_000) {
            let order: Vec<u64> = Shuffle::new(len as u64, seed).iter().collect();
            let later_and_smaller = |i: usize| order[i..].iter().filter(|&&v| v < order[i]).count();
            counts[(0..len).fold(0, |rank, i| rank * (len - i) + later_and_smaller(i))] += 1;
        }
        assert_even(&counts, &format!("orders of {len}"));
    }
}

#[test]
fn pairs_of_positions_are_even_over_consecutive_seeds() {
    for len in [3, 9, 33, 64, 65, 100, 127, 128, 129, 150, 200, 255, 256u64] {
        // Indices that differ in the top bit alone keep that difference through any polynomial.
        let top = len.next_power_of_two() / 2;
        let pairs = [(0, 1), (0, top), (1, top / 2 + 1), (len - 2, len - 1)];
        let mut counts = vec![vec![0; (len * (len - 1)) as usize]; pairs.len()];
        for seed in 0..cases(400_000) {
            let shuffle = Shuffle::new(len, seed);
            for (&(i, j), counts) in pairs.iter().zip(&mut counts) {
                let (a, b) = (shuffle.get(i).unwrap(), shuffle.get(j).unwrap());
                counts[((b + len - a - 1) % len * len + a) as usize] += 1;
            }
        }
        for (pair, counts) in pairs.iter().zip(counts) {
            assert_even(&counts, &format!("positions {pair:?} of {len}"));
            // With far fewer cells, this sees a much fainter pattern.
            let gaps: Vec<u64> = counts.chunks(len as usize).map(|row| row.iter().sum()).collect();
            assert_even(&gaps, &format!("gaps at {pair:?} of {len}"));
        }
    }
}

#[test]
fn single_orders_have_no_pattern() {
    for (len, seed) in
        [150, 200].into_iter().flat_map(|len| (0..cases(2000)).map(move |s| (len, s)))
    {
        let order: Vec<u64> = Shuffle::new(len, seed).iter().collect();
        let mut gaps: Vec<u64> =
            order.windows(2).map(|pair| (pair[1] + len - pair[0]) % len).collect();
        gaps.sort();
        gaps.dedup();
        // A random order has about 63% different gaps, and half of its steps rise.
        assert!(gaps.len() as u64 > len / 2, "gaps at length {len}, seed {seed}");
        let rises = order.windows(2).filter(|pair| pair[0] < pair[1]).count() as u64;
        assert!(rises.abs_diff(len / 2) < 24, "rises at length {len}, seed {seed}");
    }
}

#[test]
fn a_fill_on_several_threads_gives_the_same_order() {
    let (shuffle, mut values) = (Shuffle::new(u64::MAX, 3), vec![0; 300_000]);
    let mut rest = shuffle.iter_from(u64::MAX - 250_001);
    assert_eq!((rest.fill(&mut values), rest.next()), (250_001, None));
    assert!(shuffle.iter_from(u64::MAX - 250_001).eq(values.into_iter().take(250_001)));
}
