//! How the columns of a table share a given width.
//!
//! The first of these that fits is used: a plain grid, in a smaller size if need be; two grids,
//! where the columns have two parts; a grid whose lists and text wrap; and last a grid of the narrow
//! columns, beside which the wide ones are stacked as labelled, broken lines.

use super::cell::TableCell;
use super::metrics::text_width;
use super::tex;
use crate::field::{Alignment, Field};
use crate::present::prose::{self, Phrase};

/// The top of a column.
pub(crate) struct Heading {
    tex: String,
    pub(super) ems: f64,
    alignment: Alignment,
    field: Option<Field>,
}

impl Heading {
    pub(super) fn new(text: &Phrase, alignment: Alignment) -> Self {
        Self { tex: tex(text), ems: TableCell::of(text).widths().0, alignment, field: None }
    }

    /// What stands before a value that has no column of its own.
    fn label(&self) -> String {
        match self.field {
            Some(Field::Where | Field::Fraction) => format!(r"{}:\enspace{{}}", self.tex),
            _ => format!("{}${{}}={{}}$", self.tex),
        }
    }

    /// The headings of `fields`. A variable whose letter is also another column's is called a parameter.
    pub fn of_all(fields: &[Field]) -> Vec<Self> {
        let heading = |&field: &Field| {
            let heading = Self::of(field);
            match field {
                Field::Variable(variable)
                    if fields.iter().any(|other| other.heading() == heading.tex) =>
                {
                    Self::new(&prose::parameter(&variable.name), Alignment::Right)
                }
                _ => heading,
            }
        };
        fields.iter().map(heading).collect()
    }

    fn of(field: Field) -> Self {
        if let Field::Variable(variable) = field {
            return Self::new(&Phrase::name(&variable.name), Alignment::Right);
        }
        let ems = field.heading_ems().unwrap_or_else(|| text_width(field.heading()));
        Self { tex: field.heading().into(), ems, alignment: field.alignment(), field: Some(field) }
    }
}

/// A font size, its width relative to the normal one, and half the space between columns.
type Size = (&'static str, f64, f64);
const SIZES: [Size; 4] =
    [("", 1.0, 0.6), ("", 1.0, 0.4), (r"\small", 0.935, 0.4), (r"\footnotesize", 0.855, 0.35)];

/// The width of a relation and the space around it.
const EQUALS: f64 = 1.4;

/// A column, measured.
pub(super) struct MeasuredColumn {
    pub heading: Heading,
    /// Its place in each row.
    pub index: usize,
    pub natural: f64,
    /// The width at which no number or word is broken.
    pub least: f64,
}

/// How some columns are set.
pub(super) struct Grid<'a> {
    pub size: Size,
    /// Columns of their own, with the width of each.
    own: Vec<(&'a MeasuredColumn, f64)>,
    /// Columns that share the last one, and its width.
    stacked: (Vec<&'a MeasuredColumn>, f64),
}

pub(super) fn grids<'a>(
    all: &[&'a MeasuredColumn],
    rows: &[Vec<TableCell>],
    [width, unwrapped]: [f64; 2],
) -> Vec<Grid<'a>> {
    // The rows about a D have two halves, each of which can be a table after a column for D.
    let in_two_parts = || {
        let starts_part = |own: &&MeasuredColumn| {
            matches!(own.heading.field, Some(Field::Parity | Field::Radicand))
        };
        let middle =
            all.iter().position(starts_part).filter(|_| all[0].heading.field == Some(Field::D))?;
        let grid = |columns: &[_]| plain(columns, width).or_else(|| wrapped(columns, rows, width));
        Some(vec![grid(&all[..middle])?, grid(&[&all[..1], &all[middle..]].concat())?])
    };
    let unbroken = plain(all, width).map(|grid| vec![grid]).or_else(in_two_parts);
    let single = || plain(all, unwrapped).or_else(|| wrapped(all, rows, width));
    unbroken.unwrap_or_else(|| vec![single().unwrap_or_else(|| stacked(all, width))])
}

/// The width that is left for text once `columns` columns are spaced out.
fn room(width: f64, (_, scale, padding): Size, columns: usize) -> f64 {
    width / scale - 2.0 * padding * (columns.max(1) - 1) as f64
}

fn plain<'a>(columns: &[&'a MeasuredColumn], width: f64) -> Option<Grid<'a>> {
    let needed: f64 = columns.iter().map(|own| own.natural).sum();
    let size = SIZES.into_iter().find(|&size| needed <= room(width, size, columns.len()))?;
    Some(Grid {
        size,
        own: columns.iter().map(|&own| (own, own.natural)).collect(),
        stacked: (Vec::new(), 0.0),
    })
}

/// In the largest size that is nearly as short as any.
fn wrapped<'a>(
    columns: &[&'a MeasuredColumn],
    rows: &[Vec<TableCell>],
    width: f64,
) -> Option<Grid<'a>> {
    const SAMPLED_ROWS: usize = 50;
    // A list squeezed into less than this would be a tower.
    let least = |own: &MeasuredColumn| own.least.max(own.natural.min(7.0));
    let (needed, wanted): (f64, f64) =
        columns.iter().fold((0.0, 0.0), |sums, own| (sums.0 + least(own), sums.1 + own.natural));
    let at_size = |&size: &Size| {
        let spare =
            Some(room(width, size, columns.len()) - needed).filter(|&spare| spare >= 0.0)?;
        let share = (spare / (wanted - needed).max(1.0)).min(1.0);
        let own = columns.iter().map(|&own| (own, least(own) + share * (own.natural - least(own))));
        let grid = Grid { size, own: own.collect(), stacked: (Vec::new(), 0.0) };
        let sample = rows.iter().step_by(1 + rows.len() / SAMPLED_ROWS);
        Some((sample.map(|row| grid.lines(row).len()).sum::<usize>(), grid))
    };
    let all: Vec<(usize, Grid)> = SIZES[1..].iter().filter_map(at_size).collect();
    let fewest = all.iter().map(|own| own.0).min()?;
    all.into_iter().find(|own| own.0 <= fewest + fewest / 8).map(|own| own.1)
}

fn stacked<'a>(columns: &[&'a MeasuredColumn], width: f64) -> Grid<'a> {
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
            rest.iter().map(|&index| columns[index].heading.ems).fold(0.0, f64::max) + EQUALS;
        let left = room(width, size, kept + 1)
            - label
            - grid.iter().map(|&index| columns[index].natural).sum::<f64>();
        let grid = grid.into_iter().map(|index| (columns[index], columns[index].natural)).collect();
        Grid {
            size,
            own: grid,
            stacked: (rest.into_iter().map(|index| columns[index]).collect(), left),
        }
    };
    (1..columns.len())
        .rev()
        .map(plan)
        .find(|plan| plan.stacked.1 >= 0.4 * width)
        .unwrap_or_else(|| plan(0))
}

impl Grid<'_> {
    /// Its width in the smallest of the sizes.
    pub(super) fn ems_in_small_type(&self) -> f64 {
        let own: f64 = self.own.iter().map(|own| own.1 + 2.0 * self.size.2).sum();
        let label = self.stacked.0.iter().map(|own| own.heading.ems + EQUALS).fold(0.0, f64::max);
        (own + label + self.stacked.1 - 2.0 * self.size.2) * SIZES[3].1
    }

    pub(super) fn alignment(&self) -> String {
        let grid: String = self
            .own
            .iter()
            .map(|(own, _)| if own.heading.alignment == Alignment::Right { 'r' } else { 'l' })
            .collect();
        format!("@{{}}{grid}{}@{{}}", if self.stacked.0.is_empty() { "" } else { "r@{}l" })
    }

    pub(super) fn header(&self) -> String {
        let values = (!self.stacked.0.is_empty()).then_some(" & Values");
        self.own
            .iter()
            .map(|(own, _)| own.heading.tex.as_str())
            .chain(values)
            .collect::<Vec<_>>()
            .join(" & ")
    }

    /// The lines of one row, as cells with `&` between them.
    pub(super) fn lines(&self, row: &[TableCell]) -> Vec<String> {
        let mut columns: Vec<Vec<String>> =
            self.own.iter().map(|(own, width)| row[own.index].lines(*width)).collect();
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
    fn stacked_lines(&self, row: &[TableCell]) -> Vec<String> {
        let (stacked, width) = &self.stacked;
        let (mut lines, mut used): (Vec<String>, f64) = (Vec::new(), f64::INFINITY);
        let entries = stacked.iter().map(|own| (&own.heading, &row[own.index]));
        for (heading, entry) in entries.filter(|(_, entry)| !matches!(entry, TableCell::Null)) {
            let (label, own) = (heading.label(), entry.lines(*width));
            used += 1.3 + heading.ems + EQUALS + entry.widths().0;
            match lines.last_mut().filter(|_| used <= *width) {
                Some(line) => *line += &format!(",\\quad {label}{}", own[0]),
                None => {
                    let labels = [label].into_iter().chain(std::iter::repeat(String::new()));
                    lines.extend(labels.zip(own).map(|(label, line)| format!("{label} & {line}")));
                    used = entry.widths().0;
                }
            }
        }
        lines
    }
}
