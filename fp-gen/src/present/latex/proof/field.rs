//! The proofs of what a statement claims of the residues of F and of the fundamental unit.

use super::family::Wording;
use super::{Notation, Part, by_cases, factor, is_positive, power, twice};
use crate::present::prose::shared::common;
use crate::present::prose::signs::*;
use crate::present::prose::{Phrase, domain, phrase, solution};
use fp_core::internal::proof::{
    Method, Outcome, Positive, ResidueFormula, ResidueValues, Trial, UnitProof, UnitReason, Witness,
};
use fp_core::internal::{Surd, TypedPolynomial, UnitClaim};
use fp_core::{BigInt, Formula, Quantity, ResidueCase};
use num_traits::One;

/// Returns the words "5 modulo 8".
fn five_modulo_eight() -> Phrase {
    phrase![Phrase::number(5), " modulo ", Phrase::number(8)]
}

impl Notation<'_> {
    /// Whether the proof of `claim` on the unit, for no further reason, rests on the residues of F.
    pub fn unit_needs_residues(&self, claim: &UnitClaim) -> bool {
        *claim == UnitClaim::MultipleOfFour || *claim == UnitClaim::Unit && !self.is_omega()
    }

    /// Returns the sentence that a claim on residues is a finite check over the residues of
    /// `variables`.
    pub fn finite_check(&self, variables: Phrase, modulus: u8) -> Phrase {
        let modulo = phrase![" modulo ", Phrase::number(modulus)];
        phrase![
            "the residue of ",
            self.letters.f(),
            modulo.clone(),
            " depends only on ",
            variables,
            modulo
        ]
    }

    /// Returns the words that say why halving the `closing` quotient to `a0` loses nothing modulo
    /// `modulus`. Returns `None` for (1 + √F)/2, whose F has the closing quotient itself.
    pub fn on_halving(
        &self,
        closing: TypedPolynomial,
        a0: &TypedPolynomial,
        modulus: u8,
    ) -> Option<Phrase> {
        let modulo = phrase![" modulo ", Phrase::number(modulus)];
        (!self.is_omega()).then(|| {
            phrase![", since ", closing, modulo.clone(), " determines ", power(a0, 2), modulo]
        })
    }

    /// Returns the sentence that proves a `claim` on the unit from the lemma and the residues of F.
    /// Returns `None` if the residues are the whole claim.
    pub fn unit_by_residues(&self, claim: &UnitClaim) -> Option<Phrase> {
        let (lemma, f) = (self.lemma(Part::Unit), self.letters.f());
        Some(match claim {
            UnitClaim::MultipleOfFour => return None,
            _ if self.is_omega() => {
                phrase!["The last term is odd, so ", lemma, " gives the claim on the unit."]
            }
            UnitClaim::Unit => {
                phrase![
                    "In particular ",
                    f,
                    " is never ",
                    five_modulo_eight(),
                    ", so ",
                    lemma,
                    " gives the claim on the unit."
                ]
            }
            _ => phrase!["The claim on the unit follows from ", lemma, "."],
        })
    }

    /// Returns the left side r³ + 3σr of the lemma's equation, where the trace r of a cube root is `u`.
    fn cubic(&self, u: &TypedPolynomial) -> Phrase {
        let thrice = match u.numerator.as_int() {
            Some(_) => phrase![Phrase::number(3), DOT, u.clone()],
            None => phrase![Phrase::number(3), TIMES, super::base(u)],
        };
        phrase![power(u, 3), self.sign(), thrice]
    }
}

impl Wording<'_> {
    /// Returns the sentences that prove the claims on residues and on the unit, where the statement
    /// has them.
    pub fn field(&self, has_residues: bool, has_unit: bool) -> Vec<Phrase> {
        let unit = self.proof.unit.as_ref().filter(|_| has_unit);
        let needs_residues = unit.is_some_and(|UnitProof { claim, reason }| {
            matches!(reason, UnitReason::Residues) && self.notation.unit_needs_residues(claim)
        });
        let residues =
            (has_residues || needs_residues).then(|| self.residues(has_residues)).flatten();
        let has_sentence = residues.is_some();
        let unit = unit.map(|UnitProof { claim, reason }| match reason {
            UnitReason::Residues
                if needs_residues && !has_sentence && *claim == UnitClaim::Unit =>
            {
                vec![phrase![
                    "As ",
                    self.single.letters.f(),
                    " is not ",
                    five_modulo_eight(),
                    ", ",
                    self.notation.lemma(Part::Unit),
                    " gives the unit."
                ]]
            }
            UnitReason::Residues => Vec::from_iter(self.notation.unit_by_residues(claim)),
            UnitReason::Cube(root) => vec![self.cube(root)],
            UnitReason::LargeMultiplier { multiplier, excess } => {
                vec![self.large_multiplier(multiplier, excess)]
            }
            UnitReason::TooSmall { margin, trials, .. } => self.too_small(margin.as_ref(), trials),
            UnitReason::SquareFactor { root, excess, cofactor } => {
                vec![self.square_factor(root, excess, cofactor)]
            }
        });
        residues.into_iter().chain(unit.into_iter().flatten()).collect()
    }

    /// Returns the sentence that gives the residues of F, or `None` if F is a number. `are_stated`
    /// says whether the statement has them.
    fn residues(&self, are_stated: bool) -> Option<Phrase> {
        /// The most characters, in plain text, of a polynomial that F is said to be congruent to.
        const LONGEST_FORMULA: usize = 60;
        let (family, letters, residues) =
            (self.single.family, &self.single.letters, &self.proof.residues);
        family.variables().first()?;
        if let Some(ResidueValues { variable, period, modulus, values }) = &residues.values {
            let variable = letters.formula(variable);
            let listed = |side: fn(&(BigInt, BigInt)) -> &BigInt| {
                Phrase::joined(values.iter().map(|pair| Phrase::number(side(pair).clone())), COMMA)
            };
            let outcome = match common(values.iter().map(|(_, value)| value)) {
                Some(only) => phrase![
                    " it is ",
                    Phrase::number(only.clone()),
                    (values.len() > 1).then_some(" each time")
                ],
                None => phrase![" it is ", listed(|(_, value)| value), " respectively"],
            };
            return Some(phrase![
                "The residue of ",
                letters.f(),
                " modulo ",
                Phrase::number(*modulus),
                " depends only on ",
                &variable,
                " modulo ",
                Phrase::number(period.clone()),
                ", and for ",
                &variable,
                CONGRUENT,
                listed(|(argument, _)| argument),
                outcome,
                ".",
            ]);
        }
        let modulus = residues.cases.iter().map(|case| case.modulus).max().unwrap_or(8);
        let (t0, others): (Vec<&str>, Vec<&str>) =
            family.variables().into_iter().partition(|&name| name == "t0");
        let others = Vec::from_iter(others.into_iter().map(|name| self.inner_name(name)));
        let others = Vec::from_iter(others.iter().map(String::as_str));
        let twice_t0 = t0.first().map(|_| twice(&letters.symbol(Quantity::T0)));
        let variables = Phrase::joined(
            twice_t0.into_iter().chain((!others.is_empty()).then(|| domain::names(&others))),
            COMMA,
        );
        let lead = match self.single.reading.classes.is_empty() {
            true => "By the formulas, ".into(),
            false => phrase!["With ", self.substitutions(), ", "],
        };
        let is_enough = |formula: &&ResidueFormula| {
            formula.modulus >= modulus && formula.shown.to_string().len() <= LONGEST_FORMULA
        };
        let formula = residues.formula.as_ref().filter(is_enough);
        let outcome = match formula {
            Some(ResidueFormula { shown, modulus, .. }) => {
                let consequence = (are_stated && shown.as_int().is_none())
                    .then_some(", and so the stated residues");
                phrase![
                    letters.f(),
                    CONGRUENT,
                    letters.formula(shown),
                    Phrase::modulo(*modulus),
                    consequence
                ]
            }
            None if are_stated => "the stated residues".into(),
            None => {
                let residue = |case: &ResidueCase| {
                    phrase![
                        letters.f(),
                        CONGRUENT,
                        Phrase::number(case.residue),
                        Phrase::modulo(case.modulus)
                    ]
                };
                Phrase::listed(residues.cases.iter().map(residue), "or")
            }
        };
        let modulus = formula.map_or(modulus, |formula| formula.modulus);
        let is_halved = matches!(self.proof.method, Method::Named(_));
        let halving =
            self.notation.on_halving(self.closing(), &self.a0(), modulus).filter(|_| is_halved);
        let check = if family.variables().len() > 2 {
            ". A computer check of every case gives "
        } else {
            ". Trying every case gives "
        };
        Some(phrase![
            lead,
            self.notation.finite_check(variables, modulus),
            halving,
            check,
            outcome,
            "."
        ])
    }

    /// Returns the sentence that shows the least solution to be the cube of (u + v·√F)/2.
    fn cube(&self, root: &[Witness; 2]) -> Phrase {
        let (notation, letters) = (&self.notation, &self.single.letters);
        let [u, v] = root.each_ref().map(|witness| letters.expression(&witness.shown));
        let [twice_x, twice_y] = notation.least_names().map(|name| twice(&name));
        let sum = phrase![power(&u, 2), notation.sign(), Phrase::number(1)];
        let is_one = v == Formula::Int(1.into()).into();
        let multiple = if is_one { sum } else { phrase![factor(&v), TIMES, OPEN, sum, CLOSE] };
        let numerator = phrase![
            u.clone(),
            PLUS,
            (!is_one).then(|| phrase![factor(&v), TIMES]),
            Phrase::root(letters.f())
        ];
        let is_whole =
            (!u.denominator.is_one()).then(|| phrase![", and ", u.clone(), " is an integer"]);
        phrase![
            "Multiplying out gives ",
            notation.cubic(&u),
            EQUALS,
            twice_x,
            " and ",
            multiple,
            EQUALS,
            twice_y,
            is_whole,
            ". So by ",
            notation.lemma(Part::Unit),
            ", for a squarefree ",
            letters.f(),
            " the least solution is the cube of the fundamental unit ",
            Phrase::sum_over(numerator, 2.into()),
            (notation.pell.number > 1).then(|| format!(
                ", and the stated solution is its {}",
                solution::power(3 * u64::from(notation.pell.number))
            )),
            ".",
        ]
    }

    /// Returns the rewriting that shows `excess` to be positive, or `None` if it needs none.
    fn why_positive(&self, excess: &Positive) -> Option<Phrase> {
        let (shown, letters) = (excess.shown.as_ref()?, &self.single.letters);
        by_cases(letters.expression(&shown.value).into(), shown, letters)
    }

    /// Returns the sentences that rule out a cube, as the `multiplier` of q_n less 1 is a positive
    /// `excess`.
    fn large_multiplier(&self, multiplier: &Witness, excess: &Positive) -> Phrase {
        let (notation, letters) = (&self.notation, &self.single.letters);
        let ([.., q], [_, y], multiplier) =
            (&notation.continuants, notation.least_names(), letters.expression(&multiplier.shown));
        let why = self.why_positive(excess);
        let is_large = multiplier.numerator.as_int().is_none().then(|| {
            phrase![
                " with ",
                multiplier.clone(),
                AT_LEAST,
                Phrase::number(2),
                why.map(|why| phrase![", because ", why])
            ]
        });
        let above_y = Formula::Sum(vec![y.clone(), Formula::Int(1.into())]).into();
        phrase![
            "Next, ",
            self.closing(),
            EQUALS,
            notation.closing_for(&multiplier),
            is_large,
            ". So ",
            self.a0(),
            ABOVE,
            q,
            EQUALS,
            &y,
            AT_LEAST,
            Phrase::number(2),
            ", and ",
            letters.f(),
            ABOVE,
            power(&above_y, 2),
            ABOVE,
            twice(&y),
            PLUS,
            Phrase::number(3),
            ". By ",
            notation.lemma(Part::Unit),
            ", for a squarefree ",
            letters.f(),
            " the least solution then gives the fundamental unit.",
        ]
    }

    /// Returns the sentences that show the least solution to be too small for a cube, by the
    /// `margin`, and that deal with the points of the `trials`.
    fn too_small(&self, margin: Option<&Positive>, trials: &[Trial]) -> Vec<Phrase> {
        let (notation, letters) = (&self.notation, &self.single.letters);
        let trials = Vec::from_iter(
            trials.iter().filter(|trial| !matches!(trial.outcome, Outcome::Outside)),
        );
        let [_, y] = notation.least_names();
        let difference = phrase![letters.f(), MINUS, twice(&y), MINUS, Phrase::number(3)];
        let mut sentences = vec![phrase![
            "Let ",
            letters.f(),
            " be squarefree. By ",
            notation.lemma(Part::Unit),
            ", the least solution gives the fundamental unit or its cube."
        ]];
        if let Some(shown) = margin.and_then(|margin| margin.shown.as_ref()) {
            let places = Phrase::listed(trials.iter().map(|trial| self.point(trial)), "or");
            // A rewritten polynomial holds only on the rest of the range, so the exceptions come
            // first.
            let (before, after) = match (trials.is_empty(), shown.cases.is_empty()) {
                (true, _) => (None, None),
                (false, true) => (None, Some(phrase![" unless ", places])),
                (false, false) => (Some(phrase!["unless ", places, " we have "]), None),
            };
            sentences.push(phrase![
                "If it is the cube, then ",
                difference.clone(),
                AT_MOST,
                Phrase::number(0),
                ". But ",
                before,
                is_positive(difference, shown, letters),
                after,
                ".",
            ]);
        }
        sentences.extend(trials.into_iter().map(|trial| self.trial(trial)));
        sentences.push("The claim on the unit follows.".into());
        sentences
    }

    /// Returns the equation, such as n = 2 or (s, u) = (1, 0), that gives the point of `trial`.
    fn point(&self, Trial { stated_point, .. }: &Trial) -> Phrase {
        let (names, values): (Vec<Formula>, Vec<Formula>) = stated_point
            .iter()
            .map(|(name, value)| (name.clone(), Formula::Int(value.clone())))
            .unzip();
        let [names, values] =
            [names, values].map(|tuple| domain::tuple(&tuple, &self.single.letters));
        phrase![names, EQUALS, values]
    }

    /// Returns the sentence that says whether the least solution at the point of `trial` is a cube.
    fn trial(&self, trial @ Trial { values, outcome, .. }: &Trial) -> Phrase {
        let (notation, letters) = (&self.notation, &self.single.letters);
        let number = |value: &BigInt| TypedPolynomial::from(Formula::Int(value.clone()));
        let [x, _] = notation.least_names();
        let twice_x = phrase![twice(&x), EQUALS, Phrase::number(&values.x * 2)];
        let place = if trial.point.is_empty() {
            "Here ".into()
        } else {
            phrase!["For ", self.point(trial), " we have "]
        };
        let verdict = match outcome {
            Outcome::Outside | Outcome::OtherResidue => {
                phrase![", which is not ", five_modulo_eight()]
            }
            Outcome::Cube { square: Some(square), .. } => {
                phrase![", which is a multiple of ", Phrase::number(square.clone())]
            }
            Outcome::Between(u) => {
                let [below, above] = [u, &(u + 1)].map(|u| notation.cubic(&number(u)));
                phrase![
                    " and ",
                    twice_x,
                    ", which lies strictly between ",
                    below,
                    " and ",
                    above,
                    ", so there is no cube"
                ]
            }
            Outcome::Cube { u, v, .. } => {
                let root = Surd {
                    rational: Formula::Int(u.clone()),
                    multiple: Formula::Int(v.clone()),
                    denominator: 2.into(),
                };
                phrase![
                    " and ",
                    twice_x,
                    EQUALS,
                    notation.cubic(&number(u)),
                    ", so the least solution is the cube of ",
                    letters.surd(&root)
                ]
            }
        };
        phrase![place, letters.f(), EQUALS, Phrase::number(values.d.clone()), verdict, "."]
    }

    /// Returns the sentence that F is the square of `root` times `cofactor`, where `excess` is
    /// `root` − 1.
    fn square_factor(&self, root: &Witness, excess: &Positive, cofactor: &Witness) -> Phrase {
        let letters = &self.single.letters;
        let [root, cofactor] = [root, cofactor].map(|witness| letters.expression(&witness.shown));
        let is_number = |value: &TypedPolynomial| value.numerator.as_int().is_some();
        let (square, sign) = match root.numerator.as_int() {
            Some(root) => (
                Phrase::number(root * root),
                if matches!(cofactor.numerator, Formula::Sum(_)) { TIMES } else { DOT },
            ),
            None => (power(&root, 2), if is_number(&cofactor) { DOT } else { TIMES }),
        };
        let why = self.why_positive(excess);
        let above_one = (!is_number(&root)).then(|| {
            phrase![
                ", and ",
                root.clone(),
                ABOVE,
                Phrase::number(1),
                why.map(|why| phrase![" because ", why])
            ]
        });
        let has_fraction = !root.denominator.is_one() || !cofactor.denominator.is_one();
        let are_whole = has_fraction.then(|| {
            phrase![" Writing ", self.substitutions(), " shows that the factors are integers."]
        });
        phrase![
            "Finally ",
            letters.f(),
            EQUALS,
            square,
            sign,
            factor(&cofactor),
            above_one,
            ".",
            are_whole
        ]
    }
}
