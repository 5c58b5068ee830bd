// The start of the program that answers an exam in Rust. The test appends the rest.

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

    fn plus(&self, step: usize) -> Option<Self> {
        Some(Self(vec![self.0[0].parse::<u64>().ok()?.checked_add(step as u64)?.to_string()]))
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

macro_rules! members {
    ($exam:ident, $key:literal, $module:ident, $members:ident, $fill:ident, $nth:ident, $reach:literal, |$p:ident| $from:expr) => {
        for start in $exam.points($key).iter().filter(|point| point.plus($reach).is_some()) {
            use downstream::$module::{$fill, $members, $nth};
            let expected: Vec<_> = (0..9)
                .filter_map(|step| start.plus(step))
                .map_while(|$p| $nth($from).ok())
                .collect();
            let ($p, mut filled) = (start, vec![Default::default(); 9]);
            assert_eq!($members($from).take(9).collect::<Vec<_>>(), expected);
            let count = $fill($from, &mut filled);
            assert_eq!(filled[..count], expected);
        }
    };
}
