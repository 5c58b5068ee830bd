//! The options, as clap reads them and `--help` shows them.
//!
//! Clap prints the doc comments of these types and their fields as help, so a remark that is meant
//! only for programmers is a plain comment.

mod families;
mod limits;
mod output;
mod values;

pub(super) use output::Output;
pub(super) use values::natural;

use crate::emit::Target;
use crate::requests::Condition;
use clap::{ArgGroup, Args, Parser, Subcommand};
use families::{FamilyOptions, FormOption, SolutionOption};
use fp_core::{Congruent, Filter, IntType, Shard};
use limits::LimitOptions;
use output::{LatexOptions, StatementOptions};
use std::ops::RangeInclusive;
use std::path::PathBuf;
use values::{congruent, periods, word};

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
    /// List the parity classes of a period: the patterns of odd and even quotients that occur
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
    /// List the values D of a family in one variable, or every D with given quotients
    #[command(
        after_help = "Examples:\n  fp-gen members --quotients 1,2,1,1,1,1,2,1 --limit 5 --squarefree\n  fp-gen members --omega --polynomial 'n^2+4' --squarefree --to 99 --columns n,d,unit,regulator,h\n  fp-gen members --quotients 'repeat(1,m)' --set m=1..20 --limit 1"
    )]
    Members(MembersOptions),
    /// Find the continued fraction and the Pell solution of a polynomial
    #[command(
        visible_alias = "recognize",
        after_help = "Examples:\n  fp-gen recognise 'n^2+2' '9n^2+16n+7'\n  fp-gen recognise --omega 'n^2+4' '(2^k+3)^2-8'"
    )]
    Recognise(RecogniseOptions),
    /// List the quadratic families A*n^2 + B*n + C that meet some conditions, simplest first
    #[command(
        after_help = "Examples:\n  fp-gen find --period 10 --congruent '5 mod 8' --columns polynomial,density\n  fp-gen find --through 94\n  fp-gen find --period 1..20 --first --columns period,polynomial"
    )]
    Find(FindOptions),
    /// Find the family and the point that give D
    #[command(
        after_help = "Examples:\n  fp-gen classify 94 '10^40 + 1'\n  fp-gen classify --omega '(2^n+3)^2-8' --set n=1..20 --columns n,d,period"
    )]
    Classify(ClassifyOptions),
    /// Solve Pell's equation for D, and find the fundamental unit of its field
    #[command(
        after_help = "Examples:\n  fp-gen unit 61 45\n  fp-gen unit 2..1000 --columns d,plus_x,regulator\n  fp-gen unit '4n^2+1' --set n=1..30 --prime --columns n,d,unit,h\n  fp-gen unit 5..130 --discriminant --fundamental --where h=2 --where norm=-1 --columns d"
    )]
    Unit(UnitOptions),
    /// Show the complete quotients and the convergents of one D, or of one family
    #[command(
        after_help = "Examples:\n  fp-gen steps 61\n  fp-gen steps --polynomial 'n^2-2' --columns i,p,q,a"
    )]
    Steps(StepsOptions),
    /// Find every D in a range whose square root has a given period
    #[command(
        after_help = "Examples:\n  fp-gen search --period 9 --max 1e6 --least\n  fp-gen search --period 1..54 --first\n  fp-gen search --period 1..9 --max 1e8 --count\n  fp-gen search --period 6..7 --max 1e8 --count --columns period,class,count"
    )]
    Search(SearchOptions),
    /// Check the theorems for some families
    #[command(after_help = "Example:\n  fp-gen verify --period 2..5 --max 1e5")]
    Verify(VerifyOptions),
    /// Write source text for some families
    #[command(
        after_help = "Examples:\n  fp-gen emit c --period 9 --class 9 --name f9 -o f9.h\n  fp-gen emit latex --period 5 --standalone -o five.tex\n  fp-gen emit latex --omega --polynomial '(2^k+3)^2-8' --proof"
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
pub(super) struct ClassifyOptions {
    #[command(flatten)]
    pub form: FormOption,
    #[command(flatten)]
    pub numbers: NumbersOptions,
}

#[derive(Args)]
pub(super) struct UnitOptions {
    /// The same as --discriminant, for the discriminants that are 1 modulo 4
    #[arg(long)]
    pub omega: bool,
    #[command(flatten)]
    pub solution: SolutionOption,
    #[command(flatten)]
    pub numbers: NumbersOptions,
}

#[derive(Args)]
pub(super) struct StepsOptions {
    /// A number such as 61 or '(1+sqrt(61))/2', in place of the options that choose a family
    #[arg(value_name = "D", group = "source", conflicts_with_all = ["class", "join", "vars", "set", "numbers"])]
    pub d: Option<String>,
    #[command(flatten)]
    pub families: FamilyOptions,
    #[command(flatten)]
    pub output: Output,
}

#[derive(Args)]
pub(super) struct RecogniseOptions {
    /// Polynomials whose values are integers, in variables or in powers such as 2^k. One that starts with a minus goes after --
    #[arg(value_name = "POLYNOMIAL", required = true)]
    pub polynomials: Vec<String>,
    #[command(flatten)]
    pub form: FormOption,
    #[command(flatten)]
    pub output: Output,
}

#[derive(Args)]
pub(super) struct FindOptions {
    /// A period, or an inclusive range such as 2..9 [default: any]
    #[arg(long, value_name = "N", value_parser = periods)]
    pub period: Option<RangeInclusive<usize>>,
    /// Only the families that have, at every n, the J-th pattern of odd and even quotients, as `list` numbers them
    #[arg(long, value_name = "J")]
    pub class: Option<String>,
    #[command(flatten)]
    pub form: FormOption,
    /// Only the families that have the value D, with its own period
    #[arg(long, value_name = "D", allow_hyphen_values = true)]
    pub through: Option<String>,
    /// Only the families all of whose values are in a residue class, such as '5 mod 8', or in several, such as '2,3 mod 4'
    #[arg(long, value_name = "CLASS", allow_hyphen_values = true, value_parser = congruent)]
    pub congruent: Option<Congruent>,
    /// Only the families that have infinitely many squarefree values
    #[arg(long)]
    pub squarefree: bool,
    /// Only the families whose least solution is always the cube of a unit (x + y*sqrt(D))/2 with x and y odd
    #[arg(long)]
    pub cube: bool,
    /// Only the simplest family of each period, in the order of the periods
    #[arg(long)]
    pub first: bool,
    /// The least leading coefficient
    #[arg(long, value_name = "A", default_value = "0", value_parser = word)]
    pub min_leading: u64,
    /// The greatest leading coefficient, up to 10^18 [default: 10^9, or with --through none]
    #[arg(long, value_name = "A", value_parser = word)]
    pub max_leading: Option<u64>,
    /// Stop after this many rows [default: 10, unless --max-leading or --first is given]
    #[arg(long, value_name = "N", value_parser = word)]
    pub limit: Option<u64>,
    /// Search only part I of S of the leading coefficients, counted from 1
    #[arg(long, value_name = "I/S", requires = "max_leading")]
    pub shard: Option<Shard>,
    #[command(flatten)]
    pub output: Output,
}

#[derive(Args)]
pub(super) struct ListOptions {
    /// A period, or an inclusive range such as 2..9
    #[arg(long, value_name = "N", value_parser = periods)]
    pub period: RangeInclusive<usize>,
    /// Print only how many parity classes there are
    #[arg(long)]
    pub count: bool,
    #[command(flatten)]
    pub form: FormOption,
    #[command(flatten)]
    pub output: Output,
}

#[derive(Args)]
pub(super) struct ShowOptions {
    /// Multiply out the polynomials a0, F, C and H
    #[arg(long)]
    pub expand: bool,
    /// Cut the work into S parts, and do only part I, counted from 1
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
pub(super) struct EvalOptions {
    #[command(flatten)]
    pub filter: FilterOptions,
    #[command(flatten)]
    pub families: FamilyOptions,
    #[command(flatten)]
    pub output: Output,
}

#[derive(Args)]
#[command(group(ArgGroup::new("end").args(["limit", "to"]).required(true).multiple(true)))]
pub(super) struct MembersOptions {
    /// Stop after this many members of each family
    #[arg(long, value_name = "N", value_parser = word)]
    pub limit: Option<u64>,
    /// Start at the value K of the variable, or for fixed quotients at member K, counted from 0
    #[arg(long, value_name = "K", default_value = "0", allow_hyphen_values = true)]
    pub from: String,
    /// Stop after the value K of the variable, or after member K
    #[arg(long, value_name = "K", allow_hyphen_values = true)]
    pub to: Option<String>,
    /// Cut the work into S parts, and do only part I, counted from 1
    #[arg(long, value_name = "I/S")]
    pub shard: Option<Shard>,
    #[command(flatten)]
    pub filter: FilterOptions,
    #[command(flatten)]
    pub families: FamilyOptions,
    #[command(flatten)]
    pub output: Output,
}

// The options that keep only some D.
#[derive(Args)]
#[command(next_help_heading = "Filters")]
pub(super) struct FilterOptions {
    /// Keep only squarefree D. A D too large to decide is kept, with a note
    #[arg(long)]
    squarefree: bool,
    /// Keep only prime D. A D too large to decide is kept, with a note
    #[arg(long)]
    prime: bool,
    /// Keep only the D in a residue class, such as '5 mod 8', or in one of several, such as '2,3 mod 4'
    #[arg(long, value_name = "CLASS", allow_hyphen_values = true, value_parser = congruent)]
    congruent: Option<Congruent>,
    /// Keep only the rows in which a numeric column compares so with a number, as in 'h=1' or 'period<=5'; may be repeated
    #[arg(long = "where", value_name = "CONDITION")]
    conditions: Vec<Condition>,
    /// Keep only the D whose order has the conductor 1, and so a fundamental discriminant
    #[arg(long)]
    fundamental: bool,
    /// Print only how many rows there are, or with --columns such as class,count, how many agree in those columns
    #[arg(long)]
    pub count: bool,
}

impl FilterOptions {
    /// Returns the conditions on columns that these options set.
    pub fn conditions(&self) -> Vec<Condition> {
        let fundamental = self.fundamental.then(Condition::fundamental);
        self.conditions.iter().cloned().chain(fundamental).collect()
    }

    /// Returns the conditions on D that these options set.
    pub fn filter(&self) -> Filter {
        let mut filter = Filter::default();
        (filter.squarefree, filter.prime, filter.congruent) =
            (self.squarefree, self.prime, self.congruent.clone());
        filter
    }
}

// The options that `classify` and `unit` share: the D to work on, and how to print the rows.
#[derive(Args)]
pub(super) struct NumbersOptions {
    /// Positive integers that are not squares, ranges such as 2..1000, or formulas such as 2^n+1 [default: those of standard input]
    #[arg(value_name = "D", allow_negative_numbers = true)]
    pub values: Vec<String>,
    /// Give the variables of a formula numbers or ranges, as in a=3,n=1..20
    #[arg(long, value_name = "NAME=VALUE")]
    pub set: Vec<String>,
    /// Take each number for a discriminant, and describe the order of that discriminant
    #[arg(long)]
    pub discriminant: bool,
    /// A file with one D on each line, or with a column called d; - is standard input
    #[arg(long, value_name = "FILE")]
    pub input: Option<PathBuf>,
    #[command(flatten)]
    pub filter: FilterOptions,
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
    /// The greatest D to consider, below 2^64. With --first or --limit, the default is 2^64 - 1
    #[arg(long, value_name = "M", allow_hyphen_values = true, required_unless_present_any = ["first", "limit"])]
    pub max: Option<String>,
    /// The least D to consider
    #[arg(long, value_name = "L", default_value = "1", allow_hyphen_values = true)]
    pub min: String,
    /// Only the D with the J-th pattern of odd and even quotients, as `list` numbers them
    #[arg(long, value_name = "J")]
    pub class: Option<String>,
    /// Only the least D of each parity class
    #[arg(long)]
    pub least: bool,
    /// Only the least D of each period, in the order of the periods
    #[arg(long)]
    pub first: bool,
    /// Stop after this many rows
    #[arg(long, value_name = "N", value_parser = word)]
    pub limit: Option<u64>,
    /// Search only part I of S of the range, counted from 1
    #[arg(long, value_name = "I/S")]
    pub shard: Option<Shard>,
    #[command(flatten)]
    pub filter: FilterOptions,
    #[command(flatten)]
    pub output: Output,
}

#[derive(Args)]
pub(super) struct VerifyOptions {
    /// Check that each D of the period, up to this bound, lies in exactly one family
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
    /// Write only the general part of the proofs, in place of any family: a LaTeX lemma, or a Lean
    /// module
    #[arg(long, group = "source", conflicts_with_all = ["class", "join", "vars", "set", "numbers", "shard", "using"])]
    pub general: bool,
    /// The family's name in the code; with several families, a prefix
    #[arg(long)]
    pub name: Option<String>,
    /// Result types for Rust and C: u64, u128, u192, ... u4096, big [default: u64,u128]
    #[arg(long, value_name = "TYPES", value_delimiter = ',')]
    pub int: Vec<IntType>,
    /// Add Rust or C functions that take many points, on vector instructions
    #[arg(long)]
    pub batch: bool,
    /// Derives for Rust's Solution, Error and Uint, such as Hash,serde::Serialize
    #[arg(long, value_name = "PATHS", value_delimiter = ',')]
    pub derive: Vec<String>,
    /// Multiply out the polynomials a0, F, C and H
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
