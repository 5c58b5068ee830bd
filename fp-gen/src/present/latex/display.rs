//! Displayed equations, broken into lines for the width of the page.
//!
//! One equation that fits a line is set between `\[` and `\]`. Anything else is an `align*`: in columns if
//! its equations are short, and otherwise in one column with long right sides broken before a plus or a
//! minus. Widths are in ems, which are multiples of the font size.

use super::Document;
use super::lines::{balanced, broken, math_source, wrapped};
use super::math::{Piece, Setter, TALL_CLOSE, TALL_OPEN, width};
use super::metrics::RELATION;
use crate::error::Result;
use crate::present::prose::Phrase;
use crate::templates::object;
use fp_core::Polynomial;

/// The width of `\quad`, by which a line that continues an equation is indented, in ems.
const QUAD: f64 = 1.0;
/// The least space between two equations on one line, in ems.
const GAP: f64 = 2.0;
/// The most lines of one `align*`. TeX holds them all in memory, so more lines start another.
const MOST_LINES: usize = 300;
/// The most lines of a display that is kept on one page.
const UNBROKEN_LINES: usize = 6;

/// An equation to display.
pub(super) struct Displayed<'a> {
    pub left: Phrase,
    pub right: RightSide<'a>,
}

/// The right side of a displayed equation.
pub(super) enum RightSide<'a> {
    /// A formula.
    Formula(Phrase),
    /// A polynomial with every term written out, which may fill many pages.
    Terms { polynomial: &'a Polynomial, variables: &'a [String] },
}

impl Displayed<'_> {
    /// Returns the equation `left` = `right`.
    pub fn new(left: Phrase, right: impl Into<Phrase>) -> Self {
        Self { left, right: RightSide::Formula(right.into()) }
    }
}

/// The two sides of an equation as pieces. The right side ends in its punctuation.
struct Sides {
    left: Vec<Piece>,
    /// The whole right side, or only its beginning if `is_whole` is false.
    right: Vec<Piece>,
    is_whole: bool,
}

impl Sides {
    /// Sets `equation`, with the punctuation `ending`. A numerator of up to `widest_numerator` ems is stacked.
    fn of(equation: &Displayed, ending: char, widest_numerator: f64) -> Self {
        /// The most terms of a polynomial that is measured as a whole.
        const MOST_TERMS: usize = 200;
        let [mut left, mut right] = [(); 2].map(|()| Setter::for_display(widest_numerator));
        left.phrase(&equation.left);
        let mut is_whole = true;
        match equation.right {
            RightSide::Formula(ref phrase) => right.phrase(phrase),
            RightSide::Terms { polynomial, .. } if polynomial.term_count() > MOST_TERMS => {
                is_whole = false
            }
            RightSide::Terms { polynomial, .. } if polynomial.term_count() == 0 => right.glyph('0'),
            RightSide::Terms { polynomial, variables } => {
                polynomial
                    .terms()
                    .enumerate()
                    .for_each(|(index, term)| right.term(index == 0, &term, variables));
            }
        }
        right.glyph(ending);
        Self { left: left.pieces, right: right.pieces, is_whole }
    }

    /// Returns the width of the equation on one line.
    fn ems(&self) -> f64 {
        if self.is_whole {
            width(&self.left) + RELATION + width(&self.right)
        } else {
            f64::INFINITY
        }
    }

    /// Returns the source of the equation on one line, with `relation` between its sides.
    fn source(&self, relation: &str) -> String {
        // On one line, TeX can size tall brackets itself.
        let right =
            math_source(&self.right).replace(TALL_OPEN, r"\left[").replace(TALL_CLOSE, r"\right]");
        format!("{} {relation} {right}", math_source(&self.left))
    }
}

/// Returns the width of `equations` when they are aligned in rows of `columns`.
fn width_in_columns(equations: &[Sides], columns: usize) -> f64 {
    let widest = |column: usize, side: fn(&Sides) -> f64| {
        equations.iter().skip(column).step_by(columns).map(side).fold(0.0, f64::max)
    };
    let column_width = |column| {
        widest(column, |sides| width(&sides.left))
            + widest(column, |sides| sides.ems() - width(&sides.left))
    };
    (0..columns).map(column_width).sum::<f64>() + GAP * (columns - 1) as f64
}

/// The lines of an `align*` while they are being written.
struct Aligned<'d, 'o> {
    document: &'d mut Document<'o>,
    /// The lines that have not been written yet.
    lines: Vec<String>,
}

impl Aligned<'_, '_> {
    /// Adds a line, which has its `&` but no line break.
    fn push(&mut self, line: &str) -> Result<()> {
        if self.lines.len() == MOST_LINES {
            self.flush()?;
        }
        self.lines.push(wrapped(line, "\n    "));
        Ok(())
    }

    /// Adds the `lines` of a right side. The first follows `left`, unless that has been taken already.
    fn push_right_side(&mut self, left: &mut Option<String>, lines: &[&[Piece]]) -> Result<()> {
        lines.iter().try_for_each(|line| {
            let start = left.take().map_or(r"&\quad".into(), |left| left + " &=");
            self.push(&format!("{start} {}", math_source(line)))
        })
    }

    /// Adds a polynomial in `variables` that follows `left`, a few terms at a time. `room` is the width of
    /// a line that continues it, and `ending` is its punctuation.
    fn push_terms(
        &mut self,
        left: String,
        polynomial: &Polynomial,
        variables: &[String],
        room: f64,
        ending: char,
    ) -> Result<()> {
        /// The number of pieces that are gathered before they are broken into lines.
        const PIECES_AT_ONCE: usize = 2000;
        let (mut left, mut setter) = (Some(left), Setter::for_display(0.0));
        for (index, term) in polynomial.terms().enumerate() {
            setter.term(index == 0, &term, variables);
            if setter.pieces.len() >= PIECES_AT_ONCE {
                let mut lines = broken(&setter.pieces, room + QUAD - RELATION, room);
                let unfinished = lines.pop().unwrap_or_default().to_vec();
                self.push_right_side(&mut left, &lines)?;
                setter.pieces = unfinished;
            }
        }
        setter.glyph(ending);
        self.push_right_side(&mut left, &broken(&setter.pieces, room + QUAD - RELATION, room))
    }

    /// Writes the lines so far as one `align*`.
    fn flush(&mut self) -> Result<()> {
        let lines = std::mem::take(&mut self.lines);
        let allows_breaks = lines.len() > UNBROKEN_LINES
            && !std::mem::replace(&mut self.document.has_display_breaks, true);
        self.document.write("aligned", object! { lines: lines, allows_breaks: allows_breaks })
    }
}

impl Document<'_> {
    /// Writes `equations` as a display, with a comma after each but the last, which `ending` follows.
    ///
    /// # Errors
    ///
    /// Fails if a template or the output fails.
    pub(super) fn equations(&mut self, equations: &[Displayed], ending: char) -> Result<()> {
        self.display(equations, ending, 0.0)
    }

    /// Writes `equations` as [`equations`](Self::equations) does, but with short fractions stacked.
    ///
    /// # Errors
    ///
    /// Fails if a template or the output fails.
    pub(super) fn stacked_equations(
        &mut self,
        equations: &[Displayed],
        ending: char,
    ) -> Result<()> {
        self.display(equations, ending, 0.5 * self.ems)
    }

    /// Writes `equations` as a display that ends in `ending`, with each numerator of up to
    /// `widest_numerator` ems stacked over its denominator.
    fn display(
        &mut self,
        equations: &[Displayed],
        ending: char,
        widest_numerator: f64,
    ) -> Result<()> {
        let punctuation = |index: usize| if index + 1 < equations.len() { ',' } else { ending };
        let set = |(index, equation)| Sides::of(equation, punctuation(index), widest_numerator);
        let (all_sides, line_ems) =
            (Vec::from_iter(equations.iter().enumerate().map(set)), self.ems);
        let in_one_line: f64 = all_sides.iter().map(|sides| sides.ems() + GAP).sum();
        if in_one_line - GAP <= line_ems {
            let line =
                Vec::from_iter(all_sides.iter().map(|sides| sides.source("="))).join(r" \qquad ");
            return self.write("display", object! { line: wrapped(&line, "\n    ") });
        }
        let mut aligned = Aligned { document: self, lines: Vec::new() };
        let most_columns = if equations.len() > 4 { 3 } else { 2 };
        if let Some(columns) =
            (2..=most_columns).rfind(|&columns| width_in_columns(&all_sides, columns) <= line_ems)
        {
            for row in all_sides.chunks(columns) {
                aligned.push(
                    &Vec::from_iter(row.iter().map(|sides| sides.source("&="))).join(" & "),
                )?;
            }
            return aligned.flush();
        }
        let room = line_ems - all_sides.iter().map(|sides| width(&sides.left)).fold(0.0, f64::max);
        let mut index = 0;
        while let Some(sides) = all_sides.get(index) {
            // Two short equations share a line, where the display would otherwise be long.
            let (mut line, mut used) = (sides.source("&="), sides.ems() - width(&sides.left));
            let is_short =
                |sides: &Sides| equations.len() > UNBROKEN_LINES && sides.ems() <= line_ems / 2.0;
            let fits = |next: &&Sides| {
                is_short(sides) && is_short(next) && used + QUAD + next.ems() <= room
            };
            let partner = all_sides.get(index + 1).filter(fits);
            if let Some(next) = partner {
                line += &format!(" \\quad {}", next.source("="));
                used += QUAD + next.ems();
            }
            let left = math_source(&sides.left);
            match equations[index].right {
                _ if used <= room => aligned.push(&line)?,
                RightSide::Terms { polynomial, variables } if !sides.is_whole => {
                    aligned.push_terms(
                        left,
                        polynomial,
                        variables,
                        room - QUAD,
                        punctuation(index),
                    )?;
                }
                _ => aligned.push_right_side(
                    &mut Some(left),
                    &balanced(&sides.right, room - RELATION, room - QUAD),
                )?,
            }
            index += 1 + usize::from(partner.is_some());
        }
        aligned.flush()
    }
}
