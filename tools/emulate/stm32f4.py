"""Usage: python stm32f4.py FLASH.bin > TRACE

Runs an STM32F405 program, and prints the trace that check/src/trace.rs describes.

Unicorn counts no cycles. Time passes only on the SPI wire and in the timers, at the rates that the
program has set in the registers.
"""

import struct
import sys
from collections import defaultdict
from math import ceil
from pathlib import Path

import unicorn
from unicorn import arm_const
from unicorn.unicorn_py3.unicorn import Uc

RUN_NS = 1e9
MAX_INSTRUCTIONS = 50_000_000
HSI_HZ = 16e6

FLASH, RAM, PERIPHERALS, BIT_BAND = 0x0800_0000, 0x2000_0000, 0x4000_0000, 0x4200_0000
SYSTEM_CONTROL = 0xE000_E000
TIM2_CR1, TIM2_PSC, TIM2_ARR = 0x4000_0000, 0x4000_0028, 0x4000_002C
SPI1_CR1, SPI1_SR, SPI1_DR = 0x4001_3000, 0x4001_3008, 0x4001_300C
GPIOA_MODER, GPIOA_BSRR, GPIOA_AFRL = 0x4002_0000, 0x4002_0018, 0x4002_0020
RCC_CR, RCC_PLLCFGR, RCC_CFGR = 0x4002_3800, 0x4002_3804, 0x4002_3808
SYST_CSR, SYST_RVR = 0xE000_E010, 0xE000_E014


class Peripherals:
    """Registers that keep what is written, and are ready as soon as they are asked."""

    def __init__(self) -> None:
        self.registers: defaultdict[int, int] = defaultdict(int)
        self.ns = 0

    def field(self, address: int, lowest_bit: int, width: int) -> int:
        return self.registers[address] >> lowest_bit & (1 << width) - 1

    def core_hz(self) -> float:
        assert self.field(RCC_CFGR, 0, 8) == 2, "the core does not run straight from the PLL"
        assert self.field(RCC_PLLCFGR, 22, 1) == 0, "the PLL does not run from HSI"
        m, n, p = (self.field(RCC_PLLCFGR, *bits) for bits in [(0, 6), (6, 9), (16, 2)])
        return HSI_HZ / m * n / (2 * p + 2)

    def apb_divider(self, bus: int) -> int:
        return 1 << max(self.field(RCC_CFGR, 7 + 3 * bus, 3) - 3, 0)

    def wait(self, cycles: float) -> None:
        self.ns += ceil(cycles * 1e9 / self.core_hz())

    def read(self, _cpu: Uc, offset: int, _size: int, base: int) -> int:
        address = base + offset
        value = self.registers[address]
        if address == RCC_CR:
            return value | 1 << 1 | 1 << 25  # HSIRDY, PLLRDY
        if address == RCC_CFGR:
            return value & ~0b1100 | (value & 0b11) << 2  # SWS follows SW
        if address == SPI1_SR:
            return 0b11  # TXE, RXNE
        if address == SYST_CSR:
            return value | 1 << 16  # COUNTFLAG
        if address == TIM2_CR1:
            return value & ~1  # The one pulse is over.
        return value

    def write(self, cpu: Uc, offset: int, _size: int, value: int, base: int) -> None:
        address = base + offset
        self.registers[address] = value
        if address == SPI1_DR:
            self.send(value)
        elif address == GPIOA_BSRR:
            for bit in range(32):
                if value >> bit & 1:
                    print(f"{self.ns} pin PA{bit % 16} {int(bit < 16)}")
        elif address == SYST_CSR and value & 1:
            self.wait((self.registers[SYST_RVR] + 1) * (1 if value & 0b100 else 8))
        elif address == TIM2_CR1 and value & 1:
            ticks = (self.registers[TIM2_PSC] + 1) * (self.registers[TIM2_ARR] + 1)
            self.wait(ticks * max(self.apb_divider(1) / 2, 1))
        if self.ns > RUN_NS:
            cpu.emu_stop()

    def send(self, octet: int) -> None:
        assert self.registers[SPI1_CR1] & 0x8C7 == 0x44, "SPI1 is not an 8-bit master in mode 0"
        for pin in (5, 7):
            mode = self.field(GPIOA_MODER, 2 * pin, 2), self.field(GPIOA_AFRL, 4 * pin, 4)
            assert mode == (2, 5), f"PA{pin} is not given to SPI1"
        divider = self.apb_divider(2) * (2 << self.field(SPI1_CR1, 3, 3))
        print(f"{self.ns} spi PA5 PA7 {ceil(self.core_hz() / divider)} {octet}")
        self.wait(8 * divider)


def run(image: bytes) -> None:
    cpu = Uc(unicorn.UC_ARCH_ARM, unicorn.UC_MODE_THUMB | unicorn.UC_MODE_MCLASS)
    cpu.ctl_set_cpu_model(arm_const.UC_CPU_ARM_CORTEX_M4)
    cpu.mem_map(FLASH, 1024 * 1024)
    cpu.mem_write(FLASH, image)
    cpu.mem_map(RAM, 128 * 1024)
    cpu.mem_map(BIT_BAND, 0x200_0000)
    peripherals = Peripherals()
    for base, size in [(PERIPHERALS, 0x3_0000), (SYSTEM_CONTROL, 0x1000)]:
        cpu.mmio_map(base, size, peripherals.read, base, peripherals.write, base)

    stack, reset = struct.unpack_from("<II", image)
    cpu.reg_write(arm_const.UC_ARM_REG_SP, stack)
    cpu.emu_start(reset, until=0, count=MAX_INSTRUCTIONS)
    assert peripherals.ns > RUN_NS, "the program is stuck"
    print("  timing is not checked: the CPU takes no time here", file=sys.stderr)


if __name__ == "__main__":
    run(Path(sys.argv[1]).read_bytes())
