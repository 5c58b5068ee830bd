//! The data that templates see. docs/templates.md lists the part that users can rely on.

use super::{Emit, Target};
use crate::error::Result;
use fp_core::internal::{
    self, Dialect, ScriptFunction, ScriptStep, print_c, print_rust, print_script,
};
use fp_core::{Definition, Expansion, Family, Polynomial, Quantity, Term};
use serde::Serialize;

#[derive(Default, Serialize)]
pub(super) struct Context {
    command: String,
    target: String,
    families: Vec<FamilyContext>,
    support: String,
    /// The rest is for the built-in Rust template.
    shared: bool,
    allowances: String,
    exports: String,
    rust_version: &'static str,
    /// For the built-in GP template.
    needs_large_stack: bool,
}

#[derive(Default, Serialize)]
struct FamilyContext {
    name: String,
    period: usize,
    class: Option<u64>,
    parity: Option<Vec<u32>>,
    norm: i8,
    variables: Vec<String>,
    t: Vec<String>,
    quotients: Vec<String>,
    docs: Vec<String>,
    formulas: Vec<Equation>,
    expanded: Vec<Equation>,
    /// With `--expand`, the formulas from which GP multiplies the polynomials out itself. Written
    /// out, they would overflow the stack of its parser.
    recurrence: Vec<Equation>,
    functions: Vec<Function>,
    code: String,
    guard: String,
}

#[derive(Serialize)]
struct Equation {
    name: String,
    value: String,
    /// For a user's GP template, since GP's parser cannot take a long sum.
    terms: Vec<String>,
}

#[derive(Serialize)]
struct Function {
    name: &'static str,
    doc: &'static str,
    parameters: Vec<&'static str>,
    locals: Vec<String>,
    steps: Vec<Step>,
    results: Vec<String>,
}

#[derive(Serialize)]
#[serde(tag = "kind", rename_all = "lowercase")]
enum Step {
    Assign { name: String, value: String },
    Fail { condition: String, error: String, message: &'static str },
}

/// About how many terms GP can multiply out on the 8 MB of stack that it starts with.
const TERMS_ON_GP_STACK: u64 = 40_000;

pub(super) fn build(emit: &Emit, families: &[Family], names: &[String]) -> Result<Context> {
    let mut context =
        Context { command: emit.command(), target: emit.target.name(), ..Context::default() };
    let mut written_out: Vec<Vec<String>> = Vec::new();
    let needs_steps = emit.template.is_some() || matches!(emit.target, Target::Gp | Target::Python);
    let gp_expands = emit.expand && emit.target == Target::Gp && emit.template.is_none();
    for ((family, name), expansion) in
        families.iter().zip(names).zip(expansions(families, emit.expand && !gp_expands)?)
    {
        let mut own = FamilyContext { name: name.clone(), ..FamilyContext::default() };
        let expansion = expansion?;
        if matches!(emit.target, Target::Rust | Target::C) {
            let polynomials = expansion.iter().flat_map(Expansion::named);
            written_out.push(Vec::from_iter(polynomials.flat_map(|(name, value)| {
                internal::comment_lines(&format!("`{name} = {value}`."))
            })));
        }
        if needs_steps {
            own.describe(family, emit.target, expansion);
        }
        if gp_expands {
            own.recurrence = gp_recurrence(family);
            context.needs_large_stack |= family.expansion_size()?.terms > TERMS_ON_GP_STACK;
        }
        context.families.push(own);
    }
    match emit.target {
        Target::Rust => {
            context.shared = families.len() != 1;
            context.rust_version = if emit.batch { "1.89" } else { "1.83" };
            let file = print_rust(families, &emit.options(), context.shared)?;
            (context.support, context.allowances, context.exports) =
                (file.support, file.allowances, file.exports);
            if names
                .iter()
                .any(|name| name.contains("__") || name.contains(|c: char| c.is_ascii_uppercase()))
            {
                context.allowances += "\n#[allow(non_snake_case)]";
            }
            for (own, printed) in context.families.iter_mut().zip(file.families) {
                (own.docs, own.code) = (printed.docs, printed.items);
            }
        }
        Target::C => {
            let file = print_c(families, names, &emit.options())?;
            context.support = file.support;
            for (own, printed) in context.families.iter_mut().zip(file.families) {
                // With the code in the guard, two families of one name clash instead of one hiding.
                own.guard = format!("PELL_FAMILY_{:016X}", fingerprint(&printed.items));
                (own.docs, own.code) = (printed.docs, printed.items);
            }
        }
        _ => {}
    }
    context.families.iter_mut().zip(written_out).for_each(|(own, lines)| own.docs.extend(lines));
    Ok(context)
}

/// FNV-1a, since the standard library's hash may change between releases.
fn fingerprint(text: &str) -> u64 {
    text.bytes().fold(0xcbf2_9ce4_8422_2325, |hash, byte| {
        (hash ^ u64::from(byte)).wrapping_mul(0x100_0000_01b3)
    })
}

impl FamilyContext {
    fn describe(&mut self, family: &Family, target: Target, expansion: Option<Expansion>) {
        let compact = family.formulas();
        let t = family.domain().variables;
        let script =
            print_script(family, if target == Target::Gp { Dialect::Gp } else { Dialect::Python });
        let formula = |Definition { quantity: name, value, .. }: &Definition| Equation {
            name: name.to_string(),
            value: value.to_string(),
            terms: Vec::new(),
        };
        let written_out = |(name, polynomial): (Quantity, &Polynomial)| Equation {
            name: name.to_string(),
            value: polynomial.to_string(),
            terms: if target == Target::Gp { gp_terms(polynomial) } else { Vec::new() },
        };
        *self = Self {
            name: std::mem::take(&mut self.name),
            period: family.period(),
            class: family.class(),
            parity: family.parity().map(|parity| parity.entries().map(u32::from).collect()),
            norm: family.norm(),
            variables: family.variables().into_iter().map(Into::into).collect(),
            quotients: family.quotients(),
            docs: script.docs,
            formulas: compact.definitions.iter().chain(&compact.results).map(formula).collect(),
            expanded: expansion.iter().flat_map(Expansion::named).map(written_out).collect(),
            functions: script
                .functions
                .into_iter()
                .map(|own| function(own, !t.is_empty()))
                .collect(),
            t,
            ..Self::default()
        };
    }
}

fn function(
    ScriptFunction { name, doc, index, steps, results }: ScriptFunction,
    has_t: bool,
) -> Function {
    let mut locals = Vec::new();
    let step = |step| match step {
        ScriptStep::Assign(name, value) => {
            locals.push(String::clone(&name));
            Step::Assign { name, value }
        }
        ScriptStep::Fail(condition, error) => {
            let message =
                if error == "OutsideDomain" { "outside the domain" } else { "collapsed period" };
            Step::Fail { condition, error, message }
        }
    };
    let steps = steps.into_iter().map(step).collect();
    Function {
        name,
        doc,
        parameters: index.into_iter().chain(has_t.then_some("t")).collect(),
        locals,
        steps,
        results,
    }
}

/// Terms in `v[1]`, `v[2]`, …, since a user's name may be one of GP's own.
fn gp_terms(polynomial: &Polynomial) -> Vec<String> {
    let text = |term: Term| {
        let powers = term.exponents.iter().zip(1..).filter(|(exponent, _)| **exponent > 0);
        let monomial: String =
            powers.map(|(exponent, index)| format!("*v[{index}]^{exponent}")).collect();
        let divisor = if term.denominator.bits() > 1 {
            format!("/2^{}", term.denominator.bits() - 1)
        } else {
            String::new()
        };
        format!("{}{monomial}{divisor}", term.numerator)
    };
    polynomial.terms().map(text).collect()
}

/// The compact form in `v[1]`, `v[2]`, ….
fn gp_recurrence(family: &Family) -> Vec<Equation> {
    let (compact, variables) = (family.formulas(), family.variables());
    let entry = |name: &str| {
        variables.iter().position(|&own| own == name).map(|index| format!("v[{}]", index + 1))
    };
    let formula = |Definition { quantity: name, value, .. }: &Definition| Equation {
        name: name.to_string(),
        value: value.renamed(&entry).to_string(),
        terms: Vec::new(),
    };
    compact.definitions.iter().chain(&compact.results).map(formula).collect()
}

fn expansions(
    families: &[Family],
    wanted: bool,
) -> Result<impl Iterator<Item = Result<Option<Expansion>>>> {
    if wanted {
        fp_core::ExpansionSize::of_all(families)?;
    }
    let mut expander = fp_core::Expander::default();
    Ok(families
        .iter()
        .map(move |family| Ok(wanted.then(|| expander.expand(family)).transpose()?)))
}
