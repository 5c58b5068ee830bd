//! Tables of fields: members in one variable, formulas over ranges, filters and the columns about a field.

use crate::support::{column, command, json, notes, output, refusal, rows, run, succeed};
use serde_json::Value;

/// The period of √d, or of (1 + √d)/2, by the textbook algorithm.
pub fn period(d: u64, is_omega: bool) -> usize {
    let (root, first_q) = (d.isqrt(), if is_omega { 2 } else { 1 });
    let (mut p, mut q) = (first_q - 1, first_q);
    (1..)
        .find(|_| {
            p = (root + p) / q * q - p;
            q = (d - p * p) / q;
            q == first_q
        })
        .unwrap()
}

pub fn is_squarefree(d: u64) -> bool {
    (2..=d.isqrt()).all(|root| !d.is_multiple_of(root * root))
}

pub fn is_prime(d: u64) -> bool {
    d > 1 && (2..=d.isqrt()).all(|divisor| !d.is_multiple_of(divisor))
}

fn numbers(rows: &[Value], key: &str) -> Vec<u64> {
    column(rows, key).iter().map(|text| text.parse().unwrap()).collect()
}

/// Options of a filter, with the D that it keeps.
type Filter = (&'static str, fn(u64) -> bool);

const FILTERS: [Filter; 5] = [
    ("--squarefree", is_squarefree),
    ("--prime", is_prime),
    ("--congruent '5 mod 8'", |d| d % 8 == 5),
    ("--squarefree --congruent '-1, 2 (mod 3)'", |d| d % 3 == 2 && is_squarefree(d)),
    ("--prime --squarefree --congruent '1 mod 4'", |d| d % 4 == 1 && is_prime(d)),
];

/// Families in n, each with its D and the n of its domain.
type Univariate = (&'static str, fn(u64) -> u64, fn(u64) -> bool);

const FAMILIES: [Univariate; 12] = [
    ("--polynomial n^2+4", |n| n * n + 4, |n| n >= 2),
    ("--polynomial n^2+4 --omega", |n| n * n + 4, |n| n % 2 == 1),
    ("--polynomial 'n^2-2'", |n| n * n - 2, |n| n >= 3),
    ("--polynomial n^2+3", |n| n * n + 3, |n| n >= 3 && n % 3 == 0),
    ("--polynomial '49n^2+7'", |n| 49 * n * n + 7, |n| n >= 1),
    ("--polynomial '(n^2+n)^2/4+1'", |n| (n * n + n).pow(2) / 4 + 1, |n| n >= 1),
    ("--polynomial 'm^2+c' --set m=3n,c=1", |n| 9 * n * n + 1, |n| n >= 1),
    ("--fraction '[n; (n-1)/2, 1, 1, (n-1)/2, 2n]'", |n| n * n + 4, |n| n >= 3 && n % 2 == 1),
    ("--polynomial m^2+2 --set m=40-n", |n| (40 - n).pow(2) + 2, |n| n < 40),
    ("--fraction '[n(n+1)/2; n(n+1)/2, n(n+1)]'", |n| (n * n + n).pow(2) / 4 + 2, |n| n >= 1),
    ("--fraction '[40-n; 40-n, 80-2n]'", |n| (40 - n).pow(2) + 2, |n| n < 40),
    ("--quotients 2n --set a0=2n^2+2n-n^2-n", |n| (n * n + n).pow(2) + n + 1, |n| n >= 1),
];

#[test]
fn members_in_one_variable_are_the_values_in_its_domain() {
    for (family, d_at, is_in_domain) in FAMILIES {
        let all = rows(&format!("members {family} --to 150 --columns n,d,period,x,y,norm"));
        let expected = Vec::from_iter((0..=150).filter(|&n| is_in_domain(n)));
        assert_eq!(numbers(&all, "n"), expected, "{family}");
        let is_omega = family.contains("omega");
        for (row, &n) in all.iter().zip(&expected) {
            let [d, x, y] =
                ["d", "x", "y"].map(|key| row[key].as_str().unwrap().parse::<i128>().unwrap());
            let constant = row["norm"].as_i64().unwrap() * if is_omega { 4 } else { 1 };
            assert_eq!((d, x * x - d * y * y), (d_at(n).into(), constant.into()), "{family}: {n}");
            assert_eq!(row["period"], period(d_at(n), is_omega), "{family}: {n}");
        }
        for (filter, keeps) in FILTERS {
            let kept = expected.iter().copied().filter(|&n| n >= 7 && keeps(d_at(n))).take(20);
            let found = rows(&format!("members {family} --from 7 --to 150 --limit 20 {filter}"));
            assert_eq!(numbers(&found, "n"), Vec::from_iter(kept), "{family} {filter}");
        }
    }
}

#[test]
fn every_command_gives_the_same_columns_about_a_field() {
    let columns = "--columns n,d,period,norm,field,unit,unit_a,unit_b,unit_den,power,regulator,h";
    for solution in ["", "--solution 2", "--solution 2..4"] {
        let of_unit = run(&format!("unit n^2+4 --set n=2..60 {solution} {columns}"));
        assert_eq!(
            run(&format!("members --polynomial n^2+4 --to 60 {solution} {columns}")),
            of_unit
        );
        assert_eq!(
            run(&format!("eval --polynomial n^2+4 --set n=0..60 {solution} {columns}")),
            of_unit
        );
        assert_eq!(
            run(&format!("members --polynomial n^2+4 --to 60 --squarefree {solution} {columns}")),
            run(&format!("unit n^2+4 --set n=2..60 --squarefree {solution} {columns}"))
        );
    }
    // (11 + √125)/2 is the fifth power of (1 + √5)/2.
    let of_omega = rows("members --omega --polynomial n^2+4 --from 9 --to 13 --columns power");
    assert!(of_omega.iter().map(|row| &row["power"]).eq([1, 5, 1].iter()));
}

#[test]
fn class_numbers_have_their_known_values() {
    let known = rows("unit 10 79 82 229 401 1000001 10000000001 4*79 --columns h");
    assert_eq!(numbers(&known, "h"), [2, 3, 4, 3, 5, 94, 6672, 3]);
    // Yokoi's conjecture, which Biró proved.
    let mut fields =
        rows("members --omega --polynomial n^2+4 --squarefree --to 2000 --columns n,h");
    fields.retain(|row| row["h"] == "1");
    assert_eq!(numbers(&fields, "n"), [1, 3, 5, 7, 13, 17]);
}

#[test]
fn a_class_number_past_its_limit_is_null_with_one_note() {
    for request in [
        "unit n^2+2 --set n=8..13",
        "members --polynomial n^2+2 --from 8 --to 13",
        "eval --polynomial n^2+2 --set n=8..13",
    ] {
        let request = format!("{request} --columns d,h --max-field 102");
        // The last D is 171 = 9·19, whose field is small.
        assert!(
            rows(&request)
                .iter()
                .map(|row| row["h"].is_null())
                .eq([false, false, false, true, true, false])
        );
        let note = notes(&request);
        assert!(
            note.lines().count() == 1 && note.contains("D = 123") && note.contains("--max-field"),
            "{note}"
        );
    }
}

#[test]
fn a_formula_has_a_row_for_each_point_with_a_period() {
    // Shanks's family.
    let shanks = rows("classify --omega '(2^n+3)^2-8' --set n=1..60");
    assert!(
        shanks.iter().map(|row| row["period"].as_u64().unwrap()).eq((1..=60).map(|n| 2 * n + 1))
    );

    let found = rows("classify '(a^b - c)/2' --set a=2..4,b=0..5 --set c=b+1");
    let points = (2..=4i64).flat_map(|a| (0..=5).map(move |b| (a, b, a.pow(b as u32) - b - 1)));
    let expected = points
        .filter(|&(.., twice)| {
            twice > 0 && twice % 2 == 0 && (twice / 2).isqrt().pow(2) != twice / 2
        })
        .map(|(a, b, twice)| [a, b, b + 1, twice / 2].map(|value| value.to_string()));
    let found = found
        .iter()
        .map(|row| ["a", "b", "c", "d"].map(|key| row[key].as_str().unwrap().to_owned()));
    assert_eq!(Vec::from_iter(found), Vec::from_iter(expected));
    assert!(notes("unit 'a(n) = n^2 - 5' --set n=-4..4").contains("over n = -3 to 3, where"));
}

#[test]
fn a_count_or_an_exponent_gives_the_families_of_its_values() {
    let request = "members --quotients 'repeat(1,m)' --set m=1..50 --limit 1";
    let lengths = Vec::from_iter((1..=50).filter(|m| m % 3 != 2));
    assert_eq!(numbers(&rows(request), "m"), lengths);
    for (row, m) in rows(request).iter().zip(lengths) {
        assert_eq!(
            row["d"],
            rows(&format!("members --quotients 'repeat(1,{m})' --limit 1"))[0]["d"]
        );
    }
    for (varying, fixed) in [
        (
            "--quotients 'repeat(s,2m),2^m,repeat(s,2m)' --set m=k+1,k=1,s=2,t0=300^k",
            "--quotients 'repeat(2,4),4,repeat(2,4)' --set t0=300",
        ),
        ("--fraction '[2^n; 2^{n}, 2^(n+1)]' --set n=5..5", "--fraction '[32; 32, 64]'"),
        ("--polynomial 'a^2+4' --set a=n*3^n,n=4", "--polynomial 324^2+4"),
        ("--fraction '[n, repeat(n, 2n)]' --set n=5", "--polynomial 27"),
    ] {
        assert_eq!(
            run(&format!("eval {varying} --columns d,x")),
            run(&format!("eval {fixed} --columns d,x"))
        );
    }
    assert!(run("show --fraction '[n, repeat(n, 2n)]'").contains("n^2 + 2"));
}

#[test]
fn a_range_passes_over_values_without_a_family_with_one_note() {
    for command in [
        "members --limit 1",
        "eval --set t0=100",
        "show",
        "verify",
        "emit c",
        "show --format latex",
    ] {
        let note = notes(&format!("{command} --quotients 'repeat(1,m)' --set m=1..9"));
        assert!(note.lines().count() == 1 && note.contains("m = 2"), "{command}: {note}");
    }
    let request = "eval --polynomial n^2+3 --set n=0..10";
    assert_eq!((numbers(&rows(request), "n"), notes(request).lines().count()), (vec![3, 6, 9], 1));
    refusal("eval --polynomial n^2+3 --set n=4", 1);
    refusal("members --quotients 'repeat(1,m)' --set m=2 --limit 1", 1);
}

#[test]
fn what_cannot_be_done_is_refused_before_any_row() {
    for (request, status, cause) in [
        ("classify 2^n+1 --set n=1..10^9", 1, "--max-digits"),
        ("unit 2^2^n+1 --set n=1..100", 1, "--max-digits"),
        ("unit 'a^(100-b)' --set a=2..9,b=1..99 --max-digits 50", 1, "--max-digits"),
        ("eval --quotients 2^n,2^n --set t0=1,n=1..10^9", 1, "--max-digits"),
        ("members --quotients 'repeat(1,m)' --set m=1..10^9 --limit 1", 1, "--max-period"),
        ("members --polynomial n^2+1 --to 10^60 --max-digits 100", 1, "--max-digits"),
        ("unit 61 --solution 1..10^9", 1, "--max-digits"),
        ("members --polynomial 81n^2+18 --squarefree --limit 1", 1, "multiple of 9"),
        ("members --quotients 2,2 --squarefree --congruent '0 mod 169' --limit 1", 1, "--to"),
        ("members --polynomial n^4-1 --prime --limit 1 --shard 1/2", 1, "--to"),
        ("classify 2^n+1", 2, "--set n="),
        ("unit n^2+m --set n=1..3", 2, "--set m="),
        ("unit 13 --set n=1..3", 2, "no formula"),
        ("unit a+1 --set a=b+1,b=a", 2, "depends on itself"),
        ("members --quotients 'repeat(1,m)' --limit 1", 2, "--set m="),
        ("eval --quotients 2,2 --set t0=2^n", 2, "--set n="),
        ("members --polynomial a^2*b^2+b --limit 1", 2, "one variable"),
        ("members --polynomial n^2+1 --set n=1..5 --limit 1", 2, "--from"),
        ("unit 13 --congruent '5 mod 0'", 2, "modulus"),
        ("unit 13 --congruent 5", 2, "5 mod 8"),
        ("unit 13 --solution 3..2", 2, "below its start"),
        ("show --period 3 --solution 1..2", 2, "one number"),
    ] {
        let message = refusal(request, status);
        assert!(message.contains(cause), "{request}: {message}");
    }
}

#[test]
fn filters_keep_the_same_numbers_in_every_command() {
    for (filter, keeps) in FILTERS {
        let kept = Vec::from_iter((2..3000u64).filter(|&d| d.isqrt().pow(2) != d && keeps(d)));
        let listed =
            |request: &str| numbers(&rows(&format!("{request} {filter} --columns d")), "d");
        for request in
            ["unit 2..2999", "classify n --set n=1..2999", "search --period 1..200 --max 2999"]
        {
            assert_eq!(listed(request), kept, "{request} {filter}");
        }
        let of_period = |length: usize| {
            Vec::from_iter(kept.iter().copied().filter(|&d| period(d, false) == length))
        };
        let least =
            Vec::from_iter((1..=12).filter_map(|length| of_period(length).first().copied()));
        assert_eq!(listed("search --period 1..12 --first --max 2999"), least, "{filter}");
        assert_eq!(listed("search --period 5 --max 2999 --limit 3"), of_period(5)[..3], "{filter}");
        let count = run(&format!("search --period 5 --max 2999 --count {filter}"));
        assert_eq!(count.trim(), of_period(5).len().to_string(), "{filter}");
    }
}

#[test]
fn a_long_search_applies_its_filter_too() {
    let request = "search --period 5 --max 1e9";
    let mut kept = numbers(&rows(&format!("{request} --columns d")), "d");
    kept.retain(|&d| d % 8 == 5);
    assert_eq!(numbers(&rows(&format!("{request} --columns d --congruent '5 mod 8'")), "d"), kept);
    assert_eq!(
        run(&format!("{request} --count --congruent '5 mod 8'")).trim(),
        kept.len().to_string()
    );
}

#[test]
fn a_filter_that_runs_dry_ends_the_run() {
    // These are (k + 2)(4k + 7) and (n − 1)(n + 1).
    assert_eq!(rows("members --quotients 1,2,1 --prime --limit 5").len(), 0);
    assert_eq!(numbers(&rows("members --polynomial n^2-1 --prime --limit 5"), "d"), [3]);
    let request = "search --period 1..4 --first --congruent '3 mod 4'";
    assert_eq!(numbers(&rows(request), "d"), [3, 7]);
    assert!(notes(request).contains("2 of the periods"));
}

#[test]
fn a_prime_that_is_not_proved_is_marked() {
    // This is the least prime n² + 2 above 10^120, and fp-gen cannot factor its predecessor with so little effort.
    for request in
        ["members --polynomial n^2+2 --from 10^60 --limit 1", "unit n^2+2 --set n=10^60..10^60+407"]
    {
        let request = format!("{request} --prime --max-prime 100 --columns d");
        assert_eq!(
            rows(&format!("{request},prime")).iter().map(|row| &row["prime"]).collect::<Vec<_>>(),
            [&Value::Null]
        );
        assert!(notes(&request).contains("undecided"));
        assert!(
            run(&format!("{request} --format latex"))
                .replace("\n  ", " ")
                .contains("not proved to be prime")
        );
    }
}

#[test]
fn a_variable_keeps_its_column_beside_the_columns_about_a_field() {
    assert_eq!(
        run("eval --polynomial h^2+1 --set h=3..3 --columns h,d --format csv"),
        "h,d\n3,10\n"
    );
    assert_eq!(
        run("members --polynomial k^2+1 --from 3 --limit 1 --columns k,h --format csv"),
        "k,h\n3,2\n"
    );
    assert_eq!(
        run("members --polynomial x^2+1 --limit 1 --format csv"),
        "set_x,a0,d,x,y\n1,1,2,1,1\n"
    );
}

#[test]
fn tables_of_fields_can_be_read_again() {
    for format in ["text", "csv", "json"] {
        for request in [
            "members --polynomial n^2+1 --from 2 --to 3 --columns n,unit,d,regulator,h",
            "members --polynomial '(n+2)^2+1' --polynomial '(m+3)^2+1' --limit 1",
            "members --quotients '' --set t0=n+2 --limit 2",
            "unit n^2+1 --set n=2..3",
        ] {
            let table = run(&format!("{request} --format {format}"));
            assert_eq!(
                succeed(&mut command("unit --columns d --format csv"), &table),
                "d\n5\n10\n",
                "{table}"
            );
        }
    }
}

#[test]
fn a_point_that_fails_is_named_and_the_others_go_on() {
    let result =
        output(&mut command("classify 10^n+7 --set n=1..4 --columns n,period --max-steps 3"), b"");
    let message = String::from_utf8(result.stderr).unwrap();
    assert!(result.status.code() == Some(1) && message.contains("error: n = 4: "), "{message}");
    assert!(String::from_utf8(result.stdout).unwrap().starts_with("n  period\n1 "));
}

#[test]
fn a_family_of_which_the_filter_keeps_nothing_does_not_stop_the_others() {
    let request = "members --quotients 'repeat(2,m)' --set m=1..4 --limit 1 --congruent '1 mod 4'";
    assert_eq!(numbers(&rows(request), "d"), [41, 377, 925]);
    assert!(notes(request).contains("m = 1: no member"));
    let request = "members --polynomial n^2*r^2+4r --set r=2..3 --from 3 --to 3 --squarefree";
    assert_eq!(numbers(&rows(request), "d"), [93]);
    assert!(notes(request).contains("r = 2: every member is a multiple of 4"));
}

#[test]
fn what_a_table_leaves_out_or_renames_has_a_note() {
    let request = "members --omega --polynomial n^2-4 --squarefree --to 25";
    assert!(notes(request).contains("no row for n = 1 to 3,"));
    assert!(!notes(&format!("{request} --from 4")).contains("no row"));
    assert!(notes("unit x^2+2 --set x=1..2 --columns x,d").contains("set_x"));
    assert_eq!(notes("unit x^2+2 --set x=1..2 --columns set_x,x,d"), "");
}

#[test]
fn a_period_is_walked_only_for_a_column_that_needs_it() {
    // With one step, the walk of any period beyond 3 would be refused.
    let csv = |request: &str| run(&format!("{request} --max-steps 1 --format csv"));
    let d = "233444744571824213179";
    assert_eq!(csv(&format!("unit {d} --columns d,field")), format!("d,field\n{d},{d}\n"));
    for command in ["unit", "classify"] {
        let request = format!("{command} 2^n-1 --set n=60..130 --prime --columns n");
        assert_eq!(csv(&request), "n\n61\n89\n107\n127\n");
    }
    assert_eq!(csv("members --quotients 1,1,1,1 --limit 2 --columns field"), "field\n13\n74\n");
    assert_eq!(csv("eval --fraction [3;1,1,1,1,6] --columns field"), "field\n13\n");
    assert_eq!(csv("unit 5*10^40 --columns field,unit,h"), "field,unit,h\n5,(1+sqrt(5))/2,1\n");
    assert!(refusal("unit 5*10^40 --columns unit,power", 1).contains("--max-steps"));
    assert!(refusal("classify 7 --omega --columns d", 1).contains("3 modulo 4"));
    // The rows are those of a table that walks.
    for request in ["classify 2..99", "classify 2..299 --omega"] {
        let unwalked = json(&run(&format!("{request} --columns a0 --max-steps 1 --format json")));
        assert_eq!(column(&unwalked, "a0"), column(&rows(request), "a0"));
    }
    let request = "unit 2..500 --solution 2..3 --columns d,solution,field,unit,regulator,h";
    let mut walked = rows(&format!("{request},period"));
    walked.iter_mut().for_each(|row| drop(row.as_object_mut().unwrap().remove("period")));
    assert_eq!(rows(request), walked);
}

#[test]
fn a_note_names_every_value_without_a_row() {
    for (request, words) in [
        ("members --polynomial n^2-100n+2502 --to 20", "no row for n = 0 to 20,"),
        ("members --polynomial (10-n)^2+2 --to 14", "no row for n = 0 to 10,"),
        ("members --polynomial (10-n)^2+2 --from 9 --limit 1", "no row for n = 9 and 10,"),
        ("members --polynomial n^2+3 --from 3 --to 9", "a row only for n = 0 (mod 3)"),
        (
            "members --polynomial n^2*r^2+4r --set r=1..2 --to 3",
            "r = 2: there is no row for n = 0 and 1,",
        ),
        ("members --quotients 5-s,2,5-s --set t0=9 --limit 9", "no row for s = 5 onwards,"),
        ("members --quotients 9-s --set t0=3/2 --to 12", "if s is odd"),
        ("eval --polynomial n^2+3 --set n=1..9", "over n = 1, 2, 4, 5, 7 and 8,"),
        ("eval --polynomial n^2+3 --set n=1..900", "and later values like these"),
        ("emit c --quotients repeat(1,m) --set m=1..9", "over m = 2, 5 and 8,"),
        ("unit n^2+a --set a=4..5,n=0..3", "over a = 4 with n = 0; a = 5 with n = 2,"),
    ] {
        assert!(notes(request).contains(words), "{request}: {}", notes(request));
    }
    assert_eq!(notes("members --quotients 5-s,2,5-s --set t0=9 --limit 5"), "");
}

#[test]
fn a_variable_called_solution_has_its_own_key() {
    for request in [
        "members --polynomial solution^2+2 --from 3 --to 3",
        "eval --polynomial solution^2+2 --set solution=3..3",
        "unit solution^2+2 --set solution=3..3",
    ] {
        let found = rows(&format!("{request} --solution 1..2"));
        assert_eq!(
            [numbers(&found, "set_solution"), numbers(&found, "solution")],
            [[3, 3], [1, 2]]
        );
    }
}

#[test]
fn a_congruence_is_solved_and_not_scanned() {
    for (request, note) in [
        ("members --polynomial n^2+1 --limit 1 --congruent '3 mod 1000003'", "no member"),
        ("members --polynomial n^4+2 --limit 1 --congruent '1 mod 10^18+3'", "no member"),
        ("search --period 5 --limit 1 --congruent '3 mod 4'", "no D"),
        ("search --period 2 --limit 1 --prime --congruent '1 mod 4'", "no prime D"),
        ("search --period 2..9 --max 1e19 --squarefree --congruent '9 mod 27'", "no squarefree D"),
        ("search --period 2..9 --max 1e19 --omega --congruent '2 mod 4'", "no D"),
        ("search --period 3 --limit 1 --prime --congruent '5 mod 10'", ""),
        ("search --period 40 --max 1e13 --congruent '7 mod 1e12'", ""),
        ("search --period 3 --limit 1 --congruent '3 mod 10^18+3'", ""),
        ("unit 2..10^30 --prime --congruent '0 mod 4'", ""),
    ] {
        assert!(rows(request).is_empty() && notes(request).contains(note), "{request}");
    }
    let far = "members --polynomial n^2+1 --from 2 --limit 1 --congruent '2 mod 10^18+3'";
    assert_eq!(numbers(&rows(far), "n"), [10u64.pow(18) + 2]);
    let sparse = "unit 2..10^18 --congruent '3 mod 4e17' --columns d";
    assert_eq!(numbers(&rows(sparse), "d"), [3, 400_000_000_000_000_003, 800_000_000_000_000_003]);
    let shard = "members --polynomial n^2+1 --limit 1e12 --shard 1000000000000/1000000000000";
    assert_eq!(numbers(&rows(shard), "n"), [10u64.pow(12) - 1, 10u64.pow(12)]);
}

#[test]
fn a_solved_congruence_keeps_what_a_test_of_each_value_keeps() {
    let mut random = fastrand::Rng::with_seed(4);
    for (request, more) in [
        ("members --quotients 2,2 --to 3000", "--squarefree"),
        ("members --polynomial (30-n)^2+4 --to 3000", "--prime"),
        ("members --polynomial n^2+1 --to 3000", "--squarefree"),
        ("members --quotients 2n,2n --set t0=n --to 1000", ""),
        ("search --period 1..6 --max 20000", "--prime"),
        ("search --period 4..90 --omega --max 200000", "--squarefree"),
        ("search --period 6 --max 2e6", ""),
        ("search --period 5 --max 20000", "--squarefree"),
        ("search --period 3..4 --omega --max 20000", "--prime"),
        ("classify 2..5000 --omega", "--squarefree"),
    ] {
        for more in ["", more] {
            let all = numbers(&rows(&format!("{request} {more} --columns d")), "d");
            for modulus in [8, 12, 211, 169 * 3, 1024, 289 * 5, 20_011] {
                let residues = [all[random.usize(..all.len())] % modulus, random.u64(..modulus)];
                let congruent =
                    format!("--congruent '{},{} mod {modulus}'", residues[0], residues[1]);
                let kept =
                    numbers(&rows(&format!("{request} {more} {congruent} --columns d")), "d");
                let expected = all.iter().copied().filter(|d| residues.contains(&(d % modulus)));
                assert_eq!(kept, Vec::from_iter(expected), "{request} {more} {congruent}");
            }
        }
    }
}
