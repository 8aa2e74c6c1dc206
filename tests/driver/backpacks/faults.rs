//! A write that fails, or a future that is dropped, at every octet.

use super::*;

/// For each preset, a clock for each of the three boards of a chip.
const CLOCKS: [[u32; 3]; 3] = [
    [400_000, 100_000, 1_000_000],
    [1_000_000, 400_000, 250_000],
    [100_000, 700_000, 400_000],
];

/// Runs `attempt` with each kind of cut at each octet, until the call that it cuts is over first.
fn at_every_octet<const BITS: usize, B: Buffer>(
    boards: [BackpackBoard<BITS>; 3],
    policy: fn() -> B,
    attempt: impl Fn(&mut Rig<BITS, B>, Cut, usize) -> bool,
) {
    for (preset, clocks) in CLOCKS.into_iter().enumerate() {
        for (index, (board, hz)) in boards.into_iter().zip(clocks).enumerate() {
            // Each kind meets each board, and each preset.
            let cut = CUTS[(preset + index) % 3];
            println!("board {index}, preset {preset}, {hz} Hz, {cut:?}");
            let octets = (0..).take_while(|&at| {
                let mut rig = board.rig_with(hz, PACES[preset], DelayKind::Exact, policy());
                let was_cut = attempt(&mut rig, cut, at);
                rig.assert_rules_kept(1);
                was_cut
            });
            assert!(octets.count() > 4);
        }
    }
}

fn cut_init<const BITS: usize>(rig: &mut Rig<BITS, TextOnly>, cut: Cut, at: usize) -> bool {
    rig.lcd.print(0, 0, "Up").unwrap();
    let was_cut = rig.cut_flush(cut, at);
    rig.lcd.flush().unwrap();
    let registers = rig.sim.registers();
    let shown = (registers.display, registers.graphics, registers.reverse);
    assert_eq!(shown, (true, false, [false; 4]), "at {at}");
    assert_eq!(rig.sim.text().concat().trim_end(), "Up", "at {at}");
    was_cut
}

#[test]
fn a_pcf8574_recovers_from_a_cut_at_every_octet_of_init() {
    at_every_octet(PCF8574_BOARDS, || TextOnly, cut_init);
}

#[test]
fn an_mcp23017_recovers_from_a_cut_at_every_octet_of_init() {
    at_every_octet(MCP23017_BOARDS, || TextOnly, cut_init);
}

/// As instructions, these bytes would be reverse toggles: as they are, or with a nibble lost.
const TOGGLES: [u16; 2] = [0x0405, 0x0060];

fn cut_flush<const BITS: usize>(rig: &mut Rig<BITS>, cut: Cut, at: usize) -> bool {
    let lit = |x: usize, y| y == 3 && x < 32 && TOGGLES[x / 16] << (x % 16) & 0x8000 != 0;
    let picture = Glass::from_fn(128, 64, lit);
    rig.lcd.init().unwrap();
    draw(&mut rig.lcd, &picture);
    rig.lcd.print(0, 1, "Hi").unwrap();
    let was_cut = rig.cut_flush(cut, at);
    rig.lcd.flush().unwrap();
    assert_eq!(rig.sim.text().concat().trim(), "Hi", "at {at}");

    rig.lcd.print(0, 1, "  ").unwrap();
    rig.lcd.flush().unwrap();
    assert_eq!(rig.sim.glass(), picture, "at {at}");
    was_cut
}

#[test]
fn the_next_flush_is_exact_after_a_cut_at_every_octet_of_a_flush() {
    at_every_octet(PCF8574_BOARDS, || Shadowed, cut_flush);
    at_every_octet(MCP23017_BOARDS, || Shadowed, cut_flush);
}

#[test]
fn a_reverse_toggle_arrives_exactly_once_even_if_the_retry_is_cut_too() {
    fn check<const BITS: usize>(board: BackpackBoard<BITS>) {
        let mut rig = board.rig_with(100_000, PACES[0], DelayKind::Exact, TextOnly);
        let mut on = false;
        for (cut, retry) in CUTS
            .into_iter()
            .flat_map(|cut| (0..24).map(move |at| (cut, at)))
        {
            for at in 0.. {
                // This leaves the basic set, so that the toggle is not the first byte.
                rig.lcd.refresh().unwrap();
                on = !on;
                let was_cut = rig.cut_reverse(TextLine::Second, on, cut, at);
                rig.cut_flush(cut, retry);
                rig.lcd.flush().unwrap();
                let reverse = rig.sim.registers().reverse;
                assert_eq!(
                    reverse,
                    [false, on, false, false],
                    "{cut:?} at {at}, {retry}"
                );
                rig.assert_rules_kept(2);
                if !was_cut {
                    break;
                }
            }
        }
    }
    check(PCF8574);
    check(MCP23017);
}

/// Each cut costs two frames, so this steps by a prime, which meets every octet of a byte.
#[test]
fn the_next_flush_is_exact_after_a_cut_inside_a_whole_picture() {
    fn check<const BITS: usize, B: PixelBuffer>(board: BackpackBoard<BITS>, policy: fn() -> B) {
        let picture = noise();
        for (at, cut) in (0..).step_by(53).zip(CUTS.into_iter().cycle()) {
            let mut rig = board.rig_with(400_000, PACES[0], DelayKind::Exact, policy());
            draw(&mut rig.lcd, &picture);
            let was_cut = rig.cut_flush(cut, at);
            rig.lcd.flush().unwrap();
            assert_eq!(rig.sim.glass(), picture, "{cut:?} at {at}");
            rig.assert_rules_kept(1);
            if !was_cut {
                break;
            }
        }
    }
    check(PCF8574, || Shadowed);
    check(MCP23017, || Lean);
    check(PCF8574_WITH_RESET, || DoubleBuffered);
}

#[test]
fn the_expander_may_lose_power_as_a_write_fails() {
    fn check<const BITS: usize>(board: BackpackBoard<BITS>) {
        let mut rig = board.rig_with(100_000, PACES[0], DelayKind::Exact, TextOnly);
        for at in 0.. {
            rig.lcd.print(0, 0, &format!("{at:04}")).unwrap();
            if !rig.cut_flush(Cut::Fail(Failure::Before), at) {
                break;
            }
            rig.i2c.power_cycle();
            rig.lcd.flush().unwrap();
            assert_eq!(first_row(&rig.sim), format!("{at:04}"));
        }
        assert_eq!(rig.sim.registers().reverse, [false; 4]);
    }
    on_every_board!(check);
}

fn cut_render<const BITS: usize>(board: BackpackBoard<BITS>) {
    let picture = noise();
    let mut rig = board.rig_with(400_000, PACES[0], DelayKind::Exact, Banded);
    rig.sim.fail_after(2_000, Failure::After);
    assert!(rig.lcd.render(|band| picture.draw(band)).is_err());
    rig.lcd.render(|band| picture.draw(band)).unwrap();
    assert_eq!(rig.sim.glass(), picture);
    rig.assert_rules_kept(1);
}

#[test]
fn the_render_after_a_cut_one_gives_the_exact_picture() {
    on_every_board!(cut_render);
}
