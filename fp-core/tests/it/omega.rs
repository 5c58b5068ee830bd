//! The families of (1 + √D)/2, against its continued fraction computed directly.

use fp_core::{
    BigInt, Classes, ContinuedFraction, Expander, Form, Limits, Search, Selection, Sieve,
    Squarefree, verify_partition,
};
use std::collections::{BTreeSet, HashMap};

/// a0 and a1 … an by the textbook algorithm. `None` unless d is 1 modulo 4 and no square.
fn expansion(d: u64) -> Option<(u64, Vec<u64>)> {
    let (d, root) = (i128::from(d), i128::from(d.isqrt()));
    let (mut m, mut v, mut terms) = (1, 2, Vec::new());
    while d % 4 == 1 && root * root != d && (terms.is_empty() || v != 2) {
        let a = (root + m) / v;
        m = a * v - m;
        v = (d - m * m) / v;
        terms.push(a as u64);
    }
    terms.split_first().map(|(a0, rest)| (*a0, rest.to_vec()))
}

fn root(d: u64) -> ContinuedFraction {
    ContinuedFraction::of_form(Form::Omega, &d.into(), &Limits::default()).unwrap()
}

#[test]
fn known_values() {
    for (d, class, t0, x, y) in [
        (5, 1, "0", 1, 1),
        (21, 1, "1", 5, 1),
        (37, 2, "1/2", 12, 2),
        (61, 1, "0", 39, 5),
        (109, 6, "-5", 261, 25),
    ] {
        let (place, least) = (root(d).classify().unwrap(), root(d).least_solution().unwrap());
        assert_eq!((place.parity.class(), place.t0.to_string()), (Some(class), t0.into()));
        assert_eq!((least.x, least.y), (x.into(), y.into()));
    }
}

#[test]
fn every_d_below_100_000_round_trips() {
    let mut seen = HashMap::new();
    for (d, (a0, quotients)) in (1..100_000).filter_map(|d| Some((d, expansion(d)?))) {
        let place = root(d).classify().unwrap();
        assert!(place.a0 == a0.into() && place.quotients().eq(quotients.iter().map(|&a| a.into())));
        let family =
            Selection::parity(&place.parity.to_string()).form(Form::Omega).family().unwrap();
        let point: Vec<BigInt> = [place.t0.twice().clone()].into_iter().chain(place.t()).collect();
        let solution = family.eval_halves(&point).unwrap();
        assert_eq!((&solution.d, &solution.a0), (&d.into(), &place.a0));
        assert_eq!(solution.x.pow(2) - solution.y.pow(2) * d, (4 * family.norm()).into());
        let earlier = seen.entry(quotients).or_insert(0u32);
        assert_eq!(place.k, (*earlier).into(), "{d}");
        *earlier += 1;
    }
    // Of the 25,000 numbers that are 1 modulo 4, only the 158 odd squares are passed over.
    assert_eq!(seen.values().sum::<u32>(), 25_000 - 158);
}

#[test]
fn the_classes_are_the_parities_that_occur() {
    for period in 1..=8 {
        let found = Search::new(period, &Limits::default())
            .unwrap()
            .form(Form::Omega)
            .within(1..=3_000_000);
        let parity =
            |found: fp_core::Found| Vec::from_iter(found.quotients.iter().map(|a| (a % 2) as u8));
        let classes =
            Classes::of_form(Form::Omega, period, &1u8.into(), &Limits::default()).unwrap();
        let classes = Vec::from_iter(
            classes.map(|parity| (Vec::from_iter(parity.entries()), parity.class().unwrap())),
        );
        assert_eq!(classes.len(), 1 << ((period - 1) / 2));
        assert!(
            BTreeSet::from_iter(found.map(parity)).into_iter().zip(1..).eq(classes),
            "{period}"
        );
    }
}

#[test]
fn a_search_finds_what_a_direct_scan_finds() {
    let mut checked = 0;
    for range in [1..=30_000, (1 << 38) - 3000..=(1 << 38) + 3000, u64::MAX - 40..=u64::MAX] {
        let short = |d: u64| {
            let mut limits = Limits::default();
            limits.steps = 20;
            ContinuedFraction::of_form(Form::Omega, &d.into(), &limits)
                .ok()
                .and_then(|_| Some((d, expansion(d)?)))
        };
        let all = Vec::from_iter(range.clone().filter_map(short));
        checked += all.iter().filter(|(_, (_, quotients))| quotients.len() < 14).count();
        for period in 1..=14 {
            let search = Search::new(period, &Limits::default()).unwrap().form(Form::Omega);
            let found =
                search.within(range.clone()).map(|found| (found.d, (found.a0, found.quotients)));
            assert!(
                found.eq(all
                    .iter()
                    .filter(|(_, (_, quotients))| quotients.len() + 1 == period)
                    .cloned()),
                "{period}"
            );
        }
    }
    assert!(checked > 1000, "{checked}");
}

#[test]
fn the_sieve_keeps_the_squarefree_members() {
    for quotients in ["", "1", "2,2", "1,1", "3,1,3", "2,5,2", "1,2,1,1,2,1"] {
        let family = Selection::quotients(quotients).form(Form::Omega).family().unwrap();
        let members = family
            .members(&[])
            .unwrap()
            .take(400)
            .map(|member| u64::try_from(member.solution.d).unwrap());
        let expected = members.filter(|d| (2..=d.isqrt()).all(|p| d % (p * p) != 0));
        let kept = Vec::from_iter(Sieve::new(&family).unwrap().segment(&0u8.into(), 400));
        assert!(kept.iter().all(|(_, verdict)| *verdict == Squarefree::Unit));
        assert!(
            kept.into_iter().map(|(member, _)| member.solution.d).eq(expected.map(BigInt::from)),
            "{quotients}"
        );
    }
}

#[test]
fn every_check_holds() {
    let mut expander = Expander::default();
    let join = Selection::join("00", "11").form(Form::Omega).to_vec().unwrap();
    for families in (1..=7)
        .map(|period| Selection::period(period).form(Form::Omega).to_vec().unwrap())
        .chain([join])
    {
        let checks = families.iter().flat_map(|family| family.verify(&mut expander));
        for check in checks.chain(verify_partition(&families, 50_000)) {
            assert_eq!(check.holds, Some(true), "{check:?}");
        }
    }
}

#[test]
fn a_refusal_names_the_other_form() {
    let refusal = |selection: Selection| selection.family().unwrap_err().to_string();
    assert!(
        refusal(Selection::quotients("1,1")).contains("(1 + sqrt(D))/2 does, with Form::Omega")
    );
    assert!(
        refusal(Selection::parity("0").form(Form::Omega))
            .contains("sqrt(D) does, without Form::Omega")
    );
    let seven = ContinuedFraction::of_form(Form::Omega, &7.into(), &Limits::default());
    assert!(seven.unwrap_err().to_string().contains("7 is 3 modulo 4"));
}
