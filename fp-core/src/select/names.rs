//! Which names a variable may have.
//!
//! Generated code refers to variables by position, so no name can clash with a keyword or a local.
//! Only the formulas of `show` and LaTeX put users' names beside ours.

use crate::error::{Error, Result};

pub(super) fn check_variable(name: &str) -> Result<()> {
    let indexed = |index: &str| !index.is_empty() && index.bytes().all(|b| b.is_ascii_digit());
    if name == "t0" {
        return Err(Error::malformed(
            "t0 is the variable that moves a0, and neither a quotient nor a value can use it; \
             choose another name, or to tie them together set both to a new variable, as in t0=s",
        ));
    }
    if matches!(name, "F" | "C" | "H") || name.strip_prefix(['a', 'P', 'Q']).is_some_and(indexed) {
        return Err(Error::malformed(format!(
            "a variable cannot be called {name}: the formulas use F, C, H, a0, a1, ..., P1, Q1, ...; \
             choose another name"
        )));
    }
    Ok(())
}

/// Names for new variables: u, v, w, u1, u2 and so on, without those that are `taken`.
pub(super) fn fresh(taken: &[String]) -> impl Iterator<Item = String> {
    let numbered = (1..).map(|index| format!("u{index}"));
    ["u", "v", "w"]
        .map(String::from)
        .into_iter()
        .chain(numbered)
        .filter(|name| !taken.contains(name))
}
