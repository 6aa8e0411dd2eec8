//! Walks every way that the next token allows, not only the one that the parser takes. An error after
//! `#[lookahead]` needs that to list all that could have come, and so does the ranking of repairs.

use super::{Alternative, Method, Reader, Set, State, Symbol, Tok, Vec, Walker};

/// The most symbols looked at for one token from one state, and the most states kept.
const MAX_FORK_STEPS: usize = 100_000;
const MAX_FORKS: usize = 256;
/// The most times that left-recursive rows are entered for one token.
const MAX_TRIPS: usize = 8;

impl<'t> Walker<'t> {
    /// Adds to `out` each state that `kind` leads to, noting what is looked for if `at` is given.
    pub fn advance(
        &mut self,
        state: State<'t>,
        kind: Tok,
        at: Option<usize>,
        out: &mut Vec<State<'t>>,
    ) {
        let (mut work, mut waiting) = (Some(state), Vec::new());
        // if adaptive
        // if recovery
        let mut trips = 0;
        // if adaptive
        let (cells, mut resumed) = (self.cells.len(), Vec::new());
        for _ in 0..MAX_FORK_STEPS {
            let Some(mut state) = work.take().or_else(|| waiting.pop()) else { break };
            // if adaptive
            {
                // if recovery
                self.predictions.fork_steps += 1;
                if at.is_none() && out.len() >= MAX_FORKS {
                    break;
                }
                // An ambiguous grammar has many ways back to one caller, and they all go on alike.
                if state.rest.is_empty() && state.below <= cells {
                    let Err(place) = resumed.binary_search(&state.below) else { continue };
                    resumed.insert(place, state.below);
                }
            }
            let mut seen = Set::empty();
            match self.next(&mut state) {
                Symbol::Token(token) => {
                    seen = Set::of(token);
                    out.extend(Some(state).filter(|_| kind.is(token) && out.len() < MAX_FORKS));
                }
                Symbol::Rule(rule) => {
                    let rule = &self.table[rule];
                    // Left recursion could be entered without end.
                    // if adaptive
                    // if recovery
                    if matches!(rule.method, Method::Adaptive(it) if !it.recursive.is_empty()) {
                        trips += 1;
                        if trips > MAX_TRIPS {
                            continue;
                        }
                    }
                    let is_open = |it: &Alternative<'_>| it.guide.contains(kind);
                    let is_stuck =
                        !rule.alternatives.iter().any(|it| is_open(it) && it.condition.is_none());
                    let fallback = rule.empty_alternative().filter(|_| is_stuck && at.is_some());
                    for (index, alternative) in rule.alternatives.iter().enumerate() {
                        seen.add(&alternative.first);
                        if is_open(alternative) || fallback == Some(index) {
                            let mut fork = state;
                            self.descend(&mut fork, alternative.body);
                            waiting.extend(work.replace(fork));
                        }
                    }
                }
                // if recovery
                Symbol::Enter | Symbol::Leave => work = Some(state),
            }
            if let Some(at) = at {
                self.note(at, &seen);
            }
        }
    }

    /// How far `alternative` and then `state` get within `k` tokens. A decision on several tokens
    /// knows nothing of its caller, so the one that it turns down may have got further.
    pub fn explore(
        &mut self,
        mut state: State<'t>,
        alternative: &Alternative<'t>,
        reader: &mut Reader<'_, '_>,
        mut at: usize,
        k: usize,
    ) -> usize {
        if !alternative.guide.contains(reader.tokens.kind(at)) {
            return at;
        }
        let (cells, kept) = (self.cells.len(), core::mem::replace(&mut self.kept, usize::MAX));
        self.descend(&mut state, alternative.body);
        let mut states = alloc::vec![state];
        for _ in 0..k {
            let kind = reader.tokens.kind(at);
            for state in core::mem::take(&mut states) {
                self.advance(state, kind, Some(at), &mut states);
            }
            if states.is_empty() || kind == Tok::End {
                break;
            }
            at = reader.tokens.after(at);
        }
        self.cells.truncate(cells);
        self.kept = kept;
        at
    }

    // if lookahead
    /// The alternative at the end of the path that the next tokens take.
    pub fn follow(
        paths: &[(&[Set], usize)],
        reader: &mut Reader<'_, '_>,
        at: usize,
    ) -> Option<usize> {
        let mut is_taken = |path: &[Set]| {
            let mut at = at;
            path.iter().enumerate().all(|(distance, tokens)| {
                at = if distance == 0 { at } else { reader.tokens.after(at) };
                tokens.contains(reader.tokens.kind(at))
            })
        };
        paths.iter().find(|(path, _)| is_taken(path)).map(|&(_, alternative)| alternative)
    }
}
