//! One arm for many alternatives that are a token each, as in `keyword = "abort" | "action" | ..`.
//!
//! The grammars that need `adaptive` have such lists of hundreds. With a tree, an arm for each would
//! be most of their code.

use super::function::Writer;
use super::symbols::Next;
use super::variables::Variable;
use indexmap::IndexMap;
use ll1_core::marked::{Op, Sequence};
use ll1_core::{NonterminalId, Symbol, TerminalId, TerminalSet};
use proc_macro2::TokenStream;
use quote::quote;

/// Fewer alternatives than this read better with an arm each.
const MIN_SHARING: usize = 4;

/// Alternatives that differ in their one token alone.
pub(super) struct SharedArm {
    pub indices: Vec<usize>,
    tokens: Vec<TerminalId>,
}

impl Writer<'_> {
    /// Those of a switch on the next token.
    pub fn shared_arms(&self, id: NonterminalId) -> Vec<SharedArm> {
        let decided = self.pass.decided;
        if !self.pass.module.is_terse() {
            return Vec::new();
        }
        let mut by_body = IndexMap::<Sequence, SharedArm>::new();
        for (index, alternative) in decided.live(id).filter(|(_, it)| it.selection.gate.is_none()) {
            let symbols: Vec<_> = alternative.body.symbols().collect();
            let [Symbol::Terminal(token)] = symbols[..] else { continue };
            // A soft keyword that stands for a name is not the token that was seen.
            if decided.decisions[id.index()].guides[index].iter().ne([token]) {
                continue;
            }
            let mut body = alternative.body.clone();
            for step in body.steps.iter_mut().filter(|step| step.symbol().is_some()) {
                step.op = Op::Symbol(Symbol::Terminal(TerminalId::END));
            }
            let arm = by_body.entry(body).or_insert(SharedArm { indices: vec![], tokens: vec![] });
            arm.indices.push(index);
            arm.tokens.push(token);
        }
        by_body.into_values().filter(|arm| arm.indices.len() >= MIN_SHARING).collect()
    }

    /// The whole arm, with its label.
    pub fn shared_arm(
        &mut self,
        id: NonterminalId,
        arm: &SharedArm,
        arguments: &[Variable],
    ) -> TokenStream {
        let (pass, tokens) = (self.pass, TerminalSet::from_iter(arm.tokens.iter().copied()));
        let (seen, mut pattern) =
            (pass.module.names.variable("token"), self.token_pattern(&tokens, None));
        if pass.module.listed(&tokens) == tokens.len() {
            pattern = quote!(#seen @ (#pattern));
        }
        self.seen_token = Some(seen);
        let body = self.arm(id, arm.indices[0], arguments, Next::Peeked, false);
        self.seen_token = None;
        let label = pass.label_of_tokens(id, &arm.tokens);
        quote!(#label #pattern => #body)
    }
}
