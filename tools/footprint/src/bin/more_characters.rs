//! The text program, with a charset of 50 characters more than `one_character`.

#![no_std]
#![no_main]

const CHARACTERS: &str = "℃\
    啊雹玻长触郸锭法俯躬韩滑辑疆警堪辣敛鲁么牡哦品歉裙\
    珊驶思探途慰侠辛崖颐幽耘掌智兹厣偈谒厶芡菸尴咝嘌嵋";

#[unsafe(no_mangle)]
extern "C" fn _start() -> ! {
    footprint::print_forever(st7920_driver::gb2312_charset!(CHARACTERS))
}
