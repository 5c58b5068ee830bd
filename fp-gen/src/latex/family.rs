//! A family as a paragraph of mathematics.

use super::Style;
use super::math::{Math, Tex};
use crate::error::Result;
use crate::prose::{self, Notation, Prose};
use fp_core::internal::{Compact, Formula, ResidueCase, compact, named, terms};
use fp_core::{Expansion, Family, Polynomial};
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
    let compact = compact(family);
    let prose = Prose { notation: Tex, compact: &compact, expanded: expansion.is_some() };
    let opening =
        prose.variables().map_or("Let".into(), |variables| format!("For {variables}, let"));
    let formulas = match expansion {
        Some(expansion) => named(expansion)
            .map(|(name, value)| written_out(name, value, &family.variables()))
            .into(),
        None => compact_lines(&compact),
    };
    let unless =
        prose.collapse().map(|collapse| format!(", except where {collapse},")).unwrap_or_default();
    let claim =
        prose.t0().map_or(format!("Then{unless}"), |domain| format!("If {domain}, then{unless}"));
    let least = format!("and $(C,H)$ is the least solution of $C^2-FH^2={}$.", family.norm());
    let mut paragraphs = vec![
        paragraph(opening, formulas, "."),
        paragraph(claim, vec![continued_fraction(&compact)], ","),
    ];

    let residue = |case: &ResidueCase| {
        let right =
            format!("${} \\fpgenmod{{{}}}$ {}", case.residue, case.modulus, prose.when(case));
        Line { left: r"F\equiv".into(), right: right.trim_end().into() }
    };
    let lead = if compact.residues.is_empty() { "" } else { " Moreover," };
    paragraphs.push(paragraph(least + lead, compact.residues.iter().map(residue).collect(), "."));
    paragraphs.push(paragraph(prose.unit(), Vec::new(), ""));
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
        heading: style.caption_or(&format!("{}.", prose::title(family, &compact)))?,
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
fn equations(definitions: &[(String, Formula)]) -> Line {
    let (first, value) = &definitions[0];
    let others = definitions[1..]
        .iter()
        .map(|(name, value)| format!(",\\quad\n  ${}={}$", Tex.name(name), Tex.expr(value)));
    Line {
        left: format!("{}=", Tex.name(first)),
        right: format!("${}${}", Tex.expr(value), others.collect::<String>()),
    }
}

/// The quotients share a line. So does each P_i with its Q_i.
fn compact_lines(compact: &Compact) -> Vec<Line> {
    let line_of = |name: &str| match name.split_at(1) {
        ("a", _) => 0,
        (_, index) => {
            index.parse().unwrap_or(0).min(compact.quotients.len().saturating_sub(1).max(1))
        }
    };

    let definitions = compact.definitions.chunk_by(|a, b| line_of(&a.0) == line_of(&b.0));
    definitions.chain(compact.results.chunks(1)).map(equations).collect()
}

fn written_out(name: &str, polynomial: &Polynomial, variables: &[&str]) -> Line {
    /// TeX holds a paragraph in memory, so a longer polynomial takes several.
    const TERMS_A_PARAGRAPH: usize = 5000;

    let mut paragraphs = vec![Math::default()];
    for (index, term) in terms(polynomial).enumerate() {
        if index == paragraphs.len() * TERMS_A_PARAGRAPH {
            paragraphs.push(Math::default());
        }
        paragraphs[index / TERMS_A_PARAGRAPH].term(index == 0, &term, variables);
    }
    let source = paragraphs.iter().map(Math::plain).collect::<Vec<_>>().join("$\n\\fpgenmore${}");
    Line {
        left: format!("{}=", Tex.name(name)),
        right: format!("${}$", if source.is_empty() { "0" } else { &source }),
    }
}

fn continued_fraction(compact: &Compact) -> Line {
    let quotients = compact
        .quotients
        .iter()
        .map(|quotient| Math::of(quotient).barred(r",\;") + "\\allowbreak\n  ");
    Line {
        left: r"\sqrt{F}=".into(),
        right: format!("$[a_0;\\,{}\\fpgenbar{{2a_0}}\\,]$", quotients.collect::<String>()),
    }
}
