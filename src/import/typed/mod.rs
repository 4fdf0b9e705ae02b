//! Presentations as people write them, in LaTeX or in plain text.
//!
//! Such text leaves much to convention. Each guess becomes a note, and what has two sensible
//! readings is refused.

mod commuting;
mod conditions;
mod context;
mod cursor;
mod dots;
mod finding;
mod heads;
mod letters;
mod lexer;
mod lists;
mod powers;
mod ranges;
mod terms;
mod transcription;

use super::formula::Formula;
use super::script::Words;
use super::structure::{Document, Relation, Structure};
use super::{ImportError, Result, refuse};
use crate::parse::{Span, StructureKind, parse};
use commuting::commutators;
use cursor::Cursor;
use dots::Linear;
use finding::{Form, Site};
use heads::Head;
use lexer::{Kind, Token};
use lists::{Condition, Item};
use ranges::Ranges;
use terms::{Found, Reader};
pub use transcription::transcribe;

/// In bytes. Formulas in papers are short, and the editor converts on every keystroke.
const LONGEST_TEXT: usize = 1 << 15;

const PROSE_NOTE: &str = "The text around the presentation is left out.";
const LETTERS_NOTE: &str = "The generators are the letters that occur.";
const FREE_NOTE: &str = "No relations were found.";

/// The notes after which only the author can tell whether the result is what was meant.
pub const DOUBTS: [&str; 3] = [PROSE_NOTE, LETTERS_NOTE, FREE_NOTE];

pub fn read(text: &str) -> Result<Document> {
    let unrecognized =
        |reason: &str| refuse(Span::at(0), format!("the format is not recognized: {reason}"));
    let expected = "expected a presentation in LaTeX or plain text, a script for GAP, Magma, Singular, Sage, SymPy, OSCAR \
                    or Macaulay2, a KBMAG record, SymbolicData XML, f4ncgb input or a TPDB rewriting system";
    if text.len() > LONGEST_TEXT {
        return unrecognized("LaTeX and plain text are read only up to 32 KiB");
    }
    let tree = parse(text);
    if !tree.statements.is_empty() && tree.statements.iter().all(|statement| !statement.broken) {
        return unrecognized("this is a `.pres` file already");
    }
    let (tokens, comments) = lexer::lex(text);
    let sites = finding::sites(text, &tokens)?;
    let mut document = Document { comments, ..Document::default() };
    for (index, site) in sites.iter().enumerate() {
        let from = index.checked_sub(1).map_or(0, |before| sites[before].end).min(site.opener);
        let until = sites
            .get(index + 1)
            .map_or(tokens.len(), |next| next.opener)
            .max(site.end)
            .min(tokens.len());
        let passage = Passage { text, tokens: &tokens[..until], from, site };
        match passage.structure(&mut document.notes) {
            Err(_) if site.generators.is_none() && !text.contains(['^', '$']) => {
                return unrecognized(expected);
            }
            structure => document.structures.push(structure?),
        }
    }
    if sites.is_empty() { unrecognized(expected) } else { Ok(document) }
}

/// One presentation, with the prose before and after it.
struct Passage<'a> {
    text: &'a str,
    tokens: &'a [Token],
    from: usize,
    site: &'a Site,
}

struct Lists {
    generators: Vec<Item>,
    relations: Vec<Item>,
    /// The conditions that follow the presentation, and the place after them.
    shared: (Vec<Condition>, usize),
    spare: [char; 2],
    found: Found,
}

impl Passage<'_> {
    fn structure(&self, notes: &mut Vec<String>) -> Result<Structure> {
        let mut head = self.head()?;
        let lists = self.read_lists(&mut head)?;
        let kind = head.kind.unwrap_or(StructureKind::Group);
        let Found { integers, modulus, .. } = &lists.found;
        let mut ranges = Ranges {
            integers,
            spare: lists.spare[0],
            parameters: Vec::new(),
            indices: Vec::new(),
            bounds: Default::default(),
            modulus: modulus.as_deref().map(Linear::of),
            notes: Vec::new(),
        };
        let listed = ranges.generators(&lists.generators)?;
        let mut relations =
            if self.site.form == Form::Polynomials { commutators(&lists)? } else { Vec::new() };
        relations.extend(ranges.relations(&lists.relations, &lists.shared.0)?);
        let field = self.field(&mut head, &lists.found, &ranges)?;
        self.check_prose(&head, &lists, &ranges, notes)?;
        let mut parameters = ranges.parameters.clone();
        parameters.sort_by_key(|letter| {
            head.arguments.iter().position(|own| own == letter).unwrap_or(usize::MAX)
        });
        let names: Vec<_> = lists.generators.iter().map(|item| &item.text).collect();
        if let Some(letter) = integers.iter().find(|letter| {
            names.contains(letter) || parameters.contains(letter) && ranges.indices.contains(letter)
        }) {
            return refuse(self.span(), format!("`{letter}` has two meanings here"));
        } else if !parameters.is_empty() {
            ranges.notes.push(format!(
                "With no value for `{}`, this is a family.",
                parameters.join("`, `")
            ));
        }
        notes.extend(head.notes.into_iter().chain(lists.found.notes.clone()).chain(ranges.notes));
        let has_ranges = listed.iter().chain(&relations).any(|text| text.contains(".."));
        let is_underscored = has_ranges || !lexer::is_latex(self.text) && self.text.contains('_');
        let listed: Vec<_> = listed.iter().map(|text| spelled(text, is_underscored)).collect();
        let relation =
            |text: &String| Relation::relator(Formula::verbatim(&spelled(text, is_underscored)));
        // Copying turns `B_n` into `Bn`.
        let stem = |name: String| {
            parameters
                .iter()
                .find_map(|letter| name.strip_suffix(letter).filter(|stem| stem.len() == 1))
                .map_or(name.clone(), str::to_owned)
        };
        let name = head.name.map(stem).filter(|name| !listed.contains(name));
        Ok(Structure {
            name,
            field,
            parameters,
            relations: relations.iter().map(relation).collect(),
            listed: Some(listed),
            ..Structure::new(kind, Vec::new())
        })
    }

    fn head(&self) -> Result<Head> {
        let Site { opener, form, generators, .. } = self.site;
        let is_bracket = generators.is_some() && self.tokens[*opener].kind == Kind::Sign;
        let mut head = heads::read(self.tokens, self.from, *opener, is_bracket)?;
        let later = Cursor::new(self.tokens, self.site.end)
            .words()
            .take(4)
            .filter(|(_, word)| word.len() > 4);
        let later = later.filter_map(|(_, word)| heads::kind_of_word(&word)).next();
        head.kind = head.kind.or(later.filter(|kind| *kind != StructureKind::Algebra));
        if head.start + 1 == *opener
            && self.tokens[head.start].text == "F"
            && self.tokens[head.start].kind == Kind::Letter
        {
            let relations = &self.site.relations;
            let has_sums = self.tokens[relations.clone()].windows(2).any(|pair| {
                pair[1].text == "+"
                    || pair[1].text == "-" && !matches!(&*pair[0].text, "^" | "{")
                    || pair[1].text == "0"
            });
            if finding::is_doubled(Cursor::new(self.tokens, relations.start.saturating_sub(2))) {
                head = Head {
                    kind: Some(StructureKind::Group),
                    field: None,
                    notes: Vec::new(),
                    ..head
                };
            } else if !has_sums
                && generators.as_ref().is_some_and(|own| own.end + 1 == relations.start)
            {
                return refuse(
                    self.tokens[head.start].span,
                    "this can be read as a free group or as a field: leave it out, or write `K`",
                );
            }
        }
        if *form == Form::Polynomials && head.field.is_none() {
            return refuse(self.span(), "expected a field before the variables");
        } else if *form == Form::Loose && head.field.is_none() {
            // "the algebra over ℂ generated by"
            let over = Cursor::new(self.tokens, self.from).words().find(|(_, word)| word == "over");
            if let Some((place, _)) = over.filter(|_| head.kind == Some(StructureKind::Algebra)) {
                let end = (place.at + 5..self.tokens.len())
                    .find(|&at| self.tokens[at].is_spaced || self.tokens[at].text == ",");
                let named =
                    heads::read(self.tokens, place.at + 4, end.unwrap_or(self.tokens.len()), true)?;
                head.field = named.field;
                head.notes.extend(named.notes);
            }
        }
        Ok(head)
    }

    /// Without a word or a field that says otherwise it is a group, unless it has sums.
    fn read_lists(&self, head: &mut Head) -> Result<Lists> {
        let (error, needs_ring) = match self.lists(head.kind.unwrap_or(StructureKind::Group)) {
            Ok(lists) => {
                head.notes.extend(head.kind.is_none().then(|| "It is read as a group.".to_owned()));
                return Ok(lists);
            }
            Err(failure) => failure,
        };
        if !needs_ring || head.kind.is_some() {
            return Err(error);
        }
        let lists = self.lists(StructureKind::Algebra).map_err(|(error, _)| error)?;
        let own = &self.tokens[self.site.relations.clone()];
        let may_be_exponent = own.windows(3).any(|run| {
            run[0].kind == Kind::Letter && run[1].text == "-" && run[2].kind == Kind::Number
        });
        if may_be_exponent && own.iter().all(|token| token.text != "^") {
            return refuse(
                error.span,
                "this can be read as a negative exponent in a group, or as a difference in an algebra: write `^`, or name a field",
            );
        } else if !lists.found.has_product {
            return refuse(
                error.span,
                "this can be read as an abelian group that is written with sums, or as an algebra: write products, or name a field",
            );
        }
        head.kind = Some(StructureKind::Algebra);
        Ok(lists)
    }

    /// An error comes with whether an algebra would allow what caused it.
    fn lists(&self, kind: StructureKind) -> std::result::Result<Lists, (ImportError, bool)> {
        let start = self.site.generators.as_ref().unwrap_or(&self.site.relations).start;
        let mut reader =
            Reader::new(Cursor::new(&self.tokens[..self.site.relations.end], start), kind);
        self.read_with(&mut reader).map_err(|error| (error, reader.found.needs_ring))
    }

    fn read_with<'t>(&'t self, reader: &mut Reader<'t>) -> Result<Lists> {
        let within =
            |range: &std::ops::Range<usize>| Cursor::new(&self.tokens[..range.end], range.start);
        let mut generators = match &self.site.generators {
            Some(range) => {
                reader.cursor = within(range);
                let generators = reader.generators()?;
                reader.cursor.is_over().then_some(generators).map_or_else(
                    || reader.cursor.unexpected("`,` or the end of the generators"),
                    Ok,
                )?
            }
            None => letters_that_occur(reader)?,
        };
        if let Some(inverse) =
            generators.iter().find(|item| item.text.ends_with("^-1") && !reader.is_ring())
        {
            if reader.kind != StructureKind::Group {
                return refuse(
                    inverse.span,
                    "only a group or an algebra has inverses among its generators",
                );
            }
            generators.retain(|item| !item.text.ends_with("^-1"));
        }
        reader.cursor = within(&self.site.relations);
        let relations = reader.relations()?;
        let is_equation = |item: &&Item| item.text.contains(" = ");
        let stray = relations
            .iter()
            .find(|item| !is_equation(item))
            .filter(|_| relations.iter().any(|item| is_equation(&item)));
        if let Some(stray) = stray.filter(|_| self.site.generators.is_none()) {
            return refuse(
                stray.span,
                "among bare equations, this can be read as a relator or as the name of a generator",
            );
        }
        reader.cursor = Cursor::new(self.tokens, self.site.end);
        let (mut shared, mut end) = (Vec::new(), self.site.end);
        loop {
            while reader.cursor.eat(",") || reader.cursor.eat_word(Words("and")) {}
            let before = reader.found.clone();
            match reader.at_condition().then(|| reader.conditions()) {
                Some(Ok(conditions))
                    if reader.cursor.at > end
                        && (!conditions.is_empty() || reader.found.modulus != before.modulus) =>
                {
                    shared.extend(conditions)
                }
                _ => {
                    reader.found = before;
                    return Ok(Lists {
                        generators,
                        relations,
                        shared: (shared, end),
                        spare: reader.spare,
                        found: reader.found.clone(),
                    });
                }
            }
            end = reader.cursor.at;
        }
    }

    fn span(&self) -> Span {
        Cursor::new(self.tokens, self.site.end.min(self.tokens.len())).span_from(self.site.opener)
    }
}

/// Reads the relations once with every letter as a generator.
fn letters_that_occur(reader: &mut Reader) -> Result<Vec<Item>> {
    let span = reader.cursor.span();
    reader.alphabet.is_open = true;
    reader.relations()?;
    reader.alphabet.is_open = false;
    let mut letters = std::mem::take(&mut reader.found).letters;
    if letters.is_empty()
        || letters
            .iter()
            .any(|name| dots::subscripts(name).iter().any(|(.., index)| !index.letters.is_empty()))
    {
        return refuse(span, "the generators of these relations are not given");
    }
    // In a group, `A` beside `a` is its inverse.
    let all = letters.clone();
    letters.retain(|name| {
        reader.is_ring()
            || name.to_lowercase() == *name
            || !all.contains(&name.to_lowercase())
            || reader.kind != StructureKind::Group
    });
    letters.sort_by_key(|name| (name.len(), name.clone()));
    reader
        .alphabet
        .stems
        .extend(letters.iter().filter_map(|name| Some(name.split_once('_')?.0.to_owned())));
    reader.alphabet.names.extend(letters.iter().cloned());
    reader.note(LETTERS_NOTE);
    Ok(letters
        .into_iter()
        .map(|text| Item { text, span, run: None, conditions: Vec::new() })
        .collect())
}

/// Turns `x_{1}` into `x_1` or `x1`, `x_{i}` into `x_i`, and `x_{i + 1}` into `x_{i+1}`.
fn spelled(text: &str, is_underscored: bool) -> String {
    let mut parts = text.split("_{");
    let mut result = parts.next().unwrap_or_default().to_owned();
    for part in parts {
        let (index, rest) = part.split_once('}').unwrap_or((part, ""));
        result += &if index.chars().all(|next| next.is_ascii_digit() || next == ',') {
            format!("{}{}", if is_underscored { "_" } else { "" }, index.replace(',', "_"))
        } else if index.chars().count() == 1 {
            format!("_{index}")
        } else {
            format!("_{{{}}}", index.replace(" + ", "+").replace(" - ", "-"))
        };
        result += rest;
    }
    result
}
