//! Tokens to declarations. Polynomials stay tokens here: fp-core's parser reads them.

use proc_macro2::{Span, TokenStream, TokenTree};
use syn::parse::{Parse, ParseStream};
use syn::{Attribute, Ident, LitInt, Result, Token, Visibility, bracketed, token};

mod keyword {
    syn::custom_keyword!(parity);
    syn::custom_keyword!(join);
    syn::custom_keyword!(period);
    syn::custom_keyword!(class);
    syn::custom_keyword!(polynomial);
}

pub struct Declarations(pub Vec<Declaration>);

pub struct Declaration {
    pub attributes: Vec<Attribute>,
    pub visibility: Visibility,
    pub name: Ident,
    pub source: Origin,
    pub assignments: Vec<TokenStream>,
}

pub enum Origin {
    Quotients(Bracketed),
    /// a0, and one period.
    Fraction(TokenStream, Bracketed),
    Polynomial(TokenStream),
    Parity(Bracketed),
    Join(Bracketed, Bracketed),
    Class(LitInt, LitInt),
    /// The first period, and the last if it is another.
    Periods(LitInt, Option<LitInt>),
}

pub struct Bracketed {
    pub brackets: Span,
    pub entries: Vec<TokenStream>,
}

impl Parse for Declarations {
    fn parse(input: ParseStream) -> Result<Self> {
        let mut declarations = Vec::new();
        while !input.is_empty() {
            declarations.push(input.parse()?);
        }
        Ok(Self(declarations))
    }
}

impl Parse for Declaration {
    fn parse(input: ParseStream) -> Result<Self> {
        let (attributes, visibility) = (input.call(Attribute::parse_outer)?, input.parse()?);
        input.parse::<Token![mod]>()?;
        let name = input.parse()?;
        input.parse::<Token![=]>()?;
        let source = input.parse()?;
        let assignments = match input.parse::<Option<Token![where]>>()? {
            Some(_) => entries(input)?,
            None => Vec::new(),
        };
        if !input.is_empty() {
            input.parse::<Token![;]>()?;
        }
        Ok(Self { attributes, visibility, name, source, assignments })
    }
}

impl Parse for Origin {
    fn parse(input: ParseStream) -> Result<Self> {
        let next = input.lookahead1();
        if next.peek(token::Bracket) {
            let content;
            let brackets = bracketed!(content in input).span.join();
            let mut first = entries(&content)?;
            if first.len() == 1 && content.parse::<Option<Token![;]>>()?.is_some() {
                let period = Bracketed::finish(brackets, entries(&content)?, &content)?;
                return Ok(Self::Fraction(first.remove(0), period));
            }
            Bracketed::finish(brackets, first, &content).map(Self::Quotients)
        } else if next.peek(keyword::polynomial) {
            input.parse::<keyword::polynomial>()?;
            let at_end = || input.is_empty() || input.peek(Token![;]) || input.peek(Token![where]);
            let polynomial = tokens_until(input, at_end)?;
            if polynomial.is_empty() {
                return Err(input.error("expected a polynomial, such as `n^2 + 2`"));
            }
            Ok(Self::Polynomial(polynomial))
        } else if next.peek(keyword::parity) {
            input.parse::<keyword::parity>()?;
            let first = input.parse()?;
            Ok(match input.parse::<Option<keyword::join>>()? {
                Some(_) => Self::Join(first, input.parse()?),
                None => Self::Parity(first),
            })
        } else if next.peek(keyword::period) {
            input.parse::<keyword::period>()?;
            let first = input.parse()?;
            if input.parse::<Option<keyword::class>>()?.is_some() {
                return Ok(Self::Class(first, input.parse()?));
            }
            if input.peek(Token![..]) && !input.peek(Token![..=]) {
                return Err(input.error("a range of periods includes its end: write `..=`"));
            }
            let last = input.parse::<Option<Token![..=]>>()?.map(|_| input.parse());
            Ok(Self::Periods(first, last.transpose()?))
        } else {
            Err(next.error())
        }
    }
}

impl Parse for Bracketed {
    fn parse(input: ParseStream) -> Result<Self> {
        let content;
        let brackets = bracketed!(content in input).span.join();
        Self::finish(brackets, entries(&content)?, &content)
    }
}

impl Bracketed {
    /// Fails if anything is left of the brackets' `content`.
    fn finish(brackets: Span, entries: Vec<TokenStream>, content: ParseStream) -> Result<Self> {
        match content.is_empty() {
            true => Ok(Self { brackets, entries }),
            false => Err(content.error("expected a comma; only a0 has a semicolon after it")),
        }
    }
}

fn tokens_until(input: ParseStream, at_end: impl Fn() -> bool) -> Result<TokenStream> {
    std::iter::from_fn(|| (!at_end()).then(|| input.parse::<TokenTree>())).collect()
}

/// Runs of tokens between commas, up to a semicolon or the end.
fn entries(input: ParseStream) -> Result<Vec<TokenStream>> {
    let at_end = || input.is_empty() || input.peek(Token![;]);
    let mut entries = Vec::new();
    while !at_end() {
        let entry = tokens_until(input, || at_end() || input.peek(Token![,]))?;
        if entry.is_empty() {
            return Err(input.error("expected an entry before this comma"));
        }
        entries.push(entry);
        input.parse::<Option<Token![,]>>()?;
    }
    Ok(entries)
}
