//! Files without a header that have several numbers on a line: OEIS b-files and comma lists.
//!
//! One line cannot show which it is: `2 003` may be a number, and `1,61` a row of a table. So the
//! file is judged as a whole.

use super::cell::{after_comment_mark, without_comment};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Arrangement {
    OneOnEachLine,
    /// An index, white space and a value.
    BFile,
    Commas,
}

impl Arrangement {
    /// `text` starts at the first number, and `title` is the line of text before it.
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

/// As the part of a number after a thousands separator can be, and no term is.
fn has_leading_zero(text: &str) -> bool {
    text.len() > 1 && text.starts_with('0')
}

/// The index and the value of a line of a b-file.
pub(super) fn indexed_term(line: &str) -> Option<(i64, &str)> {
    let (index, value) = line.split_once([' ', '\t'])?;
    let value = value.trim_start();
    let is_term = is_digits(value.strip_prefix('-').unwrap_or(value)) && !has_leading_zero(value);
    index.parse().ok().zip(is_term.then_some(value))
}

/// The first lines decide. A later one that does not fit them is refused when it is read.
fn is_b_file<'a>(lines: impl Iterator<Item = &'a str>) -> bool {
    const ENOUGH_LINES: usize = 4;
    let terms: Vec<_> = lines.take(ENOUGH_LINES).map_while(indexed_term).collect();
    let counts_up = terms.windows(2).all(|pair| pair[0].0.checked_add(1) == Some(pair[1].0));
    let may_be_thousands = terms.len() < ENOUGH_LINES && terms.iter().all(|term| term.1.len() == 3);
    let has_indices = terms.len() > 1 || terms.first().is_some_and(|term| term.0 <= 1);
    has_indices && counts_up && !may_be_thousands
}

/// The terms of one line of a list, which may have brackets and may end in dots.
pub(super) fn terms(line: &str) -> impl Iterator<Item = &str> {
    let line = line.trim_start_matches(['[', '{']).trim_end_matches([']', '}', '.', '…', ' ']);
    line.split(',').map(str::trim).filter(|term| !term.is_empty())
}

fn is_comma_list<'a>(lines: impl Iterator<Item = &'a str>, title: &str) -> bool {
    let mut lines = lines.peekable();
    let Some(&first) = lines.peek() else { return false };
    let (width, is_bracketed) = (terms(first).count(), first.starts_with(['[', '{']));
    let (mut count, mut widest, mut is_rectangle) = (0, 0, true);
    // A list that is wrapped has a comma at the end of every line but the last.
    let (mut is_wrapped, mut is_spaced) = (true, true);
    while let Some(line) = lines.next() {
        let own = terms(line).count();
        if own > 1 && terms(line).any(has_leading_zero) || line.contains(['"', ';', '\t']) {
            return false;
        }
        (count, widest, is_rectangle) = (count + 1, widest.max(own), is_rectangle && own == width);
        is_wrapped &= line.ends_with(',') == lines.peek().is_some();
        is_spaced &= line.split(',').skip(1).all(|rest| rest.is_empty() || rest.starts_with(' '));
    }
    let is_table = is_rectangle && (count > 1 && !is_wrapped || terms(title).count() == width);
    match (is_bracketed, is_spaced) {
        (true, _) => count == 1 || is_wrapped,
        _ if widest < 2 || is_table => false,
        (_, true) => true,
        (_, false) if count > 1 => is_wrapped,
        (_, false) => width > 2 && !may_be_one_number(first),
    }
}

/// Whether the commas could group the digits of one number, in the Western or the Indian way.
fn may_be_one_number(line: &str) -> bool {
    let lengths: Vec<usize> = line.split('.').take(1).flat_map(terms).map(str::len).collect();
    let [first, middle @ .., 3] = &lengths[..] else { return false };
    [2, 3].into_iter().any(|group| *first <= group && middle.iter().all(|&own| own == group))
}
