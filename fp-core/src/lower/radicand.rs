//! A typed surd to its D and its form.

use super::polynomial::{Lowering, ROOT, parse_integer};
use crate::algebra::formula::Formula;
use crate::algebra::rational::{BudgetedRing, RationalPolynomial};
use crate::algebra::{Form, TypedPolynomial, Variables};
use crate::budgets;
use crate::error::{Error, Result};
use crate::limits::Limits;
use crate::message::{Message, Setting};
use crate::syntax::{self, Expr, ExprKind, NOT_A_NAME, RadicandTree};
use num_bigint::BigInt;
use num_traits::{One, Signed};

/// A typed D, which is a number or a polynomial, with the form of the root that it was typed under.
pub(crate) struct Radicand {
    /// The value of D. A factor in front of the root has been moved under it.
    pub d: TypedPolynomial,
    /// Whether the text shows √D or (1 + √D)/2. It is `None` if D is typed without a root.
    pub form: Option<Form>,
}

/// Reads a D as [`parse_integer`] does, or under a root. Returns D, and the form if the text shows one.
///
/// A multiple of a root is the root of a larger number, so `2*sqrt(3)` gives 12.
///
/// ```
/// use fp_core::{Form, parse_radicand};
///
/// let limits = fp_core::Limits::default();
/// assert_eq!(parse_radicand("(1 + sqrt(13))/2", &limits)?, (13.into(), Some(Form::Omega)));
/// assert_eq!(parse_radicand("13", &limits)?, (13.into(), None));
/// # Ok::<(), fp_core::Error>(())
/// ```
///
/// # Errors
///
/// Fails if the text is malformed, has a variable, is a surd other than √D and (1 + √D)/2 for an integer
/// D, or passes [`Limits::digits`].
pub fn parse_radicand(text: &str, limits: &Limits) -> Result<(BigInt, Option<Form>)> {
    let tree = RadicandTree::parse(text, limits)?;
    // An e is more likely part of a malformed number, such as 1e.
    if tree.variables() == ["e"] {
        parse_integer(text, limits)?;
    }
    tree.number(limits)
}

impl RadicandTree {
    /// Reads a D, which may be a formula and may stand under a root.
    ///
    /// # Errors
    ///
    /// Fails if the text is malformed or passes the `limits`.
    pub fn parse(text: &str, limits: &Limits) -> Result<Self> {
        // The message for a malformed integer says how to write one.
        let is_plain = |byte: u8| byte.is_ascii_digit() || b" ,._".contains(&byte);
        syntax::radicand(text, limits).map_err(|error| match text.bytes().all(is_plain) {
            true => syntax::number(text, limits).err().unwrap_or(error),
            false => error,
        })
    }

    /// Returns the D of a tree without variables, and the form if the tree shows one.
    ///
    /// # Errors
    ///
    /// Fails as [`parse_radicand`] does.
    pub fn number(&self, limits: &Limits) -> Result<(BigInt, Option<Form>)> {
        let lowered = Lowering::new(&[], limits).radicand(self);
        let is_number = |radicand: &Radicand| radicand.d.names().is_empty();
        if !lowered.as_ref().map_or_else(|_| self.variables().is_empty(), is_number) {
            let message = "expected an integer, found a letter; for a polynomial, use ";
            return Err(Error::malformed(Message::from(message) + Setting::Recognise));
        }
        let Radicand { d, form } = lowered?;
        match (d.integer(), form) {
            (Some(d), _) => Ok((d, form)),
            (None, Some(_)) => Err(other_surd()),
            (None, None) => Err(self.expr.span.error("expected an integer, found a fraction")),
        }
    }

    /// Whether the formula has a variable in an exponent.
    pub fn has_variable_exponent(&self) -> bool {
        !syntax::exponent_variables([&self.expr]).is_empty()
    }

    /// Returns the different variables of the formula, in order of first use.
    pub fn variables(&self) -> Vec<String> {
        syntax::variables([&self.expr])
    }
}

impl Expr {
    /// Returns this expression as a polynomial, or the D under its root. Returns `None` if it has a
    /// variable in an exponent, is malformed, or has a number of more than 64 bits.
    pub fn short_polynomial(&self) -> Option<TypedPolynomial> {
        let limits = Limits::default().with_digits(19);
        Some(Lowering::new(&[], &limits).surd(self).ok()?.d)
    }
}

impl Form {
    /// Returns the form that a polynomial is typed with, as in `(1 + sqrt(n^2 + 4))/2`. Returns
    /// `None` for a polynomial without a root.
    ///
    /// # Errors
    ///
    /// Fails if the text is malformed or passes the `limits`.
    pub fn shown_by(text: &str, limits: &Limits) -> Result<Option<Self>> {
        let lowering = Lowering::new(&[], limits).keeping_powers();
        Ok(lowering.radicand(&syntax::radicand(text, limits)?)?.form)
    }
}

/// Returns the error for a surd that is neither √D nor (1 + √D)/2 for an integer D.
fn other_surd() -> Error {
    Error::malformed(
        "expected sqrt(D) or (1 + sqrt(D))/2 for an integer D, and this is a surd of another form; SymPy's \
         continued_fraction expands any quadratic surd, and PARI/GP's contfrac gives its first terms",
    )
}

impl Lowering<'_> {
    /// Returns the D of `tree`. Fails as [`surd`](Self::surd) does, and if a name for the surd
    /// shows another form.
    pub fn radicand(&self, tree: &RadicandTree) -> Result<Radicand> {
        let radicand = self.surd(&tree.expr)?;
        match &tree.named_root {
            Some(root) if Some(self.form_of_name(root, NOT_A_NAME)?) != radicand.form => {
                Err(root.span.error(NOT_A_NAME))
            }
            _ => Ok(radicand),
        }
    }

    /// Returns the form of a `root` that has 1 in place of a name. Fails with `message` if the root
    /// has a factor.
    pub(super) fn form_of_name(&self, root: &Expr, message: &str) -> Result<Form> {
        let Radicand { d, form } = self.surd(root)?;
        form.filter(|_| d.integer() == Some(BigInt::one())).ok_or_else(|| root.span.error(message))
    }

    /// Returns the D of an expression that is D itself, m·√u or (1 + m·√u)/2. The factor m is moved
    /// under the root as m². Fails for a surd of any other shape.
    pub(super) fn surd(&self, expr: &Expr) -> Result<Radicand> {
        let roots = expr.roots();
        let Some(root) = roots.first() else {
            return Ok(Radicand { d: self.polynomial(expr)?, form: None });
        };
        let refusal = || root.span.locate(other_surd());
        let mut is_inverted = false;
        expr.walk(&mut |part| match &part.kind {
            ExprKind::Divisor(divisor) => is_inverted |= !divisor.roots().is_empty(),
            ExprKind::Power(parts) => is_inverted |= !parts[1].roots().is_empty(),
            _ => {}
        });
        let (ExprKind::Root(under), 1, false) = (&root.kind, roots.len(), is_inverted) else {
            return Err(refusal());
        };
        let (form, factor) = form_and_factor(&self.polynomial(expr)?).ok_or_else(refusal)?;
        let under = self.polynomial(under)?;
        let numerator = Formula::product([factor.numerator.power(2), under.numerator]);
        let d = TypedPolynomial::new(numerator, factor.denominator.pow(2) * under.denominator);
        self.check_size(&d, "the number under the root")?;
        Ok(Radicand { d, form: Some(form) })
    }
}

/// Returns the form and the factor m of a `surd` that is m·√ or (1 + m·√)/2, where √ is the variable
/// [`ROOT`] and m has no negative coefficient. Returns `None` for any other polynomial, and for one
/// that is too long to multiply out.
fn form_and_factor(surd: &TypedPolynomial) -> Option<(Form, TypedPolynomial)> {
    let variables = Variables::from_iter([ROOT].into_iter().chain(surd.names()));
    let mut ring = BudgetedRing::new(budgets::SURD);
    let expanded = surd.rational(&mut ring, |name| variables.position(name).unwrap_or(0)).ok()?;
    let [factor, addend] = ring.divide(&expanded, &RationalPolynomial::variable(0)).ok()?;
    // Only (1 + √D)/2 has an addend. Without the form's denominator, the addend must be 0 or 1.
    let form = Form::of_closing(!addend.is_zero());
    let [factor, addend] =
        [factor, addend].map(|part| part.scaled(&form.denominator().into(), &BigInt::one()));
    let is_positive = !factor.is_zero()
        && factor
            .terms()
            .all(|(monomial, coefficient)| monomial.exponent(0) == 0 && coefficient.is_positive());
    (is_positive && addend == RationalPolynomial::constant(form.closing_parity())).then(|| {
        (form, TypedPolynomial::new(variables.formula(&factor), factor.denominator().clone()))
    })
}
