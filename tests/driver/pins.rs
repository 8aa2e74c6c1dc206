//! The exact octets, pin changes and waits of each adapter.

use embedded_hal::digital::OutputPin;
use embedded_hal_bus::spi::ExclusiveDevice;
use embedded_hal_mock::eh1::delay::{self, CheckedDelay, NoopDelay};
use embedded_hal_mock::eh1::digital::{self, State};
use embedded_hal_mock::eh1::spi;
use st7920_driver::interface::*;

use crate::support::mocks::{after_init, spi_expecting};
use crate::support::*;

/// A pin that expects to be set to these levels, in turn.
fn pin(levels: &str) -> digital::Mock {
    let set = |level| {
        digital::Transaction::set(if level == '1' {
            State::High
        } else {
            State::Low
        })
    };
    digital::Mock::new(&levels.chars().map(set).collect::<Vec<_>>())
}

fn waits(ns: &[u32]) -> CheckedDelay {
    CheckedDelay::new(
        &ns.iter()
            .map(|&ns| delay::Transaction::delay_ns(ns))
            .collect::<Vec<_>>(),
    )
}

/// Sends the instructions `88 89` and the data `40 00`.
fn flush_pixel(bus: impl Interface<Error: std::fmt::Debug>) {
    let mut lcd = after_init(bus, &[]);
    light(&mut lcd, 17, 40);
    lcd.flush().unwrap();
}

#[test]
fn serial_frames_each_byte_and_waits_only_for_what_the_wire_does_not_take() {
    let mut spi = spi_expecting(&[
        [0xF8, 0x80, 0x80],
        [0xF8, 0x80, 0x90],
        [0xFA, 0x40, 0x00],
        [0xFA, 0x00, 0x00],
    ]);
    // 24 bits at 1 MHz leave 48 of the 72 µs. The first microsecond ends on a tick.
    let mut delay = waits(&[1_000, 47_000].repeat(4));
    flush_pixel(Serial::new(spi.clone(), delay.clone(), 1_000_000));
    spi.done();
    delay.done();
}

#[test]
fn serial_counts_the_wire_in_whole_microseconds_and_never_too_long() {
    for hz in [350_000, 500_000, 992_063, 1_312_500, 1_600_000, 2_500_000] {
        let mut spi = spi_expecting(&[[0xF8, 0x00, 0xC0]]);
        let mut delay = waits(&[1_000, 71_000 - 24_000_000 / hz * 1_000]);
        after_init(Serial::new(spi.clone(), delay.clone(), hz), &[])
            .command(Command::Wake)
            .unwrap();
        spi.done();
        delay.done();
    }
}

#[test]
fn serial_sends_a_run_as_one_write_when_the_clock_is_the_wait() {
    let mut spi = spi_expecting(&[[0xF8, 0x80, 0x80, 0x80, 0x90, 0xFA, 0x40, 0x00, 0x00, 0x00]]);
    let mut delay = waits(&[]);
    flush_pixel(Serial::new(spi.clone(), delay.clone(), 222_000));
    spi.done();
    delay.done();
}

#[test]
fn up_to_333_khz_a_sync_byte_before_each_byte_fills_the_wait() {
    for hz in [222_300, 281_250, 328_125, 333_333] {
        let octets = [
            0xF8, 0x80, 0x80, 0xF8, 0x80, 0x90, 0xFA, 0x40, 0, 0xFA, 0, 0,
        ];
        let (mut spi, mut delay) = (spi_expecting(&[octets]), waits(&[]));
        flush_pixel(Serial::new(spi.clone(), delay.clone(), hz));
        spi.done();
        delay.done();
    }
}

#[test]
fn at_333_khz_a_frame_is_32_writes() {
    let row = |y: u8| {
        let address = [0xF8, 0x80 | y & 0x10, y << 4, 0xF8, 0x80, 0];
        [&address[..], &[0xFA, 0xF0, 0xF0].repeat(32)].concat()
    };
    let mut spi = spi_expecting(&(0..32).map(row).collect::<Vec<_>>());
    let mut delay = waits(&[]);
    let mut lcd = after_init(Serial::new(spi.clone(), delay.clone(), 333_000), &[]);
    lcd.clear(BinaryColor::On).unwrap();
    lcd.flush().unwrap();
    spi.done();
    delay.done();
}

#[test]
fn a_fast_run_of_data_is_one_write_at_800_khz() {
    let data = [&[0xFA][..], &[0xF0; 8]].concat();
    let mut spi = spi_expecting(&[vec![0xF8, 0x80, 0x00, 0x80, 0x00], data]);
    let mut lcd = after_init(Serial::new(spi.clone(), NoopDelay, 800_000), &[]);
    lcd.set_timing(Timing::FAST);
    lcd.fill_solid(&rectangle(0, 0, 32, 1), BinaryColor::On)
        .unwrap();
    lcd.flush().unwrap();
    spi.done();
}

#[test]
fn the_chip_select_rests_low_and_is_high_during_a_transfer() {
    let mut bus = spi::Mock::new(&[
        spi::Transaction::write_vec(vec![0xF8, 0x00, 0xC0]),
        spi::Transaction::flush(),
    ]);
    let mut cs = pin("010");
    let device = ExclusiveDevice::new_no_delay(bus.clone(), ActiveHigh(cs.clone())).unwrap();
    after_init(Serial::new(device, NoopDelay, 1_000_000), &[])
        .command(Command::Wake)
        .unwrap();
    bus.done();
    cs.done();
    assert_eq!((NoCs.set_low(), NoCs.set_high()), (Ok(()), Ok(())));
}

#[test]
fn a_clock_out_of_range_is_refused_before_anything_is_sent() {
    for hz in [0, 2_500_001, u32::MAX] {
        let mut spi = spi::Mock::<u8>::new(&[]);
        let error = St7920::new(Serial::new(spi.clone(), NoopDelay, hz))
            .init()
            .unwrap_err();
        assert_eq!(
            error,
            Error::ClockRate {
                hz,
                max_hz: 2_500_000
            }
        );
        assert!(error.to_string().contains("1 to 2500000 Hz"));
        spi.done();
    }
}

#[test]
fn the_slowest_and_the_fastest_clock_work() {
    for hz in [1, 59, 60, 2_500_000] {
        let setup = Setup::on(Wiring::Spi(hz)).at((Timing::DATASHEET, Chip::DATASHEET.at_5v()));
        each!(setup, start[TextOnly], |sim, lcd| {
            lcd.print(0, 0, "Hi").unwrap();
            lcd.flush().unwrap();
            assert_eq!(sim.text()[0].trim_end(), "Hi");
        });
    }
}

#[test]
fn bit_bang_clocks_out_the_frame_and_sets_sid_only_when_it_changes() {
    // Wake is `0C`: 11111000 00000000 11000000.
    let mut mocks = [
        pin("010"),
        pin(&format!("0{}", "10".repeat(24))),
        pin("1010"),
    ];
    // The 48 phases of SCLK and the two of CS leave 22 of the 72 µs.
    // Three holds bring the bus to rest, and the wait comes before the last rise.
    let mut delay = waits(&[&[1_000; 3 + 48][..], &[1_000, 21_000], &[1_000; 2]].concat());
    let [cs, sclk, sid] = mocks.clone();
    after_init(
        BitBang::new(SerialPins { cs, sclk, sid }, delay.clone()),
        &[],
    )
    .command(Command::Wake)
    .unwrap();
    mocks.iter_mut().for_each(digital::Mock::done);
    delay.done();
}

#[test]
fn bit_bang_sends_one_sync_byte_a_run_and_at_a_pin_rate_calls_the_delay_only_between_bytes() {
    // Two runs of two bytes. At 3 MHz, one call covers a phase.
    let bits = 2 * (8 + 2 * 16);
    let mut sclk = pin(&format!("0{}", "10".repeat(bits)));
    // Eight bits count as 4 µs.
    let mut delay = waits(&[1_000, 59_000, 1_000, 63_000].repeat(2));
    let pins = SerialPins {
        cs: Unwired,
        sclk: AnyError(sclk.clone()),
        sid: AnyError(NoCs),
    };
    flush_pixel(BitBang::new(pins, delay.clone()).with_pin_rate(3_000_000));
    sclk.done();
    delay.done();
}

#[test]
fn parallel8_pulses_e_once_a_byte_and_sets_only_the_lines_that_change() {
    // 1000_1000, 1000_1001, 0100_0000 and 0000_0000, from DB0 up.
    let mut data = ["010", "0", "0", "10", "0", "0", "010", "10"].map(pin);
    let mut control = [pin("01"), pin("0"), pin("010101010")];
    let [idle, setup, pulse_and_hold] = [[1_000, 66_000], [1_000, 1_000], [1_000, 2_000]];
    let byte = [setup, idle, pulse_and_hold];
    let mut delay = waits(&[&[2_000][..], &byte.as_flattened().repeat(4)].concat());
    let [rs, rw, e] = control.clone();
    let pins = ParallelPins {
        rs,
        rw,
        e,
        data: <(_, _, _, _, _, _, _, _)>::from(data.clone()),
    };
    flush_pixel(Parallel8::new(pins, delay.clone()));
    data.iter_mut()
        .chain(&mut control)
        .for_each(digital::Mock::done);
    delay.done();
}

#[test]
fn parallel4_sends_the_high_nibble_first() {
    // 8, 8, 8, 9, 4, 0, 0 and 0, from DB4 up.
    let mut data = ["010", "0", "010", "10"].map(pin);
    let mut control = [pin("01"), pin(&format!("0{}", "10".repeat(8)))];
    let [rs, e] = control.clone();
    let pins = ParallelPins {
        rs,
        rw: Unwired,
        e,
        data: <(_, _, _, _)>::from(data.clone()),
    };
    flush_pixel(Parallel4::new(pins, NoopDelay));
    data.iter_mut()
        .chain(&mut control)
        .for_each(digital::Mock::done);
}

#[test]
fn a_users_own_waits_and_pin_times_reach_the_bus() {
    let pins = PinTiming::new(1_500, 2_400, 3_500);
    let timing = Timing::DATASHEET
        .with_run_us(30)
        .with_change_us(50)
        .with_instruction_us(90)
        .with_clear_us(2_000)
        .with_pins(pins);
    // Rounded up, the pin times take 10 µs of each wait. No delay is as long as 1 ms.
    let byte = |rest: &[u32]| [&[1_000, 1_500, 1_000], rest, &[3_000, 5_000]].concat();
    let short = [90, 30, 50, 30, 50, 90].map(|us| byte(&[us * 1_000 - 11_000]));
    let mut delay = waits(&[vec![5_000], short.concat(), byte(&[999_000, 990_000])].concat());
    let bus = Parallel8::new(
        ParallelPins {
            rs: NoCs,
            rw: Unwired,
            e: NoCs,
            data: bus::eight(|_| NoCs),
        },
        delay.clone(),
    );
    let mut lcd = after_init(bus, &[]);
    lcd.set_timing(timing);
    light(&mut lcd, 17, 40);
    lcd.flush().unwrap();
    // A function set, Home, and the byte after it.
    lcd.command(Command::Home).unwrap();
    lcd.command(Command::Display(true)).unwrap();
    delay.done();
}

#[test]
fn every_bus_gives_its_parts_back() {
    let mut mocks = [pin("1"), pin("0"), pin("11"), pin("00"), pin("10")];
    let [a, b, c, d, e] = mocks.clone();

    let (mut cs, NoopDelay) = St7920::new(Serial::new(a, NoopDelay, 1))
        .release()
        .release();
    cs.set_high().unwrap();

    let (mut pins, NoopDelay) = BitBang::new(
        SerialPins {
            cs: Unwired,
            sclk: b,
            sid: c,
        },
        NoopDelay,
    )
    .release();
    pins.sclk.set_low().unwrap();
    pins.sid.set_high().and(pins.sid.set_high()).unwrap();

    let bus = Parallel4::new(
        ParallelPins {
            rs: d,
            rw: Unwired,
            e,
            data: (),
        },
        NoopDelay,
    );
    let (mut pins, NoopDelay) = Polled::new(bus).release().release();
    pins.rs.set_low().and(pins.rs.set_low()).unwrap();
    pins.e.set_high().and(pins.e.set_low()).unwrap();
    mocks.iter_mut().for_each(digital::Mock::done);
}
