//! Shows on a terminal that a long run is alive: a bar with the time remaining once some of it is
//! done, and until then a spinner with what is being done.
//!
//! A thread of its own draws it, so it moves even while one number takes a minute.

use crate::requests::batch::Progress;
use indicatif::{ProgressBar, ProgressStyle};
use std::io::{self, IsTerminal, Write};
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};

/// How long a run lasts before the display appears.
const DELAY: Duration = Duration::from_millis(400);
/// The time between two drawings of the display.
const INTERVAL: Duration = Duration::from_millis(100);
/// The number of positions of the bar.
const STEPS: u64 = 1000;

/// The state of the progress display on standard error.
struct Display {
    /// The progress that the run last reported.
    progress: Progress,
    /// When the work began that `progress` measures, if that was later than the start of the run.
    restarted: Option<Instant>,
    /// The bar or spinner. `None` while nothing is on the screen.
    bar: Option<ProgressBar>,
    /// Whether drawing is held off, because it would erase a line of output that is not complete,
    /// or follow the end of the run.
    is_paused: bool,
}

static DISPLAY: Mutex<Display> = Mutex::new(Display {
    progress: Progress { fraction: 0.0, stage: "" },
    restarted: None,
    bar: None,
    is_paused: false,
});

/// Locks the display, even if a thread has panicked while holding it.
fn display() -> MutexGuard<'static, Display> {
    DISPLAY.lock().unwrap_or_else(PoisonError::into_inner)
}

/// Starts the thread that draws the display, if standard error is a terminal.
pub(super) fn start() {
    let started = Instant::now();
    let draw = move || {
        std::thread::sleep(DELAY);
        loop {
            display().draw(started.elapsed());
            std::thread::sleep(INTERVAL);
        }
    };
    if io::stderr().is_terminal() {
        // If the thread cannot start, the run goes on without a display.
        let _ = std::thread::Builder::new().spawn(draw);
    }
}

/// Records how far the run has come, for the next drawing. If that is less than before, a new piece
/// of work has begun.
pub(super) fn report(progress: Progress) {
    let mut display = display();
    if progress.fraction < display.progress.fraction {
        display.restarted = Some(Instant::now());
    }
    display.progress = progress;
}

/// Takes the display off the screen for good. It gives up after a fifth of a second if a write that
/// holds the display's lock is stuck.
pub(super) fn stop() {
    let try_lock_or_sleep =
        |_| DISPLAY.try_lock().inspect_err(|_| std::thread::sleep(INTERVAL / 10)).ok();
    if let Some(mut display) = (0..20).find_map(try_lock_or_sleep) {
        display.clear();
        display.is_paused = true;
    }
}

/// Runs `write` with the display off the screen.
pub(super) fn aside(write: impl FnOnce()) {
    let mut display = display();
    display.clear();
    write();
}

/// Writes `bytes` to standard output, after clearing the display if that is a terminal. Nothing is
/// drawn while the write waits, so a pager that reads the output keeps its screen.
///
/// # Errors
///
/// Fails if the write does, as when the pipe is closed.
pub(super) fn write_to_stdout(bytes: &[u8]) -> io::Result<()> {
    let (mut display, mut stdout) = (display(), io::stdout());
    if let Some(&last) = bytes.last().filter(|_| stdout.is_terminal()) {
        display.clear();
        display.is_paused = last != b'\n';
    }
    stdout.write_all(bytes)
}

impl Display {
    /// Takes the bar or spinner off the screen, until the next drawing.
    fn clear(&mut self) {
        if let Some(bar) = self.bar.take() {
            bar.finish_and_clear();
        }
    }

    /// Draws the display for a run that has lasted `elapsed`, unless drawing is paused.
    fn draw(&mut self, elapsed: Duration) {
        let Progress { fraction, stage } = self.progress;
        let time =
            |seconds: f64| indicatif::HumanDuration(Duration::from_secs(seconds.min(1e12) as u64));
        let (template, message) = match (fraction > 0.0, stage) {
            (true, _) => {
                let spent = self.restarted.map_or(elapsed, |start| start.elapsed());
                let seconds_left = spent.as_secs_f64() * (1.0 - fraction).max(0.0) / fraction;
                let separator = if stage.is_empty() { "" } else { ", " };
                let message = format!("{stage}{separator}{:#} left", time(seconds_left));
                ("{spinner} {wide_bar} {percent:>3}%  {msg}", message)
            }
            (_, "") => ("{spinner} {msg}", format!("working, {} s", elapsed.as_secs())),
            _ => ("{spinner} {msg}", format!("{stage}, {} s", elapsed.as_secs())),
        };
        if !self.is_paused
            && let Ok(style) = ProgressStyle::with_template(template)
        {
            let bar = self.bar.get_or_insert_with(|| ProgressBar::new(STEPS));
            bar.set_style(style);
            bar.set_message(message);
            bar.update(|state| state.set_pos((fraction * STEPS as f64) as u64));
        }
    }
}
