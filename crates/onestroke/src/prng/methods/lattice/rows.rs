//! Clues as a lattice and a box.
//!
//! Let the base state be x0 + 2^k·y. Every later state is a polynomial in y with about w/k terms,
//! so by Newton's series the vector of those states lies in a lattice, shifted by the vector at
//! y = 0 and spanned by the forward differences there. At degree 1 there is one difference, and it
//! does not depend on x0.

use alloc::vec;
use alloc::vec::Vec;

use num_bigint::{BigInt, BigUint};
use num_traits::ToPrimitive;

use super::probes::{Probe, Probes};
use super::shape::{MOST_ROW_BITS, Remainders, Shape};
use crate::Error;
use crate::lattice::{Basis, Descent, Halt, Lattice};
use crate::map::Shared;
use crate::map::ring::{Plain, gcd, residue};
use crate::polynomial::interpolate::factorial_twos;
use crate::prng::seen::{Clue, Remainder};
use crate::watch::Watch;

/// Where a shift may lie over 2^this many boxes away, it is first pulled in exactly.
const FAR_BITS: u64 = 22;

/// How a clue's u becomes entries of a vector.
#[derive(Clone)]
pub(super) enum RowForm<R: Plain> {
    /// u itself.
    Window,
    /// Let u + offset = e + g·n·q, where g divides the outer modulus and n is a unit. The guessed
    /// bits give e, and then (u + offset − e)/n is g·q, which is small.
    Quotient { common: R, minus_one: R::N, inverse: R::N },
    /// q and e, for u + offset = e + inner·q. The lattice may trade 1 of q for `inner` of e.
    Pair,
}

impl<R: Plain> RowForm<R> {
    pub(super) fn len(&self) -> usize {
        if matches!(self, Self::Pair) { 2 } else { 1 }
    }

    /// Gives the entries for a clue's u, and tells whether the guessed bits leave it a chance.
    #[inline(always)]
    pub(super) fn entries(
        &self,
        probe: &Probe<R>,
        u: R::N,
        inner_offset: &R::N,
        mut push: impl FnMut(R::N),
    ) -> bool {
        let outer = &probe.outer;
        match self {
            Self::Window => push(u),
            Self::Quotient { common, minus_one, inverse } => {
                let (e, sum) = (common.add(&u, inner_offset), outer.add(&u, inner_offset));
                push(outer.mul(&outer.mul_add(&e, minus_one, &sum), inverse));
                return e <= probe.last;
            }
            Self::Pair => {
                push(R::of_word(0));
                push(outer.add(&u, inner_offset));
            }
        }
        true
    }
}

#[derive(Clone)]
pub(super) struct ClueRows<R: Plain> {
    pub(super) probes: Probes<R>,
    rows: Vec<RowForm<R>>,
    moduli: Vec<BigUint>,
    sides: Vec<BigUint>,
    /// The vectors that trade within a pair.
    trades: Vec<Vec<BigInt>>,
    /// The base state changes by the sum of these times the changes in the first entries.
    reading: Vec<BigInt>,
    modulus: BigUint,
    stride: R::N,
    differences: usize,
    deep: bool,
    is_far: bool,
}

/// The lattice of some rows, and what each vector of its basis does to the base state.
pub(super) struct Reduced<R: Plain> {
    pub(super) lattice: Lattice,
    /// What adding the vector adds, and what taking it away does.
    changes: Vec<[R::N; 2]>,
}

impl<R: Plain> Reduced<R> {
    /// A base state, once its vector has moved by these multiples of the basis.
    #[inline(always)]
    pub(super) fn moved(
        &self,
        ring: &R,
        mut x: R::N,
        multiples: impl Iterator<Item = i64>,
    ) -> R::N {
        for (multiple, change) in multiples.zip(&self.changes) {
            let times = R::of_word(multiple.unsigned_abs());
            x = ring.mul_add(&times, &change[usize::from(multiple < 0)], &x);
        }
        x
    }
}

/// One thread's room for the vector of a guess.
pub(super) struct Scratch<N> {
    exact: Vec<N>,
    floats: Vec<f64>,
}

/// One clue's part of the vectors.
struct Entries<R: Plain> {
    row: RowForm<R>,
    /// The sides of the box along them.
    sides: Vec<BigUint>,
    /// The clue's u changes by the sum of these times the changes in the entries.
    factors: Vec<BigUint>,
}

impl<R: Plain> Entries<R> {
    fn new(clue: &Clue, remainders: Remainders) -> Self {
        let outer = &clue.outer;
        let one = BigUint::from(1u8);
        let Some(Remainder { offset, modulus }) = &clue.remainder else {
            return Self {
                row: RowForm::Window,
                sides: vec![clue.len.clone()],
                factors: vec![one],
            };
        };
        let last_quotient = (outer + offset - 1u8) / modulus;
        if remainders == Remainders::Pairs {
            let sides = vec![last_quotient + 1u8, clue.len.clone()];
            return Self { row: RowForm::Pair, sides, factors: vec![modulus.clone(), one] };
        }
        let common = gcd(modulus, outer);
        let unit = modulus / &common;
        let inverse = R::exact(&unit.modinv(outer).expect("the plan checked for a unit"));
        let row = RowForm::Quotient {
            common: R::new(&common),
            minus_one: R::exact(&(outer - 1u8)),
            inverse,
        };
        Self { row, sides: vec![last_quotient * common + 1u8], factors: vec![unit] }
    }
}

impl<R: Plain> ClueRows<R> {
    /// The first clue is about the whole base state, and the rest are in the order of their steps.
    pub(super) fn new(map: &Shared, modulus: &BigUint, clues: &[Clue], shape: &Shape) -> Self {
        let entries: Vec<Entries<R>> =
            clues.iter().map(|clue| Entries::new(clue, shape.remainders)).collect();
        let dimensions = entries.iter().map(|own| own.sides.len()).sum();
        let mut moduli = Vec::new();
        let mut sides = Vec::new();
        let mut trades = Vec::new();
        for (Clue { outer, .. }, own) in clues.iter().zip(&entries) {
            if let (RowForm::Pair, [inner, _]) = (&own.row, &own.factors[..]) {
                let mut trade = vec![BigInt::ZERO; dimensions];
                let column = sides.len();
                (trade[column], trade[column + 1]) = (1.into(), -BigInt::from(inner.clone()));
                trades.push(trade);
            }
            for side in &own.sides {
                sides.push(side.clone().clamp(outer >> MOST_ROW_BITS, outer.clone()));
                moduli.push(outer.clone());
            }
        }
        let reading = entries[0].factors.iter().cloned().map(BigInt::from).collect();
        let rows = entries.into_iter().map(|own| own.row).collect();
        // The j-th difference is divisible by 2^(kj)·j!.
        let is_left = |&j: &usize| {
            u64::from(shape.guessed) * j as u64 + u64::from(factorial_twos(j)) + 1 < modulus.bits()
        };
        let probes = Probes::<R>::new(map, modulus, clues);
        Self {
            trades,
            stride: probes.ring.of(&(BigUint::from(1u8) << shape.guessed)),
            differences: if map.degree() <= 1 { 1 } else { (1..).take_while(is_left).count() },
            is_far: moduli
                .iter()
                .zip(&sides)
                .any(|(modulus, side)| modulus.bits() > side.bits() + FAR_BITS),
            modulus: modulus.clone(),
            deep: shape.deep,
            probes,
            rows,
            moduli,
            sides,
            reading,
        }
    }

    pub(super) fn dimensions(&self) -> usize {
        self.sides.len()
    }

    pub(super) fn scratch(&self) -> Scratch<R::N> {
        Scratch { exact: Vec::new(), floats: Vec::new() }
    }

    /// Makes a base state's vector, and tells whether its guessed bits leave it a chance.
    #[inline]
    fn vector(&self, x: &R::N, out: &mut Vec<R::N>) -> Result<bool, Error> {
        out.clear();
        let mut x = x.clone();
        let mut is_possible = true;
        for (probe, form) in self.forms() {
            x = self.probes.hop(probe, &x)?;
            let u = probe.outer_value(&x);
            is_possible &= form.entries(probe, u, &probe.offsets.inner, |entry| out.push(entry));
        }
        Ok(is_possible)
    }

    /// Each clue, in the order of its entries.
    pub(super) fn forms(&self) -> impl Iterator<Item = (&Probe<R>, &RowForm<R>)> {
        self.probes.all.iter().zip(&self.rows)
    }

    /// The lattice of the base states that share their guessed bits with `x`.
    pub(super) fn lattice(&self, x: &R::N, watch: Watch<'_>) -> Result<Reduced<R>, Error> {
        let ring = &self.probes.ring;
        let mut x = x.clone();
        let mut vector = Vec::new();
        let mut samples: Vec<Vec<BigInt>> = Vec::new();
        for _ in 0..=self.differences {
            watch.tick(0, 1)?;
            self.vector(&x, &mut vector)?;
            samples.push(vector.iter().map(|entry| ring.big(entry).into()).collect());
            x = ring.add(&x, &self.stride);
        }
        for j in 1..samples.len() {
            for i in (j..samples.len()).rev() {
                let (before, rest) = samples.split_at_mut(i);
                rest[0].iter_mut().zip(&before[i - 1]).for_each(|(entry, other)| *entry -= other);
            }
        }
        let generators = self.trades.iter().cloned().chain(samples.into_iter().skip(1)).collect();
        let basis = Basis::new(generators, &self.moduli);
        let lattice = Lattice::new(basis, &self.sides, self.deep, watch)?;
        let both_ways = |vector: &[BigInt]| {
            let change = self.change(vector.iter().cloned());
            [&change, &-&change].map(|change| ring.of(&residue(change, &self.modulus)))
        };
        Ok(Reduced { changes: lattice.vectors().map(both_ways).collect(), lattice })
    }

    /// What a move of the vector adds to the base state.
    fn change(&self, moves: impl Iterator<Item = BigInt>) -> BigInt {
        self.reading.iter().zip(moves).map(|(factor, moved)| moved * factor).sum()
    }

    /// Visits every base state that shares its guessed bits with `x` and whose vector is in the
    /// box, among some others.
    #[inline]
    pub(super) fn search(
        &self,
        reduced: &Reduced<R>,
        walk: &mut Descent<'_>,
        x: &R::N,
        Scratch { exact, floats }: &mut Scratch<R::N>,
        visit: &mut impl FnMut(R::N) -> Result<(), Halt>,
    ) -> Result<Result<(), Halt>, Error> {
        let ring = &self.probes.ring;
        if !self.vector(x, exact)? {
            return Ok(Ok(()));
        }
        floats.clear();
        let mut x = x.clone();
        if self.is_far {
            let far: Vec<BigInt> = exact.iter().map(|entry| ring.big(entry).into()).collect();
            let mut near = far.clone();
            reduced.lattice.pull_in(&mut near);
            floats.extend(near.iter().map(|entry| entry.to_f64().unwrap_or(f64::MAX)));
            let change = self.change(near.iter().zip(&far).map(|(near, far)| near - far));
            x = ring.add(&x, &ring.of(&residue(&change, &self.modulus)));
        } else {
            floats.extend(exact.iter().map(R::float));
        }
        Ok(walk.points(floats, &mut |multiples| {
            visit(reduced.moved(ring, x.clone(), multiples.iter().map(|&whole| whole as i64)))
        }))
    }
}
