//! A syntax tree as text that fp-gen, PARI/GP and Sage can read, such as `2^(k - 1 - j) + 3`.

use super::tree::{Expr, ExprKind};
use crate::error::joined;
use num_traits::One;
use std::fmt;

impl fmt::Display for Expr {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.kind {
            ExprKind::Number { numerator, scale } if scale.is_one() => write!(f, "{numerator}"),
            ExprKind::Number { numerator, scale } => write!(f, "({numerator}/{scale})"),
            ExprKind::Name(name) => f.write_str(name),
            ExprKind::Brackets(inner) => write!(f, "({inner})"),
            ExprKind::Negated(inner) => write!(f, "-{inner}"),
            ExprKind::Divisor(inner) => write!(f, "/{inner}"),
            ExprKind::Root(inner) => write!(f, "sqrt({inner})"),
            ExprKind::Element(name, index) => write!(f, "{name}({index})"),
            ExprKind::Power(parts) => write!(f, "{}^{}", parts[0], parts[1]),
            ExprKind::Sum(terms) => {
                terms.iter().enumerate().try_for_each(|(position, term)| {
                    match (position, term.has_minus()) {
                        (0, _) => write!(f, "{term}"),
                        (_, true) => write!(f, " - {}", term.clone().negated_if(true)),
                        (_, false) => write!(f, " + {term}"),
                    }
                })
            }
            ExprKind::Product(factors) => {
                factors.iter().enumerate().try_for_each(|(position, factor)| {
                    let has_star = position > 0 && !factor.is_divisor();
                    write!(f, "{}{factor}", if has_star { "*" } else { "" })
                })
            }
            ExprKind::Repeat { entries, count, index } => match (index, &entries[..]) {
                (Some(index), _) => write!(f, "run({index}, {count}, [{}])", joined(entries, ", ")),
                (None, [only]) => write!(f, "repeat({only}, {count})"),
                (None, _) => write!(f, "repeat([{}], {count})", joined(entries, ", ")),
            },
        }
    }
}
