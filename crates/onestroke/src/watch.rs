//! Progress and cancellation for long work, with no clock and no I/O.

use core::fmt;
use core::ops::ControlFlow;

use crate::{Error, Word};

/// Reports the finished share of a long call, and lets the caller stop it.
#[cfg_attr(
    feature = "front",
    doc = r#"
```
use core::ops::ControlFlow;
use onestroke::{Error, front::{DynPolynomial, Watch, parse_integer}};

let f = DynPolynomial::parse("4x^3 + x + 1", Some(4096), Watch::SILENT)?;
let give_up = |_done: f64| ControlFlow::Break(());
let far = f.jump(&0.into(), &parse_integer("10^1000")?, Watch::new(&give_up));
assert_eq!(far, Err(Error::Interrupted));
# Ok::<(), Error>(())
```"#
)]
#[derive(Clone, Copy)]
pub struct Watch<'a> {
    report: Option<&'a dyn Fn(f64) -> ControlFlow<()>>,
    start: f64,
    span: f64,
}

/// The watch asked to stop.
#[derive(Debug)]
pub(crate) struct Stopped;

pub(crate) type Watched<T> = Result<T, Stopped>;

impl From<Stopped> for Error {
    fn from(_: Stopped) -> Self {
        Self::Interrupted
    }
}

impl<'a> Watch<'a> {
    /// Reports nothing and never stops the work.
    pub const SILENT: Self = Self { report: None, start: 0.0, span: 1.0 };

    /// Calls `report` often, with a share from 0 to 1. On `Break` the call that is being watched
    /// returns [`Error::Interrupted`].
    #[cfg(any(feature = "front", feature = "std"))]
    pub fn new(report: &'a dyn Fn(f64) -> ControlFlow<()>) -> Self {
        Self { report: Some(report), ..Self::SILENT }
    }

    /// The watch for the `index`-th of `count` equal parts of the work.
    #[inline]
    pub(crate) fn part(self, index: usize, count: usize) -> Self {
        let span = self.span / count as f64;
        Self { start: self.start + span * index as f64, span, ..self }
    }

    /// The watch for the work from one share of this one's to another.
    #[cfg(feature = "front")]
    pub(crate) fn between(self, from: f64, to: f64) -> Self {
        let (from, to) = (from.min(1.0), to.min(1.0));
        Self { start: self.start + self.span * from, span: self.span * (to - from), ..self }
    }

    /// The watch for work of unknown share: it can stop that work, but reports no progress.
    #[cfg(feature = "front")]
    pub(crate) fn standing(self) -> Self {
        Self { span: 0.0, ..self }
    }

    #[inline]
    pub(crate) fn tick(self, done: usize, total: usize) -> Watched<()> {
        match self.report {
            Some(report) if report(self.part(done, total).start).is_break() => Err(Stopped),
            _ => Ok(()),
        }
    }

    /// A tick for an inner loop. Below 1,024 bits such a loop ends within milliseconds, so the
    /// tick compiles to nothing.
    #[inline(always)]
    pub(crate) fn tick_wide<W: Word>(self, done: usize, total: usize) -> Watched<()> {
        if W::WORD_BITS >= 1024 { self.tick(done, total) } else { Ok(()) }
    }
}

/// Runs work that nobody watches.
#[inline(always)]
pub(crate) fn unwatched<T>(work: impl FnOnce(Watch<'static>) -> Watched<T>) -> T {
    work(Watch::SILENT).expect("a silent watch never stops the work")
}

impl fmt::Debug for Watch<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Watch").finish_non_exhaustive()
    }
}
