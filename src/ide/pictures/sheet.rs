//! What all pictures share: the sheet, its colours and its lettering.
//!
//! The ink is `currentColor` and the paper is clear, so a picture within a page takes that page's
//! theme. A file on its own gets both from a style sheet that applies only there.

use svg::Document;
use svg::node::element::{Rectangle, Style, Text};

use super::plane::Point;

pub const INK: &str = "currentColor";
pub const MARGIN: f64 = 24.0;

const ON_ITS_OWN: &str = "svg:root { color: #24292f } svg:root .paper { fill: #ffffff } \
    @media (prefers-color-scheme: dark) { \
    svg:root { color: #e0e0e0 } svg:root .paper { fill: #1f1f1f } }";

/// Of middle brightness, so as to show on white and on black. The hues follow Okabe and Ito's,
/// which the colour-blind can tell apart too.
pub const COLOURS: [&str; 7] =
    ["#2b83d6", "#d55e00", "#009e73", "#c565a5", "#b08500", "#8a70e0", "#808080"];

pub fn colour(kind: usize) -> &'static str {
    COLOURS[kind % COLOURS.len()]
}

/// A sheet with a heading. The `svg` crate escapes all text.
pub fn sheet(width: f64, height: f64, heading: &str, heading_size: f64) -> Document {
    let width = width.max(least_width(heading, heading_size)).ceil();
    let paper = Rectangle::new().set("class", "paper").set("fill", "none");
    Document::new()
        .set("viewBox", (0.0, 0.0, width, height.ceil()))
        .set("width", width)
        .set("height", height.ceil())
        .set("font-family", "sans-serif")
        .add(Style::new(ON_ITS_OWN))
        .add(paper.set("width", "100%").set("height", "100%"))
        .add(
            label(heading, Point::new(MARGIN, MARGIN + heading_size / 2.0), heading_size)
                .set("text-anchor", "start")
                .set("font-weight", "bold"),
        )
}

/// The width that a sheet needs for this heading.
pub fn least_width(heading: &str, size: f64) -> f64 {
    1.15 * text_width(heading, size) + 2.0 * MARGIN
}

/// Centred on its baseline.
pub fn label(text: &str, place: Point, size: f64) -> Text {
    Text::new(text)
        .set("x", rounded(place.x))
        .set("y", rounded(place.y))
        .set("font-size", rounded(size))
        .set("fill", INK)
        .set("text-anchor", "middle")
}

/// A generous guess, since the viewer chooses the font.
pub fn text_width(text: &str, size: f64) -> f64 {
    let width = |sign: char| match sign {
        '\u{2009}' => 0.2,
        ' ' | ',' | ':' | 'i' | 'j' | 'l' => 0.33,
        'f' | 'r' | 't' | '¹' | '²' | '³' | '⁰'..='₉' => 0.45,
        'm' | 'w' | 'M' | 'W' | '\u{2E80}'.. => 1.0,
        _ if sign.is_uppercase() => 0.75,
        _ => 0.63,
    };
    size * text.chars().map(width).sum::<f64>()
}

pub fn rounded(coordinate: f64) -> f64 {
    (coordinate * 10.0).round() / 10.0
}

/// `a^-2 s_1` as `a⁻² s₁`.
pub fn typeset(word: &str) -> String {
    let digits = |text: &str, digits: &str| -> String {
        let digit = |sign: char| digits.chars().nth(sign.to_digit(10)? as usize);
        text.chars().map(|sign| digit(sign).unwrap_or('⁻')).collect()
    };
    let factor = |factor: &str| {
        let (name, exponent) = factor.split_once('^').unwrap_or((factor, ""));
        let is_number = |(_, index): &(&str, &str)| index.parse::<u32>().is_ok();
        let (stem, index) = name.split_once('_').filter(is_number).unwrap_or((name, ""));
        format!("{stem}{}{}", digits(index, "₀₁₂₃₄₅₆₇₈₉"), digits(exponent, "⁰¹²³⁴⁵⁶⁷⁸⁹"))
    };
    word.split(' ').map(factor).collect::<Vec<_>>().join("\u{2009}")
}
