//! Syzygies, intersections and lifts, by tagging each generator with a component of its own.
//!
//! A member whose other components cancel is a relation among the tags. The work is homogenized,
//! which keeps the tags small. On two sides the algebra is its enveloping algebra modulo the
//! `x ⊗ 1 - 1 ⊗ x`.
//!
//! Source: García Román and García Román, "Gröbner bases and syzygies on bimodules over PBW
//! algebras" (2005), algorithms 2 to 4.

use std::collections::BTreeSet;

use super::exponents::Power;
use super::groebner::{CompletionGoal, Problem};
use super::homogenization::{self, dehomogenize, homogenize};
use super::module::{self, Module, Question, Source};
use super::vector::{self, Action, Entry, Frame, Vector};
use crate::element::{Element, Tensor};
use crate::scalar::Scalar;
use crate::structure::{Partial, Ring, Shape, Side};
use crate::work::budget::{Budget, Outcome, Stop};

impl Module {
    /// Left generators of a module of syzygies, or of an intersection.
    pub fn kernel(&self, budget: &Budget) -> Outcome<Vec<Vector>> {
        let groebner = self.memo.get(Question::Kernel, || match &self.source {
            Source::Intersection(parts) => self.stacked(parts, budget),
            Source::Syzygies(shape, elements) => {
                self.tagged(*shape, elements, |tags| CompletionGoal::Kernel { tags }, budget)
            }
            Source::Generated(_) => Err(Stop::invalid("this module is no kernel")),
        })?;
        let (mut basis, closure) = (groebner.basis(None, budget)?, groebner.closure());
        basis.leads.retain(|lead| closure.is_tag(lead.component));
        Ok(basis
            .vectors(budget)?
            .into_iter()
            .map(|member| tags(member, closure, self.frame))
            .collect())
    }

    /// The members that are known before a basis is begun.
    pub fn partial_kernel(&self, budget: &Budget) -> Outcome<Partial<Element>> {
        let (frame, shape) = (self.frame, self.shape);
        match (&self.source, self.memo.peek(&Question::Kernel)) {
            (Source::Generated(elements), _) => {
                let members = elements.iter().filter(|element| !element.is_zero());
                Ok(Partial(members.cloned().collect::<Vec<_>>().into()))
            }
            (_, Some(groebner)) => {
                let closure = groebner.closure();
                let decode = move |member| frame.decode(tags(member, closure, frame), shape);
                groebner.partial(|lead| closure.is_tag(lead.component), decode, budget)
            }
            (_, None) => Ok(Partial(Vec::new().into())),
        }
    }

    /// Writes a member in the generators, trying higher and higher degrees. A homogeneous basis
    /// never changes below the degree that it has reached, so no other question changes the answer.
    pub fn express(
        &self,
        member: &Element,
        generators: &[Element],
        budget: &Budget,
    ) -> Outcome<Tensor> {
        let (pbw, frame) = (&self.ring.pbw, self.tag_frame());
        let groebner = self.memo.get(Question::Lift, || {
            self.tagged(self.shape, generators, |tags| CompletionGoal::Tracked { tags }, budget)
        })?;
        let target = self.ring.normal_vector(frame.action, &frame.encode(member)?, budget)?;
        let order = pbw.graded_order(budget)?.acting(frame.action);
        let mut extra = 0;
        let remainder = loop {
            budget.check()?;
            let mut padded = target.clone();
            homogenization::pad(
                &mut padded,
                homogenization::degree(&target, &order) + extra,
                &order,
            )?;
            if groebner.contains(&padded, budget)? {
                break groebner.normal_form(&padded, budget)?;
            }
            extra += 1 + extra / 8;
        };
        let lift = self.ring.normal_vector(
            frame.action,
            &tags(remainder, groebner.closure(), frame),
            budget,
        )?;
        if !self.maps_to(&lift, self.shape, generators, Some(member), budget)? {
            return Err(Stop::undecided("the lift that was found did not pass its check"));
        }
        Ok(frame.decode_tensor(lift))
    }

    /// Whether substituting the elements for the tags gives `expected`, or 0 if that is not given.
    /// The coefficients of the tags must be in normal form.
    pub fn maps_to(
        &self,
        tags: &Vector,
        shape: Shape,
        elements: &[Element],
        expected: Option<&Element>,
        budget: &Budget,
    ) -> Outcome<bool> {
        let (field, tag_frame) = (self.ring.field(), self.tag_frame());
        let frame = self.ring.pbw.frame(Action::of(self.side, shape));
        let elements = frame.encode_all(elements)?;
        let mut image = expected.map_or(Ok(Vector::new()), |element| frame.encode(element))?;
        image.iter_mut().for_each(|entry| entry.coefficient = field.negate(&entry.coefficient));
        for tag in tags {
            budget.check()?;
            let Some(element) = elements.get(tag.component as usize) else { return Ok(false) };
            let [left, right] = if frame.action == tag_frame.action {
                [tag.word.clone(), Default::default()]
            } else {
                tag_frame.factors(&tag.word)
            };
            image.extend(element.iter().map(|entry| {
                let coefficient = field.multiply(&tag.coefficient, &entry.coefficient);
                Entry::new(entry.component, &[&left[..], &entry.word, &right].concat(), coefficient)
            }));
        }
        Ok(self.ring.normal_vector(frame.action, &image, budget)?.is_empty())
    }

    /// The frame of the coefficients with which generators are combined.
    fn tag_frame(&self) -> Frame {
        if self.side == Side::Both { self.ring.pbw.frame(Action::Envelope) } else { self.frame }
    }

    /// The problem whose generators are `f_i - e_i` for each element `f_i` and its tag `e_i`, and
    /// the ring's ideal in the elements' components.
    fn tagged(
        &self,
        shape: Shape,
        elements: &[Element],
        closure: fn(u32) -> CompletionGoal,
        budget: &Budget,
    ) -> Outcome<Problem> {
        let (frame, tags) = (self.tag_frame(), module::rank(shape, elements)?);
        let minus_one = self.ring.field().negate(&Scalar::ONE);
        let mut rows = frame.encode_all(elements)?;
        let components = vector::components(&rows);
        for (row, tag) in rows.iter_mut().zip(tags..) {
            row.push(Entry::new(tag, &[], minus_one.clone()));
        }
        rows.extend(self.ring.rows(frame.action, &components, budget)?);
        if frame.action == Action::Envelope && shape != Shape::Tensor {
            rows.extend(diagonal(frame, &components, &minus_one));
        }
        self.with_tags(frame, closure(tags), rows, budget)
    }

    /// The problem for an intersection. Each part but the first gets a block of components, and the
    /// members of the first are repeated in all blocks and in the tags.
    fn stacked(&self, parts: &[Module], budget: &Budget) -> Outcome<Problem> {
        let mut spans =
            parts.iter().map(|part| part.graded_basis(budget)).collect::<Outcome<Vec<_>>>()?;
        let components = spans.iter().flat_map(|span| vector::components(span)).collect();
        let zero = self.ring.rows(self.frame.action, &components, budget)?;
        spans.iter_mut().for_each(|span| span.extend(zero.iter().cloned()));
        let tags = vector::component(self.rank as usize * (parts.len() - 1))?;
        let offsets = (0..parts.len() as u32).map(|block| block * self.rank);
        let everywhere = |row: &Vector| {
            offsets.clone().flat_map(|offset| vector::shifted(row, offset)).collect()
        };
        let mut rows: Vec<Vector> = spans[0].iter().map(everywhere).collect();
        for (span, offset) in spans[1..].iter().zip(offsets.clone()) {
            rows.extend(span.iter().map(|row| vector::shifted(row, offset)));
        }
        self.with_tags(self.frame, CompletionGoal::Kernel { tags }, rows, budget)
    }

    fn with_tags(
        &self,
        frame: Frame,
        closure: CompletionGoal,
        rows: Vec<Vector>,
        budget: &Budget,
    ) -> Outcome<Problem> {
        let upper = (0..).take_while(|&component| !closure.is_tag(component)).map(|_| true);
        let order = self.ring.pbw.graded_order(budget)?.with_upper_components(upper.collect());
        homogenize(self.ring.pbw.problem(frame.action, order, closure, rows))
    }
}

/// A vector of tags, dehomogenized and with its components numbered from 0.
fn tags(vector: Vector, closure: CompletionGoal, frame: Frame) -> Vector {
    dehomogenize(closure.untagged(vector), frame.variables())
}

/// `x ⊗ 1 - 1 ⊗ x` for each generator, in each of these components.
pub fn diagonal(frame: Frame, components: &BTreeSet<u32>, minus_one: &Scalar) -> Vec<Vector> {
    let row = |component, variable: u32| {
        let mirrored = frame.variables() - 1 - variable;
        vec![
            Entry::new(component, &[Power::letter(variable)], Scalar::ONE),
            Entry::new(component, &[Power::letter(mirrored)], minus_one.clone()),
        ]
    };
    let rows = |&component| (0..frame.generators).map(move |variable| row(component, variable));
    components.iter().flat_map(rows).collect()
}
