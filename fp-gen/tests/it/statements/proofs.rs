//! Every identity and inequality of a printed proof, evaluated at many points, and the steps that proofs rest on.

use super::reader::{Point, whole};
use super::tex;
use super::theorems::{Direct, between, check, direct, grid, take_row, typed_families};
use crate::support::{refusal, rows, run, shell, succeed};
use fp_core::BigInt;
use num_traits::{One, Signed};

/// A theorem as plain text, with the source of its proof.
struct Proved {
    theorem: String,
    proof: String,
}

fn proved(options: &str) -> Vec<Proved> {
    let fragment = run(&format!("emit latex {options} --environment theorem --proof"));
    let proofs = fragment
        .split(r"\begin{proof}")
        .skip(1)
        .map(|rest| rest.split_once(r"\end{proof}").unwrap().0);
    let theorems = tex::environments(&fragment, "theorem");
    assert_eq!(theorems.len(), proofs.clone().count());
    theorems
        .into_iter()
        .zip(proofs)
        .map(|(theorem, proof)| Proved { theorem, proof: proof.into() })
        .collect()
}

/// Each formula of a `proof` that has a relation, in plain spelling.
fn relations(proof: &str) -> Vec<String> {
    let source = proof
        .replace('\n', " ")
        .replace("$ $", "")
        .replace(r"$\allowbreak$", "")
        .replace(r"\[", "$")
        .replace(r"\]", "$")
        .replace(r"\begin{align*}", "$")
        .replace(r"\end{align*}", "$")
        .replace(r", \qquad", "$ and $")
        .replace(r", \\", "$ and $")
        .replace(", & ", "$ and $")
        .replace("&=", "=");
    let formulas =
        source.split('$').skip(1).step_by(2).filter(|tex| !tex.contains("array")).map(tex::math);
    let formulas = formulas.map(|formula| formula.trim_end_matches('.').to_owned());
    formulas.filter(|formula| formula.contains(['=', '<', '>'])).collect()
}

/// Whether a chain such as `0 <= a < b` holds. Sides that differ by less than 10^-40 count as equal.
fn holds(point: &Point, chain: &str) -> bool {
    let words = Vec::from_iter(chain.split(' '));
    let is_relation = |word: &&str| ["=", "<", "<=", ">"].contains(word);
    let sides = Vec::from_iter(words.split(is_relation).map(|side| side.join(" ")));
    words.iter().copied().filter(is_relation).zip(sides.windows(2)).all(|(relation, sides)| {
        let (difference, denominator) = point.value(&format!("{} - ({})", sides[0], sides[1]));
        let is_zero = difference.abs() * BigInt::from(10).pow(40) < denominator;
        if is_zero {
            relation.contains('=')
        } else {
            relation.contains(if difference.is_positive() { '>' } else { '<' })
        }
    })
}

/// The value of `[a0; a1, …]`, in plain spelling, as a formula.
fn convergent(terms: &[String]) -> String {
    terms.iter().rev().fold(String::new(), |rest, term| {
        if rest.is_empty() { term.clone() } else { format!("{term} + 1/({rest})") }
    })
}

/// Checks a proof at a point that meets the hypotheses of its theorem. Returns how many relations it has.
fn check_proof(Proved { theorem, proof }: &Proved, point: &Point) -> usize {
    let (mut point, d, omega) =
        (point.clone(), point.numerator("F"), u8::from(theorem.contains("<<((1 + sqrt")));
    let Direct { terms, complete, solution } = direct(&d, omega);
    let (period, context) = (terms.len() - 1, format!("{point:?}: {proof}"));
    let mut define =
        |name: &str, value: &BigInt| drop(point.0.insert(name.into(), whole(value.clone())));
    terms.iter().enumerate().for_each(|(index, term)| define(&format!("a{index}"), term));
    define("C1", &solution[0]);
    define("H1", &solution[1]);
    let all_terms = Vec::from_iter(terms[..period].iter().map(BigInt::to_string));
    let mut relations = relations(proof);
    for relation in &mut relations {
        if let Some(list) = between(relation, "[", &["]"]).filter(|_| relation.starts_with('[')) {
            let listed = Vec::from_iter(list.replace(';', ",").split(", ").map(String::from));
            let value = convergent(if list.contains("...") { &all_terms } else { &listed });
            *relation = value + relation.split_once(']').unwrap().1;
        }
    }
    if proof.contains("array") {
        let table =
            tex::environments(&format!("\\begin{{proof}}{proof}\\end{{proof}}"), "proof").remove(0);
        let stated = between(&table, "<<", &[">>"])
            .unwrap()
            .split(" | ")
            .map(|row| row.split(" & ").map(|cell| point.value(cell)));
        let expected = complete
            .iter()
            .zip(&terms)
            .enumerate()
            .map(|(i, ([p, q], a))| [i.into(), p.clone(), q.clone(), a.clone()].map(whole));
        assert!(stated.flatten().eq(expected.flatten()), "{context}");
        assert!(table.contains(&format!("with Qi = {} is {period},", 1 + omega)), "{context}");
        relations.retain(|relation| !relation.starts_with("i ") && !relation.starts_with("Qi = "));
        for i in 0..period {
            let values =
                complete[i].iter().chain(&complete[i + 1]).chain([&terms[i]]).cloned().map(whole);
            point.0.extend(
                ["Pi", "Qi", "Pip1", "Qip1", "ai"].map(String::from).into_iter().zip(values),
            );
            assert!(relations.iter().all(|relation| holds(&point, relation)), "{i}, {context}");
        }
        return relations.len();
    }
    // The letters of the proof give way to the family's variables.
    let on_one_line = proof.replace('\n', " ");
    let [s, n] =
        ["for an integer $", "(-1)^"].map(|before| between(&on_one_line, before, &["$"]).unwrap());
    let scale = BigInt::from(10).pow(150);
    take_row(&mut point, &all_terms[1..].join(", "), period);
    let before_last = if period > 1 { format!("Q{}", period - 2) } else { "0".into() };
    for line in [
        format!("P{n} = Pn"),
        format!("Q{n} = Qn"),
        format!("P{n}m1 = Pnm1"),
        format!("Q{n}m1 = {before_last}"),
    ] {
        point.define(&line);
    }
    point.0.insert("root".into(), ((&d * &scale * &scale).sqrt(), scale));
    point.define(&format!("theta = ({omega} + root)/{} - a0", 1 + omega));
    let b = relations[0].split(' ').next().unwrap().to_owned();
    relations.drain(..2).for_each(|definition| point.define(&definition));
    assert_eq!(point.value(&b), whole(terms[period].clone()), "{context}");
    point.define(&format!("{s} = ({b} - (-1)^{}*Pnm1*Pn)/Qn", period - 1));
    assert!(point.value(s).1.is_one(), "{context}");
    // A shorter period is only supposed, so its equations must not hold. Its lengths are checked apart.
    if let Some(d) = between(&on_one_line, "repeat after $", &["$"]) {
        let listed = between(&on_one_line, &format!("steps, with ${d} = "), &[", and so"]).unwrap();
        let lengths = Vec::from_iter(
            listed.split(|c: char| !c.is_ascii_digit()).flat_map(str::parse::<usize>),
        );
        let is_covered = |short: usize| lengths.iter().any(|length| length % short == 0);
        assert!((1..period).filter(|short| period % short == 0).all(is_covered), "{context}");
        assert!(lengths.iter().all(|&length| terms[length] != terms[period]), "{context}");
        relations.retain(|relation| {
            !relation.starts_with(&format!("{d} = ")) && *relation != format!("{b} = a{d}")
        });
    }
    relations.retain(|relation| !relation.starts_with("theta = ["));
    for relation in &relations {
        let relation = relation
            .replace("sqrt(F)", "root")
            .replace(&format!("(-1)^{n}"), &format!("(-1)^{}", period - 1));
        assert!(holds(&point, &relation), "{relation}, {context}");
    }
    relations.len()
}

#[test]
fn every_relation_of_a_proof_holds() {
    let mut families = typed_families();
    families.push(("--quotients 2s+1,2s+2,2s+1".into(), vec!["t0", "s"]));
    families.push(("--omega --period 5 --class 3 --solution 2".into(), vec!["t0", "t1", "t2"]));
    families.push(("--period 1".into(), vec!["t0"]));
    let mut tables = 0;
    for (options, variables) in families {
        for proved in proved(&format!("{options} --omit unit")) {
            tables += usize::from(proved.proof.contains("array"));
            let mut points = grid(&variables, [0, 40, 7, 4][variables.len()]);
            points.retain_mut(|point| check(&proved.theorem, point));
            assert!(
                !points.is_empty() && points.iter().all(|point| check_proof(&proved, point) >= 5),
                "{options}"
            );
        }
    }
    assert!(tables > 40, "{tables}");
}

#[test]
fn the_proof_of_a_period_holds_in_its_rows() {
    for (options, half) in
        [("--period 5", "2, 3"), ("--period 6 --omega", "1, 2, 3"), ("--period 1..6", "2, 1, 3")]
    {
        let [proved] = &proved(&format!("{options} --omit unit"))[..] else { panic!("{options}") };
        let period = if half.len() > 4 { 6 } else { 5 };
        let palindrome = Vec::from_iter((1..period).map(|i| format!("a{i}"))).join(", ");
        for t0 in 20..30 {
            let mut point = grid(&["t1", "t2", "t3"], 1).remove(0);
            point.define(&format!("t0 = {t0}"));
            take_row(&mut point, half, period);
            assert!(
                check(&proved.theorem.replace("a1, ..., an", &palindrome), &mut point)
                    && check_proof(proved, &point) >= 5
            );
        }
        assert!(proved.proof.contains("Conversely") && proved.proof.contains("Laughlin"));
    }
}

#[test]
fn a_proof_lists_every_value_that_could_be_a_cube() {
    let mut listed = 0;
    for (options, variables) in
        typed_families().into_iter().filter(|(options, _)| !options.contains("--solution"))
    {
        for Proved { theorem, proof } in proved(&options) {
            let proof = tex::text(
                &proof
                    .replace('\n', " ")
                    .replace(r"\[", "$")
                    .replace(r"\]", "$")
                    .rsplit("array}$")
                    .next()
                    .unwrap()
                    .replace("$ $", ""),
            );
            let Some(claim) = between(&proof, "That inequality ", &[", and", ", where", "."])
            else {
                continue;
            };
            let mut points = grid(&variables, [0, 40, 7][variables.len()]);
            points.retain_mut(|point| check(&theorem, point) && point.meets("2*H >= F - 3"));
            let mut values = Vec::from_iter(points.iter().map(|point| point.numerator("F")));
            values.sort();
            values.dedup();
            let values = Vec::from_iter(values.iter().map(BigInt::to_string)).join(", ");
            assert_eq!(
                claim,
                if values.is_empty() {
                    "never holds here".into()
                } else {
                    format!("holds only for F = {values}")
                },
                "{options}"
            );
            listed += 1;
        }
    }
    assert!(listed >= 4, "{listed}");
}

/// Checks the rows of `steps`, whose cells are evaluated at the point, against the expansion of `d`.
fn check_steps(steps: &[serde_json::Value], point: &Point, d: &BigInt, omega: u8) {
    let Direct { terms, complete, .. } = direct(d, omega);
    assert_eq!(steps.len(), terms.len(), "{d}");
    let terms_as_text = Vec::from_iter(terms.iter().map(BigInt::to_string));
    for (i, step) in steps.iter().enumerate() {
        let [p, q, a, x, y] =
            ["p", "q", "a", "x", "y"].map(|key| point.value(step[key].as_str().unwrap()));
        assert_eq!(
            (&step["i"], [p, q], a),
            (&i.into(), complete[i].clone().map(whole), whole(terms[i].clone())),
            "{d}"
        );
        let (numerator, denominator) = point.value(&convergent(&terms_as_text[..=i]));
        assert_eq!([x, y], [numerator, denominator].map(whole), "{d}");
    }
}

#[test]
fn steps_are_those_of_the_direct_expansion() {
    for (arguments, d, omega) in [
        ("2", 2, 0),
        ("61", 61, 0),
        ("94", 94, 0),
        ("5 --omega", 5, 1),
        ("'(1+sqrt(421))/2'", 421, 1),
        ("10^30+2", 10u128.pow(30) + 2, 0),
    ] {
        check_steps(&rows(&format!("steps {arguments}")), &Point::default(), &d.into(), omega);
    }
    for (options, variables, first) in [
        ("--polynomial n^2-2", &["n"][..], "n"),
        ("--omega --polynomial n^2+4", &["n"], "n"),
        ("--fraction '[n; (n-1)/2, 1, 1, (n-1)/2, 2n]'", &["n"], "n"),
        ("--polynomial '(b(1+2b*n)+n)^2+2(1+2b*n)'", &["b", "n"], "b"),
        ("--period 6 --class 4", &["t0", "t1", "t2", "t3"], "t0"),
        ("--omega --quotients 2s,2s --solution 1", &["t0", "s"], "t0"),
    ] {
        let (steps, theorem) =
            (rows(&format!("steps {options}")), proved(options).remove(0).theorem);
        let mut points = grid(variables, if first == "n" { 20 } else { 3 });
        points.retain_mut(|point| check(&theorem, point));
        assert!(points.len() > 3, "{options}");
        points.iter().for_each(|point| {
            check_steps(&steps, point, &point.numerator("F"), options.contains("--omega").into())
        });
    }
    assert_eq!(
        rows("steps --omega --polynomial n^2+4")[0]["a"],
        rows("recognise --omega n^2+4")[0]["a0"]
    );
}

#[test]
fn steps_stream_and_refuse_with_a_reason() {
    // This period has far more steps than could ever be listed.
    let first =
        succeed(&mut shell("fp-gen steps 10^60+7^51 --columns i,a --format csv | head -n 2"), "");
    assert_eq!(
        first.lines().nth(1).unwrap(),
        format!("0,{}", (BigInt::from(10).pow(60) + BigInt::from(7).pow(51)).sqrt())
    );
    assert_eq!(
        rows("steps 1000099 --columns i,a --max-digits 10").len(),
        direct(&1000099.into(), 0).terms.len()
    );
    let stopped =
        crate::support::output(&mut crate::support::command("steps 1000099 --max-digits 10"), b"");
    assert!(
        stopped.status.code() == Some(1)
            && String::from_utf8_lossy(&stopped.stderr).contains("--max-digits")
    );
    for (arguments, status, reason) in [
        ("49", 1, "square"),
        ("7 --omega", 1, "modulo 4"),
        ("--period 9", 2, "--class"),
        ("--polynomial n^2+4", 2, "--set n=2n+1"),
        ("61 --period 9", 2, "cannot be used with"),
        ("--polynomial n^2+2 --solution 2", 2, "--solution"),
        ("--period 41 --class 1 --max-terms 100000", 1, "--max-terms"),
    ] {
        assert!(refusal(&format!("steps {arguments}"), status).contains(reason), "{arguments}");
    }
    assert_eq!(rows("steps --polynomial n^2+4 --set n=2n+1").len(), 6);
}
