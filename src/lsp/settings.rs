//! The editor's budget, from whatever the editor sends as settings.

use std::time::Duration;

use serde_json::Value;

use crate::analysis::{Limits, parse_size};

pub const SECTION: &str = "relator";

pub const DEFAULT_LIMITS: Limits = Limits {
    time: Duration::from_secs(5),
    memory: 1 << 30,
    names: ["relator.timeout", "relator.memory"],
};

/// A longer value is not repeated in a complaint.
const LONGEST_QUOTE: usize = 40;

/// Whether these settings speak of relator, if only by an empty section.
pub fn are_ours(settings: &Value) -> bool {
    [SECTION, "timeout", "memory"].iter().any(|name| !settings[name].is_null())
}

/// `base` with the settings that are given, inside a section `relator` or bare, and a complaint
/// for each that cannot be read.
pub fn read(settings: &Value, base: Limits) -> (Limits, Vec<String>) {
    let section = settings.get(SECTION).unwrap_or(settings);
    let given = |name| section.get(name).filter(|value| !value.is_null());
    let (timeout, memory) = (given("timeout"), given("memory"));
    let (mut limits, mut complaints) = (base, Vec::new());
    let mut complain = |name, value: &Value, reason| {
        let quote = if is_quotable(value) { format!(" = {value}") } else { String::new() };
        complaints.push(format!("The setting {SECTION}.{name}{quote} is ignored: {reason}."));
    };
    if let Some(value) = timeout {
        match seconds(value) {
            Some(time) => limits.time = time,
            None => complain("timeout", value, "expected a positive number of seconds".to_owned()),
        }
    }
    if let Some(value) = memory {
        match parse_size(&as_text(value)) {
            Ok(bytes) => limits.memory = bytes,
            Err(reason) => complain("memory", value, reason),
        }
    }
    (limits, complaints)
}

/// Whether a message may repeat the value. A setting may come with a downloaded folder, and editors
/// find links and markup in messages.
fn is_quotable(value: &Value) -> bool {
    let text = as_text(value);
    text.len() <= LONGEST_QUOTE
        && text.chars().all(|next| next.is_alphanumeric() || " .,+-".contains(next))
}

fn seconds(value: &Value) -> Option<Duration> {
    let seconds = as_text(value).trim().parse().ok()?;
    Duration::try_from_secs_f64(seconds).ok().filter(|time| !time.is_zero())
}

fn as_text(value: &Value) -> String {
    value.as_str().map_or_else(|| value.to_string(), str::to_owned)
}
