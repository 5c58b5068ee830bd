//! The columns that rows can have.

use std::sync::{Mutex, PoisonError};

/// How a column is set in a table.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Alignment {
    Right,
    Left,
}

/// What a [`Field::Variable`] is called.
#[derive(Debug, PartialEq, Eq)]
pub struct Variable {
    pub(crate) name: String,
    key: String,
}

impl Field {
    /// The column of the variable `name`. Its key is the name, or `set_` and the name where one of
    /// the fields `beside` it has that key.
    pub fn variable(name: &str, beside: &[Field]) -> Self {
        // Fields are copied for every cell, so each name is stored once and for good.
        static ALL: Mutex<Vec<&Variable>> = Mutex::new(Vec::new());
        let is_taken = beside.iter().any(|field| field.key().eq_ignore_ascii_case(name));
        let own = Variable {
            name: name.into(),
            key: format!("{}{name}", if is_taken { "set_" } else { "" }),
        };
        let mut all = ALL.lock().unwrap_or_else(PoisonError::into_inner);
        Self::Variable(all.iter().copied().find(|&known| *known == own).unwrap_or_else(|| {
            all.push(Box::leak(own.into()));
            all[all.len() - 1]
        }))
    }
}

macro_rules! fields {
    ($($field:ident: $key:literal, $heading:literal, $alignment:ident;)*) => {
        /// A column. docs/commands.md says which each request has, and what they mean.
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        #[non_exhaustive]
        pub enum Field {
            $(#[doc = concat!("`", $key, "`.")] $field,)*
            /// The value of a variable that runs through a range.
            Variable(&'static Variable),
        }

        impl Field {
            pub(crate) const ALL: &[Self] = &[$(Self::$field),*];

            /// Its name in JSON, CSV and text.
            pub fn key(self) -> &'static str {
                match self { $(Self::$field => $key,)* Self::Variable(own) => &own.key }
            }

            /// Its heading in LaTeX.
            pub(crate) fn heading(self) -> &'static str {
                match self { $(Self::$field => $heading,)* Self::Variable(_) => "" }
            }

            pub(crate) fn alignment(self) -> Alignment {
                match self { $(Self::$field => Alignment::$alignment,)* Self::Variable(_) => Alignment::Right }
            }
        }
    };
}

fields! {
    Period: "period", "Period", Right;
    Class: "class", "Class", Right;
    Count: "count", "Classes", Right;
    Parity: "parity", r"$a_i \bmod 2$", Left;
    Quotients: "quotients", r"$a_1,\dots,a_n$", Left;
    K: "k", "$k$", Right;
    T0: "t0", "$t_0$", Right;
    TwiceT0: "twice_t0", "$2t_0$", Right;
    T: "t", r"$t_1,t_2,\dots$", Left;
    A0: "a0", "$a_0$", Right;
    D: "d", "$D$", Right;
    X: "x", "$x$", Right;
    Y: "y", "$y$", Right;
    Norm: "norm", "Norm", Right;
    PlusX: "plus_x", "$x_+$", Right;
    PlusY: "plus_y", "$y_+$", Right;
    Radicand: "field", "Field", Right;
    Unit: "unit", "Unit", Left;
    UnitA: "unit_a", "", Right;
    UnitB: "unit_b", "", Right;
    UnitDen: "unit_den", "", Right;
    Power: "power", "Power", Right;
    Squarefree: "squarefree", "Squarefree", Left;
    Regulator: "regulator", "Regulator", Right;
    Polynomial: "polynomial", "$D$", Left;
    Status: "status", "Status", Left;
    Modulus: "modulus", "Mod", Right;
    Residue: "residue", "Residue", Right;
    From: "from", "From", Right;
    Where: "where", "Where", Left;
    Fraction: "fraction", "Expansion", Left;
    Check: "check", "Check", Left;
    Method: "method", "Method", Left;
    Holds: "ok", "Holds", Left;
    Detail: "detail", "Detail", Left;
    Name: "name", "", Left;
    Variables: "variables", "", Left;
    Formulas: "formulas", "", Left;
    Domain: "domain", "", Left;
    Residues: "residues", "", Left;
    Members: "members", "", Left;
    F: "F", "", Left;
    C: "C", "", Left;
    H: "H", "", Left;
}
