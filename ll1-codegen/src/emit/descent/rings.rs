//! Functions that end in each other, and the small loop that calls them in turn.
//!
//! For `S -> a A | c` and `A -> b S`, `rule_S` returns `SRest::A` or `SRest::Done`, and the loop is
//!
//! ```text
//! loop {
//!     (rest, at) = match rest {
//!         SRest::S => rule_S(p, at),
//!         SRest::A => rule_A(p, at),
//!         SRest::Done => return Ok(at),
//!     }?;
//! }
//! ```
//!
//! No signature can name the type of a group's action. A function that must keep such a value
//! across its last call is therefore a closure in the loop, which takes that function's name.

use super::code::Code;
use super::enums::Enum;
use super::framing::Framing;
use super::function::{Writer, Written};
use super::inlining::Callee;
use super::variables::{Operand, Variable};
use crate::emit::Pass;
use indexmap::IndexSet;
use ll1_core::NonterminalId;
use ll1_core::marked::Role;
use proc_macro2::{Ident, TokenStream};
use quote::quote;
use std::rc::Rc;

/// What the functions of a ring hand back.
pub(super) struct Rest {
    /// A variant for each of `functions`, and then `Done`.
    pub next: Enum,
    functions: IndexSet<NonterminalId>,
    /// Those that are closures in the loop.
    hosted: IndexSet<NonterminalId>,
    /// The function with the loop.
    driver: Ident,
}

impl Rest {
    pub fn new(pass: &Pass, functions: &[NonterminalId], framing: &Framing) -> Self {
        let (grammar, first) = (&pass.decided.lowered.grammar, functions[0]);
        let mut next = Enum::new(pass.enum_name(first, "Rest"));
        for &id in functions {
            let mut words = pass.plan.words.of_nonterminal(id);
            if grammar[id].role != Role::Rule && grammar[id].owner != grammar[first].owner {
                let rule = &pass.plan.words.of_nonterminal(grammar[id].owner)[0];
                words = words.iter().map(|word| format!("{rule}_{word}")).collect();
            }
            next.add(pass, &words, pass.plan.layout.slots.parameters(id));
        }
        next.add_tuple(pass, &["done".into(), "all_done".into()], framing.value_type(pass));
        let is_hosted = |&id: &NonterminalId| {
            pass.decided.live(id).any(|(index, _)| framing.needs_inference(pass, id, index))
        };
        let hosted: IndexSet<_> = functions.iter().copied().filter(is_hosted).collect();
        let driver = match hosted.first() {
            Some(&id) => pass.function_name(id),
            None => pass.part_name(first, &["loop".into()]),
        };
        Self { next, functions: functions.iter().copied().collect(), hosted, driver }
    }

    pub fn done(&self, value: Option<TokenStream>) -> TokenStream {
        self.next.wrap(self.functions.len(), value)
    }

    fn call(&self, id: NonterminalId, arguments: &[Operand]) -> Option<TokenStream> {
        Some(self.next.value(self.functions.get_index_of(&id)?, arguments))
    }
}

impl Pass<'_> {
    /// The ring that the function of `id` is in.
    pub(super) fn ring(&self, id: NonterminalId) -> Option<Rc<Framing>> {
        let functions = self.plan.layout.ring(id);
        let new = || Rc::new(Framing::new(self, functions, Some(self.calls.loop_of(id)), true));
        Some(self.plan.rings.borrow_mut().entry(*functions.first()?).or_insert_with(new).clone())
    }

    /// What a call of `id` goes to.
    pub(super) fn callee(&self, id: NonterminalId) -> Callee {
        self.plan.layout.ring(id).first().map_or(Callee::Function(id), |&first| Callee::Ring(first))
    }

    /// An expression that matches the whole of `id`. Its value is as the ring of `id` carries it.
    pub(super) fn invocation(
        &self,
        id: NonterminalId,
        parser: &TokenStream,
        arguments: &[Operand],
    ) -> TokenStream {
        let (at, contexts) = (&self.module.names.at, self.module.context_arguments());
        let ring = self.ring(id);
        let Some(rest) = ring.as_ref().and_then(|ring| ring.rest.as_ref()) else {
            let function = self.function_name(id);
            return quote!(#function(#parser, #at #contexts #(, #arguments)*));
        };
        let (driver, first) = (&rest.driver, rest.call(id, arguments));
        quote!(#driver(#parser, #at #contexts, #first))
    }

    /// The functions of the ring that `first` is in, and the one with its loop.
    pub(super) fn ring_functions(&self, first: NonterminalId) -> Vec<(Callee, Written)> {
        let framing = self.ring(first).expect("it is in a ring");
        let rest = framing.rest.as_ref().expect("it is a ring");
        let (mut writer, mut written) = (Writer::new(self, first), Vec::new());
        writer.owns_frames = true;
        let variable = writer.declare_named("rest");
        let mut arms = TokenStream::new();
        for (variant, &id) in rest.functions.iter().enumerate() {
            let parameters = writer.declare_all(self.plan.layout.slots.parameters(id));
            let step = if rest.hosted.contains(&id) {
                writer.hosted_step(rest, id, &parameters)
            } else {
                let (function, uses_frames) = self.function(id);
                written.push((Callee::Function(id), function));
                writer.step(id, uses_frames, &parameters)
            };
            let pattern = rest.next.pattern(variant, &parameters);
            arms.extend(quote!(#pattern => #step,));
        }
        let body = framing.setup(self).then(writer.drive(&framing, rest, &variable, &arms));
        let (pattern, ty) = (variable.pattern(), rest.next.ty());
        let head = writer.head_of(&rest.driver, &[], [quote!(#pattern: #ty)].into_iter());
        let (returned, body) = (self.step_type(framing.value_type(self)), body.block());
        let (next, others) = (rest.next.declaration(), framing.declarations());
        let about = self.module.comment(|| {
            "Makes the last calls that are handed back to it, so that they take no stack.".into()
        });
        let driver = Written {
            before: quote!(#next #others #about),
            function: quote!(#head -> #returned #body),
            after: writer.arms,
            outline: writer.outline,
        };
        written.push((Callee::Ring(first), driver));
        written
    }
}

impl Writer<'_> {
    /// Whether a jump to `id` leaves this function for the loop of its ring.
    pub fn is_handed_back(&self, id: NonterminalId) -> bool {
        let rest = self.scope.framing.as_ref().and_then(|framing| framing.rest.as_ref());
        rest.is_some_and(|rest| rest.functions.contains(&id))
    }

    /// What the function returns for such a jump.
    pub fn hand_back(&self, id: NonterminalId, arguments: &[Operand]) -> Option<TokenStream> {
        self.scope.framing.as_ref()?.rest.as_ref()?.call(id, arguments)
    }

    fn step(
        &mut self,
        id: NonterminalId,
        uses_frames: bool,
        arguments: &[Variable],
    ) -> TokenStream {
        self.outline.size += 1;
        self.outline.callees.push(Callee::Function(id));
        let (module, function) = (self.pass.module, self.pass.function_name(id));
        let (p, at, contexts) =
            (&module.names.parser, &module.names.at, module.context_arguments());
        let frames = uses_frames.then(|| self.lent_stack()).into_iter();
        quote!(#function(#p, #at #contexts #(, #frames)* #(, #arguments)*))
    }

    fn hosted_step(
        &mut self,
        rest: &Rest,
        id: NonterminalId,
        arguments: &[Variable],
    ) -> TokenStream {
        self.stem = self.pass.function_stem(id);
        let (at, ty) = (self.at.clone(), self.pass.step_type(Some(rest.next.ty())));
        let body = self.whole(id, arguments).block();
        self.at = at;
        quote!(__ll1::run(|| -> #ty #body))
    }

    /// The loop round `arms`, and then the actions that have waited for it.
    fn drive(
        &mut self,
        framing: &Framing,
        rest: &Rest,
        next: &Variable,
        arms: &TokenStream,
    ) -> Code {
        self.outline.has_loop = true;
        let value = framing.has_value().then(|| self.declare_named("value")).map(|it| quote!(#it));
        let exit = match framing.has_postponed() {
            true => quote!(break #value),
            false => [quote!(return), self.success(value.clone())].into_iter().collect(),
        };
        let (done, next, at) = (rest.done(value), next.changed(), self.at.changed());
        let step = quote!(match #next { #arms #done => #exit, });
        let code = Code::value(if self.avoids_copies() {
            let [ok, err, failed] =
                ["Ok", "Err", "Failed"].map(|it| self.pass.module.names.import(it));
            let [own, after, position] = ["step", "after", "next"].map(|it| self.declare_named(it));
            quote! {
                loop {
                    let #own = #step;
                    let #ok((#after, #position)) = #own else { return #err(#failed) };
                    #next = #after;
                    #at = #position;
                }
            }
        } else {
            quote!(loop { (#next, #at) = #step?; })
        });
        if !framing.has_postponed() {
            return code;
        }
        let (code, returned) = self.unwind(framing, code);
        code.then(Code::value(self.success(returned.map(|it| quote!(#it)))))
    }
}
