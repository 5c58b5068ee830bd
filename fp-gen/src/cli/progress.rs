//! Shows on a terminal that a long run is alive: a bar with the time remaining once some of it is
//! done, and until then a spinner with what is being done.
//!
//! A thread of its own draws it, so it moves even while one number takes a minute.

use crate::requests::batch::Progress;
use indicatif::{ProgressBar, ProgressStyle};
use std::io::{self, IsTerminal, Write};
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};

const DELAY: Duration = Duration::from_millis(400);
const INTERVAL: Duration = Duration::from_millis(100);
const STEPS: u64 = 1000;

struct Display {
    progress: Progress,
    /// While it is on the screen.
    bar: Option<ProgressBar>,
    /// Drawing would erase a line of output that is not complete, or follow the end of the run.
    is_paused: bool,
}

static DISPLAY: Mutex<Display> = Mutex::new(Display {
    progress: Progress { fraction: 0.0, stage: "" },
    bar: None,
    is_paused: false,
});

fn display() -> MutexGuard<'static, Display> {
    DISPLAY.lock().unwrap_or_else(PoisonError::into_inner)
}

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
        // The run goes on without it.
        let _ = std::thread::Builder::new().spawn(draw);
    }
}

pub(super) fn report(progress: Progress) {
    display().progress = progress;
}

/// Takes it off the screen for good, unless output that holds it is stuck.
pub(super) fn stop() {
    let try_later = |_| DISPLAY.try_lock().inspect_err(|_| std::thread::sleep(INTERVAL / 10)).ok();
    if let Some(mut display) = (0..20).find_map(try_later) {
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

/// Nothing is drawn while this waits, so a pager that reads the output keeps its screen.
pub(super) fn write_to_stdout(bytes: &[u8]) -> io::Result<()> {
    let (mut display, mut stdout) = (display(), io::stdout());
    if let Some(&last) = bytes.last().filter(|_| stdout.is_terminal()) {
        display.clear();
        display.is_paused = last != b'\n';
    }
    stdout.write_all(bytes)
}

impl Display {
    fn clear(&mut self) {
        self.bar.take().iter().for_each(ProgressBar::finish_and_clear);
    }

    fn draw(&mut self, elapsed: Duration) {
        let Progress { fraction, stage } = self.progress;
        let time =
            |seconds: f64| indicatif::HumanDuration(Duration::from_secs(seconds.min(1e12) as u64));
        let (template, message) = match (fraction > 0.0, stage) {
            (true, _) => {
                let left = elapsed.as_secs_f64() * (1.0 - fraction).max(0.0) / fraction;
                ("{spinner} {wide_bar} {percent:>3}%  {msg}", format!("{:#} left", time(left)))
            }
            (_, "") => ("{spinner} {msg}", format!("working, {} s", elapsed.as_secs())),
            _ => ("{spinner} {msg}", format!("{stage}, {} s", elapsed.as_secs())),
        };
        if let (Ok(style), false) = (ProgressStyle::with_template(template), self.is_paused) {
            let bar = self.bar.get_or_insert_with(|| ProgressBar::new(STEPS));
            bar.set_style(style);
            bar.set_message(message);
            bar.update(|state| state.set_pos((fraction * STEPS as f64) as u64));
        }
    }
}
