//! A map with its seed rule and calls: the generator as a program uses it.

use alloc::string::String;
use alloc::sync::Arc;
use alloc::vec::Vec;
use core::fmt;

use num_bigint::{BigInt, BigUint};

use super::limits::{FREE_STATES_LISTED, MAX_RECOVERED};
use super::polynomial::DynPolynomial;
use super::states::StateSet;
use crate::Error;
use crate::error::out_of_range;
use crate::map::Shared;
use crate::prng::call::{Call, Value};
use crate::prng::find::{self, Way};
use crate::prng::identify::{self, Match};
use crate::prng::presets::{Calls, Seeding};
use crate::prng::recover::Search;
use crate::prng::script::{self, Entry, Event};
use crate::prng::{diagnose, named, seed};
use crate::text::call::parse_call;
use crate::text::values::parse_values;
use crate::watch::Watch;

/// Another program's generator: a polynomial, the way from a seed to a state, and the calls that
/// make results. A preset brings its own; any other polynomial takes a seed as its state, and has
/// the call `x`.
///
/// A *call* is a preset's named call, or `x`, the state after one step. Either may go on with `>>`,
/// `&`, `%`, `*`, `+`, or a division that makes a fraction. A *value* is a result as text;
/// `LO..HI`; `_`, a call that was not seen; `skip:N`, N steps; or `CALL=VALUE`.
///
/// ```
/// use onestroke::front::{DynPolynomial, Prng, Watch};
///
/// let watch = Watch::SILENT;
/// let dice = Prng::new(DynPolynomial::parse("java", None, watch)?).with_calls(&["nextInt(100)"])?;
/// let start = dice.state(&42.into())?;
/// let mut rolls = dice.outputs(&start.clone().into(), &0.into(), watch)?.map(|roll| roll.to_string());
/// let seen: Vec<String> = rolls.by_ref().take(12).collect();
///
/// let recovery = dice.recover(&seen, 1000, watch)?;
/// assert_eq!(recovery.states().states(10), Some(vec![start.clone()]));
/// assert_eq!(recovery.after(&start)?.next().map(|roll| roll.to_string()), rolls.next());
/// assert_eq!(dice.seed(&start), Some(42u8.into()));
/// assert_eq!(dice.find(&start.into(), &seen[3..], 1, watch)?, [3u8.into()]);
/// # Ok::<(), onestroke::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Prng {
    polynomial: DynPolynomial,
    calls: Vec<Arc<Call>>,
}

impl Prng {
    /// The generator with its default call.
    pub fn new(polynomial: DynPolynomial) -> Self {
        let mut prng = Self { polynomial, calls: Vec::new() };
        prng.calls.push(Arc::new(named::default(prng.named(), prng.map().modulus())));
        prng
    }

    /// The same with these calls, which repeat in turn. With none it is unchanged.
    pub fn with_calls(&self, calls: &[impl AsRef<str>]) -> Result<Self, Error> {
        let parse = |text: &_| {
            parse_call(AsRef::as_ref(text), self.named(), self.map().modulus()).map(Arc::new)
        };
        let calls = if calls.is_empty() {
            self.calls.clone()
        } else {
            calls.iter().map(parse).collect::<Result<_, _>>()?
        };
        Ok(Self { polynomial: self.polynomial.clone(), calls })
    }

    /// The map. See [`call_names`](Self::call_names) for an example.
    pub fn polynomial(&self) -> &DynPolynomial {
        &self.polynomial
    }

    fn map(&self) -> &Shared {
        &self.polynomial.map
    }

    fn named(&self) -> Calls {
        self.polynomial.preset().map_or(Calls::State, |preset| preset.calls)
    }

    fn seeding(&self) -> Seeding {
        self.polynomial.preset().map_or(Seeding::Same, |preset| preset.seeding)
    }

    /// The names of the preset's calls, the default first; `n` stands for a bound.
    ///
    /// ```
    /// use onestroke::front::{DynPolynomial, Prng, Watch};
    ///
    /// let delphi = Prng::new(DynPolynomial::parse("delphi", None, Watch::SILENT)?);
    /// assert_eq!(delphi.call_names(), ["Random()", "Random(n)"]);
    /// assert_eq!(delphi.polynomial().width(), 32);
    /// # Ok::<(), onestroke::Error>(())
    /// ```
    pub fn call_names(&self) -> Vec<String> {
        named::names(self.named(), self.map().modulus())
    }

    /// The state that the program has after this seed, which must fit a word of 64 bits, or of
    /// the width if that is more.
    pub fn state(&self, seed: &BigInt) -> Result<BigUint, Error> {
        seed::state(self.seeding(), &**self.map(), seed)
    }

    /// A seed that gives this state, if one does.
    pub fn seed(&self, state: &BigUint) -> Option<BigUint> {
        seed::of(self.seeding(), &**self.map(), state)
    }

    /// The results, without end, from `skip` steps after a state.
    pub fn outputs(
        &self,
        from: &BigInt,
        skip: &BigInt,
        watch: Watch<'_>,
    ) -> Result<Outputs, Error> {
        Ok(Outputs { prng: self.clone(), turn: 0, state: self.map().jump(from, skip, watch)? })
    }

    fn read(&self, values: &[impl AsRef<str>]) -> Result<(Vec<Entry>, Vec<Event>), Error> {
        let entries = parse_values(values.iter(), Some((self.named(), self.map().modulus())))?;
        let events = script::events(&entries, &self.calls)?;
        Ok((entries, events))
    }

    /// Every state from which the first call could have started.
    ///
    /// Java's `nextInt(n)` sometimes draws again. Such redraws are followed until the chance that
    /// the true state is missed is below one in a million.
    ///
    /// # Errors
    ///
    /// [`Error::No`] if no state fits, naming any one slip in the values that would explain it.
    /// [`Error::OutOfRange`] if more than `max` fit, or if the search would take over five minutes
    /// of one core; it says how many more results would do. Beyond 64 states, those that differ
    /// only in bits that no result shows count as one.
    pub fn recover(
        &self,
        values: &[impl AsRef<str>],
        max: usize,
        watch: Watch<'_>,
    ) -> Result<Recovery, Error> {
        if !(1..=MAX_RECOVERED).contains(&max) {
            return Err(out_of_range!("the most states to list must be from 1 to {MAX_RECOVERED}"));
        }
        let (f, (entries, events)) = (self.map(), self.read(values)?);
        let search = Search::new(f, &events, watch)?;
        let found = search.run(max, watch)?;
        if found.classes.is_empty() {
            return Err(diagnose::no_fit(f, &entries, &self.calls, &found, watch));
        }
        let states = StateSet { modulus: f.modulus().clone(), classes: found.classes };
        if states.states(FREE_STATES_LISTED).is_some_and(|states| states.len() > max) {
            return Err(search.too_many(max));
        }
        let known = search.evidence.map.modulus().width();
        let is_known = |call: &Arc<Call>| {
            known == f.modulus().width()
                || call.bits_used().is_some_and(|bits| bits <= known.into())
        };
        let turn = entries.iter().filter(|entry| matches!(entry, Entry::Result(None, _))).count();
        Ok(Recovery {
            decides_next: self.calls.iter().all(is_known),
            prng: self.clone(),
            states,
            events,
            turn,
        })
    }

    /// The least `count` numbers of steps from a state after which these values come, ascending.
    /// There are fewer only if the orbit holds no more.
    ///
    /// # Errors
    ///
    /// [`Error::No`] if they never come. [`Error::OutOfRange`] if they are too rare to scan for,
    /// and too few to recover a state from.
    pub fn find(
        &self,
        from: &BigInt,
        values: &[impl AsRef<str>],
        count: usize,
        watch: Watch<'_>,
    ) -> Result<Vec<BigUint>, Error> {
        let (from, (_, events)) = (self.map().modulus().state(from)?, self.read(values)?);
        find::find(self.map(), &from, &events, (count, Way::Cheapest), watch)
    }
}

/// The presets and calls that give these values, where chance would do so less than once in 8,000
/// tries. For a call with a bound, the bounds just above the largest value are tried.
///
/// # Errors
///
/// [`Error::No`] if none does, and [`Error::OutOfRange`] if the values are too few to confirm any.
///
/// ```
/// use onestroke::front::{Watch, identify};
///
/// let found = &identify(&["41", "18467", "6334", "26500"], Watch::SILENT)?[0];
/// assert_eq!((found.preset.name, &found.call[..], &found.state), ("msvc", "rand()", &1u8.into()));
/// # Ok::<(), onestroke::Error>(())
/// ```
pub fn identify(values: &[impl AsRef<str>], watch: Watch<'_>) -> Result<Vec<Match>, Error> {
    identify::identify(&parse_values(values.iter(), None)?, watch)
}

/// The states that fit some results. See [`Prng`] for an example.
#[derive(Clone)]
pub struct Recovery {
    prng: Prng,
    states: StateSet,
    events: Vec<Event>,
    turn: usize,
    decides_next: bool,
}

impl Recovery {
    /// The states from which the first call could have started.
    pub fn states(&self) -> &StateSet {
        &self.states
    }

    /// Whether all the states of a class go on to the same results. They may not if a call is still
    /// to come that shows bits which none so far did.
    pub fn decides_next(&self) -> bool {
        self.decides_next
    }

    /// The results that follow the given ones, from one of the states.
    pub fn after(&self, start: &BigUint) -> Result<Outputs, Error> {
        let state = script::replay(&**self.prng.map(), &self.events, start)?;
        let state = state.map_err(|_| out_of_range!("{start} is not among the states that fit"))?;
        Ok(Outputs { prng: self.prng.clone(), turn: self.turn, state })
    }
}

impl fmt::Debug for Recovery {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Recovery").field("states", &self.states).finish_non_exhaustive()
    }
}

/// A generator's results, without end. See [`Prng`] for an example.
#[derive(Clone, Debug)]
pub struct Outputs {
    prng: Prng,
    turn: usize,
    state: BigUint,
}

impl Outputs {
    /// The state from which the next call starts.
    pub fn state(&self) -> &BigUint {
        &self.state
    }
}

impl Iterator for Outputs {
    type Item = Value;

    fn next(&mut self) -> Option<Value> {
        self.turn %= self.prng.calls.len();
        let call = &self.prng.calls[self.turn];
        self.turn += 1;
        Some(call.value(
            call.integer(&**self.prng.map(), &mut self.state).expect("a state fits its modulus"),
        ))
    }
}
