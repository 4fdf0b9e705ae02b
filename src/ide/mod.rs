//! What an editor asks: offsets in, plain data out. It knows no protocol and no UTF-16.
//!
//! A [`Session`] lives as long as its file is open, and keeps all work by meaning. A [`Snapshot`]
//! is one version of the text. Only [`Snapshot::check`] and [`Snapshot::run_action`] take long.

mod actions;
mod annotations;
mod automatic;
mod completion;
mod hover;
mod info;
mod naming;
mod navigation;
mod outline;
mod pictures;
mod relation_hints;
mod rename;
mod schedule;
mod spelling;
mod summary;
#[cfg(test)]
mod tests;

use std::sync::{Arc, OnceLock};
use std::time::Duration;

use parking_lot::Mutex;

pub use actions::{Action, ActionId, ActionKind, ActionOutcome, Effect};
pub use annotations::{InlayHint, Lens, LensCommand};
pub use completion::{Completion, CompletionKind, SignatureHelp};
pub use info::{Drawing, pieces};
pub use outline::{DocumentSymbol, Fold, Highlight, SymbolKind};
pub use pictures::Picture;
pub use rename::applied;

use crate::algebra::sort::CompactSort;
use crate::analysis::model::{Id, Occurrence, Term};
use crate::analysis::{
    Analysis, Budget, Cache, CachePool, Cancellation, Diagnostic, Evaluator, Limits,
};
use crate::parse::{Edit, Span};

#[derive(Default)]
pub struct Session {
    cache: Arc<Cache>,
    results: Mutex<schedule::Results>,
    lens_rows: Mutex<annotations::LensRows>,
}

impl Session {
    pub fn new(pool: &CachePool) -> Self {
        Self { cache: pool.new_cache(), ..Self::default() }
    }

    /// Parses the text and resolves its names. It does no algebra, and leaves long ranges to
    /// [`Snapshot::whole`].
    pub fn snapshot(self: &Arc<Self>, text: &str, limits: Limits) -> Snapshot {
        self.read(limits, || Analysis::sketch(text, &limits))
    }

    fn read(self: &Arc<Self>, limits: Limits, read: impl Fn() -> Analysis) -> Snapshot {
        let mut analysis = read();
        if analysis.tree.refusal().is_some() {
            // Cached work may be what fills the memory, and reading the text matters more.
            self.cache.clear();
            analysis = read();
        }
        let keys = schedule::keys(&analysis);
        let (running, whole) = Default::default();
        Snapshot { session: self.clone(), analysis, keys, limits, running, whole }
    }
}

pub struct Snapshot {
    session: Arc<Session>,
    analysis: Analysis,
    /// By statement: where its results are kept.
    keys: Vec<schedule::Key>,
    limits: Limits,
    running: Mutex<Option<schedule::Step>>,
    whole: OnceLock<Box<Snapshot>>,
}

impl Snapshot {
    /// This snapshot with every range spelled out, which all algebra needs. It is made when it is
    /// first asked for, so that a keystroke does not wait for it.
    fn whole(&self) -> &Self {
        if !self.analysis.is_sketch {
            return self;
        }
        let read = || Analysis::within(self.text(), &self.limits, true);
        self.whole.get_or_init(|| Box::new(self.session.read(self.limits, read)))
    }

    /// [`Self::whole`] if that has been made already, and else this snapshot.
    pub fn fullest(&self) -> &Self {
        self.whole.get().map_or(self, |whole| whole)
    }

    /// All that is known now: syntax, names and types at once, and verdicts as they come.
    pub fn diagnostics(&self) -> Vec<Diagnostic> {
        let mut diagnostics = self.analysis.diagnostics.clone();
        diagnostics
            .extend(self.with_findings().into_iter().flat_map(|id| self.computed_diagnostics(id)));
        diagnostics.compact_sort_by_key(|diagnostic| diagnostic.span.start);
        diagnostics
    }

    /// The edit that formats the text, as short as it can be.
    pub fn formatting(&self) -> Option<Edit> {
        let (old, new) = (self.text(), self.analysis.tree.formatted(&self.limits.room())?);
        let common = |pairs: &mut dyn Iterator<Item = (char, char)>| {
            pairs
                .take_while(|(one, other)| one == other)
                .map(|(same, _)| same.len_utf8())
                .sum::<usize>()
        };
        // Whole lines, so that no edit parts a carriage return from its line feed.
        let start =
            old[..common(&mut old.chars().zip(new.chars()))].rfind('\n').map_or(0, |at| at + 1);
        let tail = &old
            [old.len() - common(&mut old[start..].chars().rev().zip(new[start..].chars().rev()))..];
        let kept = tail.find('\n').map_or(0, |at| tail.len() - at - 1);
        (old != new)
            .then(|| Edit::replace((start..old.len() - kept).into(), &new[start..new.len() - kept]))
    }

    /// Whether work that is kept for another file takes some of the memory.
    pub fn shares_memory(&self) -> bool {
        self.session.cache.has_neighbour_with_work()
    }

    fn text(&self) -> &str {
        &self.analysis.tree.text
    }

    fn span(&self, id: Id) -> Span {
        self.analysis.syntax(id).span
    }

    fn evaluator<'a>(&'a self, budget: &'a Budget) -> Evaluator<'a> {
        Evaluator { analysis: &self.analysis, cache: &self.session.cache, budget }
    }

    /// For work that the user waits for without having asked for it.
    fn brief_budget(&self, time: Duration) -> Budget {
        Limits { time, ..self.limits }.budget(&Cancellation::default())
    }

    fn statement_at(&self, offset: u32) -> Option<Id> {
        let statements = &self.analysis.tree.statements;
        let id = statements
            .partition_point(|statement| statement.span.start <= offset)
            .checked_sub(1)?;
        statements[id].span.touches(offset).then_some(id)
    }

    /// The name under the cursor, or just before it.
    fn occurrence_at(&self, offset: u32) -> Option<&Occurrence> {
        let occurrences = &self.analysis.occurrences;
        let before = &occurrences
            [..occurrences.partition_point(|occurrence| occurrence.span.start <= offset)];
        before.last().filter(|occurrence| occurrence.span.touches(offset))
    }

    /// The terms of a statement that hold a span, outermost first.
    fn terms_around(&self, id: Id, span: Span) -> Vec<&Term> {
        // Where two terms meet, the cursor is on the later.
        fn holder<'t>(terms: impl Iterator<Item = &'t Term>, span: Span) -> Option<&'t Term> {
            terms.filter(|term| term.span.covers(span)).max_by_key(|term| term.span.start)
        }
        let outermost =
            self.analysis.meaning(id).and_then(|meaning| holder(meaning.terms().into_iter(), span));
        std::iter::successors(outermost, |term| holder(term.children(), span)).collect()
    }
}
