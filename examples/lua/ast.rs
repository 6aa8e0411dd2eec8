//! The abstract syntax of Lua, named after the rules of the reference manual.

use std::borrow::Cow;
use std::ops::Deref;

/// ASCII letters, digits and underscores.
pub type Name<'a> = &'a [u8];

pub struct Block<'a> {
    pub stats: Vec<Stat<'a>>,
    pub returned: Option<Vec<Exp<'a>>>,
}

pub enum Stat<'a> {
    Empty,
    Assign { vars: Vec<Var<'a>>, values: Vec<Exp<'a>> },
    Call(Call<'a>),
    Label(Name<'a>),
    Break,
    Goto(Name<'a>),
    Do(Block<'a>),
    While { test: Exp<'a>, body: Block<'a> },
    Repeat { body: Block<'a>, test: Exp<'a> },
    If { branches: Vec<(Exp<'a>, Block<'a>)>, otherwise: Option<Block<'a>> },
    NumericFor { name: Name<'a>, range: Box<ForRange<'a>>, body: Block<'a> },
    GenericFor { names: Vec<Name<'a>>, values: Vec<Exp<'a>>, body: Block<'a> },
    Function { name: FuncName<'a>, body: Box<FuncBody<'a>> },
    LocalFunction { name: Name<'a>, body: Box<FuncBody<'a>> },
    Local { names: Vec<(Name<'a>, Option<Attrib>)>, values: Vec<Exp<'a>> },
}

/// Start, limit and step.
pub type ForRange<'a> = (Exp<'a>, Exp<'a>, Option<Exp<'a>>);

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Attrib {
    Const,
    Close,
}

pub struct FuncName<'a> {
    pub path: Vec<Name<'a>>,
    pub method: Option<Name<'a>>,
}

pub struct FuncBody<'a> {
    pub params: ParList<'a>,
    pub body: Block<'a>,
}

#[derive(Default)]
pub struct ParList<'a> {
    pub names: Vec<Name<'a>>,
    pub is_vararg: bool,
}

pub enum Var<'a> {
    Name(Name<'a>),
    Index(Operand<'a>, Box<Exp<'a>>),
    Member(Operand<'a>, Name<'a>),
}

pub struct Call<'a> {
    /// The function, or the object if there is a `method`.
    pub callee: Operand<'a>,
    pub method: Option<Name<'a>>,
    pub args: Vec<Exp<'a>>,
}

#[derive(Default)]
pub enum Exp<'a> {
    #[default]
    Nil,
    False,
    True,
    Number(Number),
    /// The bytes that the literal stands for.
    String(Cow<'a, [u8]>),
    Varargs,
    Function(Box<FuncBody<'a>>),
    Var(Var<'a>),
    Call(Call<'a>),
    /// Parentheses are kept, because they cut a call down to one value.
    Paren(Box<Exp<'a>>),
    Table(Vec<Field<'a>>),
    Binary(Operand<'a>, BinOp, Operand<'a>),
    Unary(UnOp, Operand<'a>),
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Number {
    Integer(i64),
    Float(f64),
}

pub enum Field<'a> {
    Keyed(Box<Exp<'a>>, Exp<'a>),
    Named(Name<'a>, Exp<'a>),
    Positional(Exp<'a>),
}

#[derive(Clone, Copy)]
pub enum BinOp {
    Or,
    And,
    Lt,
    Le,
    Gt,
    Ge,
    Eq,
    Ne,
    BitOr,
    BitXor,
    BitAnd,
    Shl,
    Shr,
    Concat,
    Add,
    Sub,
    Mul,
    Div,
    FloorDiv,
    Mod,
    Pow,
}

#[derive(Clone, Copy)]
pub enum UnOp {
    Neg,
    Not,
    Len,
    BitNot,
}

impl<'a> Exp<'a> {
    pub fn binary(left: Self, op: BinOp, right: Self) -> Self {
        Self::Binary(left.into(), op, right.into())
    }

    fn operands(&mut self) -> [Option<&mut Operand<'a>>; 2] {
        match self {
            Self::Binary(left, _, right) => [Some(left), Some(right)],
            Self::Unary(_, only)
            | Self::Var(Var::Index(only, _) | Var::Member(only, _))
            | Self::Call(Call { callee: only, .. }) => [Some(only), None],
            _ => [None, None],
        }
    }

    fn has_operands(&mut self) -> bool {
        self.operands()[0].is_some()
    }
}

/// A link in a chain such as `1 + 2 + 3` or `a.b().c`.
///
/// The parser limits nesting but not the length of a chain, so whatever follows these links must do
/// so without recursion. That is why the tree derives neither `Debug` nor `Clone`.
pub struct Operand<'a>(Box<Exp<'a>>);

impl<'a> From<Exp<'a>> for Operand<'a> {
    fn from(exp: Exp<'a>) -> Self {
        Self(Box::new(exp))
    }
}

impl<'a> Deref for Operand<'a> {
    type Target = Exp<'a>;

    fn deref(&self) -> &Exp<'a> {
        &self.0
    }
}

impl Drop for Operand<'_> {
    fn drop(&mut self) {
        if !self.0.has_operands() {
            return;
        }
        // `forks` stays empty, and so unallocated, along a plain chain.
        let (mut next, mut forks) = (Some(std::mem::take(&mut *self.0)), Vec::new());
        while let Some(mut exp) = next.take().or_else(|| forks.pop()) {
            for Operand(link) in exp.operands().into_iter().flatten() {
                if link.has_operands() {
                    forks.extend(next.replace(std::mem::take(link)));
                }
            }
        }
    }
}
