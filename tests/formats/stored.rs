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
    let error = read_answer(&br#"{"format": 4, "status": "optimal"}"#[..]).unwrap_err();
    assert!(error.to_string().contains("format 4"), "{error}");
}

#[test]
fn a_format_that_does_not_describe_itself_gives_a_round_trip() {
    let models: [Model; 5] = [
        lp! { max x + y; x + 3y <= 2; x <= 1 }.into(),
        lp! { x + y <= -1 }.into(),
        lp! { max x }.into(),
        lp! { max x; 2x <= 3; int x }.into(),
        lp! { 2x = 3; int x }.into(),
    ];
    for model in models {
        let answer = model.answer().unwrap();
        let saved = match &answer {
            Answer::Optimal(best) => {
                best.ranges().iter().fold((&answer).into(), SavedAnswer::with_ranges)
            }
            _ => {
                model.conflict().unwrap().iter().fold((&answer).into(), SavedAnswer::with_conflict)
            }
        };
        for saved in
            [saved.clone(), saved.of_relaxation(), SavedAnswer::stopped(None, Some(&ratio(1, 3)))]
        {
            let bytes = postcard::to_allocvec(&(&saved, &model)).unwrap();
            let (back, twin): (SavedAnswer, Model) = postcard::from_bytes(&bytes).unwrap();
            assert_eq!(serde_json::to_value(back).unwrap(), serde_json::to_value(saved).unwrap());
            assert_eq!(twin, model);
        }
        let back: SavedAnswer =
            postcard::from_bytes(&postcard::to_allocvec(&answer).unwrap()).unwrap();
        back.verify(&model).unwrap();
    }
}

#[test]
fn a_file_keeps_how_a_row_was_written() {
    let mut lp = lp! { a: x + y >= -inf; b: 2 <= x + y <= 3 };
    lp.set_rhs(lp.b, 2);
    let texts = [
        &serde_json::to_string(&*lp).unwrap(),
        "min\n 0 x + 0 y\nst\n a: x + y >= -1e30\n b: 2 <= x + y <= 2\nend",
        "ROWS\n N o\n G a\n L b\nCOLUMNS\n x a 1 b 1\n y a 1 b 1\nRHS\n r a -1e30 b 2\nRANGES\n r b 0\nENDATA",
    ];
    for text in texts {
        let mut model = crate::read(text);
        model.clone().constraints().for_each(|row| model.set_rhs(row, 7));
        assert_eq!(model, *lp! { a: x + y >= 7; b: 2 <= x + y <= 7 }, "{text}");
    }
}

#[test]
fn a_saved_conflict_of_logic_verifies() {
    let lp = lp! { x <= 10; apart: x <= 2 or x >= 8; near: abs(x - 5) <= 1 };
    let saved = exact_lp::SavedAnswer::from(&lp.answer().unwrap());
    let text =
        serde_json::to_string(&saved.with_conflict(&lp.conflict().unwrap().unwrap())).unwrap();
    let back: exact_lp::SavedAnswer = serde_json::from_str(&text).unwrap();
    assert!(matches!(back.verify(&lp).unwrap(), Answer::Infeasible(_)));
}

#[test]
fn only_what_is_new_raises_a_format() {
    let formats = |model: &Model| {
        let [model, answer] =
            [serde_json::to_value(model), serde_json::to_value(model.answer().unwrap())]
                .map(Result::unwrap);
        [model["format"].clone(), answer["format"].clone()]
    };
    assert_eq!(formats(&lp! { min abs(x - 1) }), [1, 1]);
    assert_eq!(formats(&lp! { max x + y; x - y <= 2; y - x <= 3; x = 0 or y = 0 }), [1, 3]);
    assert_eq!(formats(&lp! { int x; min x; not x <= 2 }), [2, 3]);
}

#[test]
fn a_proof_by_cases_verifies_and_no_forgery_of_it_does() {
    let lp = lp! { max x + y; x - y <= 2; y - x <= 3; x = 0 or y = 0 };
    let json = serde_json::to_value(lp.solve().unwrap()).unwrap();
    let holds = |json: &serde_json::Value| {
        serde_json::from_value::<SavedAnswer>(json.clone()).unwrap().verify(&lp).is_ok()
    };
    assert!(holds(&json));
    let forgeries: [fn(&mut serde_json::Value); 5] = [
        |json| json["format"] = 2.into(),
        |json| json["tree"][0]["cases"] = 1.into(),
        |json| json["tree"][2] = json["tree"][1].clone(),
        |json| (json["primal"], json["objective"]) = (serde_json::json!({"x": "2"}), "2".into()),
        |json| {
            (json["primal"], json["objective"]) =
                (serde_json::json!({"x": "2", "y": "2"}), "4".into())
        },
    ];
    for forge in forgeries {
        let mut forged = json.clone();
        forge(&mut forged);
        assert!(!holds(&forged), "{forged}");
    }
}

#[test]
fn a_stored_formula_that_makes_no_sense_is_refused() {
    let json = serde_json::to_value(&*lp! { int x; not x <= 2; abs(x) <= 9 }).unwrap();
    let changes: [fn(&mut serde_json::Value); 6] = [
        |json| json["constraints"][1]["calls"][0][0] = 0.into(),
        |json| json["constraints"][0]["formula"] = 2.into(),
        |json| json["constraints"][0]["formula"] = 9.into(),
        |json| json["functions"][1]["not"] = serde_json::json!([]),
        |json| json["functions"][1]["not"][0] = serde_json::json!({"terms": {"x": "1"}}),
        |json| json["functions"][2] = serde_json::json!({"sqrt": [{"terms": {"x": "1"}}]}),
    ];
    assert!(serde_json::from_value::<Model>(json.clone()).is_ok());
    for change in changes {
        let mut changed = json.clone();
        change(&mut changed);
        assert!(serde_json::from_value::<Model>(changed.clone()).is_err(), "{changed}");
    }
}
