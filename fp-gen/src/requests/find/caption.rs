//! The caption of the table of `find`, which says in what sense the list is complete.

use super::Find;
use crate::field::Field;
use crate::present::prose::signs::*;
use crate::present::prose::{Letters, Phrase, Span, phrase, ranges, tables};
use crate::requests::schema::Printed;

impl Find {
    /// Returns the words for what the families of the table have at every n, after their period.
    fn at_every_n(&self, letters: &Letters) -> Vec<Phrase> {
        let class = self
            .class
            .as_ref()
            .map(|class| Phrase::from(format!("the parities are those of class {class}")));
        let residues =
            self.congruent.as_ref().map(|congruent| tables::congruence(congruent, letters));
        let cube = self.cube.then(|| {
            let [u, v] = ["ur", "vs"].map(|candidates| Phrase::name(letters.unused(candidates)));
            let unit = Phrase::sum_over(
                phrase![u.clone(), PLUS, v.clone(), TIMES, Phrase::root(letters.f())],
                2.into(),
            );
            phrase!["the least solution is the cube of a unit ", unit, " with odd ", u, " and ", v]
        });
        [class, residues, cube].into_iter().flatten().collect()
    }

    /// Returns the caption of the table that is `printed`.
    pub(super) fn caption(&self, Printed { fields, letters, rows, range }: &Printed) -> Phrase {
        let [a, b, c] =
            ["AU", "BV", "CW"].map(|candidates| Phrase::name(letters.unused(candidates)));
        let n = Phrase::name("n");
        let square = phrase![n.clone(), Span::Exponent(Phrase::number(2))];
        let quadratic = phrase![
            letters.f(),
            EQUALS,
            a.clone(),
            square,
            PLUS,
            b.clone(),
            n.clone(),
            PLUS,
            c.clone()
        ];
        let period = match self.periods.clone().map(|periods| periods.into_inner()) {
            Some((shortest, longest)) if shortest == longest => format!("the period is {shortest}"),
            Some((shortest, longest)) => {
                format!("the period is the same number from {shortest} to {longest}")
            }
            None => "the period is the same".into(),
        };
        let terms = phrase![
            "the partial quotients of ",
            letters.root(self.form),
            " are the same linear polynomials with integer coefficients"
        ];
        let conditions = Phrase::listed(
            [terms, period.into()].into_iter().chain(self.at_every_n(letters)),
            "and",
        );

        // A list that its number of rows has ended is complete up to its last row, whatever its bound.
        let is_cut = !self.first && self.most_rows() == Some(*rows as u64);
        let has_every_period =
            self.first && self.periods.clone().is_some_and(|it| it.count() == *rows);
        let [least, greatest] = self.bounds(range.as_ref().and_then(|(_, end)| end.as_ref()));
        let bounds =
            ranges::between(a.clone(), least, greatest.filter(|_| !is_cut && !has_every_period));
        let further = [
            self.through.clone().map(|d| phrase!["the value ", Phrase::number(d)]),
            self.squarefree.then(|| "infinitely many squarefree values".into()),
            bounds,
        ];
        let further = Phrase::listed(further.into_iter().flatten(), "and");
        let further = (!further.is_empty()).then(|| phrase![" with ", further]);
        let order = phrase![a, ", then ", c, ", then ", b];
        let completeness = match self.first {
            true => phrase![
                " Each row has the first of its period in the order of ",
                order,
                match self.limit {
                    _ if has_every_period => ".",
                    Some(_) =>
                        ". A period without a row has none, as far as the period of the last row.",
                    None => ". A period without a row has none.",
                }
            ],
            false => phrase![
                " They are in the order of ",
                order,
                ". Up to shifts of ",
                n.clone(),
                " and restrictions to a residue class of ",
                n.clone(),
                if is_cut {
                    ", the list is complete up to its last row."
                } else {
                    ", the list is complete."
                }
            ],
        };
        let density = fields.contains(&Field::Density).then_some(tables::DENSITY);
        phrase![
            if self.first { "The simplest quadratics " } else { "The quadratics " },
            quadratic,
            further,
            " such that, for every ",
            n,
            AT_LEAST,
            Phrase::number(0),
            ", ",
            conditions,
            ".",
            completeness,
            tables::Rows::least(self.form, false).contents(fields, letters),
            density
        ]
    }
}
