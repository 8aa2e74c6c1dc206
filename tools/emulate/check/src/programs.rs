//! The programs, and what is asked of each.

use std::{collections::HashMap, time::Duration};

use anyhow::Result;
use st7920_driver::interface::{BitBang, SerialPins};
use st7920_driver::{Charset, InputError, St7920};
use st7920_sim::{Bus, Delay, Glass, Line, Pin, Simulator};

use self::Pictures::{Drawn, ModuleTest, Tour};
use crate::trace::PAUSE;

#[path = "../../atmega328p/src/picture.rs"]
mod atmega328p;
#[path = "../../atmega328p/src/bin/banded/picture.rs"]
mod banded;
#[path = "../../../../examples/blue-pill/src/picture.rs"]
mod blue_pill;
#[path = "../../atmega328p/src/bin/chinese_menu/picture.rs"]
mod chinese_menu;
#[path = "../../../../examples/pico/src/bin/double_buffered/picture.rs"]
mod double_buffered;
#[path = "../../dropped_flushes/src/picture.rs"]
mod dropped_flushes;
#[path = "../../../../examples/pico/src/picture.rs"]
mod pico;
#[path = "../../../../examples/pico-embassy/src/picture.rs"]
mod pico_embassy;
#[path = "../../../../examples/pico-rtic/src/picture.rs"]
mod pico_rtic;
#[path = "../../scroll_search/src/picture.rs"]
mod scroll_search;
#[path = "../../../../examples/stm32f4/src/picture.rs"]
mod stm32f4;

type Lcd = St7920<BitBang<Pin, Pin, Pin, Delay>>;

pub struct Program {
    pub name: &'static str,
    /// Its `main`. The module is wired as the table at the top says.
    pub source: &'static str,
    pub bus: Bus,
    pub pictures: Pictures,
    pub demands: &'static [Demand],
}

/// A program's own drawing code, for a frame's number.
type Draw = fn(&mut Lcd, u8) -> Result<(), InputError>;

/// What a program must show.
#[derive(Clone, Copy)]
pub enum Pictures {
    Drawn(Draw),
    /// The snapshots of the front panel's tour.
    Tour,
    /// The snapshots of the module test, and then its verdict.
    ModuleTest,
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
        pictures: Drawn(pico::draw),
        demands: &[Demand::FrameWithin(1.06)],
    },
    Program {
        name: "parallel4",
        source: include_str!("../../../../examples/pico/src/bin/parallel4.rs"),
        bus: Bus::Parallel4,
        pictures: Drawn(pico::draw),
        demands: &[Demand::FrameWithin(1.12)],
    },
    Program {
        name: "parallel8",
        source: include_str!("../../../../examples/pico/src/bin/parallel8.rs"),
        bus: Bus::Parallel8,
        pictures: Drawn(pico::draw),
        demands: &[Demand::FrameWithin(1.15), Demand::Polls],
    },
    Program {
        name: "double_buffered",
        source: include_str!("../../../../examples/pico/src/bin/double_buffered/main.rs"),
        bus: Bus::Serial,
        pictures: Drawn(double_buffered::draw),
        demands: &[Demand::QuickFlushes("GP25"), Demand::Scrolls],
    },
    Program {
        name: "scroll_search",
        source: include_str!("../../scroll_search/src/main.rs"),
        bus: Bus::Serial,
        pictures: Drawn(scroll_search::draw),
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
        pictures: Drawn(|lcd, frame| screen::draw(lcd, 20 + i16::from(frame))),
        demands: &[],
    },
    Program {
        name: "pico-embassy",
        source: include_str!("../../../../examples/pico-embassy/src/main.rs"),
        bus: Bus::Serial,
        pictures: Drawn(pico_embassy::draw),
        demands: &[
            Demand::FrameWithin(1.06),
            Demand::Beat("GP25", Duration::from_millis(25)),
        ],
    },
    Program {
        name: "dropped_flushes",
        source: include_str!("../../dropped_flushes/src/main.rs"),
        bus: Bus::Serial,
        pictures: Drawn(dropped_flushes::draw),
        demands: &[Demand::Drops("GP25")],
    },
    Program {
        name: "pico-rtic",
        source: include_str!("../../../../examples/pico-rtic/src/main.rs"),
        bus: Bus::Serial,
        pictures: Drawn(pico_rtic::draw),
        demands: &[
            Demand::LocksWithin(Duration::from_micros(1_500)),
            Demand::Refreshes,
        ],
    },
    Program {
        name: "stm32f405",
        source: include_str!("../../../../examples/stm32f4/src/main.rs"),
        bus: Bus::Serial,
        pictures: Drawn(stm32f4::draw),
        // It waits on its `TIM` delay. A driver that is told too low a rate breaks a rule.
        demands: &[Demand::FrameWithin(1.06)],
    },
    Program {
        name: "blue-pill",
        source: include_str!("../../../../examples/blue-pill/src/main.rs"),
        bus: Bus::Parallel8,
        pictures: Drawn(blue_pill::draw),
        demands: &[Demand::FrameWithin(1.12), Demand::Polls],
    },
    Program {
        name: "atmega328p",
        source: include_str!("../../atmega328p/src/main.rs"),
        bus: Bus::Serial,
        pictures: Drawn(atmega328p::draw),
        demands: &[Demand::StartWithin(1.6)],
    },
    Program {
        name: "banded",
        source: include_str!("../../atmega328p/src/bin/banded/main.rs"),
        bus: Bus::Serial,
        pictures: Drawn(|lcd, frame| {
            let Ok(()) = banded::draw(lcd, frame);
            banded::print(lcd, frame)
        }),
        demands: &[
            Demand::UpdatesWithin("PB0", Duration::from_millis(45)),
            Demand::Fits {
                flash: 16_384,
                ram: 1_280,
            },
        ],
    },
    Program {
        name: "chinese_menu",
        source: include_str!("../../atmega328p/src/bin/chinese_menu/main.rs"),
        bus: Bus::Serial,
        pictures: Drawn(|lcd, frame| {
            let Ok(()) = chinese_menu::draw(lcd, frame);
            chinese_menu::print(lcd, frame)
        }),
        demands: &[
            Demand::UpdatesWithin("PB0", Duration::from_millis(175)),
            Demand::Fits {
                flash: 20_480,
                ram: 1_408,
            },
        ],
    },
    Program {
        name: "front-panel-pico",
        source: include_str!("../../../../examples/front-panel/pico/src/main.rs"),
        bus: Bus::Serial,
        pictures: Tour,
        demands: &[Demand::Refreshes],
    },
    Program {
        name: "front-panel-avr",
        source: include_str!("../../atmega328p/src/bin/front-panel-avr/main.rs"),
        bus: Bus::Serial,
        pictures: Tour,
        demands: &[Demand::Fits {
            flash: 28 * 1_024,
            ram: 1_792,
        }],
    },
    Program {
        name: "test-serial",
        source: include_str!("../../../../examples/module-test/pico/src/bin/test-serial.rs"),
        bus: Bus::Serial,
        pictures: ModuleTest,
        demands: &[],
    },
    Program {
        name: "test-4-bit",
        source: include_str!("../../../../examples/module-test/pico/src/bin/test-4-bit.rs"),
        bus: Bus::Parallel4,
        pictures: ModuleTest,
        demands: &[],
    },
    Program {
        name: "test-8-bit",
        source: include_str!("../../../../examples/module-test/pico/src/bin/test-8-bit.rs"),
        bus: Bus::Parallel8,
        pictures: ModuleTest,
        demands: &[],
    },
];

/// Runs a program's own drawing code on this PC.
pub fn picture_of(draw: Draw, frame: u8) -> Result<Glass> {
    let sim = Simulator::new(Bus::Serial);
    let [cs, sclk, sid] = [Line::Cs, Line::Sclk, Line::Sid].map(|line| sim.pin(line));
    let bus = BitBang::new(SerialPins { cs, sclk, sid }, sim.delay());
    let mut lcd = St7920::new(bus).with_charset(Charset::GB2312);
    draw(&mut lcd, frame)?;
    lcd.flush()?;
    Ok(sim.glass())
}

impl Program {
    /// How long the pins rest after each picture, if that is how pictures are found.
    pub fn pause(&self) -> Option<Duration> {
        match self.pictures {
            Drawn(_) => self.flush_pin().is_none().then_some(PAUSE),
            Tour => None,
            ModuleTest => Some(Duration::from_secs(2)),
        }
    }

    /// The pin that is high during each flush.
    pub fn flush_pin(&self) -> Option<&str> {
        self.demands.iter().find_map(|demand| match demand {
            Demand::QuickFlushes(pin) | Demand::Drops(pin) | Demand::UpdatesWithin(pin, _) => {
                Some(*pin)
            }
            _ => None,
        })
    }

    /// The module's line on each MCU pin, from the wiring table.
    pub fn wiring(&self) -> HashMap<&'static str, Line> {
        let rows = self.source.lines().filter_map(|row| {
            let (label, pin) = row.strip_prefix("//! | ")?.split_once('|')?;
            let name = label.split([' ', ',']).next()?;
            let name = name.replace("DB", "D").replace('/', "").to_lowercase();
            let line = self
                .bus
                .lines()
                .iter()
                .find(|line| line.to_string() == name)?;
            Some((pin.trim_matches([' ', '|']), *line))
        });
        rows.collect()
    }
}
