//! What the values of two polynomials in a finite field tell about their gcd.
//!
//! With all variables but one set to values, the gcd divides the gcd of the images, and keeps its
//! degree if a leading coefficient does not vanish. That proves a bound on the degree. The gcd itself
//! is guessed by interpolation, one variable at a time, on the terms that the earlier ones showed.
//!
//! Source: Zippel, "Probabilistic algorithms for sparse polynomials" (1979).

use fastrand::Rng;
use smallvec::smallvec;

use super::frame::difference;
use super::galois::Galois;
use super::sparse::{Powers, Sparse};

/// The most unlucky evaluation points that are tolerated for each variable.
const MOST_BAD_POINTS: usize = 16;

/// A polynomial, with its exponents counted from the lowest, and its coefficients in the field.
pub struct Image<'a> {
    polynomial: &'a Sparse,
    lowest: Powers,
    degrees: Powers,
    values: Vec<u64>,
}

impl<'a> Image<'a> {
    pub fn new(polynomial: &'a Sparse, field: &Galois) -> Self {
        let values = polynomial.coefficients().iter().map(|value| field.element(value)).collect();
        let lowest = polynomial.lowest();
        Self { polynomial, degrees: difference(&polynomial.highest(), &lowest), lowest, values }
    }

    /// With the exponents as they are, of which none is negative.
    pub fn unshifted(polynomial: &'a Sparse, field: &Galois) -> Self {
        let lowest = smallvec![0; polynomial.variables()];
        Self { lowest, degrees: polynomial.highest(), ..Self::new(polynomial, field) }
    }

    /// Multiplies a value for each term by the term's power of `point`.
    fn substitute(&self, values: &mut [u64], variable: usize, point: u64, field: &Galois) {
        if self.degrees[variable] > 0 {
            let table = field.powers(point, self.degrees[variable]);
            let lowest = self.lowest[variable];
            for (term, power) in self.polynomial.column(variable).enumerate() {
                values[term] = field.multiply(values[term], table[(power - lowest) as usize]);
            }
        }
    }

    /// The values of the terms, with these variables set.
    pub fn at(&self, point: &[(usize, u64)], field: &Galois) -> Vec<u64> {
        let mut values = self.values.clone();
        point.iter().for_each(|(variable, at)| self.substitute(&mut values, *variable, *at, field));
        values
    }

    /// Adds up a value for each term, by the powers of one variable.
    pub fn gathered(&self, values: &[u64], variable: usize, field: &Galois) -> Vec<u64> {
        let mut f = vec![0; self.degrees[variable] as usize + 1];
        let lowest = self.lowest[variable];
        for (term, power) in self.polynomial.column(variable).enumerate() {
            let sum = &mut f[(power - lowest) as usize];
            *sum = field.add(*sum, values[term]);
        }
        f
    }
}

/// For each variable, a degree that the gcd is proved not to exceed.
pub fn degree_bounds(pair: [&Sparse; 2], field: &Galois, random: &mut Rng) -> Powers {
    let [f, g] = pair.map(|f| Image::new(f, field));
    let point: Vec<_> = (0..f.degrees.len()).map(|own| (own, field.random(random))).collect();
    // The variable that is kept is only scaled, which changes no degree.
    let (first, second) = (f.at(&point, field), g.at(&point, field));
    let bound = |variable: usize| {
        let evident = f.degrees[variable].min(g.degrees[variable]);
        if evident == 0 {
            return 0;
        }
        let (a, b) = (f.gathered(&first, variable, field), g.gathered(&second, variable, field));
        if a.last() == Some(&0) && b.last() == Some(&0) {
            return evident;
        }
        evident.min(field.gcd(a, b).len() as i32 - 1)
    };
    (0..point.len()).map(bound).collect()
}

/// The terms found so far, by their degree in the main variable.
type Skeleton = Vec<Vec<(Powers, u64)>>;

/// The search for the multiple of the gcd that has a given leading coefficient in `main`.
pub struct Interpolation<'a> {
    pub field: &'a Galois,
    /// The two polynomials, and that coefficient.
    pub images: [Image<'a>; 3],
    pub main: usize,
    /// The degree of the gcd in `main`.
    pub degree: usize,
}

impl Interpolation<'_> {
    /// A candidate for that multiple of the gcd, over the prime field. `None` after unlucky points.
    pub fn run(&self, random: &mut Rng) -> Option<Sparse> {
        let (field, [f, g, _]) = (self.field, &self.images);
        let variables = f.degrees.len();
        let occurs = |own: &usize| *own != self.main && f.degrees[*own].max(g.degrees[*own]) > 0;
        let anchor: Vec<_> =
            (0..variables).filter(occurs).map(|own| (own, field.random(random))).collect();
        let first = self.probe(&self.images.each_ref().map(|image| image.at(&anchor, field)))?;
        let row = |(degree, value): (i32, u64)| {
            let mut powers: Powers = smallvec![0; variables];
            powers[self.main] = degree;
            Vec::from_iter((value != 0).then_some((powers, value)))
        };
        let mut skeleton: Skeleton = (0..).zip(first).map(row).collect();
        for stage in 0..anchor.len() {
            skeleton = self.extend(&skeleton, &anchor, stage, random)?;
        }
        let terms = skeleton.into_iter().flatten();
        let terms = terms.map(|(powers, value)| Some((powers, field.residue(value)?.into())));
        Some(Sparse::from_unsorted(variables, terms.collect::<Option<_>>()?))
    }

    /// The scaled gcd in the main variable, from the values of the terms.
    fn probe(&self, values: &[Vec<u64>; 3]) -> Option<Vec<u64>> {
        let field = self.field;
        let [f, g, lead] =
            [0, 1, 2].map(|own| self.images[own].gathered(&values[own], self.main, field));
        let mut gcd = field.gcd(f, g);
        (lead[0] != 0 && gcd.len() == self.degree + 1).then(|| {
            let factor = field.multiply(lead[0], field.invert(gcd[self.degree]));
            field.scale(&mut gcd, factor);
            gcd
        })
    }

    /// Frees the variable of `anchor[stage]`, by Newton's interpolation of each coefficient. The
    /// variables before it run through the powers of one point.
    fn extend(
        &self,
        skeleton: &Skeleton,
        anchor: &[(usize, u64)],
        stage: usize,
        random: &mut Rng,
    ) -> Option<Skeleton> {
        let (field, (variable, first)) = (self.field, anchor[stage]);
        let (ratio, solvers) = (0..MOST_BAD_POINTS).find_map(|_| {
            let ratio: Vec<_> =
                anchor[..stage].iter().map(|(own, _)| (*own, field.random(random))).collect();
            Some((ratio.clone(), self.solvers(skeleton, &ratio)?))
        })?;
        let ratios = self.images.each_ref().map(|image| {
            let mut values = vec![field.one; image.values.len()];
            ratio.iter().for_each(|(own, at)| image.substitute(&mut values, *own, *at, field));
            values
        });
        let starts = self.images.each_ref().map(|image| image.at(&anchor[stage + 1..], field));
        let probes = skeleton.iter().map(Vec::len).max()?;
        let probes_at = |point: u64| -> Option<Vec<Vec<u64>>> {
            let mut values = starts.clone();
            for (values, image) in values.iter_mut().zip(&self.images) {
                image.substitute(values, variable, point, field);
            }
            let next = |_| {
                for (values, ratios) in values.iter_mut().zip(&ratios).filter(|_| stage > 0) {
                    values
                        .iter_mut()
                        .zip(ratios)
                        .for_each(|(own, by)| *own = field.multiply(*own, *by));
                }
                self.probe(&values)
            };
            (0..probes).map(next).collect()
        };

        let mut found: Vec<Vec<u64>> =
            skeleton.iter().flatten().map(|(_, own)| vec![*own]).collect();
        let (mut vanishing, mut bad_points) = (vec![field.negate(first), field.one], 0);
        let most = self.images[0].degrees[variable].min(self.images[1].degrees[variable]) as usize;
        let mut has_changed = true;
        while has_changed && vanishing.len() <= most + 1 {
            let point = field.random(random);
            let scale = field.evaluate(&vanishing, point);
            let Some(gcds) = (scale != 0).then(|| probes_at(point)).flatten() else {
                bad_points += 1;
                (bad_points < MOST_BAD_POINTS + vanishing.len()).then_some(())?;
                continue;
            };
            let scale = field.invert(scale);
            has_changed = false;
            for (f, (row, solver)) in found.iter_mut().zip(&solvers) {
                let products =
                    solver.iter().zip(&gcds).map(|(by, gcd)| field.multiply(*by, gcd[*row]));
                let start = field.negate(field.evaluate(f, point));
                let error = products.fold(start, |sum, product| field.add(sum, product));
                if error != 0 {
                    has_changed = true;
                    f.resize(vanishing.len(), 0);
                    field.add_multiple(f, field.multiply(error, scale), &vanishing);
                }
            }
            field.adjoin_root(&mut vanishing, point);
        }

        let mut extended = vec![Vec::new(); skeleton.len()];
        for ((powers, _), f) in skeleton.iter().flatten().zip(found) {
            for (degree, value) in (0..).zip(f).filter(|(_, value)| *value != 0) {
                let mut powers = powers.clone();
                powers[variable] = degree;
                extended[powers[self.main] as usize].push((powers, value));
            }
        }
        Some(extended)
    }

    /// For each term its row, and the weights that give its coefficient from the values of that row at
    /// `ratio, ratio^2, …`: an inverse Vandermonde matrix. `None` if two terms agree at `ratio`.
    fn solvers(
        &self,
        skeleton: &Skeleton,
        ratio: &[(usize, u64)],
    ) -> Option<Vec<(usize, Vec<u64>)>> {
        let (field, mut solvers) = (self.field, Vec::new());
        let table =
            |(own, at): &(usize, u64)| (*own, field.powers(*at, self.images[0].degrees[*own]));
        let tables: Vec<_> = ratio.iter().map(table).collect();
        for (row, terms) in skeleton.iter().enumerate() {
            let node = |(powers, _): &(Powers, u64)| {
                let factors = tables.iter().map(|(own, table)| table[powers[*own] as usize]);
                factors.fold(field.one, |node, factor| field.multiply(node, factor))
            };
            let nodes: Vec<u64> = terms.iter().map(node).collect();
            let mut vanishing = vec![field.one];
            nodes.iter().for_each(|node| field.adjoin_root(&mut vanishing, *node));
            for node in nodes {
                let mut weights = vanishing[1..].to_vec();
                for at in (1..weights.len()).rev() {
                    weights[at - 1] = field.add(weights[at - 1], field.multiply(weights[at], node));
                }
                let scale = field.multiply(field.evaluate(&weights, node), node);
                field.scale(&mut weights, field.invert((scale != 0).then_some(scale)?));
                solvers.push((row, weights));
            }
        }
        Some(solvers)
    }
}
