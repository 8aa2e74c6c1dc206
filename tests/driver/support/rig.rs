//! A driver on a simulator, in one line.

use std::{cell::RefCell, rc::Rc, time::Duration};

use super::bus::AnyBus;
use super::*;

pub type Lcd<B = Shadowed, const FOUR_BIT: bool = false> = St7920<AnyBus<FOUR_BIT>, B>;

/// Each preset, with the least forgiving chip that it must suit.
pub const PACES: [(Timing, Chip); 3] = [
    (Timing::DATASHEET, Chip::DATASHEET),
    (Timing::FAST, Chip::FAST),
    (Timing::SLOW, Chip::SLOW),
];

pub const PANELS: [(Panel, st7920_sim::Panel, usize, usize); 8] = [
    (Panel::Size128x64, st7920_sim::Panel::Size128x64, 128, 64),
    (Panel::Size122x32, st7920_sim::Panel::Size122x32, 122, 32),
    (Panel::Size128x32, st7920_sim::Panel::Size128x32, 128, 32),
    (Panel::Size144x32, st7920_sim::Panel::Size144x32, 144, 32),
    (Panel::Size160x32, st7920_sim::Panel::Size160x32, 160, 32),
    (Panel::Size192x32, st7920_sim::Panel::Size192x32, 192, 32),
    (Panel::Size256x32, st7920_sim::Panel::Size256x32, 256, 32),
    (Panel::Size202x32, st7920_sim::Panel::Size202x32, 202, 32),
];

pub const LINES: [TextLine; 4] = [
    TextLine::First,
    TextLine::Second,
    TextLine::Third,
    TextLine::Fourth,
];

pub const ROTATIONS: [Rotation; 4] = [
    Rotation::Deg0,
    Rotation::Deg90,
    Rotation::Deg180,
    Rotation::Deg270,
];

#[derive(Clone, Copy, Debug)]
pub struct Setup {
    pub wiring: Wiring,
    pub pace: (Timing, Chip),
    /// An index into `PANELS`.
    pub panel: usize,
    pub seed: u64,
    /// The MCU's pins that start high, as a bit for each line of the bus.
    pub high_pins: u16,
    pub board: Board,
    pub reading: Reading,
}

impl Setup {
    pub const SERIAL: Self = Self::on(Wiring::Spi(1_000_000));

    pub const fn on(wiring: Wiring) -> Self {
        Self {
            wiring,
            pace: PACES[0],
            panel: 0,
            seed: 1,
            high_pins: 0,
            board: Board::IDEAL,
            reading: Reading::GraphicsStayOn,
        }
    }

    pub const fn at(self, pace: (Timing, Chip)) -> Self {
        Self { pace, ..self }
    }

    pub const fn panel(self, panel: usize) -> Self {
        Self { panel, ..self }
    }

    pub const fn reading(self, reading: Reading) -> Self {
        Self { reading, ..self }
    }

    pub const fn board(self, board: Board) -> Self {
        Self { board, ..self }
    }

    /// The pace, with the board's allowance added so that the chip sees no byte early.
    pub fn timing(self) -> Timing {
        slower(self.pace.0, [self.board.allowance().as_micros() as u16; 4])
    }

    /// Not yet initialised.
    pub fn build<B: Buffer, const FOUR_BIT: bool>(
        self,
        policy: B,
    ) -> (Simulator, Lcd<B, FOUR_BIT>) {
        use st7920_sim::Line::*;
        let (_, size, ..) = PANELS[self.panel];
        let mut board = (self
            .wiring
            .board()
            .chip(self.pace.1.with_reading(self.reading))
            .panel(size))
        .seed(self.seed);
        for (bit, line) in [Cs, Sclk, Sid, Rs, Rw, E, D4, D5, D6, D7]
            .into_iter()
            .enumerate()
        {
            let tied_low =
                line == Rw && matches!(self.wiring, Wiring::Parallel8NoRw | Wiring::Parallel4NoRw);
            if self.high_pins >> bit & 1 == 1 && !tied_low {
                board = board.start_level(line, true);
            }
        }
        if self.wiring.is_open_drain() {
            board = board.rise_time(self.board.rise_time);
        }
        let sim = self.board.fit(board).build();
        let lcd = self.driver(policy, &sim);
        (sim, lcd)
    }

    /// A new driver on a new bus, as after a restart of the MCU.
    pub fn driver<B: Buffer, const FOUR_BIT: bool>(
        self,
        policy: B,
        sim: &Simulator,
    ) -> Lcd<B, FOUR_BIT> {
        St7920::with_buffer(self.wiring.connect_on(self.board, sim), policy)
            .with_timing(self.timing())
            .with_panel(PANELS[self.panel].0)
            .with_charset(Charset::GB2312)
    }

    /// Initialised, with an empty log.
    pub fn start<B: Buffer, const FOUR_BIT: bool>(
        self,
        policy: B,
    ) -> (Simulator, Lcd<B, FOUR_BIT>) {
        let (sim, mut lcd) = self.build(policy);
        lcd.init().unwrap();
        sim.take_log();
        (sim, lcd)
    }
}

/// Adds so many µs to each of the four waits.
pub fn slower(timing: Timing, [run, change, instruction, clear]: [u16; 4]) -> Timing {
    (timing.with_run_us(timing.run_us() + run))
        .with_change_us(timing.change_us() + change)
        .with_instruction_us(timing.instruction_us() + instruction)
        .with_clear_us(timing.clear_us() + clear)
}

/// The default driver on a 1 MHz serial bus, initialised.
pub fn serial() -> (Simulator, Lcd) {
    Setup::SERIAL.start(Shadowed)
}

/// Runs the body for a set-up with each listed policy, and then checks that no rule was broken.
/// `build` or `start` says whether the driver comes initialised.
#[macro_export]
macro_rules! each {
    ($setup:expr, $how:ident [$($policy:ident),+], |$sim:ident, $lcd:ident| $body:expr) => {$({
        let setup: Setup = $setup;
        println!("{:?}, seed {}, {}", setup.wiring, setup.seed, stringify!($policy));
        let sim = if setup.wiring.is_four_bit() {
            let ($sim, mut $lcd) = setup.$how::<_, true>($policy);
            $body;
            $sim
        } else {
            let ($sim, mut $lcd) = setup.$how::<_, false>($policy);
            $body;
            $sim
        };
        assert_eq!(sim.violations().first(), None);
    })+};
}

/// The bytes written since the last call, as `88 89 : 40 00`, with a colon where RS changes.
pub fn sent(sim: &Simulator) -> String {
    let (mut text, mut data) = (Vec::new(), false);
    for event in sim.take_log().iter().filter(|event| !event.read) {
        if std::mem::replace(&mut data, event.data) != event.data {
            text.push(":".to_owned());
        }
        text.push(format!("{:02X}", event.value));
    }
    text.join(" ")
}

/// The controller bytes and the simulated time that `work` takes.
pub fn measure(sim: &Simulator, work: impl FnOnce()) -> (u64, Duration) {
    let (bytes, time) = (sim.bytes(), sim.now());
    work();
    (sim.bytes() - bytes, sim.now() - time)
}

/// Every different picture that the display shows during `work`.
pub fn film(sim: &Simulator, work: impl FnOnce()) -> Vec<Glass> {
    let frames = Rc::new(RefCell::new(vec![sim.glass()]));
    let reel = frames.clone();
    sim.watch(move |display| {
        let mut reel = reel.borrow_mut();
        if reel.last() != Some(display) {
            reel.push(display.clone());
        }
    });
    work();
    sim.unwatch();
    frames.take()
}

pub const fn us(micros: u64) -> Duration {
    Duration::from_micros(micros)
}

pub fn blank() -> Glass {
    Glass::from_fn(128, 64, |_, _| false)
}

pub fn rectangle(x: i32, y: i32, width: u32, height: u32) -> Rectangle {
    Rectangle::new(Point::new(x, y), Size::new(width, height))
}

pub fn light(lcd: &mut impl DrawTarget<Color = BinaryColor>, x: i32, y: i32) {
    assert!(Pixel(Point::new(x, y), BinaryColor::On).draw(lcd).is_ok());
}

pub fn ddram(row: u8, word: u8) -> Address {
    Address::ddram(row, word).unwrap()
}

pub fn gdram(row: u8, word: u8) -> Address {
    Address::gdram(row, word).unwrap()
}
