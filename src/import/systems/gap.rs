//! The functions of GAP that build presentations.

use super::{Session, free_kind};
use crate::import::formula::Formula;
use crate::import::script::{Dialect, Value, Words};
use crate::import::structure::{Relation, Structure};
use crate::import::{Result, refuse};
use crate::parse::{Span, StructureKind};

pub fn is_quotient(function: &str) -> bool {
    matches!(
        function,
        "FactorGroupFpGroupByRels"
            | "FactorFreeMonoidByRelations"
            | "FactorFreeSemigroupByRelations"
    )
}

/// Functions that change a presentation in place. Skipping one would import the old presentation.
pub fn edits_presentation(function: &str) -> bool {
    Words("AddRelator RemoveRelator AddGenerator").has(function)
}

/// After `/`, a call of one of these gives relators.
pub fn makes_list(function: &str) -> bool {
    Words("List Concatenation Union Filtered Flat Set ShallowCopy ParseRelators Relat*")
        .has(function)
}

pub fn sets_ordering(function: &str) -> bool {
    matches!(
        function,
        "SetOrderingOfKBMAGRewritingSystem"
            | "ReorderAlphabetOfKBMAGRewritingSystem"
            | "ShortLexOrdering"
            | "WeightLexOrdering"
            | "BasicWreathProductOrdering"
            | "WreathProductOrdering"
    )
}

impl Session<'_> {
    pub(super) fn gap_call(
        &mut self,
        function: Span,
        arguments: Vec<Value>,
        span: Span,
    ) -> Result<Value> {
        let name = self.script.slice(function);
        if let Some(kind) = free_kind(name) {
            return self.free(kind, arguments, span);
        }
        match (name, &arguments[..]) {
            (_, [Value::Structure(free), relations]) if is_quotient(name) => {
                self.gap_quotient(*free, relations, span)
            }
            ("AssignGeneratorVariables", [Value::Structure(structure)]) => {
                self.bind_generators(*structure, span).map(|()| Value::Structure(*structure))
            }
            (_, [Value::Structure(structure)]) if lists_generators(name, self.kind(*structure)) => {
                self.generators(*structure, span)
                    .map(|generators| self.state.constant_list(generators))
            }
            (_, &[Value::Structure(structure)]) if self.has_part(name, structure) => {
                self.part(name, structure, span)
            }
            ("ParseRelators", [generators, Value::Text(text)]) => {
                self.parse_relators(generators, text, span)
            }
            ("LeftNormedComm", [list]) => {
                let entries = self.state.items(list, span)?;
                self.commutator(entries, span)
            }
            _ => self.state.unknown_function(function),
        }
    }

    fn has_part(&self, function: &str, structure: usize) -> bool {
        self.kind(structure) == StructureKind::Group
            && self.entries[structure].structure.values.is_empty()
            && matches!(
                function,
                "FreeGroupOfFpGroup" | "FreeGeneratorsOfFpGroup" | "RelatorsOfFpGroup"
            )
    }

    /// The free group, its generators or the relators of a finitely presented group.
    fn part(&mut self, function: &str, structure: usize, span: Span) -> Result<Value> {
        let root = self.entries[structure].root;
        let items = match function {
            "FreeGroupOfFpGroup" => return Ok(Value::Structure(root)),
            "FreeGeneratorsOfFpGroup" => self.generators(root, span)?,
            _ => {
                let structure = &self.entries[structure].structure;
                self.state.fuel.spend(structure.size(), span)?;
                let relators = structure.relations.iter().map(|relation| match relation {
                    Relation::Equal(sides) => {
                        Formula::product([false, true].into_iter().zip(sides.clone()))
                    }
                    Relation::Rule(left, right) => {
                        Formula::product([(false, left.clone()), (true, right.clone())])
                    }
                });
                relators.map(|relator| Value::Element(root, relator)).collect()
            }
        };
        Ok(self.state.constant_list(items))
    }

    /// In a list of relations `[u, v]` is the equation `u = v`.
    pub(super) fn gap_quotient(
        &mut self,
        free: usize,
        relations: &Value,
        span: Span,
    ) -> Result<Value> {
        let listed = self.state.items(relations, span)?;
        let relation = |value| match value {
            Value::List(_) if self.script.dialect == Dialect::Gap => {
                let sides = self.state.items(&value, span)?;
                if sides.len() != 2 {
                    return refuse(span, "an equation is a pair `[u, v]`");
                }
                let sides = sides.into_iter().map(|side| self.word(side, free, span));
                sides.collect::<Result<_>>().map(Relation::Equal)
            }
            word => self.relation(word, free, span),
        };
        let relations = listed.into_iter().map(relation).collect::<Result<_>>()?;
        self.quotient(free, relations, span)
    }

    /// `FreeGroup(2)`, `FreeGroup(2, "x")`, `FreeGroup("a", "b")` or `FreeGroup(["a", "b"])`
    pub(super) fn free(
        &mut self,
        kind: StructureKind,
        arguments: Vec<Value>,
        span: Span,
    ) -> Result<Value> {
        let stem = if kind == StructureKind::Group { "f" } else { &kind.keyword()[..1] };
        let (names, is_named) = match &arguments[..] {
            [count @ Value::Integer(_)] => (self.numbered(stem, count.count(span)?, span)?, false),
            [count @ Value::Integer(_), Value::Text(stem)] => {
                (self.numbered(stem, count.count(span)?, span)?, true)
            }
            [list @ Value::List(_)] => {
                let items = self.state.items(list, span)?;
                (strings(&items, span)?, true)
            }
            _ => (strings(&arguments, span)?, true),
        };
        self.add_free(Structure::new(kind, names), is_named, span).map(Value::Structure)
    }
}

/// `GeneratorsOfMonoid` of a group would list the inverses too.
fn lists_generators(function: &str, kind: StructureKind) -> bool {
    function
        .strip_prefix("GeneratorsOf")
        .is_some_and(|rest| rest.eq_ignore_ascii_case(kind.keyword()))
}

fn strings(values: &[Value], span: Span) -> Result<Vec<String>> {
    let string = |value: &Value| match value {
        Value::Text(text) => Ok(text.to_string()),
        _ => refuse(span, "expected the number of generators, or their names"),
    };
    values.iter().map(string).collect()
}
