//! Checks that each name and literal in the rules refers to something that can stand there.

use super::lexicon::{Lexicon, Meaning};
use super::outside::unavailable;
use super::scope::{Scope, Symbol};
use super::tokens::check_bytes;
use super::{Faults, NameSite};
use crate::read::ast::{Condition, Item, ItemKind, Name, Part, Rule, Text, visit};
use ll1_model::Diagnostic;

pub(super) fn check(scope: &Scope, lexicon: &Lexicon, faults: &mut Faults) {
    for rule in &scope.file.rules {
        let checker = Checker { scope, lexicon, rule };
        visit(&rule.alternatives, &mut |part| match part {
            Part::Item(item) => checker.item(item, faults),
            Part::Alternative(alternative) => {
                if let Some(condition) = &alternative.attributes.when {
                    checker.peeks(condition, faults);
                }
            }
        });
    }
}

struct Checker<'a> {
    scope: &'a Scope<'a>,
    lexicon: &'a Lexicon,
    rule: &'a Rule,
}

impl Checker<'_> {
    fn item(&self, item: &Item, faults: &mut Faults) {
        match &item.kind {
            ItemKind::Literal(text) => self.literal(text, faults),
            ItemKind::Name(name, arguments) => match self.scope.look_up(&name.text, self.rule) {
                Some(symbol) => self.arity(item, name, symbol, arguments.len(), faults),
                None => self.unknown(name, faults),
            },
            ItemKind::Text(_) if self.lexicon.is_outside() => {
                faults.report(unavailable("`$`", item.place).help(
                    "the parser has no text; take the byte range with `@` and slice the source",
                ))
            }
            _ => {}
        }
    }

    fn unknown(&self, name: &Name, faults: &mut Faults) {
        let text = name.text.as_str();
        let file = self.scope.file;
        let help = match text {
            _ if file.unread_names.contains(text) => return,
            _ if file.fragments.iter().any(|fragment| fragment.name.text == text) => &format!(
                "a fragment is only a part of patterns; declare `token {text} = r\"(?&{text})\";`"
            ),
            "EOF" | "EOI" | "SOI" => "remove it: a `pub` rule always takes the whole input",
            "ε" | "ϵ" | "epsilon" => "the empty alternative is written `()`",
            "_" => "white space between tokens is dropped by `skip r\"\\s+\";`",
            "skip" | "context" | "mode" | "token" | "use" => {
                "if this starts a declaration, the rule before it lacks its `;`"
            }
            _ => {
                let known = self.scope.names(self.rule);
                return faults.report_unknown(
                    "rule or token",
                    text,
                    NameSite::Word(name.place),
                    known,
                );
            }
        };
        let message = format!("there is no rule or token named `{text}`");
        faults.report(Diagnostic::error("unknown-name", message).label(name.place, "").help(help));
    }

    fn arity(&self, item: &Item, name: &Name, symbol: Symbol, given: usize, faults: &mut Faults) {
        let wanted = self.scope.arity(symbol);
        let is_unread = matches!(symbol, Symbol::Rule(i) if !self.scope.file.rules[i].has_heading);
        if wanted == given || is_unread {
            return;
        }
        let count = |count| match count {
            0 => "no arguments".to_owned(),
            1 => "1 argument".to_owned(),
            _ => format!("{count} arguments"),
        };
        let message = format!("`{}` takes {}, but has {}", name.text, count(wanted), count(given));
        faults.report(Diagnostic::error("template-arity", message).label(item.place, ""));
    }

    fn literal(&self, text: &Text, faults: &mut Faults) {
        let error = |code, message: &str| Diagnostic::error(code, message).label(text.place, "");
        let is_regex =
            text.is_raw && text.bytes.iter().any(|byte| br"\.+*?()|[]{}^$".contains(byte));
        if text.bytes.is_empty() {
            let error = error("empty-literal", "a literal cannot be empty");
            return faults.report(error.help("the empty alternative is written `()`"));
        }
        if is_regex {
            return faults.report(
                error("pattern-in-rule", "a pattern cannot stand in a rule")
                    .note("a raw string is a pattern; literal text is an ordinary string")
                    .help(format!("declare `token NAME = {};` and use its name", text.written)),
            );
        }
        match self.lexicon.meaning(text) {
            Meaning::Token(_) => {}
            Meaning::Undeclared if self.lexicon.is_outside() => faults.report_absence(
                error("unknown-name", &format!("the token `{}` is not declared", text.written))
                    .help(format!(
                        "say which of your tokens it is: `token {} = ..;`",
                        text.written
                    )),
            ),
            Meaning::Undeclared => drop(check_bytes(text, faults)),
            Meaning::Ambiguous(ids) => {
                let message = format!("`{}` is a different token in several modes", text.written);
                let tokens = ids.iter().map(|id| self.lexicon.token(*id));
                let error = tokens.fold(error("ambiguous-literal", &message), |error, token| {
                    error.label(token.place, format!("it could be `{}`", token.written))
                });
                faults.report(error.help("refer to the token by its name"));
            }
        }
    }

    fn peeks(&self, condition: &Condition, faults: &mut Faults) {
        for peek in &condition.peeks {
            if peek.one_of.is_none() && self.lexicon.is_outside() {
                faults.report(
                    unavailable("`peek!` for a token's text", peek.place)
                        .help("ask for the kind of token instead: `peek!(0, NAME | \"(\")`"),
                );
            }
            for item in peek.one_of.iter().flatten() {
                if let ItemKind::Name(name, _) = &item.kind
                    && let Some(Symbol::Rule(_)) = self.scope.look_up(&name.text, self.rule)
                {
                    faults.report_damage(not_a_token(&name.text, item));
                }
            }
        }
    }
}

pub(super) fn not_a_token(name: &str, item: &Item) -> Diagnostic {
    Diagnostic::error("bad-peek", format!("`peek!` compares tokens, and `{name}` is not one"))
        .label(item.place, "")
}
