//! The theorem of a family for a paper, which is the same however the family was typed.
//!
//! A family whose t0 is set is stated by its polynomials, where those are short. If F would be
//! long, a0 keeps its name, as in a0 = 20s² + 57s + 33 and F = a0² + 20s + 41, unless the user gave
//! a0 a shape with brackets.

use super::domain::restate;
use super::spelling::Speller;
use super::{Detail, Equation, Reading};
use crate::algebra::construction::Results;
use crate::algebra::formula::Formula;
use crate::algebra::{Definition, Quantity, Symbolic};
use crate::family::Family;

/// The most terms of an a0 that is written out although the user typed neither a0 nor F.
const MOST_TERMS_OF_A0: usize = 12;
/// The most terms of an F that is written without the name a0, if a0 is not linear.
const MOST_TERMS_OF_F: usize = 4;

impl Reading {
    /// Returns the theorem of `family` for a paper. With a `detail` that multiplies polynomials
    /// out, they are left out of `results` if they are long.
    pub fn for_paper(family: &Family, detail: Detail) -> Self {
        let is_set = family.t0.is_some() && detail != Detail::Continuants;
        let written = is_set.then(|| Self::written_out(family, detail)).flatten();
        written.unwrap_or_else(|| Self::new(family, detail))
    }

    /// Returns the theorem of `family`, whose t0 must be set, with a0 in the variables. Returns
    /// `None` if a0 is too long for that.
    fn written_out(family: &Family, detail: Detail) -> Option<Self> {
        let speller = Speller::new(family, detail == Detail::Compact);
        let mut ring = family.ring_for_statement();
        let least = family
            .least()
            .rational_polynomials(&mut ring, &|index| speller.variable(index))
            .ok()?;
        (family.provenance.is_explicit || least.a0.terms().len() <= MOST_TERMS_OF_A0)
            .then_some(())?;
        let mut reading = Self::as_it_stands(family, detail).whole(family, &speller, detail)?;
        let has_typed_brackets = reading.a0.numerator.nesting() > 0;
        if has_typed_brackets || least.a0.degree() < 2 || least.d.terms().len() <= MOST_TERMS_OF_F {
            return Some(reading);
        }
        let (form, name) = (family.form, Formula::name("a0"));
        if detail == Detail::Compact {
            let root = form.root_of_a0(&mut ring, &Ok(least.a0.clone())).ok()?;
            let Results { d, x, y, .. } = least;
            let rests = [&d - &(&root * &root), &x - &(&root * &y)];
            let [Some(f_rest), Some(c_rest), Some(h)] =
                [speller.spelt_excess(&rests[0]), speller.spelt(&rests[1]), speller.spelt(&y)]
                    .map(|value| value.whole())
            else {
                return Some(reading);
            };
            let root = form.root_of_a0(&mut Symbolic::default(), &name);
            reading.results[1].value = Formula::sum([root.clone().power(2), f_rest]).into();
            if reading.definitions.is_empty() {
                let h_name = if family.exponent > 1 { Quantity::LeastH } else { Quantity::H };
                let factor = if h.as_int().is_some() {
                    h.clone()
                } else {
                    Formula::name(h_name.to_string())
                };
                let c = Formula::sum([Formula::product([root, factor]), c_rest]);
                let solution = [(Quantity::H, h), (Quantity::C, c)]
                    .map(|(quantity, value)| Definition { quantity, value });
                reading.results.splice(
                    2..,
                    family.with_later_solution(solution.into()).into_iter().map(Equation::from),
                );
            }
        }
        // The conditions can now speak of a0 too.
        reading.domain = restate::restated(family, &speller, None)?;
        let a0 = std::mem::replace(&mut reading.a0, name.into());
        reading
            .period
            .iter_mut()
            .filter(|term| **term == a0)
            .for_each(|term| *term = reading.a0.clone());
        reading.period[family.length] = form.closing_quotient().into();
        Some(Self { is_whole: false, ..reading })
    }
}
