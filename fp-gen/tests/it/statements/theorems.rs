//! Every claim of a LaTeX theorem, read back from its source and checked against continued fractions that are
//! computed directly.

use super::claims::{is_claimed, random_family};
use super::reader::{Point, whole};
use super::tex;
use crate::support::{refusal, run};
use fp_core::BigInt;
use num_integer::Integer;
use num_traits::{One, ToPrimitive};

/// The continued fraction of √d or (1 + √d)/2, and the least solution that it gives.
pub struct Direct {
    /// a0, and then one period.
    pub terms: Vec<BigInt>,
    /// The complete quotient (p + √d)/q of each term.
    pub complete: Vec<[BigInt; 2]>,
    pub solution: [BigInt; 2],
}

pub fn direct(d: &BigInt, omega: u8) -> Direct {
    let (root, mut p, mut q) = (d.sqrt(), BigInt::from(omega), BigInt::from(1 + omega));
    let (mut terms, mut complete) = (Vec::new(), Vec::new());
    let (mut x, mut y) = ([0, 1].map(BigInt::from), [1, 0].map(BigInt::from));
    loop {
        let a = (&root + &p) / &q;
        terms.push(a.clone());
        complete.push([p.clone(), q.clone()]);
        if terms.len() > 1 && q == (1 + omega).into() {
            return Direct {
                terms,
                complete,
                solution: [&x[1] * (1 + omega) - &y[1] * omega, y[1].clone()],
            };
        }
        (x, y) = ([x[1].clone(), &a * &x[1] + &x[0]], [y[1].clone(), &a * &y[1] + &y[0]]);
        p = a * &q - p;
        q = (d - &p * &p) / q;
    }
}

/// The text of `sentence` between `start` and the first of `ends`.
pub fn between<'a>(sentence: &'a str, start: &str, ends: &[&str]) -> Option<&'a str> {
    let after = sentence.split_once(start)?.1;
    Some(&after[..ends.iter().filter_map(|end| after.find(end)).min().unwrap_or(after.len())])
}

/// Whether the point meets a theorem's condition, which may deny some values or tuples of values.
fn meets(point: &Point, condition: &str) -> bool {
    let Some((names, values)) = condition.split_once(" != ") else { return point.meets(condition) };
    let coordinates = |text: &str| match names.contains(", ") {
        true => {
            Vec::from_iter(text.replace(['(', ')'], "").split(", ").map(|part| point.value(part)))
        }
        false => text.split(", ").map(|part| point.value(part)).collect(),
    };
    let here = coordinates(names);
    coordinates(values).chunks(here.len()).all(|denied| denied != here)
}

/// Whether the point meets the hypotheses of `theorem`. If so, it gains the theorem's definitions.
fn is_supposed(theorem: &str, point: &mut Point) -> bool {
    let fraction = theorem.find("= [").unwrap();
    let hypotheses = &theorem[..theorem[..fraction].rfind("<<").unwrap()];
    let kinds = [
        "an integer ",
        "an odd integer ",
        "an even integer ",
        "odd integers ",
        "even integers ",
        "integers ",
    ];
    for lead in [" for ", "For ", "Take ", ", with "] {
        let clause =
            between(hypotheses, lead, &[". ", ", let ", ", and let ", ", put ", ", take "]);
        if clause.is_some_and(|clause| {
            kinds.iter().any(|kind| clause.starts_with(kind)) && !point.has_variables(clause)
        }) {
            return false;
        }
    }
    if let Some(clause) = between(hypotheses, "et t0", &[". ", ", and put"]) {
        let (bound, halves) = clause.split_once(" be an integer").unwrap();
        let allows_half = between(halves, " or, if ", &[", half"])
            .map_or(!halves.is_empty(), |place| point.meets(place));
        if !(bound.is_empty() || point.meets(&format!("t0{bound}")))
            || !(allows_half || point.meets("t0 is an integer"))
        {
            return false;
        }
    }
    let in_sentence =
        between(hypotheses, "Let ", &[" for ", ". "]).filter(|clause| clause.starts_with("F = "));
    let displayed =
        between(hypotheses, "<<", &[">>"]).into_iter().flat_map(|display| display.split(" | "));
    in_sentence.into_iter().chain(displayed).for_each(|definition| point.define(definition));
    between(hypotheses, "Suppose that ", &[". Then"]).is_none_or(|conditions| {
        match conditions.contains(", or ") {
            true => conditions.split("; and that ").all(|condition| meets(point, condition)),
            false => conditions
                .split(" and ")
                .flat_map(split_list)
                .all(|condition| meets(point, &condition)),
        }
    })
}

/// Splits `text` at each comma after which a new relation begins.
fn split_list(text: &str) -> Vec<String> {
    let mut conditions: Vec<String> = Vec::new();
    let is_relation =
        |part: &str| [" = ", " >= ", " != ", " is "].iter().any(|sign| part.contains(sign));
    for part in text.split(", ") {
        match conditions.last_mut() {
            Some(last) if !is_relation(last) || !(is_relation(part) || part.starts_with("(t0")) => {
                *last += &format!(", {part}")
            }
            _ => conditions.push(part.into()),
        }
    }
    conditions
}

/// The number a + b·√F that `text` stands for, as 2a and 2b.
fn surd(point: &Point, text: &str) -> [BigInt; 2] {
    let [rational, with_root] =
        ["0", "1"].map(|root| point.numerator(&format!("2*({})", text.replace("sqrt(F)", root))));
    [rational.clone(), with_root - rational]
}

/// Checks the sentence on the unit of the field, at a point where F is `d`.
pub fn check_unit(statement: &str, point: &Point, d: &BigInt) {
    let Some(small) = d.to_u64().filter(|&d| d < 1 << 26) else { return };
    let is_squarefree = (2..=small.isqrt()).all(|root| small % (root * root) != 0);
    assert!(!(is_squarefree && statement.contains("never squarefree")), "{point:?}: {statement}");
    let Some(proviso) =
        between(statement, "If F is squarefree", &[", then "]).filter(|_| is_squarefree)
    else {
        return;
    };
    if proviso
        .strip_prefix(" and ")
        .is_some_and(|condition| !meets(point, &condition.replace(" is not ", " != ")))
    {
        return;
    }
    let omega = u8::from(small % 4 == 1);
    let unit = direct(d, omega).solution.map(|part| part * (2 - omega));
    let power = |exponent: usize| {
        let times_unit = |[a, b]: [BigInt; 2], _| {
            [(&a * &unit[0] + &b * &unit[1] * d) / 2, (a * &unit[1] + b * &unit[0]) / 2]
        };
        (1..exponent).fold(unit.clone(), times_unit)
    };
    let claim =
        between(statement.split_once("If F is squarefree").unwrap().1, ", then ", &[".", "\n"])
            .unwrap();
    if let Some(value) = between(claim, "the fundamental unit of Q(sqrt(F)) is ", &[", and "]) {
        assert_eq!(surd(point, value), unit, "{point:?}: {statement}");
        let cube = between(claim, ", and ", &[" is its cube"]);
        return assert!(
            cube.is_none_or(|cube| surd(point, cube) == power(3)),
            "{point:?}: {statement}"
        );
    }
    let (value, claim) = claim.split_once(" is the ").unwrap();
    let exponent = |words: &str| {
        let ordinals = [
            "fundamental",
            "square",
            "cube",
            "fourth",
            "fifth",
            "sixth",
            "seventh",
            "eighth",
            "ninth",
        ];
        1 + ordinals.iter().position(|word| words.starts_with(word)).unwrap()
    };
    let other = between(claim, " or the ", &[])
        .or(between(claim, "may be the ", &[]).filter(|_| small % 8 == 5));
    let is_right =
        [claim].into_iter().chain(other).any(|words| surd(point, value) == power(exponent(words)));
    assert!(is_right, "{point:?}: {statement}");
}

/// Checks every claim of `theorem` at the point, if its hypotheses hold there. Returns whether they do.
pub fn check(theorem: &str, point: &mut Point) -> bool {
    if !is_supposed(theorem, point) {
        return false;
    }
    let context = format!("{point:?}: {theorem}");
    let (before, after) = theorem.split_once(" = [").unwrap();
    let (root, (terms, claims)) =
        (before.rsplit_once("<<").unwrap().1, after.split_once("]>>").unwrap());
    let (d, omega) = (point.value("F"), u8::from(!root.starts_with("sqrt")));
    let radicand =
        root.trim_start_matches("((1 + ").trim_end_matches(")/(2))").strip_prefix("sqrt").unwrap();
    assert!(d.1.is_one() && point.value(radicand) == d, "{context}");
    let (d, truth) = (&d.0, direct(&d.0, omega));
    let stated = Vec::from_iter(terms.replace(';', ",").split(", ").map(|term| point.value(term)));
    assert_eq!(stated, Vec::from_iter(truth.terms.into_iter().map(whole)), "{context}");

    if let Some(pair) = between(claims, "is (C, H) = (", &["). ", ").\n"]) {
        let (c, h) = pair.trim_end_matches(").").split_once(", ").unwrap();
        [format!("C = {c}"), format!("H = {h}")]
            .iter()
            .for_each(|definition| point.define(definition));
    }
    between(claims, "integers is <<", &[">>"])
        .into_iter()
        .flat_map(|display| display.split(" | "))
        .for_each(|line| point.define(line));
    let rank = between(claims, "the ", &[" "]).unwrap();
    let number = 1 + ["least", "second", "third"].iter().position(|word| *word == rank).unwrap();
    let [x, y] = &truth.solution;
    let next = |[a, b]: [BigInt; 2], _| [(&a * x + &b * y * d) >> omega, (a * y + b * x) >> omega];
    assert_eq!(
        ["C", "H"].map(|name| point.value(name)),
        (1..number).fold(truth.solution.clone(), next).map(whole),
        "{context}"
    );
    let equation = between(claims, "It satisfies ", &["."]).or(between(
        claims,
        " solution of ",
        &[" in positive integers"],
    ));
    assert!(point.meets(equation.unwrap()), "{context}");

    if let Some(cases) = between(claims, "Moreover, ", &["."]) {
        let cases = cases.replace(", and F =", "; F =").replace("; and F =", "; F =");
        let applies = |case: &&str| {
            case.split_once(" if ").is_none_or(|(_, condition)| point.meets(condition))
        };
        let applicable = Vec::from_iter(cases.split("; ").filter(applies));
        assert!(
            matches!(applicable[..], [case] if point.meets(case.split(" if ").next().unwrap())),
            "{context}"
        );
    }
    check_unit(claims, point, d);
    true
}

/// The plain text of each theorem that `emit latex` writes with these `options`.
pub fn theorems(options: &str) -> Vec<String> {
    tex::environments(&run(&format!("emit latex {options} --environment theorem")), "theorem")
}

/// Every point whose `variables` are below `side`.
pub fn grid(variables: &[&str], side: usize) -> Vec<Point> {
    let point = |index: usize| {
        let value =
            |(name, place): (&&str, u32)| (name.to_string(), whole(index / side.pow(place) % side));
        Point(variables.iter().zip(0..).map(value).collect())
    };
    (0..side.pow(variables.len() as u32)).map(point).collect()
}

/// Families as the literature gives them, each with its variables.
pub fn typed_families() -> Vec<(String, Vec<&'static str>)> {
    let mut families = Vec::from(
        [
            ("--polynomial 'a^2*b^2+4b'", "a b"),
            ("--polynomial 'a^2*b^2-2b'", "a b"),
            ("--omega --polynomial 'a^2*b^2+4b'", "a b"),
            ("--polynomial '(b(1+2b*n)+n)^2+2(1+2b*n)'", "b n"),
            ("--fraction '[b(1+2b*n)+n; b, 2b, b(1+2b*n)+n, 2b, b, 2b(1+2b*n)+2n]'", "b n"),
            ("--quotients 'b,2b,m,2b,b' --set 'a0=m,m=b(1+2b*n)+n'", "b n"),
            ("--fraction '[n; (n-1)/2, 1, 1, (n-1)/2, 2n]'", "n"),
            ("--fraction '[(n+1)/2; n]'", "n"),
            ("--polynomial '(2n+1)^2-4'", "n"),
            ("--polynomial '(n^2-5n+7)^2+2'", "n"),
            ("--polynomial '((n+1)^2+n)^2-1' --solution 2", "n"),
            ("--polynomial n^2+4 --set n=4m+3", "m"),
            ("--polynomial n^2+4 --solution 3", "n"),
            ("--polynomial n^2+4 --expand", "n"),
            ("--polynomial n^2+36 --width 150pt", "n"),
            ("--polynomial 81n^2+18", "n"),
            ("--polynomial 4lambda^2+1", "lambda"),
            ("--quotients 1,2,1", "k"),
            ("--quotients 1,1,1,1 --solution 2", "k"),
            ("--omega --quotients 2,2", "k"),
            ("--quotients 'repeat(1,60)' --width column", "k"),
            ("--quotients '1,2,1,2,1,2,1,2,1,2,1,2,1,2,1'", "k"),
        ]
        .map(|(options, variables)| (options.to_owned(), variables.split(' ').collect())),
    );
    for excess in ["+1", "-1", "+2", "-2", "+3", "-3", "+4", "-4", "+8", "+12", "+n", "+4n"] {
        families.push((format!("--polynomial n^2{excess}"), vec!["n"]));
    }
    for excess in ["+4", "-4", "+12", "+4n"] {
        families.push((format!("--omega --polynomial n^2{excess}"), vec!["n"]));
    }
    families
}

#[test]
fn typed_families_are_stated_truly_in_their_own_variables() {
    for (options, variables) in typed_families() {
        let points = grid(&variables, [0, 80, 9][variables.len()]);
        for theorem in theorems(&options) {
            let count =
                points.iter().filter(|point| check(&theorem, &mut (*point).clone())).count();
            assert!(count >= 2, "{options}: {theorem}");
        }
        if variables == ["k"] || options.contains("--width") {
            continue;
        }
        // Text says the same.
        let theorems = theorems(&options);
        for (page, theorem) in run(&format!("show {options} --layout families"))
            .split_terminator("\n\n")
            .zip(&theorems)
        {
            for point in &points {
                let (mut of_text, mut of_latex) = (point.clone(), point.clone());
                let is_in_domain = check(theorem, &mut of_latex);
                assert_eq!(is_claimed(page, &mut of_text), is_in_domain, "{point:?}: {page}");
                if is_in_domain {
                    assert_eq!(
                        ["F", "C", "H"].map(|name| of_text.value(name)),
                        ["F", "C", "H"].map(|name| of_latex.value(name))
                    );
                    check_unit(page, &of_text, &of_text.numerator("F"));
                }
            }
        }
    }
}

#[test]
fn a_polynomial_loses_no_value_that_has_its_period() {
    for polynomial in ["n^2-2", "n^2+4", "n^2-4", "n^2+3", "(n^2-5n+7)^2+2"] {
        let (theorems, points) =
            (theorems(&format!("--polynomial '{polynomial}'")), grid(&["n"], 40));
        let stated = points
            .iter()
            .filter(|point| theorems.iter().any(|theorem| check(theorem, &mut (*point).clone())));
        let stated = Vec::from_iter(stated.map(|point| point.numerator("n").to_string()));
        let evaluated = crate::support::output(
            &mut crate::support::command(&format!(
                "eval --polynomial '{polynomial}' --set n=0..39 --columns n --format csv"
            )),
            b"",
        );
        assert_eq!(
            stated,
            Vec::from_iter(String::from_utf8(evaluated.stdout).unwrap().lines().skip(1)),
            "{polynomial}"
        );
    }
}

#[test]
fn random_families_are_stated_truly() {
    let (mut random, mut stated) = (fastrand::Rng::with_seed(21), Vec::new());
    for trial in 0..500 {
        let typed = random_family(&mut random, &["s", "u"][..1 + trial % 2]);
        let emit =
            fp_gen::Emit::new(fp_gen::Target::Latex, typed.selection()).environment("theorem");
        let emit = emit.expand(trial % 7 == 0).expand_continuants(trial % 7 == 1);
        let emit = if trial % 3 == 0 { emit.width("column".parse().unwrap()) } else { emit };
        let Some(fragment) = emit.render().ok().filter(|_| !typed.variables.is_empty()) else {
            continue;
        };
        let theorem = tex::environments(&fragment, "theorem").remove(0);
        // A variable may cancel, and leave quotients that are numbers.
        if theorem.contains("arises in this way") {
            continue;
        }
        for (mut point, truth) in typed.points() {
            assert_eq!(check(&theorem, &mut point), truth.is_some(), "{point:?}: {fragment}");
        }
        stated.push(theorem);
    }
    for kind in [" != ", "a0 >= 1", " with ", " <= ", "half an odd", "Moreover"] {
        assert!(stated.iter().filter(|theorem| theorem.contains(kind)).count() >= 3, "{kind}");
    }
}

/// Gives the point the quotients of a table's `row`, and the convergents P_i/Q_i of their palindrome.
pub fn take_row(point: &mut Point, half: &str, period: usize) {
    let half = Vec::from_iter(half.split(", "));
    ["pm1 = 1", "qm1 = 0", "p0 = 0", "q0 = 1"].into_iter().for_each(|line| point.define(line));
    let index = |index: usize, back: usize| {
        index.checked_sub(back).map_or("m1".into(), |index| index.to_string())
    };
    for i in 1..period {
        point.define(&format!("a{i} = {}", half[i.min(period - i) - 1]));
        for letter in ["p", "q"] {
            point.define(&format!(
                "{letter}{i} = a{i}*{letter}{} + {letter}{}",
                index(i, 1),
                index(i, 2)
            ));
        }
    }
    let n = period - 1;
    let general = [
        format!("pn = p{n}"),
        format!("qn = q{n}"),
        format!("pnm1 = p{}", index(n, 1)),
        format!("sigma = (-1)^{n}"),
    ];
    general.iter().for_each(|line| point.define(line));
}

#[test]
fn a_shared_theorem_is_true_in_every_row_and_has_the_least_values() {
    for (omega, periods) in [0, 1]
        .into_iter()
        .flat_map(|omega| ["2", "4", "5", "6", "7", "1..7"].map(|periods| (omega, periods)))
    {
        let options = format!(
            "--period {periods} {} --layout table --width 60em",
            ["", "--omega"][usize::from(omega)]
        );
        let fragment = run(&format!("emit latex {options} --environment theorem"));
        let [theorem] = &tex::environments(&fragment, "theorem")[..] else { panic!("{fragment}") };
        // The least D of each period and pattern of parities.
        let mut least = std::collections::HashMap::new();
        for d in (2..6000u32).rev().filter(|d| d.isqrt().pow(2) != *d && (omega == 0 || d % 4 == 1))
        {
            let terms = direct(&d.into(), omega).terms;
            least.insert(
                Vec::from_iter(terms[1..terms.len() - 1].iter().map(Integer::is_odd)),
                d.to_string(),
            );
        }
        for float in fragment.split(r"\begin{table}").skip(1) {
            let rows = tex::table(float);
            let column = |heading: &str| rows[0].iter().position(|cell| cell.starts_with(heading));
            for row in &rows[1..] {
                let period = column("Period")
                    .map_or(between(float, "has period ", &["."]), |column| Some(&row[column]));
                let period: usize = period.unwrap().parse().unwrap();
                let palindrome = Vec::from_iter((1..period).map(|i| format!("a{i}, "))).concat();
                let theorem = match period {
                    1 => theorem
                        .replace(" and 2*a0 != a1, ..., an", "")
                        .replace(" and 2*a0 - 1 != a1, ..., an", ""),
                    _ => theorem.replace(
                        "!= a1, ..., an",
                        &format!("!= {}", palindrome.trim_end_matches(", ")),
                    ),
                };
                let (theorem, mut count) = (theorem.replace("a1, ..., an, ", &palindrome), 0);
                for mut point in grid(&["t1", "t2", "t3"], 2) {
                    take_row(&mut point, &row[column("a1").unwrap()], period);
                    let parities = Vec::from_iter(
                        (1..period).map(|i| point.numerator(&format!("a{i}")).is_odd()),
                    );
                    assert_eq!(row[column("Least F").unwrap()], least[&parities], "{row:?}");
                    let turning_point = -point.numerator("sigma*pnm1*pn") / point.numerator("qn");
                    for twice_t0 in (-3..5).map(|step| &turning_point + step) {
                        point.0.insert("t0".into(), (twice_t0, 2.into()));
                        if !check(&theorem, &mut point) {
                            continue;
                        }
                        count += 1;
                        let Some(column) = column("F mod ") else { continue };
                        let residue = match row[column].split_once(" if ") {
                            Some((residue, rest))
                                if point.meets(rest.split_once(", else ").unwrap().0) =>
                            {
                                residue
                            }
                            Some((_, rest)) => rest.split_once(", else ").unwrap().1,
                            None => &row[column],
                        };
                        assert!(
                            point.has_residue("F", residue, &rows[0][column]["F mod ".len()..]),
                            "{row:?} at {point:?}"
                        );
                    }
                }
                assert!(count >= 8, "{row:?}: {theorem}");
            }
        }
    }
}

#[test]
fn a_theorem_has_the_authors_own_terms() {
    for (options, expected) in [
        ("--polynomial n^2-2", "sqrt(n^2 - 2) = [n - 1; 1, n - 2, 1, 2*n - 2]"),
        ("--omega --polynomial n^2+4", "for an odd integer n >= 1."),
        ("--polynomial n^2+4", "is (n + sqrt(F))/2, and C + H*sqrt(F) is its cube"),
        (
            "--polynomial n^2+1",
            "squarefree and F != 5, then the fundamental unit of Q(sqrt(F)) is n + sqrt(F).",
        ),
        ("--polynomial '(2n+1)^2-4'", "Let F = (2*n + 1)^2 - 4 for"),
        (
            "--polynomial '(b(1+2b*n)+n)^2+2(1+2b*n)'",
            "integers b, n >= 1. Then <<sqrt(F) = [b*(2*b*n + 1) + n; b, 2*b, b*(2*b*n + 1) + n,",
        ),
        (
            "--fraction '[b(1+2b*n)+n; b, 2b, b(1+2b*n)+n, 2b, b, 2b(1+2b*n)+2n]'",
            "F = (b*(2*b*n + 1) + n)^2 + 2*(2*b*n + 1) for",
        ),
        ("--quotients 'a_1,a_1' --set a_1=2a_1", "b1 = 2*a1 |"),
        ("--polynomial n^2+4 --names F=D,C=u,H=v --solution 2", "u^2 - D*v^2 = +-1"),
        ("--quotients 2s,2s --names C=x --solution 2", "x = 2*x1^2 + 1 | H = 2*x1*H1"),
    ] {
        let stated = theorems(options).join("\n");
        assert!(stated.contains(expected), "{options}: {stated}");
    }
}

#[test]
fn a_family_gets_one_theorem_and_one_proof_however_it_was_typed() {
    let ways = [
        "--quotients 2s+1,1,1,1,1,2s+1 --set t0=1",
        "--quotients 2s+1,1,1,1,1,2s+1 --set a0=20s^2+57s+33",
        "--fraction '[20s^2+57s+33; 2s+1, 1, 1, 1, 1, 2s+1, 40s^2+114s+66]'",
        "--polynomial 400s^4+2280s^3+4569s^2+3782s+1130",
        "--polynomial '(20s^2+57s+33)^2+20s+41'",
    ];
    for options in ["", "--expand", "--solution 2"] {
        let texts = ways.map(|way| {
            let fragment =
                run(&format!("emit latex {way} {options} --environment theorem --proof --using L"));
            fragment.split_once("\n\n").unwrap().1.to_owned()
        });
        texts.iter().for_each(|text| assert_eq!(*text, texts[0]));
    }
    assert!(theorems(ways[0])[0].contains("a0 = 20*s^2 + 57*s + 33 | F = a0^2 + 20*s + 41"));
}

#[test]
fn parts_are_omitted_and_clashing_names_are_refused() {
    for command in [
        "emit latex --period 5",
        "emit latex --polynomial n^2+2",
        "show --period 5",
        "show --polynomial n^2+2",
    ] {
        let parts = |omitted: &str| {
            let statement = run(&format!("{command} {omitted}"));
            ["mod", "fundamental unit"].map(|words| {
                statement.replace("\\pmod{8}$ it", "").replace("(mod 8) it", "").contains(words)
            })
        };
        assert_eq!(
            ["", "--omit residues", "--omit unit", "--omit residues,unit"].map(parts),
            [[true, true], [false, true], [true, false], [false, false]],
            "{command}"
        );
    }
    assert!(
        run("show --quotients 1,2,1 --names F=N,C=x,H=y")
            .contains("  x^2 - N*y^2 = 1\nFormulas\n  a0 = 4*t0 - 3\n  N = ")
    );
    for (arguments, reason) in [
        (
            "emit latex --polynomial n^2+2 --names F=n",
            "F cannot be called n, since n is a variable",
        ),
        ("show --polynomial n^2+2 --names C=n", "n is a variable"),
        ("show --period 5 --names H=t_2", "t2 is a variable"),
        ("emit latex --period 1..5 --names H=t2", "t2 is a variable"),
        ("emit latex --period 5 --names F=a0", "statements use"),
        ("emit latex --period 5 --names F=C", "F and C would both be called C"),
        ("emit latex --period 5 --names D=x", "only F, C and H"),
        ("emit latex --period 5 --names 'F=$x'", "a name is a letter"),
        ("emit latex --quotients 2t1+2t_1", "would look the same"),
        ("emit c --period 5 --names F=D", "only to the built-in latex"),
        ("show --period 5 --omit unit --format json", "text or latex"),
        ("emit latex --period 5 --caption-tex 'a}'", "has no {"),
        ("emit latex --period 5 --caption-tex '5% of $D$'", "starts a comment"),
        ("unit 2 --digits 16 --columns regulator", "1..=15"),
        ("unit 2 --digits 5", "column regulator"),
    ] {
        assert!(refusal(arguments, 2).contains(reason), "{arguments}");
    }
}
