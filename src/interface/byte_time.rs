//! What a bus adds to the chip's waits.

/// The longest that a byte takes on a bus, which
/// [`flush_for_us`](crate::St7920::flush_for_us) counts toward its limit.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct ByteTime {
    /// The time on the wire that is part of the byte's wait.
    pub(crate) within_wait_us: u32,
    /// The time that comes on top of the wait.
    pub(crate) after_wait_us: u32,
    /// The extra time that a burst takes to configure an I2C expander again. It applies while the
    /// driver does not trust the chip's state, as in `init` and `refresh`.
    pub(crate) configure_us: u32,
    /// How much longer a write that was cut may stay on the wire. The next write must wait this
    /// long, less any pauses in between.
    pub(crate) drain_us: u32,
}

impl ByteTime {
    /// For a bus that pauses for a byte's wait, and then sends the byte within `us`.
    #[must_use]
    pub const fn from_us(us: u32) -> Self {
        Self {
            within_wait_us: 0,
            after_wait_us: us,
            configure_us: 0,
            drain_us: 0,
        }
    }

    /// The whole time of a byte with this wait.
    pub(crate) fn with_wait_us(&self, wait_us: u32) -> u32 {
        (wait_us.max(self.within_wait_us)).saturating_add(self.after_wait_us)
    }
}
