//! Random sentences of a grammar, short and long, which together use every production.

use ll1_bench_inputs::random::Random;
use ll1_core::graph::{Components, reachable};
use ll1_core::{Grammar, NonterminalId, Occurrence, ProductionId, Shortest, Symbol, TerminalId};
use std::collections::VecDeque;

/// The most tokens that a sentence has beyond those that it needs, and how many in 20 are so.
const SPARE_TOKENS: [(usize, usize); 3] = [(20, 15), (200, 4), (2000, 1)];

/// Below this many nonterminals, each takes its shortest production. The turns of a loop count as
/// one. That keeps a sentence within the default depth limit of a parser.
const MAX_DEPTH: usize = 150;

/// Bounds the work on productions that add no token.
const STEPS_FOR_A_TOKEN: usize = 200;

pub type Sentence = (NonterminalId, Vec<TerminalId>);

/// `count` random sentences, and then a short one for each production that is still unused.
pub fn sentences(grammar: &Grammar, count: usize, random: &mut Random) -> Vec<Sentence> {
    let mut writer = Writer::new(grammar, random);
    let routes = Routes::new(grammar, &writer.lengths);
    let mut usable: Vec<_> = grammar.productions().map(|(id, _)| id).collect();
    usable.retain(|&id| {
        writer.lengths[id.index()].is_some()
            && routes.is_reached[grammar.production(id).head.index()]
    });
    let sizes = SPARE_TOKENS.iter().flat_map(|&(spare, share)| [spare].repeat(share));
    let mut found = Vec::new();
    for most in sizes.cycle().take(if usable.is_empty() { 0 } else { count }) {
        // A start rule comes up as often as it has productions below it.
        let (start, _) = routes.to(writer.random.pick(&usable));
        let spare = most - writer.random.below(most * 3 / 4);
        found.push((start, writer.sentence(start, &[], spare)));
    }
    for id in usable {
        if writer.uses[id.index()] == 0 {
            let (start, route) = routes.to(id);
            found.push((start, writer.sentence(start, &route, SPARE_TOKENS[0].0)));
        }
    }
    found
}

/// A way from a start rule to each nonterminal.
struct Routes<'a> {
    grammar: &'a Grammar,
    is_reached: Vec<bool>,
    /// Where each nonterminal is first called; `None` for the start of its route.
    callers: Vec<Option<Occurrence>>,
}

impl<'a> Routes<'a> {
    fn new(grammar: &'a Grammar, lengths: &[Option<usize>]) -> Self {
        let count = grammar.nonterminals().len();
        let (mut is_reached, mut callers) = (vec![false; count], vec![None; count]);
        for &start in grammar.starts() {
            (is_reached[start.index()], callers[start.index()]) = (true, None);
            let mut pending = VecDeque::from([start]);
            while let Some(head) = pending.pop_front() {
                let all = grammar.alternatives(head).iter();
                for &production in all.filter(|id| lengths[id.index()].is_some()) {
                    for (position, symbol) in grammar.production(production).body.iter().enumerate()
                    {
                        if let Some(id) = symbol.nonterminal().filter(|id| !is_reached[id.index()])
                        {
                            is_reached[id.index()] = true;
                            callers[id.index()] = Some(Occurrence { production, position });
                            pending.push_back(id);
                        }
                    }
                }
            }
        }
        Self { grammar, is_reached, callers }
    }

    /// A start rule, and the calls from it that end in this production.
    fn to(&self, production: ProductionId) -> (NonterminalId, Vec<Occurrence>) {
        let head = |step: &Occurrence| self.grammar.production(step.production).head;
        let last = Occurrence { production, position: usize::MAX };
        let steps = std::iter::successors(Some(last), |step| self.callers[head(step).index()]);
        let mut route: Vec<_> = steps.collect();
        route.reverse();
        (head(&route[0]), route)
    }
}

struct Writer<'a> {
    grammar: &'a Grammar,
    random: &'a mut Random,
    shortest: Shortest<'a>,
    /// The least length of each production; `None` if it has no sentence that can be written out.
    lengths: Vec<Option<usize>>,
    /// Whether each nonterminal leads to a recursive one, and so can take up spare tokens.
    can_grow: Vec<bool>,
    /// How often each production was taken.
    uses: Vec<usize>,
    steps_left: usize,
    tokens: Vec<TerminalId>,
}

impl<'a> Writer<'a> {
    fn new(grammar: &'a Grammar, random: &'a mut Random) -> Self {
        let shortest = Shortest::new(grammar);
        let length = |body: &[Symbol]| shortest.sentence(body).map(|tokens| tokens.len());
        let lengths: Vec<_> = grammar.productions().map(|(_, it)| length(&it.body)).collect();
        let users = |found: Vec<Occurrence>| {
            found.iter().map(|it| grammar.production(it.production).head.index()).collect()
        };
        let users: Vec<_> = grammar.occurrences().into_iter().map(users).collect();
        let components = Components::new(&users);
        let recursive = (0..users.len()).filter(|&it| components.is_cyclic(&users, it));
        let (can_grow, uses) = (reachable(&users, recursive), vec![0; lengths.len()]);
        Self { grammar, random, shortest, lengths, can_grow, uses, steps_left: 0, tokens: vec![] }
    }

    fn sentence(
        &mut self,
        start: NonterminalId,
        route: &[Occurrence],
        spare: usize,
    ) -> Vec<TerminalId> {
        self.steps_left = spare * STEPS_FOR_A_TOKEN;
        self.expand(start, route, spare, 0);
        std::mem::take(&mut self.tokens)
    }

    /// Writes a sentence of `head`, along the route, with at most `spare` tokens more than that
    /// needs. Gives those of them that are left.
    fn expand(
        &mut self,
        head: NonterminalId,
        mut route: &[Occurrence],
        mut spare: usize,
        depth: usize,
    ) -> usize {
        let least = self.shortest.length(&[Symbol::Nonterminal(head)]).unwrap_or(0);
        loop {
            self.steps_left = self.steps_left.saturating_sub(1);
            let id = match route.first() {
                Some(step) => step.production,
                None if depth >= MAX_DEPTH || self.steps_left == 0 => self.least(head),
                None => self.choose(head, least, spare),
            };
            self.uses[id.index()] += 1;
            spare = spare.saturating_sub(self.lengths[id.index()].unwrap_or(least) - least);
            let body = &self.grammar.production(id).body[..];
            let is_loop = body.last() == Some(&Symbol::Nonterminal(head));
            let last_to_grow = body.iter().rposition(|&symbol| self.grows(symbol));
            for (position, &symbol) in body[..body.len() - usize::from(is_loop)].iter().enumerate()
            {
                let callee = match symbol {
                    Symbol::Nonterminal(callee) => callee,
                    Symbol::Terminal(token) => {
                        self.tokens.push(token);
                        continue;
                    }
                };
                let share = if last_to_grow.is_some_and(|last| position < last) {
                    self.random.below(spare + 1) >> self.random.below(4)
                } else {
                    spare
                };
                let is_on_route = route.first().is_some_and(|step| step.position == position);
                let onward = if is_on_route { &route[1..] } else { &[] };
                spare -= share - self.expand(callee, onward, share, depth + 1);
            }
            if !is_loop {
                return spare;
            }
            // A route passes each nonterminal once.
            route = &[];
        }
    }

    /// The less used of two productions that fit. The more tokens are spare, the likelier both are
    /// to be ones that can take them up.
    fn choose(&mut self, head: NonterminalId, least: usize, spare: usize) -> ProductionId {
        let mut fitting = self.grammar.alternatives(head).to_vec();
        fitting.retain(|id| self.lengths[id.index()].is_some_and(|length| length <= least + spare));
        let grows = |id: &ProductionId| {
            self.grammar.production(*id).body.iter().any(|&symbol| self.grows(symbol))
        };
        let growing: Vec<_> = fitting.iter().copied().filter(grows).collect();
        if !growing.is_empty() && self.random.below(spare + 1) > SPARE_TOKENS[0].0 / 2 {
            fitting = growing;
        }
        if fitting.is_empty() {
            return self.least(head);
        }
        let (one, other) = (self.random.pick(&fitting), self.random.pick(&fitting));
        if self.uses[other.index()] < self.uses[one.index()] { other } else { one }
    }

    fn least(&self, head: NonterminalId) -> ProductionId {
        self.shortest.production(head).expect("only productions with a sentence are taken")
    }

    fn grows(&self, symbol: Symbol) -> bool {
        symbol.nonterminal().is_some_and(|id| self.can_grow[id.index()])
    }
}
