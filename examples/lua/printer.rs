//! Prints a tree as Lua source. Every operation gets parentheses, which shows how it was grouped.

use super::ast::{Attrib, BinOp, Block, Call, Exp, Field, FuncBody, Name, Number, Stat, UnOp, Var};

pub fn print(chunk: &Block) -> String {
    let mut printer = Printer { out: String::new(), indent: 0 };
    printer.statements(chunk);
    printer.out
}

struct Printer {
    out: String,
    indent: usize,
}

/// What is left to print of a chain of operands, which can be too long for recursion.
enum Pending<'t> {
    Exp(&'t Exp<'t>),
    Text(&'static str),
    Key(&'t Exp<'t>),
    Member(Name<'t>),
    Arguments(&'t Call<'t>),
}

impl Printer {
    fn text(&mut self, text: &str) -> &mut Self {
        self.out.push_str(text);
        self
    }

    fn name(&mut self, name: Name) -> &mut Self {
        self.out.extend(name.iter().copied().map(char::from));
        self
    }

    fn margin(&mut self) -> &mut Self {
        self.text(&"  ".repeat(self.indent))
    }

    fn separated<T>(
        &mut self,
        items: &[T],
        separator: &str,
        item: for<'p> fn(&'p mut Self, &T) -> &'p mut Self,
    ) -> &mut Self {
        for (index, it) in items.iter().enumerate() {
            item(self.text(if index == 0 { "" } else { separator }), it);
        }
        self
    }

    fn names(&mut self, names: &[Name], separator: &str) -> &mut Self {
        self.separated(names, separator, |this, name| this.name(name))
    }

    fn exps(&mut self, exps: &[Exp]) -> &mut Self {
        self.separated(exps, ", ", Self::exp)
    }

    fn statements(&mut self, block: &Block) {
        // Each ends in `;`, or a `(` at the start of the next would make it a call.
        for stat in block.stats.iter().filter(|stat| !matches!(stat, Stat::Empty)) {
            self.margin().stat(stat).text(";\n");
        }
        if let Some(values) = &block.returned {
            let keyword = if values.is_empty() { "return" } else { "return " };
            self.margin().text(keyword).exps(values).text(";\n");
        }
    }

    fn block(&mut self, block: &Block) -> &mut Self {
        self.indent += 1;
        self.text("\n").statements(block);
        self.indent -= 1;
        self.margin()
    }

    fn stat(&mut self, stat: &Stat) -> &mut Self {
        match stat {
            Stat::Empty => self,
            Stat::Assign { vars, values } => {
                self.separated(vars, ", ", Self::var).text(" = ").exps(values)
            }
            Stat::Call(call) => self.exp(&call.callee).arguments(call),
            Stat::Label(name) => self.text("::").name(name).text("::"),
            Stat::Break => self.text("break"),
            Stat::Goto(label) => self.text("goto ").name(label),
            Stat::Do(body) => self.text("do").block(body).text("end"),
            Stat::While { test, body } => self.text("while ").exp(test).loop_body(body),
            Stat::Repeat { body, test } => self.text("repeat").block(body).text("until ").exp(test),
            Stat::If { branches, otherwise } => {
                self.text("if ").separated(branches, "elseif ", |this, (test, body)| {
                    this.exp(test).text(" then").block(body)
                });
                if let Some(body) = otherwise {
                    self.text("else").block(body);
                }
                self.text("end")
            }
            Stat::NumericFor { name, range, body } => {
                let (start, limit, step) = &**range;
                self.text("for ").name(name).text(" = ").exp(start).text(", ").exp(limit);
                if let Some(step) = step {
                    self.text(", ").exp(step);
                }
                self.loop_body(body)
            }
            Stat::GenericFor { names, values, body } => {
                self.text("for ").names(names, ", ").text(" in ").exps(values).loop_body(body)
            }
            Stat::Function { name, body } => {
                self.text("function ").names(&name.path, ".").method(name.method).function(body)
            }
            Stat::LocalFunction { name, body } => {
                self.text("local function ").name(name).function(body)
            }
            Stat::Local { names, values } => {
                self.text("local ").separated(names, ", ", |this, (name, attrib)| {
                    this.name(name).text(match attrib {
                        Some(Attrib::Const) => " <const>",
                        Some(Attrib::Close) => " <close>",
                        None => "",
                    })
                });
                self.text(if values.is_empty() { "" } else { " = " }).exps(values)
            }
        }
    }

    fn loop_body(&mut self, body: &Block) -> &mut Self {
        self.text(" do").block(body).text("end")
    }

    fn method(&mut self, method: Option<Name>) -> &mut Self {
        match method {
            Some(name) => self.text(":").name(name),
            None => self,
        }
    }

    fn function(&mut self, FuncBody { params, body }: &FuncBody) -> &mut Self {
        self.text("(").names(&params.names, ", ");
        if params.is_vararg {
            self.text(if params.names.is_empty() { "..." } else { ", ..." });
        }
        self.text(")").block(body).text("end")
    }

    fn var(&mut self, var: &Var) -> &mut Self {
        let mut pending = Vec::new();
        self.begin_var(var, &mut pending).finish(pending)
    }

    fn exp(&mut self, exp: &Exp) -> &mut Self {
        self.finish(vec![Pending::Exp(exp)])
    }

    fn finish(&mut self, mut pending: Vec<Pending>) -> &mut Self {
        while let Some(next) = pending.pop() {
            match next {
                Pending::Exp(exp) => self.begin_exp(exp, &mut pending),
                Pending::Text(text) => self.text(text),
                Pending::Key(key) => self.text("[").exp(key).text("]"),
                Pending::Member(name) => self.text(".").name(name),
                Pending::Arguments(call) => self.arguments(call),
            };
        }
        self
    }

    /// Prints `exp` up to its first operand, and leaves the rest `pending`, last part first.
    fn begin_exp<'t>(&mut self, exp: &'t Exp, pending: &mut Vec<Pending<'t>>) -> &mut Self {
        match exp {
            Exp::Nil => self.text("nil"),
            Exp::False => self.text("false"),
            Exp::True => self.text("true"),
            Exp::Number(number) => self.text(&numeral(*number)),
            Exp::String(bytes) => self.text(&format!("\"{}\"", bytes.escape_ascii())),
            Exp::Varargs => self.text("..."),
            Exp::Function(body) => self.text("function").function(body),
            Exp::Var(var) => self.begin_var(var, pending),
            Exp::Call(call) => {
                pending.extend([Pending::Arguments(call), Pending::Exp(&call.callee)]);
                self
            }
            Exp::Paren(inner) if matches!(**inner, Exp::Binary(..) | Exp::Unary(..)) => {
                self.exp(inner)
            }
            Exp::Paren(inner) => self.text("(").exp(inner).text(")"),
            Exp::Table(fields) => self.text("{").separated(fields, ", ", Self::field).text("}"),
            Exp::Binary(left, op, right) => {
                pending.extend([Pending::Text(")"), Pending::Exp(right)]);
                pending.extend([Pending::Text(infix(*op)), Pending::Exp(left)]);
                self.text("(")
            }
            Exp::Unary(op, operand) => {
                pending.extend([Pending::Text(")"), Pending::Exp(operand)]);
                self.text("(").text(prefix(*op))
            }
        }
    }

    fn begin_var<'t>(&mut self, var: &'t Var, pending: &mut Vec<Pending<'t>>) -> &mut Self {
        match var {
            Var::Name(name) => return self.name(name),
            Var::Index(table, key) => pending.extend([Pending::Key(key), Pending::Exp(table)]),
            Var::Member(table, name) => {
                pending.extend([Pending::Member(name), Pending::Exp(table)]);
            }
        }
        self
    }

    fn arguments(&mut self, call: &Call) -> &mut Self {
        self.method(call.method).text("(").exps(&call.args).text(")")
    }

    fn field(&mut self, field: &Field) -> &mut Self {
        match field {
            Field::Keyed(key, value) => self.text("[").exp(key).text("] = ").exp(value),
            Field::Named(name, value) => self.name(name).text(" = ").exp(value),
            Field::Positional(value) => self.exp(value),
        }
    }
}

fn numeral(number: Number) -> String {
    match number {
        // A numeral has no sign, so this one wrapped round.
        Number::Integer(value) if value < 0 => format!("{value:#x}"),
        Number::Integer(value) => value.to_string(),
        Number::Float(value) if value.is_infinite() => "1e999".to_owned(),
        Number::Float(value) => format!("{value:?}"),
    }
}

fn infix(op: BinOp) -> &'static str {
    match op {
        BinOp::Or => " or ",
        BinOp::And => " and ",
        BinOp::Lt => " < ",
        BinOp::Le => " <= ",
        BinOp::Gt => " > ",
        BinOp::Ge => " >= ",
        BinOp::Eq => " == ",
        BinOp::Ne => " ~= ",
        BinOp::BitOr => " | ",
        BinOp::BitXor => " ~ ",
        BinOp::BitAnd => " & ",
        BinOp::Shl => " << ",
        BinOp::Shr => " >> ",
        BinOp::Concat => " .. ",
        BinOp::Add => " + ",
        BinOp::Sub => " - ",
        BinOp::Mul => " * ",
        BinOp::Div => " / ",
        BinOp::FloorDiv => " // ",
        BinOp::Mod => " % ",
        BinOp::Pow => " ^ ",
    }
}

fn prefix(op: UnOp) -> &'static str {
    match op {
        UnOp::Neg => "-",
        UnOp::Not => "not ",
        UnOp::Len => "#",
        UnOp::BitNot => "~",
    }
}
