//! A call as operations on unsigned lanes.
//!
//! A lane holds its number mod 2^32 or 2^64. That is enough for sums, products and bitwise
//! operations. The others need their operands whole, so those must be 0 or more, and fit the lane.

use alloc::vec::Vec;

use num_bigint::BigInt;

use crate::call::{Call, Id, IntegerOp, Op, Test};
use crate::map::ring::low_word;
use crate::presets::model::Kept;

/// A place for one number of each start. Register 0 has the state.
pub(super) type Register = usize;

#[derive(Clone, Copy)]
pub(super) enum Operand {
    Register(Register),
    Constant(u64),
}

#[derive(Clone, Copy)]
pub(super) enum LaneOp {
    Add,
    Multiply,
    And,
    Or,
    Xor,
    ShiftLeft,
    ShiftRight,
    Less,
    Equal,
}

/// Each writes the next register.
#[derive(Clone, Copy)]
pub(super) enum Instruction {
    Fill(u64),
    /// One step of the map. A start that would draw again is left to the replay.
    Step {
        from: Register,
        kept: Option<Kept>,
    },
    Apply(LaneOp, Register, Operand),
    /// The quotient or the remainder. A narrow dividend is below 2^32.
    Divide {
        dividend: Register,
        divisor: u64,
        is_narrow: bool,
        gives_remainder: bool,
    },
}

pub(super) struct Code {
    pub(super) instructions: Vec<Instruction>,
    pub(super) result: Operand,
    /// The state after the call.
    pub(super) state: Register,
    /// The bits that a lane must have.
    pub(super) lane_bits: u64,
}

/// The low 64 bits of a number of either sign.
pub(super) fn wrapped(value: &BigInt) -> u64 {
    let low = low_word(value.magnitude());
    if *value < BigInt::ZERO { low.wrapping_neg() } else { low }
}

impl Instruction {
    fn reads(self, register: Register) -> bool {
        match self {
            Self::Fill(_) => false,
            Self::Apply(_, a, Operand::Register(b)) => register == a || register == b,
            Self::Step { from: a, .. }
            | Self::Apply(_, a, _)
            | Self::Divide { dividend: a, .. } => register == a,
        }
    }
}

impl Code {
    /// A slot for each register. Those that are no longer needed give theirs up, so that all fit the
    /// processor's first cache. The start's, the state's and the `checked` one are kept.
    pub(super) fn slots(&self, checked: Option<Register>) -> Vec<usize> {
        let (mut slots, mut holders) = (Vec::from([0]), Vec::from([0]));
        for done in 0..self.instructions.len() {
            let is_needed = |register: Register| {
                [Some(0), Some(self.state), checked].contains(&Some(register))
                    || self.instructions[done..]
                        .iter()
                        .any(|instruction| instruction.reads(register))
            };
            let slot =
                holders.iter().position(|&holder| !is_needed(holder)).unwrap_or(holders.len());
            holders.resize(holders.len().max(slot + 1), 0);
            holders[slot] = done + 1;
            slots.push(slot);
        }
        slots
    }

    /// No operation yet.
    pub(super) fn empty() -> Self {
        Self { instructions: Vec::new(), result: Operand::Constant(0), state: 0, lane_bits: 0 }
    }

    /// `None` if the call has floats, or needs a negative or a wide number whole.
    pub(super) fn of(call: &Call) -> Option<Self> {
        let (mut code, mut values) = (Self::empty(), Vec::new());
        for node in &call.nodes {
            let value = match node.op {
                Op::Integer { ref value, .. } => Operand::Constant(wrapped(value)),
                Op::State { .. } => Operand::Register(code.state),
                Op::Draw { kept, guard: None, .. } => Operand::Register(code.step(kept)),
                Op::Hinted { value, .. } => values[value],
                ref op => Operand::Register(code.operation(call, op, &values)?),
            };
            values.push(value);
        }
        Some(Self { result: values[call.result], ..code }).filter(|code| code.lane_bits <= 64)
    }

    pub(super) fn push(&mut self, instruction: Instruction) -> Register {
        self.instructions.push(instruction);
        self.instructions.len()
    }

    pub(super) fn step(&mut self, kept: Option<Kept>) -> Register {
        self.state = self.push(Instruction::Step { from: self.state, kept });
        self.state
    }

    pub(super) fn register(&mut self, operand: Operand) -> Register {
        match operand {
            Operand::Register(register) => register,
            Operand::Constant(constant) => self.push(Instruction::Fill(constant)),
        }
    }

    pub(super) fn apply(&mut self, op: LaneOp, a: Operand, b: Operand) -> Register {
        let a = self.register(a);
        self.push(Instruction::Apply(op, a, b))
    }

    /// Notes that a node is needed whole, if it can be had.
    fn need_whole(&mut self, call: &Call, id: Id) -> Option<()> {
        let bounds = Some(&call.nodes[id]).filter(|node| !node.is_real())?.integers();
        self.lane_bits = self.lane_bits.max(bounds.bits());
        bounds.is_natural().then_some(())
    }

    fn operation(&mut self, call: &Call, op: &Op, values: &[Operand]) -> Option<Register> {
        match *op {
            Op::Integers(op @ (IntegerOp::FloorDivide | IntegerOp::Modulo), a, b) => {
                let Operand::Constant(divisor) = values[b] else { return None };
                self.need_whole(call, a).and(self.need_whole(call, b))?;
                let is_narrow = [a, b].iter().all(|&id| call.nodes[id].integers().bits() <= 32);
                let dividend = self.register(values[a]);
                Some(self.push(Instruction::Divide {
                    dividend,
                    divisor,
                    is_narrow,
                    gives_remainder: op == IntegerOp::Modulo,
                }))
            }
            Op::Integers(op, a, b) => {
                let op = self.lane_op(call, op, a, b)?;
                Some(self.apply(op, values[a], values[b]))
            }
            Op::Compare(test, a, b) => {
                self.need_whole(call, a).and(self.need_whole(call, b))?;
                Some(self.apply(
                    if test == Test::Less { LaneOp::Less } else { LaneOp::Equal },
                    values[a],
                    values[b],
                ))
            }
            // otherwise XOR condition·(then XOR otherwise).
            Op::Choose { condition, then, otherwise } if !call.nodes[then].is_real() => {
                let change = self.apply(LaneOp::Xor, values[then], values[otherwise]);
                let chosen =
                    self.apply(LaneOp::Multiply, Operand::Register(change), values[condition]);
                Some(self.apply(LaneOp::Xor, Operand::Register(chosen), values[otherwise]))
            }
            _ => None,
        }
    }

    fn lane_op(&mut self, call: &Call, op: IntegerOp, a: Id, b: Id) -> Option<LaneOp> {
        if matches!(op, IntegerOp::ShiftLeft | IntegerOp::ShiftRight) {
            self.lane_bits =
                self.lane_bits.max(u64::try_from(&call.nodes[b].integers().high).ok()? + 1);
        }
        Some(match op {
            IntegerOp::Add => LaneOp::Add,
            IntegerOp::Multiply => LaneOp::Multiply,
            IntegerOp::And => LaneOp::And,
            IntegerOp::Or => LaneOp::Or,
            IntegerOp::Xor => LaneOp::Xor,
            IntegerOp::ShiftLeft => LaneOp::ShiftLeft,
            IntegerOp::ShiftRight => self.need_whole(call, a).map(|()| LaneOp::ShiftRight)?,
            _ => return None,
        })
    }
}
