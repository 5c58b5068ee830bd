//! Threads, shards, closed pipes and Ctrl-C.

use crate::support::{command, run, shell, succeed};
use std::io::{BufRead, BufReader, Read};
use std::process::{Command, Stdio};
#[cfg(unix)]
use std::{
    os::unix::process::ExitStatusExt, path::Path, process::Child, process::Output, time::Duration,
};

const JOBS: [&str; 12] = [
    "search --period 7 --max 3e6 --omega",
    "show --period 2..8",
    "show --period 5 --set t1=0..2,t2=0..2",
    "search --period 9 --min 500 --max 3e6",
    "search --period 2 --max 3e7 --format csv",
    "members --quotients 1,2,1 --from 5 --limit 20000",
    "members --quotients 1,2,1 --limit 20000 --squarefree --format json",
    "members --quotients 2,2 --from 3 --to 5 --squarefree --format csv",
    "show --period 4..7 --expand",
    "members --polynomial n^2+4 --from 5 --limit 20000 --format csv",
    "members --polynomial n^2+10 --to 90000 --squarefree --format json --columns n,unit",
    "members --polynomial n^2+1 --prime --limit 50 --solution 1..3 --format csv --columns n,x,h",
];

#[test]
fn neither_threads_nor_shards_change_the_output() {
    for job in JOBS {
        let whole = run(&format!("{job} --threads 1"));
        assert!(whole == run(&format!("{job} --threads 5")), "{job}");
        assert!(
            whole
                == (1..=4)
                    .map(|index| run(&format!("{job} --shard {index}/4")))
                    .collect::<String>(),
            "{job}"
        );
    }
}

#[test]
fn shards_of_emit_hold_each_family_once() {
    let families = |options: &str| {
        let header = run(&format!("emit c --period 6 --name f {options}"));
        header
            .split("\n#ifndef PELL_FAMILY")
            .skip(1)
            .map(|family| family.split("\n#ifndef PELL_TABLE").next().unwrap().trim().to_owned())
            .collect::<Vec<_>>()
    };
    assert_eq!(families("").len(), 7);
    assert!((1..=9).flat_map(|index| families(&format!("--shard {index}/9"))).eq(families("")));
}

#[test]
#[ignore = "needs GNU parallel"]
fn gnu_parallel_puts_the_shards_together() {
    for job in JOBS {
        let line = format!("{} {job} --threads 1 --shard {{}}/3", env!("CARGO_BIN_EXE_fp-gen"));
        assert!(
            succeed(
                Command::new("parallel").args([
                    "--will-cite",
                    "--keep-order",
                    &line,
                    ":::",
                    "1",
                    "2",
                    "3"
                ]),
                ""
            ) == run(job),
            "{job}"
        );
    }
}

#[test]
fn a_closed_pipe_ends_an_endless_run_quietly() {
    for job in [
        "list --period 200",
        "show --period 80",
        "search --period 4 --max 1e18",
        "members --quotients 1 --limit 1e18",
    ] {
        let mut child = command(job).stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
        assert_eq!(BufReader::new(child.stdout.take().unwrap()).lines().take(3).count(), 3);
        let result = child.wait_with_output().unwrap();
        assert!(result.status.success() && result.stderr.is_empty(), "{job}: {result:?}");
    }
}

#[test]
#[cfg(unix)]
fn an_interrupted_run_resumes_where_it_stopped() {
    for job in [
        "search --period 4 --max 2e7 --shard 2/2 --format json",
        "find --max-leading 2e5 --shard 2/2 --format json",
        "find --period 4..12 --limit 3000 --format json",
        "members --quotients 1,2,1 --limit 60000 --squarefree --format json",
        "members --polynomial n^2+4 --from 2 --limit 20000 --format json --columns n,d,unit",
    ] {
        let mut child = command(&format!("{job} --threads 1"))
            .stdout(Stdio::piped())
            .stderr(Stdio::piped())
            .spawn()
            .unwrap();
        // The full pipe holds the run back until the signal has been sent.
        let (mut stdout, mut first) = (BufReader::new(child.stdout.take().unwrap()), String::new());
        stdout.read_line(&mut first).unwrap();
        // Not INT, which the tests inherit as ignored when a script runs them in the background.
        succeed(&mut shell(&format!("kill -TERM {}; sleep 1", child.id())), "");
        stdout.read_to_string(&mut first).unwrap();
        let result = child.wait_with_output().unwrap();
        assert_eq!(result.status.code(), Some(130));
        let message = String::from_utf8(result.stderr).unwrap();
        assert!(
            first + &run(message.split_once("resume with: fp-gen ").unwrap().1) == run(job),
            "{message}"
        );
    }
}

#[test]
#[cfg(unix)]
fn a_signal_that_was_ignored_stays_ignored() {
    let job = "search --period 2 --max 3e7";
    for (start, signal) in [("exec nohup", "HUP"), ("trap '' INT TERM; exec", "INT")] {
        let mut child =
            shell(&format!("{start} fp-gen {job}")).stdout(Stdio::piped()).spawn().unwrap();
        // The full pipe holds the run back until the signal has been sent.
        let (mut stdout, mut rows) = (BufReader::new(child.stdout.take().unwrap()), String::new());
        stdout.read_line(&mut rows).unwrap();
        succeed(&mut shell(&format!("kill -{signal} {}; sleep 0.2", child.id())), "");
        stdout.read_to_string(&mut rows).unwrap();
        assert!(child.wait().unwrap().success() && rows == run(job), "{signal}");
    }
}

/// Starts `script` in `folder`, in a process group of its own and with the default action for SIGINT, which
/// the tests inherit as ignored when a script runs them in the background.
#[cfg(unix)]
fn start_interruptible(script: &str, folder: &Path) -> Child {
    use std::os::unix::process::CommandExt;
    let mut command = shell(script);
    command.current_dir(folder).process_group(0).stdout(Stdio::piped()).stderr(Stdio::piped());
    // SAFETY: `signal` may be called between fork and exec.
    unsafe {
        command.pre_exec(|| {
            libc::signal(libc::SIGINT, libc::SIG_DFL);
            Ok(())
        })
    };
    command.spawn().unwrap()
}

/// Sends SIGINT to the process group of `child`, as Ctrl-C does, and waits for its end.
#[cfg(unix)]
fn press_ctrl_c(child: Child) -> Output {
    // SAFETY: the call has no effect on memory.
    assert_eq!(unsafe { libc::killpg(child.id() as libc::pid_t, libc::SIGINT) }, 0);
    child.wait_with_output().unwrap()
}

/// Waits until a file in `folder`, such as a run's temporary one, has some output.
#[cfg(unix)]
fn wait_for_output(folder: &Path) {
    let has_output = |_| {
        std::thread::sleep(Duration::from_millis(20));
        std::fs::read_dir(folder)
            .unwrap()
            .flatten()
            .any(|file| file.metadata().is_ok_and(|file| file.len() > 0))
    };
    assert!((0..3000).any(has_output));
}

#[test]
#[cfg(unix)]
fn ctrl_c_ends_a_shells_loop() {
    for job in ["search --period 4 --max 1e18", "unit 2..10^12"] {
        let folder = tempfile::tempdir().unwrap();
        let script =
            format!("exec bash -c 'for job in \"{job} -o out\" \"unit 2\"; do fp-gen $job; done'");
        let child = start_interruptible(&script, folder.path());
        wait_for_output(folder.path());
        let result = press_ctrl_c(child);
        assert_eq!(
            (result.status.signal(), &result.stdout[..]),
            (Some(libc::SIGINT), &b""[..]),
            "{job}"
        );
    }
}

#[test]
#[cfg(unix)]
fn every_command_that_streams_keeps_its_finished_rows() {
    for job in [
        "unit 2..10^12",
        "classify 2..10^12 --format json",
        "eval --quotients 2s,2s --set t0=1,s=1..10^12 --format csv",
        "members --quotients 2s,2s --set s=1..10^12 --limit 2",
        "show --period 60 --format json",
        "list --period 200",
    ] {
        let folder = tempfile::tempdir().unwrap();
        let child = start_interruptible(&format!("exec fp-gen {job} -o out"), folder.path());
        wait_for_output(folder.path());
        assert_eq!(press_ctrl_c(child).status.signal(), Some(libc::SIGINT), "{job}");
        assert_eq!(std::fs::read_dir(&folder).unwrap().count(), 1, "{job}");
        let kept = std::fs::read_to_string(folder.path().join("out.partial")).unwrap();
        // The last block of a text table may be narrower than in the whole.
        let whole =
            succeed(&mut shell(&format!("fp-gen {job} | head -n {}", kept.lines().count())), "");
        assert!(
            kept.ends_with('\n') && kept.split_whitespace().eq(whole.split_whitespace()),
            "{job}"
        );
    }
}

#[test]
#[cfg(unix)]
fn ctrl_c_does_not_wait_for_a_long_row() {
    for (format, row) in [("text", "61  29718"), ("latex", "$61$ & $29718$")] {
        // The square's error shows that the rows before it are finished. The last D takes many seconds.
        let script =
            format!("exec fp-gen unit 61 4 1000000000000297 --columns d,x --format {format}");
        let mut child = start_interruptible(&script, &std::env::temp_dir());
        let mut errors = BufReader::new(child.stderr.take().unwrap());
        errors.read_line(&mut String::new()).unwrap();
        let printed = String::from_utf8(press_ctrl_c(child).stdout).unwrap();
        assert_eq!(printed.contains("incomplete"), format == "latex");
        assert!(printed.contains(row) && printed.len() < 5000, "{printed:.5000}");
    }
}

/// Jobs that work for minutes before their first row.
#[cfg(unix)]
const SLOW_STARTS: [&str; 4] = [
    "members --polynomial n^2+1 --limit 1e12 --shard 2/2 --squarefree",
    "members --polynomial n^2+1 --from 10^40 --limit 9 --columns d,field --max-prime 1e9",
    "search --period 3001 --min 1e18 --limit 1",
    "unit n^2+n --set n=2..10^18 --prime --columns d",
];

#[test]
#[cfg(unix)]
fn a_signal_ends_a_run_before_its_first_row() {
    for job in SLOW_STARTS {
        for (signal, status) in [(libc::SIGINT, None), (libc::SIGTERM, Some(130))] {
            let folder = tempfile::tempdir().unwrap();
            let child = start_interruptible(&format!("exec fp-gen {job} -o out"), folder.path());
            // The temporary file shows that the run has begun.
            while std::fs::read_dir(&folder).unwrap().count() == 0 {
                std::thread::sleep(Duration::from_millis(20));
            }
            std::thread::sleep(Duration::from_millis(200));
            // SAFETY: the call has no effect on memory.
            assert_eq!(unsafe { libc::kill(child.id() as libc::pid_t, signal) }, 0);
            let result = child.wait_with_output().unwrap();
            let message = String::from_utf8(result.stderr).unwrap();
            assert_eq!(result.status.code(), status, "{job}: {message}");
            assert_eq!(message.contains("resume with"), !job.starts_with("unit"), "{message}");
        }
    }
}

#[test]
#[cfg(target_os = "linux")]
fn a_terminal_shows_progress_before_the_first_row() {
    use std::os::fd::{FromRawFd, OwnedFd};
    for (job, shown) in SLOW_STARTS.into_iter().zip(["the last row", " s", " s", "left"]) {
        let (mut screen, mut terminal) = (0, 0);
        let size = libc::winsize { ws_row: 24, ws_col: 100, ws_xpixel: 0, ws_ypixel: 0 };
        // SAFETY: the call writes two descriptors, which nothing else owns.
        let (mut screen, terminal) = unsafe {
            let (name, mode) = (std::ptr::null_mut(), std::ptr::null());
            assert_eq!(libc::openpty(&mut screen, &mut terminal, name, mode, &size), 0);
            (std::fs::File::from_raw_fd(screen), OwnedFd::from_raw_fd(terminal))
        };
        let mut child = command(job)
            .env("TERM", "xterm")
            .stdout(Stdio::null())
            .stderr(terminal)
            .spawn()
            .unwrap();
        let (mut seen, mut bytes) = (String::new(), [0; 1000]);
        while !seen.contains(shown) && !seen.contains("left") {
            let length = screen.read(&mut bytes).unwrap();
            seen += &String::from_utf8_lossy(&bytes[..length]);
            assert!(seen.len() < 50_000, "{job}: {seen}");
        }
        child.kill().unwrap();
        child.wait().unwrap();
    }
}

#[test]
#[cfg(unix)]
fn the_caption_of_an_interrupted_table_ends_where_its_rows_do() {
    let job = "members --polynomial n^2+1 --to 1e30 --prime --congruent '2 mod 53' --format latex";
    let mut child =
        start_interruptible(&format!("exec fp-gen {job} --columns n"), &std::env::temp_dir());
    // The note on n = 0 shows that the run has begun.
    let mut errors = BufReader::new(child.stderr.take().unwrap());
    errors.read_line(&mut String::new()).unwrap();
    std::thread::sleep(Duration::from_millis(300));
    let table = String::from_utf8(press_ctrl_c(child).stdout).unwrap();
    let message = std::io::read_to_string(errors).unwrap();
    let next: u64 =
        message.split(" --from ").nth(1).unwrap().split(' ').next().unwrap().parse().unwrap();
    let finished = run(&format!("{} --columns n", job.replace("1e30", &(next - 1).to_string())));
    assert!(table.lines().skip(1).eq(finished.lines().skip(1)), "{table:.600}");
}
