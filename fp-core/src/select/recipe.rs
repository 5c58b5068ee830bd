//! What the families of a selection are made from: the drafts of its sources, and its assignments.
//!
//! A *draft* is a family whose variables have not been set yet. A *range* is an assignment such as `s=1..10`, and a
//! *combination* takes one value from each range. Each draft gives a family for each combination.

use super::combination::Combination;
use super::draft::{Draft, variable_name};
use super::integral::draft_for_values;
use super::late::{self, TypedSource};
use crate::algebra::Form;
use crate::error::{ErrorKind, Gap, Result, joined};
use crate::family::Family;
use crate::limits::Limits;
use crate::message::{Message, Setting};
use crate::syntax::{self, Assigned, Assignment, TextKind};
use num_bigint::BigUint;
use num_traits::{One, Signed, Zero};
use std::borrow::Cow;
use std::ops::Range;

/// The drafts, or unfinished families, that one source of a selection gives.
#[derive(Debug)]
pub(super) enum Drafts {
    /// A single draft.
    One(Box<Draft>),
    /// A draft for each residue class of a polynomial. The values that are assigned to its
    /// variables pick one of them, unless the selection merges the classes.
    ByValue(Vec<Draft>),
    /// A text that is read anew for each combination of the ranges.
    Late(TypedSource),
    /// A draft for every parity class of a period, made when it is needed.
    Period { form: Form, period: usize, class_count: BigUint },
}

impl Drafts {
    /// Returns the form, √D or (1 + √D)/2, of the drafts.
    pub fn form(&self) -> Form {
        match self {
            Self::One(draft) => draft.form,
            Self::ByValue(drafts) => drafts[0].form,
            Self::Late(source) => source.form.unwrap_or_default(),
            Self::Period { form, .. } => *form,
        }
    }

    /// Returns whether a range passes over a value at which these drafts are refused with an error of this `kind`.
    fn passes_over(&self, kind: ErrorKind) -> bool {
        let is_polynomial = match self {
            Self::One(draft) => draft.is_explicit,
            Self::ByValue(_) => true,
            Self::Late(source) => source.kind == TextKind::Polynomial,
            Self::Period { .. } => false,
        };
        match kind {
            ErrorKind::NotPermissible => matches!(self, Self::Late(_)),
            ErrorKind::OutsideDomain | ErrorKind::Collapsed | ErrorKind::Square => is_polynomial,
            _ => false,
        }
    }

    /// Whether these drafts have a variable called `name` that an assignment can set, apart from t0
    /// and a0. `class_names` are the names given to the variables of a parity class.
    fn can_set(&self, name: &str, class_names: &[String], limits: &Limits) -> bool {
        match self {
            Self::One(draft) => draft.uses(name) || draft.may_introduce(name),
            Self::ByValue(drafts) => {
                drafts.iter().any(|draft| draft.uses(name) || draft.has_confined(name))
            }
            Self::Late(source) => {
                syntax::names_in(&source.text, limits).iter().any(|used| used == name)
            }
            Self::Period { period, .. } => {
                (0..period / 2).any(|index| variable_name(class_names, index) == name)
            }
        }
    }
}

/// The drafts of one source, with the place of their families in the selection.
#[derive(Debug)]
pub(super) struct Group {
    pub drafts: Drafts,
    /// The variables that the selection sets, and that only other groups have.
    lacking: Vec<String>,
    /// The number of combinations of the ranges that apply to this group. Each draft gives a family
    /// for each combination.
    pub combinations: BigUint,
    /// The positions of the group's families in the whole selection.
    pub positions: Range<BigUint>,
}

/// All that a selection's families are made from.
#[derive(Debug)]
pub(super) struct Recipe {
    /// A group for each source, in the order of their families.
    pub groups: Vec<Group>,
    /// The names that replace t1, t2, … in a parity class. It is empty if none were given.
    pub names: Vec<String>,
    pub assignments: Vec<Assignment<Assigned>>,
    /// The variables that must have numbers before the values of the `assignments` can be read.
    counted: Vec<String>,
    /// What the user should know of the selection, such as a spelling that may have been meant
    /// otherwise.
    pub notes: Vec<Message>,
    /// The `notes` as text, with this library's names for settings.
    pub note_texts: Vec<String>,
    /// The number of the solution that the families give, from 1 at the least.
    pub exponent: u32,
    pub limits: Limits,
}

impl Recipe {
    /// Returns the recipe for these `sources`, whose families it counts and gives their positions.
    pub fn new(
        sources: Vec<Drafts>,
        names: Vec<String>,
        assignments: Vec<Assignment<Assigned>>,
        notes: Vec<Message>,
        exponent: u32,
        limits: Limits,
    ) -> Self {
        // A name that no source has is never counted as lacking, so a mistyped name is still
        // refused.
        let known: Vec<&String> = assignments
            .iter()
            .map(|assignment| &assignment.name)
            .filter(|name| sources.iter().rev().any(|drafts| drafts.can_set(name, &names, &limits)))
            .collect();
        let mut groups = Vec::new();
        let mut total = BigUint::zero();
        for drafts in sources {
            let lacking: Vec<String> = known
                .iter()
                .filter(|name| !drafts.can_set(name, &names, &limits))
                .map(|&name| name.clone())
                .collect();
            let combinations = Combination::count(&assignments, &lacking);
            let start = total.clone();
            total += match &drafts {
                Drafts::Period { class_count, .. } => class_count * &combinations,
                _ => combinations.clone(),
            };
            groups.push(Group { drafts, lacking, combinations, positions: start..total.clone() });
        }
        let note_texts = notes.iter().map(|note| note.spelt(Setting::to_string)).collect();
        let counted = late::needed_numbers(&assignments, &limits);
        Self { groups, names, assignments, counted, notes, note_texts, exponent, limits }
    }

    /// Returns the group that holds the family at `position`.
    pub fn group_at(&self, position: &BigUint) -> &Group {
        &self.groups[self.groups.partition_point(|group| group.positions.end <= *position)]
    }

    /// Makes the families of `group` at the combination of the ranges with this `index`. If the group is a whole
    /// period, `class` is the draft of the parity class. There is one family, unless a polynomial or a fraction has several
    /// residue classes that the assignments do not tell apart.
    pub fn families(
        &self,
        group: &Group,
        class: Option<Draft>,
        index: BigUint,
    ) -> Result<Vec<Family>> {
        let combination = Combination::at(&self.assignments, &group.lacking, index);
        let title = match &group.drafts {
            Drafts::One(draft) => &draft.title,
            // The title of one draft goes on to its residue class.
            Drafts::ByValue(drafts) => drafts[0].title.split(" at ").next().unwrap_or_default(),
            Drafts::Late(source) => &source.text,
            Drafts::Period { .. } => class.as_ref().map_or("", |class| &class.title),
        };
        let is_only_draft =
            self.groups.len() == 1 && (&group.positions.end / &group.combinations).is_one();
        let source = String::from(if is_only_draft { "" } else { title });
        let parts = [source.clone(), combination.heading()];
        let heading = joined(parts.iter().filter(|part| !part.is_empty()), ", ");
        self.families_at(group, class, &combination).map_err(|error| {
            let has_range = !combination.range_values.is_empty();
            match error.kind() {
                ErrorKind::Malformed if !matches!(group.drafts, Drafts::Late(_)) => error,
                kind if has_range && group.drafts.passes_over(kind) => {
                    let gap = Gap { source, point: combination.range_values.clone() };
                    error.into_gap(gap).at_point(&heading)
                }
                _ => error.at_point(&heading),
            }
        })
    }

    /// Does the work of [`families`](Self::families), without saying in an error which family is meant.
    fn families_at(
        &self,
        group: &Group,
        class: Option<Draft>,
        Combination { assignments, range_values }: &Combination,
    ) -> Result<Vec<Family>> {
        let limits = &self.limits;
        let drafts: Cow<[Draft]> = match &group.drafts {
            Drafts::One(draft) => std::slice::from_ref(&**draft).into(),
            Drafts::ByValue(drafts) => drafts.into(),
            Drafts::Late(source) => source.read(assignments, limits)?.drafts.into(),
            Drafts::Period { .. } => Vec::from_iter(class).into(),
        };
        // A variable that has been bound needs no assignment any more, unless the drafts still have it.
        let bound_in_text = &drafts[0].bound[..];
        let bound = [bound_in_text, &self.counted].concat();
        let values = syntax::solve(assignments, &bound, limits)?;
        let is_in_drafts = |name: &str| {
            drafts.iter().any(|draft| draft.has_variable(name) || draft.has_confined(name))
        };
        let is_spent = |name: &String| {
            bound_in_text.contains(name) || bound.contains(name) && !is_in_drafts(name)
        };
        let mut remaining = Vec::new();
        for Assignment { name, value } in
            assignments.iter().filter(|assignment| !is_spent(&assignment.name))
        {
            remaining.push(Assignment {
                name: name.clone(),
                value: value.with_values(&values, limits)?,
            });
        }
        let is_confined = |assignment: &Assignment| {
            drafts.iter().any(|draft| draft.has_confined(&assignment.name))
        };
        let chosen = match remaining.iter().any(is_confined) {
            true => {
                vec![draft_for_values(&drafts, &mut remaining, self.groups.len() == 1, limits)?]
            }
            false => drafts.into_owned(),
        };
        let (mut families, mut waiting) = (Vec::new(), Vec::from_iter(chosen.into_iter().rev()));
        while let Some(mut draft) = waiting.pop() {
            let next_class = draft
                .whole_class
                .filter(|_| draft.has_fractions())
                .map(|class| Draft { whole_class: Some(class + 1), ..draft.clone() });
            for (name, value) in range_values {
                let sign = if value.is_negative() { "m" } else { "" };
                draft.suffix += &format!("_{name}_{sign}{}", value.magnitude());
            }
            draft.substitute(&remaining, &group.lacking, limits)?;
            waiting
                .extend(next_class.filter(|next| next.whole_class < Some(draft.whole_class_count)));
            families.push(Family {
                range_values: range_values.clone(),
                ..draft.finish(self.exponent, limits)?
            });
        }
        Ok(families)
    }
}
