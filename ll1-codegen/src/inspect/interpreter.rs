//! Runs a grammar as its generated parser would, but without any of the user's Rust.

use super::guesses::Guesses;
use super::plain::relabelled;
use super::trace::{self, Walk};
use super::vocabulary::{LexError, LexErrorKind};
use super::written_tree::WrittenGrammar;
use crate::interpreter::conditions::Test;
use crate::interpreter::host::{Reader, STEPS_PER_TOKEN, Stuck, Tok, Tokens, Walker};
use crate::interpreter::with_rules;
use ll1_core::parse::{Failure, Run, Token, step_limit};
use ll1_core::{Grammar, NonterminalId, TerminalId, TerminalSet, TooLarge, Tree};
use ll1_decide::table::Table;
use ll1_decide::{Plan, SoftKeyword};
use std::cell::Cell;

/// A parser that makes the same choices as the generated one. It runs no action, so none fails.
pub struct Interpreter {
    grammar: Grammar,
    table: Table,
    written: WrittenGrammar,
    /// For each `#[when]`, its meaning if that can be told without Rust.
    tests: Vec<Option<Test>>,
    soft_keywords: Vec<SoftKeyword>,
    max_depth: usize,
    may_have_two_trees: bool,
}

/// What the [`Interpreter`] made of one input.
#[derive(Clone, Debug)]
pub struct Parsed {
    /// The start symbol in [`Interpreter::grammar`].
    pub start: NonterminalId,
    /// The moves and the tree in that grammar.
    pub run: Run,
    /// The tree with one node for each rule as written, and a grammar made up to name its parts.
    /// `None` for a rejected input, and where [`Interpreter::parse`] says so.
    pub as_written: Option<(Grammar, Tree)>,
    /// Whether a `#[when]` was met that does more than compare what `peek!` sees. Such a condition
    /// is taken to hold if its alternative matches.
    pub guessed_condition: bool,
}

/// What the generated parser would make of one text.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct ParsedText {
    /// Positions count the pieces of the text, those that are no token included.
    pub parsed: Parsed,
    /// Whether the text was rejected for being nested past the grammar's limit.
    pub is_too_deep: bool,
    /// If an adaptive choice ran out of steps: its position, and the name of its rule.
    pub too_ambiguous: Option<(usize, String)>,
}

/// What a walk reads.
struct Input<'a> {
    tokens: Vec<Tok>,
    /// The text of each token, if there is a text.
    texts: Option<Vec<&'a [u8]>>,
    max_depth: usize,
}

impl Interpreter {
    /// `plan` has no faults.
    pub(super) fn new(plan: &Plan, soft_keywords: Vec<SoftKeyword>) -> Self {
        let (decided, model) = (&plan.decided, plan.values.model);
        Self {
            grammar: relabelled(
                model,
                &decided.plain,
                &Vec::from_iter(decided.plain.nonterminals()),
            ),
            table: Table::new(decided).with_levels(decided),
            written: WrittenGrammar::new(plan),
            tests: decided.lowered.conditions.iter().map(|it| Test::read(it)).collect(),
            soft_keywords,
            max_depth: model.max_depth,
            may_have_two_trees: !model.tree && plan.may_have_two_trees(),
        }
    }

    /// The productions that it runs.
    pub fn grammar(&self) -> &Grammar {
        &self.grammar
    }

    /// Parses the whole input as the `pub` rule of this name; `None` if there is no such rule.
    /// There is no depth limit. Nor is there a tree as written if the rewrite may have hidden an
    /// ambiguity, unless the grammar has `#![tree]`.
    pub fn parse(&self, rule: &str, input: &[TerminalId]) -> Option<Parsed> {
        let tokens = input.iter().map(|&id| self.token(id)).collect();
        let mut parsed =
            self.run(rule, &Input { tokens, texts: None, max_depth: usize::MAX })?.parsed;
        parsed.as_written.take_if(|_| self.may_have_two_trees);
        Some(parsed)
    }

    /// The same for the [`pieces`](super::Vocabulary::pieces) of a text, with the grammar's depth
    /// limit. Conditions can then see the text of a token too, and an accepted text always has its
    /// tree as written: the reading that the parser's actions follow.
    pub fn parse_text(
        &self,
        rule: &str,
        text: &[u8],
        pieces: &[Result<Token, LexError>],
    ) -> Option<ParsedText> {
        let no_token = TerminalId::new(self.grammar.terminals().len());
        let read = |piece: &Result<Token, LexError>| {
            let (id, bytes) = match piece {
                Ok(token) => (token.terminal, &token.bytes),
                Err(error) => (no_token, &error.bytes),
            };
            (self.token(id), text.get(bytes.clone()).unwrap_or_default())
        };
        let (tokens, texts) = pieces.iter().map(read).unzip();
        let mut outcome =
            self.run(rule, &Input { tokens, texts: Some(texts), max_depth: self.max_depth })?;
        if let Err(Failure::Rejected { position, .. }) = outcome.parsed.run.outcome {
            let fault = pieces.get(position).and_then(|piece| piece.as_ref().err());
            outcome.is_too_deep |= fault.is_some_and(|it| it.kind == LexErrorKind::TooDeep);
        }
        Some(outcome)
    }

    fn token(&self, id: TerminalId) -> Tok {
        let soft = self.soft_keywords.iter().find(|(keyword, _)| *keyword == id);
        Tok { id, fallback: soft.map_or(id, |&(_, fallback)| fallback) }
    }

    fn run(&self, rule: &str, input: &Input) -> Option<ParsedText> {
        let mut starts = self.grammar.starts().iter().copied().enumerate();
        let (entry, start) = starts.find(|&(_, id)| self.grammar.nonterminal_name(id) == rule)?;
        let test = |number: usize| {
            self.tests[number].as_ref().filter(|it| input.texts.is_some() || !it.needs_text())
        };
        let guesses = Guesses::new(&self.table.rows, |number| test(number).is_none());
        let guessed_condition = Cell::new(false);
        let holds = &mut |_: &mut dyn Tokens<'static>, at: usize, number| {
            guessed_condition.set(guessed_condition.get() || guesses.is_guessed(number));
            let texts = input.texts.as_ref().map_or(&[][..], |texts| &texts[at..]);
            test(number).is_none_or(|test| test.holds(&input.tokens[at..], texts))
        };
        let reader = &mut Reader { tokens: &mut &input.tokens[..], holds };
        let (rows, limit) = (&guesses.rows[..], step_limit(input.tokens.len()));
        let undo = |row: usize, index| self.written.undo_program(&rows[row], index);
        Some(with_rules(rows, undo, |rules| {
            let mut walker = Walker { max_depth: input.max_depth, ..Walker::new(rules) };
            let state = walker.start(entry);
            let walk = Walk::new(&mut walker, state, reader, 0, limit.limit);
            let guessed_condition = guessed_condition.get();
            let (failure, is_too_deep) = match &walk.stuck {
                None if walk.is_done => (None, false),
                None => (Some(Failure::TooLarge(limit)), false),
                Some(stuck) => (Some(rejection(stuck, input)), matches!(stuck, Stuck::TooDeep(_))),
            };
            let as_written = failure
                .is_none()
                .then(|| self.written.tree(&self.grammar, walk.alternatives(rules)));
            let machine = trace::moves(&self.grammar, start, (rows, rules), reader, &walk, limit);
            let run = match failure {
                Some(failure) => machine.fail(failure),
                None => machine.accept(),
            };
            let too_ambiguous = match walk.stuck {
                Some(Stuck::TooAmbiguous(at, rule)) => Some((at, rule)),
                _ => None,
            };
            let parsed = Parsed { start, run, as_written, guessed_condition };
            ParsedText { parsed, is_too_deep, too_ambiguous }
        }))
    }
}

/// As in a generated parser, the token that was found is not among those expected.
fn rejection(stuck: &Stuck, input: &Input) -> Failure {
    let (position, expected) = match stuck {
        Stuck::TooAmbiguous(..) => {
            let unit = "steps of prediction for each token";
            return Failure::TooLarge(TooLarge { limit: STEPS_PER_TOKEN, unit });
        }
        Stuck::TooDeep(at) => (*at, TerminalSet::new()),
        Stuck::Expecting(at, expected) => {
            let found = input.tokens.get(*at).unwrap_or(&Tok::End).id;
            (*at, expected.0.difference(&TerminalSet::from_iter([found])))
        }
    };
    Failure::Rejected { position, expected }
}
