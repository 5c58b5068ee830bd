//! From a selection of families to one source text.
//!
//! [`Emit`] is the request. It checks its options, and hands the families either to the back end of
//! its [`Target`] or to a template of the user's own.

mod backend;
pub(crate) mod command;
mod context;
mod languages;
mod lean;
mod name;
mod refusals;
mod source;
mod view;

use crate::error::{Error, Result};
use crate::file::{OutputFile, Spool};
use crate::present::latex::{Caption, Style, Width};
use crate::present::layout::{Layout, refuse_for_growing};
use crate::present::options::{Content, Names, Part};
use crate::present::prose::joined;
use crate::templates::{Sink, Templates};
use backend::{Job, OptionGroup};
use command::CommandOption;
use fp_core::{Family, Form, GrowingFamily, IntType, Selection, Shard};
use name::check_name;
use std::io::Write;
use std::path::{Path, PathBuf};

/// A function that is told of a point of a range that has no family.
pub(crate) type PassOver<'a> = &'a mut dyn FnMut(&fp_core::Error);

/// A language to emit.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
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
    /// Theorems with their proofs, for Lean 4 to check
    Lean,
}

impl Target {
    /// Returns the name of the target on the command line, which also names its folder in
    /// templates/.
    fn name(self) -> &'static str {
        match self {
            Self::Rust => "rust",
            Self::C => "c",
            Self::Latex => "latex",
            Self::Gp => "gp",
            Self::Python => "python",
            Self::Lean => "lean",
        }
    }
}

/// A target prints as its name on the command line, such as `rust`.
impl std::fmt::Display for Target {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.pad(self.name())
    }
}

/// Where the general part of the proofs stands: in LaTeX a lemma, and in Lean definitions and
/// theorems.
#[derive(Clone, Debug, PartialEq, Eq)]
enum General {
    /// The output has the general part, and then the families.
    Included,
    /// The output has only the general part.
    Alone,
    /// The general part has this label in LaTeX, or is this module in Lean.
    Named(String),
}

impl General {
    /// Returns the label or the module of a general part that stands elsewhere.
    fn name(&self) -> Option<&str> {
        if let Self::Named(name) = self { Some(name) } else { None }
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
    /// The families to write, unless the general part is written alone.
    selection: Selection,
    general: General,
    /// The value of `--name`: the name of a single family, or a prefix for the names of several.
    name: Option<String>,
    /// The result types that `--int` asks for. It is empty for the default types.
    ints: Vec<IntType>,
    batch: bool,
    /// The paths of the derive macros that `--derive` adds to Rust's types.
    derives: Vec<String>,
    expand: bool,
    expand_continuants: bool,
    layout: Option<Layout>,
    /// The letters of LaTeX statements, and the parts that they leave out.
    content: Content,
    /// The options that only LaTeX takes, such as the caption and the width.
    style: Style,
    /// The path of a user's template, to render in place of the built-in ones.
    template: Option<PathBuf>,
}

impl Emit {
    /// Starts a request for the families of `selection` in the language `target`, with every option
    /// at its default.
    pub fn new(target: Target, selection: Selection) -> Self {
        Self {
            target,
            selection,
            general: General::Included,
            name: None,
            ints: Vec::new(),
            batch: false,
            derives: Vec::new(),
            expand: false,
            expand_continuants: false,
            layout: None,
            content: Content::default(),
            style: Style::default(),
            template: None,
        }
    }

    /// Starts a request for the general part of the proofs alone: in LaTeX the lemma that they
    /// cite, and in Lean the module that they import.
    ///
    /// ```
    /// use fp_gen::{Emit, Selection, Target};
    ///
    /// let lemma = Emit::general(Target::Latex).label("lem:pell").render()?;
    /// let family = Selection::polynomials(["n^2 - 2"]);
    /// let theorem = Emit::new(Target::Latex, family).proof(true).using("lem:pell").render()?;
    /// assert!(lemma.contains(r"\label{lem:pell}") && theorem.contains(r"\ref{lem:pell}"));
    /// # Ok::<(), fp_gen::Error>(())
    /// ```
    pub fn general(target: Target) -> Self {
        Self { general: General::Alone, ..Self::new(target, Selection::period(1)) }
    }

    /// Leaves the general part of the proofs out. LaTeX cites the lemma with the label `name`, and
    /// Lean imports the module `name`. After [`general`](Self::general), this has no effect.
    pub fn using(self, name: &str) -> Self {
        match self.general {
            General::Alone => self,
            _ => Self { general: General::Named(name.into()), ..self },
        }
    }

    /// Sets the key by which LaTeX proofs cite Mc Laughlin's paper from your bibliography.
    pub fn cite(mut self, key: &str) -> Self {
        self.style.citation = Some(key.into());
        self
    }

    /// Sets the name of the family. With several families, `name` is a prefix for each one's name.
    pub fn name(self, name: &str) -> Self {
        Self { name: Some(name.into()), ..self }
    }

    /// Sets the integer types of the results, for Rust and C. The default is `u64` and `u128`.
    pub fn int(self, ints: impl IntoIterator<Item = IntType>) -> Self {
        Self { ints: ints.into_iter().collect(), ..self }
    }

    /// Sets whether to add functions that evaluate many points at once, for Rust and C.
    pub fn batch(self, batch: bool) -> Self {
        Self { batch, ..self }
    }

    /// Sets the derive macros that Rust's `Solution`, `Error` and `Uint` get, such as `Hash` or
    /// `serde::Serialize`.
    pub fn derive(self, paths: impl IntoIterator<Item = impl Into<String>>) -> Self {
        Self { derives: paths.into_iter().map(Into::into).collect(), ..self }
    }

    /// Sets whether to write the polynomials out. Rust and C have them in a comment, and never
    /// evaluate them.
    pub fn expand(self, expand: bool) -> Self {
        Self { expand, ..self }
    }

    /// Sets whether LaTeX writes the continuants P_{n-1}, P_n and Q_n out, and F in terms of them.
    pub fn expand_continuants(self, expand_continuants: bool) -> Self {
        Self { expand_continuants, ..self }
    }

    /// Sets how LaTeX lays several families out. The default for several is a table.
    pub fn layout(self, layout: Layout) -> Self {
        Self { layout: Some(layout), ..self }
    }

    /// Wraps each LaTeX statement in the environment `name` of your document, such as `theorem`.
    pub fn environment(mut self, name: &str) -> Self {
        self.style.environment = Some(name.into());
        self
    }

    /// Sets whether LaTeX is a whole document, and not a fragment to `\input`.
    pub fn standalone(mut self, standalone: bool) -> Self {
        self.style.standalone = standalone;
        self
    }

    /// Sets the caption of a period's table in LaTeX, or the heading of a single family. The text
    /// is escaped, so it shows as typed.
    pub fn caption(mut self, caption: &str) -> Self {
        self.style.caption = Some(Caption::Text(caption.into()));
        self
    }

    /// Sets the caption as [`caption`](Self::caption) does, but as LaTeX, which is not escaped.
    pub fn caption_tex(mut self, caption: &str) -> Self {
        self.style.caption = Some(Caption::Tex(caption.into()));
        self
    }

    /// Sets whether a `proof` follows each LaTeX statement.
    pub fn proof(mut self, proof: bool) -> Self {
        self.style.has_proofs = proof;
        self
    }

    /// Sets other letters for the polynomials F, C and H in LaTeX.
    pub fn names(mut self, names: Names) -> Self {
        self.content.names = names;
        self
    }

    /// Leaves these `parts` out of LaTeX statements, and their columns out of the tables.
    pub fn omit(mut self, parts: impl IntoIterator<Item = Part>) -> Self {
        self.content.omitted = parts.into_iter().collect();
        self
    }

    /// Sets the name of the LaTeX `\label` that goes with the caption.
    pub fn label(mut self, label: &str) -> Self {
        self.style.labels = vec![label.into()];
        self
    }

    /// Sets the width that LaTeX keeps within.
    pub fn width(mut self, width: Width) -> Self {
        self.style.width = Some(width);
        self
    }

    /// Replaces the caption, the label, the width, the environment and `standalone` all at once.
    pub(crate) fn style(self, style: Style) -> Self {
        Self { style, ..self }
    }

    /// Renders the Tera template at `path` in place of the built-in one.
    pub fn template(self, path: impl Into<PathBuf>) -> Self {
        Self { template: Some(path.into()), ..self }
    }

    /// Returns the source text, which is the same on every run.
    ///
    /// # Errors
    ///
    /// Fails if the selection is invalid or past its limits, if an option is invalid or does not
    /// apply to the target, or if a template cannot be read or rendered.
    pub fn render(&self) -> Result<String> {
        let mut text = Vec::new();
        self.write_to(&self.command(), &mut |_| {}, &mut |bytes| text.write_all(bytes).or(Ok(())))
            .map_err(Error::for_library)?;
        Ok(String::from_utf8(text).expect("templates write text"))
    }

    /// Replaces the file at `path`, once its text is complete. A file that is up to date is left
    /// untouched.
    ///
    /// # Errors
    ///
    /// Fails where [`render`](Self::render) does, or if the file cannot be written.
    pub fn write(&self, path: impl AsRef<Path>) -> Result<()> {
        let (path, mut text) =
            (path.as_ref(), self.spool(&self.command(), &mut |_| {}).map_err(Error::for_library)?);
        if path.is_file() && text.check(path).is_ok() {
            return Ok(());
        }
        let mut file = OutputFile::create(path)?;
        text.drain(&mut |bytes| file.write_all(bytes))?;
        file.commit()
    }

    /// Checks that the file at `path` is up to date, without changing it.
    ///
    /// # Errors
    ///
    /// Fails with [`Error::Stale`] if the file is not up to date. Also fails where
    /// [`render`](Self::render) does.
    pub fn check(&self, path: impl AsRef<Path>) -> Result<()> {
        self.spool(&self.command(), &mut |_| {}).map_err(Error::for_library)?.check(path.as_ref())
    }

    /// Returns the whole text in a [`Spool`], which holds it until it is written or compared. The
    /// text records `command` as its origin. `pass_over` gets each point of a range that has no family.
    ///
    /// # Errors
    ///
    /// Fails where [`render`](Self::render) does, or if the spool cannot store the text.
    pub(crate) fn spool(&self, command: &str, pass_over: PassOver) -> Result<Spool> {
        let mut spool = Spool::new();
        self.write_to(command, pass_over, &mut |bytes| spool.write(bytes)).map(|()| spool)
    }

    /// Checks the request, and gives its text to `out` piece by piece. The text records `command`
    /// as its origin.
    fn write_to(&self, command: &str, pass_over: PassOver, out: Sink) -> Result<()> {
        self.refuse_unused_options()?;
        self.refuse_unused_options_of_proofs()?;
        let (families, growing) = match self.growing_selection() {
            _ if self.general == General::Alone => Default::default(),
            Some(selection) => {
                refuse_for_growing(self.expand || self.expand_continuants, self.layout)?;
                (Vec::new(), selection.growing_families()?)
            }
            None => (self.selection.to_vec_with_gaps(pass_over)?, Vec::new()),
        };
        let defaults =
            families.iter().map(Family::name).chain(growing.iter().map(GrowingFamily::name));
        let names = self.identifiers(defaults.map(String::from).collect())?;
        let job =
            Job { emit: self, command, families: &families, growing: &growing, names: &names };
        let Some(path) = &self.template else { return self.target.backend().write(&job, out) };
        let source = std::fs::read_to_string(path).map_err(|error| {
            Error::Malformed(format!("cannot read the template {}: {error}", path.display()))
        })?;
        let (context, is_latex) = (context::build(&job)?, self.target == Target::Latex);
        let text = Templates::render_users(&path.to_string_lossy(), &source, is_latex, context)?;
        out(text.as_bytes())
    }

    /// Returns the selection if its period grows and the target can state that. A target that writes
    /// code needs numbers for the exponents and the counts, and so does a user's template.
    pub(crate) fn growing_selection(&self) -> Option<&Selection> {
        let states_theorems =
            self.target.backend().takes(OptionGroup::Proofs) && self.template.is_none();
        Some(&self.selection).filter(|selection| states_theorems && selection.is_growing())
    }

    /// Returns the identifier in generated code of each family, given their `defaults`. `--name` replaces the name
    /// of a single family, and is a prefix if there are several or the selection is a shard of a
    /// larger one. Fails if `--name` is no valid identifier.
    fn identifiers(&self, defaults: Vec<String>) -> Result<Vec<String>> {
        let backend = self.target.backend();
        let Some(name) = self.name.as_ref().filter(|_| backend.takes(OptionGroup::Identifiers))
        else {
            return Ok(defaults);
        };
        check_name(name)?;
        let is_sharded = self.selection.choice().shard != Shard::default();
        if defaults.len() != 1 || is_sharded {
            return Ok(defaults.iter().map(|default| format!("{name}_{default}")).collect());
        }
        backend.language().map_or(Ok(()), |language| language.check_whole_name(name))?;
        Ok(vec![name.clone()])
    }

    /// Returns the command line that makes this text. It names no output file, so the text is the
    /// same wherever it is written.
    pub(crate) fn command(&self) -> String {
        let is_alone = self.general == General::Alone;
        let mut options =
            if is_alone { Vec::new() } else { command::options(self.selection.choice()) };
        let mut add = |name: &str, value: Option<String>| {
            options.extend(value.map(|value| CommandOption::new(name, value)))
        };
        add("name", self.name.clone());
        add("int", (!self.ints.is_empty()).then(|| joined(&self.ints, ",")));
        match self.style.caption.clone() {
            Some(Caption::Text(text)) => add("caption", Some(text)),
            Some(Caption::Tex(tex)) => add("caption-tex", Some(tex)),
            None => {}
        }
        add("label", self.style.labels.first().cloned());
        add("names", Some(self.content.names.to_string()).filter(|names| !names.is_empty()));
        add("omit", (!self.content.omitted.is_empty()).then(|| joined(&self.content.omitted, ",")));
        add("derive", (!self.derives.is_empty()).then(|| self.derives.join(",")));
        add("width", self.style.width.as_ref().map(Width::to_string));
        add(
            "layout",
            self.layout
                .map(|layout| if layout == Layout::Table { "table" } else { "families" }.into()),
        );
        add("environment", self.style.environment.clone());
        add("using", self.general.name().map(String::from));
        add("cite", self.style.citation.clone());
        add("template", self.template.as_ref().map(|path| path.to_string_lossy().into()));
        let flags = [
            ("--general", is_alone),
            ("--omega", self.selection.choice().form == Some(Form::Omega)),
            ("--batch", self.batch),
            ("--expand", self.expand),
            ("--expand-continuants", self.expand_continuants),
            ("--proof", self.style.has_proofs),
            ("--standalone", self.style.standalone),
        ];
        let options = options.into_iter().flat_map(CommandOption::into_arguments);
        let flags =
            flags.into_iter().filter(|&(_, is_set)| is_set).map(|(flag, _)| flag.to_owned());
        command::line(
            ["emit", self.target.name()].map(String::from).into_iter().chain(options).chain(flags),
        )
    }
}
