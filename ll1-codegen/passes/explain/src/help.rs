//! The help of one error: its fixes in the order in which to consider them, each with its price.

use ll1_model::{Diagnostic, Fix};

/// A fix that has been tried, as the help puts it.
pub(super) struct Offer {
    text: String,
    fix: Fix,
    /// An input that it is known to lose, as a message spells it.
    pub lost: Option<String>,
    /// Whether other errors then show.
    is_partial: bool,
}

impl Offer {
    pub fn new(fix: Fix, lost: Option<String>) -> Self {
        Self { text: fix.title.clone(), fix, lost, is_partial: false }
    }

    pub fn keeps_language(&self) -> bool {
        self.fix.keeps_language
    }

    /// `wording` is given what to do, and adds what that is for.
    pub fn reworded(self, wording: impl FnOnce(String) -> String) -> Self {
        Self { text: wording(self.text), ..self }
    }

    pub fn partial(self) -> Self {
        Self { is_partial: true, ..self }
    }

    fn with_caveats(&self) -> String {
        let next = if self.is_partial { "; that uncovers a conflict to mend next" } else { "" };
        let loss = match &self.lost {
            _ if self.keeps_language() => String::new(),
            Some(input) => format!("; that may lose inputs, and does lose {input}"),
            None => "; that may lose inputs, though none was found".into(),
        };
        format!("{}{next}{loss}", self.text)
    }
}

#[derive(Default)]
pub(super) struct Help {
    offers: Vec<Offer>,
    /// What to do that is no attribute, if that is better than any offer.
    first_by_hand: Option<String>,
    /// What else can be done.
    last_by_hand: Option<String>,
    notes: Vec<String>,
}

impl Help {
    pub fn offer(&mut self, offer: Option<Offer>) {
        let is_new = |new: &Offer| self.offers.iter().all(|old| old.fix.title != new.fix.title);
        self.offers.extend(offer.filter(is_new));
    }

    /// Whether an offer ends the error and loses no input.
    pub fn is_safe(&self) -> bool {
        self.offers.iter().any(|offer| offer.keeps_language() && !offer.is_partial)
    }

    pub fn is_empty(&self) -> bool {
        self.offers.is_empty()
    }

    pub fn begin_with(&mut self, by_hand: impl Into<String>) {
        self.first_by_hand = Some(by_hand.into());
    }

    pub fn end_with(&mut self, by_hand: impl Into<String>) {
        self.last_by_hand = Some(by_hand.into());
    }

    /// An attribute that is known to lose an input is advised against, as the user may well think
    /// of it.
    pub fn offer_unless_lossy(&mut self, attribute: &str, offer: Option<Offer>) {
        match offer.as_ref().and_then(|offer| offer.lost.as_ref()) {
            Some(lost) => {
                self.notes.push(format!("`#[{attribute}]` would lose inputs here, such as {lost}"));
            }
            None => self.offer(offer),
        }
    }

    pub fn add_to(mut self, mut error: Diagnostic) -> Diagnostic {
        self.offers.sort_by_key(|offer| (!offer.keeps_language(), offer.is_partial));
        let (mut help, mut is_plain) = (self.first_by_hand.unwrap_or_default(), true);
        let offers = self.offers.iter().map(|offer| {
            let text = offer.with_caveats();
            (text == offer.fix.title, text)
        });
        // A remark belongs to one way only, so a way that has one gets a line of its own.
        for (is_bare, text) in offers.chain(self.last_by_hand.map(|text| (false, text))) {
            if !help.is_empty() {
                help += if is_plain && is_bare { ", or " } else { "\nor " };
            }
            (help, is_plain) = (help + &text, is_bare);
        }
        if help.is_empty() {
            help += "mend the other errors first, as they stand in the way of a fix for this one";
        }
        error.notes.extend(self.notes);
        error.fixes.extend(self.offers.into_iter().map(|offer| offer.fix));
        error.help(help)
    }
}
