//! A family as people read it: in named continuants, with nothing multiplied out.

use crate::algebra::construction::{Continuants, Results, T0, continuant_names, continuants};
use crate::algebra::formula::Formula;
use crate::algebra::power::Power;
use crate::algebra::rational::{BudgetedRing, RationalPolynomial};
use crate::algebra::{Definition, Integers, Quantity, Symbolic};
use crate::budgets;
use crate::family::T0Bound;
use crate::family::{Family, Members};
use num_bigint::BigInt;

/// The compact form of a family. [`Family::formulas`] makes it.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Formulas {
    /// What t0 is set to, unless the results are multiplied out.
    pub t0: Option<Formula>,
    /// The named quotients and continuants that `results` needs, each after those it uses.
    pub definitions: Vec<Definition>,
    /// a0, F, C and H. For a later solution, the least one stands before C and H. F may use the left
    /// sides of [`Family::substitutions`].
    pub results: Vec<Definition>,
    /// t0, a0 and D of member k, where the quotients are fixed.
    pub members: Vec<Definition>,
    /// C and H of member k, where the quotients are fixed.
    pub member_solution: Vec<Definition>,
}

/// What all families of a period share, in terms of P_{n-1}, P_n and Q_n. [`Family::outline`] makes it.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Outline {
    /// Those of the three that are not 0 or 1 in every family.
    pub continuants: Vec<Quantity>,
    /// Those from a1 … ak, each after the ones that it uses.
    pub definitions: Vec<Definition>,
    /// a0, F, C and H.
    pub results: Vec<Definition>,
    /// What t0 must be above for a0 ≥ 1.
    pub bound: T0Bound,
}

impl Family {
    /// The formulas for a0, F, C and H, whose size grows only with the period.
    ///
    /// ```
    /// let formulas = fp_core::Selection::class(9, 9u32).family()?.formulas();
    /// assert_eq!(formulas.results[0].to_string(), "a0 = t0*Q8 + P7*P8/2");
    /// # Ok::<(), fp_core::Error>(())
    /// ```
    pub fn formulas(&self) -> Formulas {
        let mut ring = Symbolic::default();
        let whole = self.named_continuants(&mut ring);
        let mut definitions = std::mem::take(&mut ring.definitions);
        // Quotients first, then the continuants as the recurrence makes them.
        definitions.sort_by_key(|definition| !matches!(definition.quantity, Quantity::A(_)));
        let t0 = self.t0.clone().unwrap_or(T0::Whole(Formula::name("t0")));
        whole.solution_at(&mut ring, &t0);
        let (mut results, mut t0) = (self.with_later_solution(ring.definitions), self.t0());
        if let Some(values) = self.is_explicit.then(|| self.multiplied_out()).flatten() {
            let Results { a0, d, x, y } = values;
            let f = self.f_as_typed().unwrap_or(d);
            results = defined([
                (Quantity::A(0), a0),
                (Quantity::F, f),
                (Quantity::C, x),
                (Quantity::H, y),
            ]);
            (t0, definitions) = (None, Vec::new());
        }
        let (members, member_solution) =
            self.fixed_members().map(|members| in_k(&members, self.power())).unwrap_or_default();
        Formulas { t0, definitions, results, members, member_solution }
    }

    /// a0, F, C and H, if they are short.
    pub(crate) fn multiplied_out(&self) -> Option<Results<Formula>> {
        const MOST_TERMS: usize = 40;
        let (mut ring, names) = (BudgetedRing::new(budgets::READABLE_FORMULA), self.variables());
        let values = self.polynomials(&mut ring, |_, index| RationalPolynomial::variable(index));
        let is_short =
            values.as_ref().into_array().iter().all(|own| own.terms().len() <= MOST_TERMS);
        ring.checked(()).filter(|()| is_short)?;
        Some(values.map(|value| value.halved_formula(|index| Formula::name(names[index]))))
    }

    /// F in the variables that its [`substitutions`](Self::substitutions) have replaced, if any have.
    fn f_as_typed(&self) -> Option<Formula> {
        /// Each halving is a level of the formula, and formulas are walked recursively.
        const MOST_HALVINGS: u64 = 300;

        self.origins.first()?;
        let (mut ring, names) = (BudgetedRing::new(budgets::READABLE_FORMULA), self.variables());
        let origin = |index: usize| self.origins.iter().find(|own| own.inner == names[index]);
        let inner = |_: &mut BudgetedRing, index| match origin(index).map(|own| &own.class) {
            Some(class) => RationalPolynomial::variable(index)
                .plus(-&class.residue)
                .scaled(&1.into(), &class.modulus),
            None => RationalPolynomial::variable(index),
        };
        let f = self.polynomials(&mut ring, inner).d;
        let name = |index| Formula::name(origin(index).map_or(names[index], |own| &own.variable));
        ring.checked(f)
            .filter(|f| {
                f.denominator().magnitude().count_ones() == 1
                    && f.denominator().bits() <= MOST_HALVINGS
            })
            .map(|f| f.halved_formula(name))
    }

    /// `results`, and after them the solution that is asked for, if that is not the least.
    fn with_later_solution(&self, mut results: Vec<Definition>) -> Vec<Definition> {
        if self.exponent == 1 {
            return results;
        }
        let mut renamed = |quantity, least| {
            let own = results.iter_mut().find(|own| own.quantity == quantity);
            let own = own.expect("the construction defines C and H");
            own.quantity = least;
            match own.value {
                Formula::Int(_) => own.value.clone(),
                _ => Formula::name(least.to_string()),
            }
        };
        let least =
            [renamed(Quantity::C, Quantity::LeastC), renamed(Quantity::H, Quantity::LeastH)];
        let [x, y] = later(self.power(), least);
        results.extend(defined([(Quantity::C, x), (Quantity::H, y)]));
        results
    }

    /// The formulas in the paper's form, which is the same for every family of the period.
    ///
    /// ```
    /// let outline = fp_core::Selection::quotients("1,2,1").family()?.outline();
    /// assert_eq!(outline.results[1].to_string(), "F = a0^2 + 2*t0*P3 - P2^2");
    /// # Ok::<(), fp_core::Error>(())
    /// ```
    pub fn outline(&self) -> Outline {
        let length = self.length;
        let all = continuant_names(length);
        let mut ring = Symbolic::default();
        let quotient =
            |_: &mut Symbolic, index: usize| Formula::name(Quantity::A(index + 1).to_string());
        let Continuants { r, p, q, .. } = continuants(&mut ring, self.form, length, quotient);
        let (mut values, numbers) = ([r, p, q], [3, 2].get(length).copied().unwrap_or(0));
        for (value, quantity) in values.iter_mut().zip(all).skip(numbers) {
            if *value != Formula::name(quantity.to_string()) {
                *value = ring.define(quantity, value.clone());
            }
        }
        let ([r, p, q], definitions) = (values, std::mem::take(&mut ring.definitions));
        let whole = Continuants { form: self.form, length, r, p, q };
        whole.solution_at(&mut ring, &T0::Whole(Formula::name("t0")));
        let (continuants, results) =
            (all[numbers..].into(), self.with_later_solution(ring.definitions));
        Outline { continuants, definitions, results, bound: whole.t0_bound() }
    }

    pub(super) fn named_continuants(&self, ring: &mut Symbolic) -> Continuants<Formula> {
        self.continuants(ring, &|_, index| Formula::name(&self.t.names[index]))
    }

    pub(super) fn fixed_members(&self) -> Option<Members> {
        self.has_fixed_quotients().then(|| self.members(&[]).ok()).flatten()
    }

    /// What t0 is set to, with like terms collected.
    pub fn t0(&self) -> Option<Formula> {
        self.t0_as_typed().as_ref().map(Formula::collected)
    }

    /// The same before they are collected.
    pub(crate) fn t0_as_typed(&self) -> Option<Formula> {
        self.t0.clone().map(|t0| match t0 {
            T0::Whole(value) => value,
            T0::Halves(twice) => twice.half(),
        })
    }
}

impl Continuants<Formula> {
    pub(super) fn t0_bound(&self) -> T0Bound {
        let at_zero =
            self.closing(&mut Symbolic::default(), &T0::Whole(Formula::int(0))).collected();
        let terms = at_zero.signed_terms();
        let negated =
            |(is_negative, term): (bool, Formula)| term.scaled(if is_negative { 1 } else { -1 });
        let numerator = match terms.len() > 1 && terms.iter().all(|term| !term.0) {
            true => at_zero.scaled(-1),
            false => Formula::sum(terms.into_iter().map(negated)),
        };
        match numerator.clone().half() {
            Formula::Half(_) => T0Bound::Above(numerator, self.q.clone().scaled(2)),
            half => T0Bound::Above(half, self.q.clone()),
        }
    }
}

fn defined<const N: usize>(values: [(Quantity, Formula); N]) -> Vec<Definition> {
    values.map(|(quantity, value)| Definition { quantity, value }).into()
}

/// The solution that is the least one, x and y, to the `power`.
fn later(power: Power, [x, y]: [Formula; 2]) -> [Formula; 2] {
    let [x, factor] = match x {
        _ if power.exponent == 1 => return [x, y],
        Formula::Int(x) => power.factors(&mut Integers, &x).map(Formula::Int),
        x => power
            .factors(&mut BudgetedRing::new(f64::INFINITY), &RationalPolynomial::variable(0))
            .map(|own| own.formula(|_| x.clone())),
    };
    [x, Formula::product([factor, y]).collected()]
}

fn in_powers_of_k(formula: &Formula) -> Option<Formula> {
    let mut ring = BudgetedRing::new(budgets::READABLE_FORMULA);
    let value = formula.evaluate(&mut ring, &|_, _| RationalPolynomial::variable(0));
    ring.checked(value.formula(|_| Formula::name("k")))
}

/// t0, a0 and D, and then C and H, as polynomials in the member's number.
fn in_k(members: &Members, power: Power) -> (Vec<Definition>, Vec<Definition>) {
    let polynomial = |coefficients: &[BigInt]| {
        let term =
            |(power, c): (usize, &BigInt)| Formula::name("k").power(power as u32).scaled(c.clone());
        Formula::sum(coefficients.iter().enumerate().rev().map(term))
    };
    let first = members.current();
    let t0 = match members.t0_step {
        1 => polynomial(&[first.t0.0, 1.into()]).half(),
        _ => polynomial(&[first.t0.0 / 2, 1.into()]),
    };
    let Results { a0, d, x, y } = members.polynomials(1).map(|own| polynomial(&own));
    let [x, y] = later(power, [x, y]).map(|own| in_powers_of_k(&own).unwrap_or(own));
    (
        defined([(Quantity::T0, t0), (Quantity::A(0), a0), (Quantity::D, d)]),
        defined([(Quantity::C, x), (Quantity::H, y)]),
    )
}
