//! Writes lemmas as source: for a claimed equality, or for a step that is too large.

use rustc_hash::{FxHashMap, FxHashSet};

use super::Cited;
use crate::algebra::derivation::{self, Equation, derive};
use crate::algebra::element::Element;
use crate::algebra::work::budget::Stop;
use crate::algebra::work::tuning::derivations::GLANCE;
use crate::analysis::model::{Claim, Id};
use crate::analysis::print::{INDENT, Printer};
use crate::analysis::{Analysis, Evaluated, Evaluator, Failure, layout};
use crate::parse::{Edit, Span, TokenKind};

/// Adds statements to one text. It keeps what it has written, so that later lemmas can cite it.
pub struct Author {
    taken: FxHashSet<String>,
    /// How many names with each stem have been tried.
    counts: FxHashMap<&'static str, usize>,
    /// The names and ends of the new lemmas, for the first declaration of each structure.
    written: FxHashMap<Id, Vec<(String, Equation)>>,
}

/// What a new step may cite, and the text that follows `by` for each.
#[derive(Default)]
struct Citable {
    equations: Vec<Equation>,
    names: Vec<String>,
    /// Whether the structure has written equations to cite, and not only lemmas.
    has_equations: bool,
}

impl Citable {
    fn add(&mut self, name: String, equation: Equation) {
        self.names.push(name);
        self.equations.push(equation);
    }

    fn by(&self, cited: Option<usize>) -> String {
        cited.map(|cited| format!("  by {}", self.names[cited])).unwrap_or_default()
    }
}

impl Author {
    pub fn new(analysis: &Analysis) -> Self {
        let names = analysis.tree.tokens.iter().filter(|token| token.kind == TokenKind::Name);
        let names = names.map(|token| analysis.tree.name(token.span).into_owned());
        let scopes = analysis.statements.iter().filter_map(|statement| statement.scope.as_ref());
        let taken = names.chain(scopes.flat_map(|scope| scope.generators.names.clone())).collect();
        Self { taken, counts: FxHashMap::default(), written: FxHashMap::default() }
    }

    /// How many lemmas each structure has got so far.
    pub(super) fn mark(&self) -> FxHashMap<Id, usize> {
        self.written.iter().map(|(&structure, lemmas)| (structure, lemmas.len())).collect()
    }

    /// Forgets the lemmas written since [`Self::mark`], which do not go into the text after all.
    pub(super) fn forget_since(&mut self, mark: &FxHashMap<Id, usize>) {
        for (structure, lemmas) in &mut self.written {
            lemmas.truncate(mark.get(structure).copied().unwrap_or(0));
        }
    }

    /// A name that the text does not have, and that is not the capital of one.
    pub(super) fn fresh_name(&mut self, stem: &'static str) -> String {
        let count = self.counts.entry(stem).or_default();
        loop {
            *count += 1;
            let name = format!("{stem}{count}");
            if !self.taken.contains(&name) && !self.taken.contains(&name.to_lowercase()) {
                return name;
            }
        }
    }

    /// Lemmas for the equations of a claim, but for those that the text has already.
    pub(super) fn lemmas(
        &mut self,
        evaluator: &Evaluator,
        id: Id,
        claim: &Claim,
        home: Id,
    ) -> Evaluated<Vec<String>> {
        let goals = evaluator.claimed_equations(claim, home)?;
        let (checker, mut citable) = (evaluator.checker(home)?, self.citable(evaluator, id, home)?);
        let (known, mut texts) = (citable.equations.len(), Vec::new());
        let recent = evaluator.analysis.lemmas_before(id).map(|(lemma, _)| lemma);
        let adjacent = recent.zip((0..id).rev()).take_while(|(lemma, place)| lemma == place);
        let adjacent = adjacent.take(if goals.len() == 1 { 1 } else { usize::MAX });
        let adjacent: Vec<_> =
            adjacent.map(|(lemma, _)| evaluator.checked(lemma)).collect::<Evaluated<_>>()?;
        'goals: for goal in &goals {
            for checked in adjacent.iter().filter(|checked| checked.is_proved) {
                let Some([first, last]) = &checked.ends else { continue };
                let is_same = |sides| checker.accepts(sides, None, evaluator.budget);
                if is_same([first, &goal[0]])? && is_same([last, &goal[1]])? {
                    continue 'goals;
                }
            }
            for lemma in derived(evaluator, home, &citable, goal)? {
                texts.push(self.write(evaluator, home, &lemma, &mut citable)?);
            }
        }
        let new = citable.names.into_iter().zip(citable.equations).skip(known);
        self.written.entry(evaluator.analysis.scope(home).original).or_default().extend(new);
        Ok(texts)
    }

    /// The edits that expand the step at this place of a lemma. Its own line stays as written.
    pub fn fill_in(&mut self, evaluator: &Evaluator, id: Id, place: usize) -> Evaluated<Vec<Edit>> {
        let (analysis, tree) = (evaluator.analysis, &evaluator.analysis.tree);
        let (lemma, syntax) =
            analysis.lemma(id).zip(analysis.lemma_syntax(id)).ok_or(Failure::Upstream)?;
        let (home, step) = (lemma.home, syntax.steps.get(place).ok_or(Failure::Upstream)?);
        let goal = evaluator.as_written(&lemma.lines[place..place + 2], home)?;
        let goal: Equation = goal.try_into().map_err(|_| Failure::Upstream)?;
        let [before, after] = goal.clone().map(Element::Ring);
        if evaluator.instance(home)?.equal(&before, &after, &evaluator.budget.slice(GLANCE))
            == Ok(false)
        {
            return Err(Stop::invalid("the two lines of this step are different elements").into());
        }
        let mut citable = self.citable(evaluator, id, home)?;
        let mut lemmas = derived(evaluator, home, &citable, &goal)?;
        let derivation::Lemma { lines, mut by } = lemmas.pop().ok_or(Failure::Upstream)?;
        let helpers =
            lemmas.iter().map(|lemma| Ok(self.write(evaluator, home, lemma, &mut citable)? + "\n"));
        let helpers = helpers.collect::<Evaluated<String>>()?;
        let last = citable.by(by.pop().flatten());
        let margin = Span::new(layout::line_start(tree, step.span.start), step.span.start);
        let indent =
            Some(tree.slice(margin)).filter(|margin| margin.trim().is_empty()).unwrap_or(INDENT);
        let between: String = evaluator.printed(Some(home), |printer| {
            let step =
                |(line, &by)| format!("= {}{}\n{indent}", printer.polynomial(line), citable.by(by));
            lines[1..].iter().zip(&by).map(step).collect()
        })?;
        let edits = [
            (Span::at(tree.statements[id].span.start), helpers),
            (Span::at(step.span.start), between),
            (Span::new(step.line.span.end, step.span.end), last),
        ];
        let edits = edits.into_iter().filter(|(span, text)| !(span.is_empty() && text.is_empty()));
        Ok(edits.map(|(span, text)| layout::replace(tree, span, &text)).collect())
    }

    fn citable(&self, evaluator: &Evaluator, id: Id, home: Id) -> Evaluated<Citable> {
        let (analysis, mut citable) = (evaluator.analysis, Citable::default());
        for (equation, number) in evaluator.equations(home)?.into_iter().zip(1..) {
            citable.add(analysis.citation(Cited::Equation(number)), equation);
        }
        citable.has_equations = !citable.equations.is_empty();
        let mut seen = FxHashSet::default();
        // A later lemma hides an earlier one of its name.
        for (earlier, lemma) in analysis.lemmas_before(id).filter(|(_, own)| seen.insert(&own.name))
        {
            let checked = evaluator.checked(earlier)?;
            if let Some(ends) = checked.ends.clone().filter(|_| checked.is_proved) {
                citable.add(lemma.name.clone(), ends);
            }
        }
        for (name, ends) in self.written.get(&analysis.scope(home).original).into_iter().flatten() {
            citable.add(name.clone(), ends.clone());
        }
        Ok(citable)
    }

    /// Names a lemma, which may be cited from then on.
    fn write(
        &mut self,
        evaluator: &Evaluator,
        home: Id,
        lemma: &derivation::Lemma,
        citable: &mut Citable,
    ) -> Evaluated<String> {
        let name = self.fresh_name("L");
        let text = evaluator.printed(Some(home), |printer: Printer| {
            let mut text =
                format!("lemma {name} {{\n{INDENT}{}\n", printer.polynomial(&lemma.lines[0]));
            for (line, &by) in lemma.lines[1..].iter().zip(&lemma.by) {
                text += &format!("{INDENT}= {}{}\n", printer.polynomial(line), citable.by(by));
            }
            text + "}"
        })?;
        citable.add(name, lemma.ends());
        Ok(text)
    }
}

fn derived(
    evaluator: &Evaluator,
    home: Id,
    citable: &Citable,
    goal: &Equation,
) -> Evaluated<Vec<derivation::Lemma>> {
    let (checker, scope) = (evaluator.checker(home)?, evaluator.analysis.scope(home));
    let written = evaluator.instance(scope.original)?.declared_as.fixed_form();
    let has_unwritten = written.is_some_and(|form| !form.unrelated_pairs().first(1).is_empty());
    // The written equations may present something larger, where completion never ends.
    let budget = if has_unwritten { &evaluator.budget.slice(GLANCE) } else { evaluator.budget };
    let found = derive(&checker, &citable.equations, goal, budget);
    let lacking = match &found {
        Ok(_) | Err(Stop::Cancelled | Stop::Memory) => None,
        Err(_) if has_unwritten => Some("the pairs that commute by default cannot be cited".into()),
        Err(_) if !citable.has_equations => {
            Some(format!("`{}` has no written equations to cite", scope.name))
        }
        Err(_) => None,
    };
    Ok(lacking.map_or(found, |text| Err(Stop::undecided(text)))?.lemmas)
}
