//! What `show` states, and how several families are set out.

mod captions;
mod claims;
mod growing;
mod lean;
mod proofs;
mod reader;
mod squares;
mod targets;
mod tex;
mod theorems;

use crate::support::{column, command, output, refusal, rows, run};

#[test]
fn an_empty_domain_is_refused_by_every_command() {
    for (family, reason) in [
        ("--quotients 2k,2k,2k,2k --set t0=-k", "collapses"),
        ("--quotients 2n --set t0=1/2", "collapses"),
        ("--quotients 2s --set t0=-3", "a0 is below 1"),
        ("--period 3 --set t0=0", "collapses"),
        ("--period 40 --class 9 --set t0=0", "a0 is below 1"),
        ("--quotients 2s-2u,2u-2s,2u-2s,2s-2u", "every quotient"),
        ("--quotients 2-2s^2-2(s-1)^2", "a1 ="),
        ("--quotients 2s,4-2s,4-2s,2s --set t0=-9", "a0 is below 1"),
        ("--quotients 1-2u --set t0=s+u/2+1/2", "needs an even Q1"),
    ] {
        for job in ["show", "verify", "emit c", "emit latex"] {
            let message = refusal(&format!("{job} {family}"), 1);
            assert!(
                message.contains("the domain is empty") && message.contains(reason),
                "{message}"
            );
        }
    }
}

#[test]
fn statements_are_simplified() {
    for (family, field, expected) in [
        ("--quotients s,2,s", "domain", "an integer s >= 1;"),
        ("--quotients s,2,s", "domain", "collapses at (t0, s) = (1/2, 2) and (1, 1)"),
        ("--quotients 5-s,2t,5-s --set t0=3/2", "domain", "0 <= s <= 4 and t >= 1;"),
        (
            "--quotients 5-s,2t,5-s --set t0=3/2",
            "domain",
            "where a0 = t, that is at (s, t) = (1, 6)",
        ),
        ("--quotients 5-s,2t,5-s --set t0=3/2", "residues", "2 (mod 4) if s is even and t odd;"),
        ("--quotients 2,2 --set t0=u+1", "formulas", "a0 = 5*u + 6;"),
        ("--quotients 2,2 --set t0=u+1", "domain", "^an integer u >= 0$"),
        ("--quotients 1 --set t0=u+2", "domain", "^an integer u >= 0$"),
        ("--quotients 2s+2,2s+2", "domain", "; t0 >= 1 is an integer$"),
        ("--quotients 1,2s+2,1", "domain", "; t0 >= s + 3/2 is an integer or half an odd integer$"),
        ("--quotients 2(s-2)(s-7)", "domain", "^an integer s >= 0 with s <= 1 or s >= 8;"),
        ("--quotients 2s-2u,2s*u,2s*u,2s-2u", "domain", "^integers s, u >= 1 with s >= u + 1;"),
        ("--quotients 1,2,1", "residues", "F = 1 (mod 8) if t0 = 2 (mod 4);"),
        ("--parity 11011", "domain", "or half an odd integer$"),
    ] {
        let clauses = rows(&format!("show {family}")).remove(0)[field].take();
        let clauses: Vec<String> = serde_json::from_value(clauses).unwrap();
        let stated = format!("^{}$", clauses.join("; "));
        assert!(stated.contains(expected), "{family}: {stated}");
    }
    let join = run("show --parity 000 --join 111");
    assert!(join.contains("and c + 2*t2 = 0 (mod 4)       1  2  3  0\n"), "{join}");
}

#[test]
fn a_period_is_stated_once_and_json_keeps_its_rows() {
    let counts =
        |options: &str| run(&format!("show --period 9 {options}")).matches("C^2 - F*H^2").count();
    assert_eq!(
        [counts(""), counts("--layout families"), counts("--layout table --expand")],
        [1, 11, 1]
    );
    assert_eq!(run("show --period 9 --expand").matches("\n  H = ").count(), 1 + 11);
    assert_eq!(rows("show --period 9 --layout table").len(), 11);
    assert!(refusal("emit c --period 9 --layout table", 2).contains("only to the built-in latex"));
    assert!(refusal("show --period 9 --environment theorem", 2).contains("--format latex"));
    assert!(refusal("emit latex --period 9 --environment 'a}b'", 2).contains("cannot name"));
}

#[test]
fn the_quadratics_give_the_members() {
    let table = run("show --period 4..5 --set t1=0..2,t2=0..1");
    let lines = Vec::from_iter(table.lines().filter(|line| line.contains("k^2")));
    assert_eq!(lines.len(), 6 * 6);
    for line in lines {
        let cells =
            Vec::from_iter(line.trim().split("  ").map(str::trim).filter(|cell| !cell.is_empty()));
        let member = &rows(&format!("members --quotients '{}' --from 7 --limit 1", cells[0]))[0];
        let point = reader::Point([("k".into(), reader::whole(7))].into());
        for (cell, key) in cells[1..].iter().zip(["d", "x", "y"]) {
            assert_eq!(point.numerator(cell).to_string(), member[key], "{line}");
        }
    }
    assert!(run("show --quotients 1,2,1 --quotients 2,2").contains("25*k^2 + 64*k + 41"));
}

#[test]
fn ranges_run_with_the_last_fastest() {
    let values = rows("eval --quotients 2d,2d --set t0=1..2,d=1..3");
    assert_eq!(column(&values, "t0"), ["1", "1", "1", "2", "2", "2"]);
    assert_eq!(column(&values, "set_d"), ["1", "2", "3", "1", "2", "3"]);
    assert_eq!(column(&values, "d"), ["41", "370", "1613", "130", "1313", "5954"]);
    let names = column(&rows("show --period 1..3 --set t1=4..5"), "name");
    assert_eq!(names[..3], ["period1_class1", "period2_class1_t1_4", "period2_class1_t1_5"]);
    let members = rows("members --quotients 2s,2s --set s=1..2 --limit 2");
    assert_eq!(column(&members, "d"), ["41", "130", "370", "1313"]);

    // A value outside the domain is named, and the rest are printed.
    let result = output(&mut command("eval --quotients 2s,2s --set t0=1,s=0..2 --columns d"), b"");
    assert_eq!((result.status.code(), &result.stdout[..]), (Some(1), &b"  d\n 41\n370\n"[..]));
    assert!(String::from_utf8(result.stderr).unwrap().contains("s = 0: outside the domain"));
    assert!(refusal("eval --quotients 2s --set s=3..1", 2).contains("backwards"));
    assert!(refusal("eval --quotients 2 --set t0=1/2..3", 2).contains("two integers"));
    assert!(refusal("emit latex --quotients 2s --set s=1..1e9", 1).contains("--max-families"));
}

#[test]
fn a_statement_is_in_its_simplest_terms() {
    for (options, formula) in [
        ("--quotients 2", "F = k^2 + 5k + 6$"),
        ("--quotients ''", "F = k^2 + 2k + 2$"),
        ("--polynomial 9(2k+1)^2+12", "(27(2k + 1)^6 + 54(2k + 1)^4 + 27(2k + 1)^2 + 2)/2"),
    ] {
        let statement = run(&format!("emit latex {options}"));
        assert!(statement.contains(formula), "{statement}");
    }
}
