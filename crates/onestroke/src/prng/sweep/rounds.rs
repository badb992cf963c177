//! The first events of a script as rounds on lanes, each of which rules some starts out.

use alloc::vec::Vec;

use num_bigint::{BigInt, BigUint};

use super::code::{Code, Register, wrapped};
use crate::call::{Builder, Built, Call, Gives, Id, IntegerOp, Interval, Op, Test};
use crate::map::Map;
use crate::modular::affine::Affine;
use crate::prng::clue::{Clue, clues_of};
use crate::prng::script::{Event, Wanted};

/// Once the rounds leave one start in 2^this, the replay takes over.
const ENOUGH_BITS: f64 = 20.0;
const MOST_ROUNDS: usize = 96;
/// A nonlinear map crosses a gap of up to this many steps on lanes.
const MOST_PLAIN_STEPS: u8 = 64;
/// The starts that are left are moved together only once they are fewer than one in 2^this. Until
/// then it is cheaper to go on with all of them.
const GATHERED_BITS: f64 = 2.5;

pub(super) struct Round {
    pub(super) code: Code,
    pub(super) check: Option<Check>,
    /// Where each register is kept.
    pub(super) slots: Vec<usize>,
    /// The share of the starts that it is given.
    pub(super) share: f64,
    /// Whether the starts that are left are then moved together.
    pub(super) gathers: bool,
}

/// A start passes if its register less `low` is at most `span`, as a lane wraps.
#[derive(Clone, Copy)]
pub(super) struct Check {
    pub(super) register: Register,
    pub(super) low: u64,
    pub(super) span: u64,
}

#[derive(Default)]
pub(super) struct Rounds {
    pub(super) rounds: Vec<Round>,
    /// The bits that they show in all.
    pub(super) bits: f64,
    /// The events that they cover.
    pub(super) events: usize,
}

impl Rounds {
    /// `map` has a state that fits a word, and may be `whole` on fewer bits.
    pub(super) fn new(whole: &dyn Map, map: &dyn Map, events: &[Event]) -> Self {
        let (mut all, mut gathered_bits) = (Self::default(), 0.0);
        for event in events.iter().take(MOST_ROUNDS) {
            let next = match event {
                Event::Skip(steps) => gap(map, steps).map(|code| (code, None, 0.0)),
                Event::Call(call, wanted) => tested(whole, map, call, wanted),
            };
            let Some((mut code, results, bits)) = next.filter(|_| all.bits < ENOUGH_BITS) else {
                break;
            };
            let check = results.map(|results| Check::new(&mut code, &results));
            let share = libm::exp2(-gathered_bits);
            (all.bits, all.events) = (all.bits + bits, all.events + 1);
            let gathers = all.bits - gathered_bits >= GATHERED_BITS;
            gathered_bits = if gathers { all.bits } else { gathered_bits };
            let slots = code.slots(check.map(|check| check.register));
            all.rounds.push(Round { code, check, slots, share, gathers });
        }
        all
    }
}

impl Check {
    fn new(code: &mut Code, results: &Interval<BigInt>) -> Self {
        let span = u64::try_from(results.count() - 1u8).unwrap_or(u64::MAX);
        code.lane_bits = code.lane_bits.max((u64::BITS - span.leading_zeros()).into());
        Self { register: code.register(code.result), low: wrapped(&results.low), span }
    }
}

fn gap(map: &dyn Map, steps: &BigUint) -> Option<Code> {
    let modulus = map.modulus().value();
    let Some(affine) = Affine::new(&map.terms(), &modulus).filter(|_| steps.bits() > 1) else {
        let mut code = Code::empty();
        for _ in 0..u8::try_from(steps).ok().filter(|&steps| steps <= MOST_PLAIN_STEPS)? {
            code.step(None);
        }
        return Some(code);
    };
    let (jump, mut builder) = (affine.power(steps), Builder::new(modulus.clone().into()));
    let state = builder.state();
    let after = congruence(&mut builder, state, &jump.a, &jump.c, &modulus).ok()?;
    let mut code = Code::of(&builder.finish("", after, Gives::Integer))?;
    code.state = code.register(code.result);
    Some(code)
}

/// (multiplier·x + offset) mod `modulus`.
fn congruence(
    builder: &mut Builder,
    x: Id,
    multiplier: &BigUint,
    offset: &BigUint,
    modulus: &BigUint,
) -> Built {
    let product = builder.with(IntegerOp::Multiply, x, multiplier.clone())?;
    let sum = builder.with(IntegerOp::Add, product, offset.clone())?;
    builder.with(IntegerOp::Modulo, sum, modulus.clone())
}

/// A call's code, the results that pass, and the bits that this shows. Where the call itself does
/// not suit lanes, its clues stand for it.
fn tested(
    whole: &dyn Map,
    map: &dyn Map,
    call: &Call,
    wanted: &Wanted,
) -> Option<(Code, Option<Interval<BigInt>>, f64)> {
    if call.may_skip_draws || !call.accepted.is_empty() {
        return None;
    }
    if let Some((code, results)) = Code::of(call).zip(wanted.as_integers()) {
        return Some((code, Some(results), wanted.bits_shown(call)));
    }
    let modulus = map.modulus().value();
    let clues = match &mut clues_of(call, wanted, &whole.modulus().value())[..] {
        [only] => {
            core::mem::take(only).into_iter().filter_map(|clue| clue.modulo(&modulus)).collect()
        }
        _ => Vec::new(),
    };
    let code_of = |clues: &[Clue]| Code::of(&all_hold(call, clues, &modulus).ok()?);
    match code_of(&clues) {
        Some(code) => {
            Some((code, Some(Interval::new(1, 1)), clues.iter().map(|clue| clue.bits).sum()))
        }
        None => Some((code_of(&[])?, None, 0.0)),
    }
}

/// A call that draws as another does, and gives 1 if all the clues hold.
fn all_hold(call: &Call, clues: &[Clue], modulus: &BigUint) -> Result<Call, &'static str> {
    let mut builder = Builder::new(modulus.clone().into());
    let mut states = alloc::vec![builder.state()];
    for node in &call.nodes {
        if let Op::Draw { kept, .. } = node.op {
            states.push(builder.draw(kept, None)?);
        }
    }
    let mut all = builder.integer(1);
    for clue in clues {
        let mut tested = congruence(
            &mut builder,
            states[usize::from(clue.draw)],
            &clue.multiplier,
            &clue.offset,
            &clue.outer,
        )?;
        if let Some(inner) = &clue.remainder {
            tested = congruence(&mut builder, tested, &1u8.into(), &inner.offset, &inner.modulus)?;
        }
        let len = builder.integer(clue.len.clone());
        let holds = builder.compare(Test::Less, tested, len)?;
        all = builder.integers(IntegerOp::And, holds, all)?;
    }
    Ok(builder.finish("", all, Gives::Integer))
}
