//! What rules out an action on a declaration. Whatever is not known at a glance counts as possible.

use crate::algebra::presentation::Kind;
use crate::algebra::structure::Size;
use crate::algebra::work::tuning::editor::MOMENT;
use crate::analysis::Outcome;
use crate::analysis::model::Id;
use crate::ide::Snapshot;

pub struct Prospects {
    pub is_infinite: bool,
    /// False for an infinite monoid of values, whose relations are found only by listing it.
    pub may_have_relations: bool,
    pub may_be_polycyclic: bool,
    /// Whether a group that is no `pcgroup` may have a nontrivial nilpotent quotient.
    pub may_have_nilpotent_quotient: bool,
    /// For a `pcgroup`: whether some of its relations are not written.
    pub may_imply_relations: bool,
}

impl Snapshot {
    pub(super) fn prospects(&self, id: Id) -> Prospects {
        let (scope, moment) = (self.analysis.scope(id), || self.brief_budget(MOMENT));
        let instance = self.evaluator(&moment()).instance(id).ok();
        let instance = instance.as_deref();
        let size = self.summary(id).and_then(|summary| summary.size);
        let size = size.or_else(|| instance?.invariant().structure().size(&moment()).ok());
        let is_infinite = size == Some(Size::Infinite);
        let may_have_relations =
            scope.is_ring() || !is_infinite || instance.is_none_or(|own| own.has_relations());
        let (is_group, is_pcgroup) = (scope.kind() == Kind::Group, scope.row().is_polycyclic);
        Prospects {
            is_infinite,
            may_have_relations,
            may_be_polycyclic: is_group
                && instance.is_none_or(|own| match is_pcgroup {
                    true => own.polycyclic().is_ok(),
                    false => may(own.polycyclic_form(&moment()).map(|_| true)),
                }),
            may_have_nilpotent_quotient: is_group
                && !is_pcgroup
                && may_have_relations
                && instance.is_none_or(|own| {
                    let invariants = own.monoid().and_then(|own| own.abelian_invariants(&moment()));
                    may(invariants.map(|invariants| !invariants.is_empty()))
                }),
            may_imply_relations: instance.is_none_or(|own| {
                let implied = own.polycyclic().and_then(|group| group.implied(&moment()));
                may(implied.map(|implied| !implied.is_empty()))
            }),
        }
    }
}

/// A question that ran out of budget counts as yes. One that no method can answer counts as no.
fn may(answer: Outcome<bool>) -> bool {
    answer.unwrap_or_else(|stop| stop.is_exhaustion())
}
