//! Makes a grammar that shows a fault as small as it can be while it still shows one.

use crate::grammar::{Choice, Grammar, Item, Repeat, Rule, Strategy};
use crate::invent::Inventor;

/// `fault` describes what is wrong with a grammar, if anything. `found` is what it says of this one.
pub fn shrunk(
    mut grammar: Grammar,
    mut found: String,
    fault: impl Fn(&Grammar) -> Option<String>,
) -> String {
    let faulty = |smaller: Grammar| {
        // This mends the types of its actions.
        let smaller = Inventor::new(0).changed(&smaller, |_, _| {});
        Some((fault(&smaller)?, smaller))
    };
    while let Some(next) = smaller_grammars(&grammar).into_iter().find_map(faulty) {
        (found, grammar) = next;
    }
    found
}

fn smaller_grammars(grammar: &Grammar) -> Vec<Grammar> {
    let mut all = Vec::new();
    for (index, rule) in grammar.rules.iter().enumerate() {
        let mut change = |change: &dyn Fn(&mut Rule)| {
            let mut smaller = grammar.clone();
            change(&mut smaller.rules[index]);
            all.push(without_unused_rules(smaller));
        };
        if index > 0 && rule.is_public {
            change(&|rule| rule.is_public = false);
        }
        for body in smaller_choices(&rule.body) {
            change(&|rule| rule.body = body.clone());
        }
        if !matches!(rule.strategy, Strategy::OneToken | Strategy::Adaptive) {
            change(&|rule| rule.strategy = Strategy::OneToken);
        }
        if rule.is_hidden || rule.argument.is_some() {
            change(&|rule| (rule.is_hidden, rule.argument) = (false, None));
        }
    }
    all
}

fn smaller_choices(choice: &Choice) -> Vec<Choice> {
    let mut all = Vec::new();
    let mut change = |change: &dyn Fn(&mut Choice)| {
        all.push(choice.clone());
        change(all.last_mut().unwrap());
    };
    for (index, alternative) in choice.alternatives.iter().enumerate() {
        if choice.alternatives.len() > 1 {
            change(&|choice| drop(choice.alternatives.remove(index)));
        }
        for (place, bound) in
            alternative.items.iter().enumerate().filter(|_| alternative.operator.is_none())
        {
            change(&|choice| drop(choice.alternatives[index].items.remove(place)));
            for item in smaller_items(&bound.item) {
                change(&|choice| choice.alternatives[index].items[place].item = item.clone());
            }
        }
    }
    all
}

fn smaller_items(item: &Item) -> Vec<Item> {
    match item {
        Item::Token(_) => Vec::new(),
        Item::Rule(_) => vec![Item::Token(0)],
        Item::Text(inner) | Item::Spanned(inner) => vec![(**inner).clone()],
        Item::Group(choice) => {
            let inside =
                choice.alternatives.iter().flat_map(|it| &it.items).map(|it| it.item.clone());
            inside.chain(smaller_choices(choice).into_iter().map(Item::Group)).collect()
        }
        Item::Repeat(repeat) => {
            let with =
                |item, separator| Item::Repeat(Box::new(Repeat { item, separator, ..**repeat }));
            let bare = repeat.separator.as_ref().map(|_| with(repeat.item.clone(), None));
            let inside = smaller_items(&repeat.item)
                .into_iter()
                .map(|it| with(it, repeat.separator.clone()));
            [repeat.item.clone()].into_iter().chain(bare).chain(inside).collect()
        }
    }
}

pub fn without_unused_rules(mut grammar: Grammar) -> Grammar {
    let mut used: Vec<_> =
        (0..grammar.rules.len()).filter(|&it| grammar.rules[it].is_public).collect();
    let mut visited = 0;
    while let Some(&rule) = used.get(visited) {
        renumber(&mut grammar.rules[rule].body, &mut used);
        visited += 1;
    }
    Grammar { rules: used.iter().map(|&rule| grammar.rules[rule].clone()).collect() }
}

/// Gives each rule that `choice` names its index in `used`, adding it if it is not there.
fn renumber(choice: &mut Choice, used: &mut Vec<usize>) {
    let items = choice.alternatives.iter_mut().flat_map(|it| &mut it.items);
    let mut work: Vec<_> = items.map(|bound| &mut bound.item).collect();
    while let Some(item) = work.pop() {
        match item {
            Item::Token(_) => {}
            Item::Rule(rule) => {
                *rule = used.iter().position(|it| it == rule).unwrap_or_else(|| {
                    used.push(*rule);
                    used.len() - 1
                });
            }
            Item::Group(choice) => renumber(choice, used),
            Item::Text(inner) | Item::Spanned(inner) => work.push(inner),
            Item::Repeat(repeat) => {
                work.push(&mut repeat.item);
                work.extend(repeat.separator.iter_mut().map(|it| &mut it.item));
            }
        }
    }
}
