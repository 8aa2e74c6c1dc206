//! Property tests. `PROPTEST_CASES` and `PROPTEST_RNG_SEED` override the number and the seed.

use std::fmt::Write;

use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::select;
use proptest::test_runner::RngSeed;
use st7920_sim::DelayKind;

use crate::support::board::board_with_pin_rate;
use crate::support::main_loop::MainLoop;
use crate::support::model::Place;
use crate::support::ops::{Draw, Fate, Io, Op};
use crate::support::trial::Trial;
use crate::support::*;

/// A random program has half as many steps on average.
const MOST_STEPS: usize = 100;

pub fn config() -> ProptestConfig {
    let mut config = ProptestConfig {
        failure_persistence: None,
        ..ProptestConfig::default()
    };
    if config.rng_seed == RngSeed::Random {
        config.rng_seed = RngSeed::Fixed(7920);
    }
    config
}

pub fn setup() -> impl Strategy<Value = Setup> {
    let clock = 50_000..=1_600_000_u32;
    let wiring = prop_oneof![6 => select(Wiring::all()), 1 => clock.prop_map(Wiring::Spi)];
    let module = (
        select(&PACES),
        select(&Reading::ALL),
        0..PANELS.len(),
        any::<u64>(),
    );
    (wiring, any_board(), module).prop_map(|(wiring, board, (pace, reading, panel, seed))| Setup {
        seed,
        ..Setup::on(wiring)
            .board(board)
            .at(pace)
            .reading(reading)
            .panel(panel)
    })
}

/// A bus on plain pins, on a board where a fault can strike inside a hold.
fn setup_on_pins() -> impl Strategy<Value = Setup> {
    let on_pins = Wiring::all().into_iter().filter(|wiring| !wiring.is_spi());
    let wiring = select(on_pins.collect::<Vec<_>>());
    (setup(), wiring, board_with_pin_rate()).prop_map(|(setup, wiring, board)| Setup {
        wiring,
        board,
        ..setup
    })
}

fn setup_on_a_backpack() -> impl Strategy<Value = Setup> {
    let wiring = (
        select(&[Wiring::Pcf8574 as fn(_, _) -> _, Wiring::Mcp23017][..]),
        0..3_usize,
        50_000..=1_000_000_u32,
    );
    let delay = prop_oneof![Just(DelayKind::Exact), select(DelayKind::BOARDS)];
    (setup(), wiring, delay).prop_map(|(setup, (expander, index, hz), delay)| Setup {
        wiring: expander(index, hz),
        ..setup.board(Board::delay(delay))
    })
}

fn area() -> impl Strategy<Value = Rectangle> {
    (-20..260, -20..70, 0..90_u32, 0..40_u32, any::<bool>()).prop_map(
        |(x, y, width, height, tall)| match tall {
            true => rectangle(y, x, height, width),
            false => rectangle(x, y, width, height),
        },
    )
}

pub fn drawing() -> impl Strategy<Value = Draw> {
    prop_oneof![
        1 => any::<bool>().prop_map(Draw::Clear),
        3 => (area(), any::<bool>()).prop_map(|(area, on)| Draw::Fill(area, on)),
        3 => area().prop_map(Draw::Invert),
        3 => (area(), any::<u32>()).prop_map(|(area, bits)| Draw::Image(area, bits)),
        3 => vec((-2..130, -2..66, any::<bool>()), 0..12).prop_map(Draw::Pixels),
        4 => (-18..=18).prop_map(Draw::MoveUp),
    ]
}

fn cursor() -> impl Strategy<Value = Cursor> {
    select(&[
        Cursor::Hidden,
        Cursor::Blink,
        Cursor::Underline,
        Cursor::UnderlineAndBlink,
    ])
}

pub fn reverse() -> impl Strategy<Value = Command> {
    (select(&LINES), any::<bool>()).prop_map(|(line, on)| Command::Reverse { line, on })
}

fn command() -> impl Strategy<Value = Command> {
    let direction = || select(&[Direction::Left, Direction::Right]);
    let mostly_on = || prop::bool::weighted(0.7);
    prop_oneof![
        3 => select(&[Command::Clear, Command::Home, Command::Standby, Command::Sleep, Command::Wake, Command::Wake]),
        1 => (direction(), any::<bool>()).prop_map(|(direction, shift_display)| Command::EntryMode { direction, shift_display }),
        1 => mostly_on().prop_map(Command::Display),
        1 => cursor().prop_map(Command::Cursor),
        1 => direction().prop_map(Command::MoveCursor),
        2 => direction().prop_map(Command::ShiftDisplay),
        1 => reverse(),
        1 => prop_oneof![Just(0), 0..64_u8].prop_map(Command::Scroll),
        1 => mostly_on().prop_map(Command::Graphics),
    ]
}

fn place() -> impl Strategy<Value = Place> {
    (0..4_usize).prop_flat_map(|ram| {
        (0..[64_usize, 64, 1024, 15][ram]).prop_map(move |word| Place(ram, word))
    })
}

/// Words that mean something as text too: a glyph, ASCII or a hanzi.
fn words(most: usize) -> impl Strategy<Value = Vec<u16>> {
    let pair = |(high, low)| u16::from_be_bytes([high, low]);
    let word = prop_oneof![
        select(&[0_u16, 2, 4, 6]),
        (0x20..0x7F_u8, 0x20..0x7F_u8).prop_map(pair),
        (0xB0..0xD7_u8, 0xA1..0xFF_u8).prop_map(pair),
    ];
    vec(word, 0..=most)
}

pub fn time_limit() -> impl Strategy<Value = u32> {
    prop_oneof![4 => 0..3_000_u32, 2 => 0..60_000_u32, 1 => Just(u32::MAX)]
}

fn io() -> impl Strategy<Value = Io> {
    prop_oneof![
        1 => prop_oneof![Just(Io::Init), Just(Io::Reset)],
        1 => Just(Io::Refresh),
        12 => Just(Io::Flush),
        7 => (0..80_usize).prop_map(Io::FlushSome),
        7 => time_limit().prop_map(Io::FlushForUs),
        14 => command().prop_map(Io::Command),
        2 => place().prop_map(Io::SetAddress),
        4 => (place(), words(20)).prop_map(|(at, words)| Io::WriteRam(at, words)),
        2 => words(6).prop_map(Io::WriteData),
        2 => (place(), 0..20_usize).prop_map(|(at, words)| Io::ReadRam(at, words)),
    ]
}

pub fn fate() -> impl Strategy<Value = Fate> {
    let soon = || prop_oneof![0..12_usize, 0..150_usize, 0..3000_usize];
    let failure = select(&[Failure::Before, Failure::After]);
    prop_oneof![
        3 => Just(Fate::Blocking),
        1 => Just(Fate::Async),
        2 => (soon(), failure).prop_map(|(after, failure)| Fate::Fails(after as u64, failure)),
        1 => soon().prop_map(|polls| Fate::Dropped(polls + 1)),
    ]
}

/// The calls that tell the driver what it cannot see.
pub fn assumption() -> impl Strategy<Value = Op> {
    prop_oneof![
        2 => any::<(bool, bool)>().prop_map(|(takes_over, reports_reverse)| Op::Restart { takes_over, reports_reverse }),
        1 => Just(Op::AssumeRunning),
        2 => (0..4_usize).prop_map(Op::AssumeReversed),
    ]
}

fn op() -> impl Strategy<Value = Op> {
    prop_oneof![
        12 => drawing().prop_map(Op::Draw),
        2 => select(&ROTATIONS).prop_map(Op::Rotate),
        8 => (0..20_u8, 0..4_u8, prop_oneof![9 => "[a-d 1-3温度中\n]{0,12}", 1 => "ab😀"]).prop_map(|(column, row, text)| Op::Print(column, row, text)),
        1 => Just(Op::ClearText),
        1 => (0..4_usize, any::<[u16; 16]>()).prop_map(|(glyph, rows)| Op::DefineGlyph(glyph, rows)),
        1 => (0..240_u8, any::<bool>()).prop_map(|(segment, on)| Op::SetIcon(segment, on)),
        2 => (0..20_u8, 0..4_u8, cursor()).prop_map(|(column, row, cursor)| Op::SetCursor(column, row, cursor)),
        1 => prop_oneof![3 => any::<u64>().prop_map(Op::Scramble), 1 => Just(Op::PowerLoss)],
        1 => Just(Op::StartRefresh),
        3 => assumption(),
        1 => prop_oneof![Just([0; 4]), prop::array::uniform4(0..60_u16)].prop_map(Op::SetTiming),
        36 => (io(), fate()).prop_map(|(io, fate)| Op::Io(io, fate)),
    ]
}

fn banded_op() -> impl Strategy<Value = Op> {
    let suits_a_band = |op: &Op| !matches!(op, Op::Draw(draw) if draw.reads());
    prop_oneof![
        5 => op().prop_filter("a band cannot be read", suits_a_band),
        1 => fate().prop_map(|fate| Op::Io(Io::Render, fate)),
    ]
}

/// A backpack has RST to itself, and its expander would not outlast a restart of the simulated MCU.
fn needs_pins(op: &Op) -> bool {
    matches!(op, Op::Io(Io::Reset, _) | Op::Restart { .. })
}

fn backpack_op() -> impl Strategy<Value = Op> {
    prop_oneof![
        12 => op().prop_filter("needs pins of the MCU", |op| !needs_pins(op)),
        2 => (reverse(), fate()).prop_map(|(command, fate)| Op::Io(Io::Command(command), fate)),
        1 => (any::<bool>(), 0..20_u64).prop_map(|(on, operations)| Op::Backlight(on, operations)),
    ]
}

/// A small change, and a call that a pin error cuts within its first few bytes.
fn cut_transfer() -> impl Strategy<Value = [Op; 2]> {
    let change = prop_oneof![
        vec((0..128, 0..32, any::<bool>()), 1..4).prop_map(|pixels| Op::Draw(Draw::Pixels(pixels))),
        (0..16_u8, "[ -~]{1,4}").prop_map(|(column, text)| Op::Print(column, 0, text)),
    ];
    let call = prop_oneof![
        4 => Just(Io::Flush),
        1 => reverse().prop_map(Io::Command),
        1 => place().prop_map(|at| Io::ReadRam(at, 1)),
    ];
    let fate = (0..500_u64, select(&[Failure::Before, Failure::After]));
    (change, call, fate).prop_map(|(change, io, (after, failure))| {
        [change, Op::Io(io, Fate::Fails(after, failure))]
    })
}

fn main_loop() -> impl Strategy<Value = MainLoop> {
    let slice = prop_oneof![
        (0..3_000_u32).prop_map(Io::FlushForUs),
        (0..40_usize).prop_map(Io::FlushSome)
    ];
    (slice, prop_oneof![Just(1), 1..120_u64]).prop_map(|(slice, refresh_turns)| MainLoop {
        slice,
        refresh_turns,
    })
}

/// Runs a program under one of the four policies that need no `render`, and then its main loop.
fn run(setup: Setup, policy: u8, ops: &[Op], main_loop: Option<MainLoop>) {
    macro_rules! run {
        ($policy:ident) => {
            each!(setup, build[$policy], |sim, lcd| {
                let mut trial = Trial::new(setup, &sim, &mut lcd);
                trial.apply_all(ops);
                if let Some(main_loop) = &main_loop {
                    main_loop.run(&mut trial);
                }
                trial.apply(&Op::Io(Io::Flush, Fate::Blocking));
            })
        };
    }
    match policy {
        0 => run!(Shadowed),
        1 => run!(Lean),
        2 => run!(DoubleBuffered),
        _ => run!(TextOnly),
    }
}

proptest! {
    #![proptest_config(config())]

    #[test]
    fn any_program_with_any_faults_leaves_the_display_like_the_model(
        setup in setup(),
        policy in 0..4_u8,
        ops in vec(op(), 1..MOST_STEPS),
    ) {
        run(setup, policy, &ops, None);
    }

    #[test]
    fn any_program_with_faults_inside_transfers_breaks_no_rule(
        setup in setup_on_pins(),
        policy in 0..4_u8,
        steps in vec(cut_transfer(), 1..MOST_STEPS / 4),
    ) {
        let start = Op::Io(Io::Init, Fate::Blocking);
        run(setup, policy, &[&[start], steps.as_flattened()].concat(), None);
    }

    #[test]
    fn any_program_on_a_backpack_leaves_the_display_like_the_model(
        setup in setup_on_a_backpack(),
        policy in 0..4_u8,
        ops in vec(backpack_op(), 1..MOST_STEPS / 2),
    ) {
        run(setup, policy, &ops, None);
    }

    #[test]
    fn any_program_gets_its_picture_through_a_busy_main_loop(
        setup in prop_oneof![6 => setup(), 1 => setup_on_a_backpack()],
        policy in 0..4_u8,
        mut ops in vec(op(), 0..MOST_STEPS / 8),
        main_loop in main_loop(),
    ) {
        ops.retain(|op| !(setup.wiring.is_backpack() && needs_pins(op)));
        run(setup, policy, &ops, Some(main_loop));
    }

    #[test]
    fn on_an_exact_board_every_call_in_any_state_keeps_its_time_limit(
        setup in setup(),
        policy in 0..4_u8,
        steps in vec((op(), time_limit(), fate(), 0..12_usize), 1..MOST_STEPS / 2),
    ) {
        let Board { cuts_octets, spi_fifo, .. } = setup.board;
        let ops: Vec<_> = (steps.into_iter())
            .flat_map(|(op, us, fate, calls)| {
                let slices = vec![Op::Io(Io::FlushForUs(us), Fate::Blocking); calls];
                [op, Op::Io(Io::FlushForUs(us), fate)].into_iter().chain(slices)
            })
            .collect();
        run(setup.board(Board { cuts_octets, spi_fifo, ..Board::IDEAL }), policy, &ops, None);
    }

    #[test]
    fn any_program_that_renders_leaves_the_display_like_the_model(
        setup in setup(),
        ops in vec(banded_op(), 1..MOST_STEPS),
    ) {
        each!(setup, build[Banded], |sim, lcd| {
            let mut trial = Trial::new(setup, &sim, &mut lcd);
            trial.apply_all(&ops);
            trial.apply(&Op::Io(Io::Render, Fate::Blocking));
        });
    }

    #[test]
    fn any_text_anywhere_is_printed_or_changes_nothing(
        panel in 0..PANELS.len(),
        (column, row) in prop_oneof![(0..34_u8, 0..5_u8), any::<(u8, u8)>()],
        text in prop_oneof![any::<String>(), "[a 中▶\r\n]{0,300}", "\n{300}"],
        bytes in prop_oneof![vec(any::<u8>(), 0..8), vec(select(&[0_u8, 1, 2, 10, 13, 0x41, 0xD6]), 0..300)],
    ) {
        let (sim, mut lcd) = Setup::SERIAL.panel(panel).start::<_, false>(TextOnly);
        for way in 0..3 {
            let printed = match way {
                0 => lcd.print(column, row, &text),
                1 => lcd.print_fmt(column, row, format_args!("{text}{row}")),
                _ => lcd.print_encoded(column, row, &bytes),
            };
            let (sent, _) = measure(&sim, || lcd.flush().unwrap());
            prop_assert!(printed.is_ok() || sent == 0);
        }
        prop_assert!(lcd.console().write_str(&text).is_ok());
    }

    #[test]
    fn a_fill_of_any_size_covers_exactly_its_part_of_the_screen(
        rotation in select(&ROTATIONS),
        corner in [prop_oneof![any::<i32>(), -200..200, Just(i32::MIN), Just(i32::MAX)], prop_oneof![any::<i32>(), -200..200, Just(i32::MIN), Just(i32::MAX)]],
        size in prop::array::uniform2(prop_oneof![any::<u32>(), 0..300_u32, Just(u32::MAX)]),
        way in 0..3,
    ) {
        let mut lcd = St7920::new(()).with_rotation(rotation);
        let area = rectangle(corner[0], corner[1], size[0], size[1]);
        match way {
            0 => lcd.fill_solid(&area, BinaryColor::On).unwrap(),
            1 => lcd.fill_contiguous(&area, std::iter::repeat(BinaryColor::On)).unwrap(),
            _ => lcd.invert(&area),
        }
        let covers = |axis: usize, at: i32| (0..i64::from(size[axis])).contains(&(i64::from(at) - i64::from(corner[axis])));
        for point in lcd.bounding_box().points() {
            prop_assert_eq!(lcd.pixel(point), Some((covers(0, point.x) && covers(1, point.y)).into()));
        }
    }
}
