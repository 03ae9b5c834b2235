use std::fs::File;

use exact_lp::formats::{read_answer, read_model_file};
use exact_lp::prelude::*;
use serde_json::Value;

use super::models::all;

fn path(name: &str) -> String {
    format!("tests/released/0dae8f7/files/{name}")
}

fn outcome(answer: &Answer) -> String {
    match answer {
        Answer::Optimal(best) => best.objective().to_string(),
        Answer::Infeasible(_) => "infeasible".into(),
        _ => "unbounded".into(),
    }
}

#[test]
fn models_open_and_have_their_answers() {
    for (name, model, expected) in all() {
        let stored = read_model_file(path(&format!("{name}.json"))).unwrap().model;
        assert_eq!((stored.to_string(), &stored), (model.to_string(), &model), "{name}");
        assert_eq!(outcome(&model.answer().unwrap()), expected, "{name}");
        for kind in ["json", "mps", "lp"] {
            let read = read_model_file(path(&format!("{name}.{kind}"))).unwrap().model;
            assert_eq!(outcome(&read.answer().unwrap()), expected, "{name}.{kind}");
        }
    }
}

#[test]
fn models_are_stored_again_as_they_were() {
    for (name, model, _) in all() {
        let json: Value =
            serde_json::from_reader(File::open(path(&format!("{name}.json"))).unwrap()).unwrap();
        assert_eq!(serde_json::to_value(&model).unwrap(), json, "{name}");
    }
}

#[test]
fn answers_open_whole_and_verify() {
    for (name, model, expected) in all() {
        for method in ["answer", "bland"] {
            let file = path(&format!("{name}.{method}.json"));
            let saved = read_answer(File::open(&file).unwrap()).unwrap();
            let json: Value = serde_json::from_reader(File::open(&file).unwrap()).unwrap();
            assert_eq!(serde_json::to_value(&saved).unwrap(), json, "{file}");
            assert_eq!(outcome(&saved.verify(&model).unwrap()), expected, "{file}");
        }
    }
}

#[test]
fn answers_with_more_in_them_verify() {
    let answers = [
        ("convex", "ranges", "9/4"),
        ("stuck", "conflict", "infeasible"),
        ("switched", "relaxed", "823/58"),
    ];
    for (name, kind, expected) in answers {
        let model = read_model_file(path(&format!("{name}.json"))).unwrap().model;
        let saved = read_answer(File::open(path(&format!("{name}.{kind}.json"))).unwrap()).unwrap();
        assert_eq!(outcome(&saved.verify(&model).unwrap()), expected, "{name}.{kind}");
    }
}
