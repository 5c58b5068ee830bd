//! The widths of glyphs, by which tables are laid out. They are Computer Modern's, in ems, rounded up.

pub(super) const DIGIT: f64 = 0.5;
pub(super) const SCRIPT: f64 = 0.45;
/// Tables set less space around a plus or a minus than TeX does.
pub(super) const OPERATOR: f64 = 1.0;

/// In mathematics.
pub(super) fn glyph_width(glyph: char) -> f64 {
    match glyph {
        '0'..='9' | '/' => DIGIT,
        't' | 'i' | 'l' | '(' | ')' => 0.39,
        'm' | 'M' | 'W' | 'H' | 'N' | 'K' | 'X' => 1.08,
        'a'..='z' if glyph != 'w' => 0.6,
        _ => 0.86,
    }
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
