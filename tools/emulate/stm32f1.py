"""Usage: python stm32f1.py FLASH.bin > TRACE

Runs a Blue Pill program that uses the cycle counter, and pins 8 to 15 of ports A and B.
"""

import sys
from pathlib import Path

from stm32 import Stm32
from unicorn import arm_const

CRYSTAL_HZ = 8e6
# One turn of a loop that waits on the counter. Nothing else would let time pass in it.
CYCLES_PER_COUNTER_READ = 18

PORTS = {0x4001_0800: "A", 0x4001_0C00: "B"}
CRH, IDR, ODR, BSRR = 0x04, 0x08, 0x0C, 0x10
FLOATING_INPUT, PUSH_PULL_OUTPUT = 0b0100, 0b0011
RCC_CR, RCC_CFGR = 0x4002_1000, 0x4002_1004
DWT_CTRL, DWT_CYCCNT, DEMCR = 0xE000_1000, 0xE000_1004, 0xE000_EDFC

# A stand-in for the busy flag holds DB7 high after each write, on the pins of the example.
RW, E, DB7_BIT = "PA9", "PA10", 15
BUSY_NS = 72_000


class Stm32F103(Stm32):
    CPU_MODEL = arm_const.UC_CPU_ARM_CORTEX_M3
    FLASH_KIB = 64
    RAM_KIB = 20

    def __init__(self) -> None:
        super().__init__()
        self.levels: dict[str, str] = {}
        self.busy_until = 0
        for port in PORTS:
            self.registers[port + CRH] = FLOATING_INPUT * 0x1111_1111

    def core_hz(self) -> float:
        assert self.registers[RCC_CFGR] & 0x83 == 2, "the core does not run straight from the PLL"
        assert self.field(RCC_CFGR, 16, 2) == 1, "the PLL does not run straight from the crystal"
        return CRYSTAL_HZ * (self.field(RCC_CFGR, 18, 4) + 2)

    def read(self, address: int) -> int:
        if address == DWT_CYCCNT:
            assert self.field(DEMCR, 24, 1) & self.field(DWT_CTRL, 0, 1), "the counter is off"
            self.wait(CYCLES_PER_COUNTER_READ)
            return int(self.ns * self.core_hz() / 1e9)
        if address - IDR in PORTS:
            self.trace("read")
            return int(self.ns < self.busy_until) << DB7_BIT
        value = super().read(address)
        if address == RCC_CR:
            return value | (value & (1 << 16 | 1 << 24)) << 1  # HSE and PLL are ready once on.
        return value

    def write(self, address: int, value: int) -> None:
        super().write(address, value)
        port, register = address & ~0x3FF, address & 0x3FF
        if port in PORTS:
            if register == BSRR:
                kept = self.registers[port + ODR] & ~(value >> 16)
                self.registers[port + ODR] = kept | value & 0xFFFF
            for pin in range(8, 16):
                self.set_level(f"P{PORTS[port]}{pin}", self.level(port, pin))

    def level(self, port: int, pin: int) -> str:
        mode = self.field(port + CRH, 4 * (pin - 8), 4)
        if mode == PUSH_PULL_OUTPUT:
            return str(self.field(port + ODR, pin, 1))
        assert mode == FLOATING_INPUT, "an input takes 5 V only with its pull resistors off"
        return "z"

    def set_level(self, name: str, level: str) -> None:
        before = self.levels.get(name, "z")
        if level != before:
            self.levels[name] = level
            self.trace(f"pin {name} {level}")
            if name == E and before == "1" and self.levels[RW] == "0":
                self.busy_until = self.ns + BUSY_NS


if __name__ == "__main__":
    Stm32F103().run(Path(sys.argv[1]))
