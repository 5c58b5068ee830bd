//! Warns of a variable that has the name of one of the program's constants.
//!
//! A macro cannot read the value of a constant, so the `N` in `[1, N, 1]` is a variable of the family. A
//! macro cannot see whether a constant exists either, so the code here lets the compiler find out.

use crate::parse::{Declaration, Origin};
use proc_macro2::{Ident, Span, TokenStream, TokenTree};
use quote::{quote, quote_spanned};

/// Returns an item for each name in `declaration` that is in capitals, as constants are. The item raises
/// a warning at the name if a constant of that name is in scope.
pub fn warnings(Declaration { origin, assignments, .. }: &Declaration) -> Vec<TokenStream> {
    let formulas = match origin {
        Origin::Quotients(list) => list.entries.clone(),
        Origin::Fraction { a0, period } => [std::slice::from_ref(a0), &period.entries].concat(),
        Origin::Polynomial(polynomial) => vec![polynomial.clone()],
        _ => Vec::new(),
    };
    let (mut unread, mut names) = ([&formulas[..], assignments].concat(), Vec::<Ident>::new());
    let is_in_capitals =
        |name: String| name.contains(char::is_uppercase) && !name.contains(char::is_lowercase);
    while let Some(tokens) = unread.pop() {
        for token in tokens {
            match token {
                TokenTree::Group(group) => unread.push(group.stream()),
                TokenTree::Ident(name)
                    if is_in_capitals(name.to_string()) && !names.contains(&name) =>
                {
                    names.push(name)
                }
                _ => {}
            }
        }
    }
    names.iter().map(warning).collect()
}

/// Returns the item that warns if `name` is a constant. As a pattern, a constant cannot match both 0 and 1,
/// whereas any other name matches everything. The answer chooses one of two functions, of which one is
/// deprecated.
fn warning(name: &Ident) -> TokenStream {
    let note = format!(
        "`{name}` is a variable of the family here, because a macro cannot read the constant `{name}`; \
         write the constant's value, or give the variable another name"
    );
    let call = quote_spanned!(name.span()=> constant_as_variable);
    let mut pattern = name.clone();
    pattern.set_span(Span::call_site());
    quote! {
        const _: () = {
            struct FermatPellProbe<const FERMAT_PELL_IS_VARIABLE: bool>;
            impl FermatPellProbe<true> {
                const fn constant_as_variable() {}
            }
            impl FermatPellProbe<false> {
                #[deprecated(note = #note)]
                const fn constant_as_variable() {}
            }
            FermatPellProbe::<{ ::core::matches!(0, #pattern) && ::core::matches!(1, #pattern) }>::#call()
        };
    }
}
