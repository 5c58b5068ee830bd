//! Assembles the module `support` from the parts that are needed.

use crate::error::joined;
use crate::print::products::{self, OPERANDS};
use crate::print::{Needs, indented};
use crate::schedule::code::Library;
use crate::schedule::columns::Product;

macro_rules! part {
    ($name:literal) => {
        include_str!(concat!("../../../support/rust/", $name, ".rs"))
    };
}

pub(super) fn text(needs: &Needs) -> String {
    let (big, lanes) = (needs.has(Library::Big), needs.has(Library::Lanes));
    let items = [
        (true, part!("solution")),
        (needs.wide, part!("uint")),
        (big, "pub use ::num_bigint::BigInt;\n"),
        (needs.wide && big, part!("uint_big")),
        (needs.members, part!("members")),
        (needs.members && needs.wide, part!("members_uint")),
        (needs.members && big, part!("members_big")),
        (lanes, "pub use self::lanes::Columns;\n"),
    ];
    let modules = [
        (true, "narrow", part!("narrow").to_owned()),
        (needs.rows(), "rows", part!("rows").to_owned()),
        (needs.has(Library::Exact), "exact", part!("exact").to_owned()),
        (
            needs.limbs(),
            "limbs",
            part!("limbs").to_owned() + &needs.products.iter().map(product).collect::<String>(),
        ),
        (big, "big", part!("big").to_owned()),
        (
            lanes,
            "lanes",
            format!("{}\n{X86_ONLY}\n{}", part!("lanes"), module("x86", part!("lanes_x86"))),
        ),
    ];
    let items = items.into_iter().filter(|item| item.0).map(|item| item.1.to_owned());
    let modules =
        modules.into_iter().filter(|module| module.0).map(|(_, name, text)| module(name, &text));
    items.chain(modules).collect::<Vec<_>>().join("\n")
}

/// Targets without SSE2, such as kernels, must not touch vector registers.
const X86_ONLY: &str =
    "#[cfg(all(target_arch = \"x86_64\", target_feature = \"sse2\"))]\n#[allow(unsafe_code)]";

fn product(shape: &Product) -> String {
    let operands = OPERANDS
        .iter()
        .zip(&shape.operands)
        .map(|(name, length)| format!("{name}: &[u64; {length}]"));
    let (name, operands, result) = (shape.name(), joined(operands, ", "), shape.result);
    let cross = if products::has_cross(shape) { "let mut cross = Column::ZERO;\n" } else { "" };
    let steps = products::body(shape, |routine, sum, _, operands| {
        format!("{sum}.{routine}({})", operands.join(", "))
    });
    let body =
        format!("let (mut out, mut sum) = ([0; {result}], Column::ZERO);\n{cross}{steps}out\n");
    let inline = "#[cfg_attr(not(debug_assertions), inline(always))]";
    format!(
        "\n{inline}\npub(crate) const fn {name}({operands}) -> [u64; {result}] {{\n{}}}\n",
        indented(&body)
    )
}

fn module(name: &str, contents: &str) -> String {
    format!("pub(crate) mod {name} {{\n{}}}\n", indented(contents))
}

pub(super) fn exports(needs: &Needs) -> String {
    let lanes = needs.has(Library::Lanes);
    let names = [
        (needs.has(Library::Big), "BigInt"),
        (lanes, "Columns"),
        (true, "Error"),
        (needs.members, "Members"),
        (true, "Solution"),
        (needs.wide, "Uint"),
    ];
    format!("{{{}}}", joined(names.into_iter().filter(|name| name.0).map(|name| name.1), ", "))
}
