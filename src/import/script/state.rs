//! The variables and the lists of a script, each either known or spoiled.

use std::collections::BTreeMap;
use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::effects::Effects;
use super::{Fuel, Language, Script, Value};
use crate::import::{ImportError, Result, quote, refuse};
use crate::parse::Span;

/// In Singular a polynomial or an ideal is seen only while its ring is current. `None` is global.
pub type Scope = Option<usize>;

pub struct State<'a> {
    pub script: Script<'a>,
    pub language: &'static Language,
    pub fuel: Fuel,
    pub scope: Scope,
    pub(super) variables: FxHashMap<String, BTreeMap<Scope, Variable<'a>>>,
    pub(super) lists: Vec<List>,
    /// Functions that were put where they cannot be tracked, so that any call may be one of them.
    pub(super) stored_functions: Vec<Rc<Effects<'a>>>,
    /// The last statement that ran unseen code.
    pub(super) loaded: Option<Rc<Cause>>,
    /// Whether there may be functions that are neither the script's nor the library's.
    pub has_unseen_functions: bool,
}

#[derive(Clone, Default)]
pub struct Variable<'a> {
    /// The last value that was known.
    pub(super) value: Option<Value>,
    pub(super) spoiled: Option<Rc<Cause>>,
    /// It is spoiled, but a structure that it held may be imported as it was, with a note.
    pub(super) is_excused: bool,
    /// The lists that a spoiled value may be or contain.
    pub(super) may_hold: Rc<[usize]>,
    /// What a call does, if it holds a function that the script has defined.
    pub(super) function: Option<Rc<Effects<'a>>>,
}

pub(super) struct List {
    pub items: Vec<Value>,
    pub is_mutable: bool,
    pub spoiled: Option<Rc<Cause>>,
}

/// A statement that was skipped, and why.
pub(super) struct Cause {
    pub statement: Span,
    pub error: ImportError,
}

impl Cause {
    /// The error blames the first skipped statement, since one spoiled value spoils others.
    fn blame(&self, script: Script, subject: &str) -> ImportError {
        if self.error.names_statement {
            return self.error.clone();
        }
        let (statement, cause) = (script.quote(self.statement), &self.error.message);
        let message =
            format!("{subject} is not known after the skipped statement {statement}: {cause}");
        ImportError { names_statement: true, ..ImportError::new(self.error.span, message) }
    }
}

impl<'a> State<'a> {
    pub fn new(script: Script<'a>, language: &'static Language) -> Self {
        Self {
            script,
            language,
            fuel: Fuel::for_text(script.text),
            scope: None,
            variables: FxHashMap::default(),
            lists: Vec::new(),
            stored_functions: Vec::new(),
            loaded: None,
            has_unseen_functions: false,
        }
    }

    /// A copy of a variable's value, if there is such a variable.
    pub fn get(&mut self, name: &str, span: Span) -> Result<Option<Value>> {
        let Some(value) = self.peek(name)?.cloned() else {
            return Ok(None);
        };
        self.fuel.spend(value.size(), span)?;
        if let Value::List(list) = value
            && let Some(cause) = self.lists.get(list).and_then(|list| list.spoiled.as_ref())
        {
            return Err(cause.blame(self.script, &quote(name)));
        }
        Ok(Some(value))
    }

    pub fn peek(&self, name: &str) -> Result<Option<&Value>> {
        match self.variable(name) {
            Some(Variable { spoiled: Some(cause), .. }) => {
                Err(cause.blame(self.script, &quote(name)))
            }
            _ => Ok(self.last_value(name)),
        }
    }

    /// The error for a name that is no variable.
    pub fn undefined(&self, span: Span) -> ImportError {
        let name = self.script.quote(span);
        match &self.loaded {
            _ if self.language.readers.has(self.script.slice(span)) => {
                ImportError::new(span, format!("{name} is not followed"))
            }
            Some(cause) => cause.blame(self.script, &name),
            None => ImportError::new(span, format!("{name} has no value")),
        }
    }

    /// What a variable holds, or held before it was spoiled.
    pub fn last_value(&self, name: &str) -> Option<&Value> {
        self.variable(name)?.value.as_ref()
    }

    /// Whether the script has given the name a meaning, which hides that of the library.
    pub fn is_defined(&self, name: &str) -> bool {
        self.variable(name).is_some()
    }

    pub fn unknown_function<T>(&self, function: Span) -> Result<T> {
        refuse(function, format!("the function {} is not followed", self.script.quote(function)))
    }

    pub fn set(&mut self, name: &str, scope: Scope, value: Value) {
        let scopes = self.variables.entry(name.to_owned()).or_default();
        scopes.remove(&self.scope);
        scopes.insert(scope, Variable { value: Some(value), ..Variable::default() });
    }

    pub fn remove(&mut self, name: &str) -> Option<Variable<'a>> {
        let scopes = self.variables.get_mut(name)?;
        scopes.remove(&self.scope).or_else(|| scopes.remove(&None))
    }

    /// Puts back a global variable that was removed.
    pub fn restore(&mut self, name: &str, variable: Variable<'a>) {
        self.variables.entry(name.to_owned()).or_default().insert(None, variable);
    }

    /// Fails if a variable is spoiled whose name and last value `is_needed` accepts. If it is
    /// excused, gives a note instead.
    pub fn require(&self, is_needed: impl Fn(&str, &Value) -> bool) -> Result<Option<String>> {
        let all = self.variables.iter().flat_map(|(name, scopes)| {
            scopes.values().filter_map(move |variable| {
                Some((
                    name,
                    variable.value.as_ref()?,
                    variable.spoiled.as_ref()?,
                    variable.is_excused,
                ))
            })
        });
        let first = all
            .filter(|(name, value, ..)| is_needed(name, value))
            .min_by_key(|(name, _, cause, is_excused)| (*is_excused, cause.statement.start, *name));
        match first {
            None => Ok(None),
            Some((name, _, cause, false)) => Err(cause.blame(self.script, &quote(name))),
            Some((_, _, cause, true)) => Ok(Some(format!(
                "{} is not followed: this is what the script has before it.",
                self.script.quote(cause.statement)
            ))),
        }
    }

    /// The error of the last statement that ran unseen code.
    pub fn unseen_code(&self) -> Option<ImportError> {
        self.loaded.as_ref().map(|cause| cause.error.clone())
    }

    /// For a statement that gives a structure other generators, under the same name.
    pub fn retire(&mut self, name: &str, statement: Span, error: ImportError) {
        if let Some(variable) =
            self.variables.get_mut(name).and_then(|scopes| scopes.get_mut(&None))
        {
            (variable.spoiled, variable.is_excused) =
                (Some(Rc::new(Cause { statement, error })), true);
        }
    }

    pub fn length(&self, list: &Value, span: Span) -> Result<usize> {
        self.known_list(list, span).map(|list| self.lists[list].items.len())
    }

    pub fn is_constant(&self, list: &Value) -> bool {
        matches!(*list, Value::List(list) if !self.lists[list].is_mutable)
    }

    pub fn list(&mut self, items: Vec<Value>) -> Value {
        self.lists.push(List { items, is_mutable: true, spoiled: None });
        Value::List(self.lists.len() - 1)
    }

    /// A list that the system lets nothing change, and so nothing spoils.
    pub fn constant_list(&mut self, items: Vec<Value>) -> Value {
        self.lists.push(List { items, is_mutable: false, spoiled: None });
        Value::List(self.lists.len() - 1)
    }

    pub fn items(&mut self, list: &Value, span: Span) -> Result<Vec<Value>> {
        let list = self.known_list(list, span)?;
        self.lists[list].items.iter().map(|item| self.fuel.copy(item, span)).collect()
    }

    /// Lists count from 1.
    pub fn item(&mut self, list: &Value, index: usize, span: Span) -> Result<Value> {
        let list = self.known_list(list, span)?;
        match self.lists[list].items.get(index.wrapping_sub(1)) {
            Some(item) => self.fuel.copy(item, span),
            None => refuse(span, format!("the list has no entry {index}")),
        }
    }

    pub fn items_mut(&mut self, list: &Value, span: Span) -> Result<&mut Vec<Value>> {
        let list = self.known_list(list, span)?;
        let List { items, is_mutable, .. } = &mut self.lists[list];
        if *is_mutable { Ok(items) } else { refuse(span, "this list is immutable") }
    }

    /// The value to keep in a variable or a list: a copy, in a language that does not share lists.
    pub fn stored(&mut self, value: Value, span: Span) -> Result<Value> {
        if self.language.shares_lists || !matches!(value, Value::List(_)) {
            return Ok(value);
        }
        self.items(&value, span).map(|items| self.list(items))
    }

    pub(super) fn variable(&self, name: &str) -> Option<&Variable<'a>> {
        let scopes = self.variables.get(name)?;
        scopes.get(&self.scope).or_else(|| scopes.get(&None))
    }

    fn known_list(&self, list: &Value, span: Span) -> Result<usize> {
        let &Value::List(list) = list else {
            return refuse(span, "expected a list");
        };
        let spoiled = self.lists[list].spoiled.as_ref();
        spoiled.map_or(Ok(list), |cause| Err(cause.blame(self.script, "a list")))
    }
}
