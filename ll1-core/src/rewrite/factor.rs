//! Left factoring.

use std::collections::BTreeMap;

use super::Action;
use super::draft::Draft;
use super::restore::Recipe;
use crate::{NonterminalId, ProductionId, Symbol, TooLarge};

/// Factors every rule, and every new rule in turn, until no two alternatives of one rule begin
/// with the same symbol.
pub(super) fn factor(draft: &mut Draft) -> Result<(), TooLarge> {
    let mut pending = draft.order();
    pending.reverse();
    while let Some(head) = pending.pop() {
        draft.replace(head, draft.alternatives(head), Action::DropDuplicates)?;
        let first_new = pending.len();
        for group in groups(draft, head) {
            pending.push(factor_group(draft, head, &group)?);
        }
        pending[first_new..].reverse();
    }
    Ok(())
}

/// The sets of two or more alternatives with the same first symbol, in the rule's order.
fn groups(draft: &Draft, head: NonterminalId) -> Vec<Vec<ProductionId>> {
    let (mut groups, mut group_of) = (Vec::<Vec<_>>::new(), BTreeMap::new());
    for id in draft.alternatives(head) {
        if let Some(first) = draft.body(id).first() {
            let group = *group_of.entry(first).or_insert(groups.len());
            groups.resize_with(group_of.len(), Vec::new);
            groups[group].push(id);
        }
    }
    groups.retain(|group| group.len() > 1);
    groups
}

/// Replaces the group by one alternative, and returns the new rule for its endings.
fn factor_group(
    draft: &mut Draft,
    head: NonterminalId,
    group: &[ProductionId],
) -> Result<NonterminalId, TooLarge> {
    let mut prefix = draft.body(group[0]).to_vec();
    for &id in group {
        prefix.truncate(prefix.iter().zip(draft.body(id)).take_while(|(a, b)| a == b).count());
    }
    let helper = draft.add_helper(head)?;
    let mut endings = Vec::new();
    for &id in group {
        let ending = draft.body(id)[prefix.len()..].to_vec();
        endings.push(draft.add(helper, ending, id, Recipe::Tail(Some(id)))?);
    }
    // Books write ε last.
    endings.sort_by_key(|&id| draft.body(id).is_empty());
    draft.set(helper, endings);

    let first = prefix[0];
    prefix.push(Symbol::Nonterminal(helper));
    let shared = draft.add(head, prefix, group[0], Recipe::Prefix)?;
    let alternatives = draft.alternatives(head).into_iter().filter_map(|id| {
        let in_group = draft.body(id).first() == Some(&first);
        if in_group { (id == group[0]).then_some(shared) } else { Some(id) }
    });
    draft.replace(head, alternatives.collect(), Action::Factor(helper))?;
    Ok(helper)
}
