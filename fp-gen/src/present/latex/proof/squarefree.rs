//! The proof of what a statement claims of the squarefree values of a quadratic.

use crate::present::prose::{Letters, Phrase, phrase};
use fp_core::Density;
use fp_core::internal::SquarefreeValues;

/// Returns the sentences that lead from a quadratic's values to their density, which has been
/// computed from the primes up to `bound`.
fn by_the_product(bound: u64) -> Phrase {
    phrase![
        "By a classical theorem (Ricci, Rendiconti del Circolo Matematico di Palermo 57, 1933), the proportion of squarefree \
         values is then positive. It is the product, over all primes, of the proportion of the values that the square of \
         the prime does not divide. Computing the factors for the primes up to ",
        Phrase::number(bound),
        " gives the stated decimals, since modulo the square of a larger prime the quadratic has at most two roots, unless \
         that square divides its discriminant."
    ]
}

/// Returns the sentences that prove the claim on the squarefree `values` of one family.
pub(super) fn of_family(
    SquarefreeValues { density, common_divisor }: &SquarefreeValues,
    letters: &Letters,
) -> Phrase {
    let divisor = Phrase::number(common_divisor.clone());
    if density.is_zero() {
        return phrase![
            "Every value of ",
            letters.f(),
            " is a multiple of ",
            divisor,
            ", which is not squarefree."
        ];
    }
    phrase![
        "Finally, ",
        letters.f(),
        " is a quadratic whose discriminant is not zero, and the greatest common divisor of its values is ",
        (*common_divisor != 1.into()).then_some("the squarefree number "),
        divisor,
        ". ",
        by_the_product(density.prime_bound())
    ]
}

/// Returns the sentences that prove the claim on the squarefree values of a table's rows, which have
/// these `densities`.
pub(super) fn of_rows(densities: &[Density], letters: &Letters) -> Phrase {
    let has_zero = densities.iter().any(|density| density.is_zero());
    phrase![
        "Finally, ",
        letters.f(),
        " is in each row a quadratic whose discriminant is not zero, so three consecutive values give the greatest common \
         divisor of all. That divisor is squarefree in every row",
        has_zero.then_some(" that is said to have squarefree values, and in no other"),
        ". ",
        by_the_product(
            densities.iter().map(|density| density.prime_bound()).max().unwrap_or_default()
        )
    ]
}
