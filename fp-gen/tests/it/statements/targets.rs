//! The formulas of random families of every source, run in each target, against the direct continued fraction.

use super::claims::is_in_domain;
use super::reader::{Number, Point, whole};
use crate::support::{command, json, output, run, succeed};
use fp_core::BigInt;
use serde_json::Value;
use std::collections::BTreeMap;
use std::process::Command;
use std::sync::LazyLock;

/// The options that choose some families, and what the user has typed of them.
#[derive(Default)]
struct Request {
    source: &'static str,
    options: String,
    solution: u32,
    /// F, in the typed variables.
    f: Option<String>,
    /// a0 and the quotients, in the typed variables.
    terms: Vec<String>,
}

/// One point of one family, with a0, F, C and H there.
struct Sample {
    /// The family's name in generated code.
    name: String,
    /// The values of the family's variables, in order.
    values: Vec<(String, Number)>,
    truth: [BigInt; 4],
}

/// A request that has families, and its samples.
struct Checked {
    request: Request,
    /// The options that give the families their names in generated code.
    options: String,
    samples: Vec<Sample>,
}

fn random_request(random: &mut fastrand::Rng, source: &'static str) -> Request {
    let omega = if random.bool() { " --omega" } else { "" };
    // Some of these are names of GP's own.
    let [n, m] = *random.choice(&[["n", "m"], ["I", "Pi"], ["sum", "u"], ["k", "v"]]).unwrap();
    let (a, b, c) = (random.u8(1..4), random.u8(..4), random.u8(1..5));
    let period = random.u8(3..9);
    let request = Request {
        source,
        solution: if random.u8(..5) == 0 { random.u32(2..5) } else { 1 },
        ..Default::default()
    };
    match source {
        "class" => {
            let set = random.choice(["", "--set t0=s+40", "--set t1=s^2,t0=2s+90"]).unwrap();
            Request {
                options: format!("--period {period} --class {}{omega} {set}", random.u8(1..4)),
                ..request
            }
        }
        "join" => {
            let classes = json(&run(&format!("list --period {period}{omega} --format json")));
            let [even, odd] =
                [0; 2].map(|_| random.choice(&classes).unwrap()["parity"].to_string());
            Request { options: format!("--parity {even} --join {odd}{omega}"), ..request }
        }
        "quotients" => {
            let pool = [
                format!("{c}"),
                format!("2*{n} + {c}"),
                format!("{a}*{n}*{m} + {c}"),
                format!("({n} - {b})/{}", a + 1),
            ];
            let [outer, inner] = [0; 2].map(|_| random.choice(&pool).unwrap().clone());
            let quotients =
                [vec![&outer], vec![&outer, &inner, &outer], vec![&outer, &inner, &inner, &outer]];
            let quotients = Vec::from_iter(random.choice(quotients).unwrap().into_iter().cloned());
            let options = format!("--quotients '{},'{omega}", quotients.join(","));
            Request { options, terms: [vec!["a0".into()], quotients].concat(), ..request }
        }
        "fraction" => {
            let shapes = [
                "X,X,2*X",
                "X - 1,1,X - 2,1,2*X - 2",
                "X,(X - 1)/2,1,1,(X - 1)/2,2*X",
                "(X + 1)/2,X",
                "X*Y,X,2*X*Y",
                "(X - 1)/2^32,(X - 1)/2^32,2*(X - 1)/2^32",
                "X,2*X/3,2*X",
            ];
            let shape = random
                .choice(shapes)
                .unwrap()
                .replace('X', &format!("({a}*{n} + {b})"))
                .replace('Y', m);
            let mut terms = Vec::from_iter(shape.split(',').map(String::from));
            terms.pop();
            Request { options: format!("--fraction '[{shape}]'"), terms, ..request }
        }
        _ => {
            let rest =
                random.choice(["+ 1", "- 2", "+ 3", "+ 4", "- 4", "+ 8", "- 9", "+ 16"]).unwrap();
            let f = match random.u8(..5) {
                0 => format!("{n}^2*{m}^2 + {c}*{m}"),
                1 => format!("({n}^2 + {b})^2 {rest}"),
                _ => format!("({a}*{n} + {b})^2 {rest}"),
            };
            Request { options: format!("--polynomial '{f}'{omega}"), f: Some(f), ..request }
        }
    }
}

/// The terms before the closing quotient and solution number `number`, by the textbook algorithm.
fn expand(d: &BigInt, omega: u8, number: u32) -> (Vec<BigInt>, [BigInt; 2]) {
    let (root, first_v) = (d.sqrt(), BigInt::from(1 + omega));
    let (mut m, mut v, mut terms) = (BigInt::from(omega), first_v.clone(), Vec::new());
    let (mut p, mut q) = ([0, 1].map(BigInt::from), [1, 0].map(BigInt::from));
    while terms.is_empty() || v != first_v {
        let a = (&root + &m) / &v;
        (p, q) = ([p[1].clone(), &a * &p[1] + &p[0]], [q[1].clone(), &a * &q[1] + &q[0]]);
        m = &a * &v - m;
        v = (d - &m * &m) / v;
        terms.push(a);
        assert!(terms.len() < 200, "{d} has a long period");
    }
    let (x, y) = (&p[1] * &first_v - &q[1] * omega, q[1].clone());
    let times_least =
        |[a, b]: [BigInt; 2], _| [(&a * &x + &b * &y * d) / &first_v, (a * &y + b * &x) / &first_v];
    (terms, (1..number).fold([x.clone(), y.clone()], times_least))
}

fn strings(list: &Value) -> Vec<&str> {
    list.as_array().unwrap().iter().map(|item| item.as_str().unwrap()).collect()
}

fn results(point: &Point) -> [Number; 4] {
    ["a0", "F", "C", "H"].map(|name| point.value(name))
}

/// A random point of the domain of the family in `row`, at which its JSON is checked.
fn sample(
    random: &mut fastrand::Rng,
    request: &Request,
    row: &Value,
    name: &str,
) -> Option<Sample> {
    let mut value = |name: &str| match name {
        "t0" => Point::default().value(&format!("{}/2", random.i32(-20..300))),
        _ => whole(random.u8(..7)),
    };
    let values = Vec::from_iter(
        strings(&row["variables"]).into_iter().map(|name| (name.to_owned(), value(name))),
    );
    let mut point = Point(values.iter().cloned().collect());
    is_in_domain(&strings(&row["domain"]), &strings(&row["formulas"]), &mut point).then_some(())?;

    let omega = u8::from(row["name"].as_str().unwrap().starts_with("omega"));
    let d = point.numerator(request.f.as_deref().unwrap_or("F"));
    let (terms, [x, y]) = expand(&d, omega, request.solution);
    let truth = [terms[0].clone(), d, x, y];
    let terms = Vec::from_iter(terms.into_iter().map(whole));
    let context = format!("{} at {values:?}", request.options);
    assert_eq!(results(&point), truth.clone().map(whole), "{context}");
    assert_eq!(
        ["a0", "F", "C", "H"].map(|key| point.value(row[key].as_str().unwrap())),
        results(&point),
        "{context}"
    );
    assert!(
        strings(&row["quotients"])
            .iter()
            .map(|text| point.value(text))
            .eq(terms[1..].iter().cloned()),
        "{context}"
    );
    assert!(
        request.terms.iter().zip(&terms).all(|(typed, term)| point.value(typed) == *term),
        "{context}"
    );
    Some(Sample { name: name.into(), values, truth })
}

static CHECKED: LazyLock<Vec<Checked>> = LazyLock::new(|| {
    let mut random = fastrand::Rng::with_seed(19);
    let sources = ["class", "join", "quotients", "fraction", "polynomial"].into_iter().cycle();
    let check = |(number, source)| {
        let request = random_request(&mut random, source);
        let show = format!(
            "show {} --solution {} --expand --format json",
            request.options, request.solution
        );
        let shown = output(&mut command(&show), b"");
        // A random family may have no such class, or parities that are not permissible.
        assert!(matches!(shown.status.code(), Some(0..=2)), "{show}");
        shown.status.success().then_some(())?;
        let (rows, mut samples) = (json(&String::from_utf8(shown.stdout).unwrap()), Vec::new());
        for row in &rows {
            let suffix = if rows.len() > 1 {
                format!("_{}", row["name"].as_str().unwrap())
            } else {
                String::new()
            };
            let name = format!("f{number}{suffix}");
            samples
                .extend((0..30).filter_map(|_| sample(&mut random, &request, row, &name)).take(3));
        }
        Some(Checked {
            options: format!("{} --name f{number} --expand", request.options),
            request,
            samples,
        })
    };
    (0..200).zip(sources).filter_map(check).collect()
});

/// The requests that generated code serves, which are those for the least solution.
fn with_least_solution() -> impl Iterator<Item = &'static Checked> {
    CHECKED.iter().filter(|checked| checked.request.solution == 1)
}

#[test]
fn the_formulas_in_json_are_true_for_every_source() {
    let mut counts: BTreeMap<&str, usize> = BTreeMap::new();
    for Checked { request, samples, .. } in CHECKED.iter() {
        let is_omega = request.options.contains("--omega");
        let is_in_a_class = samples.iter().any(|sample| sample.name.contains("_mod_"));
        let kinds = [
            (true, request.source),
            (is_omega, "omega"),
            (request.solution > 1, "later"),
            (is_in_a_class, "residue class"),
        ];
        kinds
            .iter()
            .filter(|(applies, _)| *applies)
            .for_each(|(_, kind)| *counts.entry(kind).or_default() += samples.len());
    }
    assert!(counts.len() == 8 && counts.values().all(|&count| count >= 40), "{counts:?}");
}

/// The text of a template that has `body` for each family `f`.
fn rendered(target: &str, checked: &Checked, body: &str) -> String {
    let template = tempfile::NamedTempFile::new().unwrap();
    std::fs::write(&template, format!("{{% for f in families %}}{body}{{% endfor %}}")).unwrap();
    run(&format!("emit {target} {} --template {:?}", checked.options, template.path()))
}

#[test]
fn the_formulas_in_a_templates_context_are_true() {
    let list = |field| {
        format!(
            "{{% for line in f.{field} %}}{{{{ f.name }}}} {field} {{{{ line.name }}}} = {{{{ line.value }}}}\n{{% endfor %}}"
        )
    };
    let mut count = 0;
    for checked in with_least_solution() {
        let text = rendered("python", checked, &(list("formulas") + &list("expanded")));
        for (sample, field) in
            checked.samples.iter().flat_map(|sample| [(sample, "formulas"), (sample, "expanded")])
        {
            let (mut point, prefix) = (
                Point(sample.values.iter().cloned().collect()),
                format!("{} {field} ", sample.name),
            );
            text.lines()
                .filter_map(|line| line.strip_prefix(&prefix))
                .for_each(|line| point.define(line));
            assert_eq!(results(&point), sample.truth.clone().map(whole), "{}", checked.options);
            count += 1;
        }
    }
    assert!(count > 600, "{count}");
}

impl Sample {
    /// The call of the family's evaluator, which Python and GP spell alike. `prefix` goes before its name.
    fn call(&self, prefix: &str) -> String {
        let (t0, t): (Vec<_>, Vec<_>) = self.values.iter().partition(|(name, _)| name == "t0");
        let halves = if t0.iter().any(|(_, (_, denominator))| *denominator != 1.into()) {
            "_halves"
        } else {
            ""
        };
        let numerators = |values: &[&(String, Number)]| {
            Vec::from_iter(values.iter().map(|(_, (value, _))| value.to_string()))
        };
        let list = (!t.is_empty()).then(|| format!("[{}]", numerators(&t).join(",")));
        format!(
            "{prefix}{}_eval{halves}({})",
            self.name,
            [numerators(&t0), Vec::from_iter(list)].concat().join(",")
        )
    }
}

/// Runs the source of every request in `host`, and after each the `questions` about each of its samples. Each
/// question must print a0, F, C and H.
fn examine<const N: usize>(
    mut host: Command,
    source: impl Fn(&Checked) -> String,
    questions: impl Fn(&Sample) -> [String; N],
) {
    let (mut script, mut expected) = (String::new(), Vec::new());
    for checked in with_least_solution() {
        script += &source(checked);
        for (sample, question) in checked
            .samples
            .iter()
            .flat_map(|sample| questions(sample).map(|question| (sample, question)))
        {
            script += &format!("{question}\n");
            expected.push((
                sample.truth.clone().map(|value| value.to_string()).join(" "),
                question,
                &checked.options,
            ));
        }
    }
    let printed = succeed(&mut host, &script);
    assert!(
        expected.len() > 600 && printed.lines().count() == expected.len(),
        "{}: {printed:.2000}",
        expected.len()
    );
    for (answer, (truth, question, options)) in printed.lines().zip(expected) {
        assert_eq!(answer, truth, "{options}: {question}");
    }
}

/// A template's body that makes each function of a family from its steps, with `steps_` before the name.
fn from_steps(head: &str, assign: &str, fail: &str, tail: &str) -> String {
    let (name, parameters) =
        ("steps_{{ f.name }}_{{ g.name }}", "{{ g.parameters | join(sep=',') }}");
    let head = head.replace("SIGNATURE", &format!("{name}({parameters})"));
    let tail = tail.replace("RESULTS", "[{{ g.results | join(sep=',') }}]");
    format!(
        "{{% for g in f.functions %}}{head}{{% for s in g.steps %}}{{% if s.kind == 'assign' %}}{assign}{{% else %}}{fail}\
         {{% endif %}}{{% endfor %}}{tail}{{% endfor %}}"
    )
}

#[test]
#[ignore = "needs gp"]
fn gp_computes_every_family() {
    let steps = from_steps(
        "SIGNATURE = {my({{ g.locals | join(sep=',') }});",
        "{{ s.name }} = {{ s.value }};",
        "if({{ s.condition }}, error());",
        "RESULTS};\n",
    );
    let mut gp = Command::new("gp");
    gp.args(["-q", "-f"]);
    // The typed variables get values, so that a formula which uses one prints a wrong number.
    let source = |checked: &Checked| {
        run(&format!("emit gp {}", checked.options))
            + &rendered("gp", checked, &steps)
            + "n = m = k = 100;\n"
    };
    examine(gp, source, |sample| {
        let values = Vec::from_iter(
            sample
                .values
                .iter()
                .map(|(_, (numerator, denominator))| format!("{numerator}/{denominator}")),
        );
        let polynomials = format!("{}_polynomials([{}])", sample.name, values.join(","));
        [polynomials, sample.call(""), sample.call("steps_")]
            .map(|call| format!("print(strjoin({call}, \" \"))"))
    });
}

#[test]
#[ignore = "needs python3"]
fn python_computes_every_family() {
    const VALUES: &str = r#"
import re
from fractions import Fraction
def values(polynomials, point):
    exact = lambda text: re.sub(r"(?<![\w^])(\d+)", r"Fraction(\1)", text).replace("^", "**")
    return [sum(eval(exact(term), {"Fraction": Fraction}, point) for term in re.split(r" (?=[+-] )", text)) for text in polynomials.values()]
"#;
    let steps = from_steps(
        "def SIGNATURE:\n",
        "    {{ s.name }} = {{ s.value }}\n",
        "    assert not ({{ s.condition }})\n",
        "    return RESULTS\n",
    );
    let mut python = Command::new("python3");
    python.arg("-");
    let source = |checked: &Checked| {
        run(&format!("emit python {}", checked.options))
            + &rendered("python", checked, &steps)
            + VALUES
    };
    examine(python, source, |sample| {
        let entry = |(name, (numerator, denominator)): &(String, Number)| {
            format!("'{name}': Fraction({numerator}, {denominator})")
        };
        let polynomials = format!(
            "values({}_polynomials, {{{}}})",
            sample.name,
            Vec::from_iter(sample.values.iter().map(entry)).join(",")
        );
        [polynomials, sample.call(""), sample.call("steps_")].map(|call| format!("print(*{call})"))
    });
}
