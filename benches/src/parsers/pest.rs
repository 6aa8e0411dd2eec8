//! pest. It gives pairs, and a walk over them makes the result.

use crate::values::{Value, integer};
use pest::Parser;
use pest::iterators::Pair;
use pest::pratt_parser::{Assoc, Op, PrattParser};
use std::sync::LazyLock;

pub const NAME: &str = "pest";

// Each grammar defines a type called `Rule`, so each needs a module.
mod json {
    #[derive(pest_derive::Parser)]
    #[grammar = "grammars/json.pest"]
    pub struct Json;
}

mod arithmetic {
    #[derive(pest_derive::Parser)]
    #[grammar = "grammars/arithmetic.pest"]
    pub struct Arithmetic;
}

static PRECEDENCE: LazyLock<PrattParser<arithmetic::Rule>> = LazyLock::new(|| {
    use arithmetic::Rule;
    PrattParser::new()
        .op(Op::infix(Rule::plus, Assoc::Left) | Op::infix(Rule::minus, Assoc::Left))
        .op(Op::infix(Rule::times, Assoc::Left))
});

pub fn json_tree(input: &str) -> Option<Value<'_>> {
    let mut pairs = json::Json::parse(json::Rule::document, input).ok()?;
    pairs.next().map(to_value)
}

pub fn is_json(input: &str) -> bool {
    json::Json::parse(json::Rule::valid, input).is_ok()
}

pub fn evaluate(input: &str) -> Option<i64> {
    let mut pairs = arithmetic::Arithmetic::parse(arithmetic::Rule::formula, input).ok()?;
    pairs.next().map(to_number)
}

fn to_value(pair: Pair<'_, json::Rule>) -> Value<'_> {
    use json::Rule;
    match pair.as_rule() {
        Rule::object => {
            let mut parts = pair.into_inner();
            let mut members = Vec::with_capacity(parts.len() / 2);
            while let (Some(key), Some(value)) = (parts.next(), parts.next()) {
                members.push((key.as_str(), to_value(value)));
            }
            Value::Object(members)
        }
        Rule::array => Value::Array(pair.into_inner().map(to_value).collect()),
        Rule::string => Value::String(pair.as_str()),
        Rule::number => Value::Number(pair.as_str()),
        Rule::true_literal => Value::Bool(true),
        Rule::false_literal => Value::Bool(false),
        Rule::null_literal => Value::Null,
        other => unreachable!("{other:?} is not a value"),
    }
}

fn to_number(pair: Pair<'_, arithmetic::Rule>) -> i64 {
    use arithmetic::Rule;
    if pair.as_rule() == Rule::integer {
        return integer(pair.as_str().as_bytes());
    }
    PRECEDENCE
        .map_primary(to_number)
        .map_infix(|l, operator, r| match operator.as_rule() {
            Rule::plus => l.wrapping_add(r),
            Rule::minus => l.wrapping_sub(r),
            Rule::times => l.wrapping_mul(r),
            other => unreachable!("{other:?} is not an operator"),
        })
        .parse(pair.into_inner())
}
