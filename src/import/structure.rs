//! What every reader gives, and how it is printed.

use rustc_hash::FxHashSet;

use super::field::Field;
use super::formula::Formula;
use super::names::Names;
use super::{Imported, quote};
use crate::parse::StructureKind;

const LINE_WIDTH: usize = 100;

#[derive(Default)]
pub struct Document {
    pub structures: Vec<Structure>,
    pub notes: Vec<String>,
    /// The comments of the source, without their marks.
    pub comments: Vec<String>,
}

#[derive(Clone)]
pub struct Structure {
    pub kind: StructureKind,
    pub name: Option<String>,
    pub field: Option<Field>,
    /// As the source spells them.
    pub generators: Vec<String>,
    pub relations: Vec<Relation>,
    pub ordering: Option<Ordering>,
    pub ideals: Vec<Ideal>,
    /// The structure is this quotient of the `pbw` that the other fields describe.
    pub quotient: Option<Quotient>,
    /// The permutations that the generators are, if any.
    pub values: Vec<String>,
    /// The integers that a family depends on.
    pub parameters: Vec<String>,
    /// The list of generators as it is printed, where that has runs or inverses.
    pub listed: Option<Vec<String>>,
}

#[derive(Clone)]
pub struct Quotient {
    pub ring: Option<String>,
    pub ideal: Ideal,
}

#[derive(Clone)]
pub enum Relation {
    /// A relator has one side, an equation two or more.
    Equal(Vec<Formula>),
    Rule(Formula, Formula),
}

/// An `ordering` clause. Its lists are printed only if they are not empty.
#[derive(Clone, Default)]
pub struct Ordering {
    pub name: &'static str,
    pub letters: Vec<Formula>,
    pub weights: Vec<u32>,
    pub levels: Vec<u32>,
}

#[derive(Clone)]
pub struct Ideal {
    pub name: String,
    /// `ideal`, `left_ideal`, `right_ideal`, `left_module` or `right_module`
    pub function: &'static str,
    pub generators: Vec<Formula>,
}

impl Document {
    pub fn of(structure: Structure, notes: Vec<String>) -> Self {
        Self { structures: vec![structure], notes, comments: Vec::new() }
    }

    pub fn print(mut self, taken: &[String]) -> Imported {
        for structure in &mut self.structures {
            self.notes.extend(structure.spell_out_over_integers());
        }
        // Structures and ideals share one scope with the generators of all of them.
        let mut globals = Names::default();
        globals.reserve(taken);
        let mut scopes = Vec::new();
        for structure in &self.structures {
            let parameters = structure.field.iter().flat_map(|field| &field.parameters);
            let wanted: Vec<_> =
                structure.generators.iter().chain(parameters).map(String::as_str).collect();
            let (names, renamed) = Names::default().assign(&wanted);
            self.notes.extend(renamed);
            globals.reserve(&names);
            globals.reserve(&structure.parameters);
            scopes.push(names);
        }
        let mut seen = FxHashSet::default();
        for name in self.structures.iter().filter_map(|structure| structure.name.as_ref()) {
            if !seen.insert(name) {
                let name = quote(name);
                self.notes.push(format!(
                    "The source has several structures {name}: all are here, in order."
                ));
            }
        }
        let mut noted = FxHashSet::default();
        self.notes.retain(|note| noted.insert(note.clone()));
        let printed = self
            .structures
            .iter()
            .zip(&scopes)
            .map(|(structure, names)| structure.print(names, &mut globals));
        let body = printed.collect::<Vec<_>>().join("\n");
        let header = self.comments.iter().chain(&self.notes).map(|line| comment(line));
        Imported { text: header.chain([body]).collect(), notes: self.notes }
    }
}

impl Structure {
    pub fn new(kind: StructureKind, generators: Vec<String>) -> Self {
        Self {
            kind,
            name: None,
            field: None,
            generators,
            relations: Vec::new(),
            ordering: None,
            ideals: Vec::new(),
            quotient: None,
            values: Vec::new(),
            parameters: Vec::new(),
            listed: None,
        }
    }

    /// A `pbw` needs a field. Over `ZZ` it becomes an `algebra`, in which commuting is not implied.
    fn spell_out_over_integers(&mut self) -> Option<String> {
        if self.kind != StructureKind::Pbw || !self.field.as_ref()?.is_integers() {
            return None;
        }
        let (count, written) = (self.generators.len(), self.relations.len());
        for (x, y) in (0..count).flat_map(|x| (x + 1..count).map(move |y| (x, y))) {
            let sides = vec![Formula::word(&[y, x]), Formula::word(&[x, y])];
            let is_given =
                |own: &Relation| matches!(own, Relation::Equal(given) if given[0] == sides[0]);
            if !self.relations[..written].iter().any(is_given) {
                self.relations.push(Relation::Equal(sides));
            }
        }
        (self.kind, self.ordering) = (StructureKind::Algebra, None);
        Some("Over `ZZ` this is an `algebra` with a relation for each pair, under `shortlex`. The ring is the same.".to_owned())
    }

    /// About how many symbols it has.
    pub fn size(&self) -> usize {
        let generators: usize = self.generators.iter().map(|name| 2 + name.len() / 8).sum();
        generators
            + self.quotient.as_ref().map_or(0, Quotient::size)
            + self.relations.iter().map(Relation::size).sum::<usize>()
    }

    /// `names` are those of the generators, and then those of the field's parameters.
    fn print(&self, names: &[String], globals: &mut Names) -> String {
        let (generators, parameters) = names.split_at(self.generators.len());
        let formula = |formula: &Formula| formula.print(generators, parameters);
        let own =
            self.quotient.as_ref().map(|_| globals.fresh(self.name.as_deref().unwrap_or("A")));
        let wanted = self.quotient.as_ref().map_or(&self.name, |quotient| &quotient.ring);
        let usual = if self.quotient.is_some() { "R" } else { self.usual_name() };
        let mut name = globals.fresh(wanted.as_deref().unwrap_or(usual));
        if !self.parameters.is_empty() {
            name = format!("{name}({})", self.parameters.join(", "));
        }
        let field = self.field.as_ref().map(|field| field.print(parameters)).unwrap_or_default();
        let mut listed = self.listed.as_deref().unwrap_or(generators).to_vec();
        for (generator, value) in listed.iter_mut().zip(&self.values) {
            *generator += &format!(" = {value}");
        }
        let head = format!("{} {name} = {field}< {}", self.kind.keyword(), listed.join(", "));
        let head = head.trim_end();
        let relations: Vec<_> =
            self.relations.iter().map(|relation| relation.print(formula)).collect();
        let mut text = match relations.len() {
            0 => format!("{head} >"),
            _ => list(&format!("{head} |"), " ", &relations, ">"),
        };
        text.extend(self.ordering.as_ref().map(|ordering| ordering.print(formula)));
        text.push('\n');
        if let Some((Quotient { ideal, .. }, own)) = self.quotient.as_ref().zip(own) {
            let ideal_name = globals.fresh(&ideal.name);
            text += &ideal.print(&ideal_name, formula);
            text += &format!("algebra {own} = {name} / {ideal_name}\n");
        }
        for ideal in &self.ideals {
            text += &ideal.print(&globals.fresh(&ideal.name), formula);
        }
        text
    }

    fn usual_name(&self) -> &'static str {
        match self.kind {
            StructureKind::Group | StructureKind::PcGroup => "G",
            StructureKind::Monoid => "M",
            StructureKind::Semigroup => "S",
            StructureKind::Algebra | StructureKind::Pbw => "A",
        }
    }
}

impl Quotient {
    pub fn size(&self) -> usize {
        self.ideal.generators.iter().map(Formula::size).sum()
    }
}

impl Ideal {
    fn print(&self, name: &str, formula: impl Fn(&Formula) -> String) -> String {
        let mut items: Vec<_> = self.generators.iter().map(formula).collect();
        if items.is_empty() {
            items.push("0".to_owned());
        }
        list(&format!("let {name} = {}(", self.function), "", &items, ")\n")
    }
}

impl Relation {
    pub fn relator(word: Formula) -> Self {
        Self::Equal(vec![word])
    }

    /// `y x = c x y + d` for the generators `x` and `y`, unless it says that they commute.
    pub fn commutation(x: usize, y: usize, c: Formula, d: Formula) -> Option<Self> {
        if c.is("1") && d.is("0") {
            return None;
        }
        let factors = [c, Formula::generator(x), Formula::generator(y)];
        let leading = Formula::product(
            factors.into_iter().filter(|c| !c.is("1")).map(|factor| (false, factor)),
        );
        let right =
            Formula::sum([leading, d].into_iter().filter(|d| !d.is("0")).map(|term| (false, term)));
        Some(Self::Equal(vec![Formula::word(&[y, x]), right]))
    }

    pub fn size(&self) -> usize {
        match self {
            Self::Equal(sides) => sides.iter().map(Formula::size).sum(),
            Self::Rule(left, right) => left.size() + right.size(),
        }
    }

    fn print(&self, formula: impl Fn(&Formula) -> String) -> String {
        match self {
            Self::Equal(sides) => sides.iter().map(formula).collect::<Vec<_>>().join(" = "),
            Self::Rule(left, right) => format!("{} -> {}", formula(left), formula(right)),
        }
    }
}

impl Ordering {
    pub fn named(name: &'static str) -> Self {
        Self { name, ..Self::default() }
    }

    /// This ordering, with the first of `count` generators as the largest.
    pub fn descending(self, count: usize) -> Self {
        Self { letters: (0..count).rev().map(Formula::generator).collect(), ..self }
    }

    fn print(&self, formula: impl Fn(&Formula) -> String) -> String {
        let numbers = |numbers: &[u32]| numbers.iter().map(u32::to_string).collect::<Vec<_>>();
        let lists = [
            ("", self.letters.iter().map(formula).collect()),
            (
                if self.weights.contains(&0) { " degrees" } else { " weights" },
                numbers(&self.weights),
            ),
            (" levels", numbers(&self.levels)),
        ];
        let lists = lists.iter().filter(|(_, items)| !items.is_empty());
        let lists: String =
            lists.map(|(label, items)| format!("{label}({})", items.join(", "))).collect();
        format!(" ordering {}{lists}", self.name)
    }
}

/// On one line if it fits, and else with a line for each item.
fn list(head: &str, padding: &str, items: &[String], tail: &str) -> String {
    let width = head.len() + items.iter().map(|item| item.len() + 2).sum::<usize>() + tail.len();
    if width <= LINE_WIDTH {
        format!("{head}{padding}{}{padding}{tail}", items.join(", "))
    } else {
        format!("{head}\n    {}\n{tail}", items.join(",\n    "))
    }
}

/// A line break in foreign text must not end the comment.
fn comment(text: &str) -> String {
    format!("# {}", text.replace(char::is_control, " ").trim()).trim_end().to_owned() + "\n"
}
