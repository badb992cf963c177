//! Well-known generators by name: each one's map, seed rule and calls.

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
    /// The modulus, if it is not 2^`width`. Only [`other_moduli`](Self::other_moduli) have one.
    pub modulus: Option<u64>,
    pub(crate) seeding: Seeding,
    pub(crate) calls: Calls,
}

/// How a program turns a seed s into a state. The rules are in `seed.rs`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Seeding {
    None,
    /// s itself.
    Same,
    /// s as C's `unsigned`.
    Unsigned,
    Java,
    Rand48,
    Glibc,
    Musl,
    Coveyou,
    Pcg,
    Minstd,
    Zx81,
}

/// The calls that a program offers. They are built in `named.rs`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Calls {
    /// `x`.
    State,
    /// `x >> shift`.
    Top(u32),
    /// `x / 2^w`.
    Fraction,
    /// `rand()`: the lowest bit that it shows, and how many.
    Rand(u32, u32),
    Java,
    Rand48,
    Delphi,
    Pcg32,
    OpenMc,
    Zx81,
}

impl Preset {
    /// Every preset mod a power of two. Later releases may add more. See [`Preset`] for an example.
    pub fn all() -> &'static [Self] {
        PRESETS
    }

    /// The presets with another [`modulus`](Self::modulus), which their width does not describe.
    ///
    /// ```
    /// let minstd = &onestroke::Preset::other_moduli()[0];
    /// assert_eq!((minstd.name, minstd.modulus), ("minstd", Some(2_147_483_647)));
    /// ```
    pub fn other_moduli() -> &'static [Self] {
        OTHER_MODULI
    }

    /// The presets of both kinds.
    #[cfg(feature = "front")]
    pub(crate) fn every() -> impl Iterator<Item = &'static Self> + Clone {
        PRESETS.iter().chain(OTHER_MODULI)
    }

    /// The one of [`all`](Self::all) with this name, in any letter case. See [`Preset`] for an
    /// example.
    pub fn find(name: &str) -> Option<&'static Self> {
        PRESETS.iter().find(|preset| preset.name.eq_ignore_ascii_case(name))
    }
}

macro_rules! presets {
    ($($name:literal, $width:literal $(mod $modulus:literal)?, $coefficients:expr, $seeding:ident,
       $calls:ident $(($($bits:literal),*))?, $note:literal;)*) => {
        &[$(Preset {
            name: $name,
            width: $width,
            coefficients: &$coefficients,
            note: $note,
            modulus: presets!(@ $($modulus)?),
            seeding: Seeding::$seeding,
            calls: Calls::$calls $(($($bits),*))?,
        }),*]
    };
    (@) => { None };
    (@ $modulus:literal) => { Some($modulus) };
}

const RAND48: [u64; 2] = [11, 0x5_DEEC_E66D];
const MMIX: [u64; 2] = [1_442_695_040_888_963_407, 6_364_136_223_846_793_005];
const MSVC: [u64; 2] = [2_531_011, 214_013];

static PRESETS: &[Preset] = presets! {
    "java", 48, RAND48, Java, Java,
        "java.util.Random: state = seed XOR 0x5DEECE66D; next(b) steps, then gives the top b bits";
    "drand48", 48, RAND48, Rand48, Rand48,
        "POSIX: state = seed*2^16 + 0x330E; drand48 steps, then gives state/2^48";
    "glibc-type0", 31, [12_345, 1_103_515_245], Glibc, Rand(0, 31),
        "glibc's random() with an 8-byte initstate, not its default rand: state = seed (1 for 0); \
         steps, then gives the state";
    "msvc", 32, MSVC, Same, Rand(16, 15),
        "Microsoft C's rand: state = seed; steps, then gives bits 16 to 30";
    "delphi", 32, [1, 134_775_813], Same, Delphi,
        "Delphi's Random(n): state = RandSeed; steps, then gives state*n >> 32";
    "numerical-recipes", 32, [1_013_904_223, 1_664_525], Same, State,
        "Numerical Recipes' quick generator: state = seed; steps, then gives the state";
    "mmix", 64, MMIX, Same, State,
        "Knuth's MMIX: state = seed; steps, then gives the state";
    "pcg32", 64, MMIX, Pcg, Pcg32,
        "PCG's default stream: state = f(seed + the increment); gives XSH-RR of the state, then \
         steps";
    "openmc", 64, MMIX, Same, OpenMc,
        "OpenMC: state = seed, jumped for each particle; steps, then gives RXS-M-XS of the state";
    "musl", 64, [1, MMIX[1]], Musl, Rand(33, 31),
        "musl's rand: state = (seed - 1) mod 2^32; steps, then gives state >> 33";
    "pokemon-gen3", 32, [0x6073, 0x41C6_4E6D], Same, Top(16),
        "Pokemon, generation 3: state = seed; steps, then gives the top 16 bits";
    "pokemon-gen5", 64, [0x26_9EC3, 0x5D58_8B65_6C07_8965], Same, Top(32),
        "Pokemon, generation 5: state = seed; steps, then gives the top 32 bits";
    "n64", 30, [1, 5, 4], Same, State,
        "the Nintendo 64's guRandom: state = seed; steps, then gives the state";
    "nist-qcg2", 512, [1, 3, 2], Same, State,
        "NIST's quadratic congruential II: state = seed; steps, then gives all 512 bits";
    "randu", 31, [0, 65_539], Same, State,
        "IBM's RANDU, several cycles: state = seed, odd; steps, then gives the state";
    "mcnp", 48, [0, 5u64.pow(19)], Same, Fraction,
        "MCNP, several cycles: state = seed, odd, jumped 152917 steps for each particle; steps, \
         then gives state/2^48";
    "rc6", 32, [0, 1, 2], None, State,
        "the RC6 cipher's mixer, several cycles: no seed; RC6 rotates the result left by 5";
    "coveyou", 32, [0, 1, 1], Coveyou, State,
        "GSL's coveyou, not a permutation: state = seed + 2 if that is 0 mod 4, seed - 1 if it is \
         3, else seed; steps, then gives the state";
    "vax", 32, [1, 69_069], Same, State,
        "VAX's MTH$RANDOM, as GSL has it: state = seed; steps, then gives the state";
    "nas", 46, [0, 5u64.pow(13)], Same, Fraction,
        "the NAS benchmarks' randlc, several cycles: state = seed, odd; steps, then gives \
         state/2^46";
    "mcnp2", 63, [1, 9_219_741_426_499_971_445], Same, Fraction,
        "MCNP's generator 2: state = seed; steps, then gives state/2^63";
    "newlib", 64, [1, MMIX[1]], Unsigned, Rand(32, 31),
        "newlib's rand: state = seed mod 2^32; steps, then gives bits 32 to 62";
    "borland", 32, [1, 22_695_477], Same, Rand(16, 15),
        "Borland C's rand: state = seed; steps, then gives bits 16 to 30";
    "melee", 32, MSVC, Same, Top(16),
        "Super Smash Bros. Melee: state = seed; steps, then gives the top 16 bits";
};

static OTHER_MODULI: &[Preset] = presets! {
    "minstd", 31 mod 2_147_483_647, [0, 48_271], Minstd, State,
        "C++'s minstd_rand: state = seed mod 2147483647 (1 for 0); steps, then gives the state";
    "minstd0", 31 mod 2_147_483_647, [0, 16_807], Minstd, State,
        "C++'s minstd_rand0: state = seed mod 2147483647 (1 for 0); steps, then gives the state";
    "zx81", 17 mod 65_537, [0, 75], Zx81, Zx81,
        "the ZX81's RND: state = seed + 1; steps, then gives (state - 1)/65536";
};
