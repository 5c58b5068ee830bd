//! The points of some ranges that have no row, gathered for one note.

use super::batch::{Batch, Take};
use super::{Note, NoteKind};
use crate::error::{Result, message};
use crate::present::prose::ranges::{self, Run};
use crate::present::prose::signs::EQUALS;
use crate::present::prose::typed::typed;
use crate::present::prose::{Phrase, phrase};
use fp_core::internal::{Expr, Gap, Message, RangePoint};
use fp_core::{BigInt, ErrorKind};

/// The most runs of consecutive values that a note lists.
const MOST_RUNS: usize = 100;

/// The points that a run has passed over so far.
#[derive(Default)]
pub(crate) struct Missing {
    /// The points that are proved to have no row.
    absent: Points,
    /// The points of which it is undecided whether they have a family.
    undecided: Points,
}

/// Points that have no row for one reason.
#[derive(Default)]
struct Points {
    lines: Vec<Line>,
    /// Why the points have no row, as the words that follow their list.
    reason: Message,
    /// Whether the list has grown too long, and so its note has been made.
    is_told: bool,
}

/// Points that differ only in their last variable.
struct Line {
    /// The words that say which family or formula is meant. They are empty if there is only one.
    source: String,
    /// The formula or the list of quotients that `source` names, if it names a whole text.
    formula: Vec<Expr>,
    /// The name and the value of each variable but the last.
    fixed: Vec<(String, BigInt)>,
    /// The name of the last variable.
    name: String,
    runs: Vec<Run>,
}

impl Missing {
    /// Adds the point of an `error` that [is a gap](fp_core::Error::is_gap). Returns a note if its
    /// list has just grown too long.
    pub fn add_gap(&mut self, error: &fp_core::Error) -> Option<Note> {
        let (points, kind, verdict) = match error.kind() {
            ErrorKind::Undecided => {
                (&mut self.undecided, NoteKind::Undecided, "no family is known")
            }
            _ => (&mut self.absent, NoteKind::NoRow, "there is no family"),
        };
        let reason = || message![", where ", verdict, ". The first is ", error.first_line()];
        points.add(error.gap()?, kind, &reason)
    }

    /// Adds a point at which a formula gives no D that has a period, or none that is a discriminant
    /// if each D `is_of_order`. Returns a note if the list has just grown too long.
    pub(super) fn add_point(&mut self, gap: &Gap, is_of_order: bool) -> Option<Note> {
        let lack =
            if is_of_order { "has no period or is no discriminant" } else { "has no period" };
        let reason = || format!(", where D {lack}, or a value is no integer").into();
        self.absent.add(gap, NoteKind::NoRow, &reason)
    }

    /// Returns the notes for the end of the run, on the points that no note has told of yet.
    pub fn last_notes(&self) -> Vec<Note> {
        let lists = [(&self.absent, NoteKind::NoRow), (&self.undecided, NoteKind::Undecided)];
        let untold = lists.into_iter().filter(|(list, _)| !list.lines.is_empty() && !list.is_told);
        untold.map(|(list, kind)| list.note(kind, "").lacking(Some(list.words()))).collect()
    }

    /// Gives `take` the [last notes](Self::last_notes), if there are any. Fails if `take` does.
    pub(super) fn finish(&self, take: Take) -> Result<()> {
        let notes = self.last_notes();
        if notes.is_empty() {
            return Ok(());
        }
        take(Batch { notes, ..Batch::without_rows("", 1.0, 1.0) }).map(drop)
    }
}

impl Points {
    /// Adds a point. The `reason` of the first point ends the note, which is of this `kind`. Returns
    /// the note if the list has just grown too long.
    fn add(
        &mut self,
        Gap { source, formula, point }: &Gap,
        kind: NoteKind,
        reason: &dyn Fn() -> Message,
    ) -> Option<Note> {
        let ((name, value), fixed) = point.split_last().filter(|_| !self.is_told)?;
        if self.lines.is_empty() {
            self.reason = reason();
        }
        let is_in =
            |line: &Line| line.source == *source && line.fixed == fixed && line.name == *name;
        if !self.lines.last().is_some_and(is_in) {
            let (source, fixed, name) = (source.clone(), fixed.into(), name.clone());
            self.lines.push(Line {
                source,
                formula: formula.clone(),
                fixed,
                name,
                runs: Vec::new(),
            });
        }
        let runs = &mut self.lines.last_mut()?.runs;
        match runs.last_mut().filter(|run| run.last == Some(value - 1)) {
            Some(run) => run.last = Some(value.clone()),
            None => {
                runs.push(Run { first: value.clone(), step: 1.into(), last: Some(value.clone()) })
            }
        }
        self.is_told = self.lines.iter().map(|line| line.runs.len()).sum::<usize>() > MOST_RUNS;
        self.is_told.then(|| self.note(kind, " and later values like these").lacking(None))
    }

    /// Returns the note of this `kind`, in which the words `more` follow the list.
    fn note(&self, kind: NoteKind, more: &str) -> Note {
        let list = format!("the range passes over {}{more}", self.words());
        Note::new(kind, message![list, self.reason.clone()])
    }

    /// Returns the words for all the points, such as "a = 1 with n = 2 to 4; a = 2 with n = 1".
    fn words(&self) -> Phrase {
        let words = |Line { source, formula, fixed, name, runs }: &Line| {
            let fixed = at_point(fixed).map(|fixed| phrase![fixed, " with "]);
            let typed = || typed(formula).unwrap_or(source[..].into());
            let source = (!source.is_empty()).then(|| phrase![" in ", typed()]);
            phrase![fixed, ranges::values(name, runs), source]
        };
        Phrase::joined(self.lines.iter().map(words), "; ")
    }
}

/// Returns the words for a `point` in a caption, such as "a = 1, b = 2", or `None` if it has no variable.
pub(super) fn at_point(point: &[(String, BigInt)]) -> Option<Phrase> {
    let equation = |(name, value): &(String, BigInt)| {
        phrase![Phrase::name(name), EQUALS, Phrase::number(value.clone())]
    };
    (!point.is_empty()).then(|| Phrase::joined(point.iter().map(equation), ", "))
}

/// Returns the words that start a message about a `point`, such as "m = 3: ". They are empty if the
/// point has no variable.
pub(super) fn place_at(point: &[(String, BigInt)]) -> String {
    if point.is_empty() { String::new() } else { format!("{}: ", RangePoint(point)) }
}
