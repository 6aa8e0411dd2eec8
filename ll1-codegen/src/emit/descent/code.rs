//! Statements and a value, before it is known whether they need a block.

use proc_macro2::TokenStream;
use quote::quote;

/// The inside of a block.
#[derive(Default)]
pub(super) struct Code {
    /// A `let` is made into tokens late, when it is known whether its variables must be `mut`.
    statements: Vec<Box<dyn FnOnce() -> TokenStream>>,
    pub tail: Tail,
}

#[derive(Default)]
pub(super) enum Tail {
    /// The block is `()`.
    #[default]
    None,
    Value(TokenStream),
    /// A `break`, `continue` or `return`, without its semicolon.
    Exit(TokenStream),
}

impl Code {
    pub fn of(statements: TokenStream) -> Self {
        Self::late(|| statements)
    }

    pub fn late(statements: impl FnOnce() -> TokenStream + 'static) -> Self {
        Self { statements: vec![Box::new(statements)], tail: Tail::None }
    }

    pub fn value(value: impl Into<Option<TokenStream>>) -> Self {
        Self { statements: Vec::new(), tail: value.into().map_or(Tail::None, Tail::Value) }
    }

    pub fn exit(exit: TokenStream) -> Self {
        Self { statements: Vec::new(), tail: Tail::Exit(exit) }
    }

    /// These statements, and then `next`.
    pub fn then(mut self, next: Self) -> Self {
        self.append(next);
        self
    }

    pub fn append(&mut self, mut next: Self) {
        self.statements.append(&mut next.statements);
        self.tail = next.tail;
    }

    /// The statements alone, and the value.
    pub fn split(mut self) -> (Self, Option<TokenStream>) {
        match std::mem::take(&mut self.tail) {
            Tail::None => (self, None),
            Tail::Value(value) | Tail::Exit(value) => (self, Some(value)),
        }
    }

    /// Statements that end by binding the value to a pattern.
    pub fn bound(self, pattern: impl FnOnce() -> TokenStream + 'static) -> Self {
        let (statements, Some(value)) = self.split() else {
            unreachable!("only what has a value is bound")
        };
        statements.then(Self::late(move || {
            let pattern = pattern();
            quote!(let #pattern = #value;)
        }))
    }

    /// Code without a value as statements: its tail can only be a `match`, a loop or a block.
    pub fn into_statements(self) -> Self {
        let (statements, tail) = self.split();
        statements.then(tail.map_or_else(Self::default, Self::of))
    }

    pub fn block(self) -> TokenStream {
        let statements = self.statements.into_iter().map(|statement| statement());
        match self.tail {
            Tail::None => quote!({ #(#statements)* }),
            Tail::Value(value) => quote!({ #(#statements)* #value }),
            Tail::Exit(exit) => quote!({ #(#statements)* #exit; }),
        }
    }

    /// What stands after a `=>`.
    pub fn arm(self) -> TokenStream {
        match &self.tail {
            Tail::Value(only) | Tail::Exit(only) if self.statements.is_empty() => quote!(#only,),
            _ => self.block(),
        }
    }
}

/// Nothing, the one field, or a tuple of them: as a value or a pattern.
pub(super) fn tuple(mut fields: Vec<TokenStream>) -> Option<TokenStream> {
    if fields.len() > 1 { Some(quote!((#(#fields),*))) } else { fields.pop() }
}
