//! A family as a paragraph of mathematics.

use super::math::{Math, Tex};
use super::{Document, Style, Width};
use crate::error::Result;
use crate::prose::{self, Notation, Prose};
use crate::templates::object;
use fp_core::{Definition, Expansion, Family, Formulas, Polynomial, Quantity, ResidueCase};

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
        expansion: Option<&Expansion>,
    ) -> Result<()> {
        let (formulas, domain, residues) = (family.formulas(), family.domain(), family.residues());
        let prose = Prose { notation: Tex, domain: &domain, expanded: expansion.is_some() };
        let heading = style.caption_or(&format!("{}.", prose::title(family)))?;
        let width = style.width.as_ref().map_or(r"\linewidth".into(), Width::dimension);
        self.write(
            "family_begin",
            object! { heading: heading, label: style.checked_label()?, width: width },
        )?;

        let opening =
            prose.variables().map_or("Let".into(), |variables| format!("For {variables}, let"));
        let variables = family.variables();
        let definitions: Box<dyn Iterator<Item = Line>> = match expansion {
            Some(expansion) => Box::new(
                expansion
                    .named()
                    .into_iter()
                    .flat_map(|(name, value)| written_out(name, value, &variables)),
            ),
            None => Box::new(compact_lines(&formulas, family.period()).into_iter()),
        };
        self.paragraph(&opening, true, definitions, ".")?;

        let unless =
            prose.collapse().map(|place| format!(", except where {place},")).unwrap_or_default();
        let claim =
            prose.t0().map_or(format!("Then{unless}"), |t0| format!("If {t0}, then{unless}"));
        self.paragraph(&claim, false, [continued_fraction(family)], ",")?;

        let lead = if residues.is_empty() { "" } else { " Moreover," };
        let least =
            format!("and $(C,H)$ is the least solution of $C^2-FH^2={}$.{lead}", family.norm());
        let residue = |case: &ResidueCase| {
            let right =
                format!("${} \\fpgenmod{{{}}}$ {}", case.residue, case.modulus, Tex.when(case));
            Line { left: r"F\equiv".into(), right: right.trim_end().into() }
        };
        self.paragraph(&least, false, residues.iter().map(residue), ".")?;
        self.paragraph(&Tex.unit(&residues), false, [], "")?;
        if !formulas.members.is_empty() {
            let text = r"In ascending order, the values $D$ of $F$ are given by $k=0,1,2,\dots$ in";
            self.paragraph(text, false, formulas.members.chunks(1).map(equations), ".")?;
        }
        self.write("family_end", object! {})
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
        format!(",\\quad\n  ${}={}$", Tex.name(&quantity.to_string()), Tex.expr(value))
    });
    Line {
        left: format!("{}=", Tex.name(&definitions[0].quantity.to_string())),
        right: format!("${}${}", Tex.expr(&definitions[0].value), others.collect::<String>()),
    }
}

/// The quotients share a line. So does each P_i with its Q_i, and the last two with P_{n-1}.
fn compact_lines(compact: &Formulas, period: usize) -> Vec<Line> {
    let line_of = |definition: &Definition| match definition.quantity {
        Quantity::P(index) | Quantity::Q(index) => index.min(period.saturating_sub(2).max(1)),
        _ => 0,
    };
    let definitions = compact.definitions.chunk_by(|a, b| line_of(a) == line_of(b));
    definitions.chain(compact.results.chunks(1)).map(equations).collect()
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
        let (left, right) = match (name.map(|name| Tex.name(&name.to_string()) + "="), math.plain())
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

fn continued_fraction(family: &Family) -> Line {
    let quotients =
        family.palindrome().map(|quotient| Math::of(quotient).barred(r",\;") + "\\allowbreak\n  ");
    Line {
        left: r"\sqrt{F}=".into(),
        right: format!("$[a_0;\\,{}\\fpgenbar{{2a_0}}\\,]$", quotients.collect::<String>()),
    }
}
