//! A plan that is kept, for many rows of results under the same calls.
//!
//! A plan depends on the map, the calls and the widths of the clues, and not on their offsets. So it is
//! made for one sample row, with its lattices reduced, and each other row only brings its offsets.

use alloc::sync::Arc;
use alloc::vec::Vec;

use num_bigint::BigInt;

use super::kept_stage::{KeptStage, Lead, Leads, Runner};
use super::plan::Policy;
use super::schedule::Schedule;
use super::stretch::Stretch;
use crate::map::Shared;
use crate::map::ring::{Line, Plain, Ring, Small};
use crate::prng::search::cost::BRIEF;
use crate::prng::search::{Decline, Outcome, Question};
use crate::prng::seen::{Clue, Event, Offsets, Template, widened};
use crate::watch::Watch;

/// The patterns of redraws that may be kept, each with lattices of its own.
const MOST_PATTERNS: usize = 64;
/// A scan has nothing to keep. A list is taken to have some hundreds of rows.
const LATTICES_ONLY: Policy = Policy { scan: false, uses: 256.0, ..Policy::FIRST };

pub(crate) struct KeptPlan {
    /// The results that it reads, in the order of their clues.
    columns: Vec<Column>,
    clues: usize,
    /// The stages for each likely pattern of redraws.
    patterns: Vec<Vec<KeptStage>>,
    /// For each number of steps that may lie between the start and the base state, on the bits that matter.
    ways_back: Vec<Line>,
}

struct Column {
    index: usize,
    template: Arc<Template>,
}

/// One thread's room for a plan.
pub(crate) struct KeptSearch<'a> {
    plan: &'a KeptPlan,
    runners: Vec<Vec<Runner<'a>>>,
    /// Those of each row in turn.
    offsets: Vec<Offsets>,
    rows: Vec<Lead>,
    found: [Vec<Lead>; 2],
}

impl KeptPlan {
    /// The question has one call for each result of a row, all of which give integers.
    pub(crate) fn new(sample: Question<'_>, watch: Watch<'_>) -> Outcome<Self> {
        let evidence = sample.evidence;
        let map = &evidence.map;
        if !Small::fits(&evidence.modulus) || map.degree() > 1 || !map.surely_permutes() {
            return Err(Decline::Unsuited.into());
        }
        let schedule = Schedule::new(Question { work: BRIEF, ..sample }, LATTICES_ONLY, watch)?;
        let stretch = schedule.only_stretch().filter(|stretch| stretch.combinations == 1.0);
        let stretch = stretch.filter(|_| schedule.cost <= BRIEF).ok_or(Decline::Beyond)?;
        let count = stretch.patterns().needed(MOST_PATTERNS).ok_or(Decline::Beyond)?;

        let clues = |shift: &dyn Fn(&Clue) -> u64| -> Vec<Clue> {
            stretch.clues(evidence, 0, shift).into_iter().map(widened).collect()
        };
        let shifts = stretch.patterns();
        let stages = |pattern| {
            let clues = clues(&|clue| shifts.shift(&pattern, clue));
            stretch.stages.iter().map(|stage| KeptStage::new(map, stage, &clues, watch)).collect()
        };
        let unshifted = clues(&|_| 0);
        Ok(Self {
            columns: columns(sample, &unshifted),
            clues: unshifted.len(),
            patterns: stretch.patterns().take(count).map(stages).collect::<Outcome<_>>()?,
            ways_back: ways_back(map, Small::new(&evidence.modulus), stretch, watch)?,
        })
    }

    pub(crate) fn search(&self) -> KeptSearch<'_> {
        let runners = self.patterns.iter().map(|all| all.iter().map(KeptStage::runner).collect());
        let (offsets, rows, found) = Default::default();
        KeptSearch { plan: self, runners: runners.collect(), offsets, rows, found }
    }
}

fn columns(sample: Question<'_>, clues: &[Clue]) -> Vec<Column> {
    let mut columns: Vec<Column> = Vec::new();
    for own in clues.chunk_by(|a, b| a.event == b.event) {
        let index = own[0].event;
        let Event::Call(call, _) = &sample.events[index] else { unreachable!("a clue has a call") };
        let known = columns.iter().find(|column| column.template.is_like(call, own));
        let template = known.map(|column| column.template.clone()).unwrap_or_else(|| {
            let (whole, modulus) = (sample.stepper.map.modulus(), &sample.evidence.modulus);
            Template::new(call.clone(), own.into(), whole.value(), modulus.clone()).into()
        });
        columns.push(Column { index, template });
    }
    columns
}

fn ways_back(map: &Shared, ring: Small, stretch: &Stretch, watch: Watch<'_>) -> Outcome<Vec<Line>> {
    let way_back = |extra: u64| {
        let back = -BigInt::from(&stretch.hypothesis.base.step + extra);
        let [at_zero, at_one] = [0, 1].map(|x| map.jump(&x.into(), &back, watch.standing()));
        Ok(Line::through(ring, ring.of(&at_zero?), ring.of(&at_one?)))
    };
    (0..=stretch.extra_steps).map(way_back).collect()
}

impl KeptSearch<'_> {
    /// Lists, row after row, every start that may give a row of `results`, mod the bits that matter.
    /// For a row that the plan does not suit, it sets `is_left`, and what it lists means nothing.
    pub(crate) fn starts(
        &mut self,
        results: &[i128],
        is_left: &mut [bool],
        starts: &mut Vec<Lead>,
    ) -> Outcome<()> {
        self.read(results, is_left);
        let KeptPlan { clues, ways_back, .. } = self.plan;
        let [found, earlier] = &mut self.found;
        starts.clear();
        for runners in &mut self.runners {
            for (index, runner) in runners.iter_mut().enumerate() {
                core::mem::swap(found, earlier);
                let leads = if index == 0 { &self.rows } else { &*earlier };
                runner.run(
                    Leads { leads, offsets: &self.offsets, clues: *clues },
                    is_left,
                    found,
                )?;
            }
            for &way in ways_back {
                let back = move |&lead: &Lead| Lead { state: way.at(lead.state), ..lead };
                starts.extend(found.iter().map(back));
            }
        }
        if self.runners.len() * ways_back.len() > 1 {
            starts.sort_by_key(|start| start.row);
        }
        Ok(())
    }

    fn read(&mut self, results: &[i128], is_left: &mut [bool]) {
        let KeptPlan { columns, clues, .. } = self.plan;
        let width = results.len() / is_left.len();
        self.offsets.resize(is_left.len() * clues, Offsets::default());
        let mut first = 0;
        for Column { index, template } in columns {
            let own = first..first + template.len();
            let rows = results.chunks_exact(width).zip(self.offsets.chunks_exact_mut(*clues));
            for ((row, offsets), is_left) in rows.zip(&mut *is_left) {
                *is_left = *is_left || !template.read(row[*index], &mut offsets[own.clone()]);
            }
            first = own.end;
        }
        // Rows are seldom left, and a list that is not filtered is written on vectors.
        self.rows.clear();
        self.rows.extend((0..is_left.len()).map(|row| Lead { row, state: 0 }));
        if is_left.contains(&true) {
            self.rows.retain(|lead| !is_left[lead.row]);
        }
    }
}
