//! The pages that a person judges.

use core::fmt::Debug;

use embedded_graphics_core::{pixelcolor::BinaryColor, prelude::*, primitives::Rectangle};
use st7920_driver::interface::Interface;
use st7920_driver::{
    Address, Buffer, Command, Direction, DoubleBuffered, Error, PixelBuffer, St7920, TestPicture,
    TextLine, TextOnly, Timing, big5, gb2312,
};

use crate::{Board, LOOK_MS, format, start_page};

#[derive(Clone, Copy, Debug)]
pub struct Page {
    pub number: u8,
    caption: &'static str,
    test: Test,
}

#[derive(Clone, Copy, Debug)]
enum Test {
    Picture,
    SlowClock,
    Layers,
    StartUp,
    Reverse,
    Shift,
    DisplayOff,
    Sleep,
    Refresh,
    Flip,
    Scroll,
    Rom,
    Pace(Timing),
}

const fn page(number: u8, test: Test, caption: &'static str) -> Page {
    Page {
        number,
        caption,
        test,
    }
}

const fn fast_with(run_us: u16) -> Test {
    Test::Pace(Timing::FAST.with_run_us(run_us))
}

#[rustfmt::skip]
pub const PAGES: [Page; 18] = [
    page(1, Test::Picture, "Picture\nA frame, an F\nand unbroken\nstripes"),
    page(2, Test::SlowClock, "Slow clock\nThe same picture"),
    page(3, Test::Layers, "Layers\nA word, inverted\nwhere it crosses\na stripe"),
    page(4, Test::StartUp, "Start-up\nA blank, then\nthe picture, and\nno noise"),
    page(5, Test::Reverse, "Reverse\nRows 0 and 2\ninvert, and\ncome back"),
    page(6, Test::Shift, "Shift\nThe text moves\n4 columns right,\nand stays"),
    page(7, Test::DisplayOff, "Display off\nAll blank, then\nall back"),
    page(8, Test::Sleep, "Sleep\nBlank or not,\nthen the picture\nwithout its word"),
    page(9, Test::Refresh, "Refresh\nSteady text,\nand no flicker"),
    page(10, Test::Flip, "Flips\nFlip 0 to 5,\ndark and light,\neach at once"),
    page(11, Test::Scroll, "Scroll\nStripes glide\nup, straight\nand unbroken"),
    page(12, Test::Rom, "Font ROM\nYour ROM's line\nis the same as\nthe top line"),
    page(13, Test::Pace(Timing::SLOW), "Pace\nUnbroken bars\nTiming::SLOW"),
    page(14, Test::Pace(Timing::DATASHEET), "Pace\nUnbroken bars\nTiming::\nDATASHEET"),
    page(15, fast_with(56), "Pace\nUnbroken bars\nTiming::FAST\n.with_run_us(56)"),
    page(16, fast_with(44), "Pace\nUnbroken bars\nTiming::FAST\n.with_run_us(44)"),
    page(17, fast_with(32), "Pace\nUnbroken bars\nTiming::FAST\n.with_run_us(32)"),
    page(18, Test::Pace(Timing::FAST), "Pace\nUnbroken bars\nTiming::FAST"),
];

/// The hanzi 中文 as pixels, for those who cannot read them. Each has a word for a row.
#[rustfmt::skip]
const HANZI: [[u16; 16]; 2] = [
    [0, 0x0100, 0x0100, 0x0100, 0x3FF8, 0x2108, 0x2108, 0x2108, 0x2108, 0x3FF8, 0x0100, 0x0100, 0x0100, 0x0100, 0x0100, 0],
    [0, 0x0200, 0x0100, 0x7FFC, 0x0820, 0x0820, 0x0440, 0x0440, 0x0280, 0x0100, 0x0280, 0x0440, 0x0820, 0x1010, 0x600C, 0],
];

impl Page {
    /// The SPI clock for a serial bus. A slower wire than 1 MHz would hide the fast paces.
    pub const fn spi_hz(&self) -> u32 {
        match self.test {
            // At this rate, one sync byte serves a whole run.
            Test::SlowClock => 150_000,
            _ => 1_000_000,
        }
    }

    /// Says what should be seen, and then shows it. An error goes to the log.
    pub fn show<I: Interface<Error: Debug>>(&self, bus: I, board: &mut impl Board) {
        let result = match self.test {
            Test::StartUp => self.start_up(bus, board),
            Test::Refresh => self.refresh(bus, board),
            Test::Flip => self.flip(bus, board),
            Test::Scroll => self.scroll(bus, board),
            _ => self.show_plain(bus, board),
        };
        if let Err(error) = result {
            board.log(&format(format_args!("{error}")));
        }
    }

    /// Shows the caption. Afterwards only the page's number is left of it.
    fn begin<I: Interface, B: Buffer>(
        &self,
        mut lcd: St7920<I, B>,
        board: &mut impl Board,
    ) -> Result<St7920<I, B>, Error<I::Error>> {
        let caption = format(format_args!("{} {}", self.number, self.caption));
        start_page(&mut lcd, board, &caption)?;
        board.wait_ms(LOOK_MS);
        lcd.clear_text();
        self.print_number(&mut lcd)?;
        lcd.flush()?;
        Ok(lcd)
    }

    fn print_number<I: Interface, B: Buffer>(
        &self,
        lcd: &mut St7920<I, B>,
    ) -> Result<(), Error<I::Error>> {
        Ok(lcd.print_fmt(7, 0, format_args!("#{}", self.number))?)
    }

    /// The pages that need only the default buffer policy.
    fn show_plain<I: Interface>(
        &self,
        bus: I,
        board: &mut impl Board,
    ) -> Result<(), Error<I::Error>> {
        let lcd = &mut self.begin(St7920::new(bus), board)?;
        match self.test {
            Test::Layers => draw_layers(lcd)?,
            Test::Reverse => {
                print_rows(lcd)?;
                let line = TextLine::First;
                lcd.command(Command::Reverse { line, on: true })?;
                look(lcd, board)?;
                lcd.command(Command::Reverse { line, on: false })?;
            }
            Test::Shift => {
                print_rows(lcd)?;
                look(lcd, board)?;
                lcd.command(Command::ShiftDisplay(Direction::Right))?;
                lcd.command(Command::ShiftDisplay(Direction::Right))?;
                lcd.refresh()?;
            }
            Test::DisplayOff => {
                draw_layers(lcd)?;
                look(lcd, board)?;
                lcd.set_display_on(false)?;
                look(lcd, board)?;
                lcd.set_display_on(true)?;
            }
            Test::Sleep => {
                draw_layers(lcd)?;
                look(lcd, board)?;
                lcd.sleep()?;
                lcd.clear_text();
                self.print_number(lcd)?;
                look(lcd, board)?;
                lcd.wake()?;
            }
            Test::Rom => {
                draw(lcd, |x, y| {
                    x >= 96
                        && y < 16
                        && HANZI[x as usize / 16 % 2][y as usize] << (x % 16) >= 0x8000
                });
                lcd.print(0, 1, "GB2312\nBIG5")?;
                lcd.print_encoded(12, 1, gb2312!("中文"))?;
                lcd.print_encoded(12, 2, big5!("中文"))?;
            }
            Test::Pace(timing) => {
                // The bytes are F0 and 0F in turn, so one that is lost inverts the rest of its row.
                draw(lcd, |x, y| (x + 4) % 16 < 8 && !is_behind_number(x, y));
                lcd.set_timing(timing);
            }
            _ => draw_picture(lcd)?,
        }
        look(lcd, board)
    }

    fn start_up<I: Interface>(
        &self,
        bus: I,
        board: &mut impl Board,
    ) -> Result<(), Error<I::Error>> {
        let mut lcd = self.begin(St7920::with_buffer(bus, TextOnly), board)?;
        hide_noise(&mut lcd)?;
        let lcd = &mut St7920::new(lcd.release()).with_timing(Timing::SLOW);
        draw_picture(lcd)?;
        self.print_number(lcd)?;
        look(lcd, board)
    }

    fn refresh<I: Interface>(&self, bus: I, board: &mut impl Board) -> Result<(), Error<I::Error>> {
        let lcd = &mut self.begin(St7920::with_buffer(bus, TextOnly), board)?;
        hide_noise(lcd)?;
        print_rows(lcd)?;
        for _ in 0..20 {
            lcd.refresh()?;
            board.wait_ms(50);
        }
        look(lcd, board)
    }

    fn flip<I: Interface>(&self, bus: I, board: &mut impl Board) -> Result<(), Error<I::Error>> {
        let lcd = &mut self.begin(St7920::with_buffer(bus, DoubleBuffered), board)?;
        for step in 0..6 {
            board.wait_ms(700);
            lcd.clear(BinaryColor::from(step % 2 == 1))?;
            lcd.print_fmt(5, 2, format_args!("Flip {step}"))?;
            lcd.flush()?;
        }
        look(lcd, board)
    }

    fn scroll<I: Interface>(&self, bus: I, board: &mut impl Board) -> Result<(), Error<I::Error>> {
        let lcd = &mut self.begin(St7920::with_buffer(bus, DoubleBuffered), board)?;
        // The driver scrolls only while there is no text. These steps pass all 64 positions.
        lcd.clear_text();
        for step in 0..66 {
            draw(lcd, |x, y| (x + y + step) % 24 < 6);
            lcd.flush()?;
            board.wait_ms(80);
        }
        look(lcd, board)
    }
}

fn look<I: Interface, B: Buffer>(
    lcd: &mut St7920<I, B>,
    board: &mut impl Board,
) -> Result<(), Error<I::Error>> {
    lcd.flush()?;
    board.wait_ms(LOOK_MS);
    Ok(())
}

fn is_behind_number(x: i32, y: i32) -> bool {
    (44..84).contains(&x) && y < 16
}

fn draw<I, B: PixelBuffer>(lcd: &mut St7920<I, B>, is_on: impl Fn(i32, i32) -> bool) {
    let pixels = (0..64).flat_map(|y| (0..128).map(move |x| (x, y)));
    let Ok(()) = lcd.fill_contiguous(&lcd.bounding_box(), pixels.map(|(x, y)| is_on(x, y).into()));
}

fn draw_picture<I: Interface>(lcd: &mut St7920<I>) -> Result<(), Error<I::Error>> {
    TestPicture::new().draw(lcd)?;
    let behind_number = Rectangle::new(Point::new(54, 1), Size::new(28, 16));
    Ok(lcd.fill_solid(&behind_number, BinaryColor::Off)?)
}

fn draw_layers<I: Interface>(lcd: &mut St7920<I>) -> Result<(), Error<I::Error>> {
    draw_picture(lcd)?;
    Ok(lcd.print(6, 2, "Text")?)
}

fn print_rows<I: Interface, B: Buffer>(lcd: &mut St7920<I, B>) -> Result<(), Error<I::Error>> {
    lcd.print(0, 0, "Row 0\nRow 1\nRow 2\nRow 3")?;
    lcd.flush()
}

/// Fills the pixels in view with noise, as after power-up. `TextOnly` keeps them hidden.
fn hide_noise<I: Interface>(lcd: &mut St7920<I, TextOnly>) -> Result<(), Error<I::Error>> {
    (0..32).try_for_each(|row| lcd.write_ram(Address::gdram(row, 0)?, &noise(row.into())))
}

/// A row of words that look random, and are the same for the same `seed`.
pub fn noise(seed: u32) -> [u16; 16] {
    core::array::from_fn(|word| {
        let mixed = (16 * seed + word as u32 + 1).wrapping_mul(0x9E37_79B9);
        ((mixed ^ mixed >> 15).wrapping_mul(0x85EB_CA6B) >> 16) as u16
    })
}
