//! Tables of fields beside PARI/GP: squarefreeness at the sizes that families have, primes and class numbers.

use crate::process::{RACE_COLUMNS, fp_gen, gp, output, time};

/// One piece of work, for which fp-gen's CSV without its header must equal what gp's script prints.
struct Race {
    work: String,
    peer: &'static str,
    arguments: String,
    script: String,
}

fn races() -> Vec<Race> {
    let mut races = Vec::new();
    let mut add = |work: String, peer: &'static str, arguments: String, script: String| {
        races.push(Race { work, peer, arguments, script })
    };
    let squarefree = |first: &str, count: u32| {
        format!("for (n = {first} + 1, {first} + {count}, if (issquarefree(n^2 + 1), print(n)))")
    };
    for (digits, first, count) in [
        (13, "10^6", 1_000_000),
        (19, "10^9", 100_000),
        (31, "10^15", 200),
        (41, "10^20", 200),
        (49, "10^24", 200),
    ] {
        add(
            format!("`members --squarefree`, {count} values of {digits} digits"),
            "`issquarefree`",
            format!(
                "members --polynomial n^2+1 --from {first}+1 --to {first}+{count} --squarefree --columns n"
            ),
            squarefree(first, count),
        );
        if digits > 30 {
            add(
                format!("`unit --columns field`, {count} values of {digits} digits"),
                "`core`",
                format!("unit n^2+1 --set n={first}+1..{first}+{count} --columns field"),
                format!("for (n = {first} + 1, {first} + {count}, print(core(n^2 + 1)))"),
            );
        }
    }
    add(
        "`members --prime`, 20000 values of 41 digits".into(),
        "`isprime`",
        "members --polynomial n^2+2 --from 10^20+1 --to 10^20+20000 --prime --columns n".into(),
        "for (n = 10^20 + 1, 10^20 + 20000, if (isprime(n^2 + 2), print(n)))".into(),
    );
    // About three in five numbers are squarefree.
    for (fields, first, count) in [(2000, "10^8", 3290), (100, "10^12", 164)] {
        add(
            format!("`h` of about {fields} fields near {first}"),
            "`quadclassunit`",
            format!("unit {first}+1..{first}+{count} --squarefree --columns h"),
            format!(
                "for (d = {first} + 1, {first} + {count}, if (issquarefree(d), print(quadclassunit(quaddisc(d)).no)))"
            ),
        );
    }
    races
}

pub fn run() {
    let folder = tempfile::tempdir().unwrap();
    crate::heading(&[&RACE_COLUMNS[..], &["on one thread"]].concat());
    for Race { work, peer, arguments, script } in races() {
        let [ours, alone] = ["", "--threads 1"]
            .map(|threads| fp_gen(&format!("{arguments} --format csv {threads}")));
        let mut commands = [ours, alone, gp(folder.path(), &script)];
        let [found, _, expected] = commands.each_mut().map(output);
        assert!(found.lines().skip(1).eq(expected.lines()), "the answers differ: {work}");
        let turns =
            Vec::from_iter((0..3).map(|_| commands.each_mut().map(|command| time(command, None))));
        let [ours, alone, theirs] =
            [0, 1, 2].map(|side| crate::median(turns.iter().map(|turn| turn[side])));
        println!(
            "| {work} | gp, {peer} | {ours:.3} s | {theirs:.3} s | {:.1}× | {:.1}× |",
            theirs / ours,
            theirs / alone
        );
    }
}
