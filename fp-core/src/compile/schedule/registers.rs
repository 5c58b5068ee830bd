//! Code for integers of variable length: in-place operations on a few reused registers.
//!
//! The exact tier and `big` share it. A register is free again after the last read of its value,
//! so a long period needs no more registers than a short one.

use super::code::{
    Code, Exit, Expression, Library, Operator, Routine, Statement, Type, local_name,
};
use crate::compile::program::{Failure, Id, MulAdd, Op, Program, Requirement};
use num_traits::ToPrimitive;

/// `result_bits` is `None` for `big`. Returns the code and the number of registers.
pub(crate) fn schedule(program: &Program, result_bits: Option<u64>) -> (Code, usize) {
    let mut source: Vec<Id> = (0..program.ops.len()).collect();
    let mut reads = vec![0; program.ops.len()];
    for (id, op) in program.ops.iter().enumerate() {
        source[id] = op.passes_on().map_or(id, |operand| source[operand]);
        // `uses` counts an `AtMost` as a reader of its operand, but it only informs range analysis and
        // becomes no code. A check does read it.
        let is_false_read = matches!(op, Op::AtMost { .. }) && program.uses[id] > 0;
        reads[source[id]] += program.uses[id];
        reads[source[id]] -= usize::from(is_false_read);
    }
    let library = if result_bits.is_some() { Library::Exact } else { Library::Big };
    let held = vec![None; program.ops.len()];
    let mut machine = Machine {
        program,
        library,
        code: Code::default(),
        source,
        reads,
        held,
        free: Vec::new(),
        count: 0,
    };
    if library == Library::Big {
        machine.refuse_negative_arguments();
    }
    let fused = program.fused_products(|_| true);
    for (id, op) in program.live().filter(|(id, _)| !fused[*id]) {
        match *op {
            Op::Const(_) | Op::Index | Op::Var(_) | Op::AtMost { .. } => {}
            Op::Checked(value, check) => machine.check(value, check, result_bits),
            _ => machine.compute(id, op),
        }
    }
    let results = program.results.map(|id| Expression::Register(machine.in_register(id))).into();
    machine.code.statements.push(Statement::Return(results));
    (machine.code, machine.count)
}

fn small(value: i64) -> Expression {
    Expression::number(value, Type::I64)
}

struct Machine<'a> {
    program: &'a Program,
    library: Library,
    code: Code,
    /// The operation that computes each value.
    source: Vec<Id>,
    /// How many reads of each value are still to come.
    reads: Vec<usize>,
    /// The register that holds each value now.
    held: Vec<Option<usize>>,
    free: Vec<usize>,
    count: usize,
}

impl Machine<'_> {
    fn call(&self, routine: Routine, arguments: Vec<Expression>) -> Expression {
        Expression::Call(self.library, routine, arguments)
    }

    fn run(&mut self, routine: Routine, target: usize, arguments: Vec<Expression>) -> usize {
        let needs_room = matches!(
            (self.library, &routine),
            (Library::Big, Routine::AddProduct) | (Library::Exact, Routine::Div)
        );
        let spare = needs_room.then(|| self.fresh());
        self.free.extend(spare);
        let call = self.call(
            routine,
            [
                vec![Expression::Register(target)],
                arguments,
                Vec::from_iter(spare.map(Expression::Register)),
            ]
            .concat(),
        );
        self.code.statements.push(Statement::Run(call, None));
        target
    }

    fn fresh(&mut self) -> usize {
        self.free.pop().unwrap_or_else(|| {
            self.count += 1;
            self.count - 1
        })
    }

    fn run_fresh(&mut self, routine: Routine, arguments: Vec<Expression>) -> usize {
        let target = self.fresh();
        self.run(routine, target, arguments)
    }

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

    fn argument(&self, id: Id) -> Option<Expression> {
        match self.program.ops[self.source[id]] {
            Op::Index => self.program.entry.index().map(Expression::Index),
            Op::Var(index) => Some(Expression::Var(index)),
            _ => None,
        }
    }

    /// A constant that every target can pass as a plain `int`.
    fn small_constant(&self, id: Id) -> Option<i64> {
        self.program.constant(id)?.to_i32().map(i64::from)
    }

    /// The register of a value. Constants and arguments are loaded when they are first needed.
    fn in_register(&mut self, id: Id) -> usize {
        let source = self.source[id];
        let number = self.held[source].unwrap_or_else(|| self.linear(id, 1, 0));
        *self.held[source].insert(number)
    }

    fn read(&mut self, id: Id) -> Expression {
        match self.argument(id) {
            Some(argument) if self.library == Library::Big => argument,
            _ => Expression::Register(self.in_register(id)),
        }
    }

    /// A new register that holds factor·value + addend.
    fn linear(&mut self, id: Id, factor: i64, addend: i64) -> usize {
        if let Some(value) = self.program.constant(id) {
            return match self.small_constant(id) {
                Some(value) => {
                    self.run_fresh(Routine::Set, vec![Expression::number(value, Type::I128)])
                }
                None => {
                    let length = value.bits().div_ceil(64) as usize;
                    let name = self.code.bind(
                        None,
                        Type::Limbs(length),
                        Expression::number(value.clone(), Type::Limbs(length)),
                    );
                    self.run_fresh(Routine::SetLimbs, vec![Expression::Array(name, length)])
                }
            };
        }
        if let (Some(argument), Library::Exact) = (self.argument(id), self.library) {
            let number = |value: i64| Expression::number(value, Type::I128);
            let mut term = argument.cast(Type::I128);
            term = match factor {
                1 => term,
                -1 => number(addend).binary(Operator::Sub, term),
                _ => number(factor).binary(Operator::Mul, term),
            };
            if addend != 0 && factor != -1 {
                term = term.binary(
                    if addend > 0 { Operator::Add } else { Operator::Sub },
                    number(addend.abs()),
                );
            }
            return self.run_fresh(Routine::Set, vec![term]);
        }
        let value = self.read(id);
        match (factor, addend) {
            (1, 0) => self.run_fresh(Routine::Copy, vec![value]),
            _ => self.run_fresh(Routine::Linear, vec![small(factor), value, small(addend)]),
        }
    }

    /// A register with the value that may be overwritten: its own, if this is its last read.
    fn overwritable(&mut self, id: Id) -> usize {
        let source = self.source[id];
        let is_last = self.reads[source] == 1;
        self.held[source].take_if(|_| is_last).unwrap_or_else(|| self.linear(id, 1, 0))
    }

    fn release(&mut self, operands: impl IntoIterator<Item = Id>) {
        for source in operands.into_iter().map(|id| self.source[id]) {
            self.reads[source] -= 1;
            // Loading a constant again is cheaper than a register that waits for it.
            if self.reads[source] == 0 || self.program.constant(source).is_some() {
                self.free.extend(self.held[source].take());
            }
        }
    }

    fn check(&mut self, id: Id, check: Requirement, result_bits: Option<u64>) {
        let allowed_bits = if check == Requirement::FitsHalf {
            result_bits.map(|bits| bits / 2)
        } else {
            result_bits
        };
        match (check, allowed_bits) {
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
        self.held[id] = Some(target);
        if let Some(Statement::Run(_, name)) = self.code.statements.last_mut() {
            *name = self.program.labels[id].map(local_name);
        }
    }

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

    /// Runs a routine that changes its first operand.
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
            schedule(&lower(&family, Entry::Eval), None).1
        };
        assert_eq!(registers(201), registers(21));
    }
}
