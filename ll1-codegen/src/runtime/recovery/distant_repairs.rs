//! A missing `}` is often noticed only at the end of the file, far beyond the reach of other repairs.
//! The line where it belongs is a *suspect*: it is indented as if the block had ended. This tries to
//! insert the end, or the start, of a construct at each suspect.

use super::{
    BRACKETS, Checkpoint, Misfit, Race, Repair, Repairer, Rule, Symbol, Tok, Vec, Vocabulary,
};

/// The most tokens that end a construct, as `end if ;` and `</ name >` do.
const MAX_ENDING: usize = 4;

/// Single closing tokens, and then the longer runs that end an alternative after a rule.
fn endings(table: &[Rule<'static>], closers: &[Tok]) -> Vec<Vec<Tok>> {
    let closers = closers.iter().copied().chain(BRACKETS.iter().map(|pair| pair.1));
    let runs = table.iter().flat_map(|rule| rule.alternatives).filter_map(|alternative| {
        let token = |symbol: &Symbol| if let Symbol::Token(it) = *symbol { Some(it) } else { None };
        let mut run: Vec<_> = alternative.body.iter().rev().map_while(token).collect();
        run.reverse();
        (run.len() < alternative.body.len() && (2..=MAX_ENDING).contains(&run.len())).then_some(run)
    });
    without_repeats(closers.map(|it| alloc::vec![it]).chain(runs))
}

fn without_repeats(all: impl Iterator<Item = Vec<Tok>>) -> Vec<Vec<Tok>> {
    let mut kept = Vec::new();
    for tokens in all {
        if !kept.contains(&tokens) {
            kept.push(tokens);
        }
    }
    kept
}

impl<P> Repairer<'_, P> {
    /// Whether one of them gets to `goal`, and makes more sense of the indentation on its way.
    pub fn enter_at_suspects(
        &mut self,
        race: &mut Race,
        vocabulary: &Vocabulary,
        goal: usize,
    ) -> bool {
        let endings = endings(self.walker.table, &vocabulary.closers);
        let openers = without_repeats(BRACKETS.iter().map(|pair| alloc::vec![pair.0]));
        for (place, misfit) in self.layout.suspects.clone() {
            let (candidates, marks) = match misfit {
                Misfit::Outside(_) => (&endings, &vocabulary.marks[..]),
                Misfit::Inside => (&openers, &[][..]),
            };
            for tokens in candidates {
                self.enter_with_separator(race, place, tokens, marks, goal);
            }
        }
        race.keep_fewer_misfits_than(self.misfits)
    }

    /// If the very next token does not fit, one of `marks` may be missing too, as in `};`.
    fn enter_with_separator(
        &mut self,
        race: &mut Race,
        place: Checkpoint,
        tokens: &[Tok],
        marks: &[Tok],
        goal: usize,
    ) {
        let steps = race.steps;
        if !self.enter(race, Repair::new(place, 0, tokens.to_vec()), goal)
            && race.steps == steps + 1
        {
            for &mark in marks {
                self.enter(race, Repair::new(place, 0, [tokens, &[mark]].concat()), goal);
            }
        }
    }
}
