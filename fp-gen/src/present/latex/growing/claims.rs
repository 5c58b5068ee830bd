//! The claims that a number is natural, where a look at its least value does not show that.

use crate::error::Result;
use crate::present::latex::Document;
use crate::present::prose::growing::Wording;
use crate::present::prose::signs::*;
use crate::present::prose::{Phrase, phrase};
use fp_core::internal::Expr;
use fp_core::internal::growing::{Axis, Claim, Place, Progression};

/// A number of a proof, with the claim on a natural number that gives it.
pub(super) struct Rewritten<'a> {
    pub subject: Phrase,
    pub claim: &'a Claim,
    /// Gives the subject from the natural number.
    pub value: Box<dyn Fn(Expr) -> Expr + 'a>,
}

impl<'a> Rewritten<'a> {
    /// Returns the positive integer `subject`, of which `claim` says that it less 1 is natural.
    pub fn positive(subject: Phrase, claim: &'a Claim) -> Self {
        Self { subject, claim, value: Box::new(|natural| natural.plus(1)) }
    }

    fn has_cases_of(&self, other: &Self) -> bool {
        let places =
            |it: &Self| Vec::from_iter(it.claim.cases.iter().map(|case| case.places.clone()));
        places(self) == places(other)
    }
}

/// Returns the condition under which a variable has the values of `place`.
fn condition(place: &Place, wording: &Wording) -> Phrase {
    let (subject, Progression { start, step }) =
        (wording.of(&place.condition.0), &place.condition.1);
    let least = Phrase::number(start.clone());
    match step {
        0 => phrase![subject, EQUALS, least],
        1 => phrase![subject, AT_LEAST, least],
        _ => {
            let class = phrase![
                subject.clone(),
                CONGRUENT,
                Phrase::number(start % step),
                Phrase::modulo(*step)
            ];
            phrase![
                (*start >= (*step).into()).then(|| phrase![subject, AT_LEAST, least, ", "]),
                class
            ]
        }
    }
}

impl Document<'_> {
    /// Writes each of `numbers` as a polynomial without negative coefficients in new variables, case
    /// by case. The new variables have the `letter`, with a subscript.
    pub(super) fn rewritten(
        &mut self,
        mut numbers: Vec<Rewritten>,
        letter: &str,
        wording: &Wording,
    ) -> Result<()> {
        let is_congruent =
            |place: &Place| !matches!(place.axis, Axis::Parameter(_)) && place.values.step > 0;
        let needs_reason = |Rewritten { claim, .. }: &Rewritten| {
            claim.uses_congruences
                && claim.cases.iter().flat_map(|case| &case.places).any(is_congruent)
        };
        if numbers.iter().any(needs_reason) {
            let one = Phrase::number(1);
            self.text(&phrase![
                "We use that a power less ",
                one.clone(),
                " is a multiple of its base less ",
                one,
                "."
            ])?;
        }
        while !numbers.is_empty() {
            let first = numbers.remove(0);
            let alike = Vec::from_iter(numbers.extract_if(.., |other| other.has_cases_of(&first)));
            let cases = &first.claim.cases;
            for (number, case) in cases.iter().enumerate() {
                let free = Vec::from_iter(case.places.iter().filter(|place| place.values.step > 0));
                let renamed = |expr: Expr| {
                    let place = |name: &str| free.iter().position(|place| place.natural == name);
                    wording.of(&expr.renamed(&|name| match place(name) {
                        Some(_) if free.len() == 1 => letter.into(),
                        Some(place) => format!("{letter}{}", place + 1),
                        None => name.into(),
                    }))
                };
                // A power gets a condition where its exponent differs from case to case.
                let varies = |&(position, place): &(usize, &Place)| {
                    let is_power = !matches!(place.axis, Axis::Parameter(_));
                    is_power && (place.values != Progression { start: 0.into(), step: 1 })
                        || cases.iter().any(|other| other.places[position] != *place)
                };
                let conditions = case
                    .places
                    .iter()
                    .enumerate()
                    .filter(varies)
                    .map(|(_, it)| condition(it, wording));
                let conditions = Phrase::listed(conditions, "and");
                let images = free.iter().map(|it| {
                    phrase![wording.of(&it.subject), EQUALS, renamed(Expr::from(&it.image))]
                });
                let images = Phrase::listed(images, "and");
                let lead = match (conditions.is_empty(), images.is_empty()) {
                    (true, true) => "We have".into(),
                    (true, false) => phrase!["Writing ", images, " gives"],
                    (false, true) => phrase!["If ", conditions, ", then"],
                    (false, false) => {
                        phrase!["If ", conditions, ", then writing ", images, " gives"]
                    }
                };
                let equation = |it: &Rewritten| {
                    [
                        it.subject.clone(),
                        renamed((it.value)(Expr::from(&it.claim.cases[number].sum))),
                    ]
                };
                self.after_words(lead, [&first].into_iter().chain(&alike).map(equation).collect())?;
            }
        }
        Ok(())
    }
}
