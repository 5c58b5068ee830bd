//! One short polynomial that F is congruent to, as the paper's F ≡ 1 + t0² (mod 4).
//!
//! For an odd H the identity gives F ≡ C² + 1 (mod 8) where the norm is −1, and only C modulo 4
//! counts. Otherwise F modulo 4 is tried as a linear part, a square and twice a function of
//! parities. Each guess is checked against the digits of F.

use crate::algebra::Ring;
use crate::algebra::boolean::{BinaryDigits, Bit};
use crate::algebra::formula::Formula;
use crate::budgets;
use crate::family::{Congruence, Family};
use crate::statement::congruences::describe::{Describer, is_of_parities};
use crate::statement::congruences::digits_of_f;
use crate::statement::congruences::simplify::with_t0_doubled;

impl Family {
    /// A short polynomial that F is congruent to, and the modulus, which is 4 or 8.
    ///
    /// ```
    /// let (value, modulus) = fp_core::Selection::class(9, 9u32).family()?.residue_formula().unwrap();
    /// assert_eq!((value.to_string().as_str(), modulus), ("(t0 + 2)^2 + 1", 8));
    /// # Ok::<(), fp_core::Error>(())
    /// ```
    pub fn residue_formula(&self) -> Option<(Formula, u8)> {
        let modulo_eight =
            self.one_or_five().or_else(|| self.square_plus_one()).map(|value| (value, 8));
        let (value, modulus) = modulo_eight.or_else(|| Some((self.modulo_four()?, 4)))?;
        Some((if self.has_halves() { with_t0_doubled(&value) } else { value }, modulus))
    }

    /// Where F is 1 modulo 4 throughout, only its third digit varies.
    fn one_or_five(&self) -> Option<Formula> {
        let (low, _) = digits_of_f(self, 2)?;
        (low == [true, false].map(Bit::constant)).then_some(())?;
        let third = digits_of_f(self, 3)?.0.pop().filter(is_of_parities)?;
        let (value, constant) = Describer::new(self).polynomial(&third)?;
        Some(Formula::sum([value.scaled(4), Formula::int(1 + 4 * constant)]))
    }

    fn square_plus_one(&self) -> Option<Formula> {
        let cases = (self.power().norm == -1).then(|| self.cases(3, &[1]))??;
        let congruence = cases.first()?.condition[0].first()?.clone();
        let Congruence { value, residues, .. } = congruence.in_lowest_terms(false);
        let root = Formula::sum([value, Formula::int(least_residue(-i32::from(residues[0])))]);
        let guess = Formula::sum([root.power(2), Formula::int(1)]);
        let (rest, _) = self.f_minus(&guess, &digits_of_f(self, 3)?.0)?;
        rest.iter().all(|digit| digit.as_constant() == Some(false)).then_some(guess)
    }

    fn modulo_four(&self) -> Option<Formula> {
        let (f, describer) = (digits_of_f(self, 2)?.0, Describer::new(self));
        let alone = f[1].terms().filter(|term| term.len() == 1 && term[0].place() == 1);
        let linear = Formula::sum(alone.map(|term| describer.variable(term[0].variable())));
        let short = |bit: &Bit| is_of_parities(bit).then(|| describer.polynomial(bit)).flatten();
        let guess = |(linear_sign, square_sign, shift): (i8, i8, u8)| {
            let linear = linear.clone().scaled(linear_sign).collected();
            let (root, _) = short(&self.f_minus(&linear, &f)?.0[0])?;
            let square = Formula::sum([root, Formula::int(shift)]).power(2).scaled(square_sign);
            let so_far = Formula::sum([square, linear]);
            let (rest, mut ring) = self.f_minus(&so_far, &f)?;
            let odd = rest[0].as_constant()?;
            let one = ring.small(odd.into());
            let (doubled, twos) = short(&ring.sub(&rest, &one)[1])?;
            let constant = Formula::int(least_residue(i32::from(odd) + 2 * i32::from(twos)));
            let doubled = doubled.signed_terms().into_iter().map(|term| term.1.scaled(2));
            Some(Formula::sum([so_far, constant].into_iter().chain(doubled)))
        };
        let signs = [(1, 1), (-1, 1), (1, -1), (-1, -1)];
        let all = signs.into_iter().flat_map(|(a, b)| [(a, b, 0), (a, b, 1)]);
        // The shortest, unless one whose square is added is nearly as short.
        let length = |(form, own): &((i8, i8, u8), Formula)| {
            own.to_string().len() + if form.1 < 0 { 5 } else { 0 }
        };
        all.filter_map(|form| Some((form, guess(form)?))).min_by_key(length).map(|best| best.1)
    }

    /// The digits of F minus `value`, given those of `f`, and their ring.
    fn f_minus(&self, value: &Formula, f: &[Bit]) -> Option<(Vec<Bit>, BinaryDigits)> {
        let mut ring = BinaryDigits::new(f.len(), budgets::RESIDUE_DIGITS);
        let variable = |ring: &mut BinaryDigits, name: &str| {
            ring.variable(self.t.position(name).map_or(0, |index| index + 1))
        };
        let value = value.evaluate(&mut ring, &variable);
        let rest = ring.sub(&f.to_vec(), &value);
        (!ring.exhausted).then_some((rest, ring))
    }
}

/// From −1 to 2.
fn least_residue(value: i32) -> i32 {
    (value + 1).rem_euclid(4) - 1
}
