//! Classification, units, sieves and searches.

use crate::direct::{continued_fraction, family};
use fp_core::{
    BigInt, ErrorKind, Limits, Search, Selection, Sieve, Squarefree, Units, classify,
    parse_integer, units,
};
use std::collections::HashMap;

fn number(text: &str) -> BigInt {
    parse_integer(text, &Limits::default()).unwrap()
}

fn units_of(d: impl Into<BigInt>) -> Units {
    units(&d.into(), &Limits::default()).unwrap()
}

#[test]
fn every_non_square_below_100_000_round_trips() {
    let (mut families, mut seen) = (HashMap::new(), HashMap::new());
    for (d, (a0, quotients)) in (1..100_000).filter_map(|d| Some((d, continued_fraction(d)?))) {
        let place = classify(&d.into(), &Limits::default()).unwrap();
        assert_eq!(
            (&place.a0, place.quotients().collect::<Vec<_>>()),
            (&a0.into(), quotients.iter().map(|&a| a.into()).collect())
        );
        let family = families
            .entry(place.parity.clone())
            .or_insert_with(|| family(Selection::parity(&place.parity.to_string())));
        let point: Vec<BigInt> = [place.t0.twice().clone()].into_iter().chain(place.t()).collect();
        assert_eq!(family.eval_halves(&point).unwrap().d, d.into());
        let earlier = seen.entry(quotients).or_insert(0u32);
        assert_eq!(place.k, (*earlier).into(), "{d}");
        assert_eq!(
            family.members(&point[1..]).unwrap().nth(*earlier as usize).unwrap().solution.d,
            d.into()
        );
        *earlier += 1;
        if place.parity.period() > 20 {
            families.remove(&place.parity);
        }
    }
    // Only the 316 squares are passed over.
    assert_eq!(seen.values().sum::<u32>(), 99_999 - 316);
}

#[test]
fn roots_are_exact_where_floating_point_is_not() {
    for (text, period) in [
        ("10^40 + 1", 1),
        ("10^40 - 1", 2),
        ("2^126 - 1", 2),
        ("2^126 + 1", 1),
        ("2^62 - 2", 4),
        ("2^128 - 2", 4),
        ("10^4000 + 2", 2),
    ] {
        assert_eq!(
            classify(&number(text), &Limits::default()).unwrap().parity.period(),
            period,
            "{text}"
        );
    }
    assert_eq!(classify(&61.into(), &Limits::default()).unwrap().t0.to_string(), "-1012");
}

#[test]
fn numbers_without_a_period_are_refused() {
    for (d, kind) in [
        (49, ErrorKind::Square),
        (0, ErrorKind::Square),
        (1, ErrorKind::Square),
        (-3, ErrorKind::OutsideDomain),
    ] {
        assert_eq!(units(&d.into(), &Limits::default()).unwrap_err().kind(), kind);
    }
    let mut limits = Limits::default();
    limits.steps = 1000;
    assert!(
        units(&number("10^14 + 31"), &limits).unwrap_err().to_string().contains("Limits::steps")
    );
}

#[test]
fn units_of_cubes_and_of_square_factors() {
    let cases: [(u64, [u64; 5]); 7] = [
        (61, [61, 39, 5, 2, 3]),
        (37, [37, 6, 1, 1, 1]),
        (45, [5, 1, 1, 2, 12]),
        (5, [5, 1, 1, 2, 3]),
        (8, [2, 1, 1, 1, 2]),
        (125, [5, 1, 1, 2, 15]),
        (935888258, [935888258, 47020351, 1537, 1, 1]),
    ];
    for (d, expected) in cases {
        let unit = units_of(d).unit.unwrap();
        assert_eq!(
            [unit.field, unit.a, unit.b, unit.den.into(), unit.power.into()],
            expected.map(BigInt::from)
        );
    }
}

#[test]
fn a_long_unit_solves_its_equation() {
    let mut cubes = 0;
    for d in [1000000021u64, 10000000061, 100000000069, 10000000019] {
        let Units { norm, least, plus, unit, .. } = units_of(d);
        let unit = unit.unwrap();
        assert_eq!(least.x.pow(2) - least.y.pow(2) * d, norm.into());
        assert_eq!(plus.x.pow(2) - plus.y.pow(2) * d, 1.into());
        assert_eq!(
            unit.a.pow(2) - unit.b.pow(2) * d,
            (i32::from(norm) * i32::from(unit.den).pow(2)).into()
        );
        cubes += u32::from(unit.power == 3 && unit.a.bits() > 2000);
    }
    assert!(cubes > 0);
}

#[test]
fn the_field_is_proved_or_left_open() {
    // 10^40 + 1 has a prime factor of 26 digits, and 2^31 − 1 is prime.
    let fields = [
        ("10^40 + 1", Some("10^40 + 1")),
        ("(2^31 - 1)^4 + (2^31 - 1)^2", Some("(2^31 - 1)^2 + 1")),
    ];
    for (d, field) in fields {
        let mut limits = Limits::default();
        limits.steps = 1000;
        assert_eq!(
            units(&number(d), &limits).unwrap().unit.map(|unit| unit.field),
            field.map(number),
            "{d}"
        );
    }
    for (d, residue) in [("3^41 * (3^41 + 2)", 0u32), ("3^42 * (3^42 + 2)", 2)] {
        let field = units_of(number(d)).unit.unwrap().field;
        assert!(&field % 3u32 == residue.into() && &field % 9u32 != 0.into(), "{d}");
    }
    let hard = units_of(number("(10^60 + 12)^2 + 1"));
    assert_eq!((hard.least.x, hard.unit), (number("10^60 + 12"), None));
}

/// The results agree with the terms of OEIS A003285, A002350, A002349, A013646 and A107997.
#[test]
fn oeis_terms() {
    let terms = [
        (13, 5, 649u64, 180u64),
        (29, 5, 9801, 1820),
        (31, 8, 1520, 273),
        (46, 12, 24335, 3588),
        (53, 5, 66249, 9100),
        (61, 11, 1766319049, 226153980),
    ];
    for (d, period, x, y) in terms {
        let units = units_of(d);
        assert_eq!((units.period, units.plus.x, units.plus.y), (period, x.into(), y.into()));
    }
    let least = |period| {
        Search::new(period, &Limits::default()).unwrap().within(1..=2000).next().unwrap().d
    };
    assert_eq!(
        [1, 2, 3, 4, 5, 6, 7, 8, 9, 27, 53].map(least),
        [2, 3, 41, 7, 13, 19, 58, 31, 106, 949, 1669]
    );
    let is_cube =
        |&d: &u64| units_of(d).unit.is_some_and(|unit| unit.field == d.into() && unit.power == 3);
    assert_eq!(
        (5..150).step_by(8).filter(is_cube).collect::<Vec<_>>(),
        [5, 13, 21, 29, 53, 61, 69, 77, 85, 93, 109, 133, 149]
    );
}

#[test]
fn searches_find_what_a_direct_scan_does() {
    let mut by_period: HashMap<usize, Vec<_>> = HashMap::new();
    for (d, (a0, quotients)) in (1..=60_000).filter_map(|d| Some((d, continued_fraction(d)?))) {
        by_period.entry(quotients.len() + 1).or_default().push((d, a0, quotients));
    }
    // Only the 244 squares are passed over.
    assert_eq!(by_period.values().map(Vec::len).sum::<usize>(), 60_000 - 244);
    for period in (1..=24).chain([101, 130, 201, 9000]) {
        for range in [0..=60_000, 3001..=40_399] {
            let found = Search::new(period, &Limits::default())
                .unwrap()
                .within(range.clone())
                .map(|found| (found.d, found.a0, found.quotients));
            let expected = by_period
                .get(&period)
                .into_iter()
                .flatten()
                .filter(|(d, _, _)| range.contains(d))
                .cloned();
            assert!(found.eq(expected), "period {period}");
        }
    }
}

#[test]
fn searches_are_exact_at_the_ends_of_each_precision() {
    let mut checked = 0;
    for (root, period) in [(1 << 19) - 1, 1 << 19, 1 << 26, (1u64 << 32) - 1]
        .into_iter()
        .flat_map(|root| (1..=8).map(move |period| (root, period)))
    {
        let range = root * root + 2 * root - 1500..=(root * root + 2 * root).saturating_add(1500);
        let limits = {
            let mut limits = Limits::default();
            limits.steps = 5;
            limits
        };
        let has_period = |&d: &u64| {
            classify(&d.into(), &limits).is_ok_and(|place| place.parity.period() == period)
        };
        let found: Vec<u64> = Search::new(period, &Limits::default())
            .unwrap()
            .within(range.clone())
            .map(|found| found.d)
            .collect();
        assert_eq!(
            found,
            range.filter(has_period).collect::<Vec<_>>(),
            "period {period} near {root}^2"
        );
        checked += found.len();
    }
    assert!(checked >= 10, "{checked}");
}

#[test]
fn the_sieve_agrees_with_factoring() {
    let starts = [
        ("", 0u64),
        ("1", 0),
        ("2", 0),
        ("1,2,1", 7),
        ("1,1,1,1", 0),
        ("3,1,3", 0),
        ("1,2,1,1,1,1,2,1", 100_000),
        ("6,6", 150_000_000),
    ];
    let mut checked = 0;
    for (quotients, from) in starts {
        let family = family(Selection::quotients(quotients));
        let sieved: Vec<_> = Sieve::new(&family)
            .unwrap()
            .segment(&from.into(), if from > 1 << 20 { 12 } else { 600 })
            .collect();
        let members = family
            .members(&[])
            .unwrap()
            .skip_ahead(&from.into())
            .take(if from > 1 << 20 { 12 } else { 600 });
        let factored = members.filter_map(|member| {
            let mut limits = Limits::default();
            limits.steps = 100;
            let unit = units(&member.solution.d, &limits)
                .unwrap()
                .unit
                .filter(|unit| unit.field == member.solution.d)?;
            Some((member, if unit.power == 3 { Squarefree::Cube } else { Squarefree::Unit }))
        });
        assert_eq!(sieved, factored.collect::<Vec<_>>(), "{quotients}");
        checked += sieved.len();
    }
    assert!(checked > 1000, "{checked}");
}

#[test]
fn beyond_the_prime_limit_the_sieve_proves_nothing_false() {
    let mut limits = Limits::default();
    limits.prime = 50;
    for from in ["10^3", "10^12", "10^30"] {
        let family = family(Selection::quotients("2,2").limits(limits));
        let from = number(from).try_into().unwrap();
        let kept: HashMap<_, _> = Sieve::new(&family)
            .unwrap()
            .segment(&from, 400)
            .map(|(member, verdict)| (member.k, verdict))
            .collect();
        for member in family.members(&[]).unwrap().skip_ahead(&from).take(400) {
            let has_square = |primes: std::ops::Range<u32>| {
                primes.into_iter().any(|p| (&member.solution.d % (p * p)).bits() == 0)
            };
            match kept.get(&member.k) {
                None => assert!(has_square(2..6000)),
                Some(Squarefree::Undecided) => assert!(!has_square(2..50)),
                Some(_) => assert!(member.solution.d.bits() < 30 && !has_square(2..6000)),
            }
        }
        assert!(kept.values().any(|&verdict| verdict == Squarefree::Undecided));
    }
}

#[test]
fn no_filter_rules_out_a_period_that_occurs() {
    let mut ruled_out = 0;
    for (modulus, kind) in (1..=24).flat_map(|modulus| (0..3).map(move |kind| (modulus, kind))) {
        for residue in 0..modulus {
            let mut filter = fp_core::Filter::default();
            (filter.squarefree, filter.prime) = (kind == 1, kind == 2);
            filter.congruent = Some(format!("{residue} mod {modulus}").parse().unwrap());
            let kept =
                (residue..600).step_by(modulus as usize).filter(|&d| d > 0 && filter.keeps_word(d));
            for (d, form) in
                kept.flat_map(|d| [(d, fp_core::Form::Sqrt), (d, fp_core::Form::Omega)])
            {
                let root = fp_core::ContinuedFraction::of_form(form, &d.into(), &Limits::default());
                assert!(
                    root.ok().is_none_or(|root| filter.allows_period(form, root.period() % 2 == 1)),
                    "{d}"
                );
                assert!(filter.greatest().is_none_or(|greatest| d <= greatest), "{d}");
            }
            ruled_out += usize::from(!filter.allows_period(fp_core::Form::Sqrt, true));
        }
    }
    assert!(ruled_out > 200, "{ruled_out}");
}

#[test]
fn no_period_occurs_below_its_lower_bound() {
    let limits = Limits::default();
    for d in (2u64..20_000).filter(|d| d.isqrt().pow(2) != *d) {
        let period = fp_core::ContinuedFraction::of(&d.into(), &limits).unwrap().period();
        assert!(Search::new(period, &limits).unwrap().lower_bound() < d, "{d}");
    }
    assert_eq!(Search::new(40_000_000, &limits).unwrap().blocks(1..=1_000_000_000).count(), 0);
}

#[test]
fn a_search_of_several_periods_finds_what_each_finds() {
    use fp_core::Form;
    let large = 1 << 40;
    for (form, periods, range) in [
        (Form::Sqrt, 1..=3, 1..=50_000),
        (Form::Sqrt, 2..=49, 1..=50_000),
        (Form::Sqrt, 47..=130, 9_000..=60_000),
        (Form::Sqrt, 1..=60, large - 20_000..=large + 20_000),
        (Form::Omega, 1..=97, 1..=100_000),
    ] {
        let search = |periods| Search::of_periods(periods, &Limits::default()).unwrap().form(form);
        let each = periods.clone().flat_map(|period| search(period..=period).within(range.clone()));
        let mut expected = Vec::from_iter(each);
        expected.sort_by_key(|found| found.d);
        assert!(search(periods.clone()).within(range.clone()).eq(expected.iter().cloned()));

        let mut seen = std::collections::HashSet::new();
        expected.retain(|found| found.period() % 2 == 1 && seen.insert(found.period()));
        assert_eq!(search(periods).first_within(range, |period| period % 2 == 1), expected);
    }
}
