extern crate alloc;

use ::core::{fmt, iter, prelude::rust_2021::*, slice, write};
use alloc::vec::Vec;

/// A derivation tree. `Display` gives it on one line, as in `S(a B(b) b)`.
///
/// A long list is a deep tree, so nothing here recurses: not printing, comparing or dropping.
pub struct Derivation<'input> {
    symbol: &'input str,
    production: Option<usize>,
    children: Vec<Self>,
}

impl<'input> Derivation<'input> {
    pub(super) const fn leaf(symbol: &'input str) -> Self {
        Self { symbol, production: None, children: Vec::new() }
    }

    pub(super) fn node<const N: usize>(
        symbol: &'static str,
        production: usize,
        children: [Self; N],
    ) -> Self {
        Self { symbol, production: Some(production), children: children.into() }
    }

    /// The nonterminal's name, or the terminal's text in the input.
    #[must_use]
    pub const fn symbol(&self) -> &'input str {
        self.symbol
    }

    /// The number, from 1, of the production that was applied here; `None` for a terminal.
    #[must_use]
    pub const fn production(&self) -> Option<usize> {
        self.production
    }

    /// One for each symbol of the production's right-hand side.
    #[must_use]
    pub fn children(&self) -> &[Self] {
        &self.children
    }

    /// This node and all below it, in the order of the leftmost derivation.
    pub fn preorder(&self) -> impl Iterator<Item = &Self> {
        let mut pending = Vec::from([self]);
        iter::from_fn(move || {
            let node = pending.pop()?;
            pending.extend(node.children.iter().rev());
            Some(node)
        })
    }
}

impl fmt::Display for Derivation<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut open = Vec::from([slice::from_ref(self).iter().enumerate()]);
        while let Some(siblings) = open.last_mut() {
            if let Some((index, node)) = siblings.next() {
                write!(f, "{}{}", if index > 0 { " " } else { "" }, node.symbol)?;
                if node.production.is_some() {
                    f.write_str("(")?;
                    open.push(node.children.iter().enumerate());
                }
            } else {
                open.pop();
                f.write_str(if open.is_empty() { "" } else { ")" })?;
            }
        }
        Ok(())
    }
}

impl fmt::Debug for Derivation<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

impl PartialEq for Derivation<'_> {
    fn eq(&self, other: &Self) -> bool {
        let label = |node: &Self| (node.symbol, node.production);
        self.preorder().map(label).eq(other.preorder().map(label))
    }
}

impl Eq for Derivation<'_> {}

impl Drop for Derivation<'_> {
    fn drop(&mut self) {
        while let Some(mut node) = self.children.pop() {
            self.children.append(&mut node.children);
        }
    }
}
