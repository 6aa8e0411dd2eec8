//! lelwel with logos. It builds a syntax tree whatever the job, and a walk over that makes the
//! result. Except for the lossless tree, its lexer drops blanks so that the tree is smaller.

use super::Outline;
use crate::values::{Value, integer};

pub const NAME: &str = "lelwel";

/// A module with the parser that the build script made of `grammars/<name>.llw`.
macro_rules! lelwel_module {
    ($name:ident, $token:ident) => {
        // The lints are about lelwel's code.
        #[allow(unused, clippy::all)]
        pub mod $name {
            pub use crate::parsers::tokens::$token as Token;
            use logos::Logos;

            include!(concat!(env!("OUT_DIR"), "/", stringify!($name), "/generated.rs"));

            impl<'a> ParserCallbacks<'a> for Parser<'a> {
                type Context = ();
                type Diagnostic = Span;

                fn create_tokens(
                    _context: &mut (),
                    input: &'a str,
                    faults: &mut Vec<Span>,
                ) -> (Vec<Token>, Vec<Span>) {
                    let (mut tokens, mut spans) = (Vec::new(), Vec::new());
                    for (token, span) in Token::lexer(input).spanned() {
                        if token.is_err() {
                            faults.push(span.clone());
                        }
                        tokens.push(token.unwrap_or(Token::Error));
                        spans.push(span);
                    }
                    (tokens, spans)
                }

                fn create_diagnostic(&self, span: Span, _message: String) -> Span {
                    span
                }
            }

            pub fn syntax_tree(input: &str) -> Option<Cst<'_>> {
                let mut faults = Vec::new();
                let tree = Parser::new(input, &mut faults).parse(&mut faults);
                faults.is_empty().then_some(tree)
            }
        }
    };
}

lelwel_module!(json, JsonToken);
lelwel_module!(json_lossless, LosslessJsonToken);
lelwel_module!(arithmetic, ArithmeticToken);

pub use json_lossless::syntax_tree as lossless_tree;

pub fn json_tree(input: &str) -> Option<Value<'_>> {
    let tree = json::syntax_tree(input)?;
    to_value(&tree, tree.children(json::NodeRef::ROOT).next()?)
}

pub fn is_json(input: &str) -> bool {
    json::syntax_tree(input).is_some()
}

pub fn evaluate(input: &str) -> Option<i64> {
    arithmetic::syntax_tree(input).map(|tree| to_number(&tree, arithmetic::NodeRef::ROOT))
}

pub fn outline(tree: &json_lossless::Cst<'_>) -> Outline {
    use json_lossless::{Cst, Node, NodeRef};
    fn add_children(tree: &Cst<'_>, parent: NodeRef, outline: &mut Outline) {
        for child in tree.children(parent) {
            match tree.get(child) {
                Node::Rule(..) => outline.nodes.push(tree.span(child)),
                Node::Token(..) => outline.leaves.push(tree.span(child)),
            }
            add_children(tree, child, outline);
        }
    }
    let mut outline = Outline::default();
    add_children(tree, NodeRef::ROOT, &mut outline);
    outline
}

/// Gives `None` for punctuation.
fn to_value<'a>(tree: &json::Cst<'a>, node: json::NodeRef) -> Option<Value<'a>> {
    use json::{Node, Rule, Token};
    match tree.get(node) {
        Node::Rule(Rule::Object, _) => {
            let (mut parts, mut members) = (tree.children(node), Vec::new());
            // Four parts make a member: `{` or `,`, the key, `:` and the value.
            while let (Some(key), Some(value)) = (parts.nth(1), parts.nth(1)) {
                members.push((tree.match_token(key, Token::String)?.0, to_value(tree, value)?));
            }
            Some(Value::Object(members))
        }
        Node::Rule(..) => {
            let items = tree.children(node).skip(1).step_by(2);
            Some(Value::Array(items.filter_map(|item| to_value(tree, item)).collect()))
        }
        Node::Token(Token::String, index) => Some(Value::String(tree.span_text(index))),
        Node::Token(Token::Number, index) => Some(Value::Number(tree.span_text(index))),
        Node::Token(Token::True, _) => Some(Value::Bool(true)),
        Node::Token(Token::False, _) => Some(Value::Bool(false)),
        Node::Token(Token::Null, _) => Some(Value::Null),
        Node::Token(..) => None,
    }
}

/// A node's operators are all of one precedence, so its children are folded from the left.
fn to_number(tree: &arithmetic::Cst<'_>, node: arithmetic::NodeRef) -> i64 {
    use arithmetic::{Node, Token};
    let apply = |l: i64, operator, r| match operator {
        Token::Times => l.wrapping_mul(r),
        Token::Minus => l.wrapping_sub(r),
        _ => l.wrapping_add(r),
    };
    let (mut total, mut pending) = (0, Token::Plus);
    for child in tree.children(node) {
        match tree.get(child) {
            Node::Token(Token::Open | Token::Close, _) => {}
            Node::Token(Token::Integer, index) => {
                total = apply(total, pending, integer(tree.span_text(index).as_bytes()));
            }
            Node::Token(operator, _) => pending = operator,
            Node::Rule(..) => total = apply(total, pending, to_number(tree, child)),
        }
    }
    total
}
