//! The finite fields in which polynomials are evaluated, and polynomials in one variable over them.
//!
//! A small prime field has too few points, so an extension stands in for it.
//!
//! Sources: Montgomery, "Modular multiplication without trial division" (1985); Huber, "Some
//! comments on Zech's logarithms" (1990).

use std::sync::{Arc, LazyLock};

use fastrand::Rng;
use parking_lot::Mutex;

use crate::scalar::dense::Base;
use crate::scalar::{Integer, Prime};

/// An extension has enough points from this size on, and its table is never larger than that.
const ENOUGH_POINTS: u64 = 1 << 15;
const LARGEST_TABLE: u64 = 1 << 20;

/// An element is a `u64` below the size of the field. Only 0 stands for 0.
#[derive(Clone)]
pub struct Galois {
    pub prime: Prime,
    pub one: u64,
    size: u64,
    form: Form,
}

#[derive(Clone)]
enum Form {
    /// `a` is held as `a 2^64`. The constants are `-1/p` modulo `2^64`, and `2^128` modulo `p`.
    Montgomery { inverse: u64, square: u64 },
    /// `g^k` is held as `k + 1`, for a generator `g`. The tables list `1 + g^k`, and `GF(p)`.
    Logarithms { successors: Arc<[u32]>, residues: Arc<[u32]> },
}

impl Galois {
    /// Endlessly many fields that the base maps to, the same ones on every call.
    pub fn all_over(base: Base) -> impl Iterator<Item = Self> {
        static FIRST: LazyLock<Galois> = LazyLock::new(|| Galois::below(1 << 62));
        static SECOND: LazyLock<Galois> = LazyLock::new(|| Galois::below(FIRST.size));
        let mut last: Option<Prime> = None;
        std::iter::repeat_with(move || {
            let field = match (base, last) {
                (Base::Residues(prime), _) => Self::containing(prime),
                (Base::Integers, None) => FIRST.clone(),
                (Base::Integers, Some(last)) if last == FIRST.prime => SECOND.clone(),
                (Base::Integers, Some(last)) => Self::below(last.get()),
            };
            last = Some(field.prime);
            field
        })
    }

    fn below(mut limit: u64) -> Self {
        loop {
            limit -= 1;
            if let Some(prime) = Prime::new(limit) {
                return Self::of_prime(prime);
            }
        }
    }

    fn containing(prime: Prime) -> Self {
        static EXTENSIONS: Mutex<Vec<Galois>> = Mutex::new(Vec::new());
        if prime.get() > LARGEST_TABLE.isqrt() {
            return Self::of_prime(prime);
        }
        let mut known = EXTENSIONS.lock();
        known.iter().find(|field| field.prime == prime).cloned().unwrap_or_else(|| {
            let field = Self::extension(prime);
            known.push(field.clone());
            field
        })
    }

    fn of_prime(prime: Prime) -> Self {
        let size = prime.get();
        let newton = |x: u64, _| x.wrapping_mul(2_u64.wrapping_sub(size.wrapping_mul(x)));
        let inverse = (0..5).fold(size, newton).wrapping_neg();
        let one = u64::MAX % size + 1;
        Self {
            prime,
            one,
            size,
            form: Form::Montgomery { inverse, square: prime.multiply(one, one) },
        }
    }

    /// An extension of `GF(p)` by Zech logarithms. It tries random relations `g^k = …` until `g`
    /// generates the multiplicative group.
    fn extension(prime: Prime) -> Self {
        let (p, mut degree) = (prime.get() as u32, 2);
        while prime.get().pow(degree) < ENOUGH_POINTS
            && prime.get().pow(degree + 1) <= LARGEST_TABLE
        {
            degree += 1;
        }
        let (size, mut random) = (p.pow(degree) as usize, Rng::with_seed(0));
        let mut codes = Vec::with_capacity(size);
        while codes.len() < size - 1 {
            let tail: Vec<u32> = (0..degree).map(|at| random.u32(u32::from(at == 0)..p)).collect();
            let mut digits: Vec<u32> = (0..degree).map(|at| u32::from(at == 0)).collect();
            let mut code = 1;
            codes.clear();
            while code != 1 || codes.is_empty() {
                codes.push(code);
                digits.rotate_right(1);
                let carry = std::mem::take(&mut digits[0]);
                digits.iter_mut().zip(&tail).for_each(|(own, by)| *own = (*own + carry * by) % p);
                code = digits.iter().rev().fold(0, |code, digit| code * p + digit);
            }
        }
        let mut elements = vec![0; size];
        (1..).zip(&codes).for_each(|(element, code)| elements[*code as usize] = element);
        let successor = |code: &u32| elements[(code - code % p + (code + 1) % p) as usize];
        let successors = codes.iter().map(successor).collect();
        let form = Form::Logarithms { successors, residues: elements[..p as usize].into() };
        Self { prime, one: 1, size: size as u64, form }
    }

    #[inline]
    pub fn element(&self, value: &Integer) -> u64 {
        let residue = value.residue(self.prime);
        match &self.form {
            Form::Montgomery { square, .. } => self.multiply(residue, *square),
            Form::Logarithms { residues, .. } => residues[residue as usize].into(),
        }
    }

    /// `None` outside the prime field.
    pub fn residue(&self, a: u64) -> Option<u64> {
        match &self.form {
            Form::Montgomery { .. } => Some(self.multiply(a, 1)),
            Form::Logarithms { residues, .. } => {
                residues.iter().position(|own| u64::from(*own) == a).map(|residue| residue as u64)
            }
        }
    }

    /// Never 0.
    pub fn random(&self, random: &mut Rng) -> u64 {
        random.u64(1..self.size)
    }

    #[inline(always)]
    pub fn multiply(&self, a: u64, b: u64) -> u64 {
        match self.form {
            Form::Montgomery { inverse, .. } => {
                let product = u128::from(a).wrapping_mul(b.into());
                let multiple = u128::from((product as u64).wrapping_mul(inverse));
                let total = product.wrapping_add(multiple.wrapping_mul(self.size.into()));
                let high = (total >> 64) as u64;
                high.min(high.wrapping_sub(self.size))
            }
            _ if a == 0 || b == 0 => 0,
            _ if a + b > self.size => a + b - self.size,
            _ => a + b - 1,
        }
    }

    #[inline(always)]
    pub fn add(&self, a: u64, b: u64) -> u64 {
        match &self.form {
            Form::Montgomery { .. } => {
                let sum = a.wrapping_add(b);
                sum.min(sum.wrapping_sub(self.size))
            }
            _ if a == 0 || b == 0 => a | b,
            Form::Logarithms { successors, .. } => {
                self.multiply(a.min(b), successors[a.abs_diff(b) as usize].into())
            }
        }
    }

    pub fn negate(&self, a: u64) -> u64 {
        match &self.form {
            Form::Montgomery { .. } => self.prime.negate(a),
            Form::Logarithms { residues, .. } => {
                self.multiply(a, residues[residues.len() - 1].into())
            }
        }
    }

    /// The element is not 0.
    pub fn invert(&self, a: u64) -> u64 {
        match self.form {
            _ if a == self.one => a,
            Form::Montgomery { square, .. } => {
                self.multiply(self.prime.invert(self.multiply(a, 1)), square)
            }
            Form::Logarithms { .. } => self.size + 1 - a,
        }
    }

    /// `1, a, …, a^last`.
    pub fn powers(&self, a: u64, last: i32) -> Vec<u64> {
        let mut power = self.one;
        let next = |_| {
            let following = self.multiply(power, a);
            std::mem::replace(&mut power, following)
        };
        (0..last + 1).map(next).collect()
    }

    pub fn evaluate(&self, f: &[u64], point: u64) -> u64 {
        f.iter().rev().fold(0, |value, next| self.add(self.multiply(value, point), *next))
    }

    pub fn add_multiple(&self, sum: &mut [u64], factor: u64, f: &[u64]) {
        sum.iter_mut()
            .zip(f)
            .for_each(|(sum, own)| *sum = self.add(*sum, self.multiply(factor, *own)));
    }

    pub fn scale(&self, f: &mut [u64], factor: u64) {
        f.iter_mut().for_each(|value| *value = self.multiply(*value, factor));
    }

    /// Multiplies by `x - root`.
    pub fn adjoin_root(&self, f: &mut Vec<u64>, root: u64) {
        let old = f.clone();
        f.insert(0, 0);
        self.add_multiple(f, self.negate(root), &old);
    }

    /// Some multiple of the gcd by a constant, without leading zeros.
    pub fn gcd(&self, mut f: Vec<u64>, mut g: Vec<u64>) -> Vec<u64> {
        /// Scaling the dividend is cheaper than an inversion, up to so many products.
        const PRODUCTS_OF_AN_INVERSION: usize = 160;
        let trim = |f: &mut Vec<u64>| while f.pop_if(|value| *value == 0).is_some() {};
        trim(&mut f);
        trim(&mut g);
        while let Some(&lead) = g.last() {
            if g.len() == 1 {
                return g;
            }
            let steps = (f.len() + 1).saturating_sub(g.len());
            let inverse = (steps * f.len() > PRODUCTS_OF_AN_INVERSION).then(|| self.invert(lead));
            for at in (0..steps).rev() {
                let Some(top) = f.pop().filter(|top| *top != 0) else { continue };
                if inverse.is_none() {
                    self.scale(&mut f, lead);
                }
                let factor = inverse.map_or(top, |inverse| self.multiply(top, inverse));
                self.add_multiple(&mut f[at..], self.negate(factor), &g);
            }
            trim(&mut f);
            std::mem::swap(&mut f, &mut g);
        }
        f
    }
}
