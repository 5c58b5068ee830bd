//! Inside the limits a request ends, and past them it is refused at once, in 2·10^9 bytes.

use crate::support::{output, run, shell, succeed};

fn capped(arguments: &str) -> std::process::Command {
    shell(&format!("ulimit -v 1953125 && exec fp-gen --threads 2 {arguments}"))
}

/// The length of what a request writes.
fn bytes_written(arguments: &str) -> u64 {
    let folder = tempfile::tempdir().unwrap();
    succeed(capped(&format!("{arguments} -o out")).current_dir(&folder), "");
    folder.path().join("out").metadata().unwrap().len()
}

#[test]
fn what_would_not_fit_is_refused_with_its_option() {
    for (arguments, option) in [
        ("members --quotients 1,2,1 --limit 100000 --from 1e3000 --format latex", "--max-rows"),
        ("members --quotients 1,2,1 --limit 1 --from 1e999999", "--max-digits"),
        ("emit c --period 10000 --class 1 --set t1=0..999", "--max-terms"),
        ("emit python --quotients 'repeat(2s,9998)' --set s=1..1000", "--max-terms"),
        ("emit latex --quotients 2s,2s --set s=10^200000..10^200000+999", "--max-terms"),
        ("verify --period 10000 --class 1 --set t1=0..999", "--max-terms"),
    ] {
        let result = output(&mut capped(arguments), b"");
        assert_eq!(result.status.code(), Some(1), "{arguments}");
        assert!(String::from_utf8_lossy(&result.stderr).contains(option), "{arguments}");
    }
}

#[test]
fn what_needs_little_work_does_little() {
    let norm = succeed(&mut capped("unit 1000000000000297 --columns d,norm --format csv"), "");
    assert_eq!(norm, "d,norm\n1000000000000297,-1\n");
    assert_eq!(run("search --period 40000000 --max 1e9 --format json"), "");
    let quotients = ["2s^10000"; 600].join(",");
    let checks = succeed(&mut capped(&format!("verify --quotients {quotients} --format json")), "");
    assert!(checks.contains("\"ok\":true") && !checks.contains("\"ok\":false"), "{checks}");
}

#[test]
#[ignore = "takes minutes"]
fn the_largest_answers_fit() {
    for (arguments, least_bytes) in [
        ("unit 1000000000000297 --columns x", 10_000_000),
        ("emit latex --period 15 --class 1 --expand", 10_000_000),
        ("list --period 35 --format latex", 5_000_000),
        ("show --parity 00000000000 --join 11111011111 --expand", 10_000_000),
    ] {
        assert!(bytes_written(arguments) > least_bytes, "{arguments}");
    }
}

#[test]
#[ignore = "takes a minute"]
fn limits_that_multiply_stream_their_first_rows() {
    for arguments in [
        "show --period 10000 --class 1 --set t1=0..999",
        "show --quotients 'repeat(2s,9998)' --set s=1..1000",
        "search --period 1..40000000 --min 1e14 --max 1e15 --format csv",
    ] {
        let start = succeed(&mut capped(&format!("{arguments} | head -c 1000")), "");
        assert_eq!(start.len(), 1000, "{arguments}");
    }
}

#[test]
#[ignore = "needs script, for a terminal"]
fn one_long_job_shows_progress_on_a_terminal() {
    let job = "timeout --foreground 8 fp-gen unit 1000000000000297 -o /dev/null";
    let screen = output(shell(&format!("script -qc '{job}' /dev/null")).env("TERM", "xterm"), b"");
    let screen = String::from_utf8_lossy(&screen.stdout);
    assert!(screen.matches("multiplying out the period").count() > 1, "{screen}");
}

#[test]
fn a_huge_number_is_multiplied_even_if_no_thread_can_start() {
    let request = "unit 100000000003 --columns x";
    let mut without_threads = crate::support::command(request);
    without_threads.env("RUST_MIN_STACK", (1u64 << 60).to_string());
    assert!(crate::support::succeed(&mut without_threads, "") == crate::support::run(request));
}
