//! Seeded noise. It is our own generator so that a seed means the same in every release.

/// The SplitMix64 sequence.
pub(crate) struct Noise(u64);

impl Noise {
    pub fn new(seed: u64) -> Self {
        Self(seed)
    }

    pub fn word(&mut self) -> u16 {
        self.0 = self.0.wrapping_add(0x9E37_79B9_7F4A_7C15);
        let mixed = (self.0 ^ self.0 >> 30).wrapping_mul(0xBF58_476D_1CE4_E5B9);
        let mixed = (mixed ^ mixed >> 27).wrapping_mul(0x94D0_49BB_1331_11EB);
        (mixed >> 48) as u16
    }

    pub fn below(&mut self, limit: u8) -> u8 {
        (self.word() % u16::from(limit)) as u8
    }

    pub fn flag(&mut self) -> bool {
        self.below(2) == 1
    }
}
