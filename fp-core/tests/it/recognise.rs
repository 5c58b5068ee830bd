//! Polynomials as sources print them, against their continued fractions computed directly.

use fp_core::{
    BigInt, ContinuedFraction, ErrorKind, Expander, Form, Limits, Periodic, Polynomial, Selection,
    Status, Verdict, recognise,
};
use num_integer::Integer;
use num_traits::Signed;

fn verdicts(text: &str, form: Form) -> Vec<Verdict> {
    recognise(text, Some(form), &Limits::default())
        .unwrap_or_else(|error| panic!("{text}: {error}"))
        .verdicts
}

/// The value of `polynomial` at `point`, or `None` if that is not an integer.
fn value(polynomial: &Polynomial, point: &[BigInt]) -> Option<BigInt> {
    let common = polynomial.terms().fold(BigInt::from(1), |all, term| all.lcm(&term.denominator));
    let terms = polynomial.terms().map(|term| {
        let powers = point.iter().zip(&term.exponents).map(|(value, &power)| value.pow(power));
        powers.product::<BigInt>() * term.numerator * (&common / term.denominator)
    });
    let (whole, rest) = terms.sum::<BigInt>().div_rem(&common);
    (rest == BigInt::ZERO).then_some(whole)
}

/// a0, a1 … an, x and y by the textbook algorithm, if the period is at most `longest`.
fn direct(d: &BigInt, form: Form, longest: usize) -> Option<Vec<BigInt>> {
    let first_v = BigInt::from(form.denominator());
    let (root, mut m, mut v) = (d.abs().sqrt(), &first_v - 1, first_v.clone());
    if !d.is_positive() || root.pow(2) == *d || (d - &m * &m) % first_v.pow(2) != BigInt::ZERO {
        return None;
    }
    let (mut terms, mut p, mut q): (Vec<BigInt>, [BigInt; 2], [BigInt; 2]) =
        (Vec::new(), [1.into(), 0.into()], [0.into(), 1.into()]);
    while terms.len() < longest {
        let a: BigInt = (&root + &m) / &v;
        m = &a * &v - m;
        v = (d - &m * &m) / v;
        (p, q) = ([&a * &p[0] + &p[1], p[0].clone()], [&a * &q[0] + &q[1], q[0].clone()]);
        terms.push(a);
        if v == first_v {
            terms.extend([&p[0] * &first_v - &q[0] * (&first_v - 1), q[0].clone()]);
            return Some(terms);
        }
    }
    None
}

fn holds_at(row: &Periodic, d: &Polynomial, form: Form, point: &[BigInt]) -> bool {
    let claimed = [&row.a0].into_iter().chain(&row.quotients).chain([&row.x, &row.y]);
    let claimed: Option<Vec<BigInt>> = claimed.map(|polynomial| value(polynomial, point)).collect();
    claimed.is_some() && claimed == direct(&value(d, point).unwrap(), form, row.quotients.len() + 1)
}

/// Checks each periodic row at, after and just below its start. Returns how many there are.
fn examine(text: &str, form: Form) -> usize {
    let found = recognise(text, Some(form), &Limits::default())
        .unwrap_or_else(|error| panic!("{text}: {error}"));
    let periodic = found.verdicts.iter().filter_map(|verdict| match &verdict.status {
        Status::Periodic(row) => Some((&verdict.class.as_ref()?[0], verdict.from.as_ref()?, row)),
        _ => None,
    });
    let rows = Vec::from_iter(periodic);
    for &(class, from, row) in &rows {
        assert_eq!(from % &class.modulus, class.residue, "{text}");
        for steps in [-1, 0, 1, 2, 3, 1000] {
            let n: BigInt = from + &class.modulus * steps;
            let holds = !n.is_negative()
                && holds_at(row, &found.polynomial, form, std::slice::from_ref(&n));
            assert_eq!(holds, steps >= 0, "{text} at {n}");
        }
    }
    // Far out, a short period occurs in just one row, and only there.
    for n in (0..24).map(|step| BigInt::from(720_720_000_000u64 + step)) {
        let within =
            rows.iter().filter(|(class, _, _)| &n % &class.modulus == class.residue).count();
        let is_short =
            direct(&value(&found.polynomial, std::slice::from_ref(&n)).unwrap(), form, 12)
                .is_some();
        assert!(within <= 1 && (within == 1 || !is_short), "{text} at {n}");
    }
    rows.len()
}

fn described(verdict: &Verdict) -> String {
    let class = verdict.class.iter().flatten().filter(|class| class.modulus != 1.into());
    let class =
        String::from_iter(class.map(|class| format!("{} mod {} ", class.residue, class.modulus)));
    let Status::Periodic(row) = &verdict.status else { return class + verdict.status.name() };
    let from = String::from_iter(verdict.from.iter().map(|from| format!("from {from} ")));
    let quotients = Vec::from_iter(row.quotients.iter().map(ToString::to_string)).join(", ");
    format!("{class}{from}[{}; {quotients}] {}, {}", row.a0, row.x, row.y)
}

#[test]
fn published_families_come_out_as_printed() {
    use Form::{Omega, Sqrt};
    for (text, form, expected) in [
        ("n^2+2", Sqrt, &["from 1 [n; n] n^2 + 1, n"][..]),
        ("n^2-2", Sqrt, &["from 3 [n - 1; 1, n - 2, 1] n^2 - 1, n"]),
        ("9n^2+16n+7", Sqrt, &["from 0 [3*n + 2; 1, 1, 1] 9*n + 8, 3"]),
        ("25n^2-14n+2", Sqrt, &["from 1 [5*n - 2; 1, 1, 1, 1] 25*n - 7, 5"]),
        (
            "n^2+4",
            Sqrt,
            &[
                "0 mod 2 from 2 [n; 1/2*n] 1/2*n^2 + 1, 1/2*n",
                "1 mod 2 from 3 [n; 1/2*n - 1/2, 1, 1, 1/2*n - 1/2] 1/2*n^3 + 3/2*n, 1/2*n^2 + 1/2",
            ],
        ),
        ("n^2+3", Sqrt, &["0 mod 3 from 3 [n; 2/3*n] 2/3*n^2 + 1, 2/3*n", "unbounded"]),
        ("2n^2+1", Sqrt, &["unbounded"]),
        ("n^3+n", Sqrt, &["unbounded"]),
        ("(n+3)^2", Sqrt, &["square"]),
        ("n^4+n+1", Sqrt, &["undecided"]),
        ("a^2+b^2+c^2", Sqrt, &["undecided"]),
        ("a^2n^2+2n", Sqrt, &["[a*n; a] a^2*n + 1, a"]),
        // Yokoi's and Chowla's.
        ("n^2+4", Omega, &["1 mod 2 from 1 [1/2*n + 1/2; ] n, 1", "0 mod 2 outside"]),
        ("4n^2+1", Omega, &["from 2 [n; 1, 1] 4*n, 2"]),
    ] {
        assert_eq!(Vec::from_iter(verdicts(text, form).iter().map(described)), expected, "{text}");
    }
}

#[test]
fn the_papers_polynomials_give_back_their_quotients() {
    let g_of_s = "1327104s^10 + 12238848s^9 + 50925568s^8 + 125870080s^7 + 204593408s^6 + 228442240s^5 \
                  + 177380352s^4 + 94534688s^3 + 33078145s^2 + 6858268s + 639557";
    let g_of_c = "2304c^8 + 17664c^7 + 61504c^6 + 126528c^5 + 168000c^4 + 147440c^3 + 83652c^2 + 28140c + 4325";
    for (text, quotients) in
        [(g_of_s, "2*s + 1,2,2*s + 1,1,1,2*s + 1,2,2*s + 1"), (g_of_c, "1,2,c,1,1,c,2,1")]
    {
        assert_eq!(examine(text, Form::Sqrt), 1);
        assert_eq!(Selection::polynomial(text).family().unwrap().quotients().join(","), quotients);
    }
}

#[test]
fn richaud_degert_types_and_maddens_family_hold_in_several_variables() {
    let types = ["+b", "-b", "+2b", "-2b", "+4b", "-4b"].map(|rest| format!("a^2*b^2{rest}"));
    for text in types.iter().map(String::as_str).chain(["(b(1+2b*n)+n)^2+2(1+2b*n)"]) {
        let found = recognise(text, None, &Limits::default()).unwrap();
        for point in (0..36).map(|at| [7 + at / 6, 7 + at % 6].map(BigInt::from)) {
            let is_in = |verdict: &&Verdict| {
                verdict
                    .class
                    .iter()
                    .flatten()
                    .zip(&point)
                    .all(|(class, at)| at % &class.modulus == class.residue)
            };
            let [Verdict { status: Status::Periodic(row), .. }] =
                Vec::from_iter(found.verdicts.iter().filter(is_in))[..]
            else {
                panic!("{text} at {point:?}")
            };
            assert!(holds_at(row, &found.polynomial, Form::Sqrt, &point), "{text} at {point:?}");
        }
    }
}

#[test]
fn random_quadratics_hold_from_their_start_and_not_below() {
    let (mut random, mut periodic) = (fastrand::Rng::with_seed(14), 0);
    for _ in 0..600 {
        let form = random.choice([Form::Sqrt, Form::Omega]).unwrap();
        let (a, b, c) = (random.u32(1..5).pow(2), random.i32(-12..13), random.i32(-9..10));
        periodic += examine(&format!("{a}n^2 + ({b})*n + ({c})"), form);
        examine(&format!("({a}n^2 + ({})*n)/2 + ({c})", 2 * b + a as i32), form);
    }
    assert!(periodic > 300, "{periodic}");
}

#[test]
fn random_families_make_the_round_trip() {
    let (mut random, mut made) = (fastrand::Rng::with_seed(15), 0);
    while made < 150 {
        let form = random.choice([Form::Sqrt, Form::Omega]).unwrap();
        let mut linear = || format!("{}n+({})", random.u32(0..3), random.i32(-1..5));
        let (half, t0) = ([linear(), linear(), linear()], linear());
        let length = random.usize(1..7);
        let quotients = Vec::from_iter((0..length).map(|i| half[i.min(length - 1 - i)].as_str()));
        let selection =
            Selection::quotients(&quotients.join(",")).form(form).set(&format!("t0={t0}"));
        let Some(family) = selection.family().ok().filter(|family| family.variables() == ["n"])
        else {
            continue;
        };
        let f = Expander::default().expand(&family).unwrap().f;
        // The domain may be bounded, or have only one parity of n.
        if ![100, 101].iter().all(|&n| family.eval(&[n.into()]).is_ok())
            || !f.to_string().contains('n')
        {
            continue;
        }
        assert_eq!(examine(&f.to_string(), form), 1, "{f}");
        let back = Selection::polynomial(&f.to_string()).form(form).family().unwrap();
        assert_eq!(back.eval(&[100.into()]), family.eval(&[100.into()]), "{f}");
        made += 1;
    }
}

#[test]
fn too_many_classes_are_refused_with_their_limit() {
    for text in ["n^2+10^12", "n^2+1000003^2", "n^2-2^42"] {
        let error = recognise(text, None, &Limits::default()).unwrap_err();
        assert_eq!((error.kind(), error.limit()), (ErrorKind::Limit, Some("classes")), "{text}");
    }
    assert_eq!(examine("n^2+400", Form::Sqrt), 20);
}

#[test]
fn a_later_solution_is_a_power_of_the_least() {
    for (d, form) in [(2, Form::Sqrt), (14, Form::Sqrt), (61, Form::Omega), (21, Form::Omega)] {
        let root = ContinuedFraction::of_form(form, &d.into(), &Limits::default()).unwrap();
        let (least, den) = (root.least_solution().unwrap(), form.denominator());
        let quotients = Vec::from_iter(root.quotients().map(|a| a.to_string())).join(",");
        let selection =
            Selection::quotients(&quotients).form(form).set(&format!("a0={}", root.a0()));
        let (mut x, mut y) = (least.x.clone(), least.y.clone());
        for n in (1..12).map(|n| n.try_into().unwrap()) {
            let later = root.later_solution(&least, n).unwrap();
            let family = selection.clone().solution(n).family().unwrap();
            let member = family.eval(&[]).unwrap();
            assert_eq!([&later.x, &later.y, &member.x, &member.y], [&x, &y, &x, &y]);
            assert_eq!(&x * &x - &y * &y * d, family.pell_constant().into());
            (x, y) =
                ((&x * &least.x + &y * &least.y * d) / den, (&x * &least.y + &y * &least.x) / den);
        }
    }
}

#[test]
fn the_largest_limits_give_the_same_answer() {
    let mut largest = fp_core::Limits::default();
    largest.fields_mut().for_each(|(_, limit)| *limit = u64::MAX);
    let verdicts = |limits| format!("{:?}", fp_core::recognise("n^2 + 4", None, limits).unwrap());
    let default = Default::default();
    assert_eq!(verdicts(&largest), verdicts(&default));

    let deep = format!("{}n{}", "(".repeat(401), ")".repeat(401));
    let error = fp_core::recognise(&deep, None, &largest).unwrap_err();
    assert!(error.limit().is_none() && error.to_string().contains("cannot be raised"), "{error}");
}
