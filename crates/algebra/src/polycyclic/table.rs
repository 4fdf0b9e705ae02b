//! A consistent polycyclic presentation, laid out for collection.
//!
//! `G_i` is the subgroup that the generators from `i` on generate. The table is filled from the
//! last generator up, and at each stage serves for the `G_i` that it has reached.

use std::sync::OnceLock;

use num_bigint::BigUint;

use super::action::Doublings;
use super::collected::Collected;
use super::hall::HallPolynomials;
use crate::scalar::Integer;
use crate::structure::Size;

pub struct Table {
    levels: Vec<Level>,
}

/// The power relation of one generator `a`, and its action on the later generators.
#[derive(Default)]
pub struct Level {
    /// The relative order. It is 1 for a generator that is a word in the later ones; that occurs
    /// in no normal word.
    pub order: Option<Integer>,
    /// `a^order`.
    pub power: Collected,
    /// The later generators that `a` moves, ascending.
    pub pairs: Vec<Pair>,
    /// The generators from here on commute with all from `a` on. In a nilpotent group these are
    /// the ones whose weight, added to that of `a`, passes the class.
    pub central_from: usize,
    /// The earlier generators that move `a`.
    pub moved_by: Vec<usize>,
    pub doublings: Doublings,
}

/// The relation `later^a = image`, with the conjugates that have been cached for it.
pub struct Pair {
    pub later: usize,
    pub image: Collected,
    pub polynomials: OnceLock<Option<HallPolynomials>>,
    /// `(later^y)^(a^x)` for all `x` and `y`, where both relative orders are small.
    pub conjugates: OnceLock<Box<[OnceLock<Collected>]>>,
}

impl Pair {
    /// Whether the relation has the nilpotent shape `b^a = b z`, with `z` after `b`.
    pub fn is_unipotent(&self) -> bool {
        self.image.starts_with(self.later)
    }
}

impl Level {
    pub fn pair(&self, later: usize) -> Option<&Pair> {
        self.place_of(later).map(|place| &self.pairs[place])
    }

    pub fn place_of(&self, later: usize) -> Option<usize> {
        self.pairs.binary_search_by_key(&later, |pair| pair.later).ok()
    }

    pub fn is_unipotent(&self) -> bool {
        self.pairs.iter().all(Pair::is_unipotent)
    }
}

impl Table {
    pub fn new(generators: usize) -> Self {
        Self { levels: (0..generators).map(|_| Level::default()).collect() }
    }

    pub fn generators(&self) -> usize {
        self.levels.len()
    }

    pub fn level(&self, generator: usize) -> &Level {
        &self.levels[generator]
    }

    pub fn order(&self, generator: usize) -> Option<&Integer> {
        self.levels[generator].order.as_ref()
    }

    /// Whether the generator occurs in normal words.
    pub fn is_essential(&self, generator: usize) -> bool {
        !self.order(generator).is_some_and(Integer::is_one)
    }

    /// The generators from `first` on that occur in normal words.
    pub fn essential(&self, first: usize) -> impl DoubleEndedIterator<Item = usize> + Clone {
        (first..self.generators()).filter(|&generator| self.is_essential(generator))
    }

    /// Sets the images, ascending, of the later generators under this one.
    pub fn set_action(&mut self, generator: usize, images: Vec<(usize, Collected)>) {
        let moved = images.into_iter().filter(|(later, image)| {
            self.is_essential(*later) && *image != Collected::generator(*later)
        });
        let pair = |(later, image)| Pair {
            later,
            image,
            polynomials: OnceLock::new(),
            conjugates: OnceLock::new(),
        };
        let pairs: Vec<Pair> = moved.map(pair).collect();
        pairs.iter().for_each(|pair| self.levels[pair.later].moved_by.push(generator));
        let below = self.levels.get(generator + 1).map_or(0, |level| level.central_from);
        let level = &mut self.levels[generator];
        level.central_from = below.max(pairs.last().map_or(0, |pair| pair.later + 1));
        level.pairs = pairs;
    }

    pub fn set_power(&mut self, generator: usize, order: Integer, power: Collected) {
        let level = &mut self.levels[generator];
        (level.order, level.power) = (Some(order), power);
    }

    /// Whether the table shows at a glance that `G_i` and `G_j` commute.
    pub fn tails_commute(&self, i: usize, j: usize) -> bool {
        i.max(j) >= self.levels[i.min(j)].central_from
    }

    /// Whether each letter of `u` commutes with each of `v`.
    pub fn letters_commute(&self, u: &Collected, v: &Collected) -> bool {
        let fixes = |u: &Collected, v: &Collected| {
            u.letters().all(|letter| {
                let level = &self.levels[letter];
                let mut others = v.letters().take_while(|&other| other < level.central_from);
                level.pairs.is_empty() || others.all(|other| level.pair(other).is_none())
            })
        };
        fixes(u, v) && (std::ptr::eq(u, v) || fixes(v, u))
    }

    /// Whether the series of the `G_i` is central.
    pub fn is_unipotent(&self) -> bool {
        self.essential(0).all(|generator| self.levels[generator].is_unipotent())
    }

    /// Whether `G_first` is normal.
    pub fn is_normal(&self, first: usize) -> bool {
        let pairs = self.levels[..first].iter().flat_map(|level| &level.pairs);
        pairs
            .filter(|pair| pair.later >= first)
            .flat_map(|pair| pair.image.letters())
            .all(|letter| letter >= first)
    }

    pub fn is_abelian(&self) -> bool {
        self.essential(0).all(|generator| self.levels[generator].pairs.is_empty())
    }

    pub fn hirsch(&self) -> usize {
        self.levels.iter().filter(|level| level.order.is_none()).count()
    }

    pub fn size(&self) -> Size {
        product_of(self.levels.iter().map(|level| level.order.clone()))
    }
}

/// The product of positive numbers, where `None` is infinity.
pub fn product_of(factors: impl Iterator<Item = Option<Integer>>) -> Size {
    let factors = factors.map(|factor| Some(factor?.to_big().into_parts().1));
    factors.product::<Option<BigUint>>().map_or(Size::Infinite, Size::Finite)
}
