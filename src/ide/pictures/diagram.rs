//! A graph as SVG. Each vertex and edge has its name as a tooltip.

use svg::Document;
use svg::node::element::{Circle, Group, Path, Title};

use super::graph::{Edge, Graph};
use super::placing::{Curve, DOT_RADIUS, Placing};
use super::plane::{Frame, Point};
use super::sheet::{
    COLOURS, INK, MARGIN, colour, label, least_width, rounded, sheet, text_width, typeset,
};
use crate::analysis::{Budget, Outcome};

/// Once the colours are used up, they come again with these patterns.
const DASHES: [&str; 4] = ["none", "7 3", "2 3", "7 3 2 3"];

pub fn svg(graph: &Graph, budget: &Budget) -> Outcome<Document> {
    let Placing { points, curves, labels, font_size } = Placing::new(graph, budget)?;
    let corners = labels.iter().flat_map(|label| [label.frame.low, label.frame.high]);
    let bows = curves.iter().flat_map(|curve| curve.pieces().map(|[start, _]| start));
    let frame = Frame::holding(points.iter().copied().chain(corners).chain(bows));
    let (size, heading_size) = (frame.high - frame.low, font_size + 1.0);
    let width = (size.x + 2.0 * MARGIN).max(least_width(&graph.heading, heading_size));
    let (legend, top) = legend(&graph.kinds, width, font_size);
    let shift = Point::new(width / 2.0 - frame.centre().x, top + MARGIN - frame.low.y);
    let mut document =
        sheet(width, top + size.y + 2.0 * MARGIN, &graph.heading, heading_size).add(legend);
    for (edge, Curve(curve)) in graph.edges.iter().zip(curves) {
        let arrow = arrow(edge, Curve(curve.map(|point| point + shift)));
        document = document.add(arrow.add(Title::new(graph.kinds[edge.kind].as_str())));
    }
    for (word, point) in graph.words.iter().zip(points) {
        let Point { x, y } = point + shift;
        let mut dot = Circle::new().set("cx", rounded(x)).set("cy", rounded(y));
        if word == "1" {
            dot = dot.set("stroke", INK).set("stroke-width", 7).set("stroke-opacity", 0.3);
        }
        let dot = dot.set("r", DOT_RADIUS).set("fill", INK);
        document = document.add(dot.add(Title::new(word.as_str())));
    }
    for own in labels {
        let baseline = own.frame.centre() + shift + Point::new(0.0, 0.35 * font_size);
        document = document.add(label(&own.text, baseline, font_size).set("class", "word"));
    }
    Ok(document)
}

/// The legend, and the `y` of its lower edge.
fn legend(kinds: &[String], width: f64, font_size: f64) -> (Group, f64) {
    let (mut legend, mut place) = (Group::new(), Point::new(MARGIN, MARGIN + 2.0 * font_size));
    for (kind, name) in kinds.iter().enumerate().take(COLOURS.len() * DASHES.len()) {
        let name = typeset(name);
        let length = 46.0 + text_width(&name, font_size);
        if kind > 0 && place.x + length > width {
            place = Point::new(MARGIN, place.y + 1.5 * font_size);
        }
        let text = label(&name, place + Point::new(28.0, 0.3 * font_size), font_size);
        legend = legend
            .add(stroke(format!("M {} h 22", at(place)), kind).set("stroke-width", 3))
            .add(text.set("text-anchor", "start"));
        place.x += length;
    }
    (legend, place.y + 0.5 * font_size)
}

fn arrow(edge: &Edge, curve: Curve) -> Group {
    let [a, b, c, d] = curve.0.map(at);
    let line = stroke(format!("M {a} C {b} {c} {d}"), edge.kind).set("class", "edge");
    let line = Group::new().add(line.set("stroke-width", 1.8));
    if edge.is_two_way || edge.from == edge.to {
        return line;
    }
    // The arrowhead sits past the middle, since symmetric edges cross at the middle.
    let (middle, way) = (curve.at(0.58), (curve.at(0.6) - curve.at(0.56)).direction());
    let [tip, left, right] = [(5.5, 0.0), (-4.5, 4.0), (-4.5, -4.0)]
        .map(|(forward, aside)| at(middle + Point::new(forward, aside).turned(way)));
    let head = Path::new().set("d", format!("M {tip} L {left} L {right} Z"));
    line.add(head.set("fill", colour(edge.kind)))
}

fn stroke(data: String, kind: usize) -> Path {
    let path = Path::new().set("d", data).set("fill", "none").set("stroke", colour(kind));
    match kind / COLOURS.len() % DASHES.len() {
        0 => path,
        round => path.set("stroke-dasharray", DASHES[round]),
    }
}

fn at(point: Point) -> String {
    format!("{} {}", rounded(point.x), rounded(point.y))
}
