//! Words with mathematics in them: as running text, or as the pieces that a table breaks lines between.

use super::escape;
use super::math::{Break, Math, Piece};
use super::metrics::text_width;
use crate::present::prose::{Phrase, Span};
use fp_core::{Periodic, Polynomial};

/// The runs of words and of mathematics in `phrase`.
fn runs(phrase: &Phrase) -> impl Iterator<Item = Result<Math, &str>> {
    let is_math = |span: &Span| !matches!(span, Span::Words(_));
    phrase.0.chunk_by(move |a, b| is_math(a) && is_math(b)).map(|run| match run {
        [Span::Words(words)] => Err(words.as_str()),
        spans => Ok(Math::of_spans(spans)),
    })
}

/// For text mode.
pub(crate) fn tex(phrase: &Phrase) -> String {
    let source = |run: Result<Math, &str>| match run {
        Ok(math) => format!("${}$", math.plain()),
        Err(words) => words.chars().map(escape::shown).collect(),
    };
    runs(phrase).map(source).collect()
}

/// TeX for text mode that is never broken, and its width.
pub(super) type Unbroken = (String, f64);

/// `phrase` as the words between which a table may break it. It breaks inside one only if it must.
pub(super) fn words(phrase: &Phrase) -> Vec<Vec<Unbroken>> {
    words_of_runs(runs(phrase))
}

/// The same for polynomials with commas between them.
pub(super) fn polynomial_words(all: &[Polynomial]) -> Vec<Vec<Unbroken>> {
    words_of_runs([Ok(Math::of_list(all))].into_iter())
}

/// The same for a continued fraction, with a bar over its period.
pub(super) fn fraction_words(fraction: &Periodic) -> Vec<Vec<Unbroken>> {
    let (mut math, mut period) =
        (Math::default(), Math::of_list(fraction.quotients.iter().chain([&fraction.closing])));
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
    math.attach("[");
    math.append(Break::Never, Math::of_polynomial(&fraction.a0));
    math.attach(";");
    math.append(Break::AfterComma, period);
    math.attach("]");
    words_of_runs([Ok(math)].into_iter())
}

fn words_of_runs<'a>(runs: impl Iterator<Item = Result<Math, &'a str>>) -> Vec<Vec<Unbroken>> {
    let mut words: Vec<Vec<Unbroken>> = vec![Vec::new()];
    let mut add = |starts_word: bool, piece: Unbroken| match words.last_mut() {
        Some(last) if !starts_word || last.is_empty() => last.push(piece),
        _ => words.push(vec![piece]),
    };
    let mut follows_space = false;
    for run in runs {
        match run {
            Ok(math) => {
                for Piece { before, tex, ems, .. } in math.pieces {
                    let is_free = matches!(before, Break::Freely | Break::AfterComma);
                    add(std::mem::take(&mut follows_space) || is_free, (format!("${tex}$"), ems));
                }
            }
            Err(text) => {
                for glyph in text.chars() {
                    let starts_word = std::mem::replace(&mut follows_space, glyph == ' ');
                    add(
                        starts_word,
                        (escape::shown(glyph), text_width(glyph.encode_utf8(&mut [0; 4]))),
                    );
                }
            }
        }
    }
    words
}
