//! Text as people type it, and text that nobody should.

use crate::direct::{family, ints};
use fp_core::internal::{Exit, Failure, Options, Plan, Statement};
use fp_core::{ErrorKind, Expander, Limits, Selection, parse_integer};
use proptest::prelude::*;
use proptest::test_runner::{RngSeed, TestRunner};
use std::cell::Cell;

fn quotients(text: &str) -> Vec<String> {
    family(Selection::quotients(text)).quotients()
}

fn refusal(selection: Selection) -> (ErrorKind, String) {
    let error = selection.family().unwrap_err();
    (error.kind(), error.to_string())
}

fn refusal_message(selection: Selection) -> String {
    selection.family().unwrap_err().to_string()
}

#[test]
fn spellings_of_a_list() {
    for text in [
        "1,2,1",
        "1, 2, 1",
        "1 2 1",
        "[1,2,1]",
        "{1, 2, 1}",
        "(1;2;1)",
        "1,2,1,",
        " 1\t2\n1 ",
        r"\{1,\,2,\,1\}",
    ] {
        assert_eq!(quotients(text), ["1", "2", "1"], "{text}");
    }
    for text in ["10111101", "1,0,1,1,1,1,0,1", "[1 0 1 1 1 1 0 1]", "(10111101)"] {
        assert_eq!(family(Selection::parity(text)).class(), Some(9), "{text}");
    }
    assert_eq!(quotients("(s+1)*(s+2)"), ["(s + 1)*(s + 2)"]);
    assert_eq!(quotients("2s+1 2 1+2s"), ["2*s + 1", "2", "2*s + 1"]);
    assert_eq!(quotients("2(s+1)-1, 2, 2s+1").len(), 3);
}

#[test]
fn spellings_of_a_polynomial() {
    let spellings = [
        (&["2s+1", "2*s + 1", r"2\,s+1", r"2\cdot s + 1", "2s + 2 − 1"][..], "2*s + 1"),
        (&["s^2", "s**2", "s^{2}", "s²"], "s^2"),
        (&["2e+1"], "2*e + 1"),
        (&["2*(u-1)*(v-2)+1", "2(u−1)(v−2)+1"], "2*(u - 1)*(v - 2) + 1"),
        (&["9-s^2", "-s^2+9"], "9 - s^2"),
        (&["t_1", "t_{1}"], "t_1"),
    ];
    for (texts, printed) in spellings {
        texts.iter().for_each(|text| assert_eq!(quotients(text), [printed], "{text}"));
    }
}

#[test]
fn spellings_of_a_number() {
    let limits = Limits::default();
    for text in ["1000000", "1_000_000", "1e6", "10^6", "10**6", "+1E6", "0.1e7", "10^2^1*100^2"] {
        assert_eq!(parse_integer(text, &limits).unwrap(), 1_000_000.into(), "{text}");
    }
    for (text, cause) in [
        ("1.23457E+17", "spreadsheet"),
        ("1e+17", "spreadsheet"),
        ("1,000", "commas"),
        ("1 000", "spaces"),
        ("1.5", "fraction"),
        ("6l", "letter"),
        ("", "expected"),
    ] {
        assert!(parse_integer(text, &limits).unwrap_err().to_string().contains(cause), "{text}");
    }
    let long = "123456789".repeat(2000);
    assert_eq!(parse_integer(&long, &limits).unwrap().to_string(), long);
}

#[test]
fn a_whole_continued_fraction_is_refused_with_the_palindrome() {
    for (text, offer) in [
        ("[3;1,1,1,1,6]", "1,1,1,1"),
        ("1,1,1,1,6", "1,1,1,1"),
        ("3,1,1,1,1,6", "1,1,1,1"),
        ("[1;1,2]", "1"),
    ] {
        let (kind, message) = refusal(Selection::quotients(text));
        assert!(
            kind == ErrorKind::Malformed
                && message.contains("not a palindrome")
                && message.ends_with(&format!("give {offer}")),
            "{message}"
        );
    }
}

#[test]
fn errors_point_at_the_place() {
    assert!(
        refusal_message(Selection::quotients("1, 2*+, 1")).ends_with("\n  1, 2*+, 1\n        ^")
    );
    assert!(refusal_message(Selection::quotients("1e+6")).contains("spreadsheet"));
    assert!(refusal_message(Selection::parity("1,2,1")).ends_with("\n  1,2,1\n    ^"));
}

#[test]
fn assignments_are_a_system_of_equations() {
    let ninth = || Selection::class(9, 9u32).vars("a b c d");
    assert_eq!(
        family(ninth().set("s=1").set("a=s,b=0").set("c=a d=b t0=s")).eval(&[]).unwrap().d,
        935888258.into()
    );
    assert_eq!(family(ninth().set("t0=u, b=v*a")).variables(), ["a", "v", "c", "d", "u"]);
    assert_eq!(
        family(ninth().set("a=a+1")).eval(&ints([1, 0, 0, 1, 0])).unwrap().d,
        935888258.into()
    );
    for (text, cause) in [
        ("a=b,b=a", "itself"),
        ("a=1,a=2", "twice"),
        ("e=1", "no variable e"),
        ("a=t0", "t0"),
        ("a=1/2", "integer"),
        ("a=-1", "negative"),
        ("t0=1/2", "even Q8"),
        ("a=F", "called F"),
    ] {
        assert!(refusal_message(ninth().set(text)).contains(cause), "{text}");
    }
}

#[test]
fn hostile_text_meets_a_limit_that_names_its_option() {
    let nested = format!("{}1{}", "(".repeat(20_000), ")".repeat(20_000));
    let doubling: Vec<String> = (0..60).map(|i| format!("u{i}=u{0}+u{0}", i + 1)).collect();
    let cases = [
        (Selection::quotients("9^9^9^9"), "digits"),
        (Selection::quotients("1e999999999999"), "digits"),
        (Selection::quotients(&"2^3000000,".repeat(9999)), "digits"),
        (Selection::quotients(&"1e999999,".repeat(9999)), "digits"),
        (Selection::quotients(&"s,".repeat(9999)).set("s=2^3000000"), "terms"),
        (Selection::quotients(&nested), "nesting"),
        (Selection::quotients(&"2^".repeat(20_000)), "nesting"),
        (Selection::quotients("(s^9999)^9999"), "degree"),
        (Selection::quotients("s^9999").set("s=10^9999"), "digits"),
        (Selection::quotients("u0").set(&doubling.join(",")), "terms"),
        (Selection::class(usize::MAX, 1u32), "period"),
    ];
    for (selection, option) in cases {
        let (kind, message) = refusal(selection);
        assert!(
            kind == ErrorKind::Limit
                && message.ends_with(&format!("Limits::{option} raises this limit")),
            "{message}"
        );
    }
}

#[test]
fn a_quotient_that_cancels_compiles_to_a_refusal() {
    let plan = Plan::compiled(
        // It is too long to multiply out, or the family itself would be refused.
        &family(Selection::quotients("(a+b+c+d)^30-(a+b+c+d)^30")),
        &Options { ints: Vec::new(), batch: false },
    )
    .unwrap();
    let mut statements = plan.functions.iter().flat_map(|function| &function.statements);
    assert!(statements.any(|statement| matches!(
        statement,
        Statement::ExitIf(_, Exit::Fail(Failure::OutsideDomain))
    )));
}

#[test]
fn the_deepest_nesting_fits_the_stack() {
    let mut limits = Limits::default();
    limits.nesting = u64::MAX;
    let nested = format!("{}s{}", "s*(".repeat(400), "+1)".repeat(400));
    assert_eq!(family(Selection::quotients(&nested).limits(limits)).variables(), ["t0", "s"]);
}

fn polynomial() -> impl Strategy<Value = String> {
    let leaf = prop::sample::select(vec![
        "0",
        "1",
        "2",
        "3",
        "u",
        "v",
        "2147483648",
        "18446744073709551616",
    ])
    .prop_map(String::from);
    leaf.prop_recursive(4, 12, 2, |inner| {
        let operator = prop::sample::select(vec!["+", "-", "*", "^2-", "^0*", "^3+"]);
        (inner.clone(), operator, inner)
            .prop_map(|(a, operator, b)| format!("({a}){operator}({b})"))
    })
}

/// The settings of each property test: 300 cases, which are the same in every run.
fn repeatable_cases() -> ProptestConfig {
    ProptestConfig {
        rng_seed: RngSeed::Fixed(9),
        failure_persistence: None,
        ..ProptestConfig::with_cases(300)
    }
}

proptest! {
    #![proptest_config(repeatable_cases())]

    #[test]
    fn no_text_panics(text in r"[0-9a-cstE_ ,;.=+*/^(){}\[\]\\²−λ-]{0,24}") {
        let selections = [Selection::quotients(&text), Selection::parity(&text), Selection::class(5, 1u32).set(&text), Selection::class(5, 1u32).vars(&text)];
        for error in selections.iter().filter_map(|selection| selection.family().err()).chain(parse_integer(&text, &Limits::default()).err()) {
            prop_assert!(!error.to_string().is_empty());
        }
    }
}

#[test]
fn a_printed_quotient_reads_back_with_the_same_values() {
    let checked = Cell::new(0);
    let reads_back = |(text, t0): (String, String)| {
        let Ok(family) =
            Selection::quotients(&format!("{text},")).set(&format!("t0=({t0})/2")).family()
        else {
            return Ok(());
        };
        let printed = &family.quotients()[0];
        let at = |text: &str| {
            parse_integer(&text.replace('u', "(5)").replace('v', "(7)"), &Limits::default())
        };
        prop_assert_eq!(at(printed), at(&text));

        // Every later stage takes whatever the parser lets through.
        let options = Options {
            ints: ["u64", "u128", "u256", "big"].map(|int| int.parse().unwrap()).into(),
            batch: true,
        };
        prop_assert!(Plan::compiled(&family, &options).is_ok());
        prop_assert!(
            family.formulas().results.len() == 4 && Expander::default().expand(&family).is_ok()
        );
        checked.set(checked.get() + 1);
        Ok(())
    };
    TestRunner::new(repeatable_cases()).run(&(polynomial(), polynomial()), reads_back).unwrap();
    assert!(checked.get() >= 30, "only {} families were accepted", checked.get());
}
