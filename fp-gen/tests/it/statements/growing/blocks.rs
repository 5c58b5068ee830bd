//! The theorems on repeated blocks, and their steps.

use super::{BLOCKS, Point, expansion, strings, text};
use crate::support::rows;
use fp_core::BigInt;
use num_integer::Integer;
use serde_json::Value;

/// `point` with the sequences and the names that `formulas` define, up to but without a0.
fn with_definitions(mut point: Point, formulas: &[&str]) -> Point {
    for line in formulas.iter().take_while(|line| !line.starts_with("a0 =")) {
        let Some((_, recurrence)) = line.split_once("(i + 1) = ") else {
            point.define(line);
            continue;
        };
        let (name, recurrence) =
            (&line[..1], recurrence.trim_end_matches(", the Fibonacci numbers"));
        point = point.with(&format!("{name}(0)"), 0).with(&format!("{name}(1)"), 1);
        for i in 1..30 {
            point =
                point.with(&format!("{name}({})", i + 1), point.with("i", i).integer(recurrence));
        }
    }
    point
}

/// The least values of the typed variables of `row`, in order.
fn least_values(row: &Value) -> Vec<(&str, usize)> {
    let bounds = strings(row, "domain")[0].split_once("integer").unwrap().1[1..].trim();
    let bounds = bounds.split(" and ").flat_map(|part| part.split(", "));
    bounds
        .map(|bound| {
            bound.split_once(" >= ").map(|(name, least)| (name, least.parse().unwrap())).unwrap()
        })
        .collect()
}

/// The points of the theorem `row` that lie over `typed`, for multipliers near the least one.
fn members(row: &Value, typed: &Point) -> Vec<Point> {
    let (formulas, domain) = (strings(row, "formulas"), strings(row, "domain"));
    let point = with_definitions(typed.clone(), &formulas);
    let a0 = |t: i8| point.with("t", t).integer(&format!("2*({})", text(row, "a0")));
    let near: BigInt = -a0(0) / (a0(1) - a0(0));
    let meets = |t: BigInt| {
        let mut point = point.with("t", t.clone());
        formulas
            .iter()
            .skip_while(|line| !line.starts_with("a0 ="))
            .for_each(|line| point.define(line));
        let is_large = match domain[1].split_once(" is an integer and ") {
            None => t >= 1.into(),
            Some((_, inequality)) => {
                let (closing, others) = inequality.split_once(" > ").unwrap();
                let others =
                    others.strip_prefix("max(").map_or(others, |list| &list[..list.len() - 1]);
                others.split(", ").all(|term| point.integer(closing) > point.integer(term))
            }
        };
        (point.0["a0"].1 == 1.into() && is_large).then_some(point)
    };
    (-2..16).filter_map(|more| meets(&near + more)).collect()
}

/// Small values of the typed variables of `row`, with every residue of the count and every parity.
fn typed_points(row: &Value) -> Vec<Point> {
    least_values(row).into_iter().zip([7, 2, 2]).fold(
        vec![Point::default()],
        |points, ((name, least), count)| {
            points
                .iter()
                .flat_map(|point| (least..least + count).map(move |value| point.with(name, value)))
                .collect()
        },
    )
}

#[test]
fn a_repeated_block_has_its_period_and_just_the_permissible_counts() {
    for options in BLOCKS {
        let (row, is_omega) =
            (&rows(&format!("show --quotients {options}"))[0], options.contains("--omega"));
        for typed in typed_points(row) {
            let members = members(row, &typed);
            let condition = strings(row, "domain")[2].split_once("if and only if ");
            assert_eq!(
                !members.is_empty(),
                condition.is_none_or(|(_, it)| typed.meets(it.trim_end_matches('.'))),
                "{options} at {typed:?}"
            );
            for point in members {
                let [d, x, y, a0] = ["F", "C", "H", "a0"].map(|name| point.integer(name));
                let terms = [
                    vec![a0.clone()],
                    point.terms(&strings(row, "quotients")),
                    vec![a0 * 2 - u8::from(is_omega)],
                ]
                .concat();
                let steps = expansion(&d, is_omega, terms.len()).unwrap();
                assert!(steps.iter().map(|[_, _, a]| a).eq(&terms), "{options} at {point:?}");
                let (length, norm) =
                    (terms.len() - 1, (&x * &x - d * &y * &y) / if is_omega { 4 } else { 1 });
                assert_eq!(
                    (point.integer(text(row, "length")), norm),
                    (length.into(), if length.is_even() { 1 } else { -1 }.into())
                );
            }
        }
    }
}

#[test]
fn every_d_with_the_quotients_is_a_member() {
    const MOST: i32 = 6000;
    for options in &BLOCKS[..6] {
        let (row, is_omega) =
            (&rows(&format!("show --quotients {options}"))[0], options.contains("--omega"));
        let mut found = 0;
        for typed in typed_points(row).into_iter().filter(|point| point.integer("m") >= 1.into()) {
            let quotients = typed.terms(&strings(row, "quotients"));
            let has_them = |d: &BigInt| {
                let steps = expansion(d, is_omega, quotients.len() + 2);
                steps.is_some_and(|steps| {
                    steps[1..steps.len() - 1].iter().map(|[_, _, a]| a).eq(&quotients)
                })
            };
            let members =
                Vec::from_iter(members(row, &typed).iter().map(|point| point.integer("F")));
            let most =
                members.last().map_or(MOST, |last| i32::try_from(last).unwrap_or(MOST).min(MOST));
            let all = Vec::from_iter((2..=most).map(BigInt::from).filter(has_them));
            assert_eq!(all, members[..all.len()], "{options} at {typed:?}");
            found += all.len();
        }
        assert!(found > 1, "{options}");
    }
}

#[test]
fn the_least_members_with_ones_are_those_of_oeis_a071296() {
    let row = &rows("show --quotients 'repeat(1,m)'")[0];
    let least = |m: u8| {
        members(row, &Point::default().with("m", m))
            .first()
            .map_or(0.into(), |point| point.integer("F"))
    };
    assert_eq!([1, 2, 3, 4, 5, 6, 7].map(least), [3, 0, 7, 13, 0, 58, 135].map(BigInt::from));
}

#[test]
fn the_steps_of_a_repeated_block_are_those_of_its_members() {
    for options in BLOCKS {
        let row = &rows(&format!("show --quotients {options}"))[0];
        let steps = rows(&format!("steps --quotients {options}"));
        for point in
            typed_points(row).iter().step_by(3).filter_map(|typed| members(row, typed).pop())
        {
            let point = point.with("D", point.integer("F"));
            super::requests::assert_steps(&steps, &point, options.contains("--omega"));
        }
    }
}
