//! Inserts a free resolution: the syzygies of some generators, then theirs, and so on.

use std::sync::Arc;

use super::insertion::Lines;
use super::{ActionOutcome, Run};
use crate::algebra::element::Element;
use crate::algebra::structure::{Shape, Side, SubmoduleDefinition};
use crate::analysis::print::Source;
use crate::analysis::{Builtin, Evaluated, Module};

/// A resolution that has not ended is cut after one step for each generator, plus this many.
const FURTHER_STEPS: usize = 2;

impl Run<'_> {
    /// Each step keeps only the generators that the others do not give, so a graded resolution is
    /// minimal. As in `betti`, a two-sided module of vectors counts as a left one.
    pub(super) fn resolution(&self) -> Evaluated<ActionOutcome> {
        let (evaluator, (home, subject, mut module)) = (&self.evaluator, self.chosen_module()?);
        if module.recipe.shape() != Shape::Tensor {
            module = evaluator.one_sided(&module, Side::Left)?;
        }
        let side = module.recipe.side();
        let steps = module.ring.structure().ordering().generators() + FURTHER_STEPS;
        let mut generators = self.irredundant(&module)?;
        let mut shown = evaluator.show_elements(&generators, Some(home))?;
        let mut claims = Vec::new();
        if !matches!(module.recipe.written_generators(), Ok(own) if own == generators) {
            let value = Source::Call(module.constructor().name(), shown.clone());
            claims.push(Lines::equality(home, &subject, &value).text);
        }
        let (mut ranks, mut end) = (vec![generators.len()], "");
        while !generators.is_empty() {
            if ranks.len() > steps {
                end = ", …";
                break;
            }
            let shape = module.recipe.shape();
            let syzygies = SubmoduleDefinition::Syzygies { side, shape, elements: generators };
            module = evaluator.module(&module.ring, syzygies)?;
            generators = match self.irredundant(&module) {
                Err(failure) if failure.is_open() && ranks.len() > 1 => {
                    end = ", …";
                    break;
                }
                generators => generators?,
            };
            let next = evaluator.show_elements(&generators, Some(home))?;
            let question = Source::Call(Builtin::syzygies(side).name(), shown);
            let start = format!("assert {} = ", question.wrapped("assert ".len()));
            let column = start.lines().last().map_or(0, |line| line.chars().count());
            let value = Source::Call(module.constructor().name(), next.clone());
            claims.push(start + &value.wrapped(column));
            ranks.push(generators.len());
            shown = next;
        }
        let ranks: Vec<_> = ranks.iter().map(ToString::to_string).collect();
        let cut = if end.is_empty() { "A" } else { "Partial: the start of a" };
        claims.insert(
            0,
            format!("# {cut} free resolution, with the ranks {}{end}", ranks.join(", ")),
        );
        Ok(self.insert(&Lines::new(home, claims.join("\n"))))
    }

    /// Generators of which none is in the span of the others. The last are dropped first.
    fn irredundant(&self, module: &Arc<Module>) -> Evaluated<Vec<Element>> {
        let (evaluator, side) = (&self.evaluator, module.recipe.side());
        let mut kept = module.generators(evaluator.budget)?;
        for place in (0..kept.len()).rev() {
            let candidate = kept.remove(place);
            if !evaluator.contains(&*evaluator.spanned(module, side, kept.clone())?, &candidate)? {
                kept.insert(place, candidate);
            }
        }
        Ok(kept)
    }
}
