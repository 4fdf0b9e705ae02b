//! The time and memory that one statement may take, as users give them.

use std::sync::OnceLock;
use std::time::Duration;

use crate::algebra::work::budget::{Budget, Cancellation, allocated_bytes};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Limits {
    pub time: Duration,
    /// In bytes, for the whole process.
    pub memory: usize,
    /// How the user raises the two, as in "try a larger `--timeout`".
    pub names: [&'static str; 2],
}

/// The most memory that the system lets this process use, where it sets a limit.
static SYSTEM_CAP: OnceLock<usize> = OnceLock::new();

impl Limits {
    /// Lowers the memory of all limits to what `ulimit` leaves. Later calls are ignored.
    pub fn set_system_cap(bytes: usize) {
        SYSTEM_CAP.get_or_init(|| bytes);
    }

    /// The memory that counts: what the user gave, or less if the system allows less.
    pub fn cap(&self) -> usize {
        SYSTEM_CAP.get().map_or(self.memory, |&cap| cap.min(self.memory))
    }

    /// What the user has to raise for a larger [`Self::cap`].
    pub fn cap_name(&self) -> &'static str {
        if self.cap() < self.memory { "ulimit" } else { self.names[1] }
    }

    /// The message for something that does not fit.
    pub fn too_large(&self, what: &str) -> String {
        let (size, name) = (print_size(self.cap()), self.cap_name());
        format!("{what} is too large for {size} of memory: try a larger `{name}`")
    }

    /// Tells whether so many more bytes may be allocated, by work on a text that starts now.
    /// It gets a sixteenth of the cap in any case, so that a small file can be read and edited
    /// while an engine has filled the memory.
    pub fn room(&self) -> impl Fn(usize) -> bool + use<> {
        let most = self.for_work().max(allocated_bytes() + self.cap() / 16);
        move |bytes| allocated_bytes().saturating_add(bytes) <= most
    }

    /// A budget with these limits, whose time starts now.
    pub fn budget(&self, cancellation: &Cancellation) -> Budget {
        Budget::new(Some(self.time), Some(self.for_work()), cancellation.clone())
    }

    /// The part of the cap that computations may use. The rest is for the program itself, and for
    /// what the allocator keeps beside each block.
    fn for_work(&self) -> usize {
        self.cap() / 8 * 7
    }
}

const UNITS: [&str; 5] = ["", "K", "M", "G", "T"];

/// Reads sizes like `500M`, `2G` or `1.5GiB`, in powers of 1024.
pub fn parse_size(text: &str) -> Result<usize, String> {
    let text = text.trim().to_uppercase();
    let (number, unit) = text.split_at(
        text.find(|next: char| !next.is_ascii_digit() && next != '.').unwrap_or(text.len()),
    );
    let unit = unit.trim_start();
    let power = UNITS.iter().position(|known| {
        ["", "B", "IB"].iter().any(|suffix| unit.strip_suffix(suffix) == Some(known))
    });
    match number
        .parse::<f64>()
        .ok()
        .zip(power)
        .map(|(number, power)| number * 1024_f64.powi(power as i32))
    {
        Some(bytes) if bytes >= 1024.0 * 1024.0 => Ok(bytes as usize),
        Some(_) => Err("that is less than 1M; give a size like 500M or 2G".into()),
        None => Err("expected a size like 500M or 2G".into()),
    }
}

pub fn print_size(bytes: usize) -> String {
    let power = (bytes.max(1).ilog2() as usize / 10).min(UNITS.len() - 1);
    let scaled = bytes as f64 / 1024_f64.powi(power as i32);
    format!("{}{}", (scaled * 10.0).round() / 10.0, UNITS[power])
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn sizes_are_read_in_powers_of_1024() {
        for (text, bytes) in [
            ("500M", 500 << 20),
            ("2G", 2 << 30),
            ("1.5 GiB", 3 << 29),
            ("64mb", 64 << 20),
            ("2097152", 2 << 20),
        ] {
            assert_eq!(parse_size(text), Ok(bytes), "{text}");
        }
        for text in ["", "G", "-1G", "500", "2X", "1.2.3M"] {
            assert!(parse_size(text).is_err(), "{text}");
        }
        assert_eq!(print_size(3 << 29), "1.5G");
    }
}
