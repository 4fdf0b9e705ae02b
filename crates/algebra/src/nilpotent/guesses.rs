//! Guesses at a polycyclic sequence of a group that is given by relations.

use super::Definition;
use super::sequence::Guess;
use crate::element::Monomial;
use crate::presentation::{Presentation, Relation};
use crate::sort::CompactSort;
use crate::work::budget::{Budget, Outcome};

/// No longer sequence with commutators is tried.
pub const MOST_GENERATORS: usize = 64;

#[derive(Clone, Copy)]
pub enum Strategy {
    /// The generators, in the order that the relations suggest, or as declared from the last.
    ByShape,
    Reversed,
    /// The sequence of the largest nilpotent quotient.
    Nilpotent,
    /// The generators, and their commutators up to this weight. That suits a group whose derived
    /// subgroup is abelian.
    Derived(usize),
    /// Commutators of the generators, and then commutators of those, for a derived length of 3.
    SecondDerived,
}

pub const STRATEGIES: [Strategy; 7] = {
    use Strategy::{ByShape, Derived, Nilpotent, Reversed, SecondDerived};
    [ByShape, Nilpotent, Reversed, Derived(2), Derived(3), Derived(4), SecondDerived]
};

impl Strategy {
    /// `None` if the sequence would be too long. `largest` defines the largest nilpotent quotient.
    pub fn guess(
        self,
        presentation: &Presentation,
        largest: impl FnOnce() -> Outcome<Vec<Definition>>,
        budget: &Budget,
    ) -> Outcome<Option<Guess>> {
        let declared = presentation.ordering.generators();
        let (mut commutators, mut order) = (Vec::new(), Vec::from_iter(0..declared));
        match self {
            Self::ByShape => order = order_by_shape(presentation, budget)?,
            Self::Reversed => order.reverse(),
            Self::Nilpotent => {
                let mut sequence = Vec::new();
                for definition in largest()? {
                    sequence.push(match definition {
                        Definition::Letter(letter) => letter,
                        Definition::Commutator(b, a) => {
                            commutators.push([sequence[b], sequence[a]]);
                            declared + commutators.len() - 1
                        }
                    });
                }
                // The other letters stand on top, to be eliminated.
                order.retain(|letter| !sequence.contains(letter));
                order.append(&mut sequence);
            }
            Self::Derived(_) | Self::SecondDerived => {
                let weights = match self {
                    Self::Derived(weight) => vec![weight],
                    _ => vec![if declared == 2 { 3 } else { 2 }, 3],
                };
                let mut term = 0..declared;
                for weight in weights {
                    let count = term.len() * term.len().saturating_sub(1) / 2;
                    if count.saturating_mul(term.len().pow(weight as u32 - 2)) > MOST_GENERATORS / 2
                    {
                        return Ok(None);
                    }
                    commutators
                        .extend(term.clone().flat_map(|b| (term.start..b).map(move |a| [b, a])));
                    let mut layer = term.end..term.end + count;
                    for _ in 2..weight {
                        commutators
                            .extend(layer.clone().flat_map(|b| term.clone().map(move |a| [b, a])));
                        layer = layer.end..declared + commutators.len();
                    }
                    term = term.end..layer.end;
                }
                order.extend(declared..term.end);
            }
        }
        Ok(Some(Guess { commutators, order }))
    }
}

/// The generators in an order in which the relations look like the laws of a `pcgroup`. The next
/// is the one that fits the most relations among those left, and then the one declared first.
fn order_by_shape(presentation: &Presentation, budget: &Budget) -> Outcome<Vec<usize>> {
    let sides = presentation.relations.iter().filter_map(Relation::words);
    let mut relators: Vec<Monomial> = sides.map(|(u, v)| u.times(&v.inverse())).collect();
    let mut left = Vec::from_iter(0..presentation.ordering.generators());
    let mut order = Vec::new();
    while !left.is_empty() {
        budget.check()?;
        // For each generator, the relators in which it neither conjugates nor stands as one power.
        let mut faults = vec![0; left.len() + order.len()];
        for relator in &relators {
            let mut runs: Vec<_> = relator.runs().collect();
            let is_power = runs.len() <= 2;
            runs.compact_sort_by_key(|run| run.generator);
            for own in runs.chunk_by(|a, b| a.generator == b.generator) {
                let fits = match own {
                    [only] => is_power || only.length() > 1,
                    [a, b] => a.length() == 1 && b.length() == 1,
                    _ => false,
                };
                faults[own[0].generator] += usize::from(!fits);
            }
        }
        let next = left.remove((0..left.len()).min_by_key(|&at| faults[left[at]]).unwrap_or(0));
        relators.retain(|relator| relator.runs().all(|run| run.generator != next));
        order.push(next);
    }
    Ok(order)
}
