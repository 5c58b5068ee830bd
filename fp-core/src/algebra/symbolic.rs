//! Formulas for people: arithmetic on expressions, in which labelled values become names.

use super::{Label, Ring};
use crate::syntax::formula::Formula;
use num_bigint::BigInt;

#[derive(Default)]
pub(crate) struct Symbolic {
    /// What each name that was introduced stands for, in order.
    pub definitions: Vec<(String, Formula)>,
}

impl Symbolic {
    /// Defines `label` even where its value is as short as its name.
    pub fn define(&mut self, label: Label, value: Formula) -> Formula {
        self.definitions.push((label.to_string(), value));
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

    fn label(&mut self, label: Label, value: Formula) -> Formula {
        let result = matches!(label, Label::A(0) | Label::F | Label::C | Label::H);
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
