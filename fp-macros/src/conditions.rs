//! Attributes under `#[cfg_attr]`, and declarations under `#[cfg]` in a module with braces.
//!
//! A macro cannot ask whether a condition holds. So an item is expanded once for each combination of the
//! conditions that change its code, and the compiler keeps the one expansion whose `#[cfg]` is true.

use crate::parse::{Item, tokens_until};
use crate::validate::is_setting;
use proc_macro2::TokenStream;
use quote::quote;
use syn::parse::ParseStream;
use syn::punctuated::Punctuated;
use syn::{Attribute, Error, Meta, Result, Token};

/// The most conditions in one item, since each doubles the time of its expansion.
const MOST_CONDITIONS: usize = 5;

/// An item as it is where some conditions hold and the others do not.
pub struct Case {
    /// The attribute `#[cfg]` that is true in just this case. It is `None` for an item without conditions.
    pub cfg: Option<TokenStream>,
    /// The item, with no conditions left.
    pub item: Item,
}

/// Returns every case of the conditions in `item`.
///
/// # Errors
///
/// Fails if the item has more than [`MOST_CONDITIONS`].
pub fn cases(item: &Item) -> Result<Vec<Case>> {
    cases_under(item.clone(), &[])
}

/// Returns every case of the conditions that are left in `item` after the `assumptions`.
fn cases_under(mut item: Item, assumptions: &[TokenStream]) -> Result<Vec<Case>> {
    let Some(condition) = first_condition(&mut item) else {
        let cfg = (!assumptions.is_empty()).then(|| quote!(#[cfg(all(#(#assumptions),*))]));
        return Ok(vec![Case { cfg, item }]);
    };
    if assumptions.len() == MOST_CONDITIONS {
        let message =
            format!("one module can depend on at most {MOST_CONDITIONS} different conditions");
        return Err(Error::new_spanned(condition, message));
    }
    let mut cases = Vec::new();
    for (holds, assumption) in [(true, condition.clone()), (false, quote!(not(#condition)))] {
        let mut item = item.clone();
        assume(&mut item, &condition.to_string(), holds);
        cases.extend(cases_under(item, &[assumptions, &[assumption]].concat())?);
    }
    Ok(cases)
}

/// Returns the first condition on which the code of `item` depends, or `None` if there is none.
fn first_condition(item: &mut Item) -> Option<TokenStream> {
    if let Item::Group(group) = item {
        let mut attributes =
            group.declarations.iter().flat_map(|declaration| &declaration.attributes);
        if let Some(condition) = attributes.find_map(cfg_condition) {
            return Some(condition);
        }
    }
    let mut attributes = attribute_lists(item).into_iter().flatten();
    attributes.find_map(|attribute| Some(Conditional::of(&attribute.meta)?.condition))
}

/// Rewrites `item` as the compiler would if the condition with the text `condition` were `holds`.
fn assume(item: &mut Item, condition: &str, holds: bool) {
    for attributes in attribute_lists(item) {
        let rewritten = |attribute: Attribute| match Conditional::of(&attribute.meta) {
            Some(conditional) if conditional.condition.to_string() == condition => {
                let metas = conditional.metas.into_iter().filter(|_| holds);
                metas.map(|meta| Attribute { meta, ..attribute.clone() }).collect()
            }
            _ => vec![attribute],
        };
        *attributes = attributes.drain(..).flat_map(rewritten).collect();
    }
    let Item::Group(group) = item else { return };
    let is_decided = |attribute: &Attribute| {
        cfg_condition(attribute).is_some_and(|found| found.to_string() == condition)
    };
    group
        .declarations
        .retain(|declaration| holds || !declaration.attributes.iter().any(is_decided));
    for declaration in &mut group.declarations {
        declaration.attributes.retain(|attribute| !is_decided(attribute));
    }
}

/// Returns the attributes of `item`, and then those of each declaration in it.
fn attribute_lists(item: &mut Item) -> Vec<&mut Vec<Attribute>> {
    match item {
        Item::Single(declaration) => vec![&mut declaration.attributes],
        Item::Group(group) => {
            let inner =
                group.declarations.iter_mut().map(|declaration| &mut declaration.attributes);
            [&mut group.attributes].into_iter().chain(inner).collect()
        }
    }
}

/// Returns the condition of a `#[cfg]`, or `None` for any other attribute.
fn cfg_condition(attribute: &Attribute) -> Option<TokenStream> {
    let list = attribute.meta.require_list().ok().filter(|list| list.path.is_ident("cfg"))?;
    Some(list.tokens.clone())
}

/// A `#[cfg_attr]` that can change the generated code.
struct Conditional {
    condition: TokenStream,
    /// The attributes that apply if the condition holds.
    metas: Punctuated<Meta, Token![,]>,
}

impl Conditional {
    /// Reads `meta`. Returns `None` for any attribute that can be left to the compiler, and so for a
    /// malformed one.
    fn of(meta: &Meta) -> Option<Self> {
        let list = meta.require_list().ok().filter(|list| list.path.is_ident("cfg_attr"))?;
        let read = |input: ParseStream| {
            let condition = tokens_until(input, || input.is_empty() || input.peek(Token![,]))?;
            input.parse::<Token![,]>()?;
            Ok(Self { condition, metas: Punctuated::parse_terminated(input)? })
        };
        let conditional = list.parse_args_with(read).ok()?;
        let matters = |meta: &Meta| {
            is_setting(meta) || meta.path().is_ident("cfg") || Self::of(meta).is_some()
        };
        conditional.metas.iter().any(matters).then_some(conditional)
    }
}
