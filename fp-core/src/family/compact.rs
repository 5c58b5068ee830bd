//! A family as people read it: named continuants, the domain, and the members' formulas.

use super::residues::{self, Condition, ResidueCase};
use super::{Family, HalfInteger};
use crate::algebra::construction::T0;
use crate::algebra::{Label, Symbolic};
use crate::syntax::formula::Formula;
use num_bigint::BigInt;

/// The facts that `show` and the LaTeX target put into words.
pub struct Compact {
    /// The classes at even and at odd c, for a two-class family.
    pub joined: Option<[u64; 2]>,
    /// a1 … an.
    pub quotients: Vec<Formula>,
    /// The variables other than t0.
    pub t: Vec<String>,
    /// The named quotients and continuants that `results` needs, each after those it uses.
    pub definitions: Vec<(String, Formula)>,
    /// a0, F, C and H.
    pub results: Vec<(String, Formula)>,
    /// The quotients that the domain must keep at 1 or more.
    pub may_be_small: Vec<Formula>,
    /// The quotients that collapse the period where they equal 2·a0.
    pub collapsing: Vec<Formula>,
    /// The values that t0 takes.
    pub t0: T0Domain,
    /// Where Q_n is even, if that is everywhere or has a short condition.
    pub even_q: Option<Condition>,
    /// t0, a0 and D of member k, for fixed quotients.
    pub members: Vec<(String, Formula)>,
    /// F modulo 4 or 8. Empty if no short conditions give it.
    pub residues: Vec<ResidueCase>,
}

/// The values that t0 takes.
pub enum T0Domain {
    /// From this one on. `halves` says whether in steps of 1/2.
    From {
        /// The t0 of member 0.
        least: HalfInteger,
        /// Whether Q_n is even.
        halves: bool,
    },
    /// Above a fraction.
    Above {
        /// ∓P_{n-1}·P_n, or half of it.
        numerator: Formula,
        /// 2·Q_n, or Q_n.
        denominator: Formula,
        /// Whether Q_n is even anywhere.
        halves: bool,
    },
    /// It is set.
    Set {
        /// Its value.
        value: Formula,
        /// Whether a0 can be below 1.
        may_be_small: bool,
    },
}

/// The compact form of `family`.
pub fn compact(family: &Family) -> Compact {
    let mut ring = Symbolic::default();
    let variable = |_: &mut Symbolic, index: usize| Formula::name(&family.t.names[index]);
    let whole = family.continuants(&mut ring, &variable);
    let mut definitions = std::mem::take(&mut ring.definitions);
    // Quotients first, then the continuants as the recurrence makes them.
    definitions.sort_by_key(|(name, _)| !name.starts_with('a'));
    let t0 = family.t0_or(&mut ring, &variable, T0::Whole(Formula::name("t0")));
    whole.solution_at(&mut ring, &t0);
    let results = std::mem::take(&mut ring.definitions);

    let members = family.has_fixed_quotients().then(|| family.members(&[]).ok()).flatten();
    let halves = family.has_halves();
    let t0 = match (&family.t0, &members) {
        (Some(set), _) => {
            let value = set.value().clone();
            let never_negative =
                Formula::sum([value.clone(), Formula::int(1)]).is_plainly_positive();
            let adds_offset = whole.is_even_length() && family.length > 0;
            T0Domain::Set {
                may_be_small: !(adds_offset && never_negative || family.t.names.is_empty()),
                value: if matches!(set, T0::Halves(_)) { value.half() } else { value },
            }
        }
        (None, Some(members)) => T0Domain::From { least: members.current().t0, halves },
        (None, None) => {
            let (numerator, denominator) = match whole.offset(&mut ring) {
                Formula::Half(product) => (*product, whole.q.scaled(2)),
                offset => (offset, whole.q),
            };
            T0Domain::Above { numerator: numerator.scaled(family.norm()), denominator, halves }
        }
    };
    let members = members.map_or(Vec::new(), |members| {
        let in_k = |coefficients: &[BigInt]| {
            let term = |(power, c): (usize, &BigInt)| {
                Formula::name("k").power(power as u32).scaled(c.clone())
            };
            Formula::sum(coefficients.iter().enumerate().rev().map(term))
        };
        let first = members.current();
        let t0 = match members.t0_step {
            1 => in_k(&[first.t0.0, 1.into()]).half(),
            _ => in_k(&[first.t0.0 / 2, 1.into()]),
        };
        let a0 = in_k(&[first.solution.a0, members.a0_step.clone()]);
        vec![
            ("t0".into(), t0),
            (Label::A(0).to_string(), a0),
            ("D".into(), in_k(&members.quadratic())),
        ]
    });
    let mut may_be_small = Vec::new();
    for quotient in family.half.iter().filter(|quotient| !quotient.is_plainly_positive()) {
        if !may_be_small.contains(quotient) {
            may_be_small.push(quotient.clone());
        }
    }
    let can_collapse = members.is_empty() && !family.t.names.is_empty();
    let collapsing = family.collapsing.iter().filter(|_| can_collapse);
    Compact {
        joined: family.joined,
        quotients: family.palindrome().cloned().collect(),
        t: family.t.names.clone(),
        definitions,
        results,
        may_be_small,
        collapsing: collapsing.map(|&index| family.half[index].clone()).collect(),
        t0,
        even_q: residues::even_q(family),
        members,
        residues: residues::cases(family),
    }
}
