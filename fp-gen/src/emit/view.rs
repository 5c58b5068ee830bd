//! A plan as the built-in templates see it. A *plan* is fp-core's list of the functions that a
//! family gets, and each function here turns one part of it into a Tera value. docs/architecture.md
//! lists the fields that a script needs.

use super::languages::Language;
use crate::templates::object;
use fp_core::internal::{
    At, Candidate, Case, ColumnStep, Facts, Function, Index, Kind, LastMember, Limb,
    LinearQuotient, Part, Plan, Product, Row, Runtime, Shortcut, Signature, Table, rust,
};
use fp_core::{BigInt, Family, IntType, ResidueClass};
use tera::Value;

/// Returns the value that templates see as `family`: its identifier `name`, its variables, and the
/// functions of its `plan` in `language`. `at` is the function that takes its typed variables, if
/// it has one to itself. `expand` says whether `--expand` was given.
pub(super) fn family(
    language: &dyn Language,
    name: &str,
    family: &Family,
    plan: &Plan,
    at: Option<&At>,
    expand: bool,
) -> Value {
    object! {
        at: at.and_then(|at| language.at_in_module(at, &plan.runtime)),
        name: name,
        variables: family.variables(),
        facts: facts(&plan.facts),
        functions: Vec::from_iter(plan.functions.iter().map(|planned| function(language, planned))),
        extra: language.family(family, plan, expand),
    }
}

/// Returns the facts of a family as templates see them.
fn facts(Facts { period, norm, class, variables, parity, .. }: &Facts) -> Value {
    object! { period: period, norm: norm, class: class, variables: variables, parity: parity }
}

/// Returns the value that templates see as `table`: the families of a file that has several, and
/// the functions that can be called on any of them. `name` is the table's identifier in C. `at` has
/// the source of any functions `at` that stand in the table's module.
pub(super) fn table(language: &dyn Language, name: &str, table: &Table, at: &[String]) -> Value {
    let functions = table.functions();
    let row = |row: &Row| {
        let present = functions.iter().filter(|function| row.has(function));
        let present = Vec::from_iter(present.map(|function| &function.name));
        object! { name: row.name, facts: facts(&row.facts), functions: present }
    };
    let function = |function: &&Signature| {
        object! { name: function.name, index: function.index.map(index), int: int(function.int), is_sweep: function.is_sweep }
    };
    let candidate = |Candidate { key, place, half }: Candidate| {
        let quotient = |&LinearQuotient { variable, step, offset }| object! { variable: variable, step: step, offset: offset };
        object! { key: key, place: place, half: Vec::from_iter(half.iter().map(quotient)) }
    };
    object! {
        name: name,
        at: at,
        candidates: Vec::from_iter(table.candidates().into_iter().map(candidate)),
        rows: Vec::from_iter(table.rows.iter().map(row)),
        functions: Vec::from_iter(functions.iter().map(function)),
        extra: language.table(table),
    }
}

/// Returns the value that templates see as `at`: the function that takes the variables of the typed
/// text called `name`.
pub(super) fn at(name: &str, at: &At) -> Value {
    // Python refuses decimal literals of more than 4300 digits, and every target reads hexadecimal
    // ones.
    let number =
        |value: &BigInt| if value.bits() <= 64 { value.to_string() } else { format!("{value:#x}") };
    let case = |case: &Case| {
        let entry = |(index, class): (usize, &Option<ResidueClass>)| {
            class.as_ref().map(|ResidueClass { modulus, residue, .. }| {
                object! { index: index, modulus: number(modulus), residue: number(residue), bits: modulus.bits() }
            })
        };
        let entries = Vec::from_iter(case.classes.iter().enumerate().map(entry));
        let classes = Vec::from_iter(entries.iter().flatten());
        object! { family: case.family, has_words: case.has_words(), classes: classes, entries: entries }
    };
    object! {
        name: name,
        docs: at.docs,
        variables: at.variables,
        takes_all: at.cases[0].takes_all(),
        cases: Vec::from_iter(at.cases.iter().map(case)),
    }
}

/// Returns a function's first parameter as templates see it.
fn index(Index { name, is_signed, factor }: Index) -> Value {
    object! { name: name, is_signed: is_signed, factor: factor }
}

/// Returns one function of a plan as templates see it. Its `details` depend on its `kind`.
fn function(language: &dyn Language, function: &Function) -> Value {
    let (kind, details) = match &function.kind {
        Kind::Evaluator => {
            let has_guards = function.has_fast_path() && function.calls_general();
            ("evaluator", object! { is_short: function.is_short(), has_guards: has_guards })
        }
        Kind::General { takes_choice } => ("general", object! { takes_choice: takes_choice }),
        Kind::Exact { registers, capacity } => {
            ("exact", object! { registers: registers, capacity: capacity })
        }
        Kind::Big { registers, shortcut } => {
            let shortcut = shortcut.map(|shortcut: Shortcut| {
                let call = rust::Spelling::new(function).shortcut(shortcut);
                object! { variable_bits: shortcut.variable_bits, limbs: shortcut.limbs, rust: call }
            });
            ("big", object! { registers: registers, shortcut: shortcut })
        }
        Kind::Unbounded => ("unbounded", Value::none()),
        Kind::Batch { scalar } => ("batch", object! { scalar: scalar }),
        Kind::Members { nth, last, scale } => {
            let known = if let LastMember::Known(last) = last { Some(last) } else { None };
            let finds_last = *last == LastMember::Found;
            ("members", object! { nth: nth, last: known, finds_last: finds_last, scale: scale })
        }
    };
    let (read, unread): (Vec<_>, Vec<_>) =
        function.parameters().into_iter().partition(|name| function.reads(name));
    object! {
        kind: kind,
        details: details,
        name: function.name,
        docs: function.docs,
        int: int(function.int),
        index: function.index.map(index),
        variables: function.variables,
        parameters: function.parameters(),
        read: read,
        unread: unread,
        locals: function.locals(),
        statements: language.statements(function),
        exact: function.exact,
    }
}

/// Returns a result type as templates see it. `bits`, `limbs` and `digits` are none for a type
/// without a bound.
fn int(int: IntType) -> Value {
    object! {
        name: int.to_string(),
        rust: rust::int_name(int),
        bits: int.bits(),
        limbs: int.bits().map(|bits| bits / 64),
        is_wide: int.limbs().is_some(),
        // The most decimal digits (log10 of 2 is about 0.30103), and room for a terminating zero.
        digits: int.bits().map(|bits| bits * 30103 / 100_000 + 2),
    }
}

/// Returns the value that templates see as `runtime`: the fixed support code, the products and the
/// result types that the file's functions need.
pub(super) fn runtime(language: &dyn Language, runtime: &Runtime) -> Value {
    let part_name = |part: &Part| match part {
        Part::Library(library) => library.name(),
        Part::Words => "words",
        Part::Rows => "rows",
        Part::Solver => "solver",
        Part::BigWords => "big_words",
        Part::Wide => "wide",
        Part::Members => "members",
        Part::Sweep => "sweep",
    };
    object! {
        parts: Vec::from_iter(runtime.parts.iter().map(part_name)),
        products: Vec::from_iter(runtime.products.iter().map(product)),
        ints: Vec::from_iter(runtime.ints.iter().copied().map(int)),
        extra: language.runtime(runtime),
    }
}

/// Returns an unrolled product of numbers of several limbs (64-bit words) as templates see it, with
/// the steps that compute it column by column.
fn product(product: &Product) -> Value {
    let limb = |Limb { operand, index }| format!("{}[{index}]", Product::OPERANDS[operand]);
    let step = |step: ColumnStep| match step {
        ColumnStep::Add { words, limb: a, times: None } => {
            object! { kind: "add_word", words: words, a: limb(a) }
        }
        ColumnStep::Add { words, limb: a, times: Some(b) } => {
            object! { kind: "add_product", sum: "sum", words: words, a: limb(a), b: limb(b) }
        }
        ColumnStep::AddCross { words, limb: a, times: b } => {
            object! { kind: "add_product", sum: "cross", words: words, a: limb(a), b: limb(b) }
        }
        ColumnStep::AddCrossTwice { words } => object! { kind: "add_cross", words: words },
        ColumnStep::Finish(column) => object! { kind: "finish", column: column },
    };
    let operands = Product::OPERANDS.iter().zip(&product.operands);
    object! {
        name: product.name(),
        length: product.result,
        operands: Vec::from_iter(operands.map(|(name, length)| object! { name: name, length: length })),
        has_cross: product.has_cross(),
        steps: Vec::from_iter(product.steps().into_iter().map(step)),
    }
}
