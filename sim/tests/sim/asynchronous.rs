//! The async parts, and dropping their futures.

use std::future::pending;

use embedded_hal_async::{delay::DelayNs, spi::SpiBus};
use st7920_sim::{Bus, Failure, Simulator};

use crate::host::{Host, micros};

#[test]
fn async_parts_send_the_same_bytes_in_the_same_time() {
    let (blocking, sim) = (Host::ready(Bus::Serial), Host::ready(Bus::Serial).sim);
    blocking.send(&[0x0C]);
    let result = sim.block_on(async {
        sim.delay().delay_ms(5).await;
        sim.spi(1_000_000).write(&[0xF8, 0x00, 0xC0]).await
    });
    assert_eq!((result, sim.take_log()), (Ok(()), blocking.sim.take_log()));
}

#[test]
fn a_write_can_be_dropped_before_between_and_after_its_octets() {
    let outcomes = [0, 1, 2, 3, 4].map(|polls| {
        let sim = Simulator::new(Bus::Serial);
        let ended = sim
            .poll_times(polls, sim.spi(1_000_000).write(&[0, 0]))
            .is_some();
        (sim.operations(), ended)
    });
    assert_eq!(
        outcomes,
        [(0, false), (0, false), (1, false), (2, false), (2, true)]
    );
}

#[test]
fn a_delay_dropped_at_its_first_poll_takes_no_time() {
    let sim = Simulator::new(Bus::Serial);
    assert_eq!(
        (sim.poll_times(1, sim.delay().delay_us(5)), sim.now()),
        (None, micros(0))
    );
}

#[test]
fn a_timeout_cuts_a_write_at_the_end_of_an_octet() {
    let sim = Simulator::new(Bus::Serial);
    assert_eq!(
        sim.timeout(micros(20), sim.spi(1_000_000).write(&[0; 9])),
        None
    );
    assert_eq!(sim.now(), micros(24));
}

#[test]
fn a_timeout_that_is_met_or_missed_leaves_later_delays_whole() {
    let sim = Simulator::new(Bus::Serial);
    assert_eq!(sim.timeout(micros(10), sim.delay().delay_us(4)), Some(()));
    assert_eq!(sim.timeout(micros(10), sim.delay().delay_us(11)), None);
    sim.block_on(sim.delay().delay_us(100));
    assert_eq!(sim.now(), micros(114));
}

#[test]
fn a_timeout_ends_a_future_that_is_never_woken() {
    let sim = Simulator::new(Bus::Serial);
    assert_eq!(
        (sim.timeout(micros(7), pending::<()>()), sim.now()),
        (None, micros(7))
    );
}

#[test]
#[should_panic = "outside the simulator"]
fn block_on_panics_where_it_would_hang() {
    Simulator::new(Bus::Serial).block_on(pending::<()>());
}

#[test]
fn a_write_that_stops_inside_octets_leaves_the_chip_waiting_for_the_other_bits() {
    for bits in 17..24 {
        let host = Host::ready(Bus::Serial);
        let mut spi = host.sim.spi(1_000_000).stopping_inside_octets();
        let clear = spi.write(&[0xF8, 0x00, 0x10]);
        assert_eq!(host.sim.timeout(micros(bits), clear), None);
        assert_eq!((host.sim.now(), host.sim.bytes()), (micros(bits), 0));
        host.octets(&[0x00]);
        let byte = host.sim.take_log()[0];
        assert_eq!(
            (byte.time.as_nanos(), byte.value),
            (23_500, u8::from(bits >= 20))
        );
    }
}

#[test]
fn such_a_write_still_fails_by_whole_octets() {
    for (failure, time) in [(Failure::Before, 8), (Failure::After, 16)] {
        let sim = Simulator::new(Bus::Serial);
        sim.fail_after(1, failure);
        let mut spi = sim.spi(1_000_000).stopping_inside_octets();
        assert!(sim.block_on(spi.write(&[0; 3])).is_err());
        assert_eq!((sim.now(), sim.operations()), (micros(time), 2));
    }
}
