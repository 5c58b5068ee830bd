//! Spells the table of a module's families as tokens. templates/rust/table.rs.tera lays out the same
//! code for `fp-gen emit rust`.

use crate::functions::tokens;
use fp_core::internal::Table;
use fp_core::internal::rust::{Arm, FAMILY_TYPE, Method, entries, lookup_constants, methods};
use proc_macro2::{Literal, TokenStream};
use quote::quote;

/// Returns the items that give a module its `FAMILIES`. `exports` lists the types that the module
/// exports from the run-time code. `at` has the functions that take the variables of a typed
/// polynomial, if the families are those of its residue classes.
pub fn items(table: &Table, exports: &TokenStream, at: Option<TokenStream>) -> TokenStream {
    let rows = entries(table).into_iter().map(|entry| tokens(&entry));
    let lookup_constants = tokens(&lookup_constants(table));
    let (family_type, methods) = (tokens(FAMILY_TYPE), methods(table).into_iter().map(method));
    quote! {
        pub use self::family_table::*;

        mod family_table {
            use ::core::prelude::rust_2021::*;
            use super::{#exports};

            /// Every family of this module, for a program that loops over them or chooses one at run time.
            pub const FAMILIES: &[Family] = &[#(#rows,)*];

            #lookup_constants

            #family_type

            #at

            impl Family { #(#methods)* }
        }
    }
}

fn method(Method { name, parameters, returns, arms, otherwise }: Method) -> TokenStream {
    let doc = format!(" Calls the family's `{name}`.");
    let arms = arms.into_iter().enumerate().map(|(place, Arm { variables, value })| {
        let ([place, variables], value) =
            ([place, variables].map(Literal::usize_unsuffixed), tokens(&value));
        quote!((#place, #variables) => #value,)
    });
    let [name, parameters, returns, otherwise] =
        [&name, &parameters, &returns, otherwise].map(tokens);
    quote! {
        #[doc = #doc]
        #[inline]
        pub fn #name(&self, #parameters) -> #returns {
            match (self.place, t.len()) { #(#arms)* _ => #otherwise, }
        }
    }
}
