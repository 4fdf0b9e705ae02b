//! Members of an ideal, with the automata that find their leading words.
//!
//! The *modulus* of a word is the gcd of the leading coefficients of the members whose leading
//! words occur in it, and 0 if there is none. Reduction brings each coefficient into the range from
//! 0 to below the modulus of its word.

use std::collections::BTreeMap;
use std::sync::Arc;

use smallvec::SmallVec;

use super::letters::{Letters, Terms};
use super::origin::Origin;
use crate::free::f4::Grading;
use crate::scalar::Integer;
use crate::word::{Automaton, Letter, State, Step, Word};
use crate::work::budget::{Budget, Outcome};

/// What the polynomials of one completion have in common.
pub struct Context {
    pub letters: Letters,
    pub grading: Grading,
}

impl Context {
    /// A marker has the weight 1.
    pub fn weight(&self, letter: Letter) -> u64 {
        self.grading.weights().get(usize::from(letter)).copied().unwrap_or(1)
    }

    pub fn degree(&self, word: &[Letter]) -> u64 {
        word.iter().map(|&letter| self.weight(letter)).sum()
    }
}

/// A polynomial. Once it has been reduced, its largest word comes first.
pub struct Member {
    pub words: Vec<Word>,
    pub values: Arc<[Integer]>,
    pub origin: Origin,
    /// The gcd of the values.
    pub content: Integer,
}

impl Member {
    pub fn new(terms: Terms, origin: Origin) -> Arc<Self> {
        let (words, values): (Vec<_>, Vec<_>) = terms.into_iter().unzip();
        let gcd = |gcd: Integer, value| if gcd.is_one() { gcd } else { gcd.gcd(value) };
        let content = values.iter().fold(Integer::ZERO, gcd);
        Arc::new(Self { words, values: values.into(), origin, content })
    }

    pub fn is_zero(&self) -> bool {
        self.words.is_empty()
    }

    pub fn lead(&self) -> &[Letter] {
        &self.words[0]
    }

    pub fn coefficient(&self) -> &Integer {
        &self.values[0]
    }
}

/// `factor · left · member · right`.
#[derive(Clone)]
pub struct Multiple {
    pub factor: Integer,
    pub left: Word,
    pub member: Arc<Member>,
    pub right: Word,
}

/// A sum of multiples.
pub type Combination = Vec<Multiple>;

impl Multiple {
    pub fn of(member: Arc<Member>) -> Self {
        Self { factor: Integer::ONE, left: Word::new(), member, right: Word::new() }
    }

    /// The multiple with the leading word `word`, in which that of the member is at `start`.
    pub fn at(word: &[Letter], start: usize, member: &Arc<Member>, factor: Integer) -> Self {
        let (left, right) = (word[..start].to_vec(), word[start + member.lead().len()..].to_vec());
        Self { factor, left, member: member.clone(), right }
    }
}

/// The S-polynomial of two members whose leading words occur in `word` at these places.
pub fn difference(word: &[Letter], [(s, f), (t, g)]: [(usize, &Arc<Member>); 2]) -> Combination {
    let (a, b) = (f.coefficient(), g.coefficient());
    let gcd = a.gcd(b);
    vec![Multiple::at(word, s, f, b.div_exact(&gcd)), Multiple::at(word, t, g, -a.div_exact(&gcd))]
}

/// Whether `a` divides `b`. Here 0 divides nothing, not even 0.
pub fn divides(a: &Integer, b: &Integer) -> bool {
    a.is_one() || !a.is_zero() && b.div_rem(a).1.is_zero()
}

/// If one leading word occurs in another, the coefficient of the longer properly divides that of
/// the shorter. So the members with one coefficient fit one automaton.
#[derive(Clone)]
pub struct Members {
    pub context: Arc<Context>,
    /// By their numbers. `None` for one that has been displaced.
    pub numbered: Vec<Option<Arc<Member>>>,
    constant: Option<usize>,
    /// By increasing coefficient.
    layers: Arc<[Layer]>,
}

struct Layer {
    coefficient: Integer,
    numbers: Vec<usize>,
    automaton: Automaton,
}

/// The state after reading a word. It determines the modulus of every continuation.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Cursor {
    states: SmallVec<[State; 4]>,
    pub modulus: Integer,
}

impl Members {
    pub fn new(
        context: Arc<Context>,
        numbered: Vec<Option<Arc<Member>>>,
        budget: &Budget,
    ) -> Outcome<Self> {
        let (mut constant, mut groups) = (None, BTreeMap::<_, (Vec<_>, Vec<_>)>::new());
        for (number, member) in numbered.iter().enumerate() {
            match member {
                Some(member) if member.lead().is_empty() => constant = Some(number),
                Some(member) => {
                    let (numbers, leads) = groups.entry(member.coefficient().clone()).or_default();
                    numbers.push(number);
                    leads.push(member.lead());
                }
                None => {}
            }
        }
        let mut layers = Vec::new();
        for (coefficient, (numbers, leads)) in groups {
            let automaton = Automaton::new(context.letters.count(), &leads, budget)?;
            layers.push(Layer { coefficient, numbers, automaton });
        }
        Ok(Self { context, numbered, constant, layers: layers.into() })
    }

    pub fn get(&self, number: usize) -> Option<&Arc<Member>> {
        self.numbered[number].as_ref()
    }

    pub fn iter(&self) -> impl Iterator<Item = (usize, &Arc<Member>)> {
        self.numbered.iter().enumerate().filter_map(|(number, own)| Some((number, own.as_ref()?)))
    }

    /// Whether each leading coefficient divides the larger ones, so that no gcd is a new number.
    pub fn is_chain(&self) -> bool {
        self.layers.windows(2).all(|pair| divides(&pair[0].coefficient, &pair[1].coefficient))
    }

    pub fn modulus(&self, word: &[Letter]) -> Integer {
        self.divisors(word, |_, _, _| {})
    }

    /// A member of the ideal whose leading term is the word times its modulus, which is given too.
    pub fn reducer(&self, word: &[Letter]) -> (Integer, Combination) {
        let mut sum = Combination::new();
        let modulus = self.divisors(word, |modulus, start, member| {
            let (_, old, new) = modulus.extended_gcd(member.coefficient());
            sum.iter_mut().for_each(|multiple| multiple.factor *= &old);
            sum.push(Multiple::at(word, start, member, new));
        });
        (modulus, sum)
    }

    /// Visits each occurrence that lowers the modulus, with the modulus before it.
    fn divisors(
        &self,
        word: &[Letter],
        mut visit: impl FnMut(&Integer, usize, &Arc<Member>),
    ) -> Integer {
        let mut modulus = Integer::ZERO;
        for layer in &*self.layers {
            if !divides(&modulus, &layer.coefficient)
                && let Some((end, number)) = self.find(layer, word)
                && let Some(member) = self.get(number)
            {
                visit(&modulus, end - member.lead().len(), member);
                modulus = modulus.gcd(&layer.coefficient);
            }
        }
        match self.constant() {
            Some(constant) if modulus.is_zero() => {
                visit(&modulus, 0, constant);
                constant.coefficient().clone()
            }
            _ => modulus,
        }
    }

    fn constant(&self) -> Option<&Arc<Member>> {
        self.get(self.constant?)
    }

    /// The end of the leftmost occurrence, and the number of its member.
    fn find(&self, layer: &Layer, word: &[Letter]) -> Option<(usize, usize)> {
        let (mut state, count) = (State::START, self.context.letters.count());
        for (place, &letter) in word.iter().enumerate() {
            let is_gap = usize::from(letter) >= count;
            match if is_gap { Step::To(State::START) } else { layer.automaton.step(state, letter) }
            {
                Step::To(next) => state = next,
                Step::Match(pattern) => return Some((place + 1, layer.numbers[pattern])),
            }
        }
        None
    }

    pub fn cursor(&self, word: &[Letter]) -> Cursor {
        let modulus = self.constant().map_or(Integer::ZERO, |own| own.coefficient().clone());
        let start = Cursor { states: self.layers.iter().map(|_| State::START).collect(), modulus };
        word.iter().fold(start, |cursor, &letter| self.step(&cursor, letter, &mut |_| {}))
    }

    /// Reads a letter, and visits the numbers of the members that end with it and lower the modulus.
    pub fn step(&self, cursor: &Cursor, letter: Letter, visit: &mut dyn FnMut(usize)) -> Cursor {
        let mut next = cursor.clone();
        for (layer, state) in self.layers.iter().zip(&mut next.states) {
            if !divides(&cursor.modulus, &layer.coefficient) {
                match layer.automaton.step(*state, letter) {
                    Step::To(to) => *state = to,
                    Step::Match(pattern) => {
                        next.modulus = next.modulus.gcd(&layer.coefficient);
                        visit(layer.numbers[pattern]);
                    }
                }
            }
        }
        if next.modulus != cursor.modulus {
            for (layer, state) in self.layers.iter().zip(&mut next.states) {
                if divides(&next.modulus, &layer.coefficient) {
                    *state = State::START;
                }
            }
        }
        next
    }
}
