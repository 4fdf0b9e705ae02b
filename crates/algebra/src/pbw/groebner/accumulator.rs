//! A vector under construction: a running sum for each of its terms.

use std::borrow::Cow;

use super::sums::{Slot, StoredRow, Sums};
use crate::pbw::multiplier::{Multiplier, Product};
use crate::pbw::terms::{Prefix, TermId, Terms};
use crate::scalar::{Coefficients, Integer, Scalar};
use crate::work::budget::{Budget, Outcome};

const NO_SLOT: Slot = Slot::MAX;

/// A vector that is not 0, up to a factor. Its leading term comes first.
pub struct Row<S: Sums> {
    pub terms: Vec<TermId>,
    pub coefficients: S::Row,
}

impl<S: Sums> Row<S> {
    pub fn lead(&self) -> TermId {
        self.terms[0]
    }

    pub fn bytes(&self) -> usize {
        size_of::<Self>() + size_of_val(&self.terms[..]) + self.coefficients.bytes()
    }
}

pub struct Accumulator<S> {
    sums: S,
    /// Where the running sum of each term is kept.
    slot_of: Vec<Slot>,
    /// The term of each slot. A free slot keeps its last term.
    term_of: Vec<TermId>,
    free: Vec<Slot>,
    /// The terms that have a slot, and are not yet in `waiting` or `settled`.
    arrived: Vec<TermId>,
    waiting: Heap,
    /// The terms of the remainder, which no member divides, largest first.
    settled: Vec<TermId>,
    /// The slots of the row at hand.
    slots: Vec<Slot>,
    /// The factor by which the fraction-free sums exceed the true vector, where it is tracked.
    multiple: Option<Integer>,
}

impl<S: Sums> Accumulator<S> {
    pub fn new(sums: S) -> Self {
        Self {
            sums,
            slot_of: Vec::new(),
            term_of: Vec::new(),
            free: Vec::new(),
            arrived: Vec::new(),
            waiting: Heap::default(),
            settled: Vec::new(),
            slots: Vec::new(),
            multiple: None,
        }
    }

    pub fn clear(&mut self) {
        self.term_of.drain(..).for_each(|term| self.slot_of[term as usize] = NO_SLOT);
        self.free.clear();
        self.arrived.clear();
        self.waiting.0.clear();
        self.settled.clear();
        self.sums.clear();
        self.multiple = None;
    }

    /// Roughly the cost of adding one term.
    pub fn cost(&self) -> usize {
        self.sums.cost()
    }

    pub fn load_row(&mut self, row: &Row<S>, terms: &Terms) {
        self.clear();
        self.place(row.terms.iter().copied(), terms);
        self.sums.add_row(&self.slots, &row.coefficients);
    }

    /// Loads a vector. Unlike the other loaders it tracks the scaling factor, for [`Self::value`].
    pub fn load_scalars(&mut self, scalars: &[(TermId, Scalar)], multiplier: &Multiplier) {
        self.clear();
        let denominator = if S::FRACTION_FREE { denominator(scalars.iter()) } else { Integer::ONE };
        self.place(scalars.iter().map(|(term, _)| *term), &multiplier.terms);
        self.sums.add_scalars(&self.slots, &scaled(scalars, &denominator));
        self.multiple = Some(denominator);
    }

    /// Loads the row with each term replaced by its product.
    pub fn load_products(
        &mut self,
        row: &Row<S>,
        products: &[Product],
        multiplier: &Multiplier,
        budget: &Budget,
    ) -> Outcome<()> {
        self.clear();
        let scalars = products.iter().flat_map(|&product| multiplier.get(product));
        let has_fractions = S::FRACTION_FREE && !multiplier.relations.is_integral();
        let denominator = if has_fractions { denominator(scalars) } else { Integer::ONE };
        let mut ticker = budget.ticker();
        for (index, &product) in products.iter().enumerate() {
            let scalars = scaled(multiplier.get(product), &denominator);
            ticker.tick(scalars.len() * self.cost())?;
            self.place(scalars.iter().map(|(term, _)| *term), &multiplier.terms);
            self.sums.add_product(&self.slots, &scalars, &row.coefficients, index);
        }
        Ok(())
    }

    /// The largest term that is not yet in the remainder.
    pub fn lead(&mut self, terms: &Terms) -> Option<TermId> {
        self.arrived.drain(..).for_each(|term| self.waiting.push(term, terms));
        loop {
            let term = self.waiting.top()?;
            let slot = self.slot_of[term as usize];
            if !self.sums.is_zero(slot) {
                return Some(term);
            }
            self.waiting.pop(terms);
            self.slot_of[term as usize] = NO_SLOT;
            self.free.push(slot);
        }
    }

    /// Moves the term that [`Self::lead`] has just given to the remainder.
    pub fn settle(&mut self, terms: &Terms) {
        self.settled.extend(self.waiting.top());
        self.waiting.pop(terms);
    }

    pub fn settled(&self) -> &[TermId] {
        &self.settled
    }

    /// Cancels the row's leading term, which has a sum that is not 0.
    pub fn eliminate(&mut self, row: &Row<S>, terms: &Terms) {
        self.place(row.terms.iter().copied(), terms);
        let factor = self.sums.eliminate(&self.slots, &row.coefficients);
        if let (Some(multiple), Some(factor)) = (&mut self.multiple, factor) {
            *multiple *= factor;
        }
    }

    /// The remainder, in order and with the smallest coefficients.
    pub fn remainder(&mut self) -> Option<Row<S>> {
        self.slots.clear();
        self.slots.extend(self.settled.iter().map(|&term| self.slot_of[term as usize]));
        let coefficients =
            (!self.slots.is_empty()).then(|| self.sums.primitive_row(&self.slots))?;
        Some(Row { terms: self.settled.clone(), coefficients })
    }

    /// The vector that has just been loaded, as a row: the given leading term first, and the others
    /// in no order.
    pub fn unsorted(&mut self, lead: TermId) -> Row<S> {
        let first = self.slot_of[lead as usize];
        let others = (0..self.term_of.len() as Slot).filter(|&slot| slot != first);
        self.slots.clear();
        self.slots.push(first);
        self.slots.extend(others.filter(|&slot| !self.sums.is_zero(slot)));
        let terms = self.slots.iter().map(|&slot| self.term_of[slot as usize]).collect();
        Row { terms, coefficients: self.sums.row(&self.slots) }
    }

    /// The true coefficient of a settled term, after [`Self::load_scalars`].
    pub fn value(&self, term: TermId) -> Scalar {
        let sum = self.sums.scalar(self.slot_of[term as usize]);
        let multiple = self.multiple.clone().filter(|multiple| !multiple.is_one());
        multiple
            .and_then(|multiple| Coefficients::Rationals.divide(&sum, &multiple.into()))
            .unwrap_or(sum)
    }

    /// Fills `self.slots` with the slots of these terms.
    #[inline]
    fn place(&mut self, row: impl Iterator<Item = TermId>, terms: &Terms) {
        if self.slot_of.len() < terms.count() {
            self.slot_of.resize(terms.count(), NO_SLOT);
        }
        let before = self.term_of.len();
        self.slots.clear();
        self.slots.extend(row.map(|term| {
            let slot = &mut self.slot_of[term as usize];
            if *slot == NO_SLOT {
                *slot = self.free.pop().unwrap_or(self.term_of.len() as Slot);
                match self.term_of.get_mut(*slot as usize) {
                    Some(reused) => *reused = term,
                    None => self.term_of.push(term),
                }
                self.arrived.push(term);
            }
            *slot
        }));
        if self.term_of.len() > before {
            self.sums.grow(self.term_of.len());
        }
    }
}

/// The least common denominator of rational scalars.
fn denominator<'a>(scalars: impl Iterator<Item = &'a (TermId, Scalar)>) -> Integer {
    let denominators = scalars.filter_map(|(_, scalar)| Some(scalar.to_fraction()?.1));
    denominators.fold(Integer::ONE, |common, next| next.div_exact(&next.gcd(&common)) * common)
}

#[inline]
fn scaled<'a>(scalars: &'a [(TermId, Scalar)], factor: &Integer) -> Cow<'a, [(TermId, Scalar)]> {
    if factor.is_one() {
        return Cow::Borrowed(scalars);
    }
    let factor = Scalar::from(factor.clone());
    scalars
        .iter()
        .map(|(term, scalar)| (*term, Coefficients::Rationals.multiply(scalar, &factor)))
        .collect()
}

/// A binary heap with the largest term on top. The standard one cannot consult a table for ties.
#[derive(Default)]
struct Heap(Vec<(Prefix, TermId)>);

impl Heap {
    fn top(&self) -> Option<TermId> {
        self.0.first().map(|&(_, term)| term)
    }

    fn push(&mut self, term: TermId, terms: &Terms) {
        let item = (terms.prefix(term), term);
        self.0.push(item);
        self.raise(item, self.0.len() - 1, terms);
    }

    fn pop(&mut self, terms: &Terms) {
        let Some(last) = self.0.pop().filter(|_| !self.0.is_empty()) else { return };
        let mut hole = 0;
        while let Some(&left) = self.0.get(2 * hole + 1) {
            let right_wins =
                self.0.get(2 * hole + 2).is_some_and(|&right| above(right, left, terms));
            let child = 2 * hole + 1 + usize::from(right_wins);
            self.0[hole] = self.0[child];
            hole = child;
        }
        self.raise(last, hole, terms);
    }

    fn raise(&mut self, item: (Prefix, TermId), mut hole: usize, terms: &Terms) {
        while hole > 0 && above(item, self.0[(hole - 1) / 2], terms) {
            self.0[hole] = self.0[(hole - 1) / 2];
            hole = (hole - 1) / 2;
        }
        self.0[hole] = item;
    }
}

#[inline]
fn above(a: (Prefix, TermId), b: (Prefix, TermId), terms: &Terms) -> bool {
    if a.0 == b.0 { terms.compare(a.1, b.1).is_gt() } else { a.0 > b.0 }
}
