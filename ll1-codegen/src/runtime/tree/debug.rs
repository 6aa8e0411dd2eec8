//! The tree as text.

use super::{Element, ElementKind, Node, Token, Tree, bytes_of, fmt};

impl fmt::Debug for Node<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{:?}@{:?}", self.kind(), self.span())?;
        match self.missing() {
            Some(ElementKind::Node(kind)) => write!(f, " for {kind:?}"),
            Some(ElementKind::Token(kind)) => write!(f, " for {kind:?}"),
            None => Ok(()),
        }
    }
}

impl fmt::Debug for Token<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let text = bytes_of(self.text());
        write!(f, "{:?}@{:?} ", self.kind(), self.span())?;
        match core::str::from_utf8(text) {
            Ok(text) => write!(f, "{text:?}"),
            Err(_) => write!(f, "\"{}\"", text.escape_ascii()),
        }
    }
}

/// One line for each node and leaf, indented by its depth.
impl fmt::Debug for Tree<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        /// A long chain of operators is as deep as it is long.
        const MAX_INDENT: usize = 128;
        writeln!(f, "{:?}", self.root())?;
        let mut open = alloc::vec![self.root().children_with_tokens()];
        while let Some(children) = open.last_mut() {
            let (child, indent) = (children.next(), (2 * open.len()).min(MAX_INDENT));
            match child {
                Some(Element::Token(token)) => writeln!(f, "{:indent$}{token:?}", "")?,
                Some(Element::Node(node)) => {
                    writeln!(f, "{:indent$}{node:?}", "")?;
                    open.push(node.children_with_tokens());
                }
                None => drop(open.pop()),
            }
        }
        Ok(())
    }
}
