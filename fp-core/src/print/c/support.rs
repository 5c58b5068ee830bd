//! Assembles the C support code from the parts that are needed.
//!
//! Headers from different releases can meet in one program, and whichever comes first supplies a
//! part. So a released part never changes its meaning: new helpers go into new parts.

use crate::print::products::{self, OPERANDS};
use crate::print::{Needs, indented};
use crate::schedule::code::Library;
use crate::schedule::columns::Product;
use crate::schedule::plan::IntType;

macro_rules! part {
    ($name:literal) => {
        ($name, include_str!(concat!("../../../support/c/", $name, ".h")))
    };
}

pub(super) fn text(needs: &Needs, ints: &[IntType]) -> String {
    let (big, exact, lanes) =
        (needs.has(Library::Big), needs.has(Library::Exact), needs.has(Library::Lanes));
    let shared = [
        (true, part!("solution")),
        (big, part!("big")),
        (needs.rows(), part!("rows")),
        (exact, part!("exact")),
        (needs.limbs(), part!("limbs")),
        (lanes, part!("lanes")),
        (needs.members && big, part!("members_big")),
    ];
    let mut parts: Vec<String> = shared
        .into_iter()
        .filter(|part| part.0)
        .map(|(_, (name, text))| guarded(name, text))
        .collect();
    parts.extend(needs.products.iter().map(|shape| guarded(&shape.name(), &product(shape))));
    for (int, bits) in ints.iter().filter_map(|int| Some((int, int.bits()?))) {
        let wide = int.limbs().is_some();
        let for_type = [
            (wide, part!("wide")),
            (wide && exact, part!("store")),
            (wide && needs.members, part!("consecutive_wide")),
            (!wide && needs.members, part!("consecutive_word")),
            (lanes, part!("columns")),
        ];
        // These are written for the type uNNN, of NNN_LIMBS limbs.
        let instance = |text: &str| {
            let text = text.replace("NNN_LIMBS", &(bits / 64).to_string());
            text.replace("NNN_DIGITS", &(bits * 30103 / 100_000 + 2).to_string())
                .replace("NNN", &bits.to_string())
        };
        parts.extend(
            for_type
                .into_iter()
                .filter(|part| part.0)
                .map(|(_, (name, text))| guarded(&format!("{name}_{int}"), &instance(text))),
        );
        if wide {
            // Not tied to `big`: including <gmp.h> first is enough.
            parts.push(format!(
                "#ifdef __GNU_MP__\n{}#endif\n",
                guarded(&format!("mpz_{int}"), &instance(part!("wide_mpz").1))
            ));
        }
    }
    parts.join("\n")
}

fn product(shape: &Product) -> String {
    let operands: String = OPERANDS[..shape.operands.len()]
        .iter()
        .map(|name| format!(", const uint64_t *{name}"))
        .collect();
    let sums = if products::has_cross(shape) {
        "sum = {0, 0, 0}, cross = {0, 0, 0}"
    } else {
        "sum = {0, 0, 0}"
    };
    let body = products::body(shape, |routine, sum, words, operands| {
        let rest = words.map(|words| words.to_string()).into_iter().chain(operands.iter().cloned());
        format!(
            "pell_column_{routine}(&{sum}{})",
            rest.map(|argument| format!(", {argument}")).collect::<String>()
        )
    });
    format!(
        "PELL_INLINE void pell_{}(uint64_t *out{operands}) {{\n    pell_column {sums};\n{}}}\n",
        shape.name(),
        indented(&body)
    )
}

fn guarded(name: &str, text: &str) -> String {
    let guard = format!("PELL_SUPPORT_{}", name.to_uppercase());
    format!("#ifndef {guard}\n#define {guard}\n{text}#endif\n")
}
