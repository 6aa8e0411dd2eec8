//! The grammar while it is being rewritten.

use std::collections::BTreeSet;

use super::restore::{Recipe, Recipes};
use super::{Action, MAX_SYMBOLS, Rewritten, Step};
use crate::limit::Budget;
use crate::{Grammar, NonterminalId, ProductionId, Symbol, TooLarge};

/// Productions are only ever added, to `history`; a rule is the list of those now in force.
pub(super) struct Draft {
    history: Grammar,
    rules: Vec<Rule>,
    given_rules: usize,
    recipes: Recipes,
    steps: Vec<Step>,
    names: BTreeSet<String>,
    budget: Budget,
}

#[derive(Default)]
struct Rule {
    alternatives: Vec<ProductionId>,
    /// The rules made for this one, which are printed after it.
    helpers: Vec<NonterminalId>,
    dropped: bool,
}

impl Draft {
    pub(super) fn new(grammar: &Grammar) -> Self {
        let rule =
            |head| Rule { alternatives: grammar.alternatives(head).to_vec(), ..Rule::default() };
        let terminals = grammar.terminals().map(|id| grammar.terminal_name(id));
        let nonterminals = grammar.nonterminals().map(|id| grammar.nonterminal_name(id));
        Self {
            history: grammar.clone(),
            rules: grammar.nonterminals().map(rule).collect(),
            given_rules: grammar.nonterminals().len(),
            recipes: Recipes::new(grammar),
            steps: Vec::new(),
            names: terminals.chain(nonterminals).map(String::from).collect(),
            budget: Budget::new(MAX_SYMBOLS, "symbols"),
        }
    }

    pub(super) fn history(&self) -> &Grammar {
        &self.history
    }

    pub(super) fn alternatives(&self, head: NonterminalId) -> Vec<ProductionId> {
        self.rules[head.index()].alternatives.clone()
    }

    pub(super) fn body(&self, id: ProductionId) -> &[Symbol] {
        &self.history.production(id).body
    }

    /// The productions in force, with the nonterminals numbered as here.
    pub(super) fn current(&self) -> Grammar {
        let in_force: BTreeSet<_> = self.rules.iter().flat_map(|rule| &rule.alternatives).collect();
        self.history.filtered(|id| in_force.contains(&id))
    }

    /// A new rule named after `parent`, with as many primes as make its name unique.
    pub(super) fn add_helper(&mut self, parent: NonterminalId) -> Result<NonterminalId, TooLarge> {
        let latest = self.rules[parent.index()].helpers.last().unwrap_or(&parent);
        let mut name = self.history.nonterminal_name(*latest).to_owned();
        while self.names.contains(&name) {
            self.budget.spend(1)?;
            let bracketed = name.starts_with('<') && name.ends_with('>');
            name.insert(name.len() - usize::from(bracketed), '\'');
        }
        let helper = self.history.add_nonterminal(name.clone());
        self.names.insert(name);
        self.rules.push(Rule::default());
        self.rules[parent.index()].helpers.push(helper);
        Ok(helper)
    }

    /// A new production that grew from `source`. It is not yet in force.
    pub(super) fn add(
        &mut self,
        head: NonterminalId,
        body: Vec<Symbol>,
        source: ProductionId,
        recipe: Recipe,
    ) -> Result<ProductionId, TooLarge> {
        self.budget.spend(1 + body.len())?;
        let id = self.history.add_production(head, body, self.history.production(source).origin);
        self.recipes.record(id, self.history.production(id), recipe);
        Ok(id)
    }

    /// Puts `alternatives` in force for `head`, less the repeated ones, and returns those.
    pub(super) fn set(
        &mut self,
        head: NonterminalId,
        mut alternatives: Vec<ProductionId>,
    ) -> Vec<ProductionId> {
        let mut bodies = BTreeSet::new();
        alternatives.retain(|&id| bodies.insert(self.body(id)));
        self.rules[head.index()].alternatives.clone_from(&alternatives);
        alternatives
    }

    /// Like [`Draft::set`], and records the step if it changes anything.
    pub(super) fn replace(
        &mut self,
        rule: NonterminalId,
        alternatives: Vec<ProductionId>,
        action: Action,
    ) -> Result<(), TooLarge> {
        let before = self.alternatives(rule);
        let mut after = self.set(rule, alternatives);
        if let Action::RemoveDirectRecursion(helper) | Action::Factor(helper) = action {
            after.extend(self.alternatives(helper));
        }
        if before != after {
            self.budget.spend(after.len())?;
            self.steps.push(Step { rule, action, before, after });
        }
        Ok(())
    }

    /// Leaves out of the result a rule that nothing uses.
    pub(super) fn drop_rule(&mut self, rule: NonterminalId, why: Action) -> Result<(), TooLarge> {
        self.rules[rule.index()].dropped = true;
        self.replace(rule, Vec::new(), why)
    }

    /// The rules not dropped, each followed by its helpers.
    pub(super) fn order(&self) -> Vec<NonterminalId> {
        let mut order = Vec::new();
        let mut pending: Vec<_> = (0..self.given_rules).rev().map(NonterminalId::new).collect();
        while let Some(head) = pending.pop() {
            let rule = &self.rules[head.index()];
            order.extend((!rule.dropped).then_some(head));
            pending.extend(rule.helpers.iter().rev());
        }
        order
    }

    pub(super) fn finish(self) -> Rewritten {
        let (history, order) = (&self.history, self.order());
        let mut grammar = Grammar::new();
        for terminal in history.terminals().skip(1) {
            grammar.add_terminal(history.terminal_name(terminal));
        }
        let mut renumbered: Vec<_> = history.nonterminals().collect();
        for &head in &order {
            renumbered[head.index()] = grammar.add_nonterminal(history.nonterminal_name(head));
        }
        for start in history.starts() {
            grammar.add_start(renumbered[start.index()]);
        }
        let sources: Vec<_> = order.iter().flat_map(|&head| self.alternatives(head)).collect();
        for &id in &sources {
            let production = history.production(id);
            let body = production.body.iter().map(|&symbol| match symbol {
                Symbol::Terminal(_) => symbol,
                Symbol::Nonterminal(used) => Symbol::Nonterminal(renumbered[used.index()]),
            });
            let head = renumbered[production.head.index()];
            grammar.add_production(head, body.collect(), production.origin);
        }
        let Self { history, steps, recipes, .. } = self;
        Rewritten { grammar, history, steps, recipes, sources }
    }
}
