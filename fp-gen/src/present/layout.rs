//! How families are presented to people: together or apart, and how far written out.

use crate::error::{Error, Result};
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
    /// The one that was `chosen`, or else a table for several families.
    pub(crate) fn or_default(chosen: Option<Self>, are_several: bool) -> Self {
        chosen.unwrap_or(if are_several { Self::Table } else { Self::Families })
    }
}

/// Whether the families are whole periods' classes, with no variable set.
pub(crate) fn are_classes(selection: &Selection) -> bool {
    let choice = selection.choice();
    matches!(choice.source, Source::Periods(_)) && choice.assignments.is_empty()
}

/// The polynomials of one family that a [`Detail`] asks for.
#[derive(Clone, Debug)]
pub(crate) enum WrittenOut {
    Nothing,
    Continuants(Vec<(Quantity, Polynomial)>),
    Results(Box<Expansion>),
}

/// The detail that the options `--expand` and `--expand-continuants` ask for. Fails if both are given.
pub(crate) fn detail(expand: bool, expand_continuants: bool) -> Result<Detail> {
    match (expand, expand_continuants) {
        (false, false) => Ok(Detail::Compact),
        (false, true) => Ok(Detail::Continuants),
        (true, false) => Ok(Detail::Results),
        (true, true) => Err(Error::Malformed(
            "--expand and --expand-continuants are two forms of a statement; choose one".into(),
        )),
    }
}

impl WrittenOut {
    /// The size of the polynomials that `detail` writes out for all `families` together. Fails if that is past
    /// the limits.
    pub fn size(detail: Detail, families: &[Family]) -> Result<ExpansionSize> {
        Ok(match detail {
            Detail::Compact => ExpansionSize::default(),
            Detail::Continuants => ExpansionSize::of_all_continuants(families)?,
            Detail::Results => ExpansionSize::of_all(families)?,
        })
    }

    /// Multiplies out the polynomials of `family` that `detail` asks for.
    pub fn new(detail: Detail, family: &Family, expander: &mut Expander) -> fp_core::Result<Self> {
        Ok(match detail {
            Detail::Compact => Self::Nothing,
            Detail::Continuants => Self::Continuants(family.expand_continuants()?),
            Detail::Results => Self::Results(expander.expand(family)?.into()),
        })
    }

    /// The detail of the theorem that these polynomials belong in.
    pub fn detail(&self) -> Detail {
        match self {
            Self::Nothing => Detail::Compact,
            Self::Continuants(_) => Detail::Continuants,
            Self::Results(_) => Detail::Results,
        }
    }

    pub fn named(&self) -> Vec<(Quantity, &Polynomial)> {
        match self {
            Self::Nothing => Vec::new(),
            Self::Continuants(all) => all.iter().map(|own| (own.0, &own.1)).collect(),
            Self::Results(expansion) => expansion.named().into(),
        }
    }
}
