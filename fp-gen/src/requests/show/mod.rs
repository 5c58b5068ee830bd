//! `show`: each family's formulas, domain and residues.

#[cfg(feature = "cli")]
mod overviews;

#[cfg(feature = "cli")]
pub(crate) use overviews::Overviews;

use super::plumbing::{Batch, Schema};
use super::several::Tally;
use super::{Cell, Request, Row, Settings, summary};
use crate::error::Result;
use crate::field::Field;
use crate::present::layout::{self, WrittenOut};
use crate::present::prose::residues;
use crate::present::text;
use crate::workers;
use fp_core::internal::{Detail, FieldClaims, PellClaim, Theorem};
use fp_core::{Expander, Expansion, Family, Polynomial, Quantity, Selection};
use num_traits::ToPrimitive;
use std::io;
use std::ops::ControlFlow;
use std::sync::OnceLock;

const POLYNOMIALS: [Field; 4] = [Field::A0, Field::F, Field::C, Field::H];

/// The families of a selection, as `fp-gen show` prints them.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Show {
    /// The families.
    pub selection: Selection,
    /// Whether to write a0, F, C and H out.
    pub expand: bool,
    /// Whether to write P_{n-1}, P_n and Q_n out, and F in terms of them.
    pub expand_continuants: bool,
}

impl Show {
    /// In the compact form.
    pub fn new(selection: Selection) -> Self {
        Self { selection, expand: false, expand_continuants: false }
    }

    /// How many of `threads` have the memory to write polynomials out.
    fn threads(&self, detail: Detail, threads: usize) -> Result<usize> {
        /// What a thread needs for each term of F besides the text: its tensor and coefficients.
        const BYTES_A_TERM: u64 = 100;
        const MEMORY: u64 = 1_000_000_000;

        let families = self.selection.families()?;
        let mut threads = threads.min(families.remaining().to_usize().unwrap_or(threads));
        for family in
            families.largest().take(if detail == Detail::Compact { 0 } else { usize::MAX })
        {
            let size = WrittenOut::size(detail, &[family])?;
            threads =
                threads.min((MEMORY / (BYTES_A_TERM * size.terms + size.bytes).max(1)) as usize);
        }
        Ok(threads)
    }
}

/// One family.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct ShowRow {
    /// Its methods give the formulas, the domain and the residues.
    pub family: Family,
    written_out: WrittenOut,
    statement: OnceLock<Theorem>,
    field: OnceLock<FieldClaims>,
}

impl ShowRow {
    fn new(family: Family, detail: Detail, expander: &mut Expander) -> fp_core::Result<Self> {
        let written_out = WrittenOut::new(detail, &family, expander)?;
        Ok(Self { family, written_out, statement: OnceLock::new(), field: OnceLock::new() })
    }

    /// a0, F, C and H, if they were asked for.
    pub fn expansion(&self) -> Option<&Expansion> {
        if let WrittenOut::Results(expansion) = &self.written_out { Some(expansion) } else { None }
    }

    /// P_{n-1}, P_n and Q_n, if they were asked for.
    pub fn continuants(&self) -> &[(Quantity, Polynomial)] {
        if let WrittenOut::Continuants(all) = &self.written_out { all } else { &[] }
    }

    /// A row's `formulas` stay compact beside its fields a0, F, C and H.
    fn statement(&self) -> &Theorem {
        let detail =
            if self.expansion().is_some() { Detail::Compact } else { self.written_out.detail() };
        self.statement.get_or_init(|| Theorem::new(&self.family, detail))
    }

    fn field(&self) -> &FieldClaims {
        self.field.get_or_init(|| FieldClaims::of(&self.family))
    }

    /// Writes the page that `fp-gen show` prints for one family.
    ///
    /// # Errors
    ///
    /// Fails if `out` does.
    pub fn write_page(&self, out: &mut dyn io::Write) -> io::Result<()> {
        text::write_page(&self.family, &self.written_out, self.field(), out)
    }
}

impl Request for Show {
    type Row = ShowRow;

    fn schema(&self) -> Result<Schema> {
        use Field::*;
        let mut fields = vec![Period, Class, Name, Parity, Variables, Quotients, Norm];
        fields.extend([Formulas, Domain, Residues, Unit, Members]);
        fields.extend(POLYNOMIALS.into_iter().filter(|_| self.expand));
        let has_header = self.selection.choice().shard.is_first();
        Ok(Schema { has_header, ..Schema::new(&fields, "") })
    }

    fn run<B: Send>(
        &self,
        settings: &Settings,
        prepare: impl Fn(Vec<ShowRow>) -> B + Sync,
        mut take: impl FnMut(Batch<B>) -> Result<ControlFlow<()>>,
    ) -> Result<Option<Self>> {
        let detail = match layout::detail(self.expand, self.expand_continuants)? {
            Detail::Results if !settings.wants(&POLYNOMIALS) => Detail::Compact,
            detail => detail,
        };
        let (families, threads) =
            (self.selection.families()?, self.threads(detail, settings.threads)?);
        let mut tally = Tally::of(&families);
        if detail != Detail::Compact {
            take(Batch::without_rows("multiplying out", 0.0, 1.0)).map(drop)?;
        }
        let work = |expander: &mut Expander, family: fp_core::Result<Family>| {
            Ok(prepare(vec![ShowRow::new(family?, detail, expander)?]))
        };
        workers::in_order(threads, families, work, |row| take(tally.batch(row)?))?;
        summary(tally.failures, tally.done, "families are refused")
    }
}

impl Row for ShowRow {
    fn cell(&self, field: Field) -> Cell<'_> {
        let family = &self.family;
        let polynomial = |of: fn(&Expansion) -> &Polynomial| {
            self.expansion().map_or(Cell::Null, |expansion| Cell::Polynomial(of(expansion)))
        };
        match field {
            Field::Period => Cell::count(family.period()),
            Field::Class => Cell::optional(family.class()),
            Field::Name => Cell::Text(family.name().into()),
            Field::Parity => family.parity().map_or(Cell::Null, Cell::Parity),
            Field::Variables => {
                Cell::Items(family.variables().into_iter().map(Into::into).collect())
            }
            Field::Quotients => Cell::Items(family.quotients()),
            Field::Norm => Cell::count(family.norm()),
            Field::Formulas => {
                let continuants =
                    self.continuants().iter().map(|(name, value)| format!("{name} = {value}"));
                let (before, after) = (
                    text::opening_formulas(self.statement()),
                    text::lines(&self.statement().results),
                );
                Cell::Clauses(before.into_iter().chain(continuants).chain(after).collect())
            }
            Field::Domain => Cell::Clauses(text::domain(family, self.statement())),
            Field::Residues => Cell::Clauses(text::residue_lines(&self.field().residues)),
            Field::Unit => Cell::Phrase(residues::unit(PellClaim::of(family), &self.field().unit)),
            Field::Members => Cell::Clauses(text::lines(&self.statement().members)),
            Field::A0 => polynomial(|expansion| &expansion.a0),
            Field::F => polynomial(|expansion| &expansion.f),
            Field::C => polynomial(|expansion| &expansion.c),
            Field::H => polynomial(|expansion| &expansion.h),
            _ => Cell::Null,
        }
    }

    fn bytes(&self) -> u64 {
        let size = self.expansion().and_then(|_| self.family.expansion_size().ok());
        size.map_or(0, |size| size.bytes)
    }

    fn page(&self, out: &mut dyn io::Write) -> io::Result<()> {
        self.write_page(out)
    }
}
