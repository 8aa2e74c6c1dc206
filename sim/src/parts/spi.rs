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
    pub(super) octets_after_drop: usize,
    pub(super) octets_unsent: usize,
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

    /// Makes an async transfer that is dropped go on, for the octet in progress and at most
    /// `octets` more. `flush` does not wait for them, but the next transfer does.
    ///
    /// embassy-rp goes on for the 8 octets of its FIFO, esp-hal for 64, and embassy-nrf to the end.
    #[must_use]
    pub fn going_on_after_drop(mut self, octets: usize) -> Self {
        self.octets_after_drop = octets;
        self
    }

    /// Makes a blocking transfer return before its last `octets` are sent. `flush` does not wait
    /// for them, but the next transfer does. stm32f4xx-hal's `spi_bidi` does that with 2.
    #[must_use]
    pub fn returning_early(mut self, octets: usize) -> Self {
        self.octets_unsent = octets;
        self
    }

    /// Lets the cost of a call pass, and what is left of the last transfer.
    fn start(&self, octets: impl IntoIterator<Item = u8>) -> Transfer<'_> {
        let board = &mut *self.sim.board();
        board.wait(board.costs.spi_call);
        board.wait_until(board.spi_backlog.back().map_or(0, |&(time, ..)| time));
        Transfer {
            spi: self,
            clock: Clock::new(self.hz),
            octets: octets.into_iter().collect(),
            bits_sent: 0,
            octets_after_drop: 0,
        }
    }

    fn send(&self, octets: impl IntoIterator<Item = u8>) -> Result<(), SpiError> {
        let mut transfer = self.start(octets);
        for _ in self.octets_unsent..transfer.octets.len() {
            transfer.send_octet()?;
        }
        transfer.octets_after_drop = self.octets_unsent;
        Ok(())
    }

    async fn send_async(&self, octets: impl IntoIterator<Item = u8>) -> Result<(), SpiError> {
        let mut transfer = self.start(octets);
        transfer.octets_after_drop = self.octets_after_drop;
        pause().await;
        for _ in 0..transfer.octets.len() {
            let sent = match self.stops_inside_octets {
                true => transfer.send_bit_by_bit().await,
                false => transfer.send_octet(),
            };
            sent.inspect_err(|_| transfer.octets_after_drop = 0)?;
            pause().await;
        }
        Ok(())
    }
}

/// Octets on their way. When it is dropped, the peripheral may go on with them by itself.
struct Transfer<'a> {
    spi: &'a Spi,
    clock: Clock,
    octets: Vec<u8>,
    bits_sent: usize,
    octets_after_drop: usize,
}

impl Transfer<'_> {
    fn send_octet(&mut self) -> Result<(), SpiError> {
        let sim = &self.spi.sim;
        sim.operate(|board| (0..8).for_each(|_| self.send_bit(board)))
            .ok_or(SpiError)
    }

    async fn send_bit_by_bit(&mut self) -> Result<(), SpiError> {
        let sim = &self.spi.sim;
        let failure = sim.board().faults.next_operation();
        if failure != Some(Failure::Before) {
            for n in 0..8 {
                if n > 0 {
                    pause().await;
                }
                sim.act(|board| self.send_bit(board));
            }
        }
        failure.map_or(Ok(()), |_| Err(SpiError))
    }

    fn send_bit(&mut self, board: &mut Board) {
        if self.bits_sent == 0 {
            board.drive(Line::Sclk, false);
        }
        for (wait, line, high) in self.next_bit() {
            board.wait(wait);
            board.drive(line, high);
        }
    }

    /// Returns the next bit as changes of the lines, each with the time before it.
    fn next_bit(&mut self) -> [(Nanos, Line, bool); 3] {
        let bit = self.octets[self.bits_sent / 8] << (self.bits_sent % 8) & 0x80 != 0;
        self.bits_sent += 1;
        [
            (0, Line::Sid, bit),
            (self.clock.next_phase(), Line::Sclk, true),
            (self.clock.next_phase(), Line::Sclk, false),
        ]
    }
}

impl Drop for Transfer<'_> {
    fn drop(&mut self) {
        if self.octets_after_drop == 0 {
            return;
        }
        let end = (self.bits_sent.div_ceil(8)).saturating_add(self.octets_after_drop);
        let mut board = self.spi.sim.board();
        let mut time = board.now();
        while self.bits_sent < 8 * end.min(self.octets.len()) {
            for (wait, line, high) in self.next_bit() {
                time += wait;
                board.spi_backlog.push_back((time, line, high));
            }
        }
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
