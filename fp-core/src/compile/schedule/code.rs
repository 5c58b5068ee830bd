//! The small imperative language of function bodies, which every target spells.

use super::columns::Product;
use crate::algebra::Quantity;
use crate::algebra::construction::Results;
use crate::compile::program::{Failure, Label};
use num_bigint::BigInt;
use std::collections::HashSet;

/// The type of a local.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Type {
    U64,
    I64,
    U128,
    I128,
    /// Two's complement, least significant limb first.
    Limbs(usize),
    /// One wrapping 64-bit word for each of several points.
    Vector,
    /// The integers of a scripting language.
    Unbounded,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Operator {
    Add,
    Sub,
    Mul,
    /// Exact, or of operands that are not negative.
    Div,
    /// By a positive divisor, and never negative.
    Rem,
    And,
    Or,
    Shl,
    Shr,
    Less,
    AtMost,
    Greater,
    AtLeast,
    Equal,
    LogicalOr,
}

/// The kind of integer that a [`Routine`] works on.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Library {
    /// Arrays whose lengths are constants.
    Limbs,
    /// Registers of a fixed capacity, with a sign and a length.
    Exact,
    /// Registers of GMP or num-bigint.
    Big,
    /// Vectors.
    Lanes,
}

impl Library {
    pub fn name(self) -> &'static str {
        match self {
            Self::Exact => "exact",
            Self::Limbs => "limbs",
            Self::Big => "big",
            Self::Lanes => "lanes",
        }
    }
}

macro_rules! routines {
    ($($(#[$doc:meta])* $routine:ident $name:literal,)*) => {
        /// All that a target's run-time code must supply. A routine on registers writes its first
        /// argument, and one on limbs or lanes returns its result.
        #[derive(Clone, Debug, PartialEq, Eq)]
        pub enum Routine {
            $($(#[$doc])* $routine,)*
            /// A product of limbs that is written out for its lengths.
            Unrolled(Box<Product>),
        }

        impl Routine {
            pub fn name(&self) -> String {
                match self {
                    $(Self::$routine => $name.into(),)*
                    Self::Unrolled(product) => product.name(),
                }
            }
        }
    };
}

routines! {
    Set "set",
    SetLimbs "set_limbs",
    Copy "copy",
    /// m·a + c, for small constants m and c.
    Linear "linear",
    Add "add",
    Sub "sub",
    Mul "mul",
    AddProduct "add_product",
    Halve "halve",
    Div "div",
    /// 1 or 0.
    FlagOdd "flag_odd",
    /// 1 or 0.
    FlagZero "flag_zero",
    IsBelowOne "is_below_one",
    IsNegative "is_negative",
    AnyNegative "any_negative",
    BitLength "bit_length",
    Half "half",
    /// Widens a signed value.
    Extend "extend",
    Resize "resize",
    /// Turns a product with an unsigned word into that with a signed one.
    CorrectSign "correct_sign",
    /// The product of the low 32 bits of each lane.
    Mul32 "mul32",
    SignedMul32 "signed_mul32",
    /// The low 32 bits of the first operand, below those of the second.
    JoinHalves "join_halves",
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Expression {
    /// A local.
    Name(String),
    /// The first parameter.
    Index(&'static str),
    Register(usize),
    /// An entry of `t`.
    Var(usize),
    /// All of `t`, which has this length.
    Vars(usize),
    Literal(BigInt, Type),
    /// Plus or minus a power of two.
    Power {
        negative: bool,
        exponent: u64,
        ty: Type,
    },
    Cast(Box<Expression>, Type),
    Binary(Operator, Box<Expression>, Box<Expression>),
    /// A named array of limbs and its length, as an argument.
    Array(String, usize),
    /// A named word, as an argument that is an array of one limb.
    OneLimb(String),
    /// One limb of a named array.
    Limb(String, usize),
    Call(Library, Routine, Vec<Expression>),
}

impl Expression {
    pub fn binary(self, operator: Operator, right: Expression) -> Self {
        Self::Binary(operator, Box::new(self), Box::new(right))
    }

    /// Of type `ty`, which matters only where the number is large.
    pub fn number(value: impl Into<BigInt>, ty: Type) -> Self {
        Self::Literal(value.into(), ty)
    }

    pub fn power(exponent: u64, ty: Type) -> Self {
        Self::Power { negative: false, exponent, ty }
    }

    pub fn cast(self, ty: Type) -> Self {
        match self {
            Self::Literal(value, _) => Self::Literal(value, ty),
            other => Self::Cast(Box::new(other), ty),
        }
    }

    /// Whether repeating it repeats no arithmetic.
    pub fn is_plain(&self) -> bool {
        match self {
            Self::Cast(inner, _) => inner.is_plain(),
            Self::Binary(..) | Self::Call(..) => false,
            _ => true,
        }
    }

    /// About how many columns it takes in print.
    pub fn width(&self) -> usize {
        match self {
            Self::Name(name) | Self::Array(name, _) | Self::OneLimb(name) | Self::Limb(name, _) => {
                name.len() + 1
            }
            Self::Index(name) => name.len() + 1,
            Self::Var(_) | Self::Vars(_) | Self::Register(_) => 5,
            Self::Literal(value, ty) => {
                2 + value.bits() as usize / 3 + if *ty == Type::Vector { 10 } else { 0 }
            }
            Self::Power { .. } => 10,
            Self::Cast(inner, _) => inner.width() + 9,
            Self::Binary(_, left, right) => left.width() + right.width() + 4,
            Self::Call(_, name, arguments) => {
                name.name().len().min(12)
                    + 8
                    + arguments.iter().map(|a| a.width() + 2).sum::<usize>()
            }
        }
    }

    pub fn visit(&self, see: &mut impl FnMut(&Expression)) {
        see(self);
        match self {
            Self::Cast(inner, _) => inner.visit(see),
            Self::Binary(_, left, right) => {
                [left, right].into_iter().for_each(|part| part.visit(see))
            }
            Self::Call(.., arguments) => arguments.iter().for_each(|part| part.visit(see)),
            _ => {}
        }
    }
}

/// How a function ends early.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Exit {
    Fail(Failure),
    /// It hands its arguments to a slower function.
    Fallback(Tier),
}

/// A private function that takes the arguments which a faster one cannot.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Tier {
    /// Gives the quotients to the run-time solver. A family has one, for all its functions.
    General,
    /// The same, for arguments at which a quotient may not fit 63 bits.
    Huge,
    /// For arguments at which a quotient may not fit 127 bits.
    Exact,
}

impl Tier {
    pub fn name(self) -> &'static str {
        match self {
            Self::General => "general",
            Self::Huge => "huge",
            Self::Exact => "exact",
        }
    }
}

/// The arguments of the run-time solver.
#[derive(Clone, Debug)]
pub struct Solve {
    /// The quotients before the middle, as words.
    pub half: Vec<Expression>,
    /// The same in 128 bits, like all that follow. One of the two is empty.
    pub huge: Vec<Expression>,
    /// The middle quotient of an odd length.
    pub middle: Option<Expression>,
    /// The quotients that can equal the closing one.
    pub collapsing: Vec<Expression>,
    /// That of the closing quotient, which tells the solver the form.
    pub parity: u8,
    /// What 2·t0 is set to. Otherwise the caller chooses.
    pub twice_t0: Option<Expression>,
}

#[derive(Clone, Debug)]
pub enum Statement {
    Let {
        name: String,
        ty: Type,
        value: Expression,
    },
    /// A call that writes a register, and the name of what the register then holds.
    Run(Expression, Option<String>),
    ExitIf(Expression, Exit),
    Exit(Exit),
    Return(Box<Results<Expression>>),
    /// Ends the function with what the run-time solver gives.
    Solve(Box<Solve>),
    /// Ends a function of a wide type with the values of polynomials in the word `at`.
    ReturnPolynomials {
        at: Expression,
        polynomials: Box<Results<WidePolynomial>>,
    },
    /// Ends a vector kernel with the low and high words of each result. The lanes in which `retry`
    /// is not zero must be done again by the scalar function.
    ReturnLanes {
        retry: Expression,
        words: Box<Results<[Expression; 2]>>,
    },
}

/// Coefficients that are not negative, the highest first.
#[derive(Clone, Debug)]
pub struct WidePolynomial {
    pub coefficients: Vec<BigInt>,
    /// As many as its greatest value has.
    pub limbs: usize,
}

impl Statement {
    /// Shows `see` every expression in it, and every part of those.
    pub fn visit(&self, see: &mut impl FnMut(&Expression)) {
        match self {
            Self::Let { value, .. } | Self::Run(value, _) | Self::ExitIf(value, _) => {
                value.visit(see)
            }
            Self::Return(results) => {
                (**results).as_ref().into_array().iter().for_each(|own| own.visit(see))
            }
            Self::ReturnLanes { retry, words } => {
                let words = (**words).as_ref().into_array().into_iter().flatten();
                words.chain([retry]).for_each(|own| own.visit(see));
            }
            Self::Solve(solve) => {
                let quotients = solve.half.iter().chain(&solve.huge).chain(&solve.middle);
                quotients.chain(&solve.twice_t0).for_each(|own| own.visit(see));
            }
            Self::ReturnPolynomials { at, .. } => at.visit(see),
            Self::Exit(_) => {}
        }
    }

    /// The tier that it may hand the arguments to.
    pub fn fallback(&self) -> Option<Tier> {
        match self {
            Self::ExitIf(_, Exit::Fallback(tier)) | Self::Exit(Exit::Fallback(tier)) => Some(*tier),
            _ => None,
        }
    }
}

/// Whether `statements` read the parameter `name`, which is `t` or an index.
pub(crate) fn reads(statements: &[Statement], name: &str) -> bool {
    statements.iter().any(|statement| {
        let mut found = statement.fallback().is_some();
        statement.visit(&mut |expression| match expression {
            Expression::Var(_) | Expression::Vars(_) => found |= name == "t",
            Expression::Index(own) => found |= *own == name,
            _ => {}
        });
        found
    })
}

/// The statements of one function.
#[derive(Default)]
pub(crate) struct Code {
    pub statements: Vec<Statement>,
    names: HashSet<String>,
    unnamed: usize,
}

/// Wider expressions are split, so that lines stay short.
pub(super) const WIDEST_TERM: usize = 64;

/// What a quantity is called in source code.
pub(super) fn local_name(label: Label) -> String {
    match label {
        Label::Quantity(Quantity::F) => "d".into(),
        Label::Quantity(Quantity::C) => "x".into(),
        Label::Quantity(Quantity::H) => "y".into(),
        Label::Quantity(other) => other.to_string().to_lowercase(),
        Label::Local(name) => name.into(),
    }
}

impl Code {
    /// Binds `value` to a new local, named after `label` if that name is free.
    pub fn bind(&mut self, label: Option<Label>, ty: Type, value: Expression) -> String {
        self.bind_as(label.map(local_name), ty, value)
    }

    pub fn bind_as(&mut self, name: Option<String>, ty: Type, value: Expression) -> String {
        let name = name.filter(|name| self.names.insert(name.clone())).unwrap_or_else(|| {
            self.unnamed += 1;
            format!("v{}", self.unnamed)
        });
        self.statements.push(Statement::Let { name: name.clone(), ty, value });
        name
    }

    /// `term` itself if it is plain, else a local that holds it.
    pub fn plain(&mut self, term: Expression, ty: Type) -> Expression {
        if term.is_plain() { term } else { Expression::Name(self.bind(None, ty, term)) }
    }

    /// Joins two terms of type `ty`, moving them to locals where the line would be too long.
    pub fn binary(
        &mut self,
        operator: Operator,
        mut left: Expression,
        mut right: Expression,
        ty: Type,
    ) -> Expression {
        if left.width() + right.width() > WIDEST_TERM {
            left = self.plain(left, ty);
        }
        if left.width() + right.width() > WIDEST_TERM {
            right = self.plain(right, ty);
        }
        left.binary(operator, right)
    }

    /// The bitwise or of `terms`.
    pub fn union(
        &mut self,
        terms: impl IntoIterator<Item = Expression>,
        ty: Type,
    ) -> Option<Expression> {
        terms.into_iter().reduce(|all, term| self.binary(Operator::Or, all, term, ty))
    }

    pub fn exit_if(&mut self, condition: Expression, exit: Exit) {
        self.statements.push(Statement::ExitIf(condition, exit));
    }
}
