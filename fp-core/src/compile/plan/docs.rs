//! The comments of generated code, in words that suit every target.

use super::Case;
use crate::compile::program::{Entry, Program};
use crate::compile::schedule::guard::WORD_PATH_BITS;
use crate::compile::schedule::range::{Ranges, Test};
use crate::error::joined;
use crate::family::Family;
use crate::statement::Claim;

/// Returns the lines of the comment that says which family this is, and how much arithmetic
/// `program` takes for one point.
pub(super) fn family(family: &Family, program: &Program) -> Vec<String> {
    let class = family.class().map_or(String::new(), |class| format!(", class {class}"));
    let claim = Claim::of(family);
    let mut paragraphs = vec![
        format!(
            "Period {}{class}, with `{}`.",
            family.period(),
            claim.pell.equation(["x", "d", "y"])
        ),
        format!("`{}`, where all after `a0` repeats.", claim.fraction("d")),
    ];
    if !family.t.names.is_empty() {
        paragraphs.push(format!("The argument `t` holds `{}`.", joined(&family.t.names, ", ")));
    }
    paragraphs.extend(family.substitutions().iter().map(|substitution| {
        format!("The family is in `{}`, where `{substitution}`.", substitution.inner)
    }));
    paragraphs.extend(family.t0_uncollected().map(|value| format!("`t0` is set to `{value}`.")));
    paragraphs.push(format!("A point takes {}.", program.operation_count()));
    paragraphs.iter().flat_map(|paragraph| comment_lines(paragraph)).collect()
}

/// Returns the lines that end the comment on each public function of `family`, and say how its new
/// variables give those that the user typed. There are none unless a variable is confined to a
/// residue class.
pub(super) fn new_variables(family: &Family) -> Vec<String> {
    if family.substitutions().is_empty() {
        return Vec::new();
    }
    let (names, substitutions) =
        (joined(&family.t.names, ", "), joined(family.substitutions(), "` and `"));
    comment_lines(&format!("The argument `t` holds `{names}`, where `{substitutions}`."))
}

/// Returns the lines of the comment on the function `at` that takes the `variables` and has these
/// `cases`.
pub(super) fn at(variables: &[&str], cases: &[Case]) -> Vec<String> {
    let point = match variables {
        [] => "The solution at one point.".into(),
        _ => format!("The solution at the point `t`, which holds `{}`.", joined(variables, ", ")),
    };
    let classes = (!cases[0].takes_all()).then_some(
        " A point is outside the domain unless it is in a residue class that has a family.",
    );
    comment_lines(&(point + classes.unwrap_or_default()))
}

/// Breaks `paragraph` into the lines of a comment.
fn comment_lines(paragraph: &str) -> Vec<String> {
    let mut wrapper = Wrapper::default();
    // A quotient stays whole if it is short.
    let clauses = paragraph.split_inclusive(", ").map(str::trim_end);
    let words = clauses.flat_map(|clause| {
        let is_long = clause.len() > 30;
        clause.split(move |character| is_long && character == ' ')
    });
    let mut lines: Vec<String> = words.filter_map(|word| wrapper.push(word)).collect();
    lines.push(wrapper.finish());
    lines
}

/// A word wrapper that fills the lines of a comment. It never breaks a line before a word that
/// Markdown would take for the mark of a list or a quote.
#[derive(Default)]
pub struct Wrapper {
    /// The line that is being filled.
    line: String,
}

impl Wrapper {
    /// Adds `word` to the text. Returns the finished line if the word starts a new one, and
    /// otherwise `None`.
    pub fn push(&mut self, word: &str) -> Option<String> {
        const WIDTH: usize = 84;
        let is_bullet_or_quote = word.starts_with(['+', '-', '*', '>']);
        let is_list_number =
            word.ends_with([')', '.']) && word.starts_with(|first: char| first.is_ascii_digit());
        let is_mark = is_bullet_or_quote || is_list_number;
        if self.line.is_empty() || self.line.len() + word.len() < WIDTH || is_mark {
            self.line.extend([if self.line.is_empty() { "" } else { " " }, word]);
            return None;
        }
        Some(std::mem::replace(&mut self.line, word.into()))
    }

    /// Returns the last line, which [`push`](Self::push) has not returned.
    pub fn finish(self) -> String {
        self.line
    }
}

/// Returns the sentence that says what the function `entry` computes.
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

/// Returns the lines of the comment on an evaluator of fixed width. `guard` is a phrase for the
/// arguments that its fast path takes, if that takes only some.
pub(super) fn fixed_width(entry: Entry, guard: Option<&str>) -> Vec<String> {
    let speed = guard.map(|guard| format!("Exact for all arguments, and fastest where {guard}."));
    [function(entry).to_owned()]
        .into_iter()
        .chain(speed.iter().flat_map(|text| comment_lines(text)))
        .collect()
}

/// Returns a phrase for the points that pass the guards of a fast path, such as ``every `t[i] <
/// 256` ``. `ranges` is the range analysis of `program` under those guards. Returns `None` if all
/// points pass.
pub(super) fn guard(program: &Program, ranges: &Ranges) -> Option<String> {
    let power =
        |bits: u64| if bits <= 12 { (1u64 << bits).to_string() } else { format!("2^{bits}") };
    let mut conditions = Vec::new();
    let is_guarded =
        |id: &usize| ranges.facts[*id].tests.iter().any(|test| matches!(test, Test::Guard(_)));
    if is_guarded(&program.root) {
        conditions.push(format!("`d < {}`", power(2 * WORD_PATH_BITS)));
    }
    if (0..program.ops.len()).filter(is_guarded).any(|id| id != program.root) {
        conditions.push(format!("`y < {}`", power(WORD_PATH_BITS)));
    }
    let mut groups = Vec::from_iter(ranges.variables_by_bits());
    groups.sort_by_key(|(_, positions)| positions.len());
    // The largest group of variables with one bound goes last, as "every other".
    let largest = groups.pop();
    for (bits, positions) in &groups {
        conditions
            .extend(positions.iter().map(|position| format!("`t[{position}] < {}`", power(*bits))));
    }
    if let Some((bits @ ..64, _)) = largest {
        let every = if groups.is_empty() { "every" } else { "every other" };
        conditions.push(format!("{every} `t[i] < {}`", power(bits)));
    }
    if let Some((name, index_bits)) = ranges.bounded_index(program) {
        let bound = power(index_bits);
        let lower = if program.entry.is_signed() { format!("-{bound} <= ") } else { String::new() };
        conditions.push(format!("`{lower}{name} < {bound}`"));
    }
    let last = conditions.pop()?;
    Some(if conditions.is_empty() { last } else { format!("{} and {last}", conditions.join(", ")) })
}

/// The comment on the function for [`Tier::General`](super::Tier::General).
pub(super) const GENERAL: &str =
    "The path for larger arguments, whose cost follows the size of the results.";
/// The comment on the function for [`Tier::Huge`](super::Tier::Huge).
pub(super) const HUGE: &str = "The path for quotients that may not fit 63 bits.";
/// The comment on a function for [`Tier::Exact`](super::Tier::Exact).
pub(super) const EXACT: &str =
    "The slowest path, in integers that are long enough for any arguments.";
/// The comment on a function that fills a slice with consecutive members.
pub(super) const FILL: &str =
    "Writes members `from`, `from + 1`, ... for as long as they fit; returns how many.";
