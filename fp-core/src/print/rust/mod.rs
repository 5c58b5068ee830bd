//! Rust: one module of functions for each family, and a module of support code that they share.

mod batch;
mod body;
mod support;

use super::{Needs, docs, indented, library_name};
use crate::error::{Result, joined};
use crate::family::Family;
use crate::program::Entry;
use crate::schedule::code::Code;
use crate::schedule::plan::{self, Exact, FixedWidth, Function, IntType, Options, Tier};
use body::{Body, Ending};

/// The Rust for some families.
pub struct RustFile {
    /// The attribute that each module at the top needs.
    pub allowances: String,
    /// The contents of the module `support`.
    pub support: String,
    /// The public items of `support`, as a list for `use`.
    pub exports: String,
    /// In the order given.
    pub families: Vec<RustFamily>,
}

/// The contents of one family's module.
pub struct RustFamily {
    /// Lines that describe the family.
    pub docs: Vec<String>,
    /// Its imports and functions.
    pub items: String,
}

/// With `shared`, the module `support` stands beside the families' modules, else inside the one.
pub fn print_rust(families: &[Family], options: &Options, shared: bool) -> Result<RustFile> {
    let mut all = Needs::default();
    let mut printed = Vec::new();
    for family in families {
        let functions = plan::plan(family, options)?;
        let needs = Needs::of(&functions, options, family.has_fixed_quotients());
        let mut items = vec![imports(&needs, shared)];
        items.extend(scratch_type(&functions));
        for function in &functions {
            items.extend(Printer { function }.items(options.batch));
        }
        if needs.members {
            for int in options.sorted_ints() {
                items.extend(members(family, int)?);
            }
        }
        printed.push(RustFamily { docs: docs::family(family), items: items.join("\n") });
        all.include(&needs);
    }
    Ok(RustFile {
        allowances: "#[allow(dead_code, unused_imports, unreachable_pub)]\n\
                     #[allow(clippy::deprecated_cfg_attr, clippy::pedantic)]"
            .into(),
        support: support::text(&all),
        exports: support::exports(&all),
        families: printed,
    })
}

fn imports(needs: &Needs, shared: bool) -> String {
    let path = if shared { "super::support" } else { "self::support" };
    let private = needs.libraries.iter().map(|&library| library_name(library));
    // One import a line, in an order that every style edition of rustfmt keeps.
    let mut names: Vec<String> = private.chain(["narrow".to_owned()]).collect();
    names.sort();
    let imports: String = names.iter().map(|name| format!("use {path}::{name};\n")).collect();
    format!(
        "use ::core::prelude::rust_2021::*;\n\n{imports}\npub use {path}::{};\n",
        support::exports(needs)
    )
}

fn scratch_type(functions: &[Function]) -> Option<String> {
    let registers = functions.iter().filter_map(|function| Some(function.big.as_ref()?.1)).max()?;
    Some(format!(
        "/// Storage that the `_big_with` functions keep from call to call.\npub type Scratch = big::Scratch<{registers}>;\n"
    ))
}

fn type_name(int: IntType) -> String {
    match (int.bits(), int.limbs()) {
        (None, _) => "BigInt".into(),
        (_, Some(limbs)) => format!("Uint<{limbs}>"),
        _ => int.to_string(),
    }
}

fn result_type(int: &str) -> String {
    format!("Result<Solution<{int}>, Error>")
}

/// A function as rustfmt would lay it out. Where a line is too long for that to be certain, rustfmt
/// is told to leave the function alone.
fn item(
    docs: &[impl AsRef<str>],
    attributes: &[&str],
    head: &str,
    parameters: &[String],
    result: &str,
    body: &str,
) -> String {
    /// rustfmt's width, less the indentation of the module.
    const WIDTH: usize = 96;
    const WIDEST_ARGUMENTS: usize = 60;

    let mut signature = format!("{head}({}) -> {result} {{", parameters.join(", "));
    if signature.len() > WIDTH {
        signature =
            format!("{head}(\n{}) -> {result} {{", indented(&(parameters.join(",\n") + ",")));
    }
    let is_long = |line: &str| {
        let is_call = |at: &usize| line[..*at].ends_with(|c: char| c.is_alphanumeric() || c == '>');
        let start = line
            .match_indices('(')
            .map(|found| found.0)
            .find(is_call)
            .into_iter()
            .chain(
                [" = [", ") = ("]
                    .map(|opening| Some(line.find(opening)? + opening.len() - 1))
                    .into_iter()
                    .flatten(),
            )
            .min();
        let inner = start
            .zip(line.rfind([')', ']']))
            .map_or(0, |(start, end)| end.saturating_sub(start + 1));
        line.len() + 4 > WIDTH || inner > WIDEST_ARGUMENTS
    };
    let skip = body.lines().any(is_long).then_some("#[cfg_attr(rustfmt, rustfmt::skip)]");
    let docs = docs.iter().map(|line| format!("/// {}\n", line.as_ref()));
    let attributes = attributes.iter().copied().chain(skip).map(|line| format!("{line}\n"));
    format!("{}{signature}\n{}}}\n", docs.chain(attributes).collect::<String>(), indented(body))
}

struct Printer<'a> {
    function: &'a Function,
}

impl Printer<'_> {
    fn items(&self, batch: bool) -> Vec<String> {
        let function = self.function;
        let mut items: Vec<String> =
            function.fixed.iter().map(|width| self.fixed_width(width)).collect();
        items.extend(function.big.iter().flat_map(|(code, registers)| self.big(code, *registers)));
        if batch && !function.parameters().is_empty() {
            items.extend(function.fixed.iter().map(|width| self.batch(width)));
        }
        items.extend(function.checked.iter().map(|code| self.checked(code)));
        items.extend(function.exact.iter().map(|exact| self.exact(exact)));
        items
    }

    fn name(&self, suffix: impl std::fmt::Display) -> String {
        format!("{}_{suffix}", self.function.entry.name())
    }

    /// `index` and `t` give the type of each, from its scalar type and its length.
    fn parameters(
        &self,
        index: impl Fn(&str) -> String,
        t: impl Fn(usize) -> String,
    ) -> Vec<String> {
        let scalar = if self.function.entry == Entry::Nth { "u64" } else { "i64" };
        let typed = |name| {
            format!(
                "{name}: {}",
                if name == "t" { t(self.function.variables) } else { index(scalar) }
            )
        };
        self.function.parameters().into_iter().map(typed).collect()
    }

    fn word_parameters(&self) -> Vec<String> {
        self.parameters(str::to_owned, |length| format!("[u64; {length}]"))
    }

    fn call(&self, suffix: impl std::fmt::Display) -> String {
        format!("{}({})", self.name(suffix), self.function.parameters().join(", "))
    }

    fn body(&self, code: &Code, ending: Ending, fallback: String) -> String {
        Body { ending, fallback }.print(code, &self.function.parameters())
    }

    fn fallback(&self, tier: Tier, int: IntType) -> String {
        match (tier, int) {
            (Tier::Checked, IntType::U128) => format!("narrow::apart({})", self.call("checked")),
            (Tier::Checked, _) => format!("narrow::to_u64({})", self.call("checked")),
            (Tier::Exact, IntType::U64) => {
                format!("narrow::to_u64({})", self.fallback(tier, IntType::U128))
            }
            (Tier::Exact, IntType::U128) => format!("narrow::to_u128({})", self.call("exact")),
            (Tier::Exact, _) => format!("Uint::narrow({})", self.call("exact")),
        }
    }

    fn fixed_width(&self, width: &FixedWidth) -> String {
        let ending = if width.int.limbs().is_some() { Ending::Limbs } else { Ending::Words };
        let body = self.body(&width.code, ending, self.fallback(width.fallback, width.int));
        let head = format!("pub const fn {}", self.name(width.int));
        let docs = docs::fixed_width(self.function.entry, width.guard.as_deref());

        item(
            &docs,
            &["#[inline]"],
            &head,
            &self.word_parameters(),
            &result_type(&type_name(width.int)),
            &body,
        )
    }

    fn checked(&self, code: &Code) -> String {
        let body = self.body(code, Ending::Words, self.fallback(Tier::Exact, IntType::U128));
        let head = format!("const fn {}", self.name("checked"));
        item(
            &[docs::CHECKED],
            &["#[cold]", "#[inline(never)]"],
            &head,
            &self.word_parameters(),
            &result_type("u128"),
            &body,
        )
    }

    fn exact(&self, exact: &Exact) -> String {
        let Exact { code, registers, capacity, result_limbs } = exact;
        let storage = format!(
            "let [{}] = &mut [exact::Int::<{capacity}>::ZERO; {registers}];\n",
            register_list(*registers)
        );
        let body = storage + &self.body(code, Ending::Exact, String::new());
        let (head, result) = (
            format!("const fn {}", self.name("exact")),
            result_type(&format!("[u64; {result_limbs}]")),
        );
        item(
            &[docs::EXACT],
            &["#[cold]", "#[inline(never)]"],
            &head,
            &self.word_parameters(),
            &result,
            &body,
        )
    }

    fn big(&self, code: &Code, registers: usize) -> [String; 2] {
        let parameters =
            self.parameters(|_| "&BigInt".into(), |length| format!("&[BigInt; {length}]"));
        let arguments =
            joined(["&mut scratch"].into_iter().chain(self.function.parameters()), ", ");
        let owned = format!(
            "let mut scratch = Scratch::new();\n{}({arguments})?;\nOk(scratch.solution)\n",
            self.name("big_with")
        );
        let (lifetime, generics) = if parameters.is_empty() { ("", "") } else { ("'s ", "<'s>") };
        let storage = format!("let [{}, ..] = &mut scratch.registers;\n", register_list(registers));
        [
            item(
                &[docs::function(self.function.entry)],
                &[],
                &format!("pub fn {}", self.name("big")),
                &parameters,
                &result_type("BigInt"),
                &owned,
            ),
            item(
                &[format!("As [`{}`], but reusing the memory of `scratch`.", self.name("big"))],
                &[],
                &format!("pub fn {}{generics}", self.name("big_with")),
                &[vec![format!("scratch: &{lifetime}mut Scratch")], parameters].concat(),
                &format!("Result<&{lifetime}Solution<BigInt>, Error>"),
                &(storage + &self.body(code, Ending::Big, String::new())),
            ),
        ]
    }
}

fn register_list(registers: usize) -> String {
    joined((0..registers).map(|number| format!("r{number}")), ", ")
}

fn members(family: &Family, int: IntType) -> Result<[String; 2]> {
    let (from, body) = match int.bits() {
        None => ("from: &BigInt", "Members::new(u64::MAX, |i| nth_big(&(from + i)))\n".to_owned()),
        Some(bits) => {
            let last = plan::last_member_that_fits(family, bits)?;
            let body = format!(
                "const LAST: u64 = {last};\nlet after = LAST.saturating_sub(from);\n\
                 Members::new(after, |i| nth_{int}(from.saturating_add(i)))\n"
            );
            ("from: u64", body)
        }
    };
    let (name, fill) = (type_name(int), format!("members_{int}(from).fill(out)\n"));
    let docs =
        ["The members from number `from` on, by finite differences, for as long as they fit."];
    Ok([
        item(
            &docs,
            &[],
            &format!("pub fn members_{int}"),
            &[from.into()],
            &format!("Members<{name}>"),
            &body,
        ),
        item(
            &[docs::FILL],
            &[],
            &format!("pub fn fill_{int}"),
            &[from.into(), format!("out: &mut [Solution<{name}>]")],
            "usize",
            &fill,
        ),
    ])
}
