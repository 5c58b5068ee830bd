//! The functions `at_T` in generated Rust.

use super::int_name;
use crate::algebra::class::ResidueClass;
use crate::compile::plan::{At, Case, IntType};
use num_bigint::BigInt;
use num_traits::ToPrimitive;
use std::collections::BTreeSet;

/// How one entry of `t` is tested, and what the family gets in its place.
struct Argument {
    /// The condition that the entry is in its residue class. `None` if it may be any.
    test: Option<String>,
    value: String,
}

/// Returns the source of the function `at` for each of the result types `ints`.
///
/// The function of a single family stands in that family's module. The function of several stands
/// in the module of their table, and its name starts with theirs unless it is the only one there.
pub fn at_source(at: &At, ints: &BTreeSet<IntType>) -> String {
    let is_in_table = at.only_family().is_none();
    let prefix = if is_in_table && !at.is_alone { at.name() + "_" } else { String::new() };
    let docs = String::from_iter(at.docs.iter().map(|line| format!("/// {line}\n")));
    let function = |&int: &IntType| {
        let is_big = int == IntType::BIG;
        let mut body = Vec::new();
        for case in at.cases.iter().filter(|case| is_big || case.has_words()) {
            let path =
                if is_in_table { format!("super::{}::", case.family) } else { String::new() };
            body.push(branch(case, &format!("{path}eval_{int}"), is_big));
        }
        let unused = if body.is_empty() { "_" } else { "" };
        body.extend((!at.cases[0].takes_all()).then(|| "Err(Error::OutsideDomain)".into()));
        let parameter = match (at.variables, is_big) {
            (0, _) => String::new(),
            (length, true) => format!("t: &[BigInt; {length}]"),
            (length, false) => format!("{unused}t: [u64; {length}]"),
        };
        let (constant, result) = (if is_big { "" } else { "const " }, int_name(int));
        format!(
            "{docs}#[inline]\npub {constant}fn {prefix}at_{int}({parameter}) -> Result<Solution<{result}>, Error> {{\n    {}\n}}",
            body.join("\n    ")
        )
    };
    Vec::from_iter(ints.iter().map(function)).join("\n\n")
}

/// Returns the statement that calls `callee` if the argument is in the residue classes of `case`.
/// For a case that takes every point, it returns just the call.
fn branch(case: &Case, callee: &str, is_big: bool) -> String {
    if case.takes_all() {
        return format!("{callee}({})", if case.classes.is_empty() { "" } else { "t" });
    }
    let argument = if is_big { big_argument } else { word_argument };
    let arguments = case
        .classes
        .iter()
        .enumerate()
        .map(|(index, class)| argument(format!("t[{index}]"), class));
    let (tests, values): (Vec<_>, Vec<_>) =
        arguments.map(|Argument { test, value }| (test, value)).unzip();
    let (tests, borrow) =
        (Vec::from_iter(tests.into_iter().flatten()), if is_big { "&" } else { "" });
    format!("if {} {{ return {callee}({borrow}[{}]); }}", tests.join(" && "), values.join(", "))
}

/// Returns the argument for an `entry` of the type `u64`. The residue of its `class` must fit that
/// type.
fn word_argument(entry: String, class: &Option<ResidueClass>) -> Argument {
    match class {
        None => Argument { test: None, value: entry },
        Some(ResidueClass { modulus, residue }) if modulus.to_u64().is_some() => Argument {
            // A pattern keeps clippy from asking for `is_multiple_of`, which older versions of Rust
            // lack.
            test: Some(format!("matches!({entry} % {modulus}, {residue})")),
            value: format!("{entry} / {modulus}"),
        },
        Some(class) => {
            Argument { test: Some(format!("{entry} == {}", class.residue)), value: "0".into() }
        }
    }
}

/// Returns the argument for an `entry` of the type `BigInt`. A negative entry fails the test or
/// gives a negative value, and so is outside the domain.
fn big_argument(entry: String, class: &Option<ResidueClass>) -> Argument {
    let literal = |value: &BigInt| match value.to_u64() {
        Some(word) => format!("BigInt::from({word}u64)"),
        None => format!("BigInt::from_signed_bytes_le(&{:?})", value.to_signed_bytes_le()),
    };
    let Some(ResidueClass { modulus, residue }) = class else {
        return Argument { test: None, value: format!("{entry}.clone()") };
    };
    let (modulus, residue) = (literal(modulus), literal(residue));
    Argument {
        test: Some(format!("&{entry} % {modulus} == {residue}")),
        value: format!("&{entry} / {modulus}"),
    }
}
