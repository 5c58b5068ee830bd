//! The formulas of a typeset theorem with runs, and of its proof, at many points.

use super::requests::{assert_steps, single_rows};
use super::{Point, expansion, points, text};
use crate::statements::tex;
use crate::support::{rows, run};
use fp_core::BigInt;
use num_integer::Integer;
use num_traits::{Signed, ToPrimitive};
use serde_json::{Value, json};

/// The rows of the table of complete quotients in `source`, as `steps` would print them.
fn table(source: &str) -> Vec<Value> {
    let (lead, rest) = source.split_once(r"\begin{array}").unwrap();
    let range =
        lead.rsplit_once("$0 \\leq").map(|(_, range)| tex::math(range.split('$').next().unwrap()));
    let body = rest.split_once("[-2ex]").unwrap().1.split_once(r"\end{array}").unwrap().0;
    let row = |line: &str| {
        let cells = Vec::from_iter(line.split('&').map(|cell| tex::math(cell.trim())));
        let range = cells.get(4).cloned().or(range.clone().filter(|_| cells[0].contains('j')));
        json!({ "i": cells[0], "p": cells[1], "q": cells[2], "a": cells[3], "where": range })
    };
    body.split(r"\\").map(row).collect()
}

/// `point` with a name such as Q2jp1 for each number of the rows `steps`, but for the runs that have
/// no block j.
fn with_rows(point: &Point, steps: &[Value], is_omega: bool) -> Point {
    let direct = expansion(&point.integer("F"), is_omega, 1000).unwrap();
    let mut named = point.clone();
    for row in steps {
        let count = text(row, "where").split_once(" < ").map(|(_, count)| point.integer(count));
        if count.is_none_or(|count| point.integer("j") < count) {
            let subscript =
                text(row, "i").replace([' ', '*'], "").replace('+', "p").replace('-', "m");
            let values = &direct[point.integer(text(row, "i")).to_usize().unwrap()];
            for (stem, value) in ["P", "Q", "a"].into_iter().zip(values) {
                named = named.with(&format!("{stem}{subscript}"), value.clone());
            }
        }
    }
    named
}

/// Checks a `sentence` such as "If j = 0, then writing 2^k = u + 1 gives a1 = 2*u + 1" at `point`.
/// Returns the number of equations that apply there.
fn check(sentence: &str, mut point: Point) -> usize {
    let (conditions, rest) =
        sentence.strip_prefix("If ").map_or(("", sentence), |it| it.split_once(", then ").unwrap());
    let (images, equations) =
        rest.split_once("riting ").map_or(("", rest), |(_, it)| it.split_once(" gives ").unwrap());
    let parts = |list: &str| {
        Vec::from_iter(
            list.split(" and ")
                .flat_map(|it| it.split([',', '|']))
                .map(str::trim)
                .filter(|it| !it.is_empty())
                .map(String::from),
        )
    };
    let equations = parts(equations.trim_matches(['<', '>']));
    let has_subject =
        |equation: &String| point.0.contains_key(equation.split([' ', '/']).next().unwrap());
    let meets = |condition: &String| match condition.split_once(" >= ") {
        Some((left, right)) => point.integer(left) >= point.integer(right),
        None if condition.contains("(mod") => point.meets(condition),
        None => condition
            .split_once(" = ")
            .is_some_and(|(left, right)| point.integer(left) == point.integer(right)),
    };
    if !equations.iter().all(has_subject) || !parts(conditions).iter().all(meets) {
        return 0;
    }
    for image in parts(images) {
        let (subject, value) = image.split_once(" = ").unwrap();
        let natural = value
            .split(|it: char| !it.is_alphanumeric())
            .find(|word| word.starts_with('u'))
            .unwrap();
        let [at_zero, at_one] = [0, 1].map(|it| point.with(natural, it).integer(value));
        let (solved, rest) = (point.integer(subject) - &at_zero).div_rem(&(at_one - at_zero));
        assert!(!solved.is_negative() && rest == BigInt::ZERO, "{sentence} at {point:?}");
        point = point.with(natural, solved);
    }
    for (left, right) in equations.iter().map(|equation| equation.split_once(" = ").unwrap()) {
        assert!(
            point.value(left) == point.value(right) && !right.contains('-'),
            "{sentence} at {point:?}"
        );
    }
    equations.len()
}

#[test]
fn the_table_and_each_equation_of_a_proof_are_true() {
    let (mut tables, mut equations) = (0, 0);
    for (options, row) in single_rows() {
        let source = run(&format!("emit latex --proof --polynomial {options}"));
        assert!(!source.contains("lemma"), "{options}");
        let (steps, is_omega) =
            (rows(&format!("steps --polynomial {options}")), options.contains("--omega"));
        let after_table = source.split_once("The same recurrences").unwrap().1;
        let proof =
            tex::environments(&format!(r"\begin{{proof}}\sloppy {after_table}"), "proof").remove(0);
        let sentences = proof
            .split(". ")
            .flat_map(|part| part.split_inclusive(">> "))
            .map(|it| it.trim().trim_end_matches('.'));
        let sentences = Vec::from_iter(sentences.filter(|it| {
            it.starts_with("Writing") || it.starts_with("If") && !it.contains("squarefree")
        }));
        let mut uses = vec![0; sentences.len()];
        for point in
            points(&row, 12).map(|point| point.with("F", point.integer(text(&row, "polynomial"))))
        {
            if source.contains("{array}") {
                assert_steps(&table(&source), &point.with("D", point.integer("F")), is_omega);
                tables += 1;
            }
            for point in (0..3).map(|j| with_rows(&point.with("j", j), &steps, is_omega)) {
                sentences
                    .iter()
                    .zip(&mut uses)
                    .for_each(|(sentence, uses)| *uses += check(sentence, point.clone()));
            }
        }
        assert!(!uses.contains(&0), "{sentences:?}: {uses:?}");
        equations += uses.iter().sum::<usize>();
    }
    assert!(tables >= 60 && equations > 500, "{tables}, {equations}");
}
