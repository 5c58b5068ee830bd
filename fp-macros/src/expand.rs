//! Lays the printed functions out as modules.

use crate::parse::Declaration;
use crate::validate::{self, Module};
use fp_core::internal::RustFamily;
use proc_macro2::TokenStream;
use quote::{format_ident, quote};

/// A refused declaration gives no module. The compiler does not report the uses of a name that a
/// failed macro might have defined, so its one error stays the only one.
pub fn module(declaration: &Declaration) -> TokenStream {
    let Module { file, nested } = match validate::module(declaration) {
        Ok(module) => module,
        Err(error) => return error.into_compile_error(),
    };
    let Declaration { attributes, visibility, name, .. } = declaration;
    let attributes = attributes.iter().filter(|attribute| !validate::is_ours(attribute));
    let (allowances, support) = (tokens(&file.allowances), tokens(&file.support));
    let (docs, contents) = match nested {
        None => (docs(&file.families[0]), tokens(&file.families[0].items)),
        Some(names) => {
            let exports = tokens(&file.exports);
            let modules = names.iter().zip(&file.families).map(|(name, family)| {
                let (name, docs, items) =
                    (format_ident!("{name}"), docs(family), tokens(&family.items));
                quote!(#docs pub mod #name { #items })
            });
            (
                quote!(#[doc = " One module for each class."]),
                quote!(pub use self::support::#exports; #(#modules)*),
            )
        }
    };
    quote! {
        #(#attributes)*
        #[doc = ""]
        #docs
        #allowances
        #visibility mod #name {
            #contents
            mod support { #support }
        }
    }
}

/// By the compiler's own lexer: proc-macro2's is unoptimised in a debug build, and would take
/// longer than all the rest.
fn tokens(text: &str) -> TokenStream {
    text.parse::<proc_macro::TokenStream>().expect("the printer writes valid Rust").into()
}

fn docs(family: &RustFamily) -> TokenStream {
    let lines = family.docs.iter().map(|line| format!(" {line}"));
    quote!(#(#[doc = #lines])*)
}
