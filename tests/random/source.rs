//! Writes grammars in the grammar language.

use crate::grammar::{Action, Alternative, Bound, Choice, Condition, Count, Grammar, Item};
use crate::grammar::{Strategy, Type};
use crate::invent::Inventor;
use crate::vocabulary::{PACKED, Vocabulary};

/// What the grammars of one parser have in common.
#[derive(Clone, Copy)]
pub struct Header {
    pub vocabulary: &'static Vocabulary,
    pub rewrites: bool,
    pub is_adaptive: bool,
    pub builds_tree: bool,
    pub recovers: bool,
}

impl Header {
    /// The same, with only the plain entry points.
    pub fn plain(self) -> Self {
        Self { builds_tree: false, recovers: false, ..self }
    }

    /// The same for the interpreter, which cannot run an outside lexer.
    pub fn with_own_lexer(self) -> Self {
        if self.vocabulary.is_outside() { Self { vocabulary: &PACKED, ..self } } else { self }
    }

    pub fn inventor(self, seed: u64) -> Inventor {
        let mut inventor = Inventor::new(seed);
        inventor.sees_text = !self.vocabulary.is_outside();
        inventor
    }
}

pub fn has_context(grammars: &[Grammar]) -> bool {
    grammars.iter().any(|grammar| grammar.reads_context() || grammar.changes_context())
}

/// The name of a rule of the `grammar`th grammar of a parser.
pub fn rule_name(grammar: usize, rule: usize) -> String {
    format!("g{grammar}_r{rule}")
}

/// The kind of that rule's nodes, and the name of their view.
pub fn kind_name(grammar: usize, rule: usize) -> String {
    format!("G{grammar}R{rule}")
}

/// Several grammars side by side, so that their support code is compiled once.
pub fn source(header: Header, grammars: &[Grammar]) -> String {
    let mut text = String::new();
    text += if header.rewrites { "#![rewrite]\n" } else { "" };
    text += if header.is_adaptive { "#![adaptive]\n" } else { "" };
    text += if header.builds_tree { "#![tree]\n" } else { "" };
    text += if has_context(grammars) { "context count: &mut usize;\n" } else { "" };
    text += &header.vocabulary.declarations();
    for (number, grammar) in grammars.iter().enumerate() {
        let rule = |index| Writer { header, grammar, number, index }.rule();
        text.extend((0..grammar.rules.len()).map(rule));
    }
    text
}

/// Writes rule `index` of the `number`th grammar of a parser.
struct Writer<'a> {
    header: Header,
    grammar: &'a Grammar,
    number: usize,
    index: usize,
}

impl Writer<'_> {
    fn rule(&self) -> String {
        let rule = &self.grammar.rules[self.index];
        let mut text = match rule.strategy {
            Strategy::OneToken => String::new(),
            Strategy::Lookahead(k) => format!("#[lookahead({k})] "),
            Strategy::Backtrack => "#[backtrack] ".to_owned(),
            Strategy::Rewrite => "#[rewrite] ".to_owned(),
            Strategy::Adaptive => "#[adaptive] ".to_owned(),
        };
        if self.header.recovers && rule.recovers {
            text += &format!("#[recover(crate::harness::{}(0, &[]))] ", constructor(rule.body.ty));
        }
        text += if self.header.builds_tree && rule.is_hidden { "#[hidden] " } else { "" };
        text += if rule.is_public { "pub " } else { "" };
        text += &format!("rule {}", self.item(&Item::Rule(self.index)));
        if rule.body.ty != Type::Unit {
            text += &format!(" -> crate::harness::{:?}", rule.body.ty);
        }
        format!("{text}\n    = {};\n", self.choice(&rule.body).join("\n    | "))
    }

    fn choice(&self, choice: &Choice) -> Vec<String> {
        choice.alternatives.iter().map(|it| self.alternative(it, choice.ty)).collect()
    }

    fn alternative(&self, alternative: &Alternative, ty: Type) -> String {
        let mut words = Vec::new();
        if let Some(operator) = alternative.operator {
            words.push(format!("#[{:?}({})]", operator.fixity, operator.level).to_lowercase());
        }
        words.extend(alternative.is_preferred.then(|| "#[prefer]".to_owned()));
        words
            .extend(alternative.condition.as_ref().map(|it| format!("#[when({})]", condition(it))));
        for (index, Bound { item, is_bound }) in alternative.items.iter().enumerate() {
            let binding = if *is_bound { format!("item{index}:") } else { String::new() };
            words.push(binding + &self.item(item));
        }
        words.extend(alternative.items.is_empty().then(|| "()".to_owned()));
        words.extend(alternative.action.map(|it| action(it, &alternative.items, ty)));
        words.join(" ")
    }

    fn item(&self, item: &Item) -> String {
        match item {
            Item::Token(kind) if self.grammar.rules[self.index].argument == Some(*kind) => {
                "X".to_owned()
            }
            Item::Token(kind) => format!("T{kind}"),
            Item::Rule(index) => {
                let argument = self.grammar.rules[*index].argument.map(Item::Token);
                let argument = argument.map_or(String::new(), |it| format!("<{}>", self.item(&it)));
                rule_name(self.number, *index) + &argument
            }
            // The blank keeps a group after a name from looking like a call.
            Item::Group(choice) => format!("( {} )", self.choice(choice).join(" | ")),
            Item::Text(inner) => format!("${}", self.atom(inner)),
            Item::Spanned(inner) => format!("@{}", self.atom(inner)),
            Item::Repeat(repeat) => {
                let prefer = if repeat.is_preferred { "#[prefer] " } else { "" };
                let lazy = if repeat.is_lazy { "#[lazy] " } else { "" };
                let sign = match repeat.count {
                    Count::Optional => "?",
                    Count::Any => "*",
                    Count::Some => "+",
                };
                let suffix = repeat.separator.as_ref().map_or(sign.to_owned(), |separator| {
                    let trail = if separator.may_trail { "?" } else { "" };
                    format!(" {sign}{sign}{trail} {}", self.atom(&separator.item))
                });
                format!("{prefer}{lazy}{}{suffix}", self.atom(&repeat.item))
            }
        }
    }

    fn atom(&self, item: &Item) -> String {
        match item {
            Item::Token(_) | Item::Rule(_) | Item::Group(_) => self.item(item),
            _ => format!("({})", self.item(item)),
        }
    }
}

fn condition(written: &Condition) -> String {
    let operand = |inner: &Condition| match inner {
        Condition::Both(_) | Condition::Either(_) => format!("({})", condition(inner)),
        _ => condition(inner),
    };
    match written {
        Condition::Peek { distance, tokens } => {
            let tokens: Vec<_> = tokens.iter().map(|kind| format!("T{kind}")).collect();
            format!("peek!({distance}, {})", tokens.join(" | "))
        }
        Condition::Context => "count.is_multiple_of(2)".to_owned(),
        Condition::Not(inner) => format!("!{}", operand(inner)),
        Condition::Both(pair) => format!("{} && {}", operand(&pair[0]), operand(&pair[1])),
        // Without brackets, `a || b && c` also tries how tightly each operator binds.
        Condition::Either(pair) => format!("{} || {}", condition(&pair[0]), condition(&pair[1])),
    }
}

fn constructor(ty: Type) -> String {
    format!("{ty:?}").to_lowercase()
}

/// Calls a method on each binding, which rustc allows only if it already knows the type.
fn action(action: Action, items: &[Bound], ty: Type) -> String {
    let bound = items.iter().enumerate().filter(|(_, it)| it.is_bound);
    let mut parts: Vec<_> = bound
        .map(|(index, it)| match it.item {
            Item::Token(kind) => format!("crate::harness::token({kind}, item{index})"),
            _ => format!("item{index}.shown()"),
        })
        .collect();
    let needs_trait = parts.iter().any(|part| part.ends_with(".shown()"));
    let import = if needs_trait { "use crate::harness::Shown; " } else { "" };
    let change = if action.changes_context { "crate::harness::count_up(count); " } else { "" };
    parts.extend(action.uses_span.then(|| "crate::harness::Shown::shown(&span!())".to_owned()));
    let arguments = format!("{}, &[{}]", action.label, parts.join(", "));
    let constructor = format!("crate::harness::{}", constructor(ty));
    if action.is_fallible {
        format!("{{? {import}{change}crate::harness::checked({constructor}, {arguments}) }}")
    } else {
        let end = if ty == Type::Unit { ";" } else { "" };
        format!("{{ {import}{change}{constructor}({arguments}){end} }}")
    }
}
