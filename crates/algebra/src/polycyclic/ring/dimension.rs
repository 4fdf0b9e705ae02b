//! Dimensions of group rings and of their quotients.
//!
//! The Gelfand-Kirillov dimension of `K[G]` is the degree of growth of `G`. It is the sum of
//! `k rank(γ_k / γ_(k+1))` over a nilpotent subgroup of finite index, and infinite if there is none.
//!
//! Sources: Wolf, "Growth of finitely generated solvable groups" (1968); Bass, "The degree of
//! polynomial growth of finitely generated nilpotent groups" (1972).

use num_bigint::BigUint;

use super::module::Module;
use super::vector::Vector;
use crate::element::{Element, Polynomial};
use crate::polycyclic::PcGroup;
use crate::polycyclic::closure::Closure;
use crate::polycyclic::collected::Collected;
use crate::polycyclic::series::Series;
use crate::polycyclic::shape::letter;
use crate::polycyclic::staircase::Staircase;
use crate::polycyclic::table::Table;
use crate::scalar::Integer;
use crate::structure::{Side, Size, Submodule};
use crate::word::NormalSet;
use crate::work::budget::{Budget, Outcome, Stop};

/// The normal words of one component modulo the basis.
pub fn staircase(table: &Table, basis: &[Vector], component: usize) -> Outcome<Staircase> {
    if basis.iter().any(|vector| !vector.leading_coefficient().is_one()) {
        return Err(crate::free::no_basis_of_words());
    }
    let leads = basis.iter().map(Vector::lead).filter(|lead| lead.component() == component);
    Ok(Staircase::new(table, leads.map(|lead| lead.word.clone()).collect()))
}

pub fn codimension(module: &Module, budget: &Budget) -> Outcome<Size> {
    let (table, basis) = (module.ring.group.table(budget)?, module.leading_basis(budget)?);
    let mut total = BigUint::ZERO;
    for component in 0..module.rank() {
        let Size::Finite(count) = staircase(table, &basis, component)?.size(budget)? else {
            return Ok(Size::Infinite);
        };
        total += count;
    }
    Ok(Size::Finite(total))
}

/// The Gelfand-Kirillov dimension of the quotient by an ideal or module.
pub fn of_quotient(ideal: &Module, budget: &Budget) -> Outcome<Size> {
    let (group, basis) = (&ideal.ring.group, ideal.leading_basis(budget)?);
    let table = group.table(budget)?;
    let components = (0..ideal.rank()).map(|component| staircase(table, &basis, component));
    let components = components.collect::<Outcome<Vec<_>>>()?;
    // The normal words with exponents up to `n` are independent, and their length is linear in
    // `n`. In a commutative quotient their number has the degree of the growth.
    let degrees = components.iter().map(|words| words.growth_degree(budget));
    let Size::Finite(at_least) = Size::largest(degrees)? else { return Ok(Size::Infinite) };
    if at_least == BigUint::ZERO || (ideal.rank() == 1 && acts_commutatively(ideal, budget)?) {
        return Ok(Size::Finite(at_least));
    }
    // The same holds in a virtually abelian group, whose growth has the degree of its Hirsch length.
    let whole = growth_degree(group, budget)?;
    if whole == table.hirsch().into() {
        return Ok(Size::Finite(at_least));
    }
    let [words] = &components[..] else {
        let is_free = |component| basis.iter().all(|f| f.lead().component() != component);
        return if (0..ideal.rank()).any(is_free) { Ok(whole) } else { Err(open(&at_least)) };
    };
    // A normal subgroup whose image has finite dimension adds nothing to the growth. If the
    // whole basis comes from it, its cosets stay independent.
    let normal = (words.bounded_from()..table.generators()).find(|&first| table.is_normal(first));
    let first = normal.unwrap_or(table.generators());
    let at_most = growth_degree(&*group.truncated(first, budget)?, budget)?;
    let is_induced = basis.iter().all(|f| f.lead().word.letters().all(|letter| letter >= first));
    if is_induced || at_most == Size::Finite(at_least.clone()) {
        return Ok(at_most);
    }
    if is_torsion_free_nilpotent(group, budget)? && whole == Size::Finite(&at_least + 1_u8) {
        return Ok(Size::Finite(at_least));
    }
    Err(open(&at_least))
}

fn open(at_least: &BigUint) -> Stop {
    Stop::undecided(format!(
        "the dimension is at least {at_least}, and the growth of the group gives no bound that meets this"
    ))
}

/// The ring of such a group is a domain, and a proper quotient of it has a Gelfand-Kirillov
/// dimension smaller by at least 1.
fn is_torsion_free_nilpotent(group: &PcGroup, budget: &Budget) -> Outcome<bool> {
    let table = group.table(budget)?;
    Ok(table.essential(0).count() == table.hirsch() && group.is_nilpotent(budget)?)
}

fn acts_commutatively(ideal: &Module, budget: &Budget) -> Outcome<bool> {
    let table = ideal.ring.group.table(budget)?;
    for earlier in table.essential(0) {
        for pair in &table.level(earlier).pairs {
            let (a, b) = (letter(earlier, false), letter(pair.later, false));
            let commutator =
                Polynomial::from(a.times(&b)).minus(&b.times(&a).into(), &ideal.ring.field);
            if ideal.side != Side::Both || !ideal.contains(&Element::Ring(commutator), budget)? {
                return Ok(false);
            }
        }
    }
    Ok(true)
}

/// The degree of the group's growth. If it has a nilpotent subgroup of finite index, the powers
/// that act unipotently on each factor of a normal series generate one, up to a finite normal
/// subgroup.
pub fn growth_degree(group: &PcGroup, budget: &Budget) -> Outcome<Size> {
    let collector = group.collector(budget)?;
    let table = collector.table;
    let mut exponent = Integer::ONE;
    if !group.is_nilpotent(budget)? {
        let series = group.series(&collector)?;
        let ranks = series.windows(2).map(|terms| terms[0].hirsch(table) - terms[1].hirsch(table));
        exponent = torsion_exponent(ranks.max().unwrap_or(0));
    }
    let powers = table.essential(0).map(|a| collector.power(&Collected::generator(a), &exponent));
    let subgroup = Closure::new(powers.collect::<Outcome<_>>()?, Vec::new()).run(&collector)?;
    let mut series = Series::of(subgroup);
    let lengths: Vec<usize> =
        series.central_terms(&collector)?.iter().map(|term| term.hirsch(table)).collect();
    Ok(if lengths.last() == Some(&0) {
        lengths.iter().sum::<usize>().into()
    } else {
        Size::Infinite
    })
}

/// A multiple of every finite order in `GL(rank, ZZ)`.
fn torsion_exponent(rank: usize) -> Integer {
    let mut exponent = Integer::ONE;
    for prime in (2..=rank + 1).filter(|n| (2..*n).all(|factor| n % factor != 0)) {
        let mut totient = prime - 1;
        while totient <= rank {
            exponent *= Integer::from(prime);
            totient *= prime;
        }
    }
    exponent
}
