//! The generators of simulation codes and their machines.

use super::model::{NamedCall, PLAIN, Preset};

pub(super) const RANDU: Preset = Preset {
    name: "randu",
    width: 31,
    coefficients: &[0, 65_539],
    note: "IBM's RANDU, several cycles: state = seed, odd; steps, then gives the state",
    ..PLAIN
};

pub(super) const VAX: Preset = Preset {
    name: "vax",
    width: 32,
    coefficients: &[1, 69_069],
    note: "VAX's MTH$RANDOM, as GSL has it: state = seed; steps, then gives the state",
    ..PLAIN
};

pub(super) const NAS: Preset = Preset {
    name: "nas",
    width: 46,
    coefficients: &[0, 5u64.pow(13)],
    note: "the NAS benchmarks' randlc, several cycles: state = seed, odd; steps, then gives \
           state/2^46",
    calls: &[NamedCall::formula("x / 2^46")],
    ..PLAIN
};

pub(super) const MCNP: Preset = Preset {
    name: "mcnp",
    width: 48,
    coefficients: &[0, 5u64.pow(19)],
    note: "MCNP, several cycles: state = seed, odd, jumped 152917 steps for each particle; steps, \
           then gives state/2^48",
    calls: &[NamedCall::formula("x / 2^48")],
    ..PLAIN
};

pub(super) const MCNP2: Preset = Preset {
    name: "mcnp2",
    width: 63,
    coefficients: &[1, 9_219_741_426_499_971_445],
    note: "MCNP5's generator 2 (for MCNP 6.2, see mcnp2-v6): state = seed; steps, then gives \
           state/2^63",
    calls: &[NamedCall::formula("x / 2^63")],
    ..PLAIN
};

pub(super) const MCNP2_V6: Preset = Preset {
    name: "mcnp2-v6",
    note: "MCNP 6.2's generator 2: state = seed; steps, then gives max(state >> 10, 1)/2^53",
    calls: &[NamedCall::listed("rang()", "max(x >> 10, 1) * 0x1p-53")],
    is_variant: true,
    ..MCNP2
};
