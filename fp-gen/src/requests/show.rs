//! `show`: each family's formulas, domain and residues.

use super::plumbing::{Batch, Schema};
use super::{Cell, Request, Row, Settings, workers};
use crate::error::Result;
use crate::field::Field;
use crate::prose::{self, Notation, Plain, Prose};
use fp_core::{Definition, Expander, Expansion, Family, Polynomial, Selection};
use num_traits::ToPrimitive;
use std::io::{self, Write};
use std::ops::ControlFlow;

const POLYNOMIALS: [Field; 4] = [Field::A0, Field::F, Field::C, Field::H];

/// The families of a selection, as `fp-gen show` prints them.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Show {
    /// The families.
    pub selection: Selection,
    /// Whether to write a0, F, C and H out.
    pub expand: bool,
}

impl Show {
    /// In the compact form.
    pub fn new(selection: Selection) -> Self {
        Self { selection, expand: false }
    }
}

/// One family.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct ShowRow {
    /// Its methods give the formulas, the domain and the residues.
    pub family: Family,
    /// Its polynomials, if they were asked for.
    pub expansion: Option<Expansion>,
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
        /// What a thread needs for each term of F besides the text: its tensor and coefficients.
        const BYTES_A_TERM: u64 = 100;
        const MEMORY: u64 = 1_000_000_000;

        let (families, expand) =
            (self.selection.families()?, self.expand && settings.wants(&POLYNOMIALS));
        let total = families.remaining().to_f64().unwrap_or(f64::MAX);
        let mut threads = settings.threads.min(total as usize);
        if expand {
            let size = self.selection.largest_family()?.expansion_size()?;
            threads =
                threads.min((MEMORY / (BYTES_A_TERM * size.terms + size.bytes).max(1)) as usize);
            take(Batch::without_rows("multiplying out", 0.0, total)).map(drop)?;
        }
        let work = |expander: &mut Expander, family: fp_core::Result<Family>| -> Result<B> {
            let family = family?;
            let expansion = expand.then(|| expander.expand(&family)).transpose()?;
            Ok(prepare(vec![ShowRow { family, expansion }]))
        };
        let mut done = 0.0;
        workers::in_order(threads, families, work, |row| {
            done += 1.0;
            take(Batch::of(row?, done, total))
        })?;
        Ok(None)
    }
}

impl Row for ShowRow {
    fn cell(&self, field: Field) -> Cell<'_> {
        let family = &self.family;
        let polynomial = |of: fn(&Expansion) -> &Polynomial| {
            self.expansion.as_ref().map_or(Cell::Null, |expansion| Cell::Polynomial(of(expansion)))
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
            Field::Formulas => Cell::Clauses(self.formulas()),
            Field::Domain => Cell::Clauses(self.domain(false)),
            Field::Residues => Cell::Clauses(self.residues().0),
            Field::Unit => Cell::Text(self.residues().1),
            Field::Members => Cell::Clauses(self.members()),
            Field::A0 => polynomial(|expansion| &expansion.a0),
            Field::F => polynomial(|expansion| &expansion.f),
            Field::C => polynomial(|expansion| &expansion.c),
            Field::H => polynomial(|expansion| &expansion.h),
            _ => Cell::Null,
        }
    }

    fn bytes(&self) -> u64 {
        let size = self.expansion.as_ref().and_then(|_| self.family.expansion_size().ok());
        size.map_or(0, |size| size.bytes)
    }
}

impl ShowRow {
    /// Writes the page that `fp-gen show` prints.
    pub fn write_page(&self, out: &mut dyn Write) -> io::Result<()> {
        fn section(out: &mut dyn Write, title: &str, lines: &[String]) -> io::Result<()> {
            if lines.is_empty() {
                Ok(())
            } else {
                writeln!(out, "{title}\n  {}", lines.join("\n  "))
            }
        }
        let period = [self.family.quotients(), vec!["2*a0".into()]].concat().join(", ");
        let claims = [
            format!("sqrt(F) = [a0; {period}], repeating after a0"),
            format!("C^2 - F*H^2 = {}", self.family.norm()),
        ];
        section(out, &prose::title(&self.family), &claims)?;
        match &self.expansion {
            None => section(out, "Formulas", &self.formulas())?,
            Some(expansion) => {
                writeln!(out, "Formulas")?;
                for (name, polynomial) in expansion.named() {
                    write!(out, "  {name} = ")?;
                    polynomial.try_for_each_piece(|piece| out.write_all(piece))?;
                    writeln!(out)?;
                }
            }
        }
        section(out, "Domain", &self.domain(self.expansion.is_some()))?;
        let (residues, unit) = self.residues();
        section(out, "Residues", &[residues, vec![unit]].concat())?;
        section(out, "Members, for k = 0, 1, 2, ...", &self.members())?;
        writeln!(out)
    }

    fn formulas(&self) -> Vec<String> {
        let formulas = self.family.formulas();
        let t0 = formulas.t0.map(|value| format!("t0 = {value}"));
        let definitions = formulas.definitions.iter().chain(&formulas.results);
        t0.into_iter().chain(definitions.map(Definition::to_string)).collect()
    }

    fn members(&self) -> Vec<String> {
        self.family.formulas().members.iter().map(Definition::to_string).collect()
    }

    fn domain(&self, expanded: bool) -> Vec<String> {
        let prose = Prose { notation: Plain, domain: &self.family.domain(), expanded };
        let collapse = prose.collapse().map(|place| format!("the period collapses where {place}"));
        [prose.variables(), prose.t0(), collapse].into_iter().flatten().collect()
    }

    /// The residues of F, and what they say of the unit.
    fn residues(&self) -> (Vec<String>, String) {
        let cases = self.family.residues();
        let lines = cases.iter().map(|case| {
            let line = format!("F = {} (mod {}) {}", case.residue, case.modulus, Plain.when(case));
            line.trim_end().to_owned()
        });
        (lines.collect(), Plain.unit(&cases))
    }
}
