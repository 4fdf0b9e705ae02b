//! A PBW algebra modulo a two-sided ideal, which may be 0.
//!
//! A module over the quotient is kept as its preimage, which holds the ideal in every component.

use std::collections::BTreeSet;
use std::sync::Arc;

use super::Pbw;
use super::fglm::Fglm;
use super::groebner::{CompletionGoal, Groebner, Problem};
use super::memo::Memo;
use super::module::Module;
use super::relations::mirror;
use super::staircase::Staircase;
use super::vector::{self, Action, Entry, Vector};
use crate::element::{Element, Monomial, Polynomial};
use crate::rings::conjugator::Search;
use crate::scalar::Scalar;
use crate::scalar::squaring::power;
use crate::sort::CompactSort;
use crate::structure::{ModuleOrder, Submodule};
use crate::work::budget::{Budget, Guarded, Outcome};

/// A longer word is reduced by repeated squaring, since division takes it down one letter at a
/// time.
const LONGEST_DIVIDED: usize = 200;

/// The same bound for an algebra of infinite dimension, where the squares may have many terms.
const LONGEST_DIVIDED_IF_INFINITE: usize = 100_000;

pub struct Quotient {
    pub pbw: Arc<Pbw>,
    ideal: Ideal,
    memo: Memo<Action>,
    /// The search for a conjugator of each pair, kept across stops.
    pub searches: Memo<(Polynomial, Polynomial), Guarded<Search>>,
}

enum Ideal {
    Zero,
    Of(Arc<Module>),
    /// The ideal of the same quotient under another ordering, and the conversion of its basis.
    Reordered(Arc<Quotient>, Memo<(), Fglm>),
}

impl Quotient {
    pub fn whole(pbw: Arc<Pbw>) -> Arc<Self> {
        Self::new(pbw, Ideal::Zero)
    }

    pub fn by(ideal: Arc<Module>) -> Arc<Self> {
        Self::new(Arc::clone(&ideal.ring.pbw), Ideal::Of(ideal))
    }

    /// The same quotient over `pbw`, which is the same algebra under another ordering.
    pub fn carried_to(self: Arc<Self>, pbw: Arc<Pbw>) -> Arc<Self> {
        if !self.has_ideal() {
            return Self::whole(pbw);
        }
        Self::new(pbw, Ideal::Reordered(self, Memo::new()))
    }

    fn new(pbw: Arc<Pbw>, ideal: Ideal) -> Arc<Self> {
        Arc::new(Self { pbw, ideal, memo: Memo::new(), searches: Memo::new() })
    }

    /// The ideal that was divided out, under this ordering.
    pub fn own_ideal(&self) -> Option<&Module> {
        if let Ideal::Of(ideal) = &self.ideal { Some(ideal) } else { None }
    }

    pub fn has_ideal(&self) -> bool {
        !matches!(self.ideal, Ideal::Zero)
    }

    /// The ideal, as a left one over the algebra, its opposite or its enveloping algebra.
    pub fn groebner(&self, action: Action, budget: &Budget) -> Outcome<Arc<Groebner>> {
        match (&self.ideal, action) {
            (Ideal::Of(ideal), Action::Plain) => {
                ideal.groebner(&ideal.target(ModuleOrder::TermOverPosition), budget)
            }
            (Ideal::Reordered(source, conversion), Action::Plain) => {
                self.memo.get(action, || self.converted(source, conversion, budget))
            }
            _ => self.memo.get(action, || {
                let rows = self.rows(action, &BTreeSet::from([0]), budget)?;
                Ok(self.pbw.problem(action, self.pbw.order.clone(), CompletionGoal::Basis, rows))
            }),
        }
    }

    /// Answers a question that does not depend on the ordering, by any basis of the ideal.
    pub fn ask<T>(
        &self,
        question: impl Fn(&Arc<Groebner>, &Budget) -> Outcome<T>,
        budget: &Budget,
    ) -> Outcome<T> {
        match &self.ideal {
            Ideal::Zero => question(&self.groebner(Action::Plain, budget)?, budget),
            Ideal::Of(ideal) => ideal.ask(question, budget),
            Ideal::Reordered(source, _) => source.ask(question, budget),
        }
    }

    /// The normal words under some ordering.
    pub fn any_staircase(&self, budget: &Budget) -> Outcome<Staircase> {
        let basis = self.ask(|ideal, budget| ideal.basis(None, budget), budget)?;
        Ok(Staircase::of(self.pbw.relations.variables(), basis.leads))
    }

    /// The completion of the ideal, if it has begun.
    pub fn started(&self) -> Option<Arc<Groebner>> {
        match &self.ideal {
            Ideal::Zero => None,
            Ideal::Of(ideal) => ideal.started(),
            Ideal::Reordered(..) => self.memo.peek(&Action::Plain),
        }
    }

    /// A left basis of the ideal in each of these components.
    pub fn rows(
        &self,
        action: Action,
        components: &BTreeSet<u32>,
        budget: &Budget,
    ) -> Outcome<Vec<Vector>> {
        if !self.has_ideal() {
            return Ok(Vec::new());
        }
        let mut rows =
            self.groebner(Action::Plain, budget)?.basis(None, budget)?.vectors(budget)?;
        let generators = self.pbw.relations.variables();
        let mirrored = |rows: &[Vector], variables| -> Vec<Vector> {
            let entry =
                |entry: &Entry| Entry { word: mirror(&entry.word, variables), ..entry.clone() };
            rows.iter().map(|row| row.iter().map(entry).collect()).collect()
        };
        match action {
            Action::Plain => {}
            Action::Opposite => rows = mirrored(&rows, generators),
            Action::Envelope => rows.extend(mirrored(&rows, 2 * generators)),
        }
        let mut all = Vec::new();
        for &component in components {
            budget.check()?;
            all.extend(rows.iter().map(|row| vector::shifted(row, component)));
        }
        Ok(all)
    }

    /// The normal form of each component, from the first on.
    pub fn normal_vector(
        &self,
        action: Action,
        vector: &[Entry],
        budget: &Budget,
    ) -> Outcome<Vector> {
        let groebner = self.groebner(action, budget)?;
        let mut entries = vector.to_vec();
        entries.compact_sort_by_key(|entry| entry.component);
        let mut normal = Vector::new();
        for part in entries.chunk_by_mut(|a, b| a.component == b.component) {
            let component = part[0].component;
            part.iter_mut().for_each(|entry| entry.component = 0);
            normal.extend(vector::shifted(&groebner.normal_form(part, budget)?, component));
        }
        Ok(normal)
    }

    /// An equal polynomial whose long words are replaced by their normal forms.
    pub fn shortened(&self, f: &Polynomial, budget: &Budget) -> Outcome<Polynomial> {
        if !has_long_word(f) {
            return Ok(f.clone());
        }
        let is_finite = self.any_staircase(budget)?.is_finite();
        let longest = if is_finite { LONGEST_DIVIDED } else { LONGEST_DIVIDED_IF_INFINITE };
        let field = &self.pbw.relations.field;
        let mut terms = Vec::new();
        for (word, coefficient) in f.terms() {
            let value = if word.length() <= longest {
                word.clone().into()
            } else {
                self.by_squaring(word, budget)?
            };
            terms.extend(value.scaled(coefficient, field).into_terms());
        }
        Ok(Polynomial::collect(terms, field))
    }

    /// The words of the algebra that are normal, at least up to the degree.
    pub fn staircase(&self, degree: Option<u64>, budget: &Budget) -> Outcome<Staircase> {
        let basis = self.groebner(Action::Plain, budget)?.basis(degree, budget)?;
        Ok(Staircase::of(self.pbw.relations.variables(), basis.leads))
    }

    /// Generators of the ideal.
    pub fn divided_out(&self, budget: &Budget) -> Outcome<Vec<Polynomial>> {
        match &self.ideal {
            Ideal::Zero => Ok(Vec::new()),
            Ideal::Reordered(source, _) => source.divided_out(budget),
            Ideal::Of(ideal) => {
                let mut all = ideal.ring.divided_out(budget)?;
                all.extend(ideal.generators(budget)?.into_iter().filter_map(
                    |element| match element {
                        Element::Ring(polynomial) => Some(polynomial),
                        _ => None,
                    },
                ));
                Ok(all)
            }
        }
    }

    pub fn assumptions(&self) -> Vec<Scalar> {
        match &self.ideal {
            Ideal::Zero => Vec::new(),
            Ideal::Of(ideal) => ideal.assumptions(),
            Ideal::Reordered(source, fglm) => {
                let completed = self.started().map(|ideal| ideal.assumed_nonzero());
                let converted = fglm.peek(&()).map(|fglm| fglm.assumed_nonzero());
                [Some(source.assumptions()), completed, converted]
                    .into_iter()
                    .flatten()
                    .flatten()
                    .collect()
            }
        }
    }

    fn by_squaring(&self, word: &Monomial, budget: &Budget) -> Outcome<Polynomial> {
        let (frame, groebner) =
            (self.pbw.frame(Action::Plain), self.groebner(Action::Plain, budget)?);
        let times = |f: &Polynomial, g: &Polynomial| -> Outcome<Polynomial> {
            let product = frame.polynomial(&self.pbw.product(f, g, budget)?, 0)?;
            Ok(frame.decode_polynomial(groebner.normal_form(&product, budget)?))
        };
        let mut value: Polynomial = Monomial::one().into();
        for run in word.runs().rev() {
            let (letter, exponent) = (Monomial::power_of(run.generator, 1).into(), run.exponent());
            // A letter is cheaper as the left factor.
            if let Some(power) = power(&letter, exponent.magnitude(), |f, g| times(g, f))? {
                value = times(&power, &value)?;
            }
        }
        Ok(value)
    }

    /// The problem whose completion is the basis under the new ordering: from FGLM where the
    /// dimension is finite, and else from the old basis.
    fn converted(
        &self,
        source: &Self,
        conversion: &Memo<(), Fglm>,
        budget: &Budget,
    ) -> Outcome<Problem> {
        let (closure, rows) = if source.staircase(None, budget)?.is_finite() {
            let (old, relations) = (source.groebner(Action::Plain, budget)?, &self.pbw.relations);
            let variables = (0..relations.variables()).collect();
            let begin = || Ok(Fglm::new(old, variables, self.pbw.order.clone(), &relations.field));
            (CompletionGoal::Basis, conversion.get_or((), begin)?.run(budget)?)
        } else {
            (CompletionGoal::Left, source.rows(Action::Plain, &BTreeSet::from([0]), budget)?)
        };
        Ok(self.pbw.problem(Action::Plain, self.pbw.order.clone(), closure, rows))
    }
}

/// The list without its repeats.
pub fn distinct(scalars: Vec<Scalar>) -> Vec<Scalar> {
    let mut seen = rustc_hash::FxHashSet::default();
    scalars.into_iter().filter(|scalar| seen.insert(scalar.clone())).collect()
}

pub fn has_long_word(f: &Polynomial) -> bool {
    f.terms().iter().any(|(word, _)| word.length() > LONGEST_DIVIDED)
}
