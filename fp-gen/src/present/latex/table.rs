//! Tables in the booktabs style. One that fits a page is a float, and any other a longtable.

use super::cell::TableCell;
use super::grid::{Grid, Heading, MeasuredColumn, grids};
use super::{Document, Style, Width};
use crate::error::Result;
use crate::templates::object;
use serde::Serialize;

/// The lines of a float, and what a header counts for among them.
const MOST_LINES: usize = 36;
const HEADER_LINES: usize = 2;

#[derive(Serialize)]
struct Frame<'a> {
    size: &'static str,
    padding: f64,
    columns: String,
    header: String,
    caption: Option<&'a str>,
    label: Option<&'a str>,
}

#[derive(Serialize)]
struct TableLine {
    /// With `&` between them.
    cells: String,
    /// Whether space sets it off from the row before.
    has_gap: bool,
    /// Whether it stays on the page of the next line.
    is_tied: bool,
}

impl Document<'_> {
    /// Each of `rows` has an entry for each of `headings`.
    pub fn table(
        &mut self,
        style: &Style,
        headings: Vec<Heading>,
        rows: &[Vec<TableCell>],
        default_caption: &str,
    ) -> Result<()> {
        let measure = |(index, heading): (usize, Heading)| {
            let widths = rows.iter().map(|row| row[index].widths());
            let (natural, least) =
                widths.fold((heading.ems, heading.ems), |a, b| (a.0.max(b.0), a.1.max(b.1)));
            MeasuredColumn { heading, index, natural, least }
        };
        let columns: Vec<MeasuredColumn> = headings.into_iter().enumerate().map(measure).collect();
        // TeX chooses the size of a float, so that may count on a little more than the narrowest page.
        let is_float = style.width.is_none() && rows.len() + HEADER_LINES <= MOST_LINES;
        let unwrapped = if is_float { Width::ARTICLE_EMS } else { style.ems() };
        let grids = grids(&Vec::from_iter(&columns), rows, [style.ems(), unwrapped]);
        let (mut caption, label) = (style.caption_or(default_caption)?, style.checked_label()?);
        if rows.iter().flatten().any(|cell| matches!(cell, TableCell::Daggered(_))) {
            caption += if caption.ends_with('.') { "" } else { "." };
            caption += r" A dagger marks a row whose $D$ is not proved to be squarefree.";
        }
        let frames = grids.iter().enumerate().map(|(index, grid)| Frame {
            size: grid.size.0,
            padding: grid.size.2,
            columns: grid.alignment(),
            header: grid.header(),
            caption: (index == 0).then_some(&caption),
            label: label.filter(|_| index == 0),
        });
        (self.out)(b"\n")?;
        let Some(bodies) = on_one_page(&grids, rows) else {
            let mut all = grids.iter().zip(frames);
            return all
                .try_for_each(|(grid, frame)| self.grid(grid, &frame, rows, style.is_in_column()));
        };
        let parts = frames.zip(bodies).map(|(table, lines)| object! { table: table, lines: lines });
        let ems = grids.iter().map(Grid::ems_in_small_type).fold(0.0, f64::max);
        let span = (!style.is_in_column()).then(|| format!("{ems:.1}em"));
        self.write(
            "float",
            object! { caption: caption, label: label, span: span, width: style.dimension(), parts: Vec::from_iter(parts) },
        )
    }

    /// Writes the lines in blocks. In a column of the page, each block is a table of its own.
    fn grid(
        &mut self,
        grid: &Grid,
        frame: &Frame,
        rows: &[Vec<TableCell>],
        is_in_column: bool,
    ) -> Result<()> {
        /// A row of up to this many lines stays on one page.
        const KEPT_TOGETHER: usize = 12;
        const LINES_A_BLOCK: usize = 18;
        /// The caption, the header and their rules.
        const LINES_OF_A_HEAD: usize = 9;

        if !is_in_column {
            let first = rows.first().map_or(0, |row| grid.lines(row).len());
            let room = LINES_OF_A_HEAD + if first <= KEPT_TOGETHER { first } else { 1 };
            self.write("table_begin", object! { table: frame, room: room })?;
        }
        let mut is_first = true;
        let mut flush = |block: Vec<TableLine>| match is_in_column {
            true => self.write(
                "column_block",
                object! { table: frame, lines: block, is_first: std::mem::take(&mut is_first) },
            ),
            false => self.write("table_lines", object! { lines: block }),
        };
        let (is_spaced, mut block) = (rows.iter().any(|row| grid.lines(row).len() > 1), Vec::new());
        for (number, lines) in rows.iter().map(|row| grid.lines(row)).enumerate() {
            let (count, is_kept) = (lines.len(), lines.len() <= KEPT_TOGETHER);
            for (index, cells) in lines.into_iter().enumerate() {
                if block.len() + if is_kept && index == 0 { count } else { 1 } > LINES_A_BLOCK {
                    flush(std::mem::take(&mut block))?;
                }
                let is_at_top = if is_in_column { block.is_empty() } else { number == 0 };
                let has_gap = is_spaced && index == 0 && !is_at_top;
                block.push(TableLine { cells, has_gap, is_tied: is_kept && index + 1 < count });
            }
        }
        flush(block)?;
        match is_in_column {
            true => self.write("column_end", object! {}),
            false => self.write("table_end", object! { table: frame }),
        }
    }
}

/// The lines of each grid, if together they fit a page of any usual class.
fn on_one_page(grids: &[Grid], rows: &[Vec<TableCell>]) -> Option<Vec<Vec<TableLine>>> {
    let is_short =
        rows.len() < MOST_LINES && rows.iter().flatten().all(|cell| cell.bytes() < 10_000);
    let body = |grid: &Grid| -> Vec<TableLine> {
        let rows: Vec<Vec<String>> = rows.iter().map(|row| grid.lines(row)).collect();
        let is_spaced = rows.iter().any(|lines| lines.len() > 1);
        let numbered = rows.into_iter().flat_map(|lines| lines.into_iter().enumerate()).enumerate();
        let line = |(number, (index, cells))| TableLine {
            cells,
            has_gap: is_spaced && index == 0 && number > 0,
            is_tied: false,
        };
        numbered.map(line).collect()
    };
    let bodies: Vec<Vec<TableLine>> = is_short.then(|| grids.iter().map(body).collect())?;
    let (lines, gaps) =
        (bodies.iter().flatten(), bodies.iter().flatten().filter(|line| line.has_gap));
    (lines.count() + gaps.count() / 2 + HEADER_LINES * grids.len() <= MOST_LINES).then_some(bodies)
}
