//! The proof that some words are a polycyclic sequence of a presented group.
//!
//! The words become generators, and the relations are completed under the wreath ordering in which
//! each is above all later ones. Completion need not end. Once its rules conjugate each generator
//! by each earlier one into the later ones, they are the laws of a `pcgroup` that maps onto the
//! group. Dividing that by the defining relators gives the group itself, by Tietze transformations.
//!
//! Source: Sims, "Verifying nilpotence" (1987).

use std::sync::Arc;

use super::recognition::Polycyclic;
use crate::element::Monomial;
use crate::monoid::{Image, substituted};
use crate::polycyclic::{Laws, PcGroup};
use crate::presentation::{Kind, Presentation, Relation};
use crate::rewriting::{KnuthBendix, System};
use crate::scalar::Integer;
use crate::structure::Monoid;
use crate::word::free_words::commutator;
use crate::word::{Letter, Ordering, OrderingKind, SignedGenerator};
use crate::work::budget::{Budget, Outcome, Stop};

/// A guess at a sequence. Generators are numbered as declared, and then come the commutators.
pub struct Guess {
    /// The further generators, each the commutator of two with smaller numbers.
    pub commutators: Vec<[usize; 2]>,
    /// All generators, from the top of the series down.
    pub order: Vec<usize>,
}

pub struct Proof {
    guess: Guess,
    /// The group's presentation, with the commutators as further generators.
    presentation: Presentation,
    completion: KnuthBendix,
    /// Whether the completion has run since its rules were last read.
    has_news: bool,
    is_complete: bool,
    cover: Option<Cover>,
}

/// A `pcgroup` that maps onto the group.
struct Cover {
    group: Arc<PcGroup>,
    /// The generators that no rule eliminates, and every generator as a word in those.
    kept: Vec<usize>,
    images: Vec<Monomial>,
}

fn letter(generator: usize) -> Monomial {
    Monomial::power_of(generator, 1)
}

impl Proof {
    pub fn new(group: &Presentation, guess: Guess) -> Outcome<Self> {
        let both = |&generator| [false, true].map(|inverse| SignedGenerator { generator, inverse });
        let letters = guess.order.iter().rev().flat_map(both).collect();
        let ordering = Ordering::new(OrderingKind::Wreath, letters);
        let mut presentation = Presentation { kind: Kind::Group, ordering, ..group.clone() };
        for (&[u, v], name) in guess.commutators.iter().zip(group.ordering.generators()..) {
            let definition = commutator(&letter(u), &letter(v));
            presentation.relations.push(Relation::of_words(definition, letter(name)));
        }
        let completion = KnuthBendix::new(&presentation)?;
        Ok(Self {
            guess,
            presentation,
            completion,
            has_news: false,
            is_complete: false,
            cover: None,
        })
    }

    /// `None` if the guess is wrong. Otherwise it may never end.
    pub fn run(&mut self, budget: &Budget) -> Outcome<Option<Polycyclic>> {
        loop {
            match self.attempt(budget) {
                Ok(Some(found)) => return Ok(Some(found)),
                Err(stop) if stop.is_exhaustion() => return Err(stop),
                // Words cannot be collected by the laws so far.
                _ => self.cover = None,
            }
            if self.is_complete {
                return Ok(None);
            }
            self.has_news = true;
            self.completion.run(budget)?;
            self.is_complete = true;
        }
    }

    fn attempt(&mut self, budget: &Budget) -> Outcome<Option<Polycyclic>> {
        if self.cover.is_none() && (std::mem::take(&mut self.has_news) || self.is_complete) {
            self.cover = read(self.completion.partial(), &self.guess.order, budget)?;
        }
        let Some(Cover { group, kept, images }) = &mut self.cover else { return Ok(None) };
        loop {
            let (image, mut relators) =
                (Image::new(group.clone(), images.clone(), &[]), Vec::new());
            group.hirsch(budget)?;
            for (u, v) in self.presentation.relations.iter().filter_map(Relation::words) {
                let value =
                    group.normal_form(&image.of(&u.times(&v.inverse()), budget)?, budget)?;
                relators.extend((!value.is_one()).then_some(value));
            }
            if relators.is_empty() {
                break;
            }
            *group = group.with_relators(&relators, budget)?;
        }
        let declared = images.len() - self.guess.commutators.len();
        let mut words: Vec<_> = (0..declared).map(letter).collect();
        for &[u, v] in &self.guess.commutators {
            words.push(substituted(&commutator(&letter(u), &letter(v)), &words)?);
        }
        let sequence = kept.iter().map(|&generator| words[generator].clone()).collect();
        Ok(Some(Polycyclic { group: group.clone(), sequence, images: images[..declared].to_vec() }))
    }
}

/// The laws that the rules imply, if there is one for each pair of the generators that they keep.
fn read(rules: &System, order: &[usize], budget: &Budget) -> Outcome<Option<Cover>> {
    let ordering = rules.ordering();
    let reduced = |word: &Monomial| -> Outcome<Monomial> {
        Ok(ordering.decode(&rules.reduce(&ordering.encode(word)?, budget)?))
    };
    let (mut kept, mut places) = (Vec::new(), vec![None; order.len()]);
    for &generator in order {
        if reduced(&letter(generator))? == letter(generator) {
            places[generator] = Some(kept.len());
            kept.push(generator);
        }
    }
    // The word in the kept generators, if it has none before the place `first`.
    let renamed = |word: &Monomial, first: usize| {
        word.runs().try_fold(Monomial::one(), |mut renamed, run| {
            renamed.push_large(places[run.generator].filter(|&at| at >= first)?, run.exponent());
            Some(renamed)
        })
    };
    let mut laws = Laws::default();
    for (a, b) in (0..kept.len()).flat_map(|a| (a + 1..kept.len()).map(move |b| (a, b))) {
        let mut is_known = false;
        for (backward, by) in [(false, letter(kept[a])), (true, letter(kept[a]).inverse())] {
            budget.check()?;
            let conjugate = reduced(&by.inverse().times(&letter(kept[b])).times(&by))?;
            if let Some(value) = renamed(&conjugate, a + 1) {
                laws.conjugate(b, a, backward, value);
                is_known = true;
            }
        }
        if !is_known {
            return Ok(None);
        }
    }
    let signed = |letter: &Letter| ordering.letters()[usize::from(*letter)];
    for (lead, tail) in rules.sorted() {
        let generator = signed(&lead[0]).generator;
        let own = |word: &[Letter]| {
            let start = word.iter().map(signed).take_while(|letter| letter.generator == generator);
            start
                .fold((0, 0), |(length, sum), at| (length + 1, sum + 1 - 2 * i64::from(at.inverse)))
        };
        let ((length, left), (start, right)) = (own(lead), own(tail));
        if let Some(a) = places[generator].filter(|_| length == lead.len() && left != right)
            && let Some(value) = renamed(&ordering.decode(&tail[start..]), a + 1)
        {
            laws.power(a, Integer::from(left - right), value);
        }
    }
    let image = |generator| Ok::<_, Stop>(renamed(&reduced(&letter(generator))?, 0));
    let images = (0..order.len()).map(image).collect::<Outcome<Option<_>>>()?;
    Ok(images.map(|images| Cover { group: laws.into_group(kept.len()), kept, images }))
}
