//! The overlaps that test one generator `a` of a presentation, where the later ones are known to
//! give a consistent presentation of a group `H`.
//!
//! The extension exists if and only if conjugation by `a` is an automorphism of `H` and, for a
//! power relation `a^m = w`, fixes `w` and has conjugation by `w` as its `m`-th power. All of this
//! is tested by collection in `H` alone.
//!
//! Source: Sims, "Computation with Finitely Presented Groups" (1994), section 9.8.

use super::collected::{Collected, mirrored, monomial};
use super::collector::Collector;
use super::shape::{Head, Law, letter};
use super::table::Pair;
use crate::convergence::{CriticalPair, Reduction};
use crate::element::{Monomial, Polynomial, Rule};
use crate::scalar::Integer;
use crate::work::budget::Outcome;

/// A word with two normal forms.
#[derive(Clone)]
pub struct Clash {
    pub overlap: Monomial,
    pub sides: [Branch; 2],
    /// The quotient of the two normal forms, which is 1 in the group presented.
    pub relator: Collected,
}

/// One way to collect an overlap.
#[derive(Clone)]
pub struct Branch {
    pub rule: (Monomial, Monomial),
    pub relation: Option<usize>,
    pub first_step: Monomial,
    pub normal_form: Monomial,
}

impl Clash {
    /// The same clash in the opposite group.
    pub fn mirrored(&self) -> Self {
        let sides = self.sides.each_ref().map(|side| Branch {
            rule: (mirrored(&side.rule.0), mirrored(&side.rule.1)),
            relation: side.relation,
            first_step: mirrored(&side.first_step),
            normal_form: mirrored(&side.normal_form),
        });
        Self { overlap: mirrored(&self.overlap), sides, relator: self.relator.clone() }
    }

    pub fn into_pair(self) -> CriticalPair {
        let sides = self.sides.map(|side| Reduction {
            rule: Rule::of_words(side.rule.0, side.rule.1),
            relation: side.relation,
            steps: vec![Polynomial::from(side.first_step)],
            normal_form: side.normal_form.into(),
        });
        CriticalPair { overlap: self.overlap, sides }
    }

    /// Conjugation by `by` takes the word to 1.
    pub fn of_kernel(by: Monomial, word: Collected) -> Self {
        let (lost, back) = (word.to_monomial(), by.inverse());
        let cancelled = Branch {
            rule: (by.times(&back), Monomial::one()),
            relation: None,
            first_step: lost.clone(),
            normal_form: lost.clone(),
        };
        let moved = Branch {
            rule: (lost.times(&by), by.clone()),
            relation: None,
            first_step: by.times(&back),
            normal_form: Monomial::one(),
        };
        Self { overlap: lost.times(&by).times(&back), sides: [moved, cancelled], relator: word }
    }
}

/// The tests for one generator, whose action is in the table and whose power relation is not.
pub struct Overlaps<'a> {
    pub collector: &'a Collector<'a>,
    pub generator: usize,
    /// All laws, by generator and then as written.
    pub laws: &'a [Law],
}

impl Overlaps<'_> {
    /// The clashes of `c b a`, for one `b`.
    pub fn triples(&self, b: usize, clashes: &mut Vec<Clash>) -> Outcome<()> {
        let (collector, table, a) = (self.collector, self.collector.table, self.generator);
        let is_unipotent = table.level(a).is_unipotent();
        let end = if is_unipotent { table.level(b).central_from } else { table.generators() };
        for c in table.essential(b + 1).take_while(|&c| c < end) {
            collector.tick(1)?;
            if self.resolves_unseen(b, c) {
                continue;
            }
            let (of_b, of_c) = (self.image(a, b), self.image(a, c));
            let first = collector.multiply(&of_b, &self.act(self.image(b, c))?)?;
            let second = collector.multiply(&of_c, &of_b)?;
            if first != second {
                let left = (self.conjugation(b, c), letter(a, false));
                let right = (letter(c, false), self.conjugation(a, b));
                clashes.push(self.clash(left, right, &letter(a, false), [first, second])?);
            }
        }
        Ok(())
    }

    /// Whether the shape of the relations proves that `c b a` resolves. With weights, this covers
    /// the triples whose sum passes the class.
    fn resolves_unseen(&self, b: usize, c: usize) -> bool {
        let (table, own) = (self.collector.table, self.collector.table.level(self.generator));
        let (of_b, of_c) = (own.pair(b), own.pair(c));
        let Some(relation) = table.level(b).pair(c) else {
            return of_b.is_none() && of_c.is_none()
                || table.letters_commute(
                    &self.image(self.generator, b),
                    &self.image(self.generator, c),
                );
        };
        // `[c, b]` is fixed, and the factors that `a` adds to `b` and `c` do not change it.
        let is_harmless = |pair: Option<&Pair>, other: usize| {
            pair.is_none_or(|pair| {
                let added = pair.image.letters().nth(1);
                pair.is_unipotent() && added.is_none_or(|added| table.tails_commute(added, other))
            })
        };
        relation.is_unipotent()
            && is_harmless(of_b, c)
            && is_harmless(of_c, b)
            && relation.image.letters().skip(1).all(|letter| own.pair(letter).is_none())
    }

    /// The clash of `b^m a`, where `image` is `b^a`.
    pub fn later_power(&self, b: usize, image: &Collected) -> Outcome<Option<Clash>> {
        let level = self.collector.table.level(b);
        let Some(order) = &level.order else { return Ok(None) };
        let (first, second) = (self.act(level.power.clone())?, self.collector.power(image, order)?);
        if first == second {
            return Ok(None);
        }
        let a = letter(self.generator, false);
        let left = (self.power(b, order, &level.power), a.clone());
        let right = (monomial([(b, order - Integer::ONE)]), self.law(self.generator, b, image));
        self.clash(left, right, &a, [first, second]).map(Some)
    }

    /// The clashes of `a^m a` and of each `b a^m`, for the relation `a^m = power`.
    pub fn own_power(&self, order: &Integer, power: &Collected) -> Outcome<Vec<Clash>> {
        let (collector, a) = (self.collector, self.generator);
        let (once, rule) = (letter(a, false), || self.power(a, order, power));
        let mut clashes = Vec::new();
        let moved = self.act(power.clone())?;
        if moved != *power {
            let (left, right) = ((rule(), once.clone()), (once.clone(), rule()));
            clashes.push(self.clash(left, right, &once, [moved, power.clone()])?);
        }
        let end = collector.table.level(a).central_from;
        for b in collector.table.essential(a + 1).take_while(|&b| b < end) {
            let word = Collected::generator(b);
            let first = collector.multiply(power, &collector.act(a, order, word.clone())?)?;
            let second = collector.multiply(&word, power)?;
            if first != second {
                let left = (self.conjugation(a, b), monomial([(a, order - Integer::ONE)]));
                let right = (letter(b, false), rule());
                clashes.push(self.clash(left, right, &Monomial::one(), [first, second])?);
            }
        }
        Ok(clashes)
    }

    /// Tests a law that the table does not use: the clash, if its sides collect to different words.
    pub fn spare(&self, law: &Law) -> Outcome<Option<Clash>> {
        let (lead, tail) = law.sides();
        let (first, second) = (self.collector.collect(&tail)?, self.collector.collect(&lead)?);
        if first == second {
            return Ok(None);
        }
        let branch = |tail: Monomial, relation, normal_form: &Collected| Branch {
            rule: (lead.clone(), tail.clone()),
            relation,
            first_step: tail,
            normal_form: normal_form.to_monomial(),
        };
        let rival = self.place(law.generator, &law.head).filter(|&place| Some(place) != law.place);
        let sides = [branch(tail, law.place, &first), branch(second.to_monomial(), rival, &second)];
        let relator = self.collector.left_divide(&first, &second)?;
        Ok(Some(Clash { overlap: lead, sides, relator }))
    }

    /// As [`Self::spare`] for a conjugation, where conjugation by `a` has no inverse: a law for
    /// `b a^-1` is tested on `b a^-1 a`.
    pub fn spare_conjugate(&self, law: &Law) -> Outcome<Option<Clash>> {
        let Head::Conjugate { later, inverted, backward } = law.head else { return Ok(None) };
        let (collector, subject) = (self.collector, letter(later, inverted));
        let (word, image) = if backward { (&law.value, &subject) } else { (&subject, &law.value) };
        let (acted, stated) = (self.act(collector.collect(word)?)?, collector.collect(image)?);
        if acted == stated {
            return Ok(None);
        }
        let ((lead, tail), a) = (law.sides(), letter(self.generator, false));
        let own = |first_step, normal_form| Branch {
            rule: law.sides(),
            relation: law.place,
            first_step,
            normal_form,
        };
        let (overlap, sides) = if backward {
            let cancelled = Branch {
                rule: (a.inverse().times(&a), Monomial::one()),
                relation: None,
                first_step: subject,
                normal_form: stated.to_monomial(),
            };
            (lead.times(&a), [own(tail.times(&a), acted.to_monomial()), cancelled])
        } else {
            let moved = a.times(&acted.to_monomial());
            let rival = Branch {
                rule: (lead.clone(), moved.clone()),
                relation: self.place(law.generator, &law.head).filter(|&at| Some(at) != law.place),
                first_step: moved.clone(),
                normal_form: moved,
            };
            (lead, [own(tail, a.times(&stated.to_monomial())), rival])
        };
        Ok(Some(Clash { overlap, sides, relator: collector.left_divide(&acted, &stated)? }))
    }

    fn act(&self, word: Collected) -> Outcome<Collected> {
        self.collector.act(self.generator, &Integer::ONE, word)
    }

    fn image(&self, by: usize, later: usize) -> Collected {
        let pair = self.collector.table.level(by).pair(later);
        pair.map_or_else(|| Collected::generator(later), |pair| pair.image.clone())
    }

    fn conjugation(&self, by: usize, later: usize) -> Law {
        self.law(by, later, &self.image(by, later))
    }

    fn law(&self, generator: usize, later: usize, image: &Collected) -> Law {
        let head = Head::Conjugate { later, inverted: false, backward: false };
        Law { place: self.place(generator, &head), generator, head, value: image.to_monomial() }
    }

    fn power(&self, generator: usize, order: &Integer, power: &Collected) -> Law {
        let head = Head::Power(order.clone());
        Law { place: self.place(generator, &head), generator, head, value: power.to_monomial() }
    }

    /// Where the law with this head is written, or else one from which it follows.
    fn place(&self, generator: usize, head: &Head) -> Option<usize> {
        let later = if let Head::Conjugate { later, .. } = head { Some(*later) } else { None };
        let about = |law: &&Law| law.generator == generator && law.later() == later;
        self.laws.iter().filter(about).min_by_key(|law| law.head != *head)?.place
    }

    /// The overlap is the left side of one law times a word, and a word times the left side of
    /// the other. Its normal forms are `start` times the `results`.
    fn clash(
        &self,
        (left, after): (Law, Monomial),
        (before, right): (Monomial, Law),
        start: &Monomial,
        results: [Collected; 2],
    ) -> Outcome<Clash> {
        let branch = |law: &Law, first_step, result: &Collected| Branch {
            rule: law.sides(),
            relation: law.place,
            first_step,
            normal_form: start.times(&result.to_monomial()),
        };
        let sides = [
            branch(&left, left.sides().1.times(&after), &results[0]),
            branch(&right, before.times(&right.sides().1), &results[1]),
        ];
        let relator = self.collector.left_divide(&results[0], &results[1])?;
        Ok(Clash { overlap: left.sides().0.times(&after), sides, relator })
    }
}
