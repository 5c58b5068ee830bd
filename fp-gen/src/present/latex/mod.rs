//! LaTeX that stays inside the margins of the usual classes without being edited.
//!
//! A [`Document`] writes statements and tables through the *components* of templates/latex: named
//! pieces of a Tera template, which are called like functions. TeX breaks formulas into lines
//! itself, but tables are measured and broken here. Widths are in *ems*: an em is the size of the
//! font, so 10pt in a 10-point document.

mod cell;
mod escape;
mod families;
mod grid;
mod math;
mod metrics;
mod phrase;
mod statement;
mod style;
mod table;
mod width;

pub(crate) use cell::TableCell;
pub(crate) use families::Presentation;
pub(crate) use grid::Heading;
pub(crate) use phrase::tex;
pub(crate) use style::Style;
pub use width::Width;

use crate::error::Result;
use crate::present::prose::joined;
use crate::templates::{Sink, Templates, object};

/// A LaTeX fragment or document that is being written.
pub(crate) struct Document<'a> {
    templates: Templates,
    out: Sink<'a>,
}

impl Document<'_> {
    /// Writes a fragment or a whole document, whose contents `fill` adds.
    ///
    /// `command` is recorded in a comment as the origin of the file. `has_families` says whether to
    /// define the macros that statements need, besides the macros for tables.
    ///
    /// # Errors
    ///
    /// Fails if the environment in `style` has an invalid name, or if a template, `fill` or `out`
    /// fails.
    pub fn write_all(
        style: &Style,
        command: &str,
        has_families: bool,
        out: Sink,
        fill: impl FnOnce(&mut Document) -> Result<()>,
    ) -> Result<()> {
        /// The most characters of the command on one line. TeX reads a line into a buffer of
        /// 200,000 bytes, even if it is a comment.
        const LONGEST_LINE: usize = 20_000;
        let characters = Vec::from_iter(command.chars());
        let command = joined(characters.chunks(LONGEST_LINE).map(String::from_iter), "\n%");
        let mut document = Document { templates: Templates::built_in("latex")?, out };
        let file = object! {
            command: command,
            standalone: style.standalone,
            two_columns: style.is_in_column(),
            has_families: has_families,
            environment: style.checked_environment()?,
        };
        document.write("begin", object! { file: file })?;
        fill(&mut document)?;
        document.write("end", object! { file: file })
    }

    /// Renders the template component named `component` with `arguments`, and writes the result.
    fn write(&mut self, component: &str, arguments: tera::Value) -> Result<()> {
        self.templates.write(component, arguments, self.out)
    }
}
