//! Conjugacy, down a normal series.
//!
//! At the layer `N / M`, `v` has been conjugated into `u N`, and the centralizer `C` of `u` modulo
//! `N` is known. The part of `C` that centralizes the layer acts on `u N / M` by translations,
//! which is linear algebra; in a nilpotent group that is all of `C`. The rest needs an orbit. An
//! infinite orbit is searched, in turn with ever larger finite quotients. If two elements of a
//! polycyclic group are not conjugate, some finite quotient shows it (Remeslennikov; Formanek).
//!
//! Sources: Sims, "Computation with Finitely Presented Groups" (1994), section 9.7; Mecky and
//! Neubüser, "Some remarks on the computation of conjugacy classes of soluble groups" (1989).

mod valley;

use rustc_hash::FxHashMap;

use super::closure::Closure;
use super::collected::Collected;
use super::collector::Collector;
use super::sequence::Sequence;
use crate::scalar::Integer;
use crate::work::budget::{Outcome, Progress, Stop};

/// For each round: how many powers of a generator an infinite orbit is searched by, and the
/// exponents whose power subgroups give the finite quotients.
const ROUNDS: [(usize, &[i64]); 5] = [
    (12, &[2, 3, 4]),
    (60, &[5, 6, 7, 8, 9, 12]),
    (250, &[10, 11, 13, 16, 24, 25, 27]),
    (1000, &[17, 19, 23, 29, 31, 32, 60, 64]),
    (4000, &[37, 41, 43, 47, 49, 81, 120, 128]),
];

/// A search of an infinite orbit visits at most this many points for each of those powers.
const POINTS_PER_STEP: usize = 16;

/// A `w` with `u^w = v`. The series is central or has abelian factors, and ends with 1.
pub fn conjugator(
    u: &Collected,
    v: &Collected,
    series: &[Sequence],
    collector: &Collector,
) -> Outcome<Option<Collected>> {
    for round in 0usize.. {
        let (reach, exponents) = match ROUNDS.get(round) {
            Some(&(reach, exponents)) => (reach, exponents.to_vec()),
            None => (1000 * round * round, (16 * round as i64 - 66..).take(16).collect()),
        };
        let search = Search { u, v, series, collector, reach, bounds_finite_orbits: false };
        let layer = match search.run()? {
            Verdict::Conjugate { by, .. } => return Ok(Some(by)),
            Verdict::NotConjugate => return Ok(None),
            Verdict::Open { layer } => layer,
        };
        if round == 0 && invariants(u, collector)? != invariants(v, collector)? {
            return Ok(None);
        }
        for exponent in exponents {
            let series = &modulo_powers(series, layer, exponent, collector)?;
            let search = Search { series, bounds_finite_orbits: true, ..search };
            if matches!(search.run()?, Verdict::NotConjugate) {
                return Ok(None);
            }
        }
    }
    unreachable!("the budget ends before the rounds do")
}

/// Invariants of conjugacy: the order, and the normal closure, whose index in a lattice is a norm.
fn invariants(word: &Collected, collector: &Collector) -> Outcome<(Option<Integer>, Sequence)> {
    let closure = Closure::normal(vec![word.clone()], 0, collector.table).run(collector)?;
    Ok((collector.order(word)?, closure))
}

/// Generators of the centralizer of `u` in a subgroup, whose intersections with the terms of the
/// series are `within`.
pub fn centralizer(
    u: &Collected,
    series: &[Sequence],
    within: &[Sequence],
    collector: &Collector,
) -> Outcome<Vec<Collected>> {
    for (reach, _) in ROUNDS {
        let search = Search { u, v: u, series, collector, reach, bounds_finite_orbits: false };
        let mut found = Vec::new();
        if let Verdict::Conjugate { is_exhaustive: true, .. } =
            search.run_within(within, &mut found)?
        {
            return Ok(found.into_iter().map(|generator| generator.word).collect());
        }
    }
    Err(Stop::undecided("this centralizer needs the stabilizer of an orbit that seems infinite"))
}

/// The series modulo a normal subgroup of finite index in the term `layer`.
fn modulo_powers(
    series: &[Sequence],
    layer: usize,
    exponent: i64,
    collector: &Collector,
) -> Outcome<Vec<Sequence>> {
    let powers = series[layer].words().map(|word| collector.power(word, &exponent.into()));
    let kernel =
        Closure::normal(powers.collect::<Outcome<_>>()?, 0, collector.table).run(collector)?;
    let join = |term: &Sequence| {
        Closure::new(term.words().chain(kernel.words()).cloned().collect(), Vec::new())
            .run(collector)
    };
    series.iter().map(join).collect()
}

enum Verdict {
    /// A conjugator modulo the last term of the series.
    Conjugate {
        by: Collected,
        /// Whether every orbit was enumerated completely.
        is_exhaustive: bool,
    },
    NotConjugate,
    /// Undecided: this is the first layer whose orbit was not enumerated completely.
    Open {
        layer: usize,
    },
}

/// A generator of the centralizer. With those after it, it generates a subnormal subgroup.
struct Centralizing {
    word: Collected,
    /// The last term of the series that it lies in.
    layer: usize,
}

#[derive(Clone, Copy)]
struct Search<'a> {
    u: &'a Collected,
    v: &'a Collected,
    series: &'a [Sequence],
    collector: &'a Collector<'a>,
    reach: usize,
    bounds_finite_orbits: bool,
}

impl Search<'_> {
    fn run(&self) -> Outcome<Verdict> {
        self.run_within(self.series, &mut Vec::new())
    }

    /// Conjugates by a subgroup only. `within` has its intersections with the terms of the series.
    fn run_within(
        &self,
        within: &[Sequence],
        centralizer: &mut Vec<Centralizing>,
    ) -> Outcome<Verdict> {
        let collector = self.collector;
        for (layer, terms) in within.windows(2).enumerate() {
            let words = terms[0].above(&terms[1]).into_iter();
            centralizer.extend(words.map(|(_, word)| Centralizing { word: word.clone(), layer }));
        }
        let (mut back, mut open) = (Collected::ONE, None);
        for (index, terms) in self.series.windows(2).enumerate() {
            let mut layer = Layer { u: self.u, lower: &terms[1], collector, pivots: Vec::new() };
            let factors = terms[0].above(&terms[1]);
            let mut central = centralizer.split_off(self.acting(centralizer, index, &factors)?);
            let acting: Vec<_> = centralizer.iter().map(|own| own.word.clone()).collect();
            layer.translate(&mut central, factors.iter().map(|(first, _)| *first))?;
            let is_finite = terms[0].hirsch(collector.table) == terms[1].hirsch(collector.table);
            let reach = (self.bounds_finite_orbits || !is_finite).then_some(self.reach);
            let orbit = Orbit::new(&layer, centralizer, reach)?;
            open = open.or((!orbit.is_whole).then_some(index));
            centralizer.append(&mut central);
            let target = layer.point(collector.conjugate(self.v, &back)?, back)?;
            let found = match (orbit.points.get(&target.offset), reach) {
                (Some(by), _) => Some(collector.divide(&target.by, by)?),
                (None, Some(reach)) if !orbit.is_whole && !self.bounds_finite_orbits => {
                    layer.meet(target, &acting, reach)?
                }
                (None, _) => None,
            };
            let Some(found) = found else {
                return Ok(open.map_or(Verdict::NotConjugate, |layer| Verdict::Open { layer }));
            };
            back = found;
        }
        Ok(Verdict::Conjugate { by: collector.inverse(&back)?, is_exhaustive: open.is_none() })
    }

    /// How many generators of the centralizer come before the first term of the series that
    /// centralizes the layer.
    fn acting(
        &self,
        centralizer: &[Centralizing],
        layer: usize,
        factors: &[(usize, &Collected)],
    ) -> Outcome<usize> {
        for generator in centralizer.iter().rev().filter(|generator| generator.layer < layer) {
            for (_, factor) in factors {
                let commutator = self.collector.commutator(factor, &generator.word)?;
                if !self.series[layer + 1].contains(&commutator, self.collector)? {
                    return Ok(centralizer.partition_point(|other| other.layer <= generator.layer));
                }
            }
        }
        Ok(0)
    }
}

/// An element `by` of the centralizer, conjugation by which adds `step` to the exponent of
/// `generator` in the offset `x` of a point `u x`.
pub struct Pivot {
    pub generator: usize,
    pub step: Integer,
    pub by: Collected,
}

/// An element `u offset` of the coset `u N`, and the conjugator that led to it.
#[derive(Clone, Default)]
struct Point {
    offset: Collected,
    by: Collected,
}

struct Layer<'a> {
    u: &'a Collected,
    lower: &'a Sequence,
    collector: &'a Collector<'a>,
    pivots: Vec<Pivot>,
}

impl Layer<'_> {
    fn offset(&self, word: &Collected) -> Outcome<Collected> {
        self.lower.least_in_coset(self.collector.left_divide(self.u, word)?, self.collector)
    }

    fn shift(&self, by: &Collected) -> Outcome<Collected> {
        self.lower.least_in_coset(self.collector.commutator(self.u, by)?, self.collector)
    }

    /// Finds the pivots of a group that centralizes the layer, and cuts it down to the stabilizer
    /// of `u`. Exponent by exponent, `c -> [u, c]` is a homomorphism to a cyclic group.
    fn translate(
        &mut self,
        group: &mut Vec<Centralizing>,
        generators: impl Iterator<Item = usize>,
    ) -> Outcome<()> {
        let collector = self.collector;
        let mut shifts = group.iter().map(|c| self.shift(&c.word)).collect::<Outcome<Vec<_>>>()?;
        for generator in generators {
            let step = self.lower.modulus(generator, collector.table).unwrap_or_default();
            let mut pivot = Pivot { generator, step, by: Collected::ONE };
            for place in (0..group.len()).rev() {
                collector.tick(1)?;
                let value = shifts[place].exponent(generator);
                if !value.is_zero() {
                    let word = pivot.absorb(&group[place].word, &value, collector)?;
                    group[place].word = shortened(word, &group[place + 1..], collector)?;
                    shifts[place] = self.shift(&group[place].word)?;
                }
            }
            self.pivots.extend((!pivot.by.is_one()).then_some(pivot));
        }
        group.retain(|generator| !generator.word.is_one());
        Ok(())
    }

    /// The least point in the orbit of `word` under the pivots. `by` is the conjugator that led to
    /// `word`.
    fn point(&self, mut word: Collected, mut by: Collected) -> Outcome<Point> {
        let mut offset = self.offset(&word)?;
        for pivot in &self.pivots {
            let (quotient, _) = offset.exponent(pivot.generator).div_mod_floor(&pivot.step);
            if !quotient.is_zero() {
                let step = self.collector.power(&pivot.by, &-quotient)?;
                word = self.collector.conjugate(&word, &step)?;
                by = self.collector.multiply(&by, &step)?;
                offset = self.offset(&word)?;
            }
        }
        Ok(Point { offset, by })
    }

    fn moved(&self, point: &Point, by: &Collected) -> Outcome<Point> {
        let word = self.collector.multiply(self.u, &point.offset)?;
        self.point(self.collector.conjugate(&word, by)?, self.collector.multiply(&point.by, by)?)
    }
}

impl Pivot {
    /// One step of Euclid's algorithm on translations: merges a word that adds `value` into the
    /// pivot, and gives its least power that, times a power of the pivot, adds 0.
    pub fn absorb(
        &mut self,
        word: &Collected,
        value: &Integer,
        collector: &Collector,
    ) -> Outcome<Collected> {
        let (gcd, own_share, old_share) = value.extended_gcd(&self.step);
        let power = collector.power(word, &self.step.div_exact(&gcd))?;
        if self.step.is_zero() {
            (self.by, self.step) = (collector.power(word, &own_share)?, gcd);
            return Ok(Collected::ONE);
        }
        let neutral = collector.times_power(&power, &self.by, &-value.div_exact(&gcd))?;
        if gcd != self.step {
            self.by =
                collector.times_power(&collector.power(word, &own_share)?, &self.by, &old_share)?;
            self.step = gcd;
        }
        Ok(neutral)
    }
}

/// Keeps exponents from growing, by dividing by the generators that come later.
fn shortened(
    mut word: Collected,
    later: &[Centralizing],
    collector: &Collector,
) -> Outcome<Collected> {
    for other in later {
        let Some((first, step)) = other.word.lead() else { continue };
        let (quotient, _) = word.exponent(*first).div_rem(step);
        if quotient.bits() > 16 {
            word = collector.times_power(&word, &other.word, &-quotient)?;
        }
    }
    Ok(word)
}

/// The orbit of `u`: offsets, each with a conjugator.
struct Orbit {
    points: FxHashMap<Collected, Collected>,
    /// The offsets, in the order in which they were found.
    found: Vec<Collected>,
    is_whole: bool,
}

impl Orbit {
    /// Also cuts the group down to the stabilizer, or to the part of it that was met.
    fn new(layer: &Layer, group: &mut Vec<Centralizing>, reach: Option<usize>) -> Outcome<Self> {
        let points = FxHashMap::from_iter([(Collected::ONE, Collected::ONE)]);
        let mut orbit = Self { points, found: vec![Collected::ONE], is_whole: true };
        for generator in group.iter_mut().rev() {
            generator.word = orbit.extend(layer, &generator.word, reach)?;
        }
        group.retain(|generator| !generator.word.is_one());
        Ok(orbit)
    }

    /// Extends the orbit by a further generator `by`, for which the orbit so far is a block. Gives
    /// the new generator of the stabilizer.
    fn extend(
        &mut self,
        layer: &Layer,
        by: &Collected,
        reach: Option<usize>,
    ) -> Outcome<Collected> {
        let room = |reach: usize| reach.min(reach * POINTS_PER_STEP / self.found.len());
        let (most, block) = (reach.map_or(usize::MAX, room), self.found.len());
        let mut point = Point::default();
        for steps in 0..=most {
            point = layer.moved(&point, by)?;
            if let Some(known) = self.points.get(&point.offset) {
                let stabilizing = layer.collector.divide(&point.by, known)?;
                self.sweep(layer, block, by, steps)?;
                return Ok(stabilizing);
            }
        }
        self.is_whole = false;
        self.sweep(layer, block, by, most)?;
        self.sweep(layer, block, &layer.collector.inverse(by)?, most)?;
        Ok(Collected::ONE)
    }

    /// Adds the images of the first `block` points under the first `steps` powers of `by`.
    fn sweep(&mut self, layer: &Layer, block: usize, by: &Collected, steps: usize) -> Outcome<()> {
        for place in 0..if steps == 0 { 0 } else { block } {
            let offset = self.found[place].clone();
            let mut point = Point { by: self.points[&offset].clone(), offset };
            for _ in 0..steps {
                point = layer.moved(&point, by)?;
                if !self.points.contains_key(&point.offset) {
                    self.found.push(point.offset.clone());
                    self.points.insert(point.offset.clone(), point.by.clone());
                }
            }
            layer.collector.budget.report(Progress::Search { visited: self.found.len() });
        }
        Ok(())
    }
}
