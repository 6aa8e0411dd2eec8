//! The variables of a rule function.
//!
//! A value gets the name that the action which takes it gives it, so `test:exp` is read by
//! `let (test, at) = rule_exp(p, at)?`. A name is used again as soon as its last holder is no
//! longer needed, and gets a number only while two values compete for it.

use super::code::Code;
use super::function::Writer;
use super::slots::Slot;
use proc_macro2::{Ident, Span, TokenStream};
use quote::{ToTokens, quote};
use std::cell::Cell;
use std::rc::Rc;

/// One declaration. Its clones are the same variable.
#[derive(Clone)]
pub(super) struct Variable(Rc<Declaration>);

struct Declaration {
    ident: Ident,
    name: String,
    /// The user's binding that `ident` is taken from, hygiene and all.
    binding: Option<*const TokenStream>,
    is_changed: Cell<bool>,
}

impl Variable {
    pub fn new(ident: Ident) -> Self {
        let name = ident.to_string();
        Self(Rc::new(Declaration { ident, name, binding: None, is_changed: Cell::new(false) }))
    }

    pub fn name(&self) -> &str {
        &self.0.name
    }

    pub fn ident(&self) -> &Ident {
        &self.0.ident
    }

    pub fn is_declared_by(&self, binding: &TokenStream) -> bool {
        self.0.binding == Some(binding)
    }

    /// The variable as something to assign to or to borrow mutably.
    pub fn changed(&self) -> &Self {
        self.0.is_changed.set(true);
        self
    }

    /// What declares it. All the code that can see it must have been written.
    pub fn pattern(&self) -> TokenStream {
        if self.0.is_changed.get() { quote!(mut #self) } else { quote!(#self) }
    }

    /// `let` it be the value of `code`.
    pub fn bind(&self, ty: Option<&TokenStream>, code: Code) -> Code {
        let (variable, annotation) = (self.clone(), ty.map(|ty| quote!(: #ty)));
        code.bound(move || [variable.pattern(), quote!(#annotation)].into_iter().collect())
    }
}

impl PartialEq for Variable {
    fn eq(&self, other: &Self) -> bool {
        Rc::ptr_eq(&self.0, &other.0)
    }
}

impl ToTokens for Variable {
    fn to_tokens(&self, tokens: &mut TokenStream) {
        self.0.ident.to_tokens(tokens);
    }
}

/// A value as the step that takes it finds it.
#[derive(Clone)]
pub(super) enum Operand {
    Variable(Variable),
    /// Only what comes straight after it takes it, so it may never need a variable.
    Expression(Expression),
}

#[derive(Clone)]
pub(super) struct Expression {
    pub tokens: TokenStream,
    /// The type that rustc must be told, unless the place where it goes has one.
    pub annotation: Option<TokenStream>,
    pub slot: Slot,
}

impl Operand {
    pub fn variable(&self) -> Option<&Variable> {
        match self {
            Self::Variable(variable) => Some(variable),
            Self::Expression(_) => None,
        }
    }
}

impl ToTokens for Operand {
    fn to_tokens(&self, tokens: &mut TokenStream) {
        match self {
            Self::Variable(variable) => variable.to_tokens(tokens),
            Self::Expression(expression) => expression.tokens.to_tokens(tokens),
        }
    }
}

pub(super) fn operands(variables: &[Variable]) -> Vec<Operand> {
    variables.iter().cloned().map(Operand::Variable).collect()
}

impl Writer<'_> {
    /// A variable for what goes in `slot`, which hides nothing that is still needed.
    pub fn declare(&self, slot: &Slot) -> Variable {
        match &slot.binding {
            Some(binding) if binding.is_plain && self.is_available(&binding.name) => {
                Variable(Rc::new(Declaration {
                    ident: binding.ident.clone(),
                    name: binding.name.clone(),
                    binding: Some(binding.pattern),
                    is_changed: Cell::new(false),
                }))
            }
            Some(binding) if self.is_available(&binding.name) => self.declare_named(&binding.name),
            Some(binding) if !self.is_available(&slot.origin) => self.declare_named(&binding.name),
            _ => self.declare_named(&slot.origin),
        }
    }

    pub fn declare_named(&self, name: &str) -> Variable {
        let first = match self.pass.module.names.suits_variable(name) {
            true => name.to_owned(),
            false => format!("the_{name}"),
        };
        let mut names = [first].into_iter().chain((2..).map(|number| format!("{name}_{number}")));
        let name = names.find(|name| self.is_available(name)).unwrap_or_default();
        Variable::new(Ident::new(&name, Span::call_site()))
    }

    /// Variables that are all in scope at once.
    pub fn declare_all(&mut self, slots: &[Slot]) -> Vec<Variable> {
        let outer = self.needed.len();
        for slot in slots {
            self.needed.push(self.declare(slot));
        }
        self.needed.split_off(outer)
    }

    pub fn is_available(&self, name: &str) -> bool {
        self.pass.module.names.suits_variable(name)
            && !self.needed.iter().chain(&self.assigned).any(|variable| variable.name() == name)
    }

    /// Writes code after which these variables must still have their names and values.
    pub fn keeping<'v, T>(
        &mut self,
        variables: impl IntoIterator<Item = &'v Variable>,
        write: impl FnOnce(&mut Self) -> T,
    ) -> T {
        let outer = self.needed.len();
        self.needed.extend(variables.into_iter().cloned());
        let written = write(self);
        self.needed.truncate(outer);
        written
    }

    /// Gives each operand a variable.
    pub fn settle(&mut self, operands: &[Operand]) -> (Code, Vec<Variable>) {
        self.keeping(operands.iter().filter_map(Operand::variable), |this| {
            let mut code = Code::default();
            let variables = operands.iter().map(|operand| match operand {
                Operand::Variable(variable) => variable.clone(),
                Operand::Expression(Expression { tokens, annotation, slot }) => {
                    let variable = this.declare(slot);
                    code.append(variable.bind(annotation.as_ref(), Code::value(tokens.clone())));
                    this.needed.push(variable.clone());
                    variable
                }
            });
            let variables = variables.collect();
            (code, variables)
        })
    }

    /// The operand for a place that does not tell rustc its type.
    pub fn annotated(&mut self, operand: Operand) -> (Code, Operand) {
        if !matches!(&operand, Operand::Expression(it) if it.annotation.is_some()) {
            return (Code::default(), operand);
        }
        let (code, mut variables) = self.settle(&[operand]);
        (code, Operand::Variable(variables.remove(0)))
    }

    /// Variables with these values that a loop may assign to: copies of those still needed.
    pub fn changeable(&mut self, values: &[Variable]) -> (Code, Vec<Variable>) {
        let (mut code, mut variables) = (Code::default(), Vec::new());
        for value in values {
            let mut variable = value.clone();
            if self.needed.contains(value) || variables.contains(value) {
                let others = values.iter().chain(&variables);
                variable = self.keeping(others, |this| this.declare_named(value.name()));
                code.append(variable.bind(None, Code::value(quote!(#value))));
            }
            variables.push(variable);
        }
        (code, variables)
    }
}
