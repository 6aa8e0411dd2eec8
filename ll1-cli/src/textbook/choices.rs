//! The choices of a textbook grammar that one token does not settle. It has no attributes, so each
//! of them is a conflict.

use crate::render::choices::Choice;
use crate::render::excerpt;
use crate::render::sets::in_book_order;
use ll1_codegen::inspect::{Ambiguity, Means};
use ll1_core::explain::Explainer;
use ll1_core::notation::{Reading, Spelling};
use ll1_core::{Analysis, Symbol, TerminalId, TerminalSet, conflicts_of};

/// The most nonterminals at which two derivations are looked for.
const MAX_SEARCHED: usize = 200;

/// The most pairs of alternatives of one nonterminal for which they are.
const MAX_PAIRS: usize = 3;

/// The most of an input that is shown.
const MAX_CHARACTERS: usize = 200;

pub fn all(reading: &Reading) -> Vec<Choice> {
    let grammar = &reading.grammar;
    let (analysis, spelling) = (Analysis::new(grammar), Spelling::new(grammar));
    let mut choices = Vec::new();
    for head in grammar.nonterminals() {
        let pairs: Vec<_> = conflicts_of(grammar, &analysis, head).take(MAX_PAIRS).collect();
        let Some(first) = pairs.iter().map(|pair| pair.productions[0]).min() else { continue };
        let guides = grammar.alternatives(head).iter().map(|&id| analysis.guide(id));
        let spelled = |id| (id != TerminalId::END).then(|| spelling.terminal(id).to_string());
        let tokens = in_book_order(TerminalSet::shared_by(guides).iter()).map(spelled).collect();
        let place = reading.productions[first.index()].bytes.clone();
        let rule = spelling.nonterminal(head).to_string();
        let mut choice = Choice::new(rule, place, tokens, vec![Means::Unsettled]);
        let search = || {
            let mut explainer = Explainer::new(grammar);
            pairs.iter().find_map(|pair| explainer.ambiguity(pair))
        };
        if choices.len() >= MAX_SEARCHED {
            choice.ambiguity = Ambiguity::NotSearched;
        } else if let Some(found) = search() {
            let symbols: Vec<_> = found.sentence.into_iter().map(Symbol::Terminal).collect();
            let input = excerpt(&spelling.symbols(&symbols), MAX_CHARACTERS);
            let [one, other] =
                found.trees.map(|it| excerpt(&it.bracketed(grammar), MAX_CHARACTERS));
            choice.ambiguity =
                Ambiguity::Found(format!("`{input}` has two derivations, `{one}` and `{other}`"));
        }
        choices.push(choice);
    }
    choices
}
