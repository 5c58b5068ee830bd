//! Running programs.

use serde_json::Value;
use std::fs;
use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::{Command, Output, Stdio};

pub fn root() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).parent().unwrap().into()
}

/// fp-gen with arguments written as for a shell.
pub fn command(arguments: &str) -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_fp-gen"));
    command.args(shlex::split(arguments).unwrap());
    command
}

/// A shell script that finds fp-gen on its `PATH`.
pub fn shell(script: &str) -> Command {
    let binaries = Path::new(env!("CARGO_BIN_EXE_fp-gen")).parent().unwrap();
    let mut command = Command::new("sh");
    let path = format!("{}:{}", binaries.display(), std::env::var("PATH").unwrap());
    command.args(["-c", script]).env("PATH", path);
    command
}

pub fn output(command: &mut Command, input: &[u8]) -> Output {
    let spawned =
        command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped()).spawn();
    let mut child =
        spawned.unwrap_or_else(|error| panic!("cannot run {:?}: {error}", command.get_program()));
    let mut stdin = child.stdin.take().unwrap();
    std::thread::scope(|scope| {
        // A program that fails may not read it all.
        scope.spawn(move || stdin.write_all(input).ok());
        child.wait_with_output().unwrap()
    })
}

/// The standard output of a program that must succeed.
pub fn succeed(command: &mut Command, input: &str) -> String {
    let Output { status, stdout, stderr } = output(command, input.as_bytes());
    let [stdout, stderr] =
        [stdout, stderr].map(|bytes| String::from_utf8_lossy(&bytes).into_owned());
    let tail = |text: &str| {
        text.lines()
            .rev()
            .take(60)
            .collect::<Vec<_>>()
            .into_iter()
            .rev()
            .collect::<Vec<_>>()
            .join("\n")
    };
    assert!(
        status.success(),
        "{command:?}: {status}\n{}\n{}",
        tail(&stdout).chars().take(3000).collect::<String>(),
        tail(&stderr)
    );
    stdout
}

pub fn run(arguments: &str) -> String {
    succeed(&mut command(arguments), "")
}

/// What a run that succeeds says on standard error.
pub fn notes(arguments: &str) -> String {
    let result = output(&mut command(arguments), b"");
    let notes = String::from_utf8(result.stderr).unwrap();
    assert!(result.status.success(), "{arguments}: {notes}");
    notes
}

pub fn json(text: &str) -> Vec<Value> {
    text.lines().map(|line| serde_json::from_str(line).unwrap()).collect()
}

pub fn rows(arguments: &str) -> Vec<Value> {
    json(&run(&format!("{arguments} --format json")))
}

/// The strings of one JSON field.
pub fn column(rows: &[Value], key: &str) -> Vec<String> {
    rows.iter().map(|row| row[key].as_str().unwrap().to_owned()).collect()
}

/// The message of a run that must print nothing else, and exit with `status`.
pub fn refusal(arguments: &str, status: i32) -> String {
    let output = output(&mut command(arguments), b"");
    let message = String::from_utf8(output.stderr).unwrap();
    assert_eq!(
        (output.status.code(), &output.stdout[..]),
        (Some(status), &b""[..]),
        "{arguments:.200}: {message}"
    );
    message
}

/// Makes the crate `name`, which uses the macro, from the files of its `src`. Returns a function
/// that runs cargo on it with some arguments and input. Such crates share a build folder.
pub fn downstream_cargo(
    name: &str,
    edition: &str,
    sources: &[(&str, &str)],
) -> impl Fn(&str, &str) -> String + use<> {
    let all = Path::new(env!("CARGO_TARGET_TMPDIR")).join("downstream");
    let folder = all.join(name);
    fs::create_dir_all(folder.join("src")).unwrap();
    let manifest = format!(
        "[workspace]\n[package]\nname = '{name}'\nedition = '{edition}'\n[dependencies]\n\
         num-bigint = '0.5'\nfermat-pell-macros = {{ path = {:?} }}\n[profile.dev]\ndebug = false\nincremental = false\n",
        root().join("fp-macros")
    );
    fs::write(folder.join("Cargo.toml"), manifest).unwrap();
    fs::copy(root().join("Cargo.lock"), folder.join("Cargo.lock")).unwrap();
    for (file, source) in sources {
        fs::write(folder.join("src").join(file), source).unwrap();
    }
    move |arguments, input| {
        let mut cargo = Command::new(env!("CARGO"));
        cargo.args(["--quiet", "--offline"]).args(arguments.split(' ')).current_dir(&folder);
        succeed(cargo.env("CARGO_TARGET_DIR", all.join("target")), input)
    }
}
