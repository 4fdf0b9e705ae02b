//! GAP: finitely presented and concrete structures, and collectors of the package polycyclic.

use super::expression::Expression;
use super::names::{Names, is_among, is_capitalized_word};
use super::notation::Notation;
use super::questions::Query;
use super::subject::{Content, Subject};
use super::tables::PolycyclicTable;
use super::{Script, Target, refuse};
use crate::algebra::element::{Element, Monomial};
use crate::algebra::presentation::{Kind, Values};
use crate::algebra::scalar::Scalar;
use crate::algebra::structure::Side;
use crate::analysis::Evaluated;
use crate::analysis::print::{cycles, images};

const RESERVED: &str = "and atomic break continue do elif else end false fi for function if in \
    local mod not od or quit readonly readwrite rec repeat return then true until while \
    fail infinity last last2 last3 time memory_allocated E X Z";

/// GAP lists prime powers, and its zeros first.
const INVARIANTS: &str = "Concatenation(\"(\", JoinStringsWithSeparator(List(Filtered(\
    ElementaryDivisorsMat(DiagonalMat(Concatenation([1], AbelianInvariants({})))), \
    d -> d <> 1), String), \", \"), \")\")";

struct Gap<'a> {
    subject: &'a Subject<'a>,
    names: Names,
    notation: Notation<'a>,
    script: &'a mut Script,
    has_collector: bool,
    has_same_normal_words: bool,
}

pub fn write(subject: &Subject, script: &mut Script) -> Evaluated<()> {
    write_named(subject, script).map(drop)
}

/// Also gives the names that the script has bound.
pub fn write_named(subject: &Subject, script: &mut Script) -> Evaluated<Names> {
    let is_reserved = |name: &str| is_among(name, RESERVED) || is_capitalized_word(name);
    let names = Names::new(subject, is_reserved, script);
    let notation = Notation::new(Target::Gap, subject, &names, "");
    subject.note_no_orderings("a structure in GAP has none", script);
    let table = subject.polycyclic_table(script)?;
    let mut gap = Gap {
        subject,
        names,
        notation,
        script,
        has_collector: false,
        has_same_normal_words: false,
    };
    match (&subject.values, table) {
        (Some(values), _) => gap.concrete(values)?,
        (_, Some(table)) => gap.polycyclic(&table),
        _ => gap.presented()?,
    }
    gap.notation.one = format!("One({})", gap.names.structure);
    gap.parts()?;
    gap.questions();
    Ok(gap.names)
}

impl Gap<'_> {
    fn kind(&self) -> &'static str {
        match self.subject.kind {
            Kind::Group => "Group",
            Kind::Monoid => "Monoid",
            Kind::Semigroup => "Semigroup",
            Kind::Algebra => "AlgebraWithOne",
        }
    }

    /// Sets the variables to the generators of a structure.
    fn bind(&mut self, variables: &[String], structure: &str) {
        for (variable, place) in variables.iter().zip(1..) {
            let generator = match self.subject.kind {
                Kind::Group => format!("{structure}.{place}"),
                _ => format!("GeneratorsOf{}({structure})[{place}]", self.kind()),
            };
            self.script.line(format!("{variable} := {generator};;"));
        }
    }

    /// Declares the field, and gives its variable.
    fn field(&mut self) -> Evaluated<String> {
        let (name, parameter) = (self.names.fresh("K"), self.names.parameters.concat());
        let base = match self.subject.field.characteristic() {
            Some(prime) => format!("GF({})", prime.get()),
            None if !self.subject.field.is_field() => "Integers".to_owned(),
            None => "Rationals".to_owned(),
        };
        self.script.line(format!("{name} := {base};;"));
        if self.subject.field.parameters().is_empty() {
            return Ok(name);
        }
        let Some(minimal) = self.subject.minimal_polynomial() else {
            return refuse("GAP has no groups or algebras over rational functions; Singular has");
        };
        if minimal.len() > 2 {
            let minimal = self.notation.printer().in_parameter(&minimal);
            self.script.line(format!("{parameter} := Indeterminate({name}, \"{parameter}\");;"));
            self.script.line(format!("{name} := AlgebraicExtension({name}, {minimal});;"));
            self.script.line(format!("{parameter} := RootOfDefiningPolynomial({name});;"));
        }
        Ok(name)
    }

    fn presented(&mut self) -> Evaluated<()> {
        let (subject, free, name) =
            (self.subject, self.names.fresh("F"), self.names.structure.clone());
        self.notation.one = format!("One({free})");
        let (mut constructor, mut arguments) = (self.kind(), Vec::new());
        let mut relations = Vec::new();
        if subject.kind == Kind::Algebra {
            constructor = "AssociativeAlgebraWithOne";
            arguments.push(self.field()?);
            self.notation.spell_inverses(subject, &mut self.names);
            let relators = subject.relators(self.script)?;
            relations
                .extend(relators.iter().map(|relator| self.notation.printer().polynomial(relator)));
        } else {
            relations.extend(subject.chains(self.script)?.iter().flat_map(|own| self.chain(own)));
        }
        let letters = [&self.notation.generators[..], &self.notation.inverses].concat();
        arguments.extend(letters.iter().map(|letter| format!("\"{letter}\"")));
        if letters.is_empty() {
            if subject.kind == Kind::Semigroup {
                return refuse("GAP has no semigroup without generators");
            }
            arguments.push("0".to_owned());
        }
        self.script.line(format!("{free} := Free{constructor}({});;", arguments.join(", ")));
        self.bind(&letters, &free);
        self.script.list(&format!("{name} := {free} / ["), &relations, "];;");
        self.bind(&letters, &name);
        Ok(())
    }

    /// A chain `u = v = w` as relators in a group, and as pairs `[u, w]` elsewhere.
    fn chain(&self, sides: &[Expression]) -> Vec<String> {
        let notation = &self.notation;
        let [others @ .., last] = sides else { return Vec::new() };
        let equation = |side| match (self.subject.kind, last) {
            (Kind::Group, Expression::Word(word)) if word.is_one() => notation.expression(side),
            (Kind::Group, _) => format!("{} / {}", notation.expression(side), notation.atom(last)),
            _ => format!("[{}, {}]", notation.expression(side), notation.expression(last)),
        };
        if others.is_empty() {
            return vec![notation.expression(last)];
        }
        others.iter().map(equation).collect()
    }

    fn concrete(&mut self, values: &Values) -> Evaluated<()> {
        let values: Vec<String> = match values {
            Values::Transformations(maps) => {
                let value = |map: &Vec<u32>| match (self.subject.kind, cycles(map)) {
                    (Kind::Group, cycles) if cycles.is_empty() => "()".to_owned(),
                    (Kind::Group, cycles) => cycles,
                    _ => format!("Transformation([{}])", images(map)),
                };
                maps.iter().map(value).collect()
            }
            Values::Matrices(_, matrices) => {
                let field = self.field()?;
                let row = |row: &Vec<Scalar>| {
                    let entry =
                        |entry| format!("{}*One({field})", self.notation.printer().scalar(entry));
                    format!("[{}]", row.iter().map(entry).collect::<Vec<_>>().join(", "))
                };
                let rows = |rows: &Vec<_>| rows.iter().map(row).collect::<Vec<_>>().join(", ");
                matrices.iter().map(|matrix| format!("[{}]", rows(matrix))).collect()
            }
        };
        for (generator, value) in self.names.generators.iter().zip(values) {
            self.script.line(format!("{generator} := {value};;"));
        }
        let open = format!("{} := {}([", self.names.structure, self.kind());
        self.script.list(&open, &self.names.generators, "]);;");
        Ok(())
    }

    fn polycyclic(&mut self, table: &PolycyclicTable) {
        let (collector, name) = (self.names.fresh("collector"), self.names.structure.clone());
        let script = &mut *self.script;
        script.line("LoadPackage(\"polycyclic\", false);;");
        script.line(format!("{collector} := FromTheLeftCollector({});;", table.powers.len()));
        for (power, place) in table.powers.iter().zip(1..) {
            let Some((order, value)) = power else { continue };
            script.line(format!("SetRelativeOrder({collector}, {place}, {order});"));
            script.line(format!("SetPower({collector}, {place}, {});", syllables(value)));
        }
        for conjugate in table.conjugates.iter().filter(|conjugate| conjugate.sign > 0) {
            let (later, earlier) = (conjugate.later + 1, conjugate.earlier + 1);
            let value = syllables(&conjugate.value);
            script.line(format!("SetConjugate({collector}, {later}, {earlier}, {value});"));
        }
        script.line(format!("{name} := PcpGroupByCollector({collector});;"));
        self.bind(&self.names.generators.clone(), &name);
        (self.has_collector, self.has_same_normal_words) = (true, !table.is_reversed);
    }

    fn parts(&mut self) -> Evaluated<()> {
        for (part, name) in self.subject.parts.iter().zip(&self.names.parts) {
            let polynomial = |element: &Element| match element {
                Element::Ring(polynomial) => Ok(self.notation.printer().polynomial(polynomial)),
                _ => refuse("GAP has no modules over finitely presented algebras"),
            };
            let (constructor, generators) = match &part.content {
                Content::Subgroup(words) => (
                    "Subgroup",
                    words.iter().map(|word| self.notation.printer().word(word)).collect(),
                ),
                Content::Module(side, elements) => {
                    let constructor = match side {
                        Side::Both => "TwoSidedIdealNC",
                        Side::Left => "LeftIdealNC",
                        Side::Right => "RightIdealNC",
                    };
                    (constructor, elements.iter().map(polynomial).collect::<Evaluated<Vec<_>>>()?)
                }
            };
            let open = format!("{name} := {constructor}({}, [", self.names.structure);
            self.script.list(&open, &generators, "]);;");
        }
        Ok(())
    }

    fn questions(&mut self) {
        for question in &self.subject.questions {
            let Some(answer) = self.answer(&question.query) else { continue };
            if self.script.asked.is_empty() {
                self.script.line("SetPrintFormattingStatus(\"*stdout*\", false);");
            }
            let (line, claimed) = (question.line, &question.claimed);
            self.script.line(format!("Print(\"line {line}: \", {answer}, \"{claimed}\\n\");"));
            self.script.asked.push(line);
        }
    }

    fn answer(&self, query: &Query) -> Option<String> {
        let (whole, parts) = (&self.names.structure, &self.names.parts);
        let element = |element| self.notation.expression(element);
        Some(match (query, self.subject.kind) {
            (_, Kind::Algebra) => return None,
            (Query::Size, _) => format!("Size({whole})"),
            (Query::Equal(u, v), _) => format!("{} = {}", element(u), element(v)),
            (_, Kind::Monoid | Kind::Semigroup) => return None,
            (Query::Index(part), _) => format!("IndexNC({whole}, {})", parts[*part]),
            (Query::SubgroupSize(part), _) => format!("Size({})", parts[*part]),
            (Query::Order(word), _) => format!("Order({})", element(word)),
            (Query::AbelianInvariants, _) => INVARIANTS.replace("{}", whole),
            (Query::Member(word, part), _) => format!("{} in {}", element(word), parts[*part]),
            // For pcp groups the answer is a conjugator, or `false`.
            (Query::Conjugate(u, v), _) => {
                format!("IsConjugate({whole}, {}, {}) <> false", element(u), element(v))
            }
            (Query::Hirsch, _) if self.has_collector => format!("HirschLength({whole})"),
            // `PcpGroupByCollector` has checked it, and gives `fail` for an inconsistent collector.
            (Query::Convergent, _) if self.has_collector => format!("IsPcpGroup({whole})"),
            (Query::HasNormalWord(word, normal), _) if self.has_same_normal_words => {
                format!("GenExpList({}) = {}", element(word), syllables(normal))
            }
            _ => return None,
        })
    }
}

/// A word as a list of generators and exponents.
fn syllables(word: &Monomial) -> String {
    let runs = word.runs().map(|run| format!("{}, {}", run.generator + 1, run.exponent()));
    format!("[{}]", runs.collect::<Vec<_>>().join(", "))
}
