//! Decides which functions a family gets, and what each of them falls back on.
//!
//! The family is lowered to one program for each of `eval`, `eval_halves` and `nth` that it has. Each
//! program becomes one public function for each result type. That function holds the *fast path*,
//! straight-line code for small values, if there is one. For larger values it falls back on
//! slower private functions, the general, huge and exact fallbacks, which `schedule/mod.rs` describes.
//! The fallbacks are added next, and then the run-time code that any function calls.

use super::{
    Facts, Function, Index, IntType, Kind, LastMember, Options, Part, Plan, Runtime, Shortcut,
    docs, lookup,
};
use crate::compile::program::{Entry, Op, Program, lower, lower_unchecked};
use crate::compile::schedule::closed::Indices;
use crate::compile::schedule::code::{Code, Exit, Expression, Library, Routine, Statement, Tier};
use crate::compile::schedule::columns::Product;
use crate::compile::schedule::range::{self, Bounds, Guards};
use crate::compile::schedule::registers::RegisterCode;
use crate::compile::schedule::{general, guard, lanes, registers, unbounded, words};
use crate::error::Result;
use crate::family::Family;
use crate::limits::check;
use std::collections::BTreeSet;

/// Returns one program for each entry point that `family` has, with that of `eval` first.
fn programs(family: &Family) -> Vec<Program> {
    let entries: &[Entry] = match (&family.t0, family.has_halves()) {
        (Some(_), _) => &[Entry::Fixed],
        (None, true) => &[Entry::Eval, Entry::Halves, Entry::Nth],
        (None, false) => &[Entry::Eval, Entry::Nth],
    };
    entries.iter().map(|&entry| lower(family, entry)).collect()
}

/// Returns the straight-line program of the family's function `eval` as text for people to read, with
/// one line for each operation and check. The example `pipeline` prints it.
pub fn program_text(family: &Family) -> String {
    programs(family)[0].to_string()
}

impl Function {
    /// Returns whether the function may hand its arguments to the function for [`Tier::General`].
    pub fn calls_general(&self) -> bool {
        matches!(self.kind, Kind::Big { shortcut: Some(_), .. })
            || falls_back(&self.statements, Tier::General)
    }

    /// Returns the function `formulas` of `family`, for a language whose operators work in any ring. It
    /// has the parameters of `eval`, checks nothing, and divides only by 2.
    pub fn formulas(family: &Family) -> Self {
        let program = lower_unchecked(family);
        let code = unbounded::schedule(&program);
        Self {
            name: "formulas".into(),
            docs: docs::new_variables(family),
            ..undocumented_function(&program, IntType::BIG, Kind::Unbounded, code)
        }
    }
}

impl Plan {
    /// Returns the plan of `family` for a language whose integers have no bound, such as Python.
    pub fn unbounded(family: &Family) -> Self {
        let programs = programs(family);
        let evaluator = |program: &Program| Function {
            name: program.entry.name().into(),
            docs: [vec![docs::function(program.entry).into()], docs::new_variables(family)]
                .concat(),
            ..undocumented_function(
                program,
                IntType::BIG,
                Kind::Unbounded,
                unbounded::schedule(program),
            )
        };
        let functions = programs.iter().map(evaluator).collect();
        Self {
            docs: docs::family(family, &programs[0]),
            facts: facts(family),
            functions,
            runtime: Runtime::default(),
        }
    }

    /// Returns the plan of `family` for a language with integers of fixed width, such as Rust or C.
    ///
    /// # Errors
    ///
    /// Fails if a function would need more stack than the family's limit allows. Also fails if the
    /// quotients are fixed and the family cannot be evaluated: its numbers are past its limits, or
    /// t0 is set to a value that gives no solution.
    pub fn compiled(family: &Family, options: &Options) -> Result<Self> {
        let mut ints = BTreeSet::from_iter(options.ints.iter().copied());
        if ints.is_empty() {
            ints = [IntType::U64, IntType::U128].into();
        }
        let (programs, mut functions) = (programs(family), Vec::new());
        // The most bits of the variables that the tiers which call the solver can take. It is `None`
        // if the family gets no such tiers.
        let solver_bits = general::variable_bits(family, Tier::Huge).filter(|_| family.t.len() > 0);
        if solver_bits.is_some() {
            functions.extend(solver_tiers(family, &programs[0])?);
        }
        for program in &programs {
            functions.extend(fixed_width_evaluators(family, program, &ints, solver_bits)?);
            functions.extend(
                ints.contains(&IntType::BIG).then(|| big_evaluator(family, program, solver_bits)),
            );
            if options.batch && (program.entry.index().is_some() || program.variable_count > 0) {
                functions
                    .extend(ints.iter().filter_map(|&int| batch_evaluator(family, program, int)));
            }
        }
        if family.t0.is_none() {
            let indices = family
                .has_fixed_quotients()
                .then(|| Indices::new(family, Entry::Nth))
                .transpose()?;
            functions
                .extend(ints.iter().map(|&int| members_function(family, indices.as_ref(), int)));
        }
        // If the fast tiers take every argument, nothing calls the general fallback, so it is dropped.
        if !functions.iter().any(Function::calls_general) {
            functions.retain(|function| !matches!(function.kind, Kind::General { .. }));
        }
        for function in functions.iter_mut().filter(|function| function.is_public()) {
            function.docs.extend(docs::new_variables(family));
        }
        Ok(Self {
            docs: docs::family(family, &programs[0]),
            facts: facts(family),
            runtime: runtime_needs(&functions, ints),
            functions,
        })
    }
}

fn facts(family: &Family) -> Facts {
    Facts {
        period: family.period(),
        norm: family.norm(),
        class: family.class(),
        variables: family.t.names.clone(),
        parity: family.parity.as_ref().map(|parity| parity.entries().collect()),
        linear_half: lookup::linear_half(family),
    }
}

/// Returns a function with the parameters of `program` and the body `code`. It is named after its
/// entry point and `int`, as in `eval_u64`, and has no comment yet.
fn undocumented_function(program: &Program, int: IntType, kind: Kind, code: Code) -> Function {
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

/// Returns the name of the exact fallback of `program`, such as `eval_exact`.
fn exact_name(program: &Program) -> String {
    format!("{}_exact", program.entry.name())
}

/// Returns whether one of `statements` may hand the arguments to `tier`.
fn falls_back(statements: &[Statement], tier: Tier) -> bool {
    statements.iter().any(|statement| statement.fallback() == Some(tier))
}

/// Returns the private functions that give the quotients to the run-time solver: the huge fallback, if
/// it can be reached, and then the general fallback. Fails if they would pass the limit on the stack.
fn solver_tiers(family: &Family, program: &Program) -> Result<Vec<Function>> {
    /// The bytes of stack that the solver needs besides those for the quotients.
    const SOLVER_BYTES: usize = 16_000;
    check_stack(family, (24 * family.half.len() + SOLVER_BYTES) as f64)?;
    let tier_function = |tier: Tier, docs: &str, word_bits| {
        let kind = Kind::General { takes_choice: family.t0.is_none() };
        let function = undocumented_function(
            program,
            IntType::U128,
            kind,
            general::schedule(family, word_bits),
        );
        Function { name: tier.name().into(), docs: vec![docs.into()], index: None, ..function }
    };
    let general =
        tier_function(Tier::General, docs::GENERAL, general::variable_bits(family, Tier::General));
    let huge = falls_back(&general.statements, Tier::Huge)
        .then(|| tier_function(Tier::Huge, docs::HUGE, None));
    Ok(huge.into_iter().chain([general]).collect())
}

/// Returns an evaluator of `program` for each type of fixed width in `ints`, after their exact fallback
/// if they need one. `solver_bits` is as for [`tiered_body`]. Fails as [`Plan::compiled`] does.
fn fixed_width_evaluators(
    family: &Family,
    program: &Program,
    ints: &BTreeSet<IntType>,
    solver_bits: Option<u64>,
) -> Result<Vec<Function>> {
    let indices =
        (program.variable_count == 0).then(|| Indices::new(family, program.entry)).transpose()?;
    let evaluator = |&int: &IntType| {
        let result_bits = int.bits()?;
        let Body { code, guard } = match &indices {
            Some(indices) => Body { code: indices.schedule(result_bits), guard: None },
            None => tiered_body(family, program, result_bits, solver_bits),
        };
        let docs = docs::fixed_width(program.entry, guard.as_deref());
        Some(Function { docs, ..undocumented_function(program, int, Kind::Evaluator, code) })
    };
    let mut functions: Vec<Function> = ints.iter().filter_map(evaluator).collect();
    let callers = functions.iter().filter(|function| function.exact.is_some());
    if let Some(widest) = callers.map(|function| function.int.max(IntType::U128)).max() {
        functions.insert(0, exact_tier(family, program, widest)?);
    }
    Ok(functions)
}

/// The body of an evaluator of fixed width.
struct Body {
    code: Code,
    /// The arguments that the fast path takes, as a phrase for the function's comment. It is `None`
    /// if there is no fast path, or if that takes all arguments.
    guard: Option<String>,
}

/// Returns the body of an evaluator whose quotients have variables: the fast path if it is worth
/// having, and the calls of slower fallbacks.
///
/// The general and huge fallbacks take variables of up to `solver_bits` bits, and the exact fallback takes
/// the rest. With `None`, the exact fallback takes all arguments.
fn tiered_body(
    family: &Family,
    program: &Program,
    result_bits: u64,
    solver_bits: Option<u64>,
) -> Body {
    let mut code = Code::default();
    let Some(variable_bits) = solver_bits else {
        code.statements.push(Statement::Exit(Exit::Fallback(Tier::Exact)));
        return Body { code, guard: None };
    };
    if let Some(condition) = words::variables_outside(&mut code, 0..family.t.len(), variable_bits) {
        code.exit_if(condition, Exit::Fallback(Tier::Exact));
    }
    match guard::fast_path(family, program, result_bits) {
        Some((ranges, long)) => Body {
            code: words::schedule(code, program, &ranges, long),
            guard: docs::guard(program, &ranges),
        },
        None => {
            code.statements.push(Statement::Exit(Exit::Fallback(Tier::General)));
            Body { code, guard: None }
        }
    }
}

/// Returns the exact fallback of `program`: the private function whose integers are long enough for any
/// arguments, for results up to the type `int`. Fails if it would pass the limit on the stack.
fn exact_tier(family: &Family, program: &Program, int: IntType) -> Result<Function> {
    // A first estimate, so that range analysis never meets numbers that are too long.
    check_stack(family, family.bits_at(64.0, |_| 64.0) / 8.0)?;
    let result_bits = int.bits().expect("big has no tiers");
    let RegisterCode { code, registers } = registers::schedule(program, Some(result_bits));
    let most_limbs = std::cell::Cell::new(0);
    // If the analysis ends early at a check that always fails, so does the code.
    range::analyse(
        program,
        Bounds::of_types(program, result_bits),
        &Guards::default(),
        |analysed| {
            most_limbs.set(most_limbs.get().max(analysed.computed().limbs()));
            true
        },
    );
    let constant_bits = program
        .live()
        .filter_map(|(_, op)| if let Op::Const(value) = op { Some(value.bits()) } else { None });
    let constant_limbs = constant_bits.max().unwrap_or(0).div_ceil(64) as usize;
    // A product is accumulated over the sum of its factors' lengths, and one limb for the carry.
    let capacity = most_limbs.get().max(constant_limbs) + 3;
    check_stack(family, (8 * capacity * registers) as f64)?;
    Ok(Function {
        name: exact_name(program),
        docs: vec![docs::EXACT.into()],
        ..undocumented_function(program, int, Kind::Exact { registers, capacity }, code)
    })
}

/// Returns the evaluator of `program` for the type `big`. It first tries the general fallback for
/// variables of up to `solver_bits` bits, unless that is `None`.
fn big_evaluator(family: &Family, program: &Program, solver_bits: Option<u64>) -> Function {
    // About twice the limbs that d has with the quotients of an ordinary continued fraction.
    let limbs = (family.length / 4 + 6).min(128);
    let shortcut = solver_bits.map(|variable_bits| Shortcut { variable_bits, limbs });
    let RegisterCode { code, registers } = registers::schedule(program, None);
    let docs = vec![docs::function(program.entry).into()];
    Function {
        docs,
        ..undocumented_function(program, IntType::BIG, Kind::Big { registers, shortcut }, code)
    }
}

/// Returns the function that evaluates `program` at many points, with a vector kernel if one is
/// possible. Returns `None` for the type `big`, which has no batches.
fn batch_evaluator(family: &Family, program: &Program, int: IntType) -> Option<Function> {
    let (bits, entry) = (int.bits()?, program.entry.name());
    let kernel =
        (int <= IntType::U128).then(|| lanes::schedule(family, program.entry, bits)).flatten();
    let kind = Kind::Batch { scalar: format!("{entry}_{int}") };
    Some(Function {
        name: format!("{entry}_batch_{int}"),
        ..undocumented_function(program, int, kind, kernel.unwrap_or_default())
    })
}

/// Returns the function that lists consecutive members of `family`. `indices` are the numbers of its
/// members if its quotients are fixed, and otherwise `None`.
fn members_function(family: &Family, indices: Option<&Indices>, int: IntType) -> Function {
    let last = match (int.bits(), indices) {
        (Some(bits), Some(indices)) => LastMember::Known(indices.reach(bits).unwrap_or(0)),
        (Some(_), None) => LastMember::Found,
        (None, _) => LastMember::None,
    };
    Function {
        name: format!("fill_{int}"),
        docs: vec![docs::FILL.into()],
        index: Some(Index { name: "from", is_signed: false, factor: 1 }),
        variables: family.t.len(),
        int,
        kind: Kind::Members { nth: format!("nth_{int}"), last, scale: family.form.denominator() },
        statements: Vec::new(),
        exact: None,
    }
}

/// Returns the run-time code that `functions` need, whose public result types are `ints`.
fn runtime_needs(functions: &[Function], ints: BTreeSet<IntType>) -> Runtime {
    let parts_of = |function: &Function| {
        let needed: &[Part] = match function.kind {
            Kind::General { .. } => &[Part::Solver, Part::Words],
            Kind::Exact { .. } => &[Part::Library(Library::Exact), Part::Rows, Part::Words],
            Kind::Big { shortcut: Some(_), .. } => &[Part::Library(Library::Big), Part::BigWords],
            Kind::Big { .. } => &[Part::Library(Library::Big)],
            Kind::Batch { .. } => &[Part::Library(Library::Lanes)],
            Kind::Members { last: LastMember::Found, .. } => &[Part::Members, Part::Sweep],
            Kind::Members { .. } => &[Part::Members],
            Kind::Evaluator
                if function.int.limbs().is_some()
                    && matches!(function.statements.last(), Some(Statement::Return(_))) =>
            {
                &[Part::Wide, Part::Words, Part::Rows, Part::Library(Library::Limbs)]
            }
            Kind::Evaluator if function.int.limbs().is_some() && function.has_fast_path() => {
                &[Part::Wide, Part::Words, Part::Library(Library::Narrow)]
            }
            Kind::Evaluator if function.int.limbs().is_some() => &[Part::Wide, Part::Words],
            Kind::Evaluator | Kind::Unbounded => &[],
        };
        needed.iter().copied()
    };
    let parts = functions.iter().flat_map(parts_of).collect();
    let mut runtime = Runtime { parts, ints, ..Runtime::default() };
    let mut note_call = |expression: &Expression| match expression {
        Expression::Call(_, Routine::Unrolled(product), _) => {
            runtime.products.insert(Product::clone(product));
        }
        Expression::Call(Library::Narrow, ..) => {
            runtime.parts.extend([Part::Library(Library::Narrow), Part::Words])
        }
        _ => {}
    };
    functions
        .iter()
        .flat_map(|function| &function.statements)
        .for_each(|statement| statement.visit(&mut note_call));
    runtime
}

/// Fails if a function of `family` that needs `bytes` of stack is past the family's limit.
fn check_stack(family: &Family, bytes: f64) -> Result<()> {
    check("stack", bytes, family.limits.stack, || {
        let bytes = crate::limits::rounded(bytes);
        format!(
            "to be exact for all 64-bit arguments, {} needs {bytes} bytes of stack or more (the type big needs none)",
            family.provenance.name
        )
    })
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
            let is_tier = |function: &&Function| {
                matches!(function.kind, Kind::General { .. } | Kind::Exact { .. })
            };
            let tiers =
                plan.functions.iter().filter(is_tier).map(|function| function.name.as_str());
            assert_eq!(Vec::from_iter(tiers), expected, "{quotients}");
            assert_eq!(plan.runtime.parts.contains(&Part::Solver), !expected.is_empty());
        }
    }
}
