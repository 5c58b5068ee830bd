//! From a selection of families to one source text.

mod backend;
pub(crate) mod command;
mod context;
mod languages;
mod name;
mod source;
mod view;

use crate::error::{Error, Result};
use crate::file::{OutputFile, Spool};
use crate::present::latex::{Style, Width};
use crate::present::layout::Layout;
use crate::present::prose::joined;
use crate::templates::{Sink, Templates};
use backend::{Job, OptionGroup};
use fp_core::{Family, Form, IntType, Selection, Shard};
use name::check_name;
use std::io::Write;
use std::path::{Path, PathBuf};

/// A language to emit.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "cli", derive(clap::ValueEnum))]
#[non_exhaustive]
pub enum Target {
    /// A module of const fn, for no_std and without dependencies
    Rust,
    /// One header, for C99 and C++
    C,
    /// A fragment to \input, or a whole document
    Latex,
    /// A script for PARI/GP
    Gp,
    /// A module for Python and Sage
    Python,
}

impl Target {
    /// Also the name of its folder in templates/.
    fn name(self) -> &'static str {
        match self {
            Self::Rust => "rust",
            Self::C => "c",
            Self::Latex => "latex",
            Self::Gp => "gp",
            Self::Python => "python",
        }
    }
}

/// A request for source text. Each method matches the option of `fp-gen emit` with its name.
///
/// In a build script:
///
/// ```no_run
/// use fp_gen::{Emit, IntType, Selection, Target};
///
/// let out = std::path::PathBuf::from(std::env::var_os("OUT_DIR").unwrap());
/// Emit::new(Target::Rust, Selection::period(9)).int([IntType::U128]).write(out.join("nine.rs"))?;
/// # Ok::<(), fp_gen::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Emit {
    target: Target,
    selection: Selection,
    name: Option<String>,
    ints: Vec<IntType>,
    batch: bool,
    expand: bool,
    expand_continuants: bool,
    layout: Option<Layout>,
    style: Style,
    template: Option<PathBuf>,
}

impl Emit {
    /// The families of `selection` in the language `target`, with every option at its default.
    pub fn new(target: Target, selection: Selection) -> Self {
        Self {
            target,
            selection,
            name: None,
            ints: Vec::new(),
            batch: false,
            expand: false,
            expand_continuants: false,
            layout: None,
            style: Style::default(),
            template: None,
        }
    }

    /// The name of the family, or with several a prefix for each one's.
    pub fn name(self, name: &str) -> Self {
        Self { name: Some(name.into()), ..self }
    }

    /// The result types, for Rust and C. The default is `u64` and `u128`.
    pub fn int(self, ints: impl IntoIterator<Item = IntType>) -> Self {
        Self { ints: ints.into_iter().collect(), ..self }
    }

    /// Whether to add functions that take many points, for Rust and C.
    pub fn batch(self, batch: bool) -> Self {
        Self { batch, ..self }
    }

    /// Whether to write the polynomials out. Rust and C have them in a comment, and never evaluate them.
    pub fn expand(self, expand: bool) -> Self {
        Self { expand, ..self }
    }

    /// Whether LaTeX writes P_{n-1}, P_n and Q_n out, and F in terms of them.
    pub fn expand_continuants(self, expand_continuants: bool) -> Self {
        Self { expand_continuants, ..self }
    }

    /// How LaTeX sets several families out. The default for them is a table.
    pub fn layout(self, layout: Layout) -> Self {
        Self { layout: Some(layout), ..self }
    }

    /// An environment of your document, such as `theorem`, to wrap each statement in.
    pub fn environment(mut self, name: &str) -> Self {
        self.style.environment = Some(name.into());
        self
    }

    /// Whether LaTeX is a whole document.
    pub fn standalone(mut self, standalone: bool) -> Self {
        self.style.standalone = standalone;
        self
    }

    /// The caption of a period's table in LaTeX, or the heading of a single family. It is escaped.
    pub fn caption(mut self, caption: &str) -> Self {
        self.style.caption = Some(caption.into());
        self
    }

    /// The `\label` that goes with the caption.
    pub fn label(mut self, label: &str) -> Self {
        self.style.label = Some(label.into());
        self
    }

    /// The width that LaTeX keeps within.
    pub fn width(mut self, width: Width) -> Self {
        self.style.width = Some(width);
        self
    }

    pub(crate) fn style(self, style: Style) -> Self {
        Self { style, ..self }
    }

    /// A Tera template to render in place of the built-in one.
    pub fn template(self, path: impl Into<PathBuf>) -> Self {
        Self { template: Some(path.into()), ..self }
    }

    /// The source text, which is the same on every run.
    pub fn render(&self) -> Result<String> {
        let mut text = Vec::new();
        self.write_to(&self.command(), &mut |bytes| text.write_all(bytes).or(Ok(())))?;
        Ok(String::from_utf8(text).expect("templates write text"))
    }

    /// Replaces the file at `path`, once its text is complete. One that is up to date is left untouched.
    pub fn write(&self, path: impl AsRef<Path>) -> Result<()> {
        let (path, mut text) = (path.as_ref(), self.spool(&self.command())?);
        if path.is_file() && text.check(path).is_ok() {
            return Ok(());
        }
        let mut file = OutputFile::create(path)?;
        text.drain(&mut |bytes| file.write_all(bytes))?;
        file.commit()
    }

    /// Fails with [`Error::Stale`] unless the file at `path` is up to date. Writes nothing.
    pub fn check(&self, path: impl AsRef<Path>) -> Result<()> {
        self.spool(&self.command())?.check(path.as_ref())
    }

    /// The whole text, which records `command` as its origin.
    pub(crate) fn spool(&self, command: &str) -> Result<Spool> {
        let mut spool = Spool::new();
        self.write_to(command, &mut |bytes| spool.write(bytes)).map(|()| spool)
    }

    fn write_to(&self, command: &str, out: Sink) -> Result<()> {
        self.refuse_unused_options()?;
        let families = self.selection.to_vec()?;
        let names = self.names(&families)?;
        let job = Job { emit: self, command, families: &families, names: &names };
        let Some(path) = &self.template else { return self.target.backend().write(&job, out) };
        let source = std::fs::read_to_string(path).map_err(|error| {
            Error::Malformed(format!("cannot read the template {}: {error}", path.display()))
        })?;
        let (context, is_latex) = (context::build(&job)?, self.target == Target::Latex);
        out(Templates::render_users(&path.to_string_lossy(), &source, is_latex, context)?
            .as_bytes())
    }

    /// An option that would be ignored is more likely a mistake than a wish.
    fn refuse_unused_options(&self) -> Result<()> {
        let lacks = |group: OptionGroup| !self.target.backend().takes(group);
        let refusal = if lacks(OptionGroup::IntegerTypes) && (self.batch || !self.ints.is_empty()) {
            "--int and --batch apply only to rust and c"
        } else if lacks(OptionGroup::Typesetting)
            && (Style { environment: None, ..self.style.clone() }) != Style::default()
        {
            "--standalone, --caption, --label and --width apply only to latex"
        } else if (lacks(OptionGroup::Statements) || self.template.is_some())
            && (self.layout.is_some()
                || self.expand_continuants
                || self.style.environment.is_some()
                || self.selection.choice().solution.get() > 1)
        {
            "--layout, --environment, --expand-continuants and --solution apply only to the built-in latex"
        } else {
            return Ok(());
        };
        Err(Error::Malformed(refusal.into()))
    }

    fn names(&self, families: &[Family]) -> Result<Vec<String>> {
        let (backend, defaults) =
            (self.target.backend(), families.iter().map(|family| family.name().to_owned()));
        let Some(name) = self.name.as_ref().filter(|_| backend.takes(OptionGroup::Identifiers))
        else {
            return Ok(defaults.collect());
        };
        check_name(name)?;
        let is_sharded = self.selection.choice().shard != Shard::default();
        if families.len() != 1 || is_sharded {
            return Ok(defaults.map(|default| format!("{name}_{default}")).collect());
        }
        backend.language().map_or(Ok(()), |language| language.check_whole_name(name))?;
        Ok(vec![name.clone()])
    }

    /// The command that makes this text, wherever it is written to.
    pub(crate) fn command(&self) -> String {
        let mut options = command::options(self.selection.choice());
        let mut add = |name: &str, value: Option<String>| {
            options.extend(value.map(|value| (name.to_owned(), value)))
        };
        add("name", self.name.clone());
        add("int", (!self.ints.is_empty()).then(|| joined(&self.ints, ",")));
        add("caption", self.style.caption.clone());
        add("label", self.style.label.clone());
        add("width", self.style.width.as_ref().map(Width::to_string));
        add(
            "layout",
            self.layout
                .map(|layout| if layout == Layout::Table { "table" } else { "families" }.into()),
        );
        add("environment", self.style.environment.clone());
        add("template", self.template.as_ref().map(|path| path.to_string_lossy().into()));
        let flags = [
            ("--omega", self.selection.choice().form == Some(Form::Omega)),
            ("--batch", self.batch),
            ("--expand", self.expand),
            ("--expand-continuants", self.expand_continuants),
            ("--standalone", self.style.standalone),
        ];
        let options = options.into_iter().flat_map(|(name, value)| match value.starts_with('-') {
            true => vec![format!("--{name}={value}")],
            false => vec![format!("--{name}"), value],
        });
        let flags = flags.into_iter().filter(|flag| flag.1).map(|flag| flag.0.to_owned());
        command::line(
            ["emit", self.target.name()].map(String::from).into_iter().chain(options).chain(flags),
        )
    }
}
