//! A family's theorems on the residues of F, as the values that templates/lean/field.lean.tera lays
//! out.

use super::syntax::grouped;
use super::view::{Viewer, as_integer};
use crate::present::prose::joined;
use crate::templates::object;
use fp_core::ResidueCase;
use fp_core::internal::proof::{Hypothesis, Method, Proof, Rescaling, ResidueFormula, subscripted};
use tera::Value;

impl Viewer<'_> {
    /// Returns the theorems that give the residues of F, each after its name.
    pub fn on_residues(&self) -> Vec<(&'static str, Value)> {
        let residues = &self.proof.residues;
        let cases = (!residues.cases.is_empty()).then(|| ("residues", self.residues()));
        let formula = residues.formula.iter().filter(|formula| formula.value.as_int().is_none());
        cases
            .into_iter()
            .chain(formula.map(|formula| ("residue_formula", self.residue_formula(formula))))
            .collect()
    }

    /// Returns the theorem that F is congruent to a short polynomial.
    fn residue_formula(&self, ResidueFormula { value, modulus, .. }: &ResidueFormula) -> Value {
        let (f, value) = (self.argument(&self.proof.results.d), self.speller.argument(value));
        object! {
            name: "residue_formula",
            comment: "A polynomial that F is congruent to.",
            claim: format!("({f} - {value}) % {modulus} = 0"),
            lines: self.by_digits(),
        }
    }

    /// Returns the theorem that F has each of its residues under the condition for that residue.
    fn residues(&self) -> Value {
        let Self { proof: Proof { residues, results, .. }, speller, .. } = self;
        let f = as_integer(self.argument(&results.d));
        let condition = |case: &ResidueCase| {
            speller.hypothesis(&Hypothesis::Congruences(case.condition.clone()))
        };
        let claim = |case: &ResidueCase| {
            let conclusion = format!("{f} % {} = {}", case.modulus, case.residue);
            if case.condition.iter().any(Vec::is_empty) {
                conclusion
            } else {
                format!("({} → {conclusion})", condition(case))
            }
        };
        let stated = residues.restated.as_ref().unwrap_or(&residues.cases);
        let identity = |Rescaling { inner, typed, constant }: &Rescaling| {
            let [inner, typed] = [inner, typed]
                .map(|(factor, value)| format!("{factor}*{}", speller.argument(value)));
            format!(
                "have : {inner} = {typed} + {} := by multiply_out",
                grouped(constant.to_string())
            )
        };
        let mut lines = Vec::from_iter(residues.identities.iter().map(identity));
        if lines.is_empty() {
            lines = self.by_digits();
        } else {
            // Each condition is first put in the variables of the proof.
            let goals = vec!["fun given₁ => ?_"; stated.len()].join(", ");
            lines.push(if stated.len() > 1 {
                format!("refine ⟨{goals}⟩")
            } else {
                format!("refine {goals}")
            });
            for case in &residues.cases {
                lines.extend([
                    format!("· have inner₁ : {} := by omega", condition(case)),
                    "  revert inner₁".into(),
                ]);
                lines.extend(self.by_digits().into_iter().map(|line| format!("  {line}")));
            }
        }
        object! { name: "residues", comment: "The residues of F.", claim: joined(stated.iter().map(claim), " ∧ "), lines: lines }
    }

    /// Returns the tactics that prove a claim on residues by the binary digits of the variables.
    pub fn by_digits(&self) -> Vec<String> {
        let Self { proof, speller, .. } = self;
        let mut lines = Vec::new();
        for (narrow, index) in proof.residues.narrow.iter().zip(1..) {
            let (name, claim) =
                (subscripted("narrow", index), Hypothesis::Congruences(vec![vec![narrow.clone()]]));
            lines.extend([
                format!("have {name} : {} := by omega", speller.hypothesis(&claim)),
                format!("revert {name}"),
            ]);
        }
        match &proof.method {
            Method::Written(written) => {
                let inner_name =
                    |name: &String| match written.classes.iter().find(|of| of.variable == *name) {
                        Some(of) => of.inner.clone(),
                        None => speller.variable(name),
                    };
                lines.splice(..0, self.rewriting([&proof.results.d]));
                lines.extend((!written.classes.is_empty()).then(|| "subst_vars".into()));
                lines.push(format!(
                    "by_digits [{}]",
                    joined(proof.variables.iter().map(inner_name), ", ")
                ));
            }
            Method::Named(_) => {
                let [[_, palindrome], [_, a0]] = self.lemma_signatures();
                let variables =
                    joined(proof.variables.iter().map(|name| speller.variable(name)), ", ");
                let radicand = format!(
                    "(palindrome{palindrome}).radicand (twice_a0{a0}) {} (by put_in [F])",
                    self.argument(&proof.results.d)
                );
                let names = Some(self.quotient_names()).filter(|names| !names.is_empty());
                let unfolding =
                    names.map_or(String::new(), |names| format!(" with_quotients [{names}]"));
                lines.push(format!("by_digits [{variables}] using {radicand}{unfolding}"));
            }
        }
        lines
    }
}
