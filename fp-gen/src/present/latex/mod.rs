//! LaTeX that stays inside the margins of the usual classes without being edited.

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

/// LaTeX that is being written.
pub(crate) struct Document<'a> {
    templates: Templates,
    out: Sink<'a>,
}

impl Document<'_> {
    /// Writes a fragment or a whole document, whose contents `fill` adds.
    pub fn write_all(
        style: &Style,
        command: &str,
        has_families: bool,
        out: Sink,
        fill: impl FnOnce(&mut Document) -> Result<()>,
    ) -> Result<()> {
        // TeX reads a line into a buffer of 200,000 bytes, even a comment.
        let command =
            joined(Vec::from_iter(command.chars()).chunks(20_000).map(String::from_iter), "\n%");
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

    fn write(&mut self, component: &str, arguments: tera::Value) -> Result<()> {
        self.templates.write(component, arguments, self.out)
    }
}
