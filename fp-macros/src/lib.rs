//! Exact evaluators of Fermat-Pell families, generated at compile time by [`fermat_pell!`].

mod conditions;
mod constants;
mod expand;
mod functions;
mod parse;
mod table;
mod validate;

use proc_macro::TokenStream;

/// Declares modules with the functions that `fp-gen emit rust` writes.
///
/// ```
/// fp_macros::fermat_pell! {
///     pub mod ones = [1, 1, 1, 1];
///     pub mod f9 = parity [1, 0, 1, 1, 1, 1, 0, 1];
///     pub mod both = parity [0, 0, 0] join [1, 1, 1];
///     #[int(u128, u256)]
///     pub mod g = [2*s + 1, 2, 2*s + 1, 1, 1, 2*s + 1, 2, 2*s + 1] where t0 = s;
///     pub mod square_plus_four = polynomial n^2 + 4;
///     pub mod five = period 5;
/// }
///
/// fn main() -> Result<(), Box<dyn std::error::Error>> {
///     assert_eq!(ones::nth_u64(0)?.d, 13);
///     assert_eq!(f9::eval_u128(1, [1, 0, 1, 0])?.x, 47020351);
///     assert_eq!(g::eval_u256([1])?.d.to_string(), "935888258");
///     assert_eq!(square_plus_four::at_u64([5])?.d, 29);
///     assert_eq!(five::period5_class3::nth_u64(0, [0, 0])?.d, 13);
///     Ok(())
/// }
/// ```
///
/// | after the `=` | gives |
/// |---|---|
/// | `[1, 2*s + 1, 1]` | the family of a palindrome of numbers or polynomials |
/// | `[repeat([1, 2], 3), 1]` | the same, with a run |
/// | `[n; n, 2*n]` | the family of a whole continued fraction |
/// | `polynomial n^2 + 2` | the family of a polynomial; if it has several, a module for each |
/// | `parity [1, 0, 1]` | the family of a parity class |
/// | `parity [0, 0, 0] join [1, 1, 1]` | Theorem 4's family of two classes |
/// | `period 9 class 9` | the family of a parity class, by its number |
/// | `period 9`, `period 2..=9` | a module `period9_class1`, … for each class |
///
/// Any of these can end in `where t0 = s, t1 = 0`, which sets variables, or in `where a0 = n - 1`.
///
/// | attribute | effect |
/// |---|---|
/// | `#[int(u64, u256, big)]` | the result types; `u64, u128` by default. `big` needs num-bigint |
/// | `#[omega]` | the family of (1 + √D)/2 in place of √D |
/// | `#[batch]` | adds functions that take many points |
/// | `#[derive(Hash, serde::Serialize)]` | derives these traits for `Solution`, `Error` and `Uint` |
/// | `#[limits(families = 500)]` | raises a limit: `period`, `families`, `nesting`, `degree`, `digits`, `terms`, `stack`, `prime`, `classes` or `effort` |
///
/// These attributes may stand in `#[cfg_attr]`. Other attributes, doc comments and the visibility go to
/// the module.
///
/// Each declaration has types of its own, unless it stands in a module with braces. The declarations there
/// share one `Solution`, `Error` and `Uint`, and the module's attributes apply to each of them. A
/// module of several families lists them in `FAMILIES`.
///
/// ```
/// fp_macros::fermat_pell! {
///     #[derive(Hash)]
///     pub mod pell {
///         pub mod ones = [1, 1, 1, 1];
///         pub mod five = period 5;
///     }
/// }
///
/// fn main() -> Result<(), pell::Error> {
///     assert_eq!(pell::ones::nth_u64(0)?, pell::five::FAMILIES[2].nth_u64(0, &[0, 0])?);
///     Ok(())
/// }
/// ```
#[proc_macro]
pub fn fermat_pell(input: TokenStream) -> TokenStream {
    match syn::parse::<parse::Items>(input) {
        Ok(parse::Items(items)) => {
            items.iter().map(expand::item).collect::<proc_macro2::TokenStream>()
        }
        Err(error) => error.into_compile_error(),
    }
    .into()
}
