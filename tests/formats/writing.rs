use exact_lp::formats::{Format, Writer, read_model, read_model_file};
use exact_lp::prelude::*;
use proptest::prelude::*;

use crate::read;
use crate::support::{plain, seeded, small, wild};

fn text(model: &Model, format: Format) -> String {
    Writer::new().text(model, format).unwrap().text
}

fn sample() -> Model {
    lp! { max 3x + y/3 - z + 7; cap: x + y <= 4; band: -1 <= x - z <= 2.5; free z; int y; y <= 9; bin b }.into()
}

proptest! {
    #![proptest_config(seeded(300))]

    #[test]
    fn reading_back_gives_the_same_model(
        plain in prop_oneof![plain(5, 5, small()), plain(4, 4, wild(50))],
        whole in prop::collection::vec(any::<bool>(), 5),
    ) {
        let mut model = plain.model();
        model.clone().variables().zip(whole).for_each(|(x, whole)| model.set_integer(x, whole));
        for format in [Format::Mps, Format::Lp, Format::Json] {
            let text = text(&model, format);
            prop_assert_eq!(&read(&text), &model, "{}", text);
        }
    }

    #[test]
    fn no_name_can_inject_syntax(names in prop::collection::hash_set(name(), 1..6)) {
        let (mut named, mut numbered) = (Model::new(), Model::new());
        for (number, name) in names.iter().enumerate() {
            for (model, name) in [(&mut named, name.clone()), (&mut numbered, format!("v{number}"))] {
                let x = model.add_variable(&name, -1..=number as i32);
                model.add_constraint(&name, (2 * x).within(-3..=5));
                model.maximize(model.objective() + x + 1);
            }
        }
        prop_assert_eq!(&read(&text(&named, Format::Json)), &named);
        for format in [Format::Mps, Format::Lp] {
            let text = text(&named, format);
            let back = read(&text);
            prop_assert!(!text.contains(|c: char| c.is_control() && c != '\n'));
            prop_assert_eq!((back.variables().len(), back.constraints().len()), (names.len(), names.len()), "{}", text);
            prop_assert_eq!(back.solve().unwrap().objective().clone(), numbered.solve().unwrap().objective().clone());
        }
    }
}

fn name() -> impl Strategy<Value = String> {
    "(end|ENDATA|RHS|bounds|free|inf|st|obj|OBJCONST|'MARKER'|e1|1x|x_up|x|_|[ -~]|[\n\t\x1b\u{a0}é]){1,3}"
}

#[test]
fn each_format_as_it_is_written() {
    insta::assert_snapshot!(
        [Format::Mps, Format::Lp, Format::Latex].map(|format| text(&sample(), format)).join("\n")
    );
}

#[test]
fn an_lp_file_always_has_a_variable_and_a_row() {
    assert!(text(&Model::new(), Format::Lp).contains("Subject To\n nothing: 0 OBJCONST >= 0\n"));
}

#[test]
fn a_number_without_a_decimal_is_never_rounded_silently() {
    let model: Model = lp! { min x/3 }.into();
    let exact = Writer::new().text(&model, Format::Lp).unwrap();
    assert!(exact.text.contains("1/3 x") && exact.warnings[0].to_string().contains("SoPlex"));
    let rounded = Writer::new().round_to(4).text(&model, Format::Lp).unwrap();
    assert_eq!(read(&rounded.text), *lp! { min 0.3333x });
    assert!(rounded.warnings[0].to_string().contains("rounded to 4 digits"));
}

#[test]
fn a_file_is_replaced_whole_or_not_at_all() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("model.lp.gz");
    Writer::new().write_file(&sample(), &path).unwrap();
    let first = std::fs::read(&path).unwrap();
    assert_eq!((&first[..2], read_model(&first[..]).unwrap().model), (&b"\x1f\x8b"[..], sample()));
    assert!(Writer::new().write_file(&lp! { min {f64::NAN} x }, &path).is_err());
    assert_eq!(read_model_file(&path).unwrap().model, sample());
    assert_eq!(std::fs::read_dir(folder.path()).unwrap().count(), 1);
}

#[test]
fn names_that_a_peer_would_misread_are_changed() {
    let written_name = |name: &str, format: Format| {
        let mut model = Model::new();
        let x = model.add_variable(name, 0..);
        model.minimize(2 * x);
        let back = read(&text(&model, format));
        back.name(back.variables().next().unwrap()).to_owned()
    };
    for (name, format, expected) in [
        ("name", Format::Mps, "_name"),
        ("e1", Format::Lp, "_e1"),
        ("a|b", Format::Lp, "a_b"),
        ("gen", Format::Lp, "_gen"),
        ("east", Format::Lp, "east"),
    ] {
        assert_eq!(written_name(name, format), expected);
    }
    assert!(written_name(&"n".repeat(160), Format::Mps).len() < 160);
    assert!(written_name(&"n".repeat(101), Format::Lp).len() <= 100);
}

#[test]
fn what_a_peer_cannot_read_has_a_warning_with_the_way_out() {
    let warning = |model: &str, writer: Writer| {
        let written = writer.text(&read(model), Format::Mps).unwrap();
        (written.warnings.iter().map(ToString::to_string).collect::<String>(), written.text)
    };
    assert!(warning("max: x;", Writer::new()).0.contains("CBC ignores"));
    assert!(warning("min: x; x <= 1e25;", Writer::new()).0.contains("scale them down"));
    let long = "min: 0.12345678901234567890123456789 x;";
    assert!(warning(long, Writer::new()).0.contains("CBC needs them rounded"));
    assert!(warning(long, Writer::new().round_to(17)).1.contains(" 0.12345678901234568\n"));
}

#[test]
fn files_of_extremes_and_logic_have_the_same_optimum() {
    let lp = lp! {
        bin b; x, y <= 10;
        let gap = abs(x - 2y);
        max x + y - max(gap, 1) - b;
        near: gap <= 7; apart: x <= 3 or y <= 2; b = 0 implies min(x, y) >= 4
    };
    let best = lp.solve().unwrap();
    for format in [Format::Mps, Format::Lp, Format::Json] {
        let written = Writer::new().text(&lp, format).unwrap();
        assert_eq!(read(&written.text).solve().unwrap().objective(), best.objective());
        let warns = written.warnings.iter().any(|warning| warning.to_string().contains("big M"));
        assert_eq!(warns, format != Format::Json);
    }
    let latex = text(&lp, Format::Latex);
    assert!(
        latex.contains(r"\lvert \textit{x} - 2\,\textit{y}\rvert \le 7 && \text{(near)}"),
        "{latex}"
    );
    assert!(
        latex.contains(r"\textit{b} = 0 \implies \min(\textit{x}, \textit{y}) \ge 4"),
        "{latex}"
    );

    // JSON keeps the statements, so a saved answer fits it and its big Ms follow its bounds.
    let mut back = read(&text(&lp, Format::Json));
    assert_eq!((back.to_string(), &back), (lp.to_string(), &*lp));
    exact_lp::SavedAnswer::from(&best).verify(&back).unwrap();
    assert_eq!(read(&text(&lp.relaxation(), Format::Json)), lp.relaxation());
    back.set_bounds(back.variable("x").unwrap(), 0..);
    let mut wider = Model::clone(&lp);
    wider.set_bounds(lp.x, 0..);
    assert!(back == wider && back != *lp);
    assert!(postcard::to_allocvec(&*lp).is_err());
}

#[test]
fn logic_without_a_big_m_is_kept_by_json_and_latex_and_refused_by_the_rest() {
    let lp = lp! { int k; max x + y + floor(k / 2); k < 4; x - y <= 2; y - x <= 3; c: not (x > 0 and y > 0) };
    let text = |format: Format| Writer::new().text(&lp, format).map(|written| written.text);
    assert_eq!(read(&text(Format::Json).unwrap()).to_string(), lp.to_string());
    let latex = text(Format::Latex).unwrap();
    assert!(
        latex.contains(r"\lnot (\textit{x} > 0 \text{ and } \textit{y} > 0)")
            && latex.contains(r"\lfloor"),
        "{latex}"
    );
    for refused in
        [text(Format::Mps), text(Format::Lp), exact_lp::formats::write_vipr(&lp.answer().unwrap())]
    {
        assert!(refused.unwrap_err().to_string().contains("big M"));
    }
}

#[test]
fn a_condition_that_is_a_variable_takes_no_switch_and_a_whole_term_is_an_integer() {
    let written = |model: &Model| read(&Writer::new().text(model, Format::Lp).unwrap().text);
    let lp =
        lp! { bin a, b; x <= 9; a and not b implies x <= 2; a or x >= 1; count(a, b = 0) <= 1 };
    assert_eq!(written(&lp).variables().len(), 3);
    let spread = written(&lp! { int x, y; min max(x, 2y) - min(x, y) });
    assert_eq!(spread.variables().filter(|&x| spread.is_integer(x)).count(), 4);
}
