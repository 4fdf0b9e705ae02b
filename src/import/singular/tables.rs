//! Singular's values that have entries: ideals, modules, matrices and lists of integers.

use std::collections::BTreeMap;

use super::Session;
use crate::import::formula::Formula;
use crate::import::script::{Interpreter, Node, NodeKind, Value};
use crate::import::structure::Ideal;
use crate::import::{Result, refuse};
use crate::parse::Span;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Shape {
    Ideal,
    Module,
    Matrix {
        rows: usize,
        columns: usize,
    },
    /// An `intvec` or an `intmat`, which serve as weights.
    Integers,
}

#[derive(Clone)]
pub struct Table {
    pub ring: usize,
    pub shape: Shape,
    /// By row and column, from 1. Only a matrix has several rows. A missing entry is 0.
    pub entries: BTreeMap<(usize, usize), Value>,
    /// The variable that holds an ideal or a module.
    pub name: Option<String>,
    /// Whether Singular has the same entries in the same places. A sum drops zeros and repeats.
    pub has_places: bool,
    /// The side on which the script has asked for the basis of these generators.
    pub asked_side: Option<&'static str>,
    /// Set if Singular's value is a computed basis on this side. `entries` holds only the
    /// generators that it was computed from.
    pub computed_side: Option<&'static str>,
}

impl Shape {
    pub fn type_name(self) -> &'static str {
        match self {
            Self::Ideal => "ideal",
            Self::Module => "module",
            Self::Matrix { .. } => "matrix",
            Self::Integers => "intvec",
        }
    }
}

impl Table {
    pub fn new(ring: usize, shape: Shape, values: impl IntoIterator<Item = Value>) -> Self {
        let columns = if let Shape::Matrix { columns, .. } = shape { columns } else { usize::MAX };
        let places = (0..).map(|index: usize| (index / columns + 1, index % columns + 1));
        let entries = places.zip(values).collect();
        Self {
            ring,
            shape,
            entries,
            name: None,
            has_places: true,
            asked_side: None,
            computed_side: None,
        }
    }

    pub fn is_generated(&self) -> bool {
        matches!(self.shape, Shape::Ideal | Shape::Module)
    }

    pub fn get(&self, place: (usize, usize)) -> Value {
        self.entries.get(&place).cloned().unwrap_or(Value::Element(self.ring, Formula::integer(0)))
    }

    fn length(&self) -> usize {
        self.entries.last_key_value().map_or(0, |(&(_, column), _)| column)
    }
}

impl Session<'_> {
    pub(super) fn table(&mut self, table: Table) -> Value {
        self.tables.push(table);
        Value::Table(self.tables.len() - 1)
    }

    pub(super) fn copy_table(&mut self, table: usize, span: Span) -> Result<Table> {
        let size = self.tables[table].entries.values().map(|entry| 2 + entry.size()).sum();
        self.state.fuel.spend(size, span).map(|()| self.tables[table].clone())
    }

    /// The values of a list of expressions, in which `(a, b)` is the same as `a, b`.
    fn values(&mut self, nodes: &[Node]) -> Result<Vec<Value>> {
        nodes.iter().flat_map(Node::entries).map(|node| self.evaluate(node)).collect()
    }

    /// The ideal or the module that these expressions generate.
    pub(super) fn generated(&mut self, shape: Shape, nodes: &[Node], span: Span) -> Result<Value> {
        match self.values(nodes)?[..] {
            [Value::Table(table)] if self.tables[table].shape == shape => Ok(Value::Table(table)),
            [] => self.join(shape, vec![Value::Integer(0.into())], true, span),
            ref values => self.join(shape, values.to_vec(), true, span),
        }
    }

    /// The ideal or the module of these elements and the generators of these others.
    pub(super) fn join(
        &mut self,
        shape: Shape,
        values: Vec<Value>,
        mut has_places: bool,
        span: Span,
    ) -> Result<Value> {
        let ring = self.ring(span)?;
        let (mut generators, mut computed_side) = (Vec::new(), None);
        for value in values {
            let Value::Table(table) = value else {
                generators.push(value);
                continue;
            };
            let part = self.copy_table(table, span)?;
            let is_matrix = matches!(part.shape, Shape::Matrix { .. });
            if part.shape != shape && !(is_matrix && shape == Shape::Ideal) {
                let (from, to) = (part.shape.type_name(), shape.type_name());
                return refuse(
                    span,
                    format!("the conversion of `{from}` to `{to}` is not followed"),
                );
            }
            if part.computed_side.is_some_and(|side| *computed_side.get_or_insert(side) != side) {
                return needs_basis(span);
            }
            has_places &= part.has_places && !is_matrix && part.entries.len() == part.length();
            generators.extend(part.entries.into_values());
        }
        let generators = generators.into_iter().map(|value| self.entry_for(shape, value, span));
        let table = Table::new(ring, shape, generators.collect::<Result<Vec<_>>>()?);
        Ok(self.table(Table { has_places, computed_side, ..table }))
    }

    pub(super) fn matrix(
        &mut self,
        rows: usize,
        columns: usize,
        nodes: &[Node],
        span: Span,
    ) -> Result<Value> {
        let (shape, values) = (Shape::Matrix { rows, columns }, self.values(nodes)?);
        if values.len().max(1) > rows.saturating_mul(columns) {
            return refuse(span, "the matrix is too small for its entries");
        }
        let entries = values.into_iter().map(|value| self.entry_for(shape, value, span));
        let entries = entries.collect::<Result<Vec<_>>>()?;
        let table = Table::new(self.ring(span)?, shape, entries);
        Ok(self.table(table))
    }

    /// An `intvec`, or an `intmat` with `size` entries.
    pub(super) fn integer_table(
        &mut self,
        nodes: &[Node],
        size: Option<usize>,
        span: Span,
    ) -> Result<Value> {
        let integers = self.integers(nodes)?;
        if integers.is_empty() || size.is_some_and(|size| size != integers.len()) {
            return refuse(span, "integers that are not all written out are not followed");
        }
        let values = integers.into_iter().map(|integer| Value::Integer(integer.into()));
        Ok(self
            .table(Table { has_places: size.is_none(), ..Table::new(0, Shape::Integers, values) }))
    }

    /// The integers of these expressions, with each `intvec` written out.
    pub(super) fn integers(&mut self, nodes: &[Node]) -> Result<Vec<i32>> {
        let mut integers = Vec::new();
        for node in nodes.iter().flat_map(Node::entries) {
            let values = match self.evaluate(node)? {
                Value::Table(table) => {
                    self.copy_table(table, node.span)?.entries.into_values().collect()
                }
                value => vec![value],
            };
            for value in values {
                let integer = if let Value::Integer(integer) = value {
                    integer.try_into().ok()
                } else {
                    None
                };
                integers.push(integer.map_or_else(|| refuse(node.span, "expected an `int`"), Ok)?);
            }
        }
        Ok(integers)
    }

    fn entry_for(&mut self, shape: Shape, value: Value, span: Span) -> Result<Value> {
        let ring = self.ring(span)?;
        match shape {
            Shape::Module => self.components(value, span).map(Value::Vector),
            Shape::Integers => refuse(span, "a change of an `intvec` is not followed"),
            _ => Ok(Value::Element(ring, self.element(value, ring, span)?)),
        }
    }

    /// `I[2]` or `D[1, 2]`
    pub(super) fn entry(&mut self, node: &Node) -> Result<Value> {
        let (table, place) = self.place(node)?;
        let table = &self.tables[table];
        if !matches!(table.shape, Shape::Matrix { .. }) && place.1 > table.length() {
            return refuse(node.span, "there is no such entry");
        }
        self.state.fuel.copy(&table.get(place), node.span)
    }

    pub(super) fn set_entry(&mut self, target: &Node, nodes: &[Node], span: Span) -> Result<()> {
        let ((table, place), [node]) = (self.place(target)?, nodes) else {
            return refuse(span, "expected one value");
        };
        let value = self.evaluate(node)?;
        let entry = self.entry_for(self.tables[table].shape, value, node.span)?;
        self.tables[table].entries.insert(place, entry);
        self.tables[table].asked_side = None;
        Ok(())
    }

    fn place(&mut self, node: &Node) -> Result<(usize, (usize, usize))> {
        let found = match &node.kind {
            NodeKind::Index(table, indices) => Some((self.evaluate(table)?, indices)),
            _ => None,
        };
        let Some((Value::Table(table), indices)) = found else {
            return refuse(node.span, "expected an entry of an ideal, a module or a matrix");
        };
        if !self.tables[table].has_places {
            return refuse(node.span, "it is not known which entry Singular has in this place");
        }
        let indices = indices.iter().map(|index| self.count(index)).collect::<Result<Vec<_>>>()?;
        match (self.tables[table].shape, &indices[..]) {
            (Shape::Matrix { rows, columns }, &[row, column])
                if (1..=rows).contains(&row) && (1..=columns).contains(&column) =>
            {
                Ok((table, (row, column)))
            }
            (Shape::Ideal | Shape::Module | Shape::Integers, &[index]) if index > 0 => {
                Ok((table, (1, index)))
            }
            _ => refuse(node.span, "there is no such entry"),
        }
    }

    /// Imports an ideal or a module, and gives one with the same generators to stand for its basis.
    pub(super) fn ask_for_basis(
        &mut self,
        table: usize,
        side: &'static str,
        span: Span,
    ) -> Result<Value> {
        let Table { asked_side, computed_side, has_places, .. } = self.tables[table];
        // A two-sided basis is a basis on either side.
        if asked_side == Some("ideal") && computed_side == asked_side && !has_places {
            return Ok(Value::Table(table));
        }
        if asked_side != Some(side) {
            self.import(table, side, span)?;
            self.tables[table].asked_side = Some(side).filter(|_| computed_side.is_none());
        }
        let (copy, side) = (self.copy_table(table, span)?, Some(side));
        Ok(self.table(Table {
            name: None,
            has_places: false,
            asked_side: side,
            computed_side: side,
            ..copy
        }))
    }

    pub(super) fn import(&mut self, table: usize, side: &'static str, span: Span) -> Result<()> {
        let ideal = self.written(table, side, span)?;
        self.asked.push((self.tables[table].ring, ideal));
        Ok(())
    }

    /// An ideal or a module on this side, as it is printed.
    pub(super) fn written(
        &mut self,
        table: usize,
        side: &'static str,
        span: Span,
    ) -> Result<Ideal> {
        let Table { ring, shape, entries, name, computed_side, .. } =
            self.copy_table(table, span)?;
        // On another side, a basis may generate more than the elements that it came from.
        if side != "ideal" && computed_side.is_some_and(|computed| computed != side) {
            return needs_basis(span);
        }
        let rank = entries.values().map(|entry| match entry {
            Value::Vector(components) => {
                components.iter().rposition(|part| !part.is("0")).map_or(1, |last| last + 1)
            }
            _ => 1,
        });
        let rank = rank.max().unwrap_or(1);
        self.state.fuel.spend(rank.saturating_mul(entries.len()), span)?;
        let generators = entries.into_values().filter_map(|entry| match entry {
            Value::Vector(mut components) => {
                components.resize(rank, Formula::integer(0));
                Some(Formula::vector(components))
            }
            Value::Element(_, polynomial) if !polynomial.is("0") => Some(polynomial),
            _ => None,
        });
        let (function, usual_name) = match (shape, side) {
            (Shape::Ideal, _) => (side, "I"),
            (_, "right_ideal") => ("right_module", "M"),
            _ if side == self.rings[ring].usual_side() => ("left_module", "M"),
            _ => return refuse(span, "a two-sided module is not read"),
        };
        if shape == Shape::Module {
            self.notes.push("The ordering of a module's components is not kept.".to_owned());
        }
        let name = name.unwrap_or(usual_name.to_owned());
        Ok(Ideal { name, function, generators: generators.collect() })
    }
}

fn needs_basis<T>(span: Span) -> Result<T> {
    refuse(span, "this needs the elements of a computed basis")
}
