//! The one error type of the library.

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
    message: String,
    limit: Option<&'static str>,
    culprit: Option<Culprit>,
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

    /// The `Display` text without its advice on raising a limit.
    pub fn message(&self) -> &str {
        &self.message
    }

    /// The name of the field of [`Limits`](crate::Limits) that was passed.
    pub fn limit(&self) -> Option<&'static str> {
        self.limit
    }

    /// The part of the selection that is at fault.
    pub fn culprit(&self) -> Option<Culprit> {
        self.culprit
    }

    pub(crate) fn new(kind: ErrorKind, message: impl Into<String>) -> Self {
        Self { kind, message: message.into(), limit: None, culprit: None }
    }

    pub(crate) fn malformed(message: impl Into<String>) -> Self {
        Self::new(ErrorKind::Malformed, message)
    }

    pub(crate) fn outside(message: impl fmt::Display) -> Self {
        Self::new(ErrorKind::OutsideDomain, format!("outside the domain: {message}"))
    }

    /// `limit` is the name of a field of `Limits`.
    pub(crate) fn past_limit(limit: &'static str, message: impl Into<String>) -> Self {
        Self { limit: Some(limit), ..Self::new(ErrorKind::Limit, message) }
    }

    /// With the `place` that it is about before its message.
    pub(crate) fn after(self, place: &str) -> Self {
        Self { message: format!("{place}: {}", self.message), ..self }
    }

    /// With a line for each doubt about the input, which may be the cause.
    pub(crate) fn with_notes(mut self, notes: &[String]) -> Self {
        self.message.extend(notes.iter().map(|note| format!("\nnote: {note}")));
        self
    }

    pub(crate) fn with_advice(self, advice: &str) -> Self {
        Self { message: format!("{}. {advice}", self.message), ..self }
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

    /// Appends `text` with a caret under the character at `offset`.
    pub(crate) fn pointing_at(mut self, text: &str, offset: usize) -> Self {
        const CONTEXT: usize = 30;
        let printable = |c: char| if c.is_control() { ' ' } else { c };
        let skipped = text[..offset].chars().count().saturating_sub(CONTEXT);
        let ellipsis = if skipped > 0 { "..." } else { "" };
        let before: String = text[..offset].chars().skip(skipped).map(printable).collect();
        let after: String = text[offset..].chars().take(CONTEXT).map(printable).collect();
        let indent = " ".repeat(ellipsis.len() + before.chars().count());
        self.message += &format!("\n  {ellipsis}{before}{after}\n  {indent}^");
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
        f.write_str(&self.message)?;
        self.limit.map_or(Ok(()), |limit| write!(f, "\n--max-{limit} raises this limit"))
    }
}

impl std::error::Error for Error {}
