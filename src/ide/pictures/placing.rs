//! Gives the vertices of a graph their places in pixels, and then finds room for the rest: edges
//! bend around the vertices in their way, and a label is left out unless it touches nothing.

use rustc_hash::FxHashMap;

use super::graph::{Edge, Graph};
use super::plane::{Frame, Point};
use super::sheet::{text_width, typeset};
use super::{cosets, stress};
use crate::algebra::sort::CompactSort;
use crate::analysis::{Budget, Outcome};

pub const DOT_RADIUS: f64 = 4.0;

/// An edge tries to stay `CLEARANCE` from other vertices. If one is nearer than `LEAST_CLEARANCE`,
/// the picture grows by a quarter, up to `MOST_ENLARGED` times, unless it has a great many edges.
const CLEARANCE: f64 = 11.0;
const LEAST_CLEARANCE: f64 = DOT_RADIUS + 3.0;
const MOST_ENLARGED: usize = 6;
const MANY_EDGES: usize = 1000;

/// How far the middle of an edge moves aside at each try, and how often it does so to either side.
const BEND: f64 = 7.0;
const BENDS: usize = 8;
const PIECES: usize = 12;

/// In a larger graph only the first vertex and its neighbours get labels, and edges are shorter.
const MOST_NAMED: usize = 32;

/// A cubic Bézier curve.
#[derive(Clone, Copy)]
pub struct Curve(pub [Point; 4]);

pub struct Label {
    pub text: String,
    pub frame: Frame,
}

pub struct Placing {
    pub points: Vec<Point>,
    /// One for each edge.
    pub curves: Vec<Curve>,
    pub labels: Vec<Label>,
    pub font_size: f64,
}

impl Curve {
    /// A parabola whose middle is `bend` to the right of that of the chord.
    fn bent([from, to]: [Point; 2], bend: f64) -> Self {
        let (third, aside) = ((to - from) * (1.0 / 3.0), (to - from).direction().normal());
        let aside = aside * (bend * 4.0 / 3.0);
        Self([from, from + third + aside, to - third + aside, to])
    }

    pub fn at(self, t: f64) -> Point {
        let (Self([a, b, c, d]), s) = (self, 1.0 - t);
        a * (s * s * s) + b * (3.0 * s * s * t) + c * (3.0 * s * t * t) + d * (t * t * t)
    }

    /// Segments that follow it closely.
    pub fn pieces(self) -> [[Point; 2]; PIECES] {
        std::array::from_fn(|piece| {
            [piece, piece + 1].map(|end| self.at(end as f64 / PIECES as f64))
        })
    }

    fn clearance(self, points: &[Point]) -> f64 {
        let pieces = self.pieces();
        let distances =
            points.iter().flat_map(|own| pieces.map(|piece| own.distance_to_segment(piece)));
        distances.fold(CLEARANCE, f64::min)
    }
}

impl Placing {
    pub fn new(graph: &Graph, budget: &Budget) -> Outcome<Self> {
        let (neighbours, count) = (graph.neighbours(), graph.words.len());
        let places = match cosets::layout(graph, &neighbours, budget)? {
            Some(places) => places,
            None => stress::layout(&neighbours, budget)?,
        };
        let mut scale = scale(&places);
        let mut tries = if graph.edges.len() > MANY_EDGES { 0 } else { MOST_ENLARGED };
        let (points, curves) = loop {
            let points: Vec<Point> = places.iter().map(|&place| place * scale).collect();
            let (curves, clearance) = route(&graph.edges, &points, &neighbours, budget)?;
            if clearance >= LEAST_CLEARANCE || tries == 0 {
                break (points, curves);
            }
            (scale, tries) = (scale * 1.25, tries - 1);
        };
        // A wide picture is shown smaller, which its letters must make up for.
        let Frame { low, high } = Frame::holding(points.iter().copied());
        let font_size = ((high.x - low.x) / 45.0).clamp(14.0, 20.0);
        let mut placing = Self { points, curves, labels: Vec::new(), font_size };
        let named = if count > MOST_NAMED { neighbours[0].len() + 1 } else { count };
        placing.name(&graph.words[..named.min(MOST_NAMED)]);
        Ok(placing)
    }

    /// Places the labels, short words first, each on the least crowded side of its vertex.
    fn name(&mut self, words: &[String]) {
        let pieces: Vec<_> = self.curves.iter().flat_map(|curve| curve.pieces()).collect();
        for (vertex, word) in words.iter().enumerate() {
            let (text, here) = (typeset(word), self.points[vertex]);
            let half = Point::new(text_width(&text, self.font_size), self.font_size) * 0.5;
            let beside = |turn: usize, gap: f64| {
                let way = Point::at_turn(turn as f64 / 24.0);
                let edge = Point::new(way.x * half.x, way.y * half.y);
                let to_rim = way.x.abs().max(way.y.abs()).recip();
                Frame::around(here + (way * gap + edge) * to_rim, half)
            };
            let others = self.points.iter().enumerate().filter(|(other, _)| *other != vertex);
            let is_free = |frame: &Frame| {
                let padded = |x, y| Frame::around(frame.centre(), half + Point::new(x, y));
                // It must be plain which vertex it names.
                let reach = frame.distance_to(here) + 5.0;
                others.clone().all(|(_, &other)| frame.distance_to(other) > reach)
                    && !self.labels.iter().any(|label| padded(12.0, 3.0).meets(label.frame))
                    && !pieces.iter().any(|&piece| padded(2.0, 1.0).meets_segment(piece))
            };
            let crowding = |frame: &Frame| -> f64 {
                others.clone().map(|(_, &other)| (other - frame.centre()).length().powi(-2)).sum()
            };
            let best = [7.0, 12.0].into_iter().find_map(|gap| {
                let free = (0..24).map(|turn| beside(turn, gap)).filter(is_free);
                free.min_by(|one, other| crowding(one).total_cmp(&crowding(other)))
            });
            self.labels.extend(best.map(|frame| Label { text, frame }));
        }
    }
}

/// Pixels for a unit of the layout, so that most vertices have room around them.
fn scale(places: &[Point]) -> f64 {
    let nearest = |(one, &here): (usize, &Point)| {
        let others = places.iter().enumerate().filter(|(other, _)| *other != one);
        others.map(|(_, &there)| (there - here).length()).reduce(f64::min).unwrap_or(1.0)
    };
    let mut gaps: Vec<f64> = places.iter().enumerate().map(nearest).collect();
    gaps.compact_sort_by(f64::total_cmp);
    let wanted = match places.len() {
        0 => return 1.0,
        1..=12 => 84.0,
        13..=MOST_NAMED => 68.0,
        _ => 36.0,
    };
    wanted / gaps[gaps.len() / 2].max(0.1)
}

/// The curves, and how near one comes to a vertex that is not its end.
fn route(
    edges: &[Edge],
    points: &[Point],
    neighbours: &[Vec<usize>],
    budget: &Budget,
) -> Outcome<(Vec<Curve>, f64)> {
    // The bends of the earlier edges between two vertices, as seen from the lower one.
    let mut taken: FxHashMap<[usize; 2], Vec<f64>> = FxHashMap::default();
    let (mut curves, mut least) = (Vec::new(), CLEARANCE);
    for &Edge { from, to, .. } in edges {
        budget.check()?;
        let taken = taken.entry([from.min(to), from.max(to)]).or_default();
        let (ends, sense) = ([points[from], points[to]], if from < to { 1.0 } else { -1.0 });
        let within = |reach: f64| -> Vec<Point> {
            let others = points.iter().enumerate().filter(|(own, _)| *own != from && *own != to);
            let others = others.map(|(_, &point)| point);
            others.filter(|point| point.distance_to_segment(ends) < reach + CLEARANCE).collect()
        };
        let (clearance, bend, curve) = if from == to {
            let reach = 34.0 + 9.0 * taken.len() as f64;
            let near = within(reach);
            let curve = looped(points[from], reach, &neighbours[from], points, &near);
            (curve.clearance(&near), 0.0, curve)
        } else {
            let steps = BENDS + 2 * taken.len();
            let (near, side) = (within(BEND * steps as f64), outer_side(ends));
            let mut best = (f64::NEG_INFINITY, 0.0, Curve::bent(ends, 0.0));
            for attempt in 0..=2 * steps {
                let side = if attempt % 2 == 1 { side } else { -side };
                let bend = BEND * side * attempt.div_ceil(2) as f64;
                if taken.iter().all(|other| (other - bend * sense).abs() > 1.5 * BEND) {
                    let curve = Curve::bent(ends, bend);
                    let clearance = curve.clearance(&near);
                    if clearance > best.0 + 0.01 {
                        best = (clearance, bend, curve);
                    }
                    if clearance >= CLEARANCE {
                        break;
                    }
                }
            }
            best
        };
        taken.push(bend * sense);
        curves.push(curve);
        least = least.min(clearance);
    }
    Ok((curves, least))
}

/// The sign of a bend away from the origin. Edges that are rotations of each other bend alike.
fn outer_side([from, to]: [Point; 2]) -> f64 {
    let turn = to.direction().cross(from.direction());
    if turn.abs() > 0.05 { turn.signum() } else { (to.length() - from.length()).signum() }
}

/// A loop that keeps off the `near` vertices, on the side that is furthest from the edges.
fn looped(
    here: Point,
    reach: f64,
    neighbours: &[usize],
    points: &[Point],
    near: &[Point],
) -> Curve {
    let rated = (0..24).map(|turn| {
        let way = Point::at_turn(turn as f64 / 24.0 - 0.25);
        let [left, right] = [-0.6, 0.6].map(|side| here + (way + way.normal() * side) * reach);
        let curve = Curve([here, left, right, here]);
        let alignments = neighbours.iter().map(|&next| way.dot((points[next] - here).direction()));
        (alignments.fold(-1.0, f64::max) - curve.clearance(near), curve)
    });
    rated.min_by(|one, other| one.0.total_cmp(&other.0)).map_or(Curve([here; 4]), |best| best.1)
}
