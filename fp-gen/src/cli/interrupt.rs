//! Ctrl-C, and the termination signal of a job scheduler.
//!
//! A command that can be resumed stops after the rows in hand and says how. Any other command that prints rows
//! keeps the finished ones and ends at once. A second signal ends the process without saving anything. No
//! temporary file is left behind.

use std::path::PathBuf;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{Sender, channel};
use std::sync::{Mutex, OnceLock, PoisonError};
use std::time::{Duration, Instant};

/// The exit status after a signal. A shell reports the same for a process that dies of SIGINT.
const STATUS: i32 = 130;
/// A signal this soon after the first is an echo of it: `timeout` signals its child, and then its whole group.
const ECHO_TIME: Duration = Duration::from_millis(250);

/// When the first signal came.
static FIRST_SIGNAL: OnceLock<Instant> = OnceLock::new();
/// Whether one of the signals was SIGINT.
static HAS_SIGINT: AtomicBool = AtomicBool::new(false);
/// Whether the command looks at [`is_requested`] often, and so stops by itself.
static IS_POLLED: AtomicBool = AtomicBool::new(false);
/// Dropping this sender wakes the thread of [`with_rescue`].
static RESCUER: Mutex<Option<Sender<()>>> = Mutex::new(None);
/// The temporary file that output is going to.
static TEMPORARY: Mutex<Option<PathBuf>> = Mutex::new(None);

fn on_signal(is_sigint: bool) {
    HAS_SIGINT.fetch_or(is_sigint, Ordering::SeqCst);
    let can_wait = match FIRST_SIGNAL.get() {
        Some(first) => first.elapsed() < ECHO_TIME,
        None => {
            FIRST_SIGNAL.get_or_init(Instant::now);
            IS_POLLED.load(Ordering::SeqCst) || replace_rescuer(None).is_some()
        }
    };
    if !can_wait {
        end_process();
    }
}

fn replace_rescuer(rescuer: Option<Sender<()>>) -> Option<Sender<()>> {
    std::mem::replace(&mut RESCUER.lock().unwrap_or_else(PoisonError::into_inner), rescuer)
}

/// Removes the temporary file, and ends the process as the signal that it has had asks.
pub(super) fn end_process() -> ! {
    let temporary = TEMPORARY.lock();
    remove(temporary.as_deref().ok());
    super::progress::stop();
    // A shell leaves its loop only if the command died of SIGINT, whatever status it exits with.
    #[cfg(unix)]
    if HAS_SIGINT.load(Ordering::SeqCst) {
        let _ = signal_hook::low_level::emulate_default_handler(signal_hook::consts::SIGINT);
    }
    std::process::exit(STATUS)
}

/// Runs `work`. If a signal comes first, another thread runs `rescue` and then ends the process, since `work`
/// may be in a step that takes minutes.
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

/// Ends the thread of [`with_rescue`] when it is dropped, also after a panic.
struct Dismissal;

impl Drop for Dismissal {
    fn drop(&mut self) {
        replace_rescuer(None);
    }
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
        let listen = move || {
            signals
                .forever()
                .filter(|&signal| signal != SIGXFSZ)
                .for_each(|signal| on_signal(signal == SIGINT))
        };
        let _ = std::thread::Builder::new().spawn(listen);
    }
}

#[cfg(not(unix))]
pub(super) fn install() {
    let _ = ctrlc::set_handler(|| on_signal(false));
}

/// Promises to look at [`is_requested`] often.
pub(super) fn poll_from_now_on() {
    IS_POLLED.store(true, Ordering::SeqCst);
}

/// Whether a signal has asked the process to end.
pub(super) fn is_requested() -> bool {
    FIRST_SIGNAL.get().is_some()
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
