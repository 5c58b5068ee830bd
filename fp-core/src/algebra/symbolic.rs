//! Formulas for people: arithmetic on expressions, in which labelled values become names.

use super::formula::Formula;
use super::{Quantity, Ring};
use num_bigint::BigInt;

/// A named quantity and the formula that defines it. A definition prints like `H = Q8`.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Definition {
    /// The quantity that is defined, on the left side.
    pub quantity: Quantity,
    /// The formula on the right side, in the variables and in quantities that are defined earlier.
    pub value: Formula,
}

impl std::fmt::Display for Definition {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(f, "{} = {}", self.quantity, self.value)
    }
}

/// The ring of unexpanded formulas. Labelling a value defines a name for it, which keeps later
/// formulas short.
#[derive(Default)]
pub(crate) struct Symbolic {
    /// The definition of each name that has been introduced, in order.
    pub definitions: Vec<Definition>,
}

impl Symbolic {
    /// Records the definition `label` = `value`, even if the value is as short as its name, and
    /// returns the name as a formula.
    pub fn define(&mut self, label: Quantity, value: Formula) -> Formula {
        self.definitions.push(Definition { quantity: label, value });
        Formula::name(label.to_string())
    }
}

impl Ring for Symbolic {
    type Value = Formula;

    fn constant(&mut self, value: &BigInt) -> Formula {
        Formula::Int(value.clone())
    }
    fn add(&mut self, a: &Formula, b: &Formula) -> Formula {
        Formula::sum([a.clone(), b.clone()])
    }
    fn sub(&mut self, a: &Formula, b: &Formula) -> Formula {
        Formula::sum([a.clone(), b.clone().scaled(-1)])
    }
    fn mul(&mut self, a: &Formula, b: &Formula) -> Formula {
        if a == b { a.clone().power(2) } else { Formula::product([a.clone(), b.clone()]) }
    }
    fn half(&mut self, a: &Formula) -> Formula {
        a.clone().half()
    }
    fn power(&mut self, base: &Formula, exponent: u32) -> Formula {
        base.clone().power(exponent)
    }

    fn names_values(&self) -> bool {
        true
    }

    /// Defines `label` and returns its name, except that a number or another name is short enough
    /// to stand for itself. The results a0, F, C and H are always defined, though later formulas
    /// still use a number directly.
    fn label(&mut self, label: Quantity, value: Formula) -> Formula {
        let is_result = matches!(label, Quantity::A(0) | Quantity::F | Quantity::C | Quantity::H);
        let value = value.collected();
        match value {
            Formula::Int(_) if is_result => {
                self.define(label, value.clone());
                value
            }
            Formula::Int(_) | Formula::Name(_) if !is_result => value,
            _ => self.define(label, value),
        }
    }
}
