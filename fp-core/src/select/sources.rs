//! The typed texts of a selection, read at once or kept to be read for each combination of the ranges.

use super::combination::Combination;
use super::late::{self, TypedSource};
use super::recipe::Drafts;
use super::selection::{Choice, Source};
use super::typed::PolynomialDrafts;
use crate::algebra::rational::BudgetedRing;
use crate::algebra::{Form, Variables};
use crate::budgets;
use crate::error::{Error, ErrorKind, Result};
use crate::limits::Limits;
use crate::message::Message;
use crate::syntax::{self, Assigned, Assignment, TextKind};
use num_bigint::BigUint;

/// What is needed to read the lists of quotients, fractions or polynomials of a selection.
pub(super) struct TypedSources<'a> {
    pub choice: &'a Choice,
    /// Whether every assignment is put into a polynomial before it is read, and its residue classes stay together.
    pub merges_classes: bool,
    pub assignments: &'a [Assignment<Assigned>],
    /// The names that are known to be meant as names.
    pub declared: &'a [&'a str],
}

/// Returns whether `value` is a polynomial that falls for large values of its variables.
fn is_falling(value: &Assigned, limits: &Limits) -> bool {
    let Assigned::One(value) = value else { return false };
    let names = Variables::from_iter(value.names());
    let expanded = value.rational(&mut BudgetedRing::new(limits.terms as f64), |name| {
        names.position(name).unwrap_or(0)
    });
    expanded.is_some_and(|expanded| expanded.without_constant().ends_negative())
}

impl TypedSources<'_> {
    /// Returns the drafts of all the `texts`, and adds to `notes` what the user should know of them.
    pub fn drafts(&self, texts: &[String], notes: &mut Vec<Message>) -> Result<Vec<Drafts>> {
        let Choice { source, form, vars, limits, .. } = self.choice;
        if vars.is_some() && !texts.is_empty() {
            return Err(Error::malformed(
                "quotients and polynomials name their own variables, so they take no other names",
            ));
        }
        let kind = match source {
            Source::Quotients(_) => TextKind::Quotients,
            Source::Fractions(_) => TextKind::Fraction,
            _ => TextKind::Polynomial,
        };
        let mut all: Vec<Drafts> = Vec::new();
        for (text, number) in texts.iter().zip(1..) {
            let number = (texts.len() > 1).then_some(number);
            let source = TypedSource {
                text: text.clone(),
                kind,
                form: *form,
                number,
                bound: self.bound(text, kind)?,
                merges_classes: self.merges_classes,
            };
            let doubts = syntax::doubts(text, kind, self.declared, limits);
            let drafts =
                self.of_source(source, notes).map_err(|error| error.with_notes(&doubts))?;
            notes.extend(doubts.into_iter().map(Message::from));
            // All the texts must have one form, since no row of a table says which it has.
            Form::agreed(all.first().map(Drafts::form), Some(drafts[0].form()))?;
            all.extend(drafts);
        }
        Ok(all)
    }

    /// Returns the variables that are bound when `text`, which is of this `kind`, is read. Fails if one of them has no
    /// value.
    fn bound(&self, text: &str, kind: TextKind) -> Result<Vec<String>> {
        let (assignments, limits) = (self.assignments, &self.choice.limits);
        let counted = syntax::counted_names(text, limits);
        // In OEIS's `[n, repeat(n, 2n)]` the word marks the period, and what looks like a count is a term.
        let is_readable = || {
            kind == TextKind::Fraction && syntax::continued_fraction(text.into(), limits).is_ok()
        };
        if !counted.is_empty() && is_readable() {
            return Ok(Vec::new());
        }
        late::require_counted_values(text, assignments, limits)?;
        let mut names = counted;
        if self.merges_classes && kind == TextKind::Polynomial {
            // A polynomial's classes are found for large values of its variable. After n = 10 − m, those would be
            // the values at which n is negative.
            let is_falling = |name: &String| {
                assignments.iter().any(|set| set.name == *name && is_falling(&set.value, limits))
            };
            names.extend(
                syntax::names_in(text, limits).into_iter().filter(|name| !is_falling(name)),
            );
        }
        Ok(late::closure(names, assignments, limits))
    }

    /// Returns the drafts of one `source`, of which there is at least one.
    fn of_source(&self, source: TypedSource, notes: &mut Vec<Message>) -> Result<Vec<Drafts>> {
        let (assignments, limits) = (self.assignments, &self.choice.limits);
        let is_range =
            |assignment: &Assignment<Assigned>| matches!(assignment.value, Assigned::Each(_));
        if assignments
            .iter()
            .any(|assignment| is_range(assignment) && source.bound.contains(&assignment.name))
        {
            return Ok(vec![Drafts::Late(self.sampled(source)?)]);
        }
        let PolynomialDrafts { drafts, note } = source.read(assignments, limits)?;
        let is_set = |name: &String| {
            !source.bound.contains(name)
                && assignments.iter().any(|assignment| assignment.name == *name)
        };
        let is_chosen_by_value =
            drafts.iter().flat_map(|draft| &draft.substitutions).any(|of| is_set(&of.variable));
        // A range reports the values that it passes over, so it needs no note on other residue classes.
        notes.extend(note.filter(|_| !is_chosen_by_value || !assignments.iter().any(is_range)));
        Ok(if self.merges_classes && source.kind == TextKind::Polynomial || is_chosen_by_value {
            vec![Drafts::ByValue(drafts)]
        } else {
            drafts.into_iter().map(|draft| Drafts::One(draft.into())).collect()
        })
    }

    /// Returns `source` with the form that its text has. The text is read at both ends of the ranges, so that one
    /// that is malformed or too large is refused at once.
    fn sampled(&self, source: TypedSource) -> Result<TypedSource> {
        let (assignments, limits) = (self.assignments, &self.choice.limits);
        let count = Combination::count(assignments, &[]);
        let first_few =
            (0..budgets::SAMPLED_COMBINATIONS).map(BigUint::from).filter(|index| *index < count);
        let mut form = None;
        for (tried, index) in [&count - 1u8].into_iter().chain(first_few).enumerate() {
            let combination = Combination::at(assignments, &[], index);
            match source.read(&combination.assignments, limits) {
                Ok(read) => form = Some(read.drafts[0].form),
                Err(error) if matches!(error.kind(), ErrorKind::Malformed | ErrorKind::Limit) => {
                    return Err(error.at_point(&combination.heading()));
                }
                Err(_) => {}
            }
            if tried > 0 && form.is_some() {
                break;
            }
        }
        Ok(TypedSource { form: form.or(source.form), ..source })
    }
}
