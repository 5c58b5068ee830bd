//! How families are presented to people: together or apart, and how far written out.

use crate::error::{Error, Result};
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

/// Which polynomials are written out.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Detail {
    Compact,
    Continuants,
    Results,
}

/// The polynomials of one family that a [`Detail`] asks for.
#[derive(Clone, Debug)]
pub(crate) enum WrittenOut {
    Nothing,
    Continuants(Vec<(Quantity, Polynomial)>),
    Results(Box<Expansion>),
}

impl Detail {
    pub fn new(expand: bool, expand_continuants: bool) -> Result<Self> {
        match (expand, expand_continuants) {
            (false, false) => Ok(Self::Compact),
            (false, true) => Ok(Self::Continuants),
            (true, false) => Ok(Self::Results),
            (true, true) => Err(Error::Malformed(
                "--expand and --expand-continuants are two forms of a statement; choose one".into(),
            )),
        }
    }

    /// Fails if the polynomials of all `families` together are past the limits.
    pub fn size(self, families: &[Family]) -> Result<ExpansionSize> {
        Ok(match self {
            Self::Compact => ExpansionSize::default(),
            Self::Continuants => ExpansionSize::of_all_continuants(families)?,
            Self::Results => ExpansionSize::of_all(families)?,
        })
    }

    pub fn of(self, family: &Family, expander: &mut Expander) -> fp_core::Result<WrittenOut> {
        Ok(match self {
            Self::Compact => WrittenOut::Nothing,
            Self::Continuants => WrittenOut::Continuants(family.expand_continuants()?),
            Self::Results => WrittenOut::Results(expander.expand(family)?.into()),
        })
    }
}

impl WrittenOut {
    pub fn named(&self) -> Vec<(Quantity, &Polynomial)> {
        match self {
            Self::Nothing => Vec::new(),
            Self::Continuants(all) => all.iter().map(|own| (own.0, &own.1)).collect(),
            Self::Results(expansion) => expansion.named().into(),
        }
    }
}
