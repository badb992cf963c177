//! The generator and the shuffle, beside their peers.

use std::hint::black_box;
use std::num::NonZeroU32;

use hashed_permutation::HashedPermutation;
use onestroke::{OneStrokeRng, Shuffle};
use rand::{Rng, SeedableRng};
use rand_pcg::{Pcg64, Pcg64Dxsm};
use rand_xoshiro::Xoshiro256PlusPlus;

use crate::harness::{INPUTS, Work, compare, each, heading, words, work};

/// Single draws, summed.
fn draws<R: Rng + SeedableRng + 'static>() -> Work<'static> {
    let mut rng = black_box(R::seed_from_u64(1));
    work(INPUTS, move || (0..INPUTS).fold(0, |sum: u64, _| sum.wrapping_add(rng.next_u64())))
}

/// Single draws, stored.
fn stores<R: Rng + SeedableRng + 'static>() -> Work<'static> {
    let (mut rng, mut out) = (black_box(R::seed_from_u64(1)), vec![0; INPUTS]);
    work(INPUTS, move || store(&mut rng, black_box(&mut out)))
}

/// A function of its own, so that the compiler knows that the stores leave the generator alone.
#[inline(never)]
fn store(rng: &mut impl Rng, out: &mut [u64]) {
    out.fill_with(|| rng.next_u64());
}

fn fills() -> Work<'static> {
    let (mut rng, mut out) = (OneStrokeRng::seed_from_u64(1), vec![0; INPUTS]);
    work(INPUTS, move || rng.fill_u64(black_box(&mut out)))
}

fn seeks<'a, R: Rng + SeedableRng + 'a>(
    counts: &'a [u128],
    advance: impl Fn(&mut R, u128) + 'a,
) -> Work<'a> {
    let mut rng = black_box(R::seed_from_u64(1));
    work(counts.len(), move || {
        for &n in black_box(counts) {
            advance(&mut rng, n);
            black_box(rng.next_u64());
        }
    })
}

pub fn run() {
    heading();
    compare("`next_u64`", draws::<OneStrokeRng>(), "Pcg64Dxsm", draws::<Pcg64Dxsm>());
    compare("`fill_u64`, a word", fills(), "Pcg64Dxsm loop", stores::<Pcg64Dxsm>());
    compare("The same", fills(), "Xoshiro256PlusPlus loop", stores::<Xoshiro256PlusPlus>());
    let counts = words::<u128>(128, INPUTS);
    let (ours, theirs) = (seeks(&counts, OneStrokeRng::advance), seeks(&counts, Pcg64::advance));
    compare("`advance`, then a draw", ours, "Pcg64", theirs);
    let (seeds, root) = (words::<u64>(63, INPUTS), OneStrokeRng::seed_from_u64(1));
    let ours = each(&seeds, |k| black_box(&root).stream(k, ..).unwrap().next_u64());
    let theirs = each(&seeds, |seed| Pcg64Dxsm::seed_from_u64(seed).next_u64());
    compare("`stream`, then a draw", ours, "seeding Pcg64Dxsm", theirs);

    for (name, len) in [("10^6", 1_000_000), ("2^40 + 1", (1 << 40) + 1)] {
        let shuffle = black_box(Shuffle::new(len, 1));
        let peer = black_box(smallperm::Permutation::new(len.into(), 1));
        let indices: Vec<u64> = words::<u64>(64, 16 * INPUTS).iter().map(|i| i % len).collect();
        let get = || each(&indices, |i| shuffle.get(i));
        let theirs = || each(&indices, |i| peer.get(i.into()));
        compare(&format!("`Shuffle::get`, len {name}"), get(), "smallperm", theirs());
        // hashed-permutation stops at 32 bits.
        if let Some(len) = u32::try_from(len).ok().and_then(NonZeroU32::new) {
            let hashed = black_box(HashedPermutation::new_with_seed(len, 1));
            let theirs = each(&indices, |i| hashed.shuffle(i as u32).ok());
            compare("The same", get(), "hashed-permutation", theirs);
        }
        let mut out = vec![0; indices.len()];
        let fill = work(out.len(), || shuffle.iter().fill(black_box(&mut out)));
        compare("`ShuffleIter::fill`, a value", fill, "smallperm", theirs());
        let ours = each(&indices, |value| shuffle.index_of(value));
        let theirs = each(&indices, |value| peer.index_of(value.into()));
        compare("`Shuffle::index_of`", ours, "smallperm", theirs);
    }
}
