//! The options of LaTeX output.

use super::{Width, escape};
use crate::error::{Error, Result};

/// The options that all LaTeX output shares.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Style {
    /// Whether to write a whole document, and not a fragment to `\input`.
    pub standalone: bool,
    /// The caption of a table or the heading of a statement, as typed and not yet escaped.
    pub caption: Option<String>,
    /// The name for `\label`, as typed and not yet checked.
    pub label: Option<String>,
    /// The width to keep within, or `None` for a page of one column.
    pub width: Option<Width>,
    /// The name of the LaTeX environment that wraps each statement, such as `theorem`.
    pub environment: Option<String>,
}

impl Style {
    /// Returns the user's caption, escaped, or else `default`, which is LaTeX already.
    ///
    /// # Errors
    ///
    /// Fails if the caption has a character that pdflatex cannot set.
    pub(super) fn caption_or(&self, default: &str) -> Result<String> {
        self.caption.as_deref().map_or(Ok(default.into()), escape::text)
    }

    /// Returns the label, or `None` if the user gave none.
    ///
    /// # Errors
    ///
    /// Fails if the label is empty, or has anything but ASCII letters, digits and `: . _ / + -`.
    pub(super) fn checked_label(&self) -> Result<Option<&str>> {
        let is_allowed = |c: char| c.is_ascii_alphanumeric() || ":._/+-".contains(c);
        match self.label.as_deref() {
            Some(label) if label.is_empty() || !label.chars().all(is_allowed) => {
                Err(Error::Malformed(format!(
                    "{label:?} cannot be a label: use ASCII letters, digits and : . _ / + -"
                )))
            }
            label => Ok(label),
        }
    }

    /// Returns the name of the environment, or `None` if the user gave none.
    ///
    /// # Errors
    ///
    /// Fails unless the name is an ASCII letter, then letters and digits, and perhaps a final `*`.
    pub(super) fn checked_environment(&self) -> Result<Option<&str>> {
        let is_name = |name: &str| {
            name.starts_with(|c: char| c.is_ascii_alphabetic())
                && name.chars().all(|c| c.is_ascii_alphanumeric())
        };
        match self.environment.as_deref() {
            Some(name) if !is_name(name.strip_suffix('*').unwrap_or(name)) => {
                Err(Error::Malformed(format!(
                    "{name:?} cannot name an environment: use ASCII letters and digits, as in theorem"
                )))
            }
            name => Ok(name),
        }
    }

    /// Checks the options now, so that they are not refused after a long computation.
    ///
    /// # Errors
    ///
    /// Fails if the caption cannot be typeset, or if the label or the environment is no valid name.
    pub fn validate(&self) -> Result<()> {
        self.caption_or("").and(self.checked_label()).and(self.checked_environment()).map(drop)
    }

    /// Returns the style for one of several parts of the output. It differs only in its label,
    /// which gains a hyphen and `suffix`.
    pub(super) fn part(&self, suffix: impl std::fmt::Display) -> Self {
        Self { label: self.label.as_ref().map(|label| format!("{label}-{suffix}")), ..self.clone() }
    }

    /// Whether the output is meant for one column of a two-column page.
    pub(super) fn is_in_column(&self) -> bool {
        self.width.as_ref().is_some_and(Width::is_column)
    }

    /// Returns the width that tables are laid out for, in ems (multiples of the font size).
    pub(super) fn ems(&self) -> f64 {
        self.width.as_ref().map_or(Width::PAGE_EMS, Width::ems)
    }

    /// Returns the width that TeX must keep within, as a TeX dimension such as `\linewidth`.
    pub(super) fn dimension(&self) -> String {
        self.width.as_ref().map_or(r"\linewidth".into(), Width::dimension)
    }
}
