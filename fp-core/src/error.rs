//! The one error type of the library.

use crate::message::{Message, Setting};
use std::fmt;

/// Why a request has no answer.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ErrorKind {
    /// The request cannot be read, or contradicts itself.
    Malformed,
    /// No square root has quotients of these parities.
    NotPermissible,
    /// A number or a point lies outside the domain.
    OutsideDomain,
    /// The point gives a D whose period is shorter than the family's.
    Collapsed,
    /// D is a perfect square.
    Square,
    /// The request passes one of the [`Limits`](crate::Limits).
    Limit,
}

/// A refusal. Its `Display` text names the cause and, where there is one, the remedy.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Error {
    kind: ErrorKind,
    // Boxed, since every `Result` is as large as its error.
    text: Box<Text>,
    limit: Option<&'static str>,
    culprit: Option<Culprit>,
}

/// The parts of an error's text, in the order in which they are printed.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
struct Text {
    /// What comes before the cause, such as which family is meant. Each is followed by a colon.
    headings: Vec<String>,
    cause: Message,
    /// A piece of the input, and a line with a caret under the fault.
    excerpt: Option<String>,
    notes: Vec<String>,
}

/// The part of a selection that an error is about.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Culprit {
    /// This entry, from 0, of the quotients or the parity.
    Entry(usize),
    /// The second parity of a join, or this entry of it.
    Join(Option<usize>),
    /// This assignment, from 0.
    Assignment(usize),
}

/// A `Result` whose error is this library's [`Error`].
pub type Result<T, E = Error> = std::result::Result<T, E>;

impl Error {
    /// The kind of refusal.
    pub fn kind(&self) -> ErrorKind {
        self.kind
    }

    /// The first line of the `Display` text, for an interface in which `spell` names each setting.
    ///
    /// ```
    /// let error = fp_core::Selection::quotients("1,1").family().unwrap_err();
    /// assert!(error.to_string().contains("does, with Form::Omega;"));
    /// assert!(error.reworded(|setting| format!("{setting:?}")).contains("does, with Omega;"));
    /// ```
    pub fn reworded(&self, spell: impl Fn(&Setting) -> String) -> String {
        joined(self.text.headings.iter().chain([&self.text.cause.spelt(spell)]), ": ")
    }

    /// The whole `Display` text, for an interface in which `spell` names each setting.
    #[doc(hidden)]
    pub fn reworded_in_full(&self, spell: impl Fn(&Setting) -> String) -> String {
        let notes = self.notes().iter().map(|note| format!("note: {note}"));
        let remedy =
            self.limit.map(|limit| format!("{} raises this limit", spell(&Setting::Limit(limit))));
        let first_line = self.reworded(&spell);
        joined(
            [first_line].into_iter().chain(self.text.excerpt.clone()).chain(notes).chain(remedy),
            "\n",
        )
    }

    /// Spellings in the input that may have been meant otherwise, and so may be the cause.
    pub fn notes(&self) -> &[String] {
        &self.text.notes
    }

    /// The first line without its headings.
    pub(crate) fn cause(&self) -> &Message {
        &self.text.cause
    }

    /// The name of the field of [`Limits`](crate::Limits) that was passed.
    pub fn limit(&self) -> Option<&'static str> {
        self.limit
    }

    /// The part of the selection that is at fault.
    pub fn culprit(&self) -> Option<Culprit> {
        self.culprit
    }

    pub(crate) fn new(kind: ErrorKind, message: impl Into<Message>) -> Self {
        let text = Box::new(Text { cause: message.into(), ..Text::default() });
        Self { kind, text, limit: None, culprit: None }
    }

    pub(crate) fn malformed(message: impl Into<Message>) -> Self {
        Self::new(ErrorKind::Malformed, message)
    }

    pub(crate) fn outside(message: impl Into<Message>) -> Self {
        Self::new(ErrorKind::OutsideDomain, message).after("outside the domain")
    }

    /// `limit` is the name of a field of `Limits`.
    pub(crate) fn past_limit(limit: &'static str, message: impl Into<Message>) -> Self {
        Self { limit: Some(limit), ..Self::new(ErrorKind::Limit, message) }
    }

    /// With a `heading` before all else.
    pub(crate) fn after(mut self, heading: &str) -> Self {
        self.text.headings.insert(0, heading.into());
        self
    }

    pub(crate) fn with_notes(mut self, notes: &[String]) -> Self {
        self.text.notes.extend_from_slice(notes);
        self
    }

    pub(crate) fn followed_by(mut self, more: impl Into<Message>) -> Self {
        self.text.cause = self.text.cause + more;
        self
    }

    pub(crate) fn blame(self, culprit: Culprit) -> Self {
        Self { culprit: Some(culprit), ..self }
    }

    pub(crate) fn blame_join(self) -> Self {
        match self.culprit {
            Some(Culprit::Entry(index)) => self.blame(Culprit::Join(Some(index))),
            _ => self.blame(Culprit::Join(None)),
        }
    }

    /// With an excerpt of `text`, and a caret under the character at `offset`.
    pub(crate) fn pointing_at(mut self, text: &str, offset: usize) -> Self {
        const CONTEXT: usize = 30;
        let printable = |c: char| if c.is_control() { ' ' } else { c };
        let skipped = text[..offset].chars().count().saturating_sub(CONTEXT);
        let ellipsis = if skipped > 0 { "..." } else { "" };
        let before: String = text[..offset].chars().skip(skipped).map(printable).collect();
        let after: String = text[offset..].chars().take(CONTEXT).map(printable).collect();
        let indent = " ".repeat(ellipsis.len() + before.chars().count());
        self.text.excerpt = Some(format!("  {ellipsis}{before}{after}\n  {indent}^"));
        self
    }
}

/// `value` as text that is short enough for a message.
pub(crate) fn brief(value: impl fmt::Display) -> String {
    let text: Vec<char> = value.to_string().chars().collect();
    if text.len() <= 120 {
        return text.into_iter().collect();
    }
    format!("{}...{}", String::from_iter(&text[..50]), String::from_iter(&text[text.len() - 20..]))
}

/// The items with `separator` between them.
pub(crate) fn joined<T: fmt::Display>(
    items: impl IntoIterator<Item = T>,
    separator: &str,
) -> String {
    items.into_iter().map(|item| item.to_string()).collect::<Vec<_>>().join(separator)
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.reworded_in_full(Setting::to_string))
    }
}

impl std::error::Error for Error {}
