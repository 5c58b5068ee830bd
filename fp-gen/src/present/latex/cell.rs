//! Table cells broken into lines of a given width.
//!
//! TeX cannot break a table's row across pages, so here each line becomes a row of its own.
//!
//! Widths are in ems, which are multiples of the font size.

use super::lines::{balanced, cell_source, widest_word};
use super::math::{self, Mode, Piece};
use super::metrics::{DIGIT, OPERATOR, RADICAL, glyph_width};
use crate::present::prose::Phrase;

/// A cell of a LaTeX table, kept unbroken until the widths of the columns are known.
#[derive(PartialEq)]
pub(crate) enum TableCell {
    /// A cell with no value, which is set as a dash.
    Null,
    /// A number, or numbers with commas between them.
    Number(String),
    /// A number with a dagger after it, or a dagger alone if the text is empty. The dagger says
    /// that the row's D is not proved to have the `property`, such as "squarefree".
    Daggered { text: String, property: &'static str },
    /// Words and formulas.
    Pieces(Vec<Piece>),
    /// The unit (a + b·√radicand)/denominator, as `[a, b, radicand]` in decimal and the
    /// denominator.
    Unit(Box<[String; 3]>, u8),
}

/// The two widths of a cell or a column, in ems (multiples of the font size).
#[derive(Clone, Copy)]
pub(super) struct Widths {
    /// The width on one line.
    pub natural: f64,
    /// The least width at which no number or word is broken.
    pub least: f64,
}

/// The smallest piece that a line is built from: a character, or LaTeX that cannot be broken.
struct Glyph<'a> {
    tex: &'a str,
    /// The width in ems.
    ems: f64,
}

/// Part of a word in a cell.
#[derive(Clone, Copy)]
enum WordPart<'a> {
    /// Digits and punctuation in math mode, which can be broken after any character.
    Math(&'a str),
    /// LaTeX that cannot be broken, with its width in ems.
    Whole { tex: &'a str, ems: f64 },
}

impl<'a> WordPart<'a> {
    /// Returns a glyph for each character of `Math`, or a single glyph for all of `Whole`.
    fn glyphs(self) -> impl Iterator<Item = Glyph<'a>> {
        let (Self::Math(text) | Self::Whole { tex: text, .. }) = self;
        let splits_at_each_character = matches!(self, Self::Math(_));
        text.split_inclusive(move |_| splits_at_each_character).map(move |tex| {
            let ems = match self {
                Self::Whole { ems, .. } => ems,
                Self::Math(_) => tex.chars().map(glyph_width).sum(),
            };
            Glyph { tex, ems }
        })
    }
}

/// Returns the glyphs of all the parts of `word`, in order.
fn glyphs<'a>(word: &[WordPart<'a>]) -> impl Iterator<Item = Glyph<'a>> {
    word.iter().flat_map(|part| part.glyphs())
}

/// Returns the width of `word` on one line, in ems.
fn word_width(word: &[WordPart]) -> f64 {
    glyphs(word).map(|glyph| glyph.ems).sum()
}

impl TableCell {
    /// Returns the cell for a number or a list of numbers, or `Null` if `text` is empty.
    pub fn number(text: String) -> Self {
        if text.is_empty() { Self::Null } else { Self::Number(text) }
    }

    /// Returns the cell for words and formulas, or `Null` if `phrase` is empty.
    pub fn of(phrase: &Phrase) -> Self {
        if phrase.is_empty() { Self::Null } else { Self::Pieces(math::pieces(phrase)) }
    }

    /// Puts a dagger after this cell's number, or in place of a cell that has none. It says that D is not
    /// proved to have the `property`.
    pub fn add_dagger(&mut self, property: &'static str) {
        let text = if let Self::Number(text) = self { std::mem::take(text) } else { String::new() };
        *self = Self::Daggered { text, property };
    }

    /// Whether the cell has a bar over a period, and so needs more room above it than a row has.
    pub(super) fn has_bar(&self) -> bool {
        matches!(self, Self::Pieces(pieces) if pieces.iter().any(|piece| piece.mode == Mode::Barred))
    }

    /// Returns the number of bytes of text that the cell holds.
    pub fn bytes(&self) -> usize {
        match self {
            Self::Null => 0,
            Self::Number(text) | Self::Daggered { text, .. } => text.len(),
            Self::Pieces(pieces) => pieces.iter().map(|piece| piece.tex.len()).sum(),
            Self::Unit(parts, _) => parts.iter().map(String::len).sum(),
        }
    }

    /// Calls `visit` on each word of a cell of numbers, in order. A line breaks between words, and inside
    /// a word only if it must. Numbers may have millions of digits, so they are not held as [`Piece`]s.
    fn for_each_word(&self, mut visit: impl FnMut(&[WordPart])) {
        use WordPart::{Math, Whole};
        match self {
            Self::Null => visit(&[Whole { tex: "---", ems: 1.0 }]),
            Self::Number(text) => text.split_inclusive(',').for_each(|word| visit(&[Math(word)])),
            Self::Daggered { text, .. } => {
                visit(&[Math(text), Whole { tex: r"{}^{\dagger}", ems: DIGIT }])
            }
            Self::Pieces(_) => {}
            Self::Unit(parts, denominator) => {
                let [a, b, radicand] = &**parts;
                let (radical, divided) =
                    (format!("\\sqrt{{{radicand}}}"), format!(")/{denominator}"));
                let (open, close) =
                    if *denominator == 1 { ("", "") } else { ("(", divided.as_str()) };
                let root: &[WordPart] = match radicand.len() {
                    ..=12 => {
                        &[Whole { tex: &radical, ems: RADICAL + DIGIT * radicand.len() as f64 }]
                    }
                    // A radical cannot be broken, so a long radicand gets the exponent 1/2.
                    _ => {
                        &[Math("("), Math(radicand), Math(")"), Whole { tex: "{}^{1/2}", ems: 1.3 }]
                    }
                };
                let plus_b =
                    [Whole { tex: " + ", ems: OPERATOR }, Math(if b == "1" { "" } else { b })];
                visit(&[Math(open), Math(a)]);
                visit(&[&plus_b, root, &[Math(close)]].concat());
            }
        }
    }

    /// Returns the cell's width on one line, and the least width at which no word is broken.
    pub(super) fn widths(&self) -> Widths {
        if let Self::Pieces(pieces) = self {
            return Widths { natural: math::width(pieces), least: widest_word(pieces) };
        }
        let mut widths = Widths { natural: 0.0, least: 0.0 };
        self.for_each_word(|word| {
            let width = word_width(word);
            widths.natural += width;
            widths.least = width.max(widths.least);
        });
        widths
    }

    /// Breaks the cell into lines of at most `width` ems, and returns their LaTeX for text mode.
    /// There is always at least one line, and a glyph that is wider than `width` sticks out.
    pub(super) fn lines(&self, width: f64) -> Vec<String> {
        if let Self::Pieces(pieces) = self {
            return balanced(pieces, width, width).into_iter().map(cell_source).collect();
        }
        let finished = |line: &str| match self {
            Self::Null => line.into(),
            // The empty group keeps a leading plus binary.
            _ => format!("${}{line}$", if line.starts_with(' ') { "{}" } else { "" }),
        };
        // A cell that fits exactly must not be broken by a rounding error.
        let width = width + 1e-6;
        let (mut lines, mut line, mut used) = (Vec::new(), String::new(), 0.0);
        self.for_each_word(|word| {
            let word_ems = word_width(word);
            for (index, glyph) in glyphs(word).enumerate() {
                // A word that fits on a line moves to the next line whole.
                let needed = if index == 0 && word_ems <= width { word_ems } else { glyph.ems };
                if used > 0.0 && used + needed > width {
                    lines.push(finished(&std::mem::take(&mut line)));
                    used = 0.0;
                }
                line += glyph.tex;
                used += glyph.ems;
            }
        });
        lines.push(finished(&line));
        lines
    }
}
