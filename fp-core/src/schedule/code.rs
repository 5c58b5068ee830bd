//! The small imperative language that every printer reads.

use crate::algebra::Quantity;
use crate::program::Failure;
use crate::program::Label;
use num_bigint::BigInt;
use std::collections::HashSet;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Type {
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
pub(crate) enum Operator {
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
    Either,
}

/// A part of the support code that generated functions call.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Library {
    Exact,
    Limbs,
    Big,
    Lanes,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Expression {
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
    Call(Library, &'static str, Vec<Expression>),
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
                name.len() + 8 + arguments.iter().map(|a| a.width() + 2).sum::<usize>()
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

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Exit {
    Fail(Failure),
    /// Hand the arguments to the next tier.
    Fallback,
}

#[derive(Clone, Debug)]
pub(crate) enum Statement {
    Let {
        name: String,
        ty: Type,
        value: Expression,
    },
    /// A call that writes a register, and the name of what the register then holds.
    Run(Expression, Option<String>),
    ExitIf(Expression, Exit),
    /// Ends the function by handing the arguments to the next tier.
    Fallback,
    /// Ends the function with a0, d, x and y.
    Return(Vec<Expression>),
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

    pub fn falls_back(&self) -> bool {
        self.statements
            .iter()
            .any(|s| matches!(s, Statement::ExitIf(_, Exit::Fallback) | Statement::Fallback))
    }

    pub fn visit(&self, mut see: impl FnMut(&Expression)) {
        for statement in &self.statements {
            match statement {
                Statement::Let { value: term, .. }
                | Statement::Run(term, _)
                | Statement::ExitIf(term, _) => term.visit(&mut see),
                Statement::Return(terms) => terms.iter().for_each(|term| term.visit(&mut see)),
                Statement::Fallback => {}
            }
        }
    }

    /// Whether it reads the parameter `name`, which is `t` or an index.
    pub fn reads(&self, name: &str) -> bool {
        let mut found = self.falls_back();
        self.visit(|term| match term {
            Expression::Var(_) | Expression::Vars(_) => found |= name == "t",
            Expression::Index(own) => found |= *own == name,
            _ => {}
        });
        found
    }
}
