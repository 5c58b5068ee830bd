//! Phrases (words with mathematics in them) in LaTeX: as running text, or as the pieces between
//! which a table breaks its lines.

use super::escape;
use super::math::{Break, Math, Piece};
use super::metrics::text_width;
use crate::present::prose::{Phrase, Span};
use fp_core::{Periodic, Polynomial};

/// A stretch of a phrase that TeX sets in one mode.
enum Run<'a> {
    /// Ordinary text, not yet escaped.
    Text(&'a str),
    /// Formulas and signs that follow one another.
    Math(Math),
}

/// Splits `phrase` into its runs of text and of mathematics.
fn runs(phrase: &Phrase) -> impl Iterator<Item = Run<'_>> {
    let is_math = |span: &Span| !matches!(span, Span::Words(_));
    phrase.spans().chunk_by(move |span, next| is_math(span) && is_math(next)).map(|run| match run {
        [Span::Words(words)] => Run::Text(words),
        spans => Run::Math(Math::of_spans(spans)),
    })
}

/// Returns `phrase` as LaTeX for text mode, with its mathematics between dollar signs.
pub(crate) fn tex(phrase: &Phrase) -> String {
    let source = |run: Run| match run {
        Run::Math(math) => format!("${}$", math.plain()),
        Run::Text(words) => words.chars().map(escape::shown).collect(),
    };
    runs(phrase).map(source).collect()
}

/// A piece of a word that is never broken across lines.
pub(crate) struct Unbroken {
    /// The LaTeX source, for text mode.
    pub tex: String,
    /// The width in ems, which are multiples of the font size.
    pub ems: f64,
}

/// The pieces of one word of a table's cell. A line breaks between them only if it must.
pub(super) type Word = Vec<Unbroken>;

/// Splits `phrase` into the words between which a table may break a line.
pub(super) fn words(phrase: &Phrase) -> Vec<Word> {
    words_of_runs(runs(phrase))
}

/// Returns `polynomials`, with commas between them, as the words between which a table may break a
/// line.
pub(super) fn polynomial_words(polynomials: &[Polynomial]) -> Vec<Word> {
    words_of_runs([Run::Math(Math::of_list(polynomials))].into_iter())
}

/// Returns a continued fraction, with a bar over its period, as the words between which a table may
/// break a line.
pub(super) fn fraction_words(fraction: &Periodic) -> Vec<Word> {
    let mut period = Math::of_list(fraction.quotients.iter().chain([&fraction.closing]));
    // Each piece gets a bar of its own, and an invisible copy of `tallest` puts all at one height.
    let has_fractions = period.pieces.iter().any(|piece| piece.is_tall);
    let tallest = if has_fractions { r"\rule{0pt}{2.4ex}" } else { "(^1" };
    let mut pieces = period.pieces.iter_mut().peekable();
    while let Some(piece) = pieces.next() {
        // The empty group keeps a leading plus or minus binary.
        let lead = if piece.before == Break::Freely { "{}" } else { "" };
        let ends_in_comma = pieces.peek().is_some_and(|next| next.before == Break::AfterComma);
        let space = if ends_in_comma { r"\," } else { "" };
        piece.tex = format!(
            r"\rule{{0pt}}{{3.1ex}}\overline{{\vphantom{{{tallest}}}{lead}{}{space}}}",
            piece.tex
        );
    }
    let mut math = Math::default();
    math.attach("[");
    math.append(Break::Never, Math::of_polynomial(&fraction.a0));
    math.attach(";");
    math.append(Break::AfterComma, period);
    math.attach("]");
    words_of_runs([Run::Math(math)].into_iter())
}

/// Splits `runs` into words. A word starts after a space, after a comma in mathematics, and before
/// a plus or a minus at which a formula may break.
fn words_of_runs<'a>(runs: impl Iterator<Item = Run<'a>>) -> Vec<Word> {
    let mut words: Vec<Word> = vec![Vec::new()];
    let mut add = |starts_word: bool, piece: Unbroken| match words.last_mut() {
        Some(last) if !starts_word || last.is_empty() => last.push(piece),
        _ => words.push(vec![piece]),
    };
    let mut follows_space = false;
    for run in runs {
        match run {
            Run::Math(math) => {
                for Piece { before, tex, ems, .. } in math.pieces {
                    let is_free = matches!(before, Break::Freely | Break::AfterComma);
                    let starts_word = std::mem::take(&mut follows_space) || is_free;
                    add(starts_word, Unbroken { tex: format!("${tex}$"), ems });
                }
            }
            Run::Text(text) => {
                for glyph in text.chars() {
                    let starts_word = std::mem::replace(&mut follows_space, glyph == ' ');
                    let ems = text_width(glyph.encode_utf8(&mut [0; 4]));
                    add(starts_word, Unbroken { tex: escape::shown(glyph), ems });
                }
            }
        }
    }
    words
}
