//! The knob, the sensor and the clock. An interrupt polls them, since a render blocks.

use core::sync::atomic::{AtomicU8, Ordering::SeqCst};

use front_panel::Input;
use rotary_encoder_embedded::{Direction, quadrature::QuadratureTableMode};

const PIND: *mut u8 = 0x29 as _;
const PORTD: *mut u8 = 0x2B as _;
const SREG: *mut u8 = 0x5F as _;
const TIMSK1: *mut u8 = 0x6F as _;
const ADC: *mut u16 = 0x78 as _;
const ADCSRA: *mut u8 = 0x7A as _;
const ADMUX: *mut u8 = 0x7C as _;
const TCCR1B: *mut u8 = 0x81 as _;
const OCR1A: *mut u16 = 0x88 as _;
/// In ADCSRA: a conversion is under way.
const ADSC: u8 = 1 << 6;

const LEFT: u8 = 0;
const RIGHT: u8 = 1;
const CLICK: u8 = 2;
const SECOND: u8 = 3;

/// A ring of events. The interrupt alone counts `SENT`, and `wait` alone counts `TAKEN`.
static EVENTS: [AtomicU8; 32] = [const { AtomicU8::new(0) }; 32];
static SENT: AtomicU8 = AtomicU8::new(0);
static TAKEN: AtomicU8 = AtomicU8::new(0);

struct Poller {
    encoder: QuadratureTableMode,
    released_ms: u8,
    ms: u16,
}

static mut POLLER: Option<Poller> = None;

pub fn start() {
    // SAFETY: these are registers, and interrupts are off until the last line.
    unsafe {
        POLLER = Some(Poller {
            encoder: QuadratureTableMode::new(4),
            released_ms: 0,
            ms: 0,
        });
        // The knob's three pins get pull-ups, and ADC0 is measured against the supply.
        PORTD.write_volatile(0b1_1100);
        ADMUX.write_volatile(0b0100_0000);
        // Timer 1 counts the CPU's cycles, and interrupts each millisecond.
        OCR1A.write_volatile((atmega328p::CPU_HZ / 1_000 - 1) as u16);
        TCCR1B.write_volatile(0b1001);
        TIMSK1.write_volatile(0b10);
        SREG.write_volatile(1 << 7);
    }
}

/// Waits for an input, and then hands `take` all that have come.
pub fn wait(mut take: impl FnMut(Input)) {
    let mut taken = TAKEN.load(SeqCst);
    while SENT.load(SeqCst) == taken {
        core::hint::spin_loop();
    }
    while SENT.load(SeqCst) != taken {
        match EVENTS[usize::from(taken) % EVENTS.len()].load(SeqCst) {
            LEFT => take(Input::Turn(-1)),
            RIGHT => take(Input::Turn(1)),
            CLICK => take(Input::Click),
            _ => {
                take(Input::Reading(read_tenths()));
                take(Input::Tick);
            }
        }
        taken = taken.wrapping_add(1);
        TAKEN.store(taken, SeqCst);
    }
}

fn read_tenths() -> i16 {
    // SAFETY: these are registers that the interrupt leaves alone.
    let steps = unsafe {
        ADCSRA.write_volatile(0b1000_0111 | ADSC);
        while ADCSRA.read_volatile() & ADSC != 0 {}
        ADC.read_volatile()
    };
    // 1,024 steps are 5 V, or 1,000 degrees.
    (u32::from(steps) * 10_000 / 1_024) as i16
}

fn send(event: u8) {
    let sent = SENT.load(SeqCst);
    if usize::from(sent.wrapping_sub(TAKEN.load(SeqCst))) < EVENTS.len() {
        EVENTS[usize::from(sent) % EVENTS.len()].store(event, SeqCst);
        SENT.store(sent.wrapping_add(1), SeqCst);
    }
}

/// Timer 1's compare match A.
#[unsafe(export_name = "__vector_11")]
extern "avr-interrupt" fn each_millisecond() {
    let poller = &raw mut POLLER;
    // SAFETY: after `start`, only this interrupt uses the poller, and PIND is a register.
    let (Some(poller), pins) = (unsafe { (&mut *poller, PIND.read_volatile()) }) else {
        return;
    };
    let is_high = |bit: u8| pins >> bit & 1 == 1;
    match poller.encoder.update(is_high(2), is_high(3)) {
        Direction::Clockwise => send(RIGHT),
        Direction::Anticlockwise => send(LEFT),
        Direction::None => {}
    }
    // A press counts only after 20 ms of rest, since the contact bounces.
    if is_high(4) {
        poller.released_ms = poller.released_ms.saturating_add(1);
    } else if core::mem::take(&mut poller.released_ms) >= 20 {
        send(CLICK);
    }
    poller.ms += 1;
    if poller.ms == 1_000 {
        poller.ms = 0;
        send(SECOND);
    }
}
