//! The command line.

use std::path::PathBuf;

use clap::{
    Parser,
    builder::{PathBufValueParser, PossibleValuesParser, TypedValueParser},
};
use st7920_sim::{Chip, Panel, Reading, Rom};

use crate::{tick::Tick, wiring::Assignment};

/// Replays a logic-analyser capture on a simulated ST7920, and says what the display showed and
/// which rules were broken.
#[derive(Parser)]
#[command(
    version,
    after_help = "Exit status: 0 clean, 1 rules broken, 2 no byte found, or the file or the arguments cannot be used."
)]
pub struct Options {
    /// The recording: a sigrok session (.sr), VCD, or the CSV of Saleae Logic or DSView
    pub capture: PathBuf,

    /// Save the last picture, as FILE.png or FILE.pbm
    #[arg(short, long, value_name = "FILE", value_parser = PathBufValueParser::new().try_map(Picture::new))]
    pub out: Option<Picture>,

    /// Say which signal is on which pin, as in cs=D0,sclk=D1,sid=D2
    ///
    /// The pins are cs, sclk and sid; or rs, rw, e and d0 to d7 (or data, for a vector of 4 or 8
    /// bits); and rst. Pins that are left out are found by name, or on a serial bus from
    /// the traffic; rst= or cs= leaves that pin high.
    #[arg(long, value_name = "PIN=SIGNAL", value_delimiter = ',')]
    pub pins: Vec<Assignment>,

    /// The analyser's sample rate, such as 24MHz, for a file that gives none
    #[arg(long, value_name = "RATE")]
    pub sample_rate: Option<Tick>,

    /// The size of the display
    #[arg(long, default_value = "128x64", ignore_case = true, value_parser = one_of(PANELS))]
    pub panel: Panel,

    /// The font ROM
    #[arg(long, default_value = "gb2312", ignore_case = true, value_parser = one_of(ROMS))]
    pub rom: Rom,

    /// The timing to check against
    #[arg(long, default_value = "datasheet", ignore_case = true, value_parser = one_of(CHIPS))]
    chip: Chip,

    /// Check the pins against the shorter times that hold at 4.5 V or more
    #[arg(long = "5v")]
    five_volts: bool,

    /// What "display off" and Sleep do, on which chips may differ
    #[arg(long, default_value = "graphics-stay-on", ignore_case = true, value_parser = one_of(READINGS))]
    reading: Reading,

    /// Lose a byte that comes early, as a real chip does, in place of executing it
    #[arg(long)]
    lose_early_bytes: bool,

    /// List every byte, with its time and meaning
    #[arg(short, long)]
    pub list: bool,
}

impl Options {
    pub fn chip(&self) -> Chip {
        let mut chip = self.chip.with_reading(self.reading);
        if self.five_volts {
            chip = chip.at_5v();
        }
        if self.lose_early_bytes {
            chip = chip.losing_early_bytes();
        }
        chip
    }
}

type Choices<T> = &'static [(&'static str, T)];

const PANELS: Choices<Panel> = &[
    ("128x64", Panel::Size128x64),
    ("122x32", Panel::Size122x32),
    ("128x32", Panel::Size128x32),
    ("144x32", Panel::Size144x32),
    ("160x32", Panel::Size160x32),
    ("192x32", Panel::Size192x32),
    ("202x32", Panel::Size202x32),
    ("256x32", Panel::Size256x32),
];
const ROMS: Choices<Rom> = &[("gb2312", Rom::Gb2312), ("big5", Rom::Big5)];
const CHIPS: Choices<Chip> = &[
    ("datasheet", Chip::DATASHEET),
    ("fast", Chip::FAST),
    ("slow", Chip::SLOW),
];
const READINGS: Choices<Reading> = &[
    ("graphics-stay-on", Reading::GraphicsStayOn),
    ("no-sleep-mode", Reading::NoSleepMode),
    ("datasheet", Reading::Datasheet),
];

fn one_of<T: Copy + Send + Sync>(choices: Choices<T>) -> impl TypedValueParser<Value = T> {
    PossibleValuesParser::new(choices.iter().map(|(name, _)| name)).try_map(move |given| {
        let choice = choices
            .iter()
            .find(|(name, _)| name.eq_ignore_ascii_case(&given));
        choice.map(|&(_, value)| value).ok_or("not a choice")
    })
}

/// Where the picture goes.
#[derive(Clone)]
pub enum Picture {
    Png(PathBuf),
    Pbm(PathBuf),
}

impl Picture {
    fn new(path: PathBuf) -> Result<Self, &'static str> {
        match path.extension() {
            Some(extension) if extension.eq_ignore_ascii_case("png") => Ok(Self::Png(path)),
            Some(extension) if extension.eq_ignore_ascii_case("pbm") => Ok(Self::Pbm(path)),
            _ => Err("the name must end in .png or .pbm"),
        }
    }
}
