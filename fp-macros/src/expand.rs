//! Lays the plans of declarations out as modules.

use crate::conditions::{self, Case};
use crate::functions::{self, docs, tokens};
use crate::parse::{Declaration, Group, Item};
use crate::validate::{self, Module};
use crate::{constants, table};
use fp_core::internal::rust::{Derive, Support, SupportModule, at_source, scratch_registers};
use fp_core::internal::{Facts, Plan, Runtime, Table};
use proc_macro2::{Literal, TokenStream};
use quote::{ToTokens, format_ident, quote};
use syn::{Attribute, Error, Ident, Path, Result, Visibility};

/// Returns the module that `item` expands to, or a compile error if it is refused.
///
/// A refused item gives no module at all. The compiler does not report the uses of a name that a
/// failed macro might have defined, so the macro's error stays the only one.
pub fn item(item: &Item) -> TokenStream {
    let expanded = |Case { cfg, item }| {
        let (declarations, module) = match &item {
            Item::Single(declaration) => (std::slice::from_ref(declaration), single(declaration)),
            Item::Group(group) => (&group.declarations[..], shared(group)),
        };
        let items = match module {
            Ok(module) => Vec::from_iter(
                [module].into_iter().chain(declarations.iter().flat_map(constants::warnings)),
            ),
            Err(error) => Vec::from_iter(error.into_iter().map(Error::into_compile_error)),
        };
        quote!(#(#cfg #items)*)
    };
    match conditions::cases(item) {
        Ok(cases) => cases.into_iter().map(expanded).collect(),
        Err(error) => error.into_compile_error(),
    }
}

/// Returns the module of a declaration that has run-time code of its own.
fn single(declaration: &Declaration) -> Result<TokenStream> {
    let declared = validate::module(declaration, &[])?;
    let Declaration { attributes, visibility, name, .. } = declaration;
    let support = support(&declared.plans, &validate::derives(attributes.iter())?);
    let head = head(attributes, declared_docs(&declared), visibility, name);
    let contents = contents(&declared, false);
    Ok(quote!(#head { #contents #support }))
}

/// Returns a module with braces, whose declarations share one copy of the run-time code.
fn shared(Group { attributes, visibility, name, declarations }: &Group) -> Result<TokenStream> {
    let (mut modules, mut plans, mut families) = (Vec::new(), Vec::new(), Table::default());
    for declaration in declarations {
        let Declaration { name, .. } = declaration;
        if name == "support" || name == "family_table" {
            let message =
                format!("the generated code has a module `{name}` here; choose another name");
            return Err(Error::new(name.span(), message));
        }
        let declared = validate::module(declaration, attributes)?;
        let head =
            head(&declaration.attributes, declared_docs(&declared), &declaration.visibility, name);
        let contents = contents(&declared, true);
        modules.push(quote!(#head { #contents }));
        for (index, plan) in declared.plans.iter().enumerate() {
            let inner = declared.inner_names.as_ref().map(|names| format!("::{}", names[index]));
            families.push(&format!("{name}{}", inner.unwrap_or_default()), plan);
        }
        plans.extend(declared.plans);
    }
    let inner_attributes = declarations.iter().flat_map(|declaration| &declaration.attributes);
    let support = support(&plans, &validate::derives(attributes.iter().chain(inner_attributes))?);
    let head =
        head(attributes, quote!(#[doc = " Families that share their types."]), visibility, name);
    let exports = exports(&plans);
    let table = (!plans.is_empty()).then(|| table::items(&families, &exports, None));
    Ok(quote! {
        #head { pub use self::support::{#exports}; #(#modules)* #table #support }
    })
}

/// Returns all of a module's definition before its braces. The comment `docs` follows the user's own.
///
/// The compiler's lints on unused code pass over what a macro generates. So they are not allowed
/// here, which would be an error in a crate that forbids them.
fn head(
    attributes: &[Attribute],
    docs: TokenStream,
    visibility: &Visibility,
    name: &Ident,
) -> TokenStream {
    let attributes = attributes.iter().filter(|attribute| !validate::is_setting(&attribute.meta));
    quote! {
        #(#attributes)*
        #[doc = ""]
        #docs
        #[allow(clippy::pedantic)]
        #visibility mod #name
    }
}

/// Returns the comment on the module of a declaration.
fn declared_docs(Module { plans, inner_names, .. }: &Module) -> TokenStream {
    match inner_names {
        None => docs(&plans[0].docs),
        Some(_) => quote!(#[doc = " One module for each class."]),
    }
}

/// Returns the contents of a declaration's module: one family, or a module for each of several and their
/// table. `is_in_group` says that the module `support` is beside the declaration's, and not inside it.
fn contents(Module { plans, inner_names, at }: &Module, is_in_group: bool) -> TokenStream {
    let (support, inner_support) = match is_in_group {
        true => (quote!(super::support), quote!(super::super::support)),
        false => (quote!(self::support), quote!(super::support)),
    };
    let at = at.as_ref().map(|at| tokens(&at_source(at, &plans[0].runtime.ints)));
    let Some(names) = inner_names else { return family(&plans[0], support, at) };
    let (mut modules, mut families) = (Vec::new(), Table::default());
    for (name, plan) in names.iter().zip(plans) {
        families.push(name, plan);
        let (name, docs) = (format_ident!("{name}"), docs(&plan.docs));
        let contents = family(plan, inner_support.clone(), None);
        modules.push(quote!(#docs pub mod #name { #contents }));
    }
    let exports = exports(plans);
    let table = table::items(&families, &exports, at);
    quote!(pub use #support::{#exports}; #(#modules)* #table)
}

/// Returns the run-time code that any of `plans` needs.
fn runtime(plans: &[Plan]) -> Runtime {
    let mut runtime = Runtime::default();
    plans.iter().for_each(|plan| runtime.include(&plan.runtime));
    runtime
}

/// Returns the list of the public types that `plans` use.
fn exports(plans: &[Plan]) -> TokenStream {
    tokens(&Support::new(&runtime(plans)).exports.join(","))
}

/// Returns the contents of one family's module. `support` is the path from there to the module of
/// run-time code. `at` has the functions that take the typed variables, if they stand in this
/// module.
fn family(plan: &Plan, support: TokenStream, at: Option<TokenStream>) -> TokenStream {
    let Support { imports, exports, .. } = Support::new(&plan.runtime);
    let has_imports = !imports.is_empty();
    let [imports, exports] = [imports, exports].map(|names| tokens(&names.join(",")));
    let imports = has_imports.then(|| quote!(use #support::{#imports};));
    let scratch = scratch_registers(&plan.functions).map(Literal::usize_unsuffixed).into_iter();
    let Facts { period, norm, class, .. } = plan.facts;
    let (period, norm) = (Literal::usize_unsuffixed(period), tokens(&norm.to_string()));
    let class = class.map(Literal::u64_unsuffixed).into_iter();
    let (public, private): (Vec<_>, Vec<_>) =
        plan.functions.iter().partition(|function| function.is_public());
    let [public, private] = [public, private].map(|list| list.into_iter().map(functions::function));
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
        #(#public)*
        #at
        #(#private)*
    }
}

/// Returns the module `support`, which holds the run-time code of `plans`. Its public types get the
/// derive macros `derives`.
///
/// The user's paths are meant from where the macro is called. So a module `derives` imports every name from
/// there, and gives each macro an alias, without mixing the user's names with those of the run-time code.
fn support(plans: &[Plan], derives: &[Path]) -> TokenStream {
    let (mut runtime, mut aliases) = (runtime(plans), Vec::new());
    for (number, path) in derives.iter().enumerate() {
        let name =
            path.segments.last().map(|segment| segment.ident.to_string()).unwrap_or_default();
        let mut derive = Derive { name, path: path.to_token_stream().to_string() };
        if !derive.is_standard() {
            let alias = format_ident!("Derive{number}");
            derive.path = format!("derives::{alias}");
            aliases.push(quote!(pub(super) use #path as #alias;));
        }
        runtime.derives.push(derive);
    }
    let aliases = (!aliases.is_empty())
        .then(|| quote!(mod derives { pub(super) use super::super::super::*; #(#aliases)* }));
    let Support { items, modules, .. } = Support::new(&runtime);
    let items = items.iter().map(|source| tokens(source));
    let modules = modules.into_iter().map(|SupportModule { name, source }| {
        let (name, source) = (format_ident!("{name}"), tokens(source));
        quote!(pub(crate) mod #name { #source })
    });
    let products = runtime.products.iter().map(functions::product);
    let products = (products.len() > 0)
        .then(|| quote!(pub(crate) mod products { use super::limbs::Column; #(#products)* }));
    quote!(mod support { #(#items)* #(#modules)* #products #aliases })
}
