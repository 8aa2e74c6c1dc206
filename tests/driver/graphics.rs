//! Drawing, and the picture that it gives on the display.

use embedded_graphics::image::GetPixel;

use crate::support::scenes::SCENES;
use crate::support::*;

fn assert_shows_every_scene(setup: Setup) {
    let frames: Vec<_> = SCENES.iter().flat_map(|(name, _)| scene(name)).collect();
    each!(setup, build[Shadowed, Lean], |sim, lcd| {
        sim.scramble(setup.seed);
        lcd.init().unwrap();
        for frame in &frames {
            draw(&mut lcd, frame);
            lcd.flush().unwrap();
            assert_eq!(&sim.glass(), frame);
        }
    });
}

#[test]
fn every_frame_of_every_scene_is_exact_over_spi_at_every_clock() {
    let clocks = [
        50_000, 100_000, 222_000, 223_000, 333_333, 500_000, 800_000, 801_000, 1_000_000,
        1_310_000, 1_500_000, 1_600_000,
    ];
    for (seed, hz) in (0..).zip(clocks) {
        let pace = PACES[[0, 2, 0, 0, 0, 1, 1, 1, 0, 2, 1, 0][seed as usize]];
        assert_shows_every_scene(Setup {
            seed,
            ..Setup::on(Wiring::Spi(hz)).at(pace)
        });
    }
}

#[test]
fn every_frame_of_every_scene_is_exact_on_the_pin_buses_at_every_pace() {
    let us = std::time::Duration::from_micros;
    let own = (
        Timing::SLOW
            .with_run_us(150)
            .with_change_us(150)
            .with_instruction_us(150),
        Chip::SLOW.with_busy_time(us(150)),
    );
    let paces = [PACES[0], PACES[1], PACES[2], own];
    let setups = [Wiring::BitBang, Wiring::Parallel8, Wiring::Parallel4]
        .map(|wiring| paces.map(|pace| Setup::on(wiring).at(pace)));
    for (seed, setup) in (100..).zip(setups.concat()) {
        assert_shows_every_scene(Setup { seed, ..setup });
    }
}

#[test]
fn a_pixel_goes_to_the_word_that_the_manual_gives() {
    for (panel, (x, y), bytes) in [
        (0, (17, 40), "88 89 : 40 00"),
        (3, (143, 31), "9F 88 : 00 01"),
    ] {
        each!(Setup::SERIAL.panel(panel), start[Shadowed, Lean], |sim, lcd| {
            light(&mut lcd, x, y);
            lcd.flush().unwrap();
            assert_eq!(sent(&sim), bytes);
        });
    }
}

#[test]
fn every_rotation_turns_clockwise_on_every_panel() {
    for (panel, &(.., width, height)) in PANELS.iter().enumerate() {
        let table = [
            (Rotation::Deg0, (width, height), (5, 2)),
            (Rotation::Deg90, (height, width), (width - 3, 5)),
            (Rotation::Deg180, (width, height), (width - 6, height - 3)),
            (Rotation::Deg270, (height, width), (2, height - 6)),
        ];
        for (rotation, (across, down), lit) in table {
            let (sim, lcd) = Setup::SERIAL.panel(panel).start::<_, false>(Lean);
            let mut lcd = lcd.with_rotation(rotation);
            assert_eq!((lcd.rotation(), lcd.panel()), (rotation, PANELS[panel].0));
            assert_eq!(lcd.size(), Size::new(across as u32, down as u32));
            light(&mut lcd, 5, 2);
            lcd.flush().unwrap();
            assert_eq!(
                sim.glass(),
                Glass::from_fn(width, height, |x, y| (x, y) == lit)
            );
        }
    }
}

#[test]
fn nothing_off_the_screen_reaches_the_ram() {
    for (panel, &(.., width, height)) in PANELS.iter().enumerate() {
        each!(Setup::SERIAL.panel(panel), start[Shadowed, Lean], |sim, lcd| {
            let (width, height) = (width as i32, height as i32);
            for (x, y) in [(-1, 0), (0, -1), (width, 0), (0, height), (i32::MIN, i32::MIN), (i32::MAX, i32::MAX)] {
                light(&mut lcd, x, y);
                lcd.fill_solid(&rectangle(x, y, 1, 1), BinaryColor::On).unwrap();
                assert_eq!(lcd.pixel(Point::new(x, y)), None);
            }
            lcd.invert(&rectangle(3, 3, 0, u32::MAX));
            lcd.flush().unwrap();
            assert_eq!(sent(&sim), "");
        });
    }
}

#[test]
fn an_image_whose_colours_run_out_is_drawn_as_far_as_they_go() {
    let mut lcd = St7920::new(());
    lcd.fill_contiguous(&rectangle(-2, -1, 20, 9), [BinaryColor::On; 45])
        .unwrap();
    for point in lcd.bounding_box().points() {
        let lit = (point.y == 0 && point.x < 18) || (point.y == 1 && point.x < 3);
        assert_eq!(GetPixel::pixel(&lcd, point), Some(lit.into()), "{point}");
    }
}

#[test]
fn an_image_over_the_right_edge_skips_the_colours_that_are_off_the_screen() {
    let mut lcd = St7920::new(());
    let diagonal = (0..16).map(|index| BinaryColor::from(index % 5 == 0));
    lcd.fill_contiguous(&rectangle(125, 0, 4, 4), diagonal)
        .unwrap();
    let lit = (lcd.bounding_box().points()).filter(|&point| lcd.pixel(point).unwrap().is_on());
    assert!(lit.eq([(125, 0), (126, 1), (127, 2)].map(Point::from)));
}

#[test]
fn inverting_twice_gives_the_picture_back() {
    let picture = &scene("menu")[0];
    let (sim, mut lcd) = serial();
    draw(&mut lcd, picture);
    let bar = rectangle(3, 28, 100, 9);
    lcd.invert(&bar);
    lcd.flush().unwrap();
    let inverted = |x, y| picture.pixel(x, y) != bar.contains(Point::new(x as i32, y as i32));
    assert_eq!(sim.glass(), Glass::from_fn(128, 64, inverted));
    lcd.invert(&bar);
    lcd.flush().unwrap();
    assert_eq!(&sim.glass(), picture);
}

#[test]
fn clearing_and_redrawing_the_same_picture_sends_nothing() {
    let picture = &scene("noise")[0];
    let (sim, mut lcd) = serial();
    draw(&mut lcd, picture);
    lcd.flush().unwrap();
    draw(&mut lcd, picture);
    assert_eq!(
        measure(&sim, || lcd.flush().unwrap()),
        (0, std::time::Duration::ZERO)
    );
}

#[test]
fn the_lean_buffer_sends_a_word_only_if_drawing_changed_it() {
    let (sim, mut lcd) = Setup::SERIAL.start::<_, false>(Lean);
    lcd.clear(BinaryColor::Off).unwrap();
    light(&mut lcd, 17, 40);
    lcd.flush().unwrap();
    light(&mut lcd, 17, 40);
    lcd.flush().unwrap();
    assert_eq!(sent(&sim), "88 89 : 40 00");
}

#[test]
fn the_test_picture_has_a_frame_an_f_and_stripes_that_no_slip_preserves() {
    for (panel, &(.., width, height)) in PANELS.iter().enumerate() {
        let (sim, mut lcd) = Setup::SERIAL.panel(panel).build::<_, false>(Shadowed);
        TestPicture::new().draw(&mut lcd).unwrap();
        lcd.flush().unwrap();
        let display = sim.glass();
        let row = |y, columns: std::ops::Range<usize>| -> String {
            columns
                .map(|x| if display.pixel(x, y) { '#' } else { '.' })
                .collect()
        };
        assert_eq!(
            [row(0, 0..width), row(height - 1, 0..width)].concat(),
            "#".repeat(2 * width)
        );
        for y in [1, 2, height - 3, height - 2] {
            assert_eq!(row(y, 0..width), format!("#{}#", ".".repeat(width - 2)));
        }
        let letter = [4, 5, 11, 12, 22, 23].map(|y| row(y, 0..22));
        assert_eq!(
            letter,
            [
                "#.....................",
                "#....#############....",
                "#....####.............",
                "#....##########.......",
                "#....####.............",
                "#.....................",
            ]
        );
        assert_eq!(row(12, 24..48), "###.........###.........");
        for y in 4..height - 3 {
            assert_eq!(row(y, 30..100), row(y - 1, 31..101));
            assert_ne!(row(y, 32..64), row(y, 40..72));
            assert_ne!(row(y, 32..64), row(y, 48..80));
        }
    }
}
