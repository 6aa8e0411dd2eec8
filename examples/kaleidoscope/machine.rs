//! A stack machine. Its code is flat, so neither a long sum nor a deep recursion uses Rust's stack.

use std::collections::HashMap;

const MAX_OPEN_CALLS: usize = 100_000;

pub enum Top<'a> {
    Definition(Prototype<'a>, Code<'a>),
    Extern(Prototype<'a>),
    Expression(Code<'a>),
}

pub struct Prototype<'a> {
    pub name: &'a str,
    pub parameters: Vec<&'a str>,
}

/// Leaves one more value on the stack.
pub type Code<'a> = Vec<Op<'a>>;

#[derive(Clone, Copy)]
pub enum Op<'a> {
    Number(f64),
    Variable(&'a str),
    Negate,
    Binary(fn(f64, f64) -> f64),
    /// The function, and the number of arguments.
    Call(&'a str, usize),
    Skip(usize),
    SkipIfZero(usize),
}

enum Function<'a> {
    Defined(&'a [&'a str], &'a [Op<'a>]),
    External(fn(f64) -> f64),
}

struct Frame<'a> {
    rest: &'a [Op<'a>],
    parameters: &'a [&'a str],
    /// Where the arguments are on the stack.
    base: usize,
}

/// The value of each expression of the program.
pub fn run(program: &[Top]) -> Result<Vec<f64>, String> {
    let (mut functions, mut values) = (HashMap::new(), Vec::new());
    for top in program {
        match top {
            Top::Definition(Prototype { name, parameters }, body) => {
                functions.insert(*name, Function::Defined(parameters, body));
            }
            Top::Extern(prototype) => _ = functions.insert(prototype.name, external(prototype)?),
            Top::Expression(code) => values.push(evaluate(code, &functions)?),
        }
    }
    Ok(values)
}

fn external(Prototype { name, parameters }: &Prototype) -> Result<Function<'static>, String> {
    Ok(Function::External(match (*name, parameters.len()) {
        ("sin", 1) => f64::sin,
        ("cos", 1) => f64::cos,
        ("sqrt", 1) => f64::sqrt,
        _ => return Err(format!("`extern {name}` is none of `sin(x)`, `cos(x)` and `sqrt(x)`")),
    }))
}

fn evaluate(code: &[Op], functions: &HashMap<&str, Function>) -> Result<f64, String> {
    let pop = |stack: &mut Vec<f64>| stack.pop().expect("every operand has left a value");
    let (mut stack, mut callers) = (Vec::new(), Vec::new());
    let mut frame = Frame { rest: code, parameters: &[], base: 0 };
    loop {
        let value = match frame.rest.split_off_first().copied() {
            Some(Op::Number(value)) => value,
            Some(Op::Variable(name)) => {
                let index = frame.parameters.iter().position(|&it| it == name);
                stack[frame.base + index.ok_or_else(|| format!("unknown variable `{name}`"))?]
            }
            Some(Op::Negate) => -pop(&mut stack),
            Some(Op::Binary(operation)) => {
                let right = pop(&mut stack);
                operation(pop(&mut stack), right)
            }
            Some(Op::SkipIfZero(_)) if pop(&mut stack) != 0.0 => continue,
            Some(Op::Skip(count) | Op::SkipIfZero(count)) => {
                frame.rest = &frame.rest[count..];
                continue;
            }
            Some(Op::Call(name, _)) if callers.len() == MAX_OPEN_CALLS => {
                return Err(format!("too many open calls, at `{name}`"));
            }
            Some(Op::Call(name, count)) => match functions.get(name) {
                Some(Function::External(function)) if count == 1 => function(pop(&mut stack)),
                Some(&Function::Defined(parameters, body)) if count == parameters.len() => {
                    callers.push(frame);
                    frame = Frame { rest: body, parameters, base: stack.len() - count };
                    continue;
                }
                Some(_) => return Err(format!("wrong number of arguments for `{name}`")),
                None => return Err(format!("unknown function `{name}`")),
            },
            None => {
                let result = pop(&mut stack);
                stack.truncate(frame.base);
                let Some(caller) = callers.pop() else { return Ok(result) };
                frame = caller;
                result
            }
        };
        stack.push(value);
    }
}
