//! How the columns of a table share a given width.
//!
//! The first of these that fits is used: a plain grid, in a smaller size if need be; two or three
//! grids, where the columns have such parts; a grid whose lists and text wrap; and last a grid of the narrow
//! columns, beside which the wide ones are stacked as labelled, broken lines.
//!
//! A *grid* is one `tabular` or `longtable`. Widths are in ems, which are multiples of the font
//! size.

use super::cell::{TableCell, Widths};
use super::lines::{cell_source, math_source};
use super::math;
use super::metrics::text_width;
use crate::field::{Alignment, Field};
use crate::present::prose::{Letters, Phrase};

/// The heading of a table's column, with the column's alignment.
pub(crate) struct Heading {
    /// The LaTeX source of the heading, for text mode.
    pub(super) tex: String,
    /// The width of the heading in ems.
    pub(super) ems: f64,
    alignment: Alignment,
    /// The field of a command's rows that the column shows. `None` for the column of a variable,
    /// and for a heading that was made from a phrase.
    pub(super) field: Option<Field>,
    /// Whether the column stays even if it has one value, as one that the user has chosen does.
    pub is_kept: bool,
}

impl Heading {
    /// Returns the heading that shows `text`.
    pub(super) fn new(text: &Phrase, alignment: Alignment) -> Self {
        let pieces = math::pieces(text);
        Self {
            tex: cell_source(&pieces),
            ems: math::width(&pieces),
            alignment,
            field: None,
            is_kept: false,
        }
    }

    /// Returns the LaTeX that stands before a value that has no column of its own: a symbol and an equals
    /// sign, or a word and a colon.
    fn label(&self) -> String {
        match self.symbol() {
            Some(symbol) => format!("${symbol} = {{}}$"),
            None => format!(r"{}:\enspace ", self.tex),
        }
    }

    /// Returns the heading's source for math mode, or `None` unless the heading is one formula.
    pub(super) fn symbol(&self) -> Option<&str> {
        self.tex.strip_prefix('$')?.strip_suffix('$').filter(|symbol| !symbol.contains('$'))
    }

    /// Returns this heading with other `words`, which need no escaping.
    #[cfg(feature = "requests")]
    pub fn reworded(self, words: &str) -> Self {
        Self { tex: words.into(), ems: text_width(words), ..self }
    }

    /// Returns the heading of `field`, in a table that has these `letters`.
    pub fn of(field: Field, letters: &Letters) -> Self {
        if let Field::Variable(variable) = field {
            return Self::new(&Phrase::name(&variable.name), Alignment::Right);
        }
        let ems = field.heading_ems().unwrap_or_else(|| text_width(field.heading()));
        // Every second part of the heading stood between < and >, and so is a usual letter.
        let part = |(index, text): (usize, &str)| match text
            .chars()
            .next()
            .filter(|_| index % 2 == 1)
        {
            Some(usual) => {
                let name =
                    if text.ends_with('_') { letters.stem(usual) } else { letters.name_for(usual) };
                math_source(&math::pieces(&Phrase::name(name))) + &text[1..]
            }
            None => text.to_owned(),
        };
        Self {
            tex: field.heading().split(['<', '>']).enumerate().map(part).collect(),
            ems,
            alignment: field.alignment(),
            field: Some(field),
            is_kept: false,
        }
    }
}

/// A font size for a table, with the spacing of its columns.
#[derive(Clone, Copy)]
pub(super) struct Size {
    /// The LaTeX command that selects the font size, which is empty for the normal size.
    pub command: &'static str,
    /// The width of text in this size, relative to the normal size.
    scale: f64,
    /// Half the space between two columns, in ems.
    pub padding: f64,
}

impl Size {
    /// The normal font, with the usual space between columns.
    pub const ROOMY: Self = Self { command: "", scale: 1.0, padding: 0.6 };
    /// The normal font, with the columns closer together.
    const TIGHT: Self = Self { command: "", scale: 1.0, padding: 0.4 };
    const SMALL: Self = Self { command: r"\small", scale: 0.935, padding: 0.4 };
    const SMALLEST: Self = Self { command: r"\footnotesize", scale: 0.855, padding: 0.35 };

    /// Returns the ems of this size that are left for text, once `column_count` columns are spaced
    /// out within `width` ems of the normal size.
    fn room(self, width: f64, column_count: usize) -> f64 {
        width / self.scale - 2.0 * self.padding * (column_count.max(1) - 1) as f64
    }
}

/// The width in ems of an equals sign and the space around it.
const EQUALS_EMS: f64 = 1.4;

/// A column of a table, with the widths that its heading and cells need.
pub(super) struct MeasuredColumn {
    pub heading: Heading,
    /// The index of the column's cell in each row.
    pub index: usize,
    /// The greatest widths among the heading and the cells.
    pub widths: Widths,
}

/// A column that has a place of its own in a [`Grid`].
struct PlacedColumn<'a> {
    column: &'a MeasuredColumn,
    /// The width in ems that the column's cells are broken to.
    width: f64,
}

impl<'a> PlacedColumn<'a> {
    /// Gives `column` the width at which each of its cells takes one line.
    fn unwrapped(column: &'a MeasuredColumn) -> Self {
        Self { column, width: column.widths.natural }
    }
}

/// The columns that are too wide for places of their own. Their values stand one above another at
/// the right of a [`Grid`], each after its heading as a label.
#[derive(Default)]
struct Stack<'a> {
    columns: Vec<&'a MeasuredColumn>,
    /// The width in ems that the values are broken to, which leaves out the labels.
    width: f64,
}

/// The layout of one `tabular` or `longtable`: its font size, its columns and their widths.
pub(super) struct Grid<'a> {
    pub size: Size,
    /// The columns that have places of their own, from left to right.
    placed: Vec<PlacedColumn<'a>>,
    /// The remaining columns, if there are any.
    stack: Stack<'a>,
}

/// Lays `columns` out within `width` ems, as one grid or as several. The module's documentation gives
/// the order in which layouts are tried.
pub(super) fn grids<'a>(
    columns: &[&'a MeasuredColumn],
    rows: &[Vec<TableCell>],
    width: f64,
) -> Vec<Grid<'a>> {
    if let Some(grid) = plain(columns, width) {
        return vec![grid];
    }
    if let Some(parts) = in_parts(columns, rows, width) {
        return parts;
    }
    let grid = wrapped(columns, rows, width).unwrap_or_else(|| stacked(columns, width));
    vec![grid]
}

/// Splits a table of facts about D into grids, each of which begins with the column for D. One grid goes on from
/// the column of the parities or of the radicand. If two grids are too few, the solution of norm 1 gets a third.
///
/// Returns `None` for any other table, or if a grid does not fit `width`.
fn in_parts<'a>(
    columns: &[&'a MeasuredColumn],
    rows: &[Vec<TableCell>],
    width: f64,
) -> Option<Vec<Grid<'a>>> {
    let (d, others) =
        columns.split_first().filter(|(first, _)| first.heading.field == Some(Field::D))?;
    let lay_out = |part: &[&'a MeasuredColumn]| {
        let part = [&[*d], part].concat();
        plain(&part, width).or_else(|| wrapped(&part, rows, width))
    };
    let split_before = |starts: &[Field]| {
        let goes_on = |_: &_, next: &&MeasuredColumn| {
            next.heading.field.is_none_or(|field| !starts.contains(&field))
        };
        others.chunk_by(goes_on).map(lay_out).collect::<Option<Vec<Grid>>>()
    };
    split_before(&[Field::Parity, Field::Radicand])
        .or_else(|| split_before(&[Field::Parity, Field::Radicand, Field::PlusX]))
}

/// Returns a grid in which every cell takes one line, in the largest size that fits `width`.
/// Returns `None` if no size fits.
fn plain<'a>(columns: &[&'a MeasuredColumn], width: f64) -> Option<Grid<'a>> {
    let needed: f64 = columns.iter().map(|column| column.widths.natural).sum();
    let size = [Size::ROOMY, Size::TIGHT, Size::SMALL, Size::SMALLEST]
        .into_iter()
        .find(|size| needed <= size.room(width, columns.len()))?;
    let placed = columns.iter().copied().map(PlacedColumn::unwrapped).collect();
    Some(Grid { size, placed, stack: Stack::default() })
}

/// Returns a grid whose lists and text wrap, in the largest size that takes at most an eighth more
/// lines than the best size does. Returns `None` if no size leaves each column enough of `width`.
fn wrapped<'a>(
    columns: &[&'a MeasuredColumn],
    rows: &[Vec<TableCell>],
    width: f64,
) -> Option<Grid<'a>> {
    /// The most rows whose lines are counted to compare the sizes.
    const SAMPLED_ROWS: usize = 50;
    /// The least width in ems that a cell is wrapped to. A narrower list would be a tower.
    const NARROWEST_WRAP: f64 = 7.0;

    /// A grid that fits, with the number of lines that the sampled rows take in it.
    struct Candidate<'a> {
        grid: Grid<'a>,
        line_count: usize,
    }

    let narrowest = |column: &MeasuredColumn| {
        column.widths.least.max(column.widths.natural.min(NARROWEST_WRAP))
    };
    let width_under =
        |column: &MeasuredColumn, cap: f64| column.widths.natural.min(cap).max(narrowest(column));
    let total_under = |cap: f64| columns.iter().map(|column| width_under(column, cap)).sum::<f64>();
    let at_size = |size: Size| {
        // The widest columns give way first: all are held to the greatest common width that fits.
        let room = size.room(width, columns.len());
        let caps = (0..=(10.0 * room) as u32).rev().map(|tenths| f64::from(tenths) / 10.0);
        let cap = caps.into_iter().find(|&cap| total_under(cap) <= room)?;
        let placed =
            columns.iter().map(|&column| PlacedColumn { column, width: width_under(column, cap) });
        let grid = Grid { size, placed: placed.collect(), stack: Stack::default() };
        let sample = rows.iter().step_by(1 + rows.len() / SAMPLED_ROWS);
        let line_count = sample.map(|row| grid.lines(row).len()).sum();
        Some(Candidate { grid, line_count })
    };
    let candidates: Vec<Candidate> =
        [Size::TIGHT, Size::SMALL, Size::SMALLEST].into_iter().filter_map(at_size).collect();
    let fewest = candidates.iter().map(|candidate| candidate.line_count).min()?;
    let chosen =
        candidates.into_iter().find(|candidate| candidate.line_count <= fewest + fewest / 8)?;
    Some(chosen.grid)
}

/// Returns a grid in which the narrow columns keep their places and the others form a [`Stack`].
/// It keeps as many columns as it can while the stacked values still get 40% of `width`.
fn stacked<'a>(columns: &[&'a MeasuredColumn], width: f64) -> Grid<'a> {
    let size = Size::TIGHT;
    let natural = |index: usize| columns[index].widths.natural;
    // The first column names the row, so it is the last to be stacked. The narrowest come next.
    let mut by_priority: Vec<usize> = (0..columns.len()).collect();
    by_priority.sort_by(|&left, &right| {
        (left != 0).cmp(&(right != 0)).then(natural(left).total_cmp(&natural(right)))
    });
    let keeping = |kept_count: usize| {
        let (kept, moved): (Vec<usize>, Vec<usize>) =
            (0..columns.len()).partition(|index| by_priority[..kept_count].contains(index));
        let widest_heading =
            moved.iter().map(|&index| columns[index].heading.ems).fold(0.0, f64::max);
        let label_ems = widest_heading + EQUALS_EMS;
        let kept_ems: f64 = kept.iter().copied().map(natural).sum();
        let stack = Stack {
            columns: moved.into_iter().map(|index| columns[index]).collect(),
            width: size.room(width, kept_count + 1) - label_ems - kept_ems,
        };
        let placed =
            kept.into_iter().map(|index| PlacedColumn::unwrapped(columns[index])).collect();
        Grid { size, placed, stack }
    };
    (1..columns.len())
        .rev()
        .map(keeping)
        .find(|grid| grid.stack.width >= 0.4 * width)
        .unwrap_or_else(|| keeping(0))
}

impl Grid<'_> {
    /// Whether some columns have no places of their own.
    fn has_stack(&self) -> bool {
        !self.stack.columns.is_empty()
    }

    /// Returns the argument of `tabular` that aligns the columns, such as `@{}rll@{}`.
    pub(super) fn column_specification(&self) -> String {
        let letter = |placed: &PlacedColumn| match placed.column.heading.alignment {
            Alignment::Left => 'l',
            Alignment::Right => 'r',
        };
        let letters: String = self.placed.iter().map(letter).collect();
        // A stack takes two of LaTeX's columns, for its labels and its values.
        format!("@{{}}{letters}{}@{{}}", if self.has_stack() { "r@{}l" } else { "" })
    }

    /// Returns the line of headings, with `&` between them.
    pub(super) fn header(&self) -> String {
        let headings = self.placed.iter().map(|placed| placed.column.heading.tex.as_str());
        let stack_heading = self.has_stack().then_some(" & Values");
        headings.chain(stack_heading).collect::<Vec<_>>().join(" & ")
    }

    /// Returns the lines that `row` takes, each as its cells with `&` between them.
    pub(super) fn lines(&self, row: &[TableCell]) -> Vec<String> {
        let mut columns: Vec<Vec<String>> =
            self.placed.iter().map(|placed| row[placed.column.index].lines(placed.width)).collect();
        columns.extend(self.has_stack().then(|| self.stacked_lines(row)));
        let line = |index: usize| {
            columns
                .iter()
                .map(|lines| lines.get(index).map_or("", String::as_str))
                .collect::<Vec<_>>()
                .join(" & ")
        };
        (0..columns.iter().map(Vec::len).max().unwrap_or(0)).map(line).collect()
    }

    /// Returns the lines of the stacked values of `row`, each as `label & value`. Short values
    /// share a line, and cells with no value are left out.
    fn stacked_lines(&self, row: &[TableCell]) -> Vec<String> {
        /// The width in ems of the comma and `\quad` between two values on one line.
        const SEPARATOR_EMS: f64 = 1.3;
        let Stack { columns, width } = &self.stack;
        let mut lines: Vec<String> = Vec::new();
        // The ems taken on the last line. It starts as infinite, so the first value opens a line.
        let mut used = f64::INFINITY;
        let cells = columns.iter().map(|column| (&column.heading, &row[column.index]));
        for (heading, cell) in cells.filter(|(_, cell)| !matches!(cell, TableCell::Null)) {
            let (label, cell_lines) = (heading.label(), cell.lines(*width));
            let cell_ems = cell.widths().natural;
            used += SEPARATOR_EMS + heading.ems + EQUALS_EMS + cell_ems;
            match lines.last_mut().filter(|_| used <= *width) {
                Some(line) => {
                    *line += &format!(",\\quad {label}{}", cell_lines[0]).replace("{}$$", "")
                }
                None => {
                    let labels = [label].into_iter().chain(std::iter::repeat(String::new()));
                    lines.extend(
                        labels.zip(cell_lines).map(|(label, line)| format!("{label} & {line}")),
                    );
                    used = cell_ems;
                }
            }
        }
        lines
    }
}
