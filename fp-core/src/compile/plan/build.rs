//! Decides which functions a family gets, and what each of them falls back on.
//!
//! The family is lowered to one program for each of `eval`, `eval_halves` and `nth` that it has. Each
//! program becomes one public function for each result type, which is the fast tier if there is one.
//! The private tiers that those name as fallbacks are added, and then the run-time code that any of
//! them calls. `schedule/mod.rs` describes the tiers.

use super::{Function, Index, IntType, Kind, Options, Part, Plan, Runtime, Shortcut, docs};
use crate::compile::program::{Entry, Op, Program, lower};
use crate::compile::schedule::closed::Indices;
use crate::compile::schedule::code::{Code, Exit, Expression, Library, Routine, Statement, Tier};
use crate::compile::schedule::columns::Product;
use crate::compile::schedule::range::{self, Bounds, Ranges};
use crate::compile::schedule::registers::RegisterCode;
use crate::compile::schedule::{general, guard, lanes, registers, unbounded, words};
use crate::error::Result;
use crate::family::Family;
use crate::limits::check;
use std::collections::BTreeSet;

fn programs(family: &Family) -> Vec<Program> {
    let entries: &[Entry] = match (&family.t0, family.has_halves()) {
        (Some(_), _) => &[Entry::Fixed],
        (None, true) => &[Entry::Eval, Entry::Halves, Entry::Nth],
        (None, false) => &[Entry::Eval, Entry::Nth],
    };
    entries.iter().map(|&entry| lower(family, entry)).collect()
}

impl Plan {
    /// For a language whose integers have no bound.
    pub fn unbounded(family: &Family) -> Self {
        let programs = programs(family);
        let function = |program: &Program| Function {
            name: program.entry.name().into(),
            docs: vec![docs::function(program.entry).into()],
            ..function(program, IntType::BIG, Kind::Unbounded, unbounded::schedule(program))
        };
        let functions = programs.iter().map(function).collect();
        Self { docs: docs::family(family, &programs[0]), functions, runtime: Runtime::default() }
    }

    /// For a language with integers of fixed width.
    pub fn compiled(family: &Family, options: &Options) -> Result<Self> {
        let mut ints = BTreeSet::from_iter(options.ints.iter().copied());
        if ints.is_empty() {
            ints = [IntType::U64, IntType::U128].into();
        }
        let (programs, mut functions) = (programs(family), Vec::new());
        let general_bits =
            general::variable_bits(family, Tier::Huge).filter(|_| family.t.len() > 0);
        if general_bits.is_some() {
            functions.extend(solver_tiers(family, &programs[0])?);
        }
        for program in &programs {
            functions.extend(fixed_widths(family, program, &ints, general_bits)?);
            functions
                .extend(ints.contains(&IntType::BIG).then(|| big(family, program, general_bits)));
            if options.batch && (program.entry.index().is_some() || program.variable_count > 0) {
                functions.extend(ints.iter().filter_map(|&int| batch(program, int)));
            }
        }
        if family.has_fixed_quotients() {
            let indices = Indices::new(family, Entry::Nth)?;
            functions.extend(ints.iter().map(|&int| members(&indices, int)));
        }
        // A fast tier that takes every argument leaves nothing to fall back.
        let is_caller = |function: &Function| {
            matches!(function.kind, Kind::Big { shortcut: Some(_), .. })
                || falls_back(&function.statements, Tier::General)
        };
        if !functions.iter().any(is_caller) {
            functions.retain(|function| !matches!(function.kind, Kind::General { .. }));
        }
        Ok(Self {
            docs: docs::family(family, &programs[0]),
            runtime: runtime(&functions, ints),
            functions,
        })
    }
}

/// A function of `program` that is named after its type, with no documentation yet.
fn function(program: &Program, int: IntType, kind: Kind, code: Code) -> Function {
    let index = |name| Index {
        name,
        is_signed: program.entry.is_signed(),
        factor: program.entry.twice_t0_factor(),
    };
    Function {
        name: format!("{}_{int}", program.entry.name()),
        docs: Vec::new(),
        index: program.entry.index().map(index),
        variables: program.variable_count,
        int,
        kind,
        exact: falls_back(&code.statements, Tier::Exact).then(|| exact_name(program)),
        statements: code.statements,
    }
}

fn exact_name(program: &Program) -> String {
    format!("{}_exact", program.entry.name())
}

fn falls_back(statements: &[Statement], tier: Tier) -> bool {
    statements.iter().any(|statement| statement.fallback() == Some(tier))
}

/// The huge tier, if it can be reached, and the general tier.
fn solver_tiers(family: &Family, program: &Program) -> Result<Vec<Function>> {
    /// What the solver needs besides the quotients.
    const SOLVER_BYTES: usize = 16_000;
    check_stack(family, (24 * family.half.len() + SOLVER_BYTES) as f64)?;
    let tier = |tier: Tier, docs: &str, word_bits| {
        let kind = Kind::General { takes_choice: family.t0.is_none() };
        let own = function(program, IntType::U128, kind, general::schedule(family, word_bits));
        Function { name: tier.name().into(), docs: vec![docs.into()], index: None, ..own }
    };
    let general = tier(Tier::General, docs::GENERAL, general::variable_bits(family, Tier::General));
    let huge =
        falls_back(&general.statements, Tier::Huge).then(|| tier(Tier::Huge, docs::HUGE, None));
    Ok(huge.into_iter().chain([general]).collect())
}

/// The evaluators of fixed width, after their exact tier if they need one. The general tier takes
/// variables of up to `general_bits` bits.
fn fixed_widths(
    family: &Family,
    program: &Program,
    ints: &BTreeSet<IntType>,
    general_bits: Option<u64>,
) -> Result<Vec<Function>> {
    let indices =
        (program.variable_count == 0).then(|| Indices::new(family, program.entry)).transpose()?;
    let evaluator = |&int: &IntType| {
        let (code, guard) = match &indices {
            Some(indices) => (indices.schedule(int.bits()?), None),
            None => tiers(family, program, int.bits()?, general_bits),
        };
        let docs = docs::fixed_width(program.entry, guard.as_deref());
        Some(Function { docs, ..function(program, int, Kind::Evaluator, code) })
    };
    let mut functions: Vec<Function> = ints.iter().filter_map(evaluator).collect();
    let callers = functions.iter().filter(|function| function.exact.is_some());
    if let Some(widest) = callers.map(|function| function.int.max(IntType::U128)).max() {
        functions.insert(0, exact(family, program, widest)?);
    }
    Ok(functions)
}

/// The body of an evaluator, and its fast tier's guard in words.
fn tiers(
    family: &Family,
    program: &Program,
    result_bits: u64,
    general_bits: Option<u64>,
) -> (Code, Option<String>) {
    let mut code = Code::default();
    let Some(variable_bits) = general_bits else {
        code.statements.push(Statement::Exit(Exit::Fallback(Tier::Exact)));
        return (code, None);
    };
    let general = Bounds { variable_bits, ..Bounds::of_types(program, result_bits) };
    words::guard(&mut code, program, general, Tier::Exact);
    // A palindrome of odd length needs a t0 about as long as its Q_n, and t0 is a word. So beyond a few
    // quotients only small ones can occur, for which the general tier is quicker than fixed limbs.
    let may_gain = result_bits <= 128 || family.length.is_multiple_of(2) || family.length <= 7;
    match may_gain.then(|| guard::fast(program, result_bits)).flatten() {
        Some(ranges) => (words::schedule(code, program, &ranges), describe_guard(program, &ranges)),
        None => {
            code.statements.push(Statement::Exit(Exit::Fallback(Tier::General)));
            (code, None)
        }
    }
}

fn exact(family: &Family, program: &Program, int: IntType) -> Result<Function> {
    // A first estimate, so that range analysis never meets numbers that are too long.
    check_stack(family, family.bits_at(64.0, |_| 64.0) / 8.0)?;
    let result_bits = int.bits().expect("big has no tiers");
    let RegisterCode { code, registers } = registers::schedule(program, Some(result_bits));
    let longest = std::cell::Cell::new(0);
    // If the analysis ends early at a check that always fails, so does the code.
    range::analyse(program, Bounds::of_types(program, result_bits), |seen| {
        longest.set(longest.get().max(seen.computed().limbs()));
        true
    });
    let constants = program
        .live()
        .filter_map(|(_, op)| if let Op::Const(value) = op { Some(value.bits()) } else { None });
    // A product is accumulated over the sum of its factors' lengths, and one limb for the carry.
    let capacity = longest.get().max(constants.max().unwrap_or(0).div_ceil(64) as usize) + 3;
    check_stack(family, (8 * capacity * registers) as f64)?;
    Ok(Function {
        name: exact_name(program),
        docs: vec![docs::EXACT.into()],
        ..function(program, int, Kind::Exact { registers, capacity }, code)
    })
}

fn big(family: &Family, program: &Program, general_bits: Option<u64>) -> Function {
    // About twice the limbs that d has with the quotients of an ordinary continued fraction.
    let limbs = (family.length / 4 + 6).min(128);
    let shortcut = general_bits.map(|variable_bits| Shortcut { variable_bits, limbs });
    let RegisterCode { code, registers } = registers::schedule(program, None);
    let docs = vec![docs::function(program.entry).into()];
    Function { docs, ..function(program, IntType::BIG, Kind::Big { registers, shortcut }, code) }
}

fn batch(program: &Program, int: IntType) -> Option<Function> {
    let (bits, entry) = (int.bits()?, program.entry.name());
    let kernel = (int <= IntType::U128).then(|| lanes::schedule(program, bits)).flatten();
    let kind = Kind::Batch { scalar: format!("{entry}_{int}") };
    Some(Function {
        name: format!("{entry}_batch_{int}"),
        ..function(program, int, kind, kernel.unwrap_or_default())
    })
}

fn members(indices: &Indices, int: IntType) -> Function {
    let last = int.bits().map(|bits| indices.reach(bits).unwrap_or(0));
    Function {
        name: format!("fill_{int}"),
        docs: vec![docs::FILL.into()],
        index: Some(Index { name: "from", is_signed: false, factor: 1 }),
        variables: 0,
        int,
        kind: Kind::Members { nth: format!("nth_{int}"), last },
        statements: Vec::new(),
        exact: None,
    }
}

fn runtime(functions: &[Function], ints: BTreeSet<IntType>) -> Runtime {
    let parts = |function: &Function| {
        let own: &[Part] = match function.kind {
            Kind::General { .. } => &[Part::Solver, Part::Words],
            Kind::Exact { .. } => &[Part::Library(Library::Exact), Part::Rows, Part::Words],
            Kind::Big { shortcut: Some(_), .. } => &[Part::Library(Library::Big), Part::BigWords],
            Kind::Big { .. } => &[Part::Library(Library::Big)],
            Kind::Batch { .. } => &[Part::Library(Library::Lanes)],
            Kind::Members { .. } => &[Part::Members],
            Kind::Evaluator
                if function.int.limbs().is_some()
                    && matches!(function.statements.last(), Some(Statement::Return(_))) =>
            {
                &[Part::Wide, Part::Words, Part::Rows, Part::Library(Library::Limbs)]
            }
            Kind::Evaluator if function.int.limbs().is_some() => &[Part::Wide, Part::Words],
            Kind::Evaluator | Kind::Unbounded => &[],
        };
        own.iter().copied()
    };
    let parts = functions.iter().flat_map(parts).collect();
    let mut runtime = Runtime { parts, ints, products: BTreeSet::new() };
    let mut see = |expression: &Expression| {
        if let Expression::Call(_, Routine::Unrolled(product), _) = expression {
            runtime.products.insert(Product::clone(product));
        }
    };
    functions.iter().flat_map(|function| &function.statements).for_each(|own| own.visit(&mut see));
    runtime
}

fn check_stack(family: &Family, bytes: f64) -> Result<()> {
    check("stack", bytes, family.limits.stack, || {
        let bytes = crate::limits::rounded(bytes);
        format!(
            "to be exact for all 64-bit arguments, {} needs {bytes} bytes of stack or more (the type big needs none)",
            family.name
        )
    })
}

fn describe_guard(program: &Program, ranges: &Ranges) -> Option<String> {
    let (bounds, full) = (ranges.bounds, Bounds::of_types(program, 0));
    let power =
        |bits: u64| if bits <= 12 { (1u64 << bits).to_string() } else { format!("2^{bits}") };
    let variables = (program.variable_count > 0 && bounds.variable_bits < full.variable_bits)
        .then(|| format!("every `t[i] < {}`", power(bounds.variable_bits)));
    let index = program.entry.index().filter(|_| bounds.index_bits < full.index_bits).map(|name| {
        match program.entry {
            Entry::Nth => format!("`{name} < {}`", power(bounds.index_bits)),
            _ => format!("`-{0} <= {name} < {0}`", power(bounds.index_bits)),
        }
    });
    variables.into_iter().chain(index).reduce(|first, second| format!("{first} and {second}"))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_family_has_just_the_tiers_that_its_quotients_need() {
        for (quotients, expected) in [
            ("1,2,1", &[][..]),
            ("2s+2,2s+2", &["huge", "general"]),
            ("2s^3+2,2s^3+2", &["huge", "general", "eval_exact", "nth_exact"]),
        ] {
            let family = crate::Selection::quotients(quotients).family().unwrap();
            let plan =
                Plan::compiled(&family, &Options { ints: Vec::new(), batch: false }).unwrap();
            let is_tier =
                |own: &&Function| matches!(own.kind, Kind::General { .. } | Kind::Exact { .. });
            let tiers = plan.functions.iter().filter(is_tier).map(|own| own.name.as_str());
            assert_eq!(Vec::from_iter(tiers), expected, "{quotients}");
            assert_eq!(plan.runtime.parts.contains(&Part::Solver), !expected.is_empty());
        }
    }
}
