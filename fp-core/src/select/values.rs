//! The constructors and methods of [`Selection`] that take numbers in place of text.

use super::Selection;
use super::text::Tree;
use crate::error::joined;
use crate::syntax::{AssignmentTree, Expr, FractionTree};
use num_bigint::BigInt;

/// The syntax trees of the numbers that a selection was given. Its [`Choice`](super::Choice) has the
/// same numbers as text, which is only shown and never read.
#[derive(Clone, Debug, Default)]
pub(super) struct Trees {
    /// The quotients or the continued fraction, or `None` if the source was given as text.
    pub source: Option<Tree>,
    /// The assignments of numbers, each after the index of its text in the choice.
    assignments: Vec<(usize, AssignmentTree)>,
}

impl Trees {
    /// Returns the list of assignments with this `index` in the choice, unless it was given as text.
    pub fn assignment(&self, index: usize) -> Option<Vec<AssignmentTree>> {
        self.assignments.iter().find(|(at, _)| *at == index).map(|(_, tree)| vec![tree.clone()])
    }
}

/// Returns the text and the syntax trees of a list of `values`.
fn list(values: impl IntoIterator<Item = impl Into<BigInt>>) -> (String, Vec<Expr>) {
    let values: Vec<BigInt> = values.into_iter().map(Into::into).collect();
    (joined(&values, ", "), values.into_iter().map(Expr::integer).collect())
}

impl Selection {
    /// Chooses the family whose quotients a1 … an are a palindrome of numbers.
    ///
    /// ```
    /// let family = fp_core::Selection::quotient_values([1, 2, 1]).set_value("t0", 2).family()?;
    /// assert_eq!(family.eval(&[])?.d, 33.into());
    /// # Ok::<(), fp_core::Error>(())
    /// ```
    pub fn quotient_values(quotients: impl IntoIterator<Item = impl Into<BigInt>>) -> Self {
        let (text, entries) = list(quotients);
        Self::quotients(&text).with_tree(Tree::Quotients(Some(entries)))
    }

    /// Chooses the family whose quotients have the given parities: a palindrome with 0 for an even
    /// quotient and 1 for an odd one.
    pub fn parity_values(parities: impl IntoIterator<Item = u8>) -> Self {
        // Without its comma, a lone 101 would be read as three parities.
        let entries: String = parities.into_iter().map(|parity| format!("{parity}, ")).collect();
        Self::parity(&format!("[{entries}]"))
    }

    /// Chooses the one D whose continued fraction has the integer part `a0` and then repeats `period`.
    /// The last term of the period says which [`Form`](crate::Form) the fraction has.
    pub fn fraction_values(
        a0: impl Into<BigInt>,
        period: impl IntoIterator<Item = impl Into<BigInt>>,
    ) -> Self {
        let (a0, (text, period)) = (a0.into(), list(period));
        let selection = Self::fraction(&format!("[{a0}; {text}]"));
        selection.with_tree(Tree::Fraction(FractionTree::new(Some(Expr::integer(a0)), period)))
    }

    /// Puts the number `value` in place of `variable`, which may also be `t0` or `a0`.
    pub fn set_value(mut self, variable: &str, value: impl Into<BigInt>) -> Self {
        let (value, index) = (value.into(), self.choice().assignments.len());
        self = self.set(&format!("{variable}={value}"));
        // TeX's t_{1} and a name with spaces around it are spellings of a name too.
        let names = crate::syntax::names(variable, &self.choice().limits).unwrap_or_default();
        let [name] = names.try_into().unwrap_or([variable.into()]);
        let tree = AssignmentTree { name, value: Expr::integer(value), last: None };
        self.trees.assignments.push((index, tree));
        self
    }

    /// Returns this selection with `tree` in place of the text of its source.
    fn with_tree(mut self, tree: Tree) -> Self {
        self.trees.source = Some(tree);
        self
    }
}
