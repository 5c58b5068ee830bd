//! The back end of the programming languages. It writes a source file through the components of a target's
//! templates, one family at a time.
//!
//! A *component* is a named piece of a Tera template, which is called like a function.
//! docs/architecture.md lists the components that a target defines.

use super::backend::{Backend, Job, OptionGroup};
use super::languages::{Expanded, Language, derive};
use super::{Emit, view};
use crate::error::Result;
use crate::file::Spool;
use crate::templates::{Sink, Templates, object};
use fp_core::internal::{At, Options, Plan, Runtime, Table, Wrapper};
use fp_core::{Expander, ExpansionSize, Family, Polynomial, Quantity, Shard, Source};
use tera::Value;

impl<L: Language> Backend for L {
    fn takes(&self, group: OptionGroup) -> bool {
        group == OptionGroup::Identifiers
            || group == OptionGroup::IntegerTypes && self.is_compiled()
    }

    fn write(&self, job: &Job, out: Sink) -> Result<()> {
        job.emit.write_source(self, job, out)
    }

    fn language(&self) -> Option<&dyn Language> {
        Some(self)
    }
}

impl Emit {
    /// Returns the plan of `family`: the functions that it gets in `language`.
    ///
    /// # Errors
    ///
    /// Fails if fp-core cannot compile the family for the result types and options that were asked
    /// for.
    pub(super) fn plan(&self, language: &dyn Language, family: &Family) -> Result<Plan> {
        match language.is_compiled() {
            true => {
                Ok(Plan::compiled(family, &Options { ints: self.ints.clone(), batch: self.batch })?)
            }
            false => Ok(Plan::unbounded(family)),
        }
    }

    /// Returns the run-time code of a file before any family is added, which holds only the derives.
    ///
    /// # Errors
    ///
    /// Fails if a derive is not a path.
    pub(super) fn empty_runtime(&self) -> Result<Runtime> {
        let derives = self.derives.iter().map(|path| derive(path)).collect::<Result<_>>()?;
        Ok(Runtime { derives, ..Runtime::default() })
    }

    /// Returns the oldest version of Rust that compiles the generated code. That code needs `&mut`
    /// in a `const fn`, and batches need the AVX-512 intrinsics.
    pub(super) fn oldest_rust(&self) -> &'static str {
        if self.batch { "1.89" } else { "1.83" }
    }

    /// Returns the value that templates see as `file`: what they know of the file as a whole.
    ///
    /// # Errors
    ///
    /// Fails if `--expand` was given and a family's polynomials are past the limits.
    pub(super) fn file(&self, Job { command, families, names, .. }: &Job) -> Result<Value> {
        let mut most_terms = 0;
        for family in families.iter().filter(|_| self.expand) {
            most_terms = family.expansion_size()?.terms.max(most_terms);
        }
        let is_snake_case =
            |name: &String| !name.contains("__") && !name.contains(char::is_uppercase);
        Ok(object! {
            command: command,
            has_one_family: families.len() == 1,
            oldest_rust: self.oldest_rust(),
            has_snake_case_names: names.iter().all(is_snake_case),
            most_terms: most_terms,
        })
    }

    /// Writes the whole source file in `language`. If the language declares before use, the
    /// families' functions are held back until the run-time code that they call has been written.
    fn write_source(&self, language: &dyn Language, job: &Job, out: Sink) -> Result<()> {
        let Job { families, names, .. } = *job;
        let writes_out = self.expand && language.expanded() != Expanded::ByTheLanguage;
        if writes_out {
            // Polynomials that are too large are refused before any is multiplied out.
            ExpansionSize::of_all(families)?;
        }
        let (templates, file) = (Templates::built_in(self.target.name())?, self.file(job)?);
        let (mut runtime, mut expander, mut held_back) =
            (self.empty_runtime()?, Expander::default(), Spool::new());
        let mut table = Table::default();
        let is_shard = self.selection.choice().shard != Shard::default();
        let typed = At::of_families(families, names, is_shard);
        templates.write("begin", object! { file: file }, out)?;
        for (family, name) in families.iter().zip(names) {
            let plan = self.plan(language, family)?;
            let expansion = writes_out.then(|| expander.expand(family)).transpose()?;
            let expansion_if =
                |place: Expanded| expansion.as_ref().filter(|_| language.expanded() == place);
            runtime.include(&plan.runtime);
            table.push(name, &plan);

            templates.write("family_begin", object! { name: name }, out)?;
            let mut comment =
                |lines: &[String]| templates.write("comment", object! { lines: lines }, out);
            comment(&plan.docs)?;
            if let Some(expansion) = expansion_if(Expanded::InComments) {
                for (quantity, polynomial) in expansion.named() {
                    comment_lines(quantity, polynomial, &mut comment)?;
                }
            }
            let at = typed.iter().find(|at| at.only_family() == Some(name));
            let view = view::family(language, name, family, &plan, at, self.expand);
            let code = templates.component("family", object! { file: file, family: view })?;
            if language.declares_before_use() {
                held_back.write(code.as_bytes())?;
            } else {
                out(code.as_bytes())?;
            }

            if let Some(expansion) = expansion_if(Expanded::InStrings) {
                templates.write("polynomials_begin", object! { name: name }, out)?;
                for (quantity, polynomial) in expansion.named() {
                    templates.write(
                        "polynomial_begin",
                        object! { name: quantity.to_string() },
                        out,
                    )?;
                    polynomial.try_for_each_piece(&mut *out)?;
                    templates.write("polynomial_end", object! {}, out)?;
                }
                templates.write("polynomials_end", object! {}, out)?;
            }
        }
        let of_several = typed.iter().filter(|at| at.only_family().is_none());
        let in_table =
            Vec::from_iter(of_several.filter_map(|at| language.at_in_module(at, &runtime)));
        let runtime = view::runtime(language, &runtime);
        templates.write("end", object! { file: file, runtime: runtime }, out)?;
        held_back.drain(out)?;
        for at in &typed {
            // With several families, `--name` is only a prefix of their names, and so is free to
            // name their text.
            let is_named = at.is_alone && at.only_family().is_none();
            let name = self.name.clone().filter(|_| is_named).unwrap_or_else(|| at.name());
            templates.write(
                "at",
                object! { file: file, at: view::at(&name, at), runtime: runtime },
                out,
            )?;
        }
        if families.len() > 1 {
            let table = view::table(language, &self.table_name(job), &table, &in_table);
            templates.write(
                "table",
                object! { file: file, table: table, runtime: runtime },
                out,
            )?;
        }
        Ok(())
    }

    /// Returns the name of the table of a file's families, for a language in which all files share
    /// one set of names. Whole periods give a name such as `period9_families`. Any other selection
    /// is named after its first family, so that its parts can meet in one program.
    fn table_name(&self, Job { names, .. }: &Job) -> String {
        let choice = self.selection.choice();
        let (first, is_whole) =
            (&names[0], choice.assignments.is_empty() && choice.shard == Shard::default());
        match (&choice.source, first.rsplit_once("_class")) {
            (Source::Periods(periods), Some((start, _))) if is_whole => {
                match periods.start() == periods.end() {
                    true => format!("{start}_families"),
                    false => format!("{start}_to_{}_families", periods.end()),
                }
            }
            _ => format!("{first}_families"),
        }
    }
}

/// Gives `take` the lines of a comment that states `quantity` = `polynomial`, some at a time, so
/// that the whole text is never in memory.
///
/// # Errors
///
/// Fails only if `take` does.
pub(super) fn comment_lines(
    quantity: Quantity,
    polynomial: &Polynomial,
    take: &mut dyn FnMut(&[String]) -> Result<()>,
) -> Result<()> {
    let (mut wrapper, mut pending) = (Wrapper::default(), format!("`{quantity} = "));
    polynomial.try_for_each_piece(|piece| {
        pending += &String::from_utf8_lossy(piece);
        // The last word waits, since the closing backtick may have to join it.
        let last_word_start = pending.rfind(' ').map_or(0, |space| space + 1);
        let words = pending.drain(..last_word_start);
        take(&Vec::from_iter(
            words.as_str().split_whitespace().filter_map(|word| wrapper.push(word)),
        ))
    })?;
    let full_line = wrapper.push(&(pending + "`."));
    take(&Vec::from_iter(full_line.into_iter().chain([wrapper.finish()])))
}
