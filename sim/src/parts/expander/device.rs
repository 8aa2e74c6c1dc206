//! The two expanders, from their datasheets: octets go in, and pins move.

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Kind {
    Pcf8574,
    Mcp23017,
}

impl Kind {
    pub const fn pins(self) -> u8 {
        match self {
            Self::Pcf8574 => 8,
            Self::Mcp23017 => 16,
        }
    }
}

/// What an expander does to its pins, as masks with port A in the low octet.
#[derive(Clone, Copy)]
pub(super) struct Drive {
    pub high: u16,
    pub low: u16,
    /// The high pins that another chip may pull low.
    pub weak: u16,
}

#[derive(Debug)]
pub(super) enum Device {
    /// The port's latch.
    Pcf8574(u8),
    Mcp23017(Mcp23017),
}

impl Device {
    pub fn powered_on(kind: Kind) -> Self {
        match kind {
            Kind::Pcf8574 => Self::Pcf8574(0xFF),
            Kind::Mcp23017 => Self::Mcp23017(Mcp23017::powered_on()),
        }
    }

    /// Takes an octet, which is the `first` after the address or a later one.
    pub fn write(&mut self, octet: u8, first: bool) {
        match self {
            Self::Pcf8574(latch) => *latch = octet,
            Self::Mcp23017(chip) if first => chip.pointer = octet,
            Self::Mcp23017(chip) => chip.write(octet),
        }
    }

    /// Gives an octet, while the pins are at `levels`.
    pub fn read(&mut self, levels: u16) -> u8 {
        match self {
            Self::Pcf8574(_) => levels as u8,
            Self::Mcp23017(chip) => chip.read(levels),
        }
    }

    pub fn drive(&self) -> Drive {
        let (latch, outputs, weak) = match self {
            Self::Pcf8574(latch) => (u16::from(*latch), 0xFF, u16::from(*latch)),
            Self::Mcp23017(chip) => {
                let inputs = chip.both_ports(IODIR);
                let pulled_up = inputs & chip.both_ports(GPPU);
                (chip.both_ports(OLAT), !inputs, pulled_up)
            }
        };
        Drive {
            high: latch & outputs | weak,
            low: !latch & outputs,
            weak,
        }
    }
}

// The MCP23017's registers, by their addresses for port A with BANK = 1.
const IODIR: usize = 0x0;
const IPOL: usize = 0x1;
const IOCON: usize = 0x5;
const GPPU: usize = 0x6;
const INTF: usize = 0x7;
const INTCAP: usize = 0x8;
const GPIO: usize = 0x9;
const OLAT: usize = 0xA;

// Bits of IOCON.
const BANK: u8 = 0x80;
const SEQOP: u8 = 0x20;
const UNIMPLEMENTED: u8 = 0x01;

/// Everything but the interrupts, whose registers only keep what is written.
#[derive(Debug)]
pub(super) struct Mcp23017 {
    /// Each register, for port A and port B.
    registers: [[u8; 2]; OLAT + 1],
    pointer: u8,
}

impl Mcp23017 {
    fn powered_on() -> Self {
        let mut registers = [[0; 2]; OLAT + 1];
        registers[IODIR] = [0xFF; 2];
        Self {
            registers,
            pointer: 0,
        }
    }

    fn write(&mut self, octet: u8) {
        match self.selected() {
            // The two addresses are one register.
            Some((IOCON, _)) => self.registers[IOCON] = [octet & !UNIMPLEMENTED; 2],
            Some((GPIO, port)) => self.registers[OLAT][port] = octet,
            Some((INTF | INTCAP, _)) | None => {}
            Some((register, port)) => self.registers[register][port] = octet,
        }
        self.advance();
    }

    fn read(&mut self, levels: u16) -> u8 {
        let octet = match self.selected() {
            Some((GPIO, port)) => {
                let inverted = self.both_ports(IPOL) & self.both_ports(IODIR);
                (levels ^ inverted).to_le_bytes()[port]
            }
            Some((register, port)) => self.registers[register][port],
            None => 0,
        };
        self.advance();
        octet
    }

    /// Returns the register and the port that the pointer names, if there is one.
    fn selected(&self) -> Option<(usize, usize)> {
        let pointer = usize::from(self.pointer);
        let (register, port) = match self.is_set(BANK) {
            false => (pointer / 2, pointer % 2),
            true => (pointer % 0x10, pointer / 0x10),
        };
        (register <= OLAT && port < 2).then_some((register, port))
    }

    fn advance(&mut self) {
        self.pointer = match (self.is_set(SEQOP), self.is_set(BANK)) {
            (true, true) => self.pointer,
            (true, false) => self.pointer ^ 1,
            _ if self.selected() == Some((OLAT, 1)) => 0,
            _ => self.pointer.wrapping_add(1),
        };
    }

    fn is_set(&self, bit: u8) -> bool {
        self.registers[IOCON][0] & bit != 0
    }

    fn both_ports(&self, register: usize) -> u16 {
        u16::from_le_bytes(self.registers[register])
    }
}
