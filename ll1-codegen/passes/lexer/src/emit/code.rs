//! A scanner's flow graph as loops, blocks and matches.
//!
//! In the code, `end` is how far the scan has come, and `best` is the last match that it has gone
//! past in the hope of a longer one. Every path ends in a `return`, a `break` or a `continue`.

use super::{ModeEmitter, literals};
use crate::automaton::START;
use crate::plan::{Arm, Exit, Fallback, Flow, Jump, Run, Trigger};
use crate::ranges::Ranges;
use proc_macro2::{Ident, Literal, Span, TokenStream};
use quote::quote;
use syn::Lifetime;

pub(super) struct CodeWriter<'a, 'b> {
    emitter: &'a mut ModeEmitter<'b>,
    flow: &'a Flow,
    /// Where to note a scan that went far past its match.
    dead_ends: Option<&'a TokenStream>,
}

impl<'a, 'b> CodeWriter<'a, 'b> {
    pub fn new(
        emitter: &'a mut ModeEmitter<'b>,
        flow: &'a Flow,
        dead_ends: Option<&'a TokenStream>,
    ) -> Self {
        Self { emitter, flow, dead_ends }
    }

    pub fn body(mut self) -> TokenStream {
        let bytes = self.emitter.bytes();
        let mut fallbacks = self.flow.nodes.iter().map(|node| node.fallback);
        let best = fallbacks
            .any(|fallback| matches!(fallback, Fallback::Earlier | Fallback::EarlierOrInvalid))
            .then(|| quote!(let mut best = (Tok::Invalid, at);));
        let start = self.node_with_joins(START);
        quote! {
            let bytes = #bytes;
            let mut end = at;
            #best
            #start
        }
    }

    /// The node, then the nodes that are reached by breaking out of it.
    fn node_with_joins(&mut self, node: usize) -> TokenStream {
        let layout = &self.flow.layout;
        let mut code = self.node(node);
        for &join in &layout.joins[node] {
            let (label, after) = (label("to", join), self.node_with_joins(join));
            code = quote!(#label: { #code } #after);
        }
        if layout.is_loop[node] {
            let label = label("at", node);
            code = quote!(#label: loop { #code });
        }
        code
    }

    fn node(&mut self, node: usize) -> TokenStream {
        let run = self.flow.nodes[node].run.as_ref().map(run);
        let exit = match &self.flow.nodes[node].exit {
            Exit::Arms(arms) => self.arms(node, arms),
            Exit::Text(text, target) => {
                let (length, text) = (literals::number(text.len()), Literal::byte_string(text));
                let stop = self.stop(node, &quote!(mismatch(bytes, end, #text)));
                let next = self.follow(node, *target, &quote!(end += #length;));
                quote!(if !has_text(bytes, end, #text) { return #stop; } #next)
            }
        };
        quote!(#run #exit)
    }

    fn arms(&mut self, node: usize, arms: &[Arm]) -> TokenStream {
        let stop = self.stop(node, &quote!(end));
        let (mut tests, mut bodies) = (Vec::new(), Vec::new());
        for Arm { trigger, target } in arms {
            let advance = match trigger {
                Trigger::Byte(_) => quote!(end += 1;),
                _ => quote!(end = char_end(bytes, end);),
            };
            tests.push(self.test(trigger));
            bodies.push(self.follow(node, *target, &advance));
        }
        match (&tests[..], &bodies[..]) {
            ([], _) => quote!(return #stop;),
            ([test], [body]) if arms[0].trigger.is_decided_by_byte() => {
                quote!(let #test = bytes.get(end) else { return #stop; }; #body)
            }
            ([test], [body]) => quote!(if !matches!(bytes.get(end), #test) { return #stop; } #body),
            _ => quote!(match bytes.get(end) { #(#tests => { #bodies })* _ => return #stop, }),
        }
    }

    /// A pattern for the next byte, with any guard.
    fn test(&mut self, trigger: &Trigger) -> TokenStream {
        match trigger {
            Trigger::Byte(bytes) | Trigger::FirstByte(bytes) => {
                let bytes = literals::byte_pattern(bytes);
                quote!(Some(#bytes))
            }
            Trigger::FewChars(chars) => {
                let chars = literals::char_pattern(chars);
                quote!(Some(0x80..) if matches!(char_at(bytes, end), #chars))
            }
            Trigger::ManyChars(chars) => {
                let set = self.char_set(chars);
                quote!(Some(0x80..) if is_in_set(char_at(bytes, end), #set))
            }
        }
    }

    fn follow(&mut self, source: usize, target: usize, advance: &TokenStream) -> TokenStream {
        let best = match (self.flow.nodes[source].fallback, self.flow.nodes[target].fallback) {
            (_, Fallback::Accept(_)) => None,
            (Fallback::Accept(pattern), _) => {
                let matched = self.emitter.accept(pattern, &quote!(end));
                Some(quote!(best = #matched;))
            }
            _ => None,
        };
        let (to, at) = (label("to", target), label("at", target));
        let next = match self.flow.layout.jump(source, target) {
            Jump::Continue => quote!(continue #at;),
            Jump::Break => quote!(break #to;),
            Jump::Inline => self.node_with_joins(target),
        };
        quote!(#best #advance #next)
    }

    /// The scanner's result if it can go no further than `end`, in this node.
    fn stop(&mut self, node: usize, end: &TokenStream) -> TokenStream {
        let best = match self.dead_ends {
            Some(dead_ends) => quote!(#dead_ends.fall_back(best, #end)),
            None => quote!(best),
        };
        match self.flow.nodes[node].fallback {
            Fallback::Accept(pattern) => self.emitter.accept(pattern, end),
            Fallback::Invalid if node == START => self.emitter.invalid_first(),
            Fallback::Invalid => quote!((Tok::Invalid, #end)),
            Fallback::Earlier => best,
            Fallback::EarlierOrInvalid => {
                quote!(if best.0 == Tok::Invalid { (Tok::Invalid, #end) } else { #best })
            }
        }
    }

    fn char_set(&mut self, chars: &Ranges) -> Ident {
        let module = &mut *self.emitter.module;
        let name = module.char_sets.entry(chars.clone()).or_insert_with(|| {
            let name = module.names.uppercase(&["chars"]);
            let bounds = chars.iter().flat_map(|(low, high)| [low as usize, high as usize + 1]);
            let bounds = literals::numbers(bounds);
            module.items.extend(quote!(static #name: &[u32] = #bounds;));
            name
        });
        name.clone()
    }
}

fn run(run: &Run) -> TokenStream {
    match run {
        Run::Short(bytes) => {
            let pattern = literals::byte_pattern(bytes);
            quote!(while let Some(#pattern) = bytes.get(end) { end += 1; })
        }
        Run::Within(bytes) => {
            let ranges = literals::byte_ranges(bytes);
            quote!(end = run_within(bytes, end, #ranges);)
        }
        Run::Until(bytes) => {
            let ranges = literals::byte_ranges(bytes);
            quote!(end = run_until(bytes, end, #ranges);)
        }
        Run::Listed(bytes) => {
            let ranges = literals::byte_ranges(bytes);
            quote!(end = run_listed(bytes, end, const { &list_bytes(&#ranges) });)
        }
    }
}

fn label(relation: &str, node: usize) -> Lifetime {
    Lifetime::new(&format!("'{relation}_state_{node}"), Span::call_site())
}
