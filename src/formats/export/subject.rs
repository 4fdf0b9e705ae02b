//! What is exported: a structure, its ideals, modules or subgroups, and the questions about them.

use std::sync::Arc;

use super::expression::Expression;
use super::questions::Question;
use super::{Script, refuse};
use crate::algebra::element::{Element, Monomial, Polynomial, Sum};
use crate::algebra::presentation::{Kind, Relation, Values};
use crate::algebra::scalar::{Coefficients, Scalar};
use crate::algebra::structure::Side;
use crate::algebra::word::{Ordering, OrderingKind};
use crate::analysis::model::{Body, Id, Scope};
use crate::analysis::print::Printer;
use crate::analysis::{Evaluated, Evaluator, Instance, Reading, Value};
use crate::parse::{self, TokenKind};

pub struct Subject<'a> {
    pub evaluator: Evaluator<'a>,
    pub home: Id,
    /// The instance of a family that `home` is a name for, or else `home`.
    pub written: Id,
    pub scope: &'a Scope,
    pub instance: Arc<Instance>,
    pub kind: Kind,
    /// The field of the coefficients, or of the entries of matrices.
    pub field: Coefficients,
    pub values: Option<Values>,
    pub parts: Vec<Part>,
    /// Whether the first part is what the user asked for.
    pub is_about_part: bool,
    /// The lemma that the user asked for.
    pub lemma: Option<Id>,
    pub questions: Vec<Question>,
    /// The lines of all claims and `eval`s, if they are to be asked.
    pub lines: Vec<usize>,
}

pub struct Part {
    pub name: String,
    pub content: Content,
}

#[derive(PartialEq, Eq)]
pub enum Content {
    Subgroup(Vec<Monomial>),
    Module(Side, Vec<Element>),
}

impl<'a> Subject<'a> {
    /// `id` is `home`, or a `let` or lemma that lives in it.
    pub fn new(evaluator: Evaluator<'a>, home: Id, id: Id, with_claims: bool) -> Evaluated<Self> {
        let instance = evaluator.define(home, Reading::InStructure)?.into_structure()?;
        let scope = evaluator.analysis.scope(home);
        let analysis = evaluator.analysis;
        let is_instance = analysis.origin(scope.original) != scope.original;
        let renames = is_instance && evaluator.instance(scope.original)?.serial == instance.serial;
        let mut subject = Self {
            evaluator,
            home,
            written: if renames { scope.original } else { home },
            scope,
            kind: scope.kind(),
            field: instance.field().clone(),
            instance,
            values: None,
            parts: Vec::new(),
            is_about_part: id != home && evaluator.analysis.lemma(id).is_none(),
            lemma: evaluator.analysis.lemma(id).map(|_| id),
            questions: Vec::new(),
            lines: Vec::new(),
        };
        if subject.scope.generators.are_numbered {
            return refuse("only a structure whose generators the file lists can be exported");
        }
        subject.values = subject.concrete_values()?;
        if let Some(Values::Matrices(field, _)) = &subject.values {
            subject.field = field.clone();
        }
        if subject.is_about_part {
            subject.add_part(Some(id), evaluator.define(id, Reading::InStructure)?)?;
        }
        if with_claims {
            subject.read_questions()?;
        }
        Ok(subject)
    }

    fn concrete_values(&self) -> Evaluated<Option<Values>> {
        if self.kind == Kind::Algebra {
            return Ok(None);
        }
        let generators = (0..self.generators()).map(|place| Monomial::power_of(place, 1));
        let generators: Vec<_> = generators.collect();
        Ok(self.instance.monoid()?.values(&generators, self.evaluator.budget)?)
    }

    /// Gives the index of the value in `parts`.
    pub fn add_part(&mut self, id: Option<Id>, value: Value) -> Evaluated<usize> {
        if let Value::Subgroup(subgroup) = &value {
            subgroup.expect_inside(&self.instance)?;
        }
        let (usual_name, content) = match value {
            Value::Subgroup(group) => {
                ("H", Content::Subgroup(group.generators(self.evaluator.budget)?.to_vec()))
            }
            Value::Submodule(module) => {
                let elements = module.generators(self.evaluator.budget)?;
                ("I", Content::Module(module.recipe.side(), elements))
            }
            _ => return refuse("expected an ideal, a module or a subgroup"),
        };
        if let Some(place) = self.parts.iter().position(|part| part.content == content) {
            return Ok(place);
        }
        let analysis = self.evaluator.analysis;
        let name = id.and_then(|id| analysis.name_span(id)).map(|span| analysis.tree.name(span));
        self.parts.push(Part { name: name.as_deref().unwrap_or(usual_name).to_owned(), content });
        Ok(self.parts.len() - 1)
    }

    /// The names of the field's parameters.
    pub fn parameters(&self) -> Vec<String> {
        let count = self.field.parameters().len();
        if self.scope.parameters.len() >= count {
            return self.scope.parameters[..count].to_vec();
        }
        // A matrix group's parameters are in no scope, but are the last names in its field's text.
        let (analysis, tree) = (self.evaluator.analysis, &self.evaluator.analysis.tree);
        let field = analysis.declaration(self.scope.original).and_then(|own| match &own.body {
            Body::Matrices { field, .. } => Some(field.span),
            _ => None,
        });
        let written = tree.tokens.iter().rev().filter(|token| {
            token.kind == TokenKind::Name && field.is_some_and(|field| field.covers(token.span))
        });
        let name = |name: &str| match name {
            "CC" | "ℂ" if self.written_field() == Some('C') => "i".to_owned(),
            _ => name.to_owned(),
        };
        let mut names: Vec<_> = written.take(count).map(|own| name(&tree.name(own.span))).collect();
        names.resize(count, "ω".into());
        names.reverse();
        names
    }

    /// `R` or `C`, where the file has `RR` or `CC`, of which [`Self::field`] is a subfield.
    pub fn written_field(&self) -> Option<char> {
        let analysis = self.evaluator.analysis;
        let field = |id: Id| match &analysis.declaration_syntax(analysis.scope(id).original)?.body {
            parse::Body::Presentation(presentation) => presentation.field.as_ref(),
            parse::Body::GroupRing { field, .. } => Some(field),
            parse::Body::Expr(_) => None,
        };
        let field = std::iter::successors(Some(self.home), |&id| analysis.scope(id).source)
            .find_map(field)?;
        match &*analysis.tree.name(field.name) {
            "RR" | "ℝ" => Some('R'),
            "CC" | "ℂ" => Some('C'),
            _ => None,
        }
    }

    pub fn generators(&self) -> usize {
        self.scope.generators.names.len()
    }

    pub fn ordering(&self) -> &Ordering {
        self.instance.structure().ordering()
    }

    pub fn is_polycyclic(&self) -> bool {
        self.evaluator.analysis.is_polycyclic(self.home)
    }

    /// Whether the normal words are the least under [`Self::ordering`], and not sorted products.
    pub fn orders_words(&self) -> bool {
        !self.is_polycyclic() && self.pbw_base().is_none()
    }

    pub fn is_plain_shortlex(&self) -> bool {
        let ordering = self.ordering();
        self.orders_words()
            && ordering.kind() == OrderingKind::Shortlex
            && ordering.weights().is_none()
    }

    /// The `pbw` that this is, or is a quotient of.
    pub fn pbw_base(&self) -> Option<Arc<Instance>> {
        std::iter::successors(Some(self.home), |&id| self.evaluator.analysis.scope(id).source)
            .filter_map(|id| self.evaluator.instance(id).ok())
            .find(|instance| instance.declared_as.pbw().is_some())
    }

    pub fn note_lost_ordering(&self, why: &str, script: &mut Script) {
        let ordering = if self.is_polycyclic() {
            "of the polycyclic normal words".to_owned()
        } else {
            let name = Printer::new(self.scope, &self.field).ordering(self.ordering());
            format!("`{name}`{}", if self.orders_words() { "" } else { " on sorted products" })
        };
        script.note(format!("The ordering {ordering} is not kept: {why}."));
    }

    /// For a target that has no orderings. The default one goes without a note.
    pub fn note_no_orderings(&self, why: &str, script: &mut Script) {
        let default = self.scope.ordering(OrderingKind::Shortlex);
        let is_default = match self.instance.declared_as.collected() {
            Some(group) => !group.is_reversed(),
            None => *self.ordering() == default,
        };
        if !is_default {
            self.note_lost_ordering(why, script);
        }
    }

    /// For a target that has neither subgroups nor ideals.
    pub fn require_whole(&self, target: &str) -> Evaluated<()> {
        if self.is_about_part {
            return refuse(format!("the export to {target} has no subgroups, ideals or modules"));
        }
        Ok(())
    }

    /// All defining relations, but for the cancellations of a group.
    pub fn relations(&self, script: &mut Script) -> Evaluated<Vec<Relation>> {
        let presentation = self.instance.presentation(self.evaluator.budget)?;
        if self.instance.is_derived() {
            script.note(format!("The relations of `{}` are derived by relator.", self.scope.name));
        }
        Ok(presentation.relations)
    }

    /// The relations as equations between words, outside algebras.
    pub fn equations(&self, script: &mut Script) -> Evaluated<Vec<[Monomial; 2]>> {
        let relations = self.relations(script)?;
        let words = relations.iter().filter_map(Relation::words);
        Ok(words.map(|(left, right)| [left.clone(), right.clone()]).collect())
    }

    /// The sides of each relation as the file has them. A relator has one.
    pub fn written_chains(&self) -> Evaluated<Option<Vec<Vec<Expression>>>> {
        let declaration = self.evaluator.analysis.declaration(self.written);
        let Some(Body::Presentation { relations, .. }) = declaration.map(|own| &own.body) else {
            return Ok(None);
        };
        let mut chains = Vec::new();
        for relation in relations {
            let sides = relation.sides.iter().map(|side| self.expression(side));
            chains.push(sides.collect::<Evaluated<_>>()?);
        }
        Ok(Some(chains))
    }

    /// All defining relations of a structure that is no algebra, as written where possible.
    pub fn chains(&self, script: &mut Script) -> Evaluated<Vec<Vec<Expression>>> {
        if !self.is_polycyclic()
            && let Some(chains) = self.written_chains()?
        {
            return Ok(chains);
        }
        let chain = |sides: [Monomial; 2]| sides.into_iter().map(Expression::Word).collect();
        Ok(self.equations(script)?.into_iter().map(chain).collect())
    }

    /// The relations of an algebra on its letters, among which a group ring has the inverses.
    pub fn relators(&self, script: &mut Script) -> Evaluated<Vec<Polynomial>> {
        let field = &self.field;
        let mut relators: Vec<Polynomial> = Vec::new();
        for generator in (0..self.generators()).filter(|&own| self.scope.has_inverse(own)) {
            for sign in [1, -1] {
                let letters = [sign, -sign].map(|sign| self.ordering().letter(generator, sign < 0));
                let word =
                    self.ordering().decode(&letters.into_iter().flatten().collect::<Vec<_>>());
                relators.push(Sum::from(word).minus(&Monomial::one().into(), field));
            }
        }
        let cancellations = relators.len();
        for relation in self.relations(script)? {
            let relator = relation.left.minus(&relation.right, field);
            if !relator.is_zero() && !relators[..cancellations].contains(&relator) {
                relators.push(relator);
            }
        }
        Ok(relators)
    }

    /// The monic minimal polynomial of the parameter, lowest degree first, if it has one.
    pub fn minimal_polynomial(&self) -> Option<Vec<Scalar>> {
        let (field, root) = (&self.field, self.field.degree().and(self.field.parameter(0))?);
        // The first power of the root that is rewritten gives the polynomial.
        let (mut degree, mut power) = (1, root.clone());
        while field.fraction(&power).0.len() > degree {
            (degree, power) = (degree + 1, field.multiply(&power, &root));
        }
        let mut minimal = field.fraction(&field.negate(&power)).0;
        minimal.resize(degree, field.integer(&0.into()));
        minimal.push(field.integer(&1.into()));
        Some(minimal)
    }
}
