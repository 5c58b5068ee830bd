//! The claims that a number is natural, each as a theorem of its own with a proof by cases.

use super::{Binders, Speller};
use crate::emit::lean::syntax::grouped;
use crate::present::prose::joined;
use crate::templates::object;
use fp_core::internal::growing::{Axis, Case, Claim, Place, Progression};
use fp_core::internal::proof::subscripted;
use tera::Value;

/// Where a claim is made.
#[derive(Clone, Copy)]
pub(super) enum Context {
    /// The claim has only parameters.
    Parameters,
    /// The claim is about a row outside the runs, and may have the power T₁.
    Fixed,
    /// The claim is about a row of a run that has at least this many blocks, and may have X₁ and Y₁.
    Run(u32),
}

/// The theorems on natural numbers that one family's proof uses.
pub(super) struct Claims<'a> {
    speller: &'a Speller<'a>,
    /// The parameters and their bounds.
    parameters: Binders,
    /// The base of the powers, and the proof that it is positive.
    pub base: [String; 2],
    /// Each different theorem, without its name, and the values for the template.
    theorems: Vec<(String, Value)>,
}

/// Returns the name of the exponent or the parameter of `axis`, and that of the hypothesis on its power.
fn names(axis: &Axis, speller: &Speller) -> [String; 2] {
    match axis {
        Axis::Block => ["j₁", "hX₁"].map(String::from),
        Axis::Later => ["i₁", "hY₁"].map(String::from),
        Axis::Step => ["n₁", "hT₁"].map(String::from),
        Axis::Parameter(name) => [speller.name(name), String::new()],
    }
}

impl<'a> Claims<'a> {
    pub fn new(speller: &'a Speller<'a>, parameters: Binders) -> Self {
        Self { speller, parameters, base: Default::default(), theorems: Vec::new() }
    }

    /// Returns the proposition that the variables have the values of `case`.
    fn condition(&self, case: &Case) -> String {
        let clause = |Place { axis, values: Progression { start, step }, .. }: &Place| {
            let [name, _] = names(axis, self.speller);
            match step {
                0 => format!("{name} = {start}"),
                1 => format!("{start} ≤ {name}"),
                _ => format!("{start} ≤ {name} ∧ {name} % {step} = {}", start % step),
            }
        };
        joined(case.places.iter().map(clause), " ∧ ")
    }

    /// Returns the tactic that writes the variable of `place` in a natural number.
    fn substitution(&self, place: &Place, uses_congruences: bool) -> String {
        let (Progression { start, step }, natural) = (&place.values, &place.natural);
        let ([name, power], base) = (names(&place.axis, self.speller), &self.base[1]);
        match (&place.axis, step) {
            (Axis::Parameter(_), 0) => format!("have : {name} = {start} := by omega"),
            (Axis::Parameter(_), _) => {
                format!("obtain ⟨{natural}, _⟩ := Pell.in_class {name} {start} {step} (by omega)")
            }
            (_, 0) => format!("have := {power}.exact {start} (by omega)"),
            _ if uses_congruences => format!(
                "obtain ⟨{natural}, _⟩ := {power}.congruent {base} {start} {step} (by omega)"
            ),
            _ => format!("obtain ⟨{natural}, _⟩ := {power}.above {base} {start} (by omega)"),
        }
    }

    /// Returns a proof of `claim` in this `context`, by a theorem that is added unless it is there.
    pub fn prove(&mut self, claim: &Claim, context: Context) -> String {
        let (base, Binders { declared, arguments }) = (&self.base[0], &self.parameters);
        let (powers, given) = match context {
            Context::Parameters => (String::new(), ""),
            Context::Fixed => (format!(" {{n₁ T₁}} (hT₁ : Pell.IsPower {base} n₁ T₁)"), " hT₁"),
            Context::Run(least) => (
                format!(
                    " {{j₁ i₁ X₁ Y₁}} (hX₁ : Pell.IsPower {base} j₁ X₁) (hY₁ : Pell.IsPower {base} i₁ Y₁) (blocks₁ : {least} ≤ j₁ + i₁ + 1)"
                ),
                " hX₁ hY₁ (by omega)",
            ),
        };
        let value = grouped(self.speller.formula(&claim.value.numerator));
        let statement =
            format!("{declared}{powers} : Pell.Natural {} {value}", claim.value.denominator);
        // Lean would put a power in for its name, and not see that two spellings of the base agree.
        let spent = given.trim_end_matches(" (by omega)");
        let known = self.theorems.iter().position(|(other, _)| *other == statement);
        let name = subscripted("natural", known.unwrap_or(self.theorems.len()) + 1);
        let proof = format!("({name}{arguments}{given})");
        if known.is_none() {
            let case = |case: &Case| {
                let substitutions = case
                    .places
                    .iter()
                    .map(|place| self.substitution(place, claim.uses_congruences))
                    .chain((!spent.is_empty()).then(|| format!("clear{spent}")));
                object! { substitutions: Vec::from_iter(substitutions), sum: self.speller.formula(&case.sum) }
            };
            let theorem = object! {
                name: name,
                statement: statement,
                pattern: joined(claim.cases.iter().map(|_| "_"), " | "),
                cover: joined(claim.cases.iter().map(|case| self.condition(case)), " ∨ "),
                cases: Vec::from_iter(claim.cases.iter().map(case)),
            };
            self.theorems.push((statement, theorem));
        }
        proof
    }

    /// Returns the theorems, each after those that it uses.
    pub fn into_values(self) -> Vec<Value> {
        self.theorems.into_iter().map(|(_, theorem)| theorem).collect()
    }
}
