//! fp-gen as its users run it.

mod cli;
mod evaluators;
#[cfg(unix)]
mod files;
mod freshness;
mod hosts;
mod input;
mod latex;
mod long_runs;
mod manual;
mod pari;
mod support;
