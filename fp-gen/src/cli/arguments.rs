//! The options, as clap reads them and `--help` shows them.

use crate::emit::{Emit, Target};
use crate::error::{Error, Result};
use crate::latex::{Style, Width};
use crate::layout::Layout;
use clap::{ArgGroup, Args, Parser, Subcommand, ValueEnum};
use fp_core::{BigInt, Families, Form, IntType, Limits, Selection, Shard, parse_integer};
use std::num::NonZeroU32;
use std::ops::RangeInclusive;
use std::path::PathBuf;

/// A compiler for Fermat-Pell polynomial families: every D whose square root has a given period,
/// with the least solution of x^2 - D*y^2 = +-1.
#[derive(Parser)]
#[command(
    name = "fp-gen",
    version,
    max_term_width = 100,
    after_help = "\
Examples:
  fp-gen show --period 9 --class 9
  fp-gen emit rust --period 9 -o src/families.rs
  fp-gen recognise 'n^2+4'
  fp-gen unit 61

Exit status: 0 done; 1 a well-formed request with no answer; 2 a malformed one."
)]
pub(super) struct Arguments {
    #[command(subcommand)]
    pub command: Command,
    /// Threads to use [default: one for each core]
    #[arg(long, global = true, value_name = "N", value_parser = clap::value_parser!(u16).range(1..=1024), help_heading = "Limits")]
    pub threads: Option<u16>,
    #[command(flatten)]
    pub limits: LimitOptions,
}

#[derive(Subcommand)]
pub(super) enum Command {
    /// List the permissible sequences of a period
    #[command(
        after_help = "Examples:\n  fp-gen list --period 9\n  fp-gen list --period 100 --count"
    )]
    List(ListOptions),
    /// Show a family: its continued fraction, formulas, domain and residues
    #[command(
        after_help = "Examples:\n  fp-gen show --period 9 --class 9 --vars a,b,c,d\n  fp-gen show --quotients '2s+1,2,2s+1' --expand"
    )]
    Show(ShowOptions),
    /// Evaluate a family at a point, or over ranges
    #[command(
        after_help = "Examples:\n  fp-gen eval --quotients 1,2,1 --set t0=3/2\n  fp-gen eval --quotients 2s,2s --set t0=1,s=1..10"
    )]
    Eval(EvalOptions),
    /// List the D that have given quotients, in order
    #[command(
        after_help = "Example:\n  fp-gen members --quotients 1,2,1,1,1,1,2,1 --limit 5 --squarefree"
    )]
    Members(MembersOptions),
    /// Find the continued fraction and the Pell solution of a polynomial
    #[command(
        visible_alias = "recognize",
        after_help = "Examples:\n  fp-gen recognise 'n^2+2' '9n^2+16n+7'\n  fp-gen recognise --omega 'n^2+4'"
    )]
    Recognise(RecogniseOptions),
    /// Find the family and the point that give D
    #[command(after_help = "Example:\n  fp-gen classify 94 '10^40 + 1'")]
    Classify(ClassifyOptions),
    /// Solve Pell's equation for D, and find the fundamental unit of its field
    #[command(
        after_help = "Examples:\n  fp-gen unit 61 45\n  fp-gen unit 2..1000 --columns d,plus_x,regulator"
    )]
    Unit(UnitOptions),
    /// Find every D in a range whose square root has a given period
    #[command(
        after_help = "Examples:\n  fp-gen search --period 9 --max 1e6 --least\n  fp-gen search --period 1..54 --first"
    )]
    Search(SearchOptions),
    /// Check the theorems for some families
    #[command(after_help = "Example:\n  fp-gen verify --period 2..5 --max 1e5")]
    Verify(VerifyOptions),
    /// Write source text for some families
    #[command(
        after_help = "Examples:\n  fp-gen emit c --period 9 --class 9 --name f9 -o f9.h\n  fp-gen emit latex --period 5 --standalone -o five.tex"
    )]
    Emit(EmitOptions),
    /// Print a completion script for a shell
    #[command(after_help = "Example:\n  fp-gen completions bash")]
    Completions {
        /// The shell that will read the script
        shell: clap_complete::Shell,
    },
}

#[derive(Args)]
pub(super) struct FormOption {
    /// Expand (1 + sqrt(D))/2 in place of sqrt(D), for D = 1 (mod 4)
    #[arg(long)]
    omega: bool,
}

impl FormOption {
    pub fn chosen(&self) -> Option<Form> {
        self.omega.then_some(Form::Omega)
    }
}

#[derive(Args)]
pub(super) struct ClassifyOptions {
    #[command(flatten)]
    pub form: FormOption,
    #[command(flatten)]
    pub numbers: NumbersOptions,
}

#[derive(Args)]
pub(super) struct UnitOptions {
    #[command(flatten)]
    pub solution: SolutionOption,
    #[command(flatten)]
    pub numbers: NumbersOptions,
}

#[derive(Args)]
pub(super) struct SolutionOption {
    /// The N-th solution in place of the least, which is number 1
    #[arg(long = "solution", value_name = "N", default_value = "1", value_parser = from_one)]
    pub number: NonZeroU32,
}

#[derive(Args)]
pub(super) struct RecogniseOptions {
    /// Polynomials whose values are integers. One that starts with a minus goes after --
    #[arg(value_name = "POLYNOMIAL", required = true)]
    pub polynomials: Vec<String>,
    #[command(flatten)]
    pub form: FormOption,
    #[command(flatten)]
    pub output: Output,
}

#[derive(Args)]
pub(super) struct ListOptions {
    /// A period, or an inclusive range such as 2..9
    #[arg(long, value_name = "N", value_parser = periods)]
    pub period: RangeInclusive<usize>,
    /// Print only how many there are
    #[arg(long)]
    pub count: bool,
    #[command(flatten)]
    pub form: FormOption,
    #[command(flatten)]
    pub output: Output,
}

#[derive(Args)]
pub(super) struct ShowOptions {
    /// Write a0, F, C and H out
    #[arg(long)]
    pub expand: bool,
    /// Do only part I of S, counted from 1
    #[arg(long, value_name = "I/S")]
    pub shard: Option<Shard>,
    #[command(flatten)]
    pub families: FamilyOptions,
    #[command(flatten)]
    pub statements: StatementOptions,
    #[command(flatten)]
    pub output: Output,
}

#[derive(Args)]
#[command(next_help_heading = "Statements")]
pub(super) struct StatementOptions {
    /// How to set several families out [default: table]
    #[arg(long)]
    pub layout: Option<Layout>,
    /// Write the last continuants out, and F in terms of them
    #[arg(long)]
    pub expand_continuants: bool,
    /// Wrap each statement in this environment of your LaTeX document, such as theorem
    #[arg(long, value_name = "NAME")]
    pub environment: Option<String>,
}

impl StatementOptions {
    pub fn apply(&self, emit: Emit) -> Emit {
        let emit = self.layout.into_iter().fold(emit, Emit::layout);
        let emit = self.environment.iter().fold(emit, |emit, name| emit.environment(name));
        emit.expand_continuants(self.expand_continuants)
    }
}

#[derive(Args)]
pub(super) struct EvalOptions {
    #[command(flatten)]
    pub families: FamilyOptions,
    #[command(flatten)]
    pub output: Output,
}

#[derive(Args)]
#[command(group(ArgGroup::new("end").args(["limit", "to"]).required(true).multiple(true)))]
pub(super) struct MembersOptions {
    /// Stop after this many rows
    #[arg(long, value_name = "N", value_parser = word)]
    pub limit: Option<u64>,
    /// Start at member K, counted from 0
    #[arg(long, value_name = "K", default_value = "0", allow_hyphen_values = true)]
    pub from: String,
    /// Stop after member K
    #[arg(long, value_name = "K", allow_hyphen_values = true)]
    pub to: Option<String>,
    /// Keep only the members in which no square factor is found
    #[arg(long)]
    pub squarefree: bool,
    /// Do only part I of S, counted from 1
    #[arg(long, value_name = "I/S")]
    pub shard: Option<Shard>,
    #[command(flatten)]
    pub families: FamilyOptions,
    #[command(flatten)]
    pub output: Output,
}

#[derive(Args)]
pub(super) struct NumbersOptions {
    /// Positive integers that are not squares, or ranges such as 2..1000 [default: those of standard input]
    #[arg(value_name = "D", allow_negative_numbers = true)]
    pub numbers: Vec<String>,
    /// A file with one D on each line, or with a column called d; - is standard input
    #[arg(long, value_name = "FILE")]
    pub input: Option<PathBuf>,
    #[command(flatten)]
    pub output: Output,
}

#[derive(Args)]
pub(super) struct SearchOptions {
    /// A period, or an inclusive range such as 1..54
    #[arg(long, value_name = "N", value_parser = periods)]
    pub period: RangeInclusive<usize>,
    #[command(flatten)]
    pub form: FormOption,
    /// The greatest D to consider, below 2^64
    #[arg(long, value_name = "M", allow_hyphen_values = true, required_unless_present = "first")]
    pub max: Option<String>,
    /// The least D to consider
    #[arg(long, value_name = "L", default_value = "1", allow_hyphen_values = true)]
    pub min: String,
    /// Only this class
    #[arg(long, value_name = "J")]
    pub class: Option<String>,
    /// Only the first D of each class
    #[arg(long)]
    pub least: bool,
    /// Only the first D of each period, in the order of the periods
    #[arg(long)]
    pub first: bool,
    /// Stop after this many rows
    #[arg(long, value_name = "N", value_parser = word)]
    pub limit: Option<u64>,
    /// Search only part I of S of the range, counted from 1
    #[arg(long, value_name = "I/S")]
    pub shard: Option<Shard>,
    #[command(flatten)]
    pub output: Output,
}

#[derive(Args)]
pub(super) struct VerifyOptions {
    /// Check that each D up to this lies in exactly one family
    #[arg(long, value_name = "M", default_value = "100000", value_parser = word)]
    pub max: u64,
    #[command(flatten)]
    pub families: FamilyOptions,
    #[command(flatten)]
    pub output: Output,
}

#[derive(Args)]
pub(super) struct EmitOptions {
    /// The language
    pub target: Target,
    /// The family's name in the code; with several families, a prefix
    #[arg(long)]
    pub name: Option<String>,
    /// Result types for Rust and C: u64, u128, u192, ... u4096, big [default: u64,u128]
    #[arg(long, value_name = "TYPES", value_delimiter = ',')]
    pub int: Vec<IntType>,
    /// Add Rust or C functions that take many points, on vector instructions
    #[arg(long)]
    pub batch: bool,
    /// Write a0, F, C and H out
    #[arg(long)]
    pub expand: bool,
    /// Render this Tera template in place of the built-in one
    #[arg(long, value_name = "FILE")]
    pub template: Option<PathBuf>,
    /// Emit only part I of S of the families, counted from 1
    #[arg(long, value_name = "I/S")]
    pub shard: Option<Shard>,
    /// Write this file in place of standard output
    #[arg(short, long, value_name = "FILE")]
    pub output: Option<PathBuf>,
    /// Write nothing, and fail if the file of -o is not up to date
    #[arg(long, requires = "output")]
    pub check: bool,
    #[command(flatten)]
    pub families: FamilyOptions,
    #[command(flatten)]
    pub statements: StatementOptions,
    #[command(flatten)]
    pub latex: LatexOptions,
}

#[derive(Args)]
#[command(next_help_heading = "Choosing families")]
#[command(group(ArgGroup::new("source").args(["period", "parity", "quotients", "fraction", "polynomial"]).required(true)))]
pub(super) struct FamilyOptions {
    /// Every class of a period, or of an inclusive range such as 2..9
    #[arg(long, value_name = "N", value_parser = periods)]
    period: Option<RangeInclusive<usize>>,
    /// One class of that period, counted from 1
    #[arg(long, value_name = "J", conflicts_with_all = ["parity", "quotients", "fraction", "polynomial"])]
    class: Option<String>,
    /// The class of a 0/1 palindrome
    #[arg(long, value_name = "BITS")]
    parity: Option<String>,
    /// A second parity, for the family that has the first at even c and this one at odd c
    #[arg(long, value_name = "BITS", conflicts_with_all = ["period", "quotients", "fraction", "polynomial"])]
    join: Option<String>,
    /// A palindrome of numbers or polynomials, such as 1,2,1 or '2s+1,2,2s+1'; may be repeated
    #[arg(long, value_name = "LIST", allow_hyphen_values = true)]
    quotients: Vec<String>,
    /// A whole continued fraction, such as '[n; n, 2n]'; may be repeated
    #[arg(long, value_name = "FRACTION")]
    fraction: Vec<String>,
    /// The family of each periodic row of `recognise`; may be repeated
    #[arg(long, value_name = "D", allow_hyphen_values = true)]
    polynomial: Vec<String>,
    /// Other names for t1, t2, ...
    #[arg(long, value_name = "NAMES")]
    vars: Option<String>,
    /// Put numbers, polynomials or ranges in place of variables, as in a=s,t0=-3/2, a0=n-1 or s=1..10
    #[arg(long, value_name = "NAME=VALUE")]
    set: Vec<String>,
    #[command(flatten)]
    form: FormOption,
    #[command(flatten)]
    solution: SolutionOption,
}

impl FamilyOptions {
    /// Also prints what there is to note about the choice.
    pub fn selection(&self, limits: &Limits) -> Result<Selection> {
        let selection = match (&self.period, &self.class, &self.parity, &self.join) {
            (Some(periods), Some(class), ..) if periods.start() == periods.end() => {
                Selection::class(*periods.start(), natural("--class", class, limits)?)
            }
            (Some(_), Some(_), ..) => {
                return Err(Error::Malformed("--class needs a single period, not a range".into()));
            }
            (Some(periods), ..) => Selection::periods(periods.clone()),
            (.., Some(even), Some(odd)) => Selection::join(even, odd),
            (.., Some(parity), None) => Selection::parity(parity),
            _ if !self.fraction.is_empty() => Selection::fractions(&self.fraction),
            _ if !self.polynomial.is_empty() => Selection::polynomials(&self.polynomial),
            _ => Selection::quotient_lists(&self.quotients),
        };
        let selection = self.form.chosen().into_iter().fold(selection, Selection::form);
        let selection = self.vars.iter().fold(selection, |selection, names| selection.vars(names));
        let selection = self.set.iter().fold(selection, |selection, text| selection.set(text));
        let selection = selection.solution(self.solution.number).limits(*limits);
        for note in selection.families().iter().flat_map(Families::notes) {
            super::tell(format_args!("note: {note}"));
        }
        Ok(selection)
    }
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub(super) enum Format {
    Text,
    Json,
    Csv,
    Latex,
}

#[derive(Args)]
#[command(next_help_heading = "Output")]
pub(super) struct Output {
    /// How to print; json is one object on each line
    #[arg(long, value_enum, default_value_t = Format::Text)]
    pub format: Format,
    /// Print only these columns, such as d,x,y
    #[arg(long, value_name = "NAMES", value_delimiter = ',')]
    pub columns: Vec<String>,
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
    /// Refuses the options for LaTeX with any other format.
    pub fn latex_style(&self) -> Result<Style> {
        let style = self.latex.style();
        if self.format != Format::Latex && style != Style::default() {
            let idle = "--standalone, --caption, --label and --width need --format latex";
            return Err(Error::Malformed(idle.into()));
        }
        style.validate().map(|()| style)
    }
}

#[derive(Args)]
#[command(next_help_heading = "LaTeX")]
pub(super) struct LatexOptions {
    /// A whole document, not a fragment to \input
    #[arg(long)]
    pub standalone: bool,
    /// The caption of the table, or the heading of a single family
    #[arg(long, value_name = "TEXT")]
    pub caption: Option<String>,
    /// The \label that goes with it
    #[arg(long)]
    pub label: Option<String>,
    /// The width to keep within, such as 240pt or 8cm; `column` suits two columns
    #[arg(long)]
    pub width: Option<Width>,
}

impl LatexOptions {
    pub fn style(&self) -> Style {
        Style {
            standalone: self.standalone,
            caption: self.caption.clone(),
            label: self.label.clone(),
            width: self.width.clone(),
            environment: None,
        }
    }
}

/// Declares an option for each field of `Limits`, with that field's default.
macro_rules! limit_options {
    ($($(#[$doc:meta])* $option:ident => $field:ident,)*) => {
        #[derive(Args)]
        #[command(next_help_heading = "Limits")]
        pub(super) struct LimitOptions {
            $($(#[$doc])*
            #[arg(long, global = true, hide_short_help = true, value_name = "N", value_parser = word, default_value_t = Limits::default().$field)]
            $option: u64,)*
        }

        impl LimitOptions {
            pub fn limits(&self) -> Limits {
                let mut limits = Limits::default();
                $(limits.$field = self.$option;)*
                limits
            }
        }
    };
}

limit_options! {
    /// The longest period of a family
    max_period => period,
    /// The most families to emit, typeset or verify
    max_families => families,
    /// The most terms of an expanded polynomial
    max_terms => terms,
    /// The deepest nesting of brackets, up to 400
    max_nesting => nesting,
    /// The highest degree of a typed polynomial
    max_degree => degree,
    /// The most digits of a typed number or a family's value
    max_digits => digits,
    /// The most bytes of stack for a generated evaluator
    max_stack => stack,
    /// The most steps along half a period
    max_steps => steps,
    /// The largest prime to try in a proof of squarefreeness, up to 2^30
    max_prime => prime,
    /// The most residue classes of a polynomial
    max_classes => classes,
    /// The work after which a polynomial's period is left undecided
    max_effort => effort,
}

/// A number that is not negative, for the option `name`.
pub(super) fn natural(name: &str, text: &str, limits: &Limits) -> Result<fp_core::BigUint> {
    let value: BigInt = parse_integer(text, limits)?;
    value.try_into().map_err(|_| Error::Malformed(format!("{name} cannot be negative")))
}

fn word(text: &str) -> Result<u64> {
    natural("it", text, &Limits::default())?
        .try_into()
        .map_err(|_| Error::Malformed("it must be below 2^64".into()))
}

fn from_one(text: &str) -> Result<NonZeroU32> {
    let number = u32::try_from(word(text)?).ok().and_then(NonZeroU32::new);
    number.ok_or_else(|| Error::Malformed("solutions are counted from 1, to below 2^32".into()))
}

fn period(text: &str) -> Result<usize> {
    word(text).map(|period| usize::try_from(period).unwrap_or(usize::MAX))
}

fn periods(text: &str) -> Result<RangeInclusive<usize>> {
    let (first, last) = text.split_once("..").unwrap_or((text, text));
    if !text.contains("..") && text.trim().find(['-', '–']).is_some_and(|at| at > 0) {
        return Err(Error::Malformed("write a range of periods with two dots, as in 2..9".into()));
    }
    Ok(period(first)?..=period(last.trim_start_matches('='))?)
}
