//! Statements and a value, before it is known whether they need a block.

use proc_macro2::{Ident, TokenStream};
use quote::quote;

/// The inside of a block.
#[derive(Default)]
pub(in crate::emit) struct Code {
    pub statements: TokenStream,
    pub tail: Tail,
}

#[derive(Default)]
pub(in crate::emit) enum Tail {
    /// The block is `()`, or never ends.
    #[default]
    None,
    Variable(Ident),
    Expression(TokenStream),
}

impl Code {
    pub fn of(statements: TokenStream) -> Self {
        Self { statements, tail: Tail::None }
    }

    pub fn expression(expression: TokenStream) -> Self {
        Self { statements: TokenStream::new(), tail: Tail::Expression(expression) }
    }

    /// This code after `statements`.
    pub fn after(mut self, mut statements: TokenStream) -> Self {
        statements.extend(self.statements);
        self.statements = statements;
        self
    }

    pub fn tail(&self) -> Option<TokenStream> {
        match &self.tail {
            Tail::None => None,
            Tail::Variable(name) => Some(quote!(#name)),
            Tail::Expression(expression) => Some(expression.clone()),
        }
    }

    pub fn block(self) -> TokenStream {
        let (tail, statements) = (self.tail(), self.statements);
        quote!({ #statements #tail })
    }

    /// Statements that end by binding the value to `pattern`, or just dropping it.
    pub fn bound(self, pattern: Option<TokenStream>) -> TokenStream {
        let (tail, statements) = (self.tail(), self.statements);
        match (pattern, tail) {
            (Some(pattern), Some(tail)) => quote!(#statements let #pattern = #tail;),
            (None, Some(tail)) => quote!(#statements #tail),
            (_, None) => statements,
        }
    }
}
