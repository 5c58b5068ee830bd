//! The options of LaTeX output.

use super::{Width, escape};
use crate::error::{Error, Result};

/// The options that all LaTeX output shares.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Style {
    pub standalone: bool,
    pub caption: Option<String>,
    pub label: Option<String>,
    pub width: Option<Width>,
    /// What wraps each statement.
    pub environment: Option<String>,
}

impl Style {
    /// The escaped caption, or else `default`, which is LaTeX already.
    pub(super) fn caption_or(&self, default: &str) -> Result<String> {
        self.caption.as_deref().map_or(Ok(default.into()), escape::text)
    }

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

    /// Refuses a caption or a name now, rather than after a long computation.
    pub fn validate(&self) -> Result<()> {
        self.caption_or("").and(self.checked_label()).and(self.checked_environment()).map(drop)
    }

    /// For one of several parts, whose label ends in `suffix`.
    pub(super) fn part(&self, suffix: impl std::fmt::Display) -> Self {
        Self { label: self.label.as_ref().map(|label| format!("{label}-{suffix}")), ..self.clone() }
    }

    pub(super) fn is_in_column(&self) -> bool {
        self.width.as_ref().is_some_and(Width::is_column)
    }

    /// The width that tables are laid out for.
    pub(super) fn ems(&self) -> f64 {
        self.width.as_ref().map_or(Width::PAGE_EMS, Width::ems)
    }

    /// The width that TeX keeps within.
    pub(super) fn dimension(&self) -> String {
        self.width.as_ref().map_or(r"\linewidth".into(), Width::dimension)
    }
}
