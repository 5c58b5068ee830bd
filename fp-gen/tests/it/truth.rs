//! Nothing false is printed, and nothing undecided passes for proved.

use crate::support::{column, notes, refusal, rows, run};
use fp_core::{BigInt, ContinuedFraction, Form, Limits};

#[test]
fn a_denominator_of_any_size_is_printed() {
    let family = "--fraction '[(a-1)/2^32; (a-1)/2^32, 2(a-1)/2^32]'";
    assert!(run(&format!("show {family}")).contains(&format!("/{}\n", 1u128 << 64)));
    assert!(run(&format!("emit latex {family}")).contains(&format!("/{}.", 1u128 << 64)));
    let huge = rows("show --fraction '[(a-1)/2^2000; (a-1)/2^2000, 2(a-1)/2^2000]'");
    assert!(huge[0]["formulas"].to_string().contains("F = u^2 + 2"));
}

#[test]
fn families_that_overlap_are_verified() {
    for families in ["--quotients 2s+2 --quotients 2", "--quotients 1,2,1 --quotients 1,2,1"] {
        let checks = rows(&format!("verify {families} --max 2000"));
        assert!(checks.iter().all(|check| check["ok"] == true), "{checks:?}");
        assert!(!column(&checks, "detail").concat().contains("exactly one"), "{checks:?}");
    }
}

#[test]
fn the_power_of_the_unit_is_that_of_the_solution_beside_it() {
    let mut powers = std::collections::BTreeSet::new();
    for d in (5..3000).step_by(4).filter(|d: &u32| d.isqrt().pow(2) != *d) {
        for form in [Form::Sqrt, Form::Omega] {
            let root = ContinuedFraction::of_form(form, &d.into(), &Limits::default()).unwrap();
            let (least, unit) = root.solution_and_unit().unwrap();
            let unit = unit.unwrap();
            assert_eq!(Some(&unit), root.field_unit().unwrap().as_ref());
            // Twice each power of the unit is a + b·√field.
            let (twice_a, twice_b): (BigInt, BigInt) =
                (&unit.a * 2 / unit.den, &unit.b * 2 / unit.den);
            let (a, _) = (1..unit.power).fold((twice_a.clone(), twice_b.clone()), |(a, b), _| {
                (
                    (&a * &twice_a + &b * &twice_b * &unit.field) / 2,
                    (a * &twice_b + b * &twice_a) / 2,
                )
            });
            assert_eq!(a, least.x * 2 / form.denominator(), "{d}, {form:?}");
            powers.insert(unit.power);
        }
    }
    assert!(powers.len() > 10);
}

#[test]
fn the_limit_on_digits_is_that_of_what_is_printed() {
    // Solution n of 2 has 0.38278·n digits.
    for request in ["unit 2", "members --quotients '' --limit 1"] {
        let options = "--columns x --format json --max-digits 1000";
        assert!(
            refusal(&format!("{request} --solution 2620 {options}"), 1).contains("--max-digits")
        );
    }
    assert_eq!(column(&rows("unit 2 --solution 2610 --max-digits 1000"), "x")[0].len(), 999);
    assert!(refusal("unit 2 --solution 3300000 --columns x", 1).contains("about 1263159 digits"));
    assert_eq!(
        run("unit 61 --solution 1000000 --columns d,plus_x,norm,power --format csv"),
        "d,plus_x,norm,power\n61,1766319049,1,3000000\n"
    );
}

#[test]
fn an_option_is_used_or_refused() {
    assert_eq!(rows("search --period 1..5 --first --shard 2/2 --max 1000").len(), 5);
    assert_eq!(run("list --period 9 --count --columns period"), "period\n     9\n");
}

#[test]
fn the_rows_of_several_classes_are_told_apart() {
    let csv = |options: &str| run(&format!("members {options} --limit 1 --format csv"));
    assert_eq!(
        csv("--period 2 --set t1=0..0"),
        "class,t1,k,t0,a0,d,x,y\n1,0,0,1,2,6,5,2\n2,0,0,1,1,3,2,1\n"
    );
    assert_eq!(
        csv("--period 1..3 --set t1=0 --columns period,class,d"),
        "period,class,d\n1,1,2\n2,1,6\n2,2,3\n3,1,41\n"
    );
    assert!(csv("--period 3 --set t1=0..1").starts_with("t1,k,"));
}

#[test]
fn no_two_columns_have_one_name() {
    let header =
        |request: &str| run(&format!("{request} --format csv")).lines().next().unwrap().to_owned();
    assert!(
        header("eval --quotients 2d,2set_d,2d --set d=1..1,set_d=1..1,t0=9")
            .starts_with("set_set_d,set_d,period")
    );
    assert!(
        header("members --quotients 2twice_t0 --set twice_t0=1..2 --limit 1")
            .starts_with("set_twice_t0,k")
    );
    for request in [
        "members --quotients 'repeat(k,6)' --set k=1..5 --limit 1",
        "show --quotients 2x,2x --set t0=1,x=1..3",
    ] {
        let latex = run(&format!("{request} --format latex"));
        let mut headings = Vec::from_iter(
            latex.split("\\toprule\n").nth(1).unwrap().lines().next().unwrap().split(" & "),
        );
        let count = headings.len();
        headings.sort_unstable();
        headings.dedup();
        assert!(count > 3 && headings.len() == count, "{latex}");
    }
}

#[test]
fn an_undecided_row_never_passes_for_a_proved_one() {
    // With primes up to 10, only members below 11^3 are decided.
    let request = "members --quotients 2,2 --squarefree --max-prime 10";
    let all = rows(&format!("{request} --limit 16"));
    let undecided = Vec::from_iter(all.iter().filter(|row| row["squarefree"].is_null()));
    assert!((2..12).contains(&undecided.len()));
    let note = notes(&format!("{request} --limit 16 --columns k,d"));
    assert!(
        note.lines().count() == 1
            && note.contains(&format!("k = {}.", undecided[0]["k"].as_str().unwrap())),
        "{note}"
    );
    let decided = all.iter().take_while(|row| !row["squarefree"].is_null()).count();
    assert_eq!(notes(&format!("{request} --limit {decided}")), "");

    let latex = run(&format!("{request} --limit 16 --columns k,d --format latex --caption Fields"));
    for row in &all {
        let marked = format!("${}{{}}^{{\\dagger}}$", row["d"].as_str().unwrap());
        assert_eq!(latex.contains(&marked), row["squarefree"].is_null(), "{latex}");
    }
    assert!(latex.contains("{Fields}") && latex.contains("A dagger marks"), "{latex}");
}

#[test]
fn a_limit_leaves_the_other_classes_of_a_quartic_undecided() {
    let request = "recognise '(3n^2+n+2)^2+16n+16' --max-terms 100000 --columns status,modulus,residue,from,period";
    let found = rows(request);
    let (rest, periodic) = found.split_last().unwrap();
    assert!(
        periodic.len() >= 4
            && rest["status"] == "undecided"
            && notes(request).contains("--max-terms")
    );
    for row in periodic {
        let n: u128 = row["from"].as_str().unwrap().parse().unwrap();
        let d = (3 * n * n + n + 2).pow(2) + 16 * n + 16;
        assert_eq!(rows(&format!("classify {d} --columns period"))[0]["period"], row["period"]);
    }
}

#[test]
fn what_an_earlier_release_took_is_still_taken() {
    let second_half = rows("search --period 1..2 --first --shard 2/2");
    assert_eq!(column(&second_half, "d"), ["9223372037000250001", "9223372037000249999"]);
    assert_eq!(column(&rows("search --period 5 --shard 1/2 --limit 2"), "d"), ["13", "29"]);
    for (request, output, note) in [
        ("members --quotients 1,2,1 --from 5 --to 2 --format csv", "k,t0,a0,d,x,y\n", "no row"),
        ("list --period 9 --count --label a:b --standalone", "11\n", "--format latex"),
        ("list --period 9 --count --columns parity", "11\n", "--columns"),
    ] {
        assert!(run(request) == output && notes(request).contains(note), "{request}");
    }
}
