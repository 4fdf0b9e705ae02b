//! Builds the consistent table of the group that the laws present, from the last generator up.
//!
//! Where an overlap does not resolve, the quotient of its two normal forms is 1 in the group. The
//! induced sequence of the normal closure of such words gives new power relations, and the work
//! starts again. Each round lowers a relative order, so the rounds end.

use std::collections::BTreeMap;

use super::action::Graph;
use super::closure::Closure;
use super::collected::{Collected, mirrored};
use super::collector::Collector;
use super::overlap::{Clash, Overlaps};
use super::sequence::Entry;
use super::shape::{Head, Law, letter};
use super::table::Table;
use crate::element::Monomial;
use crate::scalar::Integer;
use crate::sort::CompactSort;
use crate::work::budget::{Budget, Cause, Outcome, Stop};

/// How many overlaps are shown.
const CLASHES_KEPT: usize = 5;

/// The next test of the current generator, which is the last one that is not done.
#[derive(Clone, Copy)]
enum Stage {
    Action,
    /// The overlaps whose middle generator is this one.
    Later(usize),
    Power,
    Spare,
}

pub struct Builder {
    laws: Vec<Law>,
    /// The power relations in force.
    powers: Vec<Option<(Integer, Monomial)>>,
    table: Table,
    /// The generators from here on are done.
    done_from: usize,
    stage: Stage,
    /// The conjugates by the current generator, where a law gives them.
    images: BTreeMap<usize, Collected>,
    clashes: Vec<Clash>,
    /// The clashes of the presentation as written, before any collapse.
    first_clashes: Vec<Clash>,
    /// How often relative orders have been lowered.
    collapses: usize,
    /// Whether this works on the opposite group, for [`Self::ask_mirror`].
    is_mirror: bool,
}

impl Builder {
    /// The laws are sorted by generator.
    pub fn new(generators: usize, laws: Vec<Law>) -> Self {
        let mut powers = vec![None; generators];
        for law in laws.iter().rev() {
            if let Head::Power(order) = &law.head {
                powers[law.generator] = Some((order.clone(), law.value.clone()));
            }
        }
        Self {
            laws,
            powers,
            table: Table::new(generators),
            done_from: generators,
            stage: Stage::Action,
            images: BTreeMap::new(),
            clashes: Vec::new(),
            first_clashes: Vec::new(),
            collapses: 0,
            is_mirror: false,
        }
    }

    /// The first overlaps that do not resolve. It stops as soon as it has some.
    pub fn clashes(&mut self, budget: &Budget) -> Outcome<&[Clash]> {
        while self.first_clashes.is_empty() && self.done_from > 0 {
            self.advance(budget)?;
        }
        Ok(&self.first_clashes)
    }

    /// The finished table. It is moved out, so this is called once.
    pub fn finish(&mut self, budget: &Budget) -> Outcome<Table> {
        while self.done_from > 0 {
            self.advance(budget)?;
        }
        Ok(std::mem::replace(&mut self.table, Table::new(0)))
    }

    /// Takes one step. If it is stopped, the next call repeats that step.
    fn advance(&mut self, budget: &Budget) -> Outcome<()> {
        let generator = self.done_from - 1;
        let is_between_stages = !matches!(self.stage, Stage::Later(_));
        if is_between_stages && !self.clashes.is_empty() {
            return self.collapse(generator, budget);
        }
        budget.check()?;
        match self.stage {
            Stage::Action => self.set_action(generator, budget),
            Stage::Later(later) => self.test_later(generator, later, budget),
            Stage::Power => self.set_power(generator, budget),
            Stage::Spare => self.test_spare_laws(generator, budget),
        }
    }

    fn laws_of(&self, generator: usize) -> &[Law] {
        let start = self.laws.partition_point(|law| law.generator < generator);
        &self.laws[start..self.laws.partition_point(|law| law.generator <= generator)]
    }

    fn overlaps<'a>(&'a self, collector: &'a Collector, generator: usize) -> Overlaps<'a> {
        Overlaps { collector, generator, laws: &self.laws }
    }

    fn set_action(&mut self, generator: usize, budget: &Budget) -> Outcome<()> {
        let collector = Collector::new(&self.table, budget);
        let mut images = BTreeMap::new();
        for law in self.laws_of(generator) {
            if let Head::Conjugate { later, inverted, backward: false } = law.head
                && !images.contains_key(&later)
            {
                let value = if inverted { law.value.inverse() } else { law.value.clone() };
                images.insert(later, collector.collect(&value)?);
            }
        }
        let mut subjects = self.laws_of(generator).iter().filter_map(Law::later);
        if !subjects.all(|later| images.contains_key(&later)) {
            match collector.solve(generator + 1, self.known_images(generator, &collector)?)? {
                Graph::Map(all) => images = self.with_inessential(generator, all, &collector)?,
                Graph::Ambiguous(kernel) => return self.lose(letter(generator, true), kernel),
                Graph::Misses(later) => return self.ask_mirror(generator, later, budget),
            }
        }
        self.table.set_action(generator, images.clone().into_iter().collect());
        self.stage = if images.is_empty() { Stage::Power } else { Stage::Later(generator + 1) };
        self.images = images;
        Ok(())
    }

    /// All pairs `(x, x^a)` that the laws give, or that hold for want of a law.
    fn known_images(&self, generator: usize, collector: &Collector) -> Outcome<Vec<Entry>> {
        let mut has_law = vec![false; self.powers.len()];
        let mut pairs = Vec::new();
        for law in self.laws_of(generator) {
            let Head::Conjugate { later, inverted, backward } = law.head else { continue };
            has_law[later] = true;
            let (subject, value) = (letter(later, inverted), law.value.clone());
            pairs.push(if backward { (value, subject) } else { (subject, value) });
        }
        let fixed = (generator + 1..has_law.len()).filter(|&later| !has_law[later]);
        pairs.extend(fixed.map(|later| (letter(later, false), letter(later, false))));
        let entry = |(word, image)| {
            Ok(Entry { word: collector.collect(&word)?, shadow: collector.collect(&image)? })
        };
        pairs.into_iter().map(entry).collect()
    }

    /// Adds the images of the generators of relative order 1.
    fn with_inessential(
        &self,
        generator: usize,
        images: Vec<(usize, Collected)>,
        collector: &Collector,
    ) -> Outcome<BTreeMap<usize, Collected>> {
        let mut images = BTreeMap::from_iter(images);
        for later in (generator + 1..self.powers.len()).filter(|&b| !self.table.is_essential(b)) {
            let mut image = Collected::ONE;
            for (letter, exponent) in self.table.level(later).power.syllables() {
                image = collector.times_power(&image, &images[letter], exponent)?;
            }
            images.insert(later, image);
        }
        Ok(images)
    }

    fn test_later(&mut self, generator: usize, later: usize, budget: &Budget) -> Outcome<()> {
        if later == self.powers.len() || self.clashes.len() >= CLASHES_KEPT {
            self.stage = Stage::Power;
            return Ok(());
        }
        let collector = Collector::new(&self.table, budget);
        let overlaps = self.overlaps(&collector, generator);
        let mut clashes = Vec::new();
        if self.table.order(later).is_some() {
            let image = self.images.get(&later).cloned();
            let image = image.map_or_else(|| collector.collect(&letter(later, false)), Ok)?;
            clashes.extend(overlaps.later_power(later, &image)?);
        }
        if self.table.is_essential(later) {
            overlaps.triples(later, &mut clashes)?;
        }
        self.clashes.append(&mut clashes);
        self.stage = Stage::Later(later + 1);
        Ok(())
    }

    /// Tests the power relation, and that conjugation is invertible. That follows from a power
    /// relation that passes its test, and from relations of the nilpotent shape.
    fn set_power(&mut self, generator: usize, budget: &Budget) -> Outcome<()> {
        let collector = Collector::new(&self.table, budget);
        if let Some((order, value)) = self.powers[generator].clone() {
            let power = collector.collect(&value)?;
            self.clashes = self.overlaps(&collector, generator).own_power(&order, &power)?;
            if !self.clashes.is_empty() {
                return Ok(());
            }
            self.table.set_power(generator, order, power);
        } else if !self.table.level(generator).is_unipotent() {
            match collector.inverse_action(generator)? {
                Graph::Map(_) => {}
                Graph::Ambiguous(kernel) => return self.lose(letter(generator, false), kernel),
                Graph::Misses(later) => return self.test_ascending(generator, later, budget),
            }
        }
        self.stage = Stage::Spare;
        Ok(())
    }

    /// Conjugation by a generator of infinite relative order embeds the later ones in a proper
    /// subgroup. Its other laws may still collapse them. If they do not, they hold in the ascending
    /// HNN extension, where the conjugates of that subgroup are an endless ascending chain.
    fn test_ascending(&mut self, generator: usize, later: usize, budget: &Budget) -> Outcome<()> {
        let collector = Collector::new(&self.table, budget);
        let overlaps = self.overlaps(&collector, generator);
        let clashes = self.laws_of(generator).iter().map(|law| overlaps.spare_conjugate(law));
        self.clashes = clashes.filter_map(Result::transpose).collect::<Outcome<_>>()?;
        if !self.clashes.is_empty() {
            return Ok(());
        }
        // The laws of earlier generators might collapse it too, unless they give direct factors.
        let mut earlier = self.laws.iter().take_while(|law| law.generator < generator);
        if !earlier.all(|law| law.later().is_none() && law.value.is_one()) {
            return Err(self.not_collectable(generator, later));
        }
        let text = "conjugation by {} is no automorphism of the later generators: the relations \
                    do not conjugate {} by both {} and its inverse, so this is not polycyclic";
        let place = self.place_of_conjugate(generator, later);
        Err(Stop::misshapen(place, text, &[generator, later, generator])
            .because(Cause::NotPolycyclic))
    }

    fn test_spare_laws(&mut self, generator: usize, budget: &Budget) -> Outcome<()> {
        let collector = Collector::new(&self.table, budget);
        let overlaps = self.overlaps(&collector, generator);
        let clashes = self.laws_of(generator).iter().map(|law| overlaps.spare(law));
        self.clashes = clashes.filter_map(Result::transpose).collect::<Outcome<_>>()?;
        if self.clashes.is_empty() {
            (self.done_from, self.stage) = (generator, Stage::Action);
        }
        Ok(())
    }

    /// Records that conjugation by `by` takes these words to 1, so that they are 1.
    fn lose(&mut self, by: Monomial, kernel: Vec<Collected>) -> Outcome<()> {
        self.clashes = kernel.into_iter().map(|word| Clash::of_kernel(by.clone(), word)).collect();
        Ok(())
    }

    /// Divides by the relators of the clashes, and starts again.
    fn collapse(&mut self, generator: usize, budget: &Budget) -> Outcome<()> {
        if self.first_clashes.is_empty() {
            self.first_clashes = self.clashes.clone();
            self.first_clashes.compact_sort_by_key(|clash| clash.overlap.length());
            self.first_clashes.truncate(CLASHES_KEPT);
            return Ok(());
        }
        let first = if matches!(self.stage, Stage::Spare) { generator } else { generator + 1 };
        let relators = self.clashes.iter().map(|clash| clash.relator.clone()).collect();
        let collector = Collector::new(&self.table, budget);
        let kernel = Closure::normal(relators, first, &self.table).run(&collector)?;
        for word in kernel.words() {
            if let Some((first, order)) = word.lead() {
                self.powers[*first] = Some((order.clone(), word.rest().to_monomial().inverse()));
            }
        }
        self.restart();
        Ok(())
    }

    fn restart(&mut self) {
        self.collapses += 1;
        self.table = Table::new(self.powers.len());
        (self.done_from, self.stage) = (self.powers.len(), Stage::Action);
        self.clashes.clear();
    }

    /// Conjugation by `a^-1` is given and is not onto. That may force a collapse, which is looked
    /// for in the opposite group: there it is conjugation by `a`.
    fn ask_mirror(&mut self, generator: usize, later: usize, budget: &Budget) -> Outcome<()> {
        if self.is_mirror {
            return Err(self.not_collectable(generator, later));
        }
        let turned = |powers: &[Option<(Integer, Monomial)>]| {
            let turn = |(order, word): &(Integer, Monomial)| (order.clone(), mirrored(word));
            powers.iter().map(|power| power.as_ref().map(turn)).collect()
        };
        let mut mirror = Self {
            powers: turned(&self.powers),
            is_mirror: true,
            ..Self::new(self.powers.len(), self.laws.iter().map(Law::mirrored).collect())
        };
        // It goes no further than its first collapse: the next may need this side again.
        while mirror.collapses == 0 {
            if mirror.done_from <= generator {
                return Err(self.not_collectable(generator, later));
            }
            mirror.advance(budget)?;
        }
        self.powers = turned(&mirror.powers);
        if self.first_clashes.is_empty() {
            self.first_clashes = mirror.first_clashes.iter().map(Clash::mirrored).collect();
        }
        self.restart();
        Ok(())
    }

    /// The error for a missing conjugate relation. The group may be polycyclic all the same.
    fn not_collectable(&self, generator: usize, later: usize) -> Stop {
        let text = "the relations do not conjugate {} by both {} and its inverse, so words cannot \
                    be collected";
        Stop::misshapen(self.place_of_conjugate(generator, later), text, &[later, generator])
    }

    /// The relation that conjugates `later` by the generator, or else its first conjugation.
    fn place_of_conjugate(&self, generator: usize, later: usize) -> Option<usize> {
        let laws = self.laws_of(generator).iter().filter(|law| law.later().is_some());
        laws.min_by_key(|law| law.later() != Some(later))?.place
    }
}
