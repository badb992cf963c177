//! A progress bar on standard error, once work has taken a second and a terminal is there to see it.

use std::cell::Cell;
use std::io::{self, IsTerminal, Write};
use std::ops::ControlFlow;
use std::time::{Duration, Instant};

use onestroke::front::Watch;

const DELAY: Duration = Duration::from_secs(1);
const REFRESH: Duration = Duration::from_millis(100);
/// The bar's columns: few enough for a narrow terminal, since a line that wraps cannot be redrawn.
const BAR_WIDTH: usize = 30;
/// It turns at each refresh, which shows life where the share does not move.
const SPINNER: [char; 4] = ['|', '/', '-', '\\'];

pub struct Progress {
    enabled: bool,
    next_draw: Cell<Instant>,
    /// The columns that the bar takes on the screen now.
    drawn: Cell<usize>,
    turns: Cell<usize>,
    /// The results so far and in all, where a command has many.
    rows: Cell<(u128, Option<u128>)>,
}

impl Progress {
    pub fn new() -> Self {
        Self {
            enabled: io::stderr().is_terminal(),
            next_draw: Cell::new(Instant::now() + DELAY),
            drawn: Cell::new(0),
            turns: Cell::new(0),
            rows: Cell::new((0, Some(1))),
        }
    }

    /// Announces how many results will come; `None` if that is not known.
    pub fn expect(&self, total: Option<u128>) {
        self.rows.set((0, total));
        self.erase();
    }

    #[inline]
    pub fn advance(&self, results: usize) {
        if self.enabled {
            let (done, total) = self.rows.get();
            self.rows.set((done + results as u128, total));
            self.draw(0.0);
        }
    }

    /// Runs the work for one result.
    #[inline]
    pub fn watch<T>(&self, work: impl FnOnce(Watch<'_>) -> T) -> T {
        let report = |share| {
            self.draw(share);
            ControlFlow::Continue(())
        };
        work(if self.enabled { Watch::new(&report) } else { Watch::SILENT })
    }

    /// Takes the bar off the screen before something else is printed there.
    pub fn hide(&self) {
        if self.enabled {
            self.erase();
            self.next_draw.set(Instant::now() + DELAY);
        }
    }

    fn draw(&self, share: f64) {
        let now = Instant::now();
        if now < self.next_draw.get() {
            return;
        }
        self.next_draw.set(now + REFRESH);
        let (done, total) = self.rows.get();
        let turn = self.turns.replace(self.turns.get() + 1);
        let line = format!("{} {}", SPINNER[turn % SPINNER.len()], status(done, share, total));
        let width = self.drawn.get().max(line.len());
        self.drawn.set(width);
        show(&format!("\r{line:width$}"));
    }

    fn erase(&self) {
        let width = self.drawn.take();
        if width > 0 {
            show(&format!("\r{:width$}\r", ""));
        }
    }
}

impl Drop for Progress {
    fn drop(&mut self) {
        self.erase();
    }
}

/// A bar for `done` results and a share of the next, or a count where the total is not known.
fn status(done: u128, share: f64, total: Option<u128>) -> String {
    let Some(total) = total else { return format!("{done} done") };
    let whole = ((done as f64 + share) / total.max(1) as f64).min(1.0);
    let bar = "#".repeat((whole * BAR_WIDTH as f64) as usize);
    format!("[{bar:BAR_WIDTH$}] {}%", (whole * 100.0) as u32)
}

fn show(text: &str) {
    // A bar that cannot be drawn is no reason to stop the work.
    let _ = io::stderr().write_all(text.as_bytes());
}

#[test]
fn the_bar_shows_the_share_of_all_the_work() {
    assert_eq!(status(0, 0.0, Some(1)), "[                              ] 0%");
    assert_eq!(status(1, 0.5, Some(3)), "[###############               ] 50%");
    assert_eq!(status(9, 0.5, Some(3)), "[##############################] 100%");
    assert_eq!(status(1234, 0.5, None), "1234 done");
}
