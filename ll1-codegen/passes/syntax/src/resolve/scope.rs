//! What the names in rules stand for. Tokens and rules share one namespace.

use super::Faults;
use super::lexicon::Lexicon;
use crate::read::ast::{File, Rule};
use indexmap::IndexMap;
use ll1_core::TerminalId;
use ll1_model::Diagnostic;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Symbol {
    Token(TerminalId),
    /// An index into `File::rules`.
    Rule(usize),
    /// An index into the parameters of the enclosing template.
    Parameter(usize),
}

pub(super) struct Scope<'a> {
    pub file: &'a File,
    symbols: IndexMap<String, Symbol>,
}

impl<'a> Scope<'a> {
    pub fn new(file: &'a File, lexicon: &Lexicon, faults: &mut Faults) -> Self {
        let tokens = lexicon.names.iter().map(|(name, id)| (name.clone(), Symbol::Token(*id)));
        let mut symbols: IndexMap<_, _> = tokens.collect();
        for (index, Rule { name, parameters, .. }) in file.rules.iter().enumerate() {
            if faults.report_repeats("the parameter", parameters) {
                faults.is_intact = false;
            }
            match *symbols.entry(name.text.clone()).or_insert(Symbol::Rule(index)) {
                Symbol::Token(id) => faults.report_damage(
                    Diagnostic::error(
                        "duplicate",
                        format!("`{}` is both a token and a rule", name.text),
                    )
                    .label(name.place, "")
                    .label(lexicon.token(id).place, "the token is declared here"),
                ),
                Symbol::Rule(first) if first != index => faults.report_damage(
                    super::duplicate(
                        &format!("the rule `{}`", name.text),
                        name.place,
                        file.rules[first].name.place,
                    )
                    .help("give all its alternatives in one rule, separated by `|`"),
                ),
                _ => {}
            }
        }
        Self { file, symbols }
    }

    /// What `name` means in the body of `rule`.
    pub fn look_up(&self, name: &str, rule: &Rule) -> Option<Symbol> {
        rule.parameter(name).map(Symbol::Parameter).or_else(|| self.symbols.get(name).copied())
    }

    /// Every name that can be used in the body of `rule`.
    pub fn names<'s>(&'s self, rule: &'s Rule) -> impl Iterator<Item = &'s str> {
        let parameters = rule.parameters.iter().map(|parameter| &parameter.text);
        parameters.chain(self.symbols.keys()).map(String::as_str)
    }

    /// How many arguments a symbol takes.
    pub fn arity(&self, symbol: Symbol) -> usize {
        match symbol {
            Symbol::Rule(index) => self.file.rules[index].parameters.len(),
            _ => 0,
        }
    }
}
