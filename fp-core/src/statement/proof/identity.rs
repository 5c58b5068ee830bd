//! The identity e·Q_n = b·P_n + P_{n-1} of the general theorem, in the terms of a printed
//! statement.

use crate::algebra::construction::{Results, T0, continuants};
use crate::algebra::formula::Formula;
use crate::algebra::rational::{BudgetedRing, RationalPolynomial};
use crate::algebra::{Quantity, Symbolic, TypedPolynomial};
use crate::family::Family;
use crate::statement::spelling::Speller;
use crate::statement::{Detail, Reading};

/// Why the closing quotient b and the excess e of a family satisfy e·Q_n = b·P_n + P_{n-1}.
pub struct Identity {
    /// P_{n-1}, P_n and Q_n, each as a polynomial or as the name of a quantity.
    pub continuants: [TypedPolynomial; 3],
    /// How the equation is checked.
    pub check: Check,
}

/// How a reader checks the equation e·Q_n = b·P_n + P_{n-1}.
pub enum Check {
    /// Both sides are multiplied out.
    Direct {
        /// The excess e: F − a0² for √F, and (F − b²)/4 for (1 + √F)/2.
        excess: TypedPolynomial,
        /// The least solution (C, H), or `None` if the statement has it in named continuants.
        least: Option<[TypedPolynomial; 2]>,
    },
    /// The formulas give the general solution of the equation, with this multiplier of Q_n.
    Multiplier(TypedPolynomial),
}

impl Identity {
    /// Returns the identity of `family` for the statement `reading`, which has this `detail`. If
    /// the check `is_direct` and the polynomials are short, both sides are multiplied out.
    pub fn new(family: &Family, reading: &Reading, detail: Detail, is_direct: bool) -> Self {
        let speller = Speller::new(family, detail == Detail::Compact);
        let names_continuants = reading.names_continuants();
        let named = || {
            let name = |index: usize| Formula::name(Quantity::A(index + 1).to_string());
            let quotient = |_: &mut Symbolic, index: usize| {
                reading.short_quotient(index).unwrap_or_else(|| name(index))
            };
            let whole = continuants(&mut Symbolic::default(), family.form, family.length, quotient);
            [whole.r, whole.p, whole.q].map(TypedPolynomial::from)
        };
        let written =
            reading.has_a0_in_variables().then(|| multiplied_out(family, &speller)).flatten();
        let continuants = match &written {
            Some((continuants, ..)) if !names_continuants => continuants.clone(),
            _ => named(),
        };
        let check = match written.filter(|_| is_direct) {
            Some((_, excess, least)) => {
                Check::Direct { excess, least: (!names_continuants).then_some(least) }
            }
            None => Check::Multiplier(multiplier(family, reading, &speller)),
        };
        Self { continuants, check }
    }
}

/// Returns the multiplier of Q_n in the closing quotient of `family`, in the names that `reading`
/// has.
fn multiplier(family: &Family, reading: &Reading, speller: &Speller) -> TypedPolynomial {
    let of = |t0: &T0<Formula>| family.form.multiplier(&mut Symbolic::default(), t0).collected();
    let has_name = reading.definitions.iter().any(|equation| equation.quantity == Quantity::T0);
    match family.t0.as_ref().filter(|_| !has_name).map(of) {
        Some(set) if !reading.classes.is_empty() => speller.restated(&set).unwrap_or(set.into()),
        Some(set) => set.into(),
        None => of(&T0::Whole(Formula::name("t0"))).into(),
    }
}

/// Returns the continuants, the excess and the least solution of `family`, whose t0 must be set, as
/// `speller` spells them. Returns `None` if they are too long to multiply out.
fn multiplied_out(
    family: &Family,
    speller: &Speller,
) -> Option<([TypedPolynomial; 3], TypedPolynomial, [TypedPolynomial; 2])> {
    let mut ring = family.ring_for_statement();
    let variable = |_: &mut BudgetedRing, index: usize| Ok(speller.variable(index));
    let t0 = family.t0_or(&mut ring, &variable, T0::Whole(Ok(RationalPolynomial::constant(0))));
    let whole = family.continuants(&mut ring, &variable);
    let excess = whole.excess(&mut ring, &t0).ok()?;
    let Results { x, y, .. } = whole.solution_at(&mut ring, &t0).decided().ok()?;
    let whole = whole.decided().ok()?;
    let spelt = |value: RationalPolynomial| speller.spelt(&value);
    Some(([whole.r, whole.p, whole.q].map(spelt), speller.spelt_excess(&excess), [x, y].map(spelt)))
}
