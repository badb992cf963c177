//! Residues mod any number, on a word where they fit one.

use num_bigint::{BigInt, BigUint, Sign};
use num_modular::{Montgomery, Reducer};

use crate::word::Arithmetic;

/// Arithmetic on residues, each in the ring's own form.
pub(crate) trait Ring: Clone + Send + Sync {
    type N: Clone + Ord + Send + Sync;

    /// The residue of any number.
    fn of(&self, value: &BigUint) -> Self::N;
    fn big(&self, x: &Self::N) -> BigUint;
    fn add(&self, a: &Self::N, b: &Self::N) -> Self::N;
    fn mul(&self, a: &Self::N, b: &Self::N) -> Self::N;
    /// The low 64 bits of the form.
    fn key(x: &Self::N) -> u64;

    #[inline]
    fn mul_add(&self, a: &Self::N, b: &Self::N, c: &Self::N) -> Self::N {
        self.add(&self.mul(a, b), c)
    }

    fn small(&self, value: u64) -> Self::N {
        self.of(&value.into())
    }

    #[inline]
    fn pow(&self, base: &Self::N, exponent: &BigUint) -> Self::N {
        let Some(top) = exponent.bits().checked_sub(1) else { return self.small(1) };
        (0..top).rev().fold(base.clone(), |power, bit| {
            let square = self.mul(&power, &power);
            if exponent.bit(bit) { self.mul(&square, base) } else { square }
        })
    }

    /// The polynomial with these terms, constant first, at `x`.
    #[inline]
    fn horner(&self, terms: &[Self::N], x: &Self::N) -> Self::N {
        let Some((top, rest)) = terms.split_last() else { return self.small(0) };
        rest.iter().rfold(top.clone(), |sum, a| self.mul_add(&sum, x, a))
    }
}

/// A ring whose form is the least residue itself, and that takes any such number as an operand.
pub(crate) trait Plain: Ring {
    /// The modulus must fit the type.
    fn new(modulus: &BigUint) -> Self;
    /// A number as it is, or the largest that the type holds.
    fn exact(value: &BigUint) -> Self::N;
    fn of_word(word: u64) -> Self::N;
    fn float(x: &Self::N) -> f64;
}

/// A modulus of up to 2^64.
#[derive(Clone, Copy)]
pub(crate) enum Small {
    Mask(u64),
    Other(u64),
}

impl Small {
    pub(crate) fn fits(modulus: &BigUint) -> bool {
        modulus.bits() <= 64 || modulus.bits() == 65 && modulus.count_ones() == 1
    }

    #[inline(always)]
    fn reduce(self, wide: u128) -> u64 {
        match (self, u64::try_from(wide)) {
            (Self::Mask(mask), _) => wide as u64 & mask,
            // A sum, or a product by 1, needs no division.
            (Self::Other(modulus), Ok(narrow)) if narrow >> 1 < modulus => {
                narrow.checked_sub(modulus).unwrap_or(narrow)
            }
            (Self::Other(modulus), Ok(narrow)) => narrow % modulus,
            (Self::Other(modulus), Err(_)) => (wide % u128::from(modulus)) as u64,
        }
    }
}

impl Plain for Small {
    fn new(modulus: &BigUint) -> Self {
        match modulus.count_ones() {
            1 => Self::Mask(low_word(modulus).wrapping_sub(1)),
            _ => Self::Other(low_word(modulus)),
        }
    }

    fn exact(value: &BigUint) -> u64 {
        value.try_into().unwrap_or(u64::MAX)
    }

    #[inline(always)]
    fn of_word(word: u64) -> u64 {
        word
    }

    #[inline(always)]
    fn float(x: &u64) -> f64 {
        *x as f64
    }
}

impl Ring for Small {
    type N = u64;

    fn of(&self, value: &BigUint) -> u64 {
        let digits = value.iter_u64_digits().rev();
        digits.fold(0, |rest, digit| self.reduce(u128::from(rest) << 64 | u128::from(digit)))
    }

    fn big(&self, x: &u64) -> BigUint {
        (*x).into()
    }

    #[inline(always)]
    fn add(&self, a: &u64, b: &u64) -> u64 {
        match *self {
            Self::Mask(mask) => a.wrapping_add(*b) & mask,
            Self::Other(_) => self.reduce(u128::from(*a) + u128::from(*b)),
        }
    }

    #[inline(always)]
    fn mul(&self, a: &u64, b: &u64) -> u64 {
        self.mul_add(a, b, &0)
    }

    #[inline(always)]
    fn mul_add(&self, a: &u64, b: &u64, c: &u64) -> u64 {
        match *self {
            Self::Mask(mask) => a.wrapping_mul(*b).wrapping_add(*c) & mask,
            Self::Other(_) => self.reduce(u128::from(*a) * u128::from(*b) + u128::from(*c)),
        }
    }

    fn key(x: &u64) -> u64 {
        *x
    }
}

/// The function times·x + plus, mod a number of up to 2^64.
#[derive(Clone, Copy)]
pub(crate) struct Line {
    ring: Small,
    times: u64,
    plus: u64,
}

impl Line {
    /// The one that has these residues at 0 and at 1.
    pub(crate) fn through(ring: Small, at_zero: u64, at_one: u64) -> Self {
        let minus_one = match ring {
            Small::Mask(mask) => mask,
            Small::Other(modulus) => modulus - 1,
        };
        Self { ring, times: ring.mul_add(&at_zero, &minus_one, &at_one), plus: at_zero }
    }

    #[inline(always)]
    pub(crate) fn at(self, x: u64) -> u64 {
        self.ring.mul_add(&self.times, &x, &self.plus)
    }
}

/// An odd modulus below 2^64, in Montgomery's form, which needs no division.
#[derive(Clone, Copy)]
pub(crate) enum Odd {
    /// Below 2^32, with the radix −2^64. A product t then fits a word, and if q·m = t + 2^64·h,
    /// h is t over the radix, already reduced. That shortens a chain of squares by a quarter.
    Narrow {
        modulus: u64,
        inverse: u64,
        radix_squared: u64,
    },
    Wide(Montgomery<u64>),
}

impl Odd {
    pub(crate) fn new(modulus: &BigUint) -> Option<Self> {
        let modulus = u64::try_from(modulus).ok().filter(|modulus| modulus % 2 == 1)?;
        if modulus >> 32 != 0 {
            return Some(Self::Wide(Montgomery::<u64>::new(modulus)));
        }
        let radix_squared = (modulus.wrapping_neg() % modulus).pow(2) % modulus;
        Some(Self::Narrow { modulus, inverse: modulus.odd_inverse(64), radix_squared })
    }

    #[inline(always)]
    fn modulus(&self) -> u64 {
        match self {
            Self::Narrow { modulus, .. } => *modulus,
            Self::Wide(ring) => ring.modulus(),
        }
    }

    #[inline]
    pub(crate) fn form(&self, value: u64) -> u64 {
        match self {
            Self::Narrow { modulus, radix_squared, .. } => {
                self.mul(&if value < *modulus { value } else { value % modulus }, radix_squared)
            }
            Self::Wide(ring) => ring.transform(value),
        }
    }
}

impl Ring for Odd {
    type N = u64;

    #[inline]
    fn of(&self, value: &BigUint) -> u64 {
        self.form(value.try_into().unwrap_or_else(|_| Small::Other(self.modulus()).of(value)))
    }

    #[inline]
    fn big(&self, x: &u64) -> BigUint {
        self.mul(x, &1).into()
    }

    #[inline(always)]
    fn add(&self, a: &u64, b: &u64) -> u64 {
        let (rest, is_short) = a.overflowing_sub(self.modulus() - b);
        core::hint::select_unpredictable(is_short, a.wrapping_add(*b), rest)
    }

    #[inline(always)]
    fn mul(&self, a: &u64, b: &u64) -> u64 {
        match *self {
            Self::Narrow { modulus, inverse, .. } => {
                ((u128::from((a * b).wrapping_mul(inverse)) * u128::from(modulus)) >> 64) as u64
            }
            Self::Wide(ring) => ring.mul(a, b),
        }
    }

    fn key(x: &u64) -> u64 {
        *x
    }
}

/// Any modulus.
#[derive(Clone)]
pub(crate) enum Big {
    Mask(BigUint),
    Other(BigUint),
}

impl Big {
    pub(crate) fn reduce(&self, value: BigUint) -> BigUint {
        match self {
            Self::Mask(mask) => value & mask,
            Self::Other(modulus) => value % modulus,
        }
    }
}

impl Plain for Big {
    fn new(modulus: &BigUint) -> Self {
        match modulus.count_ones() {
            1 => Self::Mask(modulus - 1u8),
            _ => Self::Other(modulus.clone()),
        }
    }

    fn exact(value: &BigUint) -> BigUint {
        value.clone()
    }

    fn of_word(word: u64) -> BigUint {
        word.into()
    }

    fn float(x: &BigUint) -> f64 {
        num_traits::ToPrimitive::to_f64(x).unwrap_or(f64::MAX)
    }
}

impl Ring for Big {
    type N = BigUint;

    fn of(&self, value: &BigUint) -> BigUint {
        self.reduce(value.clone())
    }

    fn big(&self, x: &BigUint) -> BigUint {
        x.clone()
    }

    fn add(&self, a: &BigUint, b: &BigUint) -> BigUint {
        self.reduce(a + b)
    }

    fn mul(&self, a: &BigUint, b: &BigUint) -> BigUint {
        self.reduce(a * b)
    }

    fn mul_add(&self, a: &BigUint, b: &BigUint, c: &BigUint) -> BigUint {
        self.reduce(a * b + c)
    }

    fn key(x: &BigUint) -> u64 {
        low_word(x)
    }
}

/// Evaluates `$body` with `$ring` as the quickest [`Plain`] ring for a modulus.
macro_rules! with_ring {
    ($modulus:expr, $ring:ident => $body:expr) => {{
        use $crate::map::ring::{Big, Plain, Small};
        if Small::fits($modulus) {
            let $ring = Small::new($modulus);
            $body
        } else {
            let $ring = Big::new($modulus);
            $body
        }
    }};
}
pub(crate) use with_ring;

/// About how many products of words one product mod this number costs.
pub(crate) fn product_cost(modulus: &BigUint) -> u64 {
    let limbs = modulus.bits().div_ceil(64);
    if Small::fits(modulus) { 1 } else { 24 + limbs * (8 + limbs) / 2 }
}

pub(crate) fn low_word(value: &BigUint) -> u64 {
    value.iter_u64_digits().next().unwrap_or(0)
}

/// The least residue of an integer of either sign.
pub(crate) fn residue(value: &BigInt, modulus: &BigUint) -> BigUint {
    let rest = value.magnitude() % modulus;
    if value.sign() == Sign::Minus && rest.bits() > 0 { modulus - rest } else { rest }
}

/// a − b, as a least residue.
pub(crate) fn difference(a: &BigUint, b: &BigUint, modulus: &BigUint) -> BigUint {
    (a + modulus - b % modulus) % modulus
}

/// The greatest common divisor. That of big integers takes a shift for each bit, and so is slow on the
/// powers of two and the words that a search has.
pub(crate) fn gcd(a: &BigUint, b: &BigUint) -> BigUint {
    match (a.trailing_zeros().zip(b.trailing_zeros()), u64::try_from(a), u64::try_from(b)) {
        (Some((first, second)), ..) if a.count_ones() == 1 || b.count_ones() == 1 => {
            BigUint::from(1u8) << first.min(second)
        }
        (_, Ok(a), Ok(b)) => num_integer::gcd(a, b).into(),
        _ => num_integer::Integer::gcd(a, b),
    }
}
