//! Reads each relation, in whatever arrangement, as `y x = q x y + tail`.

use std::collections::BTreeMap;

use super::exponents::{self, Power, Powers};
use super::order::TermOrder;
use super::relations::{Pair, Relations, Swap};
use crate::element::Polynomial;
use crate::presentation::{Presentation, Relation};
use crate::scalar::{Coefficients, Scalar};
use crate::sort::CompactSort;
use crate::work::budget::{Budget, Cause, Outcome, Stop};

/// The pairs that have a relation, with its place in the presentation.
pub type Places = BTreeMap<Pair, usize>;

type Words = Vec<(Powers, Scalar)>;

pub fn read(
    presentation: &Presentation,
    ordering_is_stated: bool,
    budget: &Budget,
) -> Outcome<(Relations, Places)> {
    let (field, order) = (&presentation.field, TermOrder::new(&presentation.ordering));
    let (mut swaps, mut places) = (BTreeMap::new(), Places::new());
    let mut ticker = budget.ticker();
    for (place, relation) in presentation.relations.iter().enumerate() {
        ticker.tick(100)?;
        let mut terms = words(&relation.left.minus(&relation.right, field))?;
        terms
            .compact_sort_by_key(|(word, _)| std::cmp::Reverse((order.key(0, word), word.clone())));
        let pair = choose_pair(relation, &terms, ordering_is_stated, place)?;
        let swap = solve(pair, terms, field, place)?;
        if swaps.get(&pair).is_some_and(|earlier| *earlier != swap) {
            let text = "{} {} already has a relation, and a pbw algebra has one for each pair; \
                        divide by an ideal to add more";
            return Err(fault(place, text, pair, 1));
        }
        swaps.insert(pair, swap);
        places.entry(pair).or_insert(place);
    }
    Ok((Relations::new(field.clone(), presentation.ordering.generators(), swaps), places))
}

/// The error for a tail that is not below `x y` in the ordering stated.
pub fn upward(pair: Pair, place: Option<usize>) -> Stop {
    let text = "this relation goes upward: it rewrites {} {} to a term that is not below {} {} in \
                the ordering";
    let (x, y) = (pair.earlier as usize, pair.later as usize);
    Stop::misshapen(place, text, &[y, x, x, y]).because(Cause::Upward)
}

/// The error for a tail that no ordering puts below `x y`, together with the other tails.
pub fn unorderable(pair: Pair, place: Option<usize>) -> Stop {
    let text = "no ordering puts the further terms of this relation below {} {}, and those of the \
                other relations below their pairs; declare an `algebra` instead";
    Stop::misshapen(place, text, &[pair.earlier as usize, pair.later as usize])
}

fn words(polynomial: &Polynomial) -> Outcome<Words> {
    let word = |(monomial, scalar): &(_, Scalar)| Ok((exponents::word(monomial)?, scalar.clone()));
    polynomial.terms().iter().map(word).collect()
}

fn inverted_pair(word: &[Power]) -> Option<Pair> {
    let [first, second] = word else { return None };
    let pair = Pair::of(first.variable, second.variable);
    (word == pair.inverted()).then_some(pair)
}

/// The pair that a relation is for: a tail may have inverted pairs too, as `[c, a] = a b + b a`. It
/// prefers one whose `x y` occurs, then one on the left side (in a rule, or if no ordering is
/// stated), and then the largest.
fn choose_pair(relation: &Relation, terms: &Words, stated: bool, place: usize) -> Outcome<Pair> {
    let is_whole = |pair: &Pair| terms.iter().any(|(word, _)| word[..] == pair.ordered());
    let left = words(&relation.left)?;
    let is_left = |pair: &Pair| left.iter().any(|(word, _)| word[..] == pair.inverted());
    let by_side = relation.is_rule || !stated;
    let pairs = terms.iter().filter_map(|(word, _)| inverted_pair(word));
    pairs.min_by_key(|pair| (!is_whole(pair), by_side && !is_left(pair))).ok_or_else(|| {
        let text = "this relation has no later generator times an earlier one, as `y x` in \
                    `y x = q x y + …`; divide by an ideal to add other relations";
        Stop::misshapen(Some(place), text, &[])
    })
}

fn solve(pair: Pair, mut terms: Words, field: &Coefficients, place: usize) -> Outcome<Swap> {
    let mut take = |wanted: [Power; 2]| {
        let found = terms.iter().position(|(word, _)| word[..] == wanted)?;
        Some(terms.remove(found).1)
    };
    let inverse = take(pair.inverted()).and_then(|lead| field.invert(&field.negate(&lead)));
    let (Some(inverse), Some(factor)) = (inverse, take(pair.ordered())) else {
        let text = "this relation for {} {} has no term {} {}; a pbw algebra needs one, with a \
                    coefficient that is not 0";
        return Err(fault(place, text, pair, 2));
    };
    let tail = terms.into_iter().map(|(word, scalar)| (word, field.multiply(&scalar, &inverse)));
    Ok(Swap { factor: field.multiply(&factor, &inverse), tail: tail.collect() })
}

/// An error in the relation at `place`. The text names `y x`, and also `x y` if `words` is 2.
fn fault(place: usize, text: &str, pair: Pair, words: usize) -> Stop {
    let (x, y) = (pair.earlier as usize, pair.later as usize);
    Stop::misshapen(Some(place), text, &[y, x, x, y][..2 * words])
}
