//! Whether a circuit permutes and is one-stroke, bit by bit.
//!
//! Fix the lowest bit r of the state. For each register and each bit i, two facts pass from gate to
//! gate: whether flipping bit i of the state flips that bit, and the parity of the number of states
//! below 2^i that set it.

use alloc::vec;
use alloc::vec::Vec;

use super::circuit::{Circuit, Gate, Operation};
use crate::text::Bitwise;

/// Up to this bit, parities are found by counting.
const COUNTED_BITS: u32 = 3;

#[derive(Clone, Copy, Default)]
struct Facts {
    flips: bool,
    parity: bool,
}

/// A bit that does not follow the state's own, among the states of one parity.
#[derive(Clone, Copy)]
pub(super) struct StuckBit {
    pub(super) bit: u32,
    pub(super) lowest_bit: u8,
}

#[derive(Clone)]
pub(super) struct Criterion {
    /// The lowest and the highest. A permutation has none.
    pub(super) stuck: Option<[StuckBit; 2]>,
    /// The lowest bit that an even number of the states below it set, so that a cycle splits there.
    pub(super) splits_at: Option<u32>,
}

impl Criterion {
    pub(super) fn of(circuit: &Circuit) -> Self {
        let [even, odd] = [0, 1].map(|lowest_bit| facts_of_result(circuit, lowest_bit));
        let mut stuck = Vec::new();
        let mut splits_at = None;
        for ((even, odd), bit) in even.iter().zip(&odd).zip(0..) {
            let lowest_bits = [even, odd].into_iter().zip(0..).filter(|(facts, _)| !facts.flips);
            stuck.extend(lowest_bits.map(|(_, lowest_bit)| StuckBit { bit, lowest_bit }));
            splits_at = splits_at.or((even.parity == odd.parity).then_some(bit));
        }
        Self {
            stuck: stuck.first().zip(stuck.last()).map(|(&first, &last)| [first, last]),
            splits_at,
        }
    }

    pub(super) fn is_one_stroke(&self) -> bool {
        self.stuck.is_none() && self.splits_at.is_none()
    }
}

fn facts_of_result(circuit: &Circuit, lowest_bit: u64) -> Vec<Facts> {
    let is_odd: Vec<bool> =
        circuit.low_words(lowest_bit).iter().map(|word| word & 1 == 1).collect();
    let mut all = Vec::new();
    let mut facts = Vec::new();
    for bit in 0..circuit.width {
        facts = match bit {
            ..=COUNTED_BITS => counted(circuit, lowest_bit, bit),
            _ => derived(circuit, &is_odd, &facts, bit),
        };
        all.push(facts[circuit.result]);
    }
    all
}

fn counted(circuit: &Circuit, lowest_bit: u64, bit: u32) -> Vec<Facts> {
    let bits =
        |state: u64| circuit.low_words(state).into_iter().map(move |word| word >> bit & 1 == 1);
    let both = bits(lowest_bit).zip(bits(lowest_bit ^ 1 << bit));
    let mut facts: Vec<Facts> =
        both.map(|(own, flipped)| Facts { flips: own != flipped, parity: false }).collect();
    for state in (lowest_bit..1 << bit).step_by(2) {
        facts.iter_mut().zip(bits(state)).for_each(|(facts, is_set)| facts.parity ^= is_set);
    }
    facts
}

/// From the facts of the bit `below`, and whether each register is odd.
fn derived(circuit: &Circuit, is_odd: &[bool], below: &[Facts], bit: u32) -> Vec<Facts> {
    let mut facts = vec![Facts::default(); 1 + circuit.constants.len()];
    facts[0].flips = true;
    let carry = |register: usize| below[register].flips & below[register].parity;
    for &Gate { operation, operands: [a, b] } in &circuit.gates {
        let own = facts.len();
        // A sum or a product is linear in the flips, and in the parities less their carries.
        let linear = |of_a: bool, of_b: bool| Facts {
            flips: facts[a].flips & of_a ^ facts[b].flips & of_b,
            parity: (facts[a].parity ^ carry(a)) & of_a
                ^ (facts[b].parity ^ carry(b)) & of_b
                ^ carry(own),
        };
        let mask_has_bit = || circuit.constant(b).is_some_and(|mask| mask.bit(bit.into()));
        facts.push(match operation {
            Operation::Add => linear(true, true),
            Operation::Multiply => linear(is_odd[b], is_odd[a]),
            Operation::Bitwise(Bitwise::Xor) => Facts {
                flips: facts[a].flips ^ facts[b].flips,
                parity: facts[a].parity ^ facts[b].parity,
            },
            Operation::Bitwise(op) if mask_has_bit() == (op == Bitwise::And) => facts[a],
            Operation::Bitwise(_) => Facts::default(),
        });
    }
    facts
}
