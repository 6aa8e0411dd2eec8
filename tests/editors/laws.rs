//! What holds of every input. The fuzz targets check the same.

/// Checks a tree against its input and the plain parser's result, and gives the errors.
macro_rules! check_tree {
    ($grammar:ident, $input:expr, $parsed:expr, $plain:expr) => {{
        use $grammar::cst::{Element, NodeKind, Token};
        let (input, (tree, errors)) = ($input, $parsed);
        let bytes: &[u8] = input.as_ref();
        let shown = bytes.escape_ascii();

        let spelled = tree.tokens().map(Token::text).flat_map(AsRef::<[u8]>::as_ref);
        assert!(spelled.eq(bytes), "{shown}");
        assert_eq!(tree.root().span(), 0..bytes.len(), "{shown}");
        let mut has_error_node = false;
        for node in tree.root().descendants() {
            has_error_node |= node.kind() == NodeKind::Error;
            let (mut end, mut previous) = (node.span().start, None);
            for child in node.children_with_tokens() {
                assert_eq!(child.span().start, std::mem::replace(&mut end, child.span().end));
                match child {
                    Element::Token(token) => assert_eq!(token.parent(), node, "{shown}"),
                    Element::Node(child) => {
                        assert_eq!(child.parent(), Some(node), "{shown}");
                        assert_eq!(child.previous_sibling(), previous.replace(child), "{shown}");
                    }
                }
            }
            assert_eq!(end, node.span().end, "{shown}");
        }
        assert!(!(has_error_node && errors.is_empty()), "{shown}");

        match $plain.err() {
            Some(error) if matches!(error.kind(), $grammar::ParseErrorKind::Action(_)) => {}
            plain => assert_eq!(errors.first(), plain.as_ref(), "{shown}"),
        }
        assert!(errors.len() <= 100, "{shown}");
        for error in &errors {
            assert!(error.render("file", input).contains('^'), "{shown}");
            assert_eq!(error.line(), error.clone().locate(input).line(), "{shown}");
        }
        errors
    }};
}
