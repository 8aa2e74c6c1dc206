//! Reading, and the busy flag.

use std::time::Duration;

use crate::support::*;

const POLLED: [Wiring; 2] = [Wiring::PolledPort8, Wiring::PolledOpenDrain4];

#[test]
fn all_four_rams_read_back_as_written() {
    let words = [0x4142, 0xD6D0, 0x0002];
    let places = [
        ddram(1, 15),
        Address::cgram(Glyph::Second, 14).unwrap(),
        Address::iram(12).unwrap(),
        gdram(3, 14),
        gdram(63, 0),
    ];
    for (wiring, pace) in Wiring::READABLE
        .into_iter()
        .flat_map(|wiring| PACES.map(|pace| (wiring, pace)))
    {
        each!(Setup::on(wiring).at(pace), start[Shadowed, TextOnly], |sim, lcd| {
            lcd.command(Command::EntryMode { direction: Direction::Left, shift_display: true }).unwrap();
            for at in places {
                lcd.write_ram(at, &words).unwrap();
                let mut read = [[0; 3]; 2];
                lcd.read_ram(at, &mut read[0]).unwrap();
                sim.block_on(lcd.read_ram_async(at, &mut read[1])).unwrap();
                assert_eq!(read, [words; 2], "{at:?}");
            }
            assert!(!sim.registers().increment);
        });
    }
}

#[test]
fn a_read_of_gdram_gets_a_new_address_after_word_15() {
    let (sim, mut lcd) = Setup::on(Wiring::OpenDrain8).start::<_, false>(Shadowed);
    lcd.read_ram(gdram(3, 14), &mut [0; 3]).unwrap();
    assert_eq!(sent(&sim), "83 8E 83 80");
    sim.block_on(lcd.read_ram_async(gdram(3, 14), &mut [0; 2]))
        .unwrap();
    assert_eq!(sent(&sim), "83 8E");
}

#[test]
fn a_read_gives_what_the_chip_holds_and_not_the_drivers_copy() {
    each!(
        Setup::on(Wiring::OpenDrain8),
        start[Shadowed],
        |sim, lcd| {
            let mut read = [0; 16];
            lcd.read_ram(gdram(40, 0), &mut read).unwrap();
            assert_eq!(read, sim.ram(Ram::Gdram)[640..656]);
            assert_ne!(read, [0; 16]);
        }
    );
}

#[test]
fn a_read_of_too_many_words_sends_nothing() {
    each!(
        Setup::on(Wiring::OpenDrain8),
        start[Shadowed],
        |sim, lcd| {
            let refused = InputError::TooManyWords { words: 2, room: 1 };
            assert_eq!(lcd.read_ram(ddram(3, 15), &mut [0; 2]), Err(refused.into()));
            assert_eq!(sent(&sim), "");
        }
    );
}

#[test]
fn the_status_holds_the_busy_flag_and_the_address_counter() {
    for wiring in Wiring::READABLE {
        each!(Setup::on(wiring), start[Shadowed], |sim, lcd| {
            lcd.command(Command::SetAddress(ddram(1, 5))).unwrap();
            assert!(lcd.status().unwrap().is_busy());
            assert!(sim.block_on(lcd.status_async()).unwrap().is_busy());
            assert_eq!(lcd.address_counter(), Ok(0x15));
            let status = lcd.status().unwrap();
            assert_eq!((status.is_busy(), status.address_counter()), (false, 0x15));
            lcd.write_data(&[0x4142]).unwrap();
            assert_eq!(sim.block_on(lcd.address_counter_async()), Ok(0x16));
            assert!(!lcd.status().unwrap().is_busy());
        });
    }
}

#[test]
fn polling_a_quick_chip_is_at_least_twice_as_fast_as_waiting() {
    let quick = (
        Timing::DATASHEET,
        Chip::DATASHEET.with_busy_time(Duration::from_micros(20)),
    );
    let frame_time = |wiring| {
        let time;
        each!(Setup::on(wiring).at(quick), start[Shadowed], |sim, lcd| {
            lcd.clear(BinaryColor::On).unwrap();
            time = measure(&sim, || lcd.flush().unwrap()).1;
            assert_eq!(sim.glass(), Glass::from_fn(128, 64, |_, _| true));
        });
        time
    };
    for (polled, timed) in POLLED
        .into_iter()
        .zip([Wiring::Parallel8, Wiring::Parallel4])
    {
        assert!(2 * frame_time(polled) <= frame_time(timed));
    }
}

#[test]
fn polling_keeps_up_with_a_chip_that_is_slower_than_the_timing() {
    let sluggish = (
        Timing::DATASHEET,
        Chip::DATASHEET.with_busy_time(Duration::from_micros(200)),
    );
    for wiring in POLLED {
        each!(
            Setup::on(wiring).at(sluggish),
            start[Shadowed],
            |sim, lcd| {
                lcd.print(0, 0, "OK").unwrap();
                sim.block_on(lcd.flush_async()).unwrap();
                let mut read = [0];
                lcd.read_ram(ddram(0, 0), &mut read).unwrap();
                sim.block_on(lcd.read_ram_async(ddram(0, 0), &mut read))
                    .unwrap();
                assert_eq!(read, [0x4F4B]);
            }
        );
    }
}

#[test]
fn the_start_up_sequence_is_timed_and_reads_no_flag() {
    for wiring in POLLED {
        each!(Setup::on(wiring), build[Shadowed], |sim, lcd| {
            sim.hold_busy(true);
            assert_eq!(lcd.init(), Err(Error::BusyTimeout));
            assert!(sent(&sim).contains(" 08"));
        });
    }
}

#[test]
fn a_flag_that_stays_high_times_out_within_50_ms_and_loses_nothing() {
    for (wiring, pace) in POLLED
        .into_iter()
        .flat_map(|wiring| PACES.map(|pace| (wiring, pace)))
    {
        each!(Setup::on(wiring).at(pace), start[Shadowed], |sim, lcd| {
            lcd.print(0, 0, "late").unwrap();
            sim.hold_busy(true);
            let (_, blocking) = measure(&sim, || assert_eq!(lcd.flush(), Err(Error::BusyTimeout)));
            let (_, awaited) = measure(&sim, || {
                assert_eq!(sim.block_on(lcd.flush_async()), Err(Error::BusyTimeout))
            });
            for time in [blocking, awaited] {
                assert!((19..50).contains(&time.as_millis()), "{time:?}");
            }
            sim.hold_busy(false);
            lcd.flush().unwrap();
            assert_eq!(sim.text()[0].trim_end(), "late");
        });
    }
}

#[test]
fn a_refresh_after_polling_leaves_a_slow_chip_its_time() {
    let slow = Chip::DATASHEET.with_busy_time(Duration::from_micros(83));
    for wiring in POLLED {
        each!(
            Setup::on(wiring).at((Timing::DATASHEET, slow)),
            start[Shadowed],
            |_sim, lcd| {
                light(&mut lcd, 0, 0);
                lcd.flush().unwrap();
                lcd.refresh().unwrap();
            }
        );
    }
}

#[test]
fn polling_needs_no_waits_at_all() {
    let none = (Timing::DATASHEET.with_run_us(0).with_change_us(0))
        .with_instruction_us(0)
        .with_clear_us(0);
    for wiring in POLLED {
        each!(
            Setup::on(wiring).at((none, Chip::DATASHEET)),
            start[Shadowed],
            |sim, lcd| {
                lcd.write_ram(ddram(0, 0), &[0x4F4B, 0x2121]).unwrap();
                let mut read = [[0; 2]; 2];
                lcd.read_ram(ddram(0, 0), &mut read[0]).unwrap();
                sim.block_on(lcd.read_ram_async(ddram(0, 0), &mut read[1]))
                    .unwrap();
                assert_eq!(read, [[0x4F4B, 0x2121]; 2]);
                lcd.command(Command::Home).unwrap();
                lcd.refresh().unwrap();
            }
        );
    }
}
