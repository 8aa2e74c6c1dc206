//! The programs, and what is asked of each.

use std::time::Duration;

use anyhow::Result;
use st7920_driver::interface::{BitBang, SerialPins};
use st7920_driver::{Charset, InputError, St7920};
use st7920_sim::{Bus, Delay, Glass, Line, Pin, Simulator};

#[path = "../../atmega328p/src/picture.rs"]
mod atmega328p;
#[path = "../../atmega328p/src/bin/banded/picture.rs"]
mod banded;
#[path = "../../../../examples/blue-pill/src/picture.rs"]
mod blue_pill;
#[path = "../../../../examples/pico/src/bin/double_buffered/picture.rs"]
mod double_buffered;
#[path = "../../../../examples/pico-embassy/src/bin/dropped_flushes/picture.rs"]
mod dropped_flushes;
#[path = "../../../../examples/pico/src/picture.rs"]
mod pico;
#[path = "../../../../examples/pico-embassy/src/picture.rs"]
mod pico_embassy;
#[path = "../../../../examples/pico-rtic/src/picture.rs"]
mod pico_rtic;
#[path = "../../../../examples/pico/src/bin/scroll_search/picture.rs"]
mod scroll_search;
#[path = "../../../../examples/stm32f4/src/picture.rs"]
mod stm32f4;

type Lcd = St7920<BitBang<Pin, Pin, Pin, Delay>>;

pub struct Program {
    pub name: &'static str,
    /// Its `main`. The module is wired as the table at the top says.
    pub source: &'static str,
    pub bus: Bus,
    draw: fn(&mut Lcd, u8) -> Result<(), InputError>,
    pub demands: &'static [Demand],
}

/// What is asked on top of the right pictures and no broken rule.
pub enum Demand {
    /// No whole frame takes longer than this many times the floor.
    FrameWithin(f64),
    /// The same for a byte of `init` and the first flush, in a program that has no graphics.
    StartWithin(f64),
    /// The program reads the busy flag.
    Polls,
    /// This pin is high during each flush. In that time, the bus is never idle for 1 ms.
    QuickFlushes(&'static str),
    /// The program shows exactly this many pictures.
    Pictures(u8),
    /// The display is scrolled, and not just flipped.
    Scrolls,
    /// This pin toggles at this pace, also during a flush.
    Beat(&'static str, Duration),
    /// This pin is high during each flush and its retries. In each, writes are dropped.
    Drops(&'static str),
    /// Every byte is sent under a lock, and no lock lasts longer than this.
    LocksWithin(Duration),
    /// All the graphics are sent again after the first picture.
    Refreshes,
    /// This pin is high during each update. None after the first takes longer than this.
    UpdatesWithin(&'static str, Duration),
    /// The program takes at most so many bytes. RAM is static data and the deepest stack.
    Fits { flash: u32, ram: u32 },
}

pub const PROGRAMS: &[Program] = &[
    Program {
        name: "spi",
        source: include_str!("../../../../examples/pico/src/bin/spi.rs"),
        bus: Bus::Serial,
        draw: pico::draw,
        demands: &[Demand::FrameWithin(1.06)],
    },
    Program {
        name: "parallel4",
        source: include_str!("../../../../examples/pico/src/bin/parallel4.rs"),
        bus: Bus::Parallel4,
        draw: pico::draw,
        demands: &[Demand::FrameWithin(1.12)],
    },
    Program {
        name: "parallel8",
        source: include_str!("../../../../examples/pico/src/bin/parallel8.rs"),
        bus: Bus::Parallel8,
        draw: pico::draw,
        demands: &[Demand::FrameWithin(1.15), Demand::Polls],
    },
    Program {
        name: "double_buffered",
        source: include_str!("../../../../examples/pico/src/bin/double_buffered/main.rs"),
        bus: Bus::Serial,
        draw: double_buffered::draw,
        demands: &[Demand::QuickFlushes("GP25"), Demand::Scrolls],
    },
    Program {
        name: "scroll_search",
        source: include_str!("../../../../examples/pico/src/bin/scroll_search/main.rs"),
        bus: Bus::Serial,
        draw: scroll_search::draw,
        demands: &[
            Demand::QuickFlushes("GP25"),
            Demand::Pictures(scroll_search::FRAMES),
            Demand::Scrolls,
        ],
    },
    Program {
        name: "thermometer",
        source: include_str!("../../../../examples/guide/firmware/src/main.rs"),
        bus: Bus::Serial,
        draw: |lcd, frame| screen::draw(lcd, 20 + i16::from(frame)),
        demands: &[],
    },
    Program {
        name: "pico-embassy",
        source: include_str!("../../../../examples/pico-embassy/src/main.rs"),
        bus: Bus::Serial,
        draw: pico_embassy::draw,
        demands: &[
            Demand::FrameWithin(1.06),
            Demand::Beat("GP25", Duration::from_millis(25)),
        ],
    },
    Program {
        name: "dropped_flushes",
        source: include_str!("../../../../examples/pico-embassy/src/bin/dropped_flushes/main.rs"),
        bus: Bus::Serial,
        draw: dropped_flushes::draw,
        demands: &[Demand::Drops("GP25")],
    },
    Program {
        name: "pico-rtic",
        source: include_str!("../../../../examples/pico-rtic/src/main.rs"),
        bus: Bus::Serial,
        draw: pico_rtic::draw,
        demands: &[
            Demand::LocksWithin(Duration::from_micros(1_500)),
            Demand::Refreshes,
        ],
    },
    Program {
        name: "stm32f405",
        source: include_str!("../../../../examples/stm32f4/src/main.rs"),
        bus: Bus::Serial,
        draw: stm32f4::draw,
        // It waits on its `TIM` delay. A driver that is told too low a rate breaks a rule.
        demands: &[Demand::FrameWithin(1.06)],
    },
    Program {
        name: "blue-pill",
        source: include_str!("../../../../examples/blue-pill/src/main.rs"),
        bus: Bus::Parallel8,
        draw: blue_pill::draw,
        demands: &[Demand::FrameWithin(1.12), Demand::Polls],
    },
    Program {
        name: "atmega328p",
        source: include_str!("../../atmega328p/src/main.rs"),
        bus: Bus::Serial,
        draw: atmega328p::draw,
        demands: &[Demand::StartWithin(1.6)],
    },
    Program {
        name: "banded",
        source: include_str!("../../atmega328p/src/bin/banded/main.rs"),
        bus: Bus::Serial,
        draw: |lcd, frame| {
            let Ok(()) = banded::draw(lcd, frame);
            banded::print(lcd, frame)
        },
        demands: &[
            Demand::UpdatesWithin("PB0", Duration::from_millis(45)),
            Demand::Fits {
                flash: 16_384,
                ram: 1_280,
            },
        ],
    },
];

impl Program {
    /// Runs the program's own drawing code on this PC.
    pub fn expected_picture(&self, frame: u8) -> Result<Glass> {
        let sim = Simulator::new(Bus::Serial);
        let [cs, sclk, sid] = [Line::Cs, Line::Sclk, Line::Sid].map(|line| sim.pin(line));
        let bus = BitBang::new(SerialPins { cs, sclk, sid }, sim.delay());
        let mut lcd = St7920::new(bus).with_charset(Charset::GB2312);
        (self.draw)(&mut lcd, frame)?;
        lcd.flush()?;
        Ok(sim.glass())
    }

    /// The pin that is high during each flush. Without one, a pause marks the end of a flush.
    pub fn flush_pin(&self) -> Option<&str> {
        self.demands.iter().find_map(|demand| match demand {
            Demand::QuickFlushes(pin) | Demand::Drops(pin) | Demand::UpdatesWithin(pin, _) => {
                Some(*pin)
            }
            _ => None,
        })
    }

    /// Finds the module's line that the wiring table joins to an MCU pin.
    pub fn line_on(&self, pin: &str) -> Option<Line> {
        let label = self.source.lines().find_map(|row| {
            let (label, rest) = row.strip_prefix("//! |")?.split_once('|')?;
            (rest.trim_matches([' ', '|']) == pin).then_some(label)
        })?;
        let name = label.split_whitespace().next()?;
        let name = name.replace("DB", "D").replace('/', "").to_lowercase();
        let mut lines = self.bus.lines().iter().copied();
        lines.find(|line| line.to_string() == name)
    }
}
