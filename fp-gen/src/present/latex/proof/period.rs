//! Why one family's period is the shortest, and why the family has every F of its kind.

use super::family::Wording;
use super::{Part, by_cases, is_positive, minus, parity};
use crate::present::prose::signs::*;
use crate::present::prose::{Phrase, phrase};
use fp_core::internal::TypedPolynomial;
use fp_core::internal::proof::{Before, Halved, NoCollapse, NoRepetition, Positive};
use fp_core::{Formula, Quantity};

impl Wording<'_> {
    /// Returns the sentences that show no other term to equal the last, unless `positivity` has
    /// shown that.
    pub fn no_shorter(&self) -> Vec<Phrase> {
        match &self.proof.no_collapse {
            NoCollapse::ByMultiplier => Vec::new(),
            NoCollapse::Gaps(gaps) => {
                Vec::from_iter((!gaps.is_empty()).then(|| self.greatest(gaps)))
            }
            NoCollapse::Lengths(lengths) => {
                let steps =
                    Phrase::listed(lengths.iter().map(|&(length, _)| Phrase::number(length)), "or");
                let lead = phrase![
                    "By ",
                    self.notation.lemma(Part::Shortest),
                    ", a shorter period would make the terms repeat after "
                ];
                if let [(length, reason)] = &lengths[..] {
                    let steps =
                        if *length == 1 { "one step".into() } else { phrase![steps, " steps"] };
                    return vec![phrase![lead, steps, ". Then ", self.refutation(*length, reason)]];
                }
                let case = |(length, reason): &(usize, NoRepetition)| {
                    phrase![
                        "If they repeat after ",
                        Phrase::number(*length),
                        ", then ",
                        self.refutation(*length, reason)
                    ]
                };
                [phrase![lead, steps, " steps."]]
                    .into_iter()
                    .chain(lengths.iter().map(case))
                    .collect()
            }
        }
    }

    /// Returns the sentence that the last term exceeds the others, by the `gaps` between them.
    fn greatest(&self, gaps: &[Positive]) -> Phrase {
        /// The most different terms that the sentence lists.
        const MOST_LISTED: usize = 6;
        let terms = Vec::from_iter((1..=gaps.len()).map(|position| self.term(position)));
        let greatest_number = terms.iter().filter_map(|term| term.numerator.as_int()).max();
        let mut compared: Vec<(&TypedPolynomial, &Positive)> = Vec::new();
        for (term, gap) in terms.iter().zip(gaps) {
            let is_needed =
                term.numerator.as_int().is_none_or(|number| Some(number) == greatest_number);
            if is_needed && compared.iter().all(|(other, _)| *other != term) {
                compared.push((term, gap));
            }
        }
        let closing = self.closing();
        let reason = |&(term, gap): &(&TypedPolynomial, &Positive)| {
            by_cases(minus(&closing, term), gap.shown.as_ref()?, &self.single.letters)
        };
        let reasons = Vec::from_iter(compared.iter().filter_map(reason));
        let place = self.least_t0().map(|least| phrase!["for ", least, " we have "]);
        let reasons = (!reasons.is_empty())
            .then(|| phrase![", because ", place, Phrase::joined(reasons, "; and ")]);
        let terms = Phrase::list(compared.iter().map(|(term, _)| (*term).clone()));
        let claim = match compared.len() {
            1 => Some(phrase![", as ", closing.clone(), ABOVE, terms]),
            ..=MOST_LISTED => {
                Some(phrase![", as ", closing.clone(), ABOVE, MAX, OPEN, terms, CLOSE])
            }
            _ => None,
        };
        phrase!["The last term exceeds the others", claim, reasons, "."]
    }

    /// Returns the words after "then" that refute a repetition after `length` steps, for this
    /// `reason`.
    fn refutation(&self, length: usize, reason: &NoRepetition) -> Phrase {
        let letters = &self.single.letters;
        let name = |position: usize| TypedPolynomial::from(letters.symbol(Quantity::A(position)));
        let closes = phrase![self.closing(), EQUALS, name(length)];
        let equal = |[first, second]: [usize; 2]| {
            phrase![name(first.min(second)), EQUALS, name(first.max(second))]
        };
        let positive = |difference: Phrase, found: &Positive| {
            found.shown.as_ref().map(|shown| is_positive(difference, shown, letters))
        };
        match reason {
            NoRepetition::Supposed => phrase![closes, ", which the hypotheses exclude."],
            NoRepetition::Gap(found) => {
                let place = self.least_t0().map(|least| phrase!["even for ", least, " we have "]);
                phrase![
                    closes,
                    ". But ",
                    place,
                    positive(minus(&self.closing(), &name(length)), found),
                    "."
                ]
            }
            NoRepetition::OtherParity(Halved { is_odd, .. }) => {
                phrase![closes, ", but ", name(length), format!(" is {}.", parity(*is_odd))]
            }
            NoRepetition::Unequal([greater, lesser], found) => {
                phrase![
                    equal([*greater, *lesser]),
                    ". But ",
                    positive(minus(&name(*greater), &name(*lesser)), found),
                    "."
                ]
            }
            NoRepetition::OddDifference(positions, _) => {
                let [first, second] = positions.map(|position| self.term(position));
                phrase![equal(*positions), ", but ", first, " and ", second, " differ in parity."]
            }
            NoRepetition::Exceeded(position, found) => {
                let difference = positive(minus(&name(*position), &name(length)), found);
                phrase![closes, ", and no term exceeds ", name(length), ". But ", difference, "."]
            }
            NoRepetition::Impermissible(front) => self.impermissible(front),
        }
    }

    /// Returns the words after "then" that refute a period which has the quotients `front` before
    /// its last.
    fn impermissible(&self, front: &[Halved]) -> Phrase {
        let (letters, length, other) =
            (&self.single.letters, front.len(), parity(!self.notation.is_omega()));
        let bits =
            Phrase::list(front.iter().map(|halved| Formula::Int(u8::from(halved.is_odd).into())));
        phrase![
            "the equation of that lemma also holds for the palindrome ",
            self.names_up_to(length),
            ". But ",
            self.names_up_to(length),
            CONGRUENT,
            bits,
            Phrase::modulo(2),
            ", so ",
            letters.of(Quantity::Q(length)),
            " is even and ",
            letters.of(Quantity::P(length - 1)),
            " is ",
            other,
            ", and by ",
            self.notation.lemma(Part::Equation),
            " the last term would be ",
            other,
            ", whereas it is ",
            self.closing(),
            ".",
        ]
    }

    /// Returns the sentences that show the family to have every F with its quotients, or with its
    /// period.
    pub fn converse(&self) -> Vec<Phrase> {
        let (notation, letters) = (&self.notation, &self.single.letters);
        let Some(Before { variable, value, closing, equals, .. }) = &self.proof.before else {
            return Vec::new();
        };
        let variable = letters.formula(variable);
        let mut sentences = if self.single.is_whole_period {
            notation.converse_of_periods(false, &self.single.reading.domain.t0)
        } else {
            let ([.., q], is_odd) = (&notation.continuants, notation.is_omega());
            let first = self
                .closing()
                .numerator
                .signed_terms()
                .into_iter()
                .map(|(_, term)| term)
                .find(|term| term.as_int().is_some());
            let congruent =
                (self.length() > 0).then(|| phrase![" and congruent to ", first, " modulo ", q]);
            vec![phrase![
                "Conversely, take any ",
                letters.f(),
                " as described. By ",
                notation.lemma(Part::Fraction),
                " and (e), it is determined by the last term of its period, which is ",
                parity(is_odd),
                congruent,
                ". So that term is ",
                self.closing(),
                " for some integer ",
                &variable,
                ".",
            ]]
        };
        let (value, closing) = (value.clone(), letters.expression(closing));
        sentences.push(match equals {
            Some(_) => phrase![
                "For ",
                &variable,
                EQUALS,
                value,
                " the last term would be ",
                closing,
                ", which is one of the other terms, contrary to ",
                notation.lemma(Part::Shortest),
                ". For smaller ",
                &variable,
                " it would not be positive.",
            ],
            None => phrase![
                "For ",
                &variable,
                AT_MOST,
                value,
                " the last term would be at most ",
                closing,
                ", and so not positive."
            ],
        });
        sentences
    }
}
