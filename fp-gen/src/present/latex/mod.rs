//! Ordinary LaTeX, which stays inside the margins of the usual classes without being edited.
//!
//! A [`Document`] writes statements and tables through the *components* of templates/latex: named
//! pieces of a Tera template, which are called like functions. TeX breaks sentences into lines
//! itself, but displays and tables are measured and broken here. Widths are in *ems*: an em is the
//! size of the font, so 10pt in a 10-point document.
//!
//! | module | job |
//! |---|---|
//! | `families` | chooses the statements and tables of a selection, and their labels |
//! | `statement`, `residues` | word a theorem |
//! | `proof` | words its proof, and the lemma that proofs cite |
//! | `growing` | words the theorem and the proof of a family whose period grows |
//! | `display` | sets equations as displays |
//! | `table`, `grid`, `cell`, `uniform` | lay a table out, and take out the columns that have one value |
//! | `math`, `lines`, `metrics` | measure phrases, and break them into lines |

mod cell;
mod display;
mod escape;
mod families;
mod grid;
mod growing;
mod lines;
mod math;
mod metrics;
mod proof;
mod residues;
mod statement;
mod style;
mod table;
mod uniform;
mod width;

pub(crate) use cell::TableCell;
pub(crate) use families::Presentation;
pub(crate) use grid::Heading;
pub(crate) use style::{Caption, Style};
pub use width::Width;

use crate::error::Result;
use crate::present::prose::{Phrase, joined, phrase};
use crate::templates::{Sink, Templates, object};

/// A LaTeX fragment or document that is being written.
pub(crate) struct Document<'a> {
    templates: Templates,
    out: Sink<'a>,
    /// The width of a line, in ems.
    ems: f64,
    /// Whether the open statement already lets its displays break across pages.
    has_display_breaks: bool,
    /// The label of the lemma that proofs cite.
    lemma: String,
}

impl Document<'_> {
    /// Writes a fragment or a whole document, whose contents `fill` adds.
    ///
    /// `command` is recorded in a comment as the origin of the file.
    ///
    /// # Errors
    ///
    /// Fails if the environment in `style` has an invalid name, or if a template, `fill` or `out`
    /// fails.
    pub fn write_all(
        style: &Style,
        command: &str,
        out: Sink,
        fill: impl FnOnce(&mut Document) -> Result<()>,
    ) -> Result<()> {
        /// The most characters of the command on one line. TeX reads a line into a buffer of
        /// 200,000 bytes, even if it is a comment.
        const LONGEST_LINE: usize = 20_000;
        let characters = Vec::from_iter(command.chars());
        let command = joined(characters.chunks(LONGEST_LINE).map(String::from_iter), "\n%");
        let mut document = Document {
            templates: Templates::built_in("latex")?,
            out,
            ems: style.ems(),
            has_display_breaks: false,
            lemma: String::new(),
        };
        let file = object! {
            command: command,
            standalone: style.standalone,
            two_columns: style.is_in_column(),
            environment: style.checked_environment()?,
            has_proofs: style.has_proofs,
        };
        document.write("begin", object! { file: file })?;
        fill(&mut document)?;
        document.write("end", object! { file: file })
    }

    /// Makes `label` the label of the lemma that proofs cite.
    ///
    /// # Errors
    ///
    /// Fails if that is no valid label.
    pub fn cite_lemma(&mut self, label: String) -> Result<()> {
        style::check_key(&label, "a label").map(|()| self.lemma = label)
    }

    /// Begins a statement. Its heading is the caption in `style`. Failing that it is `title`, unless an
    /// environment gives it a heading.
    fn open(&mut self, style: &Style, title: &Phrase) -> Result<()> {
        let (labels, environment) = (style.checked_labels()?, style.checked_environment()?);
        let stop = (labels.is_empty() && !title.is_empty()).then_some(".");
        let title =
            if environment.is_some() { Phrase::default() } else { phrase![title.clone(), stop] };
        let heading = style.caption_or(&lines::running_text(&title, self.ems))?;
        self.has_display_breaks = false;
        self.write(
            "statement_begin",
            object! { heading: heading, labels: labels, environment: environment },
        )
    }

    /// Ends the statement that [`Self::open`] began.
    fn close(&mut self, style: &Style) -> Result<()> {
        self.write("statement_end", object! { environment: style.checked_environment()? })
    }

    /// Writes `phrase` as running text, which begins a new line of the source.
    fn text(&mut self, phrase: &Phrase) -> Result<()> {
        let source = lines::wrapped(&lines::running_text(phrase, self.ems), "\n") + "\n";
        (self.out)(source.as_bytes())
    }

    /// Writes each of `sentences` as running text.
    fn sentences(&mut self, sentences: impl IntoIterator<Item = Phrase>) -> Result<()> {
        sentences.into_iter().try_for_each(|sentence| self.text(&sentence))
    }

    /// Renders the template component named `component` with `arguments`, and writes the result.
    fn write(&mut self, component: &str, arguments: tera::Value) -> Result<()> {
        self.templates.write(component, arguments, self.out)
    }
}
