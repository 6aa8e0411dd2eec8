//! Chooses the fixes to try for each fault, and words the one that works.
//!
//! Those that keep the language come first. `#[prefer]` and `#[backtrack]` can lose inputs, so they
//! are offered only where the shape calls for them and the examples are still accepted.

use super::MayAccept;
use super::change::{Change, wants_precedence};
use super::clash::Clash;
use super::fault_context::Scene;
use super::follow;
use super::trial::{Trials, Verdict};
use ll1_core::explain::Explanation;
use ll1_core::lookahead::Lookahead;
use ll1_core::{ConflictKind, NonterminalId, ProductionId, Tree};
use ll1_decide::lower::SourceKind;
use ll1_decide::{Fault, SoftKeyword};
use ll1_model::{RuleId, Strategy};

/// The most tokens of lookahead that are tried.
const MAX_K: usize = 4;

const UNTRIED: &str =
    "the search for a fix reached its limit; mend any other errors and check again";
const WHEN: &str = "let a `#[when(..)]` condition decide";

pub(super) struct Adviser<'s, 'a, 'g> {
    scene: &'s Scene<'a, 'g>,
    trials: Trials<'a, 'g>,
    lookahead: Lookahead<'a>,
}

impl<'s, 'a, 'g> Adviser<'s, 'a, 'g> {
    pub fn new(scene: &'s Scene<'a, 'g>, soft: &'a [SoftKeyword], may_accept: MayAccept) -> Self {
        let decided = scene.decided;
        let lookahead = Lookahead::new(&decided.plain, &decided.analysis);
        Self { scene, trials: Trials::new(decided, soft, may_accept), lookahead }
    }

    pub fn for_conflict(
        &mut self,
        clash: &Clash,
        explanation: Option<&Explanation>,
        is_ambiguous: bool,
    ) -> String {
        let (scene, faults) = (self.scene, &clash.faults[..]);
        let rule = scene.owner(clash.conflict.head);
        let examples = explanation.map_or(&[][..], |it| &it.examples);
        // A rule that cannot tell where it ends is mended where it is used.
        let user = explanation.and_then(follow::source);
        let user = user.map(|at| scene.owner(scene.production(at.production).head));
        let rewrite = self.rewrite([rule].into_iter().chain(user), faults);
        let lookahead = if is_ambiguous { None } else { self.more_tokens(clash) };
        let found = match (rewrite, lookahead) {
            (Some(rewrite), Some(lookahead)) => Some(format!("{rewrite}, or {lookahead}")),
            (rewrite, lookahead) => rewrite.or(lookahead),
        };
        let found = found.or_else(|| self.precedence(rule, faults)).or_else(|| {
            if is_ambiguous {
                self.prefer(clash, examples)
            } else {
                self.backtrack(clash, examples)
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
    pub fn for_recursion(&mut self, fault: &Fault, id: NonterminalId, by_hand: &str) -> String {
        let (rule, faults) = (self.scene.owner(id), &[fault]);
        let found = (self.precedence(rule, faults))
            .or_else(|| self.rewrite([rule], faults))
            .or_else(|| self.least_lookahead(rule, 2, self.rewriting(rule), faults))
            .or_else(|| {
                let changes = [self.rewriting(rule)?];
                (self.trials.verdict(&changes, faults, &[]) == Verdict::Shifts).then(|| {
                    let add = self.add(&changes);
                    format!(
                        "{add}; that removes the recursion, but uncovers a conflict to mend next"
                    )
                })
            });
        self.or_advice(found, || format!("`#[rewrite]` cannot remove this recursion: {by_hand}"))
    }

    pub fn for_empty_repetition(&mut self, fault: &Fault, id: NonterminalId) -> String {
        let advice = "make the item read at least one token, as `x*` for `(x?)*`";
        match self.rewrite([self.scene.owner(id)], &[fault]) {
            Some(rewrite) => format!("{advice}, or {rewrite}"),
            None => advice.into(),
        }
    }

    pub fn for_shadowed(&mut self, fault: &Fault, id: NonterminalId) -> String {
        let (rule, faults) = (self.scene.owner(id), &[fault]);
        let found =
            self.rewrite([rule], faults).or_else(|| self.least_lookahead(rule, 2, None, faults));
        match found {
            Some(found) => format!("{found}, so that `#[prefer]` decides only what is still open"),
            None => {
                "remove `#[prefer]` to have the conflict explained, or remove what it hides".into()
            }
        }
    }

    pub fn for_too_large(&mut self, fault: &Fault, id: NonterminalId) -> String {
        let found = self.rewrite([self.scene.owner(id)], &[fault]);
        self.or_advice(found, || {
            "write once what the alternatives begin with, or use `#[backtrack]` instead".into()
        })
    }

    /// `#[rewrite]` on one of the rules, or else on the whole grammar.
    fn rewrite(
        &mut self,
        rules: impl IntoIterator<Item = RuleId>,
        faults: &[&Fault],
    ) -> Option<String> {
        let mut changes: Vec<_> =
            rules.into_iter().filter_map(|rule| self.rewriting(rule)).collect();
        let unrewritten = self.scene.model().rules.iter().filter(|rule| !rule.rewrite).count();
        changes.dedup();
        changes.extend((unrewritten > changes.len().min(1)).then_some(Change::RewriteAll));
        changes.into_iter().find_map(|change| self.attempt(&[change], faults, &[]))
    }

    fn more_tokens(&mut self, clash: &Clash) -> Option<String> {
        let rule = self.scene.owner(clash.conflict.head);
        if self.trials.are_used_up() {
            return None;
        }
        // The sets say which `k` is worth a trial, unless a rewrite may change them.
        let least = match self.scene.model().rule(rule).rewrite {
            true => 2,
            false => self.lookahead.least_k_among(&clash.conflict.productions, MAX_K).ok()??,
        };
        self.least_lookahead(rule, least, None, &clash.faults)
    }

    fn least_lookahead(
        &mut self,
        rule: RuleId,
        least: usize,
        besides: Option<Change>,
        faults: &[&Fault],
    ) -> Option<String> {
        let present = match self.scene.model().rule(rule).strategy {
            Strategy::OneToken => 1,
            Strategy::Lookahead(k) => k,
            Strategy::Backtrack => return None,
        };
        let found = (least.max(present + 1)..=MAX_K).find_map(|k| {
            let changes: Vec<_> = besides.into_iter().chain([Change::Lookahead(rule, k)]).collect();
            self.attempt(&changes, faults, &[])
        })?;
        Some(if present > 1 {
            format!("{found} in place of `#[lookahead({present})]`")
        } else {
            found
        })
    }

    fn precedence(&mut self, rule: RuleId, faults: &[&Fault]) -> Option<String> {
        wants_precedence(self.scene.model(), rule).then_some(())?;
        let add = self.attempt(&[Change::Precedence(rule)], faults, &[])?;
        Some(format!("give the operators a precedence, where a higher number binds tighter: {add}"))
    }

    /// Prefers the side that reads more, as for the dangling else.
    fn prefer(&mut self, clash: &Clash, examples: &[Tree]) -> Option<String> {
        let scene = self.scene;
        let [one, other] = clash.conflict.productions;
        let body = |id: ProductionId| &scene.production(id).body;
        let (winners, besides) = match clash.conflict.kind {
            ConflictKind::FirstFollow => {
                ([one].into_iter().chain(clash.others.iter().map(|&(id, _)| id)).collect(), None)
            }
            ConflictKind::BothEmpty => (vec![one], None),
            // One token does not tell these apart, so their common prefix has to go first.
            ConflictKind::FirstFirst => {
                let longer = if body(one).len() > body(other).len() { one } else { other };
                (body(one).len() != body(other).len()).then_some(())?;
                (vec![longer], self.rewriting(scene.owner(clash.conflict.head)))
            }
        };
        if winners.iter().any(|&id| scene.is_merged(id) || scene.is_ending(id)) {
            return None;
        }
        let preferences = winners.iter().map(|&id| Change::Prefer(scene.production(id).origin));
        let changes: Vec<_> = besides.into_iter().chain(preferences).collect();
        let add = self.attempt(&changes, &clash.faults, examples)?;
        Some(match (clash.conflict.kind, scene.source(other).kind) {
            (ConflictKind::BothEmpty, _) => format!("{add} to take it wherever both fit"),
            (_, SourceKind::NoOperator) => format!(
                "if the other rule is an operator, move it into this one and give it a \
                 precedence; or {add}, so that the operand takes as much as it can"
            ),
            _ => format!("{add}, so that the parser reads on wherever it can"),
        })
    }

    fn backtrack(&mut self, clash: &Clash, examples: &[Tree]) -> Option<String> {
        let rule = self.scene.owner(clash.conflict.head);
        let changes = [Change::Backtrack(rule)];
        let add = match self.trials.verdict(&changes, &clash.faults, examples) {
            Verdict::Cures => self.add(&changes),
            Verdict::LosesInput if clash.conflict.kind == ConflictKind::FirstFirst => {
                return Some(format!(
                    "`#[backtrack]` would reject one of these inputs, as it keeps the first \
                     alternative that matches: put the longer one first and check again, or {WHEN}"
                ));
            }
            _ => return None,
        };
        let instead = match self.scene.model().rule(rule).strategy {
            Strategy::Lookahead(k) => format!(" in place of `#[lookahead({k})]`"),
            _ => String::new(),
        };
        Some(format!("{add}{instead} to take the first alternative that matches, or {WHEN}"))
    }

    /// `#[rewrite]` on the rule, unless it has it.
    fn rewriting(&self, rule: RuleId) -> Option<Change> {
        (!self.scene.model().rule(rule).rewrite).then_some(Change::Rewrite(rule))
    }

    /// The instruction to make the changes, if they are seen to work.
    fn attempt(
        &mut self,
        changes: &[Change],
        faults: &[&Fault],
        inputs: &[Tree],
    ) -> Option<String> {
        (self.trials.verdict(changes, faults, inputs) == Verdict::Cures).then(|| self.add(changes))
    }

    fn add(&self, changes: &[Change]) -> String {
        let each = changes.iter().map(|change| change.describe(self.scene.lowered()));
        format!("add {}", super::words::list(each, "and"))
    }

    /// Advice says what does not work, so it is given only if everything has been tried.
    fn or_advice(&self, found: Option<String>, advice: impl FnOnce() -> String) -> String {
        found.unwrap_or_else(|| if self.trials.are_complete() { advice() } else { UNTRIED.into() })
    }
}
