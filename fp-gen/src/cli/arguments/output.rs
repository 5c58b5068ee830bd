//! The options that say how an answer is set out.

use super::values::word;
use crate::emit::Emit;
use crate::present::latex::Width;
use crate::present::layout::Layout;
use crate::present::options::{Names, Part};
use crate::table::{Format, TableOptions};
use clap::Args;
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
    /// Leave out the general part of the proofs: LaTeX cites the lemma with this label, and Lean
    /// imports this module
    #[arg(long, value_name = "NAME")]
    pub using: Option<String>,
    /// Refer to Mc Laughlin's paper as \cite{KEY} in LaTeX proofs
    #[arg(long, value_name = "KEY")]
    pub cite: Option<String>,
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
        if let Some(name) = &self.using {
            emit = emit.using(name);
        }
        if let Some(key) = &self.cite {
            emit = emit.cite(key);
        }
        emit.proof(self.proof)
            .expand_continuants(self.expand_continuants)
            .names(self.names.clone().unwrap_or_default())
            .omit(self.omit.clone())
    }
}

// The options of every command that prints rows: their format, columns and destination.
#[derive(Args, Clone)]
#[command(next_help_heading = "Output")]
pub(in crate::cli) struct Output {
    /// How to print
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
    #[arg(long, value_name = "N", default_value_t = TableOptions::USUAL_MAX_ROWS, value_parser = word)]
    pub max_rows: u64,
}

impl Output {
    /// Returns the library's options for the table, which `threads` compute.
    pub fn table(&self, threads: usize) -> TableOptions {
        TableOptions {
            format: self.format,
            columns: self.columns.clone(),
            digits: self.digits,
            threads,
            max_rows: self.max_rows,
            origin: crate::cli::resume::recorded_command(),
            ..self.latex.table()
        }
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
    /// Returns the library's options for a LaTeX table with these options.
    pub fn table(&self) -> TableOptions {
        let Self { standalone, caption, caption_tex, label, width } = self.clone();
        let usual = TableOptions::new(Format::Latex);
        TableOptions { standalone, caption, caption_tex, label, width, ..usual }
    }
}
