//! Formulas as pieces of inline mathematics, between which TeX may break the line.

use crate::prose::Notation;
use fp_core::{BigInt, Formula, Term};
use num_traits::{One, Signed};

/// A number this long is never broken: it fits the narrowest column.
const UNBROKEN_DIGITS: usize = 18;
/// Nor is a product of this many characters.
const UNBROKEN_PRODUCT: usize = 14;
/// Nor a whole formula of this many.
const UNBROKEN_FORMULA: usize = 20;

/// How willingly a line breaks before a piece.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Break {
    Never,
    Reluctantly,
    Freely,
}

#[derive(Default)]
pub(super) struct Math {
    pieces: Vec<(Break, String)>,
    /// About how many characters have been set, to tell long products from short ones.
    size: usize,
}

impl Math {
    pub fn of(expr: &Formula) -> Self {
        let mut math = Self::default();
        math.sum(expr);
        if math.size <= UNBROKEN_FORMULA {
            math.pieces =
                vec![(Break::Never, math.pieces.into_iter().map(|piece| piece.1).collect())];
        }
        math
    }

    fn push(&mut self, before: Break, tex: &str, size: usize) {
        self.size += size;
        match self.pieces.last_mut() {
            Some((_, last)) if before == Break::Never => *last += tex,
            _ => self.pieces.push((before, tex.into())),
        }
    }

    fn attach(&mut self, tex: &str) {
        self.push(Break::Never, tex, 1);
    }

    fn number(&mut self, value: &BigInt) {
        let digits = value.magnitude().to_string();
        if digits.len() <= UNBROKEN_DIGITS {
            return self.push(Break::Never, &digits, digits.len());
        }
        for (index, group) in digits.as_bytes().chunks(5).enumerate() {
            self.push(
                if index == 0 { Break::Never } else { Break::Reluctantly },
                &String::from_utf8_lossy(group),
                5,
            );
        }
    }

    fn name(&mut self, name: &str) {
        let stem = name.trim_end_matches(|c: char| c.is_ascii_digit());
        let letter =
            if Formula::GREEK.contains(&stem) { format!("\\{stem} ") } else { stem.into() };
        match &name[stem.len()..] {
            _ if is_word(name) => {
                for (index, part) in name.as_bytes().chunks(8).enumerate() {
                    let part = String::from_utf8_lossy(part).replace('_', r"\_");
                    let before = if index == 0 { Break::Never } else { Break::Reluctantly };
                    self.push(before, &format!("\\mathit{{{part}}}"), part.len());
                }
            }
            "" => self.attach(&letter),
            index if index.len() == 1 => {
                self.push(Break::Never, &format!("{}_{index}", letter.trim_end()), 2)
            }
            index => self.push(Break::Never, &format!("{}_{{{index}}}", letter.trim_end()), 3),
        }
    }

    fn exponent(&mut self, exponent: u32) {
        match exponent {
            1 => {}
            2..=9 => self.push(Break::Never, &format!("^{exponent}"), 0),
            _ => self.attach(&format!("^{{{exponent}}}")),
        }
    }

    fn sign(&mut self, is_first: bool, negative: bool) {
        match (is_first, negative) {
            (true, false) => {}
            (true, true) => self.attach("-"),
            (false, _) => self.push(Break::Freely, if negative { "-" } else { "+" }, 2),
        }
    }

    /// What stands between two factors. `start` is the size at the last place to break.
    fn between_factors(&mut self, start: &mut usize, spaced: bool) {
        let is_long = self.size - *start > UNBROKEN_PRODUCT;
        if is_long {
            *start = self.size;
        }
        self.push(
            if is_long { Break::Reluctantly } else { Break::Never },
            if spaced { r"\," } else { "" },
            0,
        );
    }

    fn sum(&mut self, expr: &Formula) {
        for (index, (negative, term)) in expr.signed_terms().iter().enumerate() {
            self.sign(index == 0, *negative);
            self.factor(term, false);
        }
    }

    /// `expr` has no sign of its own. With `tight`, all but a name is bracketed.
    fn factor(&mut self, expr: &Formula, tight: bool) {
        match expr {
            Formula::Int(value) => self.number(value),
            Formula::Name(name) => self.name(name),
            _ if tight || matches!(expr, Formula::Sum(_)) => {
                self.attach("(");
                self.sum(expr);
                self.attach(")");
            }
            Formula::Product(factors) => {
                let mut start = self.size;
                for (index, factor) in factors.iter().enumerate() {
                    if index > 0 {
                        self.between_factors(
                            &mut start,
                            has_word(factor) || has_word(&factors[index - 1]),
                        );
                    }
                    self.factor(factor, matches!(factor, Formula::Half(_)));
                }
            }
            Formula::Power(base, exponent) => {
                self.factor(base, true);
                self.exponent(*exponent);
            }
            Formula::Half(whole) => {
                self.factor(whole, false);
                self.attach("/2");
            }
            Formula::Sum(_) => unreachable!("a sum is bracketed above"),
        }
    }

    /// Appends one term of an expanded polynomial in `names`.
    pub fn term(&mut self, is_first: bool, term: &Term, names: &[&str]) {
        self.sign(is_first, term.numerator.is_negative());
        let (size, mut start) = (term.numerator.abs(), self.size);
        let powers: Vec<_> =
            names.iter().zip(&term.exponents).filter(|(_, exponent)| **exponent > 0).collect();
        let denominator = &term.denominator;
        let mut spaced = false;
        match denominator.is_one() {
            true if size.is_one() && !powers.is_empty() => {}
            true => self.number(&size),
            _ if size.bits() < 60 => self.push(
                Break::Never,
                &format!("\\tfrac{{{size}}}{{{denominator}}}"),
                size.bits() as usize / 4,
            ),
            _ => {
                self.attach(&format!("\\tfrac{{1}}{{{denominator}}}\\cdot "));
                self.number(&size);
            }
        }
        for (name, &exponent) in powers {
            if self.size > start {
                self.between_factors(&mut start, spaced || is_word(name));
            }
            self.name(name);
            self.exponent(exponent);
            spaced = is_word(name);
        }
    }

    /// The source, in lines of moderate length, with `wrap` applied to each piece.
    fn source(&self, wrap: impl Fn(&str) -> String) -> String {
        let (mut source, mut line_start) = (String::new(), 0);
        for (index, (before, tex)) in self.pieces.iter().enumerate() {
            if source.len() - line_start > 80 {
                source += "\n  ";
                line_start = source.len();
            }
            source += match before {
                _ if index == 0 => "",
                Break::Freely => r"\allowbreak",
                _ => r"\penalty500 ",
            };
            source += &wrap(tex);
        }
        source
    }

    pub fn plain(&self) -> String {
        self.source(str::to_owned)
    }

    /// Under a bar, which continues from piece to piece. `suffix` joins the last piece.
    pub fn barred(mut self, suffix: &str) -> String {
        self.attach(suffix);
        self.source(|tex| format!("\\fpgenbar{{{tex}}}"))
    }
}

/// Whether a name is shown as typed, rather than as a letter with a subscript.
fn is_word(name: &str) -> bool {
    let stem = name.trim_end_matches(|c: char| c.is_ascii_digit());
    name.len() - stem.len() > 6 || stem.len() > 1 && !Formula::GREEK.contains(&stem)
}

fn has_word(factor: &Formula) -> bool {
    match factor {
        Formula::Name(name) => is_word(name),
        Formula::Power(base, _) => has_word(base),
        _ => false,
    }
}

pub(super) struct Tex;

impl Notation for Tex {
    fn pick<'a>(&self, _: &'a str, tex: &'a str) -> &'a str {
        tex
    }

    fn expr(&self, expr: &Formula) -> String {
        Math::of(expr).plain()
    }

    fn inline(&self, formula: String) -> String {
        format!("${formula}$")
    }
}
