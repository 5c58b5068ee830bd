//! The families and points with which generated code races hand-written machine words, GMP and
//! FLINT.

use fp_core::{BigInt, Classification, Form, Limits, Search, classify};
use std::collections::BTreeMap;

/// The number of points in a race: too many for the processor to learn their branches.
const POINTS: usize = 1024;

#[derive(Clone, Copy, PartialEq)]
pub enum Source {
    /// Quotients by the Gauss-Kuzmin law, as real continued fractions have them, and k below 100.
    Real,
    /// Variables drawn as for `Real`, in the quotients 2t² + 1 and 2t² + 2.
    Squares,
    /// Variables drawn as for `Real`, with t0 below 100, which doubles the length of d.
    SmallT0,
    /// Every argument is uniform below 1,000.
    Uniform,
    /// The D below 10^7 of the period's most common class.
    Search,
    /// The first hundred members of this D's palindrome.
    Classify(u64),
    /// Points drawn as for `Real`, at each of which this many consecutive members are wanted.
    Runs(u8),
}
use Source::{Classify, Real, Runs, Search as Found, SmallT0, Squares, Uniform};

/// Each race's function, period, integer type and source of points.
#[rustfmt::skip]
const RACES: [(&str, usize, &str, Source); 57] = [
    ("nth", 5, "u128", Real), ("nth", 9, "u128", Real), ("nth", 13, "u128", Real), ("nth", 17, "u128", Real),
    ("nth", 25, "u128", Real), ("nth", 16, "u128", Real), ("nth", 9, "u64", Real), ("nth", 17, "u128", Found),
    ("eval", 9, "u128", Real), ("eval", 16, "u128", Real),
    ("nth_batch", 5, "u128", Real), ("nth_batch", 9, "u128", Real), ("nth_batch", 17, "u128", Real),
    ("nth_batch", 25, "u128", Real), ("nth_batch", 16, "u128", Real),
    ("eval_batch", 9, "u128", Real), ("eval_batch", 17, "u128", Real),
    ("nth", 9, "u256", Real), ("nth", 17, "u256", Real), ("nth", 17, "u512", Real), ("nth", 16, "u256", Real),
    ("eval", 17, "u256", Real), ("nth_batch", 17, "u256", Real),
    ("nth", 33, "u256", Real), ("nth", 33, "u512", Real), ("nth", 33, "u1024", Real),
    ("nth", 65, "u512", Real), ("nth", 65, "u1024", Real),
    ("nth", 129, "u1024", Real), ("nth", 129, "u2048", Real),
    ("nth", 257, "u2048", Real), ("nth", 499, "u4096", Real),
    ("nth", 34, "u512", Real), ("nth", 48, "u512", Real), ("nth", 128, "u1024", Real),
    ("nth", 17, "big", Real), ("nth", 128, "big", Real), ("nth", 499, "big", Real),
    ("eval", 32, "u256", Real),
    ("eval", 65, "u1024", SmallT0), ("eval", 129, "u2048", SmallT0), ("eval", 499, "big", SmallT0),
    ("nth", 17, "u512", Squares),
    ("nth", 39, "u256", Classify(661)), ("nth", 217, "u1024", Classify(9949)),
    ("eval", 9, "u320", Uniform), ("eval", 17, "u640", Uniform), ("eval", 33, "u1344", Uniform),
    ("fill", 9, "u128", Runs(64)), ("fill", 17, "u256", Runs(64)), ("fill", 33, "u256", Runs(64)),
    ("fill", 33, "u512", Runs(64)), ("fill", 65, "u512", Runs(64)), ("fill", 129, "u1024", Runs(64)),
    ("fill", 34, "u512", Runs(64)), ("fill", 33, "u512", Runs(8)), ("fill", 33, "u512", Runs(1)),
];

#[derive(Clone)]
pub struct Race {
    pub form: Form,
    pub function: &'static str,
    pub period: usize,
    pub int: &'static str,
    pub source: Source,
    /// Quotient i is 2·t_i + `offsets[i]`, or 2·t_i² + `offsets[i]` for `Squares`.
    pub offsets: Vec<u64>,
    /// Each point's index (t0 for `eval`, k for `nth`) and the values of its variables.
    pub points: Vec<(i64, Vec<u64>)>,
}

/// Each race for √D, and then its twin for ω.
pub fn all() -> impl Iterator<Item = Race> {
    RACES.into_iter().flat_map(|(function, period, int, source)| {
        let mut race = Race {
            form: Form::Sqrt,
            function,
            period,
            int,
            source,
            offsets: Vec::new(),
            points: Vec::new(),
        };
        match source {
            Found => race.read_back(&most_common_class(period)),
            Classify(d) => {
                race.read_back(&[classified(d)]);
                race.points.iter_mut().zip(0..).for_each(|((index, _), at)| *index = at % 100);
            }
            _ => race.draw(),
        }
        [race.clone(), race.twin()]
    })
}

fn classified(d: u64) -> Classification {
    classify(&d.into(), &Limits::default()).unwrap()
}

fn most_common_class(period: usize) -> Vec<Classification> {
    let mut classes = BTreeMap::<_, Vec<u64>>::new();
    for found in Search::new(period, &Limits::default()).unwrap().within(1..=10_000_000) {
        classes.entry(found.class).or_default().push(found.d);
    }
    classes.into_values().max_by_key(Vec::len).unwrap().into_iter().map(classified).collect()
}

/// The continuants Q_n, P_n and P_(n-1) of `quotients`.
fn continuants(quotients: &[u64]) -> [BigInt; 3] {
    let [mut q, mut q1, mut p, mut p1] = [1, 0, 0, 1].map(BigInt::from);
    for a in quotients {
        (q, q1, p, p1) = (&q * a + q1, q, &p * a + p1, p);
    }
    [q, p, p1]
}

impl Race {
    pub fn bits(&self) -> Option<u64> {
        self.int[1..].parse().ok()
    }

    /// Whether the values nearly always fit machine words, so that the peer is word code. The race
    /// then leaves out the few points at which they do not.
    pub fn is_in_words(&self) -> bool {
        self.period <= 25 && self.int != "big" && matches!(self.source, Real | Found | Runs(_))
    }

    /// The number of consecutive members that are wanted at each point.
    pub fn run(&self) -> u8 {
        if let Runs(run) = self.source { run } else { 1 }
    }

    pub fn palindrome<T: Clone>(&self, half: &[T]) -> Vec<T> {
        half.iter().chain(half[..(self.period - 1) / 2].iter().rev()).cloned().collect()
    }

    pub fn label(&self) -> String {
        let points = match self.source {
            Real => "real".into(),
            Squares => "real, squared".into(),
            SmallT0 => "real, t0 < 100".into(),
            Uniform => "below 1,000".into(),
            Found => "`search`".into(),
            Classify(d) => format!("`classify {d}`"),
            Runs(run) => format!("real, runs of {run}"),
        };
        format!("{} | `{}_{}` | {points}", self.period, self.function, self.int)
    }

    /// The race for ω with this race's quotients and arguments, without the few points that then
    /// overflow or collapse.
    fn twin(self) -> Self {
        let is_plain = |(index, t): &&(i64, Vec<u64>)| {
            let half = self.half(t);
            let [q, p, r] = continuants(&self.palindrome(&half));
            let (at_zero, step) = (&q + p * r * if self.period % 2 == 1 { 1 } else { -1 }, &q * 2);
            let least = (&at_zero % &step + &step) % &step;
            let last = index + i64::from(self.run() - 1);
            let closing =
                step * last + if self.function.starts_with("eval") { &at_zero } else { &least };
            half.iter().all(|&a| least != a.into()) && self.fits(&(closing + 2), &q)
        };
        let points = self.points.iter().filter(is_plain).cycle().take(POINTS).cloned().collect();
        Self { form: Form::Omega, points, ..self }
    }

    fn half(&self, t: &[u64]) -> Vec<u64> {
        let power = if self.source == Squares { 2 } else { 1 };
        t.iter().zip(&self.offsets).map(|(t, offset)| 2 * t.pow(power) + offset).collect()
    }

    /// Whether d and x fit the type and suit the peer, given a number just `above` the root of d.
    fn fits(&self, above: &BigInt, q: &BigInt) -> bool {
        self.bits().is_none_or(|bits| (above * above.max(q)).bits() <= bits)
            && (!self.is_in_words() || above.max(q).bits() <= 62)
    }

    fn read_back(&mut self, numbers: &[Classification]) {
        let half = numbers[0].quotients().take(self.period / 2);
        self.offsets = half.map(|a| 2 - u64::from(a.bit(0))).collect();
        let point = |number: &Classification| {
            (i64::try_from(&number.k).unwrap(), number.t().map(|t| t.try_into().unwrap()).collect())
        };
        self.points = numbers.iter().map(point).cycle().take(POINTS).collect();
    }

    fn draw(&mut self) {
        let mut random = fastrand::Rng::with_seed(self.period as u64);
        // The peers know neither half-integers nor collapsed periods, so Q and the last quotient are odd.
        let is_plain = |offsets: &Vec<u64>| {
            let [q, p, r] = continuants(&self.palindrome(offsets));
            q.bit(0) && !(p * r).bit(0) && offsets.last() == Some(&1)
        };
        let class = || (0..self.period / 2).map(|_| 1 + u64::from(random.f64() > 0.65)).collect();
        self.offsets = std::iter::repeat_with(class).find(is_plain).unwrap();
        self.points =
            std::iter::repeat_with(|| self.point(&mut random)).flatten().take(POINTS).collect();
    }

    /// Draws a random point. Returns `None` if its index or its results do not fit their types.
    fn point(&self, random: &mut fastrand::Rng) -> Option<(i64, Vec<u64>)> {
        let mut variable = |offset: &u64| loop {
            let quotient = (1.0 / (random.f64().exp2() - 1.0)) as u64;
            match self.source {
                Uniform => break random.u64(..1000),
                _ if quotient % 2 == offset % 2 => break (quotient - 1) / 2,
                _ => {}
            }
        };
        let t: Vec<u64> = self.offsets.iter().map(&mut variable).collect();
        let [q, p, r] = continuants(&self.palindrome(&self.half(&t)));
        let (offset, index) =
            (&p * r / 2u8, random.i64(0..if self.source == Uniform { 1000 } else { 100 }));
        let (t0, offset) = match self.source {
            SmallT0 | Uniform => (index.into(), offset),
            _ if self.period % 2 == 1 => (index - &offset / &q, offset),
            _ => (index + 1 + &offset / &q, -offset),
        };
        let above: BigInt = (&t0 + (self.run() - 1)) * &q + offset + 1;
        let index = if self.function.starts_with("eval") { t0.try_into().ok()? } else { index };
        self.fits(&above, &q).then_some((index, t))
    }
}
