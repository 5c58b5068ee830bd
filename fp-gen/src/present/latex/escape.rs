//! Users' text as LaTeX that shows it as typed, in the default font encoding.

use crate::error::{Error, Result};

/// The most characters of a word that is kept whole. A longer word may break anywhere, so that it
/// cannot cross a margin.
const LONGEST_WORD: usize = 16;

/// Returns LaTeX that shows a user's `text` as typed, with one space between its words.
///
/// # Errors
///
/// Fails if `text` has a character that pdflatex cannot set without more packages.
pub(super) fn text(text: &str) -> Result<String> {
    let escape_word = |word: &str| {
        let glyphs: Vec<String> = word.chars().map(glyph).collect::<Result<_>>()?;
        let separator = if glyphs.len() > LONGEST_WORD { r"\penalty200{}" } else { "" };
        // TeX would join hyphens into a dash. Matches do not overlap, so `---` needs two passes.
        Ok(glyphs.join(separator).replace("--", "-{}-").replace("--", "-{}-"))
    };
    Ok(text.split_whitespace().map(escape_word).collect::<Result<Vec<_>>>()?.join(" "))
}

/// Checks that a user's `tex` can stand between the braces of a command without disturbing what follows.
///
/// # Errors
///
/// Fails if its braces or dollar signs do not pair up, or if it has a comment, an empty line or a final
/// backslash.
pub(super) fn check_self_contained(tex: &str) -> Result<()> {
    let refusal =
        |fault: &str| Err(Error::Malformed(format!("the caption is not valid LaTeX: {fault}")));
    let (mut depth, mut is_in_math, mut characters) = (0usize, false, tex.trim().chars());
    while let Some(character) = characters.next() {
        match character {
            '\\' if characters.next().is_none() => return refusal("it ends in a backslash"),
            '%' => return refusal(r"% starts a comment; write \% for the sign"),
            '#' => return refusal(r"# stands for a parameter; write \# for the sign"),
            '{' => depth += 1,
            '}' if depth == 0 => return refusal("a } has no { before it"),
            '}' => depth -= 1,
            '$' => is_in_math = !is_in_math,
            _ => {}
        }
    }
    match depth {
        1.. => refusal("a { is never closed"),
        _ if is_in_math => {
            refusal(r"a $ is never closed; in a shell, put the caption in single quotes")
        }
        _ if tex.trim().lines().any(|line| line.trim().is_empty()) => {
            refusal("it has an empty line")
        }
        _ => Ok(()),
    }
}

/// Returns LaTeX for a character of fp-gen's own wording, all of which can be set. A character that
/// has no escape, such as a space, is returned as it is.
pub(super) fn shown(c: char) -> String {
    glyph(c).unwrap_or(c.into())
}

/// Returns LaTeX that shows `c` in text mode. Fails for white space, and for a character that
/// pdflatex cannot set without more packages.
fn glyph(c: char) -> Result<String> {
    /// The Greek letters that TeX has commands for, in the order of their names in
    /// `Formula::GREEK`.
    const GREEK_LETTERS: &str = "αβγδεζηθικλμνξπρστυφχψωΓΔΘΛΞΠΣΥΦΨΩ";
    /// Letters and marks that pdflatex reads as UTF-8 and can set without a font package.
    const NATIVE: &str = "àáâãäåæçèéêëìíîïñòóôõöøùúûüýÿÀÁÂÃÄÅÆÇÈÉÊËÌÍÎÏÑÒÓÔÕÖØÙÚÛÜÝßčćěłńňőœřśşšűůźżžČĆŁŐŒŘŚŠŰŽ–—‘’“”…";
    let command = match c {
        '%' | '&' | '#' | '_' | '{' | '}' => return Ok(format!("\\{c}")),
        '$' => r"\ensuremath{\mathdollar}",
        '\\' => r"\textbackslash{}",
        '^' => r"\textasciicircum{}",
        '~' => r"\textasciitilde{}",
        '<' => r"\textless{}",
        '>' => r"\textgreater{}",
        '|' => r"\textbar{}",
        '"' => r#"\texttt{"}"#,
        '`' => "{}`{}",
        '\'' => "'{}",
        '√' => r"\ensuremath{\surd}",
        '≤' => r"\ensuremath{\leq}",
        '≥' => r"\ensuremath{\geq}",
        '≡' => r"\ensuremath{\equiv}",
        '±' => r"\ensuremath{\pm}",
        '−' => r"\ensuremath{-}",
        '×' => r"\ensuremath{\times}",
        '²' => r"\ensuremath{^2}",
        '³' => r"\ensuremath{^3}",
        _ if c.is_ascii_graphic() || NATIVE.contains(c) => return Ok(c.into()),
        _ => {
            let greek = GREEK_LETTERS
                .chars()
                .position(|letter| letter == c)
                .map(|index| fp_core::Formula::GREEK[index]);
            return greek.map(|name| format!("\\ensuremath{{\\{name}}}")).ok_or_else(|| {
                Error::Malformed(format!(
                    "pdflatex cannot set {c:?} without more packages; leave it out of the caption"
                ))
            });
        }
    };
    Ok(command.into())
}
