//! A polycyclic group, as the rest of the program sees it.
//!
//! A reversed group is computed as its opposite group, with all words read from the right.

use std::sync::{Arc, OnceLock};

use num_bigint::{BigInt, BigUint};
use rustc_hash::FxHashSet;

use super::builder::Builder;
use super::collected::{Collected, mirrored, monomial, syllables};
use super::collector::Collector;
use super::conjugacy;
use super::sequence::Sequence;
use super::series::{self, Series};
use super::shape::{self, Law};
use super::staircase::Staircase;
use super::subgroup::PcSubgroup;
use super::system::SystemRule;
use super::table::{Table, product_of};
use crate::convergence::CriticalPair;
use crate::element::{Monomial, Rule};
use crate::presentation::{Kind, Presentation, Relation};
use crate::scalar::Coefficients;
use crate::scalar::PowerSeries;
use crate::sort::CompactSort;
use crate::structure::{Listing, Monoid, OneSide, Partial, Size, Structure, Subgroup};
use crate::word::{NormalSet, Ordering, OrderingKind, SignedGenerator};
use crate::work::budget::{Budget, Guarded, Outcome, Stop};
use crate::work::resume::cached;
use crate::{fglm, monoid};

pub struct PcGroup {
    pub(super) laws: Vec<Law>,
    reversed: bool,
    ordering: Ordering,
    builder: Guarded<Builder>,
    pub(super) table: OnceLock<Arc<Table>>,
    series: Guarded<Series>,
}

impl PcGroup {
    pub fn new(presentation: &Presentation, reversed: bool) -> Outcome<Arc<Self>> {
        let laws = shape::read(presentation, reversed)?;
        Ok(Self::of_laws(presentation.ordering.generators(), laws, reversed))
    }

    pub(super) fn of_laws(generators: usize, laws: Vec<Law>, reversed: bool) -> Arc<Self> {
        let both = |generator| [false, true].map(|inverse| SignedGenerator { generator, inverse });
        let kind = if reversed { OrderingKind::WreathRight } else { OrderingKind::Wreath };
        Arc::new(Self {
            builder: Guarded::new(Builder::new(generators, laws.clone())),
            laws,
            reversed,
            ordering: Ordering::new(kind, (0..generators).rev().flat_map(both).collect()),
            table: OnceLock::new(),
            series: Guarded::default(),
        })
    }

    /// The same group, with its normal words written in this direction.
    pub fn with_direction(&self, reversed: bool) -> Arc<Self> {
        let turn = |law: &Law| if reversed == self.reversed { law.clone() } else { law.mirrored() };
        Self::of_laws(self.ordering.generators(), self.laws.iter().map(turn).collect(), reversed)
    }

    /// The first few overlaps with two normal forms; none if the presentation is consistent.
    pub fn inconsistencies(&self, budget: &Budget) -> Outcome<Vec<CriticalPair>> {
        let mut builder = self.builder.lock(budget)?;
        let clashes = builder.clashes(budget)?.iter();
        let facing =
            clashes.map(|clash| if self.reversed { clash.mirrored() } else { clash.clone() });
        Ok(facing.map(|clash| clash.into_pair()).collect())
    }

    pub fn hirsch(&self, budget: &Budget) -> Outcome<usize> {
        Ok(self.table(budget)?.hirsch())
    }

    pub fn is_nilpotent(&self, budget: &Budget) -> Outcome<bool> {
        let collector = self.collector(budget)?;
        Ok(collector.table.is_unipotent() || self.series.lock(budget)?.is_nilpotent(&collector)?)
    }

    pub fn is_abelian(&self, budget: &Budget) -> Outcome<bool> {
        Ok(self.table(budget)?.is_abelian())
    }

    /// The rules of the convergent system that are not written, but for the cancellations.
    pub fn implied(&self, budget: &Budget) -> Outcome<Vec<Relation>> {
        let written: FxHashSet<_> =
            self.laws.iter().map(|law| (law.generator, &law.head)).collect();
        let is_inverse_written = |generator| {
            self.laws
                .iter()
                .filter(|law| law.generator == generator && law.later().is_none())
                .count()
                > 1
        };
        let is_new = |rule: &&SystemRule| match rule {
            SystemRule::Law(law) => !written.contains(&(law.generator, &law.head)),
            SystemRule::Inverse(lead, _) => {
                lead.length() == 1 && !lead.runs().any(|run| is_inverse_written(run.generator))
            }
        };
        let system = self.collector(budget)?.system()?;
        let mut implied: Vec<_> = system.iter().filter(is_new).map(SystemRule::sides).collect();
        implied.compact_sort_by_key(|(lead, _)| {
            lead.runs().rev().map(|run| run.generator).collect::<Vec<_>>()
        });
        Ok(implied.into_iter().map(|sides| self.relation(sides)).collect())
    }

    /// A consistent presentation of this group, without the trivial commutations.
    pub fn consistent_relations(&self, budget: &Budget) -> Outcome<Vec<Relation>> {
        let laws = self.collector(budget)?.defining_laws()?;
        Ok(laws.iter().map(|law| self.relation(law.sides())).collect())
    }

    /// The direct product with itself, the second factor on new generators after the first.
    pub(super) fn square(&self) -> Arc<Self> {
        let count = self.ordering.generators();
        let copies = self.laws.iter().map(|law| law.shifted(count));
        Self::of_laws(2 * count, self.laws.iter().cloned().chain(copies).collect(), self.reversed)
    }

    pub fn is_reversed(&self) -> bool {
        self.reversed
    }

    /// The quotient by the normal subgroup `G_count`.
    pub(super) fn truncated(&self, count: usize, budget: &Budget) -> Outcome<Arc<Self>> {
        let mut laws = self.collector(budget)?.defining_laws()?;
        laws.retain(|law| law.later().unwrap_or(law.generator) < count);
        laws.compact_sort_by_key(|law| law.generator);
        for law in &mut laws {
            law.value = monomial(syllables(&law.value).filter(|(letter, _)| *letter < count));
        }
        Ok(Self::of_laws(count, laws, self.reversed))
    }

    pub(super) fn table(&self, budget: &Budget) -> Outcome<&Arc<Table>> {
        if let Some(table) = self.table.get() {
            return Ok(table);
        }
        let mut builder = self.builder.lock(budget)?;
        cached(&self.table, || builder.finish(budget).map(Arc::new))
    }

    pub(super) fn collector<'a>(&'a self, budget: &'a Budget) -> Outcome<Collector<'a>> {
        Ok(Collector::new(self.table(budget)?, budget))
    }

    /// A normal series with abelian factors; the lower central series if the group is nilpotent.
    pub(super) fn series(&self, collector: &Collector) -> Outcome<Vec<Sequence>> {
        Ok(self.series.lock(collector.budget)?.terms(collector)?.to_vec())
    }

    pub(super) fn read(&self, word: &Monomial, collector: &Collector) -> Outcome<Collected> {
        if self.reversed { collector.collect(&mirrored(word)) } else { collector.collect(word) }
    }

    pub(super) fn write(&self, word: &Collected) -> Monomial {
        facing(word.to_monomial(), self.reversed)
    }

    /// The words of a staircase, made when they are asked for.
    pub(super) fn listing(&self, words: Staircase, budget: &Budget) -> Outcome<Listing<Monomial>> {
        let reversed = self.reversed;
        Ok(Listing::new(words.size(budget)?, move |count| {
            words.words().take(count).map(|word| facing(word.to_monomial(), reversed)).collect()
        }))
    }

    fn relation(&self, (left, right): (Monomial, Monomial)) -> Relation {
        Relation::of_words(facing(left, self.reversed), facing(right, self.reversed))
    }

    fn rule(&self, (lead, tail): (Monomial, Monomial)) -> Rule {
        Rule::of_words(facing(lead, self.reversed), facing(tail, self.reversed))
    }

    fn staircase(&self, budget: &Budget) -> Outcome<Staircase> {
        Ok(Staircase::new(self.table(budget)?, Vec::new()))
    }

    fn presented_by(&self, rules: impl Iterator<Item = (Monomial, Monomial)>) -> Presentation {
        let relations = rules.map(|sides| self.relation(sides)).collect();
        let ordering = self.ordering.clone();
        Presentation { kind: Kind::Group, field: Coefficients::Rationals, ordering, relations }
    }

    /// The laws, and a commutation for each pair that has none.
    pub fn as_written(&self) -> Outcome<Presentation> {
        const MOST_GENERATORS: usize = 1000;
        let generators = self.ordering.generators();
        if generators > MOST_GENERATORS {
            let text = format!("this takes a pcgroup on at most {MOST_GENERATORS} generators");
            return Err(Stop::too_large(text));
        }
        let commutations = self.pairs_without_law().map(|[a, b]| {
            let (a, b) = (shape::letter(a, false), shape::letter(b, false));
            (b.times(&a), a.times(&b))
        });
        Ok(self.presented_by(self.laws.iter().map(Law::sides).chain(commutations)))
    }
}

fn facing(word: Monomial, reversed: bool) -> Monomial {
    if reversed { mirrored(&word) } else { word }
}

impl Structure for PcGroup {
    fn ordering(&self) -> &Ordering {
        &self.ordering
    }

    fn size(&self, budget: &Budget) -> Outcome<Size> {
        Ok(self.table(budget)?.size())
    }

    fn growth(&self, length: usize, budget: &Budget) -> Outcome<Vec<BigUint>> {
        self.staircase(budget)?.growth(length, budget)
    }

    fn series(&self, budget: &Budget) -> Outcome<PowerSeries> {
        self.staircase(budget)?.series(None, budget)
    }

    fn words(&self, budget: &Budget) -> Outcome<Listing<Monomial>> {
        self.listing(self.staircase(budget)?, budget)
    }

    fn basis(&self, degree: Option<u64>, budget: &Budget) -> Outcome<Listing<Rule>> {
        let system = self.collector(budget)?.system()?;
        let rules = system.iter().map(|rule| self.rule(rule.sides()));
        let is_wanted =
            |rule: &Rule| degree.is_none_or(|degree| rule.lead.length() as u64 <= degree);
        Ok(rules.filter(is_wanted).collect::<Vec<_>>().into())
    }

    fn partial_basis(&self, _budget: &Budget) -> Outcome<Partial<Rule>> {
        Ok(Partial(self.laws.iter().map(|law| self.rule(law.sides())).collect::<Vec<_>>().into()))
    }

    fn border(&self, side: OneSide, budget: &Budget) -> Outcome<Listing<Rule>> {
        let (table, reversed) = (self.table(budget)?.clone(), self.reversed);
        let has_rules = table.generators() > 0;
        let normal_form = move |word: &Monomial| {
            let word = facing(word.clone(), reversed);
            let collected = Collector::new(&table, &Budget::default()).collect(&word).ok()?;
            Some(facing(collected.to_monomial(), reversed).into())
        };
        Ok(fglm::border(&self.ordering, self.words(budget)?, has_rules, side, normal_form))
    }

    fn presentation(&self, budget: &Budget) -> Outcome<Presentation> {
        let system = self.collector(budget)?.system()?;
        let cancels =
            |rule: &&SystemRule| matches!(rule, SystemRule::Inverse(lead, _) if lead.length() > 1);
        Ok(self.presented_by(system.iter().filter(|rule| !cancels(rule)).map(SystemRule::sides)))
    }
}

impl Monoid for PcGroup {
    fn kind(&self) -> Kind {
        Kind::Group
    }

    fn reduce(&self, word: &Monomial, budget: &Budget) -> Outcome<Monomial> {
        self.normal_form(word, budget)
    }

    fn power(&self, word: &Monomial, exponent: &BigInt, budget: &Budget) -> Outcome<Monomial> {
        let collector = self.collector(budget)?;
        Ok(self.write(&collector.power(&self.read(word, &collector)?, &exponent.into())?))
    }

    fn normal_form(&self, word: &Monomial, budget: &Budget) -> Outcome<Monomial> {
        Ok(self.write(&self.read(word, &self.collector(budget)?)?))
    }

    fn equal(&self, u: &Monomial, v: &Monomial, budget: &Budget) -> Outcome<bool> {
        let collector = self.collector(budget)?;
        Ok(u == v || self.read(u, &collector)? == self.read(v, &collector)?)
    }

    fn order(&self, word: &Monomial, budget: &Budget) -> Outcome<Size> {
        let collector = self.collector(budget)?;
        Ok(product_of([collector.order(&self.read(word, &collector)?)?].into_iter()))
    }

    fn abelian_invariants(&self, budget: &Budget) -> Outcome<Vec<BigUint>> {
        self.collector(budget)?.relation_lattice()?.invariants(budget)
    }

    fn conjugator(&self, u: &Monomial, v: &Monomial, budget: &Budget) -> Outcome<Option<Monomial>> {
        let collector = self.collector(budget)?;
        let (u, v) = (self.read(u, &collector)?, self.read(v, &collector)?);
        // In the opposite group, `u w = w v` reads `v w = w u`.
        let (u, v) = if self.reversed { (v, u) } else { (u, v) };
        let series = if collector.table.is_unipotent() {
            vec![Sequence::whole(collector.table), Sequence::default()]
        } else {
            series::refined(&self.series(&collector)?, &collector)?
        };
        let Some(by) = conjugacy::conjugator(&u, &v, &series, &collector)? else { return Ok(None) };
        if collector.multiply(&u, &by)? != collector.multiply(&by, &v)? {
            return Err(Stop::undecided("the conjugator that was found failed its check"));
        }
        Ok(Some(self.write(&by)))
    }

    fn subgroup(self: Arc<Self>, generators: &[Monomial]) -> Outcome<Arc<dyn Subgroup>> {
        Ok(Arc::new(PcSubgroup::new(self, generators.to_vec())))
    }

    fn reordered(self: Arc<Self>, ordering: Ordering) -> Outcome<Arc<dyn Monoid>> {
        if ordering == self.ordering {
            return Ok(self);
        }
        monoid::presented(Presentation { ordering, ..self.as_written()? })
    }
}
