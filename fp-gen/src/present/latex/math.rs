//! Formulas as pieces of inline mathematics, between which TeX may break the line.

use super::metrics::{DIGIT, OPERATOR, SCRIPT, glyph_width};
use crate::present::prose::{Span, signs};
use fp_core::internal::is_tex_letter;
use fp_core::{BigInt, Formula, Polynomial, Term};
use num_traits::{One, Signed};

/// A number this long is never broken: it fits the narrowest column.
const UNBROKEN_DIGITS: usize = 18;
/// Nor is a product of this many characters.
const UNBROKEN_PRODUCT: usize = 14;
/// Nor a whole formula of this many.
const UNBROKEN_FORMULA: usize = 20;
/// A polynomial in a table shares its line with others, so it breaks sooner.
const UNBROKEN_POLYNOMIAL: usize = 8;

/// How willingly a line breaks before a piece.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Break {
    Never,
    Reluctantly,
    Freely,
    AfterComma,
}

/// Mathematics that is never broken.
pub(super) struct Piece {
    pub before: Break,
    pub tex: String,
    pub ems: f64,
    /// Whether it has a stacked fraction.
    pub is_tall: bool,
}

#[derive(Default)]
pub(super) struct Math {
    pub pieces: Vec<Piece>,
    /// About how many characters have been set, to tell long products from short ones.
    size: usize,
}

impl Math {
    pub fn of(expr: &Formula) -> Self {
        let mut math = Self::default();
        math.sum(expr);
        math.whole_up_to(UNBROKEN_FORMULA)
    }

    pub fn of_polynomial(polynomial: &Polynomial) -> Self {
        let (mut math, names) =
            (Self::default(), Vec::from_iter(polynomial.variables().iter().map(String::as_str)));
        polynomial
            .terms()
            .enumerate()
            .for_each(|(index, term)| math.term(index == 0, &term, &names));
        if math.pieces.is_empty() {
            math.attach("0");
        }
        // A strut keeps the fractions of one line clear of those of the next.
        for piece in math.pieces.iter_mut().filter(|piece| piece.is_tall) {
            piece.tex += r"\rule[-1.3ex]{0pt}{3.7ex}";
        }
        math.whole_up_to(UNBROKEN_POLYNOMIAL)
    }

    pub fn of_list<'a>(all: impl IntoIterator<Item = &'a Polynomial>) -> Self {
        let mut math = Self::default();
        for polynomial in all {
            if !math.pieces.is_empty() {
                math.push(Break::Never, signs::COMMA.tex, 0, signs::COMMA.ems);
            }
            math.append(Break::AfterComma, Self::of_polynomial(polynomial));
        }
        math
    }

    fn whole_up_to(self, size: usize) -> Self {
        if self.size > size {
            return self;
        }
        let mut whole = Self::default();
        self.pieces
            .into_iter()
            .for_each(|piece| whole.add(Piece { before: Break::Never, ..piece }));
        whole
    }

    /// Goes on with `other`, which may be broken off as `before` says.
    pub fn append(&mut self, before: Break, other: Self) {
        for (index, piece) in other.pieces.into_iter().enumerate() {
            self.add(if index == 0 { Piece { before, ..piece } } else { piece });
        }
    }

    /// Formulas and signs. It may break after a comma.
    pub fn of_spans(spans: &[Span]) -> Self {
        let (mut math, mut before) = (Self::default(), Break::Never);
        for span in spans {
            match span {
                Span::Formula(formula) => {
                    math.append(before, Self::of(formula));
                    before = Break::Never;
                }
                Span::Sign(sign) => {
                    math.push(before, sign.tex, 0, sign.ems);
                    before = if *sign == signs::COMMA { Break::AfterComma } else { Break::Never };
                }
                Span::Words(_) => unreachable!("words are not mathematics"),
            }
        }
        math
    }

    fn push(&mut self, before: Break, tex: &str, size: usize, ems: f64) {
        self.size += size;
        self.add(Piece { before, tex: tex.into(), ems, is_tall: false });
    }

    fn add(&mut self, piece: Piece) {
        match self.pieces.last_mut() {
            Some(last) if piece.before == Break::Never => {
                last.tex += &piece.tex;
                last.ems += piece.ems;
                last.is_tall |= piece.is_tall;
            }
            _ => self.pieces.push(piece),
        }
    }

    /// Marks what was set last as a stacked fraction.
    fn mark_tall(&mut self) {
        self.pieces.last_mut().into_iter().for_each(|last| last.is_tall = true);
    }

    /// One glyph, or a few that count as one.
    pub fn attach(&mut self, tex: &str) {
        self.push(Break::Never, tex, 1, tex.chars().take(2).map(glyph_width).sum());
    }

    fn number(&mut self, value: &BigInt) {
        let digits = value.magnitude().to_string();
        let length = if digits.len() <= UNBROKEN_DIGITS { UNBROKEN_DIGITS } else { 5 };
        for (index, group) in digits.as_bytes().chunks(length).enumerate() {
            let before = if index == 0 { Break::Never } else { Break::Reluctantly };
            self.push(
                before,
                &String::from_utf8_lossy(group),
                group.len(),
                DIGIT * group.len() as f64,
            );
        }
    }

    fn name(&mut self, name: &str) {
        if is_word(name) {
            for (index, part) in name.as_bytes().chunks(8).enumerate() {
                let (part, before) = (
                    String::from_utf8_lossy(part),
                    if index == 0 { Break::Never } else { Break::Reluctantly },
                );
                let tex = format!("\\mathit{{{}}}", part.replace('_', r"\_"));
                self.push(before, &tex, part.len(), part.chars().map(glyph_width).sum());
            }
            return;
        }
        let (stem, index) =
            name.split_at(name.trim_end_matches(|c: char| c.is_ascii_digit()).len());
        let (letter, ems) = match is_tex_letter(stem) {
            true => (format!("\\{stem} "), 0.8),
            false => (stem.into(), stem.chars().map(glyph_width).sum()),
        };
        let tex = match index.len() {
            0 => letter,
            1 => format!("{}_{index}", letter.trim_end()),
            _ => format!("{}_{{{index}}}", letter.trim_end()),
        };
        self.push(Break::Never, &tex, 1 + index.len().min(2), ems + SCRIPT * index.len() as f64);
    }

    fn exponent(&mut self, exponent: u32) {
        match exponent {
            1 => {}
            2..=9 => self.push(Break::Never, &format!("^{exponent}"), 0, SCRIPT),
            _ => self.push(
                Break::Never,
                &format!("^{{{exponent}}}"),
                1,
                SCRIPT * f64::from(exponent.ilog10() + 1),
            ),
        }
    }

    fn sign(&mut self, is_first: bool, negative: bool) {
        match (is_first, negative) {
            (true, false) => {}
            (true, true) => self.attach("-"),
            (false, _) => self.push(Break::Freely, if negative { "-" } else { "+" }, 2, OPERATOR),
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
            if spaced { 0.17 } else { 0.0 },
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
            Formula::Half(_) => {
                let (whole, denominator) = expr.over_its_denominator();
                self.factor(whole, false);
                self.attach("/");
                self.number(&denominator);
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
            _ if size.bits() < 60 => {
                self.push(
                    Break::Never,
                    &format!("\\tfrac{{{size}}}{{{denominator}}}"),
                    size.bits() as usize / 4,
                    size.bits().max(denominator.bits()) as f64 / 8.0 + 0.7,
                );
                self.mark_tall();
            }
            _ => {
                self.attach(&format!("\\tfrac{{1}}{{{denominator}}}\\cdot "));
                self.mark_tall();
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
        for (index, Piece { before, tex, .. }) in self.pieces.iter().enumerate() {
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
    name.len() - stem.len() > 6 || stem.len() > 1 && !is_tex_letter(stem)
}

fn has_word(factor: &Formula) -> bool {
    match factor {
        Formula::Name(name) => is_word(name),
        Formula::Power(base, _) => has_word(base),
        _ => false,
    }
}

pub(super) fn formula(formula: &Formula) -> String {
    Math::of(formula).plain()
}
