//! Functions that take many points.

use super::body::{Body, Ending, place};
use super::{NO_DOCS, Printer, item};
use crate::error::joined;
use crate::print::indented;
use crate::schedule::code::Code;
use crate::schedule::plan::{FixedWidth, IntType};

impl Printer<'_> {
    pub(super) fn batch(&self, width: &FixedWidth) -> Vec<String> {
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
            format!(
                "{}({first}, {}, out)",
                self.name(suffix),
                self.function.parameters().join(", ")
            )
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
            let kernel = |lanes: usize, parts: usize| {
                let head = format!("PELL_V{lanes} size_t {}", self.name(format!("v{lanes}_{int}")));
                item(
                    NO_DOCS,
                    &head,
                    &columns("count"),
                    &self.vector_loop(code, int, [lanes, parts], &point_at),
                )
            };
            // One vector alone leaves the processor waiting for its chain of products. AVX2 has
            // too few registers for two.
            items.push(format!("#if PELL_X86\n{}\n{}#endif\n", kernel(8, 2), kernel(4, 1)));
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

    /// Runs `code` on `parts` vectors of `lanes` points at a time, with their statements in turn.
    fn vector_loop(
        &self,
        code: &Code,
        int: IntType,
        [lanes, parts]: [usize; 2],
        point_at: &dyn Fn(&str) -> String,
    ) -> String {
        let (variables, step) = (self.function.variables, lanes * parts);
        let part = |part| Body {
            ending: Ending::Lanes { lanes, int, part },
            fallback: point_at(&format!("{} + j", place(lanes, part))),
        };
        let parts: Vec<Body> = (0..parts).map(part).collect();
        let mut body = String::new();
        for name in self.function.parameters().into_iter().filter(|name| code.reads(name)) {
            for (number, part) in parts.iter().enumerate() {
                let load = |column: String| {
                    format!("pell_v{lanes}_load({column} + {})", place(lanes, number))
                };
                let loads: String =
                    (0..variables).map(|j| load(format!("columns[{j}]")) + ",\n").collect();
                body += &match name {
                    "t" => format!(
                        "const pell_v{lanes} {}[{variables}] = {{\n{}}};\n",
                        part.local(name),
                        indented(&loads)
                    ),
                    _ => format!(
                        "const pell_v{lanes} {} = {};\n",
                        part.local(name),
                        load(name.into())
                    ),
                };
            }
        }
        body.extend(
            code.statements
                .iter()
                .flat_map(|statement| parts.iter().map(|part| part.statement(statement) + "\n")),
        );
        // A copy of the pointers that no store can alias stays in registers.
        let copy = match code.reads("t") {
            true => format!(
                "const uint64_t *columns[{variables}];\nmemcpy(columns, t, sizeof columns);\n"
            ),
            false => String::new(),
        };
        format!(
            "{copy}size_t i = 0;\nfor (; count - i >= {step}; i += {step}) {{\n{}}}\nreturn i;\n",
            indented(&body)
        )
    }
}
