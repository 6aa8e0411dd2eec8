//! The wording of conflicts.

use super::conflict_groups::ConflictGroup;
use super::fault_context::{FaultContext, has_left_operand};
use super::{ambiguity, follow_reason, wording};
use ll1_core::explain::{Ambiguity, Explanation};
use ll1_core::{Conflict, ConflictKind, NonterminalId, ProductionId, TerminalId, TerminalSet};
use ll1_decide::lower::{SourceKind, describe_alternative};
use ll1_model::Diagnostic;
use ll1_model::{Count, Strategy};

/// How many further alternatives with the same conflict get a label.
const MAX_OTHER_LABELS: usize = 3;

/// The error for a group, all but its help.
pub(super) fn error(
    context: &FaultContext,
    group: &ConflictGroup,
    explanation: Option<&Explanation>,
    ambiguity: Option<Ambiguity>,
) -> Diagnostic {
    let is_ambiguous = ambiguity.is_some();
    let mut error = Diagnostic::error("conflict", message(context, group));
    error = with_labels(error, context, group, explanation);
    if let Some(explanation) = explanation {
        error = error.note(arrival(context, explanation));
        error.notes.extend(follow_reason::reason(context, group.conflict.head, explanation));
        for (&id, tree) in group.conflict.productions.iter().zip(&explanation.examples) {
            let input = wording::input(context.model(), tree.terminals());
            error = error.note(format!("an input that {}: {input}", choice(context, id)));
        }
    }
    error.notes.dedup();
    let readings = ambiguity.map(|ambiguity| ambiguity::readings(context, &ambiguity));
    error.notes.extend(readings.map(|readings| format!("the grammar is ambiguous: {readings}")));
    let Conflict { head, ref tokens, .. } = group.conflict;
    let limit = context.lowered().grammar.limit_behind_conflict(head, tokens);
    // No larger limit would get a rewrite past an ambiguity.
    error.notes.extend(limit.filter(|_| !is_ambiguous).map(|it| context.rewrite_stopped(it)));
    error
}

fn message(context: &FaultContext, group: &ConflictGroup) -> String {
    let Conflict { head, kind, ref tokens, .. } = group.conflict;
    let (model, rule) = (context.model(), context.lowered().rule_of(head));
    let mut tokens = tokens.clone();
    for (_, more) in &group.others {
        tokens.union_with(more);
    }
    let seen = match &group.sequence[..] {
        [] => wording::any_of(model, &tokens),
        [front @ .., TerminalId::END] => {
            format!("{} at the end of input", wording::input(model, front.iter().copied()))
        }
        sequence => wording::input(model, sequence.iter().copied()),
    };
    let kind = match kind {
        ConflictKind::FirstFollow => "FIRST/FOLLOW conflict",
        ConflictKind::FirstFirst => "FIRST/FIRST conflict",
        ConflictKind::BothEmpty => "two ways to match nothing",
    };
    let despite = match (rule.rewrite, rule.strategy) {
        (true, Strategy::Lookahead(k)) => {
            format!(", even rewritten and with {k} tokens of lookahead")
        }
        (false, Strategy::Lookahead(k)) => format!(", even with {k} tokens of lookahead"),
        (true, _) => ", even rewritten".into(),
        (false, _) => String::new(),
    };
    format!(
        "the grammar is not LL(1): rule `{}` cannot choose on {seen}{despite} ({kind})",
        rule.name
    )
}

fn with_labels(
    mut error: Diagnostic,
    context: &FaultContext,
    group: &ConflictGroup,
    explanation: Option<&Explanation>,
) -> Diagnostic {
    let Conflict { head, productions: [one, other], ref tokens, .. } = group.conflict;
    let (place, mut text) = (context.source(one).place, claim(context, one, tokens));
    if !context.is_ending(other) {
        error = error
            .label(place, text)
            .label(context.source(other).place, claim(context, other, tokens));
    } else {
        // Ending has no place of its own, so the label goes to what comes next.
        let follower =
            explanation.and_then(|it| Some((follow_reason::place(context, head, it)?, it.token)));
        text += &format!(", or {}", ending(context, other));
        error = error.label(place, text);
        if let Some((place, token)) = follower {
            let token = wording::token(context.model(), token);
            error = error.label(place, format!("{token} can also come next, from here"));
        }
    }
    for (id, tokens) in group.others.iter().take(MAX_OTHER_LABELS) {
        error = error.label(context.source(*id).place, claim(context, *id, tokens));
    }
    match group.others.len().saturating_sub(MAX_OTHER_LABELS) {
        0 => error,
        1 => error.note("one more alternative has the same conflict"),
        more => error.note(format!("{more} more alternatives have the same conflict")),
    }
}

/// Why the production wants the tokens.
fn claim(context: &FaultContext, id: ProductionId, tokens: &TerminalSet) -> String {
    let (analysis, body) = (&context.decided.analysis, &context.production(id).body);
    let source = context.source(id);
    let opens = analysis.first_of(body).intersection(tokens);
    let is_whole = context.is_as_written(id) && !has_left_operand(source);
    let (subject, begin, be_empty) = match source.kind {
        _ if context.is_merged(id) => ("this alternative or a later one", "go on with", "end"),
        SourceKind::More(repeat) | SourceKind::NoMore(repeat) => match repeat.count {
            Count::ZeroOrOne => ("this optional part", "begin with", "be there but empty"),
            _ => ("this repetition", "go on with", "go on with an empty item"),
        },
        _ if is_whole => ("this alternative", "begin with", "be empty"),
        _ => ("this alternative", "go on with", "end"),
    };
    let model = context.model();
    let (opening, following) = (wording::any_of(model, &opens), tokens.difference(&opens));
    let empty = format!("{be_empty}, with {} next", wording::any_of(model, &following));
    match (opens.is_empty(), following.is_empty()) {
        (true, _) => format!("{subject} can {empty}"),
        (false, true) => format!("{subject} can {begin} {opening}"),
        (false, false) => format!("{subject} can {begin} {opening}, or {empty}"),
    }
}

/// What else can happen, for a production that [`FaultContext::is_ending`].
fn ending(context: &FaultContext, id: ProductionId) -> String {
    match context.source(id).kind {
        SourceKind::NoMore(repeat) if !context.is_merged(id) => match repeat.count {
            Count::ZeroOrOne => "be left out".into(),
            _ => "end".into(),
        },
        _ => format!("`{}` can end", context.lowered().rule_of(context.production(id).head).name),
    }
}

/// What an input does that takes the production, to go after "an input that".
fn choice(context: &FaultContext, id: ProductionId) -> String {
    let head = context.production(id).head;
    let source = context.source(id);
    let part = || {
        context.name(
            context
                .plain
                .production(context.written_production(context.production(id).origin))
                .head,
        )
    };
    match source.kind {
        SourceKind::NoMore(repeat)
            if repeat.count == Count::ZeroOrOne && !context.is_merged(id) =>
        {
            format!("leaves out `{}`", part())
        }
        SourceKind::NoMore(_) if !context.is_merged(id) => "ends the repetition there".into(),
        _ if context.is_ending(id) => {
            format!("ends `{}` there", context.lowered().rule_of(head).name)
        }
        SourceKind::Alternative(_) if context.is_merged(id) => {
            format!("goes on in `{}`", context.model().rule(source.rule).name)
        }
        SourceKind::Alternative(alternative) => {
            format!("takes `{}`", describe_alternative(context.model(), alternative))
        }
        SourceKind::More(repeat) if repeat.count == Count::ZeroOrOne => format!("has `{}`", part()),
        _ => "goes on with the repetition".into(),
    }
}

fn arrival(context: &FaultContext, explanation: &Explanation) -> String {
    let token = wording::token(context.model(), explanation.token);
    let place = match &explanation.prefix[..] {
        [] => "at the start of the input".into(),
        prefix => format!("after {}", wording::input(context.model(), prefix.iter().copied())),
    };
    format!("the choice comes {place}, with {token} next")
}

/// The error for an alternative that has lost all its tokens, all but its help.
pub(super) fn shadowed(
    context: &FaultContext,
    head: NonterminalId,
    loser: usize,
    winner: usize,
) -> Diagnostic {
    let [loser, winner] =
        [loser, winner].map(|index| context.decided.plain.alternatives(head)[index]);
    let name = &context.lowered().rule_of(head).name;
    let analysis = &context.decided.analysis;
    let tokens = wording::any_of(
        context.model(),
        &analysis.guide(loser).intersection(analysis.guide(winner)),
    );
    let place = context.source(winner).place;
    if context.is_ending(loser) {
        let message = format!("`#[prefer]` in rule `{name}` leaves no way to go past this");
        let text = format!("this always takes {tokens}, leaving none for what comes next");
        return Diagnostic::error("shadowed", message).label(place, text);
    }
    let message = format!("`#[prefer]` in rule `{name}` leaves an alternative unreachable");
    Diagnostic::error("shadowed", message)
        .label(context.source(loser).place, "this alternative is never taken")
        .label(place, format!("this one is preferred on {tokens}"))
}
