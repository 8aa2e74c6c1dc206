//! Injected errors.

/// Whether an operation that returns an injected error has had its effect.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Failure {
    /// It fails before it does anything.
    Before,
    /// It does its work, and then reports an error.
    After,
}

/// Counts fallible operations, and picks the one that fails.
#[derive(Default)]
pub(crate) struct Faults {
    pub operations: u64,
    /// How many more operations succeed, and how the next one fails.
    pub planned: Option<(u64, Failure)>,
}

impl Faults {
    /// Counts an operation, and returns how it fails if it does.
    pub fn next_operation(&mut self) -> Option<Failure> {
        self.operations += 1;
        let (left, failure) = self.planned?;
        self.planned = left.checked_sub(1).map(|left| (left, failure));
        (left == 0).then_some(failure)
    }
}
