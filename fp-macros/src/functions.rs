//! Spells the functions of a plan as tokens. The templates in templates/rust lay out the same code
//! for `fp-gen emit rust`.

use fp_core::internal::rust::{Binding, Spelling, int_name};
use fp_core::internal::{
    ColumnStep, Expression, Function, Kind, LastMember, Limb, Product, Shortcut, Statement, Syntax,
};
use proc_macro2::{Ident, Literal, TokenStream};
use quote::{format_ident, quote};

/// Lexes Rust that fp-core has as text: an expression, a type or run-time code.
pub fn tokens(text: &str) -> TokenStream {
    const VALID: &str = "fp-core spells valid Rust";
    // proc-macro2's own lexer is unoptimised in a debug build, and would take longer than all the rest.
    match proc_macro::is_available() {
        true => text.parse::<proc_macro::TokenStream>().expect(VALID).into(),
        false => text.parse().expect(VALID),
    }
}

/// Returns a doc comment with these lines.
pub fn docs(lines: &[String]) -> TokenStream {
    let lines = lines.iter().map(|line| format!(" {line}"));
    quote!(#(#[doc = #lines])*)
}

fn ident(name: &str) -> Ident {
    format_ident!("{name}")
}

/// Returns `value` as a literal without a suffix.
fn number(value: usize) -> Literal {
    Literal::usize_unsuffixed(value)
}

/// Returns the names `r0`, `r1`, … of `count` registers, the reusable integers that a function
/// works in.
fn register_names(count: usize) -> Vec<Ident> {
    (0..count).map(|index| format_ident!("r{index}")).collect()
}

/// Returns each parameter of `function` with its type: `index_type` for the one that chooses a0, and
/// `t_type` for `t`.
fn parameters(
    function: &Function,
    index_type: TokenStream,
    t_type: TokenStream,
) -> Vec<TokenStream> {
    let typed = |name| {
        let ty = if name == "t" { &t_type } else { &index_type };
        let name = ident(name);
        quote!(#name: #ty)
    };
    function.parameters().into_iter().map(typed).collect()
}

/// Returns the 64-bit type of the parameter that chooses a0: `i64` for t0 or 2·t0, and otherwise
/// `u64`.
fn index_type(function: &Function) -> TokenStream {
    if function.index.is_some_and(|index| index.is_signed) { quote!(i64) } else { quote!(u64) }
}

/// Returns the Rust items for `function`. A `big` evaluator and a list of members have two each.
pub fn function(function: &Function) -> TokenStream {
    let (name, docs, int) =
        (ident(&function.name), docs(&function.docs), tokens(&int_name(function.int)));
    let (variables, body) = (number(function.variables), statements(function));
    let parameters = parameters(function, index_type(function), quote!([u64; #variables]));
    match &function.kind {
        Kind::Evaluator => {
            let always = function.is_short().then(|| quote!((always)));
            quote! {
                #docs
                #[inline #always]
                pub const fn #name(#(#parameters),*) -> Result<Solution<#int>, Error> { #body }
            }
        }
        Kind::General { takes_choice } => {
            let choice = takes_choice.then(|| quote!(choice: solver::Choice,));
            quote! {
                #docs
                #[inline(never)]
                const fn #name<const L: usize>(#choice t: &[u64; #variables]) -> Result<Solution<Uint<L>>, Error> { #body }
            }
        }
        &Kind::Exact { registers, capacity } => {
            let (names, registers, capacity) =
                (register_names(registers), number(registers), number(capacity));
            quote! {
                #docs
                #[cold]
                #[inline(never)]
                const fn #name<const L: usize>(#(#parameters),*) -> Result<Solution<Uint<L>>, Error> {
                    let [#(#names),*] = &mut [exact::Int::<#capacity>::ZERO; #registers];
                    #body
                }
            }
        }
        &Kind::Big { registers, shortcut } => big(function, registers, shortcut, body),
        Kind::Batch { scalar } => batch(function, scalar, body),
        Kind::Members { nth, last, scale } => members(function, nth, *last, *scale),
        Kind::Unbounded => unreachable!("Rust is a compiled language"),
    }
}

/// Returns the two functions of an evaluator for the type `big`: one that allocates, and its
/// `_with` variant, which runs `body` in the caller's `Scratch`.
fn big(
    function: &Function,
    registers: usize,
    shortcut: Option<Shortcut>,
    body: TokenStream,
) -> TokenStream {
    let shortcut = shortcut.map(|shortcut| {
        let bits = Literal::u64_unsuffixed(shortcut.variable_bits);
        let call = tokens(&Spelling::new(function).shortcut(shortcut));
        quote! {
            let words = big_words::variables(t, #bits);
            match &#call {
                Some(Ok(solution)) => return Ok(big_words::store(&mut scratch.solution, solution)),
                Some(Err(error)) if *error != Error::Overflow => return Err(*error),
                _ => {}
            }
        }
    });
    let (name, with_name) = (ident(&function.name), format_ident!("{}_with", function.name));
    let (variables, names) = (number(function.variables), register_names(registers));
    let parameters = parameters(function, quote!(&BigInt), quote!(&[BigInt; #variables]));
    let arguments = function.parameters().into_iter().map(ident);
    let signature = match parameters.is_empty() {
        true => quote!((scratch: &mut Scratch) -> Result<&Solution<BigInt>, Error>),
        false => {
            quote!(<'s>(scratch: &'s mut Scratch, #(#parameters),*) -> Result<&'s Solution<BigInt>, Error>)
        }
    };
    let (allocating_docs, reusing_doc) =
        (docs(&function.docs), format!(" As [`{name}`], but reusing the memory of `scratch`."));
    quote! {
        #allocating_docs
        pub fn #name(#(#parameters),*) -> Result<Solution<BigInt>, Error> {
            let mut scratch = Scratch::new();
            #with_name(&mut scratch #(, #arguments)*)?;
            Ok(scratch.solution)
        }

        #[doc = #reusing_doc]
        pub fn #with_name #signature {
            #shortcut
            let [#(#names,)* ..] = &mut scratch.registers;
            #body
        }
    }
}

/// Returns the two functions that list consecutive members: one returns an iterator, and the other
/// fills a slice. The arguments after `function` are the fields of its [`Kind::Members`].
fn members(function: &Function, nth: &str, last: LastMember, scale: u8) -> TokenStream {
    let (fill, members) =
        (ident(&function.name), format_ident!("members_{}", function.int.to_string()));
    let (nth, scale, variables) = (ident(nth), number(scale.into()), number(function.variables));
    let (int, docs) = (tokens(&int_name(function.int)), docs(&function.docs));
    let parameters = match last {
        LastMember::None => parameters(function, quote!(&BigInt), quote!(&[BigInt; #variables])),
        _ => parameters(function, quote!(u64), quote!([u64; #variables])),
    };
    let arguments = tokens(&function.parameters().join(","));
    let counted = |count: TokenStream| {
        [
            quote!(Members::new(#nth(#arguments), #count, #scale)),
            quote!(#members(#arguments).fill(out)),
        ]
    };
    let [members_body, fill_body] = match last {
        LastMember::Known(last) => {
            let last = Literal::u64_unsuffixed(last);
            counted(quote!(u64::saturating_sub(#last, from) as u128 + 1))
        }
        LastMember::Found => {
            let sweep = quote!(|k| #nth(k, t), from, #scale);
            [quote!(sweep::members(#sweep)), quote!(sweep::fill(#sweep, out))]
        }
        LastMember::None => counted(quote!(u128::MAX)),
    };
    // The first line of the comment is about `fill` alone.
    let more_docs = self::docs(&function.docs[1..]);
    let inline = (last == LastMember::Found).then(|| quote!(#[inline]));
    quote! {
        /// The members from number `from` on, by finite differences, for as long as they fit.
        #more_docs
        #inline
        pub fn #members(#(#parameters),*) -> Members<#int> { #members_body }

        #docs
        #inline
        pub fn #fill(#(#parameters,)* out: &mut [Solution<#int>]) -> usize { #fill_body }
    }
}

/// Returns a function that evaluates many points. `scalar` names the evaluator of one point, and
/// `body` is the body of the vector kernel, if the function has one.
fn batch(function: &Function, scalar: &str, body: TokenStream) -> TokenStream {
    let doc = format!(
        " [`{scalar}`] at many points. Returns how many: the length of the shortest slice."
    );
    let more_docs = docs(&function.docs);
    let (name, scalar, int) =
        (ident(&function.name), ident(scalar), tokens(&int_name(function.int)));
    let (index_type, variables) = (index_type(function), number(function.variables));
    let parameters = parameters(function, quote!(&[#index_type]), quote!([&[u64]; #variables]));
    let (columns, point) = match (function.index.map(|index| ident(index.name)), function.variables)
    {
        (None, _) => (quote!(None, t), quote!(|_: u64, t| #scalar(t))),
        (Some(index), 0) => (quote!(Some(#index), []), quote!(|#index, _| #scalar(#index))),
        (Some(index), _) => (quote!(Some(#index), t), quote!(#scalar)),
    };
    // A parameter that the kernel does not read is called `_`.
    let [index, t] = [function.index.map(|index| index.name), Some("t")]
        .map(|name| ident(name.filter(|name| function.reads(name)).unwrap_or("_")));
    let (kernel, run) = match function.statements.is_empty() {
        true => (quote!(), quote!(points.portable(point))),
        false => (
            quote! {
                struct Kernel;
                impl lanes::Kernel<#variables> for Kernel {
                    #[inline(always)]
                    fn run<V: lanes::Vector>(#index: V, #t: [V; #variables]) -> lanes::Block<V> { #body }
                }
            },
            quote!(points.vectorised(Kernel, point)),
        ),
    };
    quote! {
        #[doc = #doc]
        #more_docs
        pub fn #name(#(#parameters,)* out: Columns<'_, #int>) -> usize {
            #kernel
            let points = lanes::Points::new(#columns, out);
            let point = #point;
            #run
        }
    }
}

/// Returns the statements of `function`, after a `let _ = …;` for each parameter that they do not
/// read. A batch gets none of those, since its kernel calls such a parameter `_`.
fn statements(function: &Function) -> TokenStream {
    let is_unread =
        |name: &&str| !function.reads(name) && !matches!(function.kind, Kind::Batch { .. });
    let unread = function.parameters().into_iter().filter(is_unread).map(ident);
    let (mut body, mut spelling) = (quote!(#(let _ = #unread;)*), Spelling::new(function));
    for statement in &function.statements {
        body.extend(match statement {
            Statement::Let { name, ty, value } => {
                let binding = spelling.binding(name, *ty, value);
                let (name, value) = (ident(name), tokens(&spelling.spell(value)));
                let ty =
                    (!matches!(binding, Binding::Plain)).then(|| tokens(&spelling.type_name(*ty)));
                match binding {
                    Binding::Plain => quote!(let #name = #value;),
                    Binding::Typed => quote!(let #name: #ty = #value;),
                    Binding::Pattern => quote!(let (#name,): (#ty,) = (#value,);),
                }
            }
            Statement::Run(call, _) => {
                let call = tokens(&spelling.spell(call));
                quote!(#call;)
            }
            Statement::ExitIf(condition, exit) => {
                let (condition, value) =
                    (tokens(&spelling.spell(condition)), tokens(&spelling.exit(*exit)));
                quote!(if #condition { return #value; })
            }
            Statement::Exit(exit) => tokens(&spelling.exit(*exit)),
            Statement::Return(values) => tokens(&spelling.solution(values)),
            Statement::ReturnWidened(values) => tokens(&spelling.widened(values)),
            Statement::Solve(solve) => {
                let spelt = |expression: &Expression| tokens(&spelling.spell(expression));
                let [half, huge, collapsing] =
                    [&solve.half, &solve.huge, &solve.collapsing].map(|quotients| quotients.iter().map(spelt));
                let (middle, twice_t0) =
                    (solve.middle.as_ref().map(spelt), solve.twice_t0.iter().map(spelt));
                let parity = Literal::u8_unsuffixed(solve.parity);
                // One of `half` and `huge` is empty. The name of the other comes first.
                let names = if solve.half.is_empty() { quote!(huge, half) } else { quote!(half, huge) };
                quote! {
                    let (#names) = (&[#(#half,)* #(#huge,)*], &[]);
                    let (middle, collapsing) = (&[#middle], &[#(#collapsing),*]);
                    #(let choice = solver::Choice::TwiceT0(#twice_t0);)*
                    solver::solve(&solver::Point { half, huge, middle, collapsing, parity: #parity, choice })
                }
            }
            Statement::ReturnPolynomials { at, polynomials } => {
                let at = tokens(&spelling.spell(at));
                let values = (**polynomials).as_ref().into_array().map(|polynomial| {
                    let coefficients = polynomial
                        .coefficients
                        .iter()
                        .map(|value| tokens(&spelling.limbs(value, polynomial.limbs)));
                    quote!(Uint::polynomial(&[#([#coefficients],)*], #at))
                });
                quote!(Ok(Solution::new(#(#values,)*)))
            }
            Statement::ReturnLanes { retry, words } => {
                let pairs = (**words).as_ref().named().map(|(name, pair)| {
                    let (name, pair) =
                        (format_ident!("{name}_words"), tokens(&spelling.list(pair)));
                    quote!(let #name = [#pair];)
                });
                let retry = tokens(&spelling.spell(retry));
                quote!(#(#pairs)* (#retry, [a0_words, d_words, x_words, y_words]))
            }
        });
    }
    body
}

/// Returns the function that computes `product`, a product of arrays of 64-bit limbs with its loops
/// unrolled.
pub fn product(product: &Product) -> TokenStream {
    let limb = |Limb { operand, index }| {
        let (operand, index) = (ident(Product::OPERANDS[operand]), number(index));
        quote!(#operand[#index])
    };
    let steps = product.steps().into_iter().map(|step| match step {
        ColumnStep::Add { limb: a, times, .. } => match (limb(a), times.map(limb)) {
            (a, None) => quote!(sum.add_word(#a);),
            (a, Some(b)) => quote!(sum.add_product(#a, #b);),
        },
        ColumnStep::AddCross { limb: a, times: b, .. } => {
            let (a, b) = (limb(a), limb(b));
            quote!(cross.add_product(#a, #b);)
        }
        ColumnStep::AddCrossTwice { .. } => quote!(sum.add_twice(cross); cross.clear();),
        ColumnStep::Finish(column) => {
            let column = number(column);
            quote!(out[#column] = sum.finish();)
        }
    });
    let (name, length) = (ident(&product.name()), number(product.result));
    let (operands, lengths) =
        (Product::OPERANDS.map(ident), product.operands.iter().copied().map(number));
    let cross = product.has_cross().then(|| quote!(let mut cross = Column::ZERO;));
    quote! {
        #[cfg_attr(not(debug_assertions), inline(always))]
        pub(crate) const fn #name(#(#operands: &[u64; #lengths]),*) -> [u64; #length] {
            let (mut out, mut sum) = ([0; #length], Column::ZERO);
            #cross
            #(#steps)*
            out
        }
    }
}
