//! Handles Ctrl-C, and the termination signal of a job scheduler.
//!
//! A command that prints rows is *rescued*: another thread saves the finished rows and ends the
//! process at once, whatever the command is computing. Any other command just ends. A second signal
//! ends the process without saving anything. No temporary file is left behind.

use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{Sender, channel};
use std::sync::{Mutex, OnceLock, PoisonError};
use std::time::{Duration, Instant};

/// The exit status after a signal. A shell reports the same for a process that dies of SIGINT.
const INTERRUPTED_STATUS: i32 = 130;
/// The time after the first signal within which another is taken for an echo of it, and ignored.
/// `timeout` signals its child, and then its whole group.
const ECHO_TIME: Duration = Duration::from_millis(250);

/// The time at which the first signal came. It is unset until then.
static FIRST_SIGNAL: OnceLock<Instant> = OnceLock::new();
/// Whether one of the signals was SIGINT.
static HAS_SIGINT: AtomicBool = AtomicBool::new(false);
/// The sender whose drop wakes the rescuing thread of [`with_rescue`]. `None` while no such thread
/// is waiting.
static RESCUER: Mutex<Option<Sender<()>>> = Mutex::new(None);
/// The temporary file that output is going to, if there is one. [`end_process`] waits for this
/// lock, so holding it puts off the end of the process.
static TEMPORARY: Mutex<Option<PathBuf>> = Mutex::new(None);

/// Records a signal, and ends the process unless a rescuing thread will do so. This
/// runs on an ordinary thread, not in a signal handler, so it may take locks.
fn on_signal(is_sigint: bool) {
    HAS_SIGINT.fetch_or(is_sigint, Ordering::SeqCst);
    let can_wait = match FIRST_SIGNAL.get() {
        Some(first) => first.elapsed() < ECHO_TIME,
        None => {
            // With the lock taken first, work that ends just now cannot take the sender away.
            let mut rescuer = RESCUER.lock().unwrap_or_else(PoisonError::into_inner);
            FIRST_SIGNAL.get_or_init(Instant::now);
            // Taking the rescuer's sender drops it, which starts the rescue.
            rescuer.take().is_some()
        }
    };
    if !can_wait {
        end_process();
    }
}

/// Stores `rescuer` in [`RESCUER`], and drops the sender that was there.
fn replace_rescuer(rescuer: Option<Sender<()>>) {
    *RESCUER.lock().unwrap_or_else(PoisonError::into_inner) = rescuer;
}

/// Removes the temporary file and ends the process: by SIGINT if it has had that signal, and
/// otherwise with the exit status 130.
pub(super) fn end_process() -> ! {
    // The lock is held to the end, so that no `uninterrupted` work starts after this.
    let temporary = TEMPORARY.lock();
    if let Ok(path) = &temporary {
        remove_temporary(path.as_deref());
    }
    super::progress::stop();
    // A shell leaves its loop only if the command died of SIGINT, whatever status it exits with.
    #[cfg(unix)]
    if HAS_SIGINT.load(Ordering::SeqCst) {
        let _ = signal_hook::low_level::emulate_default_handler(signal_hook::consts::SIGINT);
    }
    std::process::exit(INTERRUPTED_STATUS)
}

/// Runs `work` and returns its result. If a signal comes first, another thread runs `rescue` and
/// then ends the process, since `work` may be in a step that takes minutes.
pub(super) fn with_rescue<T>(rescue: impl FnOnce() + Send, work: impl FnOnce() -> T) -> T {
    let (sender, wake_up) = channel();
    let rescuer = move || {
        let _ = wake_up.recv();
        if is_requested() {
            rescue();
            end_process();
        }
    };
    std::thread::scope(|scope| {
        // Without the thread, a signal ends the process at once.
        if std::thread::Builder::new().spawn_scoped(scope, rescuer).is_ok() {
            replace_rescuer(Some(sender));
        }
        let _dismissal = Dismissal;
        work()
    })
}

/// A guard that wakes the thread of [`with_rescue`] when it is dropped, also after a panic. Unless
/// a signal has come, that thread then ends without a rescue.
struct Dismissal;

impl Drop for Dismissal {
    fn drop(&mut self) {
        replace_rescuer(None);
    }
}

/// Deletes the temporary file at `path`, if there is one. A failure is ignored, since the process
/// is ending.
fn remove_temporary(path: Option<&Path>) {
    if let Some(path) = path {
        let _ = std::fs::remove_file(path);
    }
}

/// Makes a panic remove the temporary file. The release build does not unwind, so nothing else
/// would remove it.
pub(super) fn clean_up_on_panic() {
    let report = std::panic::take_hook();
    std::panic::set_hook(Box::new(move |panic| {
        report(panic);
        if let Ok(path) = TEMPORARY.try_lock() {
            remove_temporary(path.as_deref());
        }
    }));
}

/// Starts a thread that handles the signals that end a process. Signals that the process was
/// started to ignore, as by `nohup` or a script's `&`, stay ignored. If this fails, the default
/// action is good enough to go on with.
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
    let handled = [SIGHUP, SIGINT, SIGTERM, SIGXCPU, SIGXFSZ]
        .into_iter()
        .filter(|signal| !is_ignored(signal));
    if let Ok(mut signals) = signal_hook::iterator::Signals::new(handled) {
        // SIGXFSZ is caught and passed over. A write past the limit on a file's size then fails,
        // and its error names the cause.
        let listen = move || {
            signals
                .forever()
                .filter(|&signal| signal != SIGXFSZ)
                .for_each(|signal| on_signal(signal == SIGINT))
        };
        let _ = std::thread::Builder::new().spawn(listen);
    }
}

/// Handles Ctrl-C and the system's requests to terminate. If this fails, the default action stays.
#[cfg(not(unix))]
pub(super) fn install() {
    let _ = ctrlc::set_handler(|| on_signal(false));
}

/// Returns whether a signal has asked the process to end.
pub(super) fn is_requested() -> bool {
    FIRST_SIGNAL.get().is_some()
}

/// Runs `work` to its end and returns its result. A signal that is to end the process waits until
/// then.
pub(super) fn uninterrupted<T>(work: impl FnOnce() -> T) -> T {
    let _held = TEMPORARY.lock();
    work()
}

/// Registers `path` as the temporary file to delete if a signal or a panic ends the process.
pub(super) fn remove_on_exit(path: PathBuf) {
    if let Ok(mut temporary) = TEMPORARY.lock() {
        *temporary = Some(path);
    }
}
