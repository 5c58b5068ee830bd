//! Tables in the booktabs style. A table that fits a page is a float. A longer one is a longtable,
//! or in a column of a two-column page a series of short tables.
//!
//! A *row* is one record, which may take several *lines* once its cells are wrapped.

use super::cell::{TableCell, Widths};
use super::grid::{Grid, Heading, MeasuredColumn, Size, grids};
use super::lines::{running_text, wrapped};
use super::uniform::take_uniform_columns;
use super::{Document, Style};
use crate::error::Result;
use crate::present::prose::{Letters, Phrase};
use crate::templates::object;
use serde::Serialize;

/// The most lines that a float may have, with its headers.
const MOST_LINES: usize = 36;
/// The number of lines that a header counts for in a float.
const HEADER_LINES: usize = 2;

/// Everything about one grid of a table except its rows. Templates see it as `table`.
#[derive(Serialize)]
struct Frame<'a> {
    /// The number of the grid among those of its table, from 1.
    part: usize,
    /// The LaTeX command that selects the font size, which is empty for the normal size.
    size: &'static str,
    /// Half the space between two columns, in ems (multiples of the font size). It is `None` if the
    /// table has the usual font and spacing.
    padding: Option<f64>,
    /// The argument of `tabular` that aligns the columns, such as `@{}rll@{}`.
    columns: String,
    /// The headings, with `&` between them.
    header: String,
    /// The caption as LaTeX. Only the first grid of a table has one.
    caption: Option<&'a str>,
    /// The names for `\label`. Only the first grid of a table can have any.
    labels: &'a [String],
}

/// One line of a table's body, as templates see it.
#[derive(Serialize)]
struct TableLine {
    /// The LaTeX of the line's cells, with `&` between them.
    cells: String,
    /// Whether extra space sets the line off from the row before.
    has_gap: bool,
    /// Whether the line must stay on the same page as the next line.
    is_tied: bool,
}

impl Document<'_> {
    /// Writes a table. Each of `rows` has a cell for each of `headings`. `default_caption` is used
    /// if `style` has no caption. A column that has one value gives way to a sentence, in the
    /// table's `letters`.
    ///
    /// # Errors
    ///
    /// Fails if the caption or the label in `style` is invalid, or if a template or the output
    /// fails.
    pub fn table(
        &mut self,
        style: &Style,
        mut headings: Vec<Heading>,
        mut rows: Vec<Vec<TableCell>>,
        default_caption: &Phrase,
        letters: &Letters,
    ) -> Result<()> {
        let d = running_text(&letters.f(), self.ems);
        let mut notes =
            Vec::from_iter(take_uniform_columns(&mut headings, &mut rows, &d, self.ems));
        notes.extend(rows.iter().flatten().find_map(|cell| match cell {
            TableCell::Daggered { property, .. } => {
                Some(format!("A dagger marks a row whose {d} is not proved to be {property}."))
            }
            _ => None,
        }));
        // The user's caption stays as it is, and the notes then follow the table.
        let mut default_caption = vec![running_text(default_caption, self.ems)];
        default_caption.extend(notes.extract_if(.., |_| style.caption.is_none()));
        let caption = style.caption_or(&wrapped(&default_caption.join(" "), "\n  "))?;
        let (labels, note, rows) =
            (style.checked_labels()?, wrapped(&notes.join(" "), "\n"), &rows[..]);
        let measure = |(index, heading): (usize, Heading)| {
            let mut widths = Widths { natural: heading.ems, least: heading.ems };
            for Widths { natural, least } in rows.iter().map(|row| row[index].widths()) {
                widths.natural = widths.natural.max(natural);
                widths.least = widths.least.max(least);
            }
            MeasuredColumn { heading, index, widths }
        };
        let columns: Vec<MeasuredColumn> = headings.into_iter().enumerate().map(measure).collect();
        let grids = grids(&Vec::from_iter(&columns), rows, self.ems);
        let frames = grids.iter().enumerate().map(|(index, grid)| Frame {
            part: index + 1,
            size: grid.size.command,
            padding: Some(grid.size.padding).filter(|&padding| padding != Size::ROOMY.padding),
            columns: grid.column_specification(),
            header: grid.header(),
            caption: (index == 0).then_some(&caption),
            labels: if index == 0 { labels } else { &[] },
        });
        // A character of source is at most half an em on the page, and amsart indents a caption by 7 ems.
        let caption_lines = (0.5 * caption.len() as f64 / (self.ems - 7.0)) as usize;
        (self.out)(b"\n")?;
        let Some(bodies) = on_one_page(&grids, rows, caption_lines) else {
            for (grid, frame) in grids.iter().zip(frames) {
                self.long_table(grid, &frame, rows, style.is_in_column())?;
            }
            return (self.out)(
                if note.is_empty() { note } else { format!("\n\\noindent {note}\n") }.as_bytes(),
            );
        };
        let parts = frames.zip(bodies).map(|(table, lines)| object! { table: table, lines: lines });
        self.write(
            "float",
            object! { caption: caption, labels: labels, parts: Vec::from_iter(parts), note: note },
        )
    }

    /// Writes a grid of a table that is too long for a float, a block of lines at a time. The
    /// blocks form one longtable, unless the output `is_in_column` of a two-column page, where each
    /// block is a table of its own.
    fn long_table(
        &mut self,
        grid: &Grid,
        frame: &Frame,
        rows: &[Vec<TableCell>],
        is_in_column: bool,
    ) -> Result<()> {
        /// A row of up to this many lines stays on one page.
        const KEPT_TOGETHER: usize = 12;
        /// The most lines in one block.
        const LINES_A_BLOCK: usize = 18;

        if !is_in_column {
            self.write("table_begin", object! { table: frame })?;
        }
        let mut is_first = true;
        let mut flush = |block: Vec<TableLine>| match is_in_column {
            true => self.write(
                "column_block",
                object! { table: frame, lines: block, is_first: std::mem::take(&mut is_first) },
            ),
            false => self.write("table_lines", object! { lines: block }),
        };
        let has_tall_rows = has_bars(rows) || rows.iter().any(|row| grid.lines(row).len() > 1);
        let mut block = Vec::new();
        for (row_index, lines) in rows.iter().map(|row| grid.lines(row)).enumerate() {
            let line_count = lines.len();
            let is_kept_together = line_count <= KEPT_TOGETHER;
            for (line_index, cells) in lines.into_iter().enumerate() {
                let starts_row = line_index == 0;
                let lines_needed = if is_kept_together && starts_row { line_count } else { 1 };
                if block.len() + lines_needed > LINES_A_BLOCK {
                    flush(std::mem::take(&mut block))?;
                }
                let is_at_top = if is_in_column { block.is_empty() } else { row_index == 0 };
                let has_gap = has_tall_rows && starts_row && !is_at_top;
                let is_tied = is_kept_together && line_index + 1 < line_count;
                block.push(TableLine { cells, has_gap, is_tied });
            }
        }
        flush(block)?;
        match is_in_column {
            true => self.write("column_end", object! {}),
            false => self.write("table_end", object! { table: frame }),
        }
    }
}

/// Whether some cell of `rows` has a bar, which would touch the row above without a gap.
fn has_bars(rows: &[Vec<TableCell>]) -> bool {
    rows.iter().flatten().any(TableCell::has_bar)
}

/// Returns the lines of each grid, or `None` if together they are too long for a page of the usual
/// document classes. The caption takes about `caption_lines` lines after its first.
fn on_one_page(
    grids: &[Grid],
    rows: &[Vec<TableCell>],
    caption_lines: usize,
) -> Option<Vec<Vec<TableLine>>> {
    let may_fit =
        rows.len() < MOST_LINES && rows.iter().flatten().all(|cell| cell.bytes() < 10_000);
    if !may_fit {
        return None;
    }
    let has_bars = has_bars(rows);
    let body = |grid: &Grid| -> Vec<TableLine> {
        let rows: Vec<Vec<String>> = rows.iter().map(|row| grid.lines(row)).collect();
        let has_tall_rows = has_bars || rows.iter().any(|lines| lines.len() > 1);
        let mut body = Vec::new();
        for lines in rows {
            for (line_index, cells) in lines.into_iter().enumerate() {
                let has_gap = has_tall_rows && line_index == 0 && !body.is_empty();
                body.push(TableLine { cells, has_gap, is_tied: false });
            }
        }
        body
    };
    let bodies: Vec<Vec<TableLine>> = grids.iter().map(body).collect();
    let line_count = bodies.iter().flatten().count();
    let gap_count = bodies.iter().flatten().filter(|line| line.has_gap).count();
    // A gap counts for half a line.
    let height = line_count + gap_count / 2 + HEADER_LINES * grids.len() + caption_lines;
    (height <= MOST_LINES).then_some(bodies)
}
