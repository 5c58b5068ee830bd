//! Takes one family through the compiler, and prints each form that it has on the way.
//!
//! ```text
//! cargo run -p fermat-pell-core --example pipeline -- 2s+1,2s+2,2s+1
//! ```
//!
//! The argument is a palindrome of quotients. The example uses `fp_core::internal`, which changes
//! without notice.

use fp_core::internal::rust::Spelling;
use fp_core::internal::{Options, Plan, Statement, Syntax, program_text};
use fp_core::{IntType, Selection};
use std::process::ExitCode;

const DEFAULT_QUOTIENTS: &str = "2s+1,2s+2,2s+1";

fn main() -> ExitCode {
    let quotients = std::env::args().nth(1).unwrap_or_else(|| DEFAULT_QUOTIENTS.into());
    match print_stages(&quotients) {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => {
            eprintln!("error: {error}");
            ExitCode::FAILURE
        }
    }
}

/// Prints the family with these quotients, its program and its plan. Fails if fp-core refuses them.
fn print_stages(quotients: &str) -> fp_core::Result<()> {
    let family = Selection::quotients(quotients).family()?;
    println!("== The family ==");
    println!("quotients: {}", family.quotients().join(", "));
    println!("variables: {}", family.variables().join(", "));

    println!("\n== The program of eval ==");
    println!("{}", program_text(&family));

    let plan = Plan::compiled(&family, &Options { ints: vec![IntType::U64], batch: false })?;
    let names = Vec::from_iter(plan.functions.iter().map(|function| function.name.as_str()));
    println!("\n== The plan for u64 ==");
    println!("functions: {}", names.join(", "));

    let eval = plan.functions.iter().find(|function| function.name == "eval_u64");
    let eval = eval.expect("every plan for u64 has eval_u64");
    let spelling = Spelling::new(eval);
    println!("\n== The scheduled statements of eval_u64 ==");
    for statement in &eval.statements {
        println!("{}", rust_line(&spelling, statement));
    }
    Ok(())
}

/// Returns a statement of a `u64` evaluator as one line of Rust. Unlike generated code, it gives the
/// type of every local, since choosing those is the work of the schedule.
fn rust_line(spelling: &Spelling, statement: &Statement) -> String {
    match statement {
        Statement::Let { name, ty, value } => {
            format!("let {name}: {} = {};", spelling.type_name(*ty), spelling.spell(value))
        }
        Statement::ExitIf(condition, exit) => {
            format!("if {} {{ return {}; }}", spelling.spell(condition), spelling.exit(*exit))
        }
        Statement::Exit(exit) => spelling.exit(*exit),
        Statement::Return(results) => spelling.solution(results),
        other => unreachable!("a u64 evaluator has no statement like {other:?}"),
    }
}
