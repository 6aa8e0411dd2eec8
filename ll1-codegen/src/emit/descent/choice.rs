//! The switch on guide sets.

use super::alternative::Next;
use super::calls::is_resumption;
use super::code::Code;
use super::function::Writer;
use crate::emit::{Pass, number};
use ll1_core::marked::{Alternative, Role};
use ll1_core::{NonterminalId, Symbol, TerminalId, TerminalSet};
use ll1_decide::lower::{SourceKind, describe_alternative};
use ll1_decide::{Method, Switch};
use ll1_lexer::Lexer;
use ll1_model::Grammar;
use proc_macro2::{Ident, Literal, TokenStream};
use quote::{ToTokens, quote};

/// A byte that begins no settled token. No UTF-8 has 0xFF.
pub(in crate::emit) fn end_byte(grammar: &Grammar, lexer: &Lexer) -> Option<u8> {
    let ranges = || grammar.terminals().filter_map(|(id, _)| lexer.first_bytes(id)).flatten();
    (0..=u8::MAX).rev().find(|byte| !grammar.bytes || !ranges().any(|range| range.contains(byte)))
}

impl Writer<'_> {
    /// Chooses one of the nonterminal's alternatives and matches it.
    pub fn choice(&mut self, id: NonterminalId, arguments: &[Ident]) -> Code {
        let (pass, decided) = (self.pass, self.pass.decided);
        let (p, at) = (&pass.module.names.parser, &pass.module.names.at);
        let mut arms: Vec<_> = decided.live(id).enumerate().collect();
        if let ([(_, (index, only))], false) = (&arms[..], decided.is_choice(id)) {
            return self.arm_body(id, *index, only, arguments, Next::Unknown);
        }
        self.outline.size += 1;
        let decision = &decided.decisions[id.index()];
        let is_guarded = |alternative: &Alternative| alternative.selection.guard.is_some();
        // A gate that is shut must not let a guarded operator fall through to another.
        let mixes_tests =
            arms.iter().any(|(_, (_, it))| is_guarded(it) && it.selection.gate.is_some());
        let by_number = pass.replays || mixes_tests || !matches!(decision.method, Method::OneToken);
        let looks_ahead = matches!(decision.method, Method::Lookahead { .. });
        let default = arms.iter().position(|&(_, (index, it))| {
            // A rule reports what is not in its guide sets; a part leaves that to what follows it.
            let is_part = decided.lowered.grammar[id].role != Role::Rule;
            is_resumption(decided, it)
                || (is_part && !by_number && !is_guarded(it) && decided.first(id, index).1)
        });
        let default = default.map(|position| arms.remove(position).1);
        arms.sort_by_key(|(_, (_, alternative))| !by_number && !is_guarded(alternative));
        let guides = || arms.iter().map(|&(_, (index, _))| &decision.guides[index]);
        let byte_patterns = if by_number { None } else { self.byte_patterns(guides()) };
        let subject = match &byte_patterns {
            _ if by_number => self.alternative_number(id),
            Some(_) => quote!(#p.byte(#at)),
            None => quote!(#p.peek(#at)),
        };
        // A condition may have looked further ahead since.
        let is_peeked = pass.module.features.get().direct
            && !by_number
            && byte_patterns.is_none()
            && !arms.iter().any(|(_, (_, it))| is_guarded(it));
        let next = if is_peeked { Next::Peeked } else { Next::Unknown };
        self.match_on(&subject, arms.len() + usize::from(default.is_some()), |this, as_arm| {
            let mut code = TokenStream::new();
            for (arm, &(position, (index, alternative))) in arms.iter().enumerate() {
                let (pattern, condition) = match &byte_patterns {
                    _ if by_number => (number(position).into_token_stream(), None),
                    Some(patterns) => (patterns[arm].clone(), this.condition(alternative)),
                    None => {
                        (this.token_pattern(&decision.guides[index]), this.condition(alternative))
                    }
                };
                let test =
                    condition.or_else(|| this.gate(alternative)).map(|test| quote!(if #test));
                let (label, body) = (
                    pass.label(id, index),
                    as_arm(this.arm_body(id, index, alternative, arguments, next)),
                );
                code.extend(quote!(#label #pattern #test => #body));
            }
            // Where lookahead fits nothing, ending an operator loop would run actions past the fault.
            if default.is_some() && looks_ahead && !pass.replays {
                code.extend(quote!(usize::MAX => return #p.reject(#at),));
            }
            code.extend(match default {
                Some((index, alternative)) => {
                    let (label, body) = (
                        pass.label(id, index),
                        as_arm(this.arm_body(id, index, alternative, arguments, Next::Unknown)),
                    );
                    quote!(#label _ => #body)
                }
                None => quote!(_ => return #p.reject(#at),),
            });
            code
        })
    }

    fn arm_body(
        &mut self,
        id: NonterminalId,
        index: usize,
        alternative: &Alternative,
        arguments: &[Ident],
        next: Next,
    ) -> Code {
        if is_resumption(self.pass.decided, alternative) {
            return self.resume(id, arguments);
        }
        let (p, at) = (&self.pass.module.names.parser, &self.pass.module.names.at);
        let gate = alternative.selection.gate.map(|gate| self.pass.decided.lowered.gates[gate]);
        let chained = gate.filter(|gate| gate.is_nonassoc && !self.pass.replays).zip(self.floor());
        let check = chained.map(|(gate, floor)| {
            let power = number(gate.power);
            quote!(if #floor == #power { return #p.reject(#at); })
        });
        self.alternative(id, index, arguments, next).after(quote!(#check))
    }

    /// The variable with the least power that an operator needs, if any can be set aside.
    fn floor(&self) -> Option<Ident> {
        self.scope.framing.as_ref().filter(|it| it.has_variants()).map(|it| it.floor.clone())
    }

    fn gate(&self, alternative: &Alternative) -> Option<TokenStream> {
        let power = number(self.pass.decided.lowered.gates[alternative.selection.gate?].power);
        self.floor().map(|floor| quote!(#floor <= #power))
    }

    fn condition(&self, alternative: &Alternative) -> Option<TokenStream> {
        let (module, guard) = (self.pass.module, number(alternative.selection.guard?));
        let (p, at, conditions) = (&module.names.parser, &module.names.at, module.conditions());
        Some(quote!(#p.holds(#at, #guard, #conditions)))
    }

    fn token_pattern(&mut self, tokens: &TerminalSet) -> TokenStream {
        let tokens: Vec<_> = tokens.iter().map(|id| self.token(id)).collect();
        quote!(#(#tokens)|*)
    }

    /// For each guide set the bytes that begin its tokens, if they settle every one of them.
    fn byte_patterns<'s>(
        &self,
        guides: impl Iterator<Item = &'s TerminalSet>,
    ) -> Option<Vec<TokenStream>> {
        let (lexer, end) = self.pass.module.lexer.zip(self.pass.module.end_byte)?;
        let pattern = |guide: &TerminalSet| {
            let mut cases = Vec::new();
            for id in guide.iter().filter(|&id| id != TerminalId::END) {
                for range in lexer.first_bytes(id)? {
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
            cases.extend(guide.contains(TerminalId::END).then(|| quote!(__ll1::END_BYTE)));
            Some(quote!(#(#cases)|*))
        };
        guides.map(pattern).collect()
    }

    /// An expression for the position of the chosen alternative among the live ones.
    fn alternative_number(&mut self, id: NonterminalId) -> TokenStream {
        let (pass, decided) = (self.pass, self.pass.decided);
        let (p, at, conditions) =
            (&pass.module.names.parser, &pass.module.names.at, pass.module.conditions());
        let decision = &decided.decisions[id.index()];
        if pass.replays {
            return quote!(#p.choice(#conditions));
        }
        if let Method::Backtrack = decision.method {
            let rule = number(pass.table.open_row_of(decided.original(id)));
            return quote!(#p.try_in_order(#at, #rule, #conditions));
        }
        let mut guarded = TokenStream::new();
        let mut plain = Vec::new();
        for (position, (index, alternative)) in decided.live(id).enumerate() {
            let (guide, position) = (&decision.guides[index], number(position));
            match self.condition(alternative) {
                Some(test) => {
                    let pattern = self.token_pattern(guide);
                    guarded.extend(quote!(#pattern if #test => #position,));
                }
                None => plain.push((guide.clone(), Switch::Take(index))),
            }
        }
        match &decision.method {
            Method::Lookahead { switch, .. } => self.switch(id, switch, 0, &guarded),
            _ => self.switch(id, &Switch::On(plain), 0, &guarded),
        }
    }

    fn switch(
        &mut self,
        id: NonterminalId,
        switch: &Switch,
        distance: usize,
        first_arms: &TokenStream,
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
                self.token_pattern(tokens),
                self.switch(id, next, distance + 1, &TokenStream::new()),
            );
            quote!(#pattern => #next,)
        });
        let arms: TokenStream = arms.collect();
        quote!(match #subject { #first_arms #arms _ => usize::MAX, })
    }
}

impl Pass<'_> {
    /// The production of a nonterminal that has no switch to show it.
    pub fn function_label(&self, id: NonterminalId) -> TokenStream {
        let only = self.decided.live(id).next().filter(|_| !self.decided.is_choice(id));
        only.map_or_else(TokenStream::new, |(index, _)| self.label(id, index))
    }

    /// A comment with an alternative's production and guide set.
    pub fn label(&self, id: NonterminalId, index: usize) -> TokenStream {
        self.module.comment(|| {
            let (lowered, plain) = (&self.decided.lowered, &self.decided.plain);
            let alternative = &lowered.grammar[id].alternatives[index];
            let name = |symbol: Symbol| {
                let described = symbol.nonterminal().and_then(|id| lowered.descriptions.get(&id));
                described.map_or(plain.symbol_name(symbol), String::as_str)
            };
            let symbols: Vec<_> = alternative.body.symbols().map(name).collect();
            let mut body = if symbols.is_empty() { "ε".to_owned() } else { symbols.join(" ") };
            if let SourceKind::Alternative(written) = lowered.source(alternative.origin).kind
                && written.operator.is_some()
                && !alternative.merged
            {
                body = format!("{body}, for {}", describe_alternative(lowered.model, written));
            }
            let guide = &self.decided.decisions[id.index()].guides[index];
            let mut tokens: Vec<_> = guide.iter().map(|token| plain.terminal_name(token)).collect();
            tokens.rotate_left(usize::from(guide.contains(TerminalId::END)));
            format!("{} -> {body}    {{ {} }}", name(Symbol::Nonterminal(id)), tokens.join(", "))
        })
    }
}
