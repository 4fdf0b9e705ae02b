//! Hover: normal forms, sizes and bases. It never waits for long work, and labels an unfinished
//! result as partial.

mod additive;
mod element;
mod map;
mod name;
mod page;
mod step;
mod structure;
mod termination;

use super::Snapshot;
use crate::algebra::element::Monomial;
use crate::algebra::structure::Shape;
use crate::algebra::work::tuning::editor::{HOVER_TIME, SLOW_HOVER_TIME};
use crate::analysis::model::{Id, Meaning, Node, Occurrence, Role, Symbol, Term, Type};
use crate::analysis::{
    Budget, Builtin, Cache, Evaluated, Evaluator, Failure, Grounds, ORDERINGS, Reading, Value,
};
use crate::parse::Span;
pub(super) use page::{Extent, Page};

pub struct Hover {
    pub span: Span,
    pub markdown: String,
    /// Something was left out for want of room.
    pub is_cut: bool,
}

/// Writes the page of one hover.
struct Describer<'a> {
    snapshot: &'a Snapshot,
    /// The statement under the cursor.
    id: Id,
    evaluator: Evaluator<'a>,
    page: Page,
    /// Whether rewriting steps were shown already. A screen has room for those of one element.
    has_steps: bool,
}

impl Snapshot {
    /// What fits a screen.
    pub fn hover(&self, offset: u32) -> Option<Hover> {
        self.hover_to(Extent::Screen, offset)
    }

    /// The hover of a declared structure, or of an instance of a family.
    pub(super) fn structure_hover(&self, extent: Extent, home: Id) -> Option<Hover> {
        let span = self.analysis.declaration(home).and(self.analysis.name_span(home))?;
        let node = Node::Defined { id: home, is_literal: false };
        // It is asked for at every move of the cursor, and so must not go on with long work.
        let is_long = self.summary(home).is_some_and(|summary| summary.lacks_normal_forms());
        let budget =
            if is_long { self.brief_budget(SLOW_HOVER_TIME) } else { self.hover_budget(home) };
        let mut describer = self.describer(extent, home, &budget);
        describer.term(&Term { span, of_type: Type::Structure(home), node });
        if budget.check().is_err() {
            self.mark_slow(home);
        }
        describer.page.finish(span)
    }

    fn hover_budget(&self, id: Id) -> Budget {
        let is_slow = self.is_slow(id) && !self.is_settled(id);
        self.brief_budget(if is_slow { SLOW_HOVER_TIME } else { HOVER_TIME })
    }

    fn describer<'a>(&'a self, extent: Extent, id: Id, budget: &'a Budget) -> Describer<'a> {
        let (evaluator, page) = (self.evaluator(budget), Page::new(extent));
        Describer { snapshot: self, id, evaluator, page, has_steps: false }
    }

    /// The verdict is included only for [`Extent::Screen`]: a panel shows it separately.
    pub(super) fn hover_to(&self, extent: Extent, offset: u32) -> Option<Hover> {
        if self.analysis.is_sketch {
            return self.whole().hover_to(extent, offset);
        }
        let id = self.statement_at(offset)?;
        if let Some(hover) = self
            .ordering_hover(id, offset)
            .or_else(|| self.spelling_hover(extent, id, offset))
            .or_else(|| self.arrow_hover(extent, id, offset))
        {
            return Some(hover);
        }
        let declared = self.declared_term(id, offset);
        let around = self.terms_around(id, Span::at(offset));
        let mut terms = declared.as_ref().map_or_else(|| shown_terms(&around), |term| vec![term]);
        let named = self.occurrence_at(offset);
        // A parameter has no value but itself.
        let parameter = named.filter(|own| matches!(own.symbol, Symbol::Parameter(..)));
        terms.retain(|term| parameter.is_none_or(|own| own.span != term.span));
        let budget = self.hover_budget(id);
        let mut describer = self.describer(extent, id, &budget);
        let step = describer.step(offset);
        terms.iter().for_each(|term| describer.term(term));
        if budget.check().is_err() {
            self.mark_slow(id);
        }
        let mut page = describer.page;
        match named {
            Some(&Occurrence { symbol: Symbol::Builtin(function), .. }) => {
                document(&mut page, function);
            }
            Some(named) => name::introduce(&mut page, &self.analysis, id, named),
            None => {}
        }
        let name = named.filter(|_| step.is_none() && !page.is_empty()).map(|own| own.span);
        if let Some(reason) = self.reason(id).filter(|_| extent == Extent::Screen) {
            page.rule();
            page.sentence(&reason);
        }
        let statement = step.or(self.reason(id).map(|_| self.span(id)));
        page.finish(terms.first().map(|term| term.span).or(name).or(statement)?)
    }

    /// How a statement was decided, as a sentence.
    pub(super) fn reason(&self, id: Id) -> Option<String> {
        let verdict = &self.judged(id)?.verdict;
        let grounds = verdict.reason.as_ref()?;
        let joint = if matches!(grounds, Grounds::By(_)) { "," } else { ":" };
        Some(format!("This {}{joint} {grounds}.", verdict.status.name()))
    }

    fn ordering_hover(&self, id: Id, offset: u32) -> Option<Hover> {
        let span = self.analysis.declaration_syntax(id)?.ordering.as_ref()?.name;
        let (name, _, larger) = ORDERINGS
            .iter()
            .find(|(name, ..)| span.touches(offset) && *name == self.analysis.tree.name(span))?;
        Some(Hover {
            span,
            markdown: format!(
                "Ordering `{name}`. Larger is: {larger}. Letters are listed smallest first."
            ),
            is_cut: false,
        })
    }

    /// A name that is no part of any term: where it is declared, after `use`, or in a statement
    /// with an error. The keyword of a declaration counts as its name.
    fn declared_term(&self, id: Id, offset: u32) -> Option<Term> {
        let on_keyword = self.analysis.tree.statements[id].keyword.touches(offset);
        let offset =
            self.analysis.name_span(id).filter(|_| on_keyword).map_or(offset, |name| name.start);
        let &Occurrence { span, symbol, role } = self.occurrence_at(offset)?;
        if role != Role::Declaration && !self.terms_around(id, span).is_empty() {
            return None;
        }
        match symbol {
            Symbol::Defined(defined) => {
                let (of_type, is_literal) = match self.analysis.meaning(defined)? {
                    Meaning::Instances(_) => return None,
                    Meaning::Let(term) => (term.of_type, term.is_literal()),
                    Meaning::Lemma(_) => return None,
                    _ => (Type::Structure(defined), false),
                };
                Some(Term { span, of_type, node: Node::Defined { id: defined, is_literal } })
            }
            Symbol::Generator { place, .. } => {
                let statement = &self.analysis.statements[id];
                let home = if statement.scope.is_some() { id } else { statement.current? };
                let is_there = self.analysis.declaration(home).is_some()
                    && symbol
                        == Symbol::Generator {
                            owner: self.analysis.scope(home).generators.owner,
                            place,
                        };
                let letter = Monomial::power_of(place, if role == Role::Capital { -1 } else { 1 });
                is_there.then_some(Term {
                    span,
                    of_type: Type::Element(home, Shape::Ring),
                    node: Node::Word(letter),
                })
            }
            _ => None,
        }
    }
}

/// Of the terms around the cursor, outermost first, those worth showing: the word or the bracket
/// that the cursor is in, and then the whole element if that is more.
fn shown_terms<'t>(around: &[&'t Term]) -> Vec<&'t Term> {
    let is_arithmetic = |term: &Term| {
        !matches!(
            term.node,
            Node::Call(..) | Node::Set(_) | Node::Rule(_) | Node::Quotient(_) | Node::Apply(_)
        )
    };
    let Some(&innermost) = around.last() else { return Vec::new() };
    let outward = around
        .iter()
        .rev()
        .skip(1)
        .copied()
        .take_while(|term| is_arithmetic(term) && matches!(term.of_type, Type::Element(..)));
    let chain: Vec<&Term> = std::iter::once(innermost).chain(outward).collect();
    let is_part_of_word = |pair: &[&Term]| {
        let is_atom = |term: &Term| {
            matches!(
                term.node,
                Node::Word(_) | Node::Number(_) | Node::Parameter(_) | Node::Basis(_)
            )
        };
        match (&pair[0].node, &pair[1].node) {
            (Node::Number(_), _) => true,
            (_, Node::Power(_) | Node::Product(_)) if is_atom(pair[0]) => true,
            (Node::Power(power), Node::Product(_)) => is_atom(&power[0]),
            _ => false,
        }
    };
    let near = chain[chain.windows(2).take_while(|pair| is_part_of_word(pair)).count()];
    let whole = chain[chain.len() - 1];
    let shown = if near.span == whole.span { vec![near] } else { vec![near, whole] };
    shown
        .into_iter()
        .filter(|term| {
            !matches!(
                term.node,
                Node::Number(_)
                    | Node::Infinity
                    | Node::Nothing
                    | Node::Truth(_)
                    | Node::ModuleOrder(_)
            )
        })
        .collect()
}

fn document(page: &mut Page, function: Builtin) {
    page.rule();
    page.paragraph(format!("`{}`: {}", function.signature().label(), function.signature().summary));
}

impl Describer<'_> {
    fn term(&mut self, term: &Term) {
        self.page.rule();
        // A panic or an error leaves what has been written so far.
        let outcome =
            std::panic::catch_unwind(std::panic::AssertUnwindSafe(|| self.describe(term)));
        if let Ok(Err(failure)) = outcome {
            self.unfinished(failure);
        }
    }

    fn describe(&mut self, term: &Term) -> Evaluated<()> {
        match (term.of_type, &term.node) {
            (Type::Element(home, _), Node::Call(Builtin::Nf, arguments))
                if arguments.len() == 1 =>
            {
                self.element(&arguments[0], home)
            }
            (Type::Element(home, _), Node::Word(letter)) if letter.length() == 1 => {
                self.generator(term, letter, home)
            }
            (Type::Element(home, _), _)
                if !term.is_literal() && !matches!(term.node, Node::Call(..) | Node::Rule(_)) =>
            {
                self.element(term, home)
            }
            (Type::Element(..), Node::Rule(_)) | (_, Node::Images(_)) => Ok(()),
            (of_type, _) => {
                match (self.evaluator.value(term, Reading::InStructure)?, of_type.home()) {
                    (Value::Structure(instance), Some(home)) => {
                        self.structure(term, &instance, home)
                    }
                    (Value::Submodule(module) | Value::OneSidedQuotient(module), Some(home)) => {
                        self.module(term, &module, home)
                    }
                    (Value::Subgroup(group), Some(home)) => self.subgroup(&group, home),
                    (Value::Set(set), home @ Some(_)) if set.count().is_some() => {
                        self.listing("Set", "element", &set, home)
                    }
                    (Value::Map(map), _) if let Type::Map(from, to) = of_type => {
                        self.map(&map, from, to)
                    }
                    (Value::Set(_), _) => Ok(()),
                    _ => {
                        self.page.code([format!("= {}", self.evaluator.show(term)?)]);
                        Ok(())
                    }
                }
            }
        }
    }

    fn unfinished(&mut self, failure: Failure) {
        let ran_out = matches!(&failure, Failure::Stopped { stop, .. } if stop.is_exhaustion());
        if ran_out {
            self.page.paragraph(format!("*Not known yet: {}.*", self.state_of_work()));
        } else if let Some(diagnostic) =
            self.evaluator.diagnose(self.id, failure, &self.snapshot.limits)
        {
            self.page.sentence(&diagnostic.message);
        }
    }

    fn state_of_work(&self) -> &'static str {
        if self.snapshot.running().is_some() {
            "the work is still running"
        } else {
            "the work did not end within its budget"
        }
    }

    /// Asks for a partial result. If background work has locked the engine, a new engine runs
    /// `warm_up` briefly, and is asked in its place.
    fn so_far<T>(
        &self,
        warm_up: impl Fn(&Evaluator),
        ask: impl Fn(&Evaluator) -> Evaluated<T>,
    ) -> Evaluated<T> {
        let moment = |share: u32| -> Budget { self.snapshot.brief_budget(SLOW_HOVER_TIME / share) };
        ask(&Evaluator { budget: &moment(2), ..self.evaluator }).or_else(|_| {
            let fresh = Evaluator { cache: &Cache::default(), ..self.evaluator };
            warm_up(&Evaluator { budget: &moment(2), ..fresh });
            ask(&Evaluator { budget: &moment(1), ..fresh })
        })
    }
}
