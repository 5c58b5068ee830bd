//! The families of a selection, made in order.
//!
//! The families are numbered from 0 by their *position*, so that a shard can start anywhere without
//! making the families before it. [`super::parsed`] explains the *parts* and *points* of a selection.

use super::builder::FamilyBuilder;
use super::parsed::{Origin, ParsedSelection, Part};
use crate::algebra::{Form, Variables};
use crate::bind::Assignments;
use crate::budgets;
use crate::error::Result;
use crate::family::Family;
use crate::message::{Message, Setting};
use crate::sequence::Classes;
use crate::shard::Shard;
use crate::syntax::Expr;
use num_bigint::BigUint;
use num_integer::Integer;
use num_traits::{ToPrimitive, Zero};
use std::ops::Range;
use std::sync::Arc;

/// The families of a [`Selection`](crate::Selection), in order.
pub struct Families {
    selection: Arc<ParsedSelection>,
    /// The parts of the selection, which give the positions their meaning.
    parts: Arc<[Part]>,
    /// The next position.
    position: BigUint,
    /// The number of positions that are still to come.
    remaining: BigUint,
    /// The families of the last position that have not been yielded yet.
    waiting: std::vec::IntoIter<Result<Family>>,
    /// The parity class of the last family that was made, if that was of a whole period.
    current: Option<CurrentClass>,
}

/// The families of a selection, in which all the residue classes of one text at one point of the
/// ranges come together.
#[derive(Debug)]
pub struct FamilySets(pub(super) Families);

impl FamilySets {
    /// Returns how many sets are still to come.
    pub fn remaining(&self) -> &BigUint {
        self.0.remaining()
    }
}

impl Iterator for FamilySets {
    type Item = Result<Vec<Family>>;

    fn next(&mut self) -> Option<Self::Item> {
        Some(self.0.next_position()?.into_iter().collect())
    }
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
    builder: FamilyBuilder,
    /// The position just after the last family of this builder.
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
    /// Returns the families in the `parts` of `selection` that `shard` keeps.
    pub(super) fn new(selection: &Arc<ParsedSelection>, parts: &Arc<[Part]>, shard: Shard) -> Self {
        let total = parts.last().map(|last| last.positions.end.clone()).unwrap_or_default();
        let Range { start, end } = shard.of(BigUint::zero()..total);
        Self {
            selection: selection.clone(),
            parts: parts.clone(),
            remaining: end - &start,
            position: start,
            waiting: Default::default(),
            current: None,
        }
    }

    /// Returns the families of the same selection at a range of positions.
    fn at(&self, Range { start, end }: Range<BigUint>) -> Self {
        let all = Self::new(&self.selection, &self.parts, Shard::default());
        Self { remaining: end - &start, position: start, ..all }
    }

    /// Returns what the user should know of the selection: spellings that may have been meant
    /// otherwise, and the residue classes of a polynomial that have no family.
    pub fn notes(&self) -> &[String] {
        let spell = |note: &Message| note.spelt(Setting::to_string);
        self.selection.note_texts.get_or_init(|| self.messages().iter().map(spell).collect())
    }

    /// Returns the [`notes`](Self::notes), with their settings not yet named.
    #[doc(hidden)]
    pub fn messages(&self) -> &[Message] {
        &self.selection.notes
    }

    /// Returns how many families are still to come. Where the residue classes of a text change
    /// from one value of a range to the next, each value counts as if they did not.
    pub fn remaining(&self) -> &BigUint {
        &self.remaining
    }

    /// Returns the form, √D or (1 + √D)/2, of the first family of the selection.
    pub fn form(&self) -> Form {
        self.selection.form
    }

    /// Whether all the families of the selection come from one text or one parity class, by setting
    /// its variables.
    pub fn has_one_source(&self) -> bool {
        matches!(
            self.selection.by_text[..],
            [Part { origin: Origin::Class(_) | Origin::Text(..), .. }]
        )
    }

    /// Returns the one family that gives all those of the selection when its variables run through their
    /// ranges. Returns `None` if there is no such family, or it is refused.
    #[doc(hidden)]
    pub fn before_ranges(&self) -> Option<Family> {
        self.selection.common_family().cloned()
    }

    /// Returns the assignments of the selection.
    #[doc(hidden)]
    pub fn assignments(&self) -> &Assignments {
        &self.selection.assignments
    }

    /// Returns the entries of each typed list of quotients, or the formula of each typed
    /// polynomial. A whole continued fraction has an empty list.
    #[doc(hidden)]
    pub fn typed_texts(&self) -> Vec<Vec<Expr>> {
        let entries = |part: &Part| match &part.origin {
            Origin::Text(source, _) => Some(source.tree.entries()),
            _ => None,
        };
        self.selection.by_text.iter().filter_map(entries).collect()
    }

    /// Returns the names of the variables that run through a range, such as s in `s=1..10`.
    pub fn ranged_variables(&self) -> Vec<&str> {
        self.assignments().ranges().map(|(name, _)| name).collect()
    }

    /// Returns a few families of the whole selection, among which is one about as large as any.
    /// Families that are refused are left out.
    pub fn largest(&self) -> impl Iterator<Item = Family> + '_ {
        let listed = self.parts.iter().filter(|part| !matches!(part.origin, Origin::Period { .. }));
        listed.chain(self.parts.last()).filter_map(|part| self.last_family(part))
    }

    /// Returns a family at the last point that gives `part` one, or `None` if none of the last few
    /// does. Of a whole period, it takes the first parity class.
    fn last_family(&self, part: &Part) -> Option<Family> {
        let end = &part.positions.start + &part.point_count;
        let tries = part.point_count.to_u8().unwrap_or(u8::MAX).min(budgets::SAMPLED_POINTS);
        let families_at = |back: u8| self.at(&end - back..end.clone()).next_position();
        (1..=tries).find_map(|back| families_at(back)?.pop()?.ok())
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
        let (mut next, shard_end) = (self.position.clone(), &self.position + &self.remaining);
        std::iter::from_fn(move || {
            let part = (next < shard_end).then(|| part_at(&self.parts, &next))?;
            // Blocks are cut from the start of a span, which is one period or the whole selection.
            let (span, size) = match &part.origin {
                Origin::Period { period, .. } => (part.positions.clone(), size(*period)),
                _ => (BigUint::zero()..self.parts.last()?.positions.end.clone(), size(1)),
            };
            let start = &next - (&next - span.start) % size;
            let end = span.end.min(&start + size);
            // Only a typed text or a value with a denominator can give a position several families.
            let is_regular = matches!(part.origin, Origin::Period { .. })
                && self.assignments().single_values().next().is_none();
            let count = |positions: Range<BigUint>| match is_regular {
                true => (positions.end - positions.start).to_usize(),
                false => Some(self.at(positions).count()),
            };
            let kept_start = count(start.clone()..next.clone())?;
            let kept =
                kept_start..kept_start + count(next.clone()..(&end).min(&shard_end).clone())?;
            next = end.clone();
            Some(Block { families: self.at(start..end), kept })
        })
    }

    /// Makes [`current`](Self::current) the parity class at `position`, if `part` is a whole period.
    fn reach_class(&mut self, part: &Part, position: &BigUint) -> Result<()> {
        let Origin::Period { form, period, .. } = &part.origin else { return Ok(()) };
        if self.current.as_ref().is_some_and(|current| *position < current.end) {
            return Ok(());
        }
        let ParsedSelection { names, limits, .. } = &*self.selection;
        let (class_index, point) = (position - &part.positions.start).div_rem(&part.point_count);
        // At the first class of a period, the classes that are left belong to another period.
        let mut later_classes = match self.current.take().filter(|_| !class_index.is_zero()) {
            Some(previous) => previous.later_classes,
            None => Classes::of_form(*form, *period, &(class_index + 1u8), limits)?,
        };
        let parity = later_classes.next().expect("the classes have been counted");
        let builder = FamilyBuilder::of_classes(&parity, None, names)?;
        let end = position + &part.point_count - point;
        self.current = Some(CurrentClass { builder, end, later_classes });
        Ok(())
    }

    /// Returns each family at the next position, or why it is refused.
    fn next_position(&mut self) -> Option<Vec<Result<Family>>> {
        if self.remaining.is_zero() {
            return None;
        }
        let (parts, position) = (self.parts.clone(), self.position.clone());
        self.remaining -= 1u32;
        self.position += 1u32;
        let part = part_at(&parts, &position);
        if let Err(error) = self.reach_class(part, &position) {
            return Some(vec![Err(error)]);
        }
        let point = (&position - &part.positions.start) % &part.point_count;
        let class = self.current.as_ref().map(|current| &current.builder);
        Some(self.selection.families(part, class, point, parts.len() == 1))
    }
}

/// Returns the one of `parts` that holds `position`.
fn part_at<'a>(parts: &'a [Part], position: &BigUint) -> &'a Part {
    &parts[parts.partition_point(|part| part.positions.end <= *position)]
}

impl Iterator for Families {
    type Item = Result<Family>;

    fn next(&mut self) -> Option<Result<Family>> {
        while self.waiting.len() == 0 {
            self.waiting = self.next_position()?.into_iter();
        }
        self.waiting.next()
    }
}
