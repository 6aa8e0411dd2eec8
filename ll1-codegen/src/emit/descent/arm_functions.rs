//! Keeps the stack frames of a large recursive grammar small in a debug build.
//!
//! Without optimisation, every variable of every arm has a place of its own in a function's frame.
//! So on a large cycle each arm is a function, as in `Tok::While => stat_while(p, at)`, and takes
//! room only while it runs. An optimised build puts it back, as it is called just once.

use super::calls::{calls_in, is_resumption};
use super::function::Writer;
use super::inlining;
use super::slots::Type;
use super::symbols::Next;
use super::variables::Variable;
use ll1_core::NonterminalId;
use ll1_core::marked::Value;
use ll1_decide::lower::Product;
use proc_macro2::TokenStream;
use quote::quote;

/// The only values of a tree's functions are positions, so a few arms take little room.
const MIN_TREE_ARMS: usize = 7;

impl Writer<'_> {
    /// Whether the switch of `id` ends the function, and can be on the stack at each level.
    pub fn sets_arms_apart(&self, id: NonterminalId) -> bool {
        let decided = self.pass.decided;
        let least = if decided.lowered.product == Product::Tree { MIN_TREE_ARMS } else { 2 };
        self.pass.plan.layout.saves_stack(self.home)
            && self.scope.is_end_of_function()
            && !self.scope.is_inside_ok
            && decided.live(id).count() >= least
            && decided.live(id).any(|(index, _)| self.nests(id, index))
    }

    /// Whether the alternative has a call that can lead back here before it returns.
    pub fn nests(&self, id: NonterminalId, index: usize) -> bool {
        let alternative = &self.pass.decided.lowered.grammar[id].alternatives[index];
        let handed_back = self.jump(id, index).filter(|call| self.is_handed_back(call.callee));
        calls_in(id, index, alternative).any(|call| {
            Some(call) != handed_back && self.pass.plan.layout.recurses(self.home, call.callee)
        })
    }

    /// Writes the function of an arm and gives the call, unless it cannot or need not have one.
    pub fn arm_function(
        &mut self,
        id: NonterminalId,
        index: usize,
        arguments: &[Variable],
        next: Next,
    ) -> Option<TokenStream> {
        let (pass, names) = (self.pass, &self.pass.module.names);
        let body = &pass.decided.lowered.grammar[id].alternatives[index].body;
        let all = pass.plan.layout.slots.of_alternative(id, index);
        let slots: Vec<_> = (0..arguments.len()).map(|it| all[&Value(it)].clone()).collect();
        // The positions of an operator that is finished are in its frame.
        let resumes =
            is_resumption(pass.decided, &pass.decided.lowered.grammar[id].alternatives[index]);
        let is_used = |&place: &usize| {
            body.uses(Value(place)) && !(resumes && matches!(slots[place].ty, Type::Position))
        };
        let used: Vec<_> = (0..arguments.len()).filter(is_used).collect();
        let is_one_call = match &body.steps[..] {
            [only] => only.callee().is_some_and(|callee| pass.plan.layout.is_function(callee)),
            steps => steps.is_empty(),
        };
        if is_one_call
            || used.iter().any(|&place| !slots[place].ty.is_known())
            || self.scope.framing.as_ref().is_some_and(|it| it.needs_inference(pass, id, index))
        {
            return None;
        }
        let words = pass.plan.words.of_alternative(id, index);
        let name =
            names.item(&words.iter().map(|it| format!("{}_{it}", self.stem)).collect::<Vec<_>>());
        let mut writer = Writer::new(pass, self.home);
        (writer.stem, writer.is_on_large_cycle) = (name.to_string(), self.nests(id, index));
        let parameters = writer.declare_all(&slots);
        let code = writer.arm_body(id, index, &parameters, next);
        let signature = used.iter().map(|&place| (&parameters[place], &slots[place]));
        let (label, function) =
            (pass.short_label(id, index), writer.declaration(&name, signature, code));
        // Only then can the optimiser turn what a ring's arm hands back into a jump.
        let hint = (self.scope.framing.is_some()
            && pass.decided.lowered.product == Product::Values)
            .then(inlining::hint);
        self.arms.extend([label, quote!(#hint), function, writer.arms]);
        self.outline.add(writer.outline);
        let frames = writer.uses_frames.then(|| self.lent_stack()).into_iter();
        let (p, at, contexts) = (self.parser(), &names.at, pass.module.context_arguments());
        let arguments = used.iter().map(|&place| &arguments[place]);
        Some(quote!(#name(#p, #at #contexts #(, #frames)* #(, #arguments)*)))
    }
}
