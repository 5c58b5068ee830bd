//! A family as a paragraph of mathematics.

use super::Style;
use super::math::{Math, Tex};
use crate::error::Result;
use crate::prose::{self, Notation, Prose};
use fp_core::{Definition, Expansion, Family, Formulas, Polynomial, Quantity, ResidueCase};
use serde::Serialize;

#[derive(Serialize)]
pub(super) struct Description<'a> {
    heading: String,
    label: Option<&'a str>,
    width: String,
    paragraphs: Vec<Paragraph>,
}

/// Words, and then formulas that are aligned at their relations.
#[derive(Serialize)]
struct Paragraph {
    text: String,
    lines: Vec<Line>,
}

#[derive(Serialize)]
struct Line {
    /// Up to and with the relation, in math mode.
    left: String,
    /// In text mode.
    right: String,
}

pub(super) fn describe<'a>(
    family: &Family,
    expansion: Option<&Expansion>,
    style: &'a Style,
) -> Result<Description<'a>> {
    let (compact, domain, residues) = (family.formulas(), family.domain(), family.residues());
    let prose = Prose { notation: Tex, domain: &domain, expanded: expansion.is_some() };
    let opening =
        prose.variables().map_or("Let".into(), |variables| format!("For {variables}, let"));
    let formulas = match expansion {
        Some(expansion) => expansion
            .named()
            .map(|(name, value)| written_out(name, value, &family.variables()))
            .into(),
        None => compact_lines(&compact, family.period()),
    };
    let unless =
        prose.collapse().map(|collapse| format!(", except where {collapse},")).unwrap_or_default();
    let claim =
        prose.t0().map_or(format!("Then{unless}"), |domain| format!("If {domain}, then{unless}"));
    let least = format!("and $(C,H)$ is the least solution of $C^2-FH^2={}$.", family.norm());
    let mut paragraphs = vec![
        paragraph(opening, formulas, "."),
        paragraph(claim, vec![continued_fraction(family)], ","),
    ];

    let residue = |case: &ResidueCase| {
        let right =
            format!("${} \\fpgenmod{{{}}}$ {}", case.residue, case.modulus, prose.when(case));
        Line { left: r"F\equiv".into(), right: right.trim_end().into() }
    };
    let lead = if residues.is_empty() { "" } else { " Moreover," };
    paragraphs.push(paragraph(least + lead, residues.iter().map(residue).collect(), "."));
    paragraphs.push(paragraph(prose.unit(&residues), Vec::new(), ""));
    if !compact.members.is_empty() {
        let text =
            r"In ascending order, the values $D$ of $F$ are given by $k=0,1,2,\dots$ in".into();
        paragraphs.push(paragraph(
            text,
            compact
                .members
                .iter()
                .map(|definition| equations(std::slice::from_ref(definition)))
                .collect(),
            ".",
        ));
    }
    Ok(Description {
        heading: style.caption_or(&format!("{}.", prose::title(family)))?,
        label: style.checked_label()?,
        width: style.width.as_ref().map_or(r"\linewidth".into(), super::Width::dimension),
        paragraphs,
    })
}

/// Puts a comma after each line, and `ending` after the last.
fn paragraph(text: String, mut lines: Vec<Line>, ending: &str) -> Paragraph {
    let count = lines.len();
    for (line, number) in lines.iter_mut().zip(1..) {
        line.right += if number == count { ending } else { "," };
    }
    Paragraph { text, lines }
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

fn written_out(name: Quantity, polynomial: &Polynomial, variables: &[&str]) -> Line {
    /// TeX holds a paragraph in memory, so a longer polynomial takes several.
    const TERMS_A_PARAGRAPH: usize = 5000;

    let mut paragraphs = vec![Math::default()];
    for (index, term) in polynomial.terms().enumerate() {
        if index == paragraphs.len() * TERMS_A_PARAGRAPH {
            paragraphs.push(Math::default());
        }
        paragraphs[index / TERMS_A_PARAGRAPH].term(index == 0, &term, variables);
    }
    let source = paragraphs.iter().map(Math::plain).collect::<Vec<_>>().join("$\n\\fpgenmore${}");
    Line {
        left: format!("{}=", Tex.name(&name.to_string())),
        right: format!("${}$", if source.is_empty() { "0" } else { &source }),
    }
}

fn continued_fraction(family: &Family) -> Line {
    let quotients =
        family.palindrome().map(|quotient| Math::of(quotient).barred(r",\;") + "\\allowbreak\n  ");
    Line {
        left: r"\sqrt{F}=".into(),
        right: format!("$[a_0;\\,{}\\fpgenbar{{2a_0}}\\,]$", quotients.collect::<String>()),
    }
}
