//! A bar for each length, as high as the number of its normal words.

use num_bigint::BigUint;
use num_traits::{ToPrimitive, Zero};
use svg::Document;
use svg::node::element::{Line, Rectangle, Title};

use super::plane::Point;
use super::sheet::{INK, MARGIN, colour, label, rounded, sheet, typeset};
use crate::algebra::structure::Structure;
use crate::algebra::work::tuning::editor::PICTURE_TIME;
use crate::analysis::{Budget, Outcome, Stop};

/// Without a given length, these are tried in turn while the counts come quickly. A finite
/// structure is followed up to `MAX_LENGTH`.
const LENGTHS: [usize; 4] = [4, 8, 12, 16];
const MAX_LENGTH: usize = 200;

/// Above this count the scale is logarithmic.
const MAX_LINEAR: u32 = 5000;

const BAR_HEIGHT: f64 = 280.0;
const TOP: f64 = 80.0;

pub fn plot(
    name: &str,
    structure: &dyn Structure,
    length: Option<usize>,
    budget: &Budget,
) -> Outcome<Document> {
    let counts = match length {
        Some(length) if length > MAX_LENGTH => {
            return Err(Stop::too_large("a growth plot goes to the length 200 at most"));
        }
        Some(length) => structure.growth(length, budget)?,
        None => telling_counts(structure, budget)?,
    };
    let largest = counts.iter().max().cloned().unwrap_or_default();
    let peak = counts.iter().position(|count| *count == largest);
    let is_logarithmic = largest > MAX_LINEAR.into();
    let scaled = |count: &BigUint| {
        let plain = count.to_f64().filter(|count| count.is_finite());
        if is_logarithmic {
            plain.map_or(count.bits() as f64, |count| (2.0 * count).max(1.0).log2())
        } else {
            plain.unwrap_or(0.0)
        }
    };
    let is_labelled = counts.len() <= 40;
    let step = if is_labelled {
        (640.0 / counts.len() as f64)
            .clamp(short(&largest).chars().count() as f64 * 6.5 + 6.0, 72.0)
    } else {
        900.0 / counts.len() as f64
    };
    let (width, base) = ((step * counts.len() as f64 + 2.0 * MARGIN).max(560.0), TOP + BAR_HEIGHT);
    let scale = if is_logarithmic { " (logarithmic scale)" } else { "" };
    let mut document = sheet(
        width,
        base + 56.0,
        &format!("Growth of {name}: normal words by length{scale}"),
        16.0,
    );
    for (length, count) in counts.iter().enumerate() {
        let (middle, height) = (
            MARGIN + step * (length as f64 + 0.5),
            BAR_HEIGHT * scaled(count) / scaled(&largest).max(1.0),
        );
        let bar = Rectangle::new()
            .set("x", rounded(middle - 0.4 * step))
            .set("y", rounded(base - height))
            .set("width", rounded(0.8 * step))
            .set("height", rounded(height));
        document = document
            .add(bar.set("fill", colour(0)).add(Title::new(format!("length {length}: {count}"))));
        if is_labelled || Some(length) == peak {
            document =
                document.add(label(&short(count), Point::new(middle, base - height - 5.0), 11.0));
        }
        if is_labelled || length.is_multiple_of(10) {
            document =
                document.add(label(&length.to_string(), Point::new(middle, base + 17.0), 12.0));
        }
    }
    let axis = Line::new()
        .set("x1", MARGIN)
        .set("x2", width - MARGIN)
        .set("y1", base)
        .set("y2", base)
        .set("stroke", INK);
    Ok(document.add(axis).add(label("length", Point::new(width / 2.0, base + 40.0), 13.0)))
}

/// As many counts as come quickly, and for a finite structure all of them.
fn telling_counts(structure: &dyn Structure, budget: &Budget) -> Outcome<Vec<BigUint>> {
    let mut counts = structure.growth(LENGTHS[0], budget)?;
    let patience = budget.slice(PICTURE_TIME);
    for length in &LENGTHS[1..] {
        let Ok(more) = structure.growth(*length, &patience) else { return Ok(counts) };
        counts = more;
    }
    if let Ok(all) = structure.growth(MAX_LENGTH, &patience)
        && all.last().is_some_and(Zero::is_zero)
    {
        counts = all;
        counts
            .truncate(counts.iter().rposition(|count| !count.is_zero()).map_or(1, |last| last + 1));
    }
    Ok(counts)
}

/// `1234567` as `1.2·10⁶`.
fn short(count: &BigUint) -> String {
    let digits = count.to_string();
    if digits.len() <= 6 {
        digits
    } else {
        typeset(&format!("{}.{}·10^{}", &digits[..1], &digits[1..2], digits.len() - 1))
    }
}
