//! `find` beside a C program that tries every middle coefficient.

use crate::process::{fp_gen, output, peer, program, race_row, time, timed_output};
use std::collections::BTreeSet;

/// Returns the coefficients of a printed `polynomial` as the peer prints them.
fn coefficients(polynomial: &str) -> String {
    let number = |term: &str| {
        if term.starts_with('n') { "1" } else { term.split('*').next().unwrap() }.to_owned()
    };
    Vec::from_iter(polynomial.split(" + ").map(number)).join(",")
}

pub fn run() {
    crate::heading(&["work", "peer", "ours", "theirs", "ratio"]);
    let folder = tempfile::tempdir().unwrap();
    let binary = folder.path().join("quadratics");
    time(program("cc", "-O2 -o").arg(&binary).arg(peer("quadratics.c")).arg("-lm"), None);
    for exponent in [5, 6] {
        let list = format!("find --max-leading 1e{exponent} --format csv");
        let (expected, theirs) =
            timed_output(&mut program(&binary, &10u64.pow(exponent).to_string()));
        let found = output(&mut fp_gen(&format!("{list} --columns polynomial")));
        let found = BTreeSet::from_iter(found.lines().skip(1).map(coefficients));
        assert!(found == expected.lines().map(String::from).collect(), "the answers differ");
        let ours = crate::median((0..3).map(|_| time(&mut fp_gen(&list), None)));
        race_row(
            &format!("all {} families with A up to 10^{exponent}", found.len()),
            "C",
            ours,
            theirs,
        );
    }

    println!();
    crate::heading(&["options of `find`", "rows", "time"]);
    for options in [
        "--period 1..20 --first",
        "--period 999",
        "--through 99999993",
        "--through 2*5^12",
        "--max-leading 1e4 --columns polynomial,density",
    ] {
        let command = || fp_gen(&format!("find {options} --format csv"));
        let rows = output(&mut command()).lines().count() - 1;
        let seconds = crate::median((0..3).map(|_| time(&mut command(), None)));
        println!("| `{options}` | {rows} | {seconds:.2} s |");
    }
}
