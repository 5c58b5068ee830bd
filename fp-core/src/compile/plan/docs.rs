//! The comments of generated code, in words that suit every target.

use crate::compile::program::{Entry, Program};
use crate::error::joined;
use crate::family::Family;

/// Lines that say which family this is and what it costs.
pub(super) fn family(family: &Family, program: &Program) -> Vec<String> {
    let class = family.class().map_or(String::new(), |class| format!(", class {class}"));
    let mut quotients = family.quotients();
    quotients.push(family.form.closing_quotient().to_string());
    let mut paragraphs = vec![
        format!(
            "Period {}{class}, with `x^2 - d*y^2 = {}`.",
            family.period(),
            family.pell_constant()
        ),
        format!(
            "`{} = [a0; {}]`, where all after `a0` repeats.",
            family.form.of("d"),
            quotients.join(", ")
        ),
    ];
    if !family.t.names.is_empty() {
        paragraphs.push(format!("The argument `t` holds `{}`.", joined(&family.t.names, ", ")));
    }
    paragraphs.extend(
        family
            .substitutions()
            .iter()
            .map(|own| format!("The family is in `{}`, where `{own}`.", own.inner)),
    );
    paragraphs.extend(family.t0_as_typed().map(|value| format!("`t0` is set to `{value}`.")));
    paragraphs.push(format!("A point takes {}.", program.operation_count()));
    paragraphs.iter().flat_map(|paragraph| comment_lines(paragraph)).collect()
}

fn comment_lines(paragraph: &str) -> Vec<String> {
    let mut wrapper = Wrapper::default();
    // A quotient stays whole if it is short.
    let clauses = paragraph.split_inclusive(", ").map(str::trim_end);
    let words = clauses.flat_map(|clause| clause.split(move |c| c == ' ' && clause.len() > 30));
    let mut lines: Vec<String> = words.filter_map(|word| wrapper.push(word)).collect();
    lines.push(wrapper.finish());
    lines
}

/// Fills the lines of a comment. It never starts one with a word that Markdown would take for the
/// mark of a list or a quote.
#[derive(Default)]
pub struct Wrapper(String);

impl Wrapper {
    /// Adds a word, and returns the line before it if that is full.
    pub fn push(&mut self, word: &str) -> Option<String> {
        const WIDTH: usize = 84;
        let is_mark = word.starts_with(['+', '-', '*', '>'])
            || word.ends_with([')', '.']) && word.starts_with(|c: char| c.is_ascii_digit());
        if self.0.is_empty() || self.0.len() + word.len() < WIDTH || is_mark {
            self.0.extend([if self.0.is_empty() { "" } else { " " }, word]);
            return None;
        }
        Some(std::mem::replace(&mut self.0, word.into()))
    }

    /// The last line.
    pub fn finish(self) -> String {
        self.0
    }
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

pub(super) const GENERAL: &str =
    "The path for larger arguments, whose cost follows the size of the results.";
pub(super) const HUGE: &str = "The path for quotients that may not fit 63 bits.";
pub(super) const EXACT: &str =
    "The slowest path, in integers that are long enough for any arguments.";
pub(super) const FILL: &str =
    "Writes members `from`, `from + 1`, ... for as long as they fit; returns how many.";
