//! Actions that write polycyclic presentations.

use super::insertion::Lines;
use super::{ActionOutcome, Run, applicable};
use crate::algebra::nilpotent::Definition;
use crate::algebra::polycyclic::PcGroup;
use crate::algebra::presentation::Relation;
use crate::algebra::scalar::Coefficients;
use crate::analysis::print::{INDENT, LINE_WIDTH, Printer, fill};
use crate::analysis::{Evaluated, Stop, layout};
use crate::parse::{Span, TokenKind};

/// A nilpotent quotient of a class above 2 is inserted only if it has at most this many generators.
const MOST_GENERATORS: usize = 12;

impl Run<'_> {
    fn printer(&self) -> Evaluated<Printer<'_>> {
        Ok(Printer::new(
            applicable(self.evaluator.analysis.statements[self.id].scope.as_ref())?,
            &Coefficients::Rationals,
        ))
    }

    /// Replaces the relations. Their comments stay, above the new ones.
    pub(super) fn make_consistent(&self) -> Evaluated<ActionOutcome> {
        let (tree, printer) = (&self.evaluator.analysis.tree, self.printer()?);
        let syntax = applicable(self.evaluator.analysis.presentation_syntax(self.id))?;
        let inside = applicable(
            syntax.bar.zip(syntax.close).map(|(bar, close)| Span::new(bar.end, close.start)),
        )?;
        let relations = self
            .evaluator
            .instance(self.id)?
            .polycyclic()?
            .consistent_relations(self.evaluator.budget)?;
        let comments = tree
            .tokens
            .iter()
            .filter(|token| token.kind == TokenKind::Comment && inside.covers(token.span));
        let comments: String =
            comments.map(|comment| format!("\n{INDENT}{}", tree.slice(comment.span))).collect();
        let column = if tree.slice(inside).contains(['\n', '\r']) {
            LINE_WIDTH
        } else {
            layout::column(tree, inside.start)
        };
        Ok(ActionOutcome::Edits(vec![layout::replace(
            tree,
            inside,
            &(comments + &relation_list(printer, &relations, column)),
        )]))
    }

    pub(super) fn insert_polycyclic_relations(&self) -> Evaluated<ActionOutcome> {
        let (printer, syntax) =
            (self.printer()?, applicable(self.evaluator.analysis.presentation_syntax(self.id))?);
        let implied =
            self.evaluator.instance(self.id)?.polycyclic()?.implied(self.evaluator.budget)?;
        if implied.is_empty() {
            return Err(Stop::invalid("all polycyclic relations are written already").into());
        }
        let added: Vec<String> =
            implied.iter().map(|relation| printer.equation(relation)).collect();
        Ok(ActionOutcome::Edits(layout::append_relations(
            &self.evaluator.analysis.tree,
            syntax,
            &added,
        )))
    }

    /// Declares the group again, so that the claims on its normal words still hold.
    pub(super) fn reverse(&self) -> Evaluated<ActionOutcome> {
        let (name, printer) = (self.name()?, self.printer()?);
        let group = self.evaluator.instance(self.id)?.polycyclic()?;
        let relations = group
            .with_direction(!group.is_reversed())
            .consistent_relations(self.evaluator.budget)?;
        let (suffix, clause) =
            if group.is_reversed() { ("ordinary", "") } else { ("reversed", " ordering reversed") };
        let text = declaration(&self.fresh_name(&format!("{name}_{suffix}")), printer, &relations)
            + clause;
        Ok(self.insert(&Lines { home: self.id, text, declares: true }))
    }

    pub(super) fn polycyclic_presentation(&self) -> Evaluated<ActionOutcome> {
        let (name, old, budget) = (self.name()?, self.printer()?, self.evaluator.budget);
        let (group, sequence) = self.evaluator.instance(self.id)?.polycyclic_form(budget)?;
        let new_name = self.fresh_name(&format!("{name}_pc"));
        let meanings = sequence.iter().map(|word| format!("{} in {name}", old.word(word)));
        let measure = if group.hirsch(budget)? == 0 { "size" } else { "hirsch" };
        let claim = format!("{measure}({new_name}) = {measure}({name})");
        self.insert_pcgroup(&new_name, &group, meanings.collect(), &claim)
    }

    /// The largest nilpotent quotient, or else that of the greatest class that is short to write.
    pub(super) fn nilpotent_quotient(&self) -> Evaluated<ActionOutcome> {
        let (name, old, budget) = (self.name()?, self.printer()?, self.evaluator.budget);
        let instance = self.evaluator.instance(self.id)?;
        let recognition = instance.recognition(budget)?;
        let mut quotient = recognition.nilpotent_quotient(1, budget)?;
        let is_largest = loop {
            let next = recognition.nilpotent_quotient(quotient.class + 1, budget)?;
            let is_long = next.class > 2 && next.definitions.len() > MOST_GENERATORS;
            if next.class == quotient.class || is_long {
                break next.class == quotient.class;
            }
            quotient = next;
        };
        let meanings = quotient.definitions.iter().map(|definition| match *definition {
            Definition::Letter(letter) => format!("the image of {}", old.names[letter]),
            Definition::Commutator(b, a) => format!("[g{}, g{}]", b + 1, a + 1),
        });
        let new_name = self.fresh_name(&format!("{name}_class{}", quotient.class));
        let measure = if quotient.group.hirsch(budget)? == 0 { "size" } else { "hirsch" };
        let (class, note) = match is_largest {
            true => (quotient.class + 1, "  # no nilpotent quotient is larger"),
            false => (quotient.class, ""),
        };
        let claim =
            format!("{measure}({new_name}) = {measure}(nilpotent_quotient({name}, {class})){note}");
        self.insert_pcgroup(&new_name, &quotient.group, meanings.collect(), &claim)
    }

    /// Declares the group on the generators `g1, g2, …`, below a comment on what each is.
    fn insert_pcgroup(
        &self,
        name: &str,
        group: &PcGroup,
        meanings: Vec<String>,
        claim: &str,
    ) -> Evaluated<ActionOutcome> {
        let relations = group.consistent_relations(self.evaluator.budget)?;
        let names: Vec<String> = (1..=meanings.len()).map(|number| format!("g{number}")).collect();
        let comments =
            names.iter().zip(meanings).map(|(new, meaning)| format!("# {new} is {meaning}"));
        let mut lines: Vec<String> = comments.collect();
        lines.push(declaration(name, Printer { names: &names, ..self.printer()? }, &relations));
        lines.push(format!("assert {claim}"));
        Ok(self.insert(&Lines { home: self.id, text: lines.join("\n"), declares: true }))
    }
}

fn declaration(name: &str, printer: Printer, relations: &[Relation]) -> String {
    let start = format!("pcgroup {name} = < {}", printer.names.join(", "));
    if relations.is_empty() {
        format!("{} >", start.trim_end())
    } else {
        format!("{start} |{}>", relation_list(printer, relations, start.len()))
    }
}

/// What goes between `|` and `>`.
fn relation_list(printer: Printer, relations: &[Relation], column: usize) -> String {
    let items: Vec<String> = relations.iter().map(|relation| printer.equation(relation)).collect();
    let line = format!(" {} ", items.join(", "));
    if column + line.len() < LINE_WIDTH { line } else { format!("\n{}\n", fill(&items, INDENT)) }
}
