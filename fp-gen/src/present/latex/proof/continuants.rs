//! The proof of a continued fraction by continuants, which is the same for every palindrome. Only the reason
//! why the period is no shorter depends on the family.

use super::{FurtherClaims, closing_parity, product, square};
use crate::error::Result;
use crate::present::latex::Document;
use crate::present::latex::display::Displayed;
use crate::present::latex::statement::convergents;
use crate::present::prose::domain::{Exceptions, Hypotheses};
use crate::present::prose::signs::*;
use crate::present::prose::{Letters, Phrase, Span, phrase};
use crate::templates::object;
use fp_core::internal::greatest_proper_divisors;
use fp_core::{Family, Form, Formula, Quantity};

/// Why a period is no shorter than a statement says. A shorter period has the closing quotient among the others.
pub(in crate::present::latex) enum NoShorter {
    /// A hypothesis says that the closing quotient differs from all the others.
    Supposed,
    /// The terms are written out, and the closing quotient is visibly the greatest.
    Greatest,
    /// The period has a known length, and each length after which it could repeat has its own reason.
    Lengths(Lengths),
}

/// The greatest proper divisors of a period, sorted by the reason why the terms do not repeat after so many.
#[derive(Default)]
pub(in crate::present::latex) struct Lengths {
    period: usize,
    /// The parities of the terms do not allow these lengths.
    by_parities: Vec<usize>,
    /// For each of these lengths d, a hypothesis says that a_d is not the closing quotient.
    by_hypotheses: Vec<usize>,
    /// The equations for these lengths have no solution that meets the hypotheses.
    by_formulas: Vec<usize>,
}

impl NoShorter {
    /// Returns the reasons for `families` of one period, which are stated under these `hypotheses`.
    pub fn of(families: &[Family], hypotheses: &Hypotheses) -> Self {
        let period = families[0].period();
        let has_equations = matches!(hypotheses.exceptions, Some(Exceptions { points: None, .. }));
        let mut lengths = Lengths { period, ..Lengths::default() };
        for length in greatest_proper_divisors(period) {
            let has_parities =
                |family: &Family| family.closing_candidates().any(|index| index == length);
            let is_excepted = |family: &Family| {
                family
                    .domain()
                    .collapse
                    .iter()
                    .flat_map(|collapse| &collapse.quotients)
                    .any(|&(index, _)| index == length)
            };
            if !families.iter().any(has_parities) {
                lengths.by_parities.push(length);
            } else if has_equations && families.iter().any(is_excepted) {
                lengths.by_hypotheses.push(length);
            } else {
                lengths.by_formulas.push(length);
            }
        }
        Self::Lengths(lengths)
    }
}

/// The symbols of one proof, none of which the statement has for anything else.
struct Symbols<'a> {
    letters: &'a Letters,
    form: Form,
    /// The length n of the palindrome.
    n: String,
    /// The index of a convergent.
    i: String,
    /// The length of a shorter period.
    d: String,
    /// The closing quotient.
    b: Formula,
    /// The number F − a0², or (F − b²)/4.
    e: Formula,
    /// The multiplier of Q_n in the closing quotient.
    s: Formula,
    /// The fractional part of the root.
    theta: Formula,
    /// The continuant P_{n-1}.
    r: Formula,
    /// The continuant P_n.
    p: Formula,
    /// The continuant Q_n.
    q: Formula,
}

impl<'a> Symbols<'a> {
    fn new(form: Form, letters: &'a Letters) -> Self {
        let n = letters.unused("nrs");
        let i = letters.beside([&n[..]]).unused("ijl");
        let mut taken = letters.beside([&n[..], &i]);
        let [b, e, s, d] = ["bc", "efg", "swz", "dlh"].map(|candidates| {
            let letter = taken.unused(candidates);
            taken = taken.beside([&letter[..]]);
            letter
        });
        let [b, e, s, theta] = [b, e, s, taken.unused_greek("theta")].map(Formula::Name);
        let [p, q] = ['P', 'Q'].map(|stem| letters.indexed(stem, &n));
        Self {
            r: letters.indexed('P', &format!("{n}-1")),
            letters,
            form,
            n,
            i,
            d,
            b,
            e,
            s,
            theta,
            p,
            q,
        }
    }

    /// Returns the list a1, …, an.
    fn palindrome(&self) -> Phrase {
        self.letters.any_palindrome(&self.n)
    }

    /// Returns the finite continued fraction [`first`; a1, …, an].
    fn finite(&self, first: Phrase) -> Phrase {
        phrase![OPEN_SQUARE, first, SEMICOLON, self.palindrome(), CLOSE_SQUARE]
    }

    /// Returns (−1)^n.
    fn sign(&self) -> Phrase {
        phrase![OPEN, Phrase::number(-1), CLOSE, Span::Exponent(Phrase::name(&self.n))]
    }

    /// Returns the equation e·Q_n = b·P_n + P_{n-1}.
    fn key_equation(&self) -> Phrase {
        let Self { b, e, r, p, q, .. } = self;
        phrase![product([e, q]), EQUALS, product([b, p]), PLUS, r]
    }

    /// Returns the sentences that introduce the symbols, up to the display of b and e.
    fn introduction(&self) -> [Phrase; 3] {
        let Self { letters, form, n, i, b, e, s, r, p, q, .. } = self;
        let excess = match form {
            Form::Omega => Phrase::sum_over(phrase![letters.f(), MINUS, square(b)], 4.into()),
            _ => phrase![letters.f(), MINUS, square(&letters.symbol(Quantity::A(0)))],
        };
        let closing = phrase![b, EQUALS, letters.formula(&form.closing_quotient())];
        let symmetry = phrase![letters.indexed('Q', &format!("{n}-1")), EQUALS, p];
        let determinant = phrase![product([r, q]), MINUS, square(p), EQUALS, self.sign()];
        [
            phrase![
                "Call the terms of the stated period ",
                self.palindrome(),
                " and ",
                closing,
                ", and put ",
                e,
                EQUALS,
                excess,
                "."
            ],
            phrase!["Let ", convergents(self.palindrome(), i, letters), "."],
            phrase![
                "Since ",
                self.palindrome(),
                " is a palindrome, ",
                symmetry,
                ", and so ",
                determinant,
                ". The stated formulas say that, for an integer ",
                s,
                ",",
            ],
        ]
    }

    /// Returns the equations for b and e in terms of s.
    fn general_solution(&self) -> [Displayed<'static>; 2] {
        let Self { b, e, s, r, p, q, .. } = self;
        [
            Displayed::new(
                b.into(),
                phrase![product([s, q]), PLUS, self.sign(), TIMES, product([r, p])],
            ),
            Displayed::new(e.into(), phrase![product([s, p]), PLUS, self.sign(), TIMES, square(r)]),
        ]
    }

    /// Returns the sentences that derive the continued fraction from the equations for b and e.
    fn fraction(&self) -> [Phrase; 2] {
        let Self { letters, form, b, e, theta, r, p, q, .. } = self;
        let a0 = letters.of(Quantity::A(0));
        let periodic =
            Phrase::continued_fraction(Phrase::number(0), phrase![self.palindrome(), COMMA, b]);
        let complete = Formula::Sum(vec![b.clone(), theta.clone()]);
        let denominator = Formula::Sum(vec![product([q, &complete]), p.clone()]);
        let fixed_point =
            phrase![product([&denominator, theta]), EQUALS, product([p, &complete]), PLUS, r];
        let quadratic = phrase![square(theta), PLUS, product([b, theta]), EQUALS, e];
        [
            phrase![
                "It follows that ",
                self.key_equation(),
                ". Under the hypotheses all the terms are positive, and working modulo ",
                Phrase::number(2),
                " shows that ",
                b,
                format!(" is {}, so ", closing_parity(*form)),
                a0.clone(),
                " and ",
                letters.f(),
                " are integers.",
            ],
            phrase![
                "The number ",
                theta,
                EQUALS,
                periodic,
                " satisfies ",
                fixed_point,
                ", which therefore becomes ",
                quadratic,
                ". Hence ",
                letters.root(*form),
                EQUALS,
                a0,
                PLUS,
                theta,
                ".",
            ],
        ]
    }

    /// Returns the sentences that show the period to be no shorter.
    fn no_shorter(&self, reason: &NoShorter) -> Vec<Phrase> {
        let Self { letters, b, d, .. } = self;
        let would = phrase!["A shorter period would put ", b, " among ", self.palindrome()];
        let Lengths { period, by_parities, by_hypotheses, by_formulas } = match reason {
            NoShorter::Supposed => return vec![phrase![would, ", which the hypotheses exclude."]],
            NoShorter::Greatest => {
                return vec![phrase![would, ", but ", b, " is greater than all of these."]];
            }
            NoShorter::Lengths(Lengths { period: 1, .. }) => return Vec::new(),
            NoShorter::Lengths(lengths) => lengths,
        };
        let values = |lengths: &[usize]| {
            phrase![
                Phrase::name(d),
                EQUALS,
                Phrase::listed(lengths.iter().map(|&length| Phrase::number(length)), "or")
            ]
        };
        let mut all = [&by_parities[..], by_hypotheses, by_formulas].concat();
        all.sort_unstable();
        let repetition = phrase![
            "A shorter period would divide ",
            Phrase::number(*period),
            ". The terms would then repeat after ",
            Phrase::name(d),
            " steps, with ",
            values(&all),
            ", and so ",
            b,
            EQUALS,
            letters.indexed('a', d),
            ".",
        ];
        let reasons = [
            (by_parities, "the parities of the terms make that impossible."),
            (by_hypotheses, "the hypotheses exclude that."),
            (
                by_formulas,
                "the stated formulas turn that into equations with no solution under the hypotheses.",
            ),
        ];
        let sentence = |(lengths, reason): (&Vec<usize>, &str)| match lengths.len() == all.len() {
            true => phrase!["But ", reason],
            false => phrase!["For ", values(lengths), ", ", reason],
        };
        [repetition]
            .into_iter()
            .chain(reasons.into_iter().filter(|(lengths, _)| !lengths.is_empty()).map(sentence))
            .collect()
    }

    /// Returns the sentences that show every F with such a continued fraction to be in the statement.
    /// `has_every_parity` says that the statement has every palindrome that can occur.
    fn converse(&self, has_every_parity: bool) -> Vec<Phrase> {
        let Self { letters, form, b, e, s, r, p, q, .. } = self;
        let reversed = phrase![
            "Conversely, if an integer ",
            letters.f(),
            " has such a continued fraction, then these steps in reverse give ",
            self.key_equation(),
            " with an integer ",
            e,
            ".",
        ];
        let solved = phrase![
            "As ",
            p,
            " and ",
            q,
            " are coprime, every solution of this equation in integers has the displayed form. The statement takes every ",
            s,
            " for which ",
            b,
            format!(" is positive and {} and the period is no shorter.", closing_parity(*form)),
        ];
        let obstacle = if *form == Form::Omega { " is even too" } else { " is odd" };
        let parities = phrase![
            "There is such an ",
            s,
            " unless ",
            q,
            " is even and ",
            r,
            obstacle,
            ". That depends only on the parities of ",
            self.palindrome(),
            ", and the statement has every palindrome of parities for which ",
            s,
            " exists.",
        ];
        [reversed, solved].into_iter().chain(has_every_parity.then_some(parities)).collect()
    }
}

impl Document<'_> {
    /// Writes the proof by continuants of a statement that makes these `claims`.
    ///
    /// # Errors
    ///
    /// Fails if a template or the output fails.
    pub(in crate::present::latex) fn proof_by_continuants(
        &mut self,
        claims: FurtherClaims,
        no_shorter: &NoShorter,
        letters: &Letters,
    ) -> Result<()> {
        let symbols = Symbols::new(claims.pell.form, letters);
        self.write("proof_begin", object! {})?;
        self.write("citation", object! { is_adapted: claims.pell.form == Form::Omega })?;
        self.sentences(symbols.introduction())?;
        self.equations(&symbols.general_solution(), '.')?;
        self.sentences(symbols.fraction())?;
        self.write("paragraph", object! {})?;
        self.sentences(symbols.no_shorter(no_shorter))?;
        self.least_from(symbols.finite(letters.of(Quantity::A(0))), claims.pell, letters)?;
        if claims.has_converse {
            self.write("paragraph", object! {})?;
            self.sentences(symbols.converse(claims.has_every_parity))?;
        }
        self.further_claims(claims, letters)?;
        self.write("proof_end", object! {})
    }
}
