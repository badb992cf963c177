//! The map and some clues on one kind of number, for the loops that try many base states.

use alloc::vec::Vec;

use num_bigint::{BigInt, BigUint};

use crate::Error;
use crate::map::Shared;
use crate::map::ring::{Line, Plain, Ring, Small};
use crate::modular::affine::Affine;
use crate::prng::seen::{Clue, Offsets};
use crate::watch::Watch;

/// The way from one clue's state to the next one's.
#[derive(Clone)]
enum ProbeHop<N> {
    Affine { multiplier: N, constant: N },
    Steps(u64),
    Jump(BigInt),
}

/// A clue on the ring's numbers.
#[derive(Clone)]
pub(super) struct Probe<R: Plain> {
    hop: ProbeHop<R::N>,
    pub(super) outer: R,
    multiplier: R::N,
    pub(super) offsets: Offsets<R::N>,
    /// The ring of its remainder, if it has one.
    inner: Option<R>,
    pub(super) last: R::N,
}

/// A base state, and where it has got to.
#[derive(Clone)]
pub(super) struct BaseState<N> {
    pub(super) base: N,
    pub(super) now: N,
}

/// The steps of a gap, if taking them one by one is quicker than a nonlinear map's jump.
pub(super) fn plain_steps(gap: &BigUint, modulus: &BigUint) -> Option<u64> {
    u64::try_from(gap).ok().filter(|&steps| steps <= 4 * modulus.bits())
}

/// Clues in the order of their steps, which are counted from the base.
#[derive(Clone)]
pub(super) struct Probes<R: Plain> {
    map: Shared,
    pub(super) ring: R,
    terms: Vec<R::N>,
    pub(super) all: Vec<Probe<R>>,
}

impl<R: Plain> Probe<R> {
    /// What the clue calls u.
    #[inline(always)]
    pub(super) fn outer_value(&self, x: &R::N) -> R::N {
        self.outer.mul_add(&self.multiplier, x, &self.offsets.outer)
    }

    #[inline(always)]
    fn admits(&self, x: &R::N) -> bool {
        let u = self.outer_value(x);
        match &self.inner {
            None => u <= self.last,
            Some(ring) => ring.add(&u, &self.offsets.inner) <= self.last,
        }
    }
}

impl<R: Plain> Probes<R> {
    /// `modulus` divides the map's, and every clue's divides it.
    pub(super) fn new(map: &Shared, modulus: &BigUint, clues: &[Clue]) -> Self {
        let ring = R::new(modulus);
        let terms = map.terms();
        let affine = Affine::new(&terms, modulus);
        let mut step = BigUint::ZERO;
        let affine_hop =
            |f: &Affine| ProbeHop::Affine { multiplier: ring.of(&f.a), constant: ring.of(&f.c) };
        let probe = |clue: &Clue| {
            let gap = &clue.step - core::mem::replace(&mut step, clue.step.clone());
            let hop = match (&affine, plain_steps(&gap, modulus)) {
                (_, Some(0)) => ProbeHop::Steps(0),
                (Some(f), Some(1)) => affine_hop(f),
                (Some(f), _) => affine_hop(&f.power(&gap)),
                (None, Some(steps)) => ProbeHop::Steps(steps),
                _ => ProbeHop::Jump(gap.into()),
            };
            let remainder = clue.remainder.as_ref();
            Probe {
                hop,
                outer: R::new(&clue.outer),
                multiplier: R::exact(&clue.multiplier),
                offsets: Offsets {
                    outer: R::exact(&clue.offset),
                    inner: remainder.map_or(R::of_word(0), |inner| R::exact(&inner.offset)),
                },
                inner: remainder.map(|inner| R::new(&inner.modulus)),
                last: R::exact(&(&clue.len - 1u8)),
            }
        };
        let all = clues.iter().map(probe).collect();
        Self { map: map.clone(), terms: terms.iter().map(|a| ring.of(a)).collect(), ring, all }
    }

    /// The state of a probe, from that of the one before it.
    #[inline(always)]
    pub(super) fn hop(&self, probe: &Probe<R>, x: &R::N) -> Result<R::N, Error> {
        let ring = &self.ring;
        Ok(match &probe.hop {
            ProbeHop::Affine { multiplier, constant } => ring.mul_add(multiplier, x, constant),
            ProbeHop::Steps(steps) => {
                (0..*steps).fold(x.clone(), |x, _| ring.horner(&self.terms, &x))
            }
            ProbeHop::Jump(steps) => {
                ring.of(&self.map.jump(&ring.big(x).into(), steps, Watch::SILENT)?)
            }
        })
    }

    /// Whether every clue admits a base state.
    #[inline]
    pub(super) fn admit(&self, base: &R::N) -> Result<bool, Error> {
        let mut x = base.clone();
        for probe in &self.all {
            x = self.hop(probe, &x)?;
            if !probe.admits(&x) {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// Keeps the base states that every clue admits.
    ///
    /// A clue at a time, with no branch on the outcome, so that the states overlap in the processor.
    pub(super) fn keep_fitting(&self, states: &mut Vec<BaseState<R::N>>) -> Result<(), Error> {
        for probe in &self.all {
            if states.is_empty() {
                break;
            }
            let mut kept = 0;
            for index in 0..states.len() {
                let x = self.hop(probe, &states[index].now)?;
                let is_kept = probe.admits(&x);
                states[kept] = BaseState { base: states[index].base.clone(), now: x };
                kept += usize::from(is_kept);
            }
            states.truncate(kept);
        }
        Ok(())
    }
}

impl Probes<Small> {
    /// Each clue's u, less its offset, as a function of the base state. The map must have degree 1.
    pub(super) fn lines(&self) -> Result<Vec<Line>, Error> {
        let mut states = [0, 1];
        let line = |probe: &Probe<Small>| {
            states = [self.hop(probe, &states[0])?, self.hop(probe, &states[1])?];
            let [at_zero, at_one] = states.map(|x| probe.outer.mul(&probe.multiplier, &x));
            Ok(Line::through(probe.outer, at_zero, at_one))
        };
        self.all.iter().map(line).collect()
    }

    /// Moves the clues to other results. Each takes the offsets of its source, if it has one.
    #[inline(always)]
    pub(super) fn aim(&mut self, sources: &[Option<usize>], offsets: &[Offsets]) {
        for (probe, source) in self.all.iter_mut().zip(sources) {
            if let Some(source) = *source {
                probe.offsets = offsets[source];
            }
        }
    }
}
