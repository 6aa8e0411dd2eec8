//! Recovery must report the same first error as `parse_*`. In `a = 300 1;`, the action on `300` fails
//! before the plain parser sees the stray `1`, so a repair that deleted `300` would hide that error.
//!
//! A plain parse runs fallible actions, *checks* for short, up to the token where it notices a fault.
//! No action may run twice, so they are not run to find out. Instead the repaired reading must hold
//! the same checks, each on the same tokens. If it does not, recovery starts again behind a *fence*:
//! no repair may then reach back past the last of those checks.

use super::{Making, Repairer, TRACES, Vec};

/// One step of an alternative, as far as it bears on checks.
#[derive(Clone, Copy)]
pub enum Trace {
    Token,
    /// A row of the table whose actions depend on its own tokens alone.
    Whole(usize),
    /// A row whose actions may depend on what came before it.
    Part(usize),
    /// A span ends where the last token did.
    End,
    /// Holds whether the next token has a say in its running.
    Check(bool),
    /// An operator with a check is set aside, and from then on may be finished at each `Finish`.
    Suspend,
    Finish,
}

/// When an action runs: after how many tokens, and whether the next one had a say.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct Moment {
    pub at: usize,
    pub is_open_ended: bool,
}

impl Moment {
    /// The first position that has no say in it.
    pub fn end(self) -> usize {
        self.at + usize::from(self.is_open_ended)
    }
}

/// The checks of one moment, and a hash of all that they depend on.
pub struct Checks {
    moment: Moment,
    print: u64,
}

/// What has been read of the innermost open [`Trace::Whole`].
#[derive(Clone, Copy, Default)]
struct Scope {
    print: u64,
    has_suspended: bool,
}

fn mixed(print: u64, more: u64) -> u64 {
    let product = (print ^ more).wrapping_add(1).wrapping_mul(0x9E37_79B9_7F4A_7C15);
    product ^ (product >> 32)
}

/// What recovery owes to a plain parse.
pub enum Debt {
    /// A tree runs no actions.
    Nothing,
    /// No fault has been met yet. A `Fenced` repair does not reach back past a check.
    Free,
    Fenced,
    /// The checks that a plain parse runs.
    Owed(Vec<Checks>),
}

impl<P> Repairer<'_, P> {
    /// To be called at each fault, before anything is changed.
    pub fn note_debt(&mut self) {
        let (Debt::Free | Debt::Fenced) = self.debt else { return };
        let mut owed = self.checks();
        owed.retain(|it| it.moment.end() <= self.at);
        self.reports.vouch_for(owed.iter().map(|it| it.moment).collect());
        if matches!(self.debt, Debt::Fenced) {
            self.fence_off(owed.last().map_or(0, |it| it.moment.end()));
            self.debt = Debt::Nothing;
        } else {
            self.debt = Debt::Owed(owed);
        }
    }

    /// After the walk: whether its reading holds every check that is owed.
    pub fn settle_debt(&mut self) -> bool {
        let Debt::Owed(owed) = &self.debt else { return true };
        let (mut owed, mut kept) = (owed.iter().peekable(), self.checks());
        kept.retain(|it| owed.next_if(|next| next.print == it.print).is_some());
        self.reports.vouch_for(kept.iter().map(|it| it.moment).collect());
        owed.peek().is_none()
    }

    /// Goes over the choices made so far, and gives the checks that they lead to, in order.
    fn checks(&self) -> Vec<Checks> {
        let (mut found, mut choices) = (Vec::<Checks>::new(), self.choices.iter());
        let (mut rest, mut scope, mut callers) =
            (TRACES[self.entry][0], Scope::default(), Vec::new());
        let (mut at, mut last_token) = (0, 0);
        loop {
            let [step, later @ ..] = rest else {
                let Some((after, outer)) = callers.pop() else { return found };
                rest = after;
                if let Some(outer @ Scope { print, .. }) = outer {
                    scope = Scope { print: mixed(print, scope.print), ..outer };
                }
                continue;
            };
            rest = later;
            let mut check = None;
            match *step {
                Trace::Token if at == self.at => return found,
                Trace::Token => {
                    let token = self.tokens.get(at);
                    let is_real = token.making == Making::Real;
                    last_token = if is_real { token.lexeme_end as u64 } else { u64::MAX };
                    (at, scope.print) = (at + 1, mixed(scope.print, last_token));
                }
                Trace::Whole(row) | Trace::Part(row) => {
                    let is_choice = self.walker.table[row].is_choice();
                    let chosen = if is_choice { choices.next() } else { Some(&0) };
                    let Some(&chosen) = chosen else { return found };
                    let outer =
                        matches!(step, Trace::Whole(_)).then(|| core::mem::take(&mut scope));
                    if outer.is_some() || !rest.is_empty() {
                        callers.push((rest, outer));
                    }
                    scope.print = mixed(mixed(scope.print, row as u64), chosen.into());
                    rest = TRACES[row][chosen as usize];
                }
                Trace::End => scope.print = mixed(scope.print, last_token),
                Trace::Check(is_open_ended) => check = Some(is_open_ended),
                Trace::Suspend => scope.has_suspended = true,
                Trace::Finish => check = scope.has_suspended.then_some(true),
            }
            let Some(is_open_ended) = check else { continue };
            let moment = Moment { at, is_open_ended };
            let earlier = found.pop_if(|it| it.moment == moment).map_or(0, |it| it.print);
            found.push(Checks { moment, print: mixed(earlier, scope.print) });
        }
    }
}
