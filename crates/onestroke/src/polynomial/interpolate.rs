//! From the values at 0, 1, 2, … to coefficients.
//!
//! Newton's formula gives f = Σ (Δʲf(0) / j!) · x(x−1)…(x−j+1). Dividing by j! leaves the top
//! bits of each quotient unknown, which does no harm: the falling factorial beside it is
//! divisible by j!. For n points, everything here costs O(n²) word operations.

use alloc::vec;
use alloc::vec::Vec;

use crate::Word;
use crate::watch::{Watch, Watched};

/// The number of factors of two in j!, by Legendre's formula.
#[inline]
pub(crate) fn factorial_twos(j: usize) -> u32 {
    j as u32 - j.count_ones()
}

/// The odd part of a positive integer.
#[inline]
pub(crate) fn odd_part(j: usize) -> u64 {
    (j >> j.trailing_zeros()) as u64
}

/// The least n with 2^`width` dividing n!. Falling factorials of that degree vanish, so n points
/// fix any polynomial function.
pub(crate) fn points_needed(width: u32) -> usize {
    let mut n = width as usize;
    while factorial_twos(n) < width {
        n += 1;
    }
    n
}

/// Division by 0!, 1!, … of multiples of them.
#[derive(Clone)]
pub(crate) struct Factorials<W> {
    odd_inverses: Vec<W>,
}

impl<W: Word> Factorials<W> {
    pub(crate) fn new(count: usize) -> Self {
        let mut odd_inverses = vec![W::UNIT; count];
        let last = (1..count).fold(W::UNIT, |product, j| product.times_small(odd_part(j)));
        let mut inverse = last.odd_inverse(W::WORD_BITS);
        for j in (1..count).rev() {
            odd_inverses[j] = inverse;
            inverse = inverse.times_small(odd_part(j));
        }
        Self { odd_inverses }
    }

    #[inline]
    pub(crate) fn divide(&self, multiple: W, j: usize) -> W {
        multiple.down(factorial_twos(j)).times(self.odd_inverses[j])
    }

    /// Turns values into the coefficients of the falling factorials.
    #[inline]
    pub(crate) fn newton_form(&self, values: &mut [W], gain: u32, watch: Watch<'_>) -> Watched<()> {
        differences(values, gain, watch)?;
        for (j, value) in values.iter_mut().enumerate() {
            *value = self.divide(*value, j);
        }
        Ok(())
    }
}

/// Turns values into the forward differences at 0, of which the j-th is known to be divisible by
/// 2^(`gain`·j).
#[inline]
pub(crate) fn differences<W: Word>(values: &mut [W], gain: u32, watch: Watch<'_>) -> Watched<()> {
    for j in 1..values.len() {
        watch.tick_wide::<W>(j, values.len())?;
        W::difference(&mut values[j - 1..], gain * j as u32);
    }
    Ok(())
}

/// Turns the coefficients of the falling factorials into those of the powers.
#[inline]
pub(crate) fn expand_newton_form<W: Word>(terms: &mut [W]) {
    for node in (1..terms.len()).rev() {
        for i in node..terms.len() - 1 {
            terms[i] = terms[i].minus(terms[i + 1].times_small(node as u64));
        }
    }
}

/// The coefficients of the reduced form that takes these values at 0, 1, 2, ….
pub(crate) fn reduced_form<W: Word>(
    width: u32,
    mut values: Vec<W>,
    watch: Watch<'_>,
) -> Watched<Vec<W>> {
    differences(&mut values, 0, watch.part(0, 4))?;
    super::trim(&mut values, width);
    let count = values.len();
    let factorials = Factorials::<W>::new(count);

    // x(x−1)…(x−j+1), for the highest j first.
    let mut falling = vec![W::NIL; count + 1];
    falling[0] = W::UNIT;
    for j in 1..count {
        for i in (1..=j).rev() {
            falling[i] = falling[i - 1].minus(falling[i].times_small(j as u64 - 1));
        }
        falling[0] = W::NIL;
    }

    let mut terms = vec![W::NIL; count];
    for j in (0..count).rev() {
        watch.part(1, 2).tick_wide::<W>(count - j, count)?;
        // The unknown top bits of Δʲ/j! are ours to choose: those that clear the top of x^j's
        // coefficient. Lower falling factorials do not reach x^j, so it is then final.
        let quotient = factorials.divide(values[j], j);
        let reduced = terms[j].plus(quotient).low_bits(width - factorial_twos(j));
        let multiplier = reduced.minus(terms[j]);
        terms[j] = reduced;
        // Add that multiple, and divide out the last factor x − (j − 1) on the way down.
        let mut carried = W::UNIT;
        for i in (0..j).rev() {
            let coefficient = core::mem::replace(&mut falling[i], carried);
            terms[i] = terms[i].plus(coefficient.times_low(multiplier, width));
            carried = coefficient.plus(carried.times_small(j as u64 - 1));
        }
    }
    Ok(terms)
}
