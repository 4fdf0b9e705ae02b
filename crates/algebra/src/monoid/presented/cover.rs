//! Quotients that can be computed in: an action on a few points, with abelian bookkeeping.
//!
//! A word leads from a point to its image, along edges labelled by generators. Counting how often
//! it uses each edge gives a vector, which relations change only within a lattice. So equal words
//! have the same end and the same vector modulo that lattice, from every point. With one point this
//! is the abelianization; in a group it is the abelianization of a subgroup of finite index.
//!
//! Source: Holt, Eick and O'Brien, "Handbook of Computational Group Theory" (2005), chapters 5 and 9.

pub mod witness;

use std::ops::Range;

use num_bigint::BigInt;
use rustc_hash::FxHashMap;

use crate::element::Monomial;
use crate::fglm::{Action, Arithmetic};
use crate::linear::lattice::{IntegerVector, Lattice};
use crate::monoid::complete_system::word_of;
use crate::presentation::Kind;
use crate::structure::Size;
use crate::word::SignedGenerator;
use crate::work::budget::{Budget, Outcome};

/// The lattice by which the free abelian group on the generators is divided.
pub fn abelianization<'a>(
    generators: usize,
    relations: impl Iterator<Item = (&'a Monomial, &'a Monomial)>,
    budget: &Budget,
) -> Outcome<Lattice> {
    let mut lattice = Lattice::new(generators);
    for (u, v) in relations {
        budget.check()?;
        let relator = u.times(&v.inverse());
        lattice
            .insert(relator.runs().map(|run| (run.generator, run.exponent())).collect(), budget)?;
    }
    Ok(lattice)
}

pub struct Cover {
    kind: Kind,
    /// Every point is an image of point 0.
    action: Action,
    /// The edge from a point by a generator has the column `point * generators + generator`.
    lattice: Lattice,
}

impl Cover {
    /// A cover without relations. It proves nothing until each has been imposed at every point.
    pub fn new(kind: Kind, action: Action) -> Self {
        Self { kind, lattice: Lattice::new(action.degree() * action.alphabet.generators()), action }
    }

    pub fn impose(
        &mut self,
        point: u32,
        u: &Monomial,
        v: &Monomial,
        budget: &Budget,
    ) -> Outcome<()> {
        let difference = minus(self.path(point, u, budget)?.1, &self.path(point, v, budget)?.1);
        self.lattice.insert(difference, budget)
    }

    pub fn points(&self) -> Range<u32> {
        0..self.action.degree() as u32
    }

    pub fn lattice(&self) -> &Lattice {
        &self.lattice
    }

    pub fn separates(&self, u: &Monomial, v: &Monomial, budget: &Budget) -> Outcome<bool> {
        for point in self.points() {
            let ((end_u, u), (end_v, v)) =
                (self.path(point, u, budget)?, self.path(point, v, budget)?);
            if end_u != end_v || !self.lattice.reduce(minus(u, &v), budget)?.is_zero() {
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// The end and the reduced vector from each point. Equal words agree in them.
    pub fn signature(
        &self,
        word: &Monomial,
        budget: &Budget,
    ) -> Outcome<Vec<(u32, IntegerVector)>> {
        let from = |point| {
            let (end, vector) = self.path(point, word, budget)?;
            Ok((end, self.lattice.reduce(vector, budget)?))
        };
        self.points().map(from).collect()
    }

    /// In a group, whether the stabilizer of a point has an infinite abelianization. Elsewhere,
    /// whether a word of one or two letters has infinite order.
    pub fn is_infinite(&self, budget: &Budget) -> Outcome<bool> {
        if self.kind == Kind::Group || self.points().len() == 1 {
            return Ok(self.has_lower_rank(&self.lattice));
        }
        let generators = self.action.alphabet.generators();
        for (first, second) in (0..generators).flat_map(|a| (a..generators).map(move |b| (a, b))) {
            let word = Monomial::power_of(first, 1).times(&Monomial::power_of(second, 1));
            if self.has_infinite_order(&word, budget)? {
                return Ok(true);
            }
        }
        Ok(false)
    }

    pub fn has_infinite_order(&self, word: &Monomial, budget: &Budget) -> Outcome<bool> {
        for (_, vector) in self.cycles(word, budget)? {
            if self.lattice.order_of(vector, budget)? == Size::Infinite {
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// Whether no `w` has `u w = w v`. In a group it would carry the cycles of `u` to those of `v`.
    pub fn are_apart(&self, u: &Monomial, v: &Monomial, budget: &Budget) -> Outcome<bool> {
        if self.kind != Kind::Group && self.points().len() > 1 {
            return Ok(false);
        }
        let mut surplus: FxHashMap<_, i32> = FxHashMap::default();
        for (word, sign) in [(u, 1), (v, -1)] {
            for (length, vector) in self.cycles(word, budget)? {
                *surplus.entry((length, self.lattice.reduce(vector, budget)?)).or_default() += sign;
            }
        }
        Ok(surplus.values().any(|&count| count != 0))
    }

    /// The image of a subgroup, seen from one point.
    pub fn subgroup(
        &self,
        point: u32,
        generators: &[Monomial],
        budget: &Budget,
    ) -> Outcome<Image<'_>> {
        let mut lattice = self.lattice.clone();
        let mut ways = FxHashMap::from_iter([(point, IntegerVector::default())]);
        let mut waiting = vec![point];
        while let Some(from) = waiting.pop() {
            for generator in generators {
                let (end, vector) = self.path(from, generator, budget)?;
                let way = plus(vector, &ways[&from]);
                if let Some(earlier) = ways.get(&end) {
                    lattice.insert(minus(way, earlier), budget)?;
                } else {
                    ways.insert(end, way);
                    waiting.push(end);
                }
            }
        }
        Ok(Image { cover: self, point, ways, lattice })
    }

    /// Whether a lattice of closed paths has infinite index in that of all closed paths.
    fn has_lower_rank(&self, lattice: &Lattice) -> bool {
        let points = self.points().len();
        lattice.rank() + points - 1 < points * self.action.alphabet.generators()
    }

    /// The length and the vector of each cycle of a word on the points.
    fn cycles(&self, word: &Monomial, budget: &Budget) -> Outcome<Vec<(usize, IntegerVector)>> {
        let paths = self.points().map(|point| self.path(point, word, budget));
        let paths = paths.collect::<Outcome<Vec<_>>>()?;
        let cycle_from = |start: u32| {
            let onward = std::iter::successors(Some(start), |&point| Some(paths[point as usize].0));
            let length =
                1 + onward.clone().skip(1).take(paths.len()).position(|point| point <= start)?;
            (onward.clone().nth(length) == Some(start)).then(|| {
                let vectors = onward.take(length).map(|point| &paths[point as usize].1);
                (length, vectors.fold(IntegerVector::default(), plus))
            })
        };
        Ok(self.points().filter_map(cycle_from).collect())
    }

    /// The end and the vector of a word from a point.
    fn path(
        &self,
        mut point: u32,
        word: &Monomial,
        budget: &Budget,
    ) -> Outcome<(u32, IntegerVector)> {
        let (action, mut ticker) = (&self.action, budget.ticker());
        let mut counts: FxHashMap<usize, i64> = FxHashMap::default();
        let mut large = Vec::new();
        for run in word.runs() {
            let column = action.column(run.generator, run.is_inverse());
            let edge = |point: u32| point as usize * action.alphabet.generators() + run.generator;
            let sign = if run.is_inverse() { -1 } else { 1 };
            let mut steps = run.length();
            if steps > 2 * action.degree() {
                let (few, cycle, rounds) = action.wind(point, &run);
                large.extend(
                    cycle
                        .into_iter()
                        .map(|point| (edge(point), BigInt::from(rounds.clone()) * sign)),
                );
                steps = few;
            }
            for _ in 0..steps {
                let next = action.step(point, column);
                *counts.entry(edge(if run.is_inverse() { next } else { point })).or_default() +=
                    sign;
                point = next;
            }
            ticker.tick(4 * steps)?;
        }
        let small = counts.into_iter().map(|(edge, count)| (edge, count.into()));
        Ok((point, small.chain(large).collect()))
    }
}

/// What a subgroup does to one point of a cover.
pub struct Image<'a> {
    cover: &'a Cover,
    point: u32,
    /// For each point of the orbit, the vector of a member that leads there.
    ways: FxHashMap<u32, IntegerVector>,
    /// The vectors of the members that fix the point.
    lattice: Lattice,
}

impl Image<'_> {
    pub fn excludes(&self, word: &Monomial, budget: &Budget) -> Outcome<bool> {
        let (end, vector) = self.cover.path(self.point, word, budget)?;
        let Some(way) = self.ways.get(&end) else { return Ok(true) };
        Ok(!self.lattice.reduce(minus(vector, way), budget)?.is_zero())
    }

    pub fn has_infinite_index(&self) -> bool {
        self.cover.has_lower_rank(&self.lattice)
    }

    pub fn lattice(&self) -> &Lattice {
        &self.lattice
    }
}

/// Solves the word problem of an abelian group. The cover must be the one with a single point.
impl Arithmetic for Cover {
    type Value = IntegerVector;

    fn one(&self) -> IntegerVector {
        IntegerVector::default()
    }

    fn letter(&self, letter: SignedGenerator, budget: &Budget) -> Outcome<IntegerVector> {
        self.evaluate(&word_of(letter), budget)
    }

    fn multiply(
        &self,
        a: &IntegerVector,
        b: &IntegerVector,
        budget: &Budget,
    ) -> Outcome<IntegerVector> {
        self.lattice.reduce(plus(a.clone(), b), budget)
    }

    fn evaluate(&self, word: &Monomial, budget: &Budget) -> Outcome<IntegerVector> {
        self.lattice.reduce(self.path(0, word, budget)?.1, budget)
    }
}

fn plus(a: IntegerVector, b: &IntegerVector) -> IntegerVector {
    a.plus_multiple(&1.into(), b)
}

fn minus(a: IntegerVector, b: &IntegerVector) -> IntegerVector {
    a.plus_multiple(&(-1).into(), b)
}
