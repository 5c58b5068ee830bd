//! Parses the macro's tokens into declarations. Polynomials stay tokens here, since fp-core's parser
//! reads them later.

use proc_macro2::{Span, TokenStream, TokenTree};
use syn::parse::{Parse, ParseStream};
use syn::{Attribute, Error, Ident, LitInt, Result, Token, Visibility, braced, bracketed, token};

mod keyword {
    syn::custom_keyword!(parity);
    syn::custom_keyword!(join);
    syn::custom_keyword!(period);
    syn::custom_keyword!(class);
    syn::custom_keyword!(polynomial);
}

/// The whole input of one call of the macro.
pub struct Items(pub Vec<Item>);

/// A module that the macro defines, with run-time code of its own.
#[derive(Clone)]
pub enum Item {
    Single(Declaration),
    Group(Group),
}

/// A module with braces, whose declarations share their types and their run-time code.
#[derive(Clone)]
pub struct Group {
    /// All attributes before the module. The macro's own apply to each of the declarations.
    pub attributes: Vec<Attribute>,
    pub visibility: Visibility,
    pub name: Ident,
    pub declarations: Vec<Declaration>,
}

/// One declaration, such as `pub mod f = [1, 2*s, 1] where t0 = s;`.
#[derive(Clone)]
pub struct Declaration {
    /// All attributes before the declaration: the macro's own, and those for the module.
    pub attributes: Vec<Attribute>,
    pub visibility: Visibility,
    /// The name of the module to generate.
    pub name: Ident,
    /// The part after the `=`, which chooses the families.
    pub origin: Origin,
    /// The assignments after `where`, such as `t0 = s`.
    pub assignments: Vec<TokenStream>,
}

/// The part of a declaration after the `=`, which chooses its families.
#[derive(Clone)]
pub enum Origin {
    /// A palindrome of quotients, such as `[1, 2*s, 1]`.
    Quotients(Bracketed),
    /// A whole continued fraction, such as `[n; n, 2*n]`: a0, and the quotients of one period.
    Fraction { a0: TokenStream, period: Bracketed },
    /// A polynomial for D, as in `polynomial n^2 + 2`.
    Polynomial(TokenStream),
    /// The parities of the quotients, as in `parity [1, 0, 1]`.
    Parity(Bracketed),
    /// Two parity classes that Theorem 4 joins, as in `parity [0, 0, 0] join [1, 1, 1]`.
    Join { first: Bracketed, second: Bracketed },
    /// A period and the number of one of its parity classes, as in `period 9 class 7`.
    Class { period: LitInt, number: LitInt },
    /// Every parity class of some periods, as in `period 2..=9`. `last` is `None` for one period.
    Periods { first: LitInt, last: Option<LitInt> },
}

/// A list in square brackets, whose entries are still tokens.
#[derive(Clone)]
pub struct Bracketed {
    /// The span of the whole list, for an error that no single entry is to blame for.
    pub brackets: Span,
    /// The tokens of each entry, without the commas.
    pub entries: Vec<TokenStream>,
}

impl Parse for Items {
    fn parse(input: ParseStream) -> Result<Self> {
        let mut items = Vec::new();
        while !input.is_empty() {
            items.push(input.parse()?);
        }
        Ok(Self(items))
    }
}

impl Parse for Item {
    fn parse(input: ParseStream) -> Result<Self> {
        let (attributes, visibility) = (input.call(Attribute::parse_outer)?, input.parse()?);
        input.parse::<Token![mod]>()?;
        let name = input.parse()?;
        if input.peek(token::Brace) {
            let content;
            braced!(content in input);
            let declaration = |item| match item {
                Self::Single(declaration) => Ok(declaration),
                Self::Group(Group { name, .. }) => Err(Error::new(
                    name.span(),
                    "a module with braces holds only declarations, such as `mod f = [1, 2, 1];`",
                )),
            };
            let Items(items) = content.parse()?;
            let declarations = items.into_iter().map(declaration).collect::<Result<_>>()?;
            input.parse::<Option<Token![;]>>()?;
            return Ok(Self::Group(Group { attributes, visibility, name, declarations }));
        }
        input.parse::<Token![=]>()?;
        let origin = input.parse()?;
        let assignments = match input.parse::<Option<Token![where]>>()? {
            Some(_) => entries(input)?,
            None => Vec::new(),
        };
        if !input.is_empty() {
            input.parse::<Token![;]>()?;
        }
        Ok(Self::Single(Declaration { attributes, visibility, name, origin, assignments }))
    }
}

impl Parse for Origin {
    fn parse(input: ParseStream) -> Result<Self> {
        let next = input.lookahead1();
        if next.peek(token::Bracket) {
            let content;
            let brackets = bracketed!(content in input).span.join();
            let mut leading = entries(&content)?;
            if leading.len() == 1 && content.parse::<Option<Token![;]>>()?.is_some() {
                let period = Bracketed::finish(brackets, entries(&content)?, &content)?;
                return Ok(Self::Fraction { a0: leading.remove(0), period });
            }
            Bracketed::finish(brackets, leading, &content).map(Self::Quotients)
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
                Some(_) => Self::Join { first, second: input.parse()? },
                None => Self::Parity(first),
            })
        } else if next.peek(keyword::period) {
            input.parse::<keyword::period>()?;
            let first = input.parse()?;
            if input.parse::<Option<keyword::class>>()?.is_some() {
                return Ok(Self::Class { period: first, number: input.parse()? });
            }
            if input.peek(Token![..]) && !input.peek(Token![..=]) {
                return Err(input.error("a range of periods includes its end: write `..=`"));
            }
            let last = input.parse::<Option<Token![..=]>>()?.map(|_| input.parse());
            Ok(Self::Periods { first, last: last.transpose()? })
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
    /// Returns the list of `entries`. Fails if any token is left in `content`, the inside of the
    /// brackets.
    fn finish(brackets: Span, entries: Vec<TokenStream>, content: ParseStream) -> Result<Self> {
        match content.is_empty() {
            true => Ok(Self { brackets, entries }),
            false => Err(content.error("expected a comma; only a0 has a semicolon after it")),
        }
    }
}

/// Takes tokens from `input` until `at_end` is true, and returns them.
pub fn tokens_until(input: ParseStream, at_end: impl Fn() -> bool) -> Result<TokenStream> {
    std::iter::from_fn(|| (!at_end()).then(|| input.parse::<TokenTree>())).collect()
}

/// Takes the comma-separated entries of a list, up to a semicolon or the end of `input`, and
/// returns the tokens of each. Fails at a comma that has no entry before it.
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
