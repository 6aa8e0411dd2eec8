//! Two derivations of one input, in the grammar as written.

use super::fault_context::FaultContext;
use super::wording;
use indexmap::IndexMap;
use ll1_core::explain::{Ambiguity, Explainer};
use ll1_core::tree::Node;
use ll1_core::{Conflict, NonterminalId, Tree, conflicts_of};
use ll1_decide::lower::SourceKind;

/// How many conflicts of the written grammar are searched for one that a rewrite has moved.
const MAX_CANDIDATES: usize = 3;

pub(super) fn find(context: &FaultContext, conflict: &Conflict) -> Option<Ambiguity> {
    // One of its own, so that no other conflict has used up its steps.
    let mut explainer = Explainer::new(&context.plain);
    let Conflict { productions, tokens, .. } = conflict;
    let written = productions.map(|id| context.written_production(context.production(id).origin));
    let [head, other_head] = written.map(|id| context.plain.production(id).head);
    let is_exact = !productions.iter().any(|&id| context.is_merged(id));
    if is_exact && head == other_head && written[0] != written[1] {
        return explainer.ambiguity(&Conflict::between(
            &context.plain,
            &context.analysis,
            written,
        )?);
    }
    // The rewrite has brought together what was apart, so the readings part at an earlier choice.
    let related = conflicts_of(&context.plain, &context.analysis, head)
        .filter(|conflict| conflict.productions.contains(&written[0]));
    let mut found = related.take(MAX_CANDIDATES).filter_map(|it| explainer.ambiguity(&it));
    found.find(|ambiguity| ambiguity.sentence.iter().any(|&token| tokens.contains(token)))
}

/// Shows the two readings, with brackets only where they differ.
pub(super) fn readings(context: &FaultContext, ambiguity: &Ambiguity) -> String {
    let input = wording::input(context.model(), ambiguity.sentence.iter().copied());
    let claim = format!("{input} has two derivations");
    let readings = [Detail::Rules, Detail::Items].map(|detail| {
        let [one, other] = ambiguity.trees.each_ref().map(|tree| stretches(context, tree, detail));
        [reading(context, ambiguity, &one, &other), reading(context, ambiguity, &other, &one)]
    });
    match readings.into_iter().find(|[one, other]| one != other) {
        Some([one, other]) => format!("{claim}, {one} and {other}"),
        None => format!("{claim}, one through each alternative"),
    }
}

/// Which nodes of a tree can get brackets.
#[derive(Clone, Copy)]
enum Detail {
    Rules,
    /// Also groups, options and whole repetitions.
    Items,
}

/// A nonterminal, and the tokens that it covers.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
struct Stretch {
    nonterminal: NonterminalId,
    start: usize,
    end: usize,
}

/// The stretches of a tree's nodes, outer ones first.
fn stretches(context: &FaultContext, tree: &Tree, detail: Detail) -> Vec<Stretch> {
    let repeat_of = |node: &Node| match context
        .lowered()
        .source(context.plain.production(node.production?).origin)
        .kind
    {
        SourceKind::More(repeat) | SourceKind::NoMore(repeat) => Some(std::ptr::from_ref(repeat)),
        SourceKind::Alternative(_) | SourceKind::NoOperator => None,
    };
    let is_later_round = |node: &Node| {
        repeat_of(node).is_some()
            && repeat_of(node) == node.parent.and_then(|at| repeat_of(&tree.nodes()[at]))
    };
    let mut tokens_before = vec![0];
    for (index, node) in tree.nodes().iter().enumerate() {
        tokens_before.push(tokens_before[index] + usize::from(node.production.is_none()));
    }
    let stretches = tree.nodes().iter().enumerate().filter_map(|(index, node)| {
        let nonterminal = node.symbol.nonterminal().filter(|&id| match detail {
            Detail::Rules => context.is_rule(id),
            Detail::Items => !context.is_operator_loop(id) && !is_later_round(node),
        })?;
        Some(Stretch {
            nonterminal,
            start: tokens_before[index],
            end: tokens_before[index + node.size],
        })
    });
    stretches.collect()
}

/// The input with `name[..]` around each of its `own` stretches that the `other` reading lacks.
/// Of a chain of rules around the same tokens, only the outermost is shown.
fn reading(
    context: &FaultContext,
    ambiguity: &Ambiguity,
    own: &[Stretch],
    other: &[Stretch],
) -> String {
    let mut unmatched = IndexMap::<_, usize>::new();
    for stretch in other {
        *unmatched.entry(stretch).or_default() += 1;
    }
    let mut own: Vec<_> = own.iter().collect();
    own.retain(|stretch| match unmatched.get_mut(stretch) {
        Some(count @ 1..) => {
            *count -= 1;
            false
        }
        _ => true,
    });
    own.dedup_by_key(|stretch| (stretch.start, stretch.end));

    let spelled =
        ambiguity.sentence.iter().map(|&id| wording::spelling(context.model(), id).to_owned());
    let mut words: Vec<_> = spelled.chain([String::new()]).collect();
    for Stretch { nonterminal, start, end } in own.into_iter().rev() {
        let name = context.name(*nonterminal);
        if start == end {
            words[*start].insert_str(0, &format!("{name}[] "));
        } else {
            words[*start].insert_str(0, &format!("{name}["));
            words[end - 1].push(']');
        }
    }
    wording::phrase(
        words.iter().map(|word| word.trim_end()).filter(|word| !word.is_empty()).collect(),
    )
}
