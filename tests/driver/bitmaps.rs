//! Packed rows, in and out.

use embedded_graphics::image::{Image, ImageRaw};

use crate::support::*;

#[test]
fn a_bitmap_loads_as_an_image_draws_and_reads_back_under_every_rotation_on_every_panel() {
    for panel in 0..PANELS.len() {
        let (drawn_sim, mut drawn) = Setup::SERIAL.panel(panel).start::<_, false>(Shadowed);
        each!(Setup::SERIAL.panel(panel), start[Shadowed, Lean], |sim, lcd| {
            for (seed, rotation) in (1_u32..).zip(ROTATIONS) {
                lcd.set_rotation(rotation);
                drawn.set_rotation(rotation);
                let Size { width, height } = lcd.size();
                let stride = width.div_ceil(8);
                let noise = |index: u32| ((index + 7 * seed).wrapping_pow(3).wrapping_mul(0x9E37_79B9) >> 24) as u8;
                let mut bitmap: Vec<u8> = (0..stride * height).map(noise).collect();

                lcd.load_bitmap(&bitmap).unwrap();
                lcd.flush().unwrap();
                let image = ImageRaw::<BinaryColor>::new(&bitmap, width);
                Image::new(&image, Point::zero()).draw(&mut drawn).unwrap();
                drawn.flush().unwrap();
                assert_eq!(sim.ram(Ram::Gdram)[..512], drawn_sim.ram(Ram::Gdram)[..512], "{rotation:?}");

                for row in bitmap.chunks_mut(stride as usize) {
                    *row.last_mut().unwrap() &= 0xFF << (8 * stride - width);
                }
                let rows = (0..).map_while(|y| lcd.pixel_row(y));
                assert_eq!(rows.flatten().collect::<Vec<_>>(), bitmap, "{rotation:?}");
            }
        });
    }
}

#[test]
fn the_rows_are_those_of_a_pbm_file() {
    let (sim, mut lcd) = Setup::SERIAL.panel(1).start::<_, false>(Shadowed);
    lcd.write_ram(gdram(3, 7), &[0xA5FF]).unwrap();
    lcd.set_pixel(Point::new(17, 30), BinaryColor::On);
    lcd.flush().unwrap();
    let rows: Vec<u8> = (0..).map_while(|y| lcd.pixel_row(y)).flatten().collect();
    assert_eq!(rows[3 * 16 + 14..][..2], [0xA5, 0xC0]);
    assert_eq!(
        Glass::from_pbm(&[b"P4 122 32\n", &rows[..]].concat()),
        Some(sim.glass())
    );
}

#[test]
fn a_bitmap_of_another_size_is_refused_and_changes_nothing() {
    let (sim, mut lcd) = serial();
    for bytes in [0, 1023, 1025] {
        let error = InputError::BitmapSize {
            bytes,
            expected: 1024,
        };
        assert_eq!(lcd.load_bitmap(&vec![0xFF; bytes]), Err(error));
    }
    lcd.flush().unwrap();
    assert_eq!(sent(&sim), "");
}

#[test]
fn one_pixel_is_set_under_the_rotation_and_clipped() {
    let (sim, mut lcd) = serial();
    lcd.set_rotation(Rotation::Deg180);
    for (x, y) in [
        (0, 1),
        (5, 5),
        (-1, 0),
        (128, 0),
        (0, 64),
        (i32::MIN, i32::MAX),
    ] {
        lcd.set_pixel(Point::new(x, y), BinaryColor::On);
    }
    lcd.set_pixel(Point::new(5, 5), BinaryColor::Off);
    lcd.flush().unwrap();
    assert_eq!(
        sim.glass(),
        Glass::from_fn(128, 64, |x, y| (x, y) == (127, 62))
    );
}
