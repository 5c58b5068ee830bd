//! The comments of generated code, in words that suit every target.

use crate::error::joined;
use crate::family::Family;
use crate::program::{Entry, lower};
use crate::schedule::plan::entries;

/// Lines that say which family this is and what it costs.
pub(super) fn family(family: &Family) -> Vec<String> {
    let class = family.class().map_or(String::new(), |class| format!(", class {class}"));
    let mut quotients = family.quotients();
    quotients.push("2*a0".into());
    let mut paragraphs = vec![
        format!("Period {}{class}, with `x^2 - d*y^2 = {}`.", family.period(), family.norm()),
        format!("`sqrt(d) = [a0; {}]`, where all after `a0` repeats.", quotients.join(", ")),
    ];
    if !family.t.names.is_empty() {
        paragraphs.push(format!("The argument `t` holds `{}`.", joined(&family.t.names, ", ")));
    }
    paragraphs.extend(family.set_t0().map(|value| format!("`t0` is set to `{value}`.")));
    paragraphs
        .push(format!("A point takes {}.", lower(family, entries(family)[0]).operation_count()));
    paragraphs.iter().flat_map(|paragraph| comment_lines(paragraph)).collect()
}

/// Breaks between words, and only before one that Markdown cannot take for a list or a quote.
pub fn comment_lines(paragraph: &str) -> Vec<String> {
    const WIDTH: usize = 84;
    let mut lines = vec![String::new()];
    // A quotient stays whole if it is short.
    let clauses = paragraph.split_inclusive(", ").map(str::trim_end);
    for word in clauses.flat_map(|clause| clause.split(move |c| c == ' ' && clause.len() > 30)) {
        let line = lines.last_mut().expect("there is always a line");
        let is_marker = word.starts_with(['+', '-', '*', '>'])
            || word.ends_with([')', '.']) && word.starts_with(|c: char| c.is_ascii_digit());
        if line.is_empty() {
            line.push_str(word);
        } else if line.len() + word.len() < WIDTH || is_marker {
            *line += &format!(" {word}");
        } else {
            lines.push(word.to_owned());
        }
    }
    lines
}

pub(super) fn function(entry: Entry) -> &'static str {
    match entry {
        Entry::Eval => "The solution at an integer `t0`.",
        Entry::Halves => "The solution at `t0 = twice_t0/2`.",
        Entry::Nth => {
            "The solution of member `k`, counted from 0 at the least `d` with the full period."
        }
        Entry::Fixed => "The solution at one point.",
    }
}

/// The lines that open a function of fixed width.
pub(super) fn fixed_width(entry: Entry, guard: Option<&str>) -> Vec<String> {
    let speed = guard.map(|guard| format!("Exact for all arguments, and fastest where {guard}."));
    [function(entry).to_owned()]
        .into_iter()
        .chain(speed.iter().flat_map(|text| comment_lines(text)))
        .collect()
}

pub(super) const CHECKED: &str = "For as long as every factor fits a word.";
pub(super) const EXACT: &str = "Decides any point.";
pub(super) const FILL: &str =
    "Writes members `from`, `from + 1`, ... for as long as they fit; returns how many.";
