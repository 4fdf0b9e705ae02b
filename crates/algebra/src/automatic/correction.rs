//! From the rules of an unfinished completion to an acceptor and a multiplier, in rounds.
//!
//! A round builds both from the equations at hand, and looks for faults: two accepted words that
//! are equal, or a product that is missing. Each fault is a new equation for the next round.

use std::sync::Arc;

use super::differences::{Differences, Reduction};
use super::graph::Graph;
use super::group::Group;
use super::multiplier::{Reader, check_products, general_multiplier};
use super::shortener::Shortener;
use crate::rewriting::System;
use crate::sort::CompactSort;
use crate::word::{Acceptor, Word};
use crate::work::coroutine::{Paced, Pacer};

/// An acceptor from all edges between the differences needs far fewer rounds than one from the
/// edges that rules use, but in Coxeter groups vastly more subsets. So its subset construction is
/// limited to `.0` times as many states as the other's, plus `.1`.
const CLOSURE_SUBSETS: (usize, usize) = (20, 2000);

pub struct Correction {
    group: Arc<Group>,
    reduction: Reduction,
    /// The equations that the acceptor is made from, each with its larger side first.
    completed: Vec<[Word; 2]>,
    corrected: Vec<[Word; 2]>,
    /// Equations between words that the acceptor accepts.
    faults: Vec<[Word; 2]>,
    /// Equations `u a = v` whose differences only the multiplier needs.
    products: Vec<[Word; 2]>,
    /// Whether the acceptor takes all edges, once it is large enough to tell.
    is_closed: Option<bool>,
}

/// An acceptor and a multiplier in which no product is missing.
pub struct Candidate {
    pub acceptor: Acceptor,
    pub multiplier: Graph,
    pub reader: Reader,
}

impl Correction {
    pub fn new(group: Arc<Group>, system: System) -> Self {
        Self {
            group,
            reduction: Reduction { system, shortener: None },
            completed: Vec::new(),
            corrected: Vec::new(),
            faults: Vec::new(),
            products: Vec::new(),
            is_closed: None,
        }
    }

    /// Goes on with a later stage of the completion.
    pub fn update(&mut self, system: System) {
        self.reduction.system = system;
    }

    pub fn shortener(&self) -> Option<&Arc<Shortener>> {
        self.reduction.shortener.as_ref()
    }

    /// Takes up the rules of the completion. Tells whether their differences seem to be all there
    /// are: the newer half of the rules adds few.
    pub async fn take_rules(&mut self, pacer: &mut Pacer) -> Paced<bool> {
        let system = &self.reduction.system;
        let (mut differences, mut older) = (Differences::new(&self.group, &self.reduction), 0);
        self.completed.clear();
        for (u, v) in system.rules() {
            if self.completed.len() == system.len() / 2 {
                older = differences.len();
            }
            let [u, v] = self.group.rule(u, v);
            differences.add(&u, &v, pacer).await?;
            self.completed.push([u, v]);
            pacer.tick(16).await?;
        }
        Ok(differences.len() <= older + older / 6 + 2)
    }

    /// `None` if it has found faults.
    pub async fn round(&mut self, pacer: &mut Pacer) -> Paced<Option<Candidate>> {
        let shortener = match self.reduction.shortener.clone() {
            Some(shortener) if self.tidy(&shortener, pacer).await? => shortener,
            _ => {
                let shortener = Arc::new(self.build_acceptor(pacer).await?);
                self.reduction.shortener = Some(shortener.clone());
                if !self.tidy(&shortener, pacer).await? && !self.faults.is_empty() {
                    return Ok(None);
                }
                shortener
            }
        };
        let mut differences = Differences::new(&self.group, &self.reduction);
        for equations in [&self.completed, &self.corrected, &self.products] {
            for [u, v] in equations {
                differences.add(u, v, pacer).await?;
            }
        }
        differences.add_inverses(pacer).await?;
        let (automaton, acceptor) = (differences.closure(pacer).await?, &shortener.acceptor);
        self.faults.extend(differences.relators.iter().map(|word| self.group.rule(word, &[])));
        let multiplier = match general_multiplier(acceptor, &automaton, pacer).await? {
            Ok(multiplier) => multiplier,
            Err(equations) => {
                self.faults.extend(equations.iter().map(|[u, v]| self.group.rule(u, v)));
                return Ok(None);
            }
        };
        let missing = match check_products(acceptor, &multiplier, pacer).await? {
            Ok(reader) => {
                return Ok(Some(Candidate { acceptor: acceptor.clone(), multiplier, reader }));
            }
            Err(missing) => missing,
        };
        for product in missing {
            pacer.tick(self.add_product(product)).await?;
        }
        Ok(None)
    }

    async fn build_acceptor(&mut self, pacer: &mut Pacer) -> Paced<Shortener> {
        let mut differences = Differences::new(&self.group, &self.reduction);
        for equations in [&self.completed, &self.corrected] {
            for [u, v] in equations {
                differences.add(u, v, pacer).await?;
            }
        }
        // A long fault often just contains a short one, and has differences that are of no use.
        let most = differences.len() + differences.len() / 10 + 4;
        self.faults.compact_sort_by_key(|[u, _]| u.len());
        for [u, v] in std::mem::take(&mut self.faults) {
            if differences.len() < most {
                differences.add(&u, &v, pacer).await?;
                self.corrected.push([u, v]);
            }
        }
        let (letters, mut most, mut plain) = (self.group.letters().len(), usize::MAX, None);
        if self.is_closed != Some(true) {
            let shortener = Shortener::new(&differences.used(), letters, most, pacer).await?;
            most = CLOSURE_SUBSETS.0 * shortener.subsets + CLOSURE_SUBSETS.1;
            plain = Some(shortener);
        }
        if let Some(plain) = plain.take_if(|_| self.is_closed == Some(false)) {
            return Ok(plain);
        }
        differences.add_inverses(pacer).await?;
        let closed = Shortener::new(&differences.closure(pacer).await?, letters, most, pacer).await;
        // Running out of work says nothing about the subsets.
        pacer.reserve(0).await?;
        if !closed.as_ref().is_ok_and(|closed| closed.subsets <= CLOSURE_SUBSETS.1) {
            self.is_closed = Some(closed.is_ok());
        }
        closed.or_else(|overrun| plain.ok_or(overrun))
    }

    /// Makes the equations minimal for this acceptor, since others bring differences that the
    /// structure does not have. Returns whether the acceptor agrees with all of them.
    async fn tidy(&mut self, shortener: &Shortener, pacer: &mut Pacer) -> Paced<bool> {
        let acceptor = &shortener.acceptor;
        for [product, v] in std::mem::take(&mut self.products) {
            let mut work = 2 * product.len();
            match (acceptor.accepts(&product[..product.len() - 1]), acceptor.accepts(&v)) {
                (true, true) => self.products.push([product, v]),
                (true, false) => work += self.add_product(product),
                (false, _) => {}
            }
            pacer.tick(work).await?;
        }
        let mut refuses_all = true;
        for rules in [&mut self.completed, &mut self.corrected] {
            for [u, v] in rules {
                let mut work = 3 * u.len();
                match shortener.least_refused(u) {
                    None => refuses_all = false,
                    Some(part) if part.len() == u.len() && acceptor.accepts(v) => {}
                    Some(part) => {
                        let [left, right, image] =
                            [&u[..], v, part].map(|word| self.reduction.reduce(&[word], &mut work));
                        self.faults.extend((left != right).then(|| self.group.rule(&left, &right)));
                        (*u, *v) = (part.to_vec(), image);
                    }
                }
                pacer.tick(work).await?;
            }
        }
        Ok(refuses_all && self.faults.is_empty())
    }

    /// Adds the equation between a word `u a` and its reduced form. Returns the work done.
    fn add_product(&mut self, product: Word) -> usize {
        let mut work = 0;
        let Some((&letter, u)) = product.split_last() else { return work };
        let v = self.reduction.reduce(&[&product], &mut work);
        let back = self.reduction.reduce(&[&v, &[self.group.inverse(letter)]], &mut work);
        if back == u {
            self.products.push([product, v]);
        } else {
            self.faults.push(self.group.rule(u, &back));
        }
        work
    }
}
