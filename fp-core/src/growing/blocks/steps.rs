//! The complete quotients of a family with a repeated block, from its convergents.
//!
//! Let x/y and x′/y′ be the two convergents before step i. For √D that step has
//! q = (−1)^i·(x² − D·y²) and p = (−1)^i·(D·y·y′ − x·x′). For (1 + √D)/2 the same formulas hold with
//! 2·x − y in place of x, and are then halved.

use super::Blocks;
use super::continuants::{Matrix, Pair};
use crate::algebra::rational::BudgetedRing;
use crate::growing::statement::{Step, Theorem};
use crate::growing::table::Poly;
use crate::syntax::Expr;

impl Blocks {
    /// Returns the table of complete quotients of `theorem`, which has these blocks.
    pub(in crate::growing) fn steps(&self, theorem: &Theorem) -> Vec<Step> {
        let (Self { whole, speller, .. }, form) = (self, theorem.form);
        let ring = &mut BudgetedRing::new(f64::INFINITY);
        let (a0, d) = (&theorem.a0, Expr::name(&theorem.radicand));
        let root = if form.root_is_a0() { a0 } else { &theorem.closing };
        let [p, q] = [form.closing_parity(), form.denominator()].map(Expr::number);
        let convergent = Some([a0.clone(), Expr::number(1)]);
        let mut steps =
            vec![Step { i: Expr::number(0), p, q, a: a0.clone(), convergent, run: None }];
        let ([mut growth, mut next], own_pair) = ([0, 1], whole.first_term + 2 * whole.pairs.len());
        for (place, segment) in self.segments.iter().enumerate() {
            let (piece, (block, sequence)) = (&whole.pieces[place], &whole.blocks[place]);
            let size = sequence.map_or(0, |_| piece.terms.len() as i64);
            let pair = sequence.map(|sequence| Pair { sequence, slope: 0, constant: 0, step: 1 });
            let pairs = Vec::from_iter(whole.pairs.iter().copied().chain(pair));
            let mut before = match sequence {
                Some(_) => whole.before[place]
                    .times(&block.power(own_pair), ring)
                    .expect("the budget has no end"),
                None => whole.before[place].clone(),
            };
            let spelt = |value: &Poly| whole.expr_with(value, &pairs, speller);
            let combined = |factor: &Expr, [q, p]: [&Poly; 2], multiple: u8| {
                Expr::sum([
                    Expr::product([factor.clone(), spelt(q)]),
                    spelt(&p.scaled(&multiple.into(), &1.into())),
                ])
            };
            for ((term, quotient), offset) in segment.terms.iter().zip(&piece.terms).zip(0..) {
                let Matrix([w, x, y, z]) = &before;
                let [last, earlier] =
                    [[w, y], [x, z]].map(|it| combined(root, it, form.denominator()));
                let squares = [last.clone(), spelt(w)].map(|it| it.to_the(Expr::number(2)));
                let sign = match [growth, size].map(|slope: i64| slope % 2) {
                    [0, 0] => Expr::number(1 - 2 * (next + offset).rem_euclid(2)),
                    [in_k, in_j] => Expr::number(-1).to_the(speller.linear(
                        in_k,
                        (next + offset).rem_euclid(2),
                        in_j,
                    )),
                };
                let signed = |[added, subtracted]: [Expr; 2]| {
                    let [added, subtracted] =
                        if sign.has_minus() { [subtracted, added] } else { [added, subtracted] };
                    let difference = Expr::sum([added, subtracted.negated_if(true)]);
                    Expr::product([sign.clone().negated_if(sign.has_minus()), difference])
                        .over(Expr::number(form.denominator()))
                };
                let p = signed([
                    Expr::product([d.clone(), spelt(w), spelt(x)]),
                    Expr::product([last, earlier]),
                ]);
                let q =
                    signed([squares[0].clone(), Expr::product([d.clone(), squares[1].clone()])]);
                before = before.followed_by(quotient, ring).expect("the budget has no end");
                let Matrix([w, _, y, _]) = &before;
                steps.push(Step {
                    i: speller.linear(growth, next + offset, size),
                    p,
                    q,
                    a: term.expr.clone(),
                    convergent: Some([combined(a0, [w, y], 1), spelt(w)]),
                    run: segment
                        .repetition
                        .as_ref()
                        .map(|it| (speller.index.clone(), it.count.clone())),
                });
            }
            let [slope, constant] = piece.count.unwrap_or([0, 1]);
            growth += slope * piece.terms.len() as i64;
            next += constant * piece.terms.len() as i64;
        }
        let (i, a, q) =
            (theorem.length.clone(), theorem.closing.clone(), Expr::number(form.denominator()));
        let after = |[last, earlier]: [&Poly; 2]| {
            Expr::sum([
                Expr::product([a.clone(), whole.expr(last, speller)]),
                whole.expr(earlier, speller),
            ])
        };
        let Matrix([w, x, y, z]) = whole.matrix();
        let (denominator, fraction) = (after([w, x]), after([y, z]));
        let numerator = Expr::sum([Expr::product([a0.clone(), denominator.clone()]), fraction]);
        steps.push(Step {
            i,
            p: root.clone(),
            q,
            a,
            convergent: Some([numerator, denominator]),
            run: None,
        });
        steps
    }
}
