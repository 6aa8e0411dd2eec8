//! A fault can be noticed some tokens after it was made: in `f a, b)`, perhaps only at the `)`. So
//! recovery's walk keeps its state at each of the last few tokens, and can go back to repair there.

use super::{Repairer, State};

/// How many tokens before a fault a repair may be made.
const REPAIR_WINDOW: usize = 16;

#[derive(Clone, Copy)]
pub struct Checkpoint {
    pub at: usize,
    pub state: State<'static>,
    pub misfits: usize,
    /// Its state is that of an alternative which the walk turned down at the fork.
    pub is_rival: bool,
    depth: usize,
    choices: usize,
    // if tree
    taken: usize,
    cells: usize,
}

impl<P> Repairer<'_, P> {
    /// Gives up the right to go back before this point.
    pub fn commit(&mut self) {
        self.fork = None;
        // if adaptive
        self.forks.dismiss();
        self.checkpoints.clear();
        self.save();
    }

    // if checks
    /// Gives up the right to go back before the position `floor`.
    pub fn fence_off(&mut self, floor: usize) {
        self.fork = self.fork.filter(|(it, _)| it.at >= floor);
        self.checkpoints.retain(|it| it.at >= floor);
        self.layout.keep_places(floor..usize::MAX);
    }

    fn checkpoint(&self) -> Checkpoint {
        let (choices, cells) = (self.choices.len(), self.walker.cells.len());
        let Self { at, state, misfits, depth, .. } = *self;
        Checkpoint {
            at,
            state,
            misfits,
            is_rival: false,
            depth,
            choices,
            // if tree
            taken: self.taken.len(),
            cells,
        }
    }

    pub fn save(&mut self) {
        if self.checkpoints.len() > REPAIR_WINDOW {
            self.checkpoints.pop_front();
        }
        self.checkpoints.push_back(self.checkpoint());
    }

    pub fn go_back_to(&mut self, checkpoint: Checkpoint) {
        (self.at, self.state, self.depth) = (checkpoint.at, checkpoint.state, checkpoint.depth);
        self.misfits = checkpoint.misfits;
        // if adaptive
        self.dismiss_doubts();
        self.choices.truncate(checkpoint.choices);
        // if tree
        self.taken.truncate(checkpoint.taken);
        self.walker.cells.truncate(checkpoint.cells);
        self.anchors.truncate(checkpoint.cells);
        self.layout.truncate(checkpoint.cells);
        self.layout.keep_places(0..checkpoint.at);
        self.checkpoints.retain(|earlier| earlier.at < checkpoint.at);
        self.save();
    }
}
