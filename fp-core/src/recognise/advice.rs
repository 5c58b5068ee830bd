//! What a user can do about a polynomial that has no answer. Each piece of advice is tried first.

use super::{Answer, Status, pell, too_long};
use crate::algebra::class::PointClass;
use crate::algebra::formula::Formula;
use crate::algebra::rational::{BudgetedRing, RationalPolynomial};
use crate::algebra::{TypedPolynomial, Variables};
use crate::bind::Value;
use crate::budgets;
use crate::error::{Error, Result, brief, joined};
use crate::limits::Limits;
use crate::lower::{Lowering, Radicand};
use crate::message::{Message, Setting};
use num_traits::One;

/// Fails if the polynomial `typed` has values that are not integers. The error gives a substitution
/// for each residue class on which its values are integers.
pub(super) fn require_whole(typed: &TypedPolynomial, limits: &Limits) -> Result<()> {
    /// The most residue classes that the message names.
    const MOST_CLASSES: usize = 8;
    if typed.denominator.is_one() {
        return Ok(());
    }
    let names = Variables::from_iter(typed.names());
    let mut ring = BudgetedRing::new(limits.terms as f64);
    let everything = PointClass::everything(names.len());
    let f = typed.expanded(limits.terms as f64).map_err(|_| too_long(limits))?;
    if everything.is_whole(&f, &mut ring).map_err(|_| too_long(limits))? {
        return Ok(());
    }
    let substitutions = |PointClass(axes): &PointClass| {
        let confined = names.names.iter().zip(axes).filter(|(_, axis)| !axis.modulus.is_one());
        let substitution = |(name, axis): (&String, &crate::ResidueClass)| {
            format!("{} for {name}", axis.in_terms_of(name))
        };
        brief(joined(confined.map(substitution), " and "))
    };
    let mut ring = BudgetedRing::new(budgets::SUGGESTED_CLASS);
    let advice = match everything.split_by_integrality(&f, &mut ring) {
        Err(_) => String::new(),
        Ok([whole, _]) if whole.is_empty() => "; it is an integer nowhere".into(),
        Ok([whole, _]) => {
            let named = joined(whole.iter().take(MOST_CLASSES).map(substitutions), ", or ");
            let more = whole.len().checked_sub(MOST_CLASSES).filter(|&more| more > 0);
            let more = more.map(|more| format!(", or one of {more} other residue classes"));
            format!("; to keep to its integer values, write {named}{}", more.unwrap_or_default())
        }
    };
    Err(Error::outside(format!("the polynomial has values that are not integers{advice}")))
}

impl Answer {
    /// Returns the words that follow "its period is undecided", and say what may decide it. They are
    /// empty if nothing is known to help.
    pub fn advice(&self, limits: &Limits) -> Message {
        let substitution = self.rows.is_empty().then(|| self.substitution(limits)).flatten();
        match (substitution, self.limit.or(self.exhausted)) {
            (Some(values), _) => {
                Message::from("; a substitution such as ") + values + " has a family"
            }
            (None, Some(limit)) => {
                Message::from(", which a higher ") + Setting::Limit(limit) + " may change"
            }
            (None, None) => Message::default(),
        }
    }

    /// Returns a substitution that gives this polynomial in several variables a fixed period, if one
    /// of a few does. For F = m² + r, each makes m a multiple of r, as n = a·r does for n² + r.
    fn substitution(&self, limits: &Limits) -> Option<Setting> {
        let mut ring = BudgetedRing::new(budgets::SUGGESTED_CLASS);
        let is_in_several = self.names.len() > 1 && self.rest == Some(Status::Undecided);
        let root = is_in_several.then(|| pell::polynomial_root(&self.f, &mut ring).ok())??;
        let new_name = ('a'..='z').map(String::from).find(|name| !self.names.contains(name))?;
        let names = Variables::from_iter(self.names.iter().chain([&new_name]).map(String::as_str));
        let sign = if root.rest.ends_negative() { -1 } else { 1 };
        let rest = root.rest.scaled(&sign.into(), &1.into());
        let multiple = Formula::product([Formula::name(&new_name), names.formula(&rest)]);
        let mut candidates = root.part.variables();
        candidates.retain(|variable| !rest.variables().contains(variable));
        candidates.into_iter().rev().find_map(|variable| {
            // If m is the variable plus other terms, the value makes up for those terms.
            let others = ring.sub(&root.part, &RationalPolynomial::variable(variable)).ok()?;
            let offset = match others.variables().contains(&variable) {
                true => Formula::int(0),
                false => names.formula(&others).scaled(-1),
            };
            let (name, value) = (&self.names[variable], Formula::sum([multiple.clone(), offset]));
            let values = [Value::new(name, value.clone().into())];
            let d = Lowering::new(&values, limits).substituted(&self.typed).ok()?;
            let answer = Answer::of(Radicand { d, form: None }, Some(self.form), limits).ok()?;
            let setting = Setting::Values(format!("{name}={value}").replace(' ', ""));
            (!answer.rows.is_empty()).then_some(setting)
        })
    }
}
