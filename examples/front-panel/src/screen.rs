//! What the display shows: text in the chip's font, and pixels under it.
//!
//! This uses only encoded text, readouts and filled rectangles, so it fits 2 KiB of RAM.

use embedded_graphics_core::{pixelcolor::BinaryColor, prelude::*, primitives::Rectangle};
use st7920_driver::{Align, Buffer, InputError, Readout, St7920, TextBox, gb2312};

use crate::{ENTRIES, Entry, List, MINUTES, Panel, ROWS, Setting, TARGET};

// These are the boxes of the home page: column, row, columns, rows.
const STATE: TextBox = TextBox::new(0, 0, 8, 1);
const TEMPERATURE: Readout = Readout::new(TextBox::new(8, 0, 8, 1))
    .decimals(1)
    .unit(gb2312!("℃"));
const SET_LABEL: TextBox = TextBox::new(0, 1, 4, 1);
const SET_VALUE: TextBox = TextBox::new(4, 1, 6, 1);
const TIME: TextBox = TextBox::new(10, 1, 6, 1);

// The list leaves the last column to its scroll bar.
const LINES: TextBox = TextBox::new(0, 0, 15, ROWS);
const LABELS: TextBox = TextBox::new(0, 0, 7, ROWS).mark_cut();
const VALUES: TextBox = TextBox::new(7, 0, 7, ROWS).align(Align::Right);

// ROM text shows through any rectangle, so the dialog blanks all the cells that its frame crosses.
const DIALOG: TextBox = TextBox::new(0, 1, 16, 3);
const FRAME: Rectangle = rectangle(2, 24, 124, 32);
const QUESTION: TextBox = TextBox::new(1, 2, 6, 1);

impl Panel {
    /// Replaces all the text.
    // Not inlined, so that on an AVR its locals share the stack with those of `render`.
    #[inline(never)]
    pub fn print<I, B: Buffer>(&self, lcd: &mut St7920<I, B>) -> Result<(), InputError> {
        lcd.clear_text();
        match self.list {
            None => self.print_home(lcd)?,
            Some(list) => self.print_list(lcd, list)?,
        }
        if self.dialog.is_some() {
            let words = self.words();
            lcd.print_encoded_in(DIALOG, b"")?;
            lcd.print_encoded_in(QUESTION, self.choose(words.ask_start, words.ask_stop))?;
            lcd.print_encoded_in(self.button(true), words.yes)?;
            lcd.print_encoded_in(self.button(false), words.no)?;
        }
        Ok(())
    }

    /// Replaces all the pixels. Text over pixels that are on shows inverted.
    pub fn draw<D: DrawTarget<Color = BinaryColor>>(&self, target: &mut D) -> Result<(), D::Error> {
        target.clear(BinaryColor::Off)?;
        match self.list {
            None => self.draw_chart(target)?,
            Some(list) => self.draw_list(target, list)?,
        }
        if let Some(is_yes) = self.dialog {
            target.fill_solid(&DIALOG.area(), BinaryColor::Off)?;
            target.fill_solid(&FRAME, BinaryColor::On)?;
            target.fill_solid(&FRAME.offset(-2), BinaryColor::Off)?;
            target.fill_solid(&self.button(is_yes).area().offset(2), BinaryColor::On)?;
        }
        Ok(())
    }

    fn print_home<I, B: Buffer>(&self, lcd: &mut St7920<I, B>) -> Result<(), InputError> {
        let words = self.words();
        lcd.print_encoded_in(STATE, self.choose(words.off, words.heating))?;
        if let Some(tenths) = self.tenths {
            lcd.print_readout(TEMPERATURE, tenths.into())?;
        }
        let (target, time) = (self.settings[TARGET], self.settings[MINUTES]);
        let minutes = self.choose(time.value, (self.seconds_left + 59) / 60);
        lcd.print_encoded_in(SET_LABEL, words.set)?;
        lcd.print_readout(
            Readout::new(SET_VALUE).unit(target.unit),
            target.value.into(),
        )?;
        lcd.print_readout(Readout::new(TIME).unit(time.unit), minutes.into())?;
        Ok(())
    }

    fn print_list<I, B: Buffer>(
        &self,
        lcd: &mut St7920<I, B>,
        list: List,
    ) -> Result<(), InputError> {
        let words = self.words();
        for (row, &entry) in (0..ROWS).zip(&ENTRIES[list.top.into()..]) {
            let label = match entry {
                Entry::StartOrStop => self.choose(words.start, words.stop),
                Entry::Setting(index) => {
                    let setting = self.settings[index];
                    let is_edited = entry == list.entry() && list.digit.is_some();
                    let readout = readout(setting, row).digits(if is_edited { 3 } else { 1 });
                    lcd.print_readout(readout, setting.value.into())?;
                    words.settings[index]
                }
                Entry::Language => {
                    lcd.print_encoded_in(VALUES.line(row), words.own_name)?;
                    words.language
                }
                Entry::Back => words.back,
            };
            lcd.print_encoded_in(LABELS.line(row), label)?;
        }
        Ok(())
    }

    /// Draws a bar for each sample, a pixel for ten degrees, and dashes at the target.
    fn draw_chart<D: DrawTarget<Color = BinaryColor>>(
        &self,
        target: &mut D,
    ) -> Result<(), D::Error> {
        for (x, &sample) in (0..).step_by(2).zip(&self.history) {
            let height = sample.min(30) + 1;
            target.fill_solid(&rectangle(x, 64 - height, 2, height), BinaryColor::On)?;
        }
        if let Some(degrees) = self.target() {
            let y = 63 - (degrees / 10) as u8;
            for x in (0..128).step_by(8) {
                target.fill_solid(&rectangle(x, y, 3, 1), BinaryColor::On)?;
            }
        }
        Ok(())
    }

    /// Draws the scroll bar, and highlights the selected line or the digit that is being edited.
    fn draw_list<D: DrawTarget<Color = BinaryColor>>(
        &self,
        target: &mut D,
        list: List,
    ) -> Result<(), D::Error> {
        let step = 64 / ENTRIES.len() as u8;
        let thumb = rectangle(123, 2 + step * list.top, 3, step * ROWS);
        target.fill_solid(&rectangle(124, 0, 1, 64), BinaryColor::On)?;
        target.fill_solid(&thumb, BinaryColor::On)?;

        let row = list.selected - list.top;
        let highlight = match (list.entry(), list.digit) {
            (Entry::Setting(index), Some(digit)) => readout(self.settings[index], row).digit(digit),
            _ => LINES.line(row),
        };
        target.fill_solid(&highlight.area(), BinaryColor::On)
    }

    /// The cells of the dialog's "yes" or "no". Encoded text has a byte for each column.
    fn button(&self, is_yes: bool) -> TextBox {
        let words = self.words();
        let (column, label) = if is_yes {
            (8, words.yes)
        } else {
            (12, words.no)
        };
        TextBox::new(column, QUESTION.row(), label.len() as u8, 1)
    }

    fn choose<T>(&self, while_off: T, while_heating: T) -> T {
        if self.is_heating() {
            while_heating
        } else {
            while_off
        }
    }
}

fn readout(setting: Setting, row: u8) -> Readout {
    Readout::new(VALUES.line(row)).unit(setting.unit)
}

const fn rectangle(x: u8, y: u8, width: u8, height: u8) -> Rectangle {
    Rectangle::new(
        Point::new(x as i32, y as i32),
        Size::new(width as u32, height as u32),
    )
}
