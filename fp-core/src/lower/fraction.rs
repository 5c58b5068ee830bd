//! A typed continued fraction to its form, a0 and quotients.

use super::polynomial::Lowering;
use super::radicand::Radicand;
use crate::algebra::formula::Formula;
use crate::algebra::{Form, TypedPolynomial, are_equal};
use crate::error::{Error, Result, brief};
use crate::limits::Limits;
use crate::syntax::{Ending, FractionTree, OTHER_FRACTION, SideTree, Span, UNCHECKED};

/// A continued fraction whose period ends in a closing quotient.
pub(crate) struct TypedFraction {
    /// Whether the closing quotient is that of √D or of (1 + √D)/2.
    pub form: Form,
    /// The integer part of the continued fraction.
    pub a0: TypedPolynomial,
    /// The terms of the period before the last. They need not be a palindrome.
    pub quotients: Vec<TypedPolynomial>,
    /// The last term of the period, which equals 2·a0 or 2·a0 − 1.
    pub closing: TypedPolynomial,
    /// The other sides of the equation that the fraction was typed in.
    pub other_sides: Vec<OtherSide>,
}

/// What the text says that a continued fraction is equal to.
pub(crate) struct OtherSide {
    /// The side as it was typed, for messages.
    pub text: String,
    /// What this side claims of the continued fraction.
    pub claim: Equality,
}

/// What one side of an equation claims of a continued fraction.
pub(crate) enum Equality {
    /// The side is a name such as `alpha` or `sqrt(D)`. It claims only the form, √D or (1 + √D)/2,
    /// and only if it has a root.
    Name(Option<Form>),
    /// The side claims that the fraction is the root of this D, in the form that it shows. A cell
    /// of a table has D alone, and shows no form.
    Root(Radicand),
    /// The side has no root, so it claims that the fraction is rational, which no periodic
    /// continued fraction is.
    Rational,
}

/// Whether `left` + `shift` is the same polynomial as `right`. Fails if they are too long to
/// compare.
pub(crate) fn is_shifted(
    left: &TypedPolynomial,
    shift: u8,
    right: &TypedPolynomial,
    limits: &Limits,
) -> Result<bool> {
    if shift == 0 && left.denominator == right.denominator {
        return are_equal(&left.numerator, &right.numerator, limits);
    }
    let shifted = left.plus(shift);
    are_equal(
        &shifted.numerator.scaled(right.denominator.clone()),
        &right.numerator.clone().scaled(shifted.denominator),
        limits,
    )
}

impl Lowering<'_> {
    /// Returns the continued fraction of `tree`. The period ends at the first closing quotient, and
    /// any later terms must repeat it. Fails if the period does not start after a0, or has no end.
    pub fn fraction(&self, tree: &FractionTree) -> Result<TypedFraction> {
        let (mut quotients, one) = (self.list(&tree.period)?, Formula::int(1).into());
        let a0 = match &tree.a0 {
            Some(a0) => self.polynomial(a0)?,
            // Of all √D and (1 + √D)/2, only the golden ratio is purely periodic.
            None if quotients.iter().all(|term| *term == one) => one,
            None => {
                let cause = "the period starts at a0 and not after it";
                return Err(Error::malformed(format!("{cause}, so this is {OTHER_FRACTION}")));
            }
        };
        let other_sides = tree.other_sides.iter().map(|(span, side)| self.other_side(span, side));
        let other_sides = other_sides.collect::<Result<_>>()?;
        let twice_a0 = TypedPolynomial::new(a0.numerator.clone().scaled(2), a0.denominator.clone());
        let mut mismatch = None;
        for form in [Form::Omega, Form::Sqrt] {
            let Some(length) = self.first_period(&quotients, form, &twice_a0)? else { continue };
            let (period, later) = quotients.split_at(length);
            let mut repeats = tree.ending != Ending::Marked || later.len().is_multiple_of(length);
            for (term, earlier) in later.iter().zip(period.iter().cycle()) {
                repeats = repeats && is_shifted(term, 0, earlier, self.limits)?;
            }
            if repeats {
                quotients.truncate(length);
                let closing = quotients.remove(length - 1);
                return Ok(TypedFraction { form, a0, quotients, closing, other_sides });
            }
            mismatch = Some(length);
        }
        let closing = quotients.pop().ok_or_else(|| Error::malformed("expected the period"))?;
        // Terms that end as a period does are left to the rules of a family, which name their fault.
        for form in [Form::Omega, Form::Sqrt] {
            if is_shifted(&closing, form.closing_parity(), &twice_a0, self.limits)? {
                return Ok(TypedFraction { form, a0, quotients, closing, other_sides });
            }
        }
        if let Some(length) = mismatch {
            return Err(Error::malformed(format!(
                "a{length} = {} would close the period, but the terms after it do not repeat that \
                 period. So this is neither sqrt(D) nor (1 + sqrt(D))/2 for an integer D",
                brief(&quotients[length - 1])
            )));
        }
        if tree.ending == Ending::Dots {
            return Err(Error::malformed(
                "the dots come before the period ends; give the terms up to one that is 2*a0, as for \
                 sqrt(D), or 2*a0 - 1, as for (1 + sqrt(D))/2",
            ));
        }
        // In Rust, `[1; 20]` is twenty ones.
        let may_be_run = quotients.is_empty() && closing.names().is_empty();
        Err(Error::malformed(format!(
            "the period ends in {}, which is neither 2*a0, as for sqrt(D), nor 2*a0 - 1, as for (1 + sqrt(D))/2, \
             with a0 = {}. So this is {OTHER_FRACTION}{}",
            brief(closing),
            brief(a0),
            if may_be_run { ". A run of quotients is written repeat(1,20)" } else { "" },
        )))
    }

    /// Returns the number of `terms` up to the first closing quotient of this `form`, or `None` if no
    /// term is one.
    fn first_period(
        &self,
        terms: &[TypedPolynomial],
        form: Form,
        twice_a0: &TypedPolynomial,
    ) -> Result<Option<usize>> {
        for (term, length) in terms.iter().zip(1..) {
            let is_closing = is_shifted(term, form.closing_parity(), twice_a0, self.limits);
            // Only the last term must be compared. Where an earlier one closes the period unseen, the
            // family is refused as collapsing.
            if is_closing.or_else(|error| (length < terms.len()).then_some(false).ok_or(error))? {
                return Ok(Some(length));
            }
        }
        Ok(None)
    }

    /// Returns what the `side` of an equation that was typed at `span` claims.
    pub fn other_side(&self, span: &Span, side: &SideTree) -> Result<OtherSide> {
        let claim = match side {
            SideTree::Name(None) => Equality::Name(None),
            SideTree::Name(Some(root)) => Equality::Name(Some(self.form_of_name(root, UNCHECKED)?)),
            SideTree::Value(value) if value.roots().is_empty() => Equality::Rational,
            SideTree::Value(value) | SideTree::Cell(value) => Equality::Root(self.surd(value)?),
        };
        Ok(OtherSide { text: brief(span.as_str()), claim })
    }
}
