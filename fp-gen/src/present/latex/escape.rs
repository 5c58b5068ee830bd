//! Users' text as LaTeX that shows it as typed, in the default font encoding.

use crate::error::{Error, Result};

/// A longer word may break anywhere, so that it cannot cross a margin.
const LONGEST_WORD: usize = 16;

pub(super) fn text(text: &str) -> Result<String> {
    let word = |word: &str| {
        let glyphs: Vec<String> = word.chars().map(glyph).collect::<Result<_>>()?;
        Ok(glyphs
            .join(if glyphs.len() > LONGEST_WORD { r"\penalty200{}" } else { "" })
            .replace("--", "-{}-")
            .replace("--", "-{}-"))
    };
    Ok(text.split_whitespace().map(word).collect::<Result<Vec<_>>>()?.join(" "))
}

/// For our own words, whose every character can be set.
pub(super) fn shown(c: char) -> String {
    glyph(c).unwrap_or(c.into())
}

fn glyph(c: char) -> Result<String> {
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
