//! Places the vertices of any graph so that their distances in the plane are near those in the
//! graph. An edge is about 1 long.
//!
//! Each pair in turn is moved toward its distance, by steps that shrink: Zheng, Pawar and Goodman,
//! "Graph drawing by stochastic gradient descent" (2019).

use super::plane::Point;
use crate::analysis::{Budget, Outcome};

/// A random start may end in a tangle, so the best of several is kept. `MOVES`, the number of pairs
/// moved in all, limits how many are tried.
const MOST_STARTS: usize = 6;
const MOVES: usize = 1_500_000;
const ROUNDS: usize = 30;
const LAST_STEP: f64 = 0.01;

/// In a large graph, a round moves all edges, but only the pairs that hold one of this many vertices.
const MOST_PIVOTS: usize = 400;

/// Vertices that end up nearer than this are pushed apart.
const LEAST_DISTANCE: f64 = 0.45;
const PUSHES: usize = 8;

pub fn layout(neighbours: &[Vec<usize>], budget: &Budget) -> Outcome<Vec<Point>> {
    let (count, mut random) = (neighbours.len(), fastrand::Rng::with_seed(0));
    let mut best = (f64::INFINITY, Vec::new());
    for _ in 0..(MOVES / (ROUNDS * count * count).max(1)).clamp(1, MOST_STARTS) {
        let found = descend(neighbours, &mut random, budget)?;
        if found.0 < best.0 {
            best = found;
        }
    }
    let mut points = best.1;
    for one in (0..count).cycle().take(PUSHES * count) {
        budget.check()?;
        for other in 0..one {
            if (points[one] - points[other]).length() < LEAST_DISTANCE {
                approach(&mut points, [one, other], LEAST_DISTANCE, 1.0);
            }
        }
    }
    // The first vertex is the origin, and its first edge goes to the right.
    let origin = points.first().copied().unwrap_or_default();
    let first = neighbours.first().and_then(|own| own.first());
    let along = first.map_or(Point::default(), |&next| points[next] - origin).direction();
    Ok(points.iter().map(|&point| (point - origin).turned(Point::new(along.x, -along.y))).collect())
}

/// The stress, which is the sum of the squared relative errors of the distances, and the points
/// that descent from a random start reaches.
fn descend(
    neighbours: &[Vec<usize>],
    random: &mut fastrand::Rng,
    budget: &Budget,
) -> Outcome<(f64, Vec<Point>)> {
    let mut points: Vec<Point> = neighbours.iter().map(|_| Point::random(random)).collect();
    let mut order: Vec<usize> = (0..points.len()).collect();
    let radius = order.first().map(|&first| distances(neighbours, first));
    let first_step = (2.0 * radius.into_iter().flatten().fold(1.0, f64::max)).powi(2);
    let mut stress = 0.0;
    for round in 0..ROUNDS {
        let step = first_step * (LAST_STEP / first_step).powf(round as f64 / (ROUNDS - 1) as f64);
        random.shuffle(&mut order);
        stress = 0.0;
        for (place, &one) in order.iter().enumerate() {
            budget.check()?;
            if place + MOST_PIVOTS < order.len() {
                for &other in &neighbours[one] {
                    approach(&mut points, [one, other], 1.0, step.min(1.0));
                }
                continue;
            }
            let distances = distances(neighbours, one);
            for &other in &order[..place] {
                let wanted = distances[other];
                let share = (step / (wanted * wanted)).min(1.0);
                let error = approach(&mut points, [one, other], wanted, share) / wanted;
                stress += error * error;
            }
        }
    }
    Ok((stress, points))
}

/// Moves two points this share of the way to the wanted distance, and gives the error before.
fn approach(points: &mut [Point], [one, other]: [usize; 2], wanted: f64, share: f64) -> f64 {
    let between = points[other] - points[one];
    let error = between.length() - wanted;
    let shift = between.direction() * (share * error / 2.0);
    points[one] = points[one] + shift;
    points[other] = points[other] - shift;
    error
}

/// What cannot be reached, as in a semigroup, counts as a little further than all that can.
fn distances(neighbours: &[Vec<usize>], start: usize) -> Vec<f64> {
    let mut distances = vec![f64::INFINITY; neighbours.len()];
    distances[start] = 0.0;
    let (mut queue, mut done) = (vec![start], 0);
    while let Some(&vertex) = queue.get(done) {
        done += 1;
        for &next in &neighbours[vertex] {
            if distances[next] == f64::INFINITY {
                distances[next] = distances[vertex] + 1.0;
                queue.push(next);
            }
        }
    }
    if queue.len() < distances.len() {
        let beyond = distances[queue[done - 1]] + 2.0;
        distances.iter_mut().for_each(|distance| *distance = distance.min(beyond));
    }
    distances
}
