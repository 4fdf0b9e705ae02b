//! Inequalities between products of unknown matrices, as clauses for a SAT solver.
//!
//! An entry is written in unary. A product is not computed exactly: the side that must be larger
//! gets a bound from below, and the other one a bound from above, which halves the clauses.

use std::cell::Cell;
use std::sync::Arc;

use batsat::{Callbacks, Lit, Solver, SolverInterface, SolverOpts, lbool};
use rustc_hash::FxHashMap;

use super::certificate::Semiring;
use super::system::System;
use crate::word::{Letter, Word};
use crate::work::budget::{Budget, Outcome};

/// The literal at the place `k` says that the level is above `k`.
pub type Number = Vec<Lit>;
/// Row by row. It may have just its first row.
pub type Matrix = Arc<[Number]>;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Bound {
    Lower,
    Upper,
}

/// Whether the words are short enough, as finding the parts that products share is quadratic.
pub fn takes(system: &System) -> bool {
    system.rules.iter().all(|rule| rule.left.len().max(rule.right.len()) <= 500)
}

/// Stops the solver at the end of its turn. It keeps what it has learned.
#[derive(Default)]
struct Poll {
    budget: Budget,
    calls: Cell<u32>,
}

impl Callbacks for Poll {
    fn stop(&self) -> bool {
        // Once the budget is spent the count stops, so that every later call also says to stop.
        let is_spent = self.calls.get().is_multiple_of(32) && self.budget.check().is_err();
        self.calls.set(self.calls.get().wrapping_add(u32::from(!is_spent)));
        is_spent
    }
}

pub struct Formula {
    solver: Solver<Poll>,
    pub truth: Lit,
    semiring: Semiring,
    dimension: usize,
    /// The highest level in a product.
    highest: usize,
    /// The matrix of each letter.
    pub letters: Vec<Matrix>,
    products: FxHashMap<(Word, Bound), Matrix>,
    buffer: Vec<Lit>,
}

impl Formula {
    pub fn new(semiring: Semiring, dimension: usize, highest: usize) -> Self {
        // Each turn starts the solver's limit on learned clauses anew.
        let options = SolverOpts { min_learnts_lim: 4000, ..SolverOpts::default() };
        let mut solver = Solver::new(options, Poll::default());
        let truth = Lit::new(solver.new_var_default(), true);
        solver.add_clause_reuse(&mut vec![truth]);
        let (letters, products, buffer) = Default::default();
        Self { solver, truth, semiring, dimension, highest, letters, products, buffer }
    }

    pub fn literal(&mut self) -> Lit {
        Lit::new(self.solver.new_var_default(), true)
    }

    pub fn clause(&mut self, literals: &[Lit]) {
        self.buffer.clear();
        self.buffer.extend(literals);
        self.solver.add_clause_reuse(&mut self.buffer);
    }

    /// An unknown level from 0 to `highest`.
    pub fn number(&mut self, highest: usize) -> Number {
        let number: Number = (0..highest).map(|_| self.literal()).collect();
        number.windows(2).for_each(|pair| self.clause(&[pair[0], !pair[1]]));
        number
    }

    pub fn at_least(&self, number: &[Lit], level: usize) -> Lit {
        level.checked_sub(1).map_or(self.truth, |k| number.get(k).copied().unwrap_or(!self.truth))
    }

    /// If `condition` holds, `large` is at least `gap` above each level from `from` on that `small` has.
    pub fn require(
        &mut self,
        condition: Lit,
        [large, small]: [&[Lit]; 2],
        gap: usize,
        from: usize,
    ) {
        for level in from..=small.len() {
            self.clause(&[
                !condition,
                !self.at_least(small, level),
                self.at_least(large, level + gap),
            ]);
        }
    }

    /// Makes `result` a bound on a monotone operation.
    fn relate(
        &mut self,
        [a, b]: [&[Lit]; 2],
        operation: &dyn Fn(usize, usize) -> usize,
        bound: Bound,
        result: &[Lit],
    ) {
        for (i, j) in (0..=a.len()).flat_map(|i| (0..=b.len()).map(move |j| (i, j))) {
            let level = operation(i, j);
            let differs = |i, j| i > a.len() || j > b.len() || operation(i, j) != level;
            match bound {
                Bound::Upper
                    if level > 0
                        && differs(i.wrapping_sub(1), j)
                        && differs(i, j.wrapping_sub(1)) =>
                {
                    self.clause(&[
                        !self.at_least(a, i),
                        !self.at_least(b, j),
                        self.at_least(result, level),
                    ]);
                }
                Bound::Lower if level < result.len() && differs(i + 1, j) && differs(i, j + 1) => {
                    self.clause(&[
                        self.at_least(a, i + 1),
                        self.at_least(b, j + 1),
                        !result[level],
                    ]);
                }
                _ => {}
            }
        }
    }

    fn combined(
        &mut self,
        operands: [&[Lit]; 2],
        operation: &dyn Fn(usize, usize) -> usize,
        bound: Bound,
    ) -> Number {
        let result = self.number(operation(operands[0].len(), operands[1].len()).min(self.highest));
        self.relate(operands, operation, bound, &result);
        result
    }

    fn sum_of_products(&mut self, factors: &[[&[Lit]; 2]], bound: Bound) -> Number {
        let semiring = self.semiring;
        let times = &|i, j| semiring.times(i as u64, j as u64) as usize;
        let highest = factors.iter().map(|[a, b]| times(a.len(), b.len())).max().unwrap_or(0);
        if (semiring, bound) == (Semiring::Arctic, Bound::Upper) {
            let maximum = self.number(highest.min(self.highest));
            factors.iter().for_each(|&pair| self.relate(pair, times, bound, &maximum));
            return maximum;
        }
        let one = [self.truth];
        let term = |&[a, b]: &[&[Lit]; 2]| match (a == one, b == one) {
            (true, _) => b.to_vec(),
            (_, true) => a.to_vec(),
            _ => self.combined([a, b], times, bound),
        };
        let terms: Vec<Number> = factors.iter().map(term).collect();
        if semiring == Semiring::Natural {
            let add =
                |sum: Number, term: Number| self.combined([&sum, &term], &|i, j| i + j, bound);
            return terms.into_iter().reduce(add).unwrap_or_default();
        }
        let maximum = self.number(highest.min(self.highest));
        for (place, &above) in maximum.iter().enumerate() {
            let reasons = terms.iter().filter_map(|term| term.get(place).copied());
            self.clause(&Vec::from_iter(reasons.chain([!above])));
        }
        maximum
    }

    /// A bound on the matrix of a word. After a stop, the products of its parts are kept.
    pub fn product(&mut self, word: &[Letter], bound: Bound, budget: &Budget) -> Outcome<Matrix> {
        let size = self.dimension;
        let known = |part: &[Letter]| match part {
            [letter] => Some(&self.letters[usize::from(*letter)]),
            _ => self.products.get(&(part.to_vec(), bound)),
        };
        if let Some(matrix) = known(word) {
            return Ok(matrix.clone());
        } else if word.is_empty() {
            let entry =
                |place: usize| vec![self.truth; usize::from(place.is_multiple_of(size + 1))];
            return Ok((0..size * size).map(entry).collect());
        }
        // The cut that reuses most. A row is cheaper to multiply, so it takes the letters in turn.
        let is_row = self.letters[usize::from(word[0])].len() == size;
        let merit = |&cut: &usize| {
            let parts = [&word[..cut], &word[cut..]];
            let reused = parts.map(|part| if known(part).is_some() { part.len() } else { 0 });
            match is_row {
                true => (usize::from(reused[1] > 0), reused[0] + reused[1], cut),
                false => (0, (reused[0] + reused[1]).max(1), cut.min(word.len() - cut)),
            }
        };
        let cut = (1..word.len()).max_by_key(merit).unwrap_or(1);
        let a = self.product(&word[..cut], bound, budget)?;
        let b = self.product(&word[cut..], bound, budget)?;
        budget.check()?;
        let entry = |place: usize| {
            let (row, column) = (place / size, place % size);
            let pairs = (0..size).map(|k| [&a[row * size + k][..], &b[k * size + column][..]]);
            let factors: Vec<_> = pairs.filter(|[a, b]| !a.is_empty() && !b.is_empty()).collect();
            match factors[..] {
                [[a, b]] if a == [self.truth] => b.to_vec(),
                [[a, b]] if b == [self.truth] => a.to_vec(),
                _ => self.sum_of_products(&factors, bound),
            }
        };
        let matrix: Matrix = (0..a.len()).map(entry).collect();
        self.products.insert((word.to_vec(), bound), matrix.clone());
        Ok(matrix)
    }

    /// Whether there is a solution.
    pub fn solve(&mut self, budget: &Budget) -> Outcome<bool> {
        *self.solver.cb_mut() = Poll { budget: budget.clone(), calls: Cell::new(1) };
        loop {
            let answer = self.solver.solve_limited(&[]);
            if answer != lbool::UNDEF {
                return Ok(answer == lbool::TRUE);
            }
            budget.check()?;
        }
    }

    /// The level in the solution.
    pub fn level(&self, number: &[Lit]) -> u64 {
        number.iter().filter(|&&above| self.solver.value_lit(above) == lbool::TRUE).count() as u64
    }
}
