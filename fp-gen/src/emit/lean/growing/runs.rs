//! The proof of a period with runs: a path through its forms.

use super::claims::{Claims, Context};
use super::{Binders, Particulars, Speller};
use crate::emit::lean::syntax::grouped;
use crate::present::prose::joined;
use crate::templates::object;
use fp_core::internal::growing::{PowerValue, ProvedRow, ProvedSegment, Runs, Term};
use fp_core::internal::{Expr, ExprKind};
use fp_core::{Form, Formula};

/// Returns the tactic that proves an identity of polynomials, after it has put X₁, Y₁ or T₁ in
/// place of the `powers`.
fn identity(powers: &[PowerValue], speller: &Speller) -> String {
    let equation = |PowerValue { power, constant, slopes, degrees }: &PowerValue| {
        // A power whose exponent is 1 at every point has been written as its base.
        let ExprKind::Power(parts) = &power.kind else { return None };
        let [base, exponent] = parts.each_ref().map(|part| speller.argument(part.unbracketed()));
        let ([p, q, r], [u, v, w]) = (slopes, degrees);
        Some(match [p, q] {
            [0, 0] => format!("hT₁.fixed {base} {exponent} {constant} {r} {w}"),
            _ => format!("hX₁.varying hY₁ {base} {exponent} {constant} {p} {u} {q} {v}"),
        })
    };
    let equations = joined(powers.iter().filter_map(equation), ", ");
    if equations.is_empty() {
        "(by grobner)".into()
    } else {
        format!("(by rw [{equations}] <;> grobner)")
    }
}

/// Returns the proof that a number is a positive integer. `same` proves that its numerator is that of
/// the polynomial of `term`.
fn is_term(
    term: &Term,
    same: &str,
    context: Context,
    speller: &Speller,
    claims: &mut Claims,
) -> String {
    let lemma = if term.polynomial.denominator == 1.into() { "whole" } else { "over" };
    let (value, natural) =
        (grouped(speller.formula(&term.polynomial.numerator)), claims.prove(&term.claim, context));
    format!("(Pell.IsTerm.{lemma} {value} {natural} {same})")
}

/// Returns the proof that the formula of `term` is a positive integer, and equals its polynomial.
fn term(term: &Term, context: Context, speller: &Speller, claims: &mut Claims) -> String {
    is_term(term, &identity(&term.powers, speller), context, speller, claims)
}

/// Returns what a family states and proves in its own way if it has runs. `typed` are its variables.
pub(super) fn particulars(
    speller: &Speller,
    runs: &Runs,
    typed: &Binders,
    claims: &mut Claims,
) -> Particulars {
    let (theorem, proof) = (speller.theorem, &runs.proof(speller.theorem.form));
    let form = |parts: &[Formula; 3]| {
        format!("⟨{}⟩", joined(parts.iter().map(|it| speller.formula(it)), ", "))
    };
    let base = grouped(speller.formula(&proof.base));
    claims.base = [
        base.clone(),
        format!("{}.positive", claims.prove(&proof.base_claim, Context::Parameters)),
    ];
    claims.base[1] = format!("({})", claims.base[1]);
    let mut row = |row: &ProvedRow, context: Context| {
        let [a, b, _] = row.next.each_ref().map(|part| grouped(speller.formula(part)));
        let (quotient, factor) =
            (term(&row.quotient, context, speller, claims), &proof.scale / &row.denominator);
        format!("{a} {b} {factor} {quotient} {}", claims.prove(&row.is_inner, context))
    };
    let is_fixed = |segment: &ProvedSegment| segment.run.is_none();
    let pieces = Vec::from_iter(
        proof.segments.chunk_by(|segment, next| is_fixed(segment) && is_fixed(next)),
    );
    let mut values = Vec::new();
    for piece in &pieces {
        let context = piece[0].run.as_ref().map_or(Context::Fixed, |run| Context::Run(run.extra));
        let rows = Vec::from_iter(
            piece.iter().flat_map(|segment| &segment.rows).map(|it| row(it, context)),
        );
        let run =
            piece[0].run.as_ref().map(|run| object! { entry: form(&run.entry), extra: run.extra });
        values.push(object! { rows: rows, run: run });
    }
    let earlier = pieces.iter().take(pieces.len().saturating_sub(1));
    let joints = earlier.fold("?_".into(), |so_far: String, piece| {
        format!("(.append {} {so_far} ?_)", form(&piece[piece.len() - 1].after))
    });
    let [a0, last] =
        [&proof.a0, &proof.closing].map(|it| term(it, Context::Fixed, speller, claims));
    // The statement has no formula for the excess.
    let excess = is_term(&proof.excess, "rfl", Context::Fixed, speller, claims);
    let division = match proof.d.as_fraction() {
        Some([_, divisor]) => format!("{} rfl", speller.argument(divisor)),
        None => "1 (Int.ediv_one _).symm".into(),
    };
    let [first, closing, scale] = proof.first.clone();
    let (root, multiple) =
        if theorem.form == Form::Omega { (&theorem.closing, "2*") } else { (&theorem.a0, "") };
    let (exponent, y) = (&theorem.exponent, format!("H{}", typed.arguments));
    let continuants = format!("(Pell.continuants (quotients{}))", typed.arguments);
    Particulars {
        variables: Binders::default(),
        hypotheses: Binders::default(),
        d: speller.argument(&proof.d),
        solution: ["C", "H"].map(|name| format!("({name}{})", typed.arguments)),
        example: Some(theorem.bounds().map(|bound| bound.least.clone()).collect()),
        proof: object! {
            x: format!("{}*{y} + {multiple}{continuants}.y", speller.argument(root)),
            y: format!("{continuants}.w"),
            exponent: format!("{} = {} + {}*n₁", speller.expr(&Expr::name(&exponent.variable)), exponent.least, exponent.class.modulus),
            step: speller.expr(&proof.step),
            index: speller.name(runs.index()),
            base: base,
            scale: proof.scale.to_string(),
            first: form(&proof.first),
            last: form(&[scale, closing, first]),
            joints: joints,
            pieces: values,
            terms: [a0, last, excess].join(" "),
            division: division,
            discriminant: identity(&proof.powers_of_d, speller),
        },
    }
}
