"""Usage: python stm32f4.py FLASH.bin > TRACE

Runs an STM32F405 program that uses SPI1, TIM2 and port A.
"""

import sys
from math import ceil
from pathlib import Path

from stm32 import Stm32
from unicorn import arm_const

HSI_HZ = 16e6

TIM2_CR1, TIM2_PSC, TIM2_ARR = 0x4000_0000, 0x4000_0028, 0x4000_002C
SPI1_CR1, SPI1_SR, SPI1_DR = 0x4001_3000, 0x4001_3008, 0x4001_300C
GPIOA_MODER, GPIOA_BSRR, GPIOA_AFRL = 0x4002_0000, 0x4002_0018, 0x4002_0020
RCC_CR, RCC_PLLCFGR, RCC_CFGR = 0x4002_3800, 0x4002_3804, 0x4002_3808


class Stm32F405(Stm32):
    CPU_MODEL = arm_const.UC_CPU_ARM_CORTEX_M4
    FLASH_KIB = 1024
    RAM_KIB = 128

    def core_hz(self) -> float:
        assert self.field(RCC_CFGR, 0, 8) == 2, "the core does not run straight from the PLL"
        assert self.field(RCC_PLLCFGR, 22, 1) == 0, "the PLL does not run from HSI"
        m, n, p = (self.field(RCC_PLLCFGR, *bits) for bits in [(0, 6), (6, 9), (16, 2)])
        return HSI_HZ / m * n / (2 * p + 2)

    def apb_divider(self, bus: int) -> int:
        return 1 << max(self.field(RCC_CFGR, 7 + 3 * bus, 3) - 3, 0)

    def read(self, address: int) -> int:
        value = super().read(address)
        if address == RCC_CR:
            return value | 1 << 1 | 1 << 25  # HSIRDY, PLLRDY
        if address == RCC_CFGR:
            return value & ~0b1100 | (value & 0b11) << 2  # SWS follows SW
        if address == SPI1_SR:
            return 0b11  # TXE, RXNE
        if address == TIM2_CR1:
            return value & ~1  # The one pulse is over.
        return value

    def write(self, address: int, value: int) -> None:
        super().write(address, value)
        if address == SPI1_DR:
            self.send(value)
        elif address == GPIOA_BSRR:
            for bit in range(32):
                if value >> bit & 1:
                    self.trace(f"pin PA{bit % 16} {int(bit < 16)}")
        elif address == TIM2_CR1 and value & 1:
            ticks = (self.registers[TIM2_PSC] + 1) * (self.registers[TIM2_ARR] + 1)
            self.wait(ticks * max(self.apb_divider(1) / 2, 1))

    def send(self, octet: int) -> None:
        assert self.registers[SPI1_CR1] & 0x8C7 == 0x44, "SPI1 is not an 8-bit master in mode 0"
        for pin in (5, 7):
            mode = self.field(GPIOA_MODER, 2 * pin, 2), self.field(GPIOA_AFRL, 4 * pin, 4)
            assert mode == (2, 5), f"PA{pin} is not given to SPI1"
        divider = self.apb_divider(2) * (2 << self.field(SPI1_CR1, 3, 3))
        self.trace(f"spi PA5 PA7 {ceil(self.core_hz() / divider)} {octet}")
        self.wait(8 * divider)


if __name__ == "__main__":
    Stm32F405().run(Path(sys.argv[1]))
