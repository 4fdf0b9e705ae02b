//! Runs the methods for one module and one order in turn, until one of them answers.
//!
//! A basis can be finite under one order and infinite under another, so the auxiliary blocks are
//! eliminated under both. Once the target of the map proves to be of finite dimension, linear
//! algebra joins in. Turns are measured in work, so the answer does not depend on the clock.

use std::sync::Arc;

use super::basis::{Basis, Rules};
use super::closure::{Closed, Closure};
use super::completion::{Goal, ModuleCompletion};
use super::count::has_finite_target;
use super::kernel_fglm::{Staircase, Walk};
use super::kernel_problem::System;
use super::lift::SmallLift;
use super::meter::Meter;
use super::term::{TermOrder, Vector};
use crate::scalar::Coefficients;
use crate::structure::ModuleOrder::{PositionOverTerm, TermOverPosition};
use crate::work::budget::{Budget, Outcome};
use crate::work::method::Method;
use crate::work::race::Rounds;
use crate::work::tuning::modules::{CLOSURE_DELAY, LINEAR_FACTOR, LINEAR_HEAD_START, WORK_PACE};

/// The state of the method that finds the kernel by linear algebra.
enum Linear {
    /// The Gröbner basis of the target is not complete yet.
    Waiting,
    /// That basis is complete and has not answered the question, so the walk starts next round.
    Due,
    Walking(Box<Staircase>),
    /// It has ended, or does not apply.
    Closed,
}

pub struct Solver {
    system: Arc<System>,
    order: TermOrder,
    goal: Goal,
    eliminations: Vec<ModuleCompletion>,
    /// The completion of the submodule in which the images must lie.
    target: Option<ModuleCompletion>,
    closure: Option<Box<Closure>>,
    is_closure_considered: bool,
    linear: Linear,
    rounds: Rounds,
    small_lift: SmallLift,
}

impl Solver {
    pub fn new(system: Arc<System>, field: &Coefficients, order: TermOrder, goal: Goal) -> Self {
        // Unwanted letters change the order of words, so the ring's basis is then only a start.
        let ring_basis = system.ring_basis.clone().filter(|_| order.unwanted.generators.is_empty());
        let relations = if ring_basis.is_some() { &[] } else { &system.relations[..] };
        let known = ring_basis.unwrap_or_else(|| Arc::new(Rules::empty(order.marker().into())));
        let completion = |members, auxiliary, inputs: Vec<Vector>, goal| {
            let order = TermOrder { members, auxiliary, ..order.clone() };
            let basis = Basis::new(field.clone(), order, known.clone());
            let inputs = relations.iter().cloned().chain(inputs);
            ModuleCompletion::new(basis, inputs, system.grading.clone(), goal)
        };
        let has_choice = system.targets.len() > 1;
        let auxiliary_orders: &[_] = match has_choice && !system.is_generated {
            true => &[TermOverPosition, PositionOverTerm],
            false => &[TermOverPosition],
        };
        let eliminations = (auxiliary_orders.iter())
            .map(|&auxiliary| completion(order.members, auxiliary, system.inputs().collect(), goal))
            .collect();
        let has_target = match system.is_generated {
            // A generated module is its own target, which is only of use under another order.
            true => has_choice && order.members == PositionOverTerm,
            false => goal != Goal::Cofactors,
        };
        let target = has_target.then(|| {
            completion(TermOverPosition, TermOverPosition, system.allowed.clone(), Goal::Basis)
        });
        Self {
            system,
            order,
            goal,
            eliminations,
            target,
            closure: None,
            is_closure_considered: false,
            linear: Linear::Waiting,
            rounds: Rounds::new(WORK_PACE),
            small_lift: SmallLift::default(),
        }
    }

    /// The rules so far of each elimination.
    pub fn partial_bases(&self) -> impl Iterator<Item = &Basis> {
        self.eliminations.iter().map(|elimination| &elimination.basis)
    }

    /// Rules that are a Gröbner basis, entirely or up to a degree of the system's grading. Under
    /// [`Goal::Generators`] the rules without auxiliary terms only generate the module.
    pub fn basis(&mut self, degree: Option<u64>, budget: &Budget) -> Outcome<Basis> {
        self.run(budget, |solver| Ok(solver.exact_basis(degree)))
    }

    /// A Gröbner basis of a generated module under whichever order gives one first.
    pub fn any_basis(&mut self, budget: &Budget) -> Outcome<Basis> {
        self.run(budget, |solver| {
            let mut complete = solver.of_the_module().filter(|completion| completion.is_complete());
            Ok(complete.next().map(|completion| completion.basis.clone()))
        })
    }

    pub fn contains(&mut self, element: &Vector, budget: &Budget) -> Outcome<bool> {
        self.run(budget, |solver| solver.membership(element, budget))
    }

    pub fn normal_form(&mut self, element: &Vector, budget: &Budget) -> Outcome<Vector> {
        let degree = self.system.grading.highest_degree(element.iter().map(|(term, _)| term));
        self.run(budget, |solver| match solver.exact_basis(Some(degree)) {
            Some(basis) => basis.remainder(element, &mut Meter::unlimited(budget)).map(Some),
            None => Ok((solver.membership(element, budget)? == Some(true)).then(Vector::new)),
        })
    }

    /// Under [`Goal::Cofactors`]: a member of the free module with that image, if there is one.
    /// A solver is asked for one image only, so that the answer depends on nothing else.
    pub fn preimage(&mut self, image: &Vector, budget: &Budget) -> Outcome<Option<Vector>> {
        let ring = self.eliminations[0].basis.relations_under(self.order.clone());
        if let Some(small) = self.small_lift.find(image, &self.system, &ring, budget)? {
            return Ok(Some(small));
        }
        self.run(budget, |solver| {
            for elimination in &mut solver.eliminations {
                match elimination.obstacle(image, budget)? {
                    Some((term, true)) if !term.place.is_member() => return Ok(Some(None)),
                    Some((term, _)) if !term.place.is_member() => {}
                    _ => return elimination.cofactors(budget).map(|found| Some(Some(found))),
                }
            }
            Ok(None)
        })
    }

    /// Runs rounds of all methods, until `answer` can read the result off their state.
    fn run<T>(
        &mut self,
        budget: &Budget,
        mut answer: impl FnMut(&mut Self) -> Outcome<Option<T>>,
    ) -> Outcome<T> {
        // A lift is read off only between rounds, which makes it the same on every run.
        if self.goal == Goal::Basis
            && let Some(known) = answer(self)?
        {
            return Ok(budget.proved(Method::GroebnerBasis, known));
        }
        loop {
            self.finish_round(budget)?;
            if let Some(found) = answer(self)? {
                return Ok(budget.proved(Method::GroebnerBasis, found));
            }
            if matches!(self.linear, Linear::Waiting)
                && self.target.as_ref().is_some_and(ModuleCompletion::is_complete)
            {
                self.linear = Linear::Due;
            }
            self.rounds.advance();
            budget.check()?;
        }
    }

    fn finish_round(&mut self, budget: &Budget) -> Outcome<()> {
        self.advance_closure(budget)?;
        self.advance_linear(budget)?;
        for place in 0..self.eliminations.len() {
            self.eliminations[place].run(self.rounds.allowance(), budget)?;
            if self.eliminations[place].is_complete() {
                self.eliminations = vec![self.eliminations.swap_remove(place)];
                (self.target, self.closure, self.linear) = (None, None, Linear::Closed);
                self.is_closure_considered = true;
                break;
            }
        }
        Ok(())
    }

    fn advance_closure(&mut self, budget: &Budget) -> Outcome<()> {
        if !self.is_closure_considered && self.rounds.allowance() >= CLOSURE_DELAY {
            self.closure = self.start_closure(budget)?;
            self.is_closure_considered = true;
        }
        if !self.system.is_generated
            && self.target.as_ref().is_some_and(ModuleCompletion::is_complete)
        {
            self.closure = None;
        }
        let Some(closure) = &mut self.closure else { return Ok(()) };
        match closure.run(self.rounds.allowance(), budget)? {
            Closed::NotYet => return Ok(()),
            Closed::Never => {}
            Closed::Basis(basis) if self.system.is_generated => {
                self.eliminations = vec![self.completed(*basis)];
                (self.target, self.linear) = (None, Linear::Closed);
            }
            Closed::Basis(basis) => self.target = Some(self.completed(*basis)),
        }
        self.closure = None;
        Ok(())
    }

    fn start_closure(&self, budget: &Budget) -> Outcome<Option<Box<Closure>>> {
        let rival =
            if self.system.is_generated { self.eliminations.first() } else { self.target.as_ref() };
        let Some(rival) = rival.filter(|rival| !rival.is_complete()) else { return Ok(None) };
        let ring = rival.basis.relations_under(rival.basis.order.clone());
        let is_of_use = ring.field.is_rationals()
            && self.system.ring_basis.is_some()
            && self.order.unwanted.generators.is_empty()
            && has_finite_target(&self.system, &ring, budget)?;
        Ok(is_of_use.then(|| Box::new(Closure::new(ring, &self.system))))
    }

    fn completed(&self, basis: Basis) -> ModuleCompletion {
        ModuleCompletion::new(basis, std::iter::empty(), self.system.grading.clone(), self.goal)
    }

    fn advance_linear(&mut self, budget: &Budget) -> Outcome<()> {
        let Some(target) = &mut self.target else { return Ok(()) };
        target.run(self.rounds.allowance(), budget)?;
        if let Linear::Due = self.linear {
            let start = || {
                Staircase::new(
                    target.basis.clone(),
                    self.order.clone(),
                    self.system.form,
                    &self.system.units,
                )
            };
            self.linear = match has_finite_target(&self.system, &target.basis, budget)? {
                true => Linear::Walking(Box::new(start())),
                false => Linear::Closed,
            };
        }
        let Linear::Walking(staircase) = &mut self.linear else { return Ok(()) };
        match staircase.run(LINEAR_HEAD_START + LINEAR_FACTOR * self.rounds.allowance(), budget)? {
            Walk::Finished => {
                if let Some(kernel) = staircase.kernel(budget)? {
                    self.eliminations = vec![self.completed(kernel)];
                }
                self.linear = Linear::Closed;
            }
            Walk::Abandoned => self.linear = Linear::Closed,
            Walk::Unfinished => {}
        }
        Ok(())
    }

    fn exact_basis(&self, degree: Option<u64>) -> Option<Basis> {
        let is_enough = |completion: &&ModuleCompletion| match degree {
            Some(degree) => completion.is_exact_through(degree),
            None => completion.is_complete(),
        };
        self.eliminations.iter().find(is_enough).map(|completion| completion.basis.clone())
    }

    /// The completions whose rules without auxiliary terms are elements of the module.
    fn of_the_module(&mut self) -> impl Iterator<Item = &mut ModuleCompletion> {
        let target = self.target.as_mut().filter(|_| self.system.is_generated);
        target.into_iter().chain(&mut self.eliminations)
    }

    fn membership(&mut self, element: &Vector, budget: &Budget) -> Outcome<Option<bool>> {
        for completion in self.of_the_module() {
            match completion.obstacle(element, budget)? {
                None => return Ok(Some(true)),
                Some((_, true)) => return Ok(Some(false)),
                Some((_, false)) => {}
            }
        }
        Ok(None)
    }
}
