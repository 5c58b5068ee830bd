//! What fp-gen and the macro both need of Rust: how expressions and types are spelt, and the
//! run-time code.

mod at;
mod derive;
mod support;
mod table;

pub use at::at_source;
pub use derive::Derive;
pub use support::{Support, SupportModule, scratch_registers};
pub use table::{Arm, FAMILY_TYPE, Method, entries, lookup_constants, methods};

use super::{Exit, Expression, Function, IntType, Kind, Operator, Routine};
use super::{Shortcut, Syntax, Tier, Type};
use std::collections::HashMap;

/// The Rust text of the expressions and exits of one function.
pub struct Spelling<'a> {
    function: &'a Function,
    /// For each local so far, the number of paths that lead back from it through plain `let`s.
    /// [`Binding::Pattern`] says why they are counted.
    paths: HashMap<&'a str, u32>,
}

/// The form of `let` that declares a local.
pub enum Binding {
    /// The form `let name = value;`.
    Plain,
    /// The form `let name: ty = value;`, for a value that leaves its type open.
    Typed,
    /// The form `let (name,): (ty,) = (value,);`, which keeps clippy fast. At each cast, clippy
    /// follows every path back through plain `let`s, and a recurrence has exponentially many. A
    /// pattern ends its walk.
    Pattern,
}

impl<'a> Spelling<'a> {
    /// Starts to spell `function`.
    pub fn new(function: &'a Function) -> Self {
        Self { function, paths: HashMap::new() }
    }

    /// Returns the form of `let` that declares the local `name`. Call this once for each `Let`
    /// statement, in order, since the answer depends on the earlier ones.
    pub fn binding(&mut self, name: &'a str, ty: Type, value: &Expression) -> Binding {
        /// The most paths back from a local that clippy is left to follow.
        const MOST_PATHS: u32 = 10_000;

        use Expression::{Array, Limb, Name, OneLimb};
        let mut paths = 1;
        value.visit(&mut |part| {
            if let Name(used) | Array(used, _) | OneLimb(used) | Limb(used, _) = part {
                paths += self.paths.get(used.as_str()).unwrap_or(&0);
            }
        });
        self.paths.insert(name, if paths > MOST_PATHS { 1 } else { paths });
        match (ty, value) {
            _ if paths > MOST_PATHS => Binding::Pattern,
            (Type::Limbs(_), _) | (_, Expression::Literal(..)) => Binding::Typed,
            _ => Binding::Plain,
        }
    }

    /// Returns the expression that the function returns when it ends by `exit`: an error, or a call
    /// of a slower function.
    pub fn exit(&self, exit: Exit) -> String {
        let Function { exact, index, int, .. } = self.function;
        // Lending `t` itself would keep it in memory on a fast path too, so that lends a copy.
        let t = if self.function.has_fast_path() { "&{ t }" } else { "&t" };
        let call = match (exit, index) {
            (Exit::Fail(failure), _) => return format!("Err(Error::{})", failure.name()),
            (Exit::Fallback(Tier::Exact), _) => {
                let name = exact.as_ref().expect("the plan names each fallback");
                format!("{name}({})", self.function.parameters().join(", "))
            }
            (Exit::Fallback(Tier::Huge), _) => {
                let takes_choice =
                    matches!(self.function.kind, Kind::General { takes_choice: true });
                return format!("huge({}t)", if takes_choice { "choice, " } else { "" });
            }
            (_, None) => format!("general({t})"),
            (_, Some(index)) => match (index.is_signed, index.factor) {
                (false, _) => format!("general(solver::Choice::Member({}), {t})", index.name),
                (_, 1) => format!("general(solver::Choice::TwiceT0({} as i128), {t})", index.name),
                (_, factor) => format!(
                    "general(solver::Choice::TwiceT0({factor} * {} as i128), {t})",
                    index.name
                ),
            },
        };
        if int.limbs().is_some() { call } else { format!("narrow::to_{int}({call})") }
    }

    /// Returns the expression that the function returns for these values of a0, d, x and y.
    pub fn solution(&self, values: &super::Results<Expression>) -> String {
        let values = self.list(&values.clone().into_array());
        match self.function.kind {
            Kind::Exact { .. } => format!("exact::solution({values})"),
            Kind::Big { .. } => format!("Ok(big::store(&mut scratch.solution, {values}))"),
            _ if self.function.int.limbs().is_some() => format!("Ok(limbs::solution({values}))"),
            _ => format!("Ok(Solution::new({values}))"),
        }
    }

    /// Returns the expression that a function of a wide type returns for these 128-bit values of
    /// a0, d, x and y.
    pub fn widened(&self, values: &super::Results<Expression>) -> String {
        format!("Uint::widened(Ok(Solution::new({})))", self.list(&values.clone().into_array()))
    }

    /// Returns the expression by which a `big` function tries the faster general fallback. It reads the
    /// variables from the local `words`, and its value is `None` if they or the first parameter are
    /// too long for that fallback.
    pub fn shortcut(&self, Shortcut { limbs, .. }: Shortcut) -> String {
        let choice = match self.function.index {
            None => return format!("words.map(|t| general::<{limbs}>(&t))"),
            Some(index) if index.is_signed => {
                format!("big_words::twice_t0({}, {}, &mut [0; 64])?, ", index.factor, index.name)
            }
            Some(index) => format!("big_words::member({})?, ", index.name),
        };
        format!("words.and_then(|t| Some(general::<{limbs}>({choice}&t)))")
    }
}

/// Returns the Rust name of the result type `int`, such as `u64` or `Uint<4>`.
pub fn int_name(int: IntType) -> String {
    match (int.bits(), int.limbs()) {
        (None, _) => "BigInt".into(),
        (_, Some(limbs)) => format!("Uint<{limbs}>"),
        _ => int.to_string(),
    }
}

impl Syntax for Spelling<'_> {
    fn type_name(&self, ty: Type) -> String {
        match ty {
            Type::U64 => "u64".into(),
            Type::I64 => "i64".into(),
            Type::U128 => "u128".into(),
            Type::I128 => "i128".into(),
            Type::Limbs(length) => format!("[u64; {length}]"),
            Type::Vector => "V".into(),
            Type::Unbounded => "BigInt".into(),
        }
    }

    fn atom(&self, expression: &Expression) -> String {
        let in_lanes = |text: String, ty: &Type| {
            if *ty == Type::Vector { format!("V::splat({text})") } else { text }
        };
        match expression {
            Expression::Name(name) => name.clone(),
            Expression::Index(name) => (*name).into(),
            Expression::Register(number) => format!("r{number}"),
            Expression::Var(index) if self.function.int == IntType::BIG => format!("&t[{index}]"),
            Expression::Var(index) => format!("t[{index}]"),
            Expression::Vars(_) => "t".into(),
            Expression::Literal(value, Type::Limbs(length)) => {
                format!("[{}]", self.limbs(value, *length))
            }
            Expression::Literal(value, ty) => in_lanes(value.to_string(), ty),
            Expression::Power { negative, exponent, ty } => match (negative, exponent) {
                (_, ..=12) => {
                    in_lanes(((1 << exponent) * if *negative { -1 } else { 1 }).to_string(), ty)
                }
                (false, _) => in_lanes(format!("1 << {exponent}"), ty),
                (true, _) => format!("-(1 << {exponent})"),
            },
            Expression::Cast(inner, ty) => {
                format!("{} as {}", self.bracketed(inner), self.type_name(*ty))
            }
            Expression::Array(name, _) => format!("&{name}"),
            Expression::OneLimb(name) => format!("&[{name}]"),
            Expression::Limb(name, index) => format!("{name}[{index}]"),
            Expression::Call(library, routine, arguments) => {
                let module =
                    if let Routine::Unrolled(_) = routine { "products" } else { library.name() };
                format!("{module}::{}({})", routine.name(), self.list(arguments))
            }
            Expression::Wrapping(operator, left, right) => {
                let method = match operator {
                    Operator::Add => "add",
                    Operator::Sub => "sub",
                    _ => "mul",
                };
                format!("u64::wrapping_{method}({}, {})", self.spell(left), self.spell(right))
            }
            Expression::Binary(..) => self.spell(expression),
        }
    }

    /// After `as u64`, a `<` would open generic arguments.
    fn brackets_before(&self, operand: &Expression, operator: Operator) -> bool {
        matches!((operand, operator), (Expression::Cast(..), Operator::Less | Operator::Shl))
    }
}
