//! Ctrl-C, and the termination signal of a job scheduler.
//!
//! A command that can be resumed stops after the rows in hand and says how. Any other command, or a
//! second signal, ends the process at once. Neither leaves a temporary file behind.

use std::path::PathBuf;
use std::sync::Mutex;
use std::sync::atomic::{AtomicBool, Ordering};

pub(super) const STATUS: u8 = 130;

static IS_POLLED: AtomicBool = AtomicBool::new(false);
static IS_REQUESTED: AtomicBool = AtomicBool::new(false);
static TEMPORARY: Mutex<Option<PathBuf>> = Mutex::new(None);

pub(super) fn install() {
    // Without a handler the default one ends the process, which is good enough to go on with.
    let _ = ctrlc::set_handler(|| {
        if IS_POLLED.load(Ordering::SeqCst) && !IS_REQUESTED.swap(true, Ordering::SeqCst) {
            return;
        }
        if let Some(path) = TEMPORARY.lock().ok().and_then(|mut path| path.take()) {
            let _ = std::fs::remove_file(path);
        }
        std::process::exit(STATUS.into());
    });
}

/// Promises to look at [`is_requested`] often.
pub(super) fn poll_from_now_on() {
    IS_POLLED.store(true, Ordering::SeqCst);
}

pub(super) fn is_requested() -> bool {
    IS_REQUESTED.load(Ordering::SeqCst)
}

pub(super) fn remove_on_exit(path: PathBuf) {
    if let Ok(mut temporary) = TEMPORARY.lock() {
        *temporary = Some(path);
    }
}

/// This process's command with the options `dropped` taken out, and `added` at the end.
pub(super) fn command_with(dropped: &[&str], added: &[String]) -> String {
    let mut arguments =
        std::env::args_os().skip(1).map(|argument| argument.to_string_lossy().into_owned());
    let mut kept = Vec::new();
    while let Some(argument) = arguments.next() {
        if dropped.contains(&argument.as_str()) {
            arguments.next();
        } else if !dropped.iter().any(|option| {
            argument
                .strip_prefix(option)
                .is_some_and(|rest| rest.starts_with('=') || option.len() == 2)
        }) {
            kept.push(argument);
        }
    }
    crate::emit::command::line(kept.into_iter().chain(added.iter().cloned()))
}

/// The options that say where output goes, which a recorded or resumed command leaves out.
pub(super) const DESTINATION: [&str; 2] = ["-o", "--output"];
