//! What a table must know of a request before its first row.

use super::Row;
use super::columns::{Column, Shown};
use crate::field::Field;
use crate::present::prose::Phrase;

/// The description of a request's table that is known before its first row: the columns, the
/// caption and the expected size.
pub struct Schema {
    /// The columns of text, CSV and JSON, unless others are chosen.
    pub fields: Vec<Field>,
    /// The columns of a LaTeX table, unless others are chosen.
    pub typeset: Vec<Field>,
    /// The columns that are printed only on request.
    pub extra: Vec<Field>,
    /// Words the caption of a LaTeX table, given its columns.
    pub caption: Captioner,
    /// Some columns, each with the width of its widest cell, so that a text table can print rows as
    /// they come. With `None`, rows are held back and measured.
    pub widths: Option<Vec<(Field, usize)>>,
    /// A lower bound on the number of rows, by which a LaTeX table that is too long is refused
    /// early.
    pub rows: f64,
    /// Whether the table starts with a header. When a run is split into parts by `--shard`, each
    /// part after the first continues a table, and has none.
    pub has_header: bool,
}

/// A function that words the caption of a LaTeX table, given its columns. A caption may take some work,
/// which the other formats are spared.
type Captioner = Box<dyn Fn(&[Field]) -> Phrase + Send + Sync>;

impl std::fmt::Debug for Schema {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("Schema").field("fields", &self.fields).finish_non_exhaustive()
    }
}

impl Schema {
    /// Returns the schema with the columns that rows of type `R` declare, and a fixed `caption`.
    pub(super) fn of<R: Row>(caption: impl Into<Phrase>) -> Self {
        let caption = caption.into();
        Self::captioned::<R>(move |_| caption.clone())
    }

    /// Returns the schema with the columns that rows of type `R` declare. `caption` words the caption for
    /// the columns that are printed.
    pub(super) fn captioned<R: Row>(
        caption: impl Fn(&[Field]) -> Phrase + Send + Sync + 'static,
    ) -> Self {
        let shown = |occasions: &[Shown]| {
            let is_shown = |column: &&Column| occasions.contains(&column.shown);
            R::columns().iter().filter(is_shown).map(|column| column.field).collect()
        };
        Self {
            fields: shown(&[Shown::Always, Shown::OutsideLatex]),
            typeset: shown(&[Shown::Always, Shown::OnlyInLatex]),
            extra: shown(&[Shown::OnRequest]),
            caption: Box::new(caption),
            widths: None,
            rows: 0.0,
            has_header: true,
        }
    }

    /// Returns this schema without the columns `absent`, which the request at hand has no values
    /// for.
    pub(super) fn without(mut self, absent: &[Field]) -> Self {
        for fields in [&mut self.fields, &mut self.typeset, &mut self.extra] {
            fields.retain(|field| !absent.contains(field));
        }
        self
    }

    /// Yields every column that the request has in some format. A column may come more than once.
    pub(super) fn all_fields(&self) -> impl Iterator<Item = Field> {
        self.fields.iter().chain(&self.typeset).chain(&self.extra).copied()
    }
}
