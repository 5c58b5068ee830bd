//! Sieves, units and searches beside PARI/GP and plain C, and how they grow.

use crate::process::{
    FORMS, RACE_COLUMNS, fp_gen, gp, output, peer, program, race, race_row, time, time_and_memory,
    timed_output,
};

const SIEVE: &str = "members --quotients 1,2,1,1,1,1,2,1 --squarefree --format csv --limit";

pub fn run() {
    let folder = tempfile::tempdir().unwrap();
    crate::heading(&RACE_COLUMNS);

    // D, a0 and x of member k.
    let members = [
        ["(65*k + 19)^2 + 94*k + 28", "65*k + 19", "4225*k + 1282"],
        ["(130*k + 103)^2 + 376*k + 300", "65*k + 52", "8450*k + 6789"],
    ];
    for ((option, label), [d, a0, x]) in FORMS.into_iter().zip(members) {
        let script = format!(
            "n = 0; k = 0; while (n < 100000, d = {d}; \
             if (issquarefree(d), n++; print(k, \",\", k - 12, \",\", {a0}, \",\", d, \",\", {x}, \",65\")); k++)"
        );
        let (mut ours, mut theirs) =
            (fp_gen(&format!("{SIEVE} 100000 {option}")), gp(folder.path(), &script));
        let (found, expected) = (output(&mut ours), output(&mut theirs));
        assert!(
            found
                .lines()
                .skip(1)
                .map(|row| row.split(",true").next().unwrap())
                .eq(expected.lines()),
            "the answers differ"
        );
        race(
            &format!("100,000 squarefree members{label}"),
            "gp, `issquarefree`",
            7,
            &mut ours,
            &mut theirs,
        );
    }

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

    let scans = [
        ("scan.c", "9 1000000000", "9 --max 1e9", "`search`, period 9 up to 10^9"),
        ("first.c", "1000", "1..1000 --first", "the least D of each period to 1,000"),
    ];
    for (source, arguments, periods, work) in scans {
        for ((option, label), scale) in FORMS.into_iter().zip(1..) {
            let binary = folder.path().join("scan");
            time(
                program("cc", &format!("-O2 -DSCALE={scale} -o")).arg(&binary).arg(peer(source)),
                None,
            );
            let (mut ours, mut theirs) = (
                fp_gen(&format!("search --period {periods} --format csv {option}")),
                program(binary, arguments),
            );
            let [(found, our_time), (expected, their_time)] =
                [&mut ours, &mut theirs].map(timed_output);
            assert!(
                found.lines().map(|row| row.split(',').next().unwrap()).eq(expected.lines()),
                "the answers differ"
            );
            let (work, peer) = (format!("{work}{label}"), "C scan, one thread");
            match their_time < 1.0 {
                true => race(&work, peer, 7, &mut ours, &mut theirs),
                false => race_row(&work, peer, our_time, their_time),
            }
        }
    }
}

/// No peer does this.
pub fn recognising() {
    crate::heading(&["polynomial", "rows", "time"]);
    let g = "1327104s^10+12238848s^9+50925568s^8+125870080s^7+204593408s^6+228442240s^5\
             +177380352s^4+94534688s^3+33078145s^2+6858268s+639557";
    let all = [
        ("n² + 4", "n^2+4"),
        ("the paper's g(s)", g),
        ("Madden's", "(b(1+2b*n)+n)^2+2(1+2b*n)"),
        ("n⁴ + n + 1, undecided", "n^4+n+1"),
        ("n² + 10,000", "n^2+10000"),
    ];
    for (name, polynomial) in all {
        let mut command = fp_gen(&format!("recognise {polynomial} --format json"));
        let rows = output(&mut command).lines().count();
        let seconds = crate::median((0..5).map(|_| time(&mut command, None)));
        println!("| {name} | {rows} | {:.0} ms |", 1000.0 * seconds);
    }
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
