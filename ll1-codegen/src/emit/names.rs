//! Names for generated code that actions can see.
//!
//! Printing to a file loses hygiene. In `a:X b:(Y { a() })`, the group's action calls a function
//! `a`, so the rule's variable for `X` cannot be called `a` too. Items therefore keep clear of
//! every identifier in the user's Rust, and variables of those that it uses without binding them.

use super::free_names::free_names;
use indexmap::IndexSet;
use ll1_model::Grammar;
use ll1_model::user_code::mentions;
use proc_macro2::{Ident, Span, TokenStream, TokenTree};
use quote::quote;
use std::cell::RefCell;
use std::collections::HashSet;

/// What the name of a rule's function starts with, in each set of functions.
const FUNCTION_PREFIXES: [&str; 3] = ["rule", "recover", "tree"];

/// The user's Rust means the same by these as we do, unless it imports others. Many enums have a
/// `None`, which a `use` beside an `include!` can bring in unseen.
const PRELUDE_VARIANTS: [&str; 3] = ["Ok", "Err", "Some"];

/// The functions in scope whose names do not come from the grammar.
const FIXED_FUNCTIONS: [&str; 3] = ["give", "condition_holds", "kind_of_token"];

const KEYWORDS: &str = "abstract as async await become box break const continue crate do dyn else \
    enum extern false final fn for gen if impl in let loop macro match mod move mut override priv \
    pub ref return self static struct super trait true try type typeof unsafe unsized use virtual \
    where while yield";

pub(super) struct Names {
    users: IndexSet<String>,
    /// What no variable may be called.
    not_variables: RefCell<HashSet<String>>,
    /// What no further function or enum may be called.
    not_items: RefCell<HashSet<String>>,
    /// Those of `PRELUDE_VARIANTS` that the user's Rust may not mean something else by.
    usual_variants: Vec<&'static str>,
    imported: RefCell<IndexSet<&'static str>>,
    /// The parser and the position, in every rule function.
    pub parser: Ident,
    pub at: Ident,
    /// The stacks of actions that wait for a call to end, and of operators.
    pub frames: Ident,
    pub waiting: Ident,
    /// What `span!()` is made from.
    pub bounds: Ident,
}

impl Names {
    pub fn new(grammar: &Grammar) -> Self {
        let (users, mut not_variables) = (grammar.user_identifiers.clone(), free_names(grammar));
        not_variables.extend(FIXED_FUNCTIONS.map(String::from));
        not_variables.extend(KEYWORDS.split_whitespace().map(String::from));
        let [parser, at, frames, waiting] = ["p", "at", "frames", "waiting"]
            .map(|name| first_free(name, |name| not_variables.contains(name)));
        let bounds = first_free("bounds", |name| users.contains(name));
        not_variables.extend([&parser, &at, &frames, &waiting, &bounds].map(ToString::to_string));
        // Variables are named after rules and tokens, and would hide a function of their name.
        let mut not_items = not_variables.clone();
        not_items.extend(grammar.tokens.iter().map(|it| snake_case(&it.variant.to_string(), "")));
        for rule in &grammar.rules {
            let functions = FUNCTION_PREFIXES.map(|prefix| format!("{prefix}_{}", rule.identifier));
            not_items.extend(functions.iter().cloned().chain([snake_case(&rule.identifier, "")]));
            not_variables.extend(functions);
        }
        let is_usual = |name: &&str| !may_import(grammar, name);
        Self {
            users,
            not_variables: RefCell::new(not_variables),
            not_items: RefCell::new(not_items),
            usual_variants: PRELUDE_VARIANTS.into_iter().filter(is_usual).collect(),
            imported: RefCell::default(),
            parser,
            at,
            frames,
            waiting,
            bounds,
        }
    }

    /// `name`, unless the user has it. Different names stay different.
    pub fn get(&self, name: &str) -> Ident {
        first_free(name, |name| self.users.contains(name))
    }

    /// Whether a variable of this name would hide nothing that an action or a function needs.
    pub fn suits_variable(&self, name: &str) -> bool {
        !self.not_variables.borrow().contains(name)
    }

    /// A label must not be a keyword, nor catch a `break` in the user's Rust.
    pub fn suits_label(&self, name: &str) -> bool {
        name != "input" && self.suits_variable(name) && !self.users.contains(name)
    }

    /// `name`, if it suits a variable.
    pub fn variable(&self, name: &str) -> Ident {
        first_free(name, |name| !self.suits_variable(name))
    }

    /// A name for a function or an enum that no other has: the first candidate that is free.
    pub fn item(&self, candidates: &[String]) -> Ident {
        let mut taken = self.not_items.borrow_mut();
        let name = unique(candidates, |name| taken.contains(name) || self.users.contains(name));
        taken.insert(name.clone());
        self.not_variables.borrow_mut().insert(name.clone());
        Ident::new(&name, Span::call_site())
    }

    /// An item of the support module or the prelude: imported if that hides nothing of the user's,
    /// and else by its path.
    pub fn import(&self, name: &'static str) -> TokenStream {
        let ident = Ident::new(name, Span::call_site());
        if self.users.contains(name) && !self.usual_variants.contains(&name) {
            return quote!(__ll1::#ident);
        }
        self.imported.borrow_mut().insert(name);
        quote!(#ident)
    }

    /// The `use` for all that [`Self::import`] has given.
    pub fn imports(&self) -> TokenStream {
        let mut names: Vec<_> = self.imported.borrow().iter().copied().collect();
        names.sort_unstable();
        let names = names.into_iter().map(|name| Ident::new(name, Span::call_site()));
        quote!(use __ll1::{#(#names),*};)
    }
}

/// Whether the grammar's `use` items could bring in something of this name.
pub(super) fn may_import(grammar: &Grammar, name: &str) -> bool {
    grammar.uses.iter().any(|item| mentions(item, name) || has_glob(item.clone()))
}

fn has_glob(item: TokenStream) -> bool {
    item.into_iter().any(|tree| match tree {
        TokenTree::Group(group) => has_glob(group.stream()),
        TokenTree::Punct(punct) => punct.as_char() == '*',
        _ => false,
    })
}

fn first_free(name: &str, is_taken: impl Fn(&str) -> bool) -> Ident {
    let suffix = if name.starts_with(char::is_uppercase) { "Ll1" } else { "_ll1" };
    let mut name = name.to_owned();
    while is_taken(&name) {
        name.push_str(suffix);
    }
    Ident::new(&name, Span::call_site())
}

/// The first candidate that is not taken, or else the first of them with a number.
pub(super) fn unique(candidates: &[String], is_taken: impl Fn(&str) -> bool) -> String {
    let numbered = (2..).map(|number| format!("{}{number}", candidates[0]));
    candidates.iter().cloned().chain(numbered).find(|name| !is_taken(name)).unwrap_or_default()
}

pub(super) fn camel_case(name: &str) -> String {
    let capitalised = |word: &str| {
        let mut chars = word.chars();
        chars.next().into_iter().flat_map(char::to_uppercase).chain(chars).collect::<String>()
    };
    snake_case(name.trim_start_matches("r#"), "rule").split('_').map(capitalised).collect()
}

/// Lower case words joined by `_`, from the letters and digits of `text`; `fallback` if it has
/// none.
pub(super) fn snake_case(text: &str, fallback: &str) -> String {
    let mut name = words(text, char::is_alphabetic);
    // Some letters cannot be in an identifier.
    if !name.is_ascii() && syn::parse_str::<Ident>(&name).is_err() {
        name = words(text, |c| c.is_ascii_alphabetic());
    }
    if name.is_empty() { fallback.into() } else { name }
}

fn words(text: &str, is_letter: fn(char) -> bool) -> String {
    let mut name = String::new();
    let mut previous = '_';
    for c in text.chars() {
        let is_break = !(is_letter(previous) || previous.is_ascii_digit())
            || (previous.is_lowercase() && c.is_uppercase());
        if is_letter(c) || (c.is_ascii_digit() && !name.is_empty()) {
            name.extend((is_break && !name.is_empty()).then_some('_'));
            name.extend(c.to_lowercase());
        }
        previous = c;
    }
    name
}
