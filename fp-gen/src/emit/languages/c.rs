//! The target C: C99 that is also C++.
//!
//! A *batch* function evaluates many points with vector instructions, one point in each *lane* of a
//! vector. A *limb* is one 64-bit word of a wider integer.

use super::{Expanded, Language};
use crate::templates::object;
use fp_core::internal::{
    Expression, Function, Kind, Library, Plan, Routine, Statement, Syntax, Type,
};
use fp_core::{BigInt, Family, IntType};
use std::collections::BTreeSet;
use tera::Value;

/// The number of 64-bit lanes in a vector of AVX-512, and in one of AVX2. A batch has a loop for each.
const LANES: [usize; 2] = [8, 4];

/// The number of vectors that the loop of a batch works on in each pass. One vector alone leaves the
/// processor waiting for its chain of products.
const VECTORS: usize = 2;

/// The language C, in which all the families share one header.
pub(in crate::emit) struct C;

impl Language for C {
    fn expanded(&self) -> Expanded {
        Expanded::InComments
    }

    fn is_compiled(&self) -> bool {
        true
    }

    fn declares_before_use(&self) -> bool {
        true
    }

    /// Returns the copies that the family needs of its general and huge fallbacks, as `widths`:
    /// `true` for the copy with results of up to 128 bits, and `false` for the copy with results of
    /// any length.
    fn family(&self, _: &Family, plan: &Plan, _: bool) -> Value {
        let callers = plan.functions.iter().filter(|function| function.calls_general());
        let widths = BTreeSet::from_iter(callers.map(|function| function.int <= IntType::U128));
        object! { widths: Vec::from_iter(widths) }
    }

    /// Returns the statements of `function`. For a batch function that has any, it returns a
    /// loop for each kind of vector instead, with the statements of each of its vectors.
    fn statements(&self, function: &Function) -> Value {
        let spelt = |vector: Option<Vector>| -> Value {
            Vec::from_iter(
                function
                    .statements
                    .iter()
                    .map(|statement| CSpelling { vector }.statement(statement)),
            )
            .into()
        };
        let kernel = |lanes: usize| {
            let vector = |number: usize| {
                let vector = Vector { lanes, number };
                object! { start: vector.start(), statements: spelt(Some(vector)) }
            };
            object! { lanes: lanes, bits: 64 * lanes, points: VECTORS * lanes, vectors: Vec::from_iter((0..VECTORS).map(vector)) }
        };
        match function.kind {
            Kind::Batch { .. } if !function.statements.is_empty() => {
                Vec::from(LANES.map(kernel)).into()
            }
            _ => spelt(None),
        }
    }
}

/// One of the vectors that the loop of a batch function works on in each pass.
#[derive(Clone, Copy)]
struct Vector {
    /// The number of 64-bit lanes in the vector.
    lanes: usize,
    /// The place of the vector in its pass, from 0. The names of its locals end in this number.
    number: usize,
}

impl Vector {
    /// Returns the C expression for the number of the point in the vector's first lane.
    fn start(self) -> String {
        if self.number == 0 { "i".into() } else { format!("i + {}", self.lanes * self.number) }
    }
}

/// Spells the expressions and statements of a plan in C.
struct CSpelling {
    /// The vector whose statements are being spelt, or `None` outside the loop of a batch function.
    vector: Option<Vector>,
}

impl CSpelling {
    /// Returns `statement` as the C templates see it. C cannot return an array, so an array of
    /// limbs is declared first, and then passed to the routine that fills it.
    fn statement(&self, statement: &Statement) -> Value {
        let Statement::Let { name, ty: Type::Limbs(length), value } = statement else {
            return super::statement(self, statement);
        };
        let call = match value {
            Expression::Call(_, Routine::Unrolled(product), operands) => {
                let pointer = |operand: &Expression| match operand {
                    Expression::OneLimb(word) => format!(", &{word}"),
                    Expression::Array(array, _) => format!(", {array}"),
                    other => format!(", {}", self.spell(other)),
                };
                format!(
                    "pell_{}({name}{})",
                    product.name(),
                    String::from_iter(operands.iter().map(pointer))
                )
            }
            Expression::Call(_, routine, arguments) => {
                format!("pell_limbs_{}({name}, {length}, {})", routine.name(), self.list(arguments))
            }
            _ => {
                return object! { kind: "constant_array", name: name, length: length, value: self.spell(value) };
            }
        };
        object! { kind: "array", name: name, length: length, call: call }
    }

    /// Returns the C expression for the constant `value` of type `ty`, or an initialiser in braces
    /// for an array of limbs.
    fn literal(&self, value: &BigInt, ty: Type) -> String {
        match (ty, value.bits()) {
            (Type::Limbs(length), _) => format!("{{{}}}", self.limbs(value, length)),
            (Type::Vector, _) => {
                format!("{}_splat({})", self.type_name(ty), self.literal(value, Type::U64))
            }
            (_, ..=31) => value.to_string(),
            (Type::U64, _) => format!("UINT64_C({value})"),
            (Type::I64, _) => format!("INT64_C({value})"),
            (_, ..=64) => format!("({})UINT64_C({value})", self.type_name(ty)),
            _ => {
                let cast = if ty == Type::I128 { "(pell_i128)" } else { "" };
                format!(
                    "{cast}PELL_U128({}, {})",
                    self.limbs(&(value >> 64), 1),
                    self.limbs(value, 1)
                )
            }
        }
    }
}

impl Syntax for CSpelling {
    fn local(&self, name: &str) -> String {
        self.vector.map_or(name.into(), |vector| format!("{name}_{}", vector.number))
    }

    fn type_name(&self, ty: Type) -> String {
        match (ty, self.vector) {
            (Type::Vector, Some(Vector { lanes, .. })) => format!("pell_v{lanes}"),
            (Type::I64, _) => "int64_t".into(),
            (Type::U128, _) => "pell_u128".into(),
            (Type::I128, _) => "pell_i128".into(),
            _ => "uint64_t".into(),
        }
    }

    fn promoted<'t>(&self, operand: &'t Expression) -> &'t Expression {
        match operand {
            Expression::Cast(inner, Type::U128) if matches!(**inner, Expression::Name(_)) => inner,
            _ => operand,
        }
    }

    fn atom(&self, expression: &Expression) -> String {
        match expression {
            Expression::Name(name) => self.local(name),
            Expression::Index(name) => self.local(name),
            Expression::Register(number) => format!("&r[{number}]"),
            Expression::Var(index) => match self.vector {
                Some(vector) => {
                    format!("pell_v{}_load(columns[{index}] + {})", vector.lanes, vector.start())
                }
                None => format!("t[{index}]"),
            },
            Expression::Vars(length) => format!("t, {length}"),
            Expression::Literal(value, ty) => self.literal(value, *ty),
            Expression::Power { negative, exponent, ty } => {
                let scalar = if *ty == Type::Vector { Type::U64 } else { *ty };
                let magnitude = match exponent {
                    ..=12 => (1 << exponent).to_string(),
                    _ => format!("({})1 << {exponent}", self.type_name(scalar)),
                };
                match (negative, ty) {
                    (true, _) if *exponent > 12 => format!("-({magnitude})"),
                    (true, _) => format!("-{magnitude}"),
                    (_, Type::Vector) => format!("{}_splat({magnitude})", self.type_name(*ty)),
                    _ => magnitude,
                }
            }
            Expression::Cast(inner, ty) => {
                format!("({}){}", self.type_name(*ty), self.bracketed(inner))
            }
            Expression::OneLimb(name) => format!("&{name}, 1"),
            Expression::Limb(name, index) => format!("{name}[{index}]"),
            Expression::Array(name, length) => format!("{name}, {length}"),
            Expression::Call(Library::Lanes, routine, arguments) => {
                format!(
                    "{}_{}({})",
                    self.type_name(Type::Vector),
                    routine.name(),
                    self.list(arguments)
                )
            }
            Expression::Call(library, routine, arguments) => {
                format!("pell_{}_{}({})", library.name(), routine.name(), self.list(arguments))
            }
            Expression::Wrapping(..) => self.spell(&with_operators(expression)),
            Expression::Binary(..) => self.spell(expression),
        }
    }
}

/// Returns `expression` with ordinary operators for its wrapping ones, since unsigned words wrap in
/// C.
fn with_operators(expression: &Expression) -> Expression {
    match expression {
        Expression::Wrapping(operator, left, right) => {
            with_operators(left).binary(*operator, with_operators(right))
        }
        other => other.clone(),
    }
}
