//! Places the elements of a finite group by the cosets of an element `g`.
//!
//! Multiplying by `g` on the left is a symmetry of the right Cayley graph. It is drawn as a
//! rotation, so each coset `<g> x` is a regular polygon around the origin, and one point for each
//! coset fixes the picture. Those points start where Tutte's method puts them ("How to draw a
//! graph", 1963), and are annealed against crossings, crowding and long edges, after Davidson and
//! Harel ("Drawing graphs nicely using simulated annealing", 1996).

use super::graph::Graph;
use super::plane::{Point, segments_cross};
use crate::algebra::sort::CompactSort;
use crate::analysis::{Budget, Outcome};

/// How many elements are tried as `g`, and their least order: order 2 is too little symmetry.
const CANDIDATES: usize = 3;
const LEAST_ORDER: usize = 3;

/// For each candidate: the annealing moves per coset, and a bound on the energy terms evaluated.
const MOVES_PER_COSET: usize = 400;
const TERMS: usize = 4_000_000;
const TUTTE_SWEEPS: usize = 200;

/// The terms of the energy, at a scale where an edge is about 1 long.
const CROSSING: f64 = 1.5;
const CROWDING: f64 = 0.35;
const STRETCH: f64 = 0.25;
const GRAZING: f64 = 30.0;
const CLEARANCE: f64 = 0.45;
/// Penalizes edges that are not radial, if there are just two cosets. More rings hold each other
/// straight, and this would distort them.
const SKEW: f64 = 0.8;

/// `None` unless this is the whole Cayley graph of a group with an element of order 3 or more
/// among its generators and their products in pairs.
pub fn layout(
    graph: &Graph,
    neighbours: &[Vec<usize>],
    budget: &Budget,
) -> Outcome<Option<Vec<Point>>> {
    let Some(table) = permutations(graph) else { return Ok(None) };
    let generators = table.iter().map(|images| images[0]);
    let products = table
        .iter()
        .enumerate()
        .flat_map(|(place, first)| table[place + 1..].iter().map(move |second| second[first[0]]));
    let mut is_tried = vec![false; neighbours.len()];
    let mut candidates = Vec::new();
    for element in generators.chain(products) {
        budget.check()?;
        if !std::mem::replace(&mut is_tried[element], true) {
            candidates.extend(cosets(&table, element).filter(|own| own[0].len() >= LEAST_ORDER));
            candidates.compact_sort_by_key(Vec::len);
            candidates.truncate(CANDIDATES);
        }
    }
    let mut best: Option<(f64, Vec<Point>)> = None;
    for cosets in &candidates {
        let mut rings = Rings::new(cosets, neighbours);
        rings.anneal(budget)?;
        // A higher order, and a generator, make a picture easier to read.
        let is_generator = table.iter().any(|images| images[0] == cosets[0][1]);
        let handicap = 1.0 / cosets[0].len() as f64 + if is_generator { 1.0 } else { 1.2 };
        let energy = rings.total_energy() * handicap;
        if best.as_ref().is_none_or(|(least, _)| energy < 0.99 * least) {
            best = Some((energy, rings.upright()));
        }
    }
    Ok(best.map(|(_, points)| points))
}

/// For each kind of edge, where it leads from each vertex, if all of these maps are permutations.
fn permutations(graph: &Graph) -> Option<Vec<Vec<usize>>> {
    let count = graph.words.len();
    let mut table = vec![vec![count; count]; graph.kinds.len()];
    for edge in &graph.edges {
        table[edge.kind][edge.from] = edge.to;
        if edge.is_two_way {
            table[edge.kind][edge.to] = edge.from;
        }
    }
    let is_permutation = |images: &Vec<usize>| {
        let mut sorted = images.clone();
        sorted.sort_unstable();
        sorted.into_iter().eq(0..count)
    };
    (count > 0 && table.iter().all(is_permutation)).then_some(table)
}

/// The cycles of the symmetry that takes the first vertex to `element`, if there is one.
fn cosets(table: &[Vec<usize>], element: usize) -> Option<Vec<Vec<usize>>> {
    let mut images = vec![None; table[0].len()];
    images[0] = Some(element);
    let mut open = vec![(0, element)];
    while let Some((vertex, image)) = open.pop() {
        for edge in table {
            match images[edge[vertex]].replace(edge[image]) {
                None => open.push((edge[vertex], edge[image])),
                Some(known) if known != edge[image] => return None,
                Some(_) => {}
            }
        }
    }
    if images.contains(&None) {
        return None;
    }
    let mut cycles = Vec::new();
    for start in 0..images.len() {
        let (mut cycle, mut vertex) = (Vec::new(), start);
        while let Some(image) = images[vertex].take() {
            cycle.push(std::mem::replace(&mut vertex, image));
        }
        cycles.extend((!cycle.is_empty()).then_some(cycle));
    }
    Some(cycles)
}

struct Rings<'a> {
    cosets: &'a [Vec<usize>],
    coset_of: Vec<usize>,
    neighbours: &'a [Vec<usize>],
    links: Vec<[usize; 2]>,
    /// The rotations by the powers of `g`.
    turns: Vec<Point>,
    points: Vec<Point>,
}

impl<'a> Rings<'a> {
    /// With `<g>` outermost, and each other vertex in the direction of the mean of its neighbours.
    fn new(cosets: &'a [Vec<usize>], neighbours: &'a [Vec<usize>]) -> Self {
        let (order, mut coset_of) = (cosets[0].len(), vec![0; neighbours.len()]);
        for (place, coset) in cosets.iter().enumerate() {
            coset.iter().for_each(|&vertex| coset_of[vertex] = place);
        }
        let links = neighbours.iter().enumerate().flat_map(|(one, others)| {
            others.iter().filter(move |&&other| one < other).map(move |&other| [one, other])
        });
        let mut rings = Self {
            cosets,
            coset_of,
            neighbours,
            links: links.collect(),
            turns: (0..order).map(|power| Point::at_turn(power as f64 / order as f64)).collect(),
            points: vec![Point::default(); neighbours.len()],
        };
        rings.put(0, Point::new(0.0, -1.0));
        for coset in (1..cosets.len()).cycle().take(TUTTE_SWEEPS * (cosets.len() - 1)) {
            let around = &neighbours[cosets[coset][0]];
            let sum = around.iter().fold(Point::default(), |sum, &next| sum + rings.points[next]);
            rings.put(coset, sum * (around.len() as f64).recip());
        }
        // Tutte's layout crowds the middle, so only the order of the radii is kept.
        let mut outward: Vec<usize> = (0..cosets.len()).collect();
        let radius = |coset: usize| rings.points[cosets[coset][0]].length();
        outward.compact_sort_by(|&one, &other| radius(one).total_cmp(&radius(other)));
        for (rank, coset) in outward.into_iter().enumerate() {
            let radius = (order as f64 / 6.0).max(0.6) + 1.2 * (rank as f64).powf(0.7);
            rings.put(coset, rings.points[cosets[coset][0]].direction() * radius);
        }
        rings
    }

    /// Puts the first vertex of a coset at a point, and the others at its rotations.
    fn put(&mut self, coset: usize, point: Point) {
        for (&vertex, &turn) in self.cosets[coset].iter().zip(&self.turns) {
            self.points[vertex] = point.turned(turn);
        }
    }

    fn anneal(&mut self, budget: &Budget) -> Outcome<()> {
        let terms = (self.neighbours[0].len() + 1) * (self.links.len() + self.points.len());
        let moves = (MOVES_PER_COSET * self.cosets.len()).min(TERMS / terms);
        let mut random = fastrand::Rng::with_seed(0);
        // A coset gets several moves in a row, which share one evaluation of where it is.
        let (mut coset, mut energy) = (0, 0.0);
        for count in 0..moves {
            budget.check()?;
            if count % 8 == 0 {
                coset = count / 8 % self.cosets.len();
                energy = self.energy_of(coset);
            }
            let warmth = 1.0 - count as f64 / moves as f64;
            let old = self.points[self.cosets[coset][0]];
            let step = 0.01 * 300_f64.powf(warmth.sqrt() * random.f64());
            self.put(coset, old + Point::random(&mut random) * step);
            let new = self.energy_of(coset);
            if new < energy - 0.15 * warmth.powi(4) * (1.0 - random.f64()).ln() {
                energy = new;
            } else {
                self.put(coset, old);
            }
        }
        Ok(())
    }

    /// The sum of the energy terms that involve a coset, divided by the order of `g`.
    fn energy_of(&self, coset: usize) -> f64 {
        let members =
            |term: &[usize]| term.iter().filter(|&&own| self.coset_of[own] == coset).count();
        self.energy_at(self.cosets[coset][0], &members)
    }

    fn total_energy(&self) -> f64 {
        let share = |coset: &Vec<usize>| self.energy_at(coset[0], &|term| term.len());
        self.cosets.iter().map(share).sum::<f64>() * self.turns.len() as f64
    }

    /// The sum of the energy terms at a vertex, each divided by how many of its vertices share it.
    fn energy_at(&self, vertex: usize, sharers: &dyn Fn(&[usize]) -> usize) -> f64 {
        let (points, here) = (&self.points[..], self.points[vertex]);
        let mut energy = 0.0;
        let mut add = |value: f64, term: &[usize]| energy += value / sharers(term) as f64;
        let grazing = |point: Point, edge: [Point; 2]| {
            let depth = CLEARANCE - point.distance_to_segment(edge);
            (depth > 0.0).then_some(GRAZING * depth * depth)
        };
        for (other, &there) in points.iter().enumerate().filter(|(other, _)| *other != vertex) {
            add(CROWDING / ((there - here).dot(there - here) + 1e-9), &[vertex, other]);
        }
        for &[from, to] in self.links.iter().filter(|link| !link.contains(&vertex)) {
            if let Some(value) = grazing(here, [points[from], points[to]]) {
                add(value, &[vertex, from, to]);
            }
        }
        for &next in &self.neighbours[vertex] {
            let edge = [here, points[next]];
            add(STRETCH * (edge[1] - here).length().powf(1.5), &[vertex, next]);
            if self.cosets.len() == 2 {
                let skew = (edge[1].direction() - here.direction()).length();
                add(SKEW * skew.min(0.35), &[vertex, next]);
            }
            let is_apart = |other: usize| other != vertex && other != next;
            for (other, &there) in points.iter().enumerate() {
                if is_apart(other)
                    && let Some(value) = grazing(there, edge)
                {
                    add(value, &[vertex, next, other]);
                }
            }
            for &[from, to] in &self.links {
                if is_apart(from)
                    && is_apart(to)
                    && segments_cross(edge, [points[from], points[to]])
                {
                    add(CROSSING, &[vertex, next, from, to]);
                }
            }
        }
        energy
    }

    /// Turned so that the identity is above the middle.
    fn upright(self) -> Vec<Point> {
        let first = self.points[0].direction();
        self.points.iter().map(|point| point.turned(Point::new(-first.y, -first.x))).collect()
    }
}
