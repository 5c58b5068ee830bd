//! Threads, shards, closed pipes and Ctrl-C.

use crate::support::{command, run, shell, succeed};
use std::io::{BufRead, BufReader, Read};
use std::process::{Command, Stdio};

const JOBS: [&str; 9] = [
    "search --period 7 --max 3e6 --omega",
    "show --period 2..8",
    "show --period 5 --set t1=0..2,t2=0..2",
    "search --period 9 --min 500 --max 3e6",
    "search --period 2 --max 3e7 --format csv",
    "members --quotients 1,2,1 --from 5 --limit 20000",
    "members --quotients 1,2,1 --limit 20000 --squarefree --format json",
    "members --quotients 2,2 --from 3 --to 5 --squarefree --format csv",
    "show --period 4..7 --expand",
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
            .map(|family| family.trim().to_owned())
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
        "members --quotients 1,2,1 --limit 60000 --squarefree --format json",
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
