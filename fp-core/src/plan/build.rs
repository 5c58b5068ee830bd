//! Decides which functions a family gets, and what each of them falls back on.

use super::{
    Fallback, Function, Index, IntType, Kind, Options, Part, Plan, Product, Runtime, docs,
};
use crate::error::Result;
use crate::family::Family;
use crate::limits::check;
use crate::program::{Entry, Op, Program, lower};
use crate::schedule::code::{Code, Expression, Library, Routine, Statement};
use crate::schedule::range::{self, Bounds, Ranges};
use crate::schedule::{guard, lanes, registers, unbounded, words};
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
        if ints.iter().any(|int| int.bits().is_some()) {
            // A first estimate, so that range analysis never meets numbers that are too long.
            check_stack(family, family.bits_at(64.0, |_| 64.0) / 8.0)?;
        }
        let (programs, mut functions) = (programs(family), Vec::new());
        for program in &programs {
            functions.extend(fixed_widths(family, program, &ints)?);
            functions.extend(ints.contains(&IntType::BIG).then(|| big(program)));
            if options.batch && (program.entry.index().is_some() || program.variables > 0) {
                functions.extend(ints.iter().filter_map(|&int| batch(program, int)));
            }
        }
        for &int in ints.iter().filter(|_| family.has_fixed_quotients()) {
            functions.push(members(family, int)?);
        }
        Ok(Self {
            docs: docs::family(family, &programs[0]),
            runtime: runtime(&functions, ints),
            functions,
        })
    }
}

/// A function of `program` that is named after its type, with nothing to say or to fall back on.
fn function(program: &Program, int: IntType, kind: Kind, code: Code) -> Function {
    let index = |name| Index { name, is_signed: program.entry != Entry::Nth };
    Function {
        name: format!("{}_{int}", program.entry.name()),
        docs: Vec::new(),
        index: program.entry.index().map(index),
        variables: program.variables,
        int,
        kind,
        statements: code.statements,
        fallback: None,
    }
}

/// The evaluators of fixed width, after the slower tiers that they need.
fn fixed_widths(
    family: &Family,
    program: &Program,
    ints: &BTreeSet<IntType>,
) -> Result<Vec<Function>> {
    let fast = |&int: &IntType| {
        let ranges = guard::fast(program, int.bits()?);
        let code = ranges
            .as_ref()
            .map_or_else(Code::only_fallback, |ranges| words::schedule(program, ranges));
        Some((int, code, ranges.and_then(|ranges| describe_guard(program, &ranges))))
    };
    let fast: Vec<_> = ints.iter().filter_map(fast).collect();
    let can_be_checked =
        fast.iter().any(|(int, code, _)| *int <= IntType::U128 && code.falls_back());
    let checked = can_be_checked.then(|| guard::checked(program)).flatten();
    let tier = |is_exact: bool| {
        let function =
            format!("{}_{}", program.entry.name(), if is_exact { "exact" } else { "checked" });
        Fallback { function, is_exact }
    };

    let mut functions = Vec::new();
    if let Some(code) = checked.as_ref().map(|ranges| words::schedule(program, ranges)) {
        functions.push(Function {
            name: tier(false).function,
            docs: vec![docs::CHECKED.into()],
            fallback: code.falls_back().then(|| tier(true)),
            ..function(program, IntType::U128, Kind::Checked, code)
        });
    }
    functions.extend(fast.into_iter().map(|(int, code, guard)| Function {
        docs: docs::fixed_width(program.entry, guard.as_deref()),
        fallback: code.falls_back().then(|| tier(checked.is_none() || int > IntType::U128)),
        ..function(program, int, Kind::Evaluator, code)
    }));
    if functions.iter().any(|function| function.fallback.as_ref().is_some_and(|next| next.is_exact))
    {
        let widest =
            functions.iter().map(|function| function.int).fold(IntType::U128, IntType::max);
        functions
            .insert(0, Function { name: tier(true).function, ..exact(family, program, widest)? });
    }
    Ok(functions)
}

fn exact(family: &Family, program: &Program, int: IntType) -> Result<Function> {
    let result_bits = int.bits().expect("big has no tiers");
    let (code, registers) = registers::schedule(program, Some(result_bits));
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
        docs: vec![docs::EXACT.into()],
        ..function(program, int, Kind::Exact { registers, capacity }, code)
    })
}

fn big(program: &Program) -> Function {
    let (code, registers) = registers::schedule(program, None);
    let docs = vec![docs::function(program.entry).into()];
    Function { docs, ..function(program, IntType::BIG, Kind::Big { registers }, code) }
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

fn members(family: &Family, int: IntType) -> Result<Function> {
    let last = int.bits().map(|bits| last_member_that_fits(family, bits)).transpose()?;
    Ok(Function {
        name: format!("fill_{int}"),
        docs: vec![docs::FILL.into()],
        index: Some(Index { name: "from", is_signed: false }),
        variables: 0,
        int,
        kind: Kind::Members { nth: format!("nth_{int}"), last },
        statements: Vec::new(),
        fallback: None,
    })
}

fn runtime(functions: &[Function], ints: BTreeSet<IntType>) -> Runtime {
    let mut runtime = Runtime { ints, ..Runtime::default() };
    for function in functions {
        runtime.parts.extend(match function.kind {
            Kind::Batch { .. } => Some(Part::Library(Library::Lanes)),
            Kind::Big { .. } => Some(Part::Library(Library::Big)),
            Kind::Members { .. } => Some(Part::Members),
            _ => None,
        });
        if function.int.limbs().is_some() {
            runtime.parts.extend([Part::Wide, Part::Library(Library::Limbs)]);
        }
        let mut see = |expression: &Expression| {
            if let Expression::Call(library, routine, _) = expression {
                runtime.parts.insert(Part::Library(*library));
                if let Routine::Unrolled(product) = routine {
                    runtime.products.insert(Product::clone(product));
                }
            }
        };
        function.statements.iter().for_each(|statement: &Statement| statement.visit(&mut see));
    }
    if runtime.has(Library::Limbs) || runtime.has(Library::Exact) {
        runtime.parts.insert(Part::Rows);
    }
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
    let variables = (program.variables > 0 && bounds.variable_bits < full.variable_bits)
        .then(|| format!("every `t[i] < {}`", power(bounds.variable_bits)));
    let index = program.entry.index().filter(|_| bounds.index_bits < full.index_bits).map(|name| {
        match program.entry {
            Entry::Nth => format!("`{name} < {}`", power(bounds.index_bits)),
            _ => format!("`-{0} <= {name} < {0}`", power(bounds.index_bits)),
        }
    });
    variables.into_iter().chain(index).reduce(|first, second| format!("{first} and {second}"))
}

/// The greatest k below 2^64 whose member fits `bits` bits, or 0 if none does.
fn last_member_that_fits(family: &Family, bits: u64) -> Result<u64> {
    let members = family.members(&[])?;
    let fits = |k: u64| {
        let solution = members.clone().skip_ahead(&k.into()).current().solution;
        solution.d.bits().max(solution.x.bits()) <= bits
    };
    Ok((0..64).rev().fold(0, |k, bit| if fits(k | 1 << bit) { k | 1 << bit } else { k }))
}
