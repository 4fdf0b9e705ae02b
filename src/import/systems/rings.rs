//! The fields and the algebras of Sage, OSCAR and Macaulay2.

use std::rc::Rc;

use num_bigint::BigInt;

use super::Session;
use super::library::Call;
use crate::import::field::Field;
use crate::import::formula::Formula;
use crate::import::script::{Dialect, Interpreter, Node, NodeKind, Operator, Value};
use crate::import::structure::{Ideal, Relation, Structure};
use crate::import::{Result, refuse};
use crate::parse::{Span, StructureKind};

pub(super) fn parameters(count: usize) -> Vec<Value> {
    (0..count).map(|index| Value::Scalar(Formula::parameter(index))).collect()
}

impl Session<'_> {
    pub(super) fn field(&self, characteristic: &BigInt, span: Span) -> Result<Value> {
        Field::new(characteristic, Vec::new(), span).map(|field| Value::Field(Rc::new(field)))
    }

    /// The fraction field `K(p, q)` of a polynomial ring, whose elements are scalars from now on.
    pub(super) fn fractions(&mut self, ring: usize, span: Span) -> Result<Value> {
        let Structure { field: Some(field), generators, .. } = &self.entries[ring].structure else {
            return refuse(span, "expected a polynomial ring");
        };
        if generators != self.parameters.get_or_insert_with(|| generators.clone())
            || !field.parameters.is_empty()
            || self.entries[ring].root != ring
        {
            return refuse(
                span,
                "the fields of a script have the same parameters here, all adjoined at once",
            );
        }
        let mut field = if field.is_integers() { Field::default() } else { field.clone() };
        field.parameters.clone_from(generators);
        self.entries[ring].holds_scalars = true;
        Ok(Value::Field(Rc::new(field)))
    }

    pub(super) fn function_field(&mut self, call: &Call) -> Result<Value> {
        let ring = self.add_ring(StructureKind::Pbw, call)?;
        let field = self.fractions(ring, call.span)?;
        let mut all = parameters(self.generator_names(ring).len());
        let is_single = all.len() == 1 && !matches!(call.values[..], [_, Value::List(..)]);
        let companion = all.pop_if(|_| is_single).unwrap_or_else(|| self.state.list(all));
        Ok(self.with_companion(field, companion))
    }

    pub(super) fn free_ring(&mut self, kind: StructureKind, call: &Call) -> Result<Value> {
        let ring = self.add_ring(kind, call)?;
        for &(key, node) in &call.options {
            let relations = match key {
                "SkewCommutative" if self.script.slice(node.span) == "true" => {
                    self.anticommuting(ring, call.span)?
                }
                "WeylAlgebra" => self.weyl_pairs(ring, node)?,
                "SkewCommutative" => {
                    return refuse(node.span, "only `SkewCommutative => true` is followed");
                }
                _ => continue,
            };
            self.entries[ring].structure.relations.extend(relations);
            if key == "SkewCommutative" {
                let squares =
                    (0..self.generator_names(ring).len()).map(|x| Formula::word(&[x, x])).collect();
                return self.ring_quotient(
                    ring,
                    Ideal { name: String::new(), function: "ideal", generators: squares },
                    call.span,
                );
            }
        }
        // `polynomial_ring(QQ, "x")` gives its variable in no list.
        let is_single = matches!(call.values[..], [_, Value::Text(_)]);
        self.made_ring(ring, is_single, call.span)
    }

    fn made_ring(&mut self, ring: usize, is_single: bool, span: Span) -> Result<Value> {
        let mut generators = self.generators(ring, span)?;
        let companion =
            generators.pop_if(|_| is_single).unwrap_or_else(|| self.state.list(generators));
        Ok(self.with_companion(Value::Structure(ring), companion))
    }

    fn add_ring(&mut self, kind: StructureKind, call: &Call) -> Result<usize> {
        let [Value::Field(field), names @ ..] = &call.values[..] else {
            return refuse(
                call.span,
                "expected the integers, the rationals, a prime field or a field with parameters",
            );
        };
        let structure = Structure::new(kind, self.given_names(names, call)?);
        let ring = self.add_free(
            Structure { field: Some(Field::clone(field)), ..structure },
            true,
            call.span,
        )?;
        if self.script.dialect == Dialect::Macaulay2 {
            self.bind_generators(ring, call.span)?;
        }
        Ok(ring)
    }

    fn anticommuting(&mut self, ring: usize, span: Span) -> Result<Vec<Relation>> {
        let count = self.generator_names(ring).len();
        self.state.fuel.spend(count.saturating_mul(count).saturating_mul(4), span)?;
        let relation = |x, y| {
            Relation::Equal(vec![
                Formula::word(&[y, x]),
                Formula::sum([(true, Formula::word(&[x, y]))]),
            ])
        };
        Ok((0..count).flat_map(|x| (x + 1..count).map(move |y| relation(x, y))).collect())
    }

    /// `{x => dx, y => dy}`
    fn weyl_pairs(&mut self, ring: usize, node: &Node) -> Result<Vec<Relation>> {
        let pairs = if let NodeKind::List(pairs) = &node.kind { pairs } else { node.entries() };
        let mut relation = |pair: &Node| {
            let [x, d] = self.pair(ring, pair)?;
            match (x.as_generator(), d.as_generator()) {
                (Some(x), Some(d)) if x < d => Ok(weyl_relation(x, d)),
                _ => refuse(pair.span, "expected a variable, and a later one for its derivative"),
            }
        };
        pairs.iter().map(&mut relation).collect()
    }

    fn pair(&mut self, ring: usize, node: &Node) -> Result<[Formula; 2]> {
        let NodeKind::Binary(Operator::Pair, sides) = &node.kind else {
            return refuse(node.span, "expected a pair");
        };
        let (left, right) = (self.evaluate(&sides[0])?, self.evaluate(&sides[1])?);
        Ok([self.word(left, ring, node.span)?, self.word(right, ring, node.span)?])
    }

    /// OSCAR's Weyl algebra, in which the derivative by `x` is named `dx`.
    pub(super) fn weyl(&mut self, call: &Call) -> Result<Value> {
        if call.values.len() != 2 {
            return refuse(call.span, "expected a field and the names of the variables");
        }
        let ring = self.add_ring(StructureKind::Pbw, call)?;
        let Structure { generators, relations, .. } = &mut self.entries[ring].structure;
        let count = generators.len();
        for x in 0..count {
            generators.push(format!("d{}", generators[x]));
            relations.push(weyl_relation(x, x + count));
        }
        self.made_ring(ring, false, call.span)
    }

    /// From Sage's `{y*x: …}`, or from OSCAR's values of `y x` for all pairs in turn. Both systems
    /// take a value as a commutative polynomial.
    pub(super) fn commutations(
        &mut self,
        base: usize,
        given: &Value,
        call: &Call,
    ) -> Result<Value> {
        let (span, given) = (call.span, self.state.items(given, call.span)?);
        let (mut structure, count) =
            (self.entries[base].structure.clone(), self.generator_names(base).len());
        self.state
            .fuel
            .spend(count.saturating_mul(count).saturating_mul(given.len() / 8 + 1), span)?;
        let pairs: Vec<_> = (0..count).flat_map(|x| (x + 1..count).map(move |y| (x, y))).collect();
        let is_listed = self.script.dialect == Dialect::Julia;
        if !self.is_free(base)
            || structure.field.is_none()
            || is_listed && given.len() != pairs.len()
        {
            return refuse(span, "expected a free ring, and the relations between its variables");
        }
        structure.generators = self.given_names(&[], call).or_else(|error| {
            if call.options.iter().all(|(key, _)| *key == "check") || error.span == span {
                Ok(structure.generators.clone())
            } else {
                Err(error)
            }
        })?;
        let mut values = std::collections::BTreeMap::new();
        for (place, entry) in given.into_iter().enumerate() {
            let (pair, value) = match entry {
                entry if is_listed => (Some(pairs[place]), entry),
                entry => {
                    let key = self
                        .state
                        .item(&entry, 1, span)
                        .and_then(|key| self.word(key, base, span))?;
                    let pair = pairs.iter().find(|&&(x, y)| key == Formula::word(&[y, x]));
                    (pair.copied(), self.state.item(&entry, 2, span)?)
                }
            };
            let value = self.word(value, base, span)?;
            let Some(pair) =
                pair.filter(|_| value.is_ascending() && structure.generators.len() == count)
            else {
                return refuse(
                    span,
                    "each relation has to give `y*x`, for a `y` after `x`, in ordered monomials",
                );
            };
            values.insert(pair, value);
        }
        values.retain(|&(x, y), value| *value != Formula::word(&[x, y]));
        let relations = values
            .into_iter()
            .map(|((x, y), value)| Relation::Equal(vec![Formula::word(&[y, x]), value]));
        let structure = Structure {
            kind: StructureKind::Pbw,
            name: None,
            relations: relations.collect(),
            ..structure
        };
        let ring = self.add_free(structure, true, span)?;
        self.entries[base].is_scaffold = true;
        self.made_ring(ring, false, span)
    }

    pub(super) fn is_ring(&self, structure: usize) -> bool {
        self.entries[structure].structure.field.is_some()
    }

    /// `QQ['x,y']`, `QQ[:x, :y]`, and Macaulay2's `QQ[x, y]` and `QQ<|x, y|>`.
    pub(super) fn ring_over(
        &mut self,
        field: Value,
        kind: StructureKind,
        nodes: &[Node],
        span: Span,
    ) -> Result<Value> {
        let is_option = |node: &Node| matches!(node.kind, NodeKind::Binary(Operator::Pair, _));
        let bare = if self.script.dialect == Dialect::Macaulay2 {
            nodes.iter().take_while(|node| !is_option(node)).count()
        } else {
            0
        };
        let mut call = self.arguments("", &nodes[bare..], span)?;
        call.values.splice(..0, [field].into_iter().chain(self.symbols(&nodes[..bare])?));
        self.free_ring(kind, &call)
    }

    /// Macaulay2's variables: `x`, `x_1`, `a..d` and `x_1..x_4`, also in lists.
    pub(super) fn symbols(&mut self, nodes: &[Node]) -> Result<Vec<Value>> {
        let mut symbols = Vec::new();
        for node in nodes {
            let (first, last) = match &node.kind {
                NodeKind::List(inner) | NodeKind::Tuple(inner) => {
                    symbols.extend(self.symbols(inner)?);
                    continue;
                }
                NodeKind::Range(ends) => (self.symbol(&ends[0])?, self.symbol(&ends[1])?),
                _ => self.symbol(node).map(|only| (only, only))?,
            };
            let names: Vec<String> =
                match (first, last, first.0.parse::<char>(), last.0.parse::<char>()) {
                    ((stem, Some(from)), (other, Some(to)), ..) if stem == other => {
                        self.state.fuel.spend(
                            ((to - from).max(0) as usize).saturating_mul(8 + stem.len()),
                            node.span,
                        )?;
                        (from..=to).map(|index| format!("{stem}_{index}")).collect()
                    }
                    _ if first == last => vec![first.0.to_owned()],
                    ((_, None), (_, None), Ok(from @ 'a'..='z'), Ok(to @ 'a'..='z')) => {
                        (from..=to).map(String::from).collect()
                    }
                    _ => return refuse(node.span, "this run of variables is not followed"),
                };
            symbols.extend(names.into_iter().map(|name| Value::Text(name.into())));
        }
        Ok(symbols)
    }
}

impl<'a> Session<'a> {
    fn symbol(&mut self, node: &Node) -> Result<(&'a str, Option<i64>)> {
        let (stem, index) = match &node.kind {
            NodeKind::Subscript(pair) => {
                (&pair[0], Some(self.evaluate(&pair[1])?.small(node.span)?))
            }
            _ => (node, None),
        };
        let name = self.script.slice(stem.span);
        // A name that holds a list of symbols, or anything else, stands for its value.
        match self.state.peek(name)? {
            None if stem.is_name() => Ok((name, index)),
            Some(Value::Element(root, element))
                if element
                    .as_generator()
                    .is_some_and(|index| self.generator_names(*root)[index] == name) =>
            {
                Ok((name, index))
            }
            _ => refuse(node.span, "expected the name of a variable"),
        }
    }
}

fn weyl_relation(x: usize, d: usize) -> Relation {
    let right = Formula::sum([(false, Formula::word(&[x, d])), (false, Formula::integer(1))]);
    Relation::Equal(vec![Formula::word(&[d, x]), right])
}
