//! `emit python` and `emit gp`.

use super::{Exam, cases};
use crate::support::{run, succeed};
use std::process::Command;

/// The sources of every case, and each question as a call.
fn sources_and_calls(target: &str, exam: &Exam) -> (String, Vec<String>) {
    let sources = cases()
        .iter()
        .enumerate()
        .map(|(number, case)| run(&format!("emit {target} {} --name f{number}", case.options)));
    let call = |question: &str| {
        let words: Vec<&str> = question.split(' ').collect();
        let case = &cases()[words[0].parse::<usize>().unwrap()];
        let arguments = [
            case.twice_t0.is_none().then(|| words[3].to_owned()),
            (case.variables > 0).then(|| format!("[{}]", words[4..].join(","))),
        ];
        format!(
            "f{}_{}({})",
            words[0],
            words[1],
            arguments.into_iter().flatten().collect::<Vec<_>>().join(",")
        )
    };
    (sources.collect(), exam.questions.lines().map(call).collect())
}

#[test]
#[ignore = "needs python3"]
fn python_is_exact() {
    let exam = Exam::new(|int| int == "big");
    let (source, calls) = sources_and_calls("python", &exam);
    let driver = "
import sys
for call in sys.stdin:
    try:
        print(*eval(call))
    except ValueError as error:
        print(type(error).__name__)
";
    let script = tempfile::NamedTempFile::new().unwrap();
    std::fs::write(&script, source + driver).unwrap();
    exam.mark(&succeed(Command::new("python3").arg(script.path()), &calls.join("\n")));
}

#[test]
#[ignore = "needs python3"]
fn pythons_formulas_are_exact_on_integers_and_halves() {
    let exam = Exam::new(|int| int == "big");
    let (source, calls) = sources_and_calls("python", &exam);
    let driver = "
import fractions, re, sys
for line in sys.stdin:
    call, answer = line.split(' ', 1)
    call = re.sub(r'_eval_halves\\((-?\\d+)', r'_eval(fractions.Fraction(\\1, 2)', call)
    values = eval(call.replace('_eval', '_formulas'))
    assert ' '.join(map(str, values)) == answer.strip(), call
    print(call)
";
    let solved = calls
        .iter()
        .zip(&exam.answers)
        .filter(|(call, answer)| call.contains("_eval") && answer.contains(' '));
    let lines = Vec::from_iter(solved.map(|(call, answer)| format!("{call} {answer}\n")));
    let script = tempfile::NamedTempFile::new().unwrap();
    std::fs::write(&script, source + driver).unwrap();
    let checked = succeed(Command::new("python3").arg(script.path()), &lines.concat());
    assert!(checked.lines().count() == lines.len() && lines.len() > 1000);
}

#[test]
#[ignore = "needs gp"]
fn gp_is_exact() {
    let exam = Exam::new(|int| int == "big");
    let (source, calls) = sources_and_calls("gp", &exam);
    let ask =
        |call: &String| format!("iferr(print(strjoin({call}, \" \")), e, print(Vec(e)[2][1]));\n");
    let answers = succeed(
        Command::new("gp").args(["-q", "-f"]),
        &(source + &calls.iter().map(ask).collect::<String>()),
    );
    exam.mark(
        &answers
            .replace("outside the domain", "OutsideDomain")
            .replace("collapsed period", "CollapsedPeriod"),
    );
}
