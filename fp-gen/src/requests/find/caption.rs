//! The caption of the table of `find`, which says in what sense the list is complete.

use super::Find;
use crate::field::Field;
use crate::present::prose::signs::*;
use crate::present::prose::{Letters, Phrase, Span, phrase, ranges, tables};
use crate::requests::schema::Printed;
use fp_core::Parity;

impl Find {
    /// Returns the words for what the families of the table have at every n, after their period.
    fn at_every_n(&self, parity: Option<&Parity>, letters: &Letters) -> Vec<Phrase> {
        let class = parity.filter(|parity| parity.period() > 1).map(|parity| {
            let entries = Phrase::joined(parity.entries().map(Phrase::number), COMMA);
            phrase![
                "the terms of the period before its last are ",
                entries,
                " modulo ",
                Phrase::number(2)
            ]
        });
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

    /// Returns the caption of the table that is `printed`, whose quotients must have this `parity`.
    pub(super) fn caption(
        &self,
        parity: Option<&Parity>,
        Printed { fields, letters, rows, range }: &Printed,
    ) -> Phrase {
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
            [terms, period.into()].into_iter().chain(self.at_every_n(parity, letters)),
            "and",
        );

        // A list that its number of rows has ended is complete up to its last row, whatever its bound.
        let is_cut = !self.first && self.most_rows() == Some(*rows as u64);
        let has_every_period =
            self.first && self.periods.clone().is_some_and(|it| it.count() == *rows);
        let [least, greatest] = self.bounds(range.as_ref().and_then(|(_, end)| end.as_ref()));
        let has_least = least.is_some();
        let bounds =
            ranges::between(a.clone(), least, greatest.filter(|_| !is_cut && !has_every_period));
        let kinds = [bounds, self.squarefree.then(|| "infinitely many squarefree values".into())];
        let kinds = Phrase::listed(kinds.into_iter().flatten(), "and");
        let further = (!kinds.is_empty()).then(|| phrase![" with ", kinds]);
        let through = self.through.clone().map(|d| {
            phrase![
                " Each must take the value ",
                Phrase::number(d),
                " at some such ",
                n.clone(),
                "."
            ]
        });
        let order = phrase!["the order of ", a.clone(), ", then ", c, ", then ", b];
        let left_out = phrase![
            " A quadratic is left out if it is another such quadratic",
            has_least.then(|| phrase![", even one with a smaller ", a, ","]),
            " with ",
            n.clone(),
            " shifted upwards or confined to a residue class."
        ];
        let completeness = match self.first {
            true => phrase![
                " Each row has the first of its period in ",
                order,
                ".",
                has_least.then_some(left_out),
                (!has_every_period && *rows > 0).then_some(match self.limit {
                    Some(_) => " No other period up to that of the last row has one.",
                    None => " No other period has one.",
                })
            ],
            false => phrase![
                " They are in ",
                order,
                ".",
                left_out,
                (self.limit != Some(0)).then_some(match is_cut {
                    true => " Otherwise the list is complete up to its last row.",
                    false => " Otherwise the list is complete.",
                })
            ],
        };
        let class = fields.contains(&Field::Class).then_some(
            " The class numbers the pattern of odd and even partial quotients, where that is fixed and the period is at most 100.",
        );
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
            through,
            completeness,
            tables::Rows::least(self.form, false).contents(fields, letters),
            class,
            density
        ]
    }
}
