//! A search on several threads, as chunks of D in ascending order.

use crate::error::Result;
use crate::workers;
use fp_core::internal::{PrefixWalk, Stretch, Task};
use fp_core::{Congruent, Form, Found, Search};
use num_traits::ToPrimitive;
use std::ops::{ControlFlow, RangeInclusive};

/// Some consecutive numbers, which are one job for a thread.
pub(super) enum Chunk<'a> {
    /// Numbers that are still to be scanned.
    Block(RangeInclusive<u64>),
    /// D that a walk over prefixes has found.
    Walked(&'a [u64]),
    /// The few numbers of a stretch that have the right residue, each of which is to be expanded.
    Congruent(Vec<u64>),
}

impl Chunk<'_> {
    /// The chunk's D that `search` seeks, in ascending order.
    pub fn rows(&self, search: Search) -> Vec<Found> {
        let numbers = match self {
            Self::Block(block) => return search.within_block(block.clone()).collect(),
            Self::Walked(numbers) => numbers,
            Self::Congruent(numbers) => &numbers[..],
        };
        let mut rows = Vec::with_capacity(numbers.len());
        rows.extend(numbers.iter().filter_map(|&d| search.found(d)));
        rows
    }
}

/// What a thread has made of one chunk.
pub(super) struct Done<R> {
    pub result: R,
    /// How many D the chunk has, before any are filtered out.
    pub count: usize,
}

/// What a search hands on: the result of a chunk, or only its progress.
pub(super) struct Step<R> {
    pub result: Option<R>,
    /// The number up to which the search is complete after this step.
    pub searched_to: u64,
    /// How much of the search is done, from 0 to 1.
    pub fraction: f64,
}

/// A range of D to search, and the threads to do it with.
pub(super) struct Sweep {
    pub search: Search,
    /// Whether the search expands √D or (1 + √D)/2.
    pub form: Form,
    /// The residues that a D must have. A chunk may still hold D with other residues.
    pub congruent: Option<Congruent>,
    pub range: RangeInclusive<u64>,
    pub threads: usize,
}

type Take<'a, R> = &'a mut dyn FnMut(Step<R>) -> Result<ControlFlow<()>>;

impl Sweep {
    /// Runs `work` on each chunk of the range, and gives `take` the results in order until it breaks.
    pub fn run<R: Send>(
        &self,
        work: &(dyn Fn(Chunk) -> Done<R> + Sync),
        take: Take<R>,
    ) -> Result<()> {
        let mut stretches = self.search.stretches(self.range.clone());
        while let Some(stretch) = stretches.next() {
            let ControlFlow::Continue(count) = self.run_stretch(stretch, work, take)? else {
                break;
            };
            stretches.record(count);
        }
        Ok(())
    }

    /// Searches one stretch, and returns how many D it has, unless `take` breaks.
    pub fn run_stretch<R: Send>(
        &self,
        stretch: Stretch,
        work: &(dyn Fn(Chunk) -> Done<R> + Sync),
        take: Take<R>,
    ) -> Result<ControlFlow<(), u64>> {
        const ROWS_A_CHUNK: usize = 4096;

        let mut numbers = Vec::new();
        let sparse = self.congruent.as_ref().and_then(|congruent| {
            let (first, last) = self.search.sparse_range(&stretch, congruent)?.into_inner();
            let words = congruent.numbers_from(first.into()).map_while(|d| d.to_u64());
            Some(words.take_while(move |&d| d <= last))
        });
        let chunks: Box<dyn Iterator<Item = (Chunk, Step<()>)> + Send> = match (&stretch, sparse) {
            (_, Some(mut congruent)) => Box::new(std::iter::from_fn(move || {
                let mut chunk = Vec::from_iter(congruent.by_ref().take(ROWS_A_CHUNK));
                let searched_to = *chunk.last()?;
                chunk.retain(|&d| self.form.applies_to(&d.into()));
                let fraction = self.scanned_fraction(searched_to);
                Some((Chunk::Congruent(chunk), Step { result: None, searched_to, fraction }))
            })),
            (Stretch::Blocks(range), _) => {
                Box::new(self.search.blocks(range.clone()).map(|block| {
                    let step = Step {
                        result: None,
                        searched_to: *block.end(),
                        fraction: self.scanned_fraction(*block.end()),
                    };
                    (Chunk::Block(block), step)
                }))
            }
            (Stretch::Walk(walk), _) => {
                let gather = |found: Vec<u64>| numbers.extend(found);
                if self.run_walk(walk, PrefixWalk::numbers, gather, take)?.is_break() {
                    return Ok(ControlFlow::Break(()));
                }
                numbers.sort_unstable();
                let fraction = self.walked_fraction(walk, 1.0);
                Box::new(numbers.chunks(ROWS_A_CHUNK).map(move |chunk| {
                    let searched_to = chunk[chunk.len() - 1];
                    (Chunk::Walked(chunk), Step { result: None, searched_to, fraction })
                }))
            }
        };
        let (mut total, mut flow) = (0, ControlFlow::Continue(()));
        let job = |(): &mut (), (chunk, step): (Chunk, Step<()>)| (work(chunk), step);
        workers::in_order(
            self.threads,
            chunks,
            job,
            |(Done { result, count }, Step { searched_to, fraction, .. })| {
                total += count as u64;
                flow = take(Step { result: Some(result), searched_to, fraction })?;
                Ok(flow)
            },
        )?;
        Ok(flow.map_continue(|()| total))
    }

    /// Runs `task_result` on each task of `walk` and gives the results to `gather`. `take` gets only the
    /// progress, and ends the walk by breaking.
    pub fn run_walk<R, V: Send>(
        &self,
        walk: &PrefixWalk,
        task_result: fn(&PrefixWalk, Task) -> V,
        mut gather: impl FnMut(V),
        take: Take<R>,
    ) -> Result<ControlFlow<()>> {
        let (mut done, mut flow) = (0.0, ControlFlow::Continue(()));
        let job = |(): &mut (), task: Task| (task.share, task_result(walk, task));
        workers::in_order(self.threads, walk.tasks(), job, |(share, result)| {
            gather(result);
            done += share;
            flow = take(Step {
                result: None,
                searched_to: walk.range().start().saturating_sub(1),
                fraction: self.walked_fraction(walk, done),
            })?;
            Ok(flow)
        })?;
        Ok(flow)
    }

    /// The fraction of the whole work that is done when the scan has reached `d`.
    fn scanned_fraction(&self, d: u64) -> f64 {
        (d - self.range.start()) as f64 / (self.range.end() - self.range.start()) as f64
    }

    /// The fraction of the whole work that is done with this `share` of `walk`. A walk's cost grows as the root.
    fn walked_fraction(&self, walk: &PrefixWalk, share: f64) -> f64 {
        let [start, from, to, end] =
            [self.range.start(), walk.range().start(), walk.range().end(), self.range.end()]
                .map(|d| d.isqrt() as f64);
        (from - start + share.min(1.0) * (to - from + 1.0)) / (end - start + 1.0)
    }
}
