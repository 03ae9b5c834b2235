//! What users have stored opens, whole, in every release. Never regenerate these files.

use exact_lp::SavedAnswer;
use exact_lp::formats::{read_answer, read_model_file};
use exact_lp::prelude::*;
use serde_json::Value;

#[test]
fn a_model_in_format_1() {
    let stored = read_model_file("tests/formats/files/model.v1.json").unwrap().model;
    assert_eq!(
        stored,
        *lp! { max 3x + y/3 - z + 7; cap: x + y <= 4; band: -1 <= x - z <= 2.5; free z; int y; y <= 9 }
    );
}

#[test]
fn answers_in_format_1() {
    let pairs: Vec<(String, Value)> =
        serde_json::from_str(include_str!("files/answers.v1.json")).unwrap();
    assert_eq!(pairs.len(), 5);
    for (model, json) in pairs {
        let saved: SavedAnswer = read_answer(json.to_string().as_bytes()).unwrap();
        saved.verify(&crate::read(&model)).unwrap();
        assert_eq!(serde_json::to_value(saved).unwrap(), json);
    }
}

#[test]
fn an_exponent_cannot_blow_up_a_small_file() {
    let read = |number: &str| {
        read_answer(
            format!(r#"{{"format": 1, "status": "limit", "bound": "{number}"}}"#).as_bytes(),
        )
    };
    assert!(read("1e308").is_ok());
    assert!(read("1e9999").unwrap_err().to_string().contains("exponent"));
}

#[test]
fn a_later_format_is_refused_by_name() {
    let error = read_answer(&br#"{"format": 2, "status": "optimal"}"#[..]).unwrap_err();
    assert!(error.to_string().contains("format 2"), "{error}");
}
