//! Builds the rules of the model, instantiating templates on the way.

use super::Faults;
use super::instances::{Argument, Instances, Key};
use super::lexicon::Lexicon;
use super::references::not_a_token;
use super::scope::{Scope, Symbol};
use super::substitution::{Substitution, Unnameable};
use crate::read::rust::Rust;
use crate::read::{MAX_NESTING, ast};
use ll1_model::{
    Action, Alternative, BoundItem, Code, Condition, Item, ItemKind, Peek, Repeat, Rule, RuleId,
    Separator, Strategy,
};
use ll1_model::{Diagnostic, Fix, Place};
use proc_macro2::TokenStream;
use quote::quote;
use std::collections::HashSet;
use std::rc::Rc;

const MAX_INSTANCES: usize = 1000;
/// The most characters in the name, and in the type, of an instance. Both can double at each step.
const MAX_INSTANCE_TEXT: usize = 2000;

pub(super) fn build(scope: &Scope, lexicon: &mut Lexicon, faults: &mut Faults) -> Vec<Rule> {
    let mut instances = Instances::default();
    for (index, rule) in scope.file.rules.iter().enumerate() {
        if rule.parameters.is_empty() {
            let ty = rule.ty.as_ref().map(Rust::tokens);
            instances.add(Key::new(index, &[]), rule.name.text.clone(), Rc::default(), ty);
        }
    }
    let rule_limit = instances.headings.len() + MAX_INSTANCES;
    let mut builder =
        Builder { scope, lexicon, faults, instances, rule_limit, reported: HashSet::new() };
    let mut rules = Vec::new();
    // Building one rule may add instances, which are then built in their turn.
    while rules.len() < builder.instances.headings.len() {
        rules.push(builder.rule(RuleId(rules.len())));
    }
    rules
}

struct Builder<'a, 'f> {
    scope: &'a Scope<'a>,
    lexicon: &'a mut Lexicon,
    faults: &'a mut Faults<'f>,
    instances: Instances,
    /// The most rules that there may be; 0 once a limit has been reported.
    rule_limit: usize,
    /// The code of each fault of an instance, with the template at fault.
    reported: HashSet<(&'static str, usize)>,
}

/// The rule or instance being built.
struct Frame<'a> {
    /// An index into `File::rules`.
    source: usize,
    rule: &'a ast::Rule,
    arguments: Rc<[Argument]>,
    substitution: Substitution,
}

impl Builder<'_, '_> {
    fn rule(&mut self, id: RuleId) -> Rule {
        let heading = &self.instances.headings[id.0];
        let (source, arguments) = (heading.source, heading.arguments.clone());
        let rule = &self.scope.file.rules[source];
        let attributes = &rule.attributes;
        let substitution = Substitution::for_body(rule, &arguments);
        let frame = &Frame { source, rule, arguments, substitution };
        let docs = &attributes.docs;
        Rule {
            name: heading.name.clone(),
            identifier: heading.identifier.clone(),
            ty: heading.ty.clone(),
            template: (!rule.parameters.is_empty()).then(|| rule.name.text.clone()),
            is_public: rule.is_public,
            docs: quote!(#(#[#docs])*),
            rewrite: [attributes, &self.scope.file.attributes]
                .iter()
                .any(|it| it.rewrite.or(it.adaptive).is_some()),
            adaptive: self.is_adaptive(rule),
            strategy: match attributes.lookahead {
                _ if attributes.backtrack.is_some() => Strategy::Backtrack,
                Some((k, _)) if k > 1 => Strategy::Lookahead(k),
                _ => Strategy::OneToken,
            },
            recover: attributes.recover.as_ref().map(|rust| self.code(rust.tokens(), rust, frame)),
            hidden: attributes.hidden.is_some(),
            alternatives: self.alternatives(&rule.alternatives, frame),
            place: rule.name.place,
            strategy_attribute: attributes
                .backtrack
                .or(attributes.lookahead.map(|(_, place)| place)),
            new_attribute: rule.new_attribute,
        }
    }

    fn is_adaptive(&self, rule: &ast::Rule) -> bool {
        let asked = rule.attributes.adaptive.or(self.scope.file.attributes.adaptive);
        asked.is_some() && rule.attributes.backtrack.is_none()
    }

    fn is_lazy(&mut self, repeat: &ast::Repeat, frame: &Frame) -> bool {
        if let Some(place) = repeat.lazy.filter(|_| !self.is_adaptive(frame.rule)) {
            let name = &frame.rule.name.text;
            let error =
                Diagnostic::error("needs-adaptive", "`lazy` works only in an adaptive rule")
                    .label(place, "")
                    .note("to stop as soon as it can, the parser must see whether the rest fits");
            let add = format!("add `#[adaptive]` to rule `{name}`");
            let attributes = &frame.rule.attributes;
            let error = match attributes.backtrack.is_some() || attributes.lookahead.is_some() {
                true => error.help(format!("{add}, in place of its other way to choose")),
                false => error.help(&add).fix(Fix::guess(
                    add,
                    frame.rule.new_attribute.start(),
                    "#[adaptive] ",
                )),
            };
            self.report_once(frame.source, error);
        }
        repeat.lazy.is_some()
    }

    fn alternatives(&mut self, written: &[ast::Alternative], frame: &Frame) -> Vec<Alternative> {
        written.iter().map(|alternative| self.alternative(alternative, frame)).collect()
    }

    fn alternative(&mut self, written: &ast::Alternative, frame: &Frame) -> Alternative {
        let bound_item = |bound: &ast::BoundItem| BoundItem {
            binding: bound.binding.as_ref().map(Rust::tokens),
            item: self.item(&bound.item, frame),
        };
        Alternative {
            items: written.items.iter().map(bound_item).collect(),
            action: written.action.as_ref().map(|action| Action {
                code: self.code(action.code.tokens(), &action.code, frame),
                is_fallible: action.is_fallible,
            }),
            operator: written.attributes.operator,
            prefer: written.attributes.prefer,
            condition: written.attributes.when.as_ref().map(|when| Condition {
                code: self.code(when.numbered.clone(), &when.code, frame),
                peeks: when.peeks.iter().map(|peek| self.peek(peek, frame)).collect(),
            }),
            node_name: written.attributes.name.as_ref().map(|name| name.ident.clone()),
            place: written.place,
        }
    }

    fn peek(&mut self, peek: &ast::Peek, frame: &Frame) -> Peek {
        let token = |written: &ast::Item| {
            if let ItemKind::Token(id) = self.item(written, frame).kind {
                return Some(id);
            }
            if let ast::ItemKind::Name(name, _) = &written.kind
                && frame.rule.parameter(&name.text).is_some()
            {
                self.report_once(frame.source, not_a_token(&name.text, written));
            }
            None
        };
        let one_of = peek.one_of.as_ref().map(|items| items.iter().filter_map(token).collect());
        Peek { distance: peek.distance.clone(), one_of }
    }

    fn item(&mut self, written: &ast::Item, frame: &Frame) -> Item {
        let kind = match &written.kind {
            ast::ItemKind::Literal(text) => ItemKind::Token(self.lexicon.literal(text)),
            ast::ItemKind::Name(name, arguments) => self
                .reference(name, arguments, written.place, frame)
                .unwrap_or_else(|| ItemKind::Token(self.lexicon.stand_in(&name.text, name.place))),
            ast::ItemKind::Group(written) => ItemKind::Group(self.alternatives(written, frame)),
            ast::ItemKind::Repeat(repeat) => ItemKind::Repeat(Box::new(Repeat {
                item: self.item(&repeat.item, frame),
                count: repeat.count,
                separator: repeat.separator.as_ref().map(|separator| Separator {
                    item: self.item(separator, frame),
                    may_trail: repeat.may_trail,
                }),
                prefer: repeat.prefer,
                lazy: self.is_lazy(repeat, frame),
                new_attribute: repeat.new_attribute,
                collection: repeat
                    .collection
                    .as_ref()
                    .map(|ty| self.code(ty.tokens(), ty, frame).tokens),
            })),
            ast::ItemKind::Text(inner) => ItemKind::Text(Box::new(self.item(inner, frame))),
            ast::ItemKind::Spanned(inner) => ItemKind::Spanned(Box::new(self.item(inner, frame))),
        };
        Item { kind, place: written.place }
    }

    /// `None` if the reference has been reported.
    fn reference(
        &mut self,
        name: &ast::Name,
        written: &[ast::Item],
        place: Place,
        frame: &Frame,
    ) -> Option<ItemKind> {
        let symbol = self.scope.look_up(&name.text, frame.rule)?;
        if self.scope.arity(symbol) != written.len() {
            return None;
        }
        let source = match symbol {
            Symbol::Token(id) => return Some(ItemKind::Token(id)),
            Symbol::Parameter(index) => return Some(frame.arguments[index].item.kind.clone()),
            Symbol::Rule(source) => source,
        };
        let argument = |written| {
            let item = self.item(written, frame);
            Argument { ty: self.instances.value_type(&item, self.lexicon), item }
        };
        let arguments: Vec<_> = written.iter().map(argument).collect();
        let key = Key::new(source, &arguments);
        let id =
            self.instances.find(&key).or_else(|| self.instantiate(source, key, arguments, place));
        id.map(ItemKind::Rule)
    }

    fn instantiate(
        &mut self,
        source: usize,
        key: Key,
        arguments: Vec<Argument>,
        place: Place,
    ) -> Option<RuleId> {
        if self.rule_limit == 0 {
            return None;
        }
        let template = &self.scope.file.rules[source];
        let describe = |argument: &Argument| self.instances.describe(&argument.item, self.lexicon);
        let described: Vec<_> = arguments.iter().map(describe).collect();
        let name = format!("{}<{}>", template.name.text, described.join(", "));
        let substitution = Substitution::for_signature(template, &arguments);
        let frame = Frame { source, rule: template, arguments: arguments.into(), substitution };
        let ty = template.ty.as_ref().map(|ty| self.code(ty.tokens(), ty, &frame).tokens);
        let arguments = frame.arguments;
        let type_text = ty.as_ref().map_or(String::new(), TokenStream::to_string);
        let limit = if self.instances.headings.len() >= self.rule_limit {
            format!("a grammar can have at most {MAX_INSTANCES} instances")
        } else if arguments.iter().any(|argument| depth(&argument.item) > MAX_NESTING)
            || type_text.matches(['<', '(', '[', '&']).count() > 2 * MAX_NESTING
            || name.len().max(type_text.len()) > MAX_INSTANCE_TEXT
        {
            "the arguments or the type of an instance have grown too large".to_owned()
        } else {
            return Some(self.instances.add(
                key,
                name,
                arguments,
                ty.filter(|_| type_text != "()"),
            ));
        };
        self.rule_limit = 0;
        let message = format!("the instances of `{}` do not come to an end", template.name.text);
        self.faults.report_damage(
            Diagnostic::error("runaway-template", message)
                .label(place, "")
                .note(limit)
                .help("where a template refers to itself, pass its parameters on unchanged"),
        );
        None
    }

    /// `tokens`, which stand for `rust`, with the parameters of the frame replaced.
    fn code(&mut self, tokens: TokenStream, rust: &Rust, frame: &Frame) -> Code {
        let tokens = frame.substitution.apply(tokens).unwrap_or_else(|Unnameable(index)| {
            let parameter = &frame.rule.parameters[index].text;
            let error = Diagnostic::error("unnameable-type", "this argument has no written type")
                .label(frame.arguments[index].item.place, "")
                .label(rust.place, format!("`{parameter}` is used as a type here"))
                .help("move the argument to a rule with a type, and pass that rule");
            self.report_once(frame.source, error);
            rust.tokens()
        });
        Code { tokens, span: rust.place.first, extent: rust.place.extent }
    }

    fn report_once(&mut self, template: usize, diagnostic: Diagnostic) {
        if self.reported.insert((diagnostic.code, template)) {
            self.faults.report(diagnostic);
        }
    }
}

fn depth(item: &Item) -> usize {
    1 + match &item.kind {
        ItemKind::Token(_) | ItemKind::Rule(_) => 0,
        ItemKind::Group(alternatives) => alternatives
            .iter()
            .flat_map(|a| &a.items)
            .map(|bound| depth(&bound.item))
            .max()
            .unwrap_or(0),
        ItemKind::Repeat(repeat) => {
            depth(&repeat.item).max(repeat.separator.as_ref().map_or(0, |s| depth(&s.item)))
        }
        ItemKind::Text(inner) | ItemKind::Spanned(inner) => depth(inner),
    }
}
