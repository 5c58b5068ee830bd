//! The theorem of a family whose period grows. `runs` and `blocks` word the proofs of the two kinds,
//! and `claims` the inequalities in either.

mod blocks;
mod claims;
mod runs;

use super::display::Displayed;
use super::families::require_distinct;
use super::math::{pieces, width};
use super::{Document, Style};
use crate::error::Result;
use crate::present::options::{Content, Part};
use crate::present::prose::growing::{Wording, fraction};
use crate::present::prose::signs::*;
use crate::present::prose::{Phrase, Span, phrase, solution};
use crate::templates::object;
use fp_core::GrowingFamily;
use fp_core::internal::growing::{Blocks, Kind};
use fp_core::internal::{Expr, ExprKind, UnitClaim};

/// The claims on the field that a statement makes.
#[derive(Clone, Copy)]
struct Stated {
    residue: bool,
    unit: bool,
}

/// The blocks of a period that a letter stands for.
struct Abbreviations<'a> {
    wording: &'a Wording<'a>,
    /// The letter, which has a subscript for the number of its run if there are several.
    letter: String,
    has_several: bool,
    /// The words that say what each abbreviation stands for.
    meanings: Vec<Phrase>,
}

impl<'a> Abbreviations<'a> {
    fn new(wording: &'a Wording<'a>) -> Self {
        let is_run = |entry: &&Expr| matches!(entry.kind, ExprKind::Repeat { .. });
        let has_several = wording.theorem.quotients.iter().filter(is_run).count() > 1;
        Self { wording, letter: wording.letters.unused("BKLM"), has_several, meanings: Vec::new() }
    }

    /// Returns the name of block number `index` of the run with this `number`, from 1.
    fn name(&self, number: usize, index: Option<Phrase>) -> Phrase {
        let parts = self.has_several.then(|| Phrase::number(number)).into_iter().chain(index);
        let subscript = Some(Phrase::joined(parts, COMMA)).filter(|it| !it.is_empty());
        phrase![Phrase::name(&self.letter), subscript.map(Span::Subscript)]
    }

    /// Returns one `entry` of the period, as the continued fraction shows it.
    fn entry(&mut self, entry: &Expr) -> Phrase {
        /// The greatest width in ems of a block that is written out twice over a brace.
        const WIDEST: f64 = 4.0;
        let wording = self.wording;
        let ExprKind::Repeat { entries, count, index } = &entry.kind else {
            return wording.of(entry);
        };
        let terms = Phrase::joined(entries.iter().map(|term| wording.of(term)), ", ");
        let (number, mut block) = (
            self.meanings.len() + 1,
            Phrase::joined(entries.iter().map(|it| wording.of(it)), COMMA),
        );
        if index.is_some() || width(&pieces(&block)) > WIDEST {
            block = self.name(number, index.as_ref().map(Phrase::name));
            let noun = if entries.len() > 1 { " stands for the terms " } else { " stands for " };
            self.meanings.push(phrase![block.clone(), noun, terms]);
        }
        if index.is_none() {
            let unit = (entries.len() > 1).then_some(" times");
            return Span::Repeated { block, count: phrase![wording.of(count), unit] }.into();
        }
        let [first, last] =
            [Expr::number(0), count.plus(-1)].map(|it| self.name(number, Some(wording.of(&it))));
        phrase![first, THROUGH, last]
    }
}

/// Returns `equations` for a display.
fn displayed(equations: impl IntoIterator<Item = [Phrase; 2]>) -> Vec<Displayed<'static>> {
    equations.into_iter().map(|[left, right]| Displayed::new(left, right)).collect()
}

impl Document<'_> {
    /// Writes the statement of each of `families`, and its proof if `style` asks for proofs.
    ///
    /// # Errors
    ///
    /// Fails if `style` has an invalid caption, label or environment, if two things would have one
    /// name, or if a template or the output fails.
    pub fn growing_families(
        &mut self,
        style: &Style,
        families: &[GrowingFamily],
        content: &Content,
    ) -> Result<()> {
        for (family, number) in families.iter().zip(1usize..) {
            let theorem = family.theorem();
            content.names.check_against_growing(theorem)?;
            require_distinct(theorem.variables())?;
            let style = match families.len() {
                1 => style.clone(),
                _ => Style { caption: None, ..style.part(number) },
            };
            let wording = Wording::new(theorem, &content.names, true);
            let unit = content.has(Part::Unit);
            // The sentence on the unit says so itself if 4 divides D.
            let is_said = unit && theorem.unit == UnitClaim::MultipleOfFour;
            let stated = Stated {
                residue: content.has(Part::Residues) && theorem.residue.is_some() && !is_said,
                unit,
            };
            let mut abbreviations = Abbreviations::new(&wording);
            self.open(&style, &wording.title())?;
            self.growing_statement(&mut abbreviations, stated)?;
            self.close(&style)?;
            if style.has_proofs {
                self.write("proof_begin", object! {})?;
                match &theorem.kind {
                    Kind::Runs(runs) => self.proof_by_runs(&abbreviations, runs, stated)?,
                    Kind::Blocks(blocks) => self.proof_by_blocks(&wording, blocks, stated)?,
                }
                self.write("proof_end", object! {})?;
            }
        }
        Ok(())
    }

    /// Writes what the theorem supposes and claims.
    fn growing_statement(
        &mut self,
        abbreviations: &mut Abbreviations,
        stated: Stated,
    ) -> Result<()> {
        let wording @ Wording { theorem, letters, .. } = abbreviations.wording;
        let definition = [letters.f(), wording.of(&theorem.d)];
        let inline = Phrase::joined(definition.clone(), EQUALS);
        match theorem.blocks() {
            Some(blocks) => self.hypotheses_of_blocks(wording, blocks)?,
            None if self.is_short(&inline) => {
                self.text(&phrase!["Let ", inline, " for ", wording.variables(), ". Then"])?
            }
            None => {
                self.text(&phrase!["For ", wording.variables(), ", let"])?;
                self.equations(&displayed([definition]), '.')?;
                self.text(&"Then".into())?;
            }
        }
        let fraction = fraction(theorem, |entry| abbreviations.entry(entry));
        self.stacked_equations(&displayed([[letters.root(theorem.form), fraction]]), ',')?;
        let meanings = Phrase::joined(abbreviations.meanings.clone(), "; ");
        let meanings = (!meanings.is_empty()).then(|| phrase!["where ", meanings, ", "]);
        let may_be_empty = theorem.has_empty_run().then(|| {
            let least = phrase![
                Phrase::name(&theorem.exponent.variable),
                EQUALS,
                Phrase::number(theorem.exponent.least.clone())
            ];
            phrase![
                " For ",
                least,
                ", a list of blocks that ends at the index ",
                Phrase::number(-1),
                " is empty."
            ]
        });
        self.text(&phrase![
            meanings,
            "and the period is ",
            wording.of(&theorem.length),
            ".",
            may_be_empty
        ])?;
        let (equation, solution) =
            (solution::numbered(1, wording.pell_equation()), wording.solution());
        if solution.is_empty() {
            self.text(&phrase![
                "There is a least solution ",
                letters.pair(),
                " of ",
                wording.pell_equation(),
                " in positive integers."
            ])?;
        } else {
            self.text(&phrase!["Moreover, ", equation, " is given by"])?;
            self.stacked_equations(&displayed(solution), '.')?;
        }
        if let Some(blocks) = theorem.blocks() {
            self.sentences(
                wording.permissible(blocks).into_iter().chain([wording.converse(blocks)]),
            )?;
        }
        let residue =
            wording.residue().filter(|_| stated.residue).map(|it| phrase!["We have ", it, "."]);
        self.sentences(residue.into_iter().chain(stated.unit.then(|| wording.unit())))
    }

    /// Writes the definitions and the hypotheses of a family with repeated `blocks`, up to the word
    /// "Then".
    fn hypotheses_of_blocks(&mut self, wording: &Wording, blocks: &Blocks) -> Result<()> {
        let Wording { theorem, letters, .. } = wording;
        self.text(&phrase!["Take ", wording.variables(), "."])?;
        for (definition, is_fibonacci) in blocks.sequences.iter().map(|it| wording.recurrence(it)) {
            self.text(&phrase![
                "Let ",
                definition,
                is_fibonacci.then_some(" be the Fibonacci numbers"),
                "."
            ])?;
        }
        if !blocks.definitions.is_empty() {
            self.text(&"Put".into())?;
            let definitions = blocks
                .definitions
                .iter()
                .map(|(name, value)| [Phrase::name(name), wording.of(value)]);
            self.equations(&displayed(definitions), '.')?;
        }
        let a0 = wording.of(&theorem.a0);
        self.text(&phrase!["For an integer ", wording.multiplier(blocks), ", put"])?;
        let values = [[a0.clone(), wording.of(&blocks.a0)], [letters.f(), wording.of(&theorem.d)]];
        self.stacked_equations(&displayed(values), ',')?;
        let exceeds = wording.exceeds(blocks).map(|condition| phrase![" with ", condition]);
        self.text(&phrase!["and suppose that ", a0, " is an integer", exceeds, ". Then"])
    }

    /// Writes the `equations` after the words `lead`, within the sentence if they are short and
    /// otherwise as a display.
    fn after_words(&mut self, lead: Phrase, equations: Vec<[Phrase; 2]>) -> Result<()> {
        let inline =
            Vec::from_iter(equations.iter().map(|sides| Phrase::joined(sides.clone(), EQUALS)));
        if inline.len() <= 3 && inline.iter().all(|equation| self.is_short(equation)) {
            return self.text(&phrase![lead, " ", Phrase::listed(inline, "and"), "."]);
        }
        self.text(&lead)?;
        self.equations(&displayed(equations), '.')
    }
}
