//! Other presentations of a graded algebra, which may have a finite basis where its own has none.

use crate::element::Monomial;
use crate::presentation::{Presentation, Relation};
use crate::structure::Degrees;
use crate::word::{Ordering, OrderingKind, SignedGenerator};
use crate::work::budget::Outcome;

/// So many products are each tried as a further generator.
const PRODUCTS: usize = 4;

/// Other presentations, each with its generators' degrees. Those that add no generator come first.
pub fn others(own: &Presentation, degrees: &Degrees) -> Outcome<Vec<(Presentation, Vec<u64>)>> {
    let letters: Vec<_> = own.ordering.letters().iter().map(|letter| letter.generator).collect();
    let mut all = Vec::new();
    let mut add = |ordering, weights: &[u64], definition: Option<Relation>| {
        let mut other = Presentation { ordering, ..own.clone() };
        other.relations.extend(definition);
        all.push((other, weights.to_vec()));
    };
    let mirrored = ordering(OrderingKind::ShortlexRight, &letters, &degrees.weights);
    for other in std::iter::once(mirrored).chain(own.ordering.alternatives()) {
        add(other, &degrees.weights, None);
    }
    // `a b a = b a b` has a finite basis under no ordering, but has one with `c = a b`.
    let (new, mut products) = (letters.len(), Vec::new());
    for (word, _) in own.relations.iter().flat_map(|relation| relation.left.terms()) {
        let word = own.ordering.encode(word)?;
        for pair in word.windows(2).filter(|_| word.len() > 2) {
            let product = own.ordering.decode(pair);
            if products.len() < PRODUCTS && !products.contains(&product) {
                let weight = pair.iter().map(|&own| degrees.weights[letters[usize::from(own)]]);
                let weights = [&degrees.weights[..], &[weight.sum()]].concat();
                let definition = Relation::of_words(product.clone(), Monomial::power_of(new, 1));
                for order in [[&letters[..], &[new]].concat(), [&[new], &letters[..]].concat()] {
                    let ordering = ordering(OrderingKind::Shortlex, &order, &weights);
                    add(ordering, &weights, Some(definition.clone()));
                }
                products.push(product);
            }
        }
    }
    Ok(all)
}

/// The same generators, under an ordering by these degrees.
pub fn by_degree(own: &Presentation, degrees: &Degrees) -> Presentation {
    let letters: Vec<_> = own.ordering.letters().iter().map(|letter| letter.generator).collect();
    let ordering = ordering(OrderingKind::Shortlex, &letters, &degrees.weights);
    Presentation { ordering, ..own.clone() }
}

fn ordering(kind: OrderingKind, generators: &[usize], weights: &[u64]) -> Ordering {
    let letter = |&generator| SignedGenerator { generator, inverse: false };
    let plain = Ordering::new(kind, generators.iter().map(letter).collect());
    if weights.iter().all(|&weight| weight == 1) {
        return plain;
    }
    plain.with_weights(|letter| weights[letter.generator] as u32)
}
