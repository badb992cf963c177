//! The points in a box of a lattice of few dimensions, with no search.
//!
//! Let B be the basis. A point shift + m·B of the box has m within r of c = (middle − shift)·B⁻¹,
//! where r is half the sides times |B⁻¹|. Only c depends on the shift. So every point is the corner
//! ⌈c − r⌉ plus one of a fixed list of moves, which is short if the basis is reduced.

use alloc::vec;
use alloc::vec::Vec;
use core::array;

use fearless_simd::{mask64x4, prelude::*, u64x4};
use num_bigint::BigInt;
use num_traits::ToPrimitive;

use super::basis::float;
use super::enumerate::Lattice;

const MOST_DIMENSIONS: usize = 4;
/// Each move takes a bit of a word. With more, the search is as quick.
const MOST_MOVES: f64 = 64.0;
/// The moves that are tried at once.
const LANES: usize = 4;
/// Each c is a sum of a few products of doubles that are each right to 2^−52. This bounds its error,
/// as a share of the sum of their sizes.
const ROUNDING: f64 = 1.0 / (1u64 << 47) as f64;
/// Adding this to a double within ±2^51 leaves the nearest whole number in its low bits.
const ROUNDER: f64 = (3u64 << 51) as f64;
/// Shifts are words, and are halved so that they convert as signed numbers do.
const HALVING_ERROR: f64 = 1.0;

/// A number for each dimension, and then zeros.
type Entries<T> = [T; MOST_DIMENSIONS];

pub(crate) struct Stencil {
    dimensions: usize,
    /// For each vector of the basis, what half of each entry of a shift adds to its c.
    duals: Entries<Entries<f64>>,
    /// c − r + ½ for the shift 0.
    origin: Entries<f64>,
    /// The basis mod 2^64.
    vectors: Entries<Entries<u64>>,
    /// The greatest entries in the box.
    lasts: Entries<u64>,
    moves: Vec<Point>,
    /// Their entries again, as vector instructions take them.
    moves_in_lanes: Vec<Entries<[u64; LANES]>>,
}

/// Some multiples of the basis, and the entries that they lead to, mod 2^64.
#[derive(Clone, Copy, Default)]
pub(crate) struct Point {
    pub(crate) multiples: Entries<i64>,
    entries: Entries<u64>,
}

/// The determinant of a small matrix, by its first row.
fn determinant(rows: &[Vec<BigInt>]) -> BigInt {
    let term = |column: usize| &rows[0][column] * cofactor(rows, 0, column);
    if rows.is_empty() { 1.into() } else { (0..rows.len()).map(term).sum() }
}

fn cofactor(rows: &[Vec<BigInt>], row: usize, column: usize) -> BigInt {
    let mut minor = rows.to_vec();
    minor.remove(row);
    minor.iter_mut().for_each(|entries| drop(entries.remove(column)));
    determinant(&minor) * if (row + column).is_multiple_of(2) { 1 } else { -1 }
}

fn wrapped(entry: &BigInt) -> u64 {
    (entry & BigInt::from(u64::MAX)).to_u64().unwrap_or_default()
}

impl Stencil {
    pub(crate) const MOST_DIMENSIONS: usize = MOST_DIMENSIONS;

    /// For shifts whose entries are `largest` at most. `None` if it would be slower than a search.
    pub(crate) fn new(lattice: &Lattice, largest: f64) -> Option<Self> {
        let basis: Vec<Vec<BigInt>> = lattice.vectors().map(Into::into).collect();
        let dimensions = Some(basis.len()).filter(|&count| count <= MOST_DIMENSIONS)?;
        let volume = float(&determinant(&basis));
        let (duals, origin, vectors, lasts, moves_in_lanes) = Default::default();
        let moves = vec![Point::default()];
        let mut stencil = Self { dimensions, duals, origin, vectors, lasts, moves, moves_in_lanes };
        for (last, side) in stencil.lasts.iter_mut().zip(lattice.sides()) {
            *last = (side - 1u8).to_u64()?;
        }
        for (k, vector) in basis.iter().enumerate() {
            let (mut middle, mut reach, mut furthest) = (0.0, 0.0, 0.0);
            for (j, entry) in vector.iter().enumerate() {
                let dual = float(&cofactor(&basis, k, j)) / volume;
                let half_side = stencil.lasts[j] as f64 / 2.0;
                middle += half_side * dual;
                furthest += largest * dual.abs();
                reach += (half_side + HALVING_ERROR + largest * ROUNDING) * dual.abs();
                (stencil.duals[k][j], stencil.vectors[k][j]) = (-2.0 * dual, wrapped(entry));
            }
            (furthest < ROUNDER / 8.0).then_some(())?;
            // This also covers the rounding of the half that is added below.
            reach += ROUNDING;
            stencil.origin[k] = middle - reach + 0.5;
            stencil.spread_along(k, libm::floor(2.0 * reach) + 1.0)?;
        }
        let side_by_side = |moves: &[Point]| {
            let entry = |j: usize, lane: usize| moves.get(lane).map_or(0, |step| step.entries[j]);
            array::from_fn(|j| array::from_fn(|lane| entry(j, lane)))
        };
        stencil.moves_in_lanes = stencil.moves.chunks(LANES).map(side_by_side).collect();
        Some(stencil)
    }

    /// Repeats the moves so many times along a vector of the basis.
    fn spread_along(&mut self, k: usize, count: f64) -> Option<()> {
        (count * self.moves.len() as f64 <= MOST_MOVES).then_some(())?;
        let repeats = |point: Point| (0..count as i64).map(move |times| (point, times));
        let moved = |(mut point, times): (Point, i64)| {
            self.add::<MOST_DIMENSIONS>(&mut point, k, times);
            point
        };
        self.moves = self.moves.iter().copied().flat_map(repeats).map(moved).collect();
        Some(())
    }

    #[inline(always)]
    fn add<const N: usize>(&self, point: &mut Point, k: usize, times: i64) {
        point.multiples[k] = times;
        for (entry, along) in point.entries.iter_mut().zip(self.vectors[k]).take(N) {
            *entry = entry.wrapping_add(along.wrapping_mul(times.cast_unsigned()));
        }
    }

    pub(crate) fn moves(&self) -> &[Point] {
        &self.moves
    }

    /// Whether two dimensions are enough.
    pub(crate) fn is_flat(&self) -> bool {
        self.dimensions <= 2
    }

    /// The point from which the moves start. `N` is at least the number of dimensions.
    #[inline(always)]
    pub(crate) fn corner<const N: usize>(&self, shift: Entries<u64>) -> Point {
        let mut corner = Point { entries: shift, ..Point::default() };
        let halves = shift.map(|entry| (entry >> 1).cast_signed() as f64);
        for k in 0..N {
            let sum: f64 = (0..N).fold(self.origin[k], |sum, j| sum + halves[j] * self.duals[k][j]);
            let least = (sum + ROUNDER).to_bits().wrapping_sub(ROUNDER.to_bits());
            self.add::<N>(&mut corner, k, least.cast_signed());
        }
        corner
    }

    /// A bit for each move from a corner that ends in the box.
    #[inline(always)]
    pub(crate) fn moves_inside<const N: usize, S: Simd>(&self, simd: S, corner: &Point) -> u64 {
        let mut outside = 0;
        for entries in self.moves_in_lanes.iter().rev() {
            let mut beyond = mask64x4::splat(simd, false);
            for (j, entries) in entries.iter().enumerate().take(N) {
                let reached = u64x4::load_array_ref(simd, entries) + corner.entries[j];
                beyond |= reached.simd_gt(self.lasts[j]);
            }
            outside = outside << LANES | beyond.to_bitmask();
        }
        !outside & u64::MAX >> (u64::BITS as usize - self.moves.len())
    }
}
