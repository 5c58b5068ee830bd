//! How families are presented to people: together or apart, and how far written out.

use crate::error::{Error, Result, message, named};
use fp_core::internal::Detail;
use fp_core::{
    Expander, Expansion, ExpansionSize, Family, Polynomial, Quantity, Selection, Source,
};

/// How several families are set out, in text or LaTeX.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "cli", derive(clap::ValueEnum))]
#[non_exhaustive]
pub enum Layout {
    /// What the families share, stated once, and then one row each
    Table,
    /// One statement for each family
    Families,
}

impl Layout {
    /// Returns the `chosen` layout. If none was chosen, several families get a table and a single
    /// family gets a statement.
    pub(crate) fn or_default(chosen: Option<Self>, are_several: bool) -> Self {
        chosen.unwrap_or(if are_several { Self::Table } else { Self::Families })
    }
}

/// Whether `selection` chooses whole periods and sets no variable, so that each family stands for
/// one parity class (one pattern of odd and even quotients).
pub(crate) fn are_classes(selection: &Selection) -> bool {
    let choice = selection.choice();
    matches!(choice.source, Source::Periods(_)) && choice.assignments.is_empty()
}

/// Whether `classes`, which are parity classes of one period without repeats, are all the classes
/// of that period.
pub(crate) fn are_all_classes(classes: &[Family]) -> bool {
    let count = classes[0].form().class_count(classes[0].period(), &Default::default());
    count.is_ok_and(|count| count == classes.len().into())
}

/// The polynomials of one family that are multiplied out, as a [`Detail`] asks.
#[derive(Clone, Debug)]
pub(crate) enum WrittenOut {
    /// No polynomial is multiplied out.
    Nothing,
    /// The continuants P_{n-1}, P_n and Q_n, each with its name, for `--expand-continuants`.
    Continuants(Vec<(Quantity, Polynomial)>),
    /// The polynomials a0, F, C and H, for `--expand`.
    Results(Box<Expansion>),
}

/// Returns the detail that the options `--expand` and `--expand-continuants` ask for.
///
/// # Errors
///
/// Fails with [`Error::Malformed`] if both options are given.
pub(crate) fn detail(expand: bool, expand_continuants: bool) -> Result<Detail> {
    match (expand, expand_continuants) {
        (false, false) => Ok(Detail::Compact),
        (false, true) => Ok(Detail::Continuants),
        (true, false) => Ok(Detail::Results),
        (true, true) => Err(Error::malformed(message![
            named("--expand and --expand-continuants", "expand and expand_continuants"),
            " are two forms of a statement; choose one"
        ])),
    }
}

/// Fails if polynomials are to be multiplied out, or if the `layout` is a table. A family whose period
/// grows has neither.
pub(crate) fn refuse_for_growing(expands: bool, layout: Option<Layout>) -> Result<()> {
    if !expands && layout != Some(Layout::Table) {
        return Ok(());
    }
    Err(Error::malformed(message![
        named(
            "--expand, --expand-continuants and --layout table",
            "expand, expand_continuants and Layout::Table"
        ),
        " need a number for each exponent and each count"
    ]))
}

impl WrittenOut {
    /// Returns the total size of the polynomials that `detail` multiplies out for `families`.
    ///
    /// # Errors
    ///
    /// Fails if that size is past the limits.
    pub fn size(detail: Detail, families: &[Family]) -> Result<ExpansionSize> {
        Ok(match detail {
            Detail::Compact => ExpansionSize::default(),
            Detail::Continuants => ExpansionSize::of_all_continuants(families)?,
            Detail::Results => ExpansionSize::of_all(families)?,
        })
    }

    /// Multiplies out the polynomials of `family` that `detail` asks for.
    ///
    /// # Errors
    ///
    /// Fails if the polynomials would be larger than the limits allow.
    pub fn new(detail: Detail, family: &Family, expander: &mut Expander) -> fp_core::Result<Self> {
        Ok(match detail {
            Detail::Compact => Self::Nothing,
            Detail::Continuants => Self::Continuants(family.expand_continuants()?),
            Detail::Results => Self::Results(expander.expand(family)?.into()),
        })
    }

    /// Returns the detail of the theorem that these polynomials belong in.
    pub fn detail(&self) -> Detail {
        match self {
            Self::Nothing => Detail::Compact,
            Self::Continuants(_) => Detail::Continuants,
            Self::Results(_) => Detail::Results,
        }
    }

    /// Returns each polynomial with its name, in the order in which they are printed.
    pub fn named(&self) -> Vec<(Quantity, &Polynomial)> {
        match self {
            Self::Nothing => Vec::new(),
            Self::Continuants(continuants) => {
                continuants.iter().map(|(quantity, polynomial)| (*quantity, polynomial)).collect()
            }
            Self::Results(expansion) => expansion.named().into(),
        }
    }
}
