//! The front's polynomial, method for method.

use std::hash::{DefaultHasher, Hash, Hasher};

use numpy::PyReadwriteArray1;
use onestroke::front::{Column, DynPolynomial, Language, Observations, Watch};
use onestroke::num_bigint::{BigInt, BigUint};
use onestroke::rand_core::SeedableRng;
use onestroke::{Error, OneStrokeRng, Preset};
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;

use crate::convert::{Integer, Natural, Operand, exception, exception_in};
use crate::interrupt::{released, released_with};

type Words<'py> = PyReadwriteArray1<'py, u64>;
/// The expression, value, required value, modulus, whether it is for a permutation, and whether it holds.
type ConditionRow = (&'static str, u8, u8, u8, bool, bool);
/// The report, the conditions, what the map does instead, and a suggestion.
type VerdictRow = (String, Vec<ConditionRow>, Option<String>, Option<Engine>);

#[derive(Debug)]
#[pyclass(frozen, module = "onestroke._native")]
pub struct Engine(pub DynPolynomial);

/// The name, width and note of each preset.
#[pyfunction]
pub fn presets() -> Vec<(&'static str, u32, &'static str)> {
    Preset::all().iter().map(|preset| (preset.name, preset.width, preset.note)).collect()
}

impl Engine {
    /// One answer. On a native word it takes microseconds, less than handing over the GIL can.
    fn ask(
        &self,
        py: Python<'_>,
        question: impl FnOnce(Watch<'_>) -> Result<BigUint, Error> + Send,
    ) -> PyResult<Natural> {
        match self.0.width() {
            ..=128 => question(Watch::SILENT).map_err(exception),
            _ => released(py, question),
        }
        .map(Natural)
    }

    fn require_permutation(&self) -> PyResult<()> {
        self.0.invert(&BigInt::ZERO).map(drop).map_err(exception)
    }
}

#[pymethods]
impl Engine {
    #[staticmethod]
    fn parse(py: Python<'_>, text: &str, width: Option<Integer>) -> PyResult<Self> {
        let width = width.map(Integer::width).transpose()?;
        let parse = |watch: Watch<'_>| DynPolynomial::parse(text, width, watch);
        released_with(py, parse, |error| exception_in(text, error)).map(Self)
    }

    #[staticmethod]
    fn width_in(text: &str) -> PyResult<Option<u32>> {
        DynPolynomial::width_in(text).map_err(|error| exception_in(text, error))
    }

    #[staticmethod]
    fn from_coefficients(
        py: Python<'_>,
        coefficients: Vec<BigInt>,
        width: Integer,
    ) -> PyResult<Self> {
        let width = width.width()?;
        released(py, |watch| DynPolynomial::from_coefficients(width, &coefficients, watch))
            .map(Self)
    }

    #[staticmethod]
    fn random(
        py: Python<'_>,
        degree: Integer,
        width: Integer,
        seed: Integer,
        permutation: bool,
    ) -> PyResult<Self> {
        let seed: u128 = seed.bounded("the seed", "2**128 - 1")?;
        let draw = match permutation {
            true => DynPolynomial::random_permutation,
            false => DynPolynomial::random_one_stroke,
        };
        let (width, degree) = (width.width()?, degree.bounded("the degree", 4096)?);
        let mut rng = OneStrokeRng::from_seed(seed.to_le_bytes());
        released(py, |watch| draw(width, degree, &mut rng, watch)).map(Self)
    }

    #[staticmethod]
    fn fit(states: &Bound<'_, PyAny>, width: Integer) -> PyResult<(Self, usize, bool)> {
        let mut observed = Observations::new(width.width()?).map_err(exception)?;
        for state in states.try_iter()? {
            states.py().check_signals()?;
            observed.push(&state?.extract::<Integer>()?.0).map_err(exception)?;
        }
        let fit = released(states.py(), |watch| observed.fit(watch))?;
        Ok((Self(fit.polynomial), fit.confirmations, fit.unique))
    }

    #[getter]
    fn width(&self) -> u32 {
        self.0.width()
    }

    #[getter]
    fn degree(&self) -> usize {
        self.0.degree()
    }

    fn coefficients(&self) -> Vec<BigUint> {
        self.0.coefficients()
    }

    fn text(&self) -> String {
        self.0.to_string()
    }

    fn equals(&self, py: Python<'_>, other: &Self) -> bool {
        py.detach(|| self.0 == other.0)
    }

    fn hash(&self) -> u64 {
        let mut hasher = DefaultHasher::new();
        self.0.hash(&mut hasher);
        hasher.finish()
    }

    fn is_permutation(&self) -> bool {
        self.0.is_permutation()
    }

    fn is_one_stroke(&self) -> bool {
        self.0.is_one_stroke()
    }

    fn verdict(&self, py: Python<'_>) -> PyResult<VerdictRow> {
        let verdict = released(py, |watch| self.0.verdict(watch))?;
        let conditions = verdict.conditions.iter();
        let rows = conditions
            .map(|c| (c.expression, c.value, c.required, c.modulus, c.for_permutation, c.holds()));
        Ok((verdict.to_string(), rows.collect(), verdict.instead, verdict.suggestion.map(Self)))
    }

    fn eval(&self, py: Python<'_>, x: Integer) -> PyResult<Natural> {
        self.ask(py, |_| self.0.eval(&x.0))
    }

    fn invert(&self, py: Python<'_>, y: Integer) -> PyResult<Natural> {
        self.ask(py, |_| self.0.invert(&y.0))
    }

    fn jump(&self, py: Python<'_>, x: Integer, n: Integer) -> PyResult<Natural> {
        self.ask(py, |watch| self.0.jump(&x.0, &n.0, watch))
    }

    fn jump_back(&self, py: Python<'_>, x: Integer, n: Integer) -> PyResult<Natural> {
        self.require_permutation()?;
        self.jump(py, x, Integer(-n.0))
    }

    fn distance(&self, py: Python<'_>, x: Integer, y: Integer) -> PyResult<Natural> {
        self.ask(py, |watch| self.0.distance(&x.0, &y.0, watch))
    }

    fn eval_all(&self, mut out: Words<'_>, x: Operand<'_>) -> PyResult<()> {
        let (py, x, out) = (out.py(), x.column()?, out.as_slice_mut()?);
        released(py, |watch| self.0.eval_all(x, out, watch))
    }

    fn invert_all(&self, mut out: Words<'_>, y: Operand<'_>) -> PyResult<()> {
        let (py, y, out) = (out.py(), y.column()?, out.as_slice_mut()?);
        released(py, |watch| self.0.invert_all(y, out, watch))
    }

    fn jump_all(&self, mut out: Words<'_>, x: Operand<'_>, n: Operand<'_>) -> PyResult<()> {
        let (py, x, n, out) = (out.py(), x.column()?, n.column()?, out.as_slice_mut()?);
        released(py, |watch| self.0.jump_all(x, n, out, watch))
    }

    fn jump_back_all(&self, mut out: Words<'_>, x: Operand<'_>, n: Operand<'_>) -> PyResult<()> {
        self.require_permutation()?;
        // A permutation reads counts mod 2^64, so wrapping loses nothing.
        let negated: Vec<u64> = match &n {
            Operand::Unsigned(n) => n.as_slice()?.iter().map(|n| n.wrapping_neg()).collect(),
            Operand::Signed(n) => n.as_slice()?.iter().map(|n| n.wrapping_neg() as u64).collect(),
            Operand::Constant(n) => {
                return self.jump_all(out, x, Operand::Constant(Integer(-&n.0)));
            }
        };
        let (py, x, out) = (out.py(), x.column()?, out.as_slice_mut()?);
        released(py, |watch| self.0.jump_all(x, Column::Unsigned(&negated), out, watch))
    }

    fn distance_all(&self, mut out: Words<'_>, x: Operand<'_>, y: Operand<'_>) -> PyResult<()> {
        let (py, x, y, out) = (out.py(), x.column()?, y.column()?, out.as_slice_mut()?);
        released(py, |watch| self.0.distance_all(x, y, out, watch))
    }

    /// Fills `out` with a run of states, and tells after how many they repeat, if they do.
    fn sequence_into(
        &self,
        mut out: Words<'_>,
        start: Integer,
        skip: Integer,
        stride: Integer,
    ) -> PyResult<Option<u128>> {
        let (py, out) = (out.py(), out.as_slice_mut()?);
        released(py, |watch| {
            let mut run =
                self.0.sequence(&start.0, &skip.0, &stride.0, out.len() as u128, watch)?;
            run.fill(out, watch).map(|_| run.repeats_after())
        })
    }

    /// The same into a list, at any width.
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
        for index in 0..count {
            py.check_signals()?;
            out.set_item(
                index,
                self.ask(py, |watch| Ok(run.next_state(watch)?.unwrap_or_default()))?,
            )?;
        }
        Ok(run.repeats_after())
    }

    /// The residue and the number of fixed bits of each class.
    fn preimages(&self, py: Python<'_>, y: Integer) -> PyResult<Vec<(BigUint, u32)>> {
        let preimages = released(py, |watch| self.0.preimages(&y.0, watch))?;
        Ok(preimages.classes().iter().map(|class| (class.residue.clone(), class.bits)).collect())
    }

    /// The lengths of the cycle and of the tail.
    fn period(&self, py: Python<'_>, x: Integer) -> PyResult<(BigUint, usize)> {
        released(py, |watch| self.0.period(&x.0, watch)).map(|period| (period.length, period.tail))
    }

    fn cycles(&self, py: Python<'_>) -> PyResult<Vec<(BigUint, BigUint)>> {
        let cycles = released(py, |watch| self.0.cycles(watch))?;
        Ok(cycles.into_iter().map(|cycles| (cycles.length, cycles.count)).collect())
    }

    fn reduce(&self, py: Python<'_>) -> PyResult<Self> {
        released(py, |watch| self.0.reduce(watch)).map(Self)
    }

    fn inverse(&self, py: Python<'_>) -> PyResult<Self> {
        released(py, |watch| self.0.inverse(watch)).map(Self)
    }

    fn compose(&self, py: Python<'_>, inner: &Self) -> PyResult<Self> {
        released(py, |watch| self.0.compose(&inner.0, watch)).map(Self)
    }

    fn power(&self, py: Python<'_>, n: Integer) -> PyResult<Self> {
        released(py, |watch| self.0.power(&n.0, watch)).map(Self)
    }

    fn emit(&self, language: &str) -> PyResult<String> {
        Ok(self.0.emit(match language {
            "c" => Language::C,
            "rust" => Language::Rust,
            "python" => Language::Python,
            _ => return Err(PyValueError::new_err("the language must be 'c', 'rust' or 'python'")),
        }))
    }

    fn draw_cycles(&self) -> PyResult<String> {
        self.0.draw_cycles().map_err(exception)
    }

    fn draw_scatter(&self, py: Python<'_>, start: Integer, points: Integer) -> PyResult<String> {
        let points = points.bounded("the number of points", 100_000)?;
        released(py, |watch| self.0.draw_scatter(&start.0, points, watch))
    }
}
