//! Printers: scheduled code to source text. They spell, and decide nothing.
//!
//! Each returns plain data, which fp-gen lays out with a template and the macro with `quote`.

mod c;
mod docs;
mod name;
mod products;
mod rust;
mod script;
mod terms;

pub use c::{CFamily, CFile, print_c};
pub use docs::comment_lines;
pub use name::{check_name, is_rust_keyword};
pub use rust::{RustFamily, RustFile, print_rust};
pub use script::{Dialect, ScriptFamily, ScriptFunction, ScriptStep, print_script};

use crate::schedule::code::{Expression, Library, Statement, Type};
use crate::schedule::columns::Product;
use crate::schedule::plan::{Function, IntType, Options};
use std::collections::BTreeSet;

/// The parts of the support code that some families need.
#[derive(Clone, Default)]
struct Needs {
    libraries: BTreeSet<Library>,
    products: BTreeSet<Product>,
    wide: bool,
    members: bool,
}

impl Needs {
    fn of(functions: &[Function], options: &Options, members: bool) -> Self {
        let mut libraries = BTreeSet::new();
        for function in functions {
            libraries.extend(function.exact.as_ref().map(|_| Library::Exact));
            for width in &function.fixed {
                width.code.visit(|term| {
                    libraries.extend(if let Expression::Call(library, ..) = term {
                        Some(*library)
                    } else {
                        None
                    })
                });
                libraries.extend(
                    (options.batch && !function.parameters().is_empty()).then_some(Library::Lanes),
                );
            }
        }
        libraries.extend(options.ints.contains(&IntType::BIG).then_some(Library::Big));
        let statements = functions
            .iter()
            .flat_map(|function| &function.fixed)
            .flat_map(|width| &width.code.statements);
        let products = statements.filter_map(unrolled).map(|(shape, _)| shape).collect();
        Self {
            libraries,
            products,
            wide: options.ints.iter().any(|int| int.limbs().is_some()),
            members,
        }
    }

    fn include(&mut self, other: &Self) {
        self.libraries.extend(&other.libraries);
        self.products.extend(other.products.iter().cloned());
        self.wide |= other.wide;
        self.members |= other.members;
    }

    fn has(&self, library: Library) -> bool {
        self.libraries.contains(&library)
    }

    /// Wide types print and convert with the help of `limbs`.
    fn limbs(&self) -> bool {
        self.wide || self.has(Library::Limbs)
    }

    fn rows(&self) -> bool {
        self.limbs() || self.has(Library::Exact)
    }
}

/// The shape and the operands, if `statement` binds a product that is unrolled.
fn unrolled(statement: &Statement) -> Option<(Product, &[Expression])> {
    match statement {
        Statement::Let {
            ty: Type::Limbs(length),
            value: call @ Expression::Call(.., operands),
            ..
        } => Some((Product::of(call, *length)?, operands)),
        _ => None,
    }
}

fn library_name(library: Library) -> String {
    format!("{library:?}").to_lowercase()
}

/// `text` with four more spaces before each line that is not empty.
pub fn indented(text: &str) -> String {
    text.lines()
        .map(|line| if line.is_empty() { "\n".to_owned() } else { format!("    {line}\n") })
        .collect()
}
