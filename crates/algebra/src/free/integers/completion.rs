//! Gröbner bases of two-sided ideals of `ZZ<X>`.
//!
//! The members and the waiting polynomials always generate the ideal. Each round takes all pairs
//! and waiting polynomials of the lowest degree, so each gets its turn. When none is left, the
//! modulus of every word is the least leading coefficient that the ideal has there, and remainders
//! are normal forms. For homogeneous input that holds below the degree at hand.
//!
//! The members are a *weak* basis: a modulus may be a gcd that no single member has. That is often
//! finite where the strong basis is not, as for `(2 x, 3 y)`.
//!
//! Source: Levandovskyy, Metzlaff and Abou Zeid, "Computing free non-commutative Gröbner bases over
//! Z with Singular:Letterplace" (2023).

use std::collections::BTreeMap;
use std::sync::Arc;

use super::apart::{Apart, NEVER};
use super::letters::Letters;
use super::matrix::Matrix;
use super::members::{Combination, Context, Member, Members, Multiple, difference, divides};
use super::overlaps::{self, Overlap};
use crate::free::f4::{Alphabet, Grading};
use crate::scalar::{Integer, Scalar};
use crate::structure::Side;
use crate::word::{Automaton, Word};
use crate::work::budget::{Budget, Outcome};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Purpose {
    Basis,
    /// Each member records how it comes from the generators.
    Lift,
    /// The degrees are those of the ordering, even if others make the input homogeneous.
    Bounded,
}

/// What a completion has found so far.
#[derive(Clone)]
pub struct Known {
    pub members: Arc<Members>,
    /// The moduli of the words below this degree are final.
    pub exact_below: u64,
    /// The least degree of what is still to be reduced.
    pub open: u64,
}

impl Known {
    pub fn reaches(&self, degree: u64) -> bool {
        degree < self.exact_below || self.exact_below == NEVER
    }
}

pub struct StrongCompletion {
    members: Arc<Members>,
    waiting: BTreeMap<u64, Vec<Combination>>,
    overlaps: BTreeMap<u64, Vec<Overlap>>,
    apart: Apart,
    /// The degree of the round under way, its independent blocks, and what they have given.
    degree: u64,
    blocks: Vec<Matrix>,
    arrivals: Vec<Arc<Member>>,
    /// The members whose tails the last round has made reducible.
    stale: Option<(Vec<usize>, Matrix)>,
}

impl StrongCompletion {
    /// `basis` is the monic reduced basis of a part of the ideal, each leading word first.
    pub fn new(
        letters: Letters,
        basis: Vec<Arc<Member>>,
        generators: Vec<Arc<Member>>,
        purpose: Purpose,
        budget: &Budget,
    ) -> Outcome<Self> {
        let support = |member: &Arc<Member>| {
            member.words.iter().map(|word| (letters.unmarked(word).to_vec(), Scalar::ONE)).collect()
        };
        let supports: Vec<_> = basis.iter().chain(&generators).map(support).collect();
        let alphabet = Alphabet::new(letters.ordering.clone(), Side::Both);
        let alphabet =
            if purpose == Purpose::Bounded { alphabet.with_stated_degrees() } else { alphabet };
        let context =
            Arc::new(Context { grading: Grading::find(&alphabet, &supports, budget)?, letters });
        let members = Members::new(context, basis.into_iter().map(Some).collect(), budget)?;
        let (waiting, overlaps, blocks, arrivals) = Default::default();
        let (members, apart) = (Arc::new(members), Apart::new());
        let mut completion =
            Self { members, waiting, overlaps, apart, degree: 0, blocks, arrivals, stale: None };
        for generator in generators.into_iter().filter(|generator| !generator.is_zero()) {
            completion.postpone(vec![Multiple::of(generator)]);
        }
        Ok(completion)
    }

    /// What has been found so far. Call it only between steps.
    pub fn known(&self) -> Known {
        let open = self.next_degree().min(self.apart.next);
        let is_exact = open == NEVER || self.members.context.grading.is_homogeneous();
        Known { members: self.members.clone(), exact_below: if is_exact { open } else { 0 }, open }
    }

    /// One round, which goes on after a stop.
    pub fn step(&mut self, budget: &Budget) -> Outcome<()> {
        if self.blocks.is_empty() && self.arrivals.is_empty() && self.stale.is_none() {
            self.select(budget)?;
        }
        while let Some(block) = self.blocks.last_mut() {
            self.arrivals.extend(block.new_members(&self.members, self.degree, budget)?);
            self.blocks.pop();
        }
        if !self.arrivals.is_empty() {
            self.admit(budget)?;
        }
        if let Some((numbers, matrix)) = &mut self.stale {
            let renewed = matrix.remainders(&self.members, true, budget)?;
            let members = Arc::make_mut(&mut self.members);
            numbers.iter().zip(renewed).for_each(|(&own, new)| members.numbered[own] = Some(new));
            self.stale = None;
        }
        Ok(())
    }

    fn next_degree(&self) -> u64 {
        let firsts = self.waiting.keys().take(1).chain(self.overlaps.keys().take(1));
        firsts.copied().min().unwrap_or(NEVER)
    }

    fn postpone(&mut self, sum: Combination) {
        let (context, Multiple { left, member, right, .. }) = (&self.members.context, &sum[0]);
        let highest = member.words.iter().map(|word| context.degree(word)).max().unwrap_or(0);
        let degree = context.degree(left) + highest + context.degree(right);
        self.waiting.entry(degree).or_default().push(sum);
    }

    fn select(&mut self, budget: &Budget) -> Outcome<()> {
        let (members, next) = (&self.members, self.next_degree());
        let degree = next.min(self.apart.next);
        let mut dividends = Vec::new();
        if degree == self.apart.next && degree != NEVER {
            dividends = self.apart.take(members, degree, next == NEVER, budget)?;
        }
        dividends.extend(self.waiting.remove(&degree).into_iter().flatten());
        let pairs = self.overlaps.remove(&degree).into_iter().flatten();
        dividends.extend(pairs.filter_map(|pair| pair.polynomial(members)));
        let Context { letters, grading } = &*members.context;
        let mut blocks = BTreeMap::<_, Vec<_>>::new();
        for sum in dividends {
            let word = sum[0].left.iter().chain(sum[0].member.lead()).chain(&sum[0].right);
            let block = grading.block(word.filter(|&&letter| letters.is_plain(letter)));
            blocks.entry(block).or_default().push(sum);
        }
        (self.degree, self.blocks) = (degree, blocks.into_values().map(Matrix::new).collect());
        Ok(())
    }

    /// Adds the polynomials that the round has found to the members. A stop changes nothing.
    fn admit(&mut self, budget: &Budget) -> Outcome<()> {
        let context = self.members.context.clone();
        let leads: Vec<_> = self.arrivals.iter().map(|member| member.lead()).collect();
        let automaton = Automaton::new(context.letters.count(), &leads, budget)?;
        let (mut numbered, mut later) = (self.members.numbered.clone(), Vec::new());
        for slot in &mut numbered {
            let Some(old) = slot.clone() else { continue };
            let inside = automaton.occurrences(old.lead());
            let mut inside: Vec<_> =
                inside.map(|own| (own.start, &self.arrivals[own.pattern])).collect();
            let stays = |(_, new): &(usize, &Arc<Member>)| {
                old.coefficient() != new.coefficient()
                    && divides(old.coefficient(), new.coefficient())
            };
            if inside.iter().all(stays) {
                inside.dedup_by(|a, b| a.1.coefficient() == b.1.coefficient());
                later
                    .extend(inside.into_iter().map(|new| difference(old.lead(), [(0, &old), new])));
            } else {
                // The matrix has already reduced a member by its successor on the same word.
                if inside[0].1.lead() != old.lead() {
                    later.push(vec![Multiple::of(old)]);
                }
                *slot = None;
            }
        }
        let first = numbered.len();
        for (place, member) in self.arrivals.iter().enumerate() {
            match automaton.holds(place) {
                true => numbered.push(Some(member.clone())),
                false => later.push(vec![Multiple::of(member.clone())]),
            }
        }
        let members = Members::new(context.clone(), numbered, budget)?;
        let pairs = overlaps::of_new(&members, first, budget)?;
        self.stale = stale(&members, first, &automaton, budget)?;
        for member in members.numbered[first..].iter().flatten() {
            self.apart.add(member, context.degree(member.lead()));
        }
        for (degree, pair) in pairs {
            self.overlaps.entry(degree).or_default().push(pair);
        }
        later.into_iter().for_each(|sum| self.postpone(sum));
        (self.members, self.arrivals) = (Arc::new(members), Vec::new());
        Ok(())
    }
}

/// The members with a term that the new leading words reduce, and the matrix that does it.
fn stale(
    members: &Members,
    first: usize,
    new: &Automaton,
    budget: &Budget,
) -> Outcome<Option<(Vec<usize>, Matrix)>> {
    let context = &members.context;
    let arrivals = members.numbered[first..].iter().flatten();
    let lowest = arrivals.map(|member| context.degree(member.lead())).min().unwrap_or(NEVER);
    let is_reducible = |(word, value): (&Word, &Integer)| {
        new.find(word).is_some() && (value.is_negative() || *value >= members.modulus(word))
    };
    let (mut numbers, mut sums, mut ticker) = (Vec::new(), Vec::new(), budget.ticker());
    for (number, member) in members.iter() {
        if !context.grading.is_homogeneous() || context.degree(member.lead()) > lowest {
            ticker.tick(8 * member.words.len())?;
            if member.words.iter().zip(&*member.values).skip(1).any(is_reducible) {
                numbers.push(number);
                sums.push(vec![Multiple::of(member.clone())]);
            }
        }
    }
    Ok((!numbers.is_empty()).then(|| (numbers, Matrix::new(sums))))
}
