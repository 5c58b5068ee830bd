//! The options that say how an answer is set out.

use super::values::word;
use crate::emit::Emit;
use crate::error::Result;
use crate::present::latex::{Caption, Style, Width};
use crate::present::layout::Layout;
use crate::present::options::{Names, Part};
use clap::{Args, ValueEnum};
use fp_core::Regulator;
use std::path::PathBuf;

#[derive(Args)]
#[command(next_help_heading = "Statements")]
pub(in crate::cli) struct StatementOptions {
    /// How to arrange several families on the page [default: table]
    #[arg(long)]
    pub layout: Option<Layout>,
    /// Multiply out only the last continuants, and give F in terms of them
    #[arg(long)]
    pub expand_continuants: bool,
    /// Wrap each statement in this environment of your LaTeX document, such as theorem
    #[arg(long, value_name = "NAME")]
    pub environment: Option<String>,
    /// Other letters for F, C and H, such as F=D,C=x,H=y
    #[arg(long, value_name = "LETTERS")]
    pub names: Option<Names>,
    /// Leave these parts out of each statement, and their columns out of its table
    #[arg(long, value_name = "PARTS", value_delimiter = ',')]
    pub omit: Vec<Part>,
    /// Follow each LaTeX statement with a proof
    #[arg(long)]
    pub proof: bool,
}

impl StatementOptions {
    /// Returns `emit` with all that these options ask for.
    pub fn apply(&self, mut emit: Emit) -> Emit {
        if let Some(layout) = self.layout {
            emit = emit.layout(layout);
        }
        if let Some(name) = &self.environment {
            emit = emit.environment(name);
        }
        emit.proof(self.proof)
            .expand_continuants(self.expand_continuants)
            .names(self.names.clone().unwrap_or_default())
            .omit(self.omit.clone())
    }
}

// The value of `--format`. A doc comment on a variant would appear in `--help`.
#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub(crate) enum Format {
    Text,
    Json,
    Csv,
    Latex,
}

// The options of every command that prints rows: their format, columns and destination.
#[derive(Args, Clone)]
#[command(next_help_heading = "Output")]
pub(in crate::cli) struct Output {
    /// How to print; json is one object on each line
    #[arg(long, value_enum, default_value_t = Format::Text)]
    pub format: Format,
    /// Print only these columns, such as d,x,y
    #[arg(long, value_name = "NAMES", value_delimiter = ',')]
    pub columns: Vec<String>,
    /// The significant digits of the column regulator, from 1 to 15 [default: 15]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u8).range(1..=i64::from(Regulator::MOST_DIGITS)))]
    pub digits: Option<u8>,
    /// Write this file in place of standard output
    #[arg(short, long, value_name = "FILE")]
    pub output: Option<PathBuf>,
    #[command(flatten)]
    pub latex: LatexOptions,
    /// The most rows of a LaTeX table
    #[arg(long, value_name = "N", default_value = "100000", value_parser = word)]
    pub max_rows: u64,
}

impl Output {
    /// Returns the style that the options for LaTeX ask for. With another format they have no
    /// effect, and a note says so.
    ///
    /// # Errors
    ///
    /// Fails if the format is LaTeX and the style is not valid.
    pub fn latex_style(&self) -> Result<Style> {
        let style = self.latex.style();
        if self.format == Format::Latex {
            style.validate()?;
        } else if style != Style::default() {
            crate::cli::tell(
                "note: --standalone, --caption, --caption-tex, --label and --width have no effect \
                 without --format latex",
            );
        }
        Ok(style)
    }
}

#[derive(Args, Clone)]
#[command(next_help_heading = "LaTeX")]
pub(in crate::cli) struct LatexOptions {
    /// A whole document, not a fragment to \input
    #[arg(long)]
    pub standalone: bool,
    /// The caption of the table, or the heading of a single family
    #[arg(long, value_name = "TEXT")]
    pub caption: Option<String>,
    /// The same as --caption, but written in LaTeX, as in 'Units of $\mathbb{Q}(\sqrt{D})$'
    #[arg(long, value_name = "TEX", conflicts_with = "caption")]
    pub caption_tex: Option<String>,
    /// The \label of the table or the statement
    #[arg(long)]
    pub label: Option<String>,
    /// The width to keep within, such as 240pt or 8cm; `column` suits two columns
    #[arg(long)]
    pub width: Option<Width>,
}

impl LatexOptions {
    /// Returns the style that these options ask for, without validating it.
    pub fn style(&self) -> Style {
        Style {
            standalone: self.standalone,
            caption: self
                .caption
                .clone()
                .map(Caption::Text)
                .or(self.caption_tex.clone().map(Caption::Tex)),
            labels: Vec::from_iter(self.label.clone()),
            width: self.width.clone(),
            environment: None,
            has_proofs: false,
        }
    }
}
