//! The code for each kind of marker.

use super::action::Ending;
use super::alternative::Body;
use super::code::Code;
use super::function::Writer;
use super::item_types::item_type;
use super::variables::{Expression, Operand};
use ll1_core::marked::{Marker, Step};
use ll1_decide::lower::{Mark, Product, value_type};
use ll1_model::{Item, Repeat};
use proc_macro2::TokenStream;
use quote::quote;

impl Writer<'_> {
    /// The statements of a marker, and its value if anything takes that.
    pub fn mark(
        &mut self,
        marker: Marker,
        body: &Body,
        is_last: bool,
        step: &Step,
        arguments: &[Operand],
    ) -> (Code, Option<Operand>) {
        let (pass, module) = (self.pass, self.pass.module);
        let mark = pass.decided.lowered.mark(marker);
        let (mut code, mut annotation, mut is_short) = (Code::default(), None, true);
        let tokens = match (mark, arguments) {
            (Mark::Start | Mark::End | Mark::NodeCount, _) => self.position(mark),
            (Mark::Unit, _) => self.sound(quote!(())),
            (Mark::Absent(item), _) => self.sound(self.none(item, body.is_beside_some)),
            (Mark::Present, [value]) => {
                let (inner, some);
                ((code, inner), some) =
                    (self.annotated(value.clone()), module.names.import("Some"));
                self.mapped(&inner, &some).unwrap_or_else(|| quote!(#some(#inner)))
            }
            (Mark::Text, [start, end]) => {
                let p = self.parser();
                quote!(#p.text(#start, #end))
            }
            (Mark::Spanned, [start, end, value]) => {
                let p = self.parser();
                let pair = quote!((#value, __ll1::range(#p.bounds(#start, #end))));
                self.mapped(value, &quote!(|#value| #pair)).unwrap_or(pair)
            }
            (Mark::NewList(repeat), _) => self.sound(self.empty_list(repeat)),
            (Mark::Push | Mark::Extend, [list, element]) => return self.grow(mark, list, element),
            (Mark::Action(action), _) => {
                let ending = Ending {
                    is_open: pass.open_ends.is_open_after(body.previous),
                    ends_block: is_last && body.ends_block,
                };
                let slots: Vec<_> = step.arguments.iter().map(|it| &body.slots[it]).collect();
                let run = self.action(action, arguments, &slots, ending);
                (code, annotation, is_short) = (run.setup, self.action_type(action), run.is_short);
                run.value
            }
            (Mark::Recover(rule), [start, end, value @ ..]) => {
                let rule = module.grammar.rule(*rule);
                let stand_in = self.stand_in(rule, [start, end], value.first());
                if value.is_empty() {
                    return (Code::of(stand_in), None);
                }
                (annotation, is_short) = (rule.ty.as_ref().map(|ty| pass.held(ty)), false);
                stand_in
            }
            (Mark::Node { rule, name }, _) => {
                let kind = module.node_kinds.of(*rule, name.as_deref());
                let (p, kinds) = (self.parser(), module.names.import("NodeKind"));
                return (Code::of(quote!(#p.node(#kinds::#kind, #(#arguments),*);)), None);
            }
            (Mark::Suspend(_), _) => return (self.suspend(marker, arguments), None),
            _ => {
                unreachable!("a marker has its own arguments, and `Resume` is a whole alternative")
            }
        };
        let slot = body.slots[&step.out].clone();
        let value = Operand::Expression(Expression { tokens, annotation, slot });
        match body.slot_of(step) {
            None => (code.then(self.discard(&value)), None),
            // A long one may still be the whole value of a block.
            Some(_) if !is_short && (!is_last || self.scope.is_function) => {
                let (statement, mut variables) = self.settle(&[value]);
                (code.then(statement), variables.pop().map(Operand::Variable))
            }
            Some(_) => (code, Some(value)),
        }
    }

    /// Where the parse has got to, in the input or in the tree.
    pub fn position(&mut self, mark: &Mark) -> TokenStream {
        let (module, product) = (self.pass.module, self.pass.decided.lowered.product);
        let (p, at) = (self.parser(), &module.names.at);
        module.require(|features| features.spans |= product == Product::Values);
        match mark {
            Mark::Start => quote!(#p.start(#at)),
            Mark::End => quote!(#p.end(#at)),
            _ => quote!(#p.node_count()),
        }
    }

    /// A value that no fault can have spoilt.
    fn sound(&self, value: TokenStream) -> TokenStream {
        let some = self.pass.recovers().then(|| self.pass.module.names.import("Some"));
        some.map_or(value.clone(), |some| quote!(#some(#value)))
    }

    /// Under recovery, a value made from `input`, and spoilt if that is.
    fn mapped(&self, input: &Operand, function: &TokenStream) -> Option<TokenStream> {
        let option = self.pass.recovers().then(|| self.pass.module.names.import("Option"))?;
        Some(quote!(#option::map(#input, #function)))
    }

    /// A rewrite can copy the empty case away from the one that shows its type.
    fn none(&self, item: &Item, is_whole_option: bool) -> TokenStream {
        let none = || self.pass.module.names.import("None");
        if !self.pass.module.grammar.rules.iter().any(|rule| rule.rewrite) || is_whole_option {
            return none();
        }
        match self.local_type(item) {
            Some(ty) => {
                let none = none();
                quote!(#none::<#ty>)
            }
            None => self.none_like(item),
        }
    }

    /// The item's type, where it may leave lifetimes to inference.
    pub fn local_type(&self, item: &Item) -> Option<TokenStream> {
        let grammar = self.pass.module.grammar;
        value_type(grammar, item).or_else(|| item_type(grammar, item))
    }

    pub fn none_like(&self, item: &Item) -> TokenStream {
        let example = self.example(item);
        quote!(__ll1::none_like(|| #example))
    }

    fn empty_list(&self, repeat: &Repeat) -> TokenStream {
        let (grammar, names) = (self.pass.module.grammar, &self.pass.module.names);
        let element = self.local_type(&repeat.item).map(|ty| quote!(::<#ty>));
        match &repeat.collection {
            Some(collection) => quote!(<#collection as ::core::default::Default>::default()),
            None if element.is_none() && grammar.rules.iter().any(|rule| rule.rewrite) => {
                let none = self.none_like(&repeat.item);
                quote!(__ll1::list_of(#none))
            }
            None => {
                let vec = names.import("Vec");
                quote!(#vec #element::new())
            }
        }
    }

    /// Nothing else can need a list that grows, so it grows in place.
    fn grow(&mut self, mark: &Mark, list: &Operand, element: &Operand) -> (Code, Option<Operand>) {
        let Some(list) = list.variable() else { unreachable!("a list always has a variable") };
        let (code, element) = self.keeping([list], |this| this.annotated(element.clone()));
        let is_push = matches!(mark, Mark::Push);

        let (list, add) = (list.changed(), if is_push { quote!(push) } else { quote!(extend) });
        let statement = match self.pass.recovers() {
            true => quote!(__ll1::grow(&mut #list, #element, __ll1::#add);),
            false => quote!(__ll1::#add(&mut #list, #element);),
        };
        (code.then(Code::of(statement)), Some(Operand::Variable(list.clone())))
    }
}
