//! What a running request hands to the table that prints it.

/// Some consecutive rows, and what there is to say besides.
pub struct Batch<B> {
    /// The rows, as the table has prepared them.
    pub rows: Option<B>,
    pub remarks: Vec<Remark>,
    pub progress: Progress,
}

/// A line for standard error.
pub struct Remark {
    /// What it is about, such as "line 3: ". It is empty if it is about the whole request.
    pub place: String,
    pub content: Content,
}

/// What a [`Remark`] says.
pub enum Content {
    /// Something that the user should know of a row that is printed.
    Note(String),
    /// Why one number or family has no row.
    Failure(fp_core::Error),
}

/// How far a request has come.
#[derive(Clone, Copy, Default)]
pub struct Progress {
    /// How much is done, from 0 to 1.
    pub fraction: f64,
    /// What is being done now, where one row takes long.
    pub stage: &'static str,
}

impl Remark {
    /// A note about the whole request.
    pub(super) fn note(text: impl Into<String>) -> Self {
        Self { place: String::new(), content: Content::Note(text.into()) }
    }

    pub(crate) fn is_failure(&self) -> bool {
        matches!(self.content, Content::Failure(_))
    }
}

impl<B> Batch<B> {
    /// A batch of `rows`, after which `done` of the `total` work is finished.
    pub(super) fn of(rows: B, done: f64, total: f64) -> Self {
        Self { rows: Some(rows), ..Self::without_rows("", done, total) }
    }

    /// A batch that only reports progress, and the `stage` that the work has reached.
    pub(super) fn without_rows(stage: &'static str, done: f64, total: f64) -> Self {
        Self {
            rows: None,
            remarks: Vec::new(),
            progress: Progress { fraction: done / total, stage },
        }
    }
}
