//! From a program's results alone to its next ones.
//!
//! The `leads` are of two kinds. A `candidate` is a whole program, `usual` or fitted to whole states,
//! whose state the search finds. Unknown constants come from a `sample` of the values by `stern`'s
//! lattice and its `relations`; they have a `family` of starts, and need the `naming` of a call. Either
//! kind is replayed on every value before it gives a `forecast`. If none fits, a `departure` may say why.

mod candidate;
mod departure;
mod family;
mod forecast;
mod leads;
mod naming;
mod relations;
mod sample;
mod stern;
mod usual;

use alloc::boxed::Box;
use alloc::format;
use alloc::string::String;
use alloc::vec;
use alloc::vec::Vec;

use num_bigint::{BigInt, BigUint};

pub(crate) use self::forecast::Explanation;
pub use self::forecast::Forecast;
use self::leads::{AVENUES, Lead, Pursuit};
use self::relations::Root;
use self::sample::{PrintFormat, Sample, distinct};
use super::seen::program::Program;
use super::seen::style::Style;
use super::seen::{Texts, check_values};
use super::units::Bits;
use crate::call::{Bounds, Call};
use crate::error::out_of_range;
use crate::map::{Modulus, Shared};
use crate::presets::model::{Lang, PLAIN};
use crate::watch::Watch;
use crate::{Error, Preset};

/// An answer needs the results to show this much more than all that was chosen to fit them.
const MARGIN: Bits = Bits(20.0);
/// Unknown constants show in about so many times the bits of a state, and in no fewer results than this.
const SHOWN_PER_BIT: f64 = 6.0;
const FEWEST_RESULTS: usize = 12;

/// What the user knows besides the values.
#[derive(Clone, Debug, Default)]
pub(crate) struct Givens {
    pub(crate) modulus: Option<Modulus>,
    pub(crate) multiplier: Option<BigUint>,
    pub(crate) call: Option<String>,
    pub(crate) lang: Option<Lang>,
}

enum Judgement {
    Fits(Box<Explanation>),
    /// It may, and about so many more results would tell.
    Short(usize),
    Fails,
}

pub(crate) struct Predicted {
    pub(crate) explanation: Explanation,
    pub(crate) next: Vec<Forecast>,
    pub(crate) notes: Vec<String>,
}

pub(crate) fn predict(
    texts: Texts<'_>,
    givens: &Givens,
    count: usize,
    watch: Watch<'_>,
) -> Result<Predicted, Error> {
    check_values(texts)?;
    givens.check_call()?;
    let sample = Sample::new(texts).ok_or_else(|| {
        out_of_range!("these results show nothing; more are needed, and not all the same")
    })?;
    let mut pursuit = Pursuit::new(givens, &sample, texts);
    let Some((lead, mut explanation)) = pursuit.follow(AVENUES, watch)? else {
        return Err(refusal(&pursuit, &sample, givens, texts, watch)?);
    };
    let next = explanation.forecasts(count, sample.layout, watch.standing())?;
    let mut notes = explanation.notes();
    let program = &explanation.program;
    notes.extend(program.doubt(&program.calls[0]).filter(|_| givens.call.is_some()));
    if matches!(lead, Lead::Constants(_)) && givens.call.is_none() {
        notes.extend(range_taken(&explanation.program.calls[0], &sample, &next));
    }
    Ok(Predicted { explanation, next, notes })
}

/// Under unknown constants the values lie on a circle, and nothing shows where in their widest gap the
/// range starts. A note says so if a result depends on it.
fn range_taken(call: &Call, sample: &Sample, next: &[Forecast]) -> Option<String> {
    let is_in_gap = |own: &Forecast| !sample.surrounds(&own.low) && !sample.surrounds(&own.high);
    let first = next.iter().position(is_in_gap)? + 1;
    let range = match &call.root().bounds {
        Bounds::Integers(bounds) => format!("{}..{}", bounds.low, bounds.high),
        Bounds::Reals(bounds) => format!("{}..{}", bounds.low as f32, bounds.high as f32),
    };
    Some(format!(
        "result {first} lies beyond all the values, and their range was taken to be {range}"
    ))
}

/// Never a no, since there are more programs than any list holds.
fn refusal(
    pursuit: &Pursuit<'_, '_>,
    sample: &Sample,
    givens: &Givens,
    texts: Texts<'_>,
    watch: Watch<'_>,
) -> Result<Error, Error> {
    if let Some(words) = departure::departure(givens, texts, watch)? {
        return Ok(out_of_range!("nothing that was tried gives all these results, but {words}"));
    }
    let left = pursuit.programs_left();
    let searched = pursuit.programs_tried.saturating_sub(left);
    let beyond = if left > 0 {
        format!(" ({left} others were beyond the limit on work)")
    } else {
        String::new()
    };
    let tried = format!(
        "tried were {searched} usual programs{beyond}, whole states of any polynomial, and any constants \
         under a call that shows 5 top bits or more"
    );
    let each = sample.bits_each(&sample.unit);
    let more_for = |width: u32| {
        let needed = ((Bits::whole(width) * SHOWN_PER_BIT / each) as usize).max(FEWEST_RESULTS);
        needed.checked_sub(sample.longest_run().len() + 1).map(|more| (width, more + 1))
    };
    let widths =
        givens.modulus.as_ref().map_or(vec![32, 64, stern::MOST_BITS], |given| vec![given.width()]);
    Ok(match (pursuit.more, widths.into_iter().find_map(more_for).filter(|_| each > Bits(4.5))) {
        (Some(more), _) => {
            out_of_range!("these results are too few to be sure of; about {more} more may do")
        }
        (_, Some((width, more))) => out_of_range!(
            "no generator was found; {tried}. Unknown constants of {width} bits would take about {more} more results in a row"
        ),
        _ => out_of_range!("no generator was found; {tried}"),
    })
}

impl Judgement {
    /// Unless there are enough bits to `spare`, the results that would make them up, at `each` bits.
    fn short_of(spare: Bits, each: Bits) -> Option<Self> {
        (spare < MARGIN)
            .then(|| Self::Short(libm::ceil((MARGIN - spare) / each.max(Bits(0.1))) as usize))
    }
}

impl Givens {
    fn style(&self) -> Style {
        Style { lang: self.lang, ..Style::default() }
    }

    fn root(&self) -> Option<Root> {
        let modulus = self.modulus.as_ref()?.value();
        Some(Root { multiplier: self.multiplier.as_ref()? % &modulus, modulus })
    }

    /// Polynomials that vanish at the multiplier, mod the modulus.
    fn relations(&self) -> Vec<Vec<BigInt>> {
        let modulus = self.modulus.iter().map(|modulus| vec![modulus.value().into()]);
        let multiplier = self.multiplier.iter().map(|a| vec![-BigInt::from(a.clone()), 1.into()]);
        modulus.chain(multiplier).collect()
    }

    fn allow(&self, map: &Shared) -> bool {
        let has_multiplier =
            |a: &BigUint| matches!(&map.terms()[..], [_, own] if *own == a % map.modulus().value());
        self.modulus.as_ref().is_none_or(|modulus| modulus == map.modulus())
            && self.multiplier.as_ref().is_none_or(has_multiplier)
    }

    /// The given call on a plain map with this modulus.
    fn program(&self, modulus: &BigUint) -> Option<Result<Program, Error>> {
        let call = self.call.clone()?;
        let map = family::linear_map(
            &Root { multiplier: 1u8.into(), modulus: modulus.clone() },
            1.into(),
        );
        Some(map.and_then(|map| {
            Program::bare(map, &PLAIN, Default::default()).with(vec![call], self.style())
        }))
    }

    /// A call must make sense with some generator.
    fn check_call(&self) -> Result<(), Error> {
        let modulus = self.modulus.clone().unwrap_or(Modulus::Width(PLAIN.width));
        let Some(Err(error)) = self.program(&modulus.value()) else { return Ok(()) };
        let reads_it = |preset: &'static Preset| {
            let bare = preset.map().map(|map| Program::bare(map, preset, Default::default()));
            bare.and_then(|bare| bare.with(self.call.iter().cloned().collect(), self.style()))
                .is_ok()
        };
        if Preset::every().any(reads_it) { Ok(()) } else { Err(error) }
    }

    /// Likely sizes of the range, in ticks: the call's, the sample's guesses, and that of a shift.
    fn sizes(&self, sample: &Sample, modulus: Option<&BigUint>) -> Vec<BigInt> {
        let program = modulus.and_then(|modulus| self.program(modulus)?.ok());
        let of_call = program.and_then(|program| match &program.calls[0].root().bounds {
            Bounds::Integers(bounds) => Some(bounds.count() * sample.one()),
            Bounds::Reals(bounds) => sample.ticks_of(bounds.high - bounds.low),
        });
        let of_shift = modulus.filter(|_| sample.layout == PrintFormat::Whole).map(|modulus| {
            let whole = BigInt::from(modulus.clone()) * sample.one();
            let shift = (&whole / sample.spread()).bits().saturating_sub(1);
            whole >> shift
        });
        let mut sizes: Vec<BigInt> = of_call.into_iter().chain(sample.sizes()).collect();
        sizes.splice(sizes.len().min(1)..sizes.len().min(1), of_shift);
        sizes.retain(|size| *size >= sample.spread());
        distinct(sizes)
    }
}
