//! The theorem that several families share. Their table, which `overview` makes, gives what differs.

use super::domain::{self, Exceptions, Hypotheses};
use super::overview::{Setting, Summary};
use super::signs::*;
use super::{Letters, Phrase, phrase, residues};
use crate::present::layout::are_all_classes;
use crate::present::options::Part;
use fp_core::internal::{FieldClaims, PellClaim, T0Ratio, UnitClaim, greatest_proper_divisors};
use fp_core::{Density, Family, Form, Formula, Outline, Places, Quantity, T0Bound, T0Domain};
use std::collections::BTreeSet;

/// The theorem that families of one period share, or the parity classes of several whole periods.
pub(crate) struct Shared {
    /// The names of the quotients a1 … an, in which the second half repeats the first. With several
    /// periods, they and the `outline` are those of the longest.
    pub palindrome: Vec<Formula>,
    /// What is claimed of the solution (C, H), and whether it comes from √F or from (1 + √F)/2.
    pub pell: PellClaim,
    /// The conditions on the variables, which serve for every row.
    pub hypotheses: Hypotheses,
    /// Whether the `hypotheses` give the ranges of the variables themselves, and do not refer to the row.
    pub has_one_domain: bool,
    /// How the rows compare in the value that t0 is set to.
    pub t0: Agreement<Formula>,
    /// The formulas for a0, F, C and H in terms of the continuants P_{n-1}, P_n and Q_n.
    pub outline: Outline,
    /// The claim on the residue of F, if that is wanted and is the same in every row.
    pub residue: Option<Phrase>,
    /// What holds of the fundamental unit of Q(√F), if that is wanted.
    pub unit: Option<UnitClaim>,
    /// The proportion of squarefree values in each row, if the rows are quadratics in one variable and
    /// the claim on the unit is about such values.
    pub densities: Option<Vec<Density>>,
    /// The sentence that each F of these periods comes from exactly one row. `None` unless the rows
    /// are all the parity classes of their periods.
    pub partition: Option<Phrase>,
}

/// Returns the value that all of `values` have, or `None` if they differ or there are none.
pub(crate) fn common<T: PartialEq>(values: impl IntoIterator<Item = T>) -> Option<T> {
    let mut values = values.into_iter();
    values.next().filter(|first| values.all(|value| value == *first))
}

/// How several families compare in something that a family may lack.
pub(crate) enum Agreement<T> {
    /// Every family has this value.
    Same(T),
    /// No family has a value.
    Absent,
    /// The values differ, or only some families have one.
    Varies,
}

impl<T: PartialEq> Agreement<T> {
    /// Compares `values`, which has one entry for each family.
    pub fn of(values: impl IntoIterator<Item = Option<T>>) -> Self {
        match common(values) {
            Some(value) => value.map_or(Self::Absent, Self::Same),
            None => Self::Varies,
        }
    }

    pub fn varies(&self) -> bool {
        matches!(self, Self::Varies)
    }
}

/// Returns the ranges of the variables of `family`, other than t0, or `None` if it has none.
pub(super) fn ranges(family: &Family) -> Option<Phrase> {
    domain::variables(family.domain(), &[])
}

/// Returns the names a1 … ak of the first half of the quotients of a `period`.
pub(crate) fn half_of_palindrome(period: usize, letters: &Letters) -> Phrase {
    let names = Vec::from_iter(
        (1..=period / 2).map(|index| letters.symbol(Quantity::A(index)).to_string()),
    );
    domain::names(&Vec::from_iter(names.iter().map(String::as_str)))
}

/// Returns the words for a run of periods, such as "period 9" or "periods 1 to 9".
pub(crate) fn periods(first: usize, last: usize) -> String {
    match last - first {
        0 => format!("period {first}"),
        1 => format!("periods {first} and {last}"),
        _ => format!("periods {first} to {last}"),
    }
}

impl Shared {
    /// Returns the sentences on the fundamental unit of Q(√F) and on the squarefree values, if they
    /// are wanted.
    pub fn unit_sentence(&self, letters: &Letters) -> Option<Phrase> {
        let how_often =
            self.densities.as_ref().map(|it| phrase![" ", residues::squarefree_rows(it, letters)]);
        self.unit
            .as_ref()
            .map(|claim| phrase![residues::unit(self.pell, claim, None, letters), how_often])
    }

    /// Returns the theorem of `families`, given the [`Summary`] of each. They must have one period,
    /// unless `setting` says that they are classes: each a whole parity class with no variable set,
    /// in ascending order of period.
    pub fn new(
        families: &[Family],
        summaries: &[Summary],
        Setting { content, are_classes, is_proved, .. }: Setting,
        letters: &Letters,
    ) -> Self {
        let last = &families[families.len() - 1];
        let (form, period, outline) = (last.form(), last.period(), last.outline());
        let all_ranges = Agreement::of(families.iter().map(ranges));
        let has_one_domain = are_classes || !all_ranges.varies();
        let variables = match all_ranges {
            Agreement::Same(ranges) => Some(ranges),
            Agreement::Absent => None,
            Agreement::Varies if are_classes => ranges(last),
            Agreement::Varies => Some("the variables in the domain of that row".into()),
        };
        let t0 = shared_t0(families, &outline);
        let mut hypotheses = Hypotheses {
            variables,
            exceptions: shared_exceptions(families, &t0),
            t0,
            t0_ratio: T0Ratio::OfOutline(outline.bound.clone()),
            further: Vec::new(),
        };
        if is_proved {
            as_in_the_lemma(&mut hypotheses, families, &outline, letters);
        }
        let pell = PellClaim::of(last);
        let fields: Vec<FieldClaims> =
            summaries.iter().map(|summary| summary.field.clone()).collect();
        // One proof for all rows has only their residues to go on, and a claim on squarefree values
        // must not be empty.
        let unit = || match UnitClaim::shared_by(form, &fields) {
            claim if !is_proved => Some(claim),
            UnitClaim::NeverSquarefree(_) => None,
            _ => Some(UnitClaim::shared_by_residues(form, &fields)),
        };
        let unit = content.has(Part::Unit).then(unit).flatten();
        let densities = unit.as_ref().and_then(|claim| {
            let density = |family: &Family| Some(claim.squarefree_values(family)?.density);
            families.iter().map(density).collect::<Option<Vec<_>>>()
        });
        let residue = common(summaries.iter().map(|summary| summary.residue(letters))).flatten();
        let residue = residue.filter(|_| content.has(Part::Residues)).map(|residue| {
            phrase![letters.f(), CONGRUENT, residue.value, Phrase::modulo(residue.modulus)]
        });
        let quotient = |index: usize| letters.symbol(Quantity::A(index.min(period - index)));
        Self {
            palindrome: (1..period).map(quotient).collect(),
            pell,
            hypotheses,
            has_one_domain,
            t0: Agreement::of(families.iter().map(Family::t0)),
            outline,
            residue,
            unit,
            densities: densities.filter(|all| all.iter().any(|density| !density.is_zero())),
            partition: are_classes.then(|| partition(families, letters)).flatten(),
        }
    }
}

/// Returns the sentence that every F with one of the periods of `classes` comes from exactly one of them.
/// Returns `None` if some parity class of those periods is missing.
pub(crate) fn partition(classes: &[Family], letters: &Letters) -> Option<Phrase> {
    let (form, first, last) =
        (classes[0].form(), classes[0].period(), classes[classes.len() - 1].period());
    let period = if first == last {
        format!("period {first}")
    } else {
        format!("a period from {first} to {last}")
    };
    let row = (classes.len() > 1).then_some(", from exactly one row");
    let is_partition =
        classes.chunk_by(|class, next| class.period() == next.period()).all(are_all_classes);
    let lead = phrase![every_integer(form, letters), " for which ", letters.root(form)];
    is_partition.then(|| phrase![lead, format!(" has {period} arises in this way"), row, "."])
}

/// Returns the sentence that a family with fixed quotients gives every F that has them.
pub(crate) fn all_with_these_quotients(family: &Family, letters: &Letters) -> Phrase {
    let (form, period) = (family.form(), family.period());
    let terms = match period {
        1 => String::new(),
        2 => ", with the same first term in its period,".into(),
        _ => format!(", with the same first {} terms in its period,", period - 1),
    };
    let lead = phrase![every_integer(form, letters), " for which ", letters.root(form)];
    phrase![lead, format!(" has period {period}{terms} arises in this way.")]
}

/// Returns the words "Every integer F", with the residue that the `form` (1 + √F)/2 needs.
fn every_integer(form: Form, letters: &Letters) -> Phrase {
    let residue =
        (form == Form::Omega).then(|| phrase![CONGRUENT, Phrase::number(1), Phrase::modulo(4)]);
    phrase!["Every integer ", letters.f(), residue]
}

/// Returns values of t0 that serve for all `families`. The last of them has this `outline`.
fn shared_t0(families: &[Family], outline: &Outline) -> T0Domain {
    let domains = || families.iter().map(|family| &family.domain().t0);
    let free = |domain: &T0Domain| match domain {
        T0Domain::Free { bound, halves } => Some((bound.clone(), halves.clone())),
        T0Domain::Set { .. } => None,
    };
    let (bounds, halves): (Vec<T0Bound>, Vec<Places>) = domains().filter_map(free).unzip();
    if bounds.is_empty() {
        let whole_and_positive =
            T0Domain::Set { may_be_small: true, integral: Places::Undescribed };
        return common(domains()).cloned().unwrap_or(whole_and_positive);
    }
    let least_t0 = common(bounds).filter(|bound| matches!(bound, T0Bound::From(_)));
    T0Domain::Free {
        bound: least_t0.unwrap_or(outline.bound.clone()),
        halves: common(halves).unwrap_or(Places::Undescribed),
    }
}

/// Returns equations such as 2·a0 = a2, one of which holds wherever the period of any of `families`
/// collapses to a shorter one at the shared values `t0`. Returns `None` if no period collapses.
fn shared_exceptions(families: &[Family], t0: &T0Domain) -> Option<Exceptions> {
    let indices_in = |family: &Family| -> Vec<usize> {
        let domain = family.domain();
        match &domain.t0 {
            // The family's own bound may leave out a t0 at which the period always collapses.
            T0Domain::Free { bound: bound @ T0Bound::From(_), .. } if !matches!(t0, T0Domain::Free { bound: shared, .. } if shared == bound) => {
                family.closing_candidates().collect()
            }
            _ => domain
                .collapse
                .iter()
                .flat_map(|collapse| &collapse.quotients)
                .map(|&(index, _)| index)
                .collect(),
        }
    };
    let indices: BTreeSet<usize> = families.iter().flat_map(indices_in).collect();
    exceptions_at(families[0].form(), indices)
}

/// Returns the equations that make each quotient at one of the `positions` the closing quotient of
/// this `form`. Returns `None` if there are no positions.
fn exceptions_at(form: Form, positions: impl IntoIterator<Item = usize>) -> Option<Exceptions> {
    let equation = |position: usize| {
        (form.closing_quotient(), Formula::Name(Quantity::A(position).to_string()))
    };
    let equations = Vec::from_iter(positions.into_iter().map(equation));
    (!equations.is_empty()).then_some(Exceptions { equations, points: None })
}

/// Replaces what `hypotheses` say of t0 and of a shorter period by the conditions of the general
/// lemma, which one proof can use for all `families`. The last of them has this `outline`.
fn as_in_the_lemma(
    hypotheses: &mut Hypotheses,
    families: &[Family],
    outline: &Outline,
    letters: &Letters,
) {
    let last = &families[families.len() - 1];
    match &mut hypotheses.t0 {
        T0Domain::Free { bound, .. } => *bound = outline.bound.clone(),
        set => *set = T0Domain::Set { may_be_small: true, integral: Places::Undescribed },
    }
    hypotheses.exceptions = exceptions_at(last.form(), greatest_proper_divisors(last.period()));
    if !families.iter().all(Family::has_plain_quotients) {
        hypotheses.further.push(phrase![
            half_of_palindrome(last.period(), letters),
            AT_LEAST,
            Phrase::number(1)
        ]);
    }
}
