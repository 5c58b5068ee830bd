//! Compares the printed formulas of a growing family with continued fractions of numbers.

use super::statement::{Kind, Point};
use super::{Bound, GrowingFamily};
use crate::algebra::Form;
use crate::error::joined;
use crate::limits::Limits;
use crate::numbers::{Check, Finding, Method, Steps};
use num_traits::One;

impl Point<'_> {
    /// Expands D directly. Returns what differs from the statement, or `None` if nothing does.
    fn difference(&self) -> Option<&'static str> {
        let (theorem, form) = (self.theorem, self.theorem.form);
        let Some(terms) = self.terms() else { return Some("quotient") };
        let limits = Limits::default().with_digits(u64::MAX);
        let steps = Steps::new(form, &self.d, true, &limits).into_iter().flatten();
        let steps = Vec::from_iter(steps.map_while(Result::ok).take(terms.len() + 1));
        if steps.len() != terms.len()
            || self.integer(&theorem.length) != Some((terms.len() - 1).into())
        {
            return Some("period");
        }
        if !steps.iter().map(|step| &step.a).eq(&terms) {
            return Some("quotient");
        }
        let before_last = &steps[steps.len() - 2];
        let (x, y) = before_last.x.clone().zip(before_last.y.clone()).unwrap_or_default();
        let x = if form == Form::Omega { x * 2 - &y } else { x };
        let is_product = theorem.epsilon().is_none_or(|epsilon| {
            let scale = form.denominator();
            self.number(epsilon)
                .is_some_and(|[u, v, w]| u * scale == &x * &w && v * scale == &y * &w)
        });
        let is_pair = theorem.solution().is_none_or(|pair| {
            pair.each_ref().map(|it| self.integer(it)) == [Some(x.clone()), Some(y.clone())]
        });
        let has_norm = self.integer(&theorem.pell_constant()) == Some(&x * &x - &y * &y * &self.d);
        let has_residue =
            theorem.residue.is_none_or(|[residue, modulus]| &self.d % modulus == residue.into());
        [(is_product && is_pair && has_norm, "least solution"), (has_residue, "residue")]
            .into_iter()
            .find_map(|(holds, what)| (!holds).then_some(what))
    }
}

impl GrowingFamily {
    /// Checks the family, and returns two results. The first reports the values for which the family
    /// was proved when it was made. The second compares the family's formulas with the continued
    /// fraction and the least solution of D, computed directly at some of the smallest points.
    pub fn verify(&self) -> Vec<Check> {
        let condition = |Bound { variable, class, least }: &Bound| {
            let (residue, modulus) = (&class.residue, &class.modulus);
            let class = (!modulus.is_one())
                .then(|| format!(" with {variable} = {residue} (mod {modulus})"));
            format!("{variable} >= {least}{}", class.unwrap_or_default())
        };
        let domain = joined(self.theorem().bounds().map(condition), " and ");
        let proved = match self.theorem().kind {
            Kind::Runs(_) => format!("the recurrences and the inequalities hold for {domain}"),
            Kind::Blocks(_) => format!("the continuants are those of a palindrome for {domain}"),
        };
        vec![Check::made("identity", Method::Exact, Ok(Finding::Remark(proved))), self.at_points()]
    }

    fn at_points(&self) -> Check {
        /// The number of values of the exponent that are tried.
        const EXPONENTS: usize = 12;
        let (theorem, mut points) = (self.theorem(), 0);
        let mut outcome = Ok(());
        let has_more = !theorem.parameters.is_empty() || theorem.blocks().is_some();
        for (n, round) in
            (0..EXPONENTS).flat_map(|n| (0..if has_more { 3 } else { 1 }).map(move |it| (n, it)))
        {
            let steps = [n].into_iter().chain((0..).map(|place| round * (1 + (place + n) % 3)));
            let Some(point) = Point::new(theorem, steps, round) else { continue };
            points += 1;
            let differs =
                point.difference().map(|what| Finding::OtherRoot(theorem.form, point.d, what));
            outcome = outcome.and(differs.map_or(Ok(()), Err));
        }
        Check::made(
            "continued fraction",
            Method::SamplePoints,
            outcome.map(|()| Finding::Roots(theorem.form, points)),
        )
    }
}
