//! The head of the support module: what its fixed code needs to know of this grammar.

use super::tables::brackets;
use super::{Module, on_one_line};
use crate::emit::Checked;
use ll1_core::TerminalId;
use ll1_model::{DEFAULT_MAX_DEPTH, Grammar, Lexing, PatternText};
use regex_syntax::hir::HirKind;

/// The tokens that every grammar has, after its own.
const SPECIAL_TOKENS: [(&str, &str); 3] = [
    ("Invalid", "Text that is no token."),
    ("Skipped", "Text that a `skip` pattern matched."),
    ("TooDeep", "A token that would open too many lexer modes."),
];

impl Module<'_> {
    pub fn declarations(&self, checked: &Checked) -> String {
        let (grammar, features) = (self.grammar, self.features.get());
        let input = if grammar.bytes { "[u8]" } else { "str" };
        let error = if grammar.error_type.is_some() { "super::__Ll1Error" } else { "String" };
        let mut text = format!(
            "pub type Input = {input};\n\
             pub type ActionError = {error};\n\n\
             const MAX_DEPTH: usize = {};\n\
             const MAX_STACK: usize = {};\n\
             const SET_WORDS: usize = {};\n\
             const INPUT_IS_TEXT: bool = {};\n\
             const SHEBANG: &[u8] = b\"{}\";\n\
             /// Stands for the end of input in a switch on bytes.\n\
             pub const END_BYTE: u8 = {:#04X};\n",
            grammar.max_depth,
            max_stack(grammar),
            set_words(grammar),
            !grammar.bytes,
            grammar.shebang.as_deref().unwrap_or_default().escape_ascii(),
            self.end_byte.unwrap_or(0),
        );
        let waits = features.conditions && !grammar.contexts.is_empty();
        text += &format!("const WAITS_FOR_ACTIONS: bool = {waits};\n");
        if features.recovery() {
            let pairs = brackets::pairs(&checked.plan.values).into_iter();
            let pairs: Vec<_> =
                pairs.map(|(a, b)| format!("({}, {})", self.path(a), self.path(b))).collect();
            text += &format!("const BRACKETS: &[(Tok, Tok)] = &[{}];\n", pairs.join(", "));
        }
        if features.tree {
            text += &format!("const SKIPS_ARE_RUNS: bool = {};\n", self.skips_are_runs());
            text += &self.node_kinds.declaration();
        }
        text + &self.token_enum() + &self.token_methods(checked) + &self.token_names()
    }

    fn path(&self, id: TerminalId) -> String {
        format!("Tok::{}", self.grammar.token(id).variant)
    }

    fn token_enum(&self) -> String {
        let own = self.grammar.tokens.iter();
        let own = own.map(|token| (token.variant.to_string(), code_span(&token.written)));
        let special = SPECIAL_TOKENS.map(|(name, doc)| (name.to_owned(), doc.to_owned()));
        let all = [("End".to_owned(), "The end of input.".to_owned())]
            .into_iter()
            .chain(own)
            .chain(special);
        documented_enum("The kinds of token.", "Tok", all)
    }

    fn token_methods(&self, checked: &Checked) -> String {
        let arms = checked.soft_keywords.iter();
        let arms = arms.map(|&(keyword, other)| {
            format!("            {} => {},\n", self.path(keyword), self.path(other))
        });
        let fallback = match arms.collect::<String>() {
            arms if arms.is_empty() => "self".to_owned(),
            arms => format!("match self {{\n{arms}            _ => self,\n        }}"),
        };
        let scanner = match self.features.get().direct {
            true => format!(
                "\n    /// Whether it is quicker to run its scanner than to ask which token is next.\n    \
                 #[inline]\n    fn has_own_scanner(self) -> bool {{\n        {}\n    }}\n",
                self.own_scanner_test()
            ),
            false => String::new(),
        };
        format!(
            "impl Tok {{\n    /// What a soft keyword also counts as.\n    \
             #[inline]\n    fn fallback(self) -> Self {{\n        {fallback}\n    }}\n\n    \
             #[inline]\n    fn is(self, wanted: Self) -> bool {{\n        \
             self == wanted || self.fallback() == wanted\n    }}\n{scanner}}}\n\n"
        )
    }

    /// Where some choices must lex the next token in full, a long token would be scanned twice.
    fn own_scanner_test(&self) -> String {
        let is_settled = |id| self.lexer.is_some_and(|lexer| lexer.first_bytes(id).is_some());
        if self.grammar.terminals().all(|(id, _)| is_settled(id)) {
            return "true".into();
        }
        let short =
            self.grammar.terminals().filter(|&(id, token)| is_settled(id) && token.is_literal);
        let paths: Vec<_> = short.map(|(id, _)| self.path(id)).collect();
        if paths.is_empty() {
            "false".into()
        } else {
            format!("matches!(self, {})", paths.join(" | "))
        }
    }

    /// In the order that messages list them: literals, named tokens, the end of input.
    fn token_names(&self) -> String {
        let mut tokens: Vec<_> = self.grammar.terminals().collect();
        tokens.sort_by_key(|(_, token)| !token.is_literal);
        let own = tokens
            .into_iter()
            .map(|(id, token)| (self.path(id), token.display.as_str(), token.is_literal));
        let rows = own.chain([("Tok::End".to_owned(), "end of input", false)]).map(|(token, name, is_literal)| {
            format!("    TokenName {{ token: {token}, name: {name:?}, is_literal: {is_literal} }},\n")
        });
        format!("static TOKENS: &[TokenName] = &[\n{}];\n\n", rows.collect::<String>())
    }

    /// Whether all the skipped text between two tokens is always one match.
    fn skips_are_runs(&self) -> bool {
        let Lexing::BuiltIn(modes) = &self.grammar.lexing else { return false };
        let skips: Vec<_> = modes[0].patterns.iter().filter(|it| it.token.is_none()).collect();
        let [skip] = skips[..] else { return false };
        let PatternText::Regex(regex) = &skip.text else { return false };
        let is_run = regex_syntax::parse(regex).is_ok_and(|hir| match hir.kind() {
            HirKind::Repetition(it) => {
                it.max.is_none() && matches!(it.sub.kind(), HirKind::Class(_) | HirKind::Literal(_))
            }
            _ => false,
        });
        is_run && skip.scan.is_none()
    }
}

/// The stack budget in bytes, as an expression that holds on 32-bit targets too.
fn max_stack(grammar: &Grammar) -> String {
    match grammar.max_stack {
        Some(bytes) => bytes.to_string(),
        // An eighth of a 1 MiB thread is left to the caller.
        None if grammar.max_depth <= DEFAULT_MAX_DEPTH => "896 << 10".into(),
        // Whoever raises the limit has a larger thread in mind.
        None => "MAX_DEPTH.saturating_add(4).saturating_mul(7 << 10)".into(),
    }
}

/// How many `u64`s a set of tokens takes.
pub(super) fn set_words(grammar: &Grammar) -> usize {
    (1 + grammar.tokens.len() + SPECIAL_TOKENS.len()).div_ceil(64)
}

/// A public enum of plain variants, each with its documentation.
pub(super) fn documented_enum(
    doc: &str,
    name: &str,
    variants: impl Iterator<Item = (String, String)>,
) -> String {
    let variants: String =
        variants.map(|(variant, doc)| format!("    /// {doc}\n    {variant},\n")).collect();
    format!(
        "\n/// {doc}\n#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]\npub enum {name} {{\n{variants}}}\n\n"
    )
}

/// The user's text as Markdown code, whatever backticks it has.
pub(super) fn code_span(text: &str) -> String {
    let longest = text.split(|c| c != '`').map(str::len).max().unwrap_or(0);
    let fence = "`".repeat(longest + 1);
    let padding = if longest > 0 { " " } else { "" };
    let lead = if longest > 1 { "The text " } else { "" };
    format!("{lead}{fence}{padding}{}{padding}{fence}", on_one_line(text))
}
