//! Recovery where no one edit helps: skip to a token that some open rule can use, and make up what
//! is missing before it.

use super::{MIN_RUN, Repairer, Set, State, Symbol, Tok, Walker, is_closer, is_literal, is_mark};

/// How many usable tokens may be passed over because the input goes wrong again right after them.
const MAX_FALSE_STARTS: usize = 16;

impl Walker<'static> {
    fn first_of(&self, symbol: Symbol) -> Set {
        let mut first = Set::empty();
        match symbol {
            Symbol::Token(token) => first = Set::of(token),
            Symbol::Rule(rule) => {
                self.table[rule].alternatives.iter().for_each(|it| first.add(&it.first));
            }
            Symbol::Enter | Symbol::Leave => {}
        }
        first
    }

    /// Whether the next symbol can begin with `kind`, or there is none to give up.
    pub(super) fn can_resume(&mut self, mut state: State<'static>, kind: Tok) -> bool {
        let symbol = self.next(&mut state);
        matches!(symbol, Symbol::Token(Tok::End)) || self.first_of(symbol).admits(kind)
    }
}

impl<P> Repairer<'_, P> {
    /// Gives the position that the token it resumes on had.
    pub fn skip_to_anchor(&mut self, must_skip: bool, is_careful: bool) -> usize {
        let anchors = self.anchors_of(self.state);
        let mut target = self.at + usize::from(must_skip);
        let (mut first_anchor, mut false_starts) = (None, 0);
        while self.tokens.get(target).kind != Tok::End {
            let entry = self.tokens.get(target);
            if anchors.admits(entry.kind) {
                // A word can begin too many things to be trusted alone.
                let is_firm = is_closer(entry.kind) || (is_mark(entry.kind) && entry.width == 1);
                if !is_careful || is_firm || self.goes_on_from(target) {
                    break;
                }
                let first = *first_anchor.get_or_insert(target);
                false_starts += 1;
                if false_starts == MAX_FALSE_STARTS {
                    target = first;
                    break;
                }
            }
            target += entry.width;
        }
        self.tokens.remove(self.at..target);
        let kind = self.tokens.get(self.at).kind;
        while !self.walker.can_resume(self.state, kind) {
            self.make_up_next();
        }
        target
    }

    /// Skips to the bracket that closes what is open here, and gives the position that it had.
    pub fn skip_to_closer(&mut self, must_skip: bool) -> usize {
        let mut target = self.at + usize::from(must_skip);
        loop {
            let entry = self.tokens.get(target);
            if entry.kind == Tok::End || is_closer(entry.kind) {
                self.tokens.remove(self.at..target);
                return target;
            }
            target += entry.width;
        }
    }

    /// Gets past the next symbol without the input, by the shortest way.
    pub fn make_up_next(&mut self) {
        match self.walker.next(&mut self.state) {
            Symbol::Token(token) => {
                // A literal that the grammar demands here could not have been anything else.
                let is_guess = core::mem::take(&mut self.is_inventing) || !is_literal(token);
                self.tokens.insert(self.at, token, is_guess);
                self.at += 1;
            }
            Symbol::Rule(rule) => {
                let rule = &self.walker.table[rule];
                self.is_inventing |=
                    rule.is_choice() && !rule.alternatives[rule.shortest].can_be_empty;
                self.take_alternative(rule, rule.shortest);
            }
            Symbol::Enter => self.depth += 1,
            Symbol::Leave => self.depth -= 1,
        }
    }

    /// Whether a few tokens would be accepted after resuming at `target`.
    fn goes_on_from(&mut self, target: usize) -> bool {
        let (mut state, kind) = (self.state, self.tokens.get(target).kind);
        while !self.walker.can_resume(state, kind) {
            if let Symbol::Rule(rule) = self.walker.next(&mut state) {
                let rule = &self.walker.table[rule];
                self.walker.descend(&mut state, rule.alternatives[rule.shortest].body);
            }
        }
        let mut states = alloc::vec![state];
        for at in target..target + MIN_RUN {
            for state in core::mem::take(&mut states) {
                self.walker.advance(state, self.tokens.get(at).kind, None, &mut states);
            }
        }
        !states.is_empty()
    }

    /// The tokens that can begin any symbol still to be matched. Each cell is worked out once.
    pub fn anchors_of(&mut self, state: State<'static>) -> Set {
        let of = |state: State<'static>, walker: &Walker<'static>, known: &[Set]| {
            let mut anchors = state.below.checked_sub(1).map_or(Set::empty(), |index| known[index]);
            state.rest.iter().for_each(|&symbol| anchors.add(&walker.first_of(symbol)));
            anchors
        };
        while self.anchors.len() < state.below {
            self.anchors.push(of(
                self.walker.cells[self.anchors.len()],
                &self.walker,
                &self.anchors,
            ));
        }
        of(state, &self.walker, &self.anchors)
    }
}
