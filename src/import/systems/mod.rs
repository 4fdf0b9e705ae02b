//! Presentations in GAP, Magma, Sage, SymPy, OSCAR and Macaulay2, found by following a script's
//! assignments. The six differ in their tables, and in a few kinds of expression.

mod assignments;
mod calls;
mod expressions;
mod gap;
mod ideals;
mod languages;
mod library;
mod magma;
mod relators;
mod rings;
mod structures;
mod tables;
mod words;

use super::script::{
    self, Dialect, Language, Script, Skipped, State, Token, TokenKind, Value, Words, read_input,
};
use super::structure::Document;
use super::{ImportError, Result, quote, refuse};
use crate::parse::{Span, StructureKind};
use ideals::IdealEntry;
pub use languages::{GAP, MAGMA};
use library::Operation;
use structures::Entry;
pub use tables::{MACAULAY2, OSCAR, SAGE, SYMPY};

/// Functions whose value is a number or a text, and so is not the structure that they are given.
const QUESTIONS: Words = Words("Length Size Order StructureDescription AbelianInvariants order");

pub fn read(text: &str, language: &'static Language) -> Result<Document> {
    read_input(text, language, |script| {
        let state = State::new(script, language);
        let mut session = Session {
            script,
            state,
            entries: Vec::new(),
            ideals: Vec::new(),
            announced: Vec::new(),
            parameters: None,
            built_before: 0,
            unread_use: None,
            left_out: Vec::new(),
        };
        script::Session::run(&mut session)?;
        session.finish()
    })
}

struct Session<'a> {
    script: Script<'a>,
    state: State<'a>,
    entries: Vec<Entry>,
    ideals: Vec<IdealEntry>,
    /// The names in Sage's `F.<a, b> =`, while what follows is evaluated.
    announced: Vec<String>,
    /// The parameters of every field of the script that has any.
    parameters: Option<Vec<String>>,
    /// How many structures there were before the current statement.
    built_before: usize,
    /// The error of the first skipped statement that may have made a quotient in an unknown way.
    unread_use: Option<ImportError>,
    /// The variables that skipped statements compute from a structure, quoted for a note.
    left_out: Vec<String>,
}

impl<'a> script::Session<'a> for Session<'a> {
    fn state(&mut self) -> &mut State<'a> {
        &mut self.state
    }

    fn follow(&mut self, tokens: &[Token]) -> Result<()> {
        self.built_before = self.entries.len();
        self.statement(tokens)
    }

    fn do_without(&mut self, tokens: &[Token], skipped: Skipped) -> Result<()> {
        if skipped.is_definition {
            return Ok(());
        }
        let word = |token: &Token| self.script.slice(token.span);
        // `Size(F / […])` is not followed to its end, but its presentation was read.
        let is_question = !tokens.iter().any(|token| self.state.language.is_control(word(token)))
            && (!skipped.assigns
                || self
                    .split_assignment(tokens)
                    .1
                    .first()
                    .is_some_and(|first| QUESTIONS.has(word(first))));
        let read = if is_question { self.entries.len() - self.built_before } else { 0 };
        let builds = |definition: &Span| {
            let body: Vec<_> = self.script.tokens_in(*definition).collect();
            // A quotient of one parameter by another may be a presentation.
            let divides = body.windows(4).any(|run| {
                word(&run[1]) == "/" && run[2].kind == TokenKind::Name && word(&run[3]) == ";"
            });
            self.presentations_in(&body) > 0 || divides && skipped.names_structure
        };
        if self.presentations_in(tokens) > read || skipped.functions.iter().any(builds) {
            return Err(skipped.error);
        }
        if let ([name], _) = self.split_assignment(tokens)
            && skipped.names_structure
            && !is_question
        {
            self.left_out.push(self.script.quote(name.span));
        }
        let is_ideal = |token: &Token| word(token).ends_with("ideal") || word(token) == "Ideal";
        let makes_ideal = tokens.iter().any(is_ideal);
        if (skipped.writes || makes_ideal) && skipped.names_structure
            || makes_ideal && skipped.assigns
        {
            self.unread_use.get_or_insert(skipped.error);
        }
        Ok(())
    }
}

impl Session<'_> {
    /// The quotients are imported; or else the groups of permutations, or else the free structures.
    fn finish(mut self) -> Result<Document> {
        self.place_ideals()?;
        let all = 0..self.entries.len();
        let best = all.clone().filter_map(|structure| self.interest(structure)).max();
        let are_free = best <= Some(Interest::Free);
        let is_imported = |structure: usize| best.is_some() && self.interest(structure) == best;
        let excuse = self.state.require(|name, value| match *value {
            Value::Structure(structure) => {
                is_imported(structure)
                    && self.entries[structure].structure.name.as_deref() == Some(name)
            }
            Value::Table(ideal) => !self.ideals[ideal].is_used,
            _ => false,
        })?;
        if let Some(error) = self.state.unseen_code().filter(|_| are_free && excuse.is_some()) {
            return Err(error);
        }
        if let Some(error) = self.unread_use.as_ref().filter(|_| are_free) {
            return Err(error.clone());
        }
        if best.is_none() {
            return refuse(
                Span::at(0),
                "the script defines no finitely presented group, monoid, semigroup or algebra",
            );
        }
        let mut notes = Vec::from_iter(excuse);
        let permutations = all.clone().filter(|&index| {
            !is_imported(index) && self.interest(index) == Some(Interest::Permutations)
        });
        let named = permutations.filter_map(|index| self.entries[index].structure.name.as_deref());
        let left_out: Vec<_> = self.left_out.iter().cloned().chain(named.map(quote)).collect();
        if !left_out.is_empty() {
            notes.push(format!("What the script computes is left out: {}.", left_out.join(", ")));
        }
        if all.clone().any(|index| is_imported(index) && self.is_ring(index)) {
            notes.push("The monomial ordering is not kept. The algebra is the same.".to_owned());
        }
        if self.script.tokens().any(|token| gap::sets_ordering(self.script.slice(token.span))) {
            notes.push("The ordering that the script gives its rewriting system is not kept: this is shortlex.".to_owned());
        }
        let structures = all.filter(|&index| is_imported(index)).map(|index| self.printed(index));
        Ok(Document { structures: structures.collect(), notes, comments: self.script.comments() })
    }

    /// Imports the named ideals from which no quotient or larger ideal was made: they are what the
    /// script is about. In a free algebra a two-sided one gives a quotient.
    fn place_ideals(&mut self) -> Result<()> {
        for index in 0..self.ideals.len() {
            let IdealEntry { ideal, ring, is_used, .. } = &self.ideals[index];
            match (*ring, ideal.clone()) {
                (_, ideal) if *is_used || ideal.name.is_empty() => {}
                (None, ideal) => self.left_out.push(quote(&ideal.name)),
                (Some(ring), ideal)
                    if self.kind(ring) == StructureKind::Algebra && ideal.function == "ideal" =>
                {
                    self.ring_quotient(ring, ideal, Span::at(0))?;
                }
                (Some(ring), ideal) => self.entries[ring].structure.ideals.push(ideal),
            }
        }
        Ok(())
    }

    fn interest(&self, structure: usize) -> Option<Interest> {
        let entry = &self.entries[structure];
        let has_relations = !entry.structure.relations.is_empty() && !entry.has_quotient;
        if entry.holds_scalars {
            None
        } else if entry.root != structure || has_relations || !entry.structure.ideals.is_empty() {
            Some(Interest::Presented)
        } else if !entry.structure.values.is_empty() {
            Some(Interest::Permutations)
        } else {
            (!entry.is_scaffold).then_some(Interest::Free)
        }
    }

    /// How many places in these tokens make a free structure or a quotient.
    fn presentations_in(&self, tokens: &[Token]) -> usize {
        let word =
            |index: usize| tokens.get(index).map_or("", |token| self.script.slice(token.span));
        let presents = |&index: &usize| match (word(index), word(index + 1)) {
            ("/", after) => {
                matches!(
                    self.state.last_value(word(index.wrapping_sub(1))),
                    Some(Value::Structure(_))
                ) || after == "["
                    || gap::makes_list(after)
                    || after == "ideal"
                    || matches!(self.state.last_value(after), Some(Value::Table(_)))
                    || matches!(self.state.last_value(after), Some(Value::List(_)))
                        && word(index + 2) != "["
            }
            (name, "(") => {
                let method = if word(index.wrapping_sub(1)) == "." { "." } else { "" };
                matches!(
                    self.operation(&format!("{method}{name}")),
                    Some(
                        Operation::Free(_)
                            | Operation::Quotient
                            | Operation::Commutations
                            | Operation::Weyl
                    )
                ) || free_kind(name).is_some()
                    || gap::is_quotient(name)
                    || gap::edits_presentation(name)
                    || magma::edits_presentation(name)
            }
            (_, "<|") => true,
            (name, "[") if self.script.dialect == Dialect::Macaulay2 => {
                name.starts_with("ZZ")
                    || name == "QQ"
                    || matches!(self.state.last_value(name), Some(Value::Field(_)))
            }
            (name, "<") => magma::is_presentation(name),
            _ => false,
        };
        (0..tokens.len()).filter(presents).count()
    }
}

/// Of a script's structures, those of the last kind that occurs are imported.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Interest {
    Free,
    Permutations,
    Presented,
}

fn free_kind(function: &str) -> Option<StructureKind> {
    match function {
        "FreeGroup" => Some(StructureKind::Group),
        "FreeMonoid" => Some(StructureKind::Monoid),
        "FreeSemigroup" => Some(StructureKind::Semigroup),
        _ => None,
    }
}
