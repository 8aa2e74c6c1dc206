//! What is promised of the words from `write_data`: they stay until a refresh, or until a flush has
//! a change to send to the same place.

use std::collections::{BTreeMap, BTreeSet};

use super::model::Place;

#[derive(Debug, Default)]
pub struct BareWords {
    words: BTreeMap<Place, Bare>,
    /// The places that have been drawn over since the last whole flush.
    changed: BTreeSet<Place>,
    refreshing: bool,
}

#[derive(Debug)]
struct Bare {
    word: u16,
    /// What the chip held before, unless a change was on its way there.
    under: Option<u16>,
    /// A change that is undone again may or may not be sent.
    may_be_gone: bool,
}

impl BareWords {
    pub fn write(&mut self, place: Place, word: u16, drawn: u16) {
        let may_be_gone = self.refreshing || self.changed.contains(&place);
        let under = (!may_be_gone).then_some(drawn);
        self.words.insert(
            place,
            Bare {
                word,
                under,
                may_be_gone,
            },
        );
    }

    /// Something else is drawn at `place`.
    pub fn change(&mut self, place: Place) {
        self.changed.insert(place);
        if let Some(bare) = self.words.get_mut(&place) {
            bare.may_be_gone = true;
        }
    }

    /// What is drawn at `place` is sent in any case.
    pub fn replace(&mut self, place: Place) {
        self.words.remove(&place);
        self.changed.insert(place);
    }

    pub fn refresh(&mut self) {
        self.words.clear();
        self.refreshing = true;
    }

    pub fn may_refresh(&mut self) {
        for bare in self.words.values_mut() {
            bare.may_be_gone = true;
        }
        self.refreshing = true;
    }

    pub fn flushed(&mut self, drawn: impl Fn(Place) -> u16) {
        (self.words).retain(|&place, bare| bare.under.is_none_or(|under| under == drawn(place)));
        self.changed.clear();
        self.refreshing = false;
    }

    pub fn allowed(&self, place: Place, drawn: u16) -> Vec<u16> {
        match self.words.get(&place) {
            None => vec![drawn],
            Some(bare) if bare.may_be_gone => vec![bare.word, drawn],
            Some(bare) => vec![bare.word],
        }
    }
}
