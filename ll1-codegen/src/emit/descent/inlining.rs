//! Chooses the rule functions to inline. LLVM will not inline along a recursive cycle by itself,
//! and a call returns a large value through memory.

use indexmap::{IndexMap, IndexSet};
use ll1_core::NonterminalId;
use proc_macro2::TokenStream;
use quote::quote;

/// How much the code may grow for one function, and how large a function that is inlined may be,
/// in tokens, switches and calls.
const MAX_GROWTH: usize = 48;
const MAX_SIZE: usize = 64;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Callee {
    Function(NonterminalId),
    /// The loop of the ring whose first function this is.
    Ring(NonterminalId),
}

/// What one function's code has in it, with that of its arms.
#[derive(Default)]
pub(super) struct Outline {
    /// Its tokens, switches and calls.
    pub size: usize,
    pub has_loop: bool,
    /// One for each call.
    pub callees: Vec<Callee>,
}

impl Outline {
    pub fn add(&mut self, mut arm: Self) {
        self.size += arm.size;
        self.has_loop |= arm.has_loop;
        self.callees.append(&mut arm.callees);
    }
}

/// A debug build would add the frame of an inlined function to that of its caller.
pub(super) fn hint() -> TokenStream {
    quote!(#[cfg_attr(not(debug_assertions), inline(always))])
}

/// Functions without loops go first, since a loop pays for its own call.
pub(super) fn choose(outlines: IndexMap<Callee, &Outline>) -> IndexSet<Callee> {
    let mut callers: IndexMap<_, Vec<_>> = outlines.keys().map(|&id| (id, Vec::new())).collect();
    for (&id, outline) in outlines.iter() {
        outline.callees.iter().for_each(|callee| callers.entry(*callee).or_default().push(id));
    }
    let mut order: Vec<_> = outlines.keys().copied().collect();
    order.sort_by_key(|id| (outlines[id].has_loop, outlines[id].size));
    let mut inlined = IndexSet::new();
    for id in order {
        inlined.insert(id);
        let size = weigh(id, &inlined, |it| (outlines[&it].size, &outlines[&it].callees));
        let copies = weigh(id, &inlined, |it| {
            (callers[&it].iter().filter(|c| !inlined.contains(*c)).count(), &callers[&it])
        });
        if size
            .zip(copies)
            .is_none_or(|(size, copies)| size * copies.saturating_sub(1) > MAX_GROWTH)
        {
            inlined.swap_remove(&id);
        }
    }
    inlined
}

/// The sum of the weights along every path from `id` through inlined functions, unless it passes
/// `MAX_SIZE`, as it does on a cycle.
fn weigh<'a>(
    id: Callee,
    inlined: &IndexSet<Callee>,
    node: impl Fn(Callee) -> (usize, &'a Vec<Callee>),
) -> Option<usize> {
    let (mut total, mut work) = (0, vec![id]);
    for _ in 0..MAX_SIZE {
        let Some(next) = work.pop() else { return Some(total).filter(|&total| total <= MAX_SIZE) };
        let (weight, neighbours) = node(next);
        total += weight;
        work.extend(neighbours.iter().filter(|it| inlined.contains(*it)));
    }
    None
}
