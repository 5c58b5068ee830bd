//! Formulas as pieces of inline mathematics, between which TeX may break the line.
//!
//! Each piece also has a width in ems (multiples of the font size), by which tables break their own
//! lines.

use super::metrics::{DIGIT, OPERATOR, SCRIPT, glyph_width};
use crate::present::prose::{Span, signs};
use fp_core::internal::is_tex_letter;
use fp_core::{BigInt, Formula, Polynomial, Term};
use num_traits::{One, Signed};

/// The most digits of a number that is never broken. Such a number fits the narrowest column.
const UNBROKEN_DIGITS: usize = 18;
/// The number of characters that a product must exceed before it may break between two factors.
const UNBROKEN_PRODUCT: usize = 14;
/// The most characters of a formula that is kept on one line as a whole.
const UNBROKEN_FORMULA: usize = 20;
/// The most characters of a polynomial in a table that is kept on one line as a whole. It shares
/// its line with other cells, so it breaks sooner than a formula.
const UNBROKEN_POLYNOMIAL: usize = 8;

/// How willingly a line breaks before a piece.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Break {
    /// No break: the piece is merged into the one before.
    Never,
    /// A break of last resort, inside a long number, name or product.
    Reluctantly,
    /// A good break, before a plus or a minus.
    Freely,
    /// A break between the entries of a list. A table takes it as freely as a break between words,
    /// but in running text it has the penalty of `Reluctantly`.
    AfterComma,
}

/// A stretch of mathematics that is never broken across lines.
pub(super) struct Piece {
    /// How willingly a line breaks before this piece.
    pub before: Break,
    /// The LaTeX source, for math mode.
    pub tex: String,
    /// The width in ems, which are multiples of the font magnitude.
    pub ems: f64,
    /// Whether the piece has a stacked fraction.
    pub is_tall: bool,
}

/// Inline mathematics, as a sequence of pieces between which a line may break.
#[derive(Default)]
pub(super) struct Math {
    pub pieces: Vec<Piece>,
    /// About how many characters have been set, to tell long products from short ones.
    characters: usize,
}

impl Math {
    /// Sets `formula`. A short formula becomes a single piece.
    pub fn of(formula: &Formula) -> Self {
        let mut math = Self::default();
        math.sum(formula);
        math.unbroken_up_to(UNBROKEN_FORMULA)
    }

    /// Sets `polynomial` term by term, for a table. A short polynomial becomes a single piece.
    pub fn of_polynomial(polynomial: &Polynomial) -> Self {
        let mut math = Self::default();
        let names = Vec::from_iter(polynomial.variables().iter().map(String::as_str));
        for (index, term) in polynomial.terms().enumerate() {
            math.term(index == 0, &term, &names);
        }
        if math.pieces.is_empty() {
            math.attach("0");
        }
        // A strut keeps the fractions of one line clear of those of the next.
        for piece in math.pieces.iter_mut().filter(|piece| piece.is_tall) {
            piece.tex += r"\rule[-1.3ex]{0pt}{3.7ex}";
        }
        math.unbroken_up_to(UNBROKEN_POLYNOMIAL)
    }

    /// Sets `polynomials` with commas between them, for a table.
    pub fn of_list<'a>(polynomials: impl IntoIterator<Item = &'a Polynomial>) -> Self {
        let mut math = Self::default();
        for polynomial in polynomials {
            if !math.pieces.is_empty() {
                math.push(Break::Never, signs::COMMA.tex, 0, signs::COMMA.ems);
            }
            math.append(Break::AfterComma, Self::of_polynomial(polynomial));
        }
        math
    }

    /// Merges all the pieces into one, unless they have more than `most_characters` characters.
    fn unbroken_up_to(self, most_characters: usize) -> Self {
        if self.characters > most_characters {
            return self;
        }
        let mut whole = Self::default();
        self.pieces
            .into_iter()
            .for_each(|piece| whole.add(Piece { before: Break::Never, ..piece }));
        whole
    }

    /// Appends `other`. `before` says how willingly a line breaks where the two meet.
    pub fn append(&mut self, before: Break, other: Self) {
        for (index, piece) in other.pieces.into_iter().enumerate() {
            self.add(if index == 0 { Piece { before, ..piece } } else { piece });
        }
    }

    /// Sets a run of the formulas and signs of a phrase. A line may break after a comma, and inside
    /// a long formula. `spans` must hold no words.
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

    /// Appends `tex`, which counts for `characters` characters and is `ems` wide.
    fn push(&mut self, before: Break, tex: &str, characters: usize, ems: f64) {
        self.characters += characters;
        self.add(Piece { before, tex: tex.into(), ems, is_tall: false });
    }

    /// Appends `piece`, and merges it into the last piece if no line may break between them.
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
        if let Some(last) = self.pieces.last_mut() {
            last.is_tall = true;
        }
    }

    /// Appends one glyph, or a few that count as one, with no break before it.
    pub fn attach(&mut self, tex: &str) {
        self.push(Break::Never, tex, 1, tex.chars().take(2).map(glyph_width).sum());
    }

    /// Appends the absolute value of `value`. A long number may break after every five digits.
    fn number(&mut self, value: &BigInt) {
        let digits = value.magnitude().to_string();
        let group_length = if digits.len() <= UNBROKEN_DIGITS { UNBROKEN_DIGITS } else { 5 };
        for (index, group) in digits.as_bytes().chunks(group_length).enumerate() {
            let before = if index == 0 { Break::Never } else { Break::Reluctantly };
            self.push(
                before,
                &String::from_utf8_lossy(group),
                group.len(),
                DIGIT * group.len() as f64,
            );
        }
    }

    /// Appends a name as a letter with a subscript, or else as an italic word that may break after
    /// every eight characters.
    fn name(&mut self, name: &str) {
        if is_word(name) {
            for (index, part) in name.as_bytes().chunks(8).enumerate() {
                let part = String::from_utf8_lossy(part);
                let before = if index == 0 { Break::Never } else { Break::Reluctantly };
                let tex = format!("\\mathit{{{}}}", part.replace('_', r"\_"));
                self.push(before, &tex, part.len(), part.chars().map(glyph_width).sum());
            }
            return;
        }
        let stem = name.trim_end_matches(|c: char| c.is_ascii_digit());
        let subscript = &name[stem.len()..];
        let (letter, ems) = match is_tex_letter(stem) {
            true => (format!("\\{stem} "), 0.8),
            false => (stem.into(), stem.chars().map(glyph_width).sum()),
        };
        let tex = match subscript.len() {
            0 => letter,
            1 => format!("{}_{subscript}", letter.trim_end()),
            _ => format!("{}_{{{subscript}}}", letter.trim_end()),
        };
        self.push(
            Break::Never,
            &tex,
            1 + subscript.len().min(2),
            ems + SCRIPT * subscript.len() as f64,
        );
    }

    /// Appends `exponent` as a superscript, unless it is 1.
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

    /// Appends the plus or minus before a term. The first term of a sum gets no plus.
    fn sign(&mut self, is_first: bool, negative: bool) {
        match (is_first, negative) {
            (true, false) => {}
            (true, true) => self.attach("-"),
            (false, _) => self.push(Break::Freely, if negative { "-" } else { "+" }, 2, OPERATOR),
        }
    }

    /// Appends what stands between two factors: a thin space if `spaced`, and a place to break if
    /// the product has grown long. `last_break` is the count of characters at the product's last
    /// such place, or at its start, and is kept up to date.
    fn between_factors(&mut self, last_break: &mut usize, spaced: bool) {
        let is_long = self.characters - *last_break > UNBROKEN_PRODUCT;
        if is_long {
            *last_break = self.characters;
        }
        let before = if is_long { Break::Reluctantly } else { Break::Never };
        let (tex, ems) = if spaced { (r"\,", 0.17) } else { ("", 0.0) };
        self.push(before, tex, 0, ems);
    }

    /// Appends `formula` as a sum of signed terms, without brackets around it.
    fn sum(&mut self, formula: &Formula) {
        for (index, (negative, term)) in formula.signed_terms().iter().enumerate() {
            self.sign(index == 0, *negative);
            self.factor(term, false);
        }
    }

    /// Appends `formula`, which must have no sign of its own. A sum is always bracketed. With
    /// `needs_brackets`, so is everything but a name or a number.
    fn factor(&mut self, formula: &Formula, needs_brackets: bool) {
        match formula {
            Formula::Int(value) => self.number(value),
            Formula::Name(name) => self.name(name),
            _ if needs_brackets || matches!(formula, Formula::Sum(_)) => {
                self.attach("(");
                self.sum(formula);
                self.attach(")");
            }
            Formula::Product(factors) => {
                let mut last_break = self.characters;
                for (index, factor) in factors.iter().enumerate() {
                    if index > 0 {
                        self.between_factors(
                            &mut last_break,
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
                let (numerator, denominator) = formula.over_its_denominator();
                self.factor(numerator, false);
                self.attach("/");
                self.number(&denominator);
            }
            Formula::Sum(_) => unreachable!("a sum is bracketed above"),
        }
    }

    /// Appends one term, with its sign, of a polynomial in the variables `names`.
    pub fn term(&mut self, is_first: bool, term: &Term, names: &[&str]) {
        self.sign(is_first, term.numerator.is_negative());
        let (magnitude, mut last_break) = (term.numerator.abs(), self.characters);
        let powers: Vec<_> =
            names.iter().zip(&term.exponents).filter(|(_, exponent)| **exponent > 0).collect();
        let denominator = &term.denominator;
        let mut follows_word = false;
        match denominator.is_one() {
            true if magnitude.is_one() && !powers.is_empty() => {}
            true => self.number(&magnitude),
            _ if magnitude.bits() < 60 => {
                let tex = format!("\\tfrac{{{magnitude}}}{{{denominator}}}");
                let characters = magnitude.bits() as usize / 4;
                let ems = magnitude.bits().max(denominator.bits()) as f64 / 8.0 + 0.7;
                self.push(Break::Never, &tex, characters, ems);
                self.mark_tall();
            }
            // A stacked fraction cannot be broken, so a long numerator stands beside it.
            _ => {
                self.attach(&format!("\\tfrac{{1}}{{{denominator}}}\\cdot "));
                self.mark_tall();
                self.number(&magnitude);
            }
        }
        for (name, &exponent) in powers {
            if self.characters > last_break {
                self.between_factors(&mut last_break, follows_word || is_word(name));
            }
            self.name(name);
            self.exponent(exponent);
            follows_word = is_word(name);
        }
    }

    /// Returns the LaTeX source for math mode, in lines of moderate length, with `wrap` applied to
    /// each piece.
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

    /// Returns the LaTeX source for math mode, with the places where a line may break marked.
    pub fn plain(&self) -> String {
        self.source(str::to_owned)
    }

    /// Returns the LaTeX source under a bar, which continues from piece to piece. `suffix` joins
    /// the last piece, so it is under the bar too.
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

/// Whether `factor` is a name that is shown as typed, or a power of one. Such a factor needs a
/// space to set it off from its neighbours.
fn has_word(factor: &Formula) -> bool {
    match factor {
        Formula::Name(name) => is_word(name),
        Formula::Power(base, _) => has_word(base),
        _ => false,
    }
}

/// Returns the LaTeX source of `formula` for math mode.
pub(super) fn formula(formula: &Formula) -> String {
    Math::of(formula).plain()
}
