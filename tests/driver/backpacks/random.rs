//! Random programs with random cuts, on any wiring, clock, preset and delay.

use proptest::{prelude::*, sample::select};

use super::*;
use crate::random::config;

#[derive(Clone, Debug)]
enum Op {
    /// Sets a word of the picture.
    Word {
        row: u8,
        word: u8,
        pixels: u16,
    },
    Letter {
        column: u8,
        row: u8,
        letter: char,
    },
    Reverse {
        second: bool,
        on: bool,
        cut: (Cut, usize),
    },
    Backlight {
        on: bool,
        fails_at: u64,
    },
    Flush((Cut, usize)),
    Refresh((Cut, usize)),
    /// So many calls of `flush_for_us`.
    Slices {
        us: u32,
        calls: usize,
    },
    /// A whole flush, after which the module must be as the model says.
    Check,
}

fn op() -> impl Strategy<Value = Op> {
    let cut = || {
        (
            select(&CUTS),
            prop_oneof![3 => 0..40_usize, 1 => 0..8_000_usize],
        )
    };
    let pixels = prop_oneof![any::<u16>(), any::<u16>().prop_map(|bits| bits & 0x0707)];
    prop_oneof![
        3 => (0..32_u8, 0..16_u8, pixels).prop_map(|(row, word, pixels)| Op::Word { row, word, pixels }),
        2 => (0..16_u8, 0..4_u8, proptest::char::range('A', 'z'))
            .prop_map(|(column, row, letter)| Op::Letter { column, row, letter }),
        2 => (any::<bool>(), any::<bool>(), cut()).prop_map(|(second, on, cut)| Op::Reverse { second, on, cut }),
        1 => (any::<bool>(), 0..20_u64).prop_map(|(on, fails_at)| Op::Backlight { on, fails_at }),
        3 => cut().prop_map(Op::Flush),
        1 => cut().prop_map(Op::Refresh),
        3 => (0..30_000_u32, 0..40_usize).prop_map(|(us, calls)| Op::Slices { us, calls }),
        2 => Just(Op::Check),
    ]
}

/// What the module should hold.
struct Model {
    gdram: [[u16; 16]; 32],
    text: [[char; 16]; 4],
    reverse: [bool; 4],
}

/// `byte_us` is the longest that a byte takes, if the delay is exact.
fn run<const BITS: usize>(mut rig: Rig<BITS>, byte_us: Option<u32>, ops: &[Op]) {
    let mut model = Model {
        gdram: [[0; 16]; 32],
        text: [[' '; 16]; 4],
        reverse: [false; 4],
    };
    let mut cuts = 0;
    for op in ops.iter().chain([&Op::Check]) {
        match *op {
            Op::Word { row, word, pixels } => {
                model.gdram[usize::from(row)][usize::from(word)] = pixels;
                let (x, y) = (i32::from(word % 8 * 16), i32::from(row + word / 8 * 32));
                let colors = (0..16).map(|bit| BinaryColor::from(pixels << bit & 0x8000 != 0));
                rig.lcd
                    .fill_contiguous(&rectangle(x, y, 16, 1), colors)
                    .unwrap();
            }
            Op::Letter {
                column,
                row,
                letter,
            } => {
                model.text[usize::from(row)][usize::from(column)] = letter;
                rig.lcd.print(column, row, &letter.to_string()).unwrap();
            }
            Op::Reverse {
                second,
                on,
                cut: (cut, at),
            } => {
                model.reverse[usize::from(second)] = on;
                let line = if second {
                    TextLine::Second
                } else {
                    TextLine::First
                };
                cuts += usize::from(rig.cut_reverse(line, on, cut, at));
            }
            Op::Backlight { on, fails_at } => {
                rig.sim.fail_after(fails_at, Failure::After);
                let result = rig.lcd.bus_mut().set_backlight(on);
                assert!(result.is_err() || rig.i2c.backlight() == on);
                rig.sim.cancel_failure();
            }
            Op::Flush((cut, at)) => cuts += usize::from(rig.cut_flush(cut, at)),
            Op::Refresh((cut, at)) => {
                rig.lcd.start_refresh();
                cuts += usize::from(rig.cut_flush(cut, at));
            }
            Op::Slices { us, calls } => {
                for _ in 0..calls {
                    let (bytes, time) = measure(&rig.sim, || _ = rig.lcd.flush_for_us(us).unwrap());
                    // A 4-bit bus is brought in sync with a long wait between two nibbles.
                    let syncs = BITS == 4 && bytes <= 3;
                    let sync_us = u32::from(rig.lcd.timing().clear_us()) * u32::from(syncs);
                    let limit_us = byte_us.map(|byte_us| us.max(8 * byte_us) + sync_us);
                    assert!(
                        limit_us.is_none_or(|us| time.as_micros() <= us.into()),
                        "{time:?}"
                    );
                }
            }
            Op::Check => {
                rig.lcd.flush().unwrap();
                model.check(&rig.sim);
                rig.assert_rules_kept(std::mem::take(&mut cuts));
            }
        }
    }
}

impl Model {
    fn check(&self, sim: &Simulator) {
        assert_eq!(sim.ram(Ram::Gdram)[..512], *self.gdram.as_flattened());
        assert_eq!(sim.text(), self.text.map(String::from_iter));
        let shown = sim.registers();
        assert_eq!(shown.reverse, self.reverse);
        assert!(shown.display && shown.graphics && !shown.sleep && !shown.standby);
        assert_eq!(
            (shown.scroll, shown.shift, shown.cursor, shown.blink),
            (0, 0, false, false)
        );
    }
}

proptest! {
    #![proptest_config(config())]

    #[test]
    fn any_program_on_a_backpack_ends_exact(
        board in 0..6_usize,
        hz in 50_000..=1_000_000_u32,
        pace in select(&PACES),
        delay in prop_oneof![Just(DelayKind::Exact), select(DelayKind::BOARDS)],
        ops in prop::collection::vec(op(), 1..30),
    ) {
        // Its wait, and eight octets: the address, and the levels of two pulses or two ports.
        let byte_us = (delay == DelayKind::Exact).then_some(110 + 8 * 9_000_000 / hz);
        match board {
            ..3 => run(PCF8574_BOARDS[board].rig_with(hz, pace, delay, Shadowed), byte_us, &ops),
            _ => run(MCP23017_BOARDS[board - 3].rig_with(hz, pace, delay, Shadowed), byte_us, &ops),
        }
    }
}
