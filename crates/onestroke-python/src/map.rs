//! The questions that any map answers: a polynomial, or a map with masks.

use onestroke::front::{DynMap, Watch};
use onestroke::num_bigint::BigUint;
use pyo3::prelude::*;

use crate::convert::{Integer, Natural, exception, exception_in};
use crate::interrupt::{released, released_with};
use crate::polynomial::Polynomial;

/// The expression, value, required value, modulus, whether it is for a permutation, and whether it holds.
type ConditionRow = (&'static str, u8, u8, u8, bool, bool);
/// Whether it is one-stroke and a permutation, the conditions, what the map does instead, a
/// suggestion, the report, each reason with whether it holds, and the states that it reaches.
type VerdictRow = (
    bool,
    bool,
    Vec<ConditionRow>,
    Option<String>,
    Option<Polynomial>,
    String,
    Vec<(String, bool)>,
    Option<BigUint>,
);

#[derive(Debug)]
#[pyclass(frozen, module = "onestroke._native")]
pub struct Map(pub DynMap);

#[pymethods]
impl Map {
    #[staticmethod]
    fn parse(py: Python<'_>, text: &str, modulus: Option<Integer>) -> PyResult<Self> {
        let modulus = modulus.map(Integer::modulus).transpose()?;
        let parse = |watch: Watch<'_>| DynMap::parse(text, modulus.as_ref(), watch);
        released_with(py, parse, |error| exception_in(text, error)).map(Self)
    }

    fn polynomial(&self) -> Option<Polynomial> {
        self.0.polynomial().map(Polynomial::new)
    }

    #[getter]
    fn modulus(&self) -> BigUint {
        self.0.modulus()
    }

    fn text(&self) -> String {
        self.0.to_string()
    }

    fn eval(&self, x: Integer) -> PyResult<Natural> {
        self.0.eval(&x.0).map(Natural).map_err(exception)
    }

    fn invert(&self, py: Python<'_>, y: Integer) -> PyResult<Natural> {
        released(py, |_| self.0.invert(&y.0)).map(Natural)
    }

    fn jump(&self, py: Python<'_>, x: Integer, n: Integer) -> PyResult<Natural> {
        released(py, |watch| self.0.jump(&x.0, &n.0, watch)).map(Natural)
    }

    fn distance(&self, py: Python<'_>, x: Integer, y: Integer) -> PyResult<Natural> {
        released(py, |watch| self.0.distance(&x.0, &y.0, watch)).map(Natural)
    }

    /// Each note, with the bytes of the text that it is about.
    fn notes(&self) -> Vec<(String, usize, usize)> {
        self.0
            .notes()
            .iter()
            .map(|note| (note.message.clone(), note.span.start, note.span.end))
            .collect()
    }

    fn verdict(&self, py: Python<'_>) -> PyResult<VerdictRow> {
        let verdict = released(py, |watch| self.0.verdict(watch))?;
        let report = verdict.to_string();
        let conditions = verdict.conditions.iter();
        let rows = conditions
            .map(|c| (c.expression, c.value, c.required, c.modulus, c.for_permutation, c.holds()));
        let reasons =
            verdict.reasons.into_iter().map(|reason| (reason.text, reason.holds)).collect();
        let suggestion = verdict.suggestion.map(Polynomial::new);
        Ok((
            verdict.one_stroke,
            verdict.permutation,
            rows.collect(),
            verdict.instead,
            suggestion,
            report,
            reasons,
            verdict.reached,
        ))
    }

    /// Fills `out` with a run of states, and tells after how many they repeat, if they do.
    fn sequence_into_list(
        &self,
        out: &Bound<'_, pyo3::types::PyList>,
        start: Integer,
        skip: Integer,
        stride: Integer,
    ) -> PyResult<Option<u128>> {
        let (py, count) = (out.py(), out.len());
        let mut run = released(py, |watch| {
            self.0.sequence(&start.0, &skip.0, &stride.0, count as u128, watch)
        })?;
        // On a native word a state takes less time than handing over the GIL can.
        let is_quick = self.polynomial().is_some_and(|polynomial| polynomial.1);
        for index in 0..count {
            py.check_signals()?;
            out.set_item(
                index,
                match is_quick {
                    true => run.next_state(Watch::SILENT).map_err(exception)?,
                    false => released(py, |watch| run.next_state(watch))?,
                }
                .map(Natural),
            )?;
        }
        Ok(run.repeats_after())
    }

    /// The residue and the step of each class.
    fn preimages(&self, py: Python<'_>, y: Integer) -> PyResult<Vec<(BigUint, BigUint)>> {
        let states = released(py, |watch| self.0.solve(&y.0, watch))?;
        Ok(states.classes().map(|class| (class.residue.clone(), class.step.clone())).collect())
    }

    /// The lengths of the cycle and of the tail.
    fn period(&self, py: Python<'_>, x: Integer) -> PyResult<(BigUint, usize)> {
        released(py, |watch| self.0.period(&x.0, watch)).map(|period| (period.length, period.tail))
    }
}
