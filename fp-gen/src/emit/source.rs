//! The back end of the programming languages. It writes a source file through the components of a target's
//! templates, one family at a time.

use super::backend::{Backend, Job, OptionGroup};
use super::languages::{Expanded, Language};
use super::{Emit, view};
use crate::error::Result;
use crate::file::Spool;
use crate::templates::{Sink, Templates, object};
use fp_core::internal::{Options, Plan, Runtime, Wrapper};
use fp_core::{Expander, ExpansionSize, Family, Polynomial, Quantity};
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
    pub(super) fn plan(&self, language: &dyn Language, family: &Family) -> Result<Plan> {
        match language.is_compiled() {
            true => {
                Ok(Plan::compiled(family, &Options { ints: self.ints.clone(), batch: self.batch })?)
            }
            false => Ok(Plan::unbounded(family)),
        }
    }

    /// Generated Rust needs `&mut` in a `const fn`, and batches need the AVX-512 intrinsics.
    pub(super) fn oldest_rust(&self) -> &'static str {
        if self.batch { "1.89" } else { "1.83" }
    }

    /// What templates know of the file as a whole.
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

    fn write_source(&self, language: &dyn Language, job: &Job, out: Sink) -> Result<()> {
        let Job { families, names, .. } = *job;
        let writes_out = self.expand && language.expanded() != Expanded::ByTheLanguage;
        if writes_out {
            ExpansionSize::of_all(families)?;
        }
        let (templates, file) = (Templates::built_in(self.target.name())?, self.file(job)?);
        let (mut runtime, mut expander, mut held_back) =
            (Runtime::default(), Expander::default(), Spool::new());
        templates.write("begin", object! { file: file }, out)?;
        for (family, name) in families.iter().zip(names) {
            let (plan, expansion) = (
                self.plan(language, family)?,
                writes_out.then(|| expander.expand(family)).transpose()?,
            );
            let polynomials =
                |wanted: Expanded| expansion.iter().filter(move |_| language.expanded() == wanted);
            runtime.include(&plan.runtime);

            templates.write("family_begin", object! { name: name }, out)?;
            let mut comment =
                |lines: &[String]| templates.write("comment", object! { lines: lines }, out);
            comment(&plan.docs)?;
            for (quantity, polynomial) in
                polynomials(Expanded::InComments).flat_map(|own| own.named())
            {
                comment_lines(quantity, polynomial, &mut comment)?;
            }
            let view = view::family(language, name, family, &plan, self.expand);
            let code = templates.component("family", object! { file: file, family: view })?;
            if language.declares_before_use() {
                held_back.write(code.as_bytes())
            } else {
                out(code.as_bytes())
            }?;

            for expansion in polynomials(Expanded::InStrings) {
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
        templates.write(
            "end",
            object! { file: file, runtime: view::runtime(language, &runtime) },
            out,
        )?;
        held_back.drain(out)
    }
}

/// Gives `take` the lines of a comment that states a polynomial, some at a time.
pub(super) fn comment_lines(
    quantity: Quantity,
    polynomial: &Polynomial,
    take: &mut dyn FnMut(&[String]) -> Result<()>,
) -> Result<()> {
    let (mut wrapper, mut rest) = (Wrapper::default(), format!("`{quantity} = "));
    polynomial.try_for_each_piece(|piece| {
        rest += &String::from_utf8_lossy(piece);
        // The last word waits, since the closing mark may have to join it.
        let words = rest.drain(..rest.rfind(' ').map_or(0, |space| space + 1));
        take(&Vec::from_iter(
            words.as_str().split_whitespace().filter_map(|word| wrapper.push(word)),
        ))
    })?;
    let full = wrapper.push(&(rest + "`."));
    take(&Vec::from_iter(full.into_iter().chain([wrapper.finish()])))
}
