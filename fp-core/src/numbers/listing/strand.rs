//! The members of one family whose positions form an arithmetic progression.

use super::differences::Differences;
use super::positions::{Progression, allowed_values, class_of, has_solved_domain};
use crate::algebra::class::ResidueClass;
use crate::algebra::construction::{Results, T0};
use crate::algebra::formula::Formula;
use crate::algebra::intervals::{Interval, Intervals};
use crate::algebra::{Integers, log2};
use crate::budgets;
use crate::error::{ErrorKind, Result};
use crate::family::{Family, HalfInteger, Member, Solution};
use crate::integers::primes::{Congruences, exact_root};
use crate::numbers::filter::{Congruent, Filter};
use crate::numbers::sieve::QuadraticSieve;
use num_bigint::{BigInt, BigUint};
use num_integer::Integer;
use num_traits::{Signed, ToPrimitive};
use std::ops::Range;
use std::sync::Arc;

/// The members of one family at a progression of positions. A member's *index* counts them from 0.
pub(super) struct Strand {
    /// The family, which may be for a later solution than the least one that its members have here.
    pub family: Arc<Family>,
    pub positions: Progression,
    /// Whether each of the positions is in the family's domain.
    pub is_in_domain: bool,
    /// Whether each member is known to have a residue that the filter allows.
    pub is_congruent: bool,
    /// The polynomials 2·t0, a0, D, x and y in the index. If they are `None`, the family is evaluated at each
    /// position.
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
    fn new(
        family: &Arc<Family>,
        positions: Progression,
        polynomials: Option<[Differences; 5]>,
    ) -> Self {
        let family = family.clone();
        Self {
            family,
            positions,
            is_in_domain: true,
            is_congruent: false,
            polynomials,
            sieve: None,
        }
    }

    /// Returns the strand of all members of a `family` with fixed quotients. A member's position is its number k.
    pub fn of_quotients(family: &Arc<Family>) -> Result<Self> {
        let polynomials = differences(&Vec::from_iter(family.least().members(&[])?.take(3)));
        Ok(Self::new(family, Progression::consecutive(BigUint::ZERO, None), Some(polynomials)))
    }

    /// Returns the strands that cover the domain of a `family` that sets t0 and has one variable. A member's
    /// position is the value of the variable that the user typed: n, if the family is in u with n = 2u + 1.
    pub fn of_variable(family: &Arc<Family>) -> Vec<Self> {
        let (Intervals(values), class) = (allowed_values(family), class_of(family));
        let is_in_domain = has_solved_domain(family);
        // The differences are found in an endless interval, where every value that they take is a
        // member.
        let tail = values.last().filter(|last| is_in_domain && last.greatest.is_none());
        let tail = tail
            .and_then(|tail| Some((&tail.least, differences_at(&family.least(), &tail.least)?)));
        let strand = |interval: &Interval| {
            let polynomials = tail.as_ref().map(|(start, polynomials)| {
                polynomials.each_ref().map(|at_start| at_start.ahead(&(&interval.least - *start)))
            });
            let positions = Progression::in_class(&class, interval);
            Self { is_in_domain, ..Self::new(family, positions, polynomials) }
        };
        values.iter().map(strand).collect()
    }

    /// Returns strands of just the members that are `congruent`. There is no strand if there is no
    /// such member. Returns `None` if the congruence is not solved: the members are common enough
    /// to be tested one by one, or solving would pass a budget, or take more than `most` strands.
    pub fn congruent_parts(&self, congruent: &Congruent, most: usize) -> Option<Vec<Self>> {
        /// The greatest share of the members that is worth strands of its own.
        const GREATEST_SHARE: f64 = 1.0 / 64.0;

        let polynomials @ [_, _, d, ..] = self.polynomials.as_ref()?;
        let is_affordable = d.entries().len() <= budgets::CONGRUENCE_DEGREE + 1;
        let congruences =
            is_affordable.then(|| Congruences::new(d.entries(), congruent.modulus()))?;
        let (mut classes, mut share) = (Vec::new(), 0.0);
        for &residue in congruent.residues() {
            let found = congruences.solve(residue, most - classes.len())?;
            share += found
                .iter()
                .filter_map(|class| class.modulus.to_f64())
                .map(f64::recip)
                .sum::<f64>();
            classes.extend((share <= GREATEST_SHARE).then_some(found)?);
        }
        let part = |ResidueClass { modulus, residue }: ResidueClass| {
            let polynomials = polynomials.each_ref().map(|whole| whole.along(&residue, &modulus));
            let positions = self.positions.with_indices(residue.magnitude(), modulus.magnitude());
            Self { is_congruent: true, ..Self::new(&self.family, positions, Some(polynomials)) }
        };
        let has_members = |part: &Self| part.positions.count != Some(BigUint::ZERO);
        Some(classes.into_iter().map(part).filter(has_members).collect())
    }

    /// Returns D and its first and second differences at index 0, if D is a quadratic that grows
    /// and the strand is endless.
    fn quadratic(&self) -> Option<&[BigInt; 3]> {
        let [_, _, d, ..] = self.polynomials.as_ref().filter(|_| self.positions.count.is_none())?;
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
        self.positions.count = Some((last + 1u8).to_biguint().unwrap_or_default());
        true
    }

    /// Returns the value of the family's own variable at `position`: u, where the position is
    /// n = 2u + 1.
    fn value_at(&self, position: &BigUint) -> BigInt {
        let position = BigInt::from(position.clone());
        match self.family.substitution_of_variable() {
            Some(substitution) => position / &substitution.class.modulus,
            None => position,
        }
    }

    /// Returns about the greatest number of bits that D, and the solution with this `number`, have up to
    /// `position`.
    pub fn bits_up_to(&self, position: &BigUint, number: u32) -> Result<f64> {
        let family = self.family.with_solution(number);
        let position = self.positions.position(&self.positions.count_below(position));
        Ok(match family.only_variable() {
            Some(_) => family.bits_at(0.0, |_| log2(&self.value_at(&position)).max(0.0)),
            None => family.members(&[])?.bits_after(&position),
        })
    }

    /// Returns the bits of D at the member with this `index`, or an estimate that is no less.
    pub fn bits_of_d(&self, index: &BigUint) -> u64 {
        match &self.polynomials {
            Some([_, _, d, ..]) => d.ahead(&index.clone().into()).value().bits(),
            None => self.bits_up_to(&self.positions.position(index), 1).unwrap_or(0.0) as u64,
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
        let (mut position, spacing) =
            (self.positions.position(&indices.start), &self.positions.spacing);
        let start = BigInt::from(indices.start);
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
            for _ in 0..length {
                let value = self.value_at(&position);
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
                position += spacing;
            }
            return Ok(());
        };
        let [mut twice_t0, mut a0, mut d, mut x, mut y] =
            polynomials.each_ref().map(|polynomial| polynomial.ahead(&start));
        // Adding a word is quicker than adding a long integer.
        let short_spacing = u32::try_from(spacing).ok();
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
                Some(short) => position += short,
                None => position += spacing,
            }
        }
        Ok(())
    }
}
