//! PCG's generators, whose results are mixed with XOR. Each mixer comes with the way to undo it.

use super::model::{Hint, LinearSeeding, NamedCall, PLAIN, Preset, Seeding, UNSIGNED_SEED};
use super::papers::MMIX;
use crate::word::Arithmetic;

const INCREMENT: u64 = MMIX.coefficients[0];
const MULTIPLIER: u64 = MMIX.coefficients[1];

/// XSH-RR. Any map on 64 bits may use it, since PCG's other streams differ only in the increment.
pub(crate) const PCG32_CALL: NamedCall = NamedCall {
    hint: Some(Hint::Mixed { guesses: 32, hidden_bits: 27, undo: undo_xsh_rr }),
    ..NamedCall::listed(
        "pcg32()",
        "(uint32_t)((before >> 18 ^ before) >> 27) >> (before >> 59) \
         | (uint32_t)((before >> 18 ^ before) >> 27) << (-(before >> 59) & 31)",
    )
};

pub(super) const PCG32: Preset = Preset {
    name: "pcg32",
    coefficients: MMIX.coefficients,
    note: "PCG's default stream: state = f(seed + the increment); gives XSH-RR of the state, then \
           steps",
    seeding: Seeding::Linear(LinearSeeding {
        plus: INCREMENT,
        period: 1 << 64,
        times: MULTIPLIER,
        offset: INCREMENT,
        ..UNSIGNED_SEED
    }),
    calls: &[PCG32_CALL],
    ..PLAIN
};

pub(super) const OPENMC: Preset = Preset {
    name: "openmc",
    coefficients: MMIX.coefficients,
    note: "OpenMC since 0.12.2: state = seed, jumped for each particle; steps, then gives RXS-M-XS of the state",
    calls: &[
        NamedCall::listed("prn()", "rxs_m_xs() * 0x1p-64"),
        NamedCall {
            hint: Some(Hint::Mixed { guesses: 1, hidden_bits: 0, undo: undo_rxs_m_xs }),
            ..NamedCall::unlisted(
                "rxs_m_xs()",
                "(x >> (x >> 59) + 5 ^ x) * 12605985483714917081u >> 43 \
                 ^ (x >> (x >> 59) + 5 ^ x) * 12605985483714917081u",
            )
        },
    ],
    ..PLAIN
};

/// The x with x XOR (x >> `shift`) = `mixed`. Each round settles `shift` more of its top bits.
pub(super) fn undo_xorshift(mixed: u64, shift: u32) -> u64 {
    (0..64 / shift).fold(mixed, |x, _| mixed ^ x >> shift)
}

/// The rotation is the state's top 5 bits, and the result has the next 32 once it is turned back.
fn undo_xsh_rr(result: u64, rotation: u32) -> u64 {
    let top = u64::from(rotation) << 32 | u64::from((result as u32).rotate_left(rotation));
    undo_xorshift(top, 18) << 27
}

/// The first shift is by 5 or more, so it leaves alone the top 5 bits that choose it.
fn undo_rxs_m_xs(result: u64, _guess: u32) -> u64 {
    let mixed =
        undo_xorshift(result, 43).wrapping_mul(12_605_985_483_714_917_081u64.odd_inverse(64));
    undo_xorshift(mixed, (mixed >> 59) as u32 + 5)
}
