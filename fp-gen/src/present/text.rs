//! Statements as plain text.

use crate::field::Alignment;
use crate::present::layout::WrittenOut;
use crate::present::prose::overview::{Column, Shared};
use crate::present::prose::{self, Phrase, domain, residues, signs, solution};
use fp_core::internal::{Claim, FieldClaims, Theorem};
use fp_core::{Family, ResidueCase, ResidueTable};
use std::io::{self, Write};

/// The text of each definition or binding.
pub(crate) fn lines<T: ToString>(definitions: impl IntoIterator<Item = T>) -> Vec<String> {
    definitions.into_iter().map(|definition| definition.to_string()).collect()
}

/// The formulas of `theorem` that come before the polynomials that are written out.
pub(crate) fn opening_formulas(theorem: &Theorem) -> Vec<String> {
    [lines(theorem.substitutions.iter().chain(&theorem.t0)), lines(&theorem.definitions)].concat()
}

/// The conditions on the variables of `family`, one clause in each string.
pub(crate) fn domain(family: &Family, theorem: &Theorem) -> Vec<String> {
    let t0 = domain::t0(family.domain(), &theorem.t0_ratio);
    domain_lines(domain::variables(family.domain()), &t0, &domain::collapse(family))
}

fn domain_lines(
    variables: Option<Phrase>,
    t0: &Option<Phrase>,
    collapse: &Option<Phrase>,
) -> Vec<String> {
    let collapse = collapse.iter().map(|place| format!("the period collapses {place}"));
    variables.iter().chain(t0).map(Phrase::to_string).chain(collapse).collect()
}

pub(crate) fn residue_lines(cases: &[ResidueCase]) -> Vec<String> {
    residues::lines(cases).map(|line| format!("F = {line}")).collect()
}

fn section(title: &str, lines: &[String]) -> String {
    if lines.is_empty() { String::new() } else { format!("{title}\n  {}\n", lines.join("\n  ")) }
}

fn claims(title: &Phrase, claim: &Claim) -> String {
    let pell = claim.pell;
    let later =
        (pell.number > 1).then(|| format!("(C, H) is {}", solution::which(pell, signs::NORM_FORM)));
    let lines =
        [format!("{}, repeating after a0", claim.fraction("F")), pell.equation(["C", "F", "H"])];
    section(&title.to_string(), &Vec::from_iter(lines.into_iter().chain(later)))
}

pub(crate) fn shared(title: &Phrase, shared: &Shared) -> String {
    let outline = &shared.outline;
    let formulas = [lines(&shared.t0), lines(&outline.definitions), lines(&outline.results)];
    let domain = domain_lines(shared.variables.clone(), &shared.condition, &shared.collapse);
    let partition = shared.partition.iter().map(Phrase::to_string);
    [
        claims(title, &shared.claim),
        section("Formulas", &formulas.concat()),
        section("Domain", &Vec::from_iter(domain.into_iter().chain(partition))),
        section("Unit", &[shared.unit.to_string()]),
        "Families, each with a small value D of F\n".into(),
    ]
    .concat()
}

/// The header, and then each row.
pub(crate) fn table(columns: &[Column]) -> Vec<String> {
    /// A longer cell sticks out instead of widening its column.
    const WIDEST: usize = 100;
    let mut rows = vec![String::new(); 1 + columns.first().map_or(0, |first| first.cells.len())];
    for Column { heading, alignment, cells } in columns {
        let text = |cell: &Phrase| if cell.is_empty() { "-".into() } else { cell.to_string() };
        let cells: Vec<String> = [heading].into_iter().chain(cells).map(text).collect();
        let width = cells.iter().map(String::len).filter(|&own| own <= WIDEST).max().unwrap_or(0);
        for (row, cell) in rows.iter_mut().zip(cells) {
            *row += &match alignment {
                Alignment::Left => format!("{cell:<width$}  "),
                Alignment::Right => format!("{cell:>width$}  "),
            };
        }
    }
    rows.iter().map(|row| row.trim_end().into()).collect()
}

fn residue_table(own: &ResidueTable) -> Vec<String> {
    let conditions = own.rows.iter().map(|row| residues::congruences(&row.congruences));
    let heading = format!("where {} is", residues::across(own)).into();
    let entries = (0..own.modulus).map(|residue| Column {
        heading: Phrase::number(residue),
        alignment: Alignment::Right,
        cells: own
            .rows
            .iter()
            .map(|row| row.entries[usize::from(residue)].map(Phrase::number).into())
            .collect(),
    });
    let cells = conditions.map(|condition| format!("and {condition}").into()).collect();
    let first = Column { heading, alignment: Alignment::Left, cells };
    let columns: Vec<Column> = [first].into_iter().chain(entries).collect();
    let indented = table(&columns).into_iter().map(|line| format!("  {line}"));
    [format!("{}:", residues::entries(own))].into_iter().chain(indented).collect()
}

/// Writes the page of one family, with its `polynomials` and what it claims of its `field`.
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
        claims(&prose::title(family), &claim),
        indented(opening_formulas(&theorem))
    )?;
    write_polynomials(polynomials, out)?;

    let mut residues = family
        .residue_table(&field.residues)
        .map_or_else(|| residue_lines(&field.residues), |table| residue_table(&table));
    residues.push(residues::unit(claim.pell, &field.unit).to_string());
    let rest = [
        indented(lines(&theorem.results)),
        section("Domain", &domain(family, &theorem)),
        section("Residues", &residues),
        section("Members, for k = 0, 1, 2, ...", &lines(&theorem.members)),
    ];
    writeln!(out, "{}", rest.concat())
}

/// Writes each polynomial on a line of its own, without holding its text.
pub(crate) fn write_polynomials(polynomials: &WrittenOut, out: &mut dyn Write) -> io::Result<()> {
    polynomials.named().into_iter().try_for_each(|(name, polynomial)| {
        write!(out, "  {name} = ")?;
        polynomial.try_for_each_piece(|piece| out.write_all(piece))?;
        writeln!(out)
    })
}
