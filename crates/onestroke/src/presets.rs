//! Well-known maps, by name.

/// A named map from a real program or paper.
///
/// ```
/// use onestroke::{Polynomial, Preset};
///
/// let java = Preset::find("Java").unwrap();
/// let f = Polynomial::new(java.width, java.coefficients)?;
/// assert_eq!(f.to_string(), "25214903917*x + 11");
/// assert!(Preset::all().contains(java));
/// # Ok::<(), onestroke::Error>(())
/// ```
#[derive(Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Preset {
    /// The name, in lower case.
    pub name: &'static str,
    /// The number of bits in a state.
    pub width: u32,
    /// The coefficients, constant first.
    pub coefficients: &'static [u64],
    /// Where it comes from, and how its seed and output relate to its state.
    pub note: &'static str,
}

impl Preset {
    /// Every preset. Later releases may add more. See [`Preset`] for an example.
    pub fn all() -> &'static [Self] {
        PRESETS
    }

    /// The preset of this name, in any letter case. See [`Preset`] for an example.
    pub fn find(name: &str) -> Option<&'static Self> {
        PRESETS.iter().find(|preset| preset.name.eq_ignore_ascii_case(name))
    }
}

macro_rules! presets {
    ($($name:literal, $width:literal, $coefficients:expr, $note:literal;)*) => {
        &[$(Preset { name: $name, width: $width, coefficients: &$coefficients, note: $note }),*]
    };
}

const RAND48: [u64; 2] = [11, 0x5_DEEC_E66D];
const MMIX: [u64; 2] = [1_442_695_040_888_963_407, 6_364_136_223_846_793_005];

static PRESETS: &[Preset] = presets! {
    "java", 48, RAND48,
        "java.util.Random: state = seed XOR 0x5DEECE66D; next(b) steps, then gives the top b bits";
    "drand48", 48, RAND48,
        "POSIX: state = seed*2^16 + 0x330E; drand48 steps, then gives state/2^48";
    "glibc-type0", 31, [12_345, 1_103_515_245],
        "glibc's random() with an 8-byte initstate, not its default rand: state = seed (1 for 0); \
         steps, then gives the state";
    "msvc", 32, [2_531_011, 214_013],
        "Microsoft C's rand: state = seed; steps, then gives bits 16 to 30";
    "delphi", 32, [1, 134_775_813],
        "Delphi's Random(n): state = RandSeed; steps, then gives state*n >> 32";
    "numerical-recipes", 32, [1_013_904_223, 1_664_525],
        "Numerical Recipes' quick generator: state = seed; steps, then gives the state";
    "mmix", 64, MMIX,
        "Knuth's MMIX: state = seed; steps, then gives the state";
    "pcg32", 64, MMIX,
        "PCG's default stream: state = f(seed + the increment); gives XSH-RR of the state, then \
         steps";
    "openmc", 64, MMIX,
        "OpenMC: state = seed, jumped for each particle; steps, then gives RXS-M-XS of the state";
    "musl", 64, [1, MMIX[1]],
        "musl's rand: state = seed - 1; steps, then gives state >> 33";
    "pokemon-gen3", 32, [0x6073, 0x41C6_4E6D],
        "Pokemon, generation 3: state = seed; steps, then gives the top 16 bits";
    "pokemon-gen5", 64, [0x26_9EC3, 0x5D58_8B65_6C07_8965],
        "Pokemon, generation 5: state = seed; steps, then gives the top 32 bits";
    "n64", 30, [1, 5, 4],
        "the Nintendo 64's guRandom: state = seed; steps, then gives the state";
    "nist-qcg2", 512, [1, 3, 2],
        "NIST's quadratic congruential II: state = seed; steps, then gives all 512 bits";
    "randu", 31, [0, 65_539],
        "IBM's RANDU, several cycles: state = seed, odd; steps, then gives the state";
    "mcnp", 48, [0, 5u64.pow(19)],
        "MCNP, several cycles: state = seed, odd, jumped 152917 steps for each particle; steps, \
         then gives state/2^48";
    "rc6", 32, [0, 1, 2],
        "the RC6 cipher's mixer, several cycles: no seed; RC6 rotates the result left by 5";
    "coveyou", 32, [0, 1, 1],
        "GSL's coveyou, not a permutation: state = seed, made 2 mod 4; steps, then gives the state";
};
