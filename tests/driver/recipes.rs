//! The manual's recipes for text and bitmaps, on the simulator.

use embedded_graphics::image::ImageRaw;
use embedded_graphics::mono_font::{MonoTextStyle, iso_8859_1, iso_8859_5};
use embedded_graphics::{primitives::*, text::Text};

use crate::support::*;
use crate::text::shown;

// Column, row, columns, rows. A 128x64 module has 16 columns and 4 rows.
const LABEL: TextBox = TextBox::new(0, 0, 8, 1);
const VALUE: Readout = Readout::new(TextBox::new(8, 0, 8, 1)).unit(gb2312!("℃"));

fn status<I, B: Buffer>(lcd: &mut St7920<I, B>, degrees: i32) -> Result<(), InputError> {
    lcd.print_in(LABEL, "Nozzle")?;
    lcd.print_readout(VALUE, degrees)?;
    Ok(())
}

fn dialog<I, B: PixelBuffer>(lcd: &mut St7920<I, B>, question: &str) -> Result<(), InputError> {
    let outside = TextBox::new(0, 1, 16, 3);
    let inside = TextBox::new(1, 2, 14, 1).align(Align::Center);
    lcd.print_in(outside, "")?;
    lcd.highlight(outside, false)?;
    lcd.fill_solid(&inside.area().offset(6), BinaryColor::On)?;
    lcd.fill_solid(&inside.area().offset(4), BinaryColor::Off)?;
    lcd.print_in(inside, question)?;
    Ok(())
}

fn vertical<I, B: PixelBuffer>(lcd: &mut St7920<I, B>, bytes: &[u8], width: i32) {
    for (index, byte) in (0..).zip(bytes) {
        for bit in 0..8 {
            let point = Point::new(index % width, index / width * 8 + bit);
            lcd.set_pixel(point, (byte >> bit & 1 == 1).into());
        }
    }
}

fn celsius<I, B: PixelBuffer>(lcd: &mut St7920<I, B>, degrees: i16) -> Result<(), InputError> {
    lcd.print_in(TextBox::new(10, 1, 6, 1), format_args!("{degrees:4} C"))?;
    let cell = lcd.area_of(TextBox::new(14, 1, 1, 1))?;
    let ring = Circle::new(cell.top_left + Point::new(2, 3), 5);
    let Ok(()) = ring.draw_styled(&PrimitiveStyle::with_stroke(BinaryColor::On, 1), lcd);
    Ok(())
}

fn small<I, B: PixelBuffer>(lcd: &mut St7920<I, B>) {
    let latin = MonoTextStyle::new(&iso_8859_1::FONT_6X10, BinaryColor::On);
    let cyrillic = MonoTextStyle::new(&iso_8859_5::FONT_6X10, BinaryColor::On);
    let Ok(_) = Text::new("Düse 210°C", Point::new(0, 44), latin).draw(lcd);
    let Ok(_) = Text::new("Сопло", Point::new(0, 56), cyrillic).draw(lcd);
}

fn logo<I, B: PixelBuffer>(lcd: &mut St7920<I, B>) {
    const XBM: [u8; 6] = [0x07, 0x02, 0x03, 0x00, 0x81, 0x01]; // 10 pixels wide.
    let bytes = XBM.map(u8::reverse_bits);
    let Ok(()) = ImageRaw::<BinaryColor>::new(&bytes, 10).draw(lcd);
}

#[test]
fn the_recipes_here_are_those_of_the_manual() {
    let text = include_str!("../../docs/text.md");
    let graphics = include_str!("../../docs/graphics.md");
    for (page, name) in [
        (text, "fn status"),
        (text, "fn celsius"),
        (text, "fn small"),
        (text, "fn dialog"),
        (graphics, "fn logo"),
        (graphics, "fn vertical"),
    ] {
        let block = page
            .split("```")
            .find(|block| block.contains(name))
            .unwrap();
        let (_imports, code) = block.split_once("\n\n").unwrap();
        assert!(include_str!("recipes.rs").contains(code), "{name}");
    }
}

/// The part of the display that starts at `left` and `top`, with `#` for a pixel that is on.
#[track_caller]
fn assert_pixels(sim: &Simulator, (left, top): (usize, usize), rows: &[&str]) {
    let glass = sim.glass();
    let dot = |x, y| {
        if glass.pixel(left + x, top + y) {
            '#'
        } else {
            '.'
        }
    };
    let row = |y| (0..rows[0].len()).map(|x| dot(x, y)).collect();
    assert_eq!((0..rows.len()).map(row).collect::<Vec<String>>(), rows);
}

#[test]
fn a_temperature_has_the_roms_sign_with_no_charset() {
    let (sim, lcd) = Setup::SERIAL.start::<_, false>(TextOnly);
    let mut lcd = lcd.with_charset(Charset::NARROW);
    status(&mut lcd, 210).unwrap();
    assert_eq!(shown(&sim, &mut lcd), "Nozzle     210℃|||");
}

#[test]
fn nothing_shows_through_a_dialog_or_touches_its_frame() {
    let (sim, mut lcd) = serial();
    lcd.print(0, 0, "温温温温温温温温").unwrap();
    (1..4).for_each(|row| lcd.print(0, row, "温度温度温度温度").unwrap());
    lcd.clear(BinaryColor::On).unwrap();
    dialog(&mut lcd, "温度温度温度?").unwrap();
    assert_eq!(shown(&sim, &mut lcd), "温温温温温温温温||  温度温度温度?|");

    let glass = sim.glass();
    let within = |x: usize, y: usize, margin: usize| {
        (8 - margin..120 + margin).contains(&x) && (32 - margin..48 + margin).contains(&y)
    };
    let around_text = |x, y| y >= 16 && !within(x, y, 0) && glass.pixel(x, y);
    let frame = |x, y| within(x, y, 6) && !within(x, y, 4);
    assert_eq!(
        Glass::from_fn(128, 64, around_text),
        Glass::from_fn(128, 64, frame)
    );
}

#[test]
fn a_bitmap_for_an_ssd1306_has_its_top_pixel_in_bit_0() {
    let (sim, mut lcd) = serial();
    // By the SSD1306's datasheet, these are two pages of three columns.
    vertical(&mut lcd, &[0x03, 0x01, 0x80, 0x00, 0x01, 0x02], 3);
    lcd.flush().unwrap();
    assert_pixels(&sim, (0, 0), &["##.", "#..", "..."]);
    assert_pixels(&sim, (0, 7), &["..#", ".#.", "..#"]);
}

#[test]
fn a_narrow_degree_sign_stands_alone_in_the_cell_before_the_c() {
    let (sim, mut lcd) = serial();
    for (degrees, row) in [(210, "|           210 C||"), (-5, "|            -5 C||")] {
        celsius(&mut lcd, degrees).unwrap();
        assert_eq!(shown(&sim, &mut lcd), row);
        let mut cell = ["........"; 16];
        cell[3..8].copy_from_slice(&["...###..", "..##.##.", "..#...#.", "..##.##.", "...###.."]);
        assert_pixels(&sim, (14 * 8, 16), &cell);
    }
}

#[test]
fn the_graphics_fonts_have_accents_and_narrow_cyrillic() {
    let (sim, mut lcd) = serial();
    small(&mut lcd);
    lcd.flush().unwrap();
    let glass = sim.glass();
    let letter = |column: usize, baseline: usize| {
        Glass::from_fn(6, 10, |x, y| glass.pixel(6 * column + x, baseline - 7 + y))
    };
    // The dots of `ü` are above the small letters.
    let has_dots = |column| (0..6).any(|x| letter(column, 44).pixel(x, 1));
    assert_eq!([1, 2, 3].map(has_dots), [true, false, false]);
    // Cyrillic `С` looks like the Latin one. A font without Cyrillic would show five `?`.
    assert_eq!(letter(0, 56), letter(9, 44));
    assert_eq!(letter(1, 56), letter(4, 56));
    assert_ne!(letter(2, 56), letter(3, 56));
}

#[test]
fn an_xbm_picture_is_not_mirrored() {
    let (sim, mut lcd) = serial();
    logo(&mut lcd);
    lcd.flush().unwrap();
    // Pillow wrote the recipe's bytes from this picture.
    assert_pixels(&sim, (0, 0), &["###......#", "##........", "#......##."]);
}
