//! The target Rust. fp-core spells its expressions, since the procedural macro needs the same ones.

use super::{Expanded, Language};
use crate::error::{Error, Result};
use crate::templates::object;
use fp_core::Family;
use fp_core::internal::rust::{
    self, Arm, Binding, Derive, Method, Spelling, Support, scratch_registers,
};
use fp_core::internal::{At, Function, Plan, Runtime, Statement, Syntax, Table};
use tera::Value;

/// The language Rust, in which each family is a module of `const fn`.
pub(in crate::emit) struct Rust;

impl Language for Rust {
    fn expanded(&self) -> Expanded {
        Expanded::InComments
    }

    fn is_compiled(&self) -> bool {
        true
    }

    fn check_whole_name(&self, name: &str) -> Result<()> {
        if !is_keyword(name) {
            return Ok(());
        }
        Err(Error::Malformed(format!(
            "`{name}` is a keyword in Rust, so no module can have that name; choose another"
        )))
    }

    fn statements(&self, function: &Function) -> Value {
        let mut spelling = Spelling::new(function);
        let statement = |statement| match statement {
            &Statement::Let { ref name, ty, ref value } => {
                let kind = match spelling.binding(name, ty, value) {
                    Binding::Plain => "assign",
                    Binding::Typed => "assign_typed",
                    Binding::Pattern => "assign_pattern",
                };
                object! { kind: kind, name: name, type: spelling.type_name(ty), value: spelling.spell(value) }
            }
            Statement::ExitIf(condition, exit) => {
                object! { kind: "exit_if", condition: spelling.spell(condition), value: spelling.exit(*exit) }
            }
            Statement::Exit(exit) => object! { kind: "return", value: spelling.exit(*exit) },
            Statement::Return(values) => {
                object! { kind: "return", value: spelling.solution(values) }
            }
            Statement::ReturnWidened(values) => {
                object! { kind: "return", value: spelling.widened(values) }
            }
            other => super::statement(&spelling, other),
        };
        Vec::from_iter(function.statements.iter().map(statement)).into()
    }

    fn at_in_module(&self, at: &At, runtime: &Runtime) -> Option<String> {
        Some(rust::at_source(at, &runtime.ints))
    }

    fn family(&self, _: &Family, plan: &Plan, _: bool) -> Value {
        let Support { imports, exports, .. } = Support::new(&plan.runtime);
        object! { imports: imports, exports: exports, scratch: scratch_registers(&plan.functions) }
    }

    fn runtime(&self, runtime: &Runtime) -> Value {
        let Support { items, modules, exports, .. } = Support::new(runtime);
        let modules =
            modules.iter().map(|module| object! { name: module.name, source: module.source });
        object! { items: items, modules: Vec::from_iter(modules), exports: exports }
    }

    fn table(&self, table: &Table) -> Value {
        let arm = |Arm { variables, value }| object! { variables: variables, value: value };
        let method = |Method { name, parameters, returns, arms, otherwise }| {
            let arms = Vec::from_iter(arms.into_iter().map(arm));
            object! { name: name, parameters: parameters, returns: returns, arms: arms, otherwise: otherwise }
        };
        let methods = Vec::from_iter(rust::methods(table).into_iter().map(method));
        object! {
            entries: rust::entries(table),
            lookup_constants: rust::lookup_constants(table),
            family_type: rust::FAMILY_TYPE,
            methods: methods,
        }
    }
}

/// Reads one entry of `--derive`.
///
/// # Errors
///
/// Fails unless `path` is a path in Rust, such as `Hash` or `serde::Serialize`.
pub(in crate::emit) fn derive(path: &str) -> Result<Derive> {
    let is_identifier = |word: &str| {
        word.starts_with(|first: char| first.is_ascii_alphabetic() || first == '_')
            && word.chars().all(|c| c.is_ascii_alphanumeric() || c == '_')
            && (word == "crate" || !is_keyword(word))
    };
    let path = path.trim();
    if !path.strip_prefix("::").unwrap_or(path).split("::").all(is_identifier) {
        return Err(Error::Malformed(format!(
            "{path:.120?} cannot be derived: a derive is a path, such as Hash or serde::Serialize"
        )));
    }
    let name = path.rsplit_once("::").map_or(path, |(_, name)| name);
    Ok(Derive { name: name.into(), path: path.into() })
}

/// Whether `name` is a keyword in some edition of Rust, so that it cannot name a module.
fn is_keyword(name: &str) -> bool {
    "Self abstract as async await become box break const continue crate do dyn else enum extern \
     false final fn for gen if impl in let loop macro match mod move mut override priv pub ref \
     return self static struct super trait true try type typeof unsafe unsized use virtual where \
     while yield"
        .split(' ')
        .any(|keyword| keyword == name)
}
