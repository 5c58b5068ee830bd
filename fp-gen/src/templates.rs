//! Tera, for the built-in templates and for users' own.
//!
//! A built-in file is not rendered whole, since it may be larger than the memory. Its templates
//! define components, which are rendered one after another.
//!
//! A *component* is a named piece of a Tera template, which is called like a function.

use crate::error::{Error, Result};
use serde::Serialize;
use tera::{Context, Delimiters, Kwargs, State, Tera, Value};

/// A function that takes output piece by piece, and fails if it cannot write a piece.
pub(crate) type Sink<'a> = &'a mut dyn FnMut(&[u8]) -> Result<()>;

/// A set of parsed Tera templates, ready to render.
pub(crate) struct Templates {
    tera: Tera,
}

impl Templates {
    /// Parses `sources`, each of which is the name of a template and its text. LaTeX has delimiters
    /// of its own, since `{{`, `{%` and `{#` all occur in it.
    fn new<'a>(
        sources: impl IntoIterator<Item = (&'a str, String)>,
        is_latex: bool,
    ) -> Result<Self> {
        let mut tera = Tera::new();
        tera.autoescape_on(Vec::<&str>::new());
        tera.register_filter("indented", |text: &str, _: Kwargs, _: &State| indented(text));
        tera.register_filter("fingerprint", |text: &str, _: Kwargs, _: &State| fingerprint(text));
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
        Ok(Self { tera })
    }

    /// Loads the built-in templates of one folder of templates/, such as `"rust"`.
    ///
    /// # Errors
    ///
    /// Fails if Tera cannot parse one of them.
    pub fn built_in(folder: &str) -> Result<Self> {
        let sources = fp_templates::TEMPLATES
            .iter()
            .filter(|(path, _)| path.split('/').next() == Some(folder))
            .map(|&(path, source)| (path, without_tag_lines(source)));
        Self::new(sources, folder == "latex")
    }

    /// Renders the component `name`, and returns its text. `arguments` is a map with an entry for
    /// each parameter of the component.
    ///
    /// # Errors
    ///
    /// Fails if there is no such component, or if it cannot be rendered with `arguments`.
    pub fn component(&self, name: &str, arguments: Value) -> Result<String> {
        self.tera.render_component(name, &context(arguments), None, false).map_err(malformed)
    }

    /// Renders the component `name` with `arguments`, and gives its text to `out`.
    ///
    /// # Errors
    ///
    /// Fails if the component cannot be rendered, or if `out` fails.
    pub fn write(&self, name: &str, arguments: Value, out: Sink) -> Result<()> {
        out(self.component(name, arguments)?.as_bytes())
    }

    /// Renders a user's template `source` with the map `values`, and returns text that ends in
    /// exactly one newline. Messages call the template `name`.
    ///
    /// # Errors
    ///
    /// Fails with [`Error::Malformed`] if the template cannot be parsed or rendered.
    pub fn render_users(name: &str, source: &str, is_latex: bool, values: Value) -> Result<String> {
        let templates =
            Self::new([(name, source.trim_start_matches('\u{feff}').into())], is_latex)?;
        let mut text = templates.tera.render(name, &context(values)).map_err(malformed)?;
        text.truncate(text.trim_end_matches('\n').len());
        Ok(text + "\n")
    }
}

/// Returns a Tera context with a variable for each entry of the map `entries`.
fn context(entries: Value) -> Context {
    let mut context = Context::new();
    for (name, value) in entries.into_map().into_iter().flatten() {
        context.insert_value(name.to_string(), value);
    }
    context
}

/// Builds a map for templates from `name: value` pairs. The values are only borrowed.
macro_rules! object {
    ($($name:ident: $value:expr),* $(,)?) => {{
        #[allow(unused_imports)]
        use $crate::templates::{Converted as _, AlreadyValue as _};
        tera::Value::from(tera::Map::from_iter([$((stringify!($name).into(), (&$value).to_value())),*]))
    }};
}
pub(crate) use object;

/// Lets [`object`] share what is a `Value` already, where [`Converted`] would copy it at each level of
/// nesting. This is autoref specialisation: a method call prefers the trait that needs fewer `&`.
pub(crate) trait AlreadyValue {
    fn to_value(&self) -> Value;
}

impl AlreadyValue for Value {
    fn to_value(&self) -> Value {
        self.clone()
    }
}

impl AlreadyValue for Vec<Value> {
    fn to_value(&self) -> Value {
        self.as_slice().into()
    }
}

/// Lets [`object`] turn anything that can be serialised into a `Value`. It is the fallback for
/// types that do not implement [`AlreadyValue`].
pub(crate) trait Converted {
    fn to_value(&self) -> Value;
}

impl<T: Serialize + ?Sized> Converted for &T {
    fn to_value(&self) -> Value {
        Value::from_serializable(*self)
    }
}

/// Rewrites a template so that a line that holds only a tag, or only the call of a component, adds
/// no white space of its own. A template can then be laid out like the code that it writes.
fn without_tag_lines(source: &str) -> String {
    /// The text that opens and closes each kind of tag that is treated so: a statement, a comment,
    /// the call of a component, and a value that is passed to the filter `indented`.
    const WHOLE_LINES: [(&str, &str); 4] =
        [("{%", "%}"), ("{#", "#}"), ("{{ <", "/> }}"), ("{{", "indented }}")];
    let rewrite = |line: &str| {
        let tag = line.trim();
        let fills_line = |(start, end): (&str, &str)| {
            tag.starts_with(start) && tag.find(end).is_some_and(|at| at + end.len() == tag.len())
        };
        // The line break moves into the tag, so that errors still name the right line.
        match WHOLE_LINES.into_iter().any(fills_line) && !tag.ends_with("-%}") {
            true => format!("{}\n{}", &tag[..tag.len() - 2], &tag[tag.len() - 2..]),
            false => format!("{line}\n"),
        }
    };
    source.lines().map(rewrite).collect()
}

/// Returns a hash of `text` in 16 hexadecimal digits. The hash is FNV-1a, since the standard
/// library's may change between releases.
pub(crate) fn fingerprint(text: &str) -> String {
    let step = |hash: u64, byte: u8| (hash ^ u64::from(byte)).wrapping_mul(0x100_0000_01b3);
    format!("{:016X}", text.bytes().fold(0xcbf2_9ce4_8422_2325, step))
}

/// Returns `text` with four more spaces before each line that is not empty.
fn indented(text: &str) -> String {
    text.lines().flat_map(|line| [if line.is_empty() { "" } else { "    " }, line, "\n"]).collect()
}

/// Turns an error of Tera's into an [`Error::Malformed`] that blames the template.
fn malformed(error: tera::Error) -> Error {
    Error::Malformed(format!(
        "in the template: {}",
        error.to_string().trim_start_matches("error: ")
    ))
}
