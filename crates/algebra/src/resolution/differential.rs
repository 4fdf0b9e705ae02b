//! The syzygies that have given leading terms, all of one degree at once.
//!
//! For the lead `m e`, the multiple `m d(e)` is divided by the images of the level of `e`, and the
//! syzygy is `m e` less the quotients. That is a step of F4 in which each reducer carries a tag.
//! The remainder is known to be 0, so a term that no lead divides is dropped as soon as it appears.
//!
//! Source: Eröcal, Motsak, Schreyer and Steenpaß, "Refined algorithms to compute syzygies" (2016).

use std::collections::hash_map::Entry;
use std::ops::Range;
use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::{Image, Level, Term, WordId, Words};
use crate::linear::{self, Matrix, Reduction, Row, RowValues};
use crate::scalar::{Coefficients, Scalar};
use crate::work::budget::{Budget, Outcome, Stop};

/// The products of words, each found once.
pub struct Products {
    pub words: Box<dyn Words>,
    pub field: Coefficients,
    places: FxHashMap<(WordId, WordId), Range<usize>>,
    terms: Vec<(WordId, Scalar)>,
}

impl Products {
    pub fn new(words: Box<dyn Words>, field: Coefficients) -> Self {
        Self { words, field, places: FxHashMap::default(), terms: Vec::new() }
    }

    pub fn forget(&mut self) {
        (self.places, self.terms) = Default::default();
    }

    /// Where the product stands in `self.terms`.
    #[inline]
    fn find(&mut self, left: WordId, right: WordId, budget: &Budget) -> Outcome<Range<usize>> {
        Ok(match self.places.entry((left, right)) {
            Entry::Occupied(known) => known.get().clone(),
            Entry::Vacant(new) => {
                let (start, product) = (self.terms.len(), self.words.product(left, right, budget)?);
                linear::grow(&mut self.terms, product.len(), budget)?;
                self.terms.extend(product);
                new.insert(start..self.terms.len()).clone()
            }
        })
    }
}

pub struct Division {
    /// The lead of each syzygy, and whether it has a row. If not, it has no other term.
    leads: Vec<(Term, bool)>,
    /// The quotient term that goes with each column.
    quotients: Vec<Term>,
    reduction: Reduction,
}

impl Division {
    /// With `scalars_only`, it leaves out the quotients that have a letter.
    pub(super) fn new(
        leads: Vec<Term>,
        divisors: &Level,
        products: &mut Products,
        scalars_only: bool,
        budget: &Budget,
    ) -> Outcome<Self> {
        let (matrix, columns, quotients, waiting, sums, touched) = Default::default();
        let mut builder =
            Builder { divisors, products, matrix, columns, quotients, waiting, sums, touched };
        let minus_one = builder.products.field.negate(&Scalar::ONE);
        let mut has_rows = Vec::new();
        for &lead in &leads {
            builder.load(lead, budget)?;
            let (column, multiple) = (builder.new_column(lead), builder.take(&minus_one));
            has_rows.push(!multiple.is_empty());
            if !multiple.is_empty() {
                builder.define(column, multiple, budget)?;
                builder.matrix.push_row(column, None);
            }
        }
        while let Some(column) = builder.waiting.pop() {
            let quotient = builder.quotients[column as usize];
            builder.load(quotient, budget)?;
            let leading = std::mem::replace(&mut builder.sums[column as usize], Scalar::ZERO);
            let field = &builder.products.field;
            let inverse = field.invert(&leading);
            let inverse = inverse.ok_or_else(|| Stop::undecided("a leading term has cancelled"))?;
            let mut rest = builder.take(&field.negate(&inverse));
            if !scalars_only || builder.products.words.degree(quotient.word) == 0 {
                rest.push((builder.new_column(quotient), inverse));
            }
            builder.define(column, rest, budget)?;
        }
        let reduction = Reduction::new(&builder.products.field, builder.matrix);
        let leads = leads.into_iter().zip(has_rows).collect();
        Ok(Self { leads, quotients: builder.quotients, reduction })
    }

    pub fn run(&mut self, budget: &Budget) -> Outcome<Vec<Image>> {
        let mut rows = self.reduction.run(budget)?.into_iter();
        let terms = |row: Row| {
            let quotients = row.columns.into_iter().map(|column| self.quotients[column as usize]);
            quotients.zip(row.coefficients.to_scalars())
        };
        let syzygy = |&(lead, has_row): &(Term, bool)| {
            let rest = has_row.then(|| rows.next()).flatten().into_iter().flat_map(terms);
            std::iter::once((lead, Scalar::ONE)).chain(rest).collect()
        };
        Ok(self.leads.iter().map(syzygy).collect())
    }
}

/// A column is a term that some lead divides, a tag, or the multiple that a syzygy starts from.
/// Only tags get no definition.
struct Builder<'a> {
    divisors: &'a Level,
    products: &'a mut Products,
    matrix: Matrix,
    columns: FxHashMap<Term, Option<u32>>,
    quotients: Vec<Term>,
    /// The terms that are yet to be defined.
    waiting: Vec<u32>,
    /// The coefficients of the multiple at hand by column, and the columns where they may not be 0.
    sums: Vec<Scalar>,
    touched: Vec<u32>,
}

impl Builder<'_> {
    fn new_column(&mut self, quotient: Term) -> u32 {
        self.quotients.push(quotient);
        self.sums.push(Scalar::ZERO);
        self.quotients.len() as u32 - 1
    }

    /// The first divisor is the smallest, so the quotient is below the lead of the syzygy.
    #[inline]
    fn column(&mut self, term: Term) -> Outcome<Option<u32>> {
        if let Some(&known) = self.columns.get(&term) {
            return Ok(known);
        }
        let (first, leads) = self.divisors.children(term.component);
        let divisor = self.products.words.first_divisor(term.word, leads)?;
        let column = divisor
            .map(|(place, word)| self.new_column(Term { component: (first + place) as u32, word }));
        self.waiting.extend(column);
        self.columns.insert(term, column);
        Ok(column)
    }

    /// Makes `m d(e)` the multiple at hand, for the term `m e`.
    fn load(&mut self, factor: Term, budget: &Budget) -> Outcome<()> {
        let (divisors, mut ticker) = (self.divisors, budget.ticker());
        budget.check()?;
        for (term, coefficient) in &divisors.images[factor.component as usize] {
            if divisors.children(term.component).1.is_empty() {
                continue;
            }
            let places = self.products.find(factor.word, term.word, budget)?;
            ticker.tick(20 * places.len())?;
            for place in places {
                let word = self.products.terms[place].0;
                let Some(column) = self.column(Term { word, ..*term })? else { continue };
                let (field, scalar) = (&self.products.field, &self.products.terms[place].1);
                let value = match scalar.is_one() {
                    true => coefficient.clone(),
                    false => field.multiply(coefficient, scalar),
                };
                let sum = &mut self.sums[column as usize];
                if sum.is_zero() {
                    self.touched.push(column);
                    *sum = value;
                } else {
                    *sum = field.add(sum, &value);
                }
            }
        }
        Ok(())
    }

    /// Takes out the multiple at hand, times a factor, and resets the sums to 0.
    fn take(&mut self, factor: &Scalar) -> Vec<(u32, Scalar)> {
        let term = |column: u32| {
            let sum = std::mem::replace(&mut self.sums[column as usize], Scalar::ZERO);
            (!sum.is_zero()).then(|| (column, self.products.field.multiply(&sum, factor)))
        };
        self.touched.drain(..).filter_map(term).collect()
    }

    fn define(&mut self, column: u32, terms: Vec<(u32, Scalar)>, budget: &Budget) -> Outcome<()> {
        let (columns, values): (Vec<_>, _) = terms.into_iter().unzip();
        let shared = self.matrix.share(Arc::new(RowValues::new(&self.products.field, values)));
        self.matrix.reserve(columns.len(), budget)?;
        self.matrix.define(column, shared, &columns);
        Ok(())
    }
}
