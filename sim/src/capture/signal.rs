//! The signals that a file declares.

use std::rc::Rc;

/// A signal that the file declares.
#[derive(Clone)]
pub struct Signal {
    /// The number that the file's reader knows it by. Two names for one signal share it.
    pub id: usize,
    pub width: u32,
    pub name: String,
    /// The innermost scope, to tell signals of one name apart.
    pub scope: Rc<str>,
}

impl Signal {
    /// Makes one channel of an analyser.
    pub fn channel(id: usize, name: String) -> Self {
        Self {
            id,
            width: 1,
            name,
            scope: Rc::default(),
        }
    }

    /// Returns the name without a vector's range.
    pub fn stem(&self) -> &str {
        match self.name.split_once('[') {
            Some((stem, _)) if self.width > 1 => stem,
            _ => &self.name,
        }
    }

    /// Returns whether the vector is written lowest bit first, as in `data[0:7]`.
    pub fn ascends(&self) -> bool {
        let mut bounds = self
            .name
            .split(['[', ':', ']'])
            .skip(1)
            .map(str::parse::<i64>);
        matches!((bounds.next(), bounds.next()), (Some(Ok(left)), Some(Ok(right))) if left < right)
    }

    pub fn is_called(&self, name: &str) -> bool {
        let name = plain(name);
        let scoped = format!("{}.{}", self.scope, self.stem());
        [self.stem(), &self.name, &scoped]
            .iter()
            .any(|own| plain(own) == name)
    }
}

/// Returns `name` without case and punctuation, so that `R/W` is `rw`.
pub fn plain(name: &str) -> String {
    name.to_lowercase()
        .replace(|c: char| !c.is_alphanumeric(), "")
}

/// Lists the signals, or the first of them if they would fill the screen.
pub fn roll_call(signals: &[Signal]) -> String {
    const MOST: usize = 64;
    let names: Vec<_> = signals
        .iter()
        .take(MOST)
        .map(|signal| signal.name.escape_debug().to_string())
        .collect();
    match signals.len() {
        0 => "none".to_owned(),
        1..=MOST => names.join(", "),
        all => format!("{} and {} more", names.join(", "), all - MOST),
    }
}
