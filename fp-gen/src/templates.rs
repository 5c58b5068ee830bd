//! Tera, for the built-in templates and for users' own.
//!
//! A built-in file is not rendered whole, since it may be larger than the memory. Its templates
//! define components, which are rendered one after another.

use crate::error::{Error, Result};
use serde::Serialize;
use tera::{Context, Delimiters, Kwargs, State, Tera};

/// Takes output, piece by piece.
pub(crate) type Sink<'a> = &'a mut dyn FnMut(&[u8]) -> Result<()>;

pub(crate) struct Templates(Tera);

impl Templates {
    /// LaTeX has delimiters of its own, since `{{`, `{%` and `{#` all occur in it.
    fn new<'a>(
        sources: impl IntoIterator<Item = (&'a str, &'a str)>,
        is_latex: bool,
    ) -> Result<Self> {
        let mut tera = Tera::new();
        tera.autoescape_on(Vec::<&str>::new());
        tera.register_filter("indented", |text: &str, _: Kwargs, _: &State| indented(text));
        if is_latex {
            let [block_start, block_end, variable_start, variable_end, comment_start, comment_end] =
                ["<%", "%>", "<<", ">>", "<#", "#>"].map(Into::into);
            let delimiters = Delimiters {
                block_start,
                block_end,
                variable_start,
                variable_end,
                comment_start,
                comment_end,
            };
            tera.set_delimiters(delimiters).map_err(malformed)?;
        }
        tera.add_raw_templates(sources).map_err(malformed)?;
        Ok(Self(tera))
    }

    /// Those of one folder of templates/.
    pub fn built_in(folder: &str) -> Result<Self> {
        let own =
            fp_templates::TEMPLATES.iter().filter(|own| own.0.split('/').next() == Some(folder));
        Self::new(own.copied(), folder == "latex")
    }

    /// `arguments` is a struct or a map with an entry for each parameter of the component.
    pub fn component(&self, name: &str, arguments: &impl Serialize) -> Result<String> {
        let arguments = Context::from_serialize(arguments).map_err(malformed)?;
        self.0.render_component(name, &arguments, None, false).map_err(malformed)
    }

    pub fn write(&self, name: &str, arguments: &impl Serialize, out: Sink) -> Result<()> {
        out(self.component(name, arguments)?.as_bytes())
    }

    /// The text of a user's template, ending in exactly one newline.
    pub fn render_users(
        name: &str,
        source: &str,
        is_latex: bool,
        context: impl Serialize,
    ) -> Result<String> {
        let templates = Self::new([(name, source.trim_start_matches('\u{feff}'))], is_latex)?;
        let values = Context::from_serialize(&context).map_err(malformed)?;
        drop(context);
        let mut text = templates.0.render(name, &values).map_err(malformed)?;
        text.truncate(text.trim_end_matches('\n').len());
        Ok(text + "\n")
    }
}

/// The arguments of a component, as `name: value` pairs.
macro_rules! arguments {
    ($($name:ident: $value:expr),* $(,)?) => {
        &std::collections::BTreeMap::<&str, tera::Value>::from([
            $((stringify!($name), tera::Value::from_serializable(&$value))),*
        ])
    };
}
pub(crate) use arguments;

/// `text` with four more spaces before each line that is not empty.
fn indented(text: &str) -> String {
    text.lines().flat_map(|line| [if line.is_empty() { "" } else { "    " }, line, "\n"]).collect()
}

fn malformed(error: tera::Error) -> Error {
    Error::Malformed(format!(
        "in the template: {}",
        error.to_string().trim_start_matches("error: ")
    ))
}
