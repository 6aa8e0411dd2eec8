//! Writes the plans down as Rust.
//!
//! Every scanner is a method from a position to a token and its end. `token` picks one by the next
//! byte, and `scan` by the token that the parser wants.

mod code;
mod literals;
mod names;
mod outcome;
mod scanner;
mod skip;

use super::Lexer;
use super::mode::ModeLexer;
use super::plan::{Method, Plan, Scanner};
use super::ranges::{Ranges, Unit};
use indexmap::IndexMap;
use ll1_core::TerminalId;
use ll1_model::{Grammar, Lexing, Mode};
use names::Names;
use proc_macro2::{Ident, TokenStream};
use quote::quote;

/// The lexer's code.
pub struct Emitted {
    /// For the support module, beside the text of [`crate::SUPPORT`].
    pub inner: TokenStream,
    /// For the user's module, which holds the support module.
    pub outer: TokenStream,
}

impl Lexer {
    /// Writes the lexer as Rust. `grammar` is the one that it was built from.
    pub fn emit(&self, grammar: &Grammar) -> Emitted {
        let Lexing::BuiltIn(modes) = &grammar.lexing else {
            unreachable!("the lexer was built from this grammar's modes")
        };
        let mut module = Module::default();
        let mut dispatchers = Vec::new();
        let mut shortcuts = TokenStream::new();
        for ((source, mode), plan) in modes.iter().zip(&self.modes).zip(&self.plans) {
            let mut emitter = ModeEmitter {
                grammar,
                lexer: self,
                source,
                mode,
                plan,
                module: &mut module,
                finishers: IndexMap::new(),
            };
            let calls: Vec<_> = plan.scanners.iter().map(|s| emitter.scanner(s)).collect();
            dispatchers.push(emitter.dispatcher(&calls));
            if !self.has_modes() {
                shortcuts.extend([emitter.skip(), emitter.scan(&calls)]);
            }
        }
        let token = module.token(modes, dispatchers);
        Emitted { inner: module.assemble(self, &token, &shortcuts), outer: module.wrappers }
    }
}

/// What the modes add to the generated module.
#[derive(Default)]
struct Module {
    names: Names,
    methods: TokenStream,
    items: TokenStream,
    wrappers: TokenStream,
    wrapper_count: usize,
    /// Recovery asks how often a `#[scan]` function has refused.
    counts_refusals: bool,
    memoized_count: usize,
    char_sets: IndexMap<Ranges, Ident>,
}

impl Module {
    /// The body of `token`.
    fn token(&mut self, modes: &[Mode], mut dispatchers: Vec<TokenStream>) -> TokenStream {
        if modes.len() == 1 {
            return dispatchers.remove(0);
        }
        let arms = modes.iter().zip(dispatchers).enumerate().map(|(index, (mode, dispatcher))| {
            let name = self.names.lowercase(&["token_in", &mode.name]);
            self.methods.extend(quote! {
                #[inline]
                fn #name(&mut self, at: usize) -> (Tok, usize) { #dispatcher }
            });
            let number = if index + 1 == modes.len() { quote!(_) } else { literals::number(index) };
            quote!(#number => self.#name(at),)
        });
        quote!(match self.modes.current { #(#arms)* })
    }

    fn assemble(&self, lexer: &Lexer, token: &TokenStream, shortcuts: &TokenStream) -> TokenStream {
        let (mut fields, mut values) = (TokenStream::new(), TokenStream::new());
        if lexer.has_modes() {
            fields.extend(quote!(modes: ModeStack,));
            values.extend(quote!(modes: ModeStack::START,));
        }
        if self.counts_refusals {
            fields.extend(quote!(refusals: usize,));
            values.extend(quote!(refusals: 0,));
        }
        if self.memoized_count > 0 {
            let count = literals::number(self.memoized_count);
            fields.extend(quote!(dead_ends: [DeadEnds; #count],));
            values.extend(quote!(dead_ends: [DeadEnds::NONE; #count],));
        }
        let Self { methods, items, .. } = self;
        quote! {
            /// Positions are byte offsets into the input.
            pub struct Lexer<'input> {
                input: &'input Input,
                #fields
            }

            impl<'input> Lexer<'input> {
                #[inline]
                fn new(input: &'input Input) -> Self {
                    Self { input, #values }
                }

                /// The longest match at `at`, and its end.
                #[cfg_attr(not(debug_assertions), inline(always))]
                fn token(&mut self, at: usize) -> (Tok, usize) { #token }

                #shortcuts
                #methods
            }

            #items
        }
    }
}

/// Emits one mode into the module.
struct ModeEmitter<'a> {
    grammar: &'a Grammar,
    lexer: &'a Lexer,
    source: &'a Mode,
    mode: &'a ModeLexer,
    plan: &'a Plan,
    module: &'a mut Module,
    /// The method that completes a match of each pattern that needs one.
    finishers: IndexMap<usize, Ident>,
}

impl ModeEmitter<'_> {
    /// The longest match at `at`, given the call of each scanner.
    fn dispatcher(&self, calls: &[TokenStream]) -> TokenStream {
        let scanners = &self.plan.scanners;
        let patterns = scanners.iter().map(|scanner| literals::byte_pattern(&scanner.first_bytes));
        let covered: u32 = scanners.iter().map(|scanner| scanner.first_bytes.value_count()).sum();
        let (bytes, invalid) = (self.bytes(), self.invalid_first());
        let otherwise = (covered < 256).then(|| quote!(Some(_) => #invalid,));
        quote! {
            let bytes = #bytes;
            match bytes.get(at) {
                #(Some(#patterns) => #calls,)*
                #otherwise
                None => (Tok::End, at),
            }
        }
    }

    fn scan(&self, calls: &[TokenStream]) -> TokenStream {
        let mut single_bytes = Vec::new();
        let arms = self.lexer.settled.iter().filter_map(|(&token, first_bytes)| {
            let first_bytes: Ranges =
                first_bytes.iter().map(|r| (u32::from(*r.start()), u32::from(*r.end()))).collect();
            let has_all = |scanner: &Scanner| {
                first_bytes.iter().all(|(low, high)| scanner.first_bytes.covers(low, high))
            };
            let (scanner, call) = self.plan.scanners.iter().zip(calls).find(|(s, _)| has_all(s))?;
            let token = self.variant(Some(token));
            let Method::OneByte = scanner.method else { return Some(quote!(#token => #call,)) };
            let (bytes, pattern) = (self.bytes(), literals::byte_pattern(&scanner.first_bytes));
            let arm = quote!(#token if matches!(#bytes.get(at), Some(#pattern)) => #call,);
            single_bytes.push(token);
            Some(arm)
        });
        let mut arms: Vec<_> = arms.collect();
        if !single_bytes.is_empty() {
            arms.push(quote!(#(#single_bytes)|* => return None,));
        }
        let found = match arms[..] {
            [] => quote!(self.token(at)),
            _ => quote!(match token { #(#arms)* _ => self.token(at), }),
        };
        quote! {
            /// The end of the token at `at`, if it is `token`. Only that token's scanner is run.
            #[cfg_attr(not(debug_assertions), inline(always))]
            fn scan(&mut self, at: usize, token: Tok) -> Option<usize> {
                let (found, end) = #found;
                (found == token).then_some(end)
            }
        }
    }

    /// The input as a slice of bytes.
    fn bytes(&self) -> TokenStream {
        match self.lexer.unit {
            Unit::Char => quote!(self.input.as_bytes()),
            Unit::Byte => quote!(self.input),
        }
    }

    /// The result where not even the first character fits.
    fn invalid_first(&self) -> TokenStream {
        match self.lexer.unit {
            Unit::Char => quote!((Tok::Invalid, char_end(bytes, at))),
            Unit::Byte => quote!((Tok::Invalid, at + 1)),
        }
    }

    fn variant(&self, token: Option<TerminalId>) -> TokenStream {
        let variant = token.map(|token| &self.grammar.token(token).variant);
        variant.map_or_else(|| quote!(Tok::Skipped), |variant| quote!(Tok::#variant))
    }

    /// A word for the token of a pattern, to build names from.
    fn word(&self, pattern: usize) -> String {
        let token = self.mode.outcomes[pattern].token;
        token.map_or("skipped".into(), |token| self.grammar.token(token).variant.to_string())
    }
}
