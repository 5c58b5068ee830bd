//! Statements as paragraphs of mathematics. A *statement* is the theorem about one family, or the
//! theorem that the rows of a table share.

use super::math::{self, Math};
use super::{Document, Style, TableCell, tex};
use crate::error::Result;
use crate::present::layout::WrittenOut;
use crate::present::prose::overview::Shared;
use crate::present::prose::{self, Phrase, domain, residues, signs, solution};
use crate::templates::object;
use fp_core::internal::{Binding, Claim, FieldClaims, Theorem};
use fp_core::{Definition, Family, Formula, Polynomial, Quantity, ResidueRow, ResidueTable};

/// LaTeX that refers to the table that comes next, as in "Table 3".
const NEXT_TABLE: &str = r"\fpgennexttable{}";

/// One displayed formula, split where it is aligned with its neighbours.
struct Line {
    /// The left side with the relation, in math mode. It is empty if the line continues the formula
    /// of the line before.
    left: String,
    /// The right side, in text mode, so its mathematics is between dollar signs.
    right: String,
}

impl Document<'_> {
    /// Writes the statement of one family: its formulas with `polynomials` among them, its
    /// continued fraction, the residues of F, its unit, and with fixed quotients its values D in
    /// order.
    ///
    /// # Errors
    ///
    /// Fails if `style` has an invalid caption, label or environment, or if a template or the
    /// output fails.
    pub(super) fn family(
        &mut self,
        style: &Style,
        family: &Family,
        polynomials: &WrittenOut,
    ) -> Result<()> {
        let (theorem, claim) = (Theorem::new(family, polynomials.detail()), Claim::of(family));
        self.open(style, &prose::title(family))?;
        let opening = domain::variables(family.domain())
            .map_or("Let".into(), |variables| format!("For {}, let", tex(&variables)));
        // Only the formulas in terms of continuants still mention a t0 that is set.
        let t0 = theorem.t0.iter().filter(|_| matches!(polynomials, WrittenOut::Continuants(_)));
        let (variables, named) = (family.variables(), polynomials.named());
        let lines = theorem
            .substitutions
            .iter()
            .chain(t0)
            .map(equation)
            .chain(compact_lines(&theorem.definitions, family.period()))
            .chain(named.into_iter().flat_map(|(name, value)| written_out(name, value, &variables)))
            .chain(theorem.results.chunks(1).map(equations));
        self.paragraph(&opening, true, lines, ".")?;

        let bars = claim.palindrome.iter().map(|quotient| Math::of(quotient).barred(r",\;"));
        let solution_clause = self.continued_fraction(
            &domain::t0(family.domain(), &theorem.t0_ratio),
            &domain::collapse(family),
            bars,
            &claim,
        )?;
        let FieldClaims { residues: cases, unit } = FieldClaims::of(family);
        if let Some(table) = family.residue_table(&cases) {
            let lead = format!(
                "{solution_clause} Moreover, {}.",
                tex(&residues::table_introduction(&table))
            );
            self.paragraph(&lead, false, [], "")?;
            self.residue_table(style, &table)?;
        } else {
            let line = |right: Phrase| Line { left: r"F\equiv".into(), right: tex(&right) };
            let lead =
                if cases.is_empty() { solution_clause } else { solution_clause + " Moreover," };
            self.paragraph(&lead, false, residues::lines(&cases).map(line), ".")?;
        }
        self.paragraph(&tex(&residues::unit(claim.pell, &unit)), false, [], "")?;
        if !theorem.members.is_empty() {
            let text = r"In ascending order, the values $D$ of $F$ are given by $k=0,1,2,\dots$ in";
            self.paragraph(text, false, theorem.members.chunks(1).map(equations), ".")?;
        }
        self.close(style)
    }

    /// Writes the theorem that the families of one period share. It refers to their table, which
    /// must come next.
    ///
    /// # Errors
    ///
    /// Fails if `style` has an invalid caption, label or environment, or if a template or the
    /// output fails.
    pub(super) fn shared_statement(
        &mut self,
        style: &Style,
        title: &Phrase,
        shared: &Shared,
    ) -> Result<()> {
        self.open(style, title)?;
        let entries = abridged(&shared.claim.palindrome);
        let quotient_names = tex(&shared.quotient_names);
        let variables = shared
            .variables
            .as_ref()
            .map(|ranges| format!(", for {}", tex(ranges)))
            .unwrap_or_default();
        let opening = match entries.is_empty() {
            true => format!("In each row of {NEXT_TABLE}{variables}, let"),
            false => format!(
                "Take {quotient_names} from a row of {NEXT_TABLE}{variables}. Let $P_i/Q_i$ be the \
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
        let solution_clause =
            self.continued_fraction(&shared.condition, &shared.collapse, bars, &shared.claim)?;
        let closing_sentences =
            Phrase::joined([&shared.unit].into_iter().chain(&shared.partition).cloned(), " ");
        self.paragraph(&format!("{solution_clause} {}", tex(&closing_sentences)), false, [], "")?;
        self.close(style)
    }

    /// Writes the statement that `claim` holds in each row of the table that comes next.
    ///
    /// # Errors
    ///
    /// Fails if `style` has an invalid caption, label or environment, or if a template or the
    /// output fails.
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

    /// Writes the multiplied-out `polynomials` of one family under `heading`, since a table has no
    /// room for them. Writes nothing if there are none. Only the width of `style` is used.
    ///
    /// # Errors
    ///
    /// Fails if a template or the output fails.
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

    /// Begins a statement. Its heading is the caption in `style`, or else `title`.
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

    /// Ends the statement that [`Self::open`] began.
    fn close(&mut self, style: &Style) -> Result<()> {
        self.write("statement_end", object! { environment: style.checked_environment()? })
    }

    /// Writes "If `condition`, then, except `collapse`," and the continued fraction, where `barred`
    /// gives each quotient of the palindrome under a bar.
    ///
    /// Returns the end of that sentence, which says which solution (C, H) is, for the caller to
    /// begin its next paragraph with.
    fn continued_fraction(
        &mut self,
        condition: &Option<Phrase>,
        collapse: &Option<Phrase>,
        barred: impl Iterator<Item = String>,
        claim: &Claim,
    ) -> Result<String> {
        let pell = claim.pell;
        let unless = collapse.as_ref().map(|place| format!(", except {},", tex(place)));
        let then = condition
            .as_ref()
            .map_or("Then".into(), |condition| format!("If {}, then", tex(condition)));
        let quotients: String = barred.map(|quotient| quotient + "\\allowbreak\n  ").collect();
        let closing = math::formula(&claim.closing_quotient());
        let right = format!("$[a_0;\\,{quotients}\\fpgenbar{{{closing}}}\\,]$");
        let line = Line { left: format!("{}=", prose::wording(pell.form).narrow_tex), right };
        self.paragraph(&(then + &unless.unwrap_or_default()), false, [line], ",")?;
        let value = (pell.number > 1).then(|| format!(", with the value ${}$", pell.constant));
        let solution = tex(&solution::which(pell, signs::NORM_FORM));
        Ok(format!("and $(C,H)$ is {solution}{}.", value.unwrap_or_default()))
    }

    /// Writes the residues of F as a small table inside a statement.
    fn residue_table(&mut self, style: &Style, table: &ResidueTable) -> Result<()> {
        /// The width of a column of residues, in ems (multiples of the font size).
        const EMS_A_COLUMN: f64 = 1.15;
        let room = style.ems() - EMS_A_COLUMN * f64::from(table.modulus);
        let row = |row: &ResidueRow| {
            let entries = row
                .entries
                .iter()
                .map(|entry| entry.map_or("--".into(), |residue| residue.to_string()));
            let condition = TableCell::of(&residues::congruences(&row.congruences)).lines(room);
            object! { condition: condition, entries: Vec::from_iter(entries) }
        };
        self.write(
            "residue_table",
            object! {
                across: tex(&residues::spanning_heading(table)),
                columns: Vec::from_iter(0..u32::from(table.modulus)),
                rows: Vec::from_iter(table.rows.iter().map(row)),
                width: style.dimension(),
            },
        )
    }

    /// Writes `text`, and then formulas that are aligned at their relations. A comma follows each
    /// formula but the last, which `ending` follows. The paragraph that `is_first` in a statement
    /// runs on from the heading.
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
            let punctuation =
                lines.peek().map_or(ending, |next| if next.left.is_empty() { "" } else { "," });
            self.write("formula", object! { left: left, right: right + punctuation })?;
        }
        Ok(())
    }
}

/// Returns the LaTeX of each quotient of `palindrome`. A long palindrome keeps two quotients at each
/// end, and between them has one entry that holds its middle, with dots on both sides.
fn abridged(palindrome: &[Formula]) -> Vec<String> {
    /// The most quotients that are set without dots.
    const LONGEST: usize = 12;
    let length = palindrome.len();
    if length <= LONGEST {
        return palindrome.iter().map(math::formula).collect();
    }
    let ends = palindrome[..2].iter().chain(&palindrome[length - 2..]);
    let mut entries: Vec<String> = ends.map(math::formula).collect();
    // A palindrome of even length has its middle quotient twice.
    let middle = vec![math::formula(&palindrome[(length - 1) / 2]); 2 - length % 2].join(",");
    entries.insert(2, format!(r"\dots,{middle},\dots"));
    entries
}

/// Returns one or more definitions as one line, which TeX breaks between them by preference.
fn equations(definitions: &[Definition]) -> Line {
    let others = definitions[1..].iter().map(|Definition { quantity, value, .. }| {
        format!(",\\quad\n  ${}={}$", quantity_tex(quantity), math::formula(value))
    });
    Line {
        left: format!("{}=", quantity_tex(&definitions[0].quantity)),
        right: format!("${}${}", math::formula(&definitions[0].value), others.collect::<String>()),
    }
}

/// Groups the definitions of quotients and continuants into lines. The quotients share a line. Each
/// P_i shares a line with its Q_i, except that P_n and Q_n join the line of P_{n-1}.
fn compact_lines(definitions: &[Definition], period: usize) -> Vec<Line> {
    let line_of = |definition: &Definition| match definition.quantity {
        Quantity::P(index) | Quantity::Q(index) => index.min(period.saturating_sub(2).max(1)),
        _ => 0,
    };
    definitions
        .chunk_by(|definition, next| line_of(definition) == line_of(next))
        .map(equations)
        .collect()
}

/// Returns the equation `name` = `polynomial`, with every term written out. TeX holds a paragraph
/// in memory, so a long polynomial takes several lines, each of which is a paragraph.
fn written_out(
    name: Quantity,
    polynomial: &Polynomial,
    variables: &[&str],
) -> impl Iterator<Item = Line> {
    /// The most terms in one paragraph.
    const TERMS_A_PARAGRAPH: usize = 5000;
    /// A paragraph also ends once its numerators together have more than this many bits.
    const BITS_A_PARAGRAPH: u64 = 1_000_000;

    let mut terms = polynomial.terms();
    // Only the first line has a left side, so that line takes the name.
    let mut pending_name = Some(name);
    std::iter::from_fn(move || {
        let (name, mut math, mut bits) = (pending_name.take(), Math::default(), 0);
        for (index, term) in terms.by_ref().take(TERMS_A_PARAGRAPH).enumerate() {
            math.term(index == 0 && name.is_some(), &term, variables);
            bits += term.numerator.bits();
            if bits > BITS_A_PARAGRAPH {
                break;
            }
        }
        let (left, right) = match (name.map(|quantity| quantity_tex(&quantity) + "="), math.plain())
        {
            (None, source) if source.is_empty() => return None,
            (None, source) => (String::new(), format!("${{}}{source}$")),
            (Some(left), source) => {
                (left, format!("${}$", if source.is_empty() { "0" } else { &source }))
            }
        };
        Some(Line { left, right })
    })
}

/// Returns the name of `quantity` in math mode, such as `a_0`.
fn quantity_tex(quantity: &Quantity) -> String {
    math::formula(&Formula::Name(quantity.to_string()))
}

/// Returns the line that equates the name of a binding with its value.
fn equation(Binding { name, value }: &Binding) -> Line {
    let left = math::formula(&Formula::Name(name.clone())) + "=";
    Line { left, right: format!("${}$", math::formula(value)) }
}
