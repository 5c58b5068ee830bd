//! `emit`: source text.

use super::Resources;
use crate::cli::arguments;
use crate::cli::output::Destination;
use crate::emit::Emit;
use crate::error::Result;
use std::path::Path;

pub(super) fn run(options: &arguments::Emit, resources: &Resources) -> Result<()> {
    let selection =
        options.families.selection(&resources.limits)?.shard(options.shard.unwrap_or_default());
    let mut emit = Emit::new(options.target, selection)
        .int(options.int.iter().copied())
        .batch(options.batch)
        .expand(options.expand);
    emit = emit.style(options.latex.style());
    emit = options.name.iter().fold(emit, |emit, name| emit.name(name));
    emit = options.template.iter().fold(emit, Emit::template);
    match options.output.as_deref().filter(|&path| path != Path::new("-")) {
        Some(path) if options.check => emit.check(path),
        Some(path) => emit.write(path),
        None => Destination::open(None)?.write(emit.render()?.as_bytes()),
    }
}
