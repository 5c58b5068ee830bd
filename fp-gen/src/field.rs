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
    /// The column of the variable `name`. Its key is the name, with `set_` before it as often as it takes to
    /// differ from the keys of the fields `beside` it.
    pub fn variable(name: &str, beside: &[Field]) -> Self {
        Self::variable_among(name, beside, &[])
    }

    /// The columns of the variables `names`, whose keys differ from one another and from the keys of the
    /// fields `beside` them.
    pub(crate) fn variables(names: &[&str], beside: &[Field]) -> Vec<Self> {
        let mut columns = beside.to_vec();
        for name in names {
            columns.push(Self::variable_among(name, &columns, names));
        }
        columns.split_off(beside.len())
    }

    /// As [`variable`](Self::variable), but a key that gains a prefix also avoids the `names` of other variables.
    fn variable_among(name: &str, beside: &[Field], names: &[&str]) -> Self {
        // Fields are copied for every cell, so each name is stored once and for good.
        static ALL: Mutex<Vec<&Variable>> = Mutex::new(Vec::new());

        // Readers of tables take D for d, but two variables may differ in case alone.
        let has_key = |field: &Field, key: &str| match field {
            Self::Variable(variable) => variable.key == key,
            field => field.key().eq_ignore_ascii_case(key),
        };
        let mut key = name.to_owned();
        while beside.iter().any(|field| has_key(field, &key))
            || key != name && names.contains(&key.as_str())
        {
            key.insert_str(0, "set_");
        }
        let variable = Variable { name: name.into(), key };
        let mut all = ALL.lock().unwrap_or_else(PoisonError::into_inner);
        Self::Variable(all.iter().copied().find(|&known| *known == variable).unwrap_or_else(|| {
            all.push(Box::leak(variable.into()));
            all[all.len() - 1]
        }))
    }
}

/// Declares each field with its key, its heading in LaTeX, its alignment and, for a heading that is a formula,
/// the heading's width in ems.
macro_rules! fields {
    ($($field:ident: $key:literal, $heading:literal, $alignment:ident $(, $ems:literal)?;)*) => {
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
                match self { $(Self::$field => $key,)* Self::Variable(variable) => &variable.key }
            }

            /// Its heading in LaTeX.
            pub(crate) fn heading(self) -> &'static str {
                match self { $(Self::$field => $heading,)* Self::Variable(_) => "" }
            }

            /// The width of its heading in ems, if that is a formula.
            pub(crate) fn heading_ems(self) -> Option<f64> {
                match self { $($(Self::$field => Some($ems),)?)* _ => None }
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
    CountOfD: "count", "Count", Right;
    Parity: "parity", r"$a_i \bmod 2$", Left, 4.6;
    Quotients: "quotients", r"$a_1,\dots,a_n$", Left, 4.6;
    K: "k", "$k$", Right, 1.3;
    T0: "t0", "$t_0$", Right, 1.3;
    TwiceT0: "twice_t0", "$2t_0$", Right, 1.8;
    T: "t", r"$t_1,t_2,\dots$", Left, 4.6;
    A0: "a0", "$a_0$", Right, 1.3;
    D: "d", "$D$", Right, 1.3;
    X: "x", "$x$", Right, 1.3;
    Y: "y", "$y$", Right, 1.3;
    Norm: "norm", "Norm", Right;
    PlusX: "plus_x", "$x_+$", Right, 1.3;
    PlusY: "plus_y", "$y_+$", Right, 1.3;
    Radicand: "field", "Field", Right;
    Unit: "unit", "Unit", Left;
    UnitA: "unit_a", "", Right;
    UnitB: "unit_b", "", Right;
    UnitDen: "unit_den", "", Right;
    Power: "power", "Power", Right;
    Squarefree: "squarefree", "Squarefree", Left;
    Regulator: "regulator", "Regulator", Right;
    Polynomial: "polynomial", "$D$", Left, 1.3;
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
