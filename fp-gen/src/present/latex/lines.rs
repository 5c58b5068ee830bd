//! Measured pieces as lines of a given width, and as LaTeX source that a person can edit.
//!
//! Widths are in ems, which are multiples of the font size.

use super::math::{self, Break, Mode, Piece, ends_in_command};
use super::metrics::OPERATOR;
use crate::present::prose::Phrase;

/// Returns how bad a break is. A line takes the least bad break in its later part.
fn badness(before: Break) -> u32 {
    match before {
        Break::AfterSpace => 0,
        Break::BeforeOperator(depth) => 1 + u32::from(depth),
        Break::BetweenLongFactors => 1,
        Break::BetweenFactors => 1 << 20,
        Break::InsideWord => 1 << 21,
        Break::Never => u32::MAX,
    }
}

/// Returns how many of `pieces` go on a line of `room` ems. That is at least one, even if it sticks out.
fn first_line(pieces: &[Piece], room: f64) -> usize {
    /// The part of a line that must be filled before a better break is preferred to a later one.
    const LEAST_FILL: f64 = 0.45;
    // A line that fits exactly must not be broken by a rounding error.
    let room = room + 1e-6;
    let mut used = if pieces[0].before.is_in_product() { OPERATOR } else { 0.0 };
    // A break is ranked first by whether it splits a term, then by whether it leaves the line short.
    let mut best: Option<((bool, bool, u32), usize)> = None;
    for (index, piece) in pieces.iter().enumerate() {
        if index > 0 && piece.before != Break::Never && (used <= room || best.is_none()) {
            let (badness, is_short) = (badness(piece.before), used < LEAST_FILL * room);
            let splits_term = matches!(piece.before, Break::BetweenFactors | Break::InsideWord);
            // A term that is too wide for a line of its own gains nothing by starting one.
            let is_idle = !splits_term && is_short && !starts_narrow_term(&pieces[index..], room);
            let rank = (splits_term || is_idle, is_short, if is_short { 0 } else { badness });
            best = best.filter(|(best_rank, _)| *best_rank < rank).or(Some((rank, index)));
        }
        used += piece.ems;
        if let Some((_, index)) = best.filter(|_| used > room) {
            return index;
        }
    }
    pieces.len()
}

/// Whether the term or word with which `pieces` begin is at most `room` ems wide.
fn starts_narrow_term(pieces: &[Piece], room: f64) -> bool {
    let continues = |piece: &&Piece| badness(piece.before) >= badness(Break::BetweenFactors);
    let mut used = pieces[0].ems;
    pieces[1..].iter().take_while(continues).all(|piece| {
        used += piece.ems;
        used <= room
    })
}

/// Breaks `pieces` into lines, the first of at most `first_room` ems and the others of at most `room`.
pub(super) fn broken(mut pieces: &[Piece], first_room: f64, room: f64) -> Vec<&[Piece]> {
    let mut lines = Vec::new();
    while !pieces.is_empty() {
        let line;
        (line, pieces) =
            pieces.split_at(first_line(pieces, if lines.is_empty() { first_room } else { room }));
        lines.push(line);
    }
    lines
}

/// Breaks `pieces` as [`broken`] does, but evens out a few lines where that takes no worse breaks.
pub(super) fn balanced(pieces: &[Piece], first_room: f64, room: f64) -> Vec<&[Piece]> {
    /// The most lines that are evened out.
    const MOST_LINES: usize = 4;
    let worst = |lines: &[&[Piece]]| lines.iter().skip(1).map(|line| badness(line[0].before)).max();
    let full = broken(pieces, first_room, room);
    if !(2..=MOST_LINES).contains(&full.len()) {
        return full;
    }
    let greatest_cut = (room - math::width(pieces) / full.len() as f64) as usize;
    let mut narrower = (1..=greatest_cut)
        .rev()
        .map(|cut| broken(pieces, first_room - cut as f64, room - cut as f64));
    narrower.find(|lines| lines.len() == full.len() && worst(lines) <= worst(&full)).unwrap_or(full)
}

/// Returns the width of the widest word or term of `pieces`, in ems. No narrower line keeps them all whole.
pub(super) fn widest_word(pieces: &[Piece]) -> f64 {
    let words = pieces.chunk_by(|_, next| badness(next.before) >= badness(Break::BetweenFactors));
    words.map(math::width).fold(0.0, f64::max)
}

/// Returns the source of `pieces`, which have one mode, without a bar or any other wrapping.
fn joined(pieces: &[Piece]) -> String {
    let mut source = String::new();
    for Piece { tex, mode, .. } in pieces {
        if *mode != Mode::Text && tex.starts_with(char::is_alphabetic) && ends_in_command(&source) {
            source.push(' ');
        }
        source += tex;
    }
    source
}

/// Returns the source of one line for math mode.
pub(super) fn math_source(line: &[Piece]) -> String {
    let run_source = |run: &[Piece]| match run[0].mode {
        Mode::Math => joined(run),
        Mode::Barred => format!("\\overline{{{}}}", joined(run).trim()),
        Mode::Text => format!(" \\text{{{}}} ", joined(run)),
    };
    let source =
        String::from_iter(line.chunk_by(|piece, next| piece.mode == next.mode).map(run_source));
    let continues_product = line.first().is_some_and(|first| first.before.is_in_product());
    format!("{}{}", if continues_product { r"\times " } else { "" }, source.trim())
}

/// Returns the source of one line for text mode. `math` gives the source of each run of mathematics.
fn text_source_with(line: &[Piece], math: impl Fn(&[Piece]) -> String) -> String {
    let is_text = |piece: &Piece| piece.mode == Mode::Text;
    let run_source =
        |run: &[Piece]| if is_text(&run[0]) { joined(run) } else { format!("${}$", math(run)) };
    String::from_iter(line.chunk_by(|piece, next| is_text(piece) == is_text(next)).map(run_source))
}

/// Returns the source of one line of a table's cell.
pub(super) fn cell_source(line: &[Piece]) -> String {
    // The empty group keeps a leading plus, minus or × binary.
    let math = |run: &[Piece]| match run[0].before {
        Break::BeforeOperator(_) | Break::BetweenFactors | Break::BetweenLongFactors => {
            format!("{{}} {}", math_source(run))
        }
        _ => math_source(run),
    };
    text_source_with(line, math).trim().into()
}

/// Returns `phrase` as running text for lines of `line_ems`.
pub(super) fn running_text(phrase: &Phrase, line_ems: f64) -> String {
    text_source_with(&math::pieces(phrase), |run| breakable_source(run, line_ems))
}

/// Returns the source of a `run` of mathematics, for running text in lines of `line_ems`.
///
/// TeX breaks a formula at its relations and operators, but not at a comma, under a bar or inside a number.
/// So a formula that is wide is split there too. The source lacks only its outermost dollar signs.
pub(super) fn breakable_source(run: &[Piece], line_ems: f64) -> String {
    let widest_before = |piece: &Piece| match piece.before {
        Break::InsideWord => 0.0,
        Break::AfterSpace => 0.45 * line_ems,
        _ => 0.7 * line_ems,
    };
    let (mut starts, mut unbroken) = (vec![0], 0.0);
    for (index, piece) in run.iter().enumerate() {
        let can_break = index > 0 && piece.before != Break::Never;
        let tex_breaks =
            piece.mode == Mode::Math && matches!(piece.before, Break::BeforeOperator(_));
        if can_break && !tex_breaks && unbroken + piece.ems > widest_before(piece) {
            starts.push(index);
        }
        let is_free = tex_breaks || starts.last() == Some(&index);
        unbroken = piece.ems + if is_free { 0.0 } else { unbroken };
    }
    let ends = starts.iter().skip(1).copied().chain([run.len()]);
    let part = |(&start, end): (&usize, usize)| {
        let mut part = run[start..end].to_vec();
        part[0].before = Break::Never;
        // A space carries the bar past a comma.
        if let Some(last) =
            part.last_mut().filter(|last| last.mode == Mode::Barred && last.tex.ends_with(", "))
        {
            last.tex += r"\,";
        }
        // A break is between two formulas, since converters to MathML know no command for one inside.
        let separator = match &run[start] {
            _ if start == 0 => "",
            Piece { before: Break::AfterSpace, mode: Mode::Math, .. } => "$ $",
            _ => r"$\allowbreak$",
        };
        format!("{separator}{}", math_source(&part))
    };
    starts.iter().zip(ends).map(part).collect()
}

/// Returns `source` in lines that an editor shows whole. A space gives way to `line_break`: by preference a
/// space outside mathematics, and otherwise one after a comma or before an operator.
pub(super) fn wrapped(source: &str, line_break: &str) -> String {
    /// The most characters of a line of source, unless it has no space.
    const LONGEST: usize = 96;

    /// A space at which a line of source could end.
    struct Space {
        position: usize,
        is_in_math: bool,
        /// How well a line ends here. More is better.
        merit: u8,
    }

    let (mut lines, mut rest, mut is_in_math) = (Vec::new(), source, false);
    let has_text = source.contains('$') || !source.contains(['&', '=']);
    while rest.len() > LONGEST {
        let mut best: Option<Space> = None;
        for (position, character) in rest.char_indices() {
            if position > LONGEST && best.is_some() {
                break;
            }
            is_in_math ^= character == '$';
            let (before, after) = rest.split_at(position);
            if character == ' ' && position > 0 && !before.ends_with('\\') {
                let is_at_joint =
                    before.ends_with(',') || after.starts_with(" +") || after.starts_with(" -");
                let is_outside = !is_in_math && has_text;
                let merit = if is_outside {
                    3
                } else {
                    u8::from(is_at_joint) + u8::from(before.ends_with(','))
                };
                let merit = if position > LONGEST / 2 { merit } else { 0 };
                best = best.filter(|best| best.merit > merit).or(Some(Space {
                    position,
                    is_in_math,
                    merit,
                }));
            }
        }
        let Some(space) = best else { break };
        lines.push(&rest[..space.position]);
        (rest, is_in_math) = (&rest[space.position + 1..], space.is_in_math);
    }
    lines.push(rest);
    lines.join(line_break)
}
