//! Points to evaluate, and the timing of two contenders on them.

use std::time::{Duration, Instant};

/// A contender's arguments and output buffers. The first fields are those of `work` in peers/work.h.
#[repr(C)]
pub struct Work<'a> {
    pub count: usize,
    pub variables: usize,
    pub limbs: usize,
    offsets: *const u64,
    t0: *const i64,
    rows: *const u64,
    columns: *const u64,
    out: *mut u64,
    status: *mut u8,
    pub vector_bits: usize,
    pub exports: i32,
    pub shape: Shape,
    pub points: &'a Points,
}

/// What a peer must know of a family, besides its offsets.
#[derive(Clone, Copy, Default)]
#[repr(C)]
pub struct Shape {
    pub has_middle: bool,
    pub is_nth: bool,
    pub is_squared: bool,
    pub is_omega: bool,
    /// The number of consecutive members at each point of a race. The last one is compared.
    pub run: u8,
}

/// Points of one family.
pub struct Points {
    /// Quotient i is 2·t_i + `offsets[i]`.
    pub offsets: Vec<u64>,
    pub t0: Aligned<i64>,
    /// The values of `t0` as unsigned words, which `nth` takes as member numbers.
    pub members: Aligned<u64>,
    pub rows: Vec<u64>,
    pub columns: Aligned<u64>,
    /// The number of 64-bit limbs in each result.
    limbs: usize,
    shape: Shape,
}

/// Words that start on a cache line, as a user of vector instructions would keep them.
pub struct Aligned<T> {
    storage: Vec<T>,
    /// The index in `storage` of the first word, after the padding.
    start: usize,
}

impl<T: Default> FromIterator<T> for Aligned<T> {
    fn from_iter<I: IntoIterator<Item = T>>(words: I) -> Self {
        let words: Vec<T> = words.into_iter().collect();
        let mut storage = Vec::<T>::with_capacity(words.len() + 8);
        let start = storage.as_ptr().align_offset(64);
        storage.extend(std::iter::repeat_with(T::default).take(start).chain(words));
        Self { storage, start }
    }
}

impl<T> std::ops::Deref for Aligned<T> {
    type Target = [T];

    fn deref(&self) -> &[T] {
        &self.storage[self.start..]
    }
}

impl Points {
    /// Draws `count` random points. Every argument, t0 too, is at least 0 and below `bound`.
    pub fn new(count: usize, offsets: &[u64], bound: u64, limbs: usize) -> Self {
        let (mut random, variables) = (fastrand::Rng::with_seed(9), offsets.len());
        let rows: Vec<u64> = (0..count * variables).map(|_| random.u64(..bound)).collect();
        let t0 = (0..count).map(|_| random.i64(0..bound as i64)).collect();
        Self::of(t0, rows, offsets, limbs, Shape::default())
    }

    /// A copy of these points for the family of ω.
    pub fn twin(&self) -> Self {
        let shape = Shape { is_omega: true, ..self.shape };
        Self::of(
            self.t0.iter().copied().collect(),
            self.rows.clone(),
            &self.offsets,
            self.limbs,
            shape,
        )
    }

    /// Reads a point from each line of `text`: an index, and then the variables.
    pub fn read(text: &str, offsets: &[u64], limbs: usize, shape: Shape) -> Self {
        let lines = || text.lines().map(|line| line.split(' '));
        let t0 = lines().map(|mut words| words.next().unwrap().parse().unwrap()).collect();
        let rows =
            lines().flat_map(|words| words.skip(1)).map(|word| word.parse().unwrap()).collect();
        Self::of(t0, rows, offsets, limbs, shape)
    }

    fn of(t0: Aligned<i64>, rows: Vec<u64>, offsets: &[u64], limbs: usize, shape: Shape) -> Self {
        let columns =
            (0..rows.len()).map(|at| rows[at % t0.len() * offsets.len() + at / t0.len()]).collect();
        let members = t0.iter().map(|&index| index as u64).collect();
        Self { offsets: offsets.into(), t0, members, rows, columns, limbs, shape }
    }
}

impl Work<'_> {
    /// The output as solutions or columns of `T`, which must be plain integers.
    #[expect(clippy::mut_from_ref, reason = "a contender is the only user of its output")]
    pub fn out<T>(&self) -> &mut [T] {
        // SAFETY: the buffer has this many bytes, is aligned to 64, and any bytes are a `T`.
        unsafe {
            std::slice::from_raw_parts_mut(
                self.out.cast(),
                32 * self.limbs * self.count / size_of::<T>(),
            )
        }
    }
}

pub type Contender<'a> = &'a dyn Fn(&Work);

/// How the answers of a contender compare with its baseline's.
#[derive(Clone, Copy)]
pub enum Answers {
    Same,
    /// The contender writes the baseline's answers column by column, with vectors of at most this
    /// many bits.
    Columns(usize),
    /// The baseline only writes a constant, so this function writes the right answers.
    Given(fn(&Work)),
}

/// How many times faster `ours` is, and its nanoseconds for a point, once the answers agree.
pub fn race(points: &Points, ours: Contender, baseline: Contender, answers: Answers) -> [f64; 2] {
    let (count, limbs) = (points.t0.len(), points.limbs);
    let (mut out, mut status) = (Aligned::from_iter(vec![0; 4 * count * limbs]), vec![0; count]);
    let mut work = Work {
        count,
        variables: points.offsets.len(),
        limbs,
        offsets: points.offsets.as_ptr(),
        t0: points.t0.as_ptr(),
        rows: points.rows.as_ptr(),
        columns: points.columns.as_ptr(),
        out: out.storage[out.start..].as_mut_ptr(),
        status: status.as_mut_ptr(),
        vector_bits: if let Answers::Columns(bits) = answers { bits } else { 0 },
        exports: 1,
        shape: points.shape,
        points,
    };
    let answer = |contender: Contender| {
        work.out::<u64>().fill(0);
        contender(&work);
        work.out::<u64>().to_vec()
    };
    let (mut found, expected) = (
        answer(ours),
        if let Answers::Given(right) = &answers { answer(right) } else { answer(baseline) },
    );
    if let Answers::Columns(_) = answers {
        found = (0..4 * count)
            .flat_map(|at| &found[(at % 4 * count + at / 4) * limbs..][..limbs])
            .copied()
            .collect();
    }
    assert!(found == expected && found.iter().any(|&limb| limb != 0), "the answers differ");

    // Many short turns each, compared in pairs, so that both see the same machine.
    work.exports = 0;
    let time = |contender: Contender| {
        let (start, mut repeats) = (Instant::now(), 0);
        while start.elapsed() < Duration::from_millis(1) {
            let calls = (1024 / count).max(1);
            (0..calls).for_each(|_| contender(std::hint::black_box(&work)));
            repeats += calls;
        }
        start.elapsed().as_nanos() as f64 / (repeats * count) as f64
    };
    let turns: Vec<[f64; 2]> =
        (0..(20_000_000 / count).min(61)).map(|_| [time(ours), time(baseline)]).collect();
    [
        crate::median(turns.iter().map(|[our_time, baseline_time]| baseline_time / our_time)),
        crate::median(turns.iter().map(|&[our_time, _]| our_time)),
    ]
}
