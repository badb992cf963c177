//! Code run on a block of starts. Each loop is simple enough for the compiler to use vectors, and is
//! inlined into a copy for each kind of processor.

use alloc::vec;
use alloc::vec::Vec;

use fearless_simd::prelude::*;

use super::code::{Code, Congruence, Instruction, LaneOp, RealLaneOp, Slice};
use super::lane::{BLOCK, GROUP, Lane};
use super::passing::Passing;
use crate::map::Shared;
use crate::map::ring::{Ring, Small};
use crate::masked::Masked;

/// Adding this to a double within ±2^51 pushes its fraction out.
const ROUNDER: f64 = (3u64 << 51) as f64;

/// The map, on words.
pub(super) enum WordMap {
    /// The terms come constant first.
    Polynomial {
        ring: Small,
        terms: Vec<u64>,
    },
    Masked(Shared),
    /// Its states need two words, so it is never stepped: each `Slice` comes from the start.
    Wide,
}

/// One number for each start. No vector of them straddles two cache lines.
#[derive(Clone)]
#[repr(align(64))]
pub(super) struct LaneFile<L>(pub(super) [L; BLOCK]);

/// One thread's room for a block.
pub(super) struct LaneBlock<L> {
    pub(super) registers: Vec<LaneFile<L>>,
    /// The starts, if they need two words.
    wide: Vec<u128>,
    pub(super) passing: Passing,
    /// The places that no check has ruled out.
    pub(super) survivors: Vec<u16>,
}

/// Sets each lane of `$out` to a value of the lanes of some other registers.
macro_rules! each {
    ($out:ident, $a:ident => $value:expr) => {
        for (out, &$a) in $out.iter_mut().zip($a) {
            *out = $value;
        }
    };
    ($out:ident, $a:ident, $b:ident => $value:expr) => {
        for ((out, &$a), &$b) in $out.iter_mut().zip($a).zip($b) {
            *out = $value;
        }
    };
}

/// A number below twice the modulus, reduced.
#[inline(always)]
fn below<L: Lane>(value: L, modulus: L) -> L {
    value.min(value.wrapping_sub(&modulus))
}

/// As [`below`], for a modulus below 2^63. Few processors have an unsigned minimum of 64 bits.
#[inline(always)]
fn below_by_sign(value: u64, modulus: u64) -> u64 {
    let less = value.wrapping_sub(modulus);
    if less.cast_signed() < 0 { value } else { less }
}

#[inline(always)]
fn narrow_product(a: u64, b: u64) -> u64 {
    u64::from(a as u32) * u64::from(b as u32)
}

/// The high word of a product, or up to 2 less.
#[inline(always)]
fn rough_high(a: u64, b: u64) -> u64 {
    narrow_product(a >> 32, b >> 32)
        + (narrow_product(a >> 32, b) >> 32)
        + (narrow_product(a, b >> 32) >> 32)
}

/// As Shoup does it: the product with times/modulus, rounded down beforehand, is nearly the quotient.
#[inline(always)]
pub(super) fn divide<L: Lane>(map: Congruence, gives_quotient: bool, out: &mut [L], x: &[L]) {
    let Congruence { times, plus, .. } = map;
    let modulus = match map.ring {
        Small::Mask(mask) if times == 1 => {
            return each!(out, x => x.wrapping_add(&L::of(plus)) & L::of(mask));
        }
        Small::Mask(mask) => {
            return each!(out, x => x.wrapping_mul(&L::of(times)).wrapping_add(&L::of(plus)) & L::of(mask));
        }
        Small::Other(modulus) => modulus,
    };
    let ratio = ((u128::from(times) << 64) / u128::from(modulus)) as u64;
    let size = L::of(modulus);
    if map.is_narrow {
        let quotient = |x: L| narrow_product(x.as_(), ratio >> 32) >> 32;
        let rest = |x: L| {
            L::of(narrow_product(x.as_(), times).wrapping_sub(narrow_product(quotient(x), modulus)))
        };
        match gives_quotient {
            true => each!(out, x => L::of(quotient(x) + u64::from(rest(x) >= size))),
            false => each!(out, x => below(below(rest(x), size).wrapping_add(&L::of(plus)), size)),
        }
    } else if map.is_multiply_with_carry() && !gives_quotient {
        each!(out, x => L::of(below(narrow_product(x.as_(), times) + (x.as_() >> 32), modulus)))
    } else if modulus >> 62 == 0 && !gives_quotient {
        let rest = |x: u64, product: u64| {
            let rough = product.wrapping_sub(rough_high(x, ratio).wrapping_mul(modulus));
            below_by_sign(below_by_sign(rough, 2 * modulus), modulus)
        };
        match (times, plus) {
            (1, 0) => each!(out, x => L::of(rest(x.as_(), x.as_()))),
            _ => {
                each!(out, x => L::of(below_by_sign(rest(x.as_(), x.as_().wrapping_mul(times)) + plus, modulus)))
            }
        }
    } else {
        divide_one_by_one(map, modulus, ratio, gives_quotient, out, x);
    }
}

#[inline(never)]
fn divide_one_by_one<L: Lane>(
    map: Congruence,
    modulus: u64,
    ratio: u64,
    gives_quotient: bool,
    out: &mut [L],
    x: &[L],
) {
    let wide = |a: u64, b: u64| u128::from(a) * u128::from(b);
    for (out, x) in out.iter_mut().zip(x) {
        let quotient = (wide(x.as_(), ratio) >> 64) as u64;
        let rest = wide(x.as_(), map.times) - wide(quotient, modulus);
        let is_short = rest >= modulus.into();
        let residue =
            (rest as u64).wrapping_sub(core::hint::select_unpredictable(is_short, modulus, 0));
        *out = L::of(if gives_quotient {
            quotient + u64::from(is_short)
        } else {
            add_residues(residue, map.plus, modulus)
        });
    }
}

#[inline(always)]
fn add_residues<L: Lane>(a: L, b: L, modulus: L) -> L {
    let room = modulus.wrapping_sub(&b);
    core::hint::select_unpredictable(a >= room, a.wrapping_sub(&room), a.wrapping_add(&b))
}

#[inline(always)]
fn step<L: Lane>(map: &WordMap, out: &mut [L], x: &[L]) {
    let &WordMap::Polynomial { ring: Small::Mask(mask), ref terms } = map else {
        return step_one_by_one(map, out, x);
    };
    out.fill(L::zero());
    for &term in terms.iter().rev() {
        for (sum, x) in out.iter_mut().zip(x) {
            *sum = sum.wrapping_mul(x).wrapping_add(&L::of(term)) & L::of(mask);
        }
    }
}

#[inline(never)]
fn step_one_by_one<L: Lane>(map: &WordMap, out: &mut [L], x: &[L]) {
    let mut words: Vec<u64> = x.iter().map(|x| x.as_()).collect();
    match map {
        WordMap::Polynomial { ring, terms } => {
            words.iter_mut().for_each(|word| *word = ring.horner(terms, word))
        }
        WordMap::Masked(map) => Masked::of(&**map).expect("it has masks").step_words(&mut words),
        WordMap::Wide => unreachable!("a map of degree 1 takes no single steps"),
    }
    out.iter_mut().zip(words).for_each(|(out, word)| *out = L::of(word));
}

/// The operations on doubles, which need lanes of 64 bits.
#[inline(always)]
fn on_reals<L: Lane>(op: RealLaneOp, out: &mut [L], a: &[L], b: &[L]) {
    let real = |lane: L| f64::from_bits(lane.as_());
    let lane = |real: f64| L::of(real.to_bits());
    match op {
        RealLaneOp::Add => each!(out, a, b => lane(real(a) + real(b))),
        RealLaneOp::Subtract => each!(out, a, b => lane(real(a) - real(b))),
        RealLaneOp::Multiply => each!(out, a, b => lane(real(a) * real(b))),
        RealLaneOp::Divide => each!(out, a, b => lane(real(a) / real(b))),
        RealLaneOp::Line { times, plus } => each!(out, a => lane(real(a) * times + plus)),
        RealLaneOp::FromInteger => each!(out, a => lane(a.as_() as f64)),
        RealLaneOp::ToSingle => each!(out, a => lane((real(a) as f32).into())),
        RealLaneOp::WholeToInteger => {
            each!(out, a => lane(real(a) + ROUNDER).wrapping_sub(&lane(ROUNDER)))
        }
        RealLaneOp::Floor => each!(out, a => {
            let nearest = (real(a) + ROUNDER) - ROUNDER;
            lane(if nearest > real(a) { nearest - 1.0 } else { nearest })
        }),
    }
}

impl<L: Lane> LaneBlock<L> {
    pub(super) fn new(code: &Code) -> Self {
        let last = code.instructions.iter().map(|instruction| instruction.out).max().unwrap_or(0);
        let registers = vec![LaneFile([L::zero(); BLOCK]); last.max(1) + 1];
        Self { registers, wide: Vec::new(), passing: Passing::new(), survivors: Vec::new() }
    }

    /// Where the block's starts go.
    pub(super) fn starts(&mut self) -> &mut [L; BLOCK] {
        &mut self.registers[0].0
    }

    /// Makes the starts `first`, `first + stride`, … in a ring, each group from the one before it.
    #[inline(always)]
    pub(super) fn fill_progression(&mut self, ring: Small, first: u64, strides: &[u64; GROUP + 1]) {
        let modulus = L::of(match ring {
            Small::Mask(mask) => mask.wrapping_add(1),
            Small::Other(modulus) => modulus,
        });
        let mut group: [L; GROUP] =
            core::array::from_fn(|lane| add_residues(L::of(strides[lane]), L::of(first), modulus));
        for out in self.starts().as_chunks_mut::<GROUP>().0 {
            *out = group;
            for lane in &mut group {
                *lane = add_residues(*lane, L::of(strides[GROUP]), modulus);
            }
        }
    }

    /// Makes the starts some states, taken on by the `lead`.
    #[inline(always)]
    pub(super) fn fill_listed(&mut self, states: &[u64], lead: Congruence) {
        let [starts, spare, ..] = &mut self.registers[..] else { return };
        let mask = if let Small::Mask(mask) = lead.ring { mask } else { u64::MAX };
        let listed = &mut spare.0;
        each!(listed, states => L::of(states & mask));
        divide(lead, false, &mut starts.0, listed);
    }

    /// Where the block's starts go, if they need two words.
    pub(super) fn wide_starts(&mut self) -> &mut [u128] {
        self.wide.resize(BLOCK, 0);
        &mut self.wide
    }

    /// Starts a block of `count` lanes, which all pass.
    #[inline(always)]
    pub(super) fn restart(&mut self, count: usize) {
        self.survivors.clear();
        self.passing.restart(count);
    }

    /// Runs the rest of the code, and lists the starts that survive.
    #[inline(always)]
    pub(super) fn keep_fitting<S: Simd>(
        &mut self,
        simd: S,
        map: &WordMap,
        instructions: &[Instruction],
    ) {
        for &instruction in instructions {
            let Instruction { op, a, out, .. } = instruction;
            match op {
                LaneOp::Keep(check) => self.passing.keep(simd, check, &self.registers[a].0),
                LaneOp::SetAside(span) => {
                    self.passing.set_aside(span, &self.registers[a].0, &mut self.survivors)
                }
                LaneOp::Gather => {
                    let [from, to] = self
                        .registers
                        .get_disjoint_mut([a, out])
                        .expect("a result has its own register");
                    self.passing.gather(&from.0, &mut to.0);
                }
                _ => self.work_out(map, instruction),
            }
            if self.passing.is_empty() {
                return;
            }
        }
        self.survivors.extend(self.passing.passed());
    }

    #[inline(always)]
    fn work_out(&mut self, map: &WordMap, Instruction { op, a, b, out: own }: Instruction) {
        let places = self.passing.places();
        let end = places.len();
        let (earlier, rest) = self.registers.split_at_mut(own);
        let Some((out, later)) = rest.split_first_mut() else { return };
        let out = &mut out.0[..end];
        let read = |register: usize| match register < own {
            true => &earlier[register].0[..end],
            false => {
                later.get(register.wrapping_sub(own + 1)).map_or(&[][..], |lanes| &lanes.0[..end])
            }
        };
        let (a, b) = (read(a), read(b));
        match op {
            LaneOp::Start => {}
            LaneOp::Fill(constant) => out.fill(L::of(constant)),
            LaneOp::Field { shift, mask } => each!(out, a => a.wrapping_shr(shift) & L::of(mask)),
            LaneOp::XorShifted(shift) => each!(out, a, b => a ^ b.wrapping_shr(shift)),
            LaneOp::Residue(map) | LaneOp::Quotient(map) => {
                divide(map, matches!(op, LaneOp::Quotient(_)), out, a)
            }
            LaneOp::Slice(Slice { times, plus, lowest, .. }) => {
                let [times, plus] = [times, plus].map(|term| term << (u64::BITS - lowest));
                for (out, &place) in out.iter_mut().zip(places) {
                    let lifted =
                        self.wide[usize::from(place)].wrapping_mul(times).wrapping_add(plus);
                    *out = L::of((lifted >> u64::BITS) as u64);
                }
            }
            LaneOp::Step => step(map, out, a),
            LaneOp::Add => each!(out, a, b => a.wrapping_add(&b)),
            LaneOp::Multiply => each!(out, a, b => a.wrapping_mul(&b)),
            LaneOp::And => each!(out, a, b => a & b),
            LaneOp::Or => each!(out, a, b => a | b),
            LaneOp::ShiftLeft => each!(out, a, b => a.wrapping_shl(b.as_() as u32)),
            LaneOp::ShiftRight => each!(out, a, b => a.wrapping_shr(b.as_() as u32)),
            LaneOp::Less => each!(out, a, b => L::of((a < b).into())),
            LaneOp::Real(op) if size_of::<L>() == size_of::<f64>() => on_reals(op, out, a, b),
            LaneOp::Real(_) => unreachable!("code with doubles has wide lanes"),
            LaneOp::Keep(_) | LaneOp::SetAside(_) | LaneOp::Gather => {
                unreachable!("these choose among the lanes, and have no value")
            }
        }
    }
}
