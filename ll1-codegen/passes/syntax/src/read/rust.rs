//! The user's Rust: where a piece of it ends, and the little that the generator must know of it.
//!
//! Expressions and patterns are never parsed here. They stay tokens, and rustc judges them.

use super::cursor::Cursor;
use super::declarations::starts_declaration;
use super::literal::string_value;
use super::macro_fragments::protect;
use super::node::{Node, to_tokens};
use super::{Read, Reader, syntax_error};
use indexmap::IndexSet;
use ll1_model::{Diagnostic, Place};
use proc_macro2::{Delimiter, TokenStream};
use std::rc::Rc;

/// Types are parsed on every route, and on the caller's stack.
const MAX_TYPE_RUN: usize = 200;

/// One piece of the user's Rust.
#[derive(Clone)]
pub struct Rust {
    /// What it has to be.
    pub kind: RustKind,
    /// Without the braces or parentheses round it.
    pub nodes: Rc<[Node]>,
    /// With the braces or parentheses round it, if it has any.
    pub place: Place,
    tokens: TokenStream,
}

/// What the grammar's syntax takes a piece of Rust for.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum RustKind {
    /// A whole `use` item.
    Use,
    /// The type of a rule, context, payload or collection.
    Type,
    /// The pattern before an item's colon.
    Binding,
    /// The pattern of an outside token, which may have a guard.
    TokenPattern,
    /// A condition, or a scan function.
    Expression,
    /// The inside of an action or of `#[recover(..)]`.
    Statements,
}

impl Rust {
    /// As it goes into the generated code.
    pub fn tokens(&self) -> TokenStream {
        self.tokens.clone()
    }

    /// Adds its identifiers, and those that its format strings may capture.
    pub(crate) fn collect_identifiers(&self, identifiers: &mut IndexSet<String>) {
        for_each_run(&self.nodes, &mut |nodes| {
            for node in nodes {
                if let Some(word) = node.word() {
                    identifiers.insert(word.trim_start_matches("r#").to_owned());
                } else if let Some(string) = string_value(node) {
                    identifiers.extend(captures(&string).map(str::to_owned));
                }
            }
        });
    }

    /// The names of its lifetimes, without the quote.
    pub(crate) fn lifetimes(&self) -> Vec<Node> {
        let mut names = Vec::new();
        let mut bound = Vec::new();
        for_each_run(&self.nodes, &mut |nodes| {
            let mut is_in_binder = false;
            for pair in nodes.windows(2) {
                is_in_binder = (is_in_binder || pair[0].is_word("for")) && !pair[0].is_punct('>');
                if pair[0].is_punct('\'') {
                    if is_in_binder { &mut bound } else { &mut names }.push(pair[1].clone());
                }
            }
        });
        names.retain(|name| bound.iter().all(|other| other.word() != name.word()));
        names
    }

    /// The variables that it binds as a pattern. Capitalised names count as constants, unless one
    /// is the whole of a binding.
    pub(crate) fn variables(&self) -> Vec<Node> {
        let mut variables = Vec::new();
        match &*self.nodes {
            [name] if self.kind == RustKind::Binding && name.word().is_some_and(|w| w != "_") => {
                variables.push(name.clone());
            }
            nodes => {
                let guard = nodes.iter().position(|node| node.is_word("if"));
                collect_variables(&nodes[..guard.unwrap_or(nodes.len())], &mut variables);
            }
        }
        variables
    }

    /// Refuses Rust that syn, which recurses even along `!!!x` or `A<A<A<`, could not take.
    pub fn check_run(&self, limit: usize) -> Read<()> {
        if longest_run(&self.nodes) <= limit {
            return Ok(());
        }
        let message = format!("this Rust runs on for more than {limit} tokens without a break");
        Err(Diagnostic::error("too-deep", message)
            .label(self.place, "")
            .help("define it outside the grammar, and refer to it by name"))
    }
}

/// Tokens that mean in generated code what the nodes mean where the user wrote them.
pub(super) fn exact_tokens(nodes: &[Node]) -> TokenStream {
    to_tokens(protect(nodes).iter())
}

fn for_each_run(nodes: &[Node], visitor: &mut dyn FnMut(&[Node])) {
    visitor(nodes);
    for node in nodes.iter().filter(|node| !node.children().is_empty()) {
        for_each_run(node.children(), visitor);
    }
}

/// The words between braces: `{name}` and `{:width$}`.
fn captures(format: &str) -> impl Iterator<Item = &str> {
    let placeholders = format.split('{').skip(1).filter_map(|rest| Some(rest.split_once('}')?.0));
    placeholders
        .flat_map(|inside| inside.split(|c: char| !c.is_alphanumeric() && c != '_'))
        .filter(|word| word.starts_with(|c: char| !c.is_numeric()))
}

fn collect_variables(nodes: &[Node], variables: &mut Vec<Node>) {
    for (index, node) in nodes.iter().enumerate() {
        collect_variables(node.children(), variables);
        let Some(word) = node.word() else { continue };
        let is_keyword = matches!(word, "_" | "mut" | "ref" | "true" | "false");
        let ends_path =
            index >= 2 && nodes[index - 2].is_joint(':') && nodes[index - 1].is_punct(':');
        let leads_on = nodes.get(index + 1).is_some_and(|next| {
            let is_group = [Delimiter::Parenthesis, Delimiter::Brace].map(|d| next.inside(d));
            next.is_punct(':') || next.is_punct('!') || is_group.iter().any(Option::is_some)
        });
        if !(is_keyword || ends_path || leads_on || word.starts_with(char::is_uppercase)) {
            variables.push(node.clone());
        }
    }
}

/// A bound on the depth of the syntax tree: the most tokens in one statement, arm or list element,
/// added up through the brackets in it.
fn longest_run(nodes: &[Node]) -> usize {
    let (mut longest, mut length, mut inner) = (0, 0, 0);
    // After `<` or `|`, a comma may be inside generic arguments or a closure's parameters.
    let mut comma_ends_run = true;
    for (index, node) in nodes.iter().enumerate() {
        let is_arrow = node.is_punct('>') && index > 0 && nodes[index - 1].is_joint('=');
        if node.is_punct(';') || is_arrow || (node.is_punct(',') && comma_ends_run) {
            (length, inner, comma_ends_run) = (0, 0, true);
            continue;
        }
        comma_ends_run &= !node.is_punct('<') && !node.is_punct('|');
        length += 1;
        inner = inner.max(longest_run(node.children()));
        longest = longest.max(length + inner);
    }
    longest
}

impl Reader<'_> {
    /// Notes a piece of Rust in the file's list of them.
    pub(super) fn rust(&mut self, kind: RustKind, nodes: Rc<[Node]>, place: Place) -> Rust {
        let tokens = exact_tokens(&nodes);
        self.note(Rust { kind, nodes, place, tokens })
    }

    /// What the cursor has passed since `start`, which is at least one node.
    pub(super) fn rust_since(&mut self, kind: RustKind, cursor: &Cursor, start: usize) -> Rust {
        let nodes: Rc<[Node]> = cursor.since(start).iter().copied().cloned().collect();
        let (place, tokens) =
            (cursor.place_from(nodes[0].place), exact_tokens(&cursor.written_since(start)));
        self.note(Rust { kind, nodes, place, tokens })
    }

    fn note(&mut self, rust: Rust) -> Rust {
        self.file.rust.push(rust.clone());
        rust
    }

    /// Reads a type, which ends at a `;`, or at an `=` outside its angle brackets.
    pub(super) fn ty(&mut self, cursor: &mut Cursor) -> Read<Rust> {
        let start = cursor.position();
        let mut open_angles = 0_usize;
        while let Some(node) = cursor.peek() {
            let is_end = node.is_punct(';') || (node.is_punct('=') && open_angles == 0);
            if is_end || starts_declaration(cursor.rest()) {
                break;
            }
            if !cursor.eat("->") {
                open_angles += usize::from(node.is_punct('<'));
                open_angles = open_angles.saturating_sub(usize::from(node.is_punct('>')));
                cursor.advance(1);
            }
        }
        if cursor.position() == start {
            return Err(cursor.expected("a type"));
        }
        let ty = self.rust_since(RustKind::Type, cursor, start);
        ty.check_run(MAX_TYPE_RUN)?;
        match syn::parse2::<syn::Type>(ty.tokens()) {
            Ok(_) => Ok(ty),
            Err(error) if error.to_string().starts_with("expected one of") => {
                Err(syntax_error(ty.place, "this is not a Rust type"))
            }
            Err(error) => Err(syntax_error(ty.place, format!("this is not a Rust type: {error}"))),
        }
    }
}

/// Refuses a keyword as the name of a Rust variable.
pub(super) fn check_variable_name(node: &Node) -> Read<()> {
    const KEYWORDS: &str = "abstract as async await become box break const continue do dyn else \
        enum extern false final fn for gen if impl in let loop macro match mod move mut override \
        priv pub ref return static struct trait true try type typeof unsafe unsized use virtual \
        where while yield";
    let Some(word) = node.word() else { return Ok(()) };
    let help = match word {
        "self" | "Self" | "super" | "crate" => "choose another name".to_owned(),
        _ if KEYWORDS.split(' ').any(|keyword| keyword == word) => {
            format!("choose another name, or write `r#{word}`")
        }
        _ => return Ok(()),
    };
    Err(syntax_error(node.place, format!("the keyword `{word}` cannot name a variable")).help(help))
}
