//! Resolves the tokens of a grammar whose user brings the lexer.

use super::lexicon::{Lexicon, Meaning};
use super::{Faults, duplicate};
use crate::read::ast::{File, Token, TokenHead};
use crate::read::node::to_tokens;
use indexmap::IndexSet;
use ll1_model::{Diagnostic, Place};
use ll1_model::{Lexing, OutsideLexer, OutsideToken, Payload};
use quote::quote;

pub(super) fn declare(file: &File, faults: &mut Faults) -> Lexicon {
    refuse_built_in_features(file, faults);
    let lexer = OutsideLexer {
        token_type: file.token_type.as_ref().map_or(quote!(()), |setting| setting.ty.tokens()),
        error_type: file.lexer_error_type.as_ref().map(|setting| setting.ty.tokens()),
        tokens: Vec::new(),
    };
    let mut lexicon = Lexicon::new(file, Lexing::Outside(lexer));
    for declaration in &file.tokens {
        refuse_attributes(declaration, faults);
        let earlier = match &declaration.head {
            TokenHead::Skip(_) => continue,
            TokenHead::Named(name) => lexicon.names.get(&name.text).copied(),
            TokenHead::Quoted(text) => match lexicon.meaning(text) {
                Meaning::Token(id) => Some(id),
                _ => None,
            },
        };
        if let Some(first) = earlier.map(|id| lexicon.token(id)) {
            let what = format!("the token `{}`", first.written);
            faults.report(duplicate(&what, declaration.head.place(), first.place));
        } else if let Some(id) = lexicon.declare(declaration) {
            if let TokenHead::Quoted(text) = &declaration.head {
                lexicon.spell(text, id, 0);
            }
            if let Lexing::Outside(lexer) = &mut lexicon.lexing {
                lexer.tokens[id.index() - 1] = token(declaration, faults);
            }
        }
    }
    lexicon
}

fn token(declaration: &Token, faults: &mut Faults) -> OutsideToken {
    let pattern = &declaration.definition;
    if declaration.text.as_ref().is_some_and(|text| text.is_raw) {
        let error = unavailable("a regex", pattern.place);
        faults.report(error.help("write a Rust pattern for your token type, such as `Tok::Plus`"));
    }
    let mut seen = IndexSet::new();
    let mut variables = pattern.variables();
    variables.retain(|variable| seen.insert(variable.tree.to_string()));
    let has_guard = pattern.nodes.iter().any(|node| node.is_word("if"));
    match (&declaration.payload_type, variables.first()) {
        (Some(ty), None) => faults.report(
            Diagnostic::error(
                "bad-payload",
                "this token has a type, but its pattern binds no value",
            )
            .label(ty.place, "")
            .help("bind the value in the pattern, as in `Tok::Name(text)`"),
        ),
        (None, Some(variable)) if !has_guard => faults.report(
            Diagnostic::error(
                "bad-payload",
                "this pattern binds a value, but its token has no type",
            )
            .label(variable.place, "")
            .help("write `token NAME: Type = ..;`, or ignore the value with `_`"),
        ),
        _ => {}
    }
    let values = variables.iter().map(|variable| &variable.tree);
    let value = if variables.len() == 1 { to_tokens(&variables) } else { quote!((#(#values),*)) };
    let payload = declaration.payload_type.as_ref().map(|ty| Payload { ty: ty.tokens(), value });
    OutsideToken { pattern: pattern.tokens(), payload }
}

pub(super) fn unavailable(what: &str, place: Place) -> Diagnostic {
    Diagnostic::error("outside-lexer", format!("{what} cannot be used with an outside lexer"))
        .label(place, "")
}

const YOUR_LEXERS_JOB: &str = "with `type Token`, matching the text is your lexer's job";

fn refuse_built_in_features(file: &File, faults: &mut Faults) {
    if let Some(place) = file.attributes.tree {
        let note = "a lossless tree needs the text, and the parser sees only tokens";
        faults.report(unavailable("`#![tree]`", place).note(note));
    }
    let settings = [
        ("`#![bytes]`", file.attributes.bytes),
        ("`#![case_insensitive]`", file.attributes.case_insensitive),
        ("`#![shebang]`", file.attributes.shebang.as_ref().map(|text| text.place)),
    ];
    let settings = settings.into_iter().filter_map(|(what, place)| Some((what, place?)));
    let fragments = file.fragments.iter().map(|fragment| ("a fragment", fragment.name.place));
    let modes = file.modes.iter().map(|mode| ("a mode", mode.place));
    let skips = file.tokens.iter().filter_map(|token| match token.head {
        TokenHead::Skip(place) => Some(("`skip`", place)),
        _ => None,
    });
    for (what, place) in settings.chain(fragments).chain(modes).chain(skips) {
        faults.report(unavailable(what, place).note(YOUR_LEXERS_JOB));
    }
}

fn refuse_attributes(declaration: &Token, faults: &mut Faults) {
    let attributes = &declaration.attributes;
    if let Some(place) = attributes.soft {
        faults.report(unavailable("`#[soft]`", place).help(
            "write a rule for names that takes the keyword too: \
             `rule name -> &'input str = NAME | ASYNC { \"async\" };`",
        ));
    }
    let refused = [
        ("`#[priority]`", attributes.priority.map(|(_, place)| place)),
        ("`#[scan]`", attributes.scan.as_ref().map(|function| function.place)),
        ("`#[push]`", attributes.push.as_ref().map(|mode| mode.place)),
        ("`#[pop]`", attributes.pop),
    ];
    for (what, place) in refused.into_iter().filter_map(|(what, place)| Some((what, place?))) {
        faults.report(unavailable(what, place).note(YOUR_LEXERS_JOB));
    }
}
