//! Turns each command's options into a *request*, the library's value for that command, and sends
//! its answer to the output.

use super::arguments::*;
use super::destination::Destination;
use super::output::{Printer, Resume};
use super::{progress, resume, tell};
use crate::emit::{Emit, Target};
use crate::error::{Error, Result};
use crate::present::layout::Layout;
use crate::requests::batch::{Content, Remark};
use crate::requests::{
    Classify, Eval, List, Members, Missing, Numbers, Overviews, Recognise, Request, Search, Show,
    Steps, Unit, Verify,
};
use clap::CommandFactory;
use fp_core::{Form, Limits, Selection, Shard};
use std::io::IsTerminal;
use std::path::Path;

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
        Command::Eval(EvalOptions { families, output }) => {
            let (request, printer) = (
                Eval(families.unread(&limits).inspect(tell_notes)?),
                Printer::new(output, threads),
            );
            match families.solution.numbers.last {
                Some(last) => printer.print(&request.through_solution(last)),
                None => printer.print(&request),
            }
        }
        Command::Members(options) => members(options, limits, threads),
        Command::Classify(ClassifyOptions { form, numbers: options }) => {
            let request = Classify {
                numbers: numbers(options, limits)?,
                form: form.chosen().unwrap_or_default(),
                filter: options.filter.filter(),
            };
            Printer::new(&options.output, threads)
                .print_numbers(&request, request.without_periods())
        }
        Command::Recognise(RecogniseOptions { polynomials, form, output }) => {
            let request =
                Recognise { polynomials: polynomials.clone(), form: form.chosen(), limits };
            Printer::new(output, threads).print(&request)
        }
        Command::Unit(UnitOptions { solution, numbers: options }) => {
            let request = Unit {
                numbers: numbers(options, limits)?,
                solution: solution.numbers.first,
                last_solution: solution.numbers.last,
                filter: options.filter.filter(),
            };
            Printer::new(&options.output, threads)
                .print_numbers(&request, request.without_periods())
        }
        Command::Steps(StepsOptions { d, families, output }) => {
            let request = match d {
                Some(text) => {
                    let (d, shown) = fp_core::parse_radicand(text, &limits)?;
                    Steps::Number { d, form: Form::agreed(families.form.chosen(), shown)?, limits }
                }
                None => Steps::Family(families.selection(&limits)?),
            };
            Printer::new(output, threads).print(&request)
        }
        Command::Search(options) => search(options, limits, threads),
        Command::Verify(VerifyOptions { max, families, output }) => {
            let selection = families.selection(&limits).inspect(tell_gaps)?;
            Printer::new(output, threads).print(&Verify::new(selection, *max))
        }
        Command::Emit(options) => emit(options, limits),
        Command::Completions { shell } => {
            let mut script = Vec::new();
            clap_complete::generate(*shell, &mut Arguments::command(), "fp-gen", &mut script);
            Destination::open(None)?.write(&script)
        }
    }
}

/// Runs `fp-gen list`. In text, the count of a single period is printed as a bare number, unless
/// columns are chosen.
fn list(ListOptions { period, count, form, output }: &ListOptions, limits: Limits) -> Result<()> {
    let request = List { periods: period.clone(), form: form.chosen().unwrap_or_default(), limits };
    if !count {
        return Printer::new(output, 1).print(&request);
    }
    let (counts, mut output) = (request.count(), output.clone());
    let known = counts.fields()?;
    let is_known = |name: &String| known.iter().any(|field| field.key() == name.trim());
    if !output.columns.iter().all(is_known) {
        tell("note: --columns has no effect, since --count has only the columns period and count");
        output.columns.clear();
    }
    let is_bare_number = period.start() == period.end() && output.columns.is_empty();
    Printer::new(&output, 1).pages(is_bare_number).print(&counts)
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
    };
    let refuse = |message: &str| Err(Error::Malformed(message.into()));
    let is_table = || -> Result<bool> {
        let all_shards = request.selection.clone().shard(Shard::default()).families()?;
        let are_several = *all_shards.remaining() > 1u8.into();
        Ok(Layout::or_default(statements.layout, are_several) == Layout::Table)
    };
    let printer = Printer::new(output, threads).pages(true);
    match output.format {
        format if format != Format::Latex && statements.environment.is_some() => {
            refuse("--environment needs --format latex")
        }
        format if format != Format::Latex && statements.proof => {
            refuse("--proof needs --format latex")
        }
        Format::Json | Format::Csv if statements.names.is_some() || !statements.omit.is_empty() => {
            refuse(
                "--names and --omit need the format text or latex; in json and csv, --columns chooses the parts",
            )
        }
        _ if output.digits.is_some() => {
            refuse("--digits is for the column regulator, which show does not have")
        }
        // JSON and CSV have one row for each family, whatever the layout.
        Format::Json | Format::Csv => printer.print(&request),
        _ if !output.columns.is_empty() => {
            refuse("show has columns only in the formats json and csv")
        }
        Format::Text if is_table()? => printer.print(&Overviews(request)),
        Format::Text => printer.print(&request),
        Format::Latex => {
            tell_gaps(&request.selection);
            let emit = Emit::new(Target::Latex, request.selection).expand(*expand);
            let emit = statements.apply(emit.style(output.latex_style()?));
            write_source(&emit, &resume::recorded_command(), output.output.as_deref())
        }
    }
}

/// Runs `fp-gen members`. An interrupted run of a single family says how to resume it.
fn members(options: &MembersOptions, limits: Limits, threads: usize) -> Result<()> {
    let selection = options.families.unread(&limits)?;
    tell_notes(&selection);
    let request = Members {
        selection,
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
    Printer::new(&options.output, threads).resuming(resume).print(&request)
}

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
    if options.count {
        let is_one_number =
            options.period.start() == options.period.end() && options.output.columns.is_empty();
        return Printer::new(&options.output, threads).pages(is_one_number).print(&request.count());
    }
    request.schema()?;
    if options.shard.is_some() && (options.least || options.first || options.limit.is_some()) {
        tell("note: --least, --first and --limit apply within this shard's part of the range");
    }
    let resume: Resume = &|rest| {
        if request.least {
            tell("note: a resumed search reports the classes that were already found again");
        }
        resume::resumption(["--min", "--max"], rest)
    };
    let resume = (!request.first).then_some(resume);
    Printer::new(&options.output, threads).resuming(resume).print(&request)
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
        numbers = numbers.and_file(path, tell)?;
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

/// Prints a note if a range of `selection` has values without a family, for a command that holds all its families
/// at once and passes over those values.
fn tell_gaps(selection: &Selection) {
    let families = selection.families().into_iter().filter(|families| {
        !families.ranged_variables().is_empty()
            && *families.remaining() <= selection.choice().limits.families.into()
    });
    let mut missing = Missing::default();
    let long_note = families.flatten().find_map(|family| missing.add_gap(&family.err()?));
    if let Some(Remark { content: Content::Missing { note, .. }, .. }) =
        long_note.or(missing.last_note())
    {
        tell(format_args!("note: {note}"));
    }
}

/// Runs `fp-gen emit`, which writes source text or, with `--check`, compares it with a file.
fn emit(options: &EmitOptions, limits: Limits) -> Result<()> {
    let selection = options.families.selection(&limits)?.shard(options.shard.unwrap_or_default());
    tell_gaps(&selection);
    let mut emit = Emit::new(options.target, selection)
        .int(options.int.iter().copied())
        .batch(options.batch)
        .derive(&options.derive)
        .expand(options.expand)
        .style(options.latex.style());
    emit = options.statements.apply(emit);
    if let Some(name) = &options.name {
        emit = emit.name(name);
    }
    if let Some(template) = &options.template {
        emit = emit.template(template);
    }
    match options.output.as_deref() {
        Some(path) if options.check => emit.check(path),
        path => write_source(&emit, &emit.command(), path),
    }
}

/// Generates the text of `emit` and writes it to `path`, or to standard output for `None`.
/// `command` is the command line that the text records as its origin.
fn write_source(emit: &Emit, command: &str, path: Option<&Path>) -> Result<()> {
    let text = emit.spool(command)?;
    let mut destination = Destination::open(path)?;
    let outcome = text.drain(&mut |bytes| destination.write(bytes));
    destination.close(outcome)
}
