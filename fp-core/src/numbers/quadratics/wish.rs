//! The quadratic families that meet some conditions, and are parts of no other family that does.
//!
//! A part of a family keeps its residues, its parity class and its cube. So a whole family that fails
//! such a condition may have parts that meet it, and their steps divide one modulus.

use super::Quadratic;
use super::whole::{self, divisors};
use crate::algebra::Form;
use crate::density::common_divisor;
use crate::error::{Error, ErrorKind, Result, brief};
use crate::integers::primes::is_squarefree;
use crate::limits::Limits;
use crate::numbers::{Filter, floor_of_root};
use crate::select::Selection;
use crate::sequence::{Parity, require_ascending};
use num_bigint::{BigInt, BigUint};
use num_integer::Integer;
use num_prime::nt_funcs::factorize64;
use std::ops::RangeInclusive;

/// The least period of a family whose solution is always a cube. Two complete quotients of its period
/// have Q = 4, and if the first is right after a0, then D = a0² + 4 has the period 5.
const SHORTEST_CUBE: usize = 5;

/// Returns the error for conditions that no family meets, for this `cause`.
fn no_family(cause: String) -> Error {
    Error::new(ErrorKind::NotPermissible, cause).with_heading("there is no such family")
}

/// Conditions on quadratic families.
#[derive(Clone, Debug)]
pub struct Wish {
    form: Form,
    periods: RangeInclusive<usize>,
    /// The parities that the quotients must have at every n.
    parity: Option<Parity>,
    /// The residues that every value must have, and whether infinitely many must be squarefree.
    filter: Filter,
    /// Whether the least solution must always be the cube of a unit with odd x and y.
    is_cube: bool,
    /// The residues modulo 8 that the parity class and the cube leave to D.
    residues: Vec<u64>,
    /// A multiple of the step of every part that is listed.
    modulus: u64,
    limits: Limits,
}

impl Wish {
    /// The greatest slope of a0 in a list.
    pub const GREATEST_SLOPE: u64 = 1_000_000_000;

    /// Returns the conditions. Without `periods`, any period will do. `class` is the number of a parity
    /// class of the first period.
    ///
    /// # Errors
    ///
    /// Fails if a period or the class does not exist or passes the `limits`, and if the conditions are
    /// seen to contradict one another.
    pub fn new(
        form: Form,
        periods: Option<RangeInclusive<usize>>,
        class: Option<&BigUint>,
        filter: Filter,
        is_cube: bool,
        limits: &Limits,
    ) -> Result<Self> {
        if let Some(periods) = &periods {
            require_ascending(periods)?;
            [*periods.start(), *periods.end()]
                .into_iter()
                .try_for_each(|it| limits.check_period(it))?;
        }
        let periods = periods.unwrap_or(1..=usize::MAX);
        let of_class = |class: &BigUint| {
            Selection::class(*periods.start(), class.clone()).form(form).limits(*limits).family()
        };
        let family = class.map(of_class).transpose()?;
        let cases = family.as_ref().map(|family| family.residues()).unwrap_or_default();
        let is_left = |residue: &u64| {
            let is_in_class =
                cases.iter().any(|case| *residue as u8 % case.modulus == case.residue);
            (cases.is_empty() || is_in_class) && (!is_cube || *residue == 5)
        };
        let parity = family.and_then(|family| family.parity().cloned());
        let residues = (0..8).filter(is_left).collect();
        let needs_two = (is_cube || parity.is_some()) && filter.modulus().is_odd();
        let modulus = filter.modulus().checked_mul(1 + u64::from(needs_two));
        let modulus = modulus.ok_or_else(|| {
            Error::malformed("with a cube or a class, an odd modulus must be below 2^63")
        })?;
        let wish =
            Self { form, periods, parity, filter, is_cube, residues, modulus, limits: *limits };
        wish.contradiction().map_or(Ok(wish), |cause| Err(no_family(cause)))
    }

    /// Returns why no family meets the conditions, or `None` if no reason is seen.
    fn contradiction(&self) -> Option<String> {
        let (form, filter) = (self.form, &self.filter);
        let allows = |filter: &Filter, is_left: &dyn Fn(u64) -> bool| {
            filter.allows_period_where(form, false, is_left)
        };
        let by_residue = Filter { squarefree: false, ..filter.clone() };
        let first_allowed =
            self.periods.clone().take(SHORTEST_CUBE + 1).find(|&period| self.allows(period));
        let five = "a cube needs D = 5 (mod 8)";
        Some(match () {
            () if self.is_cube && !form.may_be_cube() => {
                format!("the least solution for {} is never the cube of such a unit", form.of("D"))
            }
            () if first_allowed.is_some() => return None,
            () if !allows(&by_residue, &|_| true) => {
                format!("{} needs D = 1 (mod 4)", form.of("D"))
            }
            () if !allows(filter, &|_| true) => "no D with these residues is squarefree".into(),
            () if self.is_cube && !allows(&by_residue, &|residue| residue == 5) => five.into(),
            () if self.is_cube && *self.periods.end() < SHORTEST_CUBE => {
                format!("a cube at every n needs a period of at least {SHORTEST_CUBE}")
            }
            () if self.residues.is_empty() => {
                format!("{five}, and no D of this parity class has that residue")
            }
            () => {
                let kind = if filter.squarefree { "squarefree " } else { "" };
                let what = if self.parity.is_some() { "parity class" } else { "period" };
                let residues = if filter.congruent.is_some() { " with these residues" } else { "" };
                let cube = if self.is_cube { " is 5 modulo 8, as a cube needs, and" } else { "" };
                format!("no {kind}D{residues}{cube} has this {what}")
            }
        })
    }

    /// Returns whether a family of this `period` may meet the conditions, as far as residues tell.
    pub fn allows(&self, period: usize) -> bool {
        let is_left = |residue: u64| self.residues.contains(&residue);
        (!self.is_cube || period >= SHORTEST_CUBE)
            && self.filter.allows_period_where(self.form, period % 2 == 1, &is_left)
    }

    /// The parities that the quotients must have at every n, if they are given.
    pub fn parity(&self) -> Option<&Parity> {
        self.parity.as_ref()
    }

    /// Returns a slope above which there is no family, or `None` if none is known. Period 1 has only
    /// one whole family.
    pub fn last_slope(&self) -> Option<u64> {
        (*self.periods.end() == 1).then_some(self.modulus)
    }

    /// Whether `family` has the residues, the parities and the cube at every n ≡ `first` (mod `step`).
    fn holds_on(&self, family: &Quadratic, step: u64, first: &BigInt) -> bool {
        let values = || family.values(step, first);
        // A quotient with a quarter of the last term's slope has Q = 4, so its convergent solves
        // x² − D·y² = ±4.
        let has_four = || family.half.iter().any(|term| &term.slope * 4 == family.closing.slope);
        self.parity.as_ref().is_none_or(|parity| {
            family.parities(step, first).eq(parity.half().iter().copied().map(Some))
        }) && (!self.is_cube || has_four() && values().iter().all(Integer::is_odd))
            && self.filter.congruent.as_ref().is_none_or(|it| it.holds_for_quadratic(&values()))
    }

    /// Returns the part of the whole `family` at n ≡ `first` (mod `step`), if it is to be listed.
    fn listed(&self, family: &Quadratic, step: u64, first: &BigInt) -> Result<Option<Quadratic>> {
        let is_in_a_larger = |prime: u64| self.holds_on(family, step / prime, first);
        if !self.holds_on(family, step, first) || factorize64(step).into_keys().any(is_in_a_larger)
        {
            return Ok(None);
        }
        if self.filter.squarefree {
            let common = common_divisor(&family.values(step, first));
            let cause = || {
                format!(
                    "it was not decided whether {}, which divides every value of a family, is squarefree",
                    brief(&common)
                )
            };
            if !is_squarefree(&common, &self.limits)
                .map_err(|_| Error::past_limit("prime", cause()))?
            {
                return Ok(None);
            }
        }
        Ok(Some(family.part(step, first)))
    }

    /// Returns the families whose a0 has this `slope`, in order. Their leading coefficient is the square
    /// of the slope, or for (1 + √D)/2 of twice the slope.
    ///
    /// # Errors
    ///
    /// Fails if it cannot be decided within the limits whether a family has squarefree values.
    pub fn with_slope(&self, slope: u64) -> Result<Vec<Quadratic>> {
        // The second difference of the values is 2·A. Their residues repeat after at most as many steps as
        // there are pairs of them, so a small multiple of 2·A must be a multiple of the modulus.
        let (modulus, leading) =
            (self.filter.modulus(), (slope * u64::from(self.form.denominator())).pow(2));
        let residues = self.filter.congruent.as_ref().map_or(1, |it| it.residues().len() as u64);
        let mut families = Vec::new();
        if modulus / modulus.gcd(&(2 * leading)) > residues.saturating_mul(residues) {
            return Ok(families);
        }
        for step in divisors(self.modulus.gcd(&slope)) {
            for family in whole::with_slope(self.form, slope / step, &self.periods) {
                for first in 0..step {
                    families.extend(self.listed(&family, step, &first.into())?);
                }
            }
        }
        families.sort_by_cached_key(Quadratic::rank);
        Ok(families)
    }

    /// Returns all the families that have the value `d`, with its own period, in order.
    ///
    /// # Errors
    ///
    /// Fails if `d` has no period, if its period passes the limits, or if no family through it meets
    /// the conditions.
    pub fn through(&self, d: &BigInt) -> Result<Vec<Quadratic>> {
        floor_of_root(self.form, d)?;
        let (period, whole) = whole::through(self.form, d, &self.limits)?;
        let (steps, mut families) = (divisors(self.modulus), Vec::new());
        for (family, n) in whole.iter().filter(|_| self.periods.contains(&period)) {
            for &step in &steps {
                families.extend(self.listed(family, step, &(n % step))?);
            }
        }
        families.sort_by_cached_key(Quadratic::rank);
        let cause = match () {
            () if !families.is_empty() => return Ok(families),
            () if !self.periods.contains(&period) => {
                format!("{} has the period {period}", self.form.of(brief(d)))
            }
            () if !self.filter.allows_residue(d) => {
                format!("{} does not have these residues", brief(d))
            }
            () => format!("none of the families through {} meets the conditions", brief(d)),
        };
        Err(no_family(cause))
    }
}
