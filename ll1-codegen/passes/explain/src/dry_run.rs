//! Runs a grammar's decisions on an input, without generating its parser.

use ll1_core::{Symbol, TerminalId, Tree};
use ll1_decide::{Decided, Method};

const MAX_STEPS: usize = 20_000;

#[derive(Clone, Copy)]
enum Task {
    Match(Symbol),
    /// A `#[backtrack]` alternative has matched: only this many earlier attempts stay open.
    Commit(usize),
}

/// Whether the parser is sure to reject the sentence of `tree`. Where a choice is still open, or
/// rests on more than the next token, every way gets its turn.
pub(super) fn rejects(decided: &Decided, tree: &Tree) -> bool {
    let input: Vec<_> = tree.terminals().chain([TerminalId::END]).collect();
    let whole = [Symbol::Terminal(TerminalId::END), tree.nodes()[0].symbol].map(Task::Match);
    let mut attempts = vec![(whole.to_vec(), 0)];
    let mut steps = 0;
    while let Some((mut tasks, position)) = attempts.pop() {
        steps += 1 + tasks.len();
        let Some(task) = tasks.pop().filter(|_| steps <= MAX_STEPS) else { return false };
        match task {
            Task::Commit(open) => {
                attempts.truncate(open);
                attempts.push((tasks, position));
            }
            Task::Match(Symbol::Terminal(id)) if id == input[position] => {
                attempts.push((tasks, position + 1));
            }
            Task::Match(Symbol::Terminal(_)) => {}
            Task::Match(Symbol::Nonterminal(id)) => {
                let decision = &decided.decisions[id.index()];
                if matches!(decision.method, Method::Backtrack) {
                    tasks.push(Task::Commit(attempts.len()));
                }
                let choices = decided.plain.alternatives(id).iter().zip(&decision.guides);
                let fitting = choices.filter(|(_, guide)| guide.contains(input[position]));
                let mut open: Vec<_> = fitting.map(|(&choice, _)| choice).collect();
                // What can be empty matches before any token, and so can end a trial too soon.
                if open.is_empty() {
                    let mut live = decided.live(id).map(|(index, _)| index);
                    let empty = live.find(|&index| decided.first(id, index).1);
                    open.extend(empty.map(|index| decided.plain.alternatives(id)[index]));
                }
                for choice in open.into_iter().rev() {
                    let body = decided.plain.production(choice).body.iter().rev();
                    let tasks =
                        tasks.iter().copied().chain(body.map(|&symbol| Task::Match(symbol)));
                    attempts.push((tasks.collect(), position));
                }
            }
        }
    }
    true
}
