//! Singular: Letterplace for quotients of free algebras, and Plural for a `pbw`.

mod letterplace;
mod plural;

use super::names::{Names, is_among};
use super::notation::Notation;
use super::questions::Question;
use super::subject::{Content, Subject};
use super::{Options, Script, Target, refuse};
use crate::algebra::element::{Element, Polynomial};
use crate::algebra::presentation::Kind;
use crate::algebra::structure::Side;
use crate::analysis::Evaluated;

const LARGEST_PRIME: u64 = (1 << 31) - 1;

const RESERVED: &str = "if or QQ ZZ GE LE aa am dp Dp ds Ds lp ls rp rs wp Wp ws Ws IS";

/// What the questions call. `vdim` is -1 for infinity, and fails for the zero ring.
const PROCEDURES: &str = r#"option(redSB); option(redTail); short = 0;
proc dimensionBy(def basis) {
    if (typeof(basis) == "ideal") { if (basis[1] == 1) { return("0"); } }
    int found = vdim(basis);
    if (found < 0) { return("infinity"); }
    return(string(found));
}
proc setOf(def basis) {
    if (size(basis) == 0) { return("{}"); }
    return("{" + string(basis) + "}");
}
proc truthOf(int flag) { if (flag) { return("true"); } return("false"); }"#;

/// Any name that starts with three letters may be a command, or in a library. The file's names
/// avoid those, so the script can use them for itself.
fn is_reserved(name: &str) -> bool {
    name.chars().take_while(char::is_ascii_alphabetic).count() > 2 || is_among(name, RESERVED)
}

struct Singular<'a> {
    subject: &'a Subject<'a>,
    names: Names,
    notation: Notation<'a>,
    script: &'a mut Script,
    /// The variables that hold a basis already.
    bases: Vec<String>,
}

pub fn write(subject: &Subject, options: Options, script: &mut Script) -> Evaluated<()> {
    if subject.kind != Kind::Algebra {
        let name = &subject.scope.name;
        return refuse(format!(
            "Singular has only algebras; declare `algebra R = QQ[{name}]`, and export that"
        ));
    } else if subject.generators() == 0 {
        return refuse("Singular has no ring without variables");
    }
    let mut names = Names::new(subject, is_reserved, script);
    let mut notation = Notation::new(Target::Singular, subject, &names, "1");
    notation.spell_inverses(subject, &mut names);
    let table = subject.pbw_table(script)?;
    let mut singular = Singular { subject, names, notation, script, bases: Vec::new() };
    match table {
        Some(table) => singular.plural(&table, options.largest_first),
        None => singular.letterplace(options.degree),
    }
}

impl Singular<'_> {
    /// Declares the commutative ring `base`.
    fn base_ring(&mut self, variables: &[String], ordering: &str) -> Evaluated<()> {
        let mut field = match self.subject.field.characteristic() {
            Some(prime) if prime.get() > LARGEST_PRIME => {
                return refuse("Singular's prime fields end at 2^31 - 1");
            }
            Some(prime) => prime.get().to_string(),
            None if !self.subject.field.is_field() => "integer".to_owned(),
            None => "0".to_owned(),
        };
        let parameters = self.names.parameters.join(", ");
        if !self.subject.field.parameters().is_empty() {
            field = format!("({field}, {parameters})");
        }
        self.script.line(format!("ring base = {field}, ({}), {ordering};", variables.join(", ")));
        if let Some(minimal) = self.subject.minimal_polynomial() {
            self.script
                .line(format!("minpoly = {};", self.notation.printer().in_parameter(&minimal)));
        }
        Ok(())
    }

    fn ideal(&mut self, name: &str, polynomials: &[Polynomial]) {
        let generators =
            polynomials.iter().map(|own| self.notation.printer().polynomial(own)).collect();
        self.declare("ideal", name, generators);
    }

    fn declare(&mut self, type_name: &str, name: &str, mut generators: Vec<String>) {
        if generators.is_empty() {
            generators.push("0".to_owned());
        }
        self.script.list(&format!("{type_name} {name} = "), &generators, ";");
    }

    fn parts(&mut self, has_modules: bool) -> Evaluated<()> {
        for (part, name) in self.subject.parts.iter().zip(self.names.parts.clone()) {
            let Content::Module(side, elements) = &part.content else { continue };
            let polynomial = |polynomial| self.notation.printer().polynomial(polynomial);
            let (mut type_name, mut generators) = ("ideal", Vec::new());
            for element in elements {
                generators.push(match element {
                    Element::Ring(entry) => polynomial(entry),
                    Element::Vector(entries) if has_modules && *side != Side::Both => {
                        type_name = "module";
                        format!(
                            "[{}]",
                            entries.iter().map(polynomial).collect::<Vec<_>>().join(", ")
                        )
                    }
                    _ => {
                        return refuse(
                            "this export has modules only over a `pbw`, and on one side",
                        );
                    }
                });
            }
            let side = match side {
                Side::Left => "left",
                Side::Right => "right",
                Side::Both => "two-sided",
            };
            self.script.line(format!("// The generators of a {side} {type_name}."));
            self.declare(type_name, &name, generators);
        }
        Ok(())
    }

    fn side(&self, part: usize) -> Option<Side> {
        match &self.subject.parts[part].content {
            Content::Module(side, _) => Some(*side),
            Content::Subgroup(_) => None,
        }
    }

    /// The variable of a basis, which is computed where it is first needed.
    fn basis(&mut self, part: Option<usize>, computation: &str) -> String {
        let name = format!("basis{}", part.map_or(0, |part| part + 1));
        if !self.bases.contains(&name) {
            self.script.line(format!("def {name} = {computation};"));
            self.bases.push(name.clone());
        }
        name
    }

    fn print(&mut self, question: &Question, answer: &str) {
        let (line, claimed) = (question.line, &question.claimed);
        self.script.line(format!("print(\"line {line}: \" + {answer} + \"{claimed}\");"));
        self.script.asked.push(line);
    }
}

/// The elements of a basis as a set, or their number.
fn listed(basis: &str, is_counted: bool) -> String {
    if is_counted { format!("string(size({basis}))") } else { format!("setOf({basis})") }
}

/// `a(1, 2)`
fn block(name: &str, numbers: impl IntoIterator<Item = impl ToString>) -> String {
    let numbers: Vec<_> = numbers.into_iter().map(|number| number.to_string()).collect();
    format!("{name}({})", numbers.join(", "))
}

fn blocks(mut blocks: Vec<String>) -> String {
    if blocks.len() == 1 { blocks.remove(0) } else { format!("({})", blocks.join(", ")) }
}
