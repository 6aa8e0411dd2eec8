//! Settles a name that both a binding and a rule or token among the children would have. The
//! binding gets it if it stands out: if the tokens round it, and a fixed count of children like it
//! before it, are enough to find it.

use super::slots::{Shape, Slot};
use super::view_types::Class;
use indexmap::IndexSet;
use ll1_core::TerminalId;

/// Among the children after one of some tokens and before one of others, all but the first few.
#[derive(PartialEq)]
struct Position {
    /// Tokens that tell the alternative from others of the same kind: one of each set.
    needs: Vec<IndexSet<TerminalId>>,
    after: IndexSet<TerminalId>,
    before: IndexSet<TerminalId>,
    skip: usize,
}

pub(super) fn stands_out(name: &str, shapes: &[Shape]) -> bool {
    let (mut class, mut positions) = (Class::default(), Vec::new());
    for (number, shape) in shapes.iter().enumerate() {
        for own in shape.bound_to(name) {
            let Some(position) = Position::of(&own, shape) else { return false };
            own.iter().for_each(|&index| class.add(&shape.slots[index].class));
            positions.push((number, position));
        }
    }
    let is_mistaken = |position: &Position, (number, shape): (usize, &Shape)| {
        !positions.iter().any(|it| it.0 == number && it.1 == *position)
            && position.finds(&class, shape).iter().any(|&index| !shape.binds(name, index))
    };
    let is_sound = |position| !shapes.iter().enumerate().any(|it| is_mistaken(position, it));
    !positions.is_empty() && positions.iter().all(|it| is_sound(&it.1))
}

impl Position {
    /// `None` if these slots cannot be told from others like them.
    fn of(own: &[usize], shape: &Shape) -> Option<Self> {
        let (slots, first, last) = (&shape.slots, *own.first()?, *own.last()?);
        let own: Vec<_> = own.iter().map(|&index| &slots[index]).collect();
        let is_rival =
            |slot: &Slot| own.iter().any(|it| it.class.overlaps(&slot.class) && !slot.excludes(it));
        let landmarks: Vec<_> = (0..slots.len()).filter(|&it| is_landmark(slots, it)).collect();
        let opens = |index: usize, slot: &Slot| slots[index].comes_with(slot);
        let after = landmarks.iter().rfind(|&&at| at < first && own.iter().all(|it| opens(at, it)));
        let earlier: Vec<_> =
            slots[after.map_or(0, |at| at + 1)..first].iter().filter(|it| is_rival(it)).collect();
        let later = || landmarks.iter().copied().filter(|&at| at > last);
        let is_certain = own.len() == 1
            && !own[0].repeats
            && own[0].path.len() == after.map_or(0, |&at| slots[at].path.len());
        let is_fenced_off = |rival| later().any(|at| at < rival && opens(at, &slots[rival]));
        let mut later_rivals = (last + 1..slots.len()).filter(|&at| is_rival(&slots[at]));
        let is_clear = earlier.iter().all(|rival| own.iter().all(|it| rival.comes_with(it)))
            && (is_certain || later_rivals.all(is_fenced_off));
        let tokens = |at: usize| slots[at].class.tokens.clone();
        let certain = landmarks.iter().copied().filter(|&at| slots[at].path.is_empty());
        is_clear.then(|| Self {
            needs: certain.map(tokens).collect(),
            after: after.map_or_else(IndexSet::new, |&at| tokens(at)),
            before: later().flat_map(tokens).collect(),
            skip: earlier.len(),
        })
    }

    /// The slots of another alternative in which it might find a child of this class.
    fn finds(&self, class: &Class, shape: &Shape) -> Vec<usize> {
        let slots = &shape.slots;
        let with = |tokens: &IndexSet<TerminalId>| -> Vec<usize> {
            (0..slots.len()).filter(|&it| !slots[it].class.tokens.is_disjoint(tokens)).collect()
        };
        let start = if self.after.is_empty() {
            Some(0)
        } else {
            with(&self.after).first().map(|it| it + 1)
        };
        let Some(start) = start.filter(|_| self.needs.iter().all(|it| !with(it).is_empty())) else {
            return Vec::new();
        };
        let is_end = |&index: &usize| {
            let Slot { class, path, .. } = &slots[index];
            (path.is_empty() && class.kinds.is_empty() && class.tokens.is_subset(&self.before))
                || self.needs.iter().any(|it| it.is_subset(&self.before) && with(it) == [index])
        };
        let region = (start..slots.len()).take_while(|index| !is_end(index));
        let found: Vec<_> = region.filter(|&it| slots[it].class.overlaps(class)).collect();
        let repeats = found.iter().any(|&index| slots[index].repeats);
        found.into_iter().skip(if repeats { 0 } else { self.skip }).collect()
    }
}

/// Whether the slot is a token that no other can be mistaken for.
fn is_landmark(slots: &[Slot], index: usize) -> bool {
    let Slot { class, repeats, .. } = &slots[index];
    let alike = slots.iter().filter(|other| other.class.overlaps(class));
    class.kinds.is_empty() && !repeats && alike.count() == 1
}
