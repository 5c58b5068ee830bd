//! The statements of one C function.

use crate::error::joined;
use crate::print::terms::{Syntax, limbs};
use crate::print::{library_name, unrolled};
use crate::program::Failure;
use crate::schedule::code::{Code, Exit, Expression, Library, Statement, Type};
use crate::schedule::plan::IntType;
use num_bigint::BigInt;

/// What the returned terms are.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Ending {
    Words,
    /// Arrays, for results of this many limbs.
    Limbs(u64),
    Exact,
    Big,
    /// Vectors of this many lanes, for columns of `int`. A loop has `part`s from 0, side by side.
    Lanes {
        lanes: usize,
        int: IntType,
        part: usize,
    },
}

pub(super) struct Body {
    pub ending: Ending,
    /// The call of the next tier.
    pub fallback: String,
}

/// The first point of one part of a loop over `i`.
pub(super) fn place(lanes: usize, part: usize) -> String {
    if part == 0 { "i".into() } else { format!("i + {}", lanes * part) }
}

const FIELDS: [&str; 4] = ["a0", "d", "x", "y"];

impl Body {
    pub fn print(&self, code: &Code, parameters: &[&str]) -> String {
        let unused = parameters
            .iter()
            .filter(|name| !code.reads(name))
            .map(|name| format!("(void){name};\n"));
        unused
            .chain(code.statements.iter().map(|statement| self.statement(statement) + "\n"))
            .collect()
    }

    pub fn statement(&self, statement: &Statement) -> String {
        if let (Statement::Let { name, .. }, Some((shape, operands))) =
            (statement, unrolled(statement))
        {
            let pointer = |operand: &Expression| match operand {
                Expression::OneLimb(word) => format!("&{word}"),
                Expression::Array(array, _) => array.clone(),
                other => self.term(other),
            };
            let operands = joined(operands.iter().map(pointer), ", ");
            return format!(
                "uint64_t {name}[{}];\npell_{}({name}, {operands});",
                shape.result,
                shape.name()
            );
        }
        match statement {
            Statement::Let {
                name,
                ty: Type::Limbs(length),
                value: Expression::Call(_, routine, arguments),
            } => {
                format!(
                    "uint64_t {name}[{length}];\npell_limbs_{routine}({name}, {length}, {});",
                    self.list(arguments)
                )
            }
            Statement::Let { name, ty: Type::Limbs(length), value } => {
                format!("static const uint64_t {name}[{length}] = {};", self.term(value))
            }
            Statement::Let { name, ty, value } => {
                format!(
                    "const {} {} = {};",
                    self.type_name(*ty),
                    self.local(name),
                    self.term(value)
                )
            }
            Statement::Run(call, None) => format!("{};", self.term(call)),
            Statement::Run(call, Some(name)) => format!("{}; /* {name} */", self.term(call)),
            Statement::ExitIf(condition, exit) => {
                let value = match exit {
                    Exit::Fail(Failure::OutsideDomain) => "PELL_OUTSIDE_DOMAIN",
                    Exit::Fail(Failure::CollapsedPeriod) => "PELL_COLLAPSED_PERIOD",
                    Exit::Fail(Failure::Overflow) => "PELL_OVERFLOW",
                    Exit::Fallback => &self.fallback,
                };
                let test = format!("if (PELL_RARELY({}))", self.term(condition));
                let separator = if test.len() + value.len() > 86 { "\n    " } else { " " };
                format!("{test}{separator}return {value};")
            }
            Statement::Fallback => format!("return {};", self.fallback),
            Statement::Return(terms) => self.finish(terms),
        }
    }

    fn finish(&self, terms: &[Expression]) -> String {
        let stores = |store: &dyn Fn(&str, String) -> String| -> String {
            FIELDS
                .iter()
                .zip(terms)
                .map(|(field, term)| store(field, self.term(term)) + "\n")
                .collect()
        };
        match self.ending {
            Ending::Words => {
                stores(&|field, value| format!("out->{field} = {value};")) + "return PELL_OK;"
            }
            Ending::Limbs(length) => {
                stores(&|field, array| {
                    format!("pell_limbs_resize(out->{field}.limb, {length}, {array});")
                }) + "return PELL_OK;"
            }
            Ending::Exact => format!("return store(out, {});", self.list(terms)),
            Ending::Big => format!("return pell_big_store(out, {});", self.list(terms)),
            Ending::Lanes { lanes, int, part } => {
                let (words, at) = (if int == IntType::U64 { 1 } else { 2 }, place(lanes, part));
                let store = |(field, pair): (&&str, &[Expression])| {
                    format!(
                        "pell_v{lanes}_store_{int}(out.{field} + {at}, {});\n",
                        self.list(&pair[..words])
                    )
                };
                let stores: String = FIELDS.iter().zip(terms[1..].chunks(2)).map(store).collect();
                let (retry, point) = (self.term(&terms[0]), &self.fallback);
                format!(
                    "{stores}memset(out.status + {at}, PELL_OK, {lanes});\n\
                     if (PELL_RARELY(pell_v{lanes}_any({retry})))\n    \
                     for (size_t j = 0; j < {lanes}; j++)\n        \
                     if ({retry}[j]) {point};"
                )
            }
        }
    }

    /// A name, told apart from those of the other parts of a loop.
    pub fn local(&self, name: &str) -> String {
        if let Ending::Lanes { part, .. } = self.ending {
            format!("{name}_{part}")
        } else {
            name.into()
        }
    }

    fn type_name(&self, ty: Type) -> String {
        match (ty, self.ending) {
            (Type::Vector, Ending::Lanes { lanes, .. }) => format!("pell_v{lanes}"),
            (Type::I64, _) => "int64_t".into(),
            (Type::U128, _) => "pell_u128".into(),
            (Type::I128, _) => "pell_i128".into(),
            _ => "uint64_t".into(),
        }
    }

    /// C has no literal past 64 bits, and types a plain one by its size.
    fn literal(&self, value: &BigInt, ty: Type) -> String {
        match (ty, value.bits()) {
            (Type::Limbs(length), _) => format!(
                "{{{}}}",
                joined(limbs(value, length).map(|limb| format!("{limb:#x}u")), ", ")
            ),
            (Type::Vector, _) => {
                format!("{}_splat({})", self.type_name(ty), self.literal(value, Type::U64))
            }
            (_, ..=31) => value.to_string(),
            (Type::U64, _) => format!("UINT64_C({value})"),
            (Type::I64, _) => format!("INT64_C({value})"),
            (_, ..=64) => format!("({})UINT64_C({value})", self.type_name(ty)),
            _ => {
                let words: Vec<u64> = limbs(value, 2).collect();
                let cast = if ty == Type::I128 { "(pell_i128)" } else { "" };
                format!("{cast}PELL_U128({:#x}u, {:#x}u)", words[1], words[0])
            }
        }
    }
}

impl Syntax for Body {
    fn promoted<'t>(&self, operand: &'t Expression) -> &'t Expression {
        match operand {
            Expression::Cast(inner, Type::U128) if matches!(**inner, Expression::Name(_)) => inner,
            _ => operand,
        }
    }

    fn atom(&self, term: &Expression) -> String {
        match term {
            Expression::Name(name) => self.local(name),
            Expression::Index(name) => self.local(name),
            Expression::Register(number) => format!("&r[{number}]"),
            Expression::Var(index) => format!("{}[{index}]", self.local("t")),
            Expression::Vars(length) => format!("t, {length}"),
            Expression::Literal(value, ty) => self.literal(value, *ty),
            Expression::Power { negative, exponent, ty } => {
                let scalar = if *ty == Type::Vector { Type::U64 } else { *ty };
                let size = match exponent {
                    ..=12 => (1 << exponent).to_string(),
                    _ => format!("({})1 << {exponent}", self.type_name(scalar)),
                };
                match (negative, ty) {
                    (true, _) if *exponent > 12 => format!("-({size})"),
                    (true, _) => format!("-{size}"),
                    (_, Type::Vector) => format!("{}_splat({size})", self.type_name(*ty)),
                    _ => size,
                }
            }
            Expression::Cast(inner, ty) => format!("({}){}", self.type_name(*ty), self.unit(inner)),
            Expression::Array(name, length) => format!("{name}, {length}"),
            Expression::OneLimb(name) => format!("&{name}, 1"),
            Expression::Limb(name, index) => format!("{name}[{index}]"),
            Expression::Call(Library::Lanes, routine, arguments) => {
                format!("{}_{routine}({})", self.type_name(Type::Vector), self.list(arguments))
            }
            Expression::Call(library, routine, arguments) => {
                format!("pell_{}_{routine}({})", library_name(*library), self.list(arguments))
            }
            Expression::Binary(..) => self.term(term),
        }
    }
}
