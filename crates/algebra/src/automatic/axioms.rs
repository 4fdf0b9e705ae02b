//! The proof that the accepted words are normal forms.
//!
//! The multiplier spells only true equations, as it is made of word differences. Suppose that
//! - it gives every accepted word a product with every letter, and products are accepted,
//! - the product of `u` and `a` is `u a` where that word is accepted,
//! - and the products along each relator, and along each `a a^-1`, lead back to the same word.
//!
//! Then the letters permute the accepted words, the group acts on them, and each is its own image
//! of the empty word. So different accepted words are different elements.
//!
//! Source: Epstein, Cannon, Holt, Levy, Paterson and Thurston, "Word Processing in Groups" (1992),
//! sections 5.1 and 6.3.

use super::composite::WordMultiplier;
use super::correction::Candidate;
use super::graph::{Graph, PAD, join, split};
use super::group::Group;
use super::multiplier::LAST;
use crate::word::{Acceptor, Word};
use crate::work::coroutine::{Paced, Pacer};

/// Checks the axioms above, except that every product exists: a [`Candidate`] has passed that test.
pub async fn hold(group: &Group, candidate: &Candidate, pacer: &mut Pacer) -> Paced<bool> {
    let Candidate { acceptor, multiplier, .. } = candidate;
    Ok(gives_accepted_words(acceptor, multiplier, pacer).await?
        && extends_accepted_words(acceptor, multiplier, pacer).await?
        && respects_relators(group, acceptor, multiplier, pacer).await?)
}

async fn gives_accepted_words(
    acceptor: &Acceptor,
    multiplier: &Graph,
    pacer: &mut Pacer,
) -> Paced<bool> {
    const ENDED: u32 = u32::MAX;
    let mut holds = true;
    Graph::explore(0, pacer, |key, row| {
        let (state, product) = split(key);
        for edge in multiplier.row(state) {
            let next = match (product, edge.second()) {
                (_, PAD) => Some(ENDED),
                (ENDED, _) => None,
                (_, letter) => acceptor.step(product, letter),
            };
            holds &= next.is_some();
            row.extend(next.map(|next| (edge.first(), edge.second(), join(edge.target(), next))));
        }
    })
    .await?;
    Ok(holds)
}

async fn extends_accepted_words(
    acceptor: &Acceptor,
    multiplier: &Graph,
    pacer: &mut Pacer,
) -> Paced<bool> {
    let mut holds = true;
    Graph::explore(0, pacer, |key, row| {
        let (state, diagonal) = split(key);
        for (x, next) in acceptor.edges(state) {
            holds &= multiplier.step(diagonal, x | LAST, x).is_some_and(|s| multiplier.is_end(s));
            match multiplier.step(diagonal, x, x) {
                Some(after) => row.push((x, x, join(next, after))),
                None => holds &= acceptor.edges(next).next().is_none(),
            }
        }
    })
    .await?;
    Ok(holds)
}

/// Each relator is cut into `u v w^-1`. The product by `u` and then by `v` must be that by `w`.
async fn respects_relators(
    group: &Group,
    acceptor: &Acceptor,
    multiplier: &Graph,
    pacer: &mut Pacer,
) -> Paced<bool> {
    let cancellations = group.letters().map(|x| [vec![x], vec![group.inverse(x)], Word::new()]);
    let thirds = group.relators.iter().map(|relator| {
        let (rest, third) = relator.split_at(relator.len() - relator.len() / 3);
        let (u, v) = rest.split_at(rest.len() / 2);
        [u.to_vec(), v.to_vec(), group.inverse_word(third)]
    });
    let triangles: Vec<_> = cancellations.chain(thirds).collect();
    let words = triangles.iter().flatten().cloned().collect();
    WordMultiplier::new(words, acceptor, multiplier, pacer).await?.closes(&triangles, pacer).await
}
