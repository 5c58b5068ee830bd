//! The options that choose families.

use super::values::{from_one, natural, periods};
use crate::error::{Error, Result, option_for};
use clap::{ArgGroup, Args};
use fp_core::{Form, Limits, Selection};
use std::num::NonZeroU32;
use std::ops::RangeInclusive;

#[derive(Args)]
pub(in crate::cli) struct FormOption {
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
pub(in crate::cli) struct SolutionOption {
    /// The N-th solution in place of the least, which is number 1
    #[arg(long = "solution", value_name = "N", default_value = "1", value_parser = from_one)]
    pub number: NonZeroU32,
}

#[derive(Args)]
#[command(next_help_heading = "Choosing families")]
#[command(group(ArgGroup::new("source").args(["period", "parity", "quotients", "fraction", "polynomial"]).required(true)))]
pub(in crate::cli) struct FamilyOptions {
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
        for note in
            selection.families().iter().flat_map(|families| families.reworded_notes(option_for))
        {
            crate::cli::tell(format_args!("note: {note}"));
        }
        Ok(selection)
    }
}
