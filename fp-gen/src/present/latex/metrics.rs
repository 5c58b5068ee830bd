//! The widths of glyphs, by which formulas are broken and tables are laid out. They are the widths in
//! Computer Modern with any italic correction, and are in ems (multiples of the font size).

/// The width of a digit, in ems.
pub(super) const DIGIT: f64 = 0.5;
/// The width of a plus or a minus with the space around it, in ems.
pub(super) const OPERATOR: f64 = 1.23;
/// The width of a relation such as = with the space around it, in ems.
pub(super) const RELATION: f64 = 1.34;
/// The width of a radical sign, in ems.
pub(super) const RADICAL: f64 = 0.84;

/// The widths of the italic letters a to z of mathematics, in hundredths of an em.
const MATH_SMALL: [u8; 26] = [
    53, 43, 44, 53, 47, 60, 52, 58, 35, 47, 56, 32, 88, 61, 49, 51, 49, 48, 47, 37, 58, 53, 75, 58,
    53, 51,
];
/// The widths of the italic letters A to Z of mathematics, in hundredths of an em.
const MATH_CAPITALS: [u8; 26] = [
    75, 81, 79, 86, 80, 79, 79, 92, 52, 66, 93, 69, 108, 92, 80, 79, 80, 77, 68, 73, 80, 81, 109,
    91, 81, 76,
];
/// The widths of the upright letters a to z of text, in hundredths of an em.
const TEXT_SMALL: [u8; 26] = [
    50, 56, 45, 56, 45, 38, 51, 56, 28, 31, 53, 28, 84, 56, 50, 56, 53, 40, 40, 39, 56, 54, 74, 53,
    54, 45,
];

/// Returns the width of `letter` in ems, given the `widths` of the alphabet that begins with `first`.
fn in_alphabet(widths: [u8; 26], first: char, letter: char) -> f64 {
    f64::from(widths[letter as usize - first as usize]) / 100.0
}

/// Returns the width of `glyph` in math mode, in ems.
pub(super) fn glyph_width(glyph: char) -> f64 {
    match glyph {
        'a'..='z' => in_alphabet(MATH_SMALL, 'a', glyph),
        'A'..='Z' => in_alphabet(MATH_CAPITALS, 'A', glyph),
        '(' | ')' => 0.39,
        ',' => 0.45,
        '-' | '+' => 0.78,
        _ => DIGIT,
    }
}

/// Returns the width of `script` as a subscript or a superscript, with the space after it, in ems.
pub(super) fn script_width(script: &str) -> f64 {
    0.05 + 0.82 * script.chars().map(glyph_width).sum::<f64>()
}

/// Returns the width of `text` in text mode, in ems.
pub(super) fn text_width(text: &str) -> f64 {
    let width = |glyph: char| match glyph {
        'a'..='z' => in_alphabet(TEXT_SMALL, 'a', glyph),
        '0'..='9' => DIGIT,
        ' ' | '-' => 0.36,
        ',' | '.' | '(' | ')' => 0.39,
        'M' | 'W' => 1.04,
        _ => 0.79,
    };
    text.chars().map(width).sum()
}
