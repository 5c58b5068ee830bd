//! The small imperative language of function bodies, which every target spells.
//!
//! A *limb* is one 64-bit digit of a long integer. A *register* is a reusable integer of variable
//! length. A *lane* is one 64-bit word of a vector, and holds one point of a batch.

use super::columns::Product;
use crate::algebra::construction::Results;
use crate::compile::program::{Failure, Label};
use num_bigint::BigInt;
use std::collections::HashSet;

/// The type of a local or of an expression in generated code.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Type {
    U64,
    I64,
    U128,
    I128,
    /// An array of this many 64-bit limbs, in two's complement, least significant limb first.
    Limbs(usize),
    /// A vector that holds one wrapping 64-bit word for each of several points.
    Vector,
    /// The integer type of a scripting language, which has no bound.
    Unbounded,
}

/// A binary operator. [`Operator::between`] gives its symbol in C and Rust.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Operator {
    Add,
    Sub,
    Mul,
    /// A division that is exact or has no negative operand, so a target may round it either way.
    Div,
    /// The remainder by a positive divisor. The remainder is never negative.
    Rem,
    /// Bitwise and.
    And,
    /// Bitwise or.
    Or,
    Shl,
    Shr,
    Less,
    /// The comparison `<=`.
    AtMost,
    Greater,
    /// The comparison `>=`.
    AtLeast,
    Equal,
    LogicalOr,
}

/// A module of the run-time code, named for the kind of integer that its [`Routine`]s work on.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Library {
    /// Routines on arrays of 64-bit limbs whose lengths are constants.
    Limbs,
    /// Routines on registers (reusable integers) that have a fixed capacity, a sign and a length.
    Exact,
    /// Routines on registers (reusable integers) of GMP or num-bigint.
    Big,
    /// Routines on vectors that hold one 64-bit word for each of several points.
    Lanes,
    /// Routines on the built-in types, which have up to 128 bits.
    Narrow,
}

impl Library {
    /// Returns the library's name in generated code.
    pub fn name(self) -> &'static str {
        match self {
            Self::Exact => "exact",
            Self::Limbs => "limbs",
            Self::Big => "big",
            Self::Lanes => "lanes",
            Self::Narrow => "narrow",
        }
    }
}

/// Defines the enum `Routine` from a list of variants, each with its name in generated code.
macro_rules! routines {
    ($($(#[$doc:meta])* $routine:ident $name:literal,)*) => {
        /// A function that a target's run-time code must supply. A routine on registers (reusable
        /// integers) writes its result to its first argument, unless it is a test or a measure. A
        /// routine on arrays of limbs or on vectors returns its result.
        #[derive(Clone, Debug, PartialEq, Eq)]
        pub enum Routine {
            $($(#[$doc])* $routine,)*
            /// A product of arrays of limbs, whose loops are unrolled for the lengths of its
            /// operands.
            Unrolled(Box<Product>),
        }

        impl Routine {
            /// Returns the routine's name in generated code, without that of its library.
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
    /// Sets a register to the value of a built-in integer.
    Set "set",
    /// Sets a register to the value of an array of limbs.
    SetLimbs "set_limbs",
    /// Copies an integer into a register.
    Copy "copy",
    /// Sets a register to m·a + c, for an integer a and small constants m and c.
    Linear "linear",
    Add "add",
    Sub "sub",
    Mul "mul",
    /// Adds the product of two integers to a register.
    AddProduct "add_product",
    /// Halves the even value of a register in place.
    Halve "halve",
    Div "div",
    /// Returns an integer of 128 bits divided by a word, rounded down. The result must fit a word.
    Quotient "quotient",
    /// Returns a·b + c in 128 bits, for unsigned words a, b and c.
    MulAdd "mul_add",
    /// Sets a register to 1 if the operand is odd, and otherwise to 0.
    FlagOdd "flag_odd",
    /// Sets a register to 1 if the operand is zero, and otherwise to 0.
    FlagZero "flag_zero",
    IsBelowOne "is_below_one",
    IsNegative "is_negative",
    /// Returns whether any entry of the parameter `t` is negative.
    AnyNegative "any_negative",
    BitLength "bit_length",
    /// Returns half of an even value that is held in an array of limbs.
    Half "half",
    /// Returns a signed array of limbs in more limbs, with its sign extended.
    Extend "extend",
    /// Returns an array of limbs in another length, which drops high limbs if it is shorter.
    Resize "resize",
    /// Corrects a product that treated its one-limb factor as unsigned, although it is signed.
    CorrectSign "correct_sign",
    /// Multiplies the low 32 bits of two vectors, lane by lane, as unsigned numbers.
    Mul32 "mul32",
    /// Multiplies the low 32 bits of two vectors, lane by lane, as signed numbers.
    SignedMul32 "signed_mul32",
    /// Multiplies a vector whose lanes fit 32 bits by any vector, lane by lane, modulo 2^64.
    Mul32By64 "mul32_by_64",
    /// Returns a·b/c in each lane, rounded down. It is exact where a, b and c are below 2^52, c is
    /// not 0, and the result is below 2^49.
    MulDiv "mul_div",
    /// Returns a vector whose lanes have the low 32 bits of the first operand as their low half,
    /// and the low 32 bits of the second operand as their high half.
    JoinHalves "join_halves",
}

/// An expression in generated code.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Expression {
    /// The local with this name.
    Name(String),
    /// The function's first parameter, which chooses a0, with its name.
    Index(&'static str),
    /// The register (a reusable integer of variable length) with this number.
    Register(usize),
    /// The entry at this position in the parameter `t`.
    Var(usize),
    /// The whole parameter `t`, which has this length.
    Vars(usize),
    /// A number, with its type.
    Literal(BigInt, Type),
    /// The constant 2^`exponent`, or its negative if `negative` is set.
    Power { negative: bool, exponent: u64, ty: Type },
    /// An expression converted to another type.
    Cast(Box<Expression>, Type),
    /// An operator, with its left and right operands.
    Binary(Operator, Box<Expression>, Box<Expression>),
    /// A sum, difference or product of two unsigned words, modulo 2^64. It is the whole value of a
    /// local, or an operand of another such operation.
    Wrapping(Operator, Box<Expression>, Box<Expression>),
    /// A local array of limbs that is passed to a routine, with its name and its length.
    Array(String, usize),
    /// The local 64-bit word with this name, passed to a routine as an array of one limb.
    OneLimb(String),
    /// One limb of a local array, given by the array's name and the limb's position.
    Limb(String, usize),
    /// A call of a routine of the run-time code, with its arguments.
    Call(Library, Routine, Vec<Expression>),
}

impl Expression {
    /// Returns the expression `self operator right`.
    pub fn binary(self, operator: Operator, right: Expression) -> Self {
        Self::Binary(operator, Box::new(self), Box::new(right))
    }

    /// Returns a literal of type `ty`. The type matters only where the number is large.
    pub fn number(value: impl Into<BigInt>, ty: Type) -> Self {
        Self::Literal(value.into(), ty)
    }

    /// Returns the constant 2^`exponent`, of type `ty`.
    pub fn power(exponent: u64, ty: Type) -> Self {
        Self::Power { negative: false, exponent, ty }
    }

    /// Returns the expression converted to `ty`. A literal takes the new type without a cast.
    pub fn cast(self, ty: Type) -> Self {
        match self {
            Self::Literal(value, _) => Self::Literal(value, ty),
            other => Self::Cast(Box::new(other), ty),
        }
    }

    /// Returns whether the expression is *plain*: it has no arithmetic and no call, so writing it
    /// twice repeats no work.
    pub fn is_plain(&self) -> bool {
        match self {
            Self::Cast(inner, _) => inner.is_plain(),
            Self::Binary(..) | Self::Wrapping(..) | Self::Call(..) => false,
            _ => true,
        }
    }

    /// Estimates how many characters the expression takes in source code.
    pub fn width(&self) -> usize {
        match self {
            Self::Name(name) | Self::Array(name, _) | Self::OneLimb(name) | Self::Limb(name, _) => {
                name.len() + 1
            }
            Self::Index(name) => name.len() + 1,
            Self::Var(_) | Self::Vars(_) | Self::Register(_) => 5,
            Self::Literal(value, ty) => {
                let digits = value.bits() as usize / 3;
                let splat_call = if *ty == Type::Vector { 10 } else { 0 };
                2 + digits + splat_call
            }
            Self::Power { .. } => 10,
            Self::Cast(inner, _) => inner.width() + 9,
            Self::Binary(_, left, right) => left.width() + right.width() + 4,
            Self::Wrapping(_, left, right) => left.width() + right.width() + 21,
            Self::Call(_, routine, arguments) => {
                let arguments_width: usize =
                    arguments.iter().map(|argument| argument.width() + 2).sum();
                routine.name().len().min(12) + 8 + arguments_width
            }
        }
    }

    /// Calls `visitor` on the expression, and then on every expression inside it.
    pub fn visit(&self, visitor: &mut impl FnMut(&Expression)) {
        visitor(self);
        match self {
            Self::Cast(inner, _) => inner.visit(visitor),
            Self::Binary(_, left, right) | Self::Wrapping(_, left, right) => {
                [left, right].into_iter().for_each(|part| part.visit(visitor))
            }
            Self::Call(.., arguments) => arguments.iter().for_each(|part| part.visit(visitor)),
            _ => {}
        }
    }
}

/// A way for a function to end without computing a solution itself.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Exit {
    /// The function returns this error.
    Fail(Failure),
    /// The function hands its arguments to a slower function, and returns what that gives.
    Fallback(Tier),
}

/// A private function that takes the arguments which are too large for a faster one.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Tier {
    /// The function that evaluates the quotients in 64-bit words and gives them to the solver, the
    /// run-time routine that computes a solution from them. All of a family's functions share one.
    General,
    /// The function that evaluates the quotients in 128 bits and gives them to the run-time solver.
    /// It takes the arguments at which a quotient may not fit 63 bits.
    Huge,
    /// The function that runs the whole program in integers long enough for any arguments. It takes
    /// the arguments at which a quotient may not fit 127 bits.
    Exact,
}

impl Tier {
    /// Returns the name that this fallback function has in generated code.
    pub fn name(self) -> &'static str {
        match self {
            Self::General => "general",
            Self::Huge => "huge",
            Self::Exact => "exact",
        }
    }
}

/// The arguments of the solver: the run-time routine that computes a0, d, x and y from the values
/// of the quotients.
#[derive(Clone, Debug)]
pub struct Solve {
    /// The quotients before the middle of the palindrome, as 64-bit words. The list is empty if
    /// they are in `huge` instead.
    pub half: Vec<Expression>,
    /// The quotients before the middle of the palindrome, in 128 bits. The list is empty if they
    /// are in `half` instead.
    pub huge: Vec<Expression>,
    /// The middle quotient in 128 bits, or `None` if the palindrome has an even length.
    pub middle: Option<Expression>,
    /// The quotients, in 128 bits, that can equal the closing quotient (the last of the period) and
    /// so make the period shorter.
    pub collapsing: Vec<Expression>,
    /// The parity of the closing quotient (the last of the period), which tells the solver the
    /// form: 0 for √D, and 1 for ω.
    pub parity: u8,
    /// The value of 2·t0 in 128 bits, if the family sets t0. With `None`, the caller chooses t0 or
    /// a member.
    pub twice_t0: Option<Expression>,
}

/// A statement in the body of a generated function.
#[derive(Clone, Debug)]
pub enum Statement {
    /// Declares the local `name` of type `ty`, and sets it to `value`.
    Let { name: String, ty: Type, value: Expression },
    /// Makes a call that writes a register (a reusable integer). The string names the value that
    /// the register then holds, if that value has a name.
    Run(Expression, Option<String>),
    /// Ends the function in the given way if the condition holds.
    ExitIf(Expression, Exit),
    /// Ends the function in the given way.
    Exit(Exit),
    /// Ends the function with these values of a0, d, x and y.
    Return(Box<Results<Expression>>),
    /// Ends a function whose results are wider than 128 bits, with these 128-bit values of a0, d, x
    /// and y.
    ReturnWidened(Box<Results<Expression>>),
    /// Ends the function with what the run-time solver computes from these quotients.
    Solve(Box<Solve>),
    /// Ends a function whose results are wider than 128 bits. Each result is the value of its
    /// polynomial at the 64-bit word `at`.
    ReturnPolynomials { at: Expression, polynomials: Box<Results<WidePolynomial>> },
    /// Ends a vector kernel, which evaluates one point in each lane (word) of a vector. `words`
    /// holds each result as `[low word, high word]`. The scalar function must redo the points in
    /// whose lanes `retry` is not zero.
    ReturnLanes { retry: Expression, words: Box<Results<[Expression; 2]>> },
}

/// A polynomial in one variable that gives a result of a type wider than 128 bits.
#[derive(Clone, Debug)]
pub struct WidePolynomial {
    /// The coefficients, from the highest degree down. None is negative.
    pub coefficients: Vec<BigInt>,
    /// The number of 64-bit limbs in the greatest value that the polynomial is asked for.
    pub limbs: usize,
}

impl Statement {
    /// Calls `visitor` on every expression in the statement, and on every expression inside those.
    pub fn visit(&self, visitor: &mut impl FnMut(&Expression)) {
        match self {
            Self::Let { value, .. } | Self::Run(value, _) | Self::ExitIf(value, _) => {
                value.visit(visitor)
            }
            Self::Return(results) | Self::ReturnWidened(results) => {
                (**results).as_ref().into_array().iter().for_each(|result| result.visit(visitor))
            }
            Self::ReturnLanes { retry, words } => {
                let words = (**words).as_ref().into_array().into_iter().flatten();
                words.chain([retry]).for_each(|vector| vector.visit(visitor));
            }
            Self::Solve(solve) => {
                let quotients = solve.half.iter().chain(&solve.huge).chain(&solve.middle);
                quotients.chain(&solve.twice_t0).for_each(|argument| argument.visit(visitor));
            }
            Self::ReturnPolynomials { at, .. } => at.visit(visitor),
            Self::Exit(_) => {}
        }
    }

    /// Returns the slower function that the statement may hand the arguments to, or `None` if it
    /// hands them to none.
    pub fn fallback(&self) -> Option<Tier> {
        match self {
            Self::ExitIf(_, Exit::Fallback(tier)) | Self::Exit(Exit::Fallback(tier)) => Some(*tier),
            _ => None,
        }
    }
}

/// Returns whether `statements` read the parameter `name`, which is `t` or the name of the first
/// parameter. A fallback reads every parameter, since it passes them on.
pub(crate) fn reads(statements: &[Statement], name: &str) -> bool {
    statements.iter().any(|statement| {
        let mut found = statement.fallback().is_some();
        statement.visit(&mut |expression| match expression {
            Expression::Var(_) | Expression::Vars(_) => found |= name == "t",
            Expression::Index(index_name) => found |= *index_name == name,
            _ => {}
        });
        found
    })
}

/// The body of one function, as it is being built.
#[derive(Default)]
pub(crate) struct Code {
    pub statements: Vec<Statement>,
    /// The names that locals have taken, apart from the numbered ones.
    names: HashSet<String>,
    /// The number of locals that have been called `v1`, `v2`, … for want of a free name.
    numbered_locals: usize,
}

/// The most characters that the two operands of an operator may take together. Wider operands are
/// moved to locals, so that lines stay short.
pub(super) const WIDEST_TERM: usize = 64;

impl Code {
    /// Declares a local that holds `value`, and returns its name. The local is named after `label`
    /// if that name is free, and is otherwise numbered.
    pub fn bind(&mut self, label: Option<Label>, ty: Type, value: Expression) -> String {
        self.bind_as(label.map(Label::local_name), ty, value)
    }

    /// Declares a local that holds `value`, and returns its name. The local is called `name` if
    /// that name is free, and is otherwise numbered.
    pub fn bind_as(&mut self, name: Option<String>, ty: Type, value: Expression) -> String {
        let name = name.filter(|name| self.names.insert(name.clone())).unwrap_or_else(|| {
            self.numbered_locals += 1;
            format!("v{}", self.numbered_locals)
        });
        self.statements.push(Statement::Let { name: name.clone(), ty, value });
        name
    }

    /// Returns an expression for `term` that can be repeated at no cost: `term` itself if it is
    /// [plain](Expression::is_plain), and otherwise a new local that holds it.
    pub fn plain(&mut self, term: Expression, ty: Type) -> Expression {
        if term.is_plain() { term } else { Expression::Name(self.bind(None, ty, term)) }
    }

    /// Returns `left operator right`, for two terms of type `ty`. Moves the terms to locals first
    /// if the line would be too long.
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

    /// Returns the bitwise or of `terms`, or `None` if there are none.
    pub fn bitwise_or(
        &mut self,
        terms: impl IntoIterator<Item = Expression>,
        ty: Type,
    ) -> Option<Expression> {
        terms.into_iter().reduce(|so_far, term| self.binary(Operator::Or, so_far, term, ty))
    }

    /// Adds a statement that ends the function by `exit` if `condition` holds.
    pub fn exit_if(&mut self, condition: Expression, exit: Exit) {
        self.statements.push(Statement::ExitIf(condition, exit));
    }
}
