//! Lowers a resolved grammar to plain productions with markers.
//!
//! Rule `i` becomes nonterminal `i`. Each group and repetition becomes a further nonterminal, a
//! *part* of its rule. Whatever builds a value or a tree becomes a [`Mark`]. Every production has
//! an [`Origin`], whose [`Source`] says what the user wrote, after any rewrite.

mod describe;
mod items;
mod marks;
mod operators;
mod products;
mod spelling;
mod tree_steps;
mod types;

pub use describe::describe_alternative;
pub use marks::{ActionMark, Mark, Suspension};
pub use operators::Gate;
pub use products::Product;
pub use tree_steps::{NodeName, TreeStep};
pub use types::{text_type, value_type};

use indexmap::IndexMap;
use ll1_core::marked::{
    Alternative, MarkedGrammar, Marker, Nonterminal, Op, Role, Sequence, Strategy, Value,
};
use ll1_core::{NonterminalId, Origin};
use ll1_model::Place;
use ll1_model::{self as model, Grammar, Repeat, RuleId};
use proc_macro2::TokenStream;
use std::collections::HashMap;

/// What a production stands for.
#[derive(Clone, Copy)]
pub struct Source<'g> {
    /// The rule that it is in.
    pub rule: RuleId,
    /// What the user wrote.
    pub kind: SourceKind<'g>,
    /// Where that stands.
    pub place: Place,
}

/// The kinds of [`Source`].
#[derive(Clone, Copy)]
pub enum SourceKind<'g> {
    /// An alternative of a rule or a group.
    Alternative(&'g model::Alternative),
    /// An item or separator more of a repetition or option.
    More(&'g Repeat),
    /// No more of it.
    NoMore(&'g Repeat),
    /// No further operator, in a rule with precedence.
    NoOperator,
}

/// The types that a part has if it is written as a function.
#[derive(Clone)]
pub struct Signature {
    /// `None` is a position.
    pub parameters: Vec<Option<TokenStream>>,
    /// `None` if it has no value.
    pub result: Option<TokenStream>,
}

/// The productions as written, with the markers of every product.
pub struct Written<'g>(Lowered<'g>);

/// Productions with the markers of one product.
#[derive(Clone)]
pub struct Lowered<'g> {
    /// What it was made from.
    pub model: &'g Grammar,
    /// Whose markers it has.
    pub product: Product,
    /// The productions.
    pub grammar: MarkedGrammar,
    /// By `Marker::id`.
    pub marks: Vec<Mark<'g>>,
    /// By `Origin`.
    pub sources: Vec<Source<'g>>,
    /// By `Selection::guard`.
    pub conditions: Vec<&'g model::Condition>,
    /// By `Selection::gate`.
    pub gates: Vec<Gate>,
    /// For each nonterminal that can be a function.
    pub signatures: IndexMap<NonterminalId, Signature>,
    /// The parts that the user wrote, in the grammar's own notation.
    pub descriptions: IndexMap<NonterminalId, String>,
}

impl<'g> Lowered<'g> {
    /// What a marker stands for.
    pub fn mark(&self, marker: Marker) -> &Mark<'g> {
        &self.marks[marker.id]
    }

    /// What a production stands for.
    pub fn source(&self, origin: Origin) -> Source<'g> {
        self.sources[origin.index()]
    }

    /// The rule that a nonterminal is, or is a part of.
    pub fn rule_of(&self, id: NonterminalId) -> &'g model::Rule {
        self.model.rule(RuleId(self.grammar[id].owner.index()))
    }
}

/// Turns every rule into productions.
pub fn lower(model: &Grammar) -> Written<'_> {
    let mut out = Lowered {
        model,
        product: Product::Values,
        grammar: MarkedGrammar::default(),
        marks: Vec::new(),
        sources: Vec::new(),
        conditions: Vec::new(),
        gates: Vec::new(),
        signatures: IndexMap::new(),
        descriptions: IndexMap::new(),
    };
    for token in &model.tokens {
        out.grammar.add_terminal(&token.written);
    }
    for (index, rule) in model.rules.iter().enumerate() {
        let id = NonterminalId::new(index);
        let result = rule.ty.clone();
        out.grammar.add(Nonterminal {
            has_value: result.is_some(),
            rewrite: rule.rewrite,
            strategy: match rule.strategy {
                model::Strategy::OneToken => Strategy::OneToken,
                model::Strategy::Lookahead(k) => Strategy::Lookahead(k),
                model::Strategy::Backtrack => Strategy::Backtrack,
            },
            ..Nonterminal::new(&rule.name, Role::Rule, id)
        });
        if rule.adaptive {
            out.grammar.make_adaptive(id);
        }
        out.signatures.insert(id, Signature { parameters: Vec::new(), result });
        out.grammar.starts.extend(rule.is_public.then_some(id));
    }
    let mut lowerer = Lowerer { out, rule: RuleId(0), shared_marks: HashMap::new() };
    for index in 0..model.rules.len() {
        lowerer.rule = RuleId(index);
        lowerer.lower_rule();
    }
    Written(lowerer.out)
}

struct Lowerer<'g> {
    out: Lowered<'g>,
    /// The rule being lowered.
    rule: RuleId,
    shared_marks: HashMap<marks::SharedKey<'g>, Marker>,
}

/// Where an alternative begins.
#[derive(Clone, Copy)]
struct Opening {
    start: Value,
    /// The size of the tree there.
    nodes: Value,
    /// An operator's left operand, which has been read already: its value, if it has one.
    left: Option<Option<Value>>,
}

impl<'g> Lowerer<'g> {
    fn head(&self) -> NonterminalId {
        NonterminalId::new(self.rule.0)
    }

    fn current(&self) -> &'g model::Rule {
        self.out.model.rule(self.rule)
    }

    fn lower_rule(&mut self) {
        let alternatives = &self.current().alternatives;
        // Prefix operators alone have nothing to contend with: they are plain right recursion.
        if alternatives.iter().any(operators::has_left_operand) {
            return self.lower_operators();
        }
        for alternative in alternatives {
            let mut body = Sequence::default();
            let opening = self.open(&mut body);
            body.result = self.rule_alternative(&mut body, alternative, opening);
            self.add_written(self.head(), body, alternative);
        }
    }

    fn open(&mut self, body: &mut Sequence) -> Opening {
        let start = self.run(body, Mark::Start, []);
        Opening { start, nodes: self.run(body, Mark::NodeCount, []), left: None }
    }

    /// An alternative, and then what its rule does with it.
    fn rule_alternative(
        &mut self,
        body: &mut Sequence,
        alternative: &'g model::Alternative,
        opening: Opening,
    ) -> Option<Value> {
        let rule = self.current();
        let has_value = self.out.grammar[self.head()].has_value;
        let ty = rule.ty.clone().unwrap_or_else(|| quote::quote!(()));
        let value = self.alternative(body, alternative, opening, has_value, Some(ty));
        let end = self.run(body, Mark::End, []);
        let name = alternative.node_name.as_ref().map(ToString::to_string);
        self.run(body, Mark::Node { rule: self.rule, name }, [opening.start, end, opening.nodes]);
        if rule.recover.is_some() {
            let arguments = [opening.start, end].into_iter().chain(value);
            let recovered = self.run(body, Mark::Recover(self.rule), arguments);
            return value.and(Some(recovered));
        }
        value
    }

    /// Adds a marker to `body`.
    fn run(
        &mut self,
        body: &mut Sequence,
        mark: Mark<'g>,
        arguments: impl IntoIterator<Item = Value>,
    ) -> Value {
        let (key, timing) = (mark.shared_key(self.out.model), mark.timing());
        let marks = &mut self.out.marks;
        let add = || {
            marks.push(mark);
            Marker { id: marks.len() - 1, timing }
        };
        let marker = match key {
            Some(key) => *self.shared_marks.entry(key).or_insert_with(add),
            None => add(),
        };
        body.push(Op::Marker(marker), arguments.into_iter().collect())
    }

    /// A new part of the current rule. `signature` is known if its types can be named.
    fn add_part(
        &mut self,
        description: String,
        parameters: usize,
        has_value: bool,
        signature: Option<Signature>,
    ) -> NonterminalId {
        let Nonterminal { name, rewrite, strategy, .. } = &self.out.grammar[self.head()];
        let role = if signature.is_some() { Role::Callable } else { Role::Inline };
        let (rewrite, strategy, part) =
            (*rewrite, *strategy, Nonterminal::new(name, role, self.head()));
        let id =
            self.out.grammar.add(Nonterminal { parameters, has_value, rewrite, strategy, ..part });
        self.out.signatures.extend(signature.map(|signature| (id, signature)));
        self.out.descriptions.insert(id, description);
        id
    }

    fn add_production(
        &mut self,
        head: NonterminalId,
        mut body: Sequence,
        kind: SourceKind<'g>,
        place: Place,
    ) -> &mut Alternative {
        body.drop_unused_markers();
        let origin = Origin::new(self.out.sources.len());
        self.out.sources.push(Source { rule: self.rule, kind, place });
        let alternatives = &mut self.out.grammar[head].alternatives;
        let index = alternatives.len();
        alternatives.push(Alternative::new(body, origin));
        &mut alternatives[index]
    }

    /// Adds the production of an alternative, with what its attributes say.
    fn add_written(
        &mut self,
        head: NonterminalId,
        body: Sequence,
        written: &'g model::Alternative,
    ) -> &mut Alternative {
        let guard = written.condition.as_ref().map(|_| self.out.conditions.len());
        self.out.conditions.extend(&written.condition);
        let added =
            self.add_production(head, body, SourceKind::Alternative(written), written.place);
        added.selection.preferred = written.prefer.is_some();
        added.selection.guard = guard;
        added
    }
}
