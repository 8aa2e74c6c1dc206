//! A made-up oven, which stands in for the heater and its sensor.

use front_panel::{Input, Panel};

const ROOM_TENTHS: i16 = 214;

pub struct Oven {
    tenths: i16,
}

impl Oven {
    pub const COLD: Self = Self {
        tenths: ROOM_TENTHS,
    };

    /// Lets a second pass, for the oven and for its panel.
    pub fn tick(&mut self, panel: &mut Panel) {
        let goal = panel.target().map_or(ROOM_TENTHS, |degrees| 10 * degrees);
        self.tenths += (goal.max(ROOM_TENTHS) - self.tenths) / 12;
        panel.handle(Input::Reading(self.tenths));
        panel.handle(Input::Tick);
    }
}
