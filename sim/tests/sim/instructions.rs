//! What each instruction does to RAM, registers and glass.

use st7920_sim::{Bus, Chip, Glass, Oddity, Operation, Panel, Ram, Rom};

use crate::host::{BUSES, Host, lit, rectangle};

fn host() -> Host {
    Host::ready(Bus::Serial)
}

/// Returns a host whose first glyph is solid, and stands at DDRAM `address`.
fn with_block_at(address: u8) -> Host {
    let host = host();
    host.send(&[0x40])
        .write(&[0xFF; 32])
        .send(&[address])
        .write(&[0, 0]);
    host
}

#[test]
fn pixel_17_40_is_at_y_8_x_9_on_every_bus() {
    for bus in BUSES {
        let host = Host::ready(bus);
        let dl = if bus == Bus::Parallel4 { 0 } else { 0x10 };
        host.send(&[0x24 | dl, 0x26 | dl, 0x88, 0x89])
            .write(&[0x40, 0x00]);
        assert_eq!(lit(&host.sim.glass()), [(17, 40)]);
        assert_eq!(
            (host.sim.bytes(), host.broken(), host.sim.notes()),
            (6, vec![], vec![])
        );
    }
}

#[test]
fn panels_32_high_show_the_left_of_the_controller_unfolded() {
    use Panel::*;
    let panels = [
        Size122x32, Size128x32, Size144x32, Size160x32, Size192x32, Size202x32, Size256x32,
    ];
    for (panel, width) in panels.into_iter().zip([122, 128, 144, 160, 192, 202, 256]) {
        let host = Host::ready_with(Bus::Serial, |builder| builder.panel(panel));
        host.send(&[0x36, 0x80, 0x80])
            .write(&[0xFF; 32])
            .send(&[0x9F, 0x88])
            .write(&[0, 1]);
        assert_eq!(
            host.sim.glass(),
            Glass::from_fn(width, 32, |x, y| y == 0 || (x, y) == (143, 31))
        );
        assert_eq!(host.sim.text(), vec![" ".repeat(width / 8); 2]);
    }
}

#[test]
fn gdram_x_wraps_from_15_to_0_and_y_stays() {
    let host = host();
    host.send(&[0x34, 0xBF, 0x8F]).write(&[1, 2, 3, 4]);
    let gdram = host.sim.ram(Ram::Gdram);
    assert_eq!((gdram[63 * 16 + 15], gdram[63 * 16]), (0x0102, 0x0304));
}

#[test]
fn a_gdram_run_leaves_one_note_if_it_goes_past_the_edge_of_its_row() {
    let table: [(&[u8], usize, &[Oddity]); 6] = [
        (&[0x34, 0x80, 0x80], 16, &[]),
        (&[0x34, 0x80, 0x8F], 3, &[Oddity::WrappedRun]),
        (&[0x04, 0x34, 0x80, 0x8F], 16, &[]),
        (&[0x04, 0x34, 0x80, 0x80], 2, &[Oddity::WrappedRun]),
        (&[0x8F], 2, &[]),
        (&[0x4F], 2, &[]),
    ];
    for (address, words, expected) in table {
        let host = host();
        host.send(address).write(&vec![0x20; 2 * words]);
        let noted: Vec<_> = host.sim.notes().iter().map(|note| note.oddity).collect();
        assert_eq!(noted, expected, "{address:02X?}");
    }
}

fn imitation() -> Host {
    let chip = Chip::DATASHEET.as_imitation();
    Host::ready_with(Bus::Serial, |builder| builder.chip(chip))
}

#[test]
fn an_imitation_takes_data_past_word_15_to_the_next_row() {
    let host = imitation();
    host.send(&[0x36, 0x85, 0x8F]).write(&[0, 1, 0x80, 0]);
    assert_eq!(lit(&host.sim.glass()), [(0, 6), (127, 37)]);
}

#[test]
fn an_imitation_drops_pixels_but_not_text_while_graphics_are_off() {
    let host = imitation();
    host.send(&[0x34, 0x80, 0x80]).write(&[0x80, 0]);
    host.send(&[0x36, 0x81, 0x80]).write(&[0x80, 0]);
    assert_eq!(lit(&host.sim.glass()), [(0, 1)]);
    host.send(&[0x34, 0x30, 0x80]).write(b"Hi");
    assert_eq!(host.sim.text()[0].trim_end(), "Hi");
}

#[test]
fn another_byte_between_y_and_x_starts_the_pair_anew() {
    let host = host();
    host.send(&[0x36, 0x85, 0x36, 0x81, 0x82]).write(&[0x80, 0]);
    assert_eq!(lit(&host.sim.glass()), [(32, 1)]);
}

#[test]
fn text_rows_start_at_80_90_88_98() {
    let host = host();
    host.send(&[0x80]).write(b"one").send(&[0x90]).write(b"two");
    host.send(&[0x88])
        .write(b"three")
        .send(&[0x98])
        .write(b"four");
    assert_eq!(
        host.sim.text(),
        ["one", "two", "three", "four"].map(|row| format!("{row:16}"))
    );
}

#[test]
fn ddram_runs_on_into_the_next_row() {
    let host = host();
    host.send(&[0x8F]).write(b"abcd");
    assert_eq!(host.sim.ram(Ram::Ddram)[15..17], [0x6162, 0x6364]);
}

#[test]
fn each_rom_has_its_own_wide_characters() {
    for (rom, code) in [(Rom::Gb2312, [0xD6, 0xD0]), (Rom::Big5, [0xA4, 0xA4])] {
        let host = Host::ready_with(Bus::Serial, |builder| builder.rom(rom));
        host.send(&[0x80]).write(b"A\x03").write(&code);
        let pixel = |c, x, y| unifont::get_glyph(c).unwrap().get_pixel(x, y);
        let expected = Glass::from_fn(128, 64, |x, y| match x {
            0..8 => pixel('A', x, y),
            8..16 => pixel('♥', x - 8, y),
            _ => pixel('中', x - 16, y),
        });
        assert_eq!(host.sim.glass(), expected);
    }
}

#[test]
fn a_wide_character_at_an_odd_column_is_garbage() {
    let host = host();
    host.send(&[0x80]).write(b"A\xD6\xD0 ");
    assert_eq!(host.sim.text()[0].trim_end(), "A��");
}

#[test]
fn the_words_0_2_4_6_show_the_glyphs_whatever_bits_0_and_3() {
    let host = host();
    host.send(&[0x73])
        .write(&[0x80, 0])
        .send(&[0x80])
        .write(&[0, 6, 0, 4, 0, 0x0F]);
    assert_eq!(lit(&host.sim.glass()), [(0, 3), (32, 3)]);
}

#[test]
fn text_and_graphics_combine_by_xor() {
    let host = with_block_at(0x80);
    host.send(&[0x36, 0x80, 0x80]).write(&[0xFF, 0xFF]);
    assert_eq!(host.sim.glass(), rectangle(0, 1, 16, 15));
}

#[test]
fn clear_writes_spaces_and_resets_address_and_direction_but_not_gdram() {
    let host = host();
    host.send(&[0x36, 0x80, 0x80])
        .write(&[0x80, 0])
        .send(&[0x32, 0x04, 0x95])
        .write(b"xy")
        .send(&[0x01]);
    assert_eq!(host.sim.ram(Ram::Ddram), [0x2020; 64]);
    assert_eq!(
        (host.sim.registers().address, host.sim.registers().increment),
        (0, true)
    );
    assert_eq!(lit(&host.sim.glass()), [(0, 0)]);
}

#[test]
fn a_display_shift_moves_text_by_a_word_until_home() {
    let host = with_block_at(0x81);
    assert_eq!(host.send(&[0x1C]).sim.glass(), rectangle(32, 0, 16, 16));
    assert_eq!(
        host.send(&[0x18, 0x18]).sim.glass(),
        rectangle(0, 0, 16, 16)
    );
    assert_eq!(host.send(&[0x18]).sim.glass(), rectangle(112, 32, 16, 16));
    assert_eq!(host.send(&[0x02]).sim.glass(), rectangle(16, 0, 16, 16));
    assert_eq!(host.sim.registers().address, 0);
}

#[test]
fn the_entry_mode_steps_the_address_and_shifts_once_a_word() {
    for (mode, address, shift) in [(0x06, 6, 0), (0x04, 4, 0), (0x07, 6, 1), (0x05, 4, 15)] {
        let registers = host().send(&[mode, 0x85]).write(b"abc").sim.registers();
        assert_eq!(
            (registers.address, registers.shift),
            (address, shift),
            "{mode:02X}"
        );
    }
}

#[test]
fn setting_an_address_goes_back_to_the_high_byte() {
    let host = host();
    host.send(&[0x80]).write(b"a").send(&[0x81]).write(b"bc");
    assert_eq!(host.sim.text()[0].trim_end(), "a bc");
}

#[test]
fn the_cursor_underlines_a_word_and_moves_by_one() {
    let host = host();
    assert_eq!(
        host.send(&[0x0E, 0x91]).sim.glass(),
        rectangle(16, 31, 16, 1)
    );
    assert_eq!(host.send(&[0x14]).sim.glass(), rectangle(32, 31, 16, 1));
    assert_eq!(
        host.send(&[0x10, 0x10]).sim.glass(),
        rectangle(0, 31, 16, 1)
    );
}

#[test]
fn blink_inverts_the_word_in_one_phase_only() {
    let host = host();
    host.send(&[0x0D, 0x88]);
    assert_eq!(lit(&host.sim.glass()), []);
    assert_eq!(host.sim.glass_blinking(), rectangle(0, 32, 16, 16));
}

#[test]
fn reverse_toggles_text_rows_2_and_4_together() {
    let host = host();
    assert_eq!(
        host.send(&[0x34, 0x05]).sim.glass(),
        Glass::from_fn(128, 64, |_, y| y % 32 >= 16)
    );
    assert_eq!(lit(&host.send(&[0x05]).sim.glass()), []);
}

#[test]
fn display_off_standby_and_sleep_blank_the_text_and_keep_the_ram() {
    let cases: [(&[u8], u8); 3] = [
        (&[0x08, 0x30], 0x0C),
        (&[0x34, 0x01], 0x34),
        (&[0x34, 0x08, 0x34], 0x0C),
    ];
    for (off, on) in cases {
        let host = with_block_at(0x80);
        assert_eq!(lit(&host.send(off).sim.glass()), []);
        assert_eq!(host.send(&[on]).sim.glass(), rectangle(0, 0, 16, 16));
    }
}

#[test]
fn scroll_moves_text_and_graphics_in_each_half_and_wraps_at_64() {
    let host = with_block_at(0xA0);
    assert_eq!(
        host.send(&[0x36, 0x03, 0x44]).sim.glass(),
        rectangle(0, 28, 16, 4)
    );
    host.send(&[0x80, 0x88]).write(&[0x80, 0]).send(&[0x7F]);
    assert_eq!(lit(&host.sim.glass()), [(0, 33)]);
}

#[test]
fn the_text_in_view_follows_the_scroll_and_the_shift() {
    let host = host();
    host.send(&[0x30, 0x01, 0xA1]).write(b"ab");
    host.send(&[0xB0]).write(b"cd");
    host.send(&[0x18, 0x34, 0x03, 0x60]);
    let rows = host.sim.text_in_view();
    let rows: Vec<_> = rows.iter().map(|row| row.trim_end()).collect();
    assert_eq!(rows, ["ab", "", "", "              cd"]);
    assert_eq!(host.sim.text().concat().trim(), "");
}

#[test]
fn sr_decides_what_01aa_aaaa_addresses() {
    let host = host();
    host.send(&[0x34, 0x4E]).write(&[1, 2, 3, 4]);
    assert_eq!(host.sim.ram(Ram::Iram)[13..], [0, 0x0102]);
    host.send(&[0x03, 0x30, 0x40]);
    assert_eq!(
        host.sim.take_log().last().unwrap().operation,
        Operation::Ignored
    );
}

#[test]
fn only_a_function_set_that_touches_the_extended_set_changes_g() {
    let host = host();
    let graphics = [0x32, 0x36, 0x32, 0x30, 0x36, 0x30]
        .map(|byte| host.send(&[byte]).sim.registers().graphics);
    assert_eq!(graphics, [false, true, true, true, true, false]);
}

#[test]
fn doubtful_sequences_leave_notes_and_break_no_rule() {
    let host = host();
    host.send(&[0x3E, 0x80, 0x80, 0x81, 0x80])
        .write(&[0])
        .send(&[0x82])
        .octets(&[0xF8, 0x81, 0x00]);
    let oddities: Vec<_> = host
        .sim
        .take_notes()
        .iter()
        .map(|note| note.oddity)
        .collect();
    assert_eq!(
        oddities,
        [
            Oddity::MixedFunctionSet,
            Oddity::UnusedAddress,
            Oddity::Padding
        ]
    );
}

#[test]
fn the_log_gives_each_byte_once_with_its_time_and_meaning() {
    let host = host();
    host.send(&[0x01, 0x34, 0x01]).write(b"A");
    let log: Vec<_> = host
        .sim
        .take_log()
        .iter()
        .map(ToString::to_string)
        .collect();
    let expected = [
        "     5.023500 ms  inst 01  clear",
        "    10.047500 ms  inst 34  function set: DL=1 RE=1 G=0",
        "    15.071500 ms  inst 01  standby",
        "    20.095500 ms  data 41  write DDRAM",
    ];
    assert_eq!(log, expected);
    assert_eq!(host.sim.take_log(), []);
}
