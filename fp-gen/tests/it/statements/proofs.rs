//! Every identity and inequality of a printed proof, evaluated at many points, and the steps that proofs rest on.

use super::claims::random_family;
use super::reader::{Point, whole};
use super::tex;
use super::theorems::{Direct, check, direct, grid, take_row, typed_families};
use crate::support::{command, output, refusal, rows, run, shell, succeed};
use fp_core::BigInt;
use num_integer::Integer;
use num_traits::Signed;

/// A theorem as plain text, with the source of its proof.
struct Proved {
    theorem: String,
    proof: String,
}

fn proved(options: &str) -> Vec<Proved> {
    let fragment = run(&format!("emit latex {options} --environment theorem --proof --using L"));
    let proofs = fragment
        .split(r"\begin{proof}")
        .skip(1)
        .map(|rest| rest.split_once(r"\end{proof}").unwrap().0);
    let theorems = tex::environments(&fragment, "theorem");
    assert_eq!(theorems.len(), proofs.clone().count());
    let on_one_line = |proof: &str| Vec::from_iter(proof.split_whitespace()).join(" ");
    theorems
        .into_iter()
        .zip(proofs)
        .map(|(theorem, proof)| Proved { theorem, proof: on_one_line(proof) })
        .collect()
}

/// The sentences of a `proof`. In each, words and formulas in plain spelling alternate, and words
/// come first.
fn sentences(proof: &str) -> Vec<Vec<String>> {
    let source = [
        ("$ $", ""),
        (r"$\allowbreak$", ""),
        (r"\allowdisplaybreaks ", ""),
        (r"\\ &\quad", ""),
        (r". \]", "$."),
        (r". \end{align*}", "$."),
        (r"\[", "$"),
        (r"\begin{align*}", "$"),
        (r", \qquad", "$ and $"),
        (r", \\", "$ and $"),
        (", & ", "$ and $"),
    ]
    .iter()
    .fold(proof.to_owned(), |text, (old, new)| text.replace(old, new));
    let spelt = |(index, part): (usize, &str)| {
        if index % 2 == 1 { tex::math(part) } else { part.to_owned() }
    };
    source
        .split(". ")
        .map(|sentence| sentence.split('$').enumerate().map(spelt).collect())
        .collect()
}

fn is_relation(word: &&str) -> bool {
    ["=", "<", "<=", ">", ">="].contains(word)
}

/// Whether a chain such as `0 <= a < b` holds, or a congruence or an equation between lists. Sides
/// that differ by less than 10^-40 count as equal.
fn holds(point: &Point, chain: &str) -> bool {
    if let Some((greater, terms)) = chain.split_once(" > max(") {
        return terms[..terms.len() - 1]
            .split(", ")
            .all(|term| holds(point, &format!("{greater} > {term}")));
    }
    if let Some((left, right)) =
        chain.split_once(" = ").filter(|_| chain.contains(", ") || chain.contains("mod"))
    {
        let (right, modulus) = right.split_at(right.find(" (mod").unwrap_or(right.len()));
        let is_tuple = left.contains(", ") && left.starts_with('(');
        let [left, right] =
            [left, right].map(|list| if is_tuple { &list[1..list.len() - 1] } else { list });
        // Of a list with dots, the first entry is checked.
        let mut pairs = left.split(", ").take_while(|entry| *entry != "...").zip(right.split(", "));
        return pairs.all(|(left, right)| point.meets(&format!("{left} = {right}{modulus}")));
    }
    let words = Vec::from_iter(chain.split(' '));
    let sides = Vec::from_iter(words.split(is_relation).map(|side| side.join(" ")));
    words.iter().copied().filter(is_relation).zip(sides.windows(2)).all(|(relation, sides)| {
        let (difference, denominator) = point.value(&format!("{} - ({})", sides[0], sides[1]));
        if difference.abs() * BigInt::from(10).pow(40) < denominator {
            relation.contains('=')
        } else {
            relation.contains(if difference.is_positive() { '>' } else { '<' })
        }
    })
}

/// Checks the list of residues in a `sentence` that says how F repeats in its only variable.
fn check_residues(sentence: &[String], point: &Point) {
    let (modulus, period) = (&sentence[3], &sentence[7]);
    let (variable, arguments) = sentence[9].split_once(" = ").unwrap();
    let place =
        arguments.split(", ").position(|argument| point.has_residue(variable, argument, period));
    let residue = sentence[11].split(", ").cycle().nth(place.unwrap()).unwrap();
    assert!(point.has_residue("F", residue, modulus), "{sentence:?} at {point:?}");
}

/// Checks what one `sentence` of a proof claims of `point`, and returns the number of those claims.
fn check_sentence(sentence: &[String], point: &mut Point) -> usize {
    let (words, context) = (sentence.concat(), format!("{sentence:?} at {point:?}"));
    if words.trim_start().starts_with("The residue of") {
        check_residues(sentence, point);
        return 1;
    }
    // What follows "for" holds only there. The sum of a case stands before its bounds, and other
    // claims after.
    let is_bound = |index: usize| {
        sentence[index - 1].to_lowercase().ends_with("for ")
            && sentence[index].split(' ').any(|word| is_relation(&word))
    };
    let is_supposed = |index: usize| sentence[index - 1].to_lowercase().ends_with("then ");
    let (mut subject, mut count) = (String::new(), 0);
    for index in (1..sentence.len()).step_by(2) {
        let (before, formula, after) =
            (&sentence[index - 1], &sentence[index], &sentence[index + 1]);
        let is_continued = |lead: &str| {
            (1..=index).step_by(2).any(|earlier| {
                sentence[earlier - 1].ends_with(lead)
                    && (earlier + 1..index)
                        .step_by(2)
                        .all(|between| [" and ", " or ", ", "].contains(&&sentence[between][..]))
            })
        };
        let has_relation = formula.split(' ').any(|word| is_relation(&word));
        let claim = if is_continued("Writing ") || is_continued("With ") {
            let (typed, value) = formula.split_once(" = ").unwrap();
            let inner = value.split(['*', ' ']).nth(1).unwrap();
            let [at_zero, at_one] =
                ["0", "1"].map(|number| point.numerator(&value.replace(inner, number)));
            point.define(&format!("{inner} = ({typed} - {at_zero})/({at_one} - {at_zero})"));
            assert!(point.meets(&format!("{inner} is an integer")), "{context}");
            continue;
        } else if is_bound(index)
            && [" we ", " the last term"].iter().any(|words| after.starts_with(words))
        {
            if !holds(point, formula) {
                return count;
            }
            assert!(!words.contains("would"), "{context}");
            continue;
        } else if has_relation
            && (is_continued(" for ")
                || is_continued("unless ")
                || before.contains("If it is")
                || words.contains("every case") && words.contains(" or "))
        {
            continue;
        } else if has_relation && is_supposed(index) {
            assert!(!holds(point, formula), "{context}");
            count += 1;
            continue;
        } else if has_relation {
            subject = formula.split(" = ").next().unwrap().into();
            formula.replace("sqrt(F)", "root")
        } else if before.ends_with(", it is ") || before.ends_with("and it is ") {
            format!("{subject} = {formula}")
        } else if let Some(parity) = [" is even", " is odd"]
            .iter()
            .position(|words| after.starts_with(words))
            .filter(|_| !words.contains("either"))
        {
            format!("{formula} = {parity} (mod 2)")
        } else {
            continue;
        };
        let has_bound = after == " for " && is_bound(index + 2);
        let bounds = (index + 2..sentence.len()).step_by(2).take_while(|&bound| {
            has_bound && [" for ", " and "].contains(&&sentence[bound - 1][..])
        });
        if bounds.into_iter().all(|bound| holds(point, &sentence[bound])) {
            assert!(holds(point, &claim), "{claim}: {context}");
            count += 1;
        }
    }
    if words.contains(" is positive") && !words.contains("hypotheses") {
        let unless = sentence
            .iter()
            .position(|words| words.ends_with("unless "))
            .map_or(&[][..], |at| &sentence[at + 1..]);
        let count = unless.iter().position(|words| words == " we have ").unwrap_or(unless.len());
        let is_excepted = unless[..count].iter().step_by(2).any(|place| holds(point, place));
        assert!(is_excepted || holds(point, &format!("{subject} > 0")), "{context}");
    }
    count
}

/// The value of `[a0; a1, …]`, in plain spelling, as a formula.
fn convergent(terms: &[String]) -> String {
    terms.iter().rev().fold(String::new(), |rest, term| {
        if rest.is_empty() { term.clone() } else { format!("{term} + 1/({rest})") }
    })
}

/// Checks a proof at a point that meets the hypotheses of its theorem, with the terms, the
/// convergents and the least solution of the direct expansion. Returns how many claims were
/// checked.
fn check_proof(Proved { theorem, proof }: &Proved, point: &Point) -> usize {
    let (mut point, d) = (point.clone(), point.numerator("F"));
    let Direct { terms, solution, .. } = direct(&d, u8::from(theorem.contains("<<((1 + sqrt")));
    let (stated, period) = (point.clone(), terms.len() - 1);
    take_row(
        &mut point,
        &Vec::from_iter(terms[1..].iter().map(BigInt::to_string)).join(", "),
        period,
    );
    assert!(stated.0.iter().all(|(name, value)| point.0[name] == *value), "{stated:?}: {proof}");
    let scale = BigInt::from(10).pow(200);
    point.0.insert("root".into(), ((&d * &scale * &scale).sqrt(), scale));
    point.0.extend(["C1", "H1"].map(String::from).into_iter().zip(solution.map(whole)));
    let proof = proof.replace("(-1)^n", if period.is_odd() { "(1)" } else { "(-1)" });
    sentences(&proof).iter().map(|sentence| check_sentence(sentence, &mut point)).sum()
}

/// Checks the theorems of `options` and their proofs on a grid of `variables`. Returns the proofs
/// that met a point.
fn check_proofs(options: &str, variables: &[&str]) -> String {
    let mut checked = String::new();
    for proved in proved(options) {
        let mut points = grid(variables, [1, 24, 6, 4, 3][variables.len()]);
        points.retain_mut(|point| check(&proved.theorem, point));
        assert!(points.iter().all(|point| check_proof(&proved, point) >= 1), "{options}");
        checked += if points.is_empty() { "" } else { &proved.proof };
    }
    checked
}

#[test]
fn every_relation_of_a_proof_holds() {
    let others = [
        ("--quotients 2s+1,2s+2,2s+1", "t0 s"),
        ("--omega --period 5 --class 3 --solution 2", "t0 t1 t2"),
        ("--period 1", "t0"),
        ("--period 2 --omega", "t0 t1"),
        ("--period 6 --class 7", "t0 t1 t2 t3"),
        ("--period 4 --class 2 --expand", "t0 t1 t2"),
        ("--period 5 --class 2 --expand-continuants", "t0 t1 t2"),
        ("--quotients 1,s,2,s,1", "t0 s"),
        ("--quotients 1,s,2,s,1 --set t0=s^2+1 --expand", "s"),
        ("--quotients 2s,2s,2s,2s,2s,2s", "t0 s"),
        ("--quotients 2s+1,1,1,1,1,2s+1 --set t0=1", "s"),
        ("--quotients 's^2-7s+11,2,s^2-7s+11' --set t0=s^2+9", "s"),
        ("--quotients 2,s,s,2 --set t0=s", "s"),
        ("--quotients 2s,3-u,u^2+2,3-u,2s --set t0=s^3+5", "s u"),
        ("--polynomial 4n^2+4n+5 --solution 2", "n"),
        ("--quotients 3,5,5,3", "k"),
    ];
    let others =
        others.map(|(options, variables)| (options.to_owned(), variables.split(' ').collect()));
    let mut proofs = String::new();
    for (options, variables) in typed_families().into_iter().chain(others) {
        let checked = check_proofs(&options, &variables);
        assert!(!checked.is_empty(), "{options}");
        proofs += &checked;
    }
    for step in [
        "also holds for the palindrome",
        "differ in parity",
        "grows with",
        "and it is",
        "(s + 3)^2",
        "(2n + 1)^3 + 3(2n + 1) = 2C_1",
        "lies strictly between",
        "so the least solution is the cube",
        "Next, ",
        "Writing $n = 2u + 1$",
        "the last term would be",
    ] {
        assert!(proofs.contains(step), "{step}");
    }
}

#[test]
fn the_proofs_of_random_families_hold() {
    let (mut random, mut proofs) = (fastrand::Rng::with_seed(33), String::new());
    for trial in 0..240 {
        let typed = random_family(&mut random, &["s", "u"][..1 + trial % 2]);
        let options = typed.options();
        let shown = output(&mut command(&format!("show {options} --format json")), b"");
        let shown = crate::support::json(&String::from_utf8_lossy(&shown.stdout));
        let [family] = &shown[..] else { continue };
        let variables = Vec::from_iter(
            family["variables"].as_array().unwrap().iter().map(|name| name.as_str().unwrap()),
        );
        if variables != ["t0"]
            && variables.iter().all(|name| {
                ["t0", "s", "u"].contains(name) && options.contains(&name.replace("t0", ""))
            })
        {
            proofs += &check_proofs(&options, &variables);
        }
    }
    for step in
        ["which the hypotheses exclude", "differ in parity", "The multiplier", "Trying every case"]
    {
        assert!(proofs.contains(step), "{step}");
    }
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
            assert!(check(&proved.theorem.replace("a1, ..., an", &palindrome), &mut point));
            assert!(check_proof(proved, &point) >= 2);
        }
        assert!(proved.proof.contains("Conversely"));
    }
}

#[test]
fn a_table_of_quadratics_has_the_numbers_that_its_proof_uses() {
    let fragment =
        run("emit latex --quotients 1,2,1 --quotients 2,2 --quotients 3 --proof --using L");
    let rows = tex::table(&fragment);
    assert_eq!((rows.len(), &rows[0][6..]), (4, &["a0", "pnm1", "pn"].map(String::from)[..]));
    for (row, mut point) in rows[1..].iter().zip(grid(&["k"], 3)) {
        let Direct { terms, .. } = direct(&point.numerator(&row[2]), 0);
        take_row(&mut point, &row[1], terms.len() - 1);
        assert_eq!(point.numerator(&row[6]), terms[0]);
        assert_eq!(
            [7, 8, 4].map(|column| point.value(&row[column])),
            ["pnm1", "pn", "qn"].map(|name| point.value(name))
        );
    }
}

#[test]
fn several_bounded_variables_are_not_tried_in_every_combination() {
    let proof = proved("--quotients 12-2a,12-2b,12-2c,12-2b,12-2a --set t0=9000").remove(0).proof;
    assert!(proof.matches("it is").count() < 30, "{proof}");
}

#[test]
fn the_lemma_stands_once_unless_it_is_cited() {
    let counts = |options: &str| {
        let fragment = run(&format!("emit latex {options}"));
        [r"\begin{lemma}", r"\begin{proof}", r"\cite{ML}", "Pacific"]
            .map(|text| fragment.matches(text).count())
    };
    assert_eq!(counts("--general --label lem:a --cite ML"), [1, 1, 1, 0]);
    let families = rows("list --period 6..8").len();
    assert_eq!(counts("--period 6..8 --layout families --proof"), [1, 1 + families, 0, 1]);
    assert_eq!(counts("--polynomial n^2+4 --proof --using lem:a --cite ML"), [0, 2, 0, 0]);
    assert_eq!(counts("--polynomial n^2+4"), [0; 4]);
    for (options, reason) in [
        ("latex --period 5 --using L", "add --proof"),
        ("latex --period 5 --proof --using 'a}'", "cannot be a label"),
        ("latex --period 5 --proof --cite 'a,b}'", "key of a citation"),
        ("latex --period 5 --proof --using L --standalone", "must hold the lemma"),
        ("latex --general --period 5", "cannot be used with"),
        ("latex --general --expand", "are for families"),
        ("lean --period 5 --cite ML", "only to the built-in latex"),
        ("lean --period 5 --using Pell/General.lean", "cannot name a Lean module"),
        ("c --general", "latex and lean"),
    ] {
        assert!(refusal(&format!("emit {options}"), 2).contains(reason), "{options}");
    }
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
