//! The Betti numbers of a graded module, from a free resolution that need not be minimal.
//!
//! Given Gröbner bases of the algebra and of the module's relations, the leading terms of a basis
//! of each module of syzygies follow from leading terms alone. They are the frame: Schreyer's in a
//! PBW algebra, and Anick's chains in words. [`differential`] fills in the other terms. Setting all
//! letters to 0 leaves matrices of scalars, whose homology is `Tor(K, M)`. So a Betti number is the
//! size of a level of the frame, less the ranks of the two matrices that meet there.
//!
//! Modules here are left modules. An engine mirrors a right one.
//!
//! Sources: La Scala and Stillman, "Strategies for computing minimal free resolutions" (1998);
//! Anick, "On the homology of associative algebras" (1986).

mod differential;

use std::collections::BTreeMap;

use self::differential::{Division, Products};
use crate::linear::{self, Echelon, Row, RowValues};
use crate::scalar::{Coefficients, Scalar};
use crate::sort::CompactSort;
use crate::work::budget::{Budget, Outcome, Progress};
use crate::work::resume::started;

/// A normal word of the algebra, by the number that its [`Words`] gave it.
pub type WordId = u32;

/// The arithmetic of normal words. The leading term of a product is the product of the leading
/// terms, or is smaller where that is not normal.
pub trait Words: Send {
    /// The degree, which is 0 for the empty word only.
    fn degree(&self, word: WordId) -> u64;

    /// The normal form of `left right`.
    fn product(
        &mut self,
        left: WordId,
        right: WordId,
        budget: &Budget,
    ) -> Outcome<Vec<(WordId, Scalar)>>;

    /// The index of the first of the leads that divides the word, and the left cofactor.
    fn first_divisor(&mut self, word: WordId, leads: &[WordId])
    -> Outcome<Option<(usize, WordId)>>;

    /// The least normal words `m` for which `m lead` is not normal, or is a multiple of one of the
    /// earlier leads.
    fn colon(&mut self, lead: WordId, earlier: &[WordId], budget: &Budget) -> Outcome<Vec<WordId>>;
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Term {
    pub component: u32,
    pub word: WordId,
}

/// An element of a free module. Its leading term comes first.
pub type Image = Vec<(Term, Scalar)>;

/// The basis elements of one free module of the resolution, sorted by the component of their leads.
#[derive(Default)]
struct Level {
    degrees: Vec<u64>,
    by_degree: BTreeMap<u64, Vec<u32>>,
    /// The component and the word of the leading term of each image.
    parents: Vec<u32>,
    leads: Vec<WordId>,
    /// The elements whose leads lie in the component `c` are `starts[c]..starts[c + 1]`.
    starts: Vec<usize>,
    /// The image of each element under the differential. Empty until it is needed.
    images: Vec<Image>,
    /// The rank of the scalar part of the differential, in each degree that is done.
    ranks: BTreeMap<u64, usize>,
}

impl Level {
    fn push(&mut self, lead: Term, degree: u64, image: Image) {
        self.starts.resize(lead.component as usize + 1, self.degrees.len());
        self.by_degree.entry(degree).or_default().push(self.degrees.len() as u32);
        self.degrees.push(degree);
        self.parents.push(lead.component);
        self.leads.push(lead.word);
        self.images.push(image);
    }

    /// The place of the first element with this parent, and the leads of all of them.
    fn children(&self, parent: u32) -> (usize, &[WordId]) {
        let start = |parent: usize| self.starts.get(parent).copied().unwrap_or(self.leads.len());
        let first = start(parent as usize);
        (first, &self.leads[first..start(parent as usize + 1)])
    }

    fn rank(&self) -> usize {
        self.ranks.values().sum()
    }
}

/// A module by generators and relations.
pub struct Presented {
    pub words: Box<dyn Words>,
    pub field: Coefficients,
    /// The degree of each generator.
    pub shifts: Vec<u64>,
    /// A reduced Gröbner basis, which is homogeneous.
    pub relations: Vec<Image>,
    /// A degree that no Betti number asked for exceeds. The bases need reach no further.
    pub bound: Option<u64>,
}

pub struct Resolution {
    products: Products,
    levels: Vec<Level>,
    bound: u64,
    last: usize,
    numbers: Vec<usize>,
    /// The step that a stop has interrupted, which is the first to be taken again.
    division: Option<Division>,
    echelon: Option<Echelon>,
}

impl Resolution {
    /// For the Betti numbers 0 to `last`.
    pub fn new(module: Presented, last: usize) -> Self {
        let Presented { words, field, shifts, mut relations, bound } = module;
        let (mut free, mut first) = (Level::default(), Level::default());
        let bound = bound.unwrap_or(u64::MAX);
        for &shift in &shifts {
            free.push(Term { component: 0, word: 0 }, shift, Image::new());
        }
        relations.compact_sort_by_key(|relation| relation[0].0.component);
        for relation in relations {
            let lead = relation[0].0;
            let degree = shifts[lead.component as usize] + words.degree(lead.word);
            if degree <= bound {
                first.push(lead, degree, relation);
            }
        }
        let (products, levels) = (Products::new(words, field), vec![free, first]);
        Self { products, levels, bound, last, numbers: Vec::new(), division: None, echelon: None }
    }

    pub fn run(&mut self, budget: &Budget) -> Outcome<Vec<usize>> {
        // A minimal resolution has ended at its first 0, however far the frame goes on.
        while self.numbers.len() <= self.last && self.numbers.last() != Some(&0) {
            let level = self.numbers.len();
            if self.levels.len() == level + 1 {
                let next = self.next_level(budget)?;
                self.levels.push(next);
            }
            let [own, next] = [&self.levels[level], &self.levels[level + 1]];
            let is_open = |degree: &u64| {
                own.by_degree.contains_key(degree) && !next.ranks.contains_key(degree)
            };
            for degree in next.by_degree.keys().copied().filter(is_open).collect::<Vec<_>>() {
                let rank = self.scalar_rank(level + 1, degree, budget)?;
                self.levels[level + 1].ranks.insert(degree, rank);
            }
            let [own, next] = [&self.levels[level], &self.levels[level + 1]];
            self.numbers.push(own.degrees.len() - own.rank() - next.rank());
        }
        self.numbers.resize(self.last + 1, 0);
        self.levels = Vec::new();
        self.products.forget();
        Ok(self.numbers.clone())
    }

    fn next_level(&mut self, budget: &Budget) -> Outcome<Level> {
        let (words, top) = (&mut self.products.words, &self.levels[self.levels.len() - 1]);
        // The level after the last one asked for matters only where it can cancel against that one.
        let highest = top.by_degree.keys().next_back().filter(|_| self.levels.len() > self.last);
        let bound = highest.copied().unwrap_or(self.bound);
        let (mut next, mut ticker) = (Level::default(), budget.ticker());
        for (place, &lead) in top.leads.iter().enumerate() {
            let (first, siblings) = top.children(top.parents[place]);
            ticker.tick(100)?;
            let colon = words.colon(lead, &siblings[..place - first], budget)?;
            linear::grow(&mut next.images, colon.len(), budget)?;
            for word in colon {
                let degree = top.degrees[place] + words.degree(word);
                if degree <= bound {
                    next.push(Term { component: place as u32, word }, degree, Image::new());
                }
            }
        }
        Ok(next)
    }

    fn scalar_rank(&mut self, level: usize, degree: u64, budget: &Budget) -> Outcome<usize> {
        for earlier in 2..level {
            let degrees = self.levels[earlier].by_degree.range(..=degree);
            for degree in degrees.map(|(degree, _)| *degree).collect::<Vec<_>>() {
                self.fill(earlier, degree, budget)?;
            }
        }
        self.fill(level, degree, budget)?;
        let (Products { words, field, .. }, level) = (&self.products, &self.levels[level]);
        let row = |&place: &u32| {
            let image = level.images[place as usize].iter();
            let scalars = image.filter(|(term, _)| words.degree(term.word) == 0);
            let (columns, values) =
                scalars.map(|(term, value)| (term.component, value.clone())).unzip();
            Row { columns, coefficients: RowValues::new(field, values) }
        };
        let begin = || Ok(Echelon::new(field, level.by_degree[&degree].iter().map(row).collect()));
        let rank = started(&mut self.echelon, begin)?.run(budget)?.len();
        self.echelon = None;
        Ok(rank)
    }

    /// Finds the images of one degree, given those of the level before up to that degree.
    fn fill(&mut self, level: usize, degree: u64, budget: &Budget) -> Outcome<()> {
        let (before, after) = self.levels.split_at_mut(level);
        let (divisors, own) = (&before[level - 1], &mut after[0]);
        let places = &own.by_degree[&degree];
        if !own.images[places[0] as usize].is_empty() {
            return Ok(());
        }
        budget.report(Progress::Basis { elements: own.leads.len(), degree });
        let lead = |&place: &u32| Term {
            component: own.parents[place as usize],
            word: own.leads[place as usize],
        };
        let begin = || {
            let leads = places.iter().map(lead).collect();
            Division::new(leads, divisors, &mut self.products, level > self.last, budget)
        };
        let images = started(&mut self.division, begin)?.run(budget)?;
        self.division = None;
        places.iter().zip(images).for_each(|(&place, image)| own.images[place as usize] = image);
        Ok(())
    }
}
