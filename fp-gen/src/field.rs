//! The columns that a table of results can have.
//!
//! A *field* is a column, and its *key* is its name in text, CSV, JSON and `--columns`. The columns
//! describe √D = [a0; a1, …, an, 2·a0], whose *quotients* a1 … an form a palindrome. Their pattern
//! of parities is a *parity class*. A *family* gives each D with such quotients as a polynomial F
//! in t0, which fixes a0, and in t1, t2, …, which fix the quotients. The *members* of a family with
//! fixed quotients are its D in ascending order.

use std::sync::{Mutex, PoisonError};

/// The side of its column against which a cell is set.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Alignment {
    Right,
    Left,
}

/// The name and the column key of a variable that runs through a range, as s does in
/// `--set s=1..10`. A [`Field::Variable`] refers to one.
#[derive(Debug, PartialEq, Eq)]
pub struct Variable {
    /// The variable's name as the user typed it.
    pub(crate) name: String,
    /// The column's key: the name, with `set_` before it if another column has that key.
    key: String,
}

impl Variable {
    /// Returns a reference to a variable equal to this one. A `Field` is copied for every cell, so it holds only such
    /// a reference. Each distinct variable is stored once, and never freed.
    fn stored(self) -> &'static Self {
        static STORED: Mutex<Vec<&Variable>> = Mutex::new(Vec::new());
        let mut stored = STORED.lock().unwrap_or_else(PoisonError::into_inner);
        stored.iter().copied().find(|&known| *known == self).unwrap_or_else(|| {
            let variable: &'static Self = Box::leak(Box::new(self));
            stored.push(variable);
            variable
        })
    }

    /// Returns the variable `name`, for every row of a table to refer to.
    pub(crate) fn named(name: &str) -> &'static Self {
        Self { name: name.into(), key: name.into() }.stored()
    }
}

impl Field {
    /// Returns the column of the variable `name`. Its key is the name, with `set_` before it as
    /// often as it takes to differ from the keys of the fields `beside` it.
    pub fn variable(name: &str, beside: &[Field]) -> Self {
        Self::variable_among(name, beside, &[])
    }

    /// Whether the column depends on which solution of Pell's equation the row is for.
    #[cfg(feature = "requests")]
    pub(crate) fn is_of_solution(self) -> bool {
        matches!(self, Self::X | Self::Y | Self::Norm | Self::Power | Self::Solution)
    }

    /// Whether the column has the fundamental unit, or a part of it.
    pub(crate) fn is_of_unit(self) -> bool {
        matches!(self, Self::Unit | Self::UnitA | Self::UnitB | Self::UnitDen)
    }

    /// Returns a column for each of the variables `names`. Their keys differ from one another and
    /// from the keys of the fields `beside` them.
    pub(crate) fn variables(names: &[&str], beside: &[Field]) -> Vec<Self> {
        let mut columns = beside.to_vec();
        for name in names {
            columns.push(Self::variable_among(name, &columns, names));
        }
        columns.split_off(beside.len())
    }

    /// Returns the column of the variable `name`, with a key that no field `beside` it has. A key
    /// that gains the prefix `set_` also avoids the `names` of the other variables.
    fn variable_among(name: &str, beside: &[Field], names: &[&str]) -> Self {
        // Readers of tables take D for d, but two variables may differ in case alone.
        let has_key = |field: &Field, key: &str| match field {
            Self::Variable(variable) => variable.key == key,
            field => field.key().eq_ignore_ascii_case(key),
        };
        let mut key = name.to_owned();
        let is_taken = |key: &str| {
            let is_another_name = key != name && names.contains(&key);
            beside.iter().any(|field| has_key(field, key)) || is_another_name
        };
        while is_taken(&key) {
            key.insert_str(0, "set_");
        }
        Self::Variable(Variable { name: name.into(), key }.stored())
    }
}

/// Declares the enum `Field`. Each entry has a doc comment, the key, the heading in LaTeX, the
/// alignment and, for a heading that is a formula, the heading's width in ems.
macro_rules! fields {
    ($($(#[$doc:meta])* $field:ident: $key:literal, $heading:literal, $alignment:ident $(, $ems:literal)?;)*) => {
        /// A column of a table of results. docs/commands.md says which columns each command has.
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        #[non_exhaustive]
        pub enum Field {
            $($(#[$doc])* #[doc = ""] #[doc = concat!("The column's key is `", $key, "`.")] $field,)*
            /// The value of a variable that runs through a range.
            Variable(&'static Variable),
        }

        impl Field {
            /// Every field except the columns of variables.
            pub(crate) const ALL: &[Self] = &[$(Self::$field),*];

            /// Returns the column's name in JSON, CSV and text.
            pub fn key(self) -> &'static str {
                match self { $(Self::$field => $key,)* Self::Variable(variable) => &variable.key }
            }

            /// Returns the column's heading in LaTeX. It is empty for the column of a variable, and
            /// for a column that LaTeX tables never have. A letter that gives way to a variable of
            /// the user's stands between < and >, with its underscore if it takes a subscript.
            pub(crate) fn heading(self) -> &'static str {
                match self { $(Self::$field => $heading,)* Self::Variable(_) => "" }
            }

            /// Returns the width in ems of the column's LaTeX heading, or `None` unless that
            /// heading is a fixed formula.
            pub(crate) fn heading_ems(self) -> Option<f64> {
                match self { $($(Self::$field => Some($ems),)?)* _ => None }
            }

            /// Returns the side of the column against which its cells are set.
            pub(crate) fn alignment(self) -> Alignment {
                match self { $(Self::$field => Alignment::$alignment,)* Self::Variable(_) => Alignment::Right }
            }
        }
    };
}

fields! {
    /// The length of the continued fraction's period.
    Period: "period", "Period", Right;
    /// The number of the parity class: the position, from 1, of the quotients' pattern of parities
    /// among those that the period permits. It is null past period 100, and where the parities
    /// vary.
    Class: "class", "Class", Right;
    /// How many parity classes a period has, that is, how many patterns of odd and even quotients
    /// it permits.
    Count: "count", "Classes", Right;
    /// How many rows a group has, under `--count`.
    CountOfD: "count", "Count", Right;
    /// The quotients a1 … an modulo 2.
    Parity: "parity", r"$<a_><i> \bmod 2$", Left, 4.6;
    /// The quotients a1 … an: the palindrome that is the period without its last term.
    Quotients: "quotients", r"$<a_>1,\dots,<a_><n>$", Left, 4.6;
    /// The position of D among all D with the same quotients, from 0 at the least.
    K: "k", "$<k>$", Right, 1.3;
    /// The value of t0, the family's variable that fixes a0 once the quotients are known. It is an
    /// integer or half an odd integer.
    T0: "t0", "$<t_>0$", Right, 1.3;
    /// Twice the family's variable t0. Unlike t0, it is always an integer.
    TwiceT0: "twice_t0", "$2<t_>0$", Right, 1.8;
    /// The values of t1, t2, … that give the quotients: an odd quotient is 2·t + 1, and an even one
    /// is 2·t + 2.
    T: "t", r"$<t_>1,<t_>2,\dots$", Left, 4.6;
    /// The integer part a0 of √D, or of (1 + √D)/2.
    A0: "a0", "$<a_>0$", Right, 1.3;
    /// The number D under the root.
    D: "d", "$<D>$", Right, 1.3;
    /// The x of the solution of Pell's equation x² − D·y² = ±1, or ±4 for (1 + √D)/2. The solution
    /// is the least unless a later one was asked for. In `steps`, the numerator of a convergent.
    X: "x", "$<x>$", Right, 1.3;
    /// The y of the solution of Pell's equation whose x is in [`Field::X`]. In `steps`, the denominator
    /// of a convergent.
    Y: "y", "$<y>$", Right, 1.3;
    /// The norm, 1 or −1, of the unit that the solution of Pell's equation stands for.
    Norm: "norm", "Norm", Right;
    /// The x of the least solution of x² − D·y² = +1.
    PlusX: "plus_x", "$<x>_+$", Right, 1.3;
    /// The y of the least solution of x² − D·y² = +1.
    PlusY: "plus_y", "$<y>_+$", Right, 1.3;
    /// The squarefree part of D, which names the field Q(√D).
    Radicand: "field", "Field", Right;
    /// The fundamental unit of Q(√D) in one cell. In `show`, a sentence
    /// that relates the family's solution to that unit.
    Unit: "unit", "Unit", Left;
    /// The a of the fundamental unit (a + b·√m)/den, where m is the squarefree part of D.
    UnitA: "unit_a", "$<a>$", Right, 1.3;
    /// The b of the fundamental unit (a + b·√m)/den, where m is the squarefree part of D.
    UnitB: "unit_b", "$<b>$", Right, 1.3;
    /// The denominator, 1 or 2, of the fundamental unit of Q(√D).
    UnitDen: "unit_den", "$<c>$", Right, 1.3;
    /// The power of the fundamental unit of Q(√D) that the row's solution is.
    Power: "power", "Power", Right;
    /// True where D is proved squarefree, and null where that is undecided.
    Squarefree: "squarefree", "Squarefree", Left;
    /// The regulator of Q(√D), which is the logarithm of its fundamental unit.
    Regulator: "regulator", "Regulator", Right;
    /// The polynomial D whose continued fraction was sought, multiplied out.
    Polynomial: "polynomial", "$<D>$", Left, 1.3;
    /// How the period behaves on a residue class of a polynomial's variable: `periodic`,
    /// `growing`, `unbounded`, `undecided`, `square` or `outside`.
    Status: "status", "Status", Left;
    /// The modulus of the residue class of a polynomial's variable that the row is about.
    Modulus: "modulus", "Mod", Right;
    /// The residue of a polynomial's variable on the class that the row is about.
    Residue: "residue", "Residue", Right;
    /// The least value of a polynomial's variable from which on the row holds.
    From: "from", "From", Right;
    /// The residue class and the least value of a polynomial's variable, as one phrase for LaTeX.
    Where: "where", "Where", Left;
    /// The whole continued fraction on a residue class, or why there is none, as one cell for
    /// LaTeX.
    Fraction: "fraction", "Expansion", Left;
    /// The number i of a step of a continued fraction, from 0.
    I: "i", "$<i>$", Right, 0.4;
    /// The p of a step's complete quotient (p + √D)/q.
    P: "p", "$<P_><i>$", Right, 1.3;
    /// The q of a step's complete quotient (p + √D)/q.
    Q: "q", "$<Q_><i>$", Right, 1.3;
    /// The integer part of a step's complete quotient.
    A: "a", "$<a_><i>$", Right, 1.3;
    /// The name of a check that `verify` made: `identity`, `continued fraction` or `partition`.
    Check: "check", "Check", Left;
    /// How a check was made, such as `exact` or `sample points`.
    Method: "method", "Method", Left;
    /// Whether a check held. It is null where nothing could be checked.
    Holds: "ok", "Holds", Left;
    /// What a check covered, its counterexample, or why nothing was checked.
    Detail: "detail", "Detail", Left;
    /// The name of a family, as generated code has it.
    Name: "name", "", Left;
    /// The names of a family's free variables.
    Variables: "variables", "", Left;
    /// The formulas that lead from a family's variables to D and its Pell solution.
    Formulas: "formulas", "", Left;
    /// The conditions on a family's variables under which its formulas hold.
    Domain: "domain", "", Left;
    /// The residues of a family's D modulo 4 or 8, each with the condition under which it occurs.
    Residues: "residues", "", Left;
    /// For a family with fixed quotients, the formulas for its k-th D and for the t0 and a0 of that
    /// D.
    Members: "members", "", Left;
    /// The polynomial F whose values are a family's D, multiplied out.
    F: "F", "", Left;
    /// The polynomial C that gives the x of a family's Pell solution, multiplied out.
    C: "C", "", Left;
    /// The polynomial H that gives the y of a family's Pell solution, multiplied out.
    H: "H", "", Left;
    /// The class number of Q(√D), which is the number of its ideal classes.
    ClassNumber: "h", "$<h>$", Right, 1.3;
    /// True where D is proved prime, and null where that is undecided.
    Prime: "prime", "Prime", Left;
    /// The number of the row's solution of Pell's equation, counted from 1 at the least.
    Solution: "solution", "Solution", Right;
    /// The polynomial whose value D is, in a table of the members of several.
    PolynomialOfD: "polynomial", "Polynomial", Left;
    /// The bounds on the variables other than an exponent. In `steps`, the values of a run's index.
    Bounds: "where", "Where", Left;
    /// The length of the period, as a formula in an exponent or a count.
    Length: "length", "Period", Left;
    /// The least solution x + y·√D, or (x + y·√D)/2, of a period that grows, as a product.
    Epsilon: "epsilon", "Least solution", Left;
    /// The proportion of a quadratic's values that are squarefree, to five decimals.
    Density: "density", "Density", Right;
    /// The discriminant of the field Q(√D).
    Discriminant: "discriminant", "Discriminant", Right;
    /// The conductor of the row's order: the number whose square times the field's discriminant is the
    /// order's. That is 4·D for √D, and D for (1 + √D)/2.
    Conductor: "conductor", "Conductor", Right;
    /// The norm, 1 or −1, of the fundamental unit.
    UnitNorm: "unit_norm", "Unit's norm", Right;
    /// The narrow class number, which is twice the class number if the fundamental unit has the norm 1.
    NarrowClassNumber: "h_plus", "$<h>^+$", Right, 1.3;
}
