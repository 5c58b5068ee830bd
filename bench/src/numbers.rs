//! Sieves, units and searches beside PARI/GP and plain C, and how they grow.

use crate::process::{
    RACE_COLUMNS, fp_gen, output, peer, program, race, race_row, time, time_and_memory,
    timed_output,
};
use std::path::Path;
use std::process::Command;

const SIEVE: &str = "members --quotients 1,2,1,1,1,1,2,1 --squarefree --format csv --limit";

fn gp(folder: &Path, script: &str) -> Command {
    std::fs::write(folder.join("script.gp"), format!("{script}\nquit\n")).unwrap();
    let mut command = program("gp", "-q -f -s 1G");
    command.arg(folder.join("script.gp"));
    command
}

pub fn run() {
    let folder = tempfile::tempdir().unwrap();
    crate::heading(&RACE_COLUMNS);

    let script = "n = 0; k = 0; while (n < 100000, d = (65*k + 19)^2 + 94*k + 28; \
                  if (issquarefree(d), n++; print(k, \",\", k - 12, \",\", 65*k + 19, \",\", d, \",\", 4225*k + 1282, \",65\")); k++)";
    let (mut ours, mut theirs) = (fp_gen(&format!("{SIEVE} 100000")), gp(folder.path(), script));
    let (found, expected) = (output(&mut ours), output(&mut theirs));
    assert!(
        found.lines().skip(1).map(|row| row.split(",true").next().unwrap()).eq(expected.lines()),
        "the answers differ"
    );
    race("100,000 squarefree members", "gp, `issquarefree`", 7, &mut ours, &mut theirs);

    for d in [98814608764u64, 100000000000031] {
        // PARI's unit is x + y·w with w = √D, for the discriminant 4·D.
        let mut theirs =
            gp(folder.path(), &format!("u = quadunit(4*{d}); print(real(u), \",\", imag(u))"));
        let mut ours = fp_gen(&format!("unit {d} --format csv"));
        let (found, expected) = (output(&mut ours), output(&mut theirs));
        assert!(
            found.lines().nth(1).unwrap().split(',').skip(3).take(2).eq(expected.trim().split(',')),
            "the answers differ"
        );
        race(&format!("`unit {d}`"), "gp, `quadunit`", 5, &mut ours, &mut theirs);
    }

    let scan = folder.path().join("scan");
    time(program("cc", "-O2 -o").arg(&scan).arg(peer("scan.c")), None);
    let (mut ours, mut theirs) =
        (fp_gen("search --period 9 --max 1e9 --format csv"), program(scan, "9 1000000000"));
    let [(found, our_time), (expected, their_time)] = [&mut ours, &mut theirs].map(timed_output);
    assert!(
        found.lines().map(|row| row.split(',').next().unwrap()).eq(expected.lines()),
        "the answers differ"
    );
    race_row("`search`, period 9 up to 10^9", "C scan, one thread", our_time, their_time);

    let first = folder.path().join("first");
    time(program("cc", "-O2 -o").arg(&first).arg(peer("first.c")), None);
    let (mut ours, mut theirs) = (fp_gen("search --period 1..1000 --first --format csv"), program(first, "1000"));
    let (found, expected) = (output(&mut ours), output(&mut theirs));
    assert!(found.lines().map(|row| row.split(',').next().unwrap()).eq(expected.lines()), "the answers differ");
    race("the least D of each period to 1,000", "C scan, one thread", 5, &mut ours, &mut theirs);
}

pub fn scaling() {
    crate::heading(&["work", "time", "peak memory", "larger", "time", "peak memory"]);
    let pairs = [
        ("100,000 squarefree members", "1,000,000", format!("{SIEVE} 1e5"), format!("{SIEVE} 1e6")),
        (
            "`unit`, period 1,000,000",
            "period 6,300,568",
            "unit 98814608764 --format csv".into(),
            "unit 100000000000031 --format csv".into(),
        ),
        (
            "`search`, period 9 up to 10^9",
            "10^10",
            "search --period 9 --max 1e9 --format csv".into(),
            "search --period 9 --max 1e10 --format csv".into(),
        ),
        (
            "`search`, period 2 up to 10^12",
            "10^13",
            "search --period 2 --max 1e12 --format csv".into(),
            "search --period 2 --max 1e13 --format csv".into(),
        ),
    ];
    for (work, larger_work, arguments, larger_arguments) in pairs {
        let [small, large] = [arguments, larger_arguments].map(|arguments| {
            let (seconds, megabytes) = time_and_memory(&fp_gen(&arguments));
            format!("{seconds:.2} s | {megabytes:.0} MB")
        });
        println!("| {work} | {small} | {larger_work} | {large} |");
    }
}
