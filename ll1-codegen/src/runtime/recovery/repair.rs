//! The edits that might mend a fault: one token near it, or a few tokens or a pair of brackets at it.

use super::{
    BRACKETS, Checkpoint, Ending, Entry, Making, Race, Repairer, Rule, Set, Symbol, TOKENS, Tok,
    Vec,
};

/// How many tokens, from the fault's on, a repair must get past to count.
pub const MIN_RUN: usize = 3;

/// The most tokens that one repair takes out, and puts in.
const MAX_REMOVED: usize = 3;
const MAX_INSERTED: usize = 3;

/// Puts `inserted` in the place of `removed` tokens.
#[derive(Clone)]
pub struct Repair {
    pub place: Checkpoint,
    pub removed: usize,
    pub inserted: Vec<Tok>,
    /// The position of a closing bracket that goes with the opening one which it removes.
    pub partner: Option<usize>,
}

impl Repair {
    pub fn new(place: Checkpoint, removed: usize, inserted: Vec<Tok>) -> Self {
        Self { place, removed, inserted, partner: None }
    }
}

pub fn is_literal(token: Tok) -> bool {
    TOKENS.iter().any(|it| it.token == token && it.is_literal)
}

/// Whether the token is punctuation.
pub fn is_mark(token: Tok) -> bool {
    let name = TOKENS.iter().find(|it| it.token == token && it.is_literal);
    name.is_some_and(|it| !it.name.starts_with(char::is_alphanumeric))
}

/// The literals that end an alternative which something else begins.
fn terminators(table: &[Rule<'static>]) -> Vec<Tok> {
    let mut ends = Set::empty();
    for alternative in table.iter().flat_map(|rule| rule.alternatives) {
        if let [_, .., Symbol::Token(last)] = *alternative.body {
            ends.add(&Set::of(last));
        }
    }
    TOKENS.iter().filter(|it| it.is_literal && ends.contains(it.token)).map(|it| it.token).collect()
}

/// The tokens that a repair can put in.
pub struct Vocabulary {
    /// The punctuation and the other tokens, each with the likeliest first.
    pub marks: Vec<Tok>,
    words: Vec<Tok>,
    pub closers: Vec<Tok>,
}

fn vocabulary(table: &[Rule<'static>]) -> Vocabulary {
    let (closers, mut guesses) = (terminators(table), Set::empty());
    for rule in table.iter().filter(|rule| rule.has_rivals()) {
        rule.alternatives.iter().for_each(|it| guesses.add(&it.first));
    }
    let tokens = TOKENS.iter().map(|it| it.token).filter(|&it| it != Tok::End);
    let (mut marks, mut words): (Vec<_>, Vec<_>) = tokens.partition(|&it| is_mark(it));
    marks.sort_by_key(|&it| (guesses.contains(it), !closers.contains(&it)));
    words.reverse();
    Vocabulary { marks, words, closers }
}

impl<P> Repairer<'_, P> {
    /// Candidates enter the race with the likeliest first, which settles ties.
    pub fn best_repair(&mut self) -> Option<Repair> {
        let mut race = Race::new(self.at, self.ending(), self.fuel);
        let vocabulary = &vocabulary(self.walker.table);
        // Several closers may be missing at the end of input, so one need not get past it.
        let is_at_end = self.tokens.get(self.at).kind == Tok::End;
        let fits_layout =
            self.enter_at_suspects(&mut race, vocabulary, self.at + usize::from(!is_at_end));
        if !(is_at_end && fits_layout) {
            let mut places: Vec<_> = self.checkpoints.iter().rev().copied().collect();
            // if rivals
            self.add_rival_places(&mut race, &mut places);
            self.enter_single_edits(&mut race, vocabulary, &places);
            places.retain(|place| place.at == self.at);
            for place in places {
                self.enter_pair(&mut race, place);
                self.enter_phrases(&mut race, vocabulary, place);
            }
            self.run_race(&mut race);
        }
        self.fuel = self.fuel.saturating_sub(race.steps);
        race.into_winner()
    }

    fn ending(&mut self) -> Ending {
        let (kind, next) = (self.tokens.get(self.at).kind, self.tokens.get(self.at + 1).line);
        let is_doubled = self.at > 0 && self.tokens.get(self.at - 1).kind == kind;
        let Some(place) = self.checkpoints.back().copied() else { return Ending::None };
        let is_sign = is_mark(kind) || self.tokens.is_line_break(self.at);
        if is_doubled || !is_sign || !self.anchors_of(place.state).contains(kind) {
            Ending::None
        } else if next.is_start() && !next.is_deeper {
            Ending::OfLine
        } else {
            Ending::WithinLine
        }
    }

    pub fn apply(&mut self, repair: &Repair) {
        // What stands for an open string and the rest of its line can only be a guess.
        let is_guess = (self.at..self.at + repair.removed).any(|at| self.tokens.is_cut_short(at));
        if let Some(partner) = repair.partner {
            self.tokens.remove(partner..partner + 1);
        }
        let is_swap = repair.removed == 1 && !repair.inserted.is_empty();
        if !is_swap {
            self.tokens.remove(self.at..self.at + repair.removed);
        }
        for (offset, &token) in repair.inserted.iter().enumerate() {
            if is_swap && offset == 0 {
                let entry = self.tokens.get_mut(self.at);
                *entry = Entry {
                    kind: token,
                    making: Making::Substituted,
                    is_guess,
                    width: 1,
                    ..*entry
                };
            } else {
                self.tokens.insert(self.at + offset, token, is_guess && offset == 0);
            }
        }
    }

    /// The nearest first, and punctuation before words: that is what people leave out.
    fn enter_single_edits(
        &mut self,
        race: &mut Race,
        vocabulary: &Vocabulary,
        places: &[Checkpoint],
    ) {
        let Vocabulary { marks, words, .. } = vocabulary;
        let edit = |removed| move |&token| (removed, Some(token));
        let edits = marks.iter().map(edit(0)).chain([(1, None)]).chain(words.iter().map(edit(0)));
        let edits = edits.chain(marks.iter().chain(words).map(edit(1)));
        for &place in places {
            for (removed, token) in edits.clone() {
                if self.can_remove(place.at, removed) {
                    let repair = Repair::new(place, removed, token.into_iter().collect());
                    self.enter(race, repair, self.at + 1);
                }
            }
        }
    }

    /// Both brackets may be at fault, as when a lexer makes them of a line that is indented too far.
    fn enter_pair(&mut self, race: &mut Race, place: Checkpoint) {
        let opener = self.tokens.get(place.at);
        let partner = place.at + opener.width - 1;
        let is_pair = BRACKETS.contains(&(opener.kind, self.tokens.get(partner).kind));
        if is_pair && self.can_remove(place.at, 1) && self.can_remove(partner, 1) {
            let repair = Repair { partner: Some(partner), ..Repair::new(place, 1, Vec::new()) };
            self.enter(race, repair, self.at + 1);
        }
    }

    /// A token that is cut short, such as an open string, may have swallowed several others.
    fn enter_phrases(&mut self, race: &mut Race, vocabulary: &Vocabulary, place: Checkpoint) {
        let is_cut_short = self.tokens.is_cut_short(self.at);
        let garbled = self.tokens.end_of_garbled_line(self.at).map(|end| end - self.at);
        let length = MAX_INSERTED - usize::from(!is_cut_short && garbled.is_none());
        for inserted in self.phrases(vocabulary, place, length) {
            for removed in (0..=MAX_REMOVED).chain(garbled.filter(|&it| it > MAX_REMOVED)) {
                let size = removed.max(inserted.len());
                let hides_fault = self.tokens.separate_fault(self.at, self.at + removed).is_some();
                if size > 1 && !hides_fault && self.can_remove(place.at, removed) {
                    let is_one_fault = Some(removed) == garbled || (is_cut_short && removed == 1);
                    let repair = Repair::new(place, removed, inserted.clone());
                    self.enter_phrase(race, repair, if is_one_fault { 0 } else { size - 1 });
                }
            }
        }
    }

    /// One shortest sequence of tokens for each state within `length` tokens of `place`.
    fn phrases(
        &mut self,
        vocabulary: &Vocabulary,
        place: Checkpoint,
        length: usize,
    ) -> Vec<Vec<Tok>> {
        const MAX_PHRASES: usize = 256;
        let Vocabulary { marks, words, .. } = vocabulary;
        let (mut found, mut reached) = (alloc::vec![(Vec::new(), place.state)], Vec::new());
        let mut next = 0;
        while let Some((phrase, state)) = found.get(next).filter(|it| it.0.len() < length).cloned()
        {
            for &token in marks.iter().chain(words) {
                // if adaptive
                if found.len() == MAX_PHRASES {
                    break;
                }
                self.walker.advance(state, token, None, &mut reached);
                for state in reached.drain(..) {
                    let is_known =
                        found.iter().any(|&(_, known)| self.walker.is_same(state, known));
                    if !is_known && found.len() < MAX_PHRASES {
                        found.push(([&phrase[..], &[token]].concat(), state));
                    }
                }
            }
            next += 1;
        }
        found.into_iter().map(|(phrase, _)| phrase).collect()
    }

    fn can_remove(&self, at: usize, count: usize) -> bool {
        let mut entries = (at..at + count).map(|at| self.tokens.get(at));
        entries.all(|entry| entry.making == Making::Real && entry.kind != Tok::End)
    }
}
