//! Why a family's period is the shortest, and why the families of a period have every d of that
//! period, as the values that templates/lean/period.lean.tera lays out.

use super::syntax::{grouped, namespace};
use super::view::{Viewer, as_integer, at_point, hypothesis_count, list};
use crate::present::prose::joined;
use crate::templates::object;
use fp_core::internal::proof::{
    Before, FormalProof, Halved, Method, NoCollapse, NoRepetition, Positive, Written, subscripted,
};
use fp_core::{Form, Parity};
use std::collections::HashMap;
use tera::Value;

/// Returns the first two arguments of `Pell.Covers`: the denominator of the `form`, and the length
/// of the palindrome in a `period`.
fn signature(form: Form, period: usize) -> String {
    format!("{} {}", form.denominator(), period - 1)
}

/// Returns the values for the component `whole_period`, given the `names` of all the families of a
/// period, and the proof of the `first`.
pub(super) fn whole_period(first: &FormalProof, names: &[String]) -> Value {
    let (form, period) = (first.proof.pell.form, first.proof.period.len());
    // The families are called period9_class1 and so on, unless the user has named the only one.
    let name = names[0].strip_suffix("_class1").unwrap_or(&names[0]);
    object! { period: object! {
        name: namespace(name),
        is_omega: form == Form::Omega,
        root: if form == Form::Omega { "(1 + √d)/2" } else { "√d" },
        length: period,
        signature: signature(form, period),
        families: Vec::from_iter(names.iter().map(|name| namespace(name))),
        example: format!("shortest{}", at_point(&first.point, hypothesis_count(&first.proof))),
    } }
}

impl Viewer<'_> {
    /// Returns why no quotient equals the closing one.
    pub fn no_collapse(&self) -> Value {
        let lengths = match &self.proof.no_collapse {
            NoCollapse::ByMultiplier => {
                return object! { no_collapse: "greatest", supposed_binders: "" };
            }
            NoCollapse::Gaps(gaps) => return self.gaps(gaps),
            NoCollapse::Lengths(lengths) => lengths,
        };
        let supposed =
            lengths.iter().filter(|(_, reason)| matches!(reason, NoRepetition::Supposed));
        let binder = |&(length, _): &(usize, NoRepetition)| {
            let closing = as_integer(self.term(self.length() + 1));
            format!(" ({} : {closing} ≠ {})", subscripted("differs", length), self.term(length))
        };
        object! {
            no_collapse: "lengths",
            length: self.length() + 1,
            supposed_binders: String::from_iter(supposed.map(binder)),
            lengths: Vec::from_iter(lengths.iter().map(|(length, reason)| self.no_repetition(*length, reason))),
        }
    }

    /// Returns how many more hypotheses `no_collapse` has than `fraction`.
    pub fn supposed_count(&self) -> usize {
        let NoCollapse::Lengths(lengths) = &self.proof.no_collapse else { return 0 };
        lengths.iter().filter(|(_, reason)| matches!(reason, NoRepetition::Supposed)).count()
    }

    /// Returns the term a_`position` of the period, as an argument.
    fn term(&self, position: usize) -> String {
        self.argument(&self.proof.period[position - 1])
    }

    /// Returns the inequalities by which the closing quotient exceeds each of the other quotients.
    fn gaps(&self, gaps: &[Positive]) -> Value {
        let Self { proof, speller, .. } = self;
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
        for Positive { value, certificate, .. } in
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
        object! { no_collapse: "gaps", supposed_binders: "", gaps: claims, gap_of_each: Vec::from_iter(gap_of_each) }
    }

    /// Returns the proof that the terms do not repeat after `length` steps, for this `reason`.
    fn no_repetition(&self, length: usize, reason: &NoRepetition) -> Value {
        let (period, last) = (&self.proof.period, self.length() + 1);
        let terms = |positions: [usize; 2]| positions.map(|position| &period[position - 1]);
        let difference =
            |[first, second]: [usize; 2]| format!("{} - {}", self.term(first), self.term(second));
        let same = |[first, second]: [usize; 2]| {
            let (left, right) = (self.term(first), self.term(second));
            format!("repeats₁.same {} {} {left} {right} rfl rfl (by decide)", first - 1, second - 1)
        };
        // An equation or an inequality that the repetition gives, and then the contradiction.
        let refuted = |fact: String| vec![format!("have := {fact}"), "omega".into()];
        let greater = |positions: [usize; 2], found: &Positive| {
            let is_named = matches!(self.proof.method, Method::Named(_));
            let a0 = (is_named && positions[0] == last)
                .then(|| format!("rw [a0_expanded{}]", self.arguments));
            let first = a0.into_iter().chain(self.rewriting(terms(positions)));
            Some(self.claim("greater₁", difference(positions), first, &found.certificate))
        };
        let odd = |positions: [usize; 2], half: String| {
            let identity = self.multiplying_out(terms(positions));
            let claim = format!(
                "have : {} = 2*{half} + 1 := {identity}",
                as_integer(difference(positions))
            );
            [vec![claim], refuted(same(positions))].concat()
        };
        let (claim, lines) = match reason {
            NoRepetition::Supposed => (
                None,
                vec![format!(
                    "exact {} ({})",
                    subscripted("differs", length),
                    same([last, length])
                )],
            ),
            NoRepetition::Gap(found) => {
                (greater([last, length], found), refuted(same([last, length])))
            }
            NoRepetition::Unequal(positions, found) => {
                (greater(*positions, found), refuted(same(*positions)))
            }
            NoRepetition::Exceeded(position, found) => {
                let (term, closing) = (self.term(*position), self.term(length));
                let bound = format!("repeats₁.le {} {term} {closing} rfl rfl", position - 1);
                (greater([*position, length], found), refuted(bound))
            }
            NoRepetition::OddDifference(positions, Halved { half, .. }) => {
                (None, odd(*positions, self.speller.argument(half)))
            }
            NoRepetition::OtherParity(halved) => {
                let (quotient, closing) = (self.parity(length, halved), self.closing_parity());
                let equal = format!("(congrArg Pell.odd ({}))", same([length, last]));
                (
                    None,
                    vec![format!("exact nomatch {quotient}.symm.trans ({equal}.trans {closing})")],
                )
            }
            NoRepetition::Impermissible(front) => (None, vec![self.impermissible(front)]),
        };
        object! { length: length, claim: claim, lines: lines }
    }

    /// Returns the proof of the parity of the quotient a_`position`, which `halved` gives.
    fn parity(&self, position: usize, Halved { half, is_odd }: &Halved) -> String {
        let (lemma, identity) = (
            if *is_odd { "is_odd" } else { "is_even" },
            self.multiplying_out([&self.proof.period[position - 1]]),
        );
        format!(
            "(Pell.{lemma} (x := {}) {} {identity})",
            self.term(position),
            self.speller.argument(half)
        )
    }

    /// Returns the proof of the parity of the closing quotient.
    fn closing_parity(&self) -> String {
        let (a0, closing) = (&self.proof.results.a0, &self.proof.period[self.length()]);
        let (lemma, half) = match self.proof.pell.form {
            Form::Omega => ("is_odd", format!("({} - 1)", self.argument(a0))),
            _ => ("is_even", self.argument(a0)),
        };
        // A named a0 stays as it is on both sides.
        let is_written = matches!(self.proof.method, Method::Written(_));
        let identity = self.multiplying_out([closing, a0].into_iter().filter(|_| is_written));
        format!("(Pell.{lemma} (x := {}) {half} {identity})", self.argument(closing))
    }

    /// Returns the tactic that refutes a repetition after the quotients `front`, by their parities.
    fn impermissible(&self, front: &[Halved]) -> String {
        let (terms, bits) = (
            list((1..=front.len()).map(|position| self.term(position))),
            list(front.iter().map(|halved| halved.is_odd.to_string())),
        );
        let parities = front.iter().zip(1..).map(|(halved, position)| {
            format!("Pell.map_odd {} <| ", self.parity(position, halved))
        });
        let (parities, is_closing_odd) =
            (String::from_iter(parities), self.proof.pell.form == Form::Omega);
        format!(
            "exact absurd (repeats₁.permissible {terms} {bits} {is_closing_odd} rfl ({parities}rfl) {}) (by decide +kernel)",
            self.closing_parity()
        )
    }

    /// Returns the proof that the family has every d whose quotients have this `parity`.
    pub fn covers(&self, parity: &Parity) -> Value {
        let Self { proof, speller, .. } = self;
        let variables = Vec::from_iter(proof.variables.iter().map(|name| speller.variable(name)));
        let mut hypotheses =
            Vec::from_iter(proof.hypotheses.iter().map(|known| speller.hypothesis(known)));
        let mut names = self.hypothesis_names.clone();
        let (bound, bound_name) = (hypotheses.last().cloned(), names.last().cloned());
        let quotients = variables[1..]
            .iter()
            .zip(&names)
            .map(|(variable, name)| format!("{variable}, {name}, "));
        let quotients = String::from_iter(quotients);
        if hypothesis_count(proof) > names.len() {
            hypotheses.push(self.distinct());
            names.push("distinct₁".into());
        }
        object! {
            d: if variables.iter().any(|name| name == "d") { "d₁" } else { "d" },
            signature: signature(proof.pell.form, proof.period.len()),
            bits: list(parity.half().iter().map(bool::to_string)),
            quotients: quotients,
            step: if variables[0] == "t0" { 2 } else { 1 },
            bound: bound,
            bound_name: bound_name,
            bound_lines: proof.before.as_ref().map_or(vec!["exact positive₀".into()], |before| self.bound(before)),
            variables: variables,
            hypotheses: hypotheses,
            hypothesis_names: names,
        }
    }

    /// Returns the tactics that prove the lower bound on t0, from the closing quotient just
    /// `before` that bound. Only a period of up to 3 has such a bound, so a1 is its only quotient.
    fn bound(&self, before: &Before) -> Vec<String> {
        let Self { proof, speller, .. } = self;
        let names = proof.definitions.iter().map(|equation| equation.quantity);
        let names = joined(names.take_while(|quantity| quantity.to_string() != "a0"), ", ");
        let identity = if names.is_empty() {
            "(by multiply_out)".into()
        } else {
            format!("(by put_in [{names}])")
        };
        if before.equals.is_some() {
            return vec![format!("exact bound₁ _ (.inr (List.mem_cons.mpr (.inl {identity})))")];
        }
        let natural = |name: &str| {
            proof
                .variables
                .iter()
                .position(|known| known == name)
                .map(|index| subscripted("k", index))
        };
        let introduction = |name: &String| {
            format!(
                "obtain ⟨{}, _⟩ := Pell.from_bound 0 {} (by omega)",
                natural(name).unwrap_or_default(),
                speller.variable(name)
            )
        };
        let deficit = grouped(before.deficit.renamed(&natural).to_string());
        let conclusion = format!("exact bound₁ _ (.inl (Pell.positive 1 {deficit} {identity}))");
        proof.variables[1..].iter().map(introduction).chain([conclusion]).collect()
    }
}
