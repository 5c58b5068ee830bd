//! What `verify` did and found, in words.

use super::signs::*;
use super::{Letters, Phrase, phrase};
use fp_core::{Check, Finding, Method};

/// Returns a few words that say how a check was made, such as "random points".
pub(crate) fn method(method: Method, letters: &Letters) -> Phrase {
    match method {
        Method::Exact => "exact".into(),
        Method::RandomPoints => "random points".into(),
        Method::SamplePoints => "sample points".into(),
        Method::EveryD => phrase!["every ", letters.f()],
        _ => "not checked".into(),
    }
}

/// Returns what `check` found, such as "C^2 - F*H^2 = 1 as polynomials".
pub(crate) fn detail(check: &Check, letters: &Letters) -> Phrase {
    let relation = if check.holds == Some(false) { DIFFERS } else { EQUALS };
    let identity =
        |norm: i8| phrase![Letters::default().pell_side(), relation, Phrase::number(norm)];
    let d = || letters.f();
    match &check.finding {
        Finding::Identity(norm) => phrase![identity(*norm), " as polynomials"],
        Finding::IdentityAtPoints { norm, points, bits: Some(bits) } => {
            phrase![identity(*norm), format!(" at {points} points of {bits}-bit variables")]
        }
        Finding::IdentityAtPoints { norm, points, bits: None } => {
            phrase![identity(*norm), " modulo ", MERSENNE_PRIME, format!(" at {points} points")]
        }
        Finding::FailsAt(point) => {
            let values = Phrase::joined(point.iter().cloned().map(Phrase::number), COMMA);
            phrase!["fails at ", Phrase::name("t"), EQUALS, OPEN, values, CLOSE]
        }
        Finding::Roots(form, count) => {
            let points =
                if *count == 1 { " at 1 point".into() } else { format!(" at {count} points") };
            phrase![
                "the quotients and the least solution of ",
                Letters::default().root(*form),
                points
            ]
        }
        Finding::OtherRoot(form, value, what_differs) => {
            phrase![
                letters.root(*form),
                format!(" has another {what_differs} for "),
                d(),
                EQUALS,
                Phrase::number(value.clone())
            ]
        }
        Finding::Partition { count: 0, max } => {
            phrase!["no ", d(), format!(" up to {max} has these quotients")]
        }
        Finding::Partition { count, max } => phrase![
            if *count == 1 { "the one ".into() } else { format!("each of the {count} ") },
            d(),
            format!(" up to {max} with these quotients lies in exactly one family"),
        ],
        Finding::Cover { count, max, .. } => phrase![
            format!("each of the {count} "),
            d(),
            format!(
                " up to {max} with these quotients lies in just the families that have its quotients"
            ),
        ],
        Finding::Remark(words) => words.as_str().into(),
        other => unreachable!("fp-core is pinned to a version without {other:?}"),
    }
}
