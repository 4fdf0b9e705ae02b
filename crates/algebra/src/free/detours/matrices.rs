//! Searches for small matrices that satisfy the relations. Those of size 1 are points.
//!
//! Matrices over the algebra's own field are a representation, and what is not 0 there is not 0.
//! Matrices modulo a prime prove nothing about the characteristic 0 by themselves: the Weyl algebra
//! has them, and so has `QQ< x | 2 x, x - 1 >`, which is 0. They count only where
//! [`tangents`](super::tangents) shows that they lift.
//!
//! For a right ideal the first row of each generator must vanish, so that the first unit vector
//! spans a quotient of `A / I`. A left ideal is read backwards.
//!
//! The search draws one matrix after another, and checks each relation once its letters have
//! theirs. Each attempt has its own seed, so the same matrices are found on every run.

use std::cell::Cell;

use fastrand::Rng;
use rustc_hash::FxHashSet;
use smallvec::{SmallVec, smallvec};

use super::Measure;
use super::tangents::{Tangents, drop_second_inverses};
use crate::element::Polynomial;
use crate::free::f4::{Alphabet, Spelled};
use crate::free::solver::{Base, Problem, relations_of};
use crate::presentation::{Presentation, Values};
use crate::scalar::{Coefficients, Prime, Scalar};
use crate::structure::Side;
use crate::word::Letter;
use crate::work::budget::{Budget, Guarded, Outcome, Stop, Ticker};
use crate::work::method::Method;

/// The sizes that are tried over the algebra's own field, in turn.
const SIZES: [usize; 6] = [1, 2, 2, 3, 2, 4];

/// The primes that are tried in the characteristic 0, each with a size.
const RESIDUES: [(u64, usize); 6] = [(3, 2), (5, 2), (2, 2), (7, 2), (2, 3), (3, 3)];

/// How many matrices are drawn for one letter, before an attempt is given up.
const DRAWS: usize = 48;

/// The search ends after so many draws, or once it has kept so many solutions.
const MOST_DRAWS: usize = 1 << 21;
const MOST_SOLUTIONS: usize = 1 << 14;

/// Longer words make large numbers.
const LONGEST_WORD: usize = 2000;

/// One row of a matrix.
pub type Row = SmallVec<[Scalar; 4]>;

/// A square matrix for each letter, with the rows of all one after another.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Matrices {
    pub size: usize,
    entries: Vec<Scalar>,
}

/// The equations over one field.
pub struct Equations {
    pub field: Coefficients,
    /// Whether `field` is a residue field, and not the algebra's own.
    is_residual: bool,
    pub letters: usize,
    /// The equations by their largest letter. The flag says that all rows of the value must vanish,
    /// and not just the first.
    pub by_letter: Vec<Vec<(Spelled, bool)>>,
    /// The entries other than 0 that are drawn, the simplest first.
    entries: Vec<Scalar>,
}

pub struct Search {
    alphabet: Alphabet,
    /// The equations over each field that is tried, the algebra's own first.
    equations: Vec<Equations>,
    /// For each attempt in turn, an index into `equations` and the size of the matrices.
    targets: Vec<(usize, usize)>,
    pub most_draws: usize,
    state: Guarded<State>,
}

#[derive(Default)]
struct State {
    attempts: usize,
    draws: usize,
    /// The solutions found, each with its index into [`Search::equations`].
    solutions: Vec<(usize, Matrices)>,
    distinct: FxHashSet<(usize, Matrices)>,
}

impl Matrices {
    pub fn entry(&self, letter: Letter, row: usize, column: usize) -> &Scalar {
        &self.entries[self.place(letter, row, column)]
    }

    pub fn place(&self, letter: Letter, row: usize, column: usize) -> usize {
        (usize::from(letter) * self.size + row) * self.size + column
    }

    pub fn unit(&self, place: usize) -> Row {
        (0..self.size).map(|other| Scalar::Small((other == place).into())).collect()
    }

    pub fn times(&self, row: &Row, letter: Letter, field: &Coefficients) -> Row {
        let mut product: Row = smallvec![Scalar::ZERO; self.size];
        for (place, factor) in row.iter().enumerate().filter(|(_, factor)| !factor.is_zero()) {
            for (column, sum) in product.iter_mut().enumerate() {
                *sum = field.add(sum, &field.multiply(factor, self.entry(letter, place, column)));
            }
        }
        product
    }

    /// Whether the value of a polynomial is 0, or at least its first row.
    pub fn kill(
        &self,
        polynomial: &Spelled,
        is_whole: bool,
        field: &Coefficients,
        ticker: &mut Ticker,
    ) -> Outcome<bool> {
        for start in 0..if is_whole { self.size } else { 1 } {
            let mut sum: Row = smallvec![Scalar::ZERO; self.size];
            for (word, coefficient) in polynomial {
                let mut row = self.unit(start);
                for &letter in word {
                    row = self.times(&row, letter, field);
                    ticker.tick(32 + row[0].bits() as usize)?;
                }
                for (sum, entry) in sum.iter_mut().zip(&row) {
                    *sum = field.add(sum, &field.multiply(entry, coefficient));
                }
            }
            if !sum.iter().all(Scalar::is_zero) {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// Gives a letter a new matrix. `style` says where it may have entries other than 0.
    fn draw(&mut self, letter: Letter, style: u8, entries: &[Scalar], rng: &mut Rng) {
        let shift = rng.usize(..self.size);
        for (row, column) in (0..self.size.pow(2)).map(|at| (at / self.size, at % self.size)) {
            let is_filled = match style {
                0 => column == (row + shift) % self.size,
                1 => column >= row && rng.u8(..4) > 0,
                2 => rng.usize(..=self.size) == 0,
                _ => rng.usize(..=entries.len()) > 0,
            };
            let place = self.place(letter, row, column);
            self.entries[place] =
                if is_filled { entries[rng.usize(..entries.len())].clone() } else { Scalar::ZERO };
        }
    }
}

impl Equations {
    fn new(
        field: Coefficients,
        is_residual: bool,
        letters: usize,
        all: &[(Spelled, bool)],
    ) -> Option<Self> {
        let mut entries: Vec<_> =
            [1, -1, 2, -2, 3, -3].map(|entry| field.integer(&entry.into())).into();
        for parameter in field.parameters() {
            let inverse = field.invert(&parameter);
            entries.splice(2..2, [field.negate(&parameter), parameter].into_iter().chain(inverse));
        }
        entries.extend(field.invert(&field.integer(&2.into())));
        let mut seen = FxHashSet::from_iter([Scalar::ZERO]);
        entries.retain(|entry| seen.insert(entry.clone()));
        let mut equations =
            Self { field, is_residual, letters, by_letter: vec![Vec::new(); letters], entries };
        for (polynomial, is_whole) in all.iter().filter(|(polynomial, _)| !polynomial.is_empty()) {
            let last = polynomial
                .iter()
                .flat_map(|(word, _)| word)
                .max()
                .map_or(0, |&last| usize::from(last));
            let image = equations.image(polynomial)?;
            equations.by_letter[last].push((image, *is_whole));
        }
        Some(equations)
    }

    /// `None` if a coefficient has no residue.
    fn image(&self, polynomial: &Spelled) -> Option<Spelled> {
        let residue = |scalar: &Scalar| {
            let (top, bottom) = scalar.to_fraction()?;
            self.field
                .divide(&self.field.integer(&top.to_big()), &self.field.integer(&bottom.to_big()))
        };
        let image =
            |scalar: &Scalar| if self.is_residual { residue(scalar) } else { Some(scalar.clone()) };
        polynomial.iter().map(|(word, scalar)| Some((word.clone(), image(scalar)?))).collect()
    }

    /// One random search for a solution of this size, and the number of matrices that it drew.
    fn attempt(
        &self,
        size: usize,
        seed: usize,
        budget: &Budget,
    ) -> Outcome<(Option<Matrices>, usize)> {
        let (mut rng, mut ticker, mut draws) = (Rng::with_seed(seed as u64), budget.ticker(), 0);
        let mut matrices =
            Matrices { size, entries: vec![Scalar::ZERO; self.letters * size * size] };
        let few = rng.usize(self.entries.len().min(2)..=self.entries.len());
        let entries = if self.is_residual { &self.entries } else { &self.entries[..few] };
        let style = if self.is_residual { 3 } else { rng.u8(..5) };
        'letters: for (letter, equations) in (0..).zip(&self.by_letter) {
            'draws: for _ in 0..DRAWS {
                draws += 1;
                // The last style mixes the others.
                matrices.draw(
                    letter,
                    if style == 4 { rng.u8(..4) } else { style },
                    entries,
                    &mut rng,
                );
                for (polynomial, is_whole) in equations {
                    if !matrices.kill(polynomial, *is_whole, &self.field, &mut ticker)? {
                        continue 'draws;
                    }
                }
                continue 'letters;
            }
            return Ok((None, draws));
        }
        Ok((Some(matrices), draws))
    }
}

impl Search {
    pub fn new(problem: &Problem, budget: &Budget) -> Outcome<Self> {
        let Problem { field, alphabet, .. } = problem;
        let (mut all, letters) =
            (equations_of(problem, budget)?, alphabet.ordering().letters().len());
        drop_second_inverses(&mut all, field);
        let mut equations = Vec::from_iter(Equations::new(field.clone(), false, letters, &all));
        let mut targets = SIZES.map(|size| (0, size)).to_vec();
        for (prime, size) in RESIDUES.into_iter().filter(|_| field.characteristic().is_none()) {
            let residues = Prime::new(prime).map(Coefficients::Prime);
            if let Some(own) = residues.and_then(|field| Equations::new(field, true, letters, &all))
            {
                targets.push((equations.len(), size));
                equations.push(own);
            }
        }
        Ok(Self {
            alphabet: alphabet.clone(),
            equations,
            targets,
            most_draws: MOST_DRAWS,
            state: Guarded::default(),
        })
    }

    /// Proves that the element is not 0, or for another measure that the dimension is infinite.
    /// `seen` counts the solutions that do not.
    pub fn find(&self, measure: Measure, seen: &Cell<usize>, budget: &Budget) -> Outcome<Method> {
        let element = match measure {
            Measure::Span(element) => Some(spelled(&self.alphabet, element, budget)?),
            _ => None,
        };
        let images: Vec<_> =
            self.equations.iter().map(|own| own.image(element.as_ref()?)).collect();
        let is_whole = self.alphabet.side() == Side::Both;
        let proves = |place: usize, matrices: &Matrices| {
            let equations = &self.equations[place];
            match &images[place] {
                Some(image) => {
                    Ok(!matrices.kill(image, is_whole, &equations.field, &mut budget.ticker())?
                        && (!equations.is_residual
                            || Tangents::if_smooth(equations, matrices, false, budget)?.is_some()))
                }
                None if element.is_some() => Ok(false),
                None => Tangents::if_smooth(equations, matrices, true, budget)?
                    .map_or(Ok(false), |tangents| tangents.move_a_trace(budget)),
            }
        };
        let (place, _) = self.first(&proves, seen, budget)?;
        Ok(if self.equations[place].is_residual {
            Method::LiftedMatrices
        } else {
            Method::Matrices
        })
    }

    fn first(
        &self,
        is_wanted: &dyn Fn(usize, &Matrices) -> Outcome<bool>,
        seen: &Cell<usize>,
        budget: &Budget,
    ) -> Outcome<(usize, Matrices)> {
        let mut state = self.state.lock(budget)?;
        loop {
            budget.check()?;
            if let Some((place, matrices)) = state.solutions.get(seen.get()) {
                if is_wanted(*place, matrices)? {
                    return Ok((*place, matrices.clone()));
                }
                seen.set(seen.get() + 1);
                continue;
            } else if state.draws > self.most_draws || state.solutions.len() > MOST_SOLUTIONS {
                return Err(Stop::undecided("no small matrices were found that show it"));
            }
            let (place, size) = self.targets[state.attempts % self.targets.len()];
            let (found, draws) = self.equations[place].attempt(size, state.attempts, budget)?;
            state.attempts += 1;
            state.draws += draws;
            if let Some(found) = found.filter(|found| state.distinct.insert((place, found.clone())))
            {
                state.solutions.push((place, found));
            }
        }
    }
}

/// Matrices over the algebra's own field that satisfy its relations, and for which the element is
/// not 0.
pub fn separating_matrices(
    presentation: &Presentation,
    element: &Polynomial,
    budget: &Budget,
) -> Outcome<Values> {
    let Presentation { field, ordering, .. } = presentation;
    if !field.is_field() || ordering.letters().is_empty() {
        return Err(Stop::undecided("matrices need a field, and a generator to stand for"));
    }
    let base = Base::Relations(relations_of(presentation, field).into());
    let mut search = Search::new(&Problem::of_ring(field.clone(), ordering.clone(), base), budget)?;
    search.targets.truncate(SIZES.len());
    let element = spelled(&search.alphabet, element, budget)?;
    let separates =
        |_, matrices: &Matrices| Ok(!matrices.kill(&element, true, field, &mut budget.ticker())?);
    let (_, found) = search.first(&separates, &Cell::new(0), budget)?;
    let matrix = |letter: Letter| {
        let row =
            |row| (0..found.size).map(|column| found.entry(letter, row, column).clone()).collect();
        (0..found.size).map(row).collect()
    };
    let letters =
        (0..ordering.generators()).filter_map(|generator| ordering.letter(generator, false));
    Ok(Values::Matrices(field.clone(), letters.map(matrix).collect()))
}

/// The relations and the generators, each with whether all its rows must vanish, or the first.
pub fn equations_of(problem: &Problem, budget: &Budget) -> Outcome<Vec<(Spelled, bool)>> {
    let Problem { alphabet, generators, .. } = problem;
    let (relations, is_whole) = (problem.relations(budget)?, alphabet.side() == Side::Both);
    let all = relations.iter().map(|f| (f, true)).chain(generators.iter().map(|f| (f, is_whole)));
    all.map(|(f, is_whole)| Ok((spelled(alphabet, f, budget)?, is_whole))).collect()
}

/// In the order in which its letters act on a row.
pub fn spelled(alphabet: &Alphabet, polynomial: &Polynomial, budget: &Budget) -> Outcome<Spelled> {
    if polynomial.terms().iter().any(|(word, _)| word.length() > LONGEST_WORD) {
        return Err(Stop::undecided("a word is too long to be tried on matrices"));
    }
    let mut terms = alphabet.spell(polynomial, budget)?;
    if alphabet.side() == Side::Left {
        terms.iter_mut().for_each(|(word, _)| word.reverse());
    }
    Ok(terms)
}
