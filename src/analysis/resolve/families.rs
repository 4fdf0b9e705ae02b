//! Families, and claims over a range. Each instance is resolved as a statement of its own, from the
//! same text and with other values of the indices.

use num_bigint::BigInt;

use super::clauses::{Need, STEPS_PER_STATEMENT};
use super::{Context, ERRORS_PER_STATEMENT, Reported, Resolved, Resolver};
use crate::analysis::instances::Indices;
use crate::analysis::model::{Id, Meaning, Node, Role, Statement, Symbol, Term, Type};
use crate::analysis::print::{abridge, counted};
use crate::analysis::{Code, Diagnostic};
use crate::parse::{self, Clause, Expr, ExprKind, Span, StatementKind};

/// Against the limits on spelling out, an instance counts as this many items.
const STEPS_PER_INSTANCE: usize = 10;

/// How many families may be made one from another.
const MAX_DEPTH: usize = 32;

/// The value of each parameter while a family is probed.
const SAMPLE: u8 = 3;

impl<'a> Resolver<'a> {
    /// Only the names in a family can be checked before it has an instance.
    pub(super) fn family(&mut self, declaration: &parse::Declaration) -> Resolved<Meaning> {
        let (errors, current) = (self.errors_left, self.current);
        let mut indices = None;
        for &name in &declaration.parameters {
            let text = self.tree.name(name);
            if self.with_indices(indices, |resolver| resolver.is_index(&text)) {
                let message = format!("the parameter `{text}` is listed twice");
                self.report(Diagnostic::new(Code::DuplicateName, name, message));
            }
            self.record_index(name, name, Role::Declaration);
            indices = self.instances.bind(name, SAMPLE.into(), indices);
        }
        let was_probe = std::mem::replace(&mut self.is_probe, true);
        _ = self.with_indices(indices, |resolver| resolver.structure(declaration));
        (self.is_probe, self.current) = (was_probe, current);
        let is_sound = self.errors_left == errors;
        self.define(declaration.name);
        if is_sound { Ok(Meaning::Instances(Vec::new())) } else { Err(Reported) }
    }

    /// A claim or an `eval` with clauses.
    pub(super) fn over_range(
        &mut self,
        clauses: &[Clause],
        resolve: impl Fn(&mut Self) -> Resolved<Meaning>,
    ) -> Resolved<Meaning> {
        let (origin, span) = (self.id, self.syntax(self.id).span);
        let instances = self.for_each(clauses, Need::Some(STEPS_PER_INSTANCE), |resolver| {
            if resolver.is_probe {
                return resolve(resolver).map(|_| origin);
            }
            resolver.spend(STEPS_PER_INSTANCE - 1, span)?;
            let id = resolver.instance(origin, resolver.indices, &resolve);
            resolver.statements[id].meaning.as_ref().map(|_| id).ok_or(Reported)
        })?;
        let needs = self.written_needs(&instances);
        needs.into_iter().for_each(|need| self.need(need));
        Ok(Meaning::Instances(instances))
    }

    /// The parameters of a family. Anything else has none, also an instance.
    pub(super) fn parameters_of(&self, id: Id) -> &'a [Span] {
        match self.tree.statements.get(id).map(|statement| &statement.kind) {
            Some(StatementKind::Declaration(declaration)) => &declaration.parameters,
            _ => &[],
        }
    }

    /// The family of this name, unless an index or a letter of the structure hides it.
    pub(super) fn family_named(&self, name: Span, context: Context) -> Option<Id> {
        let id = self.definition(name).filter(|&id| !self.parameters_of(id).is_empty())?;
        let text = self.tree.name(name);
        let is_hidden = self.subject_start != Some(name.start) && self.is_letter(&text, context);
        (!is_hidden && !self.is_index(&text)).then_some(id)
    }

    /// `D(5)`
    pub(super) fn member_of_family(
        &mut self,
        family: Id,
        head: Span,
        bracket: &Expr,
    ) -> Resolved<Term> {
        self.record(head, Symbol::Defined(family), Role::Use);
        let (span, parameters) = (head.to(bracket.span), self.parameters_of(family));
        let arguments = self.spell(arguments_in(bracket), Context::of(None))?;
        let values = self.each(&*arguments, Self::integer)?;
        let id = if self.is_probe {
            self.statements[family].scope.as_ref().map(|_| family).ok_or(Reported)?
        } else if values.len() != parameters.len() {
            let found = counted(values.len(), "argument");
            return Err(self.type_error(
                span,
                format!("expected `{}`, found {found}", self.pattern_of(family)),
            ));
        } else {
            self.instance_of_family(family, values, span)?
        };
        self.need(id);
        Ok(Term {
            span,
            of_type: Type::Structure(id),
            node: Node::Defined { id, is_literal: false },
        })
    }

    /// The error for the bare name of a family.
    pub(super) fn lacks_arguments(&mut self, family: Id, span: Span) -> Reported {
        let message =
            format!("`{}` is a family: give numbers for its parameters", self.pattern_of(family));
        self.type_error(span, message)
    }

    /// Such as `D(5)` in an instance of a family, and else the name as it is.
    pub(super) fn name_with_values(&self, declaration: &parse::Declaration) -> String {
        let name = declaration.name.map(|name| self.tree.name(name)).unwrap_or_default();
        let in_scope = self.instances.in_scope(self.instances.origin(self.tree, self.id).1);
        let mut values: Vec<_> = in_scope.map(|own| own.value.to_string()).collect();
        values.reverse();
        if values.is_empty() {
            name.into_owned()
        } else {
            abridge(&format!("{name}({})", values.join(", ")))
        }
    }

    /// The written statements that these are, or that they need if they are instances.
    pub(super) fn written_needs(&self, ids: &[Id]) -> Vec<Id> {
        let mut needs = Vec::new();
        for &id in ids {
            match id.checked_sub(self.tree.statements.len()) {
                Some(place) => needs.extend(&self.roots[place]),
                None => needs.push(id),
            }
        }
        needs.sort_unstable();
        needs.dedup();
        needs
    }

    fn pattern_of(&self, family: Id) -> String {
        let names: Vec<_> =
            self.parameters_of(family).iter().map(|name| self.tree.name(*name)).collect();
        let StatementKind::Declaration(declaration) = &self.syntax(family).kind else {
            return String::new();
        };
        let name = declaration.name.map(|name| self.tree.name(name)).unwrap_or_default();
        format!("{name}({})", names.join(", "))
    }

    fn instance_of_family(&mut self, family: Id, values: Vec<BigInt>, span: Span) -> Resolved<Id> {
        let (StatementKind::Declaration(declaration), Some(_)) =
            (&self.syntax(family).kind, &self.statements[family].meaning)
        else {
            return Err(Reported);
        };
        let users = self.instances.users.entry(family).or_default();
        users.extend((users.last() != Some(&self.written)).then_some(self.written));
        let key = (family, values);
        if !self.members.contains_key(&key) {
            if self.depth == MAX_DEPTH {
                let message = format!("more than {MAX_DEPTH} families are made one from another");
                return Err(self.report(Diagnostic::new(Code::TooLarge, span, message)));
            }
            self.spend(STEPS_PER_INSTANCE, span)?;
            let bind = |outer, (name, value): (&Span, &BigInt)| {
                self.instances.bind(*name, value.clone(), outer)
            };
            let indices = declaration.parameters.iter().zip(&key.1).fold(None, bind);
            // The instance is kept for later statements, so it must not depend on this one.
            let (diagnostics, occurrences) = (self.diagnostics.len(), self.occurrences.take());
            let kept = (self.errors_left, self.steps_left, self.current);
            (self.errors_left, self.steps_left) = (ERRORS_PER_STATEMENT, STEPS_PER_STATEMENT);
            self.current = self.statements[family].current;
            self.depth += 1;
            let id = self.instance(family, indices, |resolver| {
                resolver.structure(declaration).map(Box::new).map(Meaning::Declaration)
            });
            self.depth -= 1;
            let spent = STEPS_PER_STATEMENT - self.steps_left;
            (self.errors_left, self.steps_left, self.current) = kept;
            self.steps_left = self.steps_left.saturating_sub(spent);
            self.occurrences = occurrences;
            for error in &mut self.diagnostics[diagnostics..] {
                error.related.push((span, "the instance is named here".into()));
            }
            if self.statements[id].meaning.is_some()
                && let Some(Meaning::Instances(instances)) = &mut self.statements[family].meaning
            {
                instances.push(id);
            }
            self.members.insert(key.clone(), id);
        }
        let id = self.members[&key];
        self.statements[id].meaning.as_ref().map(|_| id).ok_or(Reported)
    }

    pub(super) fn instance(
        &mut self,
        origin: Id,
        indices: Indices,
        resolve: impl FnOnce(&mut Self) -> Resolved<Meaning>,
    ) -> Id {
        let id = self.statements.len();
        self.statements.push(Statement::after(self.current));
        self.instances.origins.push((origin, indices));
        self.roots.push(Vec::new());
        let outer = std::mem::replace(&mut self.id, id);
        let meaning = self.with_indices(indices, resolve);
        self.finish(meaning.ok());
        let mut roots = self.written_needs(&self.statements[id].needs);
        roots.extend((origin != outer).then_some(origin));
        self.roots[id - self.tree.statements.len()] = roots;
        self.id = outer;
        id
    }
}

/// What stands in the round brackets of a call.
pub fn arguments_in(bracket: &Expr) -> &[Expr] {
    match &bracket.kind {
        ExprKind::Tuple(entries) => entries,
        ExprKind::Group(inner) => std::slice::from_ref(&**inner),
        _ => &[],
    }
}
