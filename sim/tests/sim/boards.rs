//! What real boards add: inexact delays, counters, slow calls and slow pull-ups.

use std::time::Duration;

use embedded_hal::{
    delay::DelayNs,
    digital::{InputPin, OutputPin},
    spi::SpiBus,
};
use st7920_sim::{Bus, DelayKind, Line, Rule, Simulator};

use crate::host::{Host, micros};

fn nanos(nanos: u64) -> Duration {
    Duration::from_nanos(nanos)
}

/// Returns when a delay of `asked` that begins at `start` ends, blocking and async alike.
#[track_caller]
fn end_of(kind: DelayKind, start: u64, asked: u32) -> u128 {
    let [blocking, asynchronous] = [(); 2].map(|()| {
        let sim = Simulator::new(Bus::Serial);
        sim.advance(nanos(start));
        sim
    });
    blocking.delay_of(kind).delay_ns(asked);
    let mut delay = asynchronous.delay_of(kind);
    asynchronous.block_on(embedded_hal_async::delay::DelayNs::delay_ns(
        &mut delay, asked,
    ));
    assert_eq!(blocking.now(), asynchronous.now());
    blocking.now().as_nanos()
}

#[test]
fn a_delay_on_ticks_rounds_up_and_counts_from_the_tick_in_progress() {
    let megahertz = DelayKind::Ticks { hz: 1_000_000 };
    assert_eq!(end_of(megahertz, 0, 1_001), 2_000);
    assert_eq!(end_of(megahertz, 999, 300), 1_000);
    assert_eq!(end_of(megahertz, 999, 0), 999);
    // 72 µs is 3 ticks of 30,517.6 ns, of which the first has all but passed.
    assert_eq!(
        end_of(DelayKind::Ticks { hz: 32_768 }, 30_517, 72_000),
        91_553
    );
    assert_eq!(end_of(DelayKind::Ticks { hz: 32_768 }, 91_553, 1), 122_071);
}

#[test]
fn a_delay_in_whole_microseconds_drops_the_fraction_and_overflows_at_zero() {
    assert_eq!(end_of(DelayKind::WholeMicros, 7, 2_999), 2_007);
    for asked in [0, 999] {
        assert_eq!(end_of(DelayKind::WholeMicros, 0, asked), 4_294_967_296_000);
    }
}

#[test]
fn sleeps_and_slow_calls_add_their_time() {
    let sleep = DelayKind::Sleep {
        overshoot: micros(55),
    };
    let slow = DelayKind::SlowCall { cost: micros(20) };
    assert_eq!([0, 10].map(|asked| end_of(sleep, 0, asked)), [0, 55_010]);
    assert_eq!(
        [0, 10].map(|asked| end_of(slow, 0, asked)),
        [20_000, 20_010]
    );
}

#[test]
fn a_counter_follows_the_clock_and_wraps_at_its_width() {
    let sim = Simulator::new(Bus::Serial);
    let counter = sim.counter(168_000_000).with_read_cost(micros(1));
    assert_eq!([counter.ticks(), counter.ticks()], [168, 336]);
    assert_eq!(counter.clone().starting_at(u32::MAX).ticks(), 503);
    sim.advance(Duration::from_secs(30) - micros(5));
    assert_eq!(
        counter.ticks(),
        (5_040_000_000 - 168_u64 - (1 << 32)) as u32
    );
    assert_eq!(
        counter.with_bits(24).ticks(),
        (5_040_000_000_u64 % (1 << 24)) as u32
    );
    assert_eq!(sim.counter(0).ticks(), 0);
}

#[test]
fn every_pin_call_has_its_cost() {
    let sim = Simulator::builder(Bus::Parallel8)
        .pin_cost(nanos(30))
        .build();
    let mut e = sim.pin(Line::E);
    e.set_high().unwrap();
    e.set_high().unwrap();
    sim.open_drain_pin(Line::D0).is_low().unwrap();
    sim.port().float().unwrap();
    e.set_low().unwrap();
    let pulse = sim.violations()[0];
    assert_eq!(
        (pulse.rule, pulse.measured, pulse.time),
        (Rule::EHigh, nanos(120), nanos(150))
    );
}

#[test]
fn an_spi_transfer_has_its_cost_once_and_a_flush_none() {
    let host = Host::ready_with(Bus::Serial, |builder| builder.spi_call_cost(micros(50)));
    let mut spi = host.sim.spi(1_000_000);
    spi.write(&[0; 3]).and_then(|()| spi.flush()).unwrap();
    assert_eq!(host.sim.now(), micros(74));
    host.sim.block_on(async {
        use embedded_hal_async::spi::SpiBus;
        SpiBus::write(&mut spi, &[0; 3]).await.unwrap();
        SpiBus::flush(&mut spi).await.unwrap();
    });
    assert_eq!(host.sim.now(), micros(148));
}

fn slow_lines(bus: Bus, rise: u64) -> Host {
    Host::ready_with(bus, |builder| builder.rise_time(nanos(rise)))
}

#[test]
fn a_released_line_reads_low_until_it_has_risen() {
    let sim = slow_lines(Bus::Parallel8, 400).sim;
    let mut pin = sim.open_drain_pin(Line::D3);
    pin.set_low().and_then(|()| pin.set_high()).unwrap();
    sim.advance(nanos(399));
    pin.set_high().unwrap();
    assert_eq!(pin.is_high(), Ok(false));
    sim.advance(nanos(1));
    assert_eq!(pin.is_high(), Ok(true));
}

#[test]
fn a_driven_line_is_not_slowed() {
    let sim = slow_lines(Bus::Parallel8, 400).sim;
    let mut port = sim.port();
    port.drive(0x00).and_then(|()| port.float()).unwrap();
    port.drive(0xF0).unwrap();
    assert_eq!(port.read(), Ok(0xF0));
    sim.advance(nanos(300));
    port.float().unwrap();
    sim.advance(nanos(399));
    assert_eq!(port.read(), Ok(0xF0));
}

#[test]
fn the_setup_time_of_a_write_runs_from_the_end_of_the_rise() {
    let write = |e_high| {
        let host = slow_lines(Bus::Parallel8, 400);
        let mut port = host.sim.port();
        port.drive(0x00).and_then(|()| port.float()).unwrap();
        host.play(&[(Line::E, true, e_high), (Line::E, false, 0)]);
        (host.sim.take_log()[0].value, host.broken())
    };
    assert_eq!(write(399), (0x00, vec![Rule::DataSetup]));
    assert_eq!(write(439), (0xFF, vec![Rule::DataSetup]));
    assert_eq!(write(440), (0xFF, vec![]));
}

#[test]
fn lines_that_the_chip_held_low_rise_after_a_read_unless_another_begins() {
    let host = slow_lines(Bus::Parallel4, 3_500);
    host.send(&[0x8F]);
    // The F is sampled 3 µs after the chip let go of the 0.
    assert_eq!(host.read(false), 0x0F);
    host.send(&[0x85]).read(false);
    host.sim.advance(nanos(2_499));
    assert_eq!(host.sim.port().read(), Ok(0x5));
    host.sim.advance(nanos(1));
    assert_eq!(host.sim.port().read(), Ok(0xF));
}

#[test]
fn a_read_does_not_hurry_a_line_that_the_mcu_released() {
    let host = slow_lines(Bus::Parallel8, 2_500);
    host.sim.hold_busy(true);
    // D7 is sampled 2 µs after it was released.
    assert_eq!(host.send(&[0x7F]).read(false), 0x3F);
    assert_eq!(host.read(false), 0xBF);
}

#[test]
fn a_tim_delay_takes_nanoseconds_for_microseconds_and_on_the_f1_skips_one() {
    let [f1, f4] = [true, false].map(|skips_one_tick| DelayKind::NanosAsMicros { skips_one_tick });
    assert_eq!([1, 2, 300].map(|ns| end_of(f1, 0, ns)), [0, 2_000, 300_000]);
    assert_eq!(end_of(f4, 0, 1), 1_000);
    let sim = Simulator::new(Bus::Serial);
    let mut delay = sim.delay_of(f1);
    delay.delay_us(1);
    delay.delay_us(72);
    delay.delay_ms(1);
    assert_eq!(sim.now(), micros(1_072));
}

/// A sync byte, and four times "display on".
const FOUR_BYTES: [u8; 9] = [0xF8, 0, 0xC0, 0, 0xC0, 0, 0xC0, 0, 0xC0];

#[test]
fn a_dropped_spi_write_goes_on_for_so_many_octets() {
    use embedded_hal_async::spi::SpiBus;
    for (fifo, bytes) in [(0, 0), (1, 1), (4, 2), (usize::MAX, 4)] {
        let sim = Simulator::builder(Bus::Serial).tie(Line::Cs, true).build();
        let mut spi = (sim.spi(1_000_000).stopping_inside_octets()).going_on_after_drop(fifo);
        assert_eq!(
            sim.timeout(micros(11), SpiBus::write(&mut spi, &FOUR_BYTES)),
            None
        );
        sim.block_on(SpiBus::flush(&mut spi)).unwrap();
        assert_eq!((sim.now(), sim.bytes()), (micros(11), 0));
        sim.advance(micros(61));
        assert_eq!(sim.bytes(), bytes);
    }
}

#[test]
fn an_spi_write_that_returns_early_is_finished_before_the_next() {
    let sim = Simulator::builder(Bus::Serial).tie(Line::Cs, true).build();
    let mut spi = sim.spi(1_000_000).returning_early(2);
    spi.write(&FOUR_BYTES).and(spi.flush()).unwrap();
    assert_eq!((sim.now(), sim.bytes()), (micros(56), 3));
    spi.write(&FOUR_BYTES).unwrap();
    assert_eq!((sim.now(), sim.bytes()), (micros(128), 7));
}

#[test]
fn an_i2c_bus_can_refuse_a_long_write() {
    use embedded_hal::i2c::I2c;
    use st7920_sim::{ExpanderError, ExpanderWiring};
    let sim = Simulator::new(Bus::Parallel4);
    let mut i2c = (sim.expander(ExpanderWiring::PCF8574, 400_000)).with_longest_write(255);
    assert_eq!(i2c.write(0x27, &[0xFF; 256]), Err(ExpanderError::TooLong));
    assert_eq!(i2c.write(0x27, &[0xFF; 255]), Ok(()));
}
