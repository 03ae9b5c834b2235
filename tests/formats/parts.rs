//! Indicators, sets, semi-continuous variables, functions and ranks, in each tool's spelling.

use exact_lp::formats::{Dialect, Format, Reader, Writer, read_model};
use exact_lp::prelude::*;

use crate::mutation::damage;
use crate::{algebra, read, refused, warnings};

const LP: &str = "\
Maximize multi-objectives
 second: Priority=1 Weight=-1 AbsTol=0 RelTol=0
  y + 2
 first: Priority=2 Weight=1 AbsTol=0 RelTol=0
  x + s - r
Subject To
 on: b = 1 -> x + y <= 4 /* a comment */
 off: b = 0 -> x <= 1
Bounds
 x <= 9
 y <= 9
 2 <= s <= 3
Binaries
 b c d
Semi-continuous
 s
SOS
 pick: S2 :: x:3 y:1 s:2
General Constraints
 top: r = MAX(x,y,2)
 both: d = AND ( b , c )
 curve: f = PWL ( x ) : (0, 0) (2, 6) (9, 13)
End
";

const MPS: &str = "\
NAME
OBJSENSE MAX
ROWS
 N second 1 -1 0 0
 N first 2 1 0 0
 L on
 L off
COLUMNS
 y second 1 on 1
 x first 1 on 1
 x off 1
 s first 1
 r first -1
 b on 0
 c on 0
 d on 0
 f on 0
RHS
 rhs on 4 off 1
 rhs second -2
BOUNDS
 UP bnd x 9
 UP bnd y 9
 SC bnd s 3
 LO bnd s 2
 BV bnd b
 BV bnd c
 BV bnd d
SOS
 S2 pick
    x 3
    y 1
    s 2
INDICATORS
 IF on b 1
 IF off b 0
GENCONS
 MAX top
    r
    x
    y
    2
 AND both
    d
    b
    c
 PWL curve
    x f
    0 0
    2 6
    9 13
ENDATA
";

fn optimum(text: &str, dialect: Dialect) -> String {
    let model = Reader::new().dialect(dialect).read(text.as_bytes()).unwrap().model;
    model.solve().map_or_else(|error| error.to_string(), |best| best.objective().to_string())
}

#[test]
fn both_formats_give_the_statements_of_the_language() {
    let expected = "max x + s - r then min y + 2; on: b = 1 implies y + x <= 4; off: b = 0 implies x <= 1; \
        s.semi: s = 0 or 2 <= s <= 3; pick: sos2(y, s, x); top: r - max(x, y, 2) = 0; both: d iff b and c; \
        curve: f - piecewise(x, [(0, 0), (2, 6), (9, 13)]) = 0; \
        0 <= y <= 9; 0 <= x <= 9; 0 <= s <= 3; bin b; bin c; bin d;";
    assert_eq!([LP, MPS].map(algebra), [expected; 2]);
    assert_eq!(read(LP).solve().unwrap().objectives(), [ratio(3, 1), ratio(2, 1)]);
    assert!(warnings(&LP.replace("AbsTol=0", "AbsTol=1e-6"))[0].contains("held exactly"));
    let blended = LP.replace("Priority=1 Weight=-1", "Priority=2 Weight=-0.5");
    assert!(algebra(&blended).starts_with("max -0.5 y + x + s - r - 1;"));
}

#[test]
fn each_dialect_is_written_as_itself_and_read_back() {
    let plain = lp! { bin b; free x; max y - abs(x - 2) + 3; y <= 5 or x >= 9; b implies 1 <= y - x <= 2; y <= 7; z = 0 or 2 <= z <= 4 };
    for model in [read(LP), plain.into()] {
        let truth = model.solve().unwrap();
        assert!(Writer::new().text(&model, Format::Lp).is_err());
        for (dialect, format) in [Dialect::Gurobi, Dialect::Xpress]
            .into_iter()
            .flat_map(|it| [(it, Format::Lp), (it, Format::Mps)])
        {
            let written = Writer::new().dialect(dialect).text(&model, format).unwrap();
            assert!(
                !written.warnings.iter().any(|it| it.to_string().contains("big M")),
                "{}",
                written.text
            );
            assert_eq!(
                read(&written.text).solve().unwrap().objectives(),
                truth.objectives(),
                "{}",
                written.text
            );
        }
    }
    let text = |dialect| Writer::new().dialect(dialect).text(&read(LP), Format::Lp).unwrap().text;
    assert!(
        ["b = 1 ->", "S2 ::", "MAX (", "AND (", "PWL (", "Semi-continuous"]
            .iter()
            .all(|it| text(Dialect::Gurobi).contains(it))
    );
    assert!(text(Dialect::Cplex).contains("Pwl\n") && !text(Dialect::Cplex).contains("MAX"));
    assert_eq!(
        read(&text(Dialect::Cplex)).solve().unwrap().objectives(),
        [ratio(3, 1), ratio(2, 1)]
    );
}

#[test]
fn a_function_goes_on_beyond_its_points() {
    for bounds in ["-9 <= x <= 9", "x free", "x >= -9"] {
        for (points, values) in
            [("(0, 1) (2, 3) (4, 9)", [0, 3, 12]), ("(0, 1) (2, 5) (3, 5) (4, 9)", [-1, 5, 13])]
        {
            for (x, value) in [-1, 2, 5].into_iter().zip(values) {
                let file = |top: &str, rest: &str| {
                    format!(
                        "Minimize\n {top}\nSubject To\n x = {x}\nBounds\n {bounds}\n y free\n{rest}\nEnd\n"
                    )
                };
                let constraint =
                    file("y", &format!("General Constraints\n y = PWL ( x ) : {points}"));
                assert_eq!(
                    optimum(&constraint, Dialect::Gurobi),
                    value.to_string(),
                    "{constraint}"
                );
                assert_eq!(
                    optimum(&file("__pwl(x)", &format!("PWLObj\n x: {points}")), Dialect::Gurobi),
                    value.to_string()
                );
                let sloped =
                    optimum(&file("y", &format!("Pwl\n y = x 10 {points} -1")), Dialect::Cplex);
                assert_eq!(
                    sloped,
                    if x < 0 {
                        -9
                    } else if x > 4 {
                        8
                    } else {
                        value
                    }
                    .to_string()
                );
            }
        }
    }
}

#[test]
fn the_dialect_decides_where_tools_differ() {
    let jump = "Minimize\n y\nSubject To\n x = 2\n y >= 3\nGeneral Constraints\n y = PWL ( x ) : (0, 0) (2, 2) (2, 8) (4, 10)\nEnd\n";
    assert_eq!([Dialect::Gurobi, Dialect::Xpress].map(|it| optimum(jump, it)), ["8", "3"]);
    assert!(warnings(jump)[0].contains("at a jump"));
    let semi =
        "NAME\nROWS\n N o\n G a\nCOLUMNS\n x o 1 a 1\nRHS\n r a 0.25\nBOUNDS\n SC b x 8\nENDATA\n";
    assert_eq!([Dialect::Gurobi, Dialect::Cplex].map(|it| optimum(semi, it)), ["1/4", "1"]);
    assert!(warnings(semi)[0].contains("at least 1"));
    let threshold =
        "Minimize\n x\nSubject To\n x >= 0.25\nBounds\n x <= 8\nSemi Continuous\n x > 3\nEnd\n";
    assert_eq!(optimum(threshold, Dialect::Xpress), "3");
    assert_eq!(
        optimum(
            "max: x + y + z; x <= 5; y <= 3; 2 <= z <= 4; c: z <= 1;\nsec z;\nsos2\ns: x:1, z:2, y:3;",
            Dialect::LpSolve
        ),
        "5"
    );
}

#[test]
fn gurobi_may_have_numbers_as_names() {
    let text = "\\ LP format - for model browsing\nMaximize\n 1 + 3 2.5 + 007 + 2 *y\nSubject To\n 3: 1 + 2 2.5 + 007 <= 8\n c: 1 - 007 >= -1\n d: *y <= 1\n\
        Bounds\n 1 <= 4\n -1 <= 2.5 <= 5\n 007 <= 5\nGenerals\n 007\nEnd\n";
    let model = read(text);
    assert_eq!(Vec::from_iter(model.variables().map(|x| model.name(x))), ["2.5", "*y", "1", "007"]);
    assert_eq!(model.solve().unwrap().objective(), &ratio(14, 1));
}

#[test]
fn a_part_that_means_no_model_is_refused() {
    refused(&LP.replace("(2, 6) (9", "(12, 6) (9"), 22, "never falls");
    refused(&LP.replace("(0, 0) (2, 6) (9, 13)", "(0, 0)"), 22, "slope at each end");
    refused(&LP.replace("s:2", "x:2"), 18, "twice");
    refused(&LP.replace("( b , c )", "( b , x )"), 21, "0 or 1");
    refused(&MPS.replace(" IF off", " IF on"), 36, "already");
    refused(&MPS.replace(" AND both", " NORM 1 both"), 43, "`NORM`");
}

#[test]
fn damaged_parts_never_panic() {
    damage(vec![LP.into(), MPS.into()], |_, bytes| {
        let Ok(loaded) = read_model(bytes) else { return false };
        let json = Writer::new().text(&loaded.model, Format::Json).unwrap().text;
        assert_eq!(read(&json), loaded.model);
        for format in [Format::Lp, Format::Mps] {
            Writer::new()
                .dialect(Dialect::Gurobi)
                .text(&loaded.model, format)
                .iter()
                .for_each(|it| drop(read(&it.text)));
        }
        true
    });
}
