//! The one declaration of each column of a request: its cell, when it is shown, and what it needs
//! computed.
//!
//! A request's *schema*, which lists the columns of its table, is made from the same declaration as
//! its cells, so it cannot offer a column that has none. How a column is laid out is the same in
//! every request, and stands with its [`Field`].

use crate::field::Field;

/// One column that a type of row has.
#[derive(Clone, Copy, Debug)]
pub struct Column {
    /// Which column this is.
    pub field: Field,
    /// When the column is printed without being asked for.
    pub shown: Shown,
    /// The work that the column's cell needs, beyond what is computed for every row.
    pub needs: &'static [Need],
}

impl Column {
    /// Returns whether one of `columns` that is among the chosen `fields` has this `need`.
    pub fn any_needs(columns: &[Self], fields: &[Field], need: Need) -> bool {
        columns.iter().any(|column| column.needs.contains(&need) && fields.contains(&column.field))
    }
}

/// When a column is printed without being named in `--columns`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Shown {
    /// The column is printed in every format.
    Always,
    /// The column is printed in text, CSV and JSON.
    OutsideLatex,
    /// The column is printed in LaTeX, which is the only format that has it.
    OnlyInLatex,
    /// The column is printed in LaTeX, and in the other formats if `--columns` names it.
    InLatex,
    /// The column is printed only if `--columns` names it.
    OnRequest,
    /// The request decides whether the column is printed or offered, as for one that tells several families
    /// apart.
    ByRequest,
}

/// Work that is done only if a chosen column needs it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Need {
    /// The continued fraction of D, to the end of its period.
    Period,
    /// The solution of Pell's equation that `--solution` chooses.
    Solution,
    /// The least solution of x² − D·y² = 1.
    PlusSolution,
    /// The squarefree part of D.
    Radicand,
    /// The fundamental unit of Q(√D).
    Unit,
    /// The regulator of Q(√D), which is the logarithm of its fundamental unit.
    Regulator,
    /// The class number of Q(√D).
    ClassNumber,
    /// The discriminant of Q(√D), and the conductor of the row's order.
    Discriminant,
    /// The norm of the fundamental unit.
    UnitNorm,
    /// Whether D is proved to pass the filter.
    Proof,
    /// The parities of the quotients.
    Parity,
    /// Where D lies in its family: its position k among the D with the same quotients, and the
    /// value of the variable t0 that gives it.
    Place,
    /// A list that is as long as the period, or half as long.
    List,
    /// The convergents of a continued fraction.
    Convergents,
    /// The polynomials a0, F, C and H, multiplied out.
    Polynomials,
}

/// Makes the list of the columns `Field: Shown, Need…;`.
macro_rules! column_list {
    ($($field:ident: $shown:ident $(, $need:ident)*;)*) => {
        &[$($crate::requests::columns::Column {
            field: Field::$field,
            shown: $crate::requests::columns::Shown::$shown,
            needs: &[$($crate::requests::columns::Need::$need),*],
        }),*]
    };
}
pub(crate) use column_list;

/// Declares the columns of a row, in order, inside its `impl Row`.
///
/// After the name by which the cells call the row, each line reads `Field: Shown, Need… => cell;`. A row that
/// has a column for each variable goes on with `@variable name => cell;`. A row that also has some
/// [`shared_columns`] ends with `@other name => cell;`.
macro_rules! columns {
    (
        $row:ident;
        $($field:ident: $shown:ident $(, $need:ident)* => $cell:expr;)*
        $(@variable $variable:ident => $variable_cell:expr; $(@other $other:ident => $other_cell:expr;)?)?
    ) => {
        fn columns() -> &'static [$crate::requests::columns::Column] {
            $crate::requests::columns::column_list!($($field: $shown $(, $need)*;)*)
        }

        // Inlined into the loops that print, a cell that is a small number is never built.
        #[inline(always)]
        #[allow(unreachable_patterns)]
        fn cell(&self, field: Field) -> Cell<'_> {
            let $row = self;
            match field {
                $(Field::$field => Cell::from($cell),)*
                $(Field::Variable($variable) => Cell::from($variable_cell), $($other => $other_cell,)?)?
                // Only `Row::record` can ask for a field that the row does not have.
                _ => Cell::Null,
            }
        }
    };
}
pub(crate) use columns;

/// Declares columns that several types of row share, inside the `impl` of a type that borrows their values for
/// a lifetime. The lines are those of [`columns`], and the last is `@other name => cell;`.
macro_rules! shared_columns {
    (
        $lifetime:lifetime, $values:ident;
        $($field:ident: $shown:ident $(, $need:ident)* => $cell:expr;)*
        @other $other:ident => $other_cell:expr;
    ) => {
        /// The columns, in order.
        pub const COLUMNS: &'static [$crate::requests::columns::Column] =
            $crate::requests::columns::column_list!($($field: $shown $(, $need)*;)*);

        /// Returns the value in the column `field`.
        #[inline(always)]
        pub fn cell(self, field: Field) -> Cell<$lifetime> {
            let $values = self;
            match field {
                $(Field::$field => Cell::from($cell),)*
                $other => $other_cell,
            }
        }
    };
}
pub(crate) use shared_columns;
