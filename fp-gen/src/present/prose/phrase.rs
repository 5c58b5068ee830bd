//! Words with mathematics in them, which print as plain text or as LaTeX.

use fp_core::internal::{Expr, TypedPolynomial};
use fp_core::{BigInt, Formula};
use num_traits::One;
use std::fmt;

/// Part of a sentence, made of words and mathematics. `Display` prints it as plain text.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Phrase(pub(crate) Vec<Span>);

/// One stretch of a [`Phrase`]. In LaTeX, formulas and signs that follow one another are set as one
/// piece of mathematics.
#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Span {
    /// Ordinary text, not yet escaped for LaTeX.
    Words(String),
    /// A number, a name or a polynomial expression.
    Formula(Formula),
    /// A fixed piece of notation, such as ≥.
    Sign(Sign),
    /// The square root of a phrase of mathematics.
    Root(Phrase),
    /// A phrase of mathematics divided by a number above 1. A sum needs brackets unless it stands over a bar.
    Over { numerator: Phrase, is_sum: bool, denominator: BigInt },
    /// Expressions with commas between them. LaTeX abbreviates a long run of repeated ones.
    List(Vec<TypedPolynomial>),
    /// A periodic continued fraction. LaTeX has a bar over its period.
    Fraction { a0: Phrase, period: Phrase },
    /// The end of a congruence, such as " (mod 4)".
    Modulo(BigInt),
    /// Mathematics as the exponent of what stands before it.
    Exponent(Phrase),
    /// Mathematics as the subscript of what stands before it. Plain text has it in brackets.
    Subscript(Phrase),
    /// A formula that may have variables in its exponents, and terms of sequences.
    Expr(Expr),
    /// Mathematics in round brackets, which are tall around a stacked fraction.
    Brackets(Phrase),
    /// A fraction, which is stacked where there is room, and is otherwise written as `inline`.
    Ratio { above: Phrase, below: Phrase, inline: Phrase },
    /// Terms that are repeated, with dots over a brace that has their count.
    Repeated { block: Phrase, count: Phrase },
    /// A matrix with two rows and two columns, row by row.
    Matrix(Box<[Phrase; 4]>),
    /// The number of the table that has this label.
    Reference(String),
}

/// A fixed piece of mathematical notation that a [`Formula`] cannot express, such as ≥.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Sign {
    /// The sign in plain text, with any spaces around it.
    pub plain: &'static str,
    /// The sign in LaTeX's math mode.
    pub tex: &'static str,
    /// The width of the typeset sign in ems. An em is the size of the font.
    pub ems: f64,
}

/// Every [`Sign`] that phrases use.
pub(crate) mod signs {
    use super::Sign;

    /// Declares a constant for each line of the shape `NAME: plain text, LaTeX, width in ems;`.
    macro_rules! signs {
        ($($name:ident: $plain:literal, $tex:literal, $ems:literal;)*) => {
            $(
                #[doc = concat!("The sign that plain text prints as `", $plain, "`.")]
                pub const $name: Sign = Sign { plain: $plain, tex: $tex, ems: $ems };
            )*
        };
    }

    signs! {
        EQUALS: " = ", " = ", 1.34;
        DIFFERS: " is not ", r" \neq ", 1.34;
        CONGRUENT: " = ", r" \equiv ", 1.34;
        AT_LEAST: " >= ", r" \geq ", 1.34;
        AT_MOST: " <= ", r" \leq ", 1.34;
        ABOVE: " > ", " > ", 1.34;
        BELOW: " < ", " < ", 1.34;
        PLUS: " + ", " + ", 1.23;
        MINUS: " - ", " - ", 1.23;
        NEGATIVE: "-", "-", 0.78;
        TIMES: "*", "", 0.0;
        DOT: "*", r" \cdot ", 0.72;
        EITHER_SIGN: "+-", r"\pm ", 0.78;
        OVER: "/", "/", 0.5;
        COMMA: ", ", ", ", 0.45;
        SEMICOLON: "; ", "; ", 0.45;
        DOTS: "...", r"\dots", 1.34;
        THROUGH: ", ..., ", r", \dots, ", 2.3;
        OPEN: "(", "(", 0.39;
        CLOSE: ")", ")", 0.39;
        OPEN_SQUARE: "[", "[", 0.28;
        CLOSE_SQUARE: "]", "]", 0.28;
        MOD: " mod ", r" \bmod ", 2.5;
        MAX: "max", r"\max", 1.9;
        INTEGERS: "Z", r"\mathbb{Z}", 0.67;
        RATIONALS: "Q", r"\mathbb{Q}", 0.78;
        SUBSCRIPT_PLUS: "_+", "_+", 0.65;
        MERSENNE_PRIME: "2^127 - 1", "2^{127} - 1", 3.5;
    }
}

/// Builds a [`Phrase`] from words, formulas, signs and other phrases, with nothing between them. A
/// part may be an `Option`, and `None` adds nothing.
macro_rules! phrase {
    ($($part:expr),* $(,)?) => {
        $crate::present::prose::Phrase::from_iter([$($crate::present::prose::Phrase::from($part)),*])
    };
}
pub(crate) use phrase;

impl Phrase {
    /// Returns the name of a variable, or of a quantity such as a0, set as mathematics.
    pub(crate) fn name(name: impl ToString) -> Self {
        Formula::Name(name.to_string()).into()
    }

    /// Returns an integer, set as mathematics.
    pub(crate) fn number(value: impl Into<BigInt>) -> Self {
        Formula::Int(value.into()).into()
    }

    /// Returns the square root of `radicand`.
    pub(crate) fn root(radicand: Self) -> Self {
        Span::Root(radicand).into()
    }

    /// Returns `sum` divided by `denominator`, or the sum alone if that is 1.
    pub(crate) fn sum_over(sum: Self, denominator: BigInt) -> Self {
        if denominator.is_one() {
            sum
        } else {
            Span::Over { numerator: sum, is_sum: true, denominator }.into()
        }
    }

    /// Returns `entries` with commas between them. The phrase is empty if there are none.
    pub(crate) fn list<T: Into<TypedPolynomial>>(entries: impl IntoIterator<Item = T>) -> Self {
        let entries = Vec::from_iter(entries.into_iter().map(Into::into));
        (!entries.is_empty()).then_some(Span::List(entries)).into()
    }

    /// Returns the continued fraction that has the integer part `a0`, and then `period` again and again.
    pub(crate) fn continued_fraction(a0: Self, period: Self) -> Self {
        Span::Fraction { a0, period }.into()
    }

    /// Returns the end of a congruence, such as " (mod 4)".
    pub(crate) fn modulo(modulus: impl Into<BigInt>) -> Self {
        Span::Modulo(modulus.into()).into()
    }

    /// Returns the words, formulas and signs of the phrase, in order.
    fn into_spans(self) -> Vec<Span> {
        let Self(spans) = self;
        spans
    }

    /// Borrows the words, formulas and signs of the phrase, in order.
    pub(crate) fn spans(&self) -> &[Span] {
        let Self(spans) = self;
        spans
    }

    /// Whether the phrase has neither words nor mathematics.
    pub(crate) fn is_empty(&self) -> bool {
        self.spans().is_empty()
    }

    /// Returns `parts` as one phrase, with `between` between each part and the next.
    pub(crate) fn joined(
        parts: impl IntoIterator<Item = impl Into<Self>>,
        between: impl Into<Self>,
    ) -> Self {
        let between = between.into();
        let with_separator =
            |(index, part)| [if index > 0 { between.clone() } else { Self::default() }, part];
        parts.into_iter().map(Into::into).enumerate().flat_map(with_separator).collect()
    }

    /// Returns `parts` as an English list. With the conjunction "and", that is "a", "a and b" or
    /// "a, b and c".
    pub(crate) fn listed(parts: impl IntoIterator<Item = Self>, conjunction: &str) -> Self {
        let mut parts = Vec::from_iter(parts);
        match parts.pop() {
            Some(last) if !parts.is_empty() => {
                phrase![Self::joined(parts, ", "), format!(" {conjunction} "), last]
            }
            last => last.into(),
        }
    }
}

impl FromIterator<Phrase> for Phrase {
    fn from_iter<I: IntoIterator<Item = Phrase>>(parts: I) -> Self {
        Self(parts.into_iter().flat_map(Self::into_spans).collect())
    }
}

impl From<String> for Phrase {
    fn from(words: String) -> Self {
        Self(Vec::from_iter((!words.is_empty()).then_some(Span::Words(words))))
    }
}

impl From<&str> for Phrase {
    fn from(words: &str) -> Self {
        words.to_owned().into()
    }
}

impl From<Formula> for Phrase {
    fn from(formula: Formula) -> Self {
        Span::Formula(formula).into()
    }
}

impl From<&Formula> for Phrase {
    fn from(formula: &Formula) -> Self {
        formula.clone().into()
    }
}

impl From<TypedPolynomial> for Phrase {
    fn from(TypedPolynomial { numerator, denominator }: TypedPolynomial) -> Self {
        let is_sum = matches!(numerator, Formula::Sum(_));
        match denominator.is_one() {
            true => numerator.into(),
            false => Span::Over { numerator: numerator.into(), is_sum, denominator }.into(),
        }
    }
}

impl From<&Expr> for Phrase {
    fn from(expr: &Expr) -> Self {
        Span::Expr(expr.clone()).into()
    }
}

impl From<Span> for Phrase {
    fn from(span: Span) -> Self {
        Self(vec![span])
    }
}

impl From<Sign> for Phrase {
    fn from(sign: Sign) -> Self {
        Span::Sign(sign).into()
    }
}

impl<T: Into<Phrase>> From<Option<T>> for Phrase {
    fn from(part: Option<T>) -> Self {
        part.map_or(Self::default(), Into::into)
    }
}

impl fmt::Display for Phrase {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.spans().iter().try_for_each(|span| match span {
            Span::Words(words) => f.write_str(words),
            Span::Formula(formula) => formula.fmt(f),
            Span::Sign(sign) => f.write_str(sign.plain),
            Span::Root(radicand) => write!(f, "sqrt({radicand})"),
            Span::Over { numerator, is_sum: true, denominator } => {
                write!(f, "({numerator})/{denominator}")
            }
            Span::Over { numerator, denominator, .. } => write!(f, "{numerator}/{denominator}"),
            Span::List(entries) => f.write_str(&super::joined(entries, ", ")),
            Span::Fraction { a0, period } => write!(f, "[{a0}; {period}]"),
            Span::Modulo(modulus) => write!(f, " (mod {modulus})"),
            Span::Exponent(exponent)
                if matches!(exponent.spans(), [Span::Formula(_) | Span::Brackets(_)]) =>
            {
                write!(f, "^{exponent}")
            }
            Span::Subscript(inner) | Span::Brackets(inner) => write!(f, "({inner})"),
            Span::Expr(expr) => expr.fmt(f),
            Span::Matrix(entries) => {
                let [w, x, y, z] = &**entries;
                write!(f, "[{w}, {x}; {y}, {z}]")
            }
            Span::Ratio { inline, .. } => inline.fmt(f),
            Span::Repeated { block, count } => write!(f, "{block}, ..., {block} ({count} times)"),
            Span::Exponent(exponent) => write!(f, "^({exponent})"),
            Span::Reference(label) => f.write_str(label),
        })
    }
}
