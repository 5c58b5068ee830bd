//! One family's theorem and proof, as the values that templates/lean/family.lean.tera lays out.

use super::syntax::{Speller, grouped, namespace};
use crate::present::prose::joined;
use crate::templates::object;
use fp_core::internal::proof::{
    Certificate, Expanded, Hypothesis, Method, Named, NoCollapse, Positive, PositiveA0, Proof,
    Written, subscripted,
};
use fp_core::{Form, Formula, Quantity};
use std::collections::HashMap;
use tera::Value;

/// What all parts of one family's view are made from.
struct Viewer<'a> {
    proof: &'a Proof,
    speller: Speller<'a>,
    /// The name of each hypothesis.
    hypothesis_names: Vec<String>,
    /// The declarations of the variables and the hypotheses, each after a space.
    binders: String,
    /// The names of the variables and the hypotheses, each after a space.
    arguments: String,
}

/// Returns the values for the component `family`, given the family's `proof` theorem and its `name`.
pub(super) fn family(proof: &Proof, name: &str) -> Value {
    let speller = Speller::new(proof);
    let is_plain_h =
        proof.hypotheses.len() == 1 && !proof.variables.iter().any(|variable| variable == "h");
    let hypothesis_name =
        |index: usize| if is_plain_h { "h".into() } else { subscripted("h", index) };
    let hypothesis_names = Vec::from_iter((1..=proof.hypotheses.len()).map(hypothesis_name));
    let declared = hypothesis_names.iter().zip(&proof.hypotheses);
    let declared = declared
        .map(|(name, hypothesis)| format!(" ({name} : {})", speller.hypothesis(hypothesis)));
    let viewer = Viewer {
        binders: speller.binders_of(None) + &String::from_iter(declared),
        arguments: speller.variables_of(None)
            + &String::from_iter(hypothesis_names.iter().map(|name| format!(" {name}"))),
        proof,
        speller,
        hypothesis_names,
    };
    let method = match &proof.method {
        Method::Written(written) => viewer.written(written),
        Method::Named(named) => viewer.named(named),
    };
    let parts = [
        viewer.theorems(name),
        viewer.palindrome(),
        viewer.no_collapse(),
        viewer.expansions(),
        method,
    ];
    Value::from(tera::Map::from_iter(
        parts.into_iter().flat_map(|part| part.into_map().into_iter().flatten()),
    ))
}

/// Returns `entries` as a list of Lean.
fn list(entries: impl IntoIterator<Item = String>) -> String {
    format!("[{}]", joined(entries, ", "))
}

/// Returns `text` with the type Int, if it is a number, which Lean would otherwise take for a natural one.
fn as_integer(text: String) -> String {
    if text.contains(char::is_alphabetic) { text } else { format!("({text} : Int)") }
}

impl Viewer<'_> {
    /// The number n of quotients in the palindrome.
    fn length(&self) -> usize {
        self.proof.period.len() - 1
    }

    /// Returns the position in the first half of each quotient of the palindrome.
    fn mirrored(&self) -> impl Iterator<Item = usize> {
        let length = self.length();
        (0..length).map(move |index| index.min(length - 1 - index))
    }

    /// Whether all the quotients of the palindrome are numbers.
    fn has_only_numbers(&self) -> bool {
        self.proof.half.iter().all(|quotient| quotient.value.as_int().is_some())
    }

    /// Returns the sign (−1)^n, as an argument.
    fn sign(&self) -> &'static str {
        if self.length().is_multiple_of(2) { "1" } else { "(-1)" }
    }

    /// Returns the values that the statements of the theorems have.
    fn theorems(&self, name: &str) -> Value {
        let Self { proof, speller, .. } = self;
        let results = proof.results.as_ref().map(|value| grouped(speller.expression(value)));
        let terms = Vec::from_iter(proof.period.iter().map(|term| speller.expression(term)));
        let (quotients, closing) = (list(terms[..self.length()].to_vec()), &terms[self.length()]);
        let (is_omega, right_side) =
            (proof.pell.form == Form::Omega, grouped(proof.pell.constant.to_string()));
        let definition = |equation: &fp_core::internal::Equation| {
            let name = equation.quantity.to_string();
            object! { name: name, binders: speller.binders_of(Some(&name)), value: speller.expression(&equation.value) }
        };
        let construction = format!(
            "Pell.Construction {} {} {} {quotients} {} {right_side} {} {}",
            proof.pell.form.denominator(),
            results.d,
            results.a0,
            grouped(closing.clone()),
            results.x,
            results.y,
        );
        object! {
            name: namespace(name),
            form: if is_omega { "Omega" } else { "Sqrt" },
            root: if is_omega { "(1 + √F)/2" } else { "√F" },
            binders: self.binders,
            arguments: self.arguments,
            hypothesis_count: proof.hypotheses.len() + usize::from(proof.no_collapse.is_none()),
            definitions: Vec::from_iter(proof.definitions.iter().map(definition)),
            a0: results.a0,
            f: results.d,
            c: results.x,
            h: results.y,
            period: list(terms.clone()),
            closing: closing,
            constant: proof.pell.constant,
            right_side: right_side,
            construction: construction,
            distinct: format!("{} ∉ {quotients}", as_integer(closing.clone())),
            point: String::from_iter(proof.point.iter().map(|value| format!(" {}", grouped(value.to_string())))),
        }
    }

    /// Returns the claim called `name` that `value` is positive. Its proof has the tactics `first`, and then
    /// follows `certificate`.
    fn claim(
        &self,
        name: &str,
        value: String,
        first: impl IntoIterator<Item = String>,
        certificate: &Certificate,
    ) -> Value {
        let lines = Vec::from_iter(first.into_iter().chain(self.speller.tactics(certificate)));
        object! { name: name, value: as_integer(value), lines: lines }
    }

    /// Returns the tactic that puts a quotient's formula in place of `value`, or `None` unless that is its name.
    fn unfolding(&self, value: &Formula) -> Option<String> {
        matches!(value, Formula::Name(name) if self.speller.is_defined(name))
            .then(|| format!("unfold {value}"))
    }

    /// Returns the tactic that proves an identity, once those of `names` that are defined have been replaced.
    fn identity<'n>(&self, names: impl IntoIterator<Item = &'n str>) -> String {
        let mut defined =
            Vec::from_iter(names.into_iter().filter(|name| self.speller.is_defined(name)));
        defined.dedup();
        if defined.is_empty() {
            "multiply_out".into()
        } else {
            format!("put_in [{}]", defined.join(", "))
        }
    }

    /// Returns the claim that the quotients are a positive palindrome with their continuants, and its steps.
    fn palindrome(&self) -> Value {
        let Self { proof, speller, .. } = self;
        let is_positive = |index: usize| match proof.half[index].value.as_int() {
            Some(_) => "(by decide)".into(),
            None => subscripted("positive", index + 1),
        };
        let quotient = |index: usize| speller.argument(&proof.half[index].value);
        let claim = |(index, Positive { value, certificate }): (usize, &Positive)| {
            let is_needed = value.as_int().is_none();
            is_needed.then(|| {
                self.claim(
                    &is_positive(index),
                    speller.formula(value),
                    self.unfolding(value),
                    certificate,
                )
            })
        };
        let mut positive = Vec::from_iter(proof.half.iter().enumerate().filter_map(claim));
        if let Method::Written(Written { a0: Positive { value, certificate }, .. }) = &proof.method
        {
            positive.push(self.claim("positive₀", speller.formula(value), None, certificate));
        }
        let step = |(index, [p, q]): (usize, &[Formula; 2])| {
            object! {
                name: subscripted("half", index + 1),
                before: subscripted("half", index),
                quotient: quotient(index),
                p: speller.argument(p),
                q: speller.argument(q),
                is_positive: is_positive(index),
                identity: format!("(by {})", self.identity([p, q].into_iter().flat_map(Formula::names))),
            }
        };
        let middle = self.length() / 2;
        // The continuants of an odd length are defined through one more denominator.
        let after_middle = Quantity::Q(middle + 1).to_string();
        let last_names =
            proof.continuants.iter().flat_map(Formula::names).chain([after_middle.as_str()]);
        let continuants =
            joined(proof.continuants.iter().map(|continuant| speller.argument(continuant)), " ");
        let quotients =
            list(self.mirrored().map(|index| speller.formula(&proof.half[index].value)));
        let steps = proof.convergents.iter().filter(|_| !self.has_only_numbers());
        object! {
            palindrome: format!("Pell.Palindrome {quotients} {} {continuants}", self.sign()),
            positive: positive,
            has_only_numbers: self.has_only_numbers(),
            steps: Vec::from_iter(steps.enumerate().map(step)),
            last_step: subscripted("half", middle),
            middle: (self.length() % 2 == 1).then(|| object! { quotient: quotient(middle), is_positive: is_positive(middle) }),
            continuants: continuants,
            identity: format!("(by {})", self.identity(last_names)),
        }
    }

    /// Returns why no quotient equals the closing one, with the inequalities if those are the reason.
    fn no_collapse(&self) -> Value {
        let Self { proof, speller, .. } = self;
        let (reason, gaps) = match &proof.no_collapse {
            None => ("supposed", &[][..]),
            Some(NoCollapse::ByMultiplier) => ("greatest", &[][..]),
            Some(NoCollapse::Gaps(gaps)) => ("gaps", &gaps[..]),
        };
        let closing = &proof.period[self.length()];
        let (closing, rewriting) = match &proof.method {
            Method::Written(Written { divisions, .. }) => {
                let undivided = divisions.iter().find(|(written, _)| written == closing);
                (undivided.map_or(&closing.numerator, |(_, value)| value), None)
            }
            Method::Named(_) => {
                (&closing.numerator, Some(format!("rw [a0_expanded{}]", self.arguments)))
            }
        };
        // Equal quotients share a claim. Among numbers, only the greatest needs one.
        let greatest = gaps
            .iter()
            .filter_map(|gap| gap.value.as_int())
            .max()
            .filter(|_| self.has_only_numbers());
        let (mut claims, mut names) = (Vec::new(), HashMap::new());
        for Positive { value, certificate } in
            gaps.iter().filter(|gap| greatest.is_none() || gap.value.as_int() == greatest)
        {
            names.entry(value.to_string()).or_insert_with(|| {
                let name = subscripted("greater", claims.len() + 1);
                let gap = format!("{} - {}", speller.formula(closing), speller.argument(value));
                claims.push(self.claim(
                    &name,
                    gap,
                    rewriting.clone().into_iter().chain(self.unfolding(value)),
                    certificate,
                ));
                name
            });
        }
        let gap_of_each =
            self.mirrored().filter_map(|index| names.get(&gaps.get(index)?.value.to_string()));
        object! { no_collapse: reason, gaps: claims, gap_of_each: Vec::from_iter(gap_of_each) }
    }

    /// Returns the claims that quantities equal their polynomials: those up to a0, which other proofs may use,
    /// and the rest.
    fn expansions(&self) -> Value {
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
                Quantity::P(_) | Quantity::Q(_) => speller.binders_of(Some(&name)),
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
                uses_a0: used.contains(&"a0"),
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

    /// Returns the rest of the proof of a family whose polynomials are `written` out.
    fn written(&self, Written { classes, divisions, excess, .. }: &Written) -> Value {
        let speller = &self.speller;
        let class = |of: &fp_core::Substitution| {
            object! {
                variable: speller.variable(&of.variable),
                inner: of.inner,
                value: speller.formula(&of.value()),
                modulus: of.class.modulus.to_string(),
            }
        };
        let division = |(written, value): &(_, _)| object! { written: speller.expression(written), value: speller.formula(value) };
        let of_period = divisions.iter().filter(|(written, _)| self.proof.period.contains(written));
        object! {
            classes: Vec::from_iter(classes.iter().map(class)),
            divisions: Vec::from_iter(divisions.iter().map(division)),
            divisions_of_period: Vec::from_iter(of_period.map(division)),
            excess: speller.argument(excess),
        }
    }

    /// Returns the rest of the proof of a family whose formulas have `named` continuants.
    fn named(&self, Named { multiplier, parities, a0 }: &Named) -> Value {
        let Self { proof, speller, .. } = self;
        let [r, p, q] = proof.continuants.each_ref().map(|continuant| speller.argument(continuant));
        let (t, parity) = (speller.argument(multiplier), proof.pell.form.closing_parity());
        let congruences = proof
            .hypotheses
            .iter()
            .rposition(|hypothesis| matches!(hypothesis, Hypothesis::Congruences(_)));
        let quotient_names = proof
            .definitions
            .iter()
            .filter(|equation| matches!(equation.quantity, Quantity::A(1..)));
        let (mut multiplier_claim, mut a0_claim) = (None, None);
        match a0 {
            PositiveA0::Supposed => {}
            PositiveA0::ByMultiplier(certificate) => {
                multiplier_claim =
                    Some(self.claim("multiplier₁", format!("{t} + 1"), None, certificate));
            }
            PositiveA0::ByExpansion(certificate) => {
                let twice_a0 = format!("2*{}", speller.expression(&proof.results.a0));
                a0_claim = Some(self.claim(
                    "positive₀",
                    twice_a0,
                    [format!("rw [a0_expanded{}]", self.arguments)],
                    certificate,
                ));
            }
        }
        object! {
            twice_a0: format!("{t}*{q} + {}*{r}*{p} + {parity}", self.sign()),
            multiplier: t,
            parity: parity,
            is_supposed_even: parities.is_none(),
            parities: Vec::from_iter(parities.iter().flatten().map(|name| speller.variable(name))),
            congruences: congruences.map(|index| &self.hypothesis_names[index]),
            quotient_names: joined(quotient_names.map(|equation| equation.quantity), ", "),
            multiplier_claim: multiplier_claim,
            a0_claim: a0_claim,
            classes: [""; 0],
            divisions_of_period: [""; 0],
        }
    }
}
