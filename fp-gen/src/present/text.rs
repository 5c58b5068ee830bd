//! Statements as plain text.

use crate::field::Alignment;
use crate::present::prose::overview::{Column, Shared};
use crate::present::prose::statement::Theorem;
use crate::present::prose::{self, PellClaim, Phrase, domain, joined, residues, signs};
use crate::requests::ShowRow;
use fp_core::{Definition, Family, Formula, ResidueCase, ResidueTable};
use std::io::{self, Write};

pub(crate) fn lines(definitions: &[Definition]) -> Vec<String> {
    definitions.iter().map(Definition::to_string).collect()
}

fn t0_line(t0: &Option<Formula>) -> Vec<String> {
    Vec::from_iter(t0.iter().map(|value| format!("t0 = {value}")))
}

/// What stands before the polynomials that are written out, and what after them.
pub(crate) fn formulas(statement: &Theorem) -> [Vec<String>; 2] {
    let substitutions =
        statement.substitutions.iter().map(|(name, value)| format!("{name} = {value}"));
    [
        [substitutions.collect(), t0_line(&statement.t0), lines(&statement.definitions)].concat(),
        lines(&statement.results),
    ]
}

pub(crate) fn domain(family: &Family, statement: &Theorem) -> Vec<String> {
    domain_lines(
        domain::variables(family.domain()),
        &statement.condition,
        &domain::collapse(family),
    )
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

fn claims(title: &Phrase, palindrome: &[Formula], pell: PellClaim) -> String {
    let period = joined(palindrome.iter().chain([&pell.form.closing_quotient()]), ", ");
    let fraction = format!("{} = [a0; {period}], repeating after a0", pell.form.of("F"));
    let later =
        (pell.number > 1).then(|| format!("(C, H) is {}", pell.solution_of(signs::NORM_FORM)));
    let lines = [fraction, format!("C^2 - F*H^2 = {}", pell.constant)];
    section(&title.to_string(), &Vec::from_iter(lines.into_iter().chain(later)))
}

pub(crate) fn shared(title: &Phrase, shared: &Shared) -> String {
    let outline = &shared.outline;
    let formulas = [t0_line(&shared.t0), lines(&outline.definitions), lines(&outline.results)];
    let domain = domain_lines(shared.variables.clone(), &shared.condition, &shared.collapse);
    let partition = shared.partition.iter().map(Phrase::to_string);
    [
        claims(title, &shared.palindrome, shared.pell),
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

impl ShowRow {
    /// Writes the page that `fp-gen show` prints for one family.
    pub fn write_page(&self, out: &mut dyn Write) -> io::Result<()> {
        let (family, statement) = (&self.family, Theorem::new(&self.family, &self.written_out));
        let [before, after] =
            formulas(&statement).map(|lines| lines.into_iter().map(|line| format!("  {line}\n")));
        let claims = claims(&prose::title(family), &family.palindrome(), PellClaim::of(family));
        write!(out, "{claims}Formulas\n{}", String::from_iter(before))?;
        self.write_polynomials(out)?;

        let cases = self.residues();
        let mut residues = family
            .residue_table(cases)
            .map_or_else(|| residue_lines(cases), |own| residue_table(&own));
        residues.push(residues::unit(PellClaim::of(family), cases).to_string());
        let sections = [
            section("Domain", &domain(family, &statement)),
            section("Residues", &residues),
            section("Members, for k = 0, 1, 2, ...", &lines(&statement.members)),
        ];
        writeln!(out, "{}", String::from_iter(after.chain(sections)))
    }

    pub(crate) fn write_polynomials(&self, out: &mut dyn Write) -> io::Result<()> {
        self.written_out.named().into_iter().try_for_each(|(name, polynomial)| {
            write!(out, "  {name} = ")?;
            polynomial.try_for_each_piece(|piece| out.write_all(piece))?;
            writeln!(out)
        })
    }
}
