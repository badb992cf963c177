//! A generator's results, one after another.

use alloc::sync::Arc;
use alloc::vec::Vec;

use num_bigint::BigUint;

use crate::Error;
use crate::call::{MOST_REDRAWS, Player, Value};
use crate::error::out_of_range;
use crate::prng::deck::Deck;
use crate::prng::program::Program;

/// A generator's results. See [`Prng`](super::Prng) for an example.
///
/// They have no end, unless the generator is stuck on a cycle with no result to
/// [accept](super::CallOptions::accept), or shuffles no items.
#[derive(Clone, Debug)]
pub struct Outputs {
    program: Arc<Program>,
    player: Player,
    /// The index of the next call.
    turn: usize,
    deck: Option<Arc<Deck>>,
    /// What is left of the last shuffle's order, backwards.
    undealt: Vec<Value>,
}

impl Outputs {
    pub(super) fn new(
        program: Arc<Program>,
        state: BigUint,
        turns: usize,
        deck: Option<Arc<Deck>>,
    ) -> Self {
        Self {
            turn: turns % program.calls.len(),
            program,
            player: Player::at(state),
            deck,
            undealt: Vec::new(),
        }
    }

    /// The state from which the next call starts.
    pub fn state(&self) -> &BigUint {
        &self.player.state
    }

    /// The next result, or why there is none.
    ///
    /// ```
    /// use onestroke::front::{CallOptions, DynPolynomial, Prng, Watch};
    ///
    /// let mut options = CallOptions::default();
    /// options.accept = Some("1..5".into());
    /// let doubling = Prng::new(DynPolynomial::parse("2x mod 8", None, Watch::SILENT)?);
    /// let mut results = doubling.with_options(&["x"], &options)?.outputs(&2.into(), &0.into(), Watch::SILENT)?;
    /// assert_eq!(results.try_next()?.to_string(), "4");
    /// assert!(results.try_next().is_err());
    /// # Ok::<(), onestroke::Error>(())
    /// ```
    #[inline]
    pub fn try_next(&mut self) -> Result<Value, Error> {
        self.next().ok_or_else(|| match self.deck {
            Some(_) => out_of_range!("a shuffle of no items has no results"),
            None => out_of_range!(
                "no result to accept comes in {MOST_REDRAWS} draws, so the program would hang"
            ),
        })
    }

    fn next_item(&mut self) -> Option<Value> {
        if self.undealt.is_empty() {
            self.undealt = self.deck.as_ref()?.deal(&self.program, &mut self.player)?;
            self.undealt.reverse();
        }
        self.undealt.pop()
    }
}

impl Iterator for Outputs {
    type Item = Value;

    #[inline]
    fn next(&mut self) -> Option<Value> {
        if self.deck.is_some() {
            return self.next_item();
        }
        let call = &self.program.calls[self.turn];
        self.turn = if self.turn + 1 == self.program.calls.len() { 0 } else { self.turn + 1 };
        Some(self.program.value(call, self.player.call(&self.program.stepper, call)?))
    }
}
