//! The proof of a continued fraction by continuants, which is the same for every palindrome.

use super::{FurtherClaims, product, square};
use crate::error::Result;
use crate::present::latex::Document;
use crate::present::latex::display::Displayed;
use crate::present::prose::signs::*;
use crate::present::prose::{Letters, Phrase, Span, phrase};
use crate::templates::object;
use fp_core::{Form, Formula, Quantity};

impl Document<'_> {
    /// Writes the proof by continuants of a statement that makes these `claims`.
    ///
    /// # Errors
    ///
    /// Fails if a template or the output fails.
    pub(in crate::present::latex) fn proof_by_continuants(
        &mut self,
        claims: FurtherClaims,
        letters: &Letters,
    ) -> Result<()> {
        let (form, n, i) = (claims.pell.form, letters.unused("nmr"), letters.unused("ijl"));
        let mut others = letters.beside([&n[..], &i]);
        let [b, e, theta] = ["bcd", "efg", ""].map(|candidates| {
            let letter = if candidates.is_empty() {
                others.unused_greek("theta")
            } else {
                others.unused(candidates)
            };
            others = others.beside([&letter[..]]);
            Formula::Name(letter)
        });
        let [r, q_before] = ['P', 'Q'].map(|stem| letters.indexed(stem, &format!("{n}-1")));
        let [p, q] = ['P', 'Q'].map(|stem| letters.indexed(stem, &n));
        let (a0, palindrome) = (letters.symbol(Quantity::A(0)), letters.any_palindrome(&n));
        let periodic =
            |a0: Phrase| Phrase::continued_fraction(a0, phrase![palindrome.clone(), COMMA, &b]);
        let finite =
            |a0: Phrase| phrase![OPEN_SQUARE, a0, SEMICOLON, palindrome.clone(), CLOSE_SQUARE];
        let excess = match form {
            Form::Omega => Phrase::sum_over(phrase![letters.f(), MINUS, square(&b)], 4.into()),
            _ => phrase![letters.f(), MINUS, square(&a0)],
        };

        self.write("proof_begin", object! {})?;
        self.text(&phrase![
            "Write the continued fraction as ",
            periodic((&a0).into()),
            ". The hypotheses make its terms positive integers. Let ",
            letters.indexed('P', &i),
            OVER,
            letters.indexed('Q', &i),
            " be the convergents of ",
            finite(Phrase::number(0)),
            ", and put ",
            &e,
            EQUALS,
            excess,
            ".",
        ])?;
        let sign = phrase![OPEN, Phrase::number(-1), CLOSE, Span::Exponent(n)];
        self.text(&phrase![
            "Since ",
            palindrome.clone(),
            " is a palindrome, ",
            q_before,
            EQUALS,
            &p,
            ", and so ",
            product([&r, &q]),
            MINUS,
            square(&p),
            EQUALS,
            sign,
            ". With this, the formulas of the statement give",
        ])?;
        self.equations(
            &[Displayed::new(product([&e, &q]).into(), phrase![product([&b, &p]), PLUS, &r])],
            '.',
        )?;
        let complete = Formula::Sum(vec![b.clone(), theta.clone()]);
        let denominator = Formula::Sum(vec![product([&q, &complete]), p.clone()]);
        self.text(&phrase![
            "The number ",
            &theta,
            EQUALS,
            periodic(Phrase::number(0)),
            " satisfies ",
            product([&denominator, &theta]),
            EQUALS,
            product([&p, &complete]),
            PLUS,
            &r,
            ", which therefore becomes ",
            square(&theta),
            PLUS,
            product([&b, &theta]),
            EQUALS,
            &e,
            ". Hence ",
            letters.root(form),
            EQUALS,
            &a0,
            PLUS,
            &theta,
            ".",
        ])?;
        self.text(&phrase![
            "A shorter period would put ",
            &b,
            " among ",
            palindrome.clone(),
            ", which the hypotheses rule out."
        ])?;
        self.least_from(finite(a0.into()), claims.pell, letters)?;
        if claims.has_converse {
            let parity = if form == Form::Omega { "odd" } else { "even" };
            self.text(&phrase![
                "Conversely, every ", letters.f(), " with such a continued fraction satisfies the displayed equation. As ",
                &p, " and ", &q, " are coprime, the integers ", &b, " that solve it form one residue class modulo ", &q,
                format!(", and the statement gives all of them that are {parity} and have the full period. Whether any is {parity} depends only on the parities of "),
                palindrome, ".",
            ])?;
        }
        self.further_claims(claims, letters)?;
        self.write("citation", object! {})?;
        self.write("proof_end", object! {})
    }
}
