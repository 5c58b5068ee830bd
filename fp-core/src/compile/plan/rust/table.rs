//! The methods of `Family`, the type of the entries of `FAMILIES` in generated Rust.
//!
//! A method matches on the family's place in the table, and calls that family's function. A table of
//! function pointers would instead link every function into each program that reads the table.

use super::int_name;
use crate::compile::plan::{Candidate, Facts, IntType, Row, Signature, Table};

/// The source of the type `Family`, with its lookup but without the methods that evaluate it.
pub const FAMILY_TYPE: &str = include_str!("../../../../runtime/family.rs");

/// One method of `Family`, as text.
pub struct Method {
    /// The name of the method, which is also that of the function that it calls.
    pub name: String,
    /// The parameters after `&self`, with their types.
    pub parameters: String,
    /// The return type.
    pub returns: String,
    /// One arm for each family.
    pub arms: Vec<Arm>,
    /// The value for a `t` of the wrong length.
    pub otherwise: &'static str,
}

/// What a [`Method`] does for one family.
pub struct Arm {
    /// The length that `t` must have.
    pub variables: usize,
    /// The value of the method.
    pub value: String,
}

/// Returns the source of each entry of `FAMILIES`.
pub fn entries(table: &Table) -> Vec<String> {
    let entry = |(place, Row { name, facts, .. }): (usize, &Row)| {
        let Facts { period, norm, class, variables, parity, .. } = facts;
        let parity = parity.as_ref().map_or("None".into(), |parity| format!("Some(&{parity:?})"));
        format!(
            "Family {{ name: {name:?}, period: {period}, norm: {norm}, class: {class:?}, \
             variables: &{variables:?}, parity: {parity}, place: {place} }}"
        )
    };
    table.rows.iter().enumerate().map(entry).collect()
}

/// Returns the source of the constants that `Family::lookup` reads.
pub fn lookup_constants(table: &Table) -> String {
    let candidates = table.candidates();
    let variables =
        candidates.iter().map(|candidate| table.rows[candidate.place].facts.variables.len());
    let most_variables = variables.max().unwrap_or(0);
    let lines = candidates.iter().map(|Candidate { key, place, half }| {
        let half = half.iter().map(|quotient| (quotient.variable, quotient.step, quotient.offset));
        format!("    ({key}, {place}, &{:?}),\n", Vec::from_iter(half))
    });
    let lines = String::from_iter(lines);
    format!(
        "const MOST_VARIABLES: usize = {most_variables};\nconst CANDIDATES: &[Candidate] = &[\n{lines}];"
    )
}

/// Returns the methods that call the functions of `table`.
pub fn methods(table: &Table) -> Vec<Method> {
    let methods_for = |signature: &Signature| {
        let (int, is_big) = (int_name(signature.int), signature.int == IntType::BIG);
        let index = signature.index.map(|index| match (is_big, index.is_signed) {
            (true, _) => format!("{}: &BigInt, ", index.name),
            (_, true) => format!("{}: i64, ", index.name),
            (_, false) => format!("{}: u64, ", index.name),
        });
        let parameters =
            index.unwrap_or_default() + if is_big { "t: &[BigInt]" } else { "t: &[u64]" };
        let method = |name: &str, out: Option<&str>, returns: String, otherwise| Method {
            name: name.into(),
            parameters: out.map_or(parameters.clone(), |out| {
                format!("{parameters}, {out}: &mut [Solution<{int}>]")
            }),
            returns,
            arms: table.rows.iter().map(|row| arm(row, signature, name, out)).collect(),
            otherwise,
        };
        if !signature.is_sweep {
            let returns = format!("Result<Solution<{int}>, Error>");
            return vec![method(&signature.name, None, returns, "Err(Error::OutsideDomain)")];
        }
        let (members, none) =
            (format!("members_{}", signature.int), "Members::new(Err(Error::OutsideDomain), 0, 1)");
        vec![
            method(&members, None, format!("Members<{int}>"), none),
            method(&signature.name, Some("out"), "usize".into(), "0"),
        ]
    };
    table.functions().into_iter().flat_map(methods_for).collect()
}

/// Returns the arm that calls the function `name` of `row`, whose arguments are those of `signature`
/// and then `out`. A family that lacks `eval_halves` answers through `eval`.
fn arm(row: &Row, signature: &Signature, name: &str, out: Option<&str>) -> Arm {
    let (variables, is_big) = (row.facts.variables.len(), signature.int == IntType::BIG);
    let t = (variables > 0).then_some(if is_big { "array(t)" } else { "*array(t)" });
    let call = |name: &str, index: Option<&str>| {
        let arguments = Vec::from_iter([index, t, out].into_iter().flatten());
        format!("super::{}::{name}({})", row.name, arguments.join(", "))
    };
    if row.has(signature) {
        return Arm { variables, value: call(name, signature.index.map(|index| index.name)) };
    }
    let [is_odd, t0] = if is_big {
        ["twice_t0.bit(0)", "&(twice_t0 / 2)"]
    } else {
        ["twice_t0 & 1 == 1", "twice_t0 / 2"]
    };
    let whole = call(&format!("eval_{}", signature.int), Some(t0));
    Arm {
        variables,
        value: format!("if {is_odd} {{ Err(Error::OutsideDomain) }} else {{ {whole} }}"),
    }
}
