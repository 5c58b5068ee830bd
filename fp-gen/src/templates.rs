//! Tera, with the built-in templates embedded.

use crate::error::{Error, Result};
use serde::Serialize;
use tera::{Context, Delimiters, Kwargs, State, Tera};

/// A template, ready to render.
pub(crate) struct Template {
    tera: Tera,
    name: String,
}

impl Template {
    /// `name` is its path in templates/, without `.tera`.
    pub fn built_in(name: &str) -> Result<Self> {
        let found = fp_templates::TEMPLATES.iter().find(|template| template.0 == name);
        Self::new(name, found.expect("the template is built in").1, name.ends_with(".tex"))
    }

    /// LaTeX has delimiters of its own, since `{{`, `{%` and `{#` all occur in it.
    pub fn new(name: &str, source: &str, is_latex: bool) -> Result<Self> {
        let mut tera = Tera::new();
        tera.autoescape_on(Vec::<&str>::new());
        tera.register_filter("indented", |text: &str, _: Kwargs, _: &State| {
            fp_core::internal::indented(text)
        });
        if is_latex {
            let [block_start, block_end, variable_start, variable_end, comment_start, comment_end] =
                ["<%", "%>", "<<", ">>", "<#", "#>"].map(Into::into);
            tera.set_delimiters(Delimiters {
                block_start,
                block_end,
                variable_start,
                variable_end,
                comment_start,
                comment_end,
            })
            .map_err(malformed)?;
        }
        tera.add_raw_template(name, source).map_err(malformed)?;
        Ok(Self { tera, name: name.to_owned() })
    }

    /// The text, ending in exactly one newline.
    pub fn render(&self, context: &impl Serialize) -> Result<String> {
        let mut text = self
            .tera
            .render(&self.name, &Context::from_serialize(context).map_err(malformed)?)
            .map_err(malformed)?;
        text.truncate(text.trim_end_matches('\n').len());
        Ok(text + "\n")
    }
}

fn malformed(error: tera::Error) -> Error {
    Error::Malformed(format!(
        "in the template: {}",
        error.to_string().trim_start_matches("error: ")
    ))
}
