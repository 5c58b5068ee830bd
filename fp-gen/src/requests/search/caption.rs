//! The captions of the tables of `search`.

use super::Search;
use crate::field::Field;
use crate::present::prose::{Phrase, phrase, ranges, tables};
use crate::requests::schema::Printed;
use fp_core::BigInt;

impl Search {
    /// Returns the caption of a table of the D that the search finds.
    pub(super) fn caption(&self, printed: &Printed) -> Phrase {
        let (shortest, longest) = self.periods.clone().into_inner();
        let all_periods = format!("from {shortest} to {longest}");
        let periods = match printed.rows {
            _ if self.is_of_one_period() => format!("period {shortest}"),
            _ if !self.first => format!("a period {all_periods}"),
            rows if rows > longest - shortest => format!("each period {all_periods}"),
            rows if self.limit == Some(rows as u64) => {
                format!(
                    "each period {all_periods} that occurs, as far as the period of the last row"
                )
            }
            _ => format!("each period {all_periods} that occurs"),
        };
        let contents =
            tables::Rows::least(self.form, false).contents(printed.fields, printed.letters);
        let least = (self.first || self.least).then_some("least ");
        let each_class =
            (self.least && self.class.is_none()).then_some(", in each parity class that occurs");
        let described = phrase![least, self.described(printed, &periods), each_class];
        let first = tables::counted(printed.fields, described.clone(), false);
        phrase![first.unwrap_or_else(|| phrase!["The ", described, "."]), contents]
    }

    /// Returns the caption of a table of how many D the search finds.
    pub(super) fn caption_of_counts(&self, printed: &Printed) -> Phrase {
        let has_class = printed.fields.contains(&Field::Class);
        let is_merged = has_class && !printed.fields.contains(&Field::Period);
        let periods = match self.is_of_one_period() {
            true => format!("period {}", self.periods.start()),
            false if is_merged => {
                format!("a period from {} to {}", self.periods.start(), self.periods.end())
            }
            false => "each period".into(),
        };
        let each_class = has_class.then_some(match is_merged && !self.is_of_one_period() {
            true => ", by the number of the parity class, with the periods taken together",
            false => ", in each parity class that occurs",
        });
        phrase!["The number of ", self.described(printed, &periods), each_class, "."]
    }

    /// Returns the words for the D that have been searched, such as "prime D ≤ 200 for which √D has
    /// period 5". `periods` are the words for their periods.
    fn described(&self, Printed { letters, range, .. }: &Printed, periods: &str) -> Phrase {
        // A bound is left out if it excludes no D that a search can find.
        let (first, end) = range.clone().unwrap_or_default();
        let first = Some(BigInt::from(first)).filter(|first| *first > 2.into());
        let last = end.map(|end| BigInt::from(end) - 1).filter(|last| *last < u64::MAX.into());
        let bounds = Vec::from_iter(ranges::between(letters.f(), first, last));
        let d = tables::with_conditions(letters.f(), bounds, &self.filter, letters);
        let class = self.class.as_ref();
        let class = class.map(|class| {
            format!(" and the parities of its partial quotients are those of class {class}")
        });
        let root = letters.root(self.form);
        phrase![
            tables::kind(&self.filter),
            d,
            " for which ",
            root,
            format!(" has {periods}"),
            class
        ]
    }
}
