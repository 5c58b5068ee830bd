//! The proof of a theorem on repeated blocks, which checks the hypotheses of the general lemma.

use super::Stated;
use super::claims::Rewritten;
use crate::error::Result;
use crate::present::latex::Document;
use crate::present::prose::growing::Wording;
use crate::present::prose::signs::*;
use crate::present::prose::{Phrase, Span, phrase};
use crate::templates::object;
use fp_core::internal::growing::{Blocks, Repetition};
use fp_core::internal::{Expr, ExprKind};

impl Document<'_> {
    /// Returns a reference to the lemma, or to the `part` of it that has this letter.
    fn part_of_lemma(&self, part: Option<char>) -> Phrase {
        phrase!["Lemma", Span::Reference(self.lemma.clone()), part.map(|part| format!("({part})"))]
    }

    /// Writes the proof of a theorem with repeated `blocks`.
    pub(super) fn proof_by_blocks(
        &mut self,
        wording: &Wording,
        blocks: &Blocks,
        stated: Stated,
    ) -> Result<()> {
        let Wording { theorem, letters, .. } = wording;
        let n = letters.unused("nN");
        let letters = &letters.beside([&n[..]]).with_convergents();
        let names = [('P', format!("{n}-1")), ('P', n.clone()), ('Q', n.clone())];
        let [r, p, q] =
            names.map(|(stem, subscript)| Phrase::from(letters.indexed(stem, &subscript)));
        self.powers_of_blocks(wording, blocks, &letters.unused("MNK"))?;
        let convergent = |stem: char| letters.indexed(stem, &letters.unused("ijl"));
        let lead = phrase![
            "Let ",
            convergent('P'),
            OVER,
            convergent('Q'),
            " be the convergents that ",
            self.part_of_lemma(None),
            " has for the ",
            Phrase::name(&n),
            EQUALS,
            wording.of(&theorem.length.plus(-1)),
            " terms of the period before its last. These terms form a palindrome, and multiplying their matrices gives"
        ];
        let value = |continuant: &Expr| {
            let name = blocks.definitions.iter().find(|(_, value)| value == continuant);
            name.map_or_else(|| wording.of(continuant), |(name, _)| Phrase::name(name))
        };
        let continuants = [&r, &p, &q]
            .into_iter()
            .zip(&blocks.continuants)
            .map(|(name, it)| [name.clone(), value(it)]);
        self.after_words(lead, continuants.collect())?;

        let terms = blocks
            .segments
            .iter()
            .flat_map(|segment| &segment.terms)
            .filter(|term| !term.claim.is_plain);
        let mut others: Vec<Rewritten> = Vec::new();
        for term in terms {
            if others.iter().all(|other| other.subject != wording.of(&term.expr)) {
                others.push(Rewritten::positive(wording.of(&term.expr), &term.claim));
            }
        }
        if !others.is_empty() {
            let natural = letters.unused("uvwz");
            self.text(&phrase![
                "To see that all the terms are positive, let each ",
                Phrase::name(&natural),
                " below be a suitable integer that is not negative."
            ])?;
            self.rewritten(others, &natural, wording)?;
        }
        let (closing, t) = (wording.of(&theorem.closing), Phrase::name(&blocks.multiplier));
        let solves = phrase![
            "the last term ",
            closing.clone(),
            EQUALS,
            wording.of(&blocks.closing),
            " and the number ",
            wording.of(&blocks.excess),
            " solve the equation of ",
            self.part_of_lemma(None)
        ];
        match &blocks.particular {
            Some([term, excess]) => {
                let times = |factor: &Expr, name: &Phrase| {
                    Expr::product([factor.clone(), Expr::name(&name.to_string())])
                };
                let identity = phrase![
                    wording.of(&times(excess, &q)),
                    EQUALS,
                    wording.of(&times(term, &p)),
                    PLUS,
                    r.clone()
                ];
                self.text(&phrase!["Multiplying out gives ", identity, ". So ", solves, "."])?;
                self.text(&phrase![
                    "The last term exceeds ",
                    q.clone(),
                    ", which is at least each of the other terms."
                ])?;
            }
            None => {
                self.text(&phrase!["By ", self.part_of_lemma(Some('e')), ", ", solves, "."])?;
                self.text(&"By hypothesis the last term exceeds all the others.".into())?;
            }
        }
        self.text(&phrase![
            "So parts (a) to (c) of ",
            self.part_of_lemma(None),
            " give the continued fraction and the least solution."
        ])?;
        self.write("paragraph", object! {})?;
        if blocks.permissible.is_some() {
            let parity = if theorem.form.closing_parity() == 0 { " is even" } else { " is odd" };
            let others = (!theorem.parameters.is_empty())
                .then_some(", and each parity of the other variables,");
            self.text(&phrase![
                "By ", self.part_of_lemma(Some('e')), ", some large ", t.clone(), " makes ", wording.of(&theorem.a0),
                " an integer if and only if ", q, " is odd or ", r, parity, ". Modulo ", Phrase::number(2),
                ", the sixth power of every invertible matrix of this size is the identity. So it is enough to try each residue of ",
                Phrase::name(&theorem.exponent.variable), " modulo ", Phrase::number(6), others,
                if theorem.parameters.is_empty() { ", and that" } else { " and that" }, " gives the stated condition."
            ])?;
        }
        let smaller = blocks.particular.as_ref().map(|[term, _]| {
            phrase![
                ", since for ",
                t,
                AT_MOST,
                Phrase::number(0),
                " the last term would not exceed the term ",
                wording.of(term)
            ]
        });
        self.text(&phrase![
            "The converse follows from parts (a), (b) and (e) of ",
            self.part_of_lemma(None),
            smaller,
            "."
        ])?;
        self.sentences(
            stated
                .unit
                .then(|| phrase!["The claim on the unit is ", self.part_of_lemma(Some('d')), "."]),
        )
    }

    /// Writes the formula for the powers of each block's matrix, which is called `letter`.
    fn powers_of_blocks(&mut self, wording: &Wording, blocks: &Blocks, letter: &str) -> Result<()> {
        let letters = wording.letters.beside([letter]);
        let [i, a, identity] =
            ["ijl", "axz", "IE"].map(|candidates| Expr::name(&letters.unused(candidates)));
        let matrix = |entries: [Phrase; 4]| Phrase::from(Span::Matrix(entries.into()));
        let [one, zero] = [1, 0].map(Phrase::number);
        self.text(&phrase![
            "Give each term ",
            wording.of(&a),
            " the matrix ",
            matrix([wording.of(&a), one.clone(), one, zero]),
            ", and a list of terms the product of their matrices."
        ])?;
        let mut done: Vec<&Repetition> = Vec::new();
        for segment in &blocks.segments {
            let Some(repetition) = segment
                .repetition
                .as_ref()
                .filter(|it| done.iter().all(|other| other.matrix != it.matrix))
            else {
                continue;
            };
            done.push(repetition);
            let (sequence, name) = (&blocks.sequences[repetition.sequence], Expr::name(letter));
            let term =
                |index: Expr| Expr::from(ExprKind::Element(sequence.name.clone(), index.into()));
            let trace = Expr::from(&sequence.trace);
            let shifted = Expr::sum([
                name.clone(),
                Expr::product([trace.clone(), identity.clone()]).negated_if(true),
            ]);
            let power = Expr::sum([
                Expr::product([term(i.plus(1)), identity.clone()]),
                Expr::product([term(i.clone()), shifted]),
            ]);
            let terms =
                Phrase::joined(segment.terms.iter().map(|term| wording.of(&term.expr)), ", ");
            self.text(&phrase![
                "The matrix ",
                wording.of(&name),
                " of the block ",
                terms,
                " has the trace ",
                wording.of(&trace),
                " and the determinant ",
                Phrase::number(-sequence.sign),
                ", so by induction ",
                wording.of(&name.to_the(i.clone())),
                EQUALS,
                wording.of(&power),
                "."
            ])?;
        }
        Ok(())
    }
}
