//! Code run on a block of starts. Each loop is simple enough for the compiler to use vectors, and is
//! inlined into a copy for each kind of processor.

use alloc::vec;
use alloc::vec::Vec;

use fearless_simd::{prelude::*, u8x64};
use num_traits::{
    AsPrimitive, PrimInt, WrappingAdd, WrappingMul, WrappingShl, WrappingShr, WrappingSub,
};

use super::code::{Check, Code, Congruence, Instruction, LaneOp, Slice};
use crate::call::RealOp;
use crate::map::Shared;
use crate::map::ring::{Ring, Small};
use crate::masked::Masked;
use crate::word::Arithmetic;

/// The starts of a block. A few registers of them fit the processor's first cache.
pub(crate) const BLOCK: usize = 1024;
/// Loops take this many lanes at a time. With more, the few starts that are left after some checks
/// would cost as much as all of them.
pub(super) const GROUP: usize = 32;
/// Adding this to a double within ±2^51 pushes its fraction out.
const ROUNDER: f64 = (3u64 << 51) as f64;

pub(super) trait Lane:
    PrimInt
    + Default
    + AsPrimitive<u64>
    + WrappingAdd
    + WrappingSub
    + WrappingMul
    + WrappingShl
    + WrappingShr
{
    /// The low bits of a word.
    fn of(word: u64) -> Self;
}

impl Lane for u32 {
    #[inline(always)]
    fn of(word: u64) -> Self {
        word as u32
    }
}

impl Lane for u64 {
    #[inline(always)]
    fn of(word: u64) -> Self {
        word
    }
}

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
    registers: Vec<LaneFile<L>>,
    /// The starts, if they need two words.
    wide: Vec<u128>,
    /// The lanes in use, and for each the place in the block of its start.
    len: usize,
    places: [u16; BLOCK],
    /// 1 for each lane that has passed so far.
    passed: [u8; BLOCK],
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
        let rest =
            |x: u64| x.wrapping_mul(times).wrapping_sub(rough_high(x, ratio).wrapping_mul(modulus));
        each!(out, x => L::of(below(below(below(rest(x.as_()), 2 * modulus), modulus) + plus, modulus)))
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
fn on_reals<L: Lane>(op: LaneOp, out: &mut [L], a: &[L], b: &[L]) {
    let real = |lane: L| f64::from_bits(lane.as_());
    let lane = |real: f64| L::of(real.to_bits());
    match op {
        LaneOp::Real(RealOp::Add) => each!(out, a, b => lane(real(a) + real(b))),
        LaneOp::Real(RealOp::Subtract) => each!(out, a, b => lane(real(a) - real(b))),
        LaneOp::Real(RealOp::Multiply) => each!(out, a, b => lane(real(a) * real(b))),
        LaneOp::Real(_) => each!(out, a, b => lane(real(a) / real(b))),
        LaneOp::RealLine { times, plus } => each!(out, a => lane(real(a) * times + plus)),
        LaneOp::ToReal => each!(out, a => lane(a.as_() as f64)),
        LaneOp::ToSingle => each!(out, a => lane((real(a) as f32).into())),
        LaneOp::WholeToInteger => {
            each!(out, a => lane(real(a) + ROUNDER).wrapping_sub(&lane(ROUNDER)))
        }
        _ => each!(out, a => {
            let nearest = (real(a) + ROUNDER) - ROUNDER;
            lane(if nearest > real(a) { nearest - 1.0 } else { nearest })
        }),
    }
}

/// Calls `visit` with each of the first `len` lanes that has passed.
#[inline(always)]
fn for_each_passed<S: Simd>(
    simd: S,
    passed: &[u8; BLOCK],
    len: usize,
    mut visit: impl FnMut(usize),
) {
    for (group, flags) in passed.as_chunks().0.iter().enumerate().take(len.div_ceil(2 * GROUP)) {
        let mut lanes = u8x64::load_array_ref(simd, flags).simd_eq(1).to_bitmask();
        while lanes != 0 {
            visit((group * 2 * GROUP + lanes.trailing_zeros() as usize) % BLOCK);
            lanes &= lanes - 1;
        }
    }
}

impl<L: Lane> LaneBlock<L> {
    pub(super) fn new(code: &Code) -> Self {
        let last = code.instructions.iter().map(|instruction| instruction.out).max().unwrap_or(0);
        let registers = vec![LaneFile([L::zero(); BLOCK]); last.max(1) + 1];
        Self {
            registers,
            wide: Vec::new(),
            len: 0,
            places: [0; BLOCK],
            passed: [0; BLOCK],
            survivors: Vec::new(),
        }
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

    /// Runs the code on the first `count` starts, and lists those that survive.
    #[inline(always)]
    pub(super) fn sift<S: Simd>(&mut self, simd: S, map: &WordMap, code: &Code, count: usize) {
        self.survivors.clear();
        self.places = const {
            let mut places = [0; BLOCK];
            let mut lane = 0;
            while lane < BLOCK {
                places[lane] = lane as u16;
                lane += 1;
            }
            places
        };
        self.keep_first(count);
        for &instruction in &code.instructions {
            match instruction.op {
                LaneOp::Keep(check) => self.keep(check, instruction.a),
                LaneOp::SetAside(check) => self.set_aside(check, instruction.a),
                LaneOp::Gather => self.gather(simd, instruction),
                _ => self.work_out(map, instruction),
            }
            if self.len == 0 {
                return;
            }
        }
        for_each_passed(simd, &self.passed, self.len, |lane| {
            self.survivors.push(self.places[lane])
        });
    }

    #[inline(always)]
    fn end(&self) -> usize {
        self.len.next_multiple_of(GROUP)
    }

    #[inline(always)]
    fn keep_first(&mut self, count: usize) {
        self.len = count;
        self.passed[..count].fill(1);
        self.passed[count..count.next_multiple_of(2 * GROUP)].fill(0);
    }

    #[inline(always)]
    fn work_out(&mut self, map: &WordMap, Instruction { op, a, b, out: own }: Instruction) {
        let end = self.end();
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
                for (out, &place) in out.iter_mut().zip(&self.places) {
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
            _ if size_of::<L>() == size_of::<f64>() => on_reals(op, out, a, b),
            _ => unreachable!("code with doubles has wide lanes"),
        }
    }

    /// A number divides v just if v over its odd part, turned right by its twos, is small.
    #[inline(always)]
    fn keep(&mut self, Check { low, span, divisor }: Check, register: usize) {
        let end = self.end();
        let lanes = self.passed[..end].iter_mut().zip(&self.registers[register].0);
        let low = L::of(low);
        if divisor == 1 {
            return lanes.for_each(|(passed, value)| {
                *passed &= u8::from(value.wrapping_sub(&low) <= L::of(span))
            });
        }
        let twos = divisor.trailing_zeros();
        let inverse = L::of((divisor >> twos).odd_inverse(64));
        let most = (L::max_value() - low) / L::of(divisor);
        for (passed, value) in lanes {
            *passed &= u8::from(
                value.wrapping_sub(&low).wrapping_mul(&inverse).rotate_right(twos) <= most,
            );
        }
    }

    #[inline(always)]
    fn set_aside(&mut self, Check { low, span, .. }: Check, register: usize) {
        let values = &self.registers[register].0[..self.end()];
        let fails = |value: &L| value.wrapping_sub(&L::of(low)) > L::of(span);
        if values.iter().fold(false, |any, value| any | fails(value)) {
            for lane in (0..self.len).filter(|&lane| fails(&values[lane])) {
                self.survivors.extend(
                    (core::mem::take(&mut self.passed[lane]) == 1).then_some(self.places[lane]),
                );
            }
        }
    }

    #[inline(always)]
    fn gather<S: Simd>(&mut self, simd: S, Instruction { a, out, .. }: Instruction) {
        let Ok([from, to]) = self.registers.get_disjoint_mut([a, out]) else { return };
        let mut kept = 0;
        for_each_passed(simd, &self.passed, self.len, |lane| {
            to.0[kept % BLOCK] = from.0[lane];
            self.places[kept % BLOCK] = self.places[lane];
            kept += 1;
        });
        self.keep_first(kept);
    }
}
