//! Generated code is compiled, run, and compared with continued fractions computed directly.
//!
//! A question is a line `case function type index t...`, whose answer is `a0 d x y` or the name of an
//! error. The drivers in Rust and C read such lines. A script gets them as calls, with the type `big`.

mod c;
mod cases;
#[cfg(target_arch = "x86_64")]
mod lanes;
mod oracle;
mod rust;
mod scripts;

use cases::{Case, cases};
use fp_core::BigInt;
use oracle::Function;
use std::sync::LazyLock;

static WITH_BIG: LazyLock<Exam> = LazyLock::new(|| Exam::new(|_| true));
static FIXED_WIDTHS: LazyLock<Exam> = LazyLock::new(|| Exam::new(|int| int != "big"));

/// The lines to send, and the answer that each must get.
#[derive(Default)]
struct Exam {
    questions: String,
    answers: Vec<String>,
}

impl Exam {
    /// Sets questions on every case, in each of its integer types that `wanted` accepts.
    fn new(wanted: impl Fn(&str) -> bool) -> Self {
        let mut exam = Self::default();
        for (number, case) in cases().iter().enumerate() {
            for function in case.functions() {
                let ints: Vec<&str> = case.ints.split(',').filter(|int| wanted(int)).collect();
                for (index, t) in case.points(function) {
                    exam.ask(number, case, function, &ints, &index, &t);
                }
            }
        }
        // `ask` passes over the arguments that a type cannot hold.
        assert!(exam.answers.len() > 100, "only {} questions", exam.answers.len());
        // Both refusals must occur, and the least of all solutions, that of D = 2.
        for outcome in ["OutsideDomain", "CollapsedPeriod", "1 2 1 1"] {
            assert!(
                exam.answers.iter().any(|answer| answer == outcome),
                "no point gives {outcome}"
            );
        }
        exam
    }

    fn ask(
        &mut self,
        number: usize,
        case: &Case,
        function: Function,
        ints: &[&str],
        index: &BigInt,
        t: &[BigInt],
    ) {
        let exact = oracle::solve(case, function, index, t);
        for int in ints {
            let bits = int.strip_prefix('u').map(|bits| bits.parse().unwrap());
            let fits_index = if function == Function::Nth {
                u64::try_from(index).is_ok()
            } else {
                i64::try_from(index).is_ok()
            };
            if bits.is_some() && !(fits_index && t.iter().all(|value| u64::try_from(value).is_ok()))
            {
                continue;
            }
            let t: String = t.iter().map(|value| format!(" {value}")).collect();
            self.questions += &format!("{number} {} {int} {index}{t}\n", function.name());
            self.answers.push(match &exact {
                Ok(values)
                    if bits.is_some_and(|bits| values.iter().any(|value| value.bits() > bits)) =>
                {
                    "Overflow".into()
                }
                Ok([a0, d, x, y]) => format!("{a0} {d} {x} {y}"),
                Err(error) => error.to_string(),
            });
        }
    }

    /// Asserts that the `given` answers are right.
    fn mark(&self, given: &str) {
        for ((question, expected), given) in
            self.questions.lines().zip(&self.answers).zip(given.lines())
        {
            let case =
                cases()[question.split(' ').next().unwrap().parse::<usize>().unwrap()].options;
            assert_eq!(given, expected, "{case:.80}: {question}");
        }
        assert_eq!(given.lines().count(), self.answers.len());
    }
}
