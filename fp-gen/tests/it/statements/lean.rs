//! Lean checks the theorems of `emit lean`, and rejects false ones.

use super::claims::random_family;
use super::theorems::typed_families;
use crate::support::{command, output, refusal, run};
use std::process::Command;

/// The families of several requests in one file, so that Lean checks the general theorem once.
struct File {
    source: String,
    /// The number of the line on which each request's part begins, with the request's options.
    parts: Vec<(usize, String)>,
}

/// What Lean says about one place of a file.
#[derive(Debug)]
struct Message {
    /// The options of the request that the place belongs to.
    options: String,
    is_error: bool,
    text: String,
}

/// Splits the output of `emit lean` into the general part and the families.
fn split(emitted: &str) -> (&str, &str) {
    emitted.split_at(
        emitted
            .rfind("end Pell")
            .map_or(0, |end| end + emitted[end..].find("\nnamespace ").unwrap()),
    )
}

fn families(options: &str) -> String {
    split(&run(&format!("emit lean {options}"))).1.into()
}

impl File {
    fn new() -> Self {
        Self { source: split(&run("emit lean --period 1")).0.into(), parts: Vec::new() }
    }

    fn add(&mut self, options: &str, families: &str) {
        let part = self.parts.len();
        self.parts.push((self.source.lines().count() + 1, options.into()));
        self.source += &format!("\nnamespace Part{part}\n{families}\nend Part{part}\n");
    }

    fn check(&self) -> Vec<Message> {
        let mut lean = Command::new("lean");
        let printed =
            output(lean.args(["--json", "-DmaxErrors=1000", "--stdin"]), self.source.as_bytes());
        let message = |json: &serde_json::Value| {
            let line = json["pos"]["line"].as_u64().unwrap() as usize;
            let part = self.parts.iter().rfind(|(start, _)| *start <= line);
            Message {
                options: part.map_or("the general theorem".into(), |(_, options)| options.clone()),
                is_error: json["severity"] != "information",
                text: format!(
                    "{}\n{:.600}",
                    self.source.lines().nth(line - 1).unwrap(),
                    json["data"].as_str().unwrap()
                ),
            }
        };
        let messages = Vec::from_iter(
            crate::support::json(std::str::from_utf8(&printed.stdout).unwrap()).iter().map(message),
        );
        assert!(
            printed.status.success() || messages.iter().any(|message| message.is_error),
            "{printed:?}"
        );
        messages
    }
}

/// Lean accepts both theorems of every family of `requests`, with no warning and no axioms but Lean's three.
fn assert_accepted(requests: impl IntoIterator<Item = String>) {
    let (mut file, mut theorems) = (File::new(), 0);
    for options in requests {
        let emitted = families(&options);
        let mut text = emitted.clone();
        for name in emitted.lines().filter_map(|line| line.strip_prefix("namespace ")) {
            text += &format!("#print axioms {name}.fraction\n#print axioms {name}.least\n");
            theorems += 2;
        }
        file.add(&options, &text);
    }
    let (errors, reports): (Vec<_>, Vec<_>) =
        file.check().into_iter().partition(|message| message.is_error);
    let errors = errors.iter().map(|Message { options, text, .. }| format!("{options}\n{text}\n"));
    assert_eq!(String::from_iter(errors), "");
    assert_eq!(reports.len(), theorems);
    for Message { options, text, .. } in reports {
        let axioms =
            text.split_once("depends on axioms: ").unwrap().1.split(['[', ']', ',']).map(str::trim);
        assert!(
            axioms
                .into_iter()
                .all(|axiom| ["", "propext", "Classical.choice", "Quot.sound"].contains(&axiom)),
            "{options}: {text}"
        );
    }
}

#[test]
#[ignore = "needs lean"]
fn families_of_every_source_are_proved() {
    let typed = typed_families().into_iter().map(|(options, _)| options);
    let others = [
        "--period 1..4",
        "--period 1..3 --omega",
        "--period 8 --class 3",
        "--parity 0,1,1,0 --omega",
        "--parity 0,0,0 --join 1,0,1",
        "--period 3 --expand",
        "--period 4 --class 1 --expand --omega",
        "--fraction '[3;1,1,1,1,6]'",
        "--fraction '[1;1]'",
        "--quotients '5-s,2,5-s'",
        "--quotients 2a-2b,2a-2b",
        "--quotients 1,2s,1 --set t0=2",
        "--quotients 's^2-7s+13,2,s^2-7s+13' --set t0=s",
        "--quotients 1,3,3,1 --set t0=s-8",
        "--quotients 2,4,s,3,2,2,3,s,4,2 --set t0=s^3-13s+1",
        "--quotients 2fun,2h,2h,2fun --name end",
    ];
    let is_for_lean =
        |options: &String| !options.contains("--solution") && !options.contains("--width");
    assert_accepted(typed.filter(is_for_lean).chain(others.map(String::from)));
}

#[test]
#[ignore = "needs lean"]
fn random_families_are_proved() {
    let mut random = fastrand::Rng::with_seed(24);
    let options =
        (0..).map(|trial| random_family(&mut random, &["s", "u"][..1 + trial % 2]).options());
    let is_stated =
        |options: &String| output(&mut command(&format!("show {options}")), b"").status.success();
    assert_accepted(options.filter(is_stated).take(40));
}

#[test]
#[ignore = "needs lean"]
fn a_theorem_says_what_the_statement_says_and_a_changed_one_is_rejected() {
    let mut file = File::new();
    let stated = "example : ∀ n : Int, 3 ≤ n → Pell.IsLeast (n^2 - 2) 1 (n^2 - 1) n := f.least\n\
        example : Pell.SqrtFraction 23 4 [1, 3, 1, 8] := f.fraction 5 (by decide)";
    file.add("unchanged", &(families("--polynomial n^2-2 --name f") + stated));
    let changes = [
        ("--polynomial n^2-2", "3 ≤ n", "2 ≤ n"),
        ("--polynomial n^2-2", "(n^2 - 1)", "(n^2 + 1)"),
        ("--polynomial n^2-2", "(n^2 - 2)", "(n^2 - 3)"),
        ("--polynomial n^2+4 --omega", "n % 2 = 1", "n % 2 = 0"),
        ("--period 3 --class 1", "1 ≤ t0", "0 ≤ t0"),
        ("--period 5 --class 2", "^2 + 2*t0", "^2 + 4*t0"),
    ];
    let name =
        |(options, before, after): (&str, &str, &str)| format!("{options}: {before} to {after}");
    for change @ (options, before, after) in changes {
        let right = families(options);
        assert!(right.contains(before), "{right}");
        file.add(&name(change), &right.replace(before, after));
    }
    let mut rejected = Vec::from_iter(
        file.check().into_iter().filter(|message| message.is_error).map(|message| message.options),
    );
    rejected.dedup();
    assert_eq!(rejected, changes.map(name));
}

#[test]
fn what_lean_cannot_be_given_is_refused() {
    assert!(refusal("emit lean --polynomial n^2-2 --solution 2", 2).contains("--solution"));
    assert!(refusal("emit lean --period 9 --class 1 --expand", 1).contains("120 terms"));
}
