//! A family's domain in words: the values of its variables at which its statement holds.
//!
//! The variable t0, which moves a0 while the quotients stay as they are, gets a clause of its own.
//! It is either *free*, or *set* by the user to a number or a formula.

use super::residues::condition;
use super::signs::*;
use super::{Phrase, phrase};
use fp_core::internal::T0Ratio;
use fp_core::{Domain, Family, Formula, Inequality, Interval, Places, Range, T0Bound, T0Domain};

/// Returns `names` with commas between them. A run of five or more that is numbered from 1 is
/// shortened with dots, as in "t1, ..., t9".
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

/// Returns the condition that `subject` lies in `interval`, such as "1 <= s <= 4". With
/// `omits_lower_bound` that becomes "s <= 4", but "s >= 1" and "s = 1" stay as they are.
fn within(subject: Phrase, interval: &Interval, omits_lower_bound: bool) -> Phrase {
    let least = Phrase::number(interval.least.clone());
    match &interval.greatest {
        None => phrase![subject, AT_LEAST, least],
        Some(greatest) if *greatest == interval.least => phrase![subject, EQUALS, least],
        Some(greatest) => {
            let lower = (!omits_lower_bound).then(|| phrase![least, AT_MOST]);
            phrase![lower, subject, AT_MOST, Phrase::number(greatest.clone())]
        }
    }
}

/// Returns the ranges of the variables other than t0, such as "integers s >= 1 and u >= 0 with s >=
/// u". Returns `None` if there are no such variables.
pub(crate) fn variables(domain: &Domain) -> Option<Phrase> {
    if domain.ranges.is_empty() {
        return None;
    }
    let is_half_line =
        |range: &Range| matches!(&range.intervals[..], [only] if only.greatest.is_none());
    // Neighbours with the same lower bound and no other are named together: "s, u >= 0".
    let share_bound =
        |range: &Range, next: &Range| is_half_line(range) && range.intervals == next.intervals;
    // The bounds come before the word "with", and the provisos after it.
    let (mut bounds, mut provisos) = (Vec::new(), Vec::new());
    for alike in domain.ranges.chunk_by(share_bound) {
        let subject = names(&Vec::from_iter(alike.iter().map(|range| range.variable.as_str())));
        match &alike[0].intervals[..] {
            [only] => bounds.push(within(subject, only, false)),
            several => {
                let least = Phrase::number(several[0].least.clone());
                bounds.push(phrase![subject.clone(), AT_LEAST, least]);
                // The lower bound of the first interval has just been stated.
                let alternative = |(index, interval)| within(subject.clone(), interval, index == 0);
                provisos.push(Phrase::listed(several.iter().enumerate().map(alternative), "or"));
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
        Phrase::listed(bounds, "and"),
        (!provisos.is_empty()).then(|| phrase![" with ", provisos]),
    ])
}

/// Returns the condition "a0 >= 1".
pub(crate) fn positive_a0() -> Phrase {
    phrase![Phrase::name("a0"), AT_LEAST, Phrase::number(1)]
}

/// Returns the lower bound on t0 as an inequality: "t0 >= 1", or "t0 >" followed by a ratio.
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

/// Returns the condition under which t0 may be half an odd integer, such as "c is even". Returns
/// `None` if it may be so everywhere or nowhere.
pub(crate) fn where_halves(halves: &Places) -> Option<Phrase> {
    match halves {
        Places::Where(alternatives) => Some(condition(alternatives)),
        Places::Undescribed => Some(phrase![Phrase::name("H"), " is even"]),
        Places::Nowhere | Places::Everywhere => None,
    }
}

/// Returns the words that follow the bound on a free t0, such as " is an integer". `halves` says
/// where t0 may also be half an odd integer.
pub(crate) fn t0_steps(halves: &Places) -> Phrase {
    match (halves, where_halves(halves)) {
        (_, Some(place)) => phrase![" is an integer, or half an odd integer where ", place],
        (Places::Nowhere, _) => " is an integer".into(),
        _ => " is an integer or half an odd integer".into(),
    }
}

/// Returns the clause that says which values of t0 are allowed, or if t0 is set, what a0 must
/// satisfy. Returns `None` if t0 is set and needs no condition. `ratio` says how to write a bound
/// that is a ratio of continuants.
pub(crate) fn t0(domain: &Domain, ratio: &T0Ratio) -> Option<Phrase> {
    match &domain.t0 {
        T0Domain::Free { bound, halves } => {
            let bound = match (bound, ratio) {
                (T0Bound::From(_), _) | (_, T0Ratio::OfDomain) => Some(bound),
                (_, T0Ratio::OfOutline(bound)) => Some(bound),
                (_, T0Ratio::Unwritten) => None,
            };
            let bound_on_a0 = || phrase![positive_a0(), " and ", Phrase::name("t0")];
            Some(phrase![bound.map_or_else(bound_on_a0, t0_bound), t0_steps(halves)])
        }
        T0Domain::Set { may_be_small, integral } => {
            let integrality = match integral {
                Places::Where(alternatives) => Some(condition(alternatives)),
                Places::Undescribed => Some(phrase![Phrase::name("a0"), " is an integer"]),
                Places::Nowhere | Places::Everywhere => None,
            };
            let clauses = Phrase::joined(
                may_be_small.then(positive_a0).into_iter().chain(integrality),
                ", and ",
            );
            (!clauses.is_empty()).then_some(clauses)
        }
    }
}

/// Returns the words for the points where the period collapses to a shorter one, such as "at s = 3"
/// or "where a0 = t". Returns `None` if it never collapses.
pub(crate) fn collapse(family: &Family) -> Option<Phrase> {
    let collapse = family.domain().collapse.as_ref()?;
    let equations = collapse.equations.iter().map(|(left, right)| phrase![left, EQUALS, right]);
    let equations = phrase!["where ", Phrase::listed(equations, "or")];
    let Some(points) = &collapse.points else { return Some(equations) };
    let tuple = |coordinates: Vec<Phrase>| match coordinates.len() {
        1 => Phrase::from_iter(coordinates),
        _ => phrase![OPEN, Phrase::joined(coordinates, COMMA), CLOSE],
    };
    let values = points.iter().map(|point| tuple(point.iter().map(Into::into).collect()));
    let names = tuple(family.variables().into_iter().map(Phrase::name).collect());
    let lead = (family.domain().ranges.len() > 1).then(|| phrase![equations, ", that is "]);
    Some(phrase![lead, "at ", names, EQUALS, Phrase::listed(values, "and")])
}
