//! The one trait behind every target, and the back end that writes LaTeX.
//!
//! A back end is given checked families and writes a whole file. The programming languages share the back end
//! in `source`, which spells a family's plan. A target that writes statements or proofs implements the trait
//! itself, as [`Latex`] does, and starts from the family's theorem.

use super::languages::{C, Gp, Language, Python, Rust};
use super::lean::Lean;
use super::{Emit, General, Target};
use crate::error::Result;
use crate::present::latex::{Caption, Document, Presentation, Style};
use crate::present::layout::{self, are_classes};
use crate::templates::{Sink, fingerprint};
use fp_core::internal::growing::Kind;
use fp_core::{Family, GrowingFamily, Source};

/// What a back end is asked to write.
pub(super) struct Job<'a> {
    /// The request, with its options.
    pub emit: &'a Emit,
    /// The command line that the file records as its origin.
    pub command: &'a str,
    /// The families to write, in order.
    pub families: &'a [Family],
    /// The families whose period grows. There are some only if there are no `families`.
    pub growing: &'a [GrowingFamily],
    /// The identifier in generated code of each family of either kind.
    pub names: &'a [String],
}

/// A group of options that only some targets have a use for.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum OptionGroup {
    /// The options `--int` and `--batch`.
    IntegerTypes,
    /// The options `--standalone`, `--caption`, `--caption-tex`, `--label` and `--width`.
    Typesetting,
    /// The options `--layout`, `--environment`, `--expand-continuants`, `--solution`, `--names`, `--omit` and `--proof`.
    Statements,
    /// The options `--general` and `--using`.
    Proofs,
    /// The option `--name` as the identifier of a family. Other targets may take any text for a
    /// name.
    Identifiers,
}

/// Everything that differs from one [`Target`] to another.
pub(super) trait Backend {
    /// Whether the target has a use for the options of `group`.
    fn takes(&self, group: OptionGroup) -> bool;

    /// Writes the whole file through the built-in templates.
    ///
    /// # Errors
    ///
    /// Fails if the options are invalid for the target, if the work is past the limits, or if a
    /// template or `out` fails.
    fn write(&self, job: &Job, out: Sink) -> Result<()>;

    /// Returns the programming language of the target, or `None` if it writes no code. A user's
    /// template is given code in that language.
    fn language(&self) -> Option<&dyn Language> {
        None
    }
}

impl Target {
    /// Returns the back end that writes this target.
    pub(super) fn backend(self) -> &'static dyn Backend {
        match self {
            Self::Rust => &Rust,
            Self::C => &C,
            Self::Latex => &Latex,
            Self::Gp => &Gp,
            Self::Python => &Python,
            Self::Lean => &Lean,
        }
    }
}

/// The back end that writes theorems and tables for a paper.
struct Latex;

impl Backend for Latex {
    fn takes(&self, group: OptionGroup) -> bool {
        matches!(group, OptionGroup::Typesetting | OptionGroup::Statements | OptionGroup::Proofs)
    }

    fn write(&self, Job { emit, command, families, growing, .. }: &Job, out: Sink) -> Result<()> {
        // LaTeX has no functions for `--name` to name, so the name serves as a default caption.
        let caption = emit.style.caption.clone().or(emit.name.clone().map(Caption::Text));
        let is_alone = emit.general == General::Alone;
        let style =
            Style { caption, has_proofs: emit.style.has_proofs || is_alone, ..emit.style.clone() };
        let presentation = Presentation {
            layout: emit.layout,
            detail: layout::detail(emit.expand, emit.expand_continuants)?,
            content: &emit.content,
            label_suffix: fingerprint(&emit.command())[10..].to_lowercase(),
            is_of_periods: matches!(emit.selection.choice().source, Source::Periods(_)),
            are_classes: are_classes(&emit.selection),
        };
        Document::write_all(&style, command, out, |document| {
            let chosen_label = emit.general.name().or(style
                .labels
                .first()
                .filter(|_| is_alone)
                .map(String::as_str));
            let default_label = if is_alone {
                "lem:pell".into()
            } else {
                format!("lem:{}", presentation.label_suffix)
            };
            document.cite_lemma(chosen_label.map_or(default_label, String::from))?;
            // A proof by runs cites no lemma.
            let has_runs = |family: &GrowingFamily| matches!(family.theorem().kind, Kind::Runs(_));
            let cites_lemma = growing.is_empty() || !growing.iter().all(has_runs);
            if style.has_proofs && cites_lemma && emit.general.name().is_none() {
                document.general_lemma(&style, is_alone)?;
            }
            match families {
                [] => document.growing_families(&style, growing, &emit.content),
                _ => document.families(&style, families, &presentation),
            }
        })
    }
}
