//! The shuffle, on single indices and on arrays of them.

use numpy::PyReadwriteArray1;
use onestroke::front::Column;
use pyo3::prelude::*;

use crate::convert::{Integer, Operand, exception};

/// The values made between two looks for Ctrl-C: some tens of milliseconds' worth.
const BLOCK: usize = 1 << 20;

#[derive(Debug)]
#[pyclass(frozen, module = "onestroke._native")]
pub struct Shuffle(onestroke::Shuffle);

/// Fills `out` a block at a time with the GIL released, and tells whether every block succeeded.
fn in_blocks(
    mut out: PyReadwriteArray1<'_, u64>,
    mut fill: impl FnMut(usize, &mut [u64]) -> Option<()> + Send,
) -> PyResult<bool> {
    let py = out.py();
    for (start, block) in (0..).step_by(BLOCK).zip(out.as_slice_mut()?.chunks_mut(BLOCK)) {
        py.check_signals()?;
        if py.detach(|| fill(start, block)).is_none() {
            return Ok(false);
        }
    }
    Ok(true)
}

/// Answers for each row, and tells whether every row had an answer.
fn each_row(
    out: PyReadwriteArray1<'_, u64>,
    column: Column<'_>,
    answer: impl Fn(i128) -> Option<u64> + Sync,
) -> PyResult<bool> {
    let argument = |row: usize| match column {
        Column::Unsigned(values) => values.get(row).map(|&value| value.into()),
        Column::Signed(values) => values.get(row).map(|&value| value.into()),
        Column::Constant(value) => value.try_into().ok(),
        _ => None,
    };
    in_blocks(out, |start, block| {
        (start..).zip(block).try_for_each(|(row, out)| answer(argument(row)?).map(|v| *out = v))
    })
}

impl Shuffle {
    /// A negative index counts from the end.
    fn value(&self, index: i128) -> Option<u64> {
        let wrap = if index < 0 { self.0.len().into() } else { 0 };
        self.0.get((index + wrap).try_into().ok()?)
    }

    fn index(&self, value: i128) -> Option<u64> {
        self.0.index_of(value.try_into().ok()?)
    }
}

#[pymethods]
impl Shuffle {
    #[new]
    fn new(len: Integer, seed: Integer) -> PyResult<Self> {
        let max = "2**64 - 1";
        Ok(Self(onestroke::Shuffle::new(
            len.bounded("the length", max)?,
            seed.bounded("the seed", max)?,
        )))
    }

    #[getter]
    fn len(&self) -> u64 {
        self.0.len()
    }

    #[getter]
    fn seed(&self) -> u64 {
        self.0.seed()
    }

    fn get(&self, index: Integer) -> Option<u64> {
        self.value(index.0.try_into().ok()?)
    }

    fn index_of(&self, value: Integer) -> Option<u64> {
        self.index(value.0.try_into().ok()?)
    }

    fn get_all(&self, out: PyReadwriteArray1<'_, u64>, indices: Operand<'_>) -> PyResult<bool> {
        each_row(out, indices.column()?, |index| self.value(index))
    }

    fn index_of_all(&self, out: PyReadwriteArray1<'_, u64>, values: Operand<'_>) -> PyResult<bool> {
        each_row(out, values.column()?, |value| self.index(value))
    }

    /// The values at `first`, `first + step`, …, and whether all of those are in range.
    fn fill(&self, out: PyReadwriteArray1<'_, u64>, first: u64, step: i128) -> PyResult<bool> {
        let mut values = self.0.iter_from(first);
        in_blocks(out, |start, block| {
            if step == 1 {
                return (values.fill(block) == block.len()).then_some(());
            }
            (start..).zip(block).try_for_each(|(row, out)| {
                let index = step.checked_mul(row as i128)?.checked_add(first.into())?;
                self.0.get(index.try_into().ok()?).map(|value| *out = value)
            })
        })
    }

    /// The first index of a shard, and the one after its last.
    fn shard(&self, index: Integer, count: Integer) -> PyResult<(u64, u64)> {
        let max = "2**64 - 1";
        let (index, count) = (index.bounded("a shard", max)?, count.bounded("the shards", max)?);
        let indices = self.0.shard(index, count).map_err(exception)?.indices();
        Ok((indices.start, indices.end))
    }
}
