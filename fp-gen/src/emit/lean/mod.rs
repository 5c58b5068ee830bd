//! The back end that writes Lean 4: one general theorem, and then each family's theorems with their proofs.
//!
//! fp-core finds a family's proof, as a [`Proof`](fp_core::internal::proof::Proof). `view` turns that into
//! the values that templates/lean lays out, and `syntax` spells names, formulas and hypotheses.

mod syntax;
mod view;

use super::backend::{Backend, Job, OptionGroup};
use crate::error::Result;
use crate::templates::{Sink, Templates, object};

/// The back end that writes theorems for Lean to check.
pub(super) struct Lean;

impl Backend for Lean {
    fn takes(&self, group: OptionGroup) -> bool {
        group == OptionGroup::Identifiers
    }

    fn write(&self, Job { emit, command, families, names }: &Job, out: Sink) -> Result<()> {
        let templates = Templates::built_in("lean")?;
        templates.write("begin", object! { command: command }, out)?;
        for (family, name) in families.iter().zip(*names) {
            let view = view::family(&family.formal_proof(emit.expand)?, name);
            let text = templates.component("family", object! { family: view })?;
            text.lines().try_for_each(|line| out(syntax::wrapped(line).as_bytes()))?;
        }
        Ok(())
    }
}
