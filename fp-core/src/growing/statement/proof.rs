//! The proof of a theorem with runs: what the checker found, in the user's variables.

use super::{Claim, PowerValue, Runs, Term};
use crate::algebra::formula::Formula;
use crate::algebra::rational::BudgetedRing;
use crate::algebra::{Form, TypedPolynomial};
use crate::budgets;
use crate::growing::base::logarithm;
use crate::growing::check::Row;
use crate::growing::exponential::{Exponential, in_steps, slope};
use crate::growing::table::{Attempt, Failure, Poly, Segment, T, power};
use crate::syntax::Expr;
use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::{One, ToPrimitive};

/// Why a table is the continued fraction. The polynomials are in the parameters, and in the powers
/// X₁, Y₁ and T₁ of the `base`. A *form* [A, B, C] is the complete quotient (B + √Δ)/(2·A).
pub struct RunsProof {
    /// The base A of X₁ = A^j, Y₁ = A^i and T₁ = A^n.
    pub base: Formula,
    /// The proof that the base less 1 is a natural number.
    pub base_claim: Claim,
    /// The n that the exponent k gives.
    pub step: Expr,
    /// D, as it was typed if each of its powers is a power of the base.
    pub d: Expr,
    /// The powers in `d`.
    pub powers_of_d: Vec<PowerValue>,
    /// The integer part.
    pub a0: Term,
    /// The closing quotient b.
    pub closing: Term,
    /// The e of Δ = b² + 4·e.
    pub excess: Term,
    /// The number by which every form has been multiplied, to leave no fraction.
    pub scale: BigInt,
    /// The form after a0.
    pub first: [Formula; 3],
    /// The parts of the period before its last term.
    pub segments: Vec<ProvedSegment>,
    /// The proof that D less its residue, over the modulus, is a natural number.
    pub residue: Option<Claim>,
}

/// One fixed row, or one run.
pub struct ProvedSegment {
    /// The row, or the rows of block j.
    pub rows: Vec<ProvedRow>,
    /// The form after the whole segment.
    pub after: [Formula; 3],
    /// What a run has besides.
    pub run: Option<ProvedRun>,
}

/// One row of the table.
pub struct ProvedRow {
    /// The partial quotient.
    pub quotient: Term,
    /// The form of the next row.
    pub next: [Formula; 3],
    /// The proof that this row's A is above 1: `denominator`·(A − 1) − 1 is a natural number.
    pub is_inner: Claim,
    /// The denominator of this row's A, before it is multiplied by the scale.
    pub denominator: BigInt,
}

/// The rest of the proof for a run.
pub struct ProvedRun {
    /// The number of blocks at n = 0.
    pub extra: u32,
    /// The form with which block j begins, where Y₁ stands for A^(i + 1).
    pub entry: [Formula; 3],
    /// The product of a block's complete quotients, if the least solution is stated as a product.
    pub product: Option<BlockProduct>,
}

/// The product γ·φ_j/φ_(j+1) of the complete quotients of block j.
pub struct BlockProduct {
    /// The factor γ, which does not depend on j.
    pub constant: Expr,
    /// The number of rows at the start of the block whose product is φ_j.
    pub first_rows: usize,
}

impl Runs {
    /// Returns the proof of the theorem, which is about this `form`.
    pub fn proof(&self, form: Form) -> RunsProof {
        let (speller, checked) = (&self.speller, &self.checked);
        let (table, base) = (&checked.table, &checked.table.base);
        let entries = table.segments.iter().filter_map(|segment| match segment {
            Segment::Run(run) => Some(&run.entry),
            Segment::Fixed(_) => None,
        });
        let all_forms = checked.forms().chain(entries).flatten().chain([&checked.excess.value]);
        let scale = all_forms
            .fold(table.closing.denominator().clone(), |so_far, it| so_far.lcm(it.denominator()));
        let scaled = |form: &[Poly; 3]| {
            form.each_ref()
                .map(|part| speller.formula(&part.scaled(&scale, &BigInt::one())).numerator)
        };
        let mut products = self.unit.iter().flat_map(|unit| &unit.blocks);
        let mut segments = Vec::new();
        for ((segment, rows), after) in table.segments.iter().zip(&checked.rows).zip(&checked.after)
        {
            let run = if let Segment::Run(run) = segment { Some(run) } else { None };
            let extra = run.map_or(0, |run| run.extra);
            let row = |row: &Row| ProvedRow {
                quotient: speller.term(&row.quotient, base, extra),
                next: scaled(&row.next),
                is_inner: speller.claim(&row.is_inner, base, extra),
                denominator: row.form[0].denominator().clone(),
            };
            let run = run.map(|run| ProvedRun {
                extra,
                entry: scaled(&run.entry),
                product: products.next().map(|block| BlockProduct {
                    constant: speller.surd(&block.constant),
                    first_rows: block.first_rows,
                }),
            });
            segments.push(ProvedSegment {
                rows: rows.iter().map(row).collect(),
                after: scaled(after),
                run,
            });
        }
        let as_typed =
            self.typed.as_ref().and_then(|d| Some((d.typed.expr(), self.powers_of(d).ok()?)));
        let (d, powers_of_d) = as_typed.unwrap_or_else(|| {
            let d = table.d(form);
            (speller.expr(&d, 0), speller.powers(&d, 0))
        });
        let TypedPolynomial { numerator: base_formula, .. } = speller.formula(base);
        RunsProof {
            base: base_formula,
            base_claim: speller.claim(&checked.base, base, 0),
            step: speller.linear(1, 0, 0),
            d,
            powers_of_d,
            a0: speller.term(&checked.a0, base, 0),
            closing: speller.term(&checked.closing, base, 0),
            excess: speller.term(&checked.excess, base, 0),
            first: scaled(&[
                checked.excess.value.clone(),
                table.closing.clone(),
                Poly::constant(1),
            ]),
            segments,
            residue: self.residue.as_ref().map(|proof| speller.claim(proof, base, 0)),
            scale,
        }
    }

    /// Returns the value of each power in `d`. Fails if one is no power of the table's base.
    fn powers_of(&self, d: &Exponential) -> Attempt<Vec<PowerValue>> {
        let ring = &mut BudgetedRing::new(budgets::READABLE_FORMULA);
        let k = in_steps(self.speller.from, self.speller.modulus);
        let exponents = d.exponents_at(&k, &Poly::constant(0), ring)?;
        let mut values = Vec::new();
        let used = d.typed.formula.names();
        let powers = d.typed.powers.iter().zip(&d.bases).zip(exponents);
        for ((typed, base), exponent) in powers.filter(|((it, _), _)| used.contains(&&it.name[..]))
        {
            let parts = slope(&exponent, T).to_u32().zip(exponent.constant_term().to_u32());
            let (slope, constant) = parts.ok_or(Failure::NotFound)?;
            let degree = logarithm(&power(base, slope, ring)?, &self.checked.table.base, ring)?;
            let power = Expr::from(&typed.base).to_the(Expr::from(&typed.exponent));
            values.push(PowerValue {
                power,
                constant,
                slopes: [0, 0, slope],
                degrees: [0, 0, degree],
            });
        }
        Ok(values)
    }
}
