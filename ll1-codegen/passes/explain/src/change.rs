//! The attributes that a fix can add, in three forms that must agree: the changed model that a
//! trial runs on, the words of the help, and the edits of the text.

use ll1_core::Origin;
use ll1_decide::lower::{Lowered, SourceKind, describe_alternative};
use ll1_model::{
    Alternative, Count, Edit, Fixity, Grammar, Item, ItemKind, Operator, Place, Rule, RuleId,
    Strategy,
};
use std::ptr;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) enum Change {
    Rewrite(RuleId),
    RewriteAll,
    Lookahead(RuleId, usize),
    Backtrack(RuleId),
    /// An operator attribute on each alternative that has the shape for one.
    Precedence(RuleId),
    /// On the alternative or repetition with this origin.
    Prefer(Origin),
}

impl Change {
    /// Adds the attribute to `copy`, which is a copy of the grammar that was lowered.
    pub fn apply(self, lowered: &Lowered, copy: &mut Grammar) {
        let model = lowered.model;
        // An attribute on a template reaches all its instances.
        let mut on = |id: RuleId, change: &dyn Fn(RuleId, &mut Rule)| {
            let template = model.rule(id).template.as_ref();
            for (index, rule) in copy.rules.iter_mut().enumerate() {
                if index == id.0 || template.is_some() && rule.template.as_ref() == template {
                    change(RuleId(index), rule);
                }
            }
        };
        match self {
            Self::Rewrite(id) => on(id, &|_, rule| rule.rewrite = true),
            Self::Lookahead(id, k) => on(id, &|_, rule| rule.strategy = Strategy::Lookahead(k)),
            Self::Backtrack(id) => on(id, &|_, rule| rule.strategy = Strategy::Backtrack),
            Self::Precedence(id) => on(id, &|id, rule| {
                for (index, operator) in operators(model, id) {
                    rule.alternatives[index].operator = Some(operator);
                }
            }),
            Self::RewriteAll => copy.rules.iter_mut().for_each(|rule| rule.rewrite = true),
            Self::Prefer(origin) => {
                let source = lowered.source(origin);
                let copies = &mut copy.rules[source.rule.0].alternatives;
                prefer(&model.rule(source.rule).alternatives, copies, source.kind);
            }
        }
    }

    /// What to write, and where, to go after "add".
    pub fn describe(self, lowered: &Lowered) -> String {
        let model = lowered.model;
        let on = |attribute: &str, id: RuleId| {
            let rule = model.rule(id);
            format!("`#[{attribute}]` to rule `{}`", rule.template.as_ref().unwrap_or(&rule.name))
        };
        match self {
            Self::Rewrite(id) => on("rewrite", id),
            Self::RewriteAll => "`#![rewrite]` at the top of the grammar".into(),
            Self::Lookahead(id, k) => on(&format!("lookahead({k})"), id),
            Self::Backtrack(id) => on("backtrack", id),
            Self::Precedence(id) => {
                let each = operators(model, id).into_iter().map(|(index, operator)| {
                    let text = describe_alternative(model, &model.rule(id).alternatives[index]);
                    format!("`#[{}]` to `{text}`", spelled(operator))
                });
                super::wording::list(each, "and")
            }
            Self::Prefer(origin) => match lowered.source(origin).kind {
                SourceKind::Alternative(alternative) => {
                    format!("`#[prefer]` to `{}`", describe_alternative(model, alternative))
                }
                SourceKind::More(repeat) if repeat.count == Count::ZeroOrOne => {
                    "`#[prefer]` to the optional part".into()
                }
                _ => "`#[prefer]` to the repetition".into(),
            },
        }
    }

    /// The same change to the grammar's text.
    pub fn edits(self, lowered: &Lowered) -> Vec<Edit> {
        let model = lowered.model;
        let insert = |place: Place, attribute: &str| Edit {
            place: place.start(),
            replacement: format!("#[{attribute}] "),
        };
        let set_strategy = |id, attribute: &str| match model.rule(id).strategy_attribute {
            Some(place) => Edit { place, replacement: format!("#[{attribute}]") },
            None => insert(model.rule(id).new_attribute, attribute),
        };
        vec![match self {
            Self::Rewrite(id) => insert(model.rule(id).new_attribute, "rewrite"),
            Self::RewriteAll => {
                Edit { place: model.new_attribute, replacement: "#![rewrite]\n".into() }
            }
            Self::Lookahead(id, k) => set_strategy(id, &format!("lookahead({k})")),
            Self::Backtrack(id) => set_strategy(id, "backtrack"),
            Self::Precedence(id) => {
                let operators = operators(model, id).into_iter();
                return operators.map(|(_, it)| insert(it.place, &spelled(it))).collect();
            }
            Self::Prefer(origin) => match lowered.source(origin).kind {
                SourceKind::More(repeat) => insert(repeat.new_attribute, "prefer"),
                _ => insert(lowered.source(origin).place, "prefer"),
            },
        }]
    }

    /// Whether the parser is sure to accept every sentence of the rules as they were written.
    pub fn keeps_language(self) -> bool {
        matches!(self, Self::Rewrite(_) | Self::RewriteAll | Self::Lookahead(..))
    }
}

/// The inside of its attribute.
fn spelled(operator: Operator) -> String {
    let name = match operator.fixity {
        Fixity::Left => "left",
        Fixity::Right => "right",
        Fixity::Nonassoc => "nonassoc",
        Fixity::Prefix => "prefix",
        Fixity::Postfix => "postfix",
    };
    format!("{name}({})", operator.level)
}

/// Whether the rule has operators that compete for an operand, an operand, and no precedence yet.
pub(super) fn wants_precedence(model: &Grammar, id: RuleId) -> bool {
    let (operators, alternatives) = (operators(model, id), &model.rule(id).alternatives);
    let has_other_than = |fixity| operators.iter().any(|(_, operator)| operator.fixity != fixity);
    let is_just_itself =
        |it: &Alternative| matches!(&it.items[..], [only] if is_rule(&only.item, id));
    has_other_than(Fixity::Prefix)
        && has_other_than(Fixity::Postfix)
        && operators.len() < alternatives.len()
        && alternatives.iter().all(|it| it.operator.is_none() && !is_just_itself(it))
}

/// The alternatives with the rule itself at an end, by index. As is usual, later infix operators
/// bind tighter, prefix ones tighter still, and postfix ones most.
fn operators(model: &Grammar, id: RuleId) -> Vec<(usize, Operator)> {
    let alternatives = &model.rule(id).alternatives;
    let fixity = |alternative: &Alternative| {
        let [first, .., last] = &alternative.items[..] else { return None };
        match (is_rule(&first.item, id), is_rule(&last.item, id)) {
            (true, true) => Some(Fixity::Left),
            (false, true) => Some(Fixity::Prefix),
            (true, false) => Some(Fixity::Postfix),
            (false, false) => None,
        }
    };
    let infix_levels = alternatives.iter().filter(|it| fixity(it) == Some(Fixity::Left)).count();
    let (mut operators, mut infix_level) = (Vec::new(), 0);
    for (index, alternative) in alternatives.iter().enumerate() {
        let Some(fixity) = fixity(alternative) else { continue };
        infix_level += usize::from(fixity == Fixity::Left);
        let level = match fixity {
            Fixity::Prefix => infix_levels + 1,
            Fixity::Postfix => infix_levels + 2,
            _ => infix_level,
        };
        let level = u32::try_from(level).unwrap_or(u32::MAX);
        operators.push((index, Operator { fixity, level, place: alternative.place }));
    }
    operators
}

fn is_rule(item: &Item, id: RuleId) -> bool {
    matches!(unwrapped(item), ItemKind::Rule(used) if *used == id)
}

/// The item without any `$` and `@`.
fn unwrapped(item: &Item) -> &ItemKind {
    match &item.kind {
        ItemKind::Text(inner) | ItemKind::Spanned(inner) => unwrapped(inner),
        kind => kind,
    }
}

/// Walks both, and marks in `copies` what `target` refers to in `originals`.
fn prefer(originals: &[Alternative], copies: &mut [Alternative], target: SourceKind) {
    for (original, copy) in originals.iter().zip(copies) {
        // At the start of an alternative, the attribute is read as being on a leading repetition
        // too.
        let leading = original.items.first().and_then(|first| match unwrapped(&first.item) {
            ItemKind::Repeat(repeat) => Some(&**repeat),
            _ => None,
        });
        let is_at_start = match target {
            SourceKind::Alternative(it) => ptr::eq(it, original),
            SourceKind::More(it) => leading.is_some_and(|leading| ptr::eq(it, leading)),
            SourceKind::NoMore(_) | SourceKind::NoOperator => false,
        };
        if is_at_start && originals.len() > 1 {
            copy.prefer = Some(copy.place);
        }
        let target = leading.filter(|_| is_at_start).map_or(target, SourceKind::More);
        for (original, copy) in original.items.iter().zip(&mut copy.items) {
            prefer_within(&original.item, &mut copy.item, target);
        }
    }
}

fn prefer_within(original: &Item, copy: &mut Item, target: SourceKind) {
    match (&original.kind, &mut copy.kind) {
        (ItemKind::Group(originals), ItemKind::Group(copies)) => prefer(originals, copies, target),
        (ItemKind::Text(original), ItemKind::Text(copy))
        | (ItemKind::Spanned(original), ItemKind::Spanned(copy)) => {
            prefer_within(original, copy, target);
        }
        (ItemKind::Repeat(repeat), ItemKind::Repeat(copy)) => {
            if matches!(target, SourceKind::More(it) if ptr::eq(it, &**repeat)) {
                copy.prefer = Some(original.place);
            }
            prefer_within(&repeat.item, &mut copy.item, target);
            if let (Some(original), Some(copy)) = (&repeat.separator, &mut copy.separator) {
                prefer_within(&original.item, &mut copy.item, target);
            }
        }
        _ => {}
    }
}
