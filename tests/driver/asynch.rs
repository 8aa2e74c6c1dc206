//! The async versions.

use std::time::Duration;

use embedded_hal_bus::spi::ExclusiveDevice;
use st7920_driver::interface::{NoCs, Serial};
use st7920_sim::Line::Rst;

use crate::support::*;

const AWAITING: [Wiring; 4] = [
    Wiring::Spi(1_000_000),
    Wiring::Parallel8,
    Wiring::Parallel4,
    Wiring::PolledOpenDrain4,
];

#[test]
fn each_async_version_sends_the_same_bytes_at_the_same_times() {
    let picture = &scene("chart")[0];
    for wiring in AWAITING.into_iter().chain([Wiring::Spi(200_000)]) {
        let (blocking, awaited);
        each!(Setup::on(wiring), build[Shadowed], |sim, lcd| {
            lcd.init().unwrap();
            draw(&mut lcd, picture);
            assert_eq!(lcd.flush_some(32), Ok(32));
            lcd.flush().unwrap();
            lcd.command(Command::Home).unwrap();
            lcd.write_ram(gdram(1, 1), &[1, 2]).unwrap();
            lcd.write_data(&[0x4142]).unwrap();
            lcd.refresh().unwrap();
            lcd.reset(&mut sim.pin(Rst)).unwrap();
            blocking = sim.take_log();
        });
        each!(Setup::on(wiring), build[Shadowed], |sim, lcd| {
            sim.block_on(async {
                lcd.init_async().await.unwrap();
                draw(&mut lcd, picture);
                assert_eq!(lcd.flush_some_async(32).await, Ok(32));
                lcd.flush_async().await.unwrap();
                lcd.command_async(Command::Home).await.unwrap();
                lcd.write_ram_async(gdram(1, 1), &[1, 2]).await.unwrap();
                lcd.write_data_async(&[0x4142]).await.unwrap();
                lcd.refresh_async().await.unwrap();
                lcd.reset_async(&mut sim.pin(Rst)).await.unwrap();
            });
            awaited = sim.take_log();
        });
        assert!(blocking == awaited);
    }
}

#[test]
fn a_flush_dropped_at_any_await_is_made_good_by_the_next() {
    for wiring in AWAITING.into_iter().chain([Wiring::SpiTwoWire(200_000)]) {
        each!(Setup::on(wiring), start[Shadowed, Lean], |sim, lcd| {
            for polls in 1.. {
                lcd.invert(&rectangle(8, 8, 16, 2));
                lcd.print(0, 3, "new").unwrap();
                let finished = sim.poll_times(polls, lcd.flush_async()).is_some();
                lcd.invert(&rectangle(8, 8, 16, 2));
                lcd.clear_text();
                sim.block_on(lcd.flush_async()).unwrap();
                assert_eq!(sim.glass(), blank(), "after {polls} polls");
                if finished {
                    assert!(polls > 15);
                    break;
                }
            }
        });
    }
}

#[test]
fn a_full_frame_under_a_10_ms_timeout_finishes_within_15_tries() {
    let picture = &scene("noise")[0];
    for wiring in AWAITING {
        each!(Setup::on(wiring), start[Shadowed, Lean], |sim, lcd| {
            draw(&mut lcd, picture);
            let finished = (0..15).find_map(|_| sim.timeout(Duration::from_millis(10), lcd.flush_async()));
            assert_eq!(finished, Some(Ok(())));
            assert_eq!(&sim.glass(), picture);
        });
    }
}

#[test]
fn a_start_up_ends_under_a_50_ms_timeout_and_a_refresh_under_one_of_25() {
    let picture = &scene("noise")[0];
    for wiring in AWAITING {
        each!(Setup::on(wiring), build[Shadowed], |sim, lcd| {
            draw(&mut lcd, picture);
            for timeout in [50, 25].map(Duration::from_millis) {
                let finished = (0..15).find_map(|_| sim.timeout(timeout, lcd.flush_async()));
                assert_eq!(finished, Some(Ok(())));
                assert_eq!(&sim.glass(), picture);
                sim.scramble(7);
                lcd.start_refresh();
            }
        });
    }
}

#[test]
fn a_dropped_reset_does_not_leave_the_chip_in_reset() {
    for polls in 1..6 {
        let (sim, mut lcd) = serial();
        assert_eq!(
            sim.poll_times(polls, lcd.reset_async(&mut sim.pin(Rst))),
            None
        );
        lcd.print(0, 0, "alive").unwrap();
        lcd.flush().unwrap();
        assert_eq!(sim.text()[0].trim_end(), "alive");
        assert!(sim.registers().display);
    }
}

#[test]
fn a_wait_of_zero_never_reaches_the_timer() {
    struct Timer(u32);
    impl embedded_hal_async::delay::DelayNs for Timer {
        async fn delay_ns(&mut self, ns: u32) {
            self.0 = self.0.min(ns);
        }
    }

    let (sim, mut shortest) = (Simulator::new(st7920_sim::Bus::Serial), Timer(u32::MAX));
    let spi = ExclusiveDevice::new(sim.spi(200_000), NoCs, sim.delay()).unwrap();
    let mut lcd = St7920::new(Serial::new(spi, &mut shortest, 200_000));
    sim.block_on(lcd.init_async()).unwrap();
    assert!((1..u32::MAX).contains(&shortest.0));
}
