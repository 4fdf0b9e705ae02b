//! Hover on a structure, an ideal, a module or a subgroup.

use super::Describer;
use crate::algebra::scalar::Scalar;
use crate::algebra::structure::{ModuleOrder, OneSide, Shape, Side, Size, SubmoduleDefinition};
use crate::analysis::model::{Id, Node, Term};
use crate::analysis::print::{self, Printer, abridge, counted};
use crate::analysis::{
    Evaluated, Evaluator, Failure, Instance, Module, Outcome, Reading, Set, SubgroupValue, Value,
};
use crate::ide::annotations::measure;
use crate::ide::automatic::Automatic;

/// The lines that a screen has for the main list, for a border basis, and for implied relations.
const BASIS_LINES: usize = 3;
const BORDER_LINES: usize = 1;
const IMPLIED_LINES: usize = 2;

const DENOMINATORS_SHOWN: usize = 8;

/// The rules of a border basis are shown if the structure has at most this many elements, or if
/// the first rules of its reduced basis have at most this many letters. Else they are only counted.
const SMALL_SIZE: usize = 2000;
const EARLY_RULES: usize = 12;
const EARLY_LENGTH: usize = 24;

impl Describer<'_> {
    pub(super) fn structure(
        &mut self,
        term: &Term,
        instance: &Instance,
        home: Id,
    ) -> Evaluated<()> {
        let (scope, budget) = (self.evaluator.analysis.scope(home), self.evaluator.budget);
        let (structure, printer) = (instance.structure(), Printer::new(scope, instance.field()));
        let is_declared = matches!(term.node, Node::Defined { id, .. } if id == home);
        let summary = self.snapshot.summary(home).filter(|_| is_declared);
        let size = summary.and_then(|summary| summary.size).or_else(|| instance.size(budget).ok());
        let name = abridge(&self.evaluator.analysis.source(term.span));
        let mut facts = vec![format!("**{}** `{name}`", scope.keyword.keyword())];
        facts
            .extend(self.snapshot.convergence_word(home).filter(|_| is_declared).map(String::from));
        facts.extend(size.iter().map(|size| measure(size, scope.is_ring())));
        let group_name = self.snapshot.group_name(home).filter(|_| is_declared);
        facts.extend(group_name.map(|name| format!("≅ `{name}`")));
        if let (Ok(ring), Some(Size::Infinite)) = (instance.ring(), &size) {
            facts.extend(
                ring.gkdim(budget)
                    .map(|gkdim| format!("Gelfand-Kirillov dimension {}", print::size(&gkdim))),
            );
        }
        if let (Ok(ring), None, false) = (instance.ring(), &size, instance.field().is_field()) {
            facts.extend(super::additive::fact(ring.additive_group(budget)));
        }
        if let Ok(group) = instance.polycyclic() {
            facts.extend(self.polycyclic_type(instance).map(String::from));
            facts.extend(group.hirsch(budget).map(|hirsch| format!("Hirsch length {hirsch}")));
        }
        let basis = structure.basis(None, budget);
        let automatic = Automatic::of(instance, basis.as_ref().ok().map(|own| own.count()), budget);
        facts.extend(automatic.as_ref().map(Automatic::fact));
        self.page.paragraph(facts.join(" · "));
        self.ordering(instance, printer, home);
        if let Some(series) = automatic.and_then(|own| own.series) {
            self.page.paragraph(format!("Growth series `{}`", self.page.shortened(&series)));
        }
        let noun = if scope.is_ring() { "element" } else { "rule" };
        let listed = self
            .basis(term, basis.map(Set::Rules), noun, home)
            .and_then(|()| self.borders(instance, size, noun, home));
        self.implied(instance, printer);
        self.assumptions(instance.ring().and_then(|ring| ring.assumed_nonzero(budget)), printer);
        listed
    }

    fn borders(
        &mut self,
        instance: &Instance,
        size: Option<Size>,
        noun: &str,
        home: Id,
    ) -> Evaluated<()> {
        let Some(Size::Finite(size)) = size else { return Ok(()) };
        let (structure, budget) = (instance.structure(), self.evaluator.budget);
        // A border basis gets its first rules by listing normal words, which may take long.
        let rules =
            structure.basis(None, budget).map(|basis| basis.first(EARLY_RULES)).unwrap_or_default();
        let comes_early = rules.len() == EARLY_RULES
            && rules.iter().all(|rule| rule.lead.length() <= EARLY_LENGTH);
        let lines = if comes_early || size <= SMALL_SIZE.into() { BORDER_LINES } else { 0 };
        for (hand, title) in
            [(OneSide::Right, "Right border basis"), (OneSide::Left, "Left border basis")]
        {
            if let Ok(border) = structure.border(hand, budget) {
                self.cut_listing(title, noun, &Set::Rules(border), Some(home), lines)?;
            }
        }
        Ok(())
    }

    fn polycyclic_type(&self, instance: &Instance) -> Outcome<&'static str> {
        let (group, budget) = (instance.polycyclic()?, self.evaluator.budget);
        Ok(match group.is_nilpotent(budget)? {
            true if group.is_abelian(budget)? => "abelian",
            true => "nilpotent",
            false => "polycyclic, not nilpotent",
        })
    }

    fn ordering(&mut self, instance: &Instance, printer: Printer, home: Id) {
        let analysis = self.evaluator.analysis;
        let ordering = instance.structure().ordering();
        if let Ok(group) = instance.polycyclic() {
            let direction =
                if group.is_reversed() { "in reversed order" } else { "in the order declared" };
            return self.page.paragraph(format!("Normal words have the generators {direction}."));
        } else if analysis.is_polycyclic(home) {
            return self
                .page
                .paragraph("Terms are ordered by their exponents: `0 < 1 < 2 < … < -1 < -2 < …`");
        }
        let origin =
            if self.snapshot.searched_ordering(home).is_some() { ", found by search" } else { "" };
        let letters = self.page.shortened(&printer.letter_list(ordering).join(" < "));
        let letters = if letters.is_empty() { letters } else { format!(": `{letters}`") };
        self.page.paragraph(format!(
            "Ordering `{}`{origin}{letters}",
            self.page.shortened(&printer.ordering(ordering))
        ));
    }

    /// What holds without being written: why rules terminate, or the implied relations of a `pbw`
    /// or `pcgroup`.
    fn implied(&mut self, instance: &Instance, printer: Printer) {
        super::termination::explain(&mut self.page, instance, printer);
        let relations = instance.declared_as.fixed_form();
        let Some(Ok(implied)) = relations.map(|own| own.implied_relations(self.evaluator.budget))
        else {
            return;
        };
        let first = implied.first(self.page.items_on(IMPLIED_LINES));
        let lines: Vec<String> = first.iter().map(|relation| printer.equation(relation)).collect();
        if !lines.is_empty() {
            let count = print::size(implied.count());
            self.page.paragraph(format!(
                "**Implied relations**, {count}: pairs without a relation commute"
            ));
            self.page.list(lines, implied.count(), IMPLIED_LINES);
        }
    }

    fn assumptions(&mut self, denominators: Outcome<Vec<Scalar>>, printer: Printer) {
        let (denominators, room) =
            (denominators.unwrap_or_default(), self.page.room(DENOMINATORS_SHOWN));
        let code = |scalar| format!("`{}`", self.page.shortened(&printer.scalar(scalar)));
        let mut shown: Vec<String> = denominators.iter().take(room).map(code).collect();
        if denominators.len() > room {
            self.page.mark_cut();
            shown.push("…".into());
        }
        if !shown.is_empty() {
            self.page
                .paragraph(format!("Denominators assumed to be non-zero: {}", shown.join(", ")));
        }
    }

    pub(super) fn module(&mut self, term: &Term, module: &Module, home: Id) -> Evaluated<()> {
        let (scope, budget) = (self.evaluator.analysis.scope(home), self.evaluator.budget);
        let basis =
            module.engine.basis(ModuleOrder::PositionOverTerm, None, budget).map(Set::Basis);
        let side = match module.recipe.side() {
            Side::Left => "left",
            Side::Right => "right",
            Side::Both => "two-sided",
        };
        let sort = match (&module.recipe, module.recipe.shape()) {
            (SubmoduleDefinition::Syzygies { .. }, _) => "syzygy module",
            (_, Shape::Ring) => "ideal",
            _ => "module",
        };
        let mut facts = vec![format!("**{side} {sort}** over `{}`", scope.name)];
        facts.extend(
            module
                .invariant()
                .codimension(budget)
                .map(|size| format!("the quotient has {}", measure(&size, true))),
        );
        if facts.len() == 1 && !module.ring.field().is_field() {
            let group = super::additive::fact(module.engine.additive_group(budget));
            facts.extend(group.map(|fact| format!("the quotient has {fact}")));
        }
        self.page.paragraph(facts.join(" · "));
        let printer = Printer::new(scope, module.ring.field());
        self.ordering(&module.ring, printer, home);
        self.basis(term, basis, "element", home)?;
        self.assumptions(module.engine.assumed_nonzero(budget), printer);
        Ok(())
    }

    pub(super) fn subgroup(&mut self, group: &SubgroupValue, home: Id) -> Evaluated<()> {
        let budget = self.evaluator.budget;
        let mut facts =
            vec![format!("**subgroup** of `{}`", self.evaluator.analysis.scope(home).name)];
        let index = group.engine.index(budget);
        facts.extend(index.iter().map(|index| format!("index {}", abridge(&print::size(index)))));
        facts.extend(
            group
                .engine
                .size(&budget.slice(super::SLOW_HOVER_TIME))
                .map(|size| measure(&size, false)),
        );
        self.page.paragraph(facts.join(" · "));
        if let Ok(Some(sequence)) = group.engine.induced_sequence(budget) {
            self.page.paragraph(format!(
                "**Induced polycyclic sequence**, {}",
                counted(sequence.len(), "element")
            ));
            let room = self.page.items_on(BASIS_LINES);
            let lines = self.evaluator.printed(Some(home), |printer| {
                sequence.iter().take(room).map(|word| printer.word(word)).collect()
            })?;
            self.page.list(lines, &sequence.len().into(), BASIS_LINES);
        }
        Ok(index.map(drop)?)
    }

    /// The reduced basis of the structure or module of a term, or what is known of it.
    fn basis(
        &mut self,
        term: &Term,
        complete: Outcome<Set>,
        noun: &str,
        home: Id,
    ) -> Evaluated<()> {
        let failure = match complete {
            Ok(basis) => return self.listing("Reduced basis", noun, &basis, Some(home)),
            Err(stop) => Failure::Stopped { stop, span: None, home: Some(home) },
        };
        if !failure.is_open() {
            return Err(failure);
        }
        let ask = |evaluator: &Evaluator, goes_on: bool| {
            Ok(match evaluator.value(term, Reading::InStructure)? {
                Value::Structure(instance) if goes_on => {
                    Set::Rules(instance.structure().basis(None, evaluator.budget)?)
                }
                Value::Structure(instance) => {
                    Set::Rules(instance.structure().partial_basis(evaluator.budget)?.0)
                }
                Value::Submodule(module) | Value::OneSidedQuotient(module) => {
                    Set::Basis(match goes_on {
                        true => module.engine.basis(
                            ModuleOrder::PositionOverTerm,
                            None,
                            evaluator.budget,
                        )?,
                        false => module.engine.partial_basis(evaluator.budget)?.0,
                    })
                }
                _ => return Err(Failure::Upstream),
            })
        };
        self.page.paragraph(format!("**Partial basis**: {}.", self.state_of_work()));
        match self.so_far(|fresh| drop(ask(fresh, true)), |evaluator| ask(evaluator, false)) {
            Ok(known) => self.listing("Some of what is known so far", noun, &known, Some(home)),
            Err(_) => Ok(()),
        }
    }

    pub(super) fn listing(
        &mut self,
        title: &str,
        noun: &str,
        set: &Set,
        home: Option<Id>,
    ) -> Evaluated<()> {
        self.cut_listing(title, noun, set, home, BASIS_LINES)
    }

    fn cut_listing(
        &mut self,
        title: &str,
        noun: &str,
        set: &Set,
        home: Option<Id>,
        lines: usize,
    ) -> Evaluated<()> {
        let Some(count) = set.count() else { return Ok(()) };
        let number = match count {
            Size::Infinite => "infinitely many".into(),
            count => abridge(&print::size(count)),
        };
        self.page.paragraph(format!("**{title}**, {}", counted(number, noun)));
        if lines > 0 {
            let first = self.evaluator.show_first(set, self.page.items_on(lines), home)?;
            self.page.list(first, count, lines);
        }
        Ok(())
    }
}
