//! Accounts for every clock and every pulse of E. The chip loses bytes to a glitch that breaks
//! none of its times, and the simulator does the same in silence. This is not in the library,
//! whose users cut writes on purpose.

mod loss;
mod parallel;
mod pulses;
mod sample;
mod serial;

use st7920_sim::{Bus, Simulator};

use crate::update::Update;
pub use loss::{Findings, Loss};
use parallel::Nibbles;
use sample::Sample;
use serial::Transfers;

pub struct Audit {
    sample: Sample,
    traffic: Traffic,
    findings: Findings,
}

enum Traffic {
    Serial(Transfers),
    Parallel(Nibbles),
}

impl Audit {
    /// `e_fell_nanos` is the time of an earlier fall of E, which the audit will not be shown.
    pub fn new(bus: Bus, e_fell_nanos: Option<u64>) -> Self {
        Self {
            sample: Sample::new(),
            traffic: match bus {
                Bus::Serial => Traffic::Serial(Transfers::default()),
                _ => Traffic::Parallel(Nibbles::new(e_fell_nanos)),
            },
            findings: Findings::default(),
        }
    }

    /// Follows the changes of one `instant`, which `sim` has just been given.
    pub fn follow(&mut self, instant: Update, sim: &Simulator) {
        self.sample.advance(instant);
        match &mut self.traffic {
            Traffic::Serial(bus) => bus.follow(&self.sample, &mut self.findings),
            Traffic::Parallel(bus) => bus.follow(&self.sample, sim, &mut self.findings),
        }
    }

    pub fn finish(mut self) -> Findings {
        match self.traffic {
            Traffic::Serial(bus) => bus.finish(&mut self.findings),
            Traffic::Parallel(bus) => bus.finish(&mut self.findings),
        }
        self.findings
    }
}
