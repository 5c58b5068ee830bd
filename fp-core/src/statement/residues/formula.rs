//! One short polynomial that F is congruent to, like the F ≡ 1 + t0² (mod 4) of Mc Laughlin's paper.
//!
//! Where H is odd and the norm is −1, Pell's equation gives F ≡ C² + 1 (mod 8), and only C modulo 4
//! counts. Otherwise F modulo 4 is tried as the sum of a linear part, a square and twice a function of
//! the variables' parities. Each guess is checked against the binary digits of F.

use crate::algebra::Ring;
use crate::algebra::boolean::{BinaryDigits, Bit};
use crate::algebra::formula::Formula;
use crate::budgets;
use crate::family::{Congruence, Family};
use crate::statement::congruences::describe::{Describer, ParityPolynomial, is_of_parities};
use crate::statement::congruences::digits_of_f;
use crate::statement::congruences::simplify::with_t0_doubled;

/// The choices in one guess at F modulo 4, of the shape ±linear ± (base + shift)² + constant + 2·(…).
#[derive(Clone, Copy)]
struct GuessShape {
    /// The sign of the linear part, which is 1 or −1.
    linear_sign: i8,
    /// The sign of the square, which is 1 or −1.
    square_sign: i8,
    /// The number, 0 or 1, that is added to the base before it is squared.
    shift: u8,
}

/// What is left of F after a formula is subtracted, modulo a power of 2.
struct Difference {
    /// The binary digits of the difference, from the lowest up.
    digits: Vec<Bit>,
    /// The ring in which the digits were computed, with what remains of its budget.
    ring: BinaryDigits,
}

impl Family {
    /// Returns a short polynomial that F is congruent to, and the modulus, which is 4 or 8. Returns `None`
    /// if no such polynomial was found.
    ///
    /// ```
    /// let (value, modulus) = fp_core::Selection::class(9, 9u32).family()?.residue_formula().unwrap();
    /// assert_eq!((value.to_string().as_str(), modulus), ("(t0 + 2)^2 + 1", 8));
    /// # Ok::<(), fp_core::Error>(())
    /// ```
    pub fn residue_formula(&self) -> Option<(Formula, u8)> {
        let (value, modulus) = match self.one_or_five().or_else(|| self.square_plus_one()) {
            Some(value) => (value, 8),
            None => (self.modulo_four()?, 4),
        };
        Some((if self.has_halves() { with_t0_doubled(&value) } else { value }, modulus))
    }

    /// Returns F modulo 8 as 1 or 5 plus 4 times a polynomial, for an F that is 1 modulo 4 throughout, so
    /// that only its third binary digit varies. Returns `None` for any other F, and if that digit is not a
    /// short function of the variables' parities.
    fn one_or_five(&self) -> Option<Formula> {
        let is_one_modulo_four = digits_of_f(self, 2)?.digits == [true, false].map(Bit::constant);
        if !is_one_modulo_four {
            return None;
        }
        let third_digit = digits_of_f(self, 3)?.digits.pop().filter(is_of_parities)?;
        let ParityPolynomial { varying, constant } =
            Describer::new(self).polynomial(&third_digit)?;
        Some(Formula::sum([varying.scaled(4), Formula::int(1 + 4 * constant)]))
    }

    /// Returns F modulo 8 as a square plus 1, for a family whose least solution has the norm −1. Returns
    /// `None` for the norm 1, and if the guess is not confirmed.
    fn square_plus_one(&self) -> Option<Formula> {
        if self.power().norm != -1 {
            return None;
        }
        // The base of the square is 0 modulo 4 where F ≡ 1 (mod 8), so that condition suggests the base.
        let cases = self.residue_cases(3, &[1])?;
        let congruence = cases.first()?.condition[0].first()?.clone();
        let Congruence { value, residues, .. } = congruence.in_lowest_terms(false);
        let base = Formula::sum([value, Formula::int(least_residue(-i32::from(residues[0])))]);
        let guess = Formula::sum([base.power(2), Formula::int(1)]);
        let difference = self.f_minus(&guess, &digits_of_f(self, 3)?.digits)?;
        difference.digits.iter().all(|digit| digit.as_constant() == Some(false)).then_some(guess)
    }

    /// Returns F modulo 4 as the sum of a linear part, a square, a constant and twice a polynomial. Returns
    /// `None` if no guess of that shape fits.
    fn modulo_four(&self) -> Option<Formula> {
        /// The characters that a subtracted square counts for, so that a guess whose square is added wins
        /// if it is nearly as short.
        const SUBTRACTED_SQUARE_PENALTY: usize = 5;

        let (f_digits, describer) = (digits_of_f(self, 2)?.digits, Describer::new(self));
        // A variable is in the linear part if its second digit is a term of the second digit of F.
        let lone_digits =
            f_digits[1].terms().filter(|term| term.len() == 1 && term[0].place() == 1);
        let linear = Formula::sum(lone_digits.map(|term| describer.variable(term[0].variable())));
        let short_polynomial =
            |bit: &Bit| is_of_parities(bit).then(|| describer.polynomial(bit)).flatten();
        let guess = |GuessShape { linear_sign, square_sign, shift }| {
            let linear = linear.clone().scaled(linear_sign).collected();
            // A square has the parity of its base, so the base accounts for the lowest digit that is left.
            let base = short_polynomial(&self.f_minus(&linear, &f_digits)?.digits[0])?.varying;
            let square = Formula::sum([base, Formula::int(shift)]).power(2).scaled(square_sign);
            let so_far = Formula::sum([square, linear]);

            let Difference { digits: rest, mut ring } = self.f_minus(&so_far, &f_digits)?;
            let is_odd = rest[0].as_constant()?;
            let parity = ring.small(is_odd.into());
            let half_of_rest = short_polynomial(&ring.sub(&rest, &parity)[1])?;
            let constant = least_residue(i32::from(is_odd) + 2 * i32::from(half_of_rest.constant));
            let doubled =
                half_of_rest.varying.signed_terms().into_iter().map(|(_, term)| term.scaled(2));
            Some(Formula::sum([so_far, Formula::int(constant)].into_iter().chain(doubled)))
        };
        let signs = [(1, 1), (-1, 1), (1, -1), (-1, -1)];
        let shapes = signs.into_iter().flat_map(|(linear_sign, square_sign)| {
            [0, 1].map(|shift| GuessShape { linear_sign, square_sign, shift })
        });
        let cost = |(shape, formula): &(GuessShape, Formula)| {
            let penalty = if shape.square_sign < 0 { SUBTRACTED_SQUARE_PENALTY } else { 0 };
            formula.to_string().len() + penalty
        };
        let guesses = shapes.filter_map(|shape| Some((shape, guess(shape)?)));
        guesses.min_by_key(cost).map(|(_, formula)| formula)
    }

    /// Returns F minus `value`, to as many binary places as `f_digits` has. Returns `None` if the work
    /// passes its budget.
    fn f_minus(&self, value: &Formula, f_digits: &[Bit]) -> Option<Difference> {
        let mut ring = BinaryDigits::new(f_digits.len(), budgets::RESIDUE_DIGITS);
        let variable = |ring: &mut BinaryDigits, name: &str| {
            ring.variable(self.t.position(name).map_or(0, |index| index + 1))
        };
        let value = value.evaluate(&mut ring, &variable);
        let digits = ring.sub(&f_digits.to_vec(), &value);
        (!ring.exhausted).then_some(Difference { digits, ring })
    }
}

/// Returns the number from −1 to 2 that is congruent to `value` modulo 4.
fn least_residue(value: i32) -> i32 {
    (value + 1).rem_euclid(4) - 1
}
