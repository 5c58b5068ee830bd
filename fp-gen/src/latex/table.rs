//! Tables in the booktabs style that fit a given width.
//!
//! The first of these that fits is used: a plain grid, in a smaller size if need be; two grids,
//! where the columns have two parts; a grid whose lists and text wrap; and last a grid of the narrow
//! columns, beside which the wide ones are stacked as labelled, broken lines.

use super::layout::{Cell, text_width};
use super::{Style, Width};
use crate::error::Result;
use crate::templates::Template;
use serde::Serialize;

/// What a column holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Kind {
    Number,
    /// Numbers with commas between them.
    List,
    Text,
    /// `a b field denominator`, for (a + b·√field)/denominator.
    Unit,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Column {
    /// The name in JSON, CSV and text.
    pub key: &'static str,
    pub heading: &'static str,
    pub kind: Kind,
    /// Whether a second table may start here.
    pub starts_part: bool,
}

impl Column {
    pub const CLASS: Self = Self::new("class", "Class", Kind::Number);
    pub const PARITY: Self = Self::new("parity", r"$a_i \bmod 2$", Kind::List);

    pub const fn new(key: &'static str, heading: &'static str, kind: Kind) -> Self {
        Self { key, heading, kind, starts_part: false }
    }

    fn heading_width(&self) -> f64 {
        match self.heading {
            heading if heading.contains(r"\dots") || heading.contains(r"\bmod") => 4.6,
            heading if heading.starts_with('$') => 1.3,
            heading => text_width(heading),
        }
    }
}

/// A font size, its width relative to the normal one, and half the space between columns.
type Size = (&'static str, f64, f64);
const SIZES: [Size; 4] =
    [("", 1.0, 0.6), ("", 1.0, 0.4), (r"\small", 0.935, 0.4), (r"\footnotesize", 0.855, 0.35)];

/// The width of a relation and the space around it.
const EQUALS: f64 = 1.4;

/// A column with its cells.
struct Filled<'a> {
    column: &'a Column,
    cells: Vec<Cell>,
    natural: f64,
    /// The width at which no number or word is broken.
    least: f64,
}

/// How some columns are set.
struct Plan<'a> {
    size: Size,
    /// Columns of their own, with the width of each.
    grid: Vec<(&'a Filled<'a>, f64)>,
    /// Columns that share the last one, and its width.
    stacked: (Vec<&'a Filled<'a>>, f64),
}

#[derive(Serialize)]
struct Table<'a> {
    size: &'static str,
    padding: f64,
    columns: String,
    header: String,
    caption: Option<&'a str>,
    label: Option<&'a str>,
    blocks: Vec<Vec<String>>,
}

impl Style {
    /// `rows` hold plain text, with an empty cell for null.
    pub fn table(
        &self,
        columns: &[Column],
        rows: &[Vec<String>],
        default_caption: &str,
    ) -> Result<String> {
        let fill = |index: usize| {
            let column = &columns[index];
            let cells: Vec<Cell> =
                rows.iter().map(|row| Cell::new(column.kind, &row[index])).collect();
            let widest = |width: fn(&Cell) -> f64| {
                cells.iter().map(width).fold(column.heading_width(), f64::max)
            };
            Filled { column, natural: widest(Cell::width), least: widest(Cell::widest_word), cells }
        };
        let filled: Vec<Filled> = (0..columns.len()).map(fill).collect();
        let all: Vec<&Filled> = filled.iter().collect();
        let width = self.width.as_ref().map_or(Width::PAGE_EMS, Width::ems);

        let in_two_parts = || {
            let (first, second) =
                all.split_at(all.iter().skip(1).position(|own| own.column.starts_part)? + 1);
            let grid = |columns: &[_]| plain(columns, width).or_else(|| wrapped(columns, width));
            Some(vec![grid(first)?, grid(&[&all[..1], second].concat())?])
        };
        let plans = plain(&all, width).map(|plan| vec![plan]).or_else(in_two_parts);
        let plans = plans
            .unwrap_or_else(|| vec![wrapped(&all, width).unwrap_or_else(|| stacked(&all, width))]);

        let is_column = self.width.as_ref().is_some_and(Width::is_column);
        let template = if is_column {
            Template::built_in("latex/column.tex")?
        } else {
            Template::built_in("latex/table.tex")?
        };
        let (caption, label) = (self.caption_or(default_caption)?, self.checked_label()?);
        let render = |(index, plan): (usize, &Plan)| {
            let (caption, label) =
                if index == 0 { (Some(caption.as_str()), label) } else { (None, None) };
            let (size, _, padding) = plan.size;
            let blocks = plan.blocks(rows.len(), is_column);
            template.render(&Table {
                size,
                padding,
                columns: plan.alignment(),
                header: plan.header(),
                caption,
                label,
                blocks,
            })
        };
        plans.iter().enumerate().map(render).collect()
    }
}

/// The width that is left for text once `columns` columns are spaced out.
fn room(width: f64, (_, scale, padding): Size, columns: usize) -> f64 {
    width / scale - 2.0 * padding * (columns.max(1) - 1) as f64
}

fn plain<'a>(columns: &[&'a Filled], width: f64) -> Option<Plan<'a>> {
    let needed: f64 = columns.iter().map(|own| own.natural).sum();
    let size = SIZES.into_iter().find(|&size| needed <= room(width, size, columns.len()))?;
    Some(Plan {
        size,
        grid: columns.iter().map(|&own| (own, own.natural)).collect(),
        stacked: (Vec::new(), 0.0),
    })
}

fn wrapped<'a>(columns: &[&'a Filled], width: f64) -> Option<Plan<'a>> {
    // A list squeezed into less than this would be a tower.
    let least = |own: &Filled| own.least.max(own.natural.min(7.0));
    let (needed, wanted): (f64, f64) =
        columns.iter().fold((0.0, 0.0), |sums, own| (sums.0 + least(own), sums.1 + own.natural));
    let size =
        SIZES[1..].iter().copied().find(|&size| needed <= room(width, size, columns.len()))?;
    let share = ((room(width, size, columns.len()) - needed) / (wanted - needed).max(1.0)).min(1.0);
    let grid =
        columns.iter().map(|&own| (own, least(own) + share * (own.natural - least(own)))).collect();
    Some(Plan { size, grid, stacked: (Vec::new(), 0.0) })
}

fn stacked<'a>(columns: &[&'a Filled], width: f64) -> Plan<'a> {
    let size = SIZES[1];
    let mut by_width: Vec<usize> = (0..columns.len()).collect();
    // The first column names the row, so it is the last to go.
    by_width.sort_by(|&a, &b| {
        (a != 0).cmp(&(b != 0)).then(columns[a].natural.total_cmp(&columns[b].natural))
    });
    let plan = |kept: usize| {
        let (grid, rest): (Vec<usize>, Vec<usize>) =
            (0..columns.len()).partition(|index| by_width[..kept].contains(index));
        let label =
            rest.iter().map(|&index| columns[index].column.heading_width()).fold(0.0, f64::max)
                + EQUALS;
        let left = room(width, size, kept + 1)
            - label
            - grid.iter().map(|&index| columns[index].natural).sum::<f64>();
        let grid = grid.into_iter().map(|index| (columns[index], columns[index].natural)).collect();
        Plan { size, grid, stacked: (rest.into_iter().map(|index| columns[index]).collect(), left) }
    };
    (1..columns.len())
        .rev()
        .map(plan)
        .find(|plan| plan.stacked.1 >= 0.4 * width)
        .unwrap_or_else(|| plan(0))
}

impl Plan<'_> {
    fn alignment(&self) -> String {
        let grid: String = self
            .grid
            .iter()
            .map(|(own, _)| if own.column.kind == Kind::Number { 'r' } else { 'l' })
            .collect();
        format!("@{{}}{grid}{}@{{}}", if self.stacked.0.is_empty() { "" } else { "r@{}l" })
    }

    fn header(&self) -> String {
        let values = (!self.stacked.0.is_empty()).then_some(" & Values");
        self.grid
            .iter()
            .map(|(own, _)| own.column.heading)
            .chain(values)
            .collect::<Vec<_>>()
            .join(" & ")
    }

    /// The lines of one row, as cells with `&` between them.
    fn lines(&self, row: usize) -> Vec<String> {
        let mut columns: Vec<Vec<String>> =
            self.grid.iter().map(|(own, width)| own.cells[row].lines(*width)).collect();
        columns.extend((!self.stacked.0.is_empty()).then(|| self.stacked_lines(row)));
        let line = |index: usize| {
            columns
                .iter()
                .map(|lines| lines.get(index).map_or("", String::as_str))
                .collect::<Vec<_>>()
                .join(" & ")
        };
        (0..columns.iter().map(Vec::len).max().unwrap_or(0)).map(line).collect()
    }

    /// The labelled values of one row. Short ones share a line.
    fn stacked_lines(&self, row: usize) -> Vec<String> {
        let (stacked, width) = &self.stacked;
        let (mut lines, mut used): (Vec<String>, f64) = (Vec::new(), f64::INFINITY);
        for Filled { column, cells, .. } in stacked.iter().filter(|own| !own.cells[row].is_null) {
            let (label, own) = (format!("{}${{}}={{}}$", column.heading), cells[row].lines(*width));
            used += 1.3 + column.heading_width() + EQUALS + cells[row].width();
            match lines.last_mut().filter(|_| used <= *width) {
                Some(line) => *line += &format!(",\\quad {label}{}", own[0]),
                None => {
                    let labels = [label].into_iter().chain(std::iter::repeat(String::new()));
                    lines.extend(labels.zip(own).map(|(label, line)| format!("{label} & {line}")));
                    used = cells[row].width();
                }
            }
        }
        lines
    }

    /// Every line with its ending: in one block, or with `short` in blocks that fit a column.
    fn blocks(&self, rows: usize, short: bool) -> Vec<Vec<String>> {
        /// A row of up to this many lines stays on one page.
        const KEPT_TOGETHER: usize = 12;
        const LINES_A_BLOCK: usize = 18;

        let rows: Vec<Vec<String>> = (0..rows).map(|row| self.lines(row)).collect();
        let is_spaced = rows.iter().any(|lines| lines.len() > 1);
        let mut blocks: Vec<Vec<String>> = vec![Vec::new()];
        for lines in &rows {
            for (index, line) in lines.iter().enumerate() {
                let is_kept = lines.len() <= KEPT_TOGETHER;
                let needed = if is_kept && index == 0 { lines.len() } else { 1 };
                let mut last = blocks.len() - 1;
                if short && blocks[last].len() + needed > LINES_A_BLOCK {
                    blocks.push(Vec::new());
                    last += 1;
                }
                let gap = if is_spaced && index == 0 && !blocks[last].is_empty() {
                    "\\addlinespace\n"
                } else {
                    ""
                };
                let star = if is_kept && index + 1 < lines.len() { "*" } else { "" };
                blocks[last].push(format!("{gap}{line} \\\\{star}"));
            }
        }
        blocks
    }
}
