//! Whole periods written out, beside FLINT.

use crate::process::{
    FORMS, RACE_COLUMNS, fp_gen, output, peer, program, race, race_row, time_and_memory,
    timed_output,
};
use std::hash::{BuildHasher, BuildHasherDefault, DefaultHasher};

/// A hash of a printed polynomial that does not depend on the order of its terms.
fn fingerprint(polynomial: &str) -> u64 {
    let hash = |term: &str| BuildHasherDefault::<DefaultHasher>::default().hash_one(term);
    polynomial.replace(" - ", " + -").split(" + ").map(hash).fold(0, u64::wrapping_add)
}

pub fn run() {
    crate::heading(&RACE_COLUMNS);
    for (period, (option, label)) in
        [12, 13].into_iter().flat_map(|period| FORMS.map(|form| (period, form)))
    {
        let parities = output(&mut fp_gen(&format!(
            "list --period {period} {option} --format csv --columns parity"
        )))
        .replace([',', '"'], "");
        let flint = |mode: &str| {
            let mut command = program("python3", "");
            command
                .arg(peer("expand.py"))
                .arg(mode)
                .arg(if option.is_empty() { "sqrt" } else { "omega" })
                .args(parities.lines().skip(1));
            command
        };
        let mut ours = fp_gen(&format!(
            "show --period {period} {option} --expand --format csv --columns a0,F,C,H"
        ));
        let [(found, our_time), (expected, their_time)] =
            [&mut ours, &mut flint("print")].map(timed_output);
        assert!(
            found
                .lines()
                .skip(1)
                .flat_map(|row| row.split(','))
                .map(fingerprint)
                .eq(expected.lines().map(fingerprint)),
            "the answers differ"
        );
        let work = format!("all of period {period}, printed{label}");
        race_row(&work, "FLINT", our_time, their_time);
        race(&work, "FLINT, not printing", 3, &mut ours, &mut flint("quiet"));
    }
    println!();
    crate::heading(&["work", "time", "peak memory"]);
    let (seconds, megabytes) = time_and_memory(&fp_gen("show --period 15 --expand --format json"));
    println!("| all of period 15 | {seconds:.1} s | {megabytes:.0} MB |");
}
