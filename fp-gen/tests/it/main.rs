//! fp-gen as its users run it.

mod assignments;
mod cli;
mod conditions;
mod evaluators;
mod fields;
#[cfg(unix)]
mod files;
mod find;
mod freshness;
mod hosts;
mod input;
mod latex;
#[cfg(target_os = "linux")]
mod library;
mod limits;
mod long_runs;
mod manual;
mod orders;
mod pari;
mod requests;
mod search;
mod sources;
mod spellings;
mod statements;
mod support;
mod tables;
mod truth;
mod typed_variables;
