//! The families of a selection: each draft at each combination of the ranges, made in order.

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
use crate::syntax::Assigned;
use num_bigint::{BigInt, BigUint};
use num_integer::Integer;
use num_traits::{One, Signed, ToPrimitive, Zero};
use std::ops::{Range, RangeInclusive};
use std::sync::Arc;

#[derive(Debug)]
pub(super) enum Drafts {
    One(Box<Draft>),
    /// A polynomial's residue classes, of which the values of its variables pick one.
    ByValue(Vec<Draft>),
    /// Every class of a period, and how many those are.
    Period(Form, usize, BigUint),
}

impl Drafts {
    /// Each on its own, unless `assignments` give a value to a variable that tells them apart.
    pub fn of_one_text(drafts: Vec<Draft>, assignments: &[(String, Assigned)]) -> Vec<Self> {
        let is_split = |name: &String| {
            drafts.iter().flat_map(|own| &own.origins).any(|own| own.variable == *name)
        };
        match assignments.iter().any(|own| is_split(&own.0)) {
            true => vec![Self::ByValue(drafts)],
            false => drafts.into_iter().map(|own| Self::One(own.into())).collect(),
        }
    }
}

/// Drafts that have the same variables.
#[derive(Debug)]
struct Group {
    drafts: Drafts,
    /// The names that are set, and that only other groups have.
    lacking: Vec<String>,
    /// How many combinations the ranges have.
    combinations: BigUint,
    /// The positions of its families in the whole selection.
    positions: Range<BigUint>,
}

/// All that a selection's families are made from.
#[derive(Debug)]
pub(super) struct Recipe {
    groups: Vec<Group>,
    names: Vec<String>,
    assignments: Vec<(String, Assigned)>,
    notes: Vec<Message>,
    /// The `notes` as text, with this library's names for settings.
    note_texts: Vec<String>,
    exponent: u32,
    limits: Limits,
}

/// The families of a [`Selection`](crate::Selection), in order.
pub struct Families {
    recipe: Arc<Recipe>,
    position: BigUint,
    remaining: BigUint,
    /// The current draft, the position at which it ends, and the classes after it.
    current: Option<(Draft, BigUint, Option<Classes>)>,
}

/// Consecutive families of a selection. [`Families::blocks`] makes them.
#[non_exhaustive]
pub struct Block {
    /// All of them.
    pub families: Families,
    /// The positions among them of those that the shard keeps.
    pub kept: Range<usize>,
}

fn length(range: &RangeInclusive<BigInt>) -> BigUint {
    (range.end() - range.start() + 1u8).into_parts().1
}

impl Recipe {
    pub fn new(
        sources: Vec<Drafts>,
        names: Vec<String>,
        assignments: Vec<(String, Assigned)>,
        notes: Vec<Message>,
        exponent: u32,
        limits: Limits,
    ) -> Self {
        let has = |drafts: &Drafts, name: &String| match drafts {
            Drafts::One(draft) => draft.has_variable(name) || draft.may_bring(name),
            Drafts::ByValue(drafts) => drafts.iter().any(|own| {
                own.has_variable(name) || own.origins.iter().any(|own| own.variable == *name)
            }),
            Drafts::Period(_, period, _) => {
                (0..period / 2).any(|i| variable_name(&names, i) == *name)
            }
        };
        let mut known: Vec<&String> = assignments.iter().map(|own| &own.0).collect();
        known.retain(|name| sources.iter().rev().any(|drafts| has(drafts, name)));
        let (mut groups, mut total) = (Vec::new(), BigUint::zero());
        for drafts in sources {
            let lacking: Vec<String> =
                known.iter().filter(|name| !has(&drafts, name)).map(|&name| name.clone()).collect();
            let lengths = assignments.iter().filter_map(|(name, value)| match value {
                Assigned::Each(range) if !lacking.contains(name) => Some(length(range)),
                _ => None,
            });
            let (combinations, start): (BigUint, _) = (lengths.product(), total.clone());
            total += match &drafts {
                Drafts::One(_) | Drafts::ByValue(_) => combinations.clone(),
                Drafts::Period(.., classes) => classes * &combinations,
            };
            groups.push(Group { drafts, lacking, combinations, positions: start..total.clone() });
        }
        let note_texts = notes.iter().map(|note| note.spelt(Setting::to_string)).collect();
        Self { groups, names, assignments, notes, note_texts, exponent, limits }
    }
}

impl Families {
    pub(super) fn new(recipe: &Arc<Recipe>, shard: Shard) -> Self {
        let total = recipe.groups.last().map(|last| last.positions.end.clone()).unwrap_or_default();
        Self::at(recipe, shard.of(BigUint::zero()..total))
    }

    /// What the user should know of the selection: spellings that may have been meant otherwise, and the
    /// residue classes of a polynomial that have no family.
    pub fn notes(&self) -> &[String] {
        &self.recipe.note_texts
    }

    /// The [`notes`](Self::notes), for an interface in which `spell` names each setting.
    #[doc(hidden)]
    pub fn reworded_notes(&self, spell: impl Fn(&Setting) -> String) -> Vec<String> {
        self.recipe.notes.iter().map(|note| note.spelt(&spell)).collect()
    }

    fn at(recipe: &Arc<Recipe>, Range { start, end }: Range<BigUint>) -> Self {
        Self { recipe: recipe.clone(), remaining: end - &start, position: start, current: None }
    }

    /// How many families are still to come.
    pub fn remaining(&self) -> &BigUint {
        &self.remaining
    }

    /// The form of the first family of the selection.
    pub fn form(&self) -> Form {
        match self.recipe.groups.first().map(|group| &group.drafts) {
            Some(Drafts::One(draft)) => draft.form,
            Some(Drafts::ByValue(drafts)) => drafts[0].form,
            Some(Drafts::Period(form, ..)) => *form,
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

    /// The variables that run through a range.
    pub fn ranged_variables(&self) -> Vec<&str> {
        let ranged =
            self.recipe.assignments.iter().filter(|own| matches!(own.1, Assigned::Each(_)));
        ranged.map(|own| own.0.as_str()).collect()
    }

    /// Some families of the whole selection, among which is one about as large as any.
    pub fn largest(&self) -> impl Iterator<Item = Family> + '_ {
        let listed =
            self.recipe.groups.iter().filter(|own| !matches!(own.drafts, Drafts::Period(..)));
        let last_of_first_draft = |group: &Group| {
            let end = &group.positions.start + &group.combinations;
            Self::at(&self.recipe, &end - 1u8..end).next()?.ok()
        };
        listed.chain(self.recipe.groups.last()).filter_map(last_of_first_draft)
    }

    /// The blocks that hold the families still to come. A block has at most `size(period)`, of one
    /// period if whole periods are chosen. It has fewer if the families are so large that they would take much
    /// memory together. Every shard has the same blocks.
    pub fn blocks(self, size: fn(usize) -> usize) -> impl Iterator<Item = Block> {
        let largest = self.largest().map(|family| family.size()).max().unwrap_or(0);
        let room = (budgets::BLOCK_TERMS / largest.max(1)).max(2);
        let size = move |period: usize| size(period).min(room);
        let (recipe, mut next, last) =
            (self.recipe, self.position.clone(), self.position + self.remaining);
        std::iter::from_fn(move || {
            let group = (next < last).then(|| recipe.group_at(&next))?;
            let (run, size) = match &group.drafts {
                Drafts::Period(_, period, _) => (group.positions.clone(), size(*period)),
                _ => (BigUint::zero()..recipe.groups.last()?.positions.end.clone(), size(1)),
            };
            let start = &next - (&next - run.start) % size;
            let end = run.end.min(&start + size);
            let kept = (&next - &start).to_usize()?..((&end).min(&last) - &start).to_usize()?;
            next = end.clone();
            Some(Block { families: Self::at(&recipe, start..end), kept })
        })
    }

    /// The draft at `position`, which is in `group`.
    fn draft(&mut self, group: &Group, position: &BigUint) -> Result<Draft> {
        let (class, combination) = (position - &group.positions.start).div_rem(&group.combinations);
        let (draft, classes) = match (self.current.take(), &group.drafts) {
            (Some((draft, end, classes)), _) if *position < end => (draft, classes),
            (_, Drafts::One(draft)) => (Draft::clone(draft), None),
            // The values will pick the right one.
            (_, Drafts::ByValue(drafts)) => (drafts[0].clone(), None),
            (current, Drafts::Period(form, period, _)) => {
                let mut classes = match current.and_then(|own| own.2).filter(|_| !class.is_zero()) {
                    Some(classes) => classes,
                    None => Classes::of_form(*form, *period, &(class + 1u8), &self.recipe.limits)?,
                };
                let parity = classes.next().expect("the classes have been counted");
                (Draft::of_classes(&parity, None, &self.recipe.names)?, Some(classes))
            }
        };
        self.current = Some((draft.clone(), position + &group.combinations - combination, classes));
        Ok(draft)
    }
}

impl Recipe {
    fn group_at(&self, position: &BigUint) -> &Group {
        &self.groups[self.groups.partition_point(|group| group.positions.end <= *position)]
    }

    /// The family of `draft` at combination number `index` of the ranges.
    fn family(&self, group: &Group, mut draft: Draft, mut index: BigUint) -> Result<Family> {
        let (mut assignments, mut values) = (Vec::new(), Vec::new());
        for (name, assigned) in self.assignments.iter().rev() {
            let value = match assigned {
                Assigned::One(value) => value.clone(),
                Assigned::Each(range) if group.lacking.contains(name) => {
                    Formula::Int(range.end().clone()).into()
                }
                Assigned::Each(range) => {
                    let step;
                    (index, step) = index.div_rem(&length(range));
                    values.insert(0, (name.clone(), range.start() + BigInt::from(step)));
                    Formula::Int(values[0].1.clone()).into()
                }
            };
            assignments.insert(0, (name.clone(), value));
        }
        let place = self.place(&draft, group, &values);
        let made = || {
            if let Drafts::ByValue(drafts) = &group.drafts {
                draft = draft_for_values(
                    drafts,
                    &mut assignments,
                    self.groups.len() == 1,
                    &self.limits,
                )?;
            }
            for (name, value) in &values {
                let sign = if value.is_negative() { "m" } else { "" };
                draft.suffix += &format!("_{name}_{sign}{}", value.magnitude());
            }
            draft.substitute(&assignments, &group.lacking, &self.limits)?;
            draft.finish(self.exponent, &self.limits)
        };
        match made() {
            Ok(family) => Ok(Family { range_values: values, ..family }),
            Err(error) if place.is_empty() || error.kind() == ErrorKind::Malformed => Err(error),
            Err(error) => Err(error.after(&place)),
        }
    }

    /// Which of several families this is, for a message.
    fn place(&self, draft: &Draft, group: &Group, values: &[(String, BigInt)]) -> String {
        let is_alone =
            self.groups.len() == 1 && (&group.positions.end / &group.combinations).is_one();
        let values = values.iter().map(|(name, value)| format!("{name} = {}", brief(value)));
        joined((!is_alone).then(|| draft.title.clone()).into_iter().chain(values), ", ")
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
