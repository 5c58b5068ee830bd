//! What a running request hands to the table that prints it.

/// One delivery from a running request: some consecutive rows, the messages that go with them, and
/// the progress so far. `B` is the type to which the rows have been converted for output.
#[derive(Debug)]
pub struct Batch<B> {
    /// The rows, converted for output. `None` in a batch that has only remarks or progress.
    pub rows: Option<B>,
    /// The notes and failures to print before the rows.
    pub remarks: Vec<Remark>,
    /// How far the request has come.
    pub progress: Progress,
}

/// A note or a failure, which is printed as a line on standard error.
#[derive(Debug)]
pub struct Remark {
    /// The prefix that says what the remark is about, such as "line 3: ". It is empty if the remark
    /// needs none, as when it is about the whole request.
    pub place: String,
    pub content: Content,
}

/// What a [`Remark`] says.
#[derive(Debug)]
pub enum Content {
    /// Something that the user should know of a row that is printed.
    Note(String),
    /// A note that may hold for many rows. Only the first one on each `topic` is printed.
    NoteOnce { topic: &'static str, text: String },
    /// Why one number or family has no row.
    Failure(fp_core::Error),
}

/// How far a request has come.
#[derive(Clone, Copy, Debug, Default)]
pub struct Progress {
    /// The share of the work that is done, from 0 to 1.
    pub fraction: f64,
    /// A few words on what is being done now, where one row takes long. Otherwise it is empty.
    pub stage: &'static str,
}

impl Remark {
    /// Returns a note about the whole request.
    pub(super) fn note(text: impl Into<String>) -> Self {
        Self { place: String::new(), content: Content::Note(text.into()) }
    }

    /// Returns a note that is printed only if no earlier one had this `topic`.
    pub(super) fn note_once(topic: &'static str, text: String) -> Self {
        Self { place: String::new(), content: Content::NoteOnce { topic, text } }
    }

    /// Returns whether the remark reports a number or family that has no row.
    pub(crate) fn is_failure(&self) -> bool {
        matches!(self.content, Content::Failure(_))
    }
}

impl<B> Batch<B> {
    /// Returns a batch of `rows`, with which `done` of the `total` work is finished.
    pub(super) fn of(rows: B, done: f64, total: f64) -> Self {
        Self { rows: Some(rows), ..Self::without_rows("", done, total) }
    }

    /// Returns a batch that only reports progress, and the `stage` that the work has reached.
    pub(super) fn without_rows(stage: &'static str, done: f64, total: f64) -> Self {
        Self {
            rows: None,
            remarks: Vec::new(),
            progress: Progress { fraction: done / total, stage },
        }
    }
}
