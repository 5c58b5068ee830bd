//! The columns that rows can have, and the values in them.

use fp_core::{BigInt, BigUint, ContinuedFraction, Parity, Polynomial};

/// How a column is set in a table.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Alignment {
    Right,
    Left,
}

macro_rules! fields {
    ($($field:ident: $key:literal, $heading:literal, $alignment:ident;)*) => {
        /// A column. docs/commands.md says which each request has, and what they mean.
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        #[non_exhaustive]
        pub enum Field {
            $(#[doc = concat!("`", $key, "`.")] $field,)*
        }

        impl Field {
            pub(crate) const ALL: &[Self] = &[$(Self::$field),*];

            /// Its name in JSON, CSV and text.
            pub fn key(self) -> &'static str {
                match self { $(Self::$field => $key,)* }
            }

            /// Its heading in LaTeX.
            pub(crate) fn heading(self) -> &'static str {
                match self { $(Self::$field => $heading,)* }
            }

            pub(crate) fn alignment(self) -> Alignment {
                match self { $(Self::$field => Alignment::$alignment,)* }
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

/// The value of one field in one row.
pub enum Cell<'a> {
    Null,
    /// Null, which tables for people spell out.
    Undecided,
    /// A JSON number. Every other integer is a JSON string.
    Count(i64),
    Flag(bool),
    Word(u64),
    Natural(&'a BigUint),
    Integer(&'a BigInt),
    /// Half of this.
    Half(&'a BigInt),
    /// An integer that has been printed already.
    Digits(&'a str),
    Text(String),
    Parity(&'a Parity),
    Words(&'a [u64]),
    /// The quotients of a D, or its t.
    Quotients(&'a ContinuedFraction),
    T(&'a ContinuedFraction),
    /// Names or polynomials.
    Items(Vec<String>),
    /// Clauses, which may have commas of their own.
    Clauses(Vec<String>),
    Polynomial(&'a Polynomial),
    /// (a + b·√radicand)/den, which only LaTeX has in one cell.
    Unit {
        a: &'a BigInt,
        b: &'a BigInt,
        radicand: &'a BigInt,
        den: u8,
    },
}

impl Cell<'_> {
    pub(crate) fn count(count: impl TryInto<i64>) -> Self {
        count.try_into().map_or(Self::Null, Self::Count)
    }

    pub(crate) fn optional(count: Option<u64>) -> Self {
        count.map_or(Self::Null, Self::count)
    }
}
