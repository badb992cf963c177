//! One stage of a kept plan, with its lattice reduced once, run for many rows.

use alloc::vec::Vec;

use fearless_simd::{Simd, dispatch};

use super::plan::{Stage, StageKind};
use super::probes::Probes;
use super::rows::{ClueRows, Reduced, Scratch};
use super::stage::{chosen, in_order, row_order};
use crate::lattice::{Descent, Halt, Stencil};
use crate::map::Shared;
use crate::map::ring::{Line, Ring, Small};
use crate::prng::search::{Decline, Outcome};
use crate::prng::seen::{Clue, Offsets};
use crate::simd;
use crate::watch::Watch;

/// A row with so many findings, or a box with more nodes, is left to a search of its own.
const TOO_MANY: usize = 1 << 14;
const MOST_NODES: f64 = 1e6;
/// Few boxes hold more points.
const FEW: usize = 4;
/// The guesses that a stencil takes at once.
const BATCH: usize = 64;

/// A state that may serve a row, or its low bits.
#[derive(Clone, Copy, Default)]
pub(crate) struct Lead {
    pub(crate) row: usize,
    pub(crate) state: u64,
}

/// Leads in the order of their rows, and the offsets of so many `clues` for every row.
#[derive(Clone, Copy)]
pub(super) struct Leads<'a> {
    pub(super) leads: &'a [Lead],
    pub(super) offsets: &'a [Offsets],
    pub(super) clues: usize,
}

impl<'a> Leads<'a> {
    #[inline(always)]
    fn offsets_of(self, row: usize) -> &'a [Offsets] {
        &self.offsets[row * self.clues..][..self.clues]
    }
}

/// A lead with its guessed bits, on the way to its vector.
#[derive(Clone, Copy)]
struct Guess {
    lead: Lead,
    is_possible: bool,
    shift: [u64; Stencil::MOST_DIMENSIONS],
}

/// The base state of a stencil's corner, and a bit for each of its moves that ends in the box.
#[derive(Clone, Copy)]
struct Hit {
    corner: Lead,
    moves: u64,
}

/// What each move of a stencil adds to the base state. A hit that has no move left reads the spare last entry.
type Changes = [u64; u64::BITS as usize + 1];

pub(super) struct KeptStage {
    rows: ClueRows<Small>,
    reduced: Reduced<Small>,
    stencil: Option<(Stencil, Changes)>,
    /// Only those that are no rows.
    checks: Probes<Small>,
    /// The clue of each row, and of each check.
    row_sources: Vec<Option<usize>>,
    check_sources: Vec<Option<usize>>,
    /// See [`Probes::lines`].
    row_lines: Vec<Line>,
    /// The bits that a lead has, and the guesses of those above them.
    known: u32,
    guesses: u64,
}

/// One thread's copy of a stage, whose clues it aims at one row after another.
pub(super) struct Runner<'a> {
    stage: &'a KeptStage,
    rows: ClueRows<Small>,
    checks: Probes<Small>,
    walk: Descent<'a>,
    scratch: Scratch<u64>,
    batch: Vec<Guess>,
    hits: Vec<Hit>,
}

/// Counts the findings of one row after another, and leaves those that have too many.
struct Tally<'a> {
    is_left: &'a mut [bool],
    row: usize,
    count: usize,
}

impl Tally<'_> {
    #[inline(always)]
    fn add(&mut self, row: usize, findings: usize) {
        self.count = findings + if row == self.row { self.count } else { 0 };
        self.row = row;
        if self.count >= TOO_MANY {
            self.is_left[row] = true;
        }
    }
}

impl KeptStage {
    pub(super) fn new(
        map: &Shared,
        stage: &Stage,
        clues: &[Clue],
        watch: Watch<'_>,
    ) -> Outcome<Self> {
        let StageKind::Lattice(shape) = &stage.kind else { return Err(Decline::Unsuited.into()) };
        let modulus = stage.modulus(map);
        let row_sources = row_order(clues, shape);
        let mut check_sources = in_order(clues, &stage.checks);
        check_sources.retain(|source| !row_sources.contains(source));
        let rows = ClueRows::new(map, &modulus, &chosen(clues, &row_sources, &modulus), shape);
        let reduced = rows.lattice(&0, watch)?;
        let with_changes = |stencil: Stencil| {
            let mut changes: Changes = [0; _];
            for (change, step) in changes.iter_mut().zip(stencil.moves()) {
                *change = reduced.moved(&rows.probes.ring, 0, step.multiples.into_iter());
            }
            (stencil, changes)
        };
        Ok(Self {
            stencil: Stencil::new(&reduced.lattice, libm::exp2(stage.to.into())).map(with_changes),
            checks: Probes::new(map, &modulus, &chosen(clues, &check_sources, &modulus)),
            row_lines: rows.probes.lines()?,
            known: stage.from,
            guesses: 1 << (shape.guessed - stage.from),
            rows,
            reduced,
            row_sources,
            check_sources,
        })
    }

    pub(super) fn runner(&self) -> Runner<'_> {
        Runner {
            stage: self,
            rows: self.rows.clone(),
            checks: self.checks.clone(),
            walk: self.reduced.lattice.walk(Watch::SILENT),
            scratch: self.rows.scratch(),
            batch: Vec::new(),
            hits: Vec::new(),
        }
    }

    /// A lead with some bits above those that it has.
    #[inline(always)]
    fn guessed(&self, lead: Lead, bits: u64) -> Lead {
        Lead { state: lead.state | bits << self.known, ..lead }
    }

    /// Makes the vectors of some guesses a clue at a time, so that they overlap in the processor.
    #[inline(always)]
    fn shift(&self, batch: &mut [Guess], leads: Leads<'_>) {
        let mut first = 0;
        let clues = self.rows.forms().zip(&self.row_sources).zip(&self.row_lines);
        for (((probe, form), &source), &line) in clues {
            // A clue with no source has the same offsets for every row.
            let (column, stride) = match source {
                Some(source) => (&leads.offsets[source..], leads.clues),
                None => (core::slice::from_ref(&probe.offsets), 0),
            };
            let outer = probe.outer;
            for Guess { lead, is_possible, shift } in &mut *batch {
                let offsets = &column[lead.row * stride];
                let u = outer.add(&line.at(lead.state), &offsets.outer);
                let mut at = first;
                *is_possible &= form.entries(probe, u, &offsets.inner, |entry| {
                    shift[at % Stencil::MOST_DIMENSIONS] = entry;
                    at += 1;
                });
            }
            first += form.len();
        }
    }
}

impl Runner<'_> {
    /// Finds every longer lead that the stage's clues admit.
    pub(super) fn run(
        &mut self,
        leads: Leads<'_>,
        is_left: &mut [bool],
        found: &mut Vec<Lead>,
    ) -> Outcome<()> {
        let stage = self.stage;
        let mut tally = Tally { is_left, row: usize::MAX, count: 0 };
        match &stage.stencil {
            None => self.descend_all(leads, &mut tally, found)?,
            Some((stencil, changes)) => dispatch!(simd::level(), simd => {
                self.stamp_all(simd, stencil, leads, &mut tally);
                self.spell_out(changes, found);
            }),
        }
        if stage.check_sources.is_empty() { Ok(()) } else { self.keep_checked(leads, found) }
    }

    /// Finds the hits of every guess, a batch at a time.
    #[inline(always)]
    fn stamp_all<S: Simd>(
        &mut self,
        simd: S,
        stencil: &Stencil,
        leads: Leads<'_>,
        tally: &mut Tally<'_>,
    ) {
        let stage = self.stage;
        self.hits.clear();
        // The next guess to make: the index of its lead, and its bits.
        let (mut index, mut bits) = (0, 0);
        while index < leads.leads.len() {
            self.batch.clear();
            while let Some(&lead) = leads.leads.get(index).filter(|_| self.batch.len() < BATCH) {
                let lead = stage.guessed(lead, bits);
                self.batch.push(Guess { lead, is_possible: true, shift: [0; _] });
                let is_last = bits + 1 == stage.guesses || tally.is_left[lead.row];
                (index, bits) = if is_last { (index + 1, 0) } else { (index, bits + 1) };
            }
            stage.shift(&mut self.batch, leads);
            match stencil.is_flat() {
                true => self.stamp_batch::<2, S>(simd, stencil, tally),
                false => self.stamp_batch::<{ Stencil::MOST_DIMENSIONS }, S>(simd, stencil, tally),
            }
        }
    }

    #[inline(always)]
    fn stamp_batch<const N: usize, S: Simd>(
        &mut self,
        simd: S,
        stencil: &Stencil,
        tally: &mut Tally<'_>,
    ) {
        let KeptStage { rows, reduced, guesses, .. } = self.stage;
        for &Guess { lead, shift, .. } in self.batch.iter().filter(|guess| guess.is_possible) {
            let corner = stencil.corner::<N>(shift);
            let moves = stencil.moves_inside::<N, S>(simd, &corner);
            // With one guess a row has one hit, and it costs less to keep than to ask about.
            if *guesses == 1 || moves != 0 {
                let multiples = corner.multiples.into_iter().take(N);
                let state = reduced.moved(&rows.probes.ring, lead.state, multiples);
                self.hits.push(Hit { corner: Lead { state, ..lead }, moves });
                tally.add(lead.row, moves.count_ones() as usize);
            }
        }
    }

    /// Each hit writes a few leads, of which only its own are counted, so that little is mispredicted.
    #[inline(always)]
    fn spell_out(&self, changes: &Changes, found: &mut Vec<Lead>) {
        let ring = self.rows.probes.ring;
        let total = self.hits.iter().map(|hit| hit.moves.count_ones() as usize).sum();
        found.resize(total + FEW, Lead::default());
        let mut first = 0;
        for &Hit { corner, mut moves } in &self.hits {
            let count = moves.count_ones() as usize;
            let room = found[first..].as_chunks_mut::<FEW>().0;
            for leads in &mut room[..count.max(1).div_ceil(FEW)] {
                for lead in leads {
                    let change = changes[moves.trailing_zeros() as usize];
                    moves &= moves.wrapping_sub(1);
                    *lead = Lead { state: ring.add(&corner.state, &change), ..corner };
                }
            }
            first += count;
        }
        found.truncate(total);
    }

    fn descend_all(
        &mut self,
        leads: Leads<'_>,
        tally: &mut Tally<'_>,
        found: &mut Vec<Lead>,
    ) -> Outcome<()> {
        let stage = self.stage;
        found.clear();
        for &lead in leads.leads {
            self.rows.probes.aim(&stage.row_sources, leads.offsets_of(lead.row));
            for bits in 0..stage.guesses {
                if tally.is_left[lead.row] {
                    break;
                }
                tally.add(lead.row, self.descend(stage.guessed(lead, bits), found)?);
            }
        }
        Ok(())
    }

    /// Counts what it finds in the box of one guess.
    fn descend(&mut self, guessed: Lead, found: &mut Vec<Lead>) -> Outcome<usize> {
        let before = found.len();
        let mut visit = |state| {
            found.push(Lead { state, ..guessed });
            if found.len() - before < TOO_MANY { Ok(()) } else { Err(Halt::Crowded) }
        };
        let Self { stage, rows, walk, scratch, .. } = self;
        walk.budget = MOST_NODES;
        let searched = rows.search(&stage.reduced, walk, &guessed.state, scratch, &mut visit)?;
        Ok(if searched.is_ok() { found.len() - before } else { TOO_MANY })
    }

    fn keep_checked(&mut self, leads: Leads<'_>, found: &mut Vec<Lead>) -> Outcome<()> {
        let mut kept = 0;
        for index in 0..found.len() {
            let lead = found[index];
            self.checks.aim(&self.stage.check_sources, leads.offsets_of(lead.row));
            found[kept] = lead;
            kept += usize::from(self.checks.admit(&lead.state)?);
        }
        found.truncate(kept);
        Ok(())
    }
}
