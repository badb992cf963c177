//! How divisible by two a polynomial h is, over all states, without visiting them.
//!
//! On a residue class, write h(base + 2^depth·y) = 2^s·g(y) with some coefficient of g odd. If g is
//! constant mod 2, h has exactly s factors of two on the whole class. If g is linear mod 2, it
//! permutes, so h is as divisible as 2^s·y is. Otherwise the class splits in two. The degrees
//! mod 2 of the halves sum to at most their parent's, so each depth has at most deg h classes,
//! and a class at depth i keeps at most w/i terms.

use alloc::vec;
use alloc::vec::Vec;

use super::trim;
use crate::Word;
use crate::watch::{Watch, Watched};

/// The states base + 2^depth·y, on which h is `terms` in y.
pub(crate) struct Class<W> {
    pub(crate) base: W,
    pub(crate) depth: u32,
    pub(crate) terms: Vec<W>,
}

/// What h does on a class that needs no more splitting.
pub(crate) enum RootShape {
    /// It has exactly this many factors of two; the width stands for h ≡ 0.
    Flat(u32),
    /// It is this power of two times a permutation polynomial.
    Simple(u32),
}

impl<W: Word> Class<W> {
    pub(crate) fn whole(mut terms: Vec<W>, width: u32) -> Self {
        trim(&mut terms, width);
        Self { base: W::NIL, depth: 0, terms }
    }

    /// The half of the class where y has this parity.
    pub(crate) fn half(&self, parity: usize, width: u32) -> Self {
        let mut terms = self.terms.clone();
        if parity == 1 {
            // Taylor's shift by one.
            for first in 0..terms.len() {
                for j in (first..terms.len() - 1).rev() {
                    terms[j] = terms[j].plus(terms[j + 1]);
                }
            }
        }
        for (j, term) in terms.iter_mut().enumerate() {
            *term = term.up(j as u32);
        }
        trim(&mut terms, width);
        let base = self.base.plus(W::small(parity as u64).up(self.depth));
        Self { base, depth: self.depth + 1, terms }
    }

    fn shape(&self, width: u32) -> Option<RootShape> {
        let twos = self.terms.iter().map(|term| term.twos()).min().unwrap_or(width);
        match self.terms.iter().rposition(|term| term.twos() == twos) {
            None | Some(0) => Some(RootShape::Flat(twos)),
            Some(1) => Some(RootShape::Simple(twos)),
            Some(_) => None,
        }
    }

    /// Visits classes that partition this one, depth first and even halves first.
    pub(crate) fn explore(
        self,
        width: u32,
        watch: Watch<'_>,
        mut visit: impl FnMut(Self, RootShape),
    ) -> Watched<()> {
        let mut pending = vec![self];
        while let Some(class) = pending.pop() {
            watch.tick_wide::<W>(class.depth as usize, width as usize)?;
            match class.shape(width) {
                Some(shape) => visit(class, shape),
                None => pending.extend([class.half(1, width), class.half(0, width)]),
            }
        }
        Ok(())
    }
}
