//! Waits and frame times, in simulated time.

use std::time::Duration;

use embedded_hal::i2c::{ErrorType, I2c, Operation};

use super::*;

const FLOOR: Duration = Duration::from_micros(1088 * 72);

/// Common rates, and those on each side of a step in the number of octets that a wait takes.
fn clocks() -> impl Iterator<Item = u32> {
    let steps = [72, 100].map(|us| (1..12).map(move |octets| octets * 9_000_000 / us));
    let around = steps.into_iter().flatten().flat_map(|hz| [hz, hz + 2_000]);
    (around.chain([1, 10_000, 100_000, 400_000])).filter(|&hz| hz <= 1_000_000)
}

/// The time of a full frame over the floor, and the I2C writes that it takes.
fn frame<const BITS: usize>(
    board: BackpackBoard<BITS>,
    hz: u32,
    pace: (Timing, Chip),
    delay: DelayKind,
) -> (f64, u64) {
    let Rig { sim, i2c, mut lcd } = board.rig_with(hz, pace, delay, Shadowed);
    lcd.init().unwrap();
    lcd.write_ram(gdram(0, 0), &[0]).unwrap();
    draw(&mut lcd, &noise());
    let writes = i2c.transactions();
    let (bytes, time) = measure(&sim, || lcd.flush().unwrap());
    assert_eq!(
        (bytes, sim.violations()),
        (1088, vec![]),
        "{hz} Hz, {delay:?}"
    );
    assert_eq!(sim.glass(), noise());
    (time.div_duration_f64(FLOOR), i2c.transactions() - writes)
}

#[test]
fn no_write_is_over_255_octets_and_up_to_400_khz_a_run_is_one() {
    fn check<const BITS: usize>(board: BackpackBoard<BITS>) {
        for hz in clocks() {
            let frames = PACES.map(|pace| frame(board, hz, pace, DelayKind::Exact));
            let most = if hz <= 400_000 { 32 } else { 3 * 32 };
            assert!(frames.iter().all(|&(_, writes)| writes <= most), "{hz} Hz");
            assert!(hz < 400_000 || frames[0].0 <= 2.0, "{hz} Hz: {frames:?}");
        }
    }
    check(PCF8574);
    check(MCP23017);
}

#[test]
fn a_full_frame_takes_the_time_in_the_manual_on_any_delay() {
    fn ms<const BITS: usize>(board: BackpackBoard<BITS>, hz: u32, delay: DelayKind) -> u128 {
        let time = FLOOR.mul_f64(frame(board, hz, PACES[0], delay).0);
        time.as_micros().div_ceil(1_000)
    }
    let delays = DelayKind::BOARDS.iter().copied();
    for (index, delay) in delays.chain([DelayKind::Exact]).enumerate() {
        let (pcf8574, mcp23017) = (PCF8574_BOARDS[index % 3], MCP23017_BOARDS[index % 3]);
        let clocks = [100_000, 400_000, 1_000_000];
        assert_eq!(clocks.map(|hz| ms(pcf8574, hz, delay)), [401, 148, 99]);
        assert_eq!(clocks.map(|hz| ms(mcp23017, hz, delay)), [409, 103, 80]);
    }
}

#[test]
fn an_mcp23017_keeps_the_pace_at_its_rated_clock() {
    let (ratio, writes) = frame(MCP23017, 1_700_000, PACES[0], DelayKind::Exact);
    assert!(ratio < 1.05 && writes == 2 * 32, "{ratio}, {writes}");
    frame(MCP23017, 1_700_000, PACES[2], DelayKind::Exact);
}

#[test]
fn waits_too_long_for_one_write_are_kept_too() {
    for us in [150, 400, 3_000] {
        let timing = Timing::DATASHEET
            .with_run_us(us)
            .with_change_us(us)
            .with_instruction_us(us);
        let chip = Chip::DATASHEET.with_busy_time(Duration::from_micros(us.into()));
        for hz in [400_000, 1_000_000] {
            let delay = DelayKind::Ticks { hz: 32_768 };
            frame(PCF8574, hz, (timing, chip), delay);
            frame(MCP23017, hz, (timing, chip), delay);
        }
    }
}

#[test]
fn async_calls_send_the_same_bytes_at_the_same_times() {
    fn check<const BITS: usize>(board: BackpackBoard<BITS>) {
        let [mut blocking, mut asynchronous] = [(); 2].map(|()| board.rig(1_000_000));
        draw(&mut blocking.lcd, &noise());
        draw(&mut asynchronous.lcd, &noise());
        blocking.lcd.flush().unwrap();
        asynchronous
            .sim
            .block_on(asynchronous.lcd.flush_async())
            .unwrap();
        assert_eq!(asynchronous.sim.take_log(), blocking.sim.take_log());
        assert_eq!(asynchronous.i2c.transactions(), blocking.i2c.transactions());
    }
    on_every_board!(check);
}

/// Notes when each octet reaches the pins of a PCF8574.
struct Probe {
    sim: Simulator,
    i2c: ExpanderBus,
    octets: Vec<(Duration, u8)>,
}

impl ErrorType for Probe {
    type Error = ExpanderError;
}

impl I2c for Probe {
    fn transaction(&mut self, address: u8, parts: &mut [Operation]) -> Result<(), ExpanderError> {
        let [Operation::Write(octets)] = *parts else {
            panic!("not a plain write");
        };
        let start = self.sim.now();
        self.i2c.write(address, octets)?;
        let (time, count) = (self.sim.now() - start, octets.len() as u32 + 1);
        let times = (2..).map(|index| start + time * index / count);
        self.octets.extend(times.zip(octets.iter().copied()));
        Ok(())
    }
}

/// Every octet of the first flush on a PCF8574.
fn probe(hz: u32, timing: Timing) -> Vec<(Duration, u8)> {
    let Rig { sim, i2c, .. } = PCF8574.rig(hz);
    let delay = sim.delay();
    let mut probe = Probe {
        sim,
        i2c,
        octets: Vec::new(),
    };
    let mut lcd = St7920::new(Pcf8574::new(&mut probe, 0x27, delay, hz)).with_timing(timing);
    draw(&mut lcd, &noise());
    lcd.flush().unwrap();
    probe.octets
}

const E: u8 = 0b100;

/// The times at which E falls.
fn falls(octets: &[(Duration, u8)]) -> Vec<Duration> {
    let edges = octets
        .windows(2)
        .filter(|pair| pair[0].1 & !pair[1].1 & E != 0);
    edges.map(|pair| pair[1].0).collect()
}

#[test]
fn even_a_first_nibble_finds_the_chip_idle() {
    for (timing, wait_us) in [(Timing::DATASHEET, 72), (Timing::SLOW, 100)] {
        for hz in clocks() {
            let falls = falls(&probe(hz, timing));
            assert!(falls.len() > 2 * 1088);
            // Each pair is the end of one byte and the first nibble of the next.
            for pair in falls[1..].chunks_exact(2) {
                assert!(
                    (pair[1] - pair[0]).as_micros() >= wait_us,
                    "{hz} Hz: {pair:?}"
                );
            }
        }
    }
}

#[test]
fn pin_times_longer_than_an_octet_are_kept() {
    let [setup, pulse, hold] = [30, 20, 50].map(Duration::from_micros);
    let timing = Timing::DATASHEET.with_pins(PinTiming::new(30_000, 20_000, 50_000));
    let mut changes = probe(1_000_000, timing);
    changes.dedup_by_key(|(_, octet)| *octet);
    assert!(changes.len() > 4 * 1088);
    for window in changes.windows(3) {
        let [(_, before), (from, octet), (to, after)] = *window else {
            unreachable!()
        };
        let least = match (before & E != 0, octet & E != 0) {
            (_, true) => pulse,
            (true, false) => hold,
            _ if (before ^ octet) & 0b11 != 0 && after & E != 0 => setup,
            _ => Duration::ZERO,
        };
        assert!(to - from >= least, "{window:?}");
    }
}
