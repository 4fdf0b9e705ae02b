//! Types products, powers and quotients. The parser leaves `f(x)` as a product; here it becomes a call.

use num_bigint::BigInt;
use num_traits::ToPrimitive;

use super::subscripts::Integers;
use super::{Context, LARGE_TEXT, Reported, Resolved, Resolver};
use crate::algebra::element::Monomial;
use crate::algebra::presentation::Kind;
use crate::algebra::structure::{Shape, Side};
use crate::analysis::model::{Node, Role, Symbol, Term, Type, Unnamed};
use crate::analysis::{Builtin, Code, Diagnostic};
use crate::parse::{self, Expr, ExprKind, Factor, Span, Spelled};

/// Past this many factors, letters are merged into one word, so that long words stay small.
/// Up to there, each letter is a term of its own, with a span for hover.
pub const FACTORS_KEPT_APART: usize = 256;

/// The memory that splitting a name into letters takes, for each of its bytes.
const SPLITTING_BYTES: usize = 32;

impl Resolver<'_> {
    /// Each factor, and whether it divides. A leading sign `minus` becomes a first factor -1.
    pub(super) fn factors(
        &mut self,
        written: &[Factor],
        minus: Option<Span>,
        mut context: Context,
    ) -> Resolved<Vec<(bool, Term)>> {
        let mut factors: Vec<(bool, Term)> = Vec::new();
        factors.extend(minus.map(|span| {
            (false, Term { span, of_type: Type::Constant, node: Node::Number((-1).into()) })
        }));
        let mut outcome = Ok(());
        let mut rest = written.iter().peekable();
        let (mut follows_mod, mut remainders) = (false, 0);
        while let Some(factor @ Factor { divides, expr }) = rest.next() {
            self.count_term()?;
            if !follows_mod && expr.span != written[0].expr.span && self.is_mod(factor, context) {
                self.record(expr.span, Symbol::Builtin(Builtin::Mod), Role::Use);
                (follows_mod, remainders) = (true, remainders + 1);
                if rest.peek().is_none_or(|next| next.divides) {
                    return Err(
                        self.type_error(expr.span, "`mod` needs a positive number after it")
                    );
                } else if remainders > parse::MAX_NESTING {
                    let message = "more than 200 remainders are nested";
                    return Err(self.report(Diagnostic::new(Code::TooLarge, expr.span, message)));
                }
                continue;
            }
            let next = rest.peek().filter(|next| !next.divides).map(|next| &next.expr);
            let Ok((terms, takes_next)) = self.factor(expr, next, context) else {
                outcome = Err(Reported);
                // A call that failed has already resolved its arguments, so they are skipped.
                rest.next_if(|next| self.call_head(expr, Some(&next.expr), context).is_some());
                continue;
            };
            rest.next_if(|_| takes_next);
            if std::mem::take(&mut follows_mod) && outcome.is_ok() {
                let before = written[0].expr.span.to(factors[factors.len() - 1].1.span);
                let left = self.product(std::mem::take(&mut factors), before, context)?;
                let right = self.product(
                    terms.into_iter().map(|term| (false, term)).collect(),
                    expr.span,
                    context,
                )?;
                factors.push((false, self.remainder(left, right)?));
                continue;
            }
            for (place, term) in terms.into_iter().enumerate() {
                self.count_term()?;
                // What a structure is divided by is read in that structure.
                if let (Type::Structure(home) | Type::OneSidedQuotient(home), true) =
                    (term.of_type, factors.is_empty())
                {
                    context = context.at(home);
                }
                let divides = *divides && place == 0;
                let is_folded = !divides && factors.len() > FACTORS_KEPT_APART;
                if !(is_folded
                    && factors
                        .last_mut()
                        .is_some_and(|(divides, last)| !*divides && absorb(last, &term)))
                {
                    factors.push((divides, term));
                }
            }
        }
        outcome.map(|()| factors)
    }

    pub(super) fn is_mod(&self, Factor { divides, expr }: &Factor, context: Context) -> bool {
        !divides
            && expr.kind == ExprKind::Name
            && self.tree.slice(expr.span) == "mod"
            && self.builtin(expr.span, context).is_some()
    }

    /// The name of a function or family that ends `expr`, if `next` holds its arguments.
    fn call_head(&self, expr: &Expr, next: Option<&Expr>, context: Context) -> Option<Span> {
        let is_bracketed =
            |expr: &Expr| matches!(expr.kind, ExprKind::Group(_) | ExprKind::Tuple(_));
        match &next?.kind {
            ExprKind::Power(power) if is_bracketed(&power.base) => {}
            _ if next.is_some_and(is_bracketed) => {}
            _ => return None,
        }
        let head = match &expr.kind {
            ExprKind::Power(power) => unsigned(&power.exponent).1,
            _ => expr,
        };
        let is_applied = || {
            self.builtin(head.span, context).is_some()
                || self.map_named(head.span, context).is_some()
                || self.family_named(head.span, context).is_some()
        };
        (head.kind == ExprKind::Name && is_applied()).then_some(head.span)
    }

    /// The terms of one written factor, and whether the next was used up as its arguments.
    pub(super) fn factor(
        &mut self,
        expr: &Expr,
        next: Option<&Expr>,
        context: Context,
    ) -> Resolved<(Vec<Term>, bool)> {
        let call = self
            .call_head(expr, next, context)
            .zip(next)
            .map(|(head, next)| self.applied(head, next, context));
        let takes_next = call.is_some();
        let terms = match (&expr.kind, call) {
            (ExprKind::Power(power), call) => {
                let base = self.factor(&power.base, None, context);
                let exponent = self.exponent(&power.exponent, call, context);
                let (mut terms, exponent) = (base?.0, exponent?);
                let last = terms.pop().ok_or(Reported)?;
                terms.push(self.power(last, exponent, context)?);
                terms
            }
            (_, Some(call)) => vec![call?],
            (ExprKind::Name, None) => {
                if expr.span.len() > FACTORS_KEPT_APART {
                    self.reserve(expr.span.len() * SPLITTING_BYTES)?;
                }
                self.name(expr.span, context)?
            }
            (ExprKind::Indexed(name), None) => {
                let made = self.with_subscripts(name, Integers::InWord)?;
                self.made_name(&made, expr.span, context)?
            }
            (ExprKind::Spelled(item), None) if let Spelled::Name(name) = &**item => {
                self.made_name(name, expr.span, context)?
            }
            (_, None) => vec![self.expression(expr, context)?],
        };
        Ok((terms, takes_next))
    }

    /// `f(x)` or `f(x)^n`, from the name and the factor after it.
    fn applied(&mut self, head: Span, next: &Expr, context: Context) -> Resolved<Term> {
        let ExprKind::Power(power) = &next.kind else { return self.call(head, next, context) };
        let (call, exponent) =
            (self.call(head, &power.base, context), self.exponent(&power.exponent, None, context));
        self.power(call?, exponent?, context)
    }

    /// An exponent, and whether it is an element with a minus sign, as in `a^-b`. If the exponent
    /// is a call, `call` has it resolved.
    fn exponent(
        &mut self,
        written: &Expr,
        call: Option<Resolved<Term>>,
        context: Context,
    ) -> Resolved<(Term, bool)> {
        let (is_negative, bare) = unsigned(written);
        let term =
            call.unwrap_or_else(|| self.expression(bare, Context { formal: false, ..context }))?;
        let (span, of_type) = (written.span.to(term.span), term.of_type);
        Ok(match &term.node {
            Node::Number(number) if is_negative => {
                (Term { span, of_type, node: Node::Number(-number) }, false)
            }
            _ if is_negative && of_type.is_number() => {
                (Term { span, of_type, node: Node::Sum(vec![(true, term)]) }, false)
            }
            _ => (term, is_negative),
        })
    }

    fn power(
        &mut self,
        mut base: Term,
        (exponent, is_inverted): (Term, bool),
        context: Context,
    ) -> Resolved<Term> {
        let span = base.span.to(exponent.span);
        if !exponent.of_type.is_number() {
            // `a^-b` is the conjugate of the inverse.
            if is_inverted {
                let minus_one = Term {
                    span: base.span,
                    of_type: Type::Constant,
                    node: Node::Number((-1).into()),
                };
                base = self.power(base, (minus_one, false), context)?;
            }
            let (home, shape) = self.common_element(&[&base, &exponent], span, context)?;
            if shape != Shape::Ring || !self.scope(home).has_inverses {
                return Err(self.mismatch(&exponent, "a whole number as the exponent"));
            }
            return Ok(Term {
                span,
                of_type: Type::Element(home, shape),
                node: Node::Conjugate(Box::new([base, exponent])),
            });
        }
        let of_type = match (self.scalar_type(&[&base, &exponent])?, base.of_type) {
            (Some(scalar), _) => scalar,
            (None, Type::Element(home, Shape::Ring)) => {
                match &exponent.node {
                    Node::Number(number) if *number < BigInt::ZERO => {
                        self.expect_inverses(home, span)?
                    }
                    _ if exponent.is_number(0) && self.scope(home).kind() == Kind::Semigroup => {
                        return Err(self.type_error(
                            span,
                            "a semigroup has no `1`, so its exponents are positive",
                        ));
                    }
                    _ => {}
                }
                base.of_type
            }
            _ => self.module_power(&base)?,
        };
        Ok(Term { span, of_type, node: Node::Power(Box::new([base, exponent])) })
    }

    pub(super) fn product(
        &mut self,
        mut factors: Vec<(bool, Term)>,
        span: Span,
        context: Context,
    ) -> Resolved<Term> {
        let is_repeated_relation = self.indices.is_some() && context.home == Some(self.id);
        if (self.tree.text.len() > LARGE_TEXT || is_repeated_relation)
            && let Some(word) = as_one_word(&factors)
        {
            return Ok(Term { span, of_type: factors[0].1.of_type, node: Node::Word(word) });
        } else if factors.len() == 1 {
            return factors.pop().map(|(_, term)| term).ok_or(Reported);
        }
        factors.shrink_to_fit();
        if factors[1].0
            && (factors[0].1.of_type.is_subgroup()
                || matches!(
                    factors[0].1.of_type,
                    Type::Structure(_) | Type::Unnamed(Unnamed::Group { .. })
                ))
        {
            return self.quotient(factors);
        }
        match factors[0].1.of_type {
            Type::OneSidedQuotient(_) => return self.quotient(factors),
            Type::Submodule(..) => {
                let of_type = self.module_operation(&factors, true)?;
                return Ok(Term { span, of_type, node: Node::Product(factors) });
            }
            _ => {}
        }
        let terms: Vec<&Term> = factors.iter().map(|(_, term)| term).collect();
        if let Some(of_type) = self.scalar_type(&terms)? {
            return Ok(Term { span, of_type, node: Node::Product(factors) });
        }
        if let Some(term) = terms.iter().find(|term| term.of_type.shape().is_none()) {
            return Err(self.mismatch(term, "an element as a factor"));
        }
        let home = self.element_home(terms.iter().copied(), span, context)?;
        let mut shape = Shape::Ring;
        for (divides, term) in &factors {
            match term.of_type.shape() {
                Some(own) if own != Shape::Ring && shape == Shape::Ring && !divides => {
                    self.expect_ring(home, term.span, "vectors")?;
                    shape = own;
                }
                _ => self.expect_element(term, home, Shape::Ring, context)?,
            }
            if *divides && !term.of_type.is_scalar() {
                self.expect_inverses(home, term.span)?;
            }
        }
        Ok(Term { span, of_type: Type::Element(home, shape), node: Node::Product(factors) })
    }

    fn quotient(&mut self, factors: Vec<(bool, Term)>) -> Resolved<Term> {
        let mut factors = factors.into_iter();
        let (_, mut quotient) = factors.next().ok_or(Reported)?;
        for (count, (divides, ideal)) in factors.enumerate() {
            if count >= parse::MAX_NESTING {
                return Err(self.report(Diagnostic::new(
                    Code::TooLarge,
                    ideal.span,
                    "more than 200 quotients are nested",
                )));
            }
            let of_type = self.quotient_type(&quotient, &ideal, divides)?;
            quotient = Term {
                span: quotient.span.to(ideal.span),
                of_type,
                node: Node::Quotient(Box::new([quotient, ideal])),
            };
        }
        Ok(quotient)
    }

    fn quotient_type(&mut self, whole: &Term, part: &Term, divides: bool) -> Resolved<Type> {
        let section = Type::Unnamed(Unnamed::Group { is_polycyclic: false });
        let home = match (whole.of_type, part.of_type) {
            (Type::Structure(home), _) => home,
            (own, other) if own.is_subgroup() && other.is_subgroup() => return Ok(section),
            (own, _) if own.is_subgroup() => {
                return Err(self.mismatch(part, "a normal subgroup of that subgroup"));
            }
            (Type::Unnamed(_), Type::Unnamed(Unnamed::Subgroup)) if divides => {
                return Ok(whole.of_type);
            }
            (Type::Unnamed(_), _) => {
                return Err(self.mismatch(part, "a normal subgroup of that group"));
            }
            _ => return self.quotient_module(whole, part, divides),
        };
        let is_group = self.scope(home).kind() == Kind::Group;
        let (own, side) = match part.of_type {
            Type::Subgroup(own) if is_group && divides => (own, Side::Both),
            Type::Submodule(own, side, None | Some(Shape::Ring | Shape::Vector(1)))
                if !is_group && divides =>
            {
                (own, side)
            }
            _ if is_group => return Err(self.mismatch(part, "a normal subgroup to divide by")),
            _ => {
                self.expect_ring(home, whole.span, "quotients by ideals")?;
                return Err(self.mismatch(part, "an ideal to divide by"));
            }
        };
        if !self.maps_to(own, home) {
            return Err(self.foreign(part, home));
        }
        Ok(if side == Side::Both { Type::Structure(home) } else { Type::OneSidedQuotient(home) })
    }
}

/// Whether an exponent has a minus sign, and what follows that.
fn unsigned(exponent: &Expr) -> (bool, &Expr) {
    match &exponent.kind {
        ExprKind::Sum(terms) if terms.len() == 1 => (terms[0].negative, &terms[0].expr),
        _ => (false, exponent),
    }
}

/// Appends a letter or a power of one to a word, if that is what the two terms are.
pub fn absorb(word: &mut Term, next: &Term) -> bool {
    if let Some(own) = plain_word(word).filter(|_| !matches!(word.node, Node::Word(_))) {
        word.node = Node::Word(own);
    }
    let Node::Word(letters) = &mut word.node else { return false };
    match &next.node {
        Node::Word(more) => letters.append(more),
        _ => match plain_word(next) {
            Some(more) => letters.append(&more),
            None => return false,
        },
    }
    word.span = word.span.to(next.span);
    true
}

/// The word of a short product of letters and their powers.
fn as_one_word(factors: &[(bool, Term)]) -> Option<Monomial> {
    let mut word = Monomial::one();
    for (divides, term) in factors {
        match &term.node {
            _ if *divides => return None,
            Node::Word(letters) if letters.runs().len() > FACTORS_KEPT_APART => return None,
            Node::Word(letters) => word.append(letters),
            _ => word.append(&plain_word(term)?),
        }
    }
    Some(word)
}

/// The word of `a^3` or `a^-1`.
fn plain_word(term: &Term) -> Option<Monomial> {
    let Node::Power(pair) = &term.node else { return None };
    let (Node::Word(base), Node::Number(exponent)) = (&pair[0].node, &pair[1].node) else {
        return None;
    };
    let run = base.runs().next().filter(|_| base.runs().len() == 1)?;
    Some(Monomial::power_of(
        run.generator,
        run.small_exponent()?.checked_mul(exponent.to_i16()?.into())?,
    ))
}
