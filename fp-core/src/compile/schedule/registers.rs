//! Code for integers of variable length: in-place operations on a few reused *registers*, each of
//! which holds one such integer.
//!
//! The type `big` uses this code, and so does the exact fallback, the slowest fallback of the types of
//! fixed width. A register is free again after the last read of its value, so a long period needs no
//! more registers than a short one.

use super::code::{Code, Exit, Expression, Library, Operator, Routine, Statement, Type};
use crate::compile::program::{Failure, Id, Label, MulAdd, Op, Program, Requirement};
use num_bigint::BigInt;
use num_traits::ToPrimitive;

/// The body of a function that works in registers: reusable integers of variable length.
pub(crate) struct RegisterCode {
    pub code: Code,
    /// The number of registers that the code needs.
    pub registers: usize,
}

/// Returns the code that runs `program` in registers. `result_bits` is the width of the result type
/// for the exact fallback, and `None` for the type `big`, whose results cannot overflow.
pub(crate) fn schedule(program: &Program, result_bits: Option<u64>) -> RegisterCode {
    let mut source: Vec<Id> = (0..program.ops.len()).collect();
    let mut reads_left = vec![0; program.ops.len()];
    for (id, op) in program.ops.iter().enumerate() {
        source[id] = op.passes_on().map_or(id, |operand| source[operand]);
        // `uses` counts an `AtMost` as a reader of its operand, but it only informs range analysis and
        // becomes no code. A check does read it.
        let is_false_read = matches!(op, Op::AtMost { .. }) && program.uses[id] > 0;
        reads_left[source[id]] += program.uses[id];
        reads_left[source[id]] -= usize::from(is_false_read);
    }
    let library = if result_bits.is_some() { Library::Exact } else { Library::Big };
    let register_of = vec![None; program.ops.len()];
    let mut allocator = Allocator {
        program,
        library,
        code: Code::default(),
        source,
        reads_left,
        register_of,
        free: Vec::new(),
        register_count: 0,
    };
    if library == Library::Big {
        allocator.refuse_negative_arguments();
    }
    let fused = program.fused_products(|_| true);
    for (id, op) in program.live().filter(|(id, _)| !fused[*id]) {
        match *op {
            Op::Const(_) | Op::Index | Op::Var(_) | Op::AtMost { .. } => {}
            Op::Checked(value, requirement) => allocator.check(value, requirement, result_bits),
            _ => allocator.compute(id, op),
        }
    }
    let results = program.results.map(|id| Expression::Register(allocator.in_register(id))).into();
    allocator.code.statements.push(Statement::Return(results));
    RegisterCode { code: allocator.code, registers: allocator.register_count }
}

/// Returns the literal for a small constant that is passed to a routine.
fn small(value: i64) -> Expression {
    Expression::number(value, Type::I64)
}

/// The state of the pass that gives each value a register and turns each operation into a call.
struct Allocator<'a> {
    program: &'a Program,
    /// The run-time routines to call: [`Library::Exact`] or [`Library::Big`].
    library: Library,
    code: Code,
    /// The operation that computes each value, past any checks and bounds, indexed by [`Id`].
    source: Vec<Id>,
    /// The number of reads of each value that are still to come, indexed by its source.
    reads_left: Vec<usize>,
    /// The register that holds each value now, if one does, indexed by the value's source.
    register_of: Vec<Option<usize>>,
    /// The registers that have been used and hold nothing that is still needed.
    free: Vec<usize>,
    /// The number of registers that have been used so far.
    register_count: usize,
}

impl Allocator<'_> {
    /// Returns a call of `routine` in the library that this code uses.
    fn call(&self, routine: Routine, arguments: Vec<Expression>) -> Expression {
        Expression::Call(self.library, routine, arguments)
    }

    /// Appends a call of `routine` that writes the register `target`, and returns `target`.
    fn run(&mut self, routine: Routine, target: usize, arguments: Vec<Expression>) -> usize {
        // These routines take a last argument to work in, which is free again after the call.
        let needs_spare = matches!(
            (self.library, &routine),
            (Library::Big, Routine::AddProduct) | (Library::Exact, Routine::Div)
        );
        let spare = needs_spare.then(|| self.fresh());
        self.free.extend(spare);
        let mut all_arguments = vec![Expression::Register(target)];
        all_arguments.extend(arguments);
        all_arguments.extend(spare.map(Expression::Register));
        let call = self.call(routine, all_arguments);
        self.code.statements.push(Statement::Run(call, None));
        target
    }

    /// Returns a register that holds nothing needed: a free one if there is any, or else a new one.
    fn fresh(&mut self) -> usize {
        self.free.pop().unwrap_or_else(|| {
            self.register_count += 1;
            self.register_count - 1
        })
    }

    /// Appends a call of `routine` that writes a fresh register, and returns that register.
    fn run_fresh(&mut self, routine: Routine, arguments: Vec<Expression>) -> usize {
        let target = self.fresh();
        self.run(routine, target, arguments)
    }

    /// Appends the tests that no variable and no k is negative, which only `big` arguments can be.
    fn refuse_negative_arguments(&mut self) {
        let outside = Exit::Fail(Failure::OutsideDomain);
        if self.program.variable_count > 0 {
            self.code.exit_if(
                self.call(
                    Routine::AnyNegative,
                    vec![Expression::Vars(self.program.variable_count)],
                ),
                outside,
            );
        }
        if !self.program.entry.is_signed() {
            self.code
                .exit_if(self.call(Routine::IsNegative, vec![Expression::Index("k")]), outside);
        }
    }

    /// Returns the expression for the value `id` if it is one of the function's arguments, and
    /// otherwise `None`.
    fn argument(&self, id: Id) -> Option<Expression> {
        match self.program.ops[self.source[id]] {
            Op::Index => self.program.entry.index().map(Expression::Index),
            Op::Var(index) => Some(Expression::Var(index)),
            _ => None,
        }
    }

    /// Returns the value `id` if it is a constant that every target can pass as a plain `int`, and
    /// otherwise `None`.
    fn small_constant(&self, id: Id) -> Option<i64> {
        self.program.constant(id)?.to_i32().map(i64::from)
    }

    /// Returns the register that holds the value `id`. Constants and arguments are loaded into one
    /// when they are first needed.
    fn in_register(&mut self, id: Id) -> usize {
        let source = self.source[id];
        let register = self.register_of[source].unwrap_or_else(|| self.linear(id, 1, 0));
        *self.register_of[source].insert(register)
    }

    /// Returns the expression by which a routine reads the value `id`. An argument of type `big` is
    /// read where it is, and any other value from its register.
    fn read(&mut self, id: Id) -> Expression {
        match self.argument(id) {
            Some(argument) if self.library == Library::Big => argument,
            _ => Expression::Register(self.in_register(id)),
        }
    }

    /// Returns a fresh register that holds the constant `value`, which is the value `id`.
    fn load_constant(&mut self, id: Id, value: &BigInt) -> usize {
        if let Some(value) = self.small_constant(id) {
            return self.run_fresh(Routine::Set, vec![Expression::number(value, Type::I128)]);
        }
        let length = value.bits().div_ceil(64) as usize;
        let ty = Type::Limbs(length);
        let name = self.code.bind(None, ty, Expression::number(value.clone(), ty));
        self.run_fresh(Routine::SetLimbs, vec![Expression::Array(name, length)])
    }

    /// Returns a fresh register that holds `factor` times the value `id`, plus `addend`. A constant is
    /// only loaded, since arithmetic on constants has been folded already.
    fn linear(&mut self, id: Id, factor: i64, addend: i64) -> usize {
        if let Some(value) = self.program.constant(id) {
            return self.load_constant(id, value);
        }
        // An argument of the exact fallback has 64 bits, so built-in arithmetic in 128 bits will do.
        if let (Some(argument), Library::Exact) = (self.argument(id), self.library) {
            let number = |value: i64| Expression::number(value, Type::I128);
            let mut term = argument.cast(Type::I128);
            term = match factor {
                1 => term,
                -1 => number(addend).binary(Operator::Sub, term),
                _ => number(factor).binary(Operator::Mul, term),
            };
            if addend != 0 && factor != -1 {
                let operator = if addend > 0 { Operator::Add } else { Operator::Sub };
                term = term.binary(operator, number(addend.abs()));
            }
            return self.run_fresh(Routine::Set, vec![term]);
        }
        let value = self.read(id);
        match (factor, addend) {
            (1, 0) => self.run_fresh(Routine::Copy, vec![value]),
            _ => self.run_fresh(Routine::Linear, vec![small(factor), value, small(addend)]),
        }
    }

    /// Returns a register that holds the value `id` and may be overwritten. That is the value's own
    /// register if this is its last read, and otherwise a copy.
    fn overwritable(&mut self, id: Id) -> usize {
        let source = self.source[id];
        let is_last = self.reads_left[source] == 1;
        self.register_of[source].take_if(|_| is_last).unwrap_or_else(|| self.linear(id, 1, 0))
    }

    /// Counts one read of each of `operands`, and frees the registers that are no longer needed.
    fn release(&mut self, operands: impl IntoIterator<Item = Id>) {
        for source in operands.into_iter().map(|id| self.source[id]) {
            self.reads_left[source] -= 1;
            // Loading a constant again is cheaper than a register that waits for it.
            if self.reads_left[source] == 0 || self.program.constant(source).is_some() {
                self.free.extend(self.register_of[source].take());
            }
        }
    }

    /// Appends the test that the value `id` meets `requirement`. Overflow is not tested if
    /// `result_bits` is `None`.
    fn check(&mut self, id: Id, requirement: Requirement, result_bits: Option<u64>) {
        let allowed_bits = if requirement == Requirement::FitsHalf {
            result_bits.map(|bits| bits / 2)
        } else {
            result_bits
        };
        match (requirement, allowed_bits) {
            (Requirement::Positive(failure), _) => {
                let value = self.read(id);
                self.code.exit_if(self.call(Routine::IsBelowOne, vec![value]), Exit::Fail(failure));
            }
            (_, Some(bits)) => {
                let value = self.read(id);
                let too_long = self
                    .call(Routine::BitLength, vec![value])
                    .binary(Operator::Greater, Expression::number(bits, Type::U64));
                self.code.exit_if(too_long, Exit::Fail(Failure::Overflow));
            }
            _ => {}
        }
        self.release([id]);
    }

    /// Appends the calls that compute the operation `op`, and notes which register holds its value.
    fn compute(&mut self, id: Id, op: &Op) {
        let mul_add = self.program.as_mul_add(id);
        let target = match mul_add {
            Some(MulAdd { a, b, c, .. }) => {
                match (self.small_constant(a), self.small_constant(c)) {
                    (Some(factor), Some(addend)) => self.linear(b, factor, addend),
                    _ => self.update(Routine::AddProduct, c, &[a, b]),
                }
            }
            None => self.compute_unfused(op),
        };
        self.release(
            mul_add.map_or(op.operands().collect(), |MulAdd { a, b, c, .. }| vec![a, b, c]),
        );
        self.register_of[id] = Some(target);
        if let Some(Statement::Run(_, name)) = self.code.statements.last_mut() {
            *name = self.program.labels[id].map(Label::local_name);
        }
    }

    /// Appends the calls for an operation that is not a multiply-add, and returns the register that
    /// holds its value.
    fn compute_unfused(&mut self, op: &Op) -> usize {
        let operands: Vec<Id> = op.operands().collect();
        let constants: Vec<_> = operands.iter().map(|&id| self.small_constant(id)).collect();
        let routine = match (op, &operands[..], &constants[..]) {
            (Op::Add(..), &[a, _], &[_, Some(addend)]) => return self.linear(a, 1, addend),
            (Op::Sub(..), &[a, _], &[_, Some(addend)]) => return self.linear(a, 1, -addend),
            (Op::Sub(..), &[_, b], &[Some(addend), _]) => return self.linear(b, -1, addend),
            (Op::Mul(..), &[_, b], &[Some(factor), _]) => return self.linear(b, factor, 0),
            (Op::Add(..), &[a, b], _) => return self.update(Routine::Add, a, &[b]),
            (Op::Sub(..), &[a, b], _) => return self.update(Routine::Sub, a, &[b]),
            (Op::Half(_), &[a], _) => return self.update(Routine::Halve, a, &[]),
            (Op::Mul(..), ..) => Routine::Mul,
            (Op::Div(..), ..) => Routine::Div,
            (Op::IsOdd(_), ..) => Routine::FlagOdd,
            _ => Routine::FlagZero,
        };
        let arguments = operands.into_iter().map(|operand| self.read(operand)).collect();
        self.run_fresh(routine, arguments)
    }

    /// Appends a call of a routine that changes its first operand, the value `changed`, in place.
    /// Returns the register that holds the result.
    fn update(&mut self, routine: Routine, changed: Id, others: &[Id]) -> usize {
        let arguments = others.iter().map(|&other| self.read(other)).collect();
        let target = self.overwritable(changed);
        self.run(routine, target, arguments)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::compile::program::Entry;
    use crate::compile::program::lower;

    #[test]
    fn a_long_period_needs_no_more_registers_than_a_short_one() {
        let registers = |period| {
            let family = crate::Selection::class(period, 1u32).family().unwrap();
            schedule(&lower(&family, Entry::Eval), None).registers
        };
        assert_eq!(registers(201), registers(21));
    }
}
