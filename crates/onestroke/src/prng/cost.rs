//! The cost model: what each piece of a search takes, and how much of it is allowed.
//!
//! Times are nanoseconds of one core of about 3 GHz. They only choose between methods and set
//! limits, so no answer depends on them, and a factor of two does little harm. Each is a round
//! figure for the work that its line names. To check them, compare `Search::cost` with the times of
//! `cargo bench -- recovery results seeds coins`.

use num_bigint::BigUint;
use num_traits::ToPrimitive;

use crate::Error;
use crate::map::ring::{Small, product_cost};
use crate::map::{Map, Modulus};
use crate::modular::Modular;
use crate::watch::Watch;

// Limits. These are choices, and not measurements.

/// The most that a search may be expected to take: five minutes.
pub(super) const MOST_WORK: f64 = 3e11;
/// Work that nobody waits for. A plan this cheap is run, and no better one is looked for.
pub(super) const BRIEF: f64 = 3e7;
/// A search is given up once it has taken so many times its estimate, and `GRACE` more.
pub(super) const OVERRUN: f64 = 10.0;
pub(super) const GRACE: f64 = 5e8;
/// One task of a thread: short enough to share evenly, and long against the 30 µs to start one.
pub(super) const TASK: f64 = 2e6;
/// All the tries to explain a no by one slip in the values.
pub(super) const DIAGNOSIS: f64 = 4e9;
/// One call of one preset, of the sixty or so that `identify` tries.
pub(super) const IDENTIFICATION: f64 = 2e9;
/// One trial of a piece of advice.
pub(super) const TRIAL: f64 = 3e8;
/// How long `find` scans for a hopeless pattern, since it may be near.
pub(super) const GLANCE: f64 = 3e8;

// Arithmetic.

/// A product and a mask on a word, when many overlap in the processor.
const MASKED_PRODUCT: f64 = 1.0;
/// A product and a division on a word.
const DIVIDED_PRODUCT: f64 = 5.0;
/// Allocating and freeing the numbers of one operation on big integers.
const BIG_OVERHEAD: f64 = 40.0;
/// A jump of degree 1 through `Map`, with its conversions. A nonlinear one is about ten of them.
const LINEAR_JUMP: f64 = 150.0;
/// Splitting the classes of a nonlinear map's preimages mod 2^w.
const BINARY_PREIMAGES: f64 = 3e3;
/// The most states that a walk mod a prime visits before it refuses.
const LONGEST_WALK: f64 = (1 << 24) as f64;

// Replays.

/// Working out one node of a call, on words.
pub(super) const NODE: f64 = 3.0;
/// One event of a replay, for a typical call of ten nodes.
pub(super) const EVENT: f64 = 10.0 * NODE;
/// Reading one value, and replaying it.
pub(super) const VALUE: f64 = 100.0;
/// One operation on one lane of a sweep's vectors, and choosing the lanes that go on.
pub(super) const LANE: f64 = 0.2;
pub(super) const LANE_KEPT: f64 = 1.5;
/// Turning a seed into its state, on big integers.
pub(super) const STATE_OF_SEED: f64 = 100.0;
/// Turning a state back into the seeds that give it, on big integers.
pub(super) const SEEDS_OF_STATE: f64 = 500.0;

// Stages.

/// Reading the clues of a few dozen results, and planning their stages.
pub(super) const PLANNING: f64 = 1e5;
/// Gathering the clues of one case or pattern of redraws, and starting its stages.
pub(super) const HYPOTHESIS: f64 = 5e3;
/// Finding where a scan of one candidate starts, on big integers.
pub(super) const SCAN_START: f64 = 200.0;
/// Testing one state against one clue, besides the step to it.
pub(super) const CHECK: f64 = 1.5;
/// Taking a lattice point to a state, on big integers, and testing that.
pub(super) const POINT: f64 = 500.0;
/// One guess of the low bits, before its rows are worked out; then each row, besides its steps.
const GUESS: f64 = 20.0;
const GUESS_ROW: f64 = 4.0;
/// The least that one guess can cost, with two rows.
pub(super) const CHEAPEST_GUESS: f64 = 30.0;
/// One node of the enumeration, and its projection on each axis.
const LATTICE_NODE: f64 = 30.0;
const LATTICE_NODE_AXIS: f64 = 1.5;
/// Making a basis and its frame.
const REDUCTION_START: f64 = 8e3;
/// A reduction makes about n² exchanges for each bit of its entries. This is one of them: a fixed
/// part, one for each dimension, and one for each bit.
const EXCHANGE: f64 = 12.0;
const EXCHANGE_DIMENSION: f64 = 0.5;
const EXCHANGE_BIT: f64 = 1.0 / 16.0;
/// A reduced basis has lengths that fall by about 3% from each to the next.
pub(super) const LENGTH_RATIO: f64 = 1.03;

// Fourier's method.

/// An exact search that takes less goes first.
pub(super) const QUICK: f64 = 2e8;
/// Where its first rounds take longer, its rate of success has not been measured.
pub(super) const RELIABLE: f64 = 3e9;
/// Listing one pattern with its place, and sorting it among millions.
pub(super) const PATTERN: f64 = 50.0;
/// Making a relation of two patterns, and sorting out its copies.
pub(super) const PAIR: f64 = 100.0;
/// One factor of one wave's product.
pub(super) const WAVE_TERM: f64 = 2.0;
/// Turning one wave, and adding it into a transform's table.
pub(super) const WAVE_ADDED: f64 = 2.0;
/// One transform of 2^14 points.
pub(super) const TRANSFORM: f64 = 1.5e5;

// The scan of `find`, for one place.

/// Degree 1 mod 2^w, where each state comes straight from a block's first.
pub(super) const PLACE_BY_POWERS: f64 = 0.3;
/// Another degree mod 2^w, by finite differences.
pub(super) const PLACE_BY_DIFFERENCES: f64 = 0.7;
/// A step through `Map` at another modulus. A nonlinear one is about 8·degree² of them.
pub(super) const PLACE_BY_STEPS: f64 = 4.0;
/// For each bit and degree of a state that does not fit a word.
pub(super) const PLACE_WIDE_BIT: f64 = 2.0;
/// Replaying a place that the filter lets through.
pub(super) const PLACE_PASSED: f64 = 3.0 * EVENT;
/// The distance to one recovered state of 64 bits. It grows as the square of the width.
pub(super) const DISTANCE: f64 = 1e3;

/// One step of a map on the low `bits` of its states.
pub(super) fn step(map: &dyn Map, bits: u32) -> f64 {
    let product = match map.modulus() {
        Modulus::Width(_) if bits <= 64 => MASKED_PRODUCT,
        Modulus::Other(modulus) if Small::fits(modulus) => DIVIDED_PRODUCT,
        modulus => BIG_OVERHEAD + product_cost(&modulus.value()) as f64,
    };
    // At w bits no function needs a degree above w + 2.
    product * map.degree().clamp(1, bits as usize + 2) as f64
}

/// A jump of so many steps, forwards.
pub(super) fn jump(map: &dyn Map, steps: &BigUint) -> f64 {
    let (width, steps) = (map.modulus().width(), steps.to_f64().unwrap_or(f64::MAX));
    let plain_steps = match map.modulus() {
        _ if map.degree() <= 1 => 0.0,
        Modulus::Width(_) => steps.min(4.0 * f64::from(width)),
        Modulus::Other(_) => steps.min(LONGEST_WALK),
    };
    LINEAR_JUMP + plain_steps * step(map, width)
}

/// Finding the states that are so many steps before one, unless that is beyond a limit.
pub(super) fn way_back(
    map: &dyn Map,
    steps: &BigUint,
    watch: Watch<'_>,
) -> Result<Option<f64>, Error> {
    let Some(modular) = Modular::of(map).filter(|_| map.degree() > 1 && steps.bits() > 0) else {
        let is_a_jump = map.degree() <= 1 || steps.bits() == 0 || map.is_permutation();
        return Ok(Some(if is_a_jump { jump(map, steps) } else { BINARY_PREIMAGES }));
    };
    // Mod each prime, the roots of the whole jump's polynomial are found by trying every number.
    let prime = match modular.largest_odd_prime(watch) {
        Err(Error::OutOfRange(_)) => return Ok(None),
        prime => prime?.and_then(ToPrimitive::to_f64).unwrap_or(1.0),
    };
    let degree = libm::pow(map.degree() as f64, steps.to_f64().unwrap_or(f64::MAX)).min(prime);
    Ok((prime <= LONGEST_WALK).then_some(BINARY_PREIMAGES + prime * degree * DIVIDED_PRODUCT))
}

/// Reducing a lattice whose entries have `bits` unknown bits, where the higher powers of a nonlinear
/// map add `power_bits` to the unknowns.
pub(super) fn reduction(dimensions: f64, bits: f64, power_bits: f64) -> f64 {
    let exchange = EXCHANGE + EXCHANGE_DIMENSION * dimensions + EXCHANGE_BIT * bits;
    REDUCTION_START + dimensions * dimensions * (bits + power_bits / 2.0) * exchange
}

pub(super) fn lattice_node(dimensions: f64) -> f64 {
    LATTICE_NODE + LATTICE_NODE_AXIS * dimensions
}

/// The vector of one guess. Each row takes a hop of this cost, and about as much again for its clue.
pub(super) fn guess(dimensions: f64, hop: f64) -> f64 {
    GUESS + dimensions * (GUESS_ROW + 2.0 * hop)
}
