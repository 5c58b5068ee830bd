//! The options of a request for source text that its target, or another option, would leave without
//! effect.

use super::backend::OptionGroup;
use super::{Emit, General, Target};
use crate::error::{Error, Result, message, named};
use crate::present::latex::Style;
use crate::present::options::Content;

impl Emit {
    /// Fails if an option was given that the target would ignore, since that is more likely a
    /// mistake than a wish.
    pub(super) fn refuse_unused_options(&self) -> Result<()> {
        let lacks = |group: OptionGroup| !self.target.backend().takes(group);
        let sets_integer_types = self.batch || !self.ints.is_empty();
        let sets_typesetting = || {
            Style { environment: None, has_proofs: false, citation: None, ..self.style.clone() }
                != Style::default()
        };
        let sets_statements = self.layout.is_some()
            || self.expand_continuants
            || self.style.environment.is_some()
            || self.style.has_proofs
            || self.content != Content::default()
            || self.selection.choice().solution.get() > 1;
        let (options, verdict) = if lacks(OptionGroup::IntegerTypes) && sets_integer_types {
            (named("--int and --batch", "Emit::int and Emit::batch"), " apply only to rust and c")
        } else if self.target != Target::Rust && !self.derives.is_empty() {
            (named("--derive", "Emit::derive"), " applies only to rust")
        } else if lacks(OptionGroup::Typesetting) && sets_typesetting() {
            let options = named(
                "--standalone, --caption, --caption-tex, --label and --width",
                "Emit::standalone, caption, caption_tex, label and width",
            );
            (options, " apply only to latex")
        } else if (lacks(OptionGroup::Statements) || self.template.is_some()) && sets_statements {
            let options = named(
                "--layout, --environment, --expand-continuants, --solution, --names, --omit and --proof",
                "Selection::solution and Emit::layout, environment, expand_continuants, names, omit and proof",
            );
            (options, " apply only to the built-in latex")
        } else {
            return Ok(());
        };
        Err(Error::malformed(message![options, verdict]))
    }

    /// Fails if `--general`, `--using` or `--cite` was given where it would be ignored, or with an
    /// option that it would make idle.
    pub(super) fn refuse_unused_options_of_proofs(&self) -> Result<()> {
        let (is_alone, has_citation) =
            (self.general == General::Alone, self.style.citation.is_some());
        let has_proofs =
            self.target.backend().takes(OptionGroup::Proofs) && self.template.is_none();
        let shapes_families = self.name.is_some()
            || self.expand
            || self.expand_continuants
            || self.layout.is_some()
            || !self.content.omitted.is_empty();
        let is_latex = self.target == Target::Latex;
        let complaint = if self.general != General::Included && !has_proofs {
            message![
                named("--general and --using", "Emit::general and Emit::using"),
                " apply only to the built-in latex and lean"
            ]
        } else if has_citation && !(is_latex && has_proofs) {
            message![named("--cite", "Emit::cite"), " applies only to the built-in latex"]
        } else if is_alone && shapes_families {
            let options = named(
                "--name, --expand, --expand-continuants, --layout and --omit",
                "Emit::name, expand, expand_continuants, layout and omit",
            );
            message![options, " are for families, which the general part does not have"]
        } else if is_latex
            && !is_alone
            && !self.style.has_proofs
            && (has_citation || self.general != General::Included)
        {
            message![
                named("--using and --cite", "Emit::using and Emit::cite"),
                " are for proofs; add ",
                named("--proof", "Emit::proof")
            ]
        } else if self.style.standalone && self.general.name().is_some() {
            message![
                "a whole document must hold the lemma that it cites; leave out ",
                named("--using or --standalone", "Emit::using or Emit::standalone")
            ]
        } else {
            return Ok(());
        };
        Err(Error::malformed(complaint))
    }
}
