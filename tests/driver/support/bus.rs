//! Every way to wire the driver to the simulator, behind one type for each bus width.

use std::{convert::identity, pin::Pin};

use embedded_hal_bus::spi::ExclusiveDevice;
use st7920_driver::interface::*;
use st7920_driver::{Error, PinTiming, Timing};
use st7920_sim::{Builder, Bus, ExpanderBus, Line, Line::*, PinError, Simulator};

use super::backpacks::{Backpack, BackpackBoard, MCP23017_BOARDS, PCF8574_BOARDS};
use super::board::{Board, Timer, clock};

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Wiring {
    Spi(u32),
    SpiTwoWire(u32),
    /// `Serial::from_bus`.
    SpiAndCs(u32),
    BitBang,
    BitBangTwoWire,
    Parallel8,
    Parallel8NoRw,
    Parallel4,
    /// Also with DB0 to DB3 grounded.
    Parallel4NoRw,
    OpenDrain8,
    OpenDrain4,
    Port4,
    PolledPort8,
    PolledOpenDrain4,
    /// An index into `PCF8574_BOARDS`, and the I2C clock. The board's timer must be a delay.
    Pcf8574(usize, u32),
    /// The same for `MCP23017_BOARDS`.
    Mcp23017(usize, u32),
}

impl Wiring {
    pub const ADAPTERS: [Self; 4] = [
        Self::Spi(1_000_000),
        Self::BitBang,
        Self::Parallel8,
        Self::Parallel4,
    ];
    /// The same, with DB0 to DB3 grounded, so that no chip shows noise as it enters 4-bit mode.
    pub const QUIET_STARTERS: [Self; 4] = [
        Self::Spi(1_000_000),
        Self::BitBang,
        Self::Parallel8,
        Self::Parallel4NoRw,
    ];
    pub const READABLE: [Self; 5] = [
        Self::OpenDrain8,
        Self::OpenDrain4,
        Self::Port4,
        Self::PolledPort8,
        Self::PolledOpenDrain4,
    ];

    pub fn all() -> Vec<Self> {
        let tied = [
            Self::SpiTwoWire(200_000),
            Self::BitBangTwoWire,
            Self::Parallel8NoRw,
            Self::Parallel4NoRw,
        ];
        [
            &Self::ADAPTERS[..],
            &tied,
            &Self::READABLE,
            &[Self::SpiAndCs(333_000)],
        ]
        .concat()
    }

    pub fn is_spi(self) -> bool {
        matches!(self, Self::Spi(_) | Self::SpiTwoWire(_) | Self::SpiAndCs(_))
    }

    pub fn is_four_bit(self) -> bool {
        use Wiring::*;
        matches!(
            self,
            Parallel4 | Parallel4NoRw | OpenDrain4 | Port4 | PolledOpenDrain4 | Pcf8574(..)
        )
    }

    pub fn is_backpack(self) -> bool {
        matches!(self, Self::Pcf8574(..) | Self::Mcp23017(..))
    }

    pub fn polls(self) -> bool {
        matches!(self, Self::PolledPort8 | Self::PolledOpenDrain4)
    }

    /// The longest that an ordinary byte takes on an exact delay, to the next microsecond or so.
    pub fn byte_us(self, timing: Timing) -> u64 {
        let waits = [timing.run_us(), timing.change_us(), timing.instruction_us()];
        let wait_us = u64::from(waits.into_iter().max().unwrap());
        let cycle_us = if timing.pins() == PinTiming::DATASHEET {
            6
        } else {
            15
        };
        let transfers_us = cycle_us * if self.is_four_bit() { 2 } else { 1 };
        match self {
            Self::Spi(hz) | Self::SpiTwoWire(hz) | Self::SpiAndCs(hz) => {
                wait_us.max(24_000_000_u64.div_ceil(hz.into())) + 2
            }
            Self::BitBang | Self::BitBangTwoWire => wait_us.max(50) + 2,
            // The address, and the levels of two pulses or two ports, are eight octets.
            Self::Pcf8574(_, hz) | Self::Mcp23017(_, hz) => {
                wait_us + 10 + 8 * 9_000_000 / u64::from(hz)
            }
            // Two polls and the write, on a chip that may be as slow as the datasheet's.
            _ if self.polls() => wait_us.max(72) + 3 * transfers_us,
            _ => wait_us + transfers_us,
        }
    }

    pub fn is_open_drain(self) -> bool {
        matches!(
            self,
            Self::OpenDrain8 | Self::OpenDrain4 | Self::PolledOpenDrain4
        )
    }

    pub fn board(self) -> Builder {
        let board = Simulator::builder(match self {
            Self::Spi(_)
            | Self::SpiTwoWire(_)
            | Self::SpiAndCs(_)
            | Self::BitBang
            | Self::BitBangTwoWire => Bus::Serial,
            _ if self.is_four_bit() => Bus::Parallel4,
            _ => Bus::Parallel8,
        });
        match self {
            Self::SpiTwoWire(_) | Self::BitBangTwoWire => board.tie(Cs, true),
            Self::Parallel8NoRw => board.tie(Rw, false),
            Self::Parallel4NoRw => {
                ([Rw, D0, D1, D2, D3].into_iter()).fold(board, |board, line| board.tie(line, false))
            }
            _ => board,
        }
    }

    pub fn connect<const FOUR_BIT: bool>(self, sim: &Simulator) -> AnyBus<FOUR_BIT> {
        self.connect_on(Board::IDEAL, sim)
    }

    pub fn connect_on<const FOUR_BIT: bool>(
        self,
        board: Board,
        sim: &Simulator,
    ) -> AnyBus<FOUR_BIT> {
        assert_eq!(self.is_four_bit(), FOUR_BIT);
        let (pin, open) = (|line| sim.pin(line), |line| sim.open_drain_pin(line));
        let spi = |hz| {
            let spi = sim.spi(hz).going_on_after_drop(board.spi_fifo);
            match board.cuts_octets {
                true => spi.stopping_inside_octets(),
                false => spi,
            }
        };
        macro_rules! rated {
            ($bus:expr) => {
                match board.pin_rate {
                    Some(hz) => $bus.with_pin_rate(hz),
                    None => $bus,
                }
            };
        }
        macro_rules! serial {
            ($hz:expr, $cs:expr, $timer:expr) => {
                Serial::new(
                    ExclusiveDevice::new_no_delay(spi($hz), $cs).unwrap(),
                    $timer,
                    $hz,
                )
            };
        }
        macro_rules! bit_bang {
            ($cs:expr, $timer:expr) => {{
                let (cs, sclk, sid) = ($cs, pin(Sclk), pin(Sid));
                rated!(BitBang::new(SerialPins { cs, sclk, sid }, $timer))
            }};
        }
        macro_rules! parallel {
            ($bus:ident, $rw:expr, $data:expr, $timer:expr) => {{
                let (rs, rw, e, data) = (pin(Rs), $rw, pin(E), $data);
                rated!($bus::new(ParallelPins { rs, rw, e, data }, $timer))
            }};
        }
        // `$wrap` gives a bus its async side, if the timer leaves it without one.
        macro_rules! any {
            ($t:expr, $wrap:expr) => {{
                macro_rules! writes {
                    ($bus:expr) => {
                        Box::new(WriteOnly($wrap($bus)))
                    };
                }
                macro_rules! reads {
                    ($bus:expr) => {
                        Box::new(Readable($wrap($bus)))
                    };
                }
                AnyBus(match self {
                    Self::Spi(hz) => writes!(serial!(hz, ActiveHigh(pin(Cs)), $t)),
                    Self::SpiTwoWire(hz) => writes!(serial!(hz, NoCs, $t)),
                    Self::SpiAndCs(hz) => writes!(Serial::from_bus(spi(hz), pin(Cs), $t, hz)),
                    Self::BitBang => writes!(Blocking(bit_bang!(pin(Cs), $t))),
                    Self::BitBangTwoWire => writes!(Blocking(bit_bang!(Unwired, $t))),
                    Self::Parallel8 => writes!(parallel!(Parallel8, pin(Rw), eight(pin), $t)),
                    Self::Parallel8NoRw => {
                        writes!(parallel!(Parallel8, Unwired, Line::DATA.map(pin), $t))
                    }
                    Self::Parallel4 => writes!(parallel!(Parallel4, pin(Rw), four(pin), $t)),
                    Self::Parallel4NoRw => writes!(parallel!(Parallel4, Unwired, four(pin), $t)),
                    Self::OpenDrain8 => {
                        reads!(parallel!(
                            Parallel8,
                            pin(Rw),
                            OpenDrain(Line::DATA.map(open)),
                            $t
                        ))
                    }
                    Self::OpenDrain4 => {
                        reads!(parallel!(Parallel4, pin(Rw), OpenDrain(four(open)), $t))
                    }
                    Self::Pcf8574(index, hz) => on_i2c(PCF8574_BOARDS[index], hz, board, sim),
                    Self::Mcp23017(index, hz) => on_i2c(MCP23017_BOARDS[index], hz, board, sim),
                    Self::Port4 => reads!(parallel!(Parallel4, pin(Rw), Port(sim.port()), $t)),
                    Self::PolledPort8 => {
                        reads!(Polled::new(parallel!(
                            Parallel8,
                            pin(Rw),
                            Port(sim.port()),
                            $t
                        )))
                    }
                    Self::PolledOpenDrain4 => {
                        reads!(Polled::new(parallel!(
                            Parallel4,
                            pin(Rw),
                            OpenDrain(four(open)),
                            $t
                        )))
                    }
                })
            }};
        }
        match board.timer {
            Timer::Delay(kind) => any!(sim.delay_of(kind), identity),
            Timer::Counter { hz, bits } => any!(clock(sim, hz, bits), Blocking),
        }
    }
}

fn on_i2c<const BITS: usize>(
    backpack: BackpackBoard<BITS>,
    hz: u32,
    board: Board,
    sim: &Simulator,
) -> Box<dyn Erased> {
    let Timer::Delay(kind) = board.timer else {
        panic!("these backpacks wait on a delay");
    };
    let i2c = sim.expander(backpack.wiring, hz).with_longest_write(255);
    let bus = (backpack.connect)(i2c.clone(), sim.delay_of(kind), hz);
    Box::new(OnI2c(bus, i2c))
}

pub fn eight<P>(pin: impl Fn(Line) -> P) -> (P, P, P, P, P, P, P, P) {
    Line::DATA.map(pin).into()
}

pub fn four<P>(pin: impl Fn(Line) -> P) -> (P, P, P, P) {
    [D4, D5, D6, D7].map(pin).into()
}

struct Port(st7920_sim::Port);

impl<const BITS: usize> DataPort<BITS> for Port {
    type Error = PinError;

    fn drive(&mut self, value: u8, _changed: u8) -> Result<(), PinError> {
        self.0.drive(value)
    }
}

impl<const BITS: usize> ReadPort<BITS> for Port {
    fn float(&mut self) -> Result<(), PinError> {
        self.0.float()
    }

    fn sample(&mut self) -> Result<u8, PinError> {
        // As on a real port, the bits that are not the display's may read as anything.
        Ok(self.0.read()? | (0xFF00_u16 >> (8 - BITS)) as u8)
    }
}

/// Lets a bus with no async side stand in the same tests.
struct Blocking<I>(I);

impl<I: Interface> Interface for Blocking<I> {
    type Error = I::Error;

    fn write(&mut self, burst: &Burst) -> Result<(), Error<I::Error>> {
        self.0.write(burst)
    }

    fn pause(&mut self, ns: u32) {
        self.0.pause(ns);
    }

    fn aftermath(&self) -> Aftermath {
        self.0.aftermath()
    }

    fn byte_time(&self, timing: &Timing) -> Option<ByteTime> {
        self.0.byte_time(timing)
    }
}

impl<I: Interface> AsyncInterface for Blocking<I> {
    type Error = I::Error;

    async fn write_async(&mut self, burst: &Burst) -> Result<(), Error<I::Error>> {
        self.0.write(burst)
    }

    async fn pause_async(&mut self, ns: u32) {
        self.0.pause(ns);
    }

    fn aftermath(&self) -> Aftermath {
        self.0.aftermath()
    }

    fn byte_time(&self, timing: &Timing) -> Option<ByteTime> {
        self.0.byte_time(timing)
    }
}

impl<I: ReadInterface> ReadInterface for Blocking<I> {
    fn read(
        &mut self,
        register: Register,
        ns: u32,
        pins: PinTiming,
    ) -> Result<u8, Error<I::Error>> {
        self.0.read(register, ns, pins)
    }
}

impl<I: ReadInterface> AsyncReadInterface for Blocking<I> {
    async fn read_async(
        &mut self,
        register: Register,
        ns: u32,
        pins: PinTiming,
    ) -> Result<u8, Error<I::Error>> {
        self.0.read(register, ns, pins)
    }
}

pub type Outcome<T = ()> = Result<T, Error<()>>;
type Boxed<'a, T> = Pin<Box<dyn Future<Output = T> + 'a>>;

fn erase<E>(error: Error<E>) -> Error<()> {
    match error {
        Error::Bus(_) | Error::ChipSelect(_) => Error::Bus(()),
        Error::BusyTimeout => Error::BusyTimeout,
        Error::Input(error) => Error::Input(error),
        _ => panic!("an error that no wiring here should give"),
    }
}

trait Erased {
    fn write(&mut self, burst: &Burst) -> Outcome;
    fn pause(&mut self, ns: u32);
    fn write_async<'a>(&'a mut self, burst: &'a Burst) -> Boxed<'a, Outcome>;
    fn pause_async(&mut self, ns: u32) -> Boxed<'_, ()>;
    fn aftermath(&self) -> Aftermath;
    fn byte_time(&self, timing: &Timing) -> Option<ByteTime>;

    fn read(&mut self, _: Register, _: u32, _: PinTiming) -> Outcome<u8> {
        panic!("this wiring cannot read")
    }

    fn read_async(&mut self, _: Register, _: u32, _: PinTiming) -> Boxed<'_, Outcome<u8>> {
        panic!("this wiring cannot read")
    }

    fn set_backlight(&mut self, _: bool) -> Outcome<bool> {
        panic!("this wiring has no backlight")
    }
}

macro_rules! erased_writes {
    () => {
        fn write(&mut self, burst: &Burst) -> Outcome {
            self.0.write(burst).map_err(erase)
        }

        fn pause(&mut self, ns: u32) {
            self.0.pause(ns);
        }

        fn write_async<'a>(&'a mut self, burst: &'a Burst) -> Boxed<'a, Outcome> {
            Box::pin(async { self.0.write_async(burst).await.map_err(erase) })
        }

        fn pause_async(&mut self, ns: u32) -> Boxed<'_, ()> {
            Box::pin(self.0.pause_async(ns))
        }

        fn aftermath(&self) -> Aftermath {
            Interface::aftermath(&self.0)
        }

        fn byte_time(&self, timing: &Timing) -> Option<ByteTime> {
            let time = Interface::byte_time(&self.0, timing);
            assert_eq!(time, AsyncInterface::byte_time(&self.0, timing));
            time
        }
    };
}

struct WriteOnly<I>(I);

impl<I: Interface + AsyncInterface> Erased for WriteOnly<I> {
    erased_writes!();
}

struct Readable<I>(I);

impl<I: ReadInterface + AsyncReadInterface> Erased for Readable<I> {
    erased_writes!();

    fn read(&mut self, register: Register, wait_ns: u32, pins: PinTiming) -> Outcome<u8> {
        self.0.read(register, wait_ns, pins).map_err(erase)
    }

    fn read_async(
        &mut self,
        register: Register,
        ns: u32,
        pins: PinTiming,
    ) -> Boxed<'_, Outcome<u8>> {
        Box::pin(async move { self.0.read_async(register, ns, pins).await.map_err(erase) })
    }
}

struct OnI2c<const BITS: usize>(Backpack<BITS>, ExpanderBus);

impl<const BITS: usize> Erased for OnI2c<BITS> {
    erased_writes!();

    fn set_backlight(&mut self, on: bool) -> Outcome<bool> {
        self.0.set_backlight(on).map_err(erase)?;
        Ok(self.1.backlight())
    }
}

pub struct AnyBus<const FOUR_BIT: bool>(Box<dyn Erased>);

impl<const FOUR_BIT: bool> AnyBus<FOUR_BIT> {
    /// Switches a backpack's backlight, and returns whether the simulated one is then on.
    pub fn set_backlight(&mut self, on: bool) -> Outcome<bool> {
        self.0.set_backlight(on)
    }
}

impl<const FOUR_BIT: bool> Interface for AnyBus<FOUR_BIT> {
    type Error = ();
    const FOUR_BIT: bool = FOUR_BIT;

    fn write(&mut self, burst: &Burst) -> Outcome {
        self.0.write(burst)
    }

    fn pause(&mut self, ns: u32) {
        self.0.pause(ns);
    }

    fn aftermath(&self) -> Aftermath {
        self.0.aftermath()
    }

    fn byte_time(&self, timing: &Timing) -> Option<ByteTime> {
        self.0.byte_time(timing)
    }
}

impl<const FOUR_BIT: bool> ReadInterface for AnyBus<FOUR_BIT> {
    fn read(&mut self, register: Register, wait_ns: u32, pins: PinTiming) -> Outcome<u8> {
        self.0.read(register, wait_ns, pins)
    }
}

impl<const FOUR_BIT: bool> AsyncInterface for AnyBus<FOUR_BIT> {
    type Error = ();
    const FOUR_BIT: bool = FOUR_BIT;

    async fn write_async(&mut self, burst: &Burst) -> Outcome {
        self.0.write_async(burst).await
    }

    async fn pause_async(&mut self, ns: u32) {
        self.0.pause_async(ns).await;
    }

    fn aftermath(&self) -> Aftermath {
        self.0.aftermath()
    }

    fn byte_time(&self, timing: &Timing) -> Option<ByteTime> {
        self.0.byte_time(timing)
    }
}

impl<const FOUR_BIT: bool> AsyncReadInterface for AnyBus<FOUR_BIT> {
    async fn read_async(&mut self, register: Register, ns: u32, pins: PinTiming) -> Outcome<u8> {
        self.0.read_async(register, ns, pins).await
    }
}
