//! The syntax tree: an expression as it was typed, of which nothing has been computed yet.

use crate::algebra::Variables;
use crate::error::Error;
use crate::message::Message;
use num_bigint::BigInt;
use num_traits::One;
use std::ops::Range;
use std::sync::Arc;

/// A piece of a typed text. The default is the span of a number that was never text.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Span {
    /// The whole text, which an error quotes.
    text: Option<Arc<str>>,
    /// The byte offsets of the piece in the text.
    bytes: Range<usize>,
}

impl Span {
    /// Returns the piece of `text` at these byte offsets.
    pub(super) fn new(text: &Arc<str>, bytes: Range<usize>) -> Self {
        Self { text: Some(text.clone()), bytes }
    }

    /// Returns the characters of the piece.
    pub fn as_str(&self) -> &str {
        self.text.as_deref().map_or("", |text| &text[self.bytes.clone()])
    }

    /// Returns `error` with an excerpt of the text, and a caret under the start of the piece.
    pub(crate) fn locate(&self, error: Error) -> Error {
        match &self.text {
            Some(text) => error.pointing_at(text, self.bytes.start),
            None => error,
        }
    }

    /// Returns the error for malformed input at the start of the piece.
    pub(crate) fn error(&self, message: impl Into<Message>) -> Error {
        self.locate(Error::malformed(message))
    }
}

/// An expression, with its place in the text.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Expr {
    /// The operation, and the expressions that it acts on.
    pub kind: ExprKind,
    /// Where the expression was typed.
    pub span: Span,
}

/// The kinds of expression.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum ExprKind {
    /// The number `numerator / scale`.
    Number {
        /// The digits of the number, without a decimal point.
        numerator: BigInt,
        /// The power of ten that the decimal point stands for.
        scale: BigInt,
    },
    /// A variable.
    Name(String),
    /// An expression in brackets of any kind.
    Brackets(Box<Expr>),
    /// An expression after a minus sign. In a product, the sign belongs to one factor.
    Negated(Box<Expr>),
    /// A sum of two or more terms.
    Sum(Vec<Expr>),
    /// A product of two or more factors.
    Product(Vec<Expr>),
    /// A factor that the product is divided by.
    Divisor(Box<Expr>),
    /// A base and its exponent, which may have variables.
    Power(Box<[Expr; 2]>),
    /// A square root. Only a D, or one side of an equation, can have a root.
    Root(Box<Expr>),
    /// Entries of a list that are repeated, as in `repeat([1,2],m)` or `run(j,k,[2^j,1])`. Only a
    /// list can have them.
    Repeat {
        /// The entries, of which there is at least one.
        entries: Vec<Expr>,
        /// The number of repetitions, which may have variables.
        count: Box<Expr>,
        /// The variable that numbers the repetitions from 0, as j does in `run(j,k,[2^j])`.
        index: Option<String>,
    },
    /// A term of the sequence with this name, such as U(m + 1). No typed text has one.
    Element(String, Box<Expr>),
}

impl Expr {
    /// Returns the expression for an integer that a library's caller gives.
    pub(crate) fn integer(value: BigInt) -> Self {
        let kind = ExprKind::Number { numerator: value, scale: BigInt::one() };
        Self { kind, span: Span::default() }
    }

    /// Returns the expressions directly inside this one, from left to right.
    fn parts(&self) -> impl Iterator<Item = &Expr> {
        use ExprKind::*;
        let (list, last): (&[Expr], Option<&Expr>) = match &self.kind {
            Number { .. } | Name(_) => (&[], None),
            Brackets(inner) | Negated(inner) | Divisor(inner) | Root(inner) => (&[], Some(inner)),
            Element(_, index) => (&[], Some(index)),
            Sum(parts) | Product(parts) => (parts, None),
            Power(parts) => (&parts[..], None),
            Repeat { entries, count, .. } => (entries, Some(count)),
        };
        list.iter().chain(last)
    }

    /// Calls `visit` on this expression and on all inside it, from left to right.
    pub(crate) fn walk<'a>(&'a self, visit: &mut dyn FnMut(&'a Expr)) {
        visit(self);
        self.parts().for_each(|part| part.walk(visit));
    }

    /// Appends to `found` each use of a variable, other than the index of a `run` inside that run.
    /// With `only_exponents`, a use counts only within an exponent or a count.
    fn add_variables<'a>(&'a self, only_exponents: bool, found: &mut Vec<&'a str>) {
        match &self.kind {
            ExprKind::Name(name) => found.extend((!only_exponents).then_some(name.as_str())),
            ExprKind::Power(parts) => {
                parts[0].add_variables(only_exponents, found);
                parts[1].add_variables(false, found);
            }
            ExprKind::Repeat { entries, count, index } => {
                let mut inside = Vec::new();
                entries.iter().for_each(|entry| entry.add_variables(only_exponents, &mut inside));
                found.extend(inside.into_iter().filter(|&name| index.as_deref() != Some(name)));
                count.add_variables(false, found);
            }
            _ => self.parts().for_each(|part| part.add_variables(only_exponents, found)),
        }
    }

    /// Returns the square roots in this expression, from left to right.
    pub fn roots(&self) -> Vec<&Expr> {
        let mut roots = Vec::new();
        self.walk(&mut |part| {
            if matches!(part.kind, ExprKind::Root(_)) {
                roots.push(part);
            }
        });
        roots
    }

    /// Whether this expression is typed as 1/2 or as 0.5.
    pub(super) fn is_one_half(&self) -> bool {
        match &self.unbracketed().kind {
            ExprKind::Number { numerator, scale } => numerator * 2 == *scale,
            ExprKind::Product(factors) => matches!(&factors[..],
                [one, Expr { kind: ExprKind::Divisor(two), .. }] if one.is(1) && two.is(2)),
            _ => false,
        }
    }

    /// Whether this expression is typed as the integer `value`.
    pub fn is(&self, value: u8) -> bool {
        let kind = &self.unbracketed().kind;
        matches!(kind, ExprKind::Number { numerator, scale } if *numerator == scale * value)
    }

    /// Returns this expression without any brackets around the whole of it.
    pub fn unbracketed(&self) -> &Expr {
        if let ExprKind::Brackets(inner) = &self.kind { inner.unbracketed() } else { self }
    }
}

/// Returns the different variables of `expressions`, in order of first use.
pub(crate) fn variables<'a>(expressions: impl IntoIterator<Item = &'a Expr>) -> Vec<String> {
    let mut names = Vec::new();
    expressions.into_iter().for_each(|expression| expression.add_variables(false, &mut names));
    Variables::from_iter(names).names
}

/// Returns the different variables in the exponents of `expressions`, and in the counts of their
/// runs. The expressions are no polynomials until these variables have numbers.
pub(crate) fn exponent_variables<'a>(
    expressions: impl IntoIterator<Item = &'a Expr>,
) -> Vec<String> {
    let mut names = Vec::new();
    expressions.into_iter().for_each(|expression| expression.add_variables(true, &mut names));
    Variables::from_iter(names).names
}
