//! Finds natural or arctic matrices that `checker/interpretation.rs` accepts, with a SAT solver.

use std::sync::Arc;

use batsat::Lit;

use super::certificate::{Matrices, Semiring, Step};
use super::checker::pairs::components;
use super::formula::{Bound, Formula, Matrix};
use super::search::{Clock, Found, Prover};
use super::system::System;
use crate::work::budget::{Budget, Outcome};

/// Which matrices are searched.
#[derive(Clone, Copy, Debug)]
pub struct Shape {
    pub semiring: Semiring,
    pub dimension: usize,
    /// The highest level in the matrix of a letter, and in that of a word.
    pub entries: usize,
    pub products: usize,
}

impl Shape {
    /// About the number of clauses for a system.
    pub fn cost(self, system: &System) -> usize {
        let rows = |is_pair| if is_pair { 1 } else { self.dimension };
        let rows = system
            .rules
            .iter()
            .map(|rule| rows(rule.is_pair) * (rule.left.len() + rule.right.len()));
        rows.sum::<usize>() * self.dimension.pow(2) * self.entries * self.products
    }
}

pub struct MatrixSearch {
    system: Arc<System>,
    shape: Shape,
    formula: Formula,
    /// The rules that have yet to be written as clauses, last first.
    waiting: Vec<usize>,
    /// For each rule that could be removed, the literal that says so.
    falls: Vec<Lit>,
}

impl MatrixSearch {
    /// Searches on the rules and on the smallest component of the graph of dependency pairs.
    pub fn new(system: Arc<System>, shape: Shape, budget: &Budget) -> Outcome<Self> {
        let Shape { semiring, dimension: size, entries, products } = shape;
        let mut waiting =
            components(&system, budget)?.into_iter().min_by_key(Vec::len).unwrap_or_default();
        waiting.extend((0..system.rules.len()).filter(|&rule| !system.rules[rule].is_pair));
        let mut formula = Formula::new(semiring, size, products);
        let one = [formula.truth];
        for (letter, is_used) in system.used_letters().into_iter().enumerate() {
            let is_marked = system.is_of_pairs && 2 * letter >= system.letters;
            let entry = |place: usize| match (semiring, place / size, place % size) {
                (_, row, column) if !is_used => one[..usize::from(row == column)].to_vec(),
                // Natural matrices are affine maps. Without pairs, the first coordinate only adds up.
                (Semiring::Natural, row, column)
                    if row == size - 1 || column == 0 && !system.is_of_pairs =>
                {
                    one[..usize::from(row == column)].to_vec()
                }
                _ => formula.number(entries),
            };
            let matrix: Matrix =
                (0..if is_marked { size } else { size * size }).map(entry).collect();
            if semiring == Semiring::Arctic {
                formula.clause(&[matrix[0][0]]);
            }
            formula.letters.push(matrix);
        }
        Ok(Self { system, shape, formula, waiting, falls: Vec::new() })
    }

    fn write(&mut self, rule: usize, budget: &Budget) -> Outcome<()> {
        let (rule, formula) = (&self.system.rules[rule], &mut self.formula);
        let left = formula.product(&rule.left, Bound::Lower, budget)?;
        let right = formula.product(&rule.right, Bound::Upper, budget)?;
        let falls = (rule.is_pair == self.system.is_of_pairs).then(|| formula.literal());
        for (place, (left, right)) in left.iter().zip(right.iter()).enumerate() {
            formula.require(formula.truth, [left, right], 0, 1);
            match (falls, self.shape.semiring) {
                (Some(falls), Semiring::Arctic) => formula.require(falls, [left, right], 1, 1),
                (Some(falls), _) if place == self.shape.dimension - 1 => {
                    formula.require(falls, [left, right], 1, 0)
                }
                _ => {}
            }
        }
        self.falls.extend(falls);
        Ok(())
    }
}

impl Prover for MatrixSearch {
    fn run(&mut self, clock: Clock) -> Outcome<Option<Found>> {
        while let Some(&rule) = self.waiting.last() {
            self.write(rule, clock.turn)?;
            self.waiting.pop();
            if self.waiting.is_empty() {
                self.formula.clause(&self.falls);
            }
        }
        if !self.formula.solve(clock.turn)? {
            return Ok(None);
        }
        let Shape { semiring, dimension, .. } = self.shape;
        let solved = |matrix: &Matrix| {
            let mut levels: Vec<u64> =
                matrix.iter().map(|entry| self.formula.level(entry)).collect();
            // Only the first row of a marked letter counts.
            let identity = (levels.len()..dimension * dimension)
                .map(|place| u64::from(place.is_multiple_of(dimension + 1)));
            levels.extend(identity);
            levels
        };
        let entries = self.formula.letters.iter().map(solved).collect();
        Found::checked(
            &self.system,
            Step::Matrices(Matrices { semiring, dimension, entries }),
            clock.whole,
        )
    }
}
