//! A word or a polynomial as it will be printed. Generators are held by index, and named last.

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Formula {
    pieces: Vec<Piece>,
    binding: Binding,
    /// The least and the greatest index of a generator in it. A scalar has none.
    range: Option<(usize, usize)>,
    ascending: bool,
    /// Whether the words of its expansion are of odd length, if they all agree.
    is_odd: Option<bool>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
enum Piece {
    Text(&'static str),
    Digits(Box<str>),
    Generator(usize),
    Parameter(usize),
}

/// The outermost operation, loosest first. It decides where brackets are needed.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum Binding {
    Sum,
    /// A minus sign, and then a product.
    Negative,
    Product,
    Power,
    Atom,
}

impl Formula {
    pub fn generator(index: usize) -> Self {
        Self {
            range: Some((index, index)),
            is_odd: Some(true),
            ..Self::atom(Piece::Generator(index))
        }
    }

    /// A parameter of the field.
    pub fn parameter(index: usize) -> Self {
        Self::atom(Piece::Parameter(index))
    }

    pub fn integer(value: impl ToString) -> Self {
        let text = value.to_string();
        match text.strip_prefix('-') {
            Some(digits) => Self::sum([(true, Self::atom(Piece::Digits(digits.into())))]),
            None => Self::atom(Piece::Digits(text.into())),
        }
    }

    /// Text that needs no brackets, and in which nothing is renamed.
    pub fn verbatim(text: &str) -> Self {
        Self::atom(Piece::Digits(text.into()))
    }

    /// This formula with a parameter of the field in the place of each generator.
    pub fn in_parameter(mut self) -> Self {
        for piece in &mut self.pieces {
            if let Piece::Generator(index) = *piece {
                *piece = Piece::Parameter(index);
            }
        }
        Self { range: None, ascending: true, is_odd: Some(false), ..self }
    }

    pub fn has_parameter(&self) -> bool {
        self.pieces.iter().any(|piece| matches!(piece, Piece::Parameter(_)))
    }

    /// The product of these generators, with a run of one of them as a power.
    pub fn word(letters: &[usize]) -> Self {
        Self::product(letters.chunk_by(|a, b| a == b).map(|run| match run.len() {
            1 => (false, Self::generator(run[0])),
            length => (false, Self::generator(run[0]).power(Self::integer(length))),
        }))
    }

    /// Each term comes with whether it is subtracted.
    pub fn sum(terms: impl IntoIterator<Item = (bool, Self)>) -> Self {
        let mut sum = Self::empty(Binding::Sum);
        for (negative, mut term) in terms {
            let first = sum.pieces.is_empty();
            let negative = negative != term.take_sign();
            sum.binding = if first && negative { Binding::Negative } else { Binding::Sum };
            sum.text(match (first, negative) {
                (true, false) => "",
                (true, true) => "-",
                (false, false) => " + ",
                (false, true) => " - ",
            });
            let bracketed =
                term.binding == Binding::Sum && negative || term.starts_with_sign() && !first;
            sum.is_odd = term.is_odd.filter(|_| first || sum.is_odd == term.is_odd);
            sum.append(term, bracketed);
        }
        sum
    }

    /// Each factor comes with whether it divides. No factors make `1`.
    pub fn product(factors: impl IntoIterator<Item = (bool, Self)>) -> Self {
        let mut factors = factors.into_iter().peekable();
        let first =
            factors.next_if(|(divides, _)| !divides).map_or(Self::integer(1), |(_, first)| first);
        if factors.peek().is_none() {
            return first;
        }
        let is_negative = first.binding == Binding::Negative;
        let mut product =
            Self::empty(if is_negative { Binding::Negative } else { Binding::Product });
        let bracketed = first.binding == Binding::Sum;
        product.is_odd = first.is_odd;
        product.append(first, bracketed);
        for (divides, factor) in factors {
            if let (Some((_, last)), Some((next, _))) = (product.range, factor.range) {
                product.ascending &= last <= next;
            }
            product.text(if divides { "/" } else { " " });
            let bracketed = factor.binding < Binding::Power;
            product.is_odd = product.is_odd.zip(factor.is_odd).map(|(a, b)| a != b);
            product.append(factor, bracketed);
        }
        product
    }

    /// The product of factors that commute, in the order of their generators.
    pub fn commutative_product(mut factors: Vec<(bool, Self)>) -> Self {
        factors.sort_by_key(|(_, factor)| factor.range);
        Self::product(factors)
    }

    pub fn power(self, exponent: Self) -> Self {
        let mut power = Self::empty(Binding::Power);
        power.ascending = self.range.is_none_or(|(first, last)| first == last);
        let is_even = matches!(exponent.pieces.last(), Some(Piece::Digits(digits)) if digits.ends_with(['0', '2', '4', '6', '8']));
        power.is_odd = self.is_odd.map(|is_odd| is_odd && !is_even);
        let bracketed = self.binding != Binding::Atom;
        power.append(self, bracketed);
        power.text("^");
        let is_negative_integer =
            matches!(exponent.pieces[..], [Piece::Text("-"), Piece::Digits(_)]);
        let bracketed = exponent.binding != Binding::Atom && !is_negative_integer;
        power.append(exponent, bracketed);
        power
    }

    pub fn inverse(self) -> Self {
        self.power(Self::integer(-1))
    }

    /// `[u, v, w]`, which is `[[u, v], w]`.
    pub fn commutator(entries: Vec<Self>) -> Self {
        Self::listed("[", entries, "]")
    }

    pub fn vector(components: Vec<Self>) -> Self {
        Self::listed("(", components, ")")
    }

    fn listed(opener: &'static str, entries: Vec<Self>, closer: &'static str) -> Self {
        let mut list = Self::empty(Binding::Atom);
        for (index, entry) in entries.into_iter().enumerate() {
            list.text(if index == 0 { opener } else { ", " });
            list.append(entry, false);
        }
        list.text(closer);
        Self { ascending: false, is_odd: None, ..list }
    }

    pub fn is_scalar(&self) -> bool {
        self.range.is_none()
    }

    /// Whether it is this very number.
    pub fn is(&self, number: &str) -> bool {
        matches!(&self.pieces[..], [Piece::Digits(digits)] if **digits == *number)
    }

    /// Whether every word of its expansion has its generators in the order of declaration.
    pub fn is_ascending(&self) -> bool {
        self.ascending
    }

    /// Whether the words of its expansion are all of even length, or all of odd.
    pub fn has_parity(&self) -> bool {
        self.is_odd.is_some()
    }

    pub fn as_generator(&self) -> Option<usize> {
        match self.pieces[..] {
            [Piece::Generator(index)] => Some(index),
            _ => None,
        }
    }

    /// About how many symbols it has.
    pub fn size(&self) -> usize {
        let size = |piece: &Piece| if let Piece::Digits(digits) = piece { digits.len() } else { 1 };
        self.pieces.iter().map(size).sum()
    }

    pub fn print(&self, generators: &[String], parameters: &[String]) -> String {
        let mut text = String::new();
        for piece in &self.pieces {
            text.push_str(match piece {
                Piece::Text(text) => text,
                Piece::Digits(digits) => digits,
                Piece::Generator(index) => &generators[*index],
                Piece::Parameter(index) => parameters.get(*index).map_or("", String::as_str),
            });
        }
        text
    }

    fn empty(binding: Binding) -> Self {
        Self { pieces: Vec::new(), binding, range: None, ascending: true, is_odd: Some(false) }
    }

    fn atom(piece: Piece) -> Self {
        Self { pieces: vec![piece], ..Self::empty(Binding::Atom) }
    }

    fn starts_with_sign(&self) -> bool {
        matches!(self.pieces.first(), Some(Piece::Text("-")))
    }

    /// Turns `-x y` into `x y`, and says whether it did.
    fn take_sign(&mut self) -> bool {
        let is_negative = self.binding == Binding::Negative;
        if is_negative {
            self.pieces.remove(0);
            self.binding = Binding::Product;
        }
        is_negative
    }

    fn text(&mut self, text: &'static str) {
        if !text.is_empty() {
            self.pieces.push(Piece::Text(text));
        }
    }

    fn append(&mut self, other: Self, bracketed: bool) {
        self.range = match (self.range, other.range) {
            (Some((a, b)), Some((c, d))) => Some((a.min(c), b.max(d))),
            (one, other) => one.or(other),
        };
        self.ascending &= other.ascending;
        self.text(if bracketed { "(" } else { "" });
        self.pieces.extend(other.pieces);
        self.text(if bracketed { ")" } else { "" });
    }
}
