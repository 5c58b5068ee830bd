//! Statements as plain text.
//!
//! A family's statement is a page of titled sections. The wording comes from [`prose`], which also
//! explains the terms used here.

use crate::field::Alignment;
use crate::present::layout::WrittenOut;
use crate::present::options::{Content, Part};
use crate::present::prose::domain::Hypotheses;
use crate::present::prose::growing::Wording;
use crate::present::prose::overview::Column;
use crate::present::prose::residues::{self, ResidueLine};
use crate::present::prose::shared::{Agreement, Shared};
use crate::present::prose::signs::EQUALS;
use crate::present::prose::{self, Letters, Phrase, phrase, root_of, solution};
use fp_core::internal::{Equation, ExprKind, FieldClaims, PellClaim, Reading, Theorem, growing};
use fp_core::{Definition, Family, Quantity, ResidueCase, ResidueTable};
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
    Hypotheses::new(family.domain(), &family.variables(), &[], &theorem.t0_ratio)
        .clauses(&Letters::default())
}

/// Returns a line such as `F = 1 (mod 4) if t0 is even` for each alternative of each case.
pub(crate) fn residue_lines(cases: &[ResidueCase], letters: &Letters) -> Vec<String> {
    lines(ResidueLine::all(cases, letters).iter().map(|line| line.claim(letters)))
}

/// Returns the text of each of `equations` in the statement's `letters`.
fn equations<T: Into<Equation> + Clone>(equations: &[T], letters: &Letters) -> Vec<String> {
    let line = |Equation { quantity, value }| {
        format!("{} = {}", letters.of(quantity), letters.expression(&value))
    };
    equations.iter().cloned().map(Into::into).map(line).collect()
}

/// Returns `title` with `lines` indented below it, or an empty string if there are no lines.
fn section(title: &str, lines: &[String]) -> String {
    if lines.is_empty() { String::new() } else { format!("{title}\n  {}\n", lines.join("\n  ")) }
}

/// Returns the section that opens a statement: the equation of the continued `fraction`, Pell's equation,
/// and which solution (C, H) is if it is not the least.
fn claim_section(title: &Phrase, fraction: Phrase, pell: PellClaim, letters: &Letters) -> String {
    let which_solution = (pell.number > 1)
        .then(|| phrase![letters.pair(), " is ", solution::which(pell, letters.pell_side())]);
    let claims = [
        phrase![fraction, ", repeating after a0"],
        phrase![letters.pell_side(), EQUALS, Phrase::number(pell.constant)],
    ];
    section(&title.to_string(), &lines(claims.into_iter().chain(which_solution)))
}

/// Returns the statement that several families of one period share, up to and including the line
/// that introduces their table.
pub(crate) fn shared(title: &Phrase, shared: &Shared, letters: &Letters) -> String {
    let (outline, form) = (&shared.outline, shared.pell.form);
    let t0 = if let Agreement::Same(value) = &shared.t0 {
        vec![format!("t0 = {value}")]
    } else {
        Vec::new()
    };
    let formulas =
        [t0, equations(&outline.definitions, letters), equations(&outline.results, letters)];
    let fraction = letters.fraction(form, Phrase::list(shared.palindrome.clone()));
    [
        claim_section(title, phrase![letters.root(form), EQUALS, fraction], shared.pell, letters),
        section("Formulas", &formulas.concat()),
        section("Domain", &[shared.hypotheses.clauses(letters), lines(&shared.partition)].concat()),
        section("Residues", &lines(&shared.residue)),
        section("Unit", &lines(shared.unit_sentence(letters))),
        "Families\n".into(),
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
fn residue_table(residues_of_f: &ResidueTable, letters: &Letters) -> Vec<String> {
    let rows = &residues_of_f.rows;
    let conditions = rows.iter().map(|row| residues::congruences(&row.congruences, letters));
    let condition_column = Column {
        heading: format!("where {} is", residues::spanning_heading(residues_of_f, letters)).into(),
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
    let introduction = format!("{}:", residues::table_introduction(residues_of_f, letters));
    let indented = table(&columns).into_iter().map(|line| format!("  {line}"));
    [introduction].into_iter().chain(indented).collect()
}

/// Writes the whole statement of one family, with its multiplied-out `polynomials`. `claims` gives
/// the residues of F and what follows for the unit of Q(√F), and is called only if `content` has those.
///
/// # Errors
///
/// Fails if `out` cannot be written to.
pub(crate) fn write_page<'a>(
    family: &Family,
    polynomials: &WrittenOut,
    claims: impl FnOnce() -> &'a FieldClaims,
    content: &Content,
    out: &mut dyn Write,
) -> io::Result<()> {
    let reading = Reading::new(family, polynomials.detail());
    let letters = &Letters::new(&content.names, prose::variables(&reading));
    let radicand = reading.result(Quantity::F).filter(|_| reading.is_whole);
    let root = root_of(reading.pell.form, radicand.map_or(letters.f(), |f| f.clone().into()));
    let fraction =
        Phrase::continued_fraction(reading.a0.clone().into(), Phrase::list(reading.period.clone()));
    let indented =
        |lines: Vec<String>| String::from_iter(lines.iter().map(|line| format!("  {line}\n")));
    write!(
        out,
        "{}Formulas\n{}",
        claim_section(
            &prose::title(family),
            phrase![root, EQUALS, fraction],
            reading.pell,
            letters
        ),
        indented(
            [lines(&reading.substitutions), equations(&reading.definitions, letters)].concat()
        )
    )?;
    if !reading.is_whole {
        write_polynomials(polynomials, letters, out)?;
    }

    let (has_residues, has_unit) = (content.has(Part::Residues), content.has(Part::Unit));
    let mut on_field = Vec::new();
    if has_residues || has_unit {
        let field = reading.field(family, claims());
        on_field.extend(match &field.table {
            _ if !has_residues => Vec::new(),
            Some(table) => residue_table(table, letters),
            None => residue_lines(&field.residues, letters),
        });
        let unit =
            || residues::unit(reading.pell, &field.unit, field.value.as_ref(), letters).to_string();
        on_field.extend(has_unit.then(unit));
        let values = has_unit.then(|| field.unit.squarefree_values(family)).flatten();
        on_field
            .extend(values.map(|it| residues::squarefree_values(it.density, letters).to_string()));
    }
    let k = letters.unused("kjm");
    let in_k = |Definition { quantity, value, .. }: &Definition| {
        let name = if *quantity == Quantity::D && content.names.displaces_d() {
            Quantity::F
        } else {
            *quantity
        };
        format!("{} = {}", letters.of(name), value.renamed(&|_| Some(k.clone())))
    };
    let closing_sections = [
        indented(equations(&reading.results, letters)),
        section("Domain", &Hypotheses::of(&reading).clauses(letters)),
        section(if has_residues { "Residues" } else { "Unit" }, &on_field),
        section(
            &format!("Members, for {k} = 0, 1, 2, ..."),
            &Vec::from_iter(reading.members.iter().map(in_k)),
        ),
    ];
    writeln!(out, "{}", closing_sections.concat())
}

/// Writes each polynomial on a line of its own, without holding its whole text in memory.
///
/// # Errors
///
/// Fails if `out` cannot be written to.
pub(crate) fn write_polynomials(
    polynomials: &WrittenOut,
    letters: &Letters,
    out: &mut dyn Write,
) -> io::Result<()> {
    polynomials.named().into_iter().try_for_each(|(name, polynomial)| {
        write!(out, "  {} = ", letters.of(name))?;
        polynomial.try_for_each_piece(|piece| out.write_all(piece))?;
        writeln!(out)
    })
}

/// Returns the whole statement of a family whose period grows.
pub(crate) fn growing_page(theorem: &growing::Theorem, content: &Content) -> String {
    let wording = Wording::new(theorem, &content.names, false);
    let (letters, form) = (&wording.letters, theorem.form);
    let run = theorem.quotients.iter().find_map(|entry| match &entry.kind {
        ExprKind::Repeat { index, .. } => index.as_ref(),
        _ => None,
    });
    let fraction = prose::growing::fraction(theorem, |expr| wording.of(expr));
    let claims = [
        Some(phrase![letters.root(form), EQUALS, fraction, ", repeating after a0"]),
        run.map(|j| {
            format!("a run stands for its block at {j} = 0, 1, ..., up to its count less 1").into()
        }),
        Some(wording.pell_equation()),
    ];
    let (residue, unit) =
        (wording.residue().filter(|_| content.has(Part::Residues)), content.has(Part::Unit));
    let on_field = lines(residue.clone().into_iter().chain(unit.then(|| wording.unit())));
    [
        section(&wording.title().to_string(), &lines(claims.into_iter().flatten())),
        section("Formulas", &lines(wording.formulas())),
        section("Domain", &lines(wording.domain())),
        section(if residue.is_some() { "Residues" } else { "Unit" }, &on_field),
    ]
    .concat()
}
