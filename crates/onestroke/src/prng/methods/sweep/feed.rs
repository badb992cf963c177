//! The starts that a sweep tries, each known by its index: one at a time, and a block at a time.

use alloc::boxed::Box;

use fearless_simd::Simd;
use num_bigint::BigUint;

use super::code::{Code, Congruence, congruence, low_pair};
use super::lane::{BLOCK, GROUP, Lane};
use super::lanes::{LaneBlock, LaneFile, divide};
use super::tops::Tops;
use crate::map::ring::{Ring, Small};
use crate::modular::affine::Affine;
use crate::presets::model::CustomSeeding;

#[derive(Clone, Copy)]
pub(crate) enum Feed<'a> {
    /// `first`, `first + stride`, ….
    Progression {
        first: &'a BigUint,
        stride: &'a BigUint,
    },
    /// `first` and the states after it, which fit a word.
    Orbit {
        first: &'a BigUint,
        step: &'a Affine,
    },
    /// The states of the seeds from this word on.
    Seeds(&'a CustomSeeding, u64),
    Words(&'a [u64]),
}

/// A feed on lanes. Its starts come with the steps of the code's lead taken.
pub(super) enum Loader<'a, L> {
    /// At degree 1, a progression is still one after any steps.
    Progression {
        ring: Small,
        zeroth: u64,
        strides: Box<[u64; GROUP + 1]>,
    },
    /// `onward` takes the first block to the one that is due, and `across` takes any block to the next.
    Orbit {
        first: LaneFile<L>,
        onward: Congruence,
        across: Congruence,
        tops: Option<Box<Tops<L>>>,
    },
    Listed(Feed<'a>, Congruence),
    /// For states of two words, which have no lead.
    Wide(Feed<'a>),
}

impl Feed<'_> {
    /// `None` for a seed that has no state.
    pub(super) fn state(self, index: u64, modulus: &BigUint) -> Option<BigUint> {
        match self {
            Self::Progression { first, stride } => Some((stride * index + first) % modulus),
            Self::Orbit { first, step } => Some(step.jump(first, &index.into())),
            Self::Seeds(rule, first) => (rule.state)(first.wrapping_add(index)).map(Into::into),
            Self::Words(states) => Some(states[index as usize].into()),
        }
    }
}

impl<'a, L: Lane> Loader<'a, L> {
    /// For successive blocks from an index on.
    pub(super) fn new(feed: Feed<'a>, code: &Code, lead: Congruence, index: u64) -> Self {
        let ring = lead.ring;
        let led = |state: &BigUint| ring.mul_add(&ring.of(state), &lead.times, &lead.plus);
        match feed {
            Feed::Progression { first, stride } => {
                let stride = ring.mul(&ring.of(stride), &lead.times);
                let strides = core::array::from_fn(|count| ring.mul(&stride, &(count as u64)));
                Self::Progression { ring, zeroth: led(first), strides: Box::new(strides) }
            }
            Feed::Orbit { first, step } => {
                let [times, plus] = [&step.a, &step.c].map(|term| ring.of(term));
                let mut state = led(&step.jump(first, &index.into()));
                let states = core::array::from_fn(|_| {
                    let after = ring.mul_add(&state, &times, &plus);
                    L::of(core::mem::replace(&mut state, after))
                });
                let Affine { a, c, modulus, .. } = step.power(&BLOCK.into());
                let across = congruence(&a, &c, &modulus, modulus.bits());
                let onward = Congruence { times: 1, plus: 0, ..across };
                let tops = Tops::new(code, ring, &states).map(Box::new);
                Self::Orbit { first: LaneFile(states), onward, across, tops }
            }
            Feed::Seeds(..) | Feed::Words(_) => Self::Listed(feed, lead),
        }
    }

    /// Gives a block `count` starts, from an index on. Counts the instructions that it has run for them.
    #[inline(always)]
    pub(super) fn load<S: Simd>(
        &mut self,
        simd: S,
        block: &mut LaneBlock<L>,
        index: u64,
        count: usize,
    ) -> usize {
        match *self {
            Self::Progression { ring, zeroth, ref strides } => {
                block.fill_progression(ring, ring.mul_add(&strides[1], &index, &zeroth), strides)
            }
            Self::Orbit { ref first, ref mut onward, across, ref mut tops } => {
                let due = core::mem::replace(onward, onward.then(across));
                match tops {
                    Some(tops) => return tops.start(simd, block, &first.0, due),
                    None => divide(due, false, block.starts(), &first.0),
                }
            }
            Self::Listed(Feed::Seeds(rule, seed), lead) => {
                let mut states = [0; BLOCK];
                (rule.fill)(seed.wrapping_add(index), &mut states[..count]);
                block.fill_listed(&states, lead);
            }
            Self::Listed(Feed::Words(states), lead) => {
                block.fill_listed(&states[index as usize..], lead)
            }
            Self::Wide(Feed::Progression { first, stride }) => {
                let [first, stride] = [first, stride].map(low_pair);
                let mut next = stride.wrapping_mul(index.into()).wrapping_add(first);
                for start in block.wide_starts() {
                    (*start, next) = (next, next.wrapping_add(stride));
                }
            }
            Self::Wide(Feed::Seeds(rule, seed)) => {
                (rule.fill_wide)(seed.wrapping_add(index), block.wide_starts())
            }
            Self::Listed(..) | Self::Wide(_) => unreachable!("this feed has another loader"),
        }
        0
    }
}
