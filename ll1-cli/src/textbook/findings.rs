//! What is wrong with a textbook grammar, in the terms of the textbook.

use super::is_ll1;
use crate::diagnostics::{Diagnostic, Label, error, label, one_of, warning};
use crate::render::excerpt;
use crate::verdict::MAX_LOOKAHEAD;
use ll1_core::explain::{Explainer, Explanation};
use ll1_core::lookahead::Lookahead;
use ll1_core::notation::{Reading, Spelling};
use ll1_core::rewrite::{Options, rewrite};
use ll1_core::{Analysis, Conflict, ConflictKind, Cycle, Grammar, LeftRecursion, NonterminalId};
use ll1_core::{Occurrence, ProductionId, Symbol, TerminalId, TerminalSet, conflicts};
use std::cell::LazyCell;

/// The most findings of one kind. A hundred alternatives can make five thousand conflicts.
const MAX_FINDINGS: usize = 10;

/// The most further ones that are counted.
const MAX_COUNTED: usize = 5_000;

/// The most steps of a cycle, or of a chain of FOLLOW sets, that are shown.
const MAX_LINKS: usize = 12;

/// The most of an example input or tree that is shown. Even a shortest one can be exponential.
const MAX_CHARACTERS: usize = 500;

/// Left recursion, then conflicts, then useless rules.
pub fn all(reading: &Reading) -> Vec<Diagnostic> {
    let grammar = &reading.grammar;
    let analysis = &Analysis::new(grammar);
    let critic = Critic { reading, grammar, analysis, spelling: Spelling::new(grammar) };
    let rewrite_suffices =
        LazyCell::new(|| rewrite(grammar, Options::BOTH).is_ok_and(|done| is_ll1(done.grammar())));
    let recursion = LeftRecursion::new(grammar, analysis);
    let (mut explainer, mut lookahead) =
        (Explainer::new(grammar), Lookahead::new(grammar, analysis));

    let cycles = recursion.groups().iter().filter_map(|group| recursion.cycle(group[0]));
    let explain = |conflict: Conflict| {
        let mut diagnostic = critic.conflict(&conflict, &mut explainer);
        if !recursion.contains(conflict.head) && diagnostic.help.is_none() {
            let k = lookahead.least_k_among(&conflict.productions, MAX_LOOKAHEAD).ok().flatten();
            diagnostic.notes.extend(k.map(|k| format!("{k} tokens would tell these two apart")));
        }
        diagnostic
    };
    let mut found = at_most(cycles, |cycle| critic.left_recursion(&cycle), "left-recursive rules");
    found.extend(at_most(conflicts(grammar, analysis), explain, "conflicts"));
    for diagnostic in found.iter_mut().filter(|found| found.is_error() && *rewrite_suffices) {
        diagnostic.help = Some("`ll1 rewrite` gives an LL(1) grammar for the same language".into());
    }
    found.extend(grammar.starts().iter().filter_map(|&start| critic.empty_language(start)));
    let useless = grammar.nonterminals().filter_map(|id| critic.useless(id));
    found.extend(at_most(useless, |finding| finding, "useless rules"));
    found
}

/// Explains the first few, and counts the rest.
fn at_most<T>(
    mut all: impl Iterator<Item = T>,
    explain: impl FnMut(T) -> Diagnostic,
    what: &str,
) -> Vec<Diagnostic> {
    let mut shown: Vec<_> = all.by_ref().take(MAX_FINDINGS).map(explain).collect();
    let total = match all.take(MAX_COUNTED + 1).count() {
        0 => return shown,
        more @ ..=MAX_COUNTED => (MAX_FINDINGS + more).to_string(),
        _ => format!("over {MAX_COUNTED}"),
    };
    shown.push(warning(
        "too-many",
        format!("only the first {MAX_FINDINGS} of {total} {what} are shown"),
    ));
    shown
}

struct Critic<'a> {
    reading: &'a Reading,
    grammar: &'a Grammar,
    analysis: &'a Analysis,
    spelling: Spelling,
}

impl Critic<'_> {
    fn left_recursion(&self, cycle: &Cycle) -> Diagnostic {
        let head = self.head(cycle.steps[0].production);
        let message = format!("the grammar is not LL(1): {head} is left-recursive");
        let labels =
            cycle.steps.iter().take(MAX_LINKS).map(|&Occurrence { production, position }| {
                let body = &self.grammar.production(production).body;
                let (head, first) = (self.head(production), self.spelling.symbol(body[position]));
                let mut text = format!("{head} can begin with `{first}`");
                if position > 0 {
                    text += &format!(
                        ", as `{}` can be empty",
                        self.spelling.symbols(&body[..position])
                    );
                }
                self.at(production, text)
            });
        Diagnostic {
            labels: labels.collect(),
            notes: vec![format!("a top-down parser would expand {head} for ever, reading nothing")],
            help: Some("`ll1 rewrite` removes left recursion, but leaves conflicts here".into()),
            ..error("left-recursion", message)
        }
    }

    fn conflict(&self, conflict: &Conflict, explainer: &mut Explainer<'_>) -> Diagnostic {
        let head = self.head(conflict.productions[0]);
        let kind = match conflict.kind {
            ConflictKind::FirstFirst => "FIRST/FIRST conflict",
            ConflictKind::FirstFollow => "FIRST/FOLLOW conflict",
            ConflictKind::BothEmpty => "conflict of two empty alternatives",
        };
        let tokens = self.tokens(&conflict.tokens);
        let message = format!("the grammar is not LL(1): {head} has a {kind} on {tokens}");
        let mut diagnostic = error("conflict", message);
        diagnostic.labels = conflict.productions.map(|id| self.side(id, conflict)).into();
        let Some(explanation) = explainer.explain(conflict) else { return diagnostic };
        diagnostic.notes = self.situation(conflict, &explanation);
        if let Some(ambiguity) = explainer.ambiguity(conflict) {
            let [one, other] = ambiguity.trees.map(|tree| tree.bracketed(self.grammar));
            let sentence = self.sentence(ambiguity.sentence);
            diagnostic.notes.push(format!(
                "the grammar is ambiguous: {sentence} has two trees\n{}\n{}",
                excerpt(&one, MAX_CHARACTERS),
                excerpt(&other, MAX_CHARACTERS)
            ));
            diagnostic.help =
                Some("no lookahead helps: change the rules so that only one tree is left".into());
        }
        diagnostic
    }

    fn side(&self, id: ProductionId, conflict: &Conflict) -> Label {
        let first = self.analysis.first_of(&self.grammar.production(id).body);
        let (begins, follows) =
            (conflict.tokens.intersection(&first), conflict.tokens.difference(&first));
        let begins =
            (!begins.is_empty()).then(|| format!("can begin with {}", self.tokens(&begins)));
        let follows = (!follows.is_empty()).then(|| {
            format!("can be empty, and {} can follow {}", self.tokens(&follows), self.head(id))
        });
        self.at(id, begins.into_iter().chain(follows).collect::<Vec<_>>().join("; "))
    }

    fn situation(&self, conflict: &Conflict, explanation: &Explanation) -> Vec<String> {
        let token = self.tokens(&TerminalSet::from_iter([explanation.token]));
        let place = match &explanation.prefix[..] {
            [] => "at the start of the input".into(),
            prefix => format!("after {}", self.sentence(prefix.iter().copied())),
        };
        let mut notes = vec![format!("{place}, with {token} next, both alternatives fit")];
        if let Some(chain) = &explanation.follow_chain {
            let head = self.head(conflict.productions[0]);
            notes
                .push(format!("{token} can follow {head}{}", self.chain(chain, explanation.token)));
        }
        let [one, other] = &explanation.examples;
        if one.terminals().eq(other.terminals()) {
            // The note on ambiguity shows this input.
            return notes;
        }
        for (&id, tree) in conflict.productions.iter().zip(&explanation.examples) {
            let sentence = self.sentence(tree.terminals());
            notes.push(format!("{} is taken in {sentence}", self.production(id)));
        }
        notes
    }

    /// Why `token` is in a FOLLOW set, one use to a line.
    fn chain(&self, chain: &[Occurrence], token: TerminalId) -> String {
        let mut lines = vec![", because".to_owned()];
        for (index, &Occurrence { production, position }) in chain.iter().enumerate() {
            let used = self.spelling.symbol(self.grammar.production(production).body[position]);
            if index + 1 == chain.len() && token != TerminalId::END {
                let (token, rule) = (self.spelling.terminal(token), self.production(production));
                lines.push(format!("`{token}` can come after `{used}` in {rule}"));
            } else if index <= MAX_LINKS {
                let (head, rule) = (self.head(production), self.production(production));
                let link = format!("`{used}` can end {head} in {rule}");
                lines.push(if index < MAX_LINKS { link } else { "…".into() });
            }
        }
        match chain.last() {
            None => return ", the start symbol".into(),
            Some(last) if token == TerminalId::END => {
                lines.push(format!("{} is the start symbol", self.head(last.production)));
            }
            Some(_) => {}
        }
        lines.join("\n")
    }

    fn empty_language(&self, start: NonterminalId) -> Option<Diagnostic> {
        let name = self.spelling.nonterminal(start);
        (!self.analysis.is_productive(start)).then(|| Diagnostic {
            labels: vec![label(self.reading.heads[start.index()].bytes.clone(), "")],
            help: Some("add an alternative that ends the recursion".into()),
            ..error("unproductive-rule", format!("the start symbol `{name}` derives no sentence"))
        })
    }

    fn useless(&self, id: NonterminalId) -> Option<Diagnostic> {
        let name = self.spelling.nonterminal(id);
        let diagnostic = if !self.analysis.is_reachable(id) {
            warning("unused-rule", format!("`{name}` cannot be reached from the start symbol"))
        } else if !self.analysis.is_productive(id) && !self.grammar.starts().contains(&id) {
            warning("unproductive-rule", format!("`{name}` derives no string of terminals"))
        } else {
            return None;
        };
        let labels = vec![label(self.reading.heads[id.index()].bytes.clone(), "")];
        Some(Diagnostic { labels, ..diagnostic })
    }

    fn at(&self, id: ProductionId, text: String) -> Label {
        label(self.reading.productions[id.index()].bytes.clone(), text)
    }

    fn head(&self, id: ProductionId) -> String {
        format!("`{}`", self.spelling.nonterminal(self.grammar.production(id).head))
    }

    fn production(&self, id: ProductionId) -> String {
        format!("`{}`", self.spelling.production(self.grammar.production(id)))
    }

    fn tokens(&self, set: &TerminalSet) -> String {
        one_of(set, |id| format!("`{}`", self.spelling.terminal(id)))
    }

    fn sentence(&self, terminals: impl IntoIterator<Item = TerminalId>) -> String {
        let symbols: Vec<_> = terminals.into_iter().map(Symbol::Terminal).collect();
        if symbols.is_empty() {
            return "the empty input".into();
        }
        format!("`{}`", excerpt(&self.spelling.symbols(&symbols), MAX_CHARACTERS))
    }
}
