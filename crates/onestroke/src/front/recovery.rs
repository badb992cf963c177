//! The answer of a recovery, and what follows from it.

use alloc::string::String;
use alloc::sync::Arc;
use alloc::vec::Vec;
use core::fmt;

use num_bigint::BigUint;

use super::outputs::Outputs;
use super::states::StateSet;
use crate::Error;
use crate::call::{Call, Player};
use crate::error::out_of_range;
use crate::prng::seen::deck::Deck;
use crate::prng::seen::program::Program;
use crate::prng::seen::{Event, replay};
use crate::prng::{Fitted, Seeded};
use crate::watch::Watch;

/// The states that fit some results. See [`Prng`](super::Prng) for an example.
#[derive(Clone)]
pub struct Recovery {
    /// In the reading that fitted.
    program: Arc<Program>,
    states: StateSet,
    seeded: Vec<Seeded>,
    notes: Vec<String>,
    events: Vec<Event>,
    turns: usize,
    deck: Option<Arc<Deck>>,
    decides_next: bool,
}

impl Recovery {
    pub(super) fn new(Fitted { found, program, script, bits_used, mut notes, .. }: Fitted) -> Self {
        let is_known =
            |call: &Arc<Call>| call.bits_used.is_some_and(|bits| bits <= bits_used.into());
        // A shuffle goes on with the very calls that were seen.
        let decides_next = bits_used == program.modulus().width()
            || script.deck.is_some()
            || program.calls.iter().all(is_known);
        notes.extend(found.note);
        Self {
            states: StateSet { modulus: program.modulus().clone(), classes: found.classes },
            program: Arc::new(program),
            events: script.events,
            turns: script.turns,
            deck: script.deck.map(Arc::new),
            seeded: found.seeded.into_iter().collect(),
            notes,
            decides_next,
        }
    }

    /// The states from which the first call could have started.
    pub fn states(&self) -> &StateSet {
        &self.states
    }

    /// The seeds that fit, ascending, if a range of them was given. See
    /// [`RecoverOptions`](super::RecoverOptions) for an example.
    pub fn seeds(&self) -> &[Seeded] {
        &self.seeded
    }

    /// How the calls or the values were read, where that was in doubt, and what was not ruled out.
    ///
    /// ```
    /// use onestroke::front::{DynPolynomial, Prng, Watch};
    ///
    /// let msvc = Prng::new(DynPolynomial::parse("msvc", None, Watch::SILENT)?);
    /// let percent = msvc.with_calls(&["rand() * 100 / RAND_MAX"])?;
    /// let recovery = percent.recover(&["0", "56", "19", "80", "58", "47", "35"], 10, Watch::SILENT)?;
    /// assert!(recovery.notes()[0].contains("--lang c"));
    /// # Ok::<(), onestroke::Error>(())
    /// ```
    pub fn notes(&self) -> &[String] {
        &self.notes
    }

    /// Whether all the states of a class go on to the same results. They may not if a call is still
    /// to come that shows bits which none so far did.
    pub fn decides_next(&self) -> bool {
        self.decides_next
    }

    /// The results that follow the given ones, from one of the states. After a shuffle, they are
    /// the next orders of the same items.
    pub fn after(&self, start: &BigUint) -> Result<Outputs, Error> {
        let mut player = Player::at(self.program.modulus().state(&start.clone().into())?);
        match replay(&self.program.stepper, &self.events, &mut player, Watch::SILENT)? {
            None => {
                Ok(Outputs::new(self.program.clone(), player.state, self.turns, self.deck.clone()))
            }
            Some(_) => Err(out_of_range!("{start} is not among the states that fit")),
        }
    }
}

impl fmt::Debug for Recovery {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Recovery").field("states", &self.states).finish_non_exhaustive()
    }
}
