//! The theorems that a family's named quantities equal their written-out polynomials, and how other
//! proofs use them.

use super::syntax::binders_for;
use super::view::Viewer;
use crate::templates::object;
use fp_core::internal::proof::Expanded;
use fp_core::{BigInt, Quantity};
use tera::Value;

impl Viewer<'_> {
    /// Returns the claims that quantities equal their polynomials: those up to a0, which other
    /// proofs may use, and the rest.
    pub fn expansions(&self) -> Value {
        let Self { proof, speller, .. } = self;
        let is_result =
            |quantity: Quantity| matches!(quantity, Quantity::F | Quantity::C | Quantity::H);
        let expansion = |Expanded { quantity, written, multiple, polynomial }: &Expanded| {
            let name = quantity.to_string();
            let definition =
                proof.definitions.iter().find(|equation| equation.quantity == *quantity);
            let used = definition.map_or(Vec::new(), |equation| equation.value.names());
            // A quotient is replaced by its definition, and any other name by its polynomial.
            let replacement = |&name: &&str| match name.strip_prefix('a') {
                _ if !speller.is_defined(name) => None,
                Some(index) => (index != "0").then(|| name.to_owned()),
                None => Some(format!("{name}_expanded")),
            };
            let itself = definition.filter(|_| *quantity != Quantity::A(0)).map(|_| name.clone());
            let replaced =
                Vec::from_iter(itself.into_iter().chain(used.iter().filter_map(replacement)));
            let binders = match quantity {
                Quantity::P(_) | Quantity::Q(_) => binders_for(&speller.variables_of(&name)),
                _ => self.binders.clone(),
            };
            let left = if *multiple == 1.into() {
                speller.formula(written)
            } else {
                format!("{multiple}*{}", speller.argument(written))
            };
            object! {
                quantity: name,
                binders: binders,
                left: left,
                polynomial: speller.formula(polynomial),
                factor_of_a0: used.contains(&"a0").then(|| self.factor_of_a0(*quantity, multiple)),
                identity: if replaced.is_empty() { "multiply_out".into() } else { format!("put_in [{}]", replaced.join(", ")) },
            }
        };
        let (results, steps): (Vec<&Expanded>, Vec<&Expanded>) = proof
            .expansions
            .iter()
            .partition(|expanded| is_result(expanded.quantity) || proof.definitions.is_empty());
        object! {
            steps_expanded: Vec::from_iter(steps.into_iter().map(expansion)),
            results_expanded: Vec::from_iter(results.into_iter().map(expansion)),
        }
    }

    /// Returns the c for which 4·`multiple` times the `quantity` F or C, less its written-out
    /// polynomial, is c times 2·a0 less its written-out polynomial.
    fn factor_of_a0(&self, quantity: Quantity, multiple: &BigInt) -> String {
        let Self { proof, speller, .. } = self;
        let denominator = proof.pell.form.denominator();
        if quantity == Quantity::C {
            return format!(
                "{}*{}",
                multiple * 2 * denominator,
                speller.argument(&proof.continuants[2])
            );
        }
        let written = proof.expansions.iter().find(|expanded| expanded.quantity == Quantity::A(0));
        let written =
            written.map_or(String::new(), |expanded| speller.argument(&expanded.polynomial));
        let (a0, shift) = (self.argument(&proof.results.a0), 2 * proof.pell.form.closing_parity());
        format!("{}*(2*{a0} + {written} - {shift})", multiple * denominator.pow(2))
    }

    /// Returns the tactic that puts its written-out polynomial in place of the result called
    /// `name`, or `None` if there is no such result. A result with fractions is F in F − 2·H − 3,
    /// or C on the right side as 2·C.
    pub fn expanding(&self, name: &str) -> Option<String> {
        let is_result = |expanded: &&Expanded| {
            ["F", "C", "H"].contains(&name) && expanded.quantity.to_string() == name
        };
        let (expanded, known) = (
            self.proof.expansions.iter().find(is_result)?,
            format!("{name}_expanded{}", self.arguments),
        );
        Some(match expanded.quantity {
            _ if expanded.multiple == 1.into() => format!("rw [{known}]"),
            Quantity::C => format!("refine Pell.combine ({known}) 1 (-1) ?_"),
            _ => format!("refine Pell.combine ({known}) 1 1 ?_"),
        })
    }
}
