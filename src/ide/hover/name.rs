//! Hover on a generator, on the parameter of a field, and on that of a family.

use super::{Describer, Page, SLOW_HOVER_TIME};
use crate::algebra::element::{Element, Monomial};
use crate::algebra::presentation::Kind;
use crate::algebra::structure::Size;
use crate::analysis::model::{Id, Occurrence, Symbol, Term};
use crate::analysis::{Analysis, Evaluated, print};
use crate::parse::{Body, Span};

const INSTANCE_LINES: usize = 2;

impl Describer<'_> {
    /// `letter` is a generator or its inverse.
    pub(super) fn generator(&mut self, term: &Term, letter: &Monomial, home: Id) -> Evaluated<()> {
        let (analysis, budget) = (self.evaluator.analysis, self.evaluator.budget);
        let (scope, Some(run)) = (analysis.scope(home), letter.runs().next()) else {
            return Ok(());
        };
        let what = if run.is_inverse() { "**inverse** of the generator" } else { "**generator**" };
        let name = self.page.shortened(&scope.generators.name(run.generator));
        let mut facts = vec![format!("{what} `{name}` of `{}`", scope.name)];
        let instance = self.evaluator.instance(home);
        let monoid = instance.as_ref().ok().and_then(|instance| instance.monoid().ok());
        let order =
            monoid.and_then(|monoid| monoid.order(letter, &budget.slice(SLOW_HOVER_TIME)).ok());
        facts.extend(order.map(|order| match (&order, scope.kind()) {
            (Size::Infinite, _) => "infinite order".into(),
            (_, Kind::Group) => format!("order {}", self.page.shortened(&print::size(&order))),
            _ => print::counted(self.page.shortened(&print::size(&order)), "different power"),
        }));
        self.page.paragraph(facts.join(" · "));
        let item = scope.generators.items.get(run.generator);
        let declared = analysis.presentation_syntax(scope.generators.owner).zip(item);
        let declared = declared.and_then(|(body, item)| body.generators.items.get(*item));
        let valued = declared.filter(|own| own.value.is_some());
        self.page.code(valued.map(|own| analysis.source(own.span)));
        // Nearly every generator is its own normal form, which is not worth a line.
        let element = Element::Ring(letter.clone().into());
        match instance?.normal_form(&element, &budget.slice(SLOW_HOVER_TIME)) {
            Ok(normal) if normal != element => self.element(term, home),
            _ => Ok(()),
        }
    }
}

/// Says what a name in the statement `id` is, from the text alone. That serves also where there is
/// nothing to compute with: in a family, or in a declaration with an error.
pub(super) fn introduce(page: &mut Page, analysis: &Analysis, id: Id, name: &Occurrence) {
    let shown = |span: Span| page.shortened(&analysis.source(span));
    let (own, title) = (shown(name.span), |owner: Id| {
        let sort = if analysis.is_family(owner) { "the family " } else { "" };
        let name = analysis.name_span(owner);
        name.map(|name| format!(" of {sort}`{}`", shown(name))).unwrap_or_default()
    });
    let is_family_parameter = |token: usize| {
        let parameters = analysis.declaration_syntax(id).map(|own| &own.parameters);
        parameters.is_some_and(|own| own.contains(&analysis.tree.tokens[token].span))
    };
    let is_alone = page.is_empty();
    let line = match name.symbol {
        Symbol::Generator { owner, .. } if is_alone => {
            format!("**generator** `{own}`{}", title(owner))
        }
        Symbol::Indexed { owner, .. } if is_alone => {
            format!("**generators** `{own}`{}, with subscripts", title(owner))
        }
        Symbol::Parameter(owner, _) => {
            let field = match analysis.declaration_syntax(owner).map(|own| &own.body) {
                Some(Body::Presentation(presentation)) => presentation.field.as_ref(),
                Some(Body::GroupRing { field, .. }) => Some(field),
                _ => None,
            };
            let Some(field) = field else { return };
            let nature = match field.arguments.last().map(|last| &last.modulus) {
                Some(Some(modulus)) => format!("a root of `{}`", shown(modulus.span)),
                Some(None) => "transcendental, so a special value may give other results".into(),
                None => "a square root of `-1`".into(),
            };
            format!("**parameter** `{own}` of the field `{}` · {nature}", shown(field.span))
        }
        Symbol::Index { token } if is_family_parameter(token) => {
            let instances = analysis.instances_of(id);
            let count = print::counted(instances.len(), "instance");
            let line = format!("**parameter** `{own}`{} · {count} in this file", title(id));
            page.paragraph(line);
            let scopes =
                instances.iter().filter_map(|&own| analysis.statements[own].scope.as_ref());
            let names = scopes.take(page.items_on(INSTANCE_LINES)).map(|scope| scope.name.clone());
            return page.list(names.collect(), &instances.len().into(), INSTANCE_LINES);
        }
        _ => return,
    };
    page.rule();
    page.paragraph(line);
}
