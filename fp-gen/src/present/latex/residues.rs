//! The residues of F in a theorem: as a sentence, as a display of cases, or as a small table.

use super::Document;
use super::lines::{broken, cell_source, math_source, wrapped};
use super::math::{Piece, Setter, pieces, width};
use crate::error::Result;
use crate::present::prose::residues::{self, ResidueLine};
use crate::present::prose::{Letters, Phrase, phrase};
use crate::templates::object;
use fp_core::internal::FieldReading;
use fp_core::{ResidueRow, ResidueTable};

impl Document<'_> {
    /// Writes what `field` says of the residues of F, if anything.
    ///
    /// # Errors
    ///
    /// Fails if a template or the output fails.
    pub(super) fn residues(&mut self, field: &FieldReading, letters: &Letters) -> Result<()> {
        /// The most cases that read well as a sentence.
        const MOST_IN_A_SENTENCE: usize = 2;
        /// The most cases of a display, which cannot be broken across pages.
        const MOST_IN_A_DISPLAY: usize = 10;
        if let Some(table) = &field.table {
            self.text(&phrase!["Moreover, ", residues::table_introduction(table, letters), "."])?;
            return self.residue_table(table, letters);
        }
        let lines = ResidueLine::all(&field.residues, letters);
        if (MOST_IN_A_SENTENCE + 1..=MOST_IN_A_DISPLAY).contains(&lines.len())
            && self.cases(&lines, letters)?
        {
            return Ok(());
        }
        let mut claims = Vec::from_iter(lines.iter().map(|line| line.claim(letters)));
        let Some(last) = claims.pop() else { return Ok(()) };
        let separator = if lines.len() > MOST_IN_A_SENTENCE { "; " } else { ", " };
        let earlier = (!claims.is_empty())
            .then(|| phrase![Phrase::joined(claims, separator), separator, "and "]);
        self.text(&phrase!["Moreover, ", earlier, last, "."])
    }

    /// Writes `lines` as a display of cases and returns `true`, unless that is too wide for the page.
    fn cases(&mut self, lines: &[ResidueLine], letters: &Letters) -> Result<bool> {
        /// The width in ems of the relation, the brace and the space between the columns.
        const FRAME_EMS: f64 = 3.8;
        let set = |phrase: Phrase| {
            let mut setter = Setter::for_display(0.0);
            setter.phrase(&phrase);
            setter.pieces
        };
        let left = set(letters.f());
        let values = Vec::from_iter(lines.iter().map(|line| set(line.residue.clone())));
        let conditions =
            Vec::from_iter(lines.iter().map(|line| set(phrase!["if ", line.condition.clone()])));
        let widest =
            |column: &[Vec<Piece>]| column.iter().map(|cell| width(cell)).fold(0.0, f64::max);
        if width(&left) + FRAME_EMS + widest(&values) + widest(&conditions) > self.ems {
            return Ok(false);
        }
        let row = |(value, condition): (&Vec<Piece>, &Vec<Piece>)| {
            wrapped(&format!("{} & {}", math_source(value), math_source(condition)), "\n      ")
        };
        self.text(&"Moreover,".into())?;
        let rows = Vec::from_iter(values.iter().zip(&conditions).map(row));
        self.write("cases", object! { left: math_source(&left), rows: rows }).map(|()| true)
    }

    /// Writes the residues of F as a small table inside a statement.
    fn residue_table(&mut self, table: &ResidueTable, letters: &Letters) -> Result<()> {
        let columns = f64::from(table.modulus);
        // The columns move closer together if the usual space would take half the line.
        let is_tight = 1.7 * columns > self.ems / 2.0;
        let across = pieces(&residues::spanning_heading(table, letters));
        let room =
            self.ems - (columns * if is_tight { 1.0 } else { 1.7 }).max(width(&across) + 1.2);
        let row = |row: &ResidueRow| {
            let entries = row
                .entries
                .iter()
                .map(|entry| entry.map_or("--".into(), |residue| residue.to_string()));
            let condition = pieces(&residues::congruences(&row.congruences, letters));
            let lines = broken(&condition, room, room - 1.0).into_iter().map(cell_source);
            object! { condition: Vec::from_iter(lines), entries: Vec::from_iter(entries) }
        };
        self.write(
            "residue_table",
            object! {
                across: cell_source(&across),
                columns: Vec::from_iter(0..u32::from(table.modulus)),
                rows: Vec::from_iter(table.rows.iter().map(row)),
                is_tight: is_tight,
            },
        )
    }
}
