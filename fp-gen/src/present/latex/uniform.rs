//! Columns that have the same value in every row. A table leaves them out, and one sentence has their values.

use super::cell::TableCell;
use super::grid::Heading;
use super::lines::breakable_source;
use super::math::Mode;
use crate::field::Field;

/// Takes each column that has one short value out of `headings` and `rows`, and returns the LaTeX of a
/// sentence that gives those values. Returns `None` if no value is left to tell.
///
/// A table of one row stays whole, and so does one that would keep no column. `d` is the LaTeX of
/// the letter for D. `line_ems` is the width of the line on which the sentence is set, in multiples
/// of the font size.
pub(super) fn take_uniform_columns(
    headings: &mut Vec<Heading>,
    rows: &mut [Vec<TableCell>],
    d: &str,
    line_ems: f64,
) -> Option<String> {
    let [first, _, ..] = &*rows else { return None };
    let clause_for = |(index, heading): (usize, &Heading)| {
        let is_uniform = !heading.is_kept && rows.iter().all(|row| row[index] == first[index]);
        is_uniform.then(|| clause(heading, &first[index], d, line_ems)).flatten()
    };
    let clauses: Vec<Option<String>> = headings.iter().enumerate().map(clause_for).collect();
    if clauses.iter().all(Option::is_some) {
        return None;
    }
    for (index, _) in clauses.iter().enumerate().rev().filter(|(_, clause)| clause.is_some()) {
        headings.remove(index);
        rows.iter_mut().for_each(|row| drop(row.remove(index)));
    }
    let mut clauses =
        Vec::from_iter(clauses.into_iter().flatten().filter(|clause| !clause.is_empty()));
    let last = clauses.pop()?;
    let earlier = if clauses.is_empty() { String::new() } else { clauses.join(", ") + " and " };
    Some(format!("In every row, {earlier}{last}."))
}

/// Returns the LaTeX that says that the column with this `heading` has the value `cell`, such as "$y = 4$".
/// It is empty for a column without values. Returns `None` if the column must stay: its value is too long
/// for a sentence, or is a word. `d` is the LaTeX of the letter for D.
fn clause(heading: &Heading, cell: &TableCell, d: &str, line_ems: f64) -> Option<String> {
    let value = match cell {
        TableCell::Null => return Some(String::new()),
        _ if matches!(heading.field, Some(Field::Squarefree | Field::Prime)) => {
            let claim = format!("{d} is {}", heading.field?.key());
            return (*cell == TableCell::of(&"yes".into())).then_some(claim);
        }
        TableCell::Number(digits) if cell.widths().natural <= 0.6 * line_ems => digits.clone(),
        TableCell::Pieces(pieces)
            if cell.widths().natural <= line_ems
                && pieces.iter().all(|piece| piece.mode == Mode::Math) =>
        {
            breakable_source(pieces, line_ems)
        }
        _ => return None,
    };
    match (heading.symbol(), heading.field) {
        (Some(symbol), _) => Some(format!("${symbol} = {value}$")),
        (None, Some(Field::Class)) => Some(format!("the parities are those of class ${value}$")),
        (None, Some(Field::Radicand)) => {
            Some(format!("the field is $\\mathbb{{Q}}(\\sqrt{{{value}}})$"))
        }
        (
            None,
            Some(Field::Period | Field::Norm | Field::UnitNorm | Field::Power | Field::Regulator),
        ) => Some(format!("the {} is ${value}$", heading.tex.to_lowercase())),
        (None, _) => None,
    }
}
