//! `Banded` and `render`.

use std::{convert::Infallible, iter};

use st7920_sim::Line;

use crate::support::*;

/// A picture with no blank tile.
fn speckle() -> Glass {
    Glass::from_fn(128, 64, |x, y| (x * x + 3 * y * y + x * y) % 7 < 3)
}

fn painter(picture: &Glass) -> impl FnMut(&mut Band) -> Result<(), Infallible> {
    |band| {
        draw(band, picture);
        Ok(())
    }
}

fn dots(points: &[(i32, i32)]) -> impl FnMut(&mut Band) -> Result<(), Infallible> {
    |band| band.draw_iter(points.iter().map(|&at| Pixel(at.into(), BinaryColor::On)))
}

/// A driver that has rendered the picture, with an empty log.
fn showing(picture: &Glass) -> (Simulator, Lcd<Banded>) {
    let (sim, mut lcd) = Setup::SERIAL.build(Banded);
    lcd.render(painter(picture)).unwrap();
    sim.take_log();
    (sim, lcd)
}

#[test]
fn the_bands_start_blank_and_cover_the_screen_once() {
    for (panel, &(.., width, height)) in PANELS.iter().enumerate() {
        let (sim, mut lcd) = Setup::SERIAL.panel(panel).start::<_, false>(Banded);
        for rotation in ROTATIONS {
            lcd.set_rotation(rotation);
            let size = match rotation {
                Rotation::Deg0 | Rotation::Deg180 => Size::new(width as u32, height as u32),
                Rotation::Deg90 | Rotation::Deg270 => Size::new(height as u32, width as u32),
            };
            let mut covered = Vec::new();
            let fill_own_area = |band: &mut Band| {
                assert_eq!(band.size(), size);
                covered.extend(band.area().points());
                band.fill_solid(&band.area(), BinaryColor::On)
            };
            lcd.render(fill_own_area).unwrap();
            covered.sort_by_key(|point| (point.y, point.x));
            assert!(Rectangle::new(Point::zero(), size).points().eq(covered));
            assert_eq!(sim.glass(), Glass::from_fn(width, height, |_, _| true));

            lcd.render(dots(&[])).unwrap();
            assert_eq!(sim.glass(), Glass::from_fn(width, height, |_, _| false));
        }
    }
}

#[test]
fn a_band_clips_a_fill_of_any_size() {
    let (sim, mut lcd) = showing(&blank());
    // It ends just before column 20 and row 13.
    let area = rectangle(i32::MIN, i32::MIN, (1 << 31) + 20, (1 << 31) + 13);
    let on = BinaryColor::On;
    let corner = Glass::from_fn(128, 64, |x, y| x < 20 && y < 13);
    lcd.render(|band| band.fill_solid(&area, on)).unwrap();
    assert_eq!(sim.glass(), corner);
    lcd.render(|band| band.fill_contiguous(&area, iter::repeat(on)))
        .unwrap();
    assert_eq!(sim.glass(), corner);
    lcd.render(dots(&[(i32::MIN, 0), (0, i32::MAX), (-1, 8), (128, 8)]))
        .unwrap();
    assert_eq!(sim.glass(), blank());
}

#[test]
fn only_the_tiles_that_differ_are_sent() {
    let (sim, mut lcd) = showing(&blank());
    lcd.render(dots(&[(17, 40)])).unwrap();
    let blank_rows = (0x89..0x90).map(|row| format!(" : {row:02X} 88 : 00 00 00 00"));
    let tile = format!("88 88 : 00 00 40 00{}", blank_rows.collect::<String>());
    assert!(sent(&sim).ends_with(&tile));

    let mut bytes_for = |points| measure(&sim, || lcd.render(dots(points)).unwrap()).0;
    assert_eq!(bytes_for(&[(17, 40)]), 0);
    // Neighbours share an address.
    assert_eq!(bytes_for(&[(32, 47)]), 8 * (2 + 8));
    assert_eq!(bytes_for(&[(32, 47), (0, 0), (127, 0)]), 2 * 8 * (2 + 4));
}

#[test]
fn every_pair_of_pixels_in_a_tile_is_told_from_a_blank_one() {
    let (sim, mut lcd) = Setup::SERIAL.panel(2).start::<_, false>(Banded);
    let tile: Vec<_> = rectangle(0, 0, 32, 8)
        .points()
        .map(<(i32, i32)>::from)
        .collect();
    // A CRC is linear, so pairs with the first pixel stand for all pairs as far apart.
    for &other in &tile[1..] {
        lcd.render(dots(&[])).unwrap();
        let (bytes, _) = measure(&sim, || lcd.render(dots(&[tile[0], other])).unwrap());
        assert_eq!(bytes, 8 * (2 + 4), "{other:?}");
    }
}

#[test]
fn render_starts_the_chip_out_of_sight_and_writes_each_pixel_once() {
    let picture = speckle();
    for wiring in Wiring::QUIET_STARTERS {
        for reading in Reading::ALL {
            each!(
                Setup::on(wiring).reading(reading),
                build[Banded],
                |sim, lcd| {
                    let frames = film(&sim, || lcd.render(painter(&picture)).unwrap());
                    assert_eq!(frames, [blank(), picture.clone()]);
                    assert!(sim.bytes() < 1_152 + 250, "{}", sim.bytes());
                }
            );
        }
    }
}

#[test]
fn until_a_render_any_other_start_shows_blank_pixels() {
    let starts: [fn(&mut Lcd<Banded>) -> _; 4] = [
        |lcd| lcd.init(),
        |lcd| lcd.flush(),
        |lcd| lcd.command(Command::Graphics(true)),
        |lcd| lcd.command(Command::Scroll(40)),
    ];
    for start in starts {
        let (sim, mut lcd) = Setup::SERIAL.build(Banded);
        assert_eq!(film(&sim, || start(&mut lcd).unwrap()), [blank()]);
        assert!(sim.registers().graphics && !lcd.needs_flush());
    }
}

#[test]
fn a_first_render_that_is_cut_leaves_no_noise_and_no_wrong_crc() {
    let picture = speckle();
    let (sim, mut lcd) = Setup::SERIAL.build::<_, false>(Banded);
    sim.fail_after(2_000, Failure::Before);
    assert!(lcd.render(painter(&picture)).is_err());
    assert!((200..1_000).contains(&sim.bytes()), "{}", sim.bytes());
    assert_eq!(film(&sim, || lcd.flush().unwrap()), [blank()]);
    lcd.render(painter(&picture)).unwrap();
    assert_eq!(sim.glass(), picture);
}

#[test]
fn flushes_and_refreshes_leave_the_pixels_alone() {
    let picture = speckle();
    let (sim, mut lcd) = showing(&picture);
    let frames = film(&sim, || {
        lcd.refresh().unwrap();
        lcd.assume_running();
        while lcd.flush_some(8).unwrap() > 0 {}
        // A new driver too.
        let mut lcd = St7920::with_buffer(lcd.release(), Banded);
        lcd.assume_running();
        lcd.flush().unwrap();
        assert!(!lcd.needs_flush());
    });
    assert_eq!(frames, [picture]);
}

#[test]
fn the_next_render_restores_the_picture_after_anything() {
    type Mishap = fn(&Simulator, &mut Lcd<Banded>);
    let mishaps: [Mishap; 7] = [
        |_, lcd| lcd.init().unwrap(),
        |sim, lcd| lcd.reset(&mut sim.pin(Line::Rst)).unwrap(),
        |sim, lcd| {
            sim.scramble(1);
            lcd.refresh().unwrap();
        },
        |sim, lcd| {
            sim.scramble(2);
            lcd.assume_running();
        },
        |sim, lcd| {
            sim.power_cycle();
            lcd.assume_power_lost();
        },
        |_, lcd| lcd.write_ram(gdram(31, 15), &[0x1234; 3]).unwrap(),
        |_, lcd| {
            let (direction, shift_display) = (Direction::Left, false);
            lcd.command(Command::EntryMode {
                direction,
                shift_display,
            })
            .unwrap();
            lcd.command(Command::SetAddress(gdram(9, 9))).unwrap();
            lcd.write_data(&[0x1234; 5]).unwrap();
        },
    ];
    let picture = speckle();
    for (index, mishap) in mishaps.into_iter().enumerate() {
        let (sim, mut lcd) = showing(&picture);
        mishap(&sim, &mut lcd);
        assert_ne!(sim.glass(), picture, "mishap {index}");
        lcd.render(painter(&picture)).unwrap();
        assert_eq!(sim.glass(), picture, "mishap {index}");
    }
}

#[test]
fn a_direct_write_costs_the_next_render_only_its_words() {
    let (sim, mut lcd) = showing(&blank());
    lcd.write_ram(gdram(3, 5), &[0xFFFF]).unwrap();
    assert!(sent(&sim).ends_with("83 85 : FF FF") && sim.bytes() < 1_152 + 250);
    lcd.render(dots(&[])).unwrap();
    assert_eq!(sent(&sim), "83 85 : 00 00");
}

#[test]
fn a_render_that_is_cut_anywhere_can_be_undone() {
    let (before, after) = ([(0, 0), (70, 1)], [(1, 7), (71, 2)]);
    let expected = Glass::from_fn(128, 64, |x, y| before.contains(&(x as i32, y as i32)));
    // At this pace the clean tile between the two is written over, so a cut may spoil it too.
    each!(Setup::SERIAL.at(PACES[1]), start[Banded], |sim, lcd| {
        lcd.render(dots(&before)).unwrap();
        for operations in 0.. {
            sim.fail_after(operations, Failure::After);
            if lcd.render(dots(&after)).is_ok() {
                assert!(sim.cancel_failure() && operations > 16);
                break;
            }
            lcd.render(dots(&before)).unwrap();
            assert_eq!(sim.glass(), expected, "cut after {operations}");
        }
    });
}

#[test]
fn renders_that_are_dropped_again_and_again_get_there() {
    let picture = speckle();
    let (sim, mut lcd) = showing(&blank());
    let tries = (1..20).find(|_| {
        let outcome = sim.poll_times(1_500, lcd.render_async(painter(&picture)));
        outcome.is_some_and(|result| result.is_ok())
    });
    assert!(tries.is_some_and(|tries| tries > 2), "{tries:?}");
    assert_eq!(sim.glass(), picture);
}

#[test]
fn a_full_frame_is_rendered_under_the_timeouts_that_the_manual_gives() {
    let manual = include_str!("../../docs/timing.md");
    let rule = manual.split_once("longer than one row: ").unwrap().1;
    let mut figures = rule.split(' ').filter_map(|word| word.parse::<u64>().ok());
    let [usual_ms, slow_ms, lowest_khz, slow_khz] = [(); 4].map(|()| figures.next().unwrap());

    let spi = |khz| Wiring::Spi(1_000 * khz as u32);
    let fast_clocks = [slow_khz, 222, 250, 333, 1_000].map(spi);
    let usual = fast_clocks
        .into_iter()
        .chain([Wiring::Parallel8, Wiring::Parallel4]);
    let slow = [lowest_khz, 100, slow_khz].map(|khz| (spi(khz), slow_ms));
    let picture = speckle();
    for (wiring, timeout_ms) in usual.map(|wiring| (wiring, usual_ms)).chain(slow) {
        each!(Setup::on(wiring), start[Banded], |sim, lcd| {
            let timeout = us(1_000 * timeout_ms);
            let mut render = |_| sim.timeout(timeout, lcd.render_async(painter(&picture)));
            assert_eq!((0..200).find_map(&mut render), Some(Ok(())));
            assert_eq!(sim.glass(), picture);
        });
    }
}

#[test]
fn the_async_version_sends_the_same_bytes() {
    let picture = speckle();
    let [blocking, awaited] = [false, true].map(|awaited| {
        let (sim, mut lcd) = Setup::SERIAL.build::<_, false>(Banded);
        lcd.print(0, 0, "温度").unwrap();
        match awaited {
            true => sim.block_on(lcd.render_async(painter(&picture))).unwrap(),
            false => lcd.render(painter(&picture)).unwrap(),
        }
        assert!(sim.text()[0].starts_with("温度"));
        sent(&sim)
    });
    assert_eq!(blocking, awaited);
}

#[test]
fn graphics_that_are_switched_off_stay_off() {
    let picture = speckle();
    let (sim, mut lcd) = showing(&blank());
    lcd.command(Command::Graphics(false)).unwrap();
    assert_eq!(
        film(&sim, || lcd.render(painter(&picture)).unwrap()),
        [blank()]
    );
    lcd.command(Command::Graphics(true)).unwrap();
    assert_eq!(sim.glass(), picture);
}
