//! The enums that say where a parse goes on, such as `StatRest::AfterMember { table, name }`.

use super::slots::Slot;
use super::variables::{Operand, Variable};
use crate::emit::Pass;
use crate::emit::names::{camel_case, unique};
use proc_macro2::{Ident, Span, TokenStream};
use quote::quote;

pub(super) struct Enum {
    name: Ident,
    variants: Vec<Variant>,
    lifetimes: Vec<syn::Lifetime>,
    /// One for each field whose type only rustc knows.
    pub type_parameters: Vec<Ident>,
}

struct Variant {
    name: Ident,
    /// The one field of a tuple variant has no name.
    fields: Vec<(Option<Ident>, TokenStream)>,
}

impl Enum {
    pub fn new(name: Ident) -> Self {
        Self { name, variants: Vec::new(), lifetimes: Vec::new(), type_parameters: Vec::new() }
    }

    /// Adds a variant with a field for each slot, named by the first of `words` that is free.
    pub fn add(&mut self, pass: &Pass, words: &[String], slots: &[Slot]) {
        let mut fields: Vec<(Option<Ident>, _)> = Vec::new();
        for slot in slots {
            let candidates = [slot.name(), &slot.origin, &format!("the_{}", slot.name())];
            let name = unique(&candidates.map(String::from), |name| {
                let is_used =
                    fields.iter().any(|(field, _)| field.as_ref().is_some_and(|it| it == name));
                is_used || name.is_empty() || !pass.module.names.suits_variable(name)
            });
            fields.push((Some(Ident::new(&name, Span::call_site())), self.field_type(pass, slot)));
        }
        self.push(pass, words, fields);
    }

    /// Adds a variant with at most one field, which has no name.
    pub fn add_tuple(&mut self, pass: &Pass, words: &[String], ty: Option<TokenStream>) {
        self.push(pass, words, ty.into_iter().map(|ty| (None, ty)).collect());
    }

    pub fn field_type(&mut self, pass: &Pass, slot: &Slot) -> TokenStream {
        pass.type_of(slot).unwrap_or_else(|| {
            let parameter = pass.module.names.get(&format!("T{}", self.type_parameters.len() + 1));
            self.type_parameters.push(parameter.clone());
            quote!(#parameter)
        })
    }

    fn push(&mut self, pass: &Pass, words: &[String], fields: Vec<(Option<Ident>, TokenStream)>) {
        let candidates: Vec<_> = words.iter().map(|word| camel_case(word)).collect();
        let is_taken =
            |name: &str| name == "Self" || self.variants.iter().any(|it| it.name == name);
        let name = Ident::new(&unique(&candidates, is_taken), Span::call_site());
        for lifetime in pass.module.lifetimes() {
            let is_used = |(_, ty): &(_, TokenStream)| has_lifetime(ty, &lifetime);
            if !self.lifetimes.contains(&lifetime) && fields.iter().any(is_used) {
                self.lifetimes.push(lifetime);
            }
        }
        self.variants.push(Variant { name, fields });
    }

    pub fn is_generic(&self) -> bool {
        !self.type_parameters.is_empty()
    }

    /// Its name with its parameters.
    pub fn ty(&self) -> TokenStream {
        let Self { name, lifetimes, type_parameters, .. } = self;
        let all = lifetimes.iter().map(|it| quote!(#it));
        let all: Vec<_> = all.chain(type_parameters.iter().map(|it| quote!(#it))).collect();
        if all.is_empty() { quote!(#name) } else { quote!(#name<#(#all),*>) }
    }

    pub fn declaration(&self) -> TokenStream {
        let variants = self.variants.iter().map(|variant| {
            variant.around(variant.fields.iter().map(|(name, ty)| match name {
                Some(name) => quote!(#name: #ty),
                None => ty.clone(),
            }))
        });
        let ty = self.ty();
        quote!(enum #ty { #(#variants),* })
    }

    pub fn value(&self, variant: usize, values: &[Operand]) -> TokenStream {
        self.with(variant, values.iter().map(|value| (value.variable(), quote!(#value))))
    }

    pub fn pattern(&self, variant: usize, variables: &[Variable]) -> TokenStream {
        self.with(variant, variables.iter().map(|variable| (Some(variable), variable.pattern())))
    }

    pub fn path(&self, variant: usize) -> TokenStream {
        let (name, variant) = (&self.name, &self.variants[variant].name);
        quote!(#name::#variant)
    }

    /// A tuple variant round a value or a pattern.
    pub fn wrap(&self, variant: usize, inside: Option<TokenStream>) -> TokenStream {
        self.with(variant, inside.into_iter().map(|inside| (None, inside)))
    }

    fn with<'v>(
        &self,
        variant: usize,
        fields: impl Iterator<Item = (Option<&'v Variable>, TokenStream)>,
    ) -> TokenStream {
        let (name, variant) = (&self.name, &self.variants[variant]);
        let fields =
            variant.fields.iter().zip(fields).map(|((name, _), (variable, field))| match name {
                Some(name) if variable.is_none_or(|it| name != it.name()) => quote!(#name: #field),
                _ => field,
            });
        let variant = variant.around(fields);
        quote!(#name::#variant)
    }
}

impl Variant {
    fn around(&self, fields: impl Iterator<Item = TokenStream>) -> TokenStream {
        let name = &self.name;
        match self.fields.first() {
            None => quote!(#name),
            Some((None, _)) => quote!(#name(#(#fields)*)),
            Some(_) => quote!(#name { #(#fields),* }),
        }
    }
}

fn has_lifetime(ty: &TokenStream, lifetime: &syn::Lifetime) -> bool {
    let (text, wanted) = (ty.to_string(), lifetime.to_string());
    let is_whole =
        |(at, _)| !text[at + wanted.len()..].starts_with(|c: char| c.is_alphanumeric() || c == '_');
    text.match_indices(&wanted).any(is_whole)
}
