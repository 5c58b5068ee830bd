//! The context of a user's template: the values that it can refer to. docs/templates.md lists the
//! part that users can rely on. The rest is there for templates that began as a copy of a built-in
//! one.

use super::backend::Job;
use super::languages::{self, Expanded, Gp, Language, Python};
use super::source::comment_lines;
use super::{Emit, Target, view};
use crate::error::{Error, Result, message};
use crate::templates::{Templates, fingerprint, object};
use fp_core::internal::{Binding, Detail, Function, Plan, Runtime, Statement, Theorem, rust};
use fp_core::{Expander, Expansion, ExpansionSize, Family, Form, Polynomial, Setting, Term};
use tera::Value;

/// The bytes of text that a context may hold for each term that the limits allow. Unlike a built-in
/// template, a user's template has all of that text in memory, several times over.
const BYTES_A_TERM: u64 = 40;

/// A language with integers of fixed widths (Rust or C), with its built-in templates. These make
/// the text that a user's template sees as `code` and `support`.
struct CompiledTarget {
    language: &'static dyn Language,
    templates: Templates,
}

/// What is gathered for the context of a user's template while the families are described.
struct ContextBuilder<'a> {
    emit: &'a Emit,
    /// The language and built-in templates for Rust and C, or `None` for any other target.
    compiled: Option<CompiledTarget>,
    /// The value that the built-in templates see as `file`.
    file: Value,
    /// The run-time code that the families so far need.
    runtime: Runtime,
    /// An estimate of the bytes of text that the context holds so far.
    bytes: u64,
}

/// Returns the context that a user's template is rendered with.
///
/// # Errors
///
/// Fails if a family cannot be compiled or multiplied out, or if the context would hold more text
/// than the limits allow.
pub(super) fn build(job: &Job) -> Result<Value> {
    let Job { emit, command, families, names, .. } = *job;
    let compiled = match emit.target.backend().language().filter(|language| language.is_compiled())
    {
        Some(language) => {
            Some(CompiledTarget { language, templates: Templates::built_in(emit.target.name())? })
        }
        None => None,
    };
    let file = emit.file(job)?;
    let mut builder =
        ContextBuilder { emit, compiled, file, runtime: emit.empty_runtime()?, bytes: 0 };
    if emit.expand {
        builder.spend(ExpansionSize::of_all(families)?.bytes)?;
    }
    let mut expander = Expander::default();
    let describe = |(family, name): (&Family, &String)| {
        builder.family(family, name, emit.expand.then(|| expander.expand(family)).transpose()?)
    };
    let described: Vec<Value> = families.iter().zip(names).map(describe).collect::<Result<_>>()?;

    let ContextBuilder { compiled, file, runtime, .. } = builder;
    let (mut support, mut allowances) = (String::new(), String::new());
    if let Some(CompiledTarget { language, templates }) = &compiled {
        support = templates
            .component("support", object! { runtime: view::runtime(*language, &runtime) })?;
        if emit.target == Target::Rust {
            allowances =
                templates.component("attributes", object! { file: file })?.trim_end().into();
        }
    }
    Ok(object! {
        command: command,
        target: emit.target.name(),
        families: described,
        support: support,
        shared: families.len() != 1,
        allowances: allowances,
        exports: format!("{{{}}}", rust::Support::new(&runtime).exports.join(", ")),
        rust_version: emit.oldest_rust(),
    })
}

impl ContextBuilder<'_> {
    /// Counts `bytes` more of text. Fails once the total is past both 64 MiB and [`BYTES_A_TERM`]
    /// for each term that the limits allow.
    fn spend(&mut self, bytes: u64) -> Result<()> {
        self.bytes += bytes;
        let most = self.emit.selection.choice().limits.terms.saturating_mul(BYTES_A_TERM);
        if self.bytes <= most.max(1 << 26) {
            return Ok(());
        }
        let cause = format!(
            "a template of your own would be given more than {most} bytes of text at once, which is \
             {BYTES_A_TERM} for each term of the limit\n"
        );
        Err(Error::unmet(message![cause, Setting::Limit("terms"), " raises this limit"]))
    }

    /// Returns one entry of `families` in the context, and notes the run-time code that it needs.
    /// `expansion` has the multiplied-out polynomials, if `--expand` was given.
    fn family(
        &mut self,
        family: &Family,
        name: &str,
        expansion: Option<Expansion>,
    ) -> Result<Value> {
        let is_gp = self.emit.target == Target::Gp;
        let Plan { mut docs, functions, .. } = Plan::unbounded(family);
        let mut code = String::new();
        let polynomials = || expansion.iter().flat_map(Expansion::named);
        if let Some(CompiledTarget { language, templates }) = &self.compiled {
            let plan = self.emit.plan(*language, family)?;
            let view = view::family(*language, name, family, &plan, None, false);
            code = templates.component("functions", object! { file: self.file, family: view })?;
            self.runtime.include(&plan.runtime);
            for (quantity, polynomial) in
                polynomials().filter(|_| language.expanded() == Expanded::InComments)
            {
                comment_lines(quantity, polynomial, &mut |lines| {
                    docs.extend_from_slice(lines);
                    Ok(())
                })?;
            }
        }
        // A step's fields take far more memory than its text.
        let steps: usize = functions.iter().map(|function| function.statements.len()).sum();
        self.spend((code.len() + 100 * steps) as u64)?;

        let Theorem { substitutions, definitions, results, .. } =
            Theorem::new(family, Detail::Compact);
        let formula = |Binding { name, value }| object! { name: name, value: value.to_string(), terms: [""; 0] };
        let formulas = substitutions
            .into_iter()
            .chain(definitions.into_iter().chain(results).map(Binding::from))
            .map(formula);
        let written_out = polynomials().map(|(quantity, polynomial)| {
            let terms = if is_gp { gp_terms(polynomial) } else { Vec::new() };
            object! { name: quantity.to_string(), value: polynomial.to_string(), terms: terms }
        });
        let script = |function: &Function| {
            if is_gp { script_function(&Gp, function) } else { script_function(&Python, function) }
        };
        Ok(object! {
            name: name,
            period: family.period(),
            class: family.class(),
            parity: family.parity().map(|parity| Vec::from_iter(parity.entries().map(u32::from))),
            norm: family.norm(),
            omega: family.form() == Form::Omega,
            variables: family.variables(),
            t: family.variables().into_iter().filter(|&name| name != "t0").collect::<Vec<_>>(),
            quotients: family.quotients(),
            docs: docs,
            formulas: Vec::from_iter(formulas),
            expanded: Vec::from_iter(written_out),
            functions: Vec::from_iter(functions.iter().map(script)),
            guard: format!("PELL_FAMILY_{}", fingerprint(&code)),
            code: code,
        })
    }
}

/// Returns a function on unbounded integers as a user's template sees it, with its expressions in
/// `syntax`. The values that it returns are in `results`, and its other statements in `steps`.
fn script_function(syntax: &impl fp_core::internal::Syntax, function: &Function) -> Value {
    let (mut steps, mut results) = (Vec::new(), Vec::new());
    for statement in &function.statements {
        match statement {
            Statement::Return(values) => {
                results.extend((**values).as_ref().map(|value| syntax.spell(value)).into_array())
            }
            _ => steps.push(languages::statement(syntax, statement)),
        }
    }
    object! {
        name: function.name,
        doc: function.docs.join(" "),
        parameters: function.parameters(),
        locals: function.locals(),
        steps: steps,
        results: results,
    }
}

/// Returns each term of `polynomial` for PARI/GP, in the variables `v[1]`, `v[2]`, ….
fn gp_terms(polynomial: &Polynomial) -> Vec<String> {
    let text = |Term { numerator, denominator, exponents, .. }: Term| {
        let powers = exponents.iter().zip(1..).filter(|(exponent, _)| **exponent > 0);
        let monomial: String =
            powers.map(|(exponent, index)| format!("*v[{index}]^{exponent}")).collect();
        // A denominator is a power of 2.
        let divisor = if denominator.bits() > 1 {
            format!("/2^{}", denominator.bits() - 1)
        } else {
            String::new()
        };
        format!("{numerator}{monomial}{divisor}")
    };
    polynomial.terms().map(text).collect()
}
