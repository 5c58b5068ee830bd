//! The points of some ranges that have no row, gathered for one note.

use super::batch::{Batch, Content, Remark};
use crate::error::{Result, name_of};
use crate::present::prose::ranges::{self, Run};
use crate::present::prose::signs::EQUALS;
use crate::present::prose::typed::typed;
use crate::present::prose::{Phrase, phrase};
use fp_core::BigInt;
use fp_core::internal::{Expr, Gap, RangePoint};
use std::ops::ControlFlow;

/// The most runs of consecutive values that a note lists.
const MOST_RUNS: usize = 100;

/// The points that a run has passed over so far.
#[derive(Default)]
pub(crate) struct Missing {
    lines: Vec<Line>,
    /// Why the points have no row, as the words that follow their list.
    reason: String,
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
    /// Adds the point at which `error` says that there is no family, as [`add`](Self::add) does.
    pub fn add_gap(&mut self, error: &fp_core::Error) -> Option<Remark> {
        let reason =
            || format!(", where there is no family. The first is {}", error.reworded(name_of));
        self.add(error.gap()?, reason)
    }

    /// Adds a point. The `reason` of the first point ends the note. Returns the note if the list
    /// has just grown too long.
    pub(super) fn add(
        &mut self,
        Gap { source, formula, point }: &Gap,
        reason: impl FnOnce() -> String,
    ) -> Option<Remark> {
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
        self.is_told.then(|| self.remark(" and later values like these", None))
    }

    /// Returns the note for the end of the run, or `None` if no point is missing or the note has
    /// been made.
    pub fn last_note(&self) -> Option<Remark> {
        (!self.lines.is_empty() && !self.is_told).then(|| self.remark("", Some(self.points())))
    }

    /// Gives `take` the [last note](Self::last_note), if there is one. Fails if `take` does.
    pub(super) fn finish<B>(
        &self,
        take: impl FnOnce(Batch<B>) -> Result<ControlFlow<()>>,
    ) -> Result<()> {
        let Some(note) = self.last_note() else { return Ok(()) };
        take(Batch { remarks: vec![note], ..Batch::without_rows("", 1.0, 1.0) }).map(drop)
    }

    /// Returns the note, in which the words `more` follow the list. `values` are for a caption.
    fn remark(&self, more: &str, values: Option<Phrase>) -> Remark {
        let note = format!("the range passes over {}{more}{}", self.points(), self.reason);
        Remark { place: String::new(), content: Content::Missing { note, values } }
    }

    /// Returns the words for all the points, such as "a = 1 with n = 2 to 4; a = 2 with n = 1".
    fn points(&self) -> Phrase {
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
