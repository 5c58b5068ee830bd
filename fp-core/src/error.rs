//! The one error type of the library.

use crate::message::{Message, Setting};
use std::fmt;

/// The reason why a request has no answer.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ErrorKind {
    /// The request cannot be read, or contradicts itself.
    Malformed,
    /// No number of the chosen [`Form`](crate::Form) has a continued fraction whose quotients have
    /// these parities.
    NotPermissible,
    /// A number or a point lies outside the domain.
    OutsideDomain,
    /// The point gives a D whose period is shorter than the family's.
    Collapsed,
    /// D is a perfect square.
    Square,
    /// The request exceeds one of the [`Limits`](crate::Limits), or a fixed bound on its size.
    Limit,
    /// No family was found, but there may be one: the period of a polynomial is neither shown to
    /// be fixed nor shown to be unbounded.
    Undecided,
}

/// The library's refusal of a request. The `Display` text names the cause and, where there is one,
/// the remedy. The `Debug` text is the same, so that `unwrap` shows it; `{:#?}` shows the error's parts.
#[derive(Clone, PartialEq, Eq)]
pub struct Error {
    kind: ErrorKind,
    /// The text is boxed, since every `Result` is at least as large as its error.
    text: Box<Text>,
    /// The name of the field of `Limits` that was exceeded, if that is the cause.
    limit: Option<&'static str>,
    culprit: Option<Culprit>,
    /// The point of the ranges, if the error only says that this point has no family.
    gap: Option<Box<Gap>>,
}

/// A point of some ranges that has no family.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Gap {
    /// The words that say which of several typed texts is meant. They are empty if there is only
    /// one.
    pub source: String,
    /// The formula or the list of quotients that `source` names, if it names a whole text.
    pub formula: Vec<crate::syntax::Expr>,
    /// The name and the value of each variable that has a range.
    pub point: Vec<(String, num_bigint::BigInt)>,
}

/// The parts of an error's text, in the order in which they are printed.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
struct Text {
    /// The phrases that come before the cause, such as which family is meant. Each is followed by a
    /// colon.
    headings: Vec<String>,
    /// What went wrong, which is the main part of the first line.
    cause: Message,
    /// A piece of the input, and a line with a caret under the fault.
    excerpt: Option<String>,
    /// Remarks on spellings in the input that may have been meant otherwise.
    notes: Vec<String>,
}

/// The part of a selection that an error is about.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Culprit {
    /// The entry at this index, counted from 0, of the quotients or of their parities.
    Entry(usize),
    /// The second parity sequence of a join, which is a family made of two such sequences. The
    /// index, counted from 0, is given if one entry is at fault.
    Join(Option<usize>),
    /// The assignment to a variable at this index, counted from 0.
    Assignment(usize),
}

/// A `Result` whose error is this library's [`Error`].
pub type Result<T, E = Error> = std::result::Result<T, E>;

impl Error {
    /// The kind of refusal.
    pub fn kind(&self) -> ErrorKind {
        self.kind
    }

    /// Returns the first line of the `Display` text, with each [`Setting`] named by `spell`. An
    /// interface uses this to put its own options in a message.
    ///
    /// ```
    /// let error = fp_core::Selection::quotients("1,1").family().unwrap_err();
    /// assert!(error.to_string().contains("does, with Form::Omega;"));
    /// assert!(error.reworded(|setting| format!("{setting:?}")).contains("does, with Omega;"));
    /// ```
    pub fn reworded(&self, spell: impl Fn(&Setting) -> String) -> String {
        self.first_line().spelt(spell)
    }

    /// Returns the first line of the `Display` text, with its settings not yet named.
    #[doc(hidden)]
    pub fn first_line(&self) -> Message {
        let headings = self.text.headings.iter().map(|heading| format!("{heading}: "));
        Message::from(String::from_iter(headings)) + self.text.cause.clone()
    }

    /// Returns the whole `Display` text, with its settings not yet named.
    #[doc(hidden)]
    pub fn message(&self) -> Message {
        let notes = self.notes().iter().map(|note| format!("note: {note}"));
        let lines = self.text.excerpt.clone().into_iter().chain(notes).map(Message::from);
        let remedy =
            self.limit.map(|limit| Message::from(Setting::Limit(limit)) + " raises this limit");
        Message::joined([self.first_line()].into_iter().chain(lines).chain(remedy), "\n")
    }

    /// Remarks on spellings in the input that may have been meant otherwise, and so may have caused
    /// the error.
    pub fn notes(&self) -> &[String] {
        &self.text.notes
    }

    /// The first line of the error's text, without its headings.
    pub(crate) fn cause(&self) -> &Message {
        &self.text.cause
    }

    /// The name of the field of [`Limits`](crate::Limits) that was exceeded. Returns `None` if
    /// raising a limit would not help.
    pub fn limit(&self) -> Option<&'static str> {
        self.limit
    }

    /// The part of the selection that is at fault. Returns `None` if the error is about no single
    /// part.
    pub fn culprit(&self) -> Option<Culprit> {
        self.culprit
    }

    /// Returns whether the error only says that one value of a range has no family, so that a table passes over
    /// it. That is so for a length of `repeat(1,m)` that no D has, and for a value of a polynomial's variable at
    /// which its period is not fixed.
    pub fn is_gap(&self) -> bool {
        self.gap.is_some()
    }

    /// Returns the point that has no family, if the error [is a gap](Self::is_gap).
    #[doc(hidden)]
    pub fn gap(&self) -> Option<&Gap> {
        self.gap.as_deref()
    }

    /// Returns this error marked as a [gap](Self::is_gap) in a range.
    pub(crate) fn into_gap(self, gap: Gap) -> Self {
        Self { gap: Some(gap.into()), ..self }
    }

    pub(crate) fn new(kind: ErrorKind, message: impl Into<Message>) -> Self {
        let text = Box::new(Text { cause: message.into(), ..Text::default() });
        Self { kind, text, limit: None, culprit: None, gap: None }
    }

    /// Makes the error for a request that cannot be read, or contradicts itself.
    pub(crate) fn malformed(message: impl Into<Message>) -> Self {
        Self::new(ErrorKind::Malformed, message)
    }

    /// Makes the error for a point outside the domain, under the heading "outside the domain".
    pub(crate) fn outside(message: impl Into<Message>) -> Self {
        Self::new(ErrorKind::OutsideDomain, message).with_heading("outside the domain")
    }

    /// Makes the error for exceeding the field of `Limits` whose name is `limit`.
    pub(crate) fn past_limit(limit: &'static str, message: impl Into<Message>) -> Self {
        Self { limit: Some(limit), ..Self::new(ErrorKind::Limit, message) }
    }

    /// Returns this error with `heading` and a colon in front of all its text.
    pub(crate) fn with_heading(mut self, heading: &str) -> Self {
        self.text.headings.insert(0, heading.into());
        self
    }

    /// Returns this error with a heading that names its `source`, and the `point` of some ranges at
    /// which it arose. Either may be empty.
    pub(crate) fn at_point(self, source: &str, point: &[(String, num_bigint::BigInt)]) -> Self {
        let point = crate::bind::RangePoint(point).to_string();
        let heading = joined([source, &point].into_iter().filter(|part| !part.is_empty()), ", ");
        if heading.is_empty() { self } else { self.with_heading(&heading) }
    }

    /// Returns this error with `notes` added, each of which is printed on a line of its own.
    pub(crate) fn with_notes(mut self, notes: &[String]) -> Self {
        self.text.notes.extend_from_slice(notes);
        self
    }

    /// Returns this error with `more` appended to its first line.
    pub(crate) fn followed_by(mut self, more: impl Into<Message>) -> Self {
        self.text.cause = self.text.cause + more;
        self
    }

    /// Returns this error with `culprit` recorded as the part of the selection at fault.
    pub(crate) fn blame(self, culprit: Culprit) -> Self {
        Self { culprit: Some(culprit), ..self }
    }

    /// Returns this error with the blame moved to the second parity sequence of a join. The index
    /// of a blamed entry is kept.
    pub(crate) fn blame_join(self) -> Self {
        match self.culprit {
            Some(Culprit::Entry(index)) => self.blame(Culprit::Join(Some(index))),
            _ => self.blame(Culprit::Join(None)),
        }
    }

    /// Returns this error with an excerpt of `text`, and a caret under the character that starts at
    /// byte `offset`.
    pub(crate) fn pointing_at(mut self, text: &str, offset: usize) -> Self {
        /// The most characters that are shown on each side of `offset`.
        const CONTEXT: usize = 30;
        let printable = |character: char| if character.is_control() { ' ' } else { character };
        let skipped = text[..offset].chars().count().saturating_sub(CONTEXT);
        let ellipsis = if skipped > 0 { "..." } else { "" };
        let before: String = text[..offset].chars().skip(skipped).map(printable).collect();
        let after: String = text[offset..].chars().take(CONTEXT).map(printable).collect();
        let indent = " ".repeat(ellipsis.len() + before.chars().count());
        self.text.excerpt = Some(format!("  {ellipsis}{before}{after}\n  {indent}^"));
        self
    }
}

/// Returns `value` as text that is short enough for a message. A long text has its middle replaced
/// by `...`.
pub fn brief(value: impl fmt::Display) -> String {
    let text: Vec<char> = value.to_string().chars().collect();
    if text.len() <= 120 {
        return text.into_iter().collect();
    }
    let (start, end) = (&text[..50], &text[text.len() - 20..]);
    format!("{}...{}", String::from_iter(start), String::from_iter(end))
}

/// Returns the `Display` texts of `pieces`, with `separator` between them.
pub(crate) fn joined<T: fmt::Display>(
    pieces: impl IntoIterator<Item = T>,
    separator: &str,
) -> String {
    pieces.into_iter().map(|piece| piece.to_string()).collect::<Vec<_>>().join(separator)
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.message().spelt(Setting::to_string))
    }
}

impl fmt::Debug for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if !f.alternate() {
            return fmt::Display::fmt(self, f);
        }
        f.debug_struct("Error")
            .field("kind", &self.kind)
            .field("text", &self.to_string())
            .field("limit", &self.limit)
            .field("culprit", &self.culprit)
            .finish()
    }
}

impl std::error::Error for Error {}
