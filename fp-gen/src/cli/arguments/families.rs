//! The options that choose families.

use super::values::{natural, periods, solutions};
use crate::error::{Error, Result};
use crate::requests::Solutions;
use clap::{ArgGroup, Args};
use fp_core::{Form, Limits, Selection};
use std::ops::RangeInclusive;

// The option `--omega`, which chooses the form: (1 + √D)/2 in place of √D.
#[derive(Args)]
pub(in crate::cli) struct FormOption {
    /// Expand (1 + sqrt(D))/2 in place of sqrt(D), for D = 1 (mod 4)
    #[arg(long)]
    omega: bool,
}

impl FormOption {
    /// Returns the form (1 + √D)/2 if `--omega` is given. `None` leaves the form to the rest of the
    /// input, and by default to √D.
    pub fn chosen(&self) -> Option<Form> {
        self.omega.then_some(Form::Omega)
    }
}

// The option `--solution`, which chooses a solution of Pell's equation.
#[derive(Args)]
pub(in crate::cli) struct SolutionOption {
    /// The N-th solution in place of the least, which is number 1. In eval, members and unit, a range such as 1..6 gives a row for each
    #[arg(long = "solution", value_name = "N", default_value = "1", value_parser = solutions)]
    pub numbers: Solutions,
}

#[derive(Args)]
#[command(next_help_heading = "Choosing families")]
#[command(group(ArgGroup::new("source").args(["period", "parity", "quotients", "fraction", "polynomial"]).required(true)))]
pub(in crate::cli) struct FamilyOptions {
    /// Every parity class (pattern of odd and even quotients) of a period, or of an inclusive range such as 2..9
    #[arg(long, value_name = "N", value_parser = periods)]
    period: Option<RangeInclusive<usize>>,
    /// Only the J-th pattern of odd and even quotients, as `list` numbers them
    #[arg(long, value_name = "J", conflicts_with_all = ["parity", "quotients", "fraction", "polynomial"])]
    class: Option<String>,
    /// One parity class, as a palindrome with 1 for each odd quotient and 0 for each even one
    #[arg(long, value_name = "BITS")]
    parity: Option<String>,
    /// Merge a second parity class with that of --parity, into one family with a new variable c: even c gives the first class, and odd c the second
    #[arg(long, value_name = "BITS", conflicts_with_all = ["period", "quotients", "fraction", "polynomial"])]
    join: Option<String>,
    /// A palindrome of numbers or polynomials, such as 1,2,1 or '2s+1,2,2s+1' or 'repeat(1,m)'; may be repeated
    #[arg(long, value_name = "LIST", allow_hyphen_values = true)]
    quotients: Vec<String>,
    /// A whole continued fraction, such as '[n; n, 2n]'; may be repeated
    #[arg(long, value_name = "FRACTION")]
    fraction: Vec<String>,
    /// A polynomial such as n^2+2 or '(2^k+3)^2-8', for the families that `recognise` finds for it; may be repeated
    #[arg(long, value_name = "D", allow_hyphen_values = true)]
    polynomial: Vec<String>,
    /// Your names for the variables t1, t2, ...
    #[arg(long, value_name = "NAMES")]
    vars: Option<String>,
    /// Put numbers, polynomials or ranges in place of variables, as in a=s,t0=-3/2, a0=n-1 or s=1..10
    #[arg(long, value_name = "NAME=VALUE")]
    set: Vec<String>,
    #[command(flatten)]
    pub form: FormOption,
    #[command(flatten)]
    pub solution: SolutionOption,
}

impl FamilyOptions {
    /// Returns the families that the options choose, for a command that takes a single solution.
    ///
    /// # Errors
    ///
    /// Fails if `--solution` is a range, and as [`with_solutions`](Self::with_solutions) does.
    pub fn selection(&self, limits: &Limits) -> Result<Selection> {
        if self.solution.numbers.last.is_some() {
            let advice =
                "only eval, members and unit take a range of solutions; give --solution one number";
            return Err(Error::Malformed(advice.into()));
        }
        self.with_solutions(limits)
    }

    /// Returns the families that the options choose, for the first of a range of solutions.
    ///
    /// # Errors
    ///
    /// Fails if `--class` is not a natural number within the `limits`, or comes with a range of
    /// periods. Other mistakes show only when the selection is used.
    pub fn with_solutions(&self, limits: &Limits) -> Result<Selection> {
        let mut selection = match (&self.period, &self.class, &self.parity, &self.join) {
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
        if let Some(form) = self.form.chosen() {
            selection = selection.form(form);
        }
        if let Some(names) = &self.vars {
            selection = selection.vars(names);
        }
        for assignments in &self.set {
            selection = selection.set(assignments);
        }
        Ok(selection.solution(self.solution.numbers.first).limits(*limits))
    }
}
