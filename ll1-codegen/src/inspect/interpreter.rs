//! Runs a grammar as its generated parser would, but without any of the user's Rust.

use super::choose::Chooser;
use super::plain::relabelled;
use super::shape_tree::{Markers, NotAssociative};
use ll1_core::parse::{Failure, Run, Step};
use ll1_core::{Grammar, NonterminalId, TerminalId, TerminalSet, Tree};
use ll1_decide::lower::{Product, lower};
use ll1_decide::{Decided, SoftKeyword, decide};

/// A parser that honours `#[rewrite]`, `#[prefer]`, `#[lookahead]`, `#[backtrack]`, precedence and
/// soft keywords. It runs no action, so none fails, and it has no depth limit.
pub struct Interpreter {
    grammar: Grammar,
    chooser: Chooser,
    markers: Markers,
}

/// What the [`Interpreter`] made of one input.
#[derive(Clone, Debug)]
pub struct Parsed {
    /// The start symbol in [`Interpreter::grammar`].
    pub start: NonterminalId,
    /// The moves and the tree in that grammar. A chain of `#[nonassoc]` operators is rejected with
    /// nothing expected.
    pub run: Run,
    /// The tree with one node for each rule as written, and a grammar made up to name its parts.
    /// `None` for a rejected input, and where a rewrite works only because no tree is asked for.
    pub as_written: Option<(Grammar, Tree)>,
    /// Whether a `#[when]` was met. Its condition is taken to hold if its alternative matches.
    pub guessed_condition: bool,
}

impl Interpreter {
    /// `values` has no faults.
    pub(super) fn new(values: Decided, soft: Vec<SoftKeyword>) -> Self {
        let model = values.lowered.model;
        // A node for each rule is best, but a rewrite may need the `#[hidden]` ones left out.
        let models = [false, true].map(|keeps_hidden| {
            let mut model = model.clone();
            model.rules.iter_mut().for_each(|rule| rule.hidden &= keeps_hidden && !rule.is_public);
            model
        });
        let mut with_nodes =
            models.iter().map(|model| decide(lower(model, Product::Tree).rewritten(), &soft));
        let decided = with_nodes.find(|decided| decided.faults.is_empty()).unwrap_or(values);
        let ids: Vec<_> = decided.plain.nonterminals().collect();
        Self {
            grammar: relabelled(model, &decided.plain, &ids),
            markers: Markers::new(&decided.lowered),
            chooser: Chooser::new(decided, soft),
        }
    }

    /// The productions that it runs.
    pub fn grammar(&self) -> &Grammar {
        &self.grammar
    }

    /// Parses the whole input as the `pub` rule of this name; `None` if there is no such rule.
    pub fn parse(&self, rule: &str, input: &[TerminalId]) -> Option<Parsed> {
        let mut starts = self.grammar.starts().iter().copied();
        let start = starts.find(|&id| self.grammar.nonterminal_name(id) == rule)?;
        let (mut run, guessed_condition) = self.chooser.run(&self.grammar, start, input);
        let mut as_written = None;
        match self.markers.replay(&self.grammar, &standing(&run.steps)) {
            Ok(tree) => as_written = tree.filter(|_| run.outcome.is_ok()),
            Err(NotAssociative { position, steps }) => {
                // No set is given: the token fits the rules, and only its level is wrong.
                let expected = TerminalSet::new();
                run = Run { steps, outcome: Err(Failure::Rejected { position, expected }) };
            }
        }
        Some(Parsed { start, run, as_written, guessed_condition })
    }
}

/// The moves that were not taken back.
fn standing(steps: &[Step]) -> Vec<Step> {
    let mut standing = Vec::new();
    for &step in steps {
        match step {
            Step::Retreat { keep } => standing.truncate(keep),
            _ => standing.push(step),
        }
    }
    standing
}
