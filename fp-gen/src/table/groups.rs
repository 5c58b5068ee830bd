//! The groups of rows that agree in some columns, each with its number of rows.

use super::encode::Printable;
use crate::field::Field;
use crate::requests::{Cell, Row};
use fp_core::BigInt;
use std::collections::btree_map::{BTreeMap, Entry};
use std::io;

/// The value of one cell, by which the groups are told apart and ordered.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
enum Key {
    /// Twice a number.
    Number(BigInt),
    /// The numbers in any other cell, and its whole text.
    Text(Vec<(usize, String)>, String),
    Missing,
}

impl Key {
    fn of(cell: &Cell) -> Self {
        if let Some(twice) = cell.twice_value() {
            return Self::Number(twice);
        }
        let text = cell.text();
        // The decimals of a regulator are ordered as text, after its integer part.
        let whole = text.split('.').next().unwrap_or_default();
        let numbers = whole
            .split(|it: char| !it.is_ascii_digit())
            .map(|digits| (digits.len(), digits.to_owned()));
        if matches!(cell, Cell::Null) { Self::Missing } else { Self::Text(numbers.collect(), text) }
    }
}

/// One row of a table of counts.
#[derive(Default)]
pub(super) struct Group {
    /// The first row of the group, which has its values. It is `None` in a count of no rows.
    first: Option<Box<dyn Printable>>,
    count: u64,
}

impl Row for Group {
    fn cell(&self, field: Field) -> Cell<'_> {
        match field {
            Field::CountOfD => Cell::Word(self.count),
            _ => self.first.as_ref().map(|row| row.cell(field)).into(),
        }
    }

    fn page(&self, out: &mut dyn io::Write) -> io::Result<()> {
        writeln!(out, "{}", self.count)
    }
}

/// The groups of some rows.
#[derive(Default)]
pub(crate) struct Groups {
    all: BTreeMap<Vec<Key>, Group>,
    /// Whether a row is counted whose D is not proved to pass the filter.
    pub(super) has_undecided: bool,
}

impl Groups {
    /// Returns the groups of the `rows` that agree in the columns `fields`, apart from the count.
    pub(super) fn of(rows: Vec<impl Row + 'static>, fields: &[Field]) -> Self {
        let mut groups = Self::default();
        for row in rows {
            groups.has_undecided |= row.is_undecided();
            let grouping = fields.iter().filter(|&&field| field != Field::CountOfD);
            let key = grouping.map(|&field| Key::of(&row.cell(field))).collect();
            groups
                .all
                .entry(key)
                .or_insert_with(|| Group { first: Some(Box::new(row)), count: 0 })
                .count += 1;
        }
        groups
    }

    /// Adds the rows of the `later` groups.
    pub(super) fn add(&mut self, later: Self) {
        self.has_undecided |= later.has_undecided;
        for (key, group) in later.all {
            match self.all.entry(key) {
                Entry::Occupied(known) => known.into_mut().count += group.count,
                Entry::Vacant(place) => _ = place.insert(group),
            }
        }
    }

    /// Returns the groups in ascending order of their values. If there is no column to group by, as
    /// `is_total` says, then no rows make one group too.
    pub(super) fn into_rows(self, is_total: bool) -> Vec<Group> {
        let empty = (is_total && self.all.is_empty()).then(Group::default);
        self.all.into_values().chain(empty).collect()
    }
}
