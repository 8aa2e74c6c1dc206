"""What the STM32 emulators share: a Cortex-M on Unicorn, with stub registers.

Unicorn counts no cycles. Time passes only in the peripherals, at the rates that the program has set
in the registers.
"""

import struct
import sys
from abc import ABC, abstractmethod
from collections import defaultdict
from math import ceil
from pathlib import Path

import unicorn
from unicorn import arm_const
from unicorn.unicorn_py3.unicorn import Uc

RUN_NS = 1e9
MAX_INSTRUCTIONS = 100_000_000

FLASH, RAM, PERIPHERALS, BIT_BAND = 0x0800_0000, 0x2000_0000, 0x4000_0000, 0x4200_0000
CORE_PERIPHERALS = 0xE000_0000
SYST_CSR, SYST_RVR = 0xE000_E010, 0xE000_E014


class Stm32(ABC):
    """Registers that keep what is written, and are ready as soon as they are asked."""

    CPU_MODEL: int
    FLASH_KIB: int
    RAM_KIB: int

    def __init__(self) -> None:
        self.registers: defaultdict[int, int] = defaultdict(int)
        self.ns = 0
        self.cpu = Uc(unicorn.UC_ARCH_ARM, unicorn.UC_MODE_THUMB | unicorn.UC_MODE_MCLASS)

    @abstractmethod
    def core_hz(self) -> float: ...

    def field(self, address: int, lowest_bit: int, width: int) -> int:
        return self.registers[address] >> lowest_bit & (1 << width) - 1

    def wait(self, cycles: float) -> None:
        self.ns += ceil(cycles * 1e9 / self.core_hz())
        if self.ns > RUN_NS:
            self.cpu.emu_stop()

    def trace(self, event: str) -> None:
        print(self.ns, event)

    def read(self, address: int) -> int:
        if address == SYST_CSR:
            return self.registers[address] | 1 << 16  # COUNTFLAG
        return self.registers[address]

    def write(self, address: int, value: int) -> None:
        self.registers[address] = value
        if address == SYST_CSR and value & 1:
            self.wait((self.registers[SYST_RVR] + 1) * (1 if value & 0b100 else 8))

    def run(self, flash: Path) -> None:
        """Runs a flash image, and prints the trace that check/src/trace.rs describes."""

        def read(_cpu: Uc, offset: int, _size: int, base: int) -> int:
            return self.read(base + offset)

        def write(_cpu: Uc, offset: int, _size: int, value: int, base: int) -> None:
            self.write(base + offset, value)

        cpu, image = self.cpu, flash.read_bytes()
        cpu.ctl_set_cpu_model(self.CPU_MODEL)
        cpu.mem_map(FLASH, self.FLASH_KIB * 1024)
        cpu.mem_write(FLASH, image)
        cpu.mem_map(RAM, self.RAM_KIB * 1024)
        cpu.mem_map(BIT_BAND, 0x200_0000)
        for base, size in [(PERIPHERALS, 0x3_0000), (CORE_PERIPHERALS, 0xF000)]:
            cpu.mmio_map(base, size, read, base, write, base)

        stack, reset = struct.unpack_from("<II", image)
        cpu.reg_write(arm_const.UC_ARM_REG_SP, stack)
        cpu.emu_start(reset, until=0, count=MAX_INSTRUCTIONS)
        assert self.ns > RUN_NS, "the program is stuck"
        print("  the CPU takes no time here, so a real one is slower", file=sys.stderr)
