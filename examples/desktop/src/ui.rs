//! The menu of a 3D printer: its state, its keys and its drawing, for any bus.

use core::time::Duration;

use embedded_graphics::{pixelcolor::BinaryColor, prelude::*, primitives::Rectangle};
use st7920_driver::{Align, Charset, InputError, PixelBuffer, St7920, TextBox, gb2312_charset};

const NAME: &str = "3D打印机";
const NOZZLE: &str = "喷嘴";
const BED: &str = "热床";
const WARNING: &str = "喷嘴和热床正在加热，请勿触摸。";
const FILE: &str = "Gehäuse_v2_支架_0.2mm.gcode";

/// The wide characters that this menu shows. Give it to `with_charset`.
pub const CHARSET: Charset = gb2312_charset!([NAME, NOZZLE, BED, WARNING, FILE, "°C", "µm"]);

const TITLE: TextBox = TextBox::new(0, 0, 16, 1).align(Align::Center);
const MESSAGE: TextBox = TextBox::new(0, 1, 16, 3).align(Align::Center);
const LIST: TextBox = TextBox::new(0, 1, 15, 3);
const VALUES: TextBox = TextBox::new(7, 1, 7, 3).align(Align::Right);
const SCROLL_BAR: TextBox = TextBox::new(15, 1, 1, 3);

/// How long the file's name stays at each step of its scrolling.
const SCROLL_STEP_MS: u32 = 300;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Key {
    Up,
    Down,
    /// Lowers the selected value.
    Left,
    /// Raises it.
    Right,
    /// Opens the selected entry. Any key closes it.
    Enter,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Entry {
    Setting(Setting),
    Heat,
    Print,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
struct Setting {
    label: &'static str,
    value: u16,
    unit: &'static str,
    step: u16,
    max: u16,
}

const fn setting(
    label: &'static str,
    value: u16,
    unit: &'static str,
    step: u16,
    max: u16,
) -> Entry {
    Entry::Setting(Setting {
        label,
        value,
        unit,
        step,
        max,
    })
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Menu {
    entries: [Entry; 6],
    selected: u8,
    /// The first entry in view.
    top: u8,
    /// The selected entry's message is in view, in place of the list.
    open: bool,
    /// The time since the last key. The main loop adds to it.
    pub idle: Duration,
}

impl Default for Menu {
    fn default() -> Self {
        Self {
            entries: [
                setting(NOZZLE, 210, "°C", 5, 280),
                setting(BED, 60, "°C", 5, 110),
                setting("Fan", 80, "%", 10, 100),
                setting("Offset", 150, "µm", 25, 975),
                Entry::Heat,
                Entry::Print,
            ],
            selected: 0,
            top: 0,
            open: false,
            idle: Duration::ZERO,
        }
    }
}

impl Menu {
    pub fn press(&mut self, key: Key) {
        self.idle = Duration::ZERO;
        let last = self.entries.len() as u8 - 1;
        match (key, &mut self.entries[usize::from(self.selected)]) {
            _ if self.open => self.open = false,
            (Key::Up, _) => self.selected = self.selected.saturating_sub(1),
            (Key::Down, _) => self.selected = last.min(self.selected + 1),
            (Key::Left, Entry::Setting(it)) => it.value = it.value.saturating_sub(it.step),
            (Key::Right, Entry::Setting(it)) => it.value = it.max.min(it.value + it.step),
            (Key::Enter, Entry::Heat | Entry::Print) => self.open = true,
            _ => {}
        }
        let highest_top = self.selected.saturating_sub(LIST.rows() - 1);
        self.top = self.top.clamp(highest_top, self.selected);
    }

    /// Draws all of the screen. The next flush sends only what ends up different.
    pub fn draw<I, B: PixelBuffer>(&self, lcd: &mut St7920<I, B>) -> Result<(), InputError> {
        lcd.clear_text();
        let Ok(()) = lcd.clear(BinaryColor::Off);
        match (self.open, self.entries[usize::from(self.selected)]) {
            (true, Entry::Heat) => heating(lcd),
            (true, _) => self.printing(lcd),
            (false, _) => self.list(lcd),
        }
    }

    fn list<I, B: PixelBuffer>(&self, lcd: &mut St7920<I, B>) -> Result<(), InputError> {
        lcd.print_in(TITLE, NAME)?;
        for (row, entry) in (0..LIST.rows()).zip(&self.entries[usize::from(self.top)..]) {
            match entry {
                Entry::Setting(Setting {
                    label, value, unit, ..
                }) => {
                    lcd.print_in(LIST.line(row), label)?;
                    lcd.print_in(VALUES.line(row), format_args!("{value}{unit}"))?
                }
                Entry::Heat => lcd.print_in(LIST.line(row), "Heat ▶")?,
                Entry::Print => lcd.print_in(LIST.line(row), "Print ▶")?,
            };
        }
        lcd.highlight(LIST.line(self.selected - self.top), true)?;

        let track = lcd.area_of(SCROLL_BAR)?;
        let step = track.size.height / self.entries.len() as u32;
        let thumb = Rectangle::new(
            track.top_left + Size::new(3, step * u32::from(self.top)),
            Size::new(4, step * u32::from(LIST.rows())),
        );
        lcd.invert(&thumb);
        Ok(())
    }

    fn printing<I, B: PixelBuffer>(&self, lcd: &mut St7920<I, B>) -> Result<(), InputError> {
        let step = self.idle.as_millis() as u32 / SCROLL_STEP_MS;
        heading(lcd, "Print")?;
        lcd.print_in(MESSAGE, "Now printing\n\nPlease wait.")?;
        lcd.marquee_in(MESSAGE.line(1), FILE, step)?;
        Ok(())
    }
}

fn heating<I, B: PixelBuffer>(lcd: &mut St7920<I, B>) -> Result<(), InputError> {
    heading(lcd, "Heat")?;
    lcd.print_in(MESSAGE, WARNING)?;
    Ok(())
}

fn heading<I, B: PixelBuffer>(lcd: &mut St7920<I, B>, text: &str) -> Result<(), InputError> {
    lcd.print_in(TITLE, text)?;
    lcd.highlight(TITLE, true)
}
