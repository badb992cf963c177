//! A progress bar on standard error, once work has taken a second and a terminal is there to see it.

use std::cell::{Cell, RefCell};
use std::io::{self, IsTerminal};
use std::ops::ControlFlow;
use std::time::{Duration, Instant};

use indicatif::{ProgressBar, ProgressFinish, ProgressStyle};
use onestroke::front::Watch;

const DELAY: Duration = Duration::from_secs(1);
const REFRESH: Duration = Duration::from_millis(100);

pub struct Progress {
    enabled: bool,
    next_draw: Cell<Instant>,
    bar: RefCell<Option<ProgressBar>>,
    /// The results so far and in all, where a command has many.
    rows: Cell<(u128, Option<u128>)>,
}

impl Progress {
    pub fn new() -> Self {
        Self {
            enabled: io::stderr().is_terminal(),
            next_draw: Cell::new(Instant::now() + DELAY),
            bar: RefCell::new(None),
            rows: Cell::new((0, Some(1))),
        }
    }

    /// Announces how many results will come; `None` if that is not known.
    pub fn expect(&self, total: Option<u128>) {
        self.rows.set((0, total));
        self.bar.take();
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
            self.bar.take();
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
        let mut bar = self.bar.borrow_mut();
        let bar = bar.get_or_insert_with(|| {
            let template = match total {
                Some(_) => "{spinner} {wide_bar} {percent}%",
                None => "{spinner} {human_pos} done",
            };
            let style = ProgressStyle::with_template(template).expect("the template is valid");
            ProgressBar::new(1000).with_style(style).with_finish(ProgressFinish::AndClear)
        });
        let thousandths = |total| ((done as f64 + share) / total as f64 * 1000.0) as u64;
        bar.set_position(total.map_or(done as u64, thousandths));
        bar.tick();
    }
}
