//! A submodule of `K[G]^s` as a module over the ring of a polycyclic subgroup `H` of finite index.
//!
//! `K[G]` is a free left `K[H]`-module on the representatives `t` of the cosets, and a left module
//! is generated over `K[H]` by the `t f`, for its generators `f`. A right module is turned into a
//! left one by `g -> g^-1`. A two-sided ideal gets right multiples as further generators until
//! nothing is new, which ends because `K[H]` is Noetherian.
//!
//! Source: Reinert, "Introducing reduction to polycyclic group rings" (1996), on finite extensions.

use std::sync::{Arc, OnceLock};

use super::Extension;
use super::search::Cover;
use crate::element::{Element, Monomial, Polynomial, Sum, Tensor, TensorTerm};
use crate::scalar::{Coefficients, Scalar};
use crate::structure::{Shape, Side, Submodule, SubmoduleDefinition};
use crate::word::free_words::cancelled;
use crate::work::budget::{Budget, Guarded, Outcome};
use crate::work::resume::{cached, started};

type Row = Vec<Polynomial>;

pub struct Restricted {
    pub extension: Arc<Extension>,
    field: Coefficients,
    is_right: bool,
    rank: usize,
    /// The one-sided generators, as those of a left module.
    rows: Vec<Row>,
    relations: Guarded<Closure>,
    module: OnceLock<Arc<dyn Submodule>>,
}

/// Generators of a left ideal that grows into a two-sided one.
struct Closure {
    generators: Vec<Row>,
    /// So many products of a generator and a letter are known to be members.
    checked: usize,
    span: Option<Arc<dyn Submodule>>,
}

fn row(element: &Element, is_inverted: bool) -> Row {
    let turned = |entry: &Polynomial| {
        let term = |(word, value): &(Monomial, _)| {
            (if is_inverted { word.inverse() } else { word.clone() }, Clone::clone(value))
        };
        Sum::from_distinct(entry.terms().iter().map(term).collect())
    };
    element.entries().iter().map(turned).collect()
}

impl Restricted {
    /// The `elements` generate on the given side, and the `relations` on both, in each component.
    pub fn new(
        extension: Arc<Extension>,
        field: Coefficients,
        (side, rank): (Side, usize),
        elements: &[Element],
        relations: &[Element],
    ) -> Self {
        let is_right = side == Side::Right;
        let [rows, generators] =
            [elements, relations].map(|all| all.iter().map(|own| row(own, is_right)).collect());
        let relations = Guarded::new(Closure { generators, checked: 0, span: None });
        Self { extension, field, is_right, rank, rows, relations, module: OnceLock::new() }
    }

    /// The module over `K[H]`. Its quotient is the same abelian group and vector space.
    pub fn module(&self, budget: &Budget) -> Outcome<&Arc<dyn Submodule>> {
        cached(&self.module, || {
            let (cover, mut closure) =
                (self.extension.cover(budget)?, self.relations.lock(budget)?);
            self.close(&mut closure, cover, budget)?;
            if let (Some(span), [], 1) = (&closure.span, &self.rows[..], self.rank) {
                return Ok(span.clone());
            }
            let mut rows = self.rows.clone();
            for (component, relation) in
                (0..self.rank).flat_map(|own| closure.generators.iter().map(move |f| (own, f)))
            {
                let mut row = vec![Sum::zero(); self.rank];
                row[component] = relation[0].clone();
                rows.push(row);
            }
            self.span(cover, self.rank, &rows, budget)
        })
    }

    pub fn contains(&self, element: &Element, budget: &Budget) -> Outcome<bool> {
        let (module, cover) = (self.module(budget)?, self.extension.cover(budget)?);
        module.contains(&self.vector(cover, 0, &row(element, self.is_right), budget)?, budget)
    }

    /// The element as a combination of the one-sided generators, or `None` if it is no member.
    pub fn lift(&self, element: &Element, budget: &Budget) -> Outcome<Option<Tensor>> {
        let (module, cover) = (self.module(budget)?, self.extension.cover(budget)?);
        let vector = self.vector(cover, 0, &row(element, self.is_right), budget)?;
        let Some(lift) = module.lift(&vector, budget)? else { return Ok(None) };
        let mut terms = Vec::new();
        for (term, value) in lift.into_terms() {
            budget.check()?;
            let (component, coset) =
                (term.component / cover.index(), term.component % cover.index());
            if component < self.rows.len() {
                let (word, one) = (cancelled(&cover.join(&term.left, coset)?), Monomial::one());
                let (left, right) = if self.is_right { (one, word.inverse()) } else { (word, one) };
                terms.push((TensorTerm { component, left, right }, value));
            }
        }
        Ok(Some(Sum::collect(terms, &self.field)))
    }

    /// Adds the polynomials in the parameters that the work here has divided by.
    pub fn assumed_nonzero(&self, mut all: Vec<Scalar>, budget: &Budget) -> Outcome<Vec<Scalar>> {
        let own = self.module.get().map(|module| module.assumed_nonzero(budget)).transpose()?;
        let new: Vec<_> =
            own.into_iter().flatten().filter(|scalar| !all.contains(scalar)).collect();
        all.extend(new);
        Ok(all)
    }

    /// In a Noetherian module `I x ⊆ I` gives `I x = I`, so inverse letters need no test.
    fn close(&self, closure: &mut Closure, cover: &Cover, budget: &Budget) -> Outcome<()> {
        let letters = self.extension.group.generators();
        while closure.checked < letters * closure.generators.len() {
            let letter = Monomial::power_of(closure.checked % letters, 1);
            let generator = &closure.generators[closure.checked / letters][0];
            let product =
                vec![generator.try_map(&self.field, |word| Outcome::Ok(word.times(&letter)))?];
            let span =
                started(&mut closure.span, || self.span(cover, 1, &closure.generators, budget))?;
            if !span.contains(&self.vector(cover, 0, &product, budget)?, budget)? {
                closure.generators.push(product);
                closure.span = None;
            }
            closure.checked += 1;
        }
        Ok(())
    }

    fn span(
        &self,
        cover: &Cover,
        rank: usize,
        rows: &[Row],
        budget: &Budget,
    ) -> Outcome<Arc<dyn Submodule>> {
        let multiples =
            rows.iter().flat_map(|row| (0..cover.index()).map(move |coset| (coset, row)));
        let elements = multiples
            .map(|(coset, row)| self.vector(cover, coset, row, budget))
            .collect::<Outcome<_>>()?;
        let (side, shape) = (Side::Left, Shape::Vector(rank * cover.index()));
        let ring = cover.subgroup.clone().ring(self.field.clone())?;
        ring.submodule(&SubmoduleDefinition::Generated { side, shape, elements })
    }

    /// The representative of a coset times a row.
    fn vector(&self, cover: &Cover, coset: usize, row: &Row, budget: &Budget) -> Outcome<Element> {
        budget.reserve(2 * row.len() * cover.index() * size_of::<Polynomial>())?;
        let mut entries = vec![Vec::new(); row.len() * cover.index()];
        for (component, entry) in row.iter().enumerate() {
            for (word, value) in entry.terms() {
                budget.check()?;
                let (inside, end) = cover.split(coset, word)?;
                entries[component * cover.index() + end].push((inside, value.clone()));
            }
        }
        Ok(Element::Vector(
            entries.into_iter().map(|terms| Sum::collect(terms, &self.field)).collect(),
        ))
    }
}
