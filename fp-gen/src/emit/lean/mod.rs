//! The back end that writes Lean 4: the general theorems, and then each family's theorems with
//! their proofs.
//!
//! fp-core finds a family's [`Proof`](fp_core::internal::proof::Proof). `view` turns that into the
//! values that templates/lean lays out, with `period`, `residues`, `field` and `expansions` for the
//! theorems on those. `growing` does the same for a family whose period grows. `syntax` spells names, formulas and hypotheses.

mod expansions;
mod field;
mod growing;
mod period;
mod residues;
mod syntax;
mod view;

use super::General;
use super::backend::{Backend, Job, OptionGroup};
use crate::error::{Error, Result};
use crate::present::layout::{are_all_classes, are_classes};
use crate::present::prose::joined;
use crate::templates::{Sink, Templates, fingerprint, object};
use fp_core::Family;
use tera::Value;

/// The back end that writes theorems for Lean to check.
pub(super) struct Lean;

/// Returns the name of a `module` as an import has it.
///
/// # Errors
///
/// Fails unless the name is one or more identifiers with dots between them.
fn imported(module: &str) -> Result<String> {
    let is_identifier = |part: &str| {
        part.starts_with(|first: char| first.is_ascii_alphabetic())
            && part.chars().all(|character| character.is_ascii_alphanumeric() || character == '_')
    };
    if !module.split('.').all(is_identifier) || module.ends_with(".lean") {
        return Err(Error::Malformed(format!(
            "{module:?} cannot name a Lean module: for the file Pell/General.lean, write Pell.General"
        )));
    }
    Ok(joined(module.split('.').map(syntax::module_part), "."))
}

/// Returns the name of the namespace that `text` fills, with the names that it declares.
fn declarations(text: &str) -> Value {
    let after = |keyword: &'static str| {
        text.lines().filter_map(move |line| line.strip_prefix(keyword)?.split(' ').next())
    };
    object! { name: after("namespace ").next(), members: Vec::from_iter(after("def ").chain(after("theorem "))) }
}

impl Backend for Lean {
    fn takes(&self, group: OptionGroup) -> bool {
        matches!(group, OptionGroup::Identifiers | OptionGroup::Proofs)
    }

    fn write(
        &self,
        Job { emit, command, families, growing, names }: &Job,
        out: Sink,
    ) -> Result<()> {
        let templates = Templates::built_in("lean")?;
        let periods = || families.chunk_by(|family, next| family.period() == next.period());
        let is_whole = |period: &[Family]| are_classes(&emit.selection) && are_all_classes(period);
        let module = emit.general.name().map(imported).transpose()?;
        templates.write("begin", object! { command: command, module: module }, out)?;
        if module.is_none() {
            let is_alone = emit.general == General::Alone;
            let parts = object! {
                has_periods: is_alone || periods().any(is_whole),
                has_growing: is_alone || !growing.is_empty(),
            };
            templates.write("general", parts, out)?;
        }
        if names.is_empty() {
            return Ok(());
        }
        templates.write("settings", object! {}, out)?;
        // Default names such as period2_family recur in other files of a project.
        let file = (module.is_some() && emit.name.is_none())
            .then(|| format!("File{}", &fingerprint(&emit.command())[8..]));
        file.iter()
            .try_for_each(|file| templates.write("open_file", object! { file: file }, out))?;
        let (mut namespaces, mut later_names) = (Vec::new(), *names);
        let mut write = |component: &str, arguments: Value| {
            let text = templates.component(component, arguments)?;
            namespaces.extend(file.as_ref().map(|_| declarations(&text)));
            text.lines().try_for_each(|line| out(syntax::wrapped(line).as_bytes()))
        };
        for (family, name) in growing.iter().zip(*names) {
            write("growing_family", object! { family: growing::family(family.theorem(), name) })?;
        }
        for period in periods() {
            let (names, is_whole) =
                (later_names.split_off(..period.len()).unwrap_or_default(), is_whole(period));
            let mut completion = None;
            for (family, name) in period.iter().zip(names) {
                let formal = family.formal_proof(emit.expand)?;
                let class = family.parity().filter(|_| is_whole);
                write("family", object! { family: view::family(&formal, name, class) })?;
                completion =
                    completion.or_else(|| is_whole.then(|| period::whole_period(&formal, names)));
            }
            completion.map_or(Ok(()), |arguments| write("whole_period", arguments))?;
        }
        let Some(file) = file else { return Ok(()) };
        let text =
            templates.component("close_file", object! { file: file, namespaces: namespaces })?;
        text.lines().try_for_each(|line| out(syntax::wrapped(line).as_bytes()))
    }
}
