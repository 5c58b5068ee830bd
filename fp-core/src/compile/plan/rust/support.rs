//! The run-time code of generated Rust, which is kept as source files in fp-core/runtime.

use super::derive::{self, Derive};
use crate::compile::plan::{Function, IntType, Kind, Library, Part, Runtime};

/// The source of the run-time code that some functions need. Generated Rust holds it in a module
/// called `support`.
pub struct Support {
    /// The source of the items at the top of the module `support`.
    pub items: Vec<String>,
    /// The private modules inside `support`.
    pub modules: Vec<SupportModule>,
    /// The names that a family's module imports from `support` for its own use.
    pub imports: Vec<&'static str>,
    /// The names from `support` that a family's module exports to its users.
    pub exports: Vec<&'static str>,
}

/// One private module of the run-time code in generated Rust.
pub struct SupportModule {
    /// The name after `mod`.
    pub name: &'static str,
    /// The text between the module's braces.
    pub source: &'static str,
}

impl Support {
    /// Collects the Rust source of the parts that `runtime` lists.
    pub fn new(runtime: &Runtime) -> Self {
        macro_rules! source {
            ($name:literal) => {
                include_str!(concat!("../../../../runtime/", $name, ".rs"))
            };
        }
        /// Returns the candidates that are paired with `true`, in order.
        fn wanted<T>(candidates: impl IntoIterator<Item = (bool, T)>) -> Vec<T> {
            candidates
                .into_iter()
                .filter_map(|(is_wanted, candidate)| is_wanted.then_some(candidate))
                .collect()
        }
        let module = |name, source| SupportModule { name, source };
        let has = |part: Part| runtime.parts.contains(&part);
        let [words, solver, big_words, wide, members, sweep] =
            [Part::Words, Part::Solver, Part::BigWords, Part::Wide, Part::Members, Part::Sweep]
                .map(has);
        let [exact, limbs, big, lanes] =
            [Library::Exact, Library::Limbs, Library::Big, Library::Lanes]
                .map(Part::Library)
                .map(has);
        let narrow = has(Part::Library(Library::Narrow))
            || (solver || exact) && runtime.ints.iter().any(|&int| int <= IntType::U128);
        // Without a wide type, `Uint` is private and needs no derives.
        let uint_derives = if wide { &runtime.derives[..] } else { &[] };
        let types = wanted([
            (true, derive::apply(source!("solution"), &runtime.derives)),
            (words, derive::apply(source!("uint"), uint_derives)),
        ]);
        Self {
            items: types
                .into_iter()
                .chain(
                    wanted([
                        (wide, source!("uint_public")),
                        (big, "pub use ::num_bigint::BigInt;\n"),
                        (wide && big, source!("uint_big")),
                        (members, source!("members")),
                        (members && wide, source!("members_uint")),
                        (sweep && wide, source!("sweep_uint")),
                        (members && big, source!("members_big")),
                        (lanes, "pub use self::lanes::Columns;\n"),
                    ])
                    .into_iter()
                    .map(String::from),
                )
                .collect(),
            modules: wanted([
                (
                    uint_derives.iter().any(Derive::is_serde),
                    module("serde_limbs", source!("serde_limbs")),
                ),
                (narrow, module("narrow", source!("narrow"))),
                (solver, module("solver", source!("solver"))),
                (sweep, module("sweep", source!("sweep"))),
                (has(Part::Rows), module("rows", source!("rows"))),
                (exact, module("exact", source!("exact"))),
                (words, module("words", source!("words"))),
                (limbs, module("limbs", source!("limbs"))),
                (big, module("big", source!("big"))),
                (big_words, module("big_words", source!("big_words"))),
                (lanes, module("lanes", source!("lanes"))),
                (lanes, module("x86", source!("lanes_x86"))),
            ]),
            imports: wanted([
                (words && !wide, "Uint"),
                (big, "big"),
                (big_words, "big_words"),
                (exact, "exact"),
                (lanes, "lanes"),
                (limbs, "limbs"),
                (narrow, "narrow"),
                (!runtime.products.is_empty(), "products"),
                (solver, "solver"),
                (sweep, "sweep"),
            ]),
            exports: wanted([
                (big, "BigInt"),
                (lanes, "Columns"),
                (true, "Error"),
                (members, "Members"),
                (true, "Solution"),
                (wide, "Uint"),
            ]),
        }
    }
}

/// Returns the number of registers (reusable integers) in the `Scratch` that all of a family's
/// `big` functions share. Returns `None` if `functions` has no `big` function.
pub fn scratch_registers(functions: &[Function]) -> Option<usize> {
    let registers = |function: &Function| {
        if let Kind::Big { registers, .. } = function.kind { Some(registers) } else { None }
    };
    functions.iter().filter_map(registers).max()
}
