//! The filters, the columns, `--where` and `--count`, in every command that lists numbers.

use crate::support::{column, notes, refusal, rows, run};
use serde_json::Value;
use std::collections::BTreeMap;

/// A request of each command, without an end by a number of rows.
const TABLES: [&str; 9] = [
    "unit 2..400",
    "unit 5..500 --discriminant",
    "classify 'n^2+2n-6' --set n=3..60",
    "classify 5..900 --omega",
    "members --quotients 1,2,1 --to 80",
    "members --polynomial n^2+4 --to 120",
    "members --quotients 'repeat(1,m)' --set m=3..4 --to 30",
    "eval --quotients 2s,2s --set t0=1..9,s=1..9",
    "search --period 3..6 --max 1500",
];

const NUMERIC: [&str; 15] = [
    "d",
    "a0",
    "period",
    "norm",
    "x",
    "y",
    "plus_x",
    "field",
    "power",
    "regulator",
    "h",
    "discriminant",
    "conductor",
    "unit_norm",
    "h_plus",
];

type Keeps<'a> = &'a dyn Fn(u64, &Value) -> bool;

fn number(value: &Value) -> f64 {
    value.as_f64().unwrap_or_else(|| value.as_str().unwrap().parse().unwrap())
}

#[test]
fn every_command_has_every_column_with_the_same_values() {
    let columns = format!("--columns {},plus_y,unit,class,parity,quotients,t", NUMERIC.join(","));
    for table in TABLES {
        let ours = rows(&format!("{table} {columns}"));
        let reading = ["--omega", "--discriminant"]
            .into_iter()
            .find(|it| table.contains(it))
            .unwrap_or_default();
        let numbers = column(&ours, "d").join(" ");
        assert_eq!(ours, rows(&format!("classify {numbers} {reading} {columns}")), "{table}");
        assert!(
            ours.len() > 50
                && ours.iter().all(|row| row.as_object().unwrap().values().all(|it| !it.is_null()))
        );
    }
}

#[test]
fn every_command_has_every_filter() {
    let is_prime = |d: u64| (2..=d.isqrt()).all(|divisor| !d.is_multiple_of(divisor));
    let is_squarefree =
        |d: u64| (2..=d.isqrt()).all(|divisor| !d.is_multiple_of(divisor * divisor));
    for table in TABLES {
        let all = rows(&format!("{table} --columns d,conductor"));
        let filters: [(&str, Keeps); 4] = [
            ("--squarefree --columns d,squarefree", &|d, _| is_squarefree(d)),
            ("--prime --columns d,prime", &|d, _| is_prime(d)),
            ("--congruent '1,2 mod 5' --columns d", &|d, _| matches!(d % 5, 1 | 2)),
            ("--fundamental --columns d", &|_, row| row["conductor"] == "1"),
        ];
        for (filter, keeps) in filters {
            let expected = Vec::from_iter(
                all.iter().filter(|row| keeps(number(&row["d"]) as u64, row)).cloned(),
            );
            let kept = rows(&format!("{table} {filter}"));
            assert_eq!(column(&kept, "d"), column(&expected, "d"), "{table} {filter}");
            assert!(
                kept.iter().all(|row| row.as_object().unwrap().values().all(|it| !it.is_null())),
                "{table} {filter}"
            );
        }
    }
}

#[test]
fn conditions_keep_the_rows_that_meet_them() {
    let mut random = fastrand::Rng::with_seed(36);
    let (mut kept_count, relations) = (0, ["=", "!=", "<", "<=", ">", ">="]);
    for table in TABLES
        .into_iter()
        .map(String::from)
        .chain([0, 4, 7].map(|it| format!("{} --solution 1..3", TABLES[it])))
    {
        let all = rows(&format!("{table} --columns {}", NUMERIC.join(",")));
        for _ in 0..8 {
            let (mut options, mut expected) = (String::new(), all.clone());
            for _ in 0..random.usize(1..3) {
                let (key, relation) =
                    (NUMERIC[random.usize(..NUMERIC.len())], relations[random.usize(..6)]);
                let bound = number(&all[random.usize(..all.len())][key]).min(1e12);
                let bound = if key == "regulator" { bound.floor() + 0.25 } else { bound };
                options += &format!(" --where '{key} {relation} {bound}'");
                expected.retain(|row| match number(&row[key]).total_cmp(&bound) {
                    std::cmp::Ordering::Less => relation.contains(['<', '!']),
                    std::cmp::Ordering::Equal => relation.contains('=') && relation != "!=",
                    std::cmp::Ordering::Greater => relation.contains(['>', '!']),
                });
            }
            let kept = rows(&format!("{table}{options} --columns d,x"));
            assert_eq!(column(&kept, "x"), column(&expected, "x"), "{table}{options}");
            assert_eq!(column(&kept, "d"), column(&expected, "d"), "{table}{options}");
            let counts = rows(&format!("{table}{options} --count"));
            assert_eq!(
                counts.iter().map(|row| number(&row["count"])).sum::<f64>(),
                kept.len() as f64,
                "{table}{options}"
            );
            kept_count += kept.len();
        }
    }
    assert!(kept_count > 3000, "{kept_count}");
}

#[test]
fn limits_apply_to_what_is_kept() {
    let yokoi = "members --omega --polynomial n^2+4 --squarefree --where h=1 --columns n";
    assert_eq!(column(&rows(&format!("{yokoi} --limit 6")), "n"), ["1", "3", "5", "7", "13", "17"]);
    let shards = String::from_iter(
        (1..=2).map(|shard| run(&format!("{yokoi} --limit 6 --shard {shard}/2 --format csv"))),
    );
    assert_eq!(shards, run(&format!("{yokoi} --limit 6 --format csv")));
    let message = refusal("members --quotients 1,2,1 --where 'd<20' --limit 2 --from 1", 1);
    assert!(message.contains("--to"), "{message}");
    let all = rows("search --period 1..8 --max 5000 --where 'h>=3' --columns d,period,class");
    let firsts = |keys: &[&str]| {
        let mut seen = Vec::new();
        let mut is_new = |row: &&Value| {
            let key = Vec::from_iter(keys.iter().map(|key| row[key].clone()));
            (!seen.contains(&key)).then(|| seen.push(key)).is_some()
        };
        Vec::from_iter(all.iter().filter(&mut is_new).cloned())
    };
    let search = |options: &str| {
        rows(&format!("search --period 1..8 --where 'h>=3' --columns d,period,class {options}"))
    };
    assert_eq!(search("--limit 7"), all[..7]);
    assert_eq!(search("--least --max 5000"), firsts(&["period", "class"]));
    let mut of_periods = firsts(&["period"]);
    of_periods.sort_by_key(|row| row["period"].as_u64());
    assert_eq!(search("--first"), of_periods);
    assert!(notes("search --period 3 --first --where unit_norm=1").contains("--max"));
}

#[test]
fn a_run_ends_though_its_conditions_keep_little() {
    assert_eq!(column(&rows("search --period 3 --limit 9 --where 'd<269'"), "d"), ["41", "130"]);
    let members = rows("members --polynomial n^2+1 --limit 9 --where 'n<=9/2' --columns n");
    assert_eq!(column(&members, "n"), ["1", "2", "3", "4"]);
    assert!(rows("members --quotients 1,2,1 --limit 9 --where 'k<-3'").is_empty());
    for condition in ["norm=1", "period=4"] {
        let request = format!("search --period 3 --limit 1 --where {condition}");
        assert!(notes(&request).contains("no D that meets the conditions"), "{request}");
    }
    let message = refusal("search --period 1 --limit 1 --where 'a0<1'", 1);
    // The D of period 1 are n² + 1.
    assert!(
        message.contains("100000 D up to 10000000001") && message.contains("--max"),
        "{message}"
    );
    assert!(rows("search --period 1 --limit 1 --where 'a0<1' --max 2e10").is_empty());
}

#[test]
fn a_condition_does_not_depend_on_the_one_before_it() {
    let keys = Vec::from_iter(NUMERIC.into_iter().skip(2).chain(["unit_a"]));
    for table in ["unit 44..54", "classify --omega 21 45 117 125"] {
        let all = rows(&format!("{table} --columns d,{}", keys.join(",")));
        for second in &keys {
            let bound = number(&all[1][second]).ceil();
            let expected = all.iter().filter(|row| number(&row[second]) >= bound);
            let expected = column(&Vec::from_iter(expected.cloned()), "d");
            for first in ["field", "unit_a", "regulator", "x", "h_plus"] {
                let request = format!("{table} --where '{first}>0' --where '{second}>={bound}'");
                assert_eq!(column(&rows(&request), "d"), expected, "{request}");
            }
        }
    }
}

#[test]
fn a_variable_is_not_taken_for_the_column_of_its_name() {
    assert!(notes("classify k^2+2 --set k=1..6 --where 'k>4' --columns d").contains("set_k"));
    let fundamental = rows("unit conductor^2+1 --set conductor=1..5 --fundamental --columns d");
    assert_eq!(column(&fundamental, "d"), ["2", "10", "26"]);
}

#[test]
fn a_condition_is_on_the_value_and_not_on_its_digits() {
    let kept = |options: &str| column(&rows(&format!("unit 2..7 {options}")), "d");
    assert_eq!(
        kept("--where 'regulator<0.9' --where 'regulator>0.88' --columns d,regulator --digits 1"),
        ["2"]
    );
    assert_eq!(
        column(&rows("members --quotients 1,2,1 --to 4 --where 't0<=5/2' --where 'k != 1'"), "d"),
        ["14", "60"]
    );
    assert_eq!(column(&rows("unit 'h^2+1' --set h=1..5 --where h=3"), "d"), ["10"]);
    for (condition, cause) in [
        ("h", "no sign"),
        ("h=", "just a number"),
        ("1<h<3", "just a number"),
        ("hh=1", "no numeric column"),
        ("unit=1", "no numeric column"),
    ] {
        assert!(
            refusal(&format!("unit 5 --where '{condition}'"), 2).contains(cause),
            "{condition}"
        );
    }
}

#[test]
fn an_undecided_row_is_kept_with_a_note() {
    for table in [
        "unit 2..30",
        "members --quotients 2 --to 6",
        "search --period 2 --max 40",
        "eval --quotients 2 --set t0=2..9",
    ] {
        let request = format!("{table} --where h=7 --max-field 20");
        let kept = rows(&format!("{request} --columns field"));
        assert!(!kept.is_empty() && kept.iter().all(|row| number(&row["field"]) > 20.0), "{table}");
        for more in ["", "--count"] {
            let note = notes(&format!("{request} {more}"));
            assert!(
                note.contains("undecided whether h = 7") && note.contains("--max-field"),
                "{table}: {note}"
            );
            assert!(
                run(&format!("{request} {more} --format latex")).contains("undecided"),
                "{table}"
            );
        }
    }
    // The cheap condition leaves no row for the dear one, in whichever order they are typed.
    assert_eq!(notes("unit 21..30 --where h=7 --where 'period>9' --max-field 20"), "");
}

#[test]
fn groups_are_counted_as_their_rows_are() {
    let long = "search --period 5..8 --max 3e6";
    for (table, keys) in TABLES
        .map(|it| (it, "h,norm"))
        .into_iter()
        .chain(TABLES.map(|it| (it, "period,class")))
        .chain([
            (long, "period,class"),
            (long, "class"),
            ("search --period 7 --max 3e6 --omega --class 4", "class"),
            ("search --period 2..9 --max 1e5 --squarefree", "period,class"),
        ])
    {
        let key = |row: &Value| Vec::from_iter(keys.split(',').map(|key| number(&row[key]) as i64));
        let mut expected = BTreeMap::new();
        rows(&format!("{table} --columns {keys}"))
            .iter()
            .for_each(|row| *expected.entry(key(row)).or_insert(0.0) += 1.0);
        let groups = rows(&format!("{table} --count --columns {keys},count"));
        assert_eq!(
            Vec::from_iter(groups.iter().map(|row| (key(row), number(&row["count"])))),
            Vec::from_iter(expected),
            "{table}"
        );
    }
    assert_eq!(run("unit 2..9 --where h=9 --count --format json"), "{\"count\":\"0\"}\n");
}
