//! Reads the plain text of a statement back, and says what it claims of one point.

use fp_core::BigInt;
use num_integer::Integer;
use std::cmp::Ordering;
use std::collections::HashMap;

/// A numerator and a positive denominator.
pub type Number = (BigInt, BigInt);

#[derive(Clone, Debug, Default)]
pub struct Point(pub HashMap<String, Number>);

pub fn whole(value: impl Into<BigInt>) -> Number {
    (value.into(), 1.into())
}

fn split<'a>(text: &'a str, separators: &[&str]) -> Vec<&'a str> {
    separators.iter().fold(vec![text], |parts, separator| {
        parts.iter().flat_map(|part| part.split(separator)).collect()
    })
}

impl Point {
    pub fn value(&self, text: &str) -> Number {
        let mut rest = text.trim();
        let (numerator, denominator) = self.sum(&mut rest);
        assert_eq!(rest, "", "{text}");
        let common = numerator.gcd(&denominator);
        (numerator / &common, denominator / common)
    }

    /// The numerator of the value of `text` in lowest terms, which is the value itself if that is whole.
    pub fn numerator(&self, text: &str) -> BigInt {
        let (numerator, _) = self.value(text);
        numerator
    }

    fn sum(&self, rest: &mut &str) -> Number {
        let mut total = whole(0);
        let mut negative = eat(rest, "-");
        loop {
            let (a, b) = self.product(rest);
            let (numerator, denominator) = total;
            total =
                (numerator * &b + if negative { -a } else { a } * &denominator, denominator * b);
            negative = eat(rest, " - ");
            if !negative && !eat(rest, " + ") {
                return total;
            }
        }
    }

    fn product(&self, rest: &mut &str) -> Number {
        let mut total = self.power(rest);
        loop {
            let divides = eat(rest, "/");
            if !divides && !eat(rest, "*") {
                return total;
            }
            let (a, b) = self.power(rest);
            let (numerator, denominator) = total;
            total = if divides {
                (numerator * b, denominator * a)
            } else {
                (numerator * a, denominator * b)
            };
        }
    }

    fn power(&self, rest: &mut &str) -> Number {
        let (numerator, denominator) = if eat(rest, "(") {
            let inner = self.sum(rest);
            assert!(eat(rest, ")"));
            inner
        } else {
            let word = word(rest);
            // A term of a sequence has a name such as U(3).
            let index = rest.starts_with('(').then(|| format!("({})", self.bracketed(rest)));
            let name = word.to_owned() + &index.unwrap_or_default();
            word.parse::<BigInt>().map_or_else(|_| self.0.get(&name).expect(&name).clone(), whole)
        };
        let exponent = match eat(rest, "^") {
            true if rest.starts_with('(') => self.bracketed(rest),
            true => self.numerator(word(rest)),
            false => 1.into(),
        };
        let [above, below] =
            [numerator, denominator].map(|it| it.pow(exponent.magnitude().try_into().unwrap()));
        if exponent < 0.into() { (below, above) } else { (above, below) }
    }

    /// Reads an integer in brackets.
    fn bracketed(&self, rest: &mut &str) -> BigInt {
        assert!(eat(rest, "("));
        let (numerator, denominator) = self.sum(rest);
        assert!(eat(rest, ")") && numerator.is_multiple_of(&denominator));
        numerator / denominator
    }

    /// Gives the point the name that a line such as `Q2 = a1^2 + 1` defines.
    pub fn define(&mut self, line: &str) {
        let (name, value) = line.split_once(" = ").unwrap();
        self.0.insert(name.into(), self.value(value));
    }

    fn order(&self, left: &str, right: &str) -> Ordering {
        let (left_numerator, left_denominator) = self.value(left);
        let (right_numerator, right_denominator) = self.value(right);
        (left_numerator * right_denominator).cmp(&(right_numerator * left_denominator))
    }

    pub fn has_residue(&self, value: &str, residue: &str, modulus: &str) -> bool {
        let (difference, denominator) = self.value(&format!("{value} - ({residue})"));
        denominator == 1.into() && difference.is_multiple_of(&modulus.parse().unwrap())
    }

    fn holds(&self, atom: &str) -> bool {
        for (ending, residue, modulus) in
            [(" an integer", "0", "1"), (" even", "0", "2"), (" odd", "1", "2")]
        {
            if let Some(value) = atom.strip_suffix(ending) {
                return self.has_residue(value.trim_end_matches(" is"), residue, modulus);
            }
        }
        if let Some((equation, modulus)) = atom.split_once(" (mod ") {
            let (value, residues) = equation.split_once(" = ").unwrap();
            return residues
                .split(", ")
                .any(|residue| self.has_residue(value, residue, modulus.trim_end_matches(')')));
        }
        type Test = fn(Ordering) -> bool;
        let relations: [(&str, Test); 5] = [
            (" >= ", Ordering::is_ge),
            (" <= ", Ordering::is_le),
            (" > ", Ordering::is_gt),
            (" < ", Ordering::is_lt),
            (" = ", Ordering::is_eq),
        ];
        let (relation, test) =
            relations.into_iter().find(|(symbol, _)| atom.contains(symbol)).expect(atom);
        Vec::from_iter(atom.split(relation))
            .windows(2)
            .all(|pair| test(self.order(pair[0], pair[1])))
    }

    pub fn meets(&self, condition: &str) -> bool {
        condition.split(", or ").any(|all| all.split(" and ").all(|atom| self.holds(atom)))
    }

    /// Whether the point meets the domain's clause that starts with "integers" or "an integer".
    pub fn has_variables(&self, clause: &str) -> bool {
        let (kind, clause) = clause.split_once("integer").unwrap();
        let (parity, clause) =
            (kind.trim_start_matches("an ").trim(), clause.trim_start_matches('s').trim());
        let mut names = clause
            .split(" with ")
            .next()
            .unwrap()
            .split([' ', ','])
            .filter(|word| self.0.contains_key(*word));
        if !parity.is_empty() && !names.all(|name| self.holds(&format!("{name} {parity}"))) {
            return false;
        }
        let mut parts = split(clause, &[", and with ", " with "]).into_iter();
        let mut bound = "";
        let heads =
            split(parts.next().unwrap(), &[", ", " and "]).into_iter().rev().all(|head| match head
                .find(" >= ")
            {
                _ if head == "..." => true,
                None if !head.contains(' ') => self.holds(&format!("{head}{bound}")),
                at => {
                    bound = &head[at.unwrap_or(0)..];
                    self.holds(head)
                }
            });
        heads
            && parts.all(|proviso| match proviso.contains(" or ") {
                true => split(proviso, &[", ", " or "]).iter().any(|atom| self.holds(atom)),
                false => split(proviso, &[", ", " and "]).iter().all(|atom| self.holds(atom)),
            })
    }

    /// Whether the point meets the domain's clause on t0 or a0.
    pub fn has_t0(&self, clause: &str) -> bool {
        let Some((bound, halves)) =
            clause.split_once(" is an integer").filter(|(bound, _)| bound.starts_with("t0"))
        else {
            return clause.split(", and ").all(|part| self.meets(part));
        };
        let allows_half = halves
            .split_once(" where ")
            .map_or(!halves.is_empty(), |(_, condition)| self.meets(condition));
        self.holds(bound) && (allows_half || self.holds("t0 is an integer"))
    }

    /// Whether the point lies in `place`, the text that follows "the period collapses".
    pub fn collapses(&self, place: &str) -> bool {
        let parts =
            Vec::from_iter(place.split(", that is ").map(
                |part| {
                    match part.strip_prefix("where ") {
                        Some(equations) => split(equations, &[", ", " or "])
                            .iter()
                            .any(|equation| self.holds(equation)),
                        None => {
                            let (names, values) = part["at ".len()..].split_once(" = ").unwrap();
                            let (names, values) =
                                (names.replace(['(', ')'], ""), values.replace(['(', ')'], ""));
                            let names = split(&names, &[", "]);
                            let is_here = |point: &[&str]| {
                                names
                                    .iter()
                                    .zip(point)
                                    .all(|(name, value)| self.order(name, value).is_eq())
                            };
                            split(&values, &[", ", " and "]).chunks(names.len()).any(is_here)
                        }
                    }
                },
            ));
        assert_eq!(parts[0], parts[parts.len() - 1], "{place} at {self:?}");
        parts[0]
    }
}

fn eat(rest: &mut &str, token: &str) -> bool {
    rest.strip_prefix(token).map(|after| *rest = after).is_some()
}

fn word<'a>(rest: &mut &'a str) -> &'a str {
    let word;
    (word, *rest) =
        rest.split_at(rest.find(|c: char| !c.is_ascii_alphanumeric()).unwrap_or(rest.len()));
    word
}
