//! From a family to the program of one of its functions.

use super::builder::Builder;
use super::{Entry, Failure, Id, Op, Program, Requirement};
use crate::algebra::construction::{Continuants, T0, continuants};
use crate::algebra::{Label, Ring};
use crate::family::Family;

const IN_DOMAIN: Requirement = Requirement::Positive(Failure::OutsideDomain);

pub(crate) fn lower(family: &Family, entry: Entry) -> Program {
    let mut builder = Builder::default();
    let mut half = Vec::new();
    let whole = continuants(&mut builder, family.length, |builder, index| {
        let quotient = &family.half[index];
        let mut value = family.t.evaluate(quotient, builder, &variable);
        builder.label(Label::A(index + 1), value);
        if !quotient.is_plainly_positive() {
            value = builder.check(value, IN_DOMAIN);
        }
        half.push(value);
        value
    });
    let collapsing = family.collapsing.iter().map(|&index| half[index]).collect();
    let mut lowering = Lowering { family, builder, whole, collapsing };
    let (a0, excess) = if entry == Entry::Nth { lowering.member() } else { lowering.point(entry) };

    let Lowering { mut builder, whole, .. } = lowering;
    builder.label(Label::Local("excess"), excess);
    let excess = builder.at_most(excess, 2, a0);
    let [a0, d, x, y] = whole.solution(&mut builder, a0, &excess);
    let x = builder.check(x, Requirement::Fits);
    let y = builder.at_most(y, 1, x);
    builder.finish(entry, family.t.len(), [a0, d, x, y])
}

fn variable(builder: &mut Builder, index: usize) -> Id {
    builder.push(Op::Var(index))
}

struct Lowering<'a> {
    family: &'a Family,
    builder: Builder,
    whole: Continuants<Id>,
    /// The quotients that can equal 2·a0.
    collapsing: Vec<Id>,
}

impl Lowering<'_> {
    /// a0 and d − a0² at a given t0.
    fn point(&mut self, entry: Entry) -> (Id, Id) {
        let index = self.builder.push(Op::Index);
        let free = if entry == Entry::Halves { T0::Halves(index) } else { T0::Whole(index) };
        let t0 = self.family.t0_or(&mut self.builder, &variable, free);
        if let (T0::Halves(twice_t0), false) = (&t0, self.family.even_q == Some(true)) {
            let (odd_q, builder) = (self.odd_q(), &mut self.builder);
            let (one, odd_t0) = (builder.small(1), builder.is_odd(*twice_t0));
            let both_odd = builder.mul(&odd_t0, &odd_q);
            let allowed = builder.sub(&one, &both_odd);
            builder.check(allowed, IN_DOMAIN);
        }
        let a0 = self.whole.a0(&mut self.builder, &t0);
        self.builder.label(Label::A(0), a0);
        let a0 = self.builder.check(a0, IN_DOMAIN);
        // No quotient exceeds 2·a0, so only equality fails this check.
        for gap in self.gaps(a0) {
            self.builder.check(gap, Requirement::Positive(Failure::CollapsedPeriod));
        }
        let a0 = self.builder.check(a0, Requirement::FitsHalf);
        (a0, self.whole.excess(&mut self.builder, &t0))
    }

    /// a0 and d − a0² of member k. They come from the least a0, so that for fixed quotients the
    /// large terms of the construction fold away.
    fn member(&mut self) -> (Id, Id) {
        let odd_q = self.odd_q();
        let Self { builder, whole, .. } = self;
        let (zero, one) = (builder.small(0), builder.small(1));
        let t0_step = builder.add(&odd_q, &one);
        let twice_step = builder.mul(&t0_step, &whole.q);
        let step = builder.half(&twice_step);
        builder.label(Label::Local("step"), step);
        let offset = whole.offset(builder);
        builder.label(Label::Local("offset"), offset);

        // Steps from t0 = 0 to the least a0: 1 − ceil(offset/step) for even n, else 1 + floor.
        let steps = if whole.is_even_length() {
            let almost_step = builder.sub(&step, &one);
            let raised = builder.add(&offset, &almost_step);
            let ceiling = builder.div(raised, step);
            builder.sub(&one, &ceiling)
        } else {
            let floor = builder.div(offset, step);
            builder.add(&floor, &one)
        };
        builder.label(Label::Local("steps"), steps);
        let signed_offset =
            if whole.is_even_length() { offset } else { builder.sub(&zero, &offset) };
        let least = builder.mul_add(&steps, &step, &signed_offset);
        builder.label(Label::Local("least_a0"), least);
        let least = builder.at_most(least, 1, step);
        let twice_t0 = builder.mul(&t0_step, &steps);
        let least_excess = whole.excess(builder, &T0::Halves(twice_t0));
        builder.label(Label::Local("least_excess"), least_excess);
        let least_excess = builder.at_most(least_excess, 2, least);

        let gaps = self.gaps(least);
        let Self { builder, whole, .. } = self;
        let smallest_is_zero = gaps.into_iter().map(|gap| builder.is_zero(gap)).collect::<Vec<_>>();
        let collapsed = smallest_is_zero.into_iter().fold(zero, |any, this| {
            let (sum, both) = (builder.add(&any, &this), builder.mul(&any, &this));
            builder.sub(&sum, &both)
        });
        let k = builder.push(Op::Index);
        let position = builder.add(&k, &collapsed);
        builder.label(Label::Local("position"), position);
        let a0 = builder.mul_add(&position, &step, &least);
        builder.label(Label::A(0), a0);
        let a0 = builder.check(a0, Requirement::FitsHalf);
        let excess_step = builder.mul(&t0_step, &whole.p);
        (a0, builder.mul_add(&position, &excess_step, &least_excess))
    }

    fn odd_q(&mut self) -> Id {
        // A quotient such as s - s folds to a stand-in, whose parity is not the family's.
        match self.family.even_q.filter(|_| self.builder.value(self.whole.q).is_none()) {
            Some(even) => self.builder.small((!even).into()),
            None => self.builder.is_odd(self.whole.q),
        }
    }

    /// 2·a0 minus each quotient that can equal it.
    fn gaps(&mut self, a0: Id) -> Vec<Id> {
        let twice_a0 = self.builder.double(&a0);
        self.collapsing.iter().map(|quotient| self.builder.sub(&twice_a0, quotient)).collect()
    }
}
