//! Table cells broken into lines of a given width.
//!
//! TeX cannot break a table's row across pages, so here each line becomes a row of its own.

use super::metrics::{DIGIT, SCRIPT};
use super::phrase::{self, Unbroken};
use crate::present::prose::Phrase;
use fp_core::{Periodic, Polynomial};

/// A cell, kept as plain text until the widths of the columns are known.
pub(crate) enum TableCell {
    Null,
    /// A number, or numbers with commas between them.
    Math(String),
    /// The same as `Math`, with a dagger after it: the row is not proved to be squarefree.
    Daggered(String),
    /// Words and formulas, as TeX already.
    Words(Vec<Vec<Unbroken>>),
    /// a, b and the radicand of (a + b·√radicand)/den.
    Unit(Box<[String; 3]>, u8),
}

/// TeX for one glyph, and its width.
type Glyph<'a> = (&'a str, f64);

/// Part of a word.
#[derive(Clone, Copy)]
enum WordPart<'a> {
    Math(&'a str),
    /// TeX that cannot be broken, and its width.
    Whole(&'a str, f64),
}

impl<'a> WordPart<'a> {
    fn glyphs(self) -> impl Iterator<Item = Glyph<'a>> {
        let (Self::Math(text) | Self::Whole(text, _)) = self;
        let is_whole = matches!(self, Self::Whole(..));
        text.split_inclusive(move |_| !is_whole).map(move |glyph| match (self, glyph) {
            (Self::Whole(_, width), _) => (glyph, width),
            (_, "-") => (glyph, 0.78),
            (_, ",") => (glyph, 0.45),
            (_, "(" | ")") => (glyph, 0.39),
            _ => (glyph, DIGIT),
        })
    }
}

fn glyphs<'a>(word: &[WordPart<'a>]) -> impl Iterator<Item = Glyph<'a>> {
    word.iter().flat_map(|piece| piece.glyphs())
}

fn word_width(word: &[WordPart]) -> f64 {
    glyphs(word).map(|glyph| glyph.1).sum()
}

impl TableCell {
    pub fn math(text: String) -> Self {
        if text.is_empty() { Self::Null } else { Self::Math(text) }
    }

    pub fn of(phrase: &Phrase) -> Self {
        if phrase.is_empty() { Self::Null } else { Self::Words(phrase::words(phrase)) }
    }

    /// With commas between them.
    pub fn of_polynomials(all: &[Polynomial]) -> Self {
        if all.is_empty() { Self::Null } else { Self::Words(phrase::polynomial_words(all)) }
    }

    pub fn of_fraction(fraction: &Periodic) -> Self {
        Self::Words(phrase::fraction_words(fraction))
    }

    /// Puts a dagger after this cell's number, or in place of a cell that has none.
    pub fn add_dagger(&mut self) {
        *self = Self::Daggered(if let Self::Math(text) = self {
            std::mem::take(text)
        } else {
            String::new()
        });
    }

    pub fn bytes(&self) -> usize {
        match self {
            Self::Null => 0,
            Self::Math(text) | Self::Daggered(text) => text.len(),
            Self::Words(words) => words.iter().flatten().map(|piece| piece.0.len()).sum(),
            Self::Unit(parts, _) => parts.iter().map(String::len).sum(),
        }
    }

    /// A line breaks between words, and inside one only if it must.
    fn for_each_word(&self, mut see: impl FnMut(&[WordPart])) {
        use WordPart::{Math, Whole};
        match self {
            Self::Null => see(&[Whole("---", 1.0)]),
            Self::Math(text) => text.split_inclusive(',').for_each(|word| see(&[Math(word)])),
            Self::Daggered(text) => see(&[Math(text), Whole(r"{}^{\dagger}", SCRIPT)]),
            Self::Words(words) => words.iter().for_each(|word| {
                see(&Vec::from_iter(word.iter().map(|(tex, ems)| Whole(tex, *ems))));
            }),
            Self::Unit(parts, den) => {
                let [a, b, radicand] = &**parts;
                let (radical, divided) = (format!("\\sqrt{{{radicand}}}"), format!(")/{den}"));
                let (open, close) = if *den == 1 { ("", "") } else { ("(", divided.as_str()) };
                let root: &[WordPart] = match radicand.len() {
                    ..=12 => &[Whole(&radical, 0.84 + DIGIT * radicand.len() as f64)],
                    // A radical cannot be broken.
                    _ => &[Math("("), Math(radicand), Math(")"), Whole("{}^{1/2}", 1.3)],
                };
                see(&[Math(open), Math(a)]);
                see(&[
                    &[Whole("{}+", 1.23), Math(if b == "1" { "" } else { b })],
                    root,
                    &[Math(close)],
                ]
                .concat());
            }
        }
    }

    /// Its width on one line, and the least width at which no word is broken.
    pub(super) fn widths(&self) -> (f64, f64) {
        let (mut total, mut widest) = (0.0, 0.0);
        self.for_each_word(|word| {
            let width = word_width(word);
            (total, widest) = (total + width, width.max(widest));
        });
        (total, widest)
    }

    pub(super) fn lines(&self, width: f64) -> Vec<String> {
        let finished = |line: &str| match self {
            // Pieces of mathematics that meet on a line become one again.
            Self::Null | Self::Words(_) => line.trim().replace("$$", ""),
            _ => format!("${line}$"),
        };
        let width = width + 1e-6;
        let (mut lines, mut line, mut used) = (Vec::new(), String::new(), 0.0);
        self.for_each_word(|word| {
            let whole = word_width(word);
            for (index, (tex, glyph_width)) in glyphs(word).enumerate() {
                let needed = if index == 0 && whole <= width { whole } else { glyph_width };
                if used > 0.0 && used + needed > width {
                    lines.push(finished(&std::mem::take(&mut line)));
                    used = 0.0;
                }
                line += tex;
                used += glyph_width;
            }
        });
        lines.push(finished(&line));
        lines
    }
}
