//! Functions that take many points.

use super::body::{Body, Ending};
use super::{Printer, item, type_name};
use crate::print::indented;
use crate::schedule::plan::FixedWidth;

impl Printer<'_> {
    pub(super) fn batch(&self, width: &FixedWidth) -> String {
        let (index, variables) = (self.function.entry.index(), self.function.variables);
        let mut parameters = self
            .parameters(|scalar| format!("&[{scalar}]"), |length| format!("[&[u64]; {length}]"));
        parameters.push(format!("out: Columns<'_, {}>", type_name(width.int)));
        let point = match (index, variables) {
            (Some(_), 1..) => self.name(width.int),
            (Some(index), 0) => format!("|{index}, _| {}", self.call(width.int)),
            (None, _) => format!("|_: u64, t| {}", self.call(width.int)),
        };
        let columns = format!(
            "{}, {}",
            index.map_or("None".into(), |name| format!("Some({name})")),
            if variables > 0 { "t" } else { "[]" }
        );
        let mut body = format!("let points = lanes::Points::new({columns}, out);\n");
        match &width.lanes {
            None => body += &format!("points.portable({point})\n"),
            Some(code) => {
                let named = |name: Option<&'static str>| {
                    name.filter(|name| code.reads(name)).unwrap_or("_")
                };
                let lanes = [
                    format!("{}: V", named(index)),
                    format!("{}: [V; {variables}]", named(Some("t"))),
                ];
                let kernel =
                    Body { ending: Ending::Lanes, fallback: String::new() }.print(code, &[]);
                let run = item(
                    &[""; 0],
                    &["#[inline(always)]"],
                    "fn run<V: lanes::Vector>",
                    &lanes,
                    "lanes::Block<V>",
                    &kernel,
                );
                let kernel = format!(
                    "struct Kernel;\nimpl lanes::Kernel<{variables}> for Kernel {{\n{}}}\n",
                    indented(&run)
                );
                body = format!("{kernel}{body}points.vectorised(Kernel, {point})\n");
            }
        }
        let docs = [format!(
            "[`{}`] at many points. Returns how many: the length of the shortest slice.",
            self.name(width.int)
        )];
        item(
            &docs,
            &[],
            &format!("pub fn {}", self.name(format!("batch_{}", width.int))),
            &parameters,
            "usize",
            &body,
        )
    }
}
