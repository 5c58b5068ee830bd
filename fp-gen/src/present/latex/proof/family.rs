//! The proof of one family's continued fraction and least solution.

use super::proved::Proved;
use super::squarefree;
use super::{Notation, Part, by_cases, factor, is_positive, parity, power, times, twice};
use crate::error::Result;
use crate::present::latex::Document;
use crate::present::latex::display::Displayed;
use crate::present::latex::statement::Single;
use crate::present::layout::WrittenOut;
use crate::present::prose::signs::*;
use crate::present::prose::{Phrase, phrase};
use crate::templates::object;
use fp_core::internal::SquarefreeValues;
use fp_core::internal::TypedPolynomial;
use fp_core::internal::proof::{
    Check, Identity, Method, Named, NoCollapse, Positive, PositiveA0, Proof, Written,
};
use fp_core::{Form, Formula, Quantity, Substitution, T0Bound, T0Domain};
use num_traits::One;

/// The letters for the index of a convergent, in order of preference.
const INDICES: &str = "ijl";

/// The proof of one family while it is being worded.
pub(super) struct Wording<'a> {
    pub notation: Notation<'a>,
    pub single: &'a Single<'a>,
    pub proof: &'a Proof,
    identity: &'a Identity,
}

impl Wording<'_> {
    /// The number n of quotients before the closing one.
    pub fn length(&self) -> usize {
        self.single.reading.period.len() - 1
    }

    /// Returns the term a_`position` of the period as the statement writes it.
    pub fn term(&self, position: usize) -> TypedPolynomial {
        self.single.letters.expression(&self.single.reading.period[position - 1])
    }

    /// Returns the closing quotient as the statement writes it.
    pub fn closing(&self) -> TypedPolynomial {
        self.term(self.length() + 1)
    }

    /// Returns the integer part a0 as the statement writes it.
    pub fn a0(&self) -> TypedPolynomial {
        self.single.letters.expression(&self.single.reading.a0)
    }

    /// Returns the number whose square is just below F: a0 for √F, and the closing quotient for
    /// (1 + √F)/2.
    fn root(&self) -> TypedPolynomial {
        if self.notation.is_omega() { self.closing() } else { self.a0() }
    }

    /// Returns the names a1 … a_`last` as a list.
    pub fn names_up_to(&self, last: usize) -> Phrase {
        let name = |position: usize| self.single.letters.of(Quantity::A(position));
        match last {
            ..=3 => Phrase::joined((1..=last).map(name), COMMA),
            _ => phrase![name(1), COMMA, DOTS, COMMA, name(last)],
        }
    }

    /// Whether the statement defines continuants, or writes them out.
    fn states_continuants(&self) -> bool {
        self.single.reading.names_continuants()
            || matches!(self.single.polynomials, WrittenOut::Continuants(_))
    }

    /// Whether the statement has a0 and F as the formulas in continuants that the lemma has.
    fn has_formulas_of_lemma(&self) -> bool {
        let reading = &self.single.reading;
        !reading.results.is_empty() && !reading.has_a0_in_variables()
    }

    /// Returns an equation for each of p_{n-1}, p_n and q_n whose value is not just that name. A
    /// statement that is multiplied out needs none, as it has no formulas in other continuants.
    fn continuant_values(&self) -> Vec<(Phrase, Phrase)> {
        let length = self.length();
        if length > 1 && !matches!(self.single.polynomials, WrittenOut::Nothing) {
            return Vec::new();
        }
        let own_names = [Quantity::P(length - 1), Quantity::P(length), Quantity::Q(length)];
        let values = self.identity.continuants.iter().zip(own_names);
        let unnamed = values.filter(|(value, name)| value.to_string() != name.to_string());
        let equation = |(value, name): (&TypedPolynomial, Quantity)| {
            let quotient = (1..=length.min(2))
                .find(|&position| value.to_string() == Quantity::A(position).to_string());
            let value = quotient.map_or_else(
                || self.single.letters.expression(value),
                |position| self.term(position),
            );
            (self.single.letters.of(name), value.into())
        };
        unnamed.map(equation).collect()
    }

    /// Returns the sentences that check the equation of the lemma.
    fn equation(&self) -> Phrase {
        let Self { notation, single: Single { letters, reading, .. }, .. } = self;
        let (root, closing, [r, p, q]) = (self.root(), self.closing(), &notation.continuants);
        if self.length() == 0 {
            return notation.empty_palindrome(&root);
        }
        let excess = match &self.identity.check {
            Check::Direct { excess, .. } => letters.expression(excess),
            Check::Multiplier(multiplier) => {
                let lead = if self.has_formulas_of_lemma() {
                    "The formulas say that "
                } else {
                    "Multiplying out gives "
                };
                return phrase![
                    lead,
                    notation.general_solution(&closing, &root, &letters.expression(multiplier))
                ];
            }
        };
        let rest = match notation.pell.form {
            Form::Omega if excess == Formula::Int(1.into()).into() => Phrase::number(4),
            Form::Omega if excess.numerator.as_int().is_some() => {
                phrase![Phrase::number(4), DOT, excess.clone()]
            }
            Form::Omega => phrase![Phrase::number(4), TIMES, super::base(&excess)],
            _ => factor(&excess),
        };
        let radicand = phrase![power(&root, 2), PLUS, rest];
        let unbracketed = |text: String| text.replace(['(', ')'], "");
        let stated =
            reading.result(Quantity::F).map(|f| unbracketed(letters.expression(f).to_string()));
        let is_stated = stated == Some(unbracketed(radicand.to_string()));
        let radicand = (!is_stated).then(|| phrase![letters.f(), EQUALS, radicand, " and "]);
        let equation = phrase![times(&excess, q), EQUALS, times(&closing, p), PLUS, r];
        phrase![
            "Multiplying out gives ",
            radicand,
            equation,
            ", which is ",
            notation.equation_of_lemma(),
            "."
        ]
    }

    /// Returns the sentence that shows the terms to be integers, or `None` if no fraction casts
    /// doubt on that.
    fn integrality(&self) -> Option<Phrase> {
        let Self { notation, single: Single { letters, reading, family, .. }, .. } = self;
        let Method::Named(Named { parities, is_q_even, .. }) = &self.proof.method else {
            let Check::Direct { excess, .. } = &self.identity.check else { return None };
            let a0 = reading.result(Quantity::A(0)).unwrap_or(&reading.a0);
            let is_fraction = |value: &TypedPolynomial| !value.denominator.is_one();
            let fractions = [
                is_fraction(a0).then(|| self.a0().into()),
                reading.period.iter().any(is_fraction).then(|| "the terms of the period".into()),
                (is_fraction(excess) && excess != a0).then(|| letters.expression(excess).into()),
            ];
            let verb = match fractions.each_ref().map(Option::is_some) {
                [false, false, false] => return None,
                [true, false, false] | [false, false, true] => " is an integer.",
                _ => " are integers.",
            };
            let fractions = Phrase::listed(fractions.into_iter().flatten(), "and");
            return Some(phrase![
                "Writing ",
                self.substitutions(),
                " shows that ",
                fractions,
                verb
            ]);
        };
        let classes = (!reading.classes.is_empty()).then(|| {
            phrase![
                "Writing ",
                self.substitutions(),
                " shows that the terms before the last are integers. "
            ]
        });
        if parities.is_none() || self.length() == 0 {
            return classes;
        }
        let [r, _, q] = &notation.continuants;
        let is_odd = notation.is_omega();
        let Check::Multiplier(multiplier) = &self.identity.check else { return classes };
        // Where the multiplier is a number of the other parity, the hypotheses leave only an even
        // q_n.
        let is_unfit = multiplier.numerator.as_int().is_some_and(|number| number.bit(0) != is_odd);
        let multiplier = phrase!["the multiplier is ", parity(is_odd)];
        let claim = match is_q_even.or(is_unfit.then_some(true)) {
            Some(true) => phrase![q, " is even and ", r, " is ", parity(is_odd)],
            Some(false) => phrase![q, " is odd and ", multiplier],
            None => notation.permissible(Some(multiplier)),
        };
        let lead = match family.parity().filter(|_| self.length() <= 12) {
            Some(bits) => {
                let bits = bits
                    .to_string()
                    .chars()
                    .filter_map(|bit| bit.to_digit(2))
                    .map(Phrase::number)
                    .collect::<Vec<_>>();
                let subject = if bits.len() == 1 {
                    "the first term is "
                } else {
                    "the terms before the last are "
                };
                phrase![
                    "Modulo ",
                    Phrase::number(2),
                    ", ",
                    subject,
                    Phrase::joined(bits, COMMA),
                    ", so "
                ]
            }
            None => {
                let deciding = parities
                    .iter()
                    .flatten()
                    .filter(|name| reading.variables.contains(name) && *name != "t0");
                let deciding = Phrase::listed(deciding.map(Phrase::name), "and");
                let cases = (!deciding.is_empty()).then(|| {
                    phrase![", for each parity of ", deciding, " that the hypotheses allow,"]
                });
                phrase!["Running the recurrences modulo ", Phrase::number(2), cases, " shows that "]
            }
        };
        let conclusion = phrase![
            ". By ",
            notation.lemma(Part::Equation),
            ", the last term is therefore ",
            parity(is_odd),
            ", and ",
            self.a0(),
            " is an integer."
        ];
        Some(phrase![classes, lead, claim, conclusion])
    }

    /// Returns the letter for the family's variable `name`. The u of n = 2u + 1 is not in the
    /// statement, so it gives way if the statement has that letter for something else.
    pub fn inner_name(&self, name: &str) -> String {
        let classes = &self.single.reading.classes;
        let mut taken = self.single.letters.beside([&self.single.letters.unused(INDICES)[..]]);
        for of in classes {
            let letter =
                taken.unused(&of.inner.chars().take(1).chain("uvw".chars()).collect::<String>());
            if of.inner == name {
                return letter;
            }
            taken = taken.beside([&letter[..]]);
        }
        name.into()
    }

    /// Returns the equations, such as n = 2u + 1, that give each variable in its residue class.
    pub fn substitutions(&self) -> Phrase {
        let equation = |of: &Substitution| {
            phrase![
                Phrase::name(&of.variable),
                EQUALS,
                of.value().renamed(&|name| Some(self.inner_name(name)))
            ]
        };
        Phrase::listed(self.single.reading.classes.iter().map(equation), "and")
    }

    /// Returns the least value of a free t0, if the statement has one.
    pub fn least_t0(&self) -> Option<Phrase> {
        let T0Domain::Free { bound: T0Bound::From(least), .. } = &self.single.reading.domain.t0
        else {
            return None;
        };
        Some(phrase![self.single.letters.of(Quantity::T0), EQUALS, least])
    }

    /// Returns the sentences that show every term to be positive, and the last to be the greatest
    /// if it plainly is.
    fn positivity(&self) -> Vec<Phrase> {
        let Self { notation, proof, single: Single { letters, reading, .. }, .. } = self;
        let reason = |subject: TypedPolynomial, found: &Positive| {
            by_cases(subject.into(), found.shown.as_ref()?, letters)
        };
        let mut reasons = Vec::from_iter(
            proof
                .half
                .iter()
                .zip(1..)
                .filter_map(|(found, position)| reason(self.term(position), found)),
        );
        let (mut subject, mut last) = ("all the terms are", None);
        match &proof.method {
            Method::Written(Written { a0, .. }) => reasons.extend(reason(self.a0(), a0)),
            Method::Named(Named { a0: PositiveA0::Supposed, .. }) => {}
            Method::Named(Named { a0: PositiveA0::ByMultiplier(found), .. }) => {
                let Check::Multiplier(multiplier) = &self.identity.check else { return Vec::new() };
                let multiplier = letters.expression(multiplier);
                let why = reason(multiplier.plus(1), found).map(|why| phrase![", because ", why]);
                let lemma = notation.lemma(Part::Equation);
                let claim = phrase!["The multiplier is not negative", why];
                last =
                    Some(phrase![claim, ". So by ", lemma, ", the last term exceeds the others."]);
            }
            Method::Named(Named { a0: PositiveA0::ByExpansion(found), .. })
                if reading.is_whole || self.length() == 0 =>
            {
                reasons.extend(reason(
                    self.closing().plus(notation.pell.form.closing_parity()),
                    found,
                ));
            }
            Method::Named(Named {
                a0: PositiveA0::ByExpansion(Positive { shown, .. }), ..
            }) => {
                let twice_a0 = twice(&letters.symbol(Quantity::A(0)));
                let lead = self.least_t0().map_or("Multiplying out gives ".into(), |least| {
                    phrase![
                        "Now ",
                        self.a0(),
                        " grows with ",
                        letters.of(Quantity::T0),
                        ", and for ",
                        least,
                        " we find "
                    ]
                });
                last = Some(phrase![
                    lead,
                    shown.as_ref().map(|shown| is_positive(twice_a0, shown, letters)),
                    "."
                ]);
            }
        }
        if last.is_some() {
            subject = if self.length() == 1 {
                "the first term of the period is"
            } else {
                "the terms before the last are"
            };
        }
        reasons.dedup();
        let reasons =
            (!reasons.is_empty()).then(|| phrase![", because ", Phrase::joined(reasons, "; and ")]);
        let is_needed = !reading.variables.is_empty();
        let positive =
            is_needed.then(|| phrase!["Under the hypotheses ", subject, " positive", reasons, "."]);
        positive.into_iter().chain(last).collect()
    }

    /// Returns the sentences that draw the conclusion on the continued fraction and the solution.
    fn conclusion(&self) -> Vec<Phrase> {
        let Self { notation, single: Single { letters, .. }, .. } = self;
        let ([x, y], [.., q]) = (notation.least_names(), &notation.continuants);
        let least = match &self.identity.check {
            Check::Direct { least: Some(least), .. } if notation.pell.number > 1 => Some(least),
            _ => None,
        };
        let [x_value, y_value] =
            [0, 1].map(|part| least.map(|least| phrase![EQUALS, letters.expression(&least[part])]));
        let is_stated =
            self.has_formulas_of_lemma() || self.length() == 0 && notation.pell.number == 1;
        let formulas = match self.length() {
            0 => phrase![", ", x, EQUALS, self.root(), " and ", y, EQUALS, Phrase::number(1)],
            _ => phrase![
                ", ",
                x,
                EQUALS,
                notation.least_x(&self.root()),
                x_value,
                " and ",
                y,
                EQUALS,
                q,
                y_value
            ],
        };
        let conclusion = phrase![notation.conclusion(), (!is_stated).then_some(formulas), "."];
        [conclusion].into_iter().chain(notation.later_solution()).collect()
    }
}

impl Document<'_> {
    /// Writes the proof of the statement of one family. `has_residues` and `has_unit` say whether
    /// the statement has those claims.
    ///
    /// # Errors
    ///
    /// Fails if a template or the output fails.
    pub(in crate::present::latex) fn proof_of_family(
        &mut self,
        single: &Single,
        Proved { proof, identity }: &Proved,
        has_residues: bool,
        has_unit: bool,
        values: Option<SquarefreeValues>,
    ) -> Result<()> {
        let (reading, letters) = (&single.reading, &single.letters);
        let notation = Notation::new(
            letters,
            &self.lemma,
            reading.pell,
            Some(reading.period.len() - 1),
            String::new(),
        );
        let wording = Wording { notation, single, proof, identity };
        if single.family.example().is_none() {
            self.write("doubt", object! {})?;
        }
        self.write("proof_begin", object! {})?;
        if wording.length() > 0 {
            self.convergents(&wording)?;
        }
        self.sentences([wording.equation()].into_iter().chain(wording.integrality()))?;
        self.sentences(
            [wording.positivity(), wording.no_shorter(), wording.conclusion()].concat(),
        )?;
        self.further_paragraph(if single.converse.is_some() {
            wording.converse()
        } else {
            Vec::new()
        })?;
        self.further_paragraph(wording.field(has_residues, has_unit))?;
        self.further_paragraph(Vec::from_iter(
            values.map(|it| squarefree::of_family(&it, letters)),
        ))?;
        self.write("proof_end", object! {})
    }

    /// Introduces the convergents of the palindrome, and gives the last of them.
    fn convergents(&mut self, wording: &Wording) -> Result<()> {
        let (letters, length) = (&wording.single.letters, wording.length());
        let mut terms = Phrase::list((1..=length).map(|position| wording.term(position)));
        if !self.is_short(&terms) || matches!(wording.proof.no_collapse, NoCollapse::Lengths(_)) {
            terms = wording.names_up_to(length);
            let what = if length == 1 {
                "the first term of the period"
            } else {
                "the terms of the period before the last"
            };
            self.text(&phrase!["Write ", terms.clone(), " for ", what, "."])?;
        }
        let i = letters.unused(INDICES);
        let [p, q] = ['P', 'Q'].map(|stem| letters.indexed(stem, &i));
        let fraction = phrase![OPEN_SQUARE, Phrase::number(0), SEMICOLON, terms, CLOSE_SQUARE];
        let convergents = phrase![" convergents ", &p, OVER, &q, " of ", fraction.clone()];
        let values = wording.continuant_values();
        let lead = if wording.states_continuants() && length > 1 {
            let is_halved =
                length > 2 && !matches!(wording.single.polynomials, WrittenOut::Continuants(_));
            let halves = is_halved.then(|| phrase![" and ", wording.notation.lemma(Part::Halves)]);
            let also = (!values.is_empty()).then_some(", and also");
            phrase![
                "By the usual recurrences",
                halves,
                ", the",
                convergents,
                " have the values that the statement gives",
                also
            ]
        } else if values.is_empty() {
            phrase!["Let ", &p, OVER, &q, " be the convergents of ", fraction]
        } else {
            phrase!["The", convergents, " have"]
        };
        let equations = Vec::from_iter(
            values.iter().map(|(name, value)| phrase![name.clone(), EQUALS, value.clone()]),
        );
        if equations.iter().all(|equation| self.is_short(equation)) {
            let space = (!equations.is_empty()).then_some(" ");
            return self.text(&phrase![lead, space, Phrase::listed(equations, "and"), "."]);
        }
        self.text(&lead)?;
        self.equations(
            &Vec::from_iter(values.into_iter().map(|(name, value)| Displayed::new(name, value))),
            '.',
        )
    }
}
