//! A declaration to plans, by way of fp-core, with its refusals pinned to the guilty tokens.

use crate::parse::{Bracketed, Declaration, Origin};
use fp_core::internal::{Options, Plan};
use fp_core::{BigUint, Culprit, Form, Limits, Selection, Setting};
use proc_macro2::{Delimiter, TokenStream, TokenTree};
use quote::{ToTokens, quote};
use syn::{Attribute, Error, LitInt, Result};

/// What a declaration expands to.
pub struct Module {
    pub plans: Vec<Plan>,
    /// The name of each family's module, unless the declaration is one family.
    pub nested: Option<Vec<String>>,
}

pub fn is_ours(attribute: &Attribute) -> bool {
    ["int", "batch", "omega", "limits"].iter().any(|name| attribute.path().is_ident(name))
}

pub fn module(declaration: &Declaration) -> Result<Module> {
    let (options, limits, form) = settings(&declaration.attributes)?;
    let selection = form.into_iter().fold(selection(&declaration.source)?, Selection::form);
    let selection =
        declaration.assignments.iter().fold(selection.limits(limits), |selection, assignment| {
            selection.set(&text(assignment.clone()))
        });
    let refusal = |error| refusal(declaration, &error);
    if let Some(name) = selection.families().map_err(refusal)?.ranged_variables().first() {
        let message = format!(
            "a declaration takes no range; leave {name} as a variable, or give it one value"
        );
        return Err(Error::new_spanned(
            TokenStream::from_iter(declaration.assignments.clone()),
            message,
        ));
    }
    let families = selection.to_vec().map_err(refusal)?;
    let is_nested = matches!(declaration.source, Origin::Periods(..)) || families.len() > 1;
    Ok(Module {
        plans: families
            .iter()
            .map(|family| Plan::compiled(family, &options).map_err(refusal))
            .collect::<Result<_>>()?,
        nested: is_nested.then(|| families.iter().map(|family| family.name().to_owned()).collect()),
    })
}

fn settings(attributes: &[Attribute]) -> Result<(Options, Limits, Option<Form>)> {
    // An editor expands the macro at every keystroke, so these are lower than the command line's.
    let mut limits = Limits::default();
    (limits.period, limits.families, limits.digits, limits.terms) = (500, 128, 20_000, 200_000);
    let (mut options, mut form) = (Options { ints: Vec::new(), batch: false }, None);
    for attribute in attributes.iter().filter(|attribute| is_ours(attribute)) {
        let [is_batch, is_omega] = ["batch", "omega"].map(|name| attribute.path().is_ident(name));
        if is_batch || is_omega {
            attribute.meta.require_path_only()?;
            options.batch |= is_batch;
            form = form.or(is_omega.then_some(Form::Omega));
            continue;
        }
        attribute.parse_nested_meta(|entry| {
            let name = entry.path.require_ident()?.to_string();
            if attribute.path().is_ident("int") {
                options.ints.push(name.parse().map_err(|error| entry.error(error))?);
                return Ok(());
            }
            let unknown =
                "the limits are period, families, nesting, degree, digits, terms, stack, prime, classes and effort";
            let (_, limit) = limits
                .fields_mut()
                .find(|field| field.0 == name)
                .ok_or_else(|| entry.error(unknown))?;
            *limit = entry.value()?.parse::<LitInt>()?.base10_parse()?;
            Ok(())
        })?;
    }
    Ok((options, limits, form))
}

fn selection(source: &Origin) -> Result<Selection> {
    // The brackets keep the parser from taking those of an only entry for the list's.
    let list = |list: &Bracketed| {
        format!(
            "[{}]",
            String::from_iter(list.entries.iter().map(|entry| text(entry.clone()) + ", "))
        )
    };
    Ok(match source {
        Origin::Quotients(quotients) => Selection::quotients(&list(quotients)),
        Origin::Fraction(a0, period) => {
            let period = Vec::from_iter(period.entries.iter().cloned().map(text));
            Selection::fraction(&format!("[{}; {}]", text(a0.clone()), period.join(", ")))
        }
        Origin::Polynomial(polynomial) => Selection::polynomial(&text(polynomial.clone())),
        Origin::Parity(parity) => Selection::parity(&list(parity)),
        Origin::Join(even, odd) => Selection::join(&list(even), &list(odd)),
        Origin::Class(period, class) => {
            Selection::class(period.base10_parse()?, class.base10_parse::<BigUint>()?)
        }
        Origin::Periods(first, last) => Selection::periods(
            first.base10_parse()?..=last.as_ref().unwrap_or(first).base10_parse()?,
        ),
    })
}

/// The tokens as text. An expression that another macro passed in gets the brackets it implies.
/// There is no recursion, since the limit on nesting applies only afterwards.
fn text(tokens: TokenStream) -> String {
    let (mut text, mut open) = (String::new(), vec![(tokens.into_iter(), "")]);
    while let Some((tokens, closing)) = open.last_mut() {
        match tokens.next() {
            None => {
                text += closing;
                open.pop();
            }
            Some(TokenTree::Group(group)) => {
                let (opening, closing) = match group.delimiter() {
                    Delimiter::None if group.stream().into_iter().count() == 1 => ("", ""),
                    Delimiter::Bracket => ("[", "]"),
                    Delimiter::Brace => ("{", "}"),
                    _ => ("(", ")"),
                };
                text += opening;
                open.push((group.stream().into_iter(), closing));
            }
            Some(TokenTree::Punct(punct)) => text.push(punct.as_char()),
            Some(word) => text += &format!("{} ", literal(word)),
        }
    }
    text
}

/// Rust's own spellings of a number, such as `0x10` and `2u64`, in decimal. Any other suffix is a
/// factor, as in `2s`.
fn literal(word: TokenTree) -> String {
    let is_type = |suffix: &str| {
        let bits = suffix.strip_prefix(['u', 'i']);
        suffix.is_empty() || matches!(bits, Some("8" | "16" | "32" | "64" | "128" | "size"))
    };
    let written = word.to_string();
    match written.len() < 100 && matches!(word, TokenTree::Literal(_)) {
        true => syn::parse2::<LitInt>(word.into())
            .ok()
            .filter(|number| is_type(number.suffix()))
            .map_or(written, |number| number.base10_digits().to_owned()),
        false => written,
    }
}

/// A setting as it is written in the macro.
fn spelling(setting: &Setting) -> String {
    match setting {
        Setting::Omega => "#[omega]".into(),
        Setting::Fraction => "a semicolon after a0".into(),
        Setting::Values(values) => format!("where {values}"),
        Setting::Limit(name) => format!("#[limits({name} = ...)]"),
        Setting::Recognise => "`fp-gen recognise`".into(),
        Setting::Classes(Form::Omega, period) => format!("`fp-gen list --period {period} --omega`"),
        Setting::Classes(_, period) => format!("`fp-gen list --period {period}`"),
        other => other.to_string(),
    }
}

/// Whether an entry of a list is `repeat(…)`.
fn is_run(entry: &TokenStream) -> bool {
    let tokens = Vec::from_iter(entry.clone());
    matches!(&tokens[..], [TokenTree::Ident(name), TokenTree::Group(_)] if name == "repeat")
}

fn refusal(declaration: &Declaration, error: &fp_core::Error) -> Error {
    let (mut message, culprit) = (error.reworded(spelling), error.culprit());
    if let Some(limit) = error.limit() {
        message += &format!("; {} raises it", spelling(&Setting::Limit(limit)));
    }
    message.extend(error.notes().iter().map(|note| format!("\nnote: {note}")));
    // After a run, the positions of quotients are not those of entries.
    let has_run = |list: &Bracketed| list.entries.iter().any(is_run);
    let at_entry = |list: &Bracketed, index: Option<usize>| match index
        .filter(|_| !has_run(list))
        .and_then(|index| list.entries.get(index))
    {
        Some(entry) => Error::new_spanned(entry, &message),
        None => Error::new(list.brackets, &message),
    };
    let at_tokens = |tokens: TokenStream| Error::new_spanned(tokens, &message);
    match (culprit, &declaration.source) {
        (Some(Culprit::Assignment(index)), _) if index < declaration.assignments.len() => {
            at_tokens(declaration.assignments[index].clone())
        }
        (Some(Culprit::Join(index)), Origin::Join(_, list)) => at_entry(list, index),
        (_, Origin::Polynomial(polynomial)) => at_tokens(polynomial.clone()),
        (
            _,
            Origin::Quotients(list)
            | Origin::Fraction(_, list)
            | Origin::Parity(list)
            | Origin::Join(list, _),
        ) => at_entry(
            list,
            if let Some(Culprit::Entry(index)) = culprit { Some(index) } else { None },
        ),
        (_, Origin::Class(period, class)) => at_tokens(quote!(#period #class)),
        (_, Origin::Periods(first, last)) => {
            at_tokens(last.as_ref().unwrap_or(first).to_token_stream())
        }
    }
}
