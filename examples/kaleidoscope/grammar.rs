//! Kaleidoscope, the language of the LLVM tutorial. The actions compile it for a stack machine.

use crate::machine::{Code, Op, Prototype, Top};

ll1_macros::grammar! {
    pub mod kaleidoscope {
        #![rewrite]
        use super::{Code, Op, Prototype, Top, binary, branch, call};

        skip r"\s+";
        skip r"#[^\n]*";
        token NAME "name" = r"[A-Za-z_][A-Za-z0-9_]*";
        token NUMBER "number" = r"[0-9]+(\.[0-9]+)?";

        /// Definitions and expressions, with semicolons between them.
        pub rule program -> Vec<Top<'input>> = tops:(top?) ++ ";" { tops.into_iter().flatten().collect() };

        rule top -> Top<'input>
            = "def" prototype:prototype body:expr { Top::Definition(prototype, body) }
            | "extern" prototype:prototype { Top::Extern(prototype) }
            | code:expr { Top::Expression(code) };

        rule prototype -> Prototype<'input>
            = name:NAME "(" parameters:NAME* ")" { Prototype { name, parameters } };

        rule expr -> Code<'input>
            = #[nonassoc(1)] l:expr "<" r:expr { binary(l, r, |l, r| f64::from(l < r)) }
            | #[nonassoc(1)] l:expr "<=" r:expr { binary(l, r, |l, r| f64::from(l <= r)) }
            | #[left(2)] l:expr "+" r:expr { binary(l, r, |l, r| l + r) }
            | #[left(2)] l:expr "-" r:expr { binary(l, r, |l, r| l - r) }
            | #[left(3)] l:expr "*" r:expr { binary(l, r, |l, r| l * r) }
            | #[left(3)] l:expr "/" r:expr { binary(l, r, |l, r| l / r) }
            | #[prefix(4)] "-" mut code:expr { code.push(Op::Negate); code }
            | "if" test:expr "then" yes:expr "else" no:expr "end" { branch(test, yes, no) }
            | "(" code:expr ")" { code }
            | name:NAME "(" arguments:expr ** "," ")" { call(name, &arguments) }
            | name:NAME { vec![Op::Variable(name)] }
            | digits:NUMBER {? digits.parse().map(|value| vec![Op::Number(value)]) };
    }
}

fn binary<'a>(mut left: Code<'a>, right: Code<'a>, operation: fn(f64, f64) -> f64) -> Code<'a> {
    left.extend(right);
    left.push(Op::Binary(operation));
    left
}

fn branch<'a>(test: Code<'a>, yes: Code<'a>, no: Code<'a>) -> Code<'a> {
    let (past_yes, past_no) = (Op::SkipIfZero(yes.len() + 1), Op::Skip(no.len()));
    [test, vec![past_yes], yes, vec![past_no], no].concat()
}

fn call<'a>(name: &'a str, arguments: &[Code<'a>]) -> Code<'a> {
    let mut code = arguments.concat();
    code.push(Op::Call(name, arguments.len()));
    code
}
