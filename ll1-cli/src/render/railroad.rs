//! Railroad diagrams.

use super::visible;
use ll1_codegen::inspect::{Diagram, Shape};
use railroad::{Choice, Link, Node, NonTerminal, Optional, Repeat, Sequence, Stack, Terminal};
use railroad::{Empty, SimpleEnd, SimpleStart};

/// A longer sequence goes on in a new row.
const ROW_PIXELS: i64 = 900;

/// One rule as SVG at its natural size, with its references linked to the other `diagrams`.
pub fn svg(diagram: &Diagram, diagrams: &[Diagram]) -> String {
    let track: Vec<Box<dyn Node>> =
        vec![Box::new(SimpleStart), node(&diagram.shape, diagrams), Box::new(SimpleEnd)];
    let mut picture = railroad::Diagram::new(Sequence::new(track));
    let width = picture.compute_geometry().width;
    picture.attr("width".into()).or_insert(width.to_string());
    picture.to_string()
}

fn node(shape: &Shape, diagrams: &[Diagram]) -> Box<dyn Node> {
    let all = |parts: &[Shape]| parts.iter().map(|part| node(part, diagrams)).collect();
    match shape {
        Shape::Token(name) => Box::new(Terminal::new(visible(name).replace(' ', "␣"))),
        Shape::Rule(index) => {
            let label = NonTerminal::new(diagrams[*index].name.clone());
            Box::new(Link::new(label, format!("#rule-{index}")))
        }
        Shape::Sequence(parts) => in_rows(all(parts)),
        Shape::Choice(parts) => Box::new(Choice::new(all(parts))),
        Shape::Optional(item) => Box::new(Optional::new(node(item, diagrams))),
        Shape::Repeat { item, separator, may_trail } => {
            let list = Box::new(Repeat::new(node(item, diagrams), node(separator, diagrams)));
            if !may_trail {
                return list;
            }
            in_rows(vec![list, Box::new(Optional::new(node(separator, diagrams)))])
        }
    }
}

fn in_rows(parts: Vec<Box<dyn Node>>) -> Box<dyn Node> {
    let (mut rows, mut used) = (Vec::<Sequence<_>>::new(), 0);
    for part in parts {
        let width = part.compute_geometry().width;
        used += width;
        match rows.last_mut() {
            Some(row) if used <= ROW_PIXELS => _ = row.push(part),
            _ => {
                rows.push(Sequence::new(vec![part]));
                used = width;
            }
        }
    }
    match rows.len() {
        0 => Box::new(Empty),
        1 => Box::new(rows.remove(0)),
        _ => Box::new(Stack::new(rows)),
    }
}
