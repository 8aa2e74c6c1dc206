//! Screens that imitate the chip, driven as docs/troubleshooting.md says.

use st7920_sim::Operation;

use crate::support::scenes::SCENES;
use crate::support::*;

/// On a serial bus with CS held high.
fn imitation((timing, chip): (Timing, Chip)) -> Setup {
    Setup::on(Wiring::SpiTwoWire(1_000_000)).at((timing, chip.as_imitation()))
}

fn border() -> Glass {
    Glass::from_fn(128, 64, |x, y| x % 127 == 0 || y % 63 == 0)
}

#[test]
fn after_init_and_a_refresh_every_picture_is_exact() {
    let two_pixels = Glass::from_fn(128, 64, |x, y| [(0, 5), (127, 37)].contains(&(x, y)));
    let mut pictures = vec![two_pixels, blank(), border()];
    pictures.extend(SCENES.iter().flat_map(|(name, _)| scene(name)));
    for pace in PACES {
        each!(imitation(pace), start[Shadowed, Lean], |sim, lcd| {
            lcd.refresh().unwrap();
            for picture in &pictures {
                draw(&mut lcd, picture);
                lcd.flush().unwrap();
                assert_eq!(&sim.glass(), picture);
            }
            assert_eq!(sim.notes(), []);
        });
    }
}

#[test]
fn a_refresh_restores_what_was_sent_during_init_or_while_the_display_was_off() {
    each!(imitation(PACES[0]), build[Shadowed, Lean], |sim, lcd| {
        draw(&mut lcd, &border());
        lcd.init().unwrap();
        assert_ne!(sim.glass(), border());
        lcd.refresh().unwrap();
        assert_eq!(sim.glass(), border());

        lcd.set_display_on(false).unwrap();
        draw(&mut lcd, &blank());
        lcd.flush().unwrap();
        lcd.set_display_on(true).unwrap();
        assert_eq!(sim.glass(), border());
        lcd.refresh().unwrap();
        assert_eq!(sim.glass(), blank());
    });
}

/// Such a screen draws a glyph when its cell is written. The simulator does not copy that.
#[test]
fn a_refresh_writes_the_cells_again_after_a_glyph_that_was_redefined() {
    each!(imitation(PACES[0]), start[Shadowed, Lean, TextOnly], |sim, lcd| {
        lcd.print(0, 0, "\u{E000}").unwrap();
        lcd.refresh().unwrap();
        lcd.print(0, 1, "Heating the bed").unwrap();
        assert_eq!(lcd.flush_for_us(1_000), Ok(false));
        lcd.define_glyph(Glyph::First, &[0x8000; 16]);
        lcd.flush().unwrap();
        lcd.refresh().unwrap();
        let after_the_glyph = (sim.take_log().into_iter().rev())
            .take_while(|event| event.operation != Operation::Write(Ram::Cgram));
        let text = after_the_glyph.filter(|event| event.operation == Operation::Write(Ram::Ddram));
        assert_eq!(text.count(), 64);
        assert!(sim.glass().pixel(0, 15));
    });
}

#[test]
fn with_no_framebuffer_the_render_after_a_refresh_is_exact() {
    each!(imitation(PACES[1]), start[Banded], |sim, lcd| {
        lcd.refresh().unwrap();
        for picture in [border()].iter().chain(&scene("chart")) {
            lcd.render(|band| picture.draw(band)).unwrap();
            assert_eq!(&sim.glass(), picture);
        }
        assert_eq!(sim.notes(), []);
    });
}

#[test]
fn direct_writes_still_wrap_within_their_row() {
    each!(imitation(PACES[0]), start[Shadowed, Lean], |sim, lcd| {
        lcd.refresh().unwrap();
        lcd.write_ram(gdram(5, 15), &[1, 0x8000]).unwrap();
        lcd.command(Command::SetAddress(gdram(7, 15))).unwrap();
        lcd.write_data(&[1, 0x8000]).unwrap();
        let lit = [(0, 5), (127, 37), (0, 7), (127, 39)];
        assert_eq!(sim.glass(), Glass::from_fn(128, 64, |x, y| lit.contains(&(x, y))));
    });
}
