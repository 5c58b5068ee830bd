//! Phrases, which are words with mathematics in them, as measured pieces of LaTeX.
//!
//! A *piece* is never broken, and says how willingly a line breaks before it. `lines` joins pieces into the
//! lines of a display or of a table's cell. Widths are in ems, which are multiples of the font size.

use super::escape;
use super::metrics::{DIGIT, OPERATOR, RADICAL, glyph_width, script_width, text_width};
use crate::present::prose::{Phrase, Sign, Span, signs, typed};
use fp_core::internal::{TypedPolynomial, is_tex_letter};
use fp_core::{BigInt, Formula, Term};
use num_traits::{One, Signed};

/// The most digits of a number that is never broken. Such a number fits the narrowest column.
const UNBROKEN_DIGITS: usize = 18;
/// The width in ems above which a factor is worth a line of its own.
const LONG_FACTOR: f64 = 5.0;
/// The opening bracket of a continued fraction that has stacked fractions in it.
pub(super) const TALL_OPEN: &str = r"\biggl[";
/// The closing bracket of a continued fraction that has stacked fractions in it.
pub(super) const TALL_CLOSE: &str = r"\biggr]";

/// How willingly a line breaks before a piece.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Break {
    /// No break: the piece stays with the one before.
    Never,
    /// A break between words, or after a comma.
    AfterSpace,
    /// A break before a plus or a minus, which stands inside this many brackets.
    BeforeOperator(u16),
    /// A break between two factors. The new line begins with ×.
    BetweenFactors,
    /// A break between two long factors that no bracket encloses, which is as good as a break before
    /// a plus. The new line begins with ×.
    BetweenLongFactors,
    /// A break of last resort, inside a long number or word.
    InsideWord,
}

impl Break {
    /// Whether a line that begins after this break continues a product.
    pub fn is_in_product(self) -> bool {
        matches!(self, Self::BetweenFactors | Self::BetweenLongFactors)
    }
}

/// How a piece is set.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(super) enum Mode {
    /// The piece is mathematics.
    #[default]
    Math,
    /// The piece is mathematics under the bar of a period.
    Barred,
    /// The piece is ordinary text.
    Text,
}

/// A stretch of mathematics or text that is never broken across lines.
#[derive(Clone, PartialEq)]
pub(crate) struct Piece {
    /// How willingly a line breaks before this piece.
    pub(super) before: Break,
    pub(super) mode: Mode,
    /// The LaTeX source for the piece's mode, without the bar.
    pub(super) tex: String,
    /// The width in ems.
    pub(super) ems: f64,
}

/// Returns the width of `pieces` on one line, in ems.
pub(super) fn width(pieces: &[Piece]) -> f64 {
    pieces.iter().map(|piece| piece.ems).sum()
}

/// Returns the pieces of `phrase` for running text or a table, where a fraction has a slash.
pub(super) fn pieces(phrase: &Phrase) -> Vec<Piece> {
    let mut setter = Setter::default();
    setter.phrase(phrase);
    setter.pieces
}

/// Turns phrases and the terms of polynomials into pieces.
#[derive(Default)]
pub(super) struct Setter {
    /// The pieces so far.
    pub pieces: Vec<Piece>,
    /// Whether what is set is a display, where a congruence has more space.
    is_display: bool,
    /// The greatest width of a numerator that is stacked over its denominator. A wider one has a slash.
    widest_numerator: f64,
    /// The mode of the next piece of mathematics.
    mode: Mode,
    /// The number of brackets that are open.
    depth: u16,
    /// The break that the next piece gets, if it is not to stay with the last one.
    pending: Option<Break>,
}

impl Setter {
    /// Returns a setter for a display. It stacks a fraction whose numerator is up to `widest_numerator` ems.
    pub fn for_display(widest_numerator: f64) -> Self {
        Self { is_display: true, widest_numerator, ..Self::default() }
    }

    /// Appends `tex`, which is `ems` wide, in the given `mode`.
    fn push_in(&mut self, mode: Mode, tex: &str, ems: f64) {
        let before = self.pending.take().unwrap_or(Break::Never);
        match self.pieces.last_mut() {
            Some(last) if before == Break::Never && last.mode == mode => {
                // A letter after a command would lengthen the command's name.
                if tex.starts_with(char::is_alphabetic)
                    && mode != Mode::Text
                    && ends_in_command(&last.tex)
                {
                    last.tex.push(' ');
                }
                last.tex += tex;
                last.ems += ems;
            }
            _ => self.pieces.push(Piece { before, mode, tex: tex.into(), ems }),
        }
    }

    /// Appends the mathematics `tex`, which is `ems` wide.
    fn push(&mut self, tex: &str, ems: f64) {
        self.push_in(self.mode, tex, ems);
    }

    /// Appends one character of mathematics.
    pub fn glyph(&mut self, glyph: char) {
        self.push(glyph.encode_utf8(&mut [0; 4]), glyph_width(glyph));
    }

    /// Appends all of `phrase`.
    pub fn phrase(&mut self, phrase: &Phrase) {
        let mut follows_slash = false;
        for (place, span) in phrase.spans().iter().enumerate() {
            let needs_dot = std::mem::take(&mut follows_slash);
            match span {
                // Without a dot, a/2*n would read as a/(2n).
                Span::Sign(sign) if *sign == signs::TIMES && needs_dot => self.sign(signs::DOT),
                Span::Sign(sign) if *sign == signs::TIMES => {
                    self.between_factors(false);
                    let is_long = |span: &Span| match span {
                        Span::Brackets(inner) | Span::Ratio { above: inner, .. } => {
                            width(&pieces(inner)) > LONG_FACTOR
                        }
                        _ => false,
                    };
                    let (before, after) = phrase.spans().split_at(place);
                    if self.depth == 0 && before.iter().any(is_long) && after.iter().any(is_long) {
                        self.pending = Some(Break::BetweenLongFactors);
                    }
                }
                Span::Words(words) => self.words(words),
                Span::Formula(formula) => self.sum(formula),
                Span::Sign(sign) => self.sign(*sign),
                Span::Root(radicand) => {
                    let Piece { tex, ems, .. } = unbroken(radicand);
                    self.push(&format!("\\sqrt{{{tex}}}"), RADICAL + ems);
                }
                Span::Over { numerator, is_sum, denominator } => {
                    self.over(numerator, *is_sum, denominator)
                }
                Span::List(entries) => self.list(entries),
                Span::Fraction { a0, period } => self.continued_fraction(a0, period),
                Span::Modulo(modulus) => self.modulo(modulus),
                Span::Exponent(exponent) => self.script('^', exponent),
                Span::Subscript(subscript) => self.script('_', subscript),
                Span::Expr(expr) => {
                    self.phrase(&typed::of(expr).unwrap_or_else(|| expr.to_string().into()))
                }
                Span::Matrix(entries) => {
                    let [w, x, y, z] = entries.each_ref().map(|entry| unbroken(entry).tex);
                    self.push(&format!(r"\bigl(\begin{{smallmatrix}} {w} & {x} \\ {y} & {z} \end{{smallmatrix}}\bigr)"), 2.5)
                }
                Span::Brackets(inner) => self.brackets(inner),
                Span::Ratio { above, below, inline } => match self.stacked(above, below) {
                    Some(Piece { tex, ems, .. }) => self.push(&tex, ems),
                    None => {
                        self.phrase(inline);
                        follows_slash = true;
                    }
                },
                Span::Repeated { block, count } => {
                    let [block, count] = [block, count].map(unbroken);
                    let Piece { tex, ems, .. } = braced(&block, &count.tex);
                    self.push(&tex, ems.max(0.7 * count.ems));
                }
                Span::Reference(label) => {
                    self.push_in(Mode::Text, &format!("~\\ref{{{label}}}"), 1.4)
                }
            }
        }
    }

    /// Appends ordinary text. A line may break after a space, and if it must inside a long word.
    fn words(&mut self, words: &str) {
        for word in words.split_inclusive(' ') {
            for (index, glyph) in word.chars().enumerate() {
                if word.len() > UNBROKEN_DIGITS && index > 0 && index % 5 == 0 {
                    self.pending = Some(Break::InsideWord);
                }
                self.push_in(
                    Mode::Text,
                    &escape::shown(glyph),
                    text_width(glyph.encode_utf8(&mut [0; 4])),
                );
            }
            self.pending = word.ends_with(' ').then_some(Break::AfterSpace);
        }
    }

    /// Appends a fixed piece of notation, with the break that goes with it.
    fn sign(&mut self, sign: Sign) {
        if sign == signs::PLUS || sign == signs::MINUS {
            self.pending = Some(Break::BeforeOperator(self.depth));
        }
        self.push(sign.tex, sign.ems);
        if sign == signs::COMMA || sign == signs::SEMICOLON {
            self.pending = Some(Break::AfterSpace);
        }
    }

    /// Appends the end of a congruence.
    fn modulo(&mut self, modulus: &BigInt) {
        let digits = modulus.to_string();
        if digits.len() <= UNBROKEN_DIGITS {
            let space = if self.is_display { 1.0 } else { 0.45 };
            return self
                .push(&format!(" \\pmod{{{digits}}}"), space + 3.05 + DIGIT * digits.len() as f64);
        }
        // The argument of \pmod cannot be broken across the rows of a table.
        self.push(r"\ (\mathrm{mod}\ ", 3.0);
        self.number(modulus);
        self.glyph(')');
    }

    /// Appends `phrase` as a subscript or a superscript, as `mark` says.
    fn script(&mut self, mark: char, phrase: &Phrase) {
        // TeX puts no space around an operator in a script, so the source has none either.
        let tex = unbroken(phrase).tex.replace(" + ", "+").replace(" - ", "-").replace(" = ", "=");
        self.push(&script(mark, &tex), script_width(&tex));
    }

    /// Returns the fraction with `above` stacked over `below`, or `None` if there is no room for it.
    fn stacked(&self, above: &Phrase, below: &Phrase) -> Option<Piece> {
        let [above, below] = (self.widest_numerator > 0.0).then(|| [above, below].map(unbroken))?;
        let (tex, ems) =
            (format!("\\frac{{{}}}{{{}}}", above.tex, below.tex), above.ems.max(below.ems));
        (ems <= self.widest_numerator).then_some(Piece { tex, ems: ems + 0.25, ..above })
    }

    /// Whether a fraction in `phrase` is stacked, outside its scripts and its roots.
    fn has_stacked(&self, phrase: &Phrase) -> bool {
        phrase.spans().iter().any(|span| match span {
            Span::Ratio { above, below, .. } => self.stacked(above, below).is_some(),
            Span::Brackets(inner) => self.has_stacked(inner),
            Span::Expr(expr) => typed::of(expr).is_some_and(|inner| self.has_stacked(&inner)),
            _ => false,
        })
    }

    /// Appends `inner` in round brackets, which are tall if it has a stacked fraction.
    fn brackets(&mut self, inner: &Phrase) {
        if !self.has_stacked(inner) {
            return self.bracketed(|setter| setter.phrase(inner));
        }
        self.push(r"\biggl(", 0.74);
        self.phrase(inner);
        self.push(r"\biggr)", 0.74);
    }

    /// Appends `numerator` divided by `denominator`. With a slash, a numerator that `is_sum` has brackets.
    fn over(&mut self, numerator: &Phrase, is_sum: bool, denominator: &BigInt) {
        if let Some(Piece { tex, ems, .. }) =
            self.stacked(numerator, &Phrase::number(denominator.clone()))
        {
            return self.push(&tex, ems);
        }
        match is_sum {
            true => self.bracketed(|setter| setter.phrase(numerator)),
            false => self.phrase(numerator),
        }
        self.glyph('/');
        self.pending = (denominator.bits() > 20).then_some(Break::InsideWord);
        self.number(denominator);
    }

    /// Appends what `contents` sets, in round brackets.
    fn bracketed(&mut self, contents: impl FnOnce(&mut Self)) {
        self.glyph('(');
        self.depth += 1;
        contents(self);
        self.depth -= 1;
        self.glyph(')');
    }

    /// Appends `entries` with commas between them. A long run of one short block of entries is written
    /// with dots, over a brace that counts its entries.
    fn list(&mut self, entries: &[TypedPolynomial]) {
        let mut rest = entries;
        while let [first, ..] = rest {
            let run = Run::at_start_of(rest);
            match &run {
                Some(run) => self.push(&run.tex, run.ems),
                None => self.phrase(&first.clone().into()),
            }
            rest = &rest[run.map_or(1, |run| run.length)..];
            if !rest.is_empty() {
                self.sign(signs::COMMA);
            }
        }
    }

    /// Appends the continued fraction with the integer part `a0`, and with a bar over its `period`.
    fn continued_fraction(&mut self, a0: &Phrase, period: &Phrase) {
        let is_tall = self.widest_numerator > 0.0
            && [a0, period]
                .into_iter()
                .any(|terms| has_denominator(terms) || self.has_stacked(terms));
        if is_tall {
            self.push(TALL_OPEN, 0.78)
        } else {
            self.sign(signs::OPEN_SQUARE)
        }
        self.phrase(a0);
        self.sign(signs::SEMICOLON);
        self.mode = Mode::Barred;
        self.phrase(period);
        self.mode = Mode::Math;
        if is_tall { self.push(TALL_CLOSE, 0.78) } else { self.sign(signs::CLOSE_SQUARE) }
    }

    /// Appends the absolute value of `value`. A long number may break after every five digits.
    fn number(&mut self, value: &BigInt) {
        let digits = value.magnitude().to_string();
        let group_length = if digits.len() <= UNBROKEN_DIGITS { UNBROKEN_DIGITS } else { 5 };
        for (index, group) in digits.as_bytes().chunks(group_length).enumerate() {
            if index > 0 {
                self.pending = Some(Break::InsideWord);
            }
            self.push(&String::from_utf8_lossy(group), DIGIT * group.len() as f64);
        }
    }

    /// Appends a name as a letter with a subscript, or else as an italic word that may break after
    /// every eight characters.
    fn name(&mut self, name: &str) {
        let Some(Symbol { stem, subscript }) = Symbol::of(name) else {
            for (index, part) in name.as_bytes().chunks(8).enumerate() {
                if index > 0 {
                    self.pending = Some(Break::InsideWord);
                }
                let part = String::from_utf8_lossy(part);
                let ems = part.chars().map(|glyph| glyph_width(glyph).max(DIGIT)).sum();
                self.push(&format!("\\mathit{{{}}}", part.replace('_', r"\_")), ems);
            }
            return;
        };
        match stem.len() {
            1 => self.push(stem, stem.chars().map(glyph_width).sum()),
            _ => self.push(&format!("\\{stem}"), 0.84),
        }
        if !subscript.is_empty() {
            self.push(&script('_', subscript), script_width(subscript));
        }
    }

    /// Appends `exponent` as a superscript, unless it is 1.
    fn exponent(&mut self, exponent: u32) {
        if exponent != 1 {
            let digits = exponent.to_string();
            self.push(&script('^', &digits), script_width(&digits));
        }
    }

    /// Appends the plus or minus before a term. The first term of a sum gets no plus.
    fn operator(&mut self, is_first: bool, is_negative: bool) {
        match (is_first, is_negative) {
            (true, false) => {}
            (true, true) => self.glyph('-'),
            (false, _) => {
                self.pending = Some(Break::BeforeOperator(self.depth));
                self.push(if is_negative { " - " } else { " + " }, OPERATOR);
            }
        }
    }

    /// Appends what stands between two factors: a thin space if `is_spaced`, and a place to break if the
    /// piece before has grown wide.
    fn between_factors(&mut self, is_spaced: bool) {
        /// The width in ems that a piece must exceed before a product may break after it.
        const UNBROKEN_PRODUCT: f64 = 5.0;
        if is_spaced {
            self.push(r"\,", 0.17);
        }
        if self
            .pieces
            .last()
            .is_some_and(|last| last.ems > UNBROKEN_PRODUCT || last.before == Break::InsideWord)
        {
            self.pending = Some(Break::BetweenFactors);
        }
    }

    /// Appends `formula` as a sum of signed terms, without brackets around it.
    fn sum(&mut self, formula: &Formula) {
        for (index, (is_negative, term)) in formula.signed_terms().iter().enumerate() {
            self.operator(index == 0, *is_negative);
            self.factor(term, false);
        }
    }

    /// Appends `formula`, which must have no sign of its own. A sum is always bracketed. With
    /// `needs_brackets`, so is everything but a name or a number.
    fn factor(&mut self, formula: &Formula, needs_brackets: bool) {
        match formula {
            Formula::Int(value) => self.number(value),
            Formula::Name(name) => self.name(name),
            Formula::Sum(_) => self.bracketed(|setter| setter.sum(formula)),
            _ if needs_brackets => self.bracketed(|setter| setter.sum(formula)),
            Formula::Product(factors) => {
                // A name that is typed twice in a row, as in s*s, is set as a power.
                let mut previous: Option<&Formula> = None;
                for run in factors
                    .chunk_by(|factor, next| factor == next && matches!(factor, Formula::Name(_)))
                {
                    let factor = &run[0];
                    if let Some(previous) = previous.replace(factor) {
                        self.between_factors(has_word(factor) || has_word(previous));
                    }
                    self.factor(factor, matches!(factor, Formula::Half(_)));
                    self.exponent(run.len() as u32);
                }
            }
            Formula::Power(base, exponent) => {
                self.factor(base, true);
                self.exponent(*exponent);
            }
            Formula::Half(_) => {
                let (numerator, denominator) = formula.over_its_denominator();
                self.over(&numerator.into(), matches!(numerator, Formula::Sum(_)), &denominator);
            }
        }
    }

    /// Appends one term, with its sign, of a polynomial in the variables `names`.
    pub fn term(&mut self, is_first: bool, term: &Term, names: &[String]) {
        self.operator(is_first, term.numerator.is_negative());
        let powers = names.iter().zip(&term.exponents).filter(|(_, exponent)| **exponent > 0);
        let mut is_bare = term.numerator.magnitude().is_one() && powers.clone().next().is_some();
        if !is_bare {
            self.number(&term.numerator);
        }
        let mut follows_word = false;
        for (name, &exponent) in powers {
            let is_word = Symbol::of(name).is_none();
            if !std::mem::take(&mut is_bare) {
                self.between_factors(follows_word || is_word);
            }
            self.name(name);
            self.exponent(exponent);
            follows_word = is_word;
        }
        if !term.denominator.is_one() {
            self.glyph('/');
            self.number(&term.denominator);
        }
    }
}

/// Returns `phrase`, which is all mathematics, as a single piece.
fn unbroken(phrase: &Phrase) -> Piece {
    let parts = pieces(phrase);
    Piece {
        before: Break::Never,
        mode: Mode::Math,
        tex: super::lines::math_source(&parts),
        ems: width(&parts),
    }
}

/// Whether `terms`, which are some terms of a continued fraction, have a denominator.
fn has_denominator(terms: &Phrase) -> bool {
    terms.spans().iter().any(|span| match span {
        Span::List(entries) => entries.iter().any(|entry| !entry.denominator.is_one()),
        span => matches!(span, Span::Over { .. }),
    })
}

/// Whether `tex` ends in a command whose name is made of letters, such as `\lambda`.
pub(super) fn ends_in_command(tex: &str) -> bool {
    let before_letters = tex.trim_end_matches(|character: char| character.is_ascii_alphabetic());
    before_letters.len() < tex.len() && before_letters.ends_with('\\')
}

/// Returns `text` as a subscript or a superscript, as `mark` says, with braces only if it needs them.
fn script(mark: char, text: &str) -> String {
    if text.len() == 1 { format!("{mark}{text}") } else { format!("{mark}{{{text}}}") }
}

/// Returns `block`, dots and `block` again, over a brace that has the LaTeX `count` below it.
fn braced(block: &Piece, count: &str) -> Piece {
    let tex = format!("\\underbrace{{{0}, \\dots, {0}}}_{{{count}}}", block.tex);
    Piece {
        tex,
        ems: 2.0 * (block.ems + signs::COMMA.ems) + signs::DOTS.ems + 0.34,
        ..block.clone()
    }
}

/// A long run in a list, in which one short block of entries repeats.
struct Run {
    /// The number of entries in the run.
    length: usize,
    /// The abbreviation of the run, for math mode.
    tex: String,
    /// The width of the abbreviation in ems.
    ems: f64,
}

impl Run {
    /// Returns the run with which `entries` begin, or `None` if they begin with none that is long.
    fn at_start_of(entries: &[TypedPolynomial]) -> Option<Self> {
        /// The most entries of a block that repeats.
        const LONGEST_BLOCK: usize = 4;
        /// The greatest width of an abbreviation, which cannot be broken, in ems.
        const WIDEST: f64 = 10.5;
        (1..=LONGEST_BLOCK.min(entries.len())).find_map(|block_length| {
            let block = &entries[..block_length];
            let repeats = entries.chunks(block_length).take_while(|chunk| *chunk == block).count();
            let length =
                Some(repeats * block_length).filter(|&length| length >= 4 + 4 * block_length)?;
            let block = unbroken(&Phrase::list(block.to_vec()));
            let count = if block_length == 1 {
                length.to_string()
            } else {
                format!("{length} \\text{{ terms}}")
            };
            let Piece { tex, ems, .. } = braced(&block, &count);
            (ems <= WIDEST).then_some(Self { length, tex, ems })
        })
    }
}

/// A name that is set as one letter, with a subscript that may be empty.
struct Symbol<'a> {
    /// A letter, or the name of a letter that TeX writes as a command, such as `lambda`.
    stem: &'a str,
    subscript: &'a str,
}

impl<'a> Symbol<'a> {
    /// Splits a name such as `t1`, `t_1` or `lambda_n`. Returns `None` for a name that is shown as typed.
    fn of(name: &'a str) -> Option<Self> {
        /// The most characters of a subscript.
        const LONGEST_SUBSCRIPT: usize = 6;
        let before_digits =
            name.trim_end_matches(|character: char| character.is_ascii_digit()).len();
        let (stem, subscript) = name.split_once('_').unwrap_or(name.split_at(before_digits));
        let is_letter = stem.len() == 1 || is_tex_letter(stem);
        let is_subscript = subscript.len() <= LONGEST_SUBSCRIPT && !subscript.contains('_');
        (is_letter && is_subscript && !name.ends_with('_')).then_some(Self { stem, subscript })
    }
}

/// Whether `factor` is a name that is shown as typed, or a power of one. Such a factor needs a
/// space to set it off from its neighbours.
fn has_word(factor: &Formula) -> bool {
    match factor {
        Formula::Name(name) => Symbol::of(name).is_none(),
        Formula::Power(base, _) => has_word(base),
        _ => false,
    }
}
