//! Runs an input as `ll1 parse` does, and words the outcome as a compiled parser's is worded.

use crate::answers::Answer;
use crate::grammar::Grammar;
use crate::harness::{self, LONG_INPUT};
use crate::source::{kind_name, rule_name};
use ll1_codegen::inspect::{Inspected, ParsedText};
use ll1_core::parse::{Failure, Token};
use ll1_core::{Symbol, Tree};

/// The rule `start` of `grammar`, which is the `number`th of the parser `inspected`.
pub struct Interpreted<'a> {
    pub inspected: &'a Inspected,
    pub grammar: &'a Grammar,
    pub number: usize,
    pub start: usize,
}

impl Interpreted<'_> {
    /// `None` if the interpreter had to guess what a condition says.
    pub fn answer(&self, input: &str) -> Option<Answer> {
        let (vocabulary, text) = (self.inspected.vocabulary(), input.as_bytes());
        let pieces: Vec<_> = vocabulary.pieces(text).collect();
        let interpreter = self.inspected.interpreter().expect("a grammar that compiles has one");
        let rule = rule_name(self.number, self.start);
        let ParsedText { parsed, is_too_deep, too_ambiguous, .. } =
            interpreter.parse_text(&rule, text, &pieces).unwrap();
        if parsed.guessed_condition {
            return None;
        }
        let found_at = |position: usize| match pieces.get(position) {
            Some(Ok(token)) => ("UnexpectedToken", token.bytes.clone()),
            Some(Err(error)) => ("InvalidToken", error.bytes.clone()),
            None => ("UnexpectedEnd", input.len()..input.len()),
        };
        let mut answer = Answer::default();
        match parsed.run.outcome {
            Ok(_) if input.len() > LONG_INPUT => {}
            Ok(_) => {
                let (names, tree) = parsed.as_written.expect("an accepted text has a tree");
                let tokens: Vec<_> = pieces.iter().flatten().cloned().collect();
                answer.value = self.outline(&names, &tree, 0, &mut tokens.iter());
            }
            Err(Failure::TooLarge(limit)) => {
                answer.first_error = too_ambiguous
                    .map_or(format!("gave up: {limit}"), |(at, _)| {
                        harness::fault("TooAmbiguous", &found_at(at).1, "", Vec::new())
                    });
            }
            Err(Failure::Rejected { position, expected }) => {
                let (kind, span) = found_at(position);
                let kind = if is_too_deep { "TooDeep" } else { kind };
                let names = vocabulary.describe(&expected);
                let names = names.iter().map(|name| name.trim_matches('`')).collect();
                answer.first_error = harness::fault(kind, &span, "", names);
            }
        }
        Some(answer)
    }

    /// The subtree at `index`, without the nodes of hidden rules.
    fn outline(
        &self,
        names: &ll1_core::Grammar,
        tree: &Tree,
        index: usize,
        tokens: &mut std::slice::Iter<Token>,
    ) -> String {
        let Symbol::Nonterminal(id) = tree.nodes()[index].symbol else {
            return format!("{:?} ", tokens.next().expect("a token for each leaf").bytes);
        };
        let inside: String =
            tree.children(index).map(|it| self.outline(names, tree, it, tokens)).collect();
        // An instance of a template has its arguments in its name.
        let name = names.nonterminal_name(id).split('<').next().unwrap();
        match (0..self.grammar.rules.len()).find(|&rule| rule_name(self.number, rule) == name) {
            Some(rule) if self.grammar.rules[rule].is_hidden => inside,
            Some(rule) => format!("{}( {inside}) ", kind_name(self.number, rule)),
            None => format!("{name}( {inside}) "),
        }
    }
}
