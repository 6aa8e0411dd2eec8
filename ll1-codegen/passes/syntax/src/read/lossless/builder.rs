//! Nests tokens into groups and declarations, and keeps each fault within one declaration.
//!
//! A bracket with a partner is trusted. Only after a fault does the builder guess, from what looks
//! like a heading, where the next declaration starts; so no guess can split a sound grammar.

use super::faults::{Fault, MAX_FAULTS, causes};
use super::heading::{Heading, heading};
use super::tokens::{Token, closing, tokenize};
use super::{Piece, PieceKind};
use crate::read::MAX_NESTING;
use crate::read::lexeme::Lexeme;

/// How many tokens after a `;` are searched for a stray bracket, and how many characters before a
/// token for the start of its line. Both searches are repeated at many tokens.
const REACH: usize = 200;

/// The pieces of a text, and the faults that are worth reporting.
pub(super) fn build(text: &str) -> (Vec<Piece>, Vec<Fault>) {
    let tokens = &tokenize(text);
    let is_balanced = !tokens.iter().any(Token::is_unpaired);
    let mut builder =
        Builder { text, tokens, is_balanced, next: 0, open: Vec::new(), reported: Vec::new() };
    let mut pieces = Vec::new();
    builder.declarations(&mut pieces);
    builder.take_trivia(&mut pieces);
    builder.reported.truncate(MAX_FAULTS);
    (pieces, builder.reported)
}

struct Builder<'a> {
    text: &'a str,
    tokens: &'a [Token],
    /// Whether every bracket has a partner.
    is_balanced: bool,
    /// The first token that is in no piece yet. Here and below, a token is known by its index.
    next: usize,
    /// The opening brackets of the groups being built. Between declarations, it is a mode's or
    /// none.
    open: Vec<usize>,
    reported: Vec<Fault>,
}

/// The declaration being built.
struct Declaration {
    first: usize,
    faults: Vec<Fault>,
}

impl<'a> Builder<'a> {
    /// Up to the end of the text, or of the mode.
    fn declarations(&mut self, pieces: &mut Vec<Piece>) {
        while let Some(first) = self.peek().filter(|&token| !self.ends_mode(token)) {
            self.take_trivia(pieces);
            pieces.push(self.declaration(first));
        }
    }

    fn declaration(&mut self, first: usize) -> Piece {
        let own_heading = self.heading(first);
        let is_mode = self.open.is_empty() && own_heading == Some(Heading::Mode);
        let is_setting = own_heading == Some(Heading::Doubtful) && self.spelling(first + 1) == "!";
        let (mut children, mut declaration) =
            (Vec::new(), Declaration { first, faults: Vec::new() });
        while let Some(token) = self.peek() {
            let is_damaged = !declaration.faults.is_empty();
            if self.ends_mode(token) || is_damaged && self.starts_another(token, &declaration) {
                break;
            }
            self.take_trivia(&mut children);
            let spelling = self.spelling(token);
            if is_mode && spelling == "{" && !is_damaged {
                return self.mode(children);
            }
            children.push(self.piece(&mut declaration));
            let is_last = match spelling {
                ";" => !self.is_inside_unopened_group(&declaration),
                "[" => is_setting,
                _ => false,
            };
            if is_last && declaration.faults.is_empty() {
                break;
            }
        }
        let is_sound = declaration.faults.is_empty();
        self.reported.extend(causes(declaration.faults));
        branch(
            if is_sound { PieceKind::Declaration } else { PieceKind::DamagedDeclaration },
            children,
        )
    }

    /// The declaration of a mode, of which `children` is all before the brace.
    fn mode(&mut self, mut children: Vec<Piece>) -> Piece {
        let (brace, earlier_faults) = (self.next, self.reported.len());
        let mut block = vec![self.take_leaf()];
        self.open.push(brace);
        self.declarations(&mut block);
        self.open.pop();
        if self.peek().is_some_and(|token| self.spelling(token) == "}") {
            self.take_trivia(&mut block);
            block.push(self.take_leaf());
            children.push(branch(PieceKind::Group, block));
            return branch(PieceKind::Declaration, children);
        }
        // A fault inside may have taken the closing brace.
        if self.reported.len() == earlier_faults {
            self.reported.push(Fault::NeverClosed(self.offset(brace)));
        }
        children.push(branch(PieceKind::UnclosedGroup, block));
        branch(PieceKind::DamagedDeclaration, children)
    }

    /// The leaf or group at the next token, which does not close the innermost group.
    fn piece(&mut self, declaration: &mut Declaration) -> Piece {
        let token = &self.tokens[self.next];
        let at = token.bytes.start;
        declaration.faults.push(match token.lexeme {
            Lexeme::Open if self.open.len() < MAX_NESTING => return self.group(declaration),
            Lexeme::Open => Fault::TooDeep(at),
            Lexeme::Close if self.open.iter().all(|&open| open < declaration.first) => {
                Fault::ClosesNothing(at)
            }
            Lexeme::Close => self.mismatch(self.next),
            lexeme if token.is_bad => Fault::BadToken(lexeme, token.bytes.clone()),
            _ => return self.take_leaf(),
        });
        Piece { kind: PieceKind::Bad, ..self.take_leaf() }
    }

    fn group(&mut self, declaration: &mut Declaration) -> Piece {
        let (open, partner) = (self.next, self.tokens[self.next].partner);
        let mut children = vec![self.take_leaf()];
        self.open.push(open);
        let fault = loop {
            let is_inside =
                |&token: &usize| partner.is_some() || !self.starts_another(token, declaration);
            let Some(token) = self.peek().filter(is_inside) else {
                break Some(Fault::NeverClosed(self.offset(open)));
            };
            if self.closes(token, open) {
                self.take_trivia(&mut children);
                children.push(self.take_leaf());
                break None;
            }
            if partner.is_none() && self.open.iter().any(|&outer| self.closes(token, outer)) {
                break Some(self.mismatch(token));
            }
            self.take_trivia(&mut children);
            children.push(self.piece(declaration));
        };
        self.open.pop();
        let kind = if fault.is_some() { PieceKind::UnclosedGroup } else { PieceKind::Group };
        declaration.faults.extend(fault);
        branch(kind, children)
    }

    fn closes(&self, token: usize, open: usize) -> bool {
        match self.tokens[open].partner {
            Some(partner) => token == partner,
            None => self.spelling(token) == closing(self.spelling(open)),
        }
    }

    fn mismatch(&self, token: usize) -> Fault {
        let open = self.open.last().map_or(0, |&open| self.offset(open));
        Fault::Mismatch { open, close: self.offset(token) }
    }

    fn closes_mode(&self, token: usize) -> bool {
        if self.open.is_empty() || self.spelling(token) != "}" {
            return false;
        }
        // Where some bracket is stray, a brace in the middle of a declaration is the likely one.
        let before = (0..token).rfind(|&it| !self.tokens[it].lexeme.is_trivia());
        let is_last =
            || self.significant_from(token + 1).is_none_or(|it| self.heading(it).is_some());
        match before.map(|it| self.spelling(it)) {
            _ if self.is_balanced => true,
            Some(";" | "{") => true,
            Some("]") => false,
            _ => is_last(),
        }
    }

    /// A mode that is not closed ends at the first declaration that it cannot hold.
    fn ends_mode(&self, token: usize) -> bool {
        let is_unpaired = self.open.first().is_some_and(|&brace| self.tokens[brace].is_unpaired());
        self.closes_mode(token)
            || is_unpaired && self.heading(token).is_some_and(|it| it != Heading::Lexical)
    }

    fn starts_another(&self, token: usize, current: &Declaration) -> bool {
        match self.heading(token) {
            Some(Heading::Doubtful) => self.column(token) <= self.column(current.first),
            heading => heading.is_some(),
        }
    }

    /// Whether the `;` just taken is in an action or mode that lacks its `{`, as in `a = x f(); 1
    /// };`.
    fn is_inside_unopened_group(&self, current: &Declaration) -> bool {
        let is_mode = self.spelling(current.first) == "mode";
        let mut upcoming = self.peek().filter(|_| !self.is_balanced);
        for count in 0..REACH {
            let Some(token) = upcoming else { break };
            let Token { lexeme, partner, .. } = self.tokens[token];
            upcoming = self.significant_from(partner.unwrap_or(token).max(token) + 1);
            if lexeme == Lexeme::Close {
                // A bracket by itself between two declarations is no part of either.
                let goes_on = upcoming.is_some_and(|it| matches!(self.spelling(it), ";" | "|"));
                return !self.closes_mode(token) && (count > 0 || goes_on || is_mode);
            }
            let is_own = is_mode && self.heading(token) == Some(Heading::Lexical);
            let is_other = self.column(token) <= self.column(current.first)
                || self.starts_another(token, current);
            if is_other && !is_own || self.tokens[token].is_unpaired() {
                break;
            }
        }
        false
    }

    fn heading(&self, token: usize) -> Option<Heading> {
        let may_start = self.tokens[token].lexeme == Lexeme::Word || self.spelling(token) == "#";
        may_start.then(|| heading(&self.text[self.offset(token)..]))?
    }

    fn column(&self, token: usize) -> usize {
        let before = self.text[..self.offset(token)].chars().rev().take(REACH);
        before.take_while(|c| !matches!(c, '\n' | '\r')).count()
    }

    fn offset(&self, token: usize) -> usize {
        self.tokens[token].bytes.start
    }

    fn spelling(&self, token: usize) -> &'a str {
        self.tokens.get(token).map_or("", |token| &self.text[token.bytes.clone()])
    }

    /// The next token that is neither white space nor a comment.
    fn peek(&self) -> Option<usize> {
        self.significant_from(self.next)
    }

    fn significant_from(&self, start: usize) -> Option<usize> {
        (start..self.tokens.len()).find(|&token| !self.tokens[token].lexeme.is_trivia())
    }

    fn take_trivia(&mut self, pieces: &mut Vec<Piece>) {
        while self.tokens.get(self.next).is_some_and(|token| token.lexeme.is_trivia()) {
            pieces.push(self.take_leaf());
        }
    }

    fn take_leaf(&mut self) -> Piece {
        let token = &self.tokens[self.next];
        self.next += 1;
        Piece {
            kind: PieceKind::Leaf(token.lexeme),
            bytes: token.bytes.clone(),
            children: Vec::new(),
        }
    }
}

/// `children` are at least one.
fn branch(kind: PieceKind, children: Vec<Piece>) -> Piece {
    let bytes = children[0].bytes.start..children[children.len() - 1].bytes.end;
    Piece { kind, bytes, children }
}
