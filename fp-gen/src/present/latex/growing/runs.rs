//! The proof of a period with runs, by its table of complete quotients.

use super::claims::Rewritten;
use super::{Abbreviations, Stated, displayed};
use crate::error::Result;
use crate::present::latex::Document;
use crate::present::latex::lines::math_source;
use crate::present::latex::math::{pieces, width};
use crate::present::prose::growing::{Wording, index_range};
use crate::present::prose::signs::*;
use crate::present::prose::{Phrase, Span, phrase};
use crate::templates::object;
use fp_core::Form;
use fp_core::internal::growing::{BlockProduct, Runs, RunsProof, Step};
use fp_core::internal::{Expr, UnitClaim};

/// The symbols of one proof.
struct Notation<'a> {
    wording: &'a Wording<'a>,
    /// The letter for the number of a row.
    i: Expr,
}

impl Notation<'_> {
    /// Returns the letter `stem`, which is P, Q or a, with the subscript `index`.
    fn at(&self, stem: char, index: &Expr) -> Phrase {
        phrase![
            Phrase::name(self.wording.letters.stem(stem)),
            Span::Subscript(self.wording.of(index))
        ]
    }

    /// Returns P, Q and a with the subscript `index`.
    fn row(&self, index: &Expr) -> [Phrase; 3] {
        ['P', 'Q', 'a'].map(|stem| self.at(stem, index))
    }

    /// Returns the values of the index of the run that `step` is in, or `None` outside the runs.
    fn range(&self, step: &Step) -> Option<Phrase> {
        step.run.as_ref().map(|(index, count)| index_range(index, self.wording.of(count)))
    }

    /// Returns the complete quotient (P_i + √D)/Q_i.
    fn complete_quotient(&self) -> Phrase {
        let [p, q, _] = self.row(&self.i);
        phrase![OPEN, p, PLUS, Phrase::root(self.wording.letters.f()), CLOSE, OVER, q]
    }
}

impl Document<'_> {
    /// Writes the proof of a theorem with `runs`.
    pub(super) fn proof_by_runs(
        &mut self,
        abbreviations: &Abbreviations,
        runs: &Runs,
        stated: Stated,
    ) -> Result<()> {
        let wording @ Wording { theorem, letters, .. } = abbreviations.wording;
        let (steps, proof) = (theorem.steps(), runs.proof(theorem.form));
        let notation = Notation { wording, i: Expr::name(&letters.unused("ilr")) };
        self.complete_quotients(&notation, &steps)?;
        let natural = letters.beside([&notation.i.to_string()[..]]).unused("uvwz");
        self.inequalities(&notation, &steps, &proof, &natural)?;
        self.write("paragraph", object! {})?;
        self.product(&notation, abbreviations, runs, &proof)?;
        let is_by_residue = match theorem.unit {
            UnitClaim::UnitUnlessFive => false,
            _ => stated.unit && theorem.form == Form::Sqrt,
        };
        if let (Some(claim), Some([residue, modulus]), true) =
            (&proof.residue, theorem.residue, stated.residue || is_by_residue)
        {
            let u = Phrase::name(&natural);
            self.text(&phrase![
                "To see that ",
                wording.residue(),
                ", let each ",
                u,
                " below be a suitable integer."
            ])?;
            let value = Box::new(move |it: Expr| {
                Expr::product([Expr::number(modulus), it]).plus(residue.into())
            });
            self.rewritten(
                vec![Rewritten { subject: letters.f(), claim, value }],
                &natural,
                wording,
            )?;
        }
        self.sentences(stated.unit.then(|| ring_of_integers(wording)).flatten())
    }

    /// Writes the table of complete quotients, with the recurrences that it satisfies.
    fn complete_quotients(&mut self, notation: &Notation, steps: &[Step]) -> Result<()> {
        /// The most rows of a table, which is not broken across pages.
        const MOST_ROWS: usize = 18;
        /// The space between two columns, in ems.
        const GAP: f64 = 1.0;
        let Notation { wording, i } = notation;
        let ([p, q, a], [next_p, next_q, _]) = (notation.row(i), notation.row(&i.plus(1)));
        let square = phrase![next_p.clone(), Span::Exponent(Phrase::number(2))];
        let recurrences = phrase![
            "following numbers satisfy ",
            next_p,
            EQUALS,
            a.clone(),
            q.clone(),
            MINUS,
            p.clone(),
            " and ",
            q.clone(),
            next_q,
            EQUALS,
            wording.letters.f(),
            MINUS,
            square
        ];
        let mut ranges = Vec::from_iter(steps.iter().filter_map(|step| notation.range(step)));
        ranges.dedup();
        let has_ranges = ranges.len() > 1;
        let cells = |step: &Step| {
            let values = [&step.i, &step.p, &step.q, &step.a].map(|value| wording.of(value));
            Vec::from_iter(
                values.into_iter().chain(has_ranges.then(|| notation.range(step).into())),
            )
        };
        let headings = Vec::from_iter(
            [wording.of(i), p, q, a].into_iter().chain(has_ranges.then(Phrase::default)),
        );
        let rows = Vec::from_iter([headings].into_iter().chain(steps.iter().map(cells)));
        let rows = Vec::from_iter(rows.iter().map(|row| Vec::from_iter(row.iter().map(pieces))));
        let widest =
            |column: usize| rows.iter().map(|row| width(&row[column]) + GAP).fold(0.0, f64::max);
        if steps.len() <= MOST_ROWS && (0..rows[0].len()).map(widest).sum::<f64>() <= self.ems {
            let each = match (&ranges[..], steps.iter().find_map(|step| step.run.as_ref())) {
                ([range], Some((index, _))) => Some(phrase![
                    ", where the rows with ",
                    Phrase::name(index),
                    " are taken for ",
                    range.clone()
                ]),
                _ => None,
            };
            self.text(&phrase!["The ", recurrences, each, "."])?;
            let rows = Vec::from_iter(
                rows.iter().map(|row| Vec::from_iter(row.iter().map(|it| math_source(it)))),
            );
            let table = object! { alignment: "c".repeat(rows[0].len()), headings: rows[0], rows: rows[1..].to_vec() };
            return self.write("array", table);
        }
        let row = phrase![wording.of(i), " consists of ", Phrase::listed(notation.row(i), "and")];
        self.text(&phrase!["The ", recurrences, ". Row ", row, "."])?;
        for (part, number) in
            steps.chunk_by(|step, next| step.run.as_ref() == next.run.as_ref()).zip(0..)
        {
            self.text(&match notation.range(&part[0]) {
                Some(range) => phrase!["For ", range, ", put"],
                None => if number == 0 { "Put" } else { "Then put" }.into(),
            })?;
            let equations = part.iter().flat_map(|step| {
                let values = [&step.p, &step.q, &step.a].map(|value| wording.of(value));
                notation.row(&step.i).into_iter().zip(values).map(<[Phrase; 2]>::from)
            });
            self.equations(&displayed(equations), '.')?;
        }
        Ok(())
    }

    /// Writes why the table is the continued fraction, and why its period is the shortest. New
    /// variables have the letter `natural`.
    fn inequalities(
        &mut self,
        notation: &Notation,
        steps: &[Step],
        proof: &RunsProof,
        natural: &str,
    ) -> Result<()> {
        let Notation { wording: wording @ Wording { theorem, letters, .. }, i } = notation;
        let (form, length) = (theorem.form, &theorem.length);
        let ([_, q, a], least_q) = (notation.row(i), Phrase::number(form.denominator()));
        let first_q = notation.at('Q', &Expr::number(1));
        let mut numbers = vec![
            Rewritten::positive(notation.at('a', &steps[0].i), &proof.a0.claim),
            Rewritten::positive(notation.at('a', length), &proof.closing.claim),
        ];
        // A formula without a denominator is plainly an integer, and that is all that √D needs.
        let excess = (form == Form::Omega || theorem.d.as_fraction().is_some()).then(|| {
            let subject =
                phrase![first_q, (form == Form::Omega).then(|| phrase![OVER, least_q.clone()])];
            numbers.push(Rewritten::positive(subject.clone(), &proof.excess.claim));
            subject
        });
        let is_of_form = excess.as_ref().map(|_| {
            let one =
                phrase![", and ", letters.f(), CONGRUENT, Phrase::number(1), Phrase::modulo(4)];
            let square =
                phrase![notation.at('P', &Expr::number(1)), Span::Exponent(Phrase::number(2))];
            let product =
                phrase![notation.at('Q', &steps[0].i), notation.at('Q', &Expr::number(1))];
            phrase![
                "Hence ",
                letters.f(),
                EQUALS,
                square,
                PLUS,
                product,
                " is an integer",
                (form == Form::Omega).then_some(one),
                "."
            ]
        });
        for (row, step) in proof.segments.iter().flat_map(|segment| &segment.rows).zip(&steps[1..])
        {
            numbers.push(Rewritten::positive(notation.at('a', &step.i), &row.quotient.claim));
            let value = Box::new(move |natural: Expr| {
                let scaled = Expr::product([Expr::number(form.denominator()), natural.plus(1)]);
                scaled.over(Expr::number(row.denominator.clone()))
            });
            let subject = phrase![notation.at('Q', &step.i), MINUS, least_q.clone()];
            numbers.push(Rewritten { subject, claim: &row.is_inner, value });
        }
        let inner = (steps.len() > 2).then(|| {
            phrase![
                ", and ",
                q.clone(),
                ABOVE,
                least_q.clone(),
                " for ",
                Phrase::number(0),
                BELOW,
                wording.of(i),
                BELOW,
                wording.of(length)
            ]
        });
        let others = Vec::from_iter(numbers.into_iter().filter(|number| !number.claim.is_plain));
        self.text(&phrase![
            "The same recurrences lead from row ",
            wording.of(length),
            if steps.len() > 2 {
                phrase![" back to row ", Phrase::number(1)]
            } else {
                " to itself".into()
            },
            "."
        ])?;
        self.text(&phrase![
            "Every ",
            a.clone(),
            " is a positive integer",
            excess.map(|subject| phrase![", as is ", subject]),
            inner.clone(),
            "."
        ])?;
        self.text(&phrase![
            if others.is_empty() { "Indeed, none" } else { "Indeed, with the exceptions below, none" },
            " of these numbers falls when a power or a variable in it grows, so it is enough to give \
             each power and each variable its least value."
        ])?;
        if !others.is_empty() {
            let u = Phrase::name(natural);
            self.text(&phrase![
                "For the exceptions, let each ",
                u,
                " be a suitable integer that is not negative."
            ])?;
            self.rewritten(others, natural, wording)?;
        }
        let complete = notation.complete_quotient();
        self.sentences(is_of_form)?;
        self.text(&phrase![
            "By the recurrences, each number ",
            complete,
            " is ",
            a.clone(),
            " plus the reciprocal of the next. That gives a quadratic equation for the positive number of row ",
            Phrase::number(1),
            ", and the only positive root of that equation is the periodic continued fraction. So the ",
            a,
            " are the partial quotients of ",
            letters.root(form),
            ", and those numbers are its complete quotients."
        ])?;
        self.sentences(inner.map(|_| {
            phrase![
                "A shorter period would repeat the value ",
                notation.at('Q', length),
                EQUALS,
                least_q,
                " at an earlier ",
                wording.of(i),
                ABOVE,
                Phrase::number(0),
                "."
            ]
        }))
    }

    /// Writes why the least solution is the stated product.
    fn product(
        &mut self,
        notation: &Notation,
        abbreviations: &Abbreviations,
        runs: &Runs,
        proof: &RunsProof,
    ) -> Result<()> {
        let Notation { wording: wording @ Wording { theorem, letters, .. }, i } = notation;
        let factors = match theorem.period {
            Some(1) => phrase!["the complete quotient of row ", Phrase::number(1)],
            _ => phrase![
                "the product of the complete quotients for ",
                Phrase::number(1),
                AT_MOST,
                wording.of(i),
                AT_MOST,
                wording.of(&theorem.length)
            ],
        };
        self.text(&phrase![
            "By the classical theory, ",
            factors,
            " is the least unit above ",
            Phrase::number(1),
            " of the ring ",
            ring(wording),
            ", which is ",
            letters.unit(theorem.form),
            " for the least solution, and its norm is ",
            wording.of(&theorem.sign),
            "."
        ])?;
        if wording.solution().is_empty() {
            return Ok(());
        }
        let products =
            proof.segments.iter().filter_map(|segment| segment.run.as_ref()?.product.as_ref());
        let (phi, j) = (letters.unused_greek("phi"), Expr::name(runs.index()));
        let phi_at = |index: &Expr| phrase![Phrase::name(&phi), Span::Subscript(wording.of(index))];
        let mut has_ratio = false;
        for (BlockProduct { constant, first_rows }, number) in products.zip(1..) {
            let block = abbreviations.name(number, Some(wording.of(&j)));
            let lead =
                phrase!["The rows of ", block.clone(), " give the factor ", wording.of(constant)];
            let rows = match first_rows {
                1 => "the formula for the complete quotient in the first row of ".into(),
                _ => format!(
                    "the product of the formulas for the complete quotients in the first {first_rows} rows of "
                ),
            };
            has_ratio |= *first_rows > 0;
            self.text(&match first_rows {
                0 => phrase![lead, "."],
                _ => phrase![
                    lead,
                    " times ",
                    phi_at(&j),
                    OVER,
                    phi_at(&j.plus(1)),
                    ", where ",
                    phi_at(&j),
                    " is ",
                    rows,
                    block,
                    ", extended to every ",
                    wording.of(&j),
                    "."
                ],
            })?;
        }
        let telescopes = has_ratio.then(|| {
            phrase![
                "The product of the ratios ",
                phi_at(&j),
                OVER,
                phi_at(&j.plus(1)),
                " over a run telescopes. "
            ]
        });
        let factors = if theorem.period.is_some() {
            "Multiplying out"
        } else {
            "Multiplying by the factors from the other rows"
        };
        self.text(&phrase![telescopes, factors, " gives the stated solution."])
    }
}

/// Returns the ring Z[√D], or Z[(1 + √D)/2].
fn ring(Wording { theorem, letters, .. }: &Wording) -> Phrase {
    phrase![INTEGERS, OPEN_SQUARE, letters.root(theorem.form), CLOSE_SQUARE]
}

/// Returns the sentence that leads from the units of the [`ring`] to those of the field, or `None` if
/// the statement claims nothing of them.
fn ring_of_integers(wording: &Wording) -> Option<Phrase> {
    let Wording { theorem, letters, .. } = wording;
    let modulo = |residue: u8, modulus: u8| {
        phrase![letters.f(), CONGRUENT, Phrase::number(residue), Phrase::modulo(modulus)]
    };
    let lead = phrase!["If ", letters.f(), " is squarefree, then ", ring(wording)];
    let field = phrase![" the ring of integers of ", letters.field()];
    Some(match (&theorem.unit, theorem.residue) {
        (UnitClaim::MultipleOfFour, _) => return None,
        (UnitClaim::Unit, Some([1, 8])) if theorem.form == Form::Sqrt => {
            phrase![lead, " has the same units as", field, ", since ", modulo(1, 8), "."]
        }
        (UnitClaim::Unit, _) => phrase![lead, " is", field, "."],
        _ => phrase![
            lead,
            " has the same units as",
            field,
            " unless ",
            modulo(5, 8),
            ", and in that case they have the index ",
            Phrase::number(1),
            " or ",
            Phrase::number(3),
            "."
        ],
    })
}
