//! C99 that is also C++: static functions for each family, after the support code they share.

mod body;
mod support;

use super::{Needs, docs, has_arguments, indented};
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
        if batch && has_arguments(function) {
            items.extend(function.fixed.iter().flat_map(|width| self.batch(width)));
        }
        items
    }

    fn name(&self, suffix: impl std::fmt::Display) -> String {
        format!("{}_{}_{suffix}", self.prefix, self.function.entry.name())
    }

    fn parameter_names(&self) -> Vec<&'static str> {
        self.function
            .entry
            .index()
            .into_iter()
            .chain((self.function.variables > 0).then_some("t"))
            .collect()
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
        self.parameter_names()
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
            joined(self.parameter_names().into_iter().chain([rest]), ", ")
        )
    }

    fn body(&self, code: &Code, ending: Ending, fallback: String) -> String {
        Body { ending, fallback }.print(code, &self.parameter_names())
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

    fn batch(&self, width: &FixedWidth) -> Vec<String> {
        let (int, index, variables) =
            (width.int, self.function.entry.index(), self.function.variables);
        let columns = |first: &str| {
            let out = format!("pell_columns_{int} out");
            [
                vec![format!("size_t {first}")],
                self.parameters(
                    &format!("const {} *", self.index_type()),
                    "const uint64_t *const ",
                    &[&out],
                ),
            ]
            .concat()
        };
        let pass = |suffix: String, first: &str| {
            format!("{}({first}, {}, out)", self.name(suffix), self.parameter_names().join(", "))
        };
        let point_at = |place: &str| pass(format!("point_{int}"), place);

        let gather = match variables {
            0 => String::new(),
            _ => format!(
                "uint64_t at[{variables}];\nfor (size_t j = 0; j < {variables}; j++) at[j] = t[j][i];\n"
            ),
        };
        let arguments = joined(
            index
                .map(|name| format!("{name}[i]"))
                .into_iter()
                .chain((variables > 0).then(|| "at".into())),
            ", ",
        );
        let point = format!(
            "pell_solution_{int} s;\n{gather}pell_put_{int}(out, i, {}({arguments}, &s), &s);\n",
            self.name(int)
        );
        let mut items = vec![item(
            NO_DOCS,
            &format!("PELL_API void {}", self.name(format!("point_{int}"))),
            &columns("i"),
            &point,
        )];

        let mut dispatch = String::new();
        if let Some(code) = &width.lanes {
            let kernel = |lanes: usize| {
                let vector = format!("pell_v{lanes}");
                let mut body = String::new();
                for name in self.parameter_names().into_iter().filter(|name| code.reads(name)) {
                    body += &match name {
                        "t" => {
                            let loads = (0..variables)
                                .map(|j| format!("{vector}_load(columns[{j}] + i),\n"));
                            format!(
                                "const {vector} t_lanes[{variables}] = {{\n{}}};\n",
                                indented(&loads.collect::<String>())
                            )
                        }
                        _ => format!("const {vector} {name}_lanes = {vector}_load({name} + i);\n"),
                    };
                }
                body += &Body { ending: Ending::Lanes { lanes, int }, fallback: point_at("i + j") }
                    .print(code, &[]);
                // A copy of the pointers that no store can alias stays in registers.
                let copy = match code.reads("t") {
                    true => format!(
                        "const uint64_t *columns[{variables}];\nmemcpy(columns, t, sizeof columns);\n"
                    ),
                    false => String::new(),
                };
                let body = format!(
                    "{copy}size_t i = 0;\nfor (; count - i >= {lanes}; i += {lanes}) {{\n{}}}\nreturn i;\n",
                    indented(&body)
                );
                item(
                    NO_DOCS,
                    &format!("PELL_V{lanes} size_t {}", self.name(format!("v{lanes}_{int}"))),
                    &columns("count"),
                    &body,
                )
            };
            items.push(format!("#if PELL_X86\n{}\n{}#endif\n", kernel(8), kernel(4)));
            let [wide, narrow] = [8, 4].map(|lanes| pass(format!("v{lanes}_{int}"), "count"));
            dispatch = format!(
                "#if PELL_X86\nif (pell_vector_bits() == 512) i = {wide};\nif (pell_vector_bits() == 256) i = {narrow};\n#endif\n"
            );
        }
        let body = format!("size_t i = 0;\n{dispatch}for (; i < count; i++) {};\n", point_at("i"));
        let docs = [format!("{} at count points, each an entry of every array.", self.name(int))];
        items.push(
            item(
                &docs,
                &format!("PELL_API void {}", self.name(format!("batch_{int}"))),
                &columns("count"),
                &body,
            )
            .replace("    #", "#"),
        );
        items
    }
}

fn fill(family: &Family, prefix: &str, int: IntType) -> Result<String> {
    let (from, that_fit) = match int.bits() {
        Some(bits) => {
            ("uint64_t from", format!("UINT64_C({}), ", plan::members_that_fit(family, bits)?))
        }
        None => ("mpz_srcptr from", String::new()),
    };
    let parameters =
        [from.to_owned(), format!("pell_solution_{int} *out"), "size_t count".to_owned()];
    let body =
        format!("return pell_members_{int}({prefix}_nth_{int}, {that_fit}from, out, count);\n");
    Ok(item(&[docs::FILL], &format!("PELL_API size_t {prefix}_fill_{int}"), &parameters, &body))
}
