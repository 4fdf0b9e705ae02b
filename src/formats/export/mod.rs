//! Writes a structure for another system.
//!
//! The structure is kept exactly, or the export fails. Whatever else changes, such as a name or an
//! ordering that the target lacks, gets a note.

mod ace;
mod expression;
mod gap;
mod gap_map;
mod kbmag;
mod latex;
mod latex_lemmas;
mod latex_names;
mod libsemigroups;
mod magma;
mod names;
mod notation;
mod questions;
mod singular;
mod subject;
mod tables;
#[cfg(test)]
mod tests;

use std::borrow::Cow;

use crate::algebra::work::budget::{Cancellation, Stop};
use crate::analysis::model::{Id, Meaning, Term, Type};
use crate::analysis::{Analysis, Cache, Code, Complaint, Diagnostic, Evaluated, Evaluator, Limits};
use crate::parse::normalize_name;
use subject::Subject;

/// A system to export to.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Target {
    /// A GAP script.
    Gap,
    /// A Magma script.
    Magma,
    /// A Singular script, for Letterplace or Plural.
    Singular,
    /// A rewriting system record of KBMAG.
    Kbmag,
    /// A formula for math mode.
    Latex,
    /// Input for the coset enumerator ACE.
    Ace,
    /// A Python script for libsemigroups.
    Libsemigroups,
}

#[derive(Clone, Copy, Debug, Default)]
pub struct Options {
    /// Also ask the target what the claims and `eval`s of the file ask.
    pub claims: bool,
    /// Letterplace's bound on the length of words.
    pub degree: Option<u32>,
    /// List the generators of a `pbw` as Singular likes them, which reorders the normal words.
    pub largest_first: bool,
}

#[derive(Debug)]
pub struct Exported {
    /// It opens with the notes, as comments.
    pub text: String,
    pub notes: Vec<String>,
}

/// Exports what has this name, which may be an instance such as `B(4)`, or else the last structure.
pub fn export(
    text: &str,
    name: Option<&str>,
    target: Target,
    options: Options,
    limits: &Limits,
) -> Result<Exported, Complaint> {
    let instance = name.filter(|name| name.contains('('));
    let text = instance.map_or(Cow::Borrowed(text), |name| format!("{text}\nuse {name}").into());
    let (analysis, cache) = (Analysis::within(&text, limits, false), Cache::default());
    analysis.expect_read()?;
    let (id, home) = match instance {
        Some(name) => last_used(&analysis, name).map(|id| (id, id))?,
        None => choose(&analysis, name)?,
    };
    let budget = limits.budget(&Cancellation::default());
    let evaluator = Evaluator { analysis: &analysis, cache: &cache, budget: &budget };
    let write = || {
        let mut script = Script::default();
        if let Some(Meaning::Let(Term { of_type: Type::Map(from, to), .. })) = analysis.meaning(id)
        {
            if target != Target::Gap {
                return refuse("only the export to GAP has maps");
            }
            gap_map::write(evaluator, id, [*from, *to], &mut script)?;
            return Ok(script.finish(target));
        }
        let subject = Subject::new(evaluator, home, id, options.claims)?;
        if let Some(letter) = subject.written_field().filter(|_| target != Target::Latex) {
            script.note(format!(
                "`{letter}{letter}` is replaced by the subfield that the coefficients lie in."
            ));
        }
        match target {
            _ if subject.lemma.is_some() && target != Target::Latex => {
                refuse("only the export to LaTeX has lemmas")
            }
            Target::Gap => gap::write(&subject, &mut script),
            Target::Magma => magma::write(&subject, &mut script),
            Target::Singular => singular::write(&subject, options, &mut script),
            Target::Kbmag => kbmag::write(&subject, &mut script),
            Target::Latex => latex::write(&subject, &mut script),
            Target::Ace => ace::write(&subject, &mut script),
            Target::Libsemigroups => libsemigroups::write(&subject, &mut script),
        }?;
        script.note_unasked(&subject.lines);
        Ok(script.finish(target))
    };
    evaluator.guarded(limits, write).map_err(|failure| evaluator.complaint(id, failure, limits))
}

/// The instance of a family that the last statement, `use name`, has made current.
fn last_used(analysis: &Analysis, name: &str) -> Result<Id, Complaint> {
    let last = analysis.ids().end - 1;
    let start = analysis.syntax(last).span.start;
    let is_used = matches!(analysis.meaning(last), Some(Meaning::Use));
    let instance =
        analysis.statements[last].needs.iter().rfind(|&&id| is_used && analysis.origin(id) != id);
    instance.copied().ok_or_else(|| {
        let is_about_it = |own: &&Diagnostic| {
            own.span.start >= start || own.related.iter().any(|(span, _)| span.start >= start)
        };
        match analysis.diagnostics.iter().find(is_about_it) {
            Some(error) => Complaint { code: error.code, message: error.message.clone() },
            None => Complaint {
                code: Code::Type,
                message: format!("`{name}` has an error; `relator check` shows it"),
            },
        }
    })
}

/// The statement to export, and the structure that it lives in.
fn choose(analysis: &Analysis, name: Option<&str>) -> Result<(Id, Id), Complaint> {
    let name_of = |id| analysis.name_span(id).map(|span| analysis.tree.name(span));
    let is_wanted = |&id: &Id| match name {
        Some(name) => name_of(id).is_some_and(|own| *own == *normalize_name(name)),
        None => analysis.declaration_syntax(id).is_some(),
    };
    let wanted = || analysis.ids().rev().filter(is_wanted);
    let Some(id) = wanted().find(|&id| !analysis.is_family(id)).or_else(|| wanted().next()) else {
        let message = "the file declares no structure".to_owned();
        let nothing = Complaint { code: Code::Type, message };
        return Err(name.and_then(|name| analysis.structure_named(name).err()).unwrap_or(nothing));
    };
    let fault = match analysis.meaning(id) {
        Some(Meaning::Declaration(_)) => return Ok((id, id)),
        Some(Meaning::Lemma(lemma)) => return Ok((id, lemma.home)),
        Some(Meaning::Let(term)) => match term.of_type {
            Type::Submodule(home, ..) | Type::Subgroup(home) | Type::Map(home, _) => {
                return Ok((id, home));
            }
            _ => "is no declared structure, and no ideal, module or subgroup",
        },
        Some(Meaning::Instances(_)) => {
            "is a family: name an instance, with numbers in brackets after it"
        }
        _ => "has an error; `relator check` shows it",
    };
    let name = name_of(id).map_or("the last declaration".into(), |name| format!("`{name}`"));
    Err(Complaint { code: Code::Type, message: format!("{name} {fault}") })
}

/// The text as it is being written.
#[derive(Default)]
struct Script {
    text: String,
    notes: Vec<String>,
    /// The lines of the file whose questions the text asks, in order.
    asked: Vec<usize>,
}

impl Script {
    fn line(&mut self, line: impl AsRef<str>) {
        self.text.extend([line.as_ref(), "\n"]);
    }

    /// Items with commas between brackets: on one line if they are short, and else one a line.
    fn list(&mut self, open: &str, items: &[String], close: &str) {
        const SHORT: usize = 60;
        if items.iter().map(|item| item.len() + 2).sum::<usize>() <= SHORT {
            self.line(format!("{open}{}{close}", items.join(", ")));
        } else {
            let (open, close) = (open.trim_end(), close.trim_start());
            self.line(format!("{open}\n    {}\n{close}", items.join(",\n    ")));
        }
    }

    fn note(&mut self, note: impl Into<String>) {
        self.notes.push(note.into());
    }

    fn note_unasked(&mut self, lines: &[usize]) {
        let unasked = lines.iter().filter(|line| self.asked.binary_search(line).is_err());
        let unasked: Vec<_> = unasked.map(usize::to_string).collect();
        if !unasked.is_empty() {
            self.note(format!("This export cannot ask about the lines {}.", unasked.join(", ")));
        }
    }

    fn finish(self, target: Target) -> Exported {
        let comment = match target {
            Target::Magma | Target::Singular => "//",
            Target::Latex => "%",
            _ => "#",
        };
        let notes: String = self.notes.iter().map(|note| format!("{comment} {note}\n")).collect();
        Exported { text: notes + &self.text, notes: self.notes }
    }
}

fn refuse<T>(cause: impl Into<String>) -> Evaluated<T> {
    Err(Stop::invalid(cause.into()).into())
}
