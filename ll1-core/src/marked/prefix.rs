//! The two moves of factoring: opening up a leading nonterminal, and taking off a common prefix.

use super::facts::Facts;
use super::{Alternative, Nonterminal, Op, Sequence, Step, Timing};
use crate::Symbol;

/// `outer` with `inner`, an alternative of `callee`, in the place of its step at `index`.
pub(super) fn joined(
    outer: &Alternative,
    index: usize,
    inner: &Alternative,
    callee: &Nonterminal,
) -> Alternative {
    let mut selection = outer.selection.clone();
    selection.preferred |= inner.selection.preferred;
    if let Some(only) = &inner.selection.only {
        selection.only = Some(selection.only.map_or(only.clone(), |own| own.intersection(only)));
    }
    // A later conflict is about the latest choice.
    let chosen = if callee.alternatives.len() > 1 && !inner.merged { inner } else { outer };
    let body = outer.body.substituted(index, &inner.body);
    Alternative { body, origin: chosen.origin, selection, merged: chosen.merged }
}

/// When several bodies can share a step.
pub(super) struct Sharing<'a> {
    /// Whether the first step can run in the place of both.
    pub is_alike: &'a dyn Fn(&Step, &Step) -> bool,
    pub has_effects: &'a dyn Fn(Symbol) -> bool,
}

impl Sharing<'_> {
    pub fn is_equal(one: &Step, other: &Step) -> bool {
        (one.op, &one.arguments) == (other.op, &other.arguments)
    }
}

/// Whether the step of a body at an index can tell where it ends.
type CanEnd<'a> = &'a dyn Fn(&Sequence, usize) -> bool;

/// Several bodies that are being read in step.
#[derive(Clone)]
pub(super) struct Factored {
    /// What they have had in common.
    pub prefix: Sequence,
    /// What is left of each. Their own values are distinct from the prefix's.
    pub rests: Vec<Sequence>,
}

impl Factored {
    /// Takes off as many symbols as can be read once for all the bodies, if that is at least one.
    pub fn new(
        bodies: &[&Sequence],
        parameters: usize,
        facts: &Facts,
        can_end: CanEnd,
    ) -> Option<Self> {
        let has_effects = |symbol| facts.has_effects(symbol);
        let sharing = Sharing { is_alike: &Sharing::is_equal, has_effects: &has_effects };
        let longer = |so_far: &Self| {
            let lead_of = |rest: &Sequence| rest.symbols().next();
            let lead = lead_of(&so_far.rests[0])?;
            so_far.rests.iter().all(|rest| lead_of(rest) == Some(lead)).then_some(())?;
            so_far.with_next_symbol(&sharing, can_end)
        };
        std::iter::successors(longer(&Self::none(bodies, parameters)), longer).last()
    }

    /// The bodies with nothing taken off yet.
    pub fn none(bodies: &[&Sequence], parameters: usize) -> Self {
        // The prefix gets no more steps than the bodies have, so its values stay below theirs.
        let own_values = parameters + bodies.iter().map(|body| body.steps.len()).sum::<usize>();
        let rests = bodies.iter().map(|body| body.renumbered(own_values, |value| value)).collect();
        Self { prefix: Sequence::with_parameters(parameters), rests }
    }

    /// Takes off one more symbol, and the markers before it that need not wait.
    pub fn with_next_symbol(&self, sharing: &Sharing, can_end: CanEnd) -> Option<Self> {
        let mut next = self.clone();
        while next.take_readings() || next.take_common_marker(sharing) {}
        let leads: Vec<usize> = next.rests.iter().map(Sequence::lead).collect::<Option<_>>()?;
        let first = next.rests[0].steps[leads[0]].clone();
        let can_share = next.rests.iter().zip(&leads).all(|(rest, &lead)| {
            (sharing.is_alike)(&first, &rest.steps[lead])
                && is_ready(rest, lead)
                && can_end(rest, lead)
                && can_wait_for(&rest.steps[..lead], &first, sharing)
        });
        can_share.then(|| {
            next.take(&first, leads.into_iter().map(Some));
            next
        })
    }

    /// Moves a leading position or checkpoint to the prefix: one body's need is enough.
    fn take_readings(&mut self) -> bool {
        let is_reading = |rest: &Sequence, index: usize| match rest.steps[index].timing() {
            Some(Timing::Position) => true,
            Some(Timing::Checkpoint) => !has_effect(&rest.steps[..index]),
            _ => false,
        };
        let mut candidates = self.rests.iter().flat_map(|rest| {
            front(rest).filter(|&index| is_reading(rest, index)).map(|index| &rest.steps[index])
        });
        let Some(step) = candidates.next().cloned() else { return false };
        let same = |r: &Sequence| front(r).find(|&i| r.steps[i].op == step.op && is_reading(r, i));
        let out = self.prefix.push(step.op, step.arguments.clone());
        // All of them become one value, or markers that take them would not be seen to be equal.
        for rest in &mut self.rests {
            while let Some(index) = same(rest) {
                let old = rest.steps.remove(index).out;
                rest.replace(old, out);
            }
        }
        true
    }

    /// Moves a leading marker to the prefix if every body runs it on the same values. A pure one
    /// may also run for nothing, on values that the bodies without it have no use for.
    fn take_common_marker(&mut self, sharing: &Sharing) -> bool {
        let find = |rest: &Sequence, wanted: &Step| {
            front(rest).find(|&index| {
                let step = &rest.steps[index];
                let in_order = match step.timing() {
                    Some(Timing::Pure) => true,
                    Some(Timing::Loose) => !rest.steps[..index].iter().any(Step::must_run),
                    _ => !has_effect(&rest.steps[..index]),
                };
                (sharing.is_alike)(wanted, step) && in_order && is_ready(rest, index)
            })
        };
        let can_spare = |rest: &Sequence, step: &Step| {
            step.timing() == Some(Timing::Pure) && !step.arguments.iter().any(|&it| rest.uses(it))
        };
        let candidates = self.rests.iter().flat_map(|rest| front(rest).map(move |at| (rest, at)));
        let mut ready = candidates.filter(|&(rest, at)| is_ready(rest, at));
        let common = ready.find_map(|(rest, at)| {
            let step = &rest.steps[at];
            let is_due = is_piling_up(rest);
            let place = |rest| {
                find(rest, step).map(Some).or((is_due && can_spare(rest, step)).then_some(None))
            };
            Some((step.clone(), self.rests.iter().map(place).collect::<Option<Vec<_>>>()?))
        });
        common.map(|(step, indices)| self.take(&step, indices)).is_some()
    }

    /// Runs `step` in the prefix, in place of the step at each body's index, if it has one.
    fn take(&mut self, step: &Step, indices: impl IntoIterator<Item = Option<usize>>) {
        let out = self.prefix.push(step.op, step.arguments.clone());
        for (rest, index) in self.rests.iter_mut().zip(indices) {
            if let Some(index) = index {
                let old = rest.steps.remove(index).out;
                rest.replace(old, out);
            }
        }
    }
}

/// The indices of the markers before the first symbol.
fn front(body: &Sequence) -> std::ops::Range<usize> {
    0..body.lead().unwrap_or(body.steps.len())
}

/// Whether a body has begun to put off building a value, which in a loop would have no end.
fn is_piling_up(body: &Sequence) -> bool {
    let mut pure = body.steps.iter().take_while(|step| step.timing() == Some(Timing::Pure));
    pure.any(|step| !step.arguments.is_empty())
}

/// Whether a step needs none of the steps before it.
fn is_ready(body: &Sequence, index: usize) -> bool {
    body.steps[..index].iter().all(|earlier| !body.steps[index].arguments.contains(&earlier.out))
}

fn has_effect(steps: &[Step]) -> bool {
    steps.iter().any(|s| matches!(s.op, Op::Marker(marker) if marker.timing == Timing::Effect))
}

/// Whether the markers can be put off until the symbol has been read.
fn can_wait_for(markers: &[Step], symbol: &Step, sharing: &Sharing) -> bool {
    !(has_effect(markers) && symbol.symbol().is_some_and(sharing.has_effects))
}
