//! `show`: each family's formulas, domain and residues.

use super::{NORM, PERIOD, QUOTIENTS, Resources};
use crate::cli::arguments::{Format, Show};
use crate::cli::output::{
    Cell, Destination, Encoder, Progress, Table, latex_style, recorded_command,
};
use crate::cli::workers;
use crate::error::{Error, Result};
use crate::latex::{Column, Kind};
use crate::prose::{self, Plain, Prose};
use fp_core::{Definition, ResidueCase};
use fp_core::{Expander, Expansion, Family, Selection};
use num_traits::ToPrimitive;
use std::ops::ControlFlow;
use std::sync::Mutex;

const fn text(key: &'static str) -> Column {
    Column::new(key, key, Kind::Text)
}

const COLUMNS: [Column; 16] = [
    PERIOD,
    Column::CLASS,
    text("name"),
    Column::PARITY,
    text("variables"),
    QUOTIENTS,
    NORM,
    text("formulas"),
    text("domain"),
    text("residues"),
    text("unit"),
    text("members"),
    text("a0"),
    text("F"),
    text("C"),
    text("H"),
];

pub(super) fn run(options: &Show, resources: &Resources) -> Result<()> {
    let selection =
        options.families.selection(&resources.limits)?.shard(options.shard.unwrap_or_default());
    let (style, rows) = (latex_style(&options.rows)?, &options.rows);
    if matches!(rows.format, Format::Json | Format::Csv) {
        let (mut table, encoder) =
            Table::open(rows, &COLUMNS[..if options.expand { 16 } else { 12 }], "")?;
        table.stream(&[], options.shard);
        let row = |out: &mut Vec<u8>, family: &Family, expansion: Option<&Expansion>| {
            Facts::of(family, false).row(out, &encoder, family, expansion)
        };
        let outcome =
            stream(&selection, options.expand, resources, row, |lines| table.write(lines));
        return table.close(outcome);
    }
    if !rows.columns.is_empty() {
        return Err(Error::Malformed("show has columns only in the formats json and csv".into()));
    }
    let mut destination = Destination::open(rows.output.as_deref())?;
    let outcome = if rows.format == Format::Latex {
        let parts = style.families(
            &selection.to_vec()?,
            options.expand,
            options.families.is_whole_periods(),
        )?;
        destination.write(style.document(&recorded_command(), &parts, true)?.as_bytes())
    } else {
        let page = |out: &mut Vec<u8>, family: &Family, expansion: Option<&Expansion>| {
            Facts::of(family, expansion.is_some()).page(out, family, expansion)
        };
        stream(&selection, options.expand, resources, page, |text| destination.write(text))
    };
    destination.close(outcome)
}

/// Prints the families on several threads, and gives their texts to `write` in order.
fn stream(
    selection: &Selection,
    expand: bool,
    resources: &Resources,
    print: impl Fn(&mut Vec<u8>, &Family, Option<&Expansion>) + Sync,
    mut write: impl FnMut(&[u8]) -> Result<()>,
) -> Result<()> {
    /// A thread's tensor, coefficients and text, for each term of F.
    const BYTES_A_TERM: u64 = 200;
    const MEMORY: u64 = 1_000_000_000;

    let families = selection.families()?;
    let total = families.remaining().to_f64().unwrap_or(f64::MAX);
    let mut threads = resources.threads.min(total as usize).max(1);
    if let Some(largest) = expand.then(|| selection.largest_family()) {
        let most_threads =
            MEMORY / BYTES_A_TERM.saturating_mul(largest?.expansion_size()?.terms.max(1));
        threads = threads.min(most_threads.max(1) as usize);
    }
    // Reusing the buffers saves a page fault for every 4 kB of text.
    let spare_buffers = Mutex::new(Vec::new());
    let work = |expander: &mut Expander, family: fp_core::Result<Family>| -> Result<Vec<u8>> {
        let family = family?;
        let expansion = expand.then(|| expander.expand(&family)).transpose()?;
        let mut out =
            spare_buffers.lock().ok().and_then(|mut spare| spare.pop()).unwrap_or_default();
        print(&mut out, &family, expansion.as_ref());
        Ok(out)
    };
    let (mut progress, mut done) = (Progress::new(), 0.0);
    workers::in_order(threads, families, work, |text| {
        let mut text = text?;
        done += 1.0;
        progress.after(done, total, || write(&text))?;
        text.clear();
        spare_buffers
            .lock()
            .into_iter()
            .for_each(|mut spare| spare.push(std::mem::take(&mut text)));
        Ok(ControlFlow::Continue(()))
    })
}

/// What is said of a family, in plain text.
struct Facts {
    title: String,
    formulas: Vec<String>,
    domain: Vec<String>,
    residues: Vec<String>,
    unit: String,
    members: Vec<String>,
}

impl Facts {
    fn of(family: &Family, expanded: bool) -> Self {
        let (compact, domain, residues) = (family.formulas(), family.domain(), family.residues());
        let prose = Prose { notation: Plain, domain: &domain, expanded };
        let equation = Definition::to_string;
        let t0 = compact.t0.as_ref().map(|value| format!("t0 = {value}"));
        let collapse =
            prose.collapse().map(|collapse| format!("the period collapses where {collapse}"));
        let residue = |case: &ResidueCase| {
            format!("F = {} (mod {}) {}", case.residue, case.modulus, prose.when(case))
                .trim_end()
                .to_owned()
        };
        Self {
            title: prose::title(family),
            formulas: t0
                .into_iter()
                .chain(compact.definitions.iter().chain(&compact.results).map(equation))
                .collect(),
            domain: [prose.variables(), prose.t0(), collapse].into_iter().flatten().collect(),
            residues: residues.iter().map(residue).collect(),
            unit: prose.unit(&residues),
            members: compact.members.iter().map(equation).collect(),
        }
    }

    fn row(
        &self,
        out: &mut Vec<u8>,
        encoder: &Encoder,
        family: &Family,
        expansion: Option<&Expansion>,
    ) {
        let variables: Vec<String> = family.variables().into_iter().map(Into::into).collect();
        let quotients = family.quotients();
        let mut cells = vec![
            Cell::count(family.period()),
            Cell::optional(family.class()),
            Cell::Digits(family.name()),
            family.parity().map_or(Cell::Null, Cell::Parity),
            Cell::Items(&variables),
            Cell::Items(&quotients),
            Cell::count(family.norm()),
            Cell::Clauses(&self.formulas),
            Cell::Clauses(&self.domain),
            Cell::Clauses(&self.residues),
            Cell::Text(&self.unit),
            Cell::Clauses(&self.members),
        ];
        cells.extend(
            expansion
                .into_iter()
                .flat_map(Expansion::named)
                .map(|(_, polynomial)| Cell::Polynomial(polynomial)),
        );
        encoder.row(out, &cells);
    }

    fn page(&self, out: &mut Vec<u8>, family: &Family, expansion: Option<&Expansion>) {
        fn section(out: &mut Vec<u8>, title: &str, lines: &[String]) {
            if !lines.is_empty() {
                out.extend(format!("{title}\n  {}\n", lines.join("\n  ")).bytes());
            }
        }
        let period = [family.quotients(), vec!["2*a0".into()]].concat().join(", ");
        let claims = [
            format!("sqrt(F) = [a0; {period}], repeating after a0"),
            format!("C^2 - F*H^2 = {}", family.norm()),
        ];
        section(out, &self.title, &claims);
        match expansion {
            None => section(out, "Formulas", &self.formulas),
            Some(expansion) => {
                out.extend(b"Formulas\n");
                for (name, polynomial) in expansion.named() {
                    out.extend(format!("  {name} = ").bytes());
                    out.extend(polynomial.to_string().bytes());
                    out.push(b'\n');
                }
            }
        }
        section(out, "Domain", &self.domain);
        section(out, "Residues", &[&self.residues[..], std::slice::from_ref(&self.unit)].concat());
        section(out, "Members, for k = 0, 1, 2, ...", &self.members);
        out.push(b'\n');
    }
}
