//! Turns a declaration into plans by way of fp-core. An error from fp-core becomes a compile error
//! that points at the tokens which caused it.

use crate::parse::{Bracketed, Declaration, Origin};
use fp_core::internal::{At, Options, Plan};
use fp_core::{BigUint, Culprit, Form, Limits, Selection, Setting};
use proc_macro2::{Delimiter, TokenStream, TokenTree, token_stream};
use quote::{ToTokens, quote};
use syn::punctuated::Punctuated;
use syn::{Attribute, Error, LitInt, Meta, Path, Result, Token};

/// The families of one declaration, ready to be laid out as a module.
pub struct Module {
    /// The plan of each family's generated code.
    pub plans: Vec<Plan>,
    /// The name of each family's inner module, in the order of `plans`. It is `None` if the
    /// declaration names one family, whose functions go directly into the declared module.
    pub inner_names: Option<Vec<String>>,
    /// The function that takes the typed variables, if the declaration is of a polynomial or a
    /// fraction.
    pub at: Option<At>,
}

/// Returns whether `attribute` is one that the macro reads itself, and so does not pass on to the
/// module.
pub fn is_setting(attribute: &Meta) -> bool {
    ["int", "batch", "omega", "limits", "derive"].iter().any(|name| attribute.path().is_ident(name))
}

/// Returns the plans of the families that `declaration` chooses. `inherited` are the attributes of the
/// module with braces that it stands in, if there is one.
///
/// # Errors
///
/// Fails if one of the macro's attributes or numbers is malformed, if a variable is given a range,
/// or if fp-core refuses the families. The error points at the tokens that caused it.
pub fn module(declaration: &Declaration, inherited: &[Attribute]) -> Result<Module> {
    let Settings { options, limits, form } =
        settings(inherited.iter().chain(&declaration.attributes))?;
    let mut selection = selection(&declaration.origin)?;
    if let Some(form) = form {
        selection = selection.form(form);
    }
    selection = selection.limits(limits);
    for assignment in &declaration.assignments {
        selection = selection.set(&text(assignment.clone()));
    }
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
    let is_nested = matches!(declaration.origin, Origin::Periods { .. }) || families.len() > 1;
    let names = Vec::from_iter(families.iter().map(|family| family.name().to_owned()));
    Ok(Module {
        at: At::of_families(&families, &names, false).pop(),
        plans: families
            .iter()
            .map(|family| Plan::compiled(family, &options).map_err(refusal))
            .collect::<Result<_>>()?,
        inner_names: is_nested.then_some(names),
    })
}

/// Returns the path of each macro that the `#[derive]` among `attributes` name.
///
/// # Errors
///
/// Fails if a `#[derive]` holds anything but paths.
pub fn derives<'a>(attributes: impl Iterator<Item = &'a Attribute>) -> Result<Vec<Path>> {
    let mut paths = Vec::new();
    for attribute in attributes.filter(|attribute| attribute.path().is_ident("derive")) {
        let list = |input: syn::parse::ParseStream| {
            Punctuated::<Path, Token![,]>::parse_terminated_with(input, Path::parse_mod_style)
        };
        paths.extend(attribute.parse_args_with(list)?);
    }
    Ok(paths)
}

/// The choices that a declaration's attributes make.
struct Settings {
    /// The result types from `#[int]`, and whether there is a `#[batch]`.
    options: Options,
    /// The macro's default limits, with any changes from `#[limits]`.
    limits: Limits,
    /// The form (1 + √D)/2 if there is an `#[omega]`, and otherwise `None`.
    form: Option<Form>,
}

/// Reads the macro's own attributes among `attributes`. Fails if one is malformed.
fn settings<'a>(attributes: impl Iterator<Item = &'a Attribute>) -> Result<Settings> {
    // An editor expands the macro at every keystroke, so these are lower than the command line's.
    let mut limits = Limits::default()
        .with_period(500)
        .with_families(128)
        .with_digits(20_000)
        .with_terms(200_000);
    let (mut options, mut form) = (Options { ints: Vec::new(), batch: false }, None);
    for attribute in attributes
        .filter(|attribute| is_setting(&attribute.meta) && !attribute.path().is_ident("derive"))
    {
        let [is_batch, is_omega] = ["batch", "omega"].map(|name| attribute.path().is_ident(name));
        if is_batch || is_omega {
            attribute.meta.require_path_only()?;
            options.batch |= is_batch;
            form = form.or(is_omega.then_some(Form::Omega));
            continue;
        }
        attribute.parse_nested_meta(|argument| {
            let name = argument.path.require_ident()?.to_string();
            if attribute.path().is_ident("int") {
                options.ints.push(name.parse().map_err(|error| argument.error(error))?);
                return Ok(());
            }
            let unknown =
                "the limits are period, families, nesting, degree, digits, terms, stack, prime, classes and effort";
            let (_, limit) = limits
                .fields_mut()
                .find(|(limit_name, _)| *limit_name == name)
                .ok_or_else(|| argument.error(unknown))?;
            *limit = argument.value()?.parse::<LitInt>()?.base10_parse()?;
            Ok(())
        })?;
    }
    Ok(Settings { options, limits, form })
}

/// Returns fp-core's selection of the families that `origin` chooses. Fails if a period or the
/// number of a parity class cannot be read as an integer of its type.
fn selection(origin: &Origin) -> Result<Selection> {
    // The list keeps its brackets. Otherwise fp-core's parser would take the brackets of a sole entry
    // for those of the list.
    let list = |list: &Bracketed| {
        let entries: String = list.entries.iter().map(|entry| text(entry.clone()) + ", ").collect();
        format!("[{entries}]")
    };
    Ok(match origin {
        Origin::Quotients(quotients) => Selection::quotients(&list(quotients)),
        Origin::Fraction { a0, period } => {
            let period = Vec::from_iter(period.entries.iter().cloned().map(text));
            Selection::fraction(&format!("[{}; {}]", text(a0.clone()), period.join(", ")))
        }
        Origin::Polynomial(polynomial) => Selection::polynomial(&text(polynomial.clone())),
        Origin::Parity(parity) => Selection::parity(&list(parity)),
        Origin::Join { first, second } => Selection::join(&list(first), &list(second)),
        Origin::Class { period, number } => {
            Selection::class(period.base10_parse()?, number.base10_parse::<BigUint>()?)
        }
        Origin::Periods { first, last } => Selection::periods(
            first.base10_parse()?..=last.as_ref().unwrap_or(first).base10_parse()?,
        ),
    })
}

/// Returns `tokens` as text for fp-core's parser. An expression that another macro passed in gets
/// the brackets that it implies.
///
/// The function does not recurse, because the limit on nesting is applied only to the finished
/// text.
fn text(tokens: TokenStream) -> String {
    /// A group in brackets whose tokens have not all been written yet.
    struct OpenGroup {
        unwritten: token_stream::IntoIter,
        closing: &'static str,
    }

    let mut text = String::new();
    let mut open = vec![OpenGroup { unwritten: tokens.into_iter(), closing: "" }];
    while let Some(OpenGroup { unwritten, closing }) = open.last_mut() {
        match unwritten.next() {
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
                open.push(OpenGroup { unwritten: group.stream().into_iter(), closing });
            }
            Some(TokenTree::Punct(punct)) => {
                // With a space before its sign, the `+2` of `n^2 +2` would be another entry.
                text.truncate(text.trim_end().len());
                text.push(punct.as_char());
            }
            Some(word) => text += &format!("{} ", word_text(word)),
        }
    }
    text
}

/// Returns the text of an identifier or a literal. Rust's own spellings of an integer, such as
/// `0x10` and `2u64`, become plain decimal. Any other suffix is kept, since it is a factor, as in
/// `2s`.
fn word_text(word: TokenTree) -> String {
    let is_empty_or_type = |suffix: &str| {
        let bits = suffix.strip_prefix(['u', 'i']);
        suffix.is_empty() || matches!(bits, Some("8" | "16" | "32" | "64" | "128" | "size"))
    };
    let written = word.to_string();
    match written.len() < 100 && matches!(word, TokenTree::Literal(_)) {
        true => syn::parse2::<LitInt>(word.into())
            .ok()
            .filter(|number| is_empty_or_type(number.suffix()))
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

/// Returns whether an entry of a list is a run, `repeat(…)`, which stands for several quotients.
fn is_run(entry: &TokenStream) -> bool {
    let tokens = Vec::from_iter(entry.clone());
    matches!(&tokens[..], [TokenTree::Ident(name), TokenTree::Group(_)] if name == "repeat")
}

/// Converts an error from fp-core into a compile error, which is worded in the macro's syntax and
/// points at the tokens of `declaration` that caused it.
fn refusal(declaration: &Declaration, error: &fp_core::Error) -> Error {
    let (mut message, culprit) = (error.reworded(spelling), error.culprit());
    if let Some(limit) = error.limit() {
        message += &format!("; {} raises it", spelling(&Setting::Limit(limit)));
    }
    message.extend(error.notes().iter().map(|note| format!("\nnote: {note}")));
    // After a run, the positions of quotients are not those of entries.
    let has_run = |list: &Bracketed| list.entries.iter().any(is_run);
    let at_entry = |list: &Bracketed, index: Option<usize>| {
        let entry = index.filter(|_| !has_run(list)).and_then(|index| list.entries.get(index));
        match entry {
            Some(entry) => Error::new_spanned(entry, &message),
            None => Error::new(list.brackets, &message),
        }
    };
    let guilty_entry = if let Some(Culprit::Entry(index)) = culprit { Some(index) } else { None };
    let at_tokens = |tokens: TokenStream| Error::new_spanned(tokens, &message);
    match (culprit, &declaration.origin) {
        (Some(Culprit::Assignment(index)), _) if index < declaration.assignments.len() => {
            at_tokens(declaration.assignments[index].clone())
        }
        (Some(Culprit::Join(index)), Origin::Join { second, .. }) => at_entry(second, index),
        (_, Origin::Polynomial(polynomial)) => at_tokens(polynomial.clone()),
        (
            _,
            Origin::Quotients(list)
            | Origin::Fraction { period: list, .. }
            | Origin::Parity(list)
            | Origin::Join { first: list, .. },
        ) => at_entry(list, guilty_entry),
        (_, Origin::Class { period, number }) => at_tokens(quote!(#period #number)),
        (_, Origin::Periods { first, last }) => {
            at_tokens(last.as_ref().unwrap_or(first).to_token_stream())
        }
    }
}
