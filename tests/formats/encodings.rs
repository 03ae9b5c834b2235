//! Files as they are saved give the same model as a clean one.

use std::io::Read;

use exact_lp::formats::{Format, Writer, read_model};

use crate::{gzip, read};

#[test]
fn every_way_of_saving_gives_the_same_model() {
    let model = read("max\n 3 größe + 2 y\nst\n cap: größe + y <= 4\nbounds\n y <= 1\nend\n");
    for format in [Format::Lp, Format::Mps] {
        let mut text = Writer::new().text(&model, format).unwrap().text;
        text = text.replace("gr__e", "größe");
        let utf16 = |convert: fn(u16) -> [u8; 2]| {
            format!("\u{feff}{text}").encode_utf16().flat_map(convert).collect()
        };
        let variants: [Vec<u8>; 11] = [
            format!("\u{feff}{text}").into(),
            utf16(u16::to_le_bytes),
            utf16(u16::to_be_bytes),
            text.chars().map(|c| u8::try_from(c).unwrap()).collect(),
            text.replace('\n', "\r\n").into(),
            text.replace('\n', "\r").into(),
            text.replace(' ', "\t").into(),
            text.replace(' ', "\u{a0}").into(),
            text.trim_end().into(),
            gzip(text.as_bytes()),
            gzip(&utf16(u16::to_le_bytes)),
        ];
        for (number, bytes) in variants.iter().enumerate() {
            assert_eq!(read_model(&bytes[..]).unwrap().model, model, "{format:?} {number}");
        }
    }
}

#[test]
fn a_guess_at_the_code_page_comes_with_a_warning() {
    let loaded = read_model(&b"max: gr\xf6\xdfe;"[..]).unwrap();
    assert!(loaded.model.variable("größe").is_some());
    assert!(loaded.warnings[0].to_string().contains("Windows-1252"));
}

#[test]
fn damage_is_named() {
    let packed = gzip(b"max: x; x <= 1;");
    for (bytes, words) in [
        (&packed[..packed.len() - 5], "cut short"),
        (b"", "empty"),
        (b"min\0\x01\x02", "not a text"),
    ] {
        let error = read_model(bytes).unwrap_err().to_string();
        assert!(error.contains(words), "{error}");
    }
}

#[test]
fn a_gzip_bomb_and_an_endless_stream_are_refused() {
    let bomb = gzip(&vec![b' '; 1 << 20]).repeat(300);
    for input in [&mut &bomb[..] as &mut dyn Read, &mut std::io::repeat(b' ')] {
        assert!(read_model(input).unwrap_err().to_string().contains("limit of 256 MiB"));
    }
}

#[test]
fn an_error_cannot_steer_the_terminal() {
    let error = read_model("NAME\nROWS\n \x1b[2J r\nENDATA".as_bytes()).unwrap_err();
    assert!(!error.to_string().contains('\x1b'), "{error:?}");
}
