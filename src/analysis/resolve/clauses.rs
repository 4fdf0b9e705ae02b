//! Spells out `for` and `if`: the values that the indices take, and an item for each.

use std::borrow::Cow;

use num_bigint::BigInt;
use num_traits::ToPrimitive;

use super::{Context, Resolved, Resolver};
use crate::algebra::work::limits::grouped;
use crate::analysis::instances::Indices;
use crate::analysis::model::Role;
use crate::analysis::{Code, Diagnostic};
use crate::parse::{Clause, Condition, Expr, ExprKind, Factor, Range, Span, Spelled};

/// How many values the indices of one statement may take, with those of the instances it names.
pub const STEPS_PER_STATEMENT: usize = 1_000_000;
pub const STEPS_PER_FILE: usize = 10 * STEPS_PER_STATEMENT;

/// Whether all items are needed to tell what the rest of the text means.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Need {
    All,
    /// A sketch may leave some out. Against its limit, each item counts as this many relations.
    Some(usize),
}

impl Resolver<'_> {
    /// Resolves an item for each value of the indices, up to the first that has an error.
    pub(super) fn for_each<T>(
        &mut self,
        clauses: &[Clause],
        need: Need,
        mut resolve: impl FnMut(&mut Self) -> Resolved<T>,
    ) -> Resolved<Vec<T>> {
        let all = self.assignments(clauses, need);
        if all.as_ref().map_or(true, Vec::is_empty) && self.occurrences.is_some() && !self.is_probe
        {
            // The names of an item that is never made must still be found, for the editor.
            _ = self.probe(|resolver| {
                let samples = resolver.assignments(clauses, need)?;
                resolver.with_indices(samples[0], &mut resolve)
            });
        }
        let all = all?;
        self.reserve(all.len() * size_of::<T>())?;
        let mut items = Vec::with_capacity(all.len());
        for indices in all {
            self.count_term()?;
            items.push(self.with_indices(indices, &mut resolve)?);
        }
        Ok(items)
    }

    pub(super) fn with_indices<T>(
        &mut self,
        indices: Indices,
        work: impl FnOnce(&mut Self) -> T,
    ) -> T {
        let outer = std::mem::replace(&mut self.indices, indices);
        let outcome = work(self);
        self.indices = outer;
        outcome
    }

    /// Reads some text only for the names in it. See [`Resolver::is_probe`].
    pub(super) fn probe<T>(&mut self, read: impl FnOnce(&mut Self) -> T) -> T {
        let needs = self.statements[self.id].needs.len();
        let kept = (self.errors_left, self.is_probe);
        (self.errors_left, self.is_probe) = (0, true);
        let outcome = read(self);
        (self.errors_left, self.is_probe) = kept;
        self.statements[self.id].needs.truncate(needs);
        outcome
    }

    /// A list with each run and each `for` replaced by the items that it stands for.
    pub(super) fn spell<'e>(
        &mut self,
        items: &'e [Expr],
        context: Context,
    ) -> Resolved<Cow<'e, [Expr]>> {
        if !items.iter().any(|item| matches!(item.kind, ExprKind::For(_) | ExprKind::Run(_))) {
            return Ok(Cow::Borrowed(items));
        }
        let was_probe = self.is_probe;
        let lists = self.each(items, |resolver, item| match &item.kind {
            ExprKind::For(each) => resolver
                .for_each(&each.clauses, Need::All, |resolver| {
                    // The item of an empty range reaches no caller, so its names are found here.
                    if resolver.is_probe && !was_probe {
                        _ = resolver.expression(&each.item, context);
                    }
                    let items = resolver.spell(std::slice::from_ref(&each.item), context)?;
                    Ok(items
                        .into_owned()
                        .into_iter()
                        .map(|item| resolver.bound(item))
                        .collect::<Vec<_>>())
                })
                .map(|lists| lists.into_iter().flatten().collect()),
            ExprKind::Run(ends) => resolver.run_of_values(ends, item.span, context),
            _ => Ok(vec![item.clone()]),
        })?;
        Ok(Cow::Owned(lists.into_iter().flatten().collect()))
    }

    /// A value with its lists spelled out and, where they may be points, its integers worked out.
    pub(super) fn written_out(
        &mut self,
        value: &Expr,
        has_points: bool,
        context: Context,
    ) -> Resolved<Expr> {
        let all = |resolver: &mut Self, entries: &[Expr]| {
            let entries = resolver.spell(entries, context)?;
            resolver
                .each(&*entries, |own, entry| own.written_out(entry, has_points, context))
                .map(Vec::into_boxed_slice)
        };
        let is_cycle = |factor: &Factor| matches!(factor.expr.kind, ExprKind::Tuple(_));
        let kind = match &value.kind {
            ExprKind::Tuple(entries) => ExprKind::Tuple(all(self, entries)?),
            ExprKind::Brackets(entries) => ExprKind::Brackets(all(self, entries)?),
            ExprKind::Product(cycles)
                if cycles.iter().any(is_cycle)
                    && cycles.iter().all(|own| {
                        is_cycle(own) || matches!(own.expr.kind, ExprKind::Group(_))
                    }) =>
            {
                let cycles = self.each(cycles, |own, Factor { divides, expr }| {
                    Ok(Factor {
                        divides: *divides,
                        expr: own.written_out(expr, has_points, context)?,
                    })
                });
                ExprKind::Product(cycles?.into())
            }
            ExprKind::Group(inner) => {
                ExprKind::Group(Box::new(self.written_out(inner, has_points, context)?))
            }
            ExprKind::Spelled(item) if let Spelled::Item(item, indices) = &**item => {
                return self.with_indices(Some(*indices), |own| {
                    own.written_out(item, has_points, context)
                });
            }
            ExprKind::Number => ExprKind::Number,
            _ => {
                let whole = |own: &mut Self| {
                    own.expression(value, context)
                        .and_then(|term| own.expect_number(&term))
                        .and_then(|()| own.integer(value))
                };
                match has_points.then(|| self.trial(whole)?.to_i64()).flatten() {
                    Some(number) => {
                        return whole(self).map(|_| spelled(value.span, Spelled::Number(number)));
                    }
                    None => return Ok(self.bound(value.clone())),
                }
            }
        };
        Ok(Expr { span: value.span, kind })
    }

    /// The expression, with the present values of the indices attached.
    pub(super) fn bound(&self, expr: Expr) -> Expr {
        match self.indices {
            Some(indices) => spelled(expr.span, Spelled::Item(expr, indices)),
            None => expr,
        }
    }

    /// Counts work against the limits on spelling out.
    pub(super) fn spend(&mut self, steps: usize, span: Span) -> Resolved<()> {
        let (what, limit) = if steps > self.steps_left {
            ("a statement", STEPS_PER_STATEMENT)
        } else if steps > self.file_steps_left {
            ("a file", STEPS_PER_FILE)
        } else {
            self.steps_left -= steps;
            self.file_steps_left -= steps;
            return Ok(());
        };
        let message =
            format!("this is too large: {what} spells out at most {} items", grouped(limit));
        Err(self.report(Diagnostic::new(Code::TooLarge, span, message)))
    }

    /// All values of the indices that pass the conditions, in order. A probe gets just one.
    fn assignments(&mut self, clauses: &[Clause], need: Need) -> Resolved<Vec<Indices>> {
        let mut all = vec![self.indices];
        for clause in clauses {
            match clause {
                Clause::For { indices, range } => {
                    for &name in indices {
                        self.record_index(name, name, Role::Declaration);
                        let mut inner = Vec::new();
                        for outer in all {
                            let values =
                                self.with_indices(outer, |own| own.values_in(range, name, need))?;
                            for value in values {
                                self.count_term()?;
                                inner.push(self.instances.bind(name, value, outer));
                            }
                        }
                        all = inner;
                    }
                }
                Clause::If(condition) => {
                    let mut kept = Vec::new();
                    for indices in all {
                        if self.with_indices(indices, |own| own.holds(condition))? || self.is_probe
                        {
                            kept.push(indices);
                        }
                    }
                    all = kept;
                }
            }
        }
        Ok(all)
    }

    fn values_in(&mut self, range: &Range, name: Span, need: Need) -> Resolved<Vec<BigInt>> {
        let ends = match range {
            Range::Between(ends) => ends,
            Range::Listed(members) => {
                let members = self.spell(members, Context::of(None));
                let values = members.and_then(|members| self.each(&*members, Self::integer));
                if self.is_probe {
                    return Ok(vec![1.into()]);
                }
                return values.and_then(|values| self.spend(values.len(), name).map(|()| values));
            }
        };
        let (first, last) = (self.integer(&ends[0]), self.integer(&ends[1]));
        let (first, last) = (first?, last?);
        if self.is_probe {
            return Ok(vec![first]);
        }
        let count = count_between(&first, &last);
        self.spend(count, ends[0].span.to(ends[1].span))?;
        if let Need::Some(cost) = need
            && count > 2
            && !self.sketch_allows(count * cost)
        {
            return Ok(vec![first, last]);
        }
        self.reserve(count * size_of::<BigInt>())?;
        Ok((0..count).map(|step| &first + step).collect())
    }

    /// Whether `count` more items may be spelled out. After a refusal, the analysis is a sketch.
    fn sketch_allows(&mut self, count: usize) -> bool {
        let left = self.sketch_steps_left.checked_sub(count);
        self.sketch_steps_left = left.unwrap_or(0);
        self.is_sketch |= left.is_none();
        left.is_some()
    }

    /// `and` and `or` stop once the answer is known, so `j != 0 and i mod j = 0` is safe.
    fn holds(&mut self, condition: &Condition) -> Resolved<bool> {
        let (parts, decisive) = match condition {
            Condition::Not(inner) => return Ok(!self.holds(inner)?),
            Condition::All(parts) => (parts, false),
            Condition::Any(parts) => (parts, true),
            Condition::Chain(first, rest) => {
                let (mut left, mut holds) = (self.fraction(first)?, true);
                for (comparison, side) in rest {
                    let right = self.fraction(side)?;
                    holds &= comparison.admits(left.cmp(&right));
                    left = right;
                }
                return Ok(holds);
            }
        };
        for (place, part) in parts.iter().enumerate() {
            if self.holds(part)? == decisive && !self.is_probe {
                self.note_names_in(&parts[place + 1..]);
                return Ok(decisive);
            }
        }
        Ok(!decisive)
    }

    /// Finds the names in conditions that may never be evaluated, for the editor.
    fn note_names_in(&mut self, conditions: &[Condition]) {
        for condition in conditions {
            if self.occurrences.is_some()
                && self.probed.insert(std::ptr::from_ref(condition).addr())
            {
                _ = self.probe(|resolver| resolver.holds(condition));
            }
        }
    }
}

pub fn spelled(span: Span, item: Spelled) -> Expr {
    Expr { span, kind: ExprKind::Spelled(Box::new(item)) }
}

/// How many integers there are from `first` to `last`. It saturates.
pub fn count_between(first: &BigInt, last: &BigInt) -> usize {
    if last < first { 0 } else { (last - first + 1_u8).to_usize().unwrap_or(usize::MAX) }
}
