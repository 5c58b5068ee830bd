//! The table of several families, from which a program chooses one at run time.

use super::{Facts, Index, IntType, Kind, Plan};

/// The families of one file or module, with the functions that a program can call on any of them.
#[derive(Default)]
pub struct Table {
    /// One row for each family, in order.
    pub rows: Vec<Row>,
}

/// One family of a [`Table`].
pub struct Row {
    /// The identifier of the family in generated code. In Rust it is the path from the module that
    /// holds the table.
    pub name: String,
    /// What the table says of the family.
    pub facts: Facts,
    /// The family's functions that take one point.
    functions: Vec<Signature>,
}

/// A function that a [`Table`] offers. It takes the variables `t` as a list of any length.
#[derive(Clone, PartialEq, Eq)]
pub struct Signature {
    /// The function's name without the family's, such as `nth_u128`.
    pub name: String,
    /// The function's first parameter, or `None` if t0 is set.
    pub index: Option<Index>,
    /// The type of the function's results.
    pub int: IntType,
    /// Whether the function lists consecutive members. Otherwise it evaluates one point.
    pub is_sweep: bool,
}

impl Signature {
    /// Whether this is a function `eval_halves`, which a family lacks if its t0 is always an integer.
    pub fn is_halves(&self) -> bool {
        self.index.is_some_and(|index| index.is_signed && index.factor == 1)
    }
}

impl Row {
    /// Whether the family has the function `signature`.
    pub fn has(&self, signature: &Signature) -> bool {
        self.functions.contains(signature)
    }
}

impl Table {
    /// Adds a row for the family that has the identifier `name` and this `plan`.
    pub fn push(&mut self, name: &str, plan: &Plan) {
        let functions = plan.functions.iter().filter_map(|function| {
            let is_sweep = match function.kind {
                Kind::Evaluator | Kind::Big { .. } | Kind::Unbounded => false,
                Kind::Members { .. } => true,
                Kind::General { .. } | Kind::Exact { .. } | Kind::Batch { .. } => return None,
            };
            Some(Signature {
                name: function.name.clone(),
                index: function.index,
                int: function.int,
                is_sweep,
            })
        });
        self.rows.push(Row {
            name: name.into(),
            facts: plan.facts.clone(),
            functions: functions.collect(),
        });
    }

    /// Returns the functions that every family has. A function `eval_halves` is included if some
    /// family has it, and every other family has `eval` for that type and a free t0.
    pub fn functions(&self) -> Vec<&Signature> {
        let can_answer = |row: &Row, wanted: &Signature| {
            let takes_t0 = |present: &Signature| {
                present.int == wanted.int && present.index.is_some_and(|index| index.is_signed)
            };
            row.has(wanted) || wanted.is_halves() && row.functions.iter().any(takes_t0)
        };
        let mut offered = Vec::new();
        for signature in self.rows.iter().flat_map(|row| &row.functions) {
            if !offered.contains(&signature)
                && self.rows.iter().all(|row| can_answer(row, signature))
            {
                offered.push(signature);
            }
        }
        offered
    }
}
