//! Maps from books, standards and ciphers.

use alloc::vec;

use super::model::{NO_SEEDS, PLAIN, Preset, Seeding, custom_seeding};

pub(super) const NUMERICAL_RECIPES: Preset = Preset {
    name: "numerical-recipes",
    width: 32,
    coefficients: &[1_013_904_223, 1_664_525],
    note: "Numerical Recipes' quick generator: state = seed; steps, then gives the state",
    ..PLAIN
};

pub(super) const MMIX: Preset = Preset {
    name: "mmix",
    coefficients: &[1_442_695_040_888_963_407, 6_364_136_223_846_793_005],
    note: "Knuth's MMIX: state = seed; steps, then gives the state",
    ..PLAIN
};

pub(super) const NIST_QCG2: Preset = Preset {
    name: "nist-qcg2",
    width: 512,
    coefficients: &[1, 3, 2],
    note: "NIST's quadratic congruential II: state = seed; steps, then gives all 512 bits",
    ..PLAIN
};

pub(super) const RC6: Preset = Preset {
    name: "rc6",
    width: 32,
    coefficients: &[0, 1, 2],
    note: "the RC6 cipher's mixer, several cycles: no seed; RC6 rotates the result left by 5",
    seeding: Seeding::None,
    ..PLAIN
};

pub(super) const COVEYOU: Preset = Preset {
    name: "coveyou",
    width: 32,
    coefficients: &[0, 1, 1],
    note: "GSL's coveyou, not a permutation: state = seed + 2 if that is 0 mod 4, seed - 1 if it is \
           3, else seed; steps, then gives the state",
    seeding: custom_seeding! {
        state: |seed| {
            Some((seed as u32).wrapping_add_signed([2, 0, 0, -1][seed as usize % 4]).into())
        },
        candidates: |state| vec![state as u64],
        listed_bits: None,
        words_tried: 1,
        own_states: NO_SEEDS,
    },
    ..PLAIN
};
