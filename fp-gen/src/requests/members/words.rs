//! What the notes and the caption of `members` say of which positions have a row.

use super::Members;
use super::supply::Supply;
use crate::error::{message, named};
use crate::present::prose::ranges::{self, Run};
use crate::present::prose::tables::Running;
use crate::present::prose::{Letters, Phrase, captions, phrase};
use crate::requests::batch::Remaining;
use crate::requests::missing::at_point;
use crate::requests::schema::Printed;
use crate::requests::{Note, NoteKind};
use fp_core::internal::{Coverage, Message};
use fp_core::{BigInt, BigUint, Shard, Source};

/// The positions of a range that are outside the domain of a family, or of the families on a
/// polynomial's residue classes.
struct Outside {
    /// The values that have no member, such as "n = 0 to 20".
    gaps: Option<Phrase>,
    /// What else a value must meet to have a member, such as "n ≡ 0 (mod 3)".
    condition: Option<Phrase>,
}

impl Supply {
    /// Returns what is outside the `coverage` of the families, from the position `from` to before `end`.
    fn outside(
        &self,
        coverage: &Coverage,
        from: &BigUint,
        end: Option<&BigUint>,
        letters: &Letters,
    ) -> Outside {
        let name = self.position_name();
        let runs = Vec::from_iter(coverage.gaps(from, end).iter().map(Run::from));
        let hypotheses =
            self.classes.iter().filter_map(|family| captions::hypotheses(family, letters));
        let condition = match self.listing.tests_domain() {
            true => Some(Phrase::joined(hypotheses, "; or for ")),
            false => {
                coverage.only_classes(from, end).map(|classes| ranges::in_classes(name, classes))
            }
        };
        Outside { gaps: (!runs.is_empty()).then(|| ranges::values(name, &runs)), condition }
    }

    /// Returns what a caption says of the members of this supply, in a table that has no others.
    pub(super) fn running(&self, Printed { range, letters, .. }: &Printed) -> Running {
        let Some((from, end)) = range else { return Running::default() };
        let name =
            self.variable.map_or(letters.letter('k'), |variable| Phrase::name(&variable.name));
        // The bounds are those of the members, unless there are none.
        let coverage = Coverage::of(&self.classes);
        let span = coverage.span(from, end.as_ref());
        let (from, end) = span.map_or((from.clone(), end.clone()), |span| {
            (span.first.clone(), span.last().map(|last| last + 1u8))
        });
        let Outside { gaps, condition } = self.outside(&coverage, &from, end.as_ref(), letters);
        let sentences = [
            condition.map(|condition| phrase![" There is a row only for ", condition, "."]),
            gaps.map(|gaps| phrase![" There is no row for ", gaps, "."]),
        ];
        let bounds = ranges::between(name, Some(from.into()), end.map(|end| BigInt::from(end) - 1));
        Running {
            is_numbered: self.variable.is_none(),
            bounds: Vec::from_iter(bounds),
            sentences: sentences.into_iter().map(Phrase::from).collect(),
        }
    }
}

impl Members {
    /// Returns what a caption says of the members of several families, which run through the
    /// `variables`, or through k if there are none.
    pub(super) fn running(&self, variables: &[String], letters: &Letters) -> Running {
        let mut names = Vec::from_iter(variables.iter().map(Phrase::name));
        names.extend(variables.is_empty().then(|| letters.letter('k')));
        let (first, last) = (BigInt::from(self.from.clone()), self.to.clone().map(BigInt::from));
        let bounds = |name| ranges::between(name, Some(first.clone()), last.clone());
        let limit = self.limit.map(|limit| match limit {
            1 => " The table has only the first such value in each family.".to_owned(),
            _ => format!(" The table has only the first {limit} such values in each family."),
        });
        Running {
            is_numbered: variables.is_empty(),
            bounds: names.into_iter().filter_map(bounds).collect(),
            sentences: limit.into(),
        }
    }

    /// Returns the notes on which positions of `supply` have no row, among the `remaining` ones.
    pub(super) fn notes(&self, supply: &Supply, remaining: &Remaining) -> Vec<Note> {
        let no_row = |text: Message| Note::new(NoteKind::NoRow, text);
        if self.to.as_ref().is_some_and(|to| *to < self.from) {
            let cause = named("--from is above --to", "Members::from is above Members::to");
            return vec![no_row(message![cause, ", so there is no row"]).once("empty range")];
        }
        let mut notes = Vec::new();
        if supply.listing.lacks_residue() {
            notes.push(no_row("no member is in the residue class that is asked for".into()));
        } else if supply.listing.ends_after_primes() {
            let text =
                "D is a product of two polynomials, so only the first few members can be prime";
            notes.push(no_row(text.into()).once("product"));
        }
        // If the members end before the limit is reached, the note goes on past the last of them.
        let count =
            remaining.end.clone().map(|end| supply.listing.count(&(self.from.clone()..end)));
        let is_whole = self.shard == Shard::default() || supply.has_labels;
        let is_short = is_whole && count < self.limit.map(BigUint::from);
        let end =
            if is_short { self.to.as_ref().map(|to| to + 1u8) } else { remaining.end.clone() };
        let Outside { gaps, condition } = supply.outside(
            &Coverage::of(&supply.classes),
            &remaining.next,
            end.as_ref(),
            &Letters::default(),
        );
        let is_polynomial = matches!(self.selection.choice().source, Source::Polynomials(_));
        let advice = is_polynomial.then(|| {
            message![
                "; ",
                named("`fp-gen unit` with --set", "Unit"),
                " has a row wherever D has a period"
            ]
        });
        let point = at_point(supply.family().range_values());
        let polynomial =
            supply.polynomial.as_deref().map(|polynomial| phrase![" in ", polynomial.clone()]);
        let gaps = gaps.map(|gaps| {
            let note = format!("there is no row for {gaps}, outside the family's domain");
            let note = message![note, advice.unwrap_or_default()];
            let point = point.clone().map(|point| phrase![point, " with "]);
            (note, Some(phrase![point, gaps, polynomial.clone()]))
        });
        let condition = condition.map(|condition| {
            let point = point.unwrap_or(phrase!["any ", Phrase::name(supply.position_name())]);
            let values = phrase![point, polynomial, " unless ", condition.clone()];
            // The words for an unsolved domain are too long to stand in a list.
            let values = (!supply.listing.tests_domain()).then_some(values);
            (format!("there is a row only for {condition}").into(), values)
        });
        // The caption of a single family has these values in its own words.
        for (text, values) in gaps.into_iter().chain(condition) {
            notes.push(if supply.has_labels { no_row(text).lacking(values) } else { no_row(text) });
        }
        notes.into_iter().map(|note| note.at(supply.place())).collect()
    }
}
