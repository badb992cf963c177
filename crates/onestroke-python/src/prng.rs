//! Other programs' generators: seeds, results, recovery and search.

use onestroke::front::{self, Value};
use onestroke::num_bigint::{BigInt, BigUint};
use pyo3::IntoPyObjectExt;
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;

use crate::convert::{Integer, exception, exception_in};
use crate::interrupt::released;
use crate::polynomial::Polynomial;

#[derive(Debug)]
#[pyclass(frozen, module = "onestroke._native")]
pub struct Prng(front::Prng);

#[derive(Debug)]
#[pyclass(frozen, module = "onestroke._native")]
pub struct Recovery(front::Recovery);

/// The preset, call and state of each match.
#[pyfunction]
pub fn identify(
    py: Python<'_>,
    values: Vec<String>,
) -> PyResult<Vec<(&'static str, String, BigUint)>> {
    let matches = released(py, |watch| front::identify(&values, watch))?;
    Ok(matches.into_iter().map(|found| (found.preset.name, found.call, found.state)).collect())
}

fn results(py: Python<'_>, outputs: front::Outputs, count: Integer) -> PyResult<Vec<Py<PyAny>>> {
    let convert = |value| {
        py.check_signals()?;
        match value {
            Value::Integer(value) => i64::try_from(&value)
                .map_or_else(|_| value.into_py_any(py), |word| word.into_py_any(py)),
            Value::Double(value) => value.into_py_any(py),
            Value::Float(value) => value.into_py_any(py),
            Value::Boolean(value) => value.into_py_any(py),
            other => other.to_string().into_py_any(py),
        }
    };
    outputs.take(count.bounded::<u32>("the count", u32::MAX)? as usize).map(convert).collect()
}

#[pymethods]
impl Prng {
    #[new]
    fn new(polynomial: &Polynomial, calls: Vec<String>) -> PyResult<Self> {
        let prng = front::Prng::new(polynomial.0.clone());
        for call in &calls {
            prng.with_calls(&[call]).map_err(|error| exception_in(call, error))?;
        }
        prng.with_calls(&calls).map(Self).map_err(exception)
    }

    fn call_names(&self) -> Vec<String> {
        self.0.call_names()
    }

    fn state(&self, seed: Integer) -> PyResult<BigUint> {
        self.0.state(&seed.0).map_err(exception)
    }

    fn seed(&self, state: Integer) -> PyResult<Option<BigUint>> {
        let state = self.0.polynomial().jump(&state.0, &BigInt::ZERO, front::Watch::SILENT);
        Ok(self.0.seed(&state.map_err(exception)?))
    }

    fn outputs(
        &self,
        py: Python<'_>,
        start: Integer,
        skip: Integer,
        count: Integer,
    ) -> PyResult<Vec<Py<PyAny>>> {
        results(py, released(py, |watch| self.0.outputs(&start.0, &skip.0, watch))?, count)
    }

    fn recover(&self, py: Python<'_>, values: Vec<String>, max: Integer) -> PyResult<Recovery> {
        let max = max.bounded("max", "2**20")?;
        released(py, |watch| self.0.recover(&values, max, watch)).map(Recovery)
    }

    fn find(
        &self,
        py: Python<'_>,
        start: Integer,
        values: Vec<String>,
        count: Integer,
    ) -> PyResult<Vec<BigUint>> {
        let count = count.bounded("the count", "2**22")?;
        released(py, |watch| self.0.find(&start.0, &values, count, watch))
    }
}

#[pymethods]
impl Recovery {
    /// The residue and the step of each class.
    fn classes(&self) -> Vec<(BigUint, BigUint)> {
        self.0.states().classes().map(|class| (class.residue.clone(), class.step.clone())).collect()
    }

    fn states(&self, max: usize) -> PyResult<Vec<BigUint>> {
        self.0.states().states(max).ok_or_else(|| {
            PyValueError::new_err(format!(
                "more than {max} states fit, which differ in bits that no result shows; \
                 recover_classes gives them as ranges"
            ))
        })
    }

    fn after(&self, py: Python<'_>, start: BigUint, count: Integer) -> PyResult<Vec<Py<PyAny>>> {
        results(py, self.0.after(&start).map_err(exception)?, count)
    }
}
