//! `show`: each family's formulas, domain and residues.
//!
//! A family's polynomial F gives D, and C and H give the solution of Pell's equation. The
//! *continuants* P_{n-1}, P_n and Q_n come from the last convergents P_i/Q_i of [0; a1, …, an].

mod overviews;

use super::batch::{Batch, Run, Take};
use super::prepared::selection_notes;
use super::schema::{Pages, Schema};
use super::several::Tally;
use super::{Cell, Request, Row, Runner};
use crate::error::Result;
use crate::field::Field;
use crate::present::layout::{self, Layout, WrittenOut};
use crate::present::options::{Content, Names, Part};
use crate::present::prose::{self, Letters, Phrase, phrase, residues};
use crate::present::text;
use crate::requests::columns::{Need, columns};
use crate::workers;
use fp_core::internal::{Detail, FieldClaims, PellClaim, Reading, Theorem};
use fp_core::{Expander, Expansion, Family, Polynomial, Quantity, Selection, Shard};
use num_traits::ToPrimitive;
use std::io;
use std::sync::{Arc, OnceLock};

/// The request for the formulas, the domain and the residues of each family of a selection, as
/// `fp-gen show` prints them.
///
/// ```
/// use fp_gen::Selection;
/// use fp_gen::requests::{Request, Show};
///
/// let mut show = Show::new(Selection::quotients("1,2,1"));
/// show.expand = true;
/// let rows = show.rows()?;
/// assert_eq!(rows[0].expansion().unwrap().f.to_string(), "16*t0^2 - 18*t0 + 5");
/// # Ok::<(), fp_gen::Error>(())
/// ```
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Show {
    /// The families to show.
    pub selection: Selection,
    /// Whether to multiply out the polynomials a0, F, C and H. F gives D, and C and H give the
    /// solution of Pell's equation.
    pub expand: bool,
    /// Whether to multiply out the continuants P_{n-1}, P_n and Q_n, and give F in terms of them.
    /// It cannot be combined with `expand`.
    pub expand_continuants: bool,
    /// Other letters for F, C and H on the pages of text. The columns keep the usual letters.
    pub names: Names,
    /// The parts that the pages of text leave out.
    pub omit: Vec<Part>,
    /// How the format text sets out the families. By default several families share a table.
    pub layout: Option<Layout>,
}

impl Show {
    /// Returns the request to show the families of `selection` by compact formulas, with nothing
    /// multiplied out.
    pub fn new(selection: Selection) -> Self {
        Self {
            selection,
            expand: false,
            expand_continuants: false,
            names: Names::default(),
            omit: Vec::new(),
            layout: None,
        }
    }

    /// Returns what the pages say, with polynomials multiplied out as `detail` asks. Fails if the selection
    /// is malformed, or if a chosen name is that of a variable.
    fn content(&self, detail: Detail) -> Result<Arc<Content>> {
        if self.names != Names::default() {
            for family in self.selection.families()?.largest() {
                self.names.check_against(prose::variables(&Reading::new(&family, detail)))?;
            }
        }
        Ok(Arc::new(Content { names: self.names.clone(), omitted: self.omit.clone() }))
    }

    /// Returns how many of `threads` to use: no more than there are families, and no more than have
    /// the memory to multiply polynomials out. Fails if the selection is malformed or the
    /// polynomials pass the limits.
    fn usable_threads(&self, detail: Detail, threads: usize) -> Result<usize> {
        /// The bytes that a thread needs for each term of F besides the text: its tensor and
        /// coefficients.
        const BYTES_A_TERM: u64 = 100;
        /// The bytes that all the threads together may use.
        const MEMORY: u64 = 1_000_000_000;

        let families = self.selection.families()?;
        let mut threads = threads.min(families.remaining().to_usize().unwrap_or(threads));
        if detail == Detail::Compact {
            return Ok(threads);
        }
        for family in families.largest() {
            let size = WrittenOut::size(detail, &[family])?;
            let bytes_a_thread = (BYTES_A_TERM * size.terms + size.bytes).max(1);
            threads = threads.min((MEMORY / bytes_a_thread) as usize);
        }
        Ok(threads)
    }
}

/// One family as `fp-gen show` states it, with any polynomials that were multiplied out.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct ShowRow {
    /// The family, whose methods give the formulas, the domain and the residues.
    pub family: Family,
    /// The polynomials that were multiplied out, if any.
    written_out: WrittenOut,
    /// The letters of the row's page, and the parts that it leaves out.
    content: Arc<Content>,
    /// The family's formulas and domain, computed on first use.
    statement: OnceLock<Theorem>,
    /// The family's residues and what holds of the unit of Q(√F), computed on first use.
    field: OnceLock<FieldClaims>,
}

impl ShowRow {
    /// Returns the row for `family`, with the polynomials that `detail` asks for multiplied out.
    /// Fails if they pass the limits.
    fn new(
        family: Family,
        detail: Detail,
        content: &Arc<Content>,
        expander: &mut Expander,
    ) -> fp_core::Result<Self> {
        let written_out = WrittenOut::new(detail, &family, expander)?;
        Ok(Self {
            family,
            written_out,
            content: content.clone(),
            statement: OnceLock::new(),
            field: OnceLock::new(),
        })
    }

    /// Returns a0, F, C and H multiplied out, or `None` if they were not asked for.
    pub fn expansion(&self) -> Option<&Expansion> {
        if let WrittenOut::Results(expansion) = &self.written_out { Some(expansion) } else { None }
    }

    /// Returns the continuants P_{n-1}, P_n and Q_n multiplied out, each after its name. The list
    /// is empty if they were not asked for.
    pub fn continuants(&self) -> &[(Quantity, Polynomial)] {
        if let WrittenOut::Continuants(continuants) = &self.written_out { continuants } else { &[] }
    }

    /// Returns the family's formulas and domain. The formulas stay compact when a0, F, C and H are
    /// multiplied out, since those have columns of their own.
    fn statement(&self) -> &Theorem {
        let detail =
            if self.expansion().is_some() { Detail::Compact } else { self.written_out.detail() };
        self.statement.get_or_init(|| Theorem::new(&self.family, detail))
    }

    /// Returns the lines of the column `formulas`, with any continuants that are written out in
    /// their place.
    fn formulas(&self) -> Vec<String> {
        let continuants =
            self.continuants().iter().map(|(name, value)| format!("{name} = {value}"));
        [
            text::opening_formulas(self.statement()),
            continuants.collect(),
            text::lines(&self.statement().results),
        ]
        .concat()
    }

    /// Returns the family's residues, and what holds of the unit of Q(√F).
    fn field_claims(&self) -> &FieldClaims {
        self.field.get_or_init(|| FieldClaims::of(&self.family))
    }

    /// Returns the sentences on the unit of Q(√F), and on how often F is squarefree.
    fn unit(&self) -> Phrase {
        let (claim, letters) = (&self.field_claims().unit, &Letters::default());
        let values = claim.squarefree_values(&self.family);
        let how_often =
            values.map(|it| phrase![" ", residues::squarefree_values(it.density, letters)]);
        phrase![residues::unit(PellClaim::of(&self.family), claim, None, letters), how_often]
    }

    /// Writes the page that `fp-gen show` prints for one family.
    ///
    /// # Errors
    ///
    /// Fails if `out` does.
    pub fn write_page(&self, out: &mut dyn io::Write) -> io::Result<()> {
        text::write_page(
            &self.family,
            &self.written_out,
            || self.field_claims(),
            &self.content,
            out,
        )
    }
}

impl Request for Show {
    type Row = ShowRow;

    fn runner(&self) -> Result<Runner<'_>> {
        let absent: &[Field] =
            if self.expand { &[] } else { &[Field::A0, Field::F, Field::C, Field::H] };
        let has_header = self.selection.choice().shard.is_first();
        let schema = Schema::of::<ShowRow>("").without(absent);
        let all_shards = self.selection.clone().shard(Shard::default()).families()?;
        let layout = Layout::or_default(self.layout, *all_shards.remaining() > 1u8.into());
        let detail = layout::detail(self.expand, self.expand_continuants)?;
        let runner =
            Runner::new(Schema { has_header, pages: Pages::Always, ..schema }, move |run, take| {
                match run.encoder.is_some_and(|encoder| encoder.has_pages)
                    && layout == Layout::Table
                {
                    true => self.run_overviews(detail, run, take),
                    false => self.run(detail, run, take),
                }
            });
        Ok(runner.noting(selection_notes(&self.selection)))
    }
}

impl Show {
    /// Gives `take` a row for each family, with polynomials multiplied out as `detail` asks.
    fn run(&self, detail: Detail, run: &Run, take: Take) -> Result<()> {
        let detail = match detail {
            Detail::Results if !run.settings.needs::<ShowRow>(Need::Polynomials) => Detail::Compact,
            detail => detail,
        };
        let families = self.selection.families()?;
        let threads = self.usable_threads(detail, run.settings.threads)?;
        let (mut tally, content) = (Tally::of(families.remaining()), self.content(detail)?);
        if detail != Detail::Compact {
            take(Batch::without_rows("multiplying out", 0.0, 1.0)).map(drop)?;
        }
        let work = |expander: &mut Expander, family: fp_core::Result<Family>| {
            Ok(Some(run.output(vec![ShowRow::new(family?, detail, &content, expander)?])))
        };
        workers::in_order(threads, families, work, |row| take(tally.batch(row)?))?;
        tally.finish(take, "families are refused")
    }
}

impl Row for ShowRow {
    columns! { row;
        Period: Always => Cell::count(row.family.period());
        Class: Always => Cell::optional_count(row.family.class());
        Name: Always => Cell::Text(row.family.name().into());
        Parity: Always => row.family.parity().map(Cell::Parity);
        Variables: Always => Cell::Items(text::lines(row.family.variables()));
        Quotients: Always => Cell::Formulas(row.family.palindrome());
        Norm: Always => Cell::count(row.family.norm());
        Formulas: Always => Cell::Clauses(row.formulas());
        Domain: Always => Cell::Clauses(text::domain(&row.family, row.statement()));
        Residues: Always => Cell::Clauses(text::residue_lines(&row.field_claims().residues, &Letters::default()));
        Unit: Always => Cell::Phrase(row.unit());
        Members: Always => Cell::Clauses(text::lines(&row.statement().members));
        A0: Always, Polynomials => row.expansion().map(|expansion| Cell::Polynomial(&expansion.a0));
        F: Always, Polynomials => row.expansion().map(|expansion| Cell::Polynomial(&expansion.f));
        C: Always, Polynomials => row.expansion().map(|expansion| Cell::Polynomial(&expansion.c));
        H: Always, Polynomials => row.expansion().map(|expansion| Cell::Polynomial(&expansion.h));
    }

    fn bytes(&self) -> u64 {
        let size = self.expansion().and_then(|_| self.family.expansion_size().ok());
        size.map_or(0, |size| size.bytes)
    }

    fn page(&self, out: &mut dyn io::Write) -> io::Result<()> {
        self.write_page(out)
    }
}
