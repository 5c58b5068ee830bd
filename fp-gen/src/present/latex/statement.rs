//! Statements as paragraphs of mathematics.

use super::math::{self, Math};
use super::{Document, Style, TableCell, tex};
use crate::error::Result;
use crate::present::layout::WrittenOut;
use crate::present::prose::overview::Shared;
use crate::present::prose::{self, Phrase, domain, residues, signs, solution};
use crate::templates::object;
use fp_core::internal::{Binding, Claim, FieldClaims, Theorem};
use fp_core::{Definition, Family, Formula, Polynomial, Quantity, ResidueRow, ResidueTable};

/// Names the table that comes next.
const NEXT_TABLE: &str = r"\fpgennexttable{}";

struct Line {
    /// Up to and with the relation, in math mode. Empty where the line continues the one before.
    left: String,
    /// In text mode.
    right: String,
}

impl Document<'_> {
    pub(super) fn family(
        &mut self,
        style: &Style,
        family: &Family,
        polynomials: &WrittenOut,
    ) -> Result<()> {
        let (statement, claim) = (Theorem::new(family, polynomials.detail()), Claim::of(family));
        self.open(style, &prose::title(family))?;
        let opening = domain::variables(family.domain())
            .map_or("Let".into(), |variables| format!("For {}, let", tex(&variables)));
        // The compact form has t0 substituted already.
        let t0 = statement.t0.iter().filter(|_| matches!(polynomials, WrittenOut::Continuants(_)));
        let (variables, named) = (family.variables(), polynomials.named());
        let lines = (statement
            .substitutions
            .iter()
            .chain(t0)
            .map(equation)
            .chain(compact_lines(&statement.definitions, family.period())))
        .chain(named.into_iter().flat_map(|(name, value)| written_out(name, value, &variables)))
        .chain(statement.results.chunks(1).map(equations));
        self.paragraph(&opening, true, lines, ".")?;

        let bars = claim.palindrome.iter().map(|quotient| Math::of(quotient).barred(r",\;"));
        let least = self.claim(
            &domain::t0(family.domain(), &statement.t0_ratio),
            &domain::collapse(family),
            bars,
            &claim,
        )?;
        let FieldClaims { residues: cases, unit } = FieldClaims::of(family);
        if let Some(table) = family.residue_table(&cases) {
            let lead = format!("{least} Moreover, {}.", tex(&residues::entries(&table)));
            self.paragraph(&lead, false, [], "")?;
            self.residue_table(style, &table)?;
        } else {
            let line = |right: Phrase| Line { left: r"F\equiv".into(), right: tex(&right) };
            let lead = if cases.is_empty() { least } else { least + " Moreover," };
            self.paragraph(&lead, false, residues::lines(&cases).map(line), ".")?;
        }
        self.paragraph(&tex(&residues::unit(claim.pell, &unit)), false, [], "")?;
        if !statement.members.is_empty() {
            let text = r"In ascending order, the values $D$ of $F$ are given by $k=0,1,2,\dots$ in";
            self.paragraph(text, false, statement.members.chunks(1).map(equations), ".")?;
        }
        self.close(style)
    }

    pub(super) fn shared_statement(
        &mut self,
        style: &Style,
        title: &Phrase,
        shared: &Shared,
    ) -> Result<()> {
        /// A longer palindrome is set with dots.
        const LONGEST: usize = 12;
        self.open(style, title)?;
        let mut palindrome = shared.claim.palindrome.clone();
        let is_long = palindrome.len() > LONGEST;
        palindrome.drain(if is_long { 2..palindrome.len() - 2 } else { 0..0 });
        let mut entries: Vec<String> = palindrome.iter().map(math::formula).collect();
        if is_long {
            let middle =
                math::formula(&shared.claim.palindrome[(shared.claim.palindrome.len() - 1) / 2]);
            let middle = vec![middle; 2 - shared.claim.palindrome.len() % 2].join(",");
            entries.insert(2, format!(r"\dots,{middle},\dots"));
        }
        let half = tex(&shared.half);
        let variables =
            shared.variables.as_ref().map(|own| format!(", for {}", tex(own))).unwrap_or_default();
        let opening = match entries.is_empty() {
            true => format!("In each row of {NEXT_TABLE}{variables}, let"),
            false => format!(
                "Take {half} from a row of {NEXT_TABLE}{variables}. Let $P_i/Q_i$ be the \
                 convergents of $[0;{}]$, and let",
                entries.join(r",\allowbreak ")
            ),
        };
        let shares_line = |_: &Definition, next: &Definition| {
            matches!(next.quantity, Quantity::H | Quantity::LeastH)
        };
        let lines = shared.outline.results.chunk_by(shares_line).map(equations);
        self.paragraph(&opening, true, shared.t0.iter().map(equation).chain(lines), ".")?;

        let bars = entries.iter().map(|entry| format!("\\fpgenbar{{{entry},\\;}}"));
        let least = self.claim(&shared.condition, &shared.collapse, bars, &shared.claim)?;
        let rest =
            Phrase::joined([&shared.unit].into_iter().chain(&shared.partition).cloned(), " ");
        self.paragraph(&format!("{least} {}", tex(&rest)), false, [], "")?;
        self.close(style)
    }

    pub(super) fn statement_of_rows(
        &mut self,
        style: &Style,
        title: &Phrase,
        claim: &Phrase,
    ) -> Result<()> {
        self.open(style, title)?;
        self.paragraph(&format!("Take any row of {NEXT_TABLE}. {}", tex(claim)), true, [], "")?;
        self.close(style)
    }

    /// What a table has no room for.
    pub(super) fn polynomials_alone(
        &mut self,
        style: &Style,
        heading: &Phrase,
        family: &Family,
        polynomials: &WrittenOut,
    ) -> Result<()> {
        let style = Style { width: style.width.clone(), ..Style::default() };
        let (variables, named) = (family.variables(), polynomials.named());
        if named.is_empty() {
            return Ok(());
        }
        self.open(&style, heading)?;
        let lines =
            named.into_iter().flat_map(|(name, value)| written_out(name, value, &variables));
        self.paragraph("Here", true, lines, ".")?;
        self.close(&style)
    }

    fn open(&mut self, style: &Style, title: &Phrase) -> Result<()> {
        let (label, environment) = (style.checked_label()?, style.checked_environment()?);
        let is_numbered = label.is_some() || environment.is_some();
        let heading =
            style.caption_or(&format!("{}{}", tex(title), if is_numbered { "" } else { "." }))?;
        self.write(
            "statement_begin",
            object! { heading: heading, label: label, environment: environment, width: style.dimension() },
        )
    }

    fn close(&mut self, style: &Style) -> Result<()> {
        self.write("statement_end", object! { environment: style.checked_environment()? })
    }

    /// Writes the continued fraction of the `barred` quotients, and returns the end of its sentence.
    fn claim(
        &mut self,
        condition: &Option<Phrase>,
        collapse: &Option<Phrase>,
        barred: impl Iterator<Item = String>,
        claim: &Claim,
    ) -> Result<String> {
        let pell = claim.pell;
        let unless = collapse.as_ref().map(|place| format!(", except {},", tex(place)));
        let then = condition.as_ref().map_or("Then".into(), |own| format!("If {}, then", tex(own)));
        let quotients: String = barred.map(|quotient| quotient + "\\allowbreak\n  ").collect();
        let closing = math::formula(&claim.closing_quotient());
        let right = format!("$[a_0;\\,{quotients}\\fpgenbar{{{closing}}}\\,]$");
        let line = Line { left: format!("{}=", prose::wording(pell.form).narrow), right };
        self.paragraph(&(then + &unless.unwrap_or_default()), false, [line], ",")?;
        let value = (pell.number > 1).then(|| format!(", with the value ${}$", pell.constant));
        let solution = tex(&solution::which(pell, signs::NORM_FORM));
        Ok(format!("and $(C,H)$ is {solution}{}.", value.unwrap_or_default()))
    }

    fn residue_table(&mut self, style: &Style, table: &ResidueTable) -> Result<()> {
        const EMS_A_COLUMN: f64 = 1.15;
        let room = style.ems() - EMS_A_COLUMN * f64::from(table.modulus);
        let row = |row: &ResidueRow| {
            let entries =
                row.entries.iter().map(|own| own.map_or("--".into(), |own| own.to_string()));
            let condition = TableCell::of(&residues::congruences(&row.congruences)).lines(room);
            object! { condition: condition, entries: Vec::from_iter(entries) }
        };
        self.write(
            "residue_table",
            object! {
                across: tex(&residues::across(table)),
                columns: Vec::from_iter(0..u32::from(table.modulus)),
                rows: Vec::from_iter(table.rows.iter().map(row)),
                width: style.dimension(),
            },
        )
    }

    /// Words, and then formulas that are aligned at their relations. A comma follows each formula
    /// but the last, which `ending` follows.
    fn paragraph(
        &mut self,
        text: &str,
        is_first: bool,
        lines: impl IntoIterator<Item = Line>,
        ending: &str,
    ) -> Result<()> {
        let mut lines = lines.into_iter().peekable();
        self.write(
            "paragraph",
            object! { text: text, is_first: is_first, has_formulas: lines.peek().is_some() },
        )?;
        while let Some(Line { left, right }) = lines.next() {
            let mark =
                lines.peek().map_or(ending, |next| if next.left.is_empty() { "" } else { "," });
            self.write("formula", object! { left: left, right: right + mark })?;
        }
        Ok(())
    }
}

/// Several definitions on one line, which breaks between them by preference.
fn equations(definitions: &[Definition]) -> Line {
    let others = definitions[1..].iter().map(|Definition { quantity, value, .. }| {
        format!(",\\quad\n  ${}={}$", name(quantity), math::formula(value))
    });
    Line {
        left: format!("{}=", name(&definitions[0].quantity)),
        right: format!("${}${}", math::formula(&definitions[0].value), others.collect::<String>()),
    }
}

/// The quotients share a line. So does each P_i with its Q_i, and the last two with P_{n-1}.
fn compact_lines(definitions: &[Definition], period: usize) -> Vec<Line> {
    let line_of = |definition: &Definition| match definition.quantity {
        Quantity::P(index) | Quantity::Q(index) => index.min(period.saturating_sub(2).max(1)),
        _ => 0,
    };
    definitions.chunk_by(|a, b| line_of(a) == line_of(b)).map(equations).collect()
}

fn written_out(
    name: Quantity,
    polynomial: &Polynomial,
    variables: &[&str],
) -> impl Iterator<Item = Line> {
    /// TeX holds a paragraph in memory, so a longer polynomial takes several.
    const TERMS_A_PARAGRAPH: usize = 5000;
    const BITS_A_PARAGRAPH: u64 = 1_000_000;

    let (mut terms, mut name) = (polynomial.terms(), Some(name));
    std::iter::from_fn(move || {
        let (name, mut math, mut bits) = (name.take(), Math::default(), 0);
        for (index, term) in terms.by_ref().take(TERMS_A_PARAGRAPH).enumerate() {
            math.term(index == 0 && name.is_some(), &term, variables);
            bits += term.numerator.bits();
            if bits > BITS_A_PARAGRAPH {
                break;
            }
        }
        let (left, right) = match (name.map(|own| self::name(&own) + "="), math.plain()) {
            (None, source) if source.is_empty() => return None,
            (None, source) => (String::new(), format!("${{}}{source}$")),
            (Some(left), source) => {
                (left, format!("${}$", if source.is_empty() { "0" } else { &source }))
            }
        };
        Some(Line { left, right })
    })
}

fn name(quantity: &Quantity) -> String {
    math::formula(&Formula::Name(quantity.to_string()))
}

fn equation(Binding { name, value }: &Binding) -> Line {
    let left = math::formula(&Formula::Name(name.clone())) + "=";
    Line { left, right: format!("${}$", math::formula(value)) }
}
