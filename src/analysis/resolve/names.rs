//! What a name stands for: a generator, a definition, a capital inverse or a word run together.

use super::product::{FACTORS_KEPT_APART, absorb};
use super::split::{self, Split};
use super::subscripts::{Integers, stem_of};
use super::{Context, Reported, Resolved, Resolver};
use crate::algebra::element::Monomial;
use crate::algebra::structure::Shape;
use crate::analysis::model::{Id, Meaning, Node, Role, Scope, Symbol, Term, Type};
use crate::analysis::print::{abridge, near_name};
use crate::analysis::{Builtin, Code, Diagnostic};
use crate::parse::{Edit, Expr, ExprKind, Span};

/// Each suggestion looks at every name, so their number is bounded to keep analysis linear.
pub const SUGGESTIONS_PER_FILE: usize = 50;

/// The functions whose names are never read as a product of generators, sorted. The name of any
/// other function is read as such a product where it can be.
#[rustfmt::skip]
const FIRST_FUNCTIONS: &[&str] = &[
    "abelian_invariants", "apply", "basis", "conjugate", "conjugator", "convergent", "count", "dim",
    "eliminate", "finite", "gkdim", "growth", "hirsch", "ideal", "index", "intersect",
    "left_border", "left_ideal", "left_module", "left_syzygies", "lift", "module", "nf",
    "nilpotent", "order", "right_border", "right_ideal", "right_module", "right_syzygies", "size",
    "subgroup", "syzygies", "words",
];

/// What a piece of a word is in its structure.
#[derive(Clone, Copy)]
pub enum Piece {
    Generator(usize),
    Inverse(usize),
    Parameter(Id, usize),
}

impl Resolver<'_> {
    /// The factors of a name: one, unless it is a word without blanks, such as `abA`.
    pub(super) fn name(&mut self, span: Span, context: Context) -> Resolved<Vec<Term>> {
        let tree = self.tree;
        let name = tree.name(span);
        if let Some(value) = self.index(&name, span) {
            return Ok(vec![Term { span, of_type: Type::Constant, node: Node::Number(value) }]);
        }
        let home = context.home.filter(|&home| self.statements[home].scope.is_some());
        if let Some((home, piece)) =
            home.and_then(|home| Some((home, self.piece(&name, home, false)?)))
        {
            return Ok(vec![self.piece_term(piece, span, home)]);
        }
        if let Some(id) = self.definition(span) {
            return Ok(vec![self.defined(id, span, context)?]);
        }
        if name.contains('_')
            && !self.splits(&name, context)
            && let Some(made) = self.with_values(span, Integers::InWord)
        {
            return self.made_name(&made, span, context);
        }
        match (constant(&name), home) {
            (Some((of_type, node)), _) => Ok(vec![Term { span, of_type, node }]),
            (None, Some(home)) => self.run_together(&name, span, home),
            (None, None) => Err(self.unknown_name(span, context)),
        }
    }

    /// A whole side of an equation, where `e` and `id` are the identity unless they mean something else.
    pub(super) fn side(&mut self, expr: &Expr, context: Context) -> Resolved<Term> {
        if expr.kind == ExprKind::Name
            && let name @ ("e" | "id") = &*self.tree.name(expr.span)
            && let Some(home) = context.home
            && self.statements[home].scope.as_ref().is_some_and(|scope| !scope.is_ring())
            && !(self.is_index(name)
                || self.definition_of(name).is_some()
                || self.splits(name, context))
        {
            let one =
                Term { span: expr.span, of_type: Type::Constant, node: Node::Number(1.into()) };
            self.expect_element(&one, home, Shape::Ring, Context::of(Some(home)))?;
            self.need(home);
            return Ok(Term {
                of_type: Type::Element(home, Shape::Ring),
                node: Node::Word(Monomial::one()),
                ..one
            });
        }
        self.expression(expr, context)
    }

    /// Whether it is a generator, an inverse or the parameter here.
    pub(super) fn is_letter(&self, name: &str, context: Context) -> bool {
        context.home.is_some_and(|home| {
            self.statements[home].scope.is_some() && self.piece(name, home, false).is_some()
        })
    }

    /// Whether it can be read as letters that are run together.
    fn splits(&self, name: &str, context: Context) -> bool {
        let home = context.home.filter(|&home| self.statements[home].scope.is_some());
        home.is_some_and(|home| !matches!(self.split(name, home), Split::Impossible))
    }

    /// The function of this name, unless a declared name hides it.
    pub(super) fn builtin(&self, span: Span, context: Context) -> Option<Builtin> {
        let name = self.tree.name(span);
        let function = Builtin::named(&name)?;
        let scope = context.home.and_then(|home| self.statements[home].scope.as_ref());
        let is_hidden = self.definition(span).is_some()
            || scope.is_some_and(|scope| own_piece(&name, scope).is_some())
            || self.is_index(&name)
            || (FIRST_FUNCTIONS.binary_search(&&*name).is_err() && self.splits(&name, context));
        (!is_hidden).then_some(function)
    }

    pub(super) fn definition(&self, name: Span) -> Option<Id> {
        self.definition_of(&self.tree.name(name))
    }

    /// An instance sees what was declared before its family.
    pub(super) fn definition_of(&self, name: &str) -> Option<Id> {
        let origin = self.instances.origin(self.tree, self.id).0;
        self.definitions.get(name).map(|(id, _)| *id).filter(|&id| origin == self.id || id < origin)
    }

    pub(super) fn defined(&mut self, id: Id, span: Span, context: Context) -> Resolved<Term> {
        self.record(span, Symbol::Defined(id), Role::Use);
        if !self.parameters_of(id).is_empty() {
            return Err(self.lacks_arguments(id, span));
        }
        self.need(id);
        let (mut of_type, mut is_literal) = match &self.statements[id] {
            statement if statement.scope.is_some() => (Type::Structure(id), false),
            statement => match &statement.meaning {
                Some(Meaning::Let(term)) => (term.of_type, term.is_literal()),
                _ => return Err(Reported),
            },
        };
        // An element also stands for its image in a quotient, a group ring or another ordering.
        if let (Type::Element(home, _) | Type::Scalar(home), Some(here)) =
            (&mut of_type, context.home)
            && self.maps_to(*home, here)
        {
            self.need(here);
            // A normal form of the source need not be one here, so the image is not literal.
            is_literal &= *home == here || self.statements[id].current == Some(here);
            *home = here;
        }
        Ok(Term { span, of_type, node: Node::Defined { id, is_literal } })
    }

    /// A literal `let` stays literal in the structure that it is written under, even if its value
    /// lies in the source of that one. So the current structure is part of its meaning.
    pub(super) fn need_current_if_literal(&mut self, value: &Term) {
        if let (Type::Element(home, _), Some(current)) = (value.of_type, self.current)
            && value.is_literal()
            && self.maps_to(home, current)
        {
            self.need(current);
        }
    }

    /// The term itself, or the value of the `let` that it names.
    pub(super) fn unfolded<'t>(&'t self, term: &'t Term) -> &'t Term {
        term.unfolded(&self.statements)
    }

    /// `eval` prints these four names, and where one is declared that text means something else.
    pub(super) fn warn_if_constant(&mut self, span: Span) {
        let name = self.tree.name(span);
        if constant(&name).is_some() {
            let message = format!("this name hides the built-in value `{name}`");
            let note = format!("where `eval` shows `{name}`, that will not read back");
            self.report(Diagnostic::new(Code::HiddenConstant, span, message).with_note(note));
        }
    }

    /// Gives the statement being resolved its name. A second definition wins from here on.
    pub(super) fn define(&mut self, name: Option<Span>) {
        let Some(span) = name else { return };
        let (id, name) = (self.id(), self.tree.name(span).into_owned());
        self.record(span, Symbol::Defined(id), Role::Declaration);
        self.warn_if_constant(span);
        if let Some((_, first)) = self.definitions.insert(name.clone(), (id, span)) {
            let error =
                Diagnostic::new(Code::DuplicateName, span, format!("`{name}` is already declared"));
            self.report(error.with_related(first, "first declared here"));
        }
    }

    pub(super) fn check_not_a_generator(&mut self, span: Span) {
        let name = self.tree.name(span);
        let scope = self.current.and_then(|current| self.statements[current].scope.as_ref());
        if let Some(scope) = scope.filter(|scope| own_piece(&name, scope).is_some()) {
            let message = format!("`{name}` is already a name in `{}`", scope.name);
            self.report(Diagnostic::new(Code::DuplicateName, span, message));
        }
    }

    pub(super) fn piece(&self, name: &str, home: Id, in_word: bool) -> Option<Piece> {
        let scope = self.scope(home);
        let place_of = |name: &str| {
            let is_numbered = |rest: &str| {
                rest.ends_with(|last: char| last.is_ascii_digit())
                    && rest.chars().all(|own| own.is_ascii_digit() || matches!(own, '_' | '-'))
            };
            let takes_any = self.is_probe && is_numbered(&name[stem_of(name).len()..]);
            let generators = &scope.generators;
            generators
                .places
                .get(name)
                .or_else(|| generators.stems.get(stem_of(name)).filter(|_| takes_any))
                .copied()
        };
        let sample = || self.is_probe.then(|| place_of(name).map(Piece::Generator))?;
        own_piece(name, scope).or_else(sample).or_else(|| {
            let mut characters = name.chars();
            let first =
                characters.next().filter(|first| scope.has_inverses && first.is_uppercase())?;
            let small: String = first.to_lowercase().chain(characters).collect();
            let place = place_of(&small).filter(|&place| scope.has_inverse(place))?;
            // A declared `A` hides the inverse of `a`. But a structure `A` is no factor, so inside a
            // word, and in its own relations, `A` is still the inverse.
            let is_taken =
                |id: Id| !(self.declares_structure(id) && (in_word || home == self.id()));
            (!self.definition_of(name).is_some_and(is_taken)).then_some(Piece::Inverse(place))
        })
    }

    pub(super) fn piece_term(&mut self, piece: Piece, span: Span, home: Id) -> Term {
        self.need(home);
        let (place, role, exponent) = match piece {
            Piece::Generator(place) => (place, Role::Use, 1),
            Piece::Inverse(place) => (place, Role::Capital, -1),
            Piece::Parameter(owner, place) => {
                self.record(span, Symbol::Parameter(owner, place), Role::Use);
                return Term { span, of_type: Type::Scalar(home), node: Node::Parameter(place) };
            }
        };
        if !span.is_empty() {
            self.record_generator(span, self.scope(home).generators.symbol(place), role);
        }
        Term {
            span,
            of_type: Type::Element(home, Shape::Ring),
            node: Node::Word(Monomial::power_of(place, exponent)),
        }
    }

    pub(super) fn split(&self, name: &str, home: Id) -> Split {
        let scope = self.scope(home);
        let mut lengths = scope.generators.lengths.clone();
        lengths.extend(scope.parameters.iter().map(String::len));
        lengths.sort_unstable();
        lengths.dedup();
        split::split(name, &lengths, |piece| self.piece(piece, home, true).is_some())
    }

    fn run_together(&mut self, name: &str, span: Span, home: Id) -> Resolved<Vec<Term>> {
        let ends = match self.split(name, home) {
            Split::Unique(ends) => ends,
            Split::Impossible => return Err(self.unknown_name(span, Context::of(Some(home)))),
            Split::Ambiguous(ways) => return Err(self.report(ambiguity(name, span, &ways))),
        };
        let mut factors: Vec<Term> = Vec::new();
        let mut start = span.start;
        for (count, text) in split::pieces(name, &ends).enumerate() {
            let at = split::locate(text, self.tree.slice(Span::new(start, span.end)), start);
            start = at.end;
            let piece = self.piece(text, home, true).ok_or(Reported)?;
            self.count_term()?;
            let term = self.piece_term(piece, at, home);
            // The last piece stays apart, since a power binds to it.
            let is_folded = count >= FACTORS_KEPT_APART && count + 1 < ends.len();
            if !(is_folded && factors.last_mut().is_some_and(|last| absorb(last, &term))) {
                factors.push(term);
            }
        }
        Ok(factors)
    }

    pub(super) fn unknown_name(&mut self, span: Span, context: Context) -> Reported {
        // The generators of a broken declaration may be missing, and it has its own error.
        if context.home.is_some_and(|home| home != self.id() && self.has_incomplete_scope(home)) {
            return Reported;
        }
        let name = self.tree.name(span);
        // Which numbered names there are depends on the instance.
        if self.is_probe && name.contains(|own: char| own.is_ascii_digit()) {
            return Reported;
        }
        let scope = context.home.map(|home| self.scope(home));
        let error = |message: String| Diagnostic::new(Code::UnknownName, span, message);
        let unknown = Diagnostic::unknown_name(span, &abridge(&name));
        let diagnostic = if let Some(function) = Builtin::named(&name) {
            error(format!("`{name}` is a function: write `{}`", function.signature().label()))
        } else if matches!(&*name, "in" | "not") {
            error(format!("`{name}` belongs in an `assert`, and is no part of a value"))
        } else if name.ends_with('_') {
            unknown.with_note(format!(
                "a subscript is written in braces, as in `{}{{i + 1}}`",
                abridge(&name)
            ))
        } else if let Some(index) = scope.and_then(|scope| unbound_index(&name, scope)) {
            unknown.with_note(format!(
                "`{index}` is no integer here; give it values, as in `for {index} in 1..3`"
            ))
        } else if let (Some(&owner), Some(scope)) = (self.generator_owners.get(&*name), scope) {
            let other = &self.scope(owner).name;
            error(format!("`{name}` is no generator of `{}`, but of `{other}`", scope.name))
                .with_note(format!("`use {other}` makes that structure the current one"))
        } else if let Some(near) = self.suggestion(&name, scope) {
            unknown.suggesting(&near)
        } else if let Some(note) = scope
            .filter(|scope| !self.is_probe || scope.generators.stems.is_empty())
            .and_then(generators_note)
        {
            unknown.with_note(note)
        } else if let Some(scope) = scope.filter(|scope| scope.generators.are_numbered) {
            unknown.with_note(format!("the generators of `{}` are g1, g2, …", scope.name))
        } else {
            unknown
        };
        self.suggestions_left = self.suggestions_left.saturating_sub(1);
        self.report(diagnostic)
    }

    pub(super) fn has_incomplete_scope(&self, home: Id) -> bool {
        let syntax = self.syntax(home);
        let has_all_generators = matches!(&syntax.kind, crate::parse::StatementKind::Declaration(declaration)
            if matches!(&declaration.body, crate::parse::Body::Presentation(body) if body.bar.is_some()));
        self.statements[home].scope.is_none() || (syntax.broken && !has_all_generators)
    }

    fn suggestion(&self, name: &str, scope: Option<&Scope>) -> Option<String> {
        if self.suggestions_left == 0 {
            return None;
        }
        let generators =
            scope.into_iter().flat_map(|scope| &scope.generators.names).map(String::as_str);
        let stem = name.trim_end_matches(|last: char| last.is_ascii_digit());
        if stem != name && generators.clone().any(|generator| generator == stem) {
            return Some(format!("{stem}^{}", &name[stem.len()..]));
        }
        let functions = Builtin::all().map(|function| function.name());
        let known = generators.chain(self.definitions.keys().map(String::as_str)).chain(functions);
        near_name(name, known.chain(["infinity"])).map(str::to_owned)
    }
}

pub fn generators_note(scope: &Scope) -> Option<String> {
    let names = &scope.generators.names;
    let listed = abridge(&names[..names.len().min(100)].join(", "));
    (!names.is_empty()).then(|| format!("the generators of `{}` are {listed}", scope.name))
}

/// The `i` of `s_i`, where there are generators such as `s_1`.
fn unbound_index<'n>(name: &'n str, scope: &Scope) -> Option<&'n str> {
    let (stem, index) = name.split_once('_')?;
    let generators = &scope.generators;
    let is_family =
        generators.stems.contains_key(stem) || generators.places.contains_key(&format!("{stem}_1"));
    (is_family && index.chars().count() == 1 && crate::parse::is_name(index)).then_some(index)
}

fn constant(name: &str) -> Option<(Type, Node)> {
    match name {
        "infinity" => Some((Type::Count, Node::Infinity)),
        "none" => Some((Type::Nothing, Node::Nothing)),
        "true" | "false" => Some((Type::Truth, Node::Truth(name == "true"))),
        _ => None,
    }
}

fn own_piece(name: &str, scope: &Scope) -> Option<Piece> {
    scope.generators.place(name).map(Piece::Generator).or_else(|| {
        let place = scope.parameters.iter().position(|parameter| parameter == name)?;
        Some(Piece::Parameter(scope.field_owner, place))
    })
}

fn ambiguity(name: &str, span: Span, ways: &[Vec<usize>]) -> Diagnostic {
    let ways: Vec<String> =
        ways.iter().map(|ends| split::pieces(name, ends).collect::<Vec<_>>().join(" ")).collect();
    let shown: Vec<String> = ways.iter().map(|way| format!("`{}`", abridge(way))).collect();
    let message = format!("`{}` can be read as {}", abridge(name), shown.join(" or "));
    let with_fix = |error: Diagnostic, (way, shown): (&String, &String)| {
        error.with_change(shown, Edit::replace(span, way))
    };
    ways.iter().zip(&shown).fold(Diagnostic::new(Code::AmbiguousWord, span, message), with_fix)
}
