//! The statements of one Rust function.

use crate::error::joined;
use crate::print::terms::{Syntax, limbs};
use crate::print::{library_name, unrolled};
use crate::schedule::code::{Code, Exit, Expression, Operator, Statement, Type};
use std::collections::HashMap;

/// What the returned terms are.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Ending {
    Words,
    Limbs,
    Exact,
    Big,
    Lanes,
}

pub(super) struct Body {
    pub ending: Ending,
    /// The call of the next tier.
    pub fallback: String,
}

impl Body {
    pub fn print(&self, code: &Code, parameters: &[&str]) -> String {
        let unused = parameters
            .iter()
            .filter(|name| !code.reads(name))
            .map(|name| format!("let _ = {name};\n"));
        let mut paths = Paths::default();
        unused
            .chain(
                code.statements
                    .iter()
                    .map(|statement| self.statement(statement, &mut paths) + "\n"),
            )
            .collect()
    }

    fn statement<'a>(&self, statement: &'a Statement, paths: &mut Paths<'a>) -> String {
        match statement {
            Statement::Let { name, ty, value } => {
                let text = match unrolled(statement) {
                    Some((shape, operands)) => {
                        format!("limbs::{}({})", shape.name(), self.list(operands))
                    }
                    None => self.term(value),
                };
                match paths.must_cut(name, value) {
                    true => format!("let ({name},): ({},) = ({text},);", type_name(*ty)),
                    // Only arrays and literals leave their type open.
                    false
                        if matches!(ty, Type::Limbs(_))
                            || matches!(value, Expression::Literal(..)) =>
                    {
                        format!("let {name}: {} = {text};", type_name(*ty))
                    }
                    false => format!("let {name} = {text};"),
                }
            }
            Statement::Run(call, None) => format!("{};", self.term(call)),
            Statement::Run(call, Some(name)) => format!("{}; // {name}", self.term(call)),
            Statement::ExitIf(condition, exit) => {
                let value = match exit {
                    Exit::Fail(failure) => &format!("Err(Error::{failure:?})"),
                    Exit::Fallback => &self.fallback,
                };
                format!("if {} {{\n    return {value};\n}}", self.term(condition))
            }
            Statement::Fallback => self.fallback.clone(),
            Statement::Return(terms) => match self.ending {
                Ending::Words => format!("Ok(Solution::new({}))", self.list(terms)),
                Ending::Limbs => format!("Ok(Uint::solution({}))", self.list(terms)),
                Ending::Exact => format!("Ok(exact::solution({}))", self.list(terms)),
                Ending::Big => {
                    format!("Ok(big::store(&mut scratch.solution, {}))", self.list(terms))
                }
                Ending::Lanes => {
                    let pairs = ["a0", "d", "x", "y"].iter().zip(terms[1..].chunks(2));
                    let pairs: String = pairs
                        .map(|(name, words)| {
                            format!("let {name}_words = [{}];\n", self.list(words))
                        })
                        .collect();
                    format!(
                        "{pairs}({}, [a0_words, d_words, x_words, y_words])",
                        self.term(&terms[0])
                    )
                }
            },
        }
    }
}

/// At each cast, clippy follows every path back through plain `let`s, and a recurrence has
/// exponentially many: it would never finish a long period. A pattern ends its walk.
#[derive(Default)]
struct Paths<'a>(HashMap<&'a str, u32>);

impl<'a> Paths<'a> {
    const MOST: u32 = 10_000;

    fn must_cut(&mut self, name: &'a str, value: &Expression) -> bool {
        let mut count = 1;
        value.visit(&mut |term| {
            if let Expression::Name(used)
            | Expression::Array(used, _)
            | Expression::OneLimb(used)
            | Expression::Limb(used, _) = term
            {
                count += self.0.get(used.as_str()).unwrap_or(&0);
            }
        });
        self.0.insert(name, if count > Self::MOST { 1 } else { count });
        count > Self::MOST
    }
}

fn type_name(ty: Type) -> String {
    match ty {
        Type::Limbs(length) => format!("[u64; {length}]"),
        Type::Vector => "V".into(),
        word => format!("{word:?}").to_lowercase(),
    }
}

impl Syntax for Body {
    fn atom(&self, term: &Expression) -> String {
        let in_lanes = |text: String, ty: &Type| {
            if *ty == Type::Vector { format!("V::splat({text})") } else { text }
        };
        match term {
            Expression::Name(name) => name.clone(),
            Expression::Index(name) => (*name).into(),
            Expression::Register(number) => format!("r{number}"),
            Expression::Var(index) if self.ending == Ending::Big => format!("&t[{index}]"),
            Expression::Var(index) => format!("t[{index}]"),
            Expression::Vars(_) => "t".into(),
            Expression::Literal(value, Type::Limbs(length)) => format!(
                "[{}]",
                joined(limbs(value, *length).map(|limb| format!("{limb:#x}")), ", ")
            ),
            Expression::Literal(value, ty) => in_lanes(value.to_string(), ty),
            Expression::Power { negative, exponent, ty } => match (negative, exponent) {
                (_, ..=12) => {
                    in_lanes(((1 << exponent) * if *negative { -1 } else { 1 }).to_string(), ty)
                }
                (false, _) => in_lanes(format!("1 << {exponent}"), ty),
                (true, _) => format!("-(1 << {exponent})"),
            },
            Expression::Cast(inner, ty) => format!("{} as {}", self.unit(inner), type_name(*ty)),
            Expression::Array(name, _) => format!("&{name}"),
            Expression::OneLimb(name) => format!("&[{name}]"),
            Expression::Limb(name, index) => format!("{name}[{index}]"),
            Expression::Call(library, routine, arguments) => {
                format!("{}::{routine}({})", library_name(*library), self.list(arguments))
            }
            Expression::Binary(..) => self.term(term),
        }
    }

    /// After `as u64`, a `<` would open generic arguments.
    fn brackets_before(&self, operand: &Expression, operator: Operator) -> bool {
        matches!((operand, operator), (Expression::Cast(..), Operator::Less | Operator::Shl))
    }
}
