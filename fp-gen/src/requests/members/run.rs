//! The run through one family's members: segments are listed in parallel, and their rows are handed on in order.

use super::MemberRow;
use super::supply::{Part, Supply};
use crate::error::{Result, message};
use crate::field::Field;
use crate::requests::batch::{Batch, Remaining, Take};
use crate::requests::pipeline::{Output, Proof};
use crate::requests::{Note, NoteKind};
use crate::workers;
use fp_core::{BigUint, Setting};
use std::ops::ControlFlow;

impl Supply {
    /// Gives the rows of the `remaining` members to `take` until it breaks, and returns whether it
    /// did. So many `threads` list them, and turn them into `output`.
    pub(super) fn run_through(
        &self,
        mut remaining: Remaining,
        threads: usize,
        output: Output<MemberRow>,
        take: Take,
    ) -> Result<ControlFlow<()>> {
        if remaining.is_empty() {
            return Ok(ControlFlow::Continue(()));
        }
        let work = |(): &mut (), segment| self.parts(segment, output);
        let (total, mut barren_from) = (remaining.left(), remaining.next.clone());
        let mut flow = ControlFlow::Continue(());
        workers::in_order(threads, self.segments(&remaining), work, |parts| {
            for mut part in parts? {
                // The worker could not know that the limit falls inside its segment.
                if let Some(wanted) = remaining.rows.filter(|&wanted| wanted < part.count) {
                    let mut kept = self.rows(&(remaining.next.clone()..part.end.clone()))?;
                    kept.truncate(wanted as usize);
                    part = Part::new(kept, part.end, output);
                }
                let Part { rows, count, end, after_rows, first_undecided } = part;
                remaining.next =
                    after_rows.filter(|_| remaining.rows == Some(count)).unwrap_or(end);
                remaining.rows = remaining.rows.map(|rows| rows.saturating_sub(count));
                flow = take(Batch {
                    notes: Vec::from_iter(first_undecided.map(|at| self.undecided_note(&at))),
                    rest: (!self.has_labels).then(|| remaining.clone()),
                    ..Batch::of(rows, total - remaining.left(), total)
                })?;
                if flow.is_break() || remaining.rows == Some(0) {
                    return Ok(ControlFlow::Break(()));
                }
                if count > 0 {
                    barren_from = remaining.next.clone();
                } else if remaining.end.is_none() {
                    self.check_patience(&(barren_from.clone()..remaining.next.clone()))?;
                }
            }
            Ok(ControlFlow::Continue(()))
        })?;
        Ok(flow)
    }

    /// Returns the note for the first row that is not proved to pass the filter, which is at `position`.
    fn undecided_note(&self, position: &BigUint) -> Note {
        let property = Proof::new(&self.filter, false).unproved().map_or("", Field::key);
        let name = self.position_name();
        let text = format!(
            "not every row is proved {property}: the first that is undecided has {name} = {position}. The \
             column {property} tells such rows apart, and a higher "
        );
        let message = message![text, Setting::Limit("prime"), " may decide them"];
        Note::new(NoteKind::Undecided, message).once("undecided")
    }
}
