//! The families of a selection: each draft at each combination of the ranges, made in order.
//!
//! A *draft* is a family whose variables have not been set yet. A *range* is an assignment such as
//! `s=1..10`, and a *combination* takes one value from each range. The families are numbered from 0
//! by their *position*, so that a shard can start anywhere without making the families before it.

use super::draft::Draft;
use super::recipe::{Drafts, Group, Recipe};
use crate::algebra::{Form, Variables};
use crate::budgets;
use crate::error::{Error, Result};
use crate::family::Family;
use crate::message::Setting;
use crate::sequence::Classes;
use crate::shard::Shard;
use crate::syntax::{Assigned, Assignment};
use num_bigint::BigUint;
use num_integer::Integer;
use num_traits::{ToPrimitive, Zero};
use std::ops::Range;
use std::sync::Arc;

/// The families of a [`Selection`](crate::Selection), in order.
pub struct Families {
    recipe: Arc<Recipe>,
    /// The position of the next family in the whole selection.
    position: BigUint,
    /// The number of families that are still to come.
    remaining: BigUint,
    /// The parity class of the last family that was made, if that was of a whole period.
    current: Option<CurrentClass>,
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

/// The parity class that [`Families`] has reached, which is kept so that its next family need not find it
/// again.
struct CurrentClass {
    draft: Draft,
    /// The position just after the last family of this draft.
    end: BigUint,
    /// The parity classes of the period after this one.
    later_classes: Classes,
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
        self.recipe.groups.first().map(|group| group.drafts.form()).unwrap_or_default()
    }

    /// Whether all the families of the selection come from one by setting its variables.
    pub fn has_one_source(&self) -> bool {
        match &self.recipe.groups[..] {
            [Group { drafts: Drafts::One(_) | Drafts::Late(_), .. }] => true,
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
                Drafts::Late(_) | Drafts::Period { .. } => return None,
            };
        let mut single = Vec::new();
        for Assignment { name, value } in
            assignments.iter().filter(|set| !draft.bound.contains(&set.name))
        {
            match value {
                Assigned::One(value) => {
                    single.push(Assignment { name: name.clone(), value: value.clone() })
                }
                Assigned::Each(_) => {}
                Assigned::Late(_) => return None,
            }
        }
        draft.whole_class = None;
        draft.substitute(&single, &[], limits).ok()?;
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
        listed
            .chain(self.recipe.groups.last())
            .filter_map(|group| self.last_of_first_draft(group)?.pop())
    }

    /// Returns the families at the last combination of the ranges that gives the first draft of `group` some, or
    /// `None` if none of the last few does.
    fn last_of_first_draft(&self, group: &Group) -> Option<Vec<Family>> {
        let end = &group.positions.start + &group.combinations;
        let tries = group
            .combinations
            .to_u8()
            .map_or(budgets::SAMPLED_COMBINATIONS, |all| all.min(budgets::SAMPLED_COMBINATIONS));
        (1..=tries)
            .find_map(|back| Self::at(&self.recipe, &end - back..end.clone()).next_classes()?.ok())
    }

    /// Returns the names, as the user typed them, of the variables that are the only one of some family that sets
    /// t0.
    #[doc(hidden)]
    pub fn only_variables(&self) -> Vec<String> {
        let samples = Vec::from_iter(self.largest());
        Variables::from_iter(samples.iter().filter_map(Family::only_variable)).names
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

    /// Returns the draft of the parity class at `position`, if `group` is a whole period, and remembers it for
    /// the next family.
    fn class_draft(&mut self, group: &Group, position: &BigUint) -> Result<Option<Draft>> {
        let Drafts::Period { form, period, .. } = &group.drafts else { return Ok(None) };
        if let Some(current) = self.current.as_ref().filter(|current| *position < current.end) {
            return Ok(Some(current.draft.clone()));
        }
        let (class_index, combination) =
            (position - &group.positions.start).div_rem(&group.combinations);
        // At the first class of a period, the classes that are left belong to another period.
        let mut later_classes = match self.current.take().filter(|_| !class_index.is_zero()) {
            Some(previous) => previous.later_classes,
            None => Classes::of_form(*form, *period, &(class_index + 1u8), &self.recipe.limits)?,
        };
        let parity = later_classes.next().expect("the classes have been counted");
        let draft = Draft::of_classes(&parity, None, &self.recipe.names)?;
        let end = position + &group.combinations - combination;
        self.current = Some(CurrentClass { draft: draft.clone(), end, later_classes });
        Ok(Some(draft))
    }

    /// Returns the families at the next position. There are several only for the residue classes of a polynomial,
    /// in a selection that [merges](crate::Selection::merging_classes) them.
    #[doc(hidden)]
    pub fn next_classes(&mut self) -> Option<Result<Vec<Family>>> {
        if self.remaining.is_zero() {
            return None;
        }
        let (recipe, position) = (self.recipe.clone(), self.position.clone());
        self.remaining -= 1u32;
        self.position += 1u32;
        let group = recipe.group_at(&position);
        let combination = (&position - &group.positions.start) % &group.combinations;
        Some(
            self.class_draft(group, &position)
                .and_then(|class| recipe.families(group, class, combination)),
        )
    }
}

impl Iterator for Families {
    type Item = Result<Family>;

    fn next(&mut self) -> Option<Result<Family>> {
        let only = |families: Vec<Family>| {
            let [family] = <[Family; 1]>::try_from(families).map_err(|_| {
                Error::malformed(
                    "this polynomial has a family on each of several residue classes, so the variable in its \
                     exponent needs a single number, or its other variables need values",
                )
            })?;
            Ok(family)
        };
        Some(self.next_classes()?.and_then(only))
    }
}
