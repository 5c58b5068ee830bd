//! A caption is read back, and the D that it describes must be the rows of its table.

use super::reader::{Point, whole};
use super::tex;
use crate::fields::{is_prime, is_squarefree, period};
use crate::support::{column, command, notes, output, rows, run};
use std::collections::{BTreeMap, BTreeSet};

/// The caption of a request's table, as LaTeX on one line.
fn caption(request: &str) -> String {
    let latex = output(&mut command(&format!("{request} --format latex")), b"").stdout;
    let latex = Vec::from_iter(String::from_utf8(latex).unwrap().split_whitespace()).join(" ");
    let (_, rest) = latex.split_once(r"\caption{").expect(request);
    rest.split_once(".}").unwrap().0.replace(r"$\allowbreak$", "") + "."
}

/// What a caption claims.
struct Claim {
    /// The whole caption in plain text.
    text: String,
    /// The formulas that say which D are meant, in order.
    formulas: Vec<String>,
}

impl Claim {
    fn of(request: &str) -> Self {
        let caption = caption(request);
        let subject = [" Each row", " There is", " In every", " The table", ", the least"]
            .iter()
            .fold(&caption[..], |text, end| text.split(end).next().unwrap());
        let formulas = subject.split('$').skip(1).step_by(2).map(tex::math).collect();
        Self { text: tex::text(&caption), formulas }
    }

    /// The words between `start` and the end of its sentence.
    fn after(&self, start: &str) -> Option<&str> {
        Some(self.text.split_once(start)?.1.split(". ").next()?.trim_end_matches('.'))
    }

    /// The formula for D, if there is one.
    fn value(&self) -> Option<&str> {
        self.formulas.iter().find_map(|formula| formula.strip_prefix("D = "))
    }

    /// Whether `point`, which has D, meets the bounds and congruences of the caption, and is not
    /// excepted.
    fn covers(&self, point: &Point) -> bool {
        let is_condition = |formula: &&String| {
            formula.contains(['<', '>', '='])
                && !formula.contains("sqrt")
                && !formula.contains("...")
        };
        let is_listed = |line: &str| {
            if let Some((fixed, condition)) = line.split_once(" unless ") {
                return point.meets(fixed) && !point.meets(condition);
            }
            let (fixed, values) = line.split_once(" with ").unwrap_or(("0 = 0", line));
            let (name, list) = values.split_once(" = ").unwrap();
            let is_in = |entry: &str| {
                let (run, step) = entry.split_once(" in steps of ").unwrap_or((entry, "1"));
                let run = run.replace(" onwards", " to 9999");
                let (first, last) = run.split_once(" to ").unwrap_or((&run, &run));
                point.meets(&format!(
                    "{first} <= {name} <= {last} and {name} = {first} (mod {step})"
                ))
            };
            point.meets(fixed) && list.replace(" and ", ", ").split(", ").any(is_in)
        };
        let d = u64::try_from(point.numerator("D")).unwrap_or(0);
        self.formulas.iter().filter(is_condition).all(|condition| point.meets(condition))
            && self
                .after("a row only for ")
                .is_none_or(|only| point.meets(&only.replace(" or ", ", or ")))
            && self.after("no row for ").is_none_or(|lines| !lines.split("; ").any(is_listed))
            && (!self.text.contains("prime ") || is_prime(d))
            && (!self.text.contains("squarefree D") && !self.text.contains("squarefree values")
                || is_squarefree(d))
            && (!self.text.contains("non-square") || d.isqrt().pow(2) != d)
    }
}

fn point(values: &[(&str, u64)]) -> Point {
    Point(values.iter().map(|&(name, value)| (name.into(), whole(value))).collect())
}

/// The palindrome of the continued fraction of √d, by the textbook algorithm. A square has none.
fn quotients(d: u64) -> Option<Vec<u64>> {
    let (root, mut p, mut q) = (d.isqrt(), 0, 1);
    let next = |_| {
        p = (root + p) / q * q - p;
        q = (d - p * p) / q;
        (root + p) / q
    };
    (root * root != d).then(|| (1..period(d, false)).map(next).collect())
}

/// Some of the `options`, of which each group gives at most one.
fn some_of(random: &mut fastrand::Rng, options: &[&[&str]]) -> String {
    let choose =
        |group: &&[&str]| random.bool().then(|| group[random.usize(..group.len())].to_owned());
    Vec::from_iter(options.iter().filter_map(choose)).join(" ")
}

const FILTERS: &[&str] =
    &["--squarefree", "--prime", "--congruent '1,2 mod 4'", "--squarefree --congruent '2 mod 3'"];
const SHARDS: &[&str] = &["--shard 1/2", "--shard 2/3", "--shard 3/3"];

fn assert_rows(request: &str, claim: &Claim, described: impl IntoIterator<Item = u64>) {
    let mut printed = Vec::from_iter(
        column(&rows(&format!("{request} --columns d")), "d")
            .iter()
            .map(|d| d.parse::<u64>().unwrap()),
    );
    let mut described = Vec::from_iter(described);
    printed.sort_unstable();
    described.sort_unstable();
    assert_eq!(described, printed, "{request}: {}", claim.text);
}

#[test]
fn a_caption_of_values_describes_its_rows() {
    let mut random = fastrand::Rng::with_seed(1);
    let families = [
        "--polynomial n^2+2",
        "--polynomial n^2+4",
        "--polynomial (10-n)^2+2",
        "--polynomial (20-n)^2+3",
        "--omega --polynomial n^2-4",
        "--polynomial n^2+r --set r=2",
        "--polynomial r^2*n^2+r --set r=2..4",
        "--polynomial n^2+r --set r=3..4",
        "--quotients 2n+1,2,2n+1 --set t0=n+2",
        "--quotients 9-n,2,9-n --set t0=9",
        "--quotients 2n,2r,2n --set t0=n+3,r=1..3",
    ];
    for index in 0..165 {
        let (family, kind) = (families[index % families.len()], index / families.len());
        let request = match kind {
            0 if !family.contains("9-n") && !family.contains("l n^2+r") => {
                format!("eval {family} --set n=1..24")
            }
            1 => format!("unit n^2+4*r-20 --set n=0..{},r=1..2 --prime", index % 9),
            2 => format!("classify '(n^2+r)/2' --set r={},n=0..9", index % 9),
            _ => {
                let ends = &["--limit 3", "--limit 7"][..];
                let options =
                    some_of(&mut random, &[FILTERS, SHARDS, ends, &["--from 2", "--from 7"]]);
                format!("members {family} --to {} {options}", random.u8(7..25))
            }
        };
        let claim = Claim::of(&request);
        let most =
            claim.after("only the first ").map_or(usize::MAX, |words| words[..1].parse().unwrap());
        let mut described = Vec::new();
        for r in if claim.text.contains(" r ") { 0..9 } else { 0..1 } {
            let value = |n| {
                let mut point = point(&[("n", n), ("r", r)]);
                point.define(&format!("D = {}", claim.value().unwrap()));
                claim.covers(&point).then(|| u64::try_from(point.numerator("D")).unwrap())
            };
            described.extend((0..30).filter_map(value).take(most));
        }
        assert_rows(&request, &claim, described);
    }
}

#[test]
fn a_caption_of_fixed_quotients_describes_its_rows() {
    let (mut random, all) = (fastrand::Rng::with_seed(2), Vec::from_iter((2..9000).map(quotients)));
    for index in 0..40 {
        let options = some_of(&mut random, &[FILTERS, SHARDS, &["--limit 3"], &["--from 4"]]);
        let list = ["1", "2", "1,2,1", "1,1,1"][index % 4];
        let request = format!("members --quotients {list} --to 12 {options}");
        let claim = Claim::of(&request);
        let terms = claim.after("[a0; ").unwrap().split_once(", 2*a0]").unwrap().0;
        let terms = Some(Vec::from_iter(terms.split(", ").map(|term| term.parse().unwrap())));
        let members = (2..).zip(&all).filter(|(_, quotients)| **quotients == terms).zip(0..);
        let kept = members.filter(|&((d, _), k)| claim.covers(&point(&[("D", d), ("k", k)])));
        assert_rows(&request, &claim, kept.map(|((d, _), _)| d));
    }
}

#[test]
fn a_caption_of_a_search_or_a_range_describes_its_rows() {
    let mut random = fastrand::Rng::with_seed(3);
    let classes = rows("list --period 4");
    for index in 0..100 {
        let (kind, options): (_, &[&[&str]]) = match index % 5 {
            0 => ("unit 1..90", &[FILTERS]),
            1 => ("search --period 4", &[&["--class 2"], &["--least"], &["--limit 2"]]),
            2 => ("search --period 3..5", &[&["--least"], &["--limit 5"]]),
            3 => ("search --period 2..7 --first", &[&["--limit 3"]]),
            _ => ("search --period 4 --count", &[&["--class 1", "--class 3"]]),
        };
        let mut request = format!("{kind} {}", some_of(&mut random, options));
        if index % 5 > 0 {
            let more = some_of(&mut random, &[FILTERS, SHARDS, &["--min 40"]]);
            request += &format!(" --max {} {more}", random.u16(100..900));
        }
        let claim = Claim::of(&request);
        let numbers_after = |start| {
            let words = claim.after(start).unwrap_or_default().split([' ', ',']);
            Vec::from_iter(words.filter_map(|word| word.parse::<usize>().ok()))
        };
        let periods = match (&numbers_after("period from ")[..], &numbers_after("has period ")[..])
        {
            (&[first, last, ..], _) => first..=last,
            (_, &[only, ..]) => only..=only,
            _ => 0..=usize::MAX,
        };
        let class =
            numbers_after("those of class ").pop().map(|class| &classes[class - 1]["parity"]);
        let mut groups = BTreeMap::<_, Vec<u64>>::new();
        for d in (1..1000).filter(|&d| claim.covers(&point(&[("D", d)]))) {
            let Some(quotients) = quotients(d) else { continue };
            let parity = Vec::from_iter(quotients.iter().map(|quotient| quotient % 2));
            if periods.contains(&(parity.len() + 1))
                && class.is_none_or(|class| *class == serde_json::json!(parity))
            {
                let is_by_class = claim.text.contains("each parity class");
                groups.entry((parity.len(), is_by_class.then_some(parity))).or_default().push(d);
            }
        }
        let each = if claim.text.starts_with("The least") { 1 } else { usize::MAX };
        let most = if claim.text.contains("the last row") { 3 } else { usize::MAX };
        let described =
            groups.into_values().take(most).flat_map(|group| group.into_iter().take(each));
        match claim.text.starts_with("The number of") {
            true => assert_eq!(run(&request), format!("{}\n", described.count()), "{}", claim.text),
            false => assert_rows(&request, &claim, described),
        }
    }
}

#[test]
fn a_caption_has_the_words_of_a_paper() {
    for (request, words) in [
        (
            "members --quotients 2s+1,1,1,1,1,2s+1 --set t0=1 --to 7",
            r"+ 20s + 41$ with $0 \leq s \leq 7$",
        ),
        ("search --period 4..5 --max 200 --first --shard 2/2", r"$101 \leq D \leq 200$"),
        (
            "search --period 2 --max 1e10 --count --shard 1/1",
            r"$D \leq 10^{10}$ for which $\sqrt{D}$ has period 2.",
        ),
        ("unit 2 --solution 2..3", "(numbers 2 to 3, counted from the least)"),
        (
            "members --polynomial n^2+4 --polynomial n^2+3 --to 3 --shard 2/2",
            "The values $D = n^2 + 3$ with",
        ),
        (
            "eval --polynomial n^2+1 --polynomial n^2+3 --set n=2..3",
            "no row for $n = 2$ in $n^2 + 3$.",
        ),
        ("steps --polynomial n^2+3", r"$n \equiv 0 \pmod{3}$"),
        ("eval --quotients 1,2,1 --set a0=3..4", "The table is incomplete."),
        ("show --period 9 --shard 1/2", "Families in which"),
        ("show --period 9 --shard 1/2 --layout families", "Some of the possible parities"),
    ] {
        assert!(caption(request).contains(words), "{}", caption(request));
    }
    assert!(notes("steps --polynomial n^2+3").contains("n = 0 (mod 3)"));
}

#[test]
fn no_letter_of_a_table_is_also_a_variable() {
    // The symbols of a table's caption and headings, such as `x` and `a0`.
    let symbols = |request: &str| {
        let latex = run(&format!("{request} --format latex"));
        let (_, table) = latex.split_once(r"\caption").unwrap();
        let formulas = table.split_once(r"\midrule").unwrap().0.split('$').skip(1).step_by(2);
        let names = |formula| {
            let plain = tex::math(formula).replace("sqrt", "").replace("mod", "");
            let words = plain.split(|c: char| !c.is_alphanumeric()).map(String::from);
            Vec::from_iter(words.filter(|word| word.starts_with(char::is_alphabetic)))
        };
        Vec::from_iter(formulas.flat_map(names))
    };
    for request in [
        "steps --polynomial #^2+2",
        "recognise #^2+2",
        "members --polynomial #^2+2 --to 2 --squarefree",
        "members --quotients 2#,2# --set #=1..2 --to 1",
        "eval --polynomial #^2+2 --set #=1..2 --columns a0,unit_a,unit_b,unit_den",
        "unit #^2+2 --set #=1..2",
        "classify #^2+2 --set #=1..2",
        "show --quotients 2#,2# --set t0=1,#=1..2",
    ] {
        let plain = symbols(&request.replace('#', "z"));
        for name in ["D", "x", "y", "i", "k", "n", "a", "b", "m", "a_0", "a_1", "P_i", "t_0"] {
            // With another name for the variable, the same symbols are equal and the same ones
            // differ.
            let renamed = symbols(&request.replace('#', name));
            let pairs = BTreeSet::from_iter(plain.iter().zip(&renamed));
            let counts = [&plain, &renamed].map(|symbols| BTreeSet::from_iter(symbols).len());
            assert!(
                plain.len() == renamed.len() && counts == [pairs.len(); 2],
                "{request}, {name}: {pairs:?}"
            );
        }
    }
    let proof = run("emit latex --proof --polynomial C_1^2+2 --solution 2");
    assert!(proof.contains("(U + V\\sqrt{F})^2"), "{proof}");
    let proof = run("emit latex --proof --polynomial i^2*j^2*k^2+2k");
    assert!(proof.contains("$p_l/q_l$"), "{proof}");
    let proof = run("emit latex --proof --polynomial n^2+4 --names C=u,H=v");
    assert!(proof.contains("$n = 2w + 1$"), "{proof}");
    let proof = run("emit latex --proof --polynomial q^2+2");
    assert!(proof.contains("$A_i/B_i$"), "{proof}");
}
