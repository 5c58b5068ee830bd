//! Lays the plans of a declaration out as modules.

use crate::functions::{self, docs, tokens};
use crate::parse::Declaration;
use crate::validate::{self, Module};
use fp_core::internal::rust::{Support, SupportModule, scratch_registers};
use fp_core::internal::{Facts, Plan, Runtime, Table};
use proc_macro2::{Literal, TokenStream};
use quote::{format_ident, quote};

/// Returns the module that `declaration` expands to, or a compile error if it is refused.
///
/// A refused declaration gives no module at all. The compiler does not report the uses of a name
/// that a failed macro might have defined, so the macro's error stays the only one.
pub fn module(declaration: &Declaration) -> TokenStream {
    let Module { plans, inner_names } = match validate::module(declaration) {
        Ok(module) => module,
        Err(error) => return error.into_compile_error(),
    };
    let Declaration { attributes, visibility, name, .. } = declaration;
    let attributes = attributes.iter().filter(|attribute| !validate::is_setting(attribute));
    let mut runtime = Runtime::default();
    plans.iter().for_each(|plan| runtime.include(&plan.runtime));
    let (module_docs, contents) = match inner_names {
        None => (docs(&plans[0].docs), family(&plans[0], quote!(self::support))),
        Some(names) => {
            let exports = tokens(&Support::new(&runtime).exports.join(","));
            let mut table = Table::default();
            names.iter().zip(&plans).for_each(|(name, plan)| table.push(name, plan));
            let table = crate::table::items(&table, &exports);
            let modules = names.iter().zip(&plans).map(|(name, plan)| {
                let (name, docs) = (format_ident!("{name}"), docs(&plan.docs));
                let contents = family(plan, quote!(super::support));
                quote!(#docs pub mod #name { #contents })
            });
            (
                quote!(#[doc = " One module for each class."]),
                quote!(pub use self::support::{#exports}; #(#modules)* #table),
            )
        }
    };
    let support = support(&runtime);
    quote! {
        #(#attributes)*
        #[doc = ""]
        #module_docs
        #[allow(dead_code, unused_imports, unreachable_pub, clippy::pedantic)]
        #visibility mod #name {
            #contents
            mod support { #support }
        }
    }
}

/// Returns the contents of one family's module. `support` is the path from there to the module of
/// run-time code.
fn family(plan: &Plan, support: TokenStream) -> TokenStream {
    let Support { imports, exports, .. } = Support::new(&plan.runtime);
    let has_imports = !imports.is_empty();
    let [imports, exports] = [imports, exports].map(|names| tokens(&names.join(",")));
    let imports = has_imports.then(|| quote!(use #support::{#imports};));
    let scratch = scratch_registers(&plan.functions).map(Literal::usize_unsuffixed).into_iter();
    let Facts { period, norm, class, .. } = plan.facts;
    let (period, norm) = (Literal::usize_unsuffixed(period), tokens(&norm.to_string()));
    let class = class.map(Literal::u64_unsuffixed).into_iter();
    let (public, private): (Vec<_>, Vec<_>) =
        plan.functions.iter().partition(|function| functions::is_public(function));
    let functions = public.into_iter().chain(private).map(functions::function);
    quote! {
        use ::core::prelude::rust_2021::*;
        #imports
        pub use #support::{#exports};
        /// The period of the continued fraction.
        pub const PERIOD: usize = #period;
        /// The sign of `x^2 - d*y^2`, as 1 or -1.
        pub const NORM: i8 = #norm;
        #(
            /// The number of the family's parity class within its period.
            pub const CLASS: u64 = #class;
        )*
        #(
            /// Storage that the `_big_with` functions keep from call to call.
            pub type Scratch = big::Scratch<#scratch>;
        )*
        #(#functions)*
    }
}

/// Returns the contents of the module `support`, which holds the run-time code that `runtime`
/// lists.
fn support(runtime: &Runtime) -> TokenStream {
    let Support { items, modules, .. } = Support::new(runtime);
    let items = items.into_iter().map(tokens);
    let modules = modules.into_iter().map(|SupportModule { name, source }| {
        let (name, source) = (format_ident!("{name}"), tokens(source));
        quote!(pub(crate) mod #name { #source })
    });
    let products = runtime.products.iter().map(functions::product);
    let products = (products.len() > 0)
        .then(|| quote!(pub(crate) mod products { use super::limbs::Column; #(#products)* }));
    quote!(#(#items)* #(#modules)* #products)
}
