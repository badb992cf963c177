//! What one result says about a state, in the two shapes that a lattice can use.
//!
//! A result is followed back through its call's operations. A clue may admit states that the call
//! does not, since every answer is replayed, but it never rules out one that the call admits.

use alloc::vec;
use alloc::vec::Vec;

use num_bigint::{BigInt, BigUint, Sign};
use num_integer::Integer;
use num_traits::ToPrimitive;

use super::call::{Call, Op, Source, two_to};
use crate::map::ring::{residue, solve_linear};

/// With u = (multiplier·x + offset) mod `outer`, a *window* says that u < `len`, and a *remainder*
/// that (u + the inner offset) mod the inner modulus < `len`.
#[derive(Clone, Debug)]
pub(super) struct Clue {
    /// The steps from the start to the state x, with no redraws.
    pub(super) step: BigUint,
    /// The index of the event that it comes from.
    pub(super) event: usize,
    pub(super) multiplier: BigUint,
    pub(super) offset: BigUint,
    /// A divisor of the map's modulus.
    pub(super) outer: BigUint,
    /// The offset, and a modulus below `outer` that does not divide it.
    pub(super) inner: Option<[BigUint; 2]>,
    pub(super) len: BigUint,
    /// Whether it is the window that a remainder implies for the low bits.
    pub(super) is_implied: bool,
    /// The bits that it shows, apart from those of any window that it implies.
    pub(super) bits: f64,
}

pub(super) fn log2(value: &BigUint) -> f64 {
    let dropped = value.bits().saturating_sub(64);
    libm::log2((value >> dropped).to_f64().unwrap_or(1.0).max(1.0)) + dropped as f64
}

/// A set of integers v.
enum Set {
    /// Both ends are included.
    Between([BigInt; 2]),
    /// Start from multiplier·v, and for each layer add its offset and reduce by its modulus. What
    /// is left is below `len`.
    Layered { multiplier: BigInt, layers: Vec<[BigInt; 2]>, len: BigInt },
}

impl Set {
    /// The same set with the multiplier 1, where that can be said.
    fn without_multiplier(self) -> Option<Self> {
        match self {
            Self::Layered { ref multiplier, .. } if multiplier.bits() == 1 => Some(self),
            Self::Layered { multiplier, layers, len } => {
                let [[offset, modulus]] = &layers[..] else { return None };
                let wanted = residue(&-offset, modulus.magnitude());
                let solved = solve_linear(multiplier.magnitude(), &wanted, modulus.magnitude());
                let [root, step] = solved.filter(|_| len.bits() == 1)?.map(BigInt::from);
                Some(Self::Layered { multiplier: 1.into(), layers: vec![[-root, step]], len })
            }
            Self::Between(_) => Some(self),
        }
    }

    /// The values, out of those `given`, that an operation takes into this set.
    fn before(self, op: &Op, given: &[BigInt; 2]) -> Option<Self> {
        let cyclic = |[low, high]: [BigInt; 2], modulus: &BigInt| Self::Layered {
            multiplier: 1.into(),
            len: high - &low + 1,
            layers: vec![[-low, modulus.clone()]],
        };
        Some(match (self, op) {
            (Self::Between([low, high]), Op::Plus(k)) => Self::Between([low - k, high - k]),
            (Self::Between([low, high]), Op::Times(k)) => {
                Self::Between([low.div_ceil(k), high.div_floor(k)])
            }
            (Self::Between([low, high]), Op::Floor(k)) => {
                Self::Between([low * k, (high + 1) * k - 1])
            }
            (set, Op::Mod(n)) if given[0].sign() != Sign::Minus && given[1] < *n => set,
            (Self::Between(ends), Op::Mod(n) | Op::Rem(n)) => cyclic(ends, n),
            (Self::Between([low, high]), Op::And(mask)) if low == high => {
                // The highest run of ones in the mask.
                let top = mask.bits();
                let bottom = (0..top).rev().find(|&bit| !mask.bit(bit)).map_or(0, |bit| bit + 1);
                let first = (low >> bottom) << bottom;
                cyclic([first.clone(), first + two_to(bottom as u32) - 1], &two_to(top as u32))
            }
            (Self::Layered { multiplier, mut layers, len }, Op::Plus(k)) => {
                layers[0][0] += &multiplier * k;
                Self::Layered { multiplier, layers, len }
            }
            (Self::Layered { multiplier, layers, len }, Op::Times(k)) => {
                Self::Layered { multiplier: multiplier * k, layers, len }
            }
            (set @ Self::Layered { .. }, Op::Mod(n) | Op::Rem(n)) if set.repeats_after(n) => set,
            (set @ Self::Layered { .. }, Op::Floor(k) | Op::Mod(k)) => {
                let Self::Layered { multiplier, mut layers, mut len } = set.without_multiplier()?
                else {
                    return None;
                };
                if matches!(op, Op::Mod(_)) {
                    layers.insert(0, [BigInt::ZERO, k.clone()]);
                } else {
                    layers.iter_mut().flatten().chain([&mut len]).for_each(|number| *number *= k);
                }
                Self::Layered { multiplier, layers, len }
            }
            _ => return None,
        })
    }

    fn repeats_after(&self, period: &BigInt) -> bool {
        matches!(self, Self::Layered { layers, .. } if period.is_multiple_of(&layers[0][1]))
    }
}

impl Clue {
    pub(super) fn window(offset: BigUint, outer: BigUint, len: BigUint) -> Self {
        let (step, multiplier, bits) = (BigUint::ZERO, 1u8.into(), log2(&outer) - log2(&len));
        Self {
            step,
            event: 0,
            multiplier,
            offset,
            outer,
            inner: None,
            len,
            is_implied: false,
            bits,
        }
    }

    /// The states from `low` to `high`, going round the modulus.
    fn between(low: &BigInt, high: &BigInt, modulus: &BigUint) -> Self {
        let len = (high - low + 1u8).max(1.into()).into_parts().1.min(modulus.clone());
        Self::window(residue(&-low, modulus), modulus.clone(), len)
    }

    fn of_states(set: Set, modulus: &BigUint) -> Option<Vec<Self>> {
        let whole = BigInt::from(modulus.clone());
        let set = if set.repeats_after(&whole) { set } else { set.without_multiplier()? };
        let (multiplier, mut layers, len) = match set {
            Set::Between([low, high]) => {
                return Some(vec![Self::between(
                    &low.max(BigInt::ZERO),
                    &high.min(whole - 1),
                    modulus,
                )]);
            }
            Set::Layered { multiplier, layers, len } => (multiplier, layers, len),
        };
        if !whole.is_multiple_of(&layers[0][1]) {
            layers.insert(0, [BigInt::ZERO, whole]);
        }
        let least = |[offset, modulus]: &[BigInt; 2]| {
            [residue(offset, modulus.magnitude()), modulus.magnitude().clone()]
        };
        let ([offset, outer], len) = (least(&layers[0]), len.max(1.into()).into_parts().1);
        let window = |more: &BigUint, outer: &BigUint, len: &BigUint| Self {
            multiplier: multiplier.magnitude() % outer,
            ..Self::window((&offset + more) % outer, outer.clone(), len.min(outer).clone())
        };
        let [more, inner] = match &layers[1..] {
            [] => return Some(vec![window(&BigUint::ZERO, &outer, &len)]),
            [inner] => least(inner),
            _ => return None,
        };
        if inner >= outer {
            // No u goes round twice, so those that pass are one stretch, going round `outer`.
            let start = (&inner - &more) % &inner;
            let wrapped = (&start + &len).max(inner.clone()) - &inner;
            let (start, len) = match start < outer {
                true => (start.clone(), len.min(&outer - start) + wrapped),
                false => (BigUint::ZERO, wrapped.max(1u8.into())),
            };
            return Some(vec![window(&(&outer - start), &outer, &len)]);
        }
        let common = inner.gcd(&outer);
        let implied = Self { is_implied: common != inner, ..window(&more, &common, &len) };
        if !implied.is_implied {
            return Some(vec![implied]);
        }
        let bits = log2(&inner) - log2(&len) - implied.bits;
        Some(vec![
            Self {
                inner: Some([more, inner]),
                bits,
                len: len.clone(),
                ..window(&BigUint::ZERO, &outer, &len)
            },
            implied,
        ])
    }

    /// The clues in a call whose last integer lay in a range, with steps counted from its start.
    /// There may be none. `modulus` must have all the bits that the call uses.
    pub(super) fn of(call: &Call, integers: [BigInt; 2], modulus: &BigUint) -> Vec<Self> {
        let mut ops = call.ops.iter().rev();
        let Some(set) =
            ops.try_fold(Set::Between(integers), |set, (op, given)| set.before(op, given))
        else {
            return Vec::new();
        };
        // Two states give the top `bits` of each half, after these turns of the whole and the low half.
        let halves = |ends: [BigInt; 2], bits: [u32; 2], turn: BigInt| {
            let [low, high] = ends.map(|end| (end + &turn).div_mod_floor(&two_to(bits[1])));
            let top = |low: &BigInt, high: &BigInt, bits: u32, step: u8| Self {
                step: step.into(),
                ..Self::between(&(low << (48 - bits)), &(((high + 1) << (48 - bits)) - 1), modulus)
            };
            let second =
                (low.0 == high.0).then(|| top(&(&low.1 - &turn), &(&high.1 - &turn), bits[1], 2));
            [top(&low.0, &high.0, bits[0], 1)].into_iter().chain(second).collect()
        };
        let mut clues: Vec<Self> = match (call.source, set) {
            (Source::State | Source::Below(_), set) => {
                let clues = Self::of_states(set, modulus).unwrap_or_default().into_iter();
                clues.map(|clue| Self { step: 1u8.into(), ..clue }).collect()
            }
            (Source::Long, Set::Between(ends)) => halves(ends, [32, 32], two_to(31)),
            (Source::Double, Set::Between(ends)) => halves(ends, [26, 27], BigInt::ZERO),
            _ => Vec::new(),
        };
        clues.retain(|clue| clue.bits > 0.01);
        clues
    }
}
