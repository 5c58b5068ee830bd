//! Families whose period grows, against continued fractions that are computed directly.

mod blocks;
mod proofs;
mod requests;

use super::reader::{Point, whole};
use crate::support::{rows, succeed};
use fp_core::BigInt;
use num_integer::Integer;
use num_traits::{Signed, ToPrimitive};
use serde_json::Value;
use std::process::Command;

/// A formula from the literature, with the rows that are proved for it.
pub struct Known {
    pub options: &'static str,
    /// The modulus, the residue, the least exponent, the other bounds and the length of each row.
    pub rows: &'static [&'static str],
    has_undecided: bool,
}

const fn known(options: &'static str, rows: &'static [&'static str], has_undecided: bool) -> Known {
    Known { options, rows, has_undecided }
}

pub const KNOWN: [Known; 10] = [
    known("'(2^k+3)^2-8' --omega", &["1 0 1  2*k + 1"], false),
    known("'(2^k+3)^2-8'", &["1 0 3  6*k - 9"], false),
    known("'(a^k+a+1)^2-4a' --omega", &["1 0 1 a >= 2 2*k + 1"], false),
    known("'((2a+1)^k+a)^2+2a+1'", &["1 0 1 a >= 1 6*k"], false),
    known("'(b(1+2b*n)^k+n)^2+2(1+2b*n)^k'", &["1 0 0 b >= 1, n >= 1 4*k + 2"], false),
    known("'(q(4q*c+1)^k+c)^2+(4q*c+1)^k'", &["1 0 0 q >= 1, c >= 1 2*k + 1"], false),
    known(
        "'(2^k+7)^2+4*2^k' --omega",
        &["3 0 3  2*k/3 + 1", "3 1 4  2*k + 3", "3 2 2  2*k + 3"],
        false,
    ),
    known("'(2^k-3)^2+20*2^k' --omega", &["4 3 7  3*k - 6"], true),
    known("'2^k+1'", &["2 0 0  1"], true),
    known("'(5*2^k+3)^2-8' --omega", &[], true),
];

pub const BLOCKS: [&str; 8] = [
    "'repeat(1,m)'",
    "'repeat(1,m)' --omega",
    "'repeat(b,m)'",
    "'repeat(b,m)' --omega",
    "'3,repeat([1,2],m),1,3'",
    "'x,repeat(c,m),x'",
    "'repeat([1,2],m),3,repeat([2,1],m)' --omega",
    "'repeat(x*y-1,2m-3),y,repeat(x*y-1,2m-3)'",
];

/// The [P, Q, a] of each step up to the period, by the textbook algorithm. `None` if `d` has no such
/// fraction, or if there are more than `most` steps.
fn expansion(d: &BigInt, is_omega: bool, most: usize) -> Option<Vec<[BigInt; 3]>> {
    let root = d.is_positive().then(|| d.sqrt()).filter(|root| root * root != *d)?;
    let [mut p, mut q] = [u8::from(is_omega), 1 + u8::from(is_omega)].map(BigInt::from);
    (!is_omega || d % 4 == 1.into()).then_some(())?;
    let mut steps: Vec<[BigInt; 3]> = Vec::new();
    while steps.len() < 2 || steps[steps.len() - 1][1] != steps[0][1] {
        let a = (&p + &root) / &q;
        steps.push([p.clone(), q.clone(), a.clone()]);
        p = a * &q - p;
        q = (d - &p * &p) / q;
        (steps.len() <= most).then_some(())?;
    }
    Some(steps)
}

fn text<'a>(row: &'a Value, key: &str) -> &'a str {
    row[key].as_str().unwrap_or_default()
}

fn strings<'a>(row: &'a Value, key: &str) -> Vec<&'a str> {
    row[key].as_array().unwrap().iter().map(|entry| entry.as_str().unwrap()).collect()
}

impl Point {
    fn with(&self, name: &str, value: impl Into<BigInt>) -> Self {
        let mut point = self.clone();
        point.0.insert(name.into(), whole(value));
        point
    }

    fn integer(&self, formula: &str) -> BigInt {
        let (numerator, denominator) = self.value(formula);
        assert_eq!(denominator, 1.into(), "{formula} at {self:?}");
        numerator
    }

    /// The numbers that a list of formulas, runs and repeated blocks stands for.
    fn terms(&self, entries: &[&str]) -> Vec<BigInt> {
        let mut terms = Vec::new();
        for entry in entries {
            let (index, count, block) =
                match (entry.strip_prefix("run("), entry.strip_prefix("repeat(")) {
                    (Some(run), _) => {
                        let [index, count, block] =
                            Vec::from_iter(run[..run.len() - 1].splitn(3, ", "))[..]
                        else {
                            panic!("{run}")
                        };
                        (index, count, block)
                    }
                    (_, Some(run)) => run[..run.len() - 1]
                        .rsplit_once(", ")
                        .map(|(block, count)| ("", count, block))
                        .unwrap(),
                    _ => ("", "1", *entry),
                };
            for j in 0..self.integer(count).to_u32().unwrap() {
                let (point, block) = (self.with(index, j), block.trim_matches(['[', ']']));
                terms.extend(block.split(", ").map(|term| point.integer(term)));
            }
        }
        terms
    }
}

/// Some points at which a `row` of `recognise` holds. The first has the least value of each variable.
fn points(row: &Value, count: usize) -> impl Iterator<Item = Point> {
    (0..count).map(move |number| {
        let k = Point::default().integer(&format!(
            "{} + {}*{}",
            text(row, "from"),
            text(row, "modulus"),
            number / 2
        ));
        let bounds = text(row, "where").split(", ").filter_map(|bound| bound.split_once(" >= "));
        bounds.zip(1..).fold(Point::default().with("k", k), |point, ((name, least), place)| {
            let step = 1 + usize::from(
                text(row, "where").contains(&format!("{name} odd"))
                    || text(row, "where").contains(&format!("{name} even")),
            );
            point.with(
                name,
                least.parse::<usize>().unwrap()
                    + step * (number % 2) * (1 + (number / 2 + place) % 3),
            )
        })
    })
}

/// The terms from a0 to the end of the period that `row` claims at `point`.
fn claimed(row: &Value, point: &Point, is_omega: bool) -> Vec<BigInt> {
    let a0 = point.integer(text(row, "a0"));
    [vec![a0.clone()], point.terms(&strings(row, "quotients")), vec![a0 * 2 - u8::from(is_omega)]]
        .concat()
}

/// Whether the period that `row` claims at `point` is the true one.
fn holds(row: &Value, point: &Point, is_omega: bool) -> bool {
    let terms = claimed(row, point, is_omega);
    let steps = expansion(&point.integer(text(row, "polynomial")), is_omega, terms.len());
    point.integer(text(row, "length")) == (terms.len() - 1).into()
        && steps.is_some_and(|steps| steps.into_iter().map(|[_, _, a]| a).eq(terms))
}

/// Whether the formulas of `row` give the true period at `point`, where a term may be a
/// fraction and a count may be negative.
fn holds_below(row: &Value, point: &Point, is_omega: bool) -> bool {
    let value = |formula: &str, point: &Point| {
        Some(point.value(formula))
            .filter(|(_, below)| below.abs() == 1.into())
            .map(|(above, below)| above * below)
    };
    let is_whole = |entry: &&str| match entry.strip_prefix("run(") {
        None => value(entry, point).is_some(),
        Some(run) => {
            let parts = Vec::from_iter(run[..run.len() - 2].splitn(3, ", "));
            let count = value(parts[1], point).and_then(|count| count.to_u32());
            let is_whole = |j: u32| {
                parts[2][1..]
                    .split(", ")
                    .all(|term| value(term, &point.with(parts[0], j)).is_some())
            };
            count.is_some_and(|count| (0..count).all(is_whole))
        }
    };
    let formulas =
        [strings(row, "quotients"), vec![text(row, "a0"), text(row, "polynomial")]].concat();
    formulas.iter().all(is_whole) && holds(row, point, is_omega)
}

/// Checks each row of `recognise` for these `options`, and returns the rows.
fn checked_rows(options: &str) -> Vec<Value> {
    let (all, is_omega) = (rows(&format!("recognise {options}")), options.contains("--omega"));
    for row in all.iter().filter(|row| row["status"] != "undecided") {
        for point in points(row, 10) {
            let (d, denominator) = point.value(text(row, "polynomial"));
            match text(row, "status") {
                "square" => assert!(denominator == 1.into() && d.sqrt().pow(2) == d, "{row}"),
                "outside" => assert!(
                    denominator != 1.into() || is_omega && d.mod_floor(&4.into()) != 1.into(),
                    "{row}"
                ),
                _ => assert!(holds(row, &point, is_omega), "{row} at {point:?}"),
            }
            let length =
                Some(text(row, "length")).filter(|it| !it.is_empty()).map(|it| point.integer(it));
            assert!(
                row["period"].as_u64().is_none_or(|period| length == Some(period.into())),
                "{row}"
            );
            assert!(
                row["norm"].as_i64().is_none_or(|norm| (norm == 1) == length.unwrap().is_even()),
                "{row}"
            );
        }
        // The row fails just below `from`, for some values of the other variables.
        let below =
            Point::default().integer(&format!("{} - {}", text(row, "from"), text(row, "modulus")));
        if row["quotients"].is_array() && !below.is_negative() {
            assert!(
                !points(row, 6).all(|point| holds_below(
                    row,
                    &point.with("k", below.clone()),
                    is_omega
                )),
                "{row}"
            );
        }
    }
    // Each exponent has exactly one row, unless the rows have other variables.
    for k in (0..120)
        .filter(|_| all.iter().all(|row| row["where"].is_null() && row["modulus"].is_string()))
    {
        let has = |row: &&Value| {
            Point::default()
                .with("k", k)
                .integer(&format!("k - {}", text(row, "residue")))
                .is_multiple_of(&text(row, "modulus").parse().unwrap())
        };
        assert_eq!(all.iter().filter(has).count(), 1, "{options}: {k}");
    }
    all
}

#[test]
fn the_known_families_are_proved_or_undecided() {
    for Known { options, rows, has_undecided } in KNOWN {
        let (undecided, proved): (Vec<_>, Vec<_>) =
            checked_rows(options).into_iter().partition(|row| row["status"] == "undecided");
        let summary = |row: &Value| {
            ["modulus", "residue", "from", "where", "length"].map(|key| text(row, key)).join(" ")
        };
        assert_eq!(Vec::from_iter(proved.iter().map(summary)), rows, "{options}");
        assert_eq!(!undecided.is_empty(), has_undecided, "{options}");
    }
}

/// Seeded formulas (q·a^k + c)² + e·a^k and (q·a^k + c)² + e. Most have the shapes that give short periods.
fn seeded_formulas() -> impl Iterator<Item = String> {
    let mut random = fastrand::Rng::with_seed(34);
    (0..).map(move |number| {
        let (a, q) = (
            [2i64, 2, 3, 3, 4, 5, 6, 7, 9, 10][random.usize(..10)],
            [1, 1, 1, 2, 3][random.usize(..5)],
        );
        let (sign, small) = ([1, -1][random.usize(..2)], [-4, -2, -1, 1, 2, 4][random.usize(..6)]);
        let power = a.pow(random.u32(1..3));
        let formula = match number % 4 {
            0 => format!(
                "({a}^k + {})^2 + {}*{a}^k",
                sign * (power + small.signum()),
                4 * small.signum()
            ),
            1 => format!(
                "({q}*{a}^k + {})^2 + {small}*{a}^k",
                sign * (power - 1) / (q * small.abs()).max(2)
            ),
            2 => format!(
                "({a}^(k + {}) + {})^2 + {}",
                q - 1,
                sign * (power + small.signum()) / small.abs().min(2),
                small * power
            ),
            _ => format!("({q}*{a}^k + {})^2 + {}*{a}^k", random.i64(-9..10), random.i64(-9..10)),
        };
        format!("'{formula}' --max-effort 30000{}", if random.bool() { " --omega" } else { "" })
    })
}

#[test]
fn seeded_formulas_hold_from_their_bound_on_and_not_below_it() {
    let statuses = seeded_formulas()
        .take(400)
        .flat_map(|options| checked_rows(&options))
        .map(|row| row["status"].clone());
    let statuses = Vec::from_iter(statuses);
    let count = |status: &str| statuses.iter().filter(|it| **it == status).count();
    let counts = ["growing", "periodic", "outside", "undecided"].map(count);
    assert!(counts[0] > 150 && counts.iter().all(|&count| count > 10), "{counts:?}");
}

#[test]
fn other_spellings_and_symbolic_bases_are_proved() {
    for (options, first_length) in [
        ("'(2^k*3^k+7)^2-24' --omega", "2*k + 1"),
        ("'4^k+6*2^k+1' --omega", "2*k + 1"),
        ("'(1+sqrt((10^(k+3)+11)^2-40))/2' --omega", "2*k + 7"),
        ("'((-2)^k+3)^2-8' --omega", "2*k + 1"),
        ("'(2^k+255)^2+4*2^k' --omega", "k/4 + 1"),
        ("'((3^k+1)/2)^2+3^k'", "4"),
        ("'a^(2k)+a'", "2"),
        ("'(a^k*b^k)^2+a'", "2"),
        ("'(a^k+a-1)^2+4a' --omega", "3*k - 2"),
        ("'(a^k*b^k+a*b+1)^2-4a*b' --omega", "2*k + 1"),
        ("'(a^k+a^3-1)^2+4a^k' --omega", "2*k/3 + 1"),
        ("'(a^k+a+1)^2-4a'", "6*k - 5"),
    ] {
        let all = checked_rows(options);
        assert_eq!(text(&all[0], "length"), first_length, "{options}");
        assert!(all.iter().all(|row| row["epsilon"].is_string()), "{options}");
    }
    assert_eq!(checked_rows("4^k")[0]["status"], "square");
}

#[test]
#[ignore = "needs gp"]
fn the_product_is_the_unit_that_pari_finds() {
    let known = KNOWN.iter().map(|known| known.options.to_owned());
    let (mut script, mut count) = (String::new(), 0);
    for options in known.chain(seeded_formulas().take(200)) {
        for row in
            rows(&format!("recognise {options}")).iter().filter(|row| row["quotients"].is_array())
        {
            for point in points(row, 6) {
                let values = point.0.iter().map(|(name, (value, _))| format!("{name} = {value}; "));
                // With w = quadgen(Δ), the root of D is w for Δ = 4·D, and 2·w − 1 for Δ = D.
                let (factor, root) =
                    if options.contains("--omega") { (1, "(2*w - 1)") } else { (4, "w") };
                let epsilon = text(row, "epsilon").replace("sqrt(D)", root);
                let d = text(row, "polynomial");
                script += &format!(
                    "{}D = {factor}*({d}); w = quadgen(D); print({epsilon} == quadunit(D));\n",
                    String::from_iter(values)
                );
                count += 1;
            }
        }
    }
    let printed = succeed(Command::new("gp").args(["-q", "-s", "100M"]), &script);
    assert!(count > 500);
    assert_eq!(printed, "1\n".repeat(count));
}
