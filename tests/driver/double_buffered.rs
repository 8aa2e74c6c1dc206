//! `DoubleBuffered`: whole pictures, and scrolling.

use proptest::collection::vec;
use proptest::prelude::*;

use crate::random::{assumption, config, drawing, fate, reverse, setup, time_limit};
use crate::support::model::{GDRAM, Place};
use crate::support::ops::{Draw, Fate, Io, Op};
use crate::support::scenes::{Costs, SCENES, floor};
use crate::support::trial::Trial;
use crate::support::*;

fn flipping() -> (Simulator, Lcd<DoubleBuffered>) {
    Setup::SERIAL.start(DoubleBuffered)
}

/// The bytes of each picture, each of which must appear at once.
fn play(sim: &Simulator, lcd: &mut Lcd<DoubleBuffered>, pictures: &[Glass]) -> Vec<u64> {
    let show = |picture: &Glass| {
        draw(lcd, picture);
        let before = sim.bytes();
        let frames = film(sim, || lcd.flush().unwrap());
        assert!(frames.len() <= 2 && frames.last() == Some(picture));
        sim.bytes() - before
    };
    pictures.iter().map(show).collect()
}

/// A window on an endless page of noise.
fn noise_from(top: i32) -> Glass {
    Glass::from_fn(128, 64, |x, y| {
        let seed = (y as i32 + top + 100) as u32 * 128 + x as u32;
        seed.wrapping_mul(seed).wrapping_mul(0x9E37_79B9) >> 31 == 1
    })
}

#[test]
fn an_update_costs_its_difference_from_the_picture_before_last() {
    for (name, _) in SCENES {
        let (pictures, (sim, mut lcd)) = (scene(name), flipping());
        let bytes = play(&sim, &mut lcd, &pictures);
        for update in 2..pictures.len() {
            let least = floor(&pictures[update - 2], &pictures[update], Costs::BYTES);
            let sent = bytes[update];
            assert!(
                sent <= u64::from(least) + 1,
                "{name} {update}: {sent} against {least}"
            );
        }
        if name == "log" {
            assert!(bytes[5..].iter().sum::<u64>() <= 12 * 160, "{bytes:?}");
        }
    }
}

#[test]
fn a_flip_is_one_instruction_and_an_unchanged_picture_sends_nothing() {
    let (sim, mut lcd) = flipping();
    play(&sim, &mut lcd, &[noise_from(0), blank(), blank()]);
    sim.take_log();
    assert!(!lcd.needs_flush());
    draw(&mut lcd, &noise_from(0));
    lcd.flush().unwrap();
    lcd.flush().unwrap();
    assert_eq!(sent(&sim), "60");
}

#[test]
fn a_moved_picture_sends_only_the_rows_that_come_into_view() {
    let (sim, mut lcd) = flipping();
    let tops = [0, 1, 9, 25, 41, 57, 73, 70, 54, 53];
    let bytes = play(&sim, &mut lcd, &tops.map(noise_from));
    for (pair, bytes) in tops.windows(2).zip(&bytes[1..]) {
        assert!(
            *bytes <= u64::from(pair[0].abs_diff(pair[1])) * 34 + 1,
            "{pair:?}: {bytes}"
        );
    }
    assert_eq!(sim.registers().scroll, (32 + 53) % 64);
}

#[test]
fn it_only_flips_with_scrolling_off_or_over_text_or_a_cursor_or_reverse_video() {
    type Prepare = fn(Lcd<DoubleBuffered>) -> Lcd<DoubleBuffered>;
    let table: [Prepare; 4] = [
        |lcd| lcd.with_auto_scroll(false),
        |mut lcd| lcd.print(0, 0, "text").map(|()| lcd).unwrap(),
        |mut lcd| lcd.set_cursor(0, 0, Cursor::Blink).map(|()| lcd).unwrap(),
        |mut lcd| {
            lcd.command(Command::Reverse {
                line: TextLine::First,
                on: true,
            })
            .map(|()| lcd)
            .unwrap()
        },
    ];
    for prepare in table {
        let (sim, lcd) = flipping();
        let mut lcd = prepare(lcd);
        for (top, scroll) in [(0, 32), (4, 0), (8, 32)] {
            draw(&mut lcd, &noise_from(top));
            lcd.flush().unwrap();
            assert_eq!(sim.registers().scroll, scroll);
        }
    }
}

#[test]
fn text_or_a_cursor_that_is_still_in_view_rules_a_scroll_out() {
    for with_text in [true, false] {
        let (sim, mut lcd) = flipping();
        match with_text {
            true => lcd.print(0, 1, "going").unwrap(),
            false => lcd.set_cursor(0, 1, Cursor::Underline).unwrap(),
        }
        draw(&mut lcd, &noise_from(0));
        lcd.flush().unwrap();
        lcd.clear_text();
        lcd.hide_cursor();
        draw(&mut lcd, &noise_from(4));
        lcd.flush().unwrap();
        assert_eq!((sim.registers().scroll, sim.glass()), (0, noise_from(4)));
    }
}

#[test]
fn a_cursor_that_is_set_during_a_scroll_waits_for_the_pages_to_be_in_line() {
    let (sim, mut lcd) = flipping();
    play(&sim, &mut lcd, &[noise_from(0)]);
    draw(&mut lcd, &noise_from(4));
    lcd.flush_some(20).unwrap();
    lcd.set_cursor(0, 0, Cursor::Underline).unwrap();
    let mut states = Vec::new();
    while lcd.flush_some(20).unwrap() > 0 {
        states.push((sim.registers().scroll, sim.registers().cursor));
    }
    assert!(states.contains(&(36, false)) && !states.contains(&(36, true)));
    assert_eq!(states.last(), Some(&(0, true)));
}

#[test]
fn a_change_next_to_an_empty_screen_is_no_scroll() {
    let (sim, mut lcd) = flipping();
    lcd.invert(&rectangle(0, 0, 40, 3));
    lcd.flush().unwrap();
    assert_eq!(sim.registers().scroll, 32);
}

#[test]
fn text_or_a_cursor_after_a_scroll_brings_the_pages_back_in_line() {
    type Show = fn(&mut St7920<bus::AnyBus<false>, DoubleBuffered>);
    let table: [(Show, u8); 3] = [
        (
            |lcd| {
                lcd.print(0, 0, "AB")
                    .map(|()| lcd.flush())
                    .unwrap()
                    .unwrap()
            },
            0x41,
        ),
        (|lcd| lcd.write_ram(ddram(0, 0), &[0x4344]).unwrap(), 0x43),
        (
            |lcd| lcd.command(Command::Cursor(Cursor::Blink)).unwrap(),
            0x20,
        ),
    ];
    for (show, first_code) in table {
        let (sim, mut lcd) = flipping();
        play(&sim, &mut lcd, &[0, 5].map(noise_from));
        assert_eq!(sim.registers().scroll, 37);
        show(&mut lcd);
        assert_eq!((sim.registers().scroll, lcd.needs_flush()), (0, false));
        assert_eq!(sim.ram(Ram::Ddram)[0].to_be_bytes()[0], first_code);
    }
}

#[test]
fn a_program_that_draws_between_all_slices_sees_whole_pictures_in_order() {
    let (pictures, (sim, mut lcd)) = (scene("noise"), flipping());
    let frames = film(&sim, || {
        for picture in &pictures {
            draw(&mut lcd, picture);
            lcd.flush_some(300).unwrap();
        }
    });
    let place = |frame| {
        pictures
            .iter()
            .position(|picture| picture == frame)
            .unwrap()
    };
    let shown: Vec<_> = frames[1..].iter().map(place).collect();
    // A frame of 1,088 bytes takes under four slices, and the next one is fixed as it ends.
    assert_eq!((shown.len(), shown[0]), (4, 0));
    assert!(
        shown
            .windows(2)
            .all(|pair| (3..=4).contains(&(pair[1] - pair[0]))),
        "{shown:?}"
    );
}

#[test]
fn what_the_policy_takes_for_itself_is_refused_and_changes_nothing() {
    let (sim, mut lcd) = flipping();
    lcd.command(Command::SetAddress(ddram(1, 15))).unwrap();
    sim.take_log();
    let results = [
        lcd.command(Command::Scroll(0)),
        lcd.command(Command::Reverse {
            line: TextLine::Third,
            on: true,
        }),
        lcd.command(Command::SetAddress(gdram(32, 0))),
        lcd.write_ram(gdram(63, 0), &[1]),
        lcd.write_ram(ddram(1, 15), &[0x4142; 2]),
        lcd.write_data(&[0x4142; 2]),
    ];
    assert_eq!(results, [Err(InputError::TakenByDoubleBuffering.into()); 6]);
    lcd.flush().unwrap();
    assert_eq!(sent(&sim), "");
}

#[test]
fn after_a_take_over_a_direct_write_is_seen_whichever_page_was_in_view() {
    for pictures in [&[][..], &[noise_from(0)]] {
        let (sim, mut lcd) = flipping();
        play(&sim, &mut lcd, pictures);
        let mut lcd = St7920::with_buffer(lcd.release(), DoubleBuffered);
        lcd.assume_running();
        lcd.write_ram(gdram(0, 0), &[0x8000]).unwrap();
        assert_eq!(sim.glass(), Glass::from_fn(128, 64, |x, y| x + y == 0));
    }
}

#[test]
fn a_toggle_that_spi_miscounted_on_either_page_can_be_put_right_from_what_is_seen() {
    let on = Command::Reverse {
        line: TextLine::First,
        on: true,
    };
    // Each toggle is three octets and two changes of CS.
    for operations in 0..10 {
        let (sim, mut lcd) = flipping();
        sim.fail_after(operations, Failure::After);
        lcd.command(on).ok();
        sim.cancel_failure();
        for _page in 0..2 {
            lcd.invert(&rectangle(127, 63, 1, 1));
            lcd.flush().unwrap();
            lcd.assume_reversed(TextLine::First, sim.glass().pixel(0, 0));
            lcd.command(on).unwrap();
        }
        assert_eq!(
            sim.registers().reverse,
            [true, false, true, false],
            "{operations}"
        );
    }
}

#[test]
fn a_line_that_an_earlier_program_left_reversed_is_steady_once_the_driver_is_told() {
    type Start = fn(&mut Lcd<DoubleBuffered>);
    let table: [Start; 4] = [
        |_| {},
        |lcd| lcd.init().unwrap(),
        |lcd| lcd.assume_running(),
        |lcd| {
            lcd.assume_running();
            lcd.flush().unwrap();
        },
    ];
    for (row, start) in table.into_iter().enumerate() {
        let (sim, mut lcd) = flipping();
        let (line, on) = (TextLine::First, true);
        lcd.command(Command::Reverse { line, on }).unwrap();
        let mut lcd = St7920::with_buffer(lcd.release(), DoubleBuffered);
        start(&mut lcd);
        lcd.assume_reversed(line, on);
        for x in 0..4 {
            light(&mut lcd, x, 63);
            lcd.flush().unwrap();
            assert!(sim.glass().pixel(0, 0), "start {row}, flush {x}");
        }
    }
}

#[test]
fn after_a_flip_a_report_of_reverse_video_speaks_for_the_page_in_view_alone() {
    let (sim, mut lcd) = flipping();
    let (line, on) = (TextLine::First, true);
    lcd.command(Command::Reverse { line, on }).unwrap();
    let mut lcd = St7920::with_buffer(lcd.release(), DoubleBuffered);
    lcd.init().unwrap();
    for (x, both_pages) in [(0, false), (1, true)] {
        light(&mut lcd, x, 63);
        lcd.flush().unwrap();
        lcd.assume_reversed(line, sim.glass().pixel(0, 0));
        lcd.command(Command::Reverse { line, on }).unwrap();
        assert_eq!(sim.registers().reverse, [both_pages, false, true, false]);
    }
}

#[test]
fn a_visible_cursor_shows_after_every_slice() {
    for budget in 8..24 {
        let (sim, mut lcd) = flipping();
        lcd.set_cursor(2, 1, Cursor::Underline).unwrap();
        lcd.flush().unwrap();
        for slice in 0..400 {
            lcd.invert(&rectangle(64, slice % 7, 20, 1));
            lcd.print_fmt(8, 3, format_args!("{slice}")).unwrap();
            lcd.flush_some(budget).unwrap();
            assert!(sim.glass().pixel(16, 31), "slice {slice} of {budget} bytes");
        }
    }
}

#[test]
fn after_a_take_over_a_read_gives_what_is_in_view_whichever_page_that_was() {
    for flips in 1..=2 {
        for (ram, at) in [(Ram::Gdram, gdram(0, 0)), (Ram::Ddram, ddram(0, 0))] {
            let (sim, mut lcd) = Setup::on(Wiring::OpenDrain8).start::<_, false>(DoubleBuffered);
            for flip in 0..flips {
                light(&mut lcd, flip, 0);
                lcd.print_fmt(0, 0, format_args!("{flip}")).unwrap();
                lcd.flush().unwrap();
            }
            let mut lcd = St7920::with_buffer(lcd.release(), DoubleBuffered);
            lcd.assume_running();
            let mut read = [0];
            lcd.read_ram(at, &mut read).unwrap();
            let held = sim.ram(ram);
            let top = held.len() * usize::from(sim.registers().scroll) / 64;
            assert_eq!(read, [held[top]], "{ram} after {flips} flips");
        }
    }
}

fn op() -> impl Strategy<Value = Op> {
    let send = prop_oneof![6 => Just(Io::Flush), 4 => (0..400_usize).prop_map(Io::FlushSome), 4 => time_limit().prop_map(Io::FlushForUs), 1 => Just(Io::Refresh)];
    prop_oneof![
        4 => drawing().prop_map(Op::Draw),
        4 => (-16..=16).prop_map(|rows| Op::Draw(Draw::MoveUp(rows))),
        1 => (0..16_u8, 0..2_u8, "[a-d 温度]{1,6}").prop_map(|(column, row, text)| Op::Print(column, row, text)),
        2 => Just(Op::ClearText),
        10 => (send, fate()).prop_map(|(io, fate)| Op::Io(io, fate)),
    ]
}

/// What depends on the page in view, in series that would seldom come together by chance.
fn ops_on_a_page() -> impl Strategy<Value = Vec<Op>> {
    let blocking = |io| Op::Io(io, Fate::Blocking);
    let invert = |width, height| Op::Draw(Draw::Invert(rectangle(0, 0, width, height)));
    let call = prop_oneof![
        3 => Just(Io::Flush),
        1 => (0..80_usize).prop_map(Io::FlushSome),
        1 => Just(Io::Init),
        2 => reverse().prop_map(Io::Command),
    ];
    let one = prop_oneof![
        4 => drawing().prop_map(Op::Draw),
        1 => Just(Op::SetCursor(2, 1, Cursor::Underline)),
        4 => assumption(),
        8 => (call, fate()).prop_map(|(io, fate)| Op::Io(io, fate)),
    ];
    prop_oneof![
        12 => one.prop_map(|op| vec![op]),
        2 => (1..100_u32, 8..16_usize).prop_map(move |(width, budget)| {
            let slices = vec![blocking(Io::FlushSome(budget)); 3];
            [vec![blocking(Io::Flush), invert(width, 1)], slices].concat()
        }),
        1 => (assumption(), 0..512_usize).prop_map(move |(assumption, word)| {
            let read = blocking(Io::ReadRam(Place(GDRAM, word), 16));
            vec![invert(256, 64), blocking(Io::Flush), assumption, read]
        }),
    ]
}

proptest! {
    #![proptest_config(config())]

    #[test]
    fn reverse_video_the_cursor_and_reads_follow_the_page_in_view(
        setup in setup(),
        ops in vec(ops_on_a_page(), 1..40),
    ) {
        each!(setup, build[DoubleBuffered], |sim, lcd| {
            let mut trial = Trial::new(setup, &sim, &mut lcd);
            let flush = Op::Io(Io::Flush, Fate::Blocking);
            trial.apply(&flush);
            trial.apply_all(&ops.concat());
            trial.apply(&flush);
        });
    }
}

proptest! {
    #![proptest_config(ProptestConfig { cases: config().cases / 4, ..config() })]

    #[test]
    fn after_every_byte_the_display_shows_a_picture_that_was_flushed(
        setup in setup(),
        first in drawing(),
        ops in vec(op(), 1..30),
    ) {
        each!(setup, start[DoubleBuffered], |sim, lcd| {
            let mut trial = Trial::new(setup, &sim, &mut lcd);
            // The picture in view, and those that have been handed to a flush since.
            let mut pictures = vec![(trial.model.picture(), false)];
            for op in [Op::Draw(first.clone())].iter().chain(&ops).chain([&Op::Io(Io::Flush, Fate::Blocking)]) {
                if matches!(op, Op::Io(..)) {
                    pictures.push((trial.model.picture(), trial.model.has_text()));
                }
                for (frame, scroll) in film_with_scroll(&sim, || trial.apply(op)) {
                    // The one exception: text is due while the pages are out of line.
                    let aligning = scroll % 32 != 0 && pictures.iter().any(|&(_, has_text)| has_text);
                    match pictures.iter().position(|(picture, _)| *picture == frame) {
                        Some(place) => drop(pictures.drain(..place)),
                        None => prop_assert!(aligning, "half drawn: {frame:?}"),
                    }
                }
            }
        });
    }
}

/// The display and the scroll position after each byte of `work` that changes either.
fn film_with_scroll<T>(sim: &Simulator, work: impl FnOnce() -> T) -> Vec<(Glass, u8)> {
    let frames = std::rc::Rc::new(std::cell::RefCell::new(Vec::new()));
    let (reel, chip) = (frames.clone(), sim.clone());
    sim.watch(move |display| {
        let (frame, mut reel) = (
            (display.clone(), chip.registers().scroll),
            reel.borrow_mut(),
        );
        if reel.last() != Some(&frame) {
            reel.push(frame);
        }
    });
    work();
    sim.unwatch();
    frames.take()
}
