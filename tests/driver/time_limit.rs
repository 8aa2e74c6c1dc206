//! `flush_for_us`. The random programs check the time of each call too.

use std::time::Duration;

use embedded_hal::delay::DelayNs;
use st7920_driver::interface::{Burst, ByteTime, Interface, Serial};
use st7920_sim::{Bus, Line};

use crate::support::*;

/// The time of each call until nothing is left.
fn calls<I: Interface<Error: std::fmt::Debug>, B: Buffer>(
    sim: &Simulator,
    lcd: &mut St7920<I, B>,
    limit: u32,
) -> Vec<Duration> {
    let (mut times, mut done) = (Vec::new(), false);
    while !done {
        times.push(measure(sim, || done = lcd.flush_for_us(limit).unwrap()).1);
        assert!(times.len() < 10_000);
    }
    times
}

/// The time of the longest of those calls.
fn longest_call<I: Interface<Error: std::fmt::Debug>, B: Buffer>(
    sim: &Simulator,
    lcd: &mut St7920<I, B>,
    limit: u32,
) -> Duration {
    calls(sim, lcd, limit).into_iter().max().unwrap()
}

#[test]
fn no_call_is_over_its_limit_from_power_up_through_a_refresh_and_a_loss_of_power() {
    let picture = &scene("chart")[0];
    let boards = [Board::IDEAL, Board::IDEAL.pins(100, Some(10_000_000))];
    for (wiring, board) in Wiring::all()
        .into_iter()
        .flat_map(|it| boards.map(|board| (it, board)))
    {
        each!(
            Setup::on(wiring).board(board),
            build[Shadowed],
            |sim, lcd| {
                draw(&mut lcd, picture);
                // The waits between two nibbles of the first two bytes, or of the first.
                for (event, sync_waits) in [(0, 2), (1, 1), (2, 2)] {
                    if event == 1 {
                        sim.scramble(7);
                        sim.take_violations();
                        lcd.start_refresh();
                    } else if event == 2 {
                        sim.power_cycle();
                        lcd.assume_power_lost();
                    }
                    let mut over = calls(&sim, &mut lcd, 1_000);
                    // Pin calls that change a line are CPU time.
                    over.retain(|&time| time > us(1_000) + 150 * board.pin_cost);
                    assert_eq!(
                        over.len(),
                        if wiring.is_four_bit() { sync_waits } else { 0 },
                        "{over:?}"
                    );
                    assert!(over.iter().all(|&time| time < us(4_700)), "{over:?}");
                    assert_eq!(&sim.glass(), picture);
                }
            }
        );
    }
}

#[test]
fn a_full_frame_in_calls_of_a_millisecond_is_within_1_25_of_the_floor() {
    let (sim, mut lcd) = serial();
    draw(&mut lcd, &scene("noise")[0]);
    let times = calls(&sim, &mut lcd, 1_000);
    let share = times
        .iter()
        .sum::<Duration>()
        .div_duration_f64(us(1088 * 72));
    println!("{share:.3} times the floor, in {} calls", times.len());
    assert!(share <= 1.25, "{share}");
}

#[test]
fn a_limit_below_eight_bytes_counts_as_that() {
    for (hz, byte_us) in [(1_000_000, 72), (100_000, 240)] {
        let [least, eight] = [0, 8 * byte_us].map(|limit| {
            let (sim, mut lcd) = Setup::on(Wiring::Spi(hz)).start::<_, false>(Lean);
            draw(&mut lcd, &scene("clock")[0]);
            lcd.set_cursor(2, 1, Cursor::Blink).unwrap();
            calls(&sim, &mut lcd, limit)
        });
        assert_eq!(least, eight);
        assert!(least.iter().all(|&time| time <= us(8 * u64::from(byte_us))));
    }
}

#[test]
fn any_other_call_waits_for_the_rest_of_a_long_wait() {
    let init_time = serial().0.now();
    for slices in 1..80 {
        each!(Setup::SERIAL, build[Shadowed], |sim, lcd| {
            (0..slices).for_each(|_| assert_eq!(lcd.flush_for_us(1_000), Ok(false)));
            match slices % 3 {
                0 => lcd.flush().unwrap(),
                1 => lcd.command(Command::Display(true)).unwrap(),
                _ => while sim.block_on(lcd.flush_some_async(1_000)).unwrap() > 0 {},
            }
            // Slices pause once more before the first byte, and a little for each of the list.
            assert!(sim.now() < init_time + us(7_000), "{:?}", sim.now());
        });
    }
}

#[test]
fn a_clear_that_the_next_call_completes_gets_its_whole_wait() {
    let board = Board {
        cuts_octets: true,
        ..Board::IDEAL
    };
    for wiring in [Wiring::SpiTwoWire(1_000_000), Wiring::BitBangTwoWire] {
        each!(
            Setup::on(wiring).board(board),
            start[TextOnly],
            |sim, lcd| {
                for cut in 1..70 {
                    lcd.command(Command::Display(true)).unwrap();
                    sim.fail_after(cut, Failure::Before);
                    sim.poll_times(cut as usize, lcd.command_async(Command::Clear));
                    sim.cancel_failure();
                    assert!(longest_call(&sim, &mut lcd, 600) <= us(600));
                }
            }
        );
    }
}

#[test]
fn the_nibble_that_a_dropped_refresh_leaves_counts_toward_the_limit() {
    for polls in 1..20 {
        each!(Setup::on(Wiring::Parallel4), start[TextOnly], |sim, lcd| {
            assert_eq!(sim.poll_times(polls, lcd.refresh_async()), None);
            assert!(longest_call(&sim, &mut lcd, 20_000) <= us(20_000));
        });
    }
}

#[test]
fn the_async_version_sends_the_same_bytes_at_the_same_times() {
    let [blocking, awaited] = [false, true].map(|is_async| {
        let (sim, mut lcd) = Setup::SERIAL.build::<_, false>(TextOnly);
        lcd.print(0, 0, "In time").unwrap();
        while !match is_async {
            true => sim.block_on(lcd.flush_for_us_async(700)).unwrap(),
            false => lcd.flush_for_us(700).unwrap(),
        } {}
        sim.take_log()
    });
    assert!(blocking == awaited && blocking.len() > 200);
}

/// A user's own bus, which takes 30 µs after each wait, and may say so.
struct Own {
    bus: Serial<
        st7920_driver::interface::SpiAndCs<st7920_sim::Spi, st7920_sim::Pin>,
        st7920_sim::Delay,
    >,
    delay: st7920_sim::Delay,
    byte_time: Option<ByteTime>,
}

impl Own {
    fn new(sim: &Simulator, byte_time: Option<ByteTime>) -> Self {
        let (spi, cs) = (sim.spi(1_000_000), sim.pin(Line::Cs));
        Self {
            bus: Serial::from_bus(spi, cs, sim.delay(), 1_000_000),
            delay: sim.delay(),
            byte_time,
        }
    }
}

impl Interface for Own {
    type Error = st7920_sim::SpiError;

    fn write(&mut self, burst: &Burst) -> Result<(), Error<Self::Error>> {
        if burst.len() == 0 {
            return self.bus.write(burst);
        }
        burst.singles().try_for_each(|single| {
            self.delay.delay_us(30);
            self.bus.write(&single)
        })
    }

    fn pause(&mut self, ns: u32) {
        self.bus.pause(ns);
    }

    fn byte_time(&self, _: &Timing) -> Option<ByteTime> {
        self.byte_time
    }
}

#[test]
fn a_users_bus_can_tell_its_byte_time_and_need_not() {
    // Untold, the 13 bytes whose waits fit take 102 µs each.
    for (byte_time, longest) in [
        (Some(ByteTime::from_us(30)), 800..=1_000),
        (None, 1_001..=1_326),
    ] {
        let sim = Simulator::new(Bus::Serial);
        let mut lcd = St7920::new(Own::new(&sim, byte_time));
        assert!(longest.contains(&longest_call(&sim, &mut lcd, 1_000).as_micros()));
        assert_eq!((sim.glass(), sim.violations()), (blank(), vec![]));
    }
}

#[test]
fn a_bus_that_tells_no_byte_time_gets_long_waits_in_parts_after_an_error_too() {
    for operations in 0..60 {
        let sim = Simulator::new(Bus::Serial);
        let mut lcd = St7920::new(Own::new(&sim, None));
        sim.fail_after(operations, Failure::Before);
        assert!(lcd.init().is_err());
        let longest = longest_call(&sim, &mut lcd, 1_000);
        assert!(longest <= us(1_400), "{longest:?} after {operations}");
        assert_eq!((sim.glass(), sim.violations()), (blank(), vec![]));
    }
}

#[test]
fn the_cursor_is_in_its_cell_from_the_call_that_turns_the_display_on() {
    for limit in (600..=2_000).step_by(50) {
        let (sim, mut lcd) = Setup::SERIAL.build::<_, false>(Shadowed);
        lcd.set_cursor(4, 1, Cursor::Underline).unwrap();
        while !lcd.flush_for_us(limit).unwrap() {
            let chip = sim.registers();
            assert!(
                !(chip.display && chip.cursor) || chip.address == 0x12,
                "{limit} µs"
            );
        }
    }
}
