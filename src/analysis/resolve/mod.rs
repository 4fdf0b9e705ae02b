//! Resolves names and checks types, statement by statement. It does no algebra.

mod algebras;
mod calls;
mod centralizer;
mod claims;
mod clauses;
mod declaration;
mod expression;
mod families;
mod field;
mod fingerprint;
mod generators;
mod integers;
mod lemma;
mod made_names;
mod maps;
mod modules;
mod names;
mod ordering;
mod product;
mod series;
mod split;
mod subscripts;
mod typing;
mod values;

use num_bigint::BigInt;
use num_rational::BigRational;
use rustc_hash::{FxHashMap, FxHashSet};

use super::instances::{Indices, Instances};
use super::model::{Id, Meaning, Occurrence, Role, Scope, Statement, Symbol};
use super::{Analysis, Code, Complaint, Diagnostic, Limits};
use crate::algebra::sort::CompactSort;
use crate::parse::{self, ExprKind, HasRoom, Span, StatementKind, TokenKind, Tree};
pub use ordering::ORDERINGS;

/// A diagnostic has been given, here or at a statement that this one needs; or the memory is full.
#[derive(Clone, Copy, Debug)]
struct Reported;

type Resolved<T> = Result<T, Reported>;

/// More errors in one statement would only bury the first.
const ERRORS_PER_STATEMENT: usize = 20;

/// A text of more bytes is kept more tightly: the letters of every word are merged into one term,
/// and outside the editor its blanks have no tokens.
const LARGE_TEXT: usize = 4 << 20;

/// How many terms are made between two looks at the memory.
const TERMS_PER_LOOK: usize = 256;

/// How many relations and instances a sketch spells out before it cuts ranges short.
const SKETCH_STEPS: usize = 100;

impl Analysis {
    /// Parses and resolves a text. One that does not fit the memory cap gets no statements, and
    /// one error.
    pub fn within(text: &str, limits: &Limits, record_occurrences: bool) -> Self {
        Self::read(text, limits, record_occurrences, usize::MAX)
    }

    /// As [`Self::within`], but quick even where ranges are long: see [`Self::is_sketch`].
    pub fn sketch(text: &str, limits: &Limits) -> Self {
        Self::read(text, limits, true, SKETCH_STEPS)
    }

    fn read(text: &str, limits: &Limits, record_occurrences: bool, sketch_steps: usize) -> Self {
        let has_room = limits.room();
        let tree = parse::parse_within(text, &has_room);
        tree.and_then(|tree| resolve_within(tree, record_occurrences, sketch_steps, &has_room))
            .unwrap_or_else(|| resolve(Tree::refused(text, limits.too_large("the file")), false))
    }

    /// Fails if the text was too large to be read.
    pub fn expect_read(&self) -> Result<(), Complaint> {
        self.tree.refusal().map_or(Ok(()), |error| {
            Err(Complaint { code: Code::TooLarge, message: error.message.clone() })
        })
    }
}

pub fn resolve(tree: Tree, record_occurrences: bool) -> Analysis {
    resolve_within(tree, record_occurrences, usize::MAX, &|_| true).expect("there is always room")
}

/// `None` if the memory runs out.
fn resolve_within(
    mut tree: Tree,
    record_occurrences: bool,
    sketch_steps: usize,
    has_room: HasRoom,
) -> Option<Analysis> {
    if tree.text.len() > LARGE_TEXT && !record_occurrences {
        tree.tokens.retain(|token| token.kind != TokenKind::Space);
        tree.tokens.shrink_to_fit();
    }
    if !has_room(tree.statements.len() * size_of::<Statement>()) {
        return None;
    }
    let mut resolver = Resolver {
        tree: &tree,
        statements: tree.statements.iter().map(|_| Statement::after(None)).collect(),
        id: 0,
        written: 0,
        instances: Instances::default(),
        indices: None,
        roots: Vec::new(),
        members: FxHashMap::default(),
        depth: 0,
        numbers: FxHashMap::default(),
        is_probe: false,
        subject_start: None,
        steps_left: 0,
        file_steps_left: clauses::STEPS_PER_FILE,
        sketch_steps_left: sketch_steps,
        is_sketch: false,
        reported: FxHashSet::default(),
        recorded: FxHashSet::default(),
        probed: FxHashSet::default(),
        definitions: FxHashMap::default(),
        generator_owners: FxHashMap::default(),
        lemmas: lemma::Lemmas::default(),
        current: None,
        diagnostics: tree.errors.iter().map(Diagnostic::from).collect(),
        occurrences: record_occurrences.then(Vec::new),
        errors_left: 0,
        suggestions_left: names::SUGGESTIONS_PER_FILE,
        has_room,
        terms_until_look: 0,
        is_out_of_memory: false,
    };
    for (id, statement) in tree.statements.iter().enumerate() {
        (resolver.id, resolver.written) = (id, id);
        let known = resolver.occurrences.as_ref().map_or(0, Vec::len);
        resolver.statement(statement);
        resolver.sort_few_occurrences(known);
        resolver.count_term().ok()?;
    }
    let Resolver { statements, mut diagnostics, occurrences, instances, is_sketch, .. } = resolver;
    let mut occurrences = occurrences.unwrap_or_default();
    // Sorting takes a buffer of half the size.
    if !has_room((size_of_val(&*occurrences) + size_of_val(&*diagnostics)) / 2) {
        return None;
    }
    occurrences.sort_by_key(|occurrence| occurrence.span);
    occurrences.dedup_by_key(|occurrence| occurrence.span);
    diagnostics.compact_sort_by_key(|diagnostic| diagnostic.span.start);
    Some(Analysis { tree, statements, diagnostics, occurrences, instances, is_sketch }.with_slips())
}

struct Resolver<'a> {
    tree: &'a Tree,
    /// All written statements, resolved or not, and then the instances so far.
    statements: Vec<Statement>,
    /// The one being resolved.
    id: Id,
    /// The written statement on whose behalf `id` is being resolved.
    written: Id,
    instances: Instances,
    indices: Indices,
    /// For each instance, the written statements that it needs.
    roots: Vec<Vec<Id>>,
    /// The instances of families, by their arguments.
    members: FxHashMap<(Id, Vec<BigInt>), Id>,
    /// How many instances of families are being resolved, one for another.
    depth: usize,
    /// The values of the `let`s that were needed as numbers, where arithmetic gives one.
    numbers: FxHashMap<Id, Option<BigRational>>,
    /// The text is read only for its names: each `for` makes one item, any subscript will do, and a
    /// family has no instances. Families, broken statements and empty ranges are read this way.
    is_probe: bool,
    /// Where an argument starts that is most likely a structure.
    subject_start: Option<u32>,
    steps_left: usize,
    file_steps_left: usize,
    sketch_steps_left: usize,
    is_sketch: bool,
    /// Text under an index is read many times. These are its diagnostics, its names, and the
    /// addresses of its conditions, that have been noted.
    reported: FxHashSet<(Span, Code)>,
    recorded: FxHashSet<Span>,
    probed: FxHashSet<usize>,
    definitions: FxHashMap<String, (Id, Span)>,
    /// The last structure with a generator of each name, for hints.
    generator_owners: FxHashMap<String, Id>,
    lemmas: lemma::Lemmas,
    current: Option<Id>,
    diagnostics: Vec<Diagnostic>,
    occurrences: Option<Vec<Occurrence>>,
    errors_left: usize,
    suggestions_left: usize,
    has_room: HasRoom<'a>,
    terms_until_look: usize,
    /// Once it is set, every loop ends, and the whole analysis is thrown away.
    is_out_of_memory: bool,
}

/// How the names and sums in an expression are read at its place.
#[derive(Clone, Copy, Debug)]
struct Context {
    /// The structure whose generators are in scope.
    home: Option<Id>,
    /// Inside a set, the words of a monoid may be subtracted: `u - v` for `u -> v`.
    formal: bool,
}

impl Context {
    fn of(home: Option<Id>) -> Self {
        Self { home, formal: false }
    }

    fn at(self, home: Id) -> Self {
        Self { home: Some(home), ..self }
    }
}

impl<'a> Resolver<'a> {
    fn statement(&mut self, statement: &parse::Statement) {
        let current = self.current;
        self.statements[self.id].current = current;
        (self.steps_left, self.is_probe) = (clauses::STEPS_PER_STATEMENT, statement.broken);
        // A broken statement has its syntax error. It is still read, for the names in it.
        self.errors_left = if statement.broken { 0 } else { ERRORS_PER_STATEMENT };
        let context = Context::of(current);
        let meaning = match &statement.kind {
            StatementKind::Declaration(declaration) if !declaration.parameters.is_empty() => {
                self.family(declaration)
            }
            StatementKind::Eval(parse::Expr { kind: ExprKind::For(each), .. }) => self
                .over_range(&each.clauses, |own| {
                    own.expression(&each.item, context).map(Meaning::Eval)
                }),
            StatementKind::Assert(claim) if !claim.clauses.is_empty() => self
                .over_range(&claim.clauses, |own| {
                    own.claim(claim, context).map(Box::new).map(Meaning::Assert)
                }),
            StatementKind::Declaration(declaration) => {
                self.declaration(declaration).map(Box::new).map(Meaning::Declaration)
            }
            StatementKind::Lemma(lemma) => {
                self.lemma(lemma, context).map(Box::new).map(Meaning::Lemma)
            }
            StatementKind::Let { name, value } => {
                let term = self.expression(value, context);
                term.iter().for_each(|term| self.need_current_if_literal(term));
                name.inspect(|name| self.check_not_a_generator(*name));
                self.define(*name);
                term.map(Meaning::Let)
            }
            StatementKind::Eval(value) => self.expression(value, context).map(Meaning::Eval),
            StatementKind::Assert(claim) => {
                self.claim(claim, context).map(Box::new).map(Meaning::Assert)
            }
            StatementKind::Use { name, arguments } => {
                name.map_or(Err(Reported), |name| self.make_current(name, arguments.as_deref()))
            }
            StatementKind::Map(map) => self.map(map, context),
            StatementKind::Unknown => Err(Reported),
        };
        self.finish(meaning.ok().filter(|_| !statement.broken));
    }

    fn finish(&mut self, meaning: Option<Meaning>) {
        meaning.iter().for_each(|meaning| self.link_lemmas(meaning));
        let id = self.id();
        let mut needs = std::mem::take(&mut self.statements[id].needs);
        needs.sort_unstable();
        needs.dedup();
        needs.shrink_to(4);
        let is_sound = needs.iter().all(|&need| self.statements[need].meaning.is_some());
        let fingerprint = self.fingerprint(self.syntax(id).span, &needs);
        let finished = &mut self.statements[id];
        (finished.needs, finished.fingerprint) = (needs, fingerprint);
        finished.meaning = meaning.filter(|_| is_sound);
    }

    fn make_current(&mut self, name: Span, arguments: Option<&parse::Expr>) -> Resolved<Meaning> {
        let Some(id) = self.definition(name) else {
            return Err(self.unknown_name(name, Context::of(None)));
        };
        self.record(name, Symbol::Defined(id), Role::Use);
        match (self.parameters_of(id), arguments) {
            ([], None) => {}
            ([], Some(bracket)) => {
                let message =
                    format!("`{}` is no family, and takes no arguments", self.tree.name(name));
                return Err(self.type_error(bracket.span, message));
            }
            (_, None) => return Err(self.lacks_arguments(id, name)),
            (_, Some(bracket)) => {
                let instance =
                    self.member_of_family(id, name, bracket).ok().filter(|_| !self.is_probe);
                // After an error, this statement stands for a structure whose names are not known.
                self.current = instance.as_ref().map_or(Some(self.id), |term| term.of_type.home());
                return instance.map(|_| Meaning::Use).ok_or(Reported);
            }
        }
        if self.declares_structure(id) {
            self.current = Some(id);
            return Ok(Meaning::Use);
        }
        let message =
            format!("`use` needs a declared structure, but `{}` is a `let`", self.tree.name(name));
        Err(self.type_error(name, message))
    }

    /// The statement being resolved.
    fn id(&self) -> Id {
        self.id
    }

    fn syntax(&self, id: Id) -> &'a parse::Statement {
        &self.tree.statements[self.instances.origin(self.tree, id).0]
    }

    fn declares_structure(&self, id: Id) -> bool {
        matches!(self.syntax(id).kind, StatementKind::Declaration(_))
    }

    /// The scope of a structure that a type refers to.
    fn scope(&self, home: Id) -> &Scope {
        self.statements[home].scope.as_ref().expect("a home is a declaration with a scope")
    }

    fn need(&mut self, other: Id) {
        let id = self.id();
        let needs = &mut self.statements[id].needs;
        if other != id && needs.last() != Some(&other) {
            // Most statements need one other, and a first `push` would make room for four.
            needs.reserve_exact(usize::from(needs.is_empty()));
            needs.push(other);
        }
    }

    fn record(&mut self, span: Span, symbol: Symbol, role: Role) {
        if let Some(occurrences) = &mut self.occurrences
            && (self.indices.is_none() || self.recorded.insert(span))
        {
            occurrences.push(Occurrence { span, symbol, role });
        }
    }

    /// Sorts the occurrences from `from` on, if they are few, while they are in the CPU's cache.
    /// The final sort then finds long sorted runs.
    fn sort_few_occurrences(&mut self, from: usize) {
        if let Some(all) = self.occurrences.as_mut().filter(|all| all.len() - from <= 64) {
            all[from..].sort_by_key(|occurrence| occurrence.span);
        }
    }

    /// Call it before an allocation that may be large.
    fn reserve(&mut self, bytes: usize) -> Resolved<()> {
        self.is_out_of_memory |= !(self.has_room)(bytes);
        if self.is_out_of_memory { Err(Reported) } else { Ok(()) }
    }

    /// Call it in each turn of a loop that makes terms.
    fn count_term(&mut self) -> Resolved<()> {
        if self.terms_until_look > 0 && !self.is_out_of_memory {
            self.terms_until_look -= 1;
            return Ok(());
        }
        self.terms_until_look = TERMS_PER_LOOK;
        self.reserve(0)
    }

    fn report(&mut self, mut diagnostic: Diagnostic) -> Reported {
        let is_certain =
            !self.is_probe || matches!(diagnostic.code, Code::UnknownName | Code::BadField);
        if self.errors_left > 0
            && is_certain
            && (self.indices.is_none() || self.reported.insert((diagnostic.span, diagnostic.code)))
        {
            if !self.is_probe {
                diagnostic =
                    diagnostic.for_values(&self.instances.describe(self.tree, self.indices, None));
            }
            self.errors_left -= 1;
            self.diagnostics.push(diagnostic);
        }
        Reported
    }

    fn type_error(&mut self, span: Span, message: impl Into<String>) -> Reported {
        self.report(Diagnostic::new(Code::Type, span, message))
    }

    /// Resolves every item, even after one has failed, so that all errors and names are found.
    fn each<I, T>(
        &mut self,
        items: impl IntoIterator<Item = I>,
        mut resolve: impl FnMut(&mut Self, I) -> Resolved<T>,
    ) -> Resolved<Vec<T>> {
        let items = items.into_iter();
        let count = items.size_hint().0;
        if count > TERMS_PER_LOOK {
            self.reserve(count * size_of::<T>())?;
        }
        let mut all = Ok(Vec::with_capacity(count));
        for item in items {
            self.count_term()?;
            match (resolve(self, item), &mut all) {
                (Ok(resolved), Ok(all)) => all.push(resolved),
                _ => all = Err(Reported),
            }
        }
        all
    }
}
