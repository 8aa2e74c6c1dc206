//! The right picture, however the chip takes "display off", sleep and wake.

use crate::support::*;

/// Text, graphics and a cursor, on the display.
fn furnished(reading: Reading) -> (Simulator, Lcd) {
    let (sim, mut lcd) = Setup::SERIAL.reading(reading).start(Shadowed);
    lcd.print(0, 0, "lit").unwrap();
    lcd.invert(&rectangle(64, 0, 20, 20));
    lcd.set_cursor(4, 1, Cursor::Underline).unwrap();
    lcd.flush().unwrap();
    (sim, lcd)
}

#[test]
fn the_display_is_dark_while_it_is_off_or_asleep_and_whole_otherwise() {
    use Command::{Display, Sleep, Wake};
    let commands = [Display(false), Display(true), Sleep, Wake];
    for reading in Reading::ALL {
        let (sim, mut lcd) = furnished(reading);
        let (picture, mut on, mut asleep) = (sim.glass(), true, false);
        // Every series of four commands.
        for index in (0..256).flat_map(|series| [0, 2, 4, 6].map(|place| series >> place & 3)) {
            let was_dark = !on || asleep;
            match commands[index] {
                Display(wanted) => on = wanted,
                command => asleep = command == Sleep,
            }
            let frames = film(&sim, || lcd.command(commands[index]).unwrap());
            let dark = !on || asleep;
            assert_eq!(
                sim.glass(),
                if dark { blank() } else { picture.clone() },
                "{reading:?}"
            );
            assert!(
                !(was_dark && dark) || frames == [blank()],
                "{reading:?} flashes"
            );
        }
    }
}

#[test]
fn a_refresh_does_not_light_a_dark_display() {
    for reading in Reading::ALL {
        for command in [Command::Display(false), Command::Sleep] {
            let (sim, mut lcd) = furnished(reading);
            lcd.command(command).unwrap();
            assert_eq!(
                film(&sim, || lcd.refresh().unwrap()),
                [blank()],
                "{reading:?}"
            );
        }
    }
}

#[test]
fn the_named_methods_are_their_commands() {
    let (sim, mut lcd) = furnished(Reading::Datasheet);
    let state = || (sim.registers().display, sim.registers().sleep);
    lcd.set_display_on(false).unwrap();
    assert_eq!(state(), (false, false));
    sim.block_on(lcd.set_display_on_async(true)).unwrap();
    lcd.sleep().unwrap();
    assert_eq!(state(), (true, true));
    sim.block_on(lcd.wake_async()).unwrap();
    assert_eq!(state(), (true, false));
    sim.block_on(lcd.sleep_async()).unwrap();
    assert_eq!(state(), (true, true));
    lcd.wake().unwrap();
    assert_eq!(state(), (true, false));
}
