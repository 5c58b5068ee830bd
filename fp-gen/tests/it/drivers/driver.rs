// The start of the program that answers an exam in Rust. The test appends the rest.

use num_bigint::BigInt;
use std::collections::HashMap;
use std::{fmt::Debug, str::FromStr};

#[derive(Clone)]
struct Point(Vec<String>);

impl Point {
    fn index<T: FromStr<Err: Debug>>(&self) -> T {
        self.0[0].parse().unwrap()
    }

    fn t<T: FromStr<Err: Debug>, const K: usize>(&self) -> [T; K] {
        std::array::from_fn(|i| self.0[i + 1].parse().unwrap())
    }

    /// The point `step` members further on.
    fn plus(&self, step: impl Into<BigInt>) -> Self {
        let mut point = self.clone();
        point.0[0] = (self.index::<BigInt>() + step.into()).to_string();
        point
    }
}

struct Exam {
    questions: HashMap<String, Vec<(usize, Point)>>,
    answers: Vec<Option<String>>,
}

impl Exam {
    fn read() -> Self {
        let mut exam = Self { questions: HashMap::new(), answers: Vec::new() };
        for line in std::io::stdin().lines() {
            let words: Vec<String> = line.unwrap().split(' ').map(Into::into).collect();
            exam.questions
                .entry(words[..3].join(" "))
                .or_default()
                .push((exam.answers.len(), Point(words[3..].to_vec())));
            exam.answers.push(None);
        }
        exam
    }

    fn points(&self, key: &str) -> Vec<Point> {
        self.questions[key].iter().map(|(_, point)| point.clone()).collect()
    }

    /// Answers the questions under `key` with `solve`. An earlier answer to a question must agree.
    fn answer(&mut self, key: &str, mut solve: impl FnMut(&Point) -> String) {
        for (number, point) in &self.questions[key] {
            let answer = solve(point);
            assert_eq!(
                *self.answers[*number].get_or_insert(answer.clone()),
                answer,
                "{key} {:?}",
                point.0
            );
        }
    }

    /// Compares the consecutive members from each point under `key` with what `nth` gives.
    fn members<S: Clone + Debug + Default + PartialEq, I: Iterator<Item = S> + Clone>(
        &self,
        key: &str,
        is_big: bool,
        nth: fn(&Point) -> Option<S>,
        members: fn(&Point) -> I,
        fill: fn(&Point, &mut [S]) -> usize,
    ) {
        let nth = |p: &Point| (is_big || p.0[0].parse::<u64>().is_ok()).then(|| nth(p))?;
        let runs = [0, 1, 2, 3, 9, 4, 20].into_iter().cycle();
        for (turn, (start, run)) in self.points(key).iter().zip(runs).enumerate() {
            let (run, place) = (if turn % 97 == 9 { 350 } else { run }, (key, &start.0));
            let expected = Vec::from_iter((0..run).map_while(|step| nth(&start.plus(step))));
            let (mut filled, members) = (vec![S::default(); run], members(start));
            assert_eq!(Vec::from_iter(members.clone().take(run)), expected, "{place:?}");
            let count = fill(start, &mut filled);
            assert_eq!(filled[..count], expected, "{place:?}");
            assert!(filled[count..].iter().all(|slot| *slot == S::default()), "{place:?}");
            if nth(start).is_none() {
                assert_eq!(members.size_hint(), (0, Some(0)), "{place:?}");
                continue;
            }
            // A jump to the last member, as the iterator counts, and one to any other.
            for jump in [members.size_hint().0 - 1, usize::MAX >> (turn % 64)] {
                let mut rest = members.clone();
                let found = [rest.nth(jump), rest.next(), rest.next()];
                let expected = [0, 1, 2].map(|step| nth(&start.plus(jump).plus(step)));
                assert_eq!(found, expected, "{place:?} {jump}");
            }
        }
    }

    fn print(self) {
        self.answers.into_iter().for_each(|answer| println!("{}", answer.unwrap()));
    }
}

macro_rules! text {
    ($result:expr) => {
        match $result {
            Ok(s) => format!("{} {} {} {}", s.a0, s.d, s.x, s.y),
            Err(error) => format!("{error:?}"),
        }
    };
}

macro_rules! batch {
    ($exam:ident, $key:literal, $module:ident, $index:ty, $k:literal, |$i:ident, $t:ident, $out:ident| $call:expr) => {
        for bits in [512, 256, 0] {
            use downstream::$module::{Columns, Error, Solution};
            Columns::limit_vector_bits(bits);
            let points = $exam.points($key);
            let indices: Vec<$index> = points.iter().map(Point::index).collect();
            let columns: [Vec<u64>; $k] =
                std::array::from_fn(|j| points.iter().map(|p| p.t::<u64, $k>()[j]).collect());
            let [mut a0, mut d, mut x, mut y] =
                [(); 4].map(|()| vec![Default::default(); points.len() + 3]);
            let mut status = vec![Err(Error::Overflow); points.len()];
            #[allow(unused_variables)]
            let ($i, $t) = (&indices[..], columns.each_ref().map(|column| &column[..]));
            let $out =
                Columns { a0: &mut a0, d: &mut d, x: &mut x, y: &mut y, status: &mut status };
            assert_eq!($call, points.len());
            let mut results = (0..).map(|i| {
                let solution = Solution { a0: a0[i], d: d[i], x: x[i], y: y[i] };
                assert!(status[i].is_ok() || solution == Solution::default());
                status[i].map(|()| solution)
            });
            $exam.answer($key, |_| text!(results.next().unwrap()));
        }
    };
}
