//! How a member came from the generators. It is multiplied out only for the lift that is asked for.

use std::collections::BTreeMap;
use std::sync::Arc;

use rustc_hash::FxHashMap;

use crate::element::{Monomial, Polynomial, Sum, Tensor, TensorTerm};
use crate::free::product::time_for;
use crate::scalar::{Coefficients, Integer, Scalar};
use crate::sort::CompactSort;
use crate::structure::Ring;
use crate::word::{Letter, Word};
use crate::work::budget::{Budget, Outcome};
use crate::work::limits;
use crate::work::race::turn;

/// The words of a cofactor with more terms are reduced in the ring.
const FEW_TERMS: usize = 32;

/// A member as a combination of the generators. Empty for what is 0 in the ring, and wherever no
/// lift is wanted.
#[derive(Clone, Default)]
pub struct Origin(Option<Arc<Node>>);

struct Node {
    /// Larger than the depth of every part.
    depth: usize,
    /// The number of the generator, if the node has no parts.
    generator: usize,
    parts: Vec<Part>,
}

pub struct Part {
    factor: Integer,
    left: Word,
    node: Arc<Node>,
    right: Word,
}

/// Chains of nodes can be longer than the stack is deep.
impl Drop for Node {
    fn drop(&mut self) {
        while let Some(part) = self.parts.pop() {
            if let Some(mut node) = Arc::into_inner(part.node) {
                self.parts.append(&mut node.parts);
            }
        }
    }
}

impl Origin {
    pub fn generator(generator: usize) -> Self {
        Self(Some(Arc::new(Node { depth: 0, generator, parts: Vec::new() })))
    }

    pub fn times(&self, factor: &Integer, left: &[Letter], right: &[Letter]) -> Option<Part> {
        let node = self.0.clone()?;
        Some(Part { factor: factor.clone(), left: left.to_vec(), node, right: right.to_vec() })
    }

    pub fn sum(parts: Vec<Part>) -> Self {
        let depth = parts.iter().map(|part| part.node.depth + 1).max();
        Self(depth.map(|depth| Arc::new(Node { depth, generator: 0, parts })))
    }

    /// Each node hands its cofactor down to its parts, the deepest first.
    pub fn tensor(&self, ring: &dyn Ring, budget: &Budget) -> Outcome<Tensor> {
        let (field, one) = (&Coefficients::Integers, Monomial::one);
        let key = |node: &Arc<Node>| (node.depth, Arc::as_ptr(node));
        let unit = (TensorTerm { component: 0, left: one(), right: one() }, Scalar::ONE);
        let mut open =
            BTreeMap::from_iter(self.0.iter().map(|node| (key(node), (node, vec![unit.clone()]))));
        let (mut lift, mut ticker) = (Vec::new(), budget.ticker());
        while let Some((_, (node, terms))) = open.pop_last() {
            let cofactor = shortened(Sum::collect(terms, field), ring, budget)?;
            for part in &node.parts {
                ticker.tick(64 * cofactor.terms().len() + cofactor.bits() as usize / 8)?;
                let [left, right] =
                    [&part.left, &part.right].map(|own| ring.ordering().decode(own));
                let factor = Scalar::from(part.factor.clone());
                let (_, handed) = open.entry(key(&part.node)).or_insert((&part.node, Vec::new()));
                handed.extend(cofactor.terms().iter().map(|(term, value)| {
                    let (left, right) = (term.left.times(&left), right.times(&term.right));
                    (TensorTerm { component: 0, left, right }, field.multiply(value, &factor))
                }));
                if handed.len() == handed.capacity() {
                    *handed = Sum::collect(std::mem::take(handed), field).into_terms();
                    handed.reserve(handed.len());
                }
            }
            if node.parts.is_empty() {
                let named =
                    |(term, value)| (TensorTerm { component: node.generator, ..term }, value);
                lift.extend(cofactor.into_terms().into_iter().map(named));
            }
        }
        lift.compact_sort_by(|(a, _): &(TensorTerm, _), (b, _)| a.cmp(b));
        Ok(Sum::from_distinct(lift))
    }
}

/// An equal cofactor. For a large one the ring's completion gets some time, and then reduces it.
fn shortened(cofactor: Tensor, ring: &dyn Ring, budget: &Budget) -> Outcome<Tensor> {
    let (count, field) = (cofactor.terms().len(), ring.field());
    if count <= FEW_TERMS {
        return Ok(cofactor);
    }
    // Whatever stops this completion, the lift is right without it.
    drop(turn(time_for(16 * count), budget, |budget| ring.basis(None, budget)));
    let (mut reduced, mut terms) = (FxHashMap::<&Monomial, Polynomial>::default(), Vec::new());
    for (term, value) in cofactor.terms() {
        budget.check()?;
        for word in [&term.left, &term.right] {
            if !reduced.contains_key(word) {
                reduced.insert(word, ring.reduce(&word.clone().into(), budget)?);
            }
        }
        for (left, a) in reduced[&term.left].terms() {
            terms.extend(reduced[&term.right].terms().iter().map(|(right, b)| {
                let term = TensorTerm { component: 0, left: left.clone(), right: right.clone() };
                (term, field.multiply(&field.multiply(a, b), value))
            }));
        }
    }
    let other = Sum::collect(terms, field);
    let shorter = if other.terms().len() <= count { other } else { cofactor };
    limits::check_terms("a lift", shorter.terms().len()).map(|()| shorter)
}
