//! Files without a header that have several numbers on a line: OEIS b-files and comma lists.
//!
//! One line cannot show which it is: `2 003` may be a number, and `1,61` a row of a table. So the
//! file is judged as a whole.

use super::cell::{after_comment_mark, without_comment};

/// How the numbers stand in a file that has no header.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Arrangement {
    /// Each line has one number.
    OneOnEachLine,
    /// An OEIS b-file: each line has an index, white space and a value.
    BFile,
    /// A list with commas between its terms, on one line or wrapped over several.
    Commas,
}

impl Arrangement {
    /// Returns the arrangement of `text`, which starts at the file's first number. `title` is the
    /// last line of text before that, or is empty.
    pub fn of(text: &str, title: &str) -> Self {
        let lines = || {
            let lines = text.lines().filter(|line| after_comment_mark(line).is_none());
            lines.map(without_comment).filter(|line| !line.is_empty())
        };
        // Two words above two numbers are the header of a table, whose column of D is unknown.
        let has_header = title.split_whitespace().count() == 2 && !title.contains("a(n)");
        if !has_header && is_b_file(lines()) {
            Self::BFile
        } else if is_comma_list(lines(), title) {
            Self::Commas
        } else {
            Self::OneOnEachLine
        }
    }
}

fn is_digits(text: &str) -> bool {
    !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_digit())
}

/// Returns whether `text` starts with a needless zero. The digits after a thousands separator can,
/// but a term of a list does not.
fn has_leading_zero(text: &str) -> bool {
    text.len() > 1 && text.starts_with('0')
}

/// One line of a b-file.
pub(super) struct IndexedTerm<'a> {
    /// The position of the term in its sequence.
    pub index: i64,
    /// The text of the term.
    pub value: &'a str,
}

/// Splits a line of a b-file into its index and its value. Returns `None` if the line is not of
/// that shape.
pub(super) fn indexed_term(line: &str) -> Option<IndexedTerm<'_>> {
    let (index, value) = line.split_once([' ', '\t'])?;
    let value = value.trim_start();
    let is_term = is_digits(value.strip_prefix('-').unwrap_or(value)) && !has_leading_zero(value);
    is_term.then_some(IndexedTerm { index: index.parse().ok()?, value })
}

/// Returns whether the first few `lines` are those of a b-file. A later line that does not fit them
/// is refused when it is read.
fn is_b_file<'a>(lines: impl Iterator<Item = &'a str>) -> bool {
    const ENOUGH_LINES: usize = 4;
    let terms: Vec<_> = lines.take(ENOUGH_LINES).map_while(indexed_term).collect();
    let counts_up =
        terms.windows(2).all(|pair| pair[0].index.checked_add(1) == Some(pair[1].index));
    let may_be_thousands =
        terms.len() < ENOUGH_LINES && terms.iter().all(|term| term.value.len() == 3);
    let has_indices = terms.len() > 1 || terms.first().is_some_and(|term| term.index <= 1);
    has_indices && counts_up && !may_be_thousands
}

/// Yields the terms of one line of a comma list. The line may have brackets and may end in dots.
pub(super) fn terms(line: &str) -> impl Iterator<Item = &str> {
    let line = line.trim_start_matches(['[', '{']).trim_end_matches([']', '}', '.', '…', ' ']);
    line.split(',').map(str::trim).filter(|term| !term.is_empty())
}

/// Returns whether `lines` are one list with commas, and neither the rows of a table nor a number
/// with thousands separators. `title` is the line above them, which may be a table's header.
fn is_comma_list<'a>(lines: impl Iterator<Item = &'a str>, title: &str) -> bool {
    let mut lines = lines.peekable();
    let Some(&first) = lines.peek() else { return false };
    let first_width = terms(first).count();
    let is_bracketed = first.starts_with(['[', '{']);
    let (mut line_count, mut widest, mut is_rectangle) = (0, 0, true);
    // A list that is wrapped has a comma at the end of every line but the last.
    let (mut is_wrapped, mut is_spaced) = (true, true);
    while let Some(line) = lines.next() {
        let line_width = terms(line).count();
        let has_digit_groups = line_width > 1 && terms(line).any(has_leading_zero);
        if has_digit_groups || line.contains(['"', ';', '\t']) {
            return false;
        }
        line_count += 1;
        widest = widest.max(line_width);
        is_rectangle &= line_width == first_width;
        is_wrapped &= line.ends_with(',') == lines.peek().is_some();
        is_spaced &= line.split(',').skip(1).all(|rest| rest.is_empty() || rest.starts_with(' '));
    }
    let has_separate_rows = line_count > 1 && !is_wrapped;
    let is_table = is_rectangle && (has_separate_rows || terms(title).count() == first_width);
    match (is_bracketed, is_spaced) {
        (true, _) => line_count == 1 || is_wrapped,
        _ if widest < 2 || is_table => false,
        (_, true) => true,
        (_, false) if line_count > 1 => is_wrapped,
        // No number ends in a comma, and the terms that OEIS stores do.
        (_, false) => first_width > 2 && (first.ends_with(',') || !may_be_one_number(first)),
    }
}

/// Returns the terms of one argument of a command, if it is a list as a file of one line could be.
/// Otherwise returns the argument alone.
pub(crate) fn list_terms(argument: &str) -> Vec<&str> {
    let line = argument.trim();
    let terms = Vec::from_iter(terms(line));
    // A comma between brackets belongs to a term, as in D(m, n).
    let count = |term: &str, brackets: [char; 3]| term.matches(brackets).count();
    let is_whole = |term: &&str| count(term, ['(', '[', '{']) == count(term, [')', ']', '}']);
    // Typed dots ask for terms that are not there.
    let has_dots = line.contains("...") || line.contains('…');
    let is_list =
        terms.len() > 1 && terms.iter().all(is_whole) && is_comma_list([line].into_iter(), "");
    if is_list && !has_dots { terms } else { vec![argument] }
}

/// Returns whether the commas of `line` could group the digits of one number, in the Western way
/// (1,234,567) or the Indian way (12,34,567).
fn may_be_one_number(line: &str) -> bool {
    let lengths: Vec<usize> = line.split('.').take(1).flat_map(terms).map(str::len).collect();
    let [first, middle @ .., 3] = &lengths[..] else { return false };
    [2, 3].into_iter().any(|group| *first <= group && middle.iter().all(|&length| length == group))
}
