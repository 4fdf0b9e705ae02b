//! The constructors of Magma that build presentations.

use super::{Session, free_kind};
use crate::import::script::{Interpreter, Node, NodeKind, Session as _, Value, Words};
use crate::import::structure::{Relation, Structure};
use crate::import::{Result, refuse};
use crate::parse::{Span, StructureKind};

pub fn is_presentation(constructor: &str) -> bool {
    matches!(constructor, "quo" | "PolycyclicGroup" | "AbelianGroup")
        || presented_kind(constructor).is_some()
}

/// Functions that change a presentation in place. Skipping one would import the old presentation.
pub fn edits_presentation(function: &str) -> bool {
    Words("AddRelation AddGenerator DeleteRelation DeleteGenerator ReplaceRelation").has(function)
}

fn presented_kind(constructor: &str) -> Option<StructureKind> {
    match constructor {
        "Group" | "FPGroup" => Some(StructureKind::Group),
        "Monoid" => Some(StructureKind::Monoid),
        "Semigroup" => Some(StructureKind::Semigroup),
        _ => None,
    }
}

impl Session<'_> {
    pub(super) fn magma_call(
        &mut self,
        function: Span,
        arguments: Vec<Value>,
        span: Span,
    ) -> Result<Value> {
        match free_kind(self.script.slice(function)) {
            Some(kind) => self.free(kind, arguments, span),
            None => self.state.unknown_function(function),
        }
    }

    pub(super) fn magma_special(&mut self, node: &Node) -> Result<Value> {
        let span = node.span;
        match &node.kind {
            NodeKind::Tuple(entries) => {
                self.values(entries).and_then(|entries| self.commutator(entries, span))
            }
            NodeKind::Chain(sides) => {
                let (owner, sides) =
                    self.values(sides).and_then(|sides| self.in_common(sides, span))?;
                Ok(Value::Relation(owner, Relation::Equal(sides)))
            }
            NodeKind::Coercion(pair) if self.script.slice(pair[1].span) == "1" => {
                self.structure(&pair[0]).and_then(|structure| self.identity(structure, span))
            }
            NodeKind::Constructor { name, left, right } => self.construct(*name, left, right),
            _ => refuse(span, format!("{} is not followed", self.script.quote(span))),
        }
    }

    /// `G<a, b> := …` or `G<[x]> := …`
    pub(super) fn name_generators(
        &mut self,
        value: &Value,
        names: &[Node],
        span: Span,
    ) -> Result<()> {
        let &Value::Structure(structure) = value else {
            return refuse(span, "expected a group, a monoid or a semigroup");
        };
        let count = self.generator_names(structure).len();
        if let [Node { kind: NodeKind::List(stem), .. }] = names
            && let [stem] = &stem[..]
        {
            let numbered = self.numbered(self.script.slice(stem.span), count, span)?;
            self.rename_generators(structure, numbered);
            let generators = self.generators(structure, span)?;
            let list = self.state.list(generators);
            return self.bind(stem.span, list);
        }
        if names.len() != count {
            return refuse(span, format!("expected names for {count} generators"));
        }
        self.rename_generators(structure, self.names(names)?);
        self.bind_generators(structure, span)
    }

    fn construct(&mut self, name: Span, left: &[Node], relations: &[Node]) -> Result<Value> {
        let constructor = self.script.slice(name);
        if let ("quo", [free]) = (constructor, left) {
            let free = self.structure(free)?;
            return self.magma_quotient(free, relations, name);
        }
        let Some(kind) = presented_kind(constructor) else {
            return refuse(
                name,
                format!("the constructor {} is not read", self.script.quote(name)),
            );
        };
        // The generators have these names only inside the brackets.
        let names = self.names(left)?;
        let free = self.add_free(Structure::new(kind, names.clone()), true, name)?;
        // The free structure is only a step on the way, and does not count as a presentation.
        self.built_before += 1;
        self.hiding(&names.iter().map(String::as_str).collect::<Vec<_>>(), |session| {
            session.bind_generators(free, name)?;
            session.magma_quotient(free, relations, name)
        })
    }

    /// Among the relations, `$` is the structure that they are written in.
    fn magma_quotient(&mut self, free: usize, nodes: &[Node], span: Span) -> Result<Value> {
        let relations = self.hiding(&["$"], |session| {
            session.state.set("$", None, Value::Structure(free));
            session.relations(free, nodes)
        })?;
        self.quotient(free, relations, span)
    }

    /// A sequence or a set among the relations stands for its members.
    fn relations(&mut self, free: usize, nodes: &[Node]) -> Result<Vec<Relation>> {
        let mut relations = Vec::new();
        for node in nodes {
            let values = match self.evaluate(node)? {
                list @ Value::List(_) => self.state.items(&list, node.span)?,
                value => vec![value],
            };
            for value in values {
                relations.push(self.relation(value, free, node.span)?);
            }
        }
        Ok(relations)
    }

    pub(super) fn names(&self, nodes: &[Node]) -> Result<Vec<String>> {
        match nodes.iter().find(|node| !node.is_name()) {
            Some(other) => refuse(other.span, "expected the name of a generator"),
            None => Ok(nodes.iter().map(|node| self.script.slice(node.span).to_owned()).collect()),
        }
    }
}
