//! Whole periods written out, beside FLINT.

use crate::process::{RACE_COLUMNS, fp_gen, output, peer, program, race, time_and_memory};

pub fn run() {
    crate::heading(&RACE_COLUMNS);
    for period in [12, 13] {
        let parities = output(&mut fp_gen(&format!("list --period {period} --format csv --columns parity"))).replace([',', '"'], "");
        let mut theirs = program("python3", "");
        theirs.arg(peer("expand.py")).args(parities.lines().skip(1));
        let mut ours = fp_gen(&format!("show --period {period} --expand --format csv --columns a0,F,C,H"));
        let (found, expected) = (output(&mut ours), output(&mut theirs));
        assert!(found.lines().skip(1).flat_map(|row| row.split(',')).eq(expected.lines()), "the answers differ");
        race(&format!("all of period {period}"), "python-flint", 3, &mut ours, &mut theirs);
    }
    println!();
    crate::heading(&["work", "time", "peak memory"]);
    let (seconds, megabytes) = time_and_memory(&fp_gen("show --period 15 --expand --format json"));
    println!("| all of period 15 | {seconds:.1} s | {megabytes:.0} MB |");
}
