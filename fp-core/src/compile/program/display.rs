//! A program as text, for a person who wants to see what a family computes.

use super::{Id, Op, Program, Requirement, source};
use std::fmt;

/// Prints the program with one line for each live operation and check, in the order in which they run.
///
/// Constants and arguments are written where they are read. A value with no name is written as `%`
/// and its [`Id`]. A line that starts with `check` is part of the function's contract, and one that
/// starts with `known` is a bound from the theorems, which is never tested.
impl fmt::Display for Program {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        for line in self.live().filter_map(|(id, op)| self.line(id, op)) {
            writeln!(f, "{line}")?;
        }
        let results = self.results.map(|id| self.value_text(id)).into_array();
        write!(f, "return ({})", results.join(", "))
    }
}

impl Program {
    /// Returns the line for the operation `op`, whose id is `id`. Returns `None` for a constant or an
    /// argument, which needs no line.
    fn line(&self, id: Id, op: &Op) -> Option<String> {
        let text = |id: Id| self.value_text(id);
        let name = text(id);
        Some(match *op {
            Op::Const(_) | Op::Index | Op::Var(_) => return None,
            Op::Add(a, b) => format!("{name} = {} + {}", text(a), text(b)),
            Op::Sub(a, b) => format!("{name} = {} - {}", text(a), text(b)),
            Op::Mul(a, b) => format!("{name} = {} * {}", text(a), text(b)),
            Op::Half(a) => format!("{name} = {} / 2", text(a)),
            Op::Div(a, b) => format!("{name} = floor({} / {})", text(a), text(b)),
            Op::IsOdd(a) => format!("{name} = is_odd({})", text(a)),
            Op::IsZero(a) => format!("{name} = is_zero({})", text(a)),
            Op::AtMost { bound, factor: 1, .. } => format!("known 1 <= {name} <= {}", text(bound)),
            Op::AtMost { bound, factor, .. } => {
                format!("known 1 <= {name} <= {factor} * {}", text(bound))
            }
            Op::Checked(_, Requirement::Positive(failure)) => {
                format!("check {name} >= 1, else {}", failure.name())
            }
            Op::Checked(_, Requirement::FitsHalf) => {
                format!("check {name} fits half the bits of the result type, else Overflow")
            }
            Op::Checked(_, Requirement::Fits) => {
                format!("check {name} fits the result type, else Overflow")
            }
        })
    }

    /// Returns the text that stands for the value `id`. A check or a bound has the text of the value
    /// that it passes on.
    fn value_text(&self, id: Id) -> String {
        let id = source(&self.ops, id);
        match (&self.ops[id], self.labels[id]) {
            (Op::Const(value), _) => value.to_string(),
            // Where t0 is set there is no index, and no live operation reads one.
            (Op::Index, _) => self.entry.index().unwrap_or_default().into(),
            (Op::Var(position), _) => format!("t[{position}]"),
            (_, Some(label)) => label.local_name(),
            (_, None) => format!("%{id}"),
        }
    }
}

#[cfg(test)]
mod tests {
    use crate::compile::program::{Entry, lowered};

    #[test]
    fn a_program_prints_a_line_for_each_operation_and_check() {
        let expected = "\
a1 = 2 * t[0]
check a1 >= 1, else OutsideDomain
a0 = t0 * a1
check a0 >= 1, else OutsideDomain
%9 = 2 * a0
%10 = %9 - a1
check %10 >= 1, else CollapsedPeriod
check a0 fits half the bits of the result type, else Overflow
excess = 2 * t0
known 1 <= excess <= 2 * a0
%15 = a0 * a0
d = %15 + excess
%17 = a0 * a1
x = %17 + 1
check x fits the result type, else Overflow
known 1 <= a1 <= x
return (a0, d, x, a1)";
        assert_eq!(lowered("2s", Entry::Eval).to_string(), expected);
    }
}
