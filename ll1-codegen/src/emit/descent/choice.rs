//! The switch on guide sets.

use super::calls::is_resumption;
use super::code::Code;
use super::function::Writer;
use super::symbols::Next;
use super::variables::Variable;
use crate::emit::number;
use ll1_core::marked::{Alternative, Role};
use ll1_core::{NonterminalId, TerminalId, TerminalSet};
use ll1_decide::{Decided, Method, Switch};
use ll1_lexer::Lexer;
use ll1_model::Grammar;
use proc_macro2::{Literal, TokenStream};
use quote::{ToTokens, format_ident, quote};

/// A byte that begins no settled token. No UTF-8 has 0xFF.
pub(in crate::emit) fn end_byte(grammar: &Grammar, lexer: &Lexer) -> Option<u8> {
    let ranges = || grammar.terminals().filter_map(|(id, _)| lexer.first_bytes(id)).flatten();
    (0..=u8::MAX).rev().find(|byte| !grammar.bytes || !ranges().any(|range| range.contains(byte)))
}

/// One alternative of a switch, and its place among the live ones.
#[derive(Clone, Copy)]
struct Arm<'a> {
    position: usize,
    index: usize,
    alternative: &'a Alternative,
}

impl Arm<'_> {
    fn is_guarded(&self) -> bool {
        self.alternative.selection.guard.is_some()
    }
}

impl Writer<'_> {
    /// Chooses one of the nonterminal's alternatives and matches it.
    pub fn choice(&mut self, id: NonterminalId, arguments: &[Variable]) -> Code {
        if let (Some((only, _)), false) =
            (self.pass.decided.live(id).next(), self.pass.decided.is_choice(id))
        {
            return self.arm_body(id, only, arguments, Next::Unknown);
        }
        self.outline.size += 1;
        let number = self.chooses_by_number(id).then(|| self.alternative_number(id));
        match number {
            Some(number) if self.chooses_once(id) => self.with_choice_made(id, number, arguments),
            number => self.switch_on(id, number, arguments),
        }
    }

    /// Whether the choice is made first, and the switch is on its outcome.
    pub fn chooses_by_number(&self, id: NonterminalId) -> bool {
        let decided = self.pass.decided;
        // A gate that is shut must not let a guarded operator fall through to another.
        let mixes_tests = decided
            .live(id)
            .any(|(_, it)| it.selection.guard.is_some() && it.selection.gate.is_some());
        let is_plain = matches!(decided.decisions[id.index()].method, Method::OneToken);
        decided.is_choice(id) && (self.pass.replays || mixes_tests || !is_plain)
    }

    /// The `match`: on the alternative's `number` if there is one, else on the next byte or token.
    pub fn switch_on(
        &mut self,
        id: NonterminalId,
        number: Option<TokenStream>,
        arguments: &[Variable],
    ) -> Code {
        let are_apart = self.sets_arms_apart(id);
        let write = |this: &mut Self| this.switch_with_arms(id, number, arguments, are_apart);
        let gives_value = |(index, it): (_, &Alternative)| {
            it.body.result.is_some() && self.jump(id, index).is_none() && !self.hands_on(id, index)
        };
        let builds_values = self.pass.decided.live(id).filter(|&it| gives_value(it)).count() > 1;
        Code::value(if builds_values && !are_apart { self.inside_ok(write) } else { write(self) })
    }

    fn switch_with_arms(
        &mut self,
        id: NonterminalId,
        number: Option<TokenStream>,
        arguments: &[Variable],
        are_apart: bool,
    ) -> TokenStream {
        let (pass, decision) = (self.pass, &self.pass.decided.decisions[id.index()]);
        let (p, at, by_number) =
            (&pass.module.names.parser, &pass.module.names.at, number.is_some());
        let (arms, default) = arms_of(pass.decided, id, by_number);
        let guides = arms.iter().map(|arm| &decision.guides[arm.index]);
        // A condition may have looked further ahead since.
        let may_peek =
            pass.module.features.get().direct && !by_number && !arms.iter().any(Arm::is_guarded);
        let shared = if may_peek { self.shared_arms(id) } else { Vec::new() };
        let byte_patterns =
            if by_number || !shared.is_empty() { None } else { self.byte_patterns(guides) };
        let is_peeked = may_peek && byte_patterns.is_none();
        let next = if is_peeked { Next::Peeked } else { Next::Unknown };
        let subject = number.unwrap_or_else(|| match byte_patterns {
            Some(_) => quote!(#p.byte(#at)),
            None => quote!(#p.peek(#at)),
        });
        let mut code = TokenStream::new();
        for (place, arm) in arms.iter().enumerate() {
            if let Some(shared) =
                shared.iter().find(|it| it.indices.binary_search(&arm.index).is_ok())
            {
                if shared.indices[0] == arm.index {
                    code.extend(self.shared_arm(id, shared, arguments));
                }
                continue;
            }
            let condition = if by_number { None } else { self.condition(arm.alternative) };
            let test = condition.or_else(|| self.gate(arm.alternative));
            let pattern = match &byte_patterns {
                _ if by_number => guarded(crate::emit::number(arm.position), test),
                Some(patterns) => guarded(&patterns[place], test),
                None => self.token_pattern(&decision.guides[arm.index], test),
            };
            let (label, body) =
                (pass.label(id, arm.index), self.arm(id, arm.index, arguments, next, are_apart));
            code.extend(quote!(#label #pattern => #body));
        }
        let rejection = self.leave_function(quote!(#p.reject(#at))).arm();
        let Some(Arm { index, .. }) = default else {
            return quote!(match #subject { #code _ => #rejection });
        };
        // Where lookahead fits nothing, ending an operator loop would run actions past the fault.
        let looks_ahead = matches!(decision.method, Method::Lookahead { .. });
        if (looks_ahead || self.prediction(id).is_some()) && !pass.replays {
            code.extend(quote!(usize::MAX => #rejection));
        }
        let (label, body) =
            (pass.label(id, index), self.arm(id, index, arguments, Next::Unknown, are_apart));
        quote!(match #subject { #code #label _ => #body })
    }

    /// What stands after the `=>`.
    pub fn arm(
        &mut self,
        id: NonterminalId,
        index: usize,
        arguments: &[Variable],
        next: Next,
        is_apart: bool,
    ) -> TokenStream {
        if is_apart && let Some(call) = self.arm_function(id, index, arguments, next) {
            return quote!(#call,);
        }
        let outer = self.at.clone();
        let body = self.arm_body(id, index, arguments, next);
        self.at = outer;
        body.arm()
    }

    pub fn arm_body(
        &mut self,
        id: NonterminalId,
        index: usize,
        arguments: &[Variable],
        next: Next,
    ) -> Code {
        let alternative = &self.pass.decided.lowered.grammar[id].alternatives[index];
        if is_resumption(self.pass.decided, alternative) {
            return self.resume(id, arguments);
        }
        self.refuse_chain(alternative).then(self.alternative(id, index, arguments, next))
    }

    fn condition(&self, alternative: &Alternative) -> Option<TokenStream> {
        let (module, guard) = (self.pass.module, number(alternative.selection.guard?));
        let (p, at, conditions) = (&module.names.parser, &module.names.at, module.conditions());
        Some(quote!(#p.holds(#at, #guard, #conditions)))
    }

    /// What stands before the `=>` of an arm for these tokens.
    pub fn token_pattern(&self, tokens: &TerminalSet, test: Option<TokenStream>) -> TokenStream {
        if let Some(set) = self.pass.module.set_constant(tokens) {
            let (token, set) = (self.pass.module.names.variable("token"), format_ident!("{set}"));
            let test = test.iter();
            return quote!(#token if __ll1::#set.contains(#token) #(&& #test)*);
        }
        let tokens: Vec<_> = tokens.iter().map(|id| self.token(id)).collect();
        guarded(quote!(#(#tokens)|*), test)
    }

    /// For each guide set the bytes that begin its tokens, if they settle every one of them.
    fn byte_patterns<'s>(
        &self,
        guides: impl Iterator<Item = &'s TerminalSet> + Clone,
    ) -> Option<Vec<TokenStream>> {
        let (lexer, end) = self.pass.module.lexer.zip(self.pass.module.end_byte)?;
        let mut tokens = guides.clone().flat_map(TerminalSet::iter);
        if !tokens.all(|id| id == TerminalId::END || lexer.first_bytes(id).is_some()) {
            return None;
        }
        let pattern = |guide: &TerminalSet| {
            let mut cases = Vec::new();
            for id in guide.iter().filter(|&id| id != TerminalId::END) {
                for range in lexer.first_bytes(id).into_iter().flatten() {
                    let last = if *range.end() == end { end - 1 } else { *range.end() };
                    let (from, to) =
                        (Literal::byte_character(*range.start()), Literal::byte_character(last));
                    cases.push(if *range.start() == last {
                        quote!(#from)
                    } else {
                        quote!(#from..=#to)
                    });
                }
            }
            cases.extend(
                guide.contains(TerminalId::END).then(|| self.pass.module.names.import("END_BYTE")),
            );
            quote!(#(#cases)|*)
        };
        Some(guides.map(pattern).collect())
    }

    /// An expression for the position of the chosen alternative among the live ones.
    fn alternative_number(&self, id: NonterminalId) -> TokenStream {
        let (pass, decided) = (self.pass, self.pass.decided);
        let (p, at, conditions) =
            (&pass.module.names.parser, &pass.module.names.at, pass.module.conditions());
        let decision = &decided.decisions[id.index()];
        if pass.replays {
            return quote!(#p.choice(#conditions));
        }
        let prediction = self.prediction(id);
        if let Method::Backtrack = decision.method {
            let rule = number(pass.table.open_row_of(decided.original(id)));
            return prediction.unwrap_or_else(|| quote!(#p.try_in_order(#at, #rule, #conditions)));
        }
        let mut guarded = TokenStream::new();
        let mut plain = Vec::new();
        for (position, (index, alternative)) in decided.live(id).enumerate() {
            let (guide, position) = (&decision.guides[index], number(position));
            match self.condition(alternative) {
                Some(test) => {
                    let pattern = self.token_pattern(guide, Some(test));
                    guarded.extend(quote!(#pattern => #position,));
                }
                None => plain.push((guide.clone(), Switch::Take(index))),
            }
        }
        match (&decision.method, prediction) {
            (Method::Lookahead { switch, .. }, _) => self.switch(id, switch, 0, (&guarded, None)),
            (_, None) => self.switch(id, &Switch::On(plain), 0, (&guarded, None)),
            (_, Some(prediction)) => {
                let contested = TerminalSet::shared_by(plain.iter().map(|it| &it.0));
                plain.iter_mut().for_each(|it| it.0 = it.0.difference(&contested));
                plain.retain(|it| !it.0.is_empty());
                if plain.is_empty() && guarded.is_empty() {
                    return prediction;
                }
                self.switch(id, &Switch::On(plain), 0, (&guarded, Some(prediction)))
            }
        }
    }

    fn switch(
        &self,
        id: NonterminalId,
        switch: &Switch,
        distance: usize,
        (first_arms, otherwise): (&TokenStream, Option<TokenStream>),
    ) -> TokenStream {
        let arms = match switch {
            Switch::On(arms) => arms,
            Switch::Take(taken) => {
                let position = number(
                    self.pass.decided.live(id).take_while(|(index, _)| index != taken).count(),
                );
                return quote!(#position);
            }
        };
        let (p, at, ahead) =
            (&self.pass.module.names.parser, &self.pass.module.names.at, number(distance));
        let subject =
            if distance == 0 { quote!(#p.peek(#at)) } else { quote!(#p.peek_ahead(#at, #ahead)) };
        let arms = arms.iter().map(|(tokens, next)| {
            let (pattern, next) = (
                self.token_pattern(tokens, None),
                self.switch(id, next, distance + 1, (&TokenStream::new(), None)),
            );
            quote!(#pattern => #next,)
        });
        let arms: TokenStream = arms.collect();
        let otherwise = otherwise.unwrap_or_else(|| quote!(usize::MAX));
        quote!(match #subject { #first_arms #arms _ => #otherwise, })
    }
}

fn guarded(pattern: impl ToTokens, test: Option<TokenStream>) -> TokenStream {
    let test = test.iter();
    quote!(#pattern #(if #test)*)
}

/// The arms that have a pattern, those with a condition first, and the one for everything else.
fn arms_of<'a>(
    decided: &'a Decided,
    id: NonterminalId,
    by_number: bool,
) -> (Vec<Arm<'a>>, Option<Arm<'a>>) {
    let arm = |(position, (index, alternative))| Arm { position, index, alternative };
    let mut arms: Vec<_> = decided.live(id).enumerate().map(arm).collect();
    // A rule reports what is not in its guide sets; a part leaves that to what follows it.
    let is_part = decided.lowered.grammar[id].role != Role::Rule;
    let default = arms.iter().position(|arm| {
        is_resumption(decided, arm.alternative)
            || (is_part && !by_number && !arm.is_guarded() && decided.first(id, arm.index).1)
    });
    let default = default.map(|place| arms.remove(place));
    arms.sort_by_key(|arm| !by_number && !arm.is_guarded());
    (arms, default)
}
