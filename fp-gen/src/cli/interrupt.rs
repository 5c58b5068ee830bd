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

fn on_signal() {
    if IS_POLLED.load(Ordering::SeqCst) && !IS_REQUESTED.swap(true, Ordering::SeqCst) {
        return;
    }
    let temporary = TEMPORARY.lock();
    remove(temporary.as_deref().ok());
    super::progress::stop();
    std::process::exit(STATUS.into());
}

fn remove(temporary: Option<&Option<PathBuf>>) {
    if let Some(Some(path)) = temporary {
        let _ = std::fs::remove_file(path);
    }
}

/// The release build does not unwind, so after a panic nothing else would remove the temporary file.
pub(super) fn clean_up_on_panic() {
    let report = std::panic::take_hook();
    std::panic::set_hook(Box::new(move |panic| {
        report(panic);
        remove(TEMPORARY.try_lock().as_deref().ok());
    }));
}

/// Handles the signals that end a process, but for those that it was started to ignore, as by
/// `nohup` or a script's `&`. If that fails, the default action is good enough to go on with.
#[cfg(unix)]
pub(super) fn install() {
    use signal_hook::consts::{SIGHUP, SIGINT, SIGTERM, SIGXCPU, SIGXFSZ};

    let is_ignored = |&signal: &libc::c_int| {
        // SAFETY: any bytes make a `sigaction`, and without a new action the call only reads.
        unsafe {
            let mut current: libc::sigaction = std::mem::zeroed();
            libc::sigaction(signal, std::ptr::null(), &mut current) == 0
                && current.sa_sigaction == libc::SIG_IGN
        }
    };
    let handled = [SIGHUP, SIGINT, SIGTERM, SIGXCPU, SIGXFSZ].into_iter();
    if let Ok(mut signals) = signal_hook::iterator::Signals::new(handled.filter(|s| !is_ignored(s)))
    {
        // Past the limit on a file's size, the write itself fails and names the cause.
        let listen = move || signals.forever().filter(|&s| s != SIGXFSZ).for_each(|_| on_signal());
        let _ = std::thread::Builder::new().spawn(listen);
    }
}

#[cfg(not(unix))]
pub(super) fn install() {
    let _ = ctrlc::set_handler(on_signal);
}

/// Promises to look at [`is_requested`] often.
pub(super) fn poll_from_now_on() {
    IS_POLLED.store(true, Ordering::SeqCst);
}

pub(super) fn is_requested() -> bool {
    IS_REQUESTED.load(Ordering::SeqCst)
}

/// Runs `work` to its end, even if a signal is to end the process.
pub(super) fn uninterrupted<T>(work: impl FnOnce() -> T) -> T {
    let _held = TEMPORARY.lock();
    work()
}

pub(super) fn remove_on_exit(path: PathBuf) {
    if let Ok(mut temporary) = TEMPORARY.lock() {
        *temporary = Some(path);
    }
}
