//! What a table must know of a request before its first row.

use super::Row;
use super::columns::{Column, Shown};
use crate::field::Field;
use crate::present::prose::{Letters, Phrase};
use fp_core::BigUint;

/// The description of a request's table that is known before its first row: the columns, the
/// caption and the expected size.
pub(crate) struct Schema {
    /// The columns of text, CSV and JSON, unless others are chosen.
    pub fields: Vec<Field>,
    /// The columns of a LaTeX table, unless others are chosen.
    pub typeset: Vec<Field>,
    /// Returns the columns among `typeset` that the caption makes needless. Finding them may take
    /// work, which the other formats are spared.
    pub in_caption: Box<dyn Fn() -> Vec<Field> + Send + Sync>,
    /// When the format text has a page for each row, and no table.
    pub pages: Pages,
    /// The columns that are printed only on request.
    pub extra: Vec<Field>,
    /// The columns that a condition may be on. It is empty unless the table is one of numbers D.
    pub comparable: Vec<Field>,
    /// Words the caption of a LaTeX table.
    pub caption: Captioner,
    /// The names of the user's variables, which a LaTeX table must not use for anything else.
    pub variables: Vec<String>,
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

/// When the format text has a block of text for each row, and not a line of a table.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Pages {
    Never,
    /// The request has one row, which is a bare number unless columns are chosen.
    WithoutColumns,
    /// The rows are statements, which have columns only in JSON and CSV.
    Always,
}

/// What a finished table holds, which its caption must describe.
pub(crate) struct Printed<'a> {
    /// The columns.
    pub fields: &'a [Field],
    /// The letters of the headings.
    pub letters: &'a Letters,
    /// The number of rows.
    pub rows: usize,
    /// The first position that the run has looked at, and the position after the last, which is
    /// `None` if no later one has a row. The whole is `None` unless the run
    /// [tells its positions](super::batch::Batch::rest).
    pub range: Option<(BigUint, Option<BigUint>)>,
}

/// A function that words the caption of a LaTeX table. A caption may take some work, which the
/// other formats are spared.
type Captioner = Box<dyn Fn(&Printed) -> Phrase + Send + Sync>;

impl Schema {
    /// Returns the schema with the columns that rows of type `R` declare, and a fixed `caption`.
    pub(super) fn of<R: Row>(caption: impl Into<Phrase>) -> Self {
        let caption = caption.into();
        Self::captioned::<R>(move |_| caption.clone())
    }

    /// Returns the schema with the columns that rows of type `R` declare. `caption` words the caption for
    /// the table that is printed.
    pub(super) fn captioned<R: Row>(
        caption: impl Fn(&Printed) -> Phrase + Send + Sync + 'static,
    ) -> Self {
        let (fields, typeset, extra, variables) = Default::default();
        Self {
            fields,
            typeset,
            in_caption: Box::new(Vec::new),
            pages: Pages::Never,
            extra,
            comparable: Vec::new(),
            caption: Box::new(caption),
            variables,
            widths: None,
            rows: 0.0,
            has_header: true,
        }
        .with_columns(R::columns())
    }

    /// Returns this schema followed by `columns`, each of which is printed when its declaration says.
    pub(super) fn with_columns(mut self, columns: &[Column]) -> Self {
        let shown = |occasions: &'static [Shown]| {
            columns
                .iter()
                .filter(|column| occasions.contains(&column.shown))
                .map(|column| column.field)
        };
        self.fields.extend(shown(&[Shown::Always, Shown::OutsideLatex]));
        self.typeset.extend(shown(&[Shown::Always, Shown::OnlyInLatex, Shown::InLatex]));
        self.extra.extend(shown(&[Shown::OnRequest, Shown::InLatex]));
        self
    }

    /// Returns the columns that can be named in a format that has the `usual` ones, each under a key of
    /// its own. Where a variable has the key of a column that is printed only on request, the key means
    /// the variable.
    pub fn known(&self, usual: &[Field]) -> Vec<Field> {
        // LaTeX has a heading for nearly every field, so those that its tables usually leave out may
        // be named too.
        let others = self.fields.iter().filter(|field| !field.heading().is_empty());
        let mut known: Vec<Field> = Vec::new();
        for &field in usual.iter().chain(others).chain(&self.extra) {
            if known.iter().all(|earlier| earlier.key() != field.key()) {
                known.push(field);
            }
        }
        known
    }

    /// Returns this schema followed by `fields`, which are printed in every format.
    pub(super) fn showing(mut self, fields: impl IntoIterator<Item = Field>) -> Self {
        for field in fields {
            self.fields.push(field);
            self.typeset.push(field);
        }
        self
    }

    /// Returns this schema with the further `fields` to print on request.
    pub(super) fn offering(mut self, fields: impl IntoIterator<Item = Field>) -> Self {
        self.extra.extend(fields);
        self
    }

    /// Returns this schema with the columns `labels` in front, and after them a column for each of the variables
    /// `names`. A variable keeps its name as its key unless `twice_t0` or a column that is printed by default has
    /// that key.
    pub(super) fn with_labels(mut self, mut labels: Vec<Field>, names: &[&str]) -> Self {
        let twice_t0 =
            Vec::from_iter(self.extra.iter().copied().filter(|&field| field == Field::TwiceT0));
        let taken = [&self.fields[..], &self.typeset, &twice_t0, &labels].concat();
        labels.extend(Field::variables(names, &taken));
        for fields in [&mut self.fields, &mut self.typeset] {
            fields.splice(..0, labels.iter().copied());
        }
        self
    }

    /// Returns this schema for a request that also has the variables `names`.
    pub(super) fn with_variables(
        mut self,
        names: impl IntoIterator<Item = impl Into<String>>,
    ) -> Self {
        self.variables.extend(names.into_iter().map(Into::into));
        self
    }

    /// Returns this schema without the columns `absent`, which the request at hand has no values
    /// for.
    pub(super) fn without(mut self, absent: &[Field]) -> Self {
        for fields in [&mut self.fields, &mut self.typeset, &mut self.extra] {
            fields.retain(|field| !absent.contains(field));
        }
        self
    }
}
