//! The list of generators of a presentation, with its runs and `for`s spelled out.

use rustc_hash::FxHashMap;

use super::clauses::Need;
use super::subscripts::{last_number, stem_of};
use super::{Reported, Resolved, Resolver};
use crate::algebra::work::limits;
use crate::analysis::instances::Indices;
use crate::analysis::model::{Generators, Role, Symbol};
use crate::analysis::{Code, Diagnostic, layout};
use crate::parse::{ExprKind, Generator, List, Presentation, RelationKind, Span, StructureKind};

/// Where a generator comes from: the place of its item in the list, and the values of the indices.
pub type Source = (usize, Indices);

/// Of a long run, only the first generators are kept for hints in other structures.
const HINTED_GENERATORS: usize = 100;

impl Resolver<'_> {
    /// The generators are there even if the list has an error.
    pub(super) fn generators(
        &mut self,
        presentation: &Presentation,
        keyword: StructureKind,
    ) -> (Generators, Vec<Source>, Resolved<()>) {
        let mut generators = Generators { owner: self.id, ..Generators::default() };
        let (mut sources, mut inverses) = (Vec::new(), Vec::new());
        let mut soundness = Ok(());
        let (list, stems) = (&presentation.generators, self.indexed_stems(presentation));
        for (item, generator) in list.items.iter().enumerate() {
            let mut add = |resolver: &mut Self| {
                let names = resolver.declared_names(&generator.written)?;
                if matches!(generator.written.kind, ExprKind::Run(_)) && !generator.is_inverse {
                    resolver.expect_steps_of_one(
                        generators.names.last(),
                        &names,
                        generator.name,
                    )?;
                }
                generators.places.reserve(names.len().min(limits::GENERATORS));
                for name in names {
                    if generator.is_inverse {
                        inverses.push((name, generator, resolver.indices));
                        continue;
                    }
                    resolver.expect_new(&name, (list, item), &generators, &sources)?;
                    let symbol = resolver.symbol_of(&name, item, &stems, generators.names.len());
                    // The rest of an indexed family has the same text and the same symbol.
                    if generators.items.last() != Some(&item)
                        || generators.symbols.last() != Some(&symbol)
                    {
                        if let Symbol::Indexed { .. } = symbol {
                            generators
                                .stems
                                .entry(stem_of(&name).to_owned())
                                .or_insert(generators.names.len());
                        }
                        resolver.record_written(generator, symbol, Role::Declaration);
                        resolver.warn_if_constant(generator.name);
                    }
                    let is_hinted = generators.names.len() < HINTED_GENERATORS
                        || generator.written.kind == ExprKind::Name && generator.clauses.is_empty();
                    if is_hinted && resolver.depth == 0 && !resolver.is_probe {
                        resolver.generator_owners.insert(name.clone(), resolver.id);
                    }
                    sources.push((item, resolver.indices));
                    generators.symbols.push(symbol);
                    generators.items.push(item);
                    generators.lengths.push(name.len());
                    generators.places.insert(name.clone(), generators.names.len());
                    generators.names.push(name);
                }
                Ok(())
            };
            let added = match &generator.clauses[..] {
                [] => add(self),
                clauses => self
                    .for_each(clauses, Need::All, |resolver| {
                        // The item of an empty range is read for its names, but declares nothing.
                        if resolver.is_probe
                            && resolver.errors_left == 0
                            && !resolver.syntax(resolver.id).broken
                        {
                            return resolver.declared_names(&generator.written).map(drop);
                        }
                        add(resolver)
                    })
                    .map(drop),
            };
            soundness = soundness.and(added);
        }
        for (name, generator, indices) in inverses {
            let added = self.with_indices(indices, |resolver| {
                resolver.add_inverse(&name, generator, keyword, &mut generators)
            });
            soundness = soundness.and(added);
        }
        generators.lengths.sort_unstable();
        generators.lengths.dedup();
        (generators, sources, soundness)
    }

    /// The stem of each indexed family, with the first item that declares it.
    fn indexed_stems(&self, presentation: &Presentation) -> FxHashMap<String, usize> {
        let repeats =
            presentation.relations.items.iter().any(|own| matches!(own.kind, RelationKind::For(_)));
        let mut stems = FxHashMap::default();
        for (item, generator) in presentation.generators.items.iter().enumerate() {
            let name = self.tree.name(generator.name);
            let has_index = || {
                name.split('_')
                    .skip(1)
                    .any(|part| self.is_index(part) || (repeats && part.parse::<u64>().is_ok()))
            };
            if generator.written.kind != ExprKind::Name
                || !generator.clauses.is_empty()
                || has_index()
            {
                stems.entry(stem_of(&name).to_owned()).or_insert(item);
            }
        }
        stems
    }

    /// The symbol of a generator, which is the same in all instances of a family.
    fn symbol_of(
        &self,
        name: &str,
        item: usize,
        stems: &FxHashMap<String, usize>,
        place: usize,
    ) -> Symbol {
        let owner = self.instances.origin(self.tree, self.id).0;
        match stems.get(stem_of(name)).filter(|_| stem_of(name) != name) {
            Some(&item) => Symbol::Indexed { owner, item },
            None if self.parameters_of(owner).is_empty() => Symbol::Generator { owner, place },
            None => Symbol::Generator { owner, place: item },
        }
    }

    fn record_written(&mut self, generator: &Generator, symbol: Symbol, role: Role) {
        let ends = match &generator.written.kind {
            ExprKind::Run(ends) => &ends[..],
            _ => std::slice::from_ref(&generator.written),
        };
        for end in ends {
            // The stem of the `xn` in `x1, ..., xn` is told by the first end.
            let length = stem_of(self.tree.slice(ends[0].span)).len().min(end.span.len()) as u32;
            let is_indexed = matches!(symbol, Symbol::Indexed { .. });
            let span = if is_indexed && self.tree.slice(end.span).is_ascii() {
                Span::new(end.span.start, end.span.start + length)
            } else {
                end.span
            };
            self.record_generator(span, symbol, role);
        }
    }

    /// Of an indexed name, only the stem is recorded, since that is what a rename changes.
    pub(super) fn record_generator(&mut self, mut span: Span, symbol: Symbol, role: Role) {
        if self.occurrences.is_some() && matches!(symbol, Symbol::Indexed { .. }) {
            let stem = stem_of(self.tree.slice(span));
            let stem = stem.split(|next| matches!(next, '₀'..='₉')).next().unwrap_or(stem);
            span.end = span.start + stem.len() as u32;
        }
        self.record(span, symbol, role);
    }

    fn expect_new(
        &mut self,
        name: &str,
        (list, item): (&List<Generator>, usize),
        generators: &Generators,
        sources: &[Source],
    ) -> Resolved<()> {
        let generator = &list.items[item];
        let error = if generators.names.len() >= limits::GENERATORS {
            if !self.reported.insert((list.items[0].span, Code::TooLarge)) {
                return Err(Reported);
            }
            let message = format!(
                "a structure has at most {} generators",
                limits::grouped(limits::GENERATORS)
            );
            Diagnostic::new(Code::TooLarge, generator.name, message)
        } else if self.is_index(name) {
            Diagnostic::new(
                Code::DuplicateName,
                generator.name,
                format!("`{name}` is both an integer and a generator"),
            )
        } else if let Some(&first) = generators.places.get(name) {
            let error = Diagnostic::new(
                Code::DuplicateName,
                generator.name,
                format!("the generator `{name}` is listed twice"),
            )
            .with_related(list.items[sources[first].0].name, "first listed here");
            if generator.written.kind == ExprKind::Name && self.indices.is_none() {
                let removal =
                    layout::remove_item(self.tree, list, item, |generator| generator.span);
                error.with_fix(format!("Remove the repeated `{name}`"), removal)
            } else {
                error
            }
        } else {
            return Ok(());
        };
        Err(self.report(error))
    }

    /// `x_1, x_3, ..., x_9` would be read as `x_1` and a run with `x_4` in it.
    fn expect_steps_of_one(
        &mut self,
        before: Option<&String>,
        run: &[String],
        span: Span,
    ) -> Resolved<()> {
        let ends = [before, run.first(), run.last()].map(|name| last_number(name?));
        match ends {
            [Some((stem, before)), Some((own, first)), Some((_, last))]
                if stem == own
                    && first > before.saturating_add(1)
                    && last > first
                    && (last - first).is_multiple_of(first - before) =>
            {
                let message = "a run counts in steps of 1; write `x_i for i in 3..9` for that, and `x_{2 i + 1} for i in 0..4` for larger steps";
                Err(self.type_error(span, message))
            }
            _ => Ok(()),
        }
    }

    fn add_inverse(
        &mut self,
        name: &str,
        generator: &Generator,
        keyword: StructureKind,
        generators: &mut Generators,
    ) -> Resolved<()> {
        let message = match (keyword, generators.places.get(name)) {
            (StructureKind::Algebra, Some(&place)) if generator.value.is_none() => {
                self.record_written(generator, generators.symbols[place], Role::Use);
                generators.listed_inverses.resize(generators.names.len(), false);
                generators.listed_inverses[place] = true;
                return Ok(());
            }
            (StructureKind::Algebra, Some(_)) => "an inverse takes no value".to_owned(),
            (StructureKind::Algebra, None) => {
                format!("`{name}` has to be listed beside its inverse")
            }
            (StructureKind::Group | StructureKind::PcGroup, _) => {
                "the generators of a group have their inverses without listing them".to_owned()
            }
            _ => format!("only an `algebra` lists inverses, and this is a `{}`", keyword.keyword()),
        };
        Err(self.type_error(generator.span, message))
    }
}
