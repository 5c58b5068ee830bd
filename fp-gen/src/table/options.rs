//! How a table is to be written, and the columns that follow from that.

use super::encode::Encoder;
use crate::error::{Error, Result, message, named};
use crate::field::Field;
use crate::present::latex::{Caption, Style, Width};
use crate::present::prose::joined;
use crate::requests::condition::Test;
use crate::requests::schema::{Pages, Schema};
use crate::requests::{Condition, Note, NoteKind, Settings};

/// The format of a table, as `--format` chooses it.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "cli", derive(clap::ValueEnum))]
#[non_exhaustive]
pub enum Format {
    /// Aligned columns under a header
    #[default]
    Text,
    /// One object on each line
    Json,
    /// Comma-separated values under a header
    Csv,
    /// A table with a caption
    Latex,
}

/// How [`Prepared::write`](crate::requests::Prepared::write) sets out a table. Each field is the
/// option of the command line with the same name, and has the same default.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct TableOptions {
    /// The format of the table.
    pub format: Format,
    /// The names of the columns, such as `d` and `x`. If there are none, the table has the usual
    /// columns of its format.
    pub columns: Vec<String>,
    /// The conditions that a row of a table of numbers must meet, as for [`Settings::conditions`].
    pub conditions: Vec<Condition>,
    /// Whether to print, in place of the rows of a table of numbers, how many of them agree in the
    /// `columns`. The column `count` has that number.
    pub count: bool,
    /// The significant digits of the column `regulator`, from 1 to the default of 15.
    pub digits: Option<u8>,
    /// The number of threads, by default one for each core.
    pub threads: usize,
    /// Whether LaTeX is a whole document, and not a fragment to `\input`.
    pub standalone: bool,
    /// The caption of a LaTeX table, in place of the one that describes its rows. It shows as typed.
    pub caption: Option<String>,
    /// The caption as LaTeX, which is not escaped. It applies if `caption` is `None`.
    pub caption_tex: Option<String>,
    /// The `\label` of a LaTeX table.
    pub label: Option<String>,
    /// The width that a LaTeX table keeps within.
    pub width: Option<Width>,
    /// The most rows of a LaTeX table.
    pub max_rows: u64,
    /// What the first comment of a LaTeX table names as its origin. The command line puts itself
    /// there.
    pub origin: String,
}

impl TableOptions {
    /// The most rows of a LaTeX table, unless more are allowed.
    pub(crate) const USUAL_MAX_ROWS: u64 = 100_000;

    /// Returns the default options for this `format`.
    pub fn new(format: Format) -> Self {
        let (columns, digits, standalone, caption, caption_tex, label, width) = Default::default();
        Self {
            format,
            columns,
            conditions: Vec::new(),
            count: false,
            digits,
            threads: Settings::default().threads,
            standalone,
            caption,
            caption_tex,
            label,
            width,
            max_rows: Self::USUAL_MAX_ROWS,
            origin: "the library fp_gen".into(),
        }
    }

    /// Returns the style that the options for LaTeX ask for, without validating it.
    pub(crate) fn style(&self) -> Style {
        let text = self.caption.clone().map(Caption::Text);
        Style {
            standalone: self.standalone,
            caption: text.or(self.caption_tex.clone().map(Caption::Tex)),
            labels: Vec::from_iter(self.label.clone()),
            width: self.width.clone(),
            ..Style::default()
        }
    }

    /// Returns the settings of the run that fills the table of `schema`, and the encoder of its rows.
    /// `tell` gets a note on each option that may not do what was meant.
    ///
    /// # Errors
    ///
    /// Fails if an option is invalid or does not suit the table, or if the `schema` already shows that
    /// a LaTeX table would have too many rows.
    pub(crate) fn plan(
        &self,
        schema: &Schema,
        tell: &mut dyn FnMut(Note),
    ) -> Result<(Settings, Encoder)> {
        let is_latex = self.format == Format::Latex;
        if is_latex {
            self.style().validate()?;
        } else if self.style() != Style::default() {
            let options = named(
                "--standalone, --caption, --caption-tex, --label and --width have no effect without --format latex",
                "standalone, caption, caption_tex, label and width have no effect without Format::Latex",
            );
            tell(Note::new(NoteKind::Remark, options));
        }
        let has_pages = match schema.pages {
            Pages::Always if is_latex => {
                return Err(Error::Malformed("Emit writes statements as LaTeX".into()));
            }
            _ if self.format != Format::Text => false,
            Pages::Always if !self.columns.is_empty() => {
                return Err(Error::Malformed(NO_COLUMNS.into()));
            }
            pages => (pages != Pages::Never || self.count) && self.columns.is_empty(),
        };
        if self.count && schema.comparable.is_empty() {
            return Err(Error::Malformed(
                "only the rows of a table of numbers D can be counted".into(),
            ));
        }
        let tests = Test::all(&self.conditions, &schema.comparable)?;
        let fields = self.chosen_fields(schema)?;
        let printed = fields.iter().copied().filter(|_| !self.columns.is_empty());
        let tested = tests.iter().filter(|test| test.condition != Condition::fundamental());
        let named_fields = Vec::from_iter(printed.chain(tested.map(|test| test.field)));
        notes_on_variables(&schema.fields, &named_fields).for_each(tell);
        if self.digits.is_some() && !fields.contains(&Field::Regulator) {
            return Err(Error::malformed(message![
                named("--digits", "TableOptions::digits"),
                " is for the column regulator; ask for that column with ",
                named("--columns", "TableOptions::columns"),
            ]));
        }
        if is_latex && self.has_every_row() {
            let chosen = schema.widths.iter().flatten().filter(|(field, _)| fields.contains(field));
            let row_bytes = chosen.map(|&(_, width)| width).sum();
            self.check_rows(schema.rows * row_weight(row_bytes))?;
        }
        let digits = self.digits.unwrap_or(fp_core::Regulator::MOST_DIGITS);
        let settings = Settings {
            threads: self.threads,
            fields: fields.clone(),
            digits,
            conditions: self.conditions.clone(),
        };
        let spare_buffers = Default::default();
        Ok((
            settings,
            Encoder {
                format: self.format,
                fields,
                has_pages,
                is_counting: self.count,
                spare_buffers,
            },
        ))
    }

    /// Whether the table has each row that its request yields without conditions.
    pub(super) fn has_every_row(&self) -> bool {
        self.conditions.is_empty() && !self.count
    }

    /// Returns the columns that are named, or else the usual ones for the format. Fails if a name is
    /// not a column of the table.
    fn chosen_fields(&self, schema: &Schema) -> Result<Vec<Field>> {
        let is_latex = self.format == Format::Latex;
        let mut usual = if is_latex { schema.typeset.clone() } else { schema.fields.clone() };
        if self.columns.is_empty() && self.count {
            return Ok(vec![Field::CountOfD]);
        }
        if self.columns.is_empty() {
            let in_caption = if is_latex { (schema.in_caption)() } else { Vec::new() };
            usual.retain(|field| !in_caption.contains(field));
            return Ok(usual);
        }
        let mut known = schema.known(&usual);
        if self.count {
            known.retain(|field| field.key() != Field::CountOfD.key());
            known.push(Field::CountOfD);
        }
        let field_named = |name: &String| {
            known.iter().copied().find(|field| field.key() == name.trim()).ok_or_else(|| {
                let keys = joined(known.iter().map(|field| field.key()), ", ");
                Error::Malformed(format!("there is no column {name:?}; the columns are {keys}"))
            })
        };
        let mut chosen: Vec<Field> = self.columns.iter().map(field_named).collect::<Result<_>>()?;
        chosen
            .extend((self.count && !chosen.contains(&Field::CountOfD)).then_some(Field::CountOfD));
        Ok(chosen)
    }

    /// Fails if a LaTeX table that counts for `rows` rows is past the limit.
    pub(super) fn check_rows(&self, rows: f64) -> Result<()> {
        if rows <= self.max_rows as f64 {
            return Ok(());
        }
        let cause = format!(
            "the table has more than {} rows, which is the limit for LaTeX; a row of more than \
             {BYTES_A_ROW} characters counts for several\n",
            self.max_rows
        );
        let option = named("--max-rows", "TableOptions::max_rows");
        Err(Error::unmet(message![cause, option, " raises this limit"]))
    }
}

/// The message for columns that are chosen for statements.
pub(crate) const NO_COLUMNS: &str = "show has columns only in the formats json and csv";

/// The bytes of a LaTeX row that count as one row towards the limit. A longer row counts for
/// several, in proportion.
const BYTES_A_ROW: f64 = 1000.0;

/// Returns how many rows a LaTeX row of `bytes` bytes counts for, which is at least 1.
pub(super) fn row_weight(bytes: usize) -> f64 {
    (bytes as f64 / BYTES_A_ROW).max(1.0)
}

/// Yields a note for each variable among the columns `known` that is not `named` while another column of
/// its name is.
fn notes_on_variables(known: &[Field], named: &[Field]) -> impl Iterator<Item = Note> {
    known.iter().filter(|field| !named.contains(field)).filter_map(|field| {
        let Field::Variable(variable) = field else { return None };
        let (name, key) = (&variable.name, field.key());
        let text = format!("the column {name} is not your variable {name}, whose column is {key}");
        named.iter().any(|other| other.key() == name).then(|| Note::new(NoteKind::Remark, text))
    })
}
