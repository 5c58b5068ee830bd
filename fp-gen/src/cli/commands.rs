//! Turns each command's options into a *request*, the library's value for that command, and sends
//! its answer to the output.

use super::arguments::*;
use super::destination::Destination;
use super::output::{self, Resume};
use super::{progress, resume, tell, tell_note};
use crate::emit::{Emit, Target};
use crate::error::{Error, Result};
use crate::file::Spool;
use crate::present::layout::refuse_for_growing;
use crate::requests::{
    Classify, Condition, Eval, Find, GrowingSteps, List, Members, Missing, Numbers, Recognise,
    Request, Runner, Search, Show, ShowGrowing, Steps, Unit, Verify, growing_notes,
    selection_notes,
};
use crate::table::{Format, NO_COLUMNS, TableOptions};
use clap::CommandFactory;
use fp_core::{Form, Limits, Selection};
use std::io::IsTerminal;
use std::path::Path;

/// Where and how a command prints its table.
struct Printer<'a> {
    output: &'a Output,
    threads: usize,
    /// The families that the request is about, if it is about any.
    selection: Option<&'a Selection>,
    /// Says how to resume the run after a signal, or is `None` if it cannot be resumed.
    resume: Option<Resume<'a>>,
    /// The conditions that the rows of a table of numbers must meet.
    conditions: Vec<Condition>,
    /// Whether the rows of a table of numbers are only counted.
    count: bool,
}

impl<'a> Printer<'a> {
    fn new(output: &'a Output, threads: usize) -> Self {
        Self {
            output,
            threads,
            selection: None,
            resume: None,
            conditions: Vec::new(),
            count: false,
        }
    }

    /// Returns this printer for a table of numbers, with the conditions and the count of these `options`.
    fn keeping(self, options: &FilterOptions) -> Self {
        Self { conditions: options.conditions(), count: options.count, ..self }
    }

    /// Returns this printer for a request about the families of `selection`.
    fn about(self, selection: &'a Selection) -> Self {
        Self { selection: Some(selection), ..self }
    }

    /// Prints the table of a request that has been prepared, or fails with why it could not be.
    fn print(self, runner: Result<Runner>) -> Result<()> {
        // How the selection was read may explain why the request is refused.
        let runner = runner.inspect_err(|_| self.selection.into_iter().for_each(tell_notes))?;
        let Self { output, threads, resume, conditions, count, .. } = self;
        let table = TableOptions { conditions, count, ..output.table(threads) };
        // A count prints nothing until its end, so it cannot be resumed.
        output::print(&runner, &table, output.output.as_deref(), resume.filter(|_| !count))
    }
}

/// Prints what the user should know of how `selection` was read.
fn tell_notes(selection: &Selection) {
    selection_notes(selection).into_iter().for_each(tell_note);
}

/// Runs the command that the `arguments` name, and prints its answer.
///
/// # Errors
///
/// Fails if the request is malformed or has no answer, if the output cannot be written, or if a
/// signal stops a run that can be resumed.
pub(super) fn run(arguments: Arguments) -> Result<()> {
    let limits = arguments.limits.limits();
    let threads =
        arguments.threads.map_or(crate::requests::Settings::default().threads, usize::from);
    // These two commands start the progress display themselves, since they may have to wait for
    // input.
    if !matches!(arguments.command, Command::Classify(_) | Command::Unit(_)) {
        progress::start();
    }
    match &arguments.command {
        Command::List(options) => list(options, limits),
        Command::Show(options) => show(options, limits, threads),
        Command::Eval(EvalOptions { filter, families, output }) => {
            let mut request = Eval(families.with_solutions(&limits)?).filtered(filter.filter());
            request.last_solution = families.solution.numbers.last;
            Printer::new(output, threads)
                .keeping(filter)
                .about(&request.selection)
                .print(request.runner())
        }
        Command::Members(options) => members(options, limits, threads),
        Command::Classify(ClassifyOptions { form, numbers: options }) => {
            let request = Classify {
                numbers: numbers(options, limits)?,
                form: form.chosen().unwrap_or_default(),
                filter: options.filter.filter(),
                discriminant: options.discriminant,
            };
            Printer::new(&options.output, threads).keeping(&options.filter).print(request.runner())
        }
        Command::Recognise(RecogniseOptions { polynomials, form, output }) => {
            let request =
                Recognise { polynomials: polynomials.clone(), form: form.chosen(), limits };
            Printer::new(output, threads).print(request.runner())
        }
        Command::Find(options) => find(options, limits, threads),
        Command::Unit(UnitOptions { omega, solution, numbers: options }) => {
            let request = Unit {
                numbers: numbers(options, limits)?,
                form: if *omega { Form::Omega } else { Form::Sqrt },
                solution: solution.numbers.first,
                last_solution: solution.numbers.last,
                filter: options.filter.filter(),
                discriminant: options.discriminant,
            };
            Printer::new(&options.output, threads).keeping(&options.filter).print(request.runner())
        }
        Command::Steps(StepsOptions { d, families, output }) => {
            let request = match d {
                Some(text) => {
                    let (d, shown) = fp_core::parse_radicand(text, &limits)?;
                    Steps::Number { d, form: Form::agreed(families.form.chosen(), shown)?, limits }
                }
                None => Steps::Family(families.selection(&limits)?),
            };
            if let Steps::Family(selection) = &request
                && selection.is_growing()
            {
                return Printer::new(output, threads)
                    .print(GrowingSteps(selection.clone()).runner());
            }
            let selection =
                if let Steps::Family(selection) = &request { Some(selection) } else { None };
            Printer { selection, ..Printer::new(output, threads) }.print(request.runner())
        }
        Command::Search(options) => search(options, limits, threads),
        Command::Verify(VerifyOptions { max, families, output }) => {
            let request = Verify::new(families.selection(&limits)?, *max);
            Printer::new(output, threads).about(&request.selection).print(request.runner())
        }
        Command::Emit(options) => emit(options, limits),
        Command::Completions { shell } => {
            let mut script = Vec::new();
            clap_complete::generate(*shell, &mut Arguments::command(), "fp-gen", &mut script);
            Destination::open(None)?.write(&script)
        }
    }
}

/// Runs `fp-gen list`.
fn list(ListOptions { period, count, form, output }: &ListOptions, limits: Limits) -> Result<()> {
    let request = List { periods: period.clone(), form: form.chosen().unwrap_or_default(), limits };
    if !count {
        return Printer::new(output, 1).print(request.runner());
    }
    let (counts, mut output) = (request.count(), output.clone());
    let known = counts.runner()?.schema.fields;
    let is_known = |name: &String| known.iter().any(|field| field.key() == name.trim());
    if !output.columns.iter().all(is_known) {
        tell("note: --columns has no effect, since --count has only the columns period and count");
        output.columns.clear();
    }
    Printer::new(&output, 1).print(counts.runner())
}

/// Runs `fp-gen show`, as rows, pages, a table of families or a LaTeX document.
fn show(options: &ShowOptions, limits: Limits, threads: usize) -> Result<()> {
    let selection = options.families.selection(&limits)?.shard(options.shard.unwrap_or_default());
    let ShowOptions { expand, statements, output, .. } = options;
    let request = Show {
        selection,
        expand: *expand,
        expand_continuants: statements.expand_continuants,
        names: statements.names.clone().unwrap_or_default(),
        omit: statements.omit.clone(),
        layout: statements.layout,
    };
    let refuse = |message: &str| Err(Error::Malformed(message.into()));
    match output.format {
        format if format != Format::Latex && statements.environment.is_some() => {
            refuse("--environment needs --format latex")
        }
        format if format != Format::Latex && statements.proof => {
            refuse("--proof needs --format latex")
        }
        format
            if format != Format::Latex
                && (statements.using.is_some() || statements.cite.is_some()) =>
        {
            refuse("--using and --cite need --format latex and --proof")
        }
        Format::Json | Format::Csv if statements.names.is_some() || !statements.omit.is_empty() => {
            refuse(
                "--names and --omit need the format text or latex; in json and csv, --columns chooses the parts",
            )
        }
        _ if output.digits.is_some() => {
            refuse("--digits is for the column regulator, which show does not have")
        }
        Format::Latex if !output.columns.is_empty() => refuse(NO_COLUMNS),
        Format::Latex => {
            tell_notes(&request.selection);
            let emit = Emit::new(Target::Latex, request.selection).expand(*expand);
            let emit = statements.apply(emit.style(output.latex.table().style()));
            write_source(generate(&emit, &resume::recorded_command())?, output.output.as_deref())
        }
        _ if request.selection.is_growing() => {
            refuse_for_growing(*expand || statements.expand_continuants, statements.layout)?;
            let Show { selection, names, omit, .. } = request;
            Printer::new(output, threads).print(ShowGrowing { selection, names, omit }.runner())
        }
        _ => Printer::new(output, threads).about(&request.selection).print(request.runner()),
    }
}

/// Runs `fp-gen members`. An interrupted run of a single family says how to resume it.
fn members(options: &MembersOptions, limits: Limits, threads: usize) -> Result<()> {
    let request = Members {
        selection: options.families.with_solutions(&limits)?,
        from: natural("--from", &options.from, &limits)?,
        to: options.to.as_ref().map(|to| natural("--to", to, &limits)).transpose()?,
        limit: options.limit,
        squarefree: false,
        filter: options.filter.filter(),
        last_solution: options.families.solution.numbers.last,
        shard: options.shard.unwrap_or_default(),
    };
    let resume: Resume = &|rest| resume::resumption(["--from", "--to"], rest);
    let resume = request.is_resumable()?.then_some(resume);
    Printer { resume, ..Printer::new(&options.output, threads) }
        .keeping(&options.filter)
        .about(&request.selection)
        .print(request.runner())
}

/// Runs `fp-gen find`. An interrupted list says how to resume it.
fn find(options: &FindOptions, limits: Limits, threads: usize) -> Result<()> {
    let through = options.through.as_ref().map(|text| fp_core::parse_radicand(text, &limits));
    let (through, shown) = through.transpose()?.unzip();
    let request = Find {
        form: Form::agreed(options.form.chosen(), shown.flatten())?,
        periods: options.period.clone(),
        class: options
            .class
            .as_ref()
            .map(|class| natural("--class", class, &limits))
            .transpose()?,
        through,
        congruent: options.congruent.clone(),
        squarefree: options.squarefree,
        cube: options.cube,
        first: options.first,
        min_leading: options.min_leading,
        max_leading: options.max_leading,
        limit: options.limit,
        shard: options.shard.unwrap_or_default(),
        limits,
    };
    let resume: Resume = &|rest| resume::resumption(["--min-leading", "--max-leading"], rest);
    let resume = (!request.first && request.through.is_none()).then_some(resume);
    Printer { resume, ..Printer::new(&options.output, threads) }.print(request.runner())
}

/// Runs `fp-gen search`.
fn search(options: &SearchOptions, limits: Limits, threads: usize) -> Result<()> {
    let (min, max) = (
        natural("--min", &options.min, &limits)?,
        options.max.as_ref().map_or(Ok(u64::MAX.into()), |max| natural("--max", max, &limits))?,
    );
    let range = match (u64::try_from(&min), u64::try_from(&max)) {
        (Ok(min), Ok(max)) => min..=max,
        (_, Ok(_)) => return Err(Error::Malformed(format!("--min {min} is above --max {max}"))),
        _ => {
            let advice =
                "search covers D below 2^64; `fp-gen members` lists larger D of given quotients";
            return Err(Error::Unmet(advice.into()));
        }
    };
    let request = Search {
        periods: options.period.clone(),
        form: options.form.chosen().unwrap_or_default(),
        range,
        class: options
            .class
            .as_ref()
            .map(|class| natural("--class", class, &limits))
            .transpose()?,
        filter: options.filter.filter(),
        least: options.least,
        first: options.first,
        limit: options.limit,
        shard: options.shard.unwrap_or_default(),
        limits,
    };
    let printer = Printer::new(&options.output, threads).keeping(&options.filter);
    // A search counts the D of a period or of a class without listing them.
    let is_counted = |name: &String| matches!(name.trim(), "period" | "class" | "count");
    if printer.count && options.output.columns.iter().all(is_counted) {
        return Printer { count: false, ..printer }.print(request.count().runner());
    }
    let resume: Resume = &|rest| {
        if request.least {
            tell("note: a resumed search reports the classes that were already found again");
        }
        resume::resumption(["--min", "--max"], rest)
    };
    let resume = (!request.first).then_some(resume);
    Printer { resume, ..printer }.print(request.runner())
}

/// Returns the D that were typed, followed by those of `--input`. If there are neither, it reads
/// standard input, unless that is a terminal. Fails if a number is malformed or none is given.
fn numbers(options: &NumbersOptions, limits: Limits) -> Result<Numbers> {
    let is_piped = options.values.is_empty() && !std::io::stdin().is_terminal();
    let path = options.input.as_deref().or(is_piped.then_some(Path::new("-")));
    // Input that is no regular file may be typed, or come from a run with a display of its own. The
    // display then starts only once it has been read.
    let waits_for_input = path.is_some_and(|path| !path.is_file());
    if !waits_for_input {
        progress::start();
    }
    let mut numbers = Numbers::of_formulas(&options.values, &options.set, limits)?;
    if let Some(path) = path {
        numbers = numbers.read_file(path, tell)?;
    }
    if numbers.is_empty() {
        let advice = "there is no D to work on; give some, as in `61 94`, or --input FILE";
        return Err(Error::Malformed(advice.into()));
    }
    if waits_for_input {
        progress::start();
    }
    Ok(numbers)
}

/// Runs `fp-gen emit`, which writes source text or, with `--check`, compares it with a file.
fn emit(options: &EmitOptions, limits: Limits) -> Result<()> {
    let request = if options.general {
        Emit::general(options.target)
    } else {
        let selection =
            options.families.selection(&limits)?.shard(options.shard.unwrap_or_default());
        tell_notes(&selection);
        Emit::new(options.target, selection)
    };
    let mut emit = request
        .int(options.int.iter().copied())
        .batch(options.batch)
        .derive(&options.derive)
        .expand(options.expand)
        .style(options.latex.table().style());
    emit = options.statements.apply(emit);
    if let Some(name) = &options.name {
        emit = emit.name(name);
    }
    if let Some(template) = &options.template {
        emit = emit.template(template);
    }
    let mut text = generate(&emit, &emit.command())?;
    match options.output.as_deref() {
        Some(path) if options.check => text.check(path),
        path => write_source(text, path),
    }
}

/// Returns the text of `emit`, and prints a note on the values of its ranges that have no family.
/// `command` is the command line that the text records as its origin.
fn generate(emit: &Emit, command: &str) -> Result<Spool> {
    emit.growing_selection().map(growing_notes).into_iter().flatten().for_each(tell_note);
    let mut missing = Missing::default();
    let text = emit.spool(command, &mut |gap| missing.add_gap(gap).into_iter().for_each(tell_note));
    missing.last_notes().into_iter().for_each(tell_note);
    text
}

/// Writes `text` to `path`, or to standard output for `None`.
fn write_source(text: Spool, path: Option<&Path>) -> Result<()> {
    let mut destination = Destination::open(path)?;
    let outcome = text.drain(&mut |bytes| destination.write(bytes));
    destination.close(outcome)
}
