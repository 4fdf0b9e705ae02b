//! What can be read off the relations without any computation.

use std::cmp::Reverse;
use std::sync::Arc;

use num_bigint::BigInt;
use rustc_hash::FxHashSet;

use super::units::are_all_units;
use crate::element::{Monomial, Run};
use crate::linear::lattice::IntegerVector;
use crate::monoid::free_words;
use crate::presentation::{Kind, Presentation, Relation};
use crate::sort::CompactSort;
use crate::word::{Ordering, OrderingKind, Word};
use crate::work::budget::{Outcome, Stop};

pub struct Relations {
    presentation: Arc<Presentation>,
    /// Whether a relation says of each pair of generators that it commutes.
    is_commutative: bool,
    is_group: bool,
}

impl Relations {
    pub fn new(presentation: Arc<Presentation>) -> Outcome<Self> {
        if let Some(place) =
            presentation.relations.iter().position(|relation| relation.words().is_none())
        {
            return Err(Stop::misshapen(Some(place), "each side must be one word", &[]));
        }
        let mut relations = Self { presentation, is_commutative: false, is_group: false };
        let commuting = relations.sides().filter_map(|(u, v)| relations.commuting_pair(u, v));
        let (pairs, generators) =
            (commuting.collect::<FxHashSet<_>>().len(), relations.generators());
        relations.is_commutative = pairs == generators * generators.saturating_sub(1) / 2;
        relations.is_group = match relations.kind() {
            Kind::Monoid => are_all_units(generators, &relations.sides().collect::<Vec<_>>()),
            kind => kind == Kind::Group,
        };
        Ok(relations)
    }

    pub fn presentation(&self) -> &Presentation {
        &self.presentation
    }

    pub fn kind(&self) -> Kind {
        self.presentation.kind
    }

    pub fn ordering(&self) -> &Ordering {
        &self.presentation.ordering
    }

    pub fn generators(&self) -> usize {
        self.ordering().generators()
    }

    pub fn under(&self, ordering: &Ordering) -> Presentation {
        Presentation { ordering: ordering.clone(), ..(*self.presentation).clone() }
    }

    pub fn sides(&self) -> impl Iterator<Item = (&Monomial, &Monomial)> {
        self.presentation.relations.iter().filter_map(|relation| relation.words())
    }

    /// The sides in the letters of [`Self::ordering`].
    pub fn encoded(&self) -> Outcome<Vec<(Word, Word)>> {
        let ordering = self.ordering();
        self.sides().map(|(u, v)| Ok((ordering.encode(u)?, ordering.encode(v)?))).collect()
    }

    /// In a group, each `w` of a relator `w^n` with its `n`, for `n` above 1. The largest come first.
    pub fn roots(&self) -> Vec<(Word, usize)> {
        let root = |(u, v): (&Monomial, &Monomial)| {
            let (_, relator) = free_words::cyclically_cancelled(&u.times(&v.inverse()));
            let relator = self.ordering().encode(&relator).ok().filter(|word| !word.is_empty())?;
            let length = free_words::root_length(&relator);
            (length < relator.len()).then(|| (relator[..length].to_vec(), relator.len() / length))
        };
        let mut roots: Vec<_> =
            self.sides().filter(|_| self.kind() == Kind::Group).filter_map(root).collect();
        roots.compact_sort_by_key(|(_, exponent)| Reverse(*exponent));
        roots
    }

    /// The same group under shortlex, with a further generator for each of these words.
    pub fn with_names_for(&self, words: &[Monomial]) -> Self {
        let ordering =
            Ordering::as_declared(OrderingKind::Shortlex, self.generators() + words.len(), true);
        let mut presentation = self.under(&ordering);
        let naming = |(word, name): (&Monomial, usize)| {
            Relation::of_words(word.clone(), Monomial::power_of(name, 1))
        };
        presentation.relations.extend(words.iter().zip(self.generators()..).map(naming));
        Self { presentation: presentation.into(), is_commutative: false, ..*self }
    }

    pub fn has_empty_side(&self) -> bool {
        self.sides().any(|(u, v)| u.is_one() || v.is_one())
    }

    pub fn is_commutative(&self) -> bool {
        self.is_commutative
    }

    pub fn is_free(&self) -> bool {
        self.sides().all(|(u, v)| free_words::cancelled(u) == free_words::cancelled(v))
    }

    /// Whether this is a group, or a monoid whose letters are plainly all units.
    pub fn is_group(&self) -> bool {
        self.is_group
    }

    /// The same relations as those of a group, if [`Self::is_group`]. A word of the monoid stands
    /// for the same element there.
    pub fn as_group(self: &Arc<Self>) -> Option<Arc<Self>> {
        if self.kind() == Kind::Group {
            return Some(self.clone());
        }
        self.is_group().then(|| {
            let ordering = Ordering::as_declared(OrderingKind::Shortlex, self.generators(), true);
            let presentation = Presentation { kind: Kind::Group, ..self.under(&ordering) };
            Arc::new(Self { presentation: presentation.into(), ..**self })
        })
    }

    /// Whether the structure is plainly its own abelianization.
    pub fn is_abelian_group(&self) -> bool {
        self.is_commutative && self.is_group
    }

    /// If the generators commute, an equal word with one run for each.
    pub fn sorted(&self, word: &Monomial) -> Option<Monomial> {
        self.commutative_power(word, &1.into())
    }

    pub fn commutative_power(&self, word: &Monomial, exponent: &BigInt) -> Option<Monomial> {
        self.is_commutative.then(|| {
            let sums: IntegerVector =
                word.runs().map(|run| (run.generator, run.exponent())).collect();
            let mut sums = sums.entries().to_vec();
            sums.compact_sort_by_key(|&(generator, _)| self.ordering().letter(generator, false));
            let mut power = Monomial::one();
            sums.into_iter()
                .for_each(|(generator, sum)| power.push_large(generator, sum * exponent));
            power
        })
    }

    fn commuting_pair(&self, u: &Monomial, v: &Monomial) -> Option<(usize, usize)> {
        if u.length().saturating_add(v.length()) != 4
            || (self.kind() != Kind::Group && u.length() != 2)
        {
            return None;
        }
        let relator = u.times(&v.inverse());
        let [a, b, c, d] = relator.runs().collect::<Vec<_>>()[..] else { return None };
        let undoes =
            |x: Run, y: Run| x.generator == y.generator && x.is_inverse() != y.is_inverse();
        (undoes(a, c) && undoes(b, d) && a.generator != b.generator)
            .then_some((a.generator.min(b.generator), a.generator.max(b.generator)))
    }
}
