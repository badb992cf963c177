//! Many questions at once, at widths up to 64 bits, with no big integers in the loop.

use num_bigint::BigInt;

use super::limits::check_array_width;
use super::polynomial::DynPolynomial;
use crate::dynamics::jump::Steps;
use crate::error::out_of_range;
use crate::map::binary::Binary;
use crate::map::convert;
use crate::polynomial::lift;
use crate::watch::Watch;
use crate::word::Arithmetic;
use crate::{Error, Orbit};

/// Rows are read a block at a time, so that the loops that answer them hold no checks.
const BLOCK: usize = 512;

/// One argument of a bulk call: a value for each row of the output, or one for all.
///
/// ```
/// use onestroke::front::{Column, DynPolynomial, Watch};
///
/// let f = DynPolynomial::parse("4x^3 + x + 1", Some(4), Watch::SILENT)?;
/// let (six, mut out) = (6.into(), [0; 2]);
/// f.jump_all(Column::Constant(&six), Column::Signed(&[7, -1]), &mut out, Watch::SILENT)?;
/// assert_eq!(out, [9, 1]);
/// f.distance_all(Column::Constant(&six), Column::Unsigned(&[9, 1]), &mut out, Watch::SILENT)?;
/// assert_eq!(out, [7, 15]);
/// f.eval_all(Column::Unsigned(&[0, 1]), &mut out, Watch::SILENT)?;
/// assert_eq!(out, [1, 6]);
/// f.invert_all(Column::Unsigned(&[1, 6]), &mut out, Watch::SILENT)?;
/// assert_eq!(out, [0, 1]);
/// # Ok::<(), onestroke::Error>(())
/// ```
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub enum Column<'a> {
    /// Unsigned values, as many as the output has rows.
    Unsigned(&'a [u64]),
    /// Signed values, as many as the output has rows.
    Signed(&'a [i64]),
    /// The same value in every row.
    Constant(&'a BigInt),
}

impl Column<'_> {
    fn check_len(self, rows: usize) -> Result<(), Error> {
        match self {
            Self::Unsigned(values) if values.len() != rows => Err(values.len()),
            Self::Signed(values) if values.len() != rows => Err(values.len()),
            _ => Ok(()),
        }
        .map_err(|len| out_of_range!("an argument has {len} values, and the output {rows} rows"))
    }

    /// Copies the rows from `start` on, mod 2^64.
    fn read(self, start: usize, out: &mut [u64]) {
        match self {
            Self::Unsigned(values) => out.copy_from_slice(&values[start..][..out.len()]),
            Self::Signed(values) => {
                out.iter_mut().zip(&values[start..]).for_each(|(out, &value)| *out = value as u64);
            }
            Self::Constant(value) => out.fill(convert::wrap(value)),
        }
    }

    fn check_states(self, width: u32) -> Result<(), Error> {
        let (lowest, highest) = (i64::MIN >> (64 - width), u64::MAX >> (64 - width));
        let stray = match self {
            Self::Constant(value) => return convert::state::<u64>(value, width).map(drop),
            _ if width == 64 => None,
            Self::Unsigned(values) => values.iter().find(|&&x| x > highest).map(|&x| x.into()),
            Self::Signed(values) => {
                values.iter().find(|&&x| x < lowest || x > highest as i64).map(|&x| x.into())
            }
        };
        stray.map_or(Ok(()), |value| Err(convert::too_wide(&value, width)))
    }
}

impl DynPolynomial {
    /// Checks the arguments that are `states`, and the lengths of all.
    fn bulk(
        &self,
        columns: &[Column<'_>],
        states: usize,
        rows: usize,
    ) -> Result<&Binary<u64>, Error> {
        check_array_width(self.width())?;
        columns.iter().try_for_each(|column| column.check_len(rows))?;
        columns[..states].iter().try_for_each(|column| column.check_states(self.width()))?;
        Ok(Binary::of(&*self.map).expect("the width decides the word"))
    }

    /// [`eval`](Self::eval) for each row. See [`Column`] for an example.
    pub fn eval_all(&self, x: Column<'_>, out: &mut [u64], watch: Watch<'_>) -> Result<(), Error> {
        let f = &self.bulk(&[x], 1, out.len())?.f;
        for_each_row([x], out, watch, |[x]| Ok(f.eval(x)))
    }

    /// [`invert`](Self::invert) for each row. See [`Column`] for an example.
    pub fn invert_all(
        &self,
        y: Column<'_>,
        out: &mut [u64],
        watch: Watch<'_>,
    ) -> Result<(), Error> {
        let core = self.bulk(&[y], 1, out.len())?;
        core.f.require(false)?;
        // An inversion costs about a sixth of a jump.
        match core.orbit(out.len() / 6, watch)? {
            Some(orbit) => for_each_row([y], out, watch, |[y]| Ok(orbit.jump_back(y, 1))),
            None => {
                let (terms, width) = (core.f.terms(), core.f.width());
                for_each_row([y], out, watch, |[y]| Ok(lift::solve(terms, y, width)))
            }
        }
    }

    /// [`jump`](Self::jump) for each row. See [`Column`] for an example.
    pub fn jump_all(
        &self,
        x: Column<'_>,
        n: Column<'_>,
        out: &mut [u64],
        watch: Watch<'_>,
    ) -> Result<(), Error> {
        let core = self.bulk(&[x, n], 1, out.len())?;
        if let Some(orbit) = core.orbit(out.len(), watch)? {
            return match constant_position(orbit, x) {
                Some(start) => for_each_row([n], out, watch, |[n]| Ok(orbit.at(start.plus(n)))),
                None => for_each_row([x, n], out, watch, |[x, n]| Ok(orbit.jump(x, n))),
            };
        }
        // Only a map that does not permute tells an inexact count from its low bits.
        let exact = match n {
            Column::Constant(n) => core.steps(n)?.exact,
            Column::Signed(n) if n.iter().any(|&n| n < 0) => core.steps(&(-1).into())?.exact,
            _ => true,
        };
        for_each_row([x, n], out, watch, |[x, low]| {
            Ok(core.f.jump_watched(x, Steps { low, exact }, Watch::SILENT)?)
        })
    }

    /// [`distance`](Self::distance) for each row. See [`Column`] for an example.
    pub fn distance_all(
        &self,
        x: Column<'_>,
        y: Column<'_>,
        out: &mut [u64],
        watch: Watch<'_>,
    ) -> Result<(), Error> {
        let (core, width) = (self.bulk(&[x, y], 2, out.len())?, self.width());
        if let Some(orbit) = core.orbit(out.len(), watch)? {
            return for_each_row([x, y], out, watch, |[x, y]| Ok(orbit.distance(x, y)));
        }
        for_each_row([x, y], out, watch, |[x, y]| {
            let unreachable = || Binary::unreachable(x.low_bits(width), y.low_bits(width));
            core.f.distance(x, y).ok_or_else(unreachable)
        })
    }
}

fn constant_position(orbit: &Orbit<u64>, x: Column<'_>) -> Option<u64> {
    match x {
        Column::Constant(x) => Some(orbit.position(convert::wrap(x))),
        _ => None,
    }
}

#[inline]
fn for_each_row<const N: usize>(
    columns: [Column<'_>; N],
    out: &mut [u64],
    watch: Watch<'_>,
    answer: impl Fn([u64; N]) -> Result<u64, Error>,
) -> Result<(), Error> {
    let (rows, mut arguments) = (out.len(), [[0; BLOCK]; N]);
    for (start, block) in (0..).step_by(BLOCK).zip(out.chunks_mut(BLOCK)) {
        watch.tick(start, rows)?;
        for (column, values) in columns.iter().zip(&mut arguments) {
            column.read(start, &mut values[..block.len()]);
        }
        for (row, out) in (0..BLOCK).zip(block) {
            *out = answer(core::array::from_fn(|i| arguments[i][row]))?;
        }
    }
    Ok(())
}
