//! Witnesses as source: a quotient by values with a map onto it, or a member in its generators.

use rustc_hash::FxHashSet;

use super::Author;
use crate::algebra::element::{Monomial, Run};
use crate::algebra::free::separating_matrices;
use crate::algebra::monoid::{Separation, Witness, witness};
use crate::algebra::presentation::{Kind, Values};
use crate::algebra::sort::CompactSort;
use crate::algebra::work::budget::Stop;
use crate::analysis::model::{Body, Claim, ClaimKind, Id, Node, Scope, Term, Type};
use crate::analysis::print::{INDENT, LINE_WIDTH, Printer, Source, cycles, images};
use crate::analysis::{Analysis, Builtin, Evaluated, Evaluator, Failure, Reading, Value};

/// What a quotient has to show of a claim.
#[derive(Clone, Copy)]
pub enum Question<'a> {
    Differ([&'a Term; 2]),
    Outside {
        member: &'a Term,
        subgroup: &'a Term,
    },
    /// The structure is infinite, or this element has infinite order.
    Infinite(Option<&'a Term>),
}

impl<'a> Question<'a> {
    /// The question and its structure, for a claim that is `truth` before any `not`.
    pub(super) fn of(claim: &'a Claim, truth: bool) -> Option<(Self, Id)> {
        let infinite = |call: &'a Term, names: &[&str]| match &call.node {
            Node::Call(function, arguments) if names.contains(&function.name()) => {
                match arguments.as_slice() {
                    [
                        Term {
                            of_type: Type::Structure(home), node: Node::Defined { id, .. }, ..
                        },
                    ] => (home == id).then_some((Self::Infinite(None), *home)),
                    [word @ Term { of_type: Type::Element(home, _), .. }] => {
                        Some((Self::Infinite(Some(word)), *home))
                    }
                    _ => None,
                }
            }
            _ => None,
        };
        match (&claim.kind, truth) {
            (ClaimKind::Equal { subject, expected, common: Type::Element(home, _) }, false) => {
                let mut sides = [subject, expected];
                sides.compact_sort_by_key(|side| side.span.start);
                (!sides.iter().any(|side| side.is_literal()))
                    .then_some((Self::Differ(sides), *home))
            }
            (
                ClaimKind::Equal { subject, expected: Term { node: Node::Infinity, .. }, .. },
                true,
            ) => infinite(subject, &["size", "order"]),
            (ClaimKind::Predicate(call), false) => infinite(call, &["finite"]),
            (ClaimKind::In { member, container }, false) => match container.of_type {
                Type::Subgroup(home) => Some((Self::Outside { member, subgroup: container }, home)),
                _ => None,
            },
            _ => None,
        }
    }
}

impl Author {
    /// Source for a witness: a structure given by values, a map onto it, and a claim there. The new
    /// structure is left current.
    pub(super) fn quotient(
        &mut self,
        evaluator: &Evaluator,
        question: Question,
        home: Id,
    ) -> Evaluated<Vec<String>> {
        let (scope, instance) = (evaluator.analysis.scope(home), evaluator.instance(home)?);
        if let (Question::Differ(sides), true) = (question, scope.is_ring()) {
            return self.representation(evaluator, sides, home);
        }
        let arithmetic = evaluator.arithmetic(home, Reading::AsWritten)?;
        let word = |term| evaluator.word(term, scope.kind(), &arithmetic);
        let separation = match question {
            Question::Differ([u, v]) => Separation::Words([word(u)?, word(v)?]),
            Question::Outside { member, subgroup } => {
                Separation::Outside(word(member)?, evaluator.subgroup_generators(subgroup)?)
            }
            Question::Infinite(element) => Separation::Infinite(element.map(word).transpose()?),
        };
        let presentation = instance.structure().presentation(evaluator.budget)?;
        let Witness { values, unbounded } = witness(presentation, &separation, evaluator.budget)?;
        let (target, map) = (self.fresh_name("Q"), self.fresh_name("f"));
        let printer = Printer::new(scope, instance.field());
        let image = |word: &Monomial| format!("{map}({})", printer.word(word));
        let claim = match (&separation, unbounded) {
            (Separation::Words([u, v]), _) => format!("{} != {}", image(u), image(v)),
            (Separation::Outside(member, generators), _) => {
                let subgroup =
                    Source::Call(Builtin::Subgroup.name(), generators.iter().map(image).collect());
                format!("{} not in {subgroup}", image(member))
            }
            (_, word) => format!("order({}) = infinity", image(&word.ok_or(Failure::Upstream)?)),
        };
        let field = if matches!(values, Values::Matrices(..)) { "QQ" } else { "" };
        let declaration = declaration(scope, &target, field, &values, &Printer::NAMELESS);
        Ok(vec![declaration, arrows(scope, &map, &target), format!("assert {claim}")])
    }

    /// As [`Self::quotient`], for two elements of an algebra, by matrices over its field.
    fn representation(
        &mut self,
        evaluator: &Evaluator,
        sides: [&Term; 2],
        home: Id,
    ) -> Evaluated<Vec<String>> {
        let (analysis, instance) = (evaluator.analysis, evaluator.instance(home)?);
        let (scope, sides) = (analysis.scope(home), evaluator.as_written(sides, home)?);
        let presentation = instance.structure().presentation(evaluator.budget)?;
        let difference = sides[0].minus(&sides[1], instance.field());
        let values = separating_matrices(&presentation, &difference, evaluator.budget)?;
        let field = match analysis.declaration(scope.original).map(|own| &own.body) {
            Some(Body::Presentation { field: Some(field), .. }) => analysis.source(field.span),
            _ => "QQ".into(),
        };
        let (target, map) = (self.fresh_name("Q"), self.fresh_name("f"));
        let printer = Printer::new(scope, instance.field());
        let [one, other] = [0, 1].map(|side| printer.polynomial(&sides[side]));
        Ok(vec![
            declaration(scope, &target, &field, &values, &printer),
            arrows(scope, &map, &target),
            format!("assert {map}({one}) != {map}({other})"),
        ])
    }
}

/// The map that sends each generator to its namesake.
fn arrows(source: &Scope, map: &str, target: &str) -> String {
    let arrows = source.generators.names.iter().map(|name| format!("{name} -> {name}"));
    let start = format!("map {map}: {} -> {target} = ", source.name);
    format!("{start}{}", Source::Set(arrows.collect()).wrapped(start.chars().count()))
}

fn declaration(
    source: &Scope,
    name: &str,
    field: &str,
    values: &Values,
    printer: &Printer,
) -> String {
    let (kind, generators) = (source.kind(), &source.generators.names);
    let listed = |items: Vec<String>| format!("[{}]", items.join(", "));
    let values: Vec<String> = match values {
        Values::Transformations(maps) => {
            let shown = |map: &Vec<u32>| match kind {
                Kind::Group => {
                    Some(cycles(map)).filter(|text| !text.is_empty()).unwrap_or("()".into())
                }
                _ => format!("[{}]", images(map)),
            };
            maps.iter().map(shown).collect()
        }
        Values::Matrices(_, matrices) => {
            let row =
                |row: &Vec<_>| listed(row.iter().map(|entry| printer.scalar(entry)).collect());
            matrices.iter().map(|rows| listed(rows.iter().map(row).collect())).collect()
        }
    };
    let keyword = match kind {
        Kind::Group => "group",
        Kind::Semigroup => "semigroup",
        Kind::Monoid => "monoid",
        Kind::Algebra => "algebra",
    };
    let items: Vec<String> =
        generators.iter().zip(values).map(|(name, value)| format!("{name} = {value}")).collect();
    let line = format!("{keyword} {name} = {field}< {} >", items.join(", "));
    if line.chars().count() <= LINE_WIDTH {
        return line;
    }
    format!("{keyword} {name} = {field}<\n{INDENT}{}\n>", items.join(&format!(",\n{INDENT}")))
}

impl Analysis {
    /// The generators of an ideal or a module, if the text lists them.
    pub fn generator_terms<'t>(&'t self, module: &'t Term) -> Option<&'t [Term]> {
        use Builtin as F;
        match &self.unfolded(module).node {
            Node::Call(
                F::Ideal
                | F::LeftIdeal
                | F::RightIdeal
                | F::Module
                | F::LeftModule
                | F::RightModule,
                generators,
            ) if !generators.is_empty() => Some(generators),
            _ => None,
        }
    }
}

impl Evaluator<'_> {
    /// A claim that writes a member in the generators of its ideal, module or subgroup.
    pub fn lift_claim(&self, member: &Term, container: &Term) -> Evaluated<String> {
        let (home, source) = (container.of_type.home().ok_or(Failure::Upstream)?, |term: &Term| {
            self.source_of(term)
        });
        let Some(generators) = self.analysis.generator_terms(container) else {
            return Ok(format!(
                "assert {} = {}",
                source(member),
                self.product_of_generators(member, container, home)?
            ));
        };
        let module = self.value(container, Reading::InStructure)?.into_module()?;
        let element = self.element(member, &self.arithmetic(home, Reading::InStructure)?)?;
        let Value::Element(lift) = self.lift(&module, &element)? else { return Err(no_member()) };
        let lift = self.printed(Some(home), |printer| printer.element(&lift))?;
        let generators = generators.iter().map(source).collect::<Vec<_>>().join(", ");
        Ok(format!("assert apply({lift}, {generators}) = {}", source(member)))
    }

    fn subgroup_generators(&self, subgroup: &Term) -> Evaluated<Vec<Monomial>> {
        match self.value(subgroup, Reading::InStructure)? {
            Value::Subgroup(subgroup) => Ok(subgroup.generators(self.budget)?.to_vec()),
            _ => Err(Failure::Upstream),
        }
    }

    /// A shortest product, by a breadth-first search among normal forms.
    fn product_of_generators(&self, member: &Term, subgroup: &Term, home: Id) -> Evaluated<String> {
        let (generators, group) =
            (self.subgroup_generators(subgroup)?, self.instance(home)?.monoid()?);
        let member =
            self.word(member, Kind::Group, &self.arithmetic(home, Reading::InStructure)?)?;
        let goal = group.normal_form(&member, self.budget)?;
        // Each element comes with its word in the generators of the subgroup.
        let mut queue = std::collections::VecDeque::from([(Monomial::one(), Monomial::one())]);
        let mut seen = FxHashSet::from_iter([Monomial::one()]);
        while let Some((element, way)) = queue.pop_front() {
            self.budget.check()?;
            if element == goal {
                return self.printed(Some(home), |printer| {
                    let factor = |run: Run| {
                        let mut text = format!("({})", printer.word(&generators[run.generator]));
                        if run.small_exponent() != Some(1) {
                            printer.raise(&mut text, run.exponent());
                        }
                        text
                    };
                    let factors: Vec<String> = way.runs().map(factor).collect();
                    if factors.is_empty() { "1".into() } else { factors.join(" ") }
                });
            }
            for (place, generator) in generators.iter().enumerate() {
                for (factor, exponent) in [(generator.clone(), 1), (generator.inverse(), -1)] {
                    let next = group.normal_form(&element.times(&factor), self.budget)?;
                    if seen.insert(next.clone()) {
                        queue.push_back((next, way.times(&Monomial::power_of(place, exponent))));
                    }
                }
            }
        }
        Err(no_member())
    }
}

fn no_member() -> Failure {
    Stop::invalid("it is no member, so it cannot be written in the generators").into()
}
