//! `find` against a brute force that expands numbers, and the densities against counts.

use crate::support::{column, notes, refusal, rows, run};
use fp_core::{BigInt, Form};
use fp_gen::requests::{Find, Request};
use num_integer::Integer;
use std::sync::LazyLock;

/// The coefficients A, C and B, in the order by which the list is sorted.
type Quadratic = [i64; 3];

/// The greatest leading coefficient of the brute force.
const MOST: i64 = 144;

fn value([a, c, b]: Quadratic, n: i64) -> i64 {
    (a * n + b) * n + c
}

/// The quadratic at m·n + r.
fn part(f @ [a, _, b]: Quadratic, m: i64, r: i64) -> Quadratic {
    [a * m * m, value(f, r), (2 * a * r + b) * m]
}

/// The terms from a0 to the end of the period, unless there is none or it has more than 70 terms.
fn terms(d: i64, is_omega: bool) -> Option<Vec<i64>> {
    let root = d.checked_isqrt().filter(|root| root * root != d && (!is_omega || d % 4 == 1))?;
    let (mut p, mut q, mut terms) = (i64::from(is_omega), 1 + i64::from(is_omega), Vec::new());
    while terms.len() <= 70 {
        terms.push((p + root) / q);
        if terms.len() > 1 && q == 1 + i64::from(is_omega) {
            return Some(terms);
        }
        p = terms[terms.len() - 1] * q - p;
        q = (d - p * p) / q;
    }
    None
}

/// The shift of `f` from which on its terms are linear, if they ever are.
fn as_family(f: Quadratic, is_omega: bool) -> Option<Quadratic> {
    let at = |n: i64| terms(value(f, n), is_omega);
    let (first, second) = (at(200)?, at(201)?);
    let holds = |n: i64| {
        let predicted = first.iter().zip(&second).map(|(a, b)| a + (b - a) * (n - 200));
        first.len() == second.len() && at(n) == Some(predicted.collect())
    };
    (202..230).all(holds).then(|| part(f, 1, (-50..200).rev().find(|&n| !holds(n)).unwrap() + 1))
}

/// Every family up to `MOST`, with its parts, for each form. Only a square can lead a family, and a
/// larger C than these would make B² − 4·A·C too large for Schinzel's condition.
static FAMILIES: LazyLock<[Vec<Quadratic>; 2]> = LazyLock::new(|| {
    [false, true].map(|is_omega| {
        let squares = (1..=MOST.isqrt()).map(|root| root * root);
        let all = squares
            .flat_map(|a| (0..2 * a).flat_map(move |b| (-4 * a..=5 * a).map(move |c| [a, c, b])));
        let mut families = Vec::from_iter(all.filter_map(|f| as_family(f, is_omega)));
        families.sort();
        families
    })
});

fn spelt([a, c, b]: Quadratic) -> String {
    format!("{a}*n^2 + {b}*n + {c}")
        .trim_start_matches("1*")
        .replace(" 1*", " ")
        .replace(" + 0*n", "")
}

/// Compares the list for `options` with the families that `passes` accepts, and returns its length.
fn compare(options: &str, passes: impl Fn(Quadratic) -> bool) -> usize {
    let all = &FAMILIES[usize::from(options.contains("--omega"))];
    let passing = Vec::from_iter(all.iter().copied().filter(|&f| passes(f)));
    let is_part = |g: &Quadratic| {
        passing.iter().any(|&f| {
            let m = (g[0] / f[0]).isqrt();
            m > 1 && (-m..3 * m).any(|r| part(f, m, r) == *g)
        })
    };
    let expected = Vec::from_iter(passing.iter().copied().filter(|g| !is_part(g)).map(spelt));
    assert_eq!(
        column(&rows(&format!("find --max-leading {MOST} {options}")), "polynomial"),
        expected,
        "{options}"
    );
    expected.len()
}

#[test]
fn the_list_is_that_of_a_brute_force() {
    let always = |f: Quadratic, holds: &dyn Fn(i64) -> bool| (0..40).all(|n| holds(value(f, n)));
    let is_squarefree = |d: i64| (2..=d.isqrt()).all(|root| d % (root * root) != 0);
    for (form, is_omega) in [("", false), ("--omega", true)] {
        let period = |f: Quadratic| terms(f[1], is_omega).unwrap().len() - 1;
        let mut counts = vec![
            compare(form, |_| true),
            compare(&format!("{form} --period 3..6"), |f| (3..=6).contains(&period(f))),
            compare(&format!("{form} --squarefree"), |f| !always(f, &|d| !is_squarefree(d))),
            compare(&format!("{form} --congruent '5 mod 8'"), |f| always(f, &|d| d % 8 == 5)),
            compare(&format!("{form} --congruent '1,4,5,8,13 mod 16'"), |f| {
                always(f, &|d| [1, 4, 5, 8, 13].contains(&(d % 16)))
            }),
            compare(&format!("{form} --congruent '0,2 mod 3'"), |f| always(f, &|d| d % 3 != 1)),
            compare(&format!("{form} --congruent '1,2,5 mod 12' --squarefree"), |f| {
                always(f, &|d| [1, 2, 5].contains(&(d % 12))) && !always(f, &|d| !is_squarefree(d))
            }),
        ];
        for class in rows(&format!("list --period 2..5 {form}")) {
            let has_parity = |d: i64| {
                let terms = terms(d, is_omega).unwrap();
                class["parity"]
                    == Vec::from_iter(terms[1..terms.len() - 1].iter().map(|a| a % 2))
                        .into_iter()
                        .collect::<serde_json::Value>()
            };
            counts[0] += compare(
                &format!("{form} --period {} --class {}", class["period"], class["class"]),
                |f| always(f, &has_parity),
            );
        }
        assert!(counts.iter().all(|&count| count > 2), "{counts:?}");
    }
    // The unit of (1 + √D)/2 has the denominator of its last convergent for its y.
    let has_odd_unit = |d: i64| {
        terms(d, true).is_some_and(|terms| {
            terms[1..terms.len() - 1]
                .iter()
                .fold([0, 1], |[before, last], a| [last, (a * last + before) % 2])[1]
                == 1
        })
    };
    assert!(compare("--cube", |f| always(f, &has_odd_unit)) > 5);
    assert!(
        compare("--cube --congruent '0 mod 3'", |f| always(f, &|d| has_odd_unit(d) && d % 3 == 0))
            > 1
    );
}

#[test]
fn each_row_is_that_of_recognise() {
    for form in ["", "--omega"] {
        let columns = "--columns polynomial,period,norm,a0,quotients,x,y,class,density";
        let found = rows(&format!("find --min-leading 5000 --max-leading 5800 {form} {columns}"));
        let polynomials = column(&found, "polynomial").join("' '");
        assert!(found.len() > 20 && found.iter().any(|row| row["class"].is_number()));
        assert_eq!(rows(&format!("recognise '{polynomials}' {form} {columns}")), found);
        assert!(
            column(&rows(&format!("recognise '{polynomials}' {form}")), "from")
                .iter()
                .all(|from| from == "0")
        );
    }
}

#[test]
fn the_families_through_a_number_are_those_of_the_list() {
    for (form, congruent, cube) in [
        (Form::Sqrt, None, false),
        (Form::Omega, None, false),
        (Form::Sqrt, Some("1,2 mod 5"), false),
        (Form::Sqrt, None, true),
    ] {
        let mut request = Find::default();
        (request.form, request.max_leading, request.cube) = (form, Some(10_000), cube);
        request.congruent = congruent.map(|text: &str| text.parse().unwrap());
        let (list, mut count) = (request.rows().unwrap(), 0);
        let values = |row: &fp_gen::requests::FindRow| {
            let all = (0..).map(|n: u32| row.polynomial.eval(&[n.into()]).unwrap());
            (row.polynomial.to_string(), Vec::from_iter(all.take_while(|d| *d < 400.into())))
        };
        let list = Vec::from_iter(list.iter().map(values));
        for d in (2..400).filter(|&d| terms(d, form == Form::Omega).is_some()).map(BigInt::from) {
            let expected =
                list.iter().filter(|(_, values)| values.contains(&d)).map(|(it, _)| it.clone());
            request.through = Some(d.clone());
            let found = request.rows();
            assert!(found.is_ok() || congruent.is_some() || cube, "{d}");
            let found = Vec::from_iter(
                found.unwrap_or_default().iter().map(|row| row.polynomial.to_string()),
            );
            assert_eq!(found, Vec::from_iter(expected), "{d}");
            count += found.len();
        }
        assert!(count > 20, "{count}");
    }
}

#[test]
fn a_long_period_has_a_family_through_it() {
    for d in ["2*5^8", "10^60+2", "1000099", "(1+sqrt(5^9))/2"] {
        let number = &rows(&format!("classify '{d}' --columns d,period"))[0];
        let found = rows(&format!("find --through '{d}' --columns period,polynomial"));
        assert!(
            !found.is_empty() && found.iter().all(|row| row["period"] == number["period"]),
            "{d}"
        );
    }
}

#[test]
fn the_first_of_each_period_and_the_shards_agree_with_the_list() {
    let list = rows("find --max-leading 7000 --squarefree");
    let first = (1..=20).map(|period| list.iter().find(|row| row["period"] == period).cloned());
    let found = rows("find --period 1..20 --first --squarefree --max-leading 7000");
    assert_eq!(found, Vec::from_iter(first.flatten()));
    assert_eq!(rows("find --squarefree"), list[..10]);
    assert_eq!(
        rows("find --through 94 --class 158"),
        rows("find --through 94 --class 158 --period 16")
    );
    let job = "find --omega --max-leading 3000 --format csv";
    assert_eq!(
        String::from_iter((1..=3).map(|shard| run(&format!("{job} --shard {shard}/3")))),
        run(job)
    );
}

#[test]
fn a_wish_that_nothing_meets_is_refused() {
    for (options, status, cause) in [
        ("--cube --congruent '1 mod 8'", 1, "a cube needs D = 5 (mod 8)"),
        ("--cube --omega", 1, "never the cube"),
        ("--cube --period 2..4", 1, "at least 5"),
        ("--period 7 --congruent '3 mod 4'", 1, "has this period"),
        ("--period 7 --congruent '6 mod 15'", 1, "has this period"),
        ("--period 5 --class 2 --congruent '3 mod 4'", 1, "has this parity class"),
        ("--omega --congruent '2 mod 4'", 1, "needs D = 1 (mod 4)"),
        ("--squarefree --congruent '9 mod 27'", 1, "is squarefree"),
        ("--period 1 --congruent '3 mod 5'", 1, "no such family"),
        ("--through 94 --period 3", 1, "has the period 16"),
        ("--through 94 --congruent '1 mod 4'", 1, "does not have these residues"),
        ("--through 49", 1, "square"),
        ("--through 1000000009", 1, "--max-period"),
        ("--period 999 --min-leading 9.9e8 --cube --class 1", 1, "no such family"),
        ("--period 2..3 --class 1", 2, "single period"),
        ("--first", 2, "needs --period"),
        ("--min-leading 9 --max-leading 4", 2, "is above"),
        ("--max-leading 2e18", 2, "at most 10^18"),
    ] {
        let message = refusal(&format!("find {options}"), status);
        assert!(message.contains(cause), "{options}: {message}");
    }
    assert!(
        notes("find --period 2 --min-leading 9.99e8 --limit 999").contains("--max-leading raises")
    );
    assert!(notes("find --period 4..6 --first --cube").contains("rule out the period 4"));
}

/// The proportion in a statement's sentence on squarefree values.
fn stated_density(statement: &str) -> Option<f64> {
    let words = statement.split_whitespace().collect::<Vec<_>>().join(" ");
    words.split_once("their proportion is ").map(|(_, rest)| rest[..7].parse().unwrap())
}

#[test]
fn a_density_is_the_proportion_that_the_sieve_counts() {
    const COUNT: usize = 60_000;
    for family in [
        "--polynomial n^2+1",
        "--polynomial n^2-1",
        "--polynomial 9n^2+9n+3",
        "--polynomial 225n^2+30",
        "--polynomial 22801n^2+2928n+94",
        "--polynomial 100n^2+156n+61",
        "--omega --polynomial 36n^2+60n+21",
        "--quotients 1,2,1",
        "--omega --quotients 1,1",
        "--fraction '[3n+1; 2, 1, 3n, 1, 2, 6n+2]'",
    ] {
        let counted =
            run(&format!("members {family} --squarefree --to {COUNT} --columns d --format csv"));
        let counted = counted.lines().count() as f64 / COUNT as f64;
        let stated = stated_density(&run(&format!("show {family}"))).unwrap();
        assert!((stated - counted).abs() < 6e-4, "{family}: {stated}, {counted}");
        assert_eq!(stated_density(&run(&format!("emit latex {family} --proof"))), Some(stated));
        assert_eq!(
            stated_density(&column(&rows(&format!("show {family}")), "unit")[0]),
            Some(stated)
        );
        assert_eq!(stated_density(&run(&format!("emit latex {family} --omit unit"))), None);
    }
    for family in [
        "--polynomial 81n^2+18",
        "--polynomial n^4+1",
        "--period 4 --class 1",
        "--quotients 5-s --set t0=9",
    ] {
        assert_eq!(stated_density(&run(&format!("show {family}"))), None, "{family}");
    }
}

#[test]
fn each_row_of_a_quadratic_has_the_density_of_its_own_values() {
    let mut filter = fp_core::Filter::default();
    filter.squarefree = true;
    let squarefree = |d: u64| filter.keeps(&d.into(), &Default::default()) == Some(true);
    for (text, [a, c, b], denominator) in [
        ("n^2+3", [1, 3, 0], 1),
        ("n^2+18", [1, 18, 0], 1),
        ("3n^2+9n+21", [3, 21, 9], 1),
        ("(n^2+n)/2", [1, 0, 1], 2),
        ("25n^2+5n+10", [25, 10, 5], 1),
        ("n^2+2n+1", [1, 1, 2], 1),
    ] {
        let mut left = Vec::from_iter(1..30_000i64);
        for row in rows(&format!("recognise '{text}' --columns modulus,residue,density")) {
            let [modulus, residue] = ["modulus", "residue"]
                .map(|key| row[key].as_str().map(|it| it.parse::<i64>().unwrap()));
            let class =
                Vec::from_iter(left.extract_if(.., |n| {
                    modulus.is_none_or(|it| Some(n.mod_floor(&it)) == residue)
                }));
            let count = class
                .iter()
                .filter(|&&n| squarefree((value([a, c, b], n) / denominator) as u64))
                .count();
            let stated: f64 = row["density"].as_str().unwrap().parse().unwrap();
            assert!((stated - count as f64 / class.len() as f64).abs() < 3e-3, "{text}: {row}");
        }
    }
    // These are the products of 1 − 2/p² over all primes, and over the primes that are 1 modulo 4.
    assert_eq!(
        column(&rows("recognise n^2-1 n^2+1 --columns density"), "density"),
        ["0.32263", "0.89484"]
    );
    assert!(rows("recognise n^4+1 --columns density")[0]["density"].is_null());
}

#[test]
#[ignore = "needs gp"]
fn the_five_decimals_are_those_of_pari() {
    // The factors of the primes that do not divide 2·A·δ make 1/(ζ(2)·L(2)), times a product that
    // converges as the sum of 1/p⁴.
    let script = "density(f) = my(d = poldisc(f), m = 2*d*pollead(f), c = coredisc(d), v = 1/(zeta(2)*lfun(c, 2))); \
        rho = (p -> if(m % p, 1 + kronecker(d, p), sum(n = 1, p^2, subst(f, 'n, n) % p^2 == 0))); \
        forprime(p = 2, 2000, v *= (1 - rho(p)/p^2)/(1 - 1/p^2)/(1 - kronecker(c, p)/p^2)); v;\n";
    let found = rows("find --max-leading 1600 --columns polynomial,density");
    let calls = column(&found, "polynomial")
        .into_iter()
        .map(|it| format!("printf(\"%.5f\\n\", density({it}));\n"));
    let printed = crate::support::succeed(
        std::process::Command::new("gp").arg("-q"),
        &(script.to_owned() + &String::from_iter(calls)),
    );
    assert_eq!(Vec::from_iter(printed.lines()), column(&found, "density"));
}
