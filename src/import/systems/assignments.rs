//! Assignments: to a name, to an entry, to several names, and to a structure with its generators.

use super::Session;
use super::library::{Call, Operation};
use crate::import::formula::Formula;
use crate::import::script::{
    Cursor, Dialect, Interpreter, Node, NodeKind, Token, TokenKind, Value, Words, span_of,
};
use crate::import::{ImportError, Result, refuse};
use crate::parse::Span;

/// `G := f(G)` gives an isomorphic group if `f` is made of these functions alone.
const ISOMORPHISMS: Words = Words(
    "SimplifiedFpGroup Image Range IsomorphismSimplifiedFpGroup IsomorphismPermGroup \
     IsomorphismPcGroup Simplify ReduceGenerators simplified",
);

impl Session<'_> {
    pub(super) fn statement(&mut self, mut tokens: &[Token]) -> Result<()> {
        let script = self.script;
        let has_lines = script.dialect.ends_statements_with_lines();
        match script.word(tokens[0]) {
            "import" | "from" | "using" | "needsPackage" | "loadPackage" | "restart" | "pass"
                if has_lines && self.entries.is_empty() =>
            {
                return Ok(());
            }
            "const" | "global" if script.dialect == Dialect::Julia && tokens.len() > 1 => {
                tokens = &tokens[1..]
            }
            _ => {}
        }
        let (target, source) = self.split_assignment(tokens);
        if self.is_renaming(target, source) {
            let (name, span) = (script.word(target[0]), span_of(tokens));
            self.state.retire(name, span, ImportError::new(span, "that gives it other generators"));
            return Ok(());
        }
        if let [name, dot, open, names @ .., _] = target
            && [*dot, *open].map(|token| script.word(token)) == [".", "<"]
        {
            return self.announce(name.span, names, source);
        }
        let mut value = self.source(source)?;
        if let Some(sign @ ("+=" | "-=" | "*=")) =
            tokens.get(target.len()).map(|sign| script.word(*sign))
        {
            let (old, span) = (self.source(target)?, span_of(tokens));
            let is_in_place =
                matches!(old, Value::List(_)) && sign == "+=" && script.dialect.is_python();
            let values = vec![old, value];
            if is_in_place {
                let call = Call { name: sign, values, options: Vec::new(), function: None, span };
                return self.apply(Operation::Extend, &call).map(drop);
            }
            let operands = [false, sign == "-="].into_iter().zip(values).collect();
            value = if sign == "*=" {
                self.product(operands, span)?
            } else {
                self.sum(operands, span)?
            };
        }
        let targets = Cursor::new(script, target).all()?;
        let is_tuple = target.last().is_some_and(|last| script.word(*last) == ",");
        match &targets[..] {
            [] => Ok(()),
            [only] if !is_tuple => self.assign(only, value),
            _ if has_lines => self.unpack(&targets, &value, span_of(target)),
            // Magma's `Q, f := quo< … >` gives a map too, which is of no use here.
            [first, others @ ..] => {
                for other in others {
                    if !other.is_name() {
                        return refuse(other.span, "this assignment is not followed");
                    }
                    self.state.remove(script.slice(other.span));
                }
                self.assign(first, value)
            }
        }
    }

    /// What is before and after the sign that is in no brackets, if there is one.
    pub(super) fn split_assignment<'t>(&self, tokens: &'t [Token]) -> (&'t [Token], &'t [Token]) {
        let mut depth = 0_usize;
        let sign = tokens.iter().position(|token| {
            let word = self.script.word(*token);
            depth = (depth + usize::from(matches!(word, "(" | "[" | "{")))
                .saturating_sub(usize::from(matches!(word, ")" | "]" | "}")));
            depth == 0 && self.state.language.assignments.has(word)
        });
        match sign {
            Some(sign @ 1..) => (&tokens[..sign], &tokens[sign + 1..]),
            _ => (&[], tokens),
        }
    }

    fn is_renaming(&self, target: &[Token], source: &[Token]) -> bool {
        let &[name] = target else { return false };
        let name = self.script.word(name);
        let words = || source.iter().map(|token| self.script.word(*token));
        let is_isomorphism = |word: &str| ISOMORPHISMS.has(word) && !self.state.is_defined(word);
        matches!(self.state.peek(name), Ok(Some(Value::Structure(_))))
            && words().any(is_isomorphism)
            && words().any(|word| word == name)
            && words()
                .all(|word| word == name || is_isomorphism(word) || matches!(word, "(" | ")" | "."))
    }

    fn source(&mut self, tokens: &[Token]) -> Result<Value> {
        if !self.script.dialect.ends_statements_with_lines() {
            return self.evaluate(&Cursor::new(self.script, tokens).one()?);
        }
        match &Cursor::new(self.script, tokens).all()?[..] {
            [only] => self.evaluate(only),
            nodes => self.values(nodes).map(|values| self.state.constant_list(values)),
        }
    }

    /// Sage's `F.<a, b> = …`
    fn announce(&mut self, name: Span, names: &[Token], source: &[Token]) -> Result<()> {
        let nodes = Cursor::new(self.script, names).all()?;
        self.announced = self.names(&nodes)?;
        let value = self.source(source);
        self.announced.clear();
        match (value?, &nodes[..]) {
            (Value::Field(field), names) if field.parameters.len() == names.len() => {
                for (index, parameter) in names.iter().enumerate() {
                    self.bind(parameter.span, Value::Scalar(Formula::parameter(index)))?;
                }
                self.bind(name, Value::Field(field))
            }
            (value, _) => {
                self.name_generators(&value, &nodes, span_of(names))?;
                self.bind(name, value)
            }
        }
    }

    fn unpack(&mut self, targets: &[Node], tuple: &Value, span: Span) -> Result<()> {
        let values = self.state.items(tuple, span)?;
        if values.len() < targets.len() {
            return refuse(span, format!("there are only {} values for these names", values.len()));
        }
        targets.iter().zip(values).try_for_each(|(target, value)| self.assign(target, value))
    }

    fn assign(&mut self, target: &Node, value: Value) -> Result<()> {
        let has_tuples = self.script.dialect.ends_statements_with_lines();
        match &target.kind {
            NodeKind::Token(TokenKind::Name) => self.bind(target.span, value),
            NodeKind::Tuple(targets) | NodeKind::List(targets) if has_tuples => {
                self.unpack(targets, &value, target.span)
            }
            NodeKind::Constructor { name, left, .. } => {
                self.name_generators(&value, left, target.span)?;
                self.bind(*name, value)
            }
            NodeKind::Index(list, indices)
                if indices.len() == 1 && (list.is_name() || self.state.language.shares_lists) =>
            {
                let (list, index) = (self.evaluate(list)?, self.evaluate(&indices[0])?);
                let index =
                    self.place(&index, self.state.length(&list, target.span)?, target.span)?;
                let value = self.state.stored(value, target.span)?;
                let items = self.state.items_mut(&list, target.span)?;
                match index.checked_sub(1) {
                    Some(place) if place < items.len() => items[place] = value,
                    Some(place) if place == items.len() => items.push(value),
                    _ => return refuse(target.span, "a hole in a list is not followed"),
                }
                Ok(())
            }
            _ => refuse(
                target.span,
                format!("an assignment to {} is not followed", self.script.quote(target.span)),
            ),
        }
    }

    pub(super) fn bind(&mut self, name: Span, value: Value) -> Result<()> {
        let (value, name) = (self.state.stored(value, name)?, self.script.slice(name));
        self.suggest_name(&value, name);
        // An ideal that is overwritten was only a step on the way.
        if let Some(&Value::Table(old)) = self.state.last_value(name) {
            self.ideals[old].is_used = true;
        }
        self.state.set(name, None, value);
        Ok(())
    }

    pub(super) fn bind_generators(&mut self, structure: usize, span: Span) -> Result<()> {
        let generators = self.generators(structure, span)?;
        for (name, generator) in self.entries[structure].structure.generators.iter().zip(generators)
        {
            self.state.set(name, None, generator);
        }
        Ok(())
    }
}
