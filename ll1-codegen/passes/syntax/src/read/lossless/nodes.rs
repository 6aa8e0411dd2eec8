//! Turns pieces into the nodes that a macro would have been given for the same text.

use super::leaf::token_tree;
use super::{Origin, Piece, PieceKind};
use crate::read::lexeme::Lexeme;
use crate::read::node::{Damage, Node};
use ll1_model::Place;
use ll1_model::encoding::unix_lines;
use proc_macro2::{Delimiter, Ident, Literal, Punct, Spacing, TokenTree};
use unicode_ident::is_xid_continue;

pub(super) fn convert(pieces: &[Piece], origin: Origin) -> Vec<Node> {
    let mut nodes = Vec::new();
    for piece in pieces {
        let (spelling, rest) = origin.text[piece.bytes.start..].split_at(piece.bytes.len());
        let place = origin.place(piece.bytes.clone());
        match piece.kind {
            PieceKind::Leaf(Lexeme::Comment) => nodes.extend(doc_attribute(spelling, place)),
            PieceKind::Leaf(lexeme) => {
                nodes.extend(token_tree(lexeme, spelling, rest).map(|tree| leaf(tree, place)));
            }
            PieceKind::Group => {
                let delimiter = match &spelling[..1] {
                    "(" => Delimiter::Parenthesis,
                    "[" => Delimiter::Bracket,
                    _ => Delimiter::Brace,
                };
                nodes.push(Node::group(delimiter, convert(&piece.children, origin), place));
            }
            PieceKind::Declaration => nodes.extend(convert(&piece.children, origin)),
            PieceKind::DamagedDeclaration => {
                let sound = piece.children.iter().take_while(|child| is_sound(child)).count();
                let words = spelling.split(|c| !is_xid_continue(c)).filter(|word| !word.is_empty());
                let damage = Damage {
                    sound_start: convert(&piece.children[..sound], origin),
                    words: words.map(str::to_owned).collect(),
                };
                nodes.push(Node::damaged(damage, place));
            }
            // These stand only in a damaged declaration, after its sound start.
            PieceKind::Bad | PieceKind::UnclosedGroup => {}
        }
    }
    nodes
}

fn is_sound(piece: &Piece) -> bool {
    !matches!(piece.kind, PieceKind::Bad | PieceKind::UnclosedGroup)
        && piece.children.iter().all(is_sound)
}

fn leaf(mut tree: TokenTree, place: Place) -> Node {
    tree.set_span(place.first);
    Node::new(tree, Vec::new(), place)
}

/// A doc comment as the attribute that it stands for; nothing for another comment.
fn doc_attribute(comment: &str, place: Place) -> Vec<Node> {
    let is_plain = ["////", "/***", "/**/"].iter().any(|start| comment.starts_with(start));
    let marks = match comment.get(..3) {
        Some("///" | "/**") if !is_plain => "#",
        Some("//!" | "/*!") => "#!",
        _ => return Vec::new(),
    };
    let end = comment.len() - if comment.starts_with("/*") { 2 } else { 0 };
    let punct = |mark| leaf(Punct::new(mark, Spacing::Alone).into(), place);
    let name = leaf(Ident::new("doc", place.first).into(), place);
    let text = leaf(Literal::string(&unix_lines(&comment[3..end])).into(), place);
    let brackets = Node::group(Delimiter::Bracket, vec![name, punct('='), text], place);
    marks.chars().map(punct).chain([brackets]).collect()
}
