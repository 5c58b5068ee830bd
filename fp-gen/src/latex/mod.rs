//! LaTeX that stays inside the margins of `article` and `amsart` without being edited.

mod escape;
mod family;
mod layout;
mod math;
mod table;
mod width;

pub(crate) use layout::TableCell;
pub use width::Width;

use crate::error::{Error, Result};
use crate::field::Field;
use crate::prose::joined;
use crate::templates::{Sink, Templates, object};
use fp_core::{Expander, ExpansionSize, Family};

/// The options that all LaTeX output shares.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Style {
    pub standalone: bool,
    pub caption: Option<String>,
    pub label: Option<String>,
    pub width: Option<Width>,
}

impl Style {
    /// The escaped caption, or else `default`, which is LaTeX already.
    fn caption_or(&self, default: &str) -> Result<String> {
        self.caption.as_deref().map_or(Ok(default.into()), escape::text)
    }

    fn checked_label(&self) -> Result<Option<&str>> {
        match self.label.as_deref() {
            Some(label)
                if label.is_empty()
                    || !label
                        .chars()
                        .all(|c| c.is_ascii_alphanumeric() || ":._/+-".contains(c)) =>
            {
                Err(Error::Malformed(format!(
                    "{label:?} cannot be a label: use ASCII letters, digits and : . _ / + -"
                )))
            }
            label => Ok(label),
        }
    }

    /// Refuses a caption or a label now, rather than after a long computation.
    pub fn validate(&self) -> Result<()> {
        self.caption_or("").and(self.checked_label()).map(drop)
    }

    fn is_in_column(&self) -> bool {
        self.width.as_ref().is_some_and(Width::is_column)
    }

    /// Writes a fragment or a whole document, whose contents `fill` adds.
    pub fn document(
        &self,
        command: &str,
        has_families: bool,
        out: Sink,
        fill: impl FnOnce(&mut Document) -> Result<()>,
    ) -> Result<()> {
        // TeX reads a line into a buffer of 200,000 bytes, even a comment.
        let command =
            joined(Vec::from_iter(command.chars()).chunks(20_000).map(String::from_iter), "\n%");
        let mut document = Document { templates: Templates::built_in("latex")?, out };
        let (standalone, two_columns) = (self.standalone, self.is_in_column());
        document.write(
            "begin",
            object! { command: command, standalone: standalone, two_columns: two_columns, has_families: has_families },
        )?;
        fill(&mut document)?;
        document.write("end", object! { standalone: standalone })
    }
}

/// LaTeX that is being written.
pub(crate) struct Document<'a> {
    templates: Templates,
    out: Sink<'a>,
}

impl Document<'_> {
    fn write(&mut self, component: &str, arguments: tera::Value) -> Result<()> {
        self.templates.write(component, arguments, self.out)
    }

    /// With `tables`, each period starts with a table of its classes, which takes the caption and
    /// the label.
    pub fn families(
        &mut self,
        style: &Style,
        families: &[Family],
        expand: bool,
        tables: bool,
    ) -> Result<()> {
        if expand {
            ExpansionSize::of_all(families)?;
        }
        let periods: Vec<&[Family]> = families.chunk_by(|a, b| a.period() == b.period()).collect();
        let unlabelled = Style { caption: None, label: None, ..style.clone() };
        let mut expander = Expander::default();
        for classes in &periods {
            let mut style = style.clone();
            if periods.len() > 1 {
                style.label = style.label.map(|label| format!("{label}-{}", classes[0].period()));
            }
            if tables {
                self.table_of_classes(&style, classes)?;
            }
            for family in *classes {
                let expansion = expand.then(|| expander.expand(family)).transpose()?;
                let style = if tables || families.len() > 1 { &unlabelled } else { &style };
                self.family(style, family, expansion.as_ref())?;
            }
        }
        Ok(())
    }

    fn table_of_classes(&mut self, style: &Style, classes: &[Family]) -> Result<()> {
        let entry = |text: Option<String>| TableCell::math(text.unwrap_or_default());
        let row = |family: &Family| {
            vec![
                entry(family.class().map(|class| class.to_string())),
                entry(family.parity().map(ToString::to_string)),
            ]
        };
        let caption = format!("The permissible sequences of period {}.", classes[0].period());
        self.table(
            style,
            &[Field::Class, Field::Parity],
            &Vec::from_iter(classes.iter().map(row)),
            &caption,
        )
    }
}
