//! What each command does with an exponent or a count that has no number.

use super::{KNOWN, Point, expansion, points, strings, text};
use crate::support::{column, notes, refusal, rows, run};
use fp_core::BigInt;
use num_traits::ToPrimitive;
use serde_json::{Value, json};

const SHANKS: &str = "--omega --polynomial '(2^k+3)^2-8'";
const EXPANSION: &str = "[2^(k-1)+1; run(j,k,[2^j,2^(k-1-j)]), 2^k+1]";

/// The rows of `steps` give each step of the direct expansion once, at a `point` that has D.
pub fn assert_steps(steps: &[Value], point: &Point, is_omega: bool) {
    let direct = expansion(&point.integer("D"), is_omega, 1000).unwrap();
    let mut convergents = vec![[0, 1].map(BigInt::from), [1, 0].map(BigInt::from)];
    for [_, _, a] in &direct {
        let [before, last] = &convergents[convergents.len() - 2..] else { unreachable!() };
        convergents.push([0, 1].map(|part| a * &last[part] + &before[part]));
    }
    let mut numbers = Vec::new();
    for row in steps {
        let count = text(row, "where")
            .split_once(" < ")
            .map_or(1, |(_, it)| point.integer(it).to_u32().unwrap());
        for point in (0..count).map(|j| point.with("j", j)) {
            let i = point.integer(text(row, "i")).to_usize().unwrap();
            assert_eq!(
                ["p", "q", "a"].map(|key| point.integer(text(row, key))),
                direct[i],
                "{row} at {point:?}"
            );
            if row["x"].is_string() {
                assert_eq!(
                    ["x", "y"].map(|key| point.integer(text(row, key))),
                    convergents[i + 2],
                    "{row}"
                );
            }
            numbers.push(i);
        }
    }
    numbers.sort();
    assert_eq!(numbers, Vec::from_iter(0..direct.len()));
}

/// The known formulas that have one row, with that row.
pub fn single_rows() -> impl Iterator<Item = (&'static str, Value)> {
    let single = KNOWN.iter().filter(|known| known.rows.len() == 1);
    single.map(|known| (known.options, rows(&format!("recognise {}", known.options)).remove(0)))
}

#[test]
fn the_row_of_shanks_has_the_documented_fields() {
    let row = json!({
        "polynomial": "(2^k + 3)^2 - 8", "status": "growing", "modulus": "1", "residue": "0", "from": "1", "where": null,
        "length": "2*k + 1", "period": null, "norm": -1, "a0": "2^(k - 1) + 1",
        "quotients": ["run(j, k, [2^j, 2^(k - 1 - j)])"],
        "epsilon": "(2^k + 1 + sqrt(D))/2*((2^k + 3 + sqrt(D))/4)^k",
    });
    assert_eq!(rows("recognise '(2^k+3)^2-8' --omega"), [row]);
    // A polynomial keeps its columns, and beside such a formula it has a length too.
    assert!(rows("recognise n^2+2")[0].get("length").is_none());
    assert_eq!(column(&rows("recognise n^2+2 '(2^k+3)^2-8'"), "length"), ["2", "6*k - 9"]);
}

#[test]
fn the_steps_are_those_of_the_values() {
    for (options, row) in single_rows() {
        let steps = rows(&format!("steps --polynomial {options}"));
        for point in points(&row, 8) {
            assert_steps(
                &steps,
                &point.with("D", point.integer(text(&row, "polynomial"))),
                options.contains("--omega"),
            );
        }
    }
}

#[test]
fn a_printed_row_can_be_typed_as_a_fraction() {
    for (options, row) in single_rows() {
        let closing = format!(
            "2*({}){}",
            text(&row, "a0"),
            if options.contains("--omega") { " - 1" } else { "" }
        );
        let period = [strings(&row, "quotients"), vec![&closing]].concat().join(", ");
        let fraction = format!("--fraction '[{}; {period}]'", text(&row, "a0"));
        let (typed, found) = (
            &rows(&format!("show {fraction}"))[0],
            &rows(&format!("show --polynomial {options}"))[0],
        );
        // The other variables are listed in the order of their first use.
        assert_eq!(
            [&typed["length"], &typed["residues"]],
            [&found["length"], &found["residues"]],
            "{options}"
        );
        let d = strings(typed, "formulas")[0].strip_prefix("F = ").unwrap();
        assert!(
            points(&row, 6)
                .all(|point| point.integer(d) == point.integer(text(&row, "polynomial"))),
            "{options}"
        );
        assert!(
            rows(&format!("verify {fraction}")).iter().all(|check| check["ok"] == true),
            "{options}"
        );
    }
}

#[test]
fn a_fraction_is_checked_as_it_is_typed() {
    let length = |options: &str| column(&rows(&format!("show {options}")), "length");
    assert_eq!(length(&format!("--fraction '(1+sqrt((2^k+3)^2-8))/2 = {EXPANSION}'")), ["2*k + 1"]);
    // The count grows by two at each step, and is odd.
    assert_eq!(length(&format!("--fraction '{EXPANSION}' --set k=2m+1")), ["4*m + 3"]);
    assert_eq!(
        length("--fraction '[2^(k-1)+1; 1, run(i,k-1,[2^(k-1-i),2^(i+1)]), 1, 2^k+1]'"),
        ["2*k + 1"]
    );
    assert_eq!(length("--fraction '[a; repeat(1,m), 2a-1]'"), ["m + 1"]);
    assert_eq!(
        column(&rows(&format!("eval --fraction '{EXPANSION}' --set k=1..4")), "d"),
        ["17", "41", "113", "353"]
    );
    for (fraction, status, cause) in [
        (EXPANSION.replace("k-1-j", "k-j"), 1, "the period of no (1 + sqrt(D))/2"),
        (EXPANSION.replace("j,k,", "j,k-1,"), 1, "the period of no (1 + sqrt(D))/2"),
        (format!("(1+sqrt(D))/2 = {}", EXPANSION.replace("2^k+1", "2^k+2")), 2, "ends in 2*a0, so"),
        (EXPANSION.replace("2^k+1", "2^k+3"), 2, "ends in neither"),
        (format!("(1+sqrt((2^k+3)^2-4))/2 = {EXPANSION}"), 2, "and not of"),
        ("[2^k; 2^(k+1), 2^(k+1)]".into(), 1, "repeat a shorter period"),
        ("[3; repeat(1,m), 6]".into(), 2, "a letter of its own"),
        ("[2^k; run(j,k,[j+1]), 2^(k+1)]".into(), 2, "also outside"),
    ] {
        let message = refusal(&format!("verify --fraction '{fraction}'"), status);
        assert!(message.contains(cause), "{fraction}: {message}");
    }
}

#[test]
fn a_check_says_where_the_fraction_holds() {
    for (fraction, domain) in [
        ("[2^k-100; 2^(k+1)-200]", "k >= 7"),
        ("[n^k-1; 1, run(j,1,[2n^(k-1)-2]), 1, 2n^k-2]", "k >= 2 and n >= 2"),
        ("[2^(k-1)+4; run(j,k/3,[2^(3j),2^(k-3-3j)]), 2^k+7]", "k >= 3 with k = 0 (mod 3)"),
    ] {
        let request = format!("verify --fraction '{fraction}'");
        assert!(column(&rows(&request), "detail")[0].ends_with(domain), "{fraction}");
        assert_eq!(notes(&request), "");
    }
}

#[test]
fn values_are_put_in_before_the_search() {
    let shown = |options: &str, key: &str| column(&rows(&format!("show {options}")), key);
    let bernstein = "--omega --polynomial '(a^k+a+1)^2-4a'";
    assert_eq!(shown(&format!("{bernstein} --set a=2"), "epsilon"), shown(SHANKS, "epsilon"));
    assert_eq!(
        shown(&format!("{bernstein} --set a=1..3"), "name"),
        ["omega_growing_a2", "omega_growing_a3"]
    );
    assert_eq!(shown(&format!("{SHANKS} --set k=3m"), "length"), ["6*m + 1"]);
    assert_eq!(shown("--quotients 'repeat(b,m)' --set b=2", "a0"), ["(t*U(m + 1) + 2)/2"]);
}

#[test]
fn the_effort_extends_an_undecided_search() {
    let azuhata = "recognise '(2^k+255)^2+4*2^k' --omega --columns status";
    let note = notes(&format!("{azuhata} --max-effort 2000"));
    assert!(note.contains("modulo every number up to") && note.contains("--max-effort"), "{note}");
    assert_eq!(notes(azuhata), "");
    assert!(notes("recognise '2^k+3^k'").contains("no such base was found for 2^k, 3^k"));
    assert!(notes("show --polynomial '2^k+1'").contains("on the other residue classes"));
}

#[test]
fn what_has_no_theorem_is_refused_with_its_cause() {
    for job in ["emit rust", "emit c", "emit python", "emit gp", "eval", "members --limit 1"] {
        assert!(refusal(&format!("{job} {SHANKS}"), 2).contains("--set k=1..10"), "{job}");
    }
    for (options, status, cause) in [
        ("--polynomial 'a^k+a^l'", 2, "only one variable"),
        ("--polynomial 'k*2^k+1'", 2, "also outside"),
        ("--polynomial '2^(k^2)+1'", 2, "must be linear"),
        ("--polynomial '2^(5-k)+1'", 2, "for all large k"),
        ("--polynomial '2^(2^k)+1'", 2, "must be linear"),
        ("--polynomial 'a^k+4' --set a=1", 1, "does not grow with k"),
        ("--polynomial '4^k+1' --names H=j", 2, "uses the letter j"),
        ("--polynomial '(2^k)^k'", 2, "a power of a power"),
        ("--polynomial '1-4^k'", 1, "negative for large k"),
        ("--polynomial '4^k'", 1, "it is a square"),
        ("--omega --polynomial '(5*2^k+3)^2-8'", 1, "no known family"),
        ("--polynomial '4^k+1' --set x=2", 2, "no variable x"),
        ("--polynomial '4^k+1' --expand", 2, "need a number"),
        ("--polynomial '4^k+1' --solution 2", 2, "least solution"),
        ("--polynomial '4^k+1' --polynomial n^2+1", 2, "cannot be stated beside"),
        ("--quotients 'repeat([1,2],m)'", 2, "read the same backwards"),
        ("--quotients 'repeat(1,3m+2)'", 1, "these parities"),
        ("--quotients 'repeat(x-y,m)'", 1, "every quotient positive"),
        ("--quotients 'run(j,k,[2^j,2^(k-1-j)])'", 2, "--fraction"),
    ] {
        for job in ["show", "emit latex"] {
            let message = refusal(&format!("{job} {options}"), status);
            assert!(message.contains(cause), "{job} {options}: {message}");
        }
    }
    for several in
        ["--omega --polynomial '(2^k+7)^2+4*2^k'", "--polynomial '(a^k+a-1)^2+4*a^k' --set a=2a+1"]
    {
        let advice = refusal(&format!("steps {several}"), 2);
        run(&format!("steps {several} --set {}", advice.split_once("--set ").unwrap().1.trim()));
    }
}
