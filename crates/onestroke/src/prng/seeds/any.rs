//! Some answers, where there are too many to find them all.
//!
//! The range is searched piece by piece from its low end, so the answers are the least ones,
//! however the pieces fall.

use num_bigint::BigInt;
use num_traits::{FromPrimitive, One};

use super::question::{Question, Refusal};
use super::routes::{Answers, solve};
use crate::call::Interval;
use crate::prng::outcome::Setback;
use crate::prng::recover::Survey;
use crate::watch::Watch;

/// The first piece is expected to hold so many times the answers that are wanted.
const MARGIN: f64 = 2.0;
/// A piece may hold this many answers beyond those that are wanted.
const SPARE_ANSWERS: usize = 1 << 14;
/// After a piece with too few answers the next is so much longer, and after a refusal so much shorter.
const GROWTH: u8 = 4;
const SHRINKING: u8 = 16;
const MOST_PIECES: usize = 512;

/// The least `question.most` answers, or all if there are fewer.
pub(in crate::prng) fn any(question: &Question<'_>, watch: Watch<'_>) -> Result<Answers, Refusal> {
    let (wanted, last) = (question.most, &question.seeds.high);
    let bits = Survey::new(&question.stepper.map, question.events, &[], watch)?.summary().bits();
    let expected = libm::exp2(bits) * MARGIN * (wanted + 1) as f64 / question.skip_count();
    let mut len = BigInt::from_f64(expected.max(1.0)).unwrap_or_else(|| question.seeds.count());
    let (mut all, mut next) = (Answers::default(), question.seeds.low.clone());
    for _ in 0..MOST_PIECES {
        let seeds = Interval::new(next.clone(), (&next + &len - 1u8).min(last.clone()));
        let piece = Question { seeds, most: wanted + SPARE_ANSWERS, ..question.clone() };
        match solve(&piece, watch.standing()) {
            Ok(mut answers) => {
                all.seeded.append(&mut answers.seeded);
                all.note = all.note.or(answers.note);
                (next, len) = (piece.seeds.high + 1u8, len * GROWTH);
            }
            Err(Refusal::TooMany { .. }) if !piece.seeds.is_point() => {
                len = (piece.seeds.count() / SHRINKING).max(BigInt::one())
            }
            Err(refusal) => return Err(refusal),
        }
        if all.seeded.len() >= wanted || next > *last {
            return Ok(Answers { seeded: all.seeded.into_iter().take(wanted).collect(), ..all });
        }
    }
    Err(Setback::Crowded.into())
}
