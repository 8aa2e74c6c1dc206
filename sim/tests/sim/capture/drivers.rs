//! Good recordings, in the ways of several drivers. Each shows "Hi" and "ok".

use embedded_hal::spi::SpiBus;
use st7920_sim::{Bus, Line};

use super::waves::Waves;
use crate::{
    host::{Host, micros},
    tool::record,
};

/// RS, and the bytes that are sent with it.
const RUNS: [(bool, &[u8]); 4] = [
    (false, &[0x0C, 0x80]),
    (true, b"Hi\x22\x7F\x40"),
    (false, &[0x90]),
    (true, b"ok"),
];

#[derive(Clone, Copy, Debug)]
pub struct Serial {
    pub hz: u32,
    /// CS is low between transfers.
    pub selects: bool,
    /// The most bytes that follow one sync byte.
    pub transfer: usize,
}

impl Serial {
    pub const PLAIN: Self = Self {
        hz: 1_000_000,
        selects: true,
        transfer: 8,
    };

    pub fn waves(self) -> Waves {
        Waves::of(&record(&mut Host::ready(Bus::Serial), |host| {
            let mut spi = host.sim.spi(self.hz);
            host.play(&[(Line::Cs, !self.selects, 10_000)]);
            for (data, run) in RUNS {
                for transfer in run.chunks(self.transfer) {
                    host.play(&[(Line::Cs, true, 1_000)]);
                    spi.write(&[if data { 0xFA } else { 0xF8 }]).unwrap();
                    for byte in transfer {
                        spi.write(&[byte & 0xF0, byte << 4]).unwrap();
                        host.sim.advance(micros(80));
                    }
                    host.play(&[(Line::Cs, !self.selects, 10_000)]);
                }
            }
        }))
    }
}

#[derive(Clone, Copy, Debug)]
pub struct FourBit {
    /// How long E is high, in nanoseconds.
    pub pulse: u64,
    /// The nanoseconds after the first nibble of a byte, and after the second.
    pub pauses: [u64; 2],
    /// The status is read before each byte.
    pub polls: bool,
    /// It begins with the nibbles 3, 3, 3, 2, which arrive as four more bytes.
    pub syncs: bool,
}

impl FourBit {
    pub const PLAIN: Self = Self {
        pulse: 1_000,
        pauses: [1_000, 80_000],
        polls: false,
        syncs: false,
    };

    pub fn waves(self) -> Waves {
        Waves::of(&record(&mut Host::ready(Bus::Parallel4), |host| {
            host.pause = micros(1);
            if self.syncs {
                for nibble in [3, 3, 3, 2] {
                    self.send(host, false, nibble, 200_000);
                }
            }
            for (data, run) in RUNS {
                for byte in run {
                    if self.polls {
                        host.read(false);
                    }
                    for (nibble, pause) in [byte >> 4, byte & 15].into_iter().zip(self.pauses) {
                        self.send(host, data, nibble, pause);
                    }
                }
            }
        }))
    }

    fn send(self, host: &mut Host, data: bool, nibble: u8, pause: u64) {
        host.play(&[(Line::Rs, data, 0), (Line::Rw, false, 0)]);
        host.sim.port().drive(nibble).unwrap();
        host.sim.advance(micros(1));
        host.play(&[(Line::E, true, self.pulse), (Line::E, false, pause)]);
    }
}
