//! Which names a variable may have.
//!
//! Generated code refers to variables by position, so no name can clash with a keyword or a local.
//! Only the formulas that state a family, in text and LaTeX, put users' names beside ours.

use crate::error::{Error, Result};
use crate::family::Substitution;

/// Refuses a `name` that the formulas already use: t0, F, C, H, or a, P or Q with an index.
pub(crate) fn check_variable(name: &str) -> Result<()> {
    let is_index =
        |suffix: &str| !suffix.is_empty() && suffix.bytes().all(|byte| byte.is_ascii_digit());
    if name == "t0" {
        return Err(Error::malformed(
            "t0 is the variable that moves a0, and neither a quotient nor a value can use it; \
             choose another name, or to tie them together set both to a new variable, as in t0=s",
        ));
    }
    if matches!(name, "F" | "C" | "H") || name.strip_prefix(['a', 'P', 'Q']).is_some_and(is_index) {
        return Err(Error::malformed(format!(
            "a variable cannot be called {name}: the formulas use F, C, H, a0, a1, ..., P1, Q1, ...; \
             choose another name"
        )));
    }
    Ok(())
}

/// Returns endless names for new variables: u, v, w, u1, u2 and so on, without those that are
/// `taken`.
pub(super) fn fresh(taken: &[String]) -> impl Iterator<Item = String> {
    let numbered = (1..).map(|index| format!("u{index}"));
    ["u", "v", "w"]
        .map(String::from)
        .into_iter()
        .chain(numbered)
        .filter(|name| !taken.contains(name))
}

/// Returns the ending of a family's name that tells its residue `class`, such as `_n_1_mod_2`.
pub(super) fn class_suffix(class: &[Substitution]) -> String {
    let part = |Substitution { variable, class, .. }: &Substitution| {
        format!("_{variable}_{}_mod_{}", class.residue, class.modulus)
    };
    class.iter().map(part).collect()
}
