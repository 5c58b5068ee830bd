//! Every claim of a printed statement, against continued fractions that are computed directly.

use super::reader::{Point, whole};
use super::theorems::check_unit;
use crate::support::run;
use fp_core::{BigInt, Form, Selection};
use fp_gen::requests::{Request, Show};
use num_integer::Integer;

/// The quotients and t0 as they were typed, in the spelling of the output.
pub struct Typed {
    /// 1 for ω and 0 for √F, so that the number expanded is (omega + √F)/(1 + omega).
    omega: u8,
    quotients: Vec<String>,
    t0: Option<String>,
    pub variables: Vec<String>,
}

/// The true a0, F, C and H at this t0. Returns `None` unless direct expansion gives just `quotients`.
fn truth(omega: u8, quotients: &[BigInt], twice_t0: &BigInt) -> Option<[BigInt; 4]> {
    let (mut p, mut q) = ([1, 0].map(BigInt::from), [0, 1].map(BigInt::from));
    for a in quotients {
        (p, q) = ([p[1].clone(), a * &p[1] + &p[0]], [q[1].clone(), a * &q[1] + &q[0]]);
    }
    let sign = if quotients.len().is_multiple_of(2) { 1 } else { -1 };
    let (t, first_v): (BigInt, _) = (twice_t0 + omega, BigInt::from(1 + omega));
    let closing: BigInt = &t * &q[1] + sign * &p[0] * &p[1];
    if quotients.iter().chain([&closing]).any(|a| *a < 1.into()) || closing.is_odd() != (omega == 1)
    {
        return None;
    }
    let discriminant: BigInt = &closing * &closing + 4 * (t * &p[1] + sign * &p[0] * &p[0]);
    let d = discriminant >> (2 - 2 * omega);
    let (root, a0) = (d.sqrt(), (d.sqrt() + omega) >> omega);
    let start = &a0 * &first_v - omega;
    let (mut m, mut v, mut found) = (start.clone(), (&d - &start * &start) / &first_v, Vec::new());
    while v != first_v && found.len() <= quotients.len() {
        found.push((&root + &m) / &v);
        m = &found[found.len() - 1] * &v - m;
        v = (&d - &m * &m) / v;
    }
    (found == quotients).then(|| [a0, d, start * &q[1] + &p[1] * first_v, q[1].clone()])
}

impl Typed {
    pub fn selection(&self) -> Selection {
        let selection = Selection::quotients(&format!("[{}]", self.quotients.join(",")))
            .form([Form::Sqrt, Form::Omega][usize::from(self.omega)]);
        self.t0.iter().fold(selection, |selection, t0| selection.set(&format!("t0={t0}")))
    }

    /// The options that choose the family on the command line.
    pub fn options(&self) -> String {
        let t0 = self.t0.as_ref().map_or(String::new(), |t0| format!(" --set 't0={t0}'"));
        let omega = ["", " --omega"][usize::from(self.omega)];
        format!("--quotients '[{}]'{t0}{omega}", self.quotients.join(","))
    }

    /// Small points, each with what `truth` gives there. A free t0 takes values around the place
    /// where a0 turns positive.
    pub fn points(&self) -> Vec<(Point, Option<[BigInt; 4]>)> {
        let side = [1usize, 32, 8, 4, 3, 2, 2][self.variables.len()];
        let mut points = Vec::new();
        for index in 0..side.pow(self.variables.len() as u32) {
            let digit = |(place, name): (usize, &String)| {
                (name.clone(), whole(index / side.pow(place as u32) % side))
            };
            let mut point = Point(self.variables.iter().enumerate().map(digit).collect());
            let quotients: Vec<BigInt> =
                self.quotients.iter().map(|quotient| point.numerator(quotient)).collect();
            let all_t0 = match &self.t0 {
                Some(t0) => vec![point.numerator(&format!("2*({t0})"))],
                None => Vec::from_iter((-3..9).map(|step| turning_point(&quotients) + step)),
            };
            for twice_t0 in all_t0 {
                point.0.insert("t0".into(), (twice_t0.clone(), 2.into()));
                points.push((point.clone(), truth(self.omega, &quotients, &twice_t0)));
            }
        }
        points
    }
}

/// The approximate value of 2·t0 at which a0 is 0.
fn turning_point(quotients: &[BigInt]) -> BigInt {
    let continuant = |entries: &[BigInt]| {
        entries
            .iter()
            .fold([0, 1].map(BigInt::from), |[before, last], a| [last.clone(), a * last + before])
    };
    let ([p, q], [r, _]) = (continuant(quotients), continuant(quotients.get(1..).unwrap_or(&[])));
    let sign = if quotients.len().is_multiple_of(2) { -1 } else { 1 };
    (r * p * BigInt::from(sign)).checked_div(&q).unwrap_or_default()
}

fn section<'a>(page: &'a str, title: &str) -> Vec<&'a str> {
    let lines = page.lines().skip_while(|line| !line.starts_with(title)).skip(1);
    lines.map_while(|line| line.strip_prefix("  ")).collect()
}

fn cells(line: &str) -> Vec<&str> {
    line.split("  ").map(str::trim).filter(|cell| !cell.is_empty()).collect()
}

/// Whether the page's domain has the point. If so, the point gains the page's formulas.
pub fn is_claimed(page: &str, point: &mut Point) -> bool {
    is_in_domain(&section(page, "Domain"), &section(page, "Formulas"), point)
}

/// Whether the clauses of a `domain` hold at the point. If so, the point gains the `formulas`.
pub fn is_in_domain(domain: &[&str], formulas: &[&str], point: &mut Point) -> bool {
    let is_variables = |clause: &str| {
        clause.split(' ').take(3).any(|word| word.starts_with("integer"))
            && !clause.contains(" is an integer")
            && !clause.starts_with("Every")
    };
    if !domain
        .iter()
        .filter(|clause| is_variables(clause))
        .all(|clause| point.has_variables(clause))
    {
        return false;
    }
    formulas.iter().for_each(|line| point.define(line));
    domain.iter().filter(|clause| !is_variables(clause) && !clause.starts_with("Every")).all(
        |clause| match clause.strip_prefix("the period collapses ") {
            Some(place) => !point.collapses(place),
            None => point.has_t0(clause),
        },
    )
}

/// The residues of F that the page claims at a point of the domain.
fn claimed_residues<'a>(page: &'a str, point: &Point) -> Option<Vec<(&'a str, &'a str)>> {
    let mut lines = section(page, "Residues");
    lines.retain(|line| !line.starts_with("Infinitely many"));
    let (_unit, lines) = lines.split_last().filter(|(_, claims)| !claims.is_empty())?;
    if !lines[0].contains("as follows") {
        let claim = |line: &&'a str| {
            let (claim, condition) = line.split_once(" if ").unwrap_or((line, "0 = 0"));
            let (residue, modulus) =
                claim["F = ".len()..claim.len() - 1].split_once(" (mod ").unwrap();
            point.meets(condition).then_some((residue, modulus))
        };
        return Some(lines.iter().filter_map(claim).collect());
    }
    let header = cells(lines[1]);
    let (across, modulus) =
        header[0]["where ".len()..header[0].len() - 3].split_once(" mod ").unwrap();
    let column = 1 + header[1..]
        .iter()
        .position(|residue| point.has_residue(across, residue, modulus))
        .unwrap();
    let rows = lines[2..]
        .iter()
        .map(|line| cells(line))
        .filter(|row| point.meets(&row[0]["and ".len()..]));
    let modulus = if lines[0].contains("modulo 8") { "8" } else { "4" };
    Some(rows.map(|row| (row[column], modulus)).collect())
}

fn assert_values(point: &Point, truth: &[BigInt; 4], page: &str) {
    let claimed = ["a0", "F", "C", "H"].map(|name| point.value(name));
    assert_eq!(claimed, truth.clone().map(whole), "{page}");
}

/// Checks what `show` states of the family at small points. Returns the page, or `None` if the
/// family is refused.
fn check(typed: &Typed, expand_continuants: bool) -> Option<String> {
    let mut show = Show::new(typed.selection());
    show.expand_continuants = expand_continuants;
    let name = format!("{:?} at {:?}", typed.quotients, typed.t0);
    let row = match show.rows() {
        Ok(mut rows) => rows.remove(0),
        Err(error) if error.to_string().contains("not permissible") => return None,
        Err(error) => {
            assert!(typed.points().iter().all(|(_, truth)| truth.is_none()), "{name}: {error}");
            return None;
        }
    };
    let mut page = Vec::new();
    row.write_page(&mut page).unwrap();
    let page = String::from_utf8(page).unwrap();
    let formula = row
        .family
        .residue_formula()
        .map(|(value, modulus)| (value.to_string(), modulus.to_string()));
    for (mut point, truth) in typed.points() {
        assert_eq!(is_claimed(&page, &mut point), truth.is_some(), "{name}, {point:?}\n{page}");
        let Some(truth) = truth else { continue };
        assert_values(&point, &truth, &page);
        check_unit(&page, &point, &truth[1]);
        if let Some(claims) = claimed_residues(&page, &point) {
            let is_right = matches!(claims[..], [(residue, modulus)] if point.has_residue("F", residue, modulus));
            assert!(is_right, "{name}, {point:?}\n{page}");
        }
        assert!(
            formula.iter().all(|(residue, modulus)| point.has_residue("F", residue, modulus)),
            "{name}: {formula:?}"
        );
    }
    Some(page)
}

pub fn random_family(random: &mut fastrand::Rng, names: &[&str]) -> Typed {
    let mut polynomial = |least: i32| {
        let (x, y) = (random.choice(names).unwrap(), random.choice(names).unwrap());
        let (a, b, c) = (random.i32(-2..5), random.i32(least..7), random.i32(1..5));
        match random.u8(..10) {
            0..=2 => format!("{c}"),
            3..=5 => format!("({a})*{x} + ({b})"),
            6 => format!("2*({x} + ({b}))"),
            7 => format!("({a})*{x} + 2*{y} + ({b})"),
            8 => format!("2*({x} - {c})*({y} - ({b})) + {c}"),
            _ => format!("2*{x}*{y} + ({b})"),
        }
    };
    let (pool, t0) = ([0; 3].map(|_| polynomial(-2)), polynomial(-4));
    // Entries come from a small pool, so that periods often collapse.
    let length = random.usize(1..8);
    let half: Vec<String> =
        (0..length.div_ceil(2)).map(|_| random.choice(&pool).unwrap().clone()).collect();
    let quotients: Vec<String> = (0..length).map(|i| half[i.min(length - 1 - i)].clone()).collect();
    let t0 = [None, None, Some(format!("({t0})/2")), Some(t0)][random.usize(..4)].clone();
    let is_used = |name: &&&str| quotients.iter().chain(&t0).any(|text| text.contains(**name));
    Typed {
        omega: random.u8(..2),
        variables: names.iter().filter(is_used).map(|&name| name.into()).collect(),
        quotients,
        t0,
    }
}

#[test]
fn random_families_are_stated_truly_or_rightly_refused() {
    let mut random = fastrand::Rng::with_seed(13);
    let mut pages = Vec::new();
    for trial in 0..700 {
        let typed = random_family(&mut random, &["s", "u"][..1 + trial % 2]);
        pages.extend(check(&typed, trial % 5 == 0));
    }
    assert!(pages.len() > 100, "only {} families were accepted", pages.len());
    let pages = pages.concat();
    for kind in [
        "collapses at",
        "collapses where",
        "a0 >= 1",
        " with ",
        " <= ",
        "as follows",
        "t0 >= ",
        "t0 > ",
    ] {
        assert!(pages.matches(kind).count() >= 3, "{kind}");
    }
}

#[test]
fn in_one_variable_nothing_idle_is_stated() {
    let (mut random, mut checked) = (fastrand::Rng::with_seed(14), 0);
    for _ in 0..400 {
        let typed = random_family(&mut random, &["s"]);
        let Some(page) = check(&typed, false) else { continue };
        checked += 1;
        let points = typed.points();
        assert!(points.iter().any(|(_, truth)| truth.is_some()), "{page}");
        assert!(!page.contains("a0 >= 1"), "{page}");
        if let Some(place) = section(&page, "Domain")
            .last()
            .and_then(|clause| clause.strip_prefix("the period collapses "))
        {
            let domain = page.replace(place, "where 0 = 1");
            let collapses = |(mut point, truth): (Point, Option<_>)| {
                truth.is_none() && is_claimed(&domain, &mut point)
            };
            assert!(points.into_iter().any(collapses), "{page}");
        }
    }
    assert!(checked > 150, "{checked}");
}

#[test]
fn the_table_of_a_period_is_true_in_every_row() {
    let mut checked = 0;
    for (omega, period) in (2..=10).flat_map(|period| [(0, period), (1, period)]) {
        let option = ["", "--omega"][usize::from(omega)];
        let page = run(&format!("show --period {period} --layout table {option}"));
        let table = section(&page, "Families");
        let modulus = cells(table[0])[2].strip_prefix("F mod ");
        for row in table[1..].iter().map(|line| cells(line)) {
            let half = Vec::from_iter(row[1].split(", "));
            let typed = Typed {
                omega,
                quotients: (1..period).map(|i| half[i.min(period - i) - 1].into()).collect(),
                t0: None,
                variables: (1..=half.len()).map(|index| format!("t{index}")).collect(),
            };
            for (mut point, truth) in typed.points().into_iter().step_by(1 + period / 4) {
                half.iter()
                    .zip(1..)
                    .for_each(|(value, index)| point.define(&format!("a{index} = {value}")));
                assert_eq!(
                    is_claimed(&page, &mut point),
                    truth.is_some(),
                    "{row:?}, {point:?}\n{page}"
                );
                if let Some(truth) = truth {
                    assert_values(&point, &truth, &page);
                    let modulus = modulus.filter(|_| !row[2].contains(" if "));
                    assert!(
                        modulus.is_none_or(|modulus| point.has_residue("F", row[2], modulus)),
                        "{row:?}, {point:?}"
                    );
                    checked += 1;
                }
            }
            let found = run(&format!(
                "classify {} {option} --columns period,class --format csv",
                row[row.len() - 1]
            ));
            assert_eq!(found, format!("period,class\n{period},{}\n", row[0]));
        }
    }
    assert!(checked > 200, "only {checked} points were in a domain");
}
