//! An SPI peripheral that moves the pins bit by bit.

use std::{error::Error, fmt, iter};

use embedded_hal::spi::{self, ErrorKind, ErrorType};

use crate::{Failure, Line, Simulator, board::Board, executor::pause, time::Nanos};

/// The error that [`Simulator::fail_after`] injects into the SPI bus.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct SpiError;

impl fmt::Display for SpiError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("injected SPI failure")
    }
}

impl Error for SpiError {}

impl spi::Error for SpiError {
    fn kind(&self) -> ErrorKind {
        ErrorKind::Other
    }
}

/// A blocking and async SPI bus in mode 0, from [`Simulator::spi`].
///
/// An async transfer is pending before each octet and after the last, so it can be dropped there.
/// The chip has no serial output: reads give zeros.
#[derive(Debug)]
pub struct Spi {
    pub(super) sim: Simulator,
    pub(super) hz: u32,
    pub(super) stops_inside_octets: bool,
}

impl Spi {
    /// Makes an async transfer pending after every bit, so that dropping it can stop it inside an
    /// octet, as DMA may. SCLK is left low, and CS as it is.
    ///
    /// ```
    /// use std::time::Duration;
    /// use embedded_hal_async::spi::SpiBus;
    /// use st7920_sim::{Bus, Simulator};
    ///
    /// let sim = Simulator::new(Bus::Serial);
    /// let mut spi = sim.spi(1_000_000).stopping_inside_octets();
    /// let three_bits = Duration::from_micros(3);
    /// assert_eq!(sim.timeout(three_bits, spi.write(&[0xF8])), None);
    /// assert_eq!(sim.now(), three_bits);
    /// ```
    #[must_use]
    pub fn stopping_inside_octets(mut self) -> Self {
        self.stops_inside_octets = true;
        self
    }

    /// Lets the cost of a call pass, and starts the clock.
    fn start(&self) -> Clock {
        let board = &mut *self.sim.board();
        board.wait(board.costs.spi_call);
        Clock::new(self.hz)
    }

    fn send(&self, octets: impl IntoIterator<Item = u8>) -> Result<(), SpiError> {
        let mut clock = self.start();
        octets
            .into_iter()
            .try_for_each(|octet| self.send_octet(octet, &mut clock))
    }

    async fn send_async(&self, octets: impl IntoIterator<Item = u8>) -> Result<(), SpiError> {
        let mut clock = self.start();
        pause().await;
        for octet in octets {
            if self.stops_inside_octets {
                self.send_bit_by_bit(octet, &mut clock).await?;
            } else {
                self.send_octet(octet, &mut clock)?;
            }
            pause().await;
        }
        Ok(())
    }

    fn send_octet(&self, octet: u8, clock: &mut Clock) -> Result<(), SpiError> {
        let shift_out = |board: &mut Board| (0..8).for_each(|n| send_bit(board, octet, n, clock));
        self.sim.operate(shift_out).ok_or(SpiError)
    }

    async fn send_bit_by_bit(&self, octet: u8, clock: &mut Clock) -> Result<(), SpiError> {
        let failure = self.sim.board().faults.next_operation();
        if failure != Some(Failure::Before) {
            for n in 0..8 {
                if n > 0 {
                    pause().await;
                }
                self.sim.act(|board| send_bit(board, octet, n, clock));
            }
        }
        failure.map_or(Ok(()), |_| Err(SpiError))
    }
}

/// Clocks out the `n`th bit of `octet`, counting from the most significant.
fn send_bit(board: &mut Board, octet: u8, n: u8, clock: &mut Clock) {
    if n == 0 {
        board.drive(Line::Sclk, false);
    }
    board.drive(Line::Sid, octet << n & 0x80 != 0);
    for level in [true, false] {
        board.wait(clock.next_phase());
        board.drive(Line::Sclk, level);
    }
}

/// Deals out half periods in whole nanoseconds, so that each edge is at most 1 ns late.
struct Clock {
    hz: u64,
    whole: Nanos,
    /// The rest of a half period, in units of `1 / hz` ns.
    fraction: u64,
    /// The fractions not yet waited for, in the same units.
    owed: u64,
}

impl Clock {
    fn new(hz: u32) -> Self {
        const HALF_SECOND: Nanos = 500_000_000;
        let hz = u64::from(hz);
        // Starting almost a nanosecond in debt rounds every edge up.
        Self {
            hz,
            whole: HALF_SECOND / hz,
            fraction: HALF_SECOND % hz,
            owed: hz - 1,
        }
    }

    fn next_phase(&mut self) -> Nanos {
        self.owed += self.fraction;
        if self.owed < self.hz {
            return self.whole;
        }
        self.owed -= self.hz;
        self.whole + 1
    }
}

/// Returns the octets that a transfer sends, and leaves zeros in `read`.
fn exchange(read: &mut [u8], write: &[u8]) -> impl Iterator<Item = u8> {
    read.fill(0);
    let padding = iter::repeat_n(0, read.len().saturating_sub(write.len()));
    write.iter().copied().chain(padding)
}

impl ErrorType for Spi {
    type Error = SpiError;
}

impl spi::SpiBus for Spi {
    fn read(&mut self, words: &mut [u8]) -> Result<(), SpiError> {
        self.send(exchange(words, &[]))
    }

    fn write(&mut self, words: &[u8]) -> Result<(), SpiError> {
        self.send(words.iter().copied())
    }

    fn transfer(&mut self, read: &mut [u8], write: &[u8]) -> Result<(), SpiError> {
        self.send(exchange(read, write))
    }

    fn transfer_in_place(&mut self, words: &mut [u8]) -> Result<(), SpiError> {
        self.send(words.iter_mut().map(std::mem::take))
    }

    fn flush(&mut self) -> Result<(), SpiError> {
        Ok(())
    }
}

impl embedded_hal_async::spi::SpiBus for Spi {
    async fn read(&mut self, words: &mut [u8]) -> Result<(), SpiError> {
        self.send_async(exchange(words, &[])).await
    }

    async fn write(&mut self, words: &[u8]) -> Result<(), SpiError> {
        self.send_async(words.iter().copied()).await
    }

    async fn transfer(&mut self, read: &mut [u8], write: &[u8]) -> Result<(), SpiError> {
        self.send_async(exchange(read, write)).await
    }

    async fn transfer_in_place(&mut self, words: &mut [u8]) -> Result<(), SpiError> {
        self.send_async(words.iter_mut().map(std::mem::take)).await
    }

    async fn flush(&mut self) -> Result<(), SpiError> {
        pause().await;
        Ok(())
    }
}
