//! The one chooser: the cheapest offer first, and the next when one declines.
//!
//! Planning takes time too, so a method is asked for its offer only once it is due.

use alloc::vec::Vec;

use super::method::{Method, Offer};
use super::question::{Found, Question};
use super::stop::{Decline, Outcome, Stop};
use crate::map::Class;
use crate::prng::units::Cost;
use crate::watch::Watch;

/// In the order in which they are asked.
pub(crate) type Methods<'m> = &'m [&'m dyn Method];

struct Chooser<'a> {
    question: Question<'a>,
    unasked: Vec<&'a dyn Method>,
    /// The cheapest last.
    offers: Vec<Offer<'a>>,
    declines: Vec<Decline>,
}

pub(crate) fn search(
    methods: Methods<'_>,
    question: Question<'_>,
    watch: Watch<'_>,
) -> Outcome<Found> {
    watch.tick(0, 1)?;
    if let Some(event) = question.evidence.impossible {
        return Ok(Found { deepest: event, ..Found::default() });
    }
    let mut chooser = Chooser::new(methods, question);
    loop {
        let Offer { cost, run } = chooser.next_offer(watch)?;
        match run(watch) {
            Ok(found) => {
                return Ok(Found { classes: Class::disjoint(found.classes), cost, ..found });
            }
            Err(Stop::Declined(decline)) if decline != Decline::TooMany => {
                chooser.declines.push(decline)
            }
            Err(stop) => return Err(stop),
        }
    }
}

/// What a search is expected to take.
pub(crate) fn cheapest(
    methods: Methods<'_>,
    question: Question<'_>,
    watch: Watch<'_>,
) -> Outcome<Cost> {
    match question.evidence.impossible {
        Some(_) => Ok(Cost::ZERO),
        None => Ok(Chooser::new(methods, question).next_offer(watch)?.cost),
    }
}

impl<'a> Chooser<'a> {
    fn new(methods: Methods<'a>, question: Question<'a>) -> Self {
        Self { question, unasked: methods.into(), offers: Vec::new(), declines: Vec::new() }
    }

    /// With no offer left, this declines for the weightiest reason so far.
    fn next_offer(&mut self, watch: Watch<'_>) -> Outcome<Offer<'a>> {
        while let Some(method) = self.next_due() {
            match method.offer(self.question, watch.standing()) {
                Ok(offer) if offer.cost <= self.question.work => {
                    let place = self.offers.partition_point(|other| other.cost > offer.cost);
                    self.offers.insert(place, offer);
                }
                Ok(_) => self.declines.push(Decline::Beyond),
                Err(Stop::Declined(decline)) => self.declines.push(decline),
                Err(Stop::Interrupted) => return Err(Stop::Interrupted),
            }
        }
        let weightiest = || self.declines.iter().max().cloned().unwrap_or(Decline::Unsuited).into();
        self.offers.pop().ok_or_else(weightiest)
    }

    fn next_due(&mut self) -> Option<&'a dyn Method> {
        let cheapest = self.offers.last().map_or(self.question.work, |offer| offer.cost);
        let place =
            self.unasked.iter().position(|method| method.is_due(cheapest, &self.declines))?;
        Some(self.unasked.remove(place))
    }
}
