//! The options of LaTeX output.

use super::{Width, escape};
use crate::error::{Error, Result};
use std::fmt::Display;

/// The options that all LaTeX output shares.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Style {
    /// Whether to write a whole document, and not a fragment to `\input`.
    pub standalone: bool,
    /// The caption of a table or the heading of a statement.
    pub caption: Option<Caption>,
    /// The names for `\label`, not yet checked. The user gives at most one, but what several periods share
    /// has a label for each.
    pub labels: Vec<String>,
    /// The width to keep within, or `None` for a page of one column.
    pub width: Option<Width>,
    /// The name of the LaTeX environment that wraps each statement, such as `theorem`.
    pub environment: Option<String>,
    /// Whether a proof follows each statement.
    pub has_proofs: bool,
    /// The key of Mc Laughlin's paper in the user's bibliography, not yet checked.
    pub citation: Option<String>,
}

/// A caption as the user typed it.
#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Caption {
    /// Text, which is shown as typed.
    Text(String),
    /// LaTeX, which goes into the output unchanged.
    Tex(String),
}

/// Checks that `key` can be `what` it is meant for, such as "a label".
///
/// # Errors
///
/// Fails if the key is empty, or has anything but ASCII letters, digits and `: . _ / + -`.
pub(super) fn check_key(key: &str, what: &str) -> Result<()> {
    let is_allowed = |c: char| c.is_ascii_alphanumeric() || ":._/+-".contains(c);
    if key.is_empty() || !key.chars().all(is_allowed) {
        return Err(Error::Malformed(format!(
            "{key:?} cannot be {what}: use ASCII letters, digits and : . _ / + -"
        )));
    }
    Ok(())
}

impl Style {
    /// Returns the user's caption as LaTeX, or else `default`, which is LaTeX already.
    ///
    /// # Errors
    ///
    /// Fails if a caption of text has a character that pdflatex cannot set, or a caption of LaTeX would
    /// break what stands around it.
    pub(super) fn caption_or(&self, default: &str) -> Result<String> {
        match &self.caption {
            Some(Caption::Text(text)) => escape::text(text),
            Some(Caption::Tex(tex)) => {
                escape::check_self_contained(tex).map(|()| tex.trim().into())
            }
            None => Ok(default.into()),
        }
    }

    /// Returns the labels.
    ///
    /// # Errors
    ///
    /// Fails if a label is empty, or has anything but ASCII letters, digits and `: . _ / + -`.
    pub(super) fn checked_labels(&self) -> Result<&[String]> {
        self.labels
            .iter()
            .try_for_each(|label| check_key(label, "a label"))
            .map(|()| &self.labels[..])
    }

    /// Returns the key of Mc Laughlin's paper, or `None` if the user gave none.
    ///
    /// # Errors
    ///
    /// Fails where a label with that text would.
    pub(super) fn checked_citation(&self) -> Result<Option<&str>> {
        self.citation
            .iter()
            .try_for_each(|key| check_key(key, "the key of a citation"))
            .map(|()| self.citation.as_deref())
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
        self.caption_or("").and(self.checked_labels()).and(self.checked_environment()).map(drop)
    }

    /// Returns the style for one of several parts of the output. It differs only in its label,
    /// which gains a hyphen and `suffix`.
    pub(super) fn part(&self, suffix: impl Display) -> Self {
        self.parts([suffix])
    }

    /// Returns the style for what several parts of the output share. It has the label of each part.
    pub(super) fn parts(&self, suffixes: impl IntoIterator<Item = impl Display>) -> Self {
        let labels_with = |suffix| self.labels.iter().map(move |label| format!("{label}-{suffix}"));
        Self { labels: suffixes.into_iter().flat_map(labels_with).collect(), ..self.clone() }
    }

    /// Returns the style of a theorem that cites a table. The table has the caption. It has the label
    /// too, unless the theorem is in an environment.
    pub(super) fn of_theorem(&self) -> Self {
        let labels = if self.environment.is_some() { self.labels.clone() } else { Vec::new() };
        Self { caption: None, labels, ..self.clone() }
    }

    /// Returns the style of a table that a theorem cites. If the user gave no label, `fallback` gives one.
    pub(super) fn of_table(&self, fallback: impl FnOnce() -> String) -> Self {
        match self.environment {
            _ if self.labels.is_empty() => Self { labels: vec![fallback()], ..self.clone() },
            Some(_) => self.part("table"),
            None => self.clone(),
        }
    }

    /// Whether the output is meant for one column of a two-column page.
    pub(super) fn is_in_column(&self) -> bool {
        self.width.as_ref().is_some_and(Width::is_column)
    }

    /// Returns the width that displays and tables are laid out for, in ems (multiples of the font size).
    pub(super) fn ems(&self) -> f64 {
        let page = if self.standalone { Width::ARTICLE_EMS } else { Width::PAGE_EMS };
        self.width.as_ref().map_or(page, Width::ems)
    }
}
