//! Repeating and undoing a marked rewrite, checked on derivations of the rewritten grammar.

use ll1_core::marked::{Alternative, Fidelity, MarkedGrammar, Marker, Nonterminal, Op, Role};
use ll1_core::marked::{Sequence, Timing, Undo, UndoPrograms};
use ll1_core::sample::Random;
use ll1_core::{NonterminalId, Origin, Symbol, TerminalId};

const RULES: usize = 3;
const MAX_STEPS: usize = 60;

/// Each production's head and body. Its index is its origin.
type Productions = Vec<(usize, Vec<Symbol>)>;

fn random_productions(random: &mut Random) -> Productions {
    let mut all = Vec::new();
    for head in 0..RULES {
        for _ in 0..=random.below(3) {
            let symbol = |random: &mut Random| match random.below(RULES + 4) {
                rule @ 0..RULES => Symbol::Nonterminal(NonterminalId::new(rule)),
                token => Symbol::Terminal(TerminalId::new(1 + token - RULES)),
            };
            all.push((head, (0..random.below(4)).map(|_| symbol(random)).collect()));
        }
    }
    all
}

/// With `has_effects`, each production ends in an effect that has its number.
fn marked(productions: &Productions, has_effects: bool) -> MarkedGrammar {
    let mut grammar = MarkedGrammar::default();
    for name in ["a", "b", "c", "d"] {
        grammar.add_terminal(name);
    }
    for id in (0..RULES).map(NonterminalId::new) {
        grammar.add(Nonterminal { rewrite: true, ..Nonterminal::new("R", Role::Rule, id) });
    }
    for (id, (head, symbols)) in productions.iter().enumerate() {
        let mut body = Sequence::default();
        let effect = has_effects.then_some(Op::Marker(Marker { id, timing: Timing::Effect }));
        symbols
            .iter()
            .copied()
            .map(Op::Symbol)
            .chain(effect)
            .for_each(|op| _ = body.push(op, Vec::new()));
        grammar[NonterminalId::new(*head)]
            .alternatives
            .push(Alternative::new(body, Origin::new(id)));
    }
    grammar.starts.push(NonterminalId::new(0));
    grammar
}

/// What a leftmost derivation comes to.
#[derive(Default)]
struct Derivation {
    taken: Vec<(NonterminalId, usize)>,
    tokens: Vec<TerminalId>,
    effects: Vec<usize>,
}

/// `choose` gives the index of the alternative to take, or `None` to give up.
fn derive(
    grammar: &MarkedGrammar,
    mut choose: impl FnMut(NonterminalId) -> Option<usize>,
) -> Option<Derivation> {
    let mut derivation = Derivation::default();
    let mut stack = vec![Op::Symbol(Symbol::Nonterminal(grammar.starts[0]))];
    while let Some(op) = stack.pop() {
        match op {
            Op::Marker(marker) => derivation.effects.push(marker.id),
            Op::Symbol(Symbol::Terminal(id)) => derivation.tokens.push(id),
            Op::Symbol(Symbol::Nonterminal(id)) => {
                let index = choose(id)?;
                derivation.taken.push((id, index));
                stack.extend(
                    grammar[id].alternatives[index].body.steps.iter().rev().map(|it| it.op),
                );
            }
        }
    }
    Some(derivation)
}

/// The written productions behind a derivation, last first.
fn undo(programs: &UndoPrograms, derivation: &Derivation) -> Vec<Origin> {
    let (mut given, mut held, mut stacks) = (Vec::new(), Vec::new(), vec![Vec::new(); 10]);
    let program = |&(id, index): &(NonterminalId, usize)| &programs.alternatives[id.index()][index];
    let mut work: Vec<_> =
        derivation.taken.iter().flat_map(|it| program(it).iter().rev()).collect();
    while let Some(&step) = work.pop() {
        match step {
            Undo::Give(origin) => given.push(origin),
            Undo::Tell { stack, thread } => stacks[stack].push(thread),
            Undo::Ask { stack, first } => {
                work.extend(programs.cases[first + stacks[stack].pop().unwrap()].iter().rev());
            }
            Undo::Fence => held.push(Vec::new()),
            Undo::Hold(origin) => held.last_mut().unwrap().push(origin),
            Undo::Release => given.extend(held.pop().unwrap().into_iter().rev()),
            _ => panic!("{step:?} is new"),
        }
    }
    assert!(held.is_empty() && stacks.iter().all(Vec::is_empty));
    given
}

#[test]
fn a_derivation_is_undone_to_a_written_one_whose_effects_the_repeated_rewrite_runs() {
    let (mut changed, mut repeated_count) = (0, 0);
    for seed in 0..600 {
        let mut random = Random::new(seed);
        let productions = random_productions(&mut random);
        let (bare, with_effects) = (marked(&productions, false), marked(&productions, true));
        let (rewritten, history) = bare.rewritten_with_history();
        let programs = history.undo_programs(&bare);
        let repeated = history.repeat(&with_effects, &rewritten, Fidelity::Exact).ok();
        for _ in 0..10 {
            let mut steps = 0..MAX_STEPS;
            let at_random = |id| {
                let count = rewritten[id].alternatives.len();
                steps.next().filter(|_| count > 0).map(|_| random.below(count))
            };
            let Some(found) = derive(&rewritten, at_random) else { continue };
            let mut origins = undo(&programs, &found);
            let as_undone = |id| {
                let origin = origins.pop()?;
                with_effects[id].alternatives.iter().position(|it| it.origin == origin)
            };
            let written = derive(&with_effects, as_undone).expect("it is a derivation");
            assert!(origins.is_empty() && written.tokens == found.tokens, "seed {seed}");

            let is_changed = found.taken.iter().any(|(id, _)| id.index() >= RULES);
            changed += usize::from(is_changed);
            let Some(repeated) = &repeated else { continue };
            let mut taken = found.taken.iter();
            let the_same = |id: NonterminalId| {
                let &(original, index) = taken.next()?;
                (repeated.originals[id.index()] == original).then_some(index)
            };
            let again = derive(&repeated.grammar, the_same).expect("the same choices fit");
            assert_eq!(
                (again.tokens, again.effects),
                (written.tokens, written.effects),
                "seed {seed}"
            );
            repeated_count += usize::from(is_changed);
        }
    }
    assert!(repeated_count > 200 && changed > repeated_count + 200, "{changed} {repeated_count}");
}
