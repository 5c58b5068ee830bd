//! The statements of one Rust function.

use crate::error::joined;
use crate::print::terms::{Syntax, limbs};
use crate::print::{library_name, unrolled};
use crate::schedule::code::{Code, Exit, Operator, Statement, Term, Type};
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
                    false if matches!(ty, Type::Limbs(_)) || matches!(value, Term::Literal(..)) => {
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

    fn must_cut(&mut self, name: &'a str, value: &Term) -> bool {
        let mut count = 1;
        value.visit(&mut |term| {
            if let Term::Name(used)
            | Term::Array(used, _)
            | Term::OneLimb(used)
            | Term::Limb(used, _) = term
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
    fn atom(&self, term: &Term) -> String {
        let in_lanes = |text: String, ty: &Type| {
            if *ty == Type::Vector { format!("V::splat({text})") } else { text }
        };
        match term {
            Term::Name(name) => name.clone(),
            Term::Index(name) => (*name).into(),
            Term::Register(number) => format!("r{number}"),
            Term::Var(index) if self.ending == Ending::Big => format!("&t[{index}]"),
            Term::Var(index) => format!("t[{index}]"),
            Term::Vars(_) => "t".into(),
            Term::Literal(value, Type::Limbs(length)) => format!(
                "[{}]",
                joined(limbs(value, *length).map(|limb| format!("{limb:#x}")), ", ")
            ),
            Term::Literal(value, ty) => in_lanes(value.to_string(), ty),
            Term::Power { negative, exponent, ty } => match (negative, exponent) {
                (_, ..=12) => {
                    in_lanes(((1 << exponent) * if *negative { -1 } else { 1 }).to_string(), ty)
                }
                (false, _) => in_lanes(format!("1 << {exponent}"), ty),
                (true, _) => format!("-(1 << {exponent})"),
            },
            Term::Cast(inner, ty) => format!("{} as {}", self.unit(inner), type_name(*ty)),
            Term::Array(name, _) => format!("&{name}"),
            Term::OneLimb(name) => format!("&[{name}]"),
            Term::Limb(name, index) => format!("{name}[{index}]"),
            Term::Call(library, routine, arguments) => {
                format!("{}::{routine}({})", library_name(*library), self.list(arguments))
            }
            Term::Binary(..) => self.term(term),
        }
    }

    /// After `as u64`, a `<` would open generic arguments.
    fn brackets_before(&self, operand: &Term, operator: Operator) -> bool {
        matches!((operand, operator), (Term::Cast(..), Operator::Less | Operator::Shl))
    }
}
