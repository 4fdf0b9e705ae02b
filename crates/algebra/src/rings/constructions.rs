//! Presentations of the opposite algebra and of the tensor product, and generators of a product of
//! ideals.

use crate::element::{Element, Monomial, Polynomial, Size, Sum};
use crate::presentation::{Presentation, Relation};
use crate::sort::CompactSort;
use crate::structure::Ring;
use crate::word::{Automaton, NormalSet, Ordering, OrderingKind, SignedGenerator};
use crate::work::budget::{Budget, Outcome, Stop};
use crate::work::limits;

impl Presentation {
    /// The opposite algebra, on the same generators and under the same ordering.
    pub fn opposite(&self) -> Self {
        let backward = |word: &Monomial| {
            let mut mirrored = Monomial::one();
            word.runs().rev().for_each(|run| mirrored.push_large(run.generator, run.exponent()));
            mirrored
        };
        Self {
            relations: self.relations_in(&backward).collect(),
            ordering: self.ordering.clone(),
            field: self.field.clone(),
            kind: self.kind,
        }
    }

    /// The tensor product of two algebras over one field. The generators of the second come last,
    /// and are the larger letters.
    pub fn tensor(&self, other: &Self, budget: &Budget) -> Outcome<Self> {
        let offset = self.ordering.generators();
        let shifted = |word: &Monomial| {
            let mut shifted = Monomial::one();
            word.runs().for_each(|run| shifted.push_large(offset + run.generator, run.exponent()));
            shifted
        };
        let pairs = offset * other.ordering.generators();
        budget.reserve(pairs * (size_of::<Relation>() + 4 * size_of::<(Monomial, Monomial)>()))?;
        let mut relations: Vec<_> =
            self.relations_in(&Monomial::clone).chain(other.relations_in(&shifted)).collect();
        for later in offset..offset + other.ordering.generators() {
            budget.check()?;
            for earlier in 0..offset {
                let [x, y] = [earlier, later].map(|generator| Monomial::power_of(generator, 1));
                relations.push(Relation::of_words(y.times(&x), x.times(&y)));
            }
        }
        let ordering = joined(&self.ordering, &other.ordering);
        Ok(Self { kind: self.kind, field: self.field.clone(), ordering, relations })
    }

    /// The relations as equations, with each word replaced. No two words may become the same.
    fn relations_in(
        &self,
        image: &dyn Fn(&Monomial) -> Monomial,
    ) -> impl Iterator<Item = Relation> {
        let side = |side: &Polynomial| {
            Sum::from_distinct(side.terms().iter().map(|(w, c)| (image(w), c.clone())).collect())
        };
        let relation = move |own: &Relation| Relation {
            left: side(&own.left),
            right: side(&own.right),
            is_rule: false,
        };
        self.relations.iter().map(relation)
    }
}

/// The ordering of a tensor product. It has the weights of both orderings, and their kind if they
/// share one and have no levels.
fn joined(first: &Ordering, second: &Ordering) -> Ordering {
    let (offset, both) = (first.generators(), [first, second]);
    let shifted =
        |own: &SignedGenerator| SignedGenerator { generator: offset + own.generator, ..*own };
    let letters = first.letters().iter().copied().chain(second.letters().iter().map(shifted));
    let is_alike = both.iter().all(|own| own.kind() == first.kind() && own.levels().is_none());
    let kind = if is_alike { first.kind() } else { OrderingKind::Shortlex };
    let ordering = Ordering::new(kind, letters.collect());
    if both.iter().all(|own| own.weights().is_none()) {
        return ordering;
    }
    ordering.with_weights(|SignedGenerator { generator, inverse }| {
        let (own, generator) =
            generator.checked_sub(offset).map_or((first, generator), |rest| (second, rest));
        own.degree(own.letter(generator, inverse).as_slice()) as u32
    })
}

/// Words `w` for which the `f w g` generate the product of the two-sided ideals of the `f` and of
/// the `g`. The members are all of those `f` and `g`.
///
/// In `f w g`, the leading word of another `f` inside `w` can be traded for smaller words and a
/// multiple of some `f w' g` with a shorter `w'`. So only the words without a leading word count.
pub fn middle_words(
    ring: &dyn Ring,
    members: &[Element],
    budget: &Budget,
) -> Outcome<Vec<Monomial>> {
    let ordering = ring.ordering();
    let too_many = || Stop::undecided("no finite set of generators of this product was found");
    if !ring.field().is_field() {
        return Err(too_many());
    }
    let rules = ring.basis(None, budget)?;
    if *rules.count() == Size::Infinite {
        return Err(too_many());
    }
    let leads = rules.first(usize::MAX).into_iter().map(|rule| ordering.encode(&rule.lead));
    let mut leads = leads.collect::<Outcome<Vec<_>>>()?;
    for member in members {
        let Element::Ring(member) = member else { return Err(too_many()) };
        let words = member.terms().iter().map(|(word, _)| ordering.encode(word));
        let words = words.collect::<Outcome<Vec<_>>>()?;
        leads.extend(words.into_iter().max_by(|u, v| ordering.compare(u, v)));
    }
    leads.compact_sort_by(Ord::cmp);
    leads.dedup();
    let automaton = Automaton::new(ordering.letters().len(), &leads, budget)?;
    let words = automaton.normal_words();
    if !matches!(words.size(budget)?, Size::Finite(count) if count <= limits::TERMS.into()) {
        return Err(too_many());
    }
    let mut middles: Vec<_> =
        words.first(limits::TERMS, ordering).iter().map(|word| ordering.decode(word)).collect();
    // If 1 is a lead then no word is normal, and the empty word alone is enough.
    middles.resize(middles.len().max(1), Monomial::one());
    Ok(middles)
}
