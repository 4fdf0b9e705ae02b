//! Residues of long integers modulo several primes at once, one in each vector lane.
//!
//! Source: Montgomery, "Modular multiplication without trial division" (1985).

use multiversion::multiversion;
use parking_lot::Mutex;

use super::arithmetic::{Arithmetic, Line, WordPrime};
use super::digits::{BITS, Slice};
use super::products::{Group, add_groups, times};
use crate::scalar::{Integer, Prime};
use crate::work::budget::{Outcome, Stop};

/// The most primes that are taken together.
pub const MOST_PRIMES: usize = 64;

/// Every prime here is above 2 to this power, and below twice that.
pub const PRIME_BITS: u64 = 30;

/// So many products of a digit and a centred residue add up to less than 2^62.
const PIECE: usize = 32;

pub struct Residues {
    primes: Vec<WordPrime>,
    /// One set of constants for each eight primes.
    constants: Vec<Constants>,
    /// The powers of the base of the digits times 2^32, below 2^30 in absolute value: for each eight
    /// digits, a group for each eight primes.
    powers: Vec<Group>,
}

#[derive(Clone, Default)]
struct Constants {
    moduli: [i64; 8],
    /// The inverses of the primes modulo 2^32.
    inverses: [i64; 8],
    /// The centred residue of 2^32 modulo each prime, below 2^30 in absolute value.
    radix: [i64; 8],
}

impl Residues {
    /// For numbers of at most `height` bits, and at most [`MOST_PRIMES`] primes from [`nth_prime`].
    pub fn new(primes: Vec<WordPrime>, height: u64) -> Self {
        let (lines, digits) = (primes.len().div_ceil(8), (height / u64::from(BITS)) as usize + 1);
        let mut constants = vec![Constants::default(); lines];
        let mut powers = vec![[Line([0; 8]); 8]; lines * digits.div_ceil(8)];
        for (index, prime) in primes.iter().enumerate() {
            let (line, lane, modulus) = (index / 8, index % 8, prime.prime().get().cast_signed());
            let centred = |plain: i64| if plain > modulus / 2 { plain - modulus } else { plain };
            // Each of Newton's steps doubles the bits that are right, from three.
            let step = |x: i64, _| x.wrapping_mul(2_i64.wrapping_sub(modulus.wrapping_mul(x)));
            let (own, mut power) = (&mut constants[line], ((1 << 32) % modulus) as u32);
            (own.moduli[lane], own.inverses[lane]) = (modulus, (0..4).fold(modulus, step));
            own.radix[lane] = centred(power.into());
            for place in 0..digits {
                powers[place / 8 * lines + line][place % 8].0[lane] = centred(power.into());
                power = prime.multiply(&power, &(1 << BITS));
            }
        }
        Self { primes, constants, powers }
    }

    pub fn primes(&self) -> &[WordPrime] {
        &self.primes
    }

    /// The residues of all the numbers modulo the first prime, then modulo the second, and so on.
    pub fn of(&self, numbers: Slice) -> Vec<u32> {
        let Some(digits) = numbers.as_single_digits() else { return of_long(self, numbers) };
        let mut residues = Vec::with_capacity(self.primes.len() * digits.len());
        for modulus in self.primes.iter().map(|prime| prime.prime().get()) {
            let residue = |&digit: &i32| digit.wrapping_add(digit >> 31 & modulus as i32) as u32;
            residues.extend(digits.iter().map(residue));
        }
        residues
    }
}

impl Constants {
    /// Brings each sum below 2^61 + 2^32 without changing its residue.
    #[inline(always)]
    fn fold(&self, Line(mut sums): Line) -> Line {
        for (sum, radix) in sums.iter_mut().zip(self.radix) {
            *sum = times(high(*sum), radix).wrapping_add(*sum & 0xffff_ffff);
        }
        Line(sums)
    }

    /// Divides folded sums by 2^32. Montgomery's quotient is less than the prime in absolute value.
    #[inline(always)]
    fn finish(&self, Line(mut sums): Line) -> Line {
        for (lane, sum) in sums.iter_mut().enumerate() {
            let modulus = self.moduli[lane];
            let exact = sum.wrapping_sub(times(times(*sum, self.inverses[lane]), modulus));
            *sum = high(exact).wrapping_add(if exact < 0 { modulus } else { 0 });
        }
        Line(sums)
    }
}

/// The high 32 bits, as the low ones.
#[inline(always)]
fn high(value: i64) -> i64 {
    (value.cast_unsigned() >> 32).cast_signed()
}

#[multiversion(targets("x86_64+avx2+bmi1+bmi2"))]
fn of_long(all: &Residues, numbers: Slice) -> Vec<u32> {
    let (count, lines) = (numbers.len(), all.constants.len());
    let (mut residues, mut sums) = (vec![0; all.primes.len() * count], vec![Line([0; 8]); lines]);
    for (place, digits) in numbers.iter().enumerate() {
        for (index, piece) in digits.chunks(PIECE).enumerate() {
            add_groups(&mut sums, &all.powers[index * (PIECE / 8) * lines..], piece, [0, lines]);
            for (sums, constants) in sums.iter_mut().zip(&all.constants) {
                *sums = constants.fold(*sums);
            }
        }
        for (sums, constants) in sums.iter_mut().zip(&all.constants) {
            *sums = constants.finish(*sums);
        }
        let mut target = place;
        for sums in &mut sums {
            for value in std::mem::take(&mut sums.0) {
                if let Some(residue) = residues.get_mut(target) {
                    *residue = value as u32;
                }
                target = target.wrapping_add(count);
            }
        }
    }
    residues
}

pub fn residue(number: &Integer, prime: WordPrime) -> u32 {
    number.residue(prime.prime()) as u32
}

/// The primes below 2^31, the largest first.
pub fn nth_prime(index: usize) -> Outcome<WordPrime> {
    static KNOWN: Mutex<Vec<WordPrime>> = Mutex::new(Vec::new());
    let mut known = KNOWN.lock();
    while known.len() <= index {
        let above = known.last().map_or(2 << PRIME_BITS, |last| last.prime().get());
        let next = (1 << PRIME_BITS..above).rev().find_map(Prime::new).and_then(WordPrime::new);
        known.push(next.ok_or_else(|| Stop::too_large("a number has over a billion bits"))?);
    }
    Ok(known[index])
}
