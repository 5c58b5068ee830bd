//! Table cells broken into lines of a given width.
//!
//! TeX cannot break a table's row across pages, so here each line becomes a row of its own. That
//! needs the widths of glyphs. They are Computer Modern's, in ems, rounded up.

use super::{Kind, escape};

/// A cell as words, each a run of glyphs with their widths.
#[derive(Default)]
pub(super) struct Cell {
    words: Vec<Vec<(String, f64)>>,
    is_math: bool,
    pub is_null: bool,
}

const DIGIT: f64 = 0.5;

fn math_glyph(c: char) -> (String, f64) {
    let width = match c {
        '-' => 0.78,
        ',' => 0.45,
        '(' | ')' => 0.39,
        _ => DIGIT,
    };
    (c.into(), width)
}

pub(super) fn text_width(text: &str) -> f64 {
    let width = |c: char| match c {
        'i' | 'j' | 'l' | 'f' | ' ' | ',' | '.' | '-' => 0.34,
        'r' | 's' | 't' | '(' | ')' => 0.4,
        'm' | 'w' => 0.84,
        'a'..='z' | '0'..='9' => 0.56,
        'M' | 'W' => 1.03,
        _ => 0.79,
    };
    text.chars().map(width).sum()
}

impl Cell {
    pub fn new(kind: Kind, value: &str) -> Self {
        let math = |text: &str| text.chars().map(math_glyph).collect::<Vec<_>>();
        let words = match (kind, &value.split(' ').collect::<Vec<_>>()[..]) {
            _ if value.is_empty() => {
                return Self {
                    words: vec![vec![("---".into(), 1.0)]],
                    is_math: false,
                    is_null: true,
                };
            }
            (Kind::Text, words) => {
                let glyph = |c: char| {
                    (
                        escape::glyph(c).unwrap_or_else(|_| c.into()),
                        text_width(c.encode_utf8(&mut [0; 4])),
                    )
                };
                let words = words.iter().map(|word| word.chars().chain([' ']).map(glyph).collect());
                return Self { words: words.collect(), is_math: false, is_null: false };
            }
            (Kind::Unit, &[a, b, field, denominator]) => {
                let (open, close) = if denominator == "1" {
                    ("", String::new())
                } else {
                    ("(", format!(")/{denominator}"))
                };
                let mut second =
                    [vec![("{}+".into(), 1.23)], math(if b == "1" { "" } else { b })].concat();
                match field.len() {
                    ..=12 => second
                        .push((format!("\\sqrt{{{field}}}"), 0.84 + DIGIT * field.len() as f64)),
                    // A radical cannot be broken.
                    _ => second.extend(
                        [math(&format!("({field})")), vec![("{}^{1/2}".into(), 1.3)]].concat(),
                    ),
                }
                vec![math(&format!("{open}{a}")), [second, math(&close)].concat()]
            }
            _ => value.split_inclusive(',').map(math).collect(),
        };
        Self { words, is_math: true, is_null: false }
    }

    fn word_widths(&self) -> impl Iterator<Item = f64> {
        self.words.iter().map(|word| word.iter().map(|glyph| glyph.1).sum())
    }

    pub fn width(&self) -> f64 {
        self.word_widths().sum()
    }

    /// The least width at which no word is broken.
    pub fn widest_word(&self) -> f64 {
        self.word_widths().fold(0.0, f64::max)
    }

    pub fn lines(&self, width: f64) -> Vec<String> {
        let width = width + 1e-6;
        let (mut lines, mut line, mut used) = (Vec::new(), String::new(), 0.0);
        for (word, word_width) in self.words.iter().zip(self.word_widths()) {
            for (index, (tex, glyph_width)) in word.iter().enumerate() {
                let needed =
                    if index == 0 && word_width <= width { word_width } else { *glyph_width };
                if used > 0.0 && used + needed > width {
                    lines.push(std::mem::take(&mut line));
                    used = 0.0;
                }
                line += tex;
                used += glyph_width;
            }
        }
        lines.push(line);
        lines
            .into_iter()
            .map(|line| if self.is_math { format!("${line}$") } else { line.trim().into() })
            .collect()
    }
}
