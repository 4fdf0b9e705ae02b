//! The instances of families and of claims over a range, and the values of their indices.
//!
//! An instance is a statement like any other. Instances are numbered after the written statements,
//! and each has the text of the one that it comes from.

use std::num::NonZeroU32;

use num_bigint::BigInt;
use rustc_hash::FxHashMap;

use super::Analysis;
use super::model::{Id, Meaning};
use super::print::abridge;
use crate::parse::{self, Span, Tree};

/// The indices and parameters in scope, as a linked list: the number of the innermost binding.
pub type Indices = Option<NonZeroU32>;

#[derive(Debug)]
pub struct Binding {
    pub name: Span,
    pub value: BigInt,
    pub outer: Indices,
}

#[derive(Debug, Default)]
pub struct Instances {
    /// For each instance, the written statement and the values that make it.
    pub origins: Vec<(Id, Indices)>,
    pub bindings: Vec<Binding>,
    /// For each family, the written statements that have named an instance of it.
    pub users: FxHashMap<Id, Vec<Id>>,
}

impl Instances {
    pub fn bind(&mut self, name: Span, value: BigInt, outer: Indices) -> Indices {
        self.bindings.push(Binding { name, value, outer });
        NonZeroU32::new(self.bindings.len() as u32)
    }

    /// The bindings in scope, from the innermost outward.
    pub fn in_scope(&self, indices: Indices) -> impl Iterator<Item = &Binding> {
        let binding = |indices: Indices| Some(&self.bindings[indices?.get() as usize - 1]);
        std::iter::successors(binding(indices), move |inner| binding(inner.outer))
    }

    /// The written statement that this one is, or is an instance of.
    pub fn origin(&self, tree: &Tree, id: Id) -> (Id, Indices) {
        id.checked_sub(tree.statements.len()).map_or((id, None), |place| self.origins[place])
    }

    /// Such as `n = 4, i = 2`, without those of `outer`.
    pub fn describe(&self, tree: &Tree, indices: Indices, outer: Indices) -> String {
        let mut all: Vec<_> = self.in_scope(indices).collect();
        all.truncate(all.len().saturating_sub(self.in_scope(outer).count()));
        let shown = all.iter().rev().map(|own| format!("{} = {}", tree.name(own.name), own.value));
        abridge(&shown.collect::<Vec<_>>().join(", "))
    }
}

impl Analysis {
    /// The written statement that this one is, or is an instance of.
    pub fn origin(&self, id: Id) -> Id {
        self.instances.origin(&self.tree, id).0
    }

    pub fn syntax(&self, id: Id) -> &parse::Statement {
        &self.tree.statements[self.origin(id)]
    }

    /// Whether it declares a family. An instance of one does not.
    pub fn is_family(&self, id: Id) -> bool {
        self.origin(id) == id
            && self.declaration_syntax(id).is_some_and(|own| !own.parameters.is_empty())
    }

    /// The instances of a claim or `eval` over a range, or those of a family that the file uses.
    pub fn instances_of(&self, id: Id) -> &[Id] {
        match self.meaning(id) {
            Some(Meaning::Instances(instances)) => instances,
            _ => &[],
        }
    }

    /// The statements that decide which instances a family has.
    pub fn users_of(&self, family: Id) -> &[Id] {
        self.instances.users.get(&family).map_or(&[], Vec::as_slice)
    }

    /// Such as `n = 4`. Empty for a written statement.
    pub fn values_of(&self, id: Id) -> String {
        self.instances.describe(&self.tree, self.instances.origin(&self.tree, id).1, None)
    }

    /// The values of the indices that a `for` inside this statement has added.
    pub fn values_within(&self, id: Id, indices: Indices) -> String {
        self.instances.describe(&self.tree, indices, self.instances.origin(&self.tree, id).1)
    }
}
