//! LaTeX that stays inside the margins of `article` and `amsart` without being edited.

mod escape;
mod family;
mod layout;
mod math;
mod table;
mod width;

pub(crate) use table::{Column, Kind};
pub use width::Width;

use crate::error::{Error, Result};
use crate::prose::joined;
use crate::templates::Template;
use fp_core::{Expander, Expansion, Family};
use serde::Serialize;

/// The options that all LaTeX output shares.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Style {
    pub standalone: bool,
    pub caption: Option<String>,
    pub label: Option<String>,
    pub width: Option<Width>,
}

/// Each family's expansion if it is `wanted`. One text holds them all, so the limit is on their sum.
pub(crate) fn expansions(
    families: &[Family],
    wanted: bool,
) -> Result<impl Iterator<Item = Result<Option<Expansion>>>> {
    if wanted {
        fp_core::ExpansionSize::of_all(families)?;
    }
    let mut expander = Expander::default();
    Ok(families
        .iter()
        .map(move |family| Ok(wanted.then(|| expander.expand(family)).transpose()?)))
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

    /// A fragment or a document of `parts`.
    pub fn document(&self, command: &str, parts: &[String], has_families: bool) -> Result<String> {
        #[derive(Serialize)]
        struct Document<'a> {
            command: &'a str,
            parts: &'a [String],
            has_families: bool,
            standalone: bool,
            two_columns: bool,
        }
        // TeX reads a line into a buffer of 200,000 bytes, even a comment.
        let command = &joined(
            command.chars().collect::<Vec<_>>().chunks(20_000).map(String::from_iter),
            "\n%",
        );
        let two_columns = self.width.as_ref().is_some_and(Width::is_column);
        Template::built_in("latex/document.tex")?.render(&Document {
            command,
            parts,
            has_families,
            standalone: self.standalone,
            two_columns,
        })
    }

    /// The parts for some families. With `tables`, each period starts with a table of its classes,
    /// which takes the caption and the label.
    pub fn families(&self, families: &[Family], expand: bool, tables: bool) -> Result<Vec<String>> {
        let (template, mut expansions) =
            (Template::built_in("latex/family.tex")?, expansions(families, expand)?);
        let periods: Vec<&[Family]> = families.chunk_by(|a, b| a.period() == b.period()).collect();
        let unlabelled = Self { caption: None, label: None, ..self.clone() };
        let mut parts = Vec::new();
        for classes in &periods {
            let mut style = self.clone();
            if periods.len() > 1 {
                style.label =
                    self.label.as_ref().map(|label| format!("{label}-{}", classes[0].period()));
            }
            if tables {
                parts.push(style.table_of_classes(classes)?);
            }
            for (family, expansion) in classes.iter().zip(&mut expansions) {
                let style = if tables || families.len() > 1 { &unlabelled } else { &style };
                parts.push(template.render(&family::describe(
                    family,
                    expansion?.as_ref(),
                    style,
                )?)?);
            }
        }
        Ok(parts)
    }

    fn table_of_classes(&self, classes: &[Family]) -> Result<String> {
        let row = |family: &Family| {
            vec![
                family.class().map_or(String::new(), |class| class.to_string()),
                family.parity().map_or(String::new(), ToString::to_string),
            ]
        };
        let caption = format!("The permissible sequences of period {}.", classes[0].period());
        self.table(
            &[Column::CLASS, Column::PARITY],
            &classes.iter().map(row).collect::<Vec<_>>(),
            &caption,
        )
    }
}
