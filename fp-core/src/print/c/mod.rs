//! C99 that is also C++: static functions for each family, after the support code they share.

mod batch;
mod body;
mod support;

use super::{Needs, docs, indented};
use crate::error::{Result, joined};
use crate::family::Family;
use crate::program::Entry;
use crate::schedule::code::Code;
use crate::schedule::plan::{self, Exact, FixedWidth, Function, IntType, Options, Tier};
use body::{Body, Ending};

/// The C for some families.
pub struct CFile {
    /// Types and helpers. Each part has an include guard of its own, so headers can be combined.
    pub support: String,
    /// In the order given.
    pub families: Vec<CFamily>,
}

/// The functions of one family.
pub struct CFamily {
    /// Lines that describe the family.
    pub docs: Vec<String>,
    /// Its functions, each after those it calls.
    pub items: String,
}

/// `names` holds the prefix of each family's functions.
pub fn print_c(families: &[Family], names: &[String], options: &Options) -> Result<CFile> {
    let mut all = Needs::default();
    let mut printed = Vec::new();
    for (family, prefix) in families.iter().zip(names) {
        let functions = plan::plan(family, options)?;
        let mut items: Vec<String> = functions
            .iter()
            .flat_map(|function| Printer { prefix, function }.items(options.batch))
            .collect();
        if family.has_fixed_quotients() {
            for int in options.sorted_ints() {
                items.push(fill(family, prefix, int)?);
            }
        }
        printed.push(CFamily { docs: docs::family(family), items: items.join("\n") });
        all.include(&Needs::of(&functions, options, family.has_fixed_quotients()));
    }
    Ok(CFile { support: support::text(&all, &options.sorted_ints()), families: printed })
}

fn item(docs: &[impl AsRef<str>], head: &str, parameters: &[String], body: &str) -> String {
    const WIDTH: usize = 100;
    let mut signature = format!("{head}({}) {{", parameters.join(", "));
    if signature.len() > WIDTH {
        signature = format!("{head}(\n    {}) {{", parameters.join(", "));
    }
    let comment = joined(docs.iter().map(|line| line.as_ref().replace('`', "")), "\n * ");
    let comment = if docs.is_empty() { comment } else { format!("/* {comment} */\n") };
    format!("{comment}{signature}\n{}}}\n", indented(body))
}

const NO_DOCS: &[&str] = &[];

struct Printer<'a> {
    prefix: &'a str,
    function: &'a Function,
}

impl Printer<'_> {
    fn items(&self, batch: bool) -> Vec<String> {
        let function = self.function;
        let mut items: Vec<String> = function.exact.iter().map(|exact| self.exact(exact)).collect();
        items.extend(function.checked.iter().map(|code| self.checked(code)));
        for width in &function.fixed {
            if (width.int, width.fallback) == (IntType::U64, Tier::Checked) {
                items.push(self.checked_u64());
            }
            items.push(self.fixed_width(width));
        }
        items.extend(function.big.iter().map(|(code, registers)| self.big(code, *registers)));
        if batch && !function.parameters().is_empty() {
            items.extend(function.fixed.iter().flat_map(|width| self.batch(width)));
        }
        items
    }

    fn name(&self, suffix: impl std::fmt::Display) -> String {
        format!("{}_{}_{suffix}", self.prefix, self.function.entry.name())
    }

    fn index_type(&self) -> &'static str {
        if self.function.entry == Entry::Nth { "uint64_t" } else { "int64_t" }
    }

    /// `index` and `entry` are the types of the index and of one entry of `t`, ready for a name.
    fn parameters(&self, index: &str, entry: &str, rest: &[&str]) -> Vec<String> {
        let typed = |name| {
            if name == "t" {
                format!("{entry}t[{}]", self.function.variables)
            } else {
                format!("{index}{name}")
            }
        };
        self.function
            .parameters()
            .into_iter()
            .map(typed)
            .chain(rest.iter().map(|&parameter| parameter.to_owned()))
            .collect()
    }

    fn word_parameters(&self, rest: &[&str]) -> Vec<String> {
        self.parameters(&format!("{} ", self.index_type()), "const uint64_t ", rest)
    }

    fn call(&self, suffix: impl std::fmt::Display, rest: &str) -> String {
        format!(
            "{}({})",
            self.name(suffix),
            joined(self.function.parameters().into_iter().chain([rest]), ", ")
        )
    }

    fn body(&self, code: &Code, ending: Ending, fallback: String) -> String {
        Body { ending, fallback }.print(code, &self.function.parameters())
    }

    fn fallback(&self, tier: Tier, int: IntType) -> String {
        match (tier, int) {
            (Tier::Checked, IntType::U64) => self.call("checked_u64", "out"),
            (Tier::Checked, _) => self.call("checked", "out"),
            (Tier::Exact, _) => self.call("exact", &format!("pell_store_{int}, out")),
        }
    }

    fn fixed_width(&self, width: &FixedWidth) -> String {
        let ending = width.int.limbs().map_or(Ending::Words, Ending::Limbs);
        item(
            &docs::fixed_width(self.function.entry, width.guard.as_deref()),
            &format!("PELL_API pell_status {}", self.name(width.int)),
            &self.word_parameters(&[&format!("pell_solution_{} *out", width.int)]),
            &self.body(&width.code, ending, self.fallback(width.fallback, width.int)),
        )
    }

    fn checked(&self, code: &Code) -> String {
        let head = format!("PELL_SLOW pell_status {}", self.name("checked"));
        let body = self.body(code, Ending::Words, self.fallback(Tier::Exact, IntType::U128));
        item(&[docs::CHECKED], &head, &self.word_parameters(&["pell_solution_u128 *out"]), &body)
    }

    fn checked_u64(&self) -> String {
        let head = format!("PELL_SLOW pell_status {}", self.name("checked_u64"));
        let call = self.call("checked", "&wide");
        let body = format!(
            "pell_solution_u128 wide;\nconst pell_status status = {call};\nreturn status == PELL_OK ? pell_narrow(&wide, out) : status;\n"
        );
        item(NO_DOCS, &head, &self.word_parameters(&["pell_solution_u64 *out"]), &body)
    }

    fn exact(&self, exact: &Exact) -> String {
        let Exact { code, registers, capacity, .. } = exact;
        let storage = format!(
            "uint64_t limbs[{registers} * {capacity}];\npell_int r[{registers}];\npell_exact_init(r, {registers}, limbs, {capacity});\n"
        );
        let head = format!("PELL_SLOW pell_status {}", self.name("exact"));
        let body = storage + &self.body(code, Ending::Exact, String::new());
        item(
            &[docs::EXACT],
            &head,
            &self.word_parameters(&["pell_store *store", "void *out"]),
            &body,
        )
    }

    fn big(&self, code: &Code, registers: usize) -> String {
        item(
            &[docs::function(self.function.entry)],
            &format!("PELL_API pell_status {}", self.name("big")),
            &self.parameters("mpz_srcptr ", "const mpz_srcptr ", &["pell_solution_big *out"]),
            &(format!("const mpz_ptr r = pell_big_reserve(out, {registers});\n")
                + &self.body(code, Ending::Big, String::new())),
        )
    }
}

fn fill(family: &Family, prefix: &str, int: IntType) -> Result<String> {
    let (from, last) = match int.bits() {
        Some(bits) => {
            ("uint64_t from", format!("UINT64_C({}), ", plan::last_member_that_fits(family, bits)?))
        }
        None => ("mpz_srcptr from", String::new()),
    };
    let routine = if int == IntType::BIG { "members" } else { "consecutive" };
    let parameters =
        [from.to_owned(), format!("pell_solution_{int} *out"), "size_t count".to_owned()];
    let body =
        format!("return pell_{routine}_{int}({prefix}_nth_{int}, {last}from, out, count);\n");
    Ok(item(&[docs::FILL], &format!("PELL_API size_t {prefix}_fill_{int}"), &parameters, &body))
}
