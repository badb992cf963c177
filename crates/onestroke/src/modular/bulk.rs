//! Tables for many jumps and distances at degree 1, where a state fits a word.

use alloc::vec::Vec;

use num_bigint::BigUint;
use num_modular::ModularUnaryOps;

use super::affine::Affine;
use super::log::Logarithm;
use super::odd::PrimePower;
use crate::Error;
use crate::map::ring::{Odd, Plain, Ring, Small, low_word};
use crate::watch::Watch;

/// For each byte of a count and each of its values, that many steps as one affine map.
pub(crate) struct Jumps {
    ring: Word,
    /// The multiplier in the ring's form, and the increment as it is. Multiplying a plain state by
    /// a multiplier in Montgomery's form gives a plain state.
    maps: Vec<[[u64; 2]; 256]>,
}

enum Word {
    Odd(Odd),
    Even(Small),
}

impl Jumps {
    pub(super) fn new(f: &Affine) -> Option<Self> {
        let plain = Small::fits(&f.modulus).then(|| Small::new(&f.modulus))?;
        let odd = Odd::new(&f.modulus);
        let mut unit = [low_word(&f.a), low_word(&f.c)];
        let table = |_| {
            let mut map = [1, 0];
            let table = core::array::from_fn(|_| {
                let entry = [odd.map_or(map[0], |odd| odd.form(map[0])), map[1]];
                map = [plain.mul(&unit[0], &map[0]), plain.mul_add(&unit[0], &map[1], &unit[1])];
                entry
            });
            unit = map;
            table
        };
        Some(Self {
            maps: (0..8).map(table).collect(),
            ring: odd.map_or(Word::Even(plain), Word::Odd),
        })
    }

    /// Moves each state on by its count. A byte at a time, so that no product waits for another.
    pub(crate) fn apply(&self, states: &mut [u64], counts: &[u64], steps: impl Fn(u64) -> u64) {
        let any = counts.iter().fold(0, |any, &n| any | steps(n));
        for (shift, table) in (0..64).step_by(8).zip(&self.maps) {
            if (any >> shift) as u8 == 0 {
                continue;
            }
            let rows = states.iter_mut().zip(counts);
            let rows = rows.map(|(x, &n)| (x, &table[usize::from((steps(n) >> shift) as u8)]));
            match &self.ring {
                Word::Odd(ring) => rows.for_each(|(x, [a, c])| *x = ring.mul_add(a, x, c)),
                Word::Even(ring) => rows.for_each(|(x, [a, c])| *x = ring.mul_add(a, x, c)),
            }
        }
    }
}

/// Fills `out` with the states that follow its first.
pub(super) fn continue_run(f: &Affine, out: &mut [u64]) {
    const LANES: usize = 8;
    let ring = Small::new(&f.modulus);
    for (back, rows) in [(1, 1..out.len().min(LANES)), (LANES, LANES..out.len())] {
        let hop = f.power(&back.into());
        let (a, c) = (low_word(&hop.a), low_word(&hop.c));
        for i in rows {
            out[i] = ring.mul_add(&a, &out[i - back], &c);
        }
    }
}

/// Mod a prime, each step multiplies f(x) − x by a, so a distance is one logarithm.
pub(crate) struct Distances {
    log: Logarithm<Odd>,
    prime: u64,
    /// f(x) − x, in the ring's form.
    drift: [u64; 2],
}

impl Distances {
    pub(super) fn new(
        f: &Affine,
        part: &PrimePower,
        watch: Watch<'_>,
    ) -> Result<Option<Self>, Error> {
        let Some(ring) = Odd::new(&f.modulus).filter(|_| f.a.bits() > 1) else { return Ok(None) };
        let log = Logarithm::new(ring, &f.a, &part.order(&f.a, watch)?, 1 << 16, watch)?;
        let drift = [ring.of(&f.c), ring.of(&(&f.a - 1u8))];
        Ok(Some(Self { log, prime: low_word(&f.modulus), drift }))
    }

    fn drift(&self, x: u64) -> u64 {
        let ring = self.log.ring();
        ring.horner(&self.drift, &ring.form(x))
    }

    /// What [`to`](Self::to) needs to know of a start, unless that is fixed.
    pub(crate) fn from(&self, x: u64) -> Option<u64> {
        let ring = self.log.ring();
        Some(ring.form(low_word(&ring.big(&self.drift(x))).invm(&self.prime)?))
    }

    pub(crate) fn to(&self, from: u64, y: u64) -> Result<Option<u64>, Error> {
        let steps = self.log.of(self.log.ring().mul(&from, &self.drift(y)), Watch::SILENT)?;
        Ok(steps.as_ref().map(|steps: &BigUint| low_word(steps)))
    }
}
