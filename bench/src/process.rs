//! Whole programs, timed.

use std::fs::File;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::sync::LazyLock;
use std::time::Instant;

pub fn root() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR")).parent().unwrap()
}

pub fn peer(name: &str) -> PathBuf {
    root().join("bench/peers").join(name)
}

/// The release build of fp-gen, made when it is first needed.
pub fn fp_gen(arguments: &str) -> Command {
    static BINARY: LazyLock<PathBuf> = LazyLock::new(|| {
        let target = root().join("target");
        let mut build = Command::new(env!("CARGO"));
        time(
            build
                .args(["build", "--quiet", "--release", "-p", "fp-gen", "--target-dir"])
                .arg(&target)
                .current_dir(root()),
            None,
        );
        target.join("release/fp-gen")
    });
    program(&*BINARY, arguments)
}

pub fn program(name: impl AsRef<Path>, arguments: &str) -> Command {
    let mut command = Command::new(name.as_ref());
    command.args(arguments.split_whitespace());
    command
}

/// The seconds that `command` takes, with its output in a file or thrown away.
pub fn time(command: &mut Command, output: Option<&Path>) -> f64 {
    command
        .stdin(Stdio::null())
        .stdout(output.map_or(Stdio::null(), |path| File::create(path).unwrap().into()));
    let start = Instant::now();
    let status = command
        .status()
        .unwrap_or_else(|error| panic!("cannot run {:?}: {error}", command.get_program()));
    assert!(status.success(), "{command:?}: {status}");
    start.elapsed().as_secs_f64()
}

pub fn output(command: &mut Command) -> String {
    timed_output(command).0
}

pub fn timed_output(command: &mut Command) -> (String, f64) {
    let file = tempfile::NamedTempFile::new().unwrap();
    let seconds = time(command, Some(file.path()));
    (std::fs::read_to_string(file).unwrap(), seconds)
}

/// The seconds and the peak megabytes of `command`, by GNU time.
pub fn time_and_memory(command: &Command) -> (f64, f64) {
    let report = tempfile::NamedTempFile::new().unwrap();
    let mut timed = program("/usr/bin/time", "-f %M -o");
    let seconds =
        time(timed.arg(report.path()).arg(command.get_program()).args(command.get_args()), None);
    (seconds, std::fs::read_to_string(report).unwrap().trim().parse::<f64>().unwrap() / 1024.0)
}

/// The two forms, √D and ω: fp-gen's option, and what a row's label ends in.
pub const FORMS: [(&str, &str); 2] = [("", ""), ("--omega", ", ω")];

pub const RACE_COLUMNS: [&str; 5] = ["work", "peer", "ours", "theirs", "ratio"];

/// Prints a row with the median times of `turns` alternating runs.
pub fn race(work: &str, peer: &str, turns: usize, ours: &mut Command, theirs: &mut Command) {
    let times: Vec<[f64; 2]> = (0..turns).map(|_| [time(ours, None), time(theirs, None)]).collect();
    let [ours, theirs] = [0, 1].map(|side| crate::median(times.iter().map(|turn| turn[side])));
    race_row(work, peer, ours, theirs);
}

pub fn race_row(work: &str, peer: &str, ours: f64, theirs: f64) {
    println!("| {work} | {peer} | {ours:.3} s | {theirs:.3} s | {:.1}× |", theirs / ours);
}

/// gp, set to run `script`, which is saved in `folder`.
pub fn gp(folder: &Path, script: &str) -> Command {
    std::fs::write(folder.join("script.gp"), format!("{script}\nquit\n")).unwrap();
    let mut command = program("gp", "-q -f -s 1G");
    command.arg(folder.join("script.gp"));
    command
}
