//! The pulse on RST.

use embedded_hal::digital::{Error as _, OutputPin};

use crate::error::Error;

/// A guard that holds RST low. Dropping it sets RST high, so that neither an error nor a dropped
/// future leaves the chip in reset.
pub(super) struct HeldInReset<'a, P: OutputPin>(Option<&'a mut P>);

impl<'a, P: OutputPin> HeldInReset<'a, P> {
    pub(super) fn begin<E>(pin: &'a mut P) -> Result<Self, Error<E>> {
        let mut held = Self(Some(pin));
        held.set(false)?;
        Ok(held)
    }

    pub(super) fn end<E>(mut self) -> Result<(), Error<E>> {
        self.set(true)?;
        self.0 = None;
        Ok(())
    }

    fn set<E>(&mut self, high: bool) -> Result<(), Error<E>> {
        let result = (self.0.as_mut()).map_or(Ok(()), |pin| pin.set_state(high.into()));
        result.map_err(|error| Error::ResetPin(error.kind()))
    }
}

impl<P: OutputPin> Drop for HeldInReset<'_, P> {
    fn drop(&mut self) {
        // The caller has an error already, or has dropped the future and is not listening.
        let _ = self.set::<()>(true);
    }
}
