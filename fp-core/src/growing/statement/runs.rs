//! The theorem of a table that has been proved.

use super::{Kind, Speller, Step, Theorem};
use crate::algebra::Form;
use crate::algebra::rational::BudgetedRing;
use crate::budgets;
use crate::growing::Bound;
use crate::growing::base::{as_typed, least_root, logarithm};
use crate::growing::check::{Checked, Natural, Region};
use crate::growing::exponential::{Exponential, Names};
use crate::growing::table::{Attempt, Poly, Progression, Segment, numerator_at};
use crate::growing::unit::{Factor, Unit, unit};
use crate::statement::UnitClaim;
use crate::syntax::{Expr, ExprKind};
use num_bigint::BigInt;
use num_traits::One;

/// The part of a theorem that only a polynomial in a power has.
pub struct Runs {
    /// The least solution as a product, or `None` if none was found.
    pub epsilon: Option<Expr>,
    /// The x and the y of the least solution, if the period does not grow.
    pub solution: Option<[Expr; 2]>,
    pub(super) speller: Speller,
    pub(super) checked: Checked,
    /// D as it was typed, if it was.
    pub(super) typed: Option<Exponential>,
    pub(super) unit: Option<Unit>,
    /// The proof that D less its residue, over the modulus, is a natural number.
    pub(super) residue: Option<Natural>,
}

impl Speller {
    /// Returns the speller for a table with this `base`, whose exponent has these `values`. The
    /// formulas show the `typed` bases, or a root of them, if they can.
    pub(in crate::growing) fn new(
        names: &Names,
        [from, modulus]: [u32; 2],
        base: &Poly,
        typed: &[Poly],
    ) -> Self {
        let ring = &mut BudgetedRing::new(budgets::READABLE_FORMULA);
        let mut shown = || {
            let shown =
                as_typed(base, typed, ring)?.map_or_else(|| least_root(base, typed, ring), Ok)?;
            Attempt::Ok((logarithm(base, &shown, ring)?, shown))
        };
        let (steps, base) = shown().unwrap_or((1, base.clone()));
        Self { from, modulus, base, steps, ..Self::without_powers(names) }
    }
}

/// Returns the residue that `d` always has, with its modulus and its proof. Modulo 4, that says
/// nothing new of (1 + √D)/2.
fn residue(
    d: &Poly,
    form: Form,
    region: Region,
    ring: &mut BudgetedRing,
) -> Option<([u8; 2], Natural)> {
    let point = Vec::from_iter(region.parameters.iter().map(|values| values.start.clone()));
    let least = numerator_at(d, [&BigInt::one(); 3], &point) / d.denominator();
    [8u8, 4].into_iter().filter(|&modulus| modulus == 8 || form == Form::Sqrt).find_map(|modulus| {
        let residue = u8::try_from(&least % modulus).ok()?;
        let multiple = d.plus(-i16::from(residue)).scaled(&BigInt::one(), &modulus.into());
        Some(([residue, modulus], region.natural(multiple, ring).ok()?))
    })
}

impl Theorem {
    /// Returns the theorem of a table that is `checked` for this `form` and these `parameters`.
    pub(in crate::growing) fn of_table(
        checked: Checked,
        form: Form,
        parameters: &[Progression],
        speller: Speller,
        typed: Option<Exponential>,
    ) -> Self {
        let table = &checked.table;
        let d = table.d(form);
        let region = Region { base: &table.base, parameters, least_blocks: 0 };
        let (residue, proof) =
            residue(&d, form, region, &mut BudgetedRing::new(budgets::READABLE_FORMULA)).unzip();
        let product =
            unit(&checked, form, parameters, &mut BudgetedRing::new(budgets::UNIT_AS_A_PRODUCT))
                .ok();
        let (mut growth, mut first, mut quotients) = (0, 1, Vec::new());
        for segment in &table.segments {
            quotients.push(match segment {
                Segment::Fixed(quotient) => {
                    first += 1;
                    speller.expr(quotient, 0)
                }
                Segment::Run(run) => {
                    growth += run.block.len() as i64;
                    first += run.block.len() as i64 * i64::from(run.extra);
                    Expr::from(ExprKind::Repeat {
                        entries: run.block.iter().map(|it| speller.expr(it, run.extra)).collect(),
                        count: speller.linear(1, run.extra.into(), 0).into(),
                        index: Some(speller.index.clone()),
                    })
                }
            });
        }
        let solution = product.as_ref().filter(|_| growth == 0).and_then(|product| {
            let [u, v, w] = &product.factors[0].surd;
            let whole = |part: &Poly| part.scaled(&form.denominator().into(), &w.constant_term());
            (w.degree() == 0).then(|| [u, v].map(|part| speller.expr(&whole(part), 0)))
        });
        let (norm, parity) = speller.norm(growth, first);
        let exponent = Progression { start: speller.from.into(), step: speller.modulus };
        let names = speller.names.parameters.iter();
        Self {
            form,
            exponent: Bound::new(&speller.names.exponent, &exponent),
            parameters: names.zip(parameters).map(|(name, it)| Bound::new(name, it)).collect(),
            radicand: speller.radicand(),
            d: typed.as_ref().map_or_else(|| speller.expr(&d, 0), |typed| typed.typed.expr()),
            a0: speller.expr(&checked.a0.value, 0),
            quotients,
            closing: speller.expr(&table.closing, 0),
            length: speller.linear(growth, first, 0),
            period: (growth == 0).then_some(first as usize),
            norm,
            sign: speller.sign(growth, first),
            parity,
            residue,
            unit: match residue {
                _ if form == Form::Omega => UnitClaim::Unit,
                Some([0 | 4, _]) => UnitClaim::MultipleOfFour,
                Some([5, _]) => UnitClaim::UnitOrCube,
                None | Some([1, 4]) => UnitClaim::UnitUnlessFive,
                Some(_) => UnitClaim::Unit,
            },
            kind: Kind::Runs(Box::new(Runs {
                epsilon: product.as_ref().map(|product| epsilon(product, &speller)),
                solution,
                speller,
                checked,
                typed,
                unit: product,
                residue: proof,
            })),
        }
    }
}

/// Returns the least solution as the product `unit`.
fn epsilon(Unit { scalar, factors, .. }: &Unit, speller: &Speller) -> Expr {
    let [above, below] = scalar.each_ref().map(|part| speller.expr(part, 0));
    let exponent = |factor: &Factor| speller.linear(factor.slope, factor.constant, 0);
    let (reciprocals, surds): (Vec<_>, Vec<_>) = factors.iter().partition(|it| it.is_reciprocal());
    let divisors =
        reciprocals.into_iter().map(|it| speller.expr(&it.surd[2], 0).to_the(exponent(it)));
    let fraction = above.over(Expr::product([below].into_iter().chain(divisors)));
    let powers = surds.into_iter().map(|it| speller.surd(&it.surd).to_the(exponent(it)));
    Expr::product([fraction].into_iter().chain(powers))
}

impl Runs {
    /// The name of the number of a block.
    pub fn index(&self) -> &str {
        &self.speller.index
    }

    /// Returns the table of complete quotients of `theorem`, which has these runs.
    pub(super) fn steps(&self, theorem: &Theorem) -> Vec<Step> {
        let (speller, form) = (&self.speller, theorem.form);
        let [p, q] = [form.closing_parity(), form.denominator()].map(Expr::number);
        let a = theorem.a0.clone();
        let mut steps = vec![Step { i: Expr::number(0), p, q, a, convergent: None, run: None }];
        let mut add = |i: Expr, [a, b]: [&Poly; 2], quotient: &Poly, extra: Option<u32>| {
            let scale =
                |value: &Poly, over: u8| value.scaled(&form.denominator().into(), &over.into());
            let [p, q, a] = [&scale(b, 2), &scale(a, 1), quotient]
                .map(|it| speller.expr(it, extra.unwrap_or(0)));
            let run =
                extra.map(|extra| (speller.index.clone(), speller.linear(1, extra.into(), 0)));
            steps.push(Step { i, p, q, a, convergent: None, run });
        };
        let (Checked { table, rows, .. }, mut growth, mut next) = (&self.checked, 0, 1);
        for (segment, rows) in table.segments.iter().zip(rows) {
            let extra = if let Segment::Run(run) = segment { Some(run.extra) } else { None };
            let size = extra.map_or(0, |_| rows.len() as i64);
            for (row, place) in rows.iter().zip(0..) {
                let i = speller.linear(growth, next + place, size);
                add(i, [&row.form[0], &row.form[1]], &row.quotient.value, extra);
            }
            growth += size;
            next += extra.map_or(1, |extra| size * i64::from(extra));
        }
        add(theorem.length.clone(), [&Poly::constant(1), &table.closing], &table.closing, None);
        steps
    }
}
