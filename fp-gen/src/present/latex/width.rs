//! The width that LaTeX output keeps within.

use crate::error::{Error, Result};
use std::{fmt, str::FromStr};

/// A length such as `240pt`, `8cm`, `85mm`, `3.3in` or `20em`, or `column` for one column of a
/// two-column `article` or `amsart`. Absolute lengths assume a 10-point font.
///
/// ```
/// assert_eq!("8cm".parse::<fp_gen::Width>()?.to_string(), "8cm");
/// # Ok::<(), fp_gen::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
pub struct Width {
    /// The width as the user typed it, without surrounding space.
    typed: String,
    /// The width in ems, which are multiples of the font size.
    ems: f64,
}

impl Width {
    /// The width in ems of the narrowest text block of `article` and `amsart`, which is the block
    /// of `amsart` at 12 points.
    pub(super) const PAGE_EMS: f64 = 30.5;

    /// The width in ems of the text block of `article` at 10 points, which a whole document has.
    pub(super) const ARTICLE_EMS: f64 = 34.5;

    /// Returns the width in ems, which are multiples of the font size.
    pub(super) fn ems(&self) -> f64 {
        self.ems
    }

    /// Whether the width is so narrow that the page is taken to have two columns.
    pub(super) fn is_column(&self) -> bool {
        self.ems < 27.0
    }
}

impl FromStr for Width {
    type Err = Error;

    /// Parses `column`, or a number with a unit. A number without a unit is in points.
    ///
    /// # Errors
    ///
    /// Fails with [`Error::Malformed`] unless `text` is `column` or a length from 140pt to 2000pt.
    fn from_str(text: &str) -> Result<Self> {
        let typed = text.trim();
        let unit_start = typed.find(char::is_alphabetic).unwrap_or(typed.len());
        let (number, unit) = typed.split_at(unit_start);
        let ems = match (number.trim().parse::<f64>(), unit) {
            (_, "column") if number.is_empty() => 17.4,
            (Ok(number), "em") => number,
            (Ok(number), "pt" | "") => number / 10.0,
            (Ok(number), "mm") => number * 0.2845,
            (Ok(number), "cm") => number * 2.845,
            (Ok(number), "in") => number * 7.227,
            _ => f64::NAN,
        };
        if !(14.0..=200.0).contains(&ems) {
            return Err(Error::Malformed(
                "a width is `column`, or a length from 140pt to 2000pt in pt, mm, cm, in or em"
                    .into(),
            ));
        }
        Ok(Self { typed: typed.into(), ems })
    }
}

impl fmt::Display for Width {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.typed)
    }
}
