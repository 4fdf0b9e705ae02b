//! Says why a claim fails: the true value, both normal forms, or an element that tells sets apart.

use crate::algebra::element::{Element, Rule, Sum};
use crate::algebra::sort::CompactSort;
use crate::algebra::structure::SubmoduleDefinition;
use crate::algebra::work::tuning::showing::EXPLAINING_TIME;
use crate::analysis::evaluate::{Decision, Evaluated, Evidence, Failure, Reading, Set, Value};
use crate::analysis::model::{Claim, ClaimKind, Id, Node, Term, Type};
use crate::analysis::print::{self, Source, abridge, counted};
use crate::analysis::{Builtin, Diagnostic, Evaluator, layout};
use crate::parse::Span;

/// A larger true value is not offered as a fix.
const MAX_FIX_BYTES: usize = 100_000;
const MAX_FIX_ITEMS: usize = 5_000;

impl Evaluator<'_> {
    pub(super) fn refutation(&self, claim: &Claim, decision: Decision) -> Diagnostic {
        let brief = Evaluator { budget: &self.budget.slice(EXPLAINING_TIME), ..*self };
        let reason =
            brief.reason(claim, &decision).unwrap_or_else(|_| "the opposite is proved".into());
        let mut error = Diagnostic::claim_fails(claim.span, &reason);
        if let (ClaimKind::Equal { subject, expected, .. }, false) = (&claim.kind, claim.negated)
            && let Ok(Some(value)) = brief.true_value(subject, &decision)
        {
            let tree = &self.analysis.tree;
            let edit = layout::replace(
                tree,
                expected.span,
                &value.wrapped(layout::column(tree, expected.span.start)),
            );
            let line = value.to_string();
            let shown = if line.len() <= 40 {
                format!("the true value `{line}`")
            } else {
                "the true value".into()
            };
            error = error.with_change(&shown, edit);
        }
        error
    }

    fn quoted(&self, span: Span) -> String {
        format!("`{}`", abridge(&self.analysis.source(span)))
    }

    fn reason(&self, claim: &Claim, decision: &Decision) -> Evaluated<String> {
        match &claim.kind {
            ClaimKind::Equal { subject, expected, common } => {
                self.comparison(subject, expected, common.home(), decision)
            }
            ClaimKind::In { member, container } => {
                let verb = if decision.truth { "is" } else { "is not" };
                let remainder =
                    if decision.truth { None } else { self.remainder(member, container).ok() };
                let remainder = remainder
                    .map(|remainder| format!("; it reduces to `{remainder}`"))
                    .unwrap_or_default();
                Ok(format!(
                    "{} {verb} in {}{remainder}",
                    self.quoted(member.span),
                    self.quoted(container.span)
                ))
            }
            ClaimKind::Inequality { smaller, larger, .. } => {
                self.order_reason([smaller, larger], decision)
            }
            ClaimKind::Predicate(term) => {
                let detail = self
                    .predicate_detail(term)
                    .map(|detail| format!("; {detail}"))
                    .unwrap_or_default();
                Ok(format!("{} is {}{detail}", self.quoted(term.span), decision.truth))
            }
        }
    }

    fn comparison(
        &self,
        subject: &Term,
        expected: &Term,
        home: Option<Id>,
        decision: &Decision,
    ) -> Evaluated<String> {
        let quote = |element: &Element| {
            self.printed(home, |printer| format!("`{}`", abridge(&printer.element(element))))
        };
        Ok(match &decision.evidence {
            Evidence::Elements(home, sides) => {
                let instance = self.instance(*home)?;
                let normal = |side| quote(&instance.normal_form(side, self.budget)?);
                match (decision.truth, normal(&sides[0]), normal(&sides[1])) {
                    (true, Ok(both), _) => format!("both sides have the normal form {both}"),
                    (true, ..) => "the two sides are equal".into(),
                    (false, Ok(one), Ok(other)) if subject.span.start < expected.span.start => {
                        format!("the normal forms are {one} and {other}")
                    }
                    (false, Ok(one), Ok(other)) => {
                        format!("the normal forms are {other} and {one}")
                    }
                    (false, ..) => "the two sides are proved to differ".into(),
                }
            }
            &Evidence::Candidate { is_subject } => {
                let (question, candidate) =
                    if is_subject { (expected, subject) } else { (subject, expected) };
                let (asked, named) = (self.quoted(question.span), self.quoted(candidate.span));
                if decision.truth {
                    return Ok(format!("{named} is a right value of {asked}"));
                }
                let found = match self.show(question).map(|found| found.to_string()) {
                    Ok(found) if found == "none" => ", which is `none`".into(),
                    Ok(found) => format!(", but `{}` is one", abridge(&found)),
                    Err(_) => String::new(),
                };
                format!("{named} is no right value of {asked}{found}")
            }
            Evidence::Witness(witness) => format!("{} is in only one of the two", quote(witness)?),
            Evidence::Difference(difference) => self.set_reason(subject, difference, home)?,
            Evidence::Value
                if matches!(
                    subject.of_type,
                    Type::Set(_) | Type::Submodule(..) | Type::Subgroup(_)
                ) =>
            {
                "the two sides are equal".into()
            }
            Evidence::Value => {
                let is = |term: &Term| {
                    Ok::<_, Failure>(format!(
                        "{} is `{}`",
                        self.quoted(term.span),
                        abridge(&self.show(term)?.to_string())
                    ))
                };
                let is_computed = matches!(expected.node, Node::Call(..) | Node::Defined { .. });
                let is_as_written = subject.is_literal() && !expected.is_literal();
                if is_computed
                    && is_as_written
                    && let Value::Element(written) = self.value(expected, Reading::AsWritten)?
                {
                    let name = self.quoted(expected.span);
                    format!("{}, and {name} is written {}", is(subject)?, quote(&written)?)
                } else if is_computed {
                    format!("{}, and {}", is(subject)?, is(expected)?)
                } else {
                    is(subject)?
                }
            }
        })
    }

    fn order_reason(&self, mut sides: [&Term; 2], decision: &Decision) -> Evaluated<String> {
        let [inner, outer] = sides.map(|side| self.quoted(side.span));
        if let Evidence::Witness(witness) = &decision.evidence {
            let shown =
                self.printed(sides[0].of_type.home(), |printer| printer.element(witness))?;
            return Ok(format!("`{}` is in {inner}, and not in {outer}", abridge(&shown)));
        } else if !sides[0].of_type.is_number() {
            let included = format!("{inner} lies in {outer}");
            return Ok(if decision.truth { included } else { "the two sides are equal".into() });
        }
        sides.compact_sort_by_key(|side| side.span);
        let [one, other] =
            sides.map(|side| self.show(side).map(|value| abridge(&value.to_string())));
        Ok(format!("the two sides are `{}` and `{}`", one?, other?))
    }

    fn set_reason(
        &self,
        subject: &Term,
        [missing, extra]: &[Vec<Element>; 2],
        home: Option<Id>,
    ) -> Evaluated<String> {
        let set = self.value(subject, Reading::InStructure)?.into_set()?;
        let list = |elements: &[Element], as_rules: bool| {
            self.printed(home, |printer| {
                let print = |element: &Element| match (element, as_rules) {
                    (Element::Ring(sum), true) if !sum.is_zero() => {
                        let (lead, tail) = (
                            sum.terms()[0].0.clone(),
                            Sum::from_distinct(sum.terms()[1..].to_vec()),
                        );
                        printer.rule(&Rule { lead, tail: Sum::zero().minus(&tail, printer.field) })
                    }
                    _ => printer.element(element),
                };
                let shown: Vec<String> = elements
                    .iter()
                    .take(3)
                    .map(|element| format!("`{}`", abridge(&print(element))))
                    .collect();
                shown.join(", ") + if elements.len() > 3 { ", …" } else { "" }
            })
        };
        let is_rules = matches!(set, Set::Rules(_));
        let count =
            set.count().map(|count| format!("has {}", counted(print::size(count), "element")));
        let missing = (!missing.is_empty())
            .then(|| list(missing, is_rules))
            .transpose()?
            .map(|list| format!("also holds {list}"));
        let is_monic = |element: &Element| matches!(element, Element::Ring(sum) if sum.terms().first().is_some_and(|(_, lead)| lead.is_one()));
        let extra = (!extra.is_empty())
            .then(|| list(extra, is_rules && extra.iter().all(is_monic)))
            .transpose()?
            .map(|list| format!("lacks {list}"));
        let parts: Vec<String> = [count, missing, extra].into_iter().flatten().collect();
        Ok(format!("{} {}", self.quoted(subject.span), parts.join("; it ")))
    }

    fn remainder(&self, member: &Term, container: &Term) -> Evaluated<String> {
        let Type::Submodule(home, _, Some(shape)) = container.of_type else {
            return Err(Failure::Upstream);
        };
        let module = self.value(container, Reading::InStructure)?.into_module()?;
        // The basis of a syzygy module is seldom finite, and the claim did not need it.
        if !matches!(module.recipe, SubmoduleDefinition::Generated { .. }) {
            return Err(Failure::Upstream);
        }
        let member = self.shaped(member, shape, &self.arithmetic(home, Reading::InStructure)?)?;
        let remainder = module.engine.normal_form(&member, self.budget)?;
        self.printed(Some(home), |printer| abridge(&printer.element(&remainder)))
    }

    fn predicate_detail(&self, term: &Term) -> Option<String> {
        let Node::Call(function, arguments) = &term.node else { return None };
        let home = arguments.first()?.of_type.home();
        if *function == Builtin::Conjugate {
            let found = self.conjugator(arguments, home?).ok()??;
            return self
                .printed(home, |printer| {
                    format!("a conjugator is `{}`", abridge(&printer.element(&found)))
                })
                .ok();
        }
        let instance = match self.value(&arguments[0], Reading::InStructure).ok()? {
            Value::Structure(instance) => instance,
            Value::Submodule(module) if *function != Builtin::Terminating => {
                return self.obstruction_detail(&module, home);
            }
            _ => return None,
        };
        match *function {
            Builtin::Finite => {
                let measure =
                    if self.analysis.scope(home?).is_ring() { "dimension" } else { "size" };
                Some(format!("the {measure} is {}", print::size(&instance.size(self.budget).ok()?)))
            }
            Builtin::Convergent | Builtin::Terminating | Builtin::Confluent => {
                self.convergence_detail(*function, &instance, home)
            }
            _ => None,
        }
    }

    /// What the other side of `=` would have to be.
    fn true_value(&self, subject: &Term, decision: &Decision) -> Evaluated<Option<Source>> {
        let value = match (&decision.evidence, subject.of_type) {
            (Evidence::Elements(home, sides), _) => {
                let normal = self.instance(*home)?.normal_form(&sides[0], self.budget)?;
                Source::Plain(self.printed(Some(*home), |printer| printer.element(&normal))?)
            }
            (_, Type::Set(_)) => {
                match self.value(subject, Reading::InStructure)?.into_set()?.count() {
                    Some(count) if self.listable(count)? > MAX_FIX_ITEMS => return Ok(None),
                    _ => self.show(subject)?,
                }
            }
            _ => self.show(subject)?,
        };
        Ok((value.to_string().len() <= MAX_FIX_BYTES).then_some(value))
    }
}
