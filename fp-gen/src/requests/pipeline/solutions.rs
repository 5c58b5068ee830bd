//! Which solutions of Pell's equation the rows of a table have: one, or a row for each of a range.

use crate::error::{Error, Result};
use crate::field::Field;
use crate::requests::schema::Schema;
use std::num::NonZeroU32;
use std::ops::RangeInclusive;

/// The numbers of the solutions that each D has a row for. The least solution is number 1.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Solutions {
    pub first: NonZeroU32,
    /// The last number of a range, or `None` if a single solution was asked for.
    pub last: Option<NonZeroU32>,
}

impl Default for Solutions {
    /// Returns the least solution alone.
    fn default() -> Self {
        Self { first: NonZeroU32::MIN, last: None }
    }
}

impl Solutions {
    /// Returns the number of the last solution.
    pub fn greatest(self) -> NonZeroU32 {
        self.last.unwrap_or(self.first)
    }

    /// Returns all the numbers, in order.
    pub fn numbers(self) -> RangeInclusive<u32> {
        self.first.get()..=self.greatest().get()
    }

    /// Returns how many rows each D has.
    pub fn count(self) -> u32 {
        self.greatest().get().saturating_sub(self.first.get()) + 1
    }

    /// Returns `schema` with the column `solution`. For a range it is printed before the first column about the
    /// solution, and otherwise it is printed on request.
    ///
    /// # Errors
    ///
    /// Fails if the range is empty.
    pub(in crate::requests) fn add_column(self, mut schema: Schema) -> Result<Schema> {
        if self.greatest() < self.first {
            return Err(Error::Malformed("the range of solutions ends below its start".into()));
        }
        if self.last.is_none() {
            return Ok(schema.offering([Field::Solution]));
        }
        for fields in [&mut schema.fields, &mut schema.typeset] {
            let place = fields.iter().position(|&field| field == Field::D).map_or(0, |d| d + 1);
            fields.insert(place, Field::Solution);
        }
        Ok(schema)
    }
}
