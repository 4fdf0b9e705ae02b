//! Shorter presentations, by Tietze transformations.
//!
//! A generator that occurs once in a relator is eliminated, the cheapest first, while the relators
//! stay within a bound on their length. More than half of one relator inside another is replaced
//! by the rest. No generator is added, so those that stay keep their meaning.
//!
//! Source: Havas, Kenne, Richardson and Robertson, "A Tietze transformation program" (1984).

use rustc_hash::FxHashSet;

use super::Group;
use super::words::{letters_of, spelled};
use crate::element::Monomial;
use crate::sort::CompactSort;
use crate::word::free_words::root_length;
use crate::work::budget::{Budget, Outcome};

/// A letter and its inverse differ in their last bit.
type Word = Vec<u32>;

/// The relators may grow to this many letters, or by half if they were longer.
const MODEST_LENGTH: usize = 400;

/// Common parts are looked for while that takes no more comparisons than this.
const MOST_COMPARISONS: usize = 20_000_000;

pub struct Simplified {
    /// The old generators that stay.
    pub kept: Vec<usize>,
    /// In the new generators.
    pub relators: Vec<Monomial>,
    /// Each eliminated generator in turn, with its value in those that were left.
    eliminated: Vec<(usize, Word)>,
}

impl Group {
    pub fn simplified(&self, budget: &Budget) -> Outcome<Simplified> {
        let relators = self.relators(budget)?.iter().map(letters_of).collect::<Outcome<_>>()?;
        Simplified::new(self.generators(), relators, budget)
    }
}

impl Simplified {
    pub(super) fn new(
        generators: usize,
        mut relators: Vec<Word>,
        budget: &Budget,
    ) -> Outcome<Self> {
        let (most, mut eliminated) = (MODEST_LENGTH.max(length(&relators) / 2 * 3), Vec::new());
        relators.iter_mut().for_each(put_in_least_form);
        loop {
            tidy(&mut relators);
            let before = (eliminated.len(), length(&relators));
            // Eliminations that lengthen nothing come before the dearer search.
            eliminate(&mut relators, generators, 0, &mut eliminated, budget)?;
            if eliminated.len() == before.0 {
                if before.1.saturating_mul(before.1) / (generators - before.0).max(1)
                    <= MOST_COMPARISONS
                {
                    shorten(&mut relators, generators, budget)?;
                    relators.iter_mut().for_each(put_in_least_form);
                }
                if length(&relators) == before.1 {
                    eliminate(
                        &mut relators,
                        generators,
                        most.saturating_sub(before.1),
                        &mut eliminated,
                        budget,
                    )?;
                }
            }
            if (eliminated.len(), length(&relators)) == before {
                break;
            }
        }
        let gone: FxHashSet<usize> = eliminated.iter().map(|(generator, _)| *generator).collect();
        let kept = (0..generators).filter(|generator| !gone.contains(generator)).collect();
        let mut simplified = Self { kept, relators: Vec::new(), eliminated };
        simplified.relators = relators.iter().map(|word| simplified.renamed(word)).collect();
        Ok(simplified)
    }

    fn renamed(&self, word: &[u32]) -> Monomial {
        let place =
            |letter: u32| self.kept.partition_point(|&own| own < letter as usize / 2) as u32;
        spelled(word.iter().map(|&letter| 2 * place(letter) + letter % 2))
    }

    /// Each old generator in the new ones.
    pub fn images(&self, budget: &Budget) -> Outcome<Vec<Monomial>> {
        let count = (self.kept.len() + self.eliminated.len()) as u32;
        let mut images: Vec<Word> = (0..count).map(|generator| vec![2 * generator]).collect();
        for (generator, value) in self.eliminated.iter().rev() {
            let mut image = Word::new();
            for &letter in value {
                let own = &images[letter as usize / 2];
                budget.reserve(2 * size_of_val(&own[..]))?;
                push_all(&mut image, own, letter % 2 == 1);
            }
            images[*generator] = image;
        }
        Ok(images.iter().map(|image| self.renamed(image)).collect())
    }
}

fn length(relators: &[Word]) -> usize {
    relators.iter().map(Vec::len).sum()
}

/// Appends a word or its inverse, and cancels.
fn push_all(word: &mut Word, more: &[u32], is_inverted: bool) {
    for place in 0..more.len() {
        let letter = if is_inverted { more[more.len() - 1 - place] ^ 1 } else { more[place] };
        if word.pop_if(|last| *last == letter ^ 1).is_none() {
            word.push(letter);
        }
    }
}

fn inverse(word: &[u32]) -> Word {
    word.iter().rev().map(|letter| letter ^ 1).collect()
}

fn cyclically_reduced(word: &[u32]) -> Word {
    let mut reduced = Word::new();
    push_all(&mut reduced, word, false);
    let ends = reduced.iter().zip(reduced.iter().rev()).take(reduced.len() / 2);
    let outer = ends.take_while(|(first, last)| **first == **last ^ 1).count();
    reduced[outer..reduced.len() - outer].to_vec()
}

fn least_rotation(mut word: Word) -> Word {
    let (mut best, mut rival, mut agreed, length) = (0, 1, 0, word.len());
    let letter = |place: usize| word[if place < length { place } else { place - length }];
    while rival < length && agreed < length {
        match letter(best + agreed).cmp(&letter(rival + agreed)) {
            std::cmp::Ordering::Equal => agreed += 1,
            std::cmp::Ordering::Less => (rival, agreed) = (rival + agreed + 1, 0),
            std::cmp::Ordering::Greater => {
                best = rival.max(best + agreed + 1);
                (rival, agreed) = (best + 1, 0);
            }
        }
    }
    word.rotate_left(best.min(length));
    word
}

fn put_in_least_form(relator: &mut Word) {
    let reduced = cyclically_reduced(relator);
    *relator = least_rotation(inverse(&reduced)).min(least_rotation(reduced));
}

/// Keeps each relator once, and the shortest first. They must be in their least forms.
fn tidy(relators: &mut Vec<Word>) {
    relators.retain(|relator| !relator.is_empty());
    relators.compact_sort_by(|u, v| (u.len(), u).cmp(&(v.len(), v)));
    relators.dedup();
}

/// Eliminates the cheapest generators, and adds at most `room` letters. Least forms stay so.
fn eliminate(
    relators: &mut [Word],
    generators: usize,
    mut room: usize,
    eliminated: &mut Vec<(usize, Word)>,
    budget: &Budget,
) -> Outcome<()> {
    // For each occurrence of a generator, its relator. Those that cancel stay listed.
    let mut counts = vec![0; generators];
    relators.iter().flatten().for_each(|&letter| counts[letter as usize / 2] += 1);
    let mut users: Vec<Vec<usize>> = counts.into_iter().map(Vec::with_capacity).collect();
    for (place, relator) in relators.iter().enumerate() {
        relator.iter().for_each(|&letter| users[letter as usize / 2].push(place));
    }
    let growth =
        |uses: usize, length: usize| ((uses - 1) * length.saturating_sub(2)).saturating_sub(length);
    let mut candidates = Vec::new();
    for (generator, own) in users.iter().enumerate() {
        let single = own.chunk_by(|one, other| one == other).filter(|run| run.len() == 1);
        let best = single.map(|run| (relators[run[0]].len(), run[0])).min();
        // On a tie, the later generator is eliminated.
        candidates.extend(
            best.map(|(length, place)| (growth(own.len(), length), length, !generator, place)),
        );
    }
    candidates.sort_unstable();
    let dearest = candidates.first().map_or(0, |(cost, ..)| cost + cost / 4);
    let mut is_changed = vec![false; relators.len()];
    for (_, length, generator, place) in candidates {
        let generator = !generator;
        let cost = growth(users[generator].len(), length);
        if is_changed[place] || cost > dearest.min(room) {
            continue;
        }
        budget.check()?;
        let mut relator = std::mem::take(&mut relators[place]);
        let at = relator.iter().position(|&letter| letter as usize / 2 == generator).unwrap_or(0);
        relator.rotate_left(at);
        let value = if relator[0].is_multiple_of(2) {
            inverse(&relator[1..])
        } else {
            relator[1..].to_vec()
        };
        let mut own = std::mem::take(&mut users[generator]);
        own.sort_unstable();
        own.dedup();
        for other in own {
            let mut replaced = Word::new();
            for &letter in &relators[other] {
                if letter as usize / 2 == generator {
                    push_all(&mut replaced, &value, letter % 2 == 1);
                    value.iter().for_each(|&new| users[new as usize / 2].push(other));
                } else {
                    push_all(&mut replaced, &[letter], false);
                }
            }
            (relators[other], is_changed[other]) = (replaced, true);
        }
        room -= cost;
        eliminated.push((generator, value));
    }
    let changed = relators.iter_mut().zip(is_changed).filter(|(_, is_changed)| *is_changed);
    changed.for_each(|(relator, _)| put_in_least_form(relator));
    Ok(())
}

/// Shortens each relator by those before it.
fn shorten(relators: &mut [Word], generators: usize, budget: &Budget) -> Outcome<()> {
    let (mut cycles, mut starts) = (Vec::<Word>::new(), vec![Vec::new(); 2 * generators]);
    let mut ticker = budget.ticker();
    for relator in relators {
        let mut place = 0;
        while let Some(&letter) = relator.get(place) {
            let candidates: &[(usize, usize)] = &starts[letter as usize];
            ticker.tick(4 * candidates.len() + 1)?;
            let replaced = candidates.iter().find_map(|&(cycle, start)| {
                let (other, own) =
                    (&cycles[cycle], relator[place..].iter().chain(&relator[..place]));
                let other = &other[start..start + other.len() / 2];
                let common = own.clone().zip(other).take_while(|(one, other)| one == other).count();
                (2 * common > other.len()).then(|| {
                    inverse(&other[common..])
                        .into_iter()
                        .chain(own.skip(common).copied())
                        .collect::<Word>()
                })
            });
            match replaced {
                Some(word) => (*relator, place) = (cyclically_reduced(&word), 0),
                None => place += 1,
            }
        }
        for word in [relator.clone(), inverse(relator)] {
            let root = &word[..if word.is_empty() { 0 } else { root_length(&word) }];
            root.iter()
                .enumerate()
                .for_each(|(start, &own)| starts[own as usize].push((cycles.len(), start)));
            cycles.push(word.repeat(2));
        }
    }
    Ok(())
}
