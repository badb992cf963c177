//! Rounds run on a block of starts. Each loop is simple enough for the compiler to use vectors, and
//! is inlined into a copy for each kind of processor.

use alloc::vec;
use alloc::vec::Vec;
use core::ops::{BitAnd, BitOr, BitXor};

use num_traits::{WrappingAdd, WrappingMul, WrappingShl, WrappingShr, WrappingSub};

use super::code::{Instruction, LaneOp, Operand};
use super::rounds::{Check, Round};
use crate::map::ring::{Ring, Small};
use crate::presets::model::Kept;

/// The starts of a block. A few registers of them fit the processor's first cache.
pub(super) const BLOCK: usize = 1024;
/// Loops take this many lanes at a time. With more, the few starts of the last rounds would cost as
/// much as all those of the first.
const GROUP: usize = 32;

const FIRST_PLACES: [u16; BLOCK] = {
    let (mut places, mut lane) = ([0; BLOCK], 0);
    while lane < BLOCK {
        places[lane] = lane as u16;
        lane += 1;
    }
    places
};

pub(super) trait Lane:
    Copy
    + Default
    + Ord
    + From<bool>
    + Into<u64>
    + WrappingAdd
    + WrappingSub
    + WrappingMul
    + WrappingShl
    + WrappingShr
    + BitAnd<Output = Self>
    + BitOr<Output = Self>
    + BitXor<Output = Self>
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
pub(super) struct WordMap {
    pub(super) ring: Small,
    /// Constant first.
    pub(super) terms: Vec<u64>,
}

/// One number for each start. No vector of them straddles two cache lines.
#[derive(Clone)]
#[repr(align(64))]
struct Lanes<L>([L; BLOCK]);

/// One thread's room for a block.
pub(super) struct Block<L> {
    /// By their slots.
    registers: Vec<Lanes<L>>,
    /// The lanes in use, and for each the place in the block of its start.
    len: usize,
    places: [u16; BLOCK],
    /// 1 for each lane that has passed so far.
    passed: [u8; BLOCK],
    /// The places that no round has ruled out.
    pub(super) survivors: Vec<u16>,
}

#[inline(always)]
fn map_lanes<L: Lane>(out: &mut [L], a: &[L], function: impl Fn(L) -> L) {
    for (out, &a) in out.iter_mut().zip(a) {
        *out = function(a);
    }
}

/// The right operand of a loop: a register's lanes, or one constant.
#[derive(Clone, Copy)]
enum Right<'a, L> {
    Lanes(&'a [L]),
    Constant(L),
}

#[inline(always)]
fn zip_lanes<L: Lane>(out: &mut [L], a: &[L], b: Right<'_, L>, function: impl Fn(L, L) -> L) {
    match b {
        Right::Constant(b) => map_lanes(
            out,
            a,
            #[inline(always)]
            |a| function(a, b),
        ),
        Right::Lanes(b) => {
            for ((out, &a), &b) in out.iter_mut().zip(a).zip(b) {
                *out = function(a, b);
            }
        }
    }
}

#[inline(always)]
fn apply<L: Lane>(op: LaneOp, out: &mut [L], a: &[L], b: Right<'_, L>) {
    match op {
        LaneOp::Add => zip_lanes(out, a, b, |a, b| a.wrapping_add(&b)),
        LaneOp::Multiply => zip_lanes(out, a, b, |a, b| a.wrapping_mul(&b)),
        LaneOp::And => zip_lanes(out, a, b, |a, b| a & b),
        LaneOp::Or => zip_lanes(out, a, b, |a, b| a | b),
        LaneOp::Xor => zip_lanes(out, a, b, |a, b| a ^ b),
        LaneOp::ShiftLeft => zip_lanes(out, a, b, |a, b| a.wrapping_shl(b.into() as u32)),
        LaneOp::ShiftRight => zip_lanes(out, a, b, |a, b| a.wrapping_shr(b.into() as u32)),
        LaneOp::Less => zip_lanes(out, a, b, |a, b| (a < b).into()),
        LaneOp::Equal => zip_lanes(out, a, b, |a, b| (a == b).into()),
    }
}

/// A product by the reciprocal, rounded down, gives the quotient or one less.
#[inline(always)]
fn divide<L: Lane>(out: &mut [L], a: &[L], divisor: u64, is_narrow: bool, gives_remainder: bool) {
    let corrected = |a: L, estimate: L| {
        let rest = a.wrapping_sub(&estimate.wrapping_mul(&L::of(divisor)));
        let is_short = rest >= L::of(divisor);
        match gives_remainder {
            true => rest.min(rest.wrapping_sub(&L::of(divisor))),
            false => estimate.wrapping_add(&is_short.into()),
        }
    };
    if is_narrow {
        let reciprocal = u64::from(u32::MAX / divisor as u32);
        map_lanes(
            out,
            a,
            #[inline(always)]
            |a| corrected(a, L::of((u64::from(a.into() as u32) * reciprocal) >> 32)),
        );
    } else {
        let reciprocal = u128::from(u64::MAX / divisor);
        map_lanes(out, a, |a| {
            corrected(a, L::of(((u128::from(a.into()) * reciprocal) >> 64) as u64))
        });
    }
}

#[inline(always)]
fn step<L: Lane>(map: &WordMap, out: &mut [L], x: &[L]) {
    match (map.ring, &map.terms[..]) {
        (Small::Mask(mask), &[constant, multiplier]) => {
            let [mask, constant, multiplier] = [mask, constant, multiplier].map(L::of);
            map_lanes(
                out,
                x,
                #[inline(always)]
                |x| x.wrapping_mul(&multiplier).wrapping_add(&constant) & mask,
            );
        }
        (Small::Mask(mask), terms) => {
            out.fill(L::default());
            for &term in terms.iter().rev() {
                for (sum, x) in out.iter_mut().zip(x) {
                    *sum = sum.wrapping_mul(x).wrapping_add(&L::of(term)) & L::of(mask);
                }
            }
        }
        (ring, terms) => step_by_division(ring, terms, out, x),
    }
}

#[inline(never)]
fn step_by_division<L: Lane>(ring: Small, terms: &[u64], out: &mut [L], x: &[L]) {
    out.iter_mut().zip(x).for_each(|(out, &x)| *out = L::of(ring.horner(terms, &x.into())));
}

/// The low bit of each of some bytes, which are 0 or 1.
#[inline(always)]
fn packed(flags: &[u8; GROUP]) -> u64 {
    // The product puts the bit of byte i at bit 56 + i, and nothing else in the top byte.
    let eight =
        |bytes: &[u8; 8]| u64::from_le_bytes(*bytes).wrapping_mul(0x0102_0408_1020_4080) >> 56;
    flags
        .as_chunks()
        .0
        .iter()
        .enumerate()
        .fold(0, |all, (index, bytes)| all | eight(bytes) << (8 * index))
}

impl<L: Lane> Block<L> {
    pub(super) fn new(rounds: &[Round]) -> Self {
        let last_slot = rounds.iter().flat_map(|round| &round.slots).max().unwrap_or(&0);
        let registers = vec![Lanes([L::default(); BLOCK]); last_slot + 1];
        Self { registers, len: 0, places: [0; BLOCK], passed: [0; BLOCK], survivors: Vec::new() }
    }

    /// Where the block's starts go.
    pub(super) fn starts(&mut self) -> &mut [L; BLOCK] {
        &mut self.registers[0].0
    }

    /// Runs the rounds on the first `count` starts, and lists those that survive.
    #[inline(always)]
    pub(super) fn sift(&mut self, map: &WordMap, rounds: &[Round], count: usize) {
        self.survivors.clear();
        self.places = FIRST_PLACES;
        self.keep_first(count);
        for (index, round) in rounds.iter().enumerate() {
            for (before, &instruction) in round.code.instructions.iter().enumerate() {
                self.execute(map, instruction, &round.slots, round.slots[before + 1]);
            }
            if let Some(check) = round.check {
                self.check(Check { register: round.slots[check.register], ..check });
            }
            let state = round.slots[round.code.state];
            if round.gathers || index + 1 == rounds.len() {
                self.gather(state);
            } else if let Ok([start, state]) = self.registers.get_disjoint_mut([0, state]) {
                start.0[..self.len].copy_from_slice(&state.0[..self.len]);
            }
            if self.len == 0 {
                return;
            }
        }
        for lane in 0..self.len {
            self.survivors.push(self.places[lane]);
        }
    }

    #[inline(always)]
    fn groups(&self) -> usize {
        self.len.div_ceil(GROUP)
    }

    #[inline(always)]
    fn keep_first(&mut self, count: usize) {
        self.len = count;
        let end = count.next_multiple_of(GROUP);
        self.passed[..count].fill(1);
        self.passed[count..end].fill(0);
    }

    #[inline(always)]
    fn execute(
        &mut self,
        map: &WordMap,
        instruction: Instruction,
        slots: &[usize],
        register: usize,
    ) {
        let end = self.groups() * GROUP;
        let (earlier, rest) = self.registers.split_at_mut(register);
        let Some((out, later)) = rest.split_first_mut() else { return };
        let out = &mut out.0[..end];
        let read = |operand: usize| {
            let lanes = earlier
                .get(slots[operand])
                .unwrap_or_else(|| &later[slots[operand] - register - 1]);
            &lanes.0[..end]
        };
        match instruction {
            Instruction::Fill(constant) => out.fill(L::of(constant)),
            Instruction::Apply(op, a, b) => {
                let b = match b {
                    Operand::Register(b) => Right::Lanes(read(b)),
                    Operand::Constant(b) => Right::Constant(L::of(b)),
                };
                apply(op, out, read(a), b);
            }
            Instruction::Divide { dividend, divisor, is_narrow, gives_remainder } => {
                divide(out, read(dividend), divisor, is_narrow, gives_remainder);
            }
            Instruction::Step { from, kept } => {
                step(map, out, read(from));
                let is_redrawn = |any: bool, &state: &L| {
                    any | kept.is_some_and(|kept| !kept.contains(state.into()))
                };
                if let Some(kept) = kept.filter(|_| out.iter().fold(false, is_redrawn)) {
                    self.set_redraws_aside(register, kept);
                }
            }
        }
    }

    /// A start that draws again is out of step with the other lanes, so it survives untested.
    #[cold]
    fn set_redraws_aside(&mut self, register: usize, kept: Kept) {
        for lane in 0..self.len {
            if self.passed[lane] == 1 && !kept.contains(self.registers[register].0[lane].into()) {
                self.survivors.push(self.places[lane]);
                self.passed[lane] = 0;
            }
        }
    }

    #[inline(always)]
    fn check(&mut self, Check { register, low, span }: Check) {
        let (low, span, end) = (L::of(low), L::of(span), self.groups() * GROUP);
        for (passed, result) in self.passed[..end].iter_mut().zip(&self.registers[register].0) {
            *passed &= u8::from(result.wrapping_sub(&low) <= span);
        }
    }

    /// Moves the states of the lanes that have passed to the front of register 0.
    #[inline(always)]
    fn gather(&mut self, state: usize) {
        let mut kept = 0;
        let (groups, registers) = (self.groups(), &mut self.registers[..=state]);
        for group in 0..groups {
            let mut lanes = packed(&self.passed.as_chunks().0[group]);
            while lanes != 0 {
                let lane = (group * GROUP + lanes.trailing_zeros() as usize) % BLOCK;
                registers[0].0[kept % BLOCK] = registers[state].0[lane];
                self.places[kept % BLOCK] = self.places[lane];
                (kept, lanes) = (kept + 1, lanes & (lanes - 1));
            }
        }
        self.keep_first(kept);
    }
}
