//! A progress bar with the time remaining. It appears only on a terminal, and only once a run has
//! proved long.

use indicatif::{ProgressBar, ProgressStyle};
use std::io::IsTerminal;
use std::time::{Duration, Instant};

const STEPS: u64 = 100_000;
const DELAY: Duration = Duration::from_millis(400);

pub(in crate::cli) struct Progress {
    start: Option<Instant>,
    bar: Option<ProgressBar>,
}

impl Progress {
    pub fn new() -> Self {
        Self { start: std::io::stderr().is_terminal().then(Instant::now), bar: None }
    }

    /// Runs `write` clear of the bar, and then moves the bar to `done` out of `total`.
    pub fn after<T>(&mut self, done: f64, total: f64, write: impl FnOnce() -> T) -> T {
        let result = match &self.bar {
            Some(bar) if std::io::stdout().is_terminal() => bar.suspend(write),
            _ => write(),
        };
        let position = (done / total * STEPS as f64) as u64;
        match (&self.bar, self.start.map(|start| start.elapsed())) {
            (Some(bar), _) => bar.set_position(position),
            (None, Some(elapsed)) if elapsed > DELAY => {
                let style = ProgressStyle::with_template("{wide_bar} {percent:>3}%  {eta} left")
                    .unwrap_or_else(|_| ProgressStyle::default_bar());
                let bar = ProgressBar::new(STEPS)
                    .with_style(style)
                    .with_position(position)
                    .with_elapsed(elapsed);
                bar.reset_eta();
                self.bar = Some(bar);
            }
            _ => {}
        }
        result
    }
}

impl Drop for Progress {
    fn drop(&mut self) {
        self.bar.iter().for_each(ProgressBar::finish_and_clear);
    }
}
