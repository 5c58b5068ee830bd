//! A typed continued fraction that has a variable in an exponent or a count.
//!
//! The quotients are taken as they were typed. Only D and the complete quotients are guessed, and
//! the checker then proves the table as it proves any other.

use super::base::common_base;
use super::bounds::{Sharp, large_values, sharpest};
use super::check::check;
use super::class::Class;
use super::entries::{Entry, entries, lowered};
use super::exponential::{Exponential, Names, Terms, WithPowers, in_steps, least_exponent, slope};
use super::guess::{Part, Period, Samples, Shape};
use super::search::{MOST_SKIPPED, budget};
use super::statement::{Speller, Theorem};
use super::table::{Attempt, Failure, Poly, Progression, Segment, T, Table, X, Y};
use super::table::{base_at, numerator_at, optional, require, substituted};
use crate::algebra::Form;
use crate::algebra::rational::BudgetedRing;
use crate::bind::{RangePoint, Value};
use crate::error::{Error, ErrorKind, Result, brief};
use crate::limits::{Limits, check as check_limit};
use crate::lower::{Equality, Lowering};
use crate::message::{Message, Setting};
use crate::syntax::FractionTree;
use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::{One, ToPrimitive, Zero};

/// A typed continued fraction, multiplied out.
struct Typed {
    names: Names,
    a0: Exponential,
    /// The whole period. Each entry has its count, as [`Names::linear`] gives it, if it is a run.
    period: Vec<(Option<Poly>, Vec<Exponential>)>,
    /// Each D that another side of the equation has, with the text of that side.
    sides: Vec<(String, Exponential)>,
    /// The form that was chosen, or that another side shows.
    form: Option<Form>,
}

/// The terms of a typed period on one residue class, in the variables of a table.
struct OnClass {
    base: Poly,
    a0: Poly,
    shape: Shape,
    /// The terms of each part of the shape, and then the last term of the period.
    terms: Vec<Vec<Poly>>,
    /// Each D of [`Typed::sides`].
    sides: Vec<Poly>,
}

/// Checks the continued fraction `tree`, with `values` in place of their variables. Returns a
/// theorem for each residue class on which its exponents and counts are integers.
///
/// # Errors
///
/// Fails if the text is malformed, passes the `limits`, is false, or cannot be proved.
pub(crate) fn of_fraction(
    tree: &FractionTree,
    values: &[Value],
    form: Option<Form>,
    limits: &Limits,
) -> Result<Vec<Theorem>> {
    let a0 = tree.a0.as_ref().ok_or_else(|| Error::malformed("expected a0 before the period"))?;
    let (a0, period) = (lowered(a0, None, values, limits)?, entries(&tree.period, values, limits)?);
    let terms = || [&a0].into_iter().chain(period.iter().flat_map(|entry| &entry.terms));
    let (mut sides, mut form) = (Vec::new(), form);
    for (span, side) in &tree.other_sides {
        let lowering = Lowering::new(values, limits).keeping_powers();
        let other = lowering.other_side(span, side)?;
        let shown = match other.claim {
            Equality::Name(shown) => shown,
            Equality::Rational => {
                return Err(span.error("a periodic continued fraction is irrational"));
            }
            Equality::Root(radicand) => {
                let powers = lowering.into_powers();
                sides.push((other.text, WithPowers { formula: radicand.d, powers, index: None }));
                radicand.form
            }
        };
        form = form.or(shown).map(|_| Form::agreed(form, shown)).transpose()?;
    }
    if terms().all(|term| term.powers.is_empty()) {
        return super::blocks::of_fraction(a0, period, &sides, form, limits).map(|it| vec![it]);
    }
    let counts = period.iter().filter_map(|entry| entry.count.as_ref());
    let names = Names::of(terms().chain(sides.iter().map(|(_, d)| d)), counts)?;
    let expanded = |term: WithPowers| Exponential::new(term, &names, limits);
    let entry = |Entry { count, terms }: Entry<WithPowers>| {
        let count = count.map(|count| names.count(&count, limits)).transpose()?;
        Ok((count, terms.into_iter().map(expanded).collect::<Result<_>>()?))
    };
    let period = period.into_iter().map(entry).collect::<Result<_>>()?;
    let sides =
        sides.into_iter().map(|(text, d)| Ok((text, expanded(d)?))).collect::<Result<_>>()?;
    Typed { a0: expanded(a0)?, period, sides, form, names }.theorems(limits)
}

/// Returns the error for a fraction that is neither proved nor refuted.
fn undecided(failure: Failure) -> Error {
    let cause = Message::from("this continued fraction could not be proved for all large values");
    Error::new(
        ErrorKind::Undecided,
        match failure {
            Failure::OverBudget => {
                cause + " within the work allowed, which " + Setting::Limit("effort") + " raises"
            }
            Failure::NotFound => cause,
        },
    )
}

impl Typed {
    fn expressions(&self) -> impl Iterator<Item = &Exponential> {
        let (terms, sides) = (self.period.iter().flat_map(|(_, terms)| terms), self.sides.iter());
        [&self.a0].into_iter().chain(terms).chain(sides.map(|(_, d)| d))
    }

    /// Yields every count, and every exponent without the index of its run.
    fn linear_parts(&self) -> impl Iterator<Item = Poly> {
        let counts = self.period.iter().filter_map(|(count, _)| count.as_ref());
        let all = counts.chain(self.expressions().flat_map(|it| &it.exponents));
        all.map(|linear| linear.keeping(|monomial, _| monomial.exponent(X) == 0))
    }

    fn theorems(&self, limits: &Limits) -> Result<Vec<Theorem>> {
        let linear = Vec::from_iter(self.linear_parts());
        let modulus = linear.iter().fold(BigInt::one(), |so_far, it| so_far.lcm(it.denominator()));
        let count = modulus.to_f64().unwrap_or(f64::INFINITY);
        check_limit(
            "classes",
            count,
            limits.classes,
            || "the exponents have too many residue classes",
        )?;
        let counts = self.period.iter().filter_map(|(count, _)| count.as_ref());
        let least = least_exponent(counts.chain(self.sides.iter().flat_map(|(_, d)| &d.exponents)));
        let (modulus, ring) = (count as u32, &mut budget(&self.names, limits));
        let is_whole = |k: &u32| {
            linear
                .iter()
                .all(|it| (slope(it, T) * k + it.constant_term()).is_multiple_of(it.denominator()))
        };
        let firsts = (0..modulus)
            .filter(is_whole)
            .map(|residue| Class { modulus, residue }.first_from(least));
        let theorems =
            firsts.map(|first| self.theorem(first, modulus, ring)).collect::<Result<Vec<_>>>()?;
        match theorems.is_empty() {
            true => Err(Error::outside("the exponents and the counts are never all integers")),
            false => Ok(theorems),
        }
    }

    /// Returns the terms for k = `first` + `modulus`·n. A run of several blocks for each n becomes
    /// a run of longer blocks, with the blocks that are left over as fixed terms.
    fn on_class(&self, first: u32, modulus: u32, ring: &mut BudgetedRing) -> Attempt<OnClass> {
        let (k, zero) = (in_steps(first, modulus), Poly::constant(0));
        let (mut parts, mut groups) = (Vec::new(), Vec::<Vec<Terms>>::new());
        for (count, block) in &self.period {
            let mut fixed_indices = vec![zero.clone()];
            if let Some(count) = count {
                let count = substituted(count, &[(T, &k)], ring)?;
                let [speed, constant] =
                    [slope(&count, T), count.constant_term()].map(|it| it.to_u32());
                let (speed, constant) = speed.zip(constant).ok_or(Failure::NotFound)?;
                let (extra, left_over) = constant.div_rem(&speed);
                let n = (&Poly::variable(X) + &Poly::variable(Y)).plus(1 - i64::from(extra));
                let (k, mut terms) = (n.scaled(&modulus.into(), &1.into()).plus(first), Vec::new());
                for place in 0..speed {
                    let index = Poly::variable(X).scaled(&speed.into(), &1.into()).plus(place);
                    terms.extend(block.iter().map(|term| term.terms(&k, &index, ring)));
                }
                parts.push(Part::Run { size: terms.len(), extra: extra.into() });
                groups.push(terms.into_iter().collect::<Attempt<_>>()?);
                fixed_indices =
                    (1..=left_over).rev().map(|back| count.plus(-i64::from(back))).collect();
            }
            for index in fixed_indices {
                for term in block {
                    parts.push(Part::Fixed);
                    groups.push(vec![term.terms(&k, &index, ring)?]);
                }
            }
        }
        parts.pop();
        let others = [&self.a0].into_iter().chain(self.sides.iter().map(|(_, d)| d));
        groups.push(others.map(|it| it.terms(&k, &zero, ring)).collect::<Attempt<_>>()?);
        let base = common_base(groups.iter().flatten().flat_map(Terms::growths), ring)?;
        let mut terms = Vec::new();
        for group in groups {
            terms.push(
                group.iter().map(|it| it.in_powers_of(&base, ring)).collect::<Attempt<Vec<_>>>()?,
            );
        }
        let mut sides = terms.pop().unwrap_or_default();
        Ok(OnClass { base, a0: sides.remove(0), shape: Shape(parts), terms, sides })
    }

    /// Proves the fraction for k = `first` + `modulus`·n, from the least n that can be found.
    fn theorem(&self, first: u32, modulus: u32, ring: &mut BudgetedRing) -> Result<Theorem> {
        if self.period.last().is_none_or(|(count, _)| count.is_some()) {
            return Err(Error::malformed(
                "the period must end in its last term, 2*a0 or 2*a0 - 1, and not in a run",
            ));
        }
        // A power of a parameter may be a polynomial only from a later k on.
        let mut firsts = (0..=MOST_SKIPPED).map(|skipped| first + skipped * modulus);
        let found = firsts.find_map(|first| {
            optional(self.on_class(first, modulus, ring)).map(|it| Some((first, it?))).transpose()
        });
        let (first, typed) = found.transpose().map_err(undecided)?.ok_or_else(|| {
            Error::malformed(
                match self.period.iter().any(|(count, _)| count.is_some()) {
                    true => "the terms must be polynomials in the powers of one base, and no exponent may be \
                             negative in the first or the last block of a run",
                    false => "the terms must be polynomials in the powers of one base",
                },
            )
        })?;
        let closing = &typed.terms[typed.terms.len() - 1][0];
        let twice_a0 = typed.a0.scaled(&2.into(), &1.into());
        let shown = [Form::Sqrt, Form::Omega]
            .into_iter()
            .find(|it| closing.plus(it.closing_parity()) == twice_a0);
        let shown = shown.ok_or_else(|| {
            Error::malformed("the period ends in neither 2*a0, as for sqrt(D), nor 2*a0 - 1, as for (1 + sqrt(D))/2")
        })?;
        let form = self.form.unwrap_or(shown);
        if form != shown {
            let [last, shown, form] =
                [shown.closing_quotient().to_string(), shown.of("D"), form.of("D")];
            return Err(Error::malformed(format!(
                "the period ends in {last}, so it is that of {shown} and not of {form}"
            )));
        }
        let polynomials = || typed.terms.iter().flatten().chain([&typed.base]);
        let parameters = large_values(self.names.parameters.len(), polynomials());
        let large = 8 + 2 * polynomials().map(Poly::longest_bits).max().unwrap_or(0) as u32;
        let point = Vec::from_iter(parameters.iter().map(|values| values.start.clone()));
        let at = |n: u32| {
            let names = self.names.all().cloned();
            let values =
                [BigInt::from(first + modulus * n)].into_iter().chain(point.iter().cloned());
            RangePoint(&Vec::from_iter(names.zip(values))).to_string()
        };
        for n in large..large + 6 {
            let period =
                optional(typed.period(n, &point, ring)).map_err(undecided)?.ok_or_else(|| {
                    let cause =
                        format!("at {}, these terms are the period of no {}", at(n), form.of("D"));
                    Error::new(ErrorKind::NotPermissible, cause)
                })?;
            if period.forms.iter().filter(|[a, ..]| a.is_one()).count() > 1 {
                let cause = format!("at {}, these terms repeat a shorter period", at(n));
                return Err(Error::new(ErrorKind::Collapsed, cause));
            }
        }
        let table = typed.table(large, &parameters, ring).map_err(undecided)?;
        let d = table.d(form);
        let bases = Vec::from_iter(self.expressions().flat_map(Exponential::positive_bases));
        let speller = |first: u32| Speller::new(&self.names, [first, modulus], &typed.base, &bases);
        if let Some(((text, _), _)) =
            self.sides.iter().zip(&typed.sides).find(|(_, side)| **side != d)
        {
            let root = form.of(brief(speller(first).expr(&d, 0)));
            return Err(Error::malformed(format!(
                "the continued fraction is that of {root}, and not of {text}"
            )));
        }
        let most_skipped = if parameters.is_empty() { large } else { MOST_SKIPPED };
        let Sharp { skipped, parameters, proof } =
            sharpest(&parameters, most_skipped, ring, |skipped, values, ring| {
                check(table.later(skipped, ring)?, form, values, ring)
            })
            .map_err(undecided)?;
        let d = self.sides.first().map(|(_, d)| d.clone());
        Ok(Theorem::of_table(proof, form, &parameters, speller(first + skipped * modulus), d))
    }
}

impl OnClass {
    /// Returns the period at `n` and at the values `point` of the parameters. Fails if no
    /// discriminant has these terms.
    fn period(&self, n: u32, point: &[BigInt], ring: &mut BudgetedRing) -> Attempt<Period> {
        let (base, Shape(parts), mut terms) = (base_at(&self.base, point), &self.shape, Vec::new());
        let t = base.pow(n);
        for (part, block) in parts.iter().chain([&Part::Fixed]).zip(&self.terms) {
            let count = (part.length(n) / block.len()) as u32;
            for (j, term) in (0..count).flat_map(|j| block.iter().map(move |term| (j, term))) {
                let numerator =
                    numerator_at(term, [&base.pow(j), &base.pow(count - 1 - j), &t], point);
                ring.spend((10.0 + numerator.bits() as f64 / 16.0) * term.weight())?;
                let (value, rest) = numerator.div_rem(term.denominator());
                require(rest.is_zero())?;
                terms.push(value);
            }
        }
        Period::with_terms(terms).ok_or(Failure::NotFound)
    }

    /// Returns the table that has these terms, with a guess for D and for the forms of the runs.
    fn table(
        &self,
        large: u32,
        parameters: &[Progression],
        ring: &mut BudgetedRing,
    ) -> Attempt<Table> {
        let closing = &self.terms[self.terms.len() - 1][0];
        let degree =
            closing.terms().map(|(monomial, _)| monomial.exponent(T) as u32).max().unwrap_or(0);
        let period =
            &|n: u32, point: &[BigInt], ring: &mut BudgetedRing| self.period(n, point, ring);
        let (shape, base) = (&self.shape, &self.base);
        let mut table =
            Samples { shape, base, degree, first: 0, large, parameters, period }.table(ring)?;
        table.closing = closing.clone();
        for (segment, terms) in table.segments.iter_mut().zip(&self.terms) {
            match segment {
                Segment::Fixed(quotient) => *quotient = terms[0].clone(),
                Segment::Run(run) => run.block = terms.clone(),
            }
        }
        Ok(table)
    }
}
