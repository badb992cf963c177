//! Arrays of questions on a word, with the tables that their number repays.

use alloc::vec::Vec;

use super::tables::Binary;
use crate::Error;
use crate::dynamics::jump::Steps;
use crate::map::rows::{Column, by_blocks, by_rows};
use crate::polynomial::lift;
use crate::watch::Watch;
use crate::word::Arithmetic;

/// About the nanoseconds of a look-up, and of a question with no table.
const LOOK_UP: f64 = 3.0;
const DIRECT: f64 = 800.0;

impl Binary<u64> {
    /// The map must permute.
    pub(crate) fn invert_all(
        &self,
        y: Column<'_>,
        out: &mut [u64],
        watch: Watch<'_>,
    ) -> Result<(), Error> {
        // An inversion costs about a sixth of a jump.
        match self.orbit(out.len() / 6, watch)? {
            Some(orbit) => {
                by_rows([(y, 0)], out, 2.0 * LOOK_UP, watch, |[y]| Ok(orbit.jump_back(y, 1)))
            }
            None => {
                let (terms, width) = (self.f.terms(), self.f.width());
                by_rows([(y, 0)], out, DIRECT / 10.0, watch, |[y]| Ok(lift::solve(terms, y, width)))
            }
        }
    }

    /// The states of an orbit's tail, and the first on its cycle.
    fn lead(&self, x: u64) -> (Vec<u64>, u64) {
        let states =
            core::iter::successors(Some(x.low_bits(self.f.width())), |&x| Some(self.f.eval(x)));
        let mut lead: Vec<u64> = states.take(self.f.period(x).tail + 1).collect();
        let entry = lead.pop().unwrap_or(x);
        (lead, entry)
    }

    /// Only a permutation may be asked to go back.
    pub(crate) fn jump_all(
        &self,
        x: Column<'_>,
        n: Column<'_>,
        backwards: bool,
        out: &mut [u64],
        watch: Watch<'_>,
    ) -> Result<(), Error> {
        // A permutation reads a count mod 2^64, and another map is told if that is not all of it.
        let exact =
            if let Column::Constant(n) = n { self.steps(n)?.exact } else { !n.has_negative() }
                && !backwards;
        let flip = if backwards { u64::MAX } else { 0 };
        let forwards = |n: u64| (n ^ flip).minus(flip);
        if let Some((lead, entry)) = x.constant().map(|x| self.lead(x))
            && let Some(cycle) = self.cycle(entry, out.len(), watch)?
        {
            let start = cycle
                .position(entry)
                .expect("the tables are this cycle's")
                .minus(lead.len() as u64);
            return by_blocks([(n, 0)], out, LOOK_UP, watch, |[n], out| {
                cycle.orbit().at_each(n, out, |n| start.plus(forwards(n)));
                if exact && !lead.is_empty() {
                    let early = n.iter().zip(out).filter(|(n, _)| **n < lead.len() as u64);
                    early.for_each(|(&n, out)| *out = lead[n as usize]);
                }
                Ok(())
            });
        }
        let columns = [(x, 0), (n, 0)];
        if let Some(orbit) = self.orbit(out.len(), watch)? {
            return by_blocks(columns, out, 2.0 * LOOK_UP, watch, |[x, n], out| {
                orbit.jump_each(x, n, out, forwards);
                Ok(())
            });
        }
        self.prepare(x, out.len(), watch)?;
        by_rows(columns, out, DIRECT / 8.0, watch, |[x, n]| {
            Ok(self.leap(x, Steps { low: forwards(n), exact }, 0, Watch::SILENT)?)
        })
    }

    /// Builds tables for the cycles of a few starts, which are likely to be those of many.
    fn prepare(&self, x: Column<'_>, rows: usize, watch: Watch<'_>) -> Result<(), Error> {
        const SAMPLES: usize = 8;
        for row in (0..rows).step_by(rows / SAMPLES + 1).take_while(|_| self.has_room()) {
            self.cycle(self.lead(self.state(&x.get(row))?).1, rows / SAMPLES, watch)?;
        }
        Ok(())
    }

    pub(crate) fn distance_all(
        &self,
        x: Column<'_>,
        y: Column<'_>,
        out: &mut [u64],
        watch: Watch<'_>,
    ) -> Result<(), Error> {
        let width = self.f.width();
        let unreachable = |x: u64, y: u64| Self::unreachable(x.low_bits(width), y.low_bits(width));
        if let Some((x, (lead, entry))) = x.constant().map(|x| (x, self.lead(x)))
            && let Some(cycle) = self.cycle(entry, out.len(), watch)?
        {
            let start = cycle.position(entry).expect("the tables are this cycle's");
            return by_blocks([(y, 0)], out, LOOK_UP, watch, |[y], out| {
                if cycle.distance_each(start, y, out) && lead.is_empty() {
                    return Ok(());
                }
                for (&y, out) in y.iter().zip(out) {
                    let early = || {
                        lead.iter().position(|&state| state == y.low_bits(width)).map(|n| n as u64)
                    };
                    let steps = cycle.holds(y).then(|| *out + lead.len() as u64);
                    *out = steps.or_else(early).ok_or_else(|| unreachable(x, y))?;
                }
                Ok(())
            });
        }
        let columns = [(x, 0), (y, 0)];
        if let Some(orbit) = self.orbit(out.len(), watch)? {
            return by_blocks(columns, out, 2.0 * LOOK_UP, watch, |[x, y], out| {
                orbit.distance_each(x, y, out);
                Ok(())
            });
        }
        self.prepare(x, out.len(), watch)?;
        by_rows(columns, out, DIRECT / 4.0, watch, |[x, y]| {
            self.steps_between(x, y, 0, Watch::SILENT)?.ok_or_else(|| unreachable(x, y))
        })
    }
}
