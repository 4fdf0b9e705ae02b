//! Finds gradings under which the given polynomials are homogeneous.
//!
//! Positive weights let a basis be settled degree by degree. Any other grading still splits a
//! matrix into independent blocks; one with generic values modulo a prime stands for them all.

use rustc_hash::FxHashSet;

use super::alphabet::{Alphabet, Spelled};
use crate::element::Monomial;
use crate::linear::weights::{LinearForm, LinearProgram, Required, Scaling, Unknown, value_at};
use crate::linear::{Echelon, Row, RowValues};
use crate::scalar::{Coefficients, Prime, Scalar};
use crate::sort::CompactSort;
use crate::word::{Letter, Word};
use crate::work::budget::{Budget, Outcome};

const MODULUS: u64 = (1 << 31) - 1;

/// Past this many letters or independent conditions, no weights are searched for.
const LARGEST_SEARCH: usize = 300;

/// The denominators of weights that the search recognizes.
const SCALING: Scaling = Scaling { largest_factor: 5040, tolerance: 1e-4 };

#[derive(Clone, Debug)]
pub struct Grading {
    /// The weight of each letter, which is positive.
    weights: Vec<u64>,
    /// The degree of each letter in a generic grading modulo [`MODULUS`].
    labels: Vec<u64>,
    is_homogeneous: bool,
}

/// How many more of each letter one word has than another, where that is not 0.
type Surplus = LinearForm;

impl Grading {
    pub fn find(alphabet: &Alphabet, polynomials: &[Spelled], budget: &Budget) -> Outcome<Self> {
        let conditions = conditions(polynomials, budget)?;
        let letters = alphabet.letters();
        let (labels, rank) = generic_solution(&conditions, letters, budget)?;
        let lengths = vec![1; letters];
        let mut stated = lengths.clone();
        for (own, &weight) in stated.iter_mut().zip(alphabet.ordering().weights().unwrap_or(&[])) {
            *own = weight.max(1);
        }
        let found = [&stated, &lengths]
            .into_iter()
            .find(|weights| conditions.iter().all(|surplus| value_at(surplus, weights) == 0));
        let found = found.cloned().or_else(|| {
            let is_worth_it = rank < letters && letters.max(conditions.len() / 8) <= LARGEST_SEARCH;
            is_worth_it.then(|| positive_solution(&conditions, letters)).flatten()
        });
        let found = found.filter(|found| !alphabet.has_stated_degrees() || *found == stated);
        let is_homogeneous = found.is_some();
        let weights = found.unwrap_or(stated).into_iter().map(u64::from).collect();
        Ok(Self { weights, labels, is_homogeneous })
    }

    /// Whether the words of each polynomial share their [`Self::degree`].
    pub fn is_homogeneous(&self) -> bool {
        self.is_homogeneous
    }

    pub fn weights(&self) -> &[u64] {
        &self.weights
    }

    #[inline]
    pub fn degree(&self, word: &[Letter]) -> u64 {
        word.iter().map(|&letter| self.weights[usize::from(letter)]).sum()
    }

    /// The degree of the word with its marker, or `u64::MAX` if that is more.
    pub fn degree_of(&self, alphabet: &Alphabet, monomial: &Monomial) -> u64 {
        let marker = self.degree(&alphabet.marked(Word::new()));
        monomial.runs().fold(marker, |degree, run| {
            let letter = alphabet.ordering().letter(run.generator, run.is_inverse());
            let weight = letter.map_or(1, |letter| self.weights[usize::from(letter)]);
            degree.saturating_add(weight.saturating_mul(run.length() as u64))
        })
    }

    /// The degree of a word in the generic grading. All words of one polynomial have the same.
    pub fn block<'a>(&self, word: impl IntoIterator<Item = &'a Letter>) -> u64 {
        word.into_iter().map(|&letter| self.labels[usize::from(letter)]).sum::<u64>() % MODULUS
    }
}

/// The linear equations on the weights that make every polynomial homogeneous.
fn conditions(polynomials: &[Spelled], budget: &Budget) -> Outcome<Vec<Surplus>> {
    let mut ticker = budget.ticker();
    let mut conditions = FxHashSet::default();
    let mut counts = Vec::new();
    for terms in polynomials {
        for pair in terms.windows(2) {
            let signed =
                |index: usize, sign| pair[index].0.iter().map(move |&letter| (letter, sign));
            counts.clear();
            counts.extend(signed(0, 1_i64).chain(signed(1, -1)));
            counts.compact_sort();
            let sums = counts.chunk_by(|a, b| a.0 == b.0);
            let sums =
                sums.map(|same| (usize::from(same[0].0), same.iter().map(|(_, sign)| sign).sum()));
            conditions.insert(sums.filter(|(_, sum)| *sum != 0).collect::<Surplus>());
            ticker.tick(1 + counts.len() / 16)?;
        }
    }
    let mut conditions: Vec<_> = conditions.into_iter().collect();
    conditions.compact_sort_by(Ord::cmp);
    Ok(conditions)
}

/// A pseudo-random solution of the equations modulo [`MODULUS`], and their rank.
fn generic_solution(
    conditions: &[Surplus],
    letters: usize,
    budget: &Budget,
) -> Outcome<(Vec<u64>, usize)> {
    let Some(prime) = Prime::new(MODULUS) else { return Ok((vec![0; letters], 0)) };
    let field = Coefficients::Prime(prime);
    let row = |surplus: &Surplus| Row {
        columns: surplus.iter().map(|&(letter, _)| letter as u32).collect(),
        coefficients: RowValues::new(
            &field,
            surplus.iter().map(|&(_, count)| field.integer(&count.into())).collect(),
        ),
    };
    let pivots = Echelon::new(&field, conditions.iter().map(row).collect()).run(budget)?;
    let powers = std::iter::successors(Some(48_271), |power| Some(prime.multiply(*power, 48_271)));
    let mut labels: Vec<u64> = powers.take(letters).collect();
    for pivot in &pivots {
        let terms = pivot.tail.columns.iter().zip(pivot.tail.coefficients.to_scalars());
        labels[pivot.column as usize] = terms.fold(0, |sum, (&letter, factor)| match factor {
            Scalar::Small(factor) => {
                prime.add(sum, prime.multiply(labels[letter as usize], factor.cast_unsigned()))
            }
            _ => sum,
        });
    }
    Ok((labels, pivots.len()))
}

/// Linear programming proposes weights, and exact arithmetic accepts them.
fn positive_solution(conditions: &[Surplus], letters: usize) -> Option<Vec<u32>> {
    let is_one_sided = |surplus: &Surplus| {
        let positive = surplus.iter().filter(|(_, count)| *count > 0).count();
        !surplus.is_empty() && (positive == 0 || positive == surplus.len())
    };
    if conditions.iter().any(is_one_sided) {
        return None;
    }
    let equations = conditions.iter().filter(|surplus| !surplus.is_empty());
    let program = LinearProgram {
        unknowns: vec![Unknown { most: 1e5, ..Unknown::WEIGHT }; letters],
        conditions: equations.map(|surplus| (surplus.clone(), Required::Zero)).collect(),
        poll_period: None,
    };
    // No budget: the size is bounded, and a stop would lose the solver's work.
    program.integer_solution(SCALING, &Budget::default()).ok()?
}
