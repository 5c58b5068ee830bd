//! One family's theorem and proof, as the values that templates/lean/family.lean.tera lays out.

use super::syntax::{Speller, binders_for, grouped, namespace};
use crate::present::prose::joined;
use crate::templates::object;
use fp_core::internal::proof::{
    Certificate, FormalProof, Hypothesis, Method, Named, NoCollapse, Positive, PositiveA0, Proof,
    Written, subscripted,
};
use fp_core::internal::{Equation, TypedPolynomial};
use fp_core::{BigInt, Form, Formula, Parity, Quantity};
use tera::Value;

/// What all parts of one family's view are made from.
pub(super) struct Viewer<'a> {
    pub proof: &'a Proof,
    pub speller: Speller<'a>,
    /// The name of each hypothesis.
    pub hypothesis_names: Vec<String>,
    /// The declarations of the variables and the hypotheses, each after a space.
    pub binders: String,
    /// The names of the variables and the hypotheses, each after a space.
    pub arguments: String,
    /// Whether the family is a parity class of a whole period, whose lemmas must hold for every t0.
    is_class: bool,
}

/// Returns the values for the component `family`, given the family's proof and its `name`. `class`
/// has its parities, if it is one of the families of a whole period.
pub(super) fn family(formal: &FormalProof, name: &str, class: Option<&Parity>) -> Value {
    let viewer = Viewer::new(&formal.proof, class.is_some());
    let method = match &formal.proof.method {
        Method::Written(written) => viewer.written(written),
        Method::Named(named) => viewer.named(named),
    };
    let parts = [
        viewer.theorems(name),
        viewer.palindrome(),
        viewer.no_collapse(),
        viewer.expansions(),
        viewer.field(formal),
        object! { covers: class.map(|parity| viewer.covers(parity)) },
        method,
    ];
    Value::from(tera::Map::from_iter(
        parts.into_iter().flat_map(|part| part.into_map().into_iter().flatten()),
    ))
}

/// Returns the arguments that put `point` for the variables, and then prove `count` hypotheses at
/// that point.
pub(super) fn at_point(point: &[BigInt], count: usize) -> String {
    let values = point.iter().map(|value| format!(" {}", grouped(value.to_string())));
    String::from_iter(values) + &" (by decide +kernel)".repeat(count)
}

/// Returns how many hypotheses `least` and `shortest` have.
pub(super) fn hypothesis_count(proof: &Proof) -> usize {
    proof.hypotheses.len() + usize::from(matches!(proof.no_collapse, NoCollapse::Lengths(_)))
}

/// Returns `entries` as a list of Lean.
pub(super) fn list(entries: impl IntoIterator<Item = String>) -> String {
    format!("[{}]", joined(entries, ", "))
}

/// Returns `text` with the type Int, if it is a number, which Lean would otherwise take for a natural one.
pub(super) fn as_integer(text: String) -> String {
    if text.contains(char::is_alphabetic) { text } else { format!("({text} : Int)") }
}

impl<'a> Viewer<'a> {
    fn new(proof: &'a Proof, is_class: bool) -> Self {
        let is_plain_h =
            proof.hypotheses.len() == 1 && !proof.variables.iter().any(|variable| variable == "h");
        let name = |index: usize| if is_plain_h { "h".into() } else { subscripted("h", index) };
        let hypothesis_names = Vec::from_iter((1..=proof.hypotheses.len()).map(name));
        let (speller, binders, arguments) = (Speller::new(proof), String::new(), String::new());
        let mut viewer = Self { proof, speller, hypothesis_names, binders, arguments, is_class };
        [viewer.binders, viewer.arguments] = viewer.signature(0, 0);
        viewer
    }

    /// Returns the binders and the arguments of a theorem that lacks the first `skipped_variables`
    /// and the last `skipped_hypotheses`.
    fn signature(&self, skipped_variables: usize, skipped_hypotheses: usize) -> [String; 2] {
        let variables = self.proof.variables[skipped_variables..].iter();
        let mut arguments =
            String::from_iter(variables.map(|name| format!(" {}", self.speller.variable(name))));
        let mut binders = binders_for(&arguments);
        let hypotheses = self.hypothesis_names.iter().zip(&self.proof.hypotheses);
        for (name, hypothesis) in hypotheses.take(self.hypothesis_names.len() - skipped_hypotheses)
        {
            binders += &format!(" ({name} : {})", self.speller.hypothesis(hypothesis));
            arguments += &format!(" {name}");
        }
        [binders, arguments]
    }

    /// Returns the binders and the arguments of the lemma `palindrome`, and then those of
    /// `twice_a0`. In a parity class, the first variable is t0 and the last hypothesis bounds it.
    pub fn lemma_signatures(&self) -> [[String; 2]; 2] {
        let skipped = usize::from(self.is_class);
        [self.signature(skipped, skipped), self.signature(0, skipped)]
    }

    /// Returns the tactics that put polynomials in the variables in place of `expressions`, which
    /// are terms of the period or results.
    pub fn rewriting<'e>(
        &self,
        expressions: impl IntoIterator<Item = &'e TypedPolynomial>,
    ) -> Vec<String> {
        let mut tactics = Vec::new();
        for expression in expressions {
            let tactic = match &self.proof.method {
                Method::Written(Written { divisions, .. }) => {
                    let division = divisions.iter().find(|(written, _)| written == expression);
                    division.map(|(written, value)| self.speller.dividing(written, value))
                }
                Method::Named(_) => self
                    .expanding(&expression.to_string())
                    .or_else(|| self.unfolding(&expression.numerator)),
            };
            tactics.extend(tactic.filter(|tactic| !tactics.contains(tactic)));
        }
        tactics
    }

    /// Returns the proof of an identity of polynomials that has `expressions` in it.
    pub fn multiplying_out<'e>(
        &self,
        expressions: impl IntoIterator<Item = &'e TypedPolynomial>,
    ) -> String {
        // A rewriting may close the goal.
        let step = |tactic: String| format!("{tactic} <;> ");
        format!(
            "(by {}multiply_out)",
            String::from_iter(self.rewriting(expressions).into_iter().map(step))
        )
    }

    /// Returns `expression` as an argument of a function.
    pub fn argument(&self, expression: &TypedPolynomial) -> String {
        grouped(self.speller.expression(expression))
    }

    /// Returns the claim that no quotient equals the closing one.
    pub fn distinct(&self) -> String {
        let mut terms =
            Vec::from_iter(self.proof.period.iter().map(|term| self.speller.expression(term)));
        let closing = terms.pop().unwrap_or_default();
        format!("{} ∉ {}", as_integer(closing), list(terms))
    }

    /// Returns the proof of [`distinct`](Self::distinct) within `least` and the theorems like it.
    /// Where the reason is not an inequality, `least` takes the claim as a hypothesis, as it did in
    /// the first releases.
    pub fn absent(&self) -> String {
        match self.proof.no_collapse {
            NoCollapse::Lengths(_) => "distinct₁".into(),
            _ => format!("(no_collapse{})", self.arguments),
        }
    }

    /// Returns the definitions of the named quantities. A long chain of continuants gives way to
    /// one list.
    fn definitions(&self) -> Vec<Value> {
        let Self { proof, speller, .. } = self;
        let is_listed = matches!(proof.method, Method::Named(Named { is_listed: true, .. }));
        let mut definitions = Vec::new();
        let mut define = |name: &str, variables: &str, kind: &str, value: String| {
            definitions.push(
                object! { name: name, binders: binders_for(variables), type: kind, value: value },
            );
        };
        for Equation { quantity, value } in &proof.definitions {
            let name = quantity.to_string();
            let is_itself =
                |continuant: &Formula| matches!(continuant, Formula::Name(other) if *other == name);
            if !is_listed || !matches!(quantity, Quantity::P(_) | Quantity::Q(_)) {
                define(&name, &speller.variables_of(&name), "Int", speller.expression(value));
            } else if let Some(place) = proof.continuants.iter().position(is_itself) {
                let variables = speller.variables_of(&name);
                if place == 0 {
                    let quotients =
                        self.mirrored().map(|index| speller.formula(&proof.half[index].value));
                    define("all_quotients", &variables, "List Int", list(quotients));
                }
                let entry = ["z", "y", "w"][place];
                define(
                    &name,
                    &variables,
                    "Int",
                    format!("(Pell.continuants (all_quotients{variables})).{entry}"),
                );
            }
        }
        definitions
    }

    /// The number n of quotients in the palindrome.
    pub fn length(&self) -> usize {
        self.proof.period.len() - 1
    }

    /// Returns the position in the first half of each quotient of the palindrome.
    pub fn mirrored(&self) -> impl Iterator<Item = usize> {
        let length = self.length();
        (0..length).map(move |index| index.min(length - 1 - index))
    }

    /// Whether all the quotients of the palindrome are numbers.
    pub fn has_only_numbers(&self) -> bool {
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
        let [[palindrome_binders, palindrome_arguments], [a0_binders, a0_arguments]] =
            self.lemma_signatures();
        let is_supposed = hypothesis_count(proof) > proof.hypotheses.len();
        let supposition = is_supposed.then(|| format!(" (distinct₁ : {})", self.distinct()));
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
            least_binders: self.binders.clone() + &supposition.unwrap_or_default(),
            palindrome_binders: palindrome_binders,
            palindrome_arguments: palindrome_arguments,
            a0_binders: a0_binders,
            a0_arguments: a0_arguments,
            absent: self.absent(),
            definitions: self.definitions(),
            a0: results.a0,
            f: results.d,
            c: results.x,
            h: results.y,
            period: list(terms.clone()),
            closing: closing,
            constant: proof.pell.constant,
            right_side: right_side,
            construction: construction,
            distinct: self.distinct(),
        }
    }

    /// Returns the claim called `name` that `value` is positive. Its proof has the tactics `first`, and then
    /// follows `certificate`.
    pub fn claim(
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
    pub fn unfolding(&self, value: &Formula) -> Option<String> {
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
        let claim = |(index, Positive { value, certificate, .. }): (usize, &Positive)| {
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
        if let Method::Written(Written { a0: Positive { value, certificate, .. }, .. }) =
            &proof.method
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
        let is_listed = matches!(proof.method, Method::Named(Named { is_listed: true, .. }));
        let steps = proof.convergents.iter().filter(|_| !self.has_only_numbers() && !is_listed);
        object! {
            palindrome: format!("Pell.Palindrome {quotients} {} {continuants}", self.sign()),
            positive: positive,
            is_listed: is_listed,
            each_positive: Vec::from_iter(self.mirrored().map(is_positive)),
            has_only_numbers: self.has_only_numbers(),
            steps: Vec::from_iter(steps.enumerate().map(step)),
            last_step: subscripted("half", middle),
            middle: (self.length() % 2 == 1).then(|| object! { quotient: quotient(middle), is_positive: is_positive(middle) }),
            continuants: continuants,
            identity: format!("(by {})", self.identity(last_names)),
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
        object! {
            classes: Vec::from_iter(classes.iter().map(class)),
            divisions: Vec::from_iter(divisions.iter().map(|(written, value)| speller.dividing(written, value))),
            divisions_of_period: self.rewriting(&self.proof.period),
            excess: speller.argument(excess),
        }
    }

    /// Returns the names of the quotients that have definitions, with commas between them.
    pub fn quotient_names(&self) -> String {
        let quantities = self.proof.definitions.iter().map(|equation| equation.quantity);
        joined(quantities.filter(|quantity| matches!(quantity, Quantity::A(1..))), ", ")
    }

    /// Returns the rest of the proof of a family whose formulas have `named` continuants.
    fn named(&self, Named { multiplier, parities, a0, .. }: &Named) -> Value {
        let Self { proof, speller, .. } = self;
        let [r, p, q] = proof.continuants.each_ref().map(|continuant| speller.argument(continuant));
        let (t, parity) = (speller.argument(multiplier), proof.pell.form.closing_parity());
        let congruences = proof
            .hypotheses
            .iter()
            .rposition(|hypothesis| matches!(hypothesis, Hypothesis::Congruences(_)));
        let (mut multiplier_claim, mut a0_claim) = (None, None);
        match a0 {
            PositiveA0::Supposed => {}
            PositiveA0::ByMultiplier(Positive { certificate, .. }) => {
                multiplier_claim =
                    Some(self.claim("multiplier₁", format!("{t} + 1"), None, certificate));
            }
            PositiveA0::ByExpansion(Positive { certificate, .. }) => {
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
            quotient_names: self.quotient_names(),
            multiplier_claim: multiplier_claim,
            a0_claim: a0_claim,
            classes: [""; 0],
            divisions_of_period: [""; 0],
        }
    }
}
