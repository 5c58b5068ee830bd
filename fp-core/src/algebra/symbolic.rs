//! Formulas for people: arithmetic on expressions, in which labelled values become names.

use super::{Label, Ring};
use crate::syntax::expr::Expr;
use num_bigint::BigInt;

#[derive(Default)]
pub(crate) struct Symbolic {
    /// What each name that was introduced stands for, in order.
    pub definitions: Vec<(String, Expr)>,
}

impl Symbolic {
    /// Defines `label` even where its value is as short as its name.
    pub fn define(&mut self, label: Label, value: Expr) -> Expr {
        self.definitions.push((label.to_string(), value));
        Expr::name(label.to_string())
    }
}

impl Ring for Symbolic {
    type Value = Expr;

    fn constant(&mut self, value: &BigInt) -> Expr {
        Expr::Int(value.clone())
    }
    fn add(&mut self, a: &Expr, b: &Expr) -> Expr {
        Expr::sum([a.clone(), b.clone()])
    }
    fn sub(&mut self, a: &Expr, b: &Expr) -> Expr {
        Expr::sum([a.clone(), b.clone().scaled(-1)])
    }
    fn mul(&mut self, a: &Expr, b: &Expr) -> Expr {
        if a == b { a.clone().power(2) } else { Expr::product([a.clone(), b.clone()]) }
    }
    fn half(&mut self, a: &Expr) -> Expr {
        a.clone().half()
    }
    fn power(&mut self, base: &Expr, exponent: u32) -> Expr {
        base.clone().power(exponent)
    }

    fn label(&mut self, label: Label, value: Expr) -> Expr {
        let result = matches!(label, Label::A(0) | Label::F | Label::C | Label::H);
        match value {
            Expr::Int(_) if result => {
                self.define(label, value.clone());
                value
            }
            Expr::Int(_) | Expr::Name(_) if !result => value,
            _ => self.define(label, value),
        }
    }
}
