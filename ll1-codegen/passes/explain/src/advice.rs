//! Chooses the fixes to try for each fault, and says what each is for.
//!
//! A rewrite, lookahead and precedence keep the language and cost little at run time, so they come
//! first. `#[adaptive]` keeps it too, and is the last resort. Only beside that are `#[prefer]` and
//! `#[backtrack]` worth their risk of losing inputs.

use super::adviser::{Adviser, Case};
use super::change::{Change, written_rule};
use super::conflict_groups::ConflictGroup;
use super::fault_context::FaultContext;
use super::help::{Help, Offer};
use super::precedence::wants_precedence;
use super::search::{Means, Search, lookahead_of};
use super::{follow_reason, preference};
use ll1_core::{ConflictKind, NonterminalId, ProductionId, Tree};
use ll1_decide::Fault;
use ll1_decide::lower::SourceKind;
use ll1_model::{RuleId, Strategy};

/// The most rules that are each given `#[rewrite]` where one `#![rewrite]` may do.
const MAX_REWRITTEN_USERS: usize = 4;

const PRECEDENCE: &str = "give the operators a precedence, where a higher number binds tighter";

impl Adviser<'_, '_, '_> {
    pub fn for_conflict(
        &mut self,
        group: &ConflictGroup,
        examples: &[Tree],
        is_ambiguous: bool,
    ) -> Help {
        let (case, rule) =
            (Case { faults: &group.faults, examples }, self.rule(group.conflict.head));
        let mut help = Help::default();
        // A rule that cannot tell where it ends is mended where it is used.
        let users = follow_reason::suppliers(self.context, &group.conflict);
        let mut users: Vec<_> = users.into_iter().map(|id| self.rule(id)).collect();
        users.sort_unstable();
        users.dedup();
        help.offer(self.rewrite(case, rule, &users));
        if !is_ambiguous {
            let is_alone = !help.is_safe();
            help.offer(self.more_tokens(case, group, is_alone));
        }
        if !help.is_safe() {
            help.offer(self.precedence(case, rule, Means::FixedLookahead));
        }
        if help.is_safe() {
            return help;
        }

        let operators =
            is_ambiguous.then(|| self.precedence(case, rule, Means::Adaptive)).flatten();
        help.offer(operators);
        self.last_resort(&mut help, case, rule, |add| match is_ambiguous {
            true => format!("{add}, so that the parser takes the first derivation"),
            false => add,
        });
        let prefer = self.prefer(case, group, is_ambiguous);
        let is_harmless = prefer.as_ref().is_some_and(|offer| offer.lost.is_none());
        if is_ambiguous {
            // One of two derivations has to go anyway, and a language may well rule out more.
            help.offer(prefer);
            if !is_harmless {
                help.end_with("leave only one derivation, or let a `#[when(..)]` condition decide");
            }
        } else {
            help.offer_unless_lossy("prefer", prefer);
            if !is_harmless {
                help.offer_unless_lossy("backtrack", self.backtrack(case, rule));
            }
        }
        help
    }

    /// For left recursion that reads a token on every trip round its cycle.
    pub fn for_recursion(&mut self, faults: &[&Fault], id: NonterminalId) -> Help {
        let (case, rule) = (Case { faults, examples: &[] }, self.rule(id));
        let mut help = Help::default();
        help.offer(self.precedence(case, rule, Means::FixedLookahead));
        if !help.is_safe() {
            help.offer(
                self.find(case, |search| search.complete(Vec::new(), Means::FixedLookahead)),
            );
        }
        if !help.is_safe() {
            help.offer(self.precedence(case, rule, Means::Adaptive));
            self.last_resort(&mut help, case, rule, |add| add);
            let rewrite = Vec::from_iter(rewriting(self.context, rule));
            help.offer(self.find(case, |search| search.first_step(rewrite)).map(Offer::partial));
        }
        help
    }

    /// For a cycle that adds no token. A rewrite can drop it, if no action tells its trips apart.
    pub fn for_idle_cycle(&mut self, fault: &Fault, id: NonterminalId, by_hand: &str) -> Help {
        let mut help = Help::default();
        help.begin_with(by_hand);
        help.offer(self.rewrite(Case { faults: &[fault], examples: &[] }, self.rule(id), &[]));
        help
    }

    /// `winner` is the alternative of `head` that takes all the tokens of another.
    pub fn for_shadowed(&mut self, fault: &Fault, head: NonterminalId, winner: usize) -> Help {
        let context = self.context;
        let case = Case { faults: &[fault], examples: &[] };
        let rule = self.rule(head);
        let mut help = Help::default();
        let preferences = preference::behind(context.lowered(), head, winner);
        let dropped: Vec<_> = preferences.into_iter().map(Change::DropPrefer).collect();
        help.offer(self.find(case, |it| it.complete(dropped.clone(), Means::FixedLookahead)));
        if !help.is_safe() {
            let found = self.rewrite(case, rule, &[]).or_else(|| {
                self.find(case, |search| search.complete(Vec::new(), Means::FixedLookahead))
            });
            help.offer(found.map(|found| {
                found.reworded(|add| {
                    format!("{add}, so that `#[prefer]` decides only what is still open")
                })
            }));
        }
        if !help.is_safe() {
            help.offer(self.find(case, |search| search.complete(dropped, Means::Adaptive)));
        }
        if !help.is_safe() {
            help.end_with(
                "remove `#[prefer]` to have the conflict explained, or remove what it hides",
            );
        }
        help
    }

    pub fn for_too_large(&mut self, fault: &Fault, id: NonterminalId) -> Help {
        let (case, rule) = (Case { faults: &[fault], examples: &[] }, self.rule(id));
        let mut help = Help::default();
        help.offer(self.rewrite(case, rule, &[]));
        if !help.is_safe() {
            self.last_resort(&mut help, case, rule, |add| add);
            help.end_with("write once what the alternatives begin with");
        }
        help
    }

    /// `#[rewrite]` on the rule, or on those that use it, or else on the whole grammar.
    fn rewrite(&mut self, case: Case, rule: RuleId, users: &[RuleId]) -> Option<Offer> {
        let context = self.context;
        let on = |rules: &[RuleId]| -> Vec<_> {
            rules.iter().filter_map(|&rule| rewriting(context, rule)).collect()
        };
        let (own, users) = (on(&[rule]), on(users));
        let unrewritten = context.model().rules.iter().filter(|rule| !rule.rewrite).count();
        self.find(case, |search| {
            let everywhere =
                Vec::from_iter((unrewritten > own.len()).then_some(Change::RewriteAll));
            let users = Some(users).filter(|users| users.len() <= MAX_REWRITTEN_USERS);
            [Some(own), users, Some(everywhere)]
                .into_iter()
                .flatten()
                .find_map(|it| search.attempt(it))
        })
    }

    /// Lookahead, and if that `is_alone` in sight, whatever rewrites it needs.
    fn more_tokens(&mut self, case: Case, group: &ConflictGroup, is_alone: bool) -> Option<Offer> {
        let (model, rule) = (self.context.model(), self.rule(group.conflict.head));
        let present = lookahead_of(model, rule)?;
        let others = group.others.iter().map(|&(id, _)| id);
        let mut rivals: Vec<_> = group.conflict.productions.into_iter().chain(others).collect();
        rivals.retain(|&id| self.context.production(id).head == group.conflict.head);
        rivals.sort_unstable();
        rivals.dedup();
        let least = self.least_lookahead(&rivals).map(|k| k.max(present + 1));
        let by_sets = |search: &mut Search| {
            search.complete(vec![Change::Lookahead(rule, least?)], Means::FixedLookahead)
        };
        // A rewrite reads a common prefix first, and then fewer tokens do than the sets say.
        let blind = |search: &mut Search| search.complete(Vec::new(), Means::FixedLookahead);
        match (model.rule(rule).rewrite, is_alone) {
            (true, _) => self.find(case, blind).or_else(|| self.find(case, by_sets)),
            (false, true) => self.find(case, by_sets).or_else(|| self.find(case, blind)),
            (false, false) => self.find(case, by_sets),
        }
    }

    fn precedence(&mut self, case: Case, rule: RuleId, means: Means) -> Option<Offer> {
        wants_precedence(self.context.model(), rule).then_some(())?;
        let found =
            self.find(case, |search| search.complete(vec![Change::Precedence(rule)], means))?;
        Some(found.reworded(|add| format!("{PRECEDENCE}: {add}")))
    }

    /// `#[adaptive]` on the rules that need it, or else on the whole grammar.
    fn last_resort(
        &mut self,
        help: &mut Help,
        case: Case,
        rule: RuleId,
        wording: impl Fn(String) -> String,
    ) {
        let context = self.context;
        let own = adapting(context, case, rule);
        let everywhere = Vec::from_iter(adapting_all(context));
        if !help.is_safe() {
            let found = self.find(case, |search| search.complete(own.clone(), Means::Adaptive));
            help.offer(found.map(|found| found.reworded(&wording)));
        }
        if !help.is_safe() {
            let found = self.find(case, |search| search.attempt(everywhere.clone()));
            help.offer(found.map(|found| found.reworded(&wording)));
        }
        if !help.is_safe() {
            let found = [own, everywhere]
                .into_iter()
                .find_map(|changes| self.find(case, |search| search.first_step(changes)));
            help.offer(found.map(Offer::partial));
        }
    }

    /// Prefers the side that reads more, as for the dangling else.
    fn prefer(&mut self, case: Case, group: &ConflictGroup, is_ambiguous: bool) -> Option<Offer> {
        let context = self.context;
        let [one, other] = group.conflict.productions;
        let length = |id: ProductionId| context.production(id).body.len();
        let (winners, besides) = match group.conflict.kind {
            ConflictKind::FirstFollow => {
                ([one].into_iter().chain(group.others.iter().map(|&(id, _)| id)).collect(), None)
            }
            ConflictKind::BothEmpty => (vec![one], None),
            ConflictKind::FirstFirst if !is_ambiguous || length(one) == length(other) => {
                return None;
            }
            // One token does not tell these apart, so their common prefix has to go first.
            ConflictKind::FirstFirst => {
                let longer = if length(one) > length(other) { one } else { other };
                (vec![longer], rewriting(context, self.rule(group.conflict.head)))
            }
        };
        if winners.iter().any(|&id| context.is_merged(id) || context.is_ending(id)) {
            return None;
        }
        let preferences = winners.iter().map(|&id| Change::Prefer(context.production(id).origin));
        let changes = besides.into_iter().chain(preferences).collect();
        let found = self.find(case, |search| search.attempt(changes))?;
        Some(found.reworded(|add| match (group.conflict.kind, context.source(other).kind) {
            (ConflictKind::BothEmpty, _) => format!("{add} to take it wherever both fit"),
            (_, SourceKind::NoOperator) => format!(
                "if the other rule is an operator, move it into this one and give it a \
                 precedence; or {add}, so that the operand takes as much as it can"
            ),
            _ => format!("{add}, so that the parser reads on wherever it can"),
        }))
    }

    fn backtrack(&mut self, case: Case, rule: RuleId) -> Option<Offer> {
        let found = self.find(case, |search| search.attempt(vec![Change::Backtrack(rule)]))?;
        Some(found.reworded(|add| format!("{add} to take the first alternative that matches")))
    }
}

/// `#[rewrite]` on the rule, unless it has it.
fn rewriting(context: &FaultContext, rule: RuleId) -> Option<Change> {
    (!context.model().rule(rule).rewrite).then_some(Change::Rewrite(rule))
}

/// `#[adaptive]` on the rule, unless it has it, and on each that would make its cycle backtrack.
fn adapting(context: &FaultContext, case: Case, rule: RuleId) -> Vec<Change> {
    let model = context.model();
    let cycle = case.faults.iter().flat_map(|fault| match fault {
        Fault::LeftRecursion(group) => &group[..],
        _ => &[],
    });
    let mut rules: Vec<_> = cycle.map(|&id| written_rule(model, context.owner(id))).collect();
    rules.retain(|&id| model.rule(id).strategy == Strategy::Backtrack);
    rules.extend((!model.rule(rule).adaptive).then_some(rule));
    rules.sort_unstable();
    rules.dedup();
    rules.into_iter().map(Change::Adaptive).collect()
}

/// `#![adaptive]`, unless it would change nothing.
pub(super) fn adapting_all(context: &FaultContext) -> Option<Change> {
    let mut rules = context.model().rules.iter();
    rules
        .any(|it| !it.adaptive && it.strategy != Strategy::Backtrack)
        .then_some(Change::AdaptiveAll)
}
