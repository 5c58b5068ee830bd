//! The proof of a theorem that the rows of a table share.

use super::squarefree;
use super::{Notation, Part, parity, times, twice};
use crate::error::Result;
use crate::field::Alignment;
use crate::present::latex::Document;
use crate::present::latex::statement::convergents;
use crate::present::prose::overview::{Column, Table};
use crate::present::prose::shared::Shared;
use crate::present::prose::signs::*;
use crate::present::prose::{Letters, Phrase, phrase};
use crate::templates::object;
use fp_core::internal::proof::Identity;
use fp_core::internal::{Detail, PellClaim, Reading, TypedPolynomial};
use fp_core::{Family, Formula, Places, Quantity, T0Domain};

/// Whether t0 is a variable that is never half an odd integer, since q_n is odd.
fn is_always_whole(t0: &T0Domain) -> bool {
    matches!(t0, T0Domain::Free { halves: Places::Nowhere, .. })
}

impl Notation<'_> {
    /// Returns the closing quotient, and the number whose square is just below F, in terms of a0.
    fn closing_and_root(&self) -> [TypedPolynomial; 2] {
        let closing = self.letters.formula(&self.pell.form.closing_quotient());
        let root =
            if self.is_omega() { closing.clone() } else { self.letters.symbol(Quantity::A(0)) };
        [closing.into(), root.into()]
    }

    /// Returns the multiplier of q_n in the closing quotient: 2·t0, or 2·t0 + 1 for (1 + √F)/2.
    fn multiplier(&self) -> TypedPolynomial {
        let twice_t0 =
            Formula::Product(vec![Formula::Int(2.into()), self.letters.symbol(Quantity::T0)]);
        TypedPolynomial::from(twice_t0).plus(self.pell.form.closing_parity())
    }

    /// Returns the sentences that show every F of the stated periods to have the stated formulas.
    /// `has_rows` says that a table has the parity classes, of which there would otherwise be only
    /// one. The statement has the values `t0_domain`.
    pub fn converse_of_periods(&self, has_rows: bool, t0_domain: &T0Domain) -> Vec<Phrase> {
        let (letters, t0) = (self.letters, self.letters.of(Quantity::T0));
        let twice_t0 = twice(&letters.symbol(Quantity::T0));
        let lead = phrase![
            "Conversely, take any ",
            letters.f(),
            " as described. By ",
            self.lemma(Part::Fraction)
        ];
        if self.length == Some(0) {
            return vec![phrase![lead, ", it has the stated formula for some integer ", t0, "."]];
        }
        let formulas = phrase![
            lead,
            " and (e), it has the stated formulas for some palindrome and some integer ",
            twice_t0,
            ", and ",
            self.permissible(Some(phrase![t0.clone(), " is an integer"])),
            ".",
        ];
        let survivors = if has_rows {
            "exactly the parities in the table, each in one row"
        } else {
            "only the stated one"
        };
        let parities = phrase![
            "Running the recurrences modulo ",
            Phrase::number(2),
            " through every palindrome of parities shows that this leaves ",
            survivors,
            ".",
        ];
        let shortest = has_rows.then(|| {
            phrase![
                "The shortest period determines the parities, and hence the row. By ",
                self.lemma(Part::Shortest),
                " no other term equals the last, so the hypotheses hold."
            ]
        });
        let is_whole = is_always_whole(t0_domain).then(|| {
            phrase![
                "For those parities ",
                &self.continuants[2],
                " is odd, so ",
                t0,
                " is an integer."
            ]
        });
        [formulas, parities].into_iter().chain(is_whole).chain(shortest).collect()
    }
}

/// Adds to the `table` of `families` with fixed quotients the columns that its proof refers to.
pub(in crate::present::latex) fn add_continuants(
    table: &mut Table,
    families: &[Family],
    letters: &Letters,
) {
    let notation =
        Notation::new(letters, "", PellClaim::of(&families[0]), None, letters.name_for('n'));
    let headings = [letters.symbol(Quantity::A(0))].into_iter().chain(notation.continuants);
    let column = |heading: Formula| Column {
        heading: heading.into(),
        alignment: Alignment::Right,
        cells: Vec::new(),
    };
    let mut columns = Vec::from_iter(headings.map(column));
    for family in families {
        let in_order = family.in_ascending_order(&letters.name_for('k'));
        let family = in_order.as_ref().unwrap_or(family);
        let reading = Reading::for_paper(family, Detail::Compact);
        let continuants = Identity::new(family, &reading, Detail::Compact, true).continuants;
        for (column, value) in columns.iter_mut().zip([reading.a0].into_iter().chain(continuants)) {
            column.cells.push(value.into());
        }
    }
    // For the least solution, q_n is in the table already.
    columns.truncate(if families[0].solution_number() == 1 { 3 } else { 4 });
    table.columns.extend(columns);
    let convergents = convergents(
        letters.any_palindrome(&letters.name_for('n')),
        &letters.name_for('i'),
        letters,
    );
    table.caption = phrase![table.caption.clone(), " We let ", convergents, "."];
}

impl Document<'_> {
    /// Writes the proof of the theorem that is `shared` by the rows of `tables`. The theorem is on
    /// one period unless the palindrome has the length called `n`.
    ///
    /// # Errors
    ///
    /// Fails if a template or the output fails.
    pub(in crate::present::latex) fn proof_of_shared(
        &mut self,
        shared: &Shared,
        tables: &[&Table],
        n: Option<String>,
        letters: &Letters,
    ) -> Result<()> {
        let length = n.is_none().then_some(shared.palindrome.len());
        let notation =
            Notation::new(letters, &self.lemma, shared.pell, length, n.unwrap_or_default());
        let [closing, root] = notation.closing_and_root();
        let (a0, t0) = (letters.of(Quantity::A(0)), letters.of(Quantity::T0));
        let mut sentences = vec![match length {
            Some(0) => notation.empty_palindrome(&root),
            _ => phrase![
                "The formulas say that ",
                notation.general_solution(&closing, &root, &notation.multiplier())
            ],
        }];
        if matches!(shared.hypotheses.t0, T0Domain::Free { .. }) && length != Some(0) {
            sentences.push(phrase![
                "Running the recurrences modulo ",
                Phrase::number(2),
                " shows that in each row ",
                match is_always_whole(&shared.hypotheses.t0) {
                    true => phrase![&notation.continuants[2], " is odd"],
                    false => notation.permissible(Some(phrase![t0.clone(), " is an integer"])),
                },
                ". So the same part of the lemma shows that the last term is ",
                parity(notation.is_omega()),
                ", and ",
                a0,
                " is an integer.",
            ]);
        }
        if length != Some(0) {
            sentences.push(phrase![
                "The hypotheses make all the terms positive, and by ",
                notation.lemma(Part::Shortest),
                " they rule out a shorter period."
            ]);
        }
        sentences.extend(
            [phrase![notation.conclusion(), "."]].into_iter().chain(notation.later_solution()),
        );
        self.write("proof_begin", object! {})?;
        self.sentences(sentences)?;
        let mut converse = if shared.partition.is_some() {
            notation.converse_of_periods(true, &shared.hypotheses.t0)
        } else {
            Vec::new()
        };
        if tables.iter().any(|table| table.has_least_values) {
            converse.push(phrase![
                "The least ",
                letters.f(),
                " of a row is found by expanding ",
                letters.root(shared.pell.form),
                " for each ",
                letters.f(),
                " in turn."
            ]);
        }
        self.further_paragraph(converse)?;

        let are_stated = shared.residue.is_some() || tables.iter().any(|table| table.has_residues);
        let are_needed =
            shared.unit.as_ref().is_some_and(|claim| notation.unit_needs_residues(claim));
        let residues = (are_stated || are_needed).then(|| {
            let twice_t0 = twice(&letters.symbol(Quantity::T0));
            let outcome = if are_stated {
                "the stated residues".into()
            } else {
                phrase!["the residues of ", letters.f()]
            };
            phrase![
                "By the formulas, ",
                notation.finite_check(phrase![twice_t0, " and the palindrome"], 8),
                notation.on_halving(closing.clone(), &root, 8),
                ". A computer check of every case in each row gives ",
                outcome,
                "."
            ]
        });
        let unit = shared.unit.as_ref().and_then(|claim| notation.unit_by_residues(claim));
        self.further_paragraph(residues.into_iter().chain(unit).collect())?;
        self.further_paragraph(Vec::from_iter(
            shared.densities.iter().map(|it| squarefree::of_rows(it, letters)),
        ))?;
        self.write("proof_end", object! {})
    }

    /// Writes the proof of a table of `families` with fixed quotients, to which [`add_continuants`]
    /// has added.
    ///
    /// # Errors
    ///
    /// Fails if a template or the output fails.
    pub(in crate::present::latex) fn proof_of_rows(
        &mut self,
        families: &[Family],
        letters: &Letters,
    ) -> Result<()> {
        let n = letters.name_for('n');
        let notation =
            Notation::new(letters, &self.lemma, PellClaim::of(&families[0]), None, n.clone());
        let ([closing, root], [r, p, q], [x, y]) =
            (notation.closing_and_root(), &notation.continuants, notation.least_names());
        let (i, palindrome) = (letters.name_for('i'), letters.any_palindrome(&n));
        let is_least = notation.pell.number == 1;
        let listed = if is_least {
            phrase![r, " and ", p, ", and ", q, EQUALS, &y]
        } else {
            phrase![r, ", ", p, " and ", q]
        };
        let equation = phrase![
            OPEN,
            notation.excess(&root),
            CLOSE,
            TIMES,
            q,
            EQUALS,
            times(&closing, p),
            PLUS,
            r
        ];
        self.write("proof_begin", object! {})?;
        self.sentences([
            phrase![
                "In each row, let ",
                convergents(palindrome.clone(), &i, letters),
                ". The table gives ",
                letters.of(Quantity::A(0)),
                ", ",
                listed,
                "."
            ],
            phrase![
                "Multiplying out gives ",
                equation,
                ", which is ",
                notation.equation_of_lemma(),
                ", and ",
                closing.clone(),
                " exceeds each of ",
                palindrome,
                "."
            ],
            phrase![
                notation.conclusion(),
                ", ",
                x,
                EQUALS,
                notation.least_x(&root),
                " and ",
                y,
                EQUALS,
                q,
                "."
            ],
        ])?;
        self.sentences(notation.later_solution())?;
        let k = letters.letter('k');
        let converse = phrase![
            "Conversely, take any ",
            letters.f(),
            " with the terms of a row. By ",
            notation.lemma(Part::Fraction),
            " and (e), it is determined by the last term of its period, which is ",
            parity(notation.is_omega()),
            " and congruent modulo ",
            q,
            " to the value of ",
            closing.clone(),
            " at ",
            k.clone(),
            EQUALS,
            Phrase::number(0),
            ". So that term is the value of ",
            closing,
            " at some integer ",
            k.clone(),
            ". For ",
            k,
            BELOW,
            Phrase::number(0),
            " that value is either not positive or one of the other terms, contrary to ",
            notation.lemma(Part::Shortest),
            ".",
        ];
        self.further_paragraph(Vec::from_iter(
            (!families[0].variables().is_empty()).then_some(converse),
        ))?;
        self.write("proof_end", object! {})
    }
}
