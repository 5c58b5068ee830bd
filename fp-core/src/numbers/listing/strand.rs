//! The members of one family whose positions form an arithmetic progression.

use super::Omitted;
use super::differences::Differences;
use crate::algebra::construction::{Results, T0};
use crate::algebra::formula::Formula;
use crate::algebra::intervals::{Interval, Intervals};
use crate::algebra::{Integers, log2};
use crate::budgets;
use crate::error::{ErrorKind, Result};
use crate::family::{Family, HalfInteger, Member, Places, Solution, T0Domain};
use crate::integers::primes::exact_root;
use crate::numbers::filter::Filter;
use crate::numbers::fraction::floor_of_root;
use crate::numbers::sieve::QuadraticSieve;
use num_bigint::{BigInt, BigUint};
use num_integer::Integer;
use num_traits::{One, Signed};
use std::ops::Range;
use std::sync::Arc;

/// The members of one family at the positions `first`, `first` + `spacing`, and so on. A member's *index* counts
/// them from 0.
pub(super) struct Strand {
    /// The family, which may be for a later solution than the least one that its members have here.
    pub family: Arc<Family>,
    pub first: BigUint,
    pub spacing: BigUint,
    /// The number of positions, or `None` if they never end.
    pub count: Option<BigUint>,
    /// The value of the family's variable at the first position. It is `None` if the quotients are fixed.
    first_value: Option<BigInt>,
    /// The polynomials 2·t0, a0, D, x and y in the index. If they are `None`, the family is evaluated at each
    /// position, and some positions may be outside its domain.
    polynomials: Option<[Differences; 5]>,
    /// The sieve for squarefree members, if one is used.
    pub sieve: Option<QuadraticSieve>,
}

/// Returns the differences of 2·t0, a0, D, x and y, given consecutive `members`.
fn differences(members: &[Member]) -> [Differences; 5] {
    let parts: [fn(&Member) -> &BigInt; 5] = [
        |member| member.t0.twice(),
        |member| &member.solution.a0,
        |member| &member.solution.d,
        |member| &member.solution.x,
        |member| &member.solution.y,
    ];
    parts.map(|part| Differences::of(members.iter().map(part).cloned().collect()))
}

/// Returns 2·t0 for a `family` that sets t0, at this `value` of its one variable.
fn t0_at(family: &Family, value: &BigInt) -> HalfInteger {
    HalfInteger(match family.t0_or(&mut Integers, &|_, _| value.clone(), T0::Whole(BigInt::ZERO)) {
        T0::Whole(t0) => t0 * 2,
        T0::Halves(twice_t0) => twice_t0,
    })
}

/// Returns the value of the one variable of `family` from which on every value is in the domain. Returns `None`
/// if there is no such value, or none is known.
fn start_of_tail(family: &Family) -> Option<BigInt> {
    let domain = family.domain();
    let last = domain.ranges[0].intervals.last().filter(|last| last.greatest.is_none())?;
    let has_no_condition = domain.inequalities.is_empty()
        && domain.t0 == T0Domain::Set { may_be_small: false, integral: Places::Everywhere };
    let collapses =
        domain.collapse.as_ref().map_or(Some(&[][..]), |collapse| collapse.points.as_deref())?;
    let after = |start: BigInt, point: &Vec<Formula>| Some(start.max(point[0].as_int()? + 1));
    collapses.iter().try_fold(last.least.clone(), after).filter(|_| has_no_condition)
}

/// Returns the differences of 2·t0, a0, D, x and y at the value `start` of the one variable of `family`. Returns
/// `None` if they would take too long to find.
fn differences_at(family: &Family, start: &BigInt) -> Option<[Differences; 5]> {
    // The continuants have at most the sum of the quotients' degrees, and D has twice the degree of a0.
    let of_continuants = 2.0 * family.half.iter().map(Formula::degree).sum::<f64>();
    let degree = 2.0 * (of_continuants + family.t0.as_ref()?.value().degree().max(of_continuants));
    let bits = family.bits_at(0.0, |_| log2(&(start + degree as u64 + 1u8)));
    if degree * degree.max(family.period() as f64) * bits > budgets::DIFFERENCE_BITS {
        return None;
    }
    let member = |offset: u64| {
        let value = start + offset;
        let results: Results<BigInt> =
            family.solution(&mut Integers, T0::Whole(BigInt::ZERO), &|_, _| value.clone());
        Member { k: offset.into(), t0: t0_at(family, &value), solution: Solution::new(results) }
    };
    Some(differences(&Vec::from_iter((0..=degree as u64).map(member))))
}

impl Strand {
    /// Returns the strand of all members of a `family` with fixed quotients. A member's position is its number k.
    pub fn of_quotients(family: Arc<Family>) -> Result<Self> {
        let polynomials = Some(differences(&Vec::from_iter(family.least().members(&[])?.take(3))));
        let (first, spacing) = (BigUint::ZERO, BigUint::one());
        Ok(Self {
            family,
            first,
            spacing,
            count: None,
            first_value: None,
            polynomials,
            sieve: None,
        })
    }

    /// Returns the strands that cover the domain of a `family` that sets t0 and has one variable. A member's
    /// position is the value of the variable that the user typed: n, if the family is in u with n = 2u + 1.
    pub fn of_variable(family: &Arc<Family>) -> Vec<Self> {
        let class = family.substitution_of_variable().map(|substitution| &substitution.class);
        let (modulus, residue) = class.map_or((BigInt::one(), BigInt::ZERO), |class| {
            (class.modulus.clone(), class.residue.clone())
        });
        let strand = |Interval { least, greatest }: Interval, polynomials| Self {
            family: family.clone(),
            first: (&least * &modulus + &residue).magnitude().clone(),
            spacing: modulus.magnitude().clone(),
            count: greatest.map(|greatest| (greatest - &least + 1u8).magnitude().clone()),
            first_value: Some(least),
            polynomials,
            sieve: None,
        };
        let (mut head, mut tail) = (Intervals(family.domain().ranges[0].intervals.clone()), None);
        if let Some(start) = start_of_tail(family)
            && let Some(polynomials) = differences_at(&family.least(), &start)
        {
            let before = Interval { least: BigInt::ZERO, greatest: Some(&start - 1) };
            head = head.intersection(&Intervals(vec![before]));
            tail = Some(strand(Interval { least: start, greatest: None }, Some(polynomials)));
        }
        let Intervals(head) = head;
        head.into_iter().map(|interval| strand(interval, None)).chain(tail).collect()
    }

    /// Returns D and its first and second differences at index 0, if D is a quadratic that grows.
    fn quadratic(&self) -> Option<&[BigInt; 3]> {
        let [_, _, d, ..] = self.polynomials.as_ref()?;
        <&[BigInt; 3]>::try_from(d.entries()).ok().filter(|[.., curve]| curve.is_positive())
    }

    /// Gives the strand a sieve for its squarefree members, if D is a quadratic.
    pub fn add_sieve(&mut self) {
        self.sieve = self.quadratic().map(|d| QuadraticSieve::new(d.clone(), &self.family.limits));
    }

    /// Ends the strand after the last member that can be prime, if D is a product of two linear polynomials.
    /// Returns whether it is.
    pub fn end_after_primes(&mut self) -> bool {
        let Some([value, step, a]) = self.quadratic() else { return false };
        // Write 2·D = a·k² + b·k + c. Then 8a·D = (2a·k + b − s)(2a·k + b + s), where s² is the discriminant.
        let (b, c): (BigInt, BigInt) = (step * 2 - a, value * 2);
        let discriminant: BigInt = b.pow(2) - a * c * 4;
        let Some(s) = exact_root(&discriminant) else { return false };
        // If D is prime, then one of the two factors divides 8a, so the lesser factor is at most 8a.
        let last = (a * 8u8 + s - b).div_floor(&(a * 2));
        self.count = Some((last + 1u8).to_biguint().unwrap_or_default());
        true
    }

    /// Empties the strand if it can be proved that the `filter` allows the residue of none of its members. Returns
    /// whether it has.
    pub fn end_without_residue(&mut self, filter: &Filter) -> bool {
        let Some([_, _, d, ..]) = self.polynomials.as_ref().filter(|_| filter.congruent.is_some())
        else {
            return false;
        };
        // Once the differences have their first residues again, the residues of D repeat.
        let modulus = BigInt::from(filter.modulus());
        let residues = |d: &Differences| {
            Vec::from_iter(d.entries().iter().map(|entry| entry.mod_floor(&modulus)))
        };
        let (first, mut current) = (residues(d), d.clone());
        for _ in 0..budgets::RESIDUE_STEPS / d.entries().len() {
            if filter.allows_residue(current.value()) {
                break;
            }
            current.step();
            if residues(&current) == first {
                self.count = Some(BigUint::ZERO);
                return true;
            }
        }
        false
    }

    /// Yields the last few positions before the strand that are outside the family's domain, although the family's
    /// polynomial has a periodic continued fraction there. Each comes with that value of the polynomial.
    pub fn omitted(&self) -> impl Iterator<Item = Omitted> {
        (1..=budgets::OMITTED_VALUES).filter_map(|back| {
            let ([_, _, d, ..], value) =
                (self.polynomials.as_ref()?, self.first_value.as_ref()? - back);
            let position = (BigInt::from(self.first.clone()) - BigInt::from(&self.spacing * back))
                .to_biguint()?;
            let d = d.ahead(&-BigInt::from(back)).value().clone();
            let has_period = floor_of_root(self.family.form, &d).is_ok();
            (has_period && self.family.least().eval(&[value]).is_err())
                .then_some(Omitted { position, d })
        })
    }

    /// Returns the position of the member with this `index`.
    pub fn position(&self, index: &BigUint) -> BigUint {
        &self.first + index * &self.spacing
    }

    /// Returns the number of the strand's positions that are below `position`.
    pub fn count_below(&self, position: &BigUint) -> BigUint {
        let endless = (position.max(&self.first) - &self.first).div_ceil(&self.spacing);
        self.count.iter().fold(endless, |below, count| below.min(count.clone()))
    }

    /// Returns the strand's least position from `from` on, or `None` if it has ended before.
    pub fn next_position(&self, from: &BigUint) -> Option<BigUint> {
        let index = self.count_below(from);
        (self.count.as_ref() != Some(&index)).then(|| self.position(&index))
    }

    /// Returns about the greatest number of bits that D, and the solution with this `number`, have up to
    /// `position`.
    pub fn bits_up_to(&self, position: &BigUint, number: u32) -> Result<f64> {
        let family = self.family.with_solution(number);
        let index = self.count_below(position);
        Ok(match &self.first_value {
            Some(first) => {
                family.bits_at(0.0, |_| log2(&(first + BigInt::from(index.clone()))).max(0.0))
            }
            None => family.members(&[])?.bits_after(&index),
        })
    }

    /// Returns the bits of D at the member with this `index`, or an estimate that is no less.
    pub fn bits_of_d(&self, index: &BigUint) -> u64 {
        match &self.polynomials {
            Some([_, _, d, ..]) => d.ahead(&index.clone().into()).value().bits(),
            None => self.bits_up_to(&self.position(index), 1).unwrap_or(0.0) as u64,
        }
    }

    /// Gives `take` each member with one of these `indices` that the `filter` does not rule out, and says whether
    /// the member is proved to meet the filter.
    ///
    /// # Errors
    ///
    /// Fails if a member passes the limits.
    pub fn for_each(
        &self,
        indices: Range<BigUint>,
        filter: &Filter,
        mut take: impl FnMut(Member, bool),
    ) -> Result<()> {
        let length = u32::try_from(&indices.end - &indices.start).expect("a segment is short");
        let (mut position, start) = (self.position(&indices.start), BigInt::from(indices.start));
        let limits = &self.family.limits;
        let mut sifted = self.sieve.iter().flat_map(|sieve| sieve.segment(&start, length));
        // Returns whether a D that is kept is proved to meet the filter, or `None` if D is ruled out.
        let mut proof = |d: &BigInt| {
            let verdict = match sifted.next() {
                Some(_) if !filter.allows_residue(d) => Some(false),
                Some(sifted) => sifted.decide(limits),
                None => filter.keeps(d, limits),
            };
            (verdict != Some(false)).then_some(verdict.is_some())
        };
        let Some(polynomials) = &self.polynomials else {
            let family = self.family.least();
            for offset in 0..length {
                let value = self.first_value.iter().sum::<BigInt>() + &start + offset;
                match family.eval(std::slice::from_ref(&value)) {
                    Ok(solution) => {
                        if let Some(is_proved) = proof(&solution.d) {
                            let t0 = t0_at(&family, &value);
                            take(Member { k: position.clone(), t0, solution }, is_proved);
                        }
                    }
                    Err(error) if error.kind() == ErrorKind::Limit => return Err(error),
                    // The position is outside the domain.
                    Err(_) => {}
                }
                position += &self.spacing;
            }
            return Ok(());
        };
        let [mut twice_t0, mut a0, mut d, mut x, mut y] =
            polynomials.each_ref().map(|polynomial| polynomial.ahead(&start));
        // Adding a word is quicker than adding a long integer.
        let short_spacing = u32::try_from(&self.spacing).ok();
        for _ in 0..length {
            if let Some(is_proved) = proof(d.value()) {
                let (k, t0) = (position.clone(), HalfInteger(twice_t0.value().clone()));
                let solution = Solution {
                    a0: a0.value().clone(),
                    d: d.value().clone(),
                    x: x.value().clone(),
                    y: y.value().clone(),
                };
                take(Member { k, t0, solution }, is_proved);
            }
            for polynomial in [&mut twice_t0, &mut a0, &mut d, &mut x, &mut y] {
                polynomial.step();
            }
            match short_spacing {
                Some(spacing) => position += spacing,
                None => position += &self.spacing,
            }
        }
        Ok(())
    }
}
