//! A family as people read it: in named continuants, with nothing multiplied out.
//!
//! The *compact* formulas define the continuants P_i and Q_i one by one from the family's quotients. The
//! *outline* leaves the quotients as the names a1, a2, …, so it is the same for all families of a period.

use super::reading::MOST_TERMS;
use super::spelling::Speller;
use crate::algebra::construction::{Continuants, Results, T0, continuant_names, continuants};
use crate::algebra::formula::Formula;
use crate::algebra::power::Power;
use crate::algebra::rational::{BudgetedRing, RationalPolynomial};
use crate::algebra::{Definition, Form, Integers, Quantity, Symbolic};
use crate::budgets;
use crate::family::T0Bound;
use crate::family::{Family, HalfInteger, Members};
use num_bigint::BigInt;

/// The formulas of a family in named continuants (the numerators P_i and denominators Q_i of the convergents
/// of [0; a1, …, an]). [`Family::formulas`] makes them.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Formulas {
    /// The formula that the parameter t0 is set to. `None` if t0 is a variable, or if the results are
    /// multiplied out and so do not mention it.
    pub t0: Option<Formula>,
    /// The named quotients and continuants that `results` needs, each after those it uses.
    pub definitions: Vec<Definition>,
    /// The formulas for a0, F, C and H. If the family asks for a later solution than the least, the least
    /// one is defined before C and H. F may use the left sides of [`Family::substitutions`].
    pub results: Vec<Definition>,
    /// The formulas for t0, a0 and D of member k, which is the D at position k among those with these
    /// quotients. The list is empty unless t0 is the family's only variable.
    pub members: Vec<Definition>,
    /// The formulas for C and H of member k. The list is empty if `members` is.
    pub member_solution: Vec<Definition>,
}

/// The formulas that all families of a period share, in terms of the continuants P_{n-1}, P_n and Q_n, where
/// P_i/Q_i are the convergents of [0; a1, …, an]. [`Family::outline`] makes them.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Outline {
    /// The continuants among P_{n-1}, P_n and Q_n that are not 0 or 1 in every family of the period.
    pub continuants: Vec<Quantity>,
    /// The definitions that build the continuants from a1 … ak, the first half of the palindrome. Each comes
    /// after the ones that it uses.
    pub definitions: Vec<Definition>,
    /// The formulas for a0, F, C and H.
    pub results: Vec<Definition>,
    /// The bound that t0 must be above for a0 ≥ 1.
    pub bound: T0Bound,
}

impl Family {
    /// Returns the formulas for a0, F, C and H, whose size grows only with the period.
    ///
    /// ```
    /// let formulas = fp_core::Selection::class(9, 9u32).family()?.formulas();
    /// assert_eq!(formulas.results[0].to_string(), "a0 = t0*Q8 + P7*P8/2");
    /// # Ok::<(), fp_core::Error>(())
    /// ```
    pub fn formulas(&self) -> Formulas {
        let mut ring = Symbolic::default();
        let continuants = self.named_continuants(&mut ring);
        let mut definitions = std::mem::take(&mut ring.definitions);
        // Quotients first, then the continuants as the recurrence makes them.
        definitions.sort_by_key(|definition| !matches!(definition.quantity, Quantity::A(_)));
        let t0 = self.t0.clone().unwrap_or(T0::Whole(Formula::name("t0")));
        continuants.solution_at(&mut ring, &t0);
        let mut results = self.with_later_solution(ring.definitions);
        let mut t0 = self.t0();
        if self.provenance.is_explicit
            && let Some(Results { a0, d, x, y }) = self.multiplied_out()
        {
            let f = self.f_as_typed().unwrap_or(d);
            results = defined([
                (Quantity::A(0), a0),
                (Quantity::F, f),
                (Quantity::C, x),
                (Quantity::H, y),
            ]);
            (t0, definitions) = (None, Vec::new());
        }
        let MemberFormulas { members, member_solution } = self
            .fixed_members()
            .map(|members| member_formulas(&members, self.power()))
            .unwrap_or_default();
        Formulas { t0, definitions, results, members, member_solution }
    }

    /// Returns a0, F, C and H multiplied out, or `None` if one of them is too long to read.
    pub(crate) fn multiplied_out(&self) -> Option<Results<Formula>> {
        let (mut ring, names) = (BudgetedRing::new(budgets::READABLE_FORMULA), self.variables());
        let values = self.rational_polynomials(&mut ring, &RationalPolynomial::variable).ok()?;
        let is_short =
            values.as_ref().into_array().iter().all(|value| value.terms().len() <= MOST_TERMS);
        is_short
            .then(|| values.map(|value| value.halved_formula(|index| Formula::name(names[index]))))
    }

    /// Returns F in the variables that the user typed, undoing the [`substitutions`](Self::substitutions).
    /// Returns `None` if there are no substitutions, if the work passes its budget, or if the denominator
    /// is not a small power of 2, which is all that a formula can hold.
    fn f_as_typed(&self) -> Option<Formula> {
        self.provenance.substitutions.first()?;
        let (mut ring, speller) =
            (BudgetedRing::new(budgets::READABLE_FORMULA), Speller::new(self, false));
        let f = self.rational_polynomials(&mut ring, &|index| speller.variable(index)).ok()?.d;
        speller.halved(&f)
    }

    /// Returns `results` extended to the solution that the family asks for. If that is not the least one,
    /// the C and H in `results` are renamed C1 and H1, and the new C and H follow in terms of them.
    pub(super) fn with_later_solution(&self, mut results: Vec<Definition>) -> Vec<Definition> {
        if self.exponent == 1 {
            return results;
        }
        // Renames a definition, and returns what later formulas should write for it.
        let mut rename = |quantity, new_name| {
            let definition = results.iter_mut().find(|definition| definition.quantity == quantity);
            let definition = definition.expect("the construction defines C and H");
            definition.quantity = new_name;
            match definition.value {
                Formula::Int(_) => definition.value.clone(),
                _ => Formula::name(new_name.to_string()),
            }
        };
        let least = PellFormulas {
            x: rename(Quantity::C, Quantity::LeastC),
            y: rename(Quantity::H, Quantity::LeastH),
        };
        let PellFormulas { x, y } = least.raised_to(self.power());
        results.extend(defined([(Quantity::C, x), (Quantity::H, y)]));
        results
    }

    /// Returns the formulas as Mc Laughlin's paper writes them, in terms of P_{n-1}, P_n and Q_n. They are
    /// the same for every family of the period.
    ///
    /// ```
    /// let outline = fp_core::Selection::quotients("1,2,1").family()?.outline();
    /// assert_eq!(outline.results[1].to_string(), "F = a0^2 + 2*t0*P3 - P2^2");
    /// # Ok::<(), fp_core::Error>(())
    /// ```
    pub fn outline(&self) -> Outline {
        let length = self.length;
        let names = continuant_names(length);
        let mut ring = Symbolic::default();
        let quotient =
            |_: &mut Symbolic, index: usize| Formula::name(Quantity::A(index + 1).to_string());
        let Continuants { r, p, q, .. } = continuants(&mut ring, self.form, length, quotient);
        let mut values = [r, p, q];
        // In the shortest palindromes, this many of P_{n-1}, P_n and Q_n are 0 or 1, and need no name.
        let constants = match length {
            0 => 3,
            1 => 2,
            _ => 0,
        };
        for (value, quantity) in values.iter_mut().zip(names).skip(constants) {
            if *value != Formula::name(quantity.to_string()) {
                *value = ring.define(quantity, value.clone());
            }
        }
        let [r, p, q] = values;
        let definitions = std::mem::take(&mut ring.definitions);
        let named = Continuants { form: self.form, length, r, p, q };
        named.solution_at(&mut ring, &T0::Whole(Formula::name("t0")));
        Outline {
            continuants: names[constants..].into(),
            definitions,
            results: self.with_later_solution(ring.definitions),
            bound: named.t0_bound(),
        }
    }

    /// Returns P_{n-1}, P_n and Q_n as formulas, and adds to `ring` the definitions of the names they use.
    pub(super) fn named_continuants(&self, ring: &mut Symbolic) -> Continuants<Formula> {
        self.continuants(ring, &|_, index| Formula::name(&self.t.names[index]))
    }

    /// Returns the family's values in ascending order, if t0 is its only variable. Returns `None` if it has
    /// other variables, if t0 is set, or if the members cannot be computed.
    pub(super) fn fixed_members(&self) -> Option<Members> {
        self.has_fixed_quotients().then(|| self.members(&[]).ok()).flatten()
    }

    /// Returns the formula that the parameter t0 is set to, with like terms collected. Returns `None` if t0
    /// is a variable of the family.
    pub fn t0(&self) -> Option<Formula> {
        self.t0_uncollected().as_ref().map(Formula::collected)
    }

    /// Returns the formula that t0 is set to, without collecting like terms. Returns `None` if t0 is a
    /// variable of the family.
    pub(crate) fn t0_uncollected(&self) -> Option<Formula> {
        self.t0.clone().map(|t0| match t0 {
            T0::Whole(value) => value,
            T0::Halves(twice) => twice.half(),
        })
    }
}

/// Returns the formulas for a0, F, C and H that hold for a palindrome of any length n. The arguments are
/// what to write for the continuants P_{n-1}, P_n and Q_n, and for the sign (−1)^n.
pub fn results_of_any_period(
    form: Form,
    [r, p, q]: [Formula; 3],
    sign: Formula,
) -> Vec<Definition> {
    let (mut ring, t0) = (Symbolic::default(), T0::Whole(Formula::name("t0")));
    // For an even length the construction adds both terms that have the sign, so each is given it here.
    let signed_r = Formula::product([sign.clone(), r.clone()]);
    let with_sign = Continuants { form, length: 0, r: signed_r, p: p.clone(), q };
    let root = with_sign.root(&mut ring, &t0);
    let moving_part = Formula::product([form.multiplier(&mut ring, &t0), p]);
    let excess = Formula::sum([moving_part, Formula::product([sign, r.power(2)])]);
    with_sign.solution(&mut ring, root, &excess);
    ring.definitions
}

impl Continuants<Formula> {
    /// Returns the ratio of continuants that t0 must be above for a0 ≥ 1.
    ///
    /// The closing quotient (the period's last term) is 2·t0·Q_n plus its value at t0 = 0, and it must be
    /// positive.
    pub(super) fn t0_bound(&self) -> T0Bound {
        let closing_at_zero =
            self.closing(&mut Symbolic::default(), &T0::Whole(Formula::int(0))).collected();
        let terms = closing_at_zero.signed_terms();
        let negated =
            |(is_negative, term): (bool, Formula)| term.scaled(if is_negative { 1 } else { -1 });
        // A sum with no subtracted term is negated as a whole, and any other term by term.
        let is_plain_sum = terms.len() > 1 && terms.iter().all(|(is_negative, _)| !is_negative);
        let numerator = if is_plain_sum {
            closing_at_zero.scaled(-1)
        } else {
            Formula::sum(terms.into_iter().map(negated))
        };
        match numerator.clone().half() {
            Formula::Half(_) => T0Bound::Above(numerator, self.q.clone().scaled(2)),
            half => T0Bound::Above(half, self.q.clone()),
        }
    }
}

/// Returns a definition for each pair of a quantity and its formula.
fn defined<const N: usize>(values: [(Quantity, Formula); N]) -> Vec<Definition> {
    values.map(|(quantity, value)| Definition { quantity, value }).into()
}

/// A solution (x, y) of Pell's equation, as formulas.
struct PellFormulas {
    x: Formula,
    y: Formula,
}

impl PellFormulas {
    /// Returns the solution whose unit is the given `power` of the unit of this least solution.
    fn raised_to(self, power: Power) -> Self {
        if power.exponent == 1 {
            return self;
        }
        let [x, y_factor] = match self.x {
            Formula::Int(x) => power.factors(&mut Integers, &x).map(Formula::Int),
            x => power
                .factors(
                    &mut BudgetedRing::new(f64::INFINITY),
                    &Ok(RationalPolynomial::variable(0)),
                )
                .map(|polynomial| {
                    polynomial.expect("the budget has no end").formula(|_| x.clone())
                }),
        };
        Self { x, y: Formula::product([y_factor, self.y]).collected() }
    }
}

/// Multiplies out a formula whose only variable is k. Returns `None` if the work passes its budget.
fn in_powers_of_k(formula: &Formula) -> Option<Formula> {
    let mut ring = BudgetedRing::new(budgets::READABLE_FORMULA);
    let value = formula.evaluate(&mut ring, &|_, _| Ok(RationalPolynomial::variable(0)));
    Some(value.ok()?.formula(|_| Formula::name("k")))
}

/// The formulas for member k of a family with fixed quotients, as [`Formulas`] holds them.
#[derive(Default)]
struct MemberFormulas {
    /// The formulas for t0, a0 and D.
    members: Vec<Definition>,
    /// The formulas for C and H.
    member_solution: Vec<Definition>,
}

/// Returns t0, a0, D, C and H as polynomials in k, the position of a D among `members`. The solution is the
/// given `power` of the least one.
fn member_formulas(members: &Members, power: Power) -> MemberFormulas {
    // The coefficients run from the constant up.
    let polynomial = |coefficients: &[BigInt]| {
        let term = |(exponent, coefficient): (usize, &BigInt)| {
            Formula::name("k").power(exponent as u32).scaled(coefficient.clone())
        };
        Formula::sum(coefficients.iter().enumerate().rev().map(term))
    };
    let HalfInteger(first_twice_t0) = members.current().t0;
    // Each member adds `t0_step`, which is 1 or 2, to 2·t0.
    let t0 = match members.t0_step {
        1 => polynomial(&[first_twice_t0, 1.into()]).half(),
        _ => polynomial(&[first_twice_t0 / 2, 1.into()]),
    };
    let Results { a0, d, x, y } =
        members.polynomials(1).map(|coefficients| polynomial(&coefficients));
    let PellFormulas { x, y } = PellFormulas { x, y }.raised_to(power);
    let [x, y] = [x, y].map(|formula| in_powers_of_k(&formula).unwrap_or(formula));
    MemberFormulas {
        members: defined([(Quantity::T0, t0), (Quantity::A(0), a0), (Quantity::D, d)]),
        member_solution: defined([(Quantity::C, x), (Quantity::H, y)]),
    }
}
