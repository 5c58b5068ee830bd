//! The proof of one family's statement, and what the statement must suppose for that proof.

use crate::present::prose::domain::Hypotheses;
use crate::present::prose::signs::*;
use crate::present::prose::{Letters, Phrase, phrase};
use fp_core::internal::proof::{
    Identity, Method, Named, NoCollapse, NoRepetition, PositiveA0, Proof, Written,
};
use fp_core::internal::{Detail, FieldClaims, Reading, TypedPolynomial};
use fp_core::{Family, Places, T0Bound, T0Domain};

/// The proof of one family's statement.
pub(in crate::present::latex) struct Proved {
    pub proof: Proof,
    pub(super) identity: Identity,
}

impl Proved {
    /// Finds the proof of the statement `reading` of `family`, which has this `detail` and makes
    /// these `claims`.
    pub fn new(family: &Family, reading: &Reading, detail: Detail, claims: &FieldClaims) -> Self {
        let proof = family.proof_of(reading, claims);
        let is_direct = matches!(proof.method, Method::Written(_));
        Self { identity: Identity::new(family, reading, detail, is_direct), proof }
    }

    /// Returns the hypotheses of the statement `reading` of `family`, with one more for each step
    /// that has no proof.
    pub fn hypotheses(&self, family: &Family, reading: &Reading, letters: &Letters) -> Hypotheses {
        let (mut hypotheses, proof) = (Hypotheses::of(reading), &self.proof);
        let term = |position: usize| letters.expression(&reading.period[position - 1]);
        let (a0, t0) = (letters.expression(&reading.a0), &family.domain().t0);
        let mut further = Vec::new();
        let is_stated = |term: &TypedPolynomial| {
            reading
                .domain
                .inequalities
                .iter()
                .any(|known| known.left == term.numerator && !known.is_upper)
        };
        let unproved = proof.half.iter().zip(1..).filter(|(quotient, _)| quotient.shown.is_none());
        let unproved = unproved.map(|(_, position)| term(position)).filter(|term| !is_stated(term));
        further.extend(unproved.map(|term| phrase![term, AT_LEAST, Phrase::number(1)]));
        let (has_positive_a0, is_whole) = match &proof.method {
            Method::Written(Written { a0, .. }) => (a0.shown.is_some(), true),
            Method::Named(Named { a0, parities, .. }) => {
                (!matches!(a0, PositiveA0::Supposed), parities.is_some())
            }
        };
        let (may_be_small, integral) = match t0 {
            T0Domain::Free { bound, halves } => (matches!(bound, T0Bound::Above(..)), halves),
            T0Domain::Set { may_be_small, integral } => (*may_be_small, integral),
        };
        further.extend(
            (!has_positive_a0 && !may_be_small)
                .then(|| phrase![a0.clone(), AT_LEAST, Phrase::number(1)]),
        );
        further.extend(
            (!is_whole && *integral != Places::Undescribed).then(|| phrase![a0, " is an integer"]),
        );
        if let NoCollapse::Lengths(lengths) = &proof.no_collapse {
            // The proof has the equations of the exceptions, and not the reason why only some
            // points solve them.
            hypotheses.exceptions.iter_mut().for_each(|exceptions| exceptions.points = None);
            let excepted = Vec::from_iter(
                reading
                    .domain
                    .collapse
                    .iter()
                    .flat_map(|at| &at.quotients)
                    .map(|(position, _)| *position),
            );
            let is_further = |(length, reason): &&(usize, NoRepetition)| {
                matches!(reason, NoRepetition::Supposed) && !excepted.contains(length)
            };
            let differs = |&(length, _): &(usize, NoRepetition)| {
                phrase![term(reading.period.len()), DIFFERS, term(length)]
            };
            further.extend(lengths.iter().filter(is_further).map(differs));
        }
        further.dedup();
        Hypotheses { further, ..hypotheses }
    }
}
