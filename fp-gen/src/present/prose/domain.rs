//! A family's domain in words.

use super::residues::condition;
use super::signs::*;
use super::{Phrase, phrase};
use fp_core::internal::T0Ratio;
use fp_core::{Domain, Family, Formula, Inequality, Interval, Places, Range, T0Bound, T0Domain};

/// Names with commas between them, and dots in a long run such as t1 … t9.
pub(crate) fn names(names: &[&str]) -> Phrase {
    let stem = names.first().map_or("", |first| first.trim_end_matches('1'));
    let is_run =
        names.len() > 4 && names.iter().zip(1..).all(|(name, n)| *name == format!("{stem}{n}"));
    match names {
        [first, .., last] if is_run => {
            phrase![Phrase::name(first), COMMA, DOTS, COMMA, Phrase::name(last)]
        }
        _ => Phrase::joined(names.iter().map(Phrase::name), COMMA),
    }
}

/// `subject` is in `interval`. A lower bound that `is_known` is left out where another stands.
fn within(subject: Phrase, interval: &Interval, is_known: bool) -> Phrase {
    let least = Phrase::number(interval.least.clone());
    match &interval.greatest {
        None => phrase![subject, AT_LEAST, least],
        Some(greatest) if *greatest == interval.least => phrase![subject, EQUALS, least],
        Some(greatest) => {
            let lower = (!is_known).then(|| phrase![least, AT_MOST]);
            phrase![lower, subject, AT_MOST, Phrase::number(greatest.clone())]
        }
    }
}

/// Such as "integers s >= 1 and u >= 0 with s >= u", unless t0 is the only variable.
pub(crate) fn variables(domain: &Domain) -> Option<Phrase> {
    domain.ranges.first()?;
    let is_open = |range: &Range| matches!(&range.intervals[..], [only] if only.greatest.is_none());
    let (mut heads, mut provisos) = (Vec::new(), Vec::new());
    for alike in domain.ranges.chunk_by(|a, b| is_open(a) && a.intervals == b.intervals) {
        let subject = names(&Vec::from_iter(alike.iter().map(|range| range.variable.as_str())));
        match &alike[0].intervals[..] {
            [only] => heads.push(within(subject, only, false)),
            several => {
                heads.push(phrase![
                    subject.clone(),
                    AT_LEAST,
                    Phrase::number(several[0].least.clone())
                ]);
                let part = |(index, own)| within(subject.clone(), own, index == 0);
                provisos.push(Phrase::listed(several.iter().enumerate().map(part), "or"));
            }
        }
    }
    let has_alternatives = !provisos.is_empty();
    provisos.extend(domain.inequalities.iter().map(
        |Inequality { left, is_upper, right, .. }| {
            phrase![left, if *is_upper { AT_MOST } else { AT_LEAST }, right]
        },
    ));
    let provisos = match has_alternatives {
        true => Phrase::joined(provisos, ", and with "),
        false => Phrase::listed(provisos, "and"),
    };
    Some(phrase![
        if domain.ranges.len() == 1 { "an integer " } else { "integers " },
        Phrase::listed(heads, "and"),
        (!provisos.is_empty()).then(|| phrase![" with ", provisos]),
    ])
}

pub(crate) fn positive_a0() -> Phrase {
    phrase![Phrase::name("a0"), AT_LEAST, Phrase::number(1)]
}

pub(crate) fn t0_bound(bound: &T0Bound) -> Phrase {
    let bracketed = |formula: &Formula, is_needed: bool| match is_needed {
        true => phrase![OPEN, formula, CLOSE],
        false => formula.into(),
    };
    let t0 = Phrase::name("t0");
    match bound {
        T0Bound::From(least) => phrase![t0, AT_LEAST, least],
        T0Bound::Above(zero @ Formula::Int(value), _) if value.bits() == 0 => {
            phrase![t0, ABOVE, zero]
        }
        T0Bound::Above(numerator, denominator) => phrase![
            t0,
            ABOVE,
            bracketed(numerator, matches!(numerator, Formula::Sum(_))),
            OVER,
            bracketed(denominator, !matches!(denominator, Formula::Int(_) | Formula::Name(_))),
        ],
    }
}

/// Where t0 may be a half, unless that is everywhere or nowhere.
pub(crate) fn where_halves(halves: &Places) -> Option<Phrase> {
    match halves {
        Places::Where(own) => Some(condition(own)),
        Places::Undescribed => Some(phrase![Phrase::name("H"), " is even"]),
        Places::Nowhere | Places::Everywhere => None,
    }
}

/// What follows the bound on a free t0.
pub(crate) fn t0_steps(halves: &Places) -> Phrase {
    match (halves, where_halves(halves)) {
        (_, Some(place)) => phrase![" is an integer, or half an odd integer where ", place],
        (Places::Nowhere, _) => " is an integer".into(),
        _ => " is an integer or half an odd integer".into(),
    }
}

/// A clause that says which t0 are allowed, unless there is nothing to say. `ratio` says how to write a bound
/// that is a ratio of continuants.
pub(crate) fn t0(domain: &Domain, ratio: &T0Ratio) -> Option<Phrase> {
    match &domain.t0 {
        T0Domain::Free { bound, halves } => {
            let bound = match (bound, ratio) {
                (T0Bound::From(_), _) | (_, T0Ratio::OfDomain) => Some(bound),
                (_, T0Ratio::OfOutline(bound)) => Some(bound),
                (_, T0Ratio::Unwritten) => None,
            };
            let in_a0 = || phrase![positive_a0(), " and ", Phrase::name("t0")];
            Some(phrase![bound.map_or_else(in_a0, t0_bound), t0_steps(halves)])
        }
        T0Domain::Set { may_be_small, integral } => {
            let whole = match integral {
                Places::Where(own) => Some(condition(own)),
                Places::Undescribed => Some(phrase![Phrase::name("a0"), " is an integer"]),
                Places::Nowhere | Places::Everywhere => None,
            };
            let clauses =
                Phrase::joined(may_be_small.then(positive_a0).into_iter().chain(whole), ", and ");
            (!clauses.is_empty()).then_some(clauses)
        }
    }
}

/// Where the period collapses, such as "at s = 3" or "where a0 = t", if it can.
pub(crate) fn collapse(family: &Family) -> Option<Phrase> {
    let collapse = family.domain().collapse.as_ref()?;
    let equations = collapse.equations.iter().map(|(left, right)| phrase![left, EQUALS, right]);
    let equations = phrase!["where ", Phrase::listed(equations, "or")];
    let Some(points) = &collapse.points else { return Some(equations) };
    let tuple = |items: Vec<Phrase>| match items.len() {
        1 => Phrase::from_iter(items),
        _ => phrase![OPEN, Phrase::joined(items, COMMA), CLOSE],
    };
    let values = points.iter().map(|point| tuple(point.iter().map(Into::into).collect()));
    let names = tuple(family.variables().into_iter().map(Phrase::name).collect());
    let lead = (family.domain().ranges.len() > 1).then(|| phrase![equations, ", that is "]);
    Some(phrase![lead, "at ", names, EQUALS, Phrase::listed(values, "and")])
}
