//! Chooses the fixes to try for each fault, and words the one that works.
//!
//! Those that keep the language come first. `#[prefer]` and `#[backtrack]` can lose inputs, so they
//! are offered only where the shape calls for them and the examples are still accepted.

use super::MayAccept;
use super::change::{Change, wants_precedence};
use super::conflict_groups::ConflictGroup;
use super::fault_context::FaultContext;
use super::follow_reason;
use super::trial::{Trials, Verdict};
use ll1_core::explain::Explanation;
use ll1_core::lookahead::Lookahead;
use ll1_core::{ConflictKind, NonterminalId, ProductionId, Tree};
use ll1_decide::lower::SourceKind;
use ll1_decide::{Fault, SoftKeyword};
use ll1_model::{Diagnostic, Fix, RuleId, Strategy};

/// The most tokens of lookahead that are tried.
const MAX_K: usize = 4;

const UNTRIED: &str =
    "the search for a fix reached its limit; mend any other errors and check again";
const WHEN: &str = "let a `#[when(..)]` condition decide";

/// The help for one error, with a fix for each change in it that was seen to work.
pub(super) struct Advice {
    help: String,
    fixes: Vec<Fix>,
}

impl Advice {
    fn by_hand(help: impl Into<String>) -> Self {
        Self { help: help.into(), fixes: Vec::new() }
    }

    fn reworded(self, wording: impl FnOnce(String) -> String) -> Self {
        Self { help: wording(self.help), ..self }
    }

    fn or(mut self, other: Self) -> Self {
        self.fixes.extend(other.fixes);
        self.reworded(|help| format!("{help}, or {}", other.help))
    }

    pub fn add_to(self, error: Diagnostic) -> Diagnostic {
        self.fixes.into_iter().fold(error.help(self.help), Diagnostic::fix)
    }
}

pub(super) struct Adviser<'s, 'a, 'g> {
    context: &'s FaultContext<'a, 'g>,
    trials: Trials<'a, 'g>,
    lookahead: Lookahead<'a>,
}

impl<'s, 'a, 'g> Adviser<'s, 'a, 'g> {
    pub fn new(
        context: &'s FaultContext<'a, 'g>,
        soft: &'a [SoftKeyword],
        may_accept: MayAccept,
    ) -> Self {
        let decided = context.decided;
        let lookahead = Lookahead::new(&decided.plain, &decided.analysis);
        Self { context, trials: Trials::new(decided, soft, may_accept), lookahead }
    }

    pub fn for_conflict(
        &mut self,
        group: &ConflictGroup,
        explanation: Option<&Explanation>,
        is_ambiguous: bool,
    ) -> Advice {
        let (context, faults) = (self.context, &group.faults[..]);
        let rule = context.owner(group.conflict.head);
        let examples = explanation.map_or(&[][..], |it| &it.examples);
        // A rule that cannot tell where it ends is mended where it is used.
        let user = explanation.and_then(follow_reason::source);
        let user = user.map(|at| context.owner(context.production(at.production).head));
        let rewrite = self.rewrite([rule].into_iter().chain(user), faults);
        let lookahead = if is_ambiguous { None } else { self.more_tokens(group) };
        let found = match (rewrite, lookahead) {
            (Some(rewrite), Some(lookahead)) => Some(rewrite.or(lookahead)),
            (rewrite, lookahead) => rewrite.or(lookahead),
        };
        let found = found.or_else(|| self.precedence(rule, faults)).or_else(|| {
            if is_ambiguous {
                self.prefer(group, examples)
            } else {
                self.backtrack(group, examples)
            }
        });
        self.or_advice(found, || {
            if is_ambiguous {
                return format!(
                    "no amount of lookahead chooses between two derivations: change the rules so \
                     that only one is left, or {WHEN}"
                );
            }
            format!(
                "neither `#[rewrite]` nor {MAX_K} tokens of lookahead removes this: change the \
                 rules so that the sides differ sooner, or {WHEN}"
            )
        })
    }

    /// `by_hand` is what to do if no attribute helps.
    pub fn for_recursion(&mut self, fault: &Fault, id: NonterminalId, by_hand: &str) -> Advice {
        let (rule, faults) = (self.context.owner(id), &[fault]);
        let found = (self.precedence(rule, faults))
            .or_else(|| self.rewrite([rule], faults))
            .or_else(|| self.least_lookahead(rule, 2, self.rewriting(rule), faults))
            .or_else(|| {
                let changes = [self.rewriting(rule)?];
                (self.trials.verdict(&changes, faults, &[]) == Verdict::Shifts).then(|| {
                    let caveat = "that removes the recursion, but uncovers a conflict to mend next";
                    self.add(&changes).reworded(|add| format!("{add}; {caveat}"))
                })
            });
        self.or_advice(found, || format!("`#[rewrite]` cannot remove this recursion: {by_hand}"))
    }

    pub fn for_empty_repetition(&mut self, fault: &Fault, id: NonterminalId) -> Advice {
        let advice = Advice::by_hand("make the item read at least one token, as `x*` for `(x?)*`");
        match self.rewrite([self.context.owner(id)], &[fault]) {
            Some(rewrite) => advice.or(rewrite),
            None => advice,
        }
    }

    pub fn for_shadowed(&mut self, fault: &Fault, id: NonterminalId) -> Advice {
        let (rule, faults) = (self.context.owner(id), &[fault]);
        let found =
            self.rewrite([rule], faults).or_else(|| self.least_lookahead(rule, 2, None, faults));
        match found {
            Some(found) => found.reworded(|add| {
                format!("{add}, so that `#[prefer]` decides only what is still open")
            }),
            None => Advice::by_hand(
                "remove `#[prefer]` to have the conflict explained, or remove what it hides",
            ),
        }
    }

    pub fn for_too_large(&mut self, fault: &Fault, id: NonterminalId) -> Advice {
        let found = self.rewrite([self.context.owner(id)], &[fault]);
        self.or_advice(found, || {
            "write once what the alternatives begin with, or use `#[backtrack]` instead".into()
        })
    }

    /// `#[rewrite]` on one of the rules, or else on the whole grammar.
    fn rewrite(
        &mut self,
        rules: impl IntoIterator<Item = RuleId>,
        faults: &[&Fault],
    ) -> Option<Advice> {
        let mut changes: Vec<_> =
            rules.into_iter().filter_map(|rule| self.rewriting(rule)).collect();
        let unrewritten = self.context.model().rules.iter().filter(|rule| !rule.rewrite).count();
        changes.dedup();
        changes.extend((unrewritten > changes.len().min(1)).then_some(Change::RewriteAll));
        changes.into_iter().find_map(|change| self.attempt(&[change], faults, &[]))
    }

    fn more_tokens(&mut self, group: &ConflictGroup) -> Option<Advice> {
        let rule = self.context.owner(group.conflict.head);
        if self.trials.are_used_up() {
            return None;
        }
        // The sets say which `k` is worth a trial, unless a rewrite may change them.
        let least = match self.context.model().rule(rule).rewrite {
            true => 2,
            false => self.lookahead.least_k_among(&group.conflict.productions, MAX_K).ok()??,
        };
        self.least_lookahead(rule, least, None, &group.faults)
    }

    fn least_lookahead(
        &mut self,
        rule: RuleId,
        least: usize,
        besides: Option<Change>,
        faults: &[&Fault],
    ) -> Option<Advice> {
        let present = match self.context.model().rule(rule).strategy {
            Strategy::OneToken => 1,
            Strategy::Lookahead(k) => k,
            Strategy::Backtrack => return None,
        };
        let found = (least.max(present + 1)..=MAX_K).find_map(|k| {
            let changes: Vec<_> = besides.into_iter().chain([Change::Lookahead(rule, k)]).collect();
            self.attempt(&changes, faults, &[])
        })?;
        Some(if present > 1 {
            found.reworded(|add| format!("{add} in place of `#[lookahead({present})]`"))
        } else {
            found
        })
    }

    fn precedence(&mut self, rule: RuleId, faults: &[&Fault]) -> Option<Advice> {
        wants_precedence(self.context.model(), rule).then_some(())?;
        let found = self.attempt(&[Change::Precedence(rule)], faults, &[])?;
        let aim = "give the operators a precedence, where a higher number binds tighter";
        Some(found.reworded(|add| format!("{aim}: {add}")))
    }

    /// Prefers the side that reads more, as for the dangling else.
    fn prefer(&mut self, group: &ConflictGroup, examples: &[Tree]) -> Option<Advice> {
        let context = self.context;
        let [one, other] = group.conflict.productions;
        let body = |id: ProductionId| &context.production(id).body;
        let (winners, besides) = match group.conflict.kind {
            ConflictKind::FirstFollow => {
                ([one].into_iter().chain(group.others.iter().map(|&(id, _)| id)).collect(), None)
            }
            ConflictKind::BothEmpty => (vec![one], None),
            // One token does not tell these apart, so their common prefix has to go first.
            ConflictKind::FirstFirst => {
                let longer = if body(one).len() > body(other).len() { one } else { other };
                (body(one).len() != body(other).len()).then_some(())?;
                (vec![longer], self.rewriting(context.owner(group.conflict.head)))
            }
        };
        if winners.iter().any(|&id| context.is_merged(id) || context.is_ending(id)) {
            return None;
        }
        let preferences = winners.iter().map(|&id| Change::Prefer(context.production(id).origin));
        let changes: Vec<_> = besides.into_iter().chain(preferences).collect();
        let found = self.attempt(&changes, &group.faults, examples)?;
        Some(found.reworded(|add| match (group.conflict.kind, context.source(other).kind) {
            (ConflictKind::BothEmpty, _) => format!("{add} to take it wherever both fit"),
            (_, SourceKind::NoOperator) => format!(
                "if the other rule is an operator, move it into this one and give it a \
                 precedence; or {add}, so that the operand takes as much as it can"
            ),
            _ => format!("{add}, so that the parser reads on wherever it can"),
        }))
    }

    fn backtrack(&mut self, group: &ConflictGroup, examples: &[Tree]) -> Option<Advice> {
        let rule = self.context.owner(group.conflict.head);
        let changes = [Change::Backtrack(rule)];
        let found = match self.trials.verdict(&changes, &group.faults, examples) {
            Verdict::Cures => self.add(&changes),
            Verdict::LosesInput if group.conflict.kind == ConflictKind::FirstFirst => {
                return Some(Advice::by_hand(format!(
                    "`#[backtrack]` would reject one of these inputs, as it keeps the first \
                     alternative that matches: put the longer one first and check again, or {WHEN}"
                )));
            }
            _ => return None,
        };
        let instead = match self.context.model().rule(rule).strategy {
            Strategy::Lookahead(k) => format!(" in place of `#[lookahead({k})]`"),
            _ => String::new(),
        };
        Some(found.reworded(|add| {
            format!("{add}{instead} to take the first alternative that matches, or {WHEN}")
        }))
    }

    /// `#[rewrite]` on the rule, unless it has it.
    fn rewriting(&self, rule: RuleId) -> Option<Change> {
        (!self.context.model().rule(rule).rewrite).then_some(Change::Rewrite(rule))
    }

    /// The instruction to make the changes, if they are seen to work.
    fn attempt(
        &mut self,
        changes: &[Change],
        faults: &[&Fault],
        inputs: &[Tree],
    ) -> Option<Advice> {
        (self.trials.verdict(changes, faults, inputs) == Verdict::Cures).then(|| self.add(changes))
    }

    fn add(&self, changes: &[Change]) -> Advice {
        let lowered = self.context.lowered();
        let each = changes.iter().map(|change| change.describe(lowered));
        let title = format!("add {}", super::wording::list(each, "and"));
        let mut edits: Vec<_> = changes.iter().flat_map(|change| change.edits(lowered)).collect();
        // An alternative and the repetition that it begins with share one `#[prefer]`.
        edits.sort_by_key(|edit| edit.place.extent);
        edits.dedup_by(|a, b| a.place.extent == b.place.extent && a.replacement == b.replacement);
        let keeps_language = changes.iter().all(|change| change.keeps_language());
        Advice { help: title.clone(), fixes: vec![Fix { title, edits, keeps_language }] }
    }

    /// Advice says what does not work, so it is given only if everything has been tried.
    fn or_advice(&self, found: Option<Advice>, advice: impl FnOnce() -> String) -> Advice {
        let help = || if self.trials.are_complete() { advice() } else { UNTRIED.into() };
        found.unwrap_or_else(|| Advice::by_hand(help()))
    }
}
