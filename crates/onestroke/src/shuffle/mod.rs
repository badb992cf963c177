//! A seeded permutation of a range, in constant memory.
//!
//! `docs/random.md` specifies it. Its orders never change.

pub(crate) mod iter;
mod quadratic;
mod rounds;

use rand_core::{Rng, SeedableRng};

use crate::OneStrokeRng;
use rounds::Rounds;

/// Up to this length the order is a table: so few bits leave the rounds too little to mix.
const TABLE_LEN: usize = 64;

/// The integers 0 … `len` − 1 in an order that a seed scrambles, with random access both ways.
///
/// It is not cryptographic. The order for a length and a seed is the same in every release and
/// on every platform.
///
/// ```
/// let shuffle = onestroke::Shuffle::new(1 << 40, 7);
/// let value = shuffle.get(123).unwrap();
/// assert_eq!(shuffle.index_of(value), Some(123));
/// assert_eq!(shuffle.get(shuffle.len()), None);
/// assert_eq!((shuffle.is_empty(), shuffle.seed()), (false, 7));
/// ```
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Shuffle {
    len: u64,
    seed: u64,
    order: Order,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
enum Order {
    Table { values: [u8; TABLE_LEN], indices: [u8; TABLE_LEN] },
    Rounds(Rounds),
}

impl Shuffle {
    /// The order for this length and seed. See [`Shuffle`] for an example.
    pub fn new(len: u64, seed: u64) -> Self {
        let key = u128::from(len) << 64 | u128::from(seed);
        let mut rng = OneStrokeRng::from_seed(key.to_le_bytes());
        if len > TABLE_LEN as u64 {
            return Self { len, seed, order: Order::Rounds(Rounds::new(len, &mut rng)) };
        }
        // Fisher and Yates. Scaling 64 bits to 64 choices or fewer is off by under 2^-58.
        let mut values = core::array::from_fn(|i| i as u8);
        for i in (1..len as usize).rev() {
            values.swap(i, ((u128::from(rng.next_u64()) * (i as u128 + 1)) >> 64) as usize);
        }
        let mut indices = [0; TABLE_LEN];
        for (index, value) in (0..).zip(values) {
            indices[usize::from(value)] = index;
        }
        Self { len, seed, order: Order::Table { values, indices } }
    }

    /// The number of values. See [`Shuffle`] for an example.
    pub fn len(&self) -> u64 {
        self.len
    }

    /// Whether there are no values. See [`Shuffle`] for an example.
    pub fn is_empty(&self) -> bool {
        self.len == 0
    }

    /// The seed that it was made with. See [`Shuffle`] for an example.
    pub fn seed(&self) -> u64 {
        self.seed
    }

    /// The value at `index`, or `None` beyond the end. See [`Shuffle`] for an example.
    #[inline]
    pub fn get(&self, index: u64) -> Option<u64> {
        (index < self.len).then(|| match &self.order {
            Order::Table { values, .. } => values[index as usize].into(),
            Order::Rounds(rounds) => rounds.value(index),
        })
    }

    /// Where `value` comes, or `None` if it is out of range. See [`Shuffle`] for an example.
    #[inline]
    pub fn index_of(&self, value: u64) -> Option<u64> {
        (value < self.len).then(|| match &self.order {
            Order::Table { indices, .. } => indices[value as usize].into(),
            Order::Rounds(rounds) => rounds.index(value),
        })
    }

    /// Replaces indices, all in range, with their values.
    fn look_up(&self, indices: &mut [u64]) {
        match &self.order {
            Order::Table { values, .. } => {
                indices.iter_mut().for_each(|index| *index = values[*index as usize].into());
            }
            Order::Rounds(rounds) => rounds.values(crate::simd::level(), indices),
        }
    }
}
