//! Formulas for people: arithmetic on expressions, in which labelled values become names.

use super::formula::Formula;
use super::{Quantity, Ring};
use num_bigint::BigInt;

/// A quantity and its formula. It prints like `H = Q8`.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Definition {
    /// The left side.
    pub quantity: Quantity,
    /// The right side, in the variables and in quantities that are defined before it.
    pub value: Formula,
}

impl std::fmt::Display for Definition {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(f, "{} = {}", self.quantity, self.value)
    }
}

#[derive(Default)]
pub(crate) struct Symbolic {
    /// What each name that was introduced stands for, in order.
    pub definitions: Vec<Definition>,
}

impl Symbolic {
    /// Defines `label` even where its value is as short as its name.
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

    fn label(&mut self, label: Quantity, value: Formula) -> Formula {
        let result = matches!(label, Quantity::A(0) | Quantity::F | Quantity::C | Quantity::H);
        let value = value.collected();
        match value {
            Formula::Int(_) if result => {
                self.define(label, value.clone());
                value
            }
            Formula::Int(_) | Formula::Name(_) if !result => value,
            _ => self.define(label, value),
        }
    }
}
