//! The families of a selection: each draft at each combination of the ranges, made in order.
//!
//! A *draft* is a family whose variables have not been set yet. A *range* is an assignment such as
//! `s=1..10`, and a *combination* takes one value from each range. The families are numbered from 0
//! by their *position*, so that a shard can start anywhere without making the families before it.

use super::draft::{Draft, variable_name};
use super::integral::draft_for_values;
use crate::algebra::Form;
use crate::algebra::formula::Formula;
use crate::budgets;
use crate::error::{ErrorKind, Result, brief, joined};
use crate::family::Family;
use crate::limits::Limits;
use crate::message::{Message, Setting};
use crate::sequence::Classes;
use crate::shard::Shard;
use crate::syntax::{Assigned, Assignment};
use num_bigint::{BigInt, BigUint};
use num_integer::Integer;
use num_traits::{One, Signed, ToPrimitive, Zero};
use std::ops::{Range, RangeInclusive};
use std::sync::Arc;

/// The drafts, or unfinished families, that one source of a selection gives.
#[derive(Debug)]
pub(super) enum Drafts {
    /// A single draft.
    One(Box<Draft>),
    /// A draft for each residue class of a polynomial. The values that are assigned to its
    /// variables pick one of them.
    ByValue(Vec<Draft>),
    /// A draft for every parity class of a period, made when it is needed.
    Period { form: Form, period: usize, class_count: BigUint },
}

impl Drafts {
    /// Makes each of the `drafts` of one typed text a source of its own. If `assignments` set a
    /// variable whose residue class tells the drafts apart, they stay together as one source
    /// instead.
    pub fn of_one_text(drafts: Vec<Draft>, assignments: &[Assignment<Assigned>]) -> Vec<Self> {
        let is_confined = |name: &str| drafts.iter().any(|draft| draft.has_confined(name));
        match assignments.iter().any(|assignment| is_confined(&assignment.name)) {
            true => vec![Self::ByValue(drafts)],
            false => drafts.into_iter().map(|draft| Self::One(draft.into())).collect(),
        }
    }

    /// Whether these drafts have a variable called `name` that an assignment can set, apart from t0
    /// and a0. `class_names` are the names given to the variables of a parity class.
    fn can_set(&self, name: &str, class_names: &[String]) -> bool {
        match self {
            Self::One(draft) => draft.has_variable(name) || draft.may_introduce(name),
            Self::ByValue(drafts) => {
                drafts.iter().any(|draft| draft.has_variable(name) || draft.has_confined(name))
            }
            Self::Period { period, .. } => {
                (0..period / 2).any(|index| variable_name(class_names, index) == name)
            }
        }
    }
}

/// The drafts of one source, with the place of their families in the selection.
#[derive(Debug)]
struct Group {
    drafts: Drafts,
    /// The variables that the selection sets, and that only other groups have.
    lacking: Vec<String>,
    /// The number of combinations of the ranges that apply to this group. Each draft gives a family
    /// for each combination.
    combinations: BigUint,
    /// The positions of the group's families in the whole selection.
    positions: Range<BigUint>,
}

/// All that a selection's families are made from.
#[derive(Debug)]
pub(super) struct Recipe {
    /// A group for each source, in the order of their families.
    groups: Vec<Group>,
    /// The names that replace t1, t2, … in a parity class. It is empty if none were given.
    names: Vec<String>,
    assignments: Vec<Assignment<Assigned>>,
    /// What the user should know of the selection, such as a spelling that may have been meant
    /// otherwise.
    notes: Vec<Message>,
    /// The `notes` as text, with this library's names for settings.
    note_texts: Vec<String>,
    /// The number of the solution that the families give, from 1 at the least.
    exponent: u32,
    limits: Limits,
}

/// The families of a [`Selection`](crate::Selection), in order.
pub struct Families {
    recipe: Arc<Recipe>,
    /// The position of the next family in the whole selection.
    position: BigUint,
    /// The number of families that are still to come.
    remaining: BigUint,
    /// The draft of the last family that was made, or `None` before the first.
    current: Option<CurrentDraft>,
}

impl std::fmt::Debug for Families {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        let Self { position, remaining, .. } = self;
        f.debug_struct("Families")
            .field("position", position)
            .field("remaining", remaining)
            .finish_non_exhaustive()
    }
}

/// The draft that [`Families`] has reached, which is kept so that its next family need not find it
/// again.
struct CurrentDraft {
    draft: Draft,
    /// The position just after the last family of this draft.
    end: BigUint,
    /// The parity classes after that of this draft, if a whole period is chosen.
    later_classes: Option<Classes>,
}

/// Consecutive families of a selection. [`Families::blocks`] makes them.
#[derive(Debug)]
#[non_exhaustive]
pub struct Block {
    /// All the families of the block, whether or not the shard keeps them.
    pub families: Families,
    /// The positions in the block, from 0, of the families that the shard keeps.
    pub kept: Range<usize>,
}

/// Returns the number of integers in an ascending `range`.
fn value_count(range: &RangeInclusive<BigInt>) -> BigUint {
    let (_sign, count) = (range.end() - range.start() + 1u8).into_parts();
    count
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
            .filter(|name| sources.iter().rev().any(|drafts| drafts.can_set(name, &names)))
            .collect();
        let mut groups = Vec::new();
        let mut total = BigUint::zero();
        for drafts in sources {
            let lacking: Vec<String> = known
                .iter()
                .filter(|name| !drafts.can_set(name, &names))
                .map(|&name| name.clone())
                .collect();
            let value_counts =
                assignments.iter().filter_map(|Assignment { name, value }| match value {
                    Assigned::Each(range) if !lacking.contains(name) => Some(value_count(range)),
                    _ => None,
                });
            let combinations: BigUint = value_counts.product();
            let start = total.clone();
            total += match &drafts {
                Drafts::One(_) | Drafts::ByValue(_) => combinations.clone(),
                Drafts::Period { class_count, .. } => class_count * &combinations,
            };
            groups.push(Group { drafts, lacking, combinations, positions: start..total.clone() });
        }
        let note_texts = notes.iter().map(|note| note.spelt(Setting::to_string)).collect();
        Self { groups, names, assignments, notes, note_texts, exponent, limits }
    }
}

impl Families {
    /// Returns the families of `recipe` that `shard` keeps.
    pub(super) fn new(recipe: &Arc<Recipe>, shard: Shard) -> Self {
        let total = recipe.groups.last().map(|last| last.positions.end.clone()).unwrap_or_default();
        Self::at(recipe, shard.of(BigUint::zero()..total))
    }

    /// Returns what the user should know of the selection: spellings that may have been meant
    /// otherwise, and the residue classes of a polynomial that have no family.
    pub fn notes(&self) -> &[String] {
        &self.recipe.note_texts
    }

    /// Returns the [`notes`](Self::notes), for an interface in which `spell` names each setting.
    #[doc(hidden)]
    pub fn reworded_notes(&self, spell: impl Fn(&Setting) -> String) -> Vec<String> {
        self.recipe.notes.iter().map(|note| note.spelt(&spell)).collect()
    }

    /// Returns the families of `recipe` at a range of positions.
    fn at(recipe: &Arc<Recipe>, Range { start, end }: Range<BigUint>) -> Self {
        Self { recipe: recipe.clone(), remaining: end - &start, position: start, current: None }
    }

    /// Returns how many families are still to come.
    pub fn remaining(&self) -> &BigUint {
        &self.remaining
    }

    /// Returns the form, √D or (1 + √D)/2, of the first family of the selection.
    pub fn form(&self) -> Form {
        match self.recipe.groups.first().map(|group| &group.drafts) {
            Some(Drafts::One(draft)) => draft.form,
            Some(Drafts::ByValue(drafts)) => drafts[0].form,
            Some(Drafts::Period { form, .. }) => *form,
            None => Form::default(),
        }
    }

    /// Whether all the families of the selection come from one by setting its variables.
    pub fn has_one_source(&self) -> bool {
        match &self.recipe.groups[..] {
            [Group { drafts: Drafts::One(_), .. }] => true,
            [Group { drafts: Drafts::ByValue(drafts), .. }] => drafts.len() == 1,
            _ => false,
        }
    }

    /// Returns the one family that gives all those of the selection when its variables run through their
    /// ranges. Returns `None` if there is no such family, or it is refused.
    #[doc(hidden)]
    pub fn before_ranges(&self) -> Option<Family> {
        let Recipe { groups, assignments, exponent, limits, .. } = &*self.recipe;
        let mut draft =
            match groups.first().filter(|_| self.has_one_source()).map(|group| &group.drafts)? {
                Drafts::One(draft) => Draft::clone(draft),
                Drafts::ByValue(drafts) => drafts[0].clone(),
                Drafts::Period { .. } => return None,
            };
        let single = assignments.iter().filter_map(|Assignment { name, value }| match value {
            Assigned::One(value) => Some(Assignment { name: name.clone(), value: value.clone() }),
            Assigned::Each(_) => None,
        });
        draft.substitute(&Vec::from_iter(single), &[], limits).ok()?;
        draft.finish(*exponent, limits).ok()
    }

    /// Returns the names of the variables that run through a range, such as s in `s=1..10`.
    pub fn ranged_variables(&self) -> Vec<&str> {
        let assignments = self.recipe.assignments.iter();
        let ranged = assignments.filter(|assignment| matches!(assignment.value, Assigned::Each(_)));
        ranged.map(|assignment| assignment.name.as_str()).collect()
    }

    /// Returns a few families of the whole selection, among which is one about as large as any.
    /// Families that are refused are left out.
    pub fn largest(&self) -> impl Iterator<Item = Family> + '_ {
        let listed = self
            .recipe
            .groups
            .iter()
            .filter(|group| !matches!(group.drafts, Drafts::Period { .. }));
        let last_of_first_draft = |group: &Group| {
            let end = &group.positions.start + &group.combinations;
            Self::at(&self.recipe, &end - 1u8..end).next()?.ok()
        };
        listed.chain(self.recipe.groups.last()).filter_map(last_of_first_draft)
    }

    /// Returns the blocks of consecutive families that hold those still to come. Every shard has
    /// the same blocks.
    ///
    /// If whole periods are chosen, a block has at most `size(period)` families, all of one period.
    /// Otherwise it has at most `size(1)`. It has fewer if the families are so large that they
    /// would take much memory together.
    pub fn blocks(self, size: fn(usize) -> usize) -> impl Iterator<Item = Block> {
        let largest = self.largest().map(|family| family.size()).max().unwrap_or(0);
        let room = (budgets::BLOCK_TERMS / largest.max(1)).max(2);
        let size = move |period: usize| size(period).min(room);
        let recipe = self.recipe;
        let mut next = self.position.clone();
        let shard_end = self.position + self.remaining;
        std::iter::from_fn(move || {
            let group = (next < shard_end).then(|| recipe.group_at(&next))?;
            // Blocks are cut from the start of a span, which is one period or the whole selection.
            let (span, size) = match &group.drafts {
                Drafts::Period { period, .. } => (group.positions.clone(), size(*period)),
                _ => (BigUint::zero()..recipe.groups.last()?.positions.end.clone(), size(1)),
            };
            let start = &next - (&next - span.start) % size;
            let end = span.end.min(&start + size);
            let kept_start = (&next - &start).to_usize()?;
            let kept_end = ((&end).min(&shard_end) - &start).to_usize()?;
            let kept = kept_start..kept_end;
            next = end.clone();
            Some(Block { families: Self::at(&recipe, start..end), kept })
        })
    }

    /// Returns the draft of the family at `position`, which is in `group`, and remembers it for the
    /// next family.
    fn draft(&mut self, group: &Group, position: &BigUint) -> Result<Draft> {
        let (class_index, combination) =
            (position - &group.positions.start).div_rem(&group.combinations);
        let (draft, later_classes) = match (self.current.take(), &group.drafts) {
            (Some(current), _) if *position < current.end => (current.draft, current.later_classes),
            (_, Drafts::One(draft)) => (Draft::clone(draft), None),
            // This draft only stands in until `Recipe::family` picks the one that fits the values.
            (_, Drafts::ByValue(drafts)) => (drafts[0].clone(), None),
            (previous, Drafts::Period { form, period, .. }) => {
                // At the first class of a period, the classes that are left belong to another
                // period.
                let resumed = previous
                    .and_then(|previous| previous.later_classes)
                    .filter(|_| !class_index.is_zero());
                let mut classes = match resumed {
                    Some(classes) => classes,
                    None => {
                        Classes::of_form(*form, *period, &(class_index + 1u8), &self.recipe.limits)?
                    }
                };
                let parity = classes.next().expect("the classes have been counted");
                (Draft::of_classes(&parity, None, &self.recipe.names)?, Some(classes))
            }
        };
        let end = position + &group.combinations - combination;
        self.current = Some(CurrentDraft { draft: draft.clone(), end, later_classes });
        Ok(draft)
    }
}

impl Recipe {
    /// Returns the group that holds the family at `position`.
    fn group_at(&self, position: &BigUint) -> &Group {
        &self.groups[self.groups.partition_point(|group| group.positions.end <= *position)]
    }

    /// Makes the family of `draft` at combination number `index` of the ranges, counted from 0.
    fn family(&self, group: &Group, mut draft: Draft, mut index: BigUint) -> Result<Family> {
        let mut assignments = Vec::new();
        let mut range_values = Vec::new();
        // The index has a digit for each range, and the last range has the lowest.
        for Assignment { name, value: assigned } in self.assignments.iter().rev() {
            let value = match assigned {
                Assigned::One(value) => value.clone(),
                Assigned::Each(range) if group.lacking.contains(name) => {
                    Formula::Int(range.end().clone()).into()
                }
                Assigned::Each(range) => {
                    let step;
                    (index, step) = index.div_rem(&value_count(range));
                    let value = range.start() + BigInt::from(step);
                    range_values.insert(0, (name.clone(), value.clone()));
                    Formula::Int(value).into()
                }
            };
            assignments.insert(0, Assignment { name: name.clone(), value });
        }
        let heading = self.error_heading(&draft, group, &range_values);
        let make_family = || {
            if let Drafts::ByValue(drafts) = &group.drafts {
                draft = draft_for_values(
                    drafts,
                    &mut assignments,
                    self.groups.len() == 1,
                    &self.limits,
                )?;
            }
            for (name, value) in &range_values {
                let sign = if value.is_negative() { "m" } else { "" };
                draft.suffix += &format!("_{name}_{sign}{}", value.magnitude());
            }
            draft.substitute(&assignments, &group.lacking, &self.limits)?;
            draft.finish(self.exponent, &self.limits)
        };
        match make_family() {
            Ok(family) => Ok(Family { range_values, ..family }),
            Err(error) if heading.is_empty() || error.kind() == ErrorKind::Malformed => Err(error),
            Err(error) => Err(error.with_heading(&heading)),
        }
    }

    /// Returns the words that tell which family an error is about: the title of its draft if there
    /// are several, and each ranged variable with its value. They are empty if there is neither.
    fn error_heading(
        &self,
        draft: &Draft,
        group: &Group,
        range_values: &[(String, BigInt)],
    ) -> String {
        let is_only_draft =
            self.groups.len() == 1 && (&group.positions.end / &group.combinations).is_one();
        let title = (!is_only_draft).then(|| draft.title.clone());
        let values = range_values.iter().map(|(name, value)| format!("{name} = {}", brief(value)));
        joined(title.into_iter().chain(values), ", ")
    }
}

impl Iterator for Families {
    type Item = Result<Family>;

    fn next(&mut self) -> Option<Result<Family>> {
        if self.remaining.is_zero() {
            return None;
        }
        let (recipe, position) = (self.recipe.clone(), self.position.clone());
        self.remaining -= 1u32;
        self.position += 1u32;
        let group = recipe.group_at(&position);
        let combination = (&position - &group.positions.start) % &group.combinations;
        Some(
            self.draft(group, &position).and_then(|draft| recipe.family(group, draft, combination)),
        )
    }
}
