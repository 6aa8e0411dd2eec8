//! The value, the order of actions and the tree that a derivation stands for.

use super::Derived;
use super::bindings::Bindings;
use super::bnf::{Bnf, Builds};
use crate::answers::Answer;
use crate::grammar::{Action, Alternative, Item, Type};
use crate::harness;
use crate::source::kind_name;
use crate::vocabulary::Lexeme;
use std::ops::Range;

pub struct Meaning<'a> {
    pub bnf: &'a Bnf<'a>,
    pub text: &'a str,
    pub lexemes: &'a [Lexeme],
    /// What each action so far has made.
    pub log: Vec<String>,
}

/// A value as `Debug` shows it.
enum Value {
    Shown(String),
    List(Vec<String>),
}

impl Value {
    fn shown(&self) -> String {
        match self {
            Self::Shown(text) => text.clone(),
            Self::List(elements) => format!("[{}]", elements.join(", ")),
        }
    }

    fn elements(list: Option<Self>) -> Vec<String> {
        match list {
            Some(Self::List(elements)) => elements,
            _ => Vec::new(),
        }
    }
}

impl Meaning<'_> {
    /// What a plain parser answers: the value, or the error of the first action that fails.
    pub fn evaluate(&mut self, derived: &Derived) -> Answer {
        let (value, first_error) = match self.value(derived) {
            Ok(value) => (value.shown(), String::new()),
            Err(error) => (String::new(), error),
        };
        Answer { value, first_error, log: std::mem::take(&mut self.log).join(" ") }
    }

    /// First token to last; what is empty stands where the token before it ended.
    fn span(&self, covers: &Range<usize>) -> Range<usize> {
        let end = covers.end.checked_sub(1).map_or(0, |last| self.lexemes[last].span.end);
        if covers.is_empty() { end..end } else { self.lexemes[covers.start].span.start..end }
    }

    fn value(&mut self, derived: &Derived) -> Result<Value, String> {
        let (production, children, span) = match derived {
            Derived::Node { production, children, covers } => {
                (*production, children, self.span(covers))
            }
            Derived::Token(at) => {
                return Ok(Value::Shown(format!("{:?}", &self.text[self.span(&(*at..at + 1))])));
            }
        };
        let values: Result<Vec<_>, _> = children.iter().map(|child| self.value(child)).collect();
        let mut values = values?;
        Ok(Value::Shown(match self.bnf.productions[production].builds {
            Builds::Alternative { written, of, rule } => match written.action {
                Some(action) => {
                    let made = self.act(action, written, &values, span)?;
                    if of.ty == Type::Unit { "()".to_owned() } else { made }
                }
                None if rule.map_or(of.has_value(), |_| of.ty != Type::Unit) => values[0].shown(),
                None => "()".to_owned(),
            },
            Builds::Present => format!("Some({})", values[0].shown()),
            Builds::Absent => "None".to_owned(),
            Builds::Text => format!("{:?}", &self.text[span]),
            Builds::Spanned => format!("({}, {span:?})", values[0].shown()),
            Builds::Rest => return Ok(Value::List(Value::elements(values.pop()))),
            Builds::Element => {
                let rest = Value::elements(values.pop());
                return Ok(Value::List([vec![values[0].shown()], rest].concat()));
            }
        }))
    }

    fn act(
        &mut self,
        action: Action,
        written: &Alternative,
        values: &[Value],
        span: Range<usize>,
    ) -> Result<String, String> {
        let bound = written.items.iter().zip(values).filter(|(it, _)| it.is_bound);
        let mut parts: Vec<_> = bound
            .map(|(it, value)| match it.item {
                Item::Token(kind) => format!("#{kind}{}", value.shown()),
                _ => value.shown(),
            })
            .collect();
        parts.extend(action.uses_span.then(|| format!("{span:?}")));
        let made = harness::describe(action.label, &parts);
        if action.is_fallible && harness::is_refused(&made) {
            return Err(format!("Action {span:?} {made}"));
        }
        self.log.push(made.clone());
        Ok(made)
    }

    /// The nodes, bindings and tokens of the tree, as a compiled parser reports them.
    pub fn outline(&self, derived: &Derived, grammar: usize, bindings: Option<Bindings>) -> String {
        match derived {
            Derived::Token(at) => format!("{:?} ", self.lexemes[*at].span),
            Derived::Node { production, children, .. } => {
                let inside: String =
                    children.iter().map(|it| self.outline(it, grammar, bindings)).collect();
                match self.bnf.productions[*production].builds {
                    Builds::Alternative { rule: Some(rule), .. }
                        if !self.bnf.grammar.rules[rule].is_hidden =>
                    {
                        let bound = bindings.map_or(String::new(), |bindings| {
                            self.bound(bindings, rule, *production, children)
                        });
                        format!("{}( {bound}{inside}) ", kind_name(grammar, rule))
                    }
                    _ => inside,
                }
            }
        }
    }

    /// What each accessor of a node finds among these parts.
    fn bound(
        &self,
        bindings: Bindings,
        rule: usize,
        production: usize,
        parts: &[Derived],
    ) -> String {
        let children = bindings.children(production, parts);
        let shown = |name| {
            let own = children.iter().filter(|it| it.names.contains(&name));
            harness::binding(name, own.map(|it| self.span(&it.covers)))
        };
        bindings.names(rule).into_iter().map(shown).collect()
    }
}
