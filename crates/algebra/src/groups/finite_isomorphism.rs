//! Isomorphisms of finite groups.
//!
//! In groups that can be listed, elements get colours that every isomorphism keeps. A few
//! generators get each image of their colour in turn, the first only up to conjugacy, and each
//! partial map is checked on the whole subgroup that it covers. So the search is complete. Larger
//! groups are told apart by their classes, and else images are tried at random.
//!
//! Source: Cannon and Holt, "Automorphism group computation and isomorphism testing in finite
//! groups" (2003), section 1, for the search by generators and classes.

use num_bigint::BigUint;

use super::classes::{Class, Walk};
use super::listed::Listed;
use super::{Group, SMALL_SIZE};
use crate::element::Monomial;
use crate::monoid::concrete::colours::mix;
use crate::monoid::concrete::group::{PermutationGroup, evaluate};
use crate::monoid::concrete::ordered_chain::reached;
use crate::monoid::concrete::permutation::{Map, compose, conjugate, identity, period, shape};
use crate::sort::CompactSort;
use crate::work::budget::{Budget, Outcome};
use crate::work::method::Method;
use crate::work::race::first_answer;
use crate::work::resume::cached;
use crate::work::tuning::groups::PACE;

/// Colours are refined by products with class representatives, if those are at most this many.
const MOST_PRODUCTS: usize = 1 << 22;

/// So many elements are tried as each next generator.
const TRIALS: usize = 24;

/// The images of the generators. They are spelled only if they are asked for.
pub enum Images {
    Words(Vec<Monomial>),
    Permutations(Vec<Map>),
    /// Both groups are abelian, with the same invariants.
    Unknown,
}

/// An isomorphism between two groups of order `size`, or `None` if there is none.
pub fn find(
    source: &Group,
    target: &Group,
    size: &BigUint,
    budget: &Budget,
) -> Outcome<Option<Images>> {
    let by_lists = |turn: &Budget| {
        Ok(between_listed(source.listed(turn)?, target.listed(turn)?, turn)?.map(Images::Words))
    };
    if *size <= SMALL_SIZE.into() {
        return by_lists(budget);
    }
    let by_chains = |turn: &Budget| {
        Ok(between_large(source.permutations(turn)?, target.permutations(turn)?, turn)?
            .map(Images::Permutations))
    };
    first_answer(
        PACE,
        &[(Method::StabilizerChain, &by_chains), (Method::Enumeration, &by_lists)],
        budget,
    )
}

fn between_listed(
    source: &Listed,
    target: &Listed,
    budget: &Budget,
) -> Outcome<Option<Vec<Monomial>>> {
    let [own, other] =
        [source, target].map(|group| cached(&group.colours, || colours(group, budget)));
    let colours = [&own?[..], &other?[..]];
    let sorted = colours.map(|own| {
        let mut own = own.to_vec();
        own.compact_sort();
        own
    });
    if sorted[0] != sorted[1] {
        return Ok(None);
    }
    let generators = rare_generators(source, colours[0], &sorted[0], budget)?;
    let mut search =
        Search { target, colours, generators, chosen: Vec::new(), images: Vec::new(), budget };
    let letters = 0..source.table.generators() as u32;
    Ok(search.run()?.then(|| {
        letters
            .map(|own| target.word(search.images[source.table.step(0, 2 * own) as usize]))
            .collect()
    }))
}

/// For each element, a hash of its order, the size of its class, and the same of its powers, its
/// roots and its products.
fn colours(group: &Listed, budget: &Budget) -> Outcome<Vec<u64>> {
    const EXPONENTS: [usize; 3] = [2, 3, 5];
    let classes = group.classes();
    let (count, class_of) =
        (classes.least.len(), |element: u32| classes.part_of[element as usize] as usize);
    let (mut colours, mut powers) = (vec![None; count], vec![[0; EXPONENTS.len()]; count]);
    for class in 0..count {
        if colours[class].is_none() {
            budget.check()?;
            let cycle = group.powers(classes.least[class]);
            for (exponent, &element) in cycle.iter().enumerate() {
                let order = cycle.len() / num_integer::gcd(exponent, cycle.len());
                colours[class_of(element)] =
                    Some(mix(order as u64, classes.sizes[class_of(element)] as u64));
                powers[class_of(element)] =
                    EXPONENTS.map(|own| class_of(cycle[exponent * own % cycle.len()]));
            }
        }
    }
    let mut colours: Vec<u64> = colours.into_iter().flatten().collect();
    for round in 0..4 {
        let mut roots = vec![0u64; count];
        for (class, own) in powers.iter().enumerate() {
            for (&power, exponent) in own.iter().zip(0..) {
                roots[power] = roots[power].wrapping_add(mix(colours[class], exponent));
            }
        }
        let refined = |class: usize| {
            let mut colour =
                powers[class].iter().fold(mix(colours[class], roots[class]), |sum, &own| {
                    mix(sum, mix(colours[own], (own == class).into()))
                });
            if round % 2 == 1 && count * group.len() <= MOST_PRODUCTS {
                budget.check()?;
                let pair = |(product, factor): (u32, u32)| {
                    let (product, factor) = (class_of(product), class_of(factor));
                    mix(mix(colours[product], colours[factor]), (product == factor).into())
                };
                let products = group.left(classes.least[class]).into_iter().zip(0..);
                colour = mix(colour, products.map(pair).fold(0, u64::wrapping_add));
            }
            Ok(colour)
        };
        colours = (0..count).map(refined).collect::<Outcome<_>>()?;
    }
    Ok(classes.part_of.iter().map(|&class| colours[class as usize]).collect())
}

/// Few generators with rare colours, each as a permutation: left multiplication by it.
fn rare_generators(
    group: &Listed,
    colours: &[u64],
    sorted: &[u64],
    budget: &Budget,
) -> Outcome<Vec<Map>> {
    let frequency = |element: u32| {
        let colour = colours[element as usize];
        sorted.partition_point(|&own| own <= colour) - sorted.partition_point(|&own| own < colour)
    };
    let (mut generators, mut random) = (Vec::new(), fastrand::Rng::with_seed(1));
    loop {
        let is_reached = reached(&[0], &generators, group.len());
        let outside: Vec<u32> =
            identity(group.len()).into_iter().filter(|&own| !is_reached[own as usize]).collect();
        if outside.is_empty() {
            return Ok(generators);
        }
        let mut best = None;
        for _ in 0..TRIALS {
            budget.check()?;
            let element = outside[random.u32(..outside.len() as u32) as usize];
            generators.push(group.left(element));
            let missed =
                reached(&[0], &generators, group.len()).into_iter().filter(|own| !own).count();
            generators.pop();
            best = best.into_iter().chain([(missed, frequency(element), element)]).min();
        }
        generators.extend(best.map(|(.., element)| group.left(element)));
    }
}

struct Search<'a> {
    target: &'a Listed,
    colours: [&'a [u64]; 2],
    generators: Vec<Map>,
    /// The images of the first generators, also as left multiplications.
    chosen: Vec<Map>,
    /// The image of each element of the subgroup that the first generators generate.
    images: Vec<u32>,
    budget: &'a Budget,
}

impl Search<'_> {
    fn run(&mut self) -> Outcome<bool> {
        if !self.extends() {
            return Ok(false);
        }
        let Some(next) = self.generators.get(self.chosen.len()).map(|own| own[0] as usize) else {
            return Ok(true);
        };
        let mut candidates = match self.chosen.is_empty() {
            true => self.target.classes().least.clone(),
            false => identity(self.target.len()),
        };
        let [own, other] = &self.colours;
        candidates.retain(|&image| {
            let mut earlier = self.generators.iter().zip(&self.chosen);
            own[next] == other[image as usize]
                && earlier.all(|(from, to)| {
                    own[from[next] as usize] == other[to[image as usize] as usize]
                })
        });
        for image in candidates {
            self.budget.check()?;
            self.chosen.push(self.target.left(image));
            if self.run()? {
                return Ok(true);
            }
            self.chosen.pop();
        }
        Ok(false)
    }

    /// Whether the images chosen define an injective homomorphism that keeps the colours.
    fn extends(&mut self) -> bool {
        self.images.clear();
        self.images.resize(self.target.len(), u32::MAX);
        self.images[0] = 0;
        let mut waiting = std::collections::VecDeque::from([0]);
        while let Some(element) = waiting.pop_front() {
            for (from, to) in self.generators.iter().zip(&self.chosen) {
                let (product, image) = (from[element] as usize, to[self.images[element] as usize]);
                if self.images[product] == u32::MAX
                    && image != 0
                    && self.colours[0][product] == self.colours[1][image as usize]
                {
                    self.images[product] = image;
                    waiting.push_back(product);
                } else if self.images[product] != image {
                    return false;
                }
            }
        }
        true
    }
}

fn order(map: &[u32]) -> BigUint {
    period(shape(map).1)
}

fn between_large(
    source: &PermutationGroup,
    target: &PermutationGroup,
    budget: &Budget,
) -> Outcome<Option<Vec<Map>>> {
    if let (Some(from), Some(to)) = (source.giant_support(), target.giant_support()) {
        let relabelled = |map: &Map| {
            let mut image = identity(target.degree);
            for (&old, &new) in from.iter().zip(&to) {
                image[new as usize] = to[from.partition_point(|&own| own < map[old as usize])];
            }
            image
        };
        return Ok(Some(source.generators.iter().map(relabelled).collect()));
    } else if source.generators.len() == target.generators.len()
        && source.graph(&target.generators, budget)?.size == source.size
    {
        return Ok(Some(target.generators.clone()));
    }
    let classes = |group| Walk::new(group, budget).map(|walk| walk.classes);
    let (own, other) = (classes(source)?, classes(target)?);
    let kind = |class: &Class| (order(&class.element.map), class.centralizer.clone());
    let sorted = [&own, &other].map(|classes| {
        let mut kinds: Vec<_> = classes.iter().map(kind).collect();
        kinds.compact_sort();
        kinds
    });
    if sorted[0] != sorted[1] {
        return Ok(None);
    }
    let generators = from_small_classes(
        source,
        own.iter().map(|class| (&class.centralizer, &class.element.map)),
        budget,
    )?;
    let mut candidates = Vec::new();
    for map in &generators {
        let wanted = (order(map), source.centralizer(map, budget)?.size);
        candidates.push(other.iter().filter(|class| kind(class) == wanted).collect::<Vec<_>>());
    }
    let (few, mut elements) =
        (PermutationGroup::new(source.degree, generators, budget)?, target.random_elements());
    let (wanted, mut random) = (orders_of_products(&few.generators), fastrand::Rng::with_seed(1));
    loop {
        budget.check()?;
        let pick = |own: &Vec<&Class>| {
            conjugate(&own[random.u32(..own.len() as u32) as usize].element.map, &elements())
        };
        let images: Vec<Map> = candidates.iter().map(pick).collect();
        if orders_of_products(&images) == wanted
            && few.graph(&images, budget)?.size == few.size
            && PermutationGroup::new(target.degree, images.clone(), budget)?.size == few.size
        {
            return evaluate(
                target.degree,
                &images,
                &few.words(&source.generators, budget)?,
                budget,
            )
            .map(Some);
        }
    }
}

/// Generators that have few conjugates, so that there are few images to try.
fn from_small_classes<'a>(
    group: &PermutationGroup,
    classes: impl Iterator<Item = (&'a BigUint, &'a Map)>,
    budget: &Budget,
) -> Outcome<Vec<Map>> {
    let (classes, mut elements) = (classes.collect::<Vec<_>>(), group.random_elements());
    let places = 0..classes.len();
    let mut pairs: Vec<_> =
        places.clone().flat_map(|one| (one..places.end).map(move |other| [one, other])).collect();
    pairs.compact_sort_by_key(|&[one, other]| std::cmp::Reverse(classes[one].0 * classes[other].0));
    for pair in pairs.into_iter().take(16 * TRIALS).flat_map(|pair| [pair; 4]) {
        let maps = pair.map(|own| conjugate(classes[own].1, &elements())).to_vec();
        if PermutationGroup::new(group.degree, maps.clone(), budget)?.size == group.size {
            return Ok(maps);
        }
    }
    group.few_generators(budget)
}

fn orders_of_products(maps: &[Map]) -> Vec<BigUint> {
    let mut product = maps[0].clone();
    let mut next = |place: usize| {
        product = compose(&product, &maps[(place * place / 3 + 1) % maps.len()]);
        order(&product)
    };
    (0..8).map(&mut next).collect()
}
