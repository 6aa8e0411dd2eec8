//! The one derivation: a grammar is lowered, rewritten and decided once, for its values, and every
//! other product follows those decisions.

use crate::contexts::conditions_on_actions;
use crate::decide::{Decided, SoftKeyword, decide};
use crate::growth::{Growth, overgrown};
use crate::lower::{Lowered, Mark, Product, Written, lower};
use crate::predict::add_automata;
use ll1_core::marked::{Fidelity, History, MarkedGrammar, Obstacle, Repeated, Room, UndoPrograms};
use ll1_core::{NonterminalId, Origin};
use ll1_model::{Diagnostic, Grammar, RuleId};

/// All that is known of how a grammar is parsed.
pub struct Plan<'g> {
    /// The productions as written, with the markers of every product.
    pub written: Written<'g>,
    /// The same with those of the values alone.
    pub values: Lowered<'g>,
    /// Those after `#[rewrite]`, and without what no `pub` rule reaches, with their choices.
    pub decided: Decided<'g>,
    history: History,
}

impl<'g> Plan<'g> {
    /// Lowers, rewrites and decides. The rest is of use only if `decided` has no faults.
    pub fn new(model: &'g Grammar, soft: &[SoftKeyword]) -> Self {
        let mut plan = Self::without_predictors(model, soft, |_| ());
        if plan.decided.faults.is_empty() {
            add_automata(&mut plan.decided, soft);
        }
        plan
    }

    /// The plan of a copy of this one's grammar that has other attributes, for less work: every
    /// adaptive choice is searched, and the rewrite of an `unchanged` rule gives up where it did here.
    pub fn of_variant<'v>(
        &self,
        model: &'v Grammar,
        soft: &[SoftKeyword],
        unchanged: impl Fn(NonterminalId) -> bool,
    ) -> Plan<'v> {
        let earlier = &self.decided.lowered.grammar;
        Plan::without_predictors(model, soft, |it| it.expect_failures(earlier, unchanged))
    }

    fn without_predictors(
        model: &'g Grammar,
        soft: &[SoftKeyword],
        prepare: impl FnOnce(&mut MarkedGrammar),
    ) -> Self {
        let written = lower(model);
        let mut values = written.only(Product::Values);
        prepare(&mut values.grammar);
        let rewrite = |room| {
            let (grammar, history) = values.grammar.rewritten_within(room);
            (decide(Lowered { grammar, ..values.clone() }, soft), history)
        };
        let mut kept = rewrite(Room::Fixed);
        // More room could make a parser larger, so only a grammar that needs it gets it.
        if !kept.0.faults.is_empty() && kept.0.lowered.grammar.wants_more_room() {
            let mut other = rewrite(Room::Scaled);
            if other.0.faults.len() <= kept.0.faults.len() {
                std::mem::swap(&mut kept, &mut other);
            }
            kept.0.lowered.grammar.add_wasted_work_of(&other.0.lowered.grammar);
        }
        let (decided, history) = kept;
        Self { written, values, decided, history }
    }

    /// The rules that the rewrite has made far larger than what was written.
    pub fn overgrown_rules(&self) -> Vec<Growth> {
        overgrown(&self.values, &self.decided.lowered)
    }

    /// What leads from a derivation in `decided` back to the productions as written.
    pub fn undo_programs(&self) -> UndoPrograms {
        self.history.undo_programs(&self.values.grammar)
    }

    /// The same choices with the markers of the tree. `None` if the rewrite reads on before it
    /// knows which node it is in, for longer than markers can wait, or has hidden an ambiguity.
    pub fn tree(&self, diagnostics: &mut Vec<Diagnostic>) -> Option<Decided<'g>> {
        diagnostics.extend(conditions_on_actions(&self.values));
        let lowered = self.written.only(Product::Tree);
        match self.history.repeat(&lowered.grammar, &self.decided.lowered.grammar, Fidelity::Exact)
        {
            Ok(repeated) => Some(self.following(lowered, repeated)),
            Err(Obstacle { rule, readings, .. }) => {
                diagnostics.extend(readings.map(|readings| self.two_trees(rule, readings)));
                None
            }
        }
    }

    /// Whether the rewrite may have picked one of several trees for some input.
    pub fn may_have_two_trees(&self) -> bool {
        self.history.has_merged_readings() && self.tree(&mut Vec::new()).is_none()
    }

    /// A rule with a `#[prefer]` is ambiguous on purpose, so there it is only a warning.
    fn two_trees(&self, rule: NonterminalId, readings: [Origin; 2]) -> Diagnostic {
        let prefers =
            [&self.values, &self.decided.lowered].into_iter().any(|Lowered { grammar, .. }| {
                let own = grammar.ids().filter(|&id| grammar[id].owner == rule);
                own.flat_map(|id| &grammar[id].alternatives).any(|it| it.selection.preferred)
            });
        let rule = self.values.rule_of(rule);
        let message = format!("rule `{}` is ambiguous: some input has two trees", rule.name);
        let new = if prefers { Diagnostic::caution } else { Diagnostic::error };
        let [one, other] = readings.map(|origin| self.values.source(origin).place);
        let diagnostic = new("two-trees", message).label(one, "one reading goes through this");
        match readings[0] == readings[1] {
            true => diagnostic.label(rule.place, "another gets there with other nodes"),
            false => diagnostic.label(other, "another goes through this"),
        }
        .note("`#[rewrite]` merges them, as their actions agree, but `#![tree]` shows each rule")
        .help("leave that input to one side only, or make the rules that differ `#[hidden]`")
    }

    /// The same choices with stand-ins, and with every action at the same token.
    pub fn recovering(&self, diagnostics: &mut Vec<Diagnostic>) -> Option<Decided<'g>> {
        let (lowered, model) = (self.written.only(Product::RecoveredValues), self.values.model);
        let fidelity = Fidelity::SameEffects(&|marker| self.written.extra_positions(marker));
        match self.history.repeat(&lowered.grammar, &self.decided.lowered.grammar, fidelity) {
            Ok(repeated) => {
                for &marker in &repeated.dropped {
                    if let Mark::Recover(rule) = *lowered.mark(marker) {
                        diagnostics.push(stand_in_lost(model, rule));
                    }
                }
                Some(self.following(lowered, repeated))
            }
            Err(obstacle) => {
                diagnostics.push(too_large_to_recover(model, RuleId(obstacle.rule.index())));
                None
            }
        }
    }

    fn following(&self, lowered: Lowered<'g>, repeated: Repeated) -> Decided<'g> {
        let lowered = Lowered { grammar: repeated.grammar, ..lowered };
        self.decided.with_markers(lowered, repeated.originals)
    }
}

fn stand_in_lost(model: &Grammar, rule: RuleId) -> Diagnostic {
    let rule = model.rule(rule);
    let message = format!("the `#[recover]` of rule `{}` does not work everywhere", rule.name);
    Diagnostic::caution("stand-in-lost", message)
        .label(rule.place, "")
        .note("`#[rewrite]` lets the parser read on before it knows that it has read this rule")
        .note("a fault at such a place is left to the next rule with `#[recover]` round it")
        .help("put `#[recover]` on the rule that makes that choice instead")
}

fn too_large_to_recover(model: &Grammar, rule: RuleId) -> Diagnostic {
    let rule = model.rule(rule);
    let message = format!("rule `{}` has too many cases to recover from", rule.name);
    Diagnostic::error("too-large-to-recover", message)
        .label(rule.place, "")
        .note("`#[recover]` must know where each action's input began, in every rewritten state")
        .help("write once what the alternatives of this rule begin with")
}
