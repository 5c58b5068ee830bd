//! Typed sources that are read anew for each combination of the ranges.
//!
//! A text such as `repeat(1,m)` cannot be read until m has a number. The terms *counted* and *bound* are
//! explained in `syntax::bound`.

use super::draft::Draft;
use super::typed::PolynomialDrafts;
use crate::algebra::{Form, Variables};
use crate::error::Result;
use crate::limits::Limits;
use crate::syntax::{self, Assigned, Assignment, Bound, TextKind};

/// A typed list of quotients, continued fraction or polynomial.
#[derive(Clone, Debug)]
pub(super) struct TypedSource {
    pub text: String,
    pub kind: TextKind,
    /// The form, √D or (1 + √D)/2, that the families must have. With `None` the text decides.
    pub form: Option<Form>,
    /// The position of the text among several, from 1, which ends the names of its families.
    pub number: Option<usize>,
    /// The variables that are bound when the text is read.
    pub bound: Vec<String>,
    /// Whether a fraction whose terms are whole on several residue classes gives a family on each.
    pub merges_classes: bool,
}

impl TypedSource {
    /// Reads the text with the values that `assignments` give to its bound variables. Each range must have been
    /// replaced by one of its values. Only a polynomial can have several drafts, or a note.
    pub fn read(
        &self,
        assignments: &[Assignment<Assigned>],
        limits: &Limits,
    ) -> Result<PolynomialDrafts> {
        let values = syntax::solve(assignments, &self.bound, limits)?;
        let text = Bound { text: &self.text, values: &values };
        let alone = |draft: Draft| PolynomialDrafts { drafts: vec![draft], note: None };
        let mut read = match self.kind {
            TextKind::Quotients => {
                alone(Draft::of_quotients(self.form.unwrap_or_default(), text, limits)?)
            }
            TextKind::Fraction => alone(Draft::of_fraction(self.form, text, limits)?),
            _ => Draft::of_polynomial(self.form, text, limits)?,
        };
        for draft in &mut read.drafts {
            draft.bound = self.bound.clone();
            draft.text = (self.kind != TextKind::Quotients).then(|| self.number.unwrap_or(1));
            draft.whole_class = self.merges_classes.then_some(0);
            draft.name.extend(self.number.map(|number| number.to_string()));
        }
        Ok(read)
    }
}

/// Returns each variable among `names` that the `assignments` set, with every set variable that its value depends
/// on.
pub(super) fn closure(
    names: Vec<String>,
    assignments: &[Assignment<Assigned>],
    limits: &Limits,
) -> Vec<String> {
    let (mut reached, mut waiting) = (Vec::new(), names);
    while let Some(name) = waiting.pop() {
        let assignment = assignments.iter().find(|assignment| assignment.name == name);
        if let Some(assignment) = assignment.filter(|_| !reached.contains(&name)) {
            waiting.extend(assignment.value.names(limits));
            reached.push(name);
        }
    }
    reached
}

/// Returns the variables that must be bound before the values of `assignments` can be read.
pub(super) fn needed_numbers(assignments: &[Assignment<Assigned>], limits: &Limits) -> Vec<String> {
    closure(counted_names("", assignments, limits), assignments, limits)
}

/// Returns the counted variables of `text` and of the values of `assignments`.
fn counted_names(text: &str, assignments: &[Assignment<Assigned>], limits: &Limits) -> Vec<String> {
    let late_values = assignments.iter().filter_map(|assignment| match &assignment.value {
        Assigned::Late(value) => Some(value.as_str()),
        _ => None,
    });
    late_values.chain([text]).flat_map(|text| syntax::counted_names(text, limits)).collect()
}

/// Fails unless `assignments` set every counted variable of `text` and of their own values.
pub(super) fn require_counted_values(
    text: &str,
    assignments: &[Assignment<Assigned>],
    limits: &Limits,
) -> Result<()> {
    let counted = counted_names(text, assignments, limits);
    let is_unset = |name: &&String| assignments.iter().all(|assignment| assignment.name != **name);
    let unset = Variables::from_iter(counted.iter().filter(is_unset).map(String::as_str));
    if unset.names.is_empty() { Ok(()) } else { Err(syntax::lacks_number(&unset.names)) }
}
