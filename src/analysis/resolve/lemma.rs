//! Resolves lemmas. Their names are apart from all others, and are looked up only after `by`.

use rustc_hash::FxHashMap;

use super::{Context, Reported, Resolved, Resolver};
use crate::algebra::structure::Shape;
use crate::analysis::lemma::{Cited, Lemma, home_of_equations};
use crate::analysis::model::{Id, Meaning, Role, Symbol};
use crate::analysis::print::{abridge, near_name};
use crate::analysis::{Code, Diagnostic};
use crate::parse::{self, Span, TokenKind};

/// A structure is keyed by its first declaration, so its lemmas also serve under another ordering.
#[derive(Default)]
pub(super) struct Lemmas {
    /// For each name: the structure, the lemma and the place of the name.
    named: FxHashMap<String, Vec<(Id, Id, Span)>>,
    /// The latest lemma of each structure that has no error in its names or types.
    latest: FxHashMap<Id, Id>,
}

impl Resolver<'_> {
    pub(super) fn lemma(&mut self, lemma: &parse::Lemma, context: Context) -> Resolved<Lemma> {
        let (id, tree) = (self.id(), self.tree);
        let Some(home) = context.home else {
            let message = "a lemma is about the current structure, and none is declared yet";
            return Err(self.type_error(tree.statements[id].keyword, message));
        };
        self.need(home);
        let original = self.statements[home].scope.as_ref().ok_or(Reported)?.original;
        let written =
            std::iter::once(&lemma.first).chain(lemma.steps.iter().map(|step| &step.line));
        let lines = self.each(written, |resolver, line| {
            let line = resolver.side(line, context)?;
            resolver.expect_element(&line, home, Shape::Ring, context).map(|()| line)
        });
        let citations = self.each(&lemma.steps, |resolver, step| {
            step.citation.map(|citation| resolver.cited(citation, original)).transpose()
        });
        let named = lemma.name.map_or(Err(Reported), |name| self.define_lemma(name, original));
        let previous = self.lemmas.latest.get(&original).copied();
        previous.into_iter().for_each(|previous| self.need(previous));
        Ok(Lemma { name: named?, home, lines: lines?, citations: citations?, previous })
    }

    /// Call it for each statement that has a meaning. A claim that a lemma could settle needs the
    /// latest lemma of its structure, which needs the one before, and so on.
    pub(super) fn link_lemmas(&mut self, meaning: &Meaning) {
        let original = |home: Id| self.statements[home].scope.as_ref().map(|scope| scope.original);
        let id = self.id();
        match meaning {
            Meaning::Lemma(lemma) => {
                let is_sound = |&need: &Id| self.statements[need].meaning.is_some();
                let is_sound = self.statements[id].needs.iter().all(is_sound);
                let structure = original(lemma.home).filter(|_| is_sound);
                self.lemmas.latest.extend(structure.map(|structure| (structure, id)));
            }
            Meaning::Assert(claim) => {
                let structure = home_of_equations(claim).and_then(original);
                if let Some(&latest) = structure.and_then(|own| self.lemmas.latest.get(&own)) {
                    self.need(latest);
                }
            }
            _ => {}
        }
    }

    fn define_lemma(&mut self, span: Span, original: Id) -> Resolved<String> {
        let (id, name) = (self.id(), self.tree.name(span).into_owned());
        self.record(span, Symbol::Defined(id), Role::Declaration);
        let namesakes = self.lemmas.named.entry(name.clone()).or_default();
        let first = namesakes.iter().find(|(own, ..)| *own == original).map(|(.., first)| *first);
        namesakes.push((original, id, span));
        if let Some(first) = first {
            let message = format!("there is already a lemma `{name}`");
            let error = Diagnostic::new(Code::DuplicateName, span, message);
            self.report(error.with_related(first, "first declared here"));
        }
        Ok(name)
    }

    fn cited(&mut self, citation: parse::Citation, original: Id) -> Resolved<Cited> {
        let span = citation.cited.span;
        if citation.cited.kind == TokenKind::Number {
            return Ok(Cited::Equation(self.number(span).try_into().unwrap_or(usize::MAX)));
        }
        let name = self.tree.name(span);
        let Some(namesakes) = self.lemmas.named.get(&*name) else {
            let message = format!("no earlier lemma has the name `{}`", abridge(&name));
            let error = Diagnostic::new(Code::UnknownName, span, message);
            let known = self.lemmas.named.keys().map(String::as_str);
            let near = (self.suggestions_left > 0).then(|| near_name(&name, known)).flatten();
            let error = near.into_iter().fold(error, Diagnostic::suggesting);
            self.suggestions_left = self.suggestions_left.saturating_sub(1);
            return Err(self.report(error));
        };
        let own = namesakes.iter().rfind(|(own, ..)| *own == original);
        let &(structure, lemma, _) = own.or(namesakes.last()).ok_or(Reported)?;
        self.record(span, Symbol::Defined(lemma), Role::Use);
        if structure != original {
            let (there, here) = (&self.scope(structure).name, &self.scope(original).name);
            let message = format!("the lemma `{name}` is about `{there}`, and not about `{here}`");
            return Err(self.report(Diagnostic::new(Code::BadStep, span, message)));
        }
        self.need(lemma);
        Ok(Cited::Lemma(lemma))
    }
}
