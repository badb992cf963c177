//! Where a frequency lies on its orbit under a signal's ratio, up to its sign.
//!
//! The numbers that are 1 mod 4 are the powers of 5, mod any 2^n. So ±f has a logarithm, to which
//! the ratio only adds. Two frequencies that are a few rows apart then have places that are as close,
//! and one sort brings them together, whatever the number of rows between them.

use alloc::vec;
use alloc::vec::Vec;

use crate::word::Arithmetic;

/// A table gives the logarithm's low bits, and a series the rest.
const TABLE_BITS: u32 = 10;
/// The terms of that series are right to this many bits.
pub(super) const MOST_ZEROS: u32 = 56;

#[derive(Clone, Copy, Default)]
struct Root {
    logarithm: u64,
    inverse: u64,
}

pub(super) struct Spots {
    /// Frequencies count mod 2^this.
    zeros: u32,
    /// The powers of 5, by their bits above the lowest two.
    roots: Vec<Root>,
    /// From the series' sum to a logarithm in base 5.
    series_scale: u64,
    /// The ratio's logarithm is 2^`orbit_bits` times a number that `row_scale` undoes.
    orbit_bits: u32,
    row_scale: u64,
}

/// The 2-adic logarithm of 1 + t, over the 2^(`TABLE_BITS` + 2) that divides t.
#[inline]
fn series(t: u64) -> u64 {
    const THIRD: u64 = 0xAAAA_AAAA_AAAA_AAAB;
    let half = t >> 1;
    let square = t.wrapping_mul(t);
    let high = square.wrapping_mul(t.wrapping_mul(THIRD).wrapping_sub(half.wrapping_mul(half)));
    t.wrapping_sub(t.wrapping_mul(half)).wrapping_add(high) >> (TABLE_BITS + 2)
}

fn table_index(unit: u64) -> usize {
    (unit >> 2) as usize % (1 << TABLE_BITS)
}

impl Spots {
    pub(super) fn new(ratio: u64, zeros: u32) -> Self {
        let mut roots = vec![Root::default(); 1 << TABLE_BITS];
        let mut power = 1u64;
        for logarithm in 0..1 << TABLE_BITS {
            roots[table_index(power)] = Root { logarithm, inverse: power.odd_inverse(u64::BITS) };
            power = power.wrapping_mul(5);
        }
        let series_scale = series(power - 1).odd_inverse(u64::BITS) << TABLE_BITS;
        let places = Self { zeros, roots, series_scale, orbit_bits: 0, row_scale: 1 };
        let logarithm = places.logarithm(ratio) | 1 << MOST_ZEROS;
        let orbit_bits = logarithm.trailing_zeros();
        Self { orbit_bits, row_scale: (logarithm >> orbit_bits).odd_inverse(u64::BITS), ..places }
    }

    /// In base 5, of whichever of ±`odd` has one.
    #[inline]
    fn logarithm(&self, odd: u64) -> u64 {
        let unit = if odd & 2 == 0 { odd } else { odd.wrapping_neg() };
        let root = self.roots[table_index(unit)];
        root.logarithm.wrapping_add(
            series(unit.wrapping_mul(root.inverse) - 1).wrapping_mul(self.series_scale),
        )
    }

    /// From the top: a 1, which tells the factors of two; the orbit; and the row. It is 0 for a
    /// frequency with too many factors of two to have a logarithm.
    #[inline]
    pub(super) fn of(&self, frequency: u64) -> u64 {
        let twos = frequency.trailing_zeros();
        let Some(bits) = self.zeros.checked_sub(twos + 2) else { return 0 };
        let logarithm =
            self.logarithm(frequency >> twos).wrapping_mul(self.row_scale).low_bits(bits);
        let orbit_bits = self.orbit_bits.min(bits);
        1 << bits | logarithm.low_bits(orbit_bits) << (bits - orbit_bits) | logarithm >> orbit_bits
    }
}

#[test]
fn the_ratio_moves_a_frequency_one_place_on() {
    for (ratio, zeros) in
        [(0x5_DEEC_E66D, 30), (6_364_136_223_846_793_005, MOST_ZEROS), (65_539, 40), (25, 44)]
    {
        let places = Spots::new(ratio, zeros);
        for frequency in (1..2000u64).map(|i| i.wrapping_mul(0x9E37_79B9_7F4A_7C15)) {
            let next =
                frequency.wrapping_mul(ratio).wrapping_neg().wrapping_add(frequency << zeros);
            assert_eq!(places.of(next), places.of(frequency) + 1, "{ratio} {frequency}");
        }
    }
}
