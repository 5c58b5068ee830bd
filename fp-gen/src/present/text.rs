//! Statements as plain text.
//!
//! A family's statement is a page of titled sections. The wording comes from [`prose`], which also
//! explains the terms used here.

use crate::field::Alignment;
use crate::present::layout::WrittenOut;
use crate::present::prose::overview::{Column, Shared};
use crate::present::prose::{self, Phrase, domain, residues, signs, solution};
use fp_core::internal::{Claim, FieldClaims, Theorem};
use fp_core::{Family, ResidueCase, ResidueTable};
use std::io::{self, Write};

/// Returns the text of each of `definitions`, such as `a0 = t0*Q8 + P7*P8/2`.
pub(crate) fn lines<T: ToString>(definitions: impl IntoIterator<Item = T>) -> Vec<String> {
    definitions.into_iter().map(|definition| definition.to_string()).collect()
}

/// Returns the formulas of `theorem` that come before the polynomials that are multiplied out.
pub(crate) fn opening_formulas(theorem: &Theorem) -> Vec<String> {
    [lines(theorem.substitutions.iter().chain(&theorem.t0)), lines(&theorem.definitions)].concat()
}

/// Returns the conditions on the variables of `family`, one clause in each string.
pub(crate) fn domain(family: &Family, theorem: &Theorem) -> Vec<String> {
    let t0 = domain::t0(family.domain(), &theorem.t0_ratio);
    domain_lines(domain::variables(family.domain()), &t0, &domain::collapse(family))
}

/// Returns a line for each part of a domain that is present: the ranges of the `variables`, the
/// condition on `t0`, and the points where the period collapses to a shorter one.
fn domain_lines(
    variables: Option<Phrase>,
    t0: &Option<Phrase>,
    collapse: &Option<Phrase>,
) -> Vec<String> {
    let collapse = collapse.iter().map(|place| format!("the period collapses {place}"));
    variables.iter().chain(t0).map(Phrase::to_string).chain(collapse).collect()
}

/// Returns a line such as `F = 1 (mod 4) if t0 is even` for each alternative of each case.
pub(crate) fn residue_lines(cases: &[ResidueCase]) -> Vec<String> {
    residues::lines(cases).map(|line| format!("F = {line}")).collect()
}

/// Returns `title` with `lines` indented below it, or an empty string if there are no lines.
fn section(title: &str, lines: &[String]) -> String {
    if lines.is_empty() { String::new() } else { format!("{title}\n  {}\n", lines.join("\n  ")) }
}

/// Returns the section that opens a statement: the continued fraction, Pell's equation, and which
/// solution (C, H) is if it is not the least.
fn claim_section(title: &Phrase, claim: &Claim) -> String {
    let pell = claim.pell;
    let which_solution =
        (pell.number > 1).then(|| format!("(C, H) is {}", solution::which(pell, signs::NORM_FORM)));
    let lines =
        [format!("{}, repeating after a0", claim.fraction("F")), pell.equation(["C", "F", "H"])];
    section(&title.to_string(), &Vec::from_iter(lines.into_iter().chain(which_solution)))
}

/// Returns the statement that several families of one period share, up to and including the line
/// that introduces their table.
pub(crate) fn shared(title: &Phrase, shared: &Shared) -> String {
    let outline = &shared.outline;
    let formulas = [lines(&shared.t0), lines(&outline.definitions), lines(&outline.results)];
    let domain = domain_lines(shared.variables.clone(), &shared.condition, &shared.collapse);
    let partition = shared.partition.iter().map(Phrase::to_string);
    [
        claim_section(title, &shared.claim),
        section("Formulas", &formulas.concat()),
        section("Domain", &Vec::from_iter(domain.into_iter().chain(partition))),
        section("Unit", &[shared.unit.to_string()]),
        "Families, each with a small value D of F\n".into(),
    ]
    .concat()
}

/// Returns the lines of an aligned table: the header, and then each row. An empty cell is a dash.
pub(crate) fn table(columns: &[Column]) -> Vec<String> {
    /// The most bytes that a column is padded to. A longer cell sticks out of its column.
    const WIDEST: usize = 100;
    let mut rows = vec![String::new(); 1 + columns.first().map_or(0, |first| first.cells.len())];
    for Column { heading, alignment, cells } in columns {
        let text = |cell: &Phrase| if cell.is_empty() { "-".into() } else { cell.to_string() };
        let cells: Vec<String> = [heading].into_iter().chain(cells).map(text).collect();
        let width =
            cells.iter().map(String::len).filter(|&length| length <= WIDEST).max().unwrap_or(0);
        for (row, cell) in rows.iter_mut().zip(cells) {
            *row += &match alignment {
                Alignment::Left => format!("{cell:<width$}  "),
                Alignment::Right => format!("{cell:>width$}  "),
            };
        }
    }
    rows.iter().map(|row| row.trim_end().into()).collect()
}

/// Returns the lines that give the residues of F as a table, after a line that introduces it.
fn residue_table(residues_of_f: &ResidueTable) -> Vec<String> {
    let rows = &residues_of_f.rows;
    let conditions = rows.iter().map(|row| residues::congruences(&row.congruences));
    let condition_column = Column {
        heading: format!("where {} is", residues::spanning_heading(residues_of_f)).into(),
        alignment: Alignment::Left,
        cells: conditions.map(|condition| format!("and {condition}").into()).collect(),
    };
    let residue_columns = (0..residues_of_f.modulus).map(|residue| Column {
        heading: Phrase::number(residue),
        alignment: Alignment::Right,
        cells: rows
            .iter()
            .map(|row| row.entries[usize::from(residue)].map(Phrase::number).into())
            .collect(),
    });
    let columns: Vec<Column> = [condition_column].into_iter().chain(residue_columns).collect();
    let introduction = format!("{}:", residues::table_introduction(residues_of_f));
    let indented = table(&columns).into_iter().map(|line| format!("  {line}"));
    [introduction].into_iter().chain(indented).collect()
}

/// Writes the whole statement of one family, with its multiplied-out `polynomials`. `field` gives
/// the residues of F and what follows for the unit of Q(√F).
///
/// # Errors
///
/// Fails if `out` cannot be written to.
pub(crate) fn write_page(
    family: &Family,
    polynomials: &WrittenOut,
    field: &FieldClaims,
    out: &mut dyn Write,
) -> io::Result<()> {
    let (theorem, claim) = (Theorem::new(family, polynomials.detail()), Claim::of(family));
    let indented =
        |lines: Vec<String>| String::from_iter(lines.iter().map(|line| format!("  {line}\n")));
    write!(
        out,
        "{}Formulas\n{}",
        claim_section(&prose::title(family), &claim),
        indented(opening_formulas(&theorem))
    )?;
    write_polynomials(polynomials, out)?;

    let mut residues = family
        .residue_table(&field.residues)
        .map_or_else(|| residue_lines(&field.residues), |table| residue_table(&table));
    residues.push(residues::unit(claim.pell, &field.unit).to_string());
    let closing_sections = [
        indented(lines(&theorem.results)),
        section("Domain", &domain(family, &theorem)),
        section("Residues", &residues),
        section("Members, for k = 0, 1, 2, ...", &lines(&theorem.members)),
    ];
    writeln!(out, "{}", closing_sections.concat())
}

/// Writes each polynomial on a line of its own, without holding its whole text in memory.
///
/// # Errors
///
/// Fails if `out` cannot be written to.
pub(crate) fn write_polynomials(polynomials: &WrittenOut, out: &mut dyn Write) -> io::Result<()> {
    polynomials.named().into_iter().try_for_each(|(name, polynomial)| {
        write!(out, "  {name} = ")?;
        polynomial.try_for_each_piece(|piece| out.write_all(piece))?;
        writeln!(out)
    })
}
