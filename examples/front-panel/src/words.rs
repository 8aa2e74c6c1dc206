//! All the labels. They are encoded at compile time, so the driver needs no charset.

use st7920_driver::gb2312;

type Label = &'static [u8];

pub struct Words {
    pub off: Label,
    pub heating: Label,
    pub set: Label,
    pub start: Label,
    pub stop: Label,
    pub settings: [Label; 3],
    pub language: Label,
    pub own_name: Label,
    pub back: Label,
    pub ask_start: Label,
    pub ask_stop: Label,
    pub yes: Label,
    pub no: Label,
}

pub const ENGLISH: Words = Words {
    off: b"Off",
    heating: b"Heating",
    set: b"Set",
    start: b"Start",
    stop: b"Stop",
    settings: [b"Target", b"Time", b"Fan"],
    language: b"Lang.",
    own_name: b"English",
    back: b"Back",
    ask_start: b"Start?",
    ask_stop: b"Stop?",
    yes: b"Yes",
    no: b"No",
};

pub const CHINESE: Words = Words {
    off: gb2312!("待机"),
    heating: gb2312!("加热中"),
    set: gb2312!("设定"),
    start: gb2312!("开始"),
    stop: gb2312!("停止"),
    settings: [gb2312!("温度"), gb2312!("时间"), gb2312!("风扇")],
    language: gb2312!("语言"),
    own_name: gb2312!("中文"),
    back: gb2312!("返回"),
    ask_start: gb2312!("开始?"),
    ask_stop: gb2312!("停止?"),
    yes: gb2312!("是"),
    no: gb2312!("否"),
};
