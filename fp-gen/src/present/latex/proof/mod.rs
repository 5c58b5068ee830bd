//! Proofs of statements, for `--proof`.
//!
//! The general argument is one lemma, which templates/latex/proof.tex.tera holds. The proof of a
//! family checks the lemma's hypotheses, and spells the [`Proof`](fp_core::internal::proof::Proof)
//! that fp-core found.
//!
//! | module | job |
//! |---|---|
//! | `proved` | finds the proof of one family, and the hypotheses that the proof needs |
//! | `family` | proves the continued fraction and the solution of one family |
//! | `period` | says why its period is the shortest, and why it has every F of its kind |
//! | `field` | proves the claims on the residues of F and on the unit |
//! | `table` | proves a theorem that the rows of a table share |

mod family;
mod field;
mod period;
mod proved;
mod squarefree;
mod table;

pub(super) use proved::Proved;
pub(super) use table::add_continuants;

use super::{Document, Style};
use crate::error::Result;
use crate::present::prose::domain::within;
use crate::present::prose::signs::*;
use crate::present::prose::{Letters, Phrase, Span, phrase, solution};
use crate::templates::object;
use fp_core::internal::proof::{Case, Shown};
use fp_core::internal::{PellClaim, Surd, TypedPolynomial};
use fp_core::{Form, Formula, Quantity};
use num_traits::One;

/// A part of the lemma. Its value is the letter that the template gives it.
#[derive(Clone, Copy)]
#[repr(u8)]
enum Part {
    /// The continued fraction, and that every shortest period has its shape.
    Fraction = b'a',
    /// When the period is the shortest.
    Shortest = b'b',
    /// The fundamental unit.
    Unit = b'd',
    /// The solutions of the equation e·q_n = b·p_n + p_{n-1}.
    Equation = b'e',
    /// The last continuants from those of half the palindrome.
    Halves = b'f',
}

/// The symbols of one proof, and the phrases that every kind of proof has.
struct Notation<'a> {
    letters: &'a Letters,
    /// The label of the lemma.
    lemma: String,
    pell: PellClaim,
    /// The length n of the palindrome, or `None` in a theorem on several periods.
    length: Option<usize>,
    /// The names of p_{n-1}, p_n and q_n.
    continuants: [Formula; 3],
    /// The letter for n, where `length` is `None`.
    n: String,
}

/// Returns `value` for use as a factor: in brackets if it is a sum or a fraction, or has a minus.
fn factor(value: &TypedPolynomial) -> Phrase {
    let terms = value.numerator.signed_terms();
    let is_bare = value.denominator.is_one() && matches!(&terms[..], [(false, _)]);
    if is_bare { value.clone().into() } else { phrase![OPEN, value.clone(), CLOSE] }
}

/// Returns `value` for use as a base: in brackets unless it is a name or a number without a minus.
fn base(value: &TypedPolynomial) -> Phrase {
    match value.numerator {
        Formula::Int(_) | Formula::Name(_) => factor(value),
        _ => phrase![OPEN, value.clone(), CLOSE],
    }
}

/// Returns `value` to the power `exponent`.
fn power(value: &TypedPolynomial, exponent: u32) -> Phrase {
    phrase![base(value), Span::Exponent(Phrase::number(exponent))]
}

/// Returns `coefficient` times `name`, without a coefficient that is 1.
fn times(coefficient: &TypedPolynomial, name: &Formula) -> Phrase {
    match *coefficient == Formula::Int(1.into()).into() {
        true => name.into(),
        // A run of letters, as in 8su·p, would read as a word.
        false
            if matches!(coefficient.numerator, Formula::Product(_))
                && coefficient.names().len() > 1 =>
        {
            phrase![factor(coefficient), DOT, name]
        }
        false => phrase![factor(coefficient), TIMES, name],
    }
}

/// Returns `left` minus `right`.
fn minus(left: &TypedPolynomial, right: &TypedPolynomial) -> Phrase {
    phrase![
        left.clone(),
        MINUS,
        if right.denominator.is_one() { factor(right) } else { right.clone().into() }
    ]
}

/// Returns "odd" or "even".
fn parity(is_odd: bool) -> &'static str {
    if is_odd { "odd" } else { "even" }
}

/// Returns the claim that `subject` equals a sum without negative terms on each part of the domain.
/// Returns `None` if `shown` needs no such rewriting.
fn by_cases(subject: Phrase, Shown { cases, .. }: &Shown, letters: &Letters) -> Option<Phrase> {
    let case = |Case { bounds, value }: &Case| {
        let bounds = bounds
            .iter()
            .map(|(variable, values)| within(letters.formula(variable).into(), values, false));
        let bounds = Some(Phrase::listed(bounds, "and")).filter(|bounds| !bounds.is_empty());
        phrase![letters.expression(value), bounds.map(|bounds| phrase![" for ", bounds])]
    };
    let mut cases = Vec::from_iter(cases.iter().map(case));
    let last = cases.pop()?;
    let earlier =
        (!cases.is_empty()).then(|| phrase![Phrase::joined(cases, ", it is "), ", and it is "]);
    Some(phrase![subject, EQUALS, earlier, last])
}

/// Returns the claim that `subject` equals the polynomial of `shown`, and is therefore positive. A
/// long polynomial that must be rewritten is given only in its new form.
fn is_positive(subject: Phrase, shown: &Shown, letters: &Letters) -> Phrase {
    /// The most terms of a polynomial that is given in both forms.
    const MOST_TERMS: usize = 5;
    let plain = phrase![subject.clone(), EQUALS, letters.expression(&shown.value)];
    let is_short = shown.value.numerator.signed_terms().len() <= MOST_TERMS;
    // An equation that holds everywhere is not joined to one that holds in a single case.
    let subject = if is_short && shown.cases.iter().all(|case| case.bounds.is_empty()) {
        plain.clone()
    } else {
        subject
    };
    let verdict = if shown.cases.len() > 1 { "; so it is positive" } else { ", which is positive" };
    phrase![by_cases(subject, shown, letters).unwrap_or(plain), verdict]
}

/// Returns twice the quantity called `name`.
fn twice(name: &Formula) -> Phrase {
    times(&Formula::Int(2.into()).into(), name)
}

impl<'a> Notation<'a> {
    /// Returns the notation of a proof on a palindrome of `length` quotients, or of any number n of
    /// them for `None`. The `lemma` has the given label.
    fn new(
        letters: &'a Letters,
        lemma: &str,
        pell: PellClaim,
        length: Option<usize>,
        n: String,
    ) -> Self {
        let (before, last) = match length {
            Some(length) => ((length as isize - 1).to_string(), length.to_string()),
            None => (format!("{n}-1"), n.clone()),
        };
        let continuants = [('P', &before), ('P', &last), ('Q', &last)]
            .map(|(stem, index)| letters.indexed(stem, index));
        Self { letters, lemma: lemma.into(), pell, length, continuants, n }
    }

    fn is_omega(&self) -> bool {
        self.pell.form == Form::Omega
    }

    /// Returns a reference to one `part` of the lemma.
    fn lemma(&self, part: Part) -> Phrase {
        phrase!["Lemma", Span::Reference(self.lemma.clone()), format!("({})", part as u8 as char)]
    }

    /// Returns the words "the equation of Lemma 1".
    fn equation_of_lemma(&self) -> Phrase {
        phrase!["the equation of Lemma", Span::Reference(self.lemma.clone())]
    }

    /// Returns the sentence that checks the lemma's equation where there are no quotients. `root` is
    /// as for [`excess`](Self::excess).
    fn empty_palindrome(&self, root: &TypedPolynomial) -> Phrase {
        let claim = phrase![self.excess(root), EQUALS, Phrase::number(1)];
        phrase![
            "For the empty palindrome, ",
            self.equation_of_lemma(),
            " says that ",
            claim,
            ", which is so."
        ]
    }

    /// Returns the words that conclude a proof of the continued fraction, up to "the least
    /// solution".
    fn conclusion(&self) -> Phrase {
        let lemma = Span::Reference(self.lemma.clone());
        phrase![
            "So parts (a) to (c) of Lemma",
            lemma,
            " give the continued fraction and the least solution"
        ]
    }

    /// Returns the sign (−1)^n between two terms.
    fn sign(&self) -> Phrase {
        match self.length {
            Some(length) => if length.is_multiple_of(2) { PLUS } else { MINUS }.into(),
            None => phrase![
                PLUS,
                OPEN,
                Phrase::number(-1),
                CLOSE,
                Span::Exponent(Phrase::name(&self.n))
            ],
        }
    }

    /// Returns the number e of the lemma in terms of F and the `root`, which is a0 for √F and the
    /// closing quotient for (1 + √F)/2.
    fn excess(&self, root: &TypedPolynomial) -> Phrase {
        Phrase::sum_over(
            phrase![self.letters.f(), MINUS, power(root, 2)],
            self.pell.form.denominator().pow(2).into(),
        )
    }

    /// Returns `multiplier` times `name`, and then the sign (−1)^n. Returns nothing for a
    /// multiplier 0, which only an even n allows.
    fn multiple_and_sign(&self, multiplier: &TypedPolynomial, name: &Formula) -> Option<Phrase> {
        (*multiplier != Formula::Int(0.into()).into())
            .then(|| phrase![times(multiplier, name), self.sign()])
    }

    /// Returns the closing quotient that the lemma's equation has for this `multiplier` of q_n.
    fn closing_for(&self, multiplier: &TypedPolynomial) -> Phrase {
        let [r, p, q] = &self.continuants;
        phrase![self.multiple_and_sign(multiplier, q), r, TIMES, p]
    }

    /// Returns the claim that the `closing` quotient and the excess over the `root` are the
    /// solution of the lemma's equation that has this `multiplier`.
    fn general_solution(
        &self,
        closing: &TypedPolynomial,
        root: &TypedPolynomial,
        multiplier: &TypedPolynomial,
    ) -> Phrase {
        let [r, p, _] = &self.continuants;
        phrase![
            closing.clone(),
            EQUALS,
            self.closing_for(multiplier),
            " and ",
            self.excess(root),
            EQUALS,
            self.multiple_and_sign(multiplier, p),
            power(&r.clone().into(), 2),
            ". By ",
            self.lemma(Part::Equation),
            ", these two numbers solve the equation of that lemma, with the multiplier ",
            multiplier.clone(),
            ".",
        ]
    }

    /// Returns the lemma's formula for x, given the `root`.
    fn least_x(&self, root: &TypedPolynomial) -> Phrase {
        let [_, p, q] = &self.continuants;
        phrase![
            times(root, q),
            PLUS,
            times(&Formula::Int(self.pell.form.denominator().into()).into(), p)
        ]
    }

    /// Returns the names of the least solution: C and H, or C1 and H1 in a statement on a later
    /// one.
    fn least_names(&self) -> [Formula; 2] {
        let is_least = self.pell.number == 1;
        let quantities = if is_least {
            [Quantity::C, Quantity::H]
        } else {
            [Quantity::LeastC, Quantity::LeastH]
        };
        quantities.map(|quantity| self.letters.symbol(quantity))
    }

    /// Returns the sentence that derives a later solution from the least, or `None` in a statement
    /// on the least.
    fn later_solution(&self) -> Option<Phrase> {
        let (letters, form, [x, y]) = (self.letters, self.pell.form, self.least_names());
        let norm = self
            .length
            .map(|length| form.pell_constant(if length.is_multiple_of(2) { -1 } else { 1 }));
        let norm = norm.map(|norm| {
            let [x, y] = [&x, &y].map(|name| power(&name.clone().into(), 2));
            phrase![", with ", x, MINUS, letters.f(), TIMES, y, EQUALS, Phrase::number(norm), ","]
        });
        let least = letters.surd(&Surd {
            rational: x,
            multiple: y,
            denominator: form.denominator().into(),
        });
        (self.pell.number > 1).then(|| {
            phrase![
                "Multiplying out",
                norm,
                " gives ",
                letters.unit(form),
                EQUALS,
                OPEN,
                least,
                CLOSE,
                Span::Exponent(Phrase::number(self.pell.number)),
                ", so ",
                letters.pair(),
                format!(
                    " is the {} smallest solution.",
                    solution::ordinal(self.pell.number.into())
                ),
            ]
        })
    }

    /// Returns the alternatives under which a closing quotient of the right parity exists.
    fn permissible(&self, where_odd: Option<Phrase>) -> Phrase {
        let [r, _, q] = &self.continuants;
        let where_odd = where_odd.map(|condition| phrase![" and ", condition]);
        phrase![
            "either ",
            q,
            " is odd",
            where_odd,
            ", or ",
            q,
            " is even and ",
            r,
            " is ",
            parity(self.is_omega())
        ]
    }
}

impl Document<'_> {
    /// Writes the lemma and its proof. `is_alone` says that `style` is meant for the lemma, and not
    /// for the statements that follow it.
    ///
    /// # Errors
    ///
    /// Fails if `style` has an invalid caption, environment or key, or if a template or the output
    /// fails.
    pub fn general_lemma(&mut self, style: &Style, is_alone: bool) -> Result<()> {
        let environment = style.checked_environment()?.filter(|_| is_alone);
        let arguments = object! {
            label: self.lemma,
            heading: if is_alone { style.caption_or("")? } else { String::new() },
            environment: environment.unwrap_or("lemma"),
            citation: style.checked_citation()?,
            may_lack_environment: environment.is_none() && !style.standalone,
        };
        self.write("lemma", arguments)
    }

    /// Writes `sentences` as a paragraph that follows another, unless there are none.
    fn further_paragraph(&mut self, sentences: Vec<Phrase>) -> Result<()> {
        if !sentences.is_empty() {
            self.write("paragraph", object! {})?;
        }
        self.sentences(sentences)
    }
}
