//! `emit`: source text.

use super::Resources;
use crate::cli::arguments;
use crate::cli::output::Destination;
use crate::emit::Emit;
use crate::error::Result;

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
    if let Some(path) = options.output.as_ref().filter(|_| options.check) {
        return emit.check(path);
    }
    let text = emit.render()?;
    let mut destination = Destination::open(options.output.as_deref())?;
    let outcome = destination.write(text.as_bytes());
    destination.close(outcome)
}
