//! What a request says beside its rows.

use crate::present::prose::Phrase;
use fp_core::Setting;
use fp_core::internal::Message;
use std::fmt;

/// What a [`Note`] is about.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum NoteKind {
    /// How the request was read, or where its rows hold.
    Remark,
    /// Some values have no row, and it is proved that they have no answer.
    NoRow,
    /// A row or a cell is missing or unproved, because a question was left undecided.
    Undecided,
    /// One of several numbers or families is refused. The run goes on, and fails at its end.
    Failure,
}

/// Something that the reader of a request's rows should know. It prints as the command line does
/// after `note:` or `error:`, but with the library's names for settings.
#[derive(Clone, Debug)]
pub struct Note {
    kind: NoteKind,
    /// The prefix that says what the note is about, such as "line 3: ". It may be empty.
    pub(crate) place: String,
    message: Message,
    error: Option<fp_core::Error>,
    /// Of all the notes on one topic, only the first is passed on.
    pub(crate) topic: Option<&'static str>,
    /// The values without a row that a caption must mention, if there are any.
    pub(crate) missing: Option<MissingValues>,
}

/// Values of the variables that have no row.
#[derive(Clone, Debug)]
pub(crate) enum MissingValues {
    /// The words that list the values, such as "n = 1 and 2".
    Listed(Phrase),
    /// The values are too many to list.
    Unlisted,
}

impl Note {
    /// Returns what the note is about.
    pub fn kind(&self) -> NoteKind {
        self.kind
    }

    /// Returns the error of a note of the kind [`Failure`](NoteKind::Failure).
    pub fn error(&self) -> Option<&fp_core::Error> {
        self.error.as_ref()
    }

    /// Returns a note about the whole request.
    pub(crate) fn new(kind: NoteKind, message: impl Into<Message>) -> Self {
        let (place, error, topic, missing) = Default::default();
        Self { kind, place, message: message.into(), error, topic, missing }
    }

    /// Returns the note on why one number or family has no row.
    pub(super) fn failure(error: fp_core::Error) -> Self {
        let note = Self::new(NoteKind::Failure, error.message());
        Self { error: Some(error), ..note }
    }

    /// Returns this note after the prefix `place`.
    pub(super) fn at(self, place: String) -> Self {
        Self { place, ..self }
    }

    /// Returns this note as one that is dropped if an earlier note had this `topic`.
    pub(super) fn once(self, topic: &'static str) -> Self {
        Self { topic: Some(topic), ..self }
    }

    /// Returns this note as one whose `values` a caption must mention.
    pub(super) fn lacking(self, values: Option<Phrase>) -> Self {
        Self {
            missing: Some(values.map_or(MissingValues::Unlisted, MissingValues::Listed)),
            ..self
        }
    }

    /// Returns the text of the note, with each setting named by `spell`.
    pub(crate) fn spelt(&self, spell: fn(&Setting) -> String) -> String {
        format!("{}{}", self.place, self.message.spelt(spell))
    }
}

impl fmt::Display for Note {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.spelt(Setting::to_string))
    }
}
