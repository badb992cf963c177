//! Evaluation of a list of coefficients, constant first.
//!
//! Each result is right in its low `bits` bits. A wide word is bound by the number of products,
//! so it uses Horner's rule. A native word is bound by their latency, so it spends an extra
//! product or two on shorter chains.

use crate::Word;

#[inline(always)]
pub(crate) fn at<W: Word>(terms: &[W], x: W, bits: u32) -> W {
    if const { W::WORD_BITS > 128 } {
        return wide_horner(terms, x, bits);
    }
    match *terms {
        [] => W::NIL,
        [a] => a,
        [a, b] => b.times(x).plus(a),
        [a, b, c] => c.times(x).plus(b).times(x).plus(a),
        [a, b, c, d] => cubic([a, b, c, d], x, x.times(x)),
        _ => four_chains(terms, x),
    }
}

/// Evaluates `$body` with `$step` bound to the polynomial as a closure, for a long chain of steps.
/// The common degrees get their own copies, with the coefficients in registers.
macro_rules! with_step {
    ($terms:expr, $bits:expr, $step:ident => $body:expr) => {{
        use $crate::polynomial::eval::{at, cubic};
        match $terms {
            &[a, b, c] if const { W::WORD_BITS <= 128 } => {
                let $step = move |x: W| at(&[a, b, c], x, $bits);
                $body
            }
            &[a, b, c, d] if const { W::WORD_BITS <= 128 } => {
                // Left to itself, the compiler saves a product by going back to Horner's rule,
                // whose chain is half as long again. A zero that it cannot see through stops it.
                let zero = core::hint::black_box(W::NIL);
                let $step = move |x: W| cubic([a, b, c, d], x, x.times(x).plus(zero));
                $body
            }
            terms => {
                let $step = move |x: W| at(terms, x, $bits);
                $body
            }
        }
    }};
}
pub(crate) use with_step;

#[inline(always)]
pub(crate) fn cubic<W: Word>([a, b, c, d]: [W; 4], x: W, square: W) -> W {
    d.times(x).plus(c).times(square).plus(b.times(x).plus(a))
}

/// Horner's rule in x⁴, on blocks of four coefficients that do not wait for each other.
fn four_chains<W: Word>(terms: &[W], x: W) -> W {
    let square = x.times(x);
    let fourth = square.times(square);
    let (blocks, top) = terms.as_chunks::<4>();
    let top = horner(top, x, W::WORD_BITS);
    blocks.iter().rfold(top, |sum, &block| sum.times(fourth).plus(cubic(block, x, square)))
}

/// Beside a wide word's products a call costs little, and a copy at each use is slow to compile.
fn wide_horner<W: Word>(terms: &[W], x: W, bits: u32) -> W {
    horner(terms, x, bits)
}

#[inline]
pub(crate) fn horner<W: Word>(terms: &[W], x: W, bits: u32) -> W {
    let Some((&top, rest)) = terms.split_last() else { return W::NIL };
    rest.iter().rfold(top, |sum, &a| sum.times_low(x, bits).plus(a))
}

pub(crate) fn at_small<W: Word>(terms: &[W], x: u64) -> W {
    terms.iter().rfold(W::NIL, |sum, &a| sum.times_small(x).plus(a))
}

/// The derivative at `x`.
#[inline]
pub(crate) fn slope<W: Word>(terms: &[W], x: W, bits: u32) -> W {
    let mut scaled = terms.iter().enumerate().skip(1).map(|(j, a)| a.times_small(j as u64));
    let top = scaled.next_back().unwrap_or(W::NIL);
    scaled.rfold(top, |sum, a| sum.times_low(x, bits).plus(a))
}
