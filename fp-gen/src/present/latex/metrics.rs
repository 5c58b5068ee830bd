//! The widths of glyphs, by which tables are laid out. They are the widths in Computer Modern,
//! rounded up, and are in ems (multiples of the font size).

/// The width of a digit, in ems.
pub(super) const DIGIT: f64 = 0.5;
/// The width of one character of a subscript or superscript, in ems.
pub(super) const SCRIPT: f64 = 0.45;
/// The width of a plus or a minus with the space around it, in ems. Tables set less space there
/// than TeX does by default.
pub(super) const OPERATOR: f64 = 1.0;

/// Returns the width of `glyph` in math mode, in ems.
pub(super) fn glyph_width(glyph: char) -> f64 {
    match glyph {
        '0'..='9' | '/' => DIGIT,
        't' | 'i' | 'l' | '(' | ')' => 0.39,
        'm' | 'M' | 'W' | 'H' | 'N' | 'K' | 'X' => 1.08,
        'a'..='z' if glyph != 'w' => 0.6,
        _ => 0.86,
    }
}

/// Returns the width of `text` in text mode, in ems.
pub(super) fn text_width(text: &str) -> f64 {
    let width = |glyph: char| match glyph {
        'i' | 'j' | 'l' | 'f' | ' ' | ',' | '.' | '-' => 0.34,
        'r' | 's' | 't' | '(' | ')' => 0.4,
        'm' | 'w' => 0.84,
        'a'..='z' | '0'..='9' => 0.56,
        'M' | 'W' => 1.03,
        _ => 0.79,
    };
    text.chars().map(width).sum()
}
